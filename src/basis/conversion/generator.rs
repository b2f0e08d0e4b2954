//! The shortest recurrences of a sequence of matrices: Berlekamp and Massey's algorithm, by blocks after Coppersmith.
//!
//! For m × n terms S_k, a recurrence of length δ is a list of rows p_0, .., p_δ with Σ p_j·S_(k-j) = 0 for k ≥ δ. The
//! algorithm keeps a minimal basis of m + n of them that hold so far. The cost is (m + n)·D² if the lengths of the m
//! shortest add up to D.

use crate::arith::Block;
use crate::coeff::Field;
use crate::control::{Context, Result};
use crate::sort;

pub(super) struct Recurrence<E> {
    pub length: usize,
    /// The rows p_0, p_1, .., of which the last may be missing if they are zero.
    pub coeffs: Vec<E>,
    /// Its sum at the next term.
    discrepancy: Vec<E>,
}

/// Their coefficients as the rows of one matrix.
fn stacked<F: Field>(f: &F, recurrences: &[Recurrence<F::Elem>], width: usize) -> Vec<F::Elem> {
    let mut matrix = Vec::with_capacity(recurrences.len() * width);
    for (row, recurrence) in recurrences.iter().enumerate() {
        matrix.extend_from_slice(&recurrence.coeffs);
        matrix.resize((row + 1) * width, f.zero());
    }
    matrix
}

/// A basis in two parts. The n `pivots` have independent discrepancies.
struct Split<E> {
    pivots: Vec<Recurrence<E>>,
    others: Vec<Recurrence<E>>,
    /// For each of the others, the multiples of the pivots that cancel its discrepancy.
    factors: Vec<E>,
}

/// The shortest come first, so that none is corrected by a longer one.
fn split<F: Field>(f: &F, mut basis: Vec<Recurrence<F::Elem>>, n: usize) -> Split<F::Elem> {
    sort::by_word(&mut basis, |recurrence| recurrence.length as u64);
    let mut split = Split { pivots: Vec::new(), others: Vec::new(), factors: Vec::new() };
    // A row of the echelon form is a discrepancy, followed by its combination of the pivots.
    let mut echelon = Vec::<(usize, Vec<F::Elem>)>::new();
    for recurrence in basis {
        let mut row = recurrence.discrepancy.clone();
        row.resize(2 * n, f.zero());
        for (column, known) in &echelon {
            let factor = row[*column].clone();
            f.sub_scaled(&mut row[*column..], &known[*column..], &factor);
        }
        let Some(column) = row[..n].iter().position(|c| !f.is_zero(c)) else {
            split.factors.extend_from_slice(&row[n..]);
            split.others.push(recurrence);
            continue;
        };
        row[n + echelon.len()] = f.one();
        row.truncate(n + echelon.len() + 1);
        let inverse = f.inv(&row[column]);
        f.scale(&mut row, &inverse);
        echelon.push((column, row));
        split.pivots.push(recurrence);
    }
    split
}

/// A minimal basis of the recurrences, from the shortest. The terms are given row after row, and the last term first.
pub(super) fn recurrences<F: Field>(
    f: &F,
    terms: &[F::Elem],
    [m, n]: [usize; 2],
    cx: &Context,
) -> Result<Vec<Recurrence<F::Elem>>> {
    let unit = |size: usize, place: usize| (0..size).map(|i| if i == place { f.one() } else { f.zero() }).collect();
    let count = terms.len() / (m * n);
    // The n empty recurrences of length 1 excuse any failure at the first term.
    let excuses = (0..n).map(|j| Recurrence { length: 1, coeffs: Vec::new(), discrepancy: unit(n, j) });
    let first = &terms[(count - 1) * m * n..];
    let trivial =
        (0..m).map(|i| Recurrence { length: 0, coeffs: unit(m, i), discrepancy: first[i * n..][..n].to_vec() });
    let mut basis: Vec<_> = trivial.chain(excuses).collect();
    for done in 1..=count {
        cx.check()?;
        let Split { mut pivots, mut others, factors } = split(f, basis, n);
        let width = pivots.iter().chain(&others).map(|recurrence| recurrence.coeffs.len()).max().unwrap_or(0);
        let mut corrected = stacked(f, &others, width);
        f.mat_mul(&mut corrected, &factors, &stacked(f, &pivots, width), Block::whole(m, n, width));
        let mut discrepancies = vec![f.zero(); m * n];
        if done < count {
            let latest = &terms[(count - 1 - done) * m * n..];
            let inner = width.min(latest.len() / n);
            let block = Block { strides: [n, width, n], ..Block::whole(m, inner, n) };
            f.mat_mul(&mut discrepancies, &corrected, latest, block);
        }
        for ((other, coeffs), discrepancy) in
            others.iter_mut().zip(corrected.chunks(width)).zip(discrepancies.chunks(n))
        {
            other.coeffs = coeffs[..width.min((other.length + 1) * m)].to_vec();
            other.discrepancy = discrepancy.to_vec();
        }
        // A pivot is put off by one term, and so meets the same discrepancy at the next.
        for pivot in &mut pivots {
            pivot.length += 1;
            pivot.coeffs.splice(..0, vec![f.zero(); m]);
        }
        others.append(&mut pivots);
        basis = others;
    }
    sort::by_word(&mut basis, |recurrence| recurrence.length as u64);
    Ok(basis)
}
