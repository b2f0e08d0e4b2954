//! An ideal over the field of rational functions of some of its variables, the free ones.
//!
//! A basis in a block order, with the free variables last, is also one over that field. It stays a basis at all values
//! of them at which no leading coefficient vanishes (Kalkbrener; Kapur, Sun and Wang).

use super::shadow::Shadow;
use super::steps::Steps;
use crate::basis::Basis;
use crate::control::Result;
use crate::poly::order::divides;
use crate::poly::{Order, Poly, Ring, with_base};
use crate::triangular::ranked::factors;

/// An element of the basis, as a polynomial in the variables that are not free.
#[derive(Clone)]
pub(super) struct Element {
    pub poly: Poly,
    pub leading: Vec<u64>,
    pub initial: Poly,
}

#[derive(Clone)]
pub(super) struct Fibration {
    /// In the block order.
    pub basis: Basis,
    /// The ring in which the free variables are the first parameters.
    pub generic: Ring,
    /// The members that hold only free variables: the equations of the projection.
    pub base: Vec<Poly>,
    /// The other elements, ascending.
    pub elements: Vec<Element>,
}

impl Element {
    /// For a polynomial that is not zero, of a ring whose first block has this size.
    pub fn new(poly: &Poly, block: usize) -> Element {
        let ring = poly.ring();
        let mut leading = poly.leading_exponents();
        leading.truncate(block);
        let initial = with_base!(ring, d => {
            let groups = poly.value(d).num.split_leading(block);
            ring.wrap(groups.into_iter().find(|(head, _)| head[..block] == leading).expect("it has a leading term").1)
        });
        Element { poly: poly.clone(), leading, initial }
    }
}

impl Fibration {
    /// The variables that are not free get the given order.
    pub fn new(ring: &Ring, generators: &[Poly], free: &[usize], order: &Order, steps: &Steps) -> Result<Fibration> {
        let names = |is_free: bool| {
            let vars = (0..ring.vars()).filter(move |var| free.contains(var) == is_free);
            Vec::from_iter(vars.map(|var| ring.variables()[var].clone()))
        };
        let bound = names(false);
        let free = names(true);
        let blocks = match (bound.len(), free.len()) {
            (_, 0) => order.clone(),
            (0, _) => Order::DegRevLex,
            (first, second) => Order::Block(vec![(order.clone(), first), (Order::DegRevLex, second)]),
        };
        let coefficients = ring.coefficients();
        let parameters = ring.parameters();
        let arranged = Ring::assemble(coefficients.clone(), [&bound[..], &free].concat(), parameters.to_vec(), blocks)?;
        let basis = steps.basis(&arranged, generators)?;
        let all = basis.groebner().iter().map(|poly| Element::new(poly, bound.len()));
        let (base, elements): (Vec<Element>, _) = all.partition(|element| element.leading.iter().all(|&e| e == 0));
        let generic = Ring::assemble(coefficients.clone(), bound, [&free[..], parameters].concat(), order.clone())?;
        Ok(Fibration { basis, generic, base: base.into_iter().map(|element| element.poly).collect(), elements })
    }

    /// Over a largest set of independent variables of a proper ideal, where the fibre is finite.
    pub fn finite(basis: &Basis, steps: &Steps) -> Result<Fibration> {
        let free = basis.dimension(steps.cx)?.independent_variables;
        Fibration::new(basis.ring(), basis.groebner(), &free, &Order::DegRevLex, steps)
    }

    /// A minimal basis of the fibre. Of the elements with one leading monomial, the first has the least initial.
    pub fn minimal(&self) -> Vec<&Element> {
        let mut kept: Vec<&Element> = Vec::new();
        for element in &self.elements {
            if !kept.iter().any(|earlier| divides(&earlier.leading, &element.leading)) {
                kept.push(element);
            }
        }
        kept
    }

    /// The irreducible factors of the initials of the minimal basis, in a ring with these names.
    pub fn initials(&self, ring: &Ring, steps: &Steps) -> Result<Vec<Poly>> {
        distinct_factors(
            &Vec::from_iter(self.minimal().into_iter().map(|element| element.initial.clone())),
            ring,
            steps,
        )
    }

    /// The minimal basis in the generic ring.
    pub fn generators(&self, steps: &Steps) -> Result<Vec<Poly>> {
        self.minimal().into_iter().map(|element| element.poly.to_ring(&self.generic, steps.cx)).collect()
    }

    /// The part of an ideal with this fibration that lies above generic values of the free variables.
    pub fn contraction(&self, ideal: &Basis, shadow: &Shadow, steps: &Steps) -> Result<Basis> {
        let ring = ideal.ring();
        steps.saturation(ring, ideal.groebner(), &self.initials(ring, steps)?, shadow)
    }
}

/// The irreducible factors of the numerators of some polynomials that are not zero, in a ring with their names.
pub(super) fn distinct_factors(polys: &[Poly], ring: &Ring, steps: &Steps) -> Result<Vec<Poly>> {
    let mut found = Vec::new();
    for poly in steps.numerators(polys, ring)?.iter().filter(|poly| !poly.is_constant()) {
        for factor in factors(poly, steps.cx)? {
            if !found.contains(&factor) {
                found.push(factor);
            }
        }
    }
    Ok(found)
}

/// Generators and factors in `ring`. The saturation of those by these is the contraction of an ideal of a generic ring.
pub(super) fn contraction_data(fibre: &Basis, ring: &Ring, steps: &Steps) -> Result<[Vec<Poly>; 2]> {
    let denominators = Vec::from_iter(fibre.groebner().iter().map(Poly::denominator));
    Ok([steps.numerators(fibre.groebner(), ring)?, distinct_factors(&denominators, ring, steps)?])
}
