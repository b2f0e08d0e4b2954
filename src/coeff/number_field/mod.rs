//! Number fields: Q with one or more generators, each a root of an irreducible polynomial over those before.
//!
//! The basis is the products of powers of the generators, the first varying fastest. Inside, each generator is scaled to
//! an algebraic integer, so that products of integer coordinates reduce without fractions.

mod inverse;
mod splitting;
mod tower;

pub(crate) use inverse::first_inverse_row;
pub(crate) use splitting::{ResidueField, Splitting};

use super::spread::{self, Spread};
use super::{Domain, Integers};
use crate::arith::convolution::{self, integer_product_cost};
use crate::arith::{Int, IntSum};
use crate::control::{Context, Result};
use splitting::Splittings;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};
use tower::Tower;

/// The bits that a rough estimate of cost assumes for a coordinate.
const TYPICAL_BITS: f64 = 60.0;

/// A positive denominator, then integer coordinates that are coprime to it, the last not zero. Zero is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Algebraic(Box<[Int]>);

impl Algebraic {
    /// From coordinates in the scaled basis, over a non-zero denominator.
    pub(crate) fn new(coordinates: Vec<Int>, denominator: Int) -> Algebraic {
        let mut parts = Vec::with_capacity(coordinates.len() + 1);
        parts.push(denominator);
        parts.extend(coordinates);
        Algebraic::in_lowest_terms(parts)
    }

    fn in_lowest_terms(mut parts: Vec<Int>) -> Algebraic {
        while parts.pop_if(|last| last.is_zero()).is_some() {}
        if parts.len() <= 1 {
            return Algebraic::default();
        }
        if !parts[0].is_one() {
            let content = Integers.content(parts.iter());
            if !content.is_one() {
                Integers.divide_all_exact(&mut parts, &content);
            }
        }
        Algebraic(parts.into_boxed_slice())
    }

    /// In the scaled basis, without the zeros at their end.
    pub(crate) fn numerators(&self) -> &[Int] {
        self.0.get(1..).unwrap_or_default()
    }

    pub(crate) fn denominator(&self) -> &Int {
        static ONE: Int = Int::ONE;
        self.0.first().unwrap_or(&ONE)
    }

    /// The least common denominator.
    pub(crate) fn common_denominator<'a>(elements: impl IntoIterator<Item = &'a Algebraic>) -> Int {
        let extend = |common: Int, own: &Int| if own.is_one() || common == *own { common } else { common.lcm(own) };
        elements.into_iter().map(Algebraic::denominator).fold(Int::ONE, extend)
    }

    /// The numerators over a multiple of the denominator.
    pub(crate) fn numerators_over(&self, denominator: &Int) -> Vec<Int> {
        if denominator == self.denominator() {
            return self.numerators().to_vec();
        }
        let factor = denominator.div_exact(self.denominator());
        self.numerators().iter().map(|numerator| numerator * &factor).collect()
    }

    fn combine(&self, other: &Algebraic, combine: fn(&Int, &Int) -> Int) -> Algebraic {
        let common = Algebraic::common_denominator([self, other]);
        let scaled = |element: &Algebraic| (*element.denominator() != common).then(|| element.numerators_over(&common));
        let rescaled = [scaled(self), scaled(other)];
        let a = rescaled[0].as_deref().unwrap_or(self.numerators());
        let b = rescaled[1].as_deref().unwrap_or(other.numerators());
        let zero = Int::ZERO;
        let sums = (0..a.len().max(b.len())).map(|i| combine(a.get(i).unwrap_or(&zero), b.get(i).unwrap_or(&zero)));
        Algebraic::in_lowest_terms(std::iter::once(common).chain(sums).collect())
    }
}

/// A sum of products, neither reduced nor in lowest terms.
#[derive(Default)]
pub(crate) struct AlgebraicSum {
    /// Zero while the sum is empty.
    denominator: Int,
    columns: Vec<IntSum>,
}

#[derive(Clone)]
pub(crate) struct NumberField(Arc<Data>);

struct Data {
    tower: Tower,
    splittings: Splittings,
    /// The last element that was inverted, and its inverse. Eliminations divide by one pivot many times.
    inverted: Mutex<[Algebraic; 2]>,
}

impl NumberField {
    fn new(tower: Tower) -> NumberField {
        NumberField(Arc::new(Data { tower, splittings: Splittings::default(), inverted: Mutex::default() }))
    }

    /// Q, as the foot of a tower.
    pub(crate) fn rationals() -> NumberField {
        NumberField::new(Tower::rationals())
    }

    /// The field with a root of a monic irreducible polynomial, lowest coefficient first. The present elements stand
    /// for themselves in it.
    pub(crate) fn adjoin(&self, polynomial: &[Algebraic]) -> NumberField {
        NumberField::new(self.0.tower.adjoin(polynomial))
    }

    /// Over Q.
    pub(crate) fn degree(&self) -> usize {
        self.0.tower.places.len()
    }

    /// For each scaled generator, its monic minimal polynomial over those before.
    pub(crate) fn integral_polynomials(&self) -> Vec<Vec<Algebraic>> {
        self.0.tower.polynomials()
    }

    /// Bounds on the binary logarithm of each element of the scaled basis, in every embedding.
    pub(crate) fn basis_bits(&self) -> Vec<f64> {
        self.0.tower.basis_bits()
    }

    /// The generator as it was given, not scaled.
    pub(crate) fn generator(&self, index: usize) -> Algebraic {
        self.0.tower.generator(index)
    }

    /// The scaled generators.
    pub(crate) fn integral_generators(&self) -> Vec<Algebraic> {
        self.0.tower.integral_generators()
    }

    /// The numerators in the basis of the given generators, over the element's denominator.
    pub(crate) fn coordinates(&self, a: &Algebraic) -> Vec<Int> {
        a.numerators().iter().zip(&self.0.tower.scales).map(|(numerator, scale)| numerator * scale).collect()
    }

    /// The element with these coefficients in the box of a product, over a denominator.
    pub(crate) fn fold(&self, columns: &[Int], denominator: &Int) -> Algebraic {
        let mut sum = AlgebraicSum { denominator: denominator.clone(), columns: self.0.tower.empty_columns() };
        sum.columns.iter_mut().zip(columns).for_each(|(column, value)| column.add_mul(value, &Int::ONE));
        self.take(&mut sum)
    }

    /// Where each element of the basis lies in the box of a product.
    pub(crate) fn places(&self) -> &[usize] {
        &self.0.tower.places
    }
}

impl fmt::Debug for NumberField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "NumberField({:?})", self.integral_polynomials())
    }
}

impl Domain for NumberField {
    type Elem = Algebraic;
    type Sum = AlgebraicSum;

    fn characteristic(&self) -> Int {
        Int::ZERO
    }

    fn embed(&self, value: &Int) -> Algebraic {
        Algebraic::in_lowest_terms(vec![Int::ONE, value.clone()])
    }

    fn is_one(&self, a: &Algebraic) -> bool {
        a.0.len() == 2 && a.0.iter().all(Int::is_one)
    }

    fn add(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        a.combine(b, |x, y| x + y)
    }

    fn sub(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        a.combine(b, |x, y| x - y)
    }

    fn neg(&self, a: &Algebraic) -> Algebraic {
        let mut negated = a.clone();
        negated.0.iter_mut().skip(1).for_each(Int::negate);
        negated
    }

    fn mul(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        let [short, long] = if a.0.len() <= b.0.len() { [a, b] } else { [b, a] };
        match short.numerators() {
            [] => Algebraic::default(),
            [rational] => {
                let numerators = long.numerators().iter().map(|numerator| numerator * rational);
                Algebraic::in_lowest_terms(
                    std::iter::once(a.denominator() * b.denominator()).chain(numerators).collect(),
                )
            }
            _ => {
                let mut sum = AlgebraicSum::default();
                self.add_mul(&mut sum, a, b);
                self.take(&mut sum)
            }
        }
    }

    fn divide(&self, a: &Algebraic, b: &Algebraic) -> Option<Algebraic> {
        if b.numerators().len() <= 1 {
            return inverse::inverse(self, b).map(|inverse| self.mul(a, &inverse));
        }
        let inverted = || self.0.inverted.lock().unwrap_or_else(PoisonError::into_inner);
        let known = Some(inverted()).filter(|pair| pair[0] == *b).map(|pair| pair[1].clone());
        if let Some(inverse) = known {
            return Some(self.mul(a, &inverse));
        }
        let inverse = inverse::inverse(self, b)?;
        let quotient = self.mul(a, &inverse);
        *inverted() = [b.clone(), inverse];
        Some(quotient)
    }

    fn add_mul(&self, sum: &mut AlgebraicSum, a: &Algebraic, b: &Algebraic) {
        if a.0.is_empty() || b.0.is_empty() {
            return;
        }
        let tower = &self.0.tower;
        let denominator = a.denominator() * b.denominator();
        if sum.denominator.is_zero() {
            sum.denominator = denominator;
            if sum.columns.is_empty() {
                sum.columns = tower.empty_columns();
            }
        } else if sum.denominator != denominator {
            // Both move to the least common denominator.
            let common = sum.denominator.gcd(&denominator);
            let sum_factor = denominator.div_exact(&common);
            let own_factor = sum.denominator.div_exact(&common);
            if !sum_factor.is_one() {
                for column in &mut sum.columns {
                    let value = column.take();
                    column.add_mul(&value, &sum_factor);
                }
                sum.denominator = &sum.denominator * &sum_factor;
            }
            let scaled: Vec<Int> = a.numerators().iter().map(|numerator| numerator * &own_factor).collect();
            return tower.accumulate(&mut sum.columns, &scaled, b.numerators());
        }
        tower.accumulate(&mut sum.columns, a.numerators(), b.numerators());
    }

    fn take(&self, sum: &mut AlgebraicSum) -> Algebraic {
        if sum.denominator.is_zero() {
            return Algebraic::default();
        }
        let mut parts = Vec::with_capacity(self.degree() + 1);
        parts.push(std::mem::take(&mut sum.denominator));
        self.0.tower.reduce(&mut sum.columns, &mut parts);
        Algebraic::in_lowest_terms(parts)
    }

    fn convolve(
        &self,
        operands: &[&[Algebraic]],
        sums: &[&[(usize, usize)]],
        cx: &Context,
    ) -> Result<Vec<Vec<Algebraic>>> {
        let stride = self.convolution_stride();
        if !spread::pays(operands, sums, stride, self.product_cost(TYPICAL_BITS, TYPICAL_BITS) / 10.0) {
            let add_mul = |sum: &mut AlgebraicSum, a: &Algebraic, b: &Algebraic| self.add_mul(sum, a, b);
            let bits = |a: &Algebraic| self.degree() * self.bits(a);
            return convolution::classical(bits, add_mul, |sum| self.take(sum), operands, sums, cx);
        }
        let common = Algebraic::common_denominator(operands.iter().copied().flatten());
        let square = &common * &common;
        cx.afford(
            operands.iter().map(|operand| operand.len() * self.degree() * common.heap_bytes()).sum::<usize>() as f64
        )?;
        let write = &|a: &Algebraic, slots: &mut [Int]| {
            self.places().iter().zip(a.numerators_over(&common)).for_each(|(&place, value)| slots[place] = value);
        };
        let fold = &|columns: &mut [Int]| self.fold(columns, &square);
        Spread { base: &Integers, stride, write, fold }.convolve(operands, sums, cx)
    }

    fn product_cost(&self, a_bits: f64, b_bits: f64) -> f64 {
        (1 + self.degree().pow(2)) as f64 * integer_product_cost(a_bits, b_bits)
    }

    fn convolution_stride(&self) -> usize {
        self.0.tower.box_size
    }

    fn bits(&self, a: &Algebraic) -> usize {
        a.0.iter().map(Int::bits).max().unwrap_or(0)
    }

    fn heap_bytes(&self, a: &Algebraic) -> usize {
        a.0.iter().map(|part| 16 + part.heap_bytes()).sum()
    }
}
