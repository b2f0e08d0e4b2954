//! The linear algebra of one matrix: chooses how to reduce its sources, and brings the remainders to echelon form.
//!
//! Sources are reduced one by one where they meet few reducers, and otherwise up to 32 at a time, one a vector lane.
//! Most are dependent, so lanes may take random [combinations](super::combinations) of them instead, until several in a
//! row bring nothing new. The reduced echelon form is the same on every route.

use super::combinations::Combinations;
use super::dense::DenseEchelon;
use super::sparse::{Accumulator, SparseEchelon, Terms};
use super::store::Store;
use super::symbolic::Matrix;
use super::system::System;
use crate::arith::vector::strips::{self, Sides, Strips};
use crate::arith::vector::triangular::MAX_WIDTH;
use crate::arith::vector::{Aligned, LANES};
use crate::coeff::{Substitute, identified_mut};
use crate::control::{Context, Result, Rng, prefer_huge_pages};
use crate::sort;
use std::sync::{Mutex, PoisonError};

/// Smaller fields take no random combinations.
const MIN_RANDOM_FIELD: u64 = 1 << 8;
/// Nanoseconds for a unit of sparse work, in a word-size field.
const SPARSE_COST: f64 = 2.0;
/// Remainders with fewer terms than one in this many columns are brought to echelon form as sparse rows.
const SPARSE_ECHELON: usize = 12;
/// The sources that are tried one by one, to choose a route.
const PROBES: usize = 4;
/// The most sources that a thread takes before their remainders join the echelon form.
const ROUND: usize = 4 * MAX_WIDTH;
/// A pass is wide if its sums take little memory: with at most so many columns, or at least so many places a column.
const FEW_COLUMNS: usize = 1 << 14;
const PLACES_A_COLUMN: usize = 64;
/// Products between two checkpoints, for each lane.
const STRIDE: usize = 1 << 18;

/// What is wanted of a matrix.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// Minus the remainder of each source.
    Remainders,
    /// The reduced echelon form of the remainders, whose rank may be known, or have a bound that it is likely to reach.
    Echelon { rank: Option<usize>, random: bool },
}

pub(super) enum Route {
    Sparse,
    Lanes(System),
    Combinations(System),
}

impl Route {
    pub fn bytes(&self) -> usize {
        match self {
            Route::Sparse => 0,
            Route::Lanes(system) | Route::Combinations(system) => system.bytes(),
        }
    }
}

pub(super) struct Solution<E> {
    pub rows: Vec<Terms<E>>,
    /// Sources that suffice for the same rows, by their places in the request; none after random combinations.
    pub useful: Vec<usize>,
    /// Whether a row could have been missed.
    pub probable: bool,
}

/// Buffers that are kept, because fresh pages are dear.
pub(super) struct Spare<F: Substitute> {
    lanes: Mutex<Vec<Vec<F::Elem>>>,
    sums: Mutex<Vec<Vec<Aligned>>>,
    accumulators: Mutex<Vec<Accumulator<F>>>,
}

impl<F: Substitute> Default for Spare<F> {
    fn default() -> Self {
        Spare { lanes: Mutex::default(), sums: Mutex::default(), accumulators: Mutex::default() }
    }
}

pub(super) struct Solver<'a, F: Substitute> {
    pub f: &'a F,
    pub matrix: &'a Matrix,
    pub store: &'a Store,
    pub pool: &'a [F::Elem],
    pub spare: &'a Spare<F>,
    pub cx: &'a Context,
}

enum Echelon<F: Substitute> {
    Sparse(SparseEchelon<F>),
    Dense(DenseEchelon<F>),
}

/// The remainders of some sources: sparse, or dense and row after row.
enum Batch<E> {
    Sparse(Vec<Terms<E>>),
    /// With the terms of the rows that the first of them met.
    Dense {
        rows: Vec<E>,
        met: usize,
    },
}

impl<F: Substitute> Solver<'_, F> {
    /// Nanoseconds for one lane.
    pub fn lane_cost(&self) -> f64 {
        self.f.cost() * (0.4 * self.matrix.products as f64 + 4.0 * self.matrix.unknowns.len() as f64)
    }

    pub fn choose(&self, goal: Goal) -> Result<Route> {
        let matrix = self.matrix;
        let sources = self.matrix.sources.len();
        let lanes = match goal {
            Goal::Echelon { rank, random: true } if self.f.size_clamped() >= MIN_RANDOM_FIELD => {
                sources.min(rank.unwrap_or(sources / 4).min(matrix.free) + 2 * LANES)
            }
            _ => sources,
        };
        // Combinations are dense even where the remainders are not.
        let echelon = if lanes < sources { 0.15 * self.f.cost() * (lanes * matrix.free) as f64 } else { 0.0 };
        let dense = lanes.max(2 * LANES) as f64 * (self.lane_cost() + echelon) + 4.0 * matrix.places.len() as f64;
        let probes = sources.min(PROBES);
        let limit = (dense / SPARSE_COST.max(self.f.cost()) * probes as f64 / sources.max(1) as f64) as usize;
        let mut sums = self.accumulator();
        let mut pace = self.cx.pace();
        for probe in 0..probes {
            let source = matrix.sources[(2 * probe + 1) * sources / (2 * probes)];
            // The probes so far may take one share more than their own, so a dense matrix is soon given up.
            let allowed = (limit / (probes + 1)).saturating_mul(probe + 2);
            if sums.residual(self.f, (matrix, self.store, self.pool), source, allowed, &mut pace)?.is_none() {
                let in_words = self.f.in_words(self.pool).is_some();
                let system = |count: usize| matrix.system(count, in_words, self.store, self.cx);
                return Ok(match lanes < sources {
                    true => Route::Combinations(system(matrix.rows.len())?),
                    false => Route::Lanes(system(matrix.reducers)?),
                });
            }
        }
        self.spare.accumulators.lock().unwrap_or_else(PoisonError::into_inner).push(sums);
        Ok(Route::Sparse)
    }

    /// What takes the place of a route that was chosen in a field of words, if this field cannot follow it.
    pub fn adapted(&self, route: &Route) -> Result<Option<Route>> {
        let columns = |rows: &[_]| self.matrix.system(rows.len(), false, self.store, self.cx);
        Ok(match route {
            _ if self.f.in_words(self.pool).is_some() => None,
            Route::Lanes(System::Strips(rows)) => Some(Route::Lanes(columns(rows)?)),
            Route::Combinations(System::Strips(rows)) => Some(Route::Combinations(columns(rows)?)),
            _ => None,
        })
    }

    /// An empty one, for the columns of the matrix.
    fn accumulator(&self) -> Accumulator<F> {
        let used = self.spare.accumulators.lock().unwrap_or_else(PoisonError::into_inner).pop();
        used.unwrap_or_else(|| Accumulator::new(self.f, 0)).resized(self.matrix.unknowns.len())
    }

    /// The places of the sources in the request. Smaller rows come first: they are cheaper, so the useful ones are.
    pub fn smallest_first(&self) -> Vec<usize> {
        let heads = self.matrix.sources.iter().map(|&row| self.matrix.rows[row as usize].head);
        sort::places_by_word(heads.map(|column| (u32::MAX - column).into()))
    }

    /// Solves a system in `count` lanes. `fill` sets their start and tells their first step; it and `read` are given the
    /// entries that each unknown takes.
    pub fn substituted(
        &self,
        system: &System,
        count: usize,
        fill: impl FnOnce(&mut [F::Elem], usize) -> usize,
        read: impl FnOnce(&[F::Elem], usize) -> Vec<F::Elem>,
    ) -> Result<Vec<F::Elem>> {
        let matrix = self.matrix;
        let width = self.f.width(count);
        let size = (matrix.rows.len() + matrix.free) * width;
        let _memory = self.cx.charge(((size + count * matrix.free) * self.f.element_bytes()) as f64)?;
        let mut buffer = self.spare.lanes.lock().unwrap_or_else(PoisonError::into_inner).pop().unwrap_or_default();
        buffer.clear();
        if buffer.capacity() < size + LANES {
            buffer = Vec::with_capacity(size + size / 4 + LANES);
            prefer_huge_pages(&buffer);
        }
        buffer.resize(size + LANES, self.f.zero());
        // Vectors that straddle cache lines would double the loads.
        let padding = buffer.as_ptr().addr().wrapping_neg() % 64 / 8;
        let first = fill(&mut buffer[padding..][..size], width);
        match system {
            System::Strips(rows) => {
                let (f, coeffs) = self.f.in_words(self.pool).expect("only fields of words have strips");
                let given = matrix.reducers;
                let system = Strips { rows, given, columns: &matrix.places, targets: &matrix.unknowns, coeffs };
                let mut sums = self.spare.sums.lock().unwrap_or_else(PoisonError::into_inner).pop().unwrap_or_default();
                let words: &mut Vec<u64> = identified_mut(&mut buffer);
                let sides = Sides { values: &mut words[padding..][..size], lanes: count, first };
                strips::substitute(f, system, sides, &mut sums, self.cx)?;
                self.spare.sums.lock().unwrap_or_else(PoisonError::into_inner).push(sums);
            }
            System::Columns(system) => {
                let steps = system.targets.len();
                let share = (STRIDE as f64 / self.f.cost().max(1.0)) as usize;
                let stride = (share * steps / (matrix.products + steps)).max(1);
                for start in (first..steps).step_by(stride) {
                    self.cx.check()?;
                    let values = &mut buffer[padding..][..size];
                    self.f.substitute(system, start..steps.min(start + stride), self.pool, values, width);
                }
            }
        }
        let values = &buffer[padding..][..size];
        let rows = read(values, width);
        self.spare.lanes.lock().unwrap_or_else(PoisonError::into_inner).push(buffer);
        Ok(rows)
    }

    /// The remainders of `count` lanes, row after row.
    fn lanes(
        &self,
        system: &System,
        count: usize,
        fill: impl FnOnce(&mut [F::Elem], usize) -> usize,
    ) -> Result<Batch<F::Elem>> {
        let matrix = self.matrix;
        let mut met = 0;
        let rows = self.substituted(system, count, fill, |values, width| {
            let used = matrix.rows.iter().zip(values.chunks(width)).filter(|(_, factors)| !self.f.is_zero(&factors[0]));
            met = used.map(|(row, _)| self.store.elements[row.element as usize].terms as usize).sum();
            let mut rows = vec![self.f.zero(); count * matrix.free];
            for (tile, columns) in values[matrix.rows.len() * width..].chunks(64 * width).enumerate() {
                for (lane, row) in rows.chunks_mut(matrix.free).enumerate() {
                    let entries = columns.chunks_exact(width).map(|column| self.f.lane(column, lane));
                    row[64 * tile..].iter_mut().zip(entries).for_each(|(place, entry)| *place = entry);
                }
            }
            rows
        })?;
        Ok(Batch::Dense { rows, met })
    }

    /// The remainders of these sources, or of as many random combinations of those in the window.
    fn batch(&self, route: &Route, sources: &[u32], window: &[u32], seed: u64) -> Result<Batch<F::Elem>> {
        let f = self.f;
        let matrix = self.matrix;
        match route {
            Route::Sparse => {
                let mut sums = self.accumulator();
                let mut pace = self.cx.pace();
                let mut reduce = |row| sums.residual(f, (matrix, self.store, self.pool), row, usize::MAX, &mut pace);
                let rows = sources.iter().map(|&row| reduce(row).map(Option::unwrap_or_default));
                let rows = rows.collect::<Result<_>>()?;
                self.spare.accumulators.lock().unwrap_or_else(PoisonError::into_inner).push(sums);
                Ok(Batch::Sparse(rows))
            }
            Route::Lanes(system) => {
                let fill = |values: &mut [F::Elem], width: usize| {
                    for (lane, &row) in sources.iter().enumerate() {
                        let mut set = |column: usize, c| {
                            f.set_lane(&mut values[matrix.unknowns[column] as usize * width..], lane, c)
                        };
                        set(matrix.rows[row as usize].head as usize, f.one());
                        matrix.for_each_term(row, self.store, |column, place| set(column, f.lane(self.pool, place)));
                    }
                    sources.iter().map(|&row| matrix.rows[row as usize].head as usize).min().unwrap_or(0)
                };
                self.lanes(system, sources.len(), fill)
            }
            Route::Combinations(system) => {
                let fill = |values: &mut [F::Elem], width: usize| {
                    let mut rng = Rng::new(seed);
                    for row in window.iter().map(|&row| row as usize) {
                        let head = matrix.unknowns[matrix.rows[row].head as usize] as usize;
                        for lane in 0..sources.len() {
                            let factor = f.random(&mut rng);
                            let sum = f.add(&f.lane(&values[head * width..], lane), &factor);
                            f.set_lane(&mut values[row * width..], lane, factor);
                            f.set_lane(&mut values[head * width..], lane, sum);
                        }
                    }
                    0
                };
                self.lanes(system, sources.len(), fill)
            }
        }
    }

    fn as_sparse(&self, batch: Batch<F::Elem>) -> Vec<Terms<F::Elem>> {
        match batch {
            Batch::Sparse(rows) => rows,
            Batch::Dense { rows, .. } => {
                rows.chunks(self.matrix.free).map(|row| Terms::from_dense(self.f, row)).collect()
            }
        }
    }

    /// Tells for each row whether it was independent. Sparse rows are spread out a few at a time, in `buffer`.
    fn insert_dense(
        &self,
        echelon: &mut DenseEchelon<F>,
        batches: Vec<Batch<F::Elem>>,
        buffer: &mut Vec<F::Elem>,
    ) -> Result<Vec<bool>> {
        let mut independent = Vec::new();
        let width = self.matrix.free;
        for batch in batches {
            match batch {
                Batch::Dense { mut rows, .. } => buffer.append(&mut rows),
                Batch::Sparse(rows) => {
                    for row in rows {
                        let start = buffer.len();
                        buffer.resize(start + width, self.f.zero());
                        row.columns.into_iter().zip(row.coeffs).for_each(|(j, c)| buffer[start + j as usize] = c);
                        if buffer.len() >= MAX_WIDTH * width {
                            independent.extend(echelon.insert(self.f, buffer, self.cx)?);
                            buffer.clear();
                        }
                    }
                }
            }
        }
        independent.extend(echelon.insert(self.f, buffer, self.cx)?);
        buffer.clear();
        Ok(independent)
    }

    /// The most lanes of one pass.
    fn pass_width(&self, route: &Route) -> usize {
        let columns = self.matrix.unknowns.len();
        let is_wide = columns <= FEW_COLUMNS.max(self.matrix.places.len() / PLACES_A_COLUMN);
        match route {
            Route::Lanes(System::Strips(_)) | Route::Combinations(System::Strips(_)) if !is_wide => MAX_WIDTH / 2,
            _ => MAX_WIDTH,
        }
    }

    /// One batch for each thread, of `count` sources in all.
    fn round(&self, route: &Route, sources: &[u32], window: &[u32], rng: &mut Rng) -> Result<Vec<Batch<F::Elem>>> {
        let nanos = sources.len() as f64 * self.lane_cost();
        let share = sources.len().div_ceil(self.cx.threads_for(nanos)).next_multiple_of(LANES);
        let share = if matches!(route, Route::Sparse) { share } else { share.min(self.pass_width(route)) };
        let jobs = sources.chunks(share).map(|sources| (sources, rng.word()));
        self.cx.map(nanos, jobs, |(sources, seed)| self.batch(route, sources, window, seed))
    }

    fn echelon_for(&self, batches: &[Batch<F::Elem>], count: usize) -> Echelon<F> {
        let terms = |batch: &Batch<F::Elem>| match batch {
            Batch::Sparse(rows) => rows.iter().map(|row| row.columns.len()).sum(),
            Batch::Dense { rows, .. } => rows.iter().filter(|c| !self.f.is_zero(c)).count(),
        };
        match SPARSE_ECHELON * batches.iter().map(terms).sum::<usize>() < count * self.matrix.free {
            true => Echelon::Sparse(SparseEchelon::new(self.f, self.matrix.free)),
            false => Echelon::Dense(DenseEchelon::new(self.matrix.free)),
        }
    }

    pub fn solve(&self, route: &Route, goal: Goal, rng: &mut Rng) -> Result<Solution<F::Elem>> {
        let f = self.f;
        let matrix = self.matrix;
        let cx = self.cx;
        let threads = cx.threads_for(matrix.sources.len() as f64 * self.lane_cost());
        let per_round = threads * if matches!(route, Route::Sparse) { 2 * ROUND } else { ROUND };
        let mut memory = cx.charge(0.0)?;
        let mut solution = Solution { rows: Vec::new(), useful: Vec::new(), probable: false };
        let Goal::Echelon { rank, .. } = goal else {
            for sources in matrix.sources.chunks(per_round).filter(|_| matrix.free > 0) {
                for rows in self.round(route, sources, &[], rng)?.into_iter().map(|batch| self.as_sparse(batch)) {
                    memory.grow(rows.iter().map(|row| row.coeffs.len() * (4 + self.f.element_bytes())).sum())?;
                    solution.rows.extend(rows);
                }
            }
            solution.rows.resize(matrix.sources.len(), Terms::default());
            return Ok(solution);
        };
        let order = self.smallest_first();
        let sorted: Vec<u32> = order.iter().map(|&i| matrix.sources[i]).collect();
        let most = rank.unwrap_or(sorted.len()).min(matrix.free);
        let mut combinations = match route {
            Route::Combinations(system) => {
                let has_windows = matches!(system, System::Strips(_));
                Some(Combinations::new(sorted.len(), has_windows, rank.is_some(), f.size_clamped()))
            }
            _ => None,
        };
        let mut buffer = Vec::new();
        let mut echelon = None;
        let mut done = 0;
        let mut found = 0;
        let mut pace = cx.pace();
        while found < most {
            let (sources, window) = match &combinations {
                Some(plan) => {
                    let lanes = plan.lanes(threads, self.pass_width(route), per_round, most - found).unwrap_or(0);
                    (&sorted[..lanes], &sorted[..plan.window])
                }
                None => (&sorted[done..sorted.len().min(done + per_round)], &[][..]),
            };
            if sources.is_empty() {
                break;
            }
            let batches = self.round(route, sources, window, rng)?;
            let met = if let Batch::Dense { met, .. } = batches[0] { met } else { 0 };
            let mut independent = Vec::new();
            match echelon.get_or_insert_with(|| self.echelon_for(&batches, sources.len())) {
                Echelon::Sparse(echelon) => {
                    for row in batches.into_iter().flat_map(|batch| self.as_sparse(batch)) {
                        independent.push(echelon.insert(f, &row, &mut pace)?);
                    }
                    memory.set(echelon.terms * (4 + self.f.element_bytes()))?;
                }
                Echelon::Dense(echelon) => {
                    memory.set((found + sources.len()) * matrix.free * (4 + 2 * self.f.element_bytes()))?;
                    independent = self.insert_dense(echelon, batches, &mut buffer)?;
                }
            }
            match &mut combinations {
                Some(plan) => plan.record(&independent, met as f64 / matrix.products.max(1) as f64),
                None => solution
                    .useful
                    .extend(order[done..].iter().zip(&independent).filter(|(_, new)| **new).map(|(&place, _)| place)),
            }
            done += independent.len();
            found += independent.iter().filter(|&&new| new).count();
        }
        solution.probable = combinations.is_some() && found < most;
        solution.rows = match echelon {
            Some(Echelon::Sparse(echelon)) => echelon.finish(f, &mut pace)?,
            Some(Echelon::Dense(echelon)) => echelon.finish(f, cx)?,
            None => Vec::new(),
        };
        Ok(solution)
    }
}
