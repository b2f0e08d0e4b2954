//! Powers: squaring while that is cheaper than repeated products, and the Frobenius map in characteristic p.

use crate::arith::{Fp, Int, primes};
use crate::coeff::{Domain, Lift, RowSpace};
use crate::control::{Context, Result, fail};
use crate::poly::sparse::{Sparse, mul_exponents};

/// Terms that are looked at to bound the size of a power.
const SAMPLE: usize = 64;
/// A power of this length takes some tens of milliseconds.
const UNINTERRUPTED_BITS: f64 = 1e7;
/// Products of longer coordinates would run for seconds without a checkpoint.
const MAX_COORDINATE_BITS: f64 = 1e8;
/// What the square of an algebraic number takes on the way, in copies of that number.
const SCRATCH_COPIES: f64 = 16.0;

/// A power of a scalar, refused if it cannot be held.
pub(crate) fn scalar_power<D: Domain>(d: &D, base: &D::Elem, exponent: u64, cx: &Context) -> Result<D::Elem> {
    if d.grows() && d.as_lift().is_none() && exponent > 1 {
        // An algebraic number may be a root of unity, so its growth shows only on the way.
        let half = scalar_power(d, base, exponent / 2, cx)?;
        cx.check()?;
        if 2.0 * d.bits(&half) as f64 > MAX_COORDINATE_BITS {
            fail!(Limit, "the result is too large: an algebraic number would have over {MAX_COORDINATE_BITS:.0e} bits");
        }
        cx.afford(SCRATCH_COPIES * d.heap_bytes(&half) as f64)?;
        let square = d.mul(&half, &half);
        return Ok(if exponent % 2 == 1 { d.mul(&square, base) } else { square });
    }
    if let Some(lift) = d.as_lift().filter(|_| !d.is_field() && d.bits(base) > 1) {
        let bits = lift.lift(base).log2() * exponent as f64;
        if bits > Int::MAX_BITS {
            fail!(Limit, "the result is too large: an integer would have about {bits:.1e} bits");
        }
        // GMP's products need several times their size as scratch, and the result is copied once.
        cx.afford(bits)?;
        // GMP would do the same without a checkpoint; but it gets a power of two by a shift.
        if bits > UNINTERRUPTED_BITS && exponent > 1 && lift.lift(base).log2().fract() != 0.0 {
            let half = scalar_power(d, base, exponent / 2, cx)?;
            cx.check()?;
            let square = d.mul(&half, &half);
            return Ok(if exponent % 2 == 1 { d.mul(&square, base) } else { square });
        }
    }
    Ok(d.pow(base, exponent))
}

impl<D: Domain> Sparse<D> {
    /// 0^0 is 1.
    pub(crate) fn pow(&self, exponent: u64, cx: &Context) -> Result<Self> {
        if exponent == 0 {
            return Ok(self.one_like());
        }
        if exponent == 1 || self.is_zero() {
            return Ok(self.clone());
        }
        let degrees: Vec<u64> =
            self.degrees().iter().map(|&degree| mul_exponents(degree, exponent)).collect::<Result<_>>()?;
        if self.len() == 1 {
            return Ok(Sparse::term(
                &self.domain,
                &degrees,
                scalar_power(&self.domain, &self.coeffs[0], exponent, cx)?,
            ));
        }
        if let Some(p) = self
            .domain
            .characteristic()
            .to_u64()
            .filter(|&p| !self.domain.has_zero_divisors() && p != 0 && p <= exponent)
        {
            let inflate = |old: &[u64], new: &mut [u64]| new.iter_mut().zip(old).for_each(|(new, old)| *new = old * p);
            let mut high = self.pow(exponent / p, cx)?.map_monomials(self.vars(), inflate);
            high.coeffs.iter_mut().for_each(|c| *c = self.domain.frobenius(c, 1));
            return high.mul(&self.pow(exponent % p, cx)?, cx);
        }
        if exponent > 3 && !self.domain.has_zero_divisors() {
            cx.afford(self.least_power_bytes(exponent as f64))?;
        }
        let (mut power, mut reached) = (self.clone(), 1);
        // The power so far is an operand of the next product, which does not count it.
        let mut memory = cx.charge(0.0)?;
        for bit in (0..exponent.ilog2()).rev() {
            memory.set(if reached > 1 { power.bytes() } else { 0 })?;
            if power.mul_cost(&power) < 3.0 * reached as f64 * power.mul_cost(self) {
                (power, reached) = (power.mul(&power, cx)?, 2 * reached);
            }
            while reached < exponent >> bit {
                memory.set(power.bytes())?;
                cx.report("raising to a power", reached as usize, exponent as usize)?;
                (power, reached) = (power.mul(self, cx)?, reached + 1);
            }
        }
        Ok(power)
    }

    /// A low estimate of the size of a power, to refuse a hopeless one at once. Exponents of affine rank r have at
    /// least binomial(e + r, r) sums of e, and most coefficients are more than half as long as the norm's power.
    pub(crate) fn least_power_bytes(&self, exponent: f64) -> f64 {
        let (f, first): (&Fp, _) = (&primes::cached()[0], self.exponents(0));
        let mut span = RowSpace::new(f);
        for term in (1..self.len()).step_by(self.len().div_ceil(SAMPLE)) {
            let difference = |(&a, &b): (&u64, &u64)| f.embed(&(i128::from(a) - i128::from(b)).into());
            span.insert(self.exponents(term).iter().zip(&first).map(difference).collect());
        }
        let terms: f64 = (1..=span.rank()).map(|i| (exponent + i as f64) / i as f64).product();
        let bits = if self.domain.is_field() { 0.0 } else { exponent * (self.max_bits() as f64 - 1.0).max(1.0) / 2.0 };
        terms * (8.0 + 8.0 * self.layout.words() as f64 + bits / 8.0)
    }
}
