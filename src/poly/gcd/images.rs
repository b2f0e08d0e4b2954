//! The polynomials that a modular gcd may interpolate, and their values at a batch of points.
//!
//! With γ the gcd of the leading coefficients in the main variable, γ times the monic gcd of the images is the image of
//! a polynomial; so is either operand divided by that monic gcd. When γ is long, so are all three. But it is usually the
//! gcd's own leading coefficient, up to a term, and then the cofactors divided by it are polynomials too.

use crate::coeff::Field;
use crate::control::{Context, Result};
use crate::poly::dense::Dense;
use crate::poly::images::{Images, Problem, complete_lanes, euclid, lane};

/// The field products of Euclid's algorithm for each pair of coefficients of the operands, and for each coefficient.
const PRODUCTS_A_PAIR: f64 = 1.5;
const PRODUCTS_A_COEFFICIENT: f64 = 30.0;

/// A polynomial from which the gcd follows. The number is that of an operand.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// γ times the monic gcd.
    Gcd,
    /// An operand over the monic gcd.
    Cofactor(usize),
    /// That again over γ without its monomial factor, which need not be a polynomial.
    ReducedCofactor(usize),
}

impl Target {
    /// Those that are sure to be polynomials.
    pub(super) const SURE: [Target; 3] = [Target::Gcd, Target::Cofactor(0), Target::Cofactor(1)];
    pub(super) const REDUCED: [Target; 2] = [Target::ReducedCofactor(0), Target::ReducedCofactor(1)];
}

/// Numbers of coefficients in the main variable.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    pub operands: [usize; 2],
    pub gcd: usize,
}

impl Lengths {
    pub(super) fn of(&self, target: Target) -> usize {
        match target {
            Target::Gcd => self.gcd,
            Target::Cofactor(own) | Target::ReducedCofactor(own) => self.operands[own] + 1 - self.gcd,
        }
    }
}

/// The inputs are the coefficients of the two operands, then γ, and γ without its monomial factor. The outputs are the
/// coefficients of each target.
pub(super) struct GcdImages<'a> {
    pub lengths: Lengths,
    pub targets: &'a [Target],
}

impl GcdImages<'_> {
    /// The monic gcd in each lane. A point is unlucky if it lowers the degree of an operand, or changes that of the gcd.
    fn monic_gcds<F: Field>(&self, f: &F, operands: [&[F::Elem]; 2], width: usize, cx: &Context) -> Result<Images<F>> {
        let Lengths { operands: [m, n], gcd: length } = self.lengths;
        let keeps_degrees = |i: usize| operands.iter().all(|rows| !f.is_zero(&rows[rows.len() - width + i]));
        // At nearly all points the remainders have the same degrees, so short ones are found for all lanes together.
        let mut together = None;
        if width > 1 && m.min(n) < euclid::LOCKSTEP_DEGREE {
            let longer_first = if m >= n { [0, 1] } else { [1, 0] }.map(|i| operands[i].to_vec());
            let mut regular: Vec<bool> = (0..width).map(keeps_degrees).collect();
            let mut gcd = euclid::remainders(f, longer_first, &mut regular, length - 1, &mut |_| true, cx)?;
            let mut inverse = gcd[gcd.len() - width..].to_vec();
            f.invert_all(&mut inverse);
            f.mul_lanes(&mut gcd, &inverse);
            together = (gcd.len() == length * width).then_some((gcd, regular));
        }
        complete_lanes(together, [length, width], |i| {
            let [a, b] = operands.map(|rows| lane(rows, width, i));
            let gcd = keeps_degrees(i).then(|| Dense::new(f, cx).gcd(a, b)).transpose()?;
            Ok(gcd.filter(|gcd| gcd.len() == length))
        })
    }
}

impl<F: Field> Problem<F> for GcdImages<'_> {
    fn outputs(&self) -> usize {
        self.targets.iter().map(|&target| self.lengths.of(target)).sum()
    }

    fn work(&self) -> f64 {
        let [m, n] = self.lengths.operands.map(|len| len as f64);
        PRODUCTS_A_PAIR * m * n + PRODUCTS_A_COEFFICIENT * (m + n)
    }

    fn images(&self, f: &F, values: Vec<F::Elem>, width: usize, cx: &Context) -> Result<Images<F>> {
        let (a, rest) = values.split_at(self.lengths.operands[0] * width);
        let (b, rest) = rest.split_at(self.lengths.operands[1] * width);
        let (gamma, reduced_gamma) = rest.split_at(width);
        let operands = [a, b];
        let (gcd, lucky) = self.monic_gcds(f, operands, width, cx)?;
        let mut rows = Vec::new();
        // Where each operand's quotient stands in the rows, since two targets may need it.
        let mut quotients = [None, None];
        for &target in self.targets {
            let start = rows.len();
            let (Target::Cofactor(own) | Target::ReducedCofactor(own)) = target else {
                rows.extend_from_slice(&gcd);
                f.mul_lanes(&mut rows[start..], gamma);
                continue;
            };
            if let Some(known) = quotients[own].replace(start) {
                rows.extend_from_within(known..known + self.lengths.of(target) * width);
            } else if width == 1 && lucky[0] {
                rows.extend(Dense::new(f, cx).quotient(operands[own], &gcd)?);
            } else {
                // The division leaves the quotient above the remainder.
                let mut divided = operands[own].to_vec();
                euclid::divide(f, &mut divided, &gcd, &vec![f.one(); width]);
                rows.extend(divided.drain(gcd.len() - width..));
            }
            if let Target::ReducedCofactor(_) = target {
                let mut inverse = reduced_gamma.to_vec();
                f.invert_all(&mut inverse);
                f.mul_lanes(&mut rows[start..], &inverse);
            }
        }
        Ok((rows, lucky))
    }
}
