//! One image of a gcd's [target](Target) over a finite field: on a grid, or sparsely.

use super::Method;
use super::images::{GcdImages, Lengths, Target};
use crate::arith::Fp;
use crate::coeff::{Domain, Field};
use crate::control::{Context, Result, Rng};
use crate::poly::Sparse;
use crate::poly::images::{Grid, Probe, Support};
use crate::poly::sparse::Builder;

/// A coefficient on a grid is held as a value, and again as a term.
const GRID_BYTES_A_COEFFICIENT: f64 = 16.0;

/// The number of monomials within these degrees.
pub(super) fn volume(degrees: &[u64]) -> f64 {
    degrees.iter().map(|&degree| degree as f64 + 1.0).product()
}

/// What all images of one gcd share.
pub(super) struct Plan<'a> {
    pub support: Support,
    pub lengths: Lengths,
    /// Bounds on the degrees of the targets in the other variables.
    pub gcd_degrees: Vec<u64>,
    pub cofactor_degrees: [Vec<u64>; 2],
    pub method: Method,
    pub gamma_terms: usize,
    pub cx: &'a Context,
}

/// The image of a target.
pub(super) struct Found<F: Domain> {
    pub target: Target,
    /// In the main variable, lowest first.
    coefficients: Vec<Sparse<F>>,
}

impl Plan<'_> {
    fn degrees(&self, target: Target) -> &[u64] {
        match target {
            Target::Gcd => &self.gcd_degrees,
            Target::Cofactor(own) | Target::ReducedCofactor(own) => &self.cofactor_degrees[own],
        }
    }

    /// The sure target that is cheapest by its bounds. Its coefficients share each point, so their number counts less.
    fn smallest_target(&self) -> Target {
        let cost = |target: &Target| volume(self.degrees(*target)) * (self.lengths.of(*target) as f64).sqrt();
        Target::SURE.into_iter().min_by(|s, t| cost(s).total_cmp(&cost(t))).unwrap_or(Target::Gcd)
    }

    /// One image of a target: the smallest, or the one of an earlier image, whose monomials are then reused.
    pub(super) fn image<F: Field>(
        &self,
        f: &F,
        coeffs: &[F::Elem],
        earlier: Option<&Found<Fp>>,
        rng: &mut Rng,
    ) -> Result<Option<Found<F>>> {
        let target = earlier.map_or_else(|| self.smallest_target(), |earlier| earlier.target);
        let problem = GcdImages { lengths: self.lengths, targets: &[target] };
        let probe = Probe { f, support: &self.support, coeffs, problem: &problem, cx: self.cx };
        let coefficients = match (self.method, earlier) {
            (Method::Dense, _) => self.on_grid(&probe, target, rng)?,
            (_, Some(earlier)) => {
                let moved = |shape: &Sparse<Fp>| shape.with_coeffs(f, vec![f.one(); shape.len()]);
                probe.on_shapes(&earlier.coefficients.iter().map(moved).collect::<Vec<_>>(), rng)?
            }
            (Method::Zippel, None) => probe.zippel(self.degrees(target), rng)?,
            (_, None) => return self.sparsest(f, coeffs, rng),
        };
        Ok(coefficients.map(|coefficients| Found { target, coefficients }))
    }

    fn on_grid<F: Field>(&self, probe: &Probe<F>, target: Target, rng: &mut Rng) -> Result<Option<Vec<Sparse<F>>>> {
        let degrees = self.degrees(target);
        let length = self.lengths.of(target);
        self.cx.afford(GRID_BYTES_A_COEFFICIENT * volume(degrees) * length as f64)?;
        let grid = Grid::new(&self.support, degrees);
        let Some(values) = grid.interpolate(probe.f, probe.coeffs, probe.problem, rng, self.cx)? else {
            return Ok(None);
        };
        let place = grid.index(length);
        let vars: Vec<usize> = (0..degrees.len()).collect();
        let coefficient = |power| {
            let coeffs = (0..grid.volume()).map(|monomial| values[place(power, monomial)].clone()).collect();
            grid.polynomial(probe.f, &vars, vars.len(), coeffs)
        };
        Ok(Some((0..length).map(coefficient).collect()))
    }

    /// Degrees say little about the number of terms, so all targets are interpolated until one is complete.
    fn sparsest<F: Field>(&self, f: &F, coeffs: &[F::Elem], rng: &mut Rng) -> Result<Option<Found<F>>> {
        let mut targets = Target::SURE.to_vec();
        // If γ is a single term, there is nothing to divide by.
        if self.gamma_terms > 1 {
            targets.extend(Target::REDUCED);
        }
        let next_outputs =
            |end: &mut usize, &target| Some(std::mem::replace(end, *end + self.lengths.of(target))..*end);
        let outputs: Vec<_> = targets.iter().scan(0, next_outputs).collect();
        let [a, b] = &self.cofactor_degrees;
        let degrees: Vec<u64> = (0..a.len()).map(|var| self.gcd_degrees[var].max(a[var]).max(b[var])).collect();
        let problem = GcdImages { lengths: self.lengths, targets: &targets };
        let probe = Probe { f, support: &self.support, coeffs, problem: &problem, cx: self.cx };
        let found = probe.ben_or_tiwari(&outputs, &degrees, rng)?;
        Ok(found.map(|(winner, coefficients)| Found { target: targets[winner], coefficients }))
    }
}

impl<F: Domain> Found<F> {
    /// Joins the coefficients in the main variable, which comes first in the result.
    pub(super) fn joined(&self) -> Sparse<F> {
        let vars = 1 + self.coefficients[0].vars();
        let mut builder = Builder::new(&self.coefficients[0].domain, vars);
        let mut monomial = vec![0; vars];
        for (power, coefficient) in self.coefficients.iter().enumerate().rev() {
            monomial[0] = power as u64;
            coefficient.for_each_term(|exponents, coeff| {
                monomial[1..].copy_from_slice(exponents);
                builder.push(&monomial, coeff.clone());
            });
        }
        builder.finish()
    }
}
