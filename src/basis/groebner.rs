//! The reduced Gröbner basis of an ideal, and whether it is proved.

use super::classical::{self, FIRST_ALLOWANCE};
use super::hilbert::{Hilbert, HilbertSeries};
use super::monomials::leading::{Powers, powers};
use super::problem::{Method, Problem, Reduced};
use crate::control::{AUTO, Algorithm, Context, Result, fail};
use crate::poly::{Poly, Ring};
use std::sync::Arc;

/// The work that counts as next to none, for a caller that has another way to go.
const TRIFLING_WORK: usize = FIRST_ALLOWANCE / 16;

/// An ideal, completed in the order of its ring. Clones are cheap.
///
/// ```
/// use eliminant::{Basis, Coefficients, Context, Order, Ring};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Rationals, &["x", "y"], Order::DegRevLex)?;
/// let basis = Basis::new(&ring, &ring.parse_list("x^2 - y, y^2 - 1", &cx)?, &cx)?;
/// assert_eq!(basis.janet(&cx)?[2].polynomial.to_string(), "x*y^2 - x");
/// assert_eq!(basis.normal_form(&ring.parse("x^5", &cx)?, &cx)?.to_string(), "x");
/// assert_eq!(basis.hilbert(&cx)?.degree, 4.into());
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Basis {
    /// The ring of the generators, which may be over Z.
    pub(super) given: Ring,
    pub(super) ring: Ring,
    pub(super) groebner: Arc<[Poly]>,
    pub(super) leading: Arc<[Powers]>,
    /// Present while the basis is only probable.
    pub(super) proof: Option<Proof>,
}

/// Computes the same basis by sure steps alone.
#[derive(Clone)]
pub(super) struct Proof {
    derive: Arc<Derive>,
    /// Those that the basis was completed from, unless it was derived from other bases.
    generators: Option<Arc<[Poly]>>,
}

type Derive = dyn Fn(&Context) -> Result<Basis> + Send + Sync;

impl std::fmt::Debug for Proof {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("pending")
    }
}

impl Basis {
    /// Completes polynomials of `ring`; over Z, as polynomials over Q. Random steps may leave the basis only probable:
    /// see [`is_proved`](Self::is_proved).
    ///
    /// Algorithms: `f4`, `fglm`, `hilbert`, `gerdt`, `buchberger`.
    pub fn new(ring: &Ring, generators: &[Poly], cx: &Context) -> Result<Basis> {
        Self::new_by(ring, generators, cx.algorithm(), cx)
    }

    pub(crate) fn new_by(ring: &Ring, generators: &[Poly], algorithm: Algorithm, cx: &Context) -> Result<Basis> {
        let basis = Basis::solve(ring, generators, cx.certifies(), algorithm, cx)?;
        // A forced algorithm may have no proof of its own.
        if cx.certifies() { basis.certify(cx) } else { Ok(basis) }
    }

    /// As [`new`](Self::new) and then [`certify`](Self::certify), without the probable basis in between.
    pub(crate) fn proved(ring: &Ring, generators: &[Poly], cx: &Context) -> Result<Basis> {
        Basis::solve(ring, generators, true, AUTO, cx)
    }

    /// The proved basis of polynomials over a field, if it takes next to no work.
    pub(crate) fn at_once(ring: &Ring, generators: &[Poly], cx: &Context) -> Result<Option<Basis>> {
        Basis::attempt(ring, generators, TRIFLING_WORK, cx)
    }

    /// The same with the work that [`new`](Self::new) first allows, so it is there wherever that gives a quick proof.
    pub(super) fn if_small(ring: &Ring, generators: &[Poly], cx: &Context) -> Result<Option<Basis>> {
        Basis::attempt(ring, generators, FIRST_ALLOWANCE, cx)
    }

    fn attempt(ring: &Ring, generators: &[Poly], allowance: usize, cx: &Context) -> Result<Option<Basis>> {
        let found = Problem { ring, generators, method: None, sure: true, cx }.attempt(allowance, false)?;
        Ok(found.map(|reduced| Basis::from_reduced(ring, ring, reduced)))
    }

    fn solve(given: &Ring, generators: &[Poly], sure: bool, algorithm: Algorithm, cx: &Context) -> Result<Basis> {
        generators.iter().try_for_each(|generator| given.check_same(generator.ring()))?;
        let method = Method::forced(algorithm)?;
        // Over Z/n the classical engine divides by units, and reports the first zero divisor.
        let ring = &if given.has_field() { given.clone() } else { given.over_fractions()? };
        let reduced = Problem { ring, generators, method, sure, cx }.solve()?;
        if reduced.proved {
            return Ok(Basis::from_reduced(given, ring, reduced));
        }
        Ok(Basis::from_reduced(given, ring, reduced).generated_by(generators.into()))
    }

    /// Marks a basis as the probable one of these polynomials of its given ring.
    pub(crate) fn generated_by(self, generators: Arc<[Poly]>) -> Basis {
        let given = self.given.clone();
        let kept = Some(generators.clone());
        let derive = Arc::new(move |cx: &Context| Basis::proved(&given, &generators, cx));
        Basis { proof: Some(Proof { derive, generators: kept }), ..self }
    }

    pub(crate) fn unproved_generators(&self) -> Option<&[Poly]> {
        self.proof.as_ref()?.generators.as_deref()
    }

    /// The ring of the generators, which may be over Z.
    pub(crate) fn given_ring(&self) -> &Ring {
        &self.given
    }

    /// The basis with these elements, which are checked to be monic and ascending. That they are complete is believed.
    pub(crate) fn restored(given: &Ring, ring: &Ring, groebner: Vec<Poly>, cx: &Context) -> Result<Basis> {
        ring.check_same(&if given.has_field() { given.clone() } else { given.over_fractions()? })?;
        let one = ring.constant(1);
        let mut leading = Vec::with_capacity(groebner.len());
        let mut previous: Option<Vec<u64>> = None;
        for element in &groebner {
            if element.leading_coefficient(cx)? != one {
                fail!(BadArgument, "an element of a basis is not monic");
            }
            let exponents = element.leading_exponents();
            if previous.is_some_and(|previous| ring.rows().compare(&previous, &exponents).is_ge()) {
                fail!(BadArgument, "the elements of a basis do not ascend");
            }
            leading.push(powers(exponents.iter().copied()));
            previous = Some(exponents);
        }
        Ok(Basis::from_reduced(given, ring, Reduced { groebner, leading, proved: true }))
    }

    fn from_reduced(given: &Ring, ring: &Ring, Reduced { groebner, leading, .. }: Reduced) -> Basis {
        Basis {
            given: given.clone(),
            ring: ring.clone(),
            groebner: groebner.into(),
            leading: leading.into(),
            proof: None,
        }
    }

    /// Marks a basis that was derived from probable ones. `proof` derives it again from proved ones.
    pub(crate) fn resting_on(self, proof: impl Fn(&Context) -> Result<Basis> + Send + Sync + 'static) -> Basis {
        Basis { proof: Some(Proof { derive: Arc::new(proof), generators: None }), ..self }
    }

    /// Whether no step that led to this basis could have erred by chance.
    pub fn is_proved(&self) -> bool {
        self.proof.is_none()
    }

    /// The basis, proved to generate the same ideal as its generators. This can take much longer than finding it.
    ///
    /// Use it to look at a probable basis before paying for its proof; [`Context::set_certify`] proves every result at once.
    pub fn certify(&self, cx: &Context) -> Result<Basis> {
        self.proof.as_ref().map_or_else(|| Ok(self.clone()), |proof| (proof.derive)(cx))
    }

    /// The ring of the results: that of the generators, with Q in the place of Z.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The reduced Gröbner basis, monic and ascending: empty for the zero ideal, and 1 for the unit ideal.
    pub fn groebner(&self) -> &[Poly] {
        &self.groebner
    }

    /// The one polynomial that is congruent to `poly` and has no term in the leading ideal; zero just for members.
    ///
    /// `poly` belongs to the ring of the basis or to that of the generators.
    pub fn normal_form(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        Ok(self.normal_forms(std::slice::from_ref(poly), cx)?.swap_remove(0))
    }

    /// The [`normal_form`](Self::normal_form) of each polynomial, faster than one by one.
    pub fn normal_forms(&self, polys: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        polys
            .iter()
            .filter(|poly| *poly.ring() != self.given)
            .try_for_each(|poly| self.ring.check_same(poly.ring()))?;
        classical::normal_forms(&self.ring, &self.groebner, polys, cx)
    }

    /// The Hilbert series of the quotient by the leading ideal, with its polynomial, dimension and degree.
    ///
    /// For a homogeneous ideal these are its own, in every order. Otherwise the dimension is its own, as is the degree
    /// in dimension 0 or in an order by total degree.
    pub fn hilbert(&self, cx: &Context) -> Result<Hilbert> {
        cx.check()?;
        Hilbert::of(&self.leading, self.ring.vars(), cx)
    }

    /// The Hilbert series where each variable has its weight as degree; no weights mean that all are 1.
    ///
    /// It counts the monomials outside the leading ideal, so it is the ideal's own if that is homogeneous for them.
    pub fn hilbert_series(&self, weights: &[u64], cx: &Context) -> Result<HilbertSeries> {
        HilbertSeries::of(&self.leading, self.ring.vars(), weights, cx)
    }
}
