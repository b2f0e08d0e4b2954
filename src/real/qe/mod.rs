//! Quantifier elimination.
//!
//! `block` removes the variables of one quantifier by equations and by virtual `substitution`, as far as a [`Plan`]
//! allows, and leaves the rest to `counting` or to a `cylindrical` decomposition. Which plan is fastest cannot be
//! foreseen, so they take turns. `shorten` then makes the result readable.

mod block;
mod counting;
mod cylindrical;
mod shorten;
mod step;
mod substitution;
mod symmetry;

pub(crate) use cylindrical::formulas_of;
pub(crate) use shorten::shorten;

use super::bases::with_basis;
use super::cad::Heuristic;
use super::formula::{Formula, Knowledge, Mode, Node, Store};
use crate::control::{Algorithm, Context, Result, algorithms, first_answer};
use rustc_hash::{FxHashMap, FxHashSet};
use std::time::Duration;

/// The first turn of a plan with a share of 1.
const FIRST_TURN: Duration = Duration::from_millis(8);
/// Quantifiers inside more connectives and quantifiers than this are eliminated from the inside, without recursion.
const MAX_DEPTH: usize = 40;

algorithms! {
    Method for "quantifier elimination" { Substitution = "substitution", Counting = "counting", Cad = "cad" }
}

/// Which variables are removed before a decomposition.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Nothing,
    /// Those of linear equations, and others that make no copies of the formula.
    Equations,
    /// All that are linear.
    Linear,
    /// All of degree at most 2.
    Quadratic,
    /// Also those of equations of any degree.
    Counting,
}

#[derive(Clone, Copy)]
struct Plan {
    reach: Reach,
    /// Whether the equations of a block are first replaced by a Gröbner basis.
    uses_bases: bool,
    /// Whether the quantifiers that are left go into one decomposition, and not each into its own.
    is_prenex: bool,
    heuristic: Heuristic,
    /// Of the time.
    share: u32,
}

const PLANS: [Plan; 6] = [
    Plan { reach: Reach::Quadratic, uses_bases: false, is_prenex: false, heuristic: Heuristic::Brown, share: 3 },
    Plan { reach: Reach::Equations, uses_bases: false, is_prenex: true, heuristic: Heuristic::Brown, share: 2 },
    Plan { reach: Reach::Linear, uses_bases: false, is_prenex: false, heuristic: Heuristic::Gmods, share: 2 },
    Plan { reach: Reach::Quadratic, uses_bases: true, is_prenex: false, heuristic: Heuristic::Brown, share: 2 },
    Plan { reach: Reach::Counting, uses_bases: false, is_prenex: true, heuristic: Heuristic::Chained, share: 1 },
    Plan { reach: Reach::Nothing, uses_bases: false, is_prenex: true, heuristic: Heuristic::Chained, share: 1 },
];

/// What outlasts a turn.
#[derive(Default)]
pub(crate) struct Memory {
    /// Formulas without quantifiers, under those that they are equivalent to.
    decided: FxHashMap<Formula, Formula>,
    /// Formulas that a decomposition has made as short as it can.
    shortest: FxHashSet<Formula>,
}

struct Eliminator<'s, 'a> {
    store: &'s mut Store<'a>,
    memory: &'s mut Memory,
    known: Knowledge,
    plan: Plan,
    depth: usize,
    cx: &'s Context,
}

/// An equivalent formula without quantifiers, which may be long.
pub(crate) fn eliminate(
    store: &mut Store,
    memory: &mut Memory,
    formula: Formula,
    algorithm: Algorithm,
    cx: &Context,
) -> Result<Formula> {
    let plans = match Method::forced(algorithm)? {
        None => PLANS.to_vec(),
        Some(Method::Substitution) => vec![PLANS[0]],
        Some(Method::Counting) => vec![Plan { reach: Reach::Counting, ..PLANS[0] }],
        Some(Method::Cad) => vec![Plan { reach: Reach::Nothing, ..PLANS[1] }],
    };
    let formula = store.simplify(formula, &mut Knowledge::default(), cx)?;
    let shares: Vec<u32> = plans.iter().map(|plan| plan.share).collect();
    first_answer(&shares, FIRST_TURN, cx, &mut |number, cx| {
        let mut eliminator =
            Eliminator { store, memory, known: Knowledge::default(), plan: plans[number], depth: 0, cx };
        let mut result = eliminator.eliminate(formula)?;
        if eliminator.store.has_quantifier(result) {
            result = eliminator.decompose(result)?;
        }
        Ok(Some(result))
    })
}

impl Eliminator<'_, '_> {
    fn simplify(&mut self, formula: Formula) -> Result<Formula> {
        self.store.simplify(formula, &mut self.known, self.cx)
    }

    /// Runs a step one level deeper, where the atoms among the conjuncts of a formula hold.
    fn assuming<T>(&mut self, formula: Formula, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let facts = self.known.facts().len();
        self.known.learn_from(self.store, formula);
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        self.known.keep(self.store, facts);
        result
    }

    /// A formula that is equivalent where the knowledge holds. Only a prenex plan leaves quantifiers in it.
    fn eliminate(&mut self, formula: Formula) -> Result<Formula> {
        if !self.store.has_quantifier(formula) {
            return Ok(formula);
        }
        if self.depth > MAX_DEPTH {
            return self.eliminate_from_inside(formula);
        }
        match self.store.node(formula).clone() {
            Node::Atom(..) => Ok(formula),
            Node::Quantified(mode, variables, body) => self.quantifier(mode, &variables, body),
            Node::Junction(mode, _) => {
                let (mut open, done): (Vec<_>, Vec<_>) =
                    self.store.flat_parts(mode, formula).into_iter().partition(|&part| self.store.has_quantifier(part));
                // What the small parts turn out to say may simplify the large ones.
                crate::sort::by_key(&mut open, |&part| self.store.size(part));
                let mut result = self.store.junction(mode, done);
                for part in open {
                    if result.truth() == Some(mode.decisive()) {
                        break;
                    }
                    let assumed = self.store.not_if(mode == Mode::Any, result);
                    let part = self.assuming(assumed, |inner| {
                        let part = inner.simplify(part)?;
                        inner.eliminate(part)
                    })?;
                    result = self.store.junction(mode, vec![result, part]);
                }
                self.simplify(result)
            }
        }
    }

    fn quantifier(&mut self, mode: Mode, variables: &[usize], body: Formula) -> Result<Formula> {
        let mut body = self.store.not_if(mode == Mode::All, body);
        if self.plan.uses_bases {
            body = with_basis(self.store, body, variables, self.cx)?.unwrap_or(body);
        }
        let result = self.assuming(Formula::TRUE, |inner| inner.exists(variables, body))?;
        Ok(self.store.not_if(mode == Mode::All, result))
    }

    fn eliminate_from_inside(&mut self, formula: Formula) -> Result<Formula> {
        let plan = Plan { is_prenex: false, ..self.plan };
        let mut inner = Eliminator {
            store: self.store,
            memory: self.memory,
            known: Knowledge::default(),
            plan,
            depth: 0,
            cx: self.cx,
        };
        let mut images = FxHashMap::default();
        for part in inner.store.reachable(formula, &|part| inner.store.has_quantifier(part)) {
            let image = match inner.store.node(part).clone() {
                _ if !inner.store.has_quantifier(part) => part,
                Node::Quantified(mode, variables, body) => inner.quantifier(mode, &variables, images[&body])?,
                _ => inner.store.rebuilt(part, &|part| images[&part]),
            };
            images.insert(part, image);
        }
        Ok(images[&formula])
    }
}
