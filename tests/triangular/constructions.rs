use super::oracles::texts;
use crate::support::{assert_fails, cx, parse, ring_with};
use eliminant::Verdict::{False, Partly, Proved};
use eliminant::{Branch, Construction, ErrorKind, Finding, Poly, Proof, Result};

fn answer(text: &str) -> Result<Finding> {
    Ok(Construction::parse(text, &cx())?.answer(&cx())?.finding)
}

pub fn proof(text: &str) -> Proof {
    let Finding::Proof(proof) = answer(text).expect(text) else { panic!("no proof for {text}") };
    proof
}

fn branches(text: &str) -> Vec<Branch> {
    let (Finding::Locus(found) | Finding::Hypotheses(found)) = answer(text).expect(text) else {
        panic!("a proof for {text}")
    };
    found
}

#[test]
fn functions_at_known_coordinates() {
    let figure = "A = point(0,0); B = point(4, 0); C = point(0, 3.0); l = line(B, C); c = circle(A, B, C)\nprove ";
    for claim in [
        "orthocenter(A, B, C) = A",
        "center(c) = point(2, 3/2)",
        "radius(c) = 2.5",
        "centroid(A, B, C) = point(4/3, 1)",
        "foot(A, l) = point(36/25, 48/25)",
        "reflection(A, l) = reflection(A, foot(A, l))",
        "translation(B, A, C) = other(parallel(B, line(A, C)), c, B)",
        "rotation(B, A, -90) = point(0, -4)",
        "x(rotation(B, A, 135))² = 8",
        "y(rotation(B, A, 30)) = 2",
        "area(A, C, B) = -6",
        "power(point(-1, 0), c) = 5",
        "ratio(A, B, midpoint(A, B), A) = -2",
        "length(B, C) / length(A, B) = sqrt(25/16)",
        "tangent(polar(B, c), c)",
        "tangent(circle(A, 1), circle(B, 5))",
        "on(point(4, 3), radical_axis(c, circle(A, 5)))",
        "angle(B, A, C) + angle(C, B, A) = -angle(A, C, B)",
        "angle(l, line(A, B)) = angle(C, B, A)",
    ] {
        assert_eq!(proof(&format!("{figure}{claim}")).verdict, Proved, "{claim}");
    }
}

#[test]
fn conditions_come_in_words() {
    let found = proof("point A B C D\nP = intersection(line(A, B), line(C, D))\nprove collinear(A, B, P)");
    assert_eq!(
        found.statements,
        ["A and B are distinct", "C and D are distinct", "line(A, B) and line(C, D) are not parallel"]
    );
    // These are found by the solver, not by the steps.
    let found = proof(
        "point A B C O; assume length(O, A) = length(O, B); assume length(O, A) = length(O, C); prove length(O, B) = length(O, C)",
    );
    assert_eq!((found.verdict, found.conditions.len()), (Proved, 0));
    assert!(found.statements.contains(&"A, B and C are not collinear".into()), "{found:?}");
}

#[test]
fn choices_of_roots_give_components() {
    let ptolemy = "point O A; c = circle(O, A); B = on(c); C = on(c); D = on(c)\n\
                   prove length(A, C) * length(B, D) = length(A, B) * length(C, D) + length(B, C) * length(A, D)";
    assert_eq!(proof(ptolemy).verdict, Partly);
    let cut = "point O A B; P = intersection(line(A, B), circle(O, A))\n";
    assert_eq!(proof(&format!("{cut}prove P = A")).verdict, Partly);
    assert_eq!(proof(&format!("{cut}assume P = A\nprove length(B, P) = length(B, A)")).verdict, Proved);
    // A claim that holds only in the frame of coordinates must not be proved.
    assert_eq!(proof("point A B; prove y(A) = y(B)").verdict, False);
}

#[test]
fn loci() {
    let fixed = "A = point(0, 0); B = point(4, 0)\n";
    for (text, expected) in [
        ("point P; assume length(P, A) = 3 * length(P, B); locus P", &["x^2 + y^2 - 9*x + 18"][..]),
        ("Q = on(circle(A, B)); P = midpoint(Q, B); locus P", &["x^2 + y^2 - 4*x"]),
        ("point Q; assume length(Q, A) = 2; P = midpoint(Q, B); locus P", &["x^2 + y^2 - 4*x + 3"]),
        ("point P; assume length(P, A) + length(P, B) = 6; locus P", &["5*x^2 + 9*y^2 - 20*x - 25"]),
        ("C = on(line(point(0, 1), point(1, 1))); H = orthocenter(A, B, C); locus H", &["x^2 - 4*x + y"]),
        ("P = midpoint(A, B); locus P", &["x - 2, y"]),
        ("point P Q; assume collinear(A, P, Q); locus P", &["-Q_y*x + Q_x*y"]),
        ("point C; Q = on(line(A, C)); P = translation(Q, A, B); locus P by Q", &["-C_y*x + C_x*y + 4*C_y"]),
    ] {
        let found: Vec<String> =
            branches(&format!("{fixed}{text}")).iter().map(|b| texts(&b.equations).join(", ")).collect();
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn missing_hypotheses() {
    let found = branches("point A B C; O = circumcenter(A, B, C); discover collinear(B, O, C)");
    let words: Vec<_> = found.iter().filter_map(|branch| branch.words.as_deref()).collect();
    assert!(words.contains(&"line(A, B) and line(A, C) are perpendicular") && words.len() == found.len(), "{found:?}");
    assert!(branches("point A B; discover collinear(A, B, midpoint(A, B))")[0].equations.is_empty());
    assert!(branches("point A B C; O = circumcenter(A, B, C); discover collinear(A, B, C)").is_empty());
}

#[test]
fn bad_constructions_name_their_line() {
    use ErrorKind::{BadArgument, Parse, Undefined};
    for (text, kind, cause) in [
        ("point A B\n\nM = midpoint(A, X)\nprove M = A", BadArgument, "line 3: X is not defined"),
        ("point A B\r\nA = B\r\nprove A = B", BadArgument, "line 2: A is defined twice"),
        ("point A B\nM = middle(A, B)\nprove M = A", BadArgument, "line 2: unknown function 'middle'"),
        ("point A B\nprove parallel(A, B)", BadArgument, "line 2: 'parallel' takes a point and a line"),
        ("point A B\nprove midpoint(A, B)", BadArgument, "line 2: expected a claim"),
        ("point A B\nl = line(A, B)\nlocus l", BadArgument, "line 3: l is not a point"),
        ("point A B\nC = rotation(A, B, 20)\nlocus C", BadArgument, "line 2: a rotation must be"),
        ("point A\nl = line(A, A)\nprove on(A, l)", Undefined, "line 2: the construction is impossible"),
        (
            "point A B C\nl = line(A, B)\nP = intersection(l, parallel(C, l))\nprove P = A",
            Undefined,
            "line 3: the construction is impossible: it needs that l and parallel(C, l) are not parallel",
        ),
        (
            "point A B C\nassume collinear(A, B, C)\nO = circumcenter(A, B, C)\nprove O = A",
            Undefined,
            "line 3: the construction is impossible",
        ),
        (
            "point A B C\nO = circumcenter(A, B, C)\nassume collinear(A, B, C)\nprove O = A",
            Undefined,
            "line 3: the construction is impossible",
        ),
        (
            "point A B\nassume length(A, B) = 1\nassume length(A, B) = 2\nprove A = B",
            Undefined,
            "line 3: the construction is impossible",
        ),
        (
            "point A B C\nP = other(line(A, B), circle(C, B), A)\nprove P = A",
            Undefined,
            "line 2: the construction is impossible: A does not lie on circle(C, B)",
        ),
        ("point A B\nM = midpoint(A, B\nprove M = A", Parse, "line 3, column 1"),
        ("point A B\nM = midpoint(A, B)", Parse, "must end with a question"),
        ("point A B\nprove A = B\npoint C", Parse, "line 3, column 1: nothing may follow"),
        (&format!("prove {}1", "(".repeat(100_000)), Parse, "nested"),
        ("", Parse, "must end with a question"),
    ] {
        assert_fails(answer(text), kind, cause);
    }
}

#[test]
fn the_coupler_curve_of_a_four_bar_linkage() {
    let linkage =
        "A = point(0, 0); D = point(4, 0); B = on(circle(A, 1)); C = intersection(circle(B, 4), circle(D, 3))";
    let found = branches(&format!("{linkage}; P = rotation(C, B, 60); locus P"));
    let [Branch { equations, .. }] = &found[..] else { panic!("{found:?}") };
    // The norm of a sextic over Q(√3). Where B = (1, 0) and C = (11/3, 4√5/3), P is (7/3 - 2√15/3, 4√3/3 + 2√5/3).
    assert_eq!(equations[0].total_degree(), Some(12));
    let ring = ring_with("Q", "", "x y r s", "lex");
    let curve = parse(&ring, &equations[0].to_string());
    let point = parse(&ring, "(7 - 2*r*s)/3");
    let value = curve.substitute(&[(0, point), (1, parse(&ring, "(4*r + 2*s)/3"))], &cx()).unwrap();
    let reduced = |value: Poly, square: &str| value.div_rem(&parse(&ring, square), &cx()).unwrap().1;
    assert!(reduced(reduced(value, "r^2 - 3"), "s^2 - 5").is_zero());
}

#[test]
fn a_sketch_meets_the_assumptions_and_its_curves_pass_through_their_points() {
    let cx = &cx();
    let text = "point A B C; assume length(A, B) = length(A, C); c = circle(A, B, C); I = incenter(A, B, C)
        prove perpendicular(line(A, I), line(B, C))";
    let shapes = Construction::parse(text, cx).unwrap().sketch(cx).unwrap();
    let values = |name: &str| -> Vec<f64> {
        let shape = shapes.iter().find(|shape| shape.name == name).unwrap();
        let decimal = |value| eliminant::Interval::from_constant(value).unwrap().to_decimal(15).parse().unwrap();
        shape.values.iter().map(decimal).collect()
    };
    let square = |p: &str, q: &str| (values(p)[0] - values(q)[0]).powi(2) + (values(p)[1] - values(q)[1]).powi(2);
    assert!(square("B", "C") > 0.1 && (square("A", "B") - square("A", "C")).abs() < 1e-9);
    for corner in ["A", "B", "C"] {
        assert!((square(corner, "c") - values("c")[2]).abs() < 1e-9);
    }
    let (bisector, base) = (values("line(A, I)"), values("line(B, C)"));
    assert!((bisector[2] * base[2] + bisector[3] * base[3]).abs() < 1e-9);

    let unreal = Construction::parse("number k; assume k^2 + 1 = 0; A = point(k, 0); prove x(A) = 0", cx).unwrap();
    assert!(unreal.sketch(cx).unwrap_err().message().contains("no real figure"));
}
