//! Cylindrical algebraic coverings, after Ábrahám, Davenport, England and Kremer, for any prefix of quantifiers.
//!
//! The search takes a sample on the next line, finds the value above it, and generalises that to an interval. It goes
//! on outside the intervals so far until they cover the line, or one value settles a quantifier. Only the polynomials
//! that explain a value are projected, so the decomposition is partial, and an equation removes its sectors by itself.
//! The worst case is doubly exponential in the number of variables.

use super::line::{Line, Mark};
use super::matrix::Matrix;
use super::projection::{Interval, Invariant, merged};
use super::region::{Cut, INFINITE, Region, Value};
use super::table::{Id, Table};
use crate::arith::Rational;
use crate::control::{Context, Result, fail, on_own_thread};
use crate::real::formula::{Formula, Mode, Store};
use crate::real::point::{Coordinate, sign};
use crate::sort;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// The search recurses once for each variable. For more than this, it gets a thread with a stack of its own.
const SHALLOW_LEVELS: usize = 48;
const MAX_LEVELS: usize = 2000;

/// What a variable is there for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Free,
    Quantified(Mode),
    /// The values that it has in solutions are counted.
    Counted,
}

/// The value at a point, and why it is the same around it.
struct Outcome {
    region: Region,
    invariants: Vec<Invariant>,
    /// Whether the value also holds on the boundary of the cell.
    is_closed: bool,
    /// The gates of the conjuncts that have been used.
    parts: Vec<usize>,
}

struct Piece {
    interval: Interval,
    region: Region,
    is_closed: bool,
    parts: Vec<usize>,
}

pub(crate) struct Search<'a> {
    pub table: Table,
    matrix: Matrix,
    conjunct_gates: Vec<usize>,
    roles: Vec<Role>,
    pub(super) point: Vec<Coordinate>,
    pub(super) lines: Vec<Line>,
    /// For each coordinate, the signs of the polynomials of its level.
    signs: Vec<FxHashMap<Id, Ordering>>,
    /// For each level, a value to try first.
    pub hints: Vec<Option<Rational>>,
    /// If it is not `None`, the search adds each point at which the formula is true, with as many coordinates as settle that.
    pub witnesses: Option<Vec<Vec<Coordinate>>>,
    pub(super) cx: &'a Context,
}

/// The result of a search.
pub(crate) struct Covering {
    pub region: Region,
    /// The places of the conjuncts that it has needed.
    pub conjuncts: Vec<usize>,
}

/// A place on a line: twice the rank of a mark and one more, or an even number for what lies between marks.
type Place = usize;

impl Piece {
    /// The first and the last place that it covers.
    fn span(&self, line: &Line) -> [Place; 2] {
        let inset = usize::from(!self.is_closed && self.interval.section().is_none());
        let [below, above] = self.interval.bounds.map(|bound| bound.map(|bound| 2 * line.rank(bound.mark) + 1));
        [below.map_or(0, |place| place + inset), above.map_or(2 * line.order.len(), |place| place - inset)]
    }
}

impl<'a> Search<'a> {
    /// For a conjunction, and its variables from the outermost on.
    pub(crate) fn new(store: &Store, conjuncts: &[Formula], order: &[(usize, Role)], cx: &'a Context) -> Result<Self> {
        if order.len() > MAX_LEVELS {
            fail!(Limit, "a cylindrical decomposition takes at most {MAX_LEVELS} variables");
        }
        let (variables, roles): (Vec<usize>, Vec<Role>) = order.iter().copied().unzip();
        let mut table = Table::default();
        let (matrix, conjunct_gates) = Matrix::new(store, conjuncts, &variables, &mut table, cx)?;
        Ok(Search {
            table,
            matrix,
            conjunct_gates,
            point: Vec::new(),
            lines: Vec::new(),
            signs: Vec::new(),
            hints: vec![None; roles.len()],
            witnesses: None,
            roles,
            cx,
        })
    }

    pub(crate) fn run(&mut self) -> Result<Covering> {
        let mut outcome = None;
        if self.roles.len() <= SHALLOW_LEVELS {
            outcome = Some(self.value());
        } else if let Err(error) = on_own_thread(&mut || outcome = Some(self.value())) {
            fail!(Limit, "a formula in this many variables needs a thread of its own: {error}");
        }
        let Some(outcome) = outcome.transpose()? else { fail!(Internal, "the thread of the search gave no result") };
        let places = 0..self.conjunct_gates.len();
        let conjuncts = places.filter(|&place| outcome.parts.contains(&self.conjunct_gates[place])).collect();
        Ok(Covering { region: outcome.region, conjuncts })
    }

    /// The sign of a polynomial in the variables of the point.
    pub(super) fn sign_of(&mut self, id: Id) -> Result<Ordering> {
        Ok(cached_sign(&mut self.point, &mut self.signs, &self.table, id, self.cx)?.expect("the point is long enough"))
    }

    /// Whether a polynomial of the last line's level vanishes at a mark.
    pub(super) fn vanishes_at(&mut self, mark: Mark, id: Id) -> Result<bool> {
        self.at(mark, |search| Ok(search.sign_of(id)?.is_eq()))
    }

    /// Runs a step with a mark of the last line as a further coordinate.
    fn at<T>(&mut self, mark: Mark, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let level = self.point.len();
        let line = &self.lines[level];
        self.point.push(line.values[mark].clone());
        let zeros = line.roots.iter().filter(|(_, roots)| roots.residue.is_some() || roots.marks.contains(&mark));
        self.signs.push(zeros.map(|(&id, _)| (id, Ordering::Equal)).collect());
        let result = step(self)?;
        self.matrix.retract(level + 1);
        self.signs.pop();
        self.lines[level].values[mark] = self.point.remove(level);
        Ok(result)
    }

    /// The value above the point.
    fn value(&mut self) -> Result<Outcome> {
        self.cx.check()?;
        let level = self.point.len();
        let sign_of = &mut |id| cached_sign(&mut self.point, &mut self.signs, &self.table, id, self.cx);
        let Some(truth) = self.matrix.evaluate(level, sign_of)? else {
            self.lines.push(Line::default());
            let outcome = self.cover()?;
            self.lines.pop();
            return Ok(outcome);
        };
        let implicant = self.matrix.implicant(sign_of)?;
        if let (true, Some(witnesses)) = (truth, &mut self.witnesses) {
            self.cx.afford((witnesses.len() * level * size_of::<Coordinate>()) as f64)?;
            witnesses.push(self.point.clone());
        }
        let is_unbounded = truth && self.roles[level..].contains(&Role::Counted);
        // More solutions may appear on a boundary.
        let is_counted = truth && self.roles.contains(&Role::Counted);
        Ok(Outcome {
            region: Region::Constant(if is_unbounded { INFINITE } else { truth.into() }),
            invariants: merged(implicant.polys.into_iter().map(|id| Invariant { id, is_sign_only: true }).collect()),
            is_closed: implicant.is_closed && !is_counted,
            parts: implicant.parts,
        })
    }

    /// The value above the point, from intervals of the next line.
    fn cover(&mut self) -> Result<Outcome> {
        let level = self.point.len();
        let role = self.roles[level];
        let mut pieces: Vec<Piece> = Vec::new();
        while let Some(sample) = self.uncovered(&pieces)? {
            let above = self.at(sample, Self::value)?;
            // Where nothing is quantified further out, the reason for a witness is never asked for.
            let is_decisive = |mode: Mode| above.region == Region::Constant(mode.decisive().into());
            if let Role::Quantified(mode) = role
                && is_decisive(mode)
                && self.roles[..level].iter().all(|&outer| outer == role)
            {
                return Ok(above);
            }
            let interval = self.interval(sample, above.invariants)?;
            let mut piece = Piece { interval, region: above.region, is_closed: above.is_closed, parts: above.parts };
            let settled = match (role, &piece.region) {
                (Role::Quantified(mode), &Region::Constant(value)) if value == Value::from(mode.decisive()) => {
                    Some(value)
                }
                (Role::Counted, &Region::Constant(value)) if value > 0 => {
                    (value == INFINITE || piece.interval.section().is_none()).then_some(INFINITE)
                }
                _ => None,
            };
            if let Some(value) = settled {
                piece.is_closed = false;
                return self.outcome(Region::Constant(value), vec![piece]);
            }
            pieces.push(piece);
        }
        let chain = self.chain(pieces);
        let region = match role {
            Role::Free => region_of(&chain),
            Role::Quantified(mode) => Region::Constant((!mode.decisive()).into()),
            Role::Counted => {
                let count = |piece: &Piece| if let Region::Constant(count) = piece.region { count } else { 0 };
                Region::Constant(chain.iter().map(count).sum())
            }
        };
        self.outcome(region, chain)
    }

    /// Projects pieces that follow each other.
    fn outcome(&mut self, region: Region, chain: Vec<Piece>) -> Result<Outcome> {
        let mut invariants = Vec::new();
        if !self.point.is_empty() {
            let mut wanted = Vec::new();
            for piece in &chain {
                self.project(&piece.interval, &mut wanted)?;
                invariants.extend(&piece.interval.lower);
            }
            for pair in chain.windows(2) {
                if let (Some(end), Some(start)) = (pair[0].interval.bounds[1], pair[1].interval.bounds[0]) {
                    self.keep_order(end.root.id, start.root.id, &mut wanted);
                }
                // A quantifier only needs the line covered; cuts and counted points must also keep their order.
                if let [Some(end), Some(next)] = [0, 1].map(|place| pair[place].interval.bounds[1])
                    && !matches!(self.roles[self.point.len()], Role::Quantified(_))
                {
                    self.keep_order(end.root.id, next.root.id, &mut wanted);
                }
            }
            let derived = self.table.derive(&wanted, self.cx)?;
            invariants.extend(derived.into_iter().map(|id| Invariant { id, is_sign_only: false }));
        }
        let is_closed = matches!(region, Region::Constant(_)) && chain.iter().all(|piece| piece.is_closed);
        let parts = sort::distinct(chain.into_iter().flat_map(|piece| piece.parts).collect());
        Ok(Outcome { region, invariants: merged(invariants), is_closed, parts })
    }

    /// A mark of the last line that no piece covers: the hint, or else a short rational number, or else a root.
    fn uncovered(&mut self, pieces: &[Piece]) -> Result<Option<Mark>> {
        let level = self.point.len();
        let line = &mut self.lines[level];
        if pieces.is_empty() {
            let first = self.hints[level].clone().unwrap_or(Rational::ZERO);
            return line.mark(&mut self.point, Coordinate::Rational(first), self.cx).map(Some);
        }
        let mut spans: Vec<[Place; 2]> = pieces.iter().map(|piece| piece.span(line)).collect();
        spans.push([2 * line.order.len() + 1; 2]);
        spans.sort_unstable();
        let mut gaps = Vec::new();
        let mut next = 0;
        for [first, last] in spans {
            if first > next {
                gaps.push([next, first - 1]);
            }
            next = next.max(last + 1);
        }
        let is_open = |[first, last]: &[Place; 2]| first < last || first % 2 == 0;
        let gap = match self.hints[level] {
            // The first mark is the hint, and what is nearest to it is likeliest.
            Some(_) => {
                let hint = 2 * line.rank(0) + 1;
                gaps.iter().min_by_key(|gap| gap[0].abs_diff(hint).min(gap[1].abs_diff(hint)))
            }
            None => gaps
                .iter()
                .min_by_key(|gap| if is_open(gap) { 0 } else { 1 + line.values[line.order[gap[0] / 2]].degree(level) }),
        };
        let Some(&[first, last]) = gap else { return Ok(None) };
        if !is_open(&[first, last]) {
            return Ok(Some(line.order[first / 2]));
        }
        let ends = [(first > 0).then(|| line.order[(first - 1) / 2]), line.order.get(last / 2).copied()];
        let sample = line.between(&mut self.point, ends, self.cx)?;
        line.mark(&mut self.point, Coordinate::Rational(sample), self.cx).map(Some)
    }

    /// The fewest pieces that cover the last line, ascending.
    fn chain(&self, mut pieces: Vec<Piece>) -> Vec<Piece> {
        let line = &self.lines[self.point.len()];
        sort::by_key(&mut pieces, |piece| piece.span(line)[0]);
        let mut chain: Vec<Piece> = Vec::new();
        for piece in pieces {
            let [first, last] = piece.span(line);
            if chain.last().is_some_and(|before| before.span(line)[1] >= last) {
                continue;
            }
            let reach = |chain: &[Piece]| chain.last().map_or(0, |before| before.span(line)[1] + 1);
            while !chain.is_empty() && first <= reach(&chain[..chain.len() - 1]) {
                chain.pop();
            }
            chain.push(piece);
        }
        chain
    }
}

fn cached_sign(
    point: &mut [Coordinate],
    signs: &mut [FxHashMap<Id, Ordering>],
    table: &Table,
    id: Id,
    cx: &Context,
) -> Result<Option<Ordering>> {
    let level = table[id].level;
    let Some(known) = signs.get_mut(level) else { return Ok(None) };
    if let Some(&sign) = known.get(&id) {
        return Ok(Some(sign));
    }
    let found = sign(&mut point[..=level], &table[id].poly, cx)?;
    known.insert(id, found);
    Ok(Some(found))
}

/// Cuts a line at the upper end of each piece of a chain.
fn region_of(chain: &[Piece]) -> Region {
    let mut cuts: Vec<Cut> = Vec::new();
    for (place, piece) in chain.iter().enumerate() {
        let Some(end) = piece.interval.bounds[1] else { break };
        // A section is the end of the piece before it.
        if piece.interval.section().is_none() {
            let at = if piece.is_closed { piece } else { &chain[place + 1] };
            cuts.push(Cut { root: end.root, below: piece.region.clone(), at: at.region.clone() });
        }
    }
    Region::split(cuts, chain[chain.len() - 1].region.clone())
}
