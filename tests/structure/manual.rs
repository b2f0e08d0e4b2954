//! The examples of the manual print what it says.

#![cfg(feature = "cli")]

use std::process::Command;

#[test]
fn examples() {
    let pages = [
        include_str!("../../docs/ideals.md"),
        include_str!("../../docs/involutive.md"),
        include_str!("../../docs/boolean.md"),
    ];
    let blocks =
        pages.iter().flat_map(|page| page.split("```console").skip(1)).filter_map(|rest| rest.split("\n```").next());
    let examples: Vec<_> =
        blocks.flat_map(|block| block.split("\n$ ").filter_map(|example| example.split_once('\n'))).collect();
    assert!(examples.len() > 20);
    for (line, expected) in examples {
        let script = line.replace("eliminant ", "\"$0\" ");
        let mut shell = Command::new("sh");
        let output = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_eliminant")])
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .output();
        assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap().trim_end(), expected, "{line}");
    }
}
