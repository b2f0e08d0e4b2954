//! The search for clusters: a quadtree whose tests are Cauchy sums in rounded arithmetic. It proves nothing.
//!
//! A square is dropped if the first power sums of its disc vanish. Adjacent squares form components. One that lies apart
//! from the others has its roots counted, and its disc is compressed around their centre of gravity, with the number of
//! bits gained doubling at each success. If the roots turn out to be spread over that disc, it is subdivided again.

use super::oracle::Oracle;
use crate::applied::complex::{Complex, Disc, Invertible, is_below, power_of_two};
use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::roots::Wide;
use crate::roots::number::Rounding::Up;
use crate::roots::number::{Dyadic, Float};
use crate::sort;
use rustc_hash::FxHashSet;

/// The precision of a first attempt, beyond the bits that tell the points of a circle apart.
const SPARE_BITS: i64 = 64;
/// A first attempt has the precision for clusters of this size. Larger ones, as that of a power of z, often need no more.
const FORESEEN_ROOTS: u64 = 8;
/// A Cauchy sum counts as an integer if it is within 2 to this power of it.
const TOLERANCE: i64 = -3;
/// A first attempt uses hardware floats on circles whose points differ within this many leading bits.
const HARDWARE_DEPTH: i64 = 24;
/// The test of a square is sure to drop it if no root is within 4/3 of the radius of its disc. This is log₂(4/3).
const EXCLUSION_ISOLATION: f64 = 0.415;
/// The power sums that the test of a square looks at. One alone may vanish by chance.
const EXCLUSION_SUMS: usize = 3;
/// A root keeps at most nine squares alive. Far more are a sign that the values are noise.
const SQUARES_PER_ROOT: f64 = 32.0;
/// The memory of a square with its four children, and the time of a complex product.
const SQUARE_BYTES: f64 = 400.0;
const PRODUCT_NANOS: f64 = 100.0;
/// A compression that gains fewer bits than this is no better than a subdivision.
const LEAST_GAIN: i64 = 2;

pub(super) type Point = [Dyadic; 2];

/// The disc of radius 2^`size` seems to hold so many roots.
#[derive(Clone)]
pub(super) struct Candidate {
    pub center: Point,
    pub size: i64,
    pub roots: u64,
}

/// The lower left corner of a square, in units of its side.
type Square = [Int; 2];

/// Squares of side 2^`size`, which seem to hold so many roots. All other roots are far from them.
struct Grid {
    origin: Point,
    size: i64,
    squares: Vec<Square>,
    roots: u64,
}

/// The squares of a component, and the least and the greatest of their coordinates on each axis.
struct Component {
    squares: Vec<Square>,
    ranges: [[Int; 2]; 2],
}

/// A circle on which Cauchy sums are taken.
struct Contour<'a> {
    center: &'a Point,
    radius: Dyadic,
    /// The binary logarithm of the factor by which roots are expected to stay away from it.
    isolation: f64,
    precision: i64,
}

/// What the first two sums say about a disc.
struct Count {
    roots: u64,
    /// Of those roots.
    center_of_gravity: Point,
}

enum Outcome {
    Empty,
    Cluster(Candidate),
    Spread(Grid),
    /// The sums are no integers.
    Noise,
}

pub(super) struct Search<'a> {
    pub oracle: &'a Oracle,
    /// Discs are compressed to the radius 2^`target`.
    pub target: i64,
    /// Multiplies the precision.
    pub effort: i64,
    pub cx: &'a Context,
}

impl Component {
    fn new(squares: Vec<Square>) -> Component {
        let ranges = [0, 1].map(|axis| {
            let coordinates = squares.iter().map(|square| &square[axis]);
            [coordinates.clone().min(), coordinates.max()].map(|end| end.cloned().unwrap_or_default())
        });
        Component { squares, ranges }
    }

    /// The binary logarithm of the radius of a disc around it, in sides of squares.
    fn reach(&self) -> i64 {
        let [across, along] = self.ranges.each_ref().map(|[low, high]| &(high - low) + &Int::ONE);
        let squared_diagonal = &(&across * &across) + &(&along * &along);
        squared_diagonal.bits().div_ceil(2) as i64 - 1
    }

    /// Whether the other lies outside four times that disc. Lengths are doubled, which makes the centre a grid point.
    fn is_apart_from(&self, other: &Component, reach: i64) -> bool {
        let clearance = &Int::ONE << (reach + 3) as usize;
        self.ranges.iter().zip(&other.ranges).any(|([low, high], [other_low, other_high])| {
            let middle = &(low + high) + &Int::ONE;
            &(other_low << 1) - &middle >= clearance || &middle - &(&(other_high + &Int::ONE) << 1) >= clearance
        })
    }
}

impl Grid {
    /// One square around a disc.
    fn around(disc: &Candidate) -> Grid {
        let origin = disc.center.each_ref().map(|part| part - &Dyadic::power_of_two(disc.size));
        Grid { origin, size: disc.size + 1, squares: vec![[Int::ZERO; 2]], roots: disc.roots }
    }

    /// The centre of the rectangle from one square to another.
    fn center(&self, ranges: [[&Int; 2]; 2]) -> Point {
        [0, 1].map(|axis| {
            let [low, high] = ranges[axis];
            &self.origin[axis] + &Dyadic::new(&(low + high) + &Int::ONE, self.size - 1)
        })
    }

    /// Squares that share a corner are adjacent.
    fn take_components(&mut self, cx: &Context) -> Result<Vec<Component>> {
        let mut unseen: FxHashSet<Square> = self.squares.iter().cloned().collect();
        let mut components = Vec::new();
        for seed in std::mem::take(&mut self.squares) {
            let mut members = Vec::from_iter(unseen.take(&seed));
            let mut visited = 0;
            while let Some([x, y]) = members.get(visited).cloned() {
                cx.check()?;
                let steps = (-1..=1i64).flat_map(|dx| (-1..=1i64).map(move |dy| [dx, dy].map(Int::from)));
                members.extend(steps.filter_map(|[dx, dy]| unseen.take(&[&x + &dx, &y + &dy])));
                visited += 1;
            }
            components.extend((visited > 0).then(|| Component::new(members)));
        }
        Ok(components)
    }
}

fn is_near(sum: &Complex, integer: u64) -> bool {
    let error = Complex { re: &sum.re - &Float::integer(integer as i64), im: sum.im.clone() };
    is_below(&error.modulus(Up), &power_of_two(TOLERANCE))
}

/// The leading bits that points 2^size apart may share with each other, or with 1.
fn depth(center: &Point, size: i64) -> i64 {
    (center[0].top().max(center[1].top()).max(0) - size).max(0)
}

impl Search<'_> {
    /// The precision at which points 2^size apart are told from each other, next to a cluster of so many roots. Each
    /// of them may make the terms cancel by as many bits again.
    pub(super) fn precision(&self, center: &Point, size: i64, roots: u64) -> i64 {
        (depth(center, size) * roots.clamp(1, FORESEEN_ROOTS) as i64 + SPARE_BITS).saturating_mul(self.effort)
    }

    /// So many points bring the sums within the tolerance. The number changes with the effort, so that no coincidence is
    /// met twice.
    fn points(&self, isolation: f64, sums: usize) -> u64 {
        let bits = (self.oracle.degree as f64).log2() - TOLERANCE as f64;
        (bits / isolation).ceil() as u64 + sums as u64 + u64::from(self.effort.ilog2())
    }

    /// Roughly the time of a test.
    fn nanos(&self) -> f64 {
        PRODUCT_NANOS * self.oracle.products() * self.points(EXCLUSION_ISOLATION, EXCLUSION_SUMS) as f64
    }

    fn sums_in<T: Invertible + Into<Complex>>(&self, contour: &Contour, count: usize) -> Result<Option<Vec<Complex>>> {
        let precision = contour.precision;
        let evaluator = self.oracle.evaluator::<T>(precision, self.cx)?;
        let center = T::from_disc(Disc::point(contour.center, precision));
        let radius = T::from_disc(Disc::point(&[contour.radius.clone(), Dyadic::default()], precision));
        let sums = evaluator.cauchy_sums(&center, &radius, self.points(contour.isolation, count), count)?;
        Ok(sums.map(|sums| sums.into_iter().map(T::into).collect()))
    }

    fn sums(&self, contour: &Contour, count: usize) -> Result<Option<Vec<Complex>>> {
        // The second condition keeps the exponents of the values within a word.
        if contour.precision <= SPARE_BITS + HARDWARE_DEPTH && contour.radius.top() <= HARDWARE_DEPTH {
            return self.sums_in::<Wide>(contour, count);
        }
        let sums = self.sums_in::<Complex>(contour, count)?;
        if sums.iter().flatten().any(|sum| !sum.is_finite()) {
            fail!(Limit, "the values of the polynomial are beyond the range of floats");
        }
        Ok(sums)
    }

    /// For the disc of radius 2^size, when other roots are at least 2^clear from its centre. `None` if a root is near the
    /// circle.
    fn count(&self, center: &Point, size: i64, clear: i64, precision: i64) -> Result<Option<Count>> {
        let contour =
            Contour { center, radius: Dyadic::power_of_two(size), isolation: (clear - size) as f64, precision };
        let Some(sums) = self.sums(&contour, 2)? else { return Ok(None) };
        let is_plausible = |roots: &u64| *roots <= self.oracle.degree && is_near(&sums[0], *roots);
        let Some(roots) = sums[0].nearest_natural().filter(is_plausible) else { return Ok(None) };
        let offsets = [&sums[1].re, &sums[1].im].map(|sum| (sum / &Float::integer(roots.max(1) as i64)).to_dyadic());
        let moved = |axis: usize| &center[axis] + &offsets[axis].shifted(size).floor(size - precision);
        Ok(Some(Count { roots, center_of_gravity: [0, 1].map(moved) }))
    }

    /// A disc around the origin that seems to hold all roots. Far out the leading term dominates, so it is found at any
    /// precision. Its size changes with the effort.
    fn enclosing_disc(&self) -> Result<Candidate> {
        let center = Point::default();
        let mut size = 1;
        let precision = self.precision(&center, 0, 1);
        while self.count(&center, size, size + 1, precision)?.is_none_or(|count| count.roots != self.oracle.degree) {
            size *= 2;
        }
        Ok(Candidate { center, size: size + i64::from(self.effort.ilog2()), roots: self.oracle.degree })
    }

    /// Replaces each square by those of its quarters that may hold a root.
    fn subdivide(&self, grid: &mut Grid) -> Result<()> {
        let _memory = self.cx.charge(SQUARE_BYTES * grid.squares.len() as f64)?;
        grid.size -= 1;
        let halves = |coordinate: &Int| [coordinate << 1, &(coordinate << 1) + &Int::ONE];
        let quarters = |[x, y]: &Square| halves(x).map(|x| halves(y).map(|y| [x.clone(), y]));
        let quarters: Vec<Square> = grid.squares.iter().flat_map(quarters).flatten().collect();
        // Three quarters of the side are a little more than half of the diagonal.
        let radius = Dyadic::new(Int::from(3u64), grid.size - 2);
        let kept = self.cx.map(self.nanos() * quarters.len() as f64, quarters, |[x, y]| {
            let center = grid.center([[&x, &x], [&y, &y]]);
            let contour = Contour {
                center: &center,
                radius: radius.clone(),
                isolation: EXCLUSION_ISOLATION,
                precision: self.precision(&center, grid.size, 1),
            };
            let sums = self.sums(&contour, EXCLUSION_SUMS)?;
            Ok(sums.is_none_or(|sums| !sums.iter().all(|sum| is_near(sum, 0))).then_some([x, y]))
        })?;
        grid.squares = kept.into_iter().flatten().collect();
        Ok(())
    }

    /// Shrinks a disc around its roots, as far as the target or as their spread allows. `guess` is near their centre of
    /// gravity. The smaller the disc, the further away are the other roots, and the fewer points its sums need.
    fn compress(&self, mut disc: Candidate, mut guess: Point) -> Result<Candidate> {
        let clear = disc.size + 1;
        let mut gain = LEAST_GAIN;
        while disc.size > self.target && gain >= LEAST_GAIN {
            let size = (disc.size - gain).max(self.target);
            // The centre of gravity must be precise enough for the next step.
            let precision = self.precision(&guess, (size - 2 * gain).max(self.target), disc.roots);
            if let Some(count) = self.count(&guess, size, clear, precision)?.filter(|count| count.roots == disc.roots) {
                disc = Candidate { center: std::mem::replace(&mut guess, count.center_of_gravity), size, ..disc };
                gain *= 2;
            } else {
                gain /= 4;
            }
        }
        Ok(disc)
    }

    /// For a component that lies apart from all others.
    fn examine(&self, grid: &Grid, component: Component) -> Result<Outcome> {
        let center = grid.center(component.ranges.each_ref().map(<[Int; 2]>::each_ref));
        let size = grid.size + component.reach();
        let precision = self.precision(&center, size - LEAST_GAIN, 1);
        let Some(Count { roots, center_of_gravity }) = self.count(&center, size + 1, size + 2, precision)? else {
            return Ok(Outcome::Noise);
        };
        if roots == 0 {
            return Ok(Outcome::Empty);
        }
        let disc = self.compress(Candidate { center, size, roots }, center_of_gravity)?;
        Ok(if disc.size <= self.target {
            Outcome::Cluster(disc)
        } else if disc.size < size {
            Outcome::Spread(Grid::around(&disc))
        } else {
            Outcome::Spread(Grid { origin: grid.origin.clone(), size: grid.size, squares: component.squares, roots })
        })
    }

    /// Leaves in the grid the components that crowd each other, and returns the others.
    fn take_isolated(&self, grid: &mut Grid) -> Result<Vec<Component>> {
        let components = grid.take_components(self.cx)?;
        let apart = self.cx.map(0.0, components.iter().enumerate(), |(index, one)| {
            let reach = one.reach();
            Ok(components.iter().enumerate().all(|(place, other)| place == index || one.is_apart_from(other, reach)))
        })?;
        let mut isolated = Vec::new();
        for (component, is_apart) in components.into_iter().zip(apart) {
            if is_apart { isolated.push(component) } else { grid.squares.extend(component.squares) }
        }
        Ok(isolated)
    }

    /// Discs that seem to hold all roots, from left to right; `None` if the precision is evidently too low.
    pub(super) fn candidates(&self) -> Result<Option<Vec<Candidate>>> {
        let mut found = Vec::new();
        let mut located = 0;
        let mut pending = vec![Grid::around(&self.enclosing_disc()?)];
        while let Some(mut grid) = pending.pop() {
            self.cx.report("roots", located as usize, self.oracle.degree as usize)?;
            self.subdivide(&mut grid)?;
            if grid.squares.len() as f64 > SQUARES_PER_ROOT * grid.roots as f64 {
                return Ok(None);
            }
            let isolated = self.take_isolated(&mut grid)?;
            let nanos = self.nanos() * isolated.len() as f64;
            for outcome in self.cx.map(nanos, isolated, |component| self.examine(&grid, component))? {
                let taken = match outcome {
                    Outcome::Noise => return Ok(None),
                    Outcome::Empty => 0,
                    Outcome::Cluster(disc) => {
                        let roots = disc.roots;
                        located += roots;
                        found.push(disc);
                        roots
                    }
                    Outcome::Spread(part) => {
                        let roots = part.roots;
                        pending.push(part);
                        roots
                    }
                };
                let Some(left) = grid.roots.checked_sub(taken) else { return Ok(None) };
                grid.roots = left;
            }
            match (grid.roots, grid.squares.len()) {
                (0, _) => {}
                (_, 0) => return Ok(None),
                _ => pending.push(grid),
            }
        }
        sort::by(&mut found, |a, b| a.center[0].cmp(&b.center[0]));
        Ok(Some(found))
    }
}
