//! Interpolation at a multiple of the transform's own points, for eight polynomials at a time. Costs O(n log n).

use super::transform::Plan;
use super::{Buffer, kernels};
use crate::arith::Fp;
use crate::arith::vector::LANES;
use crate::control::{Context, Result};

/// Values handled by one thread at a time.
const TASK: usize = 1 << 14;

fn size(count: usize) -> usize {
    count.next_power_of_two().max(LANES)
}

/// The first points, which are roots of unity in bit-reversed order, if the field has enough.
pub(crate) fn points(field: &Fp, count: usize) -> Option<Vec<u64>> {
    let (levels, mut points) = (size(count).ilog2(), vec![1]);
    if levels > field.two_adicity() {
        return None;
    }
    for level in 1..=levels {
        let known = points.len();
        points.extend_from_within(..);
        field.scale(&mut points[known..], &field.root_of_unity(level));
    }
    points.truncate(count);
    Some(points)
}

/// See [`Field::interpolate_at_roots`].
pub(crate) fn interpolate(
    field: &Fp,
    values: &mut [u64],
    [count, inner]: [usize; 2],
    scale: u64,
    cx: &Context,
) -> Result<()> {
    let (plan, mut factors) = (Plan::new(field, size(count), cx), field.powers(&field.inv(&scale), count));
    field.scale(&mut factors, &field.inv(&(size(count) as u64)));
    // Row i of a task holds value i of each of its fibres, or, where the fibres are contiguous, is one fibre.
    let tasks: Vec<Vec<&mut [u64]>> = if inner == 1 {
        values
            .chunks_mut((TASK / count).next_multiple_of(LANES).max(LANES) * count)
            .map(|task| task.chunks_mut(count).collect())
            .collect()
    } else {
        let width = (TASK / count).next_multiple_of(LANES).max(8 * LANES);
        let blocks = values.chunks_mut(count * inner).flat_map(|block| {
            let mut rows: Vec<_> = block.chunks_mut(inner).map(|row| row.chunks_mut(width)).collect();
            std::iter::from_fn(move || rows.iter_mut().map(Iterator::next).collect())
        });
        blocks.collect()
    };
    let work = 20.0 * field.cost() * tasks.iter().map(|rows| rows.len() * rows[0].len()).sum::<usize>() as f64;
    let job = |mut rows: Vec<&mut [u64]>| {
        let (mut buffer, fibres) = (Buffer::zeroed(size(count)), if inner == 1 { rows.len() } else { rows[0].len() });
        let data = buffer.vectors();
        for first in (0..fibres).step_by(LANES) {
            let mut exchange = |data: &mut [[u64; LANES]]| {
                let end = fibres.min(first + LANES);
                if inner == 1 {
                    for (lane, fibre) in rows[first..end].iter_mut().enumerate() {
                        fibre
                            .iter_mut()
                            .zip(&mut *data)
                            .for_each(|(value, lanes)| std::mem::swap(value, &mut lanes[lane]));
                    }
                } else {
                    for (row, lanes) in rows.iter_mut().zip(data) {
                        match row[first..end].first_chunk_mut() {
                            Some(whole) => std::mem::swap(whole, lanes),
                            None => row[first..end].swap_with_slice(&mut lanes[..end - first]),
                        }
                    }
                }
            };
            exchange(data);
            kernels::enter(field, &mut data[..count]);
            plan.inverse_of_product(data, count)?;
            kernels::leave_each(field, data, &factors);
            exchange(data);
        }
        Ok(())
    };
    cx.map(work, tasks, job).map(drop)
}
