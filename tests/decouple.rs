//! Decoupling: the expression must have the value of the input, and the parts must be those that it was built from.

use eliminant::{Coefficients, Context, Decoupling, ErrorKind, Order, Reader, Ring, decouple, decouple_fraction};

/// Decouples a text, and checks the value.
fn decoupled(text: &str, parameters: &str) -> Decoupling {
    let cx = Context::new();
    let found = decouple(text, parameters, &cx).unwrap();
    let difference = Reader::default().fractions(&format!("({text}) - ({})", found.expression), &cx).unwrap();
    assert!(difference.values[0].is_zero(), "{text} is not {}", found.expression);
    found
}

fn parts(text: &str, parameters: &str) -> String {
    decoupled(text, parameters).parts.iter().map(|part| part.join(" ")).collect::<Vec<_>>().join(" | ")
}

#[test]
fn the_examples_of_the_paper() {
    let polynomial = "a*b + a*x + b*x + c*d + c*x + d*x + 2*x^2";
    assert_eq!(decoupled(polynomial, "x").expression, "(a + x)*(b + x) + (c + x)*(d + x)");
    assert_eq!(parts(polynomial, ""), "a b c d x");

    let expanded =
        "(t*u*x^2*z + t*u*x*z + t*u*y + 4*t*u*z + x^2*z + t*u + 2*x^2 + x*z + 2*x + y + 4*z + 9)/(t*u*z + z + 2)";
    assert_eq!(parts(expanded, ""), "t | u | x | y | z");

    assert_eq!(parts("(x*y + 4)/(x + y)", ""), "x | y");
    assert_eq!(parts("(x*y + 2)/(x + y)", ""), "x y");
    assert_eq!(parts("(x*y + 2)/(x + y) + sqrt(2)", ""), "x | y");
    assert_eq!(parts("(x*y + a)/(x + y)", "a"), "x y");
    assert_eq!(parts("(x*y + a^2)/(x + y)", "a"), "x | y");
    assert_eq!(parts("3 + (x + z)/(y + z)", ""), "x y z");
    assert_eq!(parts("3 + (x + z)/(y + z)", "z"), "x | y");

    let gene = "((f*M - V)*P + f*k*M)*(a*P + b)/((a*G + a*P + b)*(k + P))";
    assert_eq!(decoupled(gene, "P").parts.len(), 7);
}

#[test]
fn a_quotient_of_continued_fractions_is_recovered() {
    let nested = |a: &str, b: &str| format!("({a}0 + {a}1/({a}2/({a}3 + {b}2) + {b}1))");
    let text = format!("{}/{} + {}/{}", nested("a", "b"), nested("c", "d"), nested("e", "f"), nested("g", "h"));
    let expanded = &Reader::default().fractions(&text, &Context::new()).unwrap().values[0];
    assert_eq!((expanded.numerator().term_count(), expanded.denominator().term_count()), (450, 225));
    let found = decoupled(&expanded.to_string(), "");
    assert_eq!((found.expression, found.parts.len()), (text, 24));
}

#[test]
fn functions_of_a_sum_or_a_product_do_not_split() {
    for text in
        ["(x + y)^2", "(x + y)^3 + 1", "x^2*y^2 + x*y", "x*y + 1/(x*y)", "1/((x + y)^2 + 1)", "(x^2 + y)/(x + y)"]
    {
        assert_eq!(parts(text, ""), "x y", "{text}");
    }
}

#[test]
fn constants_and_single_variables_stay() {
    for text in ["0", "-3/2", "x", "x^2 - 1", "(x + 1)/(x^2 + 2)"] {
        let found = decoupled(text, "");
        assert_eq!((&*found.expression, found.parts.len()), (text, usize::from(text.contains('x'))));
    }
    assert_eq!(parts("(t + 1)/(2*t)", "t"), "");
    assert_eq!(parts("x + y - y", ""), "x");
}

#[test]
fn random_trees_give_back_their_leaves() {
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    };
    let leaves = ["X", "X", "X^2 + X", "1/X", "(X + 1)/(X^2 + 3)", "X^2 + X*Y + Y^3", "(X + Y)^2"];
    for case in 0..150 {
        let constants = match case % 7 {
            0 => ["t", "1 - t", "1/(2*t)", "2"],
            1 => ["sqrt(2)/3", "1 - sqrt(2)", "-1/2", "1"],
            2 if case % 4 == 0 => ["sqrt(2)/(3*t)", "t - sqrt(2)", "(1 + sqrt(2))*t", "1/(2*t + sqrt(2))"],
            _ => ["1", "-1", "2/3", "5"],
        };
        let mut expected = Vec::new();
        let mut trees = Vec::new();
        for i in 0..2 + case % 4 {
            let leaf = leaves[below(leaves.len())];
            expected.push(if leaf.contains('Y') { format!("x{i} y{i}") } else { format!("x{i}") });
            trees.push(leaf.replace('X', &format!("x{i}")).replace('Y', &format!("y{i}")));
        }
        while trees.len() > 1 {
            let [a, b] = [(); 2].map(|()| trees.swap_remove(below(trees.len())));
            let joined = format!("({a}) {} ({b})", ["+", "*", "/"][below(3)]);
            let [c, d] = [(); 2].map(|()| constants[below(4)]);
            let forms = [format!("({c})*({joined}) + {d}"), format!("({c})/({joined} + {d})"), joined];
            trees.push(forms[below(3)].clone());
        }
        assert_eq!(parts(&trees[0], "t"), expected.join(" | "), "{}", trees[0]);
    }
}

#[test]
fn bad_input_is_refused() {
    let cx = Context::new();
    assert!(decouple("x, y", "", &cx).unwrap_err().message().contains("one rational function"));
    assert_eq!(decouple("x/(y - y)", "", &cx).unwrap_err().kind(), ErrorKind::Undefined);
    let sum = |coefficients| Ring::new(coefficients, &["x", "y"], Order::Lex).unwrap().parse("x + 2*y", &cx).unwrap();
    let modular = decouple_fraction(&sum(Coefficients::Modular(7.into())), &["x"], &cx);
    assert_eq!(modular.unwrap_err().kind(), ErrorKind::Unsupported);
    assert!(decouple_fraction(&sum(Coefficients::Integers), &["z"], &cx).is_err());
    assert_eq!(decouple_fraction(&sum(Coefficients::Integers), &["x"], &cx).unwrap().expression, "2*y + x");
}
