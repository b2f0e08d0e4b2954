//! Which names a variable may have. The reader scans names by the same rules, so every ring can be read back.

use crate::control::{Result, fail};
use std::borrow::Cow;
use std::cmp::Ordering;

fn is_letter(c: char) -> bool {
    // The circumflex that papers print for a power counts as a letter.
    c.is_alphabetic() && c != 'ˆ'
}

fn continues_name(c: char) -> bool {
    is_letter(c) || c.is_ascii_digit() || matches!(c, '_' | '\'' | '′' | '₀'..='₉' | '\u{300}'..='\u{36f}')
}

/// Where the name that begins at `start` ends, with its indices as in `x[1]`, `x(1)` and `x_{1}`.
#[inline]
pub(crate) fn name_end(text: &str, start: usize) -> usize {
    let byte = |at: usize| text.as_bytes().get(at).copied().unwrap_or(0);
    let skip =
        |at: usize, wanted: fn(u8) -> bool| at + text.as_bytes()[at..].iter().take_while(|&&b| wanted(b)).count();
    let mut end = skip(start, |b| b.is_ascii_alphanumeric() || b == b'_' || b == b'\'');
    if !byte(end).is_ascii() {
        end = text[end..].find(|c| !continues_name(c)).map_or(text.len(), |offset| end + offset);
    }
    loop {
        let (close, inside) = match byte(end) {
            b'[' => (b']', skip(end + 1, |b| b.is_ascii_digit() || b == b',' || b == b' ')),
            b'(' => (b')', skip(end + 1, |b| b.is_ascii_digit() || b == b',' || b == b' ')),
            b'{' if byte(end - 1) == b'_' => (b'}', skip(end + 1, |b| b.is_ascii_alphanumeric())),
            _ => return end,
        };
        if byte(inside) != close || text[end + 1..inside].split(',').any(|index| index.split_whitespace().count() != 1)
        {
            return end;
        }
        end = inside + 1;
    }
}

/// A name without the spaces and braces of its indices.
#[inline]
pub(crate) fn normal_form(name: &str) -> Cow<'_, str> {
    let ignored = [' ', '{', '}'];
    if name.ends_with([']', ')', '}']) && name.contains(ignored) {
        name.replace(ignored, "").into()
    } else {
        name.into()
    }
}

/// The normal form of a valid name.
pub(crate) fn canonical(name: &str) -> Result<String> {
    let trimmed = name.trim();
    if !trimmed.starts_with(|c| c == '_' || is_letter(c)) || name_end(trimmed, 0) < trimmed.len() {
        fail!(BadArgument, "'{name}' is not a valid name: use one like x, x1, x_1, x[1] or α");
    }
    Ok(normal_form(trimmed).into())
}

/// Compares runs of digits by their value, so that x2 comes before x10.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
            let value = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            if run[0].is_ascii_digit() { (value.len(), value) } else { (usize::MAX, run) }
        })
    }
    let plain = |name: &str| {
        name.chars()
            .map(|c| if ('₀'..='₉').contains(&c) { (b'0' + (c as u32 - '₀' as u32) as u8).into() } else { c })
            .collect::<String>()
    };
    let compare = |a: &str, b: &str| runs(a).cmp(runs(b));
    if a.is_ascii() && b.is_ascii() { compare(a, b) } else { compare(&plain(a), &plain(b)) }.then_with(|| a.cmp(b))
}
