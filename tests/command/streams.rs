//! `--stream`: its options, its memory, and that neither a full disk nor a kill leaves a file.

use super::support::{assert_failure, eliminant, feed, finish, output, run, shell};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// 116,280 terms, and 3 MB of text.
const LARGE: &str = "(a + b + c + d + e + f + g + h)^14";

/// A folder with the one file `result`.
fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("stream-{name}"));
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("result"), "former").unwrap();
    folder
}

#[track_caller]
fn assert_untouched(folder: &Path) {
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(folder.join("result")).unwrap(), "former");
}

#[test]
fn a_stream_prints_what_the_command_would_with_more_memory() {
    assert_failure(run("expand --max-memory 300k", LARGE), 1, "memory budget", LARGE);
    let expanded = output("expand", LARGE);
    assert!(output("expand --stream --max-memory 300k", LARGE) == expanded);
    let substitute = "substitute --set a=b-t,c=2 --set d=-e --mod 101 --order lex";
    assert!(output(&format!("{substitute} --stream --max-memory 300k"), &expanded) == output(substitute, &expanded));
    let file = folder("written").join("result");
    let printed = output(&format!("expand --stream --json --output '{}'", file.display()), LARGE);
    assert_eq!(printed, "{\"result\":{\"terms\":116280},\"proved\":true}\n");
    assert!(fs::read_to_string(file).unwrap() == expanded);
}

/// The command ends itself once its resident memory is well beyond the budget.
#[test]
fn the_images_of_a_block_do_not_pile_up_in_memory() {
    let arguments = "substitute --stream --set a=f+g-2 --max-memory 16M --threads 1 --output /dev/null";
    assert_eq!(output(arguments, "(a + b^2 + c^3 + d + e)^30"), "terms: 1947792\n");
}

#[test]
fn options_that_do_not_suit_a_stream_are_refused() {
    for (options, status, cause) in [
        ("--output unused", 2, "--stream"),
        ("--stream --json", 2, "--json"),
        ("--stream --save unused", 2, "--save"),
        ("--stream --laurent", 2, "--laurent"),
        ("--stream --params a", 1, "no parameters"),
        ("--stream --algorithm heap", 1, "only auto"),
        ("--stream --scratch no/such/folder", 1, "cannot create a scratch file in no/such/folder"),
    ] {
        assert_failure(run(&format!("expand {options}"), "x"), status, cause, options);
    }
}

#[test]
fn a_full_disk_is_an_error_and_leaves_no_file() {
    let folder = folder("full");
    let result = folder.join("result").display().to_string();
    // The first limit is met by the runs. Long names make the text alone pass the second.
    let wordy = LARGE.replace('a', &format!("a_{}", "0".repeat(300)));
    for (kilobytes, input, cause) in [(100, LARGE, "the scratch file"), (10_000, &wordy, &result)] {
        let line = format!("ulimit -f {kilobytes}; exec eliminant expand --stream --output '{result}'");
        assert_failure(finish(feed(&mut shell(&line), input)), 1, &format!("cannot write {cause}"), &line);
        assert_untouched(&folder);
    }
    assert_failure(run("expand --stream > /dev/full", LARGE), 1, "No space left on device", "a full device");
}

#[test]
fn a_kill_leaves_no_file() {
    let folder = folder("killed");
    let arguments = format!("expand --stream --max-memory 1M --output '{}/result'", folder.display());
    let mut child = feed(&mut eliminant(&arguments), "(a + b + c + d + e + f + g + h)^60");
    let has_written_runs = || {
        let files = fs::read_dir(format!("/proc/{}/fd", child.id())).unwrap().flatten();
        files.filter_map(|file| fs::metadata(file.path()).ok()).any(|file| file.is_file() && file.len() > 1 << 20)
    };
    let is_under_way = (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(5));
        has_written_runs()
    });
    child.kill().unwrap();
    assert!(is_under_way && finish(child).0.is_none());
    assert_untouched(&folder);
}

#[test]
fn a_closed_pipe_ends_a_stream_quietly() {
    let (_, closed) = std::io::pipe().unwrap();
    assert_eq!(finish(feed(eliminant("expand --stream").stdout(closed), LARGE)), (Some(0), "".into(), "".into()));
}
