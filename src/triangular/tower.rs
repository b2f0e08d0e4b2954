//! Regular chains, and the tests on them that need no splitting.
//!
//! A polynomial is regular on a chain if it vanishes on none of its components. If it is invertible once the free
//! variables have values modulo a prime at which the initials stay invertible, then it is regular, by Nakayama's lemma.
//! So the usual case is proved by one image, without the iterated resultant.

use super::link::{Link, bytes, degree, initial, normalized, primitive, symbols, tail};
use super::space::Space;
use crate::arith::Integers;
use crate::control::{Context, Result, Rng};
use crate::poly::{BaseKind, Poly};
use std::sync::Arc;

/// Below this size of field an image fails by chance often enough to try others.
const SMALL_FIELD: u64 = 100;
const SMALL_FIELD_POINTS: u64 = 3;

/// Outside prime fields, an inverse is as much longer as the degree is high, so only short links over chains of
/// a low degree are made monic.
const MONIC_BYTES: usize = 600;
const MONIC_DEGREE: u64 = 8;

/// A regular chain, the least main variable first. Its quasi-component is where its polynomials vanish and none of
/// their initials does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tower(pub Vec<Arc<Link>>);

impl Tower {
    pub(crate) fn height(&self) -> usize {
        self.0.len()
    }

    /// The number of links below a variable, and its own link.
    pub(super) fn find(&self, var: usize) -> (usize, Option<&Arc<Link>>) {
        let below = self.0.partition_point(|link| link.var > var);
        (below, self.0.get(below).filter(|link| link.var == var))
    }

    pub(crate) fn lowest(&self, count: usize) -> Tower {
        Tower(self.0[..count].to_vec())
    }

    pub(super) fn with(&self, link: Arc<Link>) -> Tower {
        Tower(self.0.iter().cloned().chain([link]).collect())
    }

    pub(crate) fn polys(&self) -> impl Iterator<Item = &Poly> {
        self.0.iter().map(|link| &link.poly)
    }

    /// The main variables and degrees, which every split changes.
    pub(super) fn shape(&self) -> Vec<(usize, u64)> {
        self.0.iter().map(|link| (link.var, link.degree)).collect()
    }

    /// A rough figure for the nanoseconds of an operation on all of these chains.
    pub(super) fn work<'a>(towers: impl IntoIterator<Item = &'a Tower>) -> f64 {
        towers.into_iter().map(|tower| 5e4 + 100.0 * bytes(tower.polys()) as f64).sum()
    }

    /// A pseudo-remainder; zero just for the members of the saturated ideal.
    pub(crate) fn remainder(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        let mut rest = poly.clone();
        for (below, link) in self.0.iter().enumerate().rev() {
            // Each step multiplies by the initial, so the monic links below keep the coefficients short on the way.
            let monic = || self.0[..below].iter().rev().filter(|lower| lower.initial.is_constant());
            while !link.initial.is_constant() && degree(&rest, link.var) >= link.degree {
                rest = monic().try_fold(rest, |rest, lower| lower.reduce(&rest, cx))?;
                let steps = if monic().any(|lower| link.symbols.contains(&lower.var)) { 2 } else { u64::MAX };
                rest = link.reduce_below(&rest, degree(&rest, link.var).saturating_sub(steps).max(link.degree), cx)?;
            }
            rest = link.reduce(&rest, cx)?;
        }
        Ok(rest)
    }

    /// The iterated resultant, up to factors of the initials: free of the main variables, and zero unless the
    /// polynomial is regular.
    pub(crate) fn norm(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        let mut norm = self.remainder(poly, cx)?;
        for (below, link) in self.0.iter().enumerate().rev() {
            if degree(&norm, link.var) > 0 {
                norm = self.lowest(below).remainder(&norm.resultant(&link.poly, link.var, cx)?, cx)?;
            }
        }
        Ok(normalized(&norm))
    }

    /// The links that a polynomial depends on, and the symbols without a link that it depends on.
    pub(crate) fn support(&self, poly: &Poly) -> (Vec<&Link>, Vec<usize>) {
        let (mut reached, mut links) = (vec![false; poly.ring().vars()], Vec::new());
        symbols(poly).into_iter().for_each(|symbol| reached[symbol] = true);
        for link in self.0.iter().rev() {
            if reached[link.var] {
                link.symbols.iter().for_each(|&symbol| reached[symbol] = symbol != link.var);
                links.push(&**link);
            }
        }
        links.reverse();
        (links, (0..reached.len()).filter(|&symbol| reached[symbol]).collect())
    }
}

impl Space {
    fn image_of(&self, poly: &Poly, values: &[(usize, Poly)], cx: &Context) -> Result<Poly> {
        let image = match (self.ring.base(), self.image.base()) {
            (BaseKind::Integers(_), BaseKind::Word(f)) => &self.image.wrap(poly.value(&Integers).num.embed(f)),
            _ => poly,
        };
        image.substitute(values, cx)
    }

    /// Whether an image proves the polynomial regular. The points are fixed, so that no result depends on the seed.
    pub(crate) fn is_surely_regular(&self, poly: &Poly, tower: &Tower, cx: &Context) -> Result<bool> {
        let (links, free) = tower.support(poly);
        if links.is_empty() {
            return Ok(!poly.is_zero());
        }
        let small = !free.is_empty() && self.characteristic().is_some_and(|p| p < SMALL_FIELD);
        'points: for point in 0..if small { SMALL_FIELD_POINTS } else { 1 } {
            let (mut rng, mut image) = (Rng::new(point), Tower::default());
            let mut values: Vec<_> = free.iter().map(|&symbol| (symbol, self.image.constant(rng.word()))).collect();
            for link in &links {
                let special = Link::new(self.image_of(&link.poly, &values, cx)?, link.var);
                if special.degree < link.degree || image.norm(&special.initial, cx)?.is_zero() {
                    continue 'points;
                }
                if special.degree == 1 && special.symbols.len() == 1 {
                    values.push((link.var, tail(&special.poly, link.var, cx)?.neg().div_exact(&special.initial, cx)?));
                } else {
                    image.0.push(Arc::new(special));
                }
            }
            if !image.norm(&self.image_of(poly, &values, cx)?, cx)?.is_zero() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a polynomial is in the saturated ideal, so that it vanishes on every component.
    pub(crate) fn vanishes(&self, poly: &Poly, tower: &Tower, cx: &Context) -> Result<bool> {
        Ok(tower.polys().any(|member| member == poly)
            || (!self.is_surely_regular(poly, tower, cx)? && tower.remainder(poly, cx)?.is_zero()))
    }

    /// A primitive polynomial that is as good as this one on top of a chain, where its initial is regular.
    ///
    /// It is reduced by the links with unit initials. Reducing by other short ones, and inverting an initial that vanishes
    /// nowhere, can multiply its length, so each is kept only if it does not.
    pub(super) fn normal_form(&self, poly: &Poly, var: usize, lower: &Tower, cx: &Context) -> Result<Poly> {
        let mut best = primitive(&self.reduce(poly, lower, |link, _| self.is_unit(&link.initial), cx)?, var, cx)?;
        let is_short = |link: &Link, _| bytes([&link.poly]) <= MONIC_BYTES || self.is_unit(&link.initial);
        let reduced = self.reduce(&best, lower, is_short, cx)?;
        if reduced != best && bytes([&reduced]) <= 4 * bytes([&best]) {
            let reduced = primitive(&reduced, var, cx)?;
            if bytes([&reduced]) <= bytes([&best]) {
                best = reduced;
            }
        }
        let (links, free) = lower.support(&initial(&best, var));
        // With a parameter, the inverse would have a denominator, and lose the points where that vanishes.
        if links.is_empty() || self.cliques.is_some() || !free.is_empty() {
            return Ok(best);
        }
        if let [below] = links[..]
            && let Some([_, inverse, _]) = initial(&best, var).dense_extended_gcd(&below.poly, below.var, cx)?
        {
            return lower.remainder(&best.mul(&inverse, cx)?, cx);
        }
        let degree = links.iter().fold(1u64, |product, link| product.saturating_mul(link.degree));
        if degree > MONIC_DEGREE
            || links.iter().map(|link| &link.poly).chain([&best]).any(|poly| bytes([poly]) > MONIC_BYTES)
        {
            return Ok(best);
        }
        let mut monic = lower.remainder(&best, cx)?;
        for below in links.into_iter().rev() {
            let chain = initial(&monic, var).subresultants(&below.poly, below.var, cx)?;
            if !chain.is_empty() {
                monic = lower.remainder(&monic.mul(&chain.cofactors(0, cx)?.0, cx)?, cx)?;
            }
        }
        let monic = primitive(&monic, var, cx)?;
        Ok(if bytes([&monic]) <= 2 * bytes([&best]) { monic } else { best })
    }

    /// Reduces by the links that `admits` and that keep the polynomial inside its clique.
    pub(super) fn reduce(
        &self,
        poly: &Poly,
        tower: &Tower,
        admits: impl Fn(&Link, usize) -> bool,
        cx: &Context,
    ) -> Result<Poly> {
        let mut rest = poly.clone();
        for link in tower.0.iter().rev() {
            let Some((main, _)) = self.leader(&rest) else { break };
            let inside = |cliques: &Vec<Vec<usize>>| {
                link.symbols
                    .iter()
                    .all(|symbol| *symbol >= self.unknowns || cliques[main].binary_search(symbol).is_ok())
            };
            if link.var >= main && admits(link, main) && self.cliques.as_ref().is_none_or(inside) {
                rest = link.reduce(&rest, cx)?;
            }
        }
        Ok(rest)
    }

    /// Reduces in the main variable, and by the links whose initials are units. Any other initial could vanish on a
    /// part of the result without being noticed.
    pub(super) fn simplify(&self, poly: &Poly, tower: &Tower, cx: &Context) -> Result<Poly> {
        let mut rest = poly.clone();
        loop {
            let before = self.leader(&rest);
            rest = self.reduce(&rest, tower, |link, main| link.var == main || self.is_unit(&link.initial), cx)?;
            if self.leader(&rest) == before {
                return Ok(rest);
            }
        }
    }
}
