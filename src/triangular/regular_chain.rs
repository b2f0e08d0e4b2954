//! Regular chains, and the tests on them that need no splitting.
//!
//! A polynomial is regular on a chain if it vanishes on none of its components. If it is invertible once the free
//! variables have values modulo a prime at which the initials stay invertible, then it is regular, by Nakayama's lemma.
//! So the usual case is proved by one image, without the iterated resultant.

use super::ranked::{RankedPoly, bytes, degree, initial, normalized, primitive, symbols, tail};
use super::space::Space;
use crate::control::{AUTO, Context, Result, Rng};
use crate::poly::Poly;
use std::sync::Arc;

/// Below this size of field an image fails by chance often enough to try others.
const SMALL_FIELD: u64 = 100;
const SMALL_FIELD_POINTS: u64 = 3;

/// Outside prime fields, an inverse is as much longer as the degree is high, so only short elements over chains of
/// a low degree are made monic.
const MONIC_BYTES: usize = 600;
const MONIC_DEGREE: u64 = 8;

/// A regular chain, the least main variable first. Its quasi-component is where its polynomials vanish and none of
/// their initials does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RegularChain(pub Vec<Arc<RankedPoly>>);

impl RegularChain {
    pub(crate) fn height(&self) -> usize {
        self.0.len()
    }

    /// The number of elements below a variable, and its own element.
    pub(super) fn find(&self, var: usize) -> (usize, Option<&Arc<RankedPoly>>) {
        let below = self.0.partition_point(|element| element.var > var);
        (below, self.0.get(below).filter(|element| element.var == var))
    }

    pub(crate) fn lowest(&self, count: usize) -> RegularChain {
        RegularChain(self.0[..count].to_vec())
    }

    pub(super) fn with(&self, element: Arc<RankedPoly>) -> RegularChain {
        RegularChain(self.0.iter().cloned().chain([element]).collect())
    }

    pub(crate) fn polys(&self) -> impl Iterator<Item = &Poly> {
        self.0.iter().map(|element| &element.poly)
    }

    /// The main variables and degrees, which every split changes.
    pub(super) fn shape(&self) -> Vec<(usize, u64)> {
        self.0.iter().map(|element| (element.var, element.degree)).collect()
    }

    /// A rough figure for the nanoseconds of an operation on all of these chains.
    pub(super) fn work<'a>(chains: impl IntoIterator<Item = &'a RegularChain>) -> f64 {
        chains.into_iter().map(|chain| 5e4 + 100.0 * bytes(chain.polys()) as f64).sum()
    }

    /// A pseudo-remainder; zero just for the members of the saturated ideal.
    pub(crate) fn remainder(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        let mut rest = poly.clone();
        for (below, element) in self.0.iter().enumerate().rev() {
            // Each step multiplies by the initial, so the monic elements below keep the coefficients short on the way.
            let monic = || self.0[..below].iter().rev().filter(|lower| lower.initial.is_constant());
            while !element.initial.is_constant() && degree(&rest, element.var) >= element.degree {
                rest = monic().try_fold(rest, |rest, lower| lower.reduce(&rest, cx))?;
                let steps = if monic().any(|lower| element.symbols.contains(&lower.var)) { 2 } else { u64::MAX };
                rest = element.reduce_below(
                    &rest,
                    degree(&rest, element.var).saturating_sub(steps).max(element.degree),
                    cx,
                )?;
            }
            rest = element.reduce(&rest, cx)?;
        }
        Ok(rest)
    }

    /// The iterated resultant, up to factors of the initials: free of the main variables, and zero unless the
    /// polynomial is regular.
    pub(crate) fn norm(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        let mut norm = self.remainder(poly, cx)?;
        for (below, element) in self.0.iter().enumerate().rev() {
            if degree(&norm, element.var) > 0 {
                norm = self.lowest(below).remainder(&norm.resultant_by(&element.poly, element.var, AUTO, cx)?, cx)?;
            }
        }
        Ok(normalized(&norm))
    }

    /// A primitive multiple, modulo the chain, of a polynomial with a regular initial in a variable above it. The
    /// multiplier is regular, and the new initial is free of the main variables.
    pub(super) fn monic(&self, poly: &Poly, var: usize, cx: &Context) -> Result<Poly> {
        let mut monic = self.remainder(poly, cx)?;
        for below in self.support(&initial(poly, var)).0.into_iter().rev() {
            let subresultants = initial(&monic, var).subresultants(&below.poly, below.var, cx)?;
            if !subresultants.is_empty() {
                monic = self.remainder(&monic.mul_by(&subresultants.cofactors_by(0, AUTO, cx)?.0, AUTO, cx)?, cx)?;
            }
        }
        primitive(&monic, var, cx)
    }

    /// The elements that a polynomial depends on, and the symbols without an element that it depends on.
    pub(crate) fn support(&self, poly: &Poly) -> (Vec<&RankedPoly>, Vec<usize>) {
        let (mut reached, mut elements) = (vec![false; poly.ring().vars()], Vec::new());
        symbols(poly).into_iter().for_each(|symbol| reached[symbol] = true);
        for element in self.0.iter().rev() {
            if reached[element.var] {
                element.symbols.iter().for_each(|&symbol| reached[symbol] = symbol != element.var);
                elements.push(&**element);
            }
        }
        elements.reverse();
        (elements, (0..reached.len()).filter(|&symbol| reached[symbol]).collect())
    }
}

/// The image of a chain over a finite field, at one value of its free symbols.
pub(crate) struct Fibre {
    /// Of those symbols, and of the main variables that they determine.
    values: Vec<(usize, Poly)>,
    chain: RegularChain,
}

impl Space {
    fn image_of(&self, poly: &Poly, values: &[(usize, Poly)], cx: &Context) -> Result<Poly> {
        self.reduced(poly).substitute(values, cx)
    }

    /// Some elements at a numbered value of their free symbols, unless an initial is not invertible there.
    fn specialize(&self, elements: &[&RankedPoly], free: &[usize], point: u64, cx: &Context) -> Result<Option<Fibre>> {
        let mut rng = Rng::new(point);
        let mut values: Vec<_> = free.iter().map(|&symbol| (symbol, self.image.constant(rng.word()))).collect();
        let mut chain = RegularChain::default();
        for element in elements {
            let special = RankedPoly::new(self.image_of(&element.poly, &values, cx)?, element.var);
            if special.degree < element.degree || chain.norm(&special.initial, cx)?.is_zero() {
                return Ok(None);
            }
            if special.degree == 1 && special.symbols.len() == 1 {
                let root = tail(&special.poly, element.var, cx)?.neg().div_exact_by(&special.initial, AUTO, cx)?;
                values.push((element.var, root));
            } else {
                chain.0.push(Arc::new(special));
            }
        }
        Ok(Some(Fibre { values, chain }))
    }

    /// One fibre for many tests, with monic elements. There is none if its fixed point is unlucky.
    pub(crate) fn fibre(&self, chain: &RegularChain, cx: &Context) -> Result<Option<Fibre>> {
        let elements = Vec::from_iter(chain.0.iter().map(|element| &**element));
        let free = Vec::from_iter((0..self.ring.vars()).filter(|&symbol| chain.find(symbol).1.is_none()));
        let Some(mut fibre) = self.specialize(&elements, &free, 0, cx)? else { return Ok(None) };
        for element in std::mem::take(&mut fibre.chain.0) {
            let monic = fibre.chain.monic(&element.poly, element.var, cx)?;
            fibre.chain.0.push(Arc::new(RankedPoly::new(monic, element.var)));
        }
        Ok(Some(fibre))
    }

    /// Whether a polynomial is invertible on a fibre, which proves it regular on the chain.
    pub(crate) fn is_invertible(&self, poly: &Poly, fibre: &Fibre, cx: &Context) -> Result<bool> {
        Ok(!fibre.chain.norm(&self.image_of(poly, &fibre.values, cx)?, cx)?.is_zero())
    }

    /// Whether an image proves the polynomial regular. The points are fixed, so that no result depends on the seed.
    pub(crate) fn is_surely_regular(&self, poly: &Poly, chain: &RegularChain, cx: &Context) -> Result<bool> {
        let (elements, free) = chain.support(poly);
        if elements.is_empty() {
            return Ok(!poly.is_zero());
        }
        let small = !free.is_empty() && self.characteristic().is_some_and(|p| p < SMALL_FIELD);
        for point in 0..if small { SMALL_FIELD_POINTS } else { 1 } {
            if let Some(fibre) = self.specialize(&elements, &free, point, cx)?
                && self.is_invertible(poly, &fibre, cx)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a polynomial is in the saturated ideal, so that it vanishes on every component.
    pub(crate) fn vanishes(&self, poly: &Poly, chain: &RegularChain, cx: &Context) -> Result<bool> {
        Ok(chain.polys().any(|member| member == poly)
            || (!self.is_surely_regular(poly, chain, cx)? && chain.remainder(poly, cx)?.is_zero()))
    }

    /// A primitive polynomial that is as good as this one on top of a chain, where its initial is regular.
    ///
    /// It is reduced by the elements with unit initials. Reducing by other short ones, and inverting an initial that
    /// vanishes nowhere, can multiply its length, so each is kept only if it does not.
    pub(super) fn normal_form(&self, poly: &Poly, var: usize, lower: &RegularChain, cx: &Context) -> Result<Poly> {
        let mut best = primitive(&self.reduce(poly, lower, |element, _| self.is_unit(&element.initial), cx)?, var, cx)?;
        let is_short =
            |element: &RankedPoly, _| bytes([&element.poly]) <= MONIC_BYTES || self.is_unit(&element.initial);
        let reduced = self.reduce(&best, lower, is_short, cx)?;
        if reduced != best && bytes([&reduced]) <= 4 * bytes([&best]) {
            let reduced = primitive(&reduced, var, cx)?;
            if bytes([&reduced]) <= bytes([&best]) {
                best = reduced;
            }
        }
        let (elements, free) = lower.support(&initial(&best, var));
        // With a parameter, the inverse would have a denominator, and lose the points where that vanishes.
        if elements.is_empty() || self.cliques.is_some() || !free.is_empty() {
            return Ok(best);
        }
        if let [below] = elements[..]
            && let Some([_, inverse, _]) = initial(&best, var).dense_extended_gcd(&below.poly, below.var, cx)?
        {
            return lower.remainder(&best.mul_by(&inverse, AUTO, cx)?, cx);
        }
        let degree = elements.iter().fold(1u64, |product, element| product.saturating_mul(element.degree));
        if degree > MONIC_DEGREE
            || elements.iter().map(|element| &element.poly).chain([&best]).any(|poly| bytes([poly]) > MONIC_BYTES)
        {
            return Ok(best);
        }
        let monic = lower.monic(&best, var, cx)?;
        Ok(if bytes([&monic]) <= 2 * bytes([&best]) { monic } else { best })
    }

    /// Reduces by the elements that `admits` and that keep the polynomial inside its clique.
    pub(super) fn reduce(
        &self,
        poly: &Poly,
        chain: &RegularChain,
        admits: impl Fn(&RankedPoly, usize) -> bool,
        cx: &Context,
    ) -> Result<Poly> {
        let mut rest = poly.clone();
        for element in chain.0.iter().rev() {
            let Some((main, _)) = self.leader(&rest) else { break };
            let inside = |cliques: &Vec<Vec<usize>>| {
                element
                    .symbols
                    .iter()
                    .all(|symbol| *symbol >= self.unknowns || cliques[main].binary_search(symbol).is_ok())
            };
            if element.var >= main && admits(element, main) && self.cliques.as_ref().is_none_or(inside) {
                rest = element.reduce(&rest, cx)?;
            }
        }
        Ok(rest)
    }

    /// Reduces in the main variable, and by the elements whose initials are units. Any other initial could vanish on a
    /// part of the result without being noticed.
    pub(super) fn simplify(&self, poly: &Poly, chain: &RegularChain, cx: &Context) -> Result<Poly> {
        let mut rest = poly.clone();
        loop {
            let before = self.leader(&rest);
            rest =
                self.reduce(&rest, chain, |element, main| element.var == main || self.is_unit(&element.initial), cx)?;
            if self.leader(&rest) == before {
                return Ok(rest);
            }
        }
    }
}
