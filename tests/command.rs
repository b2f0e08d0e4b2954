//! The command as a user meets it: options, output, exit statuses, signals, and bad input under a memory cap.

#![cfg(feature = "cli")]

use std::io::{Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Every run is capped, so that a missed estimate shows as an abort.
const ADDRESS_SPACE: libc::rlim_t = 4 << 30;
/// Takes minutes, in little memory.
const SLOW: &str = "fermat 2048 --ring symmetric --irreducible 0,0,triv --terms 100";

fn start(arguments: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eliminant"));
    command.args(arguments.split_whitespace()).current_dir(env!("CARGO_MANIFEST_DIR"));
    let limit = libc::rlimit { rlim_cur: ADDRESS_SPACE, rlim_max: ADDRESS_SPACE };
    // SAFETY: setrlimit is safe between fork and exec, and its argument is valid.
    unsafe {
        command.pre_exec(move || {
            libc::setrlimit(libc::RLIMIT_AS, &limit);
            Ok(())
        })
    };
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status, the output and the messages.
fn finish(child: Child) -> (Option<i32>, String, String) {
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

fn run(arguments: &str, input: impl AsRef<[u8]>) -> (Option<i32>, String, String) {
    let mut child = start(arguments);
    // A command that refuses its options reads nothing.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    finish(child)
}

#[track_caller]
fn output(arguments: &str, input: impl AsRef<[u8]>) -> String {
    let (status, output, messages) = run(arguments, input);
    assert_eq!((status, messages.as_str()), (Some(0), ""), "{arguments}");
    output
}

#[track_caller]
fn assert_fails(status: i32, arguments: &str, input: &str, cause: &str) {
    let outcome = run(arguments, input);
    assert!(outcome.0 == Some(status) && outcome.1.is_empty() && outcome.2.contains(cause), "{arguments}: {outcome:?}");
}

#[test]
fn options() {
    for (arguments, input, expected) in [
        ("expand", "(x10 + x2)^2\nx2/2", "x2^2 + 2*x2*x10 + x10^2\n1/2*x2\n"),
        ("expand - --vars y,x", "x + y", "y + x\n"),
        ("--order lex expand", "y^2 + x", "x + y^2\n"),
        ("expand --mod 7", "(x - 1)^7", "x^7 + 6\n"),
        ("expand --params a", "x/a + x", "(a + 1)/a*x\n"),
        ("mul --threads 2 --algorithm heap --timeout 100 --max-memory 1G --seed 1", "x + 1, x - 1", "x^2 - 1\n"),
        ("divide", "x^2 - 1, 2x + 2", "1/2*x - 1/2\n"),
        ("expand --json", "x + x, 1/2", "[\"2*x\",\"1/2\"]\n"),
        ("divide --remainder --json", "x^2, x + 1", "{\"quotient\":\"x - 1\",\"remainder\":\"1\"}\n"),
    ] {
        assert_eq!(output(arguments, input), expected, "{arguments}");
    }
    let (status, product, messages) = run("mul --time", "x, y");
    assert_eq!((status, product.as_str()), (Some(0), "x*y\n"));
    assert!(messages.strip_prefix("time: ").unwrap().trim_end().parse::<f64>().is_ok());
    assert!(output("--help", "").contains("fermat") && output("--version", "").starts_with("eliminant "));
}

#[test]
fn files() {
    let cyclic = output("expand examples/cyclic4.txt", "");
    assert_eq!(cyclic.lines().last(), Some("a*b*c*d - 1"));
    let saved_on_windows = format!("\u{feff}{}", include_str!("../examples/cyclic4.txt").replace('\n', "\r\n"));
    assert_eq!(
        output("expand", saved_on_windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()),
        cyclic
    );
    assert_fails(1, "expand examples/missing.txt", "", "cannot read examples/missing.txt");
    assert_fails(1, "expand examples", "", "cannot read examples");
}

#[test]
fn curves() {
    let all = output("fermat 6 --ring canonical --terms 6", "");
    assert!(all.lines().count() == 19 && all.lines().any(|line| line == "0,1,triv: 0 0 0 1 2 3"));
    for (arguments, expected) in [
        ("fermat 6 --ring canonical --irreducible 0,1,triv", "0,1,triv: (t^3)/(t^5 - 2*t^4 + t^3 + t^2 - 2*t + 1)\n"),
        ("fermat 6 --ring ideal --irreducible -1,-2,triv --terms 3 --json", "{\"3,4,triv\":[\"0\",\"0\",\"2\"]}\n"),
        ("fermat 4 --ramification --irreducible 1,1,sgn", "1,1,sgn: 0,1,1,0,0,1,0,0 1,1,1 1,2\n"),
        ("chevalley-weil --branch 0,1,1,0,0,1,0,0 --branch 1,1,1 --branch 1,2 --terms 4", "0 1 0 0\n"),
        (
            "chevalley-weil --genus 2 --trivial --json",
            "{\"numerator\":\"t^3 + 1\",\"denominator\":\"t^2 - 2*t + 1\"}\n",
        ),
    ] {
        assert_eq!(output(arguments, ""), expected, "{arguments}");
    }
    assert!(output("fermat 4 --characters", "").contains("\n0,0,stan: [2, 2, 2, 2, 2, 0, 0, 0, 0, -1]\n"));
}

#[test]
fn wrong_usage_is_status_2() {
    for arguments in [
        "",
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
    ] {
        assert_fails(2, arguments, "x", "--help");
    }
}

#[test]
fn bad_input_is_status_1() {
    let many_variables: String = (0..200_000).map(|i| format!("+x{i}")).collect();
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
        ("expand", &many_variables, "too large"),
        ("expand", &long_name, "too large"),
        ("fermat 3 --ring ideal", "", "at least 4"),
        ("fermat 100000 --ring canonical --terms 1", "", "too large"),
        ("fermat 300 --ring symmetric", "", "too large"),
        ("fermat 300 --characters", "", "too large"),
        ("fermat 3000 --ramification", "", "too large"),
        ("fermat 6 --ring ideal --terms 100000000", "", "too large"),
        ("fermat 6 --ring ideal --irreducible 0,1,sgn", "", "no irreducible 0,1,sgn"),
        ("chevalley-weil --genus 1 --branch 0,1", "", "inconsistent"),
    ] {
        assert_fails(1, arguments, input, cause);
    }
}

#[test]
fn limits_stop_the_work() {
    let begun = Instant::now();
    assert_fails(1, &format!("{SLOW} --timeout 0.2"), "", "time limit");
    assert_fails(1, "expand --max-memory 100k", "(x + y + z + 1)^60", "memory budget");
    let mut waiting = start("expand --timeout 0.2");
    let _silent_input = waiting.stdin.take();
    assert_eq!(finish(waiting).0, Some(1));
    assert!(begun.elapsed() < Duration::from_secs(30));
}

#[test]
fn ctrl_c_is_status_130() {
    let mut child = start("expand");
    // More than a pipe holds, so the command has begun to read, and is past setting up its handler.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&vec![b' '; 4 << 20]).unwrap();
    // SAFETY: the process is our child, and has not been waited for.
    unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) };
    assert_eq!(finish(child), (Some(130), String::new(), String::new()));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = start("fermat 6 --ring canonical --terms 10000");
    child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
    assert_eq!(finish(child), (Some(0), String::new(), String::new()));
}
