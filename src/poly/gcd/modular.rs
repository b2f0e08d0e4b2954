//! The gcd from univariate images.
//!
//! The gcd follows from any of several [targets](Target). The one with the smallest bounds is interpolated, or under
//! Ben-Or and Tiwari's method the one whose terms are found first. Trial divisions prove the result.

use super::images::{Lengths, Target};
use super::interpolation::{Found, Plan, volume};
use super::{DIVISION_NANOS_A_TERM, Method};
use crate::arith::Fp;
use crate::coeff::{Domain, Field, Homomorphism, identified, identified_ref};
use crate::control::{Context, Result, Rng};
use crate::poly::dense::Dense;
use crate::poly::images::{
    DivisorImage, ImageField, Support, coefficients_in, first_reduction, lift_divisors, with_field,
};
use crate::poly::{Base, Sparse, with_finite_field};

/// Up to this many monomials in the operands' boxes for each of their terms, a grid beats sparse interpolation.
const DENSE_ENOUGH: f64 = 100.0;

fn dense_gcd<F: Field>(_: &F, a: &Sparse<F>, b: &Sparse<F>, cx: &Context) -> Result<Sparse<F>> {
    Ok(a.undense(0, Dense::new(&a.domain, cx).gcd(a.to_dense(0, cx)?, b.to_dense(0, cx)?)?))
}

/// The gcd of polynomials in one variable over a finite field.
pub(super) fn univariate<D: Base>(a: &Sparse<D>, b: &Sparse<D>, cx: &Context) -> Result<Sparse<D>> {
    with_finite_field!(&a.domain.kind(), f => dense_gcd(f, identified_ref(a), identified_ref(b), cx).map(identified))
        .unwrap_or_else(|| super::remainders::gcd(a, b, cx))
}

/// A number γ such that γ times the monic gcd is short. Over Z it is a multiple of the gcd's leading coefficient. In a
/// number field an operand's leading coefficient nearly is, and spares the gcd its norm as a denominator.
fn leading_multiple<D: Domain>([a, b]: [&Sparse<D>; 2]) -> D::Elem {
    let d = &a.domain;
    let mut leading = [&a.coeffs[0], &b.coeffs[0]];
    if d.heap_bytes(leading[1]) < d.heap_bytes(leading[0]) {
        leading.swap(0, 1);
    }
    d.content(leading.into_iter())
}

/// γ times the monic gcd of polynomials in one variable.
struct UnivariateGcd<'a, D: Domain> {
    operands: [&'a Sparse<D>; 2],
    gamma: D::Elem,
    degree: u64,
    cx: &'a Context,
}

impl<D: Domain> DivisorImage<D> for UnivariateGcd<'_, D> {
    fn image<F: Field>(&self, map: &Homomorphism<D, F>, _: &mut Rng) -> Result<Option<Sparse<F>>> {
        let [Some(a), Some(b)] = self.operands.map(|operand| operand.mapped(map)) else { return Ok(None) };
        let Some(gamma) = map.images(std::slice::from_ref(&self.gamma)) else { return Ok(None) };
        let gcd = dense_gcd(&map.target, &a, &b, self.cx)?.scale(&gamma[0]);
        Ok((gcd.degree(0) == self.degree).then_some(gcd))
    }
}

/// The gcd and the cofactors, if the candidate divides both operands.
fn divided<D: Base>([a, b]: [&Sparse<D>; 2], candidate: Sparse<D>, cx: &Context) -> Result<Option<[Sparse<D>; 3]>> {
    let nanos = DIVISION_NANOS_A_TERM * (a.len() + b.len()) as f64;
    let (a, b) = cx.join(nanos, || a.divide(&candidate, cx), || b.divide(&candidate, cx))?;
    Ok(a.zip(b).map(|(a, b)| [candidate, a, b]))
}

/// One attempt for primitive polynomials in one variable over Z or a number field, whose gcd has at most this degree.
pub(super) fn univariate_by_primes<D: Base>(
    operands: [&Sparse<D>; 2],
    degree: u64,
    attempt: u32,
    cx: &Context,
) -> Result<Option<[Sparse<D>; 3]>> {
    let kernel = UnivariateGcd { operands, gamma: leading_multiple(operands), degree, cx };
    let reduction = first_reduction(&operands[0].domain, attempt, cx)?;
    let Some(first) = kernel.image(&reduction, &mut cx.rng())? else { return Ok(None) };
    let check = |candidate: Sparse<D>| match candidate.degree(0) == degree {
        true => divided(operands, candidate.normalized(), cx),
        false => Ok(None),
    };
    lift_divisors(&operands, first, attempt, &kernel, check, cx)
}

/// For operands in several variables that are primitive in the main one.
pub(super) struct Task<'a, D: Domain> {
    operands: [&'a Sparse<D>; 2],
    /// The main variable, then the others.
    order: Vec<usize>,
    /// As [`GcdImages`](super::images::GcdImages) takes them.
    inputs: Vec<Sparse<D>>,
    plan: Plan<'a>,
    cx: &'a Context,
}

impl<'a, D: Base> Task<'a, D> {
    /// `bounds` are those on the degrees of the gcd.
    pub(super) fn new(
        operands: [&'a Sparse<D>; 2],
        main: usize,
        bounds: &[u64],
        forced: Option<Method>,
        cx: &'a Context,
    ) -> Result<Self> {
        let a = operands[0].dense_coefficients(main, cx)?;
        let b = operands[1].dense_coefficients(main, cx)?;
        let lengths = Lengths { operands: [a.len(), b.len()], gcd: bounds[main] as usize + 1 };
        let mut gamma = a[a.len() - 1].gcd(&b[b.len() - 1], cx)?;
        if gamma.domain.is_field() && gamma.domain.grows() {
            gamma = gamma.scale(&leading_multiple([&a[a.len() - 1], &b[b.len() - 1]]));
        }
        let gamma_terms = gamma.len();
        let others: Vec<usize> = (0..bounds.len()).filter(|&var| var != main).collect();
        let [a_degrees, b_degrees, gamma_degrees] = [operands[0], operands[1], &gamma].map(Sparse::degrees);
        // The gcd is scaled by a divisor of γ, and of the leading coefficient of either cofactor.
        let gcd_degrees =
            others.iter().map(|&v| (bounds[v] + gamma_degrees[v]).min(a_degrees[v]).min(b_degrees[v])).collect();
        // A cofactor is scaled by the leading coefficient of the gcd, which divides γ.
        let cofactor_degrees = [&a_degrees, &b_degrees]
            .map(|own| others.iter().map(|&v| own[v] - bounds[v] + gamma_degrees[v].min(bounds[v])).collect());
        let terms = operands[0].len() + operands[1].len();
        let dense = volume(&a_degrees) + volume(&b_degrees) <= DENSE_ENOUGH * terms as f64;
        let method = forced.unwrap_or(if dense || others.len() <= 1 { Method::Dense } else { Method::BenOrTiwari });
        let [lowest, _] = gamma.extremes();
        let reduced_gamma = gamma.clone().shift_down(&lowest).normalized();
        let inputs: Vec<_> = a.into_iter().chain(b).chain([gamma, reduced_gamma]).collect();
        let support = Support::new(&inputs.iter().collect::<Vec<_>>(), &others, cx)?;
        let order = [&[main], &others[..]].concat();
        let plan = Plan { support, lengths, gcd_degrees, cofactor_degrees, gamma_terms, method, cx };
        Ok(Task { operands, order, inputs, plan, cx })
    }

    fn gamma(&self) -> &Sparse<D> {
        &self.inputs[self.inputs.len() - 2]
    }

    /// The gcd and the cofactors, if the candidate for a target passes the divisions.
    fn check(&self, target: Target, candidate: Sparse<D>) -> Result<Option<[Sparse<D>; 3]>> {
        let cx = self.cx;
        let main = self.order[0];
        let mut candidate = candidate.normalized().spread(&self.order, self.order.len());
        // A common divisor is known to be the greatest only if it reaches the bound on the degree.
        if candidate.is_zero() || candidate.degree(main) as usize + 1 != self.plan.lengths.of(target) {
            return Ok(None);
        }
        // The operands are primitive, so any content has come from the scaling.
        if !self.gamma().is_constant() {
            candidate = candidate.div_exact(&candidate.content_in(main, cx)?, cx)?;
        }
        let (Target::Cofactor(own) | Target::ReducedCofactor(own)) = target else {
            return divided(self.operands, candidate, cx);
        };
        let Some(gcd) = self.operands[own].divide(&candidate, cx)? else { return Ok(None) };
        let other = self.operands[1 - own].divide(&gcd, cx)?;
        Ok(other.map(|other| if own == 0 { [gcd, candidate, other] } else { [gcd, other, candidate] }))
    }

    fn found<F: Field>(
        &self,
        map: &Homomorphism<D, F>,
        earlier: Option<&Found<Fp>>,
        rng: &mut Rng,
    ) -> Result<Option<Found<F>>> {
        let coeffs = coefficients_in(map, &self.inputs.iter().collect::<Vec<_>>());
        coeffs.map_or(Ok(None), |coeffs| self.plan.image(&map.target, &coeffs, earlier, rng))
    }

    /// One attempt; `None` on bad luck.
    pub(super) fn run(&self, field: &ImageField<D>, attempt: u32, rng: &mut Rng) -> Result<Option<[Sparse<D>; 3]>> {
        let d = &self.operands[0].domain;
        if let (ImageField::Word(reduction), true) = (field, d.grows()) {
            let Some(first) = self.found(reduction, None, rng)? else { return Ok(None) };
            let check = |candidate| self.check(first.target, candidate);
            return lift_divisors(&self.operands, first.joined(), attempt, &(self, &first), check, self.cx);
        }
        let found = with_field!(field, map => {
            self.found(map, None, rng)?.and_then(|found| Some((found.target, found.joined().pulled_back(d, map)?)))
        });
        found.map_or(Ok(None), |(target, candidate)| self.check(target, candidate))
    }
}

/// Later images follow the first.
impl<D: Base> DivisorImage<D> for (&Task<'_, D>, &Found<Fp>) {
    fn image<F: Field>(&self, map: &Homomorphism<D, F>, rng: &mut Rng) -> Result<Option<Sparse<F>>> {
        let (task, first) = *self;
        Ok(task.found(map, Some(first), rng)?.map(|found| found.joined()))
    }
}
