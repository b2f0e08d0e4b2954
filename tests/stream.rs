//! Streams through the disk, against the same polynomials in memory. The least budget makes small input pass through
//! many runs and merges.

use eliminant::{Coefficients, Context, ErrorKind, Expansion, Order, Result};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

const LEAST_BUDGET: usize = 256 << 10;

fn tight() -> Context {
    let mut cx = Context::new();
    cx.set_memory_budget(Some(LEAST_BUDGET));
    cx
}

fn expansion(coefficients: &str, order: &str, substitutions: &str) -> Expansion {
    let mut expansion = Expansion::default();
    let given = Some(coefficients).filter(|text| !text.is_empty());
    expansion.reader.coefficients = given.map(|text| Coefficients::parse(text, &Context::new()).unwrap());
    expansion.reader.order = order.parse().unwrap();
    expansion.substitutions = substitutions.into();
    expansion
}

fn streamed(expansion: &Expansion, text: &str, cx: &Context) -> Result<(u64, String)> {
    let mut output = Vec::new();
    let terms = expansion.write(text.as_bytes(), &mut output, cx)?;
    Ok((terms, String::from_utf8(output).unwrap()))
}

/// The stream of a text prints what the usual reader makes of another.
#[track_caller]
fn assert_equal(expansion: &Expansion, text: &str, expected: &str) {
    let (_, polys) = expansion.reader.polys(&format!("{expected};"), &Context::new()).unwrap();
    let start: String = text.chars().take(80).collect();
    let (terms, printed) = streamed(expansion, text, &tight()).unwrap_or_else(|error| panic!("{start}: {error}"));
    assert!(printed == format!("{}\n", polys[0]), "{start}");
    assert_eq!(terms, polys[0].term_count() as u64, "{start}");
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    /// A sum in x, y and z, in the spellings that a cut could break.
    fn sum(&mut self, terms: usize, degree: u64) -> String {
        let term = |_| {
            let sign = [" + ", " - ", "\n+", " − ", " - -", " (* a - b *) + ", " # - (\n - "][self.below(7) as usize];
            let number = self.below(1000);
            let coefficient = match self.below(6) {
                0 => format!("{number}e-1"),
                1 => format!("({number}/8 - 1)"),
                2 => format!("{number}0000000000000000000001"),
                _ => number.to_string(),
            };
            let [x, y, z] = [(); 3].map(|()| self.below(degree));
            format!("{sign}{coefficient}*x^{x}·y^({y} + 1 - 1)*z**{z}")
        };
        (0..terms).map(term).collect()
    }
}

#[test]
fn small_and_degenerate_input_is_read_as_in_memory() {
    let texts = ["0", "-1", "x - x", "-x/3 + 1/2;", "0^0", "(x + 1)^0", "x10 + x2 + α", "2x(1)*x[2, 3]", "x^(2^62)"];
    for text in texts {
        assert_equal(&Expansion::default(), text, text.trim_end_matches(';'));
    }
}

#[test]
fn a_long_text_is_sorted_in_every_order_and_domain() {
    let orders = ["degrevlex", "lex", "deglex", "weighted(1000000,2,3)", "block(lex:1,degrevlex:2)"];
    let mut random = Random(1);
    for (order, degree) in orders.into_iter().zip([300, 12, 1 << 30, 70_000, 150]) {
        let text = random.sum(6000, degree);
        assert_equal(&expansion("", order, ""), &text, &text);
    }
    let text = random.sum(6000, 15);
    for coefficients in ["3", "2^127 - 1", "Z/21"] {
        assert_equal(&expansion(coefficients, "matrix([[1,2,1],[-2,0,5],[0,-300,0]])", ""), &text, &text);
    }
    let mut declared = expansion("Q", "lex", "");
    declared.reader.variables = Some("z, unused, x, y".into());
    assert_equal(&declared, &text, &text);
}

#[test]
fn products_and_powers_outgrow_the_budget() {
    let texts = [
        "(a + b + c + d + e + f + g + h)^10",
        "-3*x*(1 + x + y + z)^12*(1 - x + y^2 - z)^10/(2 - 9) + x/2^-2",
        "(1 + x + y + x*y + x^2 + y^2 + x^2*y + x*y^2 - 5*x^3)^36",
        "((x + y/2 + z)^30 + 1)^2*(x - 1)*(y - 1)",
        "(x + 2)^2500",
        "(u + v + w + x + y)^22 - (y + x + w + v + u)^22 + 1",
        "x/((u + v + w + x + y)^22 - (y + x + w + v + u)^22 + 4)",
    ];
    for text in texts {
        assert_equal(&Expansion::default(), text, text);
    }
    for coefficients in ["5", "32003", "Z/12"] {
        let text = "(a + b + c + d + 2*e + 1)^19*(a - b)";
        assert_equal(&expansion(coefficients, "lex", ""), text, text);
    }
}

#[test]
fn brackets_may_be_longer_than_memory() {
    let mut random = Random(2);
    let [a, b, c] = [5000, 400, 400].map(|terms| random.sum(terms, 9));
    let text = format!("x - 2*({a})*(y + 1) + [z*({b})*({c}) - 1]/3 - (({b}))^2");
    assert_equal(&Expansion::default(), &text, &text);
}

#[test]
fn unrelated_denominators_stay_apart() {
    let terms = || (1..4000).rev().map(|k| format!("1/{}*x^{}", k + 1, k + 1));
    let text = terms().map(|term| term + " + ").collect::<String>() + "1";
    let doubled = format!("({text})*(y + 1) - y*({text})");
    for input in [&text, &doubled] {
        assert!(streamed(&Expansion::default(), input, &tight()).unwrap().1 == text.clone() + "\n");
    }
}

#[test]
fn substitutions_are_made_all_at_once() {
    let text = Random(3).sum(3000, 14);
    let replaced = |values: [&str; 3]| {
        let value = |c: char| "xyz".find(c).map_or(c.to_string(), |var| format!("({})", values[var]));
        text.chars().map(value).collect::<String>()
    };
    for values in [["y", "x", "z"], ["x + y", "z - 1/2", "3"], ["1", "-1", "0"], ["x", "y", "z + zeta"]] {
        let substitutions = format!("x = {}, y = {}, z = {}", values[0], values[1], values[2]);
        assert_equal(&expansion("", "degrevlex", &substitutions), &text, &replaced(values));
    }
    // The image of a single term is larger than the budget.
    let expansion = expansion("", "lex", "a = b + c + d + e + f, b = b - 1");
    assert_equal(&expansion, "3*a^21*b*c + 1", "3*(b + c + d + e + f)^21*(b - 1)*c + 1");
}

#[test]
fn an_error_names_its_place_in_the_whole_input() {
    let lines = "x + y +\r\n".repeat(3000);
    let row = "x·y + ".repeat(3000);
    for (text, message) in [
        (format!("{lines}x + * y"), "line 3001, column 5: expected a number"),
        (format!("{lines}{row}?"), "line 3001, column 18001: unexpected character"),
        (format!("2*({lines}1)*\n({row}1)/0"), "line 3002, column 18005: division by zero"),
        (format!("({lines}1)/(x + 1)"), "line 3001, column 4: in a stream only numbers may divide"),
        (format!("({lines}1]"), "line 3001, column 2: expected ')'"),
        (format!("({lines}1"), "line 3001, column 2: expected a closing bracket"),
        (format!("{lines}1)"), "line 3001, column 2: this bracket was never opened"),
        (format!("{lines}1 = {row}1"), "line 3001, column 3: a stream holds one polynomial, and no equation"),
        (format!("{lines}1; {row}1"), "line 3001, column 2: a stream holds one polynomial, and no list"),
        (format!("{lines}sin(x)"), "line 3001, column 1: sin may be a function"),
        (format!("{lines}1 /* + x"), "line 3001, column 3: this comment is never closed"),
        (format!("x + {}", "x*".repeat(100_000)), "line 1, column 3: no '+' or '-' divides the text"),
    ] {
        let error = streamed(&Expansion::default(), &text, &tight()).unwrap_err();
        assert!(error.message().starts_with(message), "{error}, and not {message}");
    }
}

#[test]
fn what_cannot_be_done_is_refused() {
    for (coefficients, substitutions, text, cause) in [
        ("", "", " # nothing", "the input is empty"),
        ("", "", "x*y + xy", "xy may be one variable or a product"),
        ("", "", "sqrt(2)*x", "no algebraic numbers"),
        ("GF(4)", "", "x", "no algebraic numbers"),
        ("Z", "", "x/2", "not an integer"),
        ("", "x", "x", "is no substitution"),
        ("", "y = 1", "x", "unknown variable y"),
        ("", "x = 1, x = 2", "x", "substituted twice"),
        ("", "x = 1/y", "x", "in the substitutions"),
        ("", "", "(x + y)^(10^12)", "too large"),
        ("", "x = a + b + c + d + e + f", "x^100000", "too large"),
        ("", "", "2^(10^9)", "memory budget"),
        ("", "", "(x^(2^62) + y)*(x^(2^62) + 1)", "exponent"),
    ] {
        let error = streamed(&expansion(coefficients, "lex", substitutions), text, &tight()).unwrap_err();
        assert!(error.message().contains(cause), "{text}: {error}");
    }
    let mut cx = Context::new();
    cx.set_memory_budget(Some(LEAST_BUDGET - 1));
    assert_eq!(streamed(&Expansion::default(), "x", &cx).unwrap_err().kind(), ErrorKind::Limit);
    let mut weighted = Expansion::default();
    weighted.reader.order = Order::Weighted(vec![1, 2, 3]);
    assert!(streamed(&weighted, "x + y", &tight()).unwrap_err().message().contains("3 weights"));
}

fn empty_folder(name: &str) -> PathBuf {
    let folder = std::env::temp_dir().join(format!("eliminant-{name}-{}", std::process::id()));
    std::fs::create_dir(&folder).unwrap();
    folder
}

fn files_in(folder: &Path) -> usize {
    std::fs::read_dir(folder).unwrap().count()
}

/// Cancels a context when it is read from or written to.
struct Canceller<'a>(&'a Context);

impl Read for Canceller<'_> {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.cancel();
        Ok(0)
    }
}

impl Write for Canceller<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.cancel();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = empty_folder("stream");
    let path = folder.join("result");
    let plain = Expansion::default();
    let large = "(a + b + c + d + e + f)^12".as_bytes();
    assert_eq!(plain.save("(x + 1)^2".as_bytes(), &path, &tight()), Ok(3));

    let cx = tight();
    assert_eq!(plain.save(large.chain(Canceller(&cx)), &path, &cx).unwrap_err().kind(), ErrorKind::Cancelled);
    cx.resume();
    assert_eq!(plain.write(large, Canceller(&cx), &cx).unwrap_err().kind(), ErrorKind::Cancelled);
    let mut late = tight();
    late.set_deadline(Some(Instant::now()));
    assert!(plain.save(large, &path, &late).unwrap_err().message().contains("time limit"));
    // This fails at the last term, when most of the result has been written.
    let integral = expansion("Z", "lex", "");
    assert_eq!(integral.save(large.chain(&b"+ 1/2"[..]), &path, &tight()).unwrap_err().kind(), ErrorKind::Undefined);
    assert!(plain.save(large, folder.join("no/folder"), &tight()).unwrap_err().message().contains("cannot write"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "x^2 + 2*x + 1\n");
    assert_eq!(files_in(&folder), 1);

    // The input may be the file that is replaced.
    let shifted = expansion("", "lex", "x = x - 1");
    assert_eq!(shifted.save(std::fs::File::open(&path).unwrap(), &path, &tight()), Ok(1));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "x^2\n");
    assert_eq!(files_in(&folder), 1);
    std::fs::remove_dir_all(folder).unwrap();
}
