//! The critical points of the distance between two Keplerian orbits with a common focus.
//!
//! An orbit is the set of the x in the plane n·x = 0 with |x| + e·x = p, which covers ellipses, parabolas and hyperbolas
//! alike. With r for |x|, its tangent is n × (x + r·e). A pair of points is critical if their difference is normal to both
//! tangents. That is a system of degree 16 in general, and its real solutions with positive r are the answer. Floría
//! states the problem for all kinds of conics at once, by universal functions, and leaves the elimination open.

use super::rationals::{constants, least, ring_over_q, sign, square_root};
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring};
use crate::roots::number::bits_for;
use crate::roots::{Interval, SolveOptions};
use crate::sort;

/// A point of each orbit with its distance from the focus, and the squared distance between them.
const VARIABLES: [&str; 9] = ["x1", "x2", "x3", "r", "y1", "y2", "y3", "s", "d"];
/// Where each orbit's variables start, and the place of its distance from the focus among them.
const STARTS: [usize; 2] = [0, 4];
const RADIUS: usize = 3;
const SQUARED_DISTANCE: usize = 8;
/// The numbers that give an orbit: p, e and n.
const ELEMENTS: usize = 7;

/// A point of each orbit, at which their distance is stationary.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CriticalPair {
    /// The distance between the two points.
    pub distance: Interval,
    /// The three coordinates of the point of the first orbit.
    pub first: Vec<Interval>,
    /// Those of the point of the second.
    pub second: Vec<Interval>,
}

/// How near two orbits come to each other.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OrbitDistance {
    /// The least distance. It is exactly zero just if the orbits meet.
    pub distance: Interval,
    /// All critical pairs, by ascending distance as far as the digits tell. There are infinitely many for equal orbits
    /// and for circles in one plane, and then the list is empty.
    pub critical: Vec<CriticalPair>,
}

struct Orbit<'a> {
    semi_latus_rectum: &'a Poly,
    /// In the plane of the orbit.
    eccentricity: Vec<Poly>,
    normal: &'a [Poly],
}

fn cross(a: &[Poly], b: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
    let minor = |[i, j]: [usize; 2]| a[i].mul_by(&b[j], AUTO, cx)?.sub(&a[j].mul_by(&b[i], AUTO, cx)?, cx);
    [[1, 2], [2, 0], [0, 1]].into_iter().map(minor).collect()
}

/// a + factor·b.
fn displaced(a: &[Poly], factor: &Poly, b: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
    a.iter().zip(b).map(|(a, b)| a.add(&factor.mul_by(b, AUTO, cx)?, cx)).collect()
}

impl<'a> Orbit<'a> {
    fn new(ring: &Ring, elements: &'a [Poly], name: &str, cx: &Context) -> Result<Self> {
        let semi_latus_rectum = &elements[0];
        let (eccentricity, normal) = elements[1..].split_at(3);
        if sign(semi_latus_rectum)?.is_le() {
            fail!(BadArgument, "the semi-latus rectum of the {name} orbit must be positive");
        }
        if normal.iter().all(Poly::is_zero) {
            fail!(BadArgument, "the normal of the {name} orbit must not be zero");
        }
        // Only the part in the plane has an effect, so rounded data need not be exactly orthogonal.
        let slant = ring.dot(eccentricity, normal, cx)?.div_exact_by(&ring.dot(normal, normal, cx)?, AUTO, cx)?;
        Ok(Orbit { semi_latus_rectum, eccentricity: displaced(eccentricity, &slant.neg(), normal, cx)?, normal })
    }

    /// n·x = 0, r + e·x = p and x·x = r², for any p.
    fn equations(&self, x: &[Poly], r: &Poly, p: &Poly, cx: &Context) -> Result<[Poly; 3]> {
        let ring = r.ring();
        Ok([
            ring.dot(self.normal, x, cx)?,
            ring.dot(&self.eccentricity, x, cx)?.add(r, cx)?.sub(p, cx)?,
            ring.dot(x, x, cx)?.sub(&r.pow(2, cx)?, cx)?,
        ])
    }
}

/// Whether both orbits go to infinity in one direction: a unit vector that satisfies their equations with p = 0.
fn escape_together(ring: &Ring, orbits: &[Orbit; 2], cx: &Context) -> Result<bool> {
    let mut variables = ring.generators();
    let mut equations = variables.split_off(RADIUS);
    for orbit in orbits {
        equations.extend(orbit.equations(&variables, &ring.constant(1), &ring.constant(0), cx)?);
    }
    Ok(!ring.solve(&equations, &SolveOptions::default(), cx)?.real.is_empty())
}

fn critical_pairs(ring: &Ring, orbits: &[Orbit; 2], digits: u64, cx: &Context) -> Result<Vec<CriticalPair>> {
    let variables = ring.generators();
    let [x, y] = STARTS.map(|start| &variables[start..start + RADIUS]);
    let difference = displaced(x, &ring.constant(-1), y, cx)?;
    let mut equations = vec![ring.dot(&difference, &difference, cx)?.sub(&variables[SQUARED_DISTANCE], cx)?];
    for (orbit, start) in orbits.iter().zip(STARTS) {
        let point = &variables[start..start + RADIUS];
        let radius = &variables[start + RADIUS];
        let tangent = cross(orbit.normal, &displaced(point, radius, &orbit.eccentricity, cx)?, cx)?;
        equations.extend(orbit.equations(point, radius, orbit.semi_latus_rectum, cx)?);
        equations.push(ring.dot(&difference, &tangent, cx)?);
    }
    let solutions = ring.solve(&equations, &SolveOptions { digits, complex: false }, cx)?;
    if solutions.dimension > 0 {
        fail!(Unsupported, "the distance between these orbits has infinitely many complex critical points");
    }
    let bits = bits_for(digits)?;
    let mut pairs = Vec::new();
    for solution in &solutions.real {
        // A negative r belongs to the far branch of a hyperbola. No r is zero, and its box shows its sign.
        if STARTS.iter().all(|start| !solution[start + RADIUS].ends[0].is_negative()) {
            let [first, second] = STARTS.map(|start| solution[start..start + RADIUS].to_vec());
            pairs.push(CriticalPair { distance: square_root(&solution[SQUARED_DISTANCE], bits), first, second });
        }
    }
    // Distances that cannot be told apart keep the order of their points.
    let distances: Vec<Interval> = pairs.iter().map(|pair| pair.distance.clone()).collect();
    sort::by_cached_key(&mut pairs, |pair| distances.iter().filter(|other| other.precedes(&pair.distance)).count());
    Ok(pairs)
}

/// The least distance between two orbits around the origin, and all critical pairs, to `digits` significant digits.
///
/// Each of the two rows of `orbits` holds seven rational numbers: the semi-latus rectum p, the eccentricity vector e,
/// which points to the pericentre, and any normal n of the plane. The orbit is the set of the x with n·x = 0 and
/// |x| + e·x = p. The result is proved.
pub fn orbit_distance(orbits: &Matrix, digits: u64, cx: &Context) -> Result<OrbitDistance> {
    bits_for(digits)?;
    if orbits.rows() != 2 || orbits.columns() != ELEMENTS {
        let shape = format!("{} by {}", orbits.rows(), orbits.columns());
        fail!(BadArgument, "two orbits need two rows of the form [p, e1, e2, e3, n1, n2, n3], not a matrix of {shape}");
    }
    let cx = &cx.certifying();
    let ring = ring_over_q(&VARIABLES)?;
    let elements = constants(&ring, orbits.entries(), "each element of an orbit", cx)?;
    let first = Orbit::new(&ring, &elements[..ELEMENTS], "first", cx)?;
    let second = Orbit::new(&ring, &elements[ELEMENTS..], "second", cx)?;
    let gap = first.semi_latus_rectum.sub(second.semi_latus_rectum, cx)?;
    if cross(first.normal, second.normal, cx)?.iter().all(Poly::is_zero)
        && first.eccentricity == second.eccentricity
        && (gap.is_zero() || first.eccentricity.iter().all(Poly::is_zero))
    {
        let distance = Interval::from_constant(&if sign(&gap)?.is_lt() { gap.neg() } else { gap })?;
        return Ok(OrbitDistance { distance, critical: Vec::new() });
    }
    let orbits = [first, second];
    let critical = critical_pairs(&ring, &orbits, digits, cx)?;
    // Unless the orbits escape together, far points are far apart, and so a critical pair attains the least distance.
    match critical.iter().map(|pair| pair.distance.clone()).reduce(|a, b| least(&a, &b)) {
        Some(distance) if distance.contains_zero() || !escape_together(&ring, &orbits, cx)? => {
            Ok(OrbitDistance { distance, critical })
        }
        _ => fail!(Unsupported, "both orbits go to infinity in the same direction, so they may be nearest only there"),
    }
}
