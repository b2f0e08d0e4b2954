//! The command as a citizen of the shell: completions, and a reader that closes the pipe.

use std::io::{Write, pipe};
use std::process::{Command, Stdio};

const ELIMINANT: &str = env!("CARGO_BIN_EXE_eliminant");

#[test]
fn bash_completes_commands_and_options() {
    let script = r#"source <("$0" completions bash)
        try() { COMP_WORDS=(eliminant "$@"); COMP_CWORD=$#; _eliminant eliminant "${!#}"; echo "${COMPREPLY[@]}"; }
        try subres; try resultant --max-m"#;
    let output = Command::new("bash").args(["-c", script, ELIMINANT]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "subresultants\n--max-memory\n");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    for arguments in [&["expand"][..], &["expand", "--json"], &["completions", "zsh"], &["--help"]] {
        let ((closed, output), (input, mut source)) = (pipe().unwrap(), pipe().unwrap());
        source.write_all(b"(x + y + z)^40").unwrap();
        drop((closed, source));
        let ended = Command::new(ELIMINANT).args(arguments).stdin(input).stdout(output).stderr(Stdio::piped()).output();
        let ended = ended.unwrap();
        assert!(ended.status.success() && ended.stderr.is_empty(), "{arguments:?}: {ended:?}");
    }
}
