//! An elimination modulo a prime, recorded at one point as a straight-line program and replayed at others.
//!
//! A replay searches no pivots and moves no rows. It also leaves out what the result does not depend on, such as the
//! equations that turned out to be redundant.

use super::Row;
use super::reduction::{Canonical, Operations, ReducedRows};
use crate::arith::Fp;
use crate::control::{Context, Result, fail};

/// Registers are numbered in half a word, which keeps an instruction short.
type Register = u32;

#[derive(Clone, Copy)]
enum Instruction {
    Invert(Register),
    /// The first times the second.
    Scale([Register; 2]),
    /// The first less the product of the others.
    SubMul([Register; 3]),
}

struct Recorder {
    f: Fp,
    instructions: Vec<Instruction>,
    registers: usize,
}

/// A register, with its value at the point of the recording.
type Traced = (Register, u64);

impl Operations for Recorder {
    type Value = Traced;

    fn bytes(_: &Traced) -> usize {
        0
    }

    fn inverse(&mut self, (register, value): Traced) -> Result<Traced> {
        self.instructions.push(Instruction::Invert(register));
        Ok((register, self.f.inv(&value)))
    }

    fn mul(&mut self, (register, value): Traced, factor: &Traced) -> Result<Traced> {
        self.instructions.push(Instruction::Scale([register, factor.0]));
        Ok((register, self.f.times(value, factor.1)))
    }

    /// What vanishes at a random point is taken to vanish everywhere. The caller verifies the result.
    fn sub_mul(&mut self, target: Option<Traced>, a: &Traced, b: &Traced) -> Result<Option<Traced>> {
        let (register, value) = match (target, Register::try_from(self.registers)) {
            (Some(target), _) => target,
            (None, Ok(fresh)) => (fresh, 0),
            (None, Err(_)) => fail!(Limit, "the elimination creates more than 2^32 entries"),
        };
        self.registers += usize::from(target.is_none());
        self.instructions.push(Instruction::SubMul([register, a.0, b.0]));
        Ok(self.f.sub_mul(Some(value), &a.1, &b.1)?.map(|difference| (register, difference)))
    }
}

pub(super) struct Program {
    instructions: Vec<Instruction>,
    registers: usize,
    /// The register of each entry of the result.
    pub result: ReducedRows<Register>,
}

impl Program {
    /// From the entries at one point, whose places among the inputs are their order here. Nothing if `goes_on` refuses
    /// the work.
    pub(super) fn record(
        f: &Fp,
        rows: &[Row<u64>],
        shape: [usize; 2],
        goes_on: &dyn Fn(usize) -> bool,
        cx: &Context,
    ) -> Result<Option<Program>> {
        let start = || {
            let mut registers = 0..;
            let mut traced = |row: &Row<u64>| {
                let entries =
                    row.iter().zip(&mut registers).map(|(&(column, value), register)| (column, (register, value)));
                entries.filter(|(_, (_, value))| *value != 0).collect()
            };
            let rows = rows.iter().map(&mut traced).collect();
            (Recorder { f: *f, instructions: Vec::new(), registers: registers.start as usize }, rows)
        };
        let mut canonical = Canonical::new(&start, shape, cx)?;
        let mut memory = cx.charge(0.0)?;
        let rows = loop {
            memory.set(2 * size_of_val(&canonical.reduction.operations.instructions[..]))?;
            if !goes_on(canonical.reduction.work) {
                return Ok(None);
            }
            if let Some(rows) = canonical.step()? {
                break rows;
            }
        };
        let Recorder { mut instructions, registers, .. } = canonical.reduction.operations;
        let registers_of =
            |row: Row<Traced>| row.into_iter().map(|(column, (register, _))| (column, register)).collect();
        let result: ReducedRows<Register> = rows.into_iter().map(|(column, row)| (column, registers_of(row))).collect();

        // Going backwards, an instruction is needed if its register is, and then so are its operands.
        let mut is_needed = vec![false; registers];
        result.iter().flat_map(|(_, row)| row).for_each(|&(_, register)| is_needed[register as usize] = true);
        instructions.reverse();
        instructions.retain(|instruction| {
            let registers = match instruction {
                Instruction::Invert(register) => std::slice::from_ref(register),
                Instruction::Scale(registers) => registers,
                Instruction::SubMul(registers) => registers,
            };
            let is_kept = is_needed[registers[0] as usize];
            registers.iter().for_each(|&register| is_needed[register as usize] |= is_kept);
            is_kept
        });
        instructions.reverse();
        Ok(Some(Program { instructions, registers, result }))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.instructions[..]) + 8 * self.registers
    }

    /// An estimate for one replay.
    pub(super) fn nanos(&self) -> usize {
        const INSTRUCTION_NANOS: usize = 5;
        const INVERSION_NANOS: usize = 120;
        INSTRUCTION_NANOS * self.instructions.len() + INVERSION_NANOS * self.result.len()
    }

    /// The entries of the result, row after row, for these inputs. Nothing if a pivot vanishes.
    pub(super) fn replay(&self, f: &Fp, mut values: Vec<u64>, cx: &Context) -> Result<Option<Vec<u64>>> {
        values.resize(self.registers, 0);
        for instructions in self.instructions.chunks(1 << 20) {
            cx.check()?;
            for instruction in instructions {
                let value = |register: Register| values[register as usize];
                let (target, result) = match *instruction {
                    Instruction::Invert(target) if value(target) == 0 => return Ok(None),
                    Instruction::Invert(target) => (target, f.inv(&value(target))),
                    Instruction::Scale([target, factor]) => (target, f.times(value(target), value(factor))),
                    Instruction::SubMul([target, a, b]) => {
                        (target, f.minus(value(target), f.times(value(a), value(b))))
                    }
                };
                values[target as usize] = result;
            }
        }
        let entries = self.result.iter().flat_map(|(_, row)| row);
        Ok(Some(entries.map(|&(_, register)| values[register as usize]).collect()))
    }
}
