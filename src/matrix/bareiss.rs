//! Bareiss's fraction-free elimination, for any shape and rank.
//!
//! After k steps every entry of the remaining block is a minor of order k + 1, so each division is exact. The pivot is
//! sought in the whole remaining block, through both permutations. Costs O(mnr) products for rank r.

use super::Rows;
use crate::control::Result;
use crate::poly::arithmetic::Arithmetic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pivoting {
    /// The first non-zero entry of the first non-zero column.
    Plain,
    /// The entry of that column with the fewest terms. Like `Plain`, it finds the column rank profile.
    Column,
    /// The entry of the whole block with the fewest terms.
    Full,
}

/// A matrix with rows and columns permuted. Above the diagonal of the first `rank` rows it holds U, and below it L.
#[derive(Clone)]
pub(crate) struct Elimination<V> {
    pub rows: Rows<V>,
    /// The original index of each row, and of each column.
    pub row_order: Vec<usize>,
    pub column_order: Vec<usize>,
    pub rank: usize,
    /// Whether the two permutations together are odd.
    pub odd: bool,
}

impl<V: Clone + Send + Sync> Elimination<V> {
    pub(crate) fn new(rows: Rows<V>, columns: usize) -> Self {
        Elimination {
            row_order: (0..rows.len()).collect(),
            rows,
            column_order: (0..columns).collect(),
            rank: 0,
            odd: false,
        }
    }

    /// The pivot before step `step`.
    pub(crate) fn divisor<A: Arithmetic<Value = V>>(&self, ring: &A, step: usize) -> V {
        if step == 0 { ring.one() } else { self.rows[step - 1][step - 1].clone() }
    }

    /// Applies a step to the rows from `first` on.
    fn update<A: Arithmetic<Value = V>>(&mut self, ring: &A, step: usize, first: usize) -> Result<()> {
        let (cx, divisor, (upper, lower)) = (ring.context(), self.divisor(ring, step), self.rows.split_at_mut(first));
        let (pivot, above) = (&upper[step][step], &upper[step][step + 1..]);
        let each = 3.0 * ring.cost(pivot, lower.last().and_then(|row| row.last()).unwrap_or(pivot));
        let (work, memory) = (each * (lower.len() * above.len()) as f64, cx.charge(0.0)?);
        let job = |row: &mut Vec<V>| {
            let (factor, before) = (ring.neg(&row[step]), ring.total_bytes(&row[step + 1..]));
            let entry = |(entry, above): (&mut V, &V)| {
                *entry = ring.div_exact(ring.dot(&[(pivot, entry), (&factor, above)])?, &divisor)?;
                Ok(())
            };
            match each > 2e4 {
                true => cx.map(each * above.len() as f64, row[step + 1..].iter_mut().zip(above), entry).map(drop)?,
                false => row[step + 1..].iter_mut().zip(above).try_for_each(entry)?,
            }
            memory.grow(ring.total_bytes(&row[step + 1..]).saturating_sub(before))
        };
        cx.map(work, lower, job).map(drop)
    }

    /// Appends the next row of the original matrix, and takes it through the steps so far.
    pub(crate) fn push<A: Arithmetic<Value = V>>(&mut self, ring: &A, row: &[V]) -> Result<()> {
        self.row_order.push(self.rows.len());
        self.rows.push(self.column_order.iter().map(|&column| row[column].clone()).collect());
        (0..self.rank).try_for_each(|step| self.update(ring, step, self.rows.len() - 1))
    }

    /// Takes steps with pivots from the first `columns` original columns, until there is none.
    pub(crate) fn run<A: Arithmetic<Value = V>>(&mut self, ring: &A, pivoting: Pivoting, columns: usize) -> Result<()> {
        let (cx, steps) = (ring.context(), columns.min(self.rows.len()));
        let mut memory = cx.charge(0.0)?;
        while self.rank < steps {
            let (step, rows, order) = (self.rank, &self.rows, &self.column_order);
            cx.report("eliminating", step, steps)?;
            memory.set(ring.total_bytes(rows.iter().flatten()))?;
            let block = (step..rows.len()).flat_map(|i| (step..order.len()).map(move |j| (i, j)));
            let candidates = block.filter(|&(i, j)| order[j] < columns && !ring.is_zero(&rows[i][j]));
            // Over Z/n a zero divisor is the last choice, and an error.
            let penalty = |i: usize, j: usize| usize::from(ring.check_regular(&rows[i][j]).is_err());
            let best = candidates.min_by_key(|&(i, j)| match pivoting {
                Pivoting::Plain => [order[j], penalty(i, j), self.row_order[i], 0],
                Pivoting::Column => [order[j], penalty(i, j), ring.terms(&rows[i][j]), self.row_order[i]],
                Pivoting::Full => [penalty(i, j), ring.terms(&rows[i][j]), order[j], self.row_order[i]],
            });
            let Some((i, j)) = best else { break };
            ring.check_regular(&rows[i][j])?;
            self.rows.swap(step, i);
            self.row_order.swap(step, i);
            self.rows.iter_mut().for_each(|row| row.swap(step, j));
            self.column_order.swap(step, j);
            self.odd ^= (i != step) != (j != step);
            self.update(ring, step, step + 1)?;
            self.rank += 1;
        }
        Ok(())
    }

    /// For each column without a pivot, in the present order: its combination of the pivot columns, times the last
    /// pivot. These are minors too, so back substitution divides exactly.
    pub(crate) fn combinations<A: Arithmetic<Value = V>>(&self, ring: &A) -> Result<Rows<V>> {
        let (rank, cx, last) = (self.rank, ring.context(), self.divisor(ring, self.rank));
        let (minus, memory) = (ring.neg(&last), cx.charge(0.0)?);
        let work = ring.cost(&last, &last) * (rank * rank * (self.column_order.len() - rank)) as f64 / 4.0;
        cx.map(work, rank..self.column_order.len(), |column| {
            let mut solution = vec![ring.zero(); rank];
            for (i, row) in self.rows[..rank].iter().enumerate().rev() {
                cx.check()?;
                let pairs: Vec<_> =
                    row[i + 1..rank].iter().zip(&solution[i + 1..]).chain([(&minus, &row[column])]).collect();
                solution[i] = if i + 1 == rank {
                    row[column].clone()
                } else {
                    ring.neg(&ring.div_exact(ring.dot(&pairs)?, &row[i])?)
                };
                memory.grow(ring.bytes(&solution[i]))?;
            }
            Ok(solution)
        })
    }
}

/// The determinant of a square matrix.
pub(crate) fn determinant<A: Arithmetic>(ring: &A, rows: Rows<A::Value>, pivoting: Pivoting) -> Result<A::Value> {
    let size = rows.len();
    let mut elimination = Elimination::new(rows, size);
    elimination.run(ring, pivoting, size)?;
    Ok(if elimination.rank < size {
        ring.zero()
    } else {
        ring.signed(elimination.divisor(ring, size), elimination.odd)
    })
}
