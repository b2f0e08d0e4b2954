//! Polynomials in words. Every name is a letter, and a product keeps the order of its factors.

use super::decode::with_line_feeds;
use super::grammar::{self, Exponent, Lines, Meaning, Operand, Reads, Role};
use super::lexer::{Kind, Lexer, Token};
use super::list::only;
use super::number::Decimal;
use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::words::{Combination, Letter, WordPolynomial};
use rustc_hash::FxHashMap;

struct WordReader<'a, 'c> {
    lexer: Lexer<'a>,
    /// The letters in the order of their first use, and the place of each.
    names: Vec<String>,
    letters: FxHashMap<String, Letter>,
    cx: &'c Context,
}

struct Sum {
    total: Combination,
    term: Combination,
}

impl<'a> Reads<'a> for WordReader<'a, '_> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.lexer
    }
}

impl<'a> Meaning<'a> for WordReader<'a, '_> {
    type Value = Combination;
    type Sum = Sum;

    const INTEGER_EXPONENTS: bool = true;
    const OPERAND: &'static str = "a number, a letter or an opening bracket";

    fn operand(&mut self, token: Token, _: &Role) -> Result<Operand<Combination>> {
        self.cx.check()?;
        Ok(match token.kind {
            Kind::Open(b')') => Operand::Bracket,
            // These often mean a commutator or a list of indices.
            Kind::Open(_) => return self.lexer.error(token, "only round brackets may stand in a word"),
            Kind::Name => {
                let letter = self.letters.entry(self.lexer.name(token).into()).or_insert_with_key(|name| {
                    self.names.push(name.clone());
                    self.names.len() as Letter - 1
                });
                Operand::Value(Combination::word(&[*letter]))
            }
            _ => {
                let decimal = Decimal::new(self.lexer.spelling(token));
                // Any name is a letter, so 2e1 may well be twice e1.
                if decimal.possible_names().next().is_some() {
                    return self
                        .lexer
                        .error(token, "this may be one number or hold a letter: write '*' or a power of 10");
                }
                let [numerator, denominator] = decimal.value(self.cx)?;
                Operand::Value(Combination::fraction(numerator, denominator))
            }
        })
    }

    fn open(&mut self, _: Token, _: Option<&Sum>) -> Result<Sum> {
        Ok(Sum { total: Combination::zero(), term: Combination::word(&[]) })
    }

    fn factor(&mut self, sum: &mut Sum, base: Combination, exponent: Exponent, role: &Role) -> Result<()> {
        if (role.divides || exponent.negative) && base.inverse().is_none() {
            fail!(Undefined, "only a number other than zero can divide a polynomial in words");
        }
        let inverse = (role.divides != exponent.negative).then(|| base.inverse()).flatten();
        sum.term.append(&inverse.unwrap_or(base).pow(exponent.magnitude, self.cx)?, self.cx)
    }

    fn end_term(&mut self, sum: &mut Sum, negative: bool) -> Result<()> {
        let term = std::mem::replace(&mut sum.term, Combination::word(&[]));
        sum.total.add_multiple(&Int::from(if negative { -1i64 } else { 1 }), &term, self.cx)
    }

    fn close(&mut self, sum: Sum) -> Result<Combination> {
        Ok(sum.total)
    }
}

/// Reads one or more polynomials in words, such as `2*a*b^2 - b*a/3`, between commas, semicolons or lines.
pub fn read_words(text: &str, cx: &Context) -> Result<Vec<WordPolynomial>> {
    let text = with_line_feeds(text.trim_start_matches('\u{feff}'));
    let lexer = Lexer::new(&text)?.trimmed();
    let mut reader = WordReader { lexer, names: Vec::new(), letters: FxHashMap::default(), cx };
    // An empty file is more often a failed export than the empty product.
    if reader.lexer.token.kind == Kind::End {
        fail!(Parse, "the input is empty");
    }
    let memory = cx.charge(0.0)?;
    let mut polynomials = Vec::new();
    while reader.lexer.token.kind != Kind::End {
        let value = grammar::sum(&mut reader, Lines::Separate)?;
        memory.grow(value.bytes())?;
        polynomials.push(WordPolynomial::named(&value, &|letter| reader.names[letter as usize].clone(), cx)?);
        let lexer = &mut reader.lexer;
        match lexer.token.kind {
            Kind::Comma | Kind::Semicolon => _ = lexer.advance()?,
            Kind::End => {}
            // A line that starts with a sign may continue a sum, and a product of the two parts would be silently
            // wrong.
            Kind::Plus | Kind::Minus => {
                return lexer
                    .error(lexer.token, "this line may continue a sum: end the line before with ',' or the sign");
            }
            _ if lexer.token.starts_line => {}
            _ => return lexer.expected("an operator or a comma"),
        }
    }
    Ok(polynomials)
}

/// Reads just one of them.
pub fn read_word_polynomial(text: &str, cx: &Context) -> Result<WordPolynomial> {
    only(read_words(text, cx)?, "polynomial in words")
}
