//! Syzygies and cofactors, from rows that carry a record of how they were combined.
//!
//! Row i gets a 1 in a further component of its own, its tag, and tags are smaller than all else. What is left of a
//! combination that cancels outside the tags is a syzygy, and the tags of a normal form are the negated cofactors.

use super::free::{Free, Setting};
use super::rows::Row;
use crate::basis::buchberger;
use crate::basis::engine::{Divisors, Element, Engine, Reducers};
use crate::basis::monomials::{Monomial, Monomials};
use crate::control::{Context, Result};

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

/// The entries before a component, and those from it on, counted anew.
fn split(mut row: Row, at: usize) -> (Row, Row) {
    let rest = row.split_off(row.partition_point(|entry| entry.0 < at));
    (row, rest.into_iter().map(|(j, entry)| (j - at, entry)).collect())
}

impl Free {
    /// The larger module, and the rows in it with their tags.
    fn with_tags(&self, rows: &[Row]) -> (Free, Vec<Row>) {
        let (last, one) = (self.blocks.iter().max().map_or(0, |block| block + 1), self.ring.constant(1));
        let blocks = self.blocks.iter().copied().chain(rows.iter().map(|_| last)).collect();
        let tagged = rows.iter().zip(self.rank()..).map(|(row, tag)| [&row[..], &[(tag, one.clone())]].concat());
        (Free { blocks, ..self.clone() }, tagged.collect())
    }

    /// Generators of the left relations among the rows; minimal ones if the rows are homogeneous and commute.
    pub fn syzygies(&self, rows: &[Row], cx: &Context) -> Result<Vec<Row>> {
        let (free, tagged) = self.with_tags(rows);
        free.eliminate(&tagged, self.rank(), cx)
    }

    /// Generators of the combinations that vanish in the first `rank` components, which must end a block, without
    /// those components. They ascend, and none was seen to follow from those before it.
    pub fn eliminate(&self, rows: &[Row], rank: usize, cx: &Context) -> Result<Vec<Row>> {
        let (grading, homogeneous) = self.grading(rows)?;
        let is_free = |row: &Row| row.first().is_some_and(|entry| entry.0 >= rank);
        let (found, pending): (Vec<Row>, Vec<Row>) = match homogeneous {
            true => rows.iter().cloned().partition(is_free),
            false => (self.complete(rows, cx)?.rows.into_iter().filter(is_free).collect(), Vec::new()),
        };
        self.with_engine(Setting::plain(&[rows]), cx, |engine| {
            let (mut found, pending) = (engine.import_rows(&found)?, engine.import_rows(&pending)?);
            let mut tagged = Tagged::new(engine, rank, false, Vec::new());
            buchberger::by_sugar(&mut tagged, pending, Some(&grading), i128::MAX, cx)?;
            found.append(&mut tagged.syzygies);
            let limit = found.iter().map(|&g| grading.top(engine, g)).max().unwrap_or(0);
            let needed = buchberger::by_sugar(engine, found, Some(&grading), limit, cx)?.needed;
            let _memory = cx.charge(needed.iter().map(|&g| 2.0 * engine.bytes(g) as f64).sum())?;
            needed.into_iter().map(|g| Ok(split(engine.export_row(g, false, &self.ring)?, rank).1)).collect()
        })
    }

    /// For each target, its normal form and cofactors c with target = c·rows + normal form.
    ///
    /// A first completion without tags finds the reductions to zero, so that the second carries tags only through the
    /// others. Homogeneous rows are completed only up to the degree of the targets.
    pub fn lift(&self, rows: &[Row], targets: &[Row], cx: &Context) -> Result<Vec<(Row, Row)>> {
        let (grading, homogeneous) = self.grading(rows)?;
        let (coprime, (free, mut tagged)) = (self.rank() == 1 && self.commutes_on(rows), self.with_tags(rows));
        tagged.retain(|row| row.len() > 1);
        let (limit, foreseen) = self.with_engine(Setting::plain(&[rows, targets]), cx, |engine| {
            let top = engine.import_rows(targets)?.into_iter().map(|g| grading.top(engine, g)).max();
            let limit = if homogeneous { top.unwrap_or(-1) } else { i128::MAX };
            let generators = engine.import_rows(rows)?;
            let mut first = Tagged::new(engine, self.rank(), coprime, Vec::new());
            buchberger::by_sugar(&mut first, generators, Some(&grading), limit, cx)?;
            Ok((limit, first.cancelled))
        })?;
        free.with_engine(Setting::plain(&[rows, targets]), cx, |engine| {
            let generators = engine.import_rows(&tagged)?;
            let mut second = Tagged::new(engine, self.rank(), coprime, foreseen);
            let basis = buchberger::by_sugar(&mut second, generators, Some(&grading), limit, cx)?.basis;
            let reducers = Reducers::of(&basis, engine);
            let lift = |target: &Row| {
                let (rest, tags) = split(engine.row_normal_form(target, &self.ring, &reducers)?, self.rank());
                Ok((rest, tags.into_iter().map(|(i, entry)| (i, entry.neg())).collect()))
            };
            targets.iter().map(lift).collect()
        })
    }

    /// The normal forms modulo a minimal Gröbner basis.
    pub fn normal_forms(&self, basis: &[Row], rows: &[Row], cx: &Context) -> Result<Vec<Row>> {
        self.with_engine(Setting::plain(&[basis, rows]), cx, |engine| {
            let reducers = Reducers::of(&engine.import_rows(basis)?, engine);
            let reduce = |(done, row): (usize, &Row)| {
                cx.report("normal forms", done, rows.len())?;
                engine.row_normal_form(row, &self.ring, &reducers)
            };
            rows.iter().enumerate().map(reduce).collect()
        })
    }
}
