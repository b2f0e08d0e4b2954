use super::tools::Dice;
use crate::support::{add, assert_fails, cx, mul};
use eliminant::{ErrorKind, MassAction, Matrix, mass_action};

fn assert_system(text: &str, equations: &str, laws: &str) {
    let found = mass_action(text, &cx()).unwrap();
    let list = |text| found.species[0].ring().parse_list(text, &cx()).unwrap();
    assert_eq!((&found.equations, &found.conservation_laws), (&list(equations), &list(laws)), "{text}");
}

#[test]
fn an_enzyme_and_its_substrate_are_conserved() {
    let text = "# Michaelis and Menten\nE + S <-> C, k1, k2\n\nC -> E + P, k3\n";
    assert_system(text, "-k1*E*S + (k2 + k3)*C, -k1*E*S + k2*C, k1*E*S - (k2 + k3)*C, k3*C", "E + C, S + C + P");
    let ring = mass_action(text, &cx()).unwrap().species[0].ring().clone();
    assert_eq!((ring.variables().join(" "), ring.parameters().join(" ")), ("E S C P".into(), "k1 k2 k3".into()));
}

#[test]
fn coefficients_empty_sides_and_numbers_are_read() {
    assert_system("A + B -> 2 C, k1", "-k1*A*B, -k1*A*B, 2*k1*A*B", "2*A + C, 2*B + C");
    assert_system("0 <-> X, 0.5, 2/3; 2X ⇌ 3*X, k, k;", "1/2 - 2/3*X + k*X^2 - k*X^3", "");
    assert_system("A + A → ∅, 1e2", "-200*A^2", "");
    assert_system("A -> A, k", "0", "A");
}

#[test]
fn the_laws_are_all_the_linear_forms_with_the_derivative_zero() {
    let mut dice = Dice::new(9);
    for _ in 0..30 {
        let count = dice.between(1, 5);
        let mut side = || [0; 2].map(|_| format!("{} X{}", dice.between(1, 2), dice.between(1, 7))).join(" + ");
        let text: Vec<String> = (0..count).map(|k| format!("{} -> {}, k{k}", side(), side())).collect();
        let MassAction { species, equations, conservation_laws, .. } = mass_action(&text.join("\n"), &cx()).unwrap();
        let ring = species[0].ring();
        for law in &conservation_laws {
            let terms = equations.iter().enumerate().map(|(var, rate)| mul(&law.derivative(var, &cx()).unwrap(), rate));
            assert!(terms.fold(ring.constant(0), |sum, term| add(&sum, &term)).is_zero());
        }
        // The derivative by a rate constant is a multiple of the changes that its reaction makes.
        let changes =
            ring.parameters().iter().flat_map(|k| equations.iter().map(|f| f.derivative_by(k, &cx()).unwrap()));
        let changes = Matrix::new(ring, count as usize, species.len(), changes.collect()).unwrap();
        assert_eq!(changes.rank(&cx()).unwrap() + conservation_laws.len(), species.len());
    }
}

#[test]
fn errors_name_their_line() {
    for (line, cause) in [
        ("A + -> B, k", "line 2, column 5: expected a species, but found '-'"),
        ("A = B, k", "line 2, column 3: expected '->' or '<->'"),
        ("A -> B", "line 2, column 7: expected a comma and the rate constant, but the line ends"),
        ("A ->", "line 2, column 5: expected a species, but the line ends"),
        ("A <-> B, k", "line 2, column 11: expected a comma and the rate constant of the reverse reaction"),
        ("A -> B, k, l", "line 2, column 10: expected ';' or the end of the line"),
        ("A -> B, X", "line 2, column 9: X is both a species and a rate constant"),
        ("1.5 A -> B, k", "line 2, column 1: the coefficient of a species must be a positive integer"),
        ("A -> B, 1/0", "line 2, column 11: a rate constant must be positive"),
        ("A -> B, -1", "line 2, column 9: expected a name or a positive number"),
    ] {
        assert_fails(mass_action(&format!("X -> Y, c\n{line}\nY -> X, d"), &cx()), ErrorKind::Parse, cause);
    }
    assert_fails(mass_action("# nothing", &cx()), ErrorKind::Parse, "no species");
}
