//! Theorems of geometry that depend on order.

use crate::support::{assert_fails, cx};
use eliminant::{Construction, ErrorKind, Finding, Interval, Proof, Result, Verdict};

const PTOLEMY: [&str; 2] = ["length(A, C)*length(B, D)", "length(A, B)*length(C, D) + length(A, D)*length(B, C)"];

fn prove(text: &str) -> Result<Proof> {
    match Construction::parse(text, &cx())?.answer(&cx())?.finding {
        Finding::Proof(proof) => Ok(proof),
        other => panic!("{other:?}"),
    }
}

#[test]
fn theorems_are_proved_and_their_twins_refuted() {
    let [diagonals, sides] = PTOLEMY;
    let bisectors = "point A B C; I = incenter(A, B, C); D = intersection(line(A, I), line(B, C))
        E = intersection(line(B, I), line(A, C)); assume between(B, D, C); assume length(A, D) = length(B, E)";
    let squares = "length(A, B)^2 + length(B, C)^2 + length(A, C)^2";
    for (figure, theorem, twin) in [
        ("point A B C D", format!("{diagonals} <= {sides}"), format!("{diagonals} < {sides}")),
        (
            "point A B C; D = on(circle(A, B, C)); assume convex(A, B, C, D)",
            format!("{diagonals} = {sides}"),
            "convex(A, C, B, D)".into(),
        ),
        (bisectors, "length(A, C) = length(B, C)".into(), "length(A, B) = length(B, C)".into()),
        ("point A B C", format!("{squares} >= 4*sqrt(3)*area(A, B, C)"), format!("{squares} >= 7*area(A, B, C)")),
        ("point A B C", "inside(incenter(A, B, C), A, B, C)".into(), "inside(circumcenter(A, B, C), A, B, C)".into()),
        (
            "point O A; c = circle(O, A); B = on(c)",
            "inside(midpoint(A, B), c)".into(),
            "inside(reflection(A, B), c)".into(),
        ),
    ] {
        let [proved, refuted] = [theorem, twin].map(|claim| prove(&format!("{figure}; prove {claim}")).unwrap());
        assert_eq!([proved.verdict, refuted.verdict], [Verdict::Proved, Verdict::False], "{figure}");
        assert!(proved.counterexample.is_empty() && !refuted.counterexample.is_empty());
    }
}

#[test]
fn a_counterexample_meets_the_assumptions() {
    let proof = prove("point A B C; assume area(A, B, C) > 3; prove length(A, B) > 1/2").unwrap();
    let value = |point: usize, axis: usize| {
        Interval::from_constant(&proof.counterexample[point].1[axis].lower).unwrap().to_f64()
    };
    assert_eq!([value(0, 0), value(0, 1), value(1, 1)], [0.0; 3]);
    assert!(value(1, 0).abs() <= 0.5 && value(1, 0) * value(2, 1) > 6.0);
}

#[test]
fn a_square_root_is_a_condition() {
    let proof = prove("point A B C; s = sqrt(area(A, B, C)); prove area(A, B, C) >= 0").unwrap();
    assert_eq!((proof.verdict, proof.statements), (Verdict::Proved, vec!["area(A, B, C) is not negative".to_string()]));
}

#[test]
fn a_sketch_keeps_the_order() {
    let text = "A = point(0, 0); B = point(1, 0); P = on(line(A, B)); assume between(A, P, B); prove A <> P";
    let shapes = Construction::parse(text, &cx()).unwrap().sketch(&cx()).unwrap();
    let x = Interval::from_constant(&shapes[2].values[0]).unwrap().to_f64();
    assert!(0.0 < x && x < 1.0);
}

#[test]
fn order_has_its_own_errors() {
    let contradictory = "point A B C; assume between(A, B, C); assume between(B, A, C); prove A = B";
    assert_fails(prove(contradictory), ErrorKind::Undefined, "no real figure meets the assumptions");
    assert_fails(prove("point A B C; discover between(A, B, C)"), ErrorKind::Unsupported, "only 'prove'");
    assert_fails(prove("point A B; prove A < B"), ErrorKind::BadArgument, "'<' takes two numbers");
}
