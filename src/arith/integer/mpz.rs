//! An owned GMP integer: the scratch value behind those operations of [`Int`] that GMP offers only on `mpz_t`.

use super::Int;
use gmp_mpfr_sys::gmp::{self, mpz_t};
use std::mem::MaybeUninit;
use std::ptr::NonNull;

pub(in crate::arith) struct Mpz(mpz_t);

// SAFETY: an `Mpz` owns its limbs, and GMP keeps no reference to them.
unsafe impl Send for Mpz {}

impl Default for Mpz {
    fn default() -> Self {
        let mut z = MaybeUninit::uninit();
        // SAFETY: mpz_init initialises every field.
        unsafe {
            gmp::mpz_init(z.as_mut_ptr());
            Mpz(z.assume_init())
        }
    }
}

impl Drop for Mpz {
    fn drop(&mut self) {
        // SAFETY: the value was initialised in `default`.
        unsafe { gmp::mpz_clear(&mut self.0) }
    }
}

impl Mpz {
    pub(in crate::arith) fn raw(&mut self) -> *mut mpz_t {
        &mut self.0
    }

    pub(in crate::arith) fn add_mul(&mut self, a: &Int, b: &Int) {
        // SAFETY: all three are valid integers, and only ours is written.
        with_views([a, b], |[a, b]| unsafe { gmp::mpz_addmul(&mut self.0, a, b) });
    }

    /// Returns the value and leaves zero, keeping the allocation.
    pub(in crate::arith) fn take(&mut self) -> Int {
        let size = std::mem::take(&mut self.0.size);
        // SAFETY: `d` points to at least |size| initialised limbs.
        Int::from_limbs(size < 0, unsafe {
            std::slice::from_raw_parts(self.0.d.as_ptr(), size.unsigned_abs() as usize)
        })
    }
}

/// Lends integers to GMP without copying. The pointers are valid, for reading only, during the call.
pub(in crate::arith) fn with_views<const N: usize, T>(
    values: [&Int; N],
    call: impl FnOnce([*const mpz_t; N]) -> T,
) -> T {
    let magnitudes = values.map(Int::magnitude);
    let views: [mpz_t; N] = std::array::from_fn(|i| {
        let size = i32::try_from(magnitudes[i].len()).expect("an integer exceeds GMP's size limit");
        let d = NonNull::from(&magnitudes[i][..]).cast();
        mpz_t { alloc: 0, size: if values[i].is_negative() { -size } else { size }, d }
    });
    call(std::array::from_fn(|i| &raw const views[i]))
}

/// The output of a GMP function of the given operands.
pub(in crate::arith) fn compute<const N: usize>(
    values: [&Int; N],
    call: impl FnOnce(*mut mpz_t, [*const mpz_t; N]),
) -> Int {
    let mut result = Mpz::default();
    with_views(values, |views| call(result.raw(), views));
    result.take()
}

/// A sum of products of integers: three words for those of inline values, and GMP's growing sum for the others.
#[derive(Default)]
pub(crate) struct IntSum {
    low: u128,
    high: i64,
    large: Option<Mpz>,
}

impl IntSum {
    #[inline]
    pub(crate) fn add_mul(&mut self, a: &Int, b: &Int) {
        let (Some(a), Some(b)) = (a.small(), b.small()) else {
            return self.large.get_or_insert_default().add_mul(a, b);
        };
        let product = i128::from(a) * i128::from(b);
        let (low, carry) = self.low.overflowing_add(product as u128);
        (self.low, self.high) = (low, self.high + i64::from(carry) + (product >> 127) as i64);
    }

    /// Returns the value and leaves zero.
    #[inline]
    pub(crate) fn take(&mut self) -> Int {
        let inline = Int::from_wide(std::mem::take(&mut self.low), std::mem::take(&mut self.high));
        match self.large.as_mut().filter(|large| large.0.size != 0) {
            Some(large) if inline.is_zero() => large.take(),
            Some(large) => {
                large.add_mul(&inline, &Int::ONE);
                large.take()
            }
            None => inline,
        }
    }
}
