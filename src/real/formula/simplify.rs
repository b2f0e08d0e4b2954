//! The quick simplifier, after Dolzmann and Sturm: each part is simplified under what the atoms around it say.
//!
//! It compares bounds on polynomials that differ by a constant, puts in variables with a known value, and reads signs
//! off factors and terms. It takes about linear time, and decides nothing that needs more.

use super::{Formula, Knowledge, Mode, Node, PolyId, Signs, Store};
use crate::control::{Context, Result};
use crate::sort;

/// Deeper parts are left as they are, so that the recursion needs little stack.
const MAX_DEPTH: usize = 48;
/// So is a formula that is larger than this when its shared parts are written out.
const MAX_SIZE: u64 = 2_000_000;
/// The most times that a junction is simplified again because its parts have yielded new atoms.
const MAX_ROUNDS: usize = 6;
/// Parts are compared in pairs only if there are no more than this.
const MOST_COMPARED: usize = 200;

impl Store<'_> {
    /// A formula that is equivalent wherever the knowledge holds.
    pub(crate) fn simplify(&mut self, formula: Formula, known: &mut Knowledge, cx: &Context) -> Result<Formula> {
        let facts = known.facts().len();
        let simplified = self.simplify_at(formula, known, 0, cx);
        known.keep(self, facts);
        simplified
    }

    fn simplify_at(&mut self, formula: Formula, known: &mut Knowledge, depth: usize, cx: &Context) -> Result<Formula> {
        if depth > MAX_DEPTH || self.size(formula) > MAX_SIZE {
            return Ok(formula);
        }
        match self.node(formula).clone() {
            Node::Atom(poly, signs) => self.simplify_atom(poly, signs, known, cx),
            Node::Quantified(mode, bound, body) => {
                let body = self.simplify_at(body, known, depth + 1, cx)?;
                Ok(self.quantified(mode, &bound, body))
            }
            Node::Junction(mode, _) => {
                self.check(cx)?;
                let mut current = formula;
                for _ in 0..MAX_ROUNDS {
                    let facts = known.facts().len();
                    let (simplified, has_new_atoms) = self.simplify_parts(mode, current, known, depth, cx)?;
                    known.keep(self, facts);
                    current = simplified;
                    if !has_new_atoms {
                        break;
                    }
                }
                Ok(self.absorb(mode, current))
            }
        }
    }

    fn simplify_atom(&mut self, poly: PolyId, signs: Signs, known: &mut Knowledge, cx: &Context) -> Result<Formula> {
        let possible = known.signs(self, poly);
        if !possible.meets(signs) || possible.is_within(signs) {
            return Ok(Formula::constant(possible.meets(signs)));
        }
        let mut formula = self.with_signs(poly, signs);
        let values = self.poly(poly).degrees.iter().filter_map(|&(var, _)| Some((var, known.value_of(var)?)));
        let values: Vec<_> = values.collect();
        let factors = self.poly(poly).factors.clone();
        if !values.is_empty() {
            for (var, equation) in values {
                formula = self.at_linear_root(formula, var, &self.poly(equation).poly.clone(), cx)?;
            }
        } else if possible & signs == Signs::ZERO && signs != Signs::ZERO {
            formula = self.with_signs(poly, Signs::ZERO);
        } else if factors.len() > 1 {
            // A factor of a known sign is divided out, but for its zeros.
            let mut rest = Vec::new();
            let mut parts = Vec::new();
            let mut signs = signs;
            let mode = if signs.meets(Signs::ZERO) { Mode::Any } else { Mode::All };
            for factor in factors {
                let own = known.signs(self, factor);
                if !own.is_order() {
                    rest.push(factor);
                    continue;
                }
                signs = signs.mirrored_if(own.meets(Signs::NEGATIVE));
                if own.meets(Signs::ZERO) {
                    parts.push(
                        self.with_signs(factor, if mode == Mode::Any { Signs::ZERO } else { own & Signs::NONZERO }),
                    );
                }
            }
            parts.push(self.condition_on_factors(&rest, signs, cx)?);
            formula = self.junction(mode, parts);
        }
        match self.as_atom(formula) {
            Some(atom) if atom == (poly, signs) => Ok(formula),
            _ => self.simplify_at(formula, known, MAX_DEPTH / 2, cx),
        }
    }

    /// Also tells whether atoms have come up that the other parts have not yet been simplified by.
    fn simplify_parts(
        &mut self,
        mode: Mode,
        junction: Formula,
        known: &mut Knowledge,
        depth: usize,
        cx: &Context,
    ) -> Result<(Formula, bool)> {
        let decided = Formula::constant(mode.decisive());
        // The other parts of a disjunction matter only where an atom fails.
        let assumed = |(poly, signs): (PolyId, Signs)| (poly, if mode == Mode::All { signs } else { !signs });
        let (mut atoms, mut compound): (Vec<_>, Vec<_>) =
            self.flat_parts(mode, junction).into_iter().partition(|&part| self.as_atom(part).is_some());
        sort::by_key(&mut atoms, |&atom| {
            self.as_atom(atom)
                .map(|own| (self.poly(own.0).degrees.len(), assumed(own).1 != Signs::ZERO, self.size(atom)))
        });
        let facts = known.facts().len();
        let mut has_new_atoms = false;
        // Forwards, simple atoms simplify the others; backwards, stronger bounds remove weaker ones.
        for _ in 0..2 {
            known.keep(self, facts);
            let mut kept = Vec::new();
            for atom in atoms.drain(..) {
                let simplified = self.simplify_at(atom, known, depth, cx)?;
                if simplified == decided {
                    return Ok((decided, false));
                }
                for part in self.parts(mode, simplified) {
                    match self.as_atom(part) {
                        Some(own) => {
                            known.learn(self, assumed(own));
                            kept.push(part);
                            has_new_atoms |= part != atom;
                        }
                        None => compound.push(part),
                    }
                }
            }
            kept.reverse();
            atoms = kept;
        }
        for part in compound {
            let simplified = self.simplify_at(part, known, depth + 1, cx)?;
            if simplified == decided {
                return Ok((decided, false));
            }
            for inner in self.parts(mode, simplified) {
                if let Some(own) = self.as_atom(inner) {
                    known.learn(self, assumed(own));
                    has_new_atoms = true;
                }
                atoms.push(inner);
            }
        }
        Ok((self.junction(mode, atoms), has_new_atoms))
    }

    /// Whether each of the first parts follows from one of the second, where they are joined by this mode.
    fn are_implied(&self, mode: Mode, weak: &[Formula], strong: &[Formula]) -> bool {
        let follows = |weak: Formula, strong: Formula| match (self.as_atom(weak), self.as_atom(strong)) {
            (Some(a), Some(b)) if mode == Mode::All => a.0 == b.0 && b.1.is_within(a.1),
            (Some(a), Some(b)) => a.0 == b.0 && a.1.is_within(b.1),
            _ => weak == strong,
        };
        weak.len() <= strong.len() && weak.iter().all(|&weak| strong.iter().any(|&strong| follows(weak, strong)))
    }

    /// Drops `a and b` beside `a`, and turns `(a and b) or (a and c)` into `a and (b or c)`; and the same dually.
    fn absorb(&mut self, mode: Mode, junction: Formula) -> Formula {
        let parts = self.parts(mode, junction);
        if parts.len() < 2 || parts.len() > MOST_COMPARED {
            return junction;
        }
        let mut lists: Vec<Vec<Formula>> = parts.into_iter().map(|part| self.parts(mode.dual(), part)).collect();
        for place in (0..lists.len()).rev() {
            let absorbs = |other: usize| other != place && self.are_implied(mode.dual(), &lists[other], &lists[place]);
            if lists[place].len() > 1 && (0..lists.len()).any(absorbs) {
                lists.remove(place);
            }
        }
        let mut common = lists[0].clone();
        common.retain(|part| lists.iter().all(|list| list.contains(part)));
        let mut rests = Vec::new();
        for mut list in lists {
            list.retain(|part| !common.contains(part));
            rests.push(self.junction(mode.dual(), list));
        }
        common.push(self.junction(mode, rests));
        self.junction(mode.dual(), common)
    }
}
