//! Dense products over Z: by transforms modulo as many primes as the coefficients need, or in pieces if those are too
//! many.

use super::{PIECE_LIMBS, Shape, Sums, basis, by_primes, classical, primes_for, transform_cost};
use crate::arith::primes::{self, CACHED, LEAST_IMAGE_BITS};
use crate::arith::{Fp, Int, IntSum, Reducer};
use crate::control::{Context, Result};

/// Nanoseconds for GMP to add the product of two integers of these lengths to a sum.
pub(crate) fn integer_product_cost(a_bits: f64, b_bits: f64) -> f64 {
    let (long, short) = (a_bits.max(b_bits) / 64.0 + 0.5, a_bits.min(b_bits) / 64.0 + 0.5);
    12.0 + long * (0.6 * short).min(2.6 * short.powf(0.53)).min(13.0 * (short + 2.0).log2())
}

/// From this many products on, those of residues repay the conversions.
const WORD_PRODUCTS: f64 = 500.0;

/// For operands and results that are below half of the first image prime.
fn modulo_one_prime(operands: &[&[Int]], sums: Sums, shape: &Shape, cx: &Context) -> Result<Vec<Vec<Int>>> {
    let f = &primes::cached()[0];
    let modulus = f.modulus().cast_signed();
    let _memory = cx.charge(8.0 * shape.lengths.iter().chain(&shape.results).sum::<usize>() as f64)?;
    let residue = |value: &Int| {
        let word = value.small().unwrap_or_default();
        (word + (modulus & (word >> 63))).cast_unsigned()
    };
    let least = |residue: u64| {
        let word = residue.cast_signed();
        Int::from(word - (modulus & ((modulus / 2 - word) >> 63)))
    };
    let images: Vec<Vec<u64>> = operands.iter().map(|operand| operand.iter().map(residue).collect()).collect();
    let results = super::residues(f, &images.iter().map(Vec::as_slice).collect::<Vec<_>>(), sums, cx)?;
    Ok(results.into_iter().map(|result| result.into_iter().map(least).collect()).collect())
}

pub(crate) fn integers(operands: &[&[Int]], sums: Sums, cx: &Context) -> Result<Vec<Vec<Int>>> {
    let shape = Shape::new(operands, sums);
    let bits: Vec<usize> = operands.iter().map(|operand| Int::most_bits(operand)).collect();
    let pairs = || sums.iter().copied().flatten();
    let bound = pairs().map(|&(i, j)| bits[i] + bits[j]).max().unwrap_or(0) as f64 + shape.overlap;
    if primes_for(bound) == 1 && shape.products >= WORD_PRODUCTS && bits.iter().all(|&bits| bits < LEAST_IMAGE_BITS) {
        return modulo_one_prime(operands, sums, &shape, cx);
    }
    let mean = |i: usize| operands[i].iter().map(Int::bits).sum::<usize>() as f64 / operands[i].len().max(1) as f64;
    let each = pairs().map(|&(i, j)| integer_product_cost(mean(i), mean(j))).fold(0.0, f64::max);
    if shape.products * each <= transform_cost(shape.longest as f64, shape.transforms(), bound) || shape.longest == 0 {
        let _memory = cx.charge(shape.results.iter().sum::<usize>() as f64 * (32.0 + bound / 8.0))?;
        return classical(Int::bits, IntSum::add_mul, IntSum::take, operands, sums, cx);
    }
    let count = primes_for(bound);
    if count > CACHED {
        return integers_in_pieces(operands, sums, &shape, &bits, cx);
    }
    let _memory =
        cx.charge(shape.lengths.iter().zip(&bits).map(|(&len, &bits)| (len * (16 + bits / 6)) as f64).sum())?;
    let work = shape.longest as f64 * bound / 16.0;
    let (reducers, crt) = (cx.map(work, operands, |operand| Ok(Reducer::new(operand)))?, basis(count)?);
    let fill = |field: &Fp, i: usize, start: usize, out: &mut [u64]| reducers[i].reduce(field, start, out);
    by_primes(sums, &shape, count, &fill, cx, &|residues, values| {
        let mut weighted = [0; CACHED];
        for (j, value) in values.iter_mut().enumerate() {
            weighted.iter_mut().zip(residues).for_each(|(y, residues)| *y = residues[j]);
            *value = crt.combine_weighted(&weighted[..count]);
        }
    })
}

/// Treats each coefficient as a polynomial in a power of two, and substitutes as Kronecker did.
fn integers_in_pieces(
    operands: &[&[Int]],
    sums: Sums,
    shape: &Shape,
    bits: &[usize],
    cx: &Context,
) -> Result<Vec<Vec<Int>>> {
    let pieces = |i: usize| bits[i].div_ceil(64 * PIECE_LIMBS).max(1);
    let stride = sums.iter().copied().flatten().map(|&(i, j)| pieces(i) + pieces(j) - 1).max().unwrap_or(1);
    let _memory = cx.charge(64.0 * stride as f64 * shape.lengths.iter().sum::<usize>() as f64)?;
    let spread = cx.map(0.0, operands.iter().enumerate(), |(i, operand)| {
        let mut spread = vec![Int::ZERO; operand.len().checked_sub(1).map_or(0, |last| last * stride + pieces(i))];
        for (slots, value) in spread.chunks_mut(stride).zip(*operand) {
            let limbs = value.magnitude();
            slots
                .iter_mut()
                .zip(limbs.chunks(PIECE_LIMBS))
                .for_each(|(s, l)| *s = Int::from_limbs(value.is_negative(), l));
        }
        Ok(spread)
    })?;
    let results = integers(&spread.iter().map(Vec::as_slice).collect::<Vec<_>>(), sums, cx)?;
    let work = 30.0 * (stride * shape.longest) as f64;
    results.iter().map(|result| cx.map(work, result.chunks(stride), |pieces| Ok(join_pieces(pieces)))).collect()
}

fn join_pieces(pieces: &[Int]) -> Int {
    let mut columns = vec![0i128; (pieces.len() + 2) * PIECE_LIMBS];
    for (j, piece) in pieces.iter().enumerate() {
        let sign = if piece.is_negative() { -1 } else { 1 };
        columns[j * PIECE_LIMBS..]
            .iter_mut()
            .zip(&*piece.magnitude())
            .for_each(|(c, &limb)| *c += sign * i128::from(limb));
    }
    let mut carry = 0;
    let mut limb = |column: &i128| {
        carry = (carry >> 64) + column;
        carry as u64
    };
    Int::from_twos_complement(&mut columns.iter().map(&mut limb).collect::<Vec<_>>())
}
