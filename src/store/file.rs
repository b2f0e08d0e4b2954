//! Stored values in files and streams.

use super::{Stored, envelope};
use crate::control::{Context, Draft, Result, fail};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

/// Bytes that are read between two checkpoints.
const CHUNK: u64 = 1 << 22;

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = Draft::new(path)?;
    draft.write_all(bytes)?;
    draft.publish()
}

impl Stored {
    /// Writes the binary form to a file. Whatever happens, the file is then either the former one or the whole new one.
    /// Returns its size in bytes.
    pub fn save(&self, path: impl AsRef<Path>, cx: &Context) -> Result<usize> {
        let path = path.as_ref();
        let bytes = self.to_bytes(cx)?;
        match replace(path, &bytes) {
            Ok(()) => Ok(bytes.len()),
            Err(error) => fail!(BadArgument, "cannot write {}: {error}", path.display()),
        }
    }

    /// Reads a file that [`save`](Self::save) has written.
    pub fn load(path: impl AsRef<Path>, cx: &Context) -> Result<Stored> {
        let path = path.as_ref();
        match File::open(path) {
            Ok(file) => Stored::read(file, cx),
            Err(error) => fail!(BadArgument, "cannot read {}: {error}", path.display()),
        }
    }

    /// Reads the binary form from a stream, which must end with it.
    pub fn read(mut source: impl Read, cx: &Context) -> Result<Stored> {
        read_erased(&mut source, cx)
    }
}

fn read_erased(source: &mut dyn Read, cx: &Context) -> Result<Stored> {
    let mut bytes = Vec::new();
    let mut read = |bytes: &mut Vec<u8>, count: u64| {
        source.take(count).read_to_end(bytes).or_else(|error| fail!(BadArgument, "cannot read the input: {error}"))
    };
    read(&mut bytes, envelope::HEADER_BYTES as u64)?;
    // One byte more shows whether the file ends where it should. Memory follows what arrives, not what is announced.
    let wanted = envelope::announced_length(&bytes)?.saturating_add(1);
    let mut memory = cx.charge(0.0)?;
    while let missing @ 1.. = wanted.saturating_sub(bytes.len() as u64) {
        cx.check()?;
        memory.set(2 * bytes.len())?;
        if read(&mut bytes, missing.min(CHUNK))? == 0 {
            break;
        }
    }
    memory.set(bytes.len())?;
    Stored::from_bytes(&bytes, cx)
}
