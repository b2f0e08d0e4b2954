//! Results that `--save` has written: shown again, read by other commands, and damaged.

use super::support::{assert_failure, calls, output, run};
use std::fs;

fn path(name: &str) -> String {
    format!("{}/{name}.elim", env!("CARGO_TARGET_TMPDIR"))
}

#[test]
fn every_result_is_shown_as_its_command_printed_it() {
    let file = path("shown");
    for call in calls() {
        let (status, printed, _) = run(&call.with(&format!("--save '{file}'")), call.input);
        assert_eq!((status, &printed), (Some(0), &run(&format!("show '{file}'"), "").1), "{}", call.arguments);
        let as_json = run(&call.with("--json"), call.input).1;
        assert_eq!(run(&format!("show --json '{file}'"), "").1, as_json, "{}", call.arguments);
    }
}

#[test]
fn commands_read_a_saved_result_in_its_ring() {
    let file = path("input");
    output(&format!("groebner --mod 7 --vars y,x --order lex --save '{file}'"), "x^2 + y^2 - 1, x - y");
    assert_eq!(output(&format!("mul '{file}'"), ""), "y*x^2 + 3*y + 6*x^3 + 4*x\n");
    assert_eq!(output("groebner --vars x,y", fs::read(&file).unwrap()), "y^2 + 3\nx + 6*y\n");
    output(&format!("transpose --save '{file}'"), "[[a, b], [c, d]]");
    assert_eq!(output(&format!("det '{file}'"), ""), "-b*c + a*d\n");

    let bytes = fs::read(&file).unwrap();
    assert_failure(run("det", &bytes[..bytes.len() - 1]), 1, "truncated", "det");
    assert_failure(run("show", "x + 1"), 1, "not a file that Eliminant has stored", "show");
}

#[test]
fn a_result_of_version_1_is_shown() {
    assert_eq!(output("show tests/stored/version-1/command.elim", ""), "x - y\ny^2 - 1/2\n");
}

#[test]
fn a_basis_is_certified_later_only_if_its_input_was_proved() {
    let [first, same, other] = ["first-step", "same-order", "other-order"].map(path);
    let is_proved = |arguments: String| output(&format!("{arguments} --json"), "").contains(r#""proved":true"#);
    assert!(!is_proved(format!("groebner examples/cyclic4.txt --algorithm f4 --save '{first}'")));
    assert!(!is_proved(format!("groebner '{first}' --save '{same}'")));
    assert!(is_proved(format!("show '{same}' --certify")));
    assert!(!is_proved(format!("groebner '{first}' --algorithm f4 --order deglex --save '{other}'")));
    assert!(!is_proved(format!("show '{other}' --certify")));
}
