//! The reduced basis in any order, over a finite field.
//!
//! F4 needs an order by degree. For another, it starts from the degrevlex basis: by FGLM if the quotient is finite, and
//! otherwise by completing the homogenised basis, where the Hilbert series tells the rank of every matrix beforehand.

mod blocks;
mod fglm;
mod generator;
mod krylov;
mod products;
mod staircase;
#[cfg(test)]
mod tests;

pub(super) use krylov::Krylov;
pub(super) use staircase::Staircase;

use super::f4::{F4, Image, Task};
use super::hilbert::{lowest_excess, numerator};
use super::lift::Calculation;
use super::monomials::leading::Powers;
use crate::coeff::Substitute;
use crate::control::{Result, fail};
use crate::poly::Order;
use crate::poly::order::{Rows, total_degree};
use std::cell::OnceCell;

/// FGLM holds matrices of this size squared, and is not chosen beyond it.
const MAX_FGLM_DEGREE: usize = 1 << 15;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Fglm,
    Hilbert,
}

pub(super) struct Groebner<'a> {
    pub order: &'a Rows,
    pub forced: Option<Change>,
}

/// Whether every variable has a positive weight in the first row, so that only finitely many monomials precede any.
pub(super) fn is_graded(order: &Rows, vars: usize) -> bool {
    order.rows.first().is_none_or(|row| row.len() == vars)
}

impl Calculation for Groebner<'_> {
    fn run<F: Substitute>(&self, f4: &mut F4<F>, input: Image<F::Elem>) -> Result<Option<Image<F::Elem>>> {
        let vars = input.shape.vars;
        if self.forced.is_none() && is_graded(self.order, vars) {
            return f4.run(input, self.order, Task::Complete(None));
        }
        let Some(basis) = f4.run(input, &Order::DegRevLex.rows(vars)?, Task::Complete(None))? else { return Ok(None) };
        let shape = &basis.shape;
        let keeps_lead = |row: &Vec<u32>| {
            row.iter()
                .all(|&m| self.order.compare(&shape.monomials[m as usize], &shape.monomials[row[0] as usize]).is_le())
        };
        // A basis whose leading monomials stay the same in the new order is a basis in that order too.
        if self.forced.is_none() && shape.rows.iter().all(keeps_lead) {
            return f4.run(basis, self.order, Task::Interreduce);
        }
        let limit = if self.forced.is_some() { usize::MAX } else { MAX_FGLM_DEGREE };
        if self.forced != Some(Change::Hilbert) {
            match Staircase::new(&shape.leading(), vars, &Order::DegRevLex.rows(vars)?, limit, f4.cx)? {
                Some(staircase) => return fglm::change_order(f4, basis, &staircase, self.order),
                None if self.forced.is_some() => fail!(Unsupported, "fglm needs an ideal with finitely many solutions"),
                None => {}
            }
        }
        self.hilbert_driven(f4, basis)
    }
}

impl Groebner<'_> {
    /// A degrevlex basis stays a basis when it is homogenised, so its leading monomials give the Hilbert series.
    fn hilbert_driven<F: Substitute>(&self, f4: &mut F4<F>, basis: Image<F::Elem>) -> Result<Option<Image<F::Elem>>> {
        let vars = basis.shape.vars;
        let cx = f4.cx;
        let leading = basis.shape.leading();
        let wanted = OnceCell::new();
        if basis.shape.monomials.iter().any(|m| total_degree(m) >> 62 != 0) {
            fail!(Limit, "a degree of the basis is too large to homogenise");
        }
        let weights = vec![1; vars + 1];
        let missing = |leads: &[Powers]| {
            if wanted.get().is_none() {
                _ = wanted.set(numerator(&leading, &weights, cx)?);
            }
            lowest_excess(leads, wanted.get().expect("it was just set"), vars + 1, cx)
        };
        let mut order = Order::DegLex.rows(vars + 1)?;
        order.rows.splice(1.., self.order.rows.iter().cloned());
        let homogeneous = basis.mapped(vars + 1, true, &|m, top| [m, &[(top - total_degree(m)) as u64]].concat());
        let Some(basis) = f4.run(homogeneous, &order, Task::Complete(Some(&missing)))? else { return Ok(None) };
        f4.run(basis.mapped(vars, false, &|m, _| m[..vars].to_vec()), self.order, Task::Interreduce)
    }
}
