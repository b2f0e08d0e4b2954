//! Plane curves: their branches at a point, and their genus.
//!
//! Both follow a singular point through changes of coordinates, over the field that its coordinates and tangents need.
//! Conjugate points are followed once.

mod genus;
mod puiseux;

pub use puiseux::PuiseuxBranch;

use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};

const X: usize = 0;
const Y: usize = 1;

/// The ring of a curve in two variables, over a field and by degrevlex.
fn plane_of(curve: &Poly) -> Result<Ring> {
    let ring = curve.ring().over_fractions()?;
    if !ring.parameters().is_empty() {
        fail!(Unsupported, "a curve needs coefficients without parameters: give those values");
    }
    if curve.is_constant() {
        fail!(BadArgument, "a constant defines no curve");
    }
    if ring.vars() < 2 {
        fail!(BadArgument, "a plane curve needs two variables, but {}", ring.describe_variables());
    }
    Ring::assemble(ring.coefficients().clone(), ring.variables()[..2].to_vec(), Vec::new(), Order::DegRevLex)
}

/// A root of an irreducible polynomial in one variable of its ring, as a constant of the same ring over the field with
/// that root. The new generator gets none of the names of `taken` either.
fn root_of(irreducible: &Poly, taken: &Ring, cx: &Context) -> Result<Poly> {
    let ring = irreducible.ring();
    let line = irreducible.on_its_line(cx)?;
    if let [constant, slope] = &line.coefficients(0, cx)?[..] {
        return constant.neg().div_exact_by(slope, AUTO, cx)?.to_ring(ring, cx);
    }
    let name = taken.over(ring.coefficients())?.unused_name();
    let renamed = Ring::assemble(ring.coefficients().clone(), vec![name], Vec::new(), Order::Lex)?;
    let field = Coefficients::adjoin_irreducible(&line.relabeled(&renamed), cx)?;
    Ok(ring.over(&field)?.algebraic_generator(field.generators().len() - 1))
}

/// The exponents of x and y in each term.
fn support(poly: &Poly) -> Vec<[u64; 2]> {
    with_base!(poly.ring(), d => {
        let terms = &poly.value(d).num;
        terms.exponents_of(X).zip(terms.exponents_of(Y)).map(<[u64; 2]>::from).collect()
    })
}

/// The numerator with other exponents in each term.
fn with_exponents(poly: &Poly, change: &dyn Fn(u64, u64) -> [u64; 2]) -> Poly {
    let ring = poly.ring();
    with_base!(ring, d => ring.wrap(poly.value(d).num.map_monomials(2, |old, new| new.copy_from_slice(&change(old[X], old[Y])))))
}

/// The polynomial with a variable moved by a constant, over the field of that.
fn shifted(poly: &Poly, var: usize, shift: &Poly, cx: &Context) -> Result<Poly> {
    poly.to_ring(shift.ring(), cx)?.taylor_shift(var, shift, cx)
}
