//! The roots of a polynomial in θ: as elements of a field, and in classes that differ by integers.

use super::euler::THETA;
use crate::control::{Context, Result, fail};
use crate::ode::fractions::{as_word, quotient, ring_of};
use crate::poly::{Coefficients, Poly, Ring};
use crate::sort;

/// The name of an algebraic number, with an index from the second on.
const GENERATOR: &str = "a";

/// A root that stands for its conjugates too.
#[derive(Clone)]
pub(super) struct Root {
    /// A constant in the ring of the polynomial, or in the same over a larger field.
    pub value: Poly,
    /// The minimal polynomial of the generator that was adjoined for it, in the name of that generator.
    pub minimal: Option<Poly>,
}

pub(super) fn degree_in_theta(poly: &Poly) -> Result<u64> {
    Ok(poly.degree(THETA)?.unwrap_or(0))
}

impl Root {
    /// Of an irreducible polynomial in θ.
    pub fn of(factor: &Poly, cx: &Context) -> Result<Root> {
        if degree_in_theta(factor)? == 1 {
            return Ok(Root { value: factor.linear_root(THETA, cx)?, minimal: None });
        }
        let ring = factor.ring();
        let factor = factor.monic(cx)?;
        if ring.parameters().iter().any(|name| !factor.derivative_by(name, cx).is_ok_and(|slope| slope.is_zero())) {
            cx.check()?;
            fail!(
                Unsupported,
                "an exponent is an irrational function of the parameters: give them values, or write one as a square"
            );
        }
        let earlier = ring.coefficients().generator_names().len();
        let name =
            ring.fresh_name(&if earlier == 0 { GENERATOR.into() } else { format!("{GENERATOR}{}", earlier + 1) });
        let line = ring_of(ring.coefficients(), &[], std::slice::from_ref(&name))?;
        let minimal = factor.rename(&ring.variables()[THETA..=THETA], &[name])?.to_ring(&line, cx)?;
        let larger: Ring = ring.over(&Coefficients::adjoin_irreducible(&minimal, cx)?)?;
        Ok(Root { value: larger.algebraic_generator(earlier), minimal: Some(minimal) })
    }
}

/// Roots that differ from the least by natural numbers.
pub(super) struct Class {
    /// The monic minimal polynomial of the least.
    pub factor: Poly,
    /// The distance to the greatest.
    pub width: u64,
    /// How many there are, with their multiplicities.
    pub size: usize,
}

/// The integer n, if there is one, for which the roots of `other` are those of `factor` plus n. Both are monic.
pub(super) fn distance(factor: &Poly, other: &Poly, cx: &Context) -> Result<Option<i64>> {
    let degree = degree_in_theta(factor)?;
    if degree_in_theta(other)? != degree {
        return Ok(None);
    }
    // The second coefficients are the negative sums of the roots.
    let difference = factor.sub(other, cx)?.coefficient(THETA, degree - 1, cx)?;
    let shift = quotient(&difference, &factor.ring().constant(degree), cx)?;
    if shift.as_integer().is_none() || other.taylor_shift(THETA, &shift, cx)? != *factor {
        return Ok(None);
    }
    as_word(&shift)
}

/// The classes of the roots of distinct irreducible factors, which come with their multiplicities.
pub(super) fn classes(factors: &[(Poly, u64)], cx: &Context) -> Result<Vec<Class>> {
    let mut classes: Vec<Class> = Vec::new();
    'factors: for (factor, multiplicity) in factors {
        let factor = factor.monic(cx)?;
        for class in &mut classes {
            cx.check()?;
            let Some(distance) = distance(&class.factor, &factor, cx)? else { continue };
            if distance < 0 {
                class.factor = factor;
                class.width = class.width.saturating_add(distance.unsigned_abs());
            } else {
                class.width = class.width.max(distance.unsigned_abs());
            }
            class.size += *multiplicity as usize;
            continue 'factors;
        }
        classes.push(Class { factor, width: 0, size: *multiplicity as usize });
    }
    sort::by_word(&mut classes, |class| degree_in_theta(&class.factor).unwrap_or(0));
    Ok(classes)
}
