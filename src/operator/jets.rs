//! Differential polynomials, in a ring of derivatives that grows as they are needed.
//!
//! Derivatives rank lexicographically by their orders, so any derivative by the first coordinate, the time, outranks
//! those by the others. A variable is named as in `u_txx`.

use super::product::derive;
use crate::basis::ModuleMonomial;
use crate::control::{Context, Result};
use crate::poly::{Order, Poly, Ring, with_base};
use crate::sort;
use std::cmp::Reverse;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Jets {
    pub ring: Ring,
    /// The variables of the ring, the highest first.
    pub places: Vec<ModuleMonomial>,
    pub functions: Vec<String>,
    pub coordinates: Vec<String>,
}

impl Jets {
    /// Polynomials of the former ring are taken over by name.
    pub fn extend(&mut self, more: impl IntoIterator<Item = ModuleMonomial>, cx: &Context) -> Result<()> {
        self.places.extend(more);
        sort::by(&mut self.places, |a, b| (Reverse(&a.1), a.0).cmp(&(Reverse(&b.1), b.0)));
        self.places.dedup();
        cx.afford(64.0 * self.places.iter().flat_map(|place| &place.1).map(|&order| order as f64).sum::<f64>())?;
        let name = |(function, orders): &ModuleMonomial| {
            let index: String =
                self.coordinates.iter().zip(orders).map(|(name, &order)| name.repeat(order as usize)).collect();
            format!("{}{}{index}", self.functions[*function], if index.is_empty() { "" } else { "_" })
        };
        let names = self.places.iter().map(name).collect();
        let ring = &self.ring;
        self.ring = Ring::assemble(ring.coefficients().clone(), names, ring.parameters().to_vec(), Order::default())?;
        Ok(())
    }

    /// The index of a derivative that the ring has.
    pub fn index(&self, place: &ModuleMonomial) -> usize {
        self.places.partition_point(|other| (Reverse(&other.1), other.0) < (Reverse(&place.1), place.0))
    }

    /// The derivatives in a polynomial of the present ring, the highest first.
    pub fn occurring(&self, poly: &Poly) -> Vec<ModuleMonomial> {
        let symbols = with_base!(poly.ring(), d => poly.value(d).num.occurring());
        symbols.into_iter().filter_map(|symbol| self.places.get(symbol)).cloned().collect()
    }

    fn total_derivative(&mut self, poly: &Poly, coordinate: usize, cx: &Context) -> Result<Poly> {
        let before = self.occurring(&poly.to_ring(&self.ring, cx)?);
        let mut after = before.clone();
        after.iter_mut().for_each(|place| place.1[coordinate] += 1);
        self.extend(after.clone(), cx)?;
        let images: Vec<_> =
            before.iter().zip(&after).map(|(a, b)| (self.index(a), self.ring.symbol(self.index(b)))).collect();
        derive(&images, &poly.to_ring(&self.ring, cx)?, cx)
    }

    /// Replaces the derivatives of `leader` by those of its value, until none is left. The value must hold only
    /// lower derivatives, or none of that function.
    pub fn rewrite(&mut self, poly: &Poly, leader: &ModuleMonomial, value: &Poly, cx: &Context) -> Result<Poly> {
        let is_above =
            |place: &ModuleMonomial| place.0 == leader.0 && place.1.iter().zip(&leader.1).all(|(a, b)| a >= b);
        let mut poly = poly.to_ring(&self.ring, cx)?;
        while let Some(place) = self.occurring(&poly).into_iter().find(is_above) {
            let mut value = value.to_ring(&self.ring, cx)?;
            for (coordinate, (&to, &from)) in place.1.iter().zip(&leader.1).enumerate() {
                for _ in from..to {
                    value = self.total_derivative(&value, coordinate, cx)?;
                }
            }
            poly = poly.to_ring(&self.ring, cx)?.substitute(&[(self.index(&place), value)], cx)?;
        }
        Ok(poly)
    }
}
