//! Polynomials into a ring with one more variable, and back.

use crate::control::Result;
use crate::poly::order::{Rows, total_degree};
use crate::poly::sparse::add_exponents;
use crate::poly::{Order, Poly, Ring, with_base};

/// Checking the matrix of a homogenised order takes cubic time, without a checkpoint.
pub(super) const MAX_HOMOGENIZED_VARIABLES: usize = 256;

pub(super) fn is_homogeneous(poly: &Poly) -> bool {
    let top = poly.total_degree();
    let vars = poly.ring().vars();
    let mut homogeneous = true;
    let mut visit = |exponents: &[u64]| homogeneous &= Some(total_degree(&exponents[..vars])) == top;
    with_base!(poly.ring(), d => poly.value(d).num.for_each_term(|exponents, _| visit(exponents)));
    homogeneous
}

/// The ring with one more variable, last, ordered by total degree and then as before.
pub(super) fn homogenized_ring(ring: &Ring) -> Result<Ring> {
    homogenized_ring_by(ring, ring.rows())
}

/// The same with another order after the degree, which need not be a well-ordering.
pub(super) fn homogenized_ring_by(ring: &Ring, order: &Rows) -> Result<Ring> {
    let mut matrix = vec![vec![1; ring.vars() + 1]];
    for row in &order.rows {
        let mut dense = vec![0; ring.vars() + 1];
        row.iter().for_each(|&(var, weight)| dense[var] = weight);
        matrix.push(dense);
    }
    // No name that can be read is empty.
    let variables = [ring.variables(), &[String::new()]].concat();
    Ring::assemble(ring.coefficients().clone(), variables, ring.parameters().to_vec(), Order::Matrix(matrix))
}

/// The numerator in `ring`, with the variables' exponents followed by those that `extra` makes of them.
pub(super) fn moved(poly: &Poly, ring: &Ring, extra: &dyn Fn(&[u64]) -> Option<u64>) -> Poly {
    let vars = poly.ring().vars();
    let shared = poly.ring().vars().min(ring.vars());
    let mut map = |old: &[u64], new: &mut [u64]| {
        let exponents = old[..shared].iter().copied().chain(extra(&old[..vars])).chain(old[vars..].iter().copied());
        new.iter_mut().zip(exponents).for_each(|(place, exponent)| *place = exponent);
    };
    with_base!(ring, d => ring.wrap(poly.value(d).num.map_monomials(ring.symbols().len(), &mut map)))
}

/// The numerators, made homogeneous by the last variable of `ring`.
pub(super) fn homogenize(polys: &[Poly], ring: &Ring) -> Result<Vec<Poly>> {
    let homogenize = |poly: &Poly| {
        let top = add_exponents(poly.total_degree().unwrap_or(0).min(1 << 63) as u64, 0)?;
        Ok(moved(poly, ring, &|exponents| Some(top - total_degree(exponents) as u64)))
    };
    polys.iter().map(homogenize).collect()
}
