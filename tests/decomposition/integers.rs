use crate::support::{Random, add, assert_fails, cx, mul, ring, ring_with};
use crate::tools::{divides, ideal, lead, shown};
use eliminant::{Basis, BigInt, ErrorKind, Ideal, Poly, Ring};

fn small_poly(random: &mut Random, ring: &Ring) -> Poly {
    let mut term = || format!("({})*x^{}*y^{}", random.below(25) as i64 - 12, random.below(3), random.below(3));
    ring.parse(&[term(), term(), term()].join(" + "), &cx()).unwrap()
}

fn leading_coefficient(poly: &Poly) -> BigInt {
    poly.terms().unwrap().swap_remove(0).numerator
}

#[test]
fn the_leading_term_of_every_member_is_a_multiple_of_one_in_the_basis() {
    let mut random = Random(3);
    for (numbers, order) in
        ["Z", "Z/12", "Z/64", "7"].into_iter().flat_map(|numbers| ["degrevlex", "lex"].map(|order| (numbers, order)))
    {
        let ring = &ring_with(numbers, "", "x y", order);
        for _ in 0..12 {
            let generators: Vec<Poly> = (0..2 + random.below(2)).map(|_| small_poly(&mut random, ring)).collect();
            let given = Ideal::new(ring, &generators).unwrap();
            let basis = given.strong_basis(&cx()).unwrap();
            let case = format!("{numbers} {order}: {}", shown(&generators));
            let mut combination = |polys: &[Poly]| {
                polys.iter().fold(ring.constant(0), |sum, g| add(&sum, &mul(g, &small_poly(&mut random, ring))))
            };
            let members = [combination(&generators), combination(&basis), combination(&basis[..basis.len().min(2)])];
            for member in members.iter().filter(|member| !member.is_zero()) {
                let reduces = |g: &Poly| {
                    divides(&lead(g), &lead(member))
                        && leading_coefficient(member) % leading_coefficient(g) == BigInt::ZERO
                };
                assert!(basis.iter().any(reduces), "{case}");
            }
            // The basis and the normal forms depend on the ideal alone.
            let others = [&members[..], &generators].concat();
            assert_eq!(Ideal::new(ring, &others).unwrap().strong_basis(&cx()).unwrap(), basis, "{case}");
            let poly = small_poly(&mut random, ring);
            let forms = given.strong_normal_forms(&[add(&poly, &members[0]), poly, members[1].clone()], &cx()).unwrap();
            assert!(forms[0] == forms[1] && forms[2].is_zero(), "{case}");
        }
    }
}

#[test]
fn unlucky_primes_are_those_with_other_leading_monomials() {
    let mut random = Random(4);
    let integers = &ring("Z", "x y");
    let leads = |ring: &Ring, polys: &[Poly]| {
        let images: Vec<Poly> = polys.iter().map(|poly| poly.to_ring(ring, &cx()).unwrap()).collect();
        Basis::new(ring, &images, &cx()).unwrap().groebner().iter().map(lead).collect::<Vec<_>>()
    };
    for _ in 0..12 {
        let generators = [0; 2].map(|_| small_poly(&mut random, integers));
        let found = Ideal::new(integers, &generators).unwrap().unlucky_primes(&cx()).unwrap();
        for prime in [2, 3, 5, 7, 11, 13, 17, 19, 23] {
            let differs = leads(&ring(&prime.to_string(), "x y"), &generators) != leads(integers, &generators);
            assert_eq!(found.primes.contains(&prime.into()), differs, "{} modulo {prime}", shown(&generators));
        }
    }
}

#[test]
fn other_coefficients_are_refused_by_name() {
    assert_fails(ideal(&ring("Q", "x"), "x").strong_basis(&cx()), ErrorKind::Unsupported, "not in Q");
    assert_fails(ideal(&ring("Z/12", "x"), "x").unlucky_primes(&cx()), ErrorKind::Unsupported, "not in Z/12");
}
