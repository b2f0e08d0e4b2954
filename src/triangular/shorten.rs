//! Keeping a zero divisor short before it splits a chain whose free variables may be taken as generic.
//!
//! A pseudo-remainder is swollen by powers of the initials, and its resultant with an element by powers of those. Most
//! of that is a unit on the components, and goes when the remainder is made monic. The monic form is short only over a
//! chain that does not split itself, so the factors that the elements have after their reduction are taken apart first.

use super::ranked::{RankedPoly, bytes, degree, factors, initial, primitive};
use super::regular_chain::RegularChain;
use super::solver::Solver;
use crate::control::Result;
use crate::poly::Poly;

/// The resultants of a remainder of up to this size cost less than factoring the chain again.
const SHORT_BYTES: usize = 4000;
/// An inverse over a tower of degree d is taken to be d³ times as long as the initial. Beyond this it does not pay.
const INVERSE_BYTES: f64 = 2e5;

impl Solver<'_> {
    /// Both steps lose special points of the chain, so they need that no higher chain is wanted.
    pub(super) fn is_worth_shortening(&self, remainder: &Poly, chain: &RegularChain, max_height: usize) -> bool {
        self.shortens
            && chain.height() == max_height
            && bytes([remainder]) > SHORT_BYTES
            && !chain.support(remainder).1.is_empty()
    }

    /// Chains with the same components, if an element has factors once it is reduced by those below it.
    pub(super) fn split_by_factors(&self, chain: &RegularChain) -> Result<Option<Vec<RegularChain>>> {
        for (index, element) in chain.0.iter().enumerate().filter(|(_, element)| element.degree > 1) {
            let lower = chain.lowest(index);
            let reduced = lower.remainder(&element.poly, self.cx)?;
            if reduced == element.poly {
                continue;
            }
            let mut parts = factors(&reduced, self.cx)?;
            // The other factors divide the initial, and so are regular.
            parts.retain(|factor| degree(factor, element.var) > 0);
            if parts.len() > 1 {
                let bases = parts.into_iter().map(|factor| lower.with(RankedPoly::new(factor, element.var).into()));
                return self.extend(bases.collect(), chain, index + 1, chain.height()).map(Some);
            }
        }
        Ok(None)
    }

    /// A reduced polynomial that vanishes on the same components as this one, and is no longer.
    pub(super) fn shortened(&self, remainder: &Poly, chain: &RegularChain) -> Result<Poly> {
        let Some((var, _)) = self.space.leader(remainder) else { return Ok(remainder.clone()) };
        let (below, element) = chain.find(var);
        let lower = chain.lowest(below);
        if element.is_none() || !self.space.is_surely_regular(&initial(remainder, var), &lower, self.cx)? {
            return Ok(remainder.clone());
        }
        let primitive = primitive(remainder, var, self.cx)?;
        let initial = initial(&primitive, var);
        let degree: f64 = lower.support(&initial).0.iter().map(|element| element.degree as f64).product();
        if bytes([&initial]) as f64 * degree.powi(3) > INVERSE_BYTES {
            return Ok(primitive);
        }
        let monic = lower.monic(&primitive, var, self.cx)?;
        Ok(if bytes([&monic]) < bytes([&primitive]) { monic } else { primitive })
    }
}
