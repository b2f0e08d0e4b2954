//! The involutive divisions: which variables multiply each monomial of a set.

use super::slicing::cone_bytes;
use super::{Exponents, Vertex, indices};
use crate::control::{Context, Result, fail};
use crate::poly::{Order, Poly, Ring};
use crate::sort;

/// A rule that gives each monomial u of a finite set its multiplicative variables.
///
/// As text: `janet`, `thomas`, `pommaret`, or a monomial order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Division {
    /// Those whose exponent in u is the greatest among the monomials that agree with u in the variables before.
    #[default]
    Janet,
    /// Those whose exponent in u is the greatest of all.
    Thomas,
    /// The last variable that occurs in u, and those after it.
    Pommaret,
    /// All but these: for each monomial that is larger in this order, the first variable in which it exceeds u.
    /// The order need not be that of the ring. The lexicographic one gives Janet's division.
    Order(Order),
}

/// The variable that a larger monomial makes non-multiplicative.
pub(super) fn first_excess(smaller: &[u64], larger: &[u64]) -> Option<usize> {
    smaller.iter().zip(larger).position(|(a, b)| a < b)
}

pub(super) fn in_cone(m: &[u64], (vertex, flags): &Vertex) -> bool {
    m.iter().zip(vertex).zip(flags).all(|((e, start), &multiplicative)| e == start || multiplicative && e > start)
}

/// The leading monomials, which must be distinct.
pub(super) fn leading_monomials(ring: &Ring, polys: &[Poly], cx: &Context) -> Result<Vec<Exponents>> {
    let _memory = cx.charge(polys.len() as f64 * cone_bytes(ring.vars()))?;
    let leads = cx.map(0.0, polys, |poly| {
        ring.check_same(poly.ring())?;
        if poly.is_zero() {
            fail!(BadArgument, "zero has no leading monomial");
        }
        Ok(poly.leading_exponents())
    })?;
    let mut seen = rustc_hash::FxHashMap::default();
    if let Some((i, j)) = leads.iter().enumerate().find_map(|(j, lead)| Some((seen.insert(lead, j)?, j))) {
        fail!(BadArgument, "polynomials {} and {} have the same leading monomial", i + 1, j + 1);
    }
    Ok(leads)
}

impl Division {
    /// For each polynomial, the multiplicative variables of its leading monomial among those of all, which must differ.
    pub fn multiplicative_variables(&self, ring: &Ring, polys: &[Poly], cx: &Context) -> Result<Vec<Vec<usize>>> {
        let cones = self.cones(leading_monomials(ring, polys, cx)?, ring.vars(), cx)?;
        Ok(cones.iter().map(|(_, flags)| indices(flags)).collect())
    }

    /// For distinct monomials.
    pub(super) fn cones(&self, set: Vec<Exponents>, vars: usize, cx: &Context) -> Result<Vec<Vertex>> {
        let mut flags = vec![vec![true; vars]; set.len()];
        match self {
            Division::Janet => return Division::Order(Order::Lex).cones(set, vars, cx),
            Division::Thomas => (0..vars).for_each(|var| {
                let top = set.iter().map(|u| u[var]).max();
                set.iter().zip(&mut flags).for_each(|(u, flags)| flags[var] = Some(u[var]) == top);
            }),
            Division::Pommaret => set.iter().zip(&mut flags).for_each(|(u, flags)| {
                flags[..u.iter().rposition(|&e| e > 0).unwrap_or(0)].fill(false);
            }),
            Division::Order(order) => {
                let rows = order.rows(vars)?;
                let mut pace = cx.pace();
                let places = sort::places_by(set.len(), &mut |a, b| rows.compare(&set[a], &set[b]));
                for (rank, &i) in places.iter().enumerate() {
                    pace.step(set.len() * vars)?;
                    let larger = places[rank + 1..].iter().filter_map(|&j| first_excess(&set[i], &set[j]));
                    larger.for_each(|var| flags[i][var] = false);
                }
            }
        }
        Ok(set.into_iter().zip(flags).collect())
    }
}
