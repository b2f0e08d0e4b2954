//! Exact products of matrices of words, in floating point.
//!
//! A fused multiply-add is the fastest product that most processors have. Entries are cut into signed digits so short
//! that a sum of [`DEPTH`] products stays below 2^53, and each pair of digit matrices is multiplied.

use super::matrices::Block;
use super::words::widest;
use crate::arith::{Fp, Level};

/// The tile of the product that stays in registers. With AVX-512 it is twice as wide.
const TILE_ROWS: usize = 6;
const TILE_COLUMNS: usize = 8;
/// Products that are summed as floats: trades the length of the digits against conversions.
const DEPTH: usize = 256;
/// The bits of two digits together, signs included.
const DIGIT_BITS: u32 = f64::MANTISSA_DIGITS + 2 - DEPTH.ilog2();
/// Up to this inner dimension, the sums of digits fit a word with four bits to spare.
pub(crate) const MAX_INNER: usize = DEPTH << 6;

/// How the entries of the two factors are cut.
#[derive(Clone, Copy)]
pub(crate) struct Digits {
    counts: [u32; 2],
    widths: [u32; 2],
}

impl Digits {
    /// With the fewest products, for entries whose magnitudes are below 2^`bits`, and at most 2^62.
    pub(crate) fn new(bits: [u32; 2]) -> Digits {
        let cut = |counts: [u32; 2]| Digits { counts, widths: [0, 1].map(|i| (bits[i] + 1).div_ceil(counts[i])) };
        let choices = [[1, 1], [1, 2], [2, 1], [1, 3], [3, 1], [2, 2], [2, 3], [3, 2]].into_iter().map(cut);
        choices.into_iter().find(|digits| digits.widths[0] + digits.widths[1] <= DIGIT_BITS).unwrap_or(cut([3, 3]))
    }

    /// The power of two that each product of digits counts for.
    pub(crate) fn shifts(self) -> impl Iterator<Item = u32> + Clone {
        (0..self.counts[0]).flat_map(move |i| (0..self.counts[1]).map(move |j| i * self.widths[0] + j * self.widths[1]))
    }

    pub(crate) fn products(self) -> usize {
        (self.counts[0] * self.counts[1]) as usize
    }
}

/// One digit of the entries of a factor. Those above half of `modulus` stand for negative numbers, unless it is zero.
#[derive(Clone, Copy)]
struct Digit {
    modulus: u64,
    /// Makes the lower digits centred, and this one too unless it is the highest.
    offset: i64,
    shift: u32,
    mask: i64,
    half: i64,
}

impl Digit {
    fn new(modulus: u64, width: u32, count: u32, place: u32) -> Digit {
        let offset = (1..count).map(|above| 1 << (above * width - 1)).sum();
        let (mask, half) = if place + 1 == count { (-1, 0) } else { ((1 << width) - 1, 1 << (width - 1)) };
        Digit { modulus, offset, shift: place * width, mask, half }
    }

    #[inline(always)]
    fn of(self, word: u64) -> f64 {
        let centred = word.wrapping_sub(if word > self.modulus / 2 { self.modulus } else { 0 }).cast_signed();
        ((((centred + self.offset) >> self.shift) & self.mask) - self.half) as f64
    }
}

/// The product of a panel of A and one of B, in registers.
#[inline(always)]
fn tile<const COLUMNS: usize>(
    a: &[[f64; TILE_ROWS]],
    b: &[[f64; COLUMNS]],
    is_fused: bool,
) -> [[f64; COLUMNS]; TILE_ROWS] {
    let mut sums = [[0.0; COLUMNS]; TILE_ROWS];
    for (a, b) in a.iter().zip(b) {
        let step = |row: usize| {
            let mut next = sums[row];
            for (sum, b) in next.iter_mut().zip(b) {
                *sum = if is_fused { a[row].mul_add(*b, *sum) } else { a[row] * b + *sum };
            }
            next
        };
        // Written out, so that each sum has a place that the compiler can give a register.
        sums = [step(0), step(1), step(2), step(3), step(4), step(5)];
    }
    sums
}

/// Adds the product of two packed slabs, of this depth, to a plane with so many columns.
fn add_slab<const COLUMNS: usize>(
    plane: &mut [i64],
    columns: usize,
    a: &[[f64; TILE_ROWS]],
    b: &[[f64; COLUMNS]],
    depth: usize,
) {
    for (b, first) in b.chunks(depth).zip((0..).step_by(COLUMNS)) {
        for (a, rows) in a.chunks(depth).zip(plane.chunks_mut(TILE_ROWS * columns)) {
            let sums = widest(
                #[inline(always)]
                |is_fused| tile(a, b, is_fused),
            );
            widest(
                #[inline(always)]
                |_| {
                    for (row, sums) in rows.chunks_mut(columns).zip(&sums) {
                        // SAFETY: the digits are so short that each sum is an integer below 2^53.
                        let exact = |sum: f64| unsafe { sum.to_int_unchecked::<i64>() };
                        row[first..].iter_mut().zip(sums).for_each(|(total, &sum)| *total += exact(sum));
                    }
                },
            );
        }
    }
}

/// The products of the digits of A and B, one whole matrix after another in the order of [`Digits::shifts`].
///
/// The entries are residues modulo `modulus`, or if that is zero, integers in two's complement.
pub(crate) fn digit_products(factors: [&[u64]; 2], modulus: u64, digits: Digits, block: Block) -> Vec<i64> {
    match Level::current() {
        Level::Ifma if block.columns > TILE_COLUMNS => {
            products_in_tiles::<{ 2 * TILE_COLUMNS }>(factors, modulus, digits, block)
        }
        _ => products_in_tiles::<TILE_COLUMNS>(factors, modulus, digits, block),
    }
}

fn products_in_tiles<const COLUMNS: usize>(
    [a, b]: [&[u64]; 2],
    modulus: u64,
    digits: Digits,
    block: Block,
) -> Vec<i64> {
    let Block { rows, inner, columns, strides: [_, a_stride, b_stride], .. } = block;
    let digit = |factor: usize, place| Digit::new(modulus, digits.widths[factor], digits.counts[factor], place);
    let mut planes = vec![0; digits.products() * rows * columns];
    let mut a_slab = Vec::new();
    let mut b_slabs = vec![Vec::new(); digits.counts[1] as usize];
    for start in (0..inner).step_by(DEPTH) {
        let depth = DEPTH.min(inner - start);
        for (slab, place) in b_slabs.iter_mut().zip(0..) {
            let digit = digit(1, place);
            slab.clear();
            slab.resize(columns.div_ceil(COLUMNS) * depth, [0.0; COLUMNS]);
            for k in 0..depth {
                for (panel, words) in b[(start + k) * b_stride..][..columns].chunks(COLUMNS).enumerate() {
                    slab[panel * depth + k].iter_mut().zip(words).for_each(|(slot, &word)| *slot = digit.of(word));
                }
            }
        }
        let mut planes = planes.chunks_mut(rows * columns);
        for place in 0..digits.counts[0] {
            let digit = digit(0, place);
            a_slab.clear();
            a_slab.resize(rows.div_ceil(TILE_ROWS) * depth, [0.0; TILE_ROWS]);
            for i in 0..rows {
                let slots = a_slab[i / TILE_ROWS * depth..].iter_mut();
                slots
                    .zip(&a[i * a_stride + start..][..depth])
                    .for_each(|(slot, &word)| slot[i % TILE_ROWS] = digit.of(word));
            }
            for (b_slab, plane) in b_slabs.iter().zip(&mut planes) {
                add_slab(plane, columns, &a_slab, b_slab, depth);
            }
        }
    }
    planes
}

fn residue_digits(f: &Fp) -> Digits {
    Digits::new([f.modulus_bits() as u32 - 1; 2])
}

/// Whether [`mat_mul`] beats the kernel of the field's level.
pub(crate) fn is_faster(f: &Fp, block: Block) -> bool {
    /// Nanoseconds for one product of digits, for packing one, and for joining one to an entry of the result.
    const PRODUCT: f64 = 0.045;
    const PACKING: f64 = 1.2;
    const JOINING: f64 = 2.5;
    /// And for one product in the kernels for primes of half a word.
    const SHORT_PRODUCT: f64 = 0.12;
    let digits = residue_digits(f);
    let [rows, inner, columns] = [block.rows, block.inner, block.columns].map(|length| length as f64);
    let packing = PACKING * (f64::from(digits.counts[0]) / columns + f64::from(digits.counts[1]) / rows);
    // With IFMA, the kernel of the level is as fast as one product of digits.
    if f.level == Level::Ifma {
        return false;
    }
    let product = if Level::current() == Level::Ifma { 0.7 * PRODUCT } else { PRODUCT };
    let own = digits.products() as f64 * (product + JOINING / inner) + packing;
    let other = if f.modulus_bits() < 31 && f.level != Level::Portable { SHORT_PRODUCT } else { 0.7 * f.cost() };
    Level::current() != Level::Portable && block.inner <= MAX_INNER && own < other
}

/// `C ± A·B` modulo a prime.
pub(crate) fn mat_mul(f: &Fp, c: &mut [u64], factors: [&[u64]; 2], block: Block) {
    let digits = residue_digits(f);
    let planes = digit_products(factors, f.modulus(), digits, block);
    let weights: Vec<u64> = digits.shifts().map(|shift| f.reduce(1 << shift)).collect();
    let area = block.rows * block.columns;
    for i in 0..block.rows {
        for (j, entry) in c[i * block.strides[0]..][..block.columns].iter_mut().enumerate() {
            let part = |plane: usize| i128::from(planes[plane * area + i * block.columns + j]);
            let sum: i128 = weights.iter().enumerate().map(|(plane, &weight)| part(plane) * i128::from(weight)).sum();
            let residue = f.reduce(sum.unsigned_abs());
            let [plus, minus] = [f.plus(*entry, residue), f.minus(*entry, residue)];
            *entry = std::hint::select_unpredictable((sum < 0) != block.subtract, minus, plus);
        }
    }
}
