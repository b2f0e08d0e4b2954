use super::tools::*;
use crate::support::{Random, assert_fails, cx, ring, ring_with};
use eliminant::{Basis, Division, ErrorKind, Poly, PommaretCoordinates};

/// The six-vertex triangulation of the real projective plane, which is Cohen–Macaulay except in characteristic 2.
const PLANE: &str = "a*b*c, a*b*d, a*c*e, a*d*f, a*e*f, b*c*f, b*d*e, b*e*f, c*d*e, c*d*f";

fn invariants(basis: &Basis) -> (u64, usize, usize) {
    let found = basis.regularity(&cx()).unwrap();
    (found.regularity, found.depth, found.projective_dimension)
}

/// The substitution is invertible, and maps the ideal onto one with a finite Pommaret basis.
fn checked_coordinates(basis: &Basis) -> PommaretCoordinates {
    let (found, cx) = (basis.pommaret_coordinates(&cx()).unwrap(), cx());
    let r = found.basis.ring();
    let image = |polys: &[Poly], forms| {
        polys.iter().map(|p| p.to_ring(r, &cx).unwrap().evaluate(forms, &cx).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(image(&found.substitution, &found.inverse), r.generators()[..r.variables().len()]);
    assert!(found.substitution.iter().all(|form| form.total_degree() == Some(1)));
    assert_eq!(
        Basis::new(r, &image(basis.groebner(), &found.substitution), &cx).unwrap().groebner(),
        found.basis.groebner()
    );
    found.basis.involutive(&Division::Pommaret, &cx).unwrap();
    found
}

#[test]
fn coordinates_give_a_pommaret_basis_in_every_order() {
    let (mut random, cx) = (Random(8), cx());
    for field in ["2", "3", "Q", "32003"] {
        for order in ["degrevlex", "lex", "deglex", "weighted(3,2,1)", "block(lex:1,degrevlex:2)"] {
            let r = ring_with(field, "", "x y z", order);
            let generators: Vec<_> = (0..1 + random.below(2)).map(|_| random.poly(&r, &[1, 1, 1], 3)).collect();
            checked_coordinates(&Basis::new(&r, &generators, &cx).unwrap());
        }
    }
    let unchanged = checked_coordinates(&basis(&ring("Q", "x y"), "x^2, x*y"));
    assert_eq!(shown(&unchanged.substitution), "x, y");
    let unsorted = basis(&ring_with("Q", "", "x y", "weighted(1,2)"), "x + y");
    assert_fails(unsorted.pommaret_coordinates(&cx), ErrorKind::Unsupported, "larger than the next");
}

#[test]
fn a_field_without_good_coordinates_gains_a_parameter() {
    // Every linear form over the field divides the generator.
    for (r, form) in [(ring("2", "a y"), "a*y*(a + y)"), (ring("3", "a y"), "a^3*y - a*y^3")] {
        assert_eq!(checked_coordinates(&basis(&r, form)).basis.ring().parameters(), ["a1"]);
        assert_eq!(invariants(&basis(&r, form)).1, 1);
    }
    let r = ring_with("2", "b", "x y", "degrevlex");
    assert_eq!(checked_coordinates(&basis(&r, "x*y*(x + y)")).basis.ring(), &r);
    assert_eq!(invariants(&basis(&r, "x*y*(x + y)*(x + b*y)")), (3, 1, 1));
}

#[test]
fn known_depths_and_regularities() {
    let (r, cx) = (ring_with("Q", "", "x y z w", "lex"), cx());
    assert_eq!(invariants(&basis(&r, "0")), (0, 4, 0));
    assert_eq!(invariants(&basis(&r, "x*z - y^2, y*w - z^2, x*w - y*z")), (1, 2, 2));
    assert_eq!(invariants(&basis(&r, "x*z, x*w, y*z, y*w")), (1, 1, 3));
    assert_eq!(invariants(&basis(&r, "y*z - x*w, z^3 - y*w^2, x*z^2 - y^2*w, y^3 - x^2*z")), (2, 1, 3));
    assert_eq!(invariants(&basis(&r, "y^1000000, z^1000000, w^1000000")), (2999997, 1, 3));
    assert_eq!(invariants(&basis(&ring("3", "a b c d e f"), PLANE)), (2, 3, 3));
    assert_eq!(invariants(&basis(&ring("2", "a b c d e f"), PLANE)), (3, 2, 4));
    assert_fails(basis(&r, "x - 1").regularity(&cx), ErrorKind::BadArgument, "not homogeneous");
    assert_fails(basis(&r, "1").regularity(&cx), ErrorKind::Undefined, "unit ideal");
}

#[test]
fn they_are_those_of_the_pommaret_basis() {
    let (mut random, cx) = (Random(9), cx());
    for round in 0..24 {
        let r = ring(["2", "Q", "32003"][round % 3], "x y z w");
        let mut form = |i: usize| [(); 2].map(|()| random_product(&mut random, &r, 2 + i as u64 % 2)).join("+");
        let basis = basis(&r, &(0..2 + round / 8).map(&mut form).collect::<Vec<_>>().join(","));
        let pommaret = vertices(&checked_coordinates(&basis).basis.involutive(&Division::Pommaret, &cx).unwrap());
        let degree = pommaret.iter().map(|(u, _)| u.iter().sum::<u64>()).max().unwrap();
        let class = pommaret.iter().map(|(_, vars)| vars.len()).min().unwrap();
        assert_eq!(invariants(&basis), (degree - 1, class - 1, 5 - class));
    }
}
