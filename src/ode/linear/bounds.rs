//! Bounds for the rational solutions of one scalar equation Σ a_k·δ^k y = 0: a multiple of their denominators, and
//! their greatest degree.
//!
//! A differential equation has poles only at the roots of its leading coefficient, of orders that the indicial equation
//! tells. Under a shift, poles come in chains that start at the trailing coefficient and end at the leading one, as in
//! Abramov's bound. Their lengths come from factors, without resultants, after Barkatou, Cluzeau and El Hajj. The fixed
//! point of a shift has an indicial equation again.

use super::euler::{falling_power, valuation};
use super::operator::{Operator, Shift};
use crate::control::{AUTO, Context, Result};
use crate::ode::fractions::{add_product, as_word, cleared, degree, in_ring, product, quotient, ring_of, zeros};
use crate::poly::{POLY_BYTES, Poly, Ring};
use crate::sort;

/// The variable of an indicial polynomial, after x.
const EXPONENT: usize = 1;

/// From an order and its coefficient, what they add to an indicial polynomial, after a weight.
type WeightedTerm<'a> = &'a dyn Fn(usize, &Poly) -> Result<(i128, Poly)>;

/// A measure of a constant that grows with its powers, unless it is a root of unity.
fn height(value: &Poly) -> (u64, usize) {
    let parts = value.flattened();
    let degree = parts.iter().flat_map(|part| part.degrees()).fold(0, u64::saturating_add);
    (degree, if degree == 0 { parts[0].max_bits() + parts[1].max_bits() } else { 0 })
}

/// The integer k with base^k = value, if there is one. The base is a rational function over Q, and not 0, 1 or -1.
pub(super) fn logarithm(base: &Poly, value: &Poly, cx: &Context) -> Result<Option<i64>> {
    if value.is_zero() || height(base).0 == 0 && height(value).0 > 0 {
        return Ok(None);
    }
    let inverse = value.reciprocal()?;
    let mut power = base.ring().constant(1);
    let mut exponent = 0;
    while height(&power) <= height(value) {
        cx.check()?;
        if power == *value || power == inverse {
            return Ok(Some(if power == *value { exponent } else { -exponent }));
        }
        power = product(&power, base, cx)?;
        exponent += 1;
    }
    Ok(None)
}

/// An equation with polynomial coefficients, of which the first and the last are not zero if δ is a shift.
pub(super) struct Scalar<'a> {
    field: &'a Ring,
    /// The polynomials in x and an exponent, over the other symbols.
    ring: Ring,
    coefficients: Vec<Poly>,
    shift: Option<Shift>,
    cx: &'a Context,
}

impl<'a> Scalar<'a> {
    pub fn new(operator: &'a Operator, coefficients: &[Poly], cx: &'a Context) -> Result<Scalar<'a>> {
        let field = &operator.field;
        let mut others = field.symbols().to_vec();
        let variables = [others.remove(operator.var), field.fresh_name("n")];
        let ring = ring_of(field.coefficients(), &others, &variables)?;
        // A shift is invertible, so a power of it that divides the operator can go.
        let skipped =
            coefficients.iter().take_while(|coefficient| operator.shift.is_some() && coefficient.is_zero()).count();
        let moved =
            cx.map(0.0, &coefficients[skipped..], |coefficient| operator.moved(coefficient, -(skipped as i64), cx))?;
        let coefficients = in_ring(&cleared(&moved, cx)?, &ring, cx)?;
        let in_ring =
            |shift: &Shift| Ok(Shift { scale: shift.scale.to_ring(&ring, cx)?, step: shift.step.to_ring(&ring, cx)? });
        let shift = operator.shift.as_ref().map(in_ring).transpose()?;
        Ok(Scalar { field, ring, coefficients, shift, cx })
    }

    fn leading(&self) -> &Poly {
        &self.coefficients[self.coefficients.len() - 1]
    }

    /// The integers n that make an indicial polynomial vanish for all x. Its variable is n, or scale^n under a shift
    /// that is no translation.
    fn exponents(&self, indicial: &Poly) -> Result<Vec<i64>> {
        let cx = self.cx;
        let mut exponents = Vec::new();
        for (factor, _) in indicial.content_in(0, cx)?.0.factor(cx)?.factors {
            if factor.degree(EXPONENT)? == Some(1) {
                let root = factor.linear_root(EXPONENT, cx)?;
                exponents.extend(match &self.shift {
                    Some(shift) if !shift.is_translation() => logarithm(&shift.scale, &root, cx)?,
                    _ => as_word(&root)?,
                });
            }
        }
        Ok(exponents)
    }

    /// The sum of the terms of the greatest weight, among those that `term` gives for the coefficients that are not
    /// zero.
    fn indicial(&self, coefficients: &[Poly], term: WeightedTerm) -> Result<Poly> {
        let present = coefficients.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero());
        let mut terms = present.map(|(order, coefficient)| term(order, coefficient)).collect::<Result<Vec<_>>>()?;
        let greatest = terms.iter().map(|(weight, _)| *weight).max();
        terms.retain(|(weight, _)| Some(*weight) == greatest);
        self.ring.sum(&terms.into_iter().map(|(_, term)| term).collect::<Vec<_>>(), self.cx)
    }

    fn falling(&self, factor: &Poly, order: usize) -> Result<Poly> {
        product(factor, &falling_power(&self.ring.symbol(EXPONENT), order, self.cx)?, self.cx)
    }

    /// The coefficients in the powers of (δ - 1)/step, which at infinity acts as the derivative does.
    fn in_differences(&self, step: &Poly) -> Result<Vec<Poly>> {
        let cx = self.cx;
        let mut sum = zeros(&self.ring, self.coefficients.len(), cx)?;
        for coefficient in self.coefficients.iter().rev() {
            // Horner's rule, with δ = 1 + step·difference.
            for order in (1..sum.len()).rev() {
                let lower = sum[order - 1].clone();
                add_product(&mut sum[order], &lower, step, cx)?;
            }
            sum[0] = sum[0].add(coefficient, cx)?;
        }
        Ok(sum)
    }

    /// The greatest degree of a numerator less that of its denominator. Nothing, if only zero is a rational solution.
    pub fn degree_bound(&self) -> Result<Option<i64>> {
        let cx = self.cx;
        let by_derivatives = |order: usize, coefficient: &Poly| {
            Ok((
                i128::from(degree(coefficient)?) - order as i128,
                self.falling(&coefficient.leading_coefficient(cx)?, order)?,
            ))
        };
        let by_powers = |order: usize, coefficient: &Poly| {
            let term = product(&coefficient.leading_coefficient(cx)?, &self.ring.monomial(&[0, order as u64]), cx)?;
            Ok((i128::from(degree(coefficient)?), term))
        };
        let indicial = match &self.shift {
            None => self.indicial(&self.coefficients, &by_derivatives)?,
            Some(shift) if shift.is_translation() => {
                self.indicial(&self.in_differences(&shift.step)?, &by_derivatives)?
            }
            Some(_) => self.indicial(&self.coefficients, &by_powers)?,
        };
        Ok(self.exponents(&indicial)?.into_iter().max())
    }

    /// The power of a factor for the least exponent of an indicial polynomial, if that is negative.
    fn pole(&self, factor: &Poly, indicial: &Poly) -> Result<Poly> {
        let least = self.exponents(indicial)?.into_iter().min().unwrap_or(0);
        factor.pow(least.min(0).unsigned_abs(), self.cx)
    }

    fn differential_poles(&self) -> Result<Vec<Poly>> {
        let cx = self.cx;
        cx.map(0.0, self.leading().factor(cx)?.factors, |(factor, _)| {
            let slope = factor.derivative(0, cx)?;
            // For a_k = p^v·b, the function p^n gives b·p'^k·n(n - 1)···(n - k + 1)·p^(n + v - k), and higher powers.
            let term = |order: usize, coefficient: &Poly| {
                let mut cofactor = coefficient.clone();
                let mut multiplicity = 0;
                while let Some(lower) = cofactor.try_div_by(&factor, AUTO, cx)? {
                    cx.check()?;
                    cofactor = lower;
                    multiplicity += 1;
                }
                let leading = product(&cofactor, &slope.pow(order as u64, cx)?, cx)?.div_rem(&factor, cx)?.1;
                Ok((order as i128 - multiplicity, self.falling(&leading, order)?))
            };
            self.pole(&factor, &self.indicial(&self.coefficients, &term)?)
        })
    }

    fn fixed_pole(&self, centre: &Poly) -> Result<Poly> {
        let cx = self.cx;
        let term = |order: usize, coefficient: &Poly| {
            let centred = coefficient.taylor_shift(0, centre, cx)?;
            let lowest = valuation(&centred).unwrap_or(0);
            Ok((
                -i128::from(lowest),
                product(&centred.coefficient(0, lowest, cx)?, &self.ring.monomial(&[0, order as u64]), cx)?,
            ))
        };
        self.pole(&self.ring.symbol(0).sub(centre, cx)?, &self.indicial(&self.coefficients, &term)?)
    }

    fn shifted(&self, shift: &Shift, poly: &Poly, times: i64) -> Result<Poly> {
        poly.substitute(&[(0, shift.image(&self.ring.symbol(0), times, self.cx)?)], self.cx)?.monic(self.cx)
    }

    /// The number of shifts that take one monic irreducible polynomial to another, if a natural number does. The fixed
    /// point has none.
    fn dispersion(&self, shift: &Shift, from: &Poly, to: &Poly) -> Result<Option<i64>> {
        let cx = self.cx;
        let n = degree(from)?;
        if degree(to)? != n {
            return Ok(None);
        }
        let candidate = if shift.is_translation() {
            let difference = to.sub(from, cx)?.coefficient(0, n - 1, cx)?;
            as_word(&quotient(&difference, &product(&shift.step, &self.ring.constant(n), cx)?, cx)?)?
        } else {
            // Each shift divides the value at the fixed point by scale^n.
            let centre = [(0, shift.fixed_point(cx)?)];
            let [before, after] = [from.substitute(&centre, cx)?, to.substitute(&centre, cx)?];
            if after.is_zero() {
                None
            } else {
                logarithm(&shift.scale.pow(n, cx)?, &quotient(&before, &after, cx)?, cx)?
            }
        };
        let Some(times) = candidate.filter(|&times| times >= 0) else { return Ok(None) };
        Ok((self.shifted(shift, from, times)? == *to).then_some(times))
    }

    fn chains_of_poles(&self, shift: &Shift) -> Result<Vec<Poly>> {
        let cx = self.cx;
        let factors =
            |poly: &Poly| cx.map(0.0, poly.factor(cx)?.factors, |(factor, power)| Ok((factor.monic(cx)?, power)));
        let mut starts = factors(&self.coefficients[0])?;
        let mut ends = factors(&self.shifted(shift, self.leading(), 1 - self.coefficients.len() as i64)?)?;
        let mut chains = Vec::new();
        for (start, (from, _)) in starts.iter().enumerate() {
            for (end, (to, _)) in ends.iter().enumerate() {
                cx.check()?;
                chains.extend(self.dispersion(shift, from, to)?.map(|length| (length, start, end)));
            }
        }
        // The longest chains use up the multiplicities first.
        sort::ascending(&mut chains);
        let mut poles = Vec::new();
        for (length, start, end) in chains.into_iter().rev() {
            let multiplicity = starts[start].1.min(ends[end].1);
            starts[start].1 -= multiplicity;
            ends[end].1 -= multiplicity;
            if multiplicity > 0 {
                cx.afford(length as f64 * POLY_BYTES as f64)?;
                poles.extend(cx.map(0.0, 0..=length, |times| {
                    self.shifted(shift, &starts[start].0, times)?.pow(multiplicity, cx)
                })?);
            }
        }
        Ok(poles)
    }

    /// A multiple of the denominator of every rational solution, in the operator's field, with its degree.
    pub fn universal_denominator(&self) -> Result<(Poly, u64)> {
        let cx = self.cx;
        let poles = match &self.shift {
            None => self.differential_poles()?,
            Some(shift) if shift.is_translation() => self.chains_of_poles(shift)?,
            Some(shift) => [self.chains_of_poles(shift)?, vec![self.fixed_pole(&shift.fixed_point(cx)?)?]].concat(),
        };
        let denominator = poles.iter().try_fold(self.ring.constant(1), |all, pole| product(&all, pole, cx))?;
        Ok((denominator.to_ring(self.field, cx)?, degree(&denominator)?))
    }
}
