//! The determinant: a chooser over elimination, shared minors, modular images and p-adic lifting.

use super::bareiss::{self, Pivoting};
use super::bounds::{MinorBounds, Outputs};
use super::cost::minor_product_cost;
use super::field::FieldLu;
use super::images::Cramer;
use super::minors::bordered_minors;
use super::padic::{Lifting, SIDE_BITS};
use super::pencil::Pencil;
use super::{Rows, View, lifted, owned, scalars};
use crate::coeff::{Domain, Field, identified, identified_ref};
use crate::control::{Context, Result, algorithms, fail};
use crate::poly::arithmetic::{Polynomials, Scalars};
use crate::poly::images::Reconstruction;
use crate::poly::{Base, Sparse, with_finite_field};
use crate::sort;

algorithms! {
    /// `Bareiss` takes the pivot with the fewest terms from the whole block, and `BareissColumn` from one column.
    Method for "determinants and linear systems" {
        Bareiss = "bareiss", BareissColumn = "bareiss-column", BareissPlain = "bareiss-plain",
        Minors = "minors", Modular = "modular", Sparse = "sparse", Padic = "p-adic", Pencil = "pencil",
        Markowitz = "markowitz",
    }
}

impl Method {
    pub(super) fn pivoting(self) -> Option<Pivoting> {
        match self {
            Method::Bareiss => Some(Pivoting::Full),
            Method::BareissColumn => Some(Pivoting::Column),
            Method::BareissPlain => Some(Pivoting::Plain),
            _ => None,
        }
    }
}

/// Up to this order, integer matrices are eliminated directly.
pub(super) const DIRECT_SIZE: usize = 12;
/// From this order on, lifting beats one elimination for every prime.
pub(super) const LIFTING_SIZE: usize = 48;

/// What an expansion by minors may cost, given the estimates for images and for elimination. The first is reliable, and
/// a try that is given up is lost, so it gets a part of that; the second is rough.
pub(crate) fn minors_allowance(images: f64, elimination: f64) -> f64 {
    (images / 4.0).min(4.0 * elimination)
}

pub(super) fn bareiss_cost<D: Domain>(entries: &[&Sparse<D>], rows: usize, columns: usize) -> f64 {
    let cost = minor_product_cost(entries);
    (1..rows.min(columns)).map(|k| 3.0 * ((rows - k) * (columns - k)) as f64 * cost(k as f64)).sum()
}

fn over_field<F: Field>(f: &F, rows: &Rows<F::Elem>, cx: &Context) -> Result<F::Elem> {
    Ok(FieldLu::new(f, rows.concat(), rows.len(), rows.len(), cx)?.determinant())
}

/// `None` leaves the matrix to the general methods.
pub(super) fn of_scalars<D: Base>(
    d: &D,
    rows: Rows<D::Elem>,
    forced: Option<Method>,
    cx: &Context,
) -> Result<Option<D::Elem>> {
    let size = rows.len();
    if let Some(pivoting) =
        forced.map_or((size <= DIRECT_SIZE && d.grows()).then_some(Pivoting::Plain), Method::pivoting)
    {
        return bareiss::determinant(&Scalars(d, cx), rows, pivoting).map(Some);
    }
    if matches!(forced, None | Some(Method::Modular))
        && let Some(value) = with_finite_field!(&d.kind(), f => identified(over_field(f, identified_ref(&rows), cx)?))
    {
        return Ok(Some(value));
    }
    match forced {
        None | Some(Method::Padic) => {
            let Some(entries) = lifted(d, &rows) else {
                return forced.map_or(Ok(None), |_| fail!(Unsupported, "p-adic lifting takes no algebraic numbers"));
            };
            let words = entries.iter().map(|entry| entry.bits()).max().unwrap_or(0) / 50 + 1;
            let wanted = forced.is_some() || size >= LIFTING_SIZE.max(8 * words);
            let lifting = if wanted { Lifting::new(&entries, size, SIDE_BITS, cx)? } else { None };
            lifting.map(|lifting| Ok(d.embed_owned(lifting.determinant(&mut cx.rng())?))).transpose()
        }
        _ => Ok(None),
    }
}

/// `None` if the entries are not in one variable, the determinant seems to vanish, or it costs more than `limit`.
fn of_pencil<D: Base>(entries: &[&Sparse<D>], size: usize, limit: f64, cx: &Context) -> Result<Option<Sparse<D>>> {
    let (model, mut vars): (_, Vec<usize>) = (entries[0], entries.iter().flat_map(|entry| entry.occurring()).collect());
    vars.dedup();
    let [var] = vars[..] else { return Ok(None) };
    let pencil = Pencil { size, degree: entries.iter().map(|entry| entry.degree(var)).max().unwrap_or(0) as usize };
    if (size as f64 * pencil.degree as f64).powi(3) * 0.1 > limit.min(1e13) {
        return Ok(None);
    }
    let _memory = cx.charge(300.0 * (entries.len() * (pencil.degree + 1)) as f64)?;
    let mut inputs = Vec::new();
    for entry in entries {
        let padded = entry.to_dense(var, cx)?.into_iter().chain(std::iter::repeat(model.domain.zero()));
        inputs.extend(padded.take(pencil.degree + 1).map(|c| model.constant_like(c)));
    }
    let (inputs, f): (Vec<_>, _) = (inputs.iter().collect(), &crate::arith::primes::cached()[0]);
    let images = Reconstruction::new(&inputs, &pencil, &pencil, cx)?;
    let Some(integers) = lifted(&model.domain, &vec![inputs.iter().map(|c| c.leading()).collect()]) else {
        return Ok(None);
    };
    let residues = crate::coeff::Integers::reduce(&integers, f);
    if images.cost() > limit || !pencil.seems_regular(f, &residues, cx)? {
        return Ok(None);
    }
    Ok(Some(model.undense(var, images.run(cx)?.iter().map(Sparse::leading).collect())))
}

/// For a square matrix of at least one row.
pub(super) fn determinant<D: Base>(rows: &View<D>, forced: Option<Method>, cx: &Context) -> Result<Sparse<D>> {
    let (size, model) = (rows.len(), rows[0][0]);
    if model.domain.has_zero_divisors() && forced.is_none() {
        // No pivot need be a unit, so the determinant is found over Z.
        let lifts: Rows<_> = rows.iter().map(|row| row.iter().filter_map(|entry| entry.lifted()).collect()).collect();
        let view: Rows<_> = lifts.iter().map(|row| row.iter().collect()).collect();
        return Ok(determinant(&view, None, cx)?.embed(&model.domain));
    }
    let constant = scalars(rows, cx)?.map(|rows| of_scalars(&model.domain, rows, forced, cx)).transpose()?;
    match constant {
        Some(Some(value)) => return Ok(model.constant_like(value)),
        None if forced == Some(Method::Padic) => fail!(Unsupported, "p-adic lifting needs a matrix of numbers"),
        _ => {}
    }
    let ring = Polynomials(model, cx);
    if let Some(pivoting) = forced.and_then(Method::pivoting) {
        return bareiss::determinant(&ring, owned(rows), pivoting);
    }
    let (entries, problem, bounds) =
        (rows.concat(), Cramer { size, sides: 0 }, MinorBounds { size, outputs: Outputs::Cramer });
    let mut images = Reconstruction::new(&entries, &problem, &bounds, cx)?;
    let by_minors = |allowance: f64| {
        // Small rows go first, so that the many minors in the middle stay small.
        let mut order: Vec<usize> = (0..size).collect();
        sort::by_key(&mut order, |&i| rows[i].iter().map(|entry| entry.len()).max());
        let odd =
            (0..size).flat_map(|i| (0..i).map(move |j| (i, j))).filter(|&(i, j)| order[j] > order[i]).count() % 2 == 1;
        let minors =
            bordered_minors(&ring, &owned(&order.iter().map(|&i| rows[i].clone()).collect::<Vec<_>>()), allowance)?;
        Ok(minors.map(|mut minors| crate::poly::arithmetic::Arithmetic::signed(&ring, minors.swap_remove(0), odd)))
    };
    let limit = forced.map_or(if size > DIRECT_SIZE { images.cost() } else { 0.0 }, |method| {
        if method == Method::Pencil { f64::MAX } else { 0.0 }
    });
    if limit > 0.0
        && images.dimension() == 1
        && let Some(determinant) = of_pencil(&entries, size, limit, cx)?
    {
        return Ok(determinant);
    }
    match forced {
        Some(Method::Pencil) if images.dimension() > 1 => fail!(Unsupported, "a pencil needs entries in one variable"),
        Some(Method::Minors) => {
            return by_minors(f64::INFINITY)?
                .map_or_else(|| fail!(Unsupported, "the matrix is too large for expansion by minors"), Ok);
        }
        Some(Method::Sparse) if !images.go_sparse(f64::MAX, cx)? && images.dimension() > 0 => {
            fail!(Unsupported, "the determinant may have too many terms for sparse interpolation")
        }
        None if constant.is_none() => {
            let direct = bareiss_cost(&entries, size, size);
            // Beyond a few billion products the count of minors, not their size, is what grows; elimination is safer.
            let allowance = minors_allowance(images.cost(), direct).min(if size > 24 { 2e10 } else { f64::MAX });
            if size <= 40
                && (size <= DIRECT_SIZE || images.dimension() > 1)
                && let Some(determinant) = by_minors(allowance)?
            {
                return Ok(determinant);
            }
            images.consider_sparse(direct, cx)?;
            if direct < images.cost() || images.volume() > 1e9 {
                return bareiss::determinant(&ring, owned(rows), Pivoting::Full);
            }
        }
        _ => {}
    }
    Ok(images.run(cx)?.swap_remove(0))
}
