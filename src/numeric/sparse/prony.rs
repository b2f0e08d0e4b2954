//! Prony's problem: the nodes b and the weights c of samples a(s) = Σ c·b^s, with the nodes on the unit circle.
//!
//! The columns of the Hankel matrix of the samples span the same space as the powers of the nodes. Its numerical rank
//! counts them, and they are the eigenvalues of the shift by one row on that space. With 2t samples this is the matrix
//! pencil of Golub, Milanfar and Varah; further samples enter by least squares. N samples cost O(N²·t) operations.

use crate::control::{Context, Result};
use crate::numeric::hardware::Complex;
use crate::numeric::hardware::eigenvalues::eigenvalues;
use crate::numeric::hardware::linear::{Orthogonal, inner};

/// The powers of a node that are this near to the span of the others, for their length, add nothing to a fit.
const DEPENDENT: f64 = 1e-13;

/// The memory of a matrix for so many samples, with its factors.
pub(super) fn bytes(samples: usize) -> f64 {
    (2 * size_of::<Complex>() * (samples + 2) * (samples + 2)) as f64
}

/// The arguments of the nodes, in turns. The samples are at most about 1, and each is off by at most `noise`.
pub(super) fn nodes(samples: &[Complex], noise: f64, cx: &Context) -> Result<Vec<f64>> {
    let rows = samples.len() / 2 + 1;
    let columns = samples.windows(rows).map(|column| cx.check().map(|()| column.to_vec())).collect::<Result<_>>()?;
    let mut basis = Orthogonal::new(columns, 2.0 * noise * (rows as f64).sqrt(), cx)?.basis;
    basis.truncate(rows - 1);
    // The shift solves U·X = V by least squares, for the basis U without its last row w, and V without its first.
    // Since U*·U = I - w*·w, its inverse is I + w*·w/(1 - w·w*).
    let last = Vec::from_iter(basis.iter().map(|vector| vector[rows - 1].conjugate()));
    let gain = 1.0 / (1.0 - inner(&last, &last).re).max(f64::EPSILON);
    let mut shift = Vec::new();
    for lower in &basis {
        cx.check()?;
        let products = Vec::from_iter(basis.iter().map(|upper| inner(upper, &lower[1..])));
        let along = inner(&last, &products) * gain;
        shift.push(products.iter().zip(&last).map(|(&product, &w)| product + w * along).collect());
    }
    Ok(eigenvalues(shift, cx)?.into_iter().map(Complex::turns).filter(|turns| turns.is_finite()).collect())
}

/// The Vandermonde matrix of some nodes, ready for fits. `power` gives the argument of a power of a node, in turns.
pub(super) fn vandermonde(
    nodes: usize,
    samples: usize,
    power: &dyn Fn(usize, u64) -> f64,
    cx: &Context,
) -> Result<Orthogonal> {
    let column = |node| cx.check().map(|()| (0..samples as u64).map(|s| Complex::turn(power(node, s))).collect());
    Orthogonal::new((0..nodes).map(column).collect::<Result<_>>()?, DEPENDENT * (samples as f64).sqrt(), cx)
}
