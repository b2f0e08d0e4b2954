//! Syzygies and cofactors, from rows that carry a record of how they were combined.
//!
//! Row i gets a 1 in a further component of its own, its tag, and tags are smaller than all else. What is left of a
//! combination that cancels outside the tags is a syzygy, and the tags of a normal form are the negated cofactors.

use super::free::{Free, Setting, degrees};
use super::rows::{ModuleEngine, SparseRow};
use crate::arith::primes;
use crate::basis::classical::buchberger::Completion;
use crate::basis::classical::engine::{Divisors, Element, Engine, Grading, Reducers};
use crate::basis::monomials::{Monomial, Monomials};
use crate::control::{Algorithm, Context, Result};

/// An engine that shows a completion only what lies outside the tags.
struct Tagged<'a> {
    engine: &'a mut dyn Engine,
    /// The first tag.
    rank: u64,
    /// Whether pairs that only give a Koszul syzygy may be left out.
    coprime: bool,
    /// For each reduction so far, whether it cancelled everything outside the tags.
    cancelled: Vec<bool>,
    /// The same from an earlier run without tags. Those reductions are skipped.
    foreseen: Vec<bool>,
    syzygies: Vec<Element>,
}

impl<'a> Tagged<'a> {
    fn new(engine: &'a mut dyn Engine, rank: usize, coprime: bool, foreseen: Vec<bool>) -> Self {
        Tagged { engine, rank: rank as u64, coprime, cancelled: Vec::new(), foreseen, syzygies: Vec::new() }
    }
}

impl Engine for Tagged<'_> {
    fn table(&self) -> &Monomials {
        self.engine.table()
    }

    fn table_mut(&mut self) -> &mut Monomials {
        self.engine.table_mut()
    }

    fn has_coprime_criterion(&self) -> bool {
        self.coprime
    }

    fn support(&self, element: Element) -> &[Monomial] {
        let support = self.engine.support(element);
        &support[..support.partition_point(|&m| self.table().component(m) < self.rank)]
    }

    fn bytes(&self, element: Element) -> usize {
        self.engine.bytes(element)
    }

    fn reduce(
        &mut self,
        source: Element,
        lead: Monomial,
        head: Option<Element>,
        divisors: &dyn Divisors,
    ) -> Result<Option<Element>> {
        let skipped = self.foreseen.get(self.cancelled.len()) == Some(&true);
        let mut remainder = if skipped { None } else { self.engine.reduce(source, lead, head, divisors)? };
        let syzygy = remainder.take_if(|&mut g| self.support(g).is_empty());
        self.syzygies.extend(syzygy);
        self.cancelled.push(remainder.is_none());
        Ok(remainder)
    }

    fn reduce_tail(&mut self, element: Element, divisors: &dyn Divisors) -> Result<()> {
        self.engine.reduce_tail(element, divisors)
    }

    fn discard(&mut self, element: Element) {
        self.engine.discard(element);
    }
}

/// What a completion without tags tells one with them.
struct Foresight {
    /// The degree up to which it must go.
    limit: i128,
    /// For each reduction, whether it gives zero.
    cancelled: Vec<bool>,
    /// Whether all targets then reduce to zero.
    are_members: bool,
}

/// The entries before a component, and those from it on, counted anew.
fn split(mut row: SparseRow, at: usize) -> (SparseRow, SparseRow) {
    let rest = row.split_off(row.partition_point(|entry| entry.0 < at));
    (row, rest.into_iter().map(|(j, entry)| (j - at, entry)).collect())
}

impl Free {
    /// The larger module, and the rows in it with their tags.
    fn with_tags(&self, rows: &[SparseRow]) -> (Free, Vec<SparseRow>) {
        let last = self.blocks.iter().max().map_or(0, |block| block + 1);
        let one = self.ring.constant(1);
        let blocks = self.blocks.iter().copied().chain(rows.iter().map(|_| last)).collect();
        let tagged = rows.iter().zip(self.rank()..).map(|(row, tag)| [&row[..], &[(tag, one.clone())]].concat());
        (Free { blocks, ..self.clone() }, tagged.collect())
    }

    /// Generators of the left relations among the rows; minimal ones if the rows are homogeneous and commute.
    pub fn syzygies(&self, rows: &[SparseRow], algorithm: Algorithm, cx: &Context) -> Result<Vec<SparseRow>> {
        let (free, tagged) = self.with_tags(rows);
        free.eliminate(&tagged, self.rank(), algorithm, cx)
    }

    /// Generators of the combinations that vanish in the first `rank` components, which must end a block, without
    /// those components. They ascend, and none was seen to follow from those before it.
    pub fn eliminate(
        &self,
        rows: &[SparseRow],
        rank: usize,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<Vec<SparseRow>> {
        // A basis gives the smallest generators, but costs the pairs among them, which are most of the work.
        let (grading, homogeneous) = self.grading(rows)?;
        let basis = match (homogeneous, self.commutes_on(rows)) {
            (true, _) => None,
            (false, true) => self.try_complete(rows, cx)?,
            (false, false) => Some(self.complete(rows, algorithm, cx)?),
        };
        let found = match basis {
            Some(basis) => basis.rows.into_iter().filter(|row| row[0].0 >= rank).collect(),
            None => self.with_engine(Setting::homogenizing(&[rows], &grading), cx, |engine| {
                let mut generators = engine.import_rows(rows)?;
                engine.homogenize(&mut generators, &grading)?;
                let mut tagged = Tagged::new(engine, rank, false, Vec::new());
                let (mut found, pending): (Vec<_>, _) =
                    generators.into_iter().partition(|&g| tagged.support(g).is_empty());
                Completion::new(&tagged, pending, Some(&grading), cx)?.run(&mut tagged, i128::MAX)?;
                found.append(&mut tagged.syzygies);
                self.needed(engine, found, &grading, cx)
            })?,
        };
        let found = match homogeneous {
            true => found,
            false => self.with_engine(Setting::homogenizing(&[&found], &grading), cx, |engine| {
                let mut found = engine.import_rows(&found)?;
                engine.homogenize(&mut found, &grading)?;
                self.needed(engine, found, &grading, cx)
            })?,
        };
        Ok(found.into_iter().map(|row| split(row, rank).1).collect())
    }

    /// Minimal generators among homogeneous elements, ascending.
    fn needed(
        &self,
        engine: &mut dyn ModuleEngine,
        found: Vec<Element>,
        grading: &Grading,
        cx: &Context,
    ) -> Result<Vec<SparseRow>> {
        let limit = found.iter().map(|&g| grading.top(engine, g)).max().unwrap_or(0);
        let needed = Completion::new(engine, found, Some(grading), cx)?.minimal_generators(engine, limit)?;
        let _memory = cx.charge(needed.iter().map(|&g| 2.0 * engine.bytes(g) as f64).sum())?;
        needed.into_iter().map(|g| engine.export_row(g, false, &self.ring)).collect()
    }

    /// For each target, its normal form and cofactors c with target = c·rows + normal form.
    ///
    /// The homogenised rows are completed until all targets reduce to zero, or cannot do so any more. A first run
    /// without tags finds that degree and the reductions to zero, so that the second carries tags only through the rest.
    pub fn lift(&self, rows: &[SparseRow], targets: &[SparseRow], cx: &Context) -> Result<Vec<(SparseRow, SparseRow)>> {
        // Over Q the first run can be modulo a prime, since cofactors without a remainder are their own proof.
        if self.is_rational()
            && let Some((image, all)) = self.modulo(&primes::cached()[0], &[rows, targets].concat(), cx)?
            && rows.iter().zip(&all).all(|(row, image)| row.len() == image.len())
        {
            let (image_rows, image_targets) = all.split_at(rows.len());
            let foresight = image.foresee(image_rows, image_targets, cx)?;
            if foresight.are_members {
                let lifted = self.lift_with(foresight, rows, targets, cx)?;
                if lifted.iter().all(|(remainder, _)| remainder.is_empty()) {
                    return Ok(lifted);
                }
            }
        }
        self.lift_with(self.foresee(rows, targets, cx)?, rows, targets, cx)
    }

    fn foresee(&self, rows: &[SparseRow], targets: &[SparseRow], cx: &Context) -> Result<Foresight> {
        let (grading, homogeneous) = self.grading(rows)?;
        let coprime = self.rank() == 1 && self.commutes_on(rows);
        self.with_engine(Setting::homogenizing(&[rows, targets], &grading), cx, |engine| {
            let top = engine.import_rows(targets)?.into_iter().map(|g| grading.top(engine, g)).max();
            let mut generators = engine.import_rows(rows)?;
            let mut limit = top.unwrap_or(-1);
            engine.homogenize(&mut generators, &grading)?;
            let mut completion = Completion::new(engine, generators, Some(&grading), cx)?;
            let mut cancelled = Vec::new();
            loop {
                let mut first = Tagged::new(engine, self.rank(), coprime, Vec::new());
                completion = completion.run(&mut first, limit)?;
                cancelled.append(&mut first.cancelled);
                let mut rests = targets
                    .iter()
                    .map(|row| engine.row_normal_form(row, &self.ring, &completion.reducers, Some(&grading)));
                let are_members = rests.find(|rest| !rest.as_ref().is_ok_and(Vec::is_empty)).transpose()?.is_none();
                match completion.next_sugar() {
                    Some(next) if !homogeneous && !are_members => limit = next,
                    _ => return Ok(Foresight { limit, cancelled, are_members }),
                }
            }
        })
    }

    fn lift_with(
        &self,
        Foresight { limit, cancelled: foreseen, .. }: Foresight,
        rows: &[SparseRow],
        targets: &[SparseRow],
        cx: &Context,
    ) -> Result<Vec<(SparseRow, SparseRow)>> {
        let (mut grading, _) = self.grading(rows)?;
        let coprime = self.rank() == 1 && self.commutes_on(rows);
        let (free, tagged) = self.with_tags(rows);
        // A tag has the degree of its row.
        let degree =
            |row: &SparseRow| row.iter().map(|(j, entry)| degrees(entry, &grading).1 + grading.shifts[*j]).max();
        let degrees: Vec<i128> = rows.iter().map(|row| degree(row).unwrap_or(0)).collect();
        grading.shifts.extend(degrees);
        let tagged: Vec<SparseRow> = tagged.into_iter().filter(|row| row.len() > 1).collect();
        free.with_engine(Setting::homogenizing(&[rows, targets], &grading), cx, |engine| {
            let mut generators = engine.import_rows(&tagged)?;
            engine.homogenize(&mut generators, &grading)?;
            let mut second = Tagged::new(engine, self.rank(), coprime, foreseen);
            let reducers = Completion::new(&second, generators, Some(&grading), cx)?.run(&mut second, limit)?.reducers;
            let lift = |target: &SparseRow| {
                let (rest, tags) =
                    split(engine.row_normal_form(target, &self.ring, &reducers, Some(&grading))?, self.rank());
                Ok((rest, tags.into_iter().map(|(i, entry)| (i, entry.neg())).collect()))
            };
            targets.iter().map(lift).collect()
        })
    }

    /// The normal forms modulo a minimal Gröbner basis.
    pub fn normal_forms(&self, basis: &[SparseRow], rows: &[SparseRow], cx: &Context) -> Result<Vec<SparseRow>> {
        self.with_engine(Setting::plain(&[basis, rows]), cx, |engine| {
            let reducers = Reducers::of(&engine.import_rows(basis)?, engine);
            let reduce = |(done, row): (usize, &SparseRow)| {
                cx.report("normal forms", done, rows.len())?;
                engine.row_normal_form(row, &self.ring, &reducers, None)
            };
            rows.iter().enumerate().map(reduce).collect()
        })
    }
}
