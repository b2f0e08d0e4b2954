//! Partial fractions in one name, over the field of the others.
//!
//! For N/(p^m·q), the numerator over p^m is N/q modulo p. Subtracting that fraction leaves one with p^(m-1). So each
//! irreducible factor takes one extended gcd, of polynomials below its own degree.

use crate::control::{AUTO, Context, Result};
use crate::poly::{Order, Poly, Ring};

/// `numerator`/`factor`^`exponent`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartialFraction {
    /// Not zero, and of lower degree than the factor. Its denominator is free of the name.
    pub numerator: Poly,
    /// Irreducible, and without a denominator.
    pub factor: Poly,
    /// At least 1.
    pub exponent: u64,
}

/// A rational function as a polynomial plus partial fractions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartialFractions {
    /// Its denominator is free of the name.
    pub polynomial: Poly,
    /// In the order of the factors, and for each by rising exponent.
    pub fractions: Vec<PartialFraction>,
}

/// The numerators over each power of a factor of the denominator, from the highest down.
fn numerators([num, den]: [&Poly; 2], factor: &Poly, multiplicity: u64, cx: &Context) -> Result<Vec<Poly>> {
    let modulo = |poly: &Poly, modulus: &Poly| Ok(poly.div_rem(modulus, cx)?.1);
    let power = factor.pow(multiplicity, cx)?;
    let cofactor = modulo(&den.div_exact_by(&power, AUTO, cx)?, &power)?;
    let (gcd, inverse, _) = modulo(&cofactor, factor)?.extended_gcd(factor, 0, cx)?;
    let inverse = inverse.div_exact_by(&gcd, AUTO, cx)?;
    let mut rest = modulo(num, &power)?;
    let next = |_| {
        let numerator = modulo(&modulo(&rest, factor)?.mul_by(&inverse, AUTO, cx)?, factor)?;
        rest = rest.sub(&numerator.mul_by(&cofactor, AUTO, cx)?, cx)?.div_exact_by(factor, AUTO, cx)?;
        Ok(numerator)
    };
    (0..multiplicity).map(next).collect()
}

impl Poly {
    /// The partial fractions in the parameter of this name. The parts lie in the same ring.
    pub fn partial_fractions(&self, name: &str, cx: &Context) -> Result<PartialFractions> {
        let own = self.ring();
        let symbol = own.symbol_index(name)?;
        if symbol < own.vars() {
            return Ok(PartialFractions { polynomial: self.clone(), fractions: Vec::new() });
        }
        let mut others = own.symbols().to_vec();
        let ring = Ring::assemble(own.coefficients().clone(), vec![others.remove(symbol)], others, Order::Lex)?;
        let num = self.numerator().to_ring(&ring, cx)?;
        let den = self.denominator().to_ring(&ring, cx)?;
        let (polynomial, proper) = num.div_rem(&den, cx)?;
        let factors = den.factor(cx)?.factors;
        let fractions = cx.map(1e3 * (factors.len() * den.bytes()) as f64, factors, |(factor, multiplicity)| {
            let found = numerators([&proper, &den], &factor, multiplicity, cx)?.into_iter().rev().zip(1..);
            let factor = factor.to_ring(own, cx)?;
            let fraction = |(numerator, exponent): (Poly, u64)| {
                Ok(PartialFraction { numerator: numerator.to_ring(own, cx)?, factor: factor.clone(), exponent })
            };
            found.filter(|(numerator, _)| !numerator.is_zero()).map(fraction).collect::<Result<Vec<_>>>()
        })?;
        Ok(PartialFractions { polynomial: polynomial.to_ring(own, cx)?, fractions: fractions.concat() })
    }
}
