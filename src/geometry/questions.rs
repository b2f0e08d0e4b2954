//! The three questions about a construction: a proof, a locus, and missing hypotheses.

use super::components::Analysis;
use super::construction::{Action, Construction, Operation};
use super::discovery::project;
use super::figure::{Figure, Role, Symbol, Value};
use super::prove::{Proof, Verdict};
use super::words::Phrasebook;
use crate::control::{Context, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};

const NO_REAL_FIGURE: &str = "no real figure was found in which it fails";
/// The base angles of an isosceles triangle look equal in a counterexample, so it needs this beside it.
const DIRECTED_ANGLES: &str = "angles are directed: angle(A, B, C) is the negative of angle(C, B, A)";

/// One component of a locus, or one way to make a claim true.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Branch {
    /// A regular chain, of which it is the closure; empty if nothing is asked for.
    pub equations: Vec<Poly>,
    /// The same in geometric words, if any were found.
    pub words: Option<String>,
}

/// What a question has led to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// For `prove`.
    Proof(Proof),
    /// For `locus`: its closure, in the variables x and y.
    Locus(Vec<Branch>),
    /// For `discover`: the claim holds only if one of these does.
    Hypotheses(Vec<Branch>),
}

/// The answer to the question of a [`Construction`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GeometryAnswer {
    /// Its polynomials are in the symbols of the figure.
    pub finding: Finding,
    /// What those symbols mean: the two coordinates of each point that brings one in, and the square of each root.
    pub coordinates: Vec<(String, Vec<Poly>)>,
}

impl Figure<'_> {
    fn prove(&self, claim: &[Poly]) -> Result<Proof> {
        let analysis = self.analyze(claim)?;
        self.explained(self.sharpened(claim, &analysis)?, claim, &analysis)
    }

    /// A proof with its conditions in words, its cases and its counterexample.
    pub(super) fn explained(&self, mut proof: Proof, claim: &[Poly], analysis: &Analysis) -> Result<Proof> {
        // Without equations the figure is continuous in its symbols, so what a parametrisation misses is no exception.
        let needed = self.requirements.iter().filter(|need| !need.parts.is_empty() || !self.equations.is_empty());
        let mut statements: Vec<String> =
            needed.map(|need| need.words.clone()).filter(|words| !words.is_empty()).collect();
        statements.append(&mut proof.statements);

        if let Some(first) = proof.conditions.first() {
            let phrasebook = Phrasebook::new(self, first.ring(), &proof.conditions)?;
            for condition in std::mem::take(&mut proof.conditions) {
                match phrasebook.say(&condition, false)? {
                    Some(words) => statements.push(words),
                    None => proof.conditions.push(condition),
                }
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        statements.retain(|words| seen.insert(words.clone()));

        if proof.verdict == Verdict::Partly {
            proof.explanation = self.cases(analysis)?;
        }
        if proof.verdict != Verdict::Proved {
            match self.counterexample(claim, analysis)? {
                Some(figure) => proof.counterexample = figure,
                None if proof.verdict == Verdict::Partly => proof.explanation.push(NO_REAL_FIGURE.into()),
                None => {
                    proof.verdict = Verdict::Unknown;
                    proof.explanation = vec!["it fails for complex coordinates or negative lengths".into()];
                    proof.explanation.push(NO_REAL_FIGURE.into());
                }
            }
        }
        let mut steps = self.construction.statements.iter().flat_map(|statement| &statement.code);
        let has_angles = steps.any(|step| matches!(&step.operation, Operation::Call(name, _) if name == "angle"));
        if proof.verdict == Verdict::False && has_angles {
            proof.explanation.push(DIRECTED_ANGLES.into());
        }
        Ok(Proof { statements, ..proof })
    }

    /// The closure of the figures with these further equations, projected; the other symbols are generic.
    fn project(&self, more: &[Poly], eliminated: &[usize], kept: &[usize]) -> Result<Vec<Branch>> {
        let ring = self.ring()?;
        let [mut equations, nonzero] = self.system(&ring, usize::MAX)?;
        equations.extend(self.numerators(&ring, more));
        let chains = project(&ring, [eliminated, kept], [&equations, &nonzero], self.plane.0)?;
        if chains.is_empty() {
            // This fails if the figure itself is impossible.
            self.analyze(&[])?;
        }
        Ok(chains.into_iter().map(|equations| Branch { equations, words: None }).collect())
    }

    fn discover(&self, claim: &[Poly]) -> Result<Vec<Branch>> {
        let [roots, others] =
            [true, false].map(|is_root| self.latest_first(|symbol| (symbol.role == Role::Root) == is_root));
        let mut branches = self.project(claim, &roots, &others)?;
        let phrasebook = Phrasebook::new(self, &self.ring()?, &[])?;
        for branch in branches.iter_mut().filter(|branch| !branch.equations.is_empty()) {
            let words =
                branch.equations.iter().map(|poly| phrasebook.say(poly, true)).collect::<Result<Option<Vec<_>>>>()?;
            branch.words = words.map(|words| words.join(", and "));
        }
        Ok(branches)
    }

    /// The first name is traced while the others move; if there are none, all that is neither free nor fixed does.
    fn locus(&mut self, names: &[String], line: usize) -> Result<Vec<Branch>> {
        let Value::Point(point) = self.lookup(&names[0])?.clone() else {
            fail!(BadArgument, "line {line}: {} is not a point, so it has no locus", names[0]);
        };
        let is_bound =
            |owner: &str| self.symbols.iter().any(|s| s.owner == owner && s.is_dependent && s.role != Role::Root);
        let moves = |symbol: &Symbol| {
            symbol.is_dependent
                || names.contains(&symbol.owner)
                || (names.len() == 1 && (symbol.role == Role::Slider || is_bound(&symbol.owner)))
        };
        let moving = self.latest_first(moves);
        let first = self.symbols.len();
        let position = ["x", "y"].map(|name| self.symbol(name, "", Role::Declared));
        self.project(&self.plane.between(&point, &position)?, &moving, &[first + 1, first])
    }

    pub(super) fn coordinates(&self) -> Result<Vec<(String, Vec<Poly>)>> {
        let names = self.ring()?.variables().to_vec();
        let used = (0..self.symbols.len()).collect::<Vec<_>>();
        let ring = Ring::assemble(Coefficients::Rationals, Vec::new(), names, Order::Lex)?;
        let renamed = |poly: &Poly| {
            with_base!(ring, d => {
                let value = poly.value(d);
                ring.wrap(crate::poly::Fraction { num: value.num.select(&used), den: value.den.as_ref().map(|den| den.select(&used).into()) })
            })
        };
        let is_origin = |i: usize, point: &[Poly]| i == 0 && point.iter().all(Poly::is_zero);
        let points = self
            .points
            .iter()
            .enumerate()
            .filter(|(i, (name, point))| is_origin(*i, point) || self.symbols.iter().any(|s| s.owner == *name));
        let name = |root: &Poly| &self.symbols[crate::triangular::ranked::symbols(root)[0]].name;
        let roots = self.roots.iter().map(|(square, root)| (format!("{}^2", name(root)), vec![renamed(square)]));
        Ok(points.map(|(_, (name, point))| (name.clone(), point.iter().map(renamed).collect())).chain(roots).collect())
    }
}

impl Construction {
    /// The answer in the frame and the order of the text.
    pub(super) fn answer_as_written(&self, cx: &Context) -> Result<GeometryAnswer> {
        let (mut figure, claim) = Figure::new(self, cx)?;
        let question = &self.statements[self.statements.len() - 1];
        let finding = match question.action {
            Action::Prove if self.has_order() => Finding::Proof(figure.prove_with_order(&claim)?),
            _ if self.has_order() => {
                fail!(
                    Unsupported,
                    "line {}: only 'prove' takes inequalities, between, inside and convex",
                    question.line
                )
            }
            Action::Locus => Finding::Locus(figure.locus(&question.names, question.line)?),
            Action::Discover => Finding::Hypotheses(figure.discover(&claim)?),
            _ => Finding::Proof(figure.prove(&claim)?),
        };
        Ok(GeometryAnswer { finding, coordinates: figure.coordinates()? })
    }
}
