//! Arithmetic on eight residues at a time, at the best level that the processor has.
//!
//! All intrinsics live in the three implementations of [`Simd`]. A kernel is written once over that trait, and
//! [`kernel!`] compiles it for each level and chooses among them by the field. The environment variable
//! `ELIMINANT_VECTOR` (`ifma`, `avx2`, `neon` or `portable`) lowers the level for the whole process.

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) mod doubles;
pub(crate) mod euclid;
pub(crate) mod fibres;
pub(crate) mod floats;
#[cfg(target_arch = "x86_64")]
pub(super) mod ifma;
pub(crate) mod matrices;
pub(crate) mod panels;
pub(crate) mod pascal;
pub(super) mod portable;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod registers;
mod rows;
pub(crate) mod slices;
pub(crate) mod strips;
mod sums;
#[cfg(test)]
mod tests;
pub(crate) mod triangular;
pub(crate) mod words;

use super::Fp;
pub(super) use super::Level;
pub(crate) use sums::is_short;

pub(crate) const LANES: usize = 8;
pub(crate) type Lanes = [u64; LANES];

/// A vector that fills one cache line; one that straddles two doubles the loads.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Aligned(pub Lanes);

impl Aligned {
    pub(crate) fn words(vectors: &mut [Aligned]) -> &mut [u64] {
        // SAFETY: an `Aligned` is eight words without padding, and the borrow passes to the result.
        unsafe { std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), LANES * vectors.len()) }
    }
}

/// Eight residues modulo one prime, in whatever form suits the level. Holding a value proves that the processor has
/// the level.
///
/// A `V` is *settled* unless it comes from a butterfly or from a short sum; then it is *lazy*, and may only be
/// stored raw, settled, scaled, or passed to a butterfly of the same direction. One from a short sum may also be
/// multiplied by a settled one, and then counts as two products.
pub(super) trait Simd: Copy {
    type V: Copy;
    /// A factor prepared for many products.
    type M: Copy;
    type Sum: Copy;
    /// The products that a sum takes before it needs `fold`; at least 8.
    const FOLD: usize;

    /// From residues in `0..p`.
    fn load(self, lanes: &Lanes) -> Self::V;
    fn splat(self, residue: u64) -> Self::V;
    /// To residues in `0..p`.
    fn store(self, a: Self::V) -> Lanes;
    /// From and to the level's own form, in which zero bits are zero.
    fn load_raw(self, lanes: &Lanes) -> Self::V;
    fn store_raw(self, a: Self::V) -> Lanes;
    fn add(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub(self, a: Self::V, b: Self::V) -> Self::V;
    fn multiplier(self, a: Self::V) -> Self::M;
    /// `a` may also have been loaded from any words below 2^50.
    fn scale(self, a: Self::V, factor: Self::M) -> Self::V;
    fn store_multiplier(self, factor: Self::M) -> [Lanes; 2];
    /// Spreads one lane of a stored multiplier over all.
    fn broadcast(self, parts: [u64; 2]) -> Self::M;

    fn empty_sum(self) -> Self::Sum;
    fn mul_add(self, sum: Self::Sum, a: Self::V, b: Self::V) -> Self::Sum;
    fn fold(self, sum: Self::Sum) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> Self::V;

    /// Adds the products of the signed low half words of `x` and `scalar` to plain words, modulo 2^64.
    fn mul_add_halves(self, sum: Lanes, x: &Lanes, scalar: i32) -> Lanes;
    /// The sums of plain words, modulo 2^64.
    fn add_words(self, a: Lanes, b: &Lanes) -> Lanes;
    /// Adds `word` to the plain words in the lanes where `a` is greater than `b`, with signs.
    fn add_where_greater(self, sum: Lanes, a: &Lanes, b: &Lanes, word: u64) -> Lanes;

    fn settle(self, a: Self::V) -> Self::V;
    /// (x + wy, x - wy).
    fn forward(self, x: Self::V, y: Self::V, w: Self::M) -> (Self::V, Self::V);
    /// (x + y, (x - y)w).
    fn inverse(self, x: Self::V, y: Self::V, w: Self::M) -> (Self::V, Self::V);
    fn transpose(self, rows: [Self::V; LANES]) -> [Self::V; LANES];

    #[inline(always)]
    fn constant(self, residue: u64) -> Self::M {
        self.multiplier(self.splat(residue))
    }

    /// A sum of up to eight products, divided by `short_divisor`, as input for an inverse butterfly.
    #[inline(always)]
    fn reduce_short(self, sum: Self::Sum) -> Self::V {
        self.reduce(sum)
    }

    fn short_divisor(_: &Fp) -> u64 {
        1
    }

    /// The same from the factors. The first ones are results of `settle`.
    #[inline(always)]
    fn short_sum(self, a: &[Self::V], b: &[Self::V]) -> Self::V {
        let mut sum = self.empty_sum();
        for i in 0..a.len() {
            sum = self.mul_add(sum, a[i], b[i]);
        }
        self.reduce_short(sum)
    }

    /// Two levels of butterflies, with the twiddles of the block and of its halves.
    #[inline(always)]
    fn forward_twice(self, [a, b, c, d]: [Self::V; 4], [w, left, right]: [Self::M; 3]) -> [Self::V; 4] {
        let ((a, c), (b, d)) = (self.forward(a, c, w), self.forward(b, d, w));
        let ((a, b), (c, d)) = (self.forward(a, b, left), self.forward(c, d, right));
        [a, b, c, d]
    }

    #[inline(always)]
    fn inverse_twice(self, [a, b, c, d]: [Self::V; 4], [w, left, right]: [Self::M; 3]) -> [Self::V; 4] {
        let ((a, b), (c, d)) = (self.inverse(a, b, left), self.inverse(c, d, right));
        let ((a, c), (b, d)) = (self.inverse(a, c, w), self.inverse(b, d, w));
        [a, b, c, d]
    }

    /// The total of two sums.
    #[inline(always)]
    fn reduce_both(self, [a, b]: [Self::Sum; 2]) -> Self::V {
        self.add(self.reduce(a), self.reduce(b))
    }

    /// `target` plus at most two products.
    #[inline(always)]
    fn add_scaled<const N: usize>(self, mut target: Self::V, terms: [Self::V; N], factors: &[Self::M; N]) -> Self::V {
        for (term, &factor) in terms.into_iter().zip(factors) {
            target = self.add(target, self.scale(term, factor));
        }
        target
    }

    #[inline(always)]
    fn mul(self, a: Self::V, b: Self::V) -> Self::V {
        self.scale(a, self.multiplier(b))
    }
}

/// Defines a function whose body, generic over `S: Simd`, runs at the level of its first argument, a field.
///
/// Whatever the body calls with vectors must be `#[inline(always)]` and not a closure, or it is compiled without the
/// level's instructions.
macro_rules! kernel {
    ($(#[$doc:meta])* $vis:vis fn $name:ident<$s:ident: $S:ident>($f:ident: &Fp $(, $arg:ident: $type:ty)* $(,)?) $(-> $ret:ty)? $body:block) => {
        $(#[$doc])*
        $vis fn $name($f: &Fp $(, $arg: $type)*) $(-> $ret)? {
            use $crate::arith::vector as levels;
            #[inline(always)]
            fn body<$S: levels::Simd>($s: $S, $f: &Fp $(, $arg: $type)*) $(-> $ret)? {
                let _ = ($s, $f);
                $body
            }
            #[cfg(target_arch = "x86_64")]
            {
                #[target_feature(enable = "avx512f,avx512ifma,avx2,fma")]
                fn ifma(field: &Fp $(, $arg: $type)*) $(-> $ret)? {
                    body(levels::ifma::Ifma::new(field), field $(, $arg)*)
                }
                #[target_feature(enable = "avx2,fma")]
                fn avx2(field: &Fp $(, $arg: $type)*) $(-> $ret)? {
                    body(levels::doubles::Doubles::new(field), field $(, $arg)*)
                }
                match $f.level {
                    // SAFETY: a field has only a level that `Level::best` found on this processor.
                    levels::Level::Ifma => return unsafe { ifma($f $(, $arg)*) },
                    // SAFETY: as above.
                    levels::Level::Doubles => return unsafe { avx2($f $(, $arg)*) },
                    levels::Level::Portable => {}
                }
            }
            #[cfg(target_arch = "aarch64")]
            if $f.level == levels::Level::Doubles {
                return body(levels::doubles::Doubles::new($f), $f $(, $arg)*);
            }
            body(levels::portable::Portable($f), $f $(, $arg)*)
        }
    };
}
pub(super) use kernel;
