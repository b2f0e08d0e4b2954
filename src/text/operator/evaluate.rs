//! Expressions whose factors need not commute, and whose names may take arguments, evaluated as they are read.

use crate::control::{AUTO, Context, Result, excerpt, fail};
use crate::operator::sum;
use crate::poly::{Poly, Ring};
use crate::text::entries::{Definitions, Entries};
use crate::text::grammar::{self, Exponent, Lines, Meaning, Operand, Reads, Role};
use crate::text::held::{Held, PART_BYTES};
use crate::text::lexer::{Kind, Lexer, Token};
use crate::text::number::Decimal;
use crate::text::open_sum::{OpenSum, Summand};
use crate::text::outline::Outline;

/// What the names and products of an expression mean.
pub(super) trait Notation {
    fn ring(&self) -> &Ring;
    /// Takes a name that has just been read, with its arguments; or says that it calls for an expression.
    fn name(&self, token: Token, lexer: &mut Lexer, cx: &Context) -> Result<Operand<Poly>>;
    /// Takes an opening bracket that has just been read, and all that belongs to it if it holds no expression.
    fn bracket(&self, _: Token, _: &mut Lexer) -> Result<Operand<Poly>> {
        Ok(Operand::Bracket)
    }
    /// The value of a call, which is read from after its first argument up to its closing bracket.
    fn call(&self, argument: Poly, _: &mut Lexer, _: &Context) -> Result<Poly> {
        Ok(argument)
    }
    /// `None` if there is no such product.
    fn product(&self, a: &Poly, b: &Poly, cx: &Context) -> Result<Option<Poly>>;
    /// Why a term has no value, if it has such a product or divides by more than a coefficient.
    fn refusal(&self) -> &'static str;
}

type Sum = OpenSum<Poly>;

impl Summand for Poly {
    fn held_bytes(&self) -> usize {
        PART_BYTES + self.bytes()
    }

    fn negated(self) -> Poly {
        self.neg()
    }
}

pub(super) struct Evaluator<'a, 'b> {
    lexer: Lexer<'a>,
    notation: &'b dyn Notation,
    definitions: Definitions,
    held: Held<'b>,
    cx: &'b Context,
}

impl<'a, 'b> Evaluator<'a, 'b> {
    pub(super) fn new(outline: &Outline<'a>, notation: &'b dyn Notation, cx: &'b Context) -> Result<Self> {
        let lexer = outline.start.clone();
        if outline.declaration.is_some() {
            return lexer.error(lexer.token, "the text has a ring line or an msolve header, which has no place here");
        }
        Ok(Evaluator { lexer, notation, definitions: Definitions::default(), held: Held::new(cx)?, cx })
    }

    fn number(&self, token: Token) -> Result<Poly> {
        let ring = self.notation.ring();
        let decimal = Decimal::in_ring(&self.lexer, token, ring)?;
        let [numerator, denominator] = decimal.value(self.cx)?.map(|part| ring.integer(&part));
        if denominator.is_zero() {
            fail!(Undefined, "division by zero modulo {}", ring.coefficients());
        }
        numerator.div_exact_by(&denominator, AUTO, self.cx)
    }

    fn refuse<T>(&self, role: &Role) -> Result<T> {
        let term = excerpt(self.lexer.slice(role.term_start.start..self.lexer.consumed));
        self.lexer.error(role.term_start, &format!("the term {term} {}", self.notation.refusal()))
    }

    fn times(&self, a: &Poly, b: &Poly, role: &Role) -> Result<Poly> {
        self.notation.product(a, b, self.cx)?.map_or_else(|| self.refuse(role), Ok)
    }
}

impl<'a> Reads<'a> for Evaluator<'a, '_> {
    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.lexer
    }
}

impl<'a> Entries<'a> for Evaluator<'a, '_> {
    fn ring(&self) -> &Ring {
        self.notation.ring()
    }

    fn context(&self) -> &Context {
        self.cx
    }

    fn definitions(&mut self) -> &mut Definitions {
        &mut self.definitions
    }

    fn entry(&mut self, lines: Lines) -> Result<Poly> {
        let mut value = grammar::sum(self, lines)?;
        if self.lexer.accept(Kind::Equals)? {
            let _memory = self.cx.charge(value.bytes() as f64)?;
            value = value.sub(&grammar::sum(self, lines)?, self.cx)?;
        }
        self.held.add(PART_BYTES + value.bytes()).map(|()| value)
    }

    fn colon_separates(&self) -> bool {
        true
    }
}

impl<'a> Meaning<'a> for Evaluator<'a, '_> {
    type Value = Poly;
    type Sum = Sum;

    const INTEGER_EXPONENTS: bool = true;

    fn operand(&mut self, token: Token, _: &Role) -> Result<Operand<Poly>> {
        self.cx.check()?;
        match token.kind {
            Kind::Number => self.number(token).map(Operand::Value),
            Kind::Name => match self.definitions.take(&self.lexer.name(token)) {
                Some(value) => Ok(Operand::Value(value)),
                None => self.notation.name(token, &mut self.lexer, self.cx),
            },
            _ => self.notation.bracket(token, &mut self.lexer),
        }
    }

    fn open(&mut self, _: Token, outer: Option<&Sum>) -> Result<Sum> {
        Sum::new(outer, &mut self.held)
    }

    fn factor(&mut self, sum: &mut Sum, mut base: Poly, exponent: Exponent, role: &Role) -> Result<()> {
        if self.lexer.token.kind == Kind::Other('$') {
            return self.lexer.error(self.lexer.token, "'$' belongs among the variables of diff");
        }
        let one = self.notation.ring().constant(1);
        if exponent.negative != role.divides {
            if base.is_zero() {
                fail!(Undefined, "division by zero");
            }
            base = if base.is_constant() { one.div_exact_by(&base, AUTO, self.cx)? } else { return self.refuse(role) };
        }
        // By squaring, from the highest bit down.
        let mut power = if exponent.magnitude == 0 { one } else { base.clone() };
        for bit in (0..exponent.magnitude.checked_ilog2().unwrap_or(0)).rev() {
            power = self.times(&power, &power, role)?;
            if exponent.magnitude >> bit & 1 == 1 {
                power = self.times(&power, &base, role)?;
            }
        }
        sum.product = Some(match &sum.product {
            Some(product) => self.times(product, &power, role)?,
            None => power,
        });
        Ok(())
    }

    fn end_term(&mut self, sum: &mut Sum, negative: bool) -> Result<()> {
        sum.end_term(negative, &mut self.held)
    }

    fn close(&mut self, open: Sum) -> Result<Poly> {
        sum(self.notation.ring(), &open.close(&mut self.held), self.cx)
    }

    fn argument(&mut self, _: Token, _: usize, first: Poly) -> Result<Option<Poly>> {
        self.notation.call(first, &mut self.lexer, self.cx).map(Some)
    }
}
