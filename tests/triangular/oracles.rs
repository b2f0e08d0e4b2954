//! Brute force over small fields, and Gröbner bases.

use crate::support::{Random, cx, mul, parse};
use eliminant::{Ideal, Poly, Ring};

pub fn list(ring: &Ring, text: &str) -> Vec<Poly> {
    ring.parse_list(text, &cx()).unwrap()
}

pub fn texts(polys: &[Poly]) -> Vec<String> {
    polys.iter().map(Poly::to_string).collect()
}

/// Whether the numerator vanishes, at each point of F_p in all variables and parameters. The first runs fastest.
pub fn zeros(poly: &Poly, p: u64) -> Vec<bool> {
    let (ring, terms) = (poly.ring(), poly.numerator().terms().unwrap());
    let terms: Vec<(u64, _)> = terms.into_iter().map(|t| (t.numerator.try_into().unwrap(), t.exponents)).collect();
    let value = |point: u64| {
        let power = |value: u64, (i, &e): (usize, &u64)| (0..e).fold(value, |v, _| v * (point / p.pow(i as u32)) % p);
        terms.iter().map(|(c, exponents)| exponents.iter().enumerate().fold(*c, power)).sum::<u64>() % p
    };
    (0..p.pow((ring.variables().len() + ring.parameters().len()) as u32)).map(|point| value(point) == 0).collect()
}

/// Whether each point is a solution.
pub fn solutions(ring: &Ring, equations: &[Poly], inequations: &[Poly], p: u64) -> Vec<bool> {
    let conditions = equations.iter().map(|poly| (poly, true)).chain(inequations.iter().map(|poly| (poly, false)));
    conditions.fold(zeros(&ring.constant(0), p), |all, (poly, wanted)| {
        all.into_iter().zip(zeros(poly, p)).map(|(so_far, zero)| so_far && zero == wanted).collect()
    })
}

pub fn ideal(ring: &Ring, polys: &[Poly]) -> Ideal {
    Ideal::new(ring, polys).unwrap()
}

/// The ideal of the closure of the solutions, up to its radical.
pub fn saturation(ring: &Ring, equations: &[Poly], inequations: &[Poly]) -> Vec<Poly> {
    let product = inequations.iter().fold(ring.constant(1), |product, poly| mul(&product, poly));
    ideal(ring, equations).saturation(&ideal(ring, &[product]), &cx()).unwrap().groebner().to_vec()
}

pub fn vanish_on(ring: &Ring, polys: &[Poly], equations: &[Poly]) -> bool {
    polys.iter().all(|poly| ideal(ring, equations).radical_membership(poly, &cx()).unwrap().member)
}

/// Sparse polynomials, often with factors in common or repeated, so that degenerate cases abound.
pub fn system(random: &mut Random, ring: &Ring, count: u64) -> Vec<Poly> {
    let names: Vec<&String> = ring.variables().iter().chain(ring.parameters()).collect();
    let mut sparse = |degree: u64| {
        let terms = (0..2 + random.below(2)).map(|_| {
            let factors =
                (0..random.below(degree + 1)).map(|_| format!("*{}", names[random.below(names.len() as u64) as usize]));
            let monomial: String = factors.collect();
            format!("({}){monomial}", [1, -1, 1, 2][random.below(4) as usize])
        });
        (parse(ring, &terms.collect::<Vec<_>>().join("+")), random.below(8))
    };
    let common = sparse(2).0;
    let poly = |_| match sparse(3) {
        (_, 0) => mul(&sparse(2).0, &common),
        (_, 1) => crate::support::add(&mul(&common, &common), &sparse(1).0),
        (poly, _) => poly,
    };
    (0..count).map(poly).collect()
}
