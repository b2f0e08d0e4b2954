//! Real roots: square-free parts, then rational roots, then isolation of the rest.
//!
//! With the rational roots divided out, no point that is ever tested is a root, so every sign can be found by raising
//! the precision.

mod isolate;
mod model;
mod rational;
mod refine;
mod shift;

pub(crate) use rational::Ratio;
pub(crate) use refine::Bracket;

use super::interval::Interval;
use super::number::{Dyadic, bits_for};
use super::radii::annuli;
use super::univariate::{Univariate, dense, numerator, with_roots};
use super::{bounds, radii::Annulus};
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{Algorithm, Context, Result, algorithms};
use crate::poly::dense::Dense;
use crate::poly::{Poly, Ring, Sparse};
use crate::sort;
use std::fmt;
use std::sync::Arc;

/// The working memory for a coefficient, apart from copies of its digits.
const COEFFICIENT_BYTES: f64 = 100.0;
/// The least cost of isolating, for each pair of terms.
const ISOLATION_NANOS: f64 = 20.0;
/// Roots are found to at most this many digits until it is known that they are wanted.
const FIRST_DIGITS: u64 = 15;

algorithms! {
    /// How the search finds where to start.
    Start for "real roots" { Radii = "radii", Bounds = "bounds" }
}

#[derive(Clone)]
pub(crate) enum RootLocation {
    Rational(Ratio),
    /// A root of a square-free polynomial that has no dyadic root.
    Bracketed(Arc<Univariate>, Bracket),
}

/// A real root of a polynomial, known exactly: it can be narrowed without end, and compared.
#[derive(Clone)]
pub struct RealRoot {
    ring: Ring,
    pub(crate) place: RootLocation,
    multiplicity: u64,
}

/// A square-free polynomial, taken apart.
pub(crate) struct Isolated {
    /// What is left without the rational roots.
    pub rest: Arc<Univariate>,
    /// The real roots, in no order.
    pub places: Vec<RootLocation>,
}

impl Isolated {
    /// For a primitive square-free polynomial. Unless `all` holds, long rational roots may be merely bracketed.
    pub(crate) fn new(mut coeffs: Vec<Int>, bits: i64, all: bool, start: Option<Start>, cx: &Context) -> Result<Self> {
        let _memory = cx.charge(coeffs.iter().map(|c| COEFFICIENT_BYTES + 6.0 * c.heap_bytes() as f64).sum())?;
        let rational = rational::remove_rational_roots(&mut coeffs, all, cx)?;
        let rest = Arc::new(Univariate::new(coeffs));
        let mirrored = rest.mirrored();
        let even = rest.terms().all(|(degree, _)| degree % 2 == 0);
        let changes = isolate::sign_changes(&rest).max(isolate::sign_changes(&mirrored));
        let shared =
            if changes > 0 && start != Some(Start::Bounds) { annuli(&rest, changes > 1, cx)? } else { Vec::new() };
        let side = |poly: &Univariate| {
            let bounded: Vec<Annulus> = match start {
                Some(Start::Bounds) => bounds::positive_range(poly, cx)?.into_iter().collect(),
                _ => Vec::new(),
            };
            let found = isolate::positive_roots(poly, if bounded.is_empty() { &shared } else { &bounded }, bits, cx)?;
            let work = (found.len() * poly.term_count()) as f64 * bits as f64;
            cx.map(work, found, |mut bracket| bracket.refine(poly, bits, cx).map(|()| bracket))
        };
        let (positive, negative) = match even {
            true => side(&rest).map(|found| (found.clone(), found))?,
            false => {
                cx.join(ISOLATION_NANOS * (rest.term_count() as f64).powi(2), || side(&rest), || side(&mirrored))?
            }
        };
        let negative = negative.iter().map(|bracket| Bracket { low: -&bracket.high, high: -&bracket.low });
        let bracketed = negative.chain(positive).map(|bracket| RootLocation::Bracketed(rest.clone(), bracket));
        Ok(Isolated { places: rational.into_iter().map(RootLocation::Rational).chain(bracketed).collect(), rest })
    }
}

impl RootLocation {
    pub(crate) fn interval(&self) -> Interval {
        match self {
            RootLocation::Rational((numerator, denominator)) => Interval::point(numerator, denominator),
            RootLocation::Bracketed(_, bracket) => Interval::between(&bracket.low, &bracket.high),
        }
    }

    pub(crate) fn refine(&mut self, bits: i64, cx: &Context) -> Result<()> {
        match self {
            RootLocation::Rational(_) => Ok(()),
            RootLocation::Bracketed(poly, bracket) => bracket.refine(poly, bits, cx),
        }
    }

    /// Doubles the accuracy.
    pub(crate) fn sharpen(&mut self, cx: &Context) -> Result<()> {
        let known = if let RootLocation::Bracketed(_, bracket) = self { bracket.accuracy() } else { 0 };
        self.refine(2 * known.max(16), cx)
    }

    /// Whether it is a root of a divisor of its own polynomial.
    pub(crate) fn is_root_of(&self, divisor: &Univariate, cx: &Context) -> Result<bool> {
        let negative = |end: &Dyadic| divisor.nonzero_value(end, None, cx).map(|value| value.is_negative());
        match self {
            RootLocation::Rational((a, b)) => Ok(divisor.homogeneous_value(a, b, divisor.degree(), cx)?.is_zero()),
            RootLocation::Bracketed(_, bracket) => Ok(negative(&bracket.low)? != negative(&bracket.high)?),
        }
    }

    fn sign_of(&self, other: &Univariate, cx: &Context) -> Result<i32> {
        let mut place = self.clone();
        for round in 0.. {
            match &place {
                RootLocation::Rational((a, b)) => {
                    return Ok(other.homogeneous_value(a, b, other.degree(), cx)?.cmp(&Int::ZERO) as i32);
                }
                RootLocation::Bracketed(own, bracket) => {
                    let range = other.range(&bracket.low, &bracket.high, cx)?;
                    if !range.contains_zero() {
                        return Ok(if range.middle.is_negative() { -1 } else { 1 });
                    }
                    if round == 0 && place.is_root_of(&common_factor(own, other, cx)?, cx)? {
                        break;
                    }
                }
            }
            place.sharpen(cx)?;
        }
        Ok(0)
    }
}

pub(crate) fn common_factor(a: &Univariate, b: &Univariate, cx: &Context) -> Result<Univariate> {
    let [a, b] = [a, b].map(|poly| Sparse::zero(&Integers, 1).undense(0, poly.coeffs.clone()));
    Ok(Univariate::new(dense(&a.gcd(&b, cx)?, cx)?))
}

/// Sorts distinct roots, and narrows them until their intervals are disjoint.
pub(crate) fn separate<T>(roots: Vec<(RootLocation, T)>, cx: &Context) -> Result<Vec<(RootLocation, T)>> {
    let mut roots: Vec<_> = roots.into_iter().map(|root| (root.0.interval(), root)).collect();
    loop {
        cx.check()?;
        sort::by(&mut roots, |a, b| a.0.compare_end(0, &b.0, 0));
        let clashes: Vec<usize> = (1..roots.len()).filter(|&i| !roots[i - 1].0.precedes(&roots[i].0)).collect();
        if clashes.is_empty() {
            return Ok(roots.into_iter().map(|(_, root)| root).collect());
        }
        let mut crowded: Vec<usize> = clashes.into_iter().flat_map(|i| [i - 1, i]).collect();
        crowded.dedup();
        for i in crowded {
            roots[i].1.0.sharpen(cx)?;
            roots[i].0 = roots[i].1.0.interval();
        }
    }
}

/// The square-free parts of a polynomial in one variable, with their multiplicities.
pub(crate) fn isolate_parts(
    poly: &Poly,
    purpose: &str,
    bits: i64,
    algorithm: Algorithm,
    cx: &Context,
) -> Result<Vec<(Isolated, u64)>> {
    let start = Start::forced(algorithm)?;
    let numerator = with_roots(poly, purpose)?;
    let isolate = |(part, multiplicity): (Sparse<Integers>, u64)| {
        let coeffs = Dense::new(&Integers, cx).normalized(dense(&part, cx)?);
        Ok((Isolated::new(coeffs, bits, true, start, cx)?, multiplicity))
    };
    cx.check()?;
    if numerator.is_constant() { Ok(Vec::new()) } else { numerator.square_free(cx)?.into_iter().map(isolate).collect() }
}

/// The real roots of all parts with their multiplicities, ascending and apart.
pub(crate) fn merge(parts: &[(Isolated, u64)], cx: &Context) -> Result<Vec<(RootLocation, u64)>> {
    separate(parts.iter().flat_map(|(part, m)| part.places.iter().map(|place| (place.clone(), *m))).collect(), cx)
}

impl Poly {
    /// The distinct real roots of a polynomial over Q in one variable, ascending.
    ///
    /// Rational roots are exact. The intervals of the others are disjoint, and narrower than 10^-`digits` times the
    /// root. Algorithms: `radii`, `bounds`.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Integers, &["x"], Order::Lex)?;
    /// let roots = ring.parse("(x^2 - 2)*(3*x - 1)^2", &cx)?.real_roots(10, &cx)?;
    /// assert_eq!(roots[2].interval().to_decimal(10), "1.414213562");
    /// assert!(roots[1].interval().is_exact() && roots[1].multiplicity() == 2);
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn real_roots(&self, digits: u64, cx: &Context) -> Result<Vec<RealRoot>> {
        self.real_roots_by(digits, cx.algorithm(), cx)
    }

    pub(crate) fn real_roots_by(&self, digits: u64, algorithm: Algorithm, cx: &Context) -> Result<Vec<RealRoot>> {
        let root = |(place, multiplicity)| RealRoot { ring: self.ring().clone(), place, multiplicity };
        Ok(merge(&isolate_parts(self, "real roots", bits_for(digits)?, algorithm, cx)?, cx)?
            .into_iter()
            .map(root)
            .collect())
    }

    /// The [`real_roots`](Self::real_roots) in a closed interval with rational ends; `None` leaves a side open.
    pub fn real_roots_between(
        &self,
        lower: Option<&Poly>,
        upper: Option<&Poly>,
        digits: u64,
        cx: &Context,
    ) -> Result<Vec<RealRoot>> {
        self.real_roots_between_by(lower, upper, digits, cx.algorithm(), cx)
    }

    pub(crate) fn real_roots_between_by(
        &self,
        lower: Option<&Poly>,
        upper: Option<&Poly>,
        digits: u64,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<Vec<RealRoot>> {
        let bits = bits_for(digits)?;
        let mut kept = Vec::new();
        let lower = lower.map(Interval::from_constant).transpose()?;
        let upper = upper.map(Interval::from_constant).transpose()?;
        for mut root in self.real_roots_by(digits.min(FIRST_DIGITS), algorithm, cx)? {
            let mut interval = root.interval();
            while !interval.is_exact() && [&lower, &upper].into_iter().flatten().any(|end| end.meets(&interval)) {
                root.place.sharpen(cx)?;
                interval = root.interval();
            }
            if !lower.iter().any(|end| interval.precedes(end)) && !upper.iter().any(|end| end.precedes(&interval)) {
                root.place.refine(bits, cx)?;
                kept.push(root);
            }
        }
        Ok(kept)
    }
}

impl RealRoot {
    /// The ring of its polynomial.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// An interval that holds this root and no other. It is exact just if the root is rational.
    pub fn interval(&self) -> Interval {
        self.place.interval()
    }

    /// How often it is a root.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// The same root in an interval narrower than 10^-`digits` times the root.
    pub fn refine(&self, digits: u64, cx: &Context) -> Result<RealRoot> {
        let mut root = self.clone();
        root.place.refine(bits_for(digits)?, cx).map(|()| root)
    }

    /// The sign, -1, 0 or 1, that a polynomial over Q in one variable takes at this root.
    pub fn sign_of(&self, poly: &Poly, cx: &Context) -> Result<i32> {
        self.place.sign_of(&Univariate::new(dense(numerator(poly, "signs at a root")?.0, cx)?), cx)
    }
}

impl fmt::Debug for RealRoot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RealRoot")
            .field("interval", &self.interval())
            .field("multiplicity", &self.multiplicity)
            .finish()
    }
}
