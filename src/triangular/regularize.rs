//! Splitting a regular chain until a polynomial is zero or regular on each part.
//!
//! After Chen and Moreno Maza. Here and in [`intersect`](super::intersect), the quasi-components of the results cover
//! the part of the given one that is asked for, and lie in its closure. `room` bounds their heights: what would be
//! higher is dropped. Every recursive call is on a lower main variable.

use super::gcd::Candidates;
use super::link::{Link, bytes, degree, factors, initial, tail, without};
use super::solver::Solver;
use super::tower::Tower;
use crate::control::Result;
use crate::poly::Poly;
use std::sync::Arc;

/// The regular gcd on a part of a chain.
pub(super) enum Gcd {
    /// A proper divisor of the link, with a regular initial.
    Divisor(Poly),
    Link,
    /// The part has a lower dimension, so the search starts again there.
    Unknown,
}

/// What a polynomial is on a part of a chain, after one step at the link of its main variable.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Regular,
    Zero,
    /// Zero: the link has become the gcd.
    Common,
    /// The link has been divided by the gcd.
    Quotient,
    /// Of a lower dimension.
    Lower,
}

impl Solver<'_> {
    /// Puts a polynomial with a regular initial on top of a chain, reduced and factor by factor.
    pub(super) fn attach(&self, tower: &Tower, poly: &Poly, var: usize) -> Result<Vec<Tower>> {
        let link = Link::new(self.space.normal_form(poly, var, tower, self.cx)?, var);
        if link.degree == 1 {
            return Ok(vec![tower.with(Arc::new(link))]);
        }
        Ok(factors(&link.poly, self.cx)?
            .into_iter()
            .map(|factor| tower.with(Arc::new(Link::new(factor, var))))
            .collect())
    }

    /// The parts of `base` on which the initial of a link is regular, where it lies in the closure of the `below` links
    /// that were under that link.
    pub(super) fn clean(&self, base: Tower, link: &Link, below: usize, room: usize) -> Result<Vec<Tower>> {
        if base.height() == below { Ok(vec![base]) } else { self.where_nonzero(&link.initial, base, room) }
    }

    pub(crate) fn where_nonzero(&self, poly: &Poly, tower: Tower, room: usize) -> Result<Vec<Tower>> {
        Ok(self.regularize(poly, tower, room)?.into_iter().filter(|(zero, _)| !zero).map(|(_, part)| part).collect())
    }

    /// Puts the links of `tower` from `first` on back on chains that have replaced those below.
    pub(super) fn extend(&self, mut bases: Vec<Tower>, tower: &Tower, first: usize, room: usize) -> Result<Vec<Tower>> {
        bases.retain(|base| base.height() + tower.height() - first <= room);
        for (index, link) in tower.0.iter().enumerate().skip(first) {
            let is_stale = |part: &Tower| {
                let reduces = |lower: &Arc<Link>| degree(&link.poly, lower.var) >= lower.degree;
                let lowers =
                    link.symbols[1..].iter().filter_map(|&symbol| Some((part.find(symbol).1?, tower.find(symbol).1)));
                lowers.into_iter().any(|(now, before)| before.is_none_or(|old| !Arc::ptr_eq(now, old)) && reduces(now))
            };
            for base in std::mem::take(&mut bases) {
                for mut part in self.clean(base, link, index, room - (tower.height() - index))? {
                    if is_stale(&part) {
                        bases.extend(self.attach(&part, &link.poly, link.var)?);
                    } else {
                        part.0.push(link.clone());
                        bases.push(part);
                    }
                }
            }
        }
        Ok(bases)
    }

    /// The gcds on the parts of a chain on which the resultant vanishes and the link's initial is regular.
    pub(super) fn regular_gcd(&self, candidates: &Candidates, base: Tower, room: usize) -> Result<Vec<(Gcd, Tower)>> {
        let (height, mut pending, mut found) = (base.height(), vec![(1, base)], Vec::new());
        while let Some((index, tower)) = pending.pop() {
            let Some((coefficient, candidate)) = candidates.get(index, self.cx)? else {
                found.push((Gcd::Link, tower));
                continue;
            };
            for (zero, part) in self.regularize(&coefficient, tower, room)? {
                match zero {
                    _ if part.height() > height => found.push((Gcd::Unknown, part)),
                    true => pending.push((index + 1, part)),
                    false => found.push((Gcd::Divisor(candidate.clone()), part)),
                }
            }
        }
        Ok(found)
    }

    /// The parts of a chain under a link where a gcd with it fails, because its initial vanishes.
    pub(super) fn where_gcd_fails(&self, gcd: &Poly, link: &Link, base: Tower, room: usize) -> Result<Vec<Tower>> {
        if base.height() >= room {
            return Ok(Vec::new());
        }
        self.intersect(&without(&initial(gcd, link.var), &link.initial, self.cx)?, base, room)
    }

    /// One step for a polynomial that has the main variable of the link at `index`, and a lower degree.
    pub(super) fn split(&self, poly: &Poly, tower: &Tower, index: usize, room: usize) -> Result<Vec<(Part, Tower)>> {
        let (link, lower_room, mut parts) = (&tower.0[index], room - (tower.height() - index), Vec::new());
        let candidates = Candidates::new(poly, link, self.whole_chains.as_ref(), self.cx)?;
        let mut emit = |part: Part, bases: Vec<Tower>, first: usize| {
            self.extend(bases, tower, first, room).map(|towers| parts.extend(towers.into_iter().map(|t| (part, t))))
        };
        for (zero, base) in self.regularize(&candidates.resultant(self.cx)?, tower.lowest(index), lower_room)? {
            if base.height() > index || !zero {
                emit(if base.height() > index { Part::Lower } else { Part::Regular }, vec![base], index)?;
                continue;
            }
            for (gcd, base) in self.regular_gcd(&candidates, base, lower_room)? {
                match gcd {
                    Gcd::Unknown => emit(Part::Lower, vec![base], index)?,
                    Gcd::Link => emit(Part::Zero, vec![base], index)?,
                    Gcd::Divisor(gcd) => {
                        let quotient = link.poly.pseudo_div_rem(&gcd, link.var, self.cx)?.0;
                        emit(Part::Common, self.attach(&base, &gcd, link.var)?, index + 1)?;
                        emit(Part::Quotient, self.attach(&base, &quotient, link.var)?, index + 1)?;
                        emit(Part::Lower, self.where_gcd_fails(&gcd, link, base, lower_room)?, index)?;
                    }
                }
            }
        }
        Ok(parts)
    }

    /// Parts of a chain, each with whether the polynomial vanishes on all its components; if not, it does on none.
    pub(crate) fn regularize(&self, poly: &Poly, tower: Tower, room: usize) -> Result<Vec<(bool, Tower)>> {
        let (space, cx) = (self.space, self.cx);
        // Each chain has a polynomial that is `poly` times something regular there.
        let (mut pending, mut found) = (vec![(poly.clone(), tower)], Vec::new());
        while let Some((rest, tower)) = pending.pop() {
            cx.check()?;
            if tower.height() > room {
                continue;
            }
            if space.is_surely_regular(&rest, &tower, cx)? {
                found.push((false, tower));
                continue;
            }
            let remainder = tower.remainder(&rest, cx)?;
            if space.leader(&remainder).is_none() {
                found.push((remainder.is_zero(), tower));
                continue;
            }
            let rest = space.simplify(&rest, &tower, cx)?;
            let rest = if space.cliques.is_none() && bytes([&remainder]) < bytes([&rest]) { remainder } else { rest };
            let Some((var, _)) = space.leader(&rest) else {
                found.push((false, tower));
                continue;
            };
            if let (index, Some(_)) = tower.find(var) {
                for (kind, part) in self.split(&rest, &tower, index, room)? {
                    match kind {
                        Part::Regular => found.push((false, part)),
                        Part::Zero | Part::Common => found.push((true, part)),
                        Part::Quotient => pending.push((rest.clone(), part)),
                        Part::Lower => pending.push((poly.clone(), part)),
                    }
                }
                continue;
            }
            let height = tower.height();
            for (zero, part) in self.regularize(&initial(&rest, var), tower, room)? {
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
