use crate::support::{assert_fails, cx, parse, ring};
use crate::tools::{ideal, list};
use eliminant::{ErrorKind, Poly};

fn order(poly: &Poly) -> u64 {
    poly.terms().unwrap().iter().map(|term| term.exponents[0]).min().unwrap_or(u64::MAX)
}

#[test]
fn branches_lie_on_the_curve_and_are_all_of_them() {
    let curves = [
        ("y^2 - x^3 - x^4", 1),
        ("(y^2 - x^3)^2 - 4*x^5*y - x^7", 1),
        ("(x^2 + y^2)^2 + 3*x^2*y - y^3", 3),
        ("(y^2 - 2*x^2)^2 - 3*x^5 + y^7", 2),
        ("y*(y - x^2)*(y - x^2 - x^9)*(y - 1)", 3),
        ("(y^3 - 2*x^2)*(y^2 + 3*x^5)*(2*y^3 + x^7 + x^3*y^2)", 3),
        ("y - x + x*y^3", 1),
        ("y + x - 1", 0),
    ];
    for (field, (text, count)) in
        ["Q", "101", "Q(a: a^2 - 2)"].into_iter().flat_map(|field| curves.map(|curve| (field, curve)))
    {
        let curve = parse(&ring(field, "x y"), text);
        let branches = curve.puiseux_branches(&[], 25, "t", &cx()).unwrap();
        assert_eq!(branches.iter().map(|branch| branch.conjugates).sum::<u64>(), count, "{field}: {text}");
        let on_axis =
            curve.coefficient(0, 0, &cx()).unwrap().terms().unwrap().iter().map(|term| term.exponents[1]).min();
        assert_eq!(
            Some(branches.iter().map(|branch| branch.conjugates * branch.ramification).sum()),
            on_axis,
            "{field}: {text}"
        );
        for branch in branches {
            // An error in y from the precision on shows in the curve from that, plus the order of the slope.
            let along =
                |poly: &Poly| order(&poly.map(branch.x.ring(), &[branch.x.clone(), branch.y.clone()], &cx()).unwrap());
            let slope = along(&curve.derivative(1, &cx()).unwrap());
            assert!(along(&curve) >= branch.precision + slope.min(branch.precision), "{field}: {text}");
        }
    }
}

#[test]
fn branches_at_other_points_and_in_small_characteristic() {
    let plane = &ring("Q", "x y");
    let found =
        parse(plane, "(x - 1)^2*(y - 2 - (x - 1)^2)").puiseux_branches(&list(plane, "1, 2"), 4, "s", &cx()).unwrap();
    assert_eq!(Vec::from_iter(found.iter().map(|b| format!("{}, {}", b.x, b.y))), ["1, s + 2", "s + 1, s^2 + 2"]);
    assert_fails(
        parse(&ring("2", "x y"), "y^2 + x*y + x").puiseux_branches(&[], 4, "t", &cx()),
        ErrorKind::Unsupported,
        "wildly",
    );
}

#[test]
fn known_genera() {
    for (field, text, genus) in [
        ("Q", "x^7 + y^7 - 1", 15),
        ("Q", "y^2 - x^9 - x - 1", 4),
        ("Q", "y^2 - x^3*(x^2 + 1)^2*(x^3 - 2)", 1),
        ("Q", "(x^2 + y^2)^3 - 4*x^2*y^2", 0),
        ("Q", "y^3 - (x^2 - 2)^4*(x^3 + x + 1)", 4),
        ("Q", "x^3*y + y^3 + x", 3),
        ("Q(a: a^2 + 1)", "(x^2 + y^2)^2 - x^2 + y^2", 0),
        ("2", "y^2 + y + x^5", 2),
        ("3", "y^3 - y - x^4", 3),
        ("2", "y^2 + x^5 + x^2", 0),
        ("GF(4)", "y^4 + y + x^5", 6),
    ] {
        assert_eq!(parse(&ring(field, "x y"), text).genus(&cx()).unwrap(), genus, "{field}: {text}");
    }
    assert_eq!(parse(&ring("Q", "x y z"), "x^3*y + y^3*z + z^3*x").genus(&cx()).unwrap(), 3);
}

#[test]
fn the_genus_is_kept_by_birational_maps() {
    for field in ["Q", "5", "32003"] {
        let space = &ring(field, "u v x y");
        for (equation, genus) in [("v", 0), ("v^2 - u^3 - u - 1", 1)] {
            let image =
                ideal(space, &format!("{equation}, x - u^3 - v, y - u*v - u^4 - u")).eliminate(&[0, 1], &cx()).unwrap();
            assert_eq!(
                image.groebner()[0].to_ring(&ring(field, "x y"), &cx()).unwrap().genus(&cx()).unwrap(),
                genus,
                "{field}"
            );
        }
    }
}

#[test]
fn what_is_no_irreducible_curve_is_refused() {
    let genus = |variables: &str, text: &str| parse(&ring("Q", variables), text).genus(&cx());
    assert_fails(genus("x y", "x^2 + y^2"), ErrorKind::Undefined, "2 components");
    assert_fails(genus("x y", "(x - y^2)^2"), ErrorKind::Undefined, "multiple component");
    assert_fails(genus("x y", "3"), ErrorKind::BadArgument, "constant");
    assert_fails(genus("x y z", "x*y*z - 1"), ErrorKind::BadArgument, "two variables");
}
