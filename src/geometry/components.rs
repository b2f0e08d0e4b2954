//! The components of a figure that count, and where a claim holds among them.
//!
//! Without assumptions a figure is a finite cover of its free symbols, so every component lies above generic values of
//! those. An assumption can have components on which different symbols are free: two equal altitudes make a triangle
//! flat or isosceles, and each case binds another coordinate. So then no symbol of an equation is generic, and the
//! components that count are those in [general position](super::position), as far as the assumptions allow it.

use super::figure::Figure;
use super::position::Degeneracy;
use super::prove::{Proof, Split, Verdict, decide};
use crate::control::Result;
use crate::poly::{Poly, Ring};
use crate::triangular::regular_chain::RegularChain;
use crate::triangular::solver::Solver;
use crate::triangular::space::Space;
use std::collections::BTreeSet;

/// A verdict with the components that it is about.
pub(super) struct Analysis {
    /// Of the figure's symbols.
    pub ring: Ring,
    pub space: Space,
    pub split: Split,
    pub proof: Proof,
    /// What does not occur on the components, and may occur on others.
    excluded: Vec<Degeneracy>,
}

impl Analysis {
    /// The numerators of some values of a figure, as its chains need them.
    pub(super) fn import<'p>(&self, figure: &Figure, values: impl IntoIterator<Item = &'p Poly>) -> Result<Vec<Poly>> {
        self.space.import(&figure.numerators(&self.ring, values))
    }

    /// Whether none of these polynomials in the figure's symbols vanishes on any component, as far as an image shows.
    fn avoids(&self, figure: &Figure, polys: &[Poly]) -> Result<bool> {
        for poly in self.space.import(polys)? {
            for chain in self.split.holds.iter().chain(&self.split.fails) {
                if !self.space.is_surely_regular(&poly, chain, figure.plane.0)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// A figure's equations and inequations, in a space where no symbol of an equation is generic.
struct Hypotheses<'a> {
    figure: &'a Figure<'a>,
    ring: &'a Ring,
    space: &'a Space,
    equations: Vec<Poly>,
    nonzero: Vec<Poly>,
}

impl Hypotheses<'_> {
    fn import<'p>(&self, values: impl IntoIterator<Item = &'p Poly>) -> Result<Vec<Poly>> {
        self.space.import(&self.figure.numerators(self.ring, values))
    }

    fn with(&self, equations: Vec<Poly>, nonzero: Vec<Poly>) -> Self {
        let equations = [self.equations.clone(), equations].concat();
        Hypotheses { equations, nonzero: [self.nonzero.clone(), nonzero].concat(), ..*self }
    }

    fn solver(&self) -> Solver<'_> {
        Solver { shortens: true, ..Solver::new(self.space, &self.nonzero, self.figure.plane.0) }
    }

    /// Chains whose closures hold every real solution. By Krull's theorem none need be higher than the equations are
    /// many.
    ///
    /// Complex points can differ at the distance zero, and real ones cannot. Where one of the `pairs` does so on a
    /// component, the two real cases take its place.
    fn solve(&self, pairs: &[Degeneracy]) -> Result<Vec<RegularChain>> {
        let solver = self.solver();
        let chains = solver.solve(&self.equations, self.equations.len())?;
        for pair in pairs {
            let distance = self.import([&pair.measure])?;
            let gap = self.import(&self.figure.gap(pair)?)?;
            let [touching, _] = solver.partition(&distance, chains.clone())?;
            if !solver.partition(&gap, touching)?[1].is_empty() {
                let apart = self.with(Vec::new(), distance).solve(pairs)?;
                return Ok([apart, self.with(gap, Vec::new()).solve(pairs)?].concat());
            }
        }
        Ok(chains)
    }

    /// The components on which the fewest of the degeneracies occur, and the degeneracies that occur on none of those.
    fn least_degenerate(
        &self,
        list: &[Degeneracy],
        pairs: &[Degeneracy],
    ) -> Result<(Vec<RegularChain>, Vec<Degeneracy>)> {
        let solver = self.solver();
        let mut parts: Vec<_> = self.solve(pairs)?.into_iter().map(|chain| (chain, BTreeSet::new())).collect();
        for (i, degeneracy) in list.iter().enumerate() {
            let measure = self.import([&degeneracy.measure])?;
            for (chain, occurring) in std::mem::take(&mut parts) {
                let [degenerate, others] = solver.partition(&measure, vec![chain])?;
                parts.extend(degenerate.into_iter().map(|part| (part, &occurring | &BTreeSet::from([i]))));
                parts.extend(others.into_iter().map(|part| (part, occurring.clone())));
            }
        }
        let sets = || parts.iter().map(|(_, occurring)| occurring);
        let minimal = sets().filter(|set| !sets().any(|other| other.len() < set.len() && other.is_subset(set)));
        let allowed: BTreeSet<usize> = minimal.flatten().copied().collect();
        let chains = parts.into_iter().filter(|(_, occurring)| occurring.is_subset(&allowed)).map(|(chain, _)| chain);
        Ok((chains.collect(), (0..list.len()).filter(|i| !allowed.contains(i)).map(|i| list[i].clone()).collect()))
    }

    /// Where a claim holds among the components that count, and the degeneracies that do not occur on those.
    fn split(&self, claim: &[Poly]) -> Result<(Split, Vec<Degeneracy>)> {
        let figure = self.figure;
        let list = figure.degeneracies_beside(claim)?;
        let mut pairs = figure.degeneracies()?;
        pairs.retain(Degeneracy::is_coincidence);

        // Mostly the assumptions force no degeneracy but those that they spell out, and the solver can pass over the
        // rest.
        let mut excluded = figure.not_assumed(list.clone())?;
        let measures = self.import(excluded.iter().map(|degeneracy| &degeneracy.measure))?;
        let mut chains = self.with(Vec::new(), measures).solve(&pairs)?;
        if chains.is_empty() {
            (chains, excluded) = self.least_degenerate(&list, &pairs)?;
        }
        let conclusions = self.import(claim.iter().chain(&figure.lemmas))?;
        Ok((Split::new(&self.solver(), &conclusions, chains, usize::MAX)?, excluded))
    }
}

impl Figure<'_> {
    /// Decides a claim above generic values of the free symbols, with conditions as polynomials.
    fn analyze_generically(&self, claim: &[Poly]) -> Result<Analysis> {
        let ring = self.ring()?;
        let space = self.space(&ring)?;
        // Without equations nothing depends on the inequations, which can be long.
        let [equations, nonzero] = self.system(&ring, if self.equations.is_empty() { 0 } else { usize::MAX })?;
        let conclusions = self.numerators(&ring, claim.iter().chain(&self.lemmas));
        let (proof, split) = decide(&space, [&equations, &nonzero, &conclusions, &[]], self.plane.0)?;
        Ok(Analysis { ring, space, split, proof, excluded: Vec::new() })
    }

    /// Decides a claim in general position, which is the only condition.
    ///
    /// No symbol of an equation may be generic in the space.
    pub(super) fn analyze_in_general_position(&self, claim: &[Poly], space: Space) -> Result<Analysis> {
        let ring = self.ring()?;
        let [equations, nonzero] = self.system(&ring, usize::MAX)?.map(|polys| space.import(&polys));
        let hypotheses =
            Hypotheses { figure: self, ring: &ring, space: &space, equations: equations?, nonzero: nonzero? };
        let (split, excluded) = space.with_stack(|| hypotheses.split(claim))?;
        let proof = Proof { statements: self.deny(&excluded)?, ..split.proof(&space) };
        Ok(Analysis { ring, space, split, proof, excluded })
    }

    /// The verdict `Partly`, if the components in general position above the generic symbols of a space show it.
    ///
    /// No further component could change that verdict, so none is sought. The conditions exclude any that there are.
    pub(super) fn find_both_sorts(&self, claim: &[Poly], space: Space) -> Result<Option<Analysis>> {
        let ring = self.ring()?;
        let excluded = self.not_assumed(self.degeneracies_beside(claim)?)?;
        let pairs = |list: &[Degeneracy]| list.iter().filter(|degeneracy| degeneracy.is_coincidence()).count();
        // Where points may coincide, not every complex component counts.
        if pairs(&excluded) < pairs(&self.degeneracies()?) {
            return Ok(None);
        }
        let [equations, mut nonzero] = self.system(&ring, usize::MAX)?;
        nonzero.extend(self.numerators(&ring, excluded.iter().map(|degeneracy| &degeneracy.measure)));
        let conclusions = self.numerators(&ring, claim.iter().chain(&self.lemmas));
        let (proof, split) = decide(&space, [&equations, &nonzero, &conclusions, &[]], self.plane.0)?;
        let proof = Proof { statements: self.deny(&excluded)?, ..proof };
        Ok((proof.verdict == Verdict::Partly).then_some(Analysis { ring, space, split, proof, excluded }))
    }

    /// Decides a claim on the components that count. It is an error if there are none.
    pub(super) fn analyze(&self, claim: &[Poly]) -> Result<Analysis> {
        let analysis = if self.has_assumptions {
            self.analyze_in_general_position(claim, self.whole_space(&self.ring()?)?)
        } else {
            self.analyze_generically(claim)
        }?;
        if analysis.proof.verdict == Verdict::Contradictory { self.impossible() } else { Ok(analysis) }
    }

    /// The proof to report. General position asks for more than most theorems need, so the conditions that the solver
    /// meets above generic symbols take its place, provided that they leave out no component that counts.
    pub(super) fn sharpened(&self, claim: &[Poly], analysis: &Analysis) -> Result<Proof> {
        let verdict = analysis.proof.verdict;
        if self.has_assumptions && verdict != Verdict::False {
            let generic = self.analyze_generically(claim)?;
            let excluded = self.numerators(&generic.ring, analysis.excluded.iter().map(|excluded| &excluded.measure));
            if generic.proof.verdict == verdict
                && analysis.avoids(self, &generic.proof.conditions)?
                && (verdict == Verdict::Proved || generic.avoids(self, &excluded)?)
            {
                return Ok(generic.proof);
            }
        }
        Ok(analysis.proof.clone())
    }

    /// Whether something is zero on every figure so far. The final proof shows it again, under its own conditions.
    pub(super) fn establish(&mut self, poly: Poly) -> Result<bool> {
        if poly.is_zero() {
            return Ok(true);
        }
        let holds = self.analyze(std::slice::from_ref(&poly))?.proof.verdict == Verdict::Proved;
        self.lemmas.push(poly);
        Ok(holds)
    }
}
