//! Lie symmetries, against known dimensions, the flow of each generator, and brackets of explicit fields.

use super::nonlinear::{at, plain, system, vanishes_below};
use super::support::{Random, ring, shown};
use eliminant::{Context, ErrorKind, LieSymmetries, Poly, Ring};

fn symmetries(symbols: &str, functions: &str, text: &str) -> LieSymmetries {
    system(symbols, functions, text).symmetries(4, &Context::new()).unwrap()
}

/// The components of a field, in a ring of fractions whose parameters are the coordinates.
fn components(field: &Poly) -> Vec<Poly> {
    (0..field.ring().variables().len()).map(|var| field.coefficient(var, 1, &Context::new()).unwrap()).collect()
}

#[test]
fn dimensions_are_the_known_ones() {
    for (symbols, functions, text, dimension, finite_part, found) in [
        ("x", "y", "y'' = 0", Some(8), Some(8), 8),
        ("x", "y", "y''' = 0", Some(7), Some(7), 7),
        ("x", "y", "y'' + y = 0", Some(8), Some(8), 2),
        ("x", "y", "y'' = 1/y^3", Some(3), Some(3), 3),
        ("x", "y", "2*y'*y''' = 3*y''^2", Some(6), Some(6), 6),
        ("x", "y", "y''' + y*y'' = 0", Some(2), Some(2), 2),
        ("x", "y", "y'' = 6*y^2 + x", Some(0), Some(0), 0),
        ("x", "y", "y'' = 2*y/x^2", Some(8), Some(8), 8),
        ("x", "y", "y' = x*y^2", None, None, usize::MAX),
        ("t", "x,y", "x'' = 0, y'' = 0", Some(15), Some(15), 15),
        ("t,x", "u", "u_t + u*u_x = u_xx", Some(5), Some(5), 5),
        ("t,x; n", "u", "u_t + u*u_x = n*u_xx", Some(5), Some(5), 5),
        ("t,x", "u", "u_t + u*u_x + u_xxx = 0", Some(4), Some(4), 4),
        ("t,x", "u", "u_t = u_xx", None, Some(6), 6),
        ("t,x,y", "u", "u_t = u_xx + u_yy", None, Some(9), 9),
        ("t,x,y", "u", "u_tt = u_xx + u_yy", None, Some(11), 11),
        ("t,x", "u", "u_tt = u_xx", None, None, usize::MAX),
        ("x,y", "u", "u_x^2 + u_y^2 = 1", Some(10), Some(10), 10),
    ] {
        let algebra = symmetries(symbols, functions, text);
        assert_eq!((algebra.dimension, algebra.finite_part), (dimension, finite_part), "{text}");
        assert!(finite_part.is_none() || algebra.generators.len() == found, "{text}: {}", shown(&algebra.generators));
    }
}

/// A field moves a solution u to u + e·Q, with its characteristic Q. That must solve the equation to first order in e.
#[test]
fn each_generator_carries_solutions_to_solutions() {
    const PRECISION: u64 = 8;
    let cx = &Context::new();
    let mut random = Random(3);
    let space = ring("t,x,e", "", 0, "lex");
    for (text, order) in
        [("u_t + u*u_x - u_xx", 2), ("u_t + u*u_x + u_xxx", 3), ("u_t - u_xx", 2), ("u_t - u_x^2 - u*u_xx", 2)]
    {
        let names = (0..PRECISION as usize).flat_map(|i| (0..order).map(move |j| format!("diff(u, t${i}, x${j})")));
        let initial = shown(names.map(|name| format!("{name} = {}", 1 + random.below(5))));
        let given = system("t,x", "u", text);
        let solution = given.series(&initial, PRECISION, cx).unwrap()[0].series[0].to_ring(&space, cx).unwrap();
        let is_symmetry = |field: &[String]| {
            let characteristic = format!("u + e*(({}) - ({})*u_t - ({})*u_x)", field[2], field[0], field[1]);
            let rational = ring("u,u_t,u_x,t,x,e", "", 0, "lex").parse(&characteristic, cx).unwrap();
            let moved = at(&rational, "u", std::slice::from_ref(&solution));
            let variation = at(&plain(text)[0], "u", &[moved]).coefficient(2, 1, cx).unwrap();
            vanishes_below(&variation, PRECISION - 1 - order as u64)
        };
        let generators = given.symmetries(3, cx).unwrap().generators;
        assert!(generators.len() >= 4 && !is_symmetry(&["0", "x", "0"].map(String::from)));
        for generator in generators {
            assert!(
                is_symmetry(&Vec::from_iter(components(&generator).iter().map(Poly::to_string))),
                "{text}: {generator}"
            );
        }
    }
}

fn constant(algebra: &LieSymmetries, ring: &Ring, first: usize, second: usize, element: usize) -> Poly {
    let place = (first.min(second), first.max(second), element);
    let found = algebra.structure_constants.iter().find(|one| (one.first, one.second, one.element) == place);
    let value = found.map_or(ring.constant(0), |one| ring.parse(&one.value.to_string(), &Context::new()).unwrap());
    if first < second { value } else { value.neg() }
}

#[test]
fn structure_constants_give_the_brackets_of_the_generators() {
    let cx = &Context::new();
    for (symbols, text) in [("t,x; n", "u_t + u*u_x = n*u_xx"), ("t,x", "u_t = u_xx"), ("x", "u'' = 2*u/x^2")] {
        let algebra = symmetries(symbols, "u", text);
        let fields = &algebra.generators;
        let ring = fields[0].ring();
        let applied = |field: &Poly, operand: &Poly| {
            let slopes = ring.parameters().iter().map(|name| operand.derivative_by(name, cx).unwrap());
            let terms =
                components(field).into_iter().zip(slopes).map(|(component, slope)| component.mul(&slope, cx).unwrap());
            ring.sum(&terms.collect::<Vec<_>>(), cx).unwrap()
        };
        for (i, j) in (0..fields.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let bracket = applied(&fields[i], &fields[j]).sub(&applied(&fields[j], &fields[i]), cx).unwrap();
            let terms =
                fields.iter().enumerate().map(|(k, field)| field.mul(&constant(&algebra, ring, i, j, k), cx).unwrap());
            assert_eq!(bracket, ring.sum(&terms.collect::<Vec<_>>(), cx).unwrap(), "{text}");
        }
    }
}

/// Six of its eight generators are not rational. Its algebra is sl(3), so the Killing form is not degenerate.
#[test]
fn the_oscillator_has_a_simple_algebra() {
    let cx = &Context::new();
    let algebra = symmetries("x", "y", "y'' + y = 0");
    let ring = &ring("x", "", 0, "lex");
    let adjoint = |i: usize| {
        let entries = (0..64).map(|place| constant(&algebra, ring, i, place % 8, place / 8));
        eliminant::Matrix::new(ring, 8, 8, entries.collect()).unwrap()
    };
    let adjoints: Vec<_> = (0..8).map(adjoint).collect();
    let mut killing = Vec::new();
    for (i, j) in (0..8).flat_map(|i| (0..8).map(move |j| (i, j))) {
        let [forward, backward] = [(i, j), (j, i)].map(|(a, b)| adjoints[a].mul(&adjoints[b], cx).unwrap());
        // Jacobi's identity says that the adjoint of a bracket is the commutator.
        for place in 0..64 {
            let terms =
                (0..8).map(|k| adjoints[k].entries()[place].mul(&constant(&algebra, ring, i, j, k), cx).unwrap());
            let commutator = forward.entries()[place].sub(&backward.entries()[place], cx).unwrap();
            assert_eq!(commutator, ring.sum(&terms.collect::<Vec<_>>(), cx).unwrap());
        }
        killing.push(ring.sum(&Vec::from_iter(forward.entries().iter().step_by(9).cloned()), cx).unwrap());
    }
    assert_eq!(eliminant::Matrix::new(ring, 8, 8, killing).unwrap().rank(cx).unwrap(), 8);
}

#[test]
fn what_is_not_covered_is_refused() {
    for (functions, text, degree, kind, message) in [
        ("y", "y'' = exp(x)*y", 2, ErrorKind::Unsupported, "exp(x) is not rational"),
        ("y, k()", "y'' = k", 2, ErrorKind::Unsupported, "k is not one"),
        ("y, z", "y'' = z, z = x", 2, ErrorKind::Unsupported, "determines z without a derivative"),
        ("y", "y', y' - 1", 2, ErrorKind::Undefined, "no solution"),
        ("y", "y' = y^2", u64::MAX, ErrorKind::Limit, "an ansatz of degree"),
    ] {
        let error = system("x", functions, text).symmetries(degree, &Context::new()).unwrap_err();
        assert!(error.kind() == kind && error.message().contains(message), "{text}: {error}");
    }
}
