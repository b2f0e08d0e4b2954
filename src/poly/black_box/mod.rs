//! Rational functions from their values modulo primes, at a cost that follows their numbers of terms.
//!
//! The functions come in rows, and those of one row share a denominator. An [`image`] modulo one prime is interpolated
//! from values along [`lines`] and progressions. Over Q and number fields, further primes need only its terms.

mod image;
mod lines;

use super::images::{splitting, suitable_primes};
use super::{Base, BaseKind, Sparse};
use crate::arith::Fp;
use crate::coeff::{Algebraic, Field, Homomorphism, Integers, NumberField, identified, identified_ref};
use crate::control::{Context, Result, Rng};
use crate::modular::{Driver, Fractions, Kernel, Outcome, Prime, PrimeImage, Residues, Schedule};

/// One unlucky point among thousands spoils an image, so a smaller field is of no use.
const MIN_MODULUS: u64 = 1 << 29;
/// The attempts that may fail before the caller has to do without.
const ATTEMPTS: u32 = 6;
/// What an interpolated image takes at least, which is how long a prime that splits completely is worth waiting for.
const IMAGE_NANOS: f64 = 1e5;

/// For each row, its common denominator, and then its other functions times that.
pub(crate) type Numerators<D> = Vec<Vec<Sparse<D>>>;

/// What the caller needs to know about the rows, which is the same modulo all good primes; and the rows.
pub(crate) type Image<Shape> = (Shape, Numerators<Fp>);

/// The values of the rows, each of which starts with 1. Nothing, if the point is unlucky.
type Values = Result<Option<Vec<Vec<u64>>>>;
type Afresh<'a> = &'a (dyn Fn(&[u64], &mut Rng) -> Values + Sync);

/// Functions modulo one prime.
pub(crate) struct BlackBox<'a> {
    pub f: &'a Fp,
    pub vars: usize,
    /// Of the rows, with their leading 1.
    pub lengths: Vec<usize>,
    /// An estimate for one point.
    pub nanos: usize,
    pub at: &'a (dyn Fn(&[u64]) -> Values + Sync),
    /// Another way to the values, for the final check, if `at` rests on the luck of an earlier point.
    pub afresh: Option<Afresh<'a>>,
    pub cx: &'a Context,
}

/// A row for each value, so that each function gets its own denominator.
pub(crate) fn separately(values: Vec<u64>) -> Vec<Vec<u64>> {
    values.into_iter().map(|value| vec![1, value]).collect()
}

impl BlackBox<'_> {
    fn random_point(&self, rng: &mut Rng) -> Vec<u64> {
        (0..self.vars).map(|_| self.f.random_unit(rng)).collect()
    }

    /// The image, with monic denominators. Nothing on bad luck, or if it lacks the shape and the terms of a known one.
    pub(crate) fn image<Shape: PartialEq>(
        &self,
        shape: Shape,
        known: Option<&Image<Shape>>,
        rng: &mut Rng,
    ) -> Result<Option<Image<Shape>>> {
        if known.is_some_and(|known| known.0 != shape) {
            return Ok(None);
        }
        Ok(self.numerators(known.map(|known| &known.1), rng)?.map(|rows| (shape, rows)))
    }

    fn numerators(&self, known: Option<&Numerators<Fp>>, rng: &mut Rng) -> Result<Option<Numerators<Fp>>> {
        // The known rows serve for their monomials alone, but must be over the field at hand.
        let moved = |poly: &Sparse<Fp>| poly.with_coeffs(self.f, std::iter::repeat_n(1, poly.len()));
        let terms: Option<Numerators<Fp>> =
            known.map(|rows| rows.iter().map(|row| row.iter().map(moved).collect()).collect());
        let rows = if self.vars == 0 || self.lengths.is_empty() {
            let constants = |row: Vec<u64>| row.into_iter().map(|value| Sparse::constant(self.f, 0, value)).collect();
            (self.at)(&self.random_point(rng))?.map(|rows| rows.into_iter().map(constants).collect())
        } else {
            image::interpolate(self, terms.as_ref(), rng)?
        };
        let lengths = |rows: &Numerators<Fp>| rows.iter().flatten().map(Sparse::len).collect::<Vec<_>>();
        Ok(rows.filter(|rows| terms.is_none_or(|terms| lengths(&terms) == lengths(rows))))
    }
}

/// Functions over a domain, which have a black box under each homomorphism to a prime field.
pub(crate) trait Source<D: Base, Shape>: Sync {
    /// What [`BlackBox::image`] gives.
    fn image(
        &self,
        map: &Homomorphism<D, Fp>,
        known: Option<&Image<Shape>>,
        rng: &mut Rng,
    ) -> Result<Option<Image<Shape>>>;
}

/// Whether the field has characteristic zero, or is a large prime field of word size.
pub(crate) fn suits(base: &BaseKind) -> bool {
    match base {
        BaseKind::Integers(_) | BaseKind::Algebraic(_) => true,
        BaseKind::Word(f) => f.modulus() >= MIN_MODULUS,
        BaseKind::Finite(_) => false,
    }
}

type Images<'a, D, Shape> =
    &'a (dyn Fn(&Homomorphism<D, Fp>, Option<&Image<Shape>>, &mut Rng) -> Result<Option<Image<Shape>>> + Sync);
type Found<D, Shape> = Result<Option<(Shape, Numerators<D>)>>;

/// The shape and the rows, which are probable. Nothing, if one attempt after another was unlucky.
pub(crate) fn reconstruct<D: Base, Shape: Sync + 'static>(
    d: &D,
    source: &dyn Source<D, Shape>,
    cx: &Context,
) -> Found<D, Shape> {
    match d.kind() {
        BaseKind::Integers(_) => {
            over_rationals(&|map, known, rng| source.image(identified_ref(map), known, rng), cx).map(identified)
        }
        BaseKind::Algebraic(field) => {
            over_numbers(&field, &|map, known, rng| source.image(identified_ref(map), known, rng), cx).map(identified)
        }
        BaseKind::Word(f) => {
            let identity = Homomorphism::identity(&f);
            let mut rng = cx.rng();
            let attempt = |_| source.image(identified_ref(&identity), None, &mut rng).transpose();
            (0..ATTEMPTS).find_map(attempt).transpose().map(identified)
        }
        BaseKind::Finite(_) => Ok(None),
    }
}

/// One row for each: the numbers in all of its polynomials.
fn residues(numerators: &Numerators<Fp>) -> Residues {
    numerators.iter().map(|row| row.iter().flat_map(|poly| &poly.coeffs).copied().collect()).collect()
}

/// The first image gives the terms and checks the result, and further ones give the numbers.
fn over_rationals<Shape: Sync>(image: Images<Integers, Shape>, cx: &Context) -> Found<Integers, Shape> {
    Driver::random(cx).retry(ATTEMPTS, |driver| {
        let prime = driver.prime()?;
        let Some(first) = image(&Homomorphism::modulo(prime.field), None, &mut prime.rng())? else { return Ok(None) };
        let on_known_terms = |prime: &Prime| {
            let image = image(&Homomorphism::modulo(prime.field), Some(&first), &mut prime.rng())?;
            Ok(image.map_or(Outcome::Stray, |(_, numerators)| Outcome::Image(residues(&numerators))))
        };
        let kernel = Kernel::new(&on_known_terms, Schedule::OneByOne);
        let check = PrimeImage { field: prime.field, rows: residues(&first.1) };
        let Some(rows) = driver.checked(&kernel, None, &check)? else { return Ok(None) };
        // The common denominator of the numbers in a row cancels.
        let with_numbers = |(terms, row): (&Vec<Sparse<Fp>>, Fractions)| {
            let mut numbers = row.numerators.into_iter();
            terms.iter().map(|poly| poly.with_coeffs(&Integers, numbers.by_ref().take(poly.len()))).collect()
        };
        let rows = first.1.iter().zip(rows).map(with_numbers).collect();
        Ok(Some((first.0, rows)))
    })
}

/// By the primes that split completely. Nothing if those are too rare.
fn over_numbers<Shape: Sync>(
    field: &NumberField,
    image: Images<NumberField, Shape>,
    cx: &Context,
) -> Found<NumberField, Shape> {
    // The image that the others follow, and the coordinates from all of them.
    let conjugates = |prime: &Prime, known: Option<&Image<Shape>>| {
        let complete = splitting(field, &prime.field, cx)?.filter(|found| found.ideals.len() == field.degree());
        let Some(splitting) = complete else { return Ok(None) };
        let mut images: Vec<Image<Shape>> = Vec::new();
        for ideal in &splitting.ideals {
            let map = Homomorphism::to_prime_field(&splitting, ideal);
            let Some(image) = image(&map, known.or(images.first()), &mut prime.rng())? else { return Ok(None) };
            images.push(image);
        }
        let digits: Vec<Residues> = images.iter().map(|(_, numerators)| residues(numerators)).collect();
        let row = |row: usize| splitting.coordinates(&digits.iter().map(|rows| &rows[row][..]).collect::<Vec<_>>());
        Ok(Some((images.swap_remove(0), (0..digits[0].len()).map(row).collect::<Residues>())))
    };
    Driver::random(cx).preferring(suitable_primes(field, IMAGE_NANOS, cx)).retry(ATTEMPTS, |driver| {
        let prime = driver.prime()?;
        let Some((first, rows)) = conjugates(&prime, None)? else { return Ok(None) };
        let on_known_terms = |prime: &Prime| {
            Ok(conjugates(prime, Some(&first))?.map_or(Outcome::Stray, |(_, rows)| Outcome::Image(rows)))
        };
        let kernel = Kernel::new(&on_known_terms, Schedule::OneByOne);
        let Some(rows) = driver.checked(&kernel, None, &PrimeImage { field: prime.field, rows })? else {
            return Ok(None);
        };
        let with_numbers = |(terms, row): (&Vec<Sparse<Fp>>, Fractions)| {
            let mut numbers = row.numerators.chunks(field.degree()).map(|c| Algebraic::new(c.to_vec(), 1u64.into()));
            terms.iter().map(|poly| poly.with_coeffs(field, numbers.by_ref().take(poly.len()))).collect()
        };
        let rows = first.1.iter().zip(rows).map(with_numbers).collect();
        Ok(Some((first.0, rows)))
    })
}
