//! The integer hull of a polyhedron whose facets move with an integer n, for all large n at once.
//!
//! The polyhedron b + n·e + A·x >= 0, divided by n, tends to e + A·w >= 0. The constraints that hold with equality at a
//! vertex w of this limit form a corner, which moves by w as n grows by 1. So its integer hull repeats, shifted, with
//! the denominator of w as its period. Every linear function that is bounded on the polyhedron is bounded on a corner.
//! Once the vertices of the corners' hulls satisfy all constraints, they are therefore those of the whole hull.
//!
//! The cost is one integer hull for each corner and each residue of its period.

use super::cone::Cone;
use super::hull::integer_hull;
use super::vectors::{Vector, bytes, dot};
use crate::arith::Int;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Coefficients, Order, POLY_BYTES, Poly, Ring};
use crate::sort;
use num_bigint::BigInt;

/// No one reads a longer table, and the hull for one value is far cheaper.
const MOST_CLASSES: u64 = 1 << 20;

/// The vertices that one corner has when the parameter is `residue` modulo `modulus`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PeriodicVertices {
    /// The period of the corner.
    pub modulus: u64,
    /// Below the modulus.
    pub residue: u64,
    /// The coordinates are polynomials over Q in the parameter, of degree at most 1.
    pub vertices: Vec<Vec<Poly>>,
}

/// The vertices of an integer hull, as functions of a parameter n.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PeriodicHull {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The description holds for all integers n from this one on. It is not negative.
    pub start: BigInt,
    /// The least common multiple of the periods of the corners.
    pub period: BigInt,
    /// The vertices for one n are the union over the classes that hold n. Classes without vertices are left out.
    pub classes: Vec<PeriodicVertices>,
}

/// The constraint with its constant replaced.
fn with_constant(constraint: &[Int], constant: Int) -> Vector {
    [constant].into_iter().chain(constraint[1..].iter().cloned()).collect()
}

/// The least n >= 0 from which a family with an empty limit has no real point.
fn end_of_family(size: usize, constraints: &[Vector], rates: &[Int], cx: &Context) -> Result<Int> {
    let rows = constraints.iter().zip(rates).map(|(row, rate)| row.iter().chain([rate]).cloned().collect());
    let family = Cone::over(size + 1, rows, cx)?;
    let ends = family.vertices().map(|vertex| &vertex[size].div_floor(&vertex[0]) + &Int::ONE);
    Ok(ends.fold(Int::ZERO, Int::max))
}

/// For constraints whose constants grow at these rates with the parameter.
pub(super) fn periodic_hull(
    variables: Vec<String>,
    parameter: &str,
    constraints: &[Vector],
    rates: &[Int],
    cx: &Context,
) -> Result<PeriodicHull> {
    let size = variables.len() + 1;
    let limits: Vec<Vector> =
        constraints.iter().zip(rates).map(|(row, rate)| with_constant(row, rate.clone())).collect();
    let limit = Cone::over(size, limits.iter().cloned(), cx)?;
    if !limit.lines.is_empty() {
        fail!(Undefined, "the polyhedron has no vertices, as the inequalities leave a whole line free");
    }
    let velocities = sort::distinct(limit.vertices().collect());
    let count = velocities.iter().fold(Int::ZERO, |count, velocity| &count + &velocity[0]);
    if count > Int::from(MOST_CLASSES) {
        fail!(Limit, "the periods of the corners add up to more than {MOST_CLASSES}; give {parameter} a value instead");
    }
    let ring = Ring::new(Coefficients::Rationals, &[parameter], Order::default())?;
    let memory = cx.charge(0.0)?;
    let mut start = if velocities.is_empty() { end_of_family(size, constraints, rates, cx)? } else { Int::ZERO };
    let mut classes = Vec::new();
    for &velocity in &velocities {
        let period = &velocity[0];
        let modulus = period.to_u64().expect("the periods are short");
        let frequency = ring.integer(period).reciprocal()?;
        // What the slack of each constraint gains in one period.
        let gains: Vec<Int> = limits.iter().map(|row| dot(row, velocity)).collect();
        for residue in 0..modulus {
            let n = Int::from(residue);
            let at_residue = |(row, rate): (&Vector, &Int)| with_constant(row, &row[0] + &(rate * &n));
            let rows: Vec<Vector> = constraints.iter().zip(rates).map(at_residue).collect();
            let corner = rows.iter().zip(&gains).filter(|(_, gain)| gain.is_zero()).map(|(row, _)| row.clone());
            let periods = ring.symbol(0).sub(&ring.integer(&n), cx)?.mul_by(&frequency, AUTO, cx)?;
            let moved =
                |(x, shift): (&Int, &Int)| periods.mul_by(&ring.integer(shift), AUTO, cx)?.add(&ring.integer(x), cx);
            let mut vertices = Vec::new();
            for vertex in integer_hull(size, &corner.collect::<Vec<_>>(), cx)?.vertices {
                for (row, gain) in rows.iter().zip(&gains).filter(|(_, gain)| !gain.is_zero()) {
                    let periods_outside = (-&dot(row, &vertex)).div_ceil(gain);
                    let last_outside = &n + &(&(&periods_outside - &Int::ONE) * period);
                    start = start.max(&last_outside + &Int::ONE);
                }
                memory.grow(size * 2 * POLY_BYTES + bytes(&vertex) + bytes(velocity))?;
                vertices.push(vertex.iter().zip(velocity).skip(1).map(moved).collect::<Result<_>>()?);
            }
            classes.extend((!vertices.is_empty()).then_some(PeriodicVertices { modulus, residue, vertices }));
        }
    }
    let period = velocities.iter().fold(Int::ONE, |period, velocity| period.lcm(&velocity[0]));
    Ok(PeriodicHull { variables, start: (&start).into(), period: (&period).into(), classes })
}
