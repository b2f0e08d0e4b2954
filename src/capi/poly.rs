//! Arithmetic on polynomials, and their parts.

use super::call::{compute, produce, query};
use super::handle::{List, Object, borrow, get, get_list, peek, record};
use super::raw::{Out, natural, naturals};
use super::spares::{small_binary, small_call, written};
use super::state::ContextHandle;
use super::status::ELIM_OK;
use crate::control::{Context, fail};
use crate::poly::{Point, Target};
use crate::{Poly, Ring};
use std::hash::BuildHasher;

/// The image of an integer in a ring.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_constant(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    value: i64,
    poly: Out<*mut Object>,
) -> i32 {
    if small_call(context, poly, |cx| {
        peek(ring).and_then(|ring| written(cx, ring, |target| target.constant(ring, value)))
    }) {
        return ELIM_OK;
    }
    produce(context, poly, || Ok(get::<Ring>(ring, "ring")?.integer(&value.into())))
}

/// The ring of a polynomial.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_ring(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    ring: Out<*mut Object>,
) -> i32 {
    produce(context, ring, || {
        let poly = borrow::<Poly>(poly, "poly")?;
        Ok(poly.ring().clone())
    })
}

/// Whether two polynomials of the same ring are equal.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_equal(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    equal: Out<i32>,
) -> i32 {
    query(context, equal, || {
        let (a, b) = (borrow::<Poly>(a, "a")?, borrow::<Poly>(b, "b")?);
        a.ring().check_same(b.ring()).map(|()| i32::from(a == b))
    })
}

/// Whether a polynomial is zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_is_zero(context: Option<&ContextHandle>, poly: Option<&Object>, zero: Out<i32>) -> i32 {
    query(context, zero, || Ok(borrow::<Poly>(poly, "poly")?.is_zero().into()))
}

/// Whether a polynomial is free of the variables. A constant may hold parameters.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_is_constant(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    constant: Out<i32>,
) -> i32 {
    query(context, constant, || Ok(borrow::<Poly>(poly, "poly")?.is_constant().into()))
}

/// A hash that equal polynomials share. It may change between releases.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_hash(context: Option<&ContextHandle>, poly: Option<&Object>, hash: Out<i64>) -> i32 {
    query(context, hash, || {
        let poly = borrow::<Poly>(poly, "poly")?;
        Ok(rustc_hash::FxBuildHasher.hash_one(poly) as i64)
    })
}

/// The negative.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_neg(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    negative: Out<*mut Object>,
) -> i32 {
    if small_binary(context, [poly, poly], negative, |target, poly, _| target.multiple(poly, -1)) {
        return ELIM_OK;
    }
    compute(context, negative, || {
        let poly = get::<Poly>(poly, "poly")?;
        Ok(move |_: &Context| Ok(poly.neg()))
    })
}

/// a + b.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_add(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    sum: Out<*mut Object>,
) -> i32 {
    if small_binary(context, [a, b], sum, |target, a, b| target.sum(a, b, false)) {
        return ELIM_OK;
    }
    compute(context, sum, || {
        let (a, b) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?);
        Ok(move |cx: &Context| a.add(&b, cx))
    })
}

/// a - b.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_sub(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    difference: Out<*mut Object>,
) -> i32 {
    if small_binary(context, [a, b], difference, |target, a, b| target.sum(a, b, true)) {
        return ELIM_OK;
    }
    compute(context, difference, || {
        let (a, b) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?);
        Ok(move |cx: &Context| a.sub(&b, cx))
    })
}

/// a * b. Algorithms: heap, hash, array, kronecker, simplex.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_mul(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    product: Out<*mut Object>,
) -> i32 {
    if small_binary(context, [a, b], product, |target, a, b| target.product(a, b)) {
        return ELIM_OK;
    }
    compute(context, product, || {
        let (a, b) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?);
        Ok(move |cx: &Context| a.mul(&b, cx))
    })
}

/// A power; 0^0 is 1.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_pow(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    exponent: i64,
    power: Out<*mut Object>,
) -> i32 {
    compute(context, power, || {
        let (poly, exponent) = (get::<Poly>(poly, "poly")?, natural::<u64>(exponent, "exponent")?);
        Ok(move |cx: &Context| poly.pow(exponent, cx))
    })
}

/// a / b; `ELIM_UNDEFINED` if b is zero or leaves a remainder. The algorithms are those of `elim_poly_mul`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_div_exact(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    quotient: Out<*mut Object>,
) -> i32 {
    compute(context, quotient, || {
        let (a, b) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?);
        Ok(move |cx: &Context| a.div_exact(&b, cx))
    })
}

/// A list that holds a / b, or is empty if the division leaves a remainder. `ELIM_UNDEFINED` if b is zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_try_div(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    quotient: Out<*mut Object>,
) -> i32 {
    compute(context, quotient, || {
        let (a, b) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?);
        Ok(move |cx: &Context| a.try_div(&b, cx).map(Vec::from_iter))
    })
}

/// Divides a by b in the ring's order, into a record of `quotient` and `remainder`. Over a field, no term of the
/// remainder is divisible by the leading monomial of b; over Z such terms have reduced coefficients.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_div_rem(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    division: Out<*mut Object>,
) -> i32 {
    compute(context, division, || {
        let (a, b) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?);
        Ok(move |cx: &Context| a.div_rem(&b, cx).map(|(q, r)| record! { quotient: q, remainder: r }))
    })
}

/// A record of the `quotient` q and `remainder` r with c^(m-n+1) a = q b + r, where m and n are the degrees in the
/// variable and c is the leading coefficient of b. For m < n they are 0 and a.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_pseudo_div_rem(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    var: i64,
    division: Out<*mut Object>,
) -> i32 {
    compute(context, division, || {
        let (a, b, var) = (get::<Poly>(a, "a")?, get::<Poly>(b, "b")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| a.pseudo_div_rem(&b, var, cx).map(|(q, r)| record! { quotient: q, remainder: r }))
    })
}

/// The partial derivative by a variable.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_derivative(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    var: i64,
    derivative: Out<*mut Object>,
) -> i32 {
    compute(context, derivative, || {
        let (poly, var) = (get::<Poly>(poly, "poly")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| poly.derivative(var, cx))
    })
}

/// The value at a point, which is a list with one polynomial for each variable.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_evaluate(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    point: Option<&Object>,
    value: Out<*mut Object>,
) -> i32 {
    let at_constants = |target: Target, poly: &Poly, _: &Poly| {
        let List(items) = peek(point)?;
        target.value(poly, Point::Constants(items.len(), &|var| items[var].value_of()))
    };
    if small_binary(context, [poly, poly], value, at_constants) {
        return ELIM_OK;
    }
    compute(context, value, || {
        let (poly, point) = (get::<Poly>(poly, "poly")?, get_list::<Poly>(point, "point")?);
        Ok(move |cx: &Context| poly.evaluate(&point, cx))
    })
}

/// Replaces `count` variables, all at once, by the polynomials in the list `values`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_poly_substitute(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    vars: *const i64,
    count: i64,
    values: Option<&Object>,
    result: Out<*mut Object>,
) -> i32 {
    compute(context, result, || {
        let (poly, values) = (get::<Poly>(poly, "poly")?, get_list::<Poly>(values, "values")?);
        if natural::<usize>(count, "count")? != values.len() {
            fail!(BadArgument, "there are {} values for {count} variables", values.len());
        }
        // SAFETY: the caller passes that many indices.
        let pairs: Vec<(usize, Poly)> = unsafe { naturals(vars, count, "vars") }?.into_iter().zip(values).collect();
        Ok(move |cx: &Context| poly.substitute(&pairs, cx))
    })
}

/// The degree in a variable; -1 for zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_degree(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    var: i64,
    degree: Out<i64>,
) -> i32 {
    query(context, degree, || {
        let (poly, var) = (borrow::<Poly>(poly, "poly")?, natural::<usize>(var, "var")?);
        Ok(poly.degree(var)?.map_or(-1, |degree| degree as i64))
    })
}

/// The total degree in the variables; -1 for zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_total_degree(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    degree: Out<i64>,
) -> i32 {
    query(context, degree, || {
        let poly = borrow::<Poly>(poly, "poly")?;
        match poly.total_degree().map_or(Ok(-1), i64::try_from) {
            Ok(degree) => Ok(degree),
            Err(_) => fail!(Limit, "the total degree does not fit in 64 bits"),
        }
    })
}

/// The coefficient of one power of a variable.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_coefficient(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    var: i64,
    exponent: i64,
    coefficient: Out<*mut Object>,
) -> i32 {
    compute(context, coefficient, || {
        let (poly, var, exponent) =
            (get::<Poly>(poly, "poly")?, natural::<usize>(var, "var")?, natural::<u64>(exponent, "exponent")?);
        Ok(move |cx: &Context| poly.coefficient(var, exponent, cx))
    })
}

/// The list of the coefficients of all powers of a variable up to the degree, lowest first.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_coefficients(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    var: i64,
    coefficients: Out<*mut Object>,
) -> i32 {
    compute(context, coefficients, || {
        let (poly, var) = (get::<Poly>(poly, "poly")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| poly.coefficients(var, cx))
    })
}

/// The coefficient, free of the variables, of the largest monomial; zero for zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_leading_coefficient(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    coefficient: Out<*mut Object>,
) -> i32 {
    compute(context, coefficient, || {
        let poly = get::<Poly>(poly, "poly")?;
        Ok(move |cx: &Context| poly.leading_coefficient(cx))
    })
}

/// The polynomial times its denominator.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_numerator(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    numerator: Out<*mut Object>,
) -> i32 {
    compute(context, numerator, || {
        let poly = get::<Poly>(poly, "poly")?;
        Ok(move |_: &Context| Ok(poly.numerator()))
    })
}

/// The least common denominator of the coefficients, as a polynomial free of the variables.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_denominator(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    denominator: Out<*mut Object>,
) -> i32 {
    produce(context, denominator, || {
        let poly = borrow::<Poly>(poly, "poly")?;
        Ok(poly.denominator())
    })
}

/// A record of the `content`, which is free of the variables, and the `primitive` part, which has no denominator and a
/// positive leading number (1 modulo a prime).
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_content(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    parts: Out<*mut Object>,
) -> i32 {
    compute(context, parts, || {
        let poly = get::<Poly>(poly, "poly")?;
        Ok(move |cx: &Context| poly.content(cx).map(|(content, part)| record! { content: content, primitive: part }))
    })
}

/// A record of the `content`, the gcd of the coefficients of the powers of a variable, and the `primitive` part.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_content_in(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    var: i64,
    parts: Out<*mut Object>,
) -> i32 {
    compute(context, parts, || {
        let (poly, var) = (get::<Poly>(poly, "poly")?, natural::<usize>(var, "var")?);
        Ok(move |cx: &Context| {
            poly.content_in(var, cx).map(|(content, part)| record! { content: content, primitive: part })
        })
    })
}

/// The same polynomial in another ring. Names are matched; coefficients are reduced modulo a prime, or lifted from one
/// to 0..p-1.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_to_ring(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    ring: Option<&Object>,
    image: Out<*mut Object>,
) -> i32 {
    compute(context, image, || {
        let (poly, ring) = (get::<Poly>(poly, "poly")?, get::<Ring>(ring, "ring")?);
        Ok(move |cx: &Context| poly.to_ring(&ring, cx))
    })
}
