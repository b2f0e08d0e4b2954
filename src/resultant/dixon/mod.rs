//! Dixon resultants: n variables eliminated from n + 1 polynomials at once.
//!
//! The resultant is a maximal minor of the Dixon matrix, as in Kapur, Saxena and Yang. It is mostly high powers of few
//! factors, so only the factors are computed: the minor is cut into blocks, and each is expanded or interpolated.

mod interpolation;
mod lines;
mod matrix;
mod minor;

pub use matrix::DixonMatrix;

use crate::control::{AUTO, Algorithm, Context, Result, algorithms, fail};
use crate::matrix::Matrix;
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};
use crate::sort;
use interpolation::Interpolator;
use minor::Minor;

algorithms! {
    Method for "Dixon resultants" { Expand = "expand", Interpolate = "interpolate" }
}

/// Up to this many monomials of its degree, a determinant is expanded: that is quick, and proved.
const EXPANDED_MONOMIALS: f64 = 2e4;
/// So is a block up to this order.
const EXPANDED_ORDER: usize = 3;

/// An irreducible factor of a Dixon resultant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DixonFactor {
    /// Primitive as for [`Poly::content`].
    pub polynomial: Poly,
    /// In the minor.
    pub multiplicity: u64,
    /// Whether it may be extraneous: no solution of the system was found above a random zero of it.
    pub maybe_extraneous: bool,
}

/// The factors of a maximal minor of a Dixon matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DixonResultant {
    /// By ascending total degree; those free of the ring's variables are left out.
    pub factors: Vec<DixonFactor>,
    /// The rows of the minor in the [`DixonMatrix`], ascending.
    pub rows: Vec<usize>,
    /// Its columns.
    pub columns: Vec<usize>,
    /// Whether the minor is sure to vanish at every solution, because the row or the column of the monomial 1 is
    /// independent of the others. If not, the factors may miss solutions.
    pub complete: bool,
    /// False if the rank or the factors were only checked at random points.
    pub proved: bool,
}

/// Irreducible polynomials with their multiplicities so far.
#[derive(Default)]
struct Factors(Vec<(Poly, u64)>);

impl Factors {
    fn multiply(&mut self, poly: &Poly, weight: u64, cx: &Context) -> Result<()> {
        let is_known = self.0.iter().any(|(known, _)| known == poly);
        for (factor, multiplicity) in if is_known { vec![(poly.clone(), 1)] } else { poly.factor(cx)?.factors } {
            match self.0.iter_mut().find(|(known, _)| *known == factor) {
                Some((_, count)) => *count += weight * multiplicity,
                None => self.0.push((factor, weight * multiplicity)),
            }
        }
        Ok(())
    }
}

/// A ring over Z in place of Q, with these names as variables.
fn flat(ring: &Ring, names: Vec<String>) -> Result<Ring> {
    ring.check_domain()?;
    Ring::assemble(
        if ring.coefficients().are_rational() { Coefficients::Integers } else { ring.coefficients().clone() },
        names,
        Vec::new(),
        Order::Lex,
    )
}

/// A numerator in another ring with the same symbols.
fn moved(poly: &Poly, ring: &Ring) -> Poly {
    with_base!(ring, d => ring.wrap(poly.value(d).num.clone()))
}

/// The symbols that occur in any of the polynomials.
fn occurring(polys: &[Poly]) -> Vec<usize> {
    let own = |poly: &Poly| with_base!(poly.ring(), d => poly.value(d).num.occurring());
    polys
        .iter()
        .filter(|poly| !poly.is_zero())
        .flat_map(own)
        .collect::<std::collections::BTreeSet<_>>()
        .into_iter()
        .collect()
}

/// A bound on the total degree of the determinant.
fn degree_bound(block: &Matrix) -> u128 {
    block.entries().chunks(block.rows()).filter_map(|row| row.iter().filter_map(Poly::total_degree).max()).sum()
}

fn is_small(block: &Matrix) -> bool {
    let (degree, symbols) = (degree_bound(block) as f64, occurring(block.entries()).len());
    let monomials: f64 = (1..=symbols).map(|i| (degree + i as f64) / i as f64).product();
    block.rows() <= EXPANDED_ORDER || symbols <= 1 || monomials <= EXPANDED_MONOMIALS
}

impl Ring {
    /// The resultant, with every factor still marked as one that may be extraneous.
    pub(crate) fn dixon_factors(
        &self,
        polys: &[Poly],
        vars: &[usize],
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<DixonResultant> {
        let method = Method::forced(algorithm)?;
        let method = if cx.certifies() { Some(Method::Expand) } else { method };
        let (dixon, ring) = (self.dixon_matrix(polys, vars, cx)?, flat(self, self.symbols().to_vec())?);
        if dixon.matrix.rows() == 0 {
            fail!(
                Undefined,
                "the Dixon polynomial is zero, so there is no resultant: the polynomials may be dependent"
            );
        }
        let mut interpolator = Interpolator::new(&ring, self.vars(), cx).filter(|_| method != Some(Method::Expand));
        if method == Some(Method::Interpolate) && interpolator.is_none() {
            fail!(Unsupported, "interpolation needs the rationals or a prime of 32 to 63 bits");
        }
        let (minor, mut factors) = (Minor::new(&dixon, &ring, interpolator.as_mut(), cx)?, Factors::default());
        let (blocks, mut proved) = (minor.blocks(&mut factors, cx)?, minor.proved);
        for (done, block) in blocks.iter().enumerate() {
            cx.report("blocks of the minor", done, blocks.len())?;
            match interpolator
                .as_mut()
                .filter(|_| method.is_some() || !is_small(block))
                .map(|i| i.factor(block, &mut factors))
            {
                Some(Ok(true)) => proved = false,
                Some(Err(error)) => return Err(error),
                _ => factors.multiply(&block.det_by(AUTO, cx)?, 1, cx)?,
            }
        }
        let mut found = Vec::new();
        for (factor, multiplicity) in factors.0.into_iter().filter(|(_, multiplicity)| *multiplicity > 0) {
            found.extend(Some(moved(&factor, self)).filter(|factor| !factor.is_constant()).map(|f| (f, multiplicity)));
        }
        sort::by_cached_key(&mut found, |(factor, _)| {
            let mut terms = Vec::new();
            factor.for_each_term(|exponents, coeff| terms.push((std::cmp::Reverse(exponents.to_vec()), coeff)));
            (factor.total_degree(), terms)
        });
        let factors = cx.map(0.0, found, |(factor, multiplicity)| {
            Ok(DixonFactor { polynomial: factor.content(cx)?.1, multiplicity, maybe_extraneous: true })
        })?;
        Ok(DixonResultant { factors, rows: minor.rows, columns: minor.columns, complete: minor.complete, proved })
    }
}
