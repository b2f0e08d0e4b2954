//! Every command stops at a limit, on Ctrl-C and at a closed pipe, whether it reads, computes or prints.

use super::support::{Call, assert_failure, calls, eliminant, feed, finish, run, shell};
use std::io::{PipeReader, PipeWriter, Read, Write, pipe};
use std::os::fd::AsRawFd;
use std::process::Child;
use std::time::Duration;

/// Takes minutes, in little memory.
const SLOW: &str = "fermat 2048 --ring symmetric --irreducible 0,0,triv --terms 100";

/// A pipe on which the next write waits for ever.
fn full_pipe() -> (PipeReader, PipeWriter) {
    let (reader, mut writer) = pipe().unwrap();
    // SAFETY: the descriptor is an open pipe.
    let size = unsafe { libc::fcntl(writer.as_raw_fd(), libc::F_GETPIPE_SZ) };
    writer.write_all(&vec![0; size as usize]).unwrap();
    (reader, writer)
}

/// The command waiting for its input, if it reads any, and the command waiting to print.
fn stalled(call: &Call, options: &str, input: &PipeReader, output: &PipeWriter) -> Vec<Child> {
    let command = || eliminant(&call.with(options));
    let reading = (!call.input.is_empty()).then(|| command().stdin(input.try_clone().unwrap()).spawn().unwrap());
    reading.into_iter().chain([feed(command().stdout(output.try_clone().unwrap()), call.input)]).collect()
}

/// Sends Ctrl-C once the command has set up its handler and is in this state.
fn interrupt(child: &Child, state: &str) {
    let ready = |status: String| {
        let field = |name| status.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim();
        let caught = u64::from_str_radix(field("SigCgt:"), 16).unwrap() >> (libc::SIGINT - 1) & 1 == 1;
        field("State:").starts_with('Z')
            || field("Name:") == "eliminant" && caught && field("State:").starts_with(state)
    };
    while !ready(std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap()) {
        std::thread::sleep(Duration::from_millis(2));
    }
    // SAFETY: the process is our child, and has not been waited for.
    unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) };
}

#[test]
fn the_timeout_ends_waiting_and_work() {
    let ((input, _silent), (_unread, output)) = (pipe().unwrap(), full_pipe());
    for calls in calls().chunks(45) {
        let children: Vec<_> = calls.iter().map(|call| stalled(call, "--timeout 1", &input, &output)).collect();
        for (call, children) in calls.iter().zip(children) {
            children.into_iter().for_each(|child| assert_failure(finish(child), 1, "time limit", call.arguments));
        }
    }
    assert_failure(run(&format!("{SLOW} --timeout 200ms"), ""), 1, "time limit", SLOW);
    let mute = feed(eliminant("expand --time --timeout 0.5").stderr(output), "x");
    assert_eq!(finish(mute).0, Some(1));
}

#[test]
fn ctrl_c_is_status_130() {
    let ((input, _silent), (_unread, output)) = (pipe().unwrap(), full_pipe());
    let waiting = calls().into_iter().flat_map(|call| stalled(&call, "", &input, &output)).map(|child| (child, "S"));
    let working = std::iter::once_with(|| (feed(&mut eliminant(&format!("{SLOW} --threads 1")), ""), "R"));
    for (child, state) in waiting.chain(working) {
        interrupt(&child, state);
        assert_eq!(finish(child), (Some(130), String::new(), String::new()));
    }
}

#[test]
fn the_memory_limit_ends_endless_input_and_work() {
    for call in calls().iter().filter(|call| !call.input.is_empty()) {
        let line = format!("yes x 2>/dev/null | eliminant {}", call.with("--max-memory 3M"));
        assert_failure(finish(shell(&line).spawn().unwrap()), 1, "memory budget", &line);
    }
    for (arguments, input) in [
        ("expand", "(x + y + z + 1)^60"),
        ("fermat 30 --ring ideal --terms 100", ""),
        ("chevalley-weil --genus 2 --trivial --terms 100000", ""),
    ] {
        assert_failure(run(&format!("{arguments} --max-memory 100k"), input), 1, "memory budget", arguments);
    }
    // Each result is within the budget, and no step of the library sees them all.
    let many = "substitute --set x=2^4000000 --max-memory 10M > /dev/null";
    assert_failure(run(many, "x + 1\n".repeat(200)), 1, "memory budget", many);
    let unlimited = "ulimit -v 500000; yes x 2>/dev/null | eliminant expand";
    assert_failure(finish(shell(unlimited).spawn().unwrap()), 1, "memory", unlimited);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let others = ["completions zsh", "--help", "det --help", "--version"].map(|arguments| (arguments.into(), ""));
    let both_forms = |call: &Call| ["", "--json"].map(|form| (call.with(form), call.input));
    let (_, closed) = pipe().unwrap();
    for (arguments, input) in calls().iter().flat_map(both_forms).chain(others) {
        let child = feed(eliminant(&arguments).stdout(closed.try_clone().unwrap()), input);
        assert_eq!(finish(child), (Some(0), String::new(), String::new()), "{arguments}");
    }
    let mut child = feed(&mut eliminant("fermat 6 --ring canonical --terms 10000"), "");
    child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
    assert_eq!(finish(child), (Some(0), String::new(), String::new()));
}
