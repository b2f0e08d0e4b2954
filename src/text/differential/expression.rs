//! Rational expressions in functions and their derivatives, evaluated as they are read.

use crate::control::{Context, Result, excerpt, fail};
use crate::differential::{DifferentialSystem, Jet, JetPoly, Quotient};
use crate::text::grammar::{Exponent, Meaning, Operand, Reads, Role};
use crate::text::held::Held;
use crate::text::lexer::{Kind, Lexer, Token};
use crate::text::number::Decimal;
use crate::text::open_sum::{OpenSum, Summand};
use crate::text::operator::derivatives::{DERIVATIVES, abbreviation, read_variables, variable};
use crate::text::operator::slots;

/// In lower case; Mathematica's capitals are read too.
const ELEMENTARY: [&str; 8] = ["exp", "log", "ln", "sin", "cos", "tan", "sqrt", "root"];

pub(super) struct Expressions<'a, 'b> {
    pub lexer: Lexer<'a>,
    /// It gains the elementary functions that are met, and an inequation for each divisor.
    pub system: &'b mut DifferentialSystem,
    pub held: Held<'b>,
    pub cx: &'b Context,
}

type Sum = OpenSum<Quotient>;

impl Summand for Quotient {
    fn held_bytes(&self) -> usize {
        self.num.bytes() + self.den.bytes()
    }

    fn negated(self) -> Quotient {
        self.neg()
    }
}

impl Expressions<'_, '_> {
    fn function(&self, name: &str) -> Option<Jet> {
        self.system.jets.find(name).filter(|&jet| jet >= Jet::DECLARED)
    }

    fn unknown<T>(&self, token: Token, what: &str) -> Result<T> {
        let jets = &self.system.jets;
        let functions: Vec<String> = jets.declared().map(|jet| jets.name(jet)).collect();
        let name = excerpt(&self.lexer.name(token));
        let known =
            format!("the functions are {}, and {}", excerpt(&functions.join(", ")), jets.ring.describe_variables());
        self.lexer.error(token, &format!("unknown {what} {name}; {known}"))
    }

    /// Reads the arguments of a function if they follow, and returns its variables as they are written.
    fn arguments(&mut self, name: Token, function: Jet) -> Result<Vec<usize>> {
        let jets = &self.system.jets;
        let declared = jets.arguments(function);
        if !matches!(self.lexer.token.kind, Kind::Open(b')' | b']')) || self.lexer.token.start != self.lexer.consumed {
            return Ok(declared.to_vec());
        }
        let mut given = Vec::new();
        self.lexer.advance()?;
        while self.lexer.token.kind == Kind::Name && given.len() <= declared.len() {
            given.extend(variable(&jets.ring, &mut self.lexer).ok());
            if !self.lexer.accept(Kind::Comma)? {
                break;
            }
        }
        let is_right = given.len() == declared.len() && declared.iter().all(|var| given.contains(var));
        if !is_right || !matches!(self.lexer.token.kind, Kind::Close(_)) {
            let names: Vec<&str> = declared.iter().map(|&var| jets.ring.variables()[var].as_str()).collect();
            let function = jets.name(jets.function(function));
            let cause =
                format!("{function} is declared as {function}({}): if this is a product, write '*'", names.join(", "));
            return self.lexer.error(name, &cause);
        }
        self.lexer.advance().map(|_| given)
    }

    /// Reads `D[1](u)(x, y)` or `Derivative[1, 0][u][x, y]`, if that is what this token starts.
    fn slot_derivative(&mut self, first: Token) -> Result<Option<Jet>> {
        let jets = &self.system.jets;
        let Some(derivative) = slots::read(first, &mut self.lexer, |name| jets.find(name).is_none())? else {
            return Ok(None);
        };
        let Some(mut jet) = self.function(&self.lexer.name(derivative.function)) else {
            return self.unknown(derivative.function, "function");
        };
        let variables = self.arguments(derivative.function, jet)?;
        for (slot, order) in derivative.orders {
            let var = (slot as usize).checked_sub(1).and_then(|slot| variables.get(slot));
            let Some(&var) = var.filter(|_| derivative.slots.is_none_or(|slots| slots == variables.len())) else {
                let cause = format!("{} has {} arguments", self.lexer.name(derivative.function), variables.len());
                return self.lexer.error(derivative.operator, &cause);
            };
            jet = self.system.jets.raised(jet, var, order)?;
        }
        Ok(Some(jet))
    }

    fn name(&mut self, token: Token) -> Result<Operand<Quotient>> {
        let name = self.lexer.name(token);
        let jets = &self.system.jets;
        let is_called = self.lexer.is_call(token);
        let abbreviated =
            abbreviation(&name, jets.ring.variables()).and_then(|(stem, orders)| Some((self.function(stem)?, orders)));
        let jet = match (jets.find(&name), abbreviated) {
            (Some(jet), _) => jet,
            (None, Some((function, orders))) => jets.derivative(function, &orders)?,
            _ if matches!(self.lexer.token.kind, Kind::Open(_))
                && (DERIVATIVES.contains(&&*name) || ELEMENTARY.contains(&&*name.to_lowercase())) =>
            {
                return Ok(Operand::Call(token));
            }
            _ => return self.constant_call(token, is_called).map(Operand::Value),
        };
        if jet >= Jet::DECLARED {
            self.arguments(token, jet)?;
        } else if is_called && jet < Jet::ELEMENTARY {
            return self
                .lexer
                .error(token, &format!("{name} is not a function: if this is a product, write {name}*(..)"));
        }
        Ok(Operand::Value(JetPoly::of(jet).into()))
    }

    /// The value of `sqrt(2)` or `root(2,3)`, which the lexer takes for a name with indices.
    fn constant_call(&mut self, token: Token, is_called: bool) -> Result<Quotient> {
        let name = self.lexer.name(token);
        let Some((stem, indices)) =
            name.split_once(['(', '[']).filter(|(stem, _)| ELEMENTARY.contains(&&*stem.to_lowercase()))
        else {
            return self.unknown(token, if is_called { "function" } else { "function or parameter" });
        };
        let numbers: Option<Vec<u64>> =
            indices[..indices.len() - 1].split(',').map(|index| index.parse().ok()).collect();
        match (numbers.as_deref(), stem.eq_ignore_ascii_case("root")) {
            (Some(&[argument]), false) => self.elementary(stem, &JetPoly::constant(argument).into(), 2),
            (Some(&[argument, index]), true) => self.elementary(stem, &JetPoly::constant(argument).into(), index),
            _ => self.lexer.error(token, &format!("{stem} cannot take these arguments")),
        }
    }

    /// The value of an elementary function. `index` is that of a root.
    fn elementary(&mut self, name: &str, argument: &Quotient, index: u64) -> Result<Quotient> {
        let cx = self.cx;
        if !argument.is_below(Jet::DECLARED) {
            fail!(
                Unsupported,
                "{name} of a function is not polynomial: make it a further function, with its own equation"
            );
        }
        let DifferentialSystem { jets, elementary, .. } = &mut *self.system;
        match &*name.to_lowercase() {
            "exp" => elementary.exp(argument, jets, cx),
            "log" | "ln" => elementary.log(argument, jets, cx),
            "sqrt" | "root" => {
                self.power(argument.clone(), Quotient::new(JetPoly::one(), JetPoly::constant(index), cx)?)
            }
            trigonometric => {
                let [cos, sin] = elementary.angle(argument, jets, cx)?;
                match trigonometric {
                    "cos" => Ok(cos.into()),
                    "sin" => Ok(sin.into()),
                    _ => Quotient::new(sin, cos, cx),
                }
            }
        }
    }

    fn inverse(&mut self, divisor: &Quotient) -> Result<Quotient> {
        let DifferentialSystem { jets, elementary, inequations, .. } = &mut *self.system;
        if elementary.chain.remainder(&divisor.num, jets, self.cx)?.is_zero() {
            fail!(Undefined, "division by zero");
        }
        if divisor.num.as_number().is_none() && inequations.last() != Some(&divisor.num) {
            self.held.add(divisor.num.bytes())?;
            inequations.push(divisor.num.clone());
        }
        divisor.inverse(self.cx)
    }
}

impl<'a> Reads<'a> for Expressions<'a, '_> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.lexer
    }
}

impl<'a> Meaning<'a> for Expressions<'a, '_> {
    type Value = Quotient;
    type Sum = Sum;

    const INTEGER_EXPONENTS: bool = false;

    fn operand(&mut self, token: Token, _: &Role) -> Result<Operand<Quotient>> {
        self.cx.check()?;
        if matches!(token.kind, Kind::Number | Kind::Superscript) {
            let digits = self.lexer.digits(token);
            let decimal = match token.kind {
                Kind::Number => Decimal::in_ring(&self.lexer, token, &self.system.jets.ring)?,
                _ => Decimal::new(&digits),
            };
            let [num, den] = decimal.value(self.cx)?.map(JetPoly::constant);
            return Ok(Operand::Value(Quotient { num, den }));
        }
        match self.slot_derivative(token)? {
            Some(jet) => Ok(Operand::Value(JetPoly::of(jet).into())),
            None if token.kind == Kind::Name => self.name(token),
            None => Ok(Operand::Bracket),
        }
    }

    fn open(&mut self, _: Token, outer: Option<&Sum>) -> Result<Sum> {
        Sum::new(outer, &mut self.held)
    }

    fn factor(&mut self, sum: &mut Sum, base: Quotient, _: Exponent, role: &Role) -> Result<()> {
        let factor = if role.divides { self.inverse(&base)? } else { base };
        sum.product = Some(match &sum.product {
            Some(product) => product.mul(&factor, self.cx)?,
            None => factor,
        });
        Ok(())
    }

    fn end_term(&mut self, sum: &mut Sum, negative: bool) -> Result<()> {
        sum.end_term(negative, &mut self.held)
    }

    fn close(&mut self, sum: Sum) -> Result<Quotient> {
        let mut terms = sum.close(&mut self.held);
        if terms.len() == 1 { Ok(terms.swap_remove(0)) } else { Quotient::sum(terms, self.cx) }
    }

    fn argument(&mut self, name: Token, _: usize, mut value: Quotient) -> Result<Option<Quotient>> {
        let name = self.lexer.name(name);
        if !DERIVATIVES.contains(&&*name) {
            let mut index = 2;
            if name.eq_ignore_ascii_case("root") {
                self.lexer.expect(Kind::Comma, "a comma and the index of the root")?;
                index = slots::natural(&mut self.lexer)?;
            }
            return self.elementary(&name, &value, index).map(Some);
        }
        let jets = &self.system.jets;
        read_variables(&jets.ring, &mut self.lexer, &mut |var, times| {
            // An order beyond the limit is refused at once, and not after all the derivatives below it.
            jets.raised(jets.unknowns[0], var, times)?;
            let mut orders = vec![0; jets.vars()];
            orders[var] = times;
            value = value.prolonged(&orders, jets, self.cx)?;
            Ok(())
        })?;
        Ok(Some(value))
    }

    fn power(&mut self, base: Quotient, exponent: Quotient) -> Result<Quotient> {
        match exponent.num.as_number().filter(|_| exponent.den == JetPoly::one()) {
            Some(integer) if integer.is_negative() => self.inverse(&base)?.pow(integer.abs().to_word()?, self.cx),
            Some(integer) => base.pow(integer.to_word()?, self.cx),
            None if base.is_below(Jet::DECLARED) && exponent.is_below(Jet::DECLARED) => {
                self.system.elementary.power(&base, &exponent, &mut self.system.jets, self.cx)
            }
            None => fail!(
                Unsupported,
                "this power is not rational in the functions: make it a further function, with its own equation"
            ),
        }
    }
}
