//! Arithmetic modulo a fixed dense polynomial: products, powers and composition.

use super::{Coeffs, Dense};
use crate::arith::{Block, Int};
use crate::coeff::{Domain, Field};
use crate::control::Result;

/// From this degree on, two products with a stored reciprocal beat the classical remainder.
const RECIPROCAL_DEGREE: usize = 24;
/// The same in a word, where the classical method has vector kernels.
const RECIPROCAL_DEGREE_WORDS: usize = 130;

pub(crate) struct Modulus<'a, D: Domain> {
    ring: Dense<'a, D>,
    pub poly: Coeffs<D>,
    reciprocal: Coeffs<D>,
}

/// The first powers of one residue, as rows, and the next: what composing with that residue needs.
pub(crate) struct Composer<F: Field> {
    rows: Coeffs<F>,
    giant: Coeffs<F>,
}

impl<'a, D: Domain> Modulus<'a, D> {
    /// The leading coefficient is a unit.
    pub(crate) fn new(ring: Dense<'a, D>, poly: Coeffs<D>) -> Result<Self> {
        let degree = poly.len() - 1;
        let threshold = if ring.is_short(RECIPROCAL_DEGREE_WORDS, usize::MAX) {
            RECIPROCAL_DEGREE_WORDS
        } else {
            RECIPROCAL_DEGREE
        };
        let reciprocal = if degree < threshold { Vec::new() } else { ring.reciprocal(&poly, degree)? };
        Ok(Modulus { ring, poly, reciprocal })
    }

    pub(crate) fn degree(&self) -> usize {
        self.poly.len() - 1
    }

    pub(crate) fn reduce(&self, mut a: Coeffs<D>) -> Result<Coeffs<D>> {
        if self.reciprocal.is_empty() || a.len() < self.poly.len() + 16 {
            return self.ring.rem(a, &self.poly);
        }
        self.ring.reduce_by_reciprocal(&mut a, &self.poly, &self.reciprocal)?;
        Ok(a)
    }

    pub(crate) fn mul(&self, a: &[D::Elem], b: &[D::Elem]) -> Result<Coeffs<D>> {
        self.reduce(self.ring.mul(a, b)?)
    }

    /// For a reduced base and an exponent that is not negative.
    pub(crate) fn pow(&self, base: &[D::Elem], exponent: &Int) -> Result<Coeffs<D>> {
        let mut power = self.reduce(vec![self.ring.domain.one()])?;
        for bit in (0..exponent.bits()).rev() {
            self.ring.cx.check()?;
            power = self.mul(&power, &power)?;
            if Int::bit_field(&exponent.magnitude(), bit, 1) == 1 {
                power = self.mul(&power, base)?;
            }
        }
        Ok(power)
    }
}

impl<F: Field> Modulus<'_, F> {
    /// Prepares about `uses` compositions with the reduced `inner`: more uses pay for more powers.
    pub(crate) fn composer(&self, inner: &[F::Elem], uses: usize) -> Result<Composer<F>> {
        let (f, n) = (self.ring.domain, self.degree());
        let count = ((n * uses).isqrt() + 1).min(n).min((1 << 24) / n + n.isqrt());
        self.ring.cx.afford((count * n * f.element_bytes()) as f64)?;
        let (mut rows, mut power) = (Vec::with_capacity(count * n), vec![f.one()]);
        for row in 1..=count {
            rows.extend_from_slice(&power);
            rows.resize(row * n, f.zero());
            power = self.mul(&power, inner)?;
        }
        Ok(Composer { rows, giant: power })
    }

    /// outer(inner), by Brent and Kung: one matrix product and a short Horner scheme.
    pub(crate) fn compose(&self, outer: &[F::Elem], inner: &Composer<F>) -> Result<Coeffs<F>> {
        let (f, n) = (self.ring.domain, self.degree());
        let count = inner.rows.len() / n;
        let blocks = outer.len().div_ceil(count);
        let (mut padded, mut values) = (outer.to_vec(), vec![f.zero(); blocks * n]);
        padded.resize(blocks * count, f.zero());
        f.mat_mul(&mut values, &padded, &inner.rows, Block::whole(blocks, count, n));
        values
            .chunks(n)
            .rev()
            .try_fold(Vec::new(), |sum, block| Ok(self.ring.add(self.mul(&sum, &inner.giant)?, block)))
    }
}
