//! A change of order over the rational functions, as one linear system.
//!
//! Random values of the parameters tell the leading monomials in the new order, and so the standard ones. The normal
//! forms modulo a degrevlex basis then give each leading monomial as a combination of standard ones. If those are
//! independent and each combination has only smaller monomials, that is the reduced basis, whatever the values were.

use crate::basis::classical::normal_forms;
use crate::basis::conversion::Staircase;
use crate::basis::homogenize::moved;
use crate::basis::image::Reduction;
use crate::basis::monomials::leading::{Powers, exponents};
use crate::basis::problem::{Problem, Reduced};
use crate::control::{AUTO, Algorithm, Context, Result};
use crate::matrix::Matrix;
use crate::poly::{Order, Poly, Ring, with_base};

/// With more solutions, the determinant has far more terms than the basis.
const MAX_DEGREE: usize = 24;

impl Problem<'_> {
    /// Nothing, unless the solutions are few.
    pub(super) fn by_linear_system(&self) -> Result<Option<Reduced>> {
        let Problem { ring, generators, cx, .. } = *self;
        let vars = ring.vars();
        let Some(reduction) = Reduction::new(ring, cx) else { return Ok(None) };
        let names = |names: &[String]| names.to_vec();
        let coefficients = ring.coefficients().clone();
        let graded =
            &Ring::assemble(coefficients, names(ring.variables()), names(ring.parameters()), Order::DegRevLex)?;
        let staircase = |leading: &[Powers], ring: &Ring| {
            Ok(Staircase::new(leading, vars, ring.rows(), MAX_DEGREE, cx)?.filter(|staircase| staircase.len() > 0))
        };
        if staircase(&reduction.leading(ring, generators, graded.rows(), cx)?, graded)?.is_none() {
            return Ok(None);
        }
        let leading = reduction.leading(ring, generators, ring.rows(), cx)?;
        let regraded: Vec<Poly> = generators.iter().map(|poly| moved(poly, graded, &|_| None)).collect();
        let start = Problem { ring: graded, generators: &regraded, ..*self }.solve()?;
        let Some((old, new)) = staircase(&start.leading, graded)?.zip(staircase(&leading, ring)?) else {
            return Ok(None);
        };
        let size = old.len();
        if new.len() != size {
            return Ok(None);
        }

        // The columns are the coordinates of the new standard monomials, and then of the leading ones.
        let leads: Vec<Vec<u64>> = leading.iter().map(|lead| exponents(lead, vars)).collect();
        let monomials: Vec<Poly> = new.monomials.iter().chain(&leads).map(|m| graded.monomial(m)).collect();
        let forms = normal_forms(graded, &start.groebner, &monomials, cx)?;
        let mut entries = vec![ring.constant(0); size * forms.len()];
        for (column, form) in forms.iter().enumerate() {
            with_base!(ring, d => for (monomial, coeff) in form.value(d).num.split_leading(vars) {
                let row = old.place(&monomial).expect("a normal form lies outside the leading ideal");
                entries[row * forms.len() + column] = ring.wrap(coeff);
            });
        }
        // Such entries fill little of their box of degrees, on which the choice of a method for a matrix relies.
        let matrix = Matrix::new(ring, size, forms.len(), entries)?;
        let by_elimination = |cx: &Context| matrix.echelon_by(Algorithm::named("bareiss"), cx).map(Some);
        let echelon = cx.contest(&by_elimination, &|cx| matrix.echelon_by(AUTO, cx))?;
        if !echelon.pivots.iter().copied().eq(0..size) {
            return Ok(None);
        }

        // Each column was multiplied by the denominator of its normal form, and so is its monomial.
        let scaled = |monomial: &[u64], column: usize, factor: &Poly| {
            let denominator = moved(&forms[column].denominator(), ring, &|_| None);
            ring.monomial(monomial).mul_by(&denominator, AUTO, cx)?.mul_by(factor, AUTO, cx)
        };
        let element = |(column, lead): (usize, &Vec<u64>)| {
            let mut terms = vec![scaled(lead, column, &echelon.denominator)?];
            for (row, monomial) in new.monomials.iter().enumerate() {
                let entry = echelon.matrix.entry(row, column)?;
                if !entry.is_zero() && ring.rows().compare(monomial, lead).is_ge() {
                    return Ok(None);
                }
                terms.push(scaled(monomial, row, &entry.neg())?);
            }
            let sum = ring.sum(&terms, cx)?;
            sum.monic(cx).map(Some)
        };
        let work = 100.0 * (size * leads.len() * echelon.denominator.bytes()) as f64;
        let groebner: Option<Vec<Poly>> = cx.map(work, (size..).zip(&leads), element)?.into_iter().collect();
        Ok(groebner.map(|groebner| Reduced { groebner, leading, proved: start.proved }))
    }
}
