//! Differentially triangular sets, and Ritt's reduction by them.
//!
//! A remainder is found from the highest derivative down, with one pseudo-division for each principal derivative that
//! turns up. Each element keeps the prolongations that were asked of it, and all cases that inherit it share them.

use super::jets::{Jet, Jets};
use super::polynomial::{JetPoly, Subresultants};
use crate::arith::Int;
use crate::control::{Context, Result};
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// The values at which regularity is tried lie below this. Larger ones fail less often, and make longer resultants.
const SAMPLE_BOUND: u64 = 1 << 10;
/// A value of that size is not raised to a higher power than this.
const MAX_SAMPLE_DEGREE: u64 = 1 << 12;

#[derive(Debug)]
pub(crate) struct Element {
    pub poly: Arc<JetPoly>,
    pub leader: Jet,
    pub degree: u64,
    prolongations: Mutex<FxHashMap<Jet, Arc<JetPoly>>>,
    bytes: AtomicUsize,
}

impl Element {
    /// For a polynomial that is not a number.
    pub(crate) fn new(poly: JetPoly) -> Arc<Element> {
        let leader = poly.leader().expect("an element has a leader");
        let bytes = poly.bytes().into();
        Arc::new(Element {
            leader,
            degree: poly.degree(),
            poly: Arc::new(poly),
            prolongations: Mutex::default(),
            bytes,
        })
    }

    fn known(&self, leader: Jet) -> Option<Arc<JetPoly>> {
        if leader == self.leader {
            return Some(self.poly.clone());
        }
        self.prolongations.lock().unwrap_or_else(PoisonError::into_inner).get(&leader).cloned()
    }

    /// The derivative of the polynomial whose leader is this derivative of its own.
    pub(crate) fn prolongation(&self, leader: Jet, jets: &Jets, cx: &Context) -> Result<Arc<JetPoly>> {
        let mut missing = Vec::new();
        let mut jet = leader;
        let mut poly = loop {
            if let Some(poly) = self.known(jet) {
                break poly;
            }
            let var = (0..jets.vars()).find(|&var| jets.order_in(jet, var) > jets.order_in(self.leader, var));
            let var = var.expect("the leader asked for is a derivative of the element's");
            missing.push((jet, var));
            jet = jets.lowered(jet, var);
        };
        for (jet, var) in missing.into_iter().rev() {
            poly = Arc::new(poly.total_derivative(var, jets, cx)?);
            cx.afford(self.bytes.fetch_add(poly.bytes(), Ordering::Relaxed) as f64)?;
            self.prolongations.lock().unwrap_or_else(PoisonError::into_inner).insert(jet, poly.clone());
        }
        Ok(poly)
    }
}

/// Ascending by leaders, none of which is a derivative of another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chain {
    pub elements: Vec<Arc<Element>>,
}

impl Chain {
    pub(crate) fn polys(&self) -> impl DoubleEndedIterator<Item = &JetPoly> {
        self.elements.iter().map(|element| &*element.poly)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.elements.iter().map(|element| element.bytes.load(Ordering::Relaxed)).sum()
    }

    /// The element with this leader.
    pub(crate) fn find(&self, leader: Jet) -> Option<&Arc<Element>> {
        self.elements.binary_search_by_key(&leader, |element| element.leader).ok().map(|place| &self.elements[place])
    }

    pub(crate) fn insert(&mut self, element: Arc<Element>) {
        self.elements.insert(self.elements.partition_point(|other| other.leader < element.leader), element);
    }

    /// The shortest element of whose leader this is a derivative, if it is principal.
    pub(crate) fn divisor(&self, jet: Jet, jets: &Jets) -> Option<&Arc<Element>> {
        let divisors = self.elements.iter().filter(|element| jets.divides(element.leader, jet));
        divisors.min_by_key(|element| element.poly.term_count())
    }

    /// The highest derivative below a bound in which a polynomial is not reduced, with the element that reduces it.
    fn reducible(&self, poly: &JetPoly, bound: Jet, jets: &Jets) -> Option<(Jet, &Arc<Element>)> {
        poly.jets().iter().filter(|&&jet| jet < bound).find_map(|&jet| {
            let element = self.divisor(jet, jets)?;
            (jet != element.leader || element.degree == 1 || poly.degree_in(jet) >= element.degree)
                .then_some((jet, element))
        })
    }

    /// The remainder in the derivatives below a bound; `None` if the polynomial is reduced in those already.
    pub(crate) fn reduce_below(
        &self,
        poly: &JetPoly,
        bound: Jet,
        jets: &Jets,
        cx: &Context,
    ) -> Result<Option<JetPoly>> {
        cx.check()?;
        let mut rest = None;
        let mut bound = bound;
        while let Some((jet, element)) = self.reducible(rest.as_ref().unwrap_or(poly), bound, jets) {
            rest = Some(rest.as_ref().unwrap_or(poly).pseudo_remainder(&*element.prolongation(jet, jets, cx)?, cx)?);
            bound = jet;
        }
        Ok(rest)
    }

    /// The derivative of an element that has this leader, reduced below it and primitive.
    pub(crate) fn reduced_prolongation(
        &self,
        element: &Element,
        leader: Jet,
        jets: &Jets,
        cx: &Context,
    ) -> Result<JetPoly> {
        let prolongation = element.prolongation(leader, jets, cx)?;
        self.reduce_below(&prolongation, leader, jets, cx)?.as_ref().unwrap_or(&prolongation).primitive(leader, cx)
    }

    /// Ritt's remainder: the polynomial times factors of initials and separants, modulo the chain and its derivatives.
    pub(crate) fn remainder(&self, poly: &JetPoly, jets: &Jets, cx: &Context) -> Result<JetPoly> {
        Ok(self.reduce_below(poly, Jet::MARKER, jets, cx)?.unwrap_or_else(|| poly.clone().normalized()))
    }

    /// Whether a reduced chain plainly describes a prime ideal: all elements but one irreducible one have degree 1.
    fn is_plainly_prime(&self) -> bool {
        self.elements.iter().filter(|element| element.degree > 1).count() <= 1
    }

    /// True only if a reduced polynomial vanishes on no component of a reduced chain of irreducible elements whose
    /// initials are regular. It is so if its iterated resultant is not zero at one point, so a false answer may be bad
    /// luck.
    pub(crate) fn is_surely_regular(&self, poly: &JetPoly, cx: &Context) -> Result<bool> {
        let is_free = |jet: Jet| self.find(jet).is_none();
        if self.is_plainly_prime() || poly.jets().iter().all(|&jet| is_free(jet)) {
            return Ok(!poly.is_zero());
        }
        let is_steep = |poly: &JetPoly| poly.jets().iter().any(|&jet| poly.degree_in(jet) > MAX_SAMPLE_DEGREE);
        if self.polys().chain([poly]).any(is_steep) {
            return Ok(false);
        }
        // The point is fixed, so that the components do not depend on a seed.
        let sample = |jet: Jet| is_free(jet).then(|| Int::from(2 + jet.scrambled() % SAMPLE_BOUND));
        let mut norm = poly.specialized(sample, cx)?;
        while let Some(element) = norm.leader().and_then(|leader| self.find(leader)) {
            let special = element.poly.specialized(sample, cx)?;
            if special.degree_in(element.leader) < element.degree {
                return Ok(false);
            }
            let rest = norm.pseudo_remainder(&special, cx)?;
            norm = match rest.degree_in(element.leader) {
                0 => rest,
                _ => Subresultants::new(&special, &rest, cx)?.get(0, cx)?.normalized(),
            };
        }
        Ok(!norm.is_zero())
    }
}
