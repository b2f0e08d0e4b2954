//! Undetermined coefficients. They are markers, so one polynomial carries a whole ansatz through a linear operation.

use super::jets::{Jet, Jets};
use super::naming::Naming;
use super::polynomial::JetPoly;
use super::quotient::Quotient;
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::Order;

/// More coefficients than this are refused: each is a variable of the polynomials that carry them.
pub(super) const MAX_COEFFICIENTS: usize = 20_000;

/// How many monomials in so many variables have a degree up to a bound.
pub(super) fn monomial_count(variables: usize, degree: u64) -> f64 {
    (1..=variables).fold(1.0, |count, i| count * (degree as f64 + i as f64) / i as f64)
}

/// The monomials up to a degree, by ascending degree.
pub(super) fn monomials(variables: &[Jet], degree: u64, cx: &Context) -> Result<Vec<JetPoly>> {
    if monomial_count(variables.len(), degree) > MAX_COEFFICIENTS as f64 {
        fail!(Limit, "an ansatz of degree {degree} has more than {MAX_COEFFICIENTS} coefficients");
    }
    // Each comes with its last variable, and is multiplied only by that and later ones.
    let mut found = vec![(JetPoly::one(), 0)];
    let mut start = 0;
    for _ in 0..if variables.is_empty() { 0 } else { degree } {
        let end = found.len();
        for i in start..end {
            cx.check()?;
            for (place, &variable) in variables.iter().enumerate().skip(found[i].1) {
                found.push((found[i].0.mul(&JetPoly::of(variable), cx)?, place));
            }
        }
        start = end;
    }
    Ok(found.into_iter().map(|(monomial, _)| monomial).collect())
}

/// The sum of some polynomials, each times the marker with its number.
pub(super) fn combination<'a>(parts: impl Iterator<Item = (usize, &'a JetPoly)>, cx: &Context) -> Result<JetPoly> {
    let terms = parts.map(|(number, part)| part.mul(&JetPoly::of(Jet::marker(number)), cx));
    JetPoly::sum(&terms.collect::<Result<Vec<_>>>()?, cx)
}

/// A basis of the values of so many markers for which some polynomials, linear in them, vanish identically. A solution
/// lists its non-zero values, which are polynomials in the parameters. No other one holds its last marker.
pub(super) fn solve(
    conditions: &[JetPoly],
    count: usize,
    jets: &Jets,
    cx: &Context,
) -> Result<Vec<Vec<(usize, JetPoly)>>> {
    let naming = Naming::new(&[], &jets.parameters(), Order::Lex, |jet| jets.name(jet))?;
    let mut entries = Vec::new();
    let mut rows = 0;
    let memory = cx.charge(0.0)?;
    for condition in conditions {
        for form in condition.coefficients_by(|jet| (jets.last_variable()..Jet::MARKER).contains(&jet), cx)? {
            cx.check()?;
            for &marker in form.jets().iter().take_while(|&&jet| jet >= Jet::MARKER) {
                let entry = form.coefficient(marker, 1);
                memory.grow(entry.bytes())?;
                entries.push((rows, marker.number(), naming.poly(&entry)));
            }
            rows += 1;
        }
    }
    let kernel = Matrix::sparse(&naming.ring, rows, count, entries, cx)?.nullspace_by(AUTO, cx)?;
    let mut solutions = vec![Vec::new(); kernel.columns()];
    for (marker, solution, value) in kernel.nonzero_entries(cx)? {
        let [num, den] = [value.numerator(), value.denominator()].map(|part| JetPoly::from_poly(&part, &naming.jets));
        solutions[solution].push(Quotient { num: num.mul(&JetPoly::of(Jet::marker(marker)), cx)?, den });
    }
    let cleared = |terms: Vec<Quotient>| {
        let form = Quotient::sum(terms, cx)?.num.primitive(Jet::MARKER, cx)?;
        let markers = form.jets().iter().rev().filter(|&&jet| jet >= Jet::MARKER);
        Ok(markers.map(|&marker| (marker.number(), form.coefficient(marker, 1))).collect())
    };
    solutions.into_iter().map(cleared).collect()
}
