//! Complex hardware floats, and their conversion from and to exact numbers.

pub(crate) mod eigenvalues;
pub(crate) mod linear;

use crate::arith::Int;
use crate::control::{Context, Result, Rng};
use crate::roots::number::{Dyadic, Float};
use crate::roots::{ComplexBox, Interval};
use std::f64::consts::TAU;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// A power of two with this exponent is beyond the range of `f64`, and one with half of it is not.
const BEYOND_RANGE: i64 = 2040;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Complex {
    pub re: f64,
    pub im: f64,
}

impl Complex {
    pub(crate) const ZERO: Complex = Complex::real(0.0);
    pub(crate) const ONE: Complex = Complex::real(1.0);
    pub(crate) const I: Complex = Complex { re: 0.0, im: 1.0 };

    pub(crate) const fn real(re: f64) -> Complex {
        Complex { re, im: 0.0 }
    }

    /// The point of the unit circle after this part of a turn.
    pub(crate) fn turn(part: f64) -> Complex {
        let (im, re) = (TAU * part).sin_cos();
        Complex { re, im }
    }

    pub(crate) fn random_unit(rng: &mut Rng) -> Complex {
        Complex::turn(rng.word() as f64 / u64::MAX as f64)
    }

    /// The argument, as a part of a turn.
    pub(crate) fn turns(self) -> f64 {
        self.im.atan2(self.re) / TAU
    }

    #[inline]
    pub(crate) fn conjugate(self) -> Complex {
        Complex { re: self.re, im: -self.im }
    }

    #[inline]
    pub(crate) fn norm(self) -> f64 {
        self.re * self.re + self.im * self.im
    }

    pub(crate) fn abs(self) -> f64 {
        self.re.hypot(self.im)
    }

    /// Between the magnitude and √2 times it, and much faster.
    #[inline]
    pub(crate) fn size(self) -> f64 {
        self.re.abs() + self.im.abs()
    }

    pub(crate) fn inverse(self) -> Complex {
        let scale = 1.0 / self.size();
        let unit = self * scale;
        unit.conjugate() * (scale / unit.norm())
    }

    pub(crate) fn exp(self) -> Complex {
        Complex::turn(self.im / TAU) * self.re.exp()
    }

    pub(crate) fn sqrt(self) -> Complex {
        Complex::turn(self.turns() / 2.0) * self.abs().sqrt()
    }

    /// The floats times 2^exponent, to a few units in the last place.
    pub(crate) fn of_floats([re, im]: [&Float; 2], exponent: i64) -> Complex {
        let part = |part: &Float| {
            let (fraction, top) = part.split();
            times_power_of_two(fraction, top + exponent)
        };
        Complex { re: part(re), im: part(im) }
    }

    /// The exact parts of a finite number.
    pub(crate) fn to_dyadics(self) -> [Dyadic; 2] {
        [self.re, self.im].map(|part| if part.is_normal() { Dyadic::from_f64(part, 0) } else { Dyadic::default() })
    }

    /// An estimate as an exact decimal times 2^exponent, without the digits below its error.
    pub(crate) fn rounded(self, error: f64, exponent: i64) -> ComplexBox {
        let error = error.max(f64::EPSILON * self.size()).max(f64::MIN_POSITIVE);
        let unit = (error.log10() + exponent as f64 * std::f64::consts::LOG10_2).ceil() as i64;
        let power = Int::from(10u64).pow(unit.unsigned_abs());
        let [above, below] = if unit < 0 { [Int::ONE, power] } else { [power, Int::ONE] };
        let [re, im] = self.to_dyadics().map(|part| {
            let twice = Dyadic::new(&part.mantissa.abs() * &below, part.exponent + exponent + 1).in_units(0);
            let units = (&twice + &above).div_floor(&(&above + &above));
            let size = &units * &above;
            Interval::point(&if part.is_negative() { -&size } else { size }, &below)
        });
        ComplexBox { re, im }
    }
}

pub(crate) fn times_power_of_two(value: f64, exponent: i64) -> f64 {
    let exponent = exponent.clamp(-BEYOND_RANGE, BEYOND_RANGE) as i32;
    value * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
}

/// The greatest of some sizes, and infinity if one is not a number.
pub(crate) fn greatest(sizes: impl Iterator<Item = f64>) -> f64 {
    sizes.fold(0.0, |most, size| if size.is_nan() { f64::INFINITY } else { most.max(size) })
}

pub(crate) fn largest(vector: &[Complex]) -> f64 {
    greatest(vector.iter().map(|entry| entry.size()))
}

/// An estimate of an error, rounded up to one digit.
pub(crate) fn one_digit(error: f64) -> Interval {
    if !error.is_normal() {
        return Interval::zero();
    }
    let unit = 10f64.powf(error.log10().floor());
    Complex::real((error / unit).ceil() * unit).rounded(unit / 2.0, 0).re
}

/// For the results that rest on hardware floats alone.
pub(crate) fn refuse_to_certify(subject: &str, cx: &Context) -> Result<()> {
    cx.refuse_to_certify(&format!("{subject} is an estimate in floating point, and"))
}

impl Add for Complex {
    type Output = Complex;

    #[inline]
    fn add(self, other: Complex) -> Complex {
        Complex { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Complex {
    type Output = Complex;

    #[inline]
    fn sub(self, other: Complex) -> Complex {
        Complex { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Neg for Complex {
    type Output = Complex;

    #[inline]
    fn neg(self) -> Complex {
        Complex { re: -self.re, im: -self.im }
    }
}

impl Mul for Complex {
    type Output = Complex;

    #[inline]
    fn mul(self, other: Complex) -> Complex {
        Complex { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }
}

impl Mul<f64> for Complex {
    type Output = Complex;

    #[inline]
    fn mul(self, factor: f64) -> Complex {
        Complex { re: self.re * factor, im: self.im * factor }
    }
}

impl Div for Complex {
    type Output = Complex;

    fn div(self, other: Complex) -> Complex {
        self.mul(other.inverse())
    }
}

impl AddAssign for Complex {
    #[inline]
    fn add_assign(&mut self, other: Complex) {
        *self = *self + other;
    }
}

impl SubAssign for Complex {
    #[inline]
    fn sub_assign(&mut self, other: Complex) {
        *self = *self - other;
    }
}
