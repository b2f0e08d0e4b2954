//! Polynomials over an extension as images of polynomials over Z, in which the generators are further variables.
//!
//! A minor, or any other homogeneous polynomial in its inputs, can be computed there and mapped back.

use crate::arith::Int;
use crate::coeff::{Algebraic, Domain, Field, Finite, Integers, NumberField, identified, identified_ref};
use crate::control::{Context, Result};
use crate::poly::coefficients::{at_generators, with_coordinates};
use crate::poly::product::scalar_power;
use crate::poly::{Base, BaseKind, Sparse};

pub(super) struct Cover<D: Domain> {
    /// The inputs, times their common denominator.
    pub inputs: Vec<Sparse<Integers>>,
    denominator: Int,
    generators: Vec<D::Elem>,
}

fn of_finite(field: &Finite, inputs: &[&Sparse<Finite>]) -> Cover<Finite> {
    let prime = field.characteristic();
    let digits = |a: &Int| field.digits(a).iter().map(|digit| digit.symmetric_modulo(&prime)).collect();
    let inputs = inputs.iter().map(|input| with_coordinates(input, &[field.degree()], &digits)).collect();
    Cover { inputs, denominator: Int::ONE, generators: vec![field.with_digits(&[Int::ZERO, Int::ONE])] }
}

fn of_numbers(field: &NumberField, inputs: &[&Sparse<NumberField>]) -> Cover<NumberField> {
    let degrees: Vec<usize> = field.integral_polynomials().iter().map(|polynomial| polynomial.len() - 1).collect();
    let denominator = Algebraic::common_denominator(inputs.iter().flat_map(|input| &input.coeffs));
    let coordinates = |a: &Algebraic| a.numerators_over(&denominator);
    let inputs = inputs.iter().map(|input| with_coordinates(input, &degrees, &coordinates)).collect();
    Cover { inputs, denominator, generators: field.integral_generators() }
}

impl<D: Base> Cover<D> {
    /// Nothing for a domain that lifts to Z itself.
    pub(super) fn new(inputs: &[&Sparse<D>]) -> Option<Self> {
        fn retyped<'a, D: Base, T: Base>(inputs: &[&'a Sparse<D>]) -> Vec<&'a Sparse<T>> {
            inputs.iter().map(|&input| identified_ref(input)).collect()
        }
        match inputs[0].domain.kind() {
            BaseKind::Finite(field) if field.degree() > 1 => Some(identified(of_finite(&field, &retyped(inputs)))),
            BaseKind::Algebraic(field) => Some(identified(of_numbers(&field, &retyped(inputs)))),
            _ => None,
        }
    }

    /// The image of an output that has this degree in the inputs.
    pub(super) fn image(&self, d: &D, output: &Sparse<Integers>, degree: usize, cx: &Context) -> Result<Sparse<D>> {
        cx.check()?;
        cx.afford(4.0 * output.bytes() as f64)?;
        let scale = scalar_power(&Integers, &self.denominator, degree as u64, cx)?;
        Ok(at_generators(d, output, self.generators.clone()).unscale(&d.embed(&scale)))
    }
}
