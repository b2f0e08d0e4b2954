//! What an input-output equation says about the parameters that give one trajectory.
//!
//! Write the equation as Σ c_i(θ)·m_i, for monomials m_i in the jets. Along the trajectory each m_i is a known series,
//! so the vector c(θ) lies in the kernel of their Wronskian. Usually that kernel is a line, and the trajectory fixes
//! every ratio of the c_i; first integrals can make it larger. For m monomials this costs O(m³) products of words.

use super::input_output::Jet;
use super::trajectory::Trajectory;
use crate::coeff::Integers;
use crate::control::{Context, Result};
use crate::matrix::field::FieldLu;
use crate::poly::dense::Dense;
use crate::poly::{Poly, Sparse};
use crate::sort;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The coefficient of a monomial in the jets.
pub(super) struct Coefficient {
    /// The exponents of the variables after the parameters.
    monomial: Vec<u64>,
    /// In the parameters alone.
    pub poly: Sparse<Integers>,
}

/// The greatest degree of a term, and then the number of terms.
pub(super) fn complexity(poly: &Sparse<Integers>) -> (u64, usize) {
    let mut degree = 0;
    poly.for_each_term(|exponents, _| {
        degree = exponents.iter().fold(0, |sum: u64, &e| sum.saturating_add(e)).max(degree)
    });
    (degree, poly.len())
}

/// Those of an input-output equation, the simplest first.
pub(super) fn coefficients(equation: &Poly, parameters: Range<usize>, cx: &Context) -> Result<Vec<Coefficient>> {
    let _memory = cx.charge(4.0 * equation.bytes() as f64)?;
    let later = parameters.end..equation.ring().vars();
    let sources: Vec<usize> = later.clone().chain(parameters).collect();
    let groups = equation.flattened()[0].select(&sources).split_leading(later.len());
    let moved: Vec<usize> = (later.len()..sources.len()).collect();
    let mut coefficients =
        cx.map(0.0, groups, |(monomial, poly)| Ok(Coefficient { monomial, poly: poly.select(&moved) }))?;
    sort::by_cached_key(&mut coefficients, |coefficient| complexity(&coefficient.poly));
    Ok(coefficients)
}

/// The kernel of a Wronskian: each other coefficient as a combination of the free ones.
pub(super) struct Kernel {
    /// The simplest choice, as places among the coefficients.
    pub free: Vec<usize>,
    /// The other places, ascending, each with a weight for each free one.
    pub bound: Vec<(usize, Vec<u64>)>,
}

/// The first terms of each monomial along the trajectory.
fn series_of(
    coefficients: &[Coefficient],
    jets: &[Jet],
    trajectory: &Trajectory,
    terms: usize,
    cx: &Context,
) -> Result<Vec<Vec<u64>>> {
    let dense = Dense::new(&trajectory.f, cx);
    let offset = trajectory.model.unknowns();
    let mut factors = FxHashMap::default();
    for jet in jets {
        factors.insert(jet.var - offset, (0..terms).map(|k| jet.term(trajectory, k)).collect::<Vec<u64>>());
    }
    let mut one = vec![0; terms];
    one[0] = 1;
    let mut known = FxHashMap::from_iter([(vec![0; coefficients[0].monomial.len()], one)]);
    let memory = cx.charge(0.0)?;
    for coefficient in coefficients {
        // Descend to a divisor that is known, and multiply back up. Neighbours are mostly known, so paths are short.
        let mut monomial = coefficient.monomial.clone();
        let mut path = Vec::new();
        while !known.contains_key(&monomial) {
            cx.check()?;
            memory.grow(8 * (terms + monomial.len()))?;
            let var = monomial.iter().rposition(|&exponent| exponent > 0).expect("1 is known");
            monomial[var] -= 1;
            path.push(var);
        }
        for var in path.into_iter().rev() {
            let series = dense.mul_low(&known[&monomial], &factors[&var], terms)?;
            monomial[var] += 1;
            known.insert(monomial.clone(), series);
        }
    }
    Ok(coefficients.iter().filter_map(|coefficient| known.remove(&coefficient.monomial)).collect())
}

impl Kernel {
    pub fn new(
        coefficients: &[Coefficient],
        jets: &[Jet],
        trajectory: &mut Trajectory,
        cx: &Context,
    ) -> Result<Kernel> {
        // The trajectory starts at a random time, where the Wronskian has its full rank within as many terms as
        // columns.
        let count = coefficients.len();
        let _memory = cx.charge(24.0 * count as f64 * count as f64)?;
        trajectory.extend(count + jets.iter().map(|jet| jet.order).max().unwrap_or(0), cx)?;
        let series = series_of(coefficients, jets, trajectory, count, cx)?;
        // The last columns stay free, so the simplest coefficients go there.
        let mut entries = Vec::with_capacity(count * count);
        for k in 0..count {
            cx.check()?;
            entries.extend(series.iter().rev().map(|series| series[k]));
        }
        drop(series);
        let f = &trajectory.f;
        let echelon = FieldLu::new(f, entries, count, count, cx)?;
        let place = |column: usize| count - 1 - column;
        let free: Vec<usize> =
            (0..count).filter(|column| echelon.pivots.binary_search(column).is_err()).map(place).collect();
        let reduced = echelon.reduced()?;
        let weights = |row: usize| reduced[row * free.len()..][..free.len()].iter().map(|entry| f.neg(entry)).collect();
        let bound =
            echelon.pivots.iter().enumerate().rev().map(|(row, &column)| (place(column), weights(row))).collect();
        Ok(Kernel { free, bound })
    }
}
