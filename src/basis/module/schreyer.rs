//! Schreyer's free resolution, and the minimal one inside it.
//!
//! Every generator of the frame costs one reduction to zero, whose tags are its syzygy; there are no pairs to manage.
//! In the graded case, the constant entries of each map are brought to echelon form. A pivot cancels its row against
//! its column, so the Betti numbers need nothing more. The minimal maps are the normal forms of the other rows modulo
//! the pivot rows, in an order that puts components of high degree first.

use super::complete::Completed;
use super::frame::{Generator, frame};
use super::free::{Free, Setting};
use super::rows::{ModuleEngine, SparseRow};
use crate::basis::classical::engine::{Divisors, Element, Grading, Reducers};
use crate::basis::monomials::{Monomial, Monomials};
use crate::control::{Context, Result, fail};
use crate::sort;

/// Free modules, with the maps between them if they are wanted.
pub(super) struct Complex {
    /// The degrees of the generators of each module; zeros without a grading.
    pub degrees: Vec<Vec<i128>>,
    pub maps: Vec<Vec<SparseRow>>,
}

/// What becomes of a generator of the frame in the minimal resolution.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Survivor,
    /// Its image holds a pivot.
    PivotRow,
    /// An image from the next level has its pivot here.
    PivotColumn,
}

/// A generator as a monomial, in both of its components.
struct Anchor {
    /// Its monomial of the frame, in its own component.
    own: Monomial,
    /// 1 in the twin of that.
    twin: Monomial,
}

struct Level {
    frame: Vec<Generator>,
    degrees: Vec<i128>,
    /// The first component of this level. Each has a twin, for monomials without the exponents of the frame.
    start: usize,
    /// For each generator.
    anchors: Vec<Anchor>,
    /// The images of the generators, in the components of the level before.
    images: Vec<Element>,
    /// The generators whose images hold a pivot, in the order found.
    pivots: Vec<usize>,
    /// For each generator.
    fates: Vec<Fate>,
}

struct Resolver<'a> {
    engine: &'a mut dyn ModuleEngine,
    levels: Vec<Level>,
    /// From a component to its twin.
    twins: usize,
    cx: &'a Context,
}

impl Level {
    /// The generators that are not cancelled, by ascending degree; but those of level 0 keep their order.
    fn survivors(&self) -> Vec<usize> {
        let mut survivors: Vec<usize> = (0..self.frame.len()).filter(|&i| self.fates[i] == Fate::Survivor).collect();
        if self.start > 0 {
            sort::by(&mut survivors, |&a, &b| self.degrees[a].cmp(&self.degrees[b]));
        }
        survivors
    }
}

impl Free {
    /// Resolves the quotient by a basis in the order term over position; minimally, if it comes with a grading.
    pub(super) fn resolve(
        &self,
        basis: &Completed,
        grading: Option<&Grading>,
        maps: bool,
        cx: &Context,
    ) -> Result<Complex> {
        let memory = cx.charge(0.0)?;
        let weights = grading.map(|grading| &grading.weights[..]);
        let mut levels = Vec::<Level>::new();
        let mut twins = 0;
        for frame in frame(&basis.leads, self.rank(), self.ring.vars(), weights, &memory, cx)? {
            let degree = |(i, g): (usize, &Generator)| match (grading, levels.last()) {
                (None, _) => 0,
                (Some(grading), None) => grading.shifts[i],
                (Some(grading), Some(last)) => {
                    let steps = g.exponents.iter().zip(&last.frame[g.parent].exponents).map(|(a, b)| a - b);
                    last.degrees[g.parent] + grading.weigh(steps)
                }
            };
            let degrees = frame.iter().enumerate().map(degree).collect();
            let len = frame.len();
            levels.push(Level {
                frame,
                degrees,
                start: twins,
                anchors: Vec::new(),
                images: Vec::new(),
                pivots: Vec::new(),
                fates: vec![Fate::Survivor; len],
            });
            twins += len;
        }
        if twins >> 31 != 0 {
            fail!(Limit, "the resolution has more than 2^31 generators");
        }
        // The twins are ordered by degree, in a block for each, so that a pivot is a leading term.
        let degrees = || levels.iter().flat_map(|level| level.degrees.iter().copied());
        let mut distinct: Vec<i128> = degrees().collect();
        distinct.sort_unstable();
        distinct.dedup();
        let block = |degree: i128| (distinct.len() - distinct.partition_point(|&other| other <= degree)) as u32;
        let free = Free { blocks: degrees().map(|_| 0).chain(degrees().map(block)).collect(), ..self.clone() };
        free.with_engine(Setting::plain(&[&basis.rows]), cx, |engine| {
            let elements = engine.import_rows(&basis.rows)?;
            levels.iter_mut().skip(1).take(1).for_each(|first| {
                first.images = first.frame.iter().map(|g| elements[g.partner]).collect();
            });
            let table = engine.table_mut();
            let one = vec![0; self.ring.vars()];
            for level in &mut levels {
                for (g, component) in level.frame.iter().zip(level.start as u64..) {
                    cx.check()?;
                    let own = table.intern(&g.exponents, component)?;
                    let twin = table.intern(&one, twins as u64 + component)?;
                    level.anchors.push(Anchor { own, twin });
                }
            }
            let mut resolver = Resolver { engine, levels, twins, cx };
            for k in 1..resolver.levels.len() {
                if k + 1 < resolver.levels.len() {
                    resolver.syzygies(k)?;
                }
                if grading.is_some() {
                    resolver.find_pivots(k)?;
                }
                if !maps {
                    resolver.levels[k].images.drain(..).for_each(|g| resolver.engine.discard(g));
                }
            }
            let degrees = |level: &Level| level.survivors().into_iter().map(|i| level.degrees[i]).collect();
            let mut degrees: Vec<Vec<i128>> = resolver.levels.iter().map(degrees).collect();
            degrees.truncate(degrees.iter().position(Vec::is_empty).unwrap_or(degrees.len()).max(1));
            let maps = (1..degrees.len()).filter(|_| maps).map(|k| resolver.map(k, self)).collect::<Result<_>>()?;
            Ok(Complex { degrees, maps })
        })
    }
}

impl Resolver<'_> {
    /// The images of level k + 1.
    fn syzygies(&mut self, k: usize) -> Result<()> {
        let level = &self.levels[k];
        let next = &self.levels[k + 1];
        let engine = &mut *self.engine;
        // Terms that nothing can reduce cancel in the end, so components without a leading term are left out.
        let mut tagged = Vec::new();
        let mut leads_in = vec![false; self.levels[k - 1].frame.len()];
        let start = self.levels[k - 1].start;
        level.frame.iter().for_each(|g| leads_in[g.parent] = true);
        for (anchor, &image) in level.anchors.iter().zip(&level.images) {
            let reducible =
                engine.rearranged(image, &|m, table| Ok(leads_in[table.component(m) as usize - start].then_some(m)))?;
            let image = reducible.expect("the leading term is kept");
            tagged.push(engine.tagged(image, anchor.own)?);
            engine.discard(image);
        }
        let reducers = Reducers::of(&tagged, engine);
        let mut images = Vec::new();
        for g in &next.frame {
            self.cx.report("syzygies", next.start + images.len(), self.twins)?;
            let component = start + level.frame[g.parent].parent;
            let lcm = engine.table_mut().intern(&g.exponents, component as u64)?;
            let syzygy = engine.reduce(tagged[g.parent], lcm, Some(tagged[g.partner]), &reducers)?;
            images.push(syzygy.expect("the tag of the parent is left"));
        }
        tagged.into_iter().for_each(|g| engine.discard(g));
        self.levels[k + 1].images = images;
        Ok(())
    }

    /// The image of generator i of level k in the twin components, without those that are cancelled as rows.
    fn twin(&mut self, k: usize, i: usize, only_constants: bool) -> Result<Option<Element>> {
        let level = &self.levels[k];
        let before = &self.levels[k - 1];
        self.engine.rearranged(level.images[i], &|m: Monomial, table: &mut Monomials| {
            let j = table.component(m) as usize - before.start;
            if before.fates[j] == Fate::PivotRow || (only_constants && before.degrees[j] != level.degrees[i]) {
                return Ok(None);
            }
            let multiplier = table.quotient(m, before.anchors[j].own)?;
            table.product(multiplier, before.anchors[j].twin).map(Some)
        })
    }

    /// Reduces the image of a generator by the pivot rows so far, and adds it to them unless it vanishes.
    fn add_pivot(
        &mut self,
        k: usize,
        i: usize,
        only_constants: bool,
        pivots: &mut Reducers,
    ) -> Result<Option<Element>> {
        let Some(row) = self.twin(k, i, only_constants)? else { return Ok(None) };
        let lead = self.engine.lead(row);
        let pivot = self.engine.reduce(row, lead, pivots.divisor(lead, self.engine.table()), pivots)?;
        self.engine.discard(row);
        Ok(pivot.inspect(|&pivot| pivots.insert(pivot, self.engine)))
    }

    fn find_pivots(&mut self, k: usize) -> Result<()> {
        let level = &self.levels[k];
        let mut pivots = Reducers::default();
        let mut elements = Vec::new();
        // Within a degree, short rows make the sparsest pivots.
        let key = |i: usize| (level.degrees[i], self.engine.support(level.images[i]).len());
        let order = sort::places_by(level.frame.len(), &mut |a, b| key(a).cmp(&key(b)));
        for (done, &i) in order.iter().enumerate() {
            self.cx.report("ranks", done, order.len())?;
            if let Some(pivot) = self.add_pivot(k, i, true, &mut pivots)? {
                let column = self.engine.table().component(self.engine.lead(pivot)) as usize - self.twins;
                let start = self.levels[k - 1].start;
                self.levels[k - 1].fates[column - start] = Fate::PivotColumn;
                self.levels[k].fates[i] = Fate::PivotRow;
                self.levels[k].pivots.push(i);
                elements.push(pivot);
            }
        }
        elements.into_iter().for_each(|g| self.engine.discard(g));
        Ok(())
    }

    /// The map from level k, between the survivors.
    fn map(&mut self, k: usize, free: &Free) -> Result<Vec<SparseRow>> {
        let mut pivots = Reducers::default();
        let mut elements = Vec::new();
        let before = &self.levels[k - 1];
        let mut columns = vec![0; before.frame.len()];
        let start = self.twins + before.start;
        before.survivors().into_iter().enumerate().for_each(|(column, j)| columns[j] = column);
        for i in std::mem::take(&mut self.levels[k].pivots) {
            elements.extend(self.add_pivot(k, i, false, &mut pivots)?);
        }
        let survivors = self.levels[k].survivors();
        let mut rows = Vec::new();
        for &i in &survivors {
            self.cx.report("minimal maps", rows.len(), survivors.len())?;
            let image = self.twin(k, i, false)?.expect("a generator of the resolution has a non-zero image");
            let mut row = self.engine.element_normal_form(image, &free.ring, &pivots)?;
            row.iter_mut().for_each(|entry| entry.0 = columns[entry.0 - start]);
            sort::by_word(&mut row, |entry| entry.0 as u64);
            rows.push(row);
        }
        elements.into_iter().for_each(|g| self.engine.discard(g));
        Ok(rows)
    }
}
