//! Rational values for the free variables of a chain, above which it may have a real zero.
//!
//! Small whole numbers mostly do. But real figures can fill a thin region, as when one given length is far below
//! another. The number of real zeros changes only at initials and discriminants, so those are projected as for a
//! cylindrical decomposition, and values are drawn between their roots. Every figure is checked afterwards, so a
//! projection that would take long can be left out.

use super::real_point::{constant, rounded};
use crate::arith::Int;
use crate::control::{AUTO, Context, Result, Rng};
use crate::poly::{Poly, Ring};
use crate::roots::number::Dyadic;
use crate::sort;
use crate::triangular::ranked::{RankedPoly, degree, factors, initial, symbols};

/// A resultant is left out if it could have more terms or a higher degree than this.
const MAX_TERMS: f64 = 2e4;
const MAX_DEGREE: f64 = 64.0;
/// Of the walls in one variable, the shortest are kept: their resultants are quadratically many.
const MAX_WALLS: usize = 10;
/// The precision of the roots of walls.
const DIGITS: u64 = 30;
const BITS: i64 = 100;
/// Between two walls, a value is one of about 2^this.
const GRID_BITS: i64 = 3;

/// The free variables, each with the polynomials in it and in earlier ones whose roots bound its intervals.
pub(super) struct Cells(Vec<(usize, Vec<Poly>)>);

/// Irreducible polynomials that have still to be projected.
struct Walls<'a>(Vec<Poly>, &'a Context);

impl Walls<'_> {
    fn add(&mut self, poly: &Poly) -> Result<()> {
        for factor in if poly.is_constant() { Vec::new() } else { factors(poly, self.1)? } {
            if !self.0.contains(&factor) {
                self.0.push(factor);
            }
        }
        Ok(())
    }

    fn add_resultant(&mut self, a: &Poly, b: &Poly, var: usize) -> Result<()> {
        let [m, n] = [a, b].map(|poly| degree(poly, var) as f64);
        let [total_a, total_b] = [a, b].map(|poly| poly.total_degree().unwrap_or(0) as f64);
        let total = m * total_b + n * total_a - m * n;
        let all = sort::distinct([symbols(a), symbols(b)].concat());
        let terms: f64 = (1..all.len()).map(|i| (total + i as f64) / i as f64).product();
        if n == 0.0 || total > MAX_DEGREE || terms > MAX_TERMS {
            return Ok(());
        }
        self.add(&a.resultant_by(b, var, AUTO, self.1)?)
    }

    /// Adds where the roots of a polynomial meet each other, or those of some others, or go to infinity.
    fn project(&mut self, poly: &Poly, others: &[Poly], var: usize) -> Result<()> {
        self.add(&initial(poly, var))?;
        self.add_resultant(poly, &poly.derivative(var, self.1)?, var)?;
        others.iter().try_for_each(|other| self.add_resultant(poly, other, var))
    }

    fn take(&mut self, var: usize) -> Vec<Poly> {
        let mut taken: Vec<Poly> = self.0.extract_if(.., |poly| degree(poly, var) > 0).collect();
        sort::by_key(&mut taken, Poly::term_count);
        taken.truncate(MAX_WALLS);
        taken
    }
}

/// A short fraction between two bounds, where a missing bound is at most `spread` away from the other or from zero.
fn between(low: Option<&Dyadic>, high: Option<&Dyadic>, spread: u64, rng: &mut Rng) -> Dyadic {
    let step = Dyadic::from(Int::from(1 + rng.below(spread)));
    match (low, high) {
        (None, None) if rng.below(4) == 0 => -&step,
        (None, None) => step,
        (Some(low), None) => &low.floor(0) + &step,
        (None, Some(high)) => &high.floor(0) - &step,
        (Some(low), Some(high)) => {
            let unit = (high - low).top() - 1 - GRID_BITS;
            &low.floor(unit) + &Dyadic::new(Int::from(1 + rng.below((1 << GRID_BITS) - 1)), unit)
        }
    }
}

impl Cells {
    /// The whole space as one cell.
    pub(super) fn whole(free: &[usize]) -> Cells {
        Cells(free.iter().map(|&var| (var, Vec::new())).collect())
    }

    /// Cells over which the real zeros of a chain should keep their number, and the polynomials `signed` their signs.
    pub(super) fn new(elements: &[RankedPoly], signed: &[Poly], free: &[usize], cx: &Context) -> Result<Cells> {
        let mut walls = Walls(Vec::new(), cx);
        let mut levels = Vec::new();
        signed.iter().try_for_each(|poly| walls.add(poly))?;
        for element in elements.iter().rev() {
            let others = walls.take(element.var);
            walls.project(&element.poly, &others, element.var)?;
        }
        for &var in free.iter().rev() {
            let own = walls.take(var);
            for (i, wall) in own.iter().enumerate() {
                walls.project(wall, &own[..i], var)?;
            }
            levels.push((var, own));
        }
        levels.reverse();
        Ok(Cells(levels))
    }

    /// A point of a random cell.
    pub(super) fn sample(&self, ring: &Ring, spread: u64, rng: &mut Rng, cx: &Context) -> Result<Vec<(usize, Poly)>> {
        let mut values = Vec::new();
        for (var, walls) in &self.0 {
            let mut roots = Vec::new();
            for wall in walls {
                let wall = wall.substitute(&values, cx)?;
                if !wall.is_constant() {
                    roots.extend(
                        wall.real_roots_by(DIGITS, AUTO, cx)?.iter().map(|root| rounded(&root.interval(), BITS)),
                    );
                }
            }
            sort::ascending(&mut roots);
            roots.dedup();
            let gap = rng.below(roots.len() as u64 + 1) as usize;
            let low = gap.checked_sub(1).map(|below| &roots[below][1]);
            let high = roots.get(gap).map(|above| &above[0]);
            values.push((*var, constant(ring, &between(low, high, spread, rng), cx)?));
        }
        Ok(values)
    }
}
