//! Complex hardware floats with an exponent of their own, which changes only when they leave a safe range.

use crate::roots::number::{Dyadic, Float};
use std::ops::{Add, Mul, Sub};

/// The exponent moves in steps of this size, so that it is the same for most numbers.
const STEP: i64 = 200;
const LARGE: f64 = f64::from_bits(((1023 + STEP) as u64) << 52);
/// A few more than a hardware float holds.
const POINT_BITS: i64 = 56;
/// The layout of an `f64`: the bits below its exponent, and what is added to that.
const FRACTION_BITS: u32 = 52;
const EXPONENT_BIAS: i64 = 1023;

/// (re + i·im)·2^exponent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wide {
    re: f64,
    im: f64,
    exponent: i64,
}

impl Wide {
    pub(super) const ONE: Wide = Wide { re: 1.0, im: 0.0, exponent: 0 };

    #[inline]
    fn new(re: f64, im: f64, exponent: i64) -> Wide {
        let size = re.abs() + im.abs();
        let mut number = Wide { re, im, exponent };
        if !(1.0 / LARGE..=LARGE).contains(&size) {
            number.rescale();
        }
        number
    }

    #[cold]
    fn rescale(&mut self) {
        loop {
            let (factor, step) = match self.re.abs() + self.im.abs() {
                size if size == 0.0 || !size.is_finite() => return *self = Wide::default(),
                size if size > LARGE => (1.0 / LARGE, STEP),
                size if size < 1.0 / LARGE => (LARGE, -STEP),
                _ => return,
            };
            *self = Wide { re: self.re * factor, im: self.im * factor, exponent: self.exponent + step };
        }
    }

    fn scaled(re: f64, im: f64, exponent: i64) -> Wide {
        let rest = (exponent + STEP / 2).rem_euclid(STEP) - STEP / 2;
        Wide::new(re * 2f64.powi(rest as i32), im * 2f64.powi(rest as i32), exponent - rest)
    }

    /// 2^size·e^(i·angle).
    pub(super) fn polar(size: f64, angle: f64) -> Wide {
        let radius = (size - size.floor()).exp2();
        Wide::scaled(radius * angle.cos(), radius * angle.sin(), size.floor() as i64)
    }

    pub(crate) fn from_floats([re, im]: &[Float; 2]) -> Wide {
        let (re, re_exponent) = re.split();
        let (im, im_exponent) = im.split();
        Wide::scaled(re, 0.0, re_exponent) + Wide::scaled(0.0, im, im_exponent)
    }

    pub(super) fn from_point(point: &[Dyadic; 2]) -> Wide {
        Wide::from_floats(&point.each_ref().map(|part| Float::scaled(&part.mantissa, part.exponent, 64)))
    }

    /// To 56 bits of the larger part.
    pub(crate) fn to_point(self) -> [Dyadic; 2] {
        let unit = if self.is_zero() { 0 } else { self.log2() as i64 - POINT_BITS };
        [self.re, self.im].map(|part| Dyadic::from_f64(part, self.exponent).floor(unit))
    }

    pub(crate) fn is_zero(self) -> bool {
        self.re == 0.0 && self.im == 0.0
    }

    /// Of the magnitude; minus infinity for zero.
    pub(super) fn log2(self) -> f64 {
        (self.re * self.re + self.im * self.im).log2() / 2.0 + self.exponent as f64
    }

    /// Within two of [`log2`](Self::log2) and much faster; very small for zero.
    #[inline]
    pub(super) fn size(self) -> i64 {
        let bits = (self.re.abs() + self.im.abs()).to_bits();
        if bits == 0 { i64::MIN / 2 } else { (bits >> FRACTION_BITS) as i64 - EXPONENT_BIAS + self.exponent }
    }

    /// Zero for zero.
    #[inline]
    pub(crate) fn inverse(self) -> Wide {
        let scale = 1.0 / (self.re * self.re + self.im * self.im);
        Wide::new(self.re * scale, -self.im * scale, -self.exponent)
    }

    #[cold]
    fn add_unequal(self, other: Wide) -> Wide {
        let (large, small) = if self.exponent > other.exponent { (self, other) } else { (other, self) };
        if large.is_zero() {
            return small;
        }
        let factor = 2f64.powi((small.exponent - large.exponent).max(-1000) as i32);
        Wide::new(large.re + small.re * factor, large.im + small.im * factor, large.exponent)
    }
}

impl Add for Wide {
    type Output = Wide;

    #[inline]
    fn add(self, other: Wide) -> Wide {
        if self.exponent != other.exponent {
            return self.add_unequal(other);
        }
        Wide::new(self.re + other.re, self.im + other.im, self.exponent)
    }
}

impl Sub for Wide {
    type Output = Wide;

    #[inline]
    fn sub(self, other: Wide) -> Wide {
        self.add(Wide { re: -other.re, im: -other.im, ..other })
    }
}

impl Mul for Wide {
    type Output = Wide;

    #[inline]
    fn mul(self, other: Wide) -> Wide {
        let re = self.re * other.re - self.im * other.im;
        let im = self.re * other.im + self.im * other.re;
        Wide::new(re, im, self.exponent.add(other.exponent))
    }
}
