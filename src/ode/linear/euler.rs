//! Differential operators at the origin, as polynomials in x and θ = x·d/dx, with the powers of x on the left.

use super::forms::{Form, LinearEquations};
use crate::control::{Context, Result, fail};
use crate::ode::equations::{Notation, on_line};
use crate::ode::fractions::{add_product, cleared, integer_power, product, quotient, ring_of, zeros};
use crate::poly::{Poly, Ring};

/// The places of the variables in the ring of an operator.
pub(super) const X: usize = 0;
pub(super) const THETA: usize = 1;

/// An operator for each unknown.
pub(super) type Row = Vec<Poly>;

/// z·(z - 1)···(z - order + 1), for a variable z. For z = θ it is x^order times that derivative.
pub(super) fn falling_power(z: &Poly, order: usize, cx: &Context) -> Result<Poly> {
    (0..order).try_fold(z.ring().constant(1), |power, k| product(&power, &z.add_word(-(k as i64), cx)?, cx))
}

/// The least exponent of x in a polynomial that is not zero.
pub(super) fn valuation(poly: &Poly) -> Option<u64> {
    poly.flattened()[0].exponents_of(X).min()
}

/// The row without the highest power of x that divides it.
pub(super) fn lowered(row: &[Poly], cx: &Context) -> Result<Row> {
    let least = row.iter().filter_map(valuation).min().unwrap_or(0);
    cx.map(0.0, row, |entry| quotient(entry, &entry.ring().monomial(&[least]), cx))
}

impl LinearEquations {
    /// The ring of the operators of a homogeneous differential system in one variable, and their rows.
    pub fn euler_rows(&self, cx: &Context) -> Result<(Ring, Vec<Row>)> {
        let [variable] = &self.variables[..] else {
            fail!(BadArgument, "name one independent variable, and not {}", self.variables.len())
        };
        let names = [variable.clone(), self.field.fresh_name("theta")];
        let ring = ring_of(self.field.coefficients(), &self.parameters, &names)?;
        let x = self.field.symbol(0);
        let theta = ring.symbol(THETA);
        let row = |form: &Form| {
            if !form.constant.is_zero() {
                fail!(Unsupported, "the equation must be homogeneous: each term needs an unknown function");
            }
            let mut coefficients = Vec::new();
            let mut operators = Vec::new();
            for (occurrence, coefficient) in &form.terms {
                if occurrence.arguments[0] != x || matches!(&occurrence.notation, Notation::Diff(by) if by != variable)
                {
                    fail!(Parse, "{} must be a function of {variable} here", self.unknowns[occurrence.unknown]);
                }
                if occurrence.notation == Notation::Euler {
                    coefficients.push(coefficient.clone());
                    operators.push(theta.pow(occurrence.order as u64, cx)?);
                } else {
                    coefficients.push(product(coefficient, &integer_power(&x, -(occurrence.order as i64), cx)?, cx)?);
                    operators.push(falling_power(&theta, occurrence.order, cx)?);
                }
            }
            let mut row = zeros(&ring, self.unknowns.len(), cx)?;
            for (((occurrence, _), coefficient), operator) in
                form.terms.iter().zip(cleared(&coefficients, cx)?).zip(operators)
            {
                add_product(&mut row[occurrence.unknown], &coefficient.to_ring(&ring, cx)?, &operator, cx)?;
            }
            lowered(&row, cx)
        };
        let rows = self.forms.iter().map(|(form, line)| on_line(*line, row(form))).collect::<Result<_>>()?;
        Ok((ring, rows))
    }
}
