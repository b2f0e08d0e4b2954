//! The finite rings that have no vector kernels: Z/n, prime fields from 2^63 on, and GF(p^k).
//!
//! They are one type to the kernels, which are so compiled once for all of them. Each element is one [`Int`], whose
//! meaning belongs to a [`Representation`]. That also takes whole rows, so that inner loops do not choose again.

mod binary;
mod digits;
mod embedding;
mod inverse;
mod long_digits;
mod packed;
mod representation;
mod residues;
mod words;
mod zech;

pub(crate) use embedding::Embedding;

use super::{Domain, Field, Lift, Substitute};
use crate::arith::vector::triangular::Substitution;
use crate::arith::{Block, Fp, Int};
use crate::control::{Context, Result, Rng, excerpt, fail};
use binary::Binary;
use digits::Digits;
use long_digits::LongDigits;
use packed::Packed;
use representation::{FiniteSum, Representation};
use residues::Residues;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};
use words::{WordField, Words};
use zech::Zech;

#[derive(Clone)]
pub(crate) struct Finite(Arc<Data>);

struct Data {
    elements: Box<dyn Representation>,
    characteristic: Int,
    /// The monic polynomial whose root generates the field over the prime field; x for residues.
    modulus: Vec<Int>,
    /// Whether the characteristic is a composite that the user gave.
    composite: bool,
    /// The larger fields that have lent it points.
    extensions: Mutex<Vec<Arc<Embedding>>>,
}

impl Finite {
    fn new(elements: Box<dyn Representation>, characteristic: Int, modulus: Vec<Int>, composite: bool) -> Finite {
        Finite(Arc::new(Data { elements, characteristic, modulus, composite, extensions: Mutex::default() }))
    }

    /// A prime field. Hensel lifting also takes a prime power, where it divides by units only.
    pub(crate) fn residues(modulus: Int) -> Finite {
        Finite::new(Box::new(Residues(modulus.clone())), modulus, vec![Int::ZERO, Int::ONE], false)
    }

    /// Z/n for a composite n.
    pub(crate) fn with_zero_divisors(modulus: Int) -> Finite {
        Finite::new(Box::new(Residues(modulus.clone())), modulus, vec![Int::ZERO, Int::ONE], true)
    }

    /// F_p[t] modulo a monic irreducible polynomial of degree 2 or more, lowest coefficient first. A small field that
    /// is `lasting` gets tables, which take some nanoseconds for each of its elements.
    pub(crate) fn extension(base: &Fp, modulus: &[u64], lasting: bool) -> Finite {
        fn in_words(field: impl WordField, lasting: bool) -> Box<dyn Representation> {
            match lasting.then(|| Zech::new(&field)).flatten() {
                Some(tables) => Box::new(Words::new(tables)),
                None => Box::new(Words::new(field)),
            }
        }
        let degree = modulus.len() - 1;
        let elements = if base.modulus() == 2 && degree <= Binary::MAX_DEGREE {
            in_words(Binary::new(base, modulus), lasting)
        } else if degree <= Packed::max_degree(base) {
            in_words(Packed::new(base, modulus), lasting)
        } else {
            Box::new(Digits::new(base, modulus))
        };
        Finite::new(elements, base.modulus().into(), modulus.iter().map(|&c| c.into()).collect(), false)
    }

    /// The same for a prime of any length.
    pub(crate) fn extension_of(prime: &Int, modulus: &[Int]) -> Finite {
        match prime.to_u64().filter(|p| p >> 63 == 0).map(Fp::new) {
            Some(base) => Finite::extension(&base, &modulus.iter().map(|c| base.embed(c)).collect::<Vec<_>>(), true),
            None => Finite::new(Box::new(LongDigits::new(prime, modulus)), prime.clone(), modulus.to_vec(), false),
        }
    }

    /// The largest degree over a prime field at which an element is still one word.
    pub(crate) fn word_degree(base: &Fp) -> usize {
        if base.modulus() == 2 { Binary::MAX_DEGREE } else { Packed::max_degree(base) }
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.modulus.len() - 1
    }

    /// The prime field under an extension, if it is of word size.
    pub(crate) fn word_base(&self) -> Option<Fp> {
        self.0.elements.word_base()
    }

    pub(crate) fn modulus(&self) -> &[Int] {
        &self.0.modulus
    }

    /// The inverse of [`digits`](Field::digits). Zeros at the end may be left out.
    pub(crate) fn with_digits(&self, digits: &[Int]) -> Int {
        self.0.elements.with_digits(digits)
    }

    pub(crate) fn with_word_digits(&self, digits: &[u64]) -> Int {
        self.with_digits(&digits.iter().map(|&digit| digit.into()).collect::<Vec<_>>())
    }

    /// The digits of each element in turn, over a word-size prime.
    pub(crate) fn word_digits(&self, elements: &[Int]) -> Vec<u64> {
        elements.iter().flat_map(|a| self.digits(a)).map(|digit| digit.to_u64().unwrap_or(0)).collect()
    }

    /// The embedding in a field of this degree over the prime field, which `find` supplies the first time.
    pub(crate) fn extended(
        &self,
        degree: usize,
        find: &mut dyn FnMut() -> Result<Embedding>,
    ) -> Result<Arc<Embedding>> {
        let known = || self.0.extensions.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(embedding) = known().iter().find(|embedding| embedding.target.degree() == degree) {
            return Ok(embedding.clone());
        }
        let embedding = Arc::new(find()?);
        known().push(embedding.clone());
        Ok(embedding)
    }
}

impl fmt::Debug for Finite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Finite({}^{})", self.0.characteristic, self.degree())
    }
}

/// Only for residues; see [`as_lift`](Domain::as_lift).
impl Lift<Int> for Data {
    fn lift(&self, a: &Int) -> Int {
        let negative = a - &self.characteristic;
        if negative.cmp_abs(a).is_lt() { negative } else { a.clone() }
    }
}

impl Domain for Finite {
    type Elem = Int;
    type Sum = FiniteSum;

    fn characteristic(&self) -> Int {
        self.0.characteristic.clone()
    }

    fn one(&self) -> Int {
        Int::ONE
    }

    fn embed(&self, value: &Int) -> Int {
        let residue = value.modulo(&self.0.characteristic);
        if self.degree() == 1 { residue } else { self.with_digits(&[residue]) }
    }

    fn as_lift(&self) -> Option<&impl Lift<Int>> {
        (self.degree() == 1).then_some(&*self.0)
    }

    fn add(&self, a: &Int, b: &Int) -> Int {
        self.0.elements.add(a, b)
    }

    fn sub(&self, a: &Int, b: &Int) -> Int {
        self.0.elements.sub(a, b)
    }

    fn mul(&self, a: &Int, b: &Int) -> Int {
        self.0.elements.mul(a, b)
    }

    fn divide(&self, a: &Int, b: &Int) -> Option<Int> {
        self.0.elements.inverse(b).map(|inverse| self.mul(a, &inverse))
    }

    fn add_mul(&self, sum: &mut FiniteSum, a: &Int, b: &Int) {
        self.0.elements.add_mul(sum, a, b);
    }

    fn take(&self, sum: &mut FiniteSum) -> Int {
        self.0.elements.take(sum)
    }

    fn convolve(&self, operands: &[&[Int]], sums: &[&[(usize, usize)]], cx: &Context) -> Result<Vec<Vec<Int>>> {
        self.0.elements.convolve(operands, sums, cx)
    }

    fn product_cost(&self, a_bits: f64, b_bits: f64) -> f64 {
        if self.degree() == 1 { crate::arith::convolution::integer_product_cost(a_bits, b_bits) } else { self.cost() }
    }

    fn convolution_stride(&self) -> usize {
        2 * self.degree() - 1
    }

    fn has_zero_divisors(&self) -> bool {
        self.0.composite
    }

    fn check_regular(&self, a: &Int) -> Result<()> {
        let modulus = &self.0.characteristic;
        let factor = if self.0.composite && !a.is_zero() { a.gcd(modulus) } else { Int::ONE };
        if !factor.is_one() {
            let [a, modulus] = [a, modulus].map(|number| excerpt(&number.to_string()));
            fail!(Undefined, "{a} is a zero divisor in Z/{modulus}: the modulus has the factor {factor}");
        }
        Ok(())
    }

    fn frobenius(&self, a: &Int, times: isize) -> Int {
        // The map has the degree as its order, so roots are powers too.
        let times = times.rem_euclid(self.degree() as isize);
        (0..times).fold(a.clone(), |power, _| self.pow_big(&power, &self.0.characteristic))
    }

    fn bits(&self, _: &Int) -> usize {
        self.0.characteristic.bits()
    }

    fn heap_bytes(&self, a: &Int) -> usize {
        a.heap_bytes()
    }

    fn scale(&self, values: &mut [Int], factor: &Int) {
        self.0.elements.scale(values, factor);
    }

    fn sub_scaled(&self, target: &mut [Int], source: &[Int], factor: &Int) {
        self.0.elements.sub_scaled(target, source, factor);
    }

    fn dot(&self, a: &[Int], b: &[Int]) -> Int {
        self.0.elements.dot(a, b)
    }
}

impl Field for Finite {
    fn cost(&self) -> f64 {
        self.0.elements.cost()
    }

    fn inv(&self, a: &Int) -> Int {
        self.0.elements.inverse(a).unwrap_or_default()
    }

    fn random(&self, rng: &mut Rng) -> Int {
        let p = &self.0.characteristic;
        let mut digit = || {
            let limbs: Vec<u64> = (0..=p.magnitude().len()).map(|_| rng.word()).collect();
            Int::from_limbs(false, &limbs).modulo(p)
        };
        self.with_digits(&(0..self.degree()).map(|_| digit()).collect::<Vec<_>>())
    }

    fn digits(&self, a: &Int) -> Vec<Int> {
        let mut digits = self.0.elements.digits(a);
        digits.resize(self.degree(), Int::ZERO);
        digits
    }

    fn element_bytes(&self) -> usize {
        8 + self.with_digits(&vec![&self.0.characteristic - &Int::ONE; self.degree()]).heap_bytes()
    }

    fn size(&self) -> Int {
        self.0.characteristic.pow(self.degree() as u64)
    }

    fn nth(&self, index: u64) -> Int {
        let Some(p) = self.0.characteristic.to_u64() else { return self.embed(&index.into()) };
        let rests = std::iter::successors(Some(index), |rest| Some(rest / p).filter(|&rest| rest > 0));
        self.with_digits(&rests.take(self.degree()).map(|rest| (rest % p).into()).collect::<Vec<_>>())
    }

    fn mul_each(&self, target: &mut [Int], source: &[Int]) {
        self.0.elements.mul_each(target, source);
    }

    fn sub_mul_lanes(&self, target: &mut [Int], source: &[Int], factors: &[Int]) {
        self.0.elements.sub_mul_lanes(target, source, factors);
    }

    fn mat_mul(&self, c: &mut [Int], a: &[Int], b: &[Int], block: Block) {
        self.0.elements.mat_mul(c, a, b, block);
    }
}

impl Substitute for Finite {
    fn substitute(&self, system: &Substitution, steps: Range<usize>, coeffs: &[Int], values: &mut [Int], width: usize) {
        self.0.elements.substitute(system, steps, coeffs, values, width);
    }
}
