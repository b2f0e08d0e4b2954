//! From regular differential systems to simple systems or to regular chains: the algebraic half of both decompositions.
//!
//! Inequations are treated from the highest leader down. One that shares its leader with an equation is traded for
//! their resultant, or divides that equation by their gcd. For a simple system, the others are made square-free and
//! coprime in the same way. Where a resultant vanishes, a new differential equation holds, so that case starts over.
//!
//! Regular chains need less. By the lemmas of Rosenfeld and Lazard, all components of a regular system have the leaders
//! of its chain, so cases with further leaders are dropped, and so is an inequation that vanishes on no component.

use super::chain::Chain;
use super::jets::{Jet, Jets};
use super::polynomial::{JetPoly, Subresultants};
use super::splitting::{Case, Splitter};
use crate::control::{Context, Result};
use crate::sort;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Disjoint simple systems, which have just the solutions of the given one.
    Simple,
    /// Regular chains, whose ideals intersect in the radical ideal of the given system.
    Regular,
}

pub(crate) struct Decomposition {
    /// Those whose equations rank higher, which are the more general ones, come first.
    pub cases: Vec<Case>,
    /// Whether a case was dropped after a sum of elementary functions had been taken not to vanish.
    pub is_doubtful: bool,
}

impl Splitter<'_> {
    /// A polynomial whose initial does not vanish, divided by its gcd with one of lower degree. `None` if they are
    /// coprime. Either holds in the case that goes on.
    fn without_common_roots(&mut self, case: &mut Case, higher: &JetPoly, lower: &JetPoly) -> Result<Option<JetPoly>> {
        let leader = higher.jets()[0];
        let degree = lower.degree_in(leader);
        if lower.is_zero() {
            return Ok(Some(JetPoly::one()));
        }
        if degree == 0 {
            return self.require(case, lower).map(|()| None);
        }
        let subresultants = Subresultants::new(higher, lower, self.cx)?;
        for index in 0..=degree {
            let gcd = subresultants.get(index, self.cx)?;
            let principal = self.remainder(case, &gcd.coefficient(leader, index))?;
            if !principal.is_zero() {
                self.require(case, &principal)?;
                return (index > 0).then(|| subresultants.cofactor(&gcd, self.cx)).transpose();
            }
        }
        unreachable!("the initial of a reduced polynomial is reduced, and not zero")
    }

    /// Puts a divisor in the place of an inequation. False if that leaves no solution.
    fn replace(&self, case: &mut Case, inequation: &JetPoly, divisor: &JetPoly) -> Result<bool> {
        case.nonzero.retain(|other| **other != *inequation);
        let reduced = self.remainder(case, divisor)?;
        self.exclude(case, &reduced)
    }

    /// Makes the inequations with a leader that has no equation square-free and coprime, with initials that do not
    /// vanish. False if the case has no solution.
    fn separate(&mut self, case: &mut Case, leader: Jet) -> Result<bool> {
        let mut settled: Vec<Arc<JetPoly>> = Vec::new();
        loop {
            self.cx.check()?;
            let open = case.nonzero.iter().filter(|poly| poly.leader() == Some(leader) && !settled.contains(poly));
            let Some(poly) = open.min_by_key(|poly| poly.rank()).cloned() else { return Ok(true) };
            self.require(case, &poly.initial())?;
            let mut divisor = self.without_common_roots(case, &poly, &poly.separant())?;
            for other in &settled {
                if divisor.is_none() {
                    let rest = match other.degree() < poly.degree() {
                        true => (**other).clone(),
                        false => self.remainder(case, &other.pseudo_remainder(&poly, self.cx)?)?,
                    };
                    divisor = self.without_common_roots(case, &poly, &rest)?;
                }
            }
            match divisor {
                Some(divisor) if !self.replace(case, &poly, &divisor)? => return Ok(false),
                Some(_) => {}
                None => settled.push(poly),
            }
        }
    }

    /// Trades an inequation whose leader has an equation for lower ones, or queues a divisor of that equation. False if
    /// the case has no solution.
    fn project(&mut self, case: &mut Case, inequation: &JetPoly, equation: &JetPoly) -> Result<bool> {
        let Some(divisor) = self.without_common_roots(case, equation, inequation)? else {
            case.nonzero.retain(|other| **other != *inequation);
            return Ok(true);
        };
        // The inequation stays, since the divisor keeps a common root that was a multiple one. The initial of the
        // divisor vanishes on no solution, so there is none if it reduces to zero.
        let reduced = self.remainder(case, &divisor)?;
        let is_alive = !reduced.is_zero();
        case.queue.push(Arc::new(reduced));
        Ok(is_alive)
    }

    /// Treats the inequations of a regular system, until they are done or an equation has joined the queue. False if
    /// the case has no solution.
    fn simplify(&mut self, case: &mut Case) -> Result<bool> {
        let mut bound = Jet::MARKER;
        while case.queue.is_empty() {
            self.cx.check()?;
            let open = case.nonzero.iter().filter(|poly| poly.is_below(bound));
            let Some(poly) = open.max_by_key(|poly| poly.leader()).cloned() else { break };
            let leader = poly.jets()[0];
            match case.chain.find(leader).cloned() {
                Some(element) if self.project(case, &poly, &element.poly)? => {}
                None if self.separate(case, leader)? => bound = leader,
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Removes the components of a regular system's chain on which an inequation vanishes, until that is done or an
    /// equation has joined the queue. False if none is left.
    fn regularize(&mut self, case: &mut Case) -> Result<bool> {
        case.has_all_leaders = true;
        // From the lowest up, so that the initials are regular before a resultant relies on them.
        let mut regular: Vec<Arc<JetPoly>> = Vec::new();
        while case.queue.is_empty() {
            self.cx.check()?;
            let open = case.nonzero.iter().filter(|poly| !regular.contains(poly));
            let Some(poly) = open.min_by_key(|poly| poly.rank()).cloned() else { break };
            if case.chain.is_surely_regular(&poly, self.cx)? {
                regular.push(poly);
            } else if let Some(element) = case.chain.find(poly.jets()[0]).cloned() {
                if !self.project(case, &poly, &element.poly)? {
                    return Ok(false);
                }
            } else {
                // With a free leader, it is regular wherever its initial is.
                self.require(case, &poly.initial())?;
                regular.push(poly);
            }
        }
        Ok(true)
    }

    /// Follows a case to its end. False if it has no solution, apart from those put aside.
    fn finish(&mut self, case: &mut Case, goal: Goal) -> Result<bool> {
        while self.complete(case)? {
            let is_alive = match goal {
                Goal::Simple => self.simplify(case)?,
                Goal::Regular => self.regularize(case)?,
            };
            if !is_alive || case.queue.is_empty() {
                return Ok(is_alive);
            }
        }
        Ok(false)
    }
}

/// True only if the solutions of the regular chain `inner` are among those of `outer`. Deciding that is Ritt's open
/// problem; this is the easy case, in which no initial or separant of `outer` vanishes on a component of `inner`.
fn plainly_contains(outer: &Chain, inner: &Chain, jets: &Jets, cx: &Context) -> Result<bool> {
    let is_principal = |leader: Jet| inner.divisor(leader, jets).is_some();
    if !outer.elements.iter().all(|element| is_principal(element.leader)) {
        return Ok(false);
    }
    for poly in outer.polys() {
        for divisor in [poly.initial(), poly.separant()] {
            if !inner.is_surely_regular(&inner.remainder(&divisor, jets, cx)?, cx)? {
                return Ok(false);
            }
        }
    }
    for poly in outer.polys() {
        if !inner.remainder(poly, jets, cx)?.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The finished cases of some cases, in which what ranks below `generic` is generic.
pub(crate) fn decompose(
    cases: Vec<Case>,
    goal: Goal,
    generic: Jet,
    jets: &Jets,
    cx: &Context,
) -> Result<Decomposition> {
    let mut splitter = Splitter { jets, generic, waiting: cases, cx };
    let mut found: Vec<Case> = Vec::new();
    let mut found_bytes = 0;
    let mut is_doubtful = false;
    let mut memory = cx.charge(0.0)?;
    while let Some(mut case) = splitter.waiting.pop() {
        cx.report("differential components", found.len(), 0)?;
        if splitter.finish(&mut case, goal)? {
            found_bytes += case.bytes();
            found.push(case);
        } else {
            is_doubtful |= case.doubtful().next().is_some();
        }
        memory.set(found_bytes + splitter.waiting.iter().map(Case::bytes).sum::<usize>())?;
    }
    // In Ritt's order of chains, one that goes on is lower than one that ends.
    sort::by_cached_key(&mut found, |case| {
        let ranks = case.chain.elements.iter().map(|element| (element.leader, element.degree));
        std::cmp::Reverse(ranks.chain([(Jet::MARKER, 0)]).collect::<Vec<_>>())
    });
    if goal == Goal::Simple {
        return Ok(Decomposition { cases: found, is_doubtful });
    }
    let mut kept: Vec<Case> = Vec::new();
    'cases: for case in found {
        for outer in &kept {
            cx.check()?;
            if plainly_contains(&outer.chain, &case.chain, jets, cx)? {
                continue 'cases;
            }
        }
        kept.push(case);
    }
    Ok(Decomposition { cases: kept, is_doubtful })
}
