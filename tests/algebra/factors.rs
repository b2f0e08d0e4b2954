use super::support::*;
use eliminant::{ErrorKind, Poly};

fn factored(poly: &Poly) -> Vec<(String, u64)> {
    let found = poly.factor(&cx()).unwrap();
    assert_eq!(
        found.factors.iter().fold(found.constant.clone(), |product, (f, e)| mul(&product, &f.pow(*e, &cx()).unwrap())),
        *poly
    );
    found.factors.iter().map(|(factor, multiplicity)| (factor.to_string(), *multiplicity)).collect()
}

/// The minimal polynomial of the sum of the square roots of the first primes.
fn swinnerton_dyer(count: usize) -> Poly {
    let ring = ring("Z", "x y");
    [2, 3, 5, 7, 11, 13, 17][..count].iter().fold(parse(&ring, "x"), |poly, p| {
        let shifted = poly.substitute(&[(0, parse(&ring, "x + y"))], &cx()).unwrap();
        shifted.resultant(&parse(&ring, &format!("y^2 - {p}")), 1, &cx()).unwrap()
    })
}

#[test]
fn gcds_that_heuristics_get_wrong() {
    let z = ring("Z", "x y z");
    let g = String::from("(12x^3*y^4 - 3x*y^6 + 12y^2*z)");
    let cases = [
        ["x - 4851".into(), "(x - 4851)*(2x + 1)".into(), "x - 4851".into()],
        [format!("{g}*x^3*y^3*z^3"), format!("{g}*(-4*x^4*y^4*z^3 - 4*x^2*y^3*z^2 + 3*x*y^3*z - 4)"), g.clone()],
        ["0", "-2x", "2x"].map(String::from),
        ["0", "0", "0"].map(String::from),
    ];
    for ([a, b, gcd], method) in
        cases.iter().flat_map(|case| ["auto", "dense", "zippel", "ben-or-tiwari", "remainders"].map(|m| (case, m)))
    {
        assert_eq!(parse(&z, a).gcd(&parse(&z, b), &forced(method)).unwrap(), parse(&z, gcd));
    }
    assert_eq!(z.constant(2).extended_gcd(&z.constant(2), 0, &cx()).unwrap().0, z.constant(2));
}

#[test]
fn gcd_times_lcm_is_the_product_over_every_coefficient() {
    let (mut random, cx) = (Random(1), cx());
    for ring in rings("x y").iter().cycle().take(36) {
        let [g, a, b] = [0; 3].map(|_| add(&random.poly(ring, &[2, 3], 4), &parse(ring, "x^3")));
        let (a, b) = (mul(&g, &a), mul(&g, &b));
        let (gcd, s, t) = a.gcd_cofactors(&b, &cx).unwrap();
        assert!(mul(&gcd, &s) == a && mul(&gcd, &t) == b && gcd.try_div(&g, &cx).unwrap().is_some());
        assert!(s.gcd(&t, &cx).unwrap() == ring.constant(1));
        assert!(mul(&gcd, &a.lcm(&b, &cx).unwrap()).div_exact(&mul(&a, &b), &cx).unwrap().is_constant());
        assert!(factored(&a).len() >= factored(&g).len());
    }
}

#[test]
fn swinnerton_dyer_polynomials_are_irreducible_and_separate() {
    let [small, medium, large] = [5, 6, 7].map(swinnerton_dyer);
    assert_eq!(factored(&large).len(), 1);
    assert_eq!(factored(&mul(&small, &medium)), [(small.to_string(), 1), (medium.to_string(), 1)]);
}

#[test]
fn cyclotomic_and_field_polynomials_have_their_known_counts() {
    // One factor for each divisor of 360; and the irreducibles of degrees 1, 2, 4 and 8 over F_2, and 1 and 5 over F_3.
    for (coefficients, text, count) in
        [("Z", "x^360 - 1", 24), ("2", "x^256 + x", 2 + 1 + 3 + 30), ("3", "x^243 - x", 3 + 48)]
    {
        assert_eq!(factored(&parse(&ring(coefficients, "x"), text)).len(), count);
    }
}

#[test]
fn tiny_fields_run_out_of_points_and_derivatives() {
    let show = |p, text| {
        factored(&parse(&ring(p, "x y z"), text)).iter().map(|(f, e)| format!("({f})^{e}")).collect::<String>()
    };
    assert_eq!(show("2", "x^4 + y^4 + z^2"), "(x^2 + y^2 + z)^2");
    assert_eq!(show("2", "x^3 + y^3"), "(x + y)^1(x^2 + x*y + y^2)^1");
    assert_eq!(show("3", "(x^3 + y)^4*(y^3 + x)^3*(x^2 + y^2)"), "(x^2 + y^2)^1(y^3 + x)^3(x^3 + y)^4");
    assert_eq!(factored(&parse(&ring("2", "x y z"), "(x^2 + x + y^2 + y)*(x^2*y + x*y^2 + z^2 + z)")).len(), 3);
    assert_fails(ring("2", "x").constant(2).factor(&cx()), ErrorKind::Undefined, "zero");
}

#[test]
fn parameters_belong_to_the_constant() {
    let found = parse(&ring_with("Q", "a", "x", "lex"), "(a^2*x^2 - 1)*(a + 1)/(2a)").factor(&cx()).unwrap();
    let factors: Vec<String> = found.factors.iter().map(|(factor, _)| factor.to_string()).collect();
    assert_eq!(
        (found.constant.to_string().as_str(), factors),
        ("(a + 1)/(2*a)", vec!["a*x - 1".into(), "a*x + 1".into()])
    );
}

#[test]
fn long_leading_coefficients_are_shared_among_the_factors() {
    // In each variable the leading coefficients have several terms, a factor in common, a power and a monomial.
    let parts = [
        "x^2*(y^2 + z*t + 1)*(y*z + t + 1) + x*y^3*(z^2 + t + 1) + z^3*(y + t) + t^3*(y + z + x) + 1",
        "x*y*(y*z + t + 1)^2 + y^3*(z + t) + z^3*(x + t + 1) + t^3*(x + y) + z + 1",
        "5*x*(y^2 + t^2 + y*t + z) + y^2*z + z^2*(t + y) + t^2 + 1",
    ];
    for ring in ["Z", "2", "3", "32003"].map(|coefficients| ring(coefficients, "x y z t")) {
        let parts = parts.map(|text| parse(&ring, text));
        let mut expected: Vec<_> = parts.iter().flat_map(factored).collect();
        let mut found = factored(&mul(&parts[0], &mul(&parts[1], &parts[2])));
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "{ring}");
    }
}

#[test]
fn polynomials_in_a_power_split_further() {
    let z = ring("Z", "x");
    // x^n - 1 has one factor for each divisor of n; x^4 + 4 splits only at the last step.
    for (text, count) in [("x^210 - 1", 16), ("x^64 + 1", 1), ("x^4 + 4", 2), ("x^13 - 64x", 5), ("x^12 + 2x^6 + 2", 1)]
    {
        assert_eq!(factored(&parse(&z, text)).len(), count, "{text}");
    }
}

#[test]
fn many_modular_factors_are_recombined_under_long_coefficients() {
    let ring = ring("Z", "x y");
    let shifted = |count, image: &str| swinnerton_dyer(count).substitute(&[(0, parse(&ring, image))], &cx()).unwrap();
    let parts = [shifted(5, "x + 1"), shifted(5, "x - 3^20"), shifted(4, "x^2 + x"), parse(&ring, "5^90*x^3 + x + 1")];
    let product = parts.iter().fold(ring.constant(1), |product, part| mul(&product, part));
    let mut found: Vec<String> = factored(&product).into_iter().map(|(factor, _)| factor).collect();
    let mut expected: Vec<String> = parts.iter().map(Poly::to_string).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}
