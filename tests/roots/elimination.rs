//! Quantifier elimination, against the roots on a line, the papers' values, and each algorithm against the others.

use crate::support::{Random, assert_fails, cx, forced, parse, ring};
use eliminant::{ErrorKind, RealFormula, Result};

const ALGORITHMS: [&str; 4] = ["auto", "substitution", "counting", "cad"];
const RELATIONS: [(&str, &[i32]); 6] =
    [("=", &[0]), ("<>", &[-1, 1]), ("<", &[-1]), ("<=", &[-1, 0]), (">", &[1]), (">=", &[0, 1])];

fn eliminated(text: &str, algorithm: &str) -> Result<String> {
    RealFormula::parse(text, &cx())?.eliminate_quantifiers(&forced(algorithm))
}

pub fn qe(text: &str) -> String {
    eliminated(text, "auto").unwrap()
}

pub fn assert_equivalent(a: &str, b: &str) {
    assert_eq!(qe(&format!("forall a, b, c, p, q, r, s, x, y, z: ({a}) iff ({b})")), "true", "{a} against {b}");
}

fn assert_eliminates(text: &str, expected: &str) {
    for algorithm in ALGORITHMS {
        assert_equivalent(&eliminated(text, algorithm).unwrap(), expected);
    }
}

/// Whether some x gives each polynomial in x one of its signs: at a root of one, or beside the roots.
fn has_solution(atoms: &[(String, &[i32])]) -> bool {
    let line = ring("Q", "x");
    let polys: Vec<_> = atoms.iter().map(|(text, _)| parse(&line, text)).collect();
    let factors =
        atoms.iter().zip(&polys).filter(|(_, poly)| !poly.is_zero()).map(|(atom, _)| format!("*({})", atom.0));
    // The derivative has a root between any two roots.
    let product = parse(&line, &format!("(x^2 - 10^8){}", factors.collect::<String>()));
    let samples = product.mul(&product.derivative(0, &cx()).unwrap(), &cx()).unwrap().real_roots(3, &cx()).unwrap();
    samples
        .iter()
        .any(|root| polys.iter().zip(atoms).all(|(poly, atom)| atom.1.contains(&root.sign_of(poly, &cx()).unwrap())))
}

#[test]
fn results_agree_with_the_roots_on_each_line() {
    let mut random = Random(21);
    for case in 0..60 {
        let mut pick = |count: usize| random.below(count as u64) as usize;
        let atoms: Vec<(String, usize)> = (0..1 + case % 3)
            .map(|_| {
                let terms = (0..2 + pick(3))
                    .map(|power| format!("({})*x^{power}", ["a", "b", "a - b", "1", "-2", "0"][pick(6)]));
                (terms.collect::<Vec<_>>().join(" + "), pick(6))
            })
            .collect();
        let body: Vec<String> =
            atoms.iter().map(|(poly, relation)| format!("{poly} {} 0", RELATIONS[*relation].0)).collect();
        let result = eliminated(&format!("exists x: {}", body.join(" and ")), ALGORITHMS[case % 4]).unwrap();
        for (a, b) in (-2..=2).flat_map(|a| (-1..=2).map(move |b| (a, b))) {
            let at =
                |text: &str| text.replace("and", "&&").replace('a', &format!("({a})")).replace('b', &format!("({b})"));
            let special: Vec<_> = atoms.iter().map(|(poly, relation)| (at(poly), RELATIONS[*relation].1)).collect();
            let truth = if result == "false" { result.clone() } else { qe(&at(&result)) };
            assert_eq!(truth, has_solution(&special).to_string(), "{body:?} gives {result}, at {a}, {b}");
        }
    }
}

#[test]
fn the_examples_of_synrac_and_redlog_hold() {
    assert_eliminates("exists x, y: y > 2*x + 3 and x > 0 and y < s", "s > 3");
    assert_eliminates("exists x, y: x^2 - 4*x - 5 <= y and 3 <= x and y <= -5*s + 6", "5*s <= 14");
    assert_eliminates("forall x: x > 0 implies x^5 - x^2 + 3*x - 9 > 0", "false");
    assert_eliminates("exists x, y: y < 2*x + 2 and y <= -3*x + 12 and y > x/3 + 5", "true");
    assert_eliminates("exists x, y: z >= x^2 + x*y + 2*y^2, x + 4*y >= 16, 3*x + 2*y >= 18, x >= 0, y >= 0", "z >= 46");
    assert_eliminates("forall x: x > 0 implies x^2 + a*x + b > 0", "(b >= 0 and a >= 0) or a^2 < 4*b");
    assert_eliminates("forall x: exists y: x^2 + x*y + b > 0 and x + a*y^2 + b <= 0", "a < 0 and b > 0");
    let simplified = qe("5*x = 2*z, 9 >= 3*y - x, x + 4*y + z > 0, 2*z = 3, 5*x + 2*y <= z + 3");
    assert_eq!(simplified, "5*x = 3 and 40*y > -21 and 4*y <= 3 and 2*z = 3");
}

#[test]
fn degenerate_projections_lose_nothing() {
    // Leading coefficients vanish.
    assert_eliminates("exists x: a*x^2 + b*x + c = 0", "(a <> 0 and b^2 >= 4*a*c) or (a = 0 and (b <> 0 or c = 0))");
    assert_eliminates("exists x: a*x^3 + b*x + 1 = 0", "a <> 0 or b <> 0");
    // Polynomials vanish on whole lines, and over sets of positive dimension.
    assert_eliminates("forall x: a*x^3 + b*x + c = 0", "a = 0 and b = 0 and c = 0");
    assert_eliminates("exists u, v: x = u*v and y = v and z = u^2", "x^2 = y^2*z and z >= 0");
    assert_eliminates(
        "exists x, y: a*x^3 = b*y^3 and x^2 + y^2 = 1 and x*y*c > 0",
        "a*b*c > 0 or (a = 0 and b = 0 and c <> 0)",
    );
    assert_eliminates("exists w: (a*b - c*p)*w^3 + (a - c)*w + a*c - c^2 > 0", "a*b <> c*p or a <> c");
    // Sets of one point, with coordinates in a tower.
    assert_eliminates("exists x: (x^3 - 2)^2 + (a - x)^4 <= 0", "a^3 = 2");
    assert_eliminates("exists x, y: x^2 = 2 and y^3 = x and y > 0 and a = y^2", "a^3 = 2");
    assert_eliminates("exists x, y: x^2 = 2 and y^2 = 8 and (x*y - 4)^2 + a^2 = 0", "a = 0");
}

#[test]
fn roots_of_a_quartic_are_counted() {
    let counted = eliminated("exists x: x^4 + p*x^2 + q*x + r = 0", "counting").unwrap();
    assert_equivalent(&counted, &eliminated("not forall x: x^4 + p*x^2 + q*x + r > 0", "cad").unwrap());
    assert_eliminates("exists x: x^3 + a*x + b = 0 and x > 0", "b < 0 or (a < 0 and 4*a^3 + 27*b^2 <= 0)");
}

#[test]
fn results_are_short() {
    assert_eq!(qe("exists y: x^2 + y^2 = 1"), "x^2 <= 1");
    assert_eq!(qe("x^2 + y^2 <= 1 and x < 2 and (y < 5 or x*y = 7)"), "x^2 + y^2 <= 1");
    assert_eq!(qe("x^2 = 2 and x^3 > 1"), "x >= 0 and x^2 = 2");
    assert_eq!(qe("x*y > 0 or x*y <= 0"), "true");
}

#[test]
fn other_notations_mean_the_same() {
    for text in [
        "forall x: x > 0 implies exists y: y^2 = x + a and y != 0",
        "∀x (x > 0 ⇒ ∃y (y² = x + a ∧ ¬(y = 0)))",
        "Resolve[ForAll[x, x > 0, Exists[{y}, y^2 == x + a && !(y == 0)]], Reals]",
        "Reduce[ForAll[{x}, Implies[0 < x, Or[False, Sqrt[x + a] > 0]]], {a}, Reals]",
        "load_package redlog; rlset r; phi := all(x, x > 0 impl ex({y}, y**2 = x + a and y <> 0)); rlqe phi;",
        "[ a root ]\n(a,x,y)\n1\n(A x)(E y)[x > 0 ==> [y^2 - x - a = 0 /\\ y /= 0]].\nfinish\n",
        "\u{feff}# a comment\r\nnot exists x:\r\n  x > 0\r\n  -x >= a\r\n",
    ] {
        assert_eq!(qe(text), "a >= 0", "{text}");
    }
    assert_eq!(qe("0 < x < 1 and abs(2*x - 1) <= 1/2 and 1/x < 2"), "2*x > 1 and 4*x <= 3");
    assert_eq!(qe("false implies false implies false"), "true");
    assert_eq!(qe("true or true and false iff not false"), "true");
    assert_eq!(qe("x > 0 and (exists x: x < 0)"), "x > 0");
    assert_eq!(qe("not 1/x > 0"), "x <= 0");
    assert_eq!(qe("1/(x - x) > 0 OR x^(1 + 2) > 2^3^1"), "x > 2");
}

#[test]
fn huge_degrees_do_not_overflow_the_cost_of_a_step() {
    // Put x = 1/b, and multiply by the even power of b.
    let expected = "b <> 0 and a*b^4294967296 - b^4294967295 < 1";
    assert_eq!(qe("exists x: x^4294967296 + x > a and b*x = 1"), expected);
}

#[test]
fn bad_formulas_are_refused_with_their_place() {
    for (text, kind, cause) in [
        ("", ErrorKind::Parse, "expected an expression"),
        ("x + 1", ErrorKind::Parse, "expected a relation"),
        ("x > 0 and\n(y < 1", ErrorKind::Parse, "line 2, column 1: this bracket is never closed"),
        ("exists : x > 0", ErrorKind::Parse, "the name of a variable"),
        ("forall x: x > 0, x < 1 implies x < a", ErrorKind::Parse, "write 'and', or brackets"),
        ("∀ x, x - 1 < a", ErrorKind::Parse, "a colon after the variables"),
        ("exists x in Z: 2*x = 1", ErrorKind::Parse, "every variable is real"),
        ("x > 0 xor y > 0", ErrorKind::Parse, "'xor' is not a word of formulas"),
        ("sqrt x > 0", ErrorKind::Parse, "brackets around the argument"),
        ("p := ex(x, x^2 = a); rlqe(p and a < 0);", ErrorKind::Parse, "only one formula is read"),
        ("Reduce[Exists[x, 2 x == 1], Integers]", ErrorKind::Parse, "the domain Reals"),
        ("rlset z; ex(x, 2*x = 1)", ErrorKind::Parse, "only the real numbers"),
        ("sin(x) > 0", ErrorKind::Parse, "the function 'sin' is not supported"),
        ("2^x > 0", ErrorKind::Unsupported, "an exponent must be a rational number"),
        ("x/0 > 1", ErrorKind::Undefined, "division by zero"),
        ("(G x)[x > 0]", ErrorKind::Parse, "the quantifier 'G'"),
        ("x > root(y^2 + 1, 1)", ErrorKind::Undefined, "has 0 real roots"),
    ] {
        assert_fails(eliminated(text, "auto"), kind, cause);
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    const DEPTH: usize = 3000;
    let run = || {
        assert_eq!(qe(&format!("{}x > 0{}", "not (".repeat(2 * DEPTH), ")".repeat(2 * DEPTH))), "x > 0");
        let alternating = format!("exists x: {}x = 1{}", "x > 0 and (x^2 < 0.5 or (".repeat(DEPTH), "))".repeat(DEPTH));
        assert_eq!(qe(&alternating), "true");
        assert_eq!(qe(&format!("{}x > y", "forall y: exists x: x > y and ".repeat(DEPTH / 20))), "true");
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap().join().unwrap();
}
