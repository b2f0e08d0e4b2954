//! Frobenius's method: the solutions x^λ·Σ c(n, k)·x^n·log(x)^k/k! of operators Σ x^j·A_j(θ), one power of x at a time.
//!
//! On the coefficients of one power x^μ, θ acts as μ + N, where N lowers the power of the logarithm. So level n asks
//! Σ A_j(λ + n - j + N)·c(n - j) = 0. Where A_0 is singular, that brings new constants, or relations among the old
//! ones. For d unknowns and s powers of the logarithm, a level costs O((d·s)³) operations, and O((d·s)²) for each j and
//! solution.

use super::euler::{Row, THETA, X};
use crate::control::AUTO;
use crate::control::{Context, Result};
use crate::ode::fractions::{add_product, in_ring, product, quotient, zeros};
use crate::ode::vectors::{combination, from_columns, relations};
use crate::poly::{POLY_BYTES, Poly, Ring};

/// One solution x^`exponent`·`series`.
pub(super) struct Solution {
    pub exponent: Poly,
    /// For each unknown, a polynomial in x and in log(x), which takes the place of θ.
    pub series: Vec<Poly>,
}

/// The part x^power·poly(θ) of the entry of a row for an unknown.
struct Part {
    row: usize,
    unknown: usize,
    power: u64,
    poly: Poly,
}

struct Recurrence<'a> {
    ring: &'a Ring,
    parts: Vec<Part>,
    rows: usize,
    unknowns: usize,
    /// The powers of the logarithm are below this.
    logarithms: usize,
    least: &'a Poly,
    cx: &'a Context,
}

impl Recurrence<'_> {
    /// The length of c(n), which holds the powers of the logarithm for each unknown in turn.
    fn block(&self) -> usize {
        self.unknowns * self.logarithms
    }

    /// The next level of a basis of solutions, each of which lists its c(0), c(1), .. one after another.
    fn extend(&self, basis: Vec<Vec<Poly>>, level: u64) -> Result<Vec<Vec<Poly>>> {
        let Recurrence { ring, logarithms, cx, .. } = *self;
        let block = self.block();
        cx.afford((block + basis.len()) as f64 * (self.rows * logarithms) as f64 * POLY_BYTES as f64)?;
        // The first columns are the images of the entries of c(level), and the others what each solution leaves so far.
        let mut columns = vec![zeros(ring, self.rows * logarithms, cx)?; block + basis.len()];
        for part in self.parts.iter().filter(|part| part.power <= level) {
            let earlier = level - part.power;
            let shift = self.least.add(&ring.constant(earlier), cx)?;
            let taylor = part.poly.taylor_shift(THETA, &shift, cx)?.coefficients(THETA, cx)?;
            for (lowering, coefficient) in taylor.iter().enumerate().take(logarithms) {
                for k in lowering..logarithms {
                    let source = part.unknown * logarithms + k;
                    let target = part.row * logarithms + k - lowering;
                    if part.power == 0 {
                        columns[source][target] = coefficient.clone();
                        continue;
                    }
                    for (column, solution) in columns[block..].iter_mut().zip(&basis) {
                        add_product(
                            &mut column[target],
                            coefficient,
                            &solution[earlier as usize * block + source],
                            cx,
                        )?;
                    }
                }
            }
        }
        let extended = |relation: Vec<Poly>| {
            let (new, weights) = relation.split_at(block);
            let mut involved = weights.iter().zip(&basis).filter(|(weight, _)| !weight.is_zero());
            let mut solution = match (involved.next(), involved.next()) {
                (None, _) => zeros(ring, level as usize * block, cx)?,
                // Its weight is 1, since the last one of a relation is.
                (Some((_, only)), None) => only.clone(),
                _ => combination(weights, &basis, cx)?,
            };
            solution.extend_from_slice(new);
            Ok(solution)
        };
        relations(ring, &columns, cx)?.into_iter().map(extended).collect()
    }

    /// The basis in echelon form, where lower powers of x lead, and among them higher powers of the logarithm.
    fn normalised(&self, basis: &[Vec<Poly>]) -> Result<Vec<Vec<Poly>>> {
        let cx = self.cx;
        let Some(first) = basis.first() else { return Ok(Vec::new()) };
        let levels = (0..first.len()).step_by(self.block());
        let within = |level| {
            (0..self.logarithms)
                .rev()
                .flat_map(move |k| (0..self.unknowns).map(move |i| level + i * self.logarithms + k))
        };
        let places: Vec<usize> = levels.flat_map(within).collect();
        let columns: Vec<Vec<Poly>> =
            places.iter().map(|&place| basis.iter().map(|solution| solution[place].clone()).collect()).collect();
        let echelon = from_columns(self.ring, &columns, cx)?.echelon_by(AUTO, cx)?;
        cx.map(0.0, 0..basis.len(), |row| {
            let mut solution = zeros(self.ring, places.len(), cx)?;
            for (column, &place) in places.iter().enumerate() {
                cx.check()?;
                solution[place] = quotient(echelon.matrix.entry(row, column)?, &echelon.denominator, cx)?;
            }
            Ok(solution)
        })
    }

    /// So many levels from the first that is not zero.
    fn solution(&self, coefficients: &[Poly], terms: usize) -> Result<Solution> {
        let Recurrence { ring, logarithms, cx, .. } = *self;
        let start = coefficients.iter().position(|coefficient| !coefficient.is_zero()).unwrap_or(0) / self.block();
        let mut summands = vec![Vec::new(); self.unknowns];
        for (n, level) in coefficients.chunks(self.block()).skip(start).take(terms).enumerate() {
            for (summands, powers) in summands.iter_mut().zip(level.chunks(logarithms)) {
                let mut factorial = ring.constant(1);
                for (k, coefficient) in powers.iter().enumerate() {
                    cx.check()?;
                    factorial = factorial.scale(k.max(1) as i64, cx)?;
                    summands.push(product(
                        &quotient(coefficient, &factorial, cx)?,
                        &ring.monomial(&[n as u64, k as u64]),
                        cx,
                    )?);
                }
            }
        }
        let series = cx.map(0.0, &summands, |summands| ring.sum(summands, cx))?;
        Ok(Solution { exponent: self.least.add(&ring.constant(start), cx)?, series })
    }
}

/// Where solutions are sought.
pub(super) struct Ansatz<'a> {
    /// The least exponent: a constant of the operators' ring, or of the same over a larger field.
    pub least: &'a Poly,
    /// The last level at which a constant can appear or be bound.
    pub last_singular: u64,
    /// The powers of the logarithm are below this.
    pub logarithms: usize,
    /// Whether to bring the basis to echelon form. Otherwise each solution has just one of the constants that appear.
    pub is_normalised: bool,
}

/// A basis of the solutions whose exponents are the least plus natural numbers, each to so many powers of x.
pub(super) fn solutions(rows: &[Row], ansatz: Ansatz, terms: usize, cx: &Context) -> Result<Vec<Solution>> {
    let Ansatz { least, last_singular, logarithms, is_normalised } = ansatz;
    let ring = least.ring();
    let mut parts = Vec::new();
    for (row, entries) in rows.iter().enumerate() {
        for (unknown, entry) in in_ring(entries, ring, cx)?.iter().enumerate() {
            let powers = entry.coefficients(X, cx)?.into_iter().zip(0..).filter(|(poly, _)| !poly.is_zero());
            parts.extend(powers.map(|(poly, power)| Part { row, unknown, power, poly }));
        }
    }
    let recurrence = Recurrence { ring, parts, rows: rows.len(), unknowns: rows[0].len(), logarithms, least, cx };
    let levels = last_singular.saturating_add(terms.max(1) as u64);
    let memory = cx.charge(levels as f64 * (recurrence.block() * logarithms) as f64 * POLY_BYTES as f64)?;
    let mut basis = Vec::new();
    for level in 0..levels {
        basis = recurrence.extend(basis, level)?;
        if level == last_singular && is_normalised {
            basis = recurrence.normalised(&basis)?;
        }
        let newest = basis.iter().flat_map(|solution| solution.iter().rev().take(recurrence.block()));
        memory.grow(newest.map(Poly::bytes).sum())?;
    }
    basis.iter().map(|coefficients| recurrence.solution(coefficients, terms)).collect()
}
