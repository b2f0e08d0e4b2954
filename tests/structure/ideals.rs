use super::tools::{basis, contains, ideal, list, random_product, shown, small_rings};
use crate::support::{Random, assert_fails, cx, forced, mul, parse, ring, ring_with};
use eliminant::{Basis, ErrorKind, Ideal, Poly, Ring};

/// Its leading monomials and its polynomials are those of a completion.
fn assert_reduced(basis: &Basis) {
    let again = Basis::new(basis.ring(), basis.groebner(), &cx()).unwrap();
    assert_eq!(again.groebner(), basis.groebner());
    assert_eq!(again.hilbert(&cx()).unwrap(), basis.hilbert(&cx()).unwrap());
}

#[test]
fn known_operations() {
    let (r, cx) = (ring("Z", "x y z"), cx());
    let text = |basis: eliminant::Result<Basis>| shown(basis.unwrap().groebner());
    assert_eq!(text(ideal(&r, "y - x^2, z - x^3").eliminate(&[0], &cx)), "y^3 - z^2");
    assert_eq!(text(ideal(&r, "y - x^2, z - x^3").eliminate(&[1, 1], &cx)), "x^3 - z");
    assert_eq!(text(ideal(&r, "x^2*y").intersection(&ideal(&r, "2*x*y^2"), &cx)), "x^2*y^2");
    assert_eq!(text(ideal(&r, "x*z, y*z").quotient(&ideal(&r, "x, y"), &cx)), "z");
    assert_eq!(text(ideal(&r, "x^3*z, y*z^2").quotient(&ideal(&r, "z"), &cx)), "y*z, x^3");
    assert_eq!(text(ideal(&r, "x^3*z, y*z^2").saturation(&ideal(&r, "z"), &cx)), "y, x^3");
    let member = |text| ideal(&r, "x*y^2 + 2*y^2, x^4 - 2*x^2 + 1").radical_membership(&parse(&r, text), &cx).unwrap();
    assert!(member("y - x^2 + 1").member && member("0").member && !member("x - 1").member);

    let r = ring_with("Q", "a", "x y", "lex");
    assert_eq!(text(ideal(&r, "x - y/a, x^2 - 1").eliminate(&[0], &cx)), shown(&list(&r, "y^2 - a^2")));
    assert_eq!(text(ideal(&r, "(x - a)^2*y").saturation(&ideal(&r, "x/a - 1"), &cx)), "y");
}

#[test]
fn zero_and_unit_ideals() {
    let (r, cx) = (ring("Q", "x y"), cx());
    let text = |basis: eliminant::Result<Basis>| shown(basis.unwrap().groebner());
    let (zero, unit, line) = (Ideal::new(&r, &[]).unwrap(), ideal(&r, "0, 3"), ideal(&r, "x - y"));
    assert_eq!(text(line.intersection(&zero, &cx)), "");
    assert_eq!(text(line.intersection(&unit, &cx)), "x - y");
    assert_eq!(text(line.eliminate(&[], &cx)), "x - y");
    assert_eq!(text(line.eliminate(&[0, 1], &cx)), "");
    assert_eq!(text(unit.eliminate(&[0, 1], &cx)), "1");
    for operation in [Ideal::quotient, Ideal::saturation] {
        assert_eq!(text(operation(&line, &zero, &cx)), "1");
        assert_eq!(text(operation(&line, &unit, &cx)), "x - y");
        assert_eq!(text(operation(&zero, &line, &cx)), "");
        assert_eq!(text(operation(&unit, &line, &cx)), "1");
    }
    assert_eq!(basis(&r, "1").dimension(&cx).unwrap().dimension, -1);
    assert_eq!(basis(&r, "0").dimension(&cx).unwrap().independent_variables, [0, 1]);
    assert_fails(line.eliminate(&[2], &cx), ErrorKind::BadArgument, "no variable");
    assert_fails(line.quotient(&ideal(&ring("7", "x y"), "x"), &cx), ErrorKind::BadArgument, "different rings");
}

#[test]
fn operations_satisfy_their_identities() {
    let (mut random, cx) = (Random(1), cx());
    for r in small_rings() {
        let [f, g, h, k] = [(); 4].map(|()| random.poly(&r, &[1, 1, 1], 3));
        let (first, second) = ([mul(&f, &h), mul(&g, &mul(&h, &h))], [h.clone(), k.clone()]);
        let [i, j] = [&first, &second].map(|polys| Ideal::new(&r, polys).unwrap());
        let [whole, other] = [&first, &second].map(|polys| Basis::new(&r, polys, &cx).unwrap());
        let products = |a: &[Poly]| a.iter().flat_map(|a| second.iter().map(|b| mul(a, b))).collect::<Vec<_>>();

        let common = i.intersection(&j, &cx).unwrap();
        assert!(contains(&whole, common.groebner()) && contains(&other, common.groebner()));
        assert!(contains(&common, &products(&first)));
        let principal = Ideal::new(&r, &first[..1]).unwrap().intersection(&Ideal::new(&r, &first[1..]).unwrap(), &cx);
        assert_eq!(
            principal.unwrap().groebner(),
            basis(&r, &first[0].lcm(&first[1], &cx).unwrap().to_string()).groebner()
        );

        // The saturation is the limit of the quotients.
        let mut quotient = i.quotient(&j, &cx).unwrap();
        assert!(contains(&whole, &products(quotient.groebner())));
        loop {
            let next = Ideal::new(&r, quotient.groebner()).unwrap().quotient(&j, &cx).unwrap();
            if std::mem::replace(&mut quotient, next).groebner() == quotient.groebner() {
                break;
            }
        }
        let saturation = i.saturation(&j, &cx).unwrap();
        assert_eq!(saturation.groebner(), quotient.groebner());
        [common, quotient, saturation].iter().for_each(assert_reduced);
        assert!(i.radical_membership(&mul(&g, &h), &cx).unwrap().member);
    }
}

#[test]
fn elimination_agrees_with_a_lexicographic_basis() {
    let (mut random, cx) = (Random(2), cx());
    for (round, r) in small_rings().enumerate() {
        let (polys, var) = ([(); 2].map(|()| random.poly(&r, &[2, 1, 1], 4)), round / 2 % 3);
        let names = ["x y z", "y x z", "z x y"][var].split(' ').collect::<Vec<_>>();
        let lex = Ring::new(r.coefficients().clone(), &names, eliminant::Order::Lex).unwrap();
        let moved = |polys: &[Poly], to| polys.iter().map(|p| p.to_ring(to, &cx).unwrap()).collect::<Vec<_>>();
        let mut expected = Basis::new(&lex, &moved(&polys, &lex), &cx).unwrap().groebner().to_vec();
        expected.retain(|g| g.degree(0).unwrap() == Some(0));
        let result = Ideal::new(&r, &polys).unwrap().eliminate(&[var], &cx).unwrap();
        assert_eq!(result.groebner(), Basis::new(&r, &moved(&expected, &r), &cx).unwrap().groebner());
        assert_reduced(&result);
    }
}

#[test]
fn the_dimension_is_the_order_of_the_pole() {
    let (mut random, cx, r) = (Random(3), cx(), ring("2", "a b c d e f g h i j k l"));
    for round in 0..150 {
        let monomials: Vec<_> = (0..1 + round / 5).map(|_| random_product(&mut random, &r, 2 + round % 3)).collect();
        let basis = basis(&r, &monomials.join(","));
        let found = basis.dimension(&cx).unwrap();
        assert_eq!(found.dimension, basis.hilbert(&cx).unwrap().dimension);
        let is_free = |name: &str| found.independent_variables.contains(&r.index_of(name).unwrap());
        assert!(!monomials.iter().any(|m| m.split('*').skip(1).all(is_free)));
    }
}

#[test]
fn a_certified_result_is_the_same() {
    let (r, cx) = (ring("Q", "x y z"), cx());
    let (first, second) = (ideal(&r, "x^3*y - 12345*z^2*x, y^3*z - 7*x*y + 3*x, x^2*z^2 - y*x"), ideal(&r, "x, y - z"));
    for operation in [Ideal::intersection, Ideal::quotient, Ideal::saturation] {
        let probable = operation(&first, &second, &cx).unwrap();
        let proved = probable.certify(&cx).unwrap();
        assert!(proved.is_proved() && proved.groebner() == probable.groebner());
    }
}

#[test]
fn a_resultant_eliminates_as_a_basis_does() {
    let mut random = Random(18);
    for field in ["Q", "32003"] {
        let r = ring(field, "s t x y z");
        let mut patch = |degrees: [u64; 2]| random.poly(&r, &[degrees[0], degrees[1], 0, 0, 0], 30).to_string();
        let [f, g, h, w] = [[2, 2], [2, 1], [1, 2], [1, 1]].map(&mut patch);
        for text in [
            format!("x - ({f}), y - ({g}), z - ({h})"),
            // Here the zeros are no graph, and the base points leave no hypersurface or add factors to a resultant.
            format!("x*({w}) - ({f}), y - ({g}), z - ({w})^2"),
            format!("(x - s)^2, y - ({g}), z - ({h})"),
        ] {
            let found = ideal(&r, &text).eliminate(&[0, 1], &cx()).unwrap();
            let expected = ideal(&r, &text).eliminate(&[0, 1], &forced("f4")).unwrap();
            assert_eq!(found.groebner(), expected.groebner(), "{text}");
        }
    }
}

#[test]
fn a_bicubic_patch_has_one_equation_of_degree_18() {
    let (r, mut random) = (ring("Q", "s t x y z"), Random(3));
    let images: Vec<Poly> = (0..3).map(|_| random.poly(&r, &[3, 3, 0, 0, 0], 100)).collect();
    let text = format!("x - ({}), y - ({}), z - ({})", images[0], images[1], images[2]);
    let found = ideal(&r, &text).eliminate(&[0, 1], &cx()).unwrap();
    let [equation] = found.groebner() else { panic!("the ideal is not principal") };
    assert_eq!(equation.total_degree(), Some(18));
    let at = [(0, r.constant(2)), (1, r.constant(-3))];
    let point: Vec<_> = (2..).zip(images.iter().map(|image| image.substitute(&at, &cx()).unwrap())).collect();
    assert!(equation.substitute(&point, &cx()).unwrap().is_zero());
}

#[test]
fn the_dimension_from_one_prime_is_that_of_the_basis() {
    let (r, mut random) = (ring("Q", "u v w x y z"), Random(5));
    let mut proofs = Vec::new();
    for count in 0..6 {
        let generators: Vec<Poly> = (0..count).map(|_| random.poly(&r, &[1, 1, 1, 1, 0, 1], 5)).collect();
        let found = Ideal::new(&r, &generators).unwrap().dimension(&cx()).unwrap();
        let expected = Basis::new(&r, &generators, &cx()).unwrap().dimension(&cx()).unwrap();
        assert_eq!(
            (found.dimension, found.independent_variables),
            (expected.dimension, expected.independent_variables)
        );
        proofs.push(found.proved);
    }
    assert!(proofs.contains(&true) && proofs.contains(&false));
}
