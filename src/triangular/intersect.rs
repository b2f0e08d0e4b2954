//! The intersection of a quasi-component with a hypersurface, after Chen and Moreno Maza.
//!
//! The resultant with the link of the main variable is intersected with the chain below, and one chain of
//! subresultants then gives the gcd on every part. Polynomials are factored, and each factor is a job of its own.

use super::gcd::Candidates;
use super::link::{bytes, factors, initial, tail, without};
use super::regularize::Gcd;
use super::solver::Solver;
use super::tower::Tower;
use crate::control::Result;
use crate::poly::Poly;

/// Finished chains, and chains that a simpler polynomial has still to cut.
#[derive(Default)]
struct Step {
    done: Vec<Tower>,
    pending: Vec<Job>,
}

struct Job {
    poly: Poly,
    tower: Tower,
    irreducible: bool,
}

impl Step {
    fn defer(&mut self, poly: &Poly, towers: Vec<Tower>) {
        self.pending.extend(towers.into_iter().map(|tower| Job { poly: poly.clone(), tower, irreducible: false }));
    }
}

impl Solver<'_> {
    /// Chains that cover the zeros of a polynomial in a quasi-component.
    pub(crate) fn intersect(&self, poly: &Poly, tower: Tower, room: usize) -> Result<Vec<Tower>> {
        let mut all = Step::default();
        all.defer(poly, vec![tower]);
        while !all.pending.is_empty() {
            let jobs = std::mem::take(&mut all.pending);
            let work = if jobs.len() > 1 { Tower::work(jobs.iter().map(|job| &job.tower)) } else { 0.0 };
            for step in self.cx.map(work, jobs, |job| self.step(job, room))? {
                all.done.extend(step.done);
                all.pending.extend(step.pending);
            }
        }
        Ok(all.done)
    }

    /// Whether an irreducible polynomial vanishes nowhere on what has to be covered.
    fn is_excluded(&self, factor: &Poly, tower: &Tower) -> Result<bool> {
        for multiple in tower.0.iter().map(|link| &link.initial).filter(|h| !self.space.is_unit(h)).chain(self.nonzero)
        {
            if !multiple.is_constant() && multiple.try_div(factor, self.cx)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn step(&self, Job { poly: given, tower, irreducible }: Job, room: usize) -> Result<Step> {
        let (space, cx, mut step) = (self.space, self.cx, Step::default());
        if tower.height() > room {
            return Ok(step);
        }
        if space.is_surely_regular(&given, &tower, cx)? {
            if tower.support(&given).1.first().is_none_or(|&symbol| symbol >= space.unknowns) {
                self.assume(given, tower);
                return Ok(step);
            }
            if tower.height() == room {
                return Ok(step);
            }
        } else if tower.remainder(&given, cx)?.is_zero() {
            step.done.push(tower);
            return Ok(step);
        }
        let poly = space.simplify(&given, &tower, cx)?;
        match space.leader(&poly) {
            None if poly.is_zero() => step.done.push(tower),
            None => self.assume(poly, tower),
            Some((var, _)) if irreducible && poly == given => match tower.find(var) {
                (index, Some(_)) => return self.cut_link(&poly, &tower, index, room),
                (index, None) => return self.cut_free(&poly, var, &tower, index, room),
            },
            Some(_) => {
                for factor in factors(&poly, cx)? {
                    if !self.is_excluded(&factor, &tower)? {
                        step.pending.push(Job { poly: factor, tower: tower.clone(), irreducible: true });
                    }
                }
            }
        }
        Ok(step)
    }

    /// The main variable has no link, and `index` links lie below it.
    fn cut_free(&self, poly: &Poly, var: usize, tower: &Tower, index: usize, room: usize) -> Result<Step> {
        let (initial, tail, mut step) = (initial(poly, var), tail(poly, var, self.cx)?, Step::default());
        let lower_room = room - (tower.height() - index);
        for (zero, base) in self.regularize(&initial, tower.lowest(index), lower_room)? {
            if zero {
                step.defer(&tail, self.extend(vec![base], tower, index, room)?);
                continue;
            }
            if base.height() < lower_room {
                step.done.extend(self.extend(self.attach(&base, poly, var)?, tower, index, room)?);
            }
            // Where the initial vanishes, so must the tail; a number there leaves nothing to find or to assume.
            if tail.is_zero() || !tail.is_constant() {
                step.defer(&tail, self.extend(self.intersect(&initial, base, lower_room)?, tower, index, room)?);
            }
        }
        Ok(step)
    }

    /// The main variable has the link at `index`, of a higher degree.
    fn cut_link(&self, poly: &Poly, tower: &Tower, index: usize, room: usize) -> Result<Step> {
        let (link, lower_room, mut done) = (&tower.0[index], room - (tower.height() - index), Vec::new());
        let candidates = Candidates::new(poly, link, self.whole_chains.as_ref(), self.cx)?;
        let resultant = without(&candidates.resultant(self.cx)?, &link.initial, self.cx)?;
        let mut pending = self.intersect(&resultant, tower.lowest(index), lower_room)?;
        let mut step = Step::default();
        while let Some(base) = pending.pop() {
            for base in self.clean(base, link, index, lower_room)? {
                if base.height() > index && self.is_better_alone(&candidates, poly, &base)? {
                    step.defer(poly, self.extend(self.attach(&base, &link.poly, link.var)?, tower, index + 1, room)?);
                    continue;
                }
                for (gcd, part) in self.regular_gcd(&candidates, base, lower_room)? {
                    match gcd {
                        Gcd::Unknown => pending.push(part),
                        Gcd::Link => done.extend(self.attach(&part, &link.poly, link.var)?),
                        Gcd::Divisor(gcd) => {
                            done.extend(self.attach(&part, &gcd, link.var)?);
                            pending.extend(self.where_gcd_fails(&gcd, link, part, lower_room)?);
                        }
                    }
                }
            }
        }
        step.done = self.extend(done, tower, index + 1, room)?;
        Ok(step)
    }

    /// Whether the gcd on a special chain should come from operands reduced by it, not from the shared subresultants:
    /// S_1 does not seem to be the gcd, and the reduced polynomial is much shorter than S_1.
    fn is_better_alone(&self, candidates: &Candidates, poly: &Poly, base: &Tower) -> Result<bool> {
        let Some((coefficient, candidate)) = candidates.get(1, self.cx)? else { return Ok(false) };
        Ok(candidate != *poly
            && !self.space.is_surely_regular(&coefficient, base, self.cx)?
            && 2 * bytes([&self.space.simplify(poly, base, self.cx)?]) < bytes([&candidate]))
    }
}
