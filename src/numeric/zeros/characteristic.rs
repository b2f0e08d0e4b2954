//! Characteristic bisection: a zero of a black box, from the signs of its values alone.
//!
//! A characteristic polyhedron has a vertex for each of the 2^n patterns of signs. The middle of an edge replaces the
//! vertex of its own pattern. If the polyhedron shrinks to a point, every function takes both signs arbitrarily near
//! it, so it is a zero. A round takes n·2^(n-1) values, and near a simple zero it gains about a bit.

use crate::control::{Context, Result, Rng, fail};

/// A polyhedron has 2^this vertices at most.
const MAX_VARIABLES: usize = 10;
/// How often the polyhedron is built before the search is given up.
const MAX_ATTEMPTS: usize = 64;
/// The segments that are searched for missing patterns, for each vertex.
const SEGMENTS_PER_VERTEX: usize = 32;
/// A polyhedron that has not halved in so many rounds is built anew.
const MAX_IDLE_ROUNDS: usize = 32;

/// How many powers of two a push is chosen from.
const PUSHES: u64 = 12;

/// A fresh start reaches this part of the last polyhedron to each side.
const PART: f64 = 0.4;

type Point = Vec<f64>;

struct Search<'a> {
    function: &'a mut dyn FnMut(&[f64]) -> Vec<f64>,
    rng: Rng,
    cx: &'a Context,
}

fn middle(a: &[f64], b: &[f64]) -> Point {
    a.iter().zip(b).map(|(&a, &b)| a.midpoint(b)).collect()
}

fn hull(vertices: &[Point]) -> Vec<[f64; 2]> {
    let side = |k: usize| [f64::min, f64::max].map(|pick| vertices.iter().map(|x| x[k]).fold(vertices[0][k], pick));
    (0..vertices[0].len()).map(side).collect()
}

fn diameter(sides: &[[f64; 2]]) -> f64 {
    sides.iter().map(|[low, high]| high - low).fold(0.0, f64::max)
}

impl Search<'_> {
    /// A bit for each function that is not negative.
    fn pattern(&mut self, point: &[f64]) -> Result<usize> {
        self.cx.check()?;
        let values = (self.function)(point);
        if values.len() != point.len() {
            fail!(BadArgument, "the function gives {} values for {} variables", values.len(), point.len());
        }
        if values.iter().any(|value| value.is_nan()) {
            fail!(Undefined, "the function is not a number at {point:?}");
        }
        Ok(values.iter().enumerate().map(|(bit, &value)| usize::from(value >= 0.0) << bit).sum())
    }

    fn random_point(&mut self, sides: &[[f64; 2]]) -> Point {
        sides.iter().map(|[low, high]| low + (high - low) * (self.rng.word() as f64 / u64::MAX as f64)).collect()
    }

    /// Two neighbours of a missing pattern. The segment between them crosses its region or the one opposite, so one end
    /// is pushed away from the vertex of that.
    fn across_gap(&mut self, vertices: &[Option<Point>], sides: &[[f64; 2]]) -> Option<[Point; 2]> {
        let offset = self.rng.below(vertices.len() as u64) as usize;
        let missing = (0..vertices.len()).map(|k| k ^ offset).find(|&pattern| vertices[pattern].is_none())?;
        let [a, b] = [(); 2].map(|()| 1 << self.rng.below(sides.len() as u64));
        let first = vertices[missing ^ a].as_ref()?;
        let second = vertices[missing ^ b].as_ref()?;
        let opposite = vertices[missing ^ a ^ b].as_ref().unwrap_or(second);
        let push = (self.rng.below(PUSHES) as f64 - PUSHES as f64 / 2.0).exp2();
        let pushed = |k: usize| {
            (second[k] + push * (first[k].midpoint(second[k]) - opposite[k])).clamp(sides[k][0], sides[k][1])
        };
        Some([first.clone(), (0..sides.len()).map(pushed).collect()])
    }

    /// A vertex for each pattern. Those of thin regions lie between points that differ in two signs or more.
    fn polyhedron(&mut self, sides: &[[f64; 2]]) -> Result<Option<Vec<Point>>> {
        let count = 1 << sides.len();
        let mut vertices: Vec<Option<Point>> = vec![None; count];
        for segment in 0..SEGMENTS_PER_VERTEX * count {
            let corner = |bits: usize| sides.iter().enumerate().map(|(k, side)| side[bits >> k & 1]).collect();
            let mut ends: [Point; 2] = match segment < count / 2 {
                true => [corner(segment), corner(!segment)],
                false => match self.across_gap(&vertices, sides) {
                    Some(ends) if segment % 2 == 0 => ends,
                    _ => [self.random_point(sides), self.random_point(sides)],
                },
            };
            let mut patterns = [self.pattern(&ends[0])?, self.pattern(&ends[1])?];
            for _ in 0..f64::MANTISSA_DIGITS {
                for (end, &pattern) in ends.iter().zip(&patterns) {
                    if segment >= count / 2 || vertices[pattern].is_none() {
                        vertices[pattern] = Some(end.clone());
                    }
                }
                if (patterns[0] ^ patterns[1]).count_ones() < 2 {
                    break;
                }
                let point = middle(&ends[0], &ends[1]);
                let pattern = self.pattern(&point)?;
                let nearer = usize::from((pattern ^ patterns[1]).count_ones() < (pattern ^ patterns[0]).count_ones());
                (ends[nearer], patterns[nearer]) = (point, pattern);
            }
            if vertices.iter().all(Option::is_some) {
                break;
            }
        }
        Ok(vertices.into_iter().collect())
    }

    /// Halves the edges until the hull is narrow or stops shrinking, and returns the hull.
    fn shrink(&mut self, mut vertices: Vec<Point>, tolerance: f64) -> Result<Vec<[f64; 2]>> {
        let mut record = f64::INFINITY;
        let mut idle = 0;
        loop {
            let sides = hull(&vertices);
            let size = diameter(&sides);
            (record, idle) = if size < record / 2.0 { (size, 0) } else { (record, idle + 1) };
            if size <= tolerance || idle == MAX_IDLE_ROUNDS {
                return Ok(sides);
            }
            for bit in 0..sides.len() {
                for first in (0..vertices.len()).filter(|first| first >> bit & 1 == 0) {
                    let point = middle(&vertices[first], &vertices[first | 1 << bit]);
                    let pattern = self.pattern(&point)?;
                    vertices[pattern] = point;
                }
            }
        }
    }
}

/// A zero of n continuous functions of n variables, of which only the signs are used.
///
/// `sides` holds the lower and the upper end for each variable. The result is the middle of a box with sides of at most
/// `tolerance`, in which the functions take all 2^n patterns of signs. That suggests a zero nearby and does not prove one.
/// The search may miss a zero, and then fails with [`ErrorKind::Undefined`](crate::ErrorKind::Undefined).
///
/// ```
/// use eliminant::{Context, characteristic_bisection};
///
/// let mut signs = |p: &[f64]| vec![(p[0].cos() - p[1]).signum(), (p[0] - p[1]).signum()];
/// let zero = characteristic_bisection(&mut signs, &[[0.0, 1.0], [0.0, 1.0]], 1e-12, &Context::new())?;
/// assert!((zero[0] - 0.739085133215).abs() < 1e-10);
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn characteristic_bisection(
    function: &mut dyn FnMut(&[f64]) -> Vec<f64>,
    sides: &[[f64; 2]],
    tolerance: f64,
    cx: &Context,
) -> Result<Vec<f64>> {
    if !(1..=MAX_VARIABLES).contains(&sides.len()) {
        fail!(BadArgument, "characteristic bisection takes 1 to {MAX_VARIABLES} variables, not {}", sides.len());
    }
    if !sides.iter().all(|[low, high]| low < high && (high - low).is_finite()) {
        fail!(BadArgument, "each side of the box needs finite ends, the lower one first");
    }
    if tolerance.is_nan() || tolerance <= 0.0 {
        fail!(BadArgument, "the tolerance must be positive");
    }
    let mut search = Search { function, rng: cx.rng(), cx };
    let mut region = sides.to_vec();
    let mut best = f64::INFINITY;
    for _ in 0..MAX_ATTEMPTS {
        let Some(vertices) = search.polyhedron(&region)? else {
            region = sides.to_vec();
            continue;
        };
        let hull = search.shrink(vertices, tolerance)?;
        let size = diameter(&hull);
        if size <= tolerance {
            return Ok(hull.iter().map(|&[low, high]| low.midpoint(high)).collect());
        }
        best = best.min(size);
        // The polyhedron has become flat or has slid off the zero, which is likely to be beside it.
        let around = |(own, whole): (&[f64; 2], &[f64; 2])| [whole[0].max(own[0] - size), whole[1].min(own[1] + size)];
        let wider = Vec::from_iter(hull.iter().zip(sides).map(around));
        if diameter(&wider) < diameter(&region) {
            region = wider;
            continue;
        }
        // Nothing was gained, so a random part of the hull is tried, on which the functions are nearer to linear.
        let center = search.random_point(&hull);
        let reach = PART * size;
        region =
            center.iter().zip(sides).map(|(x, whole)| [whole[0].max(x - reach), whole[1].min(x + reach)]).collect();
    }
    if best.is_finite() {
        fail!(Undefined, "no characteristic polyhedron shrank below a width of {best:e}");
    }
    fail!(Undefined, "no points with all patterns of signs were found in the box")
}
