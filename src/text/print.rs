//! Polynomials as text: expanded, largest term first, in a form that the reader and other systems take back.

use super::digits;
use super::powers::Powers;
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{Charge, Context, Result};
use crate::matrix::Matrix;
use crate::poly::{Base, Fraction, Laurent, Poly, Ring, Sparse, with_base};
use crate::sort;
use crate::words::WordPolynomial;
use std::fmt;

/// A bound on the length of a sign and a fraction of inline integers, and so of an exponent.
const SHORT_TERM: usize = 48;
/// What the coefficient of one monomial takes as a polynomial of its own.
const GROUP_BYTES: f64 = 200.0;

struct Printer<'a> {
    out: Vec<u8>,
    names: &'a [String],
    /// The (variable, exponent) pairs of the monomial that is written next.
    factors: Vec<(usize, i64)>,
    /// Those of the monomial that multiplies every term of a Laurent polynomial.
    shift: Vec<(usize, i64)>,
    cx: &'a Context,
    memory: Charge<'a>,
}

impl<'a> Printer<'a> {
    fn new(names: &'a [String], cx: &'a Context) -> Result<Self> {
        Ok(Printer { out: Vec::new(), names, factors: Vec::new(), shift: Vec::new(), cx, memory: cx.charge(0.0)? })
    }

    fn text(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    /// Keeps room for `bytes` more. Long names and denominators can make the text far larger than the polynomial.
    #[inline]
    fn reserve(&mut self, bytes: usize) -> Result<()> {
        if self.out.capacity() - self.out.len() < bytes {
            let extra = bytes.max(self.out.len() / 2);
            self.memory.set(self.out.len() + extra)?;
            self.out.reserve_exact(extra);
        }
        Ok(())
    }

    fn finish(mut self) -> String {
        self.out.shrink_to_fit();
        String::from_utf8(self.out).expect("names are text, and the rest is ASCII")
    }

    fn sign(&mut self, first: bool, negative: bool) {
        match first {
            true => self.text(if negative { "-" } else { "" }),
            false => self.out.extend_from_slice(if negative { b" - " } else { b" + " }),
        }
    }

    /// Writes the powers, after a `*` if something precedes them in their term. Returns whether anything now does.
    fn monomial(&mut self, mut started: bool) -> Result<bool> {
        for i in 0..self.factors.len() {
            let (name, exponent) = (&self.names[self.factors[i].0], self.factors[i].1);
            self.reserve(name.len() + SHORT_TERM)?;
            if std::mem::replace(&mut started, true) {
                self.out.push(b'*');
            }
            self.text(name);
            if let digit @ 2..=9 = exponent {
                self.out.extend_from_slice(&[b'^', b'0' + digit as u8]);
            } else if exponent > 1 {
                self.out.push(b'^');
                Int::from(exponent).write_magnitude(&mut self.out);
            } else if exponent < 0 {
                // Maple needs the brackets.
                self.text("^(-");
                Int::from(exponent).write_magnitude(&mut self.out);
                self.out.push(b')');
            }
        }
        self.factors.clear();
        Ok(started)
    }

    /// The listed terms, over a positive integer.
    fn terms<D: Base>(
        &mut self,
        poly: &Sparse<D>,
        order: impl IntoIterator<Item = usize>,
        den: &Int,
        mut first: bool,
    ) -> Result<()> {
        let mut pace = self.cx.pace();
        let mut powers = Powers::new(poly.layout, &poly.monomials, self.names).filter(|_| self.shift.is_empty());
        for i in order {
            let mut fraction = [poly.domain.representative(&poly.coeffs[i]).unwrap_or_default(), Int::ONE];
            let bytes = fraction[0].heap_bytes() + den.heap_bytes();
            pace.step(64 + 8 * bytes + poly.layout.words())?;
            self.reserve(3 * bytes + SHORT_TERM)?;
            if !den.is_one() {
                let common = fraction[0].gcd(den);
                fraction = [fraction[0].div_exact(&common), den.div_exact(&common)];
            }
            let [num, den] = fraction;
            self.sign(std::mem::take(&mut first), num.is_negative());
            let shown = num.bits() > 1 || !den.is_one();
            if shown {
                digits::write(&num, &mut self.out, self.cx)?;
            }
            if !den.is_one() {
                self.out.push(b'/');
                digits::write(&den, &mut self.out, self.cx)?;
            }
            if let Some(powers) = powers.as_mut().filter(|_| shown) {
                self.reserve(powers.room())?;
                powers.write(poly.monomial(i), &mut self.out);
                continue;
            }
            poly.layout.for_each_factor(poly.monomial(i), |var, exponent| self.factors.push((var, exponent as i64)));
            multiply(&mut self.factors, &self.shift);
            if !self.monomial(shown)? {
                self.out.push(b'1');
            }
        }
        Ok(())
    }

    /// A polynomial in the parameters and the generators, in brackets if asked.
    fn part(&mut self, poly: &Sparse<Integers>, den: &Int, bracketed: bool) -> Result<()> {
        self.text(if bracketed { "(" } else { "" });
        self.terms(poly, 0..poly.len(), den, true)?;
        self.text(if bracketed { ")" } else { "" });
        Ok(())
    }

    fn poly<D: Base>(&mut self, ring: &Ring, value: &Fraction<D>) -> Result<()> {
        let (d, den) = (&value.num.domain, value.denominator());
        if value.num.is_zero() {
            self.text("0");
            return Ok(());
        }
        if ring.names().len() == ring.vars() {
            let number = d.representative(&den.leading()).unwrap_or(Int::ONE);
            return self.terms(&value.num, ring.rows().sort(&value.num), &number, true);
        }
        let _memory = self.cx.charge(value.num.len() as f64 * (GROUP_BYTES + 8.0 * ring.vars() as f64))?;
        // The coefficients are written as terms too, and are not shifted.
        let shift = std::mem::take(&mut self.shift);
        let mut groups = value.num.split_leading(ring.vars());
        sort::by(&mut groups, |a, b| ring.rows().compare(&b.0, &a.0));
        let alone = groups.len() == 1;
        for (i, (monomial, coefficient)) in groups.into_iter().enumerate() {
            let coefficient = Fraction::new(coefficient, den.clone().into_owned(), self.cx)?;
            let parts = [&coefficient.num, &*coefficient.denominator()].map(|part| ring.coefficients().flattened(part));
            let exponents = monomial.into_iter().map(|exponent| exponent as i64);
            let mut factors: Vec<_> = exponents.enumerate().filter(|&(_, exponent)| exponent > 0).collect();
            multiply(&mut factors, &shift);
            self.group(factors, parts, i == 0, alone)?;
        }
        Ok(())
    }

    /// A monomial with its coefficient, whose numerator and denominator each stand over a positive integer.
    fn group(
        &mut self,
        monomial: Vec<(usize, i64)>,
        parts: [(Sparse<Integers>, Int); 2],
        first: bool,
        alone: bool,
    ) -> Result<()> {
        let [(mut above, mut number), (below, below_number)] = parts;
        let constant = monomial.is_empty();
        if below.is_constant() {
            number = &number * &below.leading();
            if constant {
                return self.terms(&above, 0..above.len(), &number, first);
            }
        }
        let negative = above.leading().is_negative() && !(alone && constant && above.len() > 1);
        self.sign(first, negative);
        above = if negative { above.neg() } else { above };
        let shown = !above.is_one() || !below.is_constant() || !number.is_one();
        if shown {
            self.part(&above, &number, above.len() > 1)?;
        }
        if !below.is_constant() {
            self.out.push(b'/');
            let bracketed = below.len() > 1 || below.occurring().len() > 1 || below.coeffs[0] != below_number;
            self.part(&below, &below_number, bracketed)?;
        }
        self.factors = monomial;
        self.monomial(shown).map(drop)
    }
}

/// Multiplies one monomial by another. Both are (variable, exponent) pairs in the order of the variables.
#[inline]
fn multiply(factors: &mut Vec<(usize, i64)>, other: &[(usize, i64)]) {
    for &(var, exponent) in other {
        match factors.binary_search_by_key(&var, |factor| factor.0) {
            Ok(place) if factors[place].1 == -exponent => _ = factors.remove(place),
            Ok(place) => factors[place].1 += exponent,
            Err(place) => factors.insert(place, (var, exponent)),
        }
    }
}

impl Laurent {
    /// The text that `Display` gives, under the limits of a context.
    pub fn to_text(&self, cx: &Context) -> Result<String> {
        let shift = self.valuations().iter().copied().enumerate().filter(|&(_, exponent)| exponent != 0);
        self.part().to_shifted_text(shift.collect(), cx)
    }
}

impl Poly {
    /// The text that `Display` gives, under the limits of a context.
    pub fn to_text(&self, cx: &Context) -> Result<String> {
        self.to_shifted_text(Vec::new(), cx)
    }

    /// The text of the product by a monomial, which leaves the terms in their order.
    fn to_shifted_text(&self, shift: Vec<(usize, i64)>, cx: &Context) -> Result<String> {
        let mut printer = Printer { shift, ..Printer::new(self.ring().names(), cx)? };
        with_base!(self.ring(), d => {
            let value = self.value(d);
            cx.afford(4.0 * value.num.bytes() as f64)?;
            printer.poly(self.ring(), value)?;
        });
        Ok(printer.finish())
    }
}

impl Matrix {
    /// The text that `Display` gives, under the limits of a context.
    pub fn to_text(&self, cx: &Context) -> Result<String> {
        if let Some(entries) = self.stored_sparsely().filter(|_| self.columns() > 0) {
            return self.sparse_text(entries, cx);
        }
        let row = |i| listed(["[", "]"], &mut (0..self.columns()).map(|j| self.copy_of_entry(i, j)?.to_text(cx)), cx);
        listed(["[", "]"], &mut (0..self.rows()).map(row), cx)
    }

    /// The same, with runs of zeros copied at once.
    fn sparse_text(&self, mut entries: &[(usize, usize, Poly)], cx: &Context) -> Result<String> {
        const ZERO: &str = "0, ";
        let mut printer = Printer { out: "[".into(), ..Printer::new(&[], cx)? };
        printer.reserve(self.rows().saturating_mul(ZERO.len() * self.columns() + 2))?;
        let zeros = ZERO.repeat(if self.rows() == 0 { 0 } else { self.columns() });
        for row in 0..self.rows() {
            cx.check()?;
            printer.text(if row == 0 { "[" } else { ", [" });
            let mut next = 0;
            for (_, column, entry) in
                entries.split_off(..entries.partition_point(|entry| entry.0 == row)).unwrap_or(&[])
            {
                let text = entry.to_text(cx)?;
                printer.reserve(text.len() + zeros.len())?;
                [&zeros[..ZERO.len() * (column - next)], &text, ", "].into_iter().for_each(|piece| printer.text(piece));
                next = column + 1;
            }
            printer.reserve(zeros.len())?;
            printer.text(&zeros[ZERO.len() * next..]);
            printer.out.truncate(printer.out.len() - ", ".len());
            printer.text("]");
        }
        printer.text("]");
        Ok(printer.finish())
    }
}

impl WordPolynomial {
    /// The text that `Display` gives, under the limits of a context.
    pub fn to_text(&self, cx: &Context) -> Result<String> {
        let mut printer = Printer::new(&[], cx)?;
        for (place, (word, [numerator, denominator])) in self.ordered_terms().enumerate() {
            cx.check()?;
            printer.reserve(3 * (numerator.heap_bytes() + denominator.heap_bytes()) + SHORT_TERM)?;
            printer.sign(place == 0, numerator.is_negative());
            let mut separator = "";
            if !numerator.abs().is_one() || !denominator.is_one() || word.is_empty() {
                digits::write(&numerator, &mut printer.out, cx)?;
                separator = "*";
            }
            if !denominator.is_one() {
                printer.text("/");
                digits::write(&denominator, &mut printer.out, cx)?;
            }
            for run in word.chunk_by(|a, b| a == b) {
                printer.reserve(run[0].len() + SHORT_TERM)?;
                printer.text(std::mem::replace(&mut separator, "*"));
                printer.text(run[0]);
                if run.len() > 1 {
                    printer.text("^");
                    digits::write_word(run.len() as u64, &mut printer.out);
                }
            }
        }
        Ok(if printer.out.is_empty() { "0".into() } else { printer.finish() })
    }
}

/// As in `2*a^2*b - 1/2*b*a + 1`.
impl fmt::Display for WordPolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_text(&Context::new()).map_err(|_| fmt::Error)?)
    }
}

/// The texts between commas and in brackets. Items can be shared, so the result can be far larger than what it shows.
pub(crate) fn listed(
    [open, close]: [&str; 2],
    items: &mut dyn Iterator<Item = Result<String>>,
    cx: &Context,
) -> Result<String> {
    let mut printer = Printer { out: open.into(), ..Printer::new(&[], cx)? };
    for (i, item) in items.enumerate() {
        let item = cx.check().and(item)?;
        printer.reserve(item.len() + 3)?;
        printer.text(if i == 0 { "" } else { ", " });
        printer.text(&item);
    }
    printer.text(close);
    Ok(printer.finish())
}

macro_rules! display_as_text {
    ($($type:ty),+) => {$(
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.to_text(&Context::new()).map_err(|_| fmt::Error)?)
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )+};
}

pub(super) use display_as_text;

display_as_text!(Poly, Laurent, Matrix);
