//! The public formula, and what can be asked of it.

use super::bases::with_basis;
use super::cad::{HEURISTICS, Heuristic, INFINITE, Role};
use super::equations::solve_equations;
use super::formula::Knowledge;
use super::lower::{ByZero, Lowered, lower};
use super::qe::{Memory, eliminate, formulas_of, shorten};
use super::terms::{Term, Terms};
use crate::control::{AUTO, Algorithm, Context, Result, fail, first_answer};
use crate::poly::names::normal_form;
use std::time::{Duration, Instant};

/// The first turn of each order of the variables.
pub(super) const FIRST_TURN: Duration = Duration::from_millis(60);

/// A first-order formula over the real numbers. Every answer about it is proved.
///
/// ```
/// use eliminant::{Context, RealFormula};
///
/// let cx = Context::new();
/// let formula = RealFormula::parse("forall x: x^2 + b*x + c > 0", &cx)?;
/// assert_eq!(formula.eliminate_quantifiers(&cx)?, "b^2 - 4*c < 0");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RealFormula {
    pub(crate) terms: Terms,
    pub(crate) root: Term,
    /// The free variables, in the order of their names.
    pub(crate) free: Vec<usize>,
}

/// Where a formula has one number of solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SolutionCount {
    /// The number in digits, or `infinite`.
    pub count: String,
    /// The condition on the parameters.
    pub formula: String,
}

impl RealFormula {
    /// The formula on polynomials, without quantifiers.
    pub(super) fn lowered<'a>(
        &self,
        memory: &mut Memory,
        algorithm: Algorithm,
        cx: &'a Context,
    ) -> Result<Lowered<'a>> {
        let mut lowered = lower(&self.terms, self.root, &self.free, ByZero::Undefined, cx, cx)?;
        lowered.formula = eliminate(&mut lowered.store, memory, lowered.formula, algorithm, cx)?;
        Ok(lowered)
    }

    /// The free variable of this name.
    pub(super) fn variable(&self, name: &str) -> Result<usize> {
        match self.free.iter().find(|&&var| self.terms.names[var] == name) {
            Some(&var) => Ok(var),
            None => fail!(BadArgument, "'{}' is not a free variable of the formula", crate::control::excerpt(name)),
        }
    }

    /// A short equivalent formula without quantifiers, on one line. Without free variables it is `true` or `false`.
    ///
    /// Algorithms: `substitution`, `counting`, `cad`.
    pub fn eliminate_quantifiers(&self, cx: &Context) -> Result<String> {
        let started = Instant::now();
        let mut memory = Memory::default();
        let Lowered { mut store, formula, names, .. } = self.lowered(&mut memory, cx.algorithm(), cx)?;
        let short = shorten(&mut store, &mut memory, formula, started.elapsed(), cx)?;
        store.to_text(short, &names, cx)
    }

    /// The regions of the parameters by the number of real solutions in the other free variables, ascending. They are
    /// disjoint, none is empty, and together they are the whole space. `parameters` has their names between commas.
    pub fn classify(&self, parameters: &str, cx: &Context) -> Result<Vec<SolutionCount>> {
        let names = parameters.split(|c: char| c == ',' || c.is_whitespace()).filter(|name| !name.is_empty());
        let parameters = names.map(|name| self.variable(&normal_form(name))).collect::<Result<Vec<_>>>()?;
        let mut memory = Memory::default();
        let Lowered { mut store, formula, names, places, .. } = self.lowered(&mut memory, AUTO, cx)?;
        let (parameters, mut unknowns): (Vec<usize>, Vec<usize>) = {
            let (own, others): (Vec<usize>, Vec<usize>) = self.free.iter().partition(|var| parameters.contains(var));
            (own.iter().map(|var| places[var]).collect(), others.iter().map(|var| places[var]).collect())
        };
        // An unknown that an equation gives has one value for each solution in the others.
        let (formula, solved) = solve_equations(&mut store, formula, &unknowns, cx)?;
        unknowns.retain(|&var| solved.iter().all(|step| step.0 != var));
        let blocks = [(Role::Free, parameters), (Role::Counted, unknowns)];
        let regions = first_answer(&[1; HEURISTICS.len() + 1], FIRST_TURN, cx, &mut |number, cx| {
            let (formula, heuristic) = match HEURISTICS.get(number) {
                Some(&heuristic) => (Some(formula), heuristic),
                None => (with_basis(&mut store, formula, &blocks[1].1, cx)?, Heuristic::Brown),
            };
            formula.map(|formula| formulas_of(&mut store, formula, &blocks, heuristic, &|_| true, cx)).transpose()
        })?;
        let mut counts = Vec::new();
        for (count, region) in regions {
            let region = store.simplify(region, &mut Knowledge::default(), cx)?;
            let count = if count == INFINITE { "infinite".into() } else { count.to_string() };
            counts.push(SolutionCount { count, formula: store.to_text(region, &names, cx)? });
        }
        Ok(counts)
    }
}
