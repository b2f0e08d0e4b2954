//! The basis in another order, by linear algebra in a finite quotient: Faugère, Gianni, Lazard and Mora.
//!
//! Monomials are taken in the new order, and each is either independent of those before it or gives an element. That
//! costs D³ for degree D. Most lexicographic bases are polynomials in the last variable, which [`Krylov`] finds faster.

use super::krylov::Krylov;
use super::products::Products;
use super::staircase::Staircase;
use crate::basis::f4::{F4, Image, Shape};
use crate::coeff::Substitute;
use crate::control::Result;
use crate::poly::dense::Dense;
use crate::poly::order::Rows;
use std::sync::Arc;

/// From the degrevlex basis with this staircase.
pub(super) fn change_order<F: Substitute>(
    f4: &mut F4<F>,
    basis: Image<F::Elem>,
    staircase: &Staircase,
    order: &Rows,
) -> Result<Option<Image<F::Elem>>> {
    let f = f4.f;
    let vars = basis.shape.vars;
    if staircase.len() <= 1 && vars == 0 || staircase.len() == 0 {
        return Ok(Some(basis));
    }
    if order.is_lex() {
        let copy = Image { shape: basis.shape.clone(), coeffs: basis.coeffs.clone() };
        let Some(krylov) = Krylov::new(f4, copy, staircase)? else { return Ok(None) };
        if let Some(tails) = krylov.variables(Dense::new(f, f4.cx), &[f.neg(&f.one())])? {
            return Ok(Some(shape_position(f, krylov.minimal, tails)));
        }
    }
    general(f4, basis, staircase, order)
}

/// The minimal polynomial of the last variable, and each other variable plus its tail.
fn shape_position<F: Substitute>(f: &F, minimal: Vec<F::Elem>, mut tails: Vec<Vec<F::Elem>>) -> Image<F::Elem> {
    let vars = tails.len();
    let size = minimal.len() - 1;
    let power = |var: usize, exponent: usize| (0..vars).map(|v| if v == var { exponent as u64 } else { 0 }).collect();
    let mut monomials: Vec<Vec<u64>> = (0..=size).map(|k| power(vars - 1, k)).collect();
    tails[vars - 1] = minimal[..size].to_vec();
    let mut rows = Vec::new();
    let mut coeffs = Vec::new();
    for (var, tail) in tails.into_iter().enumerate().rev() {
        monomials.extend((var + 1 < vars).then(|| power(var, 1)));
        rows.push([monomials.len() as u32 - 1].into_iter().chain((0..size as u32).rev()).collect());
        coeffs.push([f.one()].into_iter().chain(tail.into_iter().rev()).collect());
    }
    Image { shape: Arc::new(Shape { vars, monomials, rows: rows.into() }), coeffs }
}

fn general<F: Substitute>(
    f4: &mut F4<F>,
    basis: Image<F::Elem>,
    staircase: &Staircase,
    order: &Rows,
) -> Result<Option<Image<F::Elem>>> {
    let f = f4.f;
    let cx = f4.cx;
    let vars = basis.shape.vars;
    let size = staircase.len();
    let wanted = (0..vars).flat_map(|var| (0..size).map(move |place| (var, place)));
    let Some(table) = Products::new(f4, basis, staircase, wanted)? else { return Ok(None) };
    let _memory = cx.charge(3.0 * (size as f64).powi(2) * f.element_bytes() as f64)?;
    // The new standard monomials and their vectors; an echelon row is a vector followed by its combination of them.
    let mut monomials = Vec::new();
    let mut vectors = Vec::<Vec<F::Elem>>::new();
    let mut echelon = Vec::<(usize, Vec<F::Elem>)>::new();
    let mut leads = Vec::<Vec<u64>>::new();
    let mut coeffs = Vec::<Vec<F::Elem>>::new();
    // Descending, each with the variable and the monomial whose product it is.
    let mut candidates = vec![(vec![0; vars], None::<(usize, usize)>)];
    let mut pace = cx.pace();
    while let Some((m, origin)) = candidates.pop() {
        cx.report("change of order", monomials.len(), size)?;
        if leads.iter().any(|lead| lead.iter().zip(&m).all(|(a, b)| a <= b)) {
            continue;
        }
        let unit = || (0..size).map(|place| if place == 0 { f.one() } else { f.zero() }).collect();
        let vector = origin.map_or_else(unit, |(var, parent)| table.multiply(f, var * size, &vectors[parent]));
        let mut row = vector.clone();
        row.resize(size + monomials.len(), f.zero());
        row.push(f.one());
        for (pivot, known) in &echelon {
            let factor = row[*pivot].clone();
            if !f.is_zero(&factor) {
                pace.step(size)?;
                f.sub_scaled(&mut row[*pivot..], &known[*pivot..], &factor);
            }
        }
        // A vector that depends on the earlier ones leaves its combination of them, which is an element of the basis.
        let Some(pivot) = row[..size].iter().position(|c| !f.is_zero(c)) else {
            coeffs.push(row.drain(size..).rev().collect());
            leads.push(m);
            continue;
        };
        let inverse = f.inv(&row[pivot]);
        f.scale(&mut row, &inverse);
        for var in 0..vars {
            let mut product = m.clone();
            product[var] += 1;
            if let Err(place) = candidates.binary_search_by(|(other, _)| order.compare(&product, other)) {
                candidates.insert(place, (product, Some((var, monomials.len()))));
            }
        }
        echelon.push((pivot, row));
        vectors.push(vector);
        monomials.push(m);
    }
    let row = |(lead, row): (u32, &Vec<F::Elem>)| [lead].into_iter().chain((0..row.len() as u32 - 1).rev()).collect();
    let rows = (monomials.len() as u32..).zip(&coeffs).map(row).collect();
    monomials.append(&mut leads);
    Ok(Some(Image { shape: Arc::new(Shape { vars, monomials, rows }), coeffs }))
}
