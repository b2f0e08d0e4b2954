//! Wrong usage, and bad input under a memory cap.

use super::support::{assert_failure, calls, run};

#[test]
fn wrong_usage_is_status_2() {
    for arguments in [
        "unheard-of",
        "expand --unheard-of",
        "expand --order sideways",
        "expand --threads many",
        "expand --timeout 0",
        "expand --max-memory plenty",
        "expand --mod p",
        "fermat 6",
        "fermat 6 --ring other",
        "fermat 6 --characters --terms 3",
        "chevalley-weil --branch 1,x",
        "chevalley-weil",
        "fermat 6 --ring ideal --mod 7",
        "geometry --vars x",
        "crt --moduli 3 --mod 7",
        "janet --over Z",
        "janet --order negdegrevlex",
        "completions bash --json",
        "pde --functions u",
        "pde --vars x --functions u --precision 3",
        "pde --vars x --functions u --cones --at 1",
        "constructive",
        "constructive --vars x examples/cyclic4.txt",
        "divide --var x",
        "boolean --last 2",
        "boolean --count --last 2",
        "module-janet --groebner --last 2",
        "roots --count --exact",
        "substitute --set x",
        "weil --digits 3",
        "class-polynomial --unheard-of",
        "class-polynomial -2^64",
        "class-polynomial -3^10^10",
    ] {
        assert_failure(run(arguments, "x"), 2, "--help", arguments);
    }
    assert_eq!(run("", "").0, Some(2));
}

#[test]
fn bad_input_is_status_1() {
    let long_name = format!("({} + y + z + 1)^30", "x".repeat(1_000_000));
    for (arguments, input, cause) in [
        ("expand", "x +", "eliminant: line 1, column 4: expected"),
        ("expand --json", "(x", "never closed"),
        ("expand", &"(".repeat(1_000_000), "nested"),
        ("expand", "1/0", "division by zero"),
        ("divide", "x, 0", "division by zero"),
        ("divide", "x", "expected two polynomials"),
        ("expand --mod 10", "x", "10 is not prime"),
        ("expand --vars x", "x + w", "unknown variable w"),
        ("det", "[[1, 2], [3]]", "ragged"),
        ("mul --algorithm guess", "x, y", "unknown algorithm 'guess'"),
        ("expand", "x^99999999999999999999", "exponent"),
        ("mul", "x^9223372036854775807, x", "exponent"),
        ("expand", "200*2^(10^12)", "too large"),
        ("expand", "3^(10^10)", "too large"),
        ("expand", "(x + 1)^1000000", "too large"),
        ("expand", "(a + b + c + d + e + f + 1)^500", "too large"),
        ("expand", &long_name, "too large"),
        ("fermat 3 --ring ideal", "", "at least 4"),
        ("fermat 100000 --ring canonical --terms 1", "", "too large"),
        ("fermat 300 --ring symmetric", "", "too large"),
        ("fermat 300 --characters", "", "too large"),
        ("fermat 3000 --ramification", "", "too large"),
        ("fermat 6 --ring ideal --terms 100000000", "", "too large"),
        ("fermat 6 --ring ideal --irreducible 0,1,sgn", "", "no irreducible 0,1,sgn"),
        ("chevalley-weil --genus 1 --branch 0,1", "", "inconsistent"),
        ("expand examples/missing.txt", "", "cannot read examples/missing.txt"),
        ("expand examples", "", "cannot read examples"),
        ("expand '(x + 1)^2'", "", "echo '(x + 1)^2' | eliminant"),
        ("expand > /dev/full", "x", "cannot write"),
        ("resultant", "x, y", "name the variable with --var"),
        ("resultant --var z", "x, y", "in --var: unknown variable z"),
        ("multiplicity --at 0,z", "x, y", "in --at: "),
        ("substitute --set x=t --vars x", "x", "in --set: "),
        ("reduce --last 3", "x, y", "cannot take the last 3, as the input has 2"),
        ("interpolate --var x", "0, 1, 2", "expected pairs"),
        ("pde --vars x --functions u --compatibility --algorithm gerdt", "u_x", "only auto"),
        ("evaluate", "x", "expected points"),
        ("dixon --var x,y", "x - y\nx + y\n", "line 2: eliminating x,y takes 3 polynomials"),
        ("roots", "0", "every number is a root of the zero polynomial"),
        ("roots", "x*y", "real roots need a polynomial in one variable, but both x and y occur"),
        ("series", "x", "the series is not a unit"),
        ("weil", "x^2 - 1", "the ideal gives no Weil algebra: x is not nilpotent"),
    ] {
        assert_failure(run(arguments, input), 1, cause, arguments);
    }
}

#[test]
fn input_that_would_be_another_problem_is_refused() {
    assert_failure(run("homotopy-solve", "(x - y)/(x - 1), y - 1"), 1, "denominators", "a pole");
    for arguments in ["birkhoff --vars q,p", "birkhoff-transformation --vars q,p", "series-singularity --var q"] {
        assert_failure(run(arguments, "p^2 + 1/(1 - q)"), 1, "denominators", arguments);
    }
    assert_failure(run("birkhoff", "p^2 + q^2"), 2, "the coordinates and then the momenta", "no order");
}

#[test]
fn no_command_breaks_on_empty_or_foreign_input() {
    for call in calls().iter().filter(|call| !call.input.is_empty()) {
        for input in ["", "[]", "0", "[[]]", "x y ?"] {
            let (status, _, messages) = run(call.arguments, input);
            let refused = status == Some(1) && messages.lines().count() == 1 && !messages.contains("internal");
            assert!(refused || status == Some(0), "{} on {input}: {messages}", call.arguments);
        }
    }
}
