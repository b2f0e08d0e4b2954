//! The direct route of the commonest operations: no fractions, no choice of method, and a result that is written into
//! a polynomial which the caller lends.
//!
//! Each function gives nothing if its operands need the general route, and then leaves the target zero. So does any
//! failure, which that route meets again and reports.

use super::Poly;
use super::value::Value;
use crate::control::{Context, Result};
use crate::poly::evaluation::MAX_VARS;
use crate::poly::small::{self, Plain, SHORT_PRODUCT, with_plain};
use crate::poly::sparse::Layout;
use crate::poly::{BaseKind, Fraction, Ring, Sparse};
use std::sync::Arc;
use std::sync::atomic::{Ordering, fence};

/// Operands of up to so many bytes take too little time and memory to need a checkpoint or a declaration.
pub(crate) const SMALL_BYTES: usize = 1 << 15;
/// Products, gcds and resultants take quadratic time, so their operands count this many times.
const QUADRATIC_WEIGHT: usize = 8;
/// A released polynomial is kept for the next result if it holds at most so many words, in a ring of few names.
const KEPT_WORDS: usize = 1 << 13;
const KEPT_NAMES: usize = 64;
/// What a result may take for each byte of its operands, with their converted forms.
const RESULT_FACTOR: f64 = 3.0;

/// A polynomial that nothing else refers to, and whose value is to be written.
pub(crate) struct Target<'a> {
    ring: &'a mut Ring,
    value: &'a mut Value,
    /// The bytes of operands that are accepted.
    allowance: usize,
    pub cx: &'a Context,
}

/// An operation that takes the direct route, or gives nothing.
pub(crate) type Direct<'a> = &'a dyn Fn(Target) -> Option<()>;

/// The coordinates of a point.
#[derive(Clone, Copy)]
pub(crate) enum Point<'a> {
    Words(&'a [i64]),
    /// Their number, and each one.
    Constants(usize, &'a dyn Fn(usize) -> Option<&'a Poly>),
}

impl Ring {
    /// A polynomial that is only there to become a [`Target`].
    pub(crate) fn blank(&self) -> Poly {
        Poly { ring: self.clone(), value: Arc::new(Value::blank()) }
    }

    /// The result of an operation on operands of so many bytes, if it takes the direct route.
    pub(crate) fn directly(&self, bytes: usize, operation: Direct, cx: &Context) -> Result<Option<Poly>> {
        if !matches!(self.base(), BaseKind::Integers(_) | BaseKind::Word(_)) {
            return Ok(None);
        }
        cx.check()?;
        cx.afford(RESULT_FACTOR * bytes as f64)?;
        let mut result = self.blank();
        let outcome = result.as_target(usize::MAX, cx).and_then(operation);
        Ok(outcome.map(|()| result))
    }
}

impl Poly {
    #[inline]
    fn own_value(&mut self) -> Option<&mut Value> {
        if Arc::strong_count(&self.value) != 1 {
            return None;
        }
        // What other threads did before they dropped their references must be complete.
        fence(Ordering::Acquire);
        // SAFETY: this is the only reference, there are no weak ones, and it is borrowed mutably.
        Some(unsafe { &mut *Arc::as_ptr(&self.value).cast_mut() })
    }

    /// For a blank or [retired](Self::retire) polynomial.
    #[inline(always)]
    pub(crate) fn as_target<'a>(&'a mut self, allowance: usize, cx: &'a Context) -> Option<Target<'a>> {
        let value = std::ptr::from_mut(self.own_value()?);
        // SAFETY: the value lies apart from the ring, and both stay borrowed from `self`.
        Some(Target { ring: &mut self.ring, value: unsafe { &mut *value }, allowance, cx })
    }

    /// Gives up the value, and tells whether the polynomial is worth keeping as a later target.
    #[inline(always)]
    pub(crate) fn retire(&mut self) -> bool {
        self.ring.names().len() <= KEPT_NAMES && self.own_value().is_some_and(|value| value.clear(KEPT_WORDS))
    }

    /// The terms, if there is no denominator.
    #[inline]
    fn integral_terms<D: Plain>(&self, d: &D) -> Option<&Sparse<D>> {
        match self.value(d) {
            Fraction { num, den: None } => Some(num),
            _ => None,
        }
    }

    /// The value of a constant that is a number of the base.
    #[inline]
    pub(crate) fn as_number<D: Plain>(&self, d: &D) -> Option<D::Elem> {
        match self.value.stored_coefficients::<D>() {
            Some(coeffs) => (coeffs.len() <= 1).then(|| coeffs.first().cloned().unwrap_or_default()),
            None => self.integral_terms(d).filter(|terms| terms.is_constant()).map(Sparse::leading),
        }
    }

    /// The coefficients in a ring of one symbol, lowest first, unless most are zero or there is a denominator.
    #[inline]
    pub(crate) fn coefficient_list<D: Plain>(&self, _: &D) -> Option<&[D::Elem]> {
        self.value.coefficients::<D>()
    }
}

impl Target<'_> {
    /// Moves to the ring of the operands, if they have the same.
    #[inline]
    fn join(&mut self, a: &Poly, b: &Poly) -> Option<()> {
        (a.ring == b.ring).then(|| self.enter(&a.ring))
    }

    #[inline]
    pub(crate) fn enter(&mut self, ring: &Ring) {
        if !self.ring.is_shared_with(ring) {
            *self.ring = ring.clone();
        }
    }

    #[inline(always)]
    fn accepts<D: Plain, const N: usize>(&self, weight: usize, operands: [&[D::Elem]; N]) -> Option<()> {
        let words: usize = operands.iter().map(|coeffs| coeffs.len()).sum();
        let left = self.allowance.checked_sub(weight * 8 * words)?;
        (left > usize::MAX / 2 || weight * operands.into_iter().map(D::heap_total).sum::<usize>() <= left).then_some(())
    }

    /// Whether the operands are small, whatever the allowance: an operation that passes no checkpoint needs that.
    #[inline]
    fn is_brief<D: Plain>(operands: [&[D::Elem]; 2]) -> Option<()> {
        let bytes = |coeffs: &[D::Elem]| 8 * coeffs.len() + D::heap_total(coeffs);
        (QUADRATIC_WEIGHT * operands.into_iter().map(bytes).sum::<usize>() <= SMALL_BYTES).then_some(())
    }

    /// Becomes a number of the ring that it has [entered](Self::enter).
    #[inline]
    pub(crate) fn set_number<D: Plain>(self, d: &D, number: D::Elem) {
        let symbols = self.ring.symbols().len();
        let number = Some(number).filter(|number| !d.is_zero(number));
        if symbols == 1 {
            return self.value.coefficients_mut::<D>().extend(number);
        }
        let terms = self.value.terms_mut(d, Layout::fitted(symbols, 0, 0));
        if let Some(number) = number {
            terms.monomials.resize(terms.layout.words(), 0);
            terms.coeffs.push(number);
        }
    }

    /// Becomes the polynomial with these coefficients, lowest first, in a ring of one variable.
    pub(crate) fn with_words(mut self, ring: &Ring, words: &[i64]) -> Option<()> {
        (ring.names().len() == 1 && ring.vars() == 1 && 8 * words.len() <= self.allowance).then(|| self.enter(ring))?;
        with_plain!(ring, d => {
            self.with_words_over(d, words);
            Some(())
        })
    }

    fn with_words_over<D: Plain>(self, d: &D, words: &[i64]) {
        let list = self.value.coefficients_mut::<D>();
        list.extend(words.iter().map(|&word| d.embed_word(word)));
        while list.pop_if(|last| d.is_zero(last)).is_some() {}
    }

    #[inline]
    pub(crate) fn constant(mut self, ring: &Ring, value: i64) -> Option<()> {
        self.enter(ring);
        with_plain!(ring, d => {
            self.set_number(d, d.embed_word(value));
            Some(())
        })
    }

    #[inline(always)]
    pub(crate) fn sum(mut self, a: &Poly, b: &Poly, subtract: bool) -> Option<()> {
        self.join(a, b)?;
        with_plain!(a.ring, d => self.sum_over(d, a, b, subtract))
    }

    #[inline]
    fn sum_over<D: Plain>(self, d: &D, a: &Poly, b: &Poly, subtract: bool) -> Option<()> {
        if let Some(a) = a.coefficient_list(d)
            && let Some(b) = b.coefficient_list(d)
        {
            self.accepts::<D, 2>(1, [a, b])?;
            small::sum_of_coefficients(d, [a, b], subtract, self.value.coefficients_mut::<D>());
            return Some(());
        }
        let [a, b] = in_one_word([a.integral_terms(d)?, b.integral_terms(d)?])?;
        self.accepts::<D, 2>(1, [&a.coeffs, &b.coeffs])?;
        let sum = self.value.terms_mut(d, a.layout);
        small::sum_of_terms([a, b], subtract, sum);
        if sum.coeffs.capacity() > KEPT_WORDS {
            sum.trim_capacity();
        }
        Some(())
    }

    #[inline(always)]
    pub(crate) fn multiple(mut self, poly: &Poly, factor: i64) -> Option<()> {
        self.enter(&poly.ring);
        with_plain!(poly.ring, d => self.multiple_over(d, poly, &d.embed_word(factor)))
    }

    #[inline]
    fn multiple_over<D: Plain>(self, d: &D, poly: &Poly, factor: &D::Elem) -> Option<()> {
        if d.is_zero(factor) {
            self.set_number(d, d.zero());
        } else if let Some(coeffs) = poly.coefficient_list(d) {
            self.accepts::<D, 1>(1, [coeffs])?;
            d.append_multiples(coeffs, factor, self.value.coefficients_mut::<D>());
        } else {
            let terms = poly.integral_terms(d)?;
            self.accepts::<D, 1>(terms.layout.words(), [&terms.coeffs])?;
            let multiple = self.value.terms_mut(d, terms.layout);
            multiple.monomials.extend_from_slice(&terms.monomials);
            d.append_multiples(&terms.coeffs, factor, &mut multiple.coeffs);
        }
        Some(())
    }

    #[inline]
    pub(crate) fn product(mut self, a: &Poly, b: &Poly) -> Option<()> {
        self.join(a, b)?;
        with_plain!(a.ring, d => self.product_over(d, a, b))
    }

    fn product_over<D: Plain>(self, d: &D, a: &Poly, b: &Poly) -> Option<()> {
        for (scalar, other) in [(a, b), (b, a)] {
            if let Some(factor) = scalar.as_number(d).filter(|factor| d.heap_bytes(factor) == 0) {
                return self.multiple_over(d, other, &factor);
            }
        }
        if let Some(a) = a.coefficient_list(d)
            && let Some(b) = b.coefficient_list(d)
        {
            self.accepts::<D, 2>(QUADRATIC_WEIGHT, [a, b])?;
            let product = self.value.coefficients_mut::<D>();
            return d.append_product(a, b, product).or_else(|| {
                // Powers of a monomial would otherwise grow into long lists of zeros, and one long coefficient would
                // set the size of all.
                let is_dense = |list: &[D::Elem]| 2 * list.iter().filter(|c| d.is_zero(c)).count() <= list.len();
                let is_even = |list: &[D::Elem]| {
                    let total = D::heap_total(list);
                    let longest = if total == 0 { 0 } else { list.iter().map(|c| d.heap_bytes(c)).max().unwrap_or(0) };
                    longest * list.len() <= 4 * total + SMALL_BYTES && longest <= SMALL_BYTES
                };
                [a, b].into_iter().all(|list| is_dense(list) && is_even(list)).then_some(())?;
                d.product(a, b, self.cx).ok().map(|coeffs| *product = coeffs)
            });
        }
        let [a, b] = in_one_word([a.integral_terms(d)?, b.integral_terms(d)?])?;
        (a.len() * b.len() <= SHORT_PRODUCT).then_some(())?;
        Self::is_brief::<D>([&a.coeffs, &b.coeffs])?;
        small::product_of_terms([a, b], self.value.terms_mut(d, a.layout))
    }

    /// The two lists of coefficients in a ring of one variable, if they are brief and not empty.
    #[inline]
    fn univariate<'p, D: Plain>(d: &D, operands: [&'p Poly; 2]) -> Option<[&'p [D::Elem]; 2]> {
        (operands[0].ring.vars() == 1).then_some(())?;
        let lists = [operands[0].coefficient_list(d)?, operands[1].coefficient_list(d)?];
        Self::is_brief::<D>(lists).filter(|()| lists.iter().all(|list| !list.is_empty())).map(|()| lists)
    }

    pub(crate) fn gcd(mut self, a: &Poly, b: &Poly) -> Option<()> {
        self.join(a, b)?;
        with_plain!(a.ring, d => self.gcd_over(d, a, b))
    }

    fn gcd_over<D: Plain>(self, d: &D, a: &Poly, b: &Poly) -> Option<()> {
        // Over Q the gcd is monic, which takes fractions.
        (d.is_field() == a.ring.has_field()).then_some(())?;
        let [a, b] = Self::univariate(d, [a, b])?;
        d.append_gcd(a, b, self.value.coefficients_mut::<D>(), self.cx)
    }

    pub(crate) fn resultant(mut self, a: &Poly, b: &Poly, var: usize) -> Option<()> {
        self.join(a, b).filter(|()| var == 0)?;
        with_plain!(a.ring, d => {
            let [a, b] = Self::univariate(d, [a, b])?;
            d.short_resultant(a, b).map(|resultant| self.set_number(d, resultant))
        })
    }

    #[inline]
    pub(crate) fn value(mut self, poly: &Poly, point: Point) -> Option<()> {
        self.enter(&poly.ring);
        with_plain!(poly.ring, d => self.value_over(d, poly, point))
    }

    fn value_over<D: Plain>(self, d: &D, poly: &Poly, point: Point) -> Option<()> {
        let ring = &poly.ring;
        let count = match point {
            Point::Words(words) => words.len(),
            Point::Constants(count, _) => count,
        };
        (count == ring.vars() && count == ring.symbols().len() && count <= MAX_VARS).then_some(())?;
        let coordinate = |var: usize| match point {
            Point::Words(words) => Some(d.embed_word(words[var])),
            Point::Constants(_, constant) => constant(var).filter(|constant| constant.ring == *ring)?.as_number(d),
        };
        // A long value is worth its declaration, which only a caller without an allowance waits for.
        let fits = |bits: f64| {
            let is_declared = || self.allowance == usize::MAX && bits < crate::arith::Int::MAX_BITS;
            (bits <= SMALL_BYTES as f64 || (is_declared() && self.cx.afford(bits).is_ok())).then_some(())
        };
        let value = if let Some(coeffs) = poly.coefficient_list(d) {
            let point = coordinate(0)?;
            self.accepts::<D, 1>(1, [coeffs])?;
            if d.grows() {
                fits(coeffs.len() as f64 * d.bits(&point) as f64)?;
            }
            d.value_at(coeffs, &point, self.cx)?
        } else {
            let terms = poly.integral_terms(d)?;
            self.accepts::<D, 1>(QUADRATIC_WEIGHT, [&terms.coeffs])?;
            let mut coordinates: [D::Elem; MAX_VARS] = Default::default();
            for (var, slot) in coordinates[..count].iter_mut().enumerate() {
                *slot = coordinate(var)?;
            }
            fits(terms.value_bits(&coordinates[..count]))?;
            terms.value_at(&coordinates[..count], self.cx).ok()?
        };
        self.set_number(d, value);
        Some(())
    }
}

/// The operands, if their monomials are single words of one layout.
#[inline]
fn in_one_word<D: Plain>(operands: [&Sparse<D>; 2]) -> Option<[&Sparse<D>; 2]> {
    let layout = operands[0].layout;
    (layout == operands[1].layout && layout.words() == 1 && !layout.is_listed()).then_some(operands)
}
