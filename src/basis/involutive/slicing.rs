//! The monomials inside a monomial ideal, or outside it, as boxes of Janet cones.
//!
//! With x the first variable, the slice (I : x^d) ∩ K[the other variables] grows at finitely many d. Slicing on until
//! the zero or the unit ideal is left cuts all monomials into boxes, each wholly inside I or outside it. So the cones
//! are counted, and refused if they are too many, before they are listed.

use super::listing::Listing;
use crate::basis::monomials::leading::{self, Powers};
use crate::control::{Charge, Context, Error, Result};
use crate::sort;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::basis) enum Side {
    /// The cones of the minimal Janet basis.
    Janet,
    /// Thomas cones of the ideal, whose vertices are its monomials that divide the lcm of the generators.
    Thomas,
    /// Janet cones of the complement.
    Complement,
    /// The same where it is finite, so that each cone is one monomial.
    Quotient,
}

/// Variables with their first exponent and the end of their range, if it has one. Other variables are unrestricted.
type Block = Vec<(usize, u64, Option<u64>)>;

/// The exponents of one variable among the vertices of a box.
struct Extent {
    first: u64,
    last: u64,
    /// Whether the box goes on without end, so that the variable is multiplicative at the last exponent.
    open: bool,
}

/// An estimate for a cone while it is listed, without the tail of its polynomial.
pub(super) fn cone_bytes(vars: usize) -> f64 {
    512.0 + 32.0 * vars as f64
}

/// Visits the boxes, and tells whether each is inside the ideal of these minimal generators.
fn slice(ideal: &[Powers], cx: &Context, visit: &mut dyn FnMut(Block, bool) -> Result<()>) -> Result<()> {
    let mut stack = vec![(Block::new(), ideal.to_vec())];
    let mut held = leading::bytes(ideal);
    let mut memory = cx.charge(held as f64)?;
    while let Some((block, mut ideal)) = stack.pop() {
        cx.check()?;
        held -= leading::bytes(&ideal) + 32 * block.len();
        let Some(var) = ideal.iter().filter_map(|m| m.first()).map(|power| power.0).min() else {
            visit(block, !ideal.is_empty())?;
            continue;
        };
        // Descending, so that the generators join the slice from the end.
        sort::by_word(&mut ideal, |m| u64::MAX - leading::exponent(m, var));
        let mut slice = Vec::new();
        let mut next = Some(0);
        while let Some(start) = next {
            let joining = ideal.drain(ideal.partition_point(|m| leading::exponent(m, var) > start)..);
            slice.extend(joining.map(|m| m[usize::from(start > 0)..].to_vec()));
            slice = leading::minimalize(slice, cx)?;
            next = ideal.last().map(|m| leading::exponent(m, var));
            held += leading::bytes(&slice) + 32 * (block.len() + 1);
            memory.set(held)?;
            stack.push(([&block[..], &[(var, start, next)]].concat(), slice.clone()));
        }
    }
    Ok(())
}

/// The cones of one side, in any order. They are charged to `memory`.
pub(in crate::basis) fn cones(
    ideal: &[Powers],
    vars: usize,
    side: Side,
    memory: &Charge,
    cx: &Context,
) -> Result<Listing> {
    // An open range is listed up to here, and the variable is multiplicative at its last exponent.
    let mut tops = vec![0; vars];
    ideal.iter().flatten().filter(|_| side == Side::Thomas).for_each(|&(var, e)| tops[var] = e.max(tops[var]));
    let mut boxes = Vec::new();
    let mut count = 0.0;
    slice(ideal, cx, &mut |block, inside| {
        if inside == matches!(side, Side::Complement | Side::Quotient) {
            return Ok(());
        }
        let mut ranges: Vec<Extent> = tops.iter().map(|&last| Extent { first: 0, last, open: true }).collect();
        for (var, start, end) in block {
            let last = end.map_or(tops[var].max(start), |end| end - 1);
            ranges[var] = Extent { first: start, last, open: end.is_none() };
        }
        let size: f64 = ranges.iter().map(|range| (range.last - range.first + 1) as f64).product();
        count = f64::min(count + size, f64::MAX);
        memory.grow((size * cone_bytes(vars)).min(1e18) as usize).map_err(|cause| {
            let count = if count < 1e9 { format!("{count}") } else { format!("about {count:.1e}") };
            let whole = match side {
                Side::Janet => format!("the Janet basis, of {count} elements"),
                Side::Quotient => format!("the basis of the quotient, of {count} monomials"),
                _ => format!("the decomposition, of {count} cones"),
            };
            Error::new(cause.kind(), format!("{whole} or more, does not fit in memory"))
        })?;
        boxes.push(ranges);
        Ok(())
    })?;
    let mut listing = Listing::with_capacity(vars, count as usize);
    let mut pace = cx.pace();
    for ranges in boxes {
        let mut exponents: Vec<u64> = ranges.iter().map(|range| range.first).collect();
        loop {
            pace.step(16 + vars)?;
            listing.push(&exponents, exponents.iter().zip(&ranges).map(|(&e, range)| range.open && e == range.last));
            if !advance(&mut exponents, |var| (ranges[var].first, ranges[var].last)) {
                break;
            }
        }
    }
    Ok(listing)
}

/// Steps to the next point of a box, given the first and last value of each coordinate; false after the last point.
pub(super) fn advance(point: &mut [u64], range: impl Fn(usize) -> (u64, u64)) -> bool {
    let Some(place) = (0..point.len()).find(|&i| point[i] < range(i).1) else { return false };
    point[place] += 1;
    (0..place).for_each(|i| point[i] = range(i).0);
    true
}
