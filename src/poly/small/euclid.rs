//! Euclid's algorithm modulo a word-size prime, on the stack and without inversions.
//!
//! An inversion costs as much as dozens of products, so each remainder is scaled by a power of the divisor's leading
//! coefficient, and the caller divides once at the end.

use super::SHORT;
use crate::arith::Fp;

/// Room for the coefficients of a short polynomial.
pub(super) type Buffer = [u64; SHORT];

/// The start of the buffer, filled with at most [`SHORT`] values.
#[inline]
pub(super) fn filled(buffer: &mut Buffer, values: impl ExactSizeIterator<Item = u64>) -> &mut [u64] {
    let part = &mut buffer[..values.len()];
    part.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
    part
}

pub(super) fn trimmed(coeffs: &mut [u64]) -> &mut [u64] {
    let len = coeffs.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1);
    &mut coeffs[..len]
}

/// The remainder of `a` by `b` times a scalar, and that scalar. `b` is not constant.
#[inline]
fn scaled_remainder<'a>(f: &Fp, mut a: &'a mut [u64], b: &[u64]) -> (&'a mut [u64], u64) {
    let degree = b.len() - 1;
    let leading = b[degree];
    let wide = |x: u64, y: u64| u128::from(x) * u128::from(y);
    let mut scalar = 1;
    if a.len() == b.len() + 1 {
        // The usual step has a linear quotient, whose two terms go in one pass.
        let high = f.neg(&f.times(leading, a[degree + 1]));
        let low = f.minus(f.times(a[degree + 1], b[degree - 1]), f.times(leading, a[degree]));
        scalar = f.times(leading, leading);
        let mut below = 0;
        for (c, &divisor) in a.iter_mut().zip(&b[..degree]) {
            *c = f.reduce(wide(*c, scalar) + wide(divisor, low) + wide(below, high));
            below = divisor;
        }
        return (trimmed(&mut a[..degree]), scalar);
    }
    while a.len() > degree {
        let top = a.len() - 1;
        let factor = f.neg(&a[top]);
        let (untouched, reduced) = a[..top].split_at_mut(top - degree);
        untouched.iter_mut().for_each(|c| *c = f.times(*c, leading));
        reduced.iter_mut().zip(b).for_each(|(c, &divisor)| *c = f.reduce(wide(*c, leading) + wide(divisor, factor)));
        scalar = f.times(scalar, leading);
        a = trimmed(&mut a[..top]);
    }
    (a, scalar)
}

/// Some multiple of the gcd of two polynomials, which do not end in zero.
pub(super) fn gcd<'a>(f: &Fp, mut a: &'a mut [u64], mut b: &'a mut [u64]) -> &'a mut [u64] {
    while b.len() > 1 {
        let (remainder, _) = scaled_remainder(f, a, b);
        (a, b) = (b, remainder);
    }
    if b.is_empty() { a } else { b }
}

/// The resultant of two non-zero polynomials, as a numerator and a denominator.
///
/// For degrees m and n, and r = c·(a mod b), it is (-1)^(mn)·lc(b)^(m - deg r)·res(b, r)/c^n.
pub(super) fn resultant<'a>(f: &Fp, mut a: &'a mut [u64], mut b: &'a mut [u64]) -> [u64; 2] {
    let mut numerator = 1;
    let mut denominator = 1;
    // Each c enters once for every degree that is still to be lost, so their product enters at each loss.
    let mut scalars = 1;
    while b.len() > 1 {
        let m = a.len() - 1;
        let n = b.len() - 1;
        let (remainder, scalar) = scaled_remainder(f, a, b);
        let Some(degree) = remainder.len().checked_sub(1) else { return [0, 1] };
        scalars = f.times(scalars, scalar);
        denominator = f.times(denominator, f.power(scalars, (n - degree) as u64));
        numerator = f.times(numerator, f.power(b[n], (m - degree) as u64));
        if m & n & 1 == 1 {
            numerator = f.neg(&numerator);
        }
        (a, b) = (b, remainder);
    }
    [f.times(numerator, f.power(b[0], a.len() as u64 - 1)), denominator]
}
