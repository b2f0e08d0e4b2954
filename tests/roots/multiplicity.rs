use super::tools::Dice;
use crate::support::{assert_fails, cx, forced, ring, ring_with};
use eliminant::{Basis, ErrorKind, Result, Ring};

fn multiplicity(ring: &Ring, system: &str, point: &str, algorithm: &str) -> Result<Option<u128>> {
    let point = if point.is_empty() { Vec::new() } else { ring.parse_list(point, &cx())? };
    let found = ring.intersection_multiplicity(&ring.parse_list(system, &cx())?, &point, &forced(algorithm))?;
    Ok(found.map(|count| count.try_into().unwrap()))
}

#[test]
fn known_values() {
    for (variables, system, point, expected) in [
        ("x y z", "z*y^2, y^5 - z^2, x^5 - y^2", "", Some(45)),
        ("x y z", "y^2, y^5 - z^2, x^5 - y^2", "", Some(20)),
        ("x y", "y^4, x^5 - y^2", "0, 0", Some(20)),
        ("x y", "(x^2 + y^2)^2 + 3*x^2*y - y^3, (x^2 + y^2)^3 - 4*x^2*y^2", "", Some(14)),
        ("x y z", "x^2 + y + z - 1, x + y^2 + z - 1, x + y + z^2 - 1", "0, 0, 1", Some(2)),
        ("x y", "(2*x - 1)^3, (y + 2)^2 - x + 1/2", "1/2, -2", Some(6)),
        ("x y", "x*(x - 1), y*(x - 1)", "", Some(1)),
        ("x y", "x*(x - 1), y*(x - 1)", "1, 0", None),
        ("x y", "(y - x^2)*(x + 1), (y - x^2)*y", "", None),
        ("x y", "x, y - 1", "", Some(0)),
        ("x y", "x, 0", "", None),
        ("x", "x^3*(x - 1)", "", Some(3)),
    ] {
        for algorithm in ["auto", "fulton", "lazard"] {
            let found = multiplicity(&ring("Q", variables), system, point, algorithm);
            assert_eq!(found, Ok(expected), "{system} by {algorithm}");
        }
    }
    assert_eq!(multiplicity(&ring("Z", "x y"), "x^2, x*y, y^3", "", "auto"), Ok(Some(4)));
    assert_eq!(multiplicity(&ring("Z", "x y"), "x^(2^40), y^(2^40) + x", "", "auto"), Ok(Some(1 << 80)));
    assert_eq!(multiplicity(&ring("2", "x y"), "x^2 + y^2, x + y + y^3", "", "auto"), Ok(Some(6)));
    for algorithm in ["fulton", "macaulay", "lazard"] {
        let ring = ring_with("Q", "a", "x y", "lex");
        assert_eq!(multiplicity(&ring, "y - a*x^2, y - 2*a^2*x + a^3", "a, a^3", algorithm), Ok(Some(2)));
    }
}

#[test]
fn random_systems_agree_with_the_local_quotient() {
    let mut dice = Dice::new(7);
    for round in 0..60 {
        let names = &["x", "y", "z"][..2 + round % 2];
        let ring = ring(["Q", "2", "3", "32003", "5"][round % 5], &names.join(" "));
        let mut term = || {
            let (coefficient, degree) = (dice.between(1, 4), dice.between(1, 5).min(3).max(1 + round as i64 % 3 / 2));
            (0..degree).fold(coefficient.to_string(), |term, _| {
                format!("{term}*{}", names[dice.between(0, 5) as usize % names.len()])
            })
        };
        let system = names.iter().map(|_| [term(), term(), term(), term()].join(" + ")).collect::<Vec<_>>().join(", ");
        let found = multiplicity(&ring, &system, "", "auto").unwrap();
        assert_eq!(multiplicity(&ring, &system, "", "lazard"), Ok(found), "{system}");
        // Powers of the variables beyond the multiplicity cut out the local quotient; elsewhere they let it grow.
        let quotient = |power: u128| {
            let powers: String = names.iter().map(|name| format!(", {name}^{power}")).collect();
            let basis =
                Basis::new(&ring, &ring.parse_list(&format!("{system}{powers}"), &cx()).unwrap(), &cx()).unwrap();
            u128::try_from(basis.hilbert(&cx()).unwrap().degree).unwrap()
        };
        match found {
            Some(count) => assert_eq!(quotient(count + 1), count, "{system}"),
            None => assert!(quotient(8) < quotient(9), "{system}"),
        }
        if found.is_some_and(|count| count < 10) {
            assert_eq!(multiplicity(&ring, &system, "", "macaulay"), Ok(found), "{system}");
            match multiplicity(&ring, &system, "", "fulton") {
                Err(error) => assert!(error.kind() == ErrorKind::Unsupported && names.len() > 2),
                by_fulton => assert_eq!(by_fulton, Ok(found), "{system}"),
            }
        }
    }
}

#[test]
fn other_methods_answer_where_fulton_gives_up() {
    let (space, system) = (ring("Q", "x y z"), "x^2*y + z, x*y^2 + z^2, x^3 + y^3 + z^3");
    assert_fails(multiplicity(&space, system, "", "fulton"), ErrorKind::Unsupported, "gives up");
    // With z = -x²y, the lowest forms x·y² and x³ + y³ have no common factor.
    for algorithm in ["auto", "macaulay", "lazard"] {
        assert_eq!(multiplicity(&space, system, "", algorithm), Ok(Some(9)));
    }
    assert_eq!(multiplicity(&space, "x^2*y + z, x*y^2 + z^2, x*y^3 + z^3 + z", "", "auto"), Ok(None));
}

#[test]
fn bad_input() {
    let plane = ring("Q", "x y");
    assert_fails(multiplicity(&plane, "x, y", "0", "auto"), ErrorKind::BadArgument, "the point has 1 coordinates");
    assert_fails(multiplicity(&plane, "x, y", "x, 0", "auto"), ErrorKind::BadArgument, "must be constants");
    assert_fails(multiplicity(&plane, "x, y, x + y", "", "fulton"), ErrorKind::Unsupported, "as many polynomials");
}
