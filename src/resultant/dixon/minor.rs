//! A maximal minor of the Dixon matrix, and the blocks of its triangular form.
//!
//! At a solution, the values of the monomials are a relation among the rows, and among the columns. So if the line of
//! the monomial 1 is independent of the others, the rank drops there and every maximal minor vanishes.

use super::interpolation::Interpolator;
use super::{DixonMatrix, Factors, moved};
use crate::control::{AUTO, Context, Result};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring};
use crate::sort;
use std::collections::VecDeque;

pub(super) struct Minor {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    pub complete: bool,
    /// Whether it is known to be maximal, and complete if it is said to be.
    pub proved: bool,
    matrix: Matrix,
}

/// Up to this many entries, the rank is computed exactly.
const EXACT_ENTRIES: usize = 36;

fn select(matrix: &Matrix, rows: &[usize], columns: &[usize]) -> Matrix {
    let entry = |i: usize, j: usize| matrix.entries()[rows[i] * matrix.columns() + columns[j]].clone();
    Matrix::from_fn(matrix.ring(), rows.len(), columns.len(), entry)
}

/// The rows from the simplest on, since those bring the fewest extraneous factors, but that of the monomial 1 last.
fn preference(matrix: &Matrix, monomials: &[Poly]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..matrix.rows()).collect();
    sort::by_cached_key(&mut order, |&i| {
        let row = &matrix.entries()[i * matrix.columns()..][..matrix.columns()];
        let degree = row.iter().filter(|entry| !entry.is_zero()).filter_map(Poly::total_degree).max();
        (monomials[i].is_constant(), degree, row.iter().map(Poly::term_count).sum::<usize>())
    });
    order
}

/// For each vertex that can be reached from `start`, the one before it.
fn search(start: usize, count: usize, next: impl Fn(usize) -> Vec<usize>) -> Vec<Option<usize>> {
    let (mut before, mut queue) = (vec![None; count], VecDeque::from([start]));
    before[start] = Some(start);
    while let Some(vertex) = queue.pop_front() {
        for other in next(vertex) {
            if before[other].is_none() {
                before[other] = Some(vertex);
                queue.push_back(other);
            }
        }
    }
    before
}

/// Divides the gcd of each row out of a square matrix and into the factors, and transposes the rest.
fn without_row_contents(matrix: &Matrix, factors: &mut Factors, cx: &Context) -> Result<Matrix> {
    let (ring, mut entries) = (matrix.ring(), Vec::new());
    for row in matrix.entries().chunks(matrix.rows()) {
        let mut content = ring.constant(0);
        for entry in row {
            if content.is_zero() || entry.try_div_by(&content, AUTO, cx)?.is_none() {
                content = content.gcd_by(entry, AUTO, cx)?;
            }
        }
        factors.multiply(&content, 1, cx)?;
        entries.extend(cx.map(0.0, row, |entry| entry.div_exact_by(&content, AUTO, cx))?);
    }
    Ok(Matrix::new(ring, matrix.rows(), matrix.rows(), entries)?.transpose())
}

impl Minor {
    /// With an interpolator, a large matrix is judged by its value at a random point.
    pub(super) fn new(
        dixon: &DixonMatrix,
        ring: &Ring,
        random: Option<&mut Interpolator>,
        cx: &Context,
    ) -> Result<Minor> {
        let (given, zero) = (&dixon.matrix, ring.constant(0));
        let entries =
            given.entries().iter().map(|entry| if entry.is_zero() { zero.clone() } else { moved(entry, ring) });
        let matrix = Matrix::new(ring, given.rows(), given.columns(), entries.collect())?;
        let orders =
            [preference(&matrix, &dixon.row_monomials), preference(&matrix.transpose(), &dixon.column_monomials)];
        let (sorted, random) =
            (select(&matrix, &orders[0], &orders[1]), random.filter(|_| matrix.entries().len() > EXACT_ENTRIES));
        let exact = random.is_none();
        let (rows, columns) =
            random.map_or(Ok(sorted.clone()), |random| random.value(&sorted))?.rank_profile_by(AUTO, cx)?;
        let [rows, columns] = [(rows, &orders[0]), (columns, &orders[1])].map(|(chosen, order)| {
            let mut chosen: Vec<usize> = chosen.into_iter().map(|i| order[i]).collect();
            chosen.sort_unstable();
            chosen
        });
        let has_one = |chosen: &[usize], monomials: &[Poly]| chosen.iter().any(|&i| monomials[i].is_constant());
        let sides = [(&rows, &dixon.row_monomials), (&columns, &dixon.column_monomials)];
        let complete = sides.iter().any(|(chosen, all)| has_one(chosen, all));
        // Lines that are independent at a point are independent, so a side that is chosen whole owes nothing to chance.
        let is_sure =
            |(chosen, all): &(&Vec<usize>, &Vec<Poly>)| chosen.len() == all.len() && has_one(chosen, all) == complete;
        Ok(Minor {
            complete,
            proved: exact || sides.iter().any(is_sure),
            matrix: select(&matrix, &rows, &columns),
            rows,
            columns,
        })
    }

    /// The diagonal blocks of the finest block-triangular form, smallest first. The contents of their rows and columns
    /// go to `factors`.
    pub(super) fn blocks(&self, factors: &mut Factors, cx: &Context) -> Result<Vec<Matrix>> {
        let n = self.rows.len();
        let pattern = |matrix: &Matrix| -> Vec<Vec<usize>> {
            matrix.entries().chunks(n.max(1)).map(|row| (0..n).filter(|&j| !row[j].is_zero()).collect()).collect()
        };
        let (columns_of, rows_of) = (pattern(&self.matrix), pattern(&self.matrix.transpose()));
        // A perfect matching, by augmenting paths; there is one, as the determinant is not zero.
        let (mut row_at, mut column_at) = (vec![None; n], vec![0; n]);
        for start in 0..n {
            cx.check()?;
            let before = search(start, n, |i| columns_of[i].iter().filter_map(|&j| row_at[j]).collect());
            let free = |i: usize| Some((i, *columns_of[i].iter().find(|&&j| row_at[j].is_none())?));
            let mut end = (0..n).filter(|&i| before[i].is_some()).find_map(free);
            while let Some((i, j)) = end {
                let released = std::mem::replace(&mut column_at[i], j);
                row_at[j] = Some(i);
                end = before[i].filter(|_| i != start).map(|previous| (previous, released));
            }
        }
        let (mut placed, mut blocks) = (vec![false; n], Vec::new());
        for start in 0..n {
            if !placed[start] {
                let forward = search(start, n, |i| columns_of[i].iter().filter_map(|&j| row_at[j]).collect());
                let backward = search(start, n, |i| rows_of[column_at[i]].clone());
                let rows: Vec<usize> = (0..n).filter(|&i| forward[i].is_some() && backward[i].is_some()).collect();
                rows.iter().for_each(|&i| placed[i] = true);
                let block = select(&self.matrix, &rows, &rows.iter().map(|&i| column_at[i]).collect::<Vec<_>>());
                blocks.push(without_row_contents(&without_row_contents(&block, factors, cx)?, factors, cx)?);
            }
        }
        sort::by_key(&mut blocks, Matrix::rows);
        Ok(blocks)
    }
}
