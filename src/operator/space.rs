//! The linear forms in some functions and their derivatives or shifts, as a free module.
//!
//! The ring has an operator for each independent variable, and those variables among its parameters. The components
//! are the unknown functions, then the sources, then the function 1, which carries the explicit terms.

use super::product::split_terms;
use crate::basis::{Action, Free, ModuleMonomial, ModuleOrder, SparseRow};
use crate::control::{Context, Result, fail};
use crate::poly::{Fraction, Order, Poly, Ring, with_base};
use crate::sort;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The memory for a symbol, with its operator.
const SYMBOL_BYTES: f64 = 600.0;

/// The functions of a linear system. Each depends on all its variables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unknowns {
    /// The names of the unknown functions, the highest first.
    pub functions: Vec<String>,
    /// The names of arbitrary functions on the right-hand sides. They rank below all unknowns.
    pub sources: Vec<String>,
    /// How the unknown functions enter the ranking. The order of the ring ranks the derivatives of one function.
    pub ranking: ModuleOrder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SystemKind {
    Differential,
    Difference,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Space {
    pub kind: SystemKind,
    /// In the independent variables, over a field.
    pub ring: Ring,
    /// The unknowns, then the sources.
    pub functions: Vec<String>,
    pub unknowns: usize,
    pub free: Free,
}

/// A linear combination of derivatives or shifts of functions, perhaps with an explicit term. As an equation it is
/// equal to zero.
#[derive(Clone, PartialEq, Eq)]
pub struct LinearForm {
    pub(crate) space: Arc<Space>,
    pub(crate) row: SparseRow,
}

/// One term of a [`LinearForm`]: a derivative or shift of a function, times a fraction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormTerm {
    /// The name of an unknown or of a source; `None` for the explicit term.
    pub function: Option<String>,
    /// For each independent variable, how often the function is differentiated or shifted in it.
    pub orders: Vec<u64>,
    /// Of the coefficient, in the ring of the system.
    pub numerator: Poly,
    /// Of the coefficient, in the ring of the system.
    pub denominator: Poly,
}

impl Space {
    pub fn new(kind: SystemKind, ring: &Ring, unknowns: &Unknowns, cx: &Context) -> Result<Arc<Space>> {
        cx.afford(SYMBOL_BYTES * ring.symbols().len() as f64)?;
        let ring = ring.over_fractions()?;
        let n = ring.vars();
        let count = unknowns.functions.len();
        if n == 0 || count == 0 {
            fail!(BadArgument, "a system needs at least one independent variable and one unknown function");
        }
        let functions = [&unknowns.functions[..], &unknowns.sources].concat();
        let mut seen = FxHashSet::default();
        if let Some(name) = functions.iter().find(|&name| ring.place_of(name).is_some() || !seen.insert(name)) {
            fail!(BadArgument, "the name {name} is declared twice");
        }
        let prefix = if kind == SystemKind::Differential { "D" } else { "S" };
        let operators = ring.variables().iter().map(|name| format!("{prefix}_{name}")).collect();
        let over =
            Ring::assemble(ring.coefficients().clone(), operators, ring.symbols().to_vec(), ring.order().clone())?;
        let one = over.constant(1);
        let action = |var: usize| match kind {
            SystemKind::Differential => (var, Action::Derivation(vec![(n + var, one.clone())])),
            SystemKind::Difference => (var, Action::Shift(n + var)),
        };
        let mut free = Free::new(&over, &(0..n).map(action).collect(), count, &unknowns.ranking, cx)?;
        let last = free.blocks[count - 1];
        free.blocks.extend(unknowns.sources.iter().map(|_| last + 1).chain([last + 2]));
        Ok(Arc::new(Space { kind, ring, functions, unknowns: count, free }))
    }

    pub fn vars(&self) -> usize {
        self.ring.vars()
    }

    /// The component of the function 1.
    pub fn one(&self) -> usize {
        self.functions.len()
    }

    pub fn form(self: &Arc<Self>, row: SparseRow) -> LinearForm {
        LinearForm { space: self.clone(), row }
    }

    /// One derivative or shift.
    pub fn derivative(self: &Arc<Self>, (function, orders): &ModuleMonomial) -> LinearForm {
        self.form(vec![(*function, self.free.ring.monomial(orders))])
    }

    /// What the function 1 satisfies, if any of the rows holds it.
    pub fn equations_of_one(&self, rows: &[SparseRow], cx: &Context) -> Result<Vec<SparseRow>> {
        let ring = &self.free.ring;
        let needed = rows.iter().flatten().any(|entry| entry.0 == self.one());
        let image = ring.constant(u8::from(self.kind == SystemKind::Difference));
        let operators = if needed { ring.generators_within(cx)? } else { Vec::new() }.into_iter().take(self.vars());
        operators.map(|operator| Ok(vec![(self.one(), operator.sub(&image, cx)?)])).collect()
    }

    /// A ring with these variables, in which the other symbols of the operators' ring are parameters.
    pub fn ring_in(&self, variables: Vec<String>) -> Result<Ring> {
        let parameters = self.free.ring.symbols().iter().filter(|name| !variables.contains(name)).cloned().collect();
        Ring::assemble(self.ring.coefficients().clone(), variables, parameters, Order::default())
    }
}

/// A non-zero row times its common denominator.
pub(super) fn cleared(row: &SparseRow, cx: &Context) -> Result<SparseRow> {
    let ring = row[0].1.ring();
    with_base!(ring, d => {
        let (_, numerators) = Fraction::common_denominator(&row.iter().map(|entry| entry.1.value(d)).collect::<Vec<_>>(), cx)?;
        Ok(row.iter().zip(numerators).map(|(entry, num)| (entry.0, ring.wrap(num.into_owned()))).collect())
    })
}

impl LinearForm {
    /// Whether it is zero.
    pub fn is_zero(&self) -> bool {
        self.row.is_empty()
    }

    /// The operator that is applied to each unknown and to each source, and last the explicit term. They are
    /// polynomials in `D_x` or `S_x` for each variable x, whose coefficients are rational in the variables.
    pub fn operators(&self) -> Vec<Poly> {
        let mut operators = vec![self.space.free.ring.constant(0); self.space.free.rank()];
        self.row.iter().for_each(|(j, entry)| operators[*j] = entry.clone());
        operators
    }

    /// The terms, from the highest in the ranking down.
    pub fn terms(&self, cx: &Context) -> Result<Vec<FormTerm>> {
        let space = &self.space;
        let term = |((function, orders), coefficient): (ModuleMonomial, Poly)| {
            let [numerator, denominator] =
                [coefficient.numerator(), coefficient.denominator()].map(|part| part.to_ring(&space.ring, cx));
            let function = space.functions.get(function).cloned();
            Ok(FormTerm { function, orders, numerator: numerator?, denominator: denominator? })
        };
        self.ranked(cx)?.into_iter().map(term).collect()
    }

    /// The derivatives with their coefficients, the highest first.
    pub(crate) fn ranked(&self, cx: &Context) -> Result<Vec<(ModuleMonomial, Poly)>> {
        let free = &self.space.free;
        let mut terms = Vec::new();
        for (j, entry) in &self.row {
            terms.extend(split_terms(entry, free.ring.vars(), cx)?.into_iter().map(|(orders, c)| ((*j, orders), c)));
        }
        sort::by(&mut terms, |a, b| free.compare(&b.0, &a.0));
        Ok(terms)
    }
}
