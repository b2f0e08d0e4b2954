//! Deciding a conclusion on the components of its hypotheses.
//!
//! The hypotheses become regular chains over the field of the parameters, and the conclusion splits each into parts
//! where it vanishes and parts where it is regular. Whatever the solver passes over for lying above special values of
//! the parameters becomes a condition. No step is random, and Gröbner bases, where they are needed, are certified.

use super::real_point::Coordinate;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Poly, Ring};
use crate::sort;
use crate::triangular::ranked::{factors, symbols};
use crate::triangular::regular_chain::RegularChain;
use crate::triangular::solver::{Solver, UNBOUNDED};
use crate::triangular::space::Space;
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// A condition on a chain of up to this many solutions is replaced by its norm, which holds parameters alone.
const NORM_DEGREE: u64 = 4;

/// Where a conclusion holds, among the components of the hypotheses: for polynomials, those on which the parameters are
/// independent, and for a construction, those in general position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// On all of them, and there is one.
    Proved,
    /// On some, but not on all.
    Partly,
    /// On none, and there is one. For a construction, a real figure shows it.
    False,
    /// There is none: the hypotheses have no solution that meets the conditions.
    Contradictory,
    /// For a construction: on none, but no real figure was found in which the conclusion fails.
    Unknown,
}

/// `proved`, `partly`, `false`, `contradictory` or `unknown`.
impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Verdict::Proved => "proved",
            Verdict::Partly => "partly",
            Verdict::False => "false",
            Verdict::Contradictory => "contradictory",
            Verdict::Unknown => "unknown",
        })
    }
}

/// A verdict, and how far it reaches.
///
/// Every solution of the hypotheses that meets the conditions lies on one of the components, so after
/// [`Verdict::Proved`] the conclusion holds at each such solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// Over the algebraic closure of the coefficients.
    pub verdict: Verdict,
    /// Non-degeneracy conditions: irreducible polynomials that must not vanish. None vanishes on a whole component,
    /// except on one that a long search has left out after [`Verdict::Partly`] for a construction.
    pub conditions: Vec<Poly>,
    /// For a construction, further conditions in geometric words.
    pub statements: Vec<String>,
    /// After [`Verdict::Partly`], regular chains for the components on which the conclusion holds.
    pub holds_on: Vec<Vec<Poly>>,
    /// And for those on which it fails almost everywhere.
    pub fails_on: Vec<Vec<Poly>>,
    /// For a construction, after [`Verdict::Partly`] and [`Verdict::Unknown`]: sentences on where the conclusion holds
    /// and where it fails. After [`Verdict::False`], a reminder if angles are compared.
    pub explanation: Vec<String>,
    /// For a construction, a real figure in which the conclusion fails: the coordinates of each point that was free or
    /// had a choice, and the value of each free number. [`Verdict::False`] always has one, and [`Verdict::Partly`] may.
    pub counterexample: Vec<(String, Vec<Coordinate>)>,
}

/// The components on which some conclusions all hold, and the others.
pub(super) struct Split {
    pub holds: Vec<RegularChain>,
    pub fails: Vec<RegularChain>,
}

impl Split {
    /// Sorts chains that cover the solutions, of which no component is higher than `height`.
    pub(super) fn new(
        solver: &Solver,
        conclusions: &[Poly],
        chains: Vec<RegularChain>,
        height: usize,
    ) -> Result<Split> {
        let [mut holds, mut fails] = solver.partition(conclusions, chains)?;
        if !holds.is_empty() && !fails.is_empty() {
            // A chain on which the conclusion holds may be only a special case of one on which it does not.
            let low = holds.into_iter().chain(fails).filter(|chain| chain.height() <= height).collect();
            let components =
                solver.irredundant(solver.each(low, &|chain| solver.square_free(chain.height(), chain))?, true)?;
            [holds, fails] = solver.partition(conclusions, components)?;
        }
        Ok(Split { holds, fails })
    }

    /// The verdict, as yet without conditions.
    pub(super) fn proof(&self, space: &Space) -> Proof {
        let verdict = match (self.holds.is_empty(), self.fails.is_empty()) {
            (false, true) => Verdict::Proved,
            (false, false) => Verdict::Partly,
            (true, false) => Verdict::False,
            (true, true) => Verdict::Contradictory,
        };
        let [holds_on, fails_on] = [&self.holds, &self.fails].map(|chains| {
            let shown = chains.iter().filter(|_| verdict == Verdict::Partly);
            shown.map(|chain| chain.polys().map(|poly| space.export(poly)).collect()).collect()
        });
        Proof {
            verdict,
            conditions: Vec::new(),
            statements: Vec::new(),
            holds_on,
            fails_on,
            explanation: Vec::new(),
            counterexample: Vec::new(),
        }
    }
}

/// The variables of a ring, the largest first, such that the hypotheses bring in few at a time from the least on.
pub(super) fn construction_order(ring: &Ring, hypotheses: &[Poly], cx: &Context) -> Result<Vec<usize>> {
    let variables = |poly| symbols(poly).into_iter().filter(|&var| var < ring.vars()).collect();
    let mut open: Vec<BTreeSet<usize>> = hypotheses.iter().map(variables).collect();
    let mut order: Vec<usize> = Vec::new();
    loop {
        open.retain(|vars| !vars.is_empty());
        // The variables that are left free, less those that further hypotheses then fix.
        let freedom = |vars| {
            Ok(BTreeSet::len(vars) as isize - open.iter().filter(|other| other.is_subset(vars)).count() as isize)
        };
        let freedoms = cx.map(0.0, &open, freedom)?;
        let Some(next) = (0..open.len()).min_by_key(|&i| (freedoms[i], open[i].len())) else { break };
        let placed = open[next].clone();
        open.iter_mut().for_each(|vars| vars.retain(|var| !placed.contains(var)));
        order.extend(placed);
    }
    let unused: Vec<usize> = (0..ring.vars()).filter(|var| !order.contains(var)).collect();
    Ok(order.into_iter().chain(unused).rev().collect())
}

/// Irreducible polynomials, regular on the chains, whose zeros hold all that the solver has left uncovered.
fn conditions(solver: &Solver, assumed: Vec<(Poly, RegularChain)>, chains: &[RegularChain]) -> Result<Vec<Poly>> {
    let space = solver.space;
    let cx = solver.cx;
    let mut found = Vec::new();
    for (poly, chain) in assumed.into_iter().collect::<rustc_hash::FxHashSet<_>>() {
        let degree =
            chain.support(&poly).0.iter().fold(1u64, |product, element| product.saturating_mul(element.degree));
        let regular = |chain| space.is_surely_regular(&poly, chain, cx);
        let stays = degree > NORM_DEGREE && !chains.is_empty() && !cx.map(0.0, chains, regular)?.contains(&false);
        for factor in factors(&if stays { poly } else { chain.norm(&poly, cx)? }, cx)? {
            let implies = |nonzero: &Poly| Ok(!nonzero.is_zero() && nonzero.try_div_by(&factor, AUTO, cx)?.is_some());
            if !found.contains(&factor) && !cx.map(0.0, solver.nonzero, implies)?.contains(&true) {
                found.push(factor);
            }
        }
    }
    sort::by_cached_key(&mut found, |poly| {
        let mut terms = Vec::new();
        poly.for_each_term(|exponents, coeff| terms.push((std::cmp::Reverse(exponents.to_vec()), coeff)));
        (poly.total_degree(), terms.len(), terms)
    });
    Ok(found)
}

/// Whether all the conclusions hold. The polynomials are the caller's; the conditions include `more`.
pub(super) fn decide(
    space: &Space,
    [hypotheses, nonzero, conclusions, more]: [&[Poly]; 4],
    cx: &Context,
) -> Result<(Proof, Split)> {
    let hypotheses = space.import(hypotheses)?;
    let nonzero = space.import(nonzero)?;
    let conclusions = space.import(conclusions)?;
    let more = space.import(more)?.into_iter().map(|poly| (poly, RegularChain::default())).collect();
    space.with_stack(|| {
        let mut solver = Solver { shortens: true, assumed: Some(Mutex::new(more)), ..Solver::new(space, &nonzero, cx) };
        let chains = solver.solve(&hypotheses, UNBOUNDED)?;
        let assumed = solver.assumed.take().unwrap_or_default().into_inner().unwrap_or_else(PoisonError::into_inner);
        let split = Split::new(&solver, &conclusions, chains.clone(), hypotheses.len())?;
        let conditions = conditions(&solver, assumed, &chains)?.iter().map(|poly| space.export(poly)).collect();
        Ok((Proof { conditions, ..split.proof(space) }, split))
    })
}

impl Ring {
    /// Decides whether the conclusion vanishes where the hypotheses do and the inequations do not, for generic values
    /// of the ring's parameters. The order of the variables does not matter.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring, Verdict};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::with_parameters(Coefficients::Rationals, &["u"], &["x"], Order::Lex)?;
    /// let proof = ring.prove(&ring.parse_list("u*x - u", &cx)?, &[], &ring.parse("x^2 - 1", &cx)?, &cx)?;
    /// assert_eq!((proof.verdict, proof.conditions), (Verdict::Proved, ring.parse_list("u", &cx)?));
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn prove(&self, hypotheses: &[Poly], inequations: &[Poly], conclusion: &Poly, cx: &Context) -> Result<Proof> {
        let all = || hypotheses.iter().chain(inequations).chain([conclusion]);
        all().try_for_each(|poly| self.check_same(poly.ring()))?;
        let denominators = all().map(Poly::denominator).collect::<Vec<_>>();
        // The limit on the variables is met before they are ordered.
        Space::of(self)?;
        let space = Space::new(self, construction_order(self, hypotheses, cx)?, self.vars())?;
        Ok(decide(&space, [hypotheses, inequations, std::slice::from_ref(conclusion), &denominators], cx)?.0)
    }
}
