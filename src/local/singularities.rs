//! The Milnor and Tjurina numbers of a hypersurface, and the singular locus of an ideal.

use super::multiplicity::at_origin;
use crate::basis::{Basis, Ideal, Reduction};
use crate::control::{AUTO, Context, Result};
use crate::decomposition::Steps;
use crate::poly::{BaseKind, Poly, Ring};
use num_bigint::BigInt;

/// A number up to this one gets a head start for its proof.
const SMALL_NUMBER: u32 = 30;

/// The dimension of a local algebra.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocalDimension {
    /// None if it is infinite, since the singularity is not isolated.
    pub value: Option<BigInt>,
    /// False if it was found modulo a random prime or at random values of parameters. The true one is then no larger.
    pub proved: bool,
}

fn local_dimension(ring: &Ring, polys: &[Poly], point: &[Poly], cx: &Context) -> Result<LocalDimension> {
    let (ring, polys) = &at_origin(ring, polys, point, cx)?;
    let exact = |cx: &Context| {
        Ok(LocalDimension { value: ring.intersection_multiplicity_by(polys, &[], AUTO, cx)?, proved: true })
    };
    if let BaseKind::Word(field) = ring.base()
        && ring.parameters().is_empty()
    {
        // The ring is its own image, so only the random steps of a basis could err.
        let value = Reduction { field: *field }.local_dimension(ring, polys, &cx.certifying())?;
        return Ok(LocalDimension { value, proved: true });
    }
    let Some(reduction) = Reduction::new(ring, cx).filter(|reduction| reduction.is_large() && !cx.certifies()) else {
        return exact(cx);
    };
    let value = reduction.local_dimension(ring, polys, cx)?;
    if value <= Some(SMALL_NUMBER.into())
        && let Some(found) = Steps::head_start(polys, cx, &|steps| exact(steps.cx))?
    {
        return Ok(found);
    }
    Ok(LocalDimension { value, proved: false })
}

impl Poly {
    /// The dimension of the local ring at a point modulo the derivatives. The point has a constant for each variable; an
    /// empty list stands for the origin.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let curve = Ring::new(Coefficients::Rationals, &["x", "y"], Order::DegRevLex)?.parse("x^5 + y^5 + x^2*y^2", &cx)?;
    /// assert_eq!(curve.milnor_number(&[], &cx)?.value, Some(11.into()));
    /// assert_eq!(curve.tjurina_number(&[], &cx)?.value, Some(10.into()));
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn milnor_number(&self, point: &[Poly], cx: &Context) -> Result<LocalDimension> {
        local_dimension(self.ring(), self.ring().jacobian(std::slice::from_ref(self), cx)?.entries(), point, cx)
    }

    /// The same modulo the polynomial itself too.
    pub fn tjurina_number(&self, point: &[Poly], cx: &Context) -> Result<LocalDimension> {
        let own = std::slice::from_ref(self);
        local_dimension(self.ring(), &[self.ring().jacobian(own, cx)?.entries(), own].concat(), point, cx)
    }
}

impl Ideal {
    fn singular_locus_in_steps(&self, steps: &Steps) -> Result<Basis> {
        let cx = steps.cx;
        let (ring, generators) = self.in_graded_ring(steps)?;
        let parts = steps.equidimensional_parts(&ring, &generators)?;
        let mut loci = Vec::new();
        for (place, part) in parts.iter().enumerate() {
            // Jacobi's criterion holds for any generators, and fewer give far fewer minors.
            let is_given = parts.len() == 1 && generators.len() <= part.groebner().len();
            let equations = if is_given { &generators } else { part.groebner() };
            let minors = ring.jacobian(equations, cx)?.minors(steps.height(part)?, cx)?;
            loci.push(steps.sum(part, &part.normal_forms(&minors, cx)?)?);
            for earlier in &parts[..place] {
                loci.push(steps.sum(part, earlier.groebner())?);
            }
        }
        steps.in_ring(&steps.intersection(&ring, &loci)?, &self.ring().over_fractions()?)
    }

    /// An ideal whose zeros are the points at which this one is not smooth: where components meet, where one is singular,
    /// and all of one that is not reduced. It is the unit ideal if there are none, and need not be radical.
    pub fn singular_locus(&self, cx: &Context) -> Result<Basis> {
        let ideal = self.clone();
        Steps::basis_by(self.generators(), cx, move |steps| ideal.singular_locus_in_steps(steps))
    }
}
