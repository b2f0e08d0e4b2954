//! The engine for modular images, shared by gcds, factors, resultants and determinants.
//!
//! A [`Problem`] maps the values of some input polynomials at a point to the values of its outputs there, for a batch
//! of points at once. The engine chooses points, evaluates, passes over the unlucky ones, and interpolates: on a grid,
//! on a known support, or on one that it discovers. Over Z that is the kernel of the [modular driver](crate::modular).

mod axis;
mod ben_or_tiwari;
mod cover;
mod divisors;
pub(crate) mod euclid;
mod fields;
mod grid;
mod polytope;
mod progression;
mod reconstruct;
mod splitting;
mod zippel;

pub(crate) use axis::Axis;
pub(crate) use divisors::{DivisorImage, lift_divisors};
pub(crate) use fields::{ImageField, embedding, first_irreducible, first_reduction, with_field};
pub(crate) use grid::Grid;
pub(crate) use progression::{Probe, Solver};
pub(crate) use reconstruct::{Bounds, Reconstruction, hadamard_bits};
pub(crate) use splitting::{points, splitting, suitable_primes};

use super::Sparse;
use crate::coeff::{Domain, Field, Homomorphism};
use crate::control::{Context, Result};
use std::ops::Range;

/// Rows of values with one entry for each point of a batch, and which of the points were lucky.
pub(crate) type Images<F> = (Vec<<F as Domain>::Elem>, Vec<bool>);

pub(crate) trait Problem<F: Field>: Sync {
    fn outputs(&self) -> usize;
    /// The field products for one point.
    fn work(&self) -> f64;
    /// `values` has a row of `width` for each input; the result has one for each output.
    fn images(&self, f: &F, values: Vec<F::Elem>, width: usize, cx: &Context) -> Result<Images<F>>;

    /// The same on a grid, where a problem that remembers the place need not ask for the values.
    fn images_at(
        &self,
        f: &F,
        _: Place<F::Elem>,
        values: &dyn Fn() -> Vec<F::Elem>,
        width: usize,
        cx: &Context,
    ) -> Result<Images<F>> {
        self.images(f, values(), width, cx)
    }
}

/// With the field and the degrees of a grid, this determines the points of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a, E> {
    /// The first nodes of the block's variables, then the values of the others.
    pub corner: &'a [E],
    /// The batch's first point in the block.
    pub start: usize,
}

/// Rows of outputs that were computed in lockstep, and the lanes for which they hold.
pub(crate) type Lockstep<E> = (Vec<E>, Vec<bool>);

/// Completes a batch with the lanes that left the lockstep, or with all if there was none. `alone` gives the first of a
/// lane's `outputs` values, the others being zero, or `None` if its point is unlucky.
pub(crate) fn complete_lanes<E: Clone + Default>(
    together: Option<Lockstep<E>>,
    [outputs, width]: [usize; 2],
    mut alone: impl FnMut(usize) -> Result<Option<Vec<E>>>,
) -> Result<(Vec<E>, Vec<bool>)> {
    let (mut rows, mut lucky) = together.unwrap_or_else(|| (vec![E::default(); outputs * width], vec![false; width]));
    for (i, lucky) in lucky.iter_mut().enumerate().filter(|(_, done)| !**done) {
        if let Some(image) = alone(i)? {
            set_lane(&mut rows, width, i, image.into_iter().chain(std::iter::repeat(E::default())));
            *lucky = true;
        }
    }
    Ok((rows, lucky))
}

/// Values in one batch: with its scratch it should stay in the second-level cache.
const BATCH_VALUES: usize = 1 << 13;

/// The monomials of a list of polynomials, which are the same modulo every prime.
pub(crate) struct Support {
    /// For each variable, its exponent in every term.
    pub exponents: Vec<Vec<u64>>,
    /// The terms of each polynomial.
    pub spans: Vec<Range<usize>>,
}

impl Support {
    /// Keeps the listed variables alone.
    pub(crate) fn new<D: Domain>(polys: &[&Sparse<D>], vars: &[usize], cx: &Context) -> Result<Support> {
        cx.afford(8.0 * vars.len() as f64 * polys.iter().map(|poly| poly.len()).sum::<usize>() as f64)?;
        let column = |&var: &usize| {
            let mut column = Vec::with_capacity(polys.iter().map(|poly| poly.len()).sum());
            polys.iter().for_each(|poly| column.extend(poly.exponents_of(var)));
            column
        };
        let exponents = vars.iter().map(column).collect();
        let spans = polys.iter().scan(0, |end, poly| Some(std::mem::replace(end, *end + poly.len())..*end)).collect();
        Ok(Support { exponents, spans })
    }

    pub(crate) fn terms(&self) -> usize {
        self.spans.last().map_or(0, |span| span.end)
    }

    /// The value of every monomial at a point.
    pub(crate) fn monomials_at<F: Field>(&self, f: &F, point: &[F::Elem]) -> Vec<F::Elem> {
        let (mut values, mut factors) = (vec![f.one(); self.terms()], Vec::with_capacity(self.terms()));
        for (exponents, coordinate) in self.exponents.iter().zip(point).filter(|(_, x)| !f.is_one(x)) {
            let degree = exponents.iter().copied().max().unwrap_or(0);
            let powers = super::sparse::PowerTable::new(f, coordinate, degree, exponents.len());
            factors.clear();
            factors.extend(exponents.iter().map(|&exponent| powers.get(exponent)));
            f.mul_each(&mut values, &factors);
        }
        values
    }

    /// The points in a batch: whole vectors, and enough of them to share each inversion. Rows of an odd number of vectors
    /// spread each column over all the sets of a cache.
    fn batch_width(&self) -> usize {
        (BATCH_VALUES / self.spans.len().max(1)).clamp(8, 248) / 16 * 16 + 8
    }
}

/// The coefficients of a list of polynomials, mapped into a field, in the order of their [`Support`].
pub(crate) fn coefficients_in<D: Domain, F: Field>(
    map: &Homomorphism<D, F>,
    polys: &[&Sparse<D>],
) -> Option<Vec<F::Elem>> {
    let mut images = Vec::with_capacity(polys.iter().map(|poly| poly.len()).sum());
    for poly in polys.iter().filter(|poly| !poly.is_zero()) {
        images.append(&mut map.images(&poly.coeffs)?);
    }
    Some(images)
}

/// One lane of rows of this width.
pub(crate) fn lane<E: Clone>(rows: &[E], width: usize, lane: usize) -> Vec<E> {
    if width == 1 { rows.to_vec() } else { rows.iter().skip(lane).step_by(width).cloned().collect() }
}

pub(crate) fn set_lane<E>(rows: &mut [E], width: usize, lane: usize, values: impl IntoIterator<Item = E>) {
    rows.iter_mut().skip(lane).step_by(width).zip(values).for_each(|(slot, value)| *slot = value);
}
