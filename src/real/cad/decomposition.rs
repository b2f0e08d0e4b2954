//! The decomposition of the free variables on whose cells some polynomials have constant signs, by Lazard's method.

use super::line::{Line, Mark};
use super::region::{Region, Value};
use super::table::{Derived, Id, Table};
use crate::control::{Context, Result, fail};
use crate::real::algebra::Polynomial;
use crate::real::formula::Signs;
use crate::real::point::{Coordinate, sign};
use crate::sort;

/// About what the cells above one cell of the first line cost for each polynomial.
const STACK_NANOS: f64 = 20e3;

#[derive(Clone)]
pub(super) struct Cell {
    /// Its place in each stack. Odd places are sections.
    pub path: Vec<usize>,
    /// For the polynomials in the order of their levels. Those above the cell's last level have any sign.
    pub signs: Vec<Signs>,
    pub value: Value,
}

#[derive(Default)]
pub(super) struct Cells {
    /// In the order of their paths.
    pub cells: Vec<Cell>,
    /// What Lazard's evaluation has taken in the place of polynomials that vanished on a whole line.
    pub residues: Vec<Polynomial>,
}

pub(super) struct Decomposition<'a> {
    pub table: &'a Table,
    /// The polynomials of each level.
    pub levels: &'a [Vec<Id>],
    /// Whether a cell is left undivided once the region is constant above it.
    pub is_partial: bool,
    pub cx: &'a Context,
}

/// The polynomials and their projections, by level.
pub(super) fn closure(table: &mut Table, polys: &[Id], count: usize, cx: &Context) -> Result<Vec<Vec<Id>>> {
    let mut levels = vec![Vec::new(); count];
    let mut found = polys.to_vec();
    for level in (0..count).rev() {
        let own = sort::distinct(found.iter().copied().filter(|&id| table[id].level == level).collect());
        if level > 0 {
            cx.afford((own.len().pow(2) * size_of::<Derived>()) as f64)?;
            let has_constant = |&id: &Id| table[id].poly.coefficients(level).iter().any(|part| part.1.is_constant());
            // The coefficients of an irreducible polynomial in two variables have no common zero.
            let needs_trailing = level > 1 && !own.iter().all(has_constant);
            let mut wanted = Vec::new();
            for (place, &id) in own.iter().enumerate() {
                wanted.extend([Derived::Coefficient(id, table[id].degree), Derived::Discriminant(id)]);
                wanted.extend(needs_trailing.then_some(Derived::Coefficient(id, 0)));
                wanted.extend(own[..place].iter().map(|&other| Derived::resultant(other, id)));
            }
            found.extend(table.derive(&wanted, cx)?);
        }
        levels[level] = own;
    }
    Ok(levels)
}

/// The part of a region at a place of the next line.
pub(super) fn part_at<'r>(region: &'r Region, line: &Line, place: usize) -> Result<&'r Region> {
    let Region::Split(cuts, last) = region else { return Ok(region) };
    for cut in cuts {
        let Some(&mark) = line.roots[&cut.root.id].marks.get(cut.root.index) else {
            fail!(Internal, "a root that bounds a cell is missing");
        };
        let section = 2 * line.rank(mark) + 1;
        if place <= section {
            return Ok(if place < section { &cut.below } else { &cut.at });
        }
    }
    Ok(last)
}

/// The marks on either side of a sector.
pub(super) fn ends(line: &Line, sector: usize) -> [Option<Mark>; 2] {
    [(sector > 0).then(|| line.order[sector / 2 - 1]), line.order.get(sector / 2).copied()]
}

impl Decomposition<'_> {
    pub(super) fn line(&self, point: &mut [Coordinate]) -> Result<Line> {
        let mut line = Line::default();
        for &id in &self.levels[point.len()] {
            line.add(point, self.table, id, self.cx)?;
        }
        Ok(line)
    }

    pub(super) fn cells(&self, region: &Region) -> Result<Cells> {
        let mut found = Cells::default();
        let root = Cell { path: Vec::new(), signs: Vec::new(), value: 0 };
        self.lift(&mut Vec::new(), root, region, &mut found)?;
        Ok(found)
    }

    /// Adds the cells above a cell, whose sample is the point.
    fn lift(&self, point: &mut Vec<Coordinate>, mut base: Cell, region: &Region, found: &mut Cells) -> Result<()> {
        let count = self.levels.iter().map(Vec::len).sum();
        if let Region::Constant(value) = *region
            && (self.is_partial || base.signs.len() == count)
        {
            base.signs.resize(count, Signs::ANY);
            found.cells.push(Cell { value, ..base });
            return Ok(());
        }
        self.cx.check()?;
        self.cx.afford((found.cells.len() * (count + 2 * size_of::<Cell>())) as f64)?;
        let stack = self.stack(point, &base, region, &mut found.residues)?;
        if point.is_empty() {
            // Each cell of the first line gets a point of its own, so no result depends on the threads.
            let nanos = STACK_NANOS * (stack.len() * (count - self.levels[0].len())) as f64;
            for above in self.cx.map(nanos, stack, |(sample, cell, part)| {
                let mut above = Cells::default();
                self.lift(&mut vec![sample], cell, part, &mut above).map(|()| above)
            })? {
                found.cells.extend(above.cells);
                found.residues.extend(above.residues);
            }
            return Ok(());
        }
        for (sample, cell, part) in stack {
            point.push(sample);
            self.lift(point, cell, part, found)?;
            point.pop();
        }
        Ok(())
    }

    /// The cells of the line above a cell, with their samples and their parts of the region.
    fn stack<'r>(
        &self,
        point: &mut Vec<Coordinate>,
        base: &Cell,
        region: &'r Region,
        residues: &mut Vec<Polynomial>,
    ) -> Result<Vec<(Coordinate, Cell, &'r Region)>> {
        let polys = &self.levels[point.len()];
        let mut line = self.line(point)?;
        for residue in polys.iter().filter_map(|id| line.roots[id].residue.as_ref()) {
            if !residues.contains(residue) {
                residues.push(residue.clone());
            }
        }
        // A sign is found in the first sector, and again after each root of its own polynomial.
        let mut signs: Vec<Option<Signs>> = vec![None; polys.len()];
        let mut stack = Vec::new();
        for place in 0..=2 * line.order.len() {
            let mut cell = base.clone();
            cell.path.push(place);
            if place % 2 == 1 {
                let mark = line.order[place / 2];
                for (known, id) in signs.iter_mut().zip(polys) {
                    known.take_if(|_| line.roots[id].marks.contains(&mark));
                }
                point.push(line.values[mark].clone());
            } else {
                let ends = ends(&line, place);
                let sample = line.between(point, ends, self.cx)?;
                point.push(Coordinate::Rational(sample));
                for (known, &id) in signs.iter_mut().zip(polys).filter(|(known, _)| known.is_none()) {
                    *known = Some(Signs::of(sign(point, &self.table[id].poly, self.cx)?));
                }
            }
            cell.signs.extend(signs.iter().map(|known| known.unwrap_or(Signs::ZERO)));
            stack.push((point.remove(cell.path.len() - 1), cell, part_at(region, &line, place)?));
        }
        Ok(stack)
    }
}
