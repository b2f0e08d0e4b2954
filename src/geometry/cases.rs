//! Where a claim holds and where it fails, in a geometer's words.
//!
//! A component is described by a simple property that it has, and that no component of the other sort has.

use super::components::Analysis;
use super::figure::Figure;
use super::steps::listed;
use super::words::Phrasebook;
use crate::control::Result;
use crate::poly::Poly;
use crate::poly::factor::subsets;
use crate::triangular::regular_chain::{Fibre, RegularChain};
use crate::triangular::solver::Solver;
use crate::triangular::space::Space;

/// Sums are formed of this many lengths, with at most four terms.
const LENGTHS: usize = 6;
const TERMS: usize = 4;

/// A polynomial, and what its vanishing means.
type Property = (Poly, String);

impl Figure<'_> {
    /// That one sum of lengths equals another, which tells in what order points lie.
    fn sums_of_lengths(&self) -> Result<Vec<Property>> {
        let cx = self.plane.0;
        let mut found = Vec::new();
        for terms in (2..=TERMS).flat_map(|size| subsets(self.lengths.len().min(LENGTHS), size)) {
            // Each bit puts a term on the right side. The last term stays on the left.
            for sides in 0..1usize << (terms.len() - 1) {
                let mut difference = self.field.constant(0);
                let mut left = Vec::new();
                let mut right = Vec::new();
                for (i, (length, text)) in terms.iter().map(|&term| &self.lengths[term]).enumerate() {
                    let is_right = sides >> i & 1 == 1;
                    difference = if is_right { difference.sub(length, cx) } else { difference.add(length, cx) }?;
                    if is_right { &mut right } else { &mut left }.push(text.as_str());
                }
                let words = if right.is_empty() {
                    format!("{} is taken as negative", left.join(" or "))
                } else {
                    format!("{} = {}", left.join(" + "), right.join(" + "))
                };
                found.push((difference, words));
            }
        }
        Ok(found)
    }

    /// The properties to describe components by, the plainest first.
    fn properties(&self, analysis: &Analysis) -> Result<Vec<Property>> {
        let mut further = self.sums_of_lengths()?;
        let points = Phrasebook::points(self);
        for four in subsets(points.len(), 4) {
            let defect = self.plane.circle_defect([0, 1, 2, 3].map(|i| &points[four[i]].1))?;
            let names: Vec<&str> = four.iter().map(|&i| points[i].0.as_str()).collect();
            further.push((defect, format!("{} are concyclic", listed(&names))));
        }
        further.iter_mut().for_each(|(poly, _)| *poly = self.numerators(&analysis.ring, [&*poly]).swap_remove(0));

        let all = Phrasebook::new(self, &analysis.ring, &[])?.properties().chain(further);
        all.map(|(poly, words)| Ok((analysis.space.import(&[poly])?.swap_remove(0), words))).collect()
    }

    /// Words for those of some components that can be told from all the `others`, and whether that is all of them.
    fn describe(
        &self,
        space: &Space,
        properties: &[Property],
        [chains, others]: [&[RegularChain]; 2],
    ) -> Result<(Vec<String>, bool)> {
        let cx = self.plane.0;
        let solver = Solver { shortens: true, ..Solver::new(space, &[], cx) };
        let mut open = chains.to_vec();
        let mut found = Vec::new();
        let own = cx.map(0.0, chains, |chain| space.fibre(chain, cx))?;
        let opposite = cx.map(0.0, others, |chain| space.fibre(chain, cx))?;
        let is_regular = |poly: &Poly, fibres: &[Option<Fibre>]| {
            fibres.iter().try_fold(true, |so_far, fibre| match fibre {
                Some(fibre) if so_far => space.is_invertible(poly, fibre, cx),
                _ => Ok(false),
            })
        };
        for (poly, words) in properties {
            if !is_regular(poly, &own)? && is_regular(poly, &opposite)? {
                let described;
                [described, open] = solver.partition([poly], open)?;
                if !described.is_empty() {
                    found.push(words.clone());
                }
            }
            if open.is_empty() {
                break;
            }
        }
        Ok((found, open.is_empty()))
    }

    /// Sentences on the two sorts of components, and then on what the construction leaves open.
    pub(super) fn cases(&self, analysis: &Analysis) -> Result<Vec<String>> {
        let space = &analysis.space;
        let properties = self.properties(analysis)?;
        let holds = &analysis.split.holds[..];
        let fails = &analysis.split.fails[..];
        let holding = space.with_stack(|| self.describe(space, &properties, [holds, fails]))?;
        let failing = space.with_stack(|| self.describe(space, &properties, [fails, holds]))?;
        let mut sentences = Vec::new();
        for (verb, (places, is_complete), (_, is_opposite_complete)) in
            [("holds", &holding, &failing), ("fails", &failing, &holding)]
        {
            sentences.extend(places.iter().map(|place| format!("it {verb} where {place}")));
            if !is_complete {
                let rest = match (is_opposite_complete, places.is_empty()) {
                    (true, _) => "the other figures",
                    (false, true) => "some figures",
                    (false, false) => "some other figures",
                };
                sentences.push(format!("it {verb} in {rest}"));
            }
        }
        sentences.extend(self.ambiguities.iter().cloned());
        Ok(sentences)
    }
}
