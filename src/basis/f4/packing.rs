//! Monomials packed into words, which are added, divided and compared a word at a time, and a table that numbers them.

use crate::poly::order::Rows;
use crate::poly::sparse::Layout;

pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Packing {
    pub layout: Layout,
    pub words: usize,
    pub order: Rows,
    guards: u64,
    /// From a field's guard bit to its lowest bit.
    shift: u32,
    /// The weights of the variables under as many rows of the order as fit into one integer.
    key: Vec<i128>,
}

impl Packing {
    pub fn new(order: &Rows, vars: usize, max: u64) -> Packing {
        let layout = Layout::new(vars, max);
        let (mut key, mut used) = (vec![0i128; vars], 0);
        for row in &order.rows {
            let range: u128 = row.iter().map(|&(_, w)| u128::from(w.unsigned_abs()) * u128::from(layout.max())).sum();
            used += 128 - range.leading_zeros();
            if used > 126 {
                break;
            }
            row.iter().for_each(|&(var, weight)| key[var] += i128::from(weight) << (126 - used));
        }
        let (guards, shift) = (layout.guards(), layout.max().count_ones());
        Packing { layout, words: layout.words(), order: order.clone(), guards, shift, key }
    }

    pub fn vars(&self) -> usize {
        self.layout.vars()
    }

    #[inline]
    pub fn nth<'a>(&self, monomials: &'a [u64], i: usize) -> &'a [u64] {
        &monomials[i * self.words..][..self.words]
    }

    #[inline]
    pub fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter().zip(b).all(|(&a, &b)| ((b | self.guards) - a) & self.guards == self.guards)
    }

    /// A word of lcm(a, b)/b.
    #[inline]
    pub fn excess(&self, a: u64, b: u64) -> u64 {
        let difference = (a | self.guards) - b;
        let kept = difference & self.guards;
        difference & (kept - (kept >> self.shift))
    }

    /// The field of the variable, if the word holds just one, to the first power; otherwise zero.
    #[inline]
    pub fn lone_variable(&self, word: u64) -> u64 {
        if word.is_power_of_two() && word & self.guards >> self.shift != 0 { (word << self.shift) - word } else { 0 }
    }

    /// Whether a sum of two monomials has outgrown its fields.
    pub fn overflows(&self, m: &[u64]) -> bool {
        m.iter().any(|word| word & self.guards != 0)
    }

    pub fn unpack(&self, m: &[u64]) -> Vec<u64> {
        let mut exponents = vec![0; self.vars()];
        self.layout.unpack(m, &mut exponents);
        exponents
    }

    pub fn pack_all<'a>(&self, monomials: impl Iterator<Item = &'a [u64]>) -> Vec<u64> {
        let mut packed = Vec::new();
        monomials.for_each(|exponents| self.layout.pack(exponents, &mut packed));
        packed
    }

    pub fn repack(&self, monomials: &[u64], wider: &Packing) -> Vec<u64> {
        let mut packed = Vec::new();
        monomials.chunks(self.words).for_each(|m| wider.layout.pack(&self.unpack(m), &mut packed));
        packed
    }

    /// The weight under the first row of the order.
    pub fn degree(&self, m: &[u64]) -> i128 {
        let (exponents, row) = (self.unpack(m), self.order.rows.first().map_or(&[][..], Vec::as_slice));
        row.iter().map(|&(var, weight)| i128::from(weight) * i128::from(exponents[var])).sum()
    }

    /// The places of the monomials, from the largest to the smallest.
    pub fn descending(&self, monomials: &[u64]) -> Vec<u32> {
        let (mut a, mut b) = (vec![0; self.vars()], vec![0; self.vars()]);
        let key = |(m, place)| {
            self.layout.unpack(m, &mut a);
            (-a.iter().zip(&self.key).map(|(&e, weight)| i128::from(e) * weight).sum::<i128>(), place)
        };
        let mut keys: Vec<(i128, u32)> = monomials.chunks(self.words).zip(0..).map(key).collect();
        keys.sort_unstable_by_key(|key| key.0);
        for tied in keys.chunk_by_mut(|a, b| a.0 == b.0).filter(|tied| tied.len() > 1) {
            tied.sort_by(|x, y| {
                self.layout.unpack(self.nth(monomials, x.1 as usize), &mut a);
                self.layout.unpack(self.nth(monomials, y.1 as usize), &mut b);
                self.order.compare(&b, &a)
            });
        }
        keys.into_iter().map(|key| key.1).collect()
    }
}

/// Numbers monomials in the order of their arrival.
pub(super) struct Table {
    pub monomials: Vec<u64>,
    words: usize,
    count: usize,
    /// Open addressing, at most a quarter full.
    slots: Vec<u32>,
}

impl Table {
    pub fn new(words: usize) -> Table {
        Table { monomials: Vec::new(), words, count: 0, slots: vec![NONE; 64] }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn bytes(&self) -> usize {
        8 * self.monomials.len() + 4 * self.slots.len()
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[u64] {
        &self.monomials[number * self.words..][..self.words]
    }

    /// The slot of the monomial, or the vacant one where it belongs.
    #[inline(always)]
    fn probe(&self, m: &[u64]) -> usize {
        let hash = m.iter().fold(0u64, |hash, &word| {
            let wide = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            (wide >> 64) as u64 ^ wide as u64
        });
        let mut slot = (hash >> 7) as usize & (self.slots.len() - 1);
        loop {
            let number = self.slots[slot];
            if number == NONE || self.monomials[number as usize * m.len()..].iter().zip(m).all(|(a, b)| a == b) {
                return slot;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    pub fn find(&self, m: &[u64]) -> Option<usize> {
        Some(self.slots[self.probe(m)]).filter(|&number| number != NONE).map(|number| number as usize)
    }

    #[inline(always)]
    pub fn intern(&mut self, m: &[u64]) -> u32 {
        let slot = self.probe(m);
        if self.slots[slot] == NONE { self.add(m, slot) } else { self.slots[slot] }
    }

    /// The number of a·b. `scratch` is as long as a monomial.
    #[inline(always)]
    pub fn product(&mut self, a: &[u64], b: &[u64], scratch: &mut [u64]) -> u32 {
        match (a, b) {
            ([a], [b]) => self.intern(&[a + b]),
            ([a0, a1], [b0, b1]) => self.intern(&[a0 + b0, a1 + b1]),
            _ => {
                scratch.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum = a + b);
                self.intern(scratch)
            }
        }
    }

    #[inline(never)]
    fn add(&mut self, m: &[u64], slot: usize) -> u32 {
        self.slots[slot] = self.count as u32;
        self.monomials.extend_from_slice(m);
        self.count += 1;
        if 4 * self.count > self.slots.len() {
            self.slots = vec![NONE; 4 * self.slots.len()];
            for number in 0..self.count {
                let slot = self.probe(self.get(number));
                self.slots[slot] = number as u32;
            }
        }
        self.count as u32 - 1
    }
}
