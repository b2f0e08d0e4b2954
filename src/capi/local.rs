//! Multiplicities, power series and Weil algebras.

use super::call::{compute, produce, query};
use super::handle::{Object, borrow, get, get_list, kind, record};
use super::raw::{Out, natural, naturals, optional_text, text};
use super::roots::Numbers;
use super::state::ContextHandle;
use crate::control::{Context, Result, fail};
use crate::{ElementaryFunction, Poly, Ring, Series, WeilAlgebra};
use std::ffi::c_char;

/// A lazy power series.
pub const ELIM_KIND_SERIES: i32 = 16;
/// A Weil algebra.
pub const ELIM_KIND_WEIL: i32 = 17;

kind!(Series, ELIM_KIND_SERIES, "a power series");
kind!(WeilAlgebra, ELIM_KIND_WEIL, "a Weil algebra");

/// The constants in a text with commas.
fn constants(list: &str) -> Result<Vec<ElementaryFunction>> {
    list.split(',').filter(|_| !list.trim().is_empty()).map(str::parse).collect()
}

/// The intersection multiplicity of a list of polynomials at a point, or -1 if it is a common zero of theirs that
/// is not isolated. The point is a list of constants, or an empty list for the origin. Algorithms: fulton, macaulay,
/// lazard.
#[unsafe(no_mangle)]
pub extern "C" fn elim_intersection_multiplicity(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    polys: Option<&Object>,
    point: Option<&Object>,
    multiplicity: Out<*mut Object>,
) -> i32 {
    compute(context, multiplicity, || {
        let (ring, polys, point) = (get::<Ring>(ring, "ring")?, get_list(polys, "polys")?, get_list(point, "point")?);
        Ok(move |cx: &Context| Ok(ring.intersection_multiplicity(&polys, &point, cx)?.unwrap_or_else(|| (-1).into())))
    })
}

/// A polynomial as a lazy power series in the listed variables. The others stay polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_series_new(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    vars: *const i64,
    count: i64,
    series: Out<*mut Object>,
) -> i32 {
    compute(context, series, || {
        // SAFETY: the caller gives `count` indices.
        let (poly, vars) = (get::<Poly>(poly, "poly")?, unsafe { naturals(vars, count, "vars") }?);
        Ok(move |cx: &Context| Series::new(&poly, &vars, cx))
    })
}

/// The ring of the terms: that of the polynomial, with Q in the place of Z.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_ring(
    context: Option<&ContextHandle>,
    series: Option<&Object>,
    ring: Out<*mut Object>,
) -> i32 {
    produce(context, ring, || Ok(borrow::<Series>(series, "series")?.ring().clone()))
}

/// The degree below which the terms of a series have been computed so far.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_precision(
    context: Option<&ContextHandle>,
    series: Option<&Object>,
    precision: Out<i64>,
) -> i32 {
    query(context, precision, || Ok(borrow::<Series>(series, "series")?.precision() as i64))
}

/// The terms of a series of total degree below the precision, as a polynomial. Earlier work is reused.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_truncate(
    context: Option<&ContextHandle>,
    series: Option<&Object>,
    precision: i64,
    poly: Out<*mut Object>,
) -> i32 {
    compute(context, poly, || {
        let (series, precision) = (get::<Series>(series, "series")?, natural(precision, "precision")?);
        Ok(move |cx: &Context| series.truncate(precision, cx))
    })
}

/// The terms of a series of exactly this total degree.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_part(
    context: Option<&ContextHandle>,
    series: Option<&Object>,
    degree: i64,
    poly: Out<*mut Object>,
) -> i32 {
    compute(context, poly, || {
        let (series, degree) = (get::<Series>(series, "series")?, natural(degree, "degree")?);
        Ok(move |cx: &Context| series.part(degree, cx))
    })
}

/// The sum of two series.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_add(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    sum: Out<*mut Object>,
) -> i32 {
    produce(context, sum, || borrow::<Series>(a, "a")?.add(borrow(b, "b")?))
}

/// The difference of two series.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_sub(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    difference: Out<*mut Object>,
) -> i32 {
    produce(context, difference, || borrow::<Series>(a, "a")?.sub(borrow(b, "b")?))
}

/// The product of two series.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_mul(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    product: Out<*mut Object>,
) -> i32 {
    produce(context, product, || borrow::<Series>(a, "a")?.mul(borrow(b, "b")?))
}

/// The inverse of a series. `ELIM_UNDEFINED` unless it is a unit.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_inverse(
    context: Option<&ContextHandle>,
    series: Option<&Object>,
    inverse: Out<*mut Object>,
) -> i32 {
    compute(context, inverse, || {
        let series = get::<Series>(series, "series")?;
        Ok(move |cx: &Context| series.inverse(cx))
    })
}

/// A series with the listed variables replaced by a list of series, all at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_series_substitute(
    context: Option<&ContextHandle>,
    series: Option<&Object>,
    vars: *const i64,
    count: i64,
    values: Option<&Object>,
    result: Out<*mut Object>,
) -> i32 {
    compute(context, result, || {
        // SAFETY: the caller gives `count` indices.
        let (series, vars) = (get::<Series>(series, "series")?, unsafe { naturals::<usize>(vars, count, "vars") }?);
        let values = get_list::<Series>(values, "values")?;
        if values.len() != vars.len() {
            fail!(BadArgument, "there are {} values for {} variables", values.len(), vars.len());
        }
        let values: Vec<_> = vars.into_iter().zip(values).collect();
        Ok(move |cx: &Context| series.substitute(&values, cx))
    })
}

/// Weierstrass preparation in a variable that is not one of the series: a record of the series `polynomial` and `unit`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_weierstrass(
    context: Option<&ContextHandle>,
    series: Option<&Object>,
    var: i64,
    parts: Out<*mut Object>,
) -> i32 {
    compute(context, parts, || {
        let (series, var) = (get::<Series>(series, "series")?, natural(var, "var")?);
        Ok(move |cx: &Context| {
            series
                .weierstrass(var, cx)
                .map(|mut found| record! { polynomial: found.factors.remove(0), unit: found.unit })
        })
    })
}

/// Hensel's factorisation in a variable that is not one of the series: a record of the list of monic `factors`, one
/// for each irreducible factor at the origin, and the `unit`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_hensel_factors(
    context: Option<&ContextHandle>,
    series: Option<&Object>,
    var: i64,
    parts: Out<*mut Object>,
) -> i32 {
    compute(context, parts, || {
        let (series, var) = (get::<Series>(series, "series")?, natural(var, "var")?);
        Ok(move |cx: &Context| {
            series.hensel_factors(var, cx).map(|found| record! { factors: found.factors, unit: found.unit })
        })
    })
}

/// The series for a variable that makes this one vanish. `start` is a simple root at the origin, or a polynomial that
/// has it as a root, for which the variable then stands in the solution.
#[unsafe(no_mangle)]
pub extern "C" fn elim_series_solve_implicit(
    context: Option<&ContextHandle>,
    series: Option<&Object>,
    var: i64,
    start: Option<&Object>,
    solution: Out<*mut Object>,
) -> i32 {
    compute(context, solution, || {
        let (series, var, start) =
            (get::<Series>(series, "series")?, natural(var, "var")?, get::<Poly>(start, "start")?);
        Ok(move |cx: &Context| series.solve_implicit(var, &start, cx))
    })
}

/// The Weil algebra that is the quotient by a list of generators. `ELIM_UNDEFINED`, with the cause, if it is none.
#[unsafe(no_mangle)]
pub extern "C" fn elim_weil_new(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    generators: Option<&Object>,
    weil: Out<*mut Object>,
) -> i32 {
    compute(context, weil, || {
        let (ring, generators) = (get::<Ring>(ring, "ring")?, get_list(generators, "generators")?);
        Ok(move |cx: &Context| WeilAlgebra::new(&ring, &generators, cx))
    })
}

/// The structure of a Weil algebra: a record of its `ring`, its `ideal` as a basis, the `monomials` that span it, and
/// the `highest_powers` of the variables that are not zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_weil_structure(
    context: Option<&ContextHandle>,
    weil: Option<&Object>,
    structure: Out<*mut Object>,
) -> i32 {
    compute(context, structure, || {
        let weil = get::<WeilAlgebra>(weil, "weil")?;
        Ok(move |cx: &Context| {
            let (ideal, powers) = (weil.ideal().clone(), weil.highest_powers().to_vec());
            let monomials = weil.monomials(cx)?;
            Ok(record! { ring: ideal.ring().clone(), ideal: ideal, monomials: monomials, highest_powers: powers })
        })
    })
}

/// The tensor product of two Weil algebras, in the variables of both. A name that both have gets a prime.
#[unsafe(no_mangle)]
pub extern "C" fn elim_weil_tensor(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    product: Out<*mut Object>,
) -> i32 {
    compute(context, product, || {
        let (a, b) = (get::<WeilAlgebra>(a, "a")?, get::<WeilAlgebra>(b, "b")?);
        Ok(move |cx: &Context| a.tensor(&b, cx))
    })
}

/// The value of an elementary function such as "exp(2*x)*sin(y)" at a point such as "2, pi/6" plus the variables of a
/// Weil algebra. A point that is NULL or "" is the origin. The list has a record of `decimal`, `lower` and `upper` for
/// each monomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_weil_evaluate(
    context: Option<&ContextHandle>,
    weil: Option<&Object>,
    expression: *const c_char,
    point: *const c_char,
    digits: i64,
    value: Out<*mut Object>,
) -> i32 {
    compute(context, value, || {
        let (weil, digits) = (get::<WeilAlgebra>(weil, "weil")?, natural(digits, "digits")?);
        // SAFETY: the caller gives NULL or terminated strings.
        let (function, point): (ElementaryFunction, _) = unsafe {
            (text(expression, "expression")?.parse()?, constants(&optional_text(point).unwrap_or_default())?)
        };
        Ok(move |cx: &Context| {
            Numbers { ring: weil.ideal().ring(), digits, cx }.reals(&weil.evaluate(&function, &point, digits, cx)?)
        })
    })
}

/// The partial derivatives of an elementary function of a ring's variables at a point, up to an order in each. The
/// texts are as for `elim_weil_evaluate`. The list has a record of `orders` and `value` for each derivative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_function_derivatives(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    expression: *const c_char,
    point: *const c_char,
    orders: *const i64,
    count: i64,
    digits: i64,
    derivatives: Out<*mut Object>,
) -> i32 {
    compute(context, derivatives, || {
        let (ring, digits) = (get::<Ring>(ring, "ring")?, natural(digits, "digits")?);
        // SAFETY: the caller gives NULL or terminated strings, and `count` orders.
        let (function, point, orders): (ElementaryFunction, _, _) = unsafe {
            (
                text(expression, "expression")?.parse()?,
                constants(&optional_text(point).unwrap_or_default())?,
                naturals(orders, count, "orders")?,
            )
        };
        Ok(move |cx: &Context| {
            let (found, numbers) = (
                function.derivatives(ring.variables(), &point, &orders, digits, cx)?,
                Numbers { ring: &ring, digits, cx },
            );
            cx.map(0.0, found, |(orders, value)| Ok(record! { orders: orders, value: numbers.real(&value)? }))
        })
    })
}
