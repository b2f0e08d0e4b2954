//! Splitting a regular chain until a polynomial is zero or regular on each part.
//!
//! After Chen and Moreno Maza. Here and in [`intersect`](super::intersect), the quasi-components of the results cover
//! the part of the given one that is asked for, and lie in its closure. `max_height` bounds their heights: what would
//! be higher is dropped. Every recursive call is on a lower main variable.

use super::gcd::Candidates;
use super::ranked::{RankedPoly, bytes, degree, factors, initial, tail, without};
use super::regular_chain::RegularChain;
use super::solver::Solver;
use crate::control::Result;
use crate::poly::Poly;
use std::sync::Arc;

/// The regular gcd on a part of a chain.
pub(super) enum Gcd {
    /// A proper divisor of the element, with a regular initial.
    Divisor(Poly),
    Element,
    /// The part has a lower dimension, so the search starts again there.
    Unknown,
}

/// What a polynomial is on a part of a chain, after one step at the element of its main variable.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Regular,
    Zero,
    /// Zero: the element has become the gcd.
    Common,
    /// The element has been divided by the gcd.
    Quotient,
    /// Of a lower dimension.
    Lower,
}

impl Solver<'_> {
    /// Puts a polynomial with a regular initial on top of a chain, reduced and factor by factor.
    pub(super) fn attach(&self, chain: &RegularChain, poly: &Poly, var: usize) -> Result<Vec<RegularChain>> {
        let element = RankedPoly::new(self.space.normal_form(poly, var, chain, self.cx)?, var);
        if element.degree == 1 {
            return Ok(vec![chain.with(Arc::new(element))]);
        }
        Ok(factors(&element.poly, self.cx)?
            .into_iter()
            .map(|factor| chain.with(Arc::new(RankedPoly::new(factor, var))))
            .collect())
    }

    /// The parts of `base` on which the initial of an element is regular, where it lies in the closure of the `below`
    /// elements that were under that element.
    pub(super) fn clean(
        &self,
        base: RegularChain,
        element: &RankedPoly,
        below: usize,
        max_height: usize,
    ) -> Result<Vec<RegularChain>> {
        if base.height() == below { Ok(vec![base]) } else { self.where_nonzero(&element.initial, base, max_height) }
    }

    pub(crate) fn where_nonzero(
        &self,
        poly: &Poly,
        chain: RegularChain,
        max_height: usize,
    ) -> Result<Vec<RegularChain>> {
        Ok(self
            .regularize(poly, chain, max_height)?
            .into_iter()
            .filter(|(zero, _)| !zero)
            .map(|(_, part)| part)
            .collect())
    }

    /// Puts the elements of `chain` from `first` on back on chains that have replaced those below.
    pub(super) fn extend(
        &self,
        mut bases: Vec<RegularChain>,
        chain: &RegularChain,
        first: usize,
        max_height: usize,
    ) -> Result<Vec<RegularChain>> {
        bases.retain(|base| base.height() + chain.height() - first <= max_height);
        for (index, element) in chain.0.iter().enumerate().skip(first) {
            let is_stale = |part: &RegularChain| {
                let reduces = |lower: &Arc<RankedPoly>| degree(&element.poly, lower.var) >= lower.degree;
                let lowers = element.symbols[1..]
                    .iter()
                    .filter_map(|&symbol| Some((part.find(symbol).1?, chain.find(symbol).1)));
                lowers.into_iter().any(|(now, before)| before.is_none_or(|old| !Arc::ptr_eq(now, old)) && reduces(now))
            };
            for base in std::mem::take(&mut bases) {
                for mut part in self.clean(base, element, index, max_height - (chain.height() - index))? {
                    if is_stale(&part) {
                        bases.extend(self.attach(&part, &element.poly, element.var)?);
                    } else {
                        part.0.push(element.clone());
                        bases.push(part);
                    }
                }
            }
        }
        Ok(bases)
    }

    /// The gcds on the parts of a chain on which the resultant vanishes and the element's initial is regular.
    pub(super) fn regular_gcd(
        &self,
        candidates: &Candidates,
        base: RegularChain,
        max_height: usize,
    ) -> Result<Vec<(Gcd, RegularChain)>> {
        let (height, mut pending, mut found) = (base.height(), vec![(1, base)], Vec::new());
        while let Some((index, chain)) = pending.pop() {
            let Some((coefficient, candidate)) = candidates.get(index, self.cx)? else {
                found.push((Gcd::Element, chain));
                continue;
            };
            for (zero, part) in self.regularize(&coefficient, chain, max_height)? {
                match zero {
                    _ if part.height() > height => found.push((Gcd::Unknown, part)),
                    true => pending.push((index + 1, part)),
                    false => found.push((Gcd::Divisor(candidate.clone()), part)),
                }
            }
        }
        Ok(found)
    }

    /// The parts of a chain under an element where a gcd with it fails, because its initial vanishes.
    pub(super) fn where_gcd_fails(
        &self,
        gcd: &Poly,
        element: &RankedPoly,
        base: RegularChain,
        max_height: usize,
    ) -> Result<Vec<RegularChain>> {
        if base.height() >= max_height {
            return Ok(Vec::new());
        }
        self.intersect(&without(&initial(gcd, element.var), &element.initial, self.cx)?, base, max_height)
    }

    /// One step for a polynomial that has the main variable of the element at `index`, and a lower degree.
    pub(super) fn split(
        &self,
        poly: &Poly,
        chain: &RegularChain,
        index: usize,
        max_height: usize,
    ) -> Result<Vec<(Part, RegularChain)>> {
        let (element, lower_room, mut parts) = (&chain.0[index], max_height - (chain.height() - index), Vec::new());
        let candidates = Candidates::new(poly, element, self.whole_chains, self.cx)?;
        let mut emit = |part: Part, bases: Vec<RegularChain>, first: usize| {
            self.extend(bases, chain, first, max_height)
                .map(|chains| parts.extend(chains.into_iter().map(|t| (part, t))))
        };
        for (zero, base) in self.regularize(&candidates.resultant(self.cx)?, chain.lowest(index), lower_room)? {
            if base.height() > index || !zero {
                emit(if base.height() > index { Part::Lower } else { Part::Regular }, vec![base], index)?;
                continue;
            }
            for (gcd, base) in self.regular_gcd(&candidates, base, lower_room)? {
                match gcd {
                    Gcd::Unknown => emit(Part::Lower, vec![base], index)?,
                    Gcd::Element => emit(Part::Zero, vec![base], index)?,
                    Gcd::Divisor(gcd) => {
                        let quotient = element.poly.pseudo_div_rem(&gcd, element.var, self.cx)?.0;
                        emit(Part::Common, self.attach(&base, &gcd, element.var)?, index + 1)?;
                        emit(Part::Quotient, self.attach(&base, &quotient, element.var)?, index + 1)?;
                        emit(Part::Lower, self.where_gcd_fails(&gcd, element, base, lower_room)?, index)?;
                    }
                }
            }
        }
        Ok(parts)
    }

    /// Parts of a chain, each with whether the polynomial vanishes on all its components; if not, it does on none.
    pub(crate) fn regularize(
        &self,
        poly: &Poly,
        chain: RegularChain,
        max_height: usize,
    ) -> Result<Vec<(bool, RegularChain)>> {
        let (space, cx) = (self.space, self.cx);
        // Each chain has a polynomial that is `poly` times something regular there.
        let (mut pending, mut found) = (vec![(poly.clone(), chain)], Vec::new());
        while let Some((rest, chain)) = pending.pop() {
            cx.check()?;
            if chain.height() > max_height {
                continue;
            }
            if space.is_surely_regular(&rest, &chain, cx)? {
                found.push((false, chain));
                continue;
            }
            let remainder = chain.remainder(&rest, cx)?;
            if space.leader(&remainder).is_none() {
                found.push((remainder.is_zero(), chain));
                continue;
            }
            let rest = if self.is_worth_shortening(&remainder, &chain, max_height) {
                if let Some(parts) = self.split_by_factors(&chain)? {
                    pending.extend(parts.into_iter().map(|part| (rest.clone(), part)));
                    continue;
                }
                self.shortened(&remainder, &chain)?
            } else {
                let rest = space.simplify(&rest, &chain, cx)?;
                if space.cliques.is_none() && bytes([&remainder]) < bytes([&rest]) { remainder } else { rest }
            };
            let Some((var, _)) = space.leader(&rest) else {
                found.push((false, chain));
                continue;
            };
            if let (index, Some(_)) = chain.find(var) {
                for (kind, part) in self.split(&rest, &chain, index, max_height)? {
                    match kind {
                        Part::Regular => found.push((false, part)),
                        Part::Zero | Part::Common => found.push((true, part)),
                        Part::Quotient => pending.push((rest.clone(), part)),
                        Part::Lower => pending.push((poly.clone(), part)),
                    }
                }
                continue;
            }
            let height = chain.height();
            for (zero, part) in self.regularize(&initial(&rest, var), chain, max_height)? {
                match zero {
                    _ if part.height() > height => pending.push((poly.clone(), part)),
                    true => pending.push((tail(&rest, var, cx)?, part)),
                    false => found.push((false, part)),
                }
            }
        }
        Ok(found)
    }
}
