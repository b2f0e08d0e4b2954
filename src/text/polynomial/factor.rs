//! The factors of a term: numbers, names and bracketed sums, each with its power.

use super::Parser;
use super::sum::{Frame, Term};
use crate::coeff::Domain;
use crate::control::{Error, ErrorKind, Result, excerpt, fail};
use crate::poly::product::scalar_power;
use crate::poly::{Base, Fraction, Sparse};
use crate::text::dialect::singular::short_monomial;
use crate::text::digits;
use crate::text::grammar::{Exponent, Role};
use crate::text::held::PART_BYTES;
use crate::text::lexer::{Kind, Token};
use crate::text::number::Decimal;

/// A term's list of powers is merged when it is this much longer than twice the number of symbols.
const SPARE_POWERS: usize = 64;
/// What a product of two numbers takes on the way, for each byte of them.
const PRODUCT_BYTES: f64 = 4.0;

/// The base of a power.
pub(in crate::text) enum Value<D: Base> {
    Number {
        num: D::Elem,
        den: D::Elem,
    },
    /// A variable or a parameter, by its index.
    Symbol(usize),
    /// Letters in a row, as in `xy` or `x2y`, each with its exponent.
    Letters(Vec<(usize, u64)>),
    /// What a script has given a name.
    Defined(Box<Fraction<D>>),
    /// A sum that has been read, and not yet added up.
    Sum(Box<Frame<D>>),
}

impl<D: Base> Parser<'_, '_, D> {
    #[inline]
    pub(super) fn number(&mut self, token: Token) -> Result<Value<D>> {
        let d = self.d;
        let spelling = self.lexer.spelling(token).as_bytes();
        if spelling.iter().all(u8::is_ascii_digit) {
            return Ok(Value::Number { num: d.embed_owned(digits::read(spelling, self.cx)?), den: d.one() });
        }
        let decimal = Decimal::in_ring(&self.lexer, token, self.ring)?;
        let [num, den] = decimal.value(self.cx)?.map(|part| d.embed_owned(part));
        nonzero(d, &den)?;
        Ok(Value::Number { num, den })
    }

    #[inline]
    pub(super) fn name(&mut self, token: Token, role: &Role) -> Result<Value<D>> {
        let name = self.lexer.name(token);
        if let Some(symbol) = self.ring.find(&name) {
            return Ok(Value::Symbol(symbol));
        }
        if let Some(index) = self.ring.find_generator(&name) {
            return Ok(Value::Number { num: self.ring.coefficients().generator(self.d, index), den: self.d.one() });
        }
        if !self.lexer.is_call(token)
            && let Some(poly) = self.definitions.take(&name)
        {
            self.cx.afford(poly.bytes() as f64)?;
            return Ok(Value::Defined(Box::new(poly.value(self.d).clone())));
        }
        match self.letters(token, &name) {
            Some(powers) if !role.divides => Ok(Value::Letters(powers)),
            _ => self.unknown(token, &name),
        }
    }

    /// Reads `xy` and Singular's `x2y` where every variable and parameter is one letter.
    fn letters(&self, token: Token, name: &str) -> Option<Vec<(usize, u64)>> {
        let are_letters = self.ring.symbols().iter().all(|symbol| symbol.chars().count() == 1);
        if !are_letters || (self.lexer.is_call(token) && self.lexer.token.kind == Kind::Open(b')')) {
            return None;
        }
        // In x2^3 the digit is an index rather than an exponent.
        if name.ends_with(|c: char| c.is_ascii_digit())
            && matches!(self.lexer.token.kind, Kind::Power | Kind::Superscript)
        {
            return None;
        }
        let powers = short_monomial(name)?;
        powers.into_iter().map(|(letter, exponent)| Some((self.ring.place_of(letter)?, exponent))).collect()
    }

    fn unknown<T>(&self, token: Token, name: &str) -> Result<T> {
        let name = excerpt(name);
        let cause = match self.lexer.is_call(token) {
            true => format!("{name}(..) is not a polynomial: if it is a product, write {name}*(..)"),
            false => format!("unknown variable {name}; {}", self.ring.describe_variables()),
        };
        self.lexer.error(token, &cause)
    }

    /// Whether no further factor follows.
    pub(super) fn term_ends(&self) -> bool {
        matches!(self.lexer.token.kind, Kind::Plus | Kind::Minus | Kind::Close(_))
    }

    /// The value of a bracket, or of a whole side of an equation.
    pub(super) fn fraction(&mut self, value: Value<D>) -> Result<Fraction<D>> {
        match value {
            Value::Sum(frame) => self.total(*frame),
            Value::Defined(fraction) => Ok(*fraction),
            _ => fail!(Internal, "a factor was taken for a sum"),
        }
    }

    #[inline]
    pub(super) fn multiply(
        &mut self,
        term: &mut Term<D>,
        base: Value<D>,
        exponent: Exponent,
        role: &Role,
    ) -> Result<()> {
        // A negative power divides, and dividing by one multiplies.
        let exponent = Exponent { negative: exponent.negative != role.divides, ..exponent };
        match base {
            Value::Number { num, den } => self.multiply_by_number(term, num, den, exponent),
            Value::Symbol(symbol) => self.multiply_by_symbol(term, symbol, exponent),
            Value::Letters(powers) => {
                // A power that follows belongs to the last letter alone.
                for (position, &(symbol, magnitude)) in powers.iter().enumerate() {
                    let takes_power = position + 1 == powers.len() && magnitude == 1;
                    let own = Exponent { magnitude, negative: false };
                    self.multiply_by_symbol(term, symbol, if takes_power { exponent } else { own })?;
                }
                Ok(())
            }
            Value::Sum(_) | Value::Defined(_) => {
                let fraction = self.fraction(base)?;
                self.multiply_by_fraction(term, fraction, exponent)
            }
        }
    }

    #[inline]
    fn multiply_by_number(
        &mut self,
        term: &mut Term<D>,
        mut num: D::Elem,
        mut den: D::Elem,
        exponent: Exponent,
    ) -> Result<()> {
        let d = self.d;
        if exponent.magnitude != 1 {
            num = scalar_power(d, &num, exponent.magnitude, self.cx)?;
            den = scalar_power(d, &den, exponent.magnitude, self.cx)?;
        }
        if exponent.negative {
            nonzero(d, &num)?;
            std::mem::swap(&mut num, &mut den);
        }
        for (product, factor) in [(&mut term.num, num), (&mut term.den, den)] {
            if d.is_one(product) {
                *product = factor;
            } else if !d.is_one(&factor) {
                let bytes = d.heap_bytes(product) + d.heap_bytes(&factor);
                self.pace.step(bytes)?;
                self.cx.afford(PRODUCT_BYTES * bytes as f64)?;
                *product = d.mul(product, &factor);
            }
        }
        Ok(())
    }

    #[inline]
    fn multiply_by_symbol(&mut self, term: &mut Term<D>, symbol: usize, exponent: Exponent) -> Result<()> {
        let symbols = self.ring.symbols().len();
        if let Some(index) = symbol.checked_sub(symbols) {
            let generator = self.ring.coefficients().generator(self.d, index);
            return self.multiply_by_number(term, generator, self.d.one(), exponent);
        }
        if exponent.negative {
            return self.multiply_by_fraction(term, Sparse::power_of(self.d, symbols, symbol, 1).into(), exponent);
        }
        // A product written out in full, x*x*.., must not grow with its length.
        if term.powers.len() > 2 * symbols + SPARE_POWERS {
            term.merge_powers()?;
        }
        term.powers.push((symbol, exponent.magnitude));
        Ok(())
    }

    fn multiply_by_fraction(&mut self, term: &mut Term<D>, mut value: Fraction<D>, exponent: Exponent) -> Result<()> {
        if let Some(divisors) = self.divisors.as_mut().filter(|_| exponent.negative && !value.num.is_constant()) {
            self.held.add(PART_BYTES + value.num.bytes())?;
            divisors.push(self.ring.wrap(value.num.clone()));
        }
        if exponent.magnitude != 1 {
            value = value.pow(exponent.magnitude, self.cx)?;
        }
        if exponent.negative {
            if self.is_laurent {
                let [low, high] = value.num.extremes();
                if low[..self.ring.vars()] != high[..self.ring.vars()] {
                    fail!(Undefined, "division by a sum gives no Laurent polynomial; only one term may divide");
                }
            } else if let Some(&var) = value.num.occurring().first().filter(|&&var| var < self.ring.vars()) {
                let name = &self.ring.variables()[var];
                fail!(
                    Undefined,
                    "division by the variable {name} gives no polynomial; only a parameter may be in a denominator"
                );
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
}

fn nonzero<D: Domain>(d: &D, divisor: &D::Elem) -> Result<()> {
    if !d.is_zero(divisor) {
        return d.check_regular(divisor);
    }
    let modulo = if !d.grows() { format!(" modulo {}", d.characteristic()) } else { String::new() };
    Err(Error::new(ErrorKind::Undefined, format!("division by zero{modulo}")))
}
