//! Differential elimination, against the substitution of explicit functions, linear Janet bases and known values.

use super::support::{Random, ring, shown};
use eliminant::{
    Context, DifferentialComponent, DifferentialSystem, ErrorKind, PdeSystem, Poly, Reader, Result, Ring,
    TriangularKind, Unknowns,
};
use std::time::{Duration, Instant};

/// How many random systems of each kind are decomposed.
const ROUNDS: usize = 60;

/// `symbols` is as in "t,x; a", and `functions` as in "u,v; arbitrary".
pub fn parse(symbols: &str, functions: &str, ranking: &str, text: &str) -> Result<DifferentialSystem> {
    let (variables, parameters) = symbols.split_once(';').unwrap_or((symbols, ""));
    let (functions, arbitrary) = functions.split_once(';').unwrap_or((functions, ""));
    let ring = ring(variables, parameters, 0, "degrevlex");
    DifferentialSystem::parse(&ring, functions, arbitrary, &ranking.parse()?, text, &Context::new())
}

pub fn system(symbols: &str, functions: &str, text: &str) -> DifferentialSystem {
    parse(symbols, functions, "orderly", text).unwrap()
}

/// Equations as ordinary polynomials, whose variables are the names of derivatives.
pub fn plain(text: &str) -> Vec<Poly> {
    Reader::default().polys(text, &Context::new()).unwrap().1
}

/// The value of such a polynomial at explicit functions, which have one-letter names and variables.
pub fn at(poly: &Poly, functions: &str, values: &[Poly]) -> Poly {
    let cx = &Context::new();
    let target = values[0].ring();
    let image = |name: &String| {
        let Some(place) = functions.split(',').position(|function| function.trim() == &name[..1]) else {
            return target.parse(name, cx).unwrap();
        };
        let variables = name[1..].chars().filter(|&letter| letter != '_');
        let vars =
            variables.map(|letter| if letter == '\'' { 0 } else { target.index_of(&letter.to_string()).unwrap() });
        vars.fold(values[place].clone(), |value, var| value.derivative(var, cx).unwrap())
    };
    poly.map(target, &poly.ring().variables().iter().map(image).collect::<Vec<_>>(), cx).unwrap()
}

/// Whether it has no term of a degree below the bound.
pub fn vanishes_below(poly: &Poly, bound: u64) -> bool {
    let vars = poly.ring().variables().len();
    poly.numerator().terms().unwrap().iter().all(|term| term.exponents[..vars].iter().sum::<u64>() >= bound)
}

fn line(component: &DifferentialComponent) -> String {
    format!("[{}] = 0, [{}] != 0", shown(&component.equations), shown(&component.inequations))
}

fn lines(components: Result<Vec<DifferentialComponent>>) -> Vec<String> {
    components.unwrap().iter().map(line).collect()
}

fn assert_disjoint(symbols: &str, functions: &str, ranking: &str, components: &[DifferentialComponent]) {
    for (i, first) in components.iter().enumerate() {
        for second in &components[..i] {
            let both = format!("{}, {}", line(first), line(second));
            assert!(
                parse(symbols, functions, ranking, &both).unwrap().thomas(&Context::new()).unwrap().is_empty(),
                "{both}"
            );
        }
    }
}

#[test]
fn singular_solutions_are_systems_of_their_own() {
    let cx = &Context::new();
    let parabolas = system("t", "x", "x'^2 + x = 0");
    assert_eq!(lines(parabolas.thomas(cx)), ["[x'^2 + x] = 0, [x] != 0", "[x] = 0, [] != 0"]);
    assert_eq!(system("t", "x", "x'^2 + x, x <> 0").radical_contains("x'' = -1/2, x'''", cx).unwrap(), [true, true]);
    assert_eq!(parabolas.radical_contains("x'' = -1/2, x'''", cx).unwrap(), [false, true]);
    // Clairaut's lines have a parabola as their envelope.
    assert_eq!(lines(system("t", "y", "y = t*y' + y'^2").thomas(cx))[1], "[4*y + t^2] = 0, [] != 0");
    // A member of the radical that is not in the ideal itself.
    assert_eq!(system("t", "y", "y^2").radical_contains("y', y - 1", cx).unwrap(), [true, false]);
    assert!(system("x,y", "u", "u_x = u^2, u_y = x, u <> 0").thomas(cx).unwrap().is_empty());
}

/// The example of Boulier, Lazard, Ollivier and Petitot.
#[test]
fn a_partial_system_has_the_published_chain() {
    let cx = &Context::new();
    let given = "u_x^2 - 4*u, u_xy*v_y - u + 1, v_xx - u_x";
    let published = "u_y^2 - 2*u, u_x^2 - 4*u, 4*u*v_y - u_x*u_y*u + u_x*u_y, v_xx - u_x";
    assert_eq!(system("x,y", "u,v", given).radical_contains(published, cx).unwrap(), [true; 4]);
    assert_eq!(system("x,y", "u,v", &format!("{published}, u <> 0")).radical_contains(given, cx).unwrap(), [true; 3]);
}

#[test]
fn rankings_eliminate() {
    let cx = &Context::new();
    let lowest = |symbols, functions, ranking, text| {
        parse(symbols, functions, ranking, text).unwrap().rosenfeld_groebner(cx).unwrap()[0].equations[0].to_string()
    };
    // Cole and Hopf's substitution turns the heat equation into that of Burgers, and a Lax pair implies KdV.
    assert_eq!(lowest("t,x", "e,v", "elimination", "e_t = e_xx, v = -2*e_x/e"), "v_xx - v_t - v_x*v");
    assert_eq!(
        lowest("t,x", "p,u", "elimination", "p_xx + u*p, p_t = u_x*p - 2*u*p_x, p <> 0"),
        "u_xxx + u_t + 6*u_x*u"
    );
    // Chazy's equation from the system of Darboux and Halphen.
    let halphen = "p' + q' = 2*p*q, q' + r' = 2*q*r, r' + p' = 2*p*r, y = 2*(p + q + r)";
    assert_eq!(lowest("t", "p,q,r,y", "blocks(3,1)", halphen), "y''' - 2*y''*y + 3*y'^2");
}

#[test]
fn each_explicit_solution_lies_in_exactly_one_simple_system() {
    let cx = &Context::new();
    let mut random = Random(1);
    let mut solutions = 0;
    for (symbols, atoms, candidates) in [
        ("t", &["u", "v", "u'", "v'", "u", "v", "t", "1"][..], "0, 1, -1, t, -t, t^2, t + 1"),
        ("x,y", &["u", "v", "u_x", "u_y", "v_x", "v_y", "1", "1"][..], "0, 1, -1, x, y, x*y, x - y"),
    ] {
        let candidates = ring(symbols, "", 0, "lex").parse_list(candidates, cx).unwrap();
        for round in 0..ROUNDS {
            let mut term = || {
                format!(
                    "{} {}*{}",
                    ["+", "-"][random.below(2)],
                    atoms[random.below(atoms.len())],
                    atoms[random.below(atoms.len())]
                )
            };
            let equations = format!("{} {} {}, {} {}", term(), term(), term(), term(), term());
            let excluded = if round % 3 == 0 { format!("{} {}", term(), term()) } else { "1".into() };
            let text = format!("{equations}, {excluded} <> 0");
            // Some partial systems are out of reach under an elimination ranking.
            let ranking = if symbols == "t" && round % 2 == 1 { "elimination" } else { "orderly" };
            let given = parse(symbols, "u,v", ranking, &text).unwrap();
            let simple = given.thomas(cx).unwrap();
            let chains = given.rosenfeld_groebner(cx).unwrap();
            assert_eq!(simple.is_empty(), chains.is_empty(), "{text}");
            assert_disjoint(symbols, "u,v", ranking, &simple);
            let [equations, excluded] = [plain(&equations), plain(&excluded)];
            for values in candidates.iter().flat_map(|u| candidates.iter().map(|v| [u.clone(), v.clone()])) {
                let is_zero = |poly: &Poly| at(poly, "u,v", &values).is_zero();
                let holds = |zero: &[Poly], nonzero: &[Poly]| zero.iter().all(is_zero) && !nonzero.iter().any(is_zero);
                let is_solution = holds(&equations, &excluded);
                let count = simple.iter().filter(|part| holds(&part.equations, &part.inequations)).count();
                assert_eq!(count, usize::from(is_solution), "{text} at {}", shown(&values));
                assert!(!is_solution || chains.iter().any(|chain| holds(&chain.equations, &[])), "{text}");
                assert!(
                    holds(&equations, &[]) || !chains.iter().any(|chain| holds(&chain.equations, &chain.inequations))
                );
                solutions += count;
            }
        }
    }
    assert!(solutions > 100);
}

/// Its equations have multiple roots on the discriminant, where one division by a gcd does not remove a root.
#[test]
fn the_cases_of_the_equation_of_weierstrass_are_disjoint() {
    let functions = "y,g(),h()";
    let found =
        parse("t", functions, "blocks(1,2)", "y'^2 = 4*y^3 - g*y - h").unwrap().thomas(&Context::new()).unwrap();
    assert_disjoint("t", functions, "blocks(1,2)", &found);
}

#[test]
fn a_regular_chain_loses_the_components_on_which_an_inequation_vanishes() {
    let cx = &Context::new();
    let given = system("t", "y,x", "x^2 = t, y^2 = t, x <> y");
    assert_eq!(lines(given.rosenfeld_groebner(cx)), ["[x^2 - t, y + x] = 0, [x] != 0"]);
    assert_eq!(given.radical_contains("x' + y', x - y", cx).unwrap(), [true, false]);
}

/// Towers with multiple roots, and with inequations that divide zero without factoring over Q.
#[test]
fn algebraic_systems_have_as_many_solutions_as_their_triangular_decompositions() {
    let cx = &Context::new();
    let space = ring("z,y,x", "", 0, "lex");
    let mut random = Random(5);
    let count = |equations: &[Poly]| -> u64 {
        let leading_degree =
            |poly: &Poly| (0..3).map(|var| poly.degree(var).unwrap().unwrap()).find(|&degree| degree > 0);
        equations.iter().map(|poly| leading_degree(poly).unwrap()).product()
    };
    for _ in 0..ROUNDS {
        let mut pick = |choices: &[&'static str]| choices[random.below(choices.len())];
        let equations = [
            pick(&["x^2 - 2", "x^4 - 4", "x^3 - 2", "x^2 + x + 1", "x^4 - 10*x^2 + 1"]),
            pick(&["y^2 - 2", "y^2 - 2*x*y + 2", "y^3 - 2", "x*y^2 - y - x^3", "y^3 - 3*x^2*y + 4*x", "y^2 + y + 1"]),
            pick(&["z^2 - x*y", "z^2 - 2*y*z + x^2", "(x - y)*z^2 + (x + y)*z - 2", "z^3 - x*y^2", "z^2 - 2"]),
            pick(&["0", "0", "(z - x)*(z + y)", "(x*y - 2)*(z^2 - y^2)"]),
        ]
        .join(", ");
        let excluded = pick(&["1", "x - y", "z - y", "x*y + 2", "2*z - x - y", "z*y - x^2"]);
        let [zero, nonzero] = [&equations[..], excluded].map(|text| space.parse_list(text, cx).unwrap());
        let expected = space.triangular_decomposition(&zero, &nonzero, TriangularKind::Thomas, cx).unwrap().components;
        let expected: u64 = expected.iter().map(|part| count(&part.equations)).sum();
        let given = parse("t", "z(),y(),x()", "elimination", &format!("{equations}, {excluded} <> 0")).unwrap();
        for found in [given.thomas(cx), given.rosenfeld_groebner(cx)] {
            assert_eq!(
                found.unwrap().iter().map(|part| count(&part.equations)).sum::<u64>(),
                expected,
                "{equations}, {excluded}"
            );
        }
    }
}

/// A polynomial vanishes on all solutions just if none is left where it does not.
#[test]
fn membership_by_regular_chains_agrees_with_simple_systems() {
    let cx = &Context::new();
    let mut random = Random(6);
    let atoms = ["u", "v", "u'", "v'", "u", "v", "1"];
    let mut members = 0;
    for _ in 0..ROUNDS {
        let mut term =
            || format!("{} {}*{}", ["+", "-"][random.below(2)], atoms[random.below(7)], atoms[random.below(7)]);
        let text = format!("{} {} {}, {} {}", term(), term(), term(), term(), term());
        let given = system("t", "u,v", &text);
        let parts = given.thomas(cx).unwrap();
        // Products of one equation from each part are members, and the single equations often are not.
        let product: Vec<String> =
            parts.iter().filter_map(|part| Some(format!("({})", part.equations.first()?))).collect();
        for candidate in product.iter().cloned().chain([product.join("*")]).filter(|_| !product.is_empty()) {
            let is_member = given.radical_contains(&candidate, cx).unwrap()[0];
            let rest = system("t", "u,v", &format!("{text}, {candidate} <> 0")).thomas(cx).unwrap();
            assert_eq!(is_member, rest.is_empty(), "{candidate} on {text}");
            members += usize::from(is_member);
        }
    }
    assert!(members >= ROUNDS / 2);
}

#[test]
fn both_decompositions_agree_on_the_systems_from_the_literature() {
    let cx = &Context::new();
    for entry in include_str!("nonlinear.txt").lines().filter(|entry| !entry.starts_with('#')) {
        let [name, symbols, functions, ranking, text] = entry.split('|').map(str::trim).collect::<Vec<_>>()[..] else {
            panic!()
        };
        if name == "brusselator" {
            // It takes longer than all others together.
            continue;
        }
        let given = parse(symbols, functions, ranking, text).unwrap();
        let simple = given.thomas(cx).unwrap();
        let chains = given.rosenfeld_groebner(cx).unwrap();
        assert_eq!(shown(&simple[0].equations), shown(&chains[0].equations), "{name}");
        for part in simple.iter().chain(&chains) {
            let part = parse(symbols, functions, ranking, &line(part)).unwrap();
            assert!(part.radical_contains(text, cx).unwrap().into_iter().all(|holds| holds), "{name}");
        }
    }
}

#[test]
fn series_solve_their_equations() {
    let cx = &Context::new();
    for (symbols, functions, text, initial, order, count) in [
        ("t", "y", "y'' - 6*y^2 - t", "", 2, 1),
        ("t", "y", "y'^3 - 4*t*y*y' + 8*y^2", "y = 1, y' = -2", 1, 1),
        ("t", "l,x,y", "x'' + l*x, y'' + l*y + 1, x^2 + y^2 - 1", "x = 3/5, y = 4/5, y' = 1, l = 89/45", 2, 1),
        ("t,x", "u", "u_t + u*u_x - u_xx", "", 2, 1),
        ("x,y", "u", "u_x^2 + u_y^2 - 1, u_xx + u_yy", "u_x = 5/13, u_y = 12/13", 2, 1),
        ("t", "y", "y'*y - y", "", 1, 2),
    ] {
        let found = system(symbols, functions, text).series(initial, 6, cx).unwrap();
        assert_eq!(found.len(), count, "{text}");
        for part in found {
            assert!(part.equations.is_empty());
            assert!(
                plain(text).iter().all(|equation| vanishes_below(&at(equation, functions, &part.series), 6 - order)),
                "{text}"
            );
        }
    }
    let series = |text, initial, precision| system("t", "y", text).series(initial, precision, cx).unwrap();
    assert_eq!(shown(&series("t*y' = 2*y", "t = 1, y = 3", 5)[0].series), "3*t^2");
    assert!(series("t*y' = 2*y", "y = 0", 5).is_empty() && series("y' = y", "y = 1, y'' = 2", 5).is_empty());
    let general = &series("y'^2 = 4*y", "", 4)[0];
    assert_eq!([&general.series, &general.equations].map(shown), ["t^2 + y_t0*t + y_0", "y_t0^2 - 4*y_0"]);
}

#[test]
fn the_index_is_that_of_the_textbooks() {
    let general =
        |functions, text: &str| system("t; g", functions, text).dae_components(&Context::new()).unwrap().remove(0);
    let counts = |functions, text: &str| {
        let found = general(functions, text);
        (found.index, found.degrees_of_freedom)
    };
    assert_eq!(counts("x,y", "x' = y, y' = -x"), (Some(0), Some(2)));
    assert_eq!(counts("x,y", "x' = y, y^3 + y = x"), (Some(1), Some(1)));
    assert_eq!(counts("a,b,c,d", "a' = b, b' = c, c' = d, a = sin(t)"), (Some(4), Some(0)));
    assert_eq!(counts("x,y", "x' = x*y"), (None, None));
    assert_eq!(counts("x,k()", "x' = k*x"), (Some(0), Some(2)));
    // Each derivative of the pendulum's constraint takes one from the index.
    let motion = "x' = u, y' = v, u' = -l*x, v' = -l*y - g";
    assert_eq!(counts("l,u,v,x,y", &format!("{motion}, x^2 + y^2 = 1")), (Some(3), Some(2)));
    assert_eq!(counts("l,u,v,x,y", &format!("{motion}, x*u + y*v = 0")), (Some(2), Some(3)));
    let pendulum = general("l,x,y", "x'' = -l*x, y'' = -l*y - g, x^2 + y^2 = 1");
    assert_eq!((pendulum.index, pendulum.constraints.len(), pendulum.hidden_constraints.len()), (Some(3), 3, 2));
    assert_eq!(pendulum.hidden_constraints.iter().filter(|poly| poly.to_string() == "x'*x + y'*y").count(), 1);
}

#[test]
fn linear_systems_have_the_janet_bases_of_the_linear_engine() {
    let cx = &Context::new();
    let plane = ring("x,y", "", 0, "degrevlex");
    let mut random = Random(2);
    let derivatives = ["u", "v", "u_x", "u_y", "v_x", "v_y", "u_xx", "u_xy", "v_yy"];
    for _ in 0..40 {
        let mut term =
            || format!("{}*{}", ["1", "2", "x", "y"][random.below(4)], derivatives[random.below(derivatives.len())]);
        let text = [(); 3].map(|()| format!("{} - {}", term(), term())).join(", ");
        let linear = PdeSystem::differential(&plane, &Unknowns::named("u,v").unwrap(), &text, cx).unwrap();
        let [case] = &system("x,y", "u,v", &text).janet_cases(false, cx).unwrap()[..] else { panic!("{text}") };
        assert_eq!(case.free_constants, linear.free_constants(cx).unwrap(), "{text}");
        assert_eq!(case.basis.len(), linear.janet(cx).unwrap().len(), "{text}");
        let forms = linear.parse_forms(&shown(&case.basis), cx).unwrap();
        assert!(linear.normal_forms(&forms, cx).unwrap().iter().all(|form| form.is_zero()), "{text}");
    }
}

#[test]
fn coefficients_may_be_elementary() {
    let cx = &Context::new();
    // Each function solves the pair of its two logarithmic derivatives, and no longer does if one is disturbed.
    for function in
        ["exp(x*y^2) + x", "log(x + y)", "sin(x - 2*y) + tan(x/2)", "sqrt(x^2 + y)*x^(1/3)", "x^y", "exp(sin(x*y))"]
    {
        for (disturbance, count) in [("0", 1), ("x", 0)] {
            let text = format!(
                "({function})*u_x = diff({function}, x)*u, ({function})*u_y = (diff({function}, y) + {disturbance})*u"
            );
            let cases = system("x,y", "u", &text).janet_cases(false, cx).unwrap();
            assert_eq!(cases[0].free_constants, Some(count.into()), "{text}");
        }
    }
    let identities =
        "sin(x)^2 + cos(x)^2 - 1, cos(x) - 1 + 2*sin(x/2)^2, exp(2*x) - exp(x)^2, sqrt(x)^2 - x, sqrt(2)^2 - 2";
    let given = system("x", "u", "u' = cos(x/2)*u");
    assert_eq!(given.radical_contains(identities, cx).unwrap(), [true; 5]);
    // A relation that is not seen shows among the assumptions.
    let cases = system("x", "u", "(exp(log(x)) - x)*u = 0").janet_cases(false, cx).unwrap();
    assert_eq!(shown(&cases[0].inequations), "exp(log(x)) - x");
}

#[test]
fn an_unseen_identity_never_proves_that_there_is_no_solution() {
    let cx = &Context::new();
    assert_eq!(system("x,y; a", "u", "u_x = a*x^(a - 1)*y, u_y = x^a").thomas(cx).unwrap().len(), 1);
    let one_of_two = "x*(x - sqrt(8)), x*(x - 2*sqrt(2))";
    for text in ["x = sqrt(8), x = 2*sqrt(2)", "x = exp(t + 1/t), x = exp(t)*exp(1/t)", one_of_two] {
        assert_eq!(system("t", "x", text).thomas(cx).unwrap_err().kind(), ErrorKind::Unsupported, "{text}");
    }
    assert!(system("t", "x", "x = exp(t), x' = sin(t)").thomas(cx).unwrap().is_empty());
}

#[test]
fn coefficients_may_be_arbitrary_and_unknowns_may_lack_variables() {
    let cx = &Context::new();
    let cases = |functions, text, split| {
        let found = system("x,y", functions, text).janet_cases(split, cx).unwrap();
        let count =
            |case: &eliminant::JanetCase| case.free_constants.as_ref().map_or("infinite".into(), ToString::to_string);
        Vec::from_iter(
            found
                .iter()
                .map(|case| format!("{} | {} | {}", shown(&case.equations), shown(&case.inequations), count(case))),
        )
    };
    assert_eq!(cases("u; a,b", "u_x = a*u, u_y = b*u", false), [" | b_x - a_y | 0"]);
    assert_eq!(cases("u; a,b", "u_x = a*u, u_y = b*u", true), [" | b_x - a_y | 0", "b_x - a_y |  | 1"]);
    assert_eq!(cases("u; a,b", "u_x = a*u, u_y = b*u, a_y = b_x", false), ["b_x - a_y |  | 1"]);
    assert_eq!(cases("u; a(x),b(y)", "u_x = a*u, u_y = b*u", true), [" |  | 1"]);
    assert_eq!(cases("u; k()", "k*u_x = 0, u_y = 0", true), [" | k | 1", "k |  | infinite"]);
    assert!(cases("u; a", "u_x = a, u_y = 0", false).is_empty());
    // Separation of variables: both sides are one constant.
    assert_eq!(cases("f(x),g(y)", "diff(f(x), x) = g_y", false), [" |  | 3"]);
}

#[test]
fn every_spelling_of_a_derivative_is_read() {
    let cx = &Context::new();
    let expected = lines(system("x,y", "u", "u_xxy*u = 1").thomas(cx));
    for text in [
        "diff(u(x,y), x$2, y)*u(x,y) = 1",
        "Derivative(u(x, y), (x, 2), y) = 1/u",
        "D[u[x,y], {x,2}, y] u[x,y] == 1",
        "D[1,1,2](u)(x,y)*u - 1;",
        "{Derivative[2,1][u][x,y] == u^-1}",
        "diff(u_xy*u, x) - u_xy*u_x\n - 1,\n0",
        "u_xxy*u²/u = 1.0 # a comment",
    ] {
        assert_eq!(lines(system("x,y", "u", text).thomas(cx)), expected, "{text}");
    }
}

#[test]
fn bad_input_is_refused_with_its_cause_and_line() {
    use ErrorKind::*;
    for (functions, text, kind, message) in [
        ("u", "u_x\nu_y + w", Parse, "line 2, column 7: unknown function or parameter w"),
        ("u", "u_x\n\nf(x) + u", Parse, "line 3, column 1: unknown function f"),
        ("u", "u_x,\nsin(u) = u_y", Unsupported, "line 2, column 1: sin of a function is not polynomial"),
        ("u", "u^(1/2)", Unsupported, "line 1, column 1: this power is not rational"),
        ("u", "u/(x - x)", Undefined, "division by zero"),
        ("u", "u/(sin(x)^2 + cos(x)^2 - 1)", Undefined, "division by zero"),
        ("u", "sqrt(x^2)*u", Unsupported, "sqrt(x^2) is a root of a power"),
        ("u", "u > 0", Parse, "the relations are"),
        ("u", "diff(u, z)", Parse, "column 9"),
        ("u", "diff(u, x$100000)", Limit, "an order above 4095"),
        ("u, f(x)", "f(x, y)", Parse, "f is declared as f(x)"),
        ("u, f(z)", "u", Parse, "in the functions"),
        ("u, x", "u", BadArgument, "the name x is declared twice"),
        ("", "1", BadArgument, "at least one"),
        ("u", " # nothing", Parse, "the input is empty"),
    ] {
        let error = parse("x,y", functions, "orderly", text).unwrap_err();
        assert!(error.kind() == kind && error.message().contains(message), "{text}: {error}");
    }
    let cx = &Context::new();
    let refuses = |error: eliminant::Error, message| assert!(error.message().contains(message), "{error}");
    refuses(parse("t", "u,v", "blocks(1,2)", "u").unwrap_err(), "add up to 2");
    refuses(system("t", "u", "u', u*u'").janet_cases(false, cx).unwrap_err(), "equation 2 is not linear");
    refuses(system("x,y", "u", "u_x").dae_components(cx).unwrap_err(), "one independent variable");
    refuses(system("t", "u", "u'").series("u*u' = 1", 3, cx).unwrap_err(), "initial value 1");
    refuses(system("t", "u", "u'").series("", u64::MAX, cx).unwrap_err(), "an order above");
    let finite: Ring = ring("t", "", 7, "lex");
    refuses(
        DifferentialSystem::parse(&finite, "u", "", &Default::default(), "u", cx).unwrap_err(),
        "rational coefficients",
    );
}

#[test]
fn a_hopeless_elimination_stops_at_its_limits() {
    let hard =
        parse("t", "x,y,z", "elimination", "x' = x^3*y + z^2 + t, y' = x^2*z^2 - y^3, z' = x^3 + y^3*z + 1").unwrap();
    let mut cx = Context::new();
    cx.set_deadline(Some(Instant::now() + Duration::from_millis(100)));
    assert_eq!(hard.thomas(&cx).unwrap_err().kind(), ErrorKind::Limit);
    let mut cx = Context::new();
    cx.set_memory_budget(Some(100_000));
    assert_eq!(hard.rosenfeld_groebner(&cx).unwrap_err().kind(), ErrorKind::Limit);
}
