//! Janet bases of linear systems whose coefficients hold arbitrary or elementary functions.
//!
//! Such a system is a nonlinear one in which the coefficients rank below the unknowns. Its chain is a minimal basis,
//! and the Janet completion of its leaders tells which prolongations to add.

use super::chain::Chain;
use super::decomposition::{Goal, decompose};
use super::jets::{Jet, Jets};
use super::naming::Naming;
use super::polynomial::JetPoly;
use super::splitting::Case;
use super::system::{DifferentialSystem, ascending};
use crate::basis::SparseRow;
use crate::control::{AUTO, Context, Result, fail};
use crate::operator::{FormTerm, Space, SystemKind, Unknowns};
use crate::poly::Poly;
use crate::sort;
use num_bigint::BigInt;
use std::sync::Arc;

/// The Janet basis of a linear system, under conditions on its coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JanetCase {
    /// What the arbitrary functions satisfy.
    pub equations: Vec<Poly>,
    /// What must not vanish, in the arbitrary and elementary functions and the parameters.
    pub inequations: Vec<Poly>,
    /// Reduced, ascending and without denominators.
    pub basis: Vec<Poly>,
    /// Each element of the basis as its terms, the highest first. Their coefficients lie in the ring of the basis.
    pub terms: Vec<Vec<FormTerm>>,
    /// The number of parametric derivatives of the unknowns; `None` if there are infinitely many.
    pub free_constants: Option<BigInt>,
}

/// The minimal Janet basis of a chain that is linear in the unknowns, and the number of its free constants.
pub(super) fn janet_basis(chain: &Chain, jets: &Jets, cx: &Context) -> Result<(Vec<JetPoly>, Option<BigInt>)> {
    let mut unknowns = Unknowns::default();
    unknowns.functions = jets.unknowns.iter().map(|&unknown| jets.name(unknown)).collect();
    let space = Space::new(SystemKind::Differential, &jets.ring, &unknowns, cx)?;
    let leaders = chain.elements.iter().map(|element| element.leader).filter(|&leader| leader >= Jet::UNKNOWN);
    let rows: Vec<SparseRow> =
        leaders.map(|leader| space.derivative(&(jets.unknown(leader), jets.orders(leader))).row).collect();
    let module = space.free.clone().submodule(&rows, true, AUTO, cx)?;
    let mut basis = Vec::new();
    for (row, _) in module.janet_rows(cx)? {
        let (unknown, monomial) = &row[0];
        let leader = jets.derivative(jets.unknowns[*unknown], &monomial.leading_exponents()[..jets.vars()])?;
        if let Some(element) = chain.divisor(leader, jets).filter(|_| !jets.is_void(leader)) {
            basis.push(chain.reduced_prolongation(element, leader, jets, cx)?);
        }
    }
    sort::by_key(&mut basis, JetPoly::leader);
    let hilbert = module.hilbert_of(jets.unknowns.len(), cx)?;
    Ok((basis, (hilbert.dimension <= 0).then_some(hilbert.degree)))
}

/// The least and the greatest degree of a term in the unknowns.
pub(super) fn degrees_in_unknowns(poly: &JetPoly) -> [u64; 2] {
    let count = poly.jets().partition_point(|&jet| jet >= Jet::UNKNOWN);
    let mut range = [u64::MAX, 0];
    poly.for_each_term(|exponents, _| {
        let degree = exponents[..count].iter().fold(0u64, |sum, &exponent| sum.saturating_add(exponent));
        range = [range[0].min(degree), range[1].max(degree)];
    });
    range
}

/// The terms of a polynomial that is linear in the unknowns.
fn terms_of(element: &JetPoly, naming: &Naming, jets: &Jets) -> Vec<FormTerm> {
    let term = |function: Option<String>, orders: Vec<u64>, coefficient: &JetPoly| FormTerm {
        function,
        orders,
        numerator: naming.poly(coefficient),
        denominator: naming.ring.constant(1),
    };
    let mut terms = Vec::new();
    let mut rest = element.clone();
    for &jet in element.jets().iter().filter(|&&jet| jet >= Jet::UNKNOWN) {
        terms.push(term(Some(jets.name(jets.function(jet))), jets.orders(jet), &rest.coefficient(jet, 1)));
        rest = rest.coefficient(jet, 0);
    }
    if !rest.is_zero() {
        terms.push(term(None, vec![0; jets.vars()], &rest));
    }
    terms
}

impl DifferentialSystem {
    /// One case for each part of the given conditions on the coefficients, which are generic otherwise.
    pub(super) fn generic_cases(&self, cx: &Context) -> Result<Vec<Case>> {
        let (conditions, equations): (Vec<&JetPoly>, Vec<&JetPoly>) =
            self.equations.iter().partition(|equation| equation.is_below(Jet::UNKNOWN));
        let start = Vec::from_iter(self.case(conditions.into_iter(), cx)?);
        let mut cases = self.trusted(decompose(start, Goal::Simple, Jet::DECLARED, &self.jets, cx)?)?;
        for case in &mut cases {
            case.queue.extend(equations.iter().map(|&equation| Arc::new(equation.clone())));
        }
        self.trusted(decompose(cases, Goal::Simple, Jet::UNKNOWN, &self.jets, cx)?)
    }

    /// The Janet basis of a system that is linear in the unknowns. Equations and inequations in the arbitrary functions
    /// alone are conditions on those.
    ///
    /// With `split`, each choice of the arbitrary functions for which there are solutions lies in exactly one case.
    /// Without it they are generic, and there is no case if generic ones allow no solution.
    pub fn janet_cases(&self, split: bool, cx: &Context) -> Result<Vec<JanetCase>> {
        let jets = &self.jets;
        if let Some(place) = self.equations.iter().position(|equation| degrees_in_unknowns(equation)[1] > 1) {
            fail!(BadArgument, "equation {} is not linear in the unknowns: use a Thomas decomposition", place + 1);
        }
        if self.inequations.iter().any(|inequation| !inequation.is_below(Jet::UNKNOWN)) {
            fail!(BadArgument, "a linear system cannot have an unknown in an inequation or a denominator");
        }
        let mut found = Vec::new();
        for case in if split { self.cases(Goal::Simple, cx)? } else { self.generic_cases(cx)? } {
            let (basis, free_constants) = janet_basis(&case.chain, jets, cx)?;
            let mut equations = case.equations(jets);
            equations.retain(|equation| equation.is_below(Jet::UNKNOWN));
            // A polynomial in the variables alone is never the zero function, nor is a single elementary one.
            let may_vanish = |poly: &&Arc<JetPoly>| match poly.jets() {
                [function, ..] if *function >= Jet::DECLARED => true,
                [function, ..] if *function >= Jet::ELEMENTARY => poly.term_count() > 1,
                symbols => symbols.last() < Some(&jets.last_variable()),
            };
            let inequations = ascending(case.nonzero.iter().chain(case.assumed.iter().filter(may_vanish)));
            let naming = Naming::of(basis.iter().chain(&equations).chain(&inequations), jets)?;
            let terms = basis.iter().map(|element| terms_of(element, &naming, jets)).collect();
            let [equations, inequations, basis] = [equations, inequations, basis].map(|polys| naming.polys(&polys));
            found.push(JanetCase { equations, inequations, basis, terms, free_constants });
        }
        Ok(found)
    }
}
