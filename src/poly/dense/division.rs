//! Division of dense polynomials: classical, and by Newton's iteration.

use super::{Coeffs, Dense};
use crate::coeff::Domain;
use crate::control::Result;

/// From this length of both quotient and divisor, Newton's iteration beats the classical method in a word.
const NEWTON_WORDS: usize = 380;
/// The same for other coefficients.
const NEWTON_GENERAL: usize = 32;
/// What it takes over an extension for each slot of each coefficient, to set against a product there.
const NEWTON_SLOT_NANOS: f64 = 80.0;
/// From this cost of a product on, most of it is its reduction, which a sum of products needs only once.
const DEAR_REDUCTION_NANOS: f64 = 60.0;

impl<D: Domain> Dense<'_, D> {
    /// Whether the classical method suits a quotient and a divisor of these lengths.
    pub(super) fn is_short(self, quotient: usize, divisor: usize) -> bool {
        let d = self.domain;
        let stride = d.convolution_stride();
        if stride > 1 {
            // In a number field the inverse series swells. In a finite field a transform costs by its slots.
            let crossover = NEWTON_SLOT_NANOS * stride as f64 / d.product_cost(1.0, 1.0);
            return d.grows() || quotient.min(divisor) < NEWTON_GENERAL.max(crossover as usize);
        }
        let in_words = d.is_field() && d.bits(&d.one()) < 64;
        quotient.min(divisor) < if in_words { NEWTON_WORDS } else { NEWTON_GENERAL }
    }

    /// The first `len` coefficients of 1/a, whose constant coefficient is a unit. Costs O(M(len)).
    pub(crate) fn inverse_series(self, a: &[D::Elem], len: usize) -> Result<Coeffs<D>> {
        let d = self.domain;
        if len <= NEWTON_GENERAL {
            let first = d.divide(&d.one(), &a[0]).unwrap_or_default();
            let tail: Coeffs<D> = (1..len).rev().map(|i| a.get(i).cloned().unwrap_or_default()).collect();
            let mut inverse = vec![first.clone()];
            for k in 1..len {
                inverse.push(d.neg(&d.mul(&first, &d.dot(&inverse, &tail[len - 1 - k..]))));
            }
            return Ok(inverse);
        }
        let half = len.div_ceil(2);
        let mut inverse = self.inverse_series(a, half)?;
        let correction = self.mul_low(&self.mul_low(a, &inverse, len)?[half..], &inverse, len - half)?;
        inverse.extend(correction.iter().map(|c| d.neg(c)));
        Ok(inverse)
    }

    /// The inverse series of b read from its leading coefficient down.
    pub(super) fn reciprocal(self, b: &[D::Elem], len: usize) -> Result<Coeffs<D>> {
        self.inverse_series(&b.iter().rev().take(len).cloned().collect::<Vec<_>>(), len)
    }

    /// Replaces a by its remainder and returns the quotient. A quotient longer than the reciprocal is found in blocks.
    pub(super) fn reduce_by_reciprocal(
        self,
        a: &mut Coeffs<D>,
        b: &[D::Elem],
        reciprocal: &[D::Elem],
    ) -> Result<Coeffs<D>> {
        let (d, n) = (self.domain, b.len() - 1);
        let mut quotient = vec![d.zero(); a.len().saturating_sub(n)];
        while a.len() > n {
            let len = (a.len() - n).min(reciprocal.len());
            let top: Coeffs<D> = a.drain(a.len() - len..).rev().collect();
            let (mut block, start) = (self.mul_low(&top, reciprocal, len)?, a.len() - n);
            block.reverse();
            a[start..].iter_mut().zip(self.mul_low(&block, b, n)?).for_each(|(a, c)| *a = d.sub(a, &c));
            quotient[start..start + len].swap_with_slice(&mut block);
        }
        a.truncate(self.stripped(a).len());
        Ok(quotient)
    }

    /// Replaces a by its remainder and returns the quotient. The leading coefficient of b is a unit.
    pub(crate) fn reduce(self, a: &mut Coeffs<D>, b: &[D::Elem]) -> Result<Coeffs<D>> {
        let (d, n) = (self.domain, b.len() - 1);
        if a.len() <= n {
            return Ok(Vec::new());
        }
        d.check_regular(&b[n])?;
        let len = a.len() - n;
        if !self.is_short(len, n) {
            return self.reduce_by_reciprocal(a, b, &self.reciprocal(b, len.min(2 * n))?);
        }
        let inverse = if d.is_one(&b[n]) { None } else { d.divide(&d.one(), &b[n]) };
        if len.min(n) > 2 && !d.grows() && d.product_cost(1.0, 1.0) >= DEAR_REDUCTION_NANOS {
            return self.reduce_by_sums(a, b, inverse);
        }
        let (mut quotient, mut pace) = (vec![d.zero(); len], self.cx.pace());
        let fused = if len == 2 && n > 0 {
            let over = |c: D::Elem| if let Some(inverse) = &inverse { d.mul(&c, inverse) } else { c };
            quotient[1] = over(a[n + 1].clone());
            quotient[0] = over(d.sub(&a[n], &d.mul(&quotient[1], &b[n - 1])));
            d.sub_linear(&mut a[..n], b, [&quotient[0], &quotient[1]]);
            pace.step(n)?;
            2
        } else {
            0
        };
        for i in (fused..len).rev() {
            let top = std::mem::take(&mut a[i + n]);
            if !d.is_zero(&top) {
                pace.step(n * (1 + d.heap_bytes(&top)))?;
                quotient[i] = if let Some(inverse) = &inverse { d.mul(&top, inverse) } else { top };
                d.sub_scaled(&mut a[i..i + n], b, &quotient[i]);
            }
        }
        a.truncate(self.stripped(&a[..n]).len());
        Ok(quotient)
    }

    /// The classical method with one inner product for each coefficient, and so one reduction in the domain.
    fn reduce_by_sums(self, a: &mut Coeffs<D>, b: &[D::Elem], inverse: Option<D::Elem>) -> Result<Coeffs<D>> {
        let d = self.domain;
        let n = b.len() - 1;
        let mut quotient = vec![d.zero(); a.len() - n];
        let mut pace = self.cx.pace();
        for k in (0..a.len()).rev() {
            pace.step(n.min(quotient.len()) * d.bits(&b[n]).max(64))?;
            let first = (k + 1).saturating_sub(n);
            let mut sum = D::Sum::default();
            quotient[first.min(a.len() - n)..]
                .iter()
                .zip(b[..n.min(k + 1)].iter().rev())
                .for_each(|(q, c)| d.add_mul(&mut sum, q, c));
            a[k] = d.sub(&a[k], &d.take(&mut sum));
            if k >= n {
                quotient[k - n] = inverse.as_ref().map_or_else(|| a[k].clone(), |inverse| d.mul(&a[k], inverse));
            }
        }
        a.truncate(self.stripped(&a[..n]).len());
        Ok(quotient)
    }

    pub(crate) fn rem(self, mut a: Coeffs<D>, b: &[D::Elem]) -> Result<Coeffs<D>> {
        self.reduce(&mut a, b)?;
        Ok(a)
    }

    /// The quotient alone, which depends only on the leading coefficients.
    pub(crate) fn quotient(self, a: &[D::Elem], b: &[D::Elem]) -> Result<Coeffs<D>> {
        let unread = (2 * b.len()).saturating_sub(a.len() + 1).min(b.len() - 1).min(a.len());
        self.reduce(&mut a[unread..].to_vec(), &b[unread..])
    }
}
