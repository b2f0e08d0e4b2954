//! The degrees that a factor can have, given how images of the polynomial split.

use crate::coeff::Field;
use crate::control::{Result, Rng};
use crate::poly::dense::{Coeffs, Dense};

/// A square-free image, split as far as the degrees of its factors.
pub(super) struct SplitImage<F: Field> {
    /// Each degree with the product of the factors that have it.
    parts: Vec<(usize, Coeffs<F>)>,
    frobenius: Coeffs<F>,
}

impl<F: Field> SplitImage<F> {
    /// Nothing, if the image has lost its leading coefficient or has a repeated factor.
    pub(super) fn new(ring: Dense<F>, image: Coeffs<F>) -> Result<Option<Self>> {
        if ring.stripped(&image).len() < image.len() || ring.gcd(image.clone(), ring.derivative(&image))?.len() > 1 {
            return Ok(None);
        }
        let (parts, frobenius) = ring.distinct_degree(ring.normalized(image))?;
        Ok(Some(SplitImage { parts, frobenius }))
    }

    pub(super) fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, part)| std::iter::repeat_n(*degree, part.len().saturating_sub(1) / degree))
    }

    /// The monic irreducible factors.
    pub(super) fn factors(self, ring: Dense<F>, rng: &mut Rng) -> Result<Vec<Coeffs<F>>> {
        let split = |(degree, part)| ring.equal_degree(part, degree, &self.frobenius, rng);
        Ok(self.parts.into_iter().map(split).collect::<Result<Vec<_>>>()?.concat())
    }
}

/// For each degree up to that of the polynomial, whether every image so far has a divisor of that degree.
pub(super) struct DegreeSieve(Vec<bool>);

impl DegreeSieve {
    pub(super) fn new(degree: usize) -> Self {
        DegreeSieve(vec![true; degree + 1])
    }

    /// Takes the degrees of the irreducible factors of one more image.
    pub(super) fn sift(&mut self, degrees: impl Iterator<Item = usize>) {
        let mut sums = vec![false; self.0.len()];
        sums[0] = true;
        for degree in degrees {
            (degree..sums.len()).rev().for_each(|k| sums[k] |= sums[k - degree]);
        }
        self.0.iter_mut().zip(sums).for_each(|(possible, is_sum)| *possible &= is_sum);
    }

    pub(super) fn allows(&self, degree: usize) -> bool {
        self.0[degree]
    }

    pub(super) fn proves_irreducible(&self) -> bool {
        !self.0[1..self.0.len() - 1].contains(&true)
    }
}
