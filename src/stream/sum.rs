//! A polynomial as a sum of parts in memory and of runs on disk.
//!
//! Parts wait in memory until they fill a block, and are then added up. What is still large after that becomes a run.
//! The shortest runs are merged whenever there are too many.

use super::merge::Merge;
use super::run::{Run, RunWriter};
use super::workspace::Workspace;
use crate::arith::{Int, Rational};
use crate::control::{Charge, Result};
use crate::poly::{POLY_BYTES, Poly, Sparse, with_base};
use crate::sort;
use std::cmp::Reverse;
use std::ops::Range;

/// Blocks that sorting one takes: its copy, and a key and a place for each term.
const SORTING_BLOCKS: f64 = 3.0;
/// A sum that waits for another keeps this part of a block in memory at most.
const PARKED_PART: usize = 16;

/// Some consecutive terms, in the stored order.
pub(super) fn slice(poly: &Poly, terms: Range<usize>, space: &Workspace) -> Result<Poly> {
    if terms.len() == poly.term_count() {
        return Ok(poly.clone());
    }
    with_base!(space.ring, d => {
        let value = poly.value(d);
        let words = value.num.layout.words();
        let mut part = Sparse::with_capacity(d, value.num.layout, terms.len());
        part.monomials.extend_from_slice(&value.num.monomials[terms.start * words..terms.end * words]);
        part.coeffs.extend_from_slice(&value.num.coeffs[terms]);
        match &value.den {
            Some(den) => space.ring.quotient(part, Sparse::clone(den), space.cx),
            None => Ok(space.ring.wrap(part)),
        }
    })
}

fn run_of<'a>(block: &Poly, space: &'a Workspace<'a>) -> Result<Run<'a>> {
    let _memory = space.cx.charge(SORTING_BLOCKS * block.bytes().min(space.shares.block) as f64)?;
    let den = block.denominator().as_integer().unwrap_or(Int::ONE);
    let mut writer = RunWriter::new(space.scratch)?;
    let mut key = Vec::new();
    let mut outcome = Ok(());
    block.for_each_term(|exponents, num| {
        if outcome.is_ok() {
            space.keys.encode(exponents, &mut key);
            outcome = writer.push(&key, &Rational::new(num, den.clone()));
        }
    });
    outcome.and_then(|()| writer.finish())
}

pub(crate) struct Sum<'a> {
    pub(super) space: &'a Workspace<'a>,
    parts: Vec<Poly>,
    /// Of the parts.
    bytes: usize,
    memory: Charge<'a>,
    runs: Vec<Run<'a>>,
}

impl<'a> Sum<'a> {
    pub(crate) fn zero(space: &'a Workspace<'a>) -> Result<Self> {
        Ok(Sum { space, parts: Vec::new(), bytes: 0, memory: space.cx.charge(0.0)?, runs: Vec::new() })
    }

    pub(crate) fn of(poly: Poly, space: &'a Workspace<'a>) -> Result<Self> {
        let mut sum = Sum::zero(space)?;
        sum.add(poly).map(|()| sum)
    }

    /// Its bytes in memory and on disk, before any further terms cancel.
    pub(super) fn size(&self) -> u64 {
        self.bytes as u64 + self.runs.iter().map(|run| run.length()).sum::<u64>()
    }

    pub(crate) fn add(&mut self, poly: Poly) -> Result<()> {
        self.keep(poly)?;
        if self.bytes > self.space.shares.block { self.collect() } else { Ok(()) }
    }

    pub(crate) fn add_sum(&mut self, other: Sum<'a>) -> Result<()> {
        other.runs.into_iter().try_for_each(|run| self.add_run(run))?;
        other.parts.into_iter().try_for_each(|part| self.add(part))
    }

    /// Takes a part into memory, unless it would leave too little room for others.
    fn keep(&mut self, poly: Poly) -> Result<()> {
        let bytes = poly.bytes() + POLY_BYTES;
        if bytes > self.space.shares.block / 2 {
            return self.spill(poly);
        }
        self.bytes += bytes;
        self.parts.push(poly);
        self.memory.set(self.bytes)
    }

    fn take_parts(&mut self) -> Result<Vec<Poly>> {
        self.bytes = 0;
        self.memory.set(0).map(|()| std::mem::take(&mut self.parts))
    }

    /// Adds up the parts, which leaves one at most.
    fn collect(&mut self) -> Result<()> {
        if self.parts.len() <= 1 {
            return Ok(());
        }
        let parts = self.take_parts()?;
        let space = self.space;
        let total = |parts| space.attempt(|cx| space.ring.sum(parts, cx));
        if let Some(total) = total(&parts)? {
            drop(parts);
            return self.keep(total);
        }
        // Unrelated denominators can make a sum far larger than its parts.
        let mut groups: Vec<&[Poly]> = parts.chunks(parts.len().div_ceil(2)).collect();
        while let Some(group) = groups.pop() {
            match if let [part] = group { Some(part.clone()) } else { total(group)? } {
                Some(total) => self.spill(total)?,
                None => groups.extend(group.chunks(group.len().div_ceil(2))),
            }
        }
        Ok(())
    }

    /// Writes a polynomial to disk, a block to a run.
    fn spill(&mut self, poly: Poly) -> Result<()> {
        let terms = poly.term_count();
        let step = terms.div_ceil(poly.bytes() / self.space.shares.block + 1).max(1);
        for start in (0..terms).step_by(step) {
            let run = run_of(&slice(&poly, start..terms.min(start + step), self.space)?, self.space)?;
            self.add_run(run)?;
        }
        Ok(())
    }

    fn spill_parts(&mut self) -> Result<()> {
        self.collect()?;
        self.take_parts()?.into_iter().try_for_each(|part| self.spill(part))
    }

    fn add_run(&mut self, run: Run<'a>) -> Result<()> {
        self.runs.push(run);
        let fan_in = self.space.shares.fan_in();
        // With twice as many runs as a merge takes, the long ones can wait until there are enough of their like.
        if self.runs.len() >= 2 * fan_in { self.merge_down_to(fan_in + 1) } else { Ok(()) }
    }

    fn merge_down_to(&mut self, most: usize) -> Result<()> {
        while self.runs.len() > most {
            self.space.cx.report("merging runs on disk", 0, 0)?;
            sort::by_key(&mut self.runs, |run| Reverse(run.length()));
            let count = (self.runs.len() - most + 1).min(self.space.shares.fan_in());
            let shortest = self.runs.split_off(self.runs.len() - count);
            self.runs.push(Merge::new(self.space, shortest)?.into_run()?);
        }
        Ok(())
    }

    /// Gives up most of its memory, while another sum is worked on.
    pub(crate) fn park(&mut self) -> Result<()> {
        let is_large = |sum: &Self| sum.bytes > sum.space.shares.block / PARKED_PART;
        if is_large(self) {
            self.collect()?;
        }
        if is_large(self) { self.spill_parts() } else { Ok(()) }
    }

    /// A copy that shares the disk with it. Both are then one part or one run.
    pub(super) fn share(&mut self) -> Result<Sum<'a>> {
        self.collect()?;
        if !self.runs.is_empty() {
            self.spill_parts()?;
            self.merge_down_to(1)?;
        }
        Ok(Sum { parts: self.parts.clone(), bytes: self.bytes, runs: self.runs.clone(), ..Sum::zero(self.space)? })
    }

    pub(crate) fn into_terms(mut self) -> Result<Merge<'a>> {
        self.spill_parts()?;
        self.merge_down_to(self.space.shares.fan_in())?;
        Merge::new(self.space, self.runs)
    }

    /// Visits non-zero polynomials that add up to it, and have no monomial in common.
    pub(super) fn for_each_block(mut self, visit: &mut dyn FnMut(&Poly) -> Result<()>) -> Result<()> {
        self.collect()?;
        if self.runs.is_empty() {
            return self.parts.iter().filter(|part| !part.is_zero()).try_for_each(visit);
        }
        let cx = self.space.cx;
        let mut terms = self.into_terms()?;
        while let Some(block) = terms.next_block()? {
            let _memory = cx.charge(block.bytes() as f64)?;
            visit(&block)?;
        }
        Ok(())
    }

    /// Its first block, and whether that is all of it.
    pub(crate) fn head(&mut self) -> Result<(Poly, bool)> {
        let mut copy = self.share()?;
        let zero = self.space.ring.integer(&Int::ZERO);
        if copy.runs.is_empty() {
            return Ok((copy.parts.pop().unwrap_or(zero), true));
        }
        let mut terms = copy.into_terms()?;
        Ok((terms.next_block()?.unwrap_or(zero), terms.is_finished()))
    }
}
