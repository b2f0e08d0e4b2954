//! First-order formulas over the reals, in negation normal form.
//!
//! Formulas and polynomials are numbers in a [`Store`], which holds each once. A part has a lower number than its
//! whole, so a pass in ascending order needs no recursion, and a shared part is visited once.

mod atoms;
mod knowledge;
mod print;
mod rewrite;
mod signs;
mod simplify;

pub(crate) use knowledge::Knowledge;
pub(crate) use signs::Signs;

use super::algebra::{Polynomial, degrees, total_degree};
use crate::arith::Rational;
use crate::control::{Charge, Context, Result};
use crate::poly::sparse::Factor;
use crate::sort;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What a formula or a polynomial takes apart from its lists, with its entry in the index.
const ENTRY_BYTES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Formula(u32);

/// A primitive polynomial with a positive leading coefficient, which is not constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PolyId(u32);

/// `Any` is "or" and "exists"; `All` is "and" and "for all".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    Any,
    All,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// The polynomial is square-free, and irreducible unless the relation is an order.
    Atom(PolyId, Signs),
    /// Without parts, it is false or true.
    Junction(Mode, Arc<[Formula]>),
    Quantified(Mode, Arc<[usize]>, Formula),
}

struct Entry {
    node: Node,
    /// Ascending.
    free: Arc<[usize]>,
    /// The number of terms that it has when written out.
    size: u64,
    has_quantifier: bool,
    negation: Option<Formula>,
}

pub(crate) struct PolyEntry {
    pub poly: Arc<Polynomial>,
    pub degrees: Vec<Factor>,
    pub total_degree: u64,
    /// The irreducible factors, once it is the polynomial of an atom.
    pub factors: Vec<PolyId>,
    /// It is a positive multiple of `form` - `threshold`, where the form has no constant term.
    pub form: PolyId,
    pub threshold: Rational,
}

pub(crate) struct Store<'a> {
    pub vars: usize,
    entries: Vec<Entry>,
    formulas: FxHashMap<Node, Formula>,
    polys: Vec<PolyEntry>,
    poly_ids: FxHashMap<Arc<Polynomial>, PolyId>,
    factorizations: FxHashMap<PolyId, Arc<[(PolyId, u64)]>>,
    /// The formula for each sign condition that has been asked for.
    conditions: FxHashMap<(PolyId, Signs), Formula>,
    /// Bytes that have been stored and not yet declared.
    undeclared: usize,
    memory: Charge<'a>,
}

impl Formula {
    pub(crate) const FALSE: Formula = Formula(0);
    pub(crate) const TRUE: Formula = Formula(1);

    pub(crate) fn constant(truth: bool) -> Formula {
        Formula(truth.into())
    }

    pub(crate) fn truth(self) -> Option<bool> {
        (self <= Formula::TRUE).then_some(self == Formula::TRUE)
    }
}

impl Mode {
    pub(crate) fn dual(self) -> Mode {
        if self == Mode::Any { Mode::All } else { Mode::Any }
    }

    /// The truth value of one part that settles the whole.
    pub(crate) fn decisive(self) -> bool {
        self == Mode::Any
    }
}

impl PolyEntry {
    pub(crate) fn degree(&self, var: usize) -> u64 {
        self.degrees.iter().find(|factor| factor.0 == var).map_or(0, |factor| factor.1)
    }
}

impl<'a> Store<'a> {
    pub(crate) fn new(vars: usize, cx: &'a Context) -> Result<Self> {
        let mut store = Store {
            vars,
            entries: Vec::new(),
            formulas: FxHashMap::default(),
            polys: Vec::new(),
            poly_ids: FxHashMap::default(),
            factorizations: FxHashMap::default(),
            conditions: FxHashMap::default(),
            undeclared: 0,
            memory: cx.charge(0.0)?,
        };
        for mode in [Mode::Any, Mode::All] {
            store.intern(Node::Junction(mode, Arc::default()));
        }
        Ok(store)
    }

    /// A checkpoint, which also declares what has been stored since the last.
    pub(crate) fn check(&mut self, cx: &Context) -> Result<()> {
        self.memory.grow(std::mem::take(&mut self.undeclared))?;
        cx.check()
    }

    fn entry(&self, formula: Formula) -> &Entry {
        &self.entries[formula.0 as usize]
    }

    pub(crate) fn node(&self, formula: Formula) -> &Node {
        &self.entry(formula).node
    }

    pub(crate) fn poly(&self, id: PolyId) -> &PolyEntry {
        &self.polys[id.0 as usize]
    }

    pub(crate) fn free_variables(&self, formula: Formula) -> &[usize] {
        &self.entry(formula).free
    }

    pub(crate) fn has_variable(&self, formula: Formula, var: usize) -> bool {
        self.free_variables(formula).binary_search(&var).is_ok()
    }

    pub(crate) fn size(&self, formula: Formula) -> u64 {
        self.entry(formula).size
    }

    pub(crate) fn has_quantifier(&self, formula: Formula) -> bool {
        self.entry(formula).has_quantifier
    }

    pub(crate) fn as_atom(&self, formula: Formula) -> Option<(PolyId, Signs)> {
        if let Node::Atom(poly, signs) = *self.node(formula) { Some((poly, signs)) } else { None }
    }

    /// The polynomial of an equation.
    pub(crate) fn as_equation(&self, formula: Formula) -> Option<PolyId> {
        self.as_atom(formula).filter(|atom| atom.1 == Signs::ZERO).map(|atom| atom.0)
    }

    /// The formulas whose junction of this mode it is.
    pub(crate) fn parts(&self, mode: Mode, formula: Formula) -> Vec<Formula> {
        match self.node(formula) {
            Node::Junction(own, parts) if *own == mode => parts.to_vec(),
            _ => vec![formula],
        }
    }

    fn intern(&mut self, node: Node) -> Formula {
        if let Some(&known) = self.formulas.get(&node) {
            return known;
        }
        let (free, size, has_quantifier): (Vec<usize>, u64, bool) = match &node {
            Node::Atom(id, _) => {
                let entry = self.poly(*id);
                (entry.degrees.iter().map(|factor| factor.0).collect(), entry.poly.len() as u64 + 1, false)
            }
            Node::Junction(_, parts) => (
                sort::distinct(parts.iter().flat_map(|&part| self.free_variables(part)).copied().collect()),
                parts.iter().fold(0, |size: u64, &part| size.saturating_add(self.size(part))),
                parts.iter().any(|&part| self.has_quantifier(part)),
            ),
            Node::Quantified(_, bound, body) => {
                let free = self.free_variables(*body).iter().filter(|var| !bound.contains(var));
                (free.copied().collect(), self.size(*body), true)
            }
        };
        let parts = if let Node::Junction(_, parts) = &node { parts.len() } else { 0 };
        self.undeclared += ENTRY_BYTES + 8 * (free.len() + parts);
        let formula = Formula(self.entries.len() as u32);
        self.entries.push(Entry { node: node.clone(), free: free.into(), size, has_quantifier, negation: None });
        self.formulas.insert(node, formula);
        formula
    }

    /// The number of a polynomial that is not constant, and whether the polynomial is a negative multiple of that.
    pub(crate) fn intern_poly(&mut self, poly: Polynomial) -> (PolyId, bool) {
        let is_negated = poly.leading().is_negative();
        let poly = poly.normalized();
        if let Some(&known) = self.poly_ids.get(&poly) {
            return (known, is_negated);
        }
        let last = poly.len() - 1;
        let mut has_constant = true;
        poly.layout.for_each_factor(poly.monomial(last), |_, _| has_constant = false);
        let shifted = has_constant.then(|| {
            let rest = poly.sub(&poly.constant_like(poly.coeffs[last].clone()));
            let threshold = Rational::new(-&poly.coeffs[last], rest.scalar_content().abs());
            (self.intern_poly(rest).0, threshold)
        });
        let id = PolyId(self.polys.len() as u32);
        let (form, threshold) = shifted.unwrap_or((id, Rational::ZERO));
        self.undeclared += ENTRY_BYTES + poly.bytes();
        let poly = Arc::new(poly);
        self.poly_ids.insert(poly.clone(), id);
        let total_degree = total_degree(&poly);
        self.polys.push(PolyEntry {
            degrees: degrees(&poly),
            total_degree,
            poly,
            factors: Vec::new(),
            form,
            threshold,
        });
        (id, is_negated)
    }

    /// An atom with the polynomial of another.
    pub(crate) fn with_signs(&mut self, poly: PolyId, signs: Signs) -> Formula {
        match signs {
            Signs::NONE | Signs::ANY => Formula::constant(signs == Signs::ANY),
            _ if signs.is_order() || self.poly(poly).factors.len() == 1 => self.intern(Node::Atom(poly, signs)),
            _ => {
                let factors = self.poly(poly).factors.clone();
                let parts = factors.into_iter().map(|factor| self.intern(Node::Atom(factor, signs))).collect();
                self.junction(if signs == Signs::ZERO { Mode::Any } else { Mode::All }, parts)
            }
        }
    }

    /// Takes in the parts of its own mode, and merges the atoms of one polynomial.
    pub(crate) fn junction(&mut self, mode: Mode, parts: Vec<Formula>) -> Formula {
        /// A longer junction stays a part, so that a chain of them is not copied at each link.
        const MOST_COPIED: usize = 256;
        let mut atoms = Vec::new();
        let mut kept = Vec::new();
        let mut pending = parts;
        while let Some(part) = pending.pop() {
            match self.node(part) {
                Node::Junction(own, inner) if *own == mode && inner.len() <= MOST_COPIED => {
                    pending.extend(inner.iter())
                }
                Node::Junction(_, inner) if inner.is_empty() => return part,
                Node::Atom(poly, signs) => atoms.push((*poly, *signs, part)),
                _ => kept.push(part),
            }
        }
        atoms.sort_unstable();
        let mut is_flat = true;
        for run in atoms.chunk_by(|a, b| a.0 == b.0) {
            let merge = |a: Signs, b: Signs| if mode == Mode::All { a & b } else { a | b };
            let signs = run.iter().fold(run[0].1, |signs, atom| merge(signs, atom.1));
            let merged = if signs == run[0].1 { run[0].2 } else { self.with_signs(run[0].0, signs) };
            is_flat &= self.as_atom(merged).is_some();
            kept.push(merged);
        }
        if !is_flat {
            return self.junction(mode, kept);
        }
        match sort::distinct(kept) {
            only if only.len() == 1 => only[0],
            parts => self.intern(Node::Junction(mode, parts.into())),
        }
    }

    /// All formulas whose junction of this mode it is, however they are nested.
    pub(crate) fn flat_parts(&self, mode: Mode, formula: Formula) -> Vec<Formula> {
        let is_junction = |part| matches!(self.node(part), Node::Junction(own, _) if *own == mode);
        let mut found = self.reachable(formula, &is_junction);
        found.retain(|&part| !is_junction(part));
        found
    }

    pub(crate) fn and(&mut self, parts: impl Into<Vec<Formula>>) -> Formula {
        self.junction(Mode::All, parts.into())
    }

    pub(crate) fn or(&mut self, parts: impl Into<Vec<Formula>>) -> Formula {
        self.junction(Mode::Any, parts.into())
    }

    /// Drops the variables that are not free in the body, and joins a quantifier of the same mode.
    pub(crate) fn quantified(&mut self, mode: Mode, variables: &[usize], mut body: Formula) -> Formula {
        let mut bound: Vec<usize> = variables.iter().copied().filter(|&var| self.has_variable(body, var)).collect();
        if bound.is_empty() {
            return body;
        }
        if let Node::Quantified(own, inner, inner_body) = self.node(body)
            && *own == mode
        {
            bound.extend(inner.iter());
            body = *inner_body;
        }
        self.intern(Node::Quantified(mode, sort::distinct(bound).into(), body))
    }
}
