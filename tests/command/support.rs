//! Runs lines of the shell that call the command, and reads transcripts of such lines.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::os::fd::FromRawFd;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::ptr::{null, null_mut};
use std::sync::LazyLock;

/// The exit status, the output and the messages.
pub type Outcome = (Option<i32>, String, String);

/// A shell with the command on its path, and with 4 GB at most, so that a missed estimate shows as an abort.
pub fn shell(line: &str) -> Command {
    let folder = Path::new(env!("CARGO_BIN_EXE_eliminant")).parent().unwrap();
    let mut shell = Command::new("bash");
    shell.args(["-c", &format!("ulimit -v 4194304; {line}")]).current_dir(env!("CARGO_MANIFEST_DIR"));
    shell.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap_or_default()));
    shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    shell
}

/// The command itself, in the place of the shell.
pub fn eliminant(arguments: &str) -> Command {
    shell(&format!("exec eliminant {arguments}"))
}

pub fn finish(child: Child) -> Outcome {
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

/// Starts a command, and gives it all its input.
pub fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> Child {
    let mut child = command.spawn().unwrap();
    // A command that refuses its options reads nothing.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child
}

pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    finish(feed(&mut eliminant(arguments), input))
}

/// The messages of a command that succeeds, when standard error is a terminal.
#[track_caller]
pub fn run_on_terminal(arguments: &str, input: &str) -> String {
    /// Follows the messages. Commands that other tests start inherit the terminal, so its end may never come.
    const END: u8 = 0;
    let [mut ours, mut theirs] = [0; 2];
    // SAFETY: the call may leave out the name, the settings and the size. Each new descriptor gets one owner.
    let [screen, mut terminal] = unsafe {
        assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null(), null()), 0);
        [ours, theirs].map(|descriptor| File::from_raw_fd(descriptor))
    };
    let child = feed(eliminant(arguments).stderr(terminal.try_clone().unwrap()), input);
    let reader = std::thread::spawn(move || {
        let mut shown = Vec::new();
        BufReader::new(screen).read_until(END, &mut shown).unwrap();
        String::from_utf8(shown).unwrap()
    });
    assert_eq!(finish(child).0, Some(0), "{arguments}");
    terminal.write_all(&[END]).unwrap();
    reader.join().unwrap()
}

#[track_caller]
pub fn output(arguments: &str, input: impl AsRef<[u8]>) -> String {
    let (status, output, messages) = run(arguments, input);
    assert_eq!((status, messages.as_str()), (Some(0), ""), "{arguments}");
    output
}

#[track_caller]
pub fn assert_failure((status, output, messages): Outcome, expected: i32, cause: &str, arguments: &str) {
    let explained = messages.starts_with("eliminant: ") && messages.contains(cause);
    assert!(status == Some(expected) && output.is_empty() && explained, "{arguments}: {status:?} {output}{messages}");
}

/// The lines after `$ ` in a transcript, each with what follows it. A backslash continues a line.
pub fn transcript(text: &str) -> Vec<(String, String)> {
    let joined = format!("\n{}", text.replace("\\\n", ""));
    let entry = |entry: &str| {
        let (line, printed) = entry.split_once('\n').unwrap_or((entry, ""));
        (line.to_string(), printed.trim_end().to_string())
    };
    joined.split("\n$ ").skip(1).map(entry).collect()
}

/// Checks what each line prints, its messages included. Only a line that prints a message may fail.
#[track_caller]
pub fn replay(transcript: &[(String, String)]) {
    for (line, expected) in transcript {
        let (status, printed, _) = finish(shell(&format!("exec 2>&1; {line}")).spawn().unwrap());
        assert_eq!(printed.trim_end(), expected, "{line}");
        assert_eq!(status != Some(0), expected.starts_with("eliminant: "), "{line}");
    }
}

pub struct Help {
    pub name: String,
    pub text: String,
    pub examples: Vec<(String, String)>,
}

/// The commands that a help lists, in its order.
pub fn listed(help: &str) -> Vec<&str> {
    let names = help.lines().filter_map(|line| line.strip_prefix("  ")?.split("  ").next());
    names.filter(|name| name.starts_with(char::is_alphabetic)).collect()
}

/// The help of every command that the overview lists by subject.
pub static COMMANDS: LazyLock<Vec<Help>> = LazyLock::new(|| {
    let overview = output("--help", "");
    let (_, by_subject) = overview.split_once("\nPolynomials:\n").unwrap();
    let help = |name: &str| {
        let text = output(&format!("{name} --help"), "");
        let examples = transcript(&text.split_once("\nExamples:").unwrap().1.replace("\n  ", "\n"));
        Help { name: name.into(), text, examples }
    };
    listed(by_subject).into_iter().map(help).collect()
});

/// An example of the help, apart from its output.
pub struct Call {
    pub arguments: &'static str,
    /// Empty if the command reads nothing.
    pub input: &'static str,
}

impl Call {
    /// The arguments, and these after them.
    pub fn with(&self, options: &str) -> String {
        format!("{} {options}", self.arguments)
    }
}

impl Help {
    /// The examples that compute something.
    pub fn calls(&'static self) -> impl Iterator<Item = Call> {
        self.examples.iter().filter_map(|(line, _)| {
            let (input, arguments) = match line.strip_prefix("echo ") {
                // A text with primes stands between double quotes.
                Some(rest) => rest[1..].split_once(&format!("{} | eliminant ", &rest[..1]))?,
                None => ("", line.strip_prefix("eliminant ")?),
            };
            Some(Call { arguments, input })
        })
    }
}

/// The first example of every command that computes.
pub fn calls() -> Vec<Call> {
    let calls: Vec<_> = COMMANDS.iter().filter_map(|help| help.calls().next()).collect();
    assert!(calls.len() > 80 && calls.len() + ["completions", "show"].len() == COMMANDS.len());
    calls
}
