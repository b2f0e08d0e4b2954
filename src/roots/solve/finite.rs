//! The solutions whose coordinates lie in the field of the coefficients, if that is not Q.

use crate::arith::Int;
use crate::basis::{Basis, Solutions, Univariate as Parametrized, parametrize, parametrize_within};
use crate::coeff::Field;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::dense::{Dense, Tree};
use crate::poly::{Base, BaseKind, Poly, Ring, with_finite_field};

/// In a field of up to so many elements, a search costs less than forms that fail.
const TINY_FIELD: u64 = 64;

/// The points at the roots of f in the field. The form has its coefficients there, so these are all.
pub(super) fn points(ring: &Ring, found: &Parametrized, cx: &Context) -> Result<Vec<Vec<Poly>>> {
    fn over<F: Field + Base>(f: &F, ring: &Ring, found: &Parametrized, cx: &Context) -> Result<Vec<Vec<Poly>>> {
        let line = Dense::new(f, cx);
        let dense = |poly: &Poly| poly.value(f).num.to_dense(0, cx);
        let polynomial = dense(&found.polynomial)?;
        let roots = line.roots(&polynomial, &mut cx.rng())?;
        if roots.is_empty() {
            return Ok(Vec::new());
        }
        let tree = Tree::new(line, &roots)?;
        let slopes = tree.evaluate(&line.derivative(&polynomial))?;
        let mut points = vec![Vec::new(); roots.len()];
        for numerator in &found.numerators {
            for ((point, value), slope) in points.iter_mut().zip(tree.evaluate(&dense(numerator)?)?).zip(&slopes) {
                point.push(ring.wrap(ring.sparse_zero(f).constant_like(f.divide(&value, slope).unwrap_or_default())));
            }
        }
        Ok(points)
    }
    match ring.base() {
        BaseKind::Word(f) => over(f, ring, found, cx),
        BaseKind::Finite(f) => over(f, ring, found, cx),
        BaseKind::Algebraic(_) => by_factors(ring, found, cx),
        BaseKind::Integers(_) => Ok(Vec::new()),
    }
}

/// The points at the linear factors of f.
fn by_factors(ring: &Ring, found: &Parametrized, cx: &Context) -> Result<Vec<Vec<Poly>>> {
    let derivative = found.polynomial.derivative(0, cx)?;
    let mut points = Vec::new();
    for (factor, _) in
        found.polynomial.factor(cx)?.factors.iter().filter(|(factor, _)| factor.total_degree() == Some(1))
    {
        let root = [factor.coefficient(0, 0, cx)?.neg()];
        let slope = derivative.evaluate(&root, cx)?;
        let coordinate =
            |numerator: &Poly| numerator.evaluate(&root, cx)?.div_exact_by(&slope, AUTO, cx)?.to_ring(ring, cx);
        points.push(found.numerators.iter().map(coordinate).collect::<Result<_>>()?);
    }
    Ok(points)
}

/// A representation, or else the points that a search finds.
///
/// In a tiny field the search comes before most forms are tried: none separates more points than there are elements.
pub(super) fn parametrize_or_search(
    ring: &Ring,
    equations: &[Poly],
    cx: &Context,
) -> Result<(Solutions, Vec<Vec<Poly>>)> {
    let size = with_finite_field!(ring.base(), f => f.size()).and_then(|size| size.to_u64());
    let mut points = None;
    if let Some(size @ ..=TINY_FIELD) = size {
        let found = parametrize_within(ring, equations, cx.certifies(), 1, cx)?;
        if !matches!(found, Solutions::Inseparable) {
            return Ok((found, Vec::new()));
        }
        let all = search(ring, equations, cx)?;
        if all.len() as u64 > size {
            return Ok((found, all));
        }
        points = Some(all);
    }
    match parametrize(ring, equations, cx.certifies(), cx)? {
        Solutions::Inseparable => Ok((Solutions::Inseparable, points.map_or_else(|| search(ring, equations, cx), Ok)?)),
        found => Ok((found, Vec::new())),
    }
}

/// The points of a finite system that no linear form separates, which happens only in small fields. The equations
/// x^q = x remove all other solutions. While that is not enough, one more variable is given each value in turn.
fn search(ring: &Ring, equations: &[Poly], cx: &Context) -> Result<Vec<Vec<Poly>>> {
    let Some(size) = with_finite_field!(ring.base(), f => f.size()) else {
        fail!(Limit, "no linear form was found that separates the solutions")
    };
    let element =
        |index| with_finite_field!(ring.base(), f => ring.wrap(ring.sparse_zero(f).constant_like(f.nth(index))));
    let variables = ring.generators_within(cx)?;
    let basis = Basis::proved(ring, equations, cx)?;
    let mut found = Vec::new();
    let frobenius = |x: &Poly| {
        let mut power = ring.constant(1);
        for bit in (0..size.bits()).rev() {
            let square = power.mul_by(&power, AUTO, cx)?;
            let is_set = Int::bit_field(&size.magnitude(), bit, 1) == 1;
            power = basis.normal_form(&if is_set { square.mul_by(x, AUTO, cx)? } else { square }, cx)?;
        }
        power.sub(x, cx)
    };
    let mut pending = vec![([basis.groebner(), &cx.map(0.0, &variables, frobenius)?].concat(), 0)];
    while let Some((equations, fixed)) = pending.pop() {
        cx.report("points", found.len(), 0)?;
        let basis = Basis::proved(ring, &equations, cx)?;
        // More points than elements cannot be separated, and some form is likely to separate up to 2√q of them.
        let count = Int::from(&basis.hilbert(cx)?.degree);
        if count.is_zero() {
            continue;
        }
        if count <= size
            && &count * &count <= &size << 2
            && let Solutions::Finite(parametrization) = parametrize(ring, basis.groebner(), true, cx)?
        {
            found.extend(points(ring, &parametrization, cx)?);
            continue;
        }
        for value in (0..size.to_u64().unwrap_or(u64::MAX)).take_while(|_| fixed < variables.len()).filter_map(element)
        {
            cx.check()?;
            let equation = variables[fixed].sub(&value, cx)?;
            pending.push(([basis.groebner(), &[equation]].concat(), fixed + 1));
        }
    }
    Ok(found)
}
