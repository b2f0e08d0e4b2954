//! Products of polynomials whose terms hold few of many variables.
//!
//! If few variables occur at all, the others are dropped and the usual methods apply. Otherwise lists of factors are
//! merged through a heap, at a cost of O(nm·f·log min(n, m)) for terms of f factors.

use super::heap::{Frontier, Monomial};
use super::{Method, TINY};
use crate::coeff::Domain;
use crate::control::{Context, Result};
use crate::poly::order::Rows;
use crate::poly::sparse::{Builder, Factor, LISTED_BITS, LISTED_MAX, Layout, Sparse};

/// Full monomials of up to this many words are multiplied faster than lists of any length.
const SHORT_MONOMIAL: usize = 4;
/// Memory is declared in steps of this size.
const UNDECLARED_BYTES: usize = 1 << 16;
/// What a [`Listing`] takes beside its entries.
const LISTING_BYTES: usize = 48;
/// The work of one step of the heap beside its coefficients, in the units of a pace.
pub(in crate::poly) const STEP_WORK: usize = 64;

/// A monomial as a list: the [weighted degrees](Rows::list_degrees) of an order, if there is one, then its factors as
/// in the listed layout, then a zero. The default, an empty list, is below all.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::poly) struct Listing(Vec<i64>);

fn rank(entry: i64) -> i64 {
    entry.abs() >> LISTED_BITS
}

fn value(entry: i64) -> i64 {
    entry % (1 << LISTED_BITS)
}

impl Listing {
    /// Those of packed monomials, unless an exponent or a degree is beyond [`LISTED_MAX`].
    pub(in crate::poly) fn of_all(layout: Layout, monomials: &[u64], order: Option<&Rows>) -> Option<Vec<Listing>> {
        let mut scratch = Vec::new();
        let mut entries = Vec::new();
        let listing = |monomial| {
            entries.clear();
            if let Some(order) = order {
                order.list_degrees(layout, monomial, layout.vars(), &mut scratch, &mut entries);
            }
            layout.for_each_factor(monomial, |var, exponent| {
                entries.push(((layout.vars() - var) as i64) << LISTED_BITS | exponent.min(LISTED_MAX + 1) as i64);
            });
            entries.push(0);
            Some(Listing(entries.clone())).filter(Listing::fits)
        };
        monomials.chunks_exact(layout.words()).map(listing).collect()
    }

    /// A bound on the memory of [`of_all`](Self::of_all), where a variable has a weight in one row beside a degree.
    pub(in crate::poly) fn bytes_of_all(layout: Layout, monomials: &[u64]) -> f64 {
        let mut factors = 0;
        layout.for_each_factor_of_all(monomials, &mut |_, _| factors += 1);
        (16 * factors + (LISTING_BYTES + 16) * (monomials.len() / layout.words())) as f64
    }

    pub(in crate::poly) fn bytes(&self) -> usize {
        LISTING_BYTES + 8 * self.0.len()
    }

    /// Whether it may be multiplied or divided by another that does.
    pub(in crate::poly) fn fits(&self) -> bool {
        self.0.iter().all(|&entry| value(entry).unsigned_abs() <= LISTED_MAX)
    }

    /// Adds `sign` times the other's entries.
    fn combine(&self, other: &Listing, sign: i64) -> Listing {
        let mut entries = Vec::with_capacity(self.0.len() + other.0.len() - 1);
        let (mut i, mut j) = (0, 0);
        while self.0[i] != 0 || other.0[j] != 0 {
            let next = rank(self.0[i]).max(rank(other.0[j]));
            let mut sum = 0;
            if rank(self.0[i]) == next {
                sum += value(self.0[i]);
                i += 1;
            }
            if rank(other.0[j]) == next {
                sum += sign * value(other.0[j]);
                j += 1;
            }
            if sum != 0 {
                entries.push(sum.signum() * (next << LISTED_BITS) + sum);
            }
        }
        entries.push(0);
        Listing(entries)
    }

    /// The quotient, if it is a monomial in so many variables.
    pub(in crate::poly) fn over(&self, divisor: &Listing, vars: usize) -> Option<Listing> {
        let quotient = self.combine(divisor, -1);
        quotient.0.iter().all(|&entry| entry >= 0 || rank(entry) > vars as i64).then_some(quotient)
    }

    /// Replaces the contents of `factors` by its own, for a monomial in so many variables.
    pub(in crate::poly) fn list_factors(&self, vars: usize, factors: &mut Vec<Factor>) {
        let exponents = self.0.iter().filter(|&&entry| (1..=vars as i64).contains(&rank(entry)));
        factors.clear();
        factors.extend(exponents.map(|&entry| (vars - rank(entry) as usize, value(entry) as u64)));
    }
}

impl Monomial for Listing {
    fn times(&self, other: &Listing) -> Listing {
        self.combine(other, 1)
    }
}

/// Whether to work in the full form on just the variables that occur, for terms of so many factors.
pub(in crate::poly) fn prefers_full(occurring: usize, factors: usize, forced: Option<Method>) -> bool {
    forced.map_or(Layout::new(occurring, 0).words() <= factors.max(SHORT_MONOMIAL), |method| method != Method::Heap)
}

/// The variables with a positive degree in either list.
pub(in crate::poly) fn occurring([a, b]: [&[u64]; 2]) -> Vec<usize> {
    (0..a.len()).filter(|&var| a[var] > 0 || b[var] > 0).collect()
}

/// For a non-zero `a` that is no longer than `b`.
pub(super) fn multiply<D: Domain>(
    a: &Sparse<D>,
    b: &Sparse<D>,
    forced: Option<Method>,
    cx: &Context,
) -> Result<Sparse<D>> {
    cx.check()?;
    if a.is_constant() {
        let growth = if a.domain.is_field() { 0 } else { a.max_bits() / 8 };
        cx.afford((b.bytes() + b.len() * growth) as f64)?;
        return Ok(b.clone().scale(&a.coeffs[0]));
    }
    let (a_factors, a_max) = a.layout.measure(&a.monomials);
    let (b_factors, b_max) = b.layout.measure(&b.monomials);
    let fits = a_max + b_max <= LISTED_MAX;
    // Short products are not worth a pass over all variables.
    let is_short = a.len() == 1 || (a.len() * b.len() <= TINY && forced.is_none());
    if !fits || !is_short {
        let occurring = occurring([&a.degrees(), &b.degrees()]);
        if !fits || prefers_full(occurring.len(), a_factors + b_factors, forced) {
            let product = a.narrowed(&occurring, cx)?.mul_by(&b.narrowed(&occurring, cx)?, forced, cx)?;
            return product.widened(&occurring, a.vars(), cx);
        }
    }
    by_heap(a, b, Layout::fitted(a.vars(), a_factors + b_factors, a_max + b_max), cx)
}

/// The layout holds the product, whose exponents are at most [`LISTED_MAX`].
fn by_heap<D: Domain>(a: &Sparse<D>, b: &Sparse<D>, layout: Layout, cx: &Context) -> Result<Sparse<D>> {
    let d = &a.domain;
    let memory = cx.charge([a, b].iter().map(|poly| Listing::bytes_of_all(poly.layout, &poly.monomials)).sum())?;
    let [rows, columns] = [a, b].map(|poly| Listing::of_all(poly.layout, &poly.monomials, None).unwrap_or_default());
    let mut frontier = Frontier::new(&rows, Listing::default());
    frontier.offer(0, &columns);

    let mut product = Builder::with_capacity(d, layout, b.len());
    let mut sum = D::Sum::default();
    let mut factors = Vec::new();
    let mut undeclared = 0;
    let mut pace = cx.pace();
    while let Some(key) = frontier.peek().cloned() {
        while let Some((i, j)) = frontier.pop_equal(&key, &columns) {
            pace.step(STEP_WORK + d.heap_bytes(&b.coeffs[j]))?;
            d.add_mul(&mut sum, &a.coeffs[i], &b.coeffs[j]);
        }
        let coeff = d.take(&mut sum);
        if d.is_zero(&coeff) {
            continue;
        }
        undeclared += 8 * layout.words() + size_of::<D::Elem>() + d.heap_bytes(&coeff);
        if undeclared > UNDECLARED_BYTES {
            memory.grow(std::mem::take(&mut undeclared))?;
        }
        key.list_factors(a.vars(), &mut factors);
        product.push_factors(&factors, coeff);
    }
    Ok(product.finish())
}
