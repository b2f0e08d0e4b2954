//! Solutions of differential and difference equations, by substituting them back, and against the papers' values.

use crate::support::{Random, assert_refused};
use eliminant::*;
use std::time::{Duration, Instant};

fn line(variables: &str) -> Ring {
    Ring::new(Coefficients::Rationals, &variables.split(',').collect::<Vec<_>>(), Order::DegRevLex).unwrap()
}

fn list(polys: &[Poly]) -> String {
    polys.iter().map(Poly::to_string).collect::<Vec<_>>().join(", ")
}

/// A polynomial in x with small positive coefficients.
fn random_polynomial(random: &mut Random, degree: usize) -> String {
    let terms: Vec<String> = (0..=degree).map(|k| format!("{}*x^{k}", 1 + random.below(7))).collect();
    format!("({})", terms.join(" + "))
}

fn has_order(poly: &Poly, order: u64) -> bool {
    (0..order).all(|k| poly.coefficient(0, k, &Context::new()).unwrap().is_zero())
}

fn series(problem: &str, terms: usize) -> Vec<Poly> {
    ode_series(&line("t"), problem, terms, &Context::new()).unwrap().into_iter().map(|one| one.polynomial).collect()
}

#[test]
fn known_series_are_found() {
    assert_eq!(list(&series("y' = 1 + y^2, y(0) = 0", 8)), "17/315*t^7 + 2/15*t^5 + 1/3*t^3 + t");
    assert_eq!(list(&series("y'' = -a*y; y(0) = 0; y'(0) = 1", 4)), "-1/6*a*t^3 + t");
    assert_eq!(list(&series("t*diff(y(t), t) = 1, y(1) = 0", 3)), "-1/2*t^2 + 2*t - 3/2");
    assert_eq!(list(&series("u' + v' = 2, u' - v' = 0, u(0) = c, v(0) = 0", 3)), "t + c, t");
    assert_eq!([0, 1].map(|terms| list(&series("y' = y, y(0) = 3", terms))), ["0", "3"]);
}

#[test]
fn series_solve_their_systems() {
    let cx = Context::new();
    let mut random = Random(1);
    for coefficients in [Coefficients::Rationals, Coefficients::Modular(101.into())] {
        let ring = Ring::new(coefficients.clone(), &["t"], Order::Lex).unwrap();
        let space = Ring::new(coefficients, &["t", "u", "v"], Order::Lex).unwrap();
        for terms in [2, 3, 7, 16, 17] {
            let [f, g] = [(); 2].map(|()| random.poly(&space, 3, [0, 2]));
            let problem = format!("u' = {f}, v' = ({g})/(1 + u^2 + t), u(0) = 1, v(0) = {}", random.below(5));
            let found = ode_series(&ring, &problem, terms, &cx).unwrap();
            let images = [ring.generator(0).unwrap(), found[0].polynomial.clone(), found[1].polynomial.clone()];
            for (unknown, denominator, rate) in [(1, "1", f), (2, "1 + u^2 + t", g)] {
                let denominator = space.parse(denominator, &cx).unwrap().map(&ring, &images, &cx).unwrap();
                let left = images[unknown].derivative(0, &cx).unwrap().mul(&denominator, &cx).unwrap();
                let residual = left.sub(&rate.map(&ring, &images, &cx).unwrap(), &cx).unwrap();
                assert!(has_order(&residual, terms as u64 - 1), "{problem}");
            }
        }
    }
}

#[test]
fn coefficients_may_be_algebraic() {
    let cx = Context::new();
    let ring = Ring::new(Coefficients::Rationals.extended("i: i^2 + 1", &cx).unwrap(), &["x"], Order::Lex).unwrap();
    let found = ode_series(&ring, "y' = i*y^2/(3 + x*y), y(0) = 1/2", 7, &cx).unwrap().remove(0).polynomial;
    let left = ring.parse(&format!("(3 + x*({found}))*({})", found.derivative(0, &cx).unwrap()), &cx).unwrap();
    assert!(has_order(&left.sub(&ring.parse(&format!("i*({found})^2"), &cx).unwrap(), &cx).unwrap(), 6));
    let found = rational_solutions(&ring, "y'/3 = i/(2*x - i)^2 + x/5", &cx).unwrap().particular.remove(0);
    assert_eq!(found.derivative_by("x", &cx).unwrap(), found.ring().parse("3*i/(2*x - i)^2 + 3*x/5", &cx).unwrap());
    let found = hyperexponential(&ring, "(i*x/3 - i*i/6 - 1)/(x - i/2)^2*exp(i*x/3)", &cx).unwrap();
    assert_eq!(found.remainder.to_string(), "0");
}

#[test]
fn bad_initial_value_problems_are_refused() {
    for (problem, cause) in [
        ("y(0) = 0\ny' = sin(y)", "line 2: sin is an undeclared function"),
        ("y' = y^(1/2), y(0) = 1", "line 1: the expression is not rational"),
        ("y' = y\ny' = 1\ny(0) = 1", "line 2: y has two equations"),
        ("y' = z', y(0) = 1, z(0) = 1", "line 1: z has no equation"),
        ("y'' = y, y(0) = 1", "line 1: y' has no initial value"),
        ("y' = z, y(0) = 1\nz(0) = 1", "line 2: z takes no initial value"),
        ("y' = y, y(0) = 1\ny(0) = 2", "line 2: y has two initial values"),
        ("y'' = y, y(0) = 1\ny'(1) = 2", "line 2: all initial values must be given at one point"),
        ("y' = 1/y, y(0) = 0", "line 1: y' has a pole"),
        ("y'^2 = y, y(0) = 1", "linear in the highest derivatives"),
        ("y' = y(t - 1), y(0) = 1", "can only be a function of t"),
    ] {
        assert_refused(ode_series(&line("t"), problem, 5, &Context::new()), cause);
    }
    let small = Ring::new(Coefficients::Modular(5.into()), &["t"], Order::Lex).unwrap();
    assert_refused(ode_series(&small, "y' = y, y(0) = 1", 6, &Context::new()), "at most 5 terms");
}

fn regular(system: &str, terms: usize) -> Vec<String> {
    let found = regular_solutions(&line("x"), system, terms, &Context::new()).unwrap();
    found.iter().map(|solution| format!("{}: {}", solution.exponent, list(&solution.series))).collect()
}

#[test]
fn the_system_of_abramov_and_khmelnov_has_its_four_solutions() {
    let system = "x^3*y1''' + 13/2*x^2*y1'' + 33/4*x*y1' + 9/8*y1 - x^2*y2'' - 3*x*y2' - 3/4*y2 = 0
        x^2*y2' + 3/2*x*y2 - x^2*y2 = 0";
    assert_eq!(regular(system, 3), ["-3/2: log_x, 0", "-3/2: 1, 0", "-3/2: 1/4*x^2, 1/2*x^2 + x + 1", "-1/2: 1, 0"]);
}

/// θ on x^exponent times a polynomial in x and its logarithm, without that power.
fn theta(series: &Poly, exponent: &Poly) -> Poly {
    let cx = Context::new();
    let by_power = series.derivative(0, &cx).unwrap().mul(&series.ring().generator(0).unwrap(), &cx).unwrap();
    by_power.add(&series.derivative(1, &cx).unwrap(), &cx).unwrap().add_mul(series, exponent, &cx).unwrap()
}

#[test]
fn regular_solutions_solve_systems_whose_lowest_matrix_is_singular() {
    let cx = Context::new();
    let mut random = Random(2);
    for residues in [[0, 0, 0, 0], [0, 1, 0, 0], [2, 1, 0, -1], [0, 1, 2, 0], [1, -1, 1, 1], [0, 3, 0, 3]] {
        let [a, b, c, d] = residues.map(|residue| format!("({residue} + x*{})", random_polynomial(&mut random, 1)));
        let [first, second] = [format!("(x*u' - {a}*u - {b}*v)"), format!("(x*v' - {c}*u - {d}*v)")];
        // A system of the first kind has a full set of regular solutions, however its rows are mixed.
        let found = regular_solutions(&line("x"), &format!("{first}, {first} + x^2*{second}"), 5, &cx).unwrap();
        let conjugates = |solution: &RegularSolution| {
            solution.algebraic.first().map_or(1, |minimal| minimal.total_degree().unwrap())
        };
        assert_eq!(found.iter().map(conjugates).sum::<u128>(), 2);
        for RegularSolution { exponent, series, .. } in &found {
            for (unknown, row) in series.iter().zip([[&a, &b], [&c, &d]]) {
                let subtract = |sum: Poly, (entry, series): (&&String, &Poly)| {
                    sum.add_mul(&series.ring().parse(entry, &cx).unwrap(), &series.neg(), &cx).unwrap()
                };
                assert!(has_order(&row.iter().zip(series).fold(theta(unknown, exponent), subtract), 5));
            }
        }
    }
}

#[test]
fn elimination_adds_no_regular_solutions() {
    // The second row is θ of the first, plus x·(θ - 2)v; so the first multiplier has the root 0.
    assert_eq!(regular("u - v = 0, x*u' - x*v' + x*(x*v' - 2*v) = 0", 2), ["2: 1, 1"]);
    assert_eq!(regular("x^2*u' = u - v, v' = 0", 2), ["0: 1, 1"]);
    assert_eq!(regular("x*y' = y, x^2*y'' = 0", 2), ["1: 1"]);
    assert!(regular("x^2*y' = y", 2).is_empty());
    assert_eq!(regular("x^2*y'' + x*y' + (x^2 - n^2)*y", 3), ["n: -1/(4*n + 4)*x^2 + 1", "-n: 1/(4*n - 4)*x^2 + 1"]);
}

fn formal(equation: &str, terms: usize) -> Vec<FormalSolution> {
    formal_solutions(&line("x"), equation, terms, &Context::new()).unwrap().solutions
}

#[test]
fn the_truncated_equation_of_the_paper_has_its_terms_and_counterexamples() {
    let equation = |[a, b, c, d]: [&str; 4]| {
        format!("(x^4 + {a})*theta(y, 3) + (3*x + {b})*theta(y, 2) + (1 + x + 2*x^2 + 3*x^3 + {c})*theta(y, 1) + {d}*y")
    };
    let found = formal(&equation(["O(x^7)", "O(x^5)", "O(x^4)", "O(x^5)"]), 8);
    let shown = |s: &FormalSolution| format!("{}; {}; {}; {}", s.exponential, s.exponent, s.series, s.precision);
    let expected =
        ["0; 0; 1; 5", "1/(3*x); 2/3; 8947/1458*x^2 + 35/27*x + 1; 3", "(-x^2 + 3)/(3*x^3); 3*O[1] + 19/3; 0; 0"];
    assert_eq!(found.iter().map(shown).collect::<Vec<_>>(), expected);
    assert_eq!(found[1].next.to_string(), "(1/27*O[2] - 1/9*O[3] + 5832431/118098)*x^3");
    // Two prolongations agree up to there, and then differ as in the paper.
    for (tails, next, exponent) in [
        (["(-4*x^7)", "0", "(4*x^4 + x^6)", "x^5"], "5779943/118098*x^3", "-17/3"),
        (["(-x^7 + x^8)", "0", "(-2*x^4)", "0"], "5858675/118098*x^3", "10/3"),
    ] {
        let prolonged = formal(&equation(tails), 4);
        assert_eq!(prolonged[1].series.to_string(), format!("{next} + {}", found[1].series));
        assert_eq!(prolonged[2].exponent.to_string(), exponent);
    }
}

#[test]
fn tails_that_hide_the_polygon_leave_solutions_undetermined() {
    let found = formal_solutions(&line("x"), "O(1)*theta(y, 1) + O(x^3)*y", 3, &Context::new()).unwrap();
    assert_eq!((found.solutions.len(), found.undetermined), (0, 1));
}

#[test]
fn formal_solutions_solve_their_equations() {
    let cx = Context::new();
    let mut random = Random(3);
    for valuations in [[0, 1, 2], [0, 0, 1], [0, 2, 1], [0, 1, 3], [1, 0, 0], [0, 3, 3]] {
        let coefficients = valuations.map(|valuation| format!("x^{valuation}*{}", random_polynomial(&mut random, 1)));
        let [a, b, c] = &coefficients;
        let found = formal(&format!("{a}*y + {b}*theta(y, 1) + {c}*theta(y, 2)"), 8);
        let conjugates =
            |solution: &FormalSolution| solution.algebraic.iter().map(|m| m.total_degree().unwrap()).product::<u128>();
        assert_eq!(found.iter().map(conjugates).sum::<u128>(), 2);
        for FormalSolution { ramification, exponential, exponent, series, .. } in &found {
            let field = series.ring().fraction_field().unwrap();
            let [t, logarithm] = [0, 1].map(|symbol| field.generator(symbol).unwrap());
            let parse = |text: &str| field.parse(text, &cx).unwrap();
            let slope = exponential.to_ring(&field, &cx).unwrap().derivative_by("x", &cx).unwrap();
            let rate = exponent.to_ring(&field, &cx).unwrap().add_mul(&slope, &t, &cx).unwrap();
            let mut power = series.to_ring(&field, &cx).unwrap();
            let mut residual = field.constant(0);
            for coefficient in &coefficients {
                let coefficient = parse(&coefficient.replace('x', &format!("(x^{ramification})")));
                residual = residual.add_mul(&coefficient, &power, &cx).unwrap();
                let by_logarithm = power.derivative_by(&logarithm.to_string(), &cx).unwrap();
                let derived = by_logarithm.add_mul(&power.derivative_by("x", &cx).unwrap(), &t, &cx).unwrap();
                power = derived
                    .add_mul(&rate, &power, &cx)
                    .unwrap()
                    .div_exact(&field.constant(*ramification), &cx)
                    .unwrap();
            }
            assert!(has_order(&residual.to_ring(series.ring(), &cx).unwrap(), 8), "{coefficients:?}");
        }
    }
}

fn rational(variables: &str, system: &str) -> String {
    let found = rational_solutions(&line(variables), system, &Context::new()).unwrap();
    [&found.particular].into_iter().chain(&found.basis).map(|vector| list(vector)).collect::<Vec<_>>().join(" | ")
}

#[test]
fn the_system_of_barkatou_cluzeau_and_el_hajj_has_its_solutions() {
    let system = "y1(3*x + 2) = (3*x + 2)/(9*x)*y1(x)
        y2(3*x + 2) = 2*(x + 1)^3*(13*x + 2)/(3*x*(3*x + 2)*(3*x + 1))*y1(x) +
            (x - 1)*(x - 2)/(3*(3*x + 2)*(3*x + 1))*y2(x)";
    assert_eq!(rational("x", system), "0, 0 | 0, 1/(x^3 - 3*x^2 + 2*x) | x/(x^2 + 2*x + 1), 1");
}

#[test]
fn known_rational_solutions_are_found() {
    assert_eq!(rational("x", "y(x + 1) - y(x) = 1/(x^2 + x)"), "-1/x | 1");
    assert_eq!(rational("x", "y(x) - y(x - 1) = 2*x"), "x^2 + x | 1");
    assert_eq!(rational("x", "y' = 1/x"), " | 1");
    assert_eq!(rational("x", "y(q*x) = y(x)/q^2"), "0 | 1/x^2");
    assert_eq!(rational("x", "y(4*x) - 6*y(2*x) + 8*y(x)"), "0 | x | x^2");
    assert_eq!(rational("x", "theta(y, 2) = 4*y"), "0 | 1/x^2 | x^2");
    assert_eq!(rational("x", "u' + v' = 0, u' + v' + u = x"), "x, -x | 0, 1");
    let mixed = "(x + k)*diff(y(x, k), x) + y(x, k) = 0, (x + k + 1)*y(x, k + 1) = (x + k)*y(x, k)";
    assert_eq!(rational("x,k", mixed), "0 | 1/(x + k)");
    let polynomial =
        |variables, system| polynomial_solutions(&line(variables), system, &Context::new()).unwrap().basis.concat();
    assert_eq!(list(&polynomial("x", "(1 - x^2)*y'' - 2*x*y' + 12*y")), "x^3 - 3/5*x");
    assert_eq!(list(&polynomial("x,k", mixed)), "");
    assert_eq!(polynomial("x,k", "diff(y, x, 2), y(x, k + 2) - 2*y(x, k + 1) + y(x, k)").len(), 4);
}

#[test]
fn a_solution_of_high_degree_needs_no_dense_system() {
    // The 2,000 by 2,000 entries of that system would not fit into this budget.
    let mut cx = Context::new();
    cx.set_memory_budget(Some(32 << 20));
    for (equation, solution) in
        [("x*y' = 2000*y", "x^2000"), ("x^1000*(x*y' - 2000*y) = x*y' - 1000*y", "x^2000 - x^1000")]
    {
        assert_eq!(list(&polynomial_solutions(&line("x"), equation, &cx).unwrap().basis.concat()), solution);
    }
}

#[test]
fn planted_rational_solutions_are_found() {
    let cx = Context::new();
    let field = line("x").fraction_field().unwrap();
    let mut random = Random(4);
    for argument in [None, Some("x + 1"), Some("x + 1/2"), Some("2*x"), Some("3*x - 2")] {
        let apply = |function: &Poly| match argument {
            None => function.derivative_by("x", &cx).unwrap(),
            Some(image) => function.substitute_names(&["x"], &[field.parse(image, &cx).unwrap()], &cx).unwrap(),
        };
        let mut entry =
            |pole: &str| field.parse(&format!("{}/({pole})", random_polynomial(&mut random, 1)), &cx).unwrap();
        let fundamental =
            Matrix::new(&field, 2, 2, ["x^2*(x + 3)", "1", "x^2 + 1", "x - 1"].map(&mut entry).to_vec()).unwrap();
        let images = Matrix::new(&field, 2, 2, fundamental.entries().iter().map(apply).collect()).unwrap();
        let (inverse, denominator) = fundamental.inverse(&cx).unwrap();
        let matrix = images.mul(&inverse, &cx).unwrap();
        let equation = |(name, row): (&str, &[Poly])| {
            let left = argument.map_or(format!("{name}'"), |image| format!("{name}({image})"));
            format!("({denominator})*{left} = ({})*u + ({})*v\n", row[0], row[1])
        };
        let system: String = ["u", "v"].into_iter().zip(matrix.entries().chunks(2)).map(equation).collect();
        let basis = rational_solutions(&line("x"), &system, &cx).unwrap().basis;
        assert_eq!(basis.len(), 2, "{system}");
        for solution in basis {
            let solution =
                Matrix::new(&field, 2, 1, solution.iter().map(|entry| entry.to_ring(&field, &cx).unwrap()).collect());
            // The solutions are the constant combinations of the planted ones.
            for weight in inverse.mul(&solution.unwrap(), &cx).unwrap().entries() {
                assert!(weight.div_exact(&denominator, &cx).unwrap().derivative_by("x", &cx).unwrap().is_zero());
            }
        }
    }
}

#[test]
fn bad_linear_equations_are_refused() {
    let cx = Context::new();
    for (system, cause) in [
        ("y' = 0\ny'*y = 1", "line 2: the equation is not linear"),
        ("y' = exp(x)*y", "line 1: exp is an undeclared function"),
        ("y' = x^(1/2)*y", "line 1: the expression is not rational"),
        ("y' = y(x + 1)", "line 1: x has both derivatives and shifts"),
        ("y(x^2) = y(x)", "line 1: the argument of y must be q*x + r"),
        ("y(-x) = y(x)", "cannot be -1"),
        ("y(2*x) = y(3*x)", "not powers of one"),
        ("u' = v(x)", "a function is arbitrary"),
        ("y' = O(x)*y", "only for formal solutions"),
        ("x = 1", "no unknown function"),
    ] {
        assert_refused(rational_solutions(&line("x"), system, &cx), cause);
    }
    assert_refused(regular_solutions(&line("x"), "y' = 1", 3, &cx), "line 1: the equation must be homogeneous");
    assert_refused(regular_solutions(&line("x"), "u' = v', 2*u' = 2*v'", 3, &cx), "a function is arbitrary");
    assert_refused(regular_solutions(&line("x"), "theta(y, 2) = a*y", 3, &cx), "irrational function of the parameters");
    assert_refused(formal_solutions(&line("x"), "y'/O(x) = y", 3, &cx), "cannot stand in a denominator");
    assert_refused(formal_solutions(&line("x"), "y' = O(x + 1)*y", 3, &cx), "O takes a power");
}

#[test]
fn the_function_of_le_and_li_has_its_two_forms() {
    let cx = Context::new();
    let p = "(x^3 + 4*x - 2)";
    let rate = format!("4/(x - 2) + 4/(x + 1) - 3/(x + 1)^2 - 9/(x - 1)^2 - (9*x^2 + 12)/{p} + 1/{p}^2");
    let found = hyperexponential(&line("x"), &format!("exp(int({rate}))"), &cx).unwrap();
    let parse = |text: String| found.kernel.ring().parse(&text, &cx).unwrap();
    assert_eq!(found.least_kernel, parse(format!("-9/(x - 1)^2 - 3/(x + 1)^2 + 1/{p}^2")));
    assert_eq!(found.full_shell, parse(format!("(x - 2)^4*(x + 1)^4/{p}^3")));
    assert_eq!(found.kernel, parse(format!("{rate} - 4/(x - 2)")));
    assert_eq!(found.shell, parse("(x - 2)^4".into()));
}

#[test]
fn reduction_recognises_derivatives() {
    let cx = Context::new();
    let field = line("x").fraction_field().unwrap();
    let mut random = Random(5);
    // In the last two, the leading terms of g' and K·g cancel for one degree of g.
    for kernel in ["0", "2*x", "1/x^2 + 3/x", "1/(2*x + 2)", "-3*x/(x^2 + 1)", "1/x^2 - 4/x"] {
        let g = format!("{}/(x^2*(x^2 + 2)^2*(x + 1))", random_polynomial(&mut random, 9));
        let [kernel, g] = [kernel, &g].map(|text| field.parse(text, &cx).unwrap());
        let twisted = |g: &Poly| g.derivative_by("x", &cx).unwrap().add_mul(g, &kernel, &cx).unwrap();
        for extra in ["0", "1/(x - 5)"] {
            let factor = twisted(&g).add(&field.parse(extra, &cx).unwrap(), &cx).unwrap();
            let found = hyperexponential(&line("x"), &format!("({factor})*exp(int({kernel}))"), &cx).unwrap();
            let [integral, remainder] =
                [found.integral, found.remainder].map(|part| part.to_ring(&field, &cx).unwrap());
            assert_eq!(remainder.is_zero(), extra == "0", "{kernel}");
            assert_eq!(
                twisted(&integral.mul(&factor, &cx).unwrap()).add_mul(&remainder, &factor, &cx).unwrap(),
                factor
            );
        }
    }
    assert_refused(hyperexponential(&line("x"), "exp(x) + 1", &cx), "only rational functions can be added");
    assert_refused(hyperexponential(&line("x"), "x^x", &cx), "an exponent cannot depend on x");
    assert_refused(hyperexponential(&line("x"), "log(x)", &cx), "log is an undeclared function");
}

type Call<'a> = &'a dyn Fn(&Context) -> Result<()>;

#[test]
fn absurd_input_meets_the_limits() {
    let x = line("x");
    let nested = format!("y' = {}y{}, y(0) = 1", "(".repeat(100_000), ")".repeat(100_000));
    let calls: [Call; 12] = [
        &|cx| ode_series(&x, "y' = y, y(0) = 1", usize::MAX, cx).map(drop),
        &|cx| ode_series(&x, "y' = y^1000000000000, y(0) = 2", 5, cx).map(drop),
        &|cx| ode_series(&x, &nested, 5, cx).map(drop),
        &|cx| regular_solutions(&x, "y' = y", usize::MAX, cx).map(drop),
        &|cx| regular_solutions(&x, "x*y'' = 10^15*y'", 2, cx).map(drop),
        &|cx| formal_solutions(&x, "x^1000000000000*y'' = y", 2, cx).map(drop),
        &|cx| rational_solutions(&x, "x*y' = 10^15*y", cx).map(drop),
        &|cx| rational_solutions(&x, "y(x + 10^15) = y(x + 1)", cx).map(drop),
        &|cx| rational_solutions(&x, "(x + 10^15)*y(x + 1) = x*y(x)", cx).map(drop),
        &|cx| hyperexponential(&x, "exp(int(10^15/(x + 1)))", cx).map(drop),
        &|cx| hyperexponential(&x, "x^1000000000000*exp(x)", cx).map(drop),
        &|cx| input_output_equations("x' = x^1000000000000 + 1, y = x^2 + x", "", cx).map(drop),
    ];
    for (index, call) in calls.iter().enumerate() {
        let mut cx = Context::new();
        cx.set_memory_budget(Some(1 << 26));
        cx.set_deadline(Some(Instant::now() + Duration::from_millis(200)));
        assert_eq!(call(&cx).map_err(|error| error.kind()), Err(ErrorKind::Limit), "{index}");
    }
}

#[test]
fn another_usual_variable_is_not_taken_for_a_parameter() {
    let cx = &Context::new();
    assert!(rational_solutions(&line("x"), "t*y' = y", cx).unwrap_err().to_string().contains("declare t"));
    assert!(ode_series(&line("t"), "y' = x*y, y(0) = 1", 3, cx).unwrap_err().to_string().contains("declare x"));
    assert!(rational_solutions(&line("x"), "y' = t*x", cx).is_ok());
}
