//! The Schreyer frame: the leading monomials of a whole free resolution, from those of a Gröbner basis.
//!
//! A generator is written with the monomial of the first free module that its leading term maps down to. Schreyer's
//! order then compares those monomials, and breaks ties by position, so it is term over position. Of the generators
//! with one parent, each has a syzygy for every minimal generator of the quotient of the later ones by it.

use super::rows::ModuleMonomial;
use crate::basis::monomials::{Fields, pairs};
use crate::control::{Charge, Context, Result};
use crate::sort;

/// An estimate for a generator, besides a word for each variable.
const GENERATOR_BYTES: usize = 128;

pub(super) struct Generator {
    pub exponents: Vec<u64>,
    /// The component of its leading term, in the level before.
    pub parent: usize,
    /// In level 1, its place in the basis. Beyond, the generator whose multiple cancels that of the parent.
    pub partner: usize,
}

/// Later generators have less of the last variables, so quotients lose a variable a level and the frame ends as
/// Hilbert's theorem says. Putting low degrees last before that gives up the bound, but is nearer to minimal.
fn arrange(level: &mut [Generator], weights: Option<&[u64]>) {
    let degree = |g: &Generator| {
        g.exponents.iter().zip(weights.unwrap_or(&[])).map(|(&e, &w)| u128::from(e) * u128::from(w)).sum::<u128>()
    };
    sort::by(level, |a, b| {
        let by_degree = a.parent.cmp(&b.parent).then_with(|| degree(b).cmp(&degree(a)));
        by_degree.then_with(|| b.exponents.iter().rev().cmp(a.exponents.iter().rev()))
    });
}

/// The levels, from the free module itself to the last that is not empty.
pub(super) fn frame(
    leads: &[ModuleMonomial],
    rank: usize,
    vars: usize,
    weights: Option<&[u64]>,
    memory: &Charge,
    cx: &Context,
) -> Result<Vec<Vec<Generator>>> {
    let generator = |(partner, (parent, exponents)): (usize, ModuleMonomial)| Generator { exponents, parent, partner };
    let mut levels: Vec<Vec<_>> = vec![(0..rank).map(|_| generator((0, (0, vec![0; vars])))).collect()];
    let mut level: Vec<_> = leads.iter().cloned().enumerate().map(generator).collect();
    while !level.is_empty() {
        arrange(&mut level, weights);
        let max = level.iter().flat_map(|g| &g.exponents).copied().max().unwrap_or(0);
        let fields = Fields::new(vars, max);
        let packed = fields.pack_all(level.iter().map(|g| &g.exponents[..]));
        let mut next = Vec::new();
        for (i, g) in level.iter().enumerate() {
            cx.report("Schreyer frame", i, level.len())?;
            let later = (i + 1..level.len()).take_while(|&j| level[j].parent == g.parent);
            let candidates = later.map(|j| (j, fields.nth(&packed, j)));
            // A coprime pair reduces to zero, but its syzygy is a generator like any other.
            for partner in pairs::partners(&fields, fields.nth(&packed, i), candidates, false, cx)? {
                memory.grow(GENERATOR_BYTES + 8 * vars)?;
                let lcm = level[partner].exponents.iter().zip(&g.exponents).map(|(a, b)| *a.max(b)).collect();
                next.push(Generator { exponents: lcm, parent: i, partner });
            }
        }
        levels.push(std::mem::replace(&mut level, next));
    }
    Ok(levels)
}
