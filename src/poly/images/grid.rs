//! Dense interpolation on a grid.
//!
//! The first variables are evaluated one at a time, and an unlucky value of one is replaced. The last few form a block
//! of points that fills the vector lanes, and is evaluated by one matrix product.

use super::{Axis, Place, Problem, Support, axis};
use crate::arith::{Block, Fp};
use crate::coeff::{Domain, Field};
use crate::control::{Context, Result, Rng};
use crate::poly::Sparse;
use crate::poly::dense::Dense;
use crate::poly::sparse::Builder;
use crate::sort;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};

/// The block takes variables until it has this many points.
const BLOCK_POINTS: usize = 48;
/// An array of coefficients may have this many slots for each term.
const FILL: usize = 8;

/// How evaluating one variable merges the slots of an array of coefficients into `size` slots.
struct Level {
    size: usize,
    degree: u64,
    /// The exponent and the target of each slot; empty when slot e·size + t has exponent e and target t.
    slots: Vec<(u64, usize)>,
}

/// The plan for one support and one box of degrees, over any field.
pub(crate) struct Grid<'a> {
    support: &'a Support,
    /// The nodes of each variable.
    sizes: Vec<usize>,
    levels: Vec<Level>,
    /// The distinct monomials in the block's variables.
    monomials: Support,
    /// The input and the monomial of each slot of the last array; empty when it is their whole matrix.
    last: Vec<(usize, usize)>,
    /// The slot of each term in the first array, and its length.
    placement: (Vec<usize>, usize),
}

/// Numbers distinct items in their order of appearance.
fn number<T: Copy + Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> (Vec<usize>, Vec<T>) {
    let (mut numbers, mut distinct) = (FxHashMap::default(), Vec::new());
    let assign = |item| {
        *numbers.entry(item).or_insert_with(|| {
            distinct.push(item);
            distinct.len() - 1
        })
    };
    (items.map(assign).collect(), distinct)
}

impl<'a> Grid<'a> {
    /// Nanoseconds for one prime.
    pub(crate) fn cost(support: &Support, degrees: &[u64], problem_work: f64, outputs: usize, f: &Fp) -> f64 {
        let cost = f.cost();
        let points: f64 = degrees.iter().map(|&degree| degree as f64 + 1.0).product();
        let block = support.exponents.last().map_or(1, |e| e.iter().copied().max().unwrap_or(0) + 1);
        let evaluation = (support.terms() as f64).min(2.0 * block as f64 * support.spans.len() as f64);
        let (mut interpolation, mut set_up) = (0.0, 0.0);
        for len in degrees.iter().map(|&degree| degree as f64 + 1.0) {
            let fast = len >= axis::TRANSFORM_NODES as f64 && len.log2() <= f.two_adicity().into();
            interpolation += if fast { axis::transform_cost(len, cost) } else { axis::cost(len, cost) };
            set_up += 2e3 + len * if fast { 40.0 } else { 300.0 };
        }
        set_up
            + 4.0 * support.terms() as f64
            + points * ((problem_work + evaluation) * cost + outputs as f64 * interpolation)
    }

    /// For outputs of at most these degrees. The caller has checked that their box fits in memory.
    pub(crate) fn new(support: &'a Support, degrees: &[u64]) -> Self {
        let (sizes, terms): (Vec<usize>, _) =
            (degrees.iter().map(|&degree| degree as usize + 1).collect(), support.terms());
        let head = (0..sizes.len()).rfind(|&head| sizes[head..].iter().product::<usize>() >= BLOCK_POINTS).unwrap_or(0);
        let (mut monomial, mut exponents, mut count) = (vec![0; terms], Vec::<Vec<u64>>::new(), 1);
        for column in &support.exponents[head..] {
            let distinct;
            (monomial, distinct) = number(monomial.iter().copied().zip(column.iter().copied()));
            exponents.iter_mut().for_each(|known| *known = distinct.iter().map(|&(old, _)| known[old]).collect());
            exponents.push(distinct.iter().map(|&(_, exponent)| exponent).collect());
            count = distinct.len();
        }
        let pairs = support
            .spans
            .iter()
            .enumerate()
            .flat_map(|(input, span)| monomial[span.clone()].iter().map(move |&m| (input, m)));
        let mut size = support.spans.len() * count;
        let (mut slots, last) = if size <= FILL * terms {
            (pairs.map(|(i, m)| i * count + m).collect(), Vec::new())
        } else {
            number(pairs)
        };
        size = if last.is_empty() { size } else { last.len() };
        let mut levels = Vec::new();
        for column in support.exponents[..head].iter().rev() {
            let mut level = Level { size, degree: column.iter().copied().max().unwrap_or(0), slots: Vec::new() };
            if (level.degree as f64 + 1.0) * size as f64 <= (FILL * terms) as f64 {
                slots.iter_mut().zip(column).for_each(|(slot, &exponent)| *slot += exponent as usize * size);
                size *= level.degree as usize + 1;
            } else {
                (slots, level.slots) = number(column.iter().copied().zip(slots.iter().copied()));
                size = level.slots.len();
            }
            levels.insert(0, level);
        }
        let monomials = Support { exponents, spans: std::iter::once(0..count).collect() };
        Grid { support, sizes, levels, monomials, last, placement: (slots, size) }
    }

    fn block_points(&self) -> usize {
        self.sizes[self.levels.len()..].iter().product()
    }

    /// The coefficients of one output in the box.
    pub(crate) fn volume(&self) -> usize {
        self.sizes.iter().product()
    }

    /// Where the result of [`interpolate`](Self::interpolate) holds a coefficient, numbered lexicographically.
    #[inline]
    pub(crate) fn index(&self, outputs: usize) -> impl Fn(usize, usize) -> usize + Sync {
        let block = self.block_points();
        move |output, monomial| (monomial / block * outputs + output) * block + monomial % block
    }

    /// The polynomial, in the listed variables out of `vars`, with coefficients numbered lexicographically.
    pub(crate) fn polynomial<D: Domain>(
        &self,
        d: &D,
        targets: &[usize],
        vars: usize,
        coeffs: Vec<D::Elem>,
    ) -> Sparse<D> {
        let (mut builder, mut exponents) = (Builder::new(d, vars), vec![0; vars]);
        targets.iter().zip(&self.sizes).for_each(|(&var, &size)| exponents[var] = size as u64 - 1);
        for coeff in coeffs.into_iter().rev() {
            if !d.is_zero(&coeff) {
                builder.push(&exponents, coeff);
            }
            for (&var, &size) in targets.iter().zip(&self.sizes).rev() {
                let borrows = exponents[var] == 0;
                exponents[var] = if borrows { size as u64 - 1 } else { exponents[var] - 1 };
                if !borrows {
                    break;
                }
            }
        }
        builder.finish()
    }

    /// The coefficients of all outputs; `None` if the field is too small or too many points are unlucky.
    pub(crate) fn interpolate<F: Field>(
        &self,
        f: &F,
        coeffs: &[F::Elem],
        problem: &dyn Problem<F>,
        rng: &mut Rng,
        cx: &Context,
    ) -> Result<Option<Vec<F::Elem>>> {
        let size = f.size_clamped().min(1 << 62);
        if self.sizes.iter().any(|&nodes| nodes as u64 > size) {
            return Ok(None);
        }
        let total = self.volume() * problem.outputs();
        let _memory = cx.charge((2 * total + self.placement.1) as f64 * f.element_bytes() as f64)?;
        let offsets: Vec<u64> = self.sizes.iter().map(|_| rng.below(size)).collect();
        let nodes_from = |(offset, &count): (&u64, &usize)| match (count >= axis::TRANSFORM_NODES)
            .then(|| f.transform_points(count))
            .flatten()
        {
            Some(mut roots) => {
                f.scale(&mut roots, &f.nth(1.max(*offset)));
                (roots, true)
            }
            None => ((0..count as u64).map(|i| f.nth((offset + i) % size)).collect(), false),
        };
        let (nodes, are_roots): (Vec<Vec<F::Elem>>, Vec<bool>) =
            offsets.iter().zip(&self.sizes).map(nodes_from).unzip();
        let axis = |(nodes, roots): (_, bool)| {
            (!roots).then(|| Axis::new(Dense::new(f, cx), Vec::as_slice(nodes), total / Vec::len(nodes))).transpose()
        };
        let axes = nodes.iter().zip(are_roots).map(axis).collect::<Result<_>>()?;
        let (credit, done) = (AtomicIsize::new(3), AtomicUsize::new(0));
        let mut run =
            Run { grid: self, f, problem, cx, size, offsets, nodes: &nodes, axes, tables: Vec::new(), credit, done };
        if !self.levels.is_empty() && self.block_points() * self.monomials.terms() < 1 << 22 {
            run.tables =
                (0..self.block_points()).step_by(self.support.batch_width()).map(|start| run.table(start)).collect();
        }
        let mut array = vec![f.zero(); self.placement.1];
        self.placement.0.iter().zip(coeffs).for_each(|(&slot, coeff)| array[slot] = coeff.clone());
        run.level(0, &array, &nodes[self.levels.len()..].iter().map(|nodes| nodes[0].clone()).collect::<Vec<_>>())
    }
}

struct Run<'a, F: Field> {
    grid: &'a Grid<'a>,
    f: &'a F,
    problem: &'a dyn Problem<F>,
    cx: &'a Context,
    size: u64,
    /// Where each variable's nodes, and those that replace them, start in the enumeration of the field.
    offsets: Vec<u64>,
    nodes: &'a [Vec<F::Elem>],
    /// None where the nodes are a multiple of roots of unity.
    axes: Vec<Option<Axis<'a, F>>>,
    /// For each batch of the block, if they are kept.
    tables: Vec<Vec<F::Elem>>,
    /// Lucky blocks minus unlucky ones; the run gives up when it is negative.
    credit: AtomicIsize,
    done: AtomicUsize,
}

impl<F: Field> Run<'_, F> {
    fn work(&self, level: usize) -> f64 {
        let points: usize = self.grid.sizes[level..].iter().product();
        points as f64 * (self.problem.work() + 4.0 * self.grid.support.spans.len() as f64) * self.f.cost()
    }

    fn interpolate(&self, var: usize, values: &mut [F::Elem], inner: usize) -> Result<()> {
        let nodes = &self.nodes[var];
        match &self.axes[var] {
            Some(axis) => axis.interpolate(values, inner),
            None => self.f.interpolate_at_roots(values, [nodes.len(), inner], &nodes[0], self.cx),
        }
    }

    /// `corner` is that of [`Place`], as far as it is chosen.
    fn level(&self, level: usize, array: &[F::Elem], corner: &[F::Elem]) -> Result<Option<Vec<F::Elem>>> {
        let Some(Level { size, degree, slots }) = self.grid.levels.get(level) else { return self.block(array, corner) };
        let f = self.f;
        let below = |node: &F::Elem| {
            if self.credit.load(Relaxed) < 0 {
                return Ok(None);
            }
            let (powers, mut merged) =
                (crate::poly::sparse::PowerTable::new(f, node, *degree, array.len()), vec![f.zero(); *size]);
            if slots.is_empty() {
                array
                    .chunks(*size)
                    .zip(0..)
                    .for_each(|(row, e)| f.sub_scaled(&mut merged, row, &f.neg(&powers.get(e))));
            }
            for (&(exponent, target), value) in slots.iter().zip(array) {
                merged[target] = f.add(&merged[target], &f.mul(value, &powers.get(exponent)));
            }
            self.level(level + 1, &merged, &[corner, std::slice::from_ref(node)].concat())
        };
        let mut nodes = self.nodes[level].clone();
        let (images, mut next) = (self.cx.map(self.work(level), &nodes, below)?, nodes.len() as u64);
        let mut values =
            Vec::with_capacity(self.grid.sizes[level..].iter().product::<usize>() * self.problem.outputs());
        for (node, mut image) in nodes.iter_mut().zip(images) {
            while image.is_none() {
                if next >= self.size || self.credit.load(Relaxed) < 0 {
                    return Ok(None);
                }
                (*node, next) = (f.nth((self.offsets[level] + next) % self.size), next + 1);
                image = if self.nodes[level].contains(node) { None } else { below(node)? };
            }
            values.append(&mut image.unwrap_or_default());
        }
        let inner = values.len() / nodes.len();
        match next == nodes.len() as u64 {
            true => self.interpolate(level, &mut values, inner)?,
            false => Axis::new(Dense::new(f, self.cx), &nodes, inner)?.interpolate(&mut values, inner)?,
        }
        Ok(Some(values))
    }

    /// A batch is padded to whole vectors by repeating points.
    fn width(&self, start: usize) -> usize {
        let left = self.grid.block_points() - start;
        if left == 1 { 1 } else { left.next_multiple_of(8).min(self.grid.support.batch_width()) }
    }

    /// The values of the block's monomials at the batch of points from `start`.
    fn table(&self, start: usize) -> Vec<F::Elem> {
        let (f, grid, width, mut stride) = (self.f, self.grid, self.width(start), self.grid.block_points());
        let mut table = vec![f.one(); grid.monomials.terms() * width];
        for (exponents, nodes) in grid.monomials.exponents.iter().zip(&self.nodes[grid.levels.len()..]) {
            stride /= nodes.len();
            let coordinates: Vec<F::Elem> =
                (start..start + width).map(|i| nodes[i / stride % nodes.len()].clone()).collect();
            let order = sort::places_by_word(exponents.iter().copied());
            let (mut power, mut reached) = (vec![f.one(); width], 0);
            for m in order {
                super::euclid::mul_power(f, &mut power, &coordinates, exponents[m] - reached);
                reached = exponents[m];
                f.mul_each(&mut table[m * width..][..width], &power);
            }
        }
        table
    }

    fn block(&self, array: &[F::Elem], corner: &[F::Elem]) -> Result<Option<Vec<F::Elem>>> {
        let (f, grid, points, step) = (self.f, self.grid, self.grid.block_points(), self.grid.support.batch_width());
        let (inputs, outputs, head) = (grid.support.spans.len(), self.problem.outputs(), grid.levels.len());
        let batches = self.cx.map(self.work(head), (0..points).step_by(step), |start| {
            let width = self.width(start);
            let values = || {
                let fresh = self.tables.is_empty().then(|| self.table(start));
                let (table, mut values) =
                    (fresh.as_ref().unwrap_or_else(|| &self.tables[start / step]), vec![f.zero(); inputs * width]);
                if grid.last.is_empty() {
                    f.mat_mul(&mut values, array, table, Block::whole(inputs, grid.monomials.terms(), width));
                }
                for (&(input, monomial), coeff) in grid.last.iter().zip(array) {
                    f.sub_scaled(&mut values[input * width..][..width], &table[monomial * width..], &f.neg(coeff));
                }
                values
            };
            if self.work(0) > 2e8 {
                self.cx.report("evaluating", self.done.fetch_add(width, Relaxed).min(grid.volume()), grid.volume())?;
            }
            self.problem.images_at(f, Place { corner, start }, &values, width, self.cx)
        })?;
        let lucky = batches.iter().all(|(_, lucky)| lucky.iter().all(|&lucky| lucky));
        self.credit.fetch_add(if lucky { 1 } else { -1 }, Relaxed);
        if !lucky {
            return Ok(None);
        }
        let mut values = Vec::with_capacity(outputs * points + step);
        for output in 0..outputs {
            batches
                .iter()
                .for_each(|(rows, lanes)| values.extend_from_slice(&rows[output * lanes.len()..][..lanes.len()]));
            values.truncate((output + 1) * points);
        }
        let mut inner = points;
        for var in head..grid.sizes.len() {
            inner /= grid.sizes[var];
            self.interpolate(var, &mut values, inner)?;
        }
        Ok(Some(values))
    }
}
