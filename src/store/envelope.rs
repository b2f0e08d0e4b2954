//! What surrounds a stored value: a mark, the version of the format, the length, and a checksum.

use crate::control::{Context, Result, fail};

/// No text starts like this, and a transfer that changes line endings or drops the eighth bit spoils it.
const MARK: [u8; 8] = *b"\x89ELIM\r\n\x1a";
/// A file whose start differs from the mark in at most so many bytes is taken to be a damaged one.
const MARK_ERRORS: usize = 2;
/// The newest version that is read, and the one that is written.
const VERSION: u32 = 1;
pub(super) const HEADER_BYTES: usize = MARK.len() + 4 + 8;
const CHECKSUM_BYTES: usize = 4;
/// Bytes that are summed between two checkpoints.
const CHUNK: usize = 1 << 24;

pub(super) fn is_marked(start: &[u8]) -> bool {
    match start.first_chunk::<{ MARK.len() }>() {
        Some(whole) => {
            whole.starts_with(&MARK[..5]) || whole.iter().zip(MARK).filter(|(a, b)| *a != b).count() <= MARK_ERRORS
        }
        None => !start.is_empty() && MARK.starts_with(start),
    }
}

/// The header, with room for the length.
pub(super) fn opening() -> Vec<u8> {
    [&MARK[..], &VERSION.to_le_bytes(), &[0; 8]].concat()
}

/// Completes the [`opening`] and the value that follows it.
pub(super) fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    let length = (bytes.len() + CHECKSUM_BYTES) as u64;
    bytes[HEADER_BYTES - 8..HEADER_BYTES].copy_from_slice(&length.to_le_bytes());
    let checksum = crc32fast::hash(&bytes);
    bytes.extend(checksum.to_le_bytes());
    bytes
}

/// The length of the whole file, as its header gives it.
pub(super) fn announced_length(bytes: &[u8]) -> Result<u64> {
    if !is_marked(bytes) {
        fail!(Parse, "this is not a file that Eliminant has stored");
    }
    let parts = bytes.split_first_chunk().and_then(|(mark, rest)| Some((mark, rest.split_first_chunk()?)));
    let Some((mark, version, length)) =
        parts.and_then(|(mark, (version, rest))| Some((mark, version, rest.first_chunk()?)))
    else {
        fail!(Parse, "the stored file is truncated: it ends after {} bytes, within its header", bytes.len());
    };
    match u32::from_le_bytes(*version) {
        _ if *mark != MARK => fail!(Parse, "the stored file is damaged: its first bytes have been altered"),
        0 => fail!(Parse, "the stored file is damaged: it has no version"),
        1..=VERSION => Ok(u64::from_le_bytes(*length)),
        newer => fail!(
            Parse,
            "the stored file has version {newer} of the format, which is newer than this release's {VERSION}"
        ),
    }
}

/// The bytes of the value, if the file is whole.
pub(super) fn contents<'a>(bytes: &'a [u8], cx: &Context) -> Result<&'a [u8]> {
    let length = announced_length(bytes)?;
    if (bytes.len() as u64) < length {
        fail!(Parse, "the stored file is truncated: it has {} of its {length} bytes", bytes.len());
    }
    let whole =
        bytes.split_last_chunk().filter(|(summed, _)| bytes.len() as u64 == length && summed.len() >= HEADER_BYTES);
    let Some((summed, checksum)) = whole else {
        fail!(Parse, "the stored file is damaged: it goes on beyond the {length} bytes that its header announces");
    };
    let mut sum = crc32fast::Hasher::new();
    summed.chunks(CHUNK).try_for_each(|chunk| cx.check().map(|()| sum.update(chunk)))?;
    if sum.finalize() != u32::from_le_bytes(*checksum) {
        fail!(Parse, "the stored file is damaged: its checksum does not match");
    }
    Ok(&summed[HEADER_BYTES..])
}
