//! The dimension of a finite local algebra over a prime field, by Buchberger's algorithm modulo a power of the maximal ideal.
//!
//! With all terms from some degree on left out, reduction in a local order ends. Once the leading monomials hold every
//! monomial of a lower degree, those are members by Nakayama's lemma: the answer is exact, and the cut moves down to there.
//! A reduction costs at most the square of the number of monomials below the cut.

use super::corner_degree;
use super::order::LocalOrder;
use crate::arith::Fp;
use crate::basis::hilbert::Hilbert;
use crate::basis::monomials::leading::powers;
use crate::basis::monomials::pairs::{partners, splits};
use crate::basis::monomials::{Heap, Monomial, Monomials, Ranking};
use crate::control::{Charge, Context, Result};
use crate::poly::order::total_degree;
use crate::poly::{Poly, Ring};
use crate::sort;
use num_bigint::BigInt;
use std::rc::Rc;

/// An estimate for the working memory of one monomial.
const SLOT_BYTES: usize = 128;

/// The terms, from the largest, which has the least degree.
#[derive(Default)]
struct Element {
    monomials: Vec<Monomial>,
    coefficients: Vec<u64>,
}

/// An element, and the monomials of its tail in one of its multiples.
type Multiple = (usize, Rc<[Monomial]>);

/// What is kept for each monomial.
#[derive(Clone, Default)]
struct Slot {
    /// Its coefficient in the polynomial that is being reduced, if it is in the heap.
    value: u64,
    is_queued: bool,
    /// The multiple that cancels it, once one has been needed.
    reducer: Option<Multiple>,
}

struct Completion<'a> {
    field: &'a Fp,
    table: Monomials,
    /// The degree from which on terms are left out.
    cut: u128,
    /// Monic.
    elements: Vec<Element>,
    /// Those with minimal leading monomials.
    active: Vec<usize>,
    pairs: Heap<[usize; 2]>,
    slots: Vec<Slot>,
    heap: Heap<()>,
    memory: Charge<'a>,
    cx: &'a Context,
}

impl Completion<'_> {
    fn lead(&self, index: usize) -> Monomial {
        self.elements[index].monomials[0]
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: u64) {
        let slot = &mut self.slots[monomial as usize];
        slot.value = self.field.plus(slot.value, coefficient);
        if !std::mem::replace(&mut slot.is_queued, true) {
            self.heap.push(monomial, (), &self.table);
        }
    }

    fn make_slots(&mut self) -> Result<()> {
        self.memory.grow((self.table.len() - self.slots.len()) * (SLOT_BYTES + self.table.vars()))?;
        self.slots.resize(self.table.len(), Slot::default());
        Ok(())
    }

    fn multiple(&mut self, index: usize, leading: Monomial) -> Result<Multiple> {
        let multiplier = self.table.quotient(leading, self.lead(index))?;
        let shift = self.table.degree(multiplier);
        let tail = &self.elements[index].monomials[1..];
        let kept = tail.partition_point(|&monomial| self.table.degree(monomial) + shift < self.cut);
        let products = tail[..kept].iter().map(|&monomial| self.table.product(multiplier, monomial));
        let products = products.collect::<Result<Rc<[_]>>>()?;
        self.make_slots()?;
        Ok((index, products))
    }

    fn add_tail(&mut self, factor: u64, (index, monomials): &Multiple) {
        for (term, &monomial) in monomials.iter().enumerate() {
            self.add_term(monomial, self.field.times(factor, self.elements[*index].coefficients[term + 1]));
        }
    }

    fn reducer_of(&mut self, monomial: Monomial) -> Result<Option<Multiple>> {
        if self.slots[monomial as usize].reducer.is_none() {
            let divisors = self.active.iter().copied().filter(|&index| self.table.divides(self.lead(index), monomial));
            if let Some(index) = divisors.min_by_key(|&index| self.elements[index].monomials.len()) {
                let multiple = self.multiple(index, monomial)?;
                self.memory.grow(size_of_val(&multiple.1[..]))?;
                self.slots[monomial as usize].reducer = Some(multiple);
            }
        }
        Ok(self.slots[monomial as usize].reducer.clone())
    }

    /// Reduces what has been added, and makes the remainder an element.
    fn insert_remainder(&mut self) -> Result<()> {
        let mut remainder = Element::default();
        let mut pace = self.cx.pace();
        while let Some((monomial, ())) = self.heap.pop(&self.table) {
            let slot = &mut self.slots[monomial as usize];
            slot.is_queued = false;
            let value = std::mem::take(&mut slot.value);
            if value == 0 || self.table.degree(monomial) >= self.cut {
                continue;
            }
            if let Some(multiple) = self.reducer_of(monomial)? {
                pace.step(self.active.len() + multiple.1.len())?;
                self.add_tail(self.field.neg(&value), &multiple);
            } else {
                remainder.monomials.push(monomial);
                remainder.coefficients.push(value);
            }
        }
        let Some(&lead) = remainder.monomials.first() else { return Ok(()) };
        let inverse = self.field.inv(&remainder.coefficients[0]);
        remainder.coefficients.iter_mut().for_each(|value| *value = self.field.times(*value, inverse));
        self.memory.grow(size_of_val(&remainder.monomials[..]) + size_of_val(&remainder.coefficients[..]))?;

        let new = self.elements.len();
        let candidates = self.active.iter().map(|&old| (old, self.table.words(self.lead(old))));
        for old in partners(self.table.fields(), self.table.words(lead), candidates, true, self.cx)? {
            let lcm = self.table.lcm(self.lead(old), lead)?;
            self.pairs.push(lcm, [old, new], &self.table);
        }
        self.elements.push(remainder);
        self.active.retain(|&old| !self.table.divides(lead, self.elements[old].monomials[0]));
        self.active.push(new);
        Ok(())
    }

    fn hilbert(&self) -> Result<Hilbert> {
        let leading = Vec::from_iter(self.active.iter().map(|&index| powers(self.table.exponents(self.lead(index)))));
        Hilbert::of(&leading, self.table.vars(), self.cx)
    }

    /// Whether a pair follows from two with an element that came after it.
    fn is_split(&self, pair: [usize; 2], lcm: Monomial) -> bool {
        let words = |index: usize| self.table.words(self.lead(index));
        let mut later = pair[1] + 1..self.elements.len();
        later.any(|third| splits(self.table.fields(), words(third), pair.map(words), self.table.words(lcm)))
    }

    /// Whether the cut has moved down.
    fn run(&mut self, generators: &[Poly]) -> Result<bool> {
        for generator in generators {
            let terms = &generator.value(self.field).num;
            for (term, &coefficient) in terms.coeffs.iter().enumerate() {
                let monomial = self.table.intern(&terms.exponents(term), 0)?;
                self.make_slots()?;
                self.add_term(monomial, coefficient);
            }
            self.insert_remainder()?;
        }
        let first_cut = self.cut;
        // The degree of the pairs and the number of elements when the corner was last looked for.
        let mut examined = None;
        loop {
            let next = self.pairs.pop(&self.table).filter(|&(lcm, _)| self.table.degree(lcm) < self.cut);
            let degree = next.map(|(lcm, _)| self.table.degree(lcm));
            if examined.is_none_or(|(before, count)| before != degree && count != self.elements.len()) {
                self.cut = self.cut.min(corner_degree(&self.hilbert()?, self.table.vars()).unwrap_or(u128::MAX));
                examined = Some((degree, self.elements.len()));
            }
            let Some((lcm, pair)) = next else { return Ok(self.cut < first_cut) };
            self.cx.report("standard basis", self.elements.len(), 0)?;
            if !self.is_split(pair, lcm) {
                let first = self.multiple(pair[0], lcm)?;
                let second = self.multiple(pair[1], lcm)?;
                self.add_tail(1, &first);
                self.add_tail(self.field.neg(&1), &second);
                self.insert_remainder()?;
            }
        }
    }
}

/// The dimension, which is none if it is infinite. This gives nothing once the cut is beyond Bézout's bound, and so
/// leaves most infinite ones to another method.
pub(super) fn local_dimension(
    field: &Fp,
    ring: &Ring,
    generators: &[Poly],
    cx: &Context,
) -> Result<Option<Option<BigInt>>> {
    let vars = ring.vars();
    let order_of = |poly: &Poly| poly.terms_in_variables().iter().map(|(exponents, _)| total_degree(exponents)).min();
    let mut orders = Vec::from_iter(generators.iter().filter_map(order_of));
    sort::ascending(&mut orders);
    if orders.first() == Some(&0) {
        return Ok(Some(Some(0.into())));
    }
    if orders.len() < vars {
        return Ok(Some(None));
    }
    let degree = generators.iter().filter_map(Poly::total_degree).max().unwrap_or(0);
    let bezout = degree.saturating_pow(vars as u32).min(u32::MAX.into());
    // Forms of these degrees in general position have their corner just below this.
    let mut cut = 2 + orders[..vars].iter().map(|order| order - 1).sum::<u128>();
    loop {
        let mut completion = Completion {
            field,
            table: Monomials::new(Ranking::new(LocalOrder::default().rows(vars)?, Vec::new()), vars),
            cut,
            elements: Vec::new(),
            active: Vec::new(),
            pairs: Heap::largest_first(),
            slots: Vec::new(),
            heap: Heap::largest_first(),
            memory: cx.charge(0.0)?,
            cx,
        };
        if completion.run(generators)? {
            return Ok(Some(Some(completion.hilbert()?.degree)));
        }
        if cut > bezout {
            return Ok(None);
        }
        // The number of monomials then grows by a bounded factor.
        cut += cut.div_ceil(vars as u128 + 1);
    }
}
