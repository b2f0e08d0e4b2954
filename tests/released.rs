//! Every released item of the Rust API has a line in `pins`, where the compiler checks it.

#[path = "released/pins.rs"]
mod pins;

/// What must occur in the paragraph of a type for a line of the released list, such as `fn len(&self) -> usize`.
fn pin(owner: &str, item: &str) -> Option<String> {
    let mut words = item.split([' ', '(', '<', ':']);
    match (words.next()?, words.next()?) {
        ("fn", name) if name == owner => Some(format!("= {name};")),
        ("fn" | "variant", name) => Some(format!("{owner}::{name}")),
        ("field", name) => Some(format!("it.{name};")),
        ("exhaustive,", _) => Some(format!("fn({owner}) =")),
        // Only the list tells which types are safe to unwind over.
        ("impl", "UnwindSafe" | "RefUnwindSafe") => None,
        ("impl", "Clone" | "Debug" | "Send" | "Sync" | "Unpin") => Some(format!("has!({owner}")),
        ("impl", name) if item.contains(": type ") => Some(format!("{name}<{}>", item.split_once(": type ")?.1)),
        ("impl", name) => Some(format!(" {}", name.trim_start_matches("Partial"))),
        _ => Some(owner.into()),
    }
}

/// Whether `text` occurs in `code`, and not just as the start of a longer name.
fn occurs(text: &str, code: &str) -> bool {
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    code.match_indices(text).any(|(start, _)| !code[start + text.len()..].starts_with(in_name))
}

#[test]
fn every_released_item_is_pinned() {
    let pins = include_str!("released/pins.rs").split_once("\n// The pins.\n").unwrap().1;
    let mut unpinned = Vec::new();
    for line in include_str!("../.ci/released/frozen/rust.txt").lines() {
        let (owner, item) = line.split_once(": ").unwrap();
        let paragraph = pins.split("\n\n").find(|code| occurs(&format!("has!({owner}"), code)).unwrap_or(pins);
        if pin(owner, item).is_some_and(|pin| !occurs(&pin, paragraph)) {
            unpinned.push(line);
        }
    }
    assert!(unpinned.is_empty(), "released, but not pinned in tests/released/pins.rs: {unpinned:#?}");
}
