//! Involutive divisions, and what their cones tell of an ideal.
//!
//! The leading monomials of an involutive basis depend on the leading ideal alone, so they are completed first. The
//! element with the leading monomial m is then m minus its normal form.

mod completion;
mod cones;
mod constructivity;
mod coordinates;
mod division;
mod pommaret;

pub use constructivity::{Constructivity, ConstructivityWitness};
pub use division::Division;
pub use pommaret::{PommaretCoordinates, Regularity};

use super::{Basis, Cone, leading};
use crate::arith::Domain;
use crate::control::{Charge, Context, Result};
use crate::poly::{Poly, Ring, Sparse, with_base};
use cones::Side;

/// The exponents of all variables.
type Exponents = Vec<u64>;

/// A monomial, and whether each variable is multiplicative for it.
type Vertex = (Exponents, Vec<bool>);

fn monomial(ring: &Ring, exponents: &[u64]) -> Poly {
    let exponents: Vec<u64> = exponents.iter().copied().chain(ring.parameters().iter().map(|_| 0)).collect();
    with_base!(ring, d => ring.wrap(Sparse::term(d, &exponents, d.one())))
}

fn exponents(powers: &leading::Powers, vars: usize) -> Exponents {
    let mut exponents = vec![0; vars];
    powers.iter().for_each(|&(var, e)| exponents[var] = e);
    exponents
}

fn indices(flags: &[bool]) -> Vec<usize> {
    (0..flags.len()).filter(|&i| flags[i]).collect()
}

/// An estimate for a cone while it is listed, without the tail of its polynomial.
fn cone_bytes(vars: usize) -> f64 {
    512.0 + 32.0 * vars as f64
}

impl Basis {
    /// The involutive basis of a division, ascending. Its cones partition the leading ideal.
    ///
    /// It is the minimal one for a constructive division. If no finite Pommaret basis exists, the error is
    /// [`Undefined`](crate::ErrorKind::Undefined), and [`pommaret_coordinates`](Self::pommaret_coordinates) helps.
    pub fn involutive(&self, division: &Division, cx: &Context) -> Result<Vec<Cone>> {
        let (vars, memory) = (self.ring.vars(), cx.charge(0.0)?);
        let vertices = match division {
            Division::Janet => return self.janet(cx),
            Division::Pommaret => return self.check_quasi_stable(cx).and_then(|()| self.janet(cx)),
            Division::Thomas => cones::list(&self.leading, vars, Side::Thomas, &memory, cx)?,
            Division::Order(order) => completion::complete(&self.leading, vars, &order.rows(vars)?, &memory, cx)?,
        };
        let mut cones = self.monomial_cones(vertices, cx)?;
        self.subtract_normal_forms(&mut cones, &memory, &cx.unforced())?;
        Ok(cones)
    }

    /// Disjoint cones, ascending, that hold just the monomials outside the leading ideal: a Stanley decomposition of the
    /// quotient, by Janet's algorithm. The polynomial of each is its vertex.
    pub fn complement(&self, cx: &Context) -> Result<Vec<Cone>> {
        let memory = cx.charge(0.0)?;
        self.monomial_cones(cones::list(&self.leading, self.ring.vars(), Side::Complement, &memory, cx)?, cx)
    }

    fn monomial_cones(&self, mut vertices: Vec<Vertex>, cx: &Context) -> Result<Vec<Cone>> {
        vertices.sort_unstable_by(|a, b| self.ring.rows().compare(&a.0, &b.0));
        cx.map(0.0, vertices, |(exponents, flags)| {
            Ok(Cone { polynomial: monomial(&self.ring, &exponents), multiplicative_variables: indices(&flags) })
        })
    }

    fn subtract_normal_forms(&self, cones: &mut [Cone], memory: &Charge, cx: &Context) -> Result<()> {
        let monomials: Vec<Poly> = cones.iter().map(|cone| cone.polynomial.clone()).collect();
        for (cone, tail) in cones.iter_mut().zip(self.normal_forms(&monomials, cx)?) {
            memory.grow(with_base!(self.ring, d => tail.value(d).num.bytes()))?;
            cone.polynomial = cone.polynomial.sub(&tail, cx)?;
        }
        Ok(())
    }
}
