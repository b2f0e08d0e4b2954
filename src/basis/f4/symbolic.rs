//! Symbolic preprocessing: from the rows to reduce, the matrix with a reducer for every monomial that has one.
//!
//! The rows that are multiples of one block by one monomial form a group, and share the products of their monomials.
//! So a matrix costs time and memory by its groups, which on dense systems is far below its number of entries.
//!
//! Most products are columns already. So threads can look a batch of them up, and leave only the new ones to be entered.

use super::divisors::Divisors;
use super::store::Store;
use crate::basis::bits;
use crate::basis::monomials::{Fields, NONE, Table};
use crate::control::{Context, Result, fail};
use crate::sort;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A matrix has fewer than 2^this rows and columns, so that it can number them all in 32 bits.
const SIZE_BITS: u32 = 29;
/// Estimates for a matrix in the making, with what sorting it takes at the end.
const COLUMN_BYTES: usize = 40;
const ROW_BYTES: usize = 32;
const GROUP_BYTES: usize = 56;
/// The products of a batch: trades the cost of waking threads against looking twice for those that are new.
const BATCH_PRODUCTS: usize = 1 << 16;
/// An estimate for finding one among the columns.
const LOOKUP_NANOS: f64 = 8.0;
/// Shared lookups miss the caches, and new products are looked for twice. That costs all that a second thread gains.
const MIN_THREADS: usize = 3;
/// A batch is cut into this many shares for each thread.
const SHARES_A_THREAD: usize = 4;

/// The rows to reduce.
pub(super) struct Request {
    pub leads: Table,
    /// A leading monomial, and the element whose multiple has it.
    pub sources: Vec<(u32, u32)>,
    /// By leading monomial, as far as it goes: the element that must reduce it, or [`NONE`] for any.
    pub reducers: Vec<u32>,
}

impl Request {
    pub fn new(fields: &Fields) -> Request {
        Request { leads: Table::new(fields.words()), sources: Vec::new(), reducers: Vec::new() }
    }
}

#[derive(Clone, Copy)]
pub(super) struct MatrixRow {
    pub element: u32,
    /// The column of its leading monomial.
    pub head: u32,
    /// Where the columns of its group begin in [`Matrix::places`].
    pub places: usize,
}

/// Columns are numbered from the largest monomial. Those without a reducer are *free*.
pub(super) struct Matrix {
    /// Group after group, the reducers first. Those of a group have their heads from left to right.
    pub rows: Vec<MatrixRow>,
    pub reducers: usize,
    /// The row of each source of the request.
    pub sources: Vec<u32>,
    /// For each group and each position of its block's support: the column, or [`NONE`] if no row has a term there.
    pub places: Vec<u32>,
    /// For each column, the row that reduces it, or else the number of rows plus its number among the free ones.
    pub unknowns: Vec<u32>,
    pub free: usize,
    /// The products for one right-hand side.
    pub products: usize,
}

struct Group {
    is_source: bool,
    height: usize,
    places: usize,
    covered: usize,
}

/// A row before the rows and the columns are sorted.
#[derive(Clone, Copy)]
struct Multiple {
    group: u32,
    element: u32,
    /// The number of its leading monomial.
    head: u32,
}

/// Up to 64 monomials of a block that wait for their products by a multiplier.
#[derive(Clone, Copy)]
struct Products<'a> {
    /// Those of the monomials in `support` that are wanted.
    wanted: u64,
    support: &'a [u64],
    /// Where the multiplier begins in the batch, and where the columns go in [`Matrix::places`].
    multiplier: usize,
    places: usize,
}

#[derive(Default)]
struct Batch<'a> {
    products: Vec<Products<'a>>,
    multipliers: Vec<u64>,
    count: usize,
}

struct Builder<'a> {
    /// With few threads there is none, and products are entered at once.
    batch: Option<Batch<'a>>,
    store: &'a Store,
    columns: Table,
    multipliers: Table,
    groups: Vec<Group>,
    /// The group of a block and a multiplier, among the sources or among the reducers.
    known: FxHashMap<(u32, u32, bool), u32>,
    rows: Vec<Multiple>,
    places: Vec<u32>,
    /// For each group, the positions that are multiplied so far.
    covered: Vec<u64>,
    multiplier: Vec<u64>,
    scratch: Vec<u64>,
}

impl Builder<'_> {
    fn bytes(&self) -> usize {
        let per_column = COLUMN_BYTES * self.columns.len() + self.columns.bytes() + self.multipliers.bytes();
        per_column
            + ROW_BYTES * self.rows.len()
            + GROUP_BYTES * self.groups.len()
            + 4 * self.places.len()
            + 8 * self.covered.len()
    }

    /// Adds the multiple of an element with this leading monomial, and tells how many monomials that took.
    fn add_row(&mut self, element: u32, head: u32, is_source: bool) -> usize {
        let store = self.store;
        let fresh = self.groups.len() as u32;
        let block = store.block(element);
        let mask = store.mask(element);
        let quotients = self.columns.get(head).iter().zip(store.lead(element)).map(|(m, lead)| m - lead);
        self.multiplier.iter_mut().zip(quotients).for_each(|(word, quotient)| *word = quotient);
        let mut number = fresh;
        // A block of one row has no other to share its products with.
        if block.height > 1 {
            let key = (store.elements[element as usize].block, self.multipliers.intern(&self.multiplier), is_source);
            number = *self.known.entry(key).or_insert(fresh);
        }
        if number == fresh {
            self.groups.push(Group { is_source, height: 0, places: self.places.len(), covered: self.covered.len() });
            self.places.resize(self.places.len() + block.width, NONE);
            self.covered.resize(self.covered.len() + mask.len(), 0);
        }
        self.rows.push(Multiple { group: number, element, head });
        let group = &mut self.groups[number as usize];
        let words = self.multiplier.len();
        let mut work = mask.len();
        group.height += 1;
        let places = &mut self.places[group.places..];
        if let Some(batch) = &mut self.batch {
            batch.multipliers.extend_from_slice(&self.multiplier);
        }
        // Only the positions that no earlier row of the group has need a product.
        for (i, (&wanted, covered)) in mask.iter().zip(&mut self.covered[group.covered..]).enumerate() {
            let wanted = wanted & !*covered;
            let support = &block.support[64 * i * words..];
            *covered |= wanted;
            work += wanted.count_ones() as usize;
            match &mut self.batch {
                Some(batch) if wanted != 0 => {
                    let multiplier = batch.multipliers.len() - words;
                    batch.products.push(Products { wanted, support, multiplier, places: group.places + 64 * i });
                    batch.count += wanted.count_ones() as usize;
                }
                _ if wanted == 0 => {}
                _ => self.columns.intern_sums(
                    &self.multiplier,
                    support,
                    wanted,
                    &mut places[64 * i..],
                    &mut self.scratch,
                ),
            }
        }
        work
    }

    /// Gives their columns to the products that wait, if there are at least so many.
    fn flush(&mut self, least: usize, cx: &Context) -> Result<()> {
        let Some(batch) = self.batch.as_mut().filter(|batch| batch.count >= least) else { return Ok(()) };
        let words = self.multiplier.len();
        let nanos = LOOKUP_NANOS * batch.count as f64;
        let share = batch.products.len().div_ceil(SHARES_A_THREAD * cx.threads_for(nanos)).max(1);
        let multiplier = |products: &Products<'_>| &batch.multipliers[products.multiplier..][..words];
        let columns = &self.columns;
        // SAFETY: the two types have one size and alignment, and the list is borrowed mutably for as long as this view.
        let places = unsafe { &*(std::ptr::from_mut(&mut self.places[..]) as *const [AtomicU32]) };
        let lacking = cx.map(nanos, batch.products.chunks(share), |share| {
            let mut scratch = vec![0; words];
            let mut numbers = [NONE; 64];
            let find = |products: &Products<'_>| {
                let Products { wanted, support, .. } = *products;
                let lacking = columns.find_sums(multiplier(products), support, wanted, &mut numbers, &mut scratch);
                // No two products have one place, so the order of the threads does not matter.
                bits::for_each(&[wanted], |i| places[products.places + i].store(numbers[i], Relaxed));
                lacking
            };
            Ok(share.iter().map(find).collect::<Vec<_>>())
        })?;
        for (products, &lacking) in
            batch.products.iter().zip(lacking.iter().flatten()).filter(|(_, lacking)| **lacking != 0)
        {
            let places = &mut self.places[products.places..];
            self.columns.intern_sums(multiplier(products), products.support, lacking, places, &mut self.scratch);
        }
        batch.products.clear();
        batch.multipliers.clear();
        batch.count = 0;
        Ok(())
    }

    /// The matrix, and the monomials of its free columns.
    fn finish(mut self, sources: usize, cx: &Context) -> Result<(Matrix, Vec<u64>)> {
        let order = self.store.order.descending(self.columns.records());
        let mut ranks = sort::ranks(&order);
        // The place of no column gets the rank of none, without a branch.
        ranks.push(NONE);
        cx.map(self.places.len() as f64, self.places.chunks_mut(BATCH_PRODUCTS), |places| {
            places.iter_mut().for_each(|place| *place = ranks[(*place as usize).min(ranks.len() - 1)]);
            Ok(())
        })?;
        let reducers = self.rows.len() - sources;
        let mut products = 0;
        let mut next_reducer = 0;
        let mut next_source = reducers;
        let mut start = |group: &Group| {
            let next = if group.is_source { &mut next_source } else { &mut next_reducer };
            *next += group.height;
            *next - group.height
        };
        let mut next: Vec<usize> = self.groups.iter().map(&mut start).collect();
        let mut rows = vec![MatrixRow { element: 0, head: 0, places: 0 }; self.rows.len()];
        let mut unknowns = vec![NONE; order.len()];
        let mut source_rows = Vec::with_capacity(sources);
        // Until the reducers have their rows, each column holds the place of its own in `self.rows`.
        for (place, row) in (0..).zip(&self.rows).skip(sources) {
            unknowns[ranks[row.head as usize] as usize] = place;
        }
        let by_head: Vec<u32> = unknowns.iter().copied().filter(|&place| place != NONE).collect();
        for place in (0..sources as u32).chain(by_head) {
            let Multiple { group: number, element, head } = self.rows[place as usize];
            let group = &self.groups[number as usize];
            let row = next[number as usize];
            let head = ranks[head as usize];
            next[number as usize] += 1;
            rows[row] = MatrixRow { element, head, places: group.places };
            products += self.store.elements[element as usize].terms as usize;
            if group.is_source { source_rows.push(row as u32) } else { unknowns[head as usize] = row as u32 }
        }
        let mut monomials = Vec::new();
        let mut free = 0;
        for (unknown, &column) in unknowns.iter_mut().zip(&order).filter(|(unknown, _)| **unknown == NONE) {
            *unknown = (rows.len() + free) as u32;
            monomials.extend_from_slice(self.columns.get(column));
            free += 1;
        }
        Ok((Matrix { rows, reducers, sources: source_rows, places: self.places, unknowns, free, products }, monomials))
    }
}

impl Matrix {
    /// The matrix and the monomials of its free columns, unless an exponent outgrows the fields. `places` is a
    /// buffer to reuse, because fresh pages are dear.
    pub fn build(
        request: &Request,
        store: &Store,
        divisors: &mut Divisors,
        mut places: Vec<u32>,
        cx: &Context,
    ) -> Result<Option<(Matrix, Vec<u64>)>> {
        let words = store.fields.words();
        places.clear();
        let has_threads = cx.threads_for(LOOKUP_NANOS * BATCH_PRODUCTS as f64) >= MIN_THREADS;
        let mut builder = Builder {
            batch: has_threads.then(Batch::default),
            store,
            columns: Table::new(words),
            multipliers: Table::new(words),
            groups: Vec::new(),
            known: FxHashMap::default(),
            rows: Vec::new(),
            places,
            covered: Vec::new(),
            multiplier: vec![0; words],
            scratch: vec![0; words],
        };
        let mut memory = cx.charge(0.0)?;
        let mut pace = cx.pace();
        let mut charged = 0;
        let mut account = |builder: &Builder, work: usize| {
            // Memory is declared an eighth ahead, so that the context is seldom asked.
            if builder.bytes() > charged {
                charged = builder.bytes() + builder.bytes() / 8;
                memory.set(charged)?;
                if builder.columns.len().max(builder.rows.len()) >> SIZE_BITS != 0 {
                    fail!(Limit, "a matrix of the basis has more than 2^{SIZE_BITS} rows or columns");
                }
            }
            pace.step(work * words + store.elements.len() / 16 + 16)
        };
        let mut heads = Vec::with_capacity(request.sources.len());
        for &(lead, _) in &request.sources {
            heads.push(builder.columns.intern(request.leads.get(lead)));
            account(&builder, 1)?;
        }
        // If each leading monomial of the request is that of a source, no later column can be one.
        let leads_end = if builder.columns.len() == request.leads.len() { builder.columns.len() } else { usize::MAX };
        for (&(_, element), head) in request.sources.iter().zip(heads) {
            let work = builder.add_row(element, head, true);
            builder.flush(BATCH_PRODUCTS, cx)?;
            account(&builder, work)?;
        }
        // Each monomial gets a reducer, whose tail may bring new ones. They are smaller, so this ends.
        let mut column = 0;
        builder.flush(1, cx)?;
        while column < builder.columns.len() {
            let m = builder.columns.get(column as u32);
            if store.fields.overflows(m) {
                return Ok(None);
            }
            let lead = if column < leads_end { request.leads.find(m) } else { None };
            let fixed = lead.and_then(|lead| request.reducers.get(lead as usize).copied());
            let reducer = fixed.filter(|&element| element != NONE).or_else(|| divisors.find(m, store));
            let work = reducer.map_or(0, |element| builder.add_row(element, column as u32, false));
            column += 1;
            builder.flush(if column == builder.columns.len() { 1 } else { BATCH_PRODUCTS }, cx)?;
            account(&builder, work)?;
        }
        builder.finish(request.sources.len(), cx).map(Some)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.rows[..]) + 4 * (self.places.len() + self.unknowns.len())
    }

    /// Visits the terms of a row's tail, with their columns and their places in the pool.
    #[inline(always)]
    pub fn for_each_term(&self, row: u32, store: &Store, mut visit: impl FnMut(usize, usize)) {
        let MatrixRow { element, places, .. } = self.rows[row as usize];
        let columns = &self.places[places..];
        store.for_each_term(element, |position, place| visit(columns[position] as usize, place));
    }
}
