//! Dense products over word-size fields and over Z: classical, or by transforms modulo as many primes as the
//! coefficients need. See [`Domain::convolve`] for the arguments.

use super::crt::Crt;
use super::digits::reduce_words;
use super::ntt::{self, Buffer, Spare};
use super::primes::{self, CACHED, IMAGE_BITS};
use super::vector::{Level, slices};
use super::{Domain, Field, Fp, Int, Integers, Reducer};
use crate::control::{Context, Result};
use once_cell::race::OnceBox;

type Sums<'a> = &'a [&'a [(usize, usize)]];

/// As [`ntt::Fill`], modulo the given prime.
type FillModulo<'a> = &'a (dyn Fn(&Fp, usize, usize, &mut [u64]) + Sync);
/// Fills a run of coefficients from their weighted residues, which start with it in each list.
type Combine<'a, E> = &'a (dyn Fn(&[&[u64]], &mut [E]) + Sync);

/// Coefficients too long for the cached primes are cut into pieces of this many limbs.
const PIECE_LIMBS: usize = 6;
/// Coefficients combined between checkpoints, and by one thread at a time.
const CHUNK: usize = 1 << 12;

/// The sizes of a convolution.
struct Shape {
    lengths: Vec<usize>,
    results: Vec<usize>,
    longest: usize,
    /// The coefficient products of the classical method.
    products: f64,
    /// The binary logarithm of the most products that meet in one coefficient.
    overlap: f64,
}

impl Shape {
    fn new<E>(operands: &[&[E]], sums: Sums) -> Shape {
        let lengths: Vec<usize> = operands.iter().map(|operand| operand.len()).collect();
        let product =
            |&(i, j): &(usize, usize)| if lengths[i].min(lengths[j]) == 0 { 0 } else { lengths[i] + lengths[j] - 1 };
        let results: Vec<usize> = sums.iter().map(|pairs| pairs.iter().map(product).max().unwrap_or(0)).collect();
        let products = sums.iter().copied().flatten().map(|&(i, j)| lengths[i] as f64 * lengths[j] as f64).sum();
        let overlap = sums.iter().map(|pairs| pairs.iter().map(|&(i, j)| lengths[i].min(lengths[j])).sum::<usize>());
        let overlap = (overlap.max().unwrap_or(0).max(1) as f64).log2();
        Shape { longest: results.iter().copied().max().unwrap_or(0), lengths, results, products, overlap }
    }

    fn job<'a>(&'a self, sums: Sums<'a>) -> ntt::Job<'a> {
        ntt::Job { lengths: &self.lengths, sums, len: self.longest }
    }

    fn transforms(&self) -> usize {
        self.lengths.len() + self.results.len()
    }
}

/// The primes that hold signed coefficients of this many bits.
fn primes_for(bits: f64) -> usize {
    ((bits + 1.01) / IMAGE_BITS).ceil() as usize
}

/// Nanoseconds for `transforms` transforms of this length and the recombination, with coefficients of `bits` bits.
pub(crate) fn transform_cost(len: f64, transforms: usize, bits: f64) -> f64 {
    let (count, len) = match primes_for(bits) {
        count if count <= CACHED => (count, len),
        _ => (primes_for(128.0 * PIECE_LIMBS as f64 + 20.0), 1.1 * len * bits / (64.0 * PIECE_LIMBS as f64)),
    };
    let passes = (count * transforms) as f64;
    passes * ntt::cost(&primes::cached()[0], len.min(1e15) as usize) + len * (passes * 0.5 + Crt::cost(count) - 25.0)
}

/// The definition.
pub(super) fn classical<D: Domain>(
    d: &D,
    operands: &[&[D::Elem]],
    sums: Sums,
    cx: &Context,
) -> Result<Vec<Vec<D::Elem>>> {
    let shape = Shape::new(operands, sums);
    let weight = operands.iter().map(|o| o.get(o.len() / 2).map_or(0, |a| d.bits(a) / 64)).max().unwrap_or(0) + 1;
    let mut results: Vec<Vec<D::Elem>> = shape.results.iter().map(|&len| vec![d.zero(); len]).collect();
    for (result, pairs) in results.iter_mut().zip(sums) {
        let work = shape.products * (weight * weight) as f64;
        let chunk = (result.len() as f64 * 2e5 / work.max(1.0)) as usize + 1;
        cx.map(work, result.chunks_mut(chunk).enumerate(), |(block, values)| {
            let mut sum = D::Sum::default();
            for (k, value) in (block * chunk..).zip(values) {
                for &(i, j) in *pairs {
                    let (a, b) = (operands[i], operands[j]);
                    let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
                    if first < end {
                        let terms = a[first..end].iter().zip(b[k + 1 - end..=k - first].iter().rev());
                        terms.for_each(|(a, b)| d.add_mul(&mut sum, a, b));
                    }
                }
                *value = d.take(&mut sum);
            }
            Ok(())
        })?;
    }
    Ok(results)
}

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

pub(super) fn residues(f: &Fp, operands: &[&[u64]], sums: Sums, cx: &Context) -> Result<Vec<Vec<u64>>> {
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
    if vector < scalar { by_rows(f, operands, sums, &shape, cx) } else { classical(f, operands, sums, cx) }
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

/// The remaindering for the first `count` cached primes.
fn basis(count: usize) -> Result<&'static Crt> {
    static BASES: [OnceBox<Crt>; CACHED + 1] = [const { OnceBox::new() }; CACHED + 1];
    BASES[count].get_or_try_init(|| Crt::new(&primes::cached()[..count], &Context::new()).map(Box::new))
}

/// Convolves modulo `count` primes, and passes each coefficient's weighted residues to `combine`.
fn by_primes<E: Default + Clone + Send>(
    sums: Sums,
    shape: &Shape,
    count: usize,
    fill: FillModulo,
    cx: &Context,
    combine: Combine<E>,
) -> Result<Vec<Vec<E>>> {
    let (fields, crt) = (primes::cached(), basis(count)?);
    let bytes = ntt::buffer_bytes(shape.longest);
    let _memory = cx.charge(bytes * (shape.lengths.len() + sums.len() * (2 * count + 1)) as f64)?;
    if !ntt::supports(&fields[0], shape.longest) {
        crate::control::fail!(Limit, "a dense product of length {} is too long", shape.longest);
    }
    // Long transforms have threads of their own, and taking the primes in turn saves memory.
    let work =
        if bytes > 1e6 { 0.0 } else { (count * shape.transforms()) as f64 * ntt::cost(&fields[0], shape.longest) };
    let spare = Spare::default();
    let images: Vec<Vec<Buffer>> = cx.map(work, 0..count, |i| {
        let fill = |operand, start, out: &mut [u64]| fill(&fields[i], operand, start, out);
        ntt::convolve(&fields[i], &shape.job(sums), &fill, crt.weight(i), &spare, cx)
    })?;
    drop(spare);
    let result = |(n, &len): (usize, &usize)| {
        let residues: Vec<&[u64]> = images.iter().map(|image| image[n].residues()).collect();
        let mut values = cx.defaults(len)?;
        cx.map(len as f64 * (Crt::cost(count) - 25.0), values.chunks_mut(CHUNK).enumerate(), |(block, values)| {
            combine(&residues.iter().map(|list| &list[block * CHUNK..]).collect::<Vec<_>>(), values);
            Ok(())
        })?;
        Ok(values)
    };
    cx.map((sums.len() * shape.longest) as f64 * (Crt::cost(count) - 25.0), shape.results.iter().enumerate(), result)
}

/// Nanoseconds for GMP to add the product of two integers of these lengths to a sum.
pub(crate) fn integer_product_cost(a_bits: f64, b_bits: f64) -> f64 {
    let (long, short) = (a_bits.max(b_bits) / 64.0 + 0.5, a_bits.min(b_bits) / 64.0 + 0.5);
    12.0 + long * (0.6 * short).min(2.6 * short.powf(0.53)).min(13.0 * (short + 2.0).log2())
}

pub(super) fn integers(operands: &[&[Int]], sums: Sums, cx: &Context) -> Result<Vec<Vec<Int>>> {
    let shape = Shape::new(operands, sums);
    let bits: Vec<usize> = operands.iter().map(|operand| operand.iter().map(Int::bits).max().unwrap_or(0)).collect();
    let pairs = || sums.iter().copied().flatten();
    let bound = pairs().map(|&(i, j)| bits[i] + bits[j]).max().unwrap_or(0) as f64 + shape.overlap;
    let mean = |i: usize| operands[i].iter().map(Int::bits).sum::<usize>() as f64 / operands[i].len().max(1) as f64;
    let each = pairs().map(|&(i, j)| integer_product_cost(mean(i), mean(j))).fold(0.0, f64::max);
    if shape.products * each <= transform_cost(shape.longest as f64, shape.transforms(), bound) || shape.longest == 0 {
        let _memory = cx.charge(shape.results.iter().sum::<usize>() as f64 * (32.0 + bound / 8.0))?;
        return classical(&Integers, operands, sums, cx);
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
