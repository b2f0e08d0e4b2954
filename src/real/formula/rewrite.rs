//! Passes over a formula from its atoms up. None recurses, and each visits a shared part once.

use super::{Formula, Mode, Node, PolyId, Signs, Store};
use crate::control::{Context, Result};
use crate::real::algebra::{Polynomial, substitute};
use crate::sort;
use rustc_hash::{FxHashMap, FxHashSet};

/// What takes the place of an atom.
pub(crate) type Replacement<'r, 'a> = &'r mut dyn FnMut(&mut Store<'a>, PolyId, Signs) -> Result<Formula>;

impl<'a> Store<'a> {
    /// The formula, and the parts of whatever `is_opened` among these, ascending.
    pub(crate) fn reachable(&self, formula: Formula, is_opened: &dyn Fn(Formula) -> bool) -> Vec<Formula> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![formula];
        while let Some(next) = pending.pop() {
            if seen.insert(next) && is_opened(next) {
                match self.node(next) {
                    Node::Atom(..) => {}
                    Node::Junction(_, parts) => pending.extend(parts.iter()),
                    Node::Quantified(_, _, body) => pending.push(*body),
                }
            }
        }
        sort::distinct(seen.into_iter().collect())
    }

    pub(crate) fn atoms(&self, formula: Formula) -> Vec<(PolyId, Signs)> {
        self.reachable(formula, &|_| true).into_iter().filter_map(|part| self.as_atom(part)).collect()
    }

    /// The distinct irreducible factors of the polynomials of its atoms, ascending.
    pub(crate) fn factors_in(&self, formula: Formula) -> Vec<PolyId> {
        sort::distinct(self.atoms(formula).into_iter().flat_map(|atom| self.poly(atom.0).factors.clone()).collect())
    }

    /// The variables that its quantifiers bind, once for each quantifier.
    pub(crate) fn bound_variables(&self, formula: Formula) -> Vec<usize> {
        let parts = self.reachable(formula, &|part| self.has_quantifier(part));
        let bound = |part| if let Node::Quantified(_, bound, _) = self.node(part) { &bound[..] } else { &[] };
        parts.into_iter().flat_map(bound).copied().collect()
    }

    pub(crate) fn not(&mut self, formula: Formula) -> Formula {
        if let Some(known) = self.entry(formula).negation {
            return known;
        }
        for part in self.reachable(formula, &|part| self.entry(part).negation.is_none()) {
            let negated = |store: &Self, part| store.entry(part).negation.expect("a part comes before its whole");
            let negation = match self.node(part).clone() {
                _ if self.entry(part).negation.is_some() => continue,
                Node::Atom(poly, signs) => Node::Atom(poly, !signs),
                Node::Junction(mode, parts) => {
                    let parts = sort::distinct(parts.iter().map(|&part| negated(self, part)).collect());
                    Node::Junction(mode.dual(), parts.into())
                }
                Node::Quantified(mode, bound, body) => Node::Quantified(mode.dual(), bound, negated(self, body)),
            };
            let negation = self.intern(negation);
            self.entries[part.0 as usize].negation = Some(negation);
            self.entries[negation.0 as usize].negation = Some(part);
        }
        self.not(formula)
    }

    pub(crate) fn not_if(&mut self, is_negated: bool, formula: Formula) -> Formula {
        if is_negated { self.not(formula) } else { formula }
    }

    /// The same connective or quantifier over other parts.
    pub(crate) fn rebuilt(&mut self, formula: Formula, new: &dyn Fn(Formula) -> Formula) -> Formula {
        match self.node(formula).clone() {
            Node::Atom(..) => formula,
            Node::Junction(mode, parts) => self.junction(mode, parts.iter().map(|&part| new(part)).collect()),
            Node::Quantified(mode, bound, body) => self.quantified(mode, &bound, new(body)),
        }
    }

    /// A formula that is satisfiable with the same values of the free variables: existential quantifiers outside all
    /// others are dropped, unless their variables are also bound elsewhere.
    pub(crate) fn without_outer_quantifiers(&mut self, formula: Formula) -> Formula {
        let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
        self.bound_variables(formula).into_iter().for_each(|var| *counts.entry(var).or_default() += 1);
        let is_dropped = |store: &Self, part| matches!(store.node(part), Node::Quantified(Mode::Any, bound, _) if bound.iter().all(|var| counts[var] == 1));
        let is_opened = |store: &Self, part| {
            is_dropped(store, part) || (store.has_quantifier(part) && matches!(store.node(part), Node::Junction(..)))
        };
        let parts = self.reachable(formula, &|part| is_opened(self, part));
        // A part that also stands under a quantifier that stays would there capture its own variable.
        let kept = parts.iter().filter(|&&part| !is_opened(self, part));
        let inside: FxHashSet<Formula> =
            kept.flat_map(|&part| self.reachable(part, &|part| self.has_quantifier(part))).collect();
        let mut images = FxHashMap::default();
        for part in parts {
            let image = match self.node(part) {
                _ if inside.contains(&part) => part,
                Node::Quantified(_, _, body) => images[body],
                _ => self.rebuilt(part, &|inner| images[&inner]),
            };
            images.insert(part, image);
        }
        images[&formula]
    }

    /// Replaces the atoms in which a variable is free.
    pub(crate) fn replace_atoms(
        &mut self,
        formula: Formula,
        var: usize,
        replacement: Replacement<'_, 'a>,
        cx: &Context,
    ) -> Result<Formula> {
        if !self.has_variable(formula, var) {
            return Ok(formula);
        }
        self.check(cx)?;
        let mut images = FxHashMap::default();
        for part in self.reachable(formula, &|part| self.has_variable(part, var)) {
            let image = match *self.node(part) {
                _ if !self.has_variable(part, var) => part,
                Node::Atom(poly, signs) => replacement(self, poly, signs)?,
                _ => self.rebuilt(part, &|inner| images[&inner]),
            };
            images.insert(part, image);
        }
        Ok(images[&formula])
    }

    /// The formula at the root of a polynomial that is linear in a variable, where its initial does not vanish.
    pub(crate) fn at_linear_root(
        &mut self,
        formula: Formula,
        var: usize,
        linear: &Polynomial,
        cx: &Context,
    ) -> Result<Formula> {
        let num = linear.coefficient(var, 0).neg();
        let den = linear.coefficient(var, 1);
        let replacement =
            &mut |store: &mut Self, poly, signs| store.atom_at_fraction(poly, signs, var, [&num, &den], cx);
        self.replace_atoms(formula, var, replacement, cx)
    }

    /// An atom where a variable is a fraction, whose denominator does not vanish.
    pub(crate) fn atom_at_fraction(
        &mut self,
        poly: PolyId,
        signs: Signs,
        var: usize,
        fraction: [&Polynomial; 2],
        cx: &Context,
    ) -> Result<Formula> {
        let entry = self.poly(poly);
        let mut values = Vec::new();
        for &factor in &entry.factors {
            values.push(substitute(&self.poly(factor).poly, var, fraction, cx)?);
        }
        let mut parts: Vec<&Polynomial> = values.iter().collect();
        // The values were multiplied by the denominator to the degree, and an even power keeps the sign.
        if signs.is_order() && entry.degree(var) % 2 == 1 {
            parts.push(fraction[1]);
        }
        self.product_condition(&parts, signs, cx)
    }
}
