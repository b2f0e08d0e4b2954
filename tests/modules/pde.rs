//! Linear PDE systems.

use crate::support::*;
use eliminant::{BigInt, Context, FormCone, PdeSystem, Poly, Result, Unknowns};

fn read(vars: &str, params: &str, unknowns: &Unknowns, text: &str) -> Result<PdeSystem> {
    PdeSystem::differential(&ring(vars, params, 0, "degrevlex"), unknowns, text, &Context::new())
}

fn system(vars: &str, functions: &str, text: &str) -> PdeSystem {
    read(vars, "a", &Unknowns::named(functions).unwrap(), text).unwrap()
}

fn cones(cones: Result<Vec<FormCone>>) -> String {
    shown(cones.unwrap().iter().map(|cone| format!("{} {:?}", cone.form, cone.multiplicative_variables)))
}

/// The Killing equations of a multiple of the flat metric, where `diagonal` is what u(i,i) must be.
fn killing(n: usize, diagonal: &str) -> PdeSystem {
    let equation = |(i, j)| format!("diff(u{i}, x{j}) + diff(u{j}, x{i}) = {}", if i == j { diagonal } else { "0" });
    let names = |stem: &str| shown((1..=n).map(|i| format!("{stem}{i}")));
    system(&names("x"), &names("u"), &shown((1..=n).flat_map(|i| (i..=n).map(move |j| (i, j))).map(equation)))
}

/// For the round sphere in stereographic coordinates.
fn spherical(n: usize) -> PdeSystem {
    let sum = |stem: &str| (1..=n).map(|i| format!("x{i}*{stem}{i}")).collect::<Vec<_>>().join(" + ");
    killing(n, &format!("4*({})/(1 + {})", sum("u"), sum("x")))
}

fn constants(system: &PdeSystem) -> Option<BigInt> {
    system.free_constants(&Context::new()).unwrap()
}

#[test]
fn killing_vectors() {
    for n in 2..=5 {
        assert_eq!(constants(&killing(n, "0")), Some((n * (n + 1) / 2).into()));
    }
    assert_eq!((constants(&spherical(2)), constants(&spherical(3))), (Some(3.into()), Some(6.into())));
    assert!(shown(spherical(2).denominators(&Context::new()).unwrap()).contains("x1^2 + x2^2 + 1"));
}

#[test]
fn conformal_killing_vectors() {
    let conformal = |n| killing(n, "2*diff(u1, x1)");
    assert_eq!([2, 3, 4].map(|n| constants(&conformal(n))), [None, Some(10.into()), Some(15.into())]);
    let hilbert = conformal(2).hilbert(&Context::new()).unwrap();
    assert_eq!((hilbert.dimension, hilbert.degree), (1, 2.into()));
}

#[test]
fn janets_example_has_twelve_constants_by_every_algorithm() {
    let janet = || system("x,y,z", "u", "diff(u, z$2) + y*diff(u, x$2), diff(u, y$2)");
    assert_eq!(constants(&janet()), Some(12.into()));
    assert_eq!(janet().parametric_derivatives(&Context::new()).unwrap().len(), 12);
    for name in ALGORITHMS {
        assert_eq!(janet().janet(&forcing(name)).unwrap(), janet().janet(&Context::new()).unwrap());
    }
}

#[test]
fn gradient_curl_divergence() {
    let cx = &Context::new();
    let curl = system("x,y,z", "u", "u_x, u_y, u_z").compatibility(cx).unwrap();
    let expected = "diff(f2,z) - diff(f3,y), diff(f1,z) - diff(f3,x), diff(f1,y) - diff(f2,x)";
    assert_eq!(
        (curl.equations().len(), cones(curl.janet(cx))),
        (3, cones(system("x,y,z", "f1,f2,f3", expected).janet(cx)))
    );
    let unknowns = Unknowns::named("u,v,w").unwrap().with_sources("p,q,r").unwrap();
    let curl = read("x,y,z", "", &unknowns, "w_y - v_z = p, u_z - w_x = q, v_x - u_y = r").unwrap();
    let divergence = curl.compatibility(cx).unwrap();
    assert_eq!(shown(divergence.equations()), "diff(p,x) + diff(q,y) + diff(r,z)");
    assert!(divergence.compatibility(cx).unwrap().equations().is_empty());
    // Saint-Venant's conditions are as many as the components of the curvature.
    assert_eq!([2, 3, 4].map(|n| killing(n, "0").compatibility(cx).unwrap().equations().len()), [1, 6, 20]);
    assert_eq!(spherical(2).compatibility(cx).unwrap().equations().len(), 1);
}

#[test]
fn rankings_normal_forms_and_free_functions() {
    let cx = &Context::new();
    let mut unknowns = Unknowns::named("u,v").unwrap();
    unknowns.ranking = "elimination".parse().unwrap();
    let analytic = read("x,y", "", &unknowns, "u_x = v_y, u_y = -v_x").unwrap();
    let basis = "diff(v,x,x) + diff(v,y,y) [0, 1], diff(u,y) + diff(v,x) [1], diff(u,x) - diff(v,y) [0, 1]";
    assert_eq!(cones(analytic.janet(cx)), basis);
    assert_eq!(cones(analytic.parametric_derivatives(cx)), "v [1], diff(v,x) [1], u []");
    assert_eq!(shown(analytic.eliminate(&["v"], cx).unwrap().equations()), "diff(u,x,x) + diff(u,y,y)");
    let forms = analytic.parse_forms("u_xx + u_yy, diff(x*u, x)/y + 1", cx).unwrap();
    assert_eq!(shown(analytic.normal_forms(&forms, cx).unwrap()), "0, 1/y*u + x/y*diff(v,y) + 1");
}

#[test]
fn a_parameter_that_is_divided_by_is_reported() {
    let (system, cx) = (system("x,y", "u", "u_x = a*y*u, u_y = x*u"), &Context::new());
    assert_eq!((constants(&system), shown(system.denominators(cx).unwrap())), (Some(0.into()), "a - 1".into()));
}

#[test]
fn explicit_terms() {
    let cx = &Context::new();
    let (exact, inexact) = (system("x,y", "u", "u_x = y, u_y = x"), system("x,y", "u", "u_x = y, u_y = -x"));
    assert_eq!(cones(exact.janet(cx)), "diff(u,y) - x [1], diff(u,x) - y [0, 1]");
    assert_eq!(
        (constants(&exact), shown(exact.series_solutions(&[], 3, cx).unwrap().particular)),
        (Some(1.into()), "x*y".into())
    );
    assert!(!inexact.is_consistent(cx).unwrap());
    assert_refused(inexact.free_constants(cx), "no solution");
}

#[test]
fn series_solve_the_equations() {
    let cx = &Context::new();
    let airy = system("x", "u", "u'' = x*u").series_solutions(&[], 7, cx).unwrap();
    assert_eq!(shown(&airy.derivatives), "u, diff(u,x)");
    assert_eq!(airy.solutions.to_string(), "[[1/180*x^6 + 1/6*x^3 + 1], [1/504*x^7 + 1/12*x^4 + x]]");
    // The rotations of the sphere are quadratic, so their series end.
    let sphere = spherical(2);
    let (ring, parse) = (sphere.ring(), |text: &str| sphere.ring().parse(text, cx).unwrap());
    let series = sphere.series_solutions(&ring.parse_list("1/2, a", cx).unwrap(), 4, cx).unwrap();
    assert_eq!(series.solutions.rows(), 3);
    for row in series.solutions.entries().chunks(2) {
        let d = |i: usize, var| row[i].derivative(var, cx).unwrap();
        let diagonal = |i| parse(&format!("({})*(1 + x1^2 + x2^2) - 2*(x1*({}) + x2*({}))", d(i, i), row[0], row[1]));
        assert!([diagonal(0), diagonal(1), d(0, 1).add(&d(1, 0), cx).unwrap()].iter().all(Poly::is_zero));
    }
    let heat = system("t,x", "u", "u_t = u_xx").series_solutions(&[], 2, cx).unwrap();
    assert_eq!(heat.solutions.to_string(), "[[1], [x], [1/2*x^2 + t], [t*x], [1/2*t^2]]");
    assert_refused(
        system("x", "u", "x*u' = u").series_solutions(&[], 3, cx),
        "the point is singular: the denominator x",
    );
    assert_refused(sphere.series_solutions(&[parse("1")], 3, cx), "1 coordinates for 2 variables");
    assert_refused(sphere.series_solutions(&[], u64::MAX, cx), "too large");
}

#[test]
fn every_spelling_is_read_and_printing_is_read_back() {
    let equations = |text: &str| system("x,y", "u,v", text).equations();
    for text in [
        "diff(u(x,y),x,x,y) = 2*x*v(x,y)",
        "{diff(diff(u(x, y), x$2), y) - 2x v};",
        "sys := [diff(u, [x $ 2, y]) = 2*x*v]:",
        "Derivative(u(x, y), (x, 2), y) - 2*x*v(x, y)",
        "diff(u, x, 2, y) - v*x*2",
        "D[u[x, y], {x, 2}, y] == 2 x v[x, y]",
        "u_xyx - diff(x^2*v, x) + x**2*v_x",
    ] {
        assert_eq!(shown(equations(text)), "diff(u,x,x,y) - 2*x*v", "{text}");
    }
    assert_eq!(
        shown(equations("diff(x*u + x^2, x$1000000000)")),
        "x*diff(u,x$1000000000) + 1000000000*diff(u,x$999999999)"
    );
    let forms = equations("diff(u/(x - y), x$9) - (a + 1)/3*v - x + 1\n-u/(x*y) + 2/3\n0");
    assert_eq!((forms.len(), equations(&shown(&forms))), (3, forms));
}

#[test]
fn bad_input_is_named() {
    let unknowns = Unknowns::named("u,v").unwrap();
    for (text, cause) in [
        ("v + u*diff(u,x)", "column 5: the term u*diff(u,x) is not linear"),
        ("diff(u,x)^2", "the term diff(u,x)^2 is not linear"),
        ("x/(u + 1)", "the term x/(u + 1) is not linear"),
        ("diff(w,x)", "unknown function or parameter w"),
        ("diff(w(x,y),x)", "unknown function w"),
        ("sin(x)*u", "unknown function sin"),
        ("a(x)*u", "a is not a function"),
        ("diff(u,z)", "unknown variable z"),
        ("diff(u,a)", "a is a parameter"),
        ("diff(u)", "the variables to differentiate by"),
        ("diff(u,x$-1)", "a whole number"),
        ("x$2*u", "'$' belongs"),
        ("u(x)", "u must have the arguments x, y"),
        ("u(x+1,y)", "the end of the arguments"),
        ("u/(x - x)", "division by zero"),
        ("u/2x", "not clear"),
        ("diff(u,x", "never closed"),
    ] {
        assert_refused(read("x,y", "a", &unknowns, text), cause);
    }
    assert_refused(read("x,u", "", &unknowns, "v"), "u is declared twice");
    assert_refused(read("", "", &unknowns, "v"), "at least one independent variable");
    assert_refused(system("x", "u", "u").eliminate(&["w"], &Context::new()), "unknown function w");
    assert_refused(system("x", "u", "u").eliminate(&["u"], &Context::new()), "every function");
}
