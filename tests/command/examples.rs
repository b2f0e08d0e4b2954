//! The help, the manual and the completions say what the command does.

use super::support::{COMMANDS, listed, output, replay, run, transcript};
use std::fs;
use std::path::{Path, PathBuf};

/// The README and the pages of the manual.
fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = manual.filter(|path| path.extension().is_some_and(|kind| kind == "md")).chain([root.join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn every_command_has_examples_that_hold() {
    for help in COMMANDS.iter() {
        assert!(!help.examples.is_empty(), "{}", help.name);
        replay(&help.examples);
    }
    let shown: usize = COMMANDS.iter().map(|help| help.examples.len()).sum();
    let written = transcript(include_str!("../../src/bin/eliminant/examples.txt")).len();
    let declared = include_str!("../../src/bin/eliminant/commands/declared.rs").matches(" example: ").count();
    assert_eq!(shown, written + declared);
}

#[test]
fn the_help_starts_with_ten_commands_and_the_brief_one_fits_a_screen() {
    let brief = output("-h", "");
    let common = listed(&brief);
    assert!(common.len() == 10 && brief.lines().count() <= 24, "{brief}");
    assert!(common.iter().all(|name| COMMANDS.iter().any(|help| help.name == *name)));
    assert!(listed(&output("--help", "")).starts_with(&common));
    assert!(brief.contains(&format!("all {} commands", COMMANDS.len())));
    assert_eq!(run("", "").2, brief);

    let example = brief.lines().find_map(|line| line.strip_prefix("Example: ")).unwrap();
    replay(&[(format!("{example} | wc -l"), "2".into())]);
}

/// The transcript of the block that starts a text. Within a list, its lines are indented as its closing fence is.
fn block(text: &str) -> Vec<(String, String)> {
    let (lines, indent) = text.split_once("```").unwrap().0.rsplit_once('\n').unwrap();
    let examples = transcript(&format!("\n{lines}").replace(&format!("\n{indent}"), "\n"));
    assert!(!examples.is_empty(), "{lines}");
    examples
}

#[test]
fn the_examples_of_the_manual_hold() {
    let pages = pages();
    let examples: Vec<_> =
        pages.iter().flat_map(|(_, page)| page.split("```console\n").skip(1)).flat_map(block).collect();
    assert!(examples.len() > 50);
    replay(&examples);
}

#[test]
fn the_manual_names_every_command() {
    let manual: String = pages().into_iter().map(|(_, page)| page).collect();
    for name in COMMANDS.iter().map(|help| &help.name) {
        let forms = [format!("`{name}`"), format!("`{name} "), format!("eliminant {name}")];
        assert!(forms.iter().any(|form| manual.contains(form)), "{name}");
    }
}

#[test]
fn the_c_functions_of_the_manual_exist() {
    let header = include_str!("../../include/eliminant.h");
    for (path, page) in pages() {
        let whole = |span: &&str| span.chars().all(|c| c.is_ascii_lowercase() || c == '_') && !span.ends_with('_');
        for name in page.split('`').filter(|span| span.starts_with("elim_")).filter(whole) {
            let declared = ["(", " ", ";"].iter().any(|end| header.contains(&format!("{name}{end}")));
            assert!(declared, "{}: {name}", path.display());
        }
    }
}

#[test]
fn shells_complete_commands_options_and_values() {
    let script = r#"source <(eliminant completions bash)
        try() { COMP_WORDS=(eliminant "$@"); COMP_CWORD=$#; _eliminant eliminant "${!#}" "${COMP_WORDS[$#-1]}"
            echo "${COMPREPLY[@]}"; }
        try subres; try operator-k; try resultant --max-m; try module-janet --hil; try fermat --ring sym"#;
    replay(&[(script.into(), "subresultants\noperator-kernel\n--max-memory\n--hilbert\nsymmetric".into())]);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = output(&format!("completions {shell}"), "");
        assert!(COMMANDS.iter().all(|help| script.contains(&help.name)), "{shell}");
    }
}
