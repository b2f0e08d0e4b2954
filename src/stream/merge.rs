//! The terms of a sum of runs, from the largest monomial to the smallest.
//!
//! A heap holds the next key of each of the k runs, so a term costs O(log k) comparisons.

use super::run::{Digits, Run, RunReader, RunWriter};
use super::workspace::Workspace;
use crate::arith::{Int, Rational};
use crate::coeff::Integers;
use crate::control::Result;
use crate::poly::sparse::Builder;
use crate::poly::{Poly, Sparse};

/// What a term of a block takes besides its monomial and its limbs: a numerator, and a denominator on the way.
const TERM_BYTES: usize = 16;

/// A run in the heap. The first bytes of its key decide nearly all comparisons.
#[derive(Clone, Copy)]
struct Head {
    prefix: u128,
    run: usize,
}

#[inline]
fn prefix(key: &[u8]) -> u128 {
    let mut bytes = [0; size_of::<u128>()];
    let length = key.len().min(bytes.len());
    bytes[..length].copy_from_slice(&key[..length]);
    u128::from_be_bytes(bytes)
}

pub(crate) struct Merge<'a> {
    space: &'a Workspace<'a>,
    readers: Vec<RunReader<'a>>,
    heap: Vec<Head>,
    /// That of the latest term.
    key: Vec<u8>,
    digits: Digits,
}

impl<'a> Merge<'a> {
    pub(super) fn new(space: &'a Workspace<'a>, runs: Vec<Run<'a>>) -> Result<Self> {
        let mut readers = runs.into_iter().map(RunReader::new).collect::<Result<Vec<_>>>()?;
        let mut heap = Vec::new();
        for (run, reader) in readers.iter_mut().enumerate() {
            if reader.advance()? {
                heap.push(Head { prefix: prefix(&reader.key), run });
            }
        }
        let mut merge = Merge { space, readers, heap, key: Vec::new(), digits: Digits::default() };
        (0..merge.heap.len()).rev().for_each(|place| merge.sink(place));
        Ok(merge)
    }

    #[inline]
    fn is_above(&self, a: Head, b: Head) -> bool {
        if a.prefix == b.prefix { self.readers[a.run].key > self.readers[b.run].key } else { a.prefix > b.prefix }
    }

    #[inline]
    fn sink(&mut self, mut place: usize) {
        let Some(&head) = self.heap.get(place) else { return };
        while 2 * place + 1 < self.heap.len() {
            let left = 2 * place + 1;
            let prefers_right = self.heap.get(left + 1).is_some_and(|&right| self.is_above(right, self.heap[left]));
            let child = left + usize::from(prefers_right);
            if !self.is_above(self.heap[child], head) {
                break;
            }
            self.heap[place] = self.heap[child];
            place = child;
        }
        self.heap[place] = head;
    }

    /// Takes the coefficient of the run on top, and moves that run on.
    #[inline]
    fn pop(&mut self) -> Result<Rational> {
        let reader = &mut self.readers[self.heap[0].run];
        let coefficient = reader.coefficient(&mut self.digits)?;
        if reader.advance()? {
            self.heap[0].prefix = prefix(&reader.key);
        } else {
            self.heap.swap_remove(0);
        }
        self.sink(0);
        Ok(coefficient)
    }

    /// The next coefficient that is not zero; `key` is then its monomial.
    fn next_coefficient(&mut self) -> Result<Option<Rational>> {
        while let Some(&top) = self.heap.first() {
            self.key.clone_from(&self.readers[top.run].key);
            let mut sum = self.pop()?;
            while self
                .heap
                .first()
                .is_some_and(|next| next.prefix == top.prefix && self.readers[next.run].key == self.key)
            {
                sum = &sum + &self.pop()?;
                if let Some(modulus) = self.space.modulus.as_ref().filter(|&modulus| sum.num >= *modulus) {
                    sum.num = &sum.num - modulus;
                }
                // Unrelated denominators make each further sum slower.
                if sum.den.heap_bytes() > 0 {
                    self.space.cx.check()?;
                }
            }
            if !sum.num.is_zero() {
                return Ok(Some(sum));
            }
        }
        Ok(None)
    }

    /// Gives the exponents and the coefficient of the next term.
    pub(crate) fn next_term(&mut self, exponents: &mut [u64]) -> Result<Option<Rational>> {
        Ok(self.next_coefficient()?.inspect(|_| self.space.keys.decode(&self.key, exponents)))
    }

    /// The next terms, as many as fill a block.
    pub(super) fn next_block(&mut self) -> Result<Option<Poly>> {
        let space = self.space;
        let vars = space.ring.vars();
        let _memory = space.cx.charge(2.0 * space.shares.block as f64)?;
        let mut exponents = vec![0; vars];
        let mut builder = Builder::new(&Integers, vars);
        let mut denominators = Vec::new();
        let mut common = Int::ONE;
        let mut limb_bytes = 0;
        while let Some(Rational { num, den }) = self.next_term(&mut exponents)? {
            limb_bytes += num.heap_bytes() + den.heap_bytes();
            builder.push(&exponents, num);
            if !den.is_one() {
                common = common.lcm(&den);
            }
            denominators.push(den);
            // The common denominator lengthens every numerator.
            let term_bytes = TERM_BYTES + 8 * builder.layout().words() + common.heap_bytes();
            if limb_bytes + denominators.len() * term_bytes >= space.shares.block {
                break;
            }
        }
        if denominators.is_empty() {
            return Ok(None);
        }
        let den = (!common.is_one()).then(|| {
            for (num, den) in builder.coeffs_mut().iter_mut().zip(&denominators) {
                *num = &*num * &common.div_exact(den);
            }
            Sparse::constant(&Integers, vars, common)
        });
        space.ring.of_flattened(builder.finish(), den, space.cx).map(Some)
    }

    pub(super) fn is_finished(&self) -> bool {
        self.heap.is_empty()
    }

    pub(super) fn into_run(mut self) -> Result<Run<'a>> {
        let mut writer = RunWriter::new(self.space.scratch)?;
        while let Some(coefficient) = self.next_coefficient()? {
            writer.push(&self.key, &coefficient)?;
        }
        writer.finish()
    }
}
