//! Complex numbers to evaluate polynomials on: rounded ones, and discs that bound their own error.
//!
//! A disc keeps its shape under a rotation, which a pair of real balls does not. So a long chain of products loses only
//! what it must.

use crate::arith::Int;
use crate::control::{Context, Result};
use crate::roots::number::Rounding::{self, Down, Up};
use crate::roots::number::{Ball, Dyadic, Float, Unary};
use crate::roots::{ComplexBox, Interval, Wide};

/// The precision of radii and of other bounds.
const BOUND_BITS: i64 = 64;
/// A complex sum or product is off by less than this many units in the last place, underflow included.
const ROUNDING_UNITS: i64 = 8;

/// What a polynomial can be evaluated on. Results have the greater precision of their operands.
pub(super) trait Number: Clone {
    fn from_disc(disc: Disc) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;

    fn integer(value: &Int, precision: i64) -> Self {
        Self::from_disc(Disc::real(&Ball::integer(value, precision)))
    }
}

pub(super) trait Invertible: Number {
    /// `None` if it may be zero.
    fn inverse(&self) -> Option<Self>;
}

/// Declares the memory of so many complex numbers.
pub(super) fn afford_numbers(count: usize, precision: i64, cx: &Context) -> Result<()> {
    /// Of a disc, apart from the digits of its centre.
    const DISC_BYTES: f64 = 200.0;
    /// MPFR's scratch space for a product, in complex numbers.
    const SCRATCH_NUMBERS: f64 = 32.0;
    cx.afford((count as f64 + SCRATCH_NUMBERS) * (DISC_BYTES + precision as f64 / 4.0))
}

pub(super) fn sum_above(a: &Float, b: &Float) -> Float {
    a.plus(b, BOUND_BITS, Up).0
}

pub(super) fn product_above(a: &Float, b: &Float) -> Float {
    a.times(b, BOUND_BITS, Up).0
}

pub(super) fn quotient_above(a: &Float, b: &Float) -> Float {
    a.over(b, BOUND_BITS, Up).0
}

/// Bounds a - b from below, but not below zero.
fn excess(a: &Float, b: &Float) -> Float {
    let difference = a.minus(b, BOUND_BITS, Down).0;
    if difference.is_positive() { difference } else { Float::zero(BOUND_BITS) }
}

/// Whether a < b. A bound that has overflowed proves nothing.
pub(super) fn is_below(a: &Float, b: &Float) -> bool {
    excess(b, a).is_positive()
}

pub(super) fn power_of_two(exponent: i64) -> Float {
    Float::scaled(&Int::ONE, exponent, BOUND_BITS)
}

/// A rounded number. It may guide a search, but proves nothing.
#[derive(Clone)]
pub(super) struct Complex {
    pub re: Float,
    pub im: Float,
}

impl Complex {
    fn precision(&self) -> i64 {
        self.re.precision()
    }

    pub(super) fn modulus(&self, rounding: Rounding) -> Float {
        let [re, im] = [&self.re, &self.im].map(|part| part.times(part, BOUND_BITS, rounding).0);
        re.plus(&im, BOUND_BITS, rounding).0.apply(Unary::Sqrt, BOUND_BITS, rounding)
    }

    pub(super) fn is_finite(&self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    /// The integer nearest to the real part, if that is not negative and fits a word.
    pub(super) fn nearest_natural(&self) -> Option<u64> {
        let raised = (&self.re + &power_of_two(-1)).to_dyadic();
        (raised.top() < i64::from(i64::BITS)).then(|| raised.in_units(0).to_u64())?
    }

    /// Bounds the rounding error of a result whose modulus is at most `size`.
    fn rounding_error(&self, size: &Float) -> Float {
        product_above(&product_above(size, &power_of_two(-self.precision())), &Float::integer(ROUNDING_UNITS))
    }
}

impl Number for Complex {
    fn from_disc(disc: Disc) -> Complex {
        disc.center
    }

    fn plus(&self, other: &Complex) -> Complex {
        Complex { re: &self.re + &other.re, im: &self.im + &other.im }
    }

    fn times(&self, other: &Complex) -> Complex {
        let mut re = &self.re * &other.re;
        let mut im = &self.re * &other.im;
        let mut term = &self.im * &other.im;
        re.decrease(&term);
        term.set_product(&self.im, &other.re);
        im.increase(&term);
        Complex { re, im }
    }
}

impl Invertible for Complex {
    fn inverse(&self) -> Option<Complex> {
        let norm = &(&self.re * &self.re) + &(&self.im * &self.im);
        norm.is_positive().then(|| Complex { re: &self.re / &norm, im: (&self.im / &norm).negated() })
    }
}

/// Hardware floats, whatever the precision that is asked for.
impl Number for Wide {
    fn from_disc(disc: Disc) -> Wide {
        Wide::from_floats(&[disc.center.re, disc.center.im])
    }

    fn plus(&self, other: &Wide) -> Wide {
        *self + *other
    }

    fn times(&self, other: &Wide) -> Wide {
        *self * *other
    }
}

impl Invertible for Wide {
    fn inverse(&self) -> Option<Wide> {
        (!self.is_zero()).then(|| Wide::inverse(*self))
    }
}

impl From<Wide> for Complex {
    fn from(number: Wide) -> Complex {
        let [re, im] = number.to_point().map(|part| Float::scaled(&part.mantissa, part.exponent, BOUND_BITS));
        Complex { re, im }
    }
}

/// A closed disc that holds the number which it stands for. Both parts of its centre have the same precision.
#[derive(Clone)]
pub(super) struct Disc {
    pub center: Complex,
    radius: Float,
}

impl Disc {
    /// From balls of one precision.
    fn new(re: &Ball, im: &Ball) -> Disc {
        let [across, along] = [re, im].map(|part| part.upper().minus(&part.lower(), BOUND_BITS, Up).0);
        Disc { center: Complex { re: re.middle.clone(), im: im.middle.clone() }, radius: sum_above(&across, &along) }
    }

    pub(super) fn real(value: &Ball) -> Disc {
        Disc::new(value, &Ball::integer(&Int::ZERO, value.precision()))
    }

    pub(super) fn fraction(numerator: &Int, denominator: &Int, precision: i64) -> Disc {
        Disc::real(&Ball::fraction(numerator, denominator, precision))
    }

    /// Holds the whole box.
    pub(super) fn around(region: &ComplexBox, precision: i64) -> Disc {
        let parts = [&region.re, &region.im];
        let [re, im] = parts.map(|part| Ball::fraction(&part.ends[0], &part.denominator, precision));
        let [across, along] =
            parts.map(|part| Ball::fraction(&(&part.ends[1] - &part.ends[0]), &part.denominator, BOUND_BITS).upper());
        Disc::new(&re, &im).widened(&sum_above(&across, &along))
    }

    pub(super) fn point(point: &[Dyadic; 2], precision: i64) -> Disc {
        let [re, im] = point.each_ref().map(|part| Interval::between(part, part));
        Disc::around(&ComplexBox { re, im }, precision)
    }

    /// exp(2πi/order), for an order of at least 4. A power of two needs only square roots, which are far faster.
    pub(super) fn root_of_unity(order: u64, precision: i64) -> Disc {
        let one = Ball::integer(&Int::ONE, precision);
        if !order.is_power_of_two() {
            let angle = &one.apply(Unary::Atan) * &Ball::fraction(&Int::from(8u64), &Int::from(order), precision);
            return Disc::new(&angle.apply(Unary::Cos), &angle.apply(Unary::Sin));
        }
        let half = Ball::fraction(&Int::ONE, &Int::from(2u64), precision);
        let mut cosine = Ball::integer(&Int::ZERO, precision);
        let mut sine = one.clone();
        for _ in 2..order.ilog2() {
            [cosine, sine] = [&one + &cosine, &one - &cosine].map(|sum| (&sum * &half).apply(Unary::Sqrt));
        }
        Disc::new(&cosine, &sine)
    }

    pub(super) fn widened(self, margin: &Float) -> Disc {
        Disc { radius: sum_above(&self.radius, margin), center: self.center }
    }

    pub(super) fn minus(&self, other: &Disc) -> Disc {
        let Complex { re, im } = other.center.clone();
        self.plus(&Disc { center: Complex { re: re.negated(), im: im.negated() }, radius: other.radius.clone() })
    }

    pub(super) fn conjugate(&self) -> Disc {
        let Complex { re, im } = self.center.clone();
        Disc { center: Complex { re, im: im.negated() }, radius: self.radius.clone() }
    }

    /// Bounds the modulus from above.
    pub(super) fn most(&self) -> Float {
        sum_above(&self.center.modulus(Up), &self.radius)
    }

    /// Bounds the modulus from below.
    pub(super) fn least(&self) -> Float {
        excess(&self.center.modulus(Down), &self.radius)
    }

    /// Whether the radius is below 2^-bits times the modulus.
    pub(super) fn has_bits(&self, bits: i64) -> bool {
        is_below(&product_above(&self.radius, &power_of_two(bits)), &self.least())
    }

    /// Whether every number in it has a positive real part.
    pub(super) fn is_right_of_zero(&self) -> bool {
        is_below(&self.radius, &self.center.re)
    }

    pub(super) fn meets_real_axis(&self) -> bool {
        !is_below(&self.radius, &self.center.im.apply(Unary::Abs, BOUND_BITS, Down))
    }
}

impl Number for Disc {
    fn from_disc(disc: Disc) -> Disc {
        disc
    }

    fn plus(&self, other: &Disc) -> Disc {
        let center = self.center.plus(&other.center);
        let rounding = center.rounding_error(&center.modulus(Up));
        Disc { radius: sum_above(&sum_above(&self.radius, &other.radius), &rounding), center }
    }

    fn times(&self, other: &Disc) -> Disc {
        let center = self.center.times(&other.center);
        let [a, b] = [self, other].map(|factor| factor.center.modulus(Up));
        let spread =
            sum_above(&product_above(&sum_above(&a, &self.radius), &other.radius), &product_above(&b, &self.radius));
        Disc { radius: sum_above(&spread, &center.rounding_error(&product_above(&a, &b))), center }
    }
}

impl Invertible for Disc {
    /// For any guess g, 1/z differs from g by |g·z - 1|/|z|.
    fn inverse(&self) -> Option<Disc> {
        let least = Some(self.least()).filter(Float::is_positive)?;
        let guess = Disc { center: self.center.inverse()?, radius: Float::zero(BOUND_BITS) };
        let residual = guess.times(self).minus(&Disc::integer(&Int::ONE, self.center.precision())).most();
        Some(guess.widened(&quotient_above(&residual, &least)))
    }
}

/// The part of a disc between two circles around zero. A high power winds around zero, so that a disc alone would hold
/// zero too; the circles still show which term of a sum dominates.
#[derive(Clone)]
pub(super) struct Annular {
    disc: Disc,
    least: Float,
    most: Float,
}

fn larger(a: Float, b: Float) -> Float {
    if is_below(&a, &b) { b } else { a }
}

impl Annular {
    /// Takes the better of each pair of bounds.
    fn new(disc: Disc, least: Float, most: Float) -> Annular {
        let most = Some(disc.most()).filter(|other| is_below(other, &most)).unwrap_or(most);
        Annular { least: larger(least, disc.least()), most, disc }
    }

    pub(super) fn excludes_zero(&self) -> bool {
        self.least.is_positive()
    }
}

impl Number for Annular {
    fn from_disc(disc: Disc) -> Annular {
        Annular { least: disc.least(), most: disc.most(), disc }
    }

    fn plus(&self, other: &Annular) -> Annular {
        let least = larger(excess(&self.least, &other.most), excess(&other.least, &self.most));
        Annular::new(self.disc.plus(&other.disc), least, sum_above(&self.most, &other.most))
    }

    fn times(&self, other: &Annular) -> Annular {
        let least = self.least.times(&other.least, BOUND_BITS, Down).0;
        Annular::new(self.disc.times(&other.disc), least, product_above(&self.most, &other.most))
    }
}
