//! Gcds, modular inverses, primality and rational reconstruction of integers.

use super::integer::mpz::{Mpz, compute, with_views};
use super::{Int, primes};
use crate::control::{Context, Result};
use gmp_mpfr_sys::gmp;

/// The binary gcd.
pub(crate) fn gcd_words(mut a: u64, mut b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << twos
}

impl Int {
    /// Not negative.
    pub(crate) fn gcd(&self, other: &Int) -> Int {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => gcd_words(a.unsigned_abs(), b.unsigned_abs()).into(),
            // SAFETY: valid integers.
            _ => compute([self, other], |g, [a, b]| unsafe { gmp::mpz_gcd(g, a, b) }),
        }
    }

    /// Not negative; both operands are non-zero.
    pub(crate) fn lcm(&self, other: &Int) -> Int {
        (&self.div_exact(&self.gcd(other)) * other).abs()
    }

    /// The inverse in `0..modulus`, if there is one.
    pub(crate) fn inverse_mod(&self, modulus: &Int) -> Option<Int> {
        assert!(!modulus.is_zero());
        let mut inverse = Mpz::default();
        // SAFETY: valid integers, and the modulus is not zero.
        let exists = with_views([self, modulus], |[a, m]| unsafe { gmp::mpz_invert(inverse.raw(), a, m) });
        (exists != 0).then(|| inverse.take())
    }

    /// Proved below 2^63; above, the Baillie–PSW test, to which no exception is known, and further strong tests.
    pub(crate) fn is_prime(&self) -> bool {
        match self.to_u64().filter(|n| n >> 63 == 0) {
            Some(n) => primes::is_prime(n),
            // SAFETY: a valid integer.
            None => !self.is_negative() && with_views([self], |[n]| unsafe { gmp::mpz_probab_prime_p(n, 28) }) != 0,
        }
    }

    /// The square root of a non-negative number, rounded down.
    pub(crate) fn sqrt(&self) -> Int {
        assert!(!self.is_negative());
        // SAFETY: a valid integer that is not negative.
        compute([self], |root, [a]| unsafe { gmp::mpz_sqrt(root, a) })
    }

    /// A root of a non-negative number, rounded down.
    pub(crate) fn root(&self, degree: u64) -> Int {
        assert!(!self.is_negative() && degree > 0);
        // SAFETY: a valid integer that is not negative, and a positive degree.
        compute([self], |root, [a]| unsafe { _ = gmp::mpz_root(root, a, degree as _) })
    }

    /// The fraction n/d congruent to this value with |n| and d at most sqrt(modulus/2), if there is one.
    pub(crate) fn reconstruct_rational(&self, modulus: &Int, cx: &Context) -> Result<Option<(Int, Int)>> {
        let bound = (&(modulus - &Int::ONE) >> 1).sqrt();
        self.reconstruct_bounded(modulus, &bound, &bound, cx)
    }

    /// The reduced fraction n/d congruent to this value with |n| <= `top` and 0 < d <= `bottom`. It is unique when
    /// 2·top·bottom < modulus.
    ///
    /// The Euclidean algorithm, with Lehmer's steps on the leading words while it is far from the bound.
    pub(crate) fn reconstruct_bounded(
        &self,
        modulus: &Int,
        top: &Int,
        bottom: &Int,
        cx: &Context,
    ) -> Result<Option<(Int, Int)>> {
        let (mut r, mut t) = ([modulus.clone(), self.modulo(modulus)], [Int::ZERO, Int::ONE]);
        let (mut sum, mut pace) = (Mpz::default(), cx.pace());
        while r[1] > *top {
            pace.step(r[0].magnitude().len())?;
            let far = r[1].bits() > top.bits() + 128;
            if let Some(matrix) = far.then(|| lehmer_matrix(&r[0], &r[1])).flatten() {
                for pair in [&mut r, &mut t] {
                    *pair = matrix.map(|row| {
                        sum.add_mul(&pair[0], &row[0].into());
                        sum.add_mul(&pair[1], &row[1].into());
                        sum.take()
                    });
                }
            } else {
                let (quotient, remainder) = r[0].div_rem(&r[1]);
                r[0] = remainder;
                t[0] = &t[0] - &(&quotient * &t[1]);
                r.swap(0, 1);
                t.swap(0, 1);
            }
        }
        let ([_, n], [_, d]) = (r, t);
        let found = d.abs() <= *bottom && n.gcd(&d).is_one();
        Ok(found.then(|| if d.is_negative() { (-&n, -&d) } else { (n, d) }))
    }
}

/// The product of the Euclidean steps on a >= b that their leading 62 bits determine, if there is any.
pub(crate) fn lehmer_matrix(a: &Int, b: &Int) -> Option<[[i64; 2]; 2]> {
    let start = a.bits().saturating_sub(62);
    let [mut x, mut y] = [a, b].map(|value| Int::bit_field(&value.magnitude(), start, 62) as i64);
    let mut m = [[1, 0], [0, 1]];
    while y + m[1][0] > 0 && y + m[1][1] > 0 {
        let q = (x + m[0][0]) / (y + m[1][0]);
        if q != (x + m[0][1]) / (y + m[1][1]) {
            break;
        }
        m = [m[1], [m[0][0] - q * m[1][0], m[0][1] - q * m[1][1]]];
        (x, y) = (y, x - q * y);
    }
    (m[0][1] != 0).then_some(m)
}
