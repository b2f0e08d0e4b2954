//! The course of F4: which matrices are built, and what becomes of their rows. It never sees a coefficient.

use super::divisors::Divisors;
use super::numbers::{Linear, Step};
use super::pairs::{self, Pairs};
use super::shape::Shape;
use super::solver::Goal;
use super::sorter::Sorter;
use super::store::Store;
use super::symbolic::{Matrix, Request};
use crate::basis::hilbert::{lowest_excess, regular_numerator};
use crate::basis::monitor::{Event, Monitor};
use crate::basis::monomials::leading::{self, Powers};
use crate::basis::monomials::{Fields, Table};
use crate::control::{Charge, Context, Result};
use crate::poly::order::{Rows, total_degree};
use crate::sort;
use std::mem::take;
use std::ops::Range;

/// The constant 1, whose multiples are the monomials. It belongs to no basis.
const ONE: u32 = 0;
/// Exponents have room up to here from the start: trades longer monomials against matrices that are built again.
const FIRST_MAX_EXPONENT: u64 = 15;
/// Normal forms are found a degree at a time, so that the next can use them, but no fewer than this at once.
const MIN_TARGETS: usize = 16;
/// A waiting pair, in a list that may have doubled.
const PAIR_BYTES: usize = 2 * size_of::<pairs::Pair>();
/// An estimate for a term of a result: the number of its monomial, and its coefficient.
const TERM_BYTES: f64 = 12.0;

/// For leading monomials: the lowest degree in which the ideal has more, and how many; none if it has no more.
pub(crate) type Missing<'a> = &'a dyn Fn(&[Powers]) -> Result<Option<(i128, usize)>>;

/// Whether an order compares total degrees first.
pub(crate) fn is_by_total_degree(order: &Rows, vars: usize) -> bool {
    order.rows.first().is_some_and(|row| row.len() == vars && row.iter().all(|&(_, weight)| weight == 1))
}

pub(super) struct Options {
    /// Whether matrices may be reduced by random combinations of their rows.
    pub random: bool,
    pub kept: Kept,
}

/// What is kept of the matrices.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kept {
    Nothing,
    /// The sources that gave elements.
    Useful,
    /// All sources, except where the Hilbert series shows that the useful ones span the others.
    Evidence,
}

pub(super) struct Run<'a> {
    store: Store,
    divisors: Divisors,
    linear: &'a mut dyn Linear,
    kept: Kept,
    steps: Vec<Step>,
    step_bytes: usize,
    /// Those of the last matrix, whose memory the next one takes.
    places: Vec<u32>,
    random: bool,
    /// Whether any matrix could have lost a row.
    pub probable: bool,
    /// Whether the generators could be a regular sequence whose degrees count as they do for forms.
    may_be_regular: bool,
    memory: Charge<'a>,
    monitor: Monitor<'a>,
    cx: &'a Context,
}

impl<'a> Run<'a> {
    /// The run, and the order of the terms of each polynomial. These become the elements from 1 on.
    pub fn new(
        shape: &Shape,
        order: &Rows,
        linear: &'a mut dyn Linear,
        Options { random, kept }: Options,
        monitor: Monitor<'a>,
        cx: &'a Context,
    ) -> Result<(Self, Vec<Vec<u32>>)> {
        let fields = Fields::new(shape.vars, shape.max_exponent().max(FIRST_MAX_EXPONENT));
        let mut store = Store::new(order, fields);
        let packed = fields.pack_all(shape.monomials.iter().map(Vec::as_slice));
        let descending = store.order.descending(&packed);
        let ranks = sort::ranks(&descending);
        let mut sorter = Sorter::new(descending.len());
        let sorted: Vec<u64> = descending.iter().flat_map(|&m| fields.nth(&packed, m as usize)).copied().collect();
        // The first element is `ONE`.
        let mut leads = vec![0; fields.words()];
        let mut tails = vec![Vec::new()];
        let mut orders = Vec::new();
        for row in shape.rows.iter() {
            cx.check()?;
            let order = sorter.arrange(row, &ranks);
            leads.extend(fields.nth(&packed, row[order[0] as usize] as usize));
            tails.push(order[1..].iter().map(|&place| ranks[row[place as usize] as usize]).collect());
            orders.push(order);
        }
        store.append(&leads, &tails.iter().map(Vec::as_slice).collect::<Vec<_>>(), &sorted, cx)?;
        linear.load(&store, &orders)?;
        let run = Run {
            store,
            divisors: Divisors::default(),
            linear,
            kept,
            steps: Vec::new(),
            step_bytes: 0,
            places: Vec::new(),
            random,
            probable: false,
            may_be_regular: shape.rows.len() <= shape.vars && is_by_total_degree(order, shape.vars),
            memory: cx.charge(0.0)?,
            monitor,
            cx,
        };
        Ok((run, orders))
    }

    /// Solves the matrix of a request, and stores its rows. `request` is asked again if exponents must widen.
    fn step(&mut self, mut goal: Goal, request: &dyn Fn(&mut Self) -> Result<Request>) -> Result<Range<u32>> {
        let (mut request, mut matrix, mut monomials) = loop {
            let request = request(self)?;
            match Matrix::build(&request, &self.store, &mut self.divisors, take(&mut self.places), self.cx)? {
                Some((matrix, monomials)) => break (request, matrix, monomials),
                None => self.store.widen()?,
            }
        };
        let held = self.store.bytes() + self.divisors.bytes() + self.step_bytes;
        self.memory.set(held + matrix.bytes())?;
        (self.monitor)(Event::Work(matrix.places.len() + matrix.products / 8 * (1 + matrix.sources.len() / 64)))?;
        let mut outcome = self.linear.solve(&matrix, &self.store, goal)?;
        // Random combinations that reach a bound on the rank are a proof. Those that fall short of it are none.
        if outcome.probable && !self.random {
            goal = Goal::Echelon { rank: None, random: false };
            outcome = self.linear.solve(&matrix, &self.store, goal)?;
        }
        self.probable |= outcome.probable;
        let is_cut = match goal {
            Goal::Echelon { rank, .. } if self.kept == Kept::Evidence => rank == Some(outcome.patterns.len()),
            Goal::Echelon { .. } => self.kept == Kept::Useful,
            Goal::Remainders => false,
        };
        // A replay knows the rank, and needs only the sources that gave rows. Their matrix is mostly far smaller.
        if is_cut {
            goal = Goal::Echelon { rank: Some(outcome.patterns.len()), random: false };
            if (1..request.sources.len()).contains(&outcome.patterns.len()) {
                if outcome.useful.is_empty() {
                    let pivots: Vec<u32> = outcome.patterns.iter().map(|row| row[0]).collect();
                    outcome.useful = self.linear.independent_sources(&matrix, &self.store, &pivots)?;
                }
                request.sources = outcome.useful.iter().map(|&i| request.sources[i]).collect();
                let built = Matrix::build(&request, &self.store, &mut self.divisors, Vec::new(), self.cx)?;
                self.places = matrix.places;
                (matrix, monomials) = built.expect("part of a matrix has no larger exponents");
                outcome = self.linear.solve(&matrix, &self.store, goal)?;
            }
        }
        let mut leads = Vec::new();
        let mut tails = Vec::new();
        for (i, pattern) in outcome.patterns.iter().enumerate() {
            let (lead, tail) = match goal {
                Goal::Remainders => (request.leads.get(request.sources[i].0), &pattern[..]),
                Goal::Echelon { .. } => (self.store.fields.nth(&monomials, pattern[0] as usize), &pattern[1..]),
            };
            leads.extend_from_slice(lead);
            tails.push(tail);
        }
        let new = self.store.append(&leads, &tails, &monomials, self.cx)?;
        self.linear.commit(&self.store, new.start)?;
        if self.kept == Kept::Evidence || self.kept == Kept::Useful && !new.is_empty() {
            matrix.places.shrink_to_fit();
            let step = Step { matrix, route: outcome.route, goal, patterns: outcome.patterns, first: new.start };
            self.step_bytes += step.bytes();
            self.steps.push(step);
        } else {
            self.places = matrix.places;
        }
        Ok(new)
    }

    fn inputs(&self) -> Range<u32> {
        1..self.store.elements.len() as u32
    }

    fn ascending(&self, elements: &[u32]) -> Vec<u32> {
        let leads: Vec<u64> = elements.iter().flat_map(|&element| self.store.lead(element)).copied().collect();
        self.store.order.descending(&leads).into_iter().rev().map(|place| elements[place as usize]).collect()
    }

    fn exponents(&self, element: u32) -> Vec<u64> {
        self.store.fields.unpack(self.store.lead(element))
    }

    /// The reduced Gröbner basis of the input, ascending, in an order whose first weights are all positive. In a
    /// module, `component` is the variable whose exponent tells the component.
    pub fn complete(&mut self, missing: Option<Missing>, component: Option<usize>) -> Result<Vec<u32>> {
        let mut pairs = Pairs::new(component);
        let mut done = 0;
        self.inputs().for_each(|generator| pairs.add_generator(generator, &self.store));
        // An element is reduced by all that are older than its matrix, which it knows by its end.
        let mut ends = vec![0; self.store.elements.len()];
        let mut gap = None;
        // No forms of given degrees have a smaller quotient than a regular sequence, so its series bounds each rank. That
        // spares a proof its dependent rows; random combinations pass over those as quickly without it. Other generators
        // count as their homogenisations, whose completion has the same leading monomials until a degree falls.
        let degrees = self.inputs().map(|g| total_degree(&self.exponents(g)));
        let mut regular = match self.may_be_regular && !self.random && missing.is_none() && component.is_none() {
            true => regular_numerator(degrees, self.cx)?,
            false => None,
        };
        let memory = self.cx.charge(0.0)?;
        while let Some((degree, selected)) = pairs.select() {
            self.cx.report("pairs", done, done + selected.len() + pairs.len())?;
            done += selected.len();
            // Where the Hilbert series is known, pairs below the first degree that lacks something reduce to zero.
            if gap.is_none() && (missing.is_some() || regular.is_some()) {
                let leads: Vec<Powers> =
                    pairs.minimal.iter().map(|&g| leading::powers(self.exponents(g).into_iter())).collect();
                gap = match (missing, &regular) {
                    (Some(missing), _) => missing(&leads)?,
                    (None, Some(regular)) => lowest_excess(&leads, regular, self.store.fields.vars(), self.cx)?,
                    (None, None) => None,
                };
                if gap.is_none() {
                    break;
                }
            }
            if gap.is_some_and(|(wanted, _)| degree < wanted) {
                continue;
            }
            let rank = gap.take().filter(|&(wanted, _)| degree == wanted).map(|(_, count)| count);
            let goal = Goal::Echelon { rank, random: self.random || rank.is_some() };
            let new = self.step(goal, &|run| pairs::request(&selected, &run.store, &mut run.divisors, run.cx))?;
            // After a rank that falls short, or a degree that falls, the bound tells nothing more.
            if rank != Some(new.len()) || new.clone().any(|g| self.store.order.degree(self.store.lead(g)) < degree) {
                regular = None;
            }
            ends.resize(new.end as usize, new.end);
            if let Some(unit) = new.clone().find(|&g| self.store.lead(g).iter().all(|&word| word == 0)) {
                return Ok(vec![unit]);
            }
            for element in new {
                self.cx.check()?;
                let before = pairs.len();
                pairs.insert(element, &self.store, &mut self.divisors, self.cx)?;
                memory.grow(PAIR_BYTES * (pairs.len() - before))?;
            }
        }
        // A tail can be reducible only by a smaller element: a later one, or one of its own matrix and a lower degree.
        let basis = self.ascending(&pairs.minimal);
        let mut youngest = (0, 0);
        let mut is_reduced = |element: u32| {
            let own = (ends[element as usize], self.store.order.degree(self.store.lead(element)));
            if own.0 > youngest.0 {
                youngest = own;
            }
            own == youngest
        };
        let doubtful = (0..basis.len()).filter(|&i| !is_reduced(basis[i])).collect();
        self.reduce_tails(basis, doubtful)
    }

    /// The reduced basis, ascending, of an input that is a Gröbner basis.
    pub fn interreduce(&mut self) -> Result<Vec<u32>> {
        let mut basis = Vec::new();
        self.divisors.prefers_latest = true;
        // A divisor comes before its multiples, so this keeps the minimal leading monomials.
        for element in self.ascending(&self.inputs().collect::<Vec<_>>()) {
            self.cx.check()?;
            if self.divisors.find(self.store.lead(element), &self.store).is_none() {
                self.divisors.insert(element, &self.store);
                basis.push(element);
            }
        }
        let all = (0..basis.len()).collect();
        self.reduce_tails(basis, all)
    }

    /// Reduces the tails of the elements at these ascending places of a basis.
    fn reduce_tails(&mut self, mut basis: Vec<u32>, mut places: Vec<usize>) -> Result<Vec<u32>> {
        places.retain(|&i| self.store.elements[basis[i] as usize].terms > 0);
        let targets: Vec<Vec<u64>> = places.iter().map(|&i| self.exponents(basis[i])).collect();
        places.into_iter().zip(self.rewrite(&targets)?).for_each(|(i, element)| basis[i] = element);
        Ok(basis)
    }

    /// Each monomial minus its normal form, for ascending monomials of the leading ideal of a reduced basis.
    pub fn extend(&mut self, targets: &[Vec<u64>]) -> Result<Vec<u32>> {
        // The leading monomials of a reduced basis differ, so they are numbered in step with their elements.
        let inputs = self.inputs();
        let mut leads = Table::new(self.store.fields.vars());
        for element in inputs.clone() {
            self.divisors.insert(element, &self.store);
            leads.intern(&self.exponents(element));
        }
        let known = |m: &[u64]| leads.find(m).map(|number| inputs.start + number);
        let others: Vec<Vec<u64>> = targets.iter().filter(|m| known(m).is_none()).cloned().collect();
        while others.iter().flatten().any(|&e| e > self.store.fields.layout.max()) {
            self.store.widen()?;
        }
        let mut found = self.rewrite(&others)?.into_iter();
        Ok(targets.iter().filter_map(|m| known(m).or_else(|| found.next())).collect())
    }

    /// Each of the ascending monomials minus its normal form.
    fn rewrite(&mut self, targets: &[Vec<u64>]) -> Result<Vec<u32>> {
        let mut elements = Vec::new();
        self.divisors.prefers_latest = true;
        while elements.len() < targets.len() {
            self.cx.report("normal forms", elements.len(), targets.len())?;
            let rest = &targets[elements.len()..];
            let count = (MIN_TARGETS..rest.len()).find(|&i| total_degree(&rest[i]) != total_degree(&rest[i - 1]));
            let request = |run: &mut Self| {
                let mut request = Request::new(&run.store.fields);
                let packed = run.store.fields.pack_all(rest[..count.unwrap_or(rest.len())].iter().map(Vec::as_slice));
                request.sources =
                    packed.chunks(run.store.fields.words()).map(|m| (request.leads.intern(m), ONE)).collect();
                Ok(request)
            };
            for element in self.step(Goal::Remainders, &request)? {
                self.divisors.insert(element, &self.store);
                elements.push(element);
            }
        }
        Ok(elements)
    }

    pub fn finish(self) -> (Store, Vec<Step>) {
        (self.store, self.steps)
    }

    /// Gives back the memory that only a further matrix would use.
    pub fn release(&mut self) {
        self.places = Vec::new();
        self.linear.release();
    }

    /// The monomials of these elements.
    pub fn shape(&self, elements: &[u32]) -> Result<Shape> {
        let store = &self.store;
        let mut table = Table::new(self.store.fields.words());
        let mut numbers = vec![Vec::new(); store.blocks.len()];
        let mut rows = Vec::new();
        self.cx.afford(elements.iter().map(|&g| TERM_BYTES * f64::from(store.elements[g as usize].terms)).sum())?;
        for &element in elements {
            self.cx.check()?;
            let block = store.block(element);
            let about = store.elements[element as usize];
            let numbers = &mut numbers[about.block as usize];
            let mut row = Vec::with_capacity(about.terms as usize + 1);
            numbers.resize(block.width, None);
            row.push(table.intern(store.lead(element)));
            store.for_each_term(element, |position, _| {
                let m = store.fields.nth(&block.support, position);
                row.push(*numbers[position].get_or_insert_with(|| table.intern(m)));
            });
            rows.push(row);
        }
        Shape::unpacked(store.fields.layout, table.records(), rows, self.cx)
    }
}
