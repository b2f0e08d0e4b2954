//! Newton's iteration for y' = f(t, y), as by Bostan, Chyzak, Ollivier, Salvy, Schost and Sedoglavic.
//!
//! The error e of an approximation nearly solves e' = A·e + f(t, y) - y', for the Jacobian A. Variation of constants
//! solves that with a fundamental matrix Y and its inverse Z, which are refined in the same loop. Each round doubles
//! the terms, so n terms of d unknowns cost O(d³) products of series of length n, and one evaluation of f and A.

use super::fractions::{product, quotient};
use crate::arith::{Int, binary_power};
use crate::coeff::Domain;
use crate::control::{Context, Result, fail};
use crate::poly::{POLY_BYTES, Poly, Ring, with_base};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// The work of one division of coefficients, in the units of a pace.
const INVERSION_WORK: usize = 64;

/// An explicit system of first order.
pub(super) struct Problem<'a> {
    /// The polynomials in time and the states, over the constants.
    pub space: &'a Ring,
    /// The derivative of each state: a rational function in the same names, which is finite at the start.
    pub rates: &'a [Poly],
    /// The time of the start. Like the initial values, it is a constant among the polynomials in time.
    pub point: &'a Poly,
    pub initial: Vec<Poly>,
}

/// Row after row.
type SeriesMatrix = Vec<Vec<Poly>>;

/// Power series in the one variable of a ring, up to a number of terms.
#[derive(Clone, Copy)]
struct Truncated<'a> {
    ring: &'a Ring,
    terms: u64,
    cx: &'a Context,
}

impl Truncated<'_> {
    fn with_terms(self, terms: u64) -> Self {
        Truncated { terms, ..self }
    }

    fn cut(self, series: Poly) -> Result<Poly> {
        if series.degree(0)? < Some(self.terms) {
            return Ok(series);
        }
        series.truncated(0, self.terms, self.cx)
    }

    fn multiply(self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.cx.check()?;
        self.cut(product(&self.cut(a.clone())?, &self.cut(b.clone())?, self.cx)?)
    }

    /// By a series with a constant term.
    fn divide(self, a: &Poly, b: &Poly) -> Result<Poly> {
        if b.is_constant() {
            return quotient(a, b, self.cx);
        }
        let mut inverse = b.coefficient(0, 0, self.cx)?.reciprocal()?;
        for terms in doublings(self.terms) {
            let next = self.with_terms(terms);
            inverse = next.multiply(&inverse, &next.multiply(&inverse, b)?.neg().add_word(2, self.cx)?)?;
        }
        self.multiply(a, &inverse)
    }

    /// The integral from 0, with one term more.
    fn integrate(self, series: &Poly) -> Result<Poly> {
        // Over Z the divisions become exact after a product by the least common multiple of the divisors.
        let mut multiple = Int::ONE;
        if self.ring.has_characteristic_zero() {
            for divisor in (1..=self.terms).map(Int::from) {
                self.cx.check()?;
                multiple = &multiple * &divisor.div_exact(&multiple.gcd(&divisor));
            }
        }
        self.cx.afford(series.bytes() as f64 + series.term_count() as f64 * multiple.heap_bytes() as f64)?;
        let scaled = with_base!(self.ring, d => {
            let numerator = &series.value(d).num;
            let factor = d.embed(&multiple);
            let mut coeffs = Vec::new();
            let mut pace = self.cx.pace();
            for (exponent, coeff) in numerator.exponents_of(0).zip(&numerator.coeffs) {
                pace.step(INVERSION_WORK + d.bits(coeff))?;
                let divisor = d.embed(&Int::from(exponent + 1));
                let share = d.divide(&factor, &divisor).expect("the divisor divides, or is a unit");
                coeffs.push(d.mul(coeff, &share));
            }
            let denominator = series.value(d).denominator().into_owned().scale(&factor);
            self.ring.quotient(numerator.with_coeffs(d, coeffs), denominator, self.cx)?
        });
        product(&scaled, &self.ring.symbol(0), self.cx)
    }

    /// A polynomial at series for its variables.
    fn substitute(self, poly: &Poly, values: &[Poly], powers: &mut FxHashMap<(usize, u64), Poly>) -> Result<Poly> {
        let mut summands = Vec::new();
        let memory = self.cx.charge(0.0)?;
        for (monomial, coefficient) in poly.terms_in_variables() {
            let mut term = coefficient.to_ring(self.ring, self.cx)?;
            for (var, exponent) in monomial.into_iter().enumerate().filter(|&(_, exponent)| exponent > 0) {
                let power = match powers.entry((var, exponent)) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(binary_power(&values[var], exponent, |a, b| self.multiply(a, b))?),
                };
                term = self.multiply(&term, power)?;
            }
            memory.grow(term.bytes())?;
            summands.push(term);
        }
        self.ring.sum(&summands, self.cx)
    }

    /// Rational functions, given by their numerators and denominators, at series for their variables.
    fn evaluate(self, functions: &[Vec<[Poly; 2]>], values: &[Poly]) -> Result<SeriesMatrix> {
        let mut powers = FxHashMap::default();
        let mut value = |[numerator, denominator]: &[Poly; 2]| {
            let numerator = self.substitute(numerator, values, &mut powers)?;
            self.divide(&numerator, &self.substitute(denominator, values, &mut powers)?)
        };
        functions.iter().map(|row| row.iter().map(&mut value).collect()).collect()
    }

    fn matrix_product(self, a: &SeriesMatrix, b: &SeriesMatrix) -> Result<SeriesMatrix> {
        let entry = |row: &[Poly], column: usize| {
            let pairs = row.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b[column].is_zero());
            self.ring.sum(&pairs.map(|(a, b)| self.multiply(a, &b[column])).collect::<Result<Vec<_>>>()?, self.cx)
        };
        self.cx.map(0.0, a, |row| (0..b[0].len()).map(|column| entry(row, column)).collect())
    }

    /// Improves X, whose derivative should be `rate`, to X + Y·∫Z·(rate - X').
    fn correct(self, x: &SeriesMatrix, rate: &SeriesMatrix, [y, z]: [&SeriesMatrix; 2]) -> Result<SeriesMatrix> {
        let cx = self.cx;
        let lower = self.with_terms(self.terms - 1);
        let residual = entrywise(rate, x, &|rate, x| rate.sub(&x.derivative(0, cx)?, cx))?;
        let integrand = lower.matrix_product(z, &residual)?;
        let integral = cx.map(0.0, &integrand, |row| row.iter().map(|entry| lower.integrate(entry)).collect())?;
        entrywise(x, &self.matrix_product(y, &integral)?, &|x, error| x.add(error, cx))
    }
}

fn entrywise(
    a: &SeriesMatrix,
    b: &SeriesMatrix,
    operation: &dyn Fn(&Poly, &Poly) -> Result<Poly>,
) -> Result<SeriesMatrix> {
    a.iter().zip(b).map(|(a, b)| a.iter().zip(b).map(|(a, b)| operation(a, b)).collect()).collect()
}

/// Numbers of terms from 2 up to `terms`, each at most twice the one before.
fn doublings(terms: u64) -> impl Iterator<Item = u64> {
    let halvings = std::iter::successors(Some(terms), |terms| Some(terms.div_ceil(2))).take_while(|&terms| terms > 1);
    halvings.collect::<Vec<_>>().into_iter().rev()
}

/// The first terms of each state, in powers of the time since the start.
pub(super) fn solve(problem: Problem, terms: usize, cx: &Context) -> Result<Vec<Poly>> {
    let Problem { space, rates, point, initial } = problem;
    let ring = point.ring();
    let size = rates.len();
    if let Some(prime) = ring.coefficients().characteristic().filter(|&prime| *prime < terms.into()) {
        fail!(Undefined, "modulo {prime} a series has at most {prime} terms, since the next one divides by {prime}");
    }
    if terms == 0 {
        return Ok(vec![ring.constant(0); size]);
    }
    let _memory = cx.charge(4.0 * (size * size) as f64 * (16.0 * terms as f64 + POLY_BYTES as f64))?;
    let parts =
        |function: &Poly| Ok([function.numerator().to_ring(space, cx)?, function.denominator().to_ring(space, cx)?]);
    let gradient =
        |rate: &Poly| space.variables()[1..].iter().map(|state| parts(&rate.derivative_by(state, cx)?)).collect();
    let jacobian: Vec<Vec<[Poly; 2]>> = cx.map(0.0, rates, gradient)?;
    let rates = cx.map(0.0, rates, |rate| Ok(vec![parts(rate)?]))?;

    let time = ring.symbol(0).add(point, cx)?;
    let identity: SeriesMatrix =
        (0..size).map(|i| (0..size).map(|j| ring.constant(u8::from(i == j))).collect()).collect();
    let mut solution: SeriesMatrix = initial.into_iter().map(|value| vec![value]).collect();
    let mut fundamental = identity.clone();
    let mut inverse = identity.clone();
    let mut known = Truncated { ring, terms: 1, cx };
    for next in doublings(terms as u64) {
        cx.report("terms", known.terms as usize, terms)?;
        let values: Vec<Poly> = [&time].into_iter().chain(solution.iter().flatten()).cloned().collect();
        // Y and Z lag one round behind: they now catch up with the solution, which is all that its correction needs.
        if known.terms > 1 {
            let lower = known.with_terms(known.terms - 1);
            let rate = lower.matrix_product(&lower.evaluate(&jacobian, &values)?, &fundamental)?;
            fundamental = known.correct(&fundamental, &rate, [&fundamental, &inverse])?;
            let defect = entrywise(&identity, &known.matrix_product(&fundamental, &inverse)?, &|a, b| a.sub(b, cx))?;
            inverse = entrywise(&inverse, &known.matrix_product(&inverse, &defect)?, &|a, b| a.add(b, cx))?;
        }
        let rate = known.with_terms(next - 1).evaluate(&rates, &values)?;
        known = known.with_terms(next);
        solution = known.correct(&solution, &rate, [&fundamental, &inverse])?;
    }
    Ok(solution.concat())
}
