//! Calculations with F4, carried out over a finite field directly, and over Q and number fields by [`lifting`]. An
//! [`audit`] proves a lifted basis.

mod audit;
mod conjugates;
mod lifting;
#[cfg(test)]
mod tests;

use super::f4::{F4, Image, Mode, Shape, Task};
use super::monitor::Monitor;
use crate::arith::{Fp, Int};
use crate::coeff::{Algebraic, Domain, Finite, Integers, NumberField, Substitute};
use crate::control::{Context, Result};
use crate::modular::Fractions;
use crate::poly::{Base, BaseKind, Fraction, Poly, Ring, Sparse};
use std::sync::Arc;

/// A map from polynomials to polynomials that is the same in every field, apart from unlucky primes.
pub(super) trait Calculation: Sync {
    /// Nothing, if a replay has left its trace.
    fn run<F: Substitute>(&self, f4: &mut F4<F>, input: Image<F::Elem>) -> Result<Option<Image<F::Elem>>>;
}

pub(super) struct Answer {
    pub shape: Arc<Shape>,
    pub polys: Vec<Poly>,
    pub proved: bool,
}

pub(super) struct Modular<'a> {
    /// The rings of the input and of the result, over one field without parameters.
    pub rings: [&'a Ring; 2],
    /// Over a prime field the answer is then proved. Over Q its shape is that of an exact run modulo some prime.
    pub exact: bool,
    pub monitor: Monitor<'a>,
    pub cx: &'a Context,
}

impl Modular<'_> {
    /// Nothing, if one prime after another was unlucky.
    pub fn evaluate(&self, calculation: &impl Calculation, input: &[Poly]) -> Result<Option<Answer>> {
        match self.rings[0].base() {
            BaseKind::Word(f) => self.directly(f, calculation, input),
            // F4 divides by whatever it meets, so Z/n is left to the classical engine.
            BaseKind::Finite(f) if f.has_zero_divisors() => Ok(None),
            BaseKind::Finite(f) => self.directly(f, calculation, input),
            BaseKind::Integers(_) => self.lifted(&|f4, image| calculation.run(f4, image), input),
            BaseKind::Algebraic(field) => {
                let in_words: lifting::Calculation<Fp> = &|f4, image| calculation.run(f4, image);
                self.over_numbers(field, in_words, &|f4, image| calculation.run(f4, image), input)
            }
        }
    }

    fn directly<F: Base + Substitute>(
        &self,
        f: &F,
        calculation: &impl Calculation,
        input: &[Poly],
    ) -> Result<Option<Answer>> {
        let (cx, mode) = (self.cx, if self.exact { Mode::Exact } else { Mode::Random });
        let mut f4 = F4::new(f, mode, cx.rng().word(), self.monitor, cx);
        let input = Image::of(f, input, self.rings[0].vars(), cx)?;
        let Some(Image { shape, coeffs }) = calculation.run(&mut f4, input)? else { return Ok(None) };
        let polys = shape.polynomials(f, coeffs, cx)?.into_iter().map(|poly| self.rings[1].wrap(poly)).collect();
        Ok(Some(Answer { shape, polys, proved: !f4.probable }))
    }

    fn lifted(&self, calculation: lifting::Calculation<Fp>, input: &[Poly]) -> Result<Option<Answer>> {
        let input = Image::of(&Integers, input, self.rings[0].vars(), self.cx)?;
        let lifted = lifting::lift(input, calculation, self.exact, self.monitor, self.cx)?;
        lifted.map(|lifted| self.over_rationals(lifted, false)).transpose()
    }

    /// The proved basis of homogeneous generators over Q, in an order by total degree.
    ///
    /// After bad luck there is none, or a limit is met. A race answers either with its other method.
    pub fn audited(&self, generators: &[Poly]) -> Result<Option<Answer>> {
        let Modular { rings: [ring, _], monitor, cx, .. } = *self;
        let input = || Image::of(&Integers, generators, ring.vars(), cx);
        let complete = |f4: &mut F4<Fp>, image| f4.run(image, ring.rows(), Task::Complete(None));
        let Some(candidate) = lifting::lift(input()?, &complete, false, monitor, cx)? else { return Ok(None) };
        let is_proved = audit::is_proved(&input()?, &candidate, ring.rows(), monitor, cx)?;
        is_proved.then(|| self.over_rationals(candidate, true)).transpose()
    }

    fn over_rationals(&self, (shape, rows): lifting::Lifted, proved: bool) -> Result<Answer> {
        let (numerators, denominators): (_, Vec<Int>) =
            rows.into_iter().map(|row| (row.numerators, row.denominator)).unzip();
        let fraction =
            |(num, den)| self.rings[1].wrap(Fraction::coprime(num, Sparse::constant(&Integers, shape.vars, den)));
        let polys =
            shape.polynomials(&Integers, numerators, self.cx)?.into_iter().zip(denominators).map(fraction).collect();
        Ok(Answer { shape, polys, proved })
    }

    fn over_numbers(
        &self,
        field: &NumberField,
        in_words: lifting::Calculation<Fp>,
        in_extension: lifting::Calculation<Finite>,
        input: &[Poly],
    ) -> Result<Option<Answer>> {
        let cx = self.cx;
        let input = Image::of(field, input, self.rings[0].vars(), cx)?;
        let source = conjugates::Conjugates { field, input: &input, in_words, in_extension, cx };
        let Some((shape, rows)) = lifting::lift_from(&source, in_words, self.exact, self.monitor, cx)? else {
            return Ok(None);
        };
        let elements = |row: Fractions| {
            let element = |coordinates: &[Int]| Algebraic::new(coordinates.to_vec(), row.denominator.clone());
            cx.check().map(|()| row.numerators.chunks(field.degree()).map(element).collect())
        };
        let nanos = rows.iter().map(|row| row.numerators.len() * (1 + row.denominator.bits())).sum::<usize>() as f64;
        let coeffs = cx.map(nanos, rows, elements)?;
        let polys = shape.polynomials(field, coeffs, cx)?.into_iter().map(|poly| self.rings[1].wrap(poly)).collect();
        Ok(Some(Answer { shape, polys, proved: false }))
    }
}
