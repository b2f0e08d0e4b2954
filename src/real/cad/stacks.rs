//! The cells of a decomposition of the plane, traced for drawing. Which cell has which value is exact.

use super::decomposition::{Decomposition, closure, ends, part_at};
use super::line::Line;
use super::region::Region;
use super::table::{Id, Table};
use crate::arith::Rational;
use crate::control::{Context, Result};
use crate::real::point::{Coordinate, narrow};

/// The accuracy of what is drawn.
const DRAWN_BITS: i64 = 48;

/// The cells above one cell of the x-axis.
pub(crate) struct PlaneStack {
    /// The ends of that cell, which are equal for a section.
    pub span: [f64; 2],
    /// Whether the formula holds on each cell, from below. Odd places are sections.
    pub truths: Vec<bool>,
    /// Some values of x, with the height of each section there.
    pub columns: Vec<(f64, Vec<f64>)>,
}

fn heights(point: &mut [Coordinate], line: &mut Line, cx: &Context) -> Result<Vec<f64>> {
    let height = |&mark: &usize| {
        narrow(point, &mut line.values[mark], DRAWN_BITS, cx).map(|()| line.values[mark].bounds()[0].to_f64())
    };
    line.order.clone().iter().map(height).collect()
}

/// The stacks from left to right, for the polynomials of the region or for all of the table's first `inputs`. Each has a
/// column at its sample, and at those of the `abscissas` for its span that lie inside it.
pub(crate) fn plane_stacks(
    table: &mut Table,
    region: &Region,
    inputs: usize,
    abscissas: &dyn Fn([f64; 2]) -> Vec<Rational>,
    cx: &Context,
) -> Result<Vec<PlaneStack>> {
    let mut polys: Vec<Id> = (0..inputs).collect();
    region.polys(&mut polys);
    let levels = closure(table, &polys, 2, cx)?;
    let decomposition = Decomposition { table, levels: &levels, is_partial: false, cx };
    let mut axis = decomposition.line(&mut [])?;
    let cuts = [vec![f64::NEG_INFINITY], heights(&mut [], &mut axis, cx)?, vec![f64::INFINITY]].concat();
    let mut stacks = Vec::new();
    for place in 0..=2 * axis.order.len() {
        let span = [cuts[place.div_ceil(2)], cuts[place / 2 + 1]];
        let mut samples = Vec::new();
        if place % 2 == 1 {
            samples.push(axis.values[axis.order[place / 2]].clone());
        } else {
            let ends = ends(&axis, place);
            let mut inside = abscissas(span);
            let [low, high] =
                [(0, 1), (1, 0)].map(|(end, bound)| ends[end].map(|mark| axis.values[mark].bounds()[bound].clone()));
            inside.retain(|x| low.as_ref().is_none_or(|low| low < x) && high.as_ref().is_none_or(|high| x < high));
            inside.push(axis.between(&mut [], ends, cx)?);
            samples.extend(crate::sort::distinct(inside).into_iter().map(Coordinate::Rational));
        }
        let part = part_at(region, &axis, place)?;
        let mut stack = PlaneStack { span, truths: Vec::new(), columns: Vec::new() };
        for sample in samples {
            cx.check()?;
            let point = &mut [sample];
            let mut line = decomposition.line(point)?;
            let truth = |place| Ok(*part_at(part, &line, place)? != Region::Constant(0));
            stack.truths = (0..=2 * line.order.len()).map(truth).collect::<Result<_>>()?;
            stack.columns.push((point[0].bounds()[0].to_f64(), heights(point, &mut line, cx)?));
        }
        stacks.push(stack);
    }
    Ok(stacks)
}
