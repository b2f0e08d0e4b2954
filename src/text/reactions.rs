//! Reaction networks, as lines such as `A + B -> 2 C, k1`.

use super::lexer::{Kind, Lexer, Token};
use super::number::Decimal;
use crate::applied::MassAction;
use crate::applied::reactions::{Complex, Rate, Reaction};
use crate::arith::Int;
use crate::control::{Context, Result, excerpt, fail};
use rustc_hash::FxHashMap;

/// The memory of the reactions and their terms, for each byte of the text.
const BYTES_PER_CHARACTER: f64 = 64.0;
/// The spellings of arrows, each with whether the reaction also runs backwards.
const ARROWS: [(&str, bool); 7] =
    [("->", false), ("→", false), ("<->", true), ("<=>", true), ("↔", true), ("⇌", true), ("⇄", true)];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Species,
    Rate,
}

struct Network<'a> {
    lexer: Lexer<'a>,
    /// The names of each role.
    names: [Vec<String>; 2],
    places: FxHashMap<String, (Role, usize)>,
    cx: &'a Context,
}

impl Network<'_> {
    /// The kind of the next token, where the end of a line counts as that of the text.
    fn ahead(&self) -> Kind {
        if self.lexer.token.starts_line { Kind::End } else { self.lexer.token.kind }
    }

    fn accept(&mut self, kind: Kind) -> Result<bool> {
        Ok(self.ahead() == kind && self.lexer.accept(kind)?)
    }

    /// The error stays on the line of the reaction.
    fn expected<T>(&self, what: &str) -> Result<T> {
        let token = self.lexer.token;
        if self.ahead() == Kind::End {
            let end = Token { start: self.lexer.consumed, ..token };
            return self.lexer.error(end, &format!("expected {what}, but the line ends"));
        }
        self.lexer.error(token, &format!("expected {what}, but found '{}'", excerpt(self.lexer.spelling(token))))
    }

    /// The index of the next name among those of its role.
    fn name(&mut self, role: Role, what: &str) -> Result<usize> {
        if self.ahead() != Kind::Name {
            return self.expected(what);
        }
        let token = self.lexer.advance()?;
        let name = self.lexer.name(token).into_owned();
        let names = &mut self.names[role as usize];
        let (known, index) = *self.places.entry(name.clone()).or_insert((role, names.len()));
        if known != role {
            return self.lexer.error(token, &format!("{name} is both a species and a rate constant"));
        }
        names.extend((index == names.len()).then_some(name));
        Ok(index)
    }

    fn complex(&mut self) -> Result<Complex> {
        if self.ahead() != Kind::End && (self.lexer.is_at("0") || self.lexer.is_at("∅")) {
            return self.lexer.advance().map(|_| Complex::new());
        }
        let mut complex = Complex::new();
        while complex.is_empty() || self.accept(Kind::Plus)? {
            self.cx.check()?;
            let token = self.lexer.token;
            let mut coefficient = 1;
            if self.accept(Kind::Number)? {
                let Ok(number @ 1..) = self.lexer.spelling(token).parse::<u32>() else {
                    let cause = "the coefficient of a species must be a positive integer below 2^32, as in '2 E1'";
                    return self.lexer.error(token, cause);
                };
                coefficient = number;
                self.accept(Kind::Times)?;
            }
            complex.push((self.name(Role::Species, "a species")?, coefficient));
        }
        Ok(complex)
    }

    /// Whether it points both ways.
    fn arrow(&mut self) -> Result<bool> {
        let found = ARROWS.iter().find(|(arrow, _)| self.ahead() != Kind::End && self.lexer.rest().starts_with(arrow));
        let Some(&(arrow, is_reversible)) = found else { return self.expected("'->' or '<->'") };
        let end = self.lexer.token.start + arrow.len();
        while self.lexer.consumed < end {
            self.lexer.advance()?;
        }
        Ok(is_reversible)
    }

    fn number(&mut self) -> Result<[Int; 2]> {
        let token = self.lexer.token;
        if !self.accept(Kind::Number)? {
            return self.expected("a number");
        }
        let value = self.lexer.at(token, Decimal::new(self.lexer.spelling(token)).value(self.cx))?;
        if value[0].is_zero() { self.lexer.error(token, "a rate constant must be positive") } else { Ok(value) }
    }

    /// A comma, and a name, a decimal or a fraction.
    fn rate(&mut self, what: &str) -> Result<Rate> {
        if !self.accept(Kind::Comma)? {
            return self.expected(&format!("a comma and {what}"));
        }
        if self.ahead() != Kind::Number {
            return self.name(Role::Rate, &format!("a name or a positive number as {what}")).map(Rate::Named);
        }
        let [a, b] = self.number()?;
        let [c, d] = if self.accept(Kind::Divide)? { self.number()? } else { [Int::ONE, Int::ONE] };
        Ok(Rate::Number(&a * &d, &b * &c))
    }

    fn reactions(&mut self) -> Result<Vec<Reaction>> {
        let mut reactions = Vec::new();
        while self.lexer.token.kind != Kind::End {
            self.cx.check()?;
            // The first token of a reaction belongs to it, though it starts a line.
            self.lexer.token.starts_line = false;
            let reactants = self.complex()?;
            let is_reversible = self.arrow()?;
            let products = self.complex()?;
            let rate = self.rate("the rate constant")?;
            reactions.push(Reaction { reactants: reactants.clone(), products: products.clone(), rate });
            if is_reversible {
                let rate = self.rate("the rate constant of the reverse reaction")?;
                reactions.push(Reaction { reactants: products, products: reactants, rate });
            }
            if !self.accept(Kind::Semicolon)? && self.ahead() != Kind::End {
                return self.expected("';' or the end of the line");
            }
        }
        Ok(reactions)
    }
}

/// The mass-action equations and the conservation laws of a reaction network.
///
/// Each reaction takes a line, or ends in a semicolon: `A + B -> 2 C, k1`, or `E + S <-> C, k1, k2` with the constant
/// of the reverse reaction last. `0` is the empty side. A rate constant is a name or a positive rational number.
pub fn mass_action(text: &str, cx: &Context) -> Result<MassAction> {
    let _memory = cx.charge(BYTES_PER_CHARACTER * text.len() as f64)?;
    let mut network = Network { lexer: Lexer::new(text)?, names: Default::default(), places: FxHashMap::default(), cx };
    let reactions = network.reactions()?;
    let [species, rates] = &network.names;
    if species.is_empty() {
        fail!(Parse, "the network has no species");
    }
    MassAction::new(species, rates, &reactions, cx)
}
