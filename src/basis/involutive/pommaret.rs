//! Coordinates with a finite Pommaret basis, and the depth and regularity that such a basis shows.
//!
//! By Seiler's theorems for degrevlex, the depth of the quotient is the number of last variables that are in no leading
//! monomial, and the regularity of the ideal is the greatest degree in the Pommaret basis. The elements whose last
//! variable is x have the degrees of x·((I : x^∞) ∖ I), so that degree is found without listing them.

use super::constructivity::columns;
use super::coordinates::{Graded, SPARSE_TRIALS, Search, TRIALS, obstruction};
use super::exponents;
use crate::basis::groebner::Basis;
use crate::basis::hilbert;
use crate::basis::ideal::Derivation;
use crate::basis::monomials::leading::{self, Powers};
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::Matrix;
use crate::modular::RandomPrimes;
use crate::poly::order::total_degree;
use crate::poly::sparse::Builder;
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};

/// A linear change of the variables after which an ideal has a finite Pommaret basis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PommaretCoordinates {
    /// For each variable, the linear form in the new variables that replaces it. Both have the same names.
    pub substitution: Vec<Poly>,
    /// Each new variable as a linear form in the old ones.
    pub inverse: Vec<Poly>,
    /// The ideal in the new variables. Its ring has gained a parameter if the field was too small for the search.
    pub basis: Basis,
}

/// The invariants of the quotient by a homogeneous ideal that bound its minimal free resolution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Regularity {
    /// The Castelnuovo–Mumford regularity of the quotient. That of a non-zero ideal itself is one more.
    pub regularity: u64,
    /// The depth of the quotient. It equals the dimension just if the quotient is Cohen–Macaulay.
    pub depth: usize,
    /// The length of the resolution of the quotient: the number of variables less the depth.
    pub projective_dimension: usize,
}

/// The terms of the greatest degree in the numerator.
fn top_form(poly: &Poly) -> Poly {
    let ring = poly.ring();
    let top = poly.total_degree();
    with_base!(ring, d => {
        let mut builder = Builder::new(d, ring.symbols().len());
        poly.value(d).num.for_each_term(|exponents, coeff| {
            if Some(total_degree(&exponents[..ring.vars()])) == top {
                builder.push(exponents, Clone::clone(coeff));
            }
        });
        ring.wrap(builder.finish())
    })
}

fn moved(polys: &[Poly], ring: &Ring, cx: &Context) -> Result<Vec<Poly>> {
    cx.map(0.0, polys, |poly| poly.to_ring(ring, cx))
}

fn with_order(ring: &Ring, order: Order) -> Result<Ring> {
    Ring::assemble(ring.coefficients().clone(), ring.variables().to_vec(), ring.parameters().to_vec(), order)
}

impl Basis {
    pub(super) fn check_quasi_stable(&self, cx: &Context) -> Result<()> {
        let Some((generator, obstacles)) = obstruction(&self.leading, |_| true, cx)? else { return Ok(()) };
        let lead = self.ring.monomial(&exponents(generator, self.ring.vars()));
        fail!(
            Undefined,
            "there is no finite Pommaret basis in these coordinates: it would need the leading monomial {lead} times \
             every power of {}; change to Pommaret coordinates first",
            self.ring.variables()[obstacles[0]]
        )
    }

    /// The degrevlex basis of the forms of top degree.
    fn graded(&self, steps: &Derivation) -> Result<Graded> {
        let ring = with_order(&self.ring, Order::DegRevLex)?;
        let basis = match ring == self.ring {
            true => self.clone(),
            false => steps.complete(&ring, &moved(&self.groebner, &ring, steps.cx)?)?,
        };
        Ok(basis.groebner.iter().map(top_form).zip(basis.leading.iter().cloned()).collect())
    }

    /// A linear change of coordinates that gives a finite Pommaret basis; the identity if there is one already.
    ///
    /// Sparse changes are tried first. A small field may have none, and then gains a parameter. Unless nothing has to
    /// change, the variables must descend in the ring's order.
    pub fn pommaret_coordinates(&self, cx: &Context) -> Result<PommaretCoordinates> {
        let vars = self.ring.vars();
        let steps = Derivation::new(self.is_proved(), cx.algorithm(), cx);
        if obstruction(&self.leading, |_| true, cx)?.is_none() {
            let identity = self.ring.generators_within(cx)?[..vars].to_vec();
            return Ok(PommaretCoordinates { substitution: identity.clone(), inverse: identity, basis: self.clone() });
        }
        if !columns(self.ring.rows(), vars, cx)?.is_sorted_by(|a, b| a > b) {
            fail!(Unsupported, "Pommaret coordinates need an order in which each variable is larger than the next");
        }
        let graded = self.graded(&steps)?;
        if let Some(found) = self.coordinates_in(&self.ring, false, &graded, &steps)? {
            return Ok(found);
        }
        let mut parameters = self.ring.parameters().to_vec();
        let mut names = std::iter::once("a".to_string()).chain((1..).map(|i| format!("a{i}")));
        parameters.extend(names.find(|name| self.ring.find(name).is_none()).filter(|_| parameters.is_empty()));
        let coefficients = self.ring.coefficients().clone();
        let variables = self.ring.variables().to_vec();
        let larger = Ring::assemble(coefficients, variables, parameters, self.ring.order().clone())?;
        match self.coordinates_in(&larger, true, &graded, &steps)? {
            Some(found) => Ok(found),
            None => fail!(Limit, "none of {TRIALS} changes of coordinates gave a finite Pommaret basis"),
        }
    }

    fn coordinates_in(
        &self,
        ring: &Ring,
        transcendental: bool,
        graded: &Graded,
        steps: &Derivation,
    ) -> Result<Option<PommaretCoordinates>> {
        let vars = ring.vars();
        let cx = steps.cx;
        let work = with_order(ring, Order::DegRevLex)?;
        let parameter = transcendental.then(|| work.symbol(vars));
        let (mut search, graded) = Search::over(&work, parameter, graded, steps)?;
        let Some(mut changes) = search.straighten(graded, TRIALS, &mut |_, _| Ok(()))? else { return Ok(None) };
        // What serves degrevlex often serves another order. If not, general coordinates do.
        for trial in 1..=TRIALS {
            let mut substitution = search.variables.clone();
            let mut inverse = search.variables.clone();
            for change in &changes {
                substitution = change.apply(&substitution, &search.variables, cx)?;
                change.track(&mut inverse, cx)?;
            }
            let substitution = moved(&substitution, ring, cx)?;
            let inverse = moved(&inverse, ring, cx)?;
            let original = self.clone();
            let target = ring.clone();
            let forms = substitution.clone();
            let transform = move |steps: &Derivation| {
                let generators = moved(steps.adopt(&original)?.groebner(), &target, steps.cx)?;
                steps.complete(&target, &steps.cx.map(0.0, &generators, |g| g.evaluate(&forms, steps.cx))?)
            };
            let basis = if self.is_proved() { transform(steps)? } else { Derivation::run(AUTO, cx, transform)? };
            if obstruction(&basis.leading, |_| true, cx)?.is_none() {
                return Ok(Some(PommaretCoordinates { substitution, inverse, basis }));
            }
            changes = (1..vars).rev().map(|var| search.general(var, trial)).collect::<Result<_>>()?;
        }
        Ok(None)
    }

    /// The regularity, depth and projective dimension of the quotient by a homogeneous ideal, in any order and any
    /// coordinates. They are proved if this basis is.
    pub fn regularity(&self, cx: &Context) -> Result<Regularity> {
        if let Some(place) = self.groebner.iter().position(|g| top_form(g).term_count() != g.term_count()) {
            let lead = self.ring.monomial(&exponents(&self.leading[place], self.ring.vars()));
            fail!(BadArgument, "the ideal is not homogeneous: its element that leads with {lead} has several degrees");
        }
        if self.leading.iter().any(Vec::is_empty) {
            fail!(Undefined, "the quotient by the unit ideal has no depth and no regularity");
        }
        let steps = &Derivation::new(self.is_proved(), cx.algorithm(), cx);
        let graded = self.graded(steps)?;
        let mut ring = with_order(&self.ring, Order::DegRevLex)?;
        // General coordinates swell rational numbers. What is only probable anyway may rest on a random prime.
        if *ring.coefficients() == Coefficients::Rationals && ring.parameters().is_empty() && !self.is_proved() {
            let prime = Coefficients::Modular(RandomPrimes::new(cx).draw().0.modulus().into());
            ring = Ring::assemble(prime, ring.variables().to_vec(), Vec::new(), Order::DegRevLex)?;
        }
        let swells = ring.has_characteristic_zero() || !ring.parameters().is_empty();
        let (mut search, graded) = Search::over(&ring, None, &graded, steps)?;
        let forms = graded.iter().map(|(form, _)| form.clone()).collect::<Vec<_>>();
        let mut regularity = 0;
        let mut length = 0;
        let found = search.straighten(graded, if swells { SPARSE_TRIALS } else { TRIALS }, &mut |var, ideal| {
            if ideal.iter().any(|lead| leading::exponent(lead, var) > 0) {
                regularity = regularity.max(top_torsion_degree(ideal, var, cx)?);
                length = length.max(var + 1);
            }
            Ok(())
        })?;
        // Without good coordinates, which a tiny field may lack altogether, the Betti numbers tell.
        if found.is_none() {
            for betti in Matrix::new(&ring, forms.len(), 1, forms)?.betti_by(AUTO, cx)? {
                regularity = regularity.max(betti.degree as u64 - betti.index as u64);
                length = length.max(betti.index);
            }
        }
        Ok(Regularity { regularity, depth: ring.vars() - length, projective_dimension: length })
    }
}

/// The greatest degree in the finite set (I : x^∞) ∖ I, where `var` is x and the last variable.
fn top_torsion_degree(ideal: &[Powers], var: usize, cx: &Context) -> Result<u64> {
    let saturated = ideal.iter().map(|m| m.iter().copied().filter(|power| power.0 != var).collect()).collect();
    let saturated = leading::minimalize(saturated, cx)?;
    let weights = vec![1; var + 1];
    let difference = hilbert::numerator(ideal, &weights, cx)?.sub(&hilbert::numerator(&saturated, &weights, cx)?);
    Ok(difference.degree(0) - weights.len() as u64)
}
