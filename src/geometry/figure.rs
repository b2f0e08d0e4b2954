//! Carrying out a construction.
//!
//! Coordinates are rational functions of symbols, so most steps bring no equation, only a condition in their own words:
//! that two points differ, or that two lines meet. Square roots and assumptions bring equations, and each of those makes
//! one symbol dependent.

use super::construction::{Action, Construction, Operation, Statement, Step};
use super::plane::{Circle, Line, Plane, Vector};
use super::prove::{Proof, Verdict, decide};
use crate::control::{Context, Error, ErrorKind, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};
use crate::triangular::solver::{Solver, UNBOUNDED};
use crate::triangular::space::{Space, bytes, symbols};
use rustc_hash::FxHashMap;

/// Each term of a coordinate stores an exponent for every symbol.
const MAX_SYMBOLS: usize = 4096;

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
    line: usize,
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
    values: FxHashMap<String, Value>,
    construction: &'a Construction,
    statement: &'a Statement,
    /// How many coordinates of the next free points may still be set to zero, by moving the whole figure.
    frame: usize,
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
        let (statements, question) =
            (&construction.statements, &construction.statements[construction.statements.len() - 1]);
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
            values: FxHashMap::default(),
            construction,
            statement: question,
            frame: if question.action == Action::Locus || calls(&["point", "x", "y"]) > 0 { 0 } else { 3 },
        };
        let (mut claim, memory) = (Vec::new(), cx.charge(0.0)?);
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
                    self.define(name, value)?;
                }
            }
            Action::Define => self.evaluate(code).and_then(|value| self.define(&names[0], value))?,
            Action::Locus => names.iter().try_for_each(|name| self.lookup(name).map(drop))?,
            Action::Assume | Action::Prove | Action::Discover => {
                let Value::Claim(claim) = self.evaluate(code)? else {
                    fail!(BadArgument, "expected a claim, such as collinear(A, B, C) or an equation");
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
        let (mut values, mut texts) = (Vec::new(), Vec::<&str>::new());
        for (i, Step { operation, span }) in code.iter().enumerate() {
            self.plane.0.check()?;
            let mut text = &self.construction.source[span.clone()];
            let value = match operation {
                Operation::Name(name) => self.lookup(name)?.clone(),
                Operation::Number(num, den) => {
                    Value::Number(self.field.integer(num).div_exact(&self.field.integer(den), self.plane.0)?)
                }
                Operation::Call(name, count) => {
                    if i + 1 == code.len() && self.statement.action == Action::Define {
                        text = &self.statement.names[0];
                    }
                    let first = values.len() - count;
                    self.call(name, &values.split_off(first), &texts.split_off(first), text)?
                }
            };
            values.push(value);
            texts.push(text);
        }
        Ok(values.swap_remove(0))
    }

    fn coordinate(&mut self, point: &str, axis: usize) -> Poly {
        if self.frame > 1 || (self.frame == 1 && axis == 1) {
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
        let (count, index) = (self.field.symbols().len(), self.symbols.len() - 1);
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
        self.equation(root.mul(&root, self.plane.0)?.sub(square, self.plane.0)?);
        self.roots.push((square.clone(), root.clone()));
        Ok(root)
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

    /// The ring whose variables are the symbols so far.
    pub(super) fn ring(&self) -> Result<Ring> {
        let names = self.symbols.iter().map(|symbol| symbol.name.clone()).collect();
        Ring::assemble(Coefficients::Rationals, names, Vec::new(), Order::DegRevLex)
    }

    /// The numerators in that ring.
    pub(super) fn numerators<'p>(&self, ring: &Ring, polys: impl IntoIterator<Item = &'p Poly>) -> Vec<Poly> {
        let used: Vec<usize> = (0..ring.vars()).collect();
        polys.into_iter().map(|poly| with_base!(ring, d => ring.wrap(poly.value(d).num.select(&used)))).collect()
    }

    /// The equations and the inequations up to a line. For a real figure, a sum of squares is as good as its parts.
    pub(super) fn system(&self, ring: &Ring, line: usize) -> Result<[Vec<Poly>; 2]> {
        let (cx, mut nonzero) = (self.plane.0, Vec::new());
        for requirement in self.requirements.iter().filter(|requirement| requirement.line <= line) {
            match &requirement.parts[..] {
                [x, y] => nonzero.push(x.mul(x, cx)?.add(&y.mul(y, cx)?, cx)?),
                parts => nonzero.extend_from_slice(parts),
            }
        }
        let equations = self.equations.iter().filter(|(_, own)| *own <= line).map(|(poly, _)| poly);
        Ok([self.numerators(ring, equations), self.numerators(ring, &nonzero)])
    }

    /// The symbols that `wanted` selects, the latest first.
    pub(super) fn latest_first(&self, wanted: impl Fn(&Symbol) -> bool) -> Vec<usize> {
        (0..self.symbols.len()).rev().filter(|&i| wanted(&self.symbols[i])).collect()
    }

    fn space(&self, ring: &Ring) -> Result<Space> {
        let dependent = self.latest_first(|symbol| symbol.is_dependent);
        Space::new(ring, dependent.clone(), dependent.len())
    }

    fn is_possible(&self, line: usize) -> Result<bool> {
        let ring = self.ring()?;
        let (space, [equations, nonzero]) = (self.space(&ring)?, self.system(&ring, line)?);
        let (equations, nonzero) = (space.import(&equations)?, space.import(&nonzero)?);
        space.with_stack(|| Ok(!Solver::new(&space, &nonzero, self.plane.0).solve(&equations, UNBOUNDED)?.is_empty()))
    }

    /// The error for a figure that cannot exist, at the first line that makes it so.
    pub(super) fn impossible<T>(&self) -> Result<T> {
        let mut culprit = self.statement;
        for statement in self.construction.statements.iter().take_while(|other| other.line < self.statement.line) {
            if !self.is_possible(statement.line)? {
                culprit = statement;
                break;
            }
        }
        let needs = self
            .requirements
            .iter()
            .filter(|need| need.line == culprit.line && !need.parts.is_empty() && !need.words.is_empty());
        let cause = match needs.map(|need| need.words.as_str()).collect::<Vec<_>>().join(", and that ") {
            _ if culprit.action == Action::Assume => "the assumption contradicts the lines before it".into(),
            needs if needs.is_empty() => "no figure meets it and the lines before it".into(),
            needs => format!("it needs that {needs}, which contradicts the lines before it"),
        };
        fail!(Undefined, "line {}: the construction is impossible: {cause}", culprit.line)
    }

    /// Adds an equation. Unless that only chooses among roots, the latest symbol that can meet it becomes dependent.
    fn assume(&mut self, poly: Poly) -> Result<()> {
        let (own, line) = (symbols(&poly), self.statement.line);
        self.equation(poly);
        if self.is_possible(line)? {
            return Ok(());
        }
        let moving = self.construction.statements.iter().filter(|s| s.action == Action::Locus).flat_map(|s| &s.names);
        let mut candidates = self.latest_first(|symbol| !symbol.is_dependent);
        candidates.retain(|i| self.equations.iter().any(|(poly, _)| symbols(poly).contains(i)));
        candidates.sort_by_key(|i| (!moving.clone().any(|name| *name == self.symbols[*i].owner), !own.contains(i)));
        for i in candidates {
            self.symbols[i].is_dependent = true;
            if self.is_possible(line)? {
                return Ok(());
            }
            self.symbols[i].is_dependent = false;
        }
        self.impossible()
    }

    /// Decides a claim, with conditions beyond the requirements as polynomials.
    pub(super) fn decide(&self, claim: &[Poly]) -> Result<Proof> {
        let ring = self.ring()?;
        // Without equations nothing depends on the inequations, which can be long.
        let [equations, nonzero] = self.system(&ring, if self.equations.is_empty() { 0 } else { usize::MAX })?;
        let conclusions = self.numerators(&ring, claim.iter().chain(&self.lemmas));
        match decide(&self.space(&ring)?, [&equations, &nonzero, &conclusions, &[]], self.plane.0)? {
            Proof { verdict: Verdict::Contradictory, .. } => self.impossible(),
            proof => Ok(proof),
        }
    }

    /// Whether something is zero on every figure so far. The final proof shows it again, under its own conditions.
    pub(super) fn establish(&mut self, poly: Poly) -> Result<bool> {
        if poly.is_zero() {
            return Ok(true);
        }
        let holds = self.decide(std::slice::from_ref(&poly))?.verdict == Verdict::Proved;
        self.lemmas.push(poly);
        Ok(holds)
    }
}
