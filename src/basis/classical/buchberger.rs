//! Buchberger's algorithm with Gebauer and Möller's criteria: smallest lcm first, or under a grading, least sugar first.
//!
//! It holds no more than a Gröbner basis, so it takes over where a Janet tree would be exponentially larger. The sugar
//! of an element is the degree that it would have if the generators were homogenised.

use super::engine::{Divisors, Element, Engine, Grading, Reducers};
use crate::basis::monomials::{Heap, Monomial, Monomials, pairs};
use crate::control::{Context, Result};
use crate::sort;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// An estimate for a waiting task, besides a word for each variable.
const TASK_BYTES: usize = 64;

#[derive(Clone, Copy)]
enum Task {
    Generator(Element),
    /// Places in the history, the earlier first.
    Pair(usize, usize),
}

/// When a task is due. Without a grading, all have the same turn.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    sugar: i128,
    /// A generator follows the pairs of its sugar, so that it reduces to zero unless it is a minimal one.
    deferred: bool,
}

struct Entry {
    element: Element,
    lead: Monomial,
    /// By how much the sugar exceeds the degree of the leading monomial.
    excess: i128,
}

/// Places in the history, ascending, of the elements that lead in one component.
#[derive(Default)]
struct Component {
    all: Vec<usize>,
    /// Those whose leading monomials are minimal.
    minimal: Vec<usize>,
}

/// A completion that can be run a degree at a time, always on the same engine.
pub(in crate::basis) struct Completion<'a> {
    grading: Option<&'a Grading>,
    cx: &'a Context,
    /// Every remainder so far.
    history: Vec<Entry>,
    components: FxHashMap<u64, Component>,
    /// No pair of a greater sugar is wanted.
    ceiling: i128,
    queue: BTreeMap<Turn, Heap<Task>>,
    waiting: usize,
    done: usize,
    /// The degree of the last task.
    degree: i128,
    /// Whether the basis has grown since its tails were reduced.
    stale: bool,
    pub reducers: Reducers,
    /// The generators that did not reduce to zero, by ascending sugar.
    needed: Vec<Element>,
}

/// A Gröbner basis of what the generators generate.
pub(in crate::basis) fn complete(
    engine: &mut dyn Engine,
    generators: Vec<Element>,
    cx: &Context,
) -> Result<Vec<Element>> {
    Ok(Completion::new(engine, generators, None, cx)?.run(engine, i128::MAX)?.basis())
}

impl<'a> Completion<'a> {
    pub fn new(
        engine: &dyn Engine,
        generators: Vec<Element>,
        grading: Option<&'a Grading>,
        cx: &'a Context,
    ) -> Result<Self> {
        let mut completion = Completion {
            grading,
            cx,
            history: Vec::new(),
            components: FxHashMap::default(),
            ceiling: i128::MAX,
            queue: BTreeMap::new(),
            waiting: 0,
            done: 0,
            degree: 0,
            stale: false,
            reducers: Reducers::default(),
            needed: Vec::new(),
        };
        for g in generators {
            cx.check()?;
            let turn =
                grading.map_or(Turn::default(), |grading| Turn { sugar: grading.top(engine, g), deferred: true });
            completion.push(turn, engine.lead(g), Task::Generator(g), engine.table());
        }
        Ok(completion)
    }

    fn push(&mut self, turn: Turn, lead: Monomial, task: Task, table: &Monomials) {
        self.waiting += 1;
        self.queue.entry(turn).or_insert_with(Heap::smallest_first).push(lead, task, table);
    }

    fn pop(&mut self, limit: i128, table: &Monomials) -> Option<(i128, Monomial, Task)> {
        let mut first = self.queue.first_entry().filter(|first| first.key().sugar <= limit)?;
        let sugar = first.key().sugar;
        let (lead, task) = first.get_mut().pop(table)?;
        if first.get().items().is_empty() {
            first.remove();
        }
        self.waiting -= 1;
        self.done += 1;
        Some((sugar, lead, task))
    }

    /// The least sugar of what is left to do, if anything is.
    pub fn next_sugar(&self) -> Option<i128> {
        self.queue.first_key_value().map(|(turn, _)| turn.sugar)
    }

    /// Does all work whose sugar is within the limit.
    pub fn run(mut self, engine: &mut dyn Engine, limit: i128) -> Result<Self> {
        let mut memory = self.cx.charge(0.0)?;
        while let Some((sugar, lead, task)) = self.pop(limit, engine.table()) {
            self.cx.report("pairs", self.done, self.done + self.waiting)?;
            memory.set(self.waiting * (TASK_BYTES + 8 * engine.table().vars()) + self.reducers.bytes())?;
            let (source, head) = match task {
                Task::Generator(generator) => (generator, self.reducers.divisor(lead, engine.table())),
                Task::Pair(i, j) if self.is_chained(i, j, lead, engine.table()) => continue,
                Task::Pair(i, j) => (self.history[i].element, Some(self.history[j].element)),
            };
            let degree = if self.grading.is_some() { sugar } else { engine.table().degree(lead) as i128 };
            // Reduced tails are shorter and have smaller coefficients, which pays once a degree.
            if degree > std::mem::replace(&mut self.degree, degree) && std::mem::take(&mut self.stale) {
                engine.reduce_tails(self.basis(), &self.reducers)?;
            }
            if let Some(remainder) = engine.reduce(source, lead, head, &self.reducers)? {
                self.needed.extend(matches!(task, Task::Generator(_)).then_some(source));
                self.insert(remainder, sugar, engine)?;
                self.reducers.insert(remainder, engine);
                self.stale = true;
            }
        }
        Ok(self)
    }

    /// Minimal ones among homogeneous generators, of which none has a degree above `top`.
    pub fn minimal_generators(self, engine: &mut dyn Engine, top: i128) -> Result<Vec<Element>> {
        Ok(Completion { ceiling: top, ..self }.run(engine, top)?.needed)
    }

    /// A Gröbner basis once nothing is left to do; for homogeneous generators, always one up to the limit.
    pub fn basis(&self) -> Vec<Element> {
        let mut places: Vec<usize> = self.components.values().flat_map(|own| &own.minimal).copied().collect();
        places.sort_unstable();
        places.into_iter().map(|i| self.history[i].element).collect()
    }

    /// Whether a later element splits the pair into two with smaller lcms.
    fn is_chained(&self, i: usize, j: usize, lcm: Monomial, table: &Monomials) -> bool {
        let all = &self.components[&table.component(lcm)].all;
        let mut later = all[all.partition_point(|&k| k <= j)..].iter().map(|&k| self.history[k].lead);
        let ends = [table.words(self.history[i].lead), table.words(self.history[j].lead)];
        later.any(|m| table.may_divide(m, lcm) && pairs::splits(table.fields(), table.words(m), ends, table.words(lcm)))
    }

    /// The pairs of a new element that are needed: each partner's place with the lcm, from the lowest degree.
    fn pairs_with(&self, lead: Monomial, engine: &mut dyn Engine) -> Result<Vec<(usize, Monomial)>> {
        let table = engine.table();
        let Some(own) = self.components.get(&table.component(lead)) else { return Ok(Vec::new()) };
        let candidates = own.minimal.iter().map(|&i| (i, table.words(self.history[i].lead)));
        let skip_coprime = engine.has_coprime_criterion();
        let partners = pairs::partners(table.fields(), table.words(lead), candidates, skip_coprime, self.cx)?;
        let table = engine.table_mut();
        let mut pairs = Vec::with_capacity(partners.len());
        for partner in partners {
            pairs.push((partner, table.lcm(self.history[partner].lead, lead)?));
        }
        // The order of arrival breaks ties in the queue, and so decides which syzygies and cofactors are found. It must
        // not depend on the packing.
        sort::by(&mut pairs, |a, b| table.degree(a.1).cmp(&table.degree(b.1)).then(a.0.cmp(&b.0)));
        Ok(pairs)
    }

    /// Adds a remainder to the history, and queues its pairs.
    fn insert(&mut self, element: Element, sugar: i128, engine: &mut dyn Engine) -> Result<()> {
        let grading = self.grading;
        let degree = |m: Monomial, table: &Monomials| grading.map_or(0, |grading| grading.degree(m, table));
        let sugar = grading.map_or(0, |grading| sugar.max(grading.top(engine, element)));
        let lead = engine.lead(element);
        let excess = sugar - degree(lead, engine.table());
        // No lcm equals the leading monomial of a remainder, so each pair has more sugar than it.
        if sugar < self.ceiling {
            for (partner, lcm) in self.pairs_with(lead, engine)? {
                let sugar = degree(lcm, engine.table()) + excess.max(self.history[partner].excess);
                if sugar <= self.ceiling {
                    let turn = Turn { sugar, deferred: false };
                    self.push(turn, lcm, Task::Pair(partner, self.history.len()), engine.table());
                }
            }
        }
        let table = engine.table();
        let own = self.components.entry(table.component(lead)).or_default();
        own.minimal.retain(|&i| !table.divides(lead, self.history[i].lead));
        own.minimal.push(self.history.len());
        own.all.push(self.history.len());
        self.history.push(Entry { element, lead, excess });
        Ok(())
    }
}
