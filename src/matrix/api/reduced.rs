//! The reduced echelon form as each kind of method leaves it, and the matrices that are read off it.

use super::{Echelon, Matrix};
use crate::arith::Fp;
use crate::control::{Context, Result};
use crate::matrix::determinant::Method;
use crate::matrix::echelon::{Reduced, reduce};
use crate::matrix::field::FieldLu;
use crate::matrix::sparse::reduction::ReducedRows;
use crate::poly::{Base, Fraction, POLY_BYTES, Poly, Ring, Sparse, with_base};

/// What is wanted of a reduction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Pivots,
    /// Also the entries in the columns from this one on. Those before are expected to be independent.
    From(usize),
}

impl Goal {
    /// The first column that is wanted.
    fn first(self, matrix: &Matrix) -> usize {
        if let Goal::From(first) = self { first } else { matrix.columns }
    }
}

/// The entries in the wanted columns without a pivot, times the denominator.
enum Entries {
    /// For each such column, one for each pivot.
    Dense(Vec<Vec<Poly>>),
    /// For each pivot, one for each such column.
    Residues(Fp, Vec<u64>),
    /// Those that are not zero, after the number of their pivot and that of their column among these.
    Sparse(Vec<(usize, usize, Poly)>),
}

pub(super) struct Reduction {
    pub pivots: Vec<usize>,
    /// The wanted columns without a pivot.
    pub free: Vec<usize>,
    /// The least common one of their entries.
    pub denominator: Poly,
    entries: Entries,
}

/// Where the entries go in a matrix that is read off a reduction.
pub(super) struct Placement<'a> {
    pub shape: [usize; 2],
    /// The row of each pivot, and the column for each of the free ones.
    pub rows: &'a [usize],
    pub columns: &'a [usize],
    pub is_negated: bool,
    /// The places that hold the denominator.
    pub ones: &'a [(usize, usize)],
}

fn lowest_terms<D: Base>(ring: &Ring, reduced: Reduced<Sparse<D>>, cx: &Context) -> Result<Reduced<Poly>> {
    let mut common = reduced.denominator.clone();
    for entry in reduced.combinations.iter().flatten() {
        if !common.is_one() && entry.divide(&common, cx)?.is_none() {
            common = common.gcd(entry, cx)?;
        }
    }
    let denominator = reduced.denominator.div_exact(&common, cx)?;
    let unit = ring.normalizer(&denominator);
    let work = reduced.combinations.iter().map(Vec::len).sum::<usize>() as f64 * denominator.mul_cost(&common);
    let entry = |entry: Sparse<D>| {
        ring.quotient(if common.is_one() { entry } else { entry.div_exact(&common, cx)? }, unit.clone(), cx)
    };
    let combinations = cx.map(work, reduced.combinations, |column| column.into_iter().map(entry).collect())?;
    Ok(Reduced { pivots: reduced.pivots, denominator: ring.quotient(denominator, unit.clone(), cx)?, combinations })
}

/// The least common denominator, and the entries over it, of sparse rows over the field of fractions.
fn cleared(ring: &Ring, rows: &ReducedRows<Poly>, free: &[usize], cx: &Context) -> Result<(Poly, Entries)> {
    let mut places = Vec::new();
    let mut values = Vec::new();
    for (k, (_, row)) in rows.iter().enumerate() {
        for (column, value) in row {
            if let Ok(j) = free.binary_search(column) {
                places.push((k, j));
                values.push(value);
            }
        }
    }
    if values.is_empty() {
        return Ok((ring.constant(1), Entries::Sparse(Vec::new())));
    }
    let _memory = cx.charge((values.len() * POLY_BYTES) as f64)?;
    with_base!(ring, d => {
        let (common, numerators) = Fraction::common_denominator(&values.iter().map(|x| x.value(d)).collect::<Vec<_>>(), cx)?;
        let unit = ring.normalizer(&common);
        let entries = cx.map(0.0, places.into_iter().zip(numerators), |((k, j), numerator)| {
            Ok((k, j, ring.quotient(numerator.into_owned(), unit.clone(), cx)?))
        })?;
        Ok((ring.quotient(common, unit, cx)?, Entries::Sparse(entries)))
    })
}

impl Reduction {
    fn with_pivots(matrix: &Matrix, goal: Goal, pivots: Vec<usize>, denominator: Poly, entries: Entries) -> Reduction {
        let free = (goal.first(matrix)..matrix.columns).filter(|j| pivots.binary_search(j).is_err()).collect();
        Reduction { pivots, free, denominator, entries }
    }

    pub(super) fn new(matrix: &Matrix, goal: Goal, forced: Option<Method>, cx: &Context) -> Result<Reduction> {
        let ring = &matrix.ring;
        let unknowns = if goal == Goal::From(0) { matrix.rows.min(matrix.columns) } else { goal.first(matrix) };
        let Some(rows) = matrix.sparsely_reduced(unknowns, forced, cx)? else {
            return Reduction::dense(matrix, goal, forced, cx);
        };
        let pivots = rows.iter().map(|(pivot, _)| *pivot).collect();
        let shape = Reduction::with_pivots(matrix, goal, pivots, ring.constant(1), Entries::Sparse(Vec::new()));
        let (denominator, entries) = cleared(ring, &rows, &shape.free, cx)?;
        Ok(Reduction { denominator, entries, ..shape })
    }

    /// Without a try of the sparse methods.
    pub(super) fn dense(matrix: &Matrix, goal: Goal, forced: Option<Method>, cx: &Context) -> Result<Reduction> {
        let Matrix { ring, rows, columns, .. } = matrix;
        cx.afford(32.0 * *columns as f64)?;
        let first = goal.first(matrix);
        let new = |pivots, denominator, entries| Reduction::with_pivots(matrix, goal, pivots, denominator, entries);
        let unwanted = |pivots: &[usize]| first - pivots.partition_point(|&j| j < first);
        if rows * columns == 0 {
            return Ok(new(Vec::new(), ring.constant(1), Entries::Sparse(Vec::new())));
        }
        if forced.is_none()
            && let Some((f, residues)) = matrix.residues(cx)?
        {
            let _memory = cx.charge(24.0 * residues.len() as f64)?;
            let lu = FieldLu::new(f, residues.to_vec(), *rows, *columns, cx)?;
            let mut entries = if goal == Goal::Pivots { Vec::new() } else { lu.reduced()? };
            if let skipped @ 1.. = unwanted(&lu.pivots) {
                entries = entries.chunks(columns - lu.pivots.len()).flat_map(|row| &row[skipped..]).copied().collect();
            }
            return Ok(new(lu.pivots, ring.constant(1), Entries::Residues(*f, entries)));
        }
        with_base!(ring, d => {
            let mut reduced = reduce(&matrix.cleared(d, *columns, cx)?.view(), goal != Goal::Pivots, forced, cx)?;
            if goal == Goal::Pivots {
                return Ok(new(reduced.pivots, ring.constant(1), Entries::Dense(Vec::new())));
            }
            // The columns that are not wanted have no say in the denominator.
            reduced.combinations.drain(..unwanted(&reduced.pivots));
            let Reduced { pivots, denominator, combinations } = lowest_terms(ring, reduced, cx)?;
            Ok(new(pivots, denominator, Entries::Dense(combinations)))
        })
    }

    /// For a reduction of all the columns of this matrix.
    pub(super) fn into_echelon(self, matrix: &Matrix, cx: &Context) -> Result<Echelon> {
        let placement = Placement {
            shape: [matrix.rows, matrix.columns],
            rows: &Vec::from_iter(0..self.pivots.len()),
            columns: &self.free,
            is_negated: false,
            ones: &Vec::from_iter(self.pivots.iter().copied().enumerate()),
        };
        Ok(Echelon { matrix: self.placed(placement, cx)?, denominator: self.denominator, pivots: self.pivots })
    }

    /// The matrix with the entries in these places, and zeros elsewhere.
    pub(super) fn placed(&self, placement: Placement, cx: &Context) -> Result<Matrix> {
        let Placement { shape: [height, width], rows, columns, is_negated, ones } = placement;
        let ring = self.denominator.ring();
        let signed = |entry: &Poly| if is_negated { entry.neg() } else { entry.clone() };
        let dense_bytes = 16.0 * height as f64 * width as f64;
        match &self.entries {
            Entries::Sparse(entries) => {
                let entries = entries.iter().map(|(k, j, entry)| (rows[*k], columns[*j], signed(entry)));
                let ones = ones.iter().map(|&(i, j)| (i, j, self.denominator.clone()));
                Matrix::sparse(ring, height, width, entries.chain(ones).collect(), cx)
            }
            Entries::Residues(f, entries) => {
                cx.afford(dense_bytes)?;
                let mut all = vec![0; height * width];
                for (i, row) in rows.iter().zip(entries.chunks(columns.len().max(1))) {
                    columns
                        .iter()
                        .zip(row)
                        .for_each(|(j, x)| all[i * width + j] = if is_negated { f.neg(x) } else { *x });
                }
                ones.iter().for_each(|(i, j)| all[i * width + j] = 1);
                Ok(Matrix::of_numbers(ring, f, [height, width], all))
            }
            Entries::Dense(entries) => {
                cx.afford(dense_bytes)?;
                let mut all = vec![ring.constant(0); height * width];
                for (j, column) in columns.iter().zip(entries) {
                    rows.iter().zip(column).for_each(|(i, entry)| all[i * width + j] = signed(entry));
                }
                ones.iter().for_each(|(i, j)| all[i * width + j] = self.denominator.clone());
                Ok(Matrix::of_polys(ring, height, width, all))
            }
        }
    }
}
