//! The recursion of the forward and inverse transforms, truncated as by van der Hoeven, and its use of threads.

use super::CHUNK;
use super::kernels::{self, LEAF, Pass};
use crate::arith::Fp;
use crate::arith::primes::{self, CACHED};
use crate::arith::vector::{LANES, Lanes};
use crate::control::{Context, Result};
use once_cell::race::OnceBox;
use std::borrow::Cow;

/// The twiddles of one direction. Those for a size serve all smaller ones.
#[derive(Clone)]
pub(super) struct Twiddles {
    /// Entry b has order 2^(b+2), and is the twiddle of block 2^b.
    generators: Vec<u64>,
    /// Those of the first blocks.
    pub first: Vec<u64>,
}

impl Twiddles {
    fn new(field: &Fp, root: u64, size: usize) -> Twiddles {
        let squares = std::iter::successors(Some(root), |&root| Some(field.times(root, root)));
        let mut generators: Vec<u64> = squares.take(size.ilog2() as usize - 1).collect();
        generators.reverse();
        let mut first = Vec::with_capacity(LEAF / 2);
        first.push(1);
        for generator in generators.iter().take(LEAF.ilog2() as usize - 1) {
            let known = first.len();
            first.extend_from_within(..);
            field.scale(&mut first[known..], generator);
        }
        first.resize(first.len().max(LANES), 0);
        Twiddles { generators, first }
    }

    pub(super) fn of_block(&self, field: &Fp, block: usize) -> u64 {
        let (mut twiddle, mut high) = (self.first[block % (LEAF / 2)], block & !(LEAF / 2 - 1));
        while high != 0 {
            twiddle = field.times(twiddle, self.generators[high.trailing_zeros() as usize]);
            high &= high - 1;
        }
        twiddle
    }
}

pub(super) struct Plan<'a> {
    field: &'a Fp,
    cx: &'a Context,
    pub forward: Cow<'static, Twiddles>,
    inverse: Cow<'static, Twiddles>,
}

impl<'a> Plan<'a> {
    /// For transforms of `size` vectors.
    pub(super) fn new(field: &'a Fp, size: usize, cx: &'a Context) -> Self {
        static TWIDDLES: [OnceBox<[Twiddles; 2]>; CACHED] = [const { OnceBox::new() }; CACHED];
        let build = |size: usize| {
            let root = field.root_of_unity(size.ilog2());
            [root, field.inv(&root)].map(|root| Twiddles::new(field, root, size))
        };
        let [forward, inverse] = match primes::cached().iter().position(|known| known.modulus() == field.modulus()) {
            Some(i) => {
                TWIDDLES[i].get_or_init(|| Box::new(build(1 << field.two_adicity()))).each_ref().map(Cow::Borrowed)
            }
            None => build(size).map(Cow::Owned),
        };
        Plan { field, cx, forward, inverse }
    }

    fn work(&self, vectors: usize) -> f64 {
        super::cost(self.field, vectors * LANES)
    }

    fn pass(&self, pass: Pass, x: &mut [Lanes], y: &mut [Lanes], twiddle: u64) -> Result<()> {
        if x.len() <= CHUNK {
            kernels::pass(self.field, pass, x, y, twiddle);
            return Ok(());
        }
        let work = self.work(x.len());
        let chunks = x.chunks_mut(CHUNK).zip(y.chunks_mut(CHUNK));
        self.cx.map(work, chunks, |(x, y)| self.pass(pass, x, y, twiddle)).map(drop)
    }

    /// Two levels in one sweep, which halves the traffic to memory.
    fn double_pass(&self, forward: bool, data: &mut [Lanes], block: usize) -> Result<()> {
        let twiddles = if forward { &self.forward } else { &self.inverse };
        let w = [block, 2 * block, 2 * block + 1].map(|block| twiddles.of_block(self.field, block));
        let (work, [a, b, c, d]) = (self.work(data.len() / 4), quarters(data).map(|part| part.chunks_mut(CHUNK)));
        let job = |(((a, b), c), d)| {
            kernels::double_pass(self.field, forward, [a, b, c, d], w);
            Ok(())
        };
        self.cx.map(work, a.zip(b).zip(c).zip(d), job).map(drop)
    }

    /// The first `wanted` values, a multiple of eight, of a block that is zero from position `filled` on.
    pub(super) fn forward(&self, data: &mut [Lanes], block: usize, filled: usize, wanted: usize) -> Result<()> {
        let (size, half) = (data.len(), data.len() / 2);
        if wanted == 0 || filled == 0 {
            return Ok(());
        }
        if wanted == size && filled > half {
            if size <= LEAF {
                kernels::leaf(self.field, true, data, &self.forward, block);
                return Ok(());
            }
            if size >= 4 * LEAF {
                self.double_pass(true, data, block)?;
                let parts = quarters(data).into_iter().enumerate();
                let job = |(i, part)| self.forward(part, 4 * block + i, size / 4, size / 4);
                return self.cx.map(self.work(size), parts, job).map(drop);
            }
        }
        let (left, right) = data.split_at_mut(half);
        let (mixed, filled) = (filled.saturating_sub(half), filled.min(half));
        if mixed > 0 {
            self.pass(
                Pass::Forward,
                &mut left[..mixed],
                &mut right[..mixed],
                self.forward.of_block(self.field, block),
            )?;
        }
        if wanted > half {
            self.pass(Pass::Copy, &mut left[mixed..filled], &mut right[mixed..filled], 0)?;
        }
        if half < LANES {
            kernels::leaf(self.field, true, left, &self.forward, 2 * block);
            kernels::leaf(self.field, true, right, &self.forward, 2 * block + 1);
            return Ok(());
        }
        let lower = || self.forward(left, 2 * block, filled, wanted.min(half));
        let upper = || self.forward(right, 2 * block + 1, filled, wanted.saturating_sub(half));
        self.cx.join(self.work(wanted), lower, upper).map(drop)
    }

    /// Recovers, times the size, a polynomial of at most `known` vectors from as many values.
    pub(super) fn inverse_of_product(&self, data: &mut [Lanes], known: usize) -> Result<()> {
        self.cx.map(self.work(data.len() - known), data[known..].chunks_mut(CHUNK), |chunk| {
            chunk.fill([0; LANES]);
            Ok(())
        })?;
        self.inverse(data, 0, known)
    }

    /// The block holds `known` values, then the remaining coefficients times its size. The values are replaced by
    /// the first coefficients times the size.
    fn inverse(&self, data: &mut [Lanes], block: usize, known: usize) -> Result<()> {
        let (size, half) = (data.len(), data.len() / 2);
        if known == 0 || size == 1 {
            return Ok(());
        }
        if known == size && size <= LEAF {
            kernels::leaf(self.field, false, data, &self.inverse, block);
            return Ok(());
        }
        if known == size && size >= 4 * LEAF {
            let parts = quarters(data).into_iter().enumerate();
            self.cx.map(self.work(size), parts, |(i, part)| self.inverse(part, 4 * block + i, size / 4))?;
            return self.double_pass(false, data, block);
        }
        let (left, right) = data.split_at_mut(half);
        let twiddle = self.forward.of_block(self.field, block);
        if known < half {
            self.pass(Pass::Descend, &mut left[known..], &mut right[known..], twiddle)?;
            self.inverse(left, 2 * block, known)?;
            return self.pass(Pass::Ascend, &mut left[..known], &mut right[..known], twiddle);
        }
        let rest = known - half;
        self.inverse(left, 2 * block, half)?;
        self.pass(Pass::Ascend, &mut left[rest..], &mut right[rest..], twiddle)?;
        self.inverse(right, 2 * block + 1, rest)?;
        self.pass(Pass::Inverse, &mut left[..rest], &mut right[..rest], self.inverse.of_block(self.field, block))
    }
}

fn quarters(data: &mut [Lanes]) -> [&mut [Lanes]; 4] {
    let (low, high) = data.split_at_mut(data.len() / 2);
    let ((a, b), (c, d)) = (low.split_at_mut(low.len() / 2), high.split_at_mut(high.len() / 2));
    [a, b, c, d]
}
