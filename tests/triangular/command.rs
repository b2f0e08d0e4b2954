use std::process::Command;

/// The exit status, and the output followed by the messages.
fn shell(line: &str) -> (Option<i32>, String) {
    let script = format!("exec 2>&1; {}", line.replace("eliminant ", "\"$0\" "));
    let mut command = Command::new("sh");
    let output = command
        .args(["-c", &script, env!("CARGO_BIN_EXE_eliminant")])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn the_examples_of_the_manual() {
    for page in [
        include_str!("../../docs/triangular.md"),
        include_str!("../../docs/dixon.md"),
        include_str!("../../docs/geometry.md"),
    ] {
        let blocks = page.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
        for (line, expected) in
            blocks.flat_map(|block| block.split("$ ").skip(1)).filter_map(|example| example.split_once('\n'))
        {
            assert_eq!(shell(line), (Some(0), expected.into()), "{line}");
        }
    }
}

#[test]
fn output_and_refusals() {
    for (line, status, expected) in [
        ("echo 'u*x - u, y - x^2, y - 1' | eliminant prove --params u", 0, "proved\nu != 0\n"),
        ("echo 'x - u, x' | eliminant prove --params u", 0, "false\n"),
        ("echo 'x, x - 1, y' | eliminant prove", 0, "unknown\nthe hypotheses are contradictory\n"),
        ("echo 'x*y, y' | eliminant prove --nonzero x", 0, "proved\n"),
        ("echo 'x^2 - u, x - v' | eliminant discover --params u,v", 0, "-u + v^2 = 0\n"),
        ("echo 'x*y, x - 1' | eliminant triangularize --nonzero y", 0, "no solution\n"),
        ("echo 'x^2 + y' | eliminant triangularize --mod 2", 0, "[x^2 + y] = 0, inseparable\n"),
        ("echo 'x^2 + y^2 - 1, x*y - 2' | eliminant characteristic-set", 0, "y^4 - y^2 + 4\nx*y - 2\n"),
        ("echo 'y^2 - 2, y*x - 1, x^3' | eliminant pseudo-remainder", 0, "1\n"),
        (
            "echo 'a*b, b*c, c*d, d*a' | eliminant variable-graph",
            0,
            "edges: [a-b, a-d, b-c, c-d]\nfill: [b-d]\norder: a,b,c,d\n",
        ),
        ("echo 'x^2 - y' | eliminant projection --var x", 0, "y\n"),
        ("echo 'z^3 + y^3 + y - x^4, y^3 - x' | eliminant projection-order --heuristic brown", 0, "z,y,x\n"),
        (
            "eliminant brackets examples/pappus.txt | eliminant brackets examples/pappus.txt --check - | head -1",
            0,
            "proved\n",
        ),
        (
            "printf 'x - y\\nx + y\\n' | eliminant dixon --eliminate x,y",
            1,
            "eliminant: line 2: eliminating x, y takes 3 polynomials, but the input ends after 2\n",
        ),
    ] {
        assert_eq!(shell(line), (Some(status), expected.into()), "{line}");
    }
}
