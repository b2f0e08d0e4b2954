//! Reading elementary functions.

use super::given::Known;
use super::grammar::{Juxtaposition, Lines, Operand};
use super::lexer::{Kind, Lexer, Token};
use super::number::Decimal;
use super::postfix::{MAX_FACTOR_LETTERS, MAX_SCALE, Operator, Program, compile};
use super::source::Source;
use crate::control::{Context, Error, Result, fail};
use crate::local::weil::{ElementaryFunction, Step};
use crate::poly::names::natural_order;
use crate::sort;
use std::ops::Range;
use std::str::FromStr;

/// The largest power of ten in all numbers together, since the caller has no context to limit their memory.
const MAX_TOTAL_SCALE: u64 = 100 * MAX_SCALE;

struct Steps {
    function: ElementaryFunction,
    total_scale: u64,
    cx: Context,
}

impl Program for Steps {
    fn number(&mut self, token: Token, lexer: &Lexer) -> Result<()> {
        let spelling = lexer.digits(token);
        let decimal = Decimal::new(&spelling);
        let scale = decimal.scale().unsigned_abs();
        if scale > MAX_SCALE {
            return lexer.error(token, "the power of ten is too large");
        }
        self.total_scale += scale;
        if self.total_scale > MAX_TOTAL_SCALE {
            fail!(Limit, "the powers of ten add up to more than {MAX_TOTAL_SCALE}");
        }
        self.function.doubts.extend(decimal.possible_names().map(String::from));
        let [numerator, denominator] = decimal.value(&self.cx)?;
        self.function.steps.push(Step::Number(numerator, denominator));
        Ok(())
    }

    fn name(&mut self, token: Token, lexer: &mut Lexer) -> Result<Operand<()>> {
        let stem = lexer.stem(token);
        if Step::named(stem).is_some() {
            return lexer.shorten(token, stem.len()).map(Operand::Call);
        }
        if stem.chars().count() > MAX_FACTOR_LETTERS && lexer.token.kind == Kind::Open(b')') {
            return lexer.error(token, &format!("unknown function {stem}; the functions are {}", Step::FUNCTIONS));
        }
        self.function.steps.push(match &*lexer.name(token) {
            "pi" | "Pi" | "π" => Step::Pi,
            name => Step::Variable(name.into()),
        });
        Ok(Operand::Value(()))
    }

    fn call(&mut self, name: Token, count: usize, _: Range<usize>, lexer: &Lexer) -> Result<()> {
        if count != 1 {
            return lexer.error(name, &format!("{} takes one argument", lexer.spelling(name)));
        }
        self.function.steps.extend(Step::named(lexer.spelling(name)));
        Ok(())
    }

    /// Here a variable may stand in a denominator, so even `1/2x` has two readings.
    fn juxtaposition(&self) -> Juxtaposition {
        Juxtaposition::NotAfterDivisor
    }

    fn operator(&mut self, operator: Operator, _: Range<usize>) {
        let step = match operator {
            Operator::Negate => Step::Negate,
            Operator::Add => Step::Add,
            Operator::Subtract => Step::Subtract,
            Operator::Multiply => Step::Multiply,
            Operator::Divide => Step::Divide,
            Operator::Power => pop_integer(&mut self.function.steps).map_or(Step::Power, Step::IntegerPower),
        };
        self.function.steps.push(step);
    }
}

/// Removes the last operand if it is a small integer. As an exponent, that needs no positive base.
fn pop_integer(steps: &mut Vec<Step>) -> Option<i64> {
    let (value, length) = match &steps[..] {
        [.., Step::Number(numerator, denominator)] if denominator.is_one() => (numerator.small()?, 1),
        [.., Step::Number(numerator, denominator), Step::Negate] if denominator.is_one() => (-numerator.small()?, 2),
        _ => return None,
    };
    steps.truncate(steps.len() - length);
    Some(value)
}

impl FromStr for ElementaryFunction {
    type Err = Error;

    fn from_str(text: &str) -> Result<ElementaryFunction> {
        let cx = Context::new();
        let source = Source::new(text, Known::NOTHING, &cx)?;
        let mut lexer = source.lexer()?;
        let function = ElementaryFunction { steps: Vec::new(), doubts: Vec::new() };
        let mut steps = Steps { function, total_scale: 0, cx: cx.clone() };
        compile(&mut lexer, &mut steps, Lines::Ignore)?;
        if matches!(lexer.token.kind, Kind::Semicolon | Kind::Colon) && lexer.second()? == Kind::End {
            lexer.advance()?;
        }
        lexer.expect(Kind::End, "an operator")?;
        Ok(steps.function)
    }
}

impl ElementaryFunction {
    /// The names that occur, in natural order: x2 before x10.
    pub fn variables(&self) -> Vec<String> {
        let name = |step: &Step| if let Step::Variable(name) = step { Some(name.clone()) } else { None };
        let mut names: Vec<String> = self.steps.iter().filter_map(name).collect();
        sort::by(&mut names, |a, b| natural_order(a, b).then_with(|| a.cmp(b)));
        names.dedup();
        names
    }
}
