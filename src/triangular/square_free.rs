//! Making chains square-free: the derivative of every link becomes regular, so the saturated ideal is radical.
//!
//! In characteristic p a link may be a polynomial in x^p. The irreducible factors of its norm then split it, unless its
//! roots really are inseparable over the free variables, as those of x^p - u are. Such a link stays as it is.

use super::link::factors;
use super::regularize::Part;
use super::solver::Solver;
use super::tower::Tower;
use crate::control::Result;
use crate::poly::Poly;
use rustc_hash::FxHashSet;

impl Solver<'_> {
    /// Parts whose links are square-free wherever that is possible.
    pub(crate) fn square_free(&self, room: usize, tower: Tower) -> Result<Vec<Tower>> {
        let (mut pending, mut seen, mut found) = (vec![tower], FxHashSet::default(), Vec::new());
        while let Some(tower) = pending.pop() {
            if seen.insert(tower.clone()) {
                match (0..tower.height()).find_map(|index| self.separate(&tower, index, room).transpose()) {
                    Some(parts) => pending.extend(parts?),
                    None => found.push(tower),
                }
            }
        }
        Ok(found)
    }

    /// The parts of a chain if a polynomial splits it, and else whether the polynomial vanishes on it.
    fn split_by(&self, poly: &Poly, tower: &Tower, room: usize) -> Result<std::result::Result<Vec<Tower>, bool>> {
        let parts = self.regularize(poly, tower.clone(), room)?;
        Ok(match parts.iter().find(|(_, part)| part.shape() == tower.shape()) {
            Some(&(zero, _)) => Err(zero),
            None => Ok(parts.into_iter().map(|(_, part)| part).collect()),
        })
    }

    /// Simpler chains in the place of this one, if the link at `index` gives a reason for any.
    fn separate(&self, tower: &Tower, index: usize, room: usize) -> Result<Option<Vec<Tower>>> {
        let (link, cx) = (&tower.0[index], self.cx);
        // An irreducible polynomial that depends on no other link is as square-free as it can be.
        if link.degree == 1 || link.symbols[1..].iter().all(|&symbol| tower.find(symbol).1.is_none()) {
            return Ok(None);
        }
        let derivative = link.poly.derivative(link.var, cx)?;
        if self.space.is_surely_regular(&derivative, tower, cx)? {
            return Ok(None);
        }
        if self.space.characteristic().is_none_or(|p| p > link.degree) {
            let parts = self.split(&derivative, tower, index, room)?;
            let is_split = parts.iter().all(|(_, part)| part.shape() != tower.shape());
            // Every root of the gcd with the derivative is also one of the quotient.
            let kept = parts.into_iter().filter(|(kind, _)| *kind != Part::Common).map(|(_, part)| part);
            return Ok(is_split.then(|| kept.collect()));
        }
        match self.split_by(&derivative, tower, room)? {
            Ok(parts) => return Ok(Some(parts)),
            Err(false) => return Ok(None),
            Err(true) => {}
        }
        let clique = self.space.cliques.as_ref().map(|cliques| &cliques[link.var]);
        for factor in factors(&tower.lowest(index).norm(&link.poly, cx)?, cx)? {
            let outside = |symbol: &usize| *symbol < self.space.unknowns && clique.is_some_and(|c| !c.contains(symbol));
            if !super::link::symbols(&factor).iter().any(outside)
                && let Ok(parts) = self.split_by(&factor, tower, room)?
            {
                return Ok(Some(parts));
            }
        }
        Ok(None)
    }

    /// Whether the derivative of every link of a chain from [`square_free`](Self::square_free) is regular.
    pub(super) fn is_separable(&self, tower: &Tower) -> Result<bool> {
        for link in tower.0.iter().filter(|link| self.space.characteristic().is_some_and(|p| p <= link.degree)) {
            let parts = self.regularize(&link.poly.derivative(link.var, self.cx)?, tower.clone(), tower.height())?;
            if parts.iter().any(|(zero, _)| *zero) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
