//! From an elementary function to a Poisson series, and from that to its orders in a small parameter.

use super::lie::PhaseSpace;
use super::series::{Series, Wave, multiple};
use crate::control::{AUTO, Context, ErrorKind, Result, excerpt, fail};
use crate::local::weil::{ElementaryFunction, Step};
use crate::poly::Poly;

/// A higher power of a sine alone would take minutes.
const MAX_POWER: u64 = 1 << 12;

/// The integers k of a linear form k·q in the coordinates.
pub(super) fn harmonic(form: &Poly, space: &PhaseSpace, cx: &Context) -> Result<Vec<i32>> {
    let coordinates = &space.variables[..space.freedoms()];
    let mut entries = Vec::new();
    for name in coordinates {
        let slope = form.derivative_by(name, cx)?.as_integer();
        entries.push(multiple(slope.and_then(|k| k.small()).unwrap_or(0))?);
    }
    if argument(&entries, space, cx)? != *form {
        let [form, names] = [form.to_string(), coordinates.join(", ")].map(|text| excerpt(&text));
        fail!(BadArgument, "{form} is no sum of small integer multiples of the coordinates {names}");
    }
    Ok(entries)
}

/// The linear form k·q.
pub(super) fn argument(harmonic: &[i32], space: &PhaseSpace, cx: &Context) -> Result<Poly> {
    let ring = &space.ring;
    let term = |(&k, name): (&i32, &String)| ring.symbol(ring.symbol_index(name)?).scale(k.into(), cx);
    ring.sum(&harmonic.iter().zip(&space.variables).map(term).collect::<Result<Vec<_>>>()?, cx)
}

fn power(base: &Series, exponent: i64, space: &PhaseSpace, cx: &Context) -> Result<Series> {
    let magnitude = exponent.unsigned_abs();
    if let Some(poly) = base.as_poly(&space.ring) {
        let one = space.ring.constant(1);
        let base = if exponent < 0 { one.div_exact_by(&poly, AUTO, cx)? } else { poly };
        return base.pow(magnitude, cx).map(Series::from);
    }
    if exponent < 0 {
        fail!(Unsupported, "a Poisson series cannot have a sine or a cosine in a denominator; expand it first");
    }
    if magnitude > MAX_POWER {
        fail!(Limit, "a sine or a cosine has the exponent {exponent}; the limit is {MAX_POWER}");
    }
    (0..magnitude).try_fold(space.ring.constant(1).into(), |power: Series, _| power.mul(base, cx))
}

fn wave(angle: &Series, is_sine: bool, space: &PhaseSpace, cx: &Context) -> Result<Series> {
    let Some(form) = angle.as_poly(&space.ring) else {
        fail!(Unsupported, "a Poisson series cannot have a sine or a cosine inside another");
    };
    Series::of_terms(vec![(Wave { harmonic: harmonic(&form, space, cx)?, is_sine }, space.ring.constant(1))], cx)
}

/// The ring of the space is a field that has all names of the function.
pub(super) fn poisson_series(function: &ElementaryFunction, space: &PhaseSpace, cx: &Context) -> Result<Series> {
    let ring = &space.ring;
    let mut stack: Vec<Series> = Vec::new();
    for step in &function.steps {
        cx.check()?;
        let mut pop = || stack.pop().unwrap_or_default();
        let value = match step {
            Step::Number(top, bottom) => ring.integer(top).div_exact_by(&ring.integer(bottom), AUTO, cx)?.into(),
            Step::Variable(name) => match ring.find_generator(name) {
                Some(index) => ring.algebraic_generator(index).into(),
                None => ring.symbol(ring.symbol_index(name)?).into(),
            },
            Step::Negate => pop().neg(),
            Step::Add => Series::sum(&[&pop(), &pop()], cx)?,
            Step::Subtract => Series::sum(&[&pop().neg(), &pop()], cx)?,
            Step::Multiply => pop().mul(&pop(), cx)?,
            Step::Divide => power(&pop(), -1, space, cx)?.mul(&pop(), cx)?,
            Step::IntegerPower(exponent) => power(&pop(), *exponent, space, cx)?,
            _ if Step::named("cos").as_ref() == Some(step) => wave(&pop(), false, space, cx)?,
            _ if Step::named("sin").as_ref() == Some(step) => wave(&pop(), true, space, cx)?,
            Step::Pi | Step::Power | Step::Apply(_) => fail!(
                Unsupported,
                "a Poisson series has only sin, cos and integer powers, and no pi; for the root of an action, \
                 make that root a variable and give the action as its square"
            ),
        };
        stack.push(value);
    }
    Ok(stack.pop().unwrap_or_default())
}

/// The coefficients of the powers of a parameter up to a degree, in the Taylor series at 0.
pub(super) fn orders(series: Series, small: &Poly, degree: usize, cx: &Context) -> Result<Vec<Series>> {
    let name = small.to_string();
    let at_zero = |c: &Poly| match c.substitute_names(&[&name], &[c.ring().constant(0)], cx) {
        Err(error) if error.kind() == ErrorKind::Undefined => {
            fail!(Undefined, "the Hamiltonian has a pole at {name} = 0, so it has no power series there")
        }
        value => value,
    };
    let mut rest = series;
    let mut orders = Vec::new();
    for _ in 0..=degree {
        let order = rest.map(&at_zero, cx)?;
        rest = Series::sum(&[&rest, &order.neg()], cx)?.map(&|c| c.div_exact_by(small, AUTO, cx), cx)?;
        orders.push(order);
    }
    Ok(orders)
}
