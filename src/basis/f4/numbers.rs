//! The coefficients of a run, in one finite field.

use super::shape::Coeffs;
use super::solver::{Goal, Route, Solution, Solver, Spare};
use super::store::Store;
use super::symbolic::Matrix;
use crate::coeff::Substitute;
use crate::control::{Charge, Context, Result, Rng, prefer_huge_pages};

pub(super) struct Outcome {
    pub route: Route,
    /// The free columns in which each row has a term.
    pub patterns: Vec<Vec<u32>>,
    pub useful: Vec<usize>,
    /// Whether a row could have been missed.
    pub probable: bool,
}

/// A matrix that gave the elements from `first` on.
pub(super) struct Step {
    pub matrix: Matrix,
    pub route: Route,
    pub goal: Goal,
    pub patterns: Vec<Vec<u32>>,
    pub first: u32,
}

impl Step {
    pub fn bytes(&self) -> usize {
        self.matrix.bytes()
            + self.route.bytes()
            + self.patterns.iter().map(|row| size_of_val(row) + size_of_val(&row[..])).sum::<usize>()
    }
}

/// What a run asks of its coefficients, so that it is compiled once for all fields.
pub(super) trait Linear {
    /// Stores the input as the elements from 1 on, given the order of the terms of each.
    fn load(&mut self, store: &Store, orders: &[Vec<u32>]) -> Result<()>;
    fn solve(&mut self, matrix: &Matrix, store: &Store, goal: Goal) -> Result<Outcome>;
    /// See [`Solver::independent_sources`].
    fn independent_sources(&self, matrix: &Matrix, store: &Store, pivots: &[u32]) -> Result<Vec<usize>>;
    /// Stores the rows of the last matrix as the elements from `first` on.
    fn commit(&mut self, store: &Store, first: u32) -> Result<()>;
    /// Gives back the buffers of the matrices.
    fn release(&mut self);
}

pub(super) struct Numbers<'a, F: Substitute> {
    f: &'a F,
    /// Its lanes are the coefficients.
    pool: Vec<F::Elem>,
    /// Rows that are not yet stored. Each ends with the coefficients of its tail.
    pub pending: Coeffs<F::Elem>,
    spare: Spare<F>,
    rng: Rng,
    memory: Charge<'a>,
    cx: &'a Context,
}

impl<'a, F: Substitute> Numbers<'a, F> {
    /// No leading coefficient of the input is zero.
    pub fn new(f: &'a F, input: Coeffs<F::Elem>, rng: Rng, cx: &'a Context) -> Result<Self> {
        let spare = Spare::default();
        let memory = cx.charge(0.0)?;
        Ok(Numbers { f, pool: Vec::new(), pending: input, spare, rng, memory, cx })
    }

    fn solver<'b>(&'b self, matrix: &'b Matrix, store: &'b Store) -> Solver<'b, F> {
        Solver { f: self.f, matrix, store, pool: &self.pool, spare: &self.spare, cx: self.cx }
    }

    /// The rows are left pending, and the solution keeps their columns.
    fn follow(&mut self, matrix: &Matrix, store: &Store, route: &Route, goal: Goal) -> Result<Solution<F::Elem>> {
        let mut rng = Rng::new(self.rng.word());
        let mut solution = self.solver(matrix, store).solve(route, goal, &mut rng)?;
        self.pending = solution.rows.iter_mut().map(|row| std::mem::take(&mut row.coeffs)).collect();
        Ok(solution)
    }

    /// Repeats a step that was taken in another field, and tells whether the same terms came of it.
    pub fn repeat(&mut self, step: &Step, store: &Store) -> Result<bool> {
        let adapted = self.solver(&step.matrix, store).adapted(&step.route)?;
        let _memory = self.cx.charge(adapted.as_ref().map_or(0, Route::bytes) as f64)?;
        let solution = self.follow(&step.matrix, store, adapted.as_ref().unwrap_or(&step.route), step.goal)?;
        Ok(solution.rows.iter().map(|row| &row.columns).eq(&step.patterns))
    }

    pub fn coefficients(&self, store: &Store, elements: &[u32]) -> Coeffs<F::Elem> {
        let row = |&element: &u32| {
            let mut row = Vec::with_capacity(store.elements[element as usize].terms as usize + 1);
            row.push(self.f.one());
            store.for_each_term(element, |_, place| row.push(self.f.lane(&self.pool, place)));
            row
        };
        elements.iter().map(row).collect()
    }
}

impl<F: Substitute> Linear for Numbers<'_, F> {
    fn load(&mut self, store: &Store, orders: &[Vec<u32>]) -> Result<()> {
        for (row, order) in self.pending.iter_mut().zip(orders) {
            self.cx.check()?;
            let inverse = self.f.inv(&row[order[0] as usize]);
            *row = order[1..].iter().map(|&place| std::mem::take(&mut row[place as usize])).collect();
            self.f.scale(row, &inverse);
        }
        self.commit(store, 1)
    }

    fn solve(&mut self, matrix: &Matrix, store: &Store, goal: Goal) -> Result<Outcome> {
        let route = self.solver(matrix, store).choose(goal)?;
        let _memory = self.cx.charge(route.bytes() as f64)?;
        let Solution { rows, useful, probable } = self.follow(matrix, store, &route, goal)?;
        Ok(Outcome { route, patterns: rows.into_iter().map(|row| row.columns).collect(), useful, probable })
    }

    fn independent_sources(&self, matrix: &Matrix, store: &Store, pivots: &[u32]) -> Result<Vec<usize>> {
        self.solver(matrix, store).independent_sources(pivots)
    }

    fn release(&mut self) {
        self.spare = Spare::default();
    }

    fn commit(&mut self, store: &Store, first: u32) -> Result<()> {
        let len = self.f.width(store.pool);
        self.memory.set(len * self.f.element_bytes())?;
        if len > self.pool.capacity() {
            let mut larger = Vec::with_capacity(2 * len);
            prefer_huge_pages(&larger);
            larger.append(&mut self.pool);
            self.pool = larger;
        }
        self.pool.resize(len, self.f.zero());
        for (element, row) in (first..).zip(std::mem::take(&mut self.pending)) {
            let head = row.len() - store.elements[element as usize].terms as usize;
            let mut tail = row.into_iter().skip(head);
            store.for_each_term(element, |_, place| {
                self.f.set_lane(&mut self.pool, place, tail.next().unwrap_or_default())
            });
        }
        Ok(())
    }
}
