//! Whether a division is constructive, after Semenov and Zyuzikov, *Involutive divisions and monomial orderings*.
//!
//! Their families of counterexamples are tried on every three and four variables, and each is checked against the
//! definition. Up to three variables, or with descending ones, their theorems say that there is no other.

use super::division::{first_excess, in_cone, leading_monomials};
use super::slicing::advance;
use super::{Division, Exponents};
use crate::arith::Int;
use crate::arith::number_theory::gcd_words;
use crate::control::{Context, Result, fail};
use crate::poly::order::{Rows, divides};
use crate::poly::{Poly, Ring};

/// The exponents of x_j and x_l that are tried in Theorem 7, whose condition the paper does not decide.
const TRIED: i128 = 4;

/// Whether a division is constructive, so that a completion gives the unique minimal involutive basis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constructivity {
    /// On every finite set of monomials.
    Constructive,
    /// Not on this set.
    NotConstructive(ConstructivityWitness),
    /// Neither is known, which takes at least four variables that do not descend in the order.
    Unknown,
}

/// A set of monomials on which a division is not constructive.
///
/// The prolongation `element`·`variable` lies in no cone, although all prolongations that properly divide it do. Yet
/// it is in the cone of `multiple` once that joins the set, and `multiple` was in a cone before.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConstructivityWitness {
    /// The set.
    pub monomials: Vec<Poly>,
    /// One of the set.
    pub element: Poly,
    /// The index of a variable that is not multiplicative for the element.
    pub variable: usize,
    /// An involutive multiple of one of the set.
    pub multiple: Poly,
}

/// The weighted degrees of a monomial, which compare as it does.
type Weights = Vec<i128>;

fn combine(x: i128, a: &[i128], y: i128, b: &[i128]) -> Weights {
    a.iter().zip(b).map(|(a, b)| x * a + y * b).collect()
}

fn first_row(a: &[i128]) -> usize {
    a.iter().position(|&weight| weight != 0).unwrap_or(a.len())
}

/// The least s with b^s ≻ bound, for a monomial `bound`.
fn least_power(b: &[i128], bound: &[i128]) -> Option<i128> {
    let row = first_row(b);
    let s = (first_row(bound) >= row).then(|| bound[row] / b[row])?;
    Some(s + i128::from(combine(s, b, 0, b)[..] <= *bound))
}

/// Some t ≥ 2 and s ≥ 1 with a^t ≻ b^s ≻ c·a^(t-1), for variables with a ≻ c.
///
/// That is 0 ≺ t·a - s·b ≺ a - c. In the first row that weighs a or b, the middle is a multiple of their gcd, and the
/// least chance lies with 0 or the gcd itself.
fn between(a: &[i128], b: &[i128], c: &[i128]) -> Result<Option<[i128; 2]>> {
    let row = first_row(a);
    let gap = combine(1, a, -1, c);
    if first_row(b) != row {
        return Ok(None);
    }
    let gcd = i128::from(gcd_words(a[row] as u64, b[row] as u64));
    let period = [b[row] / gcd, a[row] / gcd];
    let difference = |[t, s]: [i128; 2]| combine(t, a, -s, b);
    let drift = difference(period);
    let later = first_row(&drift);
    let candidate = if drift[later] > 0 {
        period.map(|e| if period[0] == 1 { 2 * e } else { e })
    } else if gap[row] < gcd {
        return Ok(None);
    } else {
        let inverse = Int::from(period[1]).inverse_mod(&Int::from(period[0])).and_then(|t| t.to_u64()).unwrap_or(0);
        let t = i128::from(inverse) + 2 * period[0];
        let start = [t, (t * period[1] - 1) / period[0]];
        let excess = (difference(start)[later] - gap[later]) / -drift[later] + 1;
        let steps = if gap[row] > gcd { 0 } else { excess.max(0) };
        if steps.saturating_mul(period[0].max(period[1])) >> 61 != 0 {
            fail!(Limit, "the weights of the order are too large to decide whether its division is constructive");
        }
        [0, 1].map(|i| start[i] + steps * period[i])
    };
    Ok((difference(candidate) < gap).then_some(candidate))
}

/// The paper's set for three variables, as their exponents, unless the division is constructive on them.
fn family([x, y, z]: [&Weights; 3]) -> Result<Option<Vec<[i128; 3]>>> {
    Ok(match (x > y, x > z, y > z) {
        (true, true, true) => None,
        // Theorem 1, cases 1 to 3.
        (true, false, _) => Some(vec![[1, 0, 0], [1, 1, 0], [0, 1, 1], [2, 1, 1]]),
        (false, _, false) => Some(vec![[0, 1, 0], [1, 1, 0], [1, 0, 1], [0, 2, 1]]),
        (false, false, true) => least_power(z, y).map(|p| vec![[0, 0, 1], [1, 0, 1], [1, 1, 0], [0, 0, p + 1]]),
        // Examples 3 and 4.
        (false, true, true) => between(y, z, x)?.map(|[t, s]| vec![[1, 0, s], [2, 0, s], [2, t, 0]]),
        (true, true, false) => between(z, x, y)?.map(|[t, s]| vec![[s, 1, 0], [s, 2, 0], [0, 2, t]]),
    })
}

/// The set of Theorem 7, where x2^(m+1)·x4^q ≻ x3^s ≻ x1·x2^m·x4^q.
fn family_of_four([x1, x2, x3, x4]: [&Weights; 4], m: i128, q: i128) -> Option<Vec<[i128; 4]>> {
    let common = combine(m, x2, q, x4);
    let s = least_power(x3, &combine(1, x1, 1, &common))?;
    (combine(s, x3, 0, x3) < combine(1, x2, 1, &common)).then(|| vec![[1, 0, s, 0], [2, 0, s, 0], [2, m + 1, 0, q]])
}

fn spread<const N: usize>(set: Vec<[i128; N]>, places: [usize; N], vars: usize) -> Vec<Exponents> {
    let spread = |small: [i128; N]| {
        (0..vars).map(|v| places.iter().position(|&p| p == v).map_or(0, |i| small[i] as u64)).collect()
    };
    set.into_iter().map(spread).collect()
}

/// The weights of each variable.
pub(super) fn columns(rows: &Rows, vars: usize, cx: &Context) -> Result<Vec<Weights>> {
    cx.afford(16.0 * vars as f64 * rows.rows.len() as f64)?;
    let zeros = vec![0; rows.rows.len()];
    let mut columns = cx.map(0.0, 0..vars, |_| Ok(zeros.clone()))?;
    for (i, row) in rows.rows.iter().enumerate() {
        cx.check()?;
        row.iter().for_each(|&(var, weight)| columns[var][i] = weight.into());
    }
    Ok(columns)
}

impl Division {
    /// Whether the division is constructive on the monomials of `ring`, with a witness if it is not.
    pub fn constructivity(&self, ring: &Ring, cx: &Context) -> Result<Constructivity> {
        let Division::Order(order) = self else { return Ok(Constructivity::Constructive) };
        let vars = ring.vars();
        let x = columns(&order.rows(vars)?, vars, cx)?;
        if x.is_sorted_by(|a, b| a > b) {
            return Ok(Constructivity::Constructive);
        }
        let triples = (0..vars).flat_map(|i| (i + 1..vars).flat_map(move |j| (j + 1..vars).map(move |k| [i, j, k])));
        let mut decided = vars <= 3;
        for places in triples.clone() {
            cx.check()?;
            let Some(set) = family(places.map(|var| &x[var]))? else { continue };
            if let Some(witness) = self.search(ring, spread(set, places, vars), cx)? {
                return Ok(Constructivity::NotConstructive(witness));
            }
            decided = false;
        }
        for [i, j, k] in triples.filter(|&[i, j, _]| x[j] > x[i]) {
            for places in (0..vars).filter(|l| ![i, j, k].contains(l)).map(|l| [i, j, k, l]) {
                cx.check()?;
                let exponents = (0..TRIED).flat_map(|m| (1..=TRIED).map(move |q| (m, q)));
                for set in exponents.filter_map(|(m, q)| family_of_four(places.map(|var| &x[var]), m, q)) {
                    if let Some(witness) = self.search(ring, spread(set, places, vars), cx)? {
                        return Ok(Constructivity::NotConstructive(witness));
                    }
                }
            }
        }
        Ok(if decided { Constructivity::Constructive } else { Constructivity::Unknown })
    }

    /// A witness among the leading monomials of `polys`, unless the division is constructive on that set.
    pub fn witness(&self, ring: &Ring, polys: &[Poly], cx: &Context) -> Result<Option<ConstructivityWitness>> {
        self.search(ring, leading_monomials(ring, polys, cx)?, cx)
    }

    /// By the definition.
    fn search(&self, ring: &Ring, set: Vec<Exponents>, cx: &Context) -> Result<Option<ConstructivityWitness>> {
        let Division::Order(order) = self else { return Ok(None) };
        let vars = ring.vars();
        let mut pace = cx.pace();
        let rows = order.rows(vars)?;
        let cones = self.cones(set, vars, cx)?;
        let mut outside = Vec::new();
        let memory = cx.charge(0.0)?;
        for (u, flags) in &cones {
            for var in (0..vars).filter(|&var| !flags[var]) {
                pace.step(vars * cones.len())?;
                let prolongation: Exponents = u.iter().enumerate().map(|(v, e)| e + u64::from(v == var)).collect();
                if !cones.iter().any(|cone| in_cone(&prolongation, cone)) {
                    memory.grow(64 + 8 * vars)?;
                    outside.push((prolongation, u, var));
                }
            }
        }
        for &(ref p, u, variable) in &outside {
            pace.step(vars * (outside.len() + cones.len()))?;
            if outside.iter().any(|(q, ..)| q != p && divides(q, p)) {
                continue;
            }
            for (vertex, flags) in cones.iter().filter(|(vertex, _)| divides(vertex, p)) {
                let mut w = vertex.clone();
                while advance(&mut w, |var| (vertex[var], if flags[var] { p[var] } else { vertex[var] })) {
                    pace.step(vars * cones.len())?;
                    let larger = cones.iter().filter(|(v, _)| rows.compare(v, &w).is_gt());
                    if larger.filter_map(|(v, _)| first_excess(&w, v)).all(|var| w[var] == p[var]) {
                        let monomials = cones.iter().map(|(v, _)| ring.monomial(v)).collect();
                        return Ok(Some(ConstructivityWitness {
                            monomials,
                            element: ring.monomial(u),
                            variable,
                            multiple: ring.monomial(&w),
                        }));
                    }
                }
            }
        }
        Ok(None)
    }
}
