//! The intersection of a quasi-component with a hypersurface, after Chen and Moreno Maza.
//!
//! The resultant with the element of the main variable is intersected with the chain below, and one chain of
//! subresultants then gives the gcd on every part. Polynomials are factored, and each factor is a job of its own.

use super::gcd::Candidates;
use super::ranked::{bytes, factors, initial, tail, without};
use super::regular_chain::RegularChain;
use super::regularize::Gcd;
use super::solver::Solver;
use crate::control::{AUTO, Result};
use crate::poly::Poly;

/// Finished chains, and chains that a simpler polynomial has still to cut.
#[derive(Default)]
struct Step {
    done: Vec<RegularChain>,
    pending: Vec<Job>,
}

struct Job {
    poly: Poly,
    chain: RegularChain,
    irreducible: bool,
}

impl Step {
    fn defer(&mut self, poly: &Poly, chains: Vec<RegularChain>) {
        self.pending.extend(chains.into_iter().map(|chain| Job { poly: poly.clone(), chain, irreducible: false }));
    }
}

impl Solver<'_> {
    /// Chains that cover the zeros of a polynomial in a quasi-component.
    pub(crate) fn intersect(&self, poly: &Poly, chain: RegularChain, max_height: usize) -> Result<Vec<RegularChain>> {
        let mut all = Step::default();
        all.defer(poly, vec![chain]);
        while !all.pending.is_empty() {
            let jobs = std::mem::take(&mut all.pending);
            let work = if jobs.len() > 1 { RegularChain::work(jobs.iter().map(|job| &job.chain)) } else { 0.0 };
            for step in self.cx.map(work, jobs, |job| self.step(job, max_height))? {
                all.done.extend(step.done);
                all.pending.extend(step.pending);
            }
        }
        Ok(all.done)
    }

    /// Whether an irreducible polynomial vanishes nowhere on what has to be covered.
    fn is_excluded(&self, factor: &Poly, chain: &RegularChain) -> Result<bool> {
        for multiple in
            chain.0.iter().map(|element| &element.initial).filter(|h| !self.space.is_unit(h)).chain(self.nonzero)
        {
            if !multiple.is_constant() && multiple.try_div_by(factor, AUTO, self.cx)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn step(&self, Job { poly: given, chain, irreducible }: Job, max_height: usize) -> Result<Step> {
        let (space, cx, mut step) = (self.space, self.cx, Step::default());
        if chain.height() > max_height {
            return Ok(step);
        }
        if let Some(witnesses) = self.witnesses
            && !witnesses.meet(&given, &chain, cx)?
        {
            return Ok(step);
        }
        if space.is_surely_regular(&given, &chain, cx)? {
            if chain.support(&given).1.first().is_none_or(|&symbol| symbol >= space.unknowns) {
                self.assume(given, chain);
                return Ok(step);
            }
            if chain.height() == max_height {
                return Ok(step);
            }
        } else if chain.remainder(&given, cx)?.is_zero() {
            step.done.push(chain);
            return Ok(step);
        }
        let poly = space.simplify(&given, &chain, cx)?;
        match space.leader(&poly) {
            None if poly.is_zero() => step.done.push(chain),
            None => self.assume(poly, chain),
            Some((var, _)) if irreducible && poly == given => match chain.find(var) {
                (index, Some(_)) => return self.cut_element(&poly, &chain, index, max_height),
                (index, None) => return self.cut_free(&poly, var, &chain, index, max_height),
            },
            Some(_) => {
                for factor in factors(&poly, cx)? {
                    if !self.is_excluded(&factor, &chain)? {
                        step.pending.push(Job { poly: factor, chain: chain.clone(), irreducible: true });
                    }
                }
            }
        }
        Ok(step)
    }

    /// The main variable has no element, and `index` elements lie below it.
    fn cut_free(&self, poly: &Poly, var: usize, chain: &RegularChain, index: usize, max_height: usize) -> Result<Step> {
        let (initial, tail, mut step) = (initial(poly, var), tail(poly, var, self.cx)?, Step::default());
        let lower_room = max_height - (chain.height() - index);
        for (zero, base) in self.regularize(&initial, chain.lowest(index), lower_room)? {
            if zero {
                step.defer(&tail, self.extend(vec![base], chain, index, max_height)?);
                continue;
            }
            if base.height() < lower_room {
                step.done.extend(self.extend(self.attach(&base, poly, var)?, chain, index, max_height)?);
            }
            // Where the initial vanishes, so must the tail; a number there leaves nothing to find or to assume.
            if tail.is_zero() || !tail.is_constant() {
                step.defer(&tail, self.extend(self.intersect(&initial, base, lower_room)?, chain, index, max_height)?);
            }
        }
        Ok(step)
    }

    /// The main variable has the element at `index`, of a higher degree.
    fn cut_element(&self, poly: &Poly, chain: &RegularChain, index: usize, max_height: usize) -> Result<Step> {
        let (element, lower_room, mut done) = (&chain.0[index], max_height - (chain.height() - index), Vec::new());
        let candidates = Candidates::new(poly, element, self.whole_chains, self.cx)?;
        let resultant = without(&candidates.resultant(self.cx)?, &element.initial, self.cx)?;
        let mut pending = self.intersect(&resultant, chain.lowest(index), lower_room)?;
        let mut step = Step::default();
        while let Some(base) = pending.pop() {
            for base in self.clean(base, element, index, lower_room)? {
                if base.height() > index && self.is_better_alone(&candidates, poly, &base)? {
                    step.defer(
                        poly,
                        self.extend(self.attach(&base, &element.poly, element.var)?, chain, index + 1, max_height)?,
                    );
                    continue;
                }
                for (gcd, part) in self.regular_gcd(&candidates, base, lower_room)? {
                    match gcd {
                        Gcd::Unknown => pending.push(part),
                        Gcd::Element => done.extend(self.attach(&part, &element.poly, element.var)?),
                        Gcd::Divisor(gcd) => {
                            done.extend(self.attach(&part, &gcd, element.var)?);
                            pending.extend(self.where_gcd_fails(&gcd, element, part, lower_room)?);
                        }
                    }
                }
            }
        }
        step.done = self.extend(done, chain, index + 1, max_height)?;
        Ok(step)
    }

    /// Whether the gcd on a special chain should come from operands reduced by it, not from the shared subresultants:
    /// S_1 does not seem to be the gcd, and the reduced polynomial is much shorter than S_1.
    fn is_better_alone(&self, candidates: &Candidates, poly: &Poly, base: &RegularChain) -> Result<bool> {
        let Some((coefficient, candidate)) = candidates.get(1, self.cx)? else { return Ok(false) };
        Ok(candidate != *poly
            && !self.space.is_surely_regular(&coefficient, base, self.cx)?
            && 2 * bytes([&self.space.simplify(poly, base, self.cx)?]) < bytes([&candidate]))
    }
}
