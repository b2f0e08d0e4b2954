//! The Sylvester, Bézout and hybrid Bézout matrices, and subresultants from the last.
//!
//! With the hybrid matrix upside down, S_k is ± the determinant polynomial of its first m - k rows. So one elimination
//! yields consecutive subresultants, and goes on from where it stopped for lower ones. It stays cheap when the
//! coefficients are sparse in many variables. Costs O(m³) coefficient products for degree m.

use crate::control::Result;
use crate::matrix::Rows;
use crate::matrix::bareiss::{Elimination, Pivoting};
use crate::matrix::minors::bordered_minors;
use crate::poly::arithmetic::Arithmetic;

/// The rows y^(count-1)·p, .., p over `columns` descending powers.
fn shifts<A: Arithmetic>(ring: &A, p: &[A::Value], count: usize, columns: usize) -> Rows<A::Value> {
    let entry = |shift: usize, power: usize| {
        power.checked_sub(shift).and_then(|i| p.get(i)).cloned().unwrap_or_else(|| ring.zero())
    };
    (0..count).rev().map(|shift| (0..columns).rev().map(|power| entry(shift, power)).collect()).collect()
}

/// For lists of equal length m + 1, the first `count` of the polynomials H_i = y·H_(i-1) + a_(m-i+1)·b - b_(m-i+1)·a,
/// over descending powers. They are the rows of the Bézout matrix from the last.
fn bezout_rows<A: Arithmetic>(ring: &A, a: &[A::Value], b: &[A::Value], count: usize) -> Result<Rows<A::Value>> {
    let (cx, m, zero, mut rows) = (ring.context(), a.len() - 1, ring.zero(), Rows::new());
    let memory = cx.charge(0.0)?;
    for top in (1..=m).rev().take(count) {
        let minus = ring.neg(&b[top]);
        let row = cx.map(2.0 * m as f64 * ring.cost(&a[top], &b[top]), (0..m).rev(), |power| {
            let shifted = rows.last().and_then(|row: &Vec<_>| row.get(m - power)).unwrap_or(&zero);
            Ok(ring.add(shifted, &ring.dot(&[(&a[top], &b[power]), (&minus, &a[power])])?))
        })?;
        memory.grow(ring.total_bytes(&row))?;
        rows.push(row);
    }
    Ok(rows)
}

/// Entry (i, j) is the coefficient of x^i·y^j in (a(x)·b(y) - a(y)·b(x))/(x - y).
pub(super) fn bezout<A: Arithmetic>(ring: &A, a: &[A::Value], b: &[A::Value]) -> Result<Rows<A::Value>> {
    let len = a.len().max(b.len());
    let [a, b] = [a, b].map(|p| p.iter().cloned().chain(std::iter::repeat(ring.zero())).take(len).collect::<Vec<_>>());
    Ok(bezout_rows(ring, &a, &b, len - 1)?.into_iter().rev().map(|row| row.into_iter().rev().collect()).collect())
}

/// The first `count` of the rows b, y·b, .., y^(m-n-1)·b, H_1, .., H_n: the hybrid Bézout matrix upside down.
pub(super) fn hybrid_rows<A: Arithmetic>(
    ring: &A,
    a: &[A::Value],
    b: &[A::Value],
    count: usize,
) -> Result<Rows<A::Value>> {
    let (m, gap) = (a.len() - 1, a.len() - b.len());
    ring.context().afford(gap as f64 * (m * ring.bytes(&ring.zero()) + ring.total_bytes(b)) as f64)?;
    let raised: Vec<_> = std::iter::repeat_n(ring.zero(), gap).chain(b.iter().cloned()).collect();
    Ok(shifts(ring, b, gap, m).into_iter().rev().chain(bezout_rows(ring, a, &raised, count - gap)?).collect())
}

/// The bordered minors of `rows` rows, by descending power, as a subresultant.
fn oriented<A: Arithmetic>(ring: &A, minors: Vec<A::Value>, rows: usize, odd: bool) -> Vec<A::Value> {
    minors.into_iter().rev().map(|minor| ring.signed(minor, odd != (rows / 2 % 2 == 1))).collect()
}

/// S_k by expansion, unless that looks set to take more than `allowance` nanoseconds.
pub(super) fn by_minors<A: Arithmetic>(
    ring: &A,
    a: &[A::Value],
    b: &[A::Value],
    k: usize,
    allowance: f64,
) -> Result<Option<Vec<A::Value>>> {
    // The expansion costs several times as much as its matrix.
    if 4.0 * ((a.len() - 1) * (b.len() - 1 - k)) as f64 * ring.cost(&a[a.len() / 2], &b[b.len() / 2]) > allowance {
        return Ok(None);
    }
    let rows = hybrid_rows(ring, a, b, a.len() - 1 - k)?;
    Ok(bordered_minors(ring, &rows, allowance)?.map(|minors| oriented(ring, minors, rows.len(), false)))
}

/// S_k, from an elimination that is left in `cache`, and is resumed if it has not gone past k.
pub(super) fn by_elimination<A: Arithmetic>(
    ring: &A,
    a: &[A::Value],
    b: &[A::Value],
    k: usize,
    cache: &mut Option<Elimination<A::Value>>,
) -> Result<Vec<A::Value>> {
    let (m, count) = (a.len() - 1, a.len() - 1 - k);
    let mut state =
        cache.take().filter(|state| state.rows.len() <= count).unwrap_or_else(|| Elimination::new(Vec::new(), m));
    hybrid_rows(ring, a, b, count)?[state.rows.len()..].iter().try_for_each(|row| state.push(ring, row))?;
    state.run(ring, Pivoting::Full, count - 1)?;
    // Only the first count - 1 columns have been permuted.
    let minors = if state.rank == count - 1 { state.rows[count - 1][count - 1..].to_vec() } else { Vec::new() };
    let subresultant = oriented(ring, minors, count, state.odd);
    *cache = Some(state);
    Ok(subresultant)
}
