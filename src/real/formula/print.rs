//! Formulas as text, on one line.

use super::{Formula, Mode, Node, PolyId, Signs, Store};
use crate::arith::Rational;
use crate::control::{Context, Result};
use crate::poly::names::natural_order;
use crate::poly::{Coefficients, Order, Ring};
use crate::sort;
use rustc_hash::FxHashMap;

/// About what a term takes in print.
const TERM_BYTES: f64 = 32.0;

enum Pending {
    Text(&'static str),
    Formula(Formula),
}

impl Store<'_> {
    /// `3*x^2 - y <= 5`: the constant term stands on the right.
    fn atom_text(&self, poly: PolyId, signs: Signs, names: &[String], cx: &Context) -> Result<String> {
        let entry = self.poly(poly);
        let mut variables: Vec<usize> = entry.degrees.iter().map(|factor| factor.0).collect();
        sort::by(&mut variables, |&a, &b| natural_order(&names[a], &names[b]));
        let own_names = variables.iter().map(|&var| names[var].clone()).collect();
        let ring = Ring::assemble(Coefficients::Integers, own_names, Vec::new(), Order::DegRevLex)?;
        let left = self.poly(entry.form).poly.select(&variables).scale(&entry.threshold.den);
        let right = Rational::from(entry.threshold.num.clone());
        let left = ring.wrap(left);
        let text = left.to_text(cx)?;
        if text.starts_with('-') {
            return Ok(format!("{} {} {}", left.neg().to_text(cx)?, signs.mirrored().symbol(), -&right));
        }
        Ok(format!("{text} {} {right}", signs.symbol()))
    }

    /// For a formula without quantifiers. Short parts come first, and a lower bound before an upper one.
    pub(crate) fn to_text(&self, formula: Formula, names: &[String], cx: &Context) -> Result<String> {
        let _memory = cx.charge(TERM_BYTES * self.size(formula) as f64)?;
        let mut atoms = FxHashMap::default();
        for part in self.reachable(formula, &|_| true) {
            if let Some((poly, signs)) = self.as_atom(part) {
                atoms.insert(part, self.atom_text(poly, signs, names, cx)?);
            }
        }
        let key = |&part: &Formula| {
            let entry = self.as_atom(part).map(|atom| self.poly(atom.0));
            let size = entry.map_or(self.size(part), |entry| self.poly(entry.form).poly.len() as u64);
            let variables: Vec<&String> = self.free_variables(part).iter().map(|&var| &names[var]).collect();
            (
                entry.is_none(),
                entry.map(|entry| entry.total_degree),
                size,
                variables,
                entry.map(|entry| &entry.threshold),
            )
        };
        let mut text = String::new();
        let mut pending = vec![Pending::Formula(formula)];
        let mut pace = cx.pace();
        while let Some(next) = pending.pop() {
            pace.step(TERM_BYTES as usize)?;
            let part = match next {
                Pending::Text(words) => {
                    text.push_str(words);
                    continue;
                }
                Pending::Formula(part) => part,
            };
            match (self.node(part), part.truth()) {
                (_, Some(truth)) => text.push_str(if truth { "true" } else { "false" }),
                (Node::Atom(..), _) => text.push_str(&atoms[&part]),
                (Node::Junction(mode, _), _) => {
                    let mut parts = self.flat_parts(*mode, part);
                    sort::by_cached_key(&mut parts, key);
                    for (place, &inner) in parts.iter().enumerate().rev() {
                        let is_bracketed = self.as_atom(inner).is_none();
                        pending.extend(is_bracketed.then_some(Pending::Text(")")));
                        pending.push(Pending::Formula(inner));
                        pending.extend(is_bracketed.then_some(Pending::Text("(")));
                        pending.extend((place > 0).then_some(Pending::Text(if *mode == Mode::All {
                            " and "
                        } else {
                            " or "
                        })));
                    }
                }
                (Node::Quantified(..), _) => unreachable!("quantifiers have been eliminated"),
            }
        }
        Ok(text)
    }
}
