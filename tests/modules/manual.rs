//! The commands on the manual's pages print what the pages say.

#![cfg(feature = "cli")]

use std::process::Command;

#[test]
fn the_examples_of_the_manual_run() {
    for page in [
        include_str!("../../docs/modules.md"),
        include_str!("../../docs/operators.md"),
        include_str!("../../docs/pde.md"),
    ] {
        let examples: Vec<&str> = page.split("\n$ ").skip(1).collect();
        assert!(examples.len() >= 3);
        for example in examples {
            let (line, expected) = example.split("\n```").next().unwrap().split_once('\n').unwrap();
            let mut shell = Command::new("sh");
            shell.args(["-c", &line.replace("eliminant ", "\"$0\" "), env!("CARGO_BIN_EXE_eliminant")]);
            let output = shell.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
            assert_eq!(String::from_utf8(output.stdout).unwrap().trim_end(), expected, "{line}");
        }
    }
}
