//! The vector instructions that this processor has, and that the environment allows.

use once_cell::race::OnceBox;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Portable,
    Avx2,
    Ifma,
}

impl Level {
    /// The vector levels take odd primes up to this length, which leaves two spare bits of 52 for lazy butterflies.
    pub(super) const MAX_BITS: u32 = 50;

    /// The best level of this processor. Those below it work too.
    pub(crate) fn best() -> Level {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            let ifma = is_x86_feature_detected!("avx512f")
                && is_x86_feature_detected!("avx512dq")
                && is_x86_feature_detected!("avx512vl")
                && is_x86_feature_detected!("avx512ifma");
            return if ifma { Level::Ifma } else { Level::Avx2 };
        }
        Level::Portable
    }

    #[inline]
    pub(crate) fn current() -> Level {
        static LEVEL: OnceBox<Level> = OnceBox::new();
        *LEVEL.get_or_init(|| {
            Box::new(Level::best().min(match std::env::var("ELIMINANT_VECTOR").as_deref() {
                Ok("portable") => Level::Portable,
                Ok("avx2") => Level::Avx2,
                _ => Level::Ifma,
            }))
        })
    }
}
