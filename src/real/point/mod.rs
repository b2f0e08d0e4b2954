//! Real algebraic points, and the exact signs of polynomials at them.
//!
//! A point is a slice of coordinates, one for each of the first variables. A coordinate is rational, or a simple root
//! of a polynomial in itself and the coordinates before it. No primitive element is formed. A sign comes from interval
//! arithmetic on integers where that excludes zero, and a zero is proved by a gcd with the defining polynomial, which
//! then replaces that polynomial.

mod descartes;
mod exact;
mod fiber;
mod minimal;
mod order;
mod range;
mod refine;

pub(crate) use exact::sign;
pub(crate) use fiber::{Fiber, roots_above};
pub(crate) use minimal::minimal_polynomial;
pub(crate) use order::{compare, simplest_between};
pub(crate) use refine::narrow;

use super::algebra::{Polynomial, degrees, for_each_term, primitive};
use crate::arith::{Int, Rational};
use crate::coeff::Integers;
use crate::control::{Context, Result};
use crate::poly::sparse::Builder;
use crate::roots::number::Dyadic;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) enum Coordinate {
    Rational(Rational),
    Root(Root),
}

/// The only root, and a simple one, of a polynomial between two numbers that are not roots.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    /// It holds no variable whose coordinate is rational, and its initial does not vanish.
    pub poly: Arc<Polynomial>,
    pub low: Dyadic,
    pub high: Dyadic,
    /// Whether the polynomial is in one variable, and irreducible.
    pub is_minimal: bool,
}

impl Coordinate {
    pub(crate) const ZERO: Coordinate = Coordinate::Rational(Rational::ZERO);

    /// Bounds, which are equal for a rational number and strict otherwise.
    pub(crate) fn bounds(&self) -> [Rational; 2] {
        match self {
            Coordinate::Rational(value) => [value.clone(), value.clone()],
            Coordinate::Root(root) => [(&root.low).into(), (&root.high).into()],
        }
    }

    /// The degree of its polynomial, if it is the coordinate of this variable; 0 if it is rational.
    pub(crate) fn degree(&self, var: usize) -> u64 {
        match self {
            Coordinate::Rational(_) => 0,
            Coordinate::Root(root) => root.poly.degree(var),
        }
    }
}

/// A positive multiple of the polynomial with the rational coordinates put in.
pub(crate) fn specialize(point: &[Coordinate], poly: &Polynomial, cx: &Context) -> Result<Polynomial> {
    let occurring = degrees(poly);
    // For the value p/q and the degree d, the powers p^e·q^(d-e).
    let mut tables: Vec<(usize, Vec<Int>)> = Vec::new();
    for &(var, degree) in &occurring {
        if let Some(Coordinate::Rational(value)) = point.get(var) {
            tables.push((var, homogeneous_powers(value, degree, cx)?));
        }
    }
    if tables.is_empty() {
        return Ok(poly.clone());
    }
    let mut builder = Builder::new(&Integers, poly.vars());
    let mut number = Int::ZERO;
    let mut kept = Vec::new();
    let mut pace = cx.pace();
    let mut paced = Ok(());
    for_each_term(poly, |factors, coefficient| {
        if paced.is_err() {
            return;
        }
        let mut value = coefficient.clone();
        kept.clear();
        kept.extend_from_slice(factors);
        for (var, powers) in &tables {
            let place = kept.iter().position(|factor| factor.0 == *var);
            let power = &powers[place.map_or(0, |place| kept.remove(place).1 as usize)];
            if !power.is_one() {
                value = &value * power;
            }
        }
        paced = pace.step(value.bits());
        if kept.is_empty() {
            number = &number + &value;
        } else {
            builder.push_factors(&kept, value);
        }
    });
    paced?;
    builder.push_factors(&[], number);
    Ok(primitive(builder.finish()))
}

fn homogeneous_powers(value: &Rational, degree: u64, cx: &Context) -> Result<Vec<Int>> {
    /// Tables of a lower degree are not worth a declaration.
    const SMALL_DEGREE: u64 = 64;
    if degree > SMALL_DEGREE {
        cx.afford(degree as f64 * (8.0 + degree as f64 * (value.bits() as f64 - 2.0).max(0.0) / 8.0))?;
    }
    let mut powers = vec![value.den.pow(degree)];
    for exponent in 0..degree as usize {
        if exponent as u64 % SMALL_DEGREE == SMALL_DEGREE - 1 {
            cx.check()?;
        }
        powers.push(&powers[exponent].div_exact(&value.den) * &value.num);
    }
    Ok(powers)
}
