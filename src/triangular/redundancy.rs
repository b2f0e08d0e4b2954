//! Removing chains, and parts of chains, that others make unnecessary.
//!
//! A component lies in the closure of a chain if the chain's polynomials vanish on it and its initials do not. Only
//! where an initial vanishes too does it take the saturated ideal to decide, from a certified Gröbner basis.

use super::link::{Link, normalized};
use super::solver::Solver;
use super::tower::Tower;
use crate::basis::Ideal;
use crate::control::Result;
use crate::poly::{Order, Poly};
use std::sync::Arc;

/// A chain that does not have all the main variables of another meets its quasi-component in no component.
fn has_variables_of(tower: &Tower, other: &Tower) -> bool {
    let mut own = tower.0.iter().map(|link| link.var);
    other.0.iter().all(|link| own.find(|&var| var <= link.var) == Some(link.var))
}

/// Whether the chains start with different irreducible polynomials in the same one symbol, and so have no common zero.
fn start_apart(a: &Tower, b: &Tower) -> bool {
    a.0.first()
        .zip(b.0.first())
        .is_some_and(|(a, b)| a.symbols.len() == 1 && a.symbols == b.symbols && a.poly != b.poly)
}

/// Which sets can go, given for each one that holds it, if any is known. Sets in a cycle are equal, and the first stays.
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
    fn covers(&self, large: &Tower, small: &Tower, room: usize) -> Result<bool> {
        let (space, cx) = (self.space, self.cx);
        let foreign = || large.0.iter().filter(|link| small.find(link.var).1.is_none_or(|own| own != *link));
        for link in foreign() {
            if !space.vanishes(&link.poly, small, cx)? {
                return Ok(false);
            }
        }
        let initials = |tower: &Tower| tower.0.iter().map(|link| link.initial.clone()).collect::<Vec<_>>();
        for link in foreign().filter(|link| !space.is_unit(&link.initial)) {
            let mut parts = self.intersect(&link.initial, small.clone(), room)?;
            for poly in initials(small).iter().chain(self.nonzero) {
                if !parts.is_empty() {
                    parts = self.each(parts, &|part| self.where_nonzero(poly, part, room))?;
                }
            }
            if !parts.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Drops the chains whose quasi-components are seen to lie in another, and sorts the rest by height.
    pub(super) fn without_covered(&self, mut towers: Vec<Tower>, room: usize) -> Result<Vec<Tower>> {
        // A chain can lie only in one that is lower, or as high and of no smaller degrees.
        towers.sort_by_cached_key(|t| (t.height(), std::cmp::Reverse(t.0.iter().map(|link| link.degree).sum::<u64>())));
        let cover = |i: usize| {
            let (small, mut pace) = (&towers[i], self.cx.pace());
            for (j, large) in towers.iter().enumerate().filter(|(_, large)| large.height() <= small.height()) {
                pace.step(64)?;
                if j != i
                    && has_variables_of(small, large)
                    && !start_apart(small, large)
                    && self.covers(large, small, room)?
                    && (j < i || !self.covers(small, large, room)?)
                {
                    return Ok(Some(j));
                }
            }
            Ok(None)
        };
        let covered = dispensable(self.cx.map(1e4 * (towers.len() as f64).powi(2), 0..towers.len(), cover)?);
        Ok(towers.into_iter().zip(covered).filter(|(_, covered)| !covered).map(|(tower, _)| tower).collect())
    }

    /// Sorts the components of a chain into those on which all the polynomials vanish, and the others.
    pub(crate) fn partition<'p>(
        &self,
        polys: impl IntoIterator<Item = &'p Poly>,
        towers: Vec<Tower>,
    ) -> Result<[Vec<Tower>; 2]> {
        let (mut zeros, mut others) = (towers, Vec::new());
        for poly in polys {
            for tower in std::mem::take(&mut zeros) {
                let room = tower.height();
                for (zero, part) in self.regularize(poly, tower, room)? {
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
    fn saturation(&self, tower: &Tower) -> Result<Vec<Poly>> {
        let (space, cx) = (self.space, self.cx);
        let (ring, polys) = self.over(space.field(), Order::DegRevLex, &tower.polys().cloned().collect::<Vec<_>>())?;
        let mut divisors = Vec::new();
        for link in tower.0.iter().filter(|link| !space.is_unit(&link.initial)) {
            divisors.extend(super::link::factors(&link.initial, cx)?.into_iter().filter(|f| !space.is_unit(f)));
        }
        let mut product = space.ring.constant(1);
        for (_, divisor) in divisors.iter().enumerate().filter(|(i, divisor)| !divisors[..*i].contains(divisor)) {
            product = product.mul(divisor, cx)?;
        }
        let divisor = Ideal::new(&ring, &[product.to_ring(&ring, cx)?])?;
        let basis = Ideal::new(&ring, &polys)?.saturation(&divisor, cx)?.certify(cx)?;
        basis.groebner().iter().map(|poly| Ok(normalized(&poly.numerator().to_ring(&space.ring, cx)?))).collect()
    }

    /// The components of `small` outside `large`, or outside its closure; `None` if that is all of them.
    fn outside(
        &self,
        small: &Tower,
        large: &Tower,
        closure: Option<&mut Option<Vec<Poly>>>,
    ) -> Result<Option<Vec<Tower>>> {
        let closure = closure.filter(|_| large.height() < small.height());
        if start_apart(small, large) || closure.is_none() && !has_variables_of(small, large) {
            return Ok(None);
        }
        let foreign: Vec<&Arc<Link>> = large.0.iter().filter(|link| !small.0.contains(link)).collect();
        let [mut inside, mut kept] = self.partition(foreign.iter().map(|link| &link.poly), vec![small.clone()])?;
        let mut doubtful = Vec::new();
        for link in foreign {
            let zeros;
            [zeros, inside] = self.partition([&link.initial], inside)?;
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
    pub(crate) fn irredundant(&self, mut towers: Vec<Tower>, closures: bool) -> Result<Vec<Tower>> {
        towers.sort_by_key(Tower::height);
        let (total, mut kept) = (towers.len(), Vec::<(Tower, Option<Vec<Poly>>)>::new());
        for (done, tower) in towers.into_iter().enumerate() {
            self.cx.report("components", done, total)?;
            let compared = if closures || tower.height() == self.space.unknowns { kept.len() } else { 0 };
            let mut parts = vec![tower];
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
        Ok(kept.into_iter().map(|(tower, _)| tower).collect())
    }
}

#[test]
fn one_of_a_cycle_of_equal_sets_stays() {
    assert_eq!(dispensable(vec![Some(2), Some(0), Some(1), Some(1), None]), [false, true, true, true, false]);
}
