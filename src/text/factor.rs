//! The factors of a term: numbers, names and bracketed sums, each with its power.

use super::digits;
use super::expression::Parser;
use super::lexer::{Kind, Token};
use super::sum::Term;
use crate::arith::{Domain, Int, Integers};
use crate::control::{Error, ErrorKind, Result, excerpt};
use crate::poly::product::scalar_power;
use crate::poly::sparse::MAX_EXPONENT;
use crate::poly::{Base, Fraction, Sparse};

/// Powers of variables, by index.
type Powers = Vec<(usize, u64)>;

impl<D: Base> Parser<'_, '_, D> {
    pub(super) fn number(&mut self, token: Token, term: &mut Term<D>) -> Result<()> {
        let (d, spelling) = (self.d, self.lexer.spelling(token));
        let (mut num, mut den);
        if spelling.bytes().all(|byte| byte.is_ascii_digit()) {
            (num, den) = (d.embed_owned(digits::read(spelling.as_bytes(), self.cx)?), d.one());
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
            let digits = digits::read([whole, fraction].concat().as_bytes(), self.cx)?;
            let (top, bottom) = if scale < 0 { (digits, power) } else { (&digits * &power, Int::ONE) };
            let common = top.gcd(&bottom);
            [num, den] = [top, bottom].map(|part| d.embed_owned(part.div_exact(&common)));
            nonzero(d, &den)?;
        }
        let (exponent, negative) = self.lexer.exponent()?;
        if exponent != 1 {
            (num, den) = (scalar_power(d, &num, exponent, self.cx)?, scalar_power(d, &den, exponent, self.cx)?);
        }
        if negative != term.dividing {
            nonzero(d, &num)?;
            std::mem::swap(&mut num, &mut den);
        }
        for (product, factor) in [(&mut term.num, num), (&mut term.den, den)] {
            if d.is_one(product) {
                *product = factor;
            } else if !d.is_one(&factor) {
                let bytes = d.heap_bytes(product) + d.heap_bytes(&factor);
                self.pace.step(bytes)?;
                self.cx.afford(4.0 * bytes as f64)?;
                *product = d.mul(product, &factor);
            }
        }
        Ok(())
    }

    pub(super) fn name(&mut self, token: Token, term: &mut Term<D>) -> Result<()> {
        // A product written out in full, x*x*.., must not grow with its length.
        if term.powers.len() > 2 * self.ring.symbols().len() + 64 {
            term.merge_powers()?;
        }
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
        let (exponent, negative) = self.lexer.exponent()?;
        if negative != term.dividing {
            let symbol = Sparse::power_of(self.d, self.ring.symbols().len(), var, 1);
            return self.bracketed(symbol.into(), (exponent, negative), term);
        }
        term.powers.push((var, exponent));
        Ok(())
    }

    /// Reads `xy` and Singular's `x2y` where every name of the ring is one letter. Returns the last letter apart if a
    /// power may still follow it.
    fn juxtaposed(&self, token: Token, name: &str) -> Option<(Option<usize>, Powers)> {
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
        self.lexer.error(token, &format!("unknown variable {}; {}", excerpt(name), self.ring.describe_variables()))
    }

    pub(super) fn bracketed(
        &self,
        mut value: Fraction<D>,
        (exponent, negative): (u64, bool),
        term: &mut Term<D>,
    ) -> Result<()> {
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
}

fn nonzero<D: Domain>(d: &D, divisor: &D::Elem) -> Result<()> {
    if !d.is_zero(divisor) {
        return Ok(());
    }
    let modulo = if d.is_field() { format!(" modulo {}", d.characteristic()) } else { String::new() };
    Err(Error::new(ErrorKind::Undefined, format!("division by zero{modulo}")))
}
