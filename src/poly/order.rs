//! Monomial orders. Each is a matrix of weights: monomials compare by their first differing weighted degree.

use super::Sparse;
use super::sparse::{LISTED_BITS, LISTED_MAX, Layout};
use crate::arith::{Int, primes};
use crate::coeff::{Domain, RowSpace};
use crate::control::{Context, Result, fail};
use crate::sort;
use std::cmp::Ordering;

/// Weights stay below this, so that no weighted degree overflows 128 bits.
const MAX_WEIGHT: u64 = 1 << 31;
/// From this many variables on, terms that hold few of them are sorted by those alone.
const MANY_VARIABLES: usize = 24;

/// A monomial order. Unless a matrix says otherwise, the first variable is the largest.
///
/// As text: `lex`, `deglex`, `degrevlex`, `weighted(1,2,3)`, `block(degrevlex:2,lex:1)` or `matrix([[1,1],[0,-1]])`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// Lexicographic.
    Lex,
    /// By total degree, then lexicographic.
    DegLex,
    /// By total degree, then the smaller exponent of the last differing variable wins.
    #[default]
    DegRevLex,
    /// By the degree with these positive weights, one a variable, then reverse lexicographic.
    Weighted(Vec<u64>),
    /// Consecutive blocks of variables, each with its order and its size. An earlier block decides.
    Block(Vec<(Order, usize)>),
    /// By the weights of each row in turn. The columns are independent, and each starts with a positive weight.
    Matrix(Vec<Vec<i64>>),
}

/// The matrix of an order on a given number of variables; each row lists its non-zero (variable, weight) pairs.
#[derive(Clone, Debug)]
pub(crate) struct Rows {
    pub rows: Vec<Vec<(usize, i64)>>,
    /// The same entries as (variable, row, weight), ascending; none unless there are [`MANY_VARIABLES`].
    columns: Vec<(usize, usize, i64)>,
    vars: usize,
}

impl Order {
    /// The matrix, if this is an order on so many variables.
    pub(crate) fn rows(&self, vars: usize) -> Result<Rows> {
        let unit = |sign| move |var| vec![(var, sign)];
        let graded = |weights: Vec<i64>| [weights.into_iter().enumerate().collect()].into_iter().filter(|_| vars > 0);
        let rows: Vec<Vec<(usize, i64)>> = match self {
            Order::Lex => (0..vars).map(unit(1)).collect(),
            Order::DegLex => graded(vec![1; vars]).chain((0..vars.saturating_sub(1)).map(unit(1))).collect(),
            Order::DegRevLex => return Order::Weighted(vec![1; vars]).rows(vars),
            Order::Weighted(weights) => {
                if weights.len() != vars {
                    fail!(BadArgument, "the order has {} weights for {vars} variables", weights.len());
                }
                if let Some(weight) = weights.iter().find(|weight| !(1..MAX_WEIGHT).contains(weight)) {
                    fail!(BadArgument, "the weight {weight} is not between 1 and 2^31 - 1");
                }
                graded(weights.iter().map(|&w| w as i64).collect()).chain((1..vars).rev().map(unit(-1))).collect()
            }
            Order::Block(blocks) => {
                let total = blocks.iter().fold(0usize, |total, (_, size)| total.saturating_add(*size));
                if total != vars {
                    fail!(BadArgument, "the blocks of the order cover {total} variables, but there are {vars}");
                }
                let (mut rows, mut start) = (Vec::new(), 0);
                for (order, size) in blocks {
                    let shifted = |row: Vec<(usize, i64)>| row.into_iter().map(|(var, w)| (start + var, w)).collect();
                    rows.extend(order.rows(*size)?.rows.into_iter().map(shifted));
                    start += size;
                }
                rows
            }
            Order::Matrix(matrix) => {
                check_matrix(matrix, vars)?;
                matrix.iter().map(|row| row.iter().copied().enumerate().filter(|&(_, w)| w != 0).collect()).collect()
            }
        };
        let mut columns = Vec::new();
        for (i, row) in rows.iter().enumerate().filter(|_| vars >= MANY_VARIABLES) {
            columns.extend(row.iter().map(|&(var, weight)| (var, i, weight)));
        }
        columns.sort_unstable();
        Ok(Rows { rows, columns, vars })
    }
}

fn check_matrix(matrix: &[Vec<i64>], vars: usize) -> Result<()> {
    if let Some(row) = matrix.iter().find(|row| row.len() != vars) {
        fail!(BadArgument, "a row of the order's matrix has {} entries for {vars} variables", row.len());
    }
    if let Some(weight) = matrix.iter().flatten().find(|weight| weight.unsigned_abs() >= MAX_WEIGHT) {
        fail!(BadArgument, "the weight {weight} is not below 2^31 in magnitude");
    }
    if let Some(var) = (0..vars).find(|&var| matrix.iter().map(|row| row[var]).find(|&w| w != 0).is_some_and(|w| w < 0))
    {
        fail!(
            BadArgument,
            "the matrix defines no well-ordering: the first non-zero weight of column {} is negative",
            var + 1
        );
    }
    // Full rank modulo a prime is a proof, and far quicker than the exact elimination.
    let f = &primes::cached()[0];
    let mut span = RowSpace::new(f);
    matrix.iter().for_each(|row| span.insert(row.iter().map(|&w| f.embed(&w.into())).collect()));
    if span.rank() == vars {
        return Ok(());
    }
    let (mut rest, mut previous): (Vec<Vec<Int>>, _) =
        (matrix.iter().map(|row| row.iter().map(|&w| w.into()).collect()).collect(), Int::ONE);
    for var in 0..vars {
        let Some(pivot) = rest.iter().position(|row| !row[var].is_zero()).map(|i| rest.swap_remove(i)) else {
            fail!(BadArgument, "the matrix defines no well-ordering: its rank is below {vars}, so some monomials tie");
        };
        for row in &mut rest {
            (var + 1..vars)
                .for_each(|j| row[j] = (&(&row[j] * &pivot[var]) - &(&row[var] * &pivot[j])).div_exact(&previous));
        }
        previous = pivot[var].clone();
    }
    Ok(())
}

/// Whether the monomial with the first exponents divides that with the second.
pub(crate) fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

pub(crate) fn total_degree(exponents: &[u64]) -> u128 {
    exponents.iter().map(|&e| u128::from(e)).sum()
}

fn weigh(row: &[(usize, i64)], exponents: &[u64]) -> i128 {
    row.iter().map(|&(var, weight)| i128::from(weight) * i128::from(exponents[var])).sum()
}

/// A row of an order, the greatest degree that it gives, and the bits of the range of those.
type KeyField<'a> = (&'a Vec<(usize, i64)>, i128, u32);

/// The terms from largest to smallest, where the fields fit into one word. That word is linear in the exponents, so
/// each variable has one weight in it; sums may wrap on the way.
fn sort_by_word<D: Domain>(poly: &Sparse<D>, fields: &[KeyField]) -> Vec<usize> {
    let mut weights = vec![0u64; poly.vars()];
    let mut start = 0u64;
    let mut shift = 0;
    for &(row, greatest, bits) in fields.iter().rev() {
        start = start.wrapping_add((greatest as u64) << shift);
        row.iter().for_each(|&(var, weight)| weights[var] = weights[var].wrapping_sub((weight as u64) << shift));
        shift += bits;
    }
    let mut keys = Vec::with_capacity(poly.len());
    poly.for_each_term(|exponents, _| {
        keys.push(
            exponents.iter().zip(&weights).fold(start, |key, (e, weight)| key.wrapping_add(e.wrapping_mul(*weight))),
        );
    });
    // Words sort twice as fast as pairs, so the place of a term goes below its key if there is room.
    let place_bits = usize::BITS - poly.len().leading_zeros();
    if shift + place_bits <= u64::BITS {
        keys.iter_mut().zip(0..).for_each(|(key, term)| *key = *key << place_bits | term);
        keys.sort_unstable();
        return keys.into_iter().map(|key| (key & ((1 << place_bits) - 1)) as usize).collect();
    }
    let mut order: Vec<(u64, usize)> = keys.into_iter().zip(0..).collect();
    order.sort_unstable();
    order.into_iter().map(|(_, term)| term).collect()
}

impl Rows {
    pub(crate) fn is_lex(&self) -> bool {
        self.vars <= 1 || self.rows.iter().enumerate().all(|(i, row)| matches!(row[..], [(var, 1..)] if var == i))
    }

    /// Compares exponent vectors; entries beyond the variables are ignored.
    pub(crate) fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        self.rows.iter().map(|row| weigh(row, a).cmp(&weigh(row, b))).find(|o| o.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// Dense rows without negative weights that, followed by the lexicographic order, define the same order. Adding
    /// earlier rows to a row changes no comparison.
    pub(crate) fn non_negative(&self, cx: &Context) -> Result<Vec<Vec<u64>>> {
        let (mut rows, mut earlier) = (Vec::new(), vec![0i128; self.vars]);
        let (given, mut pace) = (if self.is_lex() { &[][..] } else { &self.rows }, cx.pace());
        cx.afford(8.0 * given.len() as f64 * self.vars as f64)?;
        for row in given {
            pace.step(self.vars)?;
            let times =
                row.iter().filter(|&&(_, w)| w < 0).map(|&(var, w)| (earlier[var] - 1 - i128::from(w)) / earlier[var]);
            let times = times.max().unwrap_or(0);
            let mut dense: Vec<i128> = earlier.iter().map(|weight| weight * times).collect();
            row.iter().for_each(|&(var, weight)| dense[var] += i128::from(weight));
            if dense.iter().any(|weight| weight >> 40 != 0) {
                fail!(Limit, "the weights of the order's matrix are too large");
            }
            // Only a variable without weight so far needs this row in the sum.
            if earlier.iter().zip(&dense).any(|(&sum, &weight)| sum == 0 && weight > 0) {
                earlier.iter_mut().zip(&dense).for_each(|(sum, weight)| *sum += weight);
            }
            rows.push(dense.into_iter().map(|weight| weight as u64).collect());
        }
        Ok(rows)
    }

    /// The first of the terms with the largest monomial in the variables, for a non-zero polynomial.
    pub(crate) fn leading_term<D: Domain>(&self, poly: &Sparse<D>) -> usize {
        if self.is_lex() {
            return 0;
        }
        if poly.layout.is_listed() && !self.columns.is_empty() {
            return self.leading_by_factors(poly.layout, &poly.monomials);
        }
        let (mut best, mut leading, mut index) = (poly.exponents(0), 0, 0);
        poly.for_each_term(|exponents, _| {
            if self.compare(exponents, &best).is_gt() {
                best.copy_from_slice(exponents);
                leading = index;
            }
            index += 1;
        });
        leading
    }

    /// The terms from largest to smallest. Those that differ only in parameters stay together, in their order.
    pub(crate) fn sort<D: Domain>(&self, poly: &Sparse<D>) -> Vec<usize> {
        let factors = || poly.monomials.iter().map(|word| word.count_ones() as usize).sum::<usize>();
        if poly.len() <= 1 || self.is_lex() {
            return (0..poly.len()).collect();
        }
        if !self.columns.is_empty() && (poly.layout.is_listed() || 8 * factors() < self.vars * (poly.len() + 8)) {
            return self.sort_by_factors(poly.layout, &poly.monomials);
        }
        // Each weighted degree, counted down from its greatest value, takes just the bits of its range.
        let degrees = poly.degrees();
        let bound = |row: &[(usize, i64)], sign| {
            weigh(&row.iter().copied().filter(|&(_, w)| w.signum() == sign).collect::<Vec<_>>(), &degrees)
        };
        let ranges =
            self.rows.iter().map(|row| (row, bound(row, 1), 128 - (bound(row, 1) - bound(row, -1)).leading_zeros()));
        let fields: Vec<_> = ranges.filter(|&(.., bits)| bits > 0).collect();
        let words = fields.iter().map(|&(.., bits)| bits as usize).sum::<usize>().div_ceil(64).max(1);
        if words == 1 {
            return sort_by_word(poly, &fields);
        }
        let mut keys = Vec::with_capacity(words * poly.len());
        poly.for_each_term(|exponents, _| {
            let (end, mut pending, mut held) = (keys.len() + words, 0u128, 0);
            for &(row, greatest, bits) in &fields {
                let value = (greatest - weigh(row, exponents)) as u128;
                for (part, bits) in
                    [(value >> 64, bits.saturating_sub(64)), (value & u128::from(u64::MAX), bits.min(64))]
                {
                    (pending, held) = (pending << bits | part, held + bits);
                    if held >= 64 {
                        held -= 64;
                        keys.push((pending >> held) as u64);
                    }
                }
            }
            keys.resize(end, (pending << (64 - held)) as u64);
        });
        let mut order: Vec<(u64, usize)> = (0..poly.len()).map(|i| (keys[i * words], i)).collect();
        let rest = |i: usize| &keys[i * words + 1..(i + 1) * words];
        order.sort_unstable_by(|a, b| (a.0, rest(a.1), a.1).cmp(&(b.0, rest(b.1), b.1)));
        order.into_iter().map(|(_, i)| i).collect()
    }

    /// Appends the weighted degrees of a monomial that are not zero, each as a word that holds the rank of its row
    /// above its magnitude, with its sign. The last row has the rank `below + 1`.
    ///
    /// Once a zero ends them, such lists compare as the order does: against a list without some row, a positive degree
    /// wins and a negative one loses. A degree beyond [`LISTED_MAX`] has the next magnitude, and two more words.
    /// There are [`MANY_VARIABLES`].
    pub(crate) fn list_degrees(
        &self,
        layout: Layout,
        monomial: &[u64],
        below: usize,
        scratch: &mut Vec<(usize, i128)>,
        key: &mut Vec<i64>,
    ) {
        scratch.clear();
        layout.for_each_factor(monomial, |var, exponent| {
            let column = &self.columns[self.columns.partition_point(|entry| entry.0 < var)..];
            let entries = column.iter().take_while(|entry| entry.0 == var);
            scratch.extend(entries.map(|&(_, row, weight)| (row, i128::from(weight) * i128::from(exponent))));
        });
        scratch.sort_unstable();
        for run in scratch.chunk_by(|a, b| a.0 == b.0) {
            let degree: i128 = run.iter().map(|part| part.1).sum();
            let rank = (below + self.rows.len() - run[0].0) as i64;
            let magnitude = degree.unsigned_abs().min(u128::from(LISTED_MAX) + 1) as u64;
            if degree != 0 {
                key.push(degree.signum() as i64 * (rank << LISTED_BITS | magnitude as i64));
            }
            if magnitude > LISTED_MAX {
                key.extend([(degree >> 63) as i64, degree as i64 & i64::MAX]);
            }
        }
    }

    /// As [`leading_term`](Self::leading_term), by [lists of degrees](Self::list_degrees).
    fn leading_by_factors(&self, layout: Layout, monomials: &[u64]) -> usize {
        let mut scratch = Vec::new();
        let mut key = Vec::new();
        let mut best = Vec::new();
        let mut leading = 0;
        for (term, monomial) in monomials.chunks_exact(layout.words()).enumerate() {
            key.clear();
            self.list_degrees(layout, monomial, 0, &mut scratch, &mut key);
            key.push(0);
            if key > best {
                std::mem::swap(&mut key, &mut best);
                leading = term;
            }
        }
        leading
    }

    /// As [`sort`](Self::sort), by [lists of degrees](Self::list_degrees).
    fn sort_by_factors(&self, layout: Layout, monomials: &[u64]) -> Vec<usize> {
        let mut scratch = Vec::new();
        let mut keys = Vec::new();
        let mut starts = vec![0];
        for monomial in monomials.chunks_exact(layout.words()) {
            self.list_degrees(layout, monomial, 0, &mut scratch, &mut keys);
            keys.push(0);
            starts.push(keys.len());
        }
        let mut order: Vec<usize> = (0..starts.len() - 1).collect();
        sort::by_key(&mut order, |&term| std::cmp::Reverse(&keys[starts[term]..starts[term + 1]]));
        order
    }
}
