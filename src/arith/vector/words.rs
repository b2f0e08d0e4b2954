//! Plain loops over words, which the compiler turns into vector code for the processor's level. They take any modulus.

#[cfg(target_arch = "x86_64")]
use super::Level;

/// Runs a loop with the widest instructions at hand. The closure must be `#[inline(always)]`, and so all it calls.
/// It is told whether a fused multiply-add is one instruction.
#[inline(always)]
pub(crate) fn widest<T>(body: impl FnOnce(bool) -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,fma")]
        fn avx2<T>(body: impl FnOnce(bool) -> T) -> T {
            body(true)
        }
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx2,fma")]
        fn avx512<T>(body: impl FnOnce(bool) -> T) -> T {
            body(true)
        }
        match Level::current() {
            // SAFETY: the current level is one that this processor has.
            Level::Ifma => return unsafe { avx512(body) },
            // SAFETY: as above.
            Level::Doubles => return unsafe { avx2(body) },
            Level::Portable => {}
        }
    }
    body(cfg!(target_arch = "aarch64"))
}

/// Appends the sums or differences of residues modulo a number below 2^63, over their common length.
pub(crate) fn append_sums(modulus: u64, a: &[u64], b: &[u64], subtract: bool, out: &mut Vec<u64>) {
    let len = a.len().min(b.len());
    out.reserve(len);
    let slots = &mut out.spare_capacity_mut()[..len];
    widest(
        #[inline(always)]
        |_| {
            let settled = |value: u64| value.wrapping_add(modulus & (value.cast_signed() >> 63).cast_unsigned());
            let (a, b) = (&a[..len], &b[..len]);
            if subtract {
                for i in 0..len {
                    slots[i].write(settled(a[i].wrapping_sub(b[i])));
                }
            } else {
                for i in 0..len {
                    slots[i].write(settled((a[i] + b[i]).wrapping_sub(modulus)));
                }
            }
        },
    );
    // SAFETY: either loop has written `len` more places.
    unsafe { out.set_len(out.len() + len) };
}

/// Hints that an item will soon be read. The place may lie beyond the end.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], place: usize) {
    let address = items.as_ptr().wrapping_add(place);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing, whatever its address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    _ = address;
}
