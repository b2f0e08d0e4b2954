//! Equivariant Hilbert series: Fermat curves, and the Chevalley–Weil formula for any curve.

use super::call::compute;
use super::context::ContextHandle;
use super::handle::{Object, Record, record};
use super::raw::{Out, array, natural, optional_text, text};
use crate::control::{Context, Result};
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
/// `dimension`; and the label of the `dual`. Here and below, `label` picks one irreducible, and NULL or "" means all.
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

/// The character table, as a record: the `irreducibles`; the `classes`, each a record of a text `representative` and
/// its `size`; and the matrix `values`, with a row for each irreducible, of polynomials in a primitive n-th root of
/// unity z.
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

/// The series in t of the multiplicities of each irreducible in the `ring` "canonical", "symmetric" or "ideal".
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

/// The first `terms` coefficients of those series, as a list of records of the `label` and the list of integers
/// `coefficients`.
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

/// The series of the multiplicities of an irreducible V in the canonical ring of any curve X of genus at least 2 with
/// a group G, by the Chevalley-Weil formula.
///
/// X/G has genus `quotient_genus` and `count` branch points with the given `indices`. For each in turn, with index e,
/// `multiplicities` holds e numbers: how often the powers 0..e-1 of a primitive e-th root of unity are eigenvalues of
/// its monodromy on V. `trivial` is not 0 if V is trivial. The result is a record of the polynomials `numerator` and
/// `denominator`, and the list of the first `terms` `coefficients`. Inconsistent data give `ELIM_BAD_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_chevalley_weil(
    context: Option<&ContextHandle>,
    quotient_genus: i64,
    dimension: i64,
    trivial: i32,
    count: i64,
    indices: *const i64,
    multiplicities: *const i64,
    terms: i64,
    series: Out<*mut Object>,
) -> i32 {
    compute(context, series, || {
        // SAFETY: the caller passes that many indices.
        let indices = unsafe { array(indices, natural(count, "count")?, "indices") }?;
        let indices = indices.iter().map(|&index| natural(index, "an index")).collect::<Result<Vec<usize>>>()?;
        let total = indices.iter().fold(0usize, |total, &index| total.saturating_add(index));
        // SAFETY: the caller passes as many multiplicities as the indices add up to.
        let mut counts = unsafe { array(multiplicities, total, "multiplicities") }?.iter();
        let point =
            |&index: &usize| counts.by_ref().take(index).map(|&count| natural(count, "a multiplicity")).collect();
        let data = Ramification {
            quotient_genus: natural(quotient_genus, "quotient_genus")?,
            dimension: natural(dimension, "dimension")?,
            trivial: trivial != 0,
            branch_points: indices.iter().map(point).collect::<Result<_>>()?,
        };
        let terms = natural(terms, "terms")?;
        Ok(move |cx: &Context| {
            let (coefficients, series) = (data.coefficients(terms, cx)?, data.hilbert_series(cx)?);
            Ok(record! { numerator: series.numerator, denominator: series.denominator, coefficients: coefficients })
        })
    })
}
