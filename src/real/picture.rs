//! A region of the plane, or its decomposition, as SVG.

use super::cad::{PlaneStack, Role, Search, plane_stacks};
use super::lower::Lowered;
use super::qe::Memory;
use super::questions::RealFormula;
use crate::arith::Rational;
use crate::control::{AUTO, Context, Result, fail};
use crate::roots::number::Dyadic;
use std::f64::consts::PI;
use std::fmt::Write;

/// In pixels: the side of the window, and the margin for the labels.
const SIDE: f64 = 480.0;
const MARGIN: f64 = 48.0;
/// The columns across the whole window, and the least in one stack.
const COLUMNS: f64 = 160.0;
const LEAST_COLUMNS: f64 = 12.0;
/// A point is left out of a path if the way through it is longer by fewer pixels than this.
const DETOUR: f64 = 1e-4;
/// The window that is chosen is this much wider than the points of interest.
const PADDING: f64 = 1.4;
/// Where in a bounded stack its curves are looked at for that. Closer to its ends, a pole would take up the window.
const SURVEYED: &[f64] = &[0.1, 0.5, 0.9];
/// No window may reach further.
const FARTHEST: f64 = 1e100;
const STYLE: &str = ".in{fill:#9ecae1;stroke:#9ecae1;stroke-width:.6}.on,.off,.cut,.frame{fill:none}\
    .on,.off,.dot,.hole{stroke:#08519c;stroke-width:2}.off{stroke-dasharray:5 4;stroke-width:1.2}.dot{fill:#08519c}\
    .hole{fill:#fff}.cut,.frame{stroke:#888;stroke-width:.7}text{font:13px sans-serif;fill:#333}";

/// The least and the greatest x, and the same for y.
type Window = [[f64; 2]; 2];

struct Canvas {
    window: Window,
    svg: String,
}

/// A window around the sections of the axis and the curves at the samples.
fn window_around(stacks: &[PlaneStack]) -> Window {
    // Only a section that differs from a neighbour can be seen.
    let is_seen =
        |stack: &PlaneStack, index: usize| stack.truths[2 * index..][..3].windows(2).any(|pair| pair[0] != pair[1]);
    let seen = |stack: &PlaneStack| -> Vec<f64> {
        let heights = stack.columns.iter().flat_map(|column| column.1.iter().copied().enumerate());
        heights.filter(|&(index, _)| is_seen(stack, index)).map(|(_, height)| height).collect()
    };
    let xs = stacks.iter().skip(1).step_by(2).map(|stack| stack.span[0]);
    // Beyond the last section, a sample shows nothing new.
    let inner = if stacks.len() > 1 { &stacks[1..stacks.len() - 1] } else { stacks };
    let ys = inner.iter().flat_map(seen);
    let range = |values: Vec<f64>| {
        let finite = || values.iter().copied().filter(|value| value.abs() < FARTHEST);
        [finite().reduce(f64::min).unwrap_or(0.0), finite().reduce(f64::max).unwrap_or(0.0)]
    };
    let ranges = [range(xs.collect()), range(ys.collect())];
    let widest = ranges.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
    ranges.map(|[low, high]| {
        // Both axes get one scale, unless that would flatten the region.
        let width = if high - low > 0.0 && high - low < widest / 4.0 { high - low } else { widest };
        let radius = PADDING * if width > 1e-9 * high.abs() { width / 2.0 } else { 2.0 + high.abs() / 8.0 };
        [(low + high) / 2.0 - radius, (low + high) / 2.0 + radius]
    })
}

fn between([low, high]: [f64; 2], share: f64) -> Rational {
    Rational::from(&Dyadic::from_f64(low + (high - low) * share, 0))
}

fn read_window(text: &str) -> Result<Window> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[a, b, c, d]) if a < b && c < d && [a, b, c, d].iter().all(|end| end.abs() < FARTHEST) => {
            Ok([[a, b], [c, d]])
        }
        _ => fail!(BadArgument, "a window is four decimals, as in -2,2,-1,1: the least and greatest x, and then y"),
    }
}

/// A path without the points that a straight line between their neighbours passes through.
fn corners(path: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut kept = vec![path[0]];
    let mut start = 0;
    for end in 2..path.len() {
        let [a, b] = [path[start], path[end]];
        let distance = |p: [f64; 2], q: [f64; 2]| (p[0] - q[0]).hypot(p[1] - q[1]);
        if path[start + 1..end].iter().any(|&p| distance(a, p) + distance(p, b) - distance(a, b) > DETOUR) {
            start = end - 1;
            kept.push(path[start]);
        }
    }
    kept.extend(path[1..].last());
    kept
}

impl Canvas {
    /// Far points are moved in, where they are still outside the frame.
    fn pixel(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let share = |value: f64, [low, high]: [f64; 2]| ((value - low) / (high - low)).clamp(-8.0, 9.0);
        [SIDE * share(x, self.window[0]), SIDE * (1.0 - share(y, self.window[1]))]
    }

    fn path(&mut self, class: &str, points: &[[f64; 2]]) {
        let pixels: Vec<[f64; 2]> = points.iter().map(|&point| self.pixel(point)).collect();
        let pixels: Vec<String> = corners(&pixels).iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        let shape = if class == "in" { "polygon" } else { "polyline" };
        let _ = writeln!(self.svg, r#"<{shape} class="{class}" points="{}"/>"#, pixels.join(" "));
    }

    fn dot(&mut self, class: &str, point: [f64; 2]) {
        let [x, y] = self.pixel(point);
        let _ = writeln!(self.svg, r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="3"/>"#);
    }

    fn paint(&mut self, stacks: &[PlaneStack], shows_cells: bool) {
        // The section below each sector, with the infinite ones.
        let curve = |stack: &PlaneStack, index: usize| -> Vec<[f64; 2]> {
            let height = |heights: &[f64]| {
                index.checked_sub(1).map_or(-f64::INFINITY, |i| heights.get(i).copied().unwrap_or(f64::INFINITY))
            };
            stack.columns.iter().map(|(x, heights)| [*x, height(heights)]).collect()
        };
        for stack in stacks.iter().step_by(2) {
            for sector in (0..stack.truths.len()).step_by(2).filter(|&sector| stack.truths[sector]) {
                let above = curve(stack, sector / 2 + 1).into_iter().rev();
                self.path("in", &curve(stack, sector / 2).into_iter().chain(above).collect::<Vec<_>>());
            }
        }
        // A cell is drawn if it differs from a neighbour.
        let class = |own: bool, neighbours: [bool; 2]| match neighbours == [own; 2] {
            true => shows_cells.then_some("cut"),
            false => Some(if own { "on" } else { "off" }),
        };
        for (place, stack) in stacks.iter().enumerate() {
            for (cell, &own) in stack.truths.iter().enumerate() {
                let [start, end] = [cell.div_ceil(2), cell / 2 + 1].map(|index| curve(stack, index));
                let above_and_below = || [stack.truths[cell - 1], stack.truths[cell + 1]];
                let [low, high] = [start[0][1], end[0][1]].map(|y| y.clamp(self.window[1][0], self.window[1][1]));
                let beside = || {
                    [
                        stacks[place - 1].columns.last().zip(Some(place - 1)),
                        stacks[place + 1].columns.first().zip(Some(place + 1)),
                    ]
                };
                let nearness = (self.window[1][1] - self.window[1][0]) / SIDE;
                // The cells of a neighbouring stack that come near to a height.
                let near = |y: f64, distance: f64| {
                    beside().into_iter().flatten().map(move |((_, heights), other)| {
                        let [first, last] =
                            [y - distance, y + distance].map(|y| 2 * heights.partition_point(|&height| height < y));
                        &stacks[other].truths[first..=last]
                    })
                };
                match (place % 2, cell % 2) {
                    (0, 1) => class(own, above_and_below()).into_iter().for_each(|class| self.path(class, &start)),
                    (1, 0) if low < high => {
                        let sides: Vec<bool> = near((low + high) / 2.0, 0.0).map(|truths| truths[0]).collect();
                        class(own, [sides[0], sides[1]])
                            .into_iter()
                            .for_each(|class| self.path(class, &[start[0], end[0]]));
                    }
                    (1, 1) => {
                        // An isolated point, or one that is missing from its curve or its area.
                        let around = || near(low, 2.0 * nearness);
                        let is_alone = above_and_below() == [!own; 2] && around().flatten().all(|&truth| truth != own);
                        let has_curve = |truths: &[bool]| {
                            truths.windows(3).step_by(2).any(|cells| cells[1] && !(cells[0] && cells[2]))
                        };
                        let is_gap = !own && around().any(has_curve);
                        if is_alone || is_gap {
                            self.dot(if own { "dot" } else { "hole" }, start[0]);
                        }
                    }
                    _ => {}
                }
            }
        }
    }

    fn finish(self, [across, up]: [&str; 2]) -> String {
        let total = SIDE + 2.0 * MARGIN;
        let mut svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{total}" height="{total}" viewBox="0 0 {total} {total}">"#
        );
        let _ = writeln!(svg, "\n<style>{STYLE}</style>\n<rect width=\"{total}\" height=\"{total}\" fill=\"#fff\"/>");
        let square = format!(r#"x="{MARGIN}" y="{MARGIN}" width="{SIDE}" height="{SIDE}""#);
        let _ = writeln!(svg, "<svg {square}>\n{}</svg>\n<rect class=\"frame\" {square}/>", self.svg);
        let [[left, right], [bottom, top]] = self.window.map(|ends| {
            let places = (2.0 - (ends[1] - ends[0]).log10()).clamp(0.0, 12.0) as usize;
            ends.map(|end| format!("{end:.places$}"))
        });
        for (share, [x_label, y_label]) in [(0.0, [&*left, &*bottom]), (0.5, [across, up]), (1.0, [&*right, &*top])] {
            let [x, y] = [MARGIN + share * SIDE, MARGIN + (1.0 - share) * SIDE + 4.0];
            let _ =
                writeln!(svg, r#"<text x="{x}" y="{}" text-anchor="middle">{x_label}</text>"#, MARGIN + SIDE + 20.0);
            let _ = writeln!(svg, r#"<text x="{}" y="{y}" text-anchor="end">{y_label}</text>"#, MARGIN - 6.0);
        }
        svg + "</svg>"
    }
}

impl RealFormula {
    /// An SVG picture of the set in the plane of two free variables, the first by name across.
    ///
    /// A boundary is solid where it belongs to the set, and dashed elsewhere. `window` is empty, or like `-2,2,-1,1`.
    /// With `cells`, the whole decomposition by the formula's polynomials is drawn.
    pub fn draw(&self, window: &str, cells: bool, cx: &Context) -> Result<String> {
        let [across, up] = self.free[..] else {
            fail!(BadArgument, "a picture needs two free variables, but the formula has {}", self.free.len());
        };
        let given = (!window.trim().is_empty()).then(|| read_window(window)).transpose()?;
        let Lowered { store, formula, places, .. } = self.lowered(&mut Memory::default(), AUTO, cx)?;
        let mut search = Search::new(&store, &[formula], &[across, up].map(|var| (places[&var], Role::Free)), cx)?;
        let inputs = if cells { search.table.len() } else { 0 };
        let region = search.run()?.region;
        let window = match given {
            Some(window) => window,
            None => {
                let bounded = |span: [f64; 2]| if span.iter().all(|end| end.abs() < FARTHEST) { SURVEYED } else { &[] };
                let survey = |span: [f64; 2]| bounded(span).iter().map(|&share| between(span, share)).collect();
                window_around(&plane_stacks(&mut search.table, &region, inputs, &survey, cx)?)
            }
        };
        let [left, right] = window[0];
        // Columns crowd at the ends of a stack, where curves turn vertical.
        let abscissas = |[low, high]: [f64; 2]| {
            let [low, high] = [low.max(left), high.min(right)];
            let count =
                if low < high { (COLUMNS * (high - low) / (right - left)).max(LEAST_COLUMNS) as i32 } else { -1 };
            let share =
                |step: i32| (0.5 - 0.5 * (PI * f64::from(step) / f64::from(count)).cos()).clamp(1e-7, 1.0 - 1e-7);
            (0..=count).map(|step| between([low, high], share(step))).collect()
        };
        let mut canvas = Canvas { window, svg: String::new() };
        canvas.paint(&plane_stacks(&mut search.table, &region, inputs, &abscissas, cx)?, cells);
        Ok(canvas.finish([&self.terms.names[across], &self.terms.names[up]]))
    }
}
