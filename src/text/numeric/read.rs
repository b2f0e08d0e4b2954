//! Reading lists of real expressions, equations and definitions, into one program.

use crate::arith::Int;
use crate::control::{Charge, Context, Result, fail};
use crate::numeric::hardware::Complex;
use crate::numeric::real::program::{Function, Node, Program};
use crate::poly::names::natural_order;
use crate::roots::number::Float;
use crate::sort;
use crate::text::given::Known;
use crate::text::grammar::{Juxtaposition, Lines, Operand};
use crate::text::lexer::{Kind, Lexer, Token};
use crate::text::number::Decimal;
use crate::text::postfix::{self, MAX_FACTOR_LETTERS, MAX_SCALE, Operator, compile};
use crate::text::source::Source;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::ops::Range;

const FUNCTIONS: [&str; 19] = [
    "exp", "log", "ln", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "arcsin",
    "arccos", "arctan", "abs", "min", "max",
];
/// The names of the imaginary unit, where complex numbers are read.
const IMAGINARY: [&str; 4] = ["i", "I", "j", "im"];

struct Reader<'a> {
    program: Program,
    stack: Vec<usize>,
    /// The node of each definition and each variable.
    meanings: FxHashMap<String, usize>,
    memory: Charge<'a>,
    cx: &'a Context,
}

impl Reader<'_> {
    fn pop(&mut self) -> usize {
        self.stack.pop().expect("the grammar gives each step its operands")
    }

    fn expression(&mut self, lexer: &mut Lexer, lines: Lines) -> Result<usize> {
        compile(lexer, self, lines)?;
        Ok(self.pop())
    }

    /// A definition, or else an expression or the difference of the sides of an equation.
    fn item(&mut self, lexer: &mut Lexer) -> Result<Option<usize>> {
        if lexer.token.kind == Kind::Name && lexer.second()? == Kind::Assign {
            let token = lexer.advance()?;
            lexer.advance()?;
            let name = lexer.name(token).into_owned();
            let value = self.expression(lexer, Lines::Separate)?;
            if self.program.names.contains(&name) {
                return lexer.error(token, &format!("{name} is defined after it was used as a variable"));
            }
            self.meanings.insert(name, value);
            return Ok(None);
        }
        let left = self.expression(lexer, Lines::Separate)?;
        if !lexer.accept(Kind::Equals)? {
            return Ok(Some(left));
        }
        let right = self.expression(lexer, Lines::Separate)?;
        Ok(Some(self.program.subtract(left, right)))
    }

    /// Numbers the variables in their natural order.
    fn finish(mut self) -> Program {
        let names = std::mem::take(&mut self.program.names);
        let order = sort::places_by(names.len(), &mut |a, b| natural_order(&names[a], &names[b]));
        for (rank, place) in order.into_iter().enumerate() {
            self.program.nodes[self.meanings[&names[place]]] = Node::Variable(rank);
            self.program.names.push(names[place].clone());
        }
        self.program
    }
}

impl postfix::Program for Reader<'_> {
    fn number(&mut self, token: Token, lexer: &Lexer) -> Result<()> {
        let spelling = lexer.digits(token);
        let decimal = Decimal::new(&spelling);
        if decimal.scale().unsigned_abs() > MAX_SCALE {
            return lexer.error(token, "the power of ten is too large");
        }
        if let Some(name) = decimal.possible_names().find(|name| self.meanings.contains_key(*name)) {
            return lexer
                .error(token, &format!("this may be a number or a multiple of {name}: write '*' or a power of 10"));
        }
        let [numerator, denominator] = decimal.value(self.cx)?;
        self.stack.push(self.program.number(&numerator, &denominator));
        self.memory.set(self.program.bytes)?;
        self.cx.check()
    }

    fn name(&mut self, token: Token, lexer: &mut Lexer) -> Result<Operand<()>> {
        self.memory.set(self.program.bytes)?;
        self.cx.check()?;
        let stem = lexer.stem(token);
        if FUNCTIONS.iter().any(|name| name.eq_ignore_ascii_case(stem)) {
            return lexer.shorten(token, stem.len()).map(Operand::Call);
        }
        let name = lexer.name(token);
        let is_call = lexer.token.kind == Kind::Open(b')') || lexer.spelling(token).contains('(');
        if stem.chars().count() > MAX_FACTOR_LETTERS && is_call && !self.meanings.contains_key(&*name) {
            return lexer.error(token, &format!("unknown function {stem}; the functions are {}", FUNCTIONS.join(", ")));
        }
        let node = match (self.meanings.get(&*name), &*name) {
            (Some(&node), _) => node,
            (None, "pi" | "Pi" | "π") => self.program.push(Node::Pi),
            (None, _) => {
                let node = self.program.push(Node::Variable(self.program.names.len()));
                self.program.names.push(name.to_string());
                self.meanings.insert(name.into_owned(), node);
                node
            }
        };
        self.stack.push(node);
        Ok(Operand::Value(()))
    }

    fn call(&mut self, name: Token, count: usize, _: Range<usize>, lexer: &Lexer) -> Result<()> {
        let arguments = self.stack.split_off(self.stack.len() - count);
        let Some(node) = self.program.call(&lexer.spelling(name).to_ascii_lowercase(), &arguments) else {
            return lexer.error(name, "min and max take two arguments, and every other function one");
        };
        self.stack.push(node);
        Ok(())
    }

    fn juxtaposition(&self) -> Juxtaposition {
        Juxtaposition::NotAfterDivisor
    }

    fn operator(&mut self, operator: Operator, _: Range<usize>) {
        let right = self.pop();
        let combine = match operator {
            Operator::Negate => return self.stack.push(self.program.scale(-1, right)),
            Operator::Add => Program::add,
            Operator::Subtract => Program::subtract,
            Operator::Multiply => Program::multiply,
            Operator::Divide => Program::divide,
            Operator::Power => Program::power,
        };
        let left = self.pop();
        self.stack.push(combine(&mut self.program, left, right));
    }
}

/// Reads items up to the end of a text. Commas, semicolons or lines separate them.
fn list(text: &str, item: &mut dyn FnMut(&mut Reader, &mut Lexer) -> Result<()>, cx: &Context) -> Result<Program> {
    let source = Source::new(text, Known::NOTHING, cx)?;
    let mut lexer = source.lexer()?.trimmed();
    let memory = cx.charge(0.0)?;
    let mut reader =
        Reader { program: Program::default(), stack: Vec::new(), meanings: FxHashMap::default(), memory, cx };
    while lexer.token.kind != Kind::End {
        item(&mut reader, &mut lexer)?;
        if lexer.token.kind.separates() {
            lexer.advance()?;
        } else if !lexer.token.starts_line {
            lexer.expect(Kind::End, "an operator or a comma")?;
        }
    }
    Ok(reader.finish())
}

/// A program, and the node of each expression. There is at least one.
pub(super) fn expressions(text: &str, cx: &Context) -> Result<(Program, Vec<usize>)> {
    let mut outputs = Vec::new();
    let program = list(text, &mut |reader, lexer| reader.item(lexer).map(|item| outputs.extend(item)), cx)?;
    if outputs.is_empty() {
        fail!(Parse, "expected an expression, but there is none");
    }
    Ok((program, outputs))
}

/// The name before an interval, if it has one, and the nodes of its ends.
pub(super) type NamedInterval = (Option<String>, [usize; 2]);

/// Reads a list such as `x = [0, pi], [-1, 1]`.
pub(super) fn intervals(text: &str, cx: &Context) -> Result<(Program, Vec<NamedInterval>)> {
    let mut found = Vec::new();
    let mut item = |reader: &mut Reader, lexer: &mut Lexer| {
        let mut name = None;
        if lexer.token.kind == Kind::Name {
            let token = lexer.advance()?;
            name = Some(lexer.name(token).into_owned());
            lexer.expect(Kind::Equals, "'='")?;
        }
        lexer.expect(Kind::Open(b']'), "an interval such as [0, 1]")?;
        let low = reader.expression(lexer, Lines::Ignore)?;
        lexer.expect(Kind::Comma, "a comma")?;
        let high = reader.expression(lexer, Lines::Ignore)?;
        found.push((name, [low, high]));
        lexer.expect(Kind::Close(b']'), "']'")
    };
    let program = list(text, &mut item, cx)?;
    Ok((program, found))
}

/// Reads a list of natural numbers.
pub(super) fn words(text: &str, subject: &str, cx: &Context) -> Result<Vec<u64>> {
    let (program, outputs) = expressions(text, cx)?;
    let word = |&output: &usize| match &program.nodes[output] {
        Node::Number(value) if value.den.is_one() => value.num.to_u64(),
        _ => None,
    };
    let Some(words) = outputs.iter().map(word).collect() else {
        fail!(BadArgument, "{subject} must be natural numbers below 2^64");
    };
    Ok(words)
}

/// Reads a list of complex numbers such as `1.5 - 2*i`, as hardware floats. It may stand in square brackets.
pub(super) fn complex_numbers(text: &str, cx: &Context) -> Result<Vec<Complex>> {
    let inside = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let is_enclosed = inside.is_some_and(|inside| !inside.contains(['[', ']']));
    // Spaces in the place of the brackets keep the columns of messages.
    let text = if is_enclosed { Cow::Owned(text.replace(['[', ']'], " ")) } else { Cow::Borrowed(text) };
    let (program, outputs) = expressions(&text, cx)?;
    let _memory = cx.charge(program.bytes as f64)?;
    let float = |value: &Int| Float::scaled(value, 0, 2 * i64::from(u64::BITS));
    let mut values = vec![Complex::ZERO; program.nodes.len()];
    for place in program.needed_for(&outputs) {
        cx.check()?;
        values[place] = match program.nodes[place] {
            Node::Number(ref a) => Complex::of_floats([&(&float(&a.num) / &float(&a.den)), &Float::zero(2)], 0),
            Node::Pi => Complex::real(std::f64::consts::PI),
            Node::Variable(index) if IMAGINARY.contains(&program.names[index].as_str()) => Complex::I,
            Node::Variable(index) => fail!(BadArgument, "expected a number, but got the name {}", program.names[index]),
            Node::Add(a, b) => values[a] + values[b],
            Node::Multiply(a, b) => values[a] * values[b],
            Node::Apply(Function::Inverse, a) => values[a].inverse(),
            Node::Apply(Function::Power(2), a) => values[a] * values[a],
            Node::Apply(Function::Root(2), a) => values[a].sqrt(),
            Node::Apply(Function::Exp, a) => values[a].exp(),
            Node::Apply(..) => fail!(BadArgument, "a complex number takes the four operations, squares, sqrt and exp"),
        };
        let has_vanished =
            matches!(&program.nodes[place], Node::Number(value) if !value.is_zero()) && values[place].size() == 0.0;
        if has_vanished || !values[place].size().is_finite() {
            fail!(BadArgument, "a number is undefined, or beyond the range of hardware floats");
        }
    }
    Ok(outputs.into_iter().map(|output| values[output]).collect())
}
