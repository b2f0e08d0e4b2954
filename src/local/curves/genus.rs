//! The geometric genus, by Max Noether's formula: a curve of degree d has (d-1)(d-2)/2, less m(m-1)/2 for each point of
//! multiplicity m on it or on one of its blow-ups. That holds in every characteristic.

use super::{X, Y, plane_of, root_of, shifted, support, with_exponents};
use crate::basis::Basis;
use crate::control::{AUTO, Context, Result, fail};
use crate::decomposition::Steps;
use crate::poly::{Order, Poly};

/// Keeps the exponents of all blow-ups, and the genus, within a word.
const MAX_DEGREE: u128 = 1 << 20;

/// The multiple roots of a curve on the line x = 0, each as the curve with its origin moved there.
fn at_multiple_roots(curve: &Poly, cx: &Context) -> Result<Vec<Poly>> {
    let mut moved = Vec::new();
    for (part, _) in curve.coefficient(X, 0, cx)?.square_free(cx)?.factors.into_iter().filter(|(_, power)| *power > 1) {
        for (factor, _) in part.factor(cx)?.factors {
            moved.push(shifted(curve, Y, &root_of(&factor, curve.ring(), cx)?, cx)?);
        }
    }
    Ok(moved)
}

/// The sum of the delta invariants of some curves at the origin and its conjugates over the prime field or Q.
fn delta(mut pending: Vec<Poly>, cx: &Context) -> Result<u64> {
    let mut total = 0;
    while let Some(curve) = pending.pop() {
        cx.report("blowing up", 0, 0)?;
        let exponents = support(&curve);
        let multiplicity = exponents.iter().map(|[i, j]| i + j).min().unwrap_or(0);
        if multiplicity < 2 {
            continue;
        }
        total += curve.ring().coefficients().degree() as u64 * multiplicity * (multiplicity - 1) / 2;
        // Only a multiple tangent can lead to another singular point. The first chart shows all but the vertical one.
        pending.extend(at_multiple_roots(&with_exponents(&curve, &|i, j| [i + j - multiplicity, j]), cx)?);
        if exponents.iter().all(|&[i, j]| i + j > multiplicity || i >= 2) {
            pending.push(with_exponents(&curve, &|i, j| [i, i + j - multiplicity]));
        }
    }
    Ok(total)
}

/// The curve with its origin moved to a zero of a maximal ideal.
fn at_point(curve: &Poly, maximal: &Basis, steps: &Steps) -> Result<Poly> {
    let cx = steps.cx;
    let plane = curve.ring();
    let lex = plane.ordered(Order::Lex)?;
    // Its basis is the minimal polynomial of y, and then that of x over y.
    let tower = steps.moved(steps.in_ring(maximal, &lex)?.groebner(), plane)?;
    let ordinate = root_of(&tower[0], plane, cx)?;
    let above = tower[1].to_ring(ordinate.ring(), cx)?.substitute(&[(Y, ordinate.clone())], cx)?;
    shifted(&shifted(curve, Y, &ordinate, cx)?, X, &root_of(&above, plane, cx)?, cx)
}

/// The sum of the delta invariants at all points of the affine plane, over the prime field or Q.
fn affine_delta(curve: &Poly, steps: &Steps) -> Result<u64> {
    let cx = steps.cx;
    let plane = curve.ring();
    let own = std::slice::from_ref(curve);
    let gradient = plane.jacobian(own, cx)?;
    let hessian = plane.jacobian(gradient.entries(), cx)?.det_by(AUTO, cx)?;
    let count = |points: &Basis| {
        Ok(u64::try_from(points.hilbert(cx)?.degree).unwrap_or(0) * plane.coefficients().degree() as u64)
    };
    let singular = steps.basis(plane, &[own, gradient.entries()].concat())?;
    // A node counts 1 both here and in the delta invariant, and the Hessian vanishes at all other singular points.
    let others = steps.sum(&singular, &[singular.normal_form(&hessian, cx)?])?;
    let nodes = if hessian.is_zero() { 0 } else { count(&steps.saturate(singular, &[hessian])?.0)? };
    let moved = steps.minimal_primes(plane, others.groebner())?.into_iter().map(|point| at_point(curve, &point, steps));
    Ok(nodes + delta(moved.collect::<Result<_>>()?, cx)?)
}

/// The same on the line at infinity.
fn delta_at_infinity(curve: &Poly, degree: u64, cx: &Context) -> Result<u64> {
    // The chart x = 1 has all of that line but one point, which is the origin of the chart y = 1.
    let mut curves = at_multiple_roots(&with_exponents(curve, &|i, j| [degree - i - j, j]), cx)?;
    curves.push(with_exponents(curve, &|i, j| [i, degree - i - j]));
    delta(curves, cx)
}

impl Poly {
    /// The geometric genus of the curve of a polynomial in two variables, or of a form in three. It must be irreducible
    /// over the algebraic closure. The result is proved.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Rationals, &["x", "y"], Order::DegRevLex)?;
    /// assert_eq!(ring.parse("y^2 - x^7 - 1", &cx)?.genus(&cx)?, 3);
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn genus(&self, cx: &Context) -> Result<u64> {
        let plane = plane_of(self)?;
        let ring = self.ring();
        let degree = self.total_degree().unwrap_or(0);
        if degree > MAX_DEGREE {
            fail!(Limit, "the curve has degree {degree}; the limit is 2^20");
        }
        let degree = degree as u64;
        let is_form = || self.terms_in_variables().iter().all(|(exponents, _)| exponents.iter().sum::<u64>() == degree);
        if ring.vars() > 3 || ring.vars() == 3 && !is_form() {
            fail!(
                BadArgument,
                "a plane curve needs two variables or a form in three, but {}",
                ring.describe_variables()
            );
        }
        let factors = self.absolute_factors(cx)?.factors;
        if factors.iter().any(|factor| factor.multiplicity > 1) {
            fail!(Undefined, "the curve has a multiple component, so it has no genus");
        }
        let conjugates = factors.iter().map(|factor| factor.minimal_polynomial.as_ref().and_then(Poly::total_degree));
        if let count @ 2.. = conjugates.map(|count| count.unwrap_or(1)).sum::<u128>() {
            fail!(Undefined, "the curve has {count} components over the algebraic closure, each with its own genus");
        }
        if degree <= 2 {
            return Ok(0);
        }
        let chart = Vec::from_iter((2..ring.vars()).map(|var| (var, ring.constant(1))));
        let curve = self.substitute(&chart, cx)?.to_ring(&plane, cx)?;
        let sure = cx.certifying();
        let total = affine_delta(&curve, &Steps::new(&sure))? + delta_at_infinity(&curve, degree, cx)?;
        Ok((degree - 1) * (degree - 2) / 2 - total / plane.coefficients().degree() as u64)
    }
}
