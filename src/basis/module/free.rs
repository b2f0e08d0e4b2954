//! A free left module with its order, the engine that it takes, and the degrees that suit some of its rows.

use super::ModuleOrder;
use super::rows::{ModuleEngine, ModuleMonomial, SparseRow};
use crate::basis::classical::Reducer;
use crate::basis::classical::engine::Grading;
use crate::basis::monitor::{Monitor, UNWATCHED};
use crate::basis::monomials::{Monomials, Ranking};
use crate::basis::ore::{Action, Operators, OreAlgebra};
use crate::control::{Context, Result, fail};
use crate::poly::arithmetic::{Polynomials, Scalars};
use crate::poly::{Poly, Ring, Sparse, with_base};
use std::cmp::Ordering;
use std::sync::Arc;

/// The largest weight of an operator, which keeps all degrees within 128 bits.
const MAX_WEIGHT: u128 = 1 << 31;
/// An estimate for a component in an order and a grading.
const COMPONENT_BYTES: f64 = 128.0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Free {
    /// Over a field.
    pub ring: Ring,
    pub operators: Arc<Operators>,
    /// For each component. An earlier block is larger, and within a block the order is term over position.
    pub blocks: Vec<u32>,
}

/// How an engine is to run.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    /// All that it will be given.
    pub rows: &'a [&'a [SparseRow]],
    /// Adds a last variable of degree 1, whose powers make the relations of operators homogeneous in this grading.
    pub homogenizing: Option<&'a Grading>,
    pub monitor: Monitor<'a>,
}

impl<'a> Setting<'a> {
    pub fn plain(rows: &'a [&'a [SparseRow]]) -> Self {
        Setting { rows, homogenizing: None, monitor: UNWATCHED }
    }

    pub fn homogenizing(rows: &'a [&'a [SparseRow]], grading: &'a Grading) -> Self {
        Setting { homogenizing: Some(grading), ..Setting::plain(rows) }
    }
}

pub(crate) fn has_parameters(poly: &Poly) -> bool {
    let ring = poly.ring();
    let is_parametric = |degrees: Vec<u64>| degrees[ring.vars()..].iter().any(|&degree| degree > 0);
    !ring.parameters().is_empty()
        && with_base!(ring, d => is_parametric(poly.value(d).num.degrees()) || !poly.value(d).denominator().is_constant())
}

/// The least and the greatest degree of a term of a non-zero polynomial.
pub(super) fn degrees(poly: &Poly, grading: &Grading) -> (i128, i128) {
    let mut range = (i128::MAX, 0);
    let vars = poly.ring().vars();
    let mut note = |degree: i128| range = (range.0.min(degree), range.1.max(degree));
    with_base!(poly.ring(), d => poly.value(d).num.for_each_term(|exponents, _| note(grading.weigh(exponents[..vars].iter().copied()))));
    range
}

impl Free {
    pub fn new(
        ring: &Ring,
        operators: &Arc<Operators>,
        rank: usize,
        order: &ModuleOrder,
        cx: &Context,
    ) -> Result<Free> {
        // A matrix without rows has any number of columns for free, and each takes its place in a grading.
        cx.afford(COMPONENT_BYTES * rank as f64)?;
        let blocks = match order {
            ModuleOrder::TermOverPosition => vec![0; rank],
            ModuleOrder::PositionOverTerm => (0..rank as u32).collect(),
            ModuleOrder::Blocks(sizes) => {
                let total = sizes.iter().fold(0usize, |total, size| total.saturating_add(*size));
                if total != rank {
                    fail!(BadArgument, "the blocks cover {total} components, but there are {rank}");
                }
                sizes.iter().zip(0..).flat_map(|(&size, block)| std::iter::repeat_n(block, size)).collect()
            }
        };
        Ok(Free { ring: ring.over_fractions()?, operators: operators.clone(), blocks })
    }

    pub fn rank(&self) -> usize {
        self.blocks.len()
    }

    pub fn compare(&self, a: &ModuleMonomial, b: &ModuleMonomial) -> Ordering {
        self.blocks[b.0].cmp(&self.blocks[a.0]).then_with(|| self.ring.rows().compare(&a.1, &b.1)).then(b.0.cmp(&a.0))
    }

    /// Each operator, with each variable that it differentiates, and the derivative.
    pub(super) fn derivatives(&self) -> impl Iterator<Item = (usize, usize, &Poly)> {
        let images = self.operators.iter().flat_map(|(operator, action)| {
            let images = if let Action::Derivation(images) = action { &images[..] } else { &[] };
            images.iter().map(move |(symbol, image)| (*operator, *symbol, image))
        });
        images.filter(|image| image.1 < self.ring.vars())
    }

    /// Whether the coefficients are more than numbers.
    fn is_parametric(&self, rows: &[&[SparseRow]]) -> bool {
        let entries = rows.iter().copied().flatten().flatten().map(|entry| &entry.1);
        !self.ring.parameters().is_empty() && entries.chain(self.derivatives().map(|image| image.2)).any(has_parameters)
    }

    /// Whether the operators commute with everything that these rows can lead to.
    pub(super) fn commutes_on(&self, rows: &[SparseRow]) -> bool {
        self.operators.is_empty() || (self.derivatives().next().is_none() && !self.is_parametric(&[rows]))
    }

    /// Runs `work` on an empty engine.
    pub(super) fn with_engine<T>(
        &self,
        setting: Setting,
        cx: &Context,
        work: impl FnOnce(&mut dyn ModuleEngine) -> Result<T>,
    ) -> Result<T> {
        let mut work = Some(work);
        let mut result = None;
        self.run(setting, cx, &mut |engine| work.take().map(|work| work(engine)).transpose().map(|t| result = t))?;
        Ok(result.expect("the work is run once"))
    }

    fn run(
        &self,
        setting: Setting,
        cx: &Context,
        work: &mut dyn FnMut(&mut dyn ModuleEngine) -> Result<()>,
    ) -> Result<()> {
        let ring = &self.ring;
        let Setting { rows, homogenizing, monitor } = setting;
        let mut order = ring.rows().clone();
        let vars = ring.vars() + usize::from(homogenizing.is_some());
        order.rows.extend(homogenizing.map(|_| vec![(ring.vars(), 1)]));
        let table = Monomials::new(Ranking::new(order, self.blocks.clone()), vars);
        macro_rules! over {
            ($n:expr) => {{
                let n = $n;
                let algebra = OreAlgebra::new(n, ring, &self.operators, self.rank(), homogenizing)?;
                work(&mut Reducer::new(n, &algebra, table, monitor)?)
            }};
        }
        cx.check()?;
        with_base!(ring, d => match self.is_parametric(rows) {
            false => over!(&Scalars(d, cx)),
            true => {
                let zero = Sparse::zero(d, ring.parameters().len());
                let polynomials = Polynomials(&zero, cx);
                over!(&polynomials)
            }
        })
    }

    /// The weights of the order if it starts with a degree. Otherwise 1, but for operators so much that no derivative
    /// outweighs the product that it comes from.
    fn weights(&self) -> Result<Vec<u64>> {
        let mut weights = vec![1; self.ring.vars()];
        match self.ring.rows().rows.first().filter(|row| row.len() == weights.len()) {
            Some(row) => row.iter().for_each(|&(var, weight)| weights[var] = weight as u64),
            None => {
                for (operator, _, image) in self.derivatives() {
                    let degree = image.total_degree().unwrap_or(0);
                    if degree > MAX_WEIGHT {
                        fail!(Limit, "a derivative has degree {degree}; the limit is 2^31");
                    }
                    weights[operator] = weights[operator].max((degree as u64).saturating_sub(1));
                }
            }
        }
        Ok(weights)
    }

    /// A grading, and whether the rows are homogeneous in it. If they are, the least degree among components that
    /// rows connect is 0. It has a last weight for a homogenising variable.
    pub(super) fn grading(&self, rows: &[SparseRow]) -> Result<(Grading, bool)> {
        let mut grading = Grading { weights: [self.weights()?, vec![1]].concat(), shifts: vec![0; self.rank()] };
        let mut homogeneous = self.commutes_on(rows);
        let mut columns = vec![Vec::new(); self.rank()];
        let mut tops: Vec<Vec<(usize, i128)>> = vec![Vec::new(); rows.len()];
        for (i, (j, entry)) in rows.iter().enumerate().flat_map(|(i, row)| row.iter().map(move |entry| (i, entry))) {
            let (low, high) = degrees(entry, &grading);
            homogeneous &= low == high;
            tops[i].push((*j, high));
            columns[*j].push((i, high));
        }
        if let Some(shifts) = homogeneous.then(|| exact_shifts(&tops, &columns)).flatten() {
            return Ok((Grading { shifts, ..grading }, true));
        }
        // A component that one row has to itself, such as one that records cofactors, takes the degree of that row.
        for row in &tops {
            let top = row.iter().map(|entry| entry.1).max().unwrap_or(0);
            row.iter()
                .filter(|(j, _)| columns[*j].len() == 1)
                .for_each(|(j, degree)| grading.shifts[*j] = top - degree);
        }
        Ok((grading, false))
    }
}

/// Degrees for the columns with which all entries of a row have one degree, if there are such.
fn exact_shifts(rows: &[Vec<(usize, i128)>], columns: &[Vec<(usize, i128)>]) -> Option<Vec<i128>> {
    let mut shifts = vec![None; columns.len()];
    let mut seen = vec![false; rows.len()];
    for start in 0..columns.len() {
        if shifts[start].is_some() {
            continue;
        }
        // One column fixes the degrees of all that rows connect with it.
        shifts[start] = Some(0);
        let mut part = vec![(start, 0)];
        let mut next = 0;
        while let Some(&(column, shift)) = part.get(next) {
            for &(i, degree) in columns[column].iter().filter(|(i, _)| !std::mem::replace(&mut seen[*i], true)) {
                for &(j, own) in &rows[i] {
                    match shifts[j].replace(shift + degree - own) {
                        None => part.push((j, shift + degree - own)),
                        known if known != shifts[j] => return None,
                        _ => {}
                    }
                }
            }
            next += 1;
        }
        let least = part.iter().map(|column| column.1).min()?;
        part.into_iter().for_each(|(j, shift)| shifts[j] = Some(shift - least));
    }
    shifts.into_iter().collect()
}
