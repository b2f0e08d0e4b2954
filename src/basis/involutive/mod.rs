//! Involutive divisions, and what their cones tell of an ideal.
//!
//! The leading monomials of an involutive basis depend on the leading ideal alone, so they are completed first. The
//! element with the leading monomial m is then m minus its normal form.

mod completion;
mod constructivity;
mod coordinates;
mod division;
mod janet;
mod listing;
mod pommaret;
pub(super) mod slicing;

pub use constructivity::{Constructivity, ConstructivityWitness};
pub use division::Division;
pub use janet::Cone;
pub use pommaret::{PommaretCoordinates, Regularity};

use super::groebner::Basis;
use super::monomials::leading::exponents;
use crate::control::{Charge, Context, Result};
use crate::poly::{Poly, with_base};
use listing::Listing;
use slicing::Side;

/// The exponents of all variables.
type Exponents = Vec<u64>;

/// A monomial, and whether each variable is multiplicative for it.
type Vertex = (Exponents, Vec<bool>);

fn indices(flags: &[bool]) -> Vec<usize> {
    (0..flags.len()).filter(|&i| flags[i]).collect()
}

impl Basis {
    /// The involutive basis of a division, ascending. Its cones partition the leading ideal.
    ///
    /// It is the minimal one for a constructive division. If no finite Pommaret basis exists, the error is
    /// [`Undefined`](crate::ErrorKind::Undefined), and [`pommaret_coordinates`](Self::pommaret_coordinates) helps.
    pub fn involutive(&self, division: &Division, cx: &Context) -> Result<Vec<Cone>> {
        let vars = self.ring.vars();
        let memory = cx.charge(0.0)?;
        let listing = match division {
            Division::Janet => return self.janet(cx),
            Division::Pommaret => return self.check_quasi_stable(cx).and_then(|()| self.janet(cx)),
            Division::Thomas => slicing::cones(&self.leading, vars, Side::Thomas, &memory, cx)?,
            Division::Order(order) => completion::complete(&self.leading, vars, &order.rows(vars)?, &memory, cx)?,
        };
        let mut cones = self.monomial_cones(&listing, cx)?;
        self.subtract_normal_forms(&mut cones, &memory, cx)?;
        Ok(cones)
    }

    /// Disjoint cones, ascending, that hold just the monomials outside the leading ideal: a Stanley decomposition of the
    /// quotient, by Janet's algorithm. The polynomial of each is its vertex.
    pub fn complement(&self, cx: &Context) -> Result<Vec<Cone>> {
        let memory = cx.charge(0.0)?;
        self.monomial_cones(&slicing::cones(&self.leading, self.ring.vars(), Side::Complement, &memory, cx)?, cx)
    }

    fn monomial_cones(&self, listing: &Listing, cx: &Context) -> Result<Vec<Cone>> {
        cx.map(0.0, listing.ascending(self.ring.rows(), cx)?, |place| {
            let polynomial = self.ring.monomial(listing.vertex(place));
            Ok(Cone { polynomial, multiplicative_variables: indices(listing.multiplicative(place)) })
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
