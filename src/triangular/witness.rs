//! Witness points: a generic point of every irreducible component of the solutions, modulo a random prime.
//!
//! Most of the work of the incremental solver goes into special cases that hold no component. A case in which no
//! witness lies can be dropped, if only the components are wanted.

use super::regular_chain::RegularChain;
use crate::arith::Fp;
use crate::basis::Reduction;
use crate::control::{AUTO, Context, Result};
use crate::poly::dense::{Dense, Modulus};
use crate::poly::{Poly, Ring, Sparse};
use crate::sort;

/// Conjugate points: each coordinate is a polynomial in any root of an irreducible one.
pub(super) struct Point {
    modulus: Vec<u64>,
    coordinates: Vec<Vec<u64>>,
}

pub(crate) struct Witnesses {
    pub(super) reduction: Reduction,
    /// That of the images of polynomials.
    pub(super) ring: Ring,
    pub(super) points: Vec<Point>,
}

impl Point {
    /// From a chain whose least variable is a last one that separates the points; nothing if it does not.
    pub fn new(f: &Fp, chain: &RegularChain, cx: &Context) -> Result<Option<Point>> {
        let dense = Dense::new(f, cx);
        let Some((lowest, others)) = chain.0.split_first() else { return Ok(None) };
        let mut coordinates = Vec::new();
        for element in others.iter().rev() {
            let is_solved = element.degree == 1 && element.initial.is_constant();
            if !is_solved || element.symbols[1..].iter().any(|&symbol| symbol != lowest.var) {
                return Ok(None);
            }
            let tail = element.poly.coefficient(element.var, 0, cx)?;
            let value = tail.neg().div_exact_by(&element.initial, AUTO, cx)?;
            coordinates.push(dense.trimmed(value.value(f).num.to_dense(lowest.var, cx)?));
        }
        let modulus = dense.normalized(lowest.poly.value(f).num.to_dense(lowest.var, cx)?);
        Ok(Some(Point { modulus, coordinates }))
    }

    fn is_zero_of(&self, poly: &Sparse<Fp>, cx: &Context) -> Result<bool> {
        let f = &poly.domain;
        let dense = Dense::new(f, cx);
        let modulus = Modulus::new(dense, self.modulus.clone())?;
        let degrees = poly.degrees();
        let Some(last) = degrees.iter().rposition(|&degree| degree > 0) else { return Ok(poly.is_zero()) };
        let _memory = cx.charge(8.0 * self.modulus.len() as f64 * degrees.iter().map(|&d| d as f64).sum::<f64>())?;
        let mut powers = Vec::new();
        for (coordinate, &degree) in self.coordinates.iter().zip(&degrees) {
            let mut own = vec![vec![1]];
            for exponent in 0..degree as usize {
                own.push(modulus.mul(&own[exponent], coordinate)?);
            }
            powers.push(own);
        }

        // Terms that differ only in the last variable are neighbours, and share the products by the others.
        let mut groups: Vec<(Vec<u64>, Vec<u64>)> = Vec::new();
        poly.for_each_term(|exponents, coeff| {
            if groups.last().is_none_or(|(outer, _)| outer[..] != exponents[..last]) {
                groups.push((exponents[..last].to_vec(), vec![0; modulus.degree()]));
            }
            let power = &powers[last][exponents[last] as usize];
            let (_, sum) = groups.last_mut().expect("the term has its group");
            f.sub_scaled(&mut sum[..power.len()], power, coeff);
        });
        let mut total = Vec::new();
        for (outer, sum) in groups {
            cx.check()?;
            let mut factors = outer.iter().zip(&powers).filter(|(exponent, _)| **exponent > 0);
            let product = factors.try_fold(dense.trimmed(sum), |product, (&exponent, own)| {
                modulus.mul(&product, &own[exponent as usize])
            })?;
            total = dense.add(total, &product);
        }
        Ok(total.is_empty())
    }
}

impl Witnesses {
    /// Whether a witness is a zero of the polynomial in the quasi-component of the chain.
    pub(super) fn meet(&self, poly: &Poly, chain: &RegularChain, cx: &Context) -> Result<bool> {
        let zeros = chain.polys().chain([poly]).map(|poly| (poly, true));
        let units = chain.0.iter().map(|element| (&element.initial, false));
        let mut conditions: Vec<(&Poly, bool)> = zeros.chain(units).collect();
        sort::by_key(&mut conditions, |(poly, _)| poly.term_count());
        let mut candidates: Vec<&Point> = self.points.iter().collect();
        for (poly, must_vanish) in conditions {
            let image = &self.reduction.polys(&self.ring, std::slice::from_ref(poly))[0];
            for point in std::mem::take(&mut candidates) {
                if point.is_zero_of(&image.value(&self.reduction.field).num, cx)? == must_vanish {
                    candidates.push(point);
                }
            }
            if candidates.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
