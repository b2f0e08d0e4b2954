//! Equivariant Hilbert series: Fermat curves, and the Chevalley–Weil formula for any curve.

use super::call::compute;
use super::handle::{Handle, List, Object, Record, get_list, record};
use super::raw::{Out, natural, optional_text, text};
use super::state::ContextHandle;
use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::{BigInt, FermatCurve, FermatRing, Irreducible, Ramification, RationalSeries};
use std::ffi::c_char;

/// A curve, and one or all of its irreducibles.
struct Selection(FermatCurve, Option<Irreducible>);

impl Selection {
    /// # Safety
    /// The label is NULL or a terminated string.
    unsafe fn new(n: i64, label: *const c_char) -> Result<Selection> {
        let curve = FermatCurve::new(natural(n, "n")?)?;
        // SAFETY: the caller's promise.
        let label = unsafe { optional_text(label) }.filter(|label| !label.is_empty());
        Ok(Selection(curve, label.map(|label| curve.parse_irreducible(&label)).transpose()?))
    }

    fn irreducibles(&self, cx: &Context) -> Result<Vec<Irreducible>> {
        self.1.map_or_else(|| self.0.irreducibles(cx), |one| Ok(vec![one]))
    }
}

/// What a record of a few small parts takes.
const RECORD_BYTES: f64 = 1024.0;

fn describe(irreducibles: &[Irreducible], cx: &Context) -> Result<Vec<Record>> {
    cx.afford(irreducibles.len() as f64 * RECORD_BYTES)?;
    let describe = |v: &Irreducible| {
        let ((kappa, lambda, rho), label, dual) = (v.label(), v.to_string(), v.dual().to_string());
        record! { label: label, kappa: kappa, lambda: lambda, rho: rho.to_string(), dimension: v.dimension(), dual: dual }
    };
    irreducibles.iter().map(|v| cx.check().map(|()| describe(v))).collect()
}

/// The irreducible representations of the group (Z/n)^2 : S3 of the Fermat curve x^n + y^n + 1 = 0, for n >= 4.
///
/// The result is a list of records: the text `label`, such as "0,1,triv"; its parts `kappa`, `lambda` and `rho`; the
/// `dimension`; and the label of the `dual`. In all functions on Fermat curves, `label` picks one irreducible, and NULL
/// or "" means all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_fermat_irreducibles(
    context: Option<&ContextHandle>,
    n: i64,
    label: *const c_char,
    irreducibles: Out<*mut Object>,
) -> i32 {
    compute(context, irreducibles, || {
        // SAFETY: the caller passes a string or NULL.
        let selection = unsafe { Selection::new(n, label) }?;
        Ok(move |cx: &Context| describe(&selection.irreducibles(cx)?, cx))
    })
}

/// The character table of the group of a Fermat curve, as a record: the `irreducibles`; the `classes`, each a record of
/// a text `representative` and its `size`; and the matrix `values`, with a row for each irreducible, of polynomials in
/// a primitive n-th root of unity z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_fermat_characters(
    context: Option<&ContextHandle>,
    n: i64,
    label: *const c_char,
    table: Out<*mut Object>,
) -> i32 {
    compute(context, table, || {
        // SAFETY: the caller passes a string or NULL.
        let selection = unsafe { Selection::new(n, label) }?;
        Ok(move |cx: &Context| {
            let (irreducibles, classes) = (selection.irreducibles(cx)?, selection.0.conjugacy_classes(cx)?);
            let _memory = cx.charge(classes.len() as f64 * RECORD_BYTES)?;
            let elements: Vec<_> = classes.iter().map(|class| class.representative).collect();
            let values = selection.0.characters(&irreducibles, &elements, cx)?;
            let classes: Vec<Record> = (classes.iter())
                .map(|class| record! { representative: class.representative.to_string(), size: class.size })
                .collect();
            Ok(record! { irreducibles: describe(&irreducibles, cx)?, classes: classes, values: values })
        })
    })
}

/// The series in t of the multiplicities of each irreducible of a Fermat curve in the `ring` "canonical", "symmetric"
/// or "ideal".
///
/// The result is a list of records of the `label` and the coprime polynomials `numerator` and `denominator`; the latter
/// has constant term 1. Algorithms, for the canonical ring: weights, chevalley-weil.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_fermat_hilbert_series(
    context: Option<&ContextHandle>,
    n: i64,
    ring: *const c_char,
    label: *const c_char,
    series: Out<*mut Object>,
) -> i32 {
    compute(context, series, || {
        // SAFETY: the caller passes strings or NULL.
        let (selection, ring) = unsafe { (Selection::new(n, label)?, text(ring, "ring")?.parse::<FermatRing>()?) };
        Ok(move |cx: &Context| {
            let irreducibles = selection.irreducibles(cx)?;
            let entry = |(v, series): (&Irreducible, RationalSeries)| {
                record! { label: v.to_string(), numerator: series.numerator, denominator: series.denominator }
            };
            Ok(irreducibles
                .iter()
                .zip(selection.0.hilbert_series(ring, &irreducibles, cx)?)
                .map(entry)
                .collect::<Vec<_>>())
        })
    })
}

/// The first `terms` coefficients of `elim_fermat_hilbert_series`, as a list of records of the `label` and the list of
/// integers `coefficients`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_fermat_coefficients(
    context: Option<&ContextHandle>,
    n: i64,
    ring: *const c_char,
    label: *const c_char,
    terms: i64,
    series: Out<*mut Object>,
) -> i32 {
    compute(context, series, || {
        // SAFETY: the caller passes strings or NULL.
        let (selection, ring) = unsafe { (Selection::new(n, label)?, text(ring, "ring")?.parse::<FermatRing>()?) };
        let terms = natural(terms, "terms")?;
        Ok(move |cx: &Context| {
            let irreducibles = selection.irreducibles(cx)?;
            let _memory = cx.charge(irreducibles.len() as f64 * RECORD_BYTES / 2.0)?;
            let entry = |(v, row): (&Irreducible, Vec<BigInt>)| {
                cx.check().map(|()| record! { label: v.to_string(), coefficients: row })
            };
            irreducibles
                .iter()
                .zip(selection.0.coefficients(ring, &irreducibles, terms, cx)?)
                .map(entry)
                .collect::<Result<Vec<_>>>()
        })
    })
}

/// How a Fermat curve covers its quotient, as each irreducible sees it. The result is a list of records of the `label`,
/// and the `quotient_genus`, `dimension`, `trivial` and `branch_points` that `elim_chevalley_weil` takes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_fermat_ramification(
    context: Option<&ContextHandle>,
    n: i64,
    label: *const c_char,
    ramification: Out<*mut Object>,
) -> i32 {
    compute(context, ramification, || {
        // SAFETY: the caller passes a string or NULL.
        let selection = unsafe { Selection::new(n, label) }?;
        Ok(move |cx: &Context| {
            let irreducibles = selection.irreducibles(cx)?;
            let entry = |(v, data): (&Irreducible, Ramification)| {
                cx.check()?;
                Ok(record! {
                    label: v.to_string(),
                    quotient_genus: data.quotient_genus,
                    dimension: data.dimension,
                    trivial: data.trivial,
                    branch_points: data.branch_points,
                })
            };
            irreducibles.iter().zip(selection.0.ramification(&irreducibles, cx)?).map(entry).collect::<Result<Vec<_>>>()
        })
    })
}

fn multiplicities(point: &List) -> Result<Vec<u64>> {
    let count = |item: &Handle| match item.downcast::<Int>().map(|count| u64::try_from(BigInt::from(count))) {
        Some(Ok(count)) => Ok(count),
        _ => fail!(BadArgument, "each item of 'branch_points' must be a list of integers from 0 to 2^64 - 1"),
    };
    point.0.iter().map(count).collect()
}

/// The series of the multiplicities of an irreducible V in the canonical ring of any curve X of genus at least 2 with
/// a group G, by the Chevalley-Weil formula.
///
/// X/G has genus `quotient_genus`, V has this `dimension`, and the flag `trivial` tells whether V is trivial. For each
/// branch point of index e, `branch_points` has a list of e integers: how often the powers 0..e-1 of a primitive e-th
/// root of unity are eigenvalues of its monodromy on V. The result is a record of the polynomials `numerator` and
/// `denominator`, and the list of the first `terms` `coefficients`. Inconsistent data give `ELIM_BAD_ARGUMENT`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_chevalley_weil(
    context: Option<&ContextHandle>,
    quotient_genus: i64,
    dimension: i64,
    trivial: i64,
    branch_points: Option<&Object>,
    terms: i64,
    series: Out<*mut Object>,
) -> i32 {
    compute(context, series, || {
        let (points, terms) = (get_list::<List>(branch_points, "branch_points")?, natural(terms, "terms")?);
        let (quotient_genus, dimension) =
            (natural(quotient_genus, "quotient_genus")?, natural(dimension, "dimension")?);
        Ok(move |cx: &Context| {
            let _memory = cx.charge(points.iter().map(|point| 8.0 * point.0.len() as f64).sum())?;
            let branch_points =
                points.iter().map(|point| cx.check().and_then(|()| multiplicities(point))).collect::<Result<_>>()?;
            let data = Ramification { quotient_genus, dimension, trivial: trivial != 0, branch_points };
            let (coefficients, series) = (data.coefficients(terms, cx)?, data.hilbert_series(cx)?);
            Ok(record! { numerator: series.numerator, denominator: series.denominator, coefficients: coefficients })
        })
    })
}
