//! Orthogonal left and right singular vectors, by Jacobi's rotations in floats. Nothing rests on their accuracy: the
//! perturbation that is built from them is checked exactly.

use crate::control::{Context, Result};
use crate::roots::number::{Float, Rounding::Nearest, Unary};
use crate::sort;

pub(super) type Vector = Vec<Float>;

/// Convergence is quadratic, so this many sweeps give any precision.
const SWEEPS: usize = 60;

fn dot(a: &[Float], b: &[Float]) -> Float {
    a.iter().zip(b).fold(Float::zero(2), |sum, (a, b)| &sum + &(a * b))
}

fn sqrt(a: &Float) -> Float {
    a.apply(Unary::Abs, a.precision(), Nearest).apply(Unary::Sqrt, a.precision(), Nearest)
}

/// Σ weights[i]·vectors[i].
fn combine(vectors: &[Vector], weights: &[Float]) -> Vector {
    let entry =
        |j: usize| vectors.iter().zip(weights).fold(Float::zero(2), |sum, (vector, w)| &sum + &(&vector[j] * w));
    (0..vectors[0].len()).map(entry).collect()
}

/// The eigenvalues of a symmetric matrix, ascending, with orthonormal eigenvectors.
fn eigenpairs(mut a: Vec<Vector>, precision: i64, cx: &Context) -> Result<Vec<(Float, Vector)>> {
    let n = a.len();
    let one = Float::integer(1).rounded(precision);
    let unit = |i| (0..n).map(|j| Float::integer(i64::from(i == j)).rounded(precision)).collect();
    let mut vectors: Vec<Vector> = (0..n).map(unit).collect();
    let negligible = a.iter().flatten().filter_map(Float::top).max().map(|top| top - precision + 8);
    for _ in 0..SWEEPS {
        let mut rotated = false;
        for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
            cx.check()?;
            if a[p][q].top() <= negligible {
                continue;
            }
            rotated = true;
            let theta = (&(&a[q][q] - &a[p][p]) / &a[p][q]).shifted(-1);
            let root = sqrt(&(&(&theta * &theta) + &one));
            let tangent = &one / &if theta.is_negative() { &theta - &root } else { &theta + &root };
            let cosine = &one / &sqrt(&(&(&tangent * &tangent) + &one));
            let sine = &tangent * &cosine;
            let turn = |x: &Float, y: &Float| (&(&cosine * x) - &(&sine * y), &(&sine * x) + &(&cosine * y));
            for row in &mut a {
                (row[p], row[q]) = turn(&row[p], &row[q]);
            }
            for rows in [&mut a, &mut vectors] {
                let [upper, lower] = rows.get_disjoint_mut([p, q]).expect("two rows");
                upper.iter_mut().zip(lower).for_each(|(x, y)| (*x, *y) = turn(x, y));
            }
            (a[p][q], a[q][p]) = (Float::zero(precision), Float::zero(precision));
        }
        if !rotated {
            break;
        }
    }
    let mut pairs: Vec<_> = a.into_iter().enumerate().map(|(i, mut row)| row.swap_remove(i)).zip(vectors).collect();
    sort::by(&mut pairs, |a, b| a.0.compare(&b.0));
    Ok(pairs)
}

/// A left singular vector of `m` for the value √`square`, as nearly orthogonal to its right one as can be, and that
/// right one. Singular values count whose squares agree with `square` in `bits` bits.
pub(super) fn singular_pair(m: &[Vector], square: &Float, bits: i64, cx: &Context) -> Result<Option<[Vector; 2]>> {
    let precision = square.precision();
    let gram = m.iter().map(|a| cx.check().map(|()| m.iter().map(|b| dot(a, b)).collect())).collect::<Result<_>>()?;
    let is_near = |value: &Float| (value - square).top() < square.top().map(|top| top - bits);
    let left: Vec<Vector> =
        eigenpairs(gram, precision, cx)?.into_iter().filter(|pair| is_near(&pair.0)).map(|pair| pair.1).collect();
    let right: Vec<Vector> = left.iter().map(|u| combine(m, u)).collect();
    // The inner product of the two vectors is a quadratic form on the singular space, and a zero of it is wanted.
    let entry = |i: usize, j: usize| &dot(&left[i], &right[j]) + &dot(&left[j], &right[i]);
    let form =
        eigenpairs((0..left.len()).map(|i| (0..left.len()).map(|j| entry(i, j)).collect()).collect(), precision, cx)?;
    let (Some(least), Some(greatest)) = (form.first(), form.last()) else { return Ok(None) };
    let weights = match (least.0.is_negative(), greatest.0.is_positive()) {
        (true, true) => combine(&[least.1.clone(), greatest.1.clone()], &[sqrt(&greatest.0), sqrt(&least.0)]),
        (true, false) => greatest.1.clone(),
        (false, _) => least.1.clone(),
    };
    Ok(Some([combine(&left, &weights), combine(&right, &weights)]))
}
