//! Products of variables and standard monomials, as vectors of a finite quotient with a degrevlex basis.

use super::staircase::Staircase;
use crate::basis::f4::{F4, Image, Task};
use crate::coeff::{Field, Substitute};
use crate::control::{Charge, Result};
use crate::poly::Order;
use crate::sort;

#[derive(Clone, Copy)]
pub(super) enum Product {
    /// A standard monomial, by its place.
    Standard(usize),
    /// A row of [`Products::rows`].
    Reduced(usize),
}

pub(super) struct Products<'a, F: Field> {
    /// One for each that was asked for.
    pub products: Vec<Product>,
    /// Minus the coordinates, up to the last that is not zero.
    pub rows: Vec<Vec<F::Elem>>,
    _memory: Charge<'a>,
}

impl<'a, F: Substitute> Products<'a, F> {
    /// For each wanted variable and place of a standard monomial.
    pub fn new(
        f4: &mut F4<'a, F>,
        basis: Image<F::Elem>,
        staircase: &Staircase,
        wanted: impl Iterator<Item = (usize, usize)>,
    ) -> Result<Option<Self>> {
        let f = f4.f;
        let order = Order::DegRevLex.rows(basis.shape.vars)?;
        let mut products = Vec::new();
        let mut border = Vec::new();
        for (var, place) in wanted {
            let mut m = staircase.monomials[place].clone();
            m[var] += 1;
            products.push(staircase.place(&m).map_or(Product::Reduced(0), Product::Standard));
            if staircase.place(&m).is_none() {
                border.push((m, products.len() - 1));
            }
        }
        sort::by(&mut border, |a, b| order.compare(&a.0, &b.0));
        let mut targets: Vec<Vec<u64>> = Vec::new();
        for (m, i) in border {
            if targets.last() != Some(&m) {
                targets.push(m);
            }
            products[i] = Product::Reduced(targets.len() - 1);
        }
        let _memory = f4.cx.charge(targets.len() as f64 * staircase.len() as f64 * f.element_bytes() as f64)?;
        let Some(Image { shape, coeffs }) = f4.run(basis, &order, Task::Extend(&targets))? else { return Ok(None) };
        let places: Vec<usize> = shape.monomials.iter().map(|m| staircase.place(m).unwrap_or(0)).collect();
        let dense = |(row, coeffs): (&Vec<u32>, Vec<F::Elem>)| {
            let mut dense = vec![f.zero(); row.get(1).map_or(0, |&m| places[m as usize] + 1)];
            row.iter().zip(coeffs).skip(1).for_each(|(&m, c)| dense[places[m as usize]] = c);
            dense
        };
        Ok(Some(Products { products, rows: shape.rows.iter().zip(coeffs).map(dense).collect(), _memory }))
    }

    /// The value of a linear form, given on the standard monomials.
    pub fn value(&self, f: &F, product: Product, form: &[F::Elem]) -> F::Elem {
        match product {
            Product::Standard(place) => form[place].clone(),
            Product::Reduced(row) => f.neg(&f.dot(&self.rows[row], form)),
        }
    }

    /// A vector times the variable whose products with all standard monomials begin at `first`.
    pub fn multiply(&self, f: &F, first: usize, vector: &[F::Elem]) -> Vec<F::Elem> {
        let mut result = vec![f.zero(); vector.len()];
        for (&product, c) in self.products[first..].iter().zip(vector).filter(|(_, c)| !f.is_zero(c)) {
            match product {
                Product::Standard(place) => result[place] = f.add(&result[place], c),
                Product::Reduced(row) => f.sub_scaled(&mut result, &self.rows[row], c),
            }
        }
        result
    }
}
