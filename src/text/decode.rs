//! From the bytes of a file to text.

use std::borrow::Cow;

/// The text in bytes of UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// Bytes that fit no encoding become U+FFFD, which the reader passes over in a comment and reports anywhere else.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let replace = |c: Option<char>| c.unwrap_or(char::REPLACEMENT_CHARACTER);
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (units, rest) = bytes.as_chunks();
        let chars = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
        Cow::Owned(chars.chain(rest.iter().map(|_| None)).map(replace).collect())
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let (units, rest) = bytes.as_chunks();
        Cow::Owned(
            units.iter().map(|&u| char::from_u32(unit(u))).chain(rest.iter().map(|_| None)).map(replace).collect(),
        )
    };
    // Without a mark, the zero bytes of ASCII characters give the encoding away.
    let zeros = |parity: usize| bytes.iter().take(256).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match bytes {
        [_, _, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, _, _, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ if 4 * zeros(1) > bytes.len().min(256) => utf16(u16::from_le_bytes),
        _ if 4 * zeros(0) > bytes.len().min(256) => utf16(u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed),
    }
}

/// Joins the lines that Maple and Mathematica break with a backslash, even inside a number.
pub(super) fn join_continued_lines(text: &str) -> Cow<'_, str> {
    if text.contains("\\\n") || text.contains("\\\r\n") {
        let continues = |line: &&str| !line.contains('#') && !line.contains("//");
        let joined =
            |line: &'_ str| line.trim_end_matches(['\r', '\n']).strip_suffix('\\').filter(continues).map(str::len);
        return Cow::Owned(
            text.split_inclusive('\n').map(|line| &line[..joined(line).unwrap_or(line.len())]).collect(),
        );
    }
    Cow::Borrowed(text)
}
