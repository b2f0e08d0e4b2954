//! Pseudo-remainders by a triangular set, and the characteristic sets of Ritt and Wu.
//!
//! Nothing is split or factored here, so the polynomials grow quickly with the number of variables.

use super::ranked::{RankedPoly, bytes, degree, leader, normalized};
use super::regular_chain::RegularChain;
use super::space::Space;
use crate::control::{Context, Result, fail};
use crate::poly::{Poly, Ring};
use crate::sort;
use std::sync::Arc;

impl Poly {
    /// The pseudo-remainder by a triangular set: by each of its polynomials in its main variable, the largest first.
    ///
    /// The main variable is the first of the ring that occurs, and must differ from one polynomial to the next. Where
    /// the set vanishes and its initials do not, the remainder vanishes just if this polynomial does.
    pub fn pseudo_remainder(&self, set: &[Poly], cx: &Context) -> Result<Poly> {
        let ring = self.ring();
        let mut divisors = Vec::new();
        for (i, poly) in set.iter().enumerate() {
            ring.check_same(poly.ring())?;
            match leader(poly).filter(|&(var, _)| var < ring.vars()) {
                Some((var, _)) => divisors.push((var, poly)),
                None => fail!(BadArgument, "the set is not triangular: its polynomial {} is constant", i + 1),
            }
        }
        sort::by_key(&mut divisors, |&(var, _)| var);
        if let Some(pair) = divisors.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let name = &ring.variables()[pair[0].0];
            fail!(BadArgument, "the set is not triangular: two of its polynomials have the main variable {name}");
        }
        divisors.into_iter().try_fold(self.clone(), |rest, (var, divisor)| Ok(rest.pseudo_div_rem(divisor, var, cx)?.1))
    }
}

/// An ascending chain of least rank among sorted polynomials; `None` if one is a unit.
fn basic_set(space: &Space, polys: &[Poly]) -> Option<RegularChain> {
    let mut chain = RegularChain::default();
    for poly in polys {
        let (var, _) = space.leader(poly)?;
        if chain.0.iter().all(|element| element.var > var && degree(poly, element.var) < element.degree) {
            chain.0.push(Arc::new(RankedPoly::new(poly.clone(), var)));
        }
    }
    Some(chain)
}

impl Ring {
    /// A Ritt–Wu characteristic set, the least main variable first: an ascending chain in the ideal of the polynomials,
    /// by which all of them have the [`pseudo_remainder`](Poly::pseudo_remainder) zero. It is 1 if a constant turns up,
    /// and then they have no common zero.
    pub fn characteristic_set(&self, polys: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        let space = Space::of(self)?;
        let given: Vec<Poly> = space.import(polys)?.into_iter().filter(|poly| !poly.is_zero()).collect();
        let (mut current, mut memory) = (given.clone(), cx.charge(0.0)?);
        loop {
            memory.set(bytes(&current))?;
            sort::by_cached_key(&mut current, |poly| space.rank(poly));
            current.dedup();
            let Some(chain) = basic_set(&space, &current) else { return Ok(vec![self.constant(1)]) };
            let (set, work) =
                (chain.polys().cloned().collect::<Vec<_>>(), RegularChain::work([&chain]) * current.len() as f64);
            let mut remainders = cx.map(work, &current, |poly| chain.remainder(poly, cx))?;
            if remainders.iter().all(Poly::is_zero) {
                // Unless the chain is regular, the powers of the initials can decide whether a remainder is zero.
                remainders = cx.map(work, &given, |poly| poly.pseudo_remainder(&set, cx))?;
            }
            remainders.retain(|poly| !poly.is_zero());
            if remainders.is_empty() {
                return Ok(set.iter().map(|poly| space.export(poly)).collect());
            }
            let without_unit = |poly: &Poly| match self.parameters() {
                [] => Ok(normalized(poly)),
                _ => Ok(space.import(&[space.export(poly).content(cx)?.1])?.swap_remove(0)),
            };
            current = [set, cx.map(work, &remainders, without_unit)?].concat();
        }
    }
}
