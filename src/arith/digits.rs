//! Many integers modulo many image primes: cut once into 48-bit digits, which every such prime takes as residues.

use super::vector::{LANES, Lanes, kernel, slices::padded};
use super::{Fp, Int};

const DIGIT_BITS: usize = 48;

/// Integers prepared for reduction.
pub(crate) struct Reducer<'a> {
    values: &'a [Int],
    /// For each eight values, `depth` rows of two's complement digits and a row of signs. Empty when the values are
    /// too few, too short or too unequal in length for that to pay.
    rows: Vec<Lanes>,
    depth: usize,
}

impl<'a> Reducer<'a> {
    pub(crate) fn new(values: &'a [Int]) -> Self {
        let depth = values.iter().map(Int::bits).max().unwrap_or(0).div_ceil(DIGIT_BITS);
        let needed: usize = values.iter().map(|value| 1 + value.bits() / DIGIT_BITS).sum();
        let mut rows = Vec::new();
        if values.len() >= LANES && depth > 1 && depth * values.len() <= 4 * needed {
            rows.resize(values.len().div_ceil(LANES) * (depth + 1), [0; LANES]);
            for (i, value) in values.iter().enumerate() {
                let (block, limbs) = (&mut rows[i / LANES * (depth + 1)..][..=depth], value.magnitude());
                let (sign, mut carry) = (if value.is_negative() { -1 } else { 1 }, 0);
                for (j, row) in block[..depth].iter_mut().enumerate() {
                    let digit = carry + sign * Int::bit_field(&limbs, j * DIGIT_BITS, DIGIT_BITS) as i64;
                    (row[i % LANES], carry) = (digit as u64 & ((1 << DIGIT_BITS) - 1), digit >> DIGIT_BITS);
                }
                block[depth][i % LANES] = -carry as u64;
            }
        }
        Reducer { values, rows, depth }
    }

    /// The residues of all the values.
    pub(crate) fn residues(&self, field: &Fp) -> Vec<u64> {
        let mut residues = vec![0; self.values.len()];
        self.reduce(field, 0, &mut residues);
        residues
    }

    /// The residues from position `start`, a multiple of eight.
    pub(crate) fn reduce(&self, field: &Fp, start: usize, residues: &mut [u64]) {
        if self.rows.is_empty() || field.modulus() >> DIGIT_BITS == 0 {
            return residues.iter_mut().zip(&self.values[start..]).for_each(|(r, value)| *r = field.embed(value));
        }
        let mut weights = field.powers(&(1 << DIGIT_BITS), self.depth + 1);
        weights[self.depth] = field.neg(&weights[self.depth]);
        combine(field, &self.rows[start / LANES * (self.depth + 1)..], &weights, residues);
    }
}

kernel! {
    fn combine<s: S>(f: &Fp, rows: &[Lanes], weights: &[u64], residues: &mut [u64]) {
        for (out, block) in residues.chunks_mut(LANES).zip(rows.chunks(weights.len())) {
            let mut sum = s.empty_sum();
            for (j, (row, &weight)) in block.iter().zip(weights).enumerate() {
                sum = s.mul_add(sum, s.load(row), s.splat(weight));
                if (j + 1) % S::FOLD == 0 {
                    sum = s.fold(sum);
                }
            }
            let lanes = s.store(s.reduce(sum));
            match out.first_chunk_mut() {
                Some(whole) => *whole = lanes,
                None => out.copy_from_slice(&lanes[..out.len()]),
            }
        }
    }
}

kernel! {
    /// Reduces words modulo an image prime.
    pub(super) fn reduce_words<s: S>(f: &Fp, words: &[u64], residues: &mut [u64]) {
        let weight = s.constant(1 << DIGIT_BITS);
        for (i, out) in residues.chunks_mut(LANES).enumerate() {
            let (mut low, mut high) = (padded(words, i * LANES), [0; LANES]);
            for lane in 0..LANES {
                (low[lane], high[lane]) = (low[lane] & ((1 << DIGIT_BITS) - 1), low[lane] >> DIGIT_BITS);
            }
            let lanes = s.store(s.add(s.load(&low), s.scale(s.load(&high), weight)));
            match out.first_chunk_mut() {
                Some(whole) => *whole = lanes,
                None => out.copy_from_slice(&lanes[..out.len()]),
            }
        }
    }
}
