//! One splitting of a fraction F, as a Möbius transform of a sum or a product U of fractions in disjoint variables.
//!
//! Two points determine the polynomial q of `jet`, whose roots tell the four cases of Lemaire and Poteaux apart. The
//! parts of U are its restrictions to each group of variables, and they are accepted only if they give U back exactly.
//! Unlucky points cost time, but no answer rests on luck.

use super::jet::{Cut, Derivatives, Finding};
use super::quotient::{Quotient, less_product, over, times};
use crate::control::{Context, Result, Rng, fail};
use crate::poly::Poly;
use crate::sort;

/// The coordinates of the first point have so many bits, and each later point has one more.
const FIRST_BITS: u32 = 12;
const LAST_BITS: u32 = 62;
/// The answer does not depend on the points, so they need not be fresh.
const SEED: u64 = 0x6465_636f_7570_6c65;

/// How F is made of U.
pub(super) enum Shape {
    /// F = U, a sum.
    Sum,
    /// F = c + U, with a product.
    Product(Poly),
    /// F = c + 1/U, with a sum.
    OverSum(Poly),
    /// F = c + d/(1 - U), with a product.
    OverProduct(Poly, Poly),
}

pub(super) struct Split {
    pub shape: Shape,
    /// A further term of the sum, or factor of the product.
    pub constant: Poly,
    pub parts: Vec<Quotient>,
}

impl Shape {
    pub(super) fn has_sum(&self) -> bool {
        matches!(self, Shape::Sum | Shape::OverSum(_))
    }

    fn inner(&self, fraction: &Quotient, cx: &Context) -> Result<Quotient> {
        let less = |constant: &Poly| fraction.numerator_less(constant, cx);
        Ok(match self {
            Shape::Sum => fraction.clone(),
            Shape::Product(c) => Quotient { num: less(c)?, den: fraction.den.clone() },
            Shape::OverSum(c) => Quotient { num: fraction.den.clone(), den: less(c)? },
            Shape::OverProduct(c, d) => Quotient { num: less(&c.add(d, cx)?)?, den: less(c)? },
        })
    }
}

/// The linear condition ratio·q(F) = q'(F) on the coefficients of q, lowest first.
fn condition(Cut { value, ratio, .. }: &Cut, cx: &Context) -> Result<[Poly; 3]> {
    let linear = times(ratio, value, cx)?.add_word(-1, cx)?;
    let quadratic = times(&linear.add_word(-1, cx)?, value, cx)?;
    Ok([ratio.clone(), linear, quadratic])
}

/// The polynomial q, in the first variable, that meets two conditions. It is zero if they are the same.
fn quadratic(a: &[Poly; 3], b: &[Poly; 3], cx: &Context) -> Result<Poly> {
    let ring = a[0].ring();
    (0..3).rev().try_fold(ring.constant(0), |q, degree| {
        let [i, j] = [(degree + 1) % 3, (degree + 2) % 3];
        times(&q, &ring.symbol(0), cx)?.add(&less_product(&times(&a[i], &b[j], cx)?, &a[j], &b[i], cx)?, cx)
    })
}

fn meets(q: &Poly, condition: &[Poly; 3], cx: &Context) -> Result<bool> {
    let coefficients = q.coefficients(0, cx)?;
    let products = coefficients.iter().zip(condition).map(|(a, b)| times(a, b, cx)).collect::<Result<Vec<_>>>()?;
    Ok(q.ring().sum(&products, cx)?.is_zero())
}

/// Nothing if q has no roots among the constants. A constant that is `absorbed` by a sum need not be small.
fn shape_of(q: &Poly, fraction: &Quotient, is_absorbed: bool, cx: &Context) -> Result<Option<Shape>> {
    let mut roots = Vec::new();
    for (factor, multiplicity) in q.factor(cx)?.factors {
        let [constant, slope] = &factor.coefficients(0, cx)?[..] else { return Ok(None) };
        let root = over(&constant.neg(), slope, cx)?;
        if multiplicity == 2 {
            return Ok(Some(Shape::OverSum(root)));
        }
        roots.push(root);
    }
    if roots.len() < 2 {
        return Ok(Some(roots.pop().map_or(Shape::Sum, Shape::Product)));
    }
    // Either root can be c, and the other gives 1/U. Best is c = 0, and next a U that is most like a polynomial.
    let mut ranked = Vec::new();
    for root in roots {
        let den = fraction.numerator_less(&root, cx)?;
        let degree = (den.total_degree(), std::cmp::Reverse(den.leading_exponents()));
        ranked.push(((is_absorbed || !root.is_zero(), degree, den.term_count()), root));
    }
    sort::by(&mut ranked, |a, b| a.0.cmp(&b.0));
    let [c, other] = [&ranked[0].1, &ranked[1].1];
    Ok(Some(Shape::OverProduct(c.clone(), other.sub(c, cx)?)))
}

/// The constant c with a = c·b, for polynomials that are not zero.
fn proportion(a: &Poly, b: &Poly, cx: &Context) -> Result<Option<Poly>> {
    let factor = over(&a.leading_coefficient(cx)?, &b.leading_coefficient(cx)?, cx)?;
    Ok((times(b, &factor, cx)? == *a).then_some(factor))
}

/// The constant c with `whole` = c times the product of polynomials in disjoint variables.
fn cofactor(whole: &Poly, factors: &[&Poly], cx: &Context) -> Result<Option<Poly>> {
    // No terms cancel in such a product, so their number refutes a wrong one before it grows.
    let count = |poly: &Poly| poly.terms_in_variables().len();
    if factors.iter().try_fold(1_usize, |total, factor| total.checked_mul(count(factor))) != Some(count(whole)) {
        return Ok(None);
    }
    let product = factors.iter().try_fold(whole.ring().constant(1), |product, factor| times(&product, factor, cx))?;
    proportion(whole, &product, cx)
}

/// The fraction with the values of a point for all variables outside a group.
fn restriction(
    whole: &Quotient,
    variables: &[usize],
    group: &[usize],
    point: &[i64],
    cx: &Context,
) -> Result<Quotient> {
    let others = variables.iter().filter(|var| group.binary_search(var).is_err());
    let values: Vec<(usize, Poly)> = others.map(|&var| (var, whole.ring().constant(point[var]))).collect();
    Ok(Quotient { num: whole.num.substitute(&values, cx)?, den: whole.den.substitute(&values, cx)? })
}

/// Frees the restrictions of a product from the point, and returns the factor that is left if they make it up.
fn as_product(whole: &Quotient, parts: &mut [Quotient], cx: &Context) -> Result<Option<Poly>> {
    for part in parts.iter_mut() {
        *part = Quotient { num: part.num.content(cx)?.1, den: part.den.content(cx)?.1 };
    }
    let above = cofactor(&whole.num, &parts.iter().map(|part| &part.num).collect::<Vec<_>>(), cx)?;
    let below = cofactor(&whole.den, &parts.iter().map(|part| &part.den).collect::<Vec<_>>(), cx)?;
    above.zip(below).map(|(above, below)| over(&above, &below, cx)).transpose()
}

/// Frees the restrictions of a sum from the point, and returns the term that is left if they make it up.
fn as_sum(whole: &Quotient, parts: &mut [Quotient], cx: &Context) -> Result<Option<Poly>> {
    for part in parts.iter_mut() {
        let (content, den) = part.den.content(cx)?;
        *part = Quotient { num: over(&part.numerator_less(&part.best_constant(cx)?, cx)?, &content, cx)?, den };
    }
    let Some(scale) = cofactor(&whole.den, &parts.iter().map(|part| &part.den).collect::<Vec<_>>(), cx)? else {
        return Ok(None);
    };
    let mut sum = Quotient { num: whole.ring().constant(0), den: scale };
    for part in parts {
        sum.num = times(&sum.num, &part.den, cx)?.add(&times(&part.num, &sum.den, cx)?, cx)?;
        sum.den = times(&sum.den, &part.den, cx)?;
    }
    let rest = whole.num.sub(&sum.num, cx)?;
    if rest.is_zero() { Ok(Some(rest)) } else { proportion(&rest, &whole.den, cx) }
}

/// Splits a fraction in these variables into as many parts as one sum or product allows. Nothing if it does not split.
pub(super) fn split(fraction: &Quotient, variables: &[usize], is_term: bool, cx: &Context) -> Result<Option<Split>> {
    if variables.len() < 2 {
        return Ok(None);
    }
    let derivatives = Derivatives::new(fraction, variables, cx)?;
    let mut rng = Rng::new(SEED);
    let mut first: Option<[Poly; 3]> = None;
    let mut q = fraction.ring().constant(0);
    for bits in FIRST_BITS..=LAST_BITS {
        let point: Vec<i64> = (0..fraction.ring().vars()).map(|_| rng.below(1 << bits) as i64).collect();
        let cut = match derivatives.examine(&point)? {
            Finding::Singular => continue,
            Finding::Connected => return Ok(None),
            Finding::Cut(cut) => cut,
        };
        // If the fraction splits, its own q meets the condition of every point.
        let condition = condition(&cut, cx)?;
        if q.is_zero() {
            q = quadratic(first.get_or_insert_with(|| condition.clone()), &condition, cx)?;
        } else if !meets(&q, &condition, cx)? {
            return Ok(None);
        }
        if q.is_zero() {
            continue;
        }
        let Some(shape) = shape_of(&q, fraction, is_term, cx)? else { return Ok(None) };
        let inner = shape.inner(fraction, cx)?;
        if inner.value(&point, cx)?.is_none_or(|value| value.is_zero()) {
            continue;
        }
        let parts = cut.groups.iter().map(|group| restriction(&inner, variables, group, &point, cx));
        let mut parts = parts.collect::<Result<Vec<_>>>()?;
        let constant =
            if shape.has_sum() { as_sum(&inner, &mut parts, cx)? } else { as_product(&inner, &mut parts, cx)? };
        if let Some(constant) = constant {
            return Ok(Some(Split { shape, constant, parts }));
        }
    }
    fail!(Limit, "the fraction has special values at all of {} points that were tried", LAST_BITS - FIRST_BITS + 1)
}
