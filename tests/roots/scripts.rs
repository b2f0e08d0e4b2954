//! Scripts in SMT-LIB 2.

use crate::support::{Random, assert_fails, cx};
use eliminant::{ErrorKind, Result, SmtScript};
use std::time::{Duration, Instant};

const XYZ: &str = "(declare-fun x () Real) (declare-const y Real) (declare-const z Real) (declare-const p Bool)";

fn answers(script: &str) -> Result<String> {
    Ok(SmtScript::parse(script, &cx())?.run(&cx())?.join(" "))
}

fn run(script: &str) -> String {
    answers(&format!("{XYZ}\n{script}")).unwrap()
}

/// That the sum of n squares is below 1, and the product of the numbers above.
fn hong(count: usize) -> String {
    let each = |pattern: &str| (0..count).map(|i| pattern.replace('#', &format!("v{i}"))).collect::<String>();
    format!("{}(assert (< (+{}) 1)) (assert (> (*{}) 1))", each("(declare-const # Real)"), each(" (* # #)"), each(" #"))
}

#[test]
fn terms_mean_what_the_standard_says() {
    for fact in [
        "(= (let ((x 1) (y x)) (+ x y)) (+ 1 x))",
        "(= (ite (< x 0) (- x) x) (abs x))",
        "(= (- 10 3 2.5) (/ 18 2 2))",
        "(=> (< x y z) (distinct x y z))",
        "(=> p false p)",
        "(xor p (not p) false)",
        "(= (ite p (> x 0) (> x 1)) (or (> x 1) (and p (> x 0))))",
        "(=> (not (= y 0)) (= (* y (/ x y)) x))",
        "(=> (and (= x z) (= y 0)) (= (/ x y) (/ z 0)))",
        "(exists ((w Real)) (= (^ w 3) x))",
        "(forall ((w Real) (q Bool)) (=> (> w 0) (> (/ (ite q 1 2) w) 0)))",
    ] {
        assert_eq!(run(&format!("(assert (not {fact})) (check-sat)")), "unsat", "{fact}");
    }
    assert_eq!(
        run("(assert (= (/ x 0) 5)) (assert (= (/ y 0) 6)) (check-sat) (assert (= x y)) (check-sat)"),
        "sat unsat"
    );
    // A quotient by zero is a function, which no finite formula captures under a quantifier.
    assert_eq!(run("(assert (forall ((w Real)) (= (/ w 0) w))) (check-sat)"), "unknown");
}

#[test]
fn functions_do_not_capture_variables() {
    let above = "(define-fun above ((t Real) (q Bool)) Bool (exists ((w Real)) (and q (> w t) (< w 1))))";
    assert_eq!(
        run(&format!("{above} (assert (above x (above y p))) (check-sat) (assert (>= y 1)) (check-sat)")),
        "sat unsat"
    );
}

#[test]
fn levels_hold_assertions_and_symbols() {
    let script = "(assert (> x 0)) (push 2) (declare-const w Real) (assert (< x w 0)) (check-sat) (pop) (check-sat)
        (declare-const w Bool) (check-sat-assuming (w (not w))) (assert false) (pop 1) (check-sat) (reset) (check-sat)";
    assert_eq!(run(script), "unsat sat unsat sat sat");
}

#[test]
fn models_are_exact() {
    let script = "(assert (and p (= (* x x) 2) (< x 0) (= (* 3 y) (- 1)) (= z (* x x x x)))) (check-sat) (get-model)
        (get-value ((* x y x) (> x y))) (assert false) (check-sat) (get-model)";
    let lines = SmtScript::parse(&format!("{XYZ}{script}"), &cx()).unwrap().run(&cx()).unwrap();
    let expected = [
        "sat",
        "(",
        "  (define-fun x () Real (root-obj (+ (^ x 2) (- 2)) 1))",
        "  (define-fun y () Real (- (/ 1.0 3.0)))",
        "  (define-fun z () Real 4.0)",
        "  (define-fun p () Bool true)",
        ")",
        "(((* x y x) (- (/ 2.0 3.0))) ((> x y) false))",
        "unsat",
    ];
    assert_eq!(lines[..9], expected);
    assert!(lines[9].starts_with("(error"));
}

#[test]
fn the_search_agrees_with_a_decomposition() {
    let mut random = Random(3);
    let mut verdicts = Vec::new();
    for _ in 0..80 {
        let mut atom = || {
            let mut pick = |words: &[&'static str]| words[random.below(words.len() as u64) as usize];
            let [a, b, c, d] = [(); 4].map(|()| pick(&["x", "y", "z", "x", "y", "2"]));
            let relation = pick(&["=", "=", "<", "<=", ">", ">="]);
            let number = pick(&["0", "1", "3"]);
            [
                format!("({relation} (- (* {a} {b}) {c}) (- (* {d} {number}) 1))"),
                format!("{a}*{b} - {c} {relation} {d}*{number} - 1"),
            ]
        };
        let clauses: Vec<[[String; 2]; 2]> = (0..7).map(|_| [atom(), atom()]).collect();
        let is_unit = |place: usize| place < 3;
        let mut script = String::new();
        let mut sentence = "exists x, y, z: true".to_string();
        for (place, [a, b]) in clauses.iter().enumerate() {
            let b = if is_unit(place) { a } else { b };
            script += &format!("(assert (or {} {}))", a[0], b[0]);
            sentence += &format!(" and ({} or {})", a[1], b[1]);
        }
        // Counting solutions takes a covering alone, without the search.
        let regions = eliminant::RealFormula::parse(sentence.trim_start_matches("exists x, y, z: "), &cx()).unwrap();
        let is_empty = regions.classify("", &cx()).unwrap()[0].count == "0";
        verdicts.push(is_empty);
        assert_eq!(run(&(script + "(check-sat)")), if is_empty { "unsat" } else { "sat" }, "{sentence}");
    }
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
}

#[test]
fn many_variables_are_no_obstacle() {
    assert_eq!(answers(&(hong(20) + "(check-sat)")).unwrap(), "unsat");
    // Seven unit vectors of space that are at least 1 apart.
    let square =
        |a: &str, b: &str| ["x", "y", "z"].map(|c| format!("(^ (- {c}{a} {}) 2)", b.replace('#', c))).join(" ");
    let mut script = String::new();
    for i in 0..7 {
        script += &["x", "y", "z"].map(|c| format!("(declare-const {c}{i} Real)")).concat();
        script += &format!("(assert (= (+ {}) 1))", square(&i.to_string(), "0"));
        script.extend((0..i).map(|j| format!("(assert (>= (+ {}) 1))", square(&i.to_string(), &format!("#{j}")))));
    }
    assert_eq!(answers(&(script + "(check-sat)")).unwrap(), "sat");
}

#[test]
fn what_is_lacking_is_refused_by_name_and_line() {
    for (command, kind, cause) in [
        ("(set-logic QF_BV)", ErrorKind::Unsupported, "line 2: the logic 'QF_BV'"),
        ("(declare-const n Int)", ErrorKind::Unsupported, "line 2: the sort 'Int'"),
        ("(declare-const n (_ BitVec 8))", ErrorKind::Unsupported, "the sort 'BitVec'"),
        ("(declare-fun f (Real) Real)", ErrorKind::Unsupported, "the uninterpreted function 'f'"),
        ("(assert\n(> (sin x) 0))", ErrorKind::Unsupported, "line 3: the function 'sin'"),
        ("(minimize x)", ErrorKind::Unsupported, "the command 'minimize'"),
        ("(assert (> w 0))", ErrorKind::Parse, "line 2: 'w' is not declared"),
        ("(assert (and p x))", ErrorKind::Parse, "argument 2 of 'and' must have the sort Bool"),
        ("(assert (+ x y))", ErrorKind::Parse, "must have the sort Bool"),
        ("(declare-const x Real)", ErrorKind::Parse, "'x' is already declared"),
        ("(push) (pop 2)", ErrorKind::Parse, "more levels"),
        ("(assert (> x 0)", ErrorKind::Parse, "the text ends"),
    ] {
        assert_fails(answers(&format!("{XYZ}\n{command}")), kind, cause);
    }
}

#[test]
fn a_limit_gives_no_guess() {
    // No thirteen unit vectors of space are 1 apart, which is far beyond any decomposition.
    let mut script = String::new();
    for i in 0..13 {
        script += &format!("(declare-const x{i} Real) (declare-const y{i} Real) (declare-const z{i} Real)");
        script += &format!("(assert (= (+ (* x{i} x{i}) (* y{i} y{i}) (* z{i} z{i})) 1))");
        script.extend((0..i).map(|j| format!("(assert (<= (+ (* x{i} x{j}) (* y{i} y{j}) (* z{i} z{j})) 0.5))")));
    }
    assert_eq!(answers(&format!("(set-option :timeout 50) {script} (check-sat)")).unwrap(), "unknown");
    let parsed = SmtScript::parse(&(script + "(check-sat)"), &cx()).unwrap();
    let mut limited = cx();
    limited.set_deadline(Some(Instant::now() + Duration::from_millis(50)));
    assert_fails(parsed.run(&limited), ErrorKind::Limit, "time limit");
}

#[test]
fn chains_of_lets_cost_no_stack_and_no_copies() {
    let chain = |first: &str, step: &str, depth: usize, last: &str| {
        format!(
            "(assert (let ((t {first})) {}{last}{})) (check-sat)",
            format!("(let ((t {step})) ").repeat(depth),
            ")".repeat(depth)
        )
    };
    let check = move || {
        assert_eq!(run(&chain("x", "(- (+ t t) t)", 20_000, "(< t x)")), "unsat");
        assert_eq!(run(&chain("(> x 0)", "(and (or t (> y 0)) (or t (< y 0)))", 2000, "(and t (< x 0))")), "unsat");
        assert_eq!(run(&chain("x", "(* t t)", 60, "(< t 0)")), "unsat");
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(check).unwrap().join().unwrap();
}
