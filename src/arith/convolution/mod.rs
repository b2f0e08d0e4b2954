//! Dense products, and what those over word-size fields and over Z share: the classical method, and transforms modulo
//! several primes. Each takes operands, and for each result the pairs of them whose products it sums.

mod long;
mod words;

pub(crate) use long::integer_product_cost;
pub(crate) use long::integers;
pub(crate) use words::residues;

use super::Fp;
use super::crt::Crt;
use super::ntt::{self, Buffer, Spare};
use super::primes::{self, CACHED, IMAGE_BITS};
use crate::control::{Context, Result};
use once_cell::race::OnceBox;

pub(crate) type Sums<'a> = &'a [&'a [(usize, usize)]];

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

/// The definition, in any ring that can add a product to a sum and then `take` its value.
pub(crate) fn classical<E: Clone + Default + Send + Sync, S: Default>(
    bits: impl Fn(&E) -> usize,
    add_mul: impl Fn(&mut S, &E, &E) + Sync,
    take: impl Fn(&mut S) -> E + Sync,
    operands: &[&[E]],
    sums: Sums,
    cx: &Context,
) -> Result<Vec<Vec<E>>> {
    let shape = Shape::new(operands, sums);
    let weight = operands.iter().map(|o| o.get(o.len() / 2).map_or(0, |a| bits(a) / 64)).max().unwrap_or(0) + 1;
    let mut results: Vec<Vec<E>> = shape.results.iter().map(|&len| vec![E::default(); len]).collect();
    for (result, pairs) in results.iter_mut().zip(sums) {
        let work = shape.products * (weight * weight) as f64;
        let chunk = (result.len() as f64 * 2e5 / work.max(1.0)) as usize + 1;
        cx.map(work, result.chunks_mut(chunk).enumerate(), |(block, values)| {
            let mut sum = S::default();
            for (k, value) in (block * chunk..).zip(values) {
                for &(i, j) in *pairs {
                    let (a, b) = (operands[i], operands[j]);
                    let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
                    if first < end {
                        let terms = a[first..end].iter().zip(b[k + 1 - end..=k - first].iter().rev());
                        terms.for_each(|(a, b)| add_mul(&mut sum, a, b));
                    }
                }
                *value = take(&mut sum);
            }
            Ok(())
        })?;
    }
    Ok(results)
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
