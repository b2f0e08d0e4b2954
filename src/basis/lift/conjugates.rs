//! A calculation over a number field, as one in each residue field of a prime. They all follow one trace.

use super::lifting::{Calculation, Source};
use crate::arith::Fp;
use crate::basis::f4::{F4, Image, Mode, Trace};
use crate::basis::monitor::UNWATCHED;
use crate::coeff::{Algebraic, Finite, Homomorphism, NumberField, Substitute};
use crate::control::{Context, Result};
use crate::modular::{Driver, Prime, Residues};
use crate::poly::images::{splitting, suitable_primes};

pub(super) struct Conjugates<'a> {
    pub field: &'a NumberField,
    pub input: &'a Image<Algebraic>,
    pub in_words: Calculation<'a, Fp>,
    pub in_extension: Calculation<'a, Finite>,
    pub cx: &'a Context,
}

impl Conjugates<'_> {
    /// Nothing, if the input loses a term.
    fn mapped<F: Substitute>(&self, map: &Homomorphism<NumberField, F>) -> Option<Image<F::Elem>> {
        let row = |row: &Vec<Algebraic>| map.images(row).filter(|row| !row.contains(&map.target.zero()));
        let coeffs = self.input.coeffs.iter().map(row).collect::<Option<_>>()?;
        Some(Image { shape: self.input.shape.clone(), coeffs })
    }

    fn replay<F: Substitute>(
        &self,
        calculation: Calculation<F>,
        map: &Homomorphism<NumberField, F>,
        traces: &[Trace],
        seed: u64,
        cx: &Context,
    ) -> Result<Option<Image<F::Elem>>> {
        let Some(input) = self.mapped(map) else { return Ok(None) };
        calculation(&mut F4::new(&map.target, Mode::Replay(traces), seed, UNWATCHED, cx), input)
    }
}

impl Source for Conjugates<'_> {
    fn driver<'a>(&'a self, nanos: f64, cx: &'a Context) -> Driver<'a> {
        Driver::random(cx).preferring(suitable_primes(self.field, nanos, cx))
    }

    fn reduce(&self, f: &Fp) -> Result<Option<Image<u64>>> {
        let splitting = splitting(self.field, f, self.cx)?;
        Ok(splitting.and_then(|splitting| self.mapped(&Homomorphism::to_prime_field(&splitting, &splitting.ideals[0]))))
    }

    fn complete(&self, prime: &Prime, first: Image<u64>, traces: &[Trace], cx: &Context) -> Result<Option<Residues>> {
        let Some(splitting) = splitting(self.field, &prime.field, cx)? else { return Ok(None) };
        let memory = cx.charge(0.0)?;
        let mut images = vec![first.coeffs];
        for ideal in &splitting.ideals[1..] {
            let digits = match &ideal.extension {
                None => self.replay(
                    self.in_words,
                    &Homomorphism::to_prime_field(&splitting, ideal),
                    traces,
                    prime.seed,
                    cx,
                )?,
                Some(residues) => {
                    let map = Homomorphism::to_residue_field(&splitting, ideal, residues);
                    self.replay(self.in_extension, &map, traces, prime.seed, cx)?.map(|Image { shape, coeffs }| Image {
                        shape,
                        coeffs: coeffs.iter().map(|row| residues.word_digits(row)).collect(),
                    })
                }
            };
            let Some(digits) = digits.filter(|digits| digits.shape == first.shape) else { return Ok(None) };
            memory.grow(2 * size_of::<u64>() * digits.coeffs.iter().map(Vec::len).sum::<usize>())?;
            images.push(digits.coeffs);
        }
        let row = |row: usize| splitting.coordinates(&images.iter().map(|image| &image[row][..]).collect::<Vec<_>>());
        Ok(Some((0..first.shape.rows.len()).map(row).collect()))
    }

    fn degree(&self) -> usize {
        self.field.degree()
    }
}
