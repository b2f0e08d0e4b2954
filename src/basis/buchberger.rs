//! Buchberger's algorithm with Gebauer and Möller's criteria, smallest lcm first.
//!
//! It holds no more than a Gröbner basis, so it takes over where a Janet tree would be exponentially larger.

use super::engine::{Divisors, Element, Engine};
use super::heap::Heap;
use super::leading::{self, Powers};
use super::monomials::{Monomial, Monomials};
use crate::control::{Context, Result};

#[derive(Clone, Copy)]
enum Task {
    Generator(Element),
    /// Places in the history, the earlier first.
    Pair(usize, usize),
}

struct Completion<'a> {
    engine: &'a mut dyn Engine,
    cx: &'a Context,
    /// Every remainder so far, with its leading monomial.
    history: Vec<(Monomial, Element)>,
    /// The places in the history of those whose leading monomials are minimal.
    minimal: Vec<usize>,
    queue: Heap<Task>,
}

/// A Gröbner basis of what the generators generate.
pub(super) fn complete(engine: &mut dyn Engine, generators: Vec<Element>, cx: &Context) -> Result<Vec<Element>> {
    let mut queue = Heap::smallest_first();
    generators.into_iter().for_each(|g| queue.push(engine.lead(g), Task::Generator(g), engine.table()));
    Completion { engine, cx, history: Vec::new(), minimal: Vec::new(), queue }.run()
}

impl Completion<'_> {
    fn run(mut self) -> Result<Vec<Element>> {
        let (mut memory, mut done, mut degree, mut stale) = (self.cx.charge(0.0)?, 0, 0, false);
        let mut basis: Vec<(Monomial, Element)> = Vec::new();
        while let Some((lead, task)) = self.queue.pop(self.engine.table()) {
            done += 1;
            self.cx.report("pairs", done, done + self.queue.items().len())?;
            memory.set(self.queue.items().len() * (64 + 8 * self.engine.table().vars()))?;
            let (source, head) = match task {
                Task::Generator(generator) => (generator, basis.divisor(lead, self.engine.table())),
                Task::Pair(i, j) if self.is_chained(i, j, lead) => continue,
                Task::Pair(i, j) => (self.history[i].1, Some(self.history[j].1)),
            };
            let previous = std::mem::replace(&mut degree, self.engine.table().degree(lead));
            if degree > previous && std::mem::take(&mut stale) {
                self.engine.reduce_tails(basis.iter().map(|&(_, g)| g).collect(), &basis)?;
            }
            if let Some(remainder) = self.engine.reduce(source, lead, head, &basis)? {
                self.insert(remainder)?;
                basis = self.minimal.iter().map(|&i| self.history[i]).collect();
                basis.sort_by_key(|&(_, g)| self.engine.support(g).len());
                stale = true;
            }
        }
        Ok(basis.into_iter().map(|(_, g)| g).collect())
    }

    /// Whether a later element splits the pair into two with smaller lcms.
    fn is_chained(&self, i: usize, j: usize, lcm: Monomial) -> bool {
        let table = self.engine.table();
        let falls_short = |a: Monomial, b: Monomial| {
            let pairs = table.exponents(a).iter().zip(table.exponents(b));
            pairs.zip(table.exponents(lcm)).any(|((a, b), lcm)| a.max(b) < lcm)
        };
        let mut later = self.history[j + 1..].iter().filter(|&&(m, _)| table.divides(m, lcm));
        later.any(|&(m, _)| falls_short(m, self.history[i].0) && falls_short(m, self.history[j].0))
    }

    /// Pairs a new element with one partner for each minimal generator of the quotient of the leading ideal by it.
    fn insert(&mut self, element: Element) -> Result<()> {
        let (lead, criterion) = (self.engine.lead(element), self.engine.has_coprime_criterion());
        let (table, history) = (self.engine.table_mut(), &mut self.history);
        let needed = |i: usize, table: &Monomials| !(criterion && table.coprime(history[i].0, lead));
        let quotient = |i: usize| {
            leading::powers(
                table.exponents(history[i].0).iter().zip(table.exponents(lead)).map(|(a, b)| a.saturating_sub(*b)),
            )
        };
        // A coprime partner's quotient is a minimal leading monomial, so it could rule out no other partner.
        let partners = self.minimal.iter().filter(|&&i| table.component(history[i].0) == table.component(lead));
        let (partners, quotients): (Vec<usize>, Vec<Powers>) =
            partners.filter(|&&i| needed(i, table)).map(|&i| (i, quotient(i))).unzip();
        for k in leading::minimal_places(&quotients, self.cx)? {
            let lcm = table.lcm(history[partners[k]].0, lead)?;
            self.queue.push(lcm, Task::Pair(partners[k], history.len()), table);
        }
        self.minimal.retain(|&i| !table.divides(lead, history[i].0));
        self.minimal.push(history.len());
        history.push((lead, element));
        Ok(())
    }
}
