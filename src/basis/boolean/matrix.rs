//! Reduces many Boolean polynomials at once.
//!
//! Every monomial that can turn up gets one reducer, a multiple of a divisor. The polynomials are then stored by
//! columns, 512 to a cache line, so that each term of a reducer costs one vector addition for all of them.

use super::echelon::{self, BitRow};
use super::ring::{BooleanRing, ONE, Terms};
use crate::basis::bits::ones;
use crate::basis::monomials::{BitSets, Monomial, Ordered, Packing};
use crate::control::{Charge, Context, Result};
use crate::sort;

/// The words of a cache line.
const LANES: usize = 8;
const UNSEEN: u32 = u32::MAX;
/// Nanoseconds to multiply a term and look it up.
const TERM_COST: f64 = 8.0;
/// Nanoseconds for a column, apart from the search for its divisor.
const COLUMN_COST: f64 = 200.0;

pub(super) struct Matrix<'a> {
    /// The columns of each polynomial. Columns descend in the order of the ring.
    rows: Vec<Vec<u32>>,
    /// For each column, those of its reducer, which starts with itself; empty if it has none.
    reducers: Vec<Vec<u32>>,
    /// The columns without a reducer, with their monomials.
    free: Vec<(u32, Monomial)>,
    /// An estimate of the nanoseconds to build and reduce it.
    pub cost: f64,
    memory: Charge<'a>,
}

impl<'a> Matrix<'a> {
    /// For these multiples of polynomials, unless it would cost more than `allowance`. Earlier divisors are preferred.
    pub fn new(
        multiples: &[(Monomial, &[Monomial])],
        divisors: &[&[Monomial]],
        allowance: f64,
        boolean: &mut BooleanRing<'a>,
    ) -> Result<Option<Matrix<'a>>> {
        let mut pace = boolean.cx.pace();
        let memory = boolean.cx.charge(0.0)?;
        let mut cost = 0.0;
        let leads: Vec<u64> = divisors.iter().flat_map(|terms| boolean.set(terms[0])).copied().collect();
        let mut places = Vec::new();
        let mut monomials = Vec::new();
        let mut rows = Vec::new();
        let mut reducers = Vec::new();
        let term_cost = TERM_COST + multiples.len().div_ceil(64 * LANES) as f64 * 2.0;
        // First the rows, then a reducer for each monomial in the order of its arrival, which may bring further ones.
        while rows.len() < multiples.len() || reducers.len() < monomials.len() {
            let mut terms = if let Some(&(multiplier, terms)) = multiples.get(rows.len()) {
                boolean.multiple(multiplier, terms)?
            } else {
                let m = monomials[reducers.len()];
                let divisor = match *boolean.set(m) {
                    [word] => leads.iter().position(|lead| lead & !word == 0),
                    ref set => leads.chunks_exact(set.len()).position(|lead| BitSets.divides(lead, set)),
                };
                pace.step(leads.len())?;
                cost += divisor.unwrap_or(divisors.len()) as f64 / 2.0 + COLUMN_COST;
                match divisor.map(|i| divisors[i]) {
                    Some(terms) => boolean.without(m, terms[0]).and_then(|rest| boolean.multiple(rest, terms))?,
                    None => Terms::new(),
                }
            };
            pace.step(16 + 8 * terms.len())?;
            memory.grow(64 + 4 * terms.capacity())?;
            cost += term_cost * terms.len() as f64;
            if cost > allowance {
                return Ok(None);
            }
            places.resize(boolean.len(), UNSEEN);
            for term in &mut terms {
                let place = &mut places[*term as usize];
                if *place == UNSEEN {
                    *place = monomials.len() as u32;
                    monomials.push(*term);
                }
                *term = *place;
            }
            if rows.len() < multiples.len() { &mut rows } else { &mut reducers }.push(terms);
        }
        // The places by arrival become columns, from the largest monomial.
        let order = sort::places_by(monomials.len(), &mut |a, b| boolean.compare(monomials[b], monomials[a]));
        order.iter().zip(0..).for_each(|(&place, column)| places[place] = column);
        for row in rows.iter_mut().chain(&mut reducers) {
            pace.step(1 + row.len())?;
            row.iter_mut().for_each(|term| *term = places[*term as usize]);
        }
        let free = order.iter().zip(0..).filter(|&(&place, _)| reducers[place].is_empty());
        let free = free.map(|(&place, column)| (column, monomials[place])).collect();
        let reducers = order.iter().map(|&place| std::mem::take(&mut reducers[place])).collect();
        Ok(Some(Matrix { rows, reducers, free, cost, memory }))
    }

    /// The words of a remainder.
    pub fn words(&self) -> usize {
        self.free.len().div_ceil(64)
    }

    /// The remainders of the polynomials, on the columns without a reducer.
    pub fn remainders(&self, cx: &Context) -> Result<Vec<BitRow>> {
        self.memory.grow(self.rows.len() * (24 + 8 * self.words()))?;
        let blocks = cx.map(self.cost / 4.0, self.rows.chunks(64 * LANES), |block| self.reduce(block, cx))?;
        Ok(blocks.into_iter().flatten().collect())
    }

    fn reduce(&self, block: &[Vec<u32>], cx: &Context) -> Result<Vec<BitRow>> {
        let _memory = cx.charge(8.0 * (LANES * self.reducers.len()) as f64)?;
        let mut pace = cx.pace();
        let mut columns = vec![[0; LANES]; self.reducers.len()];
        for (i, row) in block.iter().enumerate() {
            pace.step(row.len())?;
            row.iter().for_each(|&column| echelon::flip(&mut columns[column as usize], i));
        }
        for (column, reducer) in self.reducers.iter().enumerate() {
            let holders = columns[column];
            if holders != [0; LANES] {
                pace.step(LANES * reducer.len())?;
                reducer.iter().for_each(|&other| echelon::add(&mut columns[other as usize], &holders));
            }
        }
        let mut rows = vec![vec![0; self.words()]; block.len()];
        for (word, free) in self.free.chunks(64).enumerate() {
            pace.step(4 * block.len())?;
            for (lane, rows) in rows.chunks_mut(64).enumerate() {
                let mut square = [0; 64];
                square.iter_mut().zip(free).for_each(|(bits, free)| *bits = columns[free.0 as usize][lane]);
                echelon::transpose(&mut square);
                rows.iter_mut().zip(square).for_each(|(row, bits)| row[word] = bits);
            }
        }
        Ok(rows)
    }

    /// Rows as polynomials, with descending terms.
    pub fn polynomials(&self, rows: Vec<BitRow>, cx: &Context) -> Result<Vec<Terms>> {
        cx.map(0.0, rows, |row| {
            self.memory.grow(4 * row.iter().map(|word| word.count_ones() as usize).sum::<usize>())?;
            Ok(ones(row).map(|place| self.free[place].1).collect())
        })
    }
}

/// The normal forms modulo a Gröbner basis.
pub(super) fn normal_forms(
    polys: &[&[Monomial]],
    divisors: &[&[Monomial]],
    boolean: &mut BooleanRing,
) -> Result<Vec<Terms>> {
    let multiples: Vec<_> = polys.iter().map(|&terms| (ONE, terms)).collect();
    let matrix = Matrix::new(&multiples, divisors, f64::INFINITY, boolean)?.expect("the allowance is unbounded");
    matrix.polynomials(matrix.remainders(boolean.cx)?, boolean.cx)
}
