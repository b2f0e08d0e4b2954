//! A real figure in general position that meets the hypotheses of a construction and not its claim.
//!
//! It is sought on the components on which the claim fails, and checked against the figure's own equations and
//! requirements. Lengths and other square roots are positive in it, so an incentre is no excentre and a rotation turns
//! to the left. The attempts are the same at every call.

use super::components::Analysis;
use super::figure::Figure;
use super::real_point::{Coordinate, RealPoint};
use super::samples::Cells;
use crate::control::{AUTO, Context, Result, Rng};
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::sort;
use crate::triangular::ranked::RankedPoly;
use crate::triangular::regular_chain::RegularChain;
use crate::triangular::solver::Solver;
use std::cmp::Ordering;

/// The samples that are tried on a component: first with small whole numbers, and then as many within cells.
const ATTEMPTS: u64 = 64;
/// After a figure with irrational coordinates, this many more samples are tried for a simpler one.
const PATIENCE: u64 = 16;
/// The zeros above one sample are exponentially many, so only this many dead ends are followed.
const DEAD_ENDS: usize = 64;
/// The precision of a real point, beyond what long coefficients ask for.
const SPARE_BITS: usize = 256;

/// The names of points and numbers, with their coordinates or their value.
pub(super) type Placement = Vec<(String, Vec<Coordinate>)>;

/// A name, with values in the symbols of a figure.
pub(super) type Named = (String, Vec<Poly>);

/// What a counterexample on one component must meet.
struct Demands<'a> {
    elements: Vec<RankedPoly>,
    zero: Vec<Poly>,
    /// In each list, something is not zero.
    not_all_zero: Vec<Vec<Poly>>,
    positive: Vec<Poly>,
    /// Whether each degeneracy occurs on the whole component.
    forced: Vec<bool>,
    /// The numerators and denominators of what is reported.
    shown: Vec<(String, Vec<[Poly; 2]>)>,
    cx: &'a Context,
}

fn all<T>(items: &[T], mut test: impl FnMut(&T) -> Result<bool>) -> Result<bool> {
    items.iter().try_fold(true, |so_far, item| Ok(so_far && test(item)?))
}

impl Demands<'_> {
    fn are_met(&self, point: &RealPoint) -> Result<bool> {
        let is_met = |parts: &Vec<Poly>| Ok(!all(parts, |part| Ok(!point.avoids(part)?))?);
        Ok(all(&self.positive, |poly| Ok(point.sign(poly)? == Some(Ordering::Greater)))?
            && all(&self.not_all_zero, is_met)?
            && all(&self.zero, |poly| Ok(point.sign(poly)? == Some(Ordering::Equal)))?)
    }

    fn placement(&self, point: &RealPoint) -> Result<Option<Placement>> {
        let place = |(name, quotients): &(String, Vec<[Poly; 2]>)| {
            let values = quotients.iter().map(|quotient| point.value(quotient)).collect::<Result<Option<_>>>()?;
            Ok(values.map(|values| (name.clone(), values)))
        };
        self.shown.iter().map(place).collect()
    }

    /// A counterexample above values of the free variables, found element by element.
    fn above(&self, sample: RealPoint) -> Result<Option<Placement>> {
        let mut pending = vec![(0, sample)];
        let mut dead_ends = 0;
        while let Some((height, point)) = pending.pop().filter(|_| dead_ends < DEAD_ENDS) {
            let before = pending.len();
            if let Some(element) = self.elements.get(height) {
                let variable = element.poly.ring().symbol(element.var);
                for next in point.extensions(element)? {
                    if !self.positive.contains(&variable) || next.sign(&variable)? == Some(Ordering::Greater) {
                        pending.push((height + 1, next));
                    }
                }
            } else if self.are_met(&point)?
                && let Some(placement) = self.placement(&point)?
            {
                return Ok(Some(placement));
            }
            dead_ends += usize::from(pending.len() == before);
        }
        Ok(None)
    }

    /// Enough bits to tell a root from the fractions that the polynomials can spell out.
    fn precision(&self) -> i64 {
        let mut longest = 0;
        for poly in self.elements.iter().map(|element| &element.poly).chain(self.not_all_zero.iter().flatten()) {
            poly.for_each_term(|_, coeff| longest = longest.max(coeff.bits()));
        }
        (SPARE_BITS + 2 * longest) as i64
    }

    /// The counterexample of the lowest degree among the first that turn up in these cells.
    fn search(&self, ring: &Ring, cells: &Cells, mut attempts: u64) -> Result<Option<Placement>> {
        let excess = |placement: &Placement| -> usize {
            let values = placement.iter().flat_map(|(_, values)| values);
            values.map(|value| value.polynomial.total_degree().unwrap_or(1) as usize - 1).sum()
        };
        let bits = self.precision();
        let mut found = Vec::new();
        let mut attempt = 0;
        while attempt < attempts {
            // Many points need room to be in general position.
            let spread = 5 + attempt * attempt / 16;
            let sample = cells.sample(ring, spread, &mut Rng::new(attempt), self.cx)?;
            if let Some(placement) = self.above(RealPoint::new(sample, bits, self.cx))? {
                attempts = attempts.min(attempt + if excess(&placement) == 0 { 0 } else { PATIENCE });
                found.push(placement);
            }
            attempt += 1;
        }
        Ok(found.into_iter().min_by_key(excess))
    }
}

impl<'a> Figure<'a> {
    /// The demands in `ring`, which has the symbols of the analysis in their order.
    fn demands(
        &self,
        claim: &[Poly],
        wanted: &[Named],
        analysis: &Analysis,
        chain: &RegularChain,
        ring: &Ring,
    ) -> Result<Demands<'a>> {
        let cx = self.plane.0;
        let moved = |poly: &Poly| self.numerators(&analysis.ring, [poly])[0].to_ring(ring, cx);
        let all_moved = |polys: &[Poly]| polys.iter().map(moved).collect::<Result<Vec<_>>>();
        let is_forced = |poly: &Poly| analysis.space.vanishes(&analysis.import(self, [poly])?[0], chain, cx);

        let mut not_all_zero = vec![all_moved(claim)?];
        for requirement in self.requirements.iter().filter(|requirement| !requirement.parts.is_empty()) {
            not_all_zero.push(all_moved(&requirement.parts)?);
        }
        let degeneracies = self.degeneracies()?;
        let forced = cx.map(0.0, &degeneracies, |degeneracy| is_forced(&degeneracy.measure))?;
        for (degeneracy, _) in degeneracies.iter().zip(&forced).filter(|(_, is_forced)| !**is_forced) {
            not_all_zero.push(vec![moved(&degeneracy.measure)?]);
        }
        let equations = self.equations.iter().map(|(poly, _)| poly);
        let mut zero = equations.chain(&self.lemmas).map(moved).collect::<Result<Vec<_>>>()?;
        let mut positive = Vec::new();
        for value in self.roots.iter().map(|(_, root)| root).chain(&self.non_negative) {
            if is_forced(value)? {
                zero.push(moved(value)?);
            } else {
                positive.push(moved(value)?.mul_by(&moved(&value.denominator())?, AUTO, cx)?);
            }
        }
        let mut shown = Vec::new();
        for (name, values) in wanted {
            let quotient = |value: &Poly| Ok([moved(value)?, moved(&value.denominator())?]);
            shown.push((name.clone(), values.iter().map(quotient).collect::<Result<_>>()?));
        }
        let elements =
            cx.map(0.0, &chain.0, |element| Ok(RankedPoly::new(element.poly.to_ring(ring, cx)?, element.var)))?;
        Ok(Demands { elements, zero, not_all_zero, positive, forced, shown, cx })
    }

    pub(super) fn counterexample(&self, claim: &[Poly], analysis: &Analysis) -> Result<Option<Placement>> {
        let choices = Vec::from_iter(self.choices.iter().map(|choice| (choice.name.clone(), choice.values.clone())));
        self.realize(claim, &choices, analysis)
    }

    /// What some values are in a real figure in which the claim fails.
    pub(super) fn realize(&self, claim: &[Poly], wanted: &[Named], analysis: &Analysis) -> Result<Option<Placement>> {
        let space = &analysis.space;
        let cx = self.plane.0;
        // One more variable stands for a value whose polynomial is sought.
        let mut names = space.ring.symbols().to_vec();
        let mut spare = "x".to_string();
        while names.contains(&spare) {
            spare.push('\'');
        }
        names.push(spare);
        let ring = Ring::assemble(Coefficients::Rationals, names, Vec::new(), Order::Lex)?;

        // Only at a simple root does an element change its sign.
        let solver = Solver::new(space, &[], cx);
        let square_free = |chain: RegularChain| solver.square_free(chain.height(), chain);
        let chains = space.with_stack(|| solver.each(analysis.split.fails.clone(), &square_free))?;
        let mut components = Vec::new();
        for chain in chains {
            components.push((self.demands(claim, wanted, analysis, &chain, &ring)?, chain));
        }
        // If every component is degenerate in some way, the points that the figure starts from should not be.
        sort::by(&mut components, |(a, _), (b, _)| a.forced.cmp(&b.forced));
        for is_guided in [false, true] {
            for (demands, chain) in &components {
                let is_free = |var: &usize| chain.0.iter().all(|element| element.var != *var);
                let free: Vec<usize> = (0..space.ring.vars()).rev().filter(is_free).collect();
                let cells = if is_guided {
                    Cells::new(&demands.elements, &demands.positive, &free, cx)?
                } else {
                    Cells::whole(&free)
                };
                if let Some(found) = demands.search(&ring, &cells, if free.is_empty() { 1 } else { ATTEMPTS })? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }
}
