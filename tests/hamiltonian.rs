//! Normal forms, against their definitions, against each other, and against classical series.

use eliminant::{Coefficients, Context, DepritForm, ErrorKind, Order, PoissonTerm, Poly, Result, Ring};
use eliminant::{birkhoff, lie_deprit};

fn ring(coefficients: Coefficients, parameters: &str, variables: &str) -> Ring {
    let [parameters, variables] = [parameters, variables].map(|names| Vec::from_iter(names.split_whitespace()));
    Ring::with_parameters(coefficients, &parameters, &variables, Order::DegRevLex).unwrap()
}

fn rational(parameters: &str, variables: &str) -> Ring {
    ring(Coefficients::Rationals, parameters, variables)
}

fn parse(ring: &Ring, text: &str) -> Poly {
    ring.parse(text, &Context::new()).unwrap()
}

fn adjoin(name: &str, minimal: &str) -> Coefficients {
    Coefficients::adjoin(&parse(&rational("", name), minimal), &Context::new()).unwrap()
}

fn bracket(f: &Poly, g: &Poly, cx: &Context) -> Result<Poly> {
    let n = f.ring().variables().len() / 2;
    let mut sum = f.ring().constant(0);
    for j in 0..n {
        sum = sum.add_mul(&f.derivative(j, cx)?, &g.derivative(n + j, cx)?, cx)?;
        sum = sum.add_mul(&f.derivative(n + j, cx)?.neg(), &g.derivative(j, cx)?, cx)?;
    }
    Ok(sum)
}

/// The least degree of a term in the variables; that of zero is the largest integer.
fn valuation(poly: &Poly) -> u64 {
    let vars = poly.ring().variables().len();
    let terms = poly.numerator().terms().unwrap();
    terms.iter().map(|term| term.exponents[..vars].iter().sum()).min().unwrap_or(u64::MAX)
}

fn check_definition(hamiltonian: &Poly, degree: u64) -> Result<()> {
    let cx = &Context::new();
    let ring = hamiltonian.ring();
    let form = birkhoff(hamiltonian, degree, cx)?;
    let old = form.transformation(false, cx)?;
    let new = form.transformation(true, cx)?;
    assert!(valuation(&hamiltonian.evaluate(&old, cx)?.sub(&form.normal_form, cx)?) > degree, "{hamiltonian}");
    let variables = ring.generators();
    for (a, image) in old.iter().enumerate() {
        assert!(valuation(&new[a].evaluate(&old, cx)?.sub(&variables[a], cx)?) >= degree);
        for b in 0..a {
            let change = bracket(image, &old[b], cx)?.sub(&bracket(&variables[a], &variables[b], cx)?, cx)?;
            assert!(valuation(&change) >= degree - 1);
        }
    }
    let field = form.modes[0].energy.ring();
    let energies: Vec<Poly> = form.modes.iter().map(|mode| mode.energy.clone()).collect();
    let normal_form = form.normal_form.to_ring(field, cx)?;
    let quadratic = field.sum(&energies, cx)?;
    assert_eq!(quadratic.to_ring(ring, cx)?, birkhoff(hamiltonian, 2, cx)?.normal_form);
    assert!(bracket(&normal_form, &quadratic, cx)?.is_zero());
    let parameters = field.generators().split_off(old.len());
    let secular = form.secular.map(field, &[energies, parameters].concat(), cx)?;
    assert_eq!(secular == normal_form, form.resonances.is_empty());
    Ok(())
}

#[test]
fn the_transformation_is_canonical_and_gives_the_normal_form() -> Result<()> {
    let plane = rational("", "x y u v");
    for text in [
        "(x^2 + u^2)/2 + (y^2 + v^2)/2 + x^2*y - y^3/3",
        "x^2 + u^2 - (y^2 + v^2)/2 + x*y^2 + u^3",
        "x*u + 3*(y^2 + v^2) + x*y*v - 2*u^3 + y^4",
        "u^2/2 + x^2 + v^2/2 - 3*y^2 + x*y^2",
        "x*u + y*v + 2*(x*v - y*u) + x^2*y + u^3",
        "(u^2 + v^2)/2 + y*u - x*v - 2*x^2 + y^2 + x^3",
        "x*u - y*v + x*v + u^3 + x^2*y",
    ] {
        check_definition(&parse(&plane, text), 4)?;
    }
    check_definition(&parse(&rational("", "q p"), "q^2 + q*p + 3*p^2 + q^3 - 2*q*p^2 + p^4/5 + q^7"), 7)?;
    check_definition(&parse(&rational("w a", "q p"), "p^2/2 + w^2*q^2 + a*q^3/(w + 1)"), 5)?;
    check_definition(&parse(&rational("w r", "x y u v"), "w*(x^2 + u^2)/2 + r*y*v + x^2*y + v^3"), 4)?;
    let root = ring(adjoin("s", "s^2 - 2"), "", "x y u v");
    check_definition(&parse(&root, "(x^2 + u^2)/2 - s*(y^2 + v^2)/2 + s*x*y^2/3"), 4)
}

#[test]
fn classical_series_are_reproduced() -> Result<()> {
    let cx = &Context::new();
    let secular = |ring: &Ring, text: &str, degree, expected: &str| {
        let found = birkhoff(&parse(ring, text), degree, cx).unwrap().secular;
        assert_eq!(found, parse(found.ring(), expected));
    };
    let line = rational("", "q p");
    secular(&line, "(p^2 + q^2)/2 + q^4", 8, "E1 + 3/2*E1^2 - 17/4*E1^3 + 375/16*E1^4");
    let pendulum = "p^2/2 - 1 + q^2/2 - q^4/24 + q^6/720 - q^8/40320 + q^10/3628800";
    secular(&line, pendulum, 8, "-1 + E1 - E1^2/16 - E1^3/256 - 5*E1^4/8192");
    secular(&rational("w a", "q p"), "(p^2 + w^2*q^2)/2 + a*q^3", 4, "E1 - 15*a^2*E1^2/(4*w^6)");
    secular(&rational("E1", "q p"), "q*p + E1*q^2*p^2", 4, "EE1 + E1*EE1^2");

    let henon_heiles = parse(&rational("", "x y u v"), "(x^2 + u^2 + y^2 + v^2)/2 + x^2*y - y^3/3");
    let form = birkhoff(&henon_heiles, 4, cx)?;
    let expected = "(x^2 + u^2 + y^2 + v^2)/2 - 5*(x^2 + u^2 + y^2 + v^2)^2/48 + 7*(x*v - y*u)^2/12";
    assert_eq!(form.normal_form, parse(henon_heiles.ring(), expected));
    assert_eq!(form.resonances.len(), 1);
    assert!(form.resonances[0].iter().all(|k| k.abs() == 2));
    Ok(())
}

fn deprit(variables: &str, text: &str, degree: u64, momenta: &[&str], resonances: &[&str]) -> Result<DepritForm> {
    let ring = rational("", variables);
    let polys = |texts: &[&str]| Vec::from_iter(texts.iter().map(|text| parse(&ring, text)));
    lie_deprit(&ring, &text.parse()?, "eps", degree, &polys(momenta), &polys(resonances), &Context::new())
}

fn assert_wave(terms: &[PoissonTerm], wave: &str, argument: &str, expected: &str) {
    let ring = terms[0].coefficient.ring();
    let chosen = terms.iter().filter(|term| term.wave == wave && term.argument == parse(ring, argument));
    let sum = ring.sum(&Vec::from_iter(chosen.map(|term| term.coefficient.clone())), &Context::new());
    assert_eq!(sum.unwrap(), parse(ring, expected));
}

#[test]
fn fast_angles_are_removed() -> Result<()> {
    // The leading terms of Mathieu's characteristic value for a large order.
    let rotor = deprit("q p", "p^2/2 + eps*cos(q)", 6, &[], &[])?;
    assert_eq!(rotor.normal_form.len(), 4);
    assert_wave(&rotor.normal_form, "cos", "0", "p^2/2 + eps^2/(4*p^2) + 5*eps^4/(64*p^6) + 9*eps^6/(128*p^10)");

    let quartic = deprit("t r", "r^2/2 + eps*(r*sin(t))^4", 3, &["r^2/2"], &[])?;
    assert_wave(&quartic.normal_form, "cos", "0", "r^2/2 + 3/8*eps*r^4 - 17/32*eps^2*r^6 + 375/256*eps^3*r^8");

    // Kapitza's pendulum: a slow pair beside the time, whose momentum is T.
    let kapitza = deprit("t q T p", "T + eps*(p^2/2 + a*cos(t)*cos(q))", 3, &[], &[])?;
    assert_wave(&kapitza.normal_form, "cos", "0", "T + eps*p^2/2 + a^2*eps^3/8");
    assert_wave(&kapitza.normal_form, "cos", "2*q", "-a^2*eps^3/8");

    let rational = deprit("q p", "p/(1 - eps)", 2, &[], &[])?;
    assert_wave(&rational.normal_form, "cos", "0", "p*(1 + eps + eps^2)");
    assert!(rational.generator.is_empty());
    Ok(())
}

#[test]
fn resonant_waves_stay() -> Result<()> {
    let exact = deprit("a b A B", "2*A + B + eps*(A*sin(a - 2*b) + cos(a))", 1, &[], &[])?;
    assert_wave(&exact.normal_form, "sin", "a - 2*b", "eps*A");
    assert_wave(&exact.generator, "sin", "a", "1/2");
    let text = "w*A + B + eps*(cos(2*b - 2*a) + sin(a + b))";
    assert_wave(&deprit("a b A B", text, 1, &[], &[])?.generator, "sin", "2*a - 2*b", "1/(2*w - 2)");
    let near = deprit("a b A B", text, 1, &[], &["3*b - 3*a"])?;
    assert_wave(&near.normal_form, "cos", "2*a - 2*b", "eps");
    assert_wave(&near.generator, "cos", "a + b", "-1/(w + 1)");
    Ok(())
}

#[test]
fn algebraic_frequencies_are_exact() -> Result<()> {
    let ring = ring(adjoin("s", "s^2 - 2"), "", "a b A B");
    let form = lie_deprit(&ring, &"A + s*B + h*cos(a - b)".parse()?, "h", 1, &[], &[], &Context::new())?;
    assert_wave(&form.generator, "sin", "a - b", "-1 - s");
    Ok(())
}

fn assert_refused<T>(outcome: Result<T>, kind: ErrorKind, cause: &str) {
    let error = outcome.err().expect(cause);
    assert!(error.kind() == kind && error.message().contains(cause), "{error:?}");
}

#[test]
fn bad_input_is_refused() {
    use ErrorKind::{BadArgument, Limit, Undefined, Unsupported};
    let form = |ring: &Ring, text: &str, degree| birkhoff(&parse(ring, text), degree, &Context::new());
    let line = rational("w", "q p");
    assert_refused(form(&line, "q + q*p", 4), BadArgument, "no equilibrium");
    assert_refused(form(&line, "p^2 + q^4", 4), Unsupported, "eigenvalue 0");
    assert_refused(form(&line, "0", 4), Unsupported, "eigenvalue 0");
    assert_refused(form(&line, "p^2 + w*q^2", 4), Unsupported, "make the frequencies the parameters");
    assert_refused(form(&line, "q*p", 1), BadArgument, "at least 2");
    assert_refused(form(&line, "q*p", 1 << 63), Limit, "the limit is");
    assert_refused(form(&rational("", "x"), "x^2", 4), BadArgument, "as many momenta");
    assert_refused(form(&rational("", "x y u v"), "x*v - y*u + x^2 + y^2", 4), Unsupported, "Jordan");
    assert_refused(form(&rational("", "x y u v"), "x*u + y*v + x*v", 4), Unsupported, "Jordan");
    for (text, kind, cause) in [
        ("p + cos(q)", BadArgument, "does not occur"),
        ("p + cos(q) + eps", Unsupported, "depends on the coordinate q"),
        ("p + eps*q", Unsupported, "only inside sin and cos"),
        ("p + eps*cos(q/2)", BadArgument, "integer multiples"),
        ("p + eps*cos(q + 1)", BadArgument, "integer multiples"),
        ("p + eps*cos(sin(q))", Unsupported, "inside another"),
        ("p + eps/(2 + cos(q))", Unsupported, "denominator"),
        ("p + eps*sqrt(p)", Unsupported, "root of an action"),
        ("p + cos(q)/eps", Undefined, "pole"),
        ("p + eps/(p - p)", Undefined, "zero"),
        ("p + eps*cos(q)^1000000", Limit, "exponent"),
        ("p + eps*cos(2000000000*q)^2", Limit, "multiple"),
    ] {
        assert_refused(deprit("q p", text, 2, &[], &[]), kind, cause);
    }
    assert_refused(deprit("q p", "p + eps", 2, &["1"], &[]), BadArgument, "not independent");
    assert_refused(deprit("q p", "p + eps", 2, &["q*p"], &[]), BadArgument, "must not depend on q");
    assert_refused(deprit("q p", "p + eps", 2, &["p", "p"], &[]), BadArgument, "2 momenta");
    assert_refused(deprit("q p", "p + eps", 2, &[], &["p"]), BadArgument, "integer multiples");
}

#[test]
fn the_limits_of_the_context_hold() {
    let hamiltonian = parse(&rational("", "x y u v"), "x*u + 1000*y*v + (x + y + u + v)^3");
    let mut cx = Context::new();
    cx.set_memory_budget(Some(1 << 20));
    assert_refused(birkhoff(&hamiltonian, 100, &cx), ErrorKind::Limit, "memory");
    cx.cancel();
    assert_refused(birkhoff(&hamiltonian, 100, &cx), ErrorKind::Cancelled, "");
}
