//! Elimination by a Dixon resultant, where the answer is one polynomial.
//!
//! Let J be the elimination ideal, and g the gcd of its members. On a random line J becomes the multiples of g, and
//! those lie in the elimination ideal of the equations on that line, which is cheap to find. So a member of J that is
//! no higher in degree than the generator on the line is g, and generates J. Both facts are checked modulo a prime.

use super::Ideal;
use crate::basis::groebner::Basis;
use crate::basis::image::Reduction;
use crate::coeff::Field;
use crate::control::{AUTO, Context, ErrorKind, Result};
use crate::poly::{Order, Poly, Ring};

/// The images of the variables on a random line of the kept ones, in a ring of the others and one more, which is last.
fn random_line(reduction: &Reduction, ring: &Ring, vars: &[usize], cx: &Context) -> Result<(Ring, Vec<Poly>)> {
    let names = (0..=vars.len()).map(|var| format!("t{var}")).collect();
    let order = Order::Block(vec![(Order::DegRevLex, vars.len()), (Order::DegRevLex, 1)]);
    let line = Ring::assemble(ring.coefficients().clone(), names, Vec::new(), order)?;
    let mut rng = cx.rng();
    let mut random = || line.constant(reduction.field.random_unit(&mut rng));
    let image = |var: usize| match vars.iter().position(|&other| other == var) {
        Some(place) => Ok(line.symbol(place)),
        None => line.symbol(vars.len()).mul_by(&random(), AUTO, cx)?.add(&random(), cx),
    };
    let images = (0..ring.vars()).map(image).collect::<Result<_>>()?;
    Ok((line, images))
}

/// Whether a polynomial lies in an ideal. If that gives some variables as polynomials in the others, its zeros are a
/// graph, and a random point of it tells.
fn is_member(poly: &Poly, basis: &Basis, reduction: &Reduction, cx: &Context) -> Result<bool> {
    if !basis.leading.iter().all(|lead| matches!(lead[..], [(_, 1)])) {
        return Ok(basis.normal_form(poly, cx)?.is_zero());
    }
    let ring = basis.ring();
    let mut rng = cx.rng();
    let free: Vec<Poly> = (0..ring.vars()).map(|_| ring.constant(reduction.field.random_unit(&mut rng))).collect();
    let point = cx.map(0.0, 0..ring.vars(), |var| basis.normal_form(&ring.symbol(var), cx)?.map(ring, &free, cx))?;
    Ok(poly.map(ring, &point, cx)?.is_zero())
}

impl Ideal {
    /// Whether there is one more generator than there are variables to eliminate, as a resultant needs.
    pub(super) fn suits_resultant(&self, vars: &[usize]) -> bool {
        let is_plain = self.ring.parameters().is_empty();
        is_plain && !vars.is_empty() && self.generators.len() == vars.len() + 1 && self.ring.vars() > vars.len() + 1
    }

    /// A basis in which membership is cheap to test. Where kept variables are given as polynomials in the others, the
    /// generators are one already if those come first.
    fn any_basis(ring: &Ring, generators: &[Poly], vars: &[usize], cx: &Context) -> Result<Basis> {
        let (eliminated, kept): (Vec<_>, Vec<_>) = (0..ring.vars()).partition(|var| vars.contains(var));
        let names = kept.iter().chain(&eliminated).map(|&var| ring.variables()[var].clone()).collect();
        let order = Order::Block(vec![(Order::DegRevLex, kept.len()), (Order::DegRevLex, eliminated.len())]);
        let reversed = Ring::assemble(ring.coefficients().clone(), names, Vec::new(), order)?;
        let moved = generators.iter().map(|poly| poly.to_ring(&reversed, cx)).collect::<Result<Vec<_>>>()?;
        Basis::at_once(&reversed, &moved, cx)?.map_or_else(|| Basis::new_by(ring, generators, AUTO, cx), Ok)
    }

    /// The generator of the elimination ideal, if that is principal and a Dixon resultant holds it. It is probable.
    pub(super) fn hypersurface(&self, vars: &[usize], cx: &Context) -> Result<Option<Poly>> {
        let Some(reduction) = Reduction::new(&self.ring, cx) else { return Ok(None) };
        let ring = &reduction.ring(&self.ring)?;
        let generators = reduction.polys(ring, &self.generators);
        let (line, point) = random_line(&reduction, ring, vars, cx)?;
        let on_line = |poly: &Poly| poly.map(&line, &point, cx);
        let section = Basis::new_by(&line, &cx.map(0.0, &generators, on_line)?, AUTO, cx)?;
        let is_last_alone = |lead: &Vec<(usize, u64)>| matches!(lead[..], [(var, _)] if var == vars.len());
        if !section.leading.first().is_some_and(is_last_alone) {
            return Ok(None);
        }
        let resultant = match self.ring.dixon_factors(&self.generators, vars, AUTO, cx) {
            Err(error) if matches!(error.kind(), ErrorKind::Undefined | ErrorKind::Unsupported) => return Ok(None),
            resultant => resultant?,
        };

        // The line tells which factors belong to the answer, and how often.
        let mut rest = section.groebner()[0].clone();
        let mut product = self.ring.constant(1);
        for factor in resultant.factors.into_iter().map(|factor| factor.polynomial) {
            let image = on_line(&reduction.polys(ring, std::slice::from_ref(&factor))[0])?;
            while image.total_degree() == factor.total_degree()
                && let Some(quotient) = rest.try_div_by(&image, AUTO, cx)?
            {
                rest = quotient;
                product = product.mul_by(&factor, AUTO, cx)?;
            }
        }
        if !rest.is_constant() {
            return Ok(None);
        }
        let basis = Ideal::any_basis(ring, &generators, vars, cx)?;
        let image = reduction.polys(ring, std::slice::from_ref(&product))[0].to_ring(basis.ring(), cx)?;
        Ok(is_member(&image, &basis, &reduction, cx)?.then_some(product))
    }
}
