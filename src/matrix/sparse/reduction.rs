//! The reduced row echelon form of a sparse matrix over a field, one row operation at a time.
//!
//! It can be left and taken up again, so another method can run beside it.

use super::blocks::is_odd;
use super::markowitz::{Pivot, Remaining, Schedule, by_blocks, in_order};
use super::{Row, merged};
use crate::arith::Fp;
use crate::control::{AUTO, Charge, Context, Result};
use crate::poly::Poly;

/// The operations of a field. Each takes over its first operand, so a recorded program may overwrite that.
pub(in crate::matrix) trait Operations {
    type Value;

    /// Beyond the word of the value.
    fn bytes(value: &Self::Value) -> usize;
    fn inverse(&mut self, value: Self::Value) -> Result<Self::Value>;
    fn mul(&mut self, value: Self::Value, factor: &Self::Value) -> Result<Self::Value>;
    /// `target - a·b`, where nothing stands for zero.
    fn sub_mul(&mut self, target: Option<Self::Value>, a: &Self::Value, b: &Self::Value)
    -> Result<Option<Self::Value>>;
}

/// Constants of a ring over a field.
pub(in crate::matrix) struct Fractions<'a>(pub &'a Context);

impl Operations for Fractions<'_> {
    type Value = Poly;

    fn bytes(value: &Poly) -> usize {
        value.bytes() + crate::poly::POLY_BYTES
    }

    fn inverse(&mut self, value: Poly) -> Result<Poly> {
        value.reciprocal()
    }

    fn mul(&mut self, value: Poly, factor: &Poly) -> Result<Poly> {
        value.mul_by(factor, AUTO, self.0)
    }

    fn sub_mul(&mut self, target: Option<Poly>, a: &Poly, b: &Poly) -> Result<Option<Poly>> {
        let product = a.mul_by(b, AUTO, self.0)?;
        let difference = target.map_or_else(|| Ok(product.neg()), |target| target.sub(&product, self.0))?;
        Ok(Some(difference).filter(|difference| !difference.is_zero()))
    }
}

impl Operations for Fp {
    type Value = u64;

    fn bytes(_: &u64) -> usize {
        0
    }

    fn inverse(&mut self, value: u64) -> Result<u64> {
        Ok(self.inv(&value))
    }

    fn mul(&mut self, value: u64, factor: &u64) -> Result<u64> {
        Ok(self.times(value, *factor))
    }

    #[inline]
    fn sub_mul(&mut self, target: Option<u64>, a: &u64, b: &u64) -> Result<Option<u64>> {
        Ok(Some(self.minus(target.unwrap_or(0), self.times(*a, *b))).filter(|&difference| difference != 0))
    }
}

/// For each pivot, by rising column: that column, and the entries of its row in the columns without a pivot.
pub(in crate::matrix) type ReducedRows<V> = Vec<(usize, Row<V>)>;

/// A row that has had its pivot, divided by that.
pub(in crate::matrix) struct PivotRow<V> {
    pub index: usize,
    pub column: usize,
    pub inverse: V,
    rest: Row<V>,
}

pub(in crate::matrix) struct Reduction<'a, O: Operations> {
    pub operations: O,
    remaining: Option<Remaining<'a, O::Value>>,
    /// The rows that the latest pivot has yet to be subtracted from.
    waiting: Vec<(usize, O::Value, Row<O::Value>)>,
    pub pivots: Vec<PivotRow<O::Value>>,
    /// For each column, its place among the pivots.
    places: Vec<Option<usize>>,
    /// The last pivots, whose rows are free of all other pivots.
    solved: usize,
    /// The entries that have been computed.
    pub work: usize,
    memory: Charge<'a>,
    cx: &'a Context,
}

impl<'a, O: Operations> Reduction<'a, O> {
    fn new(operations: O, rows: Vec<Row<O::Value>>, schedule: Schedule, cx: &'a Context) -> Result<Self> {
        Ok(Reduction {
            operations,
            places: vec![None; schedule.iter().map(Vec::len).sum()],
            remaining: Some(Remaining::new(rows, schedule, O::bytes, cx)?),
            waiting: Vec::new(),
            pivots: Vec::new(),
            solved: 0,
            work: 0,
            memory: cx.charge(0.0)?,
            cx,
        })
    }

    /// With the pivots that keep it sparse among the first `unknowns` columns. The result is the reduced echelon form
    /// only if it [`has_all`](Self::has_all) of those.
    pub(in crate::matrix) fn sparsest(
        operations: O,
        rows: Vec<Row<O::Value>>,
        [unknowns, columns]: [usize; 2],
        cx: &'a Context,
    ) -> Result<Self> {
        let schedule = by_blocks(&super::pattern(&rows), unknowns, columns, cx)?;
        Self::new(operations, rows, schedule, cx)
    }

    /// With the first independent columns as pivots.
    pub(in crate::matrix) fn in_order(
        operations: O,
        rows: Vec<Row<O::Value>>,
        columns: usize,
        cx: &'a Context,
    ) -> Result<Self> {
        Self::new(operations, rows, in_order(columns), cx)
    }

    pub(in crate::matrix) fn has_all(&self, unknowns: usize) -> bool {
        self.places[..unknowns].iter().all(Option::is_some)
    }

    /// `row - factor·other`.
    fn subtracted(
        operations: &mut O,
        row: Row<O::Value>,
        factor: &O::Value,
        other: &Row<O::Value>,
    ) -> Result<Row<O::Value>> {
        merged(row, other, |own, other| match other {
            Some(other) => operations.sub_mul(own, factor, other),
            None => Ok(own),
        })
    }

    /// One step towards all pivots. False once they are found.
    pub(in crate::matrix) fn eliminate(&mut self) -> Result<bool> {
        let Some(remaining) = &mut self.remaining else { return Ok(false) };
        if let (Some((index, entry, row)), Some(pivot)) = (self.waiting.pop(), self.pivots.last()) {
            self.work += row.len() + pivot.rest.len();
            self.cx.check()?;
            remaining.put_back(index, Self::subtracted(&mut self.operations, row, &entry, &pivot.rest)?)?;
            return Ok(true);
        }
        self.cx.report("eliminating", self.pivots.len(), self.places.len())?;
        let Some(Pivot { row: index, column, value, rest, below }) = remaining.next_pivot() else {
            self.remaining = None;
            return Ok(false);
        };
        let inverse = self.operations.inverse(value)?;
        let divided = |(column, entry)| Ok((column, self.operations.mul(entry, &inverse)?));
        let rest = rest.into_iter().map(divided).collect::<Result<_>>()?;
        self.places[column] = Some(self.pivots.len());
        self.pivots.push(PivotRow { index, column, inverse, rest });
        self.waiting = below;
        Ok(true)
    }

    /// One step of the substitution that follows the elimination. False once it is complete.
    pub(in crate::matrix) fn substitute(&mut self) -> Result<bool> {
        let Some(place) = (self.pivots.len() - self.solved).checked_sub(1) else { return Ok(false) };
        self.cx.report("substituting", self.solved, self.pivots.len())?;
        let rest = std::mem::take(&mut self.pivots[place].rest);
        let (known, mut row): (Row<_>, Row<_>) =
            rest.into_iter().partition(|(column, _)| self.places[*column].is_some());
        for (column, entry) in known {
            let other = &self.pivots[self.places[column].unwrap_or_default()].rest;
            self.work += row.len() + other.len();
            row = Self::subtracted(&mut self.operations, row, &entry, other)?;
        }
        self.memory.grow(row.iter().map(|(_, value)| size_of::<(usize, O::Value)>() + O::bytes(value)).sum())?;
        self.pivots[place].rest = row;
        self.solved += 1;
        Ok(true)
    }

    /// After the substitution.
    pub(in crate::matrix) fn take_rows(&mut self) -> ReducedRows<O::Value> {
        let mut rows: Vec<_> = self.pivots.drain(..).map(|pivot| (pivot.column, pivot.rest)).collect();
        crate::sort::by_word(&mut rows, |(column, _)| *column as u64);
        rows
    }
}

/// The determinant of a square matrix with rows, given the constants 0 and -1; nothing if it takes more work than `most`.
pub(in crate::matrix) fn determinant<O: Operations>(
    operations: O,
    rows: Vec<Row<O::Value>>,
    [zero, minus_one]: [O::Value; 2],
    most: usize,
    cx: &Context,
) -> Result<Option<O::Value>> {
    let order = rows.len();
    let mut reduction = Reduction::sparsest(operations, rows, [order; 2], cx)?;
    while reduction.eliminate()? {
        if reduction.work > most {
            return Ok(None);
        }
    }
    let Reduction { mut operations, pivots, .. } = reduction;
    if pivots.len() < order {
        return Ok(Some(zero));
    }
    let (rows, columns) = pivots.iter().map(|pivot| (pivot.index, pivot.column)).unzip();
    let sign = (is_odd(rows) != is_odd(columns)).then_some(minus_one);
    // In the order of the pivots, each partial product is a minor.
    let mut inverses = pivots.into_iter().map(|pivot| pivot.inverse).chain(sign);
    let first = inverses.next().unwrap_or(zero);
    let product = inverses.try_fold(first, |product, inverse| operations.mul(product, &inverse))?;
    operations.inverse(product).map(Some)
}

/// A reduction that tries the sparsest pivots, and starts again from the left if the unknowns turn out to be dependent.
pub(in crate::matrix) struct Canonical<'a, O: Operations> {
    pub reduction: Reduction<'a, O>,
    start: &'a (dyn Fn() -> (O, Vec<Row<O::Value>>) + Sync),
    /// While the pivots are the sparsest, the number of unknowns.
    unknowns: Option<usize>,
}

impl<'a, O: Operations> Canonical<'a, O> {
    /// `start` gives the matrix. Of its columns, the first are expected to be independent.
    pub(in crate::matrix) fn new(
        start: &'a (dyn Fn() -> (O, Vec<Row<O::Value>>) + Sync),
        [unknowns, columns]: [usize; 2],
        cx: &'a Context,
    ) -> Result<Self> {
        let (operations, rows) = start();
        if rows.len() < unknowns {
            return Ok(Canonical {
                reduction: Reduction::in_order(operations, rows, columns, cx)?,
                start,
                unknowns: None,
            });
        }
        let reduction = Reduction::sparsest(operations, rows, [unknowns, columns], cx)?;
        Ok(Canonical { reduction, start, unknowns: Some(unknowns) })
    }

    /// One more step, and after the last one the result.
    pub(in crate::matrix) fn step(&mut self) -> Result<Option<ReducedRows<O::Value>>> {
        let reduction = &mut self.reduction;
        if reduction.eliminate()? {
            return Ok(None);
        }
        if self.unknowns.take().is_some_and(|unknowns| !reduction.has_all(unknowns)) {
            let (operations, rows) = (self.start)();
            *reduction = Reduction::in_order(operations, rows, reduction.places.len(), reduction.cx)?;
            return Ok(None);
        }
        Ok((!reduction.substitute()?).then(|| reduction.take_rows()))
    }

    /// The result, unless `goes_on` refuses the work that has been done before some step.
    pub(in crate::matrix) fn run(&mut self, goes_on: &dyn Fn(usize) -> bool) -> Result<Option<ReducedRows<O::Value>>> {
        while goes_on(self.reduction.work) {
            if let Some(rows) = self.step()? {
                return Ok(Some(rows));
            }
        }
        Ok(None)
    }
}
