//! Upper bounds on the positive roots, each rounded upward.
//!
//! From Ştefănescu's *Computation of Positive Roots of Polynomials with Applications to Orthogonal Polynomials*. Each
//! costs one k-th root for a negative coefficient.

use super::interval::Interval;
use super::number::Rounding::{Down, Up};
use super::number::{Float, Unary};
use super::radii::Annulus;
use super::univariate::{Univariate, dense, with_roots};
use crate::control::{Context, Result, algorithms};
use crate::poly::Poly;
use crate::sort;

const BITS: i64 = 64;

algorithms! {
    /// The bounds.
    Rule for "bounds on positive roots" {
        Lagrange = "lagrange",
        LagrangeSum = "lagrange-sum",
        Weighted = "weighted",
        Kioustelidis = "kioustelidis",
        Stefanescu = "stefanescu",
    }
}

const RULES: [Rule; 5] = [Rule::Lagrange, Rule::LagrangeSum, Rule::Weighted, Rule::Kioustelidis, Rule::Stefanescu];

/// A term, with the leading one taken as positive. The size is rounded up if it is negative and down if not, which
/// can only raise a bound.
struct Term {
    degree: usize,
    negative: bool,
    size: Float,
}

fn larger(a: Float, b: Float) -> Float {
    if a.compare(&b).is_lt() { b } else { a }
}

/// (a/b)^(1/k).
fn root(a: &Float, b: &Float, k: usize) -> Float {
    a.over(b, BITS, Up).0.apply(Unary::Root(k as u64), BITS, Up)
}

/// The terms are descending, and one is negative.
fn bound(terms: &[Term], rule: Rule, cx: &Context) -> Result<Float> {
    let leading = &terms[0];
    let one = Float::integer(1);
    let negatives = || terms.iter().filter(|term| term.negative);
    let largest = negatives().map(|term| term.size.clone()).fold(Float::zero(BITS), larger);
    let first = terms.iter().position(|term| term.negative).unwrap_or(0);
    let excess = match rule {
        Rule::Lagrange => root(&largest, &leading.size, leading.degree - terms[first].degree),
        Rule::Weighted => weighted(&terms[..first], terms[first].degree, &largest, cx)?,
        Rule::LagrangeSum | Rule::Kioustelidis => {
            let radius =
                |term: &Term| cx.check().map(|()| root(&term.size, &leading.size, leading.degree - term.degree));
            let mut radii = negatives().map(radius).collect::<Result<Vec<_>>>()?;
            sort::by(&mut radii, |a, b| b.compare(a));
            let second = radii.get(usize::from(rule == Rule::LagrangeSum));
            return Ok(second.map_or_else(|| radii[0].clone(), |second| radii[0].plus(second, BITS, Up).0));
        }
        Rule::Stefanescu => {
            // A negative term takes the nearest free positive one above it, or else shares the last that was taken.
            let mut free = Vec::new();
            let mut pairs = Vec::new();
            let mut shares = vec![0; terms.len()];
            let mut taken = 0;
            for (i, term) in terms.iter().enumerate() {
                if term.negative {
                    taken = free.pop().unwrap_or(taken);
                    shares[taken] += 1;
                    pairs.push((taken, term));
                } else {
                    free.push(i);
                }
            }
            return pairs.into_iter().try_fold(Float::zero(BITS), |bound, (i, term)| {
                let share = terms[i].size.over(&Float::integer(shares[i]), BITS, Down).0;
                cx.check().map(|()| larger(bound, root(&term.size, &share, terms[i].degree - term.degree)))
            });
        }
    };
    Ok(excess.plus(&one, BITS, Up).0)
}

/// The paper's bound less 1, with the best weights: the least u with c_0·u + c_1·u² + c_2·u³ >= `largest`, where the
/// c_k are the Taylor coefficients at 1 of the positive `head`, divided by x to one more than the degree below it.
fn weighted(head: &[Term], below: usize, largest: &Float, cx: &Context) -> Result<Float> {
    let times = |a: &Float, b: &Float| a.times(b, BITS, Down).0;
    let mut taylor = [Float::zero(BITS), Float::zero(BITS), Float::zero(BITS)];
    for term in head {
        cx.check()?;
        let power = (term.degree - below - 1) as i64;
        let pairs = times(&Float::integer(power), &Float::integer((power - 1).max(0))).shifted(-1);
        for (sum, weight) in taylor.iter_mut().zip([Float::integer(1), Float::integer(power), pairs]) {
            *sum = sum.plus(&times(&term.size, &weight), BITS, Down).0;
        }
    }
    // Each term alone gives a bound, and the least of them is within a factor 3 of the best.
    let alone = taylor.iter().zip(1..).filter(|(c, _)| c.is_positive()).map(|(c, k)| root(largest, c, k));
    let mut high = alone.min_by(Float::compare).unwrap_or_else(|| Float::zero(BITS));
    let mut low = high.clone().shifted(-2);
    for _ in 0..BITS / 2 {
        let middle = (&low + &high).shifted(-1);
        let value = taylor.iter().rev().fold(Float::zero(BITS), |sum, c| times(&sum.plus(c, BITS, Down).0, &middle));
        *(if value.compare(largest).is_ge() { &mut high } else { &mut low }) = middle;
    }
    Ok(high)
}

/// The least of the bounds for descending terms; `None` if they have one sign.
fn least<'a>(terms: impl Iterator<Item = (usize, &'a Float)>, rules: &[Rule], cx: &Context) -> Result<Option<Float>> {
    let mut leading = None;
    let term = |(degree, c): (usize, &Float)| {
        let negative = c.is_negative() != *leading.get_or_insert(c.is_negative());
        Term { degree, negative, size: c.apply(Unary::Abs, BITS, if negative { Up } else { Down }) }
    };
    let terms: Vec<Term> = terms.map(term).collect();
    let rules = rules.iter().filter(|_| terms.iter().any(|term| term.negative));
    Ok(rules.map(|&rule| bound(&terms, rule, cx)).collect::<Result<Vec<_>>>()?.into_iter().min_by(Float::compare))
}

/// An interval that holds the positive roots of a polynomial without a dyadic root, unless there are plainly none.
pub(crate) fn positive_range(poly: &Univariate, cx: &Context) -> Result<Option<Annulus>> {
    let reversed = poly.terms().map(|(degree, c)| (poly.degree() - degree, c));
    let range =
        least(reversed, &RULES, cx)?.zip(least(poly.terms().rev(), &RULES, cx)?).map(|(inverse, outer)| Annulus {
            inner: Float::integer(1).over(&inverse, 5, Down).0.to_dyadic().askew(false),
            outer: outer.apply(Unary::Copy, 5, Up).to_dyadic().askew(true),
            count: poly.degree(),
        });
    Ok(range.filter(|range| range.inner < range.outer))
}

impl Poly {
    /// A rational number that no real root exceeds, for a polynomial over Q in one variable; 0 if its coefficients
    /// have one sign.
    ///
    /// It is the least of the bounds, which are the algorithms: `lagrange`, `lagrange-sum`, `weighted`, `kioustelidis`,
    /// `stefanescu`.
    pub fn positive_root_bound(&self, cx: &Context) -> Result<Poly> {
        let rules = Rule::forced(cx.algorithm())?.map_or(RULES.to_vec(), |rule| vec![rule]);
        let poly = Univariate::new(dense(with_roots(self, "bounds on roots")?, cx)?);
        let bound = least(poly.terms().rev(), &rules, cx)?.map(|bound| bound.to_dyadic()).unwrap_or_default();
        Interval::between(&bound, &bound).ends(self.ring(), cx).map(|[bound, _]| bound)
    }
}
