//! Pseudo-linear systems: rows Σ a_k·δ^k over rational functions, where δ differentiates by x, or replaces it by q·x +
//! r.

use crate::control::{AUTO, Context, Result, fail};
use crate::ode::fractions::{add_product, integer_power, product, quotient, zeros};
use crate::ode::vectors::{combination, from_columns, relations};
use crate::poly::{POLY_BYTES, Poly, Ring};
use crate::sort;

/// The substitution of `scale`·x + `step` for x, where `scale` is 1 or no root of unity.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Shift {
    pub scale: Poly,
    pub step: Poly,
}

impl Shift {
    pub fn is_translation(&self) -> bool {
        self.scale == self.scale.ring().constant(1)
    }

    /// Of a shift that is no translation.
    pub fn fixed_point(&self, cx: &Context) -> Result<Poly> {
        quotient(&self.step, &self.scale.neg().add_word(1, cx)?, cx)
    }

    /// The image of x under a power of it.
    pub fn image(&self, x: &Poly, times: i64, cx: &Context) -> Result<Poly> {
        if self.is_translation() {
            return x.add(&self.step.scale(times, cx)?, cx);
        }
        let centre = self.fixed_point(cx)?;
        product(&x.sub(&centre, cx)?, &integer_power(&self.scale, times, cx)?, cx)?.add(&centre, cx)
    }
}

/// The operator δ of one variable.
#[derive(Clone)]
pub(super) struct Operator {
    /// The rational functions.
    pub field: Ring,
    /// The place of x among their symbols.
    pub var: usize,
    /// Nothing for the derivative.
    pub shift: Option<Shift>,
}

/// For each power of δ, the coefficient of each unknown.
pub(super) type Row = Vec<Vec<Poly>>;

/// The row without its highest powers that are zero.
pub(super) fn trimmed(mut row: Row) -> Row {
    while row.pop_if(|highest| highest.iter().all(Poly::is_zero)).is_some() {}
    row
}

/// `sum + factor·row`.
pub(super) fn add_multiple(sum: &mut Row, factor: &Poly, row: &Row, cx: &Context) -> Result<()> {
    for (order, coefficients) in row.iter().enumerate() {
        if order == sum.len() {
            sum.push(zeros(factor.ring(), coefficients.len(), cx)?);
        }
        sum[order].iter_mut().zip(coefficients).try_for_each(|(sum, entry)| add_product(sum, factor, entry, cx))?;
    }
    Ok(())
}

impl Operator {
    pub fn variable(&self) -> &String {
        &self.field.symbols()[self.var]
    }

    /// A function under a power of the shift; the function itself for the derivative.
    pub fn moved(&self, function: &Poly, times: i64, cx: &Context) -> Result<Poly> {
        match &self.shift {
            Some(shift) if times != 0 && !function.is_zero() => {
                let image = shift.image(&self.field.symbol(self.var), times, cx)?;
                function.substitute_names(&[self.variable()], &[image], cx)
            }
            _ => Ok(function.clone()),
        }
    }

    pub fn apply(&self, function: &Poly, cx: &Context) -> Result<Poly> {
        if self.shift.is_some() { self.moved(function, 1, cx) } else { function.derivative_by(self.variable(), cx) }
    }

    /// δ times a row that is not empty.
    pub fn raised(&self, row: &Row, cx: &Context) -> Result<Row> {
        cx.afford(row.iter().flatten().map(|entry| (POLY_BYTES + 2 * entry.bytes()) as f64).sum())?;
        let images =
            cx.map(0.0, row, |coefficients| coefficients.iter().map(|entry| self.apply(entry, cx)).collect())?;
        let mut raised = vec![zeros(&self.field, row[0].len(), cx)?];
        if self.shift.is_some() {
            raised.extend(images);
        } else {
            raised.extend(row.iter().cloned());
            add_multiple(&mut raised, &self.field.constant(1), &images, cx)?;
        }
        Ok(raised)
    }

    /// The multiple of a row by a power of δ that has so many powers.
    fn raised_to(&self, row: &Row, length: usize, cx: &Context) -> Result<Row> {
        (row.len()..length).try_fold(row.clone(), |row, _| self.raised(&row, cx))
    }

    /// Equivalent rows whose leading coefficients are independent, once they are raised to one order. Each step lowers
    /// the order of a row.
    fn row_reduced(&self, mut rows: Vec<Row>, cx: &Context) -> Result<Vec<Row>> {
        loop {
            rows = rows.into_iter().map(trimmed).filter(|row| !row.is_empty()).collect();
            // The leading coefficient of δ^k·row is moved by the shift k times, so all are compared at the order zero.
            let leading = |row: &Row| {
                row[row.len() - 1].iter().map(|entry| self.moved(entry, 1 - row.len() as i64, cx)).collect()
            };
            sort::by_word(&mut rows, |row| row.len() as u64);
            let Some(weights) = relations(&self.field, &cx.map(0.0, &rows, leading)?, cx)?.into_iter().next() else {
                return Ok(rows);
            };
            let highest = weights.iter().rposition(|weight| !weight.is_zero()).expect("a relation is not zero");
            let length = rows[highest].len();
            let mut sum = Row::new();
            for (weight, row) in weights.iter().zip(&rows).filter(|(weight, _)| !weight.is_zero()) {
                add_multiple(
                    &mut sum,
                    &self.moved(weight, length as i64 - 1, cx)?,
                    &self.raised_to(row, length, cx)?,
                    cx,
                )?;
            }
            rows[highest] = sum;
        }
    }

    /// For each unknown, the coefficients of a scalar operator that annihilates it. Nothing but these needs the system
    /// uncoupled. For N free initial values, each costs O(N³) operations on rational functions.
    pub fn annihilators(&self, rows: &[Row], unknowns: usize, cx: &Context) -> Result<Vec<Vec<Poly>>> {
        let rows = self.row_reduced(rows.to_vec(), cx)?;
        if rows.len() < unknowns {
            fail!(
                Undefined,
                "the equations in {} are too few to bind every unknown, so a function is arbitrary",
                self.variable()
            );
        }
        let length = rows.iter().map(Vec::len).max().unwrap_or(1);
        cx.afford((length * unknowns) as f64 * (length * unknowns) as f64 * POLY_BYTES as f64)?;
        // Solved for the highest power of δ, each row starts with a unit vector.
        let highest_first =
            |row: &Row| Ok(self.raised_to(row, length, cx)?.into_iter().rev().flatten().collect::<Vec<Poly>>());
        let flat = cx.map(0.0, &rows, highest_first)?;
        let leading: Vec<Vec<Poly>> = flat.iter().map(|row| row[..unknowns].to_vec()).collect();
        let (inverse, denominator) = from_columns(&self.field, &leading, cx)?.inverse_by(AUTO, cx)?;
        let solved: Vec<Row> = cx.map(0.0, 0..unknowns, |unknown| {
            let weights = cx.map(0.0, 0..unknowns, |row| quotient(inverse.entry(row, unknown)?, &denominator, cx))?;
            Ok(combination(&weights, &flat, cx)?.chunks(unknowns).rev().map(<[Poly]>::to_vec).collect())
        })?;
        cx.map(0.0, 0..unknowns, |unknown| self.annihilator(&solved, unknown, cx))
    }

    /// The first relation among the powers of δ applied to an unknown, modulo rows that are solved for the highest one.
    fn annihilator(&self, solved: &[Row], unknown: usize, cx: &Context) -> Result<Vec<Poly>> {
        let order = solved[0].len() - 1;
        if order == 0 {
            return Ok(vec![self.field.constant(1)]);
        }
        let mut power = vec![zeros(&self.field, solved.len(), cx)?; order];
        power[0][unknown] = self.field.constant(1);
        let mut powers = vec![power.concat()];
        loop {
            power = self.raised(&power, cx)?;
            for (coefficient, row) in power[order].clone().iter().zip(solved) {
                add_multiple(&mut power, &coefficient.neg(), row, cx)?;
            }
            power.pop();
            powers.push(power.concat());
            if let Some(relation) = relations(&self.field, &powers, cx)?.pop() {
                return Ok(relation);
            }
        }
    }
}
