//! One block of existential quantifiers, taken apart into cases and into independent conjuncts.

use super::{Eliminator, MAX_DEPTH, Reach};
use crate::control::Result;
use crate::real::equations::{Solved, linear_equation, sweep_equations};
use crate::real::formula::{Formula, Mode, Node};
use crate::real::groups::connected;
use rustc_hash::FxHashSet;

/// What has become of a case.
enum Progress {
    Done(Formula),
    Cases(Vec<Formula>),
}

impl Eliminator<'_, '_> {
    pub(super) fn exists(&mut self, variables: &[usize], body: Formula) -> Result<Formula> {
        let mut variables = variables.to_vec();
        let mut pending = vec![body];
        let mut seen = FxHashSet::default();
        let mut found = Formula::FALSE;
        while let Some(case) = pending.pop().filter(|_| found != Formula::TRUE) {
            self.store.check(self.cx)?;
            // A case matters only where those before it have failed.
            let failed = self.store.not(found);
            let facts = self.known.facts().len();
            self.known.learn_from(self.store, failed);
            let case = self.simplify(case)?;
            let progress =
                if seen.insert(case) { self.advance(&mut variables, case)? } else { Progress::Cases(Vec::new()) };
            self.known.keep(self.store, facts);
            match progress {
                Progress::Done(result) => found = self.store.or([found, result]),
                Progress::Cases(mut cases) => {
                    crate::sort::by_key(&mut cases, |&case| std::cmp::Reverse(self.store.size(case)));
                    pending.extend(cases);
                }
            }
        }
        self.simplify(found)
    }

    fn advance(&mut self, all_variables: &mut Vec<usize>, case: Formula) -> Result<Progress> {
        let variables: Vec<usize> =
            all_variables.iter().copied().filter(|&var| self.store.has_variable(case, var)).collect();
        if variables.is_empty() {
            return self.eliminate(case).map(Progress::Done);
        }
        if let Node::Junction(Mode::Any, parts) = self.store.node(case) {
            return Ok(Progress::Cases(parts.to_vec()));
        }
        let conjuncts = self.store.flat_parts(Mode::All, case);
        if let Some(lifted) = self.lift_quantifiers(all_variables, &conjuncts) {
            return Ok(Progress::Cases(vec![lifted]));
        }
        if self.plan.reach > Reach::Nothing {
            let swept = sweep_equations(self.store, case, &variables, &mut Solved::new(), self.cx)?;
            if swept != case {
                return Ok(Progress::Cases(vec![swept]));
            }
            if let Some((var, equation)) = linear_equation(self.store, &conjuncts, &variables) {
                let linear = self.store.poly(equation).poly.clone();
                return Ok(Progress::Cases(vec![self.store.at_linear_root(case, var, &linear, self.cx)?]));
            }
        }
        let (groups, outside) = connected(self.store, &conjuncts, &variables);
        if self.depth < MAX_DEPTH && (groups.len() > 1 || !outside.is_empty()) {
            let outside = outside.into_iter().map(|place| conjuncts[place]).collect::<Vec<_>>();
            let outside = self.store.and(outside);
            let mut result = self.assuming(Formula::TRUE, |inner| inner.eliminate(outside))?;
            for group in groups {
                if result != Formula::FALSE {
                    let body = self.store.and(group.into_iter().map(|place| conjuncts[place]).collect::<Vec<_>>());
                    let own = self.assuming(result, |inner| inner.exists(&variables, body))?;
                    result = self.store.and([result, own]);
                }
            }
            return Ok(Progress::Done(result));
        }
        let inner = self.assuming(Formula::TRUE, |inner| inner.eliminate(case))?;
        if inner != case && !(self.store.has_quantifier(inner) && self.store.size(inner) >= self.store.size(case)) {
            return Ok(Progress::Cases(vec![inner]));
        }
        if let Some(cases) = self.step(case, &conjuncts, &variables)? {
            return Ok(Progress::Cases(cases));
        }
        let stuck = self.store.quantified(Mode::Any, &variables, case);
        let is_left = self.plan.is_prenex && !self.store.free_variables(stuck).is_empty();
        Ok(Progress::Done(if is_left { stuck } else { self.decompose(stuck)? }))
    }

    /// Takes the variables of existential conjuncts into the block, unless they are also bound elsewhere.
    fn lift_quantifiers(&mut self, variables: &mut Vec<usize>, conjuncts: &[Formula]) -> Option<Formula> {
        let bound: Vec<usize> = conjuncts.iter().flat_map(|&part| self.store.bound_variables(part)).collect();
        let mut bodies = conjuncts.to_vec();
        for body in &mut bodies {
            if let Node::Quantified(Mode::Any, own, inner) = self.store.node(*body)
                && own.iter().all(|var| bound.iter().filter(|&other| other == var).count() == 1)
            {
                variables.extend(own.iter().filter(|var| !variables.contains(var)).collect::<Vec<_>>());
                *body = *inner;
            }
        }
        (bodies != conjuncts).then(|| self.store.and(bodies))
    }
}
