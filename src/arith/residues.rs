//! Powers and quadratic characters of integers modulo a number of any size, by GMP.

use super::Int;
use super::integer::mpz::{compute, with_views};
use gmp_mpfr_sys::gmp;

/// In `0..modulus`. It has no checkpoint, so the caller bounds the sizes.
pub(crate) fn power_mod(base: &Int, exponent: &Int, modulus: &Int) -> Int {
    assert!(!exponent.is_negative() && !modulus.is_zero());
    // SAFETY: valid integers; the modulus is not zero, and the exponent asks for no inverse.
    compute([base, exponent, modulus], |power, [b, e, m]| unsafe { gmp::mpz_powm(power, b, e, m) })
}

/// The Kronecker symbol (a/n). For an odd prime n it is 1 on squares, -1 on other units and 0 on multiples of n.
pub(crate) fn kronecker(a: &Int, n: &Int) -> i32 {
    // SAFETY: valid integers, for all of which GMP defines the symbol.
    with_views([a, n], |[a, n]| unsafe { gmp::mpz_jacobi(a, n) })
}
