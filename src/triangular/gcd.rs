//! The candidates for the gcd of a polynomial and an element: their subresultants, fetched as they are needed.
//!
//! Where the element's initial does not vanish, the gcd is the first subresultant whose principal coefficient does not.
//! That is nearly always S_1, so the chain above it is seldom computed, and every branch of a split reuses the cache.

use super::ranked::{RankedPoly, degree};
use crate::control::{AUTO, Algorithm, Context, Result};
use crate::poly::Poly;
use crate::resultant::Chain;

/// It must stay on one thread: the chain's lock is not re-entrant, and a waiting thread runs other jobs.
pub(super) struct Candidates<'a> {
    poly: Poly,
    element: &'a RankedPoly,
    chain: Chain,
}

impl<'a> Candidates<'a> {
    /// For a polynomial of lower degree than the element. `whole` computes every subresultant at once, in that context.
    pub(super) fn new(poly: &Poly, element: &'a RankedPoly, whole: bool, cx: &Context) -> Result<Self> {
        let chain = element.poly.subresultants(poly, element.var, cx)?;
        match whole {
            true => chain.all_by(Algorithm::named("lean-ducos"), cx)?,
            false => chain.select_by(&[0, 1][..chain.len().min(2)], AUTO, cx)?,
        };
        Ok(Candidates { poly: poly.clone(), element, chain })
    }

    /// The candidate of this formal degree and its coefficient there; `None` once only the element itself is left.
    pub(super) fn get(&self, index: u64, cx: &Context) -> Result<Option<(Poly, Poly)>> {
        let candidate = match index.cmp(&degree(&self.poly, self.element.var)) {
            std::cmp::Ordering::Less => {
                // A search that has come this far may go on, and indices that are asked for together share their work.
                let index = index as usize;
                let end = if index.is_power_of_two() { (2 * index).min(self.chain.len()) } else { index + 1 };
                self.chain.select_by(&(index..end).collect::<Vec<_>>(), AUTO, cx)?.swap_remove(0)
            }
            std::cmp::Ordering::Equal => self.poly.clone(),
            std::cmp::Ordering::Greater => return Ok(None),
        };
        Ok(Some((candidate.coefficient(self.element.var, index, cx)?, candidate)))
    }

    /// For a polynomial in which the element's variable occurs.
    pub(super) fn resultant(&self, cx: &Context) -> Result<Poly> {
        self.chain.get_by(0, AUTO, cx)
    }
}
