//! Buchberger's algorithm with Gebauer and Möller's criteria: smallest lcm first, or under a grading, least sugar first.
//!
//! It holds no more than a Gröbner basis, so it takes over where a Janet tree would be exponentially larger. The sugar
//! of an element is the degree that it would have if the generators were homogenised.

use super::engine::{Divisors, Element, Engine, Grading, Reducers};
use super::heap::Heap;
use super::leading::{self, Powers};
use super::monomials::{Monomial, Monomials};
use crate::control::{Context, Result};
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
enum Task {
    Generator(Element),
    /// Places in the history, the earlier first.
    Pair(usize, usize),
}

/// What a completion under a grading has found.
pub(super) struct Graded {
    /// A Gröbner basis, if no limit was reached; for homogeneous generators, one up to the limit.
    pub basis: Vec<Element>,
    /// The generators that did not reduce to zero, by ascending degree. Homogeneous ones generate minimally.
    pub needed: Vec<Element>,
}

struct Completion<'a> {
    engine: &'a mut dyn Engine,
    grading: Option<&'a Grading>,
    cx: &'a Context,
    /// Every remainder so far, with its leading monomial.
    history: Vec<(Monomial, Element)>,
    /// For each of those, by how much its sugar exceeds the degree of that monomial.
    excess: Vec<i128>,
    /// The places in the history of those whose leading monomials are minimal.
    minimal: Vec<usize>,
    /// By sugar; under a grading, generators follow the pairs.
    queue: BTreeMap<(i128, bool), Heap<Task>>,
    waiting: usize,
}

/// A Gröbner basis of what the generators generate.
pub(super) fn complete(engine: &mut dyn Engine, generators: Vec<Element>, cx: &Context) -> Result<Vec<Element>> {
    Ok(by_sugar(engine, generators, None, i128::MAX, cx)?.basis)
}

/// Leaves out the work whose sugar exceeds the limit.
pub(super) fn by_sugar(
    engine: &mut dyn Engine,
    generators: Vec<Element>,
    grading: Option<&Grading>,
    limit: i128,
    cx: &Context,
) -> Result<Graded> {
    let (history, excess, minimal, queue) = Default::default();
    let mut completion = Completion { engine, grading, cx, history, excess, minimal, queue, waiting: 0 };
    for g in generators {
        let key = grading.map_or((0, false), |grading| (grading.top(completion.engine, g), true));
        completion.push(key, completion.engine.lead(g), Task::Generator(g));
    }
    completion.run(limit)
}

impl Completion<'_> {
    fn push(&mut self, key: (i128, bool), lead: Monomial, task: Task) {
        self.waiting += 1;
        self.queue.entry(key).or_insert_with(Heap::smallest_first).push(lead, task, self.engine.table());
    }

    fn pop(&mut self, limit: i128) -> Option<(i128, Monomial, Task)> {
        let mut first = self.queue.first_entry().filter(|first| first.key().0 <= limit)?;
        let (sugar, (lead, task)) = (first.key().0, first.get_mut().pop(self.engine.table())?);
        if first.get().items().is_empty() {
            first.remove();
        }
        self.waiting -= 1;
        Some((sugar, lead, task))
    }

    fn run(mut self, limit: i128) -> Result<Graded> {
        let (mut memory, mut done, mut degree, mut stale) = (self.cx.charge(0.0)?, 0, 0, false);
        let (mut reducers, mut needed) = (Reducers::default(), Vec::new());
        while let Some((sugar, lead, task)) = self.pop(limit) {
            done += 1;
            self.cx.report("pairs", done, done + self.waiting)?;
            memory.set(self.waiting * (64 + 8 * self.engine.table().vars()) + reducers.bytes())?;
            let (source, head) = match task {
                Task::Generator(generator) => (generator, reducers.divisor(lead, self.engine.table())),
                Task::Pair(i, j) if self.is_chained(i, j, lead) => continue,
                Task::Pair(i, j) => (self.history[i].1, Some(self.history[j].1)),
            };
            let now = if self.grading.is_some() { sugar } else { self.engine.table().degree(lead) as i128 };
            if now > std::mem::replace(&mut degree, now) && std::mem::take(&mut stale) {
                self.engine.reduce_tails(self.basis(), &reducers)?;
            }
            if let Some(remainder) = self.engine.reduce(source, lead, head, &reducers)? {
                needed.extend(matches!(task, Task::Generator(_)).then_some(source));
                self.insert(remainder, sugar)?;
                reducers.insert(remainder, self.engine);
                stale = true;
            }
        }
        Ok(Graded { basis: self.basis(), needed })
    }

    fn basis(&self) -> Vec<Element> {
        self.minimal.iter().map(|&i| self.history[i].1).collect()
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
    fn insert(&mut self, element: Element, sugar: i128) -> Result<()> {
        let grading = self.grading;
        let degree = |m: Monomial, table: &Monomials| grading.map_or(0, |grading| grading.degree(m, table));
        let sugar = grading.map_or(0, |grading| sugar.max(grading.top(self.engine, element)));
        let (lead, criterion) = (self.engine.lead(element), self.engine.has_coprime_criterion());
        let (table, history) = (self.engine.table(), &self.history);
        let excess = sugar - degree(lead, table);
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
            let lcm = self.engine.table_mut().lcm(self.history[partners[k]].0, lead)?;
            let sugar = degree(lcm, self.engine.table()) + excess.max(self.excess[partners[k]]);
            self.push((sugar, false), lcm, Task::Pair(partners[k], self.history.len()));
        }
        self.minimal.retain(|&i| !self.engine.table().divides(lead, self.history[i].0));
        self.minimal.push(self.history.len());
        self.history.push((lead, element));
        self.excess.push(excess);
        Ok(())
    }
}
