//! Constructible sets: what equations and inequations describe, with their unions, differences and projections.
//!
//! A set is kept in its canonical form A1 \ (A2 \ (A3 \ ..)), where A1 is its closure, A2 the closure of what it lacks of
//! that, and so on (Brunat and Montes). Each level is a list of primes, so the generic point of any prime is in the set if
//! it lies in an odd number of levels. That can only change where the next level cuts its zeros.

use super::fibration::Fibration;
use super::steps::{Steps, graded};
use crate::basis::Basis;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Order, Poly, Ring};
use crate::sort;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The points, over an algebraic closure, at which all of some polynomials vanish, but not all of some others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocallyClosed {
    /// The reduced basis, by degrevlex, of the ideal of the closure.
    pub zero: Vec<Poly>,
    /// Just 1 if the set is closed.
    pub not_all_zero: Vec<Poly>,
}

/// A finite union of [`LocallyClosed`] sets. Clones are cheap.
///
/// ```
/// use eliminant::{Coefficients, Constructible, Context, Order, Ring};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Rationals, &["x", "y"], Order::DegRevLex)?;
/// let hyperbola = Constructible::new(&ring, &ring.parse_list("x*y - 1", &cx)?, &[ring.constant(1)], &cx)?;
/// let pieces = hyperbola.projection(&[1], &cx)?.pieces(&cx)?;
/// assert_eq!((pieces[0].zero.len(), pieces[0].not_all_zero[0].to_string()), (0, "x".into()));
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Constructible {
    ring: Ring,
    levels: Arc<Levels>,
    proved: bool,
}

/// Closed sets, each inside the one before, as unions of the zeros of ideals in the order degrevlex.
pub(super) type Levels = Vec<Vec<Basis>>;

pub(super) enum Formula<'a> {
    Set(&'a Levels),
    Not(Box<Formula<'a>>),
    Any(Vec<Formula<'a>>),
}

impl<'a> Formula<'a> {
    pub fn difference(self, other: Formula<'a>) -> Formula<'a> {
        Formula::Not(Formula::Any(vec![Formula::Not(self.into()), other]).into())
    }

    pub fn intersection(self, other: Formula<'a>) -> Formula<'a> {
        self.difference(Formula::Not(other.into()))
    }
}

/// The closed sets of one space. It remembers the components of the intersections that it has met.
pub(super) struct Space<'a> {
    pub ring: Ring,
    pub steps: &'a Steps<'a>,
    cuts: FxHashMap<Vec<Poly>, Vec<Basis>>,
}

impl<'a> Space<'a> {
    pub fn new(ring: &Ring, steps: &'a Steps<'a>) -> Result<Self> {
        Ok(Space { ring: graded(ring)?, steps, cuts: FxHashMap::default() })
    }

    /// The zero ideal.
    pub fn whole(&self) -> Result<Basis> {
        self.steps.basis(&self.ring, &[])
    }

    /// The components of the zeros of some polynomials on those of a prime.
    pub fn cut(&mut self, prime: &Basis, polys: &[Poly]) -> Result<Vec<Basis>> {
        let generators = self.steps.sum(prime, polys)?.groebner().to_vec();
        if !self.cuts.contains_key(&generators) {
            self.cuts.insert(generators.clone(), self.steps.minimal_primes(&self.ring, &generators)?);
        }
        Ok(self.cuts[&generators].clone())
    }

    /// Whether the zeros of a prime lie in those of one of some ideals.
    pub fn lies_in(&self, prime: &Basis, ideals: &[Basis]) -> Result<bool> {
        ideals.iter().try_fold(false, |found, ideal| Ok(found || self.steps.includes(prime, ideal)?))
    }

    /// Those of some primes whose zeros lie in those of no other, by descending dimension.
    pub fn largest(&self, primes: Vec<Basis>) -> Result<Vec<Basis>> {
        let ranked = primes.into_iter().map(|prime| Ok((self.steps.height(&prime)?, prime)));
        let mut ranked = ranked.collect::<Result<Vec<_>>>()?;
        sort::by_key(&mut ranked, |(height, _)| *height);
        let mut kept = Vec::new();
        for (_, prime) in ranked {
            if !self.lies_in(&prime, &kept)? {
                kept.push(prime);
            }
        }
        Ok(kept)
    }

    /// Whether a formula holds at the generic point of a prime, and ideals outside whose zeros that stays so.
    fn evaluate<'f>(&self, formula: &Formula<'f>, prime: &Basis) -> Result<(bool, Vec<&'f Basis>)> {
        match formula {
            Formula::Set(levels) => {
                for (depth, level) in levels.iter().enumerate() {
                    if !self.lies_in(prime, level)? {
                        return Ok((depth % 2 == 1, level.iter().collect()));
                    }
                }
                Ok((levels.len() % 2 == 1, Vec::new()))
            }
            Formula::Not(inner) => self.evaluate(inner, prime).map(|(holds, borders)| (!holds, borders)),
            Formula::Any(parts) => {
                let mut all = Vec::new();
                for part in parts {
                    match self.evaluate(part, prime)? {
                        (true, borders) => return Ok((true, borders)),
                        (false, borders) => all.extend(borders),
                    }
                }
                Ok((false, all))
            }
        }
    }

    /// The components of the closure of the points on the zeros of some primes at which a formula has this value.
    fn closure_of(&mut self, formula: &Formula, value: bool, mut pending: Vec<Basis>) -> Result<Vec<Basis>> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        while !pending.is_empty() {
            for prime in self.largest(std::mem::take(&mut pending))? {
                if !seen.insert(prime.groebner().to_vec()) || self.lies_in(&prime, &found)? {
                    continue;
                }
                let (holds, borders) = self.evaluate(formula, &prime)?;
                if holds == value {
                    found.push(prime);
                    continue;
                }
                for border in borders {
                    pending.extend(self.cut(&prime, border.groebner())?);
                }
            }
            // What has been looked at must not hide what lies inside it.
            pending.retain(|prime| !seen.contains(prime.groebner()));
        }
        self.largest(found)
    }

    /// The canonical form.
    pub fn levels(&mut self, formula: &Formula) -> Result<Levels> {
        let mut levels = Levels::new();
        let mut level = vec![self.whole()?];
        loop {
            level = self.closure_of(formula, levels.len().is_multiple_of(2), level)?;
            if level.is_empty() {
                return Ok(levels);
            }
            levels.push(level.clone());
        }
    }

    /// The disjoint pieces of a canonical form, in a ring with the names of the space.
    pub fn pieces(&self, levels: &[Vec<Basis>], ring: &Ring) -> Result<Vec<LocallyClosed>> {
        let steps = self.steps;
        let piece = |pair: &[Vec<Basis>]| {
            let closure = steps.intersection(&self.ring, &pair[0])?;
            let holes = steps.intersection(&self.ring, pair.get(1).map_or(&[], Vec::as_slice))?;
            let mut not_all_zero: Vec<Poly> = Vec::new();
            for form in closure.normal_forms(holes.groebner(), steps.cx)?.iter().filter(|form| !form.is_zero()) {
                let monic = form.monic(steps.cx)?;
                if !not_all_zero.contains(&monic) {
                    not_all_zero.push(monic);
                }
            }
            Ok(LocallyClosed {
                zero: steps.moved(closure.groebner(), ring)?,
                not_all_zero: steps.moved(&not_all_zero, ring)?,
            })
        };
        levels.chunks(2).map(piece).collect()
    }

    /// Locally closed sets that make up the projection of the zeros of a prime without those of others (Chevalley).
    fn project(&mut self, prime: Basis, holes: &[Basis], kept: &[usize], parts: &mut Vec<Levels>) -> Result<()> {
        let steps = self.steps;
        let cx = steps.cx;
        let ring = self.ring.clone();
        let tagged = ring.adjoin_variables(&[ring.fresh_name("t")])?;
        let mut pending = vec![prime];
        let mut seen = FxHashSet::default();
        while let Some(prime) = pending.pop() {
            if !seen.insert(prime.groebner().to_vec()) || self.lies_in(&prime, holes)? {
                continue;
            }
            // One polynomial that vanishes on all holes, and not on the prime, is inverted.
            let mut inverted = tagged.symbol(ring.vars());
            for hole in holes {
                let outside = prime.normal_forms(hole.groebner(), cx)?.into_iter().find(|form| !form.is_zero());
                inverted = inverted.mul_by(&outside.expect("it lies in no hole").to_ring(&tagged, cx)?, AUTO, cx)?;
            }
            let generators = [prime.groebner(), &[inverted.add_word(-1, cx)?]].concat();
            let fibration = Fibration::new(&tagged, &generators, kept, &Order::DegRevLex, steps)?;
            // The fibre is not empty above a zero of the base at which no initial vanishes.
            let mut borders = Vec::new();
            for initial in fibration.initials(&ring, steps)? {
                pending.extend(self.cut(&prime, std::slice::from_ref(&initial))?);
                borders.push(steps.basis(&ring, &[&fibration.base[..], &[initial]].concat())?);
            }
            parts.push(vec![vec![steps.basis(&ring, &fibration.base)?], borders]);
        }
        Ok(())
    }
}

impl Constructible {
    /// The points at which all of `zero` vanish, but not all of `not_all_zero`. For a closed set, let that be just 1.
    pub fn new(ring: &Ring, zero: &[Poly], not_all_zero: &[Poly], cx: &Context) -> Result<Constructible> {
        zero.iter().chain(not_all_zero).try_for_each(|poly| ring.check_same(poly.ring()))?;
        let empty = Constructible { ring: ring.over_fractions()?, levels: Arc::default(), proved: true };
        empty.derive(cx, &|space| {
            let closed = space.steps.basis(&space.ring, zero)?;
            let hole = space.steps.sum(&closed, not_all_zero)?;
            space.levels(&Formula::Set(&vec![vec![closed], vec![hole]]))
        })
    }

    fn derive(&self, cx: &Context, levels: &dyn Fn(&mut Space) -> Result<Levels>) -> Result<Constructible> {
        let steps = Steps::without_guesses(cx);
        let levels = levels(&mut Space::new(&self.ring, &steps)?)?.into();
        Ok(Constructible { ring: self.ring.clone(), levels, proved: self.proved && steps.is_proved() })
    }

    fn combine(
        &self,
        other: &Self,
        formula: for<'a> fn(Formula<'a>, Formula<'a>) -> Formula<'a>,
        cx: &Context,
    ) -> Result<Self> {
        self.ring.check_same(&other.ring)?;
        let found =
            self.derive(cx, &|space| space.levels(&formula(Formula::Set(&self.levels), Formula::Set(&other.levels))))?;
        Ok(Constructible { proved: found.proved && other.proved, ..found })
    }

    /// The ring of its polynomials: the given one, with Q in the place of Z.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// Whether no step that led to the set could have erred by chance.
    pub fn is_proved(&self) -> bool {
        self.proved
    }

    /// The points of either set.
    pub fn union(&self, other: &Constructible, cx: &Context) -> Result<Constructible> {
        self.combine(other, |a, b| Formula::Any(vec![a, b]), cx)
    }

    /// The points of both sets.
    pub fn intersection(&self, other: &Constructible, cx: &Context) -> Result<Constructible> {
        self.combine(other, |a, b| a.intersection(b), cx)
    }

    /// The points of this set that the other lacks.
    pub fn difference(&self, other: &Constructible, cx: &Context) -> Result<Constructible> {
        self.combine(other, |a, b| a.difference(b), cx)
    }

    /// The points that lie in the set for some values of the variables `vars`. Those stay in the ring, and are free.
    pub fn projection(&self, vars: &[usize], cx: &Context) -> Result<Constructible> {
        vars.iter().try_for_each(|&var| self.ring.check_variable(var))?;
        let kept = Vec::from_iter((0..self.ring.vars()).filter(|var| !vars.contains(var)));
        self.derive(cx, &|space| {
            let mut parts = Vec::new();
            for pair in self.levels.chunks(2) {
                for prime in &pair[0] {
                    space.project(prime.clone(), pair.get(1).map_or(&[], Vec::as_slice), &kept, &mut parts)?;
                }
            }
            space.levels(&Formula::Any(parts.iter().map(Formula::Set).collect()))
        })
    }

    /// The fewest disjoint pieces that make up the set; none if it is empty. Equal sets have equal pieces, and the first
    /// has the equations of the closure.
    pub fn pieces(&self, cx: &Context) -> Result<Vec<LocallyClosed>> {
        // The result has no place to say that it is only probable.
        let sure = if self.proved { cx.certifying() } else { cx.clone() };
        Space::new(&self.ring, &Steps::without_guesses(&sure))?.pieces(&self.levels, &self.ring)
    }
}
