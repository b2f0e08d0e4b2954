//! The minimal Janet basis, from the reduced Gröbner basis.
//!
//! Its leading monomials depend on the leading ideal alone, and come from [`slicing`].

use super::slicing::{self, Side};
use crate::basis::classical::engine::{Divisors, Element};
use crate::basis::classical::{IdealEngine, JanetTree, with_engine};
use crate::basis::f4::{F4, Image, Task};
use crate::basis::groebner::Basis;
use crate::basis::lift::{Calculation, Modular};
use crate::basis::monitor::UNWATCHED;
use crate::basis::monomials::{Monomial, Monomials, leading};
use crate::coeff::Substitute;
use crate::control::{Charge, Context, Result};
use crate::poly::{Poly, Ring};

/// With fewer terms to an element, reducing prolongations one by one beats building matrices.
const MATRIX_TERMS: usize = 12;

/// An element of a Janet basis. Its cone is the set of its multiples by monomials in its multiplicative variables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cone {
    /// Monic, and with no other term in the leading ideal.
    pub polynomial: Poly,
    /// Indices of the ring's variables, ascending.
    pub multiplicative_variables: Vec<usize>,
}

/// The elements made so far, under a tree of the places of all.
struct Finished<'a> {
    tree: &'a JanetTree,
    elements: &'a [Element],
}

impl Divisors for Finished<'_> {
    fn divisor(&self, m: Monomial, table: &Monomials) -> Option<Element> {
        self.tree.divisor(m, table).map(|place| self.elements[place])
    }
}

impl Basis {
    /// The minimal Janet basis, ascending. It can be vastly larger than the Gröbner basis, and only this lists it.
    pub fn janet(&self, cx: &Context) -> Result<Vec<Cone>> {
        with_engine(&self.ring, UNWATCHED, cx, |engine| cones(engine, self, cx))
    }
}

fn cones(engine: &mut dyn IdealEngine, basis: &Basis, cx: &Context) -> Result<Vec<Cone>> {
    let memory = cx.charge(0.0)?;
    let vars = basis.ring.vars();
    let listing = slicing::cones(&basis.leading, vars, Side::Janet, &memory, cx)?;
    let intern = |place| cx.check().and_then(|()| engine.table_mut().intern(listing.vertex(place), 0));
    let leads = listing.ascending(basis.ring.rows(), cx)?.map(intern).collect::<Result<Vec<_>>>()?;
    let mut tree = JanetTree::new();
    for (place, &lead) in leads.iter().enumerate() {
        cx.report("Janet tree", place, leads.len())?;
        let before = tree.bytes();
        tree.insert(lead, place, engine.table());
        memory.grow(tree.bytes() - before)?;
    }
    let polynomials = match by_matrices(basis, &leads, engine.table(), cx)? {
        Some(polynomials) => polynomials,
        None => by_prolongations(engine, basis, &leads, &tree, &memory, cx)?,
    };
    let cone = |(&lead, polynomial)| {
        let mut bounded = tree.bounds(lead, engine.table()).into_iter().peekable();
        let multiplicative_variables = (0..vars).filter(|&var| bounded.next_if(|b| b.0 == var).is_none()).collect();
        cx.check().map(|()| Cone { polynomial, multiplicative_variables })
    };
    leads.iter().zip(polynomials).map(cone).collect()
}

/// The elements with these ascending leading monomials.
struct Extension<'a>(&'a Ring, Vec<Vec<u64>>);

impl Calculation for Extension<'_> {
    fn run<F: Substitute>(&self, f4: &mut F4<F>, basis: Image<F::Elem>) -> Result<Option<Image<F::Elem>>> {
        f4.run(basis, self.0.rows(), Task::Extend(&self.1))
    }
}

/// Nothing where matrices do not pay, or where their lifting would add doubt to a proved basis.
fn by_matrices(basis: &Basis, leads: &[Monomial], table: &Monomials, cx: &Context) -> Result<Option<Vec<Poly>>> {
    let ring = &basis.ring;
    let groebner = &basis.groebner[..];
    if leads.len() == groebner.len() {
        return Ok(Some(groebner.to_vec()));
    }
    let short = groebner.iter().map(Poly::term_count).sum::<usize>() < MATRIX_TERMS * groebner.len();
    if short || !ring.parameters().is_empty() || basis.is_proved() && ring.has_characteristic_zero() {
        return Ok(None);
    }
    let mut given = basis.leading.iter().zip(groebner).peekable();
    let mut known = |&lead: &Monomial| given.next_if(|(m, _)| **m == leading::powers(table.exponents(lead)));
    let known: Vec<Option<&Poly>> = leads.iter().map(|lead| known(lead).map(|(_, poly)| poly)).collect();
    let others = leads.iter().zip(&known).filter(|(_, known)| known.is_none());
    let extension = Extension(ring, others.map(|(&lead, _)| table.exponents(lead).collect()).collect());
    let answer = Modular { rings: [ring; 2], exact: true, monitor: UNWATCHED, cx }.evaluate(&extension, groebner)?;
    Ok(answer.map(|answer| {
        let mut found = answer.polys.into_iter();
        known.into_iter().filter_map(|known| known.cloned().or_else(|| found.next())).collect()
    }))
}

fn by_prolongations(
    engine: &mut dyn IdealEngine,
    basis: &Basis,
    leads: &[Monomial],
    tree: &JanetTree,
    memory: &Charge,
    cx: &Context,
) -> Result<Vec<Poly>> {
    let mut given = engine.import_all(&basis.groebner)?.into_iter().zip(&basis.groebner[..]).peekable();
    let mut elements = Vec::new();
    let mut polynomials = Vec::new();
    for &lead in leads {
        cx.report("Janet basis", elements.len(), leads.len())?;
        let (element, polynomial) = match given.next_if(|&(g, _)| engine.lead(g) == lead) {
            Some((g, polynomial)) => (g, polynomial.clone()),
            None => {
                let element = prolongation(engine, lead, &Finished { tree, elements: &elements })?;
                memory.grow(engine.exported_bytes(element))?;
                (element, engine.export(element, &basis.ring)?)
            }
        };
        elements.push(element);
        polynomials.push(polynomial);
    }
    Ok(polynomials)
}

/// The tail-reduced element with a leading monomial that is not minimal, when all smaller elements are finished.
fn prolongation(engine: &mut dyn IdealEngine, lead: Monomial, finished: &Finished) -> Result<Element> {
    let table = engine.table_mut();
    let mut source = None;
    for (var, exponent) in leading::powers(table.exponents(lead)) {
        let below = table.with_exponent(lead, var, exponent - 1)?;
        source = finished.divisor(below, table).or(source);
    }
    let source = source.expect("a monomial of an ideal that is not minimal has a proper divisor in it");
    Ok(engine.reduce(source, lead, None, finished)?.expect("the leading term is kept"))
}
