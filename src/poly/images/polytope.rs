//! A proved superset of the outputs' monomials: the lattice points within their least and greatest degrees in sets of
//! variables. It is far smaller than the box when there are many variables, or the inputs are nearly homogeneous.

use super::{Bounds, Support};
use crate::control::{Context, Result};

/// Up to this many variables every set of them is used; beyond, the runs of consecutive ones from either end.
const ALL_SETS: usize = 8;

/// The sum of the exponents of `others` and of one later variable lies in `low..=high`.
struct Slab {
    others: Vec<usize>,
    low: i64,
    high: i64,
}

/// The monomials, descending; `None` if finding them takes more than `limit` steps.
pub(super) fn monomials(support: &Support, bounds: &dyn Bounds, limit: usize, cx: &Context) -> Result<Option<Support>> {
    let vars = support.exponents.len();
    let slabs = cx.map(0.0, 0..vars, |last| {
        let mut sets: Vec<Vec<usize>> = match last {
            _ if vars <= ALL_SETS => {
                (0..1 << last).map(|set| (0..last).filter(|var| set >> var & 1 == 1).collect()).collect()
            }
            _ if last == vars - 1 => (0..=last).map(|first| (first..last).collect()).collect(),
            _ => vec![Vec::new(), (0..last).collect()],
        };
        sets.dedup();
        let slab = |others: Vec<usize>| {
            let set = [&others[..], &[last]].concat();
            let [low, high] = [-1.0, 1.0].map(|sign| sign * super::reconstruct::extent(support, bounds, &set, sign));
            Slab { others, low: low.max(0.0) as i64, high: high.min(1e15) as i64 }
        };
        Ok(sets.into_iter().map(slab).collect::<Vec<_>>())
    })?;
    let (mut exponents, mut point, mut lows) = (vec![Vec::new(); vars], Vec::<i64>::new(), Vec::new());
    let (mut pace, mut memory) = (cx.pace(), cx.charge(0.0)?);
    for step in 0..limit {
        pace.step(32)?;
        if step % 4096 == 0 {
            memory.set(8 * vars * exponents[0].len())?;
        }
        if let Some(slabs) = slabs.get(point.len()) {
            let (low, high) = slabs.iter().fold((0, i64::MAX), |(low, high), slab| {
                let known: i64 = slab.others.iter().map(|&var| point[var]).sum();
                (low.max(slab.low - known), high.min(slab.high - known))
            });
            if low <= high {
                point.push(high);
                lows.push(low);
                continue;
            }
        } else {
            exponents.iter_mut().zip(&point).for_each(|(column, &exponent)| column.push(exponent as u64));
        }
        while point.last().is_some() && point.last() == lows.last() {
            point.pop();
            lows.pop();
        }
        match point.last_mut() {
            Some(exponent) => *exponent -= 1,
            None => return Ok(Some(Support { spans: std::iter::once(0..exponents[0].len()).collect(), exponents })),
        }
    }
    Ok(None)
}
