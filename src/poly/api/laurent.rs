//! Laurent polynomials, as a monomial times a polynomial that no variable divides.
//!
//! Monomials are units, so products, quotients, gcds and factors are those of the polynomials. The type is apart from
//! [`Poly`], so that no operation on polynomials can meet a negative exponent.

use super::substitute::substitute;
use super::{Factorization, Poly};
use crate::control::{AUTO, Algorithm, Context, Result, fail};
use crate::poly::sparse::MAX_EXPONENT;
use crate::poly::{Fraction, Ring, with_base};
use std::sync::Arc;

/// An immutable polynomial whose variables may have negative exponents. Clones are cheap.
///
/// Operations on two of them fail unless their rings are equal.
///
/// ```
/// use eliminant::{Coefficients, Context, Order, Ring};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Integers, &["x"], Order::Lex)?;
/// let f = ring.parse_laurent("x + 1/x", &cx)?;
/// assert_eq!(f.pow(2, &cx)?.to_string(), "x^2 + 2 + x^(-2)");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Laurent {
    /// No variable divides it, unless it is zero.
    part: Poly,
    /// The least exponent of each variable; zeros for zero. The greatest ones fit the same type.
    valuations: Arc<[i64]>,
}

/// A Laurent polynomial as a monomial and a constant, times powers of polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LaurentFactorization {
    /// One term: the monomial, times a constant that is free of the variables.
    pub term: Laurent,
    /// As for a [`Factorization`]; none is a variable.
    pub factors: Vec<(Poly, u64)>,
}

/// The exponents of a monomial, wide enough for the sum or the product of two.
type Exponents = Vec<i128>;

fn checked(exponent: i128) -> Result<i64> {
    if exponent.unsigned_abs() > u128::from(MAX_EXPONENT) {
        fail!(Limit, "an exponent is too large: the limit is 2^63 - 1 in magnitude");
    }
    Ok(exponent as i64)
}

impl Poly {
    /// The least and the greatest exponent of each variable in the numerator; zeros for zero.
    fn exponent_ranges(&self) -> [Vec<u64>; 2] {
        let mut ranges = with_base!(self.ring, d => self.value(d).num.extremes());
        ranges.iter_mut().for_each(|exponents| exponents.truncate(self.ring.vars()));
        ranges
    }

    /// The quotient by a monomial in the variables that divides the numerator.
    fn lowered(&self, exponents: &[u64], cx: &Context) -> Result<Poly> {
        if exponents.iter().all(|&exponent| exponent == 0) {
            return Ok(self.clone());
        }
        cx.afford(2.0 * self.bytes() as f64)?;
        let mut exponents = exponents.to_vec();
        exponents.resize(self.ring.symbols().len(), 0);
        with_base!(self.ring, d => {
            let Fraction { num, den } = self.value(d).clone();
            Ok(self.ring.wrap(Fraction { num: num.shift_down(&exponents), den }))
        })
    }

    /// The product by a monomial in the variables, whose exponents are not negative.
    fn raised(&self, exponents: &[i128], cx: &Context) -> Result<Poly> {
        if self.is_zero() || exponents.iter().all(|&exponent| exponent == 0) {
            return Ok(self.clone());
        }
        let exponents: Vec<u64> = exponents.iter().map(|&e| Ok(checked(e)? as u64)).collect::<Result<_>>()?;
        self.mul_by(&self.ring.monomial(&exponents), AUTO, cx)
    }
}

impl Laurent {
    /// A polynomial as a Laurent polynomial.
    pub fn new(poly: &Poly, cx: &Context) -> Result<Laurent> {
        Laurent::shifted(poly, vec![0; poly.ring.vars()], cx)
    }

    /// A polynomial times the monomial with these exponents.
    pub(crate) fn shifted(poly: &Poly, exponents: Exponents, cx: &Context) -> Result<Laurent> {
        cx.check()?;
        if poly.is_zero() {
            return Ok(Laurent { part: poly.clone(), valuations: vec![0; exponents.len()].into() });
        }
        let [low, high] = poly.exponent_ranges();
        let valuation = |var: usize| {
            checked(exponents[var] + i128::from(high[var]))?;
            checked(exponents[var] + i128::from(low[var]))
        };
        let valuations = (0..exponents.len()).map(valuation).collect::<Result<_>>()?;
        Ok(Laurent { part: poly.lowered(&low, cx)?, valuations })
    }

    /// The value of what is a polynomial but for a monomial in its denominator, which may cancel in part.
    pub(crate) fn of_fraction(fraction: &Poly, cx: &Context) -> Result<Laurent> {
        let denominator = fraction.denominator();
        let [monomial, _] = denominator.exponent_ranges();
        let constant = denominator.lowered(&monomial, cx)?;
        let ring = &fraction.ring;
        let poly =
            with_base!(ring, d => ring.quotient(fraction.value(d).num.clone(), constant.value(d).num.clone(), cx)?);
        if !ring.has_field() && !poly.is_integral() {
            fail!(Undefined, "a coefficient is not an integer");
        }
        Laurent::shifted(&poly, monomial.into_iter().map(|exponent| -i128::from(exponent)).collect(), cx)
    }

    /// The polynomial that is left when the monomial of the [`valuations`](Self::valuations) is taken out.
    pub(crate) fn part(&self) -> &Poly {
        &self.part
    }

    /// The same value in a ring with the same symbols and the same base.
    pub(crate) fn relabeled(self, ring: &Ring) -> Laurent {
        Laurent { part: self.part.relabeled(ring), ..self }
    }

    fn exponents(&self) -> Exponents {
        self.valuations.iter().map(|&exponent| exponent.into()).collect()
    }

    /// Combines the valuations of two operands.
    fn combined(&self, other: &Laurent, combine: fn(i128, i128) -> i128) -> Result<Exponents> {
        self.ring().check_same(other.ring())?;
        Ok(self.valuations.iter().zip(&*other.valuations).map(|(&a, &b)| combine(a.into(), b.into())).collect())
    }

    /// The quotient by a monomial whose exponents are at most the valuations.
    pub(crate) fn over_monomial(&self, exponents: &[i128], cx: &Context) -> Result<Poly> {
        let rest: Exponents = self.valuations.iter().zip(exponents).map(|(&own, e)| i128::from(own) - e).collect();
        self.part.raised(&rest, cx)
    }

    /// The ring of polynomials whose variables are inverted.
    pub fn ring(&self) -> &Ring {
        &self.part.ring
    }

    /// Whether it is zero.
    pub fn is_zero(&self) -> bool {
        self.part.is_zero()
    }

    /// The least exponent of each variable; zeros for zero.
    pub fn valuations(&self) -> &[i64] {
        &self.valuations
    }

    /// The greatest exponent of a variable; `None` for zero.
    pub fn degree(&self, var: usize) -> Result<Option<i64>> {
        Ok(self.part.degree(var)?.map(|degree| self.valuations[var] + degree as i64))
    }

    /// The greatest sum of the variables' exponents in a term; `None` for zero.
    pub fn total_degree(&self) -> Option<i128> {
        self.part.total_degree().map(|degree| degree as i128 + self.exponents().iter().sum::<i128>())
    }

    /// A polynomial, and the least monomial that gives this value when it is divided by it.
    pub fn fraction(&self, cx: &Context) -> Result<(Poly, Poly)> {
        let negative: Exponents = self.exponents().into_iter().map(|exponent| exponent.min(0)).collect();
        let denominator: Vec<u64> = negative.iter().map(|exponent| exponent.unsigned_abs() as u64).collect();
        Ok((self.over_monomial(&negative, cx)?, self.ring().monomial(&denominator)))
    }

    /// The same value as a polynomial; a negative exponent is an error.
    pub fn to_poly(&self, cx: &Context) -> Result<Poly> {
        if let Some(var) = self.valuations.iter().position(|&exponent| exponent < 0) {
            fail!(Undefined, "this is no polynomial: {} has a negative exponent", self.ring().variables()[var]);
        }
        self.part.raised(&self.exponents(), cx)
    }

    /// The same value in another ring, as [`Poly::to_ring`] gives it.
    pub fn to_ring(&self, ring: &Ring, cx: &Context) -> Result<Laurent> {
        let (numerator, denominator) = self.fraction(cx)?;
        let numerator = Laurent::new(&numerator.to_ring(ring, cx)?, cx)?;
        numerator.div_exact_by(&Laurent::new(&denominator.to_ring(ring, cx)?, cx)?, AUTO, cx)
    }

    /// The coefficient of one power of a variable, a Laurent polynomial in the others.
    pub fn coefficient(&self, var: usize, exponent: i64, cx: &Context) -> Result<Laurent> {
        self.ring().check_variable(var)?;
        let mut exponents = self.exponents();
        let part = match u64::try_from(i128::from(exponent) - std::mem::take(&mut exponents[var])) {
            Ok(own) => self.part.coefficient(var, own, cx)?,
            Err(_) => self.ring().constant(0),
        };
        Laurent::shifted(&part, exponents, cx)
    }

    /// The negative.
    pub fn neg(&self) -> Laurent {
        Laurent { part: self.part.neg(), valuations: self.valuations.clone() }
    }

    /// The sum.
    pub fn add(&self, other: &Laurent, cx: &Context) -> Result<Laurent> {
        let common = self.combined(other, i128::min)?;
        // The valuations of zero say nothing.
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }.clone());
        }
        let sum = self.over_monomial(&common, cx)?.add(&other.over_monomial(&common, cx)?, cx)?;
        Laurent::shifted(&sum, common, cx)
    }

    /// The difference.
    pub fn sub(&self, other: &Laurent, cx: &Context) -> Result<Laurent> {
        cx.afford(other.part.bytes() as f64)?;
        self.add(&other.neg(), cx)
    }

    /// The product. The algorithms are those of [`Poly::mul`].
    pub fn mul(&self, other: &Laurent, cx: &Context) -> Result<Laurent> {
        self.mul_by(other, cx.algorithm(), cx)
    }

    fn mul_by(&self, other: &Laurent, algorithm: Algorithm, cx: &Context) -> Result<Laurent> {
        let exponents = self.combined(other, |a, b| a + b)?;
        Laurent::shifted(&self.part.mul_by(&other.part, algorithm, cx)?, exponents, cx)
    }

    /// The power; 0^0 is 1. Only a unit has negative powers: one term, whose coefficient has an inverse.
    pub fn pow(&self, exponent: i64, cx: &Context) -> Result<Laurent> {
        let base = if exponent < 0 { self.inverse_of_part(cx)? } else { self.part.clone() };
        let exponents = self.exponents().into_iter().map(|own| own * i128::from(exponent)).collect();
        Laurent::shifted(&base.pow(exponent.unsigned_abs(), cx)?, exponents, cx)
    }

    fn inverse_of_part(&self, cx: &Context) -> Result<Poly> {
        match self.ring().constant(1).try_div_by(&self.part, AUTO, cx)? {
            Some(inverse) => Ok(inverse),
            None if self.part.is_constant() => fail!(Undefined, "a negative power needs a coefficient with an inverse"),
            None => fail!(Undefined, "a negative power of a sum is no Laurent polynomial"),
        }
    }

    /// The quotient, or `None` if it is no Laurent polynomial. The algorithms are those of [`Poly::try_div`].
    pub fn try_div(&self, divisor: &Laurent, cx: &Context) -> Result<Option<Laurent>> {
        let exponents = self.combined(divisor, |a, b| a - b)?;
        let quotient = self.part.try_div_by(&divisor.part, cx.algorithm(), cx)?;
        quotient.map(|quotient| Laurent::shifted(&quotient, exponents, cx)).transpose()
    }

    /// The quotient; a remainder is an error. The algorithms are those of [`Poly::try_div`].
    pub fn div_exact(&self, divisor: &Laurent, cx: &Context) -> Result<Laurent> {
        self.div_exact_by(divisor, cx.algorithm(), cx)
    }

    fn div_exact_by(&self, divisor: &Laurent, algorithm: Algorithm, cx: &Context) -> Result<Laurent> {
        let exponents = self.combined(divisor, |a, b| a - b)?;
        Laurent::shifted(&self.part.div_exact_by(&divisor.part, algorithm, cx)?, exponents, cx)
    }

    /// The partial derivative by a variable.
    pub fn derivative(&self, var: usize, cx: &Context) -> Result<Laurent> {
        // (x^v·p)' = x^(v - 1)·(x·p' + v·p).
        let inner = self.part.derivative(var, cx)?.mul_by(&self.ring().symbol(var), AUTO, cx)?;
        let outer = self.part.mul_by(&self.ring().constant(self.valuations[var]), AUTO, cx)?;
        let mut exponents = self.exponents();
        exponents[var] -= 1;
        Laurent::shifted(&inner.add(&outer, cx)?, exponents, cx)
    }

    /// Replaces the listed variables, all at once. The value of one that has a negative exponent must be a unit.
    pub fn substitute(&self, values: &[(usize, Laurent)], cx: &Context) -> Result<Laurent> {
        let ring = self.ring();
        let mut exponents = self.exponents();
        let mut seen = vec![false; ring.vars()];
        // The value of the monomial, as far as its variables are replaced.
        let mut monomial = Laurent::new(&ring.constant(1), cx)?;
        for (var, value) in values {
            ring.check_variable(*var)?;
            ring.check_same(value.ring())?;
            let name = &ring.variables()[*var];
            if std::mem::replace(&mut seen[*var], true) {
                fail!(BadArgument, "the variable {name} is substituted twice");
            }
            let is_unit = || Ok(!value.is_zero() && ring.constant(1).try_div_by(&value.part, AUTO, cx)?.is_some());
            if exponents[*var] < 0 && !is_unit()? {
                fail!(Undefined, "{name} has a negative exponent, but its value has no inverse");
            }
            monomial = monomial.mul_by(&value.pow(self.valuations[*var], cx)?, AUTO, cx)?;
            exponents[*var] = 0;
        }

        let fractions: Vec<(Poly, Poly)> = values.iter().map(|(_, value)| value.fraction(cx)).collect::<Result<_>>()?;
        let part = with_base!(ring, d => {
            let joined = |(numerator, monomial): &(Poly, Poly)| {
                let den = numerator.value(d).denominator().mul(&monomial.value(d).num, cx)?;
                Ok(Fraction::coprime(numerator.value(d).num.clone(), den))
            };
            let joined: Vec<_> = fractions.iter().map(joined).collect::<Result<_>>()?;
            let values: Vec<_> = values.iter().map(|(var, _)| *var).zip(&joined).collect();
            let [num, den] = substitute(&self.part.value(d).num, &values, cx)?;
            ring.wrap(Fraction::coprime(num, den.mul(&self.part.value(d).denominator(), cx)?))
        });
        let kept = Laurent::shifted(&ring.constant(1), exponents, cx)?;
        Laurent::of_fraction(&part, cx)?.mul_by(&monomial, AUTO, cx)?.mul_by(&kept, AUTO, cx)
    }

    /// The greatest common divisor: the polynomial that no variable divides, normalised as by [`Poly::gcd`], whose
    /// algorithms it has.
    pub fn gcd(&self, other: &Laurent, cx: &Context) -> Result<Laurent> {
        Laurent::new(&self.part.gcd_by(&other.part, cx.algorithm(), cx)?, cx)
    }

    /// The least common multiple, normalised as the [`gcd`](Self::gcd) is; zero if an operand is.
    pub fn lcm(&self, other: &Laurent, cx: &Context) -> Result<Laurent> {
        let (_, cofactor, _) = self.part.gcd_cofactors_by(&other.part, cx.algorithm(), cx)?;
        // The gcd with zero normalises.
        let multiple = cofactor.mul_by(&other.part, AUTO, cx)?;
        Laurent::new(&multiple.gcd_by(&self.ring().constant(0), AUTO, cx)?, cx)
    }

    /// The irreducible factors. Variables are units, and so not among them.
    pub fn factor(&self, cx: &Context) -> Result<LaurentFactorization> {
        self.with_monomial(self.part.factor(cx)?, cx)
    }

    /// For each multiplicity that occurs, the product of the irreducible factors that have it.
    pub fn square_free(&self, cx: &Context) -> Result<LaurentFactorization> {
        self.with_monomial(self.part.square_free(cx)?, cx)
    }

    fn with_monomial(&self, of_part: Factorization, cx: &Context) -> Result<LaurentFactorization> {
        let term = Laurent::shifted(&of_part.constant, self.exponents(), cx)?;
        Ok(LaurentFactorization { term, factors: of_part.factors })
    }
}
