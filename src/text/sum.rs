//! The sum that grows while a polynomial is read.
//!
//! A term that is a number times a monomial goes straight into a list, so an expanded polynomial costs one pass and
//! one sort.

use super::expression::Parser;
use super::lexer::Token;
use crate::control::Result;
use crate::poly::sparse::{Builder, Layout, add_exponents};
use crate::poly::{Base, Fraction, Sparse};

/// What a polynomial takes besides its terms.
pub(super) const PART_BYTES: usize = 256;

/// The product read so far.
pub(super) struct Term<D: Base> {
    pub negative: bool,
    pub num: D::Elem,
    pub den: D::Elem,
    pub powers: Vec<(usize, u64)>,
    pub bracketed: Option<Fraction<D>>,
    /// Whether the next factor divides.
    pub dividing: bool,
}

/// The sum read so far, inside one pair of brackets or outside all.
pub(super) struct Frame<D: Base> {
    pub term: Term<D>,
    plain: Builder<D>,
    count: usize,
    /// The plain terms that have a denominator, by index.
    denominators: Vec<(usize, D::Elem)>,
    parts: Vec<Fraction<D>>,
    /// Its opening bracket, or its first token.
    pub start: Token,
    /// What the parser held when it began.
    held_before: usize,
}

impl<D: Base> Term<D> {
    /// Whether it is no more than a sign so far.
    pub(super) fn is_sign(&self, d: &D) -> bool {
        d.is_one(&self.num)
            && d.is_one(&self.den)
            && self.powers.is_empty()
            && self.bracketed.is_none()
            && !self.dividing
    }

    pub(super) fn bytes(&self, d: &D) -> usize {
        d.heap_bytes(&self.num) + d.heap_bytes(&self.den) + self.bracketed.as_ref().map_or(0, Fraction::bytes)
    }

    /// Leaves one power of each variable, in their order.
    pub(super) fn merge_powers(&mut self) -> Result<()> {
        if !self.powers.is_sorted_by(|a, b| a.0 < b.0) {
            self.powers.sort_unstable();
            let merge =
                |run: &[(usize, u64)]| Ok((run[0].0, run.iter().try_fold(0, |sum, (_, e)| add_exponents(sum, *e))?));
            self.powers = self.powers.chunk_by(|a, b| a.0 == b.0).map(merge).collect::<Result<_>>()?;
        }
        Ok(())
    }
}

impl<D: Base> Parser<'_, '_, D> {
    pub(super) fn frame(&self, start: Token) -> Frame<D> {
        let (num, den) = (self.d.one(), self.d.one());
        let term = Term { negative: false, num, den, powers: Vec::new(), bracketed: None, dividing: false };
        let plain = Builder::new(self.d, self.ring.symbols().len());
        Frame { term, plain, count: 0, denominators: Vec::new(), parts: Vec::new(), start, held_before: self.held }
    }

    pub(super) fn end_term(&mut self, frame: &mut Frame<D>) -> Result<()> {
        let result = self.store_term(frame);
        self.at(self.lexer.token, result)
    }

    fn store_term(&mut self, frame: &mut Frame<D>) -> Result<()> {
        let (d, term) = (self.d, &mut frame.term);
        let [mut num, mut den] = [&mut term.num, &mut term.den].map(|part| std::mem::replace(part, d.one()));
        if std::mem::take(&mut term.negative) {
            num = d.neg(&num);
        }
        if d.is_field() && !d.is_one(&den) {
            (num, den) = (d.divide(&num, &den).unwrap_or_default(), d.one());
        }
        term.merge_powers()?;
        let symbols = self.ring.symbols().len();
        if let Some(bracketed) = term.bracketed.take() {
            // A denominator is free of the variables, so nothing cancels against a monomial in them.
            let is_coprime = (d.is_one(&num) || d.is_one(&d.neg(&num)))
                && d.is_one(&den)
                && term.powers.iter().all(|p| p.0 < self.ring.vars());
            let mut monomial = Builder::new(d, symbols);
            monomial.push_factors(&term.powers, num);
            let factor = Fraction::new(monomial.finish(), Sparse::constant(d, symbols, den), self.cx)?;
            let part = if factor.num.is_one() && factor.den.is_none() {
                bracketed
            } else if is_coprime {
                Fraction { num: bracketed.num.mul(&factor.num, self.cx)?, den: bracketed.den }
            } else {
                bracketed.mul(&factor, self.cx)?
            };
            self.declare(PART_BYTES + part.bytes())?;
            frame.parts.push(part);
        } else if !d.is_zero(&num) || frame.parts.is_empty() {
            let max = term.powers.iter().map(|&(_, exponent)| exponent).max().unwrap_or(0);
            // Widening rewrites every term so far.
            if max > frame.plain.layout().max() {
                self.cx.afford(8.0 * frame.count as f64 * Layout::new(symbols, max).words() as f64)?;
            }
            self.declare(8 + 8 * frame.plain.layout().words() + d.heap_bytes(&num))?;
            frame.plain.push_factors(&term.powers, num);
            if !d.is_one(&den) {
                self.declare(16 + d.heap_bytes(&den))?;
                frame.denominators.push((frame.count, den));
            }
            frame.count += 1;
        }
        term.powers.clear();
        Ok(())
    }

    /// Turns the plain terms of a finished sum into one more part.
    fn gather(&mut self, mut frame: Frame<D>) -> Result<Vec<Fraction<D>>> {
        let (d, cx, mut common) = (self.d, self.cx, self.d.one());
        if frame.count == 0 {
            return Ok(frame.parts);
        }
        for (_, den) in &frame.denominators {
            self.pace.step(16 + d.heap_bytes(&common))?;
            let gcd = d.content([&common, den].into_iter());
            if gcd != *den {
                common = d.mul(&common, &d.divide(den, &gcd).unwrap_or_default());
                // Every term will be about this long.
                cx.afford(frame.count as f64 * d.heap_bytes(&common) as f64)?;
            }
        }
        let mut denominators = frame.denominators.iter().peekable();
        for (i, coeff) in frame.plain.coeffs_mut().iter_mut().enumerate().take_while(|_| !d.is_one(&common)) {
            self.pace.step(16 + d.heap_bytes(&common))?;
            let scale = denominators.next_if(|(index, _)| *index == i).and_then(|(_, den)| d.divide(&common, den));
            *coeff = d.mul(coeff, scale.as_ref().unwrap_or(&common));
        }
        // Sorting takes an index and a copy of the terms.
        cx.afford(frame.count as f64 * (24 + 8 * frame.plain.layout().words()) as f64)?;
        let num = frame.plain.finish();
        if d.is_one(&common) {
            frame.parts.push(num.into());
        } else {
            self.declare(frame.count * d.heap_bytes(&common))?;
            frame.parts.push(Fraction::new(num, Sparse::constant(d, self.ring.symbols().len(), common), cx)?);
        }
        Ok(frame.parts)
    }

    /// The value of a finished sum. Its memory is no longer counted.
    pub(super) fn close(&mut self, mut frame: Frame<D>) -> Result<Fraction<D>> {
        self.end_term(&mut frame)?;
        let (start, held) = (frame.start, frame.held_before);
        let sum = self.gather(frame).and_then(|parts| Fraction::sum(parts, self.cx));
        self.held = held;
        self.at(start, sum)
    }

    /// Hands the parts of a bracket that is a whole term to the sum around it, and leaves zero for that term. Adding
    /// them up at every level of ((a + b) + c) + .. would take quadratic time.
    pub(super) fn dissolve(&mut self, mut inner: Frame<D>, outer: &mut Frame<D>) -> Result<()> {
        self.end_term(&mut inner)?;
        let start = inner.start;
        let parts = self.gather(inner).and_then(|parts| self.declare(PART_BYTES).map(|()| parts));
        let mut parts = self.at(start, parts)?;
        if outer.term.negative {
            self.pace.step(parts.iter().map(|part| 16 + part.num.len()).sum())?;
            parts = parts.into_iter().map(Fraction::neg).collect();
        }
        if parts.len() > outer.parts.len() {
            std::mem::swap(&mut parts, &mut outer.parts);
        }
        outer.parts.append(&mut parts);
        outer.term.num = self.d.zero();
        Ok(())
    }
}
