//! Polynomials over Z as real algebra uses them: by their coefficients in one variable, and up to a positive factor.

use crate::arith::{Int, Rational};
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result};
use crate::poly::sparse::{Builder, Factor};
use crate::poly::{Coefficients, Order, Poly, Ring, Sparse};
use crate::sort;

pub(crate) type Polynomial = Sparse<Integers>;

/// Visits each term as its variables with their exponents, and its coefficient.
pub(crate) fn for_each_term<'a>(poly: &'a Polynomial, mut visit: impl FnMut(&[Factor], &'a Int)) {
    let mut factors = Vec::new();
    for (term, coefficient) in poly.coeffs.iter().enumerate() {
        poly.layout.list_factors(poly.monomial(term), &mut factors);
        visit(&factors, coefficient);
    }
}

/// The variables that occur, ascending, with their degrees.
pub(crate) fn degrees(poly: &Polynomial) -> Vec<Factor> {
    let mut found: Vec<Factor> = Vec::new();
    for_each_term(poly, |factors, _| {
        for &(var, exponent) in factors {
            match found.binary_search_by_key(&var, |known| known.0) {
                Ok(place) => found[place].1 = found[place].1.max(exponent),
                Err(place) => found.insert(place, (var, exponent)),
            }
        }
    });
    found
}

/// The last variable that occurs, with its degree.
pub(crate) fn main_variable(poly: &Polynomial) -> Option<Factor> {
    degrees(poly).pop()
}

pub(crate) fn term_degree(factors: &[Factor]) -> u64 {
    factors.iter().fold(0, |sum, factor| sum.saturating_add(factor.1))
}

pub(crate) fn total_degree(poly: &Polynomial) -> u64 {
    let mut highest = 0;
    for_each_term(poly, |factors, _| {
        highest = highest.max(term_degree(factors));
    });
    highest
}

pub(crate) fn variable(vars: usize, var: usize) -> Polynomial {
    Sparse::power_of(&Integers, vars, var, 1)
}

pub(crate) fn constant(vars: usize, value: impl Into<Int>) -> Polynomial {
    Sparse::constant(&Integers, vars, value.into())
}

/// The linear polynomial in one variable that has this root, and increases.
pub(crate) fn vanishing_at(vars: usize, var: usize, root: &Rational) -> Polynomial {
    variable(vars, var).scale(&root.den).sub(&constant(vars, root.num.clone()))
}

/// The polynomial in `vars` variables whose variable `place(v)` is the present variable v.
pub(crate) fn renumbered(poly: &Polynomial, vars: usize, place: &dyn Fn(usize) -> usize) -> Polynomial {
    let mut builder = Builder::new(&Integers, vars);
    let mut moved = Vec::new();
    for_each_term(poly, |factors, coefficient| {
        moved.clear();
        moved.extend(factors.iter().map(|&(var, exponent)| (place(var), exponent)));
        moved.sort_unstable();
        builder.push_factors(&moved, coefficient.clone());
    });
    builder.finish()
}

/// Divided by the positive gcd of its coefficients.
pub(crate) fn primitive(poly: Polynomial) -> Polynomial {
    let content = poly.scalar_content().abs();
    if content.is_zero() || content.is_one() { poly } else { poly.unscale(&content) }
}

/// The value at `var` = `num`/`den`, times `den` to the degree.
pub(crate) fn substitute(
    poly: &Polynomial,
    var: usize,
    [num, den]: [&Polynomial; 2],
    cx: &Context,
) -> Result<Polynomial> {
    let mut parts = poly.coefficients(var).into_iter();
    let Some((mut degree, mut value)) = parts.next() else { return Ok(poly.clone()) };
    let mut scale = poly.one_like();
    for (exponent, coefficient) in parts {
        scale = scale.mul(&den.pow(degree - exponent, cx)?, cx)?;
        value = value.mul(&num.pow(degree - exponent, cx)?, cx)?.add(&coefficient.mul(&scale, cx)?);
        degree = exponent;
    }
    value.mul(&num.pow(degree, cx)?, cx)
}

/// What a pseudo-division leaves: initial^`steps`·dividend = `quotient`·divisor + `remainder`.
pub(crate) struct PseudoDivision {
    pub quotient: Polynomial,
    pub remainder: Polynomial,
    pub steps: u64,
}

/// It takes a step only for a leading term that is not zero, so the power of the initial may be lower than that of
/// [`Poly::pseudo_div_rem`]. The quotient is only found if it is wanted.
pub(crate) fn pseudo_divide(
    dividend: &Polynomial,
    divisor: &Polynomial,
    var: usize,
    wants_quotient: bool,
    cx: &Context,
) -> Result<PseudoDivision> {
    let mut lower = divisor.dense_coefficients(var, cx)?;
    let initial = lower.pop().unwrap_or_else(|| divisor.one_like());
    let mut rest = dividend.dense_coefficients(var, cx)?;
    let mut quotient = vec![dividend.zero_like(); rest.len().saturating_sub(lower.len())];
    let mut steps = 0;
    let mut memory = cx.charge(0.0)?;
    for shift in (0..quotient.len()).rev() {
        cx.check()?;
        let Some(leading) = rest.pop().filter(|leading| !leading.is_zero()) else { continue };
        if !initial.is_one() {
            // Every part grows with each step, and no product counts the others.
            memory.set(rest.iter().chain(&quotient).map(Polynomial::bytes).sum())?;
            for part in rest.iter_mut().chain(&mut quotient).filter(|part| !part.is_zero()) {
                *part = part.mul(&initial, cx)?;
            }
        }
        for (part, coefficient) in rest[shift..].iter_mut().zip(&lower) {
            *part = part.sub(&leading.mul(coefficient, cx)?);
        }
        if wants_quotient {
            quotient[shift] = leading;
        }
        steps += 1;
    }
    Ok(PseudoDivision { quotient: dividend.assemble(var, quotient), remainder: dividend.assemble(var, rest), steps })
}

/// A remainder that has the sign of the dividend at each root of the divisor, where the initial does not vanish.
pub(crate) fn signed_remainder(
    dividend: &Polynomial,
    divisor: &Polynomial,
    var: usize,
    cx: &Context,
) -> Result<Polynomial> {
    let PseudoDivision { remainder, steps, .. } = pseudo_divide(dividend, divisor, var, false, cx)?;
    if steps % 2 == 1 { remainder.mul(&divisor.initial(var), cx) } else { Ok(remainder) }
}

/// Polynomials in a ring of just the variables that occur in them, for the operations that need a ring.
pub(crate) struct InRing {
    pub ring: Ring,
    pub polys: Vec<Poly>,
    /// For each variable of the ring, the one that it stands for.
    pub variables: Vec<usize>,
    vars: usize,
}

impl InRing {
    pub(crate) fn new(polys: &[&Polynomial], coefficients: Coefficients, order: Order) -> Result<InRing> {
        let variables = sort::distinct(polys.iter().flat_map(|poly| degrees(poly)).map(|(var, _)| var).collect());
        let names = (0..variables.len()).map(|place| format!("x{place}")).collect();
        let ring = Ring::assemble(coefficients, names, Vec::new(), order)?;
        let vars = polys.first().map_or(0, |poly| poly.vars());
        let polys = polys.iter().map(|poly| ring.wrap(poly.select(&variables))).collect();
        Ok(InRing { ring, polys, variables, vars })
    }

    pub(crate) fn place(&self, var: usize) -> usize {
        self.variables.partition_point(|&other| other < var)
    }

    /// The numerator of a result, in the first variables.
    pub(crate) fn back(&self, poly: &Poly) -> Polynomial {
        poly.value(&Integers).num.clone().spread(&self.variables, self.vars)
    }
}

/// Up to its sign. Both have a positive degree in `var`.
pub(crate) fn resultant(a: &Polynomial, b: &Polynomial, var: usize, cx: &Context) -> Result<Polynomial> {
    for (linear, other) in [(a, b), (b, a)] {
        if linear.degree(var) == 1 {
            return substitute(other, var, [&linear.coefficient(var, 0).neg(), &linear.coefficient(var, 1)], cx);
        }
    }
    let moved = InRing::new(&[a, b], Coefficients::Integers, Order::default())?;
    Ok(moved.back(&moved.polys[0].resultant_by(&moved.polys[1], moved.place(var), AUTO, cx)?))
}

pub(crate) fn discriminant(poly: &Polynomial, var: usize, cx: &Context) -> Result<Polynomial> {
    match poly.degree(var) {
        0 | 1 => Ok(poly.one_like()),
        2 => {
            let [c, b, a] = [0, 1, 2].map(|exponent| poly.coefficient(var, exponent));
            Ok(b.mul(&b, cx)?.sub(&a.mul(&c, cx)?.scale(&4i64.into())))
        }
        _ => {
            let moved = InRing::new(&[poly], Coefficients::Integers, Order::default())?;
            Ok(moved.back(&moved.polys[0].discriminant_by(moved.place(var), AUTO, cx)?))
        }
    }
}

/// S_0, S_1, .. below the smaller degree. Both have a positive degree in `var`.
pub(crate) fn subresultants(a: &Polynomial, b: &Polynomial, var: usize, cx: &Context) -> Result<Vec<Polynomial>> {
    let moved = InRing::new(&[a, b], Coefficients::Integers, Order::default())?;
    let chain = moved.polys[0].subresultants(&moved.polys[1], moved.place(var), cx)?.all_by(AUTO, cx)?;
    Ok(chain.iter().map(|subresultant| moved.back(subresultant)).collect())
}

/// The irreducible factors with positive leading coefficients, and their multiplicities. A constant has none.
pub(crate) fn factors(poly: &Polynomial, cx: &Context) -> Result<Vec<(Polynomial, u64)>> {
    let occurring = degrees(poly);
    if occurring.is_empty() {
        return Ok(Vec::new());
    }
    // A polynomial that is linear in a variable with a constant coefficient has no room for a second factor.
    let is_plainly_irreducible = match occurring[..] {
        [(var, 2)] => {
            let square = discriminant(poly, var, cx)?.leading();
            square.is_negative() || square.sqrt().pow(2) != square
        }
        _ => occurring.iter().any(|&(var, degree)| degree == 1 && poly.coefficient(var, 1).is_constant()),
    };
    if is_plainly_irreducible {
        return Ok(vec![(poly.clone().normalized(), 1)]);
    }
    let variables: Vec<usize> = occurring.iter().map(|&(var, _)| var).collect();
    let found = poly.select(&variables).factors(cx)?;
    Ok(found.into_iter().map(|(factor, count)| (factor.spread(&variables, poly.vars()), count)).collect())
}
