//! The characteristic polynomial: at modular images by Krylov's method or Hessenberg's, or by Berkowitz's without division.

use super::bounds::{MinorBounds, Outputs};
use super::cost::minor_product_cost;
use super::{View, owned};
use crate::arith::Fp;
use crate::arith::vector::panels::Panels;
use crate::coeff::{Domain, Field};
use crate::control::{Algorithm, Context, Result, algorithms};
use crate::poly::arithmetic::{Arithmetic, Polynomials};
use crate::poly::dense::Dense;
use crate::poly::images::{Images, Problem, Reconstruction, complete_lanes, lane};
use crate::poly::{Base, Sparse};

algorithms! {
    /// `Modular` costs O(n³) an image, and `Berkowitz` O(n⁴) products.
    Method for "characteristic polynomials" { Modular = "modular", Berkowitz = "berkowitz" }
}

/// From this order on, products by a vector beat the short row operations of a reduction.
const KRYLOV_ORDER: usize = 16;

/// The coefficients below the leading one, lowest first, for a matrix of this order.
struct Image(usize);

/// The characteristic polynomial of a matrix of order n, lowest coefficient first.
pub(super) fn over_field(f: &Fp, a: Vec<u64>, n: usize, cx: &Context) -> Result<Vec<u64>> {
    let found = if n >= KRYLOV_ORDER && f.modulus() > 16 { krylov(f, &a, n, cx)? } else { None };
    found.map_or_else(|| hessenberg(f, a, n, cx), Ok)
}

/// The minimal polynomial of a sequence u·A^k·v divides that of A, so if its degree is n, it is the characteristic one.
fn krylov(f: &Fp, a: &[u64], n: usize, cx: &Context) -> Result<Option<Vec<u64>>> {
    let _memory = cx.charge(8.0 * a.len() as f64)?;
    let (matrix, mut rng, mut pace) = (Panels::new(a, n), cx.rng(), cx.pace());
    let [left, mut vector, mut next] = [0; 3].map(|_| (0..n).map(|_| f.random(&mut rng)).collect::<Vec<_>>());
    let mut sequence = vec![f.dot(&left, &vector)];
    for _ in 1..2 * n {
        pace.step(a.len())?;
        matrix.multiply(f, &vector, &mut next);
        std::mem::swap(&mut vector, &mut next);
        sequence.push(f.dot(&left, &vector));
    }
    Ok(Dense::new(f, cx).minimal_polynomial(&sequence, 0)?.filter(|minimal| minimal.len() == n + 1))
}

fn hessenberg(f: &Fp, mut a: Vec<u64>, n: usize, cx: &Context) -> Result<Vec<u64>> {
    for k in 1..n {
        cx.check()?;
        let Some(row) = (k..n).find(|&i| a[i * n + k - 1] != 0) else { continue };
        (0..n).for_each(|j| a.swap(k * n + j, row * n + j));
        (0..n).for_each(|i| a.swap(i * n + k, i * n + row));
        let (inverse, (above, below)) = (f.inv(&a[k * n + k - 1]), a.split_at_mut((k + 1) * n));
        let factors: Vec<u64> = below.chunks(n).map(|row| f.times(row[k - 1], inverse)).collect();
        below
            .chunks_mut(n)
            .zip(&factors)
            .for_each(|(row, factor)| f.sub_scaled(&mut row[k - 1..], &above[k * n + k - 1..], factor));
        a.chunks_mut(n).for_each(|row| row[k] = f.plus(row[k], f.dot(&row[k + 1..], &factors)));
    }
    // Each leading block's polynomial follows from the earlier ones by expanding along its last column.
    let mut polys = vec![vec![1]];
    for k in 0..n {
        cx.check()?;
        let (mut next, mut subdiagonal) = ([&[0], &polys[k][..]].concat(), 1);
        for i in (0..=k).rev() {
            f.sub_scaled(&mut next, &polys[i], &f.times(subdiagonal, a[i * n + k]));
            subdiagonal = if i == 0 { 0 } else { f.times(subdiagonal, a[i * n + i - 1]) };
        }
        polys.push(next);
    }
    Ok(polys.swap_remove(n))
}

impl Problem<Fp> for Image {
    fn outputs(&self) -> usize {
        self.0
    }

    fn work(&self) -> f64 {
        let n = self.0 as f64;
        n * (n * (n + 250.0) + 1e3)
    }

    fn images(&self, f: &Fp, values: Vec<u64>, width: usize, cx: &Context) -> Result<Images<Fp>> {
        complete_lanes(None, [self.0, width], |i| over_field(f, lane(&values, width, i), self.0, cx).map(Some))
    }
}

/// Each leading block's polynomial is the one before times a Toeplitz matrix of 1, -a, -RC, -RMC, -RM²C, ...
fn berkowitz<A: Arithmetic>(ring: &A, rows: &[Vec<A::Value>]) -> Result<Vec<A::Value>> {
    let (cx, mut descending) = (ring.context(), vec![ring.one()]);
    let dot = |a: &[A::Value], b: &[A::Value]| ring.dot(&a.iter().zip(b).collect::<Vec<_>>());
    for (k, row) in rows.iter().enumerate() {
        cx.report("characteristic polynomial", k, rows.len())?;
        let (mut column, mut toeplitz): (Vec<_>, _) =
            (rows[..k].iter().map(|row| row[k].clone()).collect(), vec![ring.one(), ring.neg(&row[k])]);
        for power in 0..k {
            let _memory = cx.charge(2.0 * ring.total_bytes(column.iter().chain(&toeplitz)) as f64)?;
            toeplitz.push(ring.neg(&dot(row, &column)?));
            if power + 1 < k {
                column =
                    cx.map((k * k) as f64 * ring.cost(&row[0], &column[0]), &rows[..k], |row| dot(row, &column))?;
            }
        }
        toeplitz.reverse();
        descending = cx
            .map(k as f64 * ring.cost(&toeplitz[0], &row[0]), 0..k + 2, |i| dot(&toeplitz[k + 1 - i..], &descending))?;
    }
    descending.reverse();
    Ok(descending)
}

/// The coefficients of det(t - A), lowest first, for a square matrix of at least one row.
pub(super) fn coefficients<D: Base>(rows: &View<D>, algorithm: Algorithm, cx: &Context) -> Result<Vec<Sparse<D>>> {
    let size = rows.len();
    let entries = rows.concat();
    let forced = Method::forced(algorithm)?;
    let (problem, bounds) = (Image(size), MinorBounds { size, outputs: Outputs::Principal });
    let images = Reconstruction::new(&entries, &problem, &bounds, cx)?;
    let direct =
        (size as f64).powi(4) / 4.0 * minor_product_cost(&entries)((size as f64 / 3.0).max(1.0)).min(1e300).powf(0.9);
    if forced.map_or(direct < images.cost() || images.volume() > 1e8, |method| method == Method::Berkowitz) {
        return berkowitz(&Polynomials(entries[0], cx), &owned(rows));
    }
    Ok(images.run(cx)?.into_iter().chain([entries[0].one_like()]).collect())
}
