//! Sums of products at every level, against scalar arithmetic, with the values that bring them closest to overflow.

use super::matrices::{Block, mat_mul};
use super::strips::{Sides, StripRow, Strips, substitute};
use crate::arith::{Fp, Level};
use crate::control::{Context, Rng};

fn fields() -> impl Iterator<Item = Fp> {
    let levels = [Level::Portable, Level::Doubles, Level::Ifma].into_iter().filter(|&level| level <= Level::best());
    let primes = [2, 3, 32003, (1 << 30) + 3, (1 << 31) - 1, (1 << 31) + 11, (1 << 50) - 27, (1 << 63) - 25];
    levels.flat_map(move |level| primes.map(|p| Fp::with_level(p, level)))
}

/// Pairs of a scalar and an operand that make every product largest, or else none for random ones.
fn extremes(f: &Fp) -> [Option<(u64, u64)>; 4] {
    let p = f.modulus();
    [Some((p - 1, p / 2)), Some((0, (p / 2 + 1) % p)), Some((p - 1, p - 1)), None]
}

#[test]
fn products_of_matrices_do_not_overflow() {
    let mut rng = Rng::new(1);
    let block = Block::whole(5, 300, 9);
    for (f, extreme) in fields().flat_map(|f| extremes(&f).map(|extreme| (f, extreme))) {
        let mut draw = |fixed: Option<u64>| fixed.unwrap_or_else(|| rng.below(f.modulus()));
        let a: Vec<u64> = (0..block.rows * block.inner).map(|_| draw(extreme.map(|pair| pair.0))).collect();
        let b: Vec<u64> = (0..block.inner * block.columns).map(|_| draw(extreme.map(|pair| pair.1))).collect();
        let mut c = vec![0; block.rows * block.columns];
        mat_mul(&f, &mut c, &a, &b, block);
        for (place, &entry) in c.iter().enumerate() {
            let row = &a[place / block.columns * block.inner..];
            let column = b[place % block.columns..].iter().step_by(block.columns);
            assert_eq!(entry, row.iter().zip(column).fold(0, |sum, (&a, &b)| f.plus(sum, f.times(a, b))), "{f:?}");
        }
    }
}

/// Given rows in strips of every height, which all share a few columns. Each column takes more products than a sum holds.
#[test]
fn strips_of_every_height_add_up() {
    const COLUMNS: [u32; 3] = [0, u32::MAX, 1];
    let mut rng = Rng::new(2);
    let mut rows = Vec::new();
    for height in 1..=70 {
        let first = rows.len() as u32;
        for row in first..first + height {
            let end = if row + 1 == first + height { COLUMNS.len() as u32 } else { 0 };
            rows.push(StripRow { first, pick: row * COLUMNS.len() as u32, stride: 1, start: 0, end, columns: 0 });
        }
    }
    let targets = [rows.len() as u32, rows.len() as u32 + 1];
    for (f, extreme) in fields().flat_map(|f| extremes(&f).map(|extreme| (f, extreme))) {
        let mut draw = |fixed: Option<u64>| fixed.unwrap_or_else(|| rng.below(f.modulus()));
        let lanes = if extreme.is_some() { 3 } else { 21 };
        let width = f.width(lanes);
        let mut coeffs = vec![0; f.width(COLUMNS.len() * rows.len())];
        let mut values = vec![0; width * (rows.len() + targets.len())];
        let mut expected = vec![[0; 2]; lanes];
        for (row, unknown) in rows.iter().zip(values.chunks_mut(width)) {
            let scalars = [(); 2].map(|()| draw(extreme.map(|pair| pair.0)));
            f.set_lane(&mut coeffs, row.pick as usize, scalars[0]);
            f.set_lane(&mut coeffs, row.pick as usize + 2, scalars[1]);
            for (lane, sums) in expected.iter_mut().enumerate() {
                let operand = draw(extreme.map(|pair| pair.1));
                f.set_lane(unknown, lane, operand);
                *sums = [0, 1].map(|i| f.minus(sums[i], f.times(operand, scalars[i])));
            }
        }
        let system = Strips { rows: &rows, given: 0, columns: &COLUMNS, targets: &targets, coeffs: &coeffs };
        substitute(&f, system, Sides { values: &mut values, lanes, first: 0 }, &mut Vec::new(), &Context::new())
            .unwrap();
        let found = |lane| targets.map(|target| f.lane(&values[target as usize * width..], lane));
        assert_eq!((0..lanes).map(found).collect::<Vec<_>>(), expected, "{f:?}");
    }
}
