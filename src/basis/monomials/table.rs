//! The table that stores each monomial once, and numbers them in the order of their arrival.
//!
//! A monomial is a record of a fixed number of words, whose meaning the table does not know. Records are found by open
//! addressing with linear probing, at an expected cost of one hash and little more than one comparison.

use crate::basis::bits;
use crate::control::{Charge, Context, Result, fail};
use std::ops::Range;

/// The number of a monomial in its table.
pub(in crate::basis) type Monomial = u32;

/// The number of no monomial, and of no element or column.
pub(in crate::basis) const NONE: u32 = u32::MAX;

/// The least number of slots for each monomial: trades memory against collisions, each of which reads another record.
const SLOTS_PER_MONOMIAL: usize = 4;
/// The slots of an empty table: trades the cost of a table that stays small against growing it.
const FIRST_SLOTS: usize = 64;
/// Numbers stay below 2^this, far from [`NONE`].
const NUMBER_BITS: u32 = 31;
/// The monomials that [`Table::reserve`] moves between two checkpoints.
const MOVES_PER_CHECK: usize = 1 << 12;
/// 2^64 over the golden ratio, whose multiples spread most evenly.
const GOLDEN_RATIO: u128 = 0x9e37_79b9_7f4a_7c15;
/// The lowest bits of a product depend on too few bits of its factors to choose a slot.
const WEAK_BITS: u32 = 7;

pub(in crate::basis) struct Table {
    records: Vec<u64>,
    /// In one record.
    words: usize,
    count: usize,
    /// A power of two of them, each a monomial or [`NONE`].
    slots: Vec<Monomial>,
}

#[inline(always)]
fn hash(record: &[u64]) -> usize {
    let mut hash = 0;
    for &word in record {
        // Both halves of the product count, since the first variables lie in the high bits of a word.
        let product = u128::from(hash ^ word).wrapping_mul(GOLDEN_RATIO);
        hash = (product >> 64) as u64 ^ product as u64;
    }
    (hash >> WEAK_BITS) as usize
}

impl Table {
    /// For records of so many words.
    pub fn new(words: usize) -> Table {
        Table::with_capacity(words, 0)
    }

    /// The same, with room for `count` of them.
    pub fn with_capacity(words: usize, count: usize) -> Table {
        let slots = vec![NONE; (SLOTS_PER_MONOMIAL * count).next_power_of_two().max(FIRST_SLOTS)];
        Table { records: Vec::with_capacity(words * count), words, count: 0, slots }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.records[..]) + size_of_val(&self.slots[..])
    }

    /// All records, one after another.
    #[inline]
    pub fn records(&self) -> &[u64] {
        &self.records
    }

    #[inline]
    pub fn get(&self, m: Monomial) -> &[u64] {
        &self.records[m as usize * self.words..][..self.words]
    }

    /// The number of a record that is in the table.
    #[inline]
    pub fn find(&self, record: &[u64]) -> Option<Monomial> {
        Some(self.slots[self.probe(record)]).filter(|&m| m != NONE)
    }

    /// The number of a record. A new one gets the next number, which is the length of the table before.
    #[inline(always)]
    pub fn intern(&mut self, record: &[u64]) -> Monomial {
        let slot = self.probe(record);
        if self.slots[slot] == NONE { self.add(record, slot) } else { self.slots[slot] }
    }

    /// The number of the word-by-word sum of two records. `scratch` is as long as they are.
    #[inline(always)]
    pub fn intern_sum(&mut self, a: &[u64], b: &[u64], scratch: &mut [u64]) -> Monomial {
        // The shortest records stay in registers.
        match (a, b) {
            ([a], [b]) => self.intern(&[a + b]),
            ([a0, a1], [b0, b1]) => self.intern(&[a0 + b0, a1 + b1]),
            _ => {
                scratch.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum = a + b);
                self.intern(scratch)
            }
        }
    }

    /// Finds the sums of `a` and the `wanted` ones among up to 64 records, and returns those that the table lacks.
    /// The numbers of the others go to the same places of `numbers`.
    pub fn find_sums(
        &self,
        a: &[u64],
        records: &[u64],
        wanted: u64,
        numbers: &mut [Monomial],
        scratch: &mut [u64],
    ) -> u64 {
        let doubtful = self.guess_sums(a, records, wanted, numbers);
        let mut lacking = 0;
        bits::for_each(&[doubtful], |i| {
            scratch.iter_mut().zip(a.iter().zip(&records[i * a.len()..])).for_each(|(sum, (a, b))| *sum = a + b);
            numbers[i] = self.slots[self.probe(scratch)];
            lacking |= u64::from(numbers[i] == NONE) << i;
        });
        lacking
    }

    /// The same from the first slot of each sum alone. No branch depends on the table, so many loads are under way
    /// at once. Returns those that it did not find, which are all if records are long.
    #[inline]
    fn guess_sums(&self, a: &[u64], records: &[u64], wanted: u64, numbers: &mut [Monomial]) -> u64 {
        match *a {
            _ if self.count == 0 => wanted,
            [a] => self.guess_short_sums([a], records, wanted, numbers),
            [a0, a1] => self.guess_short_sums([a0, a1], records, wanted, numbers),
            _ => wanted,
        }
    }

    #[inline(never)]
    fn guess_short_sums<const N: usize>(
        &self,
        a: [u64; N],
        records: &[u64],
        wanted: u64,
        numbers: &mut [Monomial],
    ) -> u64 {
        let records = records.as_chunks::<N>().0;
        let own = self.records.as_chunks::<N>().0;
        let slots = &self.slots[..];
        let mut doubtful = 0;
        let mut rest = wanted;
        while rest != 0 {
            let i = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            let sum: [u64; N] = std::array::from_fn(|word| a[word] + records[i][word]);
            // A vacant slot stands for the last record, which is a right answer if it is equal.
            let number = (slots[hash(&sum) & (slots.len() - 1)] as usize).min(own.len() - 1);
            let difference = own[number].iter().zip(sum).fold(0, |all, (own, sum)| all | (own ^ sum));
            numbers[i] = number as Monomial;
            doubtful |= u64::from(difference != 0) << i;
        }
        doubtful
    }

    /// Enters the sums of `a` and the `wanted` ones among up to 64 records, and puts their numbers at the same places.
    #[inline]
    pub fn intern_sums(
        &mut self,
        a: &[u64],
        records: &[u64],
        wanted: u64,
        numbers: &mut [Monomial],
        scratch: &mut [u64],
    ) {
        let doubtful = self.guess_sums(a, records, wanted, numbers);
        bits::for_each(&[doubtful], |i| numbers[i] = self.intern_sum(a, &records[i * a.len()..][..a.len()], scratch));
    }

    /// Fails if numbers are running out.
    #[inline]
    pub fn check_size(&self) -> Result<()> {
        if self.count >> NUMBER_BITS != 0 {
            fail!(Limit, "the basis needs more than 2^{NUMBER_BITS} monomials");
        }
        Ok(())
    }

    /// Makes room for one more monomial, for an owner that has no other occasion to declare its memory.
    ///
    /// `memory` is set to what the table will take when it is full again, with `extra_bytes` for each monomial. Unlike
    /// the growth within [`intern`](Self::intern), this can be cancelled; the table is then fit only to be dropped.
    pub fn reserve(&mut self, extra_bytes: usize, memory: &mut Charge, cx: &Context) -> Result<()> {
        if self.count < self.capacity() {
            return Ok(());
        }
        self.check_size()?;
        // The vector of records may have doubled just before it is full.
        let own_bytes = SLOTS_PER_MONOMIAL * size_of::<Monomial>() + 2 * self.words * size_of::<u64>();
        memory.set(2 * self.capacity() * (own_bytes + extra_bytes))?;
        self.double_slots();
        for start in (0..self.count).step_by(MOVES_PER_CHECK) {
            cx.check()?;
            self.enter(start..self.count.min(start + MOVES_PER_CHECK));
        }
        Ok(())
    }

    #[inline]
    fn capacity(&self) -> usize {
        self.slots.len() / SLOTS_PER_MONOMIAL
    }

    /// The slot of the record, or the vacant one where it belongs.
    #[inline(always)]
    fn probe(&self, record: &[u64]) -> usize {
        let last = self.slots.len() - 1;
        let mut slot = hash(record) & last;
        loop {
            let m = self.slots[slot];
            if m == NONE || self.records[m as usize * record.len()..].iter().zip(record).all(|(a, b)| a == b) {
                return slot;
            }
            slot = (slot + 1) & last;
        }
    }

    #[inline(never)]
    fn add(&mut self, record: &[u64], slot: usize) -> Monomial {
        let new = self.count as Monomial;
        self.slots[slot] = new;
        self.records.extend_from_slice(record);
        self.count += 1;
        if self.count > self.capacity() {
            self.double_slots();
            self.enter(0..self.count);
        }
        new
    }

    /// Leaves them all vacant.
    fn double_slots(&mut self) {
        let count = 2 * self.slots.len();
        // The old slots go first, so that both are never held at once.
        self.slots = Vec::new();
        self.slots = vec![NONE; count];
    }

    /// Gives slots to stored monomials that have none. They are distinct, so no record needs comparing.
    fn enter(&mut self, monomials: Range<usize>) {
        let last = self.slots.len() - 1;
        for m in monomials {
            let mut slot = hash(self.get(m as Monomial)) & last;
            while self.slots[slot] != NONE {
                slot = (slot + 1) & last;
            }
            self.slots[slot] = m as Monomial;
        }
    }
}
