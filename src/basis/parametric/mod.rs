//! Bases over Q(a, ..) and F_p(a, ..) from bases at numerical values of the parameters.
//!
//! A completion over the rational functions passes through coefficients far larger than those of its result. This one
//! costs what the result is long: an [`oracle`] replays F4 at many points, an [`image`] is interpolated from them, and
//! over Q several are lifted. A direct completion is better where the result is long and close to the input, so the
//! two race.

mod image;
mod lines;
mod oracle;

use super::classical::FIRST_ALLOWANCE;
use super::monomials::leading;
use super::problem::{Problem, Reduced};
use super::race::Race;
use crate::arith::Fp;
use crate::coeff::{Algebraic, Homomorphism, Integers, NumberField};
use crate::control::{Result, Rng};
use crate::modular::{Driver, Fractions, Kernel, Outcome, Prime, PrimeImage, Residues, Schedule};
use crate::poly::images::{splitting, suitable_primes};
use crate::poly::sparse::Builder;
use crate::poly::{Base, BaseKind, Fraction, Sparse};
use image::Numerators;
use oracle::{Spend, System};

/// One unlucky point among thousands spoils an image, so a smaller field is of no use.
const MIN_MODULUS: u64 = 1 << 29;
/// The attempts that may fail before a direct completion takes over.
const ATTEMPTS: u32 = 6;
/// The nanoseconds of interpolation that earn the direct completion one unit of its work, which takes some tens.
const NANOS_A_UNIT: usize = 256;
/// What an interpolated image takes at least, which is how long a prime that splits completely is worth waiting for.
const IMAGE_NANOS: f64 = 1e5;

/// The monomials of each element, and its coefficients.
type Image = (Vec<Vec<Vec<u64>>>, Numerators);

/// One row for each element: the numbers in all of its coefficients.
fn residues(numerators: &Numerators) -> Residues {
    numerators.iter().map(|row| row.iter().flat_map(|poly| &poly.coeffs).copied().collect()).collect()
}

/// The coefficients of an element over Z, which have the terms of `shapes`. Their common denominator cancels.
fn with_numbers(shapes: &[Sparse<Fp>], row: Fractions) -> Vec<Sparse<Integers>> {
    let mut numbers = row.numerators.into_iter();
    shapes.iter().map(|shape| shape.with_coeffs(&Integers, numbers.by_ref().take(shape.len()))).collect()
}

impl Problem<'_> {
    /// Whether the field has characteristic zero, or is a large prime field of word size.
    pub fn can_interpolate(&self) -> bool {
        match self.ring.base() {
            BaseKind::Integers(_) | BaseKind::Algebraic(_) => true,
            BaseKind::Word(f) => f.modulus() >= MIN_MODULUS,
            BaseKind::Finite(_) => false,
        }
    }

    /// By whichever way ends first.
    pub fn parametric(&self) -> Result<Reduced> {
        if self.sure || !self.can_interpolate() {
            return self.classical();
        }
        if let Some(basis) = self.attempt(FIRST_ALLOWANCE / 4, false)? {
            return Ok(basis);
        }
        let race = Race::new(FIRST_ALLOWANCE, NANOS_A_UNIT, 4);
        let result = self.interpolated(&|nanos| race.spend(nanos, |allowance| self.attempt(allowance, false)));
        race.finish(result, || self.classical())
    }

    /// Nothing, if one attempt after another was unlucky.
    pub fn interpolated(&self, spend: Spend) -> Result<Option<Reduced>> {
        let f = match self.ring.base() {
            BaseKind::Word(f) => f,
            BaseKind::Algebraic(field) => return self.over_numbers(field, spend),
            _ => return self.lifted(spend),
        };
        let identity = Homomorphism::identity(f);
        let system = System::new(f, self.ring, self.generators, self.cx)?;
        let mut rng = self.cx.rng();
        let mut attempts =
            (0..ATTEMPTS).filter_map(|_| self.image(&system, &identity, None, spend, &mut rng).transpose());
        attempts.next().transpose()?.map(|(monomials, rows)| self.assemble(&monomials, rows)).transpose()
    }

    fn image<D: Base>(
        &self,
        system: &System<D>,
        map: &Homomorphism<D, Fp>,
        known: Option<&Image>,
        spend: Spend,
        rng: &mut Rng,
    ) -> Result<Option<Image>> {
        let f = &map.target;
        let Some(oracle) = system.oracle(map, self.ring, spend, rng, self.cx)? else { return Ok(None) };
        let monomials = oracle.monomials();
        if known.is_some_and(|known| known.0 != monomials) {
            return Ok(None);
        }
        // The shapes serve for their monomials alone, but must be over the field at hand.
        let moved = |poly: &Sparse<Fp>| poly.with_coeffs(f, std::iter::repeat_n(1, poly.len()));
        let shapes: Option<Numerators> =
            known.map(|known| known.1.iter().map(|row| row.iter().map(moved).collect()).collect());
        let image = image::interpolate(&oracle, shapes.as_ref(), rng)?;
        let lengths = |rows: &Numerators| rows.iter().flatten().map(Sparse::len).collect::<Vec<_>>();
        Ok(image
            .filter(|image| shapes.is_none_or(|shapes| lengths(&shapes) == lengths(image)))
            .map(|image| (monomials, image)))
    }

    /// Over Q.
    fn lifted(&self, spend: Spend) -> Result<Option<Reduced>> {
        let system = System::new(&Integers, self.ring, self.generators, self.cx)?;
        Driver::random(self.cx).retry(ATTEMPTS, |driver| self.lift_once(&system, spend, driver))
    }

    /// Over a number field, by the primes that split completely. Nothing if those are too rare.
    fn over_numbers(&self, field: &NumberField, spend: Spend) -> Result<Option<Reduced>> {
        let cx = self.cx;
        let system = System::new(field, self.ring, self.generators, cx)?;
        // The image that the others follow, and the coordinates from all of them.
        let conjugates = |prime: &Prime, known: Option<&Image>| {
            let complete = splitting(field, &prime.field, cx)?.filter(|found| found.ideals.len() == field.degree());
            let Some(splitting) = complete else { return Ok(None) };
            let mut images: Vec<Image> = Vec::new();
            for ideal in &splitting.ideals {
                let map = Homomorphism::to_prime_field(&splitting, ideal);
                let Some(image) = self.image(&system, &map, known.or(images.first()), spend, &mut prime.rng())? else {
                    return Ok(None);
                };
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
            let element = |(shapes, row): (&Vec<Sparse<Fp>>, Fractions)| {
                let mut numbers =
                    row.numerators.chunks(field.degree()).map(|c| Algebraic::new(c.to_vec(), 1u64.into()));
                shapes.iter().map(|shape| shape.with_coeffs(field, numbers.by_ref().take(shape.len()))).collect()
            };
            self.assemble(&first.0, first.1.iter().zip(rows).map(element).collect()).map(Some)
        })
    }

    /// The first image gives the terms and checks the result, and further ones give the numbers.
    fn lift_once(&self, system: &System<Integers>, spend: Spend, driver: &mut Driver) -> Result<Option<Reduced>> {
        let prime = driver.prime()?;
        let Some(first) = self.image(system, &Homomorphism::modulo(prime.field), None, spend, &mut prime.rng())? else {
            return Ok(None);
        };
        let (monomials, shapes) = &first;
        let on_known_terms = |prime: &Prime| {
            let image =
                self.image(system, &Homomorphism::modulo(prime.field), Some(&first), spend, &mut prime.rng())?;
            Ok(image.map_or(Outcome::Stray, |(_, numerators)| Outcome::Image(residues(&numerators))))
        };
        let kernel = Kernel::new(&on_known_terms, Schedule::OneByOne);
        let check = PrimeImage { field: prime.field, rows: residues(shapes) };
        let Some(rows) = driver.checked(&kernel, None, &check)? else { return Ok(None) };
        let elements = shapes.iter().zip(rows).map(|(shapes, row)| with_numbers(shapes, row)).collect();
        self.assemble(monomials, elements).map(Some)
    }

    fn assemble<D: Base>(&self, monomials: &[Vec<Vec<u64>>], rows: Vec<Vec<Sparse<D>>>) -> Result<Reduced> {
        let (ring, one) = (self.ring, [vec![0; self.ring.vars()]]);
        let groebner = self.cx.map(0.0, monomials.iter().zip(&rows), |(monomials, coeffs)| {
            let [num, den] = [monomials, &one[..]].map(|monomials| {
                let mut builder = Builder::new(&coeffs[0].domain, ring.symbols().len());
                for (monomial, coeff) in monomials.iter().zip(coeffs) {
                    coeff.for_each_term(|exponents, c| builder.push(&[monomial, exponents].concat(), c.clone()));
                }
                builder.finish()
            });
            Ok(ring.wrap(Fraction::coprime(num, den)))
        })?;
        let leading = monomials.iter().map(|row| leading::powers(row[0].iter().copied())).collect();
        Ok(Reduced { groebner, leading, proved: false })
    }
}
