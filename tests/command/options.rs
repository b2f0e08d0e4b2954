//! Every command honours each common option, or refuses it.

use super::support::{COMMANDS, assert_failure, calls, output, run, run_on_terminal};
use serde_json::Value;

/// The commands that have no proof, and so refuse `--certify`.
const NEVER_PROVED: [&str; 5] =
    ["identifiability", "identifiable-functions", "nearest-singularity", "series-singularity", "interpolate-numeric"];

#[test]
fn settings_that_change_no_result_are_accepted() {
    for call in calls() {
        let settings = "--threads 2 --seed 1 --certify --algorithm auto --timeout 1h --max-memory 1G --time";
        let has_no_proof = NEVER_PROVED.iter().any(|name| call.arguments.starts_with(name));
        let settings = if has_no_proof { settings.replace(" --certify", "") } else { settings.into() };
        let (status, printed, messages) = run(&call.with(&settings), call.input);
        let (_, expected, notes) = run(call.arguments, call.input);
        assert_eq!((status, printed), (Some(0), expected), "{}", call.arguments);
        let timing = messages.strip_suffix(&notes).and_then(|timing| timing.strip_prefix("time: "));
        let seconds = timing.and_then(|seconds| seconds.trim_end().parse::<f64>().ok());
        assert!(seconds.is_some(), "{}: {messages}", call.arguments);
    }
}

#[test]
fn certify_is_suggested_only_where_it_proves() {
    for call in calls().iter().filter(|call| NEVER_PROVED.iter().any(|name| call.arguments.starts_with(name))) {
        let notes = run_on_terminal(call.arguments, call.input);
        assert!(notes.contains("note: ") && !notes.contains("--certify"), "{}: {notes}", call.arguments);
    }
    let probable = "dimension examples/cyclic4.txt --algorithm f4";
    assert!(run_on_terminal(probable, "").contains("--certify proves the result"));
    assert!(!run_on_terminal(&format!("{probable} --certify"), "").contains("note: "));

    let saved = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("probable.elim");
    output(&format!("{probable} --save '{}'", saved.display()), "");
    assert!(run_on_terminal(&format!("show '{}'", saved.display()), "").contains("the saved result has no proof"));
}

#[test]
fn no_option_of_the_ring_is_ignored() {
    for call in calls() {
        for (option, wrong) in [("--mod", "4"), ("--vars", "1"), ("--params", "1"), ("--order", "'block(lex:40)'")] {
            let (status, printed, _) = run(&call.with(&format!("{option} {wrong}")), call.input);
            assert!(matches!(status, Some(1 | 2)) && printed.is_empty(), "{} {option}", call.arguments);
        }
    }
}

#[test]
fn laurent_is_honoured_or_refused() {
    for call in calls() {
        let (status, printed, messages) = run(&call.with("--laurent"), call.input);
        let is_refused = status == Some(2) && printed.is_empty() && messages.contains("--laurent");
        let name = call.arguments.split(' ').next().unwrap();
        // Monomials are units, which changes gcds and factors alone.
        let is_honoured = || ["gcd", "lcm", "factor"].contains(&name) || printed == output(call.arguments, call.input);
        assert!(is_refused || (status == Some(0) && is_honoured()), "{}: {messages}", call.arguments);
    }
    assert_eq!(output("degree --laurent --var x", "1/x + x^-2*y, 0"), "-1\n-infinity\n");
    assert_eq!(output("derivative --laurent --mod 3", "x^-3 + 1/x"), "2*x^(-2)\n");
    assert_eq!(output("expand --laurent --params a", "x/a + a + 1 + (a - 1)/x"), "1/a*x + a + 1 + (a - 1)*x^(-1)\n");
    assert_failure(run("expand --laurent", "1/(x + 1)"), 1, "line 1", "a sum divides");
    assert_failure(run("coefficients --degree -1", "x"), 2, "no exponent", "a negative power");
}

#[test]
fn the_help_lists_just_the_algorithms_that_exist() {
    for help in COMMANDS.iter() {
        let listed = |label: &str| help.text.lines().find_map(|line| line.strip_prefix(label));
        for (i, call) in help.calls().enumerate() {
            let own = listed("With --complex: ").filter(|_| call.arguments.contains("--complex"));
            let choice = own.or(listed("Algorithms: ")).map(|names| format!("; choose from auto, {names}\n"));
            let outcome = run(&call.with("--algorithm guess"), call.input);
            // Later examples may show an option that leaves no choice.
            let cause = match &choice {
                Some(choice) if i == 0 || outcome.2.contains("choose") => choice,
                _ => "; it has only auto\n",
            };
            assert_failure(outcome, 1, cause, call.arguments);
        }
    }
}

/// The keys and the types of a value; an array has those of its first item.
fn shape(value: &Value) -> String {
    match value {
        Value::Null => "null".into(),
        Value::Bool(_) => "flag".into(),
        Value::Number(_) => "number".into(),
        Value::String(_) => "string".into(),
        Value::Array(items) => format!("[{}]", items.first().map(shape).unwrap_or_default()),
        Value::Object(parts) => {
            let parts: Vec<_> = parts.iter().map(|(name, part)| format!("{name}: {}", shape(part))).collect();
            format!("{{{}}}", parts.join(", "))
        }
    }
}

#[test]
fn json_keeps_its_keys_and_types() {
    let shapes: Vec<_> = include_str!("json.txt").lines().filter_map(|line| line.split_once(' ')).collect();
    assert_eq!(shapes.len(), COMMANDS.iter().flat_map(|help| help.calls()).count());
    for help in COMMANDS.iter() {
        let mut recorded = shapes.iter().filter(|(name, _)| *name == help.name).map(|(_, shape)| *shape);
        for call in help.calls() {
            let printed = output(&call.with("--json"), call.input);
            let value: Value = serde_json::from_str(&printed).unwrap();
            let is_proved = !NEVER_PROVED.contains(&&*help.name);
            assert!(printed.lines().count() == 1 && value["proved"] == is_proved, "{printed}");
            assert_eq!(Some(shape(&value["result"]).as_str()), recorded.next(), "{}", help.name);
        }
    }
}

#[test]
fn a_probable_result_says_so_until_it_is_certified() {
    let system = "a + b + c + d + e, a*b + b*c + c*d + d*e + e*a, a*b*c + b*c*d + c*d*e + d*e*a + e*a*b,
        a*b*c*d + b*c*d*e + c*d*e*a + d*e*a*b + e*a*b*c, a*b*c*d*e - 1";
    for command in ["groebner", "janet", "hilbert", "dimension", "monomials", "complement", "eliminate --var a"] {
        let result = |options| output(&format!("{command} --json --algorithm f4 {options}"), system);
        assert_eq!(result("").replace("\"proved\":false", "\"proved\":true"), result("--certify"));
        assert!(result("").ends_with("\"proved\":false}\n"), "{command}");
    }
}
