//! Virtual substitution, after Loos and Weispfenning, for a variable of degree at most two.
//!
//! The set on which a formula holds is a union of intervals. So it is not empty exactly if the formula holds at minus
//! infinity, at a root that can be a closed lower end, or just above a root that can be an open one. Each of these test
//! points is put into the atoms by a rule that leaves no radical and no infinitesimal.

use crate::control::{Context, Result};
use crate::real::algebra::{Polynomial, discriminant, pseudo_divide};
use crate::real::formula::{Formula, Mode, PolyId, Signs, Store};
use crate::sort;

/// A root of a polynomial of degree 1 or 2, or a point just beside it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TestPoint {
    pub poly: PolyId,
    /// Whether it lies an infinitesimal further on.
    pub is_beside: bool,
    /// The sign of the derivative there; both roots are meant if it has both signs.
    pub slopes: Signs,
}

/// The test points for one direction along the line.
pub(super) struct TestPoints {
    pub points: Vec<TestPoint>,
    /// Whether they are the upper ends of intervals, with plus infinity.
    pub is_descending: bool,
}

/// The fewer of the lower and the upper ends, if the variable has at most degree 2 in each factor.
pub(super) fn test_points(store: &Store, atoms: &[(PolyId, Signs)], var: usize) -> Option<TestPoints> {
    let directed = |is_descending: bool| {
        let mut points: Vec<TestPoint> = Vec::new();
        for &(poly, signs) in atoms {
            let factors = &store.poly(poly).factors;
            for &factor in factors {
                let entry = store.poly(factor);
                let mut slopes = match entry.degree(var) {
                    0 => continue,
                    // A strict relation is entered beside the root, and a weak one at the root, as the sign turns its way.
                    1 | 2 if signs.is_order() && factors.len() == 1 => {
                        (signs & Signs::NONZERO).mirrored_if(is_descending)
                    }
                    1 | 2 => Signs::NONZERO,
                    _ => return None,
                };
                let initial = entry.poly.initial(var);
                if entry.degree(var) == 1 && initial.is_constant() {
                    slopes = slopes & Signs::POSITIVE.mirrored_if(initial.leading().is_negative());
                }
                if slopes != Signs::NONE {
                    points.push(TestPoint { poly: factor, is_beside: !signs.meets(Signs::ZERO), slopes });
                }
            }
        }
        let mut points = sort::distinct(points);
        points.dedup_by(|later, first| {
            let is_same = (later.poly, later.is_beside) == (first.poly, first.is_beside);
            first.slopes = if is_same { first.slopes | later.slopes } else { first.slopes };
            is_same
        });
        Some(TestPoints { points, is_descending })
    };
    let [ascending, descending] = [directed(false)?, directed(true)?];
    Some(if descending.count(store, var) < ascending.count(store, var) { descending } else { ascending })
}

impl TestPoints {
    /// A measure of the copies of the formula that they make.
    pub(super) fn count(&self, store: &Store, var: usize) -> u64 {
        let weight = |point: &TestPoint| match store.poly(point.poly).degree(var) {
            1 => 2 + u64::from(point.is_beside),
            _ => (4 + u64::from(point.is_beside)) * if point.slopes == Signs::NONZERO { 2 } else { 1 },
        };
        self.points.iter().map(weight).sum()
    }
}

/// Substitutes for one variable.
pub(super) struct Substitution<'s, 'a> {
    pub store: &'s mut Store<'a>,
    pub var: usize,
    pub cx: &'s Context,
}

impl Substitution<'_, '_> {
    /// Formulas without the variable, one of which holds exactly if the formula does for some value.
    pub(super) fn eliminate(&mut self, formula: Formula, tests: &TestPoints) -> Result<Vec<Formula>> {
        let mut cases = vec![self.at_infinity(formula, tests.is_descending)?];
        for point in &tests.points {
            let moved = if point.is_beside { self.beside(formula, tests.is_descending)? } else { formula };
            cases.extend(self.at_roots(moved, point.poly, point.slopes)?);
        }
        Ok(cases)
    }

    /// The formula that a sequence of polynomials, whose first sign that is not zero counts, has one of these signs.
    fn lexicographic(store: &mut Store, sequence: Vec<Polynomial>, signs: Signs, cx: &Context) -> Result<Formula> {
        let mut formula = Formula::constant(signs.meets(Signs::ZERO));
        for poly in sequence.into_iter().rev() {
            let strict = store.condition(poly.clone(), signs & Signs::NONZERO, cx)?;
            formula = match formula.truth() {
                Some(true) => store.condition(poly, signs | Signs::ZERO, cx)?,
                _ if signs == Signs::NONZERO => store.or([strict, formula]),
                _ => {
                    let zero = store.condition(poly, Signs::ZERO, cx)?;
                    let later = store.and([zero, formula]);
                    store.or([strict, later])
                }
            };
        }
        Ok(formula)
    }

    pub(super) fn at_infinity(&mut self, formula: Formula, is_positive: bool) -> Result<Formula> {
        let (var, cx) = (self.var, self.cx);
        let replacement = &mut |store: &mut Store, poly: PolyId, signs: Signs| {
            let signed =
                |(exponent, part): (u64, Polynomial)| if is_positive || exponent % 2 == 0 { part } else { part.neg() };
            let sequence = store.poly(poly).poly.coefficients(var).into_iter().map(signed).collect();
            Self::lexicographic(store, sequence, signs, cx)
        };
        self.store.replace_atoms(formula, var, replacement, cx)
    }

    /// The formula that the given one holds an infinitesimal above the variable, or below.
    fn beside(&mut self, formula: Formula, is_below: bool) -> Result<Formula> {
        let (var, cx) = (self.var, self.cx);
        let replacement = &mut |store: &mut Store, poly: PolyId, signs: Signs| {
            let poly = store.poly(poly).poly.clone();
            if !signs.is_order() {
                let coefficients = poly.coefficients(var).into_iter().map(|part| part.1).collect();
                return Self::lexicographic(store, coefficients, signs, cx);
            }
            let next = |last: &Polynomial| {
                let derivative = last.derivative(var);
                (!derivative.is_zero()).then(|| if is_below { derivative.neg() } else { derivative })
            };
            Self::lexicographic(store, std::iter::successors(Some(Polynomial::clone(&poly)), next).collect(), signs, cx)
        };
        self.store.replace_atoms(formula, var, replacement, cx)
    }

    /// The formula at each root of a polynomial of degree 1 or 2 that has such a slope, with the condition that it exists.
    pub(super) fn at_roots(&mut self, formula: Formula, poly: PolyId, slopes: Signs) -> Result<Vec<Formula>> {
        let (var, cx) = (self.var, self.cx);
        let poly = self.store.poly(poly).poly.clone();
        let mut coefficients = poly.dense_coefficients(var, cx)?;
        let mut cases = Vec::new();
        let mut guards = Vec::new();
        if let [_, _, a] = &coefficients[..] {
            let is_quadratic = self.store.condition(a.clone(), Signs::NONZERO, cx)?;
            let is_real = self.store.condition(discriminant(&poly, var, cx)?, Signs::NONNEGATIVE, cx)?;
            for slope in [Signs::NEGATIVE, Signs::POSITIVE].into_iter().filter(|&slope| slopes.meets(slope)) {
                let value = self.at_quadratic_root(formula, &poly, slope)?;
                cases.push(self.store.and([is_quadratic, is_real, value]));
            }
            guards.push(self.store.not(is_quadratic));
            coefficients.pop();
        }
        guards.push(self.store.condition(coefficients[1].clone(), slopes, cx)?);
        if self.store.and(guards.clone()) != Formula::FALSE {
            guards.push(self.store.at_linear_root(formula, var, &poly.assemble(var, coefficients), cx)?);
            cases.push(self.store.and(guards));
        }
        Ok(cases)
    }

    /// The formula at (-b ± √(b² - 4ac))/2a, where the sign is that of the slope.
    fn at_quadratic_root(&mut self, formula: Formula, quadratic: &Polynomial, slope: Signs) -> Result<Formula> {
        let (var, cx) = (self.var, self.cx);
        let [c, b, a] = [0, 1, 2].map(|exponent| quadratic.coefficient(var, exponent));
        let replacement = &mut |store: &mut Store, poly: PolyId, signs: Signs| {
            // The remainder ux + v is (2av - bu ± u√(b² - 4ac))/2a at the root, and a^steps times the polynomial.
            let division = pseudo_divide(&store.poly(poly).poly, quadratic, var, false, cx)?;
            let [v, u] = [0, 1].map(|exponent| division.remainder.coefficient(var, exponent));
            let one = a.one_like();
            if u.is_zero() {
                return store.product_condition(&[&v, if division.steps % 2 == 1 { &a } else { &one }], signs, cx);
            }
            let unit = if division.steps % 2 == 0 { &a } else { &one };
            let av = a.mul(&v, cx)?;
            let av_less_bu = av.sub(&b.mul(&u, cx)?);
            let rational = av_less_bu.add(&av);
            let norm = av_less_bu.mul(&v, cx)?.add(&c.mul(&u.mul(&u, cx)?, cx)?);
            let radical = if slope == Signs::NEGATIVE { u.neg() } else { u };
            surd_condition(
                store,
                Surd { rational: [unit, &rational], radical: [unit, &radical], norm: [&a, &norm] },
                signs,
                cx,
            )
        };
        self.store.replace_atoms(formula, var, replacement, cx)
    }
}

/// A + B√D, by products that have the signs of A, of B, and of A² - B²D.
struct Surd<'p> {
    rational: [&'p Polynomial; 2],
    radical: [&'p Polynomial; 2],
    norm: [&'p Polynomial; 2],
}

fn surd_condition(store: &mut Store, surd: Surd, signs: Signs, cx: &Context) -> Result<Formula> {
    // A strict relation is the negation of a weak one.
    let is_strict = !signs.meets(Signs::ZERO);
    let weak = if is_strict { !signs } else { signs };
    let formula = if weak == Signs::ZERO {
        let opposed = store.product_condition(&[surd.rational[1], surd.radical[1]], Signs::NONPOSITIVE, cx)?;
        let balanced = store.product_condition(&surd.norm[1..], Signs::ZERO, cx)?;
        store.and([opposed, balanced])
    } else {
        // The part that is at least as large as the other has the sign.
        let mut cases = Vec::new();
        for (part, dominance) in [(surd.rational, Signs::NONNEGATIVE), (surd.radical, Signs::NONPOSITIVE)] {
            let has_sign = store.product_condition(&part, weak, cx)?;
            let dominates = store.product_condition(&surd.norm, dominance, cx)?;
            cases.push(store.and([has_sign, dominates]));
        }
        store.junction(Mode::Any, cases)
    };
    Ok(store.not_if(is_strict, formula))
}
