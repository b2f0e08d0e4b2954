//! Integers in one word: the value itself while it fits, else a pointer to its limbs.
//!
//! A large value is a single allocation, where an `mpz_t` behind a pointer would be two. The ring operations call
//! GMP's limb functions on it directly.

mod horner;
pub(super) mod mpz;

use crate::control::{Result, fail};
use gmp_mpfr_sys::gmp;
use mpz::{Mpz, compute, with_views};
use num_bigint::{BigInt, Sign};
use std::cmp::Ordering;
use std::ffi::c_ulong;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Deref, Mul, Neg, Shl, Shr, Sub};

/// An even word is twice a value of magnitude below 2^62. An odd word is one past the address of a signed limb count
/// followed by the limbs, whose last is not zero. Every value has exactly one of the two forms.
#[derive(Default)]
pub(crate) struct Int(i64);

const INLINE: u64 = 1 << 62;

/// The limbs of an absolute value, lowest first, with no leading zero.
pub(crate) enum Magnitude<'a> {
    Inline(u64),
    Heap(&'a [u64]),
}

impl Deref for Magnitude<'_> {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Magnitude::Inline(limb) => &std::slice::from_ref(limb)[..usize::from(*limb != 0)],
            Magnitude::Heap(limbs) => limbs,
        }
    }
}

impl Int {
    pub(crate) const ZERO: Int = Int(0);
    pub(crate) const ONE: Int = Int(2);
    /// Well inside what GMP can count in its 32-bit sizes.
    pub(crate) const MAX_BITS: f64 = (1u64 << 35) as f64;

    /// Builds a value from `len` limbs.
    ///
    /// # Safety
    /// `fill` must initialise all of them.
    #[inline]
    unsafe fn build(negative: bool, mut len: usize, fill: impl FnOnce(*mut u64)) -> Int {
        // SAFETY: the block holds the count and `len` limbs, and is either freed here or owned by the result.
        unsafe {
            let block = libc::malloc(8 * (len + 1)).cast::<u64>();
            assert!(!block.is_null(), "out of memory");
            fill(block.add(1));
            while len > 0 && *block.add(len) == 0 {
                len -= 1;
            }
            if len == 0 || (len == 1 && *block.add(1) < INLINE) {
                let value = if len == 0 { 0 } else { *block.add(1) as i64 };
                libc::free(block.cast());
                return Int(if negative { -value } else { value } << 1);
            }
            *block = if negative { -(len as i64) } else { len as i64 } as u64;
            Int(block.expose_provenance() as i64 + 1)
        }
    }

    #[inline]
    fn block(&self) -> *mut i64 {
        std::ptr::with_exposed_provenance_mut(self.0 as usize - 1)
    }

    /// The limbs may have leading zeros.
    #[inline]
    pub(crate) fn from_limbs(negative: bool, limbs: &[u64]) -> Int {
        match &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)] {
            [] => Int::ZERO,
            &[limb] if limb < INLINE => Int(if negative { -(limb as i64) } else { limb as i64 } << 1),
            // SAFETY: the copy writes every limb.
            limbs => unsafe { Int::build(negative, limbs.len(), |to| to.copy_from(limbs.as_ptr(), limbs.len())) },
        }
    }

    /// Reads two's complement limbs, which it uses as scratch.
    #[inline]
    pub(crate) fn from_twos_complement(limbs: &mut [u64]) -> Int {
        let negative = limbs.last().is_some_and(|&top| (top as i64) < 0);
        if negative {
            let mut carry = true;
            for limb in limbs.iter_mut() {
                (*limb, carry) = (!*limb).overflowing_add(u64::from(carry));
            }
        }
        Int::from_limbs(negative, limbs)
    }

    /// low + 2^128·high.
    #[inline]
    pub(crate) fn from_wide(low: u128, high: i64) -> Int {
        if high == (low as i128 >> 127) as i64 {
            return (low as i128).into();
        }
        Int::from_twos_complement(&mut [low as u64, (low >> 64) as u64, high as u64])
    }

    /// Reads a non-empty run of ASCII digits.
    pub(crate) fn from_decimal(digits: &[u8]) -> Int {
        if digits.len() <= 38 {
            return Int::from(digits.iter().fold(0i128, |value, digit| value * 10 + i128::from(digit - b'0')));
        }
        let text = [digits, b"\0"].concat();
        // SAFETY: the text is terminated.
        compute([], |result, []| unsafe { _ = gmp::mpz_set_str(result, text.as_ptr().cast(), 10) })
    }

    /// The value, if its magnitude is below 2^62.
    #[inline]
    pub(crate) fn small(&self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 >> 1)
    }

    /// Whether every value has a [`small`](Self::small) form.
    #[inline]
    pub(crate) fn are_inline(values: &[Int]) -> bool {
        values.iter().fold(0, |all, value| all | value.0) & 1 == 0
    }

    /// The bits of the longest value.
    pub(crate) fn most_bits(values: &[Int]) -> usize {
        if !Int::are_inline(values) {
            return values.iter().map(Int::bits).max().unwrap_or(0);
        }
        let magnitudes = values.iter().fold(0, |all, value| all | (value.0 >> 1).unsigned_abs());
        (u64::BITS - magnitudes.leading_zeros()) as usize
    }

    /// The value, or the error for one that a signed word cannot hold.
    #[inline]
    pub(crate) fn to_word(&self) -> Result<i64> {
        match self.small().or_else(|| i64::try_from(BigInt::from(self)).ok()) {
            Some(word) => Ok(word),
            None => fail!(Limit, "an integer of {} bits does not fit in a signed 64-bit word", self.bits()),
        }
    }

    pub(crate) fn to_u64(&self) -> Option<u64> {
        let limbs = self.magnitude();
        (!self.is_negative() && limbs.len() <= 1).then(|| limbs.first().copied().unwrap_or(0))
    }

    #[inline]
    pub(crate) fn magnitude(&self) -> Magnitude<'_> {
        match self.small() {
            Some(value) => Magnitude::Inline(value.unsigned_abs()),
            // SAFETY: an odd word owns a count and that many limbs.
            None => Magnitude::Heap(unsafe {
                std::slice::from_raw_parts(self.block().add(1).cast(), (*self.block()).unsigned_abs() as usize)
            }),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.0 == Int::ONE.0
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        // SAFETY: an odd word owns a count.
        self.small().unwrap_or_else(|| unsafe { *self.block() }) < 0
    }

    /// The length of the magnitude in bits; 0 for zero.
    #[inline]
    pub(crate) fn bits(&self) -> usize {
        let limbs = self.magnitude();
        limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
    }

    /// The `count <= 64` bits of the magnitude from position `start`.
    #[inline]
    pub(crate) fn bit_field(limbs: &[u64], start: usize, count: usize) -> u64 {
        let limb = |i: usize| u128::from(limbs.get(i).copied().unwrap_or(0));
        (((limb(start / 64) | limb(start / 64 + 1) << 64) >> (start % 64)) & ((1 << count) - 1)) as u64
    }

    /// The binary logarithm of the magnitude, to the precision of a float; minus infinity for zero.
    pub(crate) fn log2(&self) -> f64 {
        let skipped = self.bits().saturating_sub(64);
        (Int::bit_field(&self.magnitude(), skipped, 64) as f64).log2() + skipped as f64
    }

    /// The memory that the value holds beyond its own word.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        if self.small().is_some() { 0 } else { 24 + 8 * self.magnitude().len() }
    }

    pub(crate) fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    #[inline]
    pub(crate) fn negate(&mut self) {
        match self.small() {
            Some(_) => self.0 = -self.0,
            // SAFETY: an odd word owns its count.
            None => unsafe { *self.block() = -*self.block() },
        }
    }

    pub(crate) fn cmp_abs(&self, other: &Int) -> Ordering {
        let (a, b) = (self.magnitude(), other.magnitude());
        a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
    }

    fn add_large(&self, other: &Int, subtract: bool) -> Int {
        let mut operands =
            [(self.magnitude(), self.is_negative()), (other.magnitude(), other.is_negative() != subtract)];
        if self.cmp_abs(other) == Ordering::Less {
            operands.swap(0, 1);
        }
        let [(a, negative), (b, b_negative)] = operands;
        let (n, m) = (a.len(), b.len());
        // SAFETY: |a| >= |b|, so n >= m and the difference does not borrow; GMP writes n limbs.
        unsafe {
            if m == 0 {
                Int::from_limbs(negative, &a)
            } else if negative == b_negative {
                Int::build(negative, n + 1, |to| *to.add(n) = gmp::mpn_add(to, a.as_ptr(), n as _, b.as_ptr(), m as _))
            } else {
                Int::build(negative, n, |to| _ = gmp::mpn_sub(to, a.as_ptr(), n as _, b.as_ptr(), m as _))
            }
        }
    }

    fn mul_large(&self, other: &Int) -> Int {
        let (a, b) = (self.magnitude(), other.magnitude());
        let (a, b) = if a.len() >= b.len() { (&*a, &*b) } else { (&*b, &*a) };
        if b.is_empty() {
            return Int::ZERO;
        }
        // SAFETY: a is at least as long as b, which is not empty; GMP writes the sum of their lengths.
        unsafe {
            Int::build(self.is_negative() != other.is_negative(), a.len() + b.len(), |to| {
                gmp::mpn_mul(to, a.as_ptr(), a.len() as _, b.as_ptr(), b.len() as _);
            })
        }
    }

    /// The quotient by a non-zero divisor that is known to divide.
    #[inline]
    pub(crate) fn div_exact(&self, divisor: &Int) -> Int {
        assert!(!divisor.is_zero());
        match (self.small(), divisor.small()) {
            (Some(a), Some(b)) => Int((a / b) << 1),
            // SAFETY: valid integers, and the divisor is not zero.
            _ => compute([self, divisor], |q, [a, b]| unsafe { gmp::mpz_divexact(q, a, b) }),
        }
    }

    /// The quotient and the remainder, which lies in `0..|divisor|`.
    pub(crate) fn div_rem(&self, divisor: &Int) -> (Int, Int) {
        assert!(!divisor.is_zero());
        if let (Some(a), Some(b)) = (self.small(), divisor.small()) {
            return (a.div_euclid(b).into(), a.rem_euclid(b).into());
        }
        let mut remainder = Mpz::default();
        let divide = if divisor.is_negative() { gmp::mpz_cdiv_qr } else { gmp::mpz_fdiv_qr };
        // SAFETY: valid integers, distinct outputs, and the divisor is not zero.
        let quotient = compute([self, divisor], |q, [a, b]| unsafe { divide(q, remainder.raw(), a, b) });
        (quotient, remainder.take())
    }

    /// The quotient by a positive divisor, rounded down.
    pub(crate) fn div_floor(&self, divisor: &Int) -> Int {
        self.div_rem(divisor).0
    }

    /// The quotient by a positive divisor, rounded up.
    pub(crate) fn div_ceil(&self, divisor: &Int) -> Int {
        -&(-self).div_floor(divisor)
    }

    /// The residue in `0..|modulus|`.
    pub(crate) fn modulo(&self, modulus: &Int) -> Int {
        assert!(!modulus.is_zero());
        match (self.small(), modulus.small()) {
            (Some(a), Some(m)) => a.rem_euclid(m).into(),
            // SAFETY: valid integers, and the modulus is not zero.
            _ => compute([self, modulus], |r, [a, m]| unsafe { gmp::mpz_mod(r, a, m) }),
        }
    }

    /// The residue of least magnitude modulo a positive number; the positive one in a tie.
    pub(crate) fn symmetric_modulo(&self, modulus: &Int) -> Int {
        let residue = self.modulo(modulus);
        let negative = &residue - modulus;
        if negative.cmp_abs(&residue) == Ordering::Less { negative } else { residue }
    }

    /// The caller has checked that the result fits in memory.
    pub(crate) fn pow(&self, exponent: u64) -> Int {
        if let Some(power) = self.small().zip(u32::try_from(exponent).ok()).and_then(|(a, e)| a.checked_pow(e)) {
            return power.into();
        }
        let exponent = if self.bits() <= 1 { 2 + exponent % 2 } else { exponent };
        let Some(exponent) = fitting::<c_ulong>(exponent) else {
            let root = self.pow(exponent / 2);
            return &(&root * &root) * &self.pow(exponent % 2);
        };
        // SAFETY: a valid integer.
        compute([self], |r, [a]| unsafe { gmp::mpz_pow_ui(r, a, exponent) })
    }

    /// Appends the magnitude in decimal.
    pub(crate) fn write_magnitude(&self, out: &mut Vec<u8>) {
        if let Some(value) = self.small() {
            let (mut digits, mut start, mut rest) = ([0u8; 20], 20, value.unsigned_abs());
            while rest > 0 || start == 20 {
                start -= 1;
                digits[start] = b'0' + (rest % 10) as u8;
                rest /= 10;
            }
            return out.extend_from_slice(&digits[start..]);
        }
        let start = out.len();
        out.resize(start + self.bits() / 3 + 4, 0);
        // SAFETY: a decimal digit carries more than 3 bits, which leaves room for a sign and the terminator.
        with_views([self], |[a]| unsafe { gmp::mpz_get_str(out[start..].as_mut_ptr().cast(), 10, a) });
        out.truncate(out.iter().rposition(|&byte| byte != 0).map_or(start, |last| last + 1));
        if self.is_negative() {
            out.remove(start);
        }
    }
}

impl Drop for Int {
    #[inline]
    fn drop(&mut self) {
        if self.small().is_none() {
            // SAFETY: an odd word owns its block.
            unsafe { libc::free(self.block().cast()) }
        }
    }
}

impl Clone for Int {
    #[inline]
    fn clone(&self) -> Int {
        if self.small().is_some() { Int(self.0) } else { Int::from_limbs(self.is_negative(), &self.magnitude()) }
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Int {
        if value.unsigned_abs() < INLINE {
            Int(value << 1)
        } else {
            Int::from_limbs(value < 0, &[value.unsigned_abs()])
        }
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(value: u64) -> Int {
        Int::from_limbs(false, &[value])
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(value: i128) -> Int {
        match value.unsigned_abs() {
            magnitude if magnitude < u128::from(INLINE) => Int((value as i64) << 1),
            magnitude => Int::from_limbs(value < 0, &[magnitude as u64, (magnitude >> 64) as u64]),
        }
    }
}

impl From<&BigInt> for Int {
    fn from(value: &BigInt) -> Int {
        let (sign, limbs) = value.to_u64_digits();
        Int::from_limbs(sign == Sign::Minus, &limbs)
    }
}

impl From<&Int> for BigInt {
    fn from(value: &Int) -> BigInt {
        let halves = value.magnitude().iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect();
        BigInt::new(if value.is_negative() { Sign::Minus } else { Sign::Plus }, halves)
    }
}

impl PartialEq for Int {
    #[inline]
    fn eq(&self, other: &Int) -> bool {
        self.0 == other.0 || (self.0 & other.0 & 1 == 1 && self.cmp(other) == Ordering::Equal)
    }
}

impl Eq for Int {}

impl Ord for Int {
    fn cmp(&self, other: &Int) -> Ordering {
        match (self.is_negative(), other.is_negative()) {
            (false, false) => self.cmp_abs(other),
            (true, true) => other.cmp_abs(self),
            (a, b) => b.cmp(&a),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Int {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.is_negative(), &*self.magnitude()).hash(state);
    }
}

impl Add for &Int {
    type Output = Int;

    #[inline]
    fn add(self, other: &Int) -> Int {
        self.small().zip(other.small()).map_or_else(|| self.add_large(other, false), |(a, b)| (a + b).into())
    }
}

impl Sub for &Int {
    type Output = Int;

    #[inline]
    fn sub(self, other: &Int) -> Int {
        self.small().zip(other.small()).map_or_else(|| self.add_large(other, true), |(a, b)| (a - b).into())
    }
}

impl Mul for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: &Int) -> Int {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => a.checked_mul(b).map_or_else(|| (i128::from(a) * i128::from(b)).into(), Int::from),
            _ => self.mul_large(other),
        }
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        let mut result = self.clone();
        result.negate();
        result
    }
}

/// A count as GMP takes it, if it fits. C's `long` has only 32 bits on Windows.
fn fitting<T: TryFrom<u64>>(count: u64) -> Option<T> {
    T::try_from(count).ok()
}

impl Shl<usize> for &Int {
    type Output = Int;

    fn shl(self, bits: usize) -> Int {
        let Some(bits) = fitting::<c_ulong>(bits as u64) else { return &(self << (bits / 2)) << bits.div_ceil(2) };
        // SAFETY: a valid integer.
        compute([self], |r, [a]| unsafe { gmp::mpz_mul_2exp(r, a, bits) })
    }
}

/// Rounds down.
impl Shr<usize> for &Int {
    type Output = Int;

    fn shr(self, bits: usize) -> Int {
        // A longer shift gives the same.
        let bits = bits.min(self.bits());
        let Some(bits) = fitting::<c_ulong>(bits as u64) else { return &(self >> (bits / 2)) >> bits.div_ceil(2) };
        // SAFETY: a valid integer.
        compute([self], |r, [a]| unsafe { gmp::mpz_fdiv_q_2exp(r, a, bits) })
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut digits = Vec::new();
        self.write_magnitude(&mut digits);
        f.pad_integral(!self.is_negative(), "", &String::from_utf8_lossy(&digits))
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
