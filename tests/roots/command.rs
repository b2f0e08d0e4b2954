use std::path::Path;
use std::process::Command;

/// The exit status, and the output followed by the messages, of a shell line that may call the command.
fn shell(line: &str) -> (Option<i32>, String) {
    let folder = Path::new(env!("CARGO_BIN_EXE_eliminant")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap_or_default());
    let mut command = Command::new("sh");
    let output = command.args(["-c", line]).env("PATH", path).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn the_examples_of_the_manual() {
    for page in [include_str!("../../docs/roots.md"), include_str!("../../docs/local.md")] {
        let blocks = page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
        for (line, expected) in blocks.flat_map(|block| block.split("$ ").filter_map(|call| call.split_once('\n'))) {
            assert_eq!(shell(line), (Some(0), expected.into()), "{line}");
        }
    }
}

#[test]
fn options_and_refusals() {
    for (input, arguments, status, expected) in [
        ("x^3 - x/4", "roots --exact --from -1/3", 0, "0\n1/2\n"),
        ("x^3 - x", "roots --to 0 --count", 0, "2\n"),
        ("x^3 - 2x, x - 1, x^2 - 2", "roots --signs --digits 2", 0, "-1.4\t[-1, 0]\n0\t[-1, -1]\n1.4\t[1, 0]\n"),
        (
            "(4x - 1)^2",
            "roots --json",
            0,
            "[{\"decimal\":\"0.25\",\"lower\":\"1/4\",\"upper\":\"1/4\",\"multiplicity\":2}]\n",
        ),
        ("x^2 - 2", "root-bound", 0, "1.41422\n"),
        ("x^4 + 10x + 1", "root-radii --digits 2", 0, "0.10\n2.1\n2.2\n2.2\n"),
        ("x*y - 1, x*y + x", "bezout-number --block x", 0, "number: 2\norientations: 2\n"),
        ("x^2 + 4, y", "solve --complex --digits 2", 0, "x = -2.0*i, y = 0\nx = 2.0*i, y = 0\n"),
        ("x*y", "solve", 0, "infinitely many solutions: the dimension is 1\n"),
        ("x, x - 1", "solve --json", 0, "{\"dimension\":-1,\"proved\":true,\"solutions\":[]}\n"),
        ("(2x + 1)^2, y^3", "multiplicity --at -1/2,0", 0, "6\n"),
        ("1 + x, 1 - x", "series --precision 3", 0, "2*x^2 + 2*x + 1\n"),
        ("x^2, y - x", "weil", 0, "dimension: 2\nbasis: [1, y]\nhighest_powers: [1, 1]\n"),
        ("0", "roots", 1, "eliminant: every number is a root of the zero polynomial\n"),
        ("x*y", "roots", 1, "eliminant: real roots need a polynomial in one variable, but both x and y occur\n"),
        ("x", "series", 1, "eliminant: the series is not a unit, so it has no inverse: its constant term is zero\n"),
        ("x^2 - 1", "weil", 1, "eliminant: the ideal gives no Weil algebra: x is not nilpotent\n"),
    ] {
        assert_eq!(shell(&format!("echo '{input}' | eliminant {arguments}")), (Some(status), expected.into()));
    }
}
