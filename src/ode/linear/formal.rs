//! Formal solutions exp(Q)·x^λ·w of one linear equation at the origin, whose coefficients may be truncated.
//!
//! Each slope of the Newton polygon gives the leading terms of some Q, and dividing those out leaves an operator with
//! lower slopes. The horizontal edge gives the exponents λ, and Frobenius's method the series w.
//!
//! A tail O(x^k) is carried as U·x^k, for a symbol U. Its later coefficients act as U does, only on later terms. So
//! what precedes the first occurrence of a symbol holds for every prolongation, and two values of that symbol show that
//! no more does, as Abramov, Khmelnov and Ryabenko ask.

use super::euler::{THETA, X, lowered, valuation};
use super::exponents::{Root, classes, degree_in_theta};
use super::forms::LinearEquations;
use super::frobenius::{self, Ansatz};
use super::regular::with_logarithm;
use crate::arith::number_theory::gcd_words;
use crate::control::{Context, Result, fail};
use crate::ode::equations::Equation;
use crate::ode::fractions::{add_product, integer_power, product, quotient};
use crate::poly::sparse::mul_exponents;
use crate::poly::{Poly, Ring};

/// A solution exp(Q)·t^λ·w, in t = x^(1/r). In its parts, the name of the variable stands for t.
///
/// The symbols `O[1]`, `O[2]`, .. are the first coefficients of the equation's terms `O(..)`, as they were written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormalSolution {
    /// The index r.
    pub ramification: u64,
    /// The polynomial Q in 1/t. If it holds a symbol, it ends at the first term that does.
    pub exponential: Poly,
    /// The constant λ, which may hold symbols. It is 0 if Q holds one.
    pub exponent: Poly,
    /// The terms of w that all prolongations share. Its second variable, such as `log_x`, is the logarithm of t.
    pub series: Poly,
    /// The first power of t that the series leaves out.
    pub precision: u64,
    /// The term of w with that power, if it holds a symbol; otherwise 0.
    pub next: Poly,
    /// The minimal polynomials of the algebraic numbers in it. Each choice of their roots gives a solution.
    pub algebraic: Vec<Poly>,
}

/// The formal solutions of a linear equation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormalSolutions {
    /// With their conjugates, they are independent.
    pub solutions: Vec<FormalSolution>,
    /// How many more there are, of which truncated coefficients do not tell enough.
    pub undetermined: u64,
}

/// The solutions whose Q starts with given terms.
#[derive(Clone)]
struct Branch {
    /// In t and θ = t·d/dt, after the division by exp(Q).
    operator: Poly,
    ramification: u64,
    /// The terms c/t^k of Q, as pairs of c and k.
    exponential: Vec<(Poly, u64)>,
    /// How many solutions it has. The polygon is needed up to this power of θ.
    order: usize,
    algebraic: Vec<Poly>,
    /// The product of the degrees of the algebraic numbers.
    conjugates: u64,
}

/// An edge of a Newton polygon.
struct Edge {
    /// Its slope, as a numerator and a denominator in lowest terms.
    slope: [u64; 2],
    /// Its lowest terms, with the left end as the constant one.
    characteristic: Poly,
}

impl Branch {
    /// From left to right. The first is horizontal, and may be a point.
    fn edges(&self, cx: &Context) -> Result<Vec<Edge>> {
        let ring = self.operator.ring();
        let coefficients = self.operator.coefficients(THETA, cx)?;
        let points: Vec<(u64, u64)> =
            (0..).zip(&coefficients[..=self.order]).filter_map(|(i, a)| Some((i, valuation(a)?))).collect();
        let on_edge = |points: &mut dyn Iterator<Item = &(u64, u64)>, start: u64| {
            let mut sum = ring.constant(0);
            for &(i, height) in points {
                add_product(
                    &mut sum,
                    &coefficients[i as usize].coefficient(X, height, cx)?,
                    &ring.monomial(&[0, i - start]),
                    cx,
                )?;
            }
            Ok(sum)
        };
        let mut vertex =
            *points.iter().rev().min_by_key(|(_, height)| height).expect("the last coefficient is not zero");
        let horizontal = on_edge(&mut points.iter().filter(|(_, height)| *height == vertex.1), 0)?;
        let mut edges = vec![Edge { slope: [0, 1], characteristic: horizontal }];
        loop {
            let (start, base) = vertex;
            let compare = |a: &(u64, u64), b: &(u64, u64)| {
                let cross = |a: &(u64, u64), b: &(u64, u64)| u128::from(a.1 - base) * u128::from(b.0 - start);
                cross(a, b).cmp(&cross(b, a))
            };
            let Some(&end) = points.iter().rev().filter(|(i, _)| *i > start).min_by(|a, b| compare(a, b)) else {
                return Ok(edges);
            };
            let characteristic =
                on_edge(&mut points.iter().filter(|point| point.0 >= start && compare(point, &end).is_eq()), start)?;
            let slope = [end.1 - base, end.0 - start];
            let common = gcd_words(slope[0], slope[1]);
            edges.push(Edge { slope: slope.map(|part| part / common), characteristic });
            vertex = end;
        }
    }

    /// The branch on which θ(y)/y starts with root/t^slope, for a root of this multiplicity.
    fn refined(&self, [rise, run]: [u64; 2], root: &Root, multiplicity: u64, cx: &Context) -> Result<Branch> {
        let ring = root.value.ring();
        // For t = u^run, the θ of t is that of u over run.
        let scale = ring.constant(run);
        let images = [(X, ring.monomial(&[run])), (THETA, quotient(&ring.symbol(THETA), &scale, cx)?)];
        let coefficients = self.operator.to_ring(ring, cx)?.substitute(&images, cx)?.coefficients(THETA, cx)?;
        // Now θ becomes θ + c/u^rise. Its power i is `power` over u^(i·rise), and every term is multiplied by the last
        // of those.
        let leading = product(&root.value, &scale, cx)?;
        let mut power = ring.constant(1);
        let mut operator = ring.constant(0);
        for (i, coefficient) in (0u64..).zip(&coefficients) {
            operator = product(&operator, &ring.monomial(&[rise]), cx)?;
            add_product(&mut operator, coefficient, &power, cx)?;
            let mut derived = product(&ring.symbol(X), &power.derivative(X, cx)?, cx)?;
            add_product(
                &mut derived,
                &power,
                &ring.symbol(THETA).sub(&ring.constant(mul_exponents(i, rise)?), cx)?,
                cx,
            )?;
            power = product(&power, &leading, cx)?;
            add_product(&mut power, &derived, &ring.monomial(&[rise]), cx)?;
        }
        let moved =
            |(coefficient, pole): &(Poly, u64)| Ok((coefficient.to_ring(ring, cx)?, mul_exponents(*pole, run)?));
        let mut exponential = self.exponential.iter().map(moved).collect::<Result<Vec<_>>>()?;
        exponential.push((quotient(&leading.neg(), &ring.constant(rise), cx)?, rise));
        Ok(Branch {
            operator: lowered(&[operator], cx)?.remove(0),
            ramification: mul_exponents(self.ramification, run)?,
            exponential,
            order: multiplicity as usize,
            ..self.with_root(root)?
        })
    }

    fn with_root(&self, root: &Root) -> Result<Branch> {
        let mut branch = self.clone();
        if let Some(minimal) = &root.minimal {
            branch.conjugates *= minimal.degree(0)?.unwrap_or(1);
            branch.algebraic.push(minimal.clone());
        }
        Ok(branch)
    }

    /// A solution of whose series nothing is known yet.
    fn solution(&self, exponent: &Poly, cx: &Context) -> Result<FormalSolution> {
        let field = exponent.ring().fraction_field()?;
        let t = field.generator(field.symbol_index(&exponent.ring().variables()[X])?)?;
        let mut exponential = field.constant(0);
        for (coefficient, pole) in &self.exponential {
            add_product(
                &mut exponential,
                &coefficient.to_ring(&field, cx)?,
                &integer_power(&t, -(*pole as i64), cx)?,
                cx,
            )?;
        }
        let exponent = with_logarithm(exponent)?;
        let zero = exponent.ring().constant(0);
        Ok(FormalSolution {
            ramification: self.ramification,
            exponential,
            exponent,
            series: zero.clone(),
            precision: 0,
            next: zero,
            algebraic: self.algebraic.clone(),
        })
    }
}

struct Solver<'a> {
    tails: &'a [String],
    terms: usize,
    pending: Vec<Branch>,
    found: FormalSolutions,
    cx: &'a Context,
}

impl Solver<'_> {
    fn holds_tail(&self, poly: &Poly) -> Result<bool> {
        let occurring = poly.flattened().map(|part| part.occurring()).concat();
        Ok(occurring.iter().any(|&var| self.tails.contains(&poly.ring().names()[var])))
    }

    /// The irreducible factors of an edge's polynomial that are the same for all tails, and those that are linear and
    /// depend on them. The roots of the others are counted as undetermined.
    fn factors(&mut self, branch: &Branch, edge: &Edge) -> Result<[Vec<(Poly, u64)>; 2]> {
        let cx = self.cx;
        // If tails can make the whole edge vanish, nothing follows from it.
        let mut is_certain = false;
        for coefficient in edge.characteristic.coefficients(THETA, cx)? {
            is_certain |= !coefficient.is_zero() && !self.holds_tail(&coefficient)?;
        }
        let mut factors = [Vec::new(), Vec::new()];
        for (factor, multiplicity) in edge.characteristic.factor(cx)?.factors {
            let factor = factor.monic(cx)?;
            let degree = degree_in_theta(&factor)?;
            let varies = self.holds_tail(&factor)?;
            if !is_certain || varies && (degree > 1 || multiplicity > 1) {
                self.found.undetermined += degree * multiplicity * branch.conjugates;
            } else {
                factors[usize::from(varies)].push((factor, multiplicity));
            }
        }
        Ok(factors)
    }

    /// Keeps the terms before the first that holds a tail.
    fn cut(&self, solution: &mut FormalSolution, series: &Poly) -> Result<()> {
        let cx = self.cx;
        let series = with_logarithm(series)?;
        let ring = series.ring();
        let mut kept = Vec::new();
        solution.precision = self.terms as u64;
        for (coefficient, power) in series.coefficients(X, cx)?.iter().zip(0..) {
            cx.check()?;
            let term = product(coefficient, &ring.monomial(&[power]), cx)?;
            if self.holds_tail(coefficient)? {
                solution.precision = power;
                solution.next = term;
                break;
            }
            kept.push(term);
        }
        solution.series = ring.sum(&kept, cx)?;
        Ok(())
    }

    fn horizontal(&mut self, branch: &Branch, edge: &Edge) -> Result<()> {
        let cx = self.cx;
        let [fixed, varying] = self.factors(branch, edge)?;
        for class in classes(&fixed, cx)? {
            let root = Root::of(&class.factor, cx)?;
            let branch = branch.with_root(&root)?;
            // Echelon form would mix the solutions, and so bring tails into earlier terms.
            let ansatz =
                Ansatz { least: &root.value, last_singular: class.width, logarithms: class.size, is_normalised: false };
            for found in frobenius::solutions(&[vec![branch.operator.clone()]], ansatz, self.terms, cx)?.iter().rev() {
                let mut solution = branch.solution(&found.exponent, cx)?;
                self.cut(&mut solution, &found.series[0])?;
                self.found.solutions.push(solution);
            }
        }
        for (factor, _) in varying {
            self.found.solutions.push(branch.solution(&Root::of(&factor, cx)?.value, cx)?);
        }
        Ok(())
    }

    fn slanted(&mut self, branch: &Branch, edge: &Edge) -> Result<()> {
        let cx = self.cx;
        let [fixed, varying] = self.factors(branch, edge)?;
        for (factor, multiplicity) in fixed {
            self.pending.push(branch.refined(edge.slope, &Root::of(&factor, cx)?, multiplicity, cx)?);
        }
        for (factor, _) in varying {
            let last = branch.refined(edge.slope, &Root::of(&factor, cx)?, 1, cx)?;
            self.found.solutions.push(last.solution(&factor.ring().constant(0), cx)?);
        }
        Ok(())
    }
}

/// Fails unless the equation is linear in the tails, as it is if each is a summand of a coefficient.
fn check_tails(system: &LinearEquations, cx: &Context) -> Result<()> {
    let tails = system.field.symbols().len() - system.tails.len()..system.field.symbols().len();
    for (form, line) in &system.forms {
        for (_, coefficient) in &form.terms {
            cx.check()?;
            let [numerator, denominator] = coefficient.flattened();
            let mut is_linear = denominator.occurring().iter().all(|var| !tails.contains(var));
            let degree = |exponents: &[u64]| exponents[tails.clone()].iter().map(|&e| u128::from(e)).sum::<u128>();
            numerator.for_each_term(|exponents, _| is_linear &= degree(exponents) <= 1);
            if !is_linear {
                fail!(Parse, "line {line}: O(..) cannot stand in a denominator, a power or a product with another");
            }
        }
    }
    Ok(())
}

pub(crate) fn formal_solutions(
    ring: &Ring,
    equations: &[Equation],
    terms: usize,
    cx: &Context,
) -> Result<FormalSolutions> {
    let system = LinearEquations::new(ring, equations, true, cx)?;
    if let [_, second, ..] = equations {
        fail!(
            Unsupported,
            "line {}: formal solutions are for one equation; a system has regular solutions",
            second.line
        );
    }
    if let [first, second, ..] = &system.unknowns[..] {
        fail!(Parse, "line {}: the equation has two unknown functions, {first} and {second}", equations[0].line);
    }
    check_tails(&system, cx)?;
    let operator = system.euler_rows(cx)?.1.remove(0).remove(0);
    if operator.is_zero() {
        fail!(Undefined, "every function solves the equation");
    }
    let order = degree_in_theta(&operator)? as usize;
    let root =
        Branch { operator, ramification: 1, exponential: Vec::new(), order, algebraic: Vec::new(), conjugates: 1 };
    let found = FormalSolutions { solutions: Vec::new(), undetermined: 0 };
    let mut solver = Solver { tails: &system.tails, terms, pending: vec![root], found, cx };
    while !solver.pending.is_empty() {
        for branch in std::mem::take(&mut solver.pending) {
            for edge in branch.edges(cx)? {
                if edge.slope[0] == 0 { solver.horizontal(&branch, &edge)? } else { solver.slanted(&branch, &edge)? }
            }
        }
    }
    Ok(solver.found)
}
