//! Reading elementary functions, by Dijkstra's shunting yard, which needs no recursion.

use crate::arith::Int;
use crate::control::{Error, ErrorKind, Result};
use crate::local::weil::{ElementaryFunction, Step};
use crate::text::lexer::{Kind, Lexer, Token};
use crate::text::names::natural_order;
use crate::text::outline::{MAX_DEPTH, too_deep};
use std::str::FromStr;

/// The largest power of ten in a number.
const MAX_SCALE: u64 = 100_000;
/// The same for all numbers together, since there is no context to limit their memory.
const MAX_TOTAL_SCALE: u64 = 100 * MAX_SCALE;

/// What waits for its right operand.
enum Waiting {
    /// With its precedence.
    Operator(Step, u8),
    /// With the bracket that closes it, and the function that it follows.
    Bracket(u8, Option<Step>),
}

struct Yard<'a> {
    lexer: Lexer<'a>,
    function: ElementaryFunction,
    waiting: Vec<Waiting>,
    /// The open brackets.
    depth: usize,
    total_scale: u64,
}

impl Yard<'_> {
    /// Emits the waiting operators that bind at least this tightly.
    fn reduce(&mut self, precedence: u8) {
        while let Some(Waiting::Operator(step, _)) =
            self.waiting.pop_if(|top| matches!(top, Waiting::Operator(_, own) if *own >= precedence))
        {
            let steps = &mut self.function.steps;
            let integer = match &steps[..] {
                [.., Step::Number(n, d)] if d.is_one() => n.small().map(|n| (n, 1)),
                [.., Step::Number(n, d), Step::Negate] if d.is_one() => n.small().map(|n| (-n, 2)),
                _ => None,
            };
            match integer.filter(|_| step == Step::Power) {
                Some((exponent, length)) => _ = steps.splice(steps.len() - length.., [Step::IntegerPower(exponent)]),
                None => steps.push(step),
            }
        }
    }

    fn number(&mut self, token: Token) -> Result<Step> {
        let spelling = self.lexer.spelling(token);
        let (mantissa, suffix) = spelling.split_at(spelling.find(['e', 'E']).unwrap_or(spelling.len()));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let scale = if suffix.is_empty() { Some(0) } else { suffix[1..].parse::<i64>().ok() };
        let Some(scale) = scale.filter(|scale| scale.unsigned_abs() <= MAX_SCALE) else {
            return self.lexer.error(token, "the power of ten is too large");
        };
        self.total_scale += scale.unsigned_abs();
        if self.total_scale > MAX_TOTAL_SCALE {
            let cause = format!("the powers of ten add up to more than {MAX_TOTAL_SCALE}");
            return Err(self.lexer.locate(token.start, ErrorKind::Limit, &cause));
        }
        self.function.doubts.extend(
            [suffix, suffix.get(..1).unwrap_or("")].into_iter().filter(|name| !name.is_empty()).map(String::from),
        );
        let (digits, scale) = (Int::from_decimal([whole, fraction].concat().as_bytes()), scale - fraction.len() as i64);
        let power = Int::from(10u64).pow(scale.unsigned_abs());
        Ok(if scale < 0 { Step::Number(digits, power) } else { Step::Number(&digits * &power, Int::ONE) })
    }

    /// Reads signs, opening brackets and function names, up to and with a number or a name.
    fn operand(&mut self) -> Result<()> {
        loop {
            let token = self.lexer.token;
            let head = self.lexer.spelling(token).split(['(', '[']).next().unwrap_or("");
            let waiting = match (token.kind, Step::named(head)) {
                (Kind::Plus, _) => None,
                (Kind::Minus, _) => Some(Waiting::Operator(Step::Negate, 3)),
                (Kind::Open(close), _) => Some(Waiting::Bracket(close, None)),
                (Kind::Name, Some(function)) => {
                    // The lexer takes the 1 of sin(1) for an index.
                    self.lexer.token.end = token.start + head.len();
                    self.lexer.advance()?;
                    let Kind::Open(close) = self.lexer.token.kind else {
                        return self.lexer.expected("a bracket after the function");
                    };
                    Some(Waiting::Bracket(close, Some(function)))
                }
                (Kind::Name, None) if head.chars().count() > 2 && self.lexer.second()? == Kind::Open(b')') => {
                    return self
                        .lexer
                        .error(token, &format!("unknown function {head}; the functions are {}", Step::FUNCTIONS));
                }
                (Kind::Name | Kind::Number, _) => break,
                _ => return self.lexer.expected("a number, a name or a bracket"),
            };
            self.depth += usize::from(matches!(waiting, Some(Waiting::Bracket(..))));
            if self.depth > MAX_DEPTH {
                return Err(too_deep(&self.lexer, token));
            }
            self.waiting.extend(waiting);
            self.lexer.advance()?;
        }
        let token = self.lexer.advance()?;
        let step = match &*self.lexer.name(token) {
            _ if token.kind == Kind::Number => self.number(token)?,
            "pi" | "Pi" | "π" => Step::Pi,
            name => Step::Variable(name.into()),
        };
        self.function.steps.push(step);
        Ok(())
    }

    /// Reads closing brackets and superscripts, and then an operator. False at the end of the text.
    fn operator(&mut self) -> Result<bool> {
        let (step, precedence) = loop {
            let token = self.lexer.token;
            match token.kind {
                Kind::Plus => break (Step::Add, 1),
                Kind::Minus => break (Step::Subtract, 1),
                Kind::Divide => break (Step::Divide, 2),
                Kind::Times => break (Step::Multiply, 2),
                Kind::Power => break (Step::Power, 4),
                Kind::Name | Kind::Open(_) => {
                    self.reduce(3);
                    if matches!(self.waiting.last(), Some(Waiting::Operator(Step::Divide, _))) {
                        return self
                            .lexer
                            .error(token, "this factor may belong to the divisor or not: write '*' or brackets");
                    }
                    break (Step::Multiply, 2);
                }
                Kind::Superscript => match Int::from_decimal(&self.lexer.superscript_digits(token)).small() {
                    Some(exponent) => self.function.steps.push(Step::IntegerPower(exponent)),
                    None => return self.lexer.error(token, "the exponent is too large"),
                },
                _ => {
                    self.reduce(0);
                    match (self.waiting.pop(), token.kind) {
                        (Some(Waiting::Bracket(close, function)), Kind::Close(found)) if close == found => {
                            self.depth -= 1;
                            self.function.steps.extend(function)
                        }
                        (Some(Waiting::Bracket(close, _)), _) => {
                            return self.lexer.expected(&format!("'{}'", char::from(close)));
                        }
                        (_, Kind::End) => return Ok(false),
                        (_, Kind::Semicolon | Kind::Colon) if self.lexer.second()? == Kind::End => return Ok(false),
                        _ => return self.lexer.expected("an operator"),
                    }
                }
            }
            self.lexer.advance()?;
        };
        // Powers group from the right.
        self.reduce(precedence + u8::from(step == Step::Power));
        self.waiting.push(Waiting::Operator(step, precedence));
        if !self.lexer.token.kind.starts_operand() {
            self.lexer.advance()?;
        }
        Ok(true)
    }
}

impl FromStr for ElementaryFunction {
    type Err = Error;

    fn from_str(text: &str) -> Result<ElementaryFunction> {
        let function = ElementaryFunction { steps: Vec::new(), doubts: Vec::new() };
        let mut yard = Yard { lexer: Lexer::new(text)?, function, waiting: Vec::new(), depth: 0, total_scale: 0 };
        loop {
            yard.operand()?;
            if !yard.operator()? {
                return Ok(yard.function);
            }
        }
    }
}

impl ElementaryFunction {
    /// The names that occur, in natural order: x2 before x10.
    pub fn variables(&self) -> Vec<String> {
        let name = |step: &Step| if let Step::Variable(name) = step { Some(name.clone()) } else { None };
        let mut names: Vec<String> = self.steps.iter().filter_map(name).collect();
        names.sort_by(|a, b| natural_order(a, b).then_with(|| a.cmp(b)));
        names.dedup();
        names
    }
}
