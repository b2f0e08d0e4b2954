//! Lists of polynomials with their monomials apart from their coefficients, which alone differ from prime to prime.

use super::order::PackedOrder;
use super::sorter::Sorter;
use crate::basis::monomials::leading::{self, Powers};
use crate::basis::monomials::{Fields, Table};
use crate::coeff::Domain;
use crate::control::{Context, Result};
use crate::poly::order::total_degree;
use crate::poly::sparse::Layout;
use crate::poly::{Base, Order, Poly, Sparse};
use crate::sort;
use std::sync::Arc;

/// The memory for an unpacked monomial, apart from its exponents.
const MONOMIAL_BYTES: f64 = 40.0;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Shape {
    pub vars: usize,
    /// The exponents of each monomial.
    pub monomials: Vec<Vec<u64>>,
    /// The distinct monomials of each polynomial. In a result the leading one is first.
    pub rows: Arc<[Vec<u32>]>,
}

/// The coefficients of each polynomial of a shape.
pub(crate) type Coeffs<E> = Vec<Vec<E>>;

pub(crate) struct Image<E> {
    pub shape: Arc<Shape>,
    pub coeffs: Coeffs<E>,
}

impl<E: Clone> Image<E> {
    /// The numerators of the polynomials that are not zero, in a ring without parameters.
    pub fn of<D: Base<Elem = E>>(d: &D, polys: &[Poly], vars: usize, cx: &Context) -> Result<Image<E>> {
        let polys: Vec<&Sparse<D>> = polys.iter().map(|poly| &poly.value(d).num).filter(|num| !num.is_zero()).collect();
        let layout = polys.iter().fold(Layout::new(vars, 0), |layout, poly| layout.wider(poly.layout));
        cx.afford(polys.iter().map(|poly| 2.0 * poly.bytes_in(layout) as f64).sum())?;
        let mut table = Table::new(layout.words());
        let mut rows = Vec::new();
        for poly in &polys {
            cx.check()?;
            rows.push(poly.monomials_in(layout).chunks(layout.words()).map(|m| table.intern(m)).collect());
        }
        let shape = Shape::unpacked(layout, table.records(), rows, cx)?;
        Ok(Image { shape: Arc::new(shape), coeffs: polys.iter().map(|poly| poly.coeffs.clone()).collect() })
    }

    /// The same coefficients at other monomials. `map` takes a monomial and the greatest degree in its polynomial.
    pub fn mapped(self, vars: usize, by_degree: bool, map: &dyn Fn(&[u64], u128) -> Vec<u64>) -> Image<E> {
        Image { shape: Arc::new(self.shape.mapped(vars, by_degree, map)), coeffs: self.coeffs }
    }
}

impl Shape {
    pub(super) fn unpacked(layout: Layout, packed: &[u64], rows: Vec<Vec<u32>>, cx: &Context) -> Result<Shape> {
        cx.afford((packed.len() / layout.words()) as f64 * (MONOMIAL_BYTES + 8.0 * layout.vars() as f64))?;
        let unpack = |m| {
            let mut exponents = vec![0; layout.vars()];
            layout.unpack(m, &mut exponents);
            exponents
        };
        Ok(Shape {
            vars: layout.vars(),
            monomials: packed.chunks(layout.words()).map(unpack).collect(),
            rows: rows.into(),
        })
    }

    pub fn max_exponent(&self) -> u64 {
        self.monomials.iter().flatten().copied().max().unwrap_or(0)
    }

    pub fn lead(&self, row: usize) -> &[u64] {
        &self.monomials[self.rows[row][0] as usize]
    }

    pub fn leading(&self) -> Vec<Powers> {
        (0..self.rows.len()).map(|row| leading::powers(self.lead(row).iter().copied())).collect()
    }

    fn mapped(&self, vars: usize, by_degree: bool, map: &dyn Fn(&[u64], u128) -> Vec<u64>) -> Shape {
        let degrees: Vec<u128> = self.monomials.iter().map(|m| total_degree(m)).collect();
        let mut numbers = Table::new(vars);
        let mut monomials = Vec::new();
        // Most polynomials that share a monomial share their degree too, so its last image is remembered.
        let mut latest: Vec<Option<(u128, u32)>> = vec![None; degrees.len()];
        let row = |row: &Vec<u32>| {
            let top = row.iter().map(|&m| degrees[m as usize]).max().filter(|_| by_degree).unwrap_or(0);
            let number = |&m: &u32| match latest[m as usize] {
                Some((degree, number)) if degree == top => number,
                _ => {
                    let image = map(&self.monomials[m as usize], top);
                    let number = numbers.intern(&image);
                    if number as usize == monomials.len() {
                        monomials.push(image);
                    }
                    latest[m as usize].insert((top, number)).1
                }
            };
            row.iter().map(number).collect()
        };
        let rows = self.rows.iter().map(row).collect();
        Shape { vars, monomials, rows }
    }

    /// The polynomials with these coefficients; zeros are left out.
    pub fn polynomials<D: Domain>(&self, d: &D, coeffs: Coeffs<D::Elem>, cx: &Context) -> Result<Vec<Sparse<D>>> {
        let fields = Fields::new(self.vars, self.max_exponent());
        let lex = PackedOrder::new(Order::Lex.rows(self.vars)?, fields);
        let packed = fields.pack_all(self.monomials.iter().map(Vec::as_slice));
        let ranks = sort::ranks(&lex.descending(&packed));
        let terms = self.rows.iter().map(Vec::len).sum::<usize>() as f64;
        let _memory = cx.charge(terms * 8.0 * fields.words() as f64)?;
        let mut rows: Vec<_> = self.rows.iter().zip(coeffs).collect();
        let share = rows.len().div_ceil(4 * cx.threads_for(8.0 * terms)).max(1);
        let parts = cx.map(8.0 * terms, rows.chunks_mut(share), |rows| {
            let mut sorter = Sorter::new(ranks.len());
            let polynomial = |(row, coeffs): &mut (&Vec<u32>, Vec<D::Elem>)| {
                let mut poly = Sparse::with_capacity(d, fields.layout, row.len());
                let mut coeffs = std::mem::take(coeffs);
                for place in sorter.arrange(row, &ranks) {
                    let coeff = std::mem::take(&mut coeffs[place as usize]);
                    if !d.is_zero(&coeff) {
                        poly.monomials.extend(fields.nth(&packed, row[place as usize] as usize).iter().copied());
                        poly.coeffs.push(coeff);
                    }
                }
                cx.check().map(|()| poly)
            };
            rows.iter_mut().map(polynomial).collect::<Result<Vec<_>>>()
        })?;
        Ok(parts.into_iter().flatten().collect())
    }
}
