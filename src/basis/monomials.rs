//! The monomials of one computation, each stored once and known by its number.
//!
//! A monomial of a free module is its exponents followed by its component; a multiplier has component 0. Hashes are
//! linear in these, so a product is looked up without being formed. Components come in blocks, of which an earlier
//! one is larger; within a block the order is term over position.

use crate::control::{Result, Rng, fail};
use crate::poly::order::{Rows, total_degree};
use crate::poly::sparse::add_exponents;
use std::cmp::Ordering;

pub(super) type Monomial = u32;

const VACANT: Monomial = Monomial::MAX;

/// What to add to the exponents of a monomial. Negative steps wrap.
pub(super) struct Offset {
    steps: Vec<u64>,
    hash: u64,
}

pub(super) struct Monomials {
    order: Rows,
    /// The block of each component; empty for one block of any size.
    blocks: Vec<u32>,
    last_block: u32,
    vars: usize,
    entries: Vec<u64>,
    hashes: Vec<u64>,
    /// The block, the first weighted degrees and the component: keys that differ compare as their monomials do.
    keys: Vec<u128>,
    /// A divisor's mask is a subset of its multiple's.
    masks: Vec<u64>,
    /// Open addressing, at most half full.
    slots: Vec<Monomial>,
    salts: Vec<u64>,
}

impl Monomials {
    pub fn new(order: Rows, vars: usize) -> Self {
        let mut rng = Rng::new(0);
        let (salts, slots) = ((0..=vars).map(|_| rng.word() | 1).collect(), vec![VACANT; 64]);
        let (blocks, entries, hashes, keys, masks) = Default::default();
        Monomials { order, blocks, last_block: 0, vars, entries, hashes, keys, masks, slots, salts }
    }

    /// For a table that is still empty.
    pub fn in_blocks(self, blocks: Vec<u32>) -> Self {
        Monomials { last_block: blocks.iter().copied().max().unwrap_or(0), blocks, ..self }
    }

    pub fn vars(&self) -> usize {
        self.vars
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    pub fn bytes(&self) -> usize {
        8 * self.entries.len() + 32 * self.len() + 4 * self.slots.len()
    }

    /// The exponents, then the component.
    #[inline]
    fn entry(&self, m: Monomial) -> &[u64] {
        &self.entries[m as usize * (self.vars + 1)..][..=self.vars]
    }

    #[inline]
    pub fn exponents(&self, m: Monomial) -> &[u64] {
        &self.entry(m)[..self.vars]
    }

    #[inline]
    pub fn component(&self, m: Monomial) -> u64 {
        self.entry(m)[self.vars]
    }

    pub fn degree(&self, m: Monomial) -> u128 {
        total_degree(self.exponents(m))
    }

    #[inline]
    pub fn compare(&self, a: Monomial, b: Monomial) -> Ordering {
        self.keys[a as usize].cmp(&self.keys[b as usize]).then_with(|| self.break_tie(a, b))
    }

    fn break_tie(&self, a: Monomial, b: Monomial) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        let (x, y) = (self.exponents(a), self.exponents(b));
        let terms = if x == y { Ordering::Equal } else { self.order.compare(x, y) };
        terms.then(self.component(b).cmp(&self.component(a)))
    }

    #[inline]
    pub fn divides(&self, a: Monomial, b: Monomial) -> bool {
        self.masks[a as usize] & !self.masks[b as usize] == 0
            && self.component(a) == self.component(b)
            && self.exponents(a).iter().zip(self.exponents(b)).all(|(a, b)| a <= b)
    }

    pub fn coprime(&self, a: Monomial, b: Monomial) -> bool {
        self.exponents(a).iter().zip(self.exponents(b)).all(|(&a, &b)| a == 0 || b == 0)
    }

    pub fn intern(&mut self, exponents: &[u64], component: u64) -> Result<Monomial> {
        self.entries.extend(exponents.iter().chain([&component]));
        self.intern_last()
    }

    pub fn product(&mut self, multiplier: Monomial, m: Monomial) -> Result<Monomial> {
        let hash = self.hashes[multiplier as usize].wrapping_add(self.hashes[m as usize]);
        let (a, b) = (self.entry(multiplier), self.entry(m));
        match self.slots[self.probe(hash, |c| a.iter().zip(b).zip(c).all(|((a, b), &c)| a + b == c))] {
            VACANT => self.combine(multiplier, m, |a, b| a + b),
            found => Ok(found),
        }
    }

    pub fn offset(&self, mut steps: Vec<u64>) -> Offset {
        steps.resize(self.vars + 1, 0);
        Offset { hash: self.hash(&steps), steps }
    }

    /// For an offset that leaves no exponent negative.
    pub fn moved(&mut self, m: Monomial, by: &Offset) -> Result<Monomial> {
        let (hash, a) = (self.hashes[m as usize].wrapping_add(by.hash), self.entry(m));
        match self.slots
            [self.probe(hash, |c| a.iter().zip(&by.steps).zip(c).all(|((a, &b), &c)| a.wrapping_add(b) == c))]
        {
            VACANT => {
                for (i, &step) in by.steps.iter().enumerate() {
                    self.entries.push(self.entry(m)[i].wrapping_add(step));
                }
                self.intern_last()
            }
            found => Ok(found),
        }
    }

    /// The multiplier that takes `divisor` to `m`.
    pub fn quotient(&mut self, m: Monomial, divisor: Monomial) -> Result<Monomial> {
        self.combine(m, divisor, |a, b| a - b)
    }

    /// For monomials of one component.
    pub fn lcm(&mut self, a: Monomial, b: Monomial) -> Result<Monomial> {
        self.combine(a, b, u64::max)
    }

    /// `m` with another exponent of one variable.
    pub fn with_exponent(&mut self, m: Monomial, var: usize, exponent: u64) -> Result<Monomial> {
        let (start, end) = (m as usize * (self.vars + 1), self.entries.len());
        self.entries.extend_from_within(start..=start + self.vars);
        self.entries[end + var] = exponent;
        self.intern_last()
    }

    fn combine(&mut self, a: Monomial, b: Monomial, apply: impl Fn(u64, u64) -> u64) -> Result<Monomial> {
        for i in 0..=self.vars {
            self.entries.push(apply(self.entry(a)[i], self.entry(b)[i]));
        }
        self.intern_last()
    }

    /// The slot of the entry with this hash that `matches`, or the vacant slot where it belongs.
    #[inline]
    fn probe(&self, hash: u64, matches: impl Fn(&[u64]) -> bool) -> usize {
        let mut slot = (hash >> (64 - self.slots.len().ilog2())) as usize;
        loop {
            let m = self.slots[slot];
            if m == VACANT || (self.hashes[m as usize] == hash && matches(self.entry(m))) {
                return slot;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    fn hash(&self, entry: &[u64]) -> u64 {
        entry.iter().zip(&self.salts).fold(0, |hash, (e, salt)| hash.wrapping_add(e.wrapping_mul(*salt)))
    }

    /// Numbers the entry that has just been appended, and takes it back if it is not new.
    fn intern_last(&mut self) -> Result<Monomial> {
        let (new, start) = (self.len() as Monomial, self.len() * (self.vars + 1));
        let entry = &self.entries[start..];
        let hash = self.hash(entry);
        let slot = self.probe(hash, |other| other == entry);
        if self.slots[slot] != VACANT {
            self.entries.truncate(start);
            return Ok(self.slots[slot]);
        }
        add_exponents(entry.iter().copied().max().unwrap_or(0), 0)?;
        if new == VACANT {
            fail!(Limit, "the basis needs more than 2^32 monomials");
        }
        self.keys.push(self.key(entry));
        self.masks.push(mask(&entry[..self.vars]));
        self.hashes.push(hash);
        self.slots[slot] = new;
        if 2 * self.len() > self.slots.len() {
            self.slots = vec![VACANT; 2 * self.slots.len()];
            for m in 0..=new {
                let slot = self.probe(self.hashes[m as usize], |_| false);
                self.slots[slot] = m;
            }
        }
        Ok(new)
    }

    /// A weighted degree that fills its field ends the key, since what comes later no longer decides.
    fn key(&self, entry: &[u64]) -> u128 {
        let (rows, component) = (&self.order.rows, entry[self.vars] as usize);
        let later = (self.blocks.len() as u128).saturating_sub(component as u128 + 1);
        let [high, low] =
            [self.last_block as usize, self.blocks.len()].map(|n| (usize::BITS - n.leading_zeros()) as usize);
        let bits = ((128 - high - low) / rows.len().max(1)).clamp(6, 64);
        let (half, mut left) = (1i128 << (bits - 1), 128 - high);
        let mut key = if high == 0 { 0 } else { u128::from(self.last_block - self.blocks[component]) << left };
        for row in rows {
            let Some(rest) = left.checked_sub(bits) else { return key };
            let degree: i128 = row.iter().map(|&(var, weight)| i128::from(weight) * i128::from(entry[var])).sum();
            (key, left) = (key | ((degree.clamp(-half, half - 1) + half) as u128) << rest, rest);
            if degree <= -half || degree >= half - 1 {
                return key;
            }
        }
        if left < low { key } else { key | later }
    }
}

/// Each variable counts its exponent in unary, in its share of the bits.
fn mask(exponents: &[u64]) -> u64 {
    let share = (64 / exponents.len().max(1)).clamp(1, 32);
    exponents
        .iter()
        .enumerate()
        .fold(0, |mask, (var, &e)| mask | ((1 << e.min(share as u64)) - 1) << (var * share % 64))
}
