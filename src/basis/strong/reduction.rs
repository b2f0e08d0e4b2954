//! Polynomials over Z in a table of monomials, and their division with remainder.

use crate::arith::{Int, IntSum};
use crate::basis::monomials::{Heap, Monomial, Monomials, Ordered, Ranking};
use crate::coeff::Integers;
use crate::control::{Charge, Context, Result};
use crate::poly::sparse::Builder;
use crate::poly::{Poly, Ring};
use crate::sort;

/// An estimate for the working memory of one monomial.
const SLOT_BYTES: usize = 128;

/// The terms, descending.
#[derive(Clone, Default)]
pub(super) struct Element {
    pub monomials: Vec<Monomial>,
    pub coefficients: Vec<Int>,
}

impl Element {
    fn bytes(&self) -> usize {
        self.coefficients.iter().map(|c| c.heap_bytes() + size_of::<Int>() + size_of::<Monomial>()).sum()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Remainders {
    /// Of least magnitude, which keeps the coefficients short.
    Least,
    /// Not negative, as in results.
    Natural,
}

pub(super) struct Reducer<'a> {
    pub table: Monomials,
    pub elements: Vec<Element>,
    /// The elements that reduce. Their leading coefficients are positive.
    pub active: Vec<usize>,
    pub cx: &'a Context,
    /// The polynomial that is being reduced: a sum for each monomial, and those that it has in a heap.
    sums: Vec<IntSum>,
    queued: Vec<bool>,
    heap: Heap<()>,
    stored_bytes: usize,
    memory: Charge<'a>,
}

impl<'a> Reducer<'a> {
    pub fn new(ring: &Ring, cx: &'a Context) -> Result<Self> {
        Ok(Reducer {
            table: Monomials::new(Ranking::new(ring.rows().clone(), Vec::new()), ring.vars()),
            elements: Vec::new(),
            active: Vec::new(),
            cx,
            sums: Vec::new(),
            queued: Vec::new(),
            heap: Heap::largest_first(),
            stored_bytes: 0,
            memory: cx.charge(0.0)?,
        })
    }

    /// For a polynomial over Z.
    pub fn import(&mut self, poly: &Poly) -> Result<usize> {
        let terms = &poly.value(&Integers).num;
        self.cx.afford((terms.len() * (SLOT_BYTES + terms.vars())) as f64)?;
        let mut pace = self.cx.pace();
        let mut listed = Vec::new();
        for (term, coefficient) in terms.coeffs.iter().enumerate() {
            pace.step(terms.vars())?;
            listed.push((self.table.intern(&terms.exponents(term), 0)?, coefficient.clone()));
        }
        sort::by(&mut listed, |a, b| self.table.compare(b.0, a.0));
        let (monomials, coefficients) = listed.into_iter().unzip();
        self.store(Element { monomials, coefficients })
    }

    pub fn export(&self, element: &Element, ring: &Ring) -> Poly {
        let mut builder = Builder::new(&Integers, ring.vars());
        for (&monomial, coefficient) in element.monomials.iter().zip(&element.coefficients) {
            builder.push(&Vec::from_iter(self.table.exponents(monomial)), coefficient.clone());
        }
        ring.wrap(builder.finish())
    }

    pub fn store(&mut self, element: Element) -> Result<usize> {
        self.elements.push(Element::default());
        self.replace(self.elements.len() - 1, element)?;
        Ok(self.elements.len() - 1)
    }

    fn replace(&mut self, index: usize, element: Element) -> Result<()> {
        self.stored_bytes = self.stored_bytes + element.bytes() - self.elements[index].bytes();
        self.elements[index] = element;
        self.declare_memory(0)
    }

    fn declare_memory(&mut self, unfinished: usize) -> Result<()> {
        self.memory.set(self.stored_bytes + unfinished + self.table.bytes() + SLOT_BYTES * self.sums.len())
    }

    pub fn leading_monomial(&self, index: usize) -> Monomial {
        self.elements[index].monomials[0]
    }

    pub fn leading_coefficient(&self, index: usize) -> &Int {
        &self.elements[index].coefficients[0]
    }

    /// Adds the multiple of an element that has this leading monomial, without its first `skipped` terms.
    pub fn add_multiple(&mut self, factor: &Int, index: usize, leading: Monomial, skipped: usize) -> Result<()> {
        let element = &self.elements[index];
        let multiplier = self.table.quotient(leading, element.monomials[0])?;
        for (&monomial, coefficient) in element.monomials.iter().zip(&element.coefficients).skip(skipped) {
            let product = self.table.product(multiplier, monomial)?;
            if product as usize >= self.sums.len() {
                self.sums.resize_with(self.table.len(), IntSum::default);
                self.queued.resize(self.table.len(), false);
            }
            if !std::mem::replace(&mut self.queued[product as usize], true) {
                self.heap.push(product, (), &self.table);
            }
            self.sums[product as usize].add_mul(factor, coefficient);
        }
        Ok(())
    }

    /// Of the active elements whose leading monomial divides this one, the shortest with the least leading coefficient.
    pub fn reducer_of(&self, monomial: Monomial) -> Option<usize> {
        let divisors = self.active.iter().copied().filter(|&g| self.table.divides(self.leading_monomial(g), monomial));
        divisors.min_by_key(|&g| (self.leading_coefficient(g), self.elements[g].monomials.len()))
    }

    /// Appends the remainder of what has been added.
    pub fn finish(&mut self, mut remainder: Element, remainders: Remainders) -> Result<Element> {
        let constant = self.active.iter().copied().find(|&g| self.table.degree(self.leading_monomial(g)) == 0);
        let modulus = constant.map(|g| self.leading_coefficient(g).clone());
        let mut unfinished = 0;
        while let Some((monomial, ())) = self.heap.pop(&self.table) {
            self.queued[monomial as usize] = false;
            let mut coefficient = self.sums[monomial as usize].take();
            // A constant in the ideal bounds the quotients as well.
            if let Some(modulus) = &modulus {
                coefficient = coefficient.symmetric_modulo(modulus);
            }
            if !coefficient.is_zero()
                && let Some(reducer) = self.reducer_of(monomial)
            {
                let divisor = self.leading_coefficient(reducer);
                let rest = match remainders {
                    Remainders::Least => coefficient.symmetric_modulo(divisor),
                    Remainders::Natural => coefficient.modulo(divisor),
                };
                let factor = (&rest - &coefficient).div_exact(divisor);
                if !factor.is_zero() {
                    self.cx.check()?;
                    self.declare_memory(unfinished + factor.heap_bytes() * self.heap.items().len())?;
                    self.add_multiple(&factor, reducer, monomial, 1)?;
                }
                coefficient = rest;
            }
            if !coefficient.is_zero() {
                unfinished += coefficient.heap_bytes();
                remainder.monomials.push(monomial);
                remainder.coefficients.push(coefficient);
            }
        }
        Ok(remainder)
    }

    pub fn reduce_tail(&mut self, index: usize, remainders: Remainders) -> Result<()> {
        let leading = self.leading_monomial(index);
        let head = Element { monomials: vec![leading], coefficients: vec![self.leading_coefficient(index).clone()] };
        self.add_multiple(&Int::ONE, index, leading, 1)?;
        let reduced = self.finish(head, remainders)?;
        self.replace(index, reduced)
    }
}
