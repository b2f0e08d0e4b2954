//! Expressions as sums on disk, for a piece of text whose value is too large for the usual reader.

use crate::arith::Int;
use crate::control::{AUTO, Result, excerpt, fail};
use crate::poly::Poly;
use crate::stream::{Sum, Workspace};
use crate::text::grammar::{self, Exponent, Lines, Meaning, Operand, Reads, Role};
use crate::text::lexer::{Kind, Lexer, Token};
use crate::text::number::Decimal;
use std::cell::RefCell;

/// The value of a bracket whose text has been left out.
pub(super) struct Hole<'a> {
    /// Where the opening bracket ends.
    pub offset: usize,
    pub value: Sum<'a>,
}

enum Value<'a> {
    /// A number or a variable.
    Term(Poly),
    Sum(Sum<'a>),
}

/// A sum that is being read. Its present term is kept as three factors, so that the last and largest product goes
/// straight into the total, and no pass over the disk only multiplies by a number.
struct Frame<'a> {
    total: Sum<'a>,
    /// The product of the numbers and the variables.
    monomial: Poly,
    /// That of the brackets but the last.
    earlier: Option<Sum<'a>>,
    last: Option<Sum<'a>>,
}

struct Evaluator<'t, 'a> {
    lexer: Lexer<'t>,
    /// Those that are still to come, the next one last.
    holes: Vec<Hole<'a>>,
    space: &'a Workspace<'a>,
}

/// The value of the sum at the start of a text, and the lexer after it.
pub(super) fn evaluate<'t, 'a>(
    lexer: Lexer<'t>,
    mut holes: Vec<Hole<'a>>,
    space: &'a Workspace<'a>,
) -> Result<(Sum<'a>, Lexer<'t>)> {
    holes.reverse();
    let mut evaluator = Evaluator { lexer, holes, space };
    let sum = match grammar::sum(&mut evaluator, Lines::Continue)? {
        Value::Term(term) => Sum::of(term, space)?,
        Value::Sum(sum) => sum,
    };
    Ok((sum, evaluator.lexer))
}

impl<'a> Evaluator<'_, 'a> {
    fn one(&self) -> Poly {
        self.space.ring.integer(&Int::ONE)
    }

    fn reciprocal(&self, value: Value<'a>) -> Result<Poly> {
        let (divisor, is_all) = match value {
            Value::Term(term) => (term, true),
            Value::Sum(mut sum) => sum.head()?,
        };
        if !is_all || !divisor.is_constant() {
            fail!(Unsupported, "in a stream only numbers may divide");
        }
        self.one().div_exact_by(&divisor, AUTO, self.space.cx)
    }
}

impl<'t> Reads<'t> for Evaluator<'t, '_> {
    fn lexer(&mut self) -> &mut Lexer<'t> {
        &mut self.lexer
    }
}

impl<'t, 'a> Meaning<'t> for Evaluator<'t, 'a> {
    type Value = Value<'a>;
    /// The grammar only lends an outer sum, which must yet give up its memory.
    type Sum = RefCell<Frame<'a>>;

    const INTEGER_EXPONENTS: bool = true;

    fn operand(&mut self, token: Token, _: &Role) -> Result<Operand<Value<'a>>> {
        let Workspace { ring, cx, .. } = self.space;
        cx.check()?;
        let value = match token.kind {
            Kind::Number => {
                let [num, den] = Decimal::in_ring(&self.lexer, token, ring)?.value(cx)?;
                Value::Term(ring.integer(&num).div_exact_by(&ring.integer(&den), AUTO, cx)?)
            }
            Kind::Name => {
                let name = self.lexer.name(token);
                let Some(var) = ring.find(&name) else {
                    let cause = format!("unknown variable {}; {}", excerpt(&name), ring.describe_variables());
                    return self.lexer.error(token, &cause);
                };
                Value::Term(ring.symbol(var))
            }
            kind => match (kind, self.holes.pop_if(|hole| hole.offset == token.end)) {
                (Kind::Open(close), Some(hole)) => {
                    self.lexer.expect(Kind::Close(close), &format!("'{}'", char::from(close)))?;
                    Value::Sum(hole.value)
                }
                _ => return Ok(Operand::Bracket),
            },
        };
        Ok(Operand::Value(value))
    }

    fn open(&mut self, _: Token, outer: Option<&Self::Sum>) -> Result<Self::Sum> {
        if let Some(outer) = outer {
            let Frame { total, earlier, last, .. } = &mut *outer.borrow_mut();
            [total].into_iter().chain(earlier).chain(last).try_for_each(Sum::park)?;
        }
        Ok(RefCell::new(Frame { total: Sum::zero(self.space)?, monomial: self.one(), earlier: None, last: None }))
    }

    fn factor(&mut self, frame: &mut Self::Sum, mut base: Value<'a>, exponent: Exponent, role: &Role) -> Result<()> {
        let frame = frame.get_mut();
        let cx = self.space.cx;
        if exponent.negative != role.divides && exponent.magnitude > 0 {
            base = Value::Term(self.reciprocal(base)?);
        } else if exponent.negative {
            // A divisor with a negative exponent multiplies, but must be invertible all the same.
            base = Value::Term(self.reciprocal(Value::Term(self.reciprocal(base)?))?);
        }
        match base {
            Value::Term(term) => {
                frame.monomial = frame.monomial.mul_by(&term.pow(exponent.magnitude, cx)?, AUTO, cx)?
            }
            Value::Sum(sum) => {
                frame.earlier = match (frame.earlier.take(), frame.last.take()) {
                    (Some(earlier), Some(last)) => Some(earlier.times(last)?),
                    (_, last) => last,
                };
                frame.last = Some(sum.power(exponent.magnitude)?);
            }
        }
        Ok(())
    }

    fn end_term(&mut self, frame: &mut Self::Sum, negative: bool) -> Result<()> {
        let frame = frame.get_mut();
        let monomial = std::mem::replace(&mut frame.monomial, self.one());
        let monomial = if negative { monomial.neg() } else { monomial };
        let Some(last) = frame.last.take() else { return frame.total.add(monomial) };
        let scale = (monomial != frame.monomial).then(|| Sum::of(monomial, self.space)).transpose()?;
        match (frame.earlier.take(), scale) {
            (None, None) => frame.total.add_sum(last),
            (Some(other), None) | (None, Some(other)) => frame.total.add_product(other, last),
            (Some(earlier), Some(scale)) => frame.total.add_product(earlier.times(scale)?, last),
        }
    }

    fn close(&mut self, frame: Self::Sum) -> Result<Value<'a>> {
        Ok(Value::Sum(frame.into_inner().total))
    }
}
