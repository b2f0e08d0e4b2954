use super::tools::*;
use crate::support::{add, assert_fails, cx, laplace, mul, parse, ring, ring_with, rings};
use eliminant::{ErrorKind, Poly, Ring, Series};

/// A series in all variables but y.
fn series(ring: &Ring, text: &str) -> Series {
    let vars: Vec<usize> = (0..ring.variables().len()).filter(|&var| ring.variables()[var] != "y").collect();
    Series::new(&parse(ring, text), &vars, &cx()).unwrap()
}

fn head(series: &Series, precision: usize) -> Poly {
    series.truncate(precision, &cx()).unwrap()
}

/// Whether a polynomial has no term of degree below the precision in the variables of a series.
fn vanishes(poly: &Poly, like: &Series, precision: usize) -> bool {
    let degree = |exponents: &[u64]| like.variables().iter().map(|&var| exponents[var]).sum::<u64>();
    poly.numerator().terms().unwrap().iter().all(|term| degree(&term.exponents) >= precision as u64)
}

#[test]
fn arithmetic_over_every_kind_of_coefficient() {
    for ring in rings("u v") {
        let extra = if ring.parameters().is_empty() { "u^3" } else { "u/(a + 1)" };
        let (f, g) = (series(&ring, &format!("7 + u - 3*v + u*v^2 + {extra}")), series(&ring, "u + v^2 - 2*u*v"));
        let (inverse, one) = (f.inverse(&cx()).unwrap(), f.ring().constant(1));
        assert!(vanishes(&sub(&mul(&head(&inverse, 9), &head(&f, 9)), &one), &f, 9));
        assert_eq!(
            head(&inverse.mul(&g).unwrap().add(&g).unwrap().mul(&f).unwrap().sub(&g).unwrap(), 12),
            mul(&head(&f, 9), &head(&g, 9))
        );
        let values = [(0, g.clone()), (1, g.mul(&inverse).unwrap())];
        let direct = head(&inverse, 5).substitute(&[(0, head(&g, 5)), (1, head(&values[1].1, 5))], &cx()).unwrap();
        assert!(vanishes(&sub(&direct, &head(&inverse.substitute(&values, &cx()).unwrap(), 5)), &f, 5));
        assert_eq!(
            head(&series(&ring, "u^2*v").substitute(&[(0, inverse), (1, f.mul(&f).unwrap())], &cx()).unwrap(), 6),
            one
        );
    }
}

#[test]
fn work_is_lazy_and_kept() {
    let ring = ring("Q", "t");
    let inner = series(&ring, "1 - t - t^2").inverse(&cx()).unwrap();
    let outer = inner.mul(&inner).unwrap();
    assert_eq!((inner.precision(), outer.precision()), (0, 0));
    head(&outer, 20);
    head(&outer, 5);
    assert_eq!((inner.precision(), outer.precision()), (20, 20));
    // Calls that run out of memory keep what they have, until one gets through.
    let mut reached = Vec::new();
    for budget in (1..).map(|k| 10_000 * k) {
        let mut tight = cx();
        tight.set_memory_budget(Some(budget));
        let Err(error) = inner.part(400, &tight) else { break };
        assert_eq!(error.kind(), ErrorKind::Limit);
        reached.push(inner.precision());
    }
    assert!(reached.is_sorted() && reached.last() > Some(&20));
    assert_eq!(
        inner.part(400, &cx()).unwrap(),
        add(
            &mul(&inner.part(399, &cx()).unwrap(), &parse(&ring, "t")),
            &mul(&inner.part(398, &cx()).unwrap(), &parse(&ring, "t^2"))
        )
    );
}

#[test]
fn long_chains_need_no_stack() {
    let chain = || {
        let one = series(&ring("Q", "t"), "1 + t");
        head(&(0..20_000).fold(one.clone(), |sum, _| sum.add(&one).unwrap()), 2).to_string()
    };
    assert_eq!(
        std::thread::Builder::new().stack_size(256 << 10).spawn(chain).unwrap().join().unwrap(),
        "20001*t + 20001"
    );
}

#[test]
fn hensel_factors_multiply_to_the_polynomial() {
    let x4 = "(y - 1)*(y - 2)*(y - 3)*(y - 4) + u*(y^3 + y)";
    for (coefficients, text, precision, count) in [
        ("Q", x4, 140, 4),
        ("32003", x4, 300, 4),
        ("Q", "(y - 1)*(y - 2)^2*(y - 3)^3*(y - 4)^4 + u*(y^3 + y)", 15, 4),
        ("Q", "(y + u + v - 1)*(y + u + v - 2)*(y + u + v - 3)*(y + u + v - 4) + u*v*(y^3 + y)", 12, 4),
        ("Q", "3*(y^2 + 1)*y + u*y^5 - v", 8, 2),
        ("Q", "2 + u*y", 5, 0),
        ("2", "y*(y + 1)^2*(y^2 + y + 1) + u + v*y", 10, 3),
        ("2^255-19", x4, 20, 4),
    ] {
        let f = series(&ring(coefficients, "y u v"), text);
        let found = f.hensel_factors(0, &cx()).unwrap();
        let product =
            found.factors.iter().fold(head(&found.unit, precision), |p, factor| mul(&p, &head(factor, precision)));
        assert!(vanishes(&sub(&product, &head(&f, 9)), &f, precision), "{text}");
        assert_eq!(found.factors.len(), count);
        for factor in &found.factors {
            let degree = head(factor, 1).degree(0).unwrap();
            assert_eq!(head(factor, 1).factor(&cx()).unwrap().factors.len(), 1);
            assert!(sub(&head(factor, precision), &head(factor, 1)).degree(0).unwrap() < degree);
        }
    }
    let [one, four] = [1, 4].map(|threads| {
        let mut cx = cx();
        cx.set_threads(threads);
        let f = series(&ring("Q", "y u v"), "(y - 1)*(y - 2) + u*y + v");
        f.hensel_factors(0, &cx).unwrap().factors[0].truncate(45, &cx).unwrap()
    });
    assert_eq!(one, four);
}

#[test]
fn weierstrass_preparation_of_an_infinite_series() {
    let ring = ring_with("Q", "a", "y u", "lex");
    let f = series(&ring, "y^2*(a + y) + u*y^4")
        .add(&series(&ring, "u").mul(&series(&ring, "1 - u").inverse(&cx()).unwrap()).unwrap())
        .unwrap();
    let found = f.weierstrass(0, &cx()).unwrap();
    let (p, unit) = (head(&found.factors[0], 7), head(&found.unit, 7));
    assert!(vanishes(&sub(&mul(&p, &unit), &head(&f, 7)), &f, 7));
    assert_eq!((p.coefficient(0, 2, &cx()).unwrap(), p.degree(0).unwrap()), (ring.constant(1), Some(2)));
    assert_eq!((head(&found.factors[0], 1), head(&found.unit, 1)), (parse(&ring, "y^2"), parse(&ring, "y + a")));
}

#[test]
fn implicit_equations() {
    let solve = |ring: &Ring, text: &str, start: &str| {
        series(ring, text).solve_implicit(0, &parse(ring, start), &cx()).unwrap()
    };
    let catalan = solve(&ring("Z", "y t"), "1 + t*y^2 - y", "1");
    assert_eq!(catalan.part(20, &cx()).unwrap().to_string(), "6564120420*t^20");
    for ring in rings("y u v") {
        let text = "y^7 + u*y^5 + y*(1 + v) - y^2 - u^2 + v";
        let solution = solve(&ring, text, "0");
        assert!(head(&series(&ring, text).substitute(&[(0, solution)], &cx()).unwrap(), 7).is_zero());
    }
}

#[test]
fn the_stability_boundary_of_the_periodic_hamiltonian() {
    let ring = ring("Q", "y e");
    let determinant = ring
        .parse_matrix(include_str!("../../examples/stability-boundary.txt").replace('b', "y").as_str(), &cx())
        .unwrap();
    let rows: Vec<Vec<Poly>> = determinant.entries().chunks(6).map(<[Poly]>::to_vec).collect();
    // b = (6 - √33)/4 at e = 0, so 1/√33 = (6 - 4b)/33.
    let boundary = Series::new(&laplace(&ring, &rows), &[1], &cx()).unwrap().solve_implicit(
        0,
        &parse(&ring, "(6 - 4*y)^2 - 33"),
        &cx(),
    );
    let expected = "y + e/8 + (23/128*e^2 - 148859/1081344*e^4)*(6 - 4*y)/33 - 105/2048*e^3 - 58335/5767168*e^5";
    let (found, expected) = (head(&boundary.unwrap(), 6), parse(&ring, expected));
    assert!(found == expected || found == expected.substitute(&[(1, parse(&ring, "-e"))], &cx()).unwrap(), "{found}");
}

#[test]
fn bad_input() {
    let ring = ring("Q", "y u");
    let (s, undefined, bad) = (|text| series(&ring, text), ErrorKind::Undefined, ErrorKind::BadArgument);
    assert_fails(s("u").inverse(&cx()), undefined, "not a unit");
    assert_fails(s("1 + y").inverse(&cx()), undefined, "not a unit");
    assert_fails(s("1 - u").inverse(&cx()).unwrap().substitute(&[(1, s("1 + u"))], &cx()), undefined, "constant term");
    assert_fails(s("u").add(&Series::new(&parse(&ring, "u"), &[0, 1], &cx()).unwrap()), bad, "different variables");
    assert_fails(s("u*y").weierstrass(0, &cx()), undefined, "vanishes for every y");
    assert_fails(s("y - u").hensel_factors(1, &cx()), bad, "must stay polynomial");
    assert_fails(s("y^2 - u").solve_implicit(0, &ring.constant(0), &cx()), undefined, "multiple root");
    assert_fails(s("y - u").solve_implicit(0, &ring.constant(1), &cx()), undefined, "not a root");
    assert_fails(s("u").truncate(usize::MAX, &cx()), ErrorKind::Limit, "memory");
}

#[test]
fn long_implicit_series_and_high_degrees() {
    let ring = ring("32003", "y t");
    let catalan = series(&ring, "1 + t*y^2 - y").solve_implicit(0, &ring.constant(1), &cx()).unwrap();
    let value = head(&catalan, 700);
    let residual = sub(&add(&ring.constant(1), &mul(&parse(&ring, "t"), &mul(&value, &value))), &value);
    assert!(vanishes(&residual, &catalan, 700));
    let prepared = series(&ring, "y^200000 + y^100000 + t").weierstrass(0, &cx()).unwrap();
    assert_eq!(head(&prepared.factors[0], 3), parse(&ring, "y^100000 + t + t^2"));
}
