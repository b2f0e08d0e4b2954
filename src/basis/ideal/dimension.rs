//! The Krull dimension, as the size of a largest set of variables that holds no leading monomial.
//!
//! The other variables meet every leading monomial. A smallest such cover is NP-hard to find; it is searched by branch
//! and bound on the most frequent variable, and separately for monomials that share no variable.

use super::Ideal;
use crate::basis::conversion::is_graded;
use crate::basis::groebner::Basis;
use crate::basis::image::Reduction;
use crate::basis::monomials::leading::{self, Powers};
use crate::control::{AUTO, Algorithm, Context, Result, fail};
use crate::sort;
use rustc_hash::FxHashSet;

/// Branches within branches, each of which takes two frames of the stack.
const MAX_DEPTH: usize = 500;

/// The dimension of the zero set of an ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dimension {
    /// The Krull dimension of the quotient; -1 for the unit ideal.
    pub dimension: i64,
    /// That many variables, ascending, such that no non-zero polynomial in them alone lies in the ideal.
    pub independent_variables: Vec<usize>,
    /// False if it rests on a basis that is only probable.
    pub proved: bool,
}

impl Basis {
    /// The dimension, with a largest set of independent variables. It holds in every order.
    pub fn dimension(&self, cx: &Context) -> Result<Dimension> {
        dimension_of(&self.leading, self.ring.vars(), self.is_proved(), cx)
    }
}

impl Ideal {
    /// What [`Basis::dimension`] gives. Over Q it needs no basis there, but only one modulo a random prime.
    pub fn dimension(&self, cx: &Context) -> Result<Dimension> {
        self.dimension_by(cx.algorithm(), cx)
    }

    pub(crate) fn dimension_by(&self, algorithm: Algorithm, cx: &Context) -> Result<Dimension> {
        let Ideal { ring, generators } = self;
        let is_open = algorithm == AUTO && !cx.certifies() && ring.has_characteristic_zero();
        let Some(reduction) = Reduction::new(ring, cx).filter(|_| is_open && ring.parameters().is_empty()) else {
            return Basis::new_by(ring, generators, algorithm, cx)?.dimension(cx);
        };
        match Basis::if_small(&ring.over_fractions()?, generators, cx)? {
            Some(basis) => basis.dimension(cx),
            // Another order is left to the basis, which may race a direct completion.
            None if !is_graded(ring.rows(), ring.vars()) => Basis::new_by(ring, generators, AUTO, cx)?.dimension(cx),
            None => dimension_of(&reduction.leading(ring, generators, ring.rows(), cx)?, ring.vars(), false, cx),
        }
    }
}

fn dimension_of(leading: &[Powers], vars: usize, proved: bool, cx: &Context) -> Result<Dimension> {
    if leading.iter().any(Vec::is_empty) {
        return Ok(Dimension { dimension: -1, independent_variables: Vec::new(), proved });
    }
    let supports = leading.iter().map(|m| m.iter().map(|&(var, _)| (var, 1)).collect()).collect();
    let mut free = vec![true; vars];
    for part in leading::independent_parts(leading::minimalize(supports, cx)?) {
        smallest_cover(part, 0, cx)?.into_iter().for_each(|var| free[var] = false);
    }
    let independent_variables: Vec<usize> = (0..free.len()).filter(|&var| free[var]).collect();
    Ok(Dimension { dimension: independent_variables.len() as i64, independent_variables, proved })
}

/// The first of the most frequent variables.
fn most_frequent(supports: &[Powers]) -> Option<usize> {
    let mut vars: Vec<usize> = supports.iter().flatten().map(|power| power.0).collect();
    vars.sort_unstable();
    vars.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

/// The size of a family of disjoint supports, each of which needs a variable of its own.
fn lower_bound(supports: &[Powers]) -> usize {
    let mut used = FxHashSet::default();
    let disjoint = supports.iter().filter(|support| {
        let fresh = support.iter().all(|power| !used.contains(&power.0));
        used.extend(support.iter().filter(|_| fresh).map(|power| power.0));
        fresh
    });
    disjoint.count()
}

fn smallest_cover(supports: Vec<Powers>, depth: usize, cx: &Context) -> Result<Vec<usize>> {
    let mut rest = supports.clone();
    let mut greedy = Vec::new();
    while let Some(var) = most_frequent(&rest) {
        cx.check()?;
        rest.retain(|support| leading::exponent(support, var) == 0);
        greedy.push(var);
    }
    Ok(cover_below(supports, greedy.len(), depth, cx)?.unwrap_or(greedy))
}

/// A smallest cover of minimal supports, if it has fewer than `limit` variables.
fn cover_below(mut supports: Vec<Powers>, mut limit: usize, depth: usize, cx: &Context) -> Result<Option<Vec<usize>>> {
    if depth > MAX_DEPTH {
        fail!(Limit, "the leading ideal is too intricate for its dimension: the search goes over {MAX_DEPTH} deep");
    }
    let _memory = cx.charge(2.0 * leading::bytes(&supports) as f64)?;
    let mut chosen = Vec::new();
    let mut best = None;
    while chosen.len() + lower_bound(&supports) < limit {
        cx.check()?;
        let mut parts = leading::independent_parts(supports);
        sort::by_word(&mut parts, |part| part.len() as u64);
        supports = parts.pop().unwrap_or_default();
        for part in parts {
            chosen.extend(smallest_cover(part, depth + 1, cx)?);
        }
        if chosen.len() + lower_bound(&supports) >= limit {
            break;
        }
        let Some(var) = most_frequent(&supports) else { return Ok(Some(chosen)) };
        // A variable that is in every support is a cover by itself.
        if supports.iter().any(|support| leading::exponent(support, var) == 0) {
            let without = supports.iter().map(|m| m.iter().copied().filter(|power| power.0 != var).collect()).collect();
            if let Some(cover) = cover_below(leading::minimalize(without, cx)?, limit - chosen.len(), depth + 1, cx)? {
                limit = chosen.len() + cover.len();
                best = Some([&chosen[..], &cover].concat());
            }
        }
        supports.retain(|support| leading::exponent(support, var) == 0);
        chosen.push(var);
    }
    Ok(best)
}
