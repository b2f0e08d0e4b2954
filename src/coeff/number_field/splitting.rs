//! A number field modulo a prime that does not divide its discriminant: a product of finite fields.

use super::{Algebraic, NumberField};
use crate::arith::Fp;
use crate::coeff::{Domain, Finite, left_inverse};
use crate::control::Result;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A field remembers its splittings until they hold so many words.
const REMEMBERED_WORDS: usize = 1 << 20;
/// What an entry takes besides its two matrices.
const ENTRY_WORDS: usize = 16;

/// The residue field of one prime ideal.
pub(crate) struct ResidueField {
    /// Nothing for the prime field.
    pub extension: Option<Finite>,
    /// Where its digits stand among those of all the fields.
    pub span: Range<usize>,
}

pub(crate) struct Splitting {
    pub prime: Fp,
    /// By rising degree.
    pub ideals: Vec<ResidueField>,
    /// For each digit, the linear form in the coordinates that gives it; and the same the other way.
    digit_forms: Vec<Vec<u64>>,
    coordinate_forms: Vec<Vec<u64>>,
}

impl Splitting {
    /// `digit_forms` has for each digit of each field its value on the basis. Nothing if they are dependent.
    pub(crate) fn new(prime: Fp, extensions: Vec<Option<Finite>>, digit_forms: Vec<Vec<u64>>) -> Option<Splitting> {
        let mut end = 0;
        let mut ideal = |extension: Option<Finite>| {
            let start = end;
            end += extension.as_ref().map_or(1, Finite::degree);
            ResidueField { extension, span: start..end }
        };
        let ideals = extensions.into_iter().map(&mut ideal).collect();
        let coordinate_forms = left_inverse(&prime, digit_forms.clone())?;
        Some(Splitting { prime, ideals, digit_forms, coordinate_forms })
    }

    pub(crate) fn degree(&self) -> usize {
        self.digit_forms.len()
    }

    /// Some of the digits of each element in turn; nothing if the prime divides a denominator.
    pub(crate) fn digits(&self, elements: &[Algebraic], span: Range<usize>) -> Option<Vec<u64>> {
        let f = &self.prime;
        let mut denominators: Vec<u64> = elements.iter().map(|element| f.embed(element.denominator())).collect();
        if denominators.contains(&0) {
            return None;
        }
        if denominators.iter().any(|&denominator| denominator != 1) {
            f.invert_all(&mut denominators);
        }
        let mut digits = Vec::with_capacity(elements.len() * span.len());
        let mut coordinates = Vec::with_capacity(self.degree());
        for (element, inverse) in elements.iter().zip(denominators) {
            coordinates.clear();
            coordinates.extend(element.numerators().iter().map(|numerator| f.embed(numerator)));
            digits
                .extend(self.digit_forms[span.clone()].iter().map(|form| f.times(f.dot(form, &coordinates), inverse)));
        }
        Some(digits)
    }

    /// The coordinates of each element in turn, from their digits at each ideal. Zeros at the end may be left out.
    pub(crate) fn coordinates(&self, images: &[&[u64]]) -> Vec<u64> {
        let lists = || images.iter().zip(&self.ideals);
        let count = lists().map(|(digits, ideal)| digits.len() / ideal.span.len()).max().unwrap_or(0);
        let mut coordinates = Vec::with_capacity(count * self.degree());
        let mut all = vec![0; self.degree()];
        for element in 0..count {
            for (digits, ideal) in lists() {
                let own = digits.iter().skip(element * ideal.span.len()).chain(std::iter::repeat(&0));
                all[ideal.span.clone()].iter_mut().zip(own).for_each(|(slot, digit)| *slot = *digit);
            }
            coordinates.extend(self.coordinate_forms.iter().map(|form| self.prime.dot(form, &all)));
        }
        coordinates
    }
}

/// What a field has learnt about primes. Nothing that is computed depends on it, only the time.
#[derive(Default)]
pub(super) struct Splittings(Mutex<Known>);

/// By the prime, and by whether only a complete splitting was asked for.
type Known = FxHashMap<(u64, bool), Option<Arc<Splitting>>>;

impl NumberField {
    fn known(&self) -> MutexGuard<'_, Known> {
        self.0.splittings.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What `find` answers, or has answered before for this prime and this question.
    pub(crate) fn remembered(
        &self,
        prime: &Fp,
        completely: bool,
        find: &mut dyn FnMut() -> Result<Option<Arc<Splitting>>>,
    ) -> Result<Option<Arc<Splitting>>> {
        let key = (prime.modulus(), completely);
        if let Some(answer) = self.known().get(&key) {
            return Ok(answer.clone());
        }
        let answer = find()?;
        let mut known = self.known();
        if known.len() * (2 * self.degree().pow(2) + ENTRY_WORDS) > REMEMBERED_WORDS {
            known.clear();
        }
        known.insert(key, answer.clone());
        Ok(answer)
    }
}
