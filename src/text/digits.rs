//! Integers to and from decimal digits: words eight digits at a time, and long ones by halving.
//!
//! GMP converts in the same way, in time O(M(n) log n), but in one step that cannot be stopped. Here the upper levels
//! reach checkpoints and share the threads. A power of ten is kept as a power of five and a shift.

use crate::arith::Int;
use crate::control::{Context, Result};

/// More than any modulus needs. It bounds the work, since there is no context to do that.
pub(super) const MAX_MODULUS_TEXT: usize = 4096;
/// Digits that GMP converts in one step: trades its lower overhead against the delay of a cancel.
const SHORT: usize = 1 << 17;
/// Nanoseconds for one digit of a long number, roughly.
const DIGIT_COST: f64 = 100.0;
/// Bytes of powers, partial results and GMP's scratch for each digit.
const DIGIT_BYTES: f64 = 4.0;

/// The lengths of the lower halves at each level, the shortest first, each with 5 to its power.
fn splits(digits: usize, cx: &Context) -> Result<Vec<(usize, Int)>> {
    let levels = digits.div_ceil(SHORT).next_power_of_two().ilog2();
    let shortest = digits.div_ceil(1 << levels);
    let mut splits = vec![(shortest, Int::from(5u64).pow(shortest as u64))];
    for level in 1..levels as usize {
        cx.check()?;
        let (length, power) = &splits[level - 1];
        splits.push((2 * length, power * power));
    }
    Ok(splits)
}

/// The value of a non-empty run of ASCII digits.
#[inline]
pub(super) fn read(digits: &[u8], cx: &Context) -> Result<Int> {
    if digits.len() <= SHORT {
        return Ok(Int::from_decimal(digits));
    }
    let _memory = cx.charge(DIGIT_BYTES * digits.len() as f64)?;
    read_halves(digits, &splits(digits.len(), cx)?, cx)
}

fn read_halves(digits: &[u8], splits: &[(usize, Int)], cx: &Context) -> Result<Int> {
    let Some(((length, power), below)) = splits.split_last() else { return Ok(Int::from_decimal(digits)) };
    let (high, low) = digits.split_at(digits.len().saturating_sub(*length));
    let (high, low) = cx.join(
        DIGIT_COST * digits.len() as f64,
        || if high.is_empty() { Ok(Int::ZERO) } else { read_halves(high, below, cx) },
        || read_halves(low, below, cx),
    )?;
    cx.check()?;
    Ok(&(&(&high * power) << *length) + &low)
}

/// Appends the magnitude.
#[inline]
pub(super) fn write(value: &Int, out: &mut Vec<u8>, cx: &Context) -> Result<()> {
    if let Some(word) = value.to_u64() {
        write_word(word, out);
        return Ok(());
    }
    if value.heap_bytes() <= SHORT / 2 {
        value.write_magnitude(out);
        return Ok(());
    }
    let (start, digits) = (out.len(), (value.bits() as f64 * std::f64::consts::LOG10_2) as usize + 2);
    let _memory = cx.charge(DIGIT_BYTES * digits as f64)?;
    out.resize(start + digits, b'0');
    write_halves(value.abs(), &mut out[start..], &splits(digits, cx)?, cx)?;
    out.drain(start..start + out[start..].iter().take_while(|&&digit| digit == b'0').count());
    Ok(())
}

/// The eight digits of a number below 10^8, one to a byte, the first lowest.
#[inline]
fn eight_digits(value: u64) -> u64 {
    // Each step halves all fields at once. The products and shifts are exact divisions by 100 and by 10 in this range.
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let high = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = high | ((fours - 100 * high) << 16);
    let high = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    high | ((twos - 10 * high) << 8)
}

/// Appends the digits of a word.
#[inline]
pub(super) fn write_word(value: u64, out: &mut Vec<u8>) {
    const GROUP: u64 = 100_000_000;
    const ZEROS: u64 = u64::from_le_bytes(*b"00000000");
    let groups = [value / GROUP / GROUP, value / GROUP % GROUP, value % GROUP];
    let first = usize::from(value < GROUP * GROUP) + usize::from(value < GROUP);
    let top = eight_digits(groups[first]);
    let zeros = (top.trailing_zeros() as usize / 8).min(7);
    out.extend_from_slice(&((top | ZEROS) >> (8 * zeros)).to_le_bytes());
    out.truncate(out.len() - zeros);
    for &group in &groups[first + 1..] {
        out.extend_from_slice(&(eight_digits(group) | ZEROS).to_le_bytes());
    }
}

/// Writes a natural number at the end of a field of zeros that holds it.
fn write_halves(value: Int, field: &mut [u8], splits: &[(usize, Int)], cx: &Context) -> Result<()> {
    cx.check()?;
    if value.is_zero() {
        return Ok(());
    }
    let Some(((length, power), below)) = splits.split_last() else {
        let mut digits = Vec::new();
        value.write_magnitude(&mut digits);
        field.iter_mut().rev().zip(digits.iter().rev()).for_each(|(place, digit)| *place = *digit);
        return Ok(());
    };
    let (high, low) = {
        let shifted = &value >> *length;
        let (quotient, remainder) = shifted.div_rem(power);
        (quotient, &value - &(&(&shifted - &remainder) << *length))
    };
    drop(value);
    let (work, (left, right)) =
        (DIGIT_COST * field.len() as f64, field.split_at_mut(field.len().saturating_sub(*length)));
    cx.join(work, || write_halves(high, left, below, cx), || write_halves(low, right, below, cx)).map(drop)
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_have_the_digits_of_the_standard_library() {
        // Each half of a group is split on its own, so these cover them all.
        let halves = (0..10_000).map(|half| half * 10_001);
        let edges = (0..20).flat_map(|exponent| [10u64.pow(exponent) - 1, 10u64.pow(exponent)]);
        for value in halves.chain(edges).chain([u64::MAX]) {
            let mut text = vec![b'x'];
            super::write_word(value, &mut text);
            assert_eq!(text, format!("x{value}").as_bytes());
        }
    }
}
