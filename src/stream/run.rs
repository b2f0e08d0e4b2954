//! Runs: terms on a tape, from the largest monomial to the smallest.
//!
//! A term is the length of the prefix that its key shares with the one before, the rest of the key, and its
//! coefficient: a fraction, or the least natural residue. Lengths are written seven bits to a byte.

use super::tape::{Scratch, Tape, TapeReader, TapeWriter};
use crate::arith::{Int, Rational};
use crate::control::Result;
use std::rc::Rc;

pub(super) type Run<'a> = Rc<Tape<'a>>;

/// An integer starts with its length in bytes, shifted past these flags.
const NEGATIVE: usize = 1;
const DENOMINATOR_FOLLOWS: usize = 2;
const FLAG_BITS: u32 = 2;
/// In a byte of a length, this says that another follows.
const CONTINUED: u8 = 0x80;

#[inline]
fn push_length(mut length: usize, record: &mut Vec<u8>) {
    while length >= CONTINUED.into() {
        record.push(length as u8 | CONTINUED);
        length >>= 7;
    }
    record.push(length as u8);
}

#[inline]
fn push_integer(value: &Int, flags: usize, record: &mut Vec<u8>) {
    let length = value.bits().div_ceil(8);
    push_length(length << FLAG_BITS | flags | if value.is_negative() { NEGATIVE } else { 0 }, record);
    let end = record.len() + length;
    value.magnitude().iter().for_each(|limb| record.extend_from_slice(&limb.to_le_bytes()));
    record.truncate(end);
}

pub(super) struct RunWriter<'a> {
    tape: TapeWriter<'a>,
    last_key: Vec<u8>,
    record: Vec<u8>,
}

impl<'a> RunWriter<'a> {
    pub(super) fn new(scratch: &'a Scratch<'a>) -> Result<Self> {
        Ok(RunWriter { tape: TapeWriter::new(scratch)?, last_key: Vec::new(), record: Vec::new() })
    }

    /// Appends a non-zero term below the present ones.
    pub(super) fn push(&mut self, key: &[u8], coefficient: &Rational) -> Result<()> {
        let shared = key.iter().zip(&self.last_key).take_while(|(a, b)| a == b).count();
        self.last_key.truncate(shared);
        self.last_key.extend_from_slice(&key[shared..]);
        self.record.clear();
        push_length(shared, &mut self.record);
        push_length(key.len() - shared, &mut self.record);
        self.record.extend_from_slice(&key[shared..]);
        if coefficient.den.is_one() {
            push_integer(&coefficient.num, 0, &mut self.record);
        } else {
            push_integer(&coefficient.num, DENOMINATOR_FOLLOWS, &mut self.record);
            push_integer(&coefficient.den, 0, &mut self.record);
        }
        self.tape.write(&self.record)
    }

    pub(super) fn finish(self) -> Result<Run<'a>> {
        self.tape.finish()
    }
}

/// Where long integers are put together. The readers of a merge share one, since only one of them reads at a time.
#[derive(Default)]
pub(super) struct Digits {
    bytes: Vec<u8>,
    limbs: Vec<u64>,
}

/// Reads a key and its coefficient in turns, so that a run that waits in a merge holds no long number.
pub(super) struct RunReader<'a> {
    tape: TapeReader<'a>,
    pub key: Vec<u8>,
}

impl<'a> RunReader<'a> {
    pub(super) fn new(run: Run<'a>) -> Result<Self> {
        Ok(RunReader { tape: TapeReader::new(run)?, key: Vec::new() })
    }

    #[inline]
    fn length(&mut self) -> Result<usize> {
        let mut length = 0;
        let mut shift = 0;
        loop {
            let byte = self.tape.byte()?;
            length |= usize::from(byte & !CONTINUED) << shift;
            if byte & CONTINUED == 0 {
                return Ok(length);
            }
            shift += 7;
        }
    }

    /// Moves to the next key. False at the end of the run.
    #[inline]
    pub(super) fn advance(&mut self) -> Result<bool> {
        if self.tape.unread() == 0 {
            return Ok(false);
        }
        let shared = self.length()?;
        let rest = self.length()?;
        self.key.truncate(shared);
        self.tape.read(rest, &mut self.key).map(|()| true)
    }

    #[inline]
    fn integer(&mut self, header: usize, digits: &mut Digits) -> Result<Int> {
        let length = header >> FLAG_BITS;
        let is_negative = header & NEGATIVE != 0;
        if length < size_of::<i64>() {
            let mut magnitude = 0;
            for place in 0..length {
                magnitude |= i64::from(self.tape.byte()?) << (8 * place);
            }
            return Ok(Int::from(if is_negative { -magnitude } else { magnitude }));
        }
        digits.bytes.clear();
        self.tape.read(length, &mut digits.bytes)?;
        digits.bytes.resize(length.next_multiple_of(8), 0);
        digits.limbs.clear();
        digits.limbs.extend(digits.bytes.as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)));
        Ok(Int::from_limbs(is_negative, &digits.limbs))
    }

    /// That of the present key.
    #[inline]
    pub(super) fn coefficient(&mut self, digits: &mut Digits) -> Result<Rational> {
        let header = self.length()?;
        let num = self.integer(header, digits)?;
        if header & DENOMINATOR_FOLLOWS == 0 {
            return Ok(Rational { num, den: Int::ONE });
        }
        let header = self.length()?;
        Ok(Rational { num, den: self.integer(header, digits)? })
    }
}
