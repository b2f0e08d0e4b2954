//! Simple generators of a field of rational functions of the parameters, after Demin and Pogudin.
//!
//! The given ones can be thousands, with thousands of terms. First a few of the simplest are found that generate all.
//! Then come candidates: the parameters, the factors and ratios of those few, and the coefficients of the reduced basis
//! of the ideal of their generic level set, which depend on the field alone. The simplest members among the candidates
//! are taken until they generate the field. The basis over the rational functions is the costly step.

use super::constraints::complexity;
use super::residues::numbered;
use super::subfield::{Function, Point, Subfield, Tangents};
use crate::basis::Basis;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result};
use crate::ode::fractions::{inverse, product, quotient, ring_of};
use crate::poly::{Coefficients, POLY_BYTES, Poly, Ring, Sparse};
use crate::sort;
use std::cmp::Reverse;
use std::time::Duration;

/// This many of the simplest generators for each parameter start a field. More lower the degrees in F4, but are longer.
const FIRST_GENERATORS: usize = 2;
/// Functions of up to so many terms are multiplied and divided in pairs. Longer ones cost tests, and are seldom chosen.
const PAIRED_TERMS: usize = 6;
/// The time for the basis over the rational functions. Without it the generators are as right, but may be longer.
const CANONICAL_TIME: Duration = Duration::from_secs(5);

/// Lower for what reads more easily: by degree, where a denominator counts a little more, and then by terms.
fn simplicity([numerator, denominator]: &[Sparse<Integers>; 2]) -> (u64, usize, u64) {
    let (degree_above, terms_above) = complexity(numerator);
    let (degree_below, terms_below) = complexity(denominator);
    (degree_above.saturating_add(degree_below), terms_above + terms_below, degree_below)
}

struct Simplifier<'a> {
    /// The rational functions in the parameters.
    field: &'a Ring,
    point: &'a Point,
    cx: &'a Context,
}

impl Simplifier<'_> {
    fn subfield(&self, generators: &[Function]) -> Result<Subfield<'_>> {
        Subfield::new(generators, self.point, self.cx)
    }

    fn fraction(&self, function: &Function) -> Result<Poly> {
        let [numerator, denominator] = function.parts.clone();
        self.field.of_flattened(numerator, Some(denominator), self.cx)
    }

    /// A few of the functions that generate the others. They are in ascending order.
    fn sufficient(&self, functions: Vec<[Sparse<Integers>; 2]>) -> Result<Vec<Function>> {
        let cx = self.cx;
        let count = self.point.values.len();
        let function = |parts| Function::new(parts, self.point, cx);
        let parameters = cx.map(0.0, 0..count, |parameter| function(self.field.symbol(parameter).flattened()))?;
        let mut rest = functions.into_iter();
        let mut chosen = cx.map(0.0, rest.by_ref().take(FIRST_GENERATORS * count), function)?;
        loop {
            let subfield = self.subfield(&chosen)?;
            if subfield.contains_all(&parameters, cx)? {
                return Ok(parameters);
            }
            let before = chosen.len();
            // Several at a time, since each new field is a new basis.
            while chosen.len() < before + count {
                let Some(next) = rest.next().map(function).transpose()? else { break };
                if !subfield.contains(&next, cx)? {
                    chosen.push(next);
                }
            }
            if chosen.len() == before {
                return Ok(chosen);
            }
        }
    }

    /// One form for functions that differ by a constant factor, a constant term of a polynomial, or inversion.
    fn normalised(function: &Poly) -> Option<[Sparse<Integers>; 2]> {
        let mut parts = function.flattened();
        if parts.iter().all(Sparse::is_constant) {
            return None;
        }
        sort::by_cached_key(&mut parts, |part| Reverse((complexity(part), part.exponents(0))));
        let [mut numerator, denominator] = parts;
        if denominator.is_constant() {
            let zeros: Vec<_> = (0..numerator.vars()).map(|var| (var, 0u64.into())).collect();
            numerator = numerator.sub(&numerator.evaluate(&zeros));
        }
        Some([numerator.normalized(), denominator.normalized()])
    }

    /// The parameters, the functions, their factors, and the products and quotients of two short factors or functions.
    fn evident_candidates(&self, functions: &[Poly]) -> Result<Vec<Poly>> {
        let cx = self.cx;
        let mut factors = self.field.generators_within(cx)?;
        for function in functions {
            for (factor, _) in function.factor_fraction(cx)?.factors {
                factors.extend((!factors.contains(&factor)).then_some(factor));
            }
        }
        let mut candidates = [&factors, functions].concat();
        for list in [&factors, functions] {
            let is_short =
                |function: &&Poly| function.term_count() + function.denominator().term_count() <= PAIRED_TERMS;
            let list: Vec<&Poly> = list.iter().filter(is_short).collect();
            cx.afford((list.len() * list.len()) as f64 * (PAIRED_TERMS * POLY_BYTES) as f64)?;
            for (index, a) in list.iter().enumerate() {
                for b in &list[..index] {
                    cx.check()?;
                    candidates.extend([product(a, b, cx)?, quotient(a, b, cx)?]);
                }
            }
        }
        Ok(candidates)
    }

    /// The coefficients of the basis of the points Y at which the functions have the same values as at the parameters.
    fn canonical_candidates(&self, functions: &[Poly]) -> Result<Vec<Poly>> {
        let cx = self.cx;
        let count = self.point.values.len();
        // Under other names, the parameters cannot clash with the variables. The first of those is an inverse.
        let parameters = numbered("p", count);
        let ring = ring_of(&Coefficients::Rationals, &parameters, &numbered("y", 1 + count))?;
        let placed = |part: &Sparse<Integers>, first: usize| {
            ring.wrap(part.clone().spread(&Vec::from_iter(first..first + count), ring.symbols().len()))
        };
        let mut equations = Vec::new();
        let mut poles = Vec::new();
        for function in functions {
            let [above, below] = function.flattened();
            let [left, right] =
                [[&above, &below], [&below, &above]].map(|[a, b]| product(&placed(a, 1), &placed(b, 1 + count), cx));
            equations.push(left?.sub(&right?, cx)?);
            for (factor, _) in placed(&below, 1).factor(cx)?.factors {
                poles.extend((!poles.contains(&factor)).then_some(factor));
            }
        }
        equations.push(poles.iter().try_fold(ring.symbol(0), |all, pole| product(&all, pole, cx))?.add_word(-1, cx)?);
        let sources: Vec<usize> = (1 + count..ring.symbols().len()).collect();
        let back = |constant: &Poly| self.field.wrap(constant.flattened()[0].select(&sources));
        let mut candidates = Vec::new();
        for element in Basis::new_by(&ring, &equations, AUTO, cx)?.groebner() {
            let scale = inverse(&back(&element.denominator()))?;
            candidates.extend(
                cx.map(0.0, element.terms_in_variables(), |(_, coefficient)| product(&back(&coefficient), &scale, cx))?,
            );
        }
        Ok(candidates)
    }

    /// The polynomials among the generators, each less such multiples of the others, and of their products in pairs,
    /// as shorten it.
    fn shortened(&self, mut generators: Vec<Poly>) -> Result<Vec<Poly>> {
        let cx = self.cx;
        let is_polynomial = |function: &Poly| function.flattened()[1].is_constant();
        for index in 0..generators.len() {
            if !is_polynomial(&generators[index]) || generators[index].term_count() == 1 {
                continue;
            }
            let mut target = generators.remove(index);
            let others: Vec<&Poly> = generators.iter().filter(|other| is_polynomial(other)).collect();
            for (place, a) in others.iter().enumerate() {
                for b in others[..=place].iter().copied().chain([&self.field.constant(1)]) {
                    cx.check()?;
                    target = self.shorter(target, &product(a, b, cx)?)?;
                }
            }
            generators.insert(index, target);
        }
        Ok(generators)
    }

    /// The polynomial less the multiple of another that cancels the other's first term, if that leaves fewer terms.
    fn shorter(&self, poly: Poly, other: &Poly) -> Result<Poly> {
        let cx = self.cx;
        let [terms, _] = poly.flattened();
        let [other_terms, _] = other.flattened();
        let first = other_terms.exponents(0);
        let Some(shared) = (0..terms.len()).find(|&term| terms.exponents(term) == first) else { return Ok(poly) };
        let [weight, other_weight] = [&other_terms.coeffs[0], &terms.coeffs[shared]].map(|c| self.field.integer(c));
        let difference =
            product(&poly.numerator(), &weight, cx)?.sub(&product(&other.numerator(), &other_weight, cx)?, cx)?;
        Ok(if difference.term_count() < poly.term_count() { difference } else { poly })
    }

    /// The simplest of the candidates and the generators that generate the same field, without a redundant one.
    fn simplest(&self, generators: &[Function], candidates: &[Poly]) -> Result<Vec<Function>> {
        let cx = self.cx;
        let whole = self.subfield(generators)?;
        let own = cx.map(0.0, generators, |generator| self.fraction(generator))?;
        let mut candidates: Vec<_> = cx
            .map(0.0, candidates.iter().chain(&own), |candidate| Ok(Self::normalised(candidate)))?
            .into_iter()
            .flatten()
            .collect();
        sort::by_cached_key(&mut candidates, |parts| (simplicity(parts), Reverse(parts[0].exponents(0))));
        candidates.dedup();

        let mut chosen = Vec::new();
        let mut tangents = Tangents::new(&self.point.f);
        // It is computed only when a candidate is algebraic over those chosen, and the gradients cannot decide.
        let mut known: Option<Subfield> = None;
        for parts in candidates {
            let candidate = Function::new(parts, self.point, cx)?;
            if !whole.contains(&candidate, cx)? {
                continue;
            }
            if !tangents.insert(&candidate) {
                let subfield = match &mut known {
                    Some(subfield) => subfield,
                    none => none.insert(self.subfield(&chosen)?),
                };
                if subfield.contains(&candidate, cx)? {
                    continue;
                }
            }
            chosen.push(candidate);
            known = None;
            if tangents.rank() == whole.tangents.rank()
                && known.insert(self.subfield(&chosen)?).contains_all(generators, cx)?
            {
                break;
            }
        }
        for index in (0..chosen.len()).rev() {
            let others = [&chosen[..index], &chosen[index + 1..]].concat();
            let mut tangents = Tangents::new(&self.point.f);
            let rank = others.iter().filter(|other| tangents.insert(other)).count();
            if rank == whole.tangents.rank() && self.subfield(&others)?.contains(&chosen[index], cx)? {
                chosen = others;
            }
        }
        Ok(chosen)
    }
}

/// Simple generators of the field that these quotients generate, the simplest first.
pub(super) fn simplified(
    field: &Ring,
    mut functions: Vec<[Sparse<Integers>; 2]>,
    point: &Point,
    cx: &Context,
) -> Result<Vec<Poly>> {
    let simplifier = Simplifier { field, point, cx };
    let fractions = |functions: &[Function]| cx.map(0.0, functions, |function| simplifier.fraction(function));
    sort::by_cached_key(&mut functions, simplicity);
    let mut generators = simplifier.sufficient(functions)?;
    generators = simplifier.simplest(&generators, &simplifier.evident_candidates(&fractions(&generators)?)?)?;
    let is_monomial = |generator: &Function| generator.parts.iter().all(|part| part.len() == 1);
    if !generators.iter().all(is_monomial) {
        let functions = fractions(&generators)?;
        let canonical =
            cx.within(CANONICAL_TIME, |cx| Simplifier { cx, ..simplifier }.canonical_candidates(&functions))?;
        generators = simplifier.simplest(&generators, &canonical.unwrap_or_default())?;
        let shortened = simplifier.shortened(fractions(&generators)?)?;
        generators = simplifier.simplest(&generators, &simplifier.evident_candidates(&shortened)?)?;
    }
    fractions(&generators)
}
