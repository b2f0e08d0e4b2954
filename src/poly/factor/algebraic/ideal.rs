//! Prime ideals of degree 1, and the short element of a number field that has a given residue modulo a power of one.
//!
//! The power P^k of an ideal above p is a lattice of determinant p^k among the integer coordinates. In a field of
//! degree d its reduced basis has vectors of about p^(k/d), and rounding in it recovers any element that is shorter.

use crate::arith::lattice::Lattice;
use crate::arith::{Fp, Int, primes};
use crate::coeff::{Algebraic, Domain, Finite, Integers, NumberField, first_inverse_row};
use crate::control::{Context, Result};
use crate::poly::dense::Dense;
use crate::poly::images::points;

/// Primes start here: smaller ones have a cheaper Frobenius map, and larger ones keep more polynomials square-free.
const FIRST_PRIME: u64 = 101;
/// The bits by which the determinant grows between two reductions, and those that are kept of the basis meanwhile.
/// Together they fit the entries of a [`Lattice`].
const STEP_BITS: f64 = 26.0;
const LEADING_BITS: usize = 22;

/// A homomorphism onto a prime field, by the values of the basis.
#[derive(Clone)]
pub(super) struct PrimeIdeal {
    pub residues: Fp,
    point: Vec<u64>,
}

impl PrimeIdeal {
    /// Of elements with integer coordinates.
    pub(super) fn images(&self, elements: &[Algebraic]) -> Vec<u64> {
        let f = &self.residues;
        elements.iter().map(|element| f.dot(&Integers::reduce(element.numerators(), f), &self.point)).collect()
    }
}

/// The product of the derivatives of the minimal polynomials at their roots. Any algebraic integer times this has integer
/// coordinates, and those form a discrete valuation ring at each ideal that does not hold it.
pub(super) fn different(field: &NumberField, cx: &Context) -> Algebraic {
    let ring = Dense::new(field, cx);
    let steps = field.integral_polynomials().into_iter().zip(field.integral_generators());
    let slopes = steps.map(|(polynomial, generator)| ring.evaluate(&ring.derivative(&polynomial), &generator));
    slopes.fold(field.one(), |product, slope| field.mul(&product, &slope))
}

/// The ideals of degree 1 that do not hold the different, by rising prime. A prime has one on average.
pub(super) struct PrimeIdeals<'a> {
    field: &'a NumberField,
    different: &'a Algebraic,
    found: Vec<PrimeIdeal>,
    next_prime: u64,
}

impl<'a> PrimeIdeals<'a> {
    pub(super) fn new(field: &'a NumberField, different: &'a Algebraic) -> Self {
        PrimeIdeals { field, different, found: Vec::new(), next_prime: FIRST_PRIME }
    }

    pub(super) fn get(&mut self, index: usize, cx: &Context) -> Result<PrimeIdeal> {
        while self.found.len() <= index {
            cx.check()?;
            let candidate = self.next_prime;
            self.next_prime += 2;
            if primes::is_prime(candidate) {
                let residues = Fp::new(candidate);
                let ideals = points(self.field, &residues, false, cx)?.into_iter();
                let is_regular = |ideal: &PrimeIdeal| ideal.images(std::slice::from_ref(self.different)) != [0];
                self.found.extend(ideals.map(|point| PrimeIdeal { residues, point }).filter(is_regular));
            }
        }
        Ok(self.found[index].clone())
    }
}

/// A power of a prime ideal, with a reduced basis.
pub(super) struct IdealPower {
    pub exponent: u64,
    /// The integers modulo p^exponent, which the coordinates are modulo the ideal.
    pub residues: Finite,
    point: Vec<Int>,
    basis: Vec<Vec<Int>>,
    /// The coordinates of p^exponent in the basis.
    dual: Vec<Int>,
}

impl IdealPower {
    /// One whose vectors have about so many bits. Nothing, if the basis is too skew for the floats of the reduction.
    pub(super) fn new(field: &NumberField, ideal: &PrimeIdeal, bits: usize, cx: &Context) -> Result<Option<Self>> {
        let degree = field.degree();
        let _memory = cx.charge((degree.pow(3) * bits) as f64 / 4.0)?;
        let prime = Int::from(ideal.residues.modulus());
        let step_exponent = ((STEP_BITS / prime.log2()) as u64).max(1);
        let step = prime.pow(step_exponent);
        let steps = ((degree * bits) as f64 / step.log2()).ceil() as u64;
        let modulus = step.pow(steps);
        let residues = Finite::residues(modulus.clone());
        let point = lifted_point(field, ideal, &residues, cx)?;

        // Beyond its coordinates, a vector carries its value over the power of p that the lattice has reached.
        let unit = |i: usize| (0..degree).map(|j| Int::from(u64::from(i == j))).chain([point[i].clone()]).collect();
        let mut basis: Vec<Vec<Int>> = (0..degree).map(unit).collect();
        for _ in 0..steps {
            let Some(next) = sublattice(&basis, &step, cx)? else { return Ok(None) };
            basis = next;
        }
        basis.iter_mut().for_each(|vector| vector.truncate(degree));
        let Some(inverse) = first_inverse_row(&basis) else { return Ok(None) };
        let mut dual = inverse.numerators_over(&modulus);
        dual.resize(degree, Int::ZERO);
        Ok(Some(IdealPower { exponent: steps * step_exponent, residues, point, basis, dual }))
    }

    /// Of an element with integer coordinates.
    pub(super) fn image(&self, element: &Algebraic) -> Int {
        self.residues.embed(&Integers.dot(element.numerators(), &self.point))
    }

    /// The coordinates of a residue in the basis, modulo 1 and times 2^64. They add as residues do, and are all near
    /// zero for that of a short element.
    pub(super) fn fractions(&self, residue: &Int) -> Vec<u64> {
        let modulus = self.residues.characteristic();
        let fraction = |dual: &Int| (&(residue * dual).modulo(&modulus) << 64).div_floor(&modulus);
        self.dual.iter().map(|dual| fraction(dual).to_u64().unwrap_or(0)).collect()
    }

    /// Babai's rounding: the residue less the nearest vector of the lattice.
    pub(super) fn shortest(&self, residue: &Int) -> Algebraic {
        let modulus = self.residues.characteristic();
        let half = &modulus >> 1;
        let nearest = |dual: &Int| {
            let scaled = &(residue * dual) + &half;
            (&scaled - &scaled.modulo(&modulus)).div_exact(&modulus)
        };
        let weights: Vec<Int> = self.dual.iter().map(nearest).collect();
        let mut coordinates: Vec<Int> = combination(&self.basis, &weights).iter().map(|value| -value).collect();
        coordinates[0] = &coordinates[0] + residue;
        Algebraic::new(coordinates, Int::ONE)
    }
}

/// The values of the basis modulo a power of p, by Newton's iteration for one generator after the other.
fn lifted_point(field: &NumberField, ideal: &PrimeIdeal, residues: &Finite, cx: &Context) -> Result<Vec<Int>> {
    let ring = Dense::new(residues, cx);
    let starts = ideal.images(&field.integral_generators());
    let mut point = vec![Int::ONE];
    for (polynomial, start) in field.integral_polynomials().iter().zip(starts) {
        let image: Vec<Int> =
            polynomial.iter().map(|c| residues.embed(&Integers.dot(c.numerators(), &point))).collect();
        let slope = ring.derivative(&image);
        let mut root = Int::from(start);
        // The slope is a unit, as the ideal does not hold the different. Its inverse is refined along with the root.
        let first_slope = ideal.residues.embed(&ring.evaluate(&slope, &root));
        let mut inverse = Int::from(ideal.residues.divide(&1, &first_slope).unwrap_or_default());
        let two = residues.embed(&2u64.into());
        loop {
            cx.check()?;
            let error = ring.evaluate(&image, &root);
            if error.is_zero() {
                break;
            }
            root = residues.sub(&root, &residues.mul(&error, &inverse));
            let product = residues.mul(&inverse, &ring.evaluate(&slope, &root));
            inverse = residues.mul(&inverse, &residues.sub(&two, &product));
        }
        let powers = residues.powers(&root, polynomial.len() - 1);
        point = powers.iter().flat_map(|power| point.iter().map(|below| residues.mul(below, power))).collect();
    }
    Ok(point)
}

fn combination(vectors: &[Vec<Int>], weights: &[Int]) -> Vec<Int> {
    let mut sum = Default::default();
    let entry = |j: usize| {
        vectors.iter().zip(weights).for_each(|(vector, weight)| Integers.add_mul(&mut sum, &vector[j], weight));
        Integers.take(&mut sum)
    };
    (0..vectors[0].len()).map(entry).collect()
}

/// A reduced basis of the vectors whose carried value `step` divides, with those values divided by it.
///
/// The given basis is reduced, so its leading bits decide the change of basis, which is found in machine words.
fn sublattice(basis: &[Vec<Int>], step: &Int, cx: &Context) -> Result<Option<Vec<Vec<Int>>>> {
    let degree = basis.len();
    let word = |value: &Int| value.small().unwrap_or_default();
    let longest = basis.iter().flat_map(|vector| &vector[..degree]).map(Int::bits).max().unwrap_or(0);
    let dropped = longest.saturating_sub(LEADING_BITS);
    let leading_row = |(i, vector): (usize, &Vec<Int>)| {
        let coordinates = vector[..degree].iter().map(|value| word(&(value >> dropped)));
        coordinates.chain((0..degree).map(|j| i64::from(i == j))).collect()
    };
    let mut rows: Vec<Vec<i64>> = basis.iter().enumerate().map(leading_row).collect();

    // Some value is a unit. Multiples of its vector cancel the other values.
    let residues = Finite::residues(step.clone());
    let values: Vec<Int> = basis.iter().map(|vector| residues.embed(&vector[degree])).collect();
    let invertible = |i: usize| Some((i, residues.divide(&Int::ONE, &values[i])?));
    let Some((pivot, inverse)) = (0..degree).filter(|&i| !values[i].is_zero()).find_map(invertible) else {
        return Ok(None);
    };
    let pivot_row = rows[pivot].clone();
    for (i, row) in rows.iter_mut().enumerate() {
        let multiple = if i == pivot { 1 - word(step) } else { word(&residues.mul(&values[i], &inverse)) };
        row.iter_mut().zip(&pivot_row).for_each(|(entry, other)| *entry -= multiple * other);
    }
    rows.swap(0, pivot);
    let mut lattice = Lattice { rows, width: degree };
    if lattice.reduce(cx)?.is_none() {
        return Ok(None);
    }
    let vector = |row: &Vec<i64>| {
        let weights: Vec<Int> = row[degree..].iter().map(|&weight| Int::from(weight)).collect();
        let mut vector = combination(basis, &weights);
        vector[degree] = vector[degree].div_exact(step);
        vector
    };
    Ok(Some(lattice.rows.iter().map(vector).collect()))
}
