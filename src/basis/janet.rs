//! The minimal Janet basis, from the reduced Gröbner basis.
//!
//! Its leading monomials depend on the leading ideal I alone. With x the first variable, they are x^d times those of
//! the slice (I : x^d) ∩ K[the other variables], for each d up to the last at which the slice grows. Equal slices are
//! treated together, so a basis is counted, and refused if it is too large, before it is listed.

use super::Basis;
use super::convert::IdealEngine;
use super::engine::{Divisors, Element, UNWATCHED};
use super::f4::{F4, Image, Task};
use super::leading::{self, Powers};
use super::modular::{Calculation, Modular};
use super::monomials::{Monomial, Monomials};
use super::tree::JanetTree;
use crate::arith::vector::triangular::Substitute;
use crate::control::{Charge, Context, Error, Result};
use crate::poly::{BaseKind, Poly, Ring};
use std::ops::Range;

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

/// The monomials with an exponent in each of these ranges, and no other variable.
type Block = Vec<(usize, Range<u64>)>;

/// The leading monomials in blocks. They are charged to `memory` as elements of a basis.
fn blocks(ideal: &[Powers], vars: usize, memory: &Charge, cx: &Context) -> Result<Vec<Block>> {
    let (mut blocks, mut count, mut waiting) = (Vec::new(), 0.0, cx.charge(leading::bytes(ideal) as f64)?);
    let (mut stack, mut held) = (vec![(Block::new(), ideal.to_vec())], leading::bytes(ideal));
    while let Some((block, mut ideal)) = stack.pop() {
        cx.report("Janet cones", blocks.len(), 0)?;
        held -= leading::bytes(&ideal);
        let Some(var) = ideal.iter().filter_map(|m| m.first()).map(|power| power.0).min() else {
            if !ideal.is_empty() {
                let size: f64 = block.iter().map(|(_, range)| (range.end - range.start) as f64).product();
                count += size;
                memory.grow((size * (512.0 + 32.0 * vars as f64)).min(1e18) as usize).map_err(|cause| {
                    let count = if count < 1e9 { format!("{count}") } else { format!("about {count:.1e}") };
                    Error::new(
                        cause.kind(),
                        format!("the Janet basis, of {count} elements or more, does not fit in memory"),
                    )
                })?;
                blocks.push(block);
            }
            continue;
        };
        ideal.sort_by_key(|m| std::cmp::Reverse(leading::exponent(m, var)));
        let mut slice = Vec::new();
        while let Some(start) = ideal.last().map(|m| leading::exponent(m, var)) {
            let joining = ideal.drain(ideal.partition_point(|m| leading::exponent(m, var) > start)..);
            slice.extend(joining.map(|m| m[usize::from(start > 0)..].to_vec()));
            slice = leading::minimalize(slice, cx)?;
            held += leading::bytes(&slice);
            waiting.set(held)?;
            let end = ideal.last().map_or(start + 1, |m| leading::exponent(m, var));
            stack.push((block.iter().cloned().chain((end > 1).then_some((var, start..end))).collect(), slice.clone()));
        }
    }
    Ok(blocks)
}

/// The monomials of the blocks, ascending.
fn list(blocks: Vec<Block>, table: &mut Monomials, cx: &Context) -> Result<Vec<Monomial>> {
    let (mut leads, mut pace) = (Vec::new(), cx.pace());
    for block in blocks {
        let mut exponents = vec![0; table.vars()];
        block.iter().for_each(|(var, range)| exponents[*var] = range.start);
        loop {
            pace.step(16 + table.vars())?;
            leads.push(table.intern(&exponents, 0)?);
            let Some(place) = block.iter().position(|(var, range)| exponents[*var] + 1 < range.end) else { break };
            exponents[block[place].0] += 1;
            block[..place].iter().for_each(|(var, range)| exponents[*var] = range.start);
        }
    }
    leads.sort_unstable_by(|&a, &b| table.compare(a, b));
    Ok(leads)
}

/// The elements made so far, under a tree of the places of all.
struct Finished<'a>(&'a JanetTree, &'a [Element]);

impl Divisors for Finished<'_> {
    fn divisor(&self, m: Monomial, table: &Monomials) -> Option<Element> {
        self.0.divisor(m, table).map(|place| self.1[place])
    }
}

pub(super) fn cones(engine: &mut dyn IdealEngine, basis: &Basis, cx: &Context) -> Result<Vec<Cone>> {
    let (memory, vars) = (cx.charge(0.0)?, basis.ring.vars());
    let leads = list(blocks(&basis.leading, vars, &memory, cx)?, engine.table_mut(), cx)?;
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
    let (ring, groebner) = (&basis.ring, &basis.groebner[..]);
    if leads.len() == groebner.len() {
        return Ok(Some(groebner.to_vec()));
    }
    let short = groebner.iter().map(Poly::term_count).sum::<usize>() < MATRIX_TERMS * groebner.len();
    if short || !ring.parameters().is_empty() || basis.is_proved() && matches!(ring.base(), BaseKind::Integers(_)) {
        return Ok(None);
    }
    let mut given = basis.leading.iter().zip(groebner).peekable();
    let mut known =
        |&lead: &Monomial| given.next_if(|(m, _)| **m == leading::powers(table.exponents(lead).iter().copied()));
    let known: Vec<Option<&Poly>> = leads.iter().map(|lead| known(lead).map(|(_, poly)| poly)).collect();
    let others = leads.iter().zip(&known).filter(|(_, known)| known.is_none());
    let extension = Extension(ring, others.map(|(&lead, _)| table.exponents(lead).to_vec()).collect());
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
    let (mut elements, mut polynomials) = (Vec::new(), Vec::new());
    for &lead in leads {
        cx.report("Janet basis", elements.len(), leads.len())?;
        let (element, polynomial) = match given.next_if(|&(g, _)| engine.lead(g) == lead) {
            Some((g, polynomial)) => (g, polynomial.clone()),
            None => {
                let element = prolongation(engine, lead, &Finished(tree, &elements))?;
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
    let (table, mut source) = (engine.table_mut(), None);
    for (var, exponent) in leading::powers(table.exponents(lead).iter().copied()) {
        let below = table.with_exponent(lead, var, exponent - 1)?;
        source = finished.divisor(below, table).or(source);
    }
    let source = source.expect("a monomial of an ideal that is not minimal has a proper divisor in it");
    Ok(engine.reduce(source, lead, None, finished)?.expect("the leading term is kept"))
}
