//! Standard bases, for local and mixed orders.
//!
//! After Lazard: a Gröbner basis of the homogenised generators, by degree and then by the local order, becomes a standard
//! basis when the new variable is set to 1. So it costs one basis by F4, and needs no normal form of Mora.

mod order;
mod truncated;

pub(crate) use order::LocalBlock;
pub use order::LocalOrder;

use super::groebner::Basis;
use super::hilbert::Hilbert;
use super::homogenize::{MAX_HOMOGENIZED_VARIABLES, homogenize, homogenized_ring_by, moved};
use super::ideal::Ideal;
use super::image::Reduction;
use super::monomials::leading::{Powers, minimal_places};
use crate::control::{AUTO, Algorithm, Context, Result, fail};
use crate::poly::order::{Rows, divides, total_degree};
use crate::poly::{Order, Poly, Ring};
use crate::sort;
use num_bigint::BigInt;

/// Members of an ideal whose leading monomials, in a [`LocalOrder`], generate those of all its members.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StandardBasis {
    /// A minimal one, monic in that order, from the largest leading monomial down. Unlike those, the tails are not unique.
    /// They are members in the local ring, and belong to the given ring with Q in the place of Z.
    pub polynomials: Vec<Poly>,
    /// That of each polynomial.
    pub leading_monomials: Vec<Poly>,
    /// The Krull dimension of the quotient by the leading monomials; -1 for the unit ideal. For a local order, it is that of
    /// the zeros at the origin.
    pub dimension: i64,
    /// The degree of that quotient. For a local order by degree, it is the multiplicity at the origin.
    pub degree: BigInt,
    /// False if it rests on a basis that is only probable.
    pub proved: bool,
}

/// The exponents of the variables in each term, with its coefficient.
type Terms = Vec<(Vec<u64>, Poly)>;

/// The terms of the numerator, the largest first.
fn terms_by(poly: &Poly, order: &Rows) -> Terms {
    let mut terms = poly.terms_in_variables();
    sort::by(&mut terms, |a, b| order.compare(&b.0, &a.0));
    terms
}

fn sum_of(ring: &Ring, terms: &[(Vec<u64>, Poly)], cx: &Context) -> Result<Poly> {
    ring.sum(
        &cx.map(0.0, terms, |(exponents, coefficient)| coefficient.mul_by(&ring.monomial(exponents), AUTO, cx))?,
        cx,
    )
}

/// The least degree in which all monomials lie in a monomial ideal, if there is one.
fn corner_degree(hilbert: &Hilbert, vars: usize) -> Option<u128> {
    (hilbert.dimension <= 0).then(|| hilbert.numerator.total_degree().map_or(0, |degree| degree + 1 - vars as u128))
}

impl Ideal {
    /// A standard basis; over Z, as an ideal over Q. The algorithms are those of [`Basis::new`].
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Ideal, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Rationals, &["x", "y"], Order::DegRevLex)?;
    /// let ideal = Ideal::new(&ring, &ring.parse_list("x - x^2, y^2 - x^3", &cx)?)?;
    /// assert_eq!(ideal.standard_basis(&"negdegrevlex".parse()?, &cx)?.polynomials, ring.parse_list("x, y^2", &cx)?);
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn standard_basis(&self, order: &LocalOrder, cx: &Context) -> Result<StandardBasis> {
        self.standard_basis_by(order, cx.algorithm(), cx)
    }

    pub(crate) fn standard_basis_by(
        &self,
        order: &LocalOrder,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<StandardBasis> {
        let ring = &self.ring().over_fractions()?;
        let vars = ring.vars();
        let (homogeneous, proved) = order.homogeneous_basis(ring, self.generators(), algorithm, cx)?;
        let order = &order.rows(vars)?;
        let (leading, polys): (Vec<Powers>, Vec<Poly>) = homogeneous.into_iter().unzip();
        let places = minimal_places(&leading, cx)?;
        let hilbert = Hilbert::of(&Vec::from_iter(places.iter().map(|&place| leading[place].clone())), vars, cx)?;

        // In a local order by degree, the monomials from the corner on are members, so they are left out of the tails.
        let is_by_degree = order.rows.first().is_some_and(|row| row.len() == vars && row.iter().all(|&(_, w)| w == -1));
        let corner = corner_degree(&hilbert, vars).filter(|_| is_by_degree || hilbert.dimension < 0);
        let mut elements = Vec::new();
        for place in places {
            let mut terms = terms_by(&moved(&polys[place], ring, &|_| None), order);
            let (lead, coefficient) = terms[0].clone();
            terms.retain(|(exponents, _)| {
                *exponents == lead || corner.is_none_or(|corner| total_degree(exponents) < corner)
            });
            // A monomial times a unit stands for that monomial.
            if terms.iter().all(|(exponents, _)| divides(&lead, exponents)) {
                terms.truncate(1);
            }
            elements.push((lead, sum_of(ring, &terms, cx)?.div_exact_by(&coefficient, AUTO, cx)?));
        }
        sort::by(&mut elements, |a, b| order.compare(&b.0, &a.0));
        let (leading_monomials, polynomials) =
            elements.into_iter().map(|(lead, poly)| (ring.monomial(&lead), poly)).unzip();
        let Hilbert { dimension, degree, .. } = hilbert;
        Ok(StandardBasis { polynomials, leading_monomials, dimension, degree, proved })
    }

    /// The basis of the forms of least degree of all members: the equations of the tangent cone at the origin.
    pub fn tangent_cone(&self, cx: &Context) -> Result<Basis> {
        let ring = &self.ring().over_fractions()?;
        let standard = self.standard_basis_by(&LocalOrder::default(), AUTO, cx)?;
        let lowest_form = |(poly, lead): (&Poly, &Poly)| {
            let mut terms = poly.terms_in_variables();
            terms.retain(|(exponents, _)| Some(total_degree(exponents)) == lead.total_degree());
            sum_of(ring, &terms, cx)
        };
        let forms = cx.map(0.0, standard.polynomials.iter().zip(&standard.leading_monomials), lowest_form)?;
        let cone = Basis::new_by(ring, &forms, AUTO, cx)?;
        let ideal = self.clone();
        Ok(if standard.proved { cone } else { cone.resting_on(move |cx| ideal.tangent_cone(&cx.certifying())) })
    }
}

impl LocalOrder {
    /// The basis of the homogenised generators, with the new variable last, and whether it is proved. Each element comes
    /// after its leading monomial without that variable.
    fn homogeneous_basis(
        &self,
        ring: &Ring,
        generators: &[Poly],
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<(Vec<(Powers, Poly)>, bool)> {
        let vars = ring.vars();
        let is_small = vars <= MAX_HOMOGENIZED_VARIABLES;
        if !is_small && *self != LocalOrder::default() {
            fail!(Limit, "this order takes at most {MAX_HOMOGENIZED_VARIABLES} variables, and there are {vars}");
        }
        let with_variables = |names: [&[String]; 2], order: Order| {
            Ring::assemble(ring.coefficients().clone(), names.concat(), ring.parameters().to_vec(), order)
        };
        let unnamed = &[String::new()];
        let (larger, working) = if is_small {
            let larger = homogenized_ring_by(ring, &self.rows(vars)?)?;
            (larger.clone(), larger)
        } else {
            // In one degree, a higher power of the new variable means a lower degree in the others. That needs no matrix.
            let blocks = Order::Block(vec![(Order::Lex, 1), (Order::DegRevLex, vars)]);
            (
                with_variables([ring.variables(), unnamed], Order::DegRevLex)?,
                with_variables([unnamed, ring.variables()], blocks)?,
            )
        };
        let generators = cx.map(0.0, homogenize(generators, &larger)?, |poly| poly.to_ring(&working, cx))?;
        let basis = Basis::new_by(&working, &generators, algorithm, cx)?;
        let start = usize::from(!is_small);
        let affine =
            |&(var, exponent): &(usize, u64)| (start..start + vars).contains(&var).then(|| (var - start, exponent));
        let element =
            |(lead, poly): (&Powers, &Poly)| Ok((lead.iter().filter_map(affine).collect(), poly.to_ring(&larger, cx)?));
        Ok((cx.map(0.0, basis.leading.iter().zip(basis.groebner()), element)?, basis.is_proved()))
    }

    /// The text of a polynomial with its terms in this order, the largest first.
    pub fn text_of(&self, poly: &Poly, cx: &Context) -> Result<String> {
        let ring = poly.ring();
        let denominator = poly.denominator();
        let mut text = String::new();
        for term in terms_by(poly, &self.rows(ring.vars())?) {
            let own = sum_of(ring, &[term], cx)?.div_exact_by(&denominator, AUTO, cx)?.to_text(cx)?;
            match own.strip_prefix('-') {
                _ if text.is_empty() => text = own,
                Some(rest) => text.extend([" - ", rest]),
                None => text.extend([" + ", &own]),
            }
        }
        Ok(if text.is_empty() { "0".into() } else { text })
    }
}

impl Reduction {
    /// The dimension of the local ring at the origin modulo the images of some polynomials, at random values of any
    /// parameters; none if it is infinite. That of the polynomials themselves is at most as large.
    pub fn local_dimension(&self, ring: &Ring, generators: &[Poly], cx: &Context) -> Result<Option<BigInt>> {
        let (plain, images) = self.specialized(ring, generators, cx)?;
        let by_lazard = |cx: &Context| {
            let standard = Ideal::new(&plain, &images)?.standard_basis_by(&LocalOrder::default(), AUTO, cx)?;
            Ok((standard.dimension <= 0).then_some(standard.degree))
        };
        cx.contest(&|cx| truncated::local_dimension(&self.field, &plain, &images, cx), &by_lazard)
    }
}
