//! Ben-Or and Tiwari's sparse interpolation.
//!
//! The values along a progression satisfy a recurrence whose roots are the values of the monomials at the ratio. To
//! tell which monomial a root belongs to, the start is multiplied by powers of one element in a group of variables:
//! each coefficient changes by a small power of it, whose logarithm spells their exponents. So any large enough field
//! will do. Takes (2 + groups)·t points for t terms. The caller checks the result.

use super::Probe;
use crate::coeff::Field;
use crate::control::{Result, Rng};
use crate::poly::Sparse;
use crate::poly::dense::Tree;
use crate::poly::sparse::Builder;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The exponents that one group of variables may spell: trades logarithms against further progressions.
const GROUP_RANGE: u64 = 1 << 16;
/// Values beyond twice its degree that a recurrence must explain.
const SPARE: usize = 2;

/// Logarithms below `range` by baby steps and giant steps.
fn logarithms<F: Field>(f: &F, base: &F::Elem, range: u64, values: &[F::Elem]) -> Option<Vec<u64>> {
    let count = (range.saturating_mul(values.len() as u64).isqrt() + 1).min(range).min(1 << 24);
    let table: FxHashMap<F::Elem, u64> = f.powers(base, count as usize).into_iter().zip(0..count).collect();
    let giant = f.inv(&f.pow(base, count));
    let logarithm = |value: &F::Elem| {
        let steps = std::iter::successors(Some(value.clone()), |value| Some(f.mul(value, &giant)));
        steps
            .zip(0..range.div_ceil(count))
            .find_map(|(value, i)| Some(i * count + table.get(&value)?))
            .filter(|&log| log < range)
    };
    values.iter().map(logarithm).collect()
}

impl<F: Field> Probe<'_, F> {
    /// The first of several families of outputs whose terms are all found, with its number; `None` on bad luck.
    pub(crate) fn ben_or_tiwari(
        &self,
        families: &[Range<usize>],
        degrees: &[u64],
        rng: &mut Rng,
    ) -> Result<Option<(usize, Vec<Sparse<F>>)>> {
        let (f, ring, start) = (self.f, self.ring(), self.random_point(rng));
        let ratios = self.support.monomials_at(f, &self.random_point(rng));
        let (mut progression, mut count) = (self.progression(&start, &ratios), 8);
        let volume: f64 = degrees.iter().map(|&degree| degree as f64 + 1.0).product();
        let mut recurrences: Vec<Option<Vec<F::Elem>>> = vec![None; self.problem.outputs()];
        let family = 'search: loop {
            if !progression.extend_to(count)? {
                return Ok(None);
            }
            for (number, family) in families.iter().enumerate() {
                let missing = family.clone().find_map(|i| {
                    if recurrences[i].is_none() {
                        match ring.minimal_polynomial(&progression.outputs[i], SPARE) {
                            Ok(recurrence) => recurrences[i] = recurrence,
                            Err(error) => return Some(Err(error)),
                        }
                    }
                    recurrences[i].is_none().then_some(Ok(()))
                });
                if missing.transpose()?.is_none() {
                    break 'search number;
                }
            }
            if count as f64 > 2.0 * volume + SPARE as f64 || count as u64 > f.size_clamped() {
                return Ok(None);
            }
            count += (count / 2).next_multiple_of(8);
        };

        let (outputs, seed) = (families[family].clone(), rng.word());
        let recurrences: Vec<_> = recurrences.drain(outputs.clone()).flatten().collect();
        let work = 2e4 * recurrences.iter().map(Vec::len).sum::<usize>() as f64;
        let roots = self.cx.map(work, &recurrences, |recurrence| ring.roots(recurrence, &mut Rng::new(seed)))?;
        if roots.iter().zip(&recurrences).any(|(roots, recurrence)| roots.len() + 1 != recurrence.len()) {
            return Ok(None);
        }
        let trees = roots.iter().map(|roots| Tree::new(ring, roots).and_then(|tree| Ok((tree.weights()?, tree))));
        let trees: Vec<_> = trees.collect::<Result<_>>()?;
        let amplitudes = |sums: &[Vec<F::Elem>]| {
            let parts =
                self.cx.map(work / 16.0, trees.iter().zip(&sums[outputs.clone()]), |((weights, tree), sums)| {
                    tree.solve_power_sums(sums, weights)
                });
            parts.map(|parts| parts.concat())
        };
        let mut coeffs = amplitudes(&progression.outputs)?;
        let mut inverses = coeffs.clone();
        f.invert_all(&mut inverses);

        let (mut exponents, mut first) = (vec![vec![0; coeffs.len()]; degrees.len()], 0);
        while first < degrees.len() {
            let (base, mut shifted, mut range, mut end) = (f.random_unit(rng), start.clone(), 1u64, first);
            while end < degrees.len()
                && (end == first || range.saturating_mul(degrees[end] + 1) <= GROUP_RANGE.min(f.size_clamped() / 16))
            {
                shifted[end] = f.mul(&shifted[end], &f.pow(&base, range));
                (range, end) = (range * (degrees[end] + 1), end + 1);
            }
            let mut progression = self.progression(&shifted, &ratios);
            if range > 1 << 40 || !progression.extend_to(roots.iter().map(Vec::len).max().unwrap_or(0))? {
                return Ok(None);
            }
            let mut changes = amplitudes(&progression.outputs)?;
            f.mul_each(&mut changes, &inverses);
            let Some(mut logs) = logarithms(f, &base, range, &changes) else { return Ok(None) };
            for var in first..end {
                for (exponent, log) in exponents[var].iter_mut().zip(&mut logs) {
                    (*exponent, *log) = (*log % (degrees[var] + 1), *log / (degrees[var] + 1));
                }
            }
            first = end;
        }

        let found = super::Support { exponents, spans: std::iter::once(0..coeffs.len()).collect() };
        let mut scales = found.monomials_at(f, &start);
        f.invert_all(&mut scales);
        f.mul_each(&mut coeffs, &scales);
        let mut terms = coeffs.into_iter().enumerate();
        let polynomial = |roots: &Vec<F::Elem>| {
            let mut builder = Builder::new(f, degrees.len());
            for (term, coeff) in terms.by_ref().take(roots.len()) {
                builder.push(&found.exponents.iter().map(|column| column[term]).collect::<Vec<_>>(), coeff);
            }
            builder.finish()
        };
        Ok(Some((family, roots.iter().map(polynomial).collect())))
    }
}
