//! The sum that grows while a polynomial is read.
//!
//! A term that is a number times a monomial goes straight into a list, so an expanded polynomial costs one pass and
//! one sort.

use super::Parser;
use crate::control::Result;
use crate::poly::sparse::{Builder, add_exponents};
use crate::poly::{Base, Fraction, Sparse};
use crate::text::held::PART_BYTES;

/// The product read so far.
pub(super) struct Term<D: Base> {
    pub num: D::Elem,
    pub den: D::Elem,
    pub powers: Vec<(usize, u64)>,
    pub bracketed: Option<Fraction<D>>,
}

/// The sum read so far, inside one pair of brackets or outside all.
pub(in crate::text) struct Frame<D: Base> {
    pub(super) term: Term<D>,
    plain: Builder<D>,
    count: usize,
    /// The plain terms that have a denominator, by index.
    denominators: Vec<(usize, D::Elem)>,
    parts: Vec<Fraction<D>>,
    /// What the parser held when it began.
    held_before: usize,
}

impl<D: Base> Term<D> {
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
    pub(super) fn frame(&self) -> Frame<D> {
        let term = Term { num: self.d.one(), den: self.d.one(), powers: Vec::new(), bracketed: None };
        let plain = Builder::new(self.d, self.ring.symbols().len());
        Frame { term, plain, count: 0, denominators: Vec::new(), parts: Vec::new(), held_before: self.held.bytes }
    }

    pub(super) fn store_term(&mut self, frame: &mut Frame<D>, negative: bool) -> Result<()> {
        let d = self.d;
        let term = &mut frame.term;
        let [mut num, mut den] = [&mut term.num, &mut term.den].map(|part| std::mem::replace(part, d.one()));
        if negative {
            num = d.neg(&num);
        }
        if d.is_field() && !d.is_one(&den) {
            (num, den) = (d.divide(&num, &den).unwrap_or_default(), d.one());
        }
        term.merge_powers()?;
        let symbols = self.ring.symbols().len();
        if let Some(bracketed) = term.bracketed.take() {
            // Nothing cancels against a monomial in the variables where a denominator is free of them.
            let is_coprime = !self.is_laurent
                && (d.is_one(&num) || d.is_one(&d.neg(&num)))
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
            self.held.add(PART_BYTES + part.bytes())?;
            frame.parts.push(part);
        } else if !d.is_zero(&num) || frame.parts.is_empty() {
            let max = term.powers.iter().map(|&(_, exponent)| exponent).max().unwrap_or(0);
            // Widening rewrites every term so far.
            let layout = frame.plain.layout().holding(term.powers.len(), max);
            if layout != frame.plain.layout() {
                self.cx.afford(8.0 * frame.count as f64 * layout.words() as f64)?;
            }
            self.held.add(8 + 8 * layout.words() + d.heap_bytes(&num))?;
            frame.plain.push_factors(&term.powers, num);
            if !d.is_one(&den) {
                self.held.add(16 + d.heap_bytes(&den))?;
                frame.denominators.push((frame.count, den));
            }
            frame.count += 1;
        }
        term.powers.clear();
        Ok(())
    }

    /// Turns the plain terms of a finished sum into one more part.
    fn gather(&mut self, mut frame: Frame<D>) -> Result<Vec<Fraction<D>>> {
        let Parser { d, cx, .. } = *self;
        let mut common = d.one();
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
            self.held.add(frame.count * d.heap_bytes(&common))?;
            frame.parts.push(Fraction::new(num, Sparse::constant(d, self.ring.symbols().len(), common), cx)?);
        }
        Ok(frame.parts)
    }

    /// The value of a finished sum. Its memory is no longer counted.
    pub(super) fn total(&mut self, frame: Frame<D>) -> Result<Fraction<D>> {
        let held_before = frame.held_before;
        let sum = self.gather(frame).and_then(|parts| Fraction::sum(parts, self.cx));
        self.held.bytes = held_before;
        sum
    }

    /// Hands the parts of a bracket that is a whole term to the sum around it, and leaves zero for that term. Adding
    /// them up at every level of ((a + b) + c) + .. would take quadratic time.
    pub(super) fn dissolve(&mut self, inner: Frame<D>, outer: &mut Frame<D>, negative: bool) -> Result<()> {
        let mut parts = self.gather(inner)?;
        self.held.add(PART_BYTES)?;
        if negative {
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
