//! Laurent polynomials.

use super::call::{compute, produce, query};
use super::handle::{List, Object, Record, borrow, get, kind, object, record};
use super::raw::{Out, natural, naturals, text};
use super::state::ContextHandle;
use crate::control::{Context, Result, fail};
use crate::{Laurent, LaurentFactorization, Poly, Ring};
use std::ffi::c_char;

/// A Laurent polynomial, whose exponents may be negative. In a list of values or entries, a polynomial may stand for one.
pub const ELIM_KIND_LAURENT: i32 = 18;

kind!(Laurent, ELIM_KIND_LAURENT, "a Laurent polynomial", Laurent::to_text);

/// An item of a list of Laurent polynomials. Converting a polynomial takes a pass, which is left to the job.
enum Item {
    Laurent(Laurent),
    Poly(Poly),
}

impl Item {
    /// The argument called `what`.
    fn of(handle: Option<&Object>, what: &str) -> Result<Item> {
        match object(handle, what)?.downcast::<Poly>() {
            Some(poly) => Ok(Item::Poly(poly.clone())),
            None => get(handle, what).map(Item::Laurent),
        }
    }

    /// The items of the list called `what`.
    fn list(handle: Option<&Object>, what: &str) -> Result<Vec<Item>> {
        let items = borrow::<List>(handle, what)?.0.iter().enumerate();
        items.map(|(i, item)| Item::of(Some(item), &format!("{what}[{i}]"))).collect()
    }

    fn value(&self, cx: &Context) -> Result<Laurent> {
        match self {
            Item::Laurent(laurent) => Ok(laurent.clone()),
            Item::Poly(poly) => Laurent::new(poly, cx),
        }
    }
}

fn values_of(items: &[Item], cx: &Context) -> Result<Vec<Laurent>> {
    items.iter().map(|item| item.value(cx)).collect()
}

fn or_undefined<T>(degree: Option<T>) -> Result<T> {
    match degree {
        Some(degree) => Ok(degree),
        None => fail!(Undefined, "the Laurent polynomial zero has no degree"),
    }
}

fn describe(found: LaurentFactorization) -> Record {
    let (factors, multiplicities): (Vec<Poly>, Vec<u64>) = found.factors.into_iter().unzip();
    record! { term: found.term, factors: factors, multiplicities: multiplicities }
}

/// A polynomial as a Laurent polynomial in the variables of its ring.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_new(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    laurent: Out<*mut Object>,
) -> i32 {
    compute(context, laurent, || {
        let poly = get::<Poly>(poly, "poly")?;
        Ok(move |cx: &Context| Laurent::new(&poly, cx))
    })
}

/// Reads a Laurent polynomial such as "x^-2 + y/x".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_laurent_parse(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    source: *const c_char,
    laurent: Out<*mut Object>,
) -> i32 {
    compute(context, laurent, || {
        let ring = get::<Ring>(ring, "ring")?;
        // SAFETY: the caller passes a string.
        let source = unsafe { text(source, "source") }?;
        Ok(move |cx: &Context| ring.parse_laurent(&source, cx))
    })
}

/// Reads a matrix of Laurent polynomials, as a list of its rows, which are lists.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_laurent_parse_matrix(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    source: *const c_char,
    rows: Out<*mut Object>,
) -> i32 {
    compute(context, rows, || {
        let ring = get::<Ring>(ring, "ring")?;
        // SAFETY: the caller passes a string.
        let source = unsafe { text(source, "source") }?;
        Ok(move |cx: &Context| ring.parse_laurent_matrix(&source, cx))
    })
}

/// The ring of polynomials whose variables a Laurent polynomial inverts.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_ring(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    ring: Out<*mut Object>,
) -> i32 {
    produce(context, ring, || Ok(borrow::<Laurent>(laurent, "laurent")?.ring().clone()))
}

/// Whether two Laurent polynomials of the same ring are equal.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_equal(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    equal: Out<i32>,
) -> i32 {
    query(context, equal, || {
        let (a, b) = (borrow::<Laurent>(a, "a")?, borrow::<Laurent>(b, "b")?);
        a.ring().check_same(b.ring()).map(|()| i32::from(a == b))
    })
}

/// Whether a Laurent polynomial is zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_is_zero(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    zero: Out<i32>,
) -> i32 {
    query(context, zero, || Ok(i32::from(borrow::<Laurent>(laurent, "laurent")?.is_zero())))
}

/// A record of a polynomial `numerator` and the least monomial `denominator` whose quotient a Laurent polynomial is.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_fraction(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    parts: Out<*mut Object>,
) -> i32 {
    compute(context, parts, || {
        let laurent = get::<Laurent>(laurent, "laurent")?;
        Ok(move |cx: &Context| {
            let (numerator, denominator) = laurent.fraction(cx)?;
            Ok(record! { numerator: numerator, denominator: denominator })
        })
    })
}

/// A Laurent polynomial as a polynomial. `ELIM_UNDEFINED` if it has a negative exponent.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_to_poly(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    poly: Out<*mut Object>,
) -> i32 {
    compute(context, poly, || {
        let laurent = get::<Laurent>(laurent, "laurent")?;
        Ok(move |cx: &Context| laurent.to_poly(cx))
    })
}

/// The same Laurent polynomial in another ring, as for `elim_poly_to_ring`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_to_ring(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    ring: Option<&Object>,
    result: Out<*mut Object>,
) -> i32 {
    compute(context, result, || {
        let laurent = get::<Laurent>(laurent, "laurent")?;
        let ring = get::<Ring>(ring, "ring")?;
        Ok(move |cx: &Context| laurent.to_ring(&ring, cx))
    })
}

/// The list of the least exponents of the variables in a Laurent polynomial; zeros for zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_valuations(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    valuations: Out<*mut Object>,
) -> i32 {
    produce(context, valuations, || Ok(borrow::<Laurent>(laurent, "laurent")?.valuations().to_vec()))
}

/// The greatest exponent of a variable in a Laurent polynomial. `ELIM_UNDEFINED` for zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_degree(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    var: i64,
    degree: Out<i64>,
) -> i32 {
    query(context, degree, || or_undefined(borrow::<Laurent>(laurent, "laurent")?.degree(natural(var, "var")?)?))
}

/// The greatest sum of the exponents in a term of a Laurent polynomial. `ELIM_UNDEFINED` for zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_total_degree(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    degree: Out<*mut Object>,
) -> i32 {
    produce(context, degree, || or_undefined(borrow::<Laurent>(laurent, "laurent")?.total_degree()))
}

/// The coefficient of one power of a variable, a Laurent polynomial in the others.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_coefficient(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    var: i64,
    exponent: i64,
    coefficient: Out<*mut Object>,
) -> i32 {
    compute(context, coefficient, || {
        let laurent = get::<Laurent>(laurent, "laurent")?;
        let var = natural::<usize>(var, "var")?;
        Ok(move |cx: &Context| laurent.coefficient(var, exponent, cx))
    })
}

/// The negative of a Laurent polynomial.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_neg(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    negative: Out<*mut Object>,
) -> i32 {
    compute(context, negative, || {
        let laurent = get::<Laurent>(laurent, "laurent")?;
        Ok(move |cx: &Context| cx.afford(laurent.part().bytes() as f64).map(|()| laurent.neg()))
    })
}

/// The sum of two Laurent polynomials.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_add(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    sum: Out<*mut Object>,
) -> i32 {
    compute(context, sum, || {
        let (a, b) = (get::<Laurent>(a, "a")?, get::<Laurent>(b, "b")?);
        Ok(move |cx: &Context| a.add(&b, cx))
    })
}

/// The difference of two Laurent polynomials.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_sub(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    difference: Out<*mut Object>,
) -> i32 {
    compute(context, difference, || {
        let (a, b) = (get::<Laurent>(a, "a")?, get::<Laurent>(b, "b")?);
        Ok(move |cx: &Context| a.sub(&b, cx))
    })
}

/// The product of two Laurent polynomials. The algorithms are those of `elim_poly_mul`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_mul(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    product: Out<*mut Object>,
) -> i32 {
    compute(context, product, || {
        let (a, b) = (get::<Laurent>(a, "a")?, get::<Laurent>(b, "b")?);
        Ok(move |cx: &Context| a.mul(&b, cx))
    })
}

/// A power of a Laurent polynomial; 0^0 is 1. `ELIM_UNDEFINED` for a negative exponent, unless it is one term whose
/// coefficient has an inverse.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_pow(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    exponent: i64,
    power: Out<*mut Object>,
) -> i32 {
    compute(context, power, || {
        let laurent = get::<Laurent>(laurent, "laurent")?;
        Ok(move |cx: &Context| laurent.pow(exponent, cx))
    })
}

/// a / b; `ELIM_UNDEFINED` if that is no Laurent polynomial. The algorithms are those of `elim_poly_mul`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_div_exact(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    quotient: Out<*mut Object>,
) -> i32 {
    compute(context, quotient, || {
        let (a, b) = (get::<Laurent>(a, "a")?, get::<Laurent>(b, "b")?);
        Ok(move |cx: &Context| a.div_exact(&b, cx))
    })
}

/// A list that holds a / b, or is empty if that is no Laurent polynomial. `ELIM_UNDEFINED` if b is zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_try_div(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    quotient: Out<*mut Object>,
) -> i32 {
    compute(context, quotient, || {
        let (a, b) = (get::<Laurent>(a, "a")?, get::<Laurent>(b, "b")?);
        Ok(move |cx: &Context| a.try_div(&b, cx).map(Vec::from_iter))
    })
}

/// The partial derivative of a Laurent polynomial by a variable.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_derivative(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    var: i64,
    derivative: Out<*mut Object>,
) -> i32 {
    compute(context, derivative, || {
        let laurent = get::<Laurent>(laurent, "laurent")?;
        let var = natural::<usize>(var, "var")?;
        Ok(move |cx: &Context| laurent.derivative(var, cx))
    })
}

/// Replaces `count` variables, all at once, by the Laurent polynomials in the list `values`. `ELIM_UNDEFINED` if a
/// variable has a negative exponent and its value has no inverse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_laurent_substitute(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    vars: *const i64,
    count: i64,
    values: Option<&Object>,
    result: Out<*mut Object>,
) -> i32 {
    compute(context, result, || {
        let laurent = get::<Laurent>(laurent, "laurent")?;
        let values = Item::list(values, "values")?;
        if natural::<usize>(count, "count")? != values.len() {
            fail!(BadArgument, "there are {} values for {count} variables", values.len());
        }
        // SAFETY: the caller passes that many indices.
        let vars: Vec<usize> = unsafe { naturals(vars, count, "vars") }?;
        Ok(move |cx: &Context| {
            let pairs: Vec<_> = vars.iter().copied().zip(values_of(&values, cx)?).collect();
            laurent.substitute(&pairs, cx)
        })
    })
}

/// The gcd of two Laurent polynomials. Monomials are units, so it is a polynomial that no variable divides. It is
/// normalised as by `elim_poly_gcd`, whose algorithms it has.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_gcd(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    gcd: Out<*mut Object>,
) -> i32 {
    compute(context, gcd, || {
        let (a, b) = (get::<Laurent>(a, "a")?, get::<Laurent>(b, "b")?);
        Ok(move |cx: &Context| a.gcd(&b, cx))
    })
}

/// The least common multiple of two Laurent polynomials, normalised as the gcd is.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_lcm(
    context: Option<&ContextHandle>,
    a: Option<&Object>,
    b: Option<&Object>,
    lcm: Out<*mut Object>,
) -> i32 {
    compute(context, lcm, || {
        let (a, b) = (get::<Laurent>(a, "a")?, get::<Laurent>(b, "b")?);
        Ok(move |cx: &Context| a.lcm(&b, cx))
    })
}

/// The irreducible factors of a Laurent polynomial: a record of one `term`, which holds the monomial and the constant,
/// and the lists `factors` and `multiplicities`. The factors are polynomials. `ELIM_UNDEFINED` for zero.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_factor(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    factorization: Out<*mut Object>,
) -> i32 {
    compute(context, factorization, || {
        let laurent = get::<Laurent>(laurent, "laurent")?;
        Ok(move |cx: &Context| laurent.factor(cx).map(describe))
    })
}

/// The square-free decomposition of a Laurent polynomial, in the form of `elim_laurent_factor`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_square_free(
    context: Option<&ContextHandle>,
    laurent: Option<&Object>,
    factorization: Out<*mut Object>,
) -> i32 {
    compute(context, factorization, || {
        let laurent = get::<Laurent>(laurent, "laurent")?;
        Ok(move |cx: &Context| laurent.square_free(cx).map(describe))
    })
}

/// The determinant of a list of rows, which are lists of Laurent polynomials. The algorithms are those of
/// `elim_matrix_det`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_laurent_det(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    rows: Option<&Object>,
    det: Out<*mut Object>,
) -> i32 {
    compute(context, det, || {
        let ring = get::<Ring>(ring, "ring")?;
        let rows = borrow::<List>(rows, "rows")?.0.iter().enumerate();
        let rows: Vec<_> = rows.map(|(i, row)| Item::list(Some(row), &format!("rows[{i}]"))).collect::<Result<_>>()?;
        Ok(move |cx: &Context| {
            let rows: Vec<_> = rows.iter().map(|row| values_of(row, cx)).collect::<Result<_>>()?;
            Laurent::det(&ring, &rows, cx)
        })
    })
}
