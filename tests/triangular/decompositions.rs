use super::oracles::{ideal, list, saturation, solutions, system, texts, vanish_on, zeros};
use crate::support::{BIG_PRIME, Random, assert_fails, cx, forced, mul, parse, ring, ring_with};
use eliminant::TriangularKind::{Chordal, Complete, Generic, Thomas};
use eliminant::{Basis, Constructible, Context, ErrorKind, Poly, Ring, TriangularKind, TriangularSystem};

const CYCLIC_5: &str = "a+b+c+d+e, a*b+b*c+c*d+d*e+e*a, a*b*c+b*c*d+c*d*e+d*e*a+e*a*b, \
                        a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c, a*b*c*d*e-1";

fn decompose(ring: &Ring, equations: &[Poly], inequations: &[Poly], kind: TriangularKind) -> Vec<TriangularSystem> {
    ring.triangular_decomposition(equations, inequations, kind, &cx()).unwrap().components
}

fn shown(ring: &Ring, equations: &str, kind: TriangularKind) -> Vec<String> {
    let show =
        |c: &TriangularSystem| format!("{} / {}", texts(&c.equations).join(", "), texts(&c.inequations).join(", "));
    let mut all: Vec<String> = decompose(ring, &list(ring, equations), &[], kind).iter().map(show).collect();
    all.sort();
    all
}

fn degree(poly: &Poly, var: usize) -> u64 {
    poly.degree(var).unwrap().unwrap()
}

fn initial(poly: &Poly, var: usize) -> Poly {
    poly.coefficient(var, degree(poly, var), &cx()).unwrap()
}

/// The definition: initials, derivatives and inequations have non-zero iterated resultants.
fn assert_regular(component: &TriangularSystem) {
    let links: Vec<(&Poly, &usize)> = component.equations.iter().zip(&component.main_variables).collect();
    let is_regular = |poly: Poly| {
        let step = |poly: Poly, &(link, &var): &(&Poly, &usize)| match poly.degree(var).unwrap() {
            Some(1..) => poly.resultant(link, var, &cx()).unwrap(),
            _ => poly,
        };
        !links.iter().rev().fold(poly, step).is_zero()
    };
    assert!(links.iter().all(|&(link, &var)| degree(link, var) > 0 && is_regular(initial(link, var))), "{component:?}");
    let separable = links.iter().all(|&(link, &var)| is_regular(link.derivative(var, &cx()).unwrap()));
    assert_eq!(separable, component.square_free, "{component:?}");
    assert!(component.inequations.iter().all(|poly| is_regular(poly.clone())), "{component:?}");
}

/// The definition, at the points of F_p.
fn assert_simple(ring: &Ring, component: &TriangularSystem, p: u64) {
    let leader = |poly: &Poly| (0..).find(|&var| degree(poly, var) > 0).unwrap();
    let all: Vec<&Poly> = component.equations.iter().chain(&component.inequations).collect();
    for poly in &all {
        let var = leader(poly);
        assert_eq!(all.iter().filter(|other| leader(other) == var).count(), 1);
        let [equations, inequations] = [&component.equations, &component.inequations]
            .map(|polys| polys.iter().filter(|other| leader(other) > var).cloned().collect::<Vec<_>>());
        for forbidden in [initial(poly, var), poly.discriminant(var, &cx()).unwrap()] {
            let below = solutions(ring, &equations, &inequations, p);
            assert!(!below.into_iter().zip(zeros(&forbidden, p)).any(|(a, b)| a && b), "{component:?}");
        }
    }
}

#[test]
fn points_over_small_fields() {
    let (mut random, mut thomas) = (Random(1), 0);
    for round in 0..300 {
        let p = [2, 3, 5, 7, 11][round % 5];
        let ring = ring(&p.to_string(), if p < 7 && round % 2 == 0 { "w x y z" } else { "x y z" });
        let (equations, inequations) =
            (system(&mut random, &ring, 1 + round as u64 % 3), system(&mut random, &ring, round as u64 % 4 / 3));
        let expected = solutions(&ring, &equations, &inequations, p);
        for kind in [Complete, Chordal, Thomas] {
            let case = format!("{kind:?} mod {p}: {:?} / {:?}", texts(&equations), texts(&inequations));
            let components = match ring.triangular_decomposition(&equations, &inequations, kind, &cx()) {
                Err(error) if kind == Thomas && error.kind() == ErrorKind::Unsupported => continue,
                found => found.expect(&case).components,
            };
            let mut counts = vec![0; expected.len()];
            for component in &components {
                let own = solutions(&ring, &component.equations, &component.inequations, p);
                counts.iter_mut().zip(own).for_each(|(count, inside)| *count += usize::from(inside));
                assert_regular(component);
                if kind == Thomas {
                    assert_simple(&ring, component, p);
                }
            }
            assert!(counts.iter().map(|&count| count > 0).eq(expected.iter().copied()), "{case}");
            assert!(kind != Thomas || counts.iter().all(|&count| count <= 1), "{case}");
            thomas += usize::from(kind == Thomas);
        }
    }
    assert!(thomas > 220, "only {thomas} Thomas decompositions");
}

#[test]
fn closures_against_groebner_bases() {
    let mut random = Random(2);
    let rings = [
        ring("Q", "x y z"),
        ring("Q", "w x y z"),
        ring("3", "x y z"),
        ring(BIG_PRIME, "x y z"),
        ring_with("Q", "a", "x y", "lex"),
    ];
    for round in 0..80 {
        let ring = &rings[round % 5];
        let (equations, inequations) =
            (system(&mut random, ring, 2 + round as u64 % 2), system(&mut random, ring, round as u64 % 3 / 2));
        let closure = saturation(ring, &equations, &inequations);
        for kind in [Generic, Complete, Chordal] {
            let case = format!("{kind:?} in {ring}: {:?} / {:?}", texts(&equations), texts(&inequations));
            let components = decompose(ring, &equations, &inequations, kind);
            let ideals: Vec<_> = components.iter().map(|c| saturation(ring, &c.equations, &c.inequations)).collect();
            let mut union = vec![ring.constant(1)];
            for (i, (component, own)) in components.iter().zip(&ideals).enumerate() {
                assert_regular(component);
                assert!(vanish_on(ring, &equations, own), "{case}");
                assert_eq!(
                    Basis::new(ring, own, &cx()).unwrap().hilbert(&cx()).unwrap().dimension as usize,
                    component.dimension
                );
                union = ideal(ring, &union).intersection(&ideal(ring, own), &cx()).unwrap().groebner().to_vec();
                for other in ideals[..i].iter().filter(|_| kind == Generic) {
                    let outside = ideal(ring, own).saturation(&ideal(ring, other), &cx()).unwrap();
                    assert_eq!(outside.groebner(), own, "redundant in {case}");
                }
            }
            assert!(vanish_on(ring, &union, &closure), "{case}");
        }
    }
}

#[test]
fn thomas_systems_over_the_rationals_are_disjoint() {
    let (mut random, ring) = (Random(3), ring("Q", "x y z"));
    for _ in 0..20 {
        let (equations, inequations) = (system(&mut random, &ring, 2), system(&mut random, &ring, 1));
        let (components, mut union) = (decompose(&ring, &equations, &inequations, Thomas), vec![ring.constant(1)]);
        for (i, a) in components.iter().enumerate() {
            let own = saturation(&ring, &a.equations, &a.inequations);
            assert!(vanish_on(&ring, &equations, &own));
            union = ideal(&ring, &union).intersection(&ideal(&ring, &own), &cx()).unwrap().groebner().to_vec();
            for b in &components[..i] {
                let both = saturation(
                    &ring,
                    &[&a.equations[..], &b.equations].concat(),
                    &[&a.inequations[..], &b.inequations].concat(),
                );
                assert_eq!(texts(&both), ["1"]);
            }
        }
        assert!(vanish_on(&ring, &union, &saturation(&ring, &equations, &inequations)));
    }
}

#[test]
fn known_decompositions() {
    let quadratic = ring_with("Z", "", "x c b a", "lex");
    assert_eq!(shown(&quadratic, "a*x^2 + b*x + c", Generic), ["x^2*a + x*b + c / a"]);
    assert_eq!(shown(&quadratic, "a*x^2 + b*x + c", Complete), ["a, b, c / ", "a, x*b + c / b", "x^2*a + x*b + c / a"]);
    assert_eq!(shown(&quadratic, "a*x^2 + b*x + c", Thomas)[0], "4*c*a - b^2, 2*x*a + b / a");
    let space = ring_with("Q", "", "x y z", "lex");
    // The line lies in the closure of the surface, but only where its initial vanishes.
    assert_eq!(shown(&space, "y*(x*z - y), z*(x*z - y)", Generic), ["x*z - y / z"]);
    assert_eq!(shown(&space, "x^2 + y + z - 1, x + y^2 + z - 1, x + y + z^2 - 1", Complete)[0], "z - 1, y, x / ");
    assert!(
        shown(&space, "x^2 + y + z - 1, x + y^2 + z - 1, x + y + z^2 - 1", Generic)
            .contains(&"z^2 + 2*z - 1, y - z, x - z / ".into())
    );
    for kind in [Generic, Complete, Chordal, Thomas] {
        assert_eq!(shown(&space, "0", kind), [" / "]);
        assert!(shown(&space, "x*y - 1, x", kind).is_empty() && shown(&space, "3", kind).is_empty());
        assert!(decompose(&space, &[], &list(&space, "0"), kind).is_empty());
    }
    assert_eq!(shown(&ring_with("Q", "a", "x y", "lex"), "x + a*y, x + y", Complete), ["y, x / "]);
}

#[test]
fn small_characteristic() {
    let plane = ring_with("2", "", "x y", "lex");
    let inseparable = list(&plane, "x^2 + y");
    assert!(!decompose(&plane, &inseparable, &[], Complete)[0].square_free);
    assert_fails(
        plane.triangular_decomposition(&inseparable, &[], Thomas, &cx()),
        ErrorKind::Unsupported,
        "inseparable in x",
    );
    // Over F_4 the same polynomial is a square.
    assert_eq!(shown(&plane, "x^2 + y, y^2 + y + 1", Complete), ["y^2 + y + 1, x + y + 1 / "]);
}

#[test]
fn algorithms_and_threads_agree_on_the_number_of_solutions() {
    let count = |components: Vec<TriangularSystem>| -> u64 {
        let own = |c: &TriangularSystem| {
            c.equations.iter().zip(&c.main_variables).map(|(poly, &var)| degree(poly, var)).product::<u64>()
        };
        components.iter().map(own).sum()
    };
    let katsura = "a+2*b+2*c+2*d-1, a^2+2*b^2+2*c^2+2*d^2-a, 2*a*b+2*b*c+2*c*d-b, b^2+2*a*c+2*b*d-c";
    for (ring, text, expected) in [
        (ring("Q", "a b c d"), katsura, 8),
        (ring("32003", "a b c"), "a^2 + b + c - 1, a + b^2 + c - 1, a + b + c^2 - 1", 5),
    ] {
        let equations = list(&ring, text);
        let run = |cx: &Context| ring.triangular_decomposition(&equations, &[], Generic, cx).unwrap().components;
        for algorithm in ["basis", "incremental", "ducos"] {
            assert_eq!(count(run(&forced(algorithm))), expected, "{algorithm}");
        }
        let [one, four] = [1, 4].map(|threads| {
            let mut cx = forced("incremental");
            cx.set_threads(threads);
            cx.set_seed(Some(threads as u64));
            run(&cx)
        });
        assert_eq!(one, four);
    }
}

#[test]
fn characteristic_sets() {
    let mut random = Random(4);
    for ring in [ring("Q", "x y z"), ring("7", "x y z"), ring_with("Q", "a", "x y", "lex")].iter().cycle().take(60) {
        let polys = system(&mut random, ring, 2);
        let (set, basis) = (ring.characteristic_set(&polys, &cx()).unwrap(), Basis::new(ring, &polys, &cx()).unwrap());
        assert!(basis.normal_forms(&set, &cx()).unwrap().iter().all(Poly::is_zero));
        if texts(&set) != ["1"] {
            assert!(polys.iter().all(|poly| poly.pseudo_remainder(&set, &cx()).unwrap().is_zero()));
            assert!((0..set.len()).all(|i| set[i].pseudo_remainder(&set[..i], &cx()).unwrap() == set[i]));
        }
    }
    let ring = ring_with("Z", "", "x4 x3 x2 x1", "lex");
    let remainder = parse(&ring, "x3^10*x4 + x2").pseudo_remainder(&list(&ring, "x2^2 + x1, x3^5 - x1"), &cx());
    assert_eq!(remainder.unwrap().to_string(), "x4*x1^2 + x2");
}

#[test]
fn long_chains_fit_a_small_stack() {
    let job = || {
        let ring = ring("Q", &(0..120).map(|i| format!("x{i} ")).collect::<String>());
        let squares: String =
            (0..119).map(|i| format!("x{i}^2 - x{i} - x{}^2 + x{}, x{i} - x{},", i + 1, i + 1, i + 1)).collect();
        decompose(&ring, &list(&ring, &format!("{squares} x0^2 - 2")), &[], Chordal).len()
    };
    assert_eq!(std::thread::Builder::new().stack_size(128 << 10).spawn(job).unwrap().join().unwrap(), 1);
}

#[test]
fn bad_input_and_limits() {
    let (plane, five) = (ring("Q", "x y"), ring("Q", "a b c d e"));
    let remainder = |set: &str| parse(&plane, "x").pseudo_remainder(&list(&plane, set), &cx());
    assert_fails(remainder("x + y, x^2"), ErrorKind::BadArgument, "main variable x");
    assert_fails(remainder("y, 2"), ErrorKind::BadArgument, "polynomial 2 is constant");
    assert_fails("lazard".parse::<TriangularKind>(), ErrorKind::BadArgument, "choose from generic");
    assert_fails(
        plane.triangular_decomposition(&list(&five, "a"), &[], Generic, &cx()),
        ErrorKind::BadArgument,
        "different rings",
    );
    assert_fails(
        plane.triangular_decomposition(&list(&plane, "x*y"), &[], Generic, &forced("basis")),
        ErrorKind::Unsupported,
        "finitely many",
    );
    for kind in [Generic, Complete, Chordal, Thomas] {
        let (cancelled, mut poor) = (cx(), cx());
        cancelled.cancel();
        poor.set_memory_budget(Some(1000));
        assert_fails(
            five.triangular_decomposition(&list(&five, CYCLIC_5), &[], kind, &cancelled),
            ErrorKind::Cancelled,
            "",
        );
        assert_fails(
            five.triangular_decomposition(&list(&five, CYCLIC_5), &[], kind, &poor),
            ErrorKind::Limit,
            "memory",
        );
    }
}

#[test]
fn cyclic_five_has_seventy_distinct_solutions() {
    let cyclic = "a+b+c+d+e, a*b+b*c+c*d+d*e+e*a, a*b*c+b*c*d+c*d*e+d*e*a+e*a*b, \
                  a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c, a*b*c*d*e-1";
    for (field, certify) in [("Q", false), ("32003", false), ("31", true)] {
        let (ring, mut cx) = (ring(field, "a b c d e"), cx());
        cx.set_certify(certify);
        let equations = list(&ring, cyclic);
        let found = ring.triangular_decomposition(&equations, &[], Generic, &cx).unwrap();
        let mut count = 0;
        for TriangularSystem { equations: chain, main_variables, .. } in &found.components {
            assert!(equations.iter().all(|poly| poly.pseudo_remainder(chain, &cx).unwrap().is_zero()));
            count += chain.iter().zip(main_variables).map(|(poly, &var)| degree(poly, var)).product::<u64>();
        }
        assert!(count == 70 && (found.proved || !certify), "{field}");
    }
}

#[test]
fn chains_from_primes_have_just_the_solutions() {
    let mut random = Random(11);
    for p in [2, 3, 5, 7].repeat(12) {
        let ring = &ring(&p.to_string(), "x y z");
        let equations = system(&mut random, ring, 2);
        let inequations = system(&mut random, ring, p % 2);
        let found = ring.triangular_decomposition(&equations, &inequations, Complete, &forced("primes")).unwrap();
        let expected = solutions(ring, &equations, &inequations, p);
        let mut covered = vec![false; expected.len()];
        for component in &found.components {
            assert_regular(component);
            let own = solutions(ring, &component.equations, &component.inequations, p);
            covered.iter_mut().zip(own).for_each(|(so_far, here)| *so_far |= here);
        }
        assert_eq!(covered, expected, "{:?} / {:?}", texts(&equations), texts(&inequations));
    }
    assert_fails(
        ring("Q", "x").triangular_decomposition(&[], &[], Thomas, &forced("primes")),
        ErrorKind::Unsupported,
        "complete",
    );
}

/// The initials of this model have accidental zeros, so that some primes get several chains.
#[test]
fn chains_of_one_prime_cover_each_others_gaps() {
    let mut shared = 0;
    for p in [5, 7] {
        let ring = &ring(&p.to_string(), "x y z s");
        let equations = list(ring, "x*(1 + y^4 + z^4) - s, y*(1 + z^4 + x^4) - s, z*(1 + x^4 + y^4) - s");
        let found = ring.triangular_decomposition(&equations, &[], Complete, &forced("primes")).unwrap().components;
        let expected = solutions(ring, &equations, &[], p);
        let mut covered = vec![false; expected.len()];
        for component in &found {
            let own = solutions(ring, &component.equations, &component.inequations, p);
            covered.iter_mut().zip(own).for_each(|(so_far, here)| *so_far |= here);
        }
        assert!(covered == expected, "modulo {p}");
        let curves = Vec::from_iter(found.iter().filter(|component| component.dimension == 1));
        shared += usize::from(curves.windows(2).any(|pair| pair[0].equations[0] == pair[1].equations[0]));
    }
    assert!(shared > 0);
}

#[test]
fn chains_from_primes_over_the_rationals_and_with_parameters() {
    let mut random = Random(13);
    for ring in [ring("Q", "x y z"), ring("Z", "x y z"), ring_with("Q", "a", "x y z", "lex")].iter().cycle().take(18) {
        let equations = system(&mut random, ring, 2);
        let found = ring.triangular_decomposition(&equations, &[], Complete, &forced("primes")).unwrap().components;
        found.iter().for_each(assert_regular);
        // No solution is left once every system is taken away.
        let mut left = Constructible::new(ring, &equations, &[ring.constant(1)], &cx()).unwrap();
        let all = left.clone();
        for TriangularSystem { equations, inequations, .. } in &found {
            let product = inequations.iter().fold(ring.constant(1), |product, poly| mul(&product, poly));
            let own = Constructible::new(ring, equations, &[product], &cx()).unwrap();
            assert!(own.difference(&all, &cx()).unwrap().pieces(&cx()).unwrap().is_empty());
            left = left.difference(&own, &cx()).unwrap();
        }
        assert!(left.pieces(&cx()).unwrap().is_empty(), "{:?}", texts(&equations));
    }
}

/// The incremental solver alone takes very long on these, for the sake of special cases that hold no component.
#[test]
fn long_decompositions_find_the_minimal_primes() {
    let cameras = "a^2 + b^2 - a*b*u - 1, b^2 + c^2 - b*c*v - t, a^2 + c^2 - a*c*w - x";
    let cycle = "a+b+c+x+t+u, a*b+b*c+c*x+x*t+t*u+u*a, a*b*c+b*c*x+c*x*t+x*t*u+t*u*a+u*a*b, \
        a*b*c*x+b*c*x*t+c*x*t*u+x*t*u*a+t*u*a*b+u*a*b*c, a*b*c*x*t+b*c*x*t*u+c*x*t*u*a+x*t*u*a*b+t*u*a*b*c+u*a*b*c*x";
    for (variables, text, kind) in [("a b c x t u v w", cameras, Generic), ("a b c x t u", cycle, Complete)] {
        let ring = &ring("Q", variables);
        let equations = list(ring, text);
        let components = decompose(ring, &equations, &[], kind);
        for prime in ideal(ring, &equations).minimal_primes(&cx()).unwrap().components {
            let forms = |polys: &[Poly]| prime.normal_forms(polys, &cx()).unwrap();
            let describes = |chain: &TriangularSystem| {
                forms(&chain.equations).iter().all(Poly::is_zero)
                    && !forms(&chain.inequations).iter().any(Poly::is_zero)
            };
            assert!(components.iter().any(describes), "{text}");
        }
    }
}
