//! Where the sparse products put their terms.

use super::keys::{Key, Terms, View};
use crate::arith::Domain;
use crate::control::{Charge, Result};

/// Undeclared memory that one output may hold.
const CHARGE_STEP: usize = 1 << 16;

/// Receives terms by descending key, subtracts known terms from them, and charges for what is left.
pub(super) struct Output<'a, K, D: Domain> {
    pub domain: &'a D,
    /// The terms still to subtract.
    pub subtrahend: View<'a, K, D::Elem>,
    terms: Terms<K, D::Elem>,
    memory: &'a Charge<'a>,
    undeclared: usize,
}

impl<'a, K: Key, D: Domain> Output<'a, K, D> {
    pub(super) fn new(domain: &'a D, subtrahend: View<'a, K, D::Elem>, memory: &'a Charge<'a>) -> Self {
        Output { domain, subtrahend, terms: Terms::default(), memory, undeclared: 0 }
    }

    /// Stores a term that the subtrahend has already been taken from.
    #[inline]
    pub(super) fn store(&mut self, key: K, coeff: D::Elem) -> Result<()> {
        if !self.domain.is_zero(&coeff) {
            self.undeclared += 8 + 8 * key.words().len() + self.domain.heap_bytes(&coeff);
            self.terms.push(key, coeff);
            if self.undeclared >= CHARGE_STEP {
                self.memory.grow(std::mem::take(&mut self.undeclared))?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn push(&mut self, key: K, mut coeff: D::Elem) -> Result<()> {
        while let Some(next) = self.subtrahend.keys.first().filter(|&next| *next >= key) {
            let known = &self.subtrahend.coeffs[0];
            self.subtrahend = self.subtrahend.slice(1..self.subtrahend.len());
            match *next == key {
                true if coeff == *known => return Ok(()),
                true => coeff = self.domain.sub(&coeff, known),
                false => self.store(next.clone(), self.domain.neg(known))?,
            }
        }
        self.store(key, coeff)
    }

    pub(super) fn finish(mut self) -> Result<Terms<K, D::Elem>> {
        for (key, known) in self.subtrahend.keys.iter().zip(self.subtrahend.coeffs) {
            self.store(key.clone(), self.domain.neg(known))?;
        }
        Ok(self.terms)
    }
}
