//! Carrying out a construction.
//!
//! Coordinates are rational functions of symbols, so most steps bring no equation, only a condition in their own words:
//! that two points differ, or that two lines meet. Square roots and assumptions bring equations, and each of those
//! makes one symbol dependent.

use super::construction::{Action, Construction, Operation, Statement, Step};
use super::plane::{Circle, Line, Plane, Vector};
use crate::control::{AUTO, Context, Error, ErrorKind, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};
use crate::real::formula::Signs;
use crate::triangular::ranked::{bytes, symbols};
use rustc_hash::FxHashMap;

/// Each term of a coordinate stores an exponent for every symbol.
const MAX_SYMBOLS: usize = 4096;

/// That all of these rational functions have one of their signs.
pub(super) type Conditions = Vec<(Poly, Signs)>;

#[derive(Clone)]
pub(super) enum Value {
    Point(Vector),
    Line(Line),
    Circle(Circle),
    Number(Poly),
    /// The non-negative square root of this. Products and quotients of such need no new symbol.
    Length(Poly),
    /// Modulo a half turn: the argument of this complex number.
    Angle(Vector),
    /// That all of these are zero.
    Claim(Vec<Poly>),
    /// A claim about signs.
    Order(Conditions),
}

pub(super) struct Symbol {
    pub name: String,
    pub role: Role,
    /// The name whose definition brought it in.
    pub owner: String,
    pub is_dependent: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A free number, or a coordinate of a free point.
    Declared,
    /// The place of a point on a line or a circle.
    Slider,
    Root,
}

/// That not all of the parts are zero. With no parts, it is needed only beside equations.
pub(super) struct Requirement {
    pub parts: Vec<Poly>,
    /// Empty if every real figure meets it.
    pub words: String,
    pub line: usize,
}

/// A point or a number that the earlier ones do not determine.
pub(super) struct Choice {
    pub name: String,
    /// Two coordinates, or one value.
    pub values: Vec<Poly>,
    /// Whether it is a point that is declared, given by coordinates, or put on a curve.
    pub is_base_point: bool,
}

pub(super) struct Figure<'a> {
    /// The rational functions of as many symbols as the construction can need.
    pub field: Ring,
    pub plane: Plane<'a>,
    pub symbols: Vec<Symbol>,
    /// Each with its line.
    pub equations: Vec<(Poly, usize)>,
    pub requirements: Vec<Requirement>,
    /// Consequences of the equations on which steps have relied.
    pub lemmas: Vec<Poly>,
    pub points: Vec<(String, Vector)>,
    /// Squares with their roots.
    pub roots: Vec<(Poly, Poly)>,
    /// The roots that stand for lengths, with their texts.
    pub lengths: Vec<(Poly, String)>,
    /// What else cannot be negative in a real figure: radii, and the arguments of square roots.
    pub non_negative: Vec<Poly>,
    /// The texts of those that are not constant.
    pub non_negative_texts: Vec<String>,
    /// What has been assumed about signs, and what the question claims.
    pub inequalities: Conditions,
    pub claimed_order: Conditions,
    pub choices: Vec<Choice>,
    /// Every line and circle that a step has made, with its name or its text.
    pub curves: Vec<(String, Value)>,
    /// Sentences on what the equations cannot tell apart.
    pub ambiguities: Vec<String>,
    pub has_assumptions: bool,
    /// Whether each assumption is solved as it comes, to tell which symbol it makes dependent.
    pub solves_assumptions: bool,
    values: FxHashMap<String, Value>,
    pub construction: &'a Construction,
    pub statement: &'a Statement,
    /// How many coordinates of the next free points may still be set to zero, by moving the whole figure.
    frame: usize,
    /// Whether the figure may be turned for that, and not only shifted.
    may_turn: bool,
}

/// Adds the line to an error that is the text's fault.
fn at_line<T>(line: usize, result: Result<T>) -> Result<T> {
    result.map_err(|error| match error.kind() {
        kind @ (ErrorKind::BadArgument | ErrorKind::Undefined) if !error.message().starts_with("line ") => {
            Error::new(kind, format!("line {line}: {error}"))
        }
        _ => error,
    })
}

impl<'a> Figure<'a> {
    /// Carries out every statement, and returns the claim of the question too.
    pub(super) fn new(construction: &'a Construction, cx: &'a Context) -> Result<(Self, Vec<Poly>)> {
        Figure::build(construction, true, cx)
    }

    /// The same, but only roots are marked as dependent, and a contradiction goes unnoticed until a claim is decided.
    pub(super) fn unsolved(construction: &'a Construction, cx: &'a Context) -> Result<(Self, Vec<Poly>)> {
        Figure::build(construction, false, cx)
    }

    fn build(construction: &'a Construction, solves_assumptions: bool, cx: &'a Context) -> Result<(Self, Vec<Poly>)> {
        let (figure, claim) = Figure::in_frame(construction, true, solves_assumptions, cx)?;
        // Where the two points that fix the x-axis coincide, it can have any direction. That looks like a component of
        // the assumptions, which would count for a claim that they do coincide.
        let equates_on_axis = figure.statement.action == Action::Prove && matches!(&claim[..], [_, y] if y.is_zero());
        if figure.has_assumptions && equates_on_axis {
            return Figure::in_frame(construction, false, solves_assumptions, cx);
        }
        Ok((figure, claim))
    }

    fn in_frame(
        construction: &'a Construction,
        may_turn: bool,
        solves_assumptions: bool,
        cx: &'a Context,
    ) -> Result<(Self, Vec<Poly>)> {
        let statements = &construction.statements;
        let question = &construction.statements[construction.statements.len() - 1];
        let calls = |names: &'static [&str]| {
            let is_named =
                |step: &&Step| matches!(&step.operation, Operation::Call(name, _) if names.contains(&name.as_str()));
            statements.iter().flat_map(|statement| &statement.code).filter(is_named).count()
        };
        let declared =
            statements.iter().filter(|s| s.action != Action::Define).map(|s| 2 * s.names.len()).sum::<usize>();
        let count = 1
            + declared
            + 3 * calls(&["incenter"])
            + 2 * calls(&["on"])
            + calls(&["intersection", "rotation", "length", "sqrt", "radius"]);
        // A product or a power of lengths can have a root of its own.
        let count = count + if calls(&["length", "sqrt", "radius"]) > 0 { calls(&["*", "/", "^"]) } else { 0 };
        if count > MAX_SYMBOLS {
            fail!(Limit, "the construction may need {count} symbols; the limit is {MAX_SYMBOLS}");
        }
        let names = (0..count).map(|i| format!("s{i}")).collect();
        let mut figure = Figure {
            field: Ring::assemble(Coefficients::Rationals, Vec::new(), names, Order::Lex)?,
            plane: Plane(cx),
            symbols: Vec::new(),
            equations: Vec::new(),
            requirements: Vec::new(),
            lemmas: Vec::new(),
            points: Vec::new(),
            roots: Vec::new(),
            lengths: Vec::new(),
            non_negative: Vec::new(),
            non_negative_texts: Vec::new(),
            inequalities: Vec::new(),
            claimed_order: Vec::new(),
            choices: Vec::new(),
            curves: Vec::new(),
            ambiguities: Vec::new(),
            has_assumptions: false,
            solves_assumptions,
            values: FxHashMap::default(),
            construction,
            statement: question,
            frame: if question.action == Action::Locus || calls(&["point", "x", "y"]) > 0 { 0 } else { 3 },
            may_turn,
        };
        let mut claim = Vec::new();
        let memory = cx.charge(0.0)?;
        for statement in statements {
            figure.statement = statement;
            let known = figure.points.len();
            claim = at_line(statement.line, figure.run(statement))?;
            memory.grow(bytes(figure.points[known..].iter().flat_map(|(_, point)| point)))?;
        }
        Ok((figure, claim))
    }

    fn run(&mut self, Statement { action, names, code, .. }: &Statement) -> Result<Vec<Poly>> {
        match action {
            Action::Points | Action::Numbers => {
                for name in names {
                    let value = match action {
                        Action::Points => Value::Point([self.coordinate(name, 0), self.coordinate(name, 1)]),
                        _ => Value::Number(self.symbol(name, name, Role::Declared)),
                    };
                    self.choose(name, &value, true);
                    self.define(name, value)?;
                }
            }
            Action::Define => self.evaluate(code).and_then(|value| self.define(&names[0], value))?,
            Action::Locus => names.iter().try_for_each(|name| self.lookup(name).map(drop))?,
            Action::Assume | Action::Prove | Action::Discover => {
                let claim = match self.evaluate(code)? {
                    Value::Claim(claim) => claim,
                    Value::Order(conditions) => {
                        let is_assumed = *action == Action::Assume;
                        if is_assumed { &mut self.inequalities } else { &mut self.claimed_order }.extend(conditions);
                        Vec::new()
                    }
                    _ => fail!(BadArgument, "expected a claim, such as collinear(A, B, C) or an equation"),
                };
                if *action != Action::Assume {
                    return Ok(claim);
                }
                claim.into_iter().filter(|poly| !poly.is_zero()).try_for_each(|poly| self.assume(poly))?;
            }
        }
        Ok(Vec::new())
    }

    pub(super) fn lookup(&self, name: &str) -> Result<&Value> {
        match self.values.get(name) {
            Some(value) => Ok(value),
            None => fail!(
                BadArgument,
                "{name} is not defined: construct it on an earlier line, or declare it by 'point {name}'"
            ),
        }
    }

    fn define(&mut self, name: &str, value: Value) -> Result<()> {
        if let Value::Point(point) = &value {
            self.points.push((name.into(), point.clone()));
        }
        if self.values.insert(name.into(), value).is_some() {
            fail!(BadArgument, "{name} is defined twice");
        }
        Ok(())
    }

    fn evaluate(&mut self, code: &[Step]) -> Result<Value> {
        let mut values = Vec::new();
        let mut texts = Vec::<&str>::new();
        for (i, Step { operation, span }) in code.iter().enumerate() {
            self.plane.0.check()?;
            let mut text = &self.construction.source[span.clone()];
            let value = match operation {
                Operation::Name(name) => self.lookup(name)?.clone(),
                Operation::Number(num, den) => {
                    Value::Number(self.field.integer(num).div_exact_by(&self.field.integer(den), AUTO, self.plane.0)?)
                }
                Operation::Call(name, count) => {
                    let is_named = i + 1 == code.len() && self.statement.action == Action::Define;
                    if is_named {
                        text = &self.statement.names[0];
                    }
                    let first = values.len() - count;
                    let known = self.symbols.len();
                    let value = self.call(name, &values.split_off(first), &texts.split_off(first), text)?;
                    self.note(name, text, &value, is_named, self.symbols.len() > known);
                    value
                }
            };
            values.push(value);
            texts.push(text);
        }
        Ok(values.swap_remove(0))
    }

    fn choose(&mut self, name: &str, value: &Value, is_base: bool) {
        let values = match value {
            Value::Point(point) => point.to_vec(),
            Value::Number(number) => vec![number.clone()],
            _ => return,
        };
        self.choices.push(Choice { name: name.into(), is_base_point: is_base && values.len() == 2, values });
    }

    fn leave_open(&mut self, sentence: String) {
        if !self.ambiguities.contains(&sentence) {
            self.ambiguities.push(sentence);
        }
    }

    /// Records what a call of a function has chosen or left open.
    fn note(&mut self, function: &str, text: &str, value: &Value, is_named: bool, has_new_symbol: bool) {
        if matches!(value, Value::Line(_) | Value::Circle(_)) && self.curves.iter().all(|(known, _)| known != text) {
            self.curves.push((text.into(), value.clone()));
        }
        match function {
            "point" if is_named => self.choose(text, value, true),
            "on" => self.choose(text, value, true),
            "intersection" if has_new_symbol => {
                self.choose(text, value, false);
                self.leave_open(format!("{text} is either of the two common points"));
            }
            "incenter" => self.leave_open(format!("{text} is the incentre or an excentre")),
            "rotation" if has_new_symbol => self.leave_open("a rotation turns either way".into()),
            "angle" => self.leave_open("angles are directed, and taken modulo 180 degrees".into()),
            _ if has_new_symbol => self.leave_open("a length takes either sign".into()),
            _ => {}
        }
    }

    fn coordinate(&mut self, point: &str, axis: usize) -> Poly {
        if self.frame > 1 || (self.frame == 1 && axis == 1 && self.may_turn) {
            self.frame -= 1;
            return self.field.constant(0);
        }
        self.symbol(&format!("{point}_{}", ["x", "y"][axis]), point, Role::Declared)
    }

    pub(super) fn symbol(&mut self, name: &str, owner: &str, role: Role) -> Poly {
        let mut name = name.to_string();
        while self.symbols.iter().any(|symbol| symbol.name == name) {
            name.push('\'');
        }
        self.symbols.push(Symbol { name, role, owner: owner.into(), is_dependent: role == Role::Root });
        let count = self.field.symbols().len();
        let index = self.symbols.len() - 1;
        with_base!(self.field, d => self.field.wrap(crate::poly::Sparse::power_of(d, count, index, 1)))
    }

    /// A new symbol for a step of the present statement.
    pub(super) fn auxiliary(&mut self, role: Role) -> Poly {
        let number = 1 + self.symbols.iter().filter(|symbol| symbol.role == role).count();
        let owner = self.statement.names.first().map_or("", String::as_str);
        self.symbol(&format!("{}{number}", if role == Role::Root { "r" } else { "t" }), owner, role)
    }

    /// Adds the equation of the latest root.
    pub(super) fn equation(&mut self, poly: Poly) {
        self.equations.push((poly, self.statement.line));
    }

    /// Either square root, but the same for equal arguments.
    pub(super) fn root(&mut self, square: &Poly) -> Result<Poly> {
        if let Some((_, root)) = self.roots.iter().find(|(known, _)| known == square) {
            return Ok(root.clone());
        }
        let root = self.auxiliary(Role::Root);
        self.equation(root.mul_by(&root, AUTO, self.plane.0)?.sub(square, self.plane.0)?);
        self.roots.push((square.clone(), root.clone()));
        Ok(root)
    }

    /// The root for a length with this text.
    pub(super) fn length(&mut self, square: &Poly, text: &str) -> Result<Poly> {
        let root = self.root(square)?;
        if self.lengths.iter().all(|(_, known)| known != text) {
            self.lengths.push((root.clone(), text.into()));
        }
        Ok(root)
    }

    /// Goes on with the real figures in which a number with this text is not negative.
    pub(super) fn require_non_negative(&mut self, value: &Poly, text: &str) {
        self.non_negative.push(value.clone());
        if !symbols(value).is_empty() || !symbols(&value.denominator()).is_empty() {
            self.non_negative_texts.push(text.into());
        }
    }

    /// Goes on with the figures on which not all of the parts are zero.
    pub(super) fn require(&mut self, parts: &[Poly], words: String) -> Result<()> {
        if !parts.is_empty() && parts.iter().all(Poly::is_zero) {
            fail!(Undefined, "the construction is impossible: it needs that {words}, which is never so");
        }
        let is_trivial = parts.iter().any(|part| part.numerator().as_integer().is_some_and(|c| !c.is_zero()));
        let words = if is_trivial { String::new() } else { words };
        self.requirements.push(Requirement { parts: parts.to_vec(), words, line: self.statement.line });
        Ok(())
    }
}
