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
}

impl<D: Base> Term<D> {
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
        Frame { term, plain, count: 0, denominators: Vec::new(), parts: Vec::new(), start }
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
            let mut monomial = Builder::new(d, symbols);
            monomial.push_factors(&term.powers, num);
            let factor = Fraction::new(monomial.finish(), Sparse::constant(d, symbols, den), self.cx)?;
            let part = if factor.num.is_one() && factor.den.is_none() {
                bracketed
            } else {
                bracketed.mul(&factor, self.cx)?
            };
            self.cx.afford(part.num.bytes() as f64)?;
            self.declare(PART_BYTES)?;
            frame.parts.push(part);
        } else {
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

    /// The value of a finished sum.
    pub(super) fn close(&mut self, mut frame: Frame<D>) -> Result<Fraction<D>> {
        self.end_term(&mut frame)?;
        let (d, cx, start) = (self.d, self.cx, frame.start);
        let sum = || {
            let mut common = d.one();
            for (_, den) in &frame.denominators {
                cx.check()?;
                let gcd = d.content([&common, den].into_iter());
                if gcd != *den {
                    common = d.mul(&common, &d.divide(den, &gcd).unwrap_or_default());
                }
            }
            if !d.is_one(&common) {
                cx.afford(frame.count as f64 * d.heap_bytes(&common) as f64)?;
                let mut denominators = frame.denominators.iter().peekable();
                for (i, coeff) in frame.plain.coeffs_mut().iter_mut().enumerate() {
                    let scale =
                        denominators.next_if(|(index, _)| *index == i).and_then(|(_, den)| d.divide(&common, den));
                    *coeff = d.mul(coeff, scale.as_ref().unwrap_or(&common));
                }
            }
            if frame.count > 0 {
                // Sorting takes an index and a copy of the terms.
                cx.afford(frame.count as f64 * (24 + 8 * frame.plain.layout().words()) as f64)?;
                let num = frame.plain.finish();
                frame.parts.push(if d.is_one(&common) {
                    num.into()
                } else {
                    Fraction::new(num, Sparse::constant(d, self.ring.symbols().len(), common), cx)?
                });
            }
            Fraction::sum(frame.parts, cx)
        };
        self.at(start, sum())
    }
}
