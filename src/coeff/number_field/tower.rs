//! The multiplication of a tower of integral generators.
//!
//! A product of coordinates fills a *box*, in which a generator of degree d has the exponents up to 2d - 2. It is reduced
//! from the last generator down, for about as much as it cost to form.

use super::Algebraic;
use crate::arith::{Int, IntSum};

#[derive(Clone)]
struct Step {
    degree: usize,
    /// The degree of the field below, and the size of its box.
    degree_below: usize,
    box_below: usize,
    /// What the given generator is multiplied by.
    scale: Int,
    /// The non-zero coefficients, by their exponent, of the power of the scaled generator that has its degree.
    overflow: Vec<(usize, Vec<Int>)>,
}

#[derive(Clone)]
pub(super) struct Tower {
    steps: Vec<Step>,
    pub box_size: usize,
    /// For each element of the basis, its place in the box, and its ratio to that of the given generators.
    pub places: Vec<usize>,
    pub scales: Vec<Int>,
}

impl Tower {
    pub(super) fn rationals() -> Tower {
        Tower { steps: Vec::new(), box_size: 1, places: vec![0], scales: vec![Int::ONE] }
    }

    pub(super) fn adjoin(&self, polynomial: &[Algebraic]) -> Tower {
        let degree = polynomial.len() - 1;
        // With s·a for a, the coefficient that stands i below the top is multiplied by s^i.
        let mut scale = Int::ONE;
        for (depth, coeff) in polynomial.iter().rev().enumerate().skip(1) {
            let denominator = coeff.denominator();
            scale = &scale * &denominator.div_exact(&denominator.gcd(&scale.pow(depth as u64)));
        }
        let term =
            |(power, coeff): (usize, &Algebraic)| (power, coeff.numerators_over(&-&scale.pow((degree - power) as u64)));
        let overflow = polynomial[..degree].iter().enumerate().map(term).filter(|(_, c)| !c.is_empty()).collect();
        let places = (0..degree).flat_map(|i| self.places.iter().map(move |place| place + i * self.box_size)).collect();
        let powers = (0..degree).map(|i| scale.pow(i as u64));
        let scales = powers.flat_map(|power| self.scales.iter().map(move |below| below * &power)).collect();
        let mut steps = self.steps.clone();
        steps.push(Step { degree, degree_below: self.places.len(), box_below: self.box_size, scale, overflow });
        Tower { steps, box_size: self.box_size * (2 * degree - 1), places, scales }
    }

    pub(super) fn polynomials(&self) -> Vec<Vec<Algebraic>> {
        let polynomial = |step: &Step| {
            let mut coeffs = vec![Algebraic::default(); step.degree];
            step.overflow.iter().for_each(|(power, c)| coeffs[*power] = Algebraic::new(c.clone(), -&Int::ONE));
            coeffs.push(Algebraic::new(vec![Int::ONE], Int::ONE));
            coeffs
        };
        self.steps.iter().map(polynomial).collect()
    }

    pub(super) fn generator(&self, index: usize) -> Algebraic {
        let step = &self.steps[index];
        let coordinates = match step.degree {
            1 => step.overflow.first().map(|(_, value)| value.clone()).unwrap_or_default(),
            _ => [vec![Int::ZERO; step.degree_below], vec![Int::ONE]].concat(),
        };
        Algebraic::new(coordinates, step.scale.clone())
    }

    pub(super) fn integral_generators(&self) -> Vec<Algebraic> {
        let scaled = |(index, step): (usize, &Step)| {
            Algebraic::new(self.generator(index).numerators_over(&step.scale), Int::ONE)
        };
        self.steps.iter().enumerate().map(scaled).collect()
    }

    pub(super) fn basis_bits(&self) -> Vec<f64> {
        let mut bits = vec![0.0];
        for step in &self.steps {
            // Fujiwara: a root is at most twice the largest i-th root of the coefficient that stands i below the top.
            let root = |(power, coeff): &(usize, Vec<Int>)| {
                let largest = coeff.iter().zip(&bits).map(|(c, bits)| c.log2() + bits).fold(0.0, f64::max);
                (largest + (coeff.len() as f64).log2()) / (step.degree - power) as f64
            };
            let generator = 1.0 + step.overflow.iter().map(root).fold(0.0, f64::max);
            bits = (0..step.degree).flat_map(|i| bits.iter().map(move |below| below + i as f64 * generator)).collect();
        }
        bits
    }

    pub(super) fn empty_columns(&self) -> Vec<IntSum> {
        (0..self.box_size).map(|_| IntSum::default()).collect()
    }

    /// Adds the product of two lists of coordinates to a box.
    #[inline]
    pub(super) fn accumulate(&self, columns: &mut [IntSum], a: &[Int], b: &[Int]) {
        for (x, &start) in a.iter().zip(&self.places).filter(|(x, _)| !x.is_zero()) {
            b.iter().zip(&self.places).for_each(|(y, &place)| columns[start + place].add_mul(x, y));
        }
    }

    /// Appends the coordinates of a box, which is left empty.
    pub(super) fn reduce(&self, columns: &mut [IntSum], coordinates: &mut Vec<Int>) {
        self.reduce_by(&self.steps, columns, coordinates);
    }

    fn reduce_by(&self, steps: &[Step], columns: &mut [IntSum], coordinates: &mut Vec<Int>) {
        let Some((step, below)) = steps.split_last() else { return coordinates.push(columns[0].take()) };
        let start = coordinates.len();
        for top in (step.degree..2 * step.degree - 1).rev() {
            self.reduce_by(below, &mut columns[top * step.box_below..], coordinates);
            for (power, coeff) in &step.overflow {
                let target = &mut columns[(top - step.degree + power) * step.box_below..];
                self.accumulate(target, &coordinates[start..], coeff);
            }
            coordinates.truncate(start);
        }
        (0..step.degree).for_each(|power| self.reduce_by(below, &mut columns[power * step.box_below..], coordinates));
    }
}
