//! The grammar of one polynomial, evaluated as it is read.
//!
//! A term that is a number times a monomial goes straight into a list, so an expanded polynomial costs one pass and
//! one sort. Brackets are kept on a stack of their own, so deep nesting cannot exhaust the host's.

use super::lexer::{Kind, Lexer, Token};
use crate::arith::{Domain, Int, Integers};
use crate::control::{Charge, Context, Error, ErrorKind, Result};
use crate::poly::product::scalar_power;
use crate::poly::sparse::{Builder, Layout, MAX_EXPONENT, add_exponents, exponent_too_large, mul_exponents};
use crate::poly::{Base, Fraction, Ring, Sparse};

/// Exponents are evaluated by recursion, to this depth.
const MAX_EXPONENT_DEPTH: usize = 32;

/// What ends a polynomial besides a separator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lines {
    /// A line break after a complete polynomial, outside its brackets.
    Separate,
    /// Nothing; but a product without `*` across lines is refused, as it may be a forgotten comma.
    Continue,
}

/// The product read so far.
struct Term<D: Base> {
    negative: bool,
    num: D::Elem,
    den: D::Elem,
    powers: Vec<(usize, u64)>,
    bracketed: Option<Fraction<D>>,
    /// Whether the next factor divides.
    dividing: bool,
}

/// The sum read so far, inside one pair of brackets or outside all.
struct Frame<D: Base> {
    term: Term<D>,
    plain: Builder<D>,
    count: usize,
    /// The plain terms that have a denominator, by index.
    denominators: Vec<(usize, D::Elem)>,
    parts: Vec<Fraction<D>>,
    /// Its opening bracket, or its first token.
    start: Token,
}

pub(super) struct Parser<'a, 'b, D: Base> {
    pub lexer: Lexer<'a>,
    ring: &'b Ring,
    d: &'b D,
    cx: &'b Context,
    memory: Charge<'b>,
    undeclared: usize,
}

impl<'a, 'b, D: Base> Parser<'a, 'b, D> {
    pub(super) fn new(lexer: Lexer<'a>, ring: &'b Ring, d: &'b D, cx: &'b Context) -> Result<Self> {
        Ok(Parser { lexer, ring, d, cx, memory: cx.charge(0.0)?, undeclared: 0 })
    }

    fn frame(&self, start: Token) -> Frame<D> {
        let (num, den) = (self.d.one(), self.d.one());
        let term = Term { negative: false, num, den, powers: Vec::new(), bracketed: None, dividing: false };
        let plain = Builder::new(self.d, self.ring.symbols().len());
        Frame { term, plain, count: 0, denominators: Vec::new(), parts: Vec::new(), start }
    }

    /// Adds the position of a token to an error of the arithmetic.
    fn at<T>(&self, token: Token, result: Result<T>) -> Result<T> {
        result.map_err(|error| match error.kind() {
            ErrorKind::Parse | ErrorKind::Cancelled => error,
            kind => self.lexer.locate(token.start, kind, error.message()),
        })
    }

    /// Reads `expression` or `expression = expression`.
    pub(super) fn polynomial(&mut self, lines: Lines) -> Result<Fraction<D>> {
        let (mut frame, mut outer, mut right_side) = (self.frame(self.lexer.token), Vec::new(), false);
        loop {
            while let Kind::Plus | Kind::Minus = self.lexer.token.kind {
                frame.term.negative ^= self.lexer.advance()?.kind == Kind::Minus;
            }
            if !matches!(self.lexer.token.kind, Kind::Number | Kind::Name | Kind::Open(_)) {
                return self.lexer.expected("a number, a name or an opening bracket");
            }
            let token = self.lexer.advance()?;
            let numeric = token.kind == Kind::Number && frame.term.powers.is_empty() && frame.term.bracketed.is_none();
            let mut hides_divisor = frame.term.dividing && !numeric;
            let factor = match token.kind {
                Kind::Number => self.number(token, &mut frame.term),
                Kind::Name => self.name(token, &mut frame.term),
                _ => {
                    outer.push(std::mem::replace(&mut frame, self.frame(token)));
                    continue;
                }
            };
            self.at(token, factor)?;
            while let (Kind::Close(_), Some(_)) = (self.lexer.token.kind, outer.last()) {
                self.lexer.advance()?;
                let inner = std::mem::replace(&mut frame, outer.swap_remove(outer.len() - 1));
                hides_divisor = frame.term.dividing;
                let (start, value) = (inner.start, self.close(inner)?);
                let factor = self.exponent().and_then(|exponent| self.bracketed(value, exponent, &mut frame.term));
                self.at(start, factor)?;
            }
            let next = self.lexer.token;
            let new_line = next.starts_line && outer.is_empty();
            frame.term.dividing = next.kind == Kind::Divide;
            match next.kind {
                Kind::Times | Kind::Divide => _ = self.lexer.advance()?,
                Kind::Equals if outer.is_empty() && !right_side => {
                    self.lexer.advance()?;
                    self.end_term(&mut frame)?;
                    (right_side, frame.term.negative) = (true, true);
                }
                _ if new_line && lines == Lines::Separate => return self.close(frame),
                Kind::Plus | Kind::Minus => {
                    self.end_term(&mut frame)?;
                    frame.term.negative = right_side && outer.is_empty();
                }
                Kind::Number | Kind::Name | Kind::Open(_) if new_line => {
                    return self.lexer.error(
                        next,
                        "this line may start a polynomial or continue a product: end the line before with ',' or '*'",
                    );
                }
                Kind::Name | Kind::Open(_) if hides_divisor => {
                    return self.lexer.error(
                        next,
                        "this factor may multiply or divide: write '*' before it, or bracket the divisor",
                    );
                }
                Kind::Name | Kind::Open(_) => {}
                Kind::Number => return self.lexer.expected("an operator"),
                _ if outer.is_empty() => return self.close(frame),
                _ => return self.lexer.expected("an operator or a closing bracket"),
            }
        }
    }

    fn number(&mut self, token: Token, term: &mut Term<D>) -> Result<()> {
        let (d, spelling) = (self.d, self.lexer.spelling(token));
        let (mut num, mut den);
        if spelling.bytes().all(|byte| byte.is_ascii_digit()) {
            (num, den) = (d.embed_owned(Int::from_decimal(spelling.as_bytes())), d.one());
        } else {
            let (mantissa, scale) = spelling.split_at(spelling.find(['e', 'E']).unwrap_or(spelling.len()));
            if !scale.is_empty() && [scale, &scale[..1]].iter().any(|name| self.ring.find(name).is_some()) {
                return self.lexer.error(
                    token,
                    &format!("{spelling} may be one number or hold a variable: write '*' or a power of 10"),
                );
            }
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            let scale =
                if scale.is_empty() { 0 } else { scale[1..].parse::<i64>().map_or(i128::from(i64::MAX), i128::from) };
            let scale = scale - fraction.len() as i128;
            let power = scalar_power(&Integers, &10u64.into(), scale.unsigned_abs() as u64, self.cx)?;
            let digits = Int::from_decimal([whole, fraction].concat().as_bytes());
            let (top, bottom) = if scale < 0 { (digits, power) } else { (&digits * &power, Int::ONE) };
            let common = top.gcd(&bottom);
            [num, den] = [top, bottom].map(|part| d.embed_owned(part.div_exact(&common)));
            nonzero(d, &den)?;
        }
        let (exponent, negative) = self.exponent()?;
        if exponent != 1 {
            (num, den) = (scalar_power(d, &num, exponent, self.cx)?, scalar_power(d, &den, exponent, self.cx)?);
        }
        if negative != term.dividing {
            nonzero(d, &num)?;
            std::mem::swap(&mut num, &mut den);
        }
        for (product, factor) in [(&mut term.num, num), (&mut term.den, den)] {
            self.cx.afford(4.0 * d.heap_bytes(product) as f64)?;
            *product = if d.is_one(product) { factor } else { d.mul(product, &factor) };
        }
        Ok(())
    }

    fn name(&mut self, token: Token, term: &mut Term<D>) -> Result<()> {
        let name = self.lexer.name(token);
        let var = match self.ring.find(&name) {
            Some(var) => var,
            None => {
                let Some((last, powers)) = self.juxtaposed(token, &name).filter(|_| !term.dividing) else {
                    return self.unknown(token, &name);
                };
                term.powers.extend(powers);
                let Some(last) = last else { return Ok(()) };
                last
            }
        };
        let (exponent, negative) = self.exponent()?;
        if negative != term.dividing {
            let symbol = Sparse::power_of(self.d, self.ring.symbols().len(), var, 1);
            return self.bracketed(symbol.into(), (exponent, negative), term);
        }
        term.powers.push((var, exponent));
        Ok(())
    }

    /// Reads `xy` and Singular's `x2y` where every name of the ring is one letter. Returns the last letter apart if a
    /// power may still follow it.
    fn juxtaposed(&self, token: Token, name: &str) -> Option<(Option<usize>, Vec<(usize, u64)>)> {
        let letters = self.ring.symbols().iter().all(|symbol| symbol.chars().count() == 1);
        if !letters || (self.lexer.token.kind == Kind::Open(b')') && self.lexer.token.start == token.end) {
            return None;
        }
        let (mut rest, mut powers) = (name, Vec::new());
        while let Some(letter) = rest.chars().next() {
            let (var, tail) = (self.ring.find(&rest[..letter.len_utf8()])?, &rest[letter.len_utf8()..]);
            rest = tail.trim_start_matches(|c: char| c.is_ascii_digit());
            match &tail[..tail.len() - rest.len()] {
                "" if rest.is_empty() => return Some((Some(var), powers)),
                "" => powers.push((var, 1)),
                digits => powers.push((
                    var,
                    digits.parse().ok().filter(|e| (2..=MAX_EXPONENT).contains(e) && !digits.starts_with('0'))?,
                )),
            }
        }
        Some((None, powers))
    }

    fn unknown<T>(&self, token: Token, name: &str) -> Result<T> {
        if matches!(self.lexer.token.kind, Kind::Open(_)) && self.lexer.token.start == token.end {
            return self
                .lexer
                .error(token, &format!("{name}(..) is not a polynomial: if it is a product, write {name}*(..)"));
        }
        self.lexer.error(token, &format!("unknown variable {name}; {}", self.ring.describe_variables()))
    }

    fn bracketed(&self, mut value: Fraction<D>, (exponent, negative): (u64, bool), term: &mut Term<D>) -> Result<()> {
        if exponent != 1 {
            value = value.pow(exponent, self.cx)?;
        }
        if negative != term.dividing {
            if let Some(&var) = value.num.occurring().first().filter(|&&var| var < self.ring.vars()) {
                let name = &self.ring.variables()[var];
                return Err(Error::new(
                    ErrorKind::Undefined,
                    format!(
                        "division by the variable {name} gives no polynomial; only a parameter may be in a denominator"
                    ),
                ));
            }
            nonzero(self.d, &value.num.leading())?;
            value = value.inverse()?;
        }
        term.bracketed = Some(match term.bracketed.take() {
            Some(product) => product.mul(&value, self.cx)?,
            None => value,
        });
        Ok(())
    }

    /// The magnitude of the power that follows, 1 if none does, and whether it is negative.
    #[inline]
    fn exponent(&mut self) -> Result<(u64, bool)> {
        let value = match self.lexer.token.kind {
            Kind::Superscript => {
                self.lexer.advance().map(|token| Int::from_decimal(&self.lexer.superscript_digits(token)))?
            }
            Kind::Power => self.lexer.advance().and_then(|_| self.integer_factor(0))?,
            _ => return Ok((1, false)),
        };
        Ok((mul_exponents(value.abs().to_u64().unwrap_or(u64::MAX), 1)?, value.is_negative()))
    }

    /// A signed power in an exponent, which is evaluated in Z whatever the ring. `^` groups from the right.
    fn integer_factor(&mut self, depth: usize) -> Result<Int> {
        let token = self.lexer.token;
        let whole = token.kind == Kind::Number && self.lexer.spelling(token).bytes().all(|byte| byte.is_ascii_digit());
        if !whole && !matches!(token.kind, Kind::Plus | Kind::Minus | Kind::Open(_)) {
            return self.lexer.expected("an integer as the exponent");
        }
        if depth == MAX_EXPONENT_DEPTH {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("an exponent is nested more than {MAX_EXPONENT_DEPTH} deep"),
            ));
        }
        self.lexer.advance()?;
        let base = match token.kind {
            Kind::Plus => return self.integer_factor(depth + 1),
            Kind::Minus => return self.integer_factor(depth + 1).map(|value| -&value),
            Kind::Open(close) => {
                let (mut sum, mut product) = (Int::ZERO, self.integer_factor(depth + 1)?);
                while !self.lexer.accept(Kind::Close(close))? {
                    if self.lexer.accept(Kind::Times)? {
                        product = &product * &self.integer_factor(depth + 1)?;
                        if product.bits() > 64 {
                            return exponent_too_large();
                        }
                    } else if matches!(self.lexer.token.kind, Kind::Plus | Kind::Minus) {
                        (sum, product) = (&sum + &product, self.integer_factor(depth + 1)?);
                    } else {
                        return self.lexer.expected("an integer as the exponent");
                    }
                }
                &sum + &product
            }
            _ => Int::from_decimal(self.lexer.spelling(token).as_bytes()),
        };
        if !self.lexer.accept(Kind::Power)? {
            return Ok(base);
        }
        let Some(exponent) = self.integer_factor(depth + 1)?.to_u64() else {
            return self.lexer.error(token, "the exponent is negative or too large");
        };
        if base.log2() * exponent as f64 > 64.0 {
            return exponent_too_large();
        }
        Ok(base.pow(exponent))
    }

    fn end_term(&mut self, frame: &mut Frame<D>) -> Result<()> {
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
        if !term.powers.is_sorted_by(|a, b| a.0 < b.0) {
            term.powers.sort_unstable();
            let merge =
                |run: &[(usize, u64)]| Ok((run[0].0, run.iter().try_fold(0, |sum, (_, e)| add_exponents(sum, *e))?));
            term.powers = term.powers.chunk_by(|a, b| a.0 == b.0).map(merge).collect::<Result<_>>()?;
        }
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
            self.undeclared += size_of::<Fraction<D>>();
            frame.parts.push(part);
        } else {
            let max = term.powers.iter().map(|&(_, exponent)| exponent).max().unwrap_or(0);
            // Widening rewrites every term so far.
            if max > frame.plain.layout().max() {
                self.cx.afford(8.0 * frame.count as f64 * Layout::new(symbols, max).words() as f64)?;
            }
            self.undeclared += 8 + 8 * frame.plain.layout().words() + d.heap_bytes(&num);
            frame.plain.push_factors(&term.powers, num);
            if !d.is_one(&den) {
                frame.denominators.push((frame.count, den));
            }
            frame.count += 1;
        }
        term.powers.clear();
        if self.undeclared > 1 << 14 {
            self.cx.check()?;
            self.memory.grow(std::mem::take(&mut self.undeclared))?;
        }
        Ok(())
    }

    /// The value of a finished sum.
    fn close(&mut self, mut frame: Frame<D>) -> Result<Fraction<D>> {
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

fn nonzero<D: Domain>(d: &D, divisor: &D::Elem) -> Result<()> {
    if !d.is_zero(divisor) {
        return Ok(());
    }
    let modulo = if d.is_field() { format!(" modulo {}", d.characteristic()) } else { String::new() };
    Err(Error::new(ErrorKind::Undefined, format!("division by zero{modulo}")))
}
