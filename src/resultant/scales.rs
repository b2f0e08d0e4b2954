//! From the Euclidean remainders over a field to the subresultants, without a division, in any number of lanes.
//!
//! Let r_i have degree n_i, leading coefficient ρ_i and drop δ_i = n_(i-1) - n_i, with r_0 = a and r_1 = b. Then
//! S_(n_(i-1) - 1) = c_i·r_i and S_(n_i) = c_i·t_i^(δ_i - 1)·r_i, where t_i = σ_i·ρ_(i-1)·ρ_i, c_i =
//! σ_i·s_(i-1)·ρ_(i-1), s_i = s_(i-1)·t_i^δ_i, s_1 = ρ_1^δ_1, and the sign σ changes after each even drop. All others
//! are zero.

use crate::arith::vector::euclid::NormalSteps;
use crate::coeff::Field;
use crate::poly::images::euclid::mul_power;

#[derive(Clone)]
pub(super) struct Scales<F: Field> {
    /// The degree and the leading coefficients of the last remainder; none yet before b.
    degree: usize,
    leading: Vec<F::Elem>,
    principal: Vec<F::Elem>,
    negative: bool,
    ratio: Vec<F::Elem>,
}

impl<F: Field> Scales<F> {
    /// For an a of this degree.
    pub(super) fn new(f: &F, degree: usize, width: usize) -> Self {
        Scales { degree, leading: Vec::new(), principal: vec![f.one(); width], negative: false, ratio: Vec::new() }
    }

    /// The factors c for the next remainder, which do not depend on it.
    pub(super) fn following(&self, f: &F) -> Vec<F::Elem> {
        let mut factors = self.leading.clone();
        f.mul_each(&mut factors, &self.principal);
        if self.negative { factors.iter().map(|c| f.neg(c)).collect() } else { factors }
    }

    /// Takes all the remainders inside a run, each a degree lower than the one before; `last` leads the last of them.
    pub(super) fn pass(&mut self, f: &F, run: &NormalSteps<F::Elem>, last: &[F::Elem]) {
        if run.steps < 2 {
            return;
        }
        for factor in [&self.leading[..], &run.inner, &run.inner, last] {
            f.mul_each(&mut self.principal, factor);
        }
        if self.negative && run.steps.is_multiple_of(2) {
            self.principal.iter_mut().for_each(|c| *c = f.neg(c));
        }
        self.leading.clone_from_slice(last);
        self.degree -= run.steps - 1;
    }

    /// Takes b, then each later remainder. For each index that `wanted` accepts and whose subresultant is a multiple of
    /// this remainder, calls `emit(index, factors)`.
    pub(super) fn next(
        &mut self,
        f: &F,
        degree: usize,
        leading: &[F::Elem],
        wanted: impl Fn(usize) -> bool,
        mut emit: impl FnMut(usize, &[F::Elem]),
    ) {
        let drop = self.degree - degree;
        if self.negative {
            self.leading.iter_mut().for_each(|c| *c = f.neg(c));
        }
        self.ratio.clear();
        self.ratio.extend_from_slice(leading);
        f.mul_each(&mut self.ratio, &self.leading);
        if !self.leading.is_empty() && (wanted(self.degree - 1) || wanted(degree)) {
            f.mul_each(&mut self.leading, &self.principal);
            if wanted(self.degree - 1) {
                emit(self.degree - 1, &self.leading);
            }
            if drop > 1 && wanted(degree) {
                mul_power(f, &mut self.leading, &self.ratio, drop as u64 - 1);
                emit(degree, &self.leading);
            }
        }
        mul_power(f, &mut self.principal, &self.ratio, drop as u64);
        self.leading.clear();
        self.leading.extend_from_slice(leading);
        (self.degree, self.negative) = (degree, self.negative != drop.is_multiple_of(2));
    }
}
