//! Comprehensive Gröbner systems: a basis for every value of the parameters.
//!
//! On the zeros of a prime of the parameters, one basis in a block order serves wherever no leading coefficient vanishes,
//! and the components of the rest are taken in turn (Kapur, Sun and Wang). A component on which the same polynomials are
//! still a basis is merged back at once. What an earlier component has covered is left out of the later ones.

use super::system::{Cases, System};
use crate::basis::{Basis, Ideal};
use crate::control::{AUTO, Context, Result};
use crate::decomposition::constructible::{Formula, Levels, LocallyClosed, Space};
use crate::decomposition::fibration::{Element, Fibration, distinct_factors};
use crate::decomposition::steps::Steps;
use crate::poly::Poly;
use crate::poly::order::divides;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Values of the parameters, and a basis for all of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// In a ring whose variables are the parameters.
    pub values: LocallyClosed,
    /// At each of the values these become a minimal Gröbner basis, and no leading coefficient vanishes. They ascend, and
    /// have no denominators.
    pub basis: Vec<Poly>,
}

/// The basis at the generic point of a prime.
struct Generic {
    fibration: Fibration,
    /// In the ring of the fibration; none for the unit ideal.
    elements: Option<Vec<Element>>,
    /// The primes outside whose zeros it is sure to be a basis.
    exceptions: Vec<Basis>,
}

/// A set of values in canonical form, and its basis.
pub(super) type Stratum = (Levels, Vec<Poly>);

pub(super) struct Cover<'a> {
    system: &'a System,
    pub space: Space<'a>,
    known: FxHashMap<Vec<Poly>, Rc<Generic>>,
}

impl<'a> Cover<'a> {
    pub fn new(system: &'a System, steps: &'a Steps<'a>) -> Result<Self> {
        Ok(Cover { system, space: Space::new(&system.base, steps)?, known: FxHashMap::default() })
    }

    /// The components of the zeros of any of some polynomials in the parameters on those of a prime.
    fn zeros_of(&mut self, polys: &[Poly], prime: &Basis) -> Result<Vec<Basis>> {
        let mut primes = Vec::new();
        for factor in distinct_factors(polys, &self.system.base, self.space.steps)? {
            primes.extend(self.space.cut(prime, &[factor])?);
        }
        Ok(primes)
    }

    fn generic(&mut self, prime: &Basis) -> Result<Rc<Generic>> {
        if let Some(known) = self.known.get(prime.groebner()) {
            return Ok(known.clone());
        }
        let System { ring, base, equations, .. } = self.system;
        let steps = self.space.steps;
        steps.cx.report("segments", self.known.len(), 0)?;
        let fibration = self.system.fibration(&[equations, prime.groebner()].concat(), ring.order(), steps)?;
        let projection = steps.moved(&fibration.base, base)?;
        let generic = if steps.contains(prime, &projection)? {
            let exceptions = self.zeros_of(&fibration.initials(base, steps)?, prime)?;
            // With less in their leading coefficients, the polynomials serve for more values.
            let mut polys = fibration.generators(steps)?;
            if prime.groebner().is_empty() {
                polys = steps.basis(ring, &polys)?.groebner().to_vec();
            }
            let element = |poly: &Poly| {
                Ok(Element::new(&poly.content(steps.cx)?.1.to_ring(fibration.basis.ring(), steps.cx)?, ring.vars()))
            };
            Generic { elements: Some(polys.iter().map(element).collect::<Result<_>>()?), exceptions, fibration }
        } else {
            Generic { elements: None, exceptions: self.space.cut(prime, &projection)?, fibration }
        };
        Ok(self.known.entry(prime.groebner().to_vec()).or_insert(generic.into()).clone())
    }

    /// Whether a polynomial is a member at the generic point of a prime: whether its pseudo-remainder is zero.
    fn is_member(&self, poly: &Poly, generic: &Generic) -> Result<bool> {
        let cx = self.space.steps.cx;
        let minimal = generic.fibration.minimal();
        let mut rest = generic.fibration.basis.normal_form(poly, cx)?;
        while !rest.is_zero() {
            let leading = Element::new(&rest, self.system.ring.vars()).leading;
            let Some(reducer) = minimal.iter().find(|element| divides(&element.leading, &leading)) else {
                return Ok(false);
            };
            rest = generic.fibration.basis.normal_form(&rest.mul_by(&reducer.initial, AUTO, cx)?, cx)?;
        }
        Ok(true)
    }

    /// Whether one basis also serves at the generic point of another prime.
    fn serves(&self, basis: &Generic, prime: &Basis, own: &Generic) -> Result<bool> {
        let steps = self.space.steps;
        let (Some(elements), Some(needed)) = (&basis.elements, &own.elements) else {
            return Ok(basis.elements.is_none() && own.elements.is_none());
        };
        if !elements.iter().map(|element| &element.leading).eq(needed.iter().map(|element| &element.leading)) {
            return Ok(false);
        }
        for element in elements {
            if steps.contains(prime, &[element.initial.to_ring(prime.ring(), steps.cx)?])?
                || !self.is_member(&element.poly, own)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The components of the values on the zeros of a prime at which its generic basis fails, outside excluded ones.
    fn holes(&mut self, generic: &Generic, excluded: &[Basis]) -> Result<Vec<Basis>> {
        let initials = Vec::from_iter(generic.elements.iter().flatten().map(|element| element.initial.clone()));
        let mut holes = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = generic.exceptions.clone();
        while !pending.is_empty() {
            for prime in self.space.largest(std::mem::take(&mut pending))? {
                seen.insert(prime.groebner().to_vec());
                if self.space.lies_in(&prime, &holes)? || self.space.lies_in(&prime, excluded)? {
                    continue;
                }
                let own = self.generic(&prime)?;
                if self.serves(generic, &prime, &own)? {
                    pending.extend(own.exceptions.iter().cloned().chain(self.zeros_of(&initials, &prime)?));
                } else {
                    holes.push(prime);
                }
            }
            pending.retain(|prime| !seen.contains(prime.groebner()));
        }
        self.space.largest(holes)
    }

    /// Disjoint strata that cover the values at which no denominator vanishes.
    pub fn strata(&mut self) -> Result<Vec<Stratum>> {
        let steps = self.space.steps;
        let ring = &self.system.ring;
        let whole = self.space.whole()?;
        let undefined = self.zeros_of(&self.system.denominators, &whole)?;
        let mut strata = Vec::new();
        let mut pending = std::collections::VecDeque::from([(whole, undefined)]);
        while let Some((prime, mut excluded)) = pending.pop_front() {
            let generic = self.generic(&prime)?;
            let holes = self.holes(&generic, &excluded)?;
            let mut missing = holes.clone();
            for other in &excluded {
                missing.extend(self.space.cut(&prime, other.groebner())?);
            }
            let basis = match &generic.elements {
                Some(elements) => {
                    elements.iter().map(|element| element.poly.to_ring(ring, steps.cx)).collect::<Result<_>>()?
                }
                None => vec![ring.constant(1)],
            };
            strata.push((vec![vec![prime], self.space.largest(missing)?], basis));
            for hole in holes {
                pending.push_back((hole.clone(), excluded.clone()));
                excluded.push(hole);
            }
        }
        Ok(strata)
    }

    /// The pieces of the unions of the strata with equal labels, wherever that makes them no more.
    pub fn merged<T: PartialEq + Clone>(&mut self, strata: Vec<(Levels, T)>) -> Result<Vec<(LocallyClosed, T)>> {
        let mut groups: Vec<(Vec<Levels>, T)> = Vec::new();
        for (levels, label) in strata {
            match groups.iter_mut().find(|(_, own)| *own == label) {
                Some((sets, _)) => sets.push(levels),
                None => groups.push((vec![levels], label)),
            }
        }
        let mut pieces = Vec::new();
        for (mut sets, label) in groups {
            let levels = match sets.len() {
                1 => sets.swap_remove(0),
                _ => self.space.levels(&Formula::Any(sets.iter().map(Formula::Set).collect()))?,
            };
            pieces
                .extend(self.space.pieces(&levels, &self.system.base)?.into_iter().map(|piece| (piece, label.clone())));
        }
        Ok(pieces)
    }
}

impl Ideal {
    /// A Gröbner basis for every value of the parameters of the ring, in its order.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Ideal, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::with_parameters(Coefficients::Rationals, &["a", "b"], &["x"], Order::Lex)?;
    /// let cases = Ideal::new(&ring, &ring.parse_list("a*x + b", &cx)?)?.comprehensive_system(&cx)?.cases;
    /// let bases = cases.iter().map(|segment| segment.basis.iter().map(|f| f.to_string()).collect::<String>());
    /// assert_eq!(bases.collect::<Vec<_>>(), ["a*x + b", "1", ""]);
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn comprehensive_system(&self, cx: &Context) -> Result<Cases<Segment>> {
        let steps = &Steps::without_guesses(cx);
        let system = System::new(self.ring(), self.generators(), &[], steps)?;
        let mut cover = Cover::new(&system, steps)?;
        let strata = cover.strata()?;
        let cases = cover.merged(strata)?.into_iter().map(|(values, basis)| Segment { values, basis }).collect();
        Ok(Cases { cases, proved: steps.is_proved() })
    }
}
