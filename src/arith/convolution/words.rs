//! Dense products over a word-size prime field: by rows, by transforms in the field itself, or by transforms modulo
//! other primes.

use super::{Shape, Sums, by_primes, classical, primes_for, transform_cost};
use crate::arith::Fp;
use crate::arith::digits::reduce_words;
use crate::arith::ntt::{self, Buffer, Spare};
use crate::arith::primes::{self, IMAGE_BITS};
use crate::arith::vector::{Level, slices};
use crate::control::{Context, Result};

/// The classical method by vector operations on the longer operand.
fn by_rows(f: &Fp, operands: &[&[u64]], sums: Sums, shape: &Shape, cx: &Context) -> Result<Vec<Vec<u64>>> {
    let mut results: Vec<Vec<u64>> = shape.results.iter().map(|&len| vec![0; len]).collect();
    let mut pace = cx.pace();
    for (result, pairs) in results.iter_mut().zip(sums) {
        for (a, b) in pairs.iter().map(|&(i, j)| (operands[i], operands[j])) {
            let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
            for (k, pair) in short.chunks(2).enumerate() {
                pace.step(long.len())?;
                f.sub_linear(&mut result[2 * k..], long, [&f.neg(&pair[0]), &f.neg(pair.get(1).unwrap_or(&0))]);
            }
        }
    }
    Ok(results)
}

/// A long factor in blocks, so that the transforms stay in cache and their memory is used again.
fn in_blocks(f: &Fp, long: &[u64], short: &[u64], cx: &Context) -> Result<Vec<u64>> {
    /// The blocks that share one transform of the short factor.
    const SUMS: [&[(usize, usize)]; 4] = [&[(0, 1)], &[(0, 2)], &[(0, 3)], &[(0, 4)]];
    let (step, len) = ((3 * short.len()).next_power_of_two().max(1 << 12) - short.len(), long.len() + short.len() - 1);
    let _memory = cx.charge(10.0 * len as f64)?;
    let (mut product, stride) = (cx.defaults::<u64>(len)?, SUMS.len() * step);
    let add = |target: &mut [u64], terms: &[u64]| target.iter_mut().zip(terms).for_each(|(s, &t)| *s = f.plus(*s, t));
    let spills =
        cx.map(20.0 * len as f64, long.chunks(stride).zip(product.chunks_mut(stride)), |(blocks, target)| {
            let operands: Vec<&[u64]> = [short].into_iter().chain(blocks.chunks(step)).collect();
            let (parts, mut spill) = (residues(f, &operands, &SUMS[..operands.len() - 1], cx)?, &[][..]);
            for (i, target) in target.chunks_mut(step).enumerate() {
                let part = parts.get(i).map_or(&[][..], Vec::as_slice);
                let (own, rest) = part.split_at(part.len().min(step));
                target[..own.len()].copy_from_slice(own);
                add(target, std::mem::replace(&mut spill, rest));
            }
            Ok(spill.to_vec())
        })?;
    product.chunks_mut(stride).skip(1).zip(spills).for_each(|(target, spill)| add(target, &spill));
    Ok(product)
}

pub(crate) fn residues(f: &Fp, operands: &[&[u64]], sums: Sums, cx: &Context) -> Result<Vec<Vec<u64>>> {
    if let &[&[(i, j)]] = sums {
        let (long, short) =
            if operands[i].len() < operands[j].len() { (operands[j], operands[i]) } else { (operands[i], operands[j]) };
        if !short.is_empty() && long.len() > (24 * short.len()).max(1 << 15) {
            return Ok(vec![in_blocks(f, long, short, cx)?]);
        }
    }
    let shape = Shape::new(operands, sums);
    let rows: usize = sums.iter().copied().flatten().map(|&(i, j)| shape.lengths[i].min(shape.lengths[j])).sum();
    let scalar = 0.9 * shape.products + 10.0 * shape.results.iter().sum::<usize>() as f64;
    let vector = if f.level == Level::Portable { f64::MAX } else { f.cost() * shape.products + 12.0 * rows as f64 };
    if scalar.min(vector) > 1500.0 {
        let bits = 2.0 * ((f.modulus() - 1) as f64).log2() + shape.overlap;
        let one = shape.transforms() as f64 * ntt::cost(f, shape.longest);
        let several = transform_cost(shape.longest as f64, shape.transforms(), bits);
        if ntt::supports(f, shape.longest) && one <= several.min(scalar).min(vector) {
            let _memory = cx.charge(ntt::buffer_bytes(shape.longest) * shape.transforms() as f64)?;
            let fill =
                |i: usize, start: usize, out: &mut [u64]| out.copy_from_slice(&operands[i][start..][..out.len()]);
            let buffers = ntt::convolve(f, &shape.job(sums), &fill, 1, &Spare::default(), cx)?;
            return Ok(buffers.iter().zip(&shape.results).map(|(b, &len)| b.residues()[..len].to_vec()).collect());
        }
        if several < scalar.min(vector) {
            let slot = bits as u32 + 1;
            if 3 * slot < IMAGE_BITS as u32
                && shape.longest >= 256
                && ntt::supports(&primes::cached()[0], shape.longest)
            {
                return in_pairs(f, operands, sums, &shape, slot, cx);
            }
            return residues_by_primes(f, operands, sums, &shape, primes_for(bits), cx);
        }
    }
    if vector < scalar {
        return by_rows(f, operands, sums, &shape, cx);
    }
    classical(|_| f.modulus_bits(), |sum, a, b| f.add_mul(sum, a, b), |sum| f.take(sum), operands, sums, cx)
}

fn residues_by_primes(
    f: &Fp,
    operands: &[&[u64]],
    sums: Sums,
    shape: &Shape,
    count: usize,
    cx: &Context,
) -> Result<Vec<Vec<u64>>> {
    let fields = &primes::cached()[..count];
    let others = |skip: usize| (0..count).filter(move |&i| i != skip).map(|i| f.reduce(fields[i].modulus().into()));
    let mut cofactors: Vec<u64> = (0..=count).map(|skip| others(skip).fold(1, |a, b| f.times(a, b))).collect();
    cofactors[count] = f.neg(&cofactors[count]);
    cofactors.iter_mut().for_each(|cofactor| *cofactor = f.times_radix(*cofactor));
    let fill = |field: &Fp, i: usize, start: usize, out: &mut [u64]| match f.modulus() < field.modulus() {
        true => out.copy_from_slice(&operands[i][start..][..out.len()]),
        false => reduce_words(field, &operands[i][start..], out),
    };
    let combine = [reduce_sums, combine_words::<2>, combine_words::<3>, combine_words::<4>][count - 1];
    by_primes(sums, shape, count, &fill, cx, &|residues, values| combine(f, &cofactors, residues, values))
}

/// Over a tiny field a word holds two coefficients, and the three of their product, in slots of `slot` bits. That
/// halves the transforms.
fn in_pairs(f: &Fp, operands: &[&[u64]], sums: Sums, shape: &Shape, slot: u32, cx: &Context) -> Result<Vec<Vec<u64>>> {
    let lengths: Vec<usize> = shape.lengths.iter().map(|len| len.div_ceil(2)).collect();
    let (job, mask) = (ntt::Job { lengths: &lengths, sums, len: shape.longest / 2 + 1 }, (1 << slot) - 1);
    let _memory = cx.charge(2.0 * ntt::buffer_bytes(job.len) * shape.transforms() as f64)?;
    let fill = |i: usize, start: usize, out: &mut [u64]| {
        let (pairs, odd) = operands[i][2 * start..].as_chunks();
        out.iter_mut().zip(pairs).for_each(|(word, [low, high])| *word = low | high << slot);
        if let Some(last) = out.get_mut(pairs.len()) {
            *last = odd[0];
        }
    };
    let buffers = ntt::convolve(&primes::cached()[0], &job, &fill, 1, &Spare::default(), cx)?;
    let unpack = |(buffer, &len): (&Buffer, &usize)| {
        let (mut pairs, mut carry) = (vec![[0; 2]; len.div_ceil(2)], 0);
        for (pair, word) in pairs.iter_mut().zip(buffer.residues()) {
            (*pair, carry) = ([(word & mask) + carry, word >> slot & mask], word >> (2 * slot));
        }
        let mut values = pairs.into_flattened();
        values.truncate(len);
        slices::scale(f, &mut values, 1);
        values
    };
    Ok(buffers.iter().zip(&shape.results).map(unpack).collect())
}

/// Modulo a single prime, the residues are the sums themselves.
fn reduce_sums(f: &Fp, _: &[u64], residues: &[&[u64]], values: &mut [u64]) {
    values.copy_from_slice(&residues[0][..values.len()]);
    slices::scale(f, values, 1);
}

/// As [`Crt`] does, for an odd modulus. The cached primes are within 2^-12 of 2^50, relatively, so dividing by that
/// misjudges the overflow by less than the margin that `primes_for` leaves.
fn combine_words<const N: usize>(f: &Fp, cofactors: &[u64], residues: &[&[u64]], values: &mut [u64]) {
    let residues: [&[u64]; N] = std::array::from_fn(|i| &residues[i][..values.len()]);
    let (weights, excess): ([u64; N], _) = (std::array::from_fn(|i| cofactors[i]), cofactors[N]);
    for (j, value) in values.iter_mut().enumerate() {
        let weighted: [u64; N] = std::array::from_fn(|i| residues[i][j]);
        let mut sum = u128::from((weighted.iter().sum::<u64>() + (1 << 49)) >> 50) * u128::from(excess);
        (0..N).for_each(|i| sum += u128::from(weighted[i]) * u128::from(weights[i]));
        *value = f.over_radix(sum);
    }
}
