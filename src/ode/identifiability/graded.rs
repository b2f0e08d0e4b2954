//! A determinant in the jets, one weight after another from the highest.
//!
//! The weight of a derivative is its order. A change of the unit of time trades weight for rates, so the terms of the
//! highest weights have the simplest coefficients, and mostly say all that the whole equation says of the parameters.
//! Each part of each minor is computed when it is first needed, so all weights together cost what the minors do.

use super::input_output::Jet;
use crate::arith::Fp;
use crate::control::{Context, Result};
use crate::matrix::Matrix;
use crate::poly::sparse::Builder;
use crate::poly::{Poly, Ring, Sparse};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The terms of each weight.
type Graded = BTreeMap<u64, Sparse<Fp>>;

/// A set of columns, as bits. Its minor lies in as many of the last rows, which are the short ones of a Bézout matrix.
type Columns = usize;

pub(super) struct GradedDeterminant {
    ring: Ring,
    zero: Sparse<Fp>,
    rows: Vec<Vec<Graded>>,
    /// The greatest weight that each minor can have; nothing if it is plainly zero.
    bounds: Vec<Option<u64>>,
    parts: FxHashMap<(Columns, u64), Sparse<Fp>>,
}

fn weight(exponents: &[u64], jets: &[Jet]) -> u64 {
    jets.iter().map(|jet| jet.order as u64 * exponents[jet.var]).sum()
}

pub(super) fn top_weight(poly: &Poly, jets: &[Jet]) -> u64 {
    let mut top = 0;
    poly.flattened()[0].for_each_term(|exponents, _| top = top.max(weight(exponents, jets)));
    top
}

pub(super) fn parts(f: &Fp, entry: &Poly, jets: &[Jet]) -> Graded {
    let [terms, _] = entry.flattened();
    let mut parts = BTreeMap::new();
    terms.for_each_term(|exponents, coefficient| {
        let part = parts.entry(weight(exponents, jets)).or_insert_with(|| Builder::new(f, terms.vars()));
        part.push(exponents, f.embed(coefficient));
    });
    parts.into_iter().map(|(weight, part)| (weight, part.finish())).collect()
}

fn members(columns: Columns) -> impl Iterator<Item = usize> {
    (0..Columns::BITS as usize).filter(move |column| columns >> column & 1 == 1)
}

impl GradedDeterminant {
    /// For a small matrix modulo the prime of `f`.
    pub fn new(f: &Fp, matrix: &Matrix, jets: &[Jet], cx: &Context) -> Result<GradedDeterminant> {
        let size = matrix.rows();
        let rows = cx.map(0.0, matrix.entries().chunks(size), |row| {
            Ok(row.iter().map(|entry| parts(f, entry, jets)).collect::<Vec<_>>())
        })?;
        let mut bounds = vec![Some(0)];
        for columns in 1..1usize << size {
            let row = &rows[size - columns.count_ones() as usize];
            let through = |column: usize| Some(row[column].last_key_value()?.0 + bounds[columns ^ 1 << column]?);
            bounds.push(members(columns).filter_map(through).max());
        }
        let ring = matrix.ring().clone();
        let zero = Sparse::zero(f, ring.vars());
        let parts = FxHashMap::from_iter([((0, 0), zero.one_like())]);
        Ok(GradedDeterminant { ring, zero, rows, bounds, parts })
    }

    pub fn bytes(&self) -> usize {
        self.parts.values().map(Sparse::bytes).sum()
    }

    /// Computes a part of a minor, by expansion along its first row.
    fn expand(&mut self, columns: Columns, weight: u64, cx: &Context) -> Result<()> {
        if self.parts.contains_key(&(columns, weight)) {
            return Ok(());
        }
        cx.check()?;
        let row = self.rows.len() - columns.count_ones() as usize;
        // The products that have this weight, as a column, its place in the minor, and the weight of its entry.
        let mut products = Vec::new();
        for (place, column) in members(columns).enumerate() {
            let Some(bound) = self.bounds[columns ^ 1 << column] else { continue };
            let shares = self.rows[row][column].range(weight.saturating_sub(bound)..=weight);
            products.extend(shares.map(|(&share, _)| (column, place, share)));
        }
        for &(column, _, share) in &products {
            self.expand(columns ^ 1 << column, weight - share, cx)?;
        }
        let [even, odd] = [0, 1].map(|parity| {
            let chosen = products.iter().filter(|(_, place, _)| place % 2 == parity);
            let pairs = chosen.map(|&(column, _, share)| {
                (&self.rows[row][column][&share], &self.parts[&(columns ^ 1 << column, weight - share)])
            });
            self.zero.sum_of_products(&pairs.collect::<Vec<_>>(), cx)
        });
        let part = even?.sub(&odd?);
        self.parts.insert((columns, weight), part);
        Ok(())
    }

    /// The terms of the determinant that have a weight.
    pub fn part(&mut self, weight: u64, cx: &Context) -> Result<Poly> {
        let all = self.bounds.len() - 1;
        self.expand(all, weight, cx)?;
        Ok(self.ring.wrap(self.parts[&(all, weight)].clone()))
    }
}
