//! The vector instructions that this processor has, and that the environment allows.

use once_cell::race::OnceBox;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Portable,
    /// AVX2 with FMA, or NEON.
    Doubles,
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
            return if ifma { Level::Ifma } else { Level::Doubles };
        }
        if cfg!(target_arch = "aarch64") { Level::Doubles } else { Level::Portable }
    }

    #[inline]
    pub(crate) fn current() -> Level {
        static LEVEL: OnceBox<Level> = OnceBox::new();
        *LEVEL.get_or_init(|| {
            Box::new(Level::best().min(match std::env::var("ELIMINANT_VECTOR").as_deref() {
                Ok("portable") => Level::Portable,
                Ok("avx2" | "neon") => Level::Doubles,
                _ => Level::Ifma,
            }))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Level;

    /// `scripts/test` shows this line, and runs the arithmetic again at each level after the first.
    #[test]
    fn names_the_levels_of_this_processor() {
        let doubles = if cfg!(target_arch = "aarch64") { "neon" } else { "avx2" };
        let levels = [(Level::Ifma, "ifma"), (Level::Doubles, doubles), (Level::Portable, "portable")];
        let names: Vec<&str> =
            levels.iter().filter(|(level, _)| *level <= Level::best()).map(|(_, name)| *name).collect();
        println!("\nvector levels: {}", names.join(" "));
        assert!(Level::current() <= Level::best());
    }
}
