//! A variable that a symmetry of the formula lets us fix. Each saves a dimension, and geometry has several.

use crate::arith::{Int, Rational};
use crate::control::{Context, Result};
use crate::poly::sparse::Factor;
use crate::real::algebra::for_each_term;
use crate::real::formula::{Formula, Store};
use rustc_hash::FxHashMap;

/// The linear algebra is dense, so formulas with more variables are passed over.
const MOST_VARIABLES: usize = 64;

/// The rows of a homogeneous linear system, in reduced echelon form with their pivots. A
/// [`RowSpace`](crate::coeff::RowSpace) cannot serve, since Q is not among the fields of the kernels.
#[derive(Default)]
struct Echelon(Vec<(usize, Vec<Rational>)>);

fn clear(row: &mut [Rational], pivot: usize, other: &[Rational]) {
    let factor = row[pivot].clone();
    if !factor.is_zero() {
        row.iter_mut().zip(other).for_each(|(entry, other)| *entry = &*entry - &(&factor * other));
    }
}

impl Echelon {
    fn add(&mut self, mut row: Vec<Rational>) {
        self.0.iter().for_each(|(pivot, other)| clear(&mut row, *pivot, other));
        if let Some(pivot) = row.iter().position(|entry| !entry.is_zero()) {
            let row: Vec<Rational> = row.iter().map(|entry| entry / &row[pivot]).collect();
            self.0.iter_mut().for_each(|(_, other)| clear(other, pivot, &row));
            self.0.push((pivot, row));
        }
    }

    /// Whether some solution has an entry other than zero at a place.
    fn can_move(&self, place: usize) -> bool {
        !self.0.iter().any(|(pivot, row)| *pivot == place && row.iter().filter(|entry| !entry.is_zero()).count() == 1)
    }
}

/// Those variables of an existential block that can be fixed.
pub(super) struct Symmetries {
    /// Each is moved by a translation of the quantified variables that keeps every polynomial. So it may be 0.
    pub shifted: Vec<usize>,
    /// Each has a weight in a scaling that only multiplies every polynomial. So it may be -1, 0 or 1.
    pub scaled: Vec<usize>,
}

pub(super) fn symmetries(store: &Store, formula: Formula, block: &[usize], cx: &Context) -> Result<Symmetries> {
    let moving = crate::sort::distinct([block, &store.bound_variables(formula)].concat());
    if moving.len() > MOST_VARIABLES {
        return Ok(Symmetries { shifted: Vec::new(), scaled: Vec::new() });
    }
    let mut weights = Echelon::default();
    let mut directions = Echelon::default();
    for poly in store.factors_in(formula) {
        let mut exponents: Vec<Vec<Rational>> = Vec::new();
        // For each monomial, its coefficients in the derivatives.
        let mut slopes: FxHashMap<Vec<Factor>, Vec<Rational>> = FxHashMap::default();
        for_each_term(&store.poly(poly).poly, |factors, coefficient| {
            let mut row = vec![Rational::ZERO; moving.len()];
            for (position, &(var, exponent)) in factors.iter().enumerate() {
                let Ok(place) = moving.binary_search(&var) else { continue };
                row[place] = Int::from(exponent).into();
                let mut lowered = factors.to_vec();
                lowered[position].1 -= 1;
                lowered.retain(|factor| factor.1 > 0);
                let slope = slopes.entry(lowered).or_insert_with(|| vec![Rational::ZERO; moving.len()]);
                slope[place] = &row[place] * &coefficient.clone().into();
            }
            exponents.push(row);
        });
        for pair in exponents.windows(2) {
            if weights.0.len() < moving.len() {
                cx.check()?;
                weights.add(pair[0].iter().zip(&pair[1]).map(|(a, b)| a - b).collect());
            }
        }
        for row in slopes.into_values() {
            if directions.0.len() < moving.len() {
                cx.check()?;
                directions.add(row);
            }
        }
    }
    let movable = |system: &Echelon| {
        block.iter().copied().filter(|var| system.can_move(moving.partition_point(|other| other < var))).collect()
    };
    Ok(Symmetries { shifted: movable(&directions), scaled: movable(&weights) })
}
