//! Removing chains, and parts of chains, that others make unnecessary.
//!
//! A component lies in the closure of a chain if the chain's polynomials vanish on it and its initials do not. Only
//! where an initial vanishes too does it take the saturated ideal to decide, from a certified Gröbner basis.

use super::ranked::{RankedPoly, normalized};
use super::regular_chain::RegularChain;
use super::solver::Solver;
use crate::basis::Ideal;
use crate::control::{AUTO, Result};
use crate::poly::{Order, Poly};
use crate::sort;
use std::sync::Arc;

/// A chain that does not have all the main variables of another meets its quasi-component in no component.
fn has_variables_of(chain: &RegularChain, other: &RegularChain) -> bool {
    let mut own = chain.0.iter().map(|element| element.var);
    other.0.iter().all(|element| own.find(|&var| var <= element.var) == Some(element.var))
}

/// Whether the chains have different irreducible polynomials in the same one symbol, and so no common zero.
fn lie_apart(a: &RegularChain, b: &RegularChain) -> bool {
    a.0.iter().zip(&b.0).enumerate().any(|(place, (a, b))| {
        let are_irreducible = place == 0 || (a.degree == 1 && b.degree == 1);
        are_irreducible && a.symbols.len() == 1 && a.symbols == b.symbols && !Arc::ptr_eq(a, b) && a.poly != b.poly
    })
}

/// Which sets can go, given for each one that holds it, if any is known. Sets in a cycle are equal, and the first
/// stays.
fn dispensable(mut covers: Vec<Option<usize>>) -> Vec<bool> {
    for i in 0..covers.len() {
        if std::iter::successors(covers[i], |&j| covers[j]).take(covers.len()).any(|j| j == i) {
            covers[i] = None;
        }
    }
    covers.iter().map(Option::is_some).collect()
}

impl Solver<'_> {
    /// A sufficient test that one quasi-component contains another.
    fn covers(&self, large: &RegularChain, small: &RegularChain, max_height: usize) -> Result<bool> {
        let (space, cx) = (self.space, self.cx);
        let foreign = || large.0.iter().filter(|element| small.find(element.var).1.is_none_or(|own| own != *element));
        for element in foreign() {
            if !space.vanishes(&element.poly, small, cx)? {
                return Ok(false);
            }
        }
        let initials = |chain: &RegularChain| chain.0.iter().map(|element| element.initial.clone()).collect::<Vec<_>>();
        for element in foreign().filter(|element| !space.is_unit(&element.initial)) {
            let mut parts = self.intersect(&element.initial, small.clone(), max_height)?;
            for poly in initials(small).iter().chain(self.nonzero) {
                if !parts.is_empty() {
                    parts = self.each(parts, &|part| self.where_nonzero(poly, part, max_height))?;
                }
            }
            if !parts.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Drops the chains whose quasi-components are seen to lie in another, and sorts the rest by height.
    pub(super) fn without_covered(
        &self,
        mut chains: Vec<RegularChain>,
        max_height: usize,
    ) -> Result<Vec<RegularChain>> {
        // A chain can lie only in one that is lower, or as high and of no smaller degrees.
        sort::by_cached_key(&mut chains, |t| {
            (t.height(), std::cmp::Reverse(t.0.iter().map(|element| element.degree).sum::<u64>()))
        });
        let cover = |i: usize| {
            let (small, mut pace) = (&chains[i], self.cx.pace());
            for (j, large) in chains.iter().enumerate().filter(|(_, large)| large.height() <= small.height()) {
                pace.step(64)?;
                if j != i
                    && has_variables_of(small, large)
                    && !lie_apart(small, large)
                    && self.covers(large, small, max_height)?
                    && (j < i || !self.covers(small, large, max_height)?)
                {
                    return Ok(Some(j));
                }
            }
            Ok(None)
        };
        let covered = dispensable(self.cx.map(1e4 * (chains.len() as f64).powi(2), 0..chains.len(), cover)?);
        Ok(chains.into_iter().zip(covered).filter(|(_, covered)| !covered).map(|(chain, _)| chain).collect())
    }

    /// Sorts the components of a chain into those on which all the polynomials vanish, and the others.
    pub(crate) fn partition<'p>(
        &self,
        polys: impl IntoIterator<Item = &'p Poly>,
        chains: Vec<RegularChain>,
    ) -> Result<[Vec<RegularChain>; 2]> {
        let (mut zeros, mut others) = (chains, Vec::new());
        for poly in polys {
            for chain in std::mem::take(&mut zeros) {
                let max_height = chain.height();
                for (zero, part) in self.regularize(poly, chain, max_height)? {
                    if zero { &mut zeros } else { &mut others }.push(part);
                }
            }
            if zeros.is_empty() {
                break;
            }
        }
        Ok([zeros, others])
    }

    /// Generators of the saturated ideal.
    fn saturation(&self, chain: &RegularChain) -> Result<Vec<Poly>> {
        let (space, cx) = (self.space, self.cx);
        let (ring, polys) = self.over(space.field(), Order::DegRevLex, &chain.polys().cloned().collect::<Vec<_>>())?;
        let mut divisors = Vec::new();
        for element in chain.0.iter().filter(|element| !space.is_unit(&element.initial)) {
            divisors.extend(super::ranked::factors(&element.initial, cx)?.into_iter().filter(|f| !space.is_unit(f)));
        }
        let mut product = space.ring.constant(1);
        for (_, divisor) in divisors.iter().enumerate().filter(|(i, divisor)| !divisors[..*i].contains(divisor)) {
            product = product.mul_by(divisor, AUTO, cx)?;
        }
        let divisor = Ideal::new(&ring, &[product.to_ring(&ring, cx)?])?;
        let basis = Ideal::new(&ring, &polys)?.saturation_by(&divisor, AUTO, cx)?.certify(cx)?;
        basis.groebner().iter().map(|poly| Ok(normalized(&poly.numerator().to_ring(&space.ring, cx)?))).collect()
    }

    /// The components of `small` outside `large`, or outside its closure; `None` if that is all of them.
    fn outside(
        &self,
        small: &RegularChain,
        large: &RegularChain,
        closure: Option<&mut Option<Vec<Poly>>>,
    ) -> Result<Option<Vec<RegularChain>>> {
        let closure = closure.filter(|_| large.height() < small.height());
        if lie_apart(small, large) || closure.is_none() && !has_variables_of(small, large) {
            return Ok(None);
        }
        let foreign: Vec<&Arc<RankedPoly>> = large.0.iter().filter(|element| !small.0.contains(element)).collect();
        let [mut inside, mut kept] =
            self.partition(foreign.iter().map(|element| &element.poly), vec![small.clone()])?;
        let mut doubtful = Vec::new();
        for element in foreign {
            let zeros;
            [zeros, inside] = self.partition([&element.initial], inside)?;
            doubtful.extend(zeros);
        }
        if let Some(saturation) = closure.filter(|_| !doubtful.is_empty()) {
            let generators = match saturation {
                Some(generators) => generators,
                None => saturation.insert(self.saturation(large)?),
            };
            let zeros;
            [zeros, doubtful] = self.partition(&*generators, doubtful)?;
            inside.extend(zeros);
        }
        kept.extend(doubtful);
        Ok((!inside.is_empty()).then_some(kept))
    }

    /// Removes from each chain the components that lie in the closure of an earlier one, the lowest coming first.
    /// Without `closures`, it removes only the isolated points that lie in an earlier quasi-component.
    pub(crate) fn irredundant(&self, mut chains: Vec<RegularChain>, closures: bool) -> Result<Vec<RegularChain>> {
        sort::by_key(&mut chains, RegularChain::height);
        let (total, mut kept) = (chains.len(), Vec::<(RegularChain, Option<Vec<Poly>>)>::new());
        for (done, chain) in chains.into_iter().enumerate() {
            self.cx.report("components", done, total)?;
            let compared = if closures || chain.height() == self.space.unknowns { kept.len() } else { 0 };
            let mut parts = vec![chain];
            for (large, saturation) in &mut kept[..compared] {
                for part in std::mem::take(&mut parts) {
                    self.cx.check()?;
                    let rest = self.outside(&part, large, closures.then_some(&mut *saturation))?;
                    parts.extend(rest.unwrap_or_else(|| vec![part]));
                }
            }
            // The parts of a square-free chain have no component in common.
            kept.extend(parts.into_iter().map(|part| (part, None)));
        }
        Ok(kept.into_iter().map(|(chain, _)| chain).collect())
    }
}

#[test]
fn one_of_a_cycle_of_equal_sets_stays() {
    assert_eq!(dispensable(vec![Some(2), Some(0), Some(1), Some(1), None]), [false, true, true, true, false]);
}
