//! The reduced echelon form of a sparse matrix of rational functions.
//!
//! An elimination passes through entries far larger than those of its result. So it is also done modulo primes at
//! values of the parameters, and the result is reconstructed from those, at a cost that follows its size. Where the
//! entries stay small the plain elimination is faster, so the two take turns until one has finished.

use super::Row;
use super::program::Program;
use super::reduction::{Canonical, Fractions, ReducedRows};
use crate::arith::Fp;
use crate::coeff::{Field, Homomorphism};
use crate::control::{AUTO, Context, ErrorKind, Result, Rng, fail};
use crate::poly::black_box::{self, BlackBox, Image, Source};
use crate::poly::images::{Support, coefficients_in};
use crate::poly::{Base, Fraction, Poly, Ring, Sparse, with_base};
use rustc_hash::FxHashMap;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The plain elimination runs alone for so long: the other method takes at least that.
const HEAD_START: Duration = Duration::from_micros(500);

/// The pivot columns, each with the columns of the other entries in its row.
type Shape = Vec<(usize, Vec<usize>)>;

/// How much a caller that has another method lets this one spend.
#[derive(Clone, Copy)]
pub(in crate::matrix) struct Allowance {
    pub time: Duration,
    /// The entries that one elimination may compute.
    pub work: usize,
}

impl Allowance {
    pub(in crate::matrix) const UNLIMITED: Allowance = Allowance { time: Duration::MAX, work: usize::MAX };
}

/// The distinct numerators and denominators of a matrix.
struct Entries<'a, D: Base> {
    polys: Vec<&'a Sparse<D>>,
    support: Support,
    /// For each entry, the places of its two parts among them.
    rows: Vec<Row<(usize, Option<usize>)>>,
    shape: [usize; 2],
    allowance: Allowance,
    /// Called before each evaluation. Its failure ends the work.
    turn: &'a (dyn Fn() -> Result<()> + Sync),
    cx: &'a Context,
}

/// The matrix modulo one prime.
struct Residues<'a, D: Base> {
    f: &'a Fp,
    entries: &'a Entries<'a, D>,
    coeffs: Vec<u64>,
}

impl<D: Base> Residues<'_, D> {
    /// The entries at a point, unless a denominator vanishes.
    fn at(&self, point: &[u64]) -> Option<Vec<u64>> {
        let f = self.f;
        let Entries { support, rows, .. } = self.entries;
        let terms = support.monomials_at(f, point);
        let value = |span: &std::ops::Range<usize>| {
            f.short_dot(span.clone().map(|term| (terms[term], self.coeffs[term])), span.len())
        };
        let values: Vec<u64> = support.spans.iter().map(value).collect();
        let mut inverses = values.clone();
        f.invert_all(&mut inverses);
        let entry = |&(_, (num, den)): &(usize, (usize, Option<usize>))| match den {
            None => Some(values[num]),
            Some(den) => (values[den] != 0).then(|| f.times(values[num], inverses[den])),
        };
        rows.iter().flatten().map(entry).collect()
    }
}

impl<D: Base> Source<D, Shape> for Entries<'_, D> {
    fn image(
        &self,
        map: &Homomorphism<D, Fp>,
        known: Option<&Image<Shape>>,
        rng: &mut Rng,
    ) -> Result<Option<Image<Shape>>> {
        let f = &map.target;
        let cx = self.cx;
        let Some(coeffs) = coefficients_in(map, &self.polys) else { return Ok(None) };
        let residues = Residues { f, entries: self, coeffs };
        let vars = self.support.exponents.len();
        let point: Vec<u64> = (0..vars).map(|_| f.random_unit(rng)).collect();
        let Some(mut values) = residues.at(&point).map(Vec::into_iter) else { return Ok(None) };
        let valued = |row: &Row<_>| row.iter().map(|(column, _)| *column).zip(&mut values).collect();
        let rows: Vec<Row<u64>> = self.rows.iter().map(valued).collect();
        (self.turn)()?;
        let Some(program) = Program::record(f, &rows, self.shape, &|work| work <= self.allowance.work, cx)? else {
            fail!(Limit, "given up")
        };
        let _memory = cx.charge(program.bytes() as f64)?;
        let columns_of = |row: &Row<_>| row.iter().map(|(column, _)| *column).collect();
        let shape: Shape = program.result.iter().map(|(column, row)| (*column, columns_of(row))).collect();
        let at = &|point: &[u64]| {
            (self.turn)()?;
            let Some(inputs) = residues.at(point) else { return Ok(None) };
            Ok(program.replay(f, inputs, cx)?.map(black_box::separately))
        };
        let lengths = vec![2; shape.iter().map(|(_, columns)| columns.len()).sum()];
        let nanos = program.nanos() + 4 * vars * self.support.terms();
        BlackBox { f, vars, lengths, nanos, at, afresh: None, cx }.image(shape, known, rng)
    }
}

/// Whether each row of the matrix is that combination of the reduced rows which its pivot columns ask for.
///
/// The pivots of an image are independent in the matrix too, so this proves the rank and the rows.
fn accounts_for(ring: &Ring, reduced: &ReducedRows<Poly>, rows: &[Row<Poly>], cx: &Context) -> Result<bool> {
    if reduced.iter().any(|(pivot, row)| row.first().is_some_and(|(column, _)| column < pivot)) {
        return Ok(false);
    }
    let of_pivot: FxHashMap<usize, &Row<Poly>> = reduced.iter().map(|(column, row)| (*column, row)).collect();
    let work = 2e4 * rows.iter().map(Vec::len).sum::<usize>() as f64;
    let verdicts = cx.map(work, rows, |row| {
        let mut sums: FxHashMap<usize, Vec<Poly>> = FxHashMap::default();
        for (column, entry) in row {
            let Some(combination) = of_pivot.get(column) else {
                sums.entry(*column).or_default().push(entry.neg());
                continue;
            };
            for (free, value) in *combination {
                sums.entry(*free).or_default().push(entry.mul_by(value, AUTO, cx)?);
            }
        }
        sums.values().try_fold(true, |holds, terms| Ok(holds && ring.sum(terms, cx)?.is_zero()))
    })?;
    Ok(!verdicts.contains(&false))
}

/// What the two methods share.
struct System<'a> {
    ring: &'a Ring,
    rows: &'a [Row<Poly>],
    shape: [usize; 2],
    allowance: Allowance,
    cx: &'a Context,
}

impl System<'_> {
    fn reconstructed<D: Base>(
        &self,
        d: &D,
        turn: &(dyn Fn() -> Result<()> + Sync),
    ) -> Result<Option<ReducedRows<Poly>>> {
        let System { ring, rows, shape, allowance, cx } = *self;
        let mut polys = Vec::new();
        let mut places = FxHashMap::default();
        let mut place = |poly| {
            *places.entry(poly).or_insert_with(|| {
                polys.push(poly);
                polys.len() - 1
            })
        };
        let mut indexed = Vec::with_capacity(rows.len());
        for row in rows {
            cx.check()?;
            let parts = row.iter().map(|(column, entry)| (*column, entry.value(d)));
            indexed
                .push(parts.map(|(column, x)| (column, (place(&x.num), x.den.as_deref().map(&mut place)))).collect());
        }
        let mut vars: Vec<usize> = polys.iter().flat_map(|poly| poly.occurring()).collect();
        vars = crate::sort::distinct(vars);
        let support = Support::new(&polys, &vars, cx)?;
        let entries = Entries { polys, support, rows: indexed, shape, allowance, turn, cx };
        let Some((shape, fractions)) = black_box::reconstruct(d, &entries, cx)? else { return Ok(None) };

        let value = |row| ring.wrap(Fraction::of_row(row).spread(&vars, ring.symbols().len()));
        let mut values = fractions.into_iter().map(value);
        let row = |(pivot, columns): (usize, Vec<usize>)| (pivot, columns.into_iter().zip(&mut values).collect());
        let reduced = shape.into_iter().map(row).collect();
        Ok(accounts_for(ring, &reduced, rows, cx)?.then_some(reduced))
    }
}

/// The plain elimination, with the time that it has had.
struct Turns<'a> {
    canonical: Canonical<'a, Fractions<'a>>,
    spent: Duration,
    outcome: Option<Result<ReducedRows<Poly>>>,
}

impl Turns<'_> {
    /// Goes on until it has had this much time in all. A failure is kept, as the other method may yet succeed.
    fn advance(&mut self, time: Duration, work: usize) {
        if self.outcome.is_none() && self.spent < time {
            let start = Instant::now();
            let left = time - self.spent;
            self.outcome = self.canonical.run(&|done| done <= work && start.elapsed() < left).transpose();
            self.spent += start.elapsed();
        }
    }
}

/// For constants of a ring over a field. Of the columns, the first `shape[0]` are expected to be independent, and there
/// are `shape[1]`. Nothing, if the allowance does not suffice.
pub(in crate::matrix) fn reduced_rows(
    ring: &Ring,
    rows: &[Row<Poly>],
    shape: [usize; 2],
    allowance: Allowance,
    cx: &Context,
) -> Result<Option<ReducedRows<Poly>>> {
    let begun = Instant::now();
    let start = || (Fractions(cx), rows.to_vec());
    let mut plain = Turns { canonical: Canonical::new(&start, shape, cx)?, spent: Duration::ZERO, outcome: None };
    plain.advance(HEAD_START.min(allowance.time), allowance.work);
    if plain.outcome.is_none() && black_box::suits(ring.base()) {
        let shared = Mutex::new(plain);
        let turn = &|| {
            if begun.elapsed() > allowance.time {
                fail!(Limit, "given up");
            }
            let Ok(mut plain) = shared.try_lock() else { return Ok(()) };
            let others = begun.elapsed().saturating_sub(plain.spent);
            plain.advance(others, allowance.work);
            if matches!(plain.outcome, Some(Ok(_))) {
                fail!(Limit, "overtaken");
            }
            Ok(())
        };
        match with_base!(ring, d => System { ring, rows, shape, allowance, cx }.reconstructed(d, turn)) {
            Err(error) if error.kind() == ErrorKind::Limit => cx.check()?,
            Ok(None) => {}
            result => return result,
        }
        plain = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    }
    plain.advance(plain.spent.saturating_add(allowance.time.saturating_sub(begun.elapsed())), allowance.work);
    plain.outcome.transpose()
}
