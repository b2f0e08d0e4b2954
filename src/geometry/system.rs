//! A figure as a system of equations and inequations: whether it can exist, and which of its symbols are dependent.

use super::construction::Action;
use super::figure::{Figure, Role, Symbol};
use crate::control::{AUTO, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};
use crate::sort;
use crate::triangular::ranked::symbols;
use crate::triangular::regular_chain::RegularChain;
use crate::triangular::solver::Solver;
use crate::triangular::space::Space;

impl Figure<'_> {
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
        let cx = self.plane.0;
        let mut nonzero = Vec::new();
        for requirement in self.requirements.iter().filter(|requirement| requirement.line <= line) {
            match &requirement.parts[..] {
                [x, y] => nonzero.push(x.mul_by(x, AUTO, cx)?.add(&y.mul_by(y, AUTO, cx)?, cx)?),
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

    /// The space in which the free symbols are generic.
    pub(super) fn space(&self, ring: &Ring) -> Result<Space> {
        let dependent = self.latest_first(|symbol| symbol.is_dependent);
        Space::new(ring, dependent.clone(), dependent.len())
    }

    /// The space in which only the symbols that occur in no equation are generic, so that no component is missed.
    pub(super) fn whole_space(&self, ring: &Ring) -> Result<Space> {
        let bound: Vec<usize> = self.equations.iter().flat_map(|(poly, _)| symbols(poly)).collect();
        let mut unknowns = self.latest_first(|symbol| symbol.is_dependent);
        unknowns.extend(self.latest_first(|symbol| !symbol.is_dependent).iter().filter(|i| bound.contains(i)));
        Space::new(ring, unknowns.clone(), unknowns.len())
    }

    /// Chains whose closures hold the figures up to a line.
    fn solutions(&self, space: &Space, line: usize) -> Result<Vec<RegularChain>> {
        let [equations, nonzero] = self.system(&self.ring()?, line)?;
        let equations = space.import(&equations)?;
        let nonzero = space.import(&nonzero)?;
        space.with_stack(|| Solver::new(space, &nonzero, self.plane.0).solve(&equations, equations.len()))
    }

    /// Whether there is a figure above generic values of the free symbols.
    fn is_possible(&self, line: usize) -> Result<bool> {
        Ok(!self.solutions(&self.space(&self.ring()?)?, line)?.is_empty())
    }

    /// The error for a figure that cannot exist, at the first line that makes it so.
    pub(super) fn impossible<T>(&self) -> Result<T> {
        let mut culprit = self.statement;
        for statement in self.construction.statements.iter().take_while(|other| other.line < self.statement.line) {
            if self.solutions(&self.whole_space(&self.ring()?)?, statement.line)?.is_empty() {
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
    pub(super) fn assume(&mut self, poly: Poly) -> Result<()> {
        let own = symbols(&poly);
        let line = self.statement.line;
        self.equation(poly);
        self.has_assumptions = true;
        if !self.solves_assumptions || self.is_possible(line)? {
            return Ok(());
        }
        let moving = self.construction.statements.iter().filter(|s| s.action == Action::Locus).flat_map(|s| &s.names);
        let mut candidates = self.latest_first(|symbol| !symbol.is_dependent);
        candidates.retain(|i| self.equations.iter().any(|(poly, _)| symbols(poly).contains(i)));
        sort::by_key(&mut candidates, |i| {
            (!moving.clone().any(|name| *name == self.symbols[*i].owner), !own.contains(i))
        });
        for i in candidates {
            self.symbols[i].is_dependent = true;
            if self.is_possible(line)? {
                return Ok(());
            }
            self.symbols[i].is_dependent = false;
        }
        // Only a component on which other symbols are free can meet it.
        let space = self.whole_space(&self.ring()?)?;
        let Some(chain) = self.solutions(&space, line)?.into_iter().min_by_key(RegularChain::height) else {
            return self.impossible();
        };
        self.symbols.iter_mut().for_each(|symbol| symbol.is_dependent = symbol.role == Role::Root);
        chain.0.iter().for_each(|element| self.symbols[space.origin(element.var)].is_dependent = true);
        Ok(())
    }
}
