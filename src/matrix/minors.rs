//! Determinants by expansion along one row after another, with every minor computed once.
//!
//! It never divides, and each product has an entry as one factor, so it wins for sparse entries in many variables.
//! Costs up to n·2^(n-1) products; minors that are zero, or that the rest of the matrix cannot complete, are skipped.

use super::Rows;
use crate::control::Result;
use crate::poly::arithmetic::Arithmetic;
use rustc_hash::FxHashMap;

/// Sets of columns are bits of a word.
pub(crate) const MAX_COLUMNS: usize = 128;

/// For r rows and at least as many columns: the minors on the first r - 1 columns and each later one. `None` as soon as
/// the work looks set to pass `allowance` nanoseconds.
pub(crate) fn bordered_minors<A: Arithmetic>(
    ring: &A,
    rows: &Rows<A::Value>,
    allowance: f64,
) -> Result<Option<Vec<A::Value>>> {
    let (cx, size, columns) = (ring.context(), rows.len(), rows[0].len());
    if columns > MAX_COLUMNS {
        return Ok(None);
    }
    let occupied =
        |row: &Vec<A::Value>| (0..columns).filter(|&j| !ring.is_zero(&row[j])).fold(0u128, |set, j| set | 1 << j);
    let (occupied, prefix): (Vec<u128>, _) = (rows.iter().map(occupied).collect(), (1u128 << (size - 1)) - 1);
    let required = if columns == size { prefix << 1 | 1 } else { prefix };
    let (mut minors, mut spent, mut previous, mut memory) =
        (vec![(0u128, ring.one())], 0.0, f64::INFINITY, cx.charge(0.0)?);
    for (i, row) in rows.iter().enumerate() {
        cx.report("expanding minors", i, size)?;
        let reachable = occupied[i + 1..].iter().fold(0, |set, row| set | row);
        let (mut expansions, mut work) = (FxHashMap::<u128, Vec<(usize, usize)>>::default(), 0.0);
        cx.afford(24.0 * (minors.len() * columns) as f64)?;
        for (index, (set, minor)) in minors.iter().enumerate() {
            cx.check()?;
            for j in (0..columns).filter(|&j| (occupied[i] & !set) >> j & 1 == 1) {
                let larger = set | 1 << j;
                if (larger & !prefix).count_ones() <= 1 && required & !larger & !reachable == 0 {
                    expansions.entry(larger).or_default().push((j, index));
                    work += ring.cost(&row[j], minor);
                }
            }
        }
        // The work of a row grows by a shrinking factor, and falls off towards the last.
        let (growth, left) = (work / previous, (size - 1 - i) as f64);
        if spent + work * (1.0 + left.min(3.0) / 2.0) * growth.max(1.0).powf((left - 1.0).max(0.0) / 3.0) > allowance {
            return Ok(None);
        }
        (spent, previous) = (spent + work, if i < 2 { f64::INFINITY } else { work });
        let negatives: Vec<A::Value> = row.iter().map(|entry| ring.neg(entry)).collect();
        let larger = cx.map(work, expansions, |(set, terms)| {
            let entry = |j: usize| if (set >> j).count_ones() % 2 == 1 { &row[j] } else { &negatives[j] };
            let minor = ring.dot(&terms.iter().map(|&(j, index)| (entry(j), &minors[index].1)).collect::<Vec<_>>())?;
            memory.grow(ring.bytes(&minor)).map(|()| (set, minor))
        })?;
        let smaller =
            std::mem::replace(&mut minors, larger.into_iter().filter(|(_, minor)| !ring.is_zero(minor)).collect());
        // Long coefficients take nearly as long to free as to form.
        cx.map(work / 8.0, smaller, |_| Ok(()))?;
        memory.set(ring.total_bytes(minors.iter().map(|(_, minor)| minor)))?;
    }
    let mut result = vec![ring.zero(); columns + 1 - size];
    minors.into_iter().for_each(|(set, minor)| result[set.ilog2() as usize + 1 - size] = minor);
    Ok(Some(result))
}
