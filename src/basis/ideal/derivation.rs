//! Computations through several bases, which are proved only if all of those are.

use crate::basis::groebner::Basis;
use crate::control::{AUTO, Algorithm, Context, Result};
use crate::poly::{Poly, Ring};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub(in crate::basis) struct Derivation<'a> {
    pub cx: &'a Context,
    /// For the completions, unless they must be proved.
    algorithm: Algorithm<'a>,
    sure: bool,
    proved: AtomicBool,
}

impl<'a> Derivation<'a> {
    /// If `sure`, every basis is proved from the start.
    pub fn new(sure: bool, algorithm: Algorithm<'a>, cx: &'a Context) -> Self {
        Derivation { cx, algorithm, sure, proved: AtomicBool::new(true) }
    }

    pub fn complete(&self, ring: &Ring, generators: &[Poly]) -> Result<Basis> {
        let basis = match self.sure {
            true => Basis::proved(ring, generators, self.cx)?,
            false => Basis::new_by(ring, generators, self.algorithm, self.cx)?,
        };
        self.adopt(&basis)
    }

    /// A basis that was computed before.
    pub fn adopt(&self, basis: &Basis) -> Result<Basis> {
        let basis = if self.sure { basis.certify(self.cx)? } else { basis.clone() };
        self.proved.fetch_and(basis.is_proved(), Relaxed);
        Ok(basis)
    }

    fn is_proved(&self) -> bool {
        self.proved.load(Relaxed)
    }

    /// The result of `steps`, which [`Basis::certify`] takes again with proved bases if they met a probable one.
    pub fn run(
        algorithm: Algorithm,
        cx: &Context,
        steps: impl Fn(&Derivation) -> Result<Basis> + Send + Sync + 'static,
    ) -> Result<Basis> {
        let derivation = Derivation::new(false, algorithm, cx);
        let basis = steps(&derivation)?;
        Ok(if derivation.is_proved() {
            basis
        } else {
            basis.resting_on(move |cx| steps(&Derivation::new(true, AUTO, cx)))
        })
    }
}
