//! Integer polynomials in one variable, evaluated to any absolute error.
//!
//! Horner's rule in floats of p bits is off by at most 2^-p·M(|x|) for each rounding on the way of a term, where the
//! majorant M has the magnitudes of the coefficients. So the precision follows from the error that is asked for, and
//! the inner loops carry no radius. Errors and sizes are binary logarithms throughout.

use super::number::{Ball, Dyadic, Float, Frozen};
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{Context, Result, fail};
use crate::poly::{BaseKind, Poly, Sparse};

/// Stands for the logarithm of zero, and still converts to an integer.
const LEAST_SIZE: f64 = -1e15;
/// Floats of more bits than this declare their memory.
const DECLARED_PRECISION: i64 = 1 << 20;

pub(crate) struct Univariate {
    /// Lowest first, with no leading zero.
    pub coeffs: Vec<Int>,
    /// Those that are not zero, lowest first.
    terms: Vec<Term>,
}

struct Term {
    degree: usize,
    size: f64,
    value: Frozen,
}

/// The numerator of a polynomial over Q in at most one variable, and that variable.
pub(crate) fn numerator<'a>(poly: &'a Poly, purpose: &str) -> Result<(&'a Sparse<Integers>, Option<usize>)> {
    let ring = poly.ring();
    if let BaseKind::Algebraic(_) = ring.base() {
        fail!(BadArgument, "{purpose} need rational coefficients; the norm has them, and all the roots");
    }
    let BaseKind::Integers(d) = ring.base() else {
        fail!(BadArgument, "{purpose} need rational coefficients, not residues; `solve` finds roots modulo a prime");
    };
    let value = poly.value(d);
    let occurring = value.num.occurring();
    if let Some(&parameter) = occurring.iter().chain(&value.denominator().occurring()).find(|&&i| i >= ring.vars()) {
        fail!(BadArgument, "{purpose} need numbers as coefficients, but {} occurs", ring.symbols()[parameter]);
    }
    if let [first, second, ..] = occurring[..] {
        let [first, second] = [first, second].map(|var| &ring.variables()[var]);
        fail!(BadArgument, "{purpose} need a polynomial in one variable, but both {first} and {second} occur");
    }
    Ok((&value.num, occurring.first().copied()))
}

/// The coefficients of a polynomial in at most one variable, lowest first.
pub(crate) fn dense(poly: &Sparse<Integers>, cx: &Context) -> Result<Vec<Int>> {
    match poly.occurring().first() {
        Some(&var) => cx.afford(64.0 * poly.degree(var) as f64).and_then(|()| poly.to_dense(var, cx)),
        None => Ok(poly.coeffs.clone()),
    }
}

/// The [`numerator`] of a polynomial whose roots are asked for.
pub(crate) fn with_roots<'a>(poly: &'a Poly, purpose: &str) -> Result<&'a Sparse<Integers>> {
    let (numerator, _) = numerator(poly, purpose)?;
    if numerator.is_zero() {
        fail!(Undefined, "every number is a root of the zero polynomial");
    }
    Ok(numerator)
}

impl Univariate {
    pub(crate) fn new(mut coeffs: Vec<Int>) -> Univariate {
        coeffs.truncate(coeffs.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
        let term = |(degree, c): (usize, &Int)| {
            let value = Float::scaled(c, 0, c.bits() as i64).frozen();
            Term { degree, size: c.bits() as f64, value }
        };
        Univariate { terms: coeffs.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(term).collect(), coeffs }
    }

    /// 0 for zero.
    pub(crate) fn degree(&self) -> usize {
        self.coeffs.len().saturating_sub(1)
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    /// The degrees and coefficients of the terms, lowest first.
    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &Float)> {
        self.terms.iter().map(|term| (term.degree, &*term.value))
    }

    /// The binary logarithm of the number of coefficients, rounded up.
    pub(crate) fn log_len(&self) -> i64 {
        i64::from(self.coeffs.len().next_power_of_two().ilog2())
    }

    /// p(-x).
    pub(crate) fn mirrored(&self) -> Univariate {
        Univariate::new(self.coeffs.iter().enumerate().map(|(i, c)| if i % 2 == 1 { -c } else { c.clone() }).collect())
    }

    /// Bounds the sizes of the terms at points of size up to `radius`. The margin covers the rounding of logarithms.
    fn sizes(&self, radius: f64) -> impl DoubleEndedIterator<Item = f64> + ExactSizeIterator {
        let radius = radius.max(LEAST_SIZE);
        let radius = radius + 1e-13 * (1.0 + radius.abs());
        self.terms.iter().map(move |term| term.size + term.degree as f64 * radius)
    }

    /// Bounds the size of the majorant at points of size up to `radius`.
    pub(crate) fn majorant(&self, radius: f64) -> i64 {
        let largest = self.sizes(radius).fold(LEAST_SIZE, |a, b| if a > b { a } else { b });
        largest as i64 + 2 + i64::from(self.terms.len().next_power_of_two().ilog2())
    }

    /// Bounds the size of the derivative at points of size up to `radius`.
    pub(crate) fn slope(&self, radius: f64) -> i64 {
        self.majorant(radius) - radius.floor() as i64 + 1 + self.log_len()
    }

    /// How many of the lowest terms give the polynomial up to 2^error, at points of size up to `radius`.
    pub(crate) fn relevant(&self, radius: f64, error: i64) -> usize {
        let least = (error - self.log_len() - 1) as f64;
        self.sizes(radius).rposition(|size| size > least).map_or(0, |last| last + 1)
    }

    /// The precision at which up to eight roundings a degree cost less than half of 2^error.
    pub(crate) fn precision(&self, radius: f64, error: i64, cx: &Context) -> Result<i64> {
        let precision = (self.majorant(radius) - error + self.log_len() + 5).max(32);
        if precision > DECLARED_PRECISION {
            cx.afford(4.0 * precision as f64)?;
        }
        Ok(precision)
    }

    /// The first `count` coefficients c_k of p(point + x). Their errors e_k have Σ e_k·w^k <= 2^error for any w with
    /// |point| + w <= 2^radius. Costs `count` products a term, and more for a term that follows a gap.
    pub(crate) fn taylor(
        &self,
        point: &Dyadic,
        count: usize,
        radius: f64,
        error: i64,
        cx: &Context,
    ) -> Result<Vec<Float>> {
        let terms = &self.terms[..self.relevant(radius, error)];
        let precision = self.precision(radius, error, cx)?;
        let _memory = cx.charge(count as f64 * precision as f64 / 4.0)?;
        let point = Float::exact(point);
        let mut pace = cx.pace();
        let mut series: Vec<Float> = (0..count).map(|_| Float::zero(precision)).collect();
        for (i, term) in terms.iter().enumerate().rev() {
            series[0].increase(&term.value);
            let gap = term.degree - i.checked_sub(1).map_or(0, |lower| terms[lower].degree);
            if gap > 2 * count + 16 {
                series = times_power(&series, &point, gap, cx)?;
                continue;
            }
            for _ in 0..gap {
                for k in (1..count).rev() {
                    let (lower, upper) = series.split_at_mut(k);
                    upper[0].multiply(&point);
                    upper[0].increase(&lower[k - 1]);
                }
                series[0].multiply(&point);
                pace.step(count * (8 + precision as usize / 32))?;
            }
        }
        Ok(series)
    }

    /// The value, up to 2^error.
    pub(crate) fn value(&self, point: &Dyadic, error: i64, cx: &Context) -> Result<Float> {
        Ok(self.taylor(point, 1, point.log2(), error, cx)?.swap_remove(0))
    }

    /// The value at a point that is not a root, with its sign and four correct bits. It tries the error 2^error first,
    /// and gives up below 2^floor.
    pub(crate) fn signed_value(
        &self,
        point: &Dyadic,
        mut error: i64,
        floor: i64,
        cx: &Context,
    ) -> Result<Option<Float>> {
        loop {
            error = error.max(floor);
            let value = self.value(point, error, cx)?;
            if value.top() > Some(error + 6) {
                return Ok(Some(value));
            }
            if error == floor {
                return Ok(None);
            }
            error -= value.precision().max(64);
        }
    }

    /// As [`signed_value`](Self::signed_value), where nothing is known of the size.
    pub(crate) fn nonzero_value(&self, point: &Dyadic, guess: Option<i64>, cx: &Context) -> Result<Float> {
        let error = guess.unwrap_or_else(|| self.majorant(point.log2()) - 64);
        // A value that is not zero is a multiple of the point's last bit to the degree.
        let floor = point.exponent.min(0).saturating_mul(self.degree() as i64) - 8;
        match self.signed_value(point, error, floor, cx)? {
            Some(value) => Ok(value),
            None => fail!(Internal, "a rational root was missed"),
        }
    }

    /// A ball that holds the values on an interval which does not hold zero.
    pub(crate) fn range(&self, low: &Dyadic, high: &Dyadic, cx: &Context) -> Result<Ball> {
        let error = self.slope(low.log2().max(high.log2())) + (high - low).top();
        Ok(Ball::new(self.value(low, error, cx)?, error + 1))
    }

    /// The value at a fraction, times its denominator to the power `degree`, which is at least its own.
    pub(crate) fn homogeneous_value(
        &self,
        numerator: &Int,
        denominator: &Int,
        degree: usize,
        cx: &Context,
    ) -> Result<Int> {
        cx.afford(degree as f64 * (numerator.bits() + denominator.bits()) as f64)?;
        let mut value = Int::ZERO;
        let mut power = Int::ONE;
        let mut above = degree;
        for term in self.terms.iter().rev() {
            cx.check()?;
            let gap = (above - term.degree) as u64;
            power = &power * &denominator.pow(gap);
            value = &(&value * &numerator.pow(gap)) + &(&power * &self.coeffs[term.degree]);
            above = term.degree;
        }
        Ok(&value * &numerator.pow(above as u64))
    }
}

/// series·(point + x)^exponent, to as many terms as the series has, which are fewer than the exponent.
fn times_power(series: &[Float], point: &Float, exponent: usize, cx: &Context) -> Result<Vec<Float>> {
    let count = series.len();
    let precision = series[0].precision();
    let mut result: Vec<Float> = (0..count).map(|_| Float::zero(precision)).collect();
    let mut power = point.power(exponent + 1 - count, precision, cx)?;
    let mut binomials = vec![Int::ONE];
    for k in 1..count {
        binomials.push((&binomials[k - 1] * &Int::from((exponent + 1 - k) as u64)).div_exact(&Int::from(k as u64)));
    }
    let mut product = Float::zero(precision);
    for (k, binomial) in binomials.iter().enumerate().rev() {
        cx.check()?;
        let factor = &power * &Float::scaled(binomial, 0, precision.min(binomial.bits() as i64));
        for (target, source) in result[k..].iter_mut().zip(series) {
            product.set_product(source, &factor);
            target.increase(&product);
        }
        power.multiply(point);
    }
    Ok(result)
}
