//! The public polynomial. Its methods check their arguments, choose the coefficient type once, and call a kernel.

mod convert;
mod direct;
mod divide;
mod extension;
mod factor;
mod gcd;
mod laurent;
mod listed;
mod maps;
mod modular;
mod rational;
mod ring_operations;
mod structure;
mod substitute;
mod univariate;
mod value;
mod words;

pub use convert::Term;
pub(crate) use direct::{Point, SMALL_BYTES, Target};
pub(crate) use extension::check_field_degree;
pub use factor::Factorization;
pub use laurent::{Laurent, LaurentFactorization};
pub use rational::FractionFactorization;

use super::{Base, BaseKind, Fraction, Ring, Sparse, with_base};
use crate::arith::Int;
use crate::coeff::Domain;
use crate::control::{Context, Result};
use num_bigint::BigInt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use value::Value;

/// What a polynomial of one variable takes, with its longest monomial.
const GENERATOR_BYTES: f64 = 384.0;

/// What a polynomial takes besides its terms.
pub(crate) const POLY_BYTES: usize = 256;

/// An immutable polynomial, which keeps its ring alive. Clones are cheap.
///
/// Operations on two polynomials fail unless their rings are equal.
#[derive(Clone)]
pub struct Poly {
    ring: Ring,
    value: Arc<Value>,
}

impl PartialEq for Poly {
    fn eq(&self, other: &Poly) -> bool {
        fn equal<D: Base>(d: &D, [a, b]: [&Value; 2]) -> bool {
            match a.stored_coefficients::<D>().zip(b.stored_coefficients::<D>()) {
                Some((a, b)) => a == b,
                None => a.terms(d) == b.terms(d),
            }
        }
        self.ring == other.ring && with_base!(self.ring, d => equal(d, [&self.value, &other.value]))
    }
}

impl Eq for Poly {}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.ring.hash(state);
        with_base!(self.ring, d => self.value(d).hash(state));
    }
}

impl Ring {
    /// The polynomial with this value, whose denominator is free of the variables, and is 1 over Z.
    pub(crate) fn wrap<D: Base>(&self, value: impl Into<Fraction<D>>) -> Poly {
        Poly { ring: self.clone(), value: Arc::new(Value::new(value.into())) }
    }

    /// The polynomial num/den, in lowest terms.
    pub(crate) fn quotient<D: Base>(&self, num: Sparse<D>, den: Sparse<D>, cx: &Context) -> Result<Poly> {
        Ok(self.wrap(Fraction::new(num, den, cx)?))
    }

    /// A zero to model other sparse polynomials of this ring on.
    pub(crate) fn sparse_zero<D: Base>(&self, d: &D) -> Sparse<D> {
        Sparse::zero(d, self.symbols().len())
    }

    pub(crate) fn integer(&self, value: &Int) -> Poly {
        with_base!(self, d => self.wrap(Sparse::constant(d, self.symbols().len(), d.embed(value))))
    }

    /// The image of an integer.
    pub fn constant(&self, value: impl Into<BigInt>) -> Poly {
        self.integer(&Int::from(&value.into()))
    }

    /// The variables and then the parameters, as polynomials.
    pub fn generators(&self) -> Vec<Poly> {
        (0..self.symbols().len()).map(|i| self.symbol(i)).collect()
    }

    /// The [`generators`](Self::generators), under the limits of a context.
    pub(crate) fn generators_within(&self, cx: &Context) -> Result<Vec<Poly>> {
        let count = self.symbols().len();
        let _memory = cx.charge(count as f64 * GENERATOR_BYTES)?;
        cx.map(0.0, 0..count, |i| Ok(self.symbol(i)))
    }

    /// One of the [`generators`](Self::generators).
    pub(crate) fn symbol(&self, symbol: usize) -> Poly {
        with_base!(self, d => self.wrap(Sparse::power_of(d, self.symbols().len(), symbol, 1)))
    }
}

impl Poly {
    /// The value, over the base domain of its own ring.
    #[inline]
    pub(crate) fn value<D: Base>(&self, d: &D) -> &Fraction<D> {
        self.value.terms(d)
    }

    /// The coefficients, if it is stored as their list.
    #[inline]
    fn stored_list<D: Base>(&self, _: &D) -> Option<&[D::Elem]> {
        self.value.stored_coefficients::<D>()
    }

    /// The length of that list.
    #[inline]
    fn stored_length(&self) -> Option<usize> {
        with_base!(self.ring, d => self.stored_list(d).map(<[_]>::len))
    }

    /// The ring that it belongs to.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// Whether it is zero.
    pub fn is_zero(&self) -> bool {
        self.stored_length().unwrap_or_else(|| self.term_count()) == 0
    }

    /// Whether it is free of the variables; it may hold parameters.
    pub fn is_constant(&self) -> bool {
        if let Some(length) = self.stored_length() {
            return length <= 1 || self.ring.vars() == 0;
        }
        // The variables come before the parameters, so the first term holds one if any does.
        with_base!(self.ring, d => {
            let num = &self.value(d).num;
            let mut is_constant = true;
            if !num.is_zero() {
                num.layout.for_each_factor(num.monomial(0), |var, _| is_constant &= var >= self.ring.vars());
            }
            is_constant
        })
    }

    /// The number of terms of its numerator, as a polynomial in the variables and the parameters.
    pub fn term_count(&self) -> usize {
        with_base!(self.ring, d => match self.stored_list(d) {
            Some(coeffs) => coeffs.iter().filter(|c| !d.is_zero(c)).count(),
            None => self.value(d).num.len(),
        })
    }

    /// The polynomial times its [`denominator`](Self::denominator).
    pub fn numerator(&self) -> Poly {
        if let Some(scale) = self.coordinate_denominator() {
            return with_base!(self.ring, d => self.ring.wrap(self.value(d).num.clone().scale(&d.embed(&scale))));
        }
        with_base!(self.ring, d => match self.value(d) {
            Fraction { den: None, .. } => self.clone(),
            Fraction { num, .. } => self.ring.wrap(num.clone()),
        })
    }

    /// The least common denominator of the coefficients: a positive integer, or a polynomial in the parameters.
    pub fn denominator(&self) -> Poly {
        let scale = self.coordinate_denominator().unwrap_or(Int::ONE);
        with_base!(self.ring, d => self.ring.wrap(self.value(d).denominator().into_owned().scale(&d.embed(&scale))))
    }

    /// Over a number field, the common denominator of the coordinates of all numbers in the value.
    fn coordinate_denominator(&self) -> Option<Int> {
        let BaseKind::Algebraic(field) = self.ring.base() else { return None };
        let value = self.value(field);
        let parts = [&value.num].into_iter().chain(value.den.as_deref());
        Some(parts.fold(Int::ONE, |common, part| common.lcm(&self.ring.coefficients().flattened(part).1)))
    }

    /// The same value in a ring with the same symbols and the same base.
    pub(crate) fn relabeled(self, ring: &Ring) -> Poly {
        Poly { ring: ring.clone(), value: self.value }
    }

    /// Tells its clones from all other polynomials that are alive.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.value).addr()
    }

    /// The memory of the terms.
    pub(crate) fn bytes(&self) -> usize {
        with_base!(self.ring, d => match self.stored_list(d) {
            // As for terms, into which most kernels convert it.
            Some(coeffs) => coeffs.iter().map(|c| 16 + d.heap_bytes(c)).sum(),
            None => self.value(d).bytes(),
        })
    }

    /// Whether the denominator is 1.
    pub(crate) fn is_integral(&self) -> bool {
        self.stored_length().is_some() || with_base!(self.ring, d => self.value(d).den.is_none())
    }
}
