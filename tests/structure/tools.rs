use crate::support::{Random, cx, ring_with};
use eliminant::{Basis, Cone, Ideal, Poly, Ring};

pub const ORDERS: [&str; 6] =
    ["degrevlex", "lex", "deglex", "weighted(2,1,3)", "block(lex:1,degrevlex:2)", "matrix([[0,1,1],[1,0,0],[0,0,1]])"];

/// Rings in x, y and z over every kind of field, in every order.
pub fn small_rings() -> impl Iterator<Item = Ring> {
    ["2", "3", "Q", "32003"].into_iter().flat_map(|field| ORDERS.map(|order| ring_with(field, "", "x y z", order)))
}

pub fn list(ring: &Ring, text: &str) -> Vec<Poly> {
    ring.parse_list(text, &cx()).unwrap()
}

pub fn ideal(ring: &Ring, text: &str) -> Ideal {
    Ideal::new(ring, &list(ring, text)).unwrap()
}

pub fn basis(ring: &Ring, text: &str) -> Basis {
    Basis::new(ring, &list(ring, text), &cx()).unwrap()
}

pub fn shown<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> String {
    polys.into_iter().map(Poly::to_string).collect::<Vec<_>>().join(", ")
}

pub fn contains(basis: &Basis, polys: &[Poly]) -> bool {
    basis.normal_forms(polys, &cx()).unwrap().iter().all(Poly::is_zero)
}

pub fn lead(poly: &Poly) -> Vec<u64> {
    poly.numerator().terms().unwrap()[0].exponents[..poly.ring().variables().len()].to_vec()
}

pub fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

pub fn in_cone(m: &[u64], vertex: &[u64], multiplicative: &[usize]) -> bool {
    divides(vertex, m) && (0..m.len()).all(|var| m[var] == vertex[var] || multiplicative.contains(&var))
}

pub fn vertices(cones: &[Cone]) -> Vec<(Vec<u64>, Vec<usize>)> {
    cones.iter().map(|cone| (lead(&cone.polynomial), cone.multiplicative_variables.clone())).collect()
}

/// All exponent vectors with entries below `side`.
pub fn cube(vars: usize, side: u64) -> impl Iterator<Item = Vec<u64>> {
    (0..side.pow(vars as u32)).map(move |index| (0..vars as u32).map(|var| index / side.pow(var) % side).collect())
}

pub fn monomial_text(ring: &Ring, exponents: &[u64]) -> String {
    ring.variables().iter().zip(exponents).map(|(name, e)| format!("{name}^{e}")).collect::<Vec<_>>().join("*")
}

/// Exponents are below `side`.
pub fn random_monomials(random: &mut Random, ring: &Ring, count: usize, side: u64) -> String {
    let mut monomial =
        |_| monomial_text(ring, &ring.variables().iter().map(|_| random.below(side)).collect::<Vec<_>>());
    (0..count).map(&mut monomial).collect::<Vec<_>>().join(",")
}

/// A product of `degree` variables.
pub fn random_product(random: &mut Random, ring: &Ring, degree: u64) -> String {
    let names = ring.variables();
    (0..degree).fold("1".into(), |product, _| format!("{product}*{}", names[random.below(names.len() as u64) as usize]))
}
