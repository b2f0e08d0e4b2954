//! The verdicts on constructions: in every order of the points, and with the figures that refute claims.

use super::constructions::proof;
use crate::support::{Random, cx};
use eliminant::Verdict::{self, False, Partly, Proved, Unknown};
use eliminant::{Coordinate, Interval, Proof};

const ALTITUDES: &str = "point A B C\nassume length(A, foot(A, line(B, C))) = length(B, foot(B, line(A, C)))\n";
const MEDIAN: &str = "point A B C\nM = midpoint(A, B)\nassume angle(A, C, M) = angle(M, C, B)\n";
const PTOLEMY: &str = "prove length(A, C) * length(B, D) = length(A, B) * length(C, D) + length(B, C) * length(A, D)";
const OPPOSITE_SIDES: &str = "point A B C D\nassume length(A, B) = length(C, D)\nassume length(B, C) = length(A, D)\n";

/// Each theorem of the suite, and its false twin.
fn suite() -> Vec<[String; 2]> {
    let with_twin = |theorem: &str| {
        let figure = theorem.split_once("\nprove").unwrap().0;
        [theorem.into(), format!("{figure}\nprove {}", theorem.split_once("\n# not").unwrap().1)]
    };
    include_str!("../../examples/theorems.txt").split("\n\n").skip(1).map(with_twin).collect()
}

/// The line that declares the points.
fn declaration(text: &str) -> &str {
    text.lines().find(|line| line.starts_with("point ")).unwrap()
}

fn shuffled<T>(mut items: Vec<T>, random: &mut Random) -> Vec<T> {
    for i in 1..items.len() {
        items.swap(i, random.below(i as u64 + 1) as usize);
    }
    items
}

/// The text in every order of its free points, or in six random orders if there are more.
fn reordered(text: &str, random: &mut Random) -> Vec<String> {
    let names: Vec<&str> = declaration(text).split(' ').skip(1).collect();
    let mut orders = vec![names.clone()];
    while orders.len() < (1..=names.len()).product::<usize>().min(6) {
        orders.extend(Some(shuffled(names.clone(), random)).filter(|order| !orders.contains(order)));
    }
    orders.iter().map(|order| text.replace(declaration(text), &format!("point {}", order.join(" ")))).collect()
}

/// The text with its capital letters permuted, which only names and comments have.
fn renamed(text: &str, random: &mut Random) -> String {
    let letters = shuffled(('A'..='Z').collect(), random);
    text.chars().map(|c| if c.is_ascii_uppercase() { letters[c as usize - 'A' as usize] } else { c }).collect()
}

fn assert_in_any_order(text: &str, verdict: Verdict) {
    let mut random = Random(15);
    for (i, text) in reordered(text, &mut random).into_iter().enumerate() {
        let text = if i == 0 { text } else { renamed(&text, &mut random) };
        let found = proof(&text);
        assert_eq!(found.verdict, verdict, "{text}");
        assert!(verdict == Partly || found.counterexample.is_empty() == (verdict != False), "{text}");
    }
}

/// Checks that a coordinate is what it says, and rounds it.
fn float(Coordinate { polynomial, lower, upper, .. }: &Coordinate) -> f64 {
    assert_eq!(polynomial.real_roots_between(Some(lower), Some(upper), 5, &cx()).unwrap().len(), 1);
    assert_eq!(lower == upper, polynomial.total_degree() == Some(1));
    Interval::from_constant(lower).unwrap().to_f64()
}

fn place(found: &Proof, name: char) -> Vec<f64> {
    found.counterexample.iter().find(|(own, _)| *own == name.to_string()).unwrap().1.iter().map(float).collect()
}

/// The length of a segment such as "AB" in a counterexample.
fn length(found: &Proof, segment: &str) -> f64 {
    let ends: Vec<Vec<f64>> = segment.chars().map(|name| place(found, name)).collect();
    (ends[0][0] - ends[1][0]).hypot(ends[0][1] - ends[1][1])
}

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() < 1e-9
}

#[test]
fn classical_theorems_in_any_order() {
    assert!(suite().len() >= 48);
    suite().iter().for_each(|[theorem, _]| assert_in_any_order(theorem, Proved));
}

#[test]
fn their_false_twins_in_any_order() {
    suite().iter().for_each(|[_, twin]| assert_in_any_order(twin, False));
}

const TRISECTORS: &str = "point A B C D E F
    assume 3*angle(C, B, D) = angle(C, B, A); assume angle(F, B, A) = angle(C, B, D)
    assume 3*angle(D, C, B) = angle(A, C, B); assume angle(A, C, E) = angle(D, C, B)
    assume angle(B, A, F) = angle(E, A, C)\n";

/// Of the 27 sets of trisectors, 18 give an equilateral triangle, among them all whose angles add up to 60 degrees.
#[test]
fn morleys_theorem_from_assumed_trisectors() {
    let third = "assume 3*angle(B, A, F) = angle(B, A, C)";
    let found = proof(&format!("{TRISECTORS}{third}; prove length(D, E) = length(D, F)"));
    assert_eq!((found.verdict, found.holds_on.len(), found.fails_on.len()), (Partly, 1, 1));
    assert!(!is_near(length(&found, "DE"), length(&found, "DF")));
    let angle = |corners: &str| {
        let [a, b, c] = [0, 1, 2].map(|i| place(&found, corners.as_bytes()[i] as char));
        (c[1] - b[1]).atan2(c[0] - b[0]) - (a[1] - b[1]).atan2(a[0] - b[0])
    };
    for (part, whole) in
        [("CBD", "CBA"), ("FBA", "CBA"), ("DCB", "ACB"), ("ACE", "ACB"), ("BAF", "BAC"), ("EAC", "BAC")]
    {
        assert!(is_near((3.0 * angle(part) - angle(whole)).sin(), 0.0), "{part}");
    }

    let sum = "assume angle(B, A, F) + angle(C, B, D) + angle(A, C, E) = angle(B, A, rotation(B, A, 60))";
    assert_eq!(proof(&format!("{TRISECTORS}{sum}; prove length(D, E) = length(D, F)")).verdict, Proved);
}

/// Each circle goes with the incentre or with one excentre, so the claim fails for most pairs.
#[test]
fn thebaults_theorem_holds_for_some_of_the_circles() {
    let found = proof(
        "point A B C; D = on(line(B, C)); c = circle(A, B, C); point P Q
        p = circle(P, foot(P, line(B, C))); assume tangent(line(A, D), p); assume tangent(p, c)
        q = circle(Q, foot(Q, line(B, C))); assume tangent(line(A, D), q); assume tangent(q, c)
        prove collinear(P, Q, incenter(A, B, C))",
    );
    assert_eq!(found.verdict, Partly);
    let height = |from: char, base: &str| {
        let [a, b, c] = [from, base.as_bytes()[0] as char, base.as_bytes()[1] as char].map(|name| place(&found, name));
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs() / length(&found, base)
    };
    assert!(['P', 'Q'].iter().all(|&centre| is_near(height(centre, "BC"), height(centre, "AD"))));
}

#[test]
fn converses_hold_for_a_triangle_that_is_not_flat() {
    for figure in [ALTITUDES, MEDIAN] {
        for text in reordered(&format!("{figure}prove length(A, C) = length(B, C)"), &mut Random(1)) {
            let found = proof(&text);
            assert_eq!((found.verdict, found.conditions.len()), (Proved, 0), "{text}");
            assert!(found.statements.contains(&"A, B and C are not collinear".into()), "{text}: {found:?}");
        }
    }
}

#[test]
fn degenerate_figures_count_only_where_they_are_assumed_or_claimed() {
    let equidistant = "assume length(P, A) = length(P, B); assume length(P, A) = length(P, C)";
    for (text, verdict) in [
        // This holds for a flat triangle alone.
        (format!("{ALTITUDES}prove foot(A, line(B, C)) = A"), False),
        (format!("{ALTITUDES}prove collinear(A, B, C)"), Partly),
        (format!("{ALTITUDES}prove on(C, line(A, B))"), Partly),
        (format!("{ALTITUDES}prove collinear(C, circumcenter(A, B, C), midpoint(A, B))"), Proved),
        (
            format!(
                "{MEDIAN}O = circumcenter(A, B, C)\nassume length(A, B) = length(A, C)\nprove O = centroid(A, B, C)"
            ),
            Proved,
        ),
        ("point A B C\nassume length(A, B) + length(B, C) = length(A, C)\nprove area(A, B, C)^2 = 0".into(), Proved),
        ("point A B C\nassume length(A, B) + length(B, C) = length(A, C)\nprove B = midpoint(A, C)".into(), False),
        ("point A B C\nassume collinear(A, B, C)\nprove A = C".into(), False),
        ("point A B C\nassume length(C, foot(C, line(A, B))) = length(A, C)\nprove C = A".into(), False),
        ("point A B C\nassume length(A, C) = 0\nprove A = C".into(), Proved),
        (format!("point A B C P Q\n{equidistant}\n{}\nprove P = Q", equidistant.replace('P', "Q")), Proved),
    ] {
        assert_in_any_order(&text, verdict);
    }
    for names in ["a b", "b a"] {
        assert_eq!(proof(&format!("number {names}; assume a*b = a; prove b = 1")).verdict, Partly);
    }
}

#[test]
fn true_theorems_with_lengths_and_bisectors_are_not_false() {
    let bisectors = "D = intersection(line(A, I), line(B, C)); E = intersection(line(B, I), line(A, C))\n\
                     assume length(A, D) = length(B, E)\nprove length(A, C) = length(B, C)";
    let steiner_lehmus = format!("point A B C\nI = incenter(A, B, C)\n{bisectors}");
    assert_in_any_order(&steiner_lehmus, Partly);
    assert_eq!(proof(&steiner_lehmus).counterexample, []);
    assert_in_any_order(&format!("point A B C D\nassume concyclic(A, B, C, D)\n{PTOLEMY}"), Partly);
    // Weitzenböck's inequality is an equation for an equilateral triangle, and for many complex ones.
    let squares = "length(A, B)^2 + length(B, C)^2 + length(A, C)^2";
    let extremal =
        format!("point A B C\nassume {squares} = 4*sqrt(3)*area(A, B, C)\nprove length(A, B) = length(B, C)");
    assert_in_any_order(&extremal, Unknown);
}

#[test]
fn without_a_real_figure_nothing_is_false() {
    for text in [
        "number k; assume k^2 = -2; prove k = 1",
        "point A B; assume length(A, B) + 1 = 0; prove length(A, B) = 2",
        "number k; r = sqrt(-1 - k^2); prove r * r = 1",
        "A = point(0, 0); P = intersection(circle(A, 1), circle(point(5, 0), 1)); prove P = A",
    ] {
        let found = proof(text);
        assert_eq!((found.verdict, found.counterexample.len()), (Unknown, 0), "{text}");
    }
}

/// With its points at the given places, each assumption of a construction is a theorem, and its claim is none.
#[test]
fn rational_counterexamples_read_back() {
    let mut checked = 0;
    for [_, twin] in suite() {
        let figure = proof(&twin).counterexample;
        let is_rational = figure.iter().flat_map(|(_, values)| values).all(|value| value.lower == value.upper);
        if is_rational && figure.len() == declaration(&twin).split(' ').count() - 1 {
            let fixed = figure.iter().map(|(name, at)| format!("{name} = point({}, {})\n", at[0].lower, at[1].lower));
            let fixed = twin.replace(declaration(&twin), &fixed.collect::<String>());
            for (start, _) in fixed.match_indices("assume") {
                let hypothesis = fixed[start + "assume".len()..].split([';', '\n']).next().unwrap();
                assert_eq!(proof(&format!("{}prove{hypothesis}", &fixed[..start])).verdict, Proved, "{fixed}");
            }
            assert_ne!(proof(&fixed).verdict, Proved, "{fixed}");
            checked += 1;
        }
    }
    assert!(checked >= 20, "{checked}");
}

#[test]
fn counterexamples_against_measured_lengths() {
    let found = proof(&format!("{ALTITUDES}prove length(A, B) = length(B, C)"));
    let [a, b, c] = ["BC", "CA", "AB"].map(|side| length(&found, side));
    assert!(is_near(a, b) && !is_near(a, c) && a + b > c + 1e-6);

    let found = proof(&format!("point O A; c = circle(O, A); B = on(c); C = on(c); D = on(c); {PTOLEMY}"));
    let product = |first, second| length(&found, first) * length(&found, second);
    assert!(["OB", "OC", "OD"].iter().all(|radius| is_near(length(&found, radius), length(&found, "OA"))));
    assert!(product("AC", "BD") < product("AB", "CD") + product("BC", "AD") - 1e-6);

    // The incentre itself, and no excentre, is as far from C as the sides say.
    let found = proof("point A B C; I = incenter(A, B, C); assume length(I, C) = 1; prove length(I, A) = 1");
    let [a, b, c] = ["BC", "CA", "AB"].map(|side| length(&found, side));
    assert!(is_near(a * b * (a + b - c) / (a + b + c), 1.0));

    // No small whole numbers fit here.
    let thin = "point A B C\nassume length(B, C) = 1000\nassume length(A, C) = 1/1000\nprove length(A, B) = 1000";
    for found in reordered(thin, &mut Random(2)).iter().map(|text| proof(text)) {
        assert!(is_near(length(&found, "BC"), 1000.0) && is_near(length(&found, "AC"), 0.001));
        assert!((length(&found, "AB") - 1000.0).abs() > 1e-11);
    }
    assert!(place(&proof("number k; prove sqrt(k - 1000) = 1"), 'k')[0] > 1000.0);
    let digits = "1.41421356237309504880168872420969807856967187537694807317667973799073247846210703885038753432764157";
    assert_eq!(proof(&format!("prove sqrt(2) + 1 = {digits} + 1")).verdict, False);
}

#[test]
fn partly_says_where() {
    let crossed =
        format!("{OPPOSITE_SIDES}prove length(A, C)^2 + length(B, D)^2 = 2*length(A, B)^2 + 2*length(B, C)^2");
    assert_in_any_order(&crossed, Partly);
    let found = proof(&crossed);
    assert!(found.explanation.contains(&"it fails where line(A, C) and line(B, D) are parallel".into()), "{found:?}");
    assert!(is_near(length(&found, "AB"), length(&found, "CD")) && is_near(length(&found, "BC"), length(&found, "AD")));

    let found = proof(&format!("point O A; c = circle(O, A); B = on(c); C = on(c); D = on(c); {PTOLEMY}"));
    let in_other_orders =
        |sentence: &&String| sentence.starts_with("it fails where length") && sentence.contains(" = ");
    assert_eq!(found.explanation.iter().filter(in_other_orders).count(), 2, "{:?}", found.explanation);

    let found = proof(
        "point A B C; assume collinear(C, orthocenter(A, B, C), circumcenter(A, B, C)); prove length(A, C) = length(B, C)",
    );
    assert_eq!(
        found.explanation,
        [
            "it holds where length(A, C) and length(B, C) are equal",
            "it fails where line(A, C) and line(B, C) are perpendicular"
        ]
    );
}
