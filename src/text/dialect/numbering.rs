//! The numbers that papers and exercises put before or after their equations: `(2)`, `[2]`, `(3.1a)`, `2.`, `2)` and
//! `(b)`.
//!
//! To the grammar such a number is a factor. Numbers that count up from line to line are taken out. One that stands
//! alone stays a factor, and gets a warning.

use super::LINE_WORK;
use crate::control::{Context, Result};
use std::ops::Range;

const BRACKETS: [[char; 2]; 2] = [['(', ')'], ['[', ']']];
/// No number of an equation is longer, with its brackets.
const MAX_TAG_BYTES: usize = 16;
/// What a tag takes while the others are looked for.
const TAG_BYTES: usize = 128;

struct Tag {
    line: usize,
    span: Range<usize>,
    /// Its parts: 3, 1 and 1 for `(3.1a)`.
    counters: Vec<u32>,
}

fn counters(tag: &str) -> Option<Vec<u32>> {
    let numbers = tag.trim_end_matches(|c: char| c.is_ascii_lowercase());
    let number = |digits: &str| digits.parse().ok().filter(|_| !digits.starts_with('+'));
    let mut counters: Vec<u32> = numbers.split('.').map(number).collect::<Option<_>>()?;
    match tag.as_bytes()[numbers.len()..] {
        [] => {}
        [letter] => counters.push(u32::from(letter - b'a') + 1),
        _ => return None,
    }
    Some(counters)
}

/// The counter of a tag that is one letter.
fn letter(tag: &str) -> Option<Vec<u32>> {
    let [letter @ b'a'..=b'z'] = tag.as_bytes() else { return None };
    Some(vec![u32::from(letter - b'a') + 1])
}

/// Whether one counter goes up by 1, and those after it start again.
fn follows(before: &Tag, after: &Tag) -> bool {
    let changed = before.counters.iter().zip(&after.counters).position(|(before, after)| before != after);
    changed.is_some_and(|place| {
        before.counters[place].checked_add(1) == Some(after.counters[place])
            && after.counters[place + 1..].iter().all(|&counter| counter == 1)
    })
}

/// The `(2)` that ends a line, after a space and something complete.
fn trailing(code: &str) -> Option<(Range<usize>, Vec<u32>)> {
    let end = code.trim_end().trim_end_matches([',', ';']).trim_end();
    let (opener, inside) = BRACKETS.iter().find_map(|&[opener, closer]| Some((opener, end.strip_suffix(closer)?)))?;
    let length = inside.bytes().rev().take(MAX_TAG_BYTES).position(|byte| char::from(byte) == opener)?;
    let open = inside.len() - 1 - length;
    let before = inside[..open].strip_suffix(char::is_whitespace)?.trim_end();
    // After a comma or a row, `[2]` is a row of a matrix.
    let endings = if opener == '[' { ")}'.$" } else { ")]}'.,;$" };
    let is_complete = before.ends_with(|c: char| c.is_alphanumeric() || endings.contains(c));
    let tag = &inside[open + 1..];
    let counters = counters(tag).or_else(|| letter(tag).filter(|_| opener == '('))?;
    is_complete.then_some((open..end.len(), counters))
}

/// The `2.`, `2)`, `2:` or `(2)` that starts a line, before a space and more.
fn leading(code: &str) -> Option<(Range<usize>, Vec<u32>)> {
    let start = code.len() - code.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').len();
    let length = code.bytes().skip(start).take(MAX_TAG_BYTES).position(|byte| byte == b' ' || byte == b'\t')?;
    let (tag, rest) = code[start..].split_at(length);
    let bracketed = BRACKETS.iter().find_map(|&[opener, closer]| tag.strip_prefix(opener)?.strip_suffix(closer));
    let inside = bracketed.or_else(|| tag.strip_suffix(['.', ')', ':']))?;
    let counters = counters(inside).or_else(|| letter(inside).filter(|_| tag.ends_with(')')))?;
    // Mathematica prints a float with a point at its end, as in `1. x + 2. y` or `1. - x`.
    let has_floats = || rest.split('.').skip(1).any(|after| after.starts_with(' ') && !after.trim().is_empty());
    let continues =
        rest.trim_start().starts_with(|c: char| !"*/^=+[],".contains(c)) && !rest.trim_start().starts_with("- ");
    let is_tag = continues && !(tag.ends_with('.') && has_floats());
    is_tag.then_some((start..start + length, counters))
}

/// The text with spaces for the numbers of its equations, if it has any.
pub(in crate::text) fn without_numbers(text: &str, warnings: &mut Vec<String>, cx: &Context) -> Result<Option<String>> {
    let mut before = Vec::new();
    let mut after = Vec::new();
    let mut first_line = None;
    let mut offset = 0;
    let mut pace = cx.pace();
    let memory = cx.charge(0.0)?;
    for (line, content) in (1..).zip(text.split('\n')) {
        pace.step(LINE_WORK)?;
        let code = content.split('#').next().unwrap_or("");
        if !code.trim().is_empty() && !code.trim_start().starts_with("//") {
            first_line.get_or_insert(line);
            for (tags, found) in [(&mut before, leading(code)), (&mut after, trailing(code))] {
                if let Some((span, counters)) = found {
                    memory.grow(TAG_BYTES)?;
                    tags.push(Tag { line, span: offset + span.start..offset + span.end, counters });
                }
            }
        }
        offset += content.len() + 1;
    }
    // Further down, `1)` may as well close a bracket.
    if before.first().is_some_and(|tag| Some(tag.line) != first_line) {
        before.clear();
    }
    let mut unnumbered: Option<String> = None;
    for tags in [before, after] {
        let Some(first) = tags.first() else { continue };
        let (line, tag) = (first.line, &text[first.span.clone()]);
        // A letter in brackets is a factor more often than not, unless it starts a list at (a).
        let is_letter = !tag.contains(|c: char| c.is_ascii_digit());
        if is_letter && first.counters != [1] {
            continue;
        }
        if tags.len() > 1 && tags.windows(2).all(|pair| follows(&pair[0], &pair[1])) {
            warnings.push(format!(
                "line {line}: {tag} and its like are read as the numbers of equations; write '*' if they are factors"
            ));
            let copy = unnumbered.get_or_insert_with(|| text.into());
            tags.iter().for_each(|tag| copy.replace_range(tag.span.clone(), &" ".repeat(tag.span.len())));
        } else if !is_letter && (tag.starts_with(['(', '[']) || tag.ends_with('.')) {
            warnings
                .push(format!("line {line}: {tag} is read as a factor; remove it if it is the number of an equation"));
        }
    }
    Ok(unnumbered)
}
