use super::tools::assert_near;
use crate::support::{assert_fails, cx, ring};
use eliminant::{ElementaryFunction, ErrorKind, Interval, Result, WeilAlgebra};

fn algebra(variables: &str, ideal: &str) -> Result<WeilAlgebra> {
    let ring = ring("Z", variables);
    WeilAlgebra::new(&ring, &ring.parse_list(ideal, &cx())?, &cx())
}

fn lift(algebra: &WeilAlgebra, function: &str) -> Result<Vec<Interval>> {
    algebra.evaluate(&function.parse()?, &[], 16, &cx())
}

fn decimals(values: &[Interval], digits: u64) -> Vec<String> {
    values.iter().map(|value| value.to_decimal(digits)).collect()
}

#[test]
fn the_examples_of_the_paper() {
    assert_fails(algebra("x y", "x^3 - y"), ErrorKind::Undefined, "infinite dimension");
    assert_fails(algebra("x", "x^2 - 1"), ErrorKind::Undefined, "x is not nilpotent");
    assert_fails(algebra("x y", "x^2, y^3 - y^2"), ErrorKind::Undefined, "y is not nilpotent");
    assert_fails(algebra("x", "x, x - 1"), ErrorKind::Undefined, "contains 1");
    let cusp = algebra("x y", "x^2 - y^3, y^4").unwrap();
    assert_eq!((cusp.monomials(&cx()).unwrap().len(), cusp.highest_powers()), (8, &[3, 3][..]));
    let sine = lift(&algebra("e", "e^4").unwrap(), "sin(pi/6 + e)").unwrap();
    assert_eq!(decimals(&sine, 14), ["0.50000000000000", "0.86602540378444", "-0.25000000000000", "-0.14433756729741"]);

    let (function, point): (ElementaryFunction, _) =
        ("exp(2x) sin(y)".parse().unwrap(), ["2", "pi/6"].map(|text| text.parse().unwrap()));
    let product = algebra("x", "x^3").unwrap().tensor(&algebra("y", "y^2").unwrap(), &cx()).unwrap();
    let expected = [
        27.299075016572115,
        47.2833849283371,
        54.59815003314423,
        94.5667698566742,
        54.59815003314423,
        94.5667698566742,
    ];
    let derivatives = function.derivatives(&function.variables(), &point, &[2, 1], 16, &cx()).unwrap();
    for (i, value) in product.evaluate(&function, &point, 16, &cx()).unwrap().iter().enumerate() {
        assert_near(value.to_f64(), expected[i], 1e-14);
        assert_eq!(derivatives[i].0, [i as u64 / 2, i as u64 % 2]);
        assert_near(derivatives[i].1.to_f64(), expected[i] * if i < 4 { 1.0 } else { 2.0 }, 1e-14);
    }
}

#[test]
fn identities_hold_in_a_tensor_product() {
    let (cusp, dual) = (algebra("x y", "2*x^2 - 3*y^3, y^4").unwrap(), algebra("x", "x^2").unwrap());
    let product = cusp.tensor(&dual, &cx()).unwrap();
    assert_eq!(product.ideal().ring().variables(), ["x", "y", "x'"]);
    for identity in [
        "sin(u)^2 + cos(u)² - 1",
        "cosh(u) + sinh(u) - exp(u)",
        "log(exp(u)) - u",
        "tan(u)*cos(u) - sin(u)",
        "tanh(u) - sinh(u)/cosh(u)",
        "atan(tan(u)) - u",
        "sin(asin(u)) - cos(acos(u))",
        "sqrt(u)^-2*u - 1",
        "u^(1/3)^1*u^(2/3) + -u",
    ] {
        let values = lift(&product, &identity.replace('u', "(0.3 + x - y*x' + y)")).unwrap();
        assert!(values.len() == 16 && values.iter().all(Interval::contains_zero), "{identity}");
    }
    // The basis is 1, y, x, y², xy, x², .., and y³ = 2x²/3.
    assert_eq!(decimals(&lift(&cusp, "1/(1 - y)").unwrap(), 3), ["1", "1", "0", "1", "0", "0.667", "0", "0"]);
}

#[test]
fn precision_rises_until_the_digits_are_there() {
    let dual = algebra("e", "e^2").unwrap();
    assert_eq!(decimals(&lift(&dual, "(exp(10^-60 + e) - 1)*10^60").unwrap(), 5), ["1.0000", "1.0000e60"]);
    assert_eq!(decimals(&lift(&dual, "-2^2 + sin(1)*e").unwrap(), 5), ["-4", "0.84147"]);
    let function: ElementaryFunction = "exp(x)*exp(-x/2)".parse().unwrap();
    assert_near(function.derivatives(&["x"], &[], &[120], 5, &cx()).unwrap()[120].1.to_f64(), 0.5f64.powi(120), 1e-5);
    let deep = format!("{}e{}", "(".repeat(10_000), ")".repeat(10_000));
    assert_eq!(decimals(&lift(&dual, &deep).unwrap(), 5), ["0", "1"]);
}

#[test]
fn bad_input() {
    let dual = algebra("e", "e^2").unwrap();
    for (function, kind, cause) in [
        ("1/e", ErrorKind::Undefined, "divisor is zero"),
        ("log(e - 1)", ErrorKind::Undefined, "not positive"),
        ("sqrt(e)", ErrorKind::Undefined, "not positive"),
        ("tan(pi/2 + e)", ErrorKind::Undefined, "pole"),
        ("asin(1 + e)", ErrorKind::Undefined, "between -1 and 1"),
        ("exp(exp(exp(10)))", ErrorKind::Limit, "too large"),
        ("x + e", ErrorKind::BadArgument, "unknown variable x"),
        ("gamma(e)", ErrorKind::Parse, "unknown function gamma"),
        ("sin(e", ErrorKind::Parse, "expected ')'"),
        ("1/2e", ErrorKind::Parse, "divisor"),
        ("2e+1", ErrorKind::Parse, "variable e"),
        ("e +", ErrorKind::Parse, "the text ends"),
    ] {
        assert_fails(lift(&dual, function), kind, cause);
    }
    assert_fails(algebra("x", "x^(10^9)"), ErrorKind::Limit, "dimension");
    assert_fails(WeilAlgebra::new(&ring("5", "x"), &[], &cx()), ErrorKind::BadArgument, "rational coefficients");
}

#[test]
fn a_root_is_not_smooth_where_only_higher_terms_vary() {
    let jets = algebra("e", "e^3").unwrap();
    for function in ["sqrt(e^3)", "sqrt(e^4)", "asin(1 - e^4)", "acos(e^3 - 1)"] {
        assert_fails(lift(&jets, function), ErrorKind::Undefined, "not smooth");
    }
    let constants = lift(&jets, "sqrt(0) + acos(1) + asin(-1)*e + acos(-1)*e^2").unwrap();
    assert_eq!(decimals(&constants, 5), ["0", "-1.5708", "3.1416"]);
    assert_eq!(decimals(&lift(&algebra("e", "e").unwrap(), "sqrt(e)").unwrap(), 5), ["0"]);
}

#[test]
fn balls_of_absurd_radius() {
    let jets = algebra("e", "e^2").unwrap();
    for function in ["(pi - pi)^1099511627776*e", "exp(-10^30)*e"] {
        assert!(lift(&jets, function).unwrap().iter().all(Interval::contains_zero), "{function}");
    }
    assert_eq!(decimals(&lift(&jets, "exp((pi + 10^60) - 10^60 + e)").unwrap(), 5), ["23.141", "23.141"]);
    assert_fails(lift(&jets, "exp(10^30 + e)"), ErrorKind::Limit, "too large");
}
