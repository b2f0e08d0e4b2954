//! Sequences of bytes on disk, which are written once and read from the start.
//!
//! All tapes share one nameless file, so their number is not limited by that of open files. Each is a list of extents.
//! The last reader of a tape gives them back as it goes, so a merge needs little more room than its input.

use crate::control::{Charge, Context, Error, ErrorKind, Result, fail, scratch_file};
use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Trades the memory for lists of extents against unused room at the end of a tape. Every buffer divides it.
const EXTENT: u64 = 1 << 18;
/// What an extent takes in the list of its tape and in that of the free ones, which grow by doubling.
const EXTENT_MEMORY: usize = 32;

pub(crate) struct Scratch<'a> {
    file: File,
    folder: PathBuf,
    buffer: usize,
    /// Where the next new extent starts.
    end: Cell<u64>,
    free: RefCell<Vec<u64>>,
    memory: Charge<'a>,
    cx: &'a Context,
}

impl<'a> Scratch<'a> {
    pub(crate) fn new(folder: &Path, buffer: usize, cx: &'a Context) -> Result<Self> {
        let file = match scratch_file(folder) {
            Ok(file) => file,
            Err(error) if error.kind() == io::ErrorKind::StorageFull => return Err(failure("write", folder, &error)),
            Err(error) => fail!(BadArgument, "cannot create a scratch file in {}: {error}", folder.display()),
        };
        let memory = cx.charge(0.0)?;
        Ok(Scratch { file, folder: folder.into(), buffer, end: Cell::new(0), free: RefCell::default(), memory, cx })
    }

    fn allocate(&self) -> Result<u64> {
        if let Some(start) = self.free.borrow_mut().pop() {
            return Ok(start);
        }
        self.memory.grow(EXTENT_MEMORY)?;
        Ok(self.end.replace(self.end.get() + EXTENT))
    }

    fn at(&self, position: u64) -> io::Result<&File> {
        (&self.file).seek(SeekFrom::Start(position)).map(|_| &self.file)
    }
}

fn failure(action: &str, folder: &Path, error: &io::Error) -> Error {
    Error::new(ErrorKind::Limit, format!("cannot {action} the scratch file in {}: {error}", folder.display()))
}

pub(crate) struct Tape<'a> {
    scratch: &'a Scratch<'a>,
    extents: Vec<u64>,
    /// So many of the first extents have been given back.
    released: Cell<usize>,
    length: u64,
}

impl Tape<'_> {
    pub(super) fn length(&self) -> u64 {
        self.length
    }

    fn release_before(&self, extent: usize) {
        self.scratch.free.borrow_mut().extend(&self.extents[self.released.replace(extent)..extent]);
    }
}

impl Drop for Tape<'_> {
    fn drop(&mut self) {
        self.release_before(self.extents.len());
    }
}

pub(crate) struct TapeWriter<'a> {
    tape: Tape<'a>,
    buffer: Vec<u8>,
    _memory: Charge<'a>,
}

impl<'a> TapeWriter<'a> {
    pub(crate) fn new(scratch: &'a Scratch<'a>) -> Result<Self> {
        let _memory = scratch.cx.charge(scratch.buffer as f64)?;
        let tape = Tape { scratch, extents: Vec::new(), released: Cell::new(0), length: 0 };
        Ok(TapeWriter { tape, buffer: Vec::with_capacity(scratch.buffer), _memory })
    }

    #[inline]
    pub(crate) fn write(&mut self, mut bytes: &[u8]) -> Result<()> {
        while let Some((fitting, rest)) = bytes.split_at_checked(self.tape.scratch.buffer - self.buffer.len()) {
            self.buffer.extend_from_slice(fitting);
            self.flush()?;
            bytes = rest;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let scratch = self.tape.scratch;
        scratch.cx.check()?;
        let offset = self.tape.length % EXTENT;
        if offset == 0 {
            self.tape.extents.push(scratch.allocate()?);
        }
        let position = self.tape.extents[self.tape.extents.len() - 1] + offset;
        let written = scratch.at(position).and_then(|mut file| file.write_all(&self.buffer));
        written.map_err(|error| failure("write", &scratch.folder, &error))?;
        self.tape.length += self.buffer.len() as u64;
        self.buffer.clear();
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Rc<Tape<'a>>> {
        self.flush().map(|()| Rc::new(self.tape))
    }
}

pub(crate) struct TapeReader<'a> {
    tape: Rc<Tape<'a>>,
    /// The bytes that have been fetched from the disk.
    fetched: u64,
    buffer: Vec<u8>,
    /// The first unread byte of the buffer.
    next: usize,
    _memory: Charge<'a>,
}

impl<'a> TapeReader<'a> {
    pub(crate) fn new(tape: Rc<Tape<'a>>) -> Result<Self> {
        let _memory = tape.scratch.cx.charge(tape.scratch.buffer as f64)?;
        Ok(TapeReader { tape, fetched: 0, buffer: Vec::new(), next: 0, _memory })
    }

    #[inline]
    pub(crate) fn unread(&self) -> u64 {
        self.tape.length - self.fetched + (self.buffer.len() - self.next) as u64
    }

    #[cold]
    fn fetch(&mut self) -> Result<()> {
        let scratch = self.tape.scratch;
        scratch.cx.check()?;
        if self.fetched == self.tape.length {
            return Err(failure("read", &scratch.folder, &io::ErrorKind::UnexpectedEof.into()));
        }
        let extent = (self.fetched / EXTENT) as usize;
        if Rc::strong_count(&self.tape) == 1 {
            self.tape.release_before(extent);
        }
        self.buffer.resize((self.tape.length - self.fetched).min(scratch.buffer as u64) as usize, 0);
        let position = self.tape.extents[extent] + self.fetched % EXTENT;
        let read = scratch.at(position).and_then(|mut file| file.read_exact(&mut self.buffer));
        self.fetched += self.buffer.len() as u64;
        self.next = 0;
        read.map_err(|error| failure("read", &scratch.folder, &error))
    }

    #[inline]
    pub(super) fn byte(&mut self) -> Result<u8> {
        if self.next == self.buffer.len() {
            self.fetch()?;
        }
        self.next += 1;
        Ok(self.buffer[self.next - 1])
    }

    /// Appends so many bytes, which the tape must still have.
    #[inline]
    pub(crate) fn read(&mut self, mut count: usize, bytes: &mut Vec<u8>) -> Result<()> {
        while count > self.buffer.len() - self.next {
            bytes.extend_from_slice(&self.buffer[self.next..]);
            count -= self.buffer.len() - self.next;
            self.fetch()?;
        }
        bytes.extend_from_slice(&self.buffer[self.next..][..count]);
        self.next += count;
        Ok(())
    }
}
