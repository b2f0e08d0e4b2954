//! The span of rows over a field that arrive one by one, in reduced echelon form. Each costs O(rank × length).

use super::Field;

pub(crate) struct RowSpace<'a, F: Field> {
    f: &'a F,
    /// Each with the column of its pivot, which is 1, and zero in the others.
    rows: Vec<(usize, Vec<F::Elem>)>,
}

/// Makes a row zero in the column of another's pivot.
fn clear<F: Field>(f: &F, row: &mut [F::Elem], column: usize, pivot_row: &[F::Elem]) {
    let factor = row[column].clone();
    f.sub_scaled(row, pivot_row, &factor);
}

impl<'a, F: Field> RowSpace<'a, F> {
    pub(crate) fn new(f: &'a F) -> Self {
        RowSpace { f, rows: Vec::new() }
    }

    pub(crate) fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The row whose pivot is in this column.
    pub(crate) fn with_pivot(&self, column: usize) -> Option<&[F::Elem]> {
        self.rows.iter().find(|(pivot, _)| *pivot == column).map(|(_, row)| &row[..])
    }

    /// What is left of a row modulo the span.
    fn reduced(&self, mut row: Vec<F::Elem>) -> Vec<F::Elem> {
        self.rows.iter().for_each(|(pivot, known)| clear(self.f, &mut row, *pivot, known));
        row
    }

    pub(crate) fn contains(&self, row: &[F::Elem]) -> bool {
        self.reduced(row.to_vec()).iter().all(|c| self.f.is_zero(c))
    }

    pub(crate) fn insert(&mut self, row: Vec<F::Elem>) {
        let f = self.f;
        let mut row = self.reduced(row);
        if let Some(pivot) = row.iter().position(|c| !f.is_zero(c)) {
            let inverse = f.inv(&row[pivot]);
            f.scale(&mut row, &inverse);
            self.rows.iter_mut().for_each(|(_, known)| clear(f, known, pivot, &row));
            self.rows.push((pivot, row));
        }
    }
}

/// The matrix that takes a combination of the rows back to its coefficients: one row for each of their columns.
/// Nothing if they are dependent.
pub(crate) fn left_inverse<F: Field>(f: &F, rows: Vec<Vec<F::Elem>>) -> Option<Vec<Vec<F::Elem>>> {
    let count = rows.len();
    let columns = rows.first().map_or(0, Vec::len);
    let mut span = RowSpace::new(f);
    // Each row carries a unit vector, which records what it is combined from.
    for (i, mut row) in rows.into_iter().enumerate() {
        row.resize(columns + count, f.zero());
        row[columns + i] = f.one();
        span.insert(row);
    }
    let independent = span.rows.iter().all(|(pivot, _)| *pivot < columns);
    let record = |column| span.with_pivot(column).map_or_else(|| vec![f.zero(); count], |row| row[columns..].to_vec());
    independent.then(|| (0..columns).map(record).collect())
}
