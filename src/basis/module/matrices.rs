//! Bases of commutative modules by F4, and so over Q by lifting.
//!
//! A row becomes one polynomial: each entry is multiplied by a monomial in four further variables that marks its
//! component. No mark divides another, so reduction stays within a component, and F4 forms pairs only there.

use super::free::Free;
use super::lifted;
use super::rows::SparseRow;
use crate::basis::classical::engine::Grading;
use crate::basis::conversion::is_graded;
use crate::basis::f4::{F4, Image, Task};
use crate::basis::lift::{Calculation, Modular};
use crate::basis::monitor::Monitor;
use crate::coeff::Substitute;
use crate::control::{AUTO, Context, Result};
use crate::poly::order::{Rows, total_degree};
use crate::poly::{Order, Poly, Ring, with_base};
use crate::sort;

/// The variables of a mark, counted from the end of the ring's own. The exponents of the first three have a fixed sum.
const COMPONENT: usize = 0;
const BLOCK: usize = 1;
const BALANCE: usize = 2;
/// Its exponent is the degree of the component.
const SHIFT: usize = 3;
const MARK_VARIABLES: usize = 4;
/// Every exponent has as many bits as the largest, so a higher degree is left to the classical engine.
const MAX_DEGREE: u128 = 1 << 20;

pub(super) struct Found {
    pub rows: lifted::Rows,
    pub proved: bool,
}

struct Completion {
    component: usize,
    /// The order of the module.
    order: Rows,
    /// One by degree in which the rows have the same basis, if there is one.
    graded: Option<Rows>,
}

fn with_rows(vars: usize, rows: Vec<Vec<(usize, i64)>>) -> Result<Rows> {
    let mut order = Order::Lex.rows(vars)?;
    order.rows = rows;
    Ok(order)
}

impl Calculation for Completion {
    fn run<F: Substitute>(&self, f4: &mut F4<F>, input: Image<F::Elem>) -> Result<Option<Image<F::Elem>>> {
        let task = Task::CompleteModule(self.component);
        if let Some(graded) = &self.graded {
            return f4.run(input, graded, task);
        }
        // Setting the new variable to 1 in a basis of the homogenised rows leaves one of their module.
        let vars = input.shape.vars;
        let degree = (0..=vars).map(|var| (var, 1)).collect();
        let order = with_rows(vars + 1, [&[degree], &self.order.rows[..]].concat())?;
        let homogeneous = input.mapped(vars + 1, true, &|m, top| [m, &[(top - total_degree(m)) as u64]].concat());
        let Some(basis) = f4.run(homogeneous, &order, task)? else { return Ok(None) };
        f4.run(basis.mapped(vars, false, &|m, _| m[..vars].to_vec()), &self.order, Task::Interreduce)
    }
}

impl Free {
    /// Whether the rows have numbers for coefficients and commute, in degrees that marks can hold.
    pub(super) fn suits_matrices(&self, rows: &[SparseRow], grading: &Grading) -> bool {
        let is_low = rows.iter().flatten().all(|(_, entry)| entry.total_degree() <= Some(MAX_DEGREE));
        let is_plain = self.ring.parameters().is_empty() && self.commutes_on(rows) && self.rank() > 0;
        is_plain && is_low && grading.shifts.iter().all(|&shift| shift.unsigned_abs() <= MAX_DEGREE)
    }

    /// Nothing over Z/n, or if one prime after another was unlucky. With `exact`, only lifting is left to chance.
    pub(super) fn by_matrices(
        &self,
        rows: &[SparseRow],
        (grading, homogeneous): (&Grading, bool),
        exact: bool,
        monitor: Monitor,
        cx: &Context,
    ) -> Result<Option<Found>> {
        let vars = self.ring.vars();
        let total = vars + MARK_VARIABLES;
        let names = self.ring.variables().iter().cloned().chain((0..MARK_VARIABLES).map(|i| format!("#{i}")));
        let marked = &Ring::assemble(self.ring.coefficients().clone(), names.collect(), Vec::new(), Order::Lex)?;

        // An earlier block or component is larger.
        let own_rows = &self.ring.rows().rows;
        let order = [&[vec![(vars + BLOCK, -1)]], &own_rows[..], &[vec![(vars + COMPONENT, -1)]]].concat();
        let is_by_degree = is_graded(self.ring.rows(), vars) && self.blocks.iter().all(|&block| block == 0);
        let weights = grading.weights[..vars].iter().map(|&weight| weight as i64).enumerate();
        let degree = weights.chain([(vars + SHIFT, 1)]).collect();
        let graded = (homogeneous || is_by_degree).then(|| with_rows(total, [&[degree], &order[..]].concat()));
        let completion =
            Completion { component: vars + COMPONENT, graded: graded.transpose()?, order: with_rows(total, order)? };

        let mark = |component: usize| {
            let mut exponents = vec![0; total];
            let block = u64::from(self.blocks[component]);
            let last_block = u64::from(self.blocks[self.rank() - 1]);
            exponents[vars + COMPONENT] = component as u64;
            exponents[vars + BLOCK] = block;
            exponents[vars + BALANCE] = (self.rank() - 1 - component) as u64 + last_block - block;
            // Shifts would change an order by degree, unless the rows are homogeneous.
            exponents[vars + SHIFT] = if homogeneous || !is_by_degree { grading.shifts[component] as u64 } else { 0 };
            marked.monomial(&exponents)
        };
        let encoded = |row: &SparseRow| {
            let term =
                |(component, entry): &(usize, Poly)| entry.to_ring(marked, cx)?.mul_by(&mark(*component), AUTO, cx);
            marked.sum(&row.iter().map(term).collect::<Result<Vec<_>>>()?, cx)
        };
        let generators = cx.map(0.0, rows, encoded)?;
        let modular = Modular { rings: [marked; 2], exact, monitor, cx };
        let Some(answer) = modular.evaluate(&completion, &generators)? else { return Ok(None) };

        let decoded = |(place, poly): (usize, &Poly)| {
            let lead = answer.shape.lead(place);
            Ok(((lead[vars + COMPONENT] as usize, lead[..vars].to_vec()), self.unmarked(poly, cx)?))
        };
        let work = answer.polys.iter().map(|poly| 10.0 * poly.bytes() as f64).sum();
        let mut rows: lifted::Rows = cx.map(work, answer.polys.iter().enumerate(), decoded)?;
        sort::by(&mut rows, |a, b| self.compare(&a.0, &b.0));
        Ok(Some(Found { rows, proved: answer.proved }))
    }

    fn unmarked(&self, poly: &Poly, cx: &Context) -> Result<SparseRow> {
        let own = Vec::from_iter(0..self.ring.vars());
        let mut row = Vec::new();
        with_base!(self.ring, d => {
            let value = poly.value(d);
            let denominator = value.denominator().select(&own);
            for (component, entry) in value.num.coefficients(own.len() + COMPONENT) {
                row.push((component as usize, self.ring.quotient(entry.select(&own), denominator.clone(), cx)?));
            }
        });
        sort::by_key(&mut row, |entry| entry.0);
        Ok(row)
    }
}
