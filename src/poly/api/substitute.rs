//! Substitution and evaluation, by Horner's scheme in one variable after another.

use super::{Point, Poly};
use crate::control::{Context, Result, fail};
use crate::poly::product::scalar_power;
use crate::poly::{Base, Fraction, Sparse, with_base};

impl Poly {
    /// Replaces the listed variables by polynomials, all at once.
    pub fn substitute(&self, values: &[(usize, Poly)], cx: &Context) -> Result<Poly> {
        let mut seen = vec![false; self.ring.vars()];
        for (var, value) in values {
            self.ring.check_variable(*var)?;
            self.ring.check_same(&value.ring)?;
            if std::mem::replace(&mut seen[*var], true) {
                fail!(BadArgument, "the variable {} is substituted twice", self.ring.variables()[*var]);
            }
        }
        with_base!(self.ring, d => {
            let values: Vec<_> = values.iter().map(|(var, value)| (*var, value.value(d))).collect();
            let [num, den] = substitute(&self.value(d).num, &values, cx)?;
            self.ring.quotient(num, den.mul(&self.value(d).denominator(), cx)?, cx)
        })
    }

    /// The value at a point, which has one entry for each variable.
    pub fn evaluate(&self, point: &[Poly], cx: &Context) -> Result<Poly> {
        if point.len() != self.ring.vars() {
            fail!(BadArgument, "the point has {} coordinates for {} variables", point.len(), self.ring.vars());
        }
        let constants = Point::Constants(point.len(), &|var| point.get(var));
        match self.ring.directly(0, &|target| target.value(self, constants), cx)? {
            Some(value) => Ok(value),
            None => self.substitute(&point.iter().cloned().enumerate().collect::<Vec<_>>(), cx),
        }
    }

    /// The value at a point of integers.
    pub fn evaluate_words(&self, point: &[i64], cx: &Context) -> Result<Poly> {
        match self.ring.directly(0, &|target| target.value(self, Point::Words(point)), cx)? {
            Some(value) => Ok(value),
            None => self.evaluate(&point.iter().map(|&word| self.ring.integer(&word.into())).collect::<Vec<_>>(), cx),
        }
    }
}

/// The numerator and a denominator of the result.
pub(super) fn substitute<D: Base>(
    poly: &Sparse<D>,
    values: &[(usize, &Fraction<D>)],
    cx: &Context,
) -> Result<[Sparse<D>; 2]> {
    let (d, vars, degrees) = (&poly.domain, poly.vars(), poly.degrees());
    // Numbers go in term by term, unless their powers are long enough for the tree below to pay.
    let is_light = |&(var, value): &(usize, &Fraction<D>)| {
        let short = !d.grows()
            || ((value.num.max_bits() + d.convolution_stride() - 1).saturating_sub(1) as u64)
                .saturating_mul(degrees[var])
                < 1024;
        value.den.is_none() && value.num.is_constant() && short
    };
    let (light, heavy): (Vec<_>, Vec<_>) =
        values.iter().copied().filter(|(var, _)| degrees[*var] > 0).partition(is_light);
    let growth =
        light.iter().map(|(var, value)| Ok(d.bits(&scalar_power(d, &value.num.leading(), degrees[*var], cx)?)));
    cx.afford(poly.bytes() as f64 + poly.len() as f64 * growth.sum::<Result<usize>>()? as f64 / 8.0)?;
    let poly = poly.evaluate(&light.iter().map(|(var, value)| (*var, value.num.leading())).collect::<Vec<_>>());
    if heavy.is_empty() || poly.is_zero() {
        return Ok([poly.clone(), poly.one_like()]);
    }

    let count = heavy.len();
    if super::listed::suits_substitution(poly.layout, count) {
        return super::listed::substitute(&poly, &heavy, cx);
    }
    // The substituted variables move to the front.
    let rest: Vec<usize> = (count..count + vars).collect();
    let mut targets = rest.clone();
    heavy.iter().enumerate().for_each(|(i, &(var, _))| targets[var] = i);
    let lifted = poly.clone().spread(&targets, count + vars);
    let mut groups: Vec<_> =
        lifted.split_leading(count).into_iter().map(|(head, part)| (head, part.select(&rest))).collect();
    let mut den = poly.one_like();
    let mut memory = cx.charge(0.0)?;
    for (level, (var, value)) in heavy.iter().enumerate().rev() {
        let runs = groups.chunk_by(|a, b| a.0[..level] == b.0[..level]);
        groups = cx.map(0.0, runs, |run| {
            let terms: Vec<_> = run.iter().map(|(head, part)| (head[level], part)).collect();
            let image = homogeneous_value(&terms, [0, degrees[*var]], value, cx)?;
            memory.grow(image.bytes())?;
            Ok((run[0].0[..level].to_vec(), image))
        })?;
        memory.set(groups.iter().map(|(_, image)| image.bytes()).sum())?;
        den = den.mul(&value.denominator().pow(degrees[*var], cx)?, cx)?;
    }
    Ok([groups.swap_remove(0).1, den])
}

/// Σ c·n^(e - low)·d^(high - e) over the terms (e, c), which descend within `low..=high`, for the value n/d.
///
/// A value of one term is a number or shifts exponents, and there halving keeps the products balanced.
fn homogeneous_value<D: Base>(
    terms: &[(u64, &Sparse<D>)],
    [low, high]: [u64; 2],
    value: &Fraction<D>,
    cx: &Context,
) -> Result<Sparse<D>> {
    let (n, d) = (&value.num, &*value.denominator());
    let times = |poly: Sparse<D>, base: &Sparse<D>, exponent: u64| match exponent == 0 || base.is_one() {
        true => Ok(poly),
        false => poly.mul(&base.pow(exponent, cx)?, cx),
    };
    if terms.len() > 8 && n.occurring().len() <= 1 || terms.len() > 1 && n.len() <= 1 {
        let (upper, lower) = terms.split_at(terms.len() / 2);
        let (above, below) = (upper[upper.len() - 1].0, lower[0].0);
        let upper = times(homogeneous_value(upper, [above, high], value, cx)?, n, above - low)?;
        return Ok(upper.add(&times(homogeneous_value(lower, [low, below], value, cx)?, d, high - below)?));
    }
    let (mut sum, mut previous) = (n.zero_like(), terms[0].0);
    for &(exponent, coefficient) in terms {
        sum = times(sum, n, previous - exponent)?.add(&times(coefficient.clone(), d, high - exponent)?);
        previous = exponent;
    }
    times(sum, n, previous - low)
}
