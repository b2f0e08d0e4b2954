//! A ring modulo a random prime, with random values for its parameters. Dimensions and inclusions are the same there
//! with high probability, and cost nothing for long coefficients.

use super::steps::Steps;
use crate::basis::{Basis, Reduction};
use crate::control::{Context, Result};
use crate::poly::{BaseKind, Order, Poly, Ring};

pub(super) struct Shadow {
    pub ring: Ring,
    /// Those of the variables and the parameters; none if the ring is its own shadow.
    images: Option<Vec<Poly>>,
}

impl Shadow {
    pub fn exact(ring: &Ring) -> Shadow {
        Shadow { ring: ring.clone(), images: None }
    }

    /// For a ring in the order degrevlex.
    pub fn new(ring: &Ring, steps: &Steps) -> Result<Shadow> {
        let is_simpler = matches!(ring.base(), BaseKind::Integers(_)) || !ring.parameters().is_empty();
        let reduction = Reduction::new(ring, steps.cx).filter(Reduction::is_large);
        let Some(Reduction { field }) = reduction.filter(|_| steps.may_guess && is_simpler) else {
            return Ok(Shadow::exact(ring));
        };
        let coefficients = crate::poly::Coefficients::Modular(field.modulus().into());
        let target = Ring::assemble(coefficients, ring.variables().to_vec(), Vec::new(), Order::DegRevLex)?;
        let mut rng = steps.cx.rng();
        let values = ring.parameters().iter().map(|_| target.constant(rng.below(field.modulus())));
        let images = (0..ring.vars()).map(|var| target.symbol(var)).chain(values).collect();
        Ok(Shadow { ring: target, images: Some(images) })
    }

    pub fn is_exact(&self) -> bool {
        self.images.is_none()
    }

    /// A multiple of the image.
    pub fn of(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        match &self.images {
            None => Ok(poly.clone()),
            Some(_) if poly.ring().parameters().is_empty() => poly.numerator().to_ring(&self.ring, cx),
            Some(images) => poly.numerator().map(&self.ring, images, cx),
        }
    }

    pub fn of_all(&self, polys: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        polys.iter().map(|poly| self.of(poly, cx)).collect()
    }

    /// The basis of the images. Whatever it decides is only probable, unless the shadow is exact.
    pub fn basis(&self, generators: &[Poly], steps: &Steps) -> Result<Basis> {
        steps.note_proof(self.is_exact());
        steps.basis(&self.ring, &self.of_all(generators, steps.cx)?)
    }
}
