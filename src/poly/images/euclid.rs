//! The Euclidean algorithm on a batch of images in lockstep, one a lane. Polynomials are rows, lowest first.

use crate::arith::Field;
use crate::control::{Context, Result};

/// From this degree on, images go one at a time, where half-gcd applies and a batch would leave the cache.
pub(crate) const LOCKSTEP_DEGREE: usize = 400;

/// `target *= base^exponent`, lane by lane.
pub(crate) fn mul_power<F: Field>(f: &F, target: &mut [F::Elem], base: &[F::Elem], mut exponent: u64) {
    if exponent & 1 == 1 {
        f.mul_each(target, base);
    }
    let mut square = if exponent > 1 { base.to_vec() } else { Vec::new() };
    while exponent > 1 {
        let root = square.clone();
        f.mul_each(&mut square, &root);
        exponent >>= 1;
        if exponent & 1 == 1 {
            f.mul_each(target, &square);
        }
    }
}

/// Divides in place: the first rows of `a`, one fewer than `b` has, become the remainder, and the others the quotient.
/// `inverse` is the row of inverses of the leading coefficients of `b`.
pub(crate) fn divide<F: Field>(f: &F, a: &mut [F::Elem], b: &[F::Elem], inverse: &[F::Elem]) {
    let (width, tail) = (inverse.len(), b.len() - inverse.len());
    if width == 1 && tail > 0 && a.len() == tail + 2 {
        let high = f.mul(&a[tail + 1], &inverse[0]);
        let low = f.mul(&f.sub(&a[tail], &f.mul(&high, &b[tail - 1])), &inverse[0]);
        f.sub_linear(&mut a[..tail], b, [&low, &high]);
        (a[tail], a[tail + 1]) = (low, high);
        return;
    }
    for top in (tail..a.len()).step_by(width).rev() {
        let (lower, upper) = a.split_at_mut(top);
        f.mul_each(&mut upper[..width], inverse);
        f.sub_mul_lanes(&mut lower[top - tail..], b, &upper[..width]);
    }
}

/// Calls `visit` with `b` and each later non-zero remainder, while it returns true, and returns the last; `quotient` sees
/// each quotient. `a` has at least as many rows as `b`.
/// Lanes whose degrees fall below the others' are marked in `regular`, and hold nonsense.
pub(crate) fn remainders<F: Field>(
    f: &F,
    [mut a, mut b]: [Vec<F::Elem>; 2],
    regular: &mut [bool],
    visit: &mut dyn FnMut(&[F::Elem]) -> bool,
    quotient: &mut dyn FnMut(&[F::Elem]),
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let (width, mut inverse, mut pace) = (regular.len(), Vec::new(), cx.pace());
    loop {
        inverse.clear();
        inverse.extend_from_slice(&b[b.len() - width..]);
        regular.iter_mut().zip(&inverse).for_each(|(regular, leading)| *regular &= !f.is_zero(leading));
        if !visit(&b) || b.len() == width {
            return Ok(b);
        }
        pace.step(a.len())?;
        f.invert_all(&mut inverse);
        divide(f, &mut a, &b, &inverse);
        quotient(&a[b.len() - width..]);
        a.truncate(b.len() - width);
        let occupied = |row: &[F::Elem]| row.iter().zip(&*regular).any(|(c, &regular)| regular && !f.is_zero(c));
        let Some(degree) = a.chunks(width).rposition(occupied) else { return Ok(b) };
        a.truncate((degree + 1) * width);
        std::mem::swap(&mut a, &mut b);
    }
}
