//! Input as people save it, and the forms of output that the help does not show.

use super::support::{output, replay, transcript};

#[test]
fn further_examples_hold() {
    replay(&transcript(include_str!("output.txt")));
}

#[test]
fn files_saved_on_windows_are_read() {
    let cyclic = output("expand examples/cyclic4.txt", "");
    assert_eq!(cyclic.lines().last(), Some("a*b*c*d - 1"));
    let saved = format!("\u{feff}{}", include_str!("../../examples/cyclic4.txt").replace('\n', "\r\n"));
    assert_eq!(output("expand", saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), cyclic);
}
