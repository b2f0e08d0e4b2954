//! Identifiability, against published verdicts, symmetries that are planted in models, and substitution.

use crate::support::{Random, assert_refused};
use eliminant::*;

const LOTKA_VOLTERRA: &str = "x1' = (a + b)*x1 - c*x1*x2, x2' = -a*b*x2 + d*x1*x2, y = x1";
const HIV: &str = "x' = lm - d*x - beta*x*v, y' = beta*x*v - a*y, v' = k*y - u*v
    w' = c*x*y*w - c*q*y*w - b*w, z' = c*q*y*w - h*z, y1 = w, y2 = z";
const SLIQR: &str = "# inputs: u
    S' = -b*In*S*Ninv - u*S*Ninv, L' = b*In*S*Ninv - a*L, In' = a*L - g*In + s*Q, Q' = (1 - e)*g*In - s*Q, y = In*Ninv";

fn seeded(seed: u64) -> Context {
    let mut cx = Context::new();
    cx.set_seed(Some(seed));
    cx
}

/// The names that are globally, locally and not identifiable.
fn verdicts(model: &str, inputs: &str) -> [String; 3] {
    let found = identifiability(model, inputs, &seeded(1)).unwrap();
    [Identifiable::Globally, Identifiable::Locally, Identifiable::No].map(|wanted| {
        let names = found.verdicts.iter().filter(|verdict| verdict.identifiable == wanted);
        names.map(|verdict| &verdict.name[..]).collect::<Vec<_>>().join(" ")
    })
}

fn generators(model: &str) -> String {
    let found = identifiable_functions(model, "", &seeded(2)).unwrap().generators;
    found.iter().map(Poly::to_string).collect::<Vec<_>>().join(", ")
}

#[test]
fn known_models_get_their_verdicts() {
    assert_eq!(verdicts(LOTKA_VOLTERRA, ""), ["d x1", "a b", "c x2"]);
    assert_eq!(verdicts(HIV, ""), ["a b d h u w z", "", "beta c k lm q x y v"]);
    assert_eq!(verdicts(SLIQR, ""), ["Ninv b s In", "a e g S L Q", ""]);
    assert_eq!(verdicts("x' = -v*x/(k + x) + u, y = x", "u"), ["k v x", "", ""]);
}

#[test]
fn the_highest_weights_of_a_long_equation_give_the_verdicts() {
    let cholera = "S' = mu - bi*S*I - bw*S*W - mu*S + a*R, I' = bw*S*W + bi*S*I - (gam + mu)*I
        W' = xi*(I - W), R' = gam*I - (mu + a)*R, y = k*I";
    assert_eq!(verdicts(cholera, ""), ["a bi bw gam k mu xi S I W R", "", ""]);
    assert_eq!(verdicts(&cholera.replace("gam", "2").replace("bw", "c^2"), ""), ["a bi k mu xi S I W R", "c", ""]);
}

#[test]
fn one_experiment_is_not_many() {
    // The output is a line, whose slope hides both parameters behind the constant state.
    assert_eq!(verdicts("c' = 0, x' = a*c + b, y1 = x, y2 = c", ""), ["c x", "", "a b"]);
    let found = identifiable_functions("c' = 0, x' = a*c + b, y1 = x, y2 = c", "", &seeded(3)).unwrap();
    assert_eq!((found.generators.len(), found.single_experiment), (2, false));
}

#[test]
fn degenerate_models_are_answered() {
    assert_eq!(verdicts("y = a*b", ""), ["", "", "a b"]);
    assert_eq!(verdicts("y = a*u + b^2", "u"), ["a", "b", ""]);
    assert_eq!(verdicts("x' = 1, y = 2", ""), ["", "", "x"]);
    assert_eq!(verdicts("x' = x, y = x^2", ""), ["", "x", ""]);
    assert_eq!(generators("x' = a*x, y = 2"), "");
    assert_eq!(generators("x' = x, y = x"), "");
}

#[test]
fn planted_symmetries_are_found() {
    let mut random = Random(5);
    for _ in 0..6 {
        let [p, q, r] = [(); 3].map(|()| 1 + random.below(9));
        // With every state observed, the outputs tell just the coefficients of the independent monomials.
        let model = format!("x' = {p}*a^2*x*z + b*c*x + {q}, z' = (d + e)*z^2 + d*e*x + {r}*f*x*z, y1 = x, y2 = z");
        assert_eq!(verdicts(&model, ""), ["f x z", "a d e", "b c"]);
        assert_eq!(generators(&model), "f, d + e, a^2, b*c, d*e");
    }
}

#[test]
fn compartments_around_a_centre_can_be_permuted() {
    // This is slow for the fibre alone, so the input-output equation takes its turn.
    let model = "x1' = -(k21 + k31 + k41 + k01)*x1 + k12*x2 + k13*x3 + k14*x4 + u
        x2' = k21*x1 - k12*x2, x3' = k31*x1 - k13*x3, x4' = k41*x1 - k14*x4, y = x1";
    assert_eq!(verdicts(model, "u"), ["k01 x1", "k12 k13 k14 k21 k31 k41 x2 x3 x4", ""]);
}

#[test]
fn generators_are_simple() {
    assert_eq!(generators(LOTKA_VOLTERRA), "d, a + b, a*b");
    assert_eq!(generators(HIV), "a, b, d, h, u, lm/q, beta*k*q, c*q^2");
}

#[test]
fn conjugate_outputs_are_matched() {
    // Each equation alone is the same for b and -b; only the product of the derivatives tells the sign.
    let model = "x' = 1, z' = b*x^3, w' = c*w, y1 = x^2, y2 = z";
    let equations = input_output_equations(model, "", &seeded(1)).unwrap();
    assert_eq!(equations[1].to_string(), "y2'^2 - b^2*y1^3");
    assert_eq!(generators(model), "b");
}

#[test]
fn input_output_equations_vanish_on_series_solutions() {
    let cx = seeded(4);
    let ring = Ring::new(Coefficients::Rationals, &["t"], Order::Lex).unwrap();
    let mut random = Random(6);
    let models = [
        ("x' = a*x - x*z, z' = x*z - b*z", "x + z"),
        ("x' = -a*x/(1 + x) + z, z' = x^2 - b*z", "x*z"),
        ("x' = z^2 + a, z' = b*x*z", "x"),
    ];
    for (states, output) in models {
        let equation = &input_output_equations(&format!("{states}, y = {output}"), "", &cx).unwrap()[0];
        let [a, b, x, z] = [(); 4].map(|()| 1 + random.below(9));
        let states = states.replace('a', &a.to_string()).replace('b', &b.to_string());
        // The output is the derivative of a further unknown.
        let problem = format!("w' = {output}, {states}, w(0) = 0, x(0) = {x}, z(0) = {z}");
        let integral = ode_series(&ring, &problem, 10, &cx).unwrap().remove(0).polynomial;
        let jet = |name: &String| (0..name.len()).fold(integral.clone(), |jet, _| jet.derivative(0, &cx).unwrap());
        let images: Vec<Poly> =
            equation.ring().variables().iter().map(jet).chain([ring.constant(a), ring.constant(b)]).collect();
        let value = equation.map(&ring, &images, &cx).unwrap();
        assert!(
            !equation.is_constant() && (0..7).all(|k| value.coefficient(0, k, &cx).unwrap().is_zero()),
            "{equation}"
        );
    }
}

#[test]
fn the_notations_of_julia_and_maple_are_read() {
    let expected = verdicts("x' = -a*x + b*u, y = x", "u");
    assert_eq!(verdicts("x'(t) = -a*x(t) + b*u(t),\ny(t) = x(t)", "u(t)"), expected);
    assert_eq!(verdicts("# A decay\n# inputs: u\ndiff(x(s), s) = -a*x(s) + b*u(s); y(s) = x(s)", ""), expected);
}

#[test]
fn bad_models_are_refused_by_name_and_line() {
    for (model, cause) in [
        ("x' = -a*x\ny = f(x)", "line 2: f is an undeclared function"),
        ("x'(t) = -a*z(t)\ny = x", "line 1: z is an undeclared function"),
        ("y = x\nx' = exp(x)", "line 2: exp is an undeclared function, or one that is not rational"),
        ("y = x\nx' = x^a", "line 2: the expression is not rational"),
        ("y = x\nx' = x^(1/2)", "line 2: the expression is not rational"),
        ("x' = 1\ny = x\nx' = 2", "line 3: the state x has two equations; the first is on line 1"),
        ("x' = z'\ny = x", "line 1: the state z has no equation"),
        ("x' = z\nz = x", "line 1: z is an output"),
        ("x'' = x\ny = x", "line 1: the equation of x has order 2"),
        ("x' = 1/(a - a)\ny = x", "line 1: division by zero"),
        ("x'(t) = t\ny = x", "line 1: a right side cannot hold the time t"),
        ("x' = x\ny = x\nx(0) = 1", "line 3"),
        ("# inputs: u\nu' = 1\ny = u", "line 2: u is an input"),
        ("# inputs: 2\ny = a", "'2' is not the name of an input"),
        ("x' = x", "the model has no output"),
        ("x' + 1 = x", "line 1: expected the equation of a state"),
        ("x' = x^1000000000000000, y = x", "too large"),
        ("", "no equation"),
    ] {
        assert_refused(identifiability(model, "", &seeded(1)), cause);
    }
    assert_refused(identifiability("x' = b*u, y = x", "w", &seeded(1)), "the input w does not occur");
    assert_refused(identifiability("x' = v*u, y = x\n# inputs: u", "v", &seeded(1)), "names the input u");
    let mut cx = seeded(1);
    cx.set_certify(true);
    assert_refused(identifiability(LOTKA_VOLTERRA, "", &cx), "cannot be certified");
}
