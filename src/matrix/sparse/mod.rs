//! Sparse matrices: block triangular form, elimination with pivots that keep them sparse, and solving.
//!
//! One elimination in [`markowitz`] serves three kinds of entries: fractions, polynomials without fractions, and
//! residues whose steps are recorded as a [`program`], to be replayed at other values of the parameters.

pub(super) mod blocks;
pub(super) mod fraction_free;
mod markowitz;
mod program;
pub(super) mod reduction;
pub(super) mod solve;

use crate::control::Result;

/// The entries that are not zero, each after its column, by rising column.
pub(crate) type Row<V> = Vec<(usize, V)>;

/// The columns of the entries of each row.
pub(super) fn pattern<V>(rows: &[Row<V>]) -> Vec<Vec<usize>> {
    rows.iter().map(|row| row.iter().map(|(column, _)| *column).collect()).collect()
}

/// Combines two rows column by column. `entry` is given the values that a column has, and answers nothing for zero.
fn merged<V>(
    own: Row<V>,
    other: &[(usize, V)],
    mut entry: impl FnMut(Option<V>, Option<&V>) -> Result<Option<V>>,
) -> Result<Row<V>> {
    let mut row = Vec::with_capacity(own.len() + other.len());
    let mut own = own.into_iter().peekable();
    let mut other = other.iter().peekable();
    while let Some(column) = own.peek().into_iter().chain(other.peek().copied()).map(|(column, _)| *column).min() {
        let first = own.next_if(|(next, _)| *next == column).map(|(_, value)| value);
        let second = other.next_if(|(next, _)| *next == column).map(|(_, value)| value);
        row.extend(entry(first, second)?.map(|value| (column, value)));
    }
    Ok(row)
}
