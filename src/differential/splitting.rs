//! Splits a differential system into disjoint regular ones: the differential half of the algorithms of Thomas and of
//! Boulier, Lazard, Ollivier and Petitot.
//!
//! A case takes its lowest equation, reduces and factors it, and puts it into its chain. Wherever that needs a factor,
//! an initial or a separant not to vanish, the opposite becomes a case of its own. Integrability conditions come from
//! the pairs of elements, less those that Buchberger's chain criterion spares. Every insertion lowers the rank of the
//! chain, so the splitting ends; no useful bound on its cost is known.

use super::chain::{Chain, Element};
use super::jets::{Jet, Jets};
use super::polynomial::JetPoly;
use crate::control::{Context, Result};
use crate::sort;
use std::sync::Arc;

/// Two leaders that are derivatives of one function, with their least common derivative.
#[derive(Clone, Copy, Debug)]
struct Pair {
    leaders: [Jet; 2],
    common: Jet,
}

/// Equations and inequations. No initial or separant of the chain vanishes on a solution.
#[derive(Clone, Debug, Default)]
pub(crate) struct Case {
    pub chain: Chain,
    /// The equations that are not in the chain yet.
    pub queue: Vec<Arc<JetPoly>>,
    /// Irreducible, and reduced by the chain.
    pub nonzero: Vec<Arc<JetPoly>>,
    /// The polynomials in generic symbols alone that were taken not to vanish.
    pub assumed: Vec<Arc<JetPoly>>,
    /// Whether it is part of a regular system of which only generic solutions are wanted. Those satisfy no equation
    /// with a further leader.
    pub has_all_leaders: bool,
    pairs: Vec<Pair>,
    /// The pairs that the criterion spares while the chain keeps its elements.
    spared: Vec<Pair>,
}

impl Case {
    /// The sums of elementary functions that were divided by. A relation that was not noticed may make one zero.
    pub(super) fn doubtful(&self) -> impl Iterator<Item = &Arc<JetPoly>> {
        let is_elementary =
            |poly: &JetPoly| poly.jets().iter().any(|jet| (Jet::ELEMENTARY..Jet::DECLARED).contains(jet));
        self.assumed.iter().filter(move |poly| is_elementary(poly) && poly.term_count() > 1)
    }

    pub(crate) fn bytes(&self) -> usize {
        let polys = self.queue.iter().chain(&self.nonzero).chain(&self.assumed);
        self.chain.bytes() + polys.map(|poly| poly.bytes()).sum::<usize>() + size_of_val(&self.pairs[..])
    }
}

pub(crate) struct Splitter<'a> {
    pub jets: &'a Jets,
    /// What ranks below this is generic: a non-zero polynomial in it alone is never a reason to split.
    pub generic: Jet,
    /// The cases that were put aside.
    pub waiting: Vec<Case>,
    pub cx: &'a Context,
}

impl Splitter<'_> {
    pub(crate) fn remainder(&self, case: &Case, poly: &JetPoly) -> Result<JetPoly> {
        case.chain.remainder(poly, self.jets, self.cx)
    }

    /// The irreducible factors of a non-zero polynomial that may vanish, ascending.
    pub(crate) fn open_factors(&self, case: &mut Case, poly: &JetPoly) -> Result<Vec<JetPoly>> {
        let mut rest = poly.clone();
        // Dividing by the known factors is cheaper than finding them again. Single derivatives are found at no cost.
        for known in case.nonzero.iter().chain(&case.assumed).filter(|known| known.term_count() > 1) {
            while let Some(quotient) = rest.divide(known, self.cx)? {
                rest = quotient;
            }
        }
        let mut factors = rest.factors(self.cx)?;
        factors.retain(|factor| !case.nonzero.iter().chain(&case.assumed).any(|known| **known == *factor));
        case.assumed.extend(factors.extract_if(.., |factor| factor.is_below(self.generic)).map(Arc::new));
        sort::by_key(&mut factors, JetPoly::rank);
        Ok(factors)
    }

    /// Adds a reduced inequation. False if that leaves no solution.
    pub(crate) fn exclude(&self, case: &mut Case, poly: &JetPoly) -> Result<bool> {
        if !poly.is_zero() {
            let factors = self.open_factors(case, poly)?;
            case.nonzero.extend(factors.into_iter().map(Arc::new));
        }
        Ok(!poly.is_zero())
    }

    /// Goes on where a reduced non-zero polynomial does not vanish, and puts the other cases aside.
    pub(crate) fn require(&mut self, case: &mut Case, poly: &JetPoly) -> Result<()> {
        for factor in self.open_factors(case, poly)? {
            self.split(case, factor)?;
        }
        Ok(())
    }

    /// Goes on where an irreducible polynomial does not vanish, and puts the other case aside.
    fn split(&mut self, case: &mut Case, factor: JetPoly) -> Result<()> {
        self.cx.check()?;
        let factor = Arc::new(factor);
        let mut other = case.clone();
        other.queue.push(factor.clone());
        self.waiting.push(other);
        case.nonzero.push(factor);
        Ok(())
    }

    /// Reduces the elements above a new one, and the inequations. False if that leaves no solution.
    fn reduce_again(&self, case: &mut Case, leader: Jet) -> Result<bool> {
        let mut stale = Vec::new();
        for poly in std::mem::take(&mut case.nonzero) {
            match case.chain.reduce_below(&poly, Jet::MARKER, self.jets, self.cx)? {
                Some(rest) if rest.is_zero() => return Ok(false),
                Some(rest) => stale.push(rest),
                None => case.nonzero.push(poly),
            }
        }
        for poly in &stale {
            self.exclude(case, poly)?;
        }
        for old in case.chain.elements.clone().into_iter().filter(|element| element.leader > leader) {
            let Some(rest) = case.chain.reduce_below(&old.poly, old.leader, self.jets, self.cx)? else { continue };
            // The initial and the separant keep their values on the solutions, up to factors that do not vanish.
            if rest.degree_in(old.leader) < old.degree {
                return Ok(false);
            }
            self.exclude(case, &rest.initial())?;
            let poly = rest.primitive(old.leader, self.cx)?;
            if old.degree > 1 {
                self.exclude(case, &poly.separant())?;
                // An element that has come to factor splits the case, when its turn in the queue comes.
                if poly.factors(self.cx)? != [poly.clone()] {
                    case.queue.push(Arc::new(poly));
                    case.has_all_leaders = false;
                    self.remove(case, |other| other == old.leader);
                    continue;
                }
            }
            let place = case.chain.elements.partition_point(|element| element.leader < old.leader);
            case.chain.elements[place] = Element::new(poly);
        }
        Ok(true)
    }

    /// Takes the elements with some leaders out of the chain.
    fn remove(&self, case: &mut Case, is_gone: impl Fn(Jet) -> bool) -> Vec<Arc<Element>> {
        let gone: Vec<_> = case.chain.elements.extract_if(.., |element| is_gone(element.leader)).collect();
        if !gone.is_empty() {
            case.pairs.append(&mut case.spared);
            case.pairs.retain(|pair| !pair.leaders.into_iter().any(&is_gone));
        }
        gone
    }

    /// Puts a reduced polynomial whose initial and separant do not vanish into the chain.
    fn insert(&self, case: &mut Case, poly: JetPoly) -> Result<bool> {
        let element = Element::new(poly);
        let leader = element.leader;
        let displaced = self.remove(case, |other| self.jets.divides(leader, other));
        case.queue.extend(displaced.into_iter().map(|element| element.poly.clone()));
        for other in case.chain.elements.iter().filter(|other| other.leader.symbol() == leader.symbol()) {
            case.pairs.push(Pair { leaders: [other.leader, leader], common: self.jets.common(other.leader, leader)? });
        }
        case.chain.insert(element);
        self.reduce_again(case, leader)
    }

    /// Works in an equation. False if the case has no solution left, apart from those put aside.
    fn equation(&mut self, case: &mut Case, equation: &JetPoly) -> Result<bool> {
        let reduced = self.remainder(case, equation)?;
        if reduced.is_zero() {
            return Ok(true);
        }
        let mut factors = self.open_factors(case, &reduced)?;
        let Some(poly) = factors.pop() else { return Ok(false) };
        for factor in factors {
            self.split(case, factor)?;
        }
        // The cases that are put aside must keep the equation.
        case.queue.push(Arc::new(poly.clone()));
        self.require(case, &poly.initial())?;
        if case.has_all_leaders && poly.leader().is_some_and(|leader| case.chain.find(leader).is_none()) {
            return Ok(false);
        }
        if poly.degree() > 1 {
            self.require(case, &poly.separant())?;
        }
        case.queue.pop();
        self.insert(case, poly)
    }

    /// Whether a third leader divides the common derivative, and has lower ones with both leaders of the pair.
    fn is_spared(&self, chain: &Chain, pair: &Pair) -> Result<bool> {
        for third in chain.elements.iter().map(|element| element.leader) {
            if self.jets.divides(third, pair.common)
                && self.jets.common(third, pair.leaders[0])? != pair.common
                && self.jets.common(third, pair.leaders[1])? != pair.common
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The lowest equation of the queue, or else the lowest integrability condition.
    fn next_equation(&self, case: &mut Case) -> Result<Option<Arc<JetPoly>>> {
        if let Some(lowest) = (0..case.queue.len()).min_by_key(|&i| case.queue[i].rank()) {
            return Ok(Some(case.queue.swap_remove(lowest)));
        }
        while let Some(lowest) = (0..case.pairs.len()).min_by_key(|&i| case.pairs[i].common) {
            self.cx.check()?;
            let pair = case.pairs.swap_remove(lowest);
            if self.is_spared(&case.chain, &pair)? {
                case.spared.push(pair);
                continue;
            }
            let [first, second] = pair.leaders.map(|leader| {
                let element = case.chain.find(leader).expect("a pair leaves with either of its elements");
                element.prolongation(pair.common, self.jets, self.cx)
            });
            return Ok(Some(Arc::new(first?.pseudo_remainder(&*second?, self.cx)?)));
        }
        Ok(None)
    }

    /// Goes on until the chain is coherent and holds all equations. False if the case has no solution left.
    pub(crate) fn complete(&mut self, case: &mut Case) -> Result<bool> {
        let mut memory = self.cx.charge(0.0)?;
        let earlier = self.waiting.len();
        while let Some(equation) = self.next_equation(case)? {
            self.cx.check()?;
            memory.set(case.bytes() + self.waiting[earlier..].iter().map(Case::bytes).sum::<usize>())?;
            if !self.equation(case, &equation)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
