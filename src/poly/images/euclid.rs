//! The Euclidean algorithm on a batch of images in lockstep, one a lane. Polynomials are rows, lowest first.

use crate::arith::vector::euclid::NormalSteps;
use crate::coeff::Field;
use crate::control::{Context, Result};

/// From this degree on, images go one at a time, where half-gcd applies and a batch would leave the cache.
pub(crate) const LOCKSTEP_DEGREE: usize = 400;

/// Fewer steps do not pay for the copies and the inversions that end a run.
const FEWEST_STEPS: usize = 3;
/// Bounds the time between checkpoints.
const RUN_PRODUCTS: usize = 1 << 24;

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

pub(crate) enum Event<'a, E> {
    /// `b`, and each later non-zero remainder that is not inside a run of steps.
    Remainder(&'a [E]),
    Quotient(&'a [E]),
    /// Steps without remainders and quotients, and the leading coefficients of the last remainder that they pass.
    NormalSteps(&'a NormalSteps<E>, &'a [E]),
}

/// Reports the algorithm to `visit` until that refuses a remainder, and returns the last. Those of a degree above
/// `floor` may be passed in a run of steps. `a` has at least as many rows as `b`. Lanes whose degrees fall below the
/// others' are marked in `regular`, and hold nonsense.
pub(crate) fn remainders<F: Field>(
    f: &F,
    mut pair: [Vec<F::Elem>; 2],
    regular: &mut [bool],
    floor: usize,
    visit: &mut dyn FnMut(Event<F::Elem>) -> bool,
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let (width, mut inverse, mut pace) = (regular.len(), Vec::new(), cx.pace());
    // A run that ends at once costs more than its steps, and where one does, so will the next.
    let mut takes_runs = true;
    loop {
        let (len, degree) = (pair[1].len(), pair[1].len() / width - 1);
        inverse.clear();
        inverse.extend_from_slice(&pair[1][len - width..]);
        regular.iter_mut().zip(&inverse).for_each(|(regular, leading)| *regular &= !f.is_zero(leading));
        if !visit(Event::Remainder(&pair[1])) || degree == 0 {
            return Ok(std::mem::take(&mut pair[1]));
        }
        let limit = degree.saturating_sub(floor).min(RUN_PRODUCTS / len);
        if takes_runs
            && limit >= FEWEST_STEPS
            && pair[0].len() == len + width
            && let Some(run) = f.normal_steps(&mut pair, regular, limit)
        {
            pace.step(run.steps * len)?;
            visit(Event::NormalSteps(&run, &pair[0][pair[0].len() - width..]));
            takes_runs = run.steps >= FEWEST_STEPS;
        } else {
            pace.step(pair[0].len())?;
            f.invert_all(&mut inverse);
            let [a, b] = &mut pair;
            divide(f, a, b, &inverse);
            visit(Event::Quotient(&a[len - width..]));
            a.truncate(len - width);
            pair.swap(0, 1);
        }
        let occupied = |row: &[F::Elem]| row.iter().zip(&*regular).any(|(c, &regular)| regular && !f.is_zero(c));
        let Some(degree) = pair[1].chunks(width).rposition(occupied) else { return Ok(std::mem::take(&mut pair[0])) };
        pair[1].truncate((degree + 1) * width);
    }
}
