//! Exact quotients of dense polynomials. Over Z they are guessed modulo primes or found by halving, and then checked by
//! their product.

use super::{Coeffs, Dense};
use crate::arith::Reducer;
use crate::coeff::{Domain, Lift};
use crate::control::Result;
use crate::modular::{Driver, Kernel, Outcome, Prime, Schedule};

/// The length at which halving stops.
const HALVING_BASE: usize = 32;
/// From this length of both quotient and divisor, images beat halving, up to so many bits in the quotient.
const MODULAR_LENGTH: usize = 256;
const MODULAR_BITS: usize = 1500;
/// The bits by which a guessed quotient may be longer than the dividend over the divisor.
const SPARE_BITS: usize = 10;
/// A guess is worth its product only if it falls short of the modulus by more bits than this.
const SETTLED_BITS: usize = 2;
/// What a quotient modulo a prime takes for each coefficient.
const NANOS_A_COEFFICIENT: f64 = 100.0;
/// A coefficient is held as an integer, as digits and as residues: so many bytes, and one more for each two bits.
const COEFFICIENT_BYTES: usize = 64;

impl<D: Domain> Dense<'_, D> {
    /// The quotient by a non-zero b, if there is no remainder.
    pub(crate) fn divide(self, mut a: Coeffs<D>, b: &[D::Elem]) -> Result<Option<Coeffs<D>>> {
        if self.domain.is_field() || a.len() < b.len() {
            let quotient = self.reduce(&mut a, b)?;
            return Ok(a.is_empty().then_some(quotient));
        }
        let mut quotient = vec![self.domain.zero(); a.len() + 1 - b.len()];
        let top = &a[b.len() - 1..];
        if top.len().min(b.len()) >= MODULAR_LENGTH {
            // Most divisions that fail do so at once.
            if !self.divide_top(&mut top[top.len() - HALVING_BASE..].to_vec(), b, &mut quotient[..HALVING_BASE])? {
                return Ok(None);
            }
            if let Some(guess) = self.guess_quotient(&a, b)?
                && self.mul(&guess, b)? == a
            {
                return Ok(Some(guess));
            }
        }
        let top = &mut top.to_vec();
        let exact = self.divide_top(top, b, &mut quotient)? && self.mul(&quotient, b)? == a;
        Ok(exact.then_some(quotient))
    }

    /// The quotient from as many primes as it needs, unless its product with b cancels heavily. Costs O(M(n)) for each.
    fn guess_quotient(self, a: &[D::Elem], b: &[D::Elem]) -> Result<Option<Coeffs<D>>> {
        let d = self.domain;
        let cx = self.cx;
        let Some(lift) = d.as_lift() else { return Ok(None) };
        // The quotient depends only on as many leading coefficients of each operand as it has itself.
        let top = &a[b.len() - 1..];
        let [long, short] = [a, b].map(|poly| poly.iter().map(|c| d.bits(c)).max().unwrap_or(0));
        let bits = long.saturating_sub(short) + SPARE_BITS;
        if bits > MODULAR_BITS {
            return Ok(None);
        }
        let _memory = cx.charge((top.len() + b.len()) as f64 * (COEFFICIENT_BYTES + long.max(short) / 2) as f64)?;
        let b = &b[b.len().saturating_sub(top.len())..];
        let [top, b] = [top, b].map(|poly| poly.iter().map(|c| lift.lift(c)).collect::<Vec<_>>());
        let leading = &b[b.len() - 1];
        let reducers = [Reducer::new(&top), Reducer::new(&b)];
        let image = |Prime { field: f, .. }: &Prime| {
            if f.embed(leading) == 0 {
                return Ok(Outcome::Rejected);
            }
            let dividend = [vec![0; b.len() - 1], reducers[0].residues(f)].concat();
            Ok(Outcome::Image(vec![Dense::new(f, cx).quotient(&dividend, &reducers[1].residues(f))?]))
        };
        let schedule = Schedule::SideBySide { nanos: NANOS_A_COEFFICIENT * top.len() as f64 };
        let kernel = Kernel::new(&image, schedule).rejecting_divisors(leading.bits());
        // One of the spare bits is the sign.
        let table = Driver::listed(cx.rng(), cx).bounded(&kernel, top.len(), (bits - 1) as f64)?;
        let guess = table.integers(cx)?;
        let settled = guess.iter().all(|c| ((c.bits() + SETTLED_BITS) as f64) < table.bits());
        Ok(settled.then(|| guess.into_iter().map(|c| d.embed_owned(c)).collect()))
    }

    /// Finds the quotient from as many leading coefficients of the dividend, upper half first. Costs O(M(n) log n).
    fn divide_top(self, top: &mut [D::Elem], b: &[D::Elem], quotient: &mut [D::Elem]) -> Result<bool> {
        let (d, len) = (self.domain, top.len());
        let b = &b[b.len().saturating_sub(len)..];
        let n = b.len() - 1;
        if len.min(n) <= HALVING_BASE {
            let (tail, memory): (Coeffs<D>, _) = (b[..n].iter().rev().cloned().collect(), self.cx.charge(0.0)?);
            for i in (0..len).rev() {
                self.cx.check()?;
                let Some(coeff) = d.divide(&d.sub(&top[i], &d.dot(&quotient[i + 1..], &tail)), &b[n]) else {
                    return Ok(false);
                };
                memory.grow(d.heap_bytes(&coeff))?;
                quotient[i] = coeff;
            }
            return Ok(true);
        }
        let ((low, high), (lower, upper)) = (top.split_at_mut(len / 2), quotient.split_at_mut(len / 2));
        if !self.divide_top(high, b, upper)? {
            return Ok(false);
        }
        // Coefficient k of upper·b stands n - k places below the upper half.
        let product = self.mul_low(upper, b, n)?;
        low.iter_mut().rev().zip(product.iter().rev()).for_each(|(a, c)| *a = d.sub(a, c));
        self.divide_top(low, b, lower)
    }
}
