//! An owned MPFR float: the only file that calls MPFR.
//!
//! MPFR keeps an exponent range, cached constants and a pool of integers for each thread. So a new float widens the
//! range of its thread, a float cannot move to another, and every function that may fill a cache empties it again.
//! Nothing is then left behind on a host's thread, or when the library is unloaded.

use super::Dyadic;
use crate::arith::Int;
use crate::control::{Context, Result};
use gmp_mpfr_sys::gmp::mpz_t;
use gmp_mpfr_sys::mpfr::{self, mpfr_t, rnd_t};
use std::cmp::Ordering;
use std::ffi::{c_int, c_long};
use std::mem::MaybeUninit;
use std::ops::{Add, Deref, Div, Mul, Sub};
use std::ptr::NonNull;

/// The operators round to nearest, at the greater precision of their operands.
pub(crate) struct Float(mpfr_t);

/// A float that can only be read, and so may be shared among threads.
pub(crate) struct Frozen(Float);

// SAFETY: it owns its limbs, and MPFR reads operands without writing to them.
unsafe impl Send for Frozen {}
// SAFETY: as above.
unsafe impl Sync for Frozen {}

#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    Nearest,
    Down,
    Up,
}

impl Rounding {
    fn raw(self) -> rnd_t {
        [rnd_t::RNDN, rnd_t::RNDD, rnd_t::RNDU][self as usize]
    }
}

/// The correctly rounded functions of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Copy,
    Abs,
    Sqrt,
    Root(u64),
    Exp,
    Exp2,
    Log,
    Sin,
    Cos,
    Sinh,
    Asin,
    Atan,
}

type Binary = unsafe extern "C" fn(*mut mpfr_t, *const mpfr_t, *const mpfr_t, rnd_t) -> c_int;

/// An exponent as MPFR takes it. C's `long` has only 32 bits on Windows, where a float ends at 2^(2^30); an exponent
/// beyond that overflows or underflows, as it would at the far wider ends of other systems.
fn long(value: i64) -> c_long {
    let largest = widened(c_long::MAX);
    value.clamp(-largest, largest) as _
}

fn widened(value: impl Into<i64>) -> i64 {
    value.into()
}

impl Float {
    /// Zero, with room for this many bits.
    pub(crate) fn zero(precision: i64) -> Float {
        // MPFR would end the process.
        assert!(precision <= widened(mpfr::PREC_MAX), "the precision is beyond that of MPFR on this system");
        let mut raw = MaybeUninit::uninit();
        // SAFETY: the range is MPFR's widest, the precision is valid, and init2 initialises every field.
        unsafe {
            mpfr::set_emin(mpfr::get_emin_min());
            mpfr::set_emax(mpfr::get_emax_max());
            mpfr::init2(raw.as_mut_ptr(), long(precision.max(2)));
            mpfr::set_zero(raw.as_mut_ptr(), 1);
            Float(raw.assume_init())
        }
    }

    /// The output of any function of MPFR, and whether it is exact.
    fn compute(precision: i64, function: impl FnOnce(*mut mpfr_t) -> c_int) -> (Float, bool) {
        let mut result = Float::zero(precision);
        let exact = function(&mut result.0) == 0;
        // SAFETY: no function of MPFR is running on this thread.
        unsafe { mpfr::free_cache2(mpfr::FREE_LOCAL_CACHE) };
        (result, exact)
    }

    /// value·2^exponent, to nearest.
    pub(crate) fn scaled(value: &Int, exponent: i64, precision: i64) -> Float {
        let limbs = value.magnitude();
        let mut result = Float::zero(precision);
        let size = i32::try_from(limbs.len()).expect("an integer exceeds GMP's size limit");
        let d = NonNull::from(&limbs[..]).cast();
        let view = mpz_t { alloc: 0, size: if value.is_negative() { -size } else { size }, d };
        // SAFETY: the view is a valid integer, and is only read.
        unsafe { mpfr::set_z_2exp(&mut result.0, &view, long(exponent), rnd_t::RNDN) };
        result
    }

    pub(crate) fn exact(value: &Dyadic) -> Float {
        Float::scaled(&value.mantissa, value.exponent, value.mantissa.bits() as i64)
    }

    pub(crate) fn integer(value: i64) -> Float {
        Float::scaled(&Int::from(value), 0, 64)
    }

    pub(crate) fn frozen(self) -> Frozen {
        Frozen(self)
    }

    /// The exact value; zero for one that is not finite.
    pub(crate) fn to_dyadic(&self) -> Dyadic {
        let Some(top) = self.top() else { return Dyadic::default() };
        Dyadic::new(Int::from_limbs(self.is_negative(), self.limbs()), top - 64 * self.limbs().len() as i64)
    }

    fn limbs(&self) -> &[u64] {
        // SAFETY: a regular float, as the callers have checked, has this many initialised limbs.
        unsafe { std::slice::from_raw_parts(self.0.d.as_ptr(), (self.precision() as usize).div_ceil(64)) }
    }

    pub(crate) fn precision(&self) -> i64 {
        widened(self.0.prec)
    }

    /// The least e with a magnitude below 2^e; `None` for zero and for what is not finite.
    pub(crate) fn top(&self) -> Option<i64> {
        // SAFETY: a valid float.
        (unsafe { mpfr::regular_p(&self.0) } != 0).then_some(widened(self.0.exp))
    }

    /// A signed fraction in [1/2, 1] and an exponent; zeros for zero.
    pub(crate) fn split(&self) -> (f64, i64) {
        let fraction = || self.limbs()[self.limbs().len() - 1] as f64 / 2f64.powi(64) * f64::from(self.0.sign);
        self.top().map_or((0.0, 0), |top| (fraction(), top))
    }

    /// Of the magnitude; minus infinity for zero.
    pub(crate) fn log2(&self) -> f64 {
        let (fraction, exponent) = self.split();
        fraction.abs().log2() + exponent as f64
    }

    pub(crate) fn is_finite(&self) -> bool {
        // SAFETY: a valid float.
        unsafe { mpfr::number_p(&self.0) != 0 }
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.0.sign < 0 && self.top().is_some()
    }

    /// Whether it is finite and above zero.
    pub(crate) fn is_positive(&self) -> bool {
        self.0.sign > 0 && self.top().is_some()
    }

    pub(crate) fn compare(&self, other: &Float) -> Ordering {
        // SAFETY: valid floats.
        unsafe { mpfr::cmp(&self.0, &other.0) }.cmp(&0)
    }

    pub(crate) fn negated(mut self) -> Float {
        self.0.sign = -self.0.sign;
        self
    }

    /// Times 2^exponent.
    pub(crate) fn shifted(mut self, exponent: i64) -> Float {
        let own = &raw mut self.0;
        // SAFETY: MPFR allows the output to be an operand.
        unsafe { mpfr::mul_2si(own, own, long(exponent), rnd_t::RNDN) };
        self
    }

    /// The value of a function, and whether it is exact.
    pub(crate) fn apply_exactly(&self, function: Unary, precision: i64, rounding: Rounding) -> (Float, bool) {
        let x = &self.0;
        let mode = rounding.raw();
        // SAFETY: valid floats.
        Float::compute(precision, |y| unsafe {
            match function {
                Unary::Copy => mpfr::set(y, x, mode),
                Unary::Abs => mpfr::abs(y, x, mode),
                Unary::Sqrt => mpfr::sqrt(y, x, mode),
                Unary::Root(k) => mpfr::rootn_ui(y, x, k as _, mode),
                Unary::Exp => mpfr::exp(y, x, mode),
                Unary::Exp2 => mpfr::exp2(y, x, mode),
                Unary::Log => mpfr::log(y, x, mode),
                Unary::Sin => mpfr::sin(y, x, mode),
                Unary::Cos => mpfr::cos(y, x, mode),
                Unary::Sinh => mpfr::sinh(y, x, mode),
                Unary::Asin => mpfr::asin(y, x, mode),
                Unary::Atan => mpfr::atan(y, x, mode),
            }
        })
    }

    pub(crate) fn apply(&self, function: Unary, precision: i64, rounding: Rounding) -> Float {
        self.apply_exactly(function, precision, rounding).0
    }

    /// To nearest.
    pub(crate) fn rounded(&self, precision: i64) -> Float {
        self.apply(Unary::Copy, precision, Rounding::Nearest)
    }

    /// A positive power, whose error is that of fewer than twice `exponent` roundings. MPFR's own has no checkpoint.
    pub(crate) fn power(&self, exponent: usize, precision: i64, cx: &Context) -> Result<Float> {
        let mut power = self.rounded(precision);
        let mut square = Float::zero(precision);
        let mut pace = cx.pace();
        for bit in (0..exponent.ilog2()).rev() {
            pace.step(precision as usize / 8)?;
            square.set_product(&power, &power);
            std::mem::swap(&mut power, &mut square);
            if exponent >> bit & 1 == 1 {
                power.multiply(self);
            }
        }
        Ok(power)
    }

    fn binary(&self, function: Binary, other: &Float, precision: i64, rounding: Rounding) -> (Float, bool) {
        // SAFETY: valid floats, and the function is one of MPFR's four operations.
        Float::compute(precision, |y| unsafe { function(y, &self.0, &other.0, rounding.raw()) })
    }

    #[inline]
    fn update(&mut self, function: Binary, other: &Float) {
        let own = &raw mut self.0;
        // SAFETY: valid floats, and MPFR allows the output to be an operand. Sums and products use no cache.
        unsafe { function(own, own, &other.0, rnd_t::RNDN) };
    }

    /// In place, to nearest at its own precision; likewise the next three.
    #[inline]
    pub(crate) fn increase(&mut self, other: &Float) {
        self.update(mpfr::add, other);
    }

    #[inline]
    pub(crate) fn decrease(&mut self, other: &Float) {
        self.update(mpfr::sub, other);
    }

    #[inline]
    pub(crate) fn multiply(&mut self, other: &Float) {
        self.update(mpfr::mul, other);
    }

    #[inline]
    pub(crate) fn set_product(&mut self, a: &Float, b: &Float) {
        // SAFETY: valid floats.
        unsafe { mpfr::mul(&mut self.0, &a.0, &b.0, rnd_t::RNDN) };
    }
}

macro_rules! operations {
    ($($trait:ident $operator:ident $directed:ident),+) => {$(
        impl Float {
            /// The rounded result, and whether it is exact.
            pub(crate) fn $directed(&self, other: &Float, precision: i64, rounding: Rounding) -> (Float, bool) {
                self.binary(mpfr::$operator, other, precision, rounding)
            }
        }

        impl $trait for &Float {
            type Output = Float;

            fn $operator(self, other: &Float) -> Float {
                self.$directed(other, self.precision().max(other.precision()), Rounding::Nearest).0
            }
        }
    )+};
}

operations!(Add add plus, Sub sub minus, Mul mul times, Div div over);

impl Clone for Float {
    fn clone(&self) -> Float {
        self.rounded(self.precision())
    }
}

impl Drop for Float {
    fn drop(&mut self) {
        // SAFETY: the value was initialised in `zero`.
        unsafe { mpfr::clear(&mut self.0) }
    }
}

impl Deref for Frozen {
    type Target = Float;

    fn deref(&self) -> &Float {
        &self.0
    }
}
