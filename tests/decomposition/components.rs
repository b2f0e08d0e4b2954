use crate::support::{Random, assert_fails, cx, parse, ring, ring_with};
use crate::tools::{basis, ideal, list, shown};
use eliminant::{Basis, Context, ErrorKind, Ideal, Poly, Ring};
use std::collections::BTreeSet;

const FIELDS: [&str; 6] = ["Q", "2", "3", "32003", "GF(4)", "Q(a: a^2 + 1)"];

/// Primary ideals over every field, each with its prime.
const PRIMARY: [[&str; 2]; 9] = [
    ["x", "x"],
    ["(y - x^2)^2", "y - x^2"],
    ["x*z - y - 1", "x*z - y - 1"],
    ["x^2, y", "x, y"],
    ["y - z^2, x - z^3", "y - z^2, x - z^3"],
    ["(x - 1)^2, (x - 1)*z, z^2", "x - 1, z"],
    ["x^3, y^2, z^2 - x*y, x*z", "x, y, z"],
    ["x - 1, y - 1, z^3", "x - 1, y - 1, z"],
    ["x + 1, y, (z - 1)^2", "x + 1, y, z - 1"],
];

fn certifying() -> Context {
    let mut cx = cx();
    cx.set_certify(true);
    cx
}

fn of(basis: &Basis) -> Ideal {
    Ideal::new(basis.ring(), basis.groebner()).unwrap()
}

fn meet<'a>(ring: &Ring, parts: impl IntoIterator<Item = &'a Basis>) -> Basis {
    parts.into_iter().fold(basis(ring, "1"), |common, part| of(&common).intersection(&of(part), &cx()).unwrap())
}

fn texts<'a>(bases: impl IntoIterator<Item = &'a Basis>) -> BTreeSet<String> {
    bases.into_iter().map(|basis| shown(basis.groebner())).collect()
}

fn holds(larger: &Basis, smaller: &Basis) -> bool {
    crate::tools::contains(larger, smaller.groebner())
}

/// A triangular automorphism after a cyclic shift of the variables.
fn change_of_coordinates(random: &mut Random, ring: &Ring) -> Vec<(usize, Poly)> {
    let [a, b, c, shift] = [3; 4].map(|bound| random.below(bound));
    let images = [format!("x + {a}*y + {b}*z"), format!("y + {c}*z + 1"), "z".into()];
    (0..3).map(|var| (var, parse(ring, &images[(var + shift as usize) % 3]))).collect()
}

#[test]
fn known_components_are_recovered() {
    let mut random = Random(1);
    for (field, round) in FIELDS.into_iter().flat_map(|field| (0..8).map(move |round| (field, round))) {
        let ring = &ring_with(field, "", "x y z", ["degrevlex", "lex"][round / 7]);
        let change = change_of_coordinates(&mut random, ring);
        let moved = |text: &str| {
            let generators: Vec<Poly> =
                list(ring, text).iter().map(|poly| poly.substitute(&change, &cx()).unwrap()).collect();
            Basis::new(ring, &generators, &cx()).unwrap()
        };
        let chosen = BTreeSet::from([0; 3].map(|_| random.below(PRIMARY.len() as u64) as usize));
        let mut known: Vec<[Basis; 2]> = chosen.iter().map(|&index| PRIMARY[index].map(moved)).collect();
        let whole = meet(ring, known.iter().map(|[primary, _]| primary));
        for place in (0..known.len()).rev() {
            let others = known.iter().enumerate().filter(|(at, _)| *at != place).map(|(_, [primary, _])| primary);
            if meet(ring, others).groebner() == whole.groebner() {
                known.remove(place);
            }
        }
        let primes: Vec<&Basis> = known.iter().map(|[_, prime]| prime).collect();
        let is_minimal = |prime: &Basis| primes.iter().filter(|other| holds(prime, other)).count() == 1;
        let case = format!("{field}: {}", shown(whole.groebner()));

        let cx = if round % 2 == 0 { cx() } else { certifying() };
        let found = of(&whole).primary_decomposition(&cx).unwrap();
        assert!(found.complete && (found.proved || round % 2 == 0), "{case}");
        assert_eq!(texts(found.components.iter().map(|part| &part.prime)), texts(primes.clone()), "{case}");
        assert_eq!(
            meet(ring, found.components.iter().map(|part| &part.primary)).groebner(),
            whole.groebner(),
            "{case}"
        );
        for part in &found.components {
            assert_eq!(part.embedded, !is_minimal(&part.prime), "{case}");
            assert!(
                part.embedded || known.iter().any(|[primary, _]| primary.groebner() == part.primary.groebner()),
                "{case}"
            );
            assert!(
                of(&part.primary).is_primary(&cx).unwrap().holds && of(&part.prime).is_prime(&cx).unwrap().holds,
                "{case}"
            );
        }
        let minimal: Vec<&Basis> = primes.iter().copied().filter(|prime| is_minimal(prime)).collect();
        assert_eq!(texts(&of(&whole).minimal_primes(&cx).unwrap().components), texts(minimal.clone()), "{case}");
        let radical = meet(ring, minimal);
        assert_eq!(of(&whole).radical(&cx).unwrap().groebner(), radical.groebner(), "{case}");
        assert_eq!(of(&whole).is_radical(&cx).unwrap().holds, radical.groebner() == whole.groebner(), "{case}");
        let parts = of(&whole).equidimensional_parts(&cx).unwrap().components;
        let dimensions = BTreeSet::from_iter(primes.iter().map(|prime| prime.dimension(&cx).unwrap().dimension));
        assert_eq!((parts.len(), meet(ring, &parts).groebner()), (dimensions.len(), whole.groebner()), "{case}");
    }
}

fn primes(ring: &Ring, text: &str) -> Vec<String> {
    texts(&ideal(ring, text).minimal_primes(&cx()).unwrap().components).into_iter().collect()
}

#[test]
fn the_field_decides_what_splits() {
    assert_eq!(primes(&ring("Q", "x y"), "x^2 - 2, y^2 - 2"), ["x + y, y^2 - 2", "x - y, y^2 - 2"]);
    assert_eq!(primes(&ring("Q", "x y"), "x^2 - 2, y^2 - 3").len(), 1);
    assert_eq!(primes(&ring("Q(a: a^2 - 6)", "x y"), "x^2 - 2, y^2 - 3").len(), 2);
    assert_eq!(primes(&ring("2", "x y z"), "x^2 + x, y^2 + y, z^4 + z").len(), 12);
    assert_eq!(primes(&ring_with("Q", "s", "x y", "degrevlex"), "x^2 - s, y^2 - s^3").len(), 2);
    assert_fails(ideal(&ring("Z/12", "x"), "x^2").radical(&cx()), ErrorKind::Unsupported, "12 is not prime");
}

#[test]
fn inseparable_extensions_hide_no_nilpotent() {
    assert_eq!(primes(&ring_with("2", "s", "x y", "degrevlex"), "x^2 - s, y^2 - s"), ["x + y, y^2 + s"]);
    assert_eq!(primes(&ring("3", "x y s"), "x^3 - s, y^3 - s"), ["x + 2*y, y^3 + 2*s"]);
    assert!(ideal(&ring_with("2", "s t", "x y", "degrevlex"), "x^2 - s, y^2 - t").is_prime(&cx()).unwrap().holds);
}

#[test]
fn monomial_and_binomial_ideals() {
    // The minimal vertex covers of a cycle are counted by Perrin's numbers.
    let names: Vec<String> = (0..12).map(|i| format!("x{i}")).collect();
    let edges: Vec<String> = (0..12).map(|i| format!("x{i}*x{}", (i + 1) % 12)).collect();
    assert_eq!(primes(&ring("Q", &names.join(" ")), &edges.join(", ")).len(), 29);
    // Those of the adjacent minors of a matrix with two rows, by Fibonacci's.
    let minors: Vec<String> = (0..5).map(|i| format!("x{i}*x{} - x{}*x{}", i + 7, i + 1, i + 6)).collect();
    assert_eq!(primes(&ring("Q", &names.join(" ")), &minors.join(", ")).len(), 8);

    let ring = &ring("Q", "x y z");
    let whole = basis(ring, "x^3*y, x*y^2*z, x^2*z^3, y^4*z");
    let found = of(&whole).primary_decomposition(&cx()).unwrap().components;
    assert_eq!(meet(ring, found.iter().map(|part| &part.primary)).groebner(), whole.groebner());
    assert_eq!(found.iter().filter(|part| !part.embedded).count(), 3);

    let toric = ring.parse_matrix("[[3, 4, 5]]", &cx()).unwrap().toric_ideal(&cx()).unwrap();
    let relations = ideal(ring, "").map_kernel(&list(ring, "x^3, x^4, x^5"), "x", &cx()).unwrap();
    assert_eq!(toric.groebner(), relations.groebner());
}

#[test]
fn absolute_primes_have_the_degree_of_their_prime() {
    for (field, text, conjugates) in [
        ("Q", "x^2 + y^2, z", 2),
        ("Q", "x^3 - 2*y^3, z - x*y", 3),
        ("Q", "x^2 - 2, y^2 - 3, z", 4),
        ("Q", "x^2 + y^2 - 1, z^2 - x", 1),
        ("2", "x^2 + x*y + y^2, z^2 + x", 2),
    ] {
        let found = ideal(&ring(field, "x y z"), text).absolute_primes(&cx()).unwrap().components;
        let degree = |basis: &Basis| basis.hilbert(&cx()).unwrap().degree;
        assert_eq!((found.len(), found[0].conjugates), (1, conjugates), "{text}");
        assert_eq!(degree(&found[0].absolute) * conjugates, degree(&found[0].prime), "{text}");
    }
}

#[test]
fn the_unit_ideal_and_the_zero_ideal() {
    let ring = &ring("Q", "x y");
    let [unit, zero] = ["x, x + 1", "0"].map(|text| ideal(ring, text));
    assert!(unit.primary_decomposition(&cx()).unwrap().components.is_empty());
    assert_eq!(
        [unit.is_prime(&cx()), unit.is_primary(&cx()), unit.is_radical(&cx())].map(|p| p.unwrap().holds),
        [false, false, true]
    );
    assert_eq!(
        [zero.is_prime(&cx()), zero.is_primary(&cx()), zero.is_radical(&cx())].map(|p| p.unwrap().holds),
        [true; 3]
    );
    assert_eq!([unit, zero].map(|ideal| shown(ideal.radical(&cx()).unwrap().groebner())), ["1", ""]);
}

#[test]
fn a_limit_leaves_the_components_that_are_known() {
    let given = ideal(&ring("Q", "x y z"), "x*(y^2 - z)*(x + z), x*(y - 1)*(x + z)");
    let mut seen = 0;
    let mut listener = |_: &Basis| {
        seen += 1;
        if seen == 3 { Err(eliminant::Error::new(ErrorKind::Limit, "enough")) } else { Ok(()) }
    };
    let found = given.minimal_primes_with(true, &mut listener, &certifying()).unwrap();
    assert_eq!((texts(&found.components), found.complete), (BTreeSet::from(["x".into(), "x + z".into()]), false));
}
