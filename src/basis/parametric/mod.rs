//! Bases over Q(a, ..) and F_p(a, ..) from bases at numerical values of the parameters.
//!
//! A completion over the rational functions passes through coefficients far larger than those of its result. This one
//! costs what the result is long: an [`oracle`] replays F4 at many points, and the coefficients are reconstructed from
//! that black box. A direct completion is better where the result is long and close to the input, so the two race.

mod conversion;
mod oracle;

use super::classical::FIRST_ALLOWANCE;
use super::conversion::is_graded;
use super::monomials::leading;
use super::problem::{Problem, Reduced};
use super::race::Race;
use crate::arith::Fp;
use crate::coeff::Homomorphism;
use crate::control::{Result, Rng};
use crate::poly::black_box::{self, BlackBox, Image, Source};
use crate::poly::sparse::Builder;
use crate::poly::{Base, Fraction, Sparse, with_base};
use oracle::{Spend, System};

/// The nanoseconds of interpolation that earn the direct completion one unit of its work, which takes some tens.
const NANOS_A_UNIT: usize = 256;

/// The monomials of each element.
type Monomials = Vec<Vec<Vec<u64>>>;

struct Bases<'a, D: Base> {
    problem: &'a Problem<'a>,
    system: System<D>,
    spend: Spend<'a>,
}

impl<D: Base> Source<D, Monomials> for Bases<'_, D> {
    fn image(
        &self,
        map: &Homomorphism<D, Fp>,
        known: Option<&Image<Monomials>>,
        rng: &mut Rng,
    ) -> Result<Option<Image<Monomials>>> {
        let Problem { ring, cx, .. } = *self.problem;
        let Some(oracle) = self.system.oracle(map, ring, self.spend, rng, cx)? else { return Ok(None) };
        let black_box = BlackBox {
            f: &map.target,
            vars: ring.parameters().len(),
            lengths: oracle.lengths().collect(),
            nanos: oracle.nanos,
            at: &|point| oracle.at(point),
            afresh: Some(&|point, rng| oracle.afresh(point, rng)),
            cx,
        };
        black_box.image(oracle.monomials(), known, rng)
    }
}

impl Problem<'_> {
    pub fn can_interpolate(&self) -> bool {
        black_box::suits(self.ring.base())
    }

    /// By whichever way ends first.
    pub fn parametric(&self) -> Result<Reduced> {
        if self.sure || !self.can_interpolate() {
            return self.classical();
        }
        if let Some(basis) = self.attempt(FIRST_ALLOWANCE / 4, false)? {
            return Ok(basis);
        }
        // In one parameter, interpolation needs few points.
        if self.ring.parameters().len() == 1 || is_graded(self.ring.rows(), self.ring.vars()) {
            return self.interpolated_or_direct();
        }
        self.cx.contest(&|cx| Problem { cx, ..*self }.by_linear_system(), &|cx| {
            Problem { cx, ..*self }.interpolated_or_direct()
        })
    }

    fn interpolated_or_direct(&self) -> Result<Reduced> {
        let race = Race::new(FIRST_ALLOWANCE, NANOS_A_UNIT, 4);
        let result = self.interpolated(&|nanos| race.spend(nanos, |allowance| self.attempt(allowance, false)));
        race.finish(result, || self.classical())
    }

    /// Nothing, if one attempt after another was unlucky.
    pub fn interpolated(&self, spend: Spend) -> Result<Option<Reduced>> {
        with_base!(self.ring, d => {
            let bases = Bases { problem: self, system: System::new(d, self.ring, self.generators, self.cx)?, spend };
            let found = black_box::reconstruct(d, &bases, self.cx)?;
            found.map(|(monomials, rows)| self.assemble(&monomials, rows)).transpose()
        })
    }

    fn assemble<D: Base>(&self, monomials: &[Vec<Vec<u64>>], rows: Vec<Vec<Sparse<D>>>) -> Result<Reduced> {
        let (ring, one) = (self.ring, [vec![0; self.ring.vars()]]);
        let groebner = self.cx.map(0.0, monomials.iter().zip(&rows), |(monomials, coeffs)| {
            let [num, den] = [monomials, &one[..]].map(|monomials| {
                let mut builder = Builder::new(&coeffs[0].domain, ring.symbols().len());
                for (monomial, coeff) in monomials.iter().zip(coeffs) {
                    coeff.for_each_term(|exponents, c| builder.push(&[monomial, exponents].concat(), c.clone()));
                }
                builder.finish()
            });
            Ok(ring.wrap(Fraction::coprime(num, den)))
        })?;
        let leading = monomials.iter().map(|row| leading::powers(row[0].iter().copied())).collect();
        Ok(Reduced { groebner, leading, proved: false })
    }
}
