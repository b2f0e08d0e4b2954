//! The integer hull of any rational polyhedron, from that of a polytope.
//!
//! Its lines are divided out by a change of the lattice's basis. What is still unbounded is cut off beyond the last
//! place where a vertex can lie, since by Meyer's theorem the hull has the directions of the polyhedron.

use super::cone::Cone;
use super::convex::{add_points, extreme_points};
use super::search::spanning_points;
use super::vectors::{
    Vector, dot, expanded, hermite_form, isolate, negative, reduced_modulo, restricted, solve_equations, tightened,
    units,
};
use crate::arith::Int;
use crate::control::{Context, Result};
use crate::sort;

/// From here on, points go into the hull in lexicographic order. Quickhull adds fewer, but on the way to a cube and the
/// like its hulls have far more facets than the last.
const LEXICOGRAPHIC_DIMENSION: usize = 6;

/// Both descriptions of a hull, in homogeneous coordinates and in a form that depends on the hull alone.
#[derive(Default)]
pub(super) struct Hull {
    pub vertices: Vec<Vector>,
    pub rays: Vec<Vector>,
    pub lines: Vec<Vector>,
    pub facets: Vec<Vector>,
    pub equations: Vec<Vector>,
}

/// A constraint that bounds a polyhedron without lines, and that the vertices of its integer hull satisfy.
///
/// An integer point is a point of the hull of the vertices, plus multiples of as many rays as there are dimensions. If
/// a multiple reaches 1, the point is that ray beyond another integer point, and so no vertex.
fn far_side(polyhedron: &Cone) -> Vector {
    let size = polyhedron.constraints[0].len();
    let mut height = expanded(&vec![Int::ONE; polyhedron.constraints.len()], &polyhedron.constraints);
    height[0] = Int::ZERO;
    let highest = polyhedron.vertices().map(|vertex| dot(&height, vertex).div_floor(&vertex[0])).max();
    let mut rises: Vec<Int> = polyhedron.directions().map(|ray| dot(&height, ray)).collect();
    sort::ascending(&mut rises);
    let mut constraint = negative(&height);
    constraint[0] = rises.iter().rev().take(size - 1).chain(&highest).fold(Int::ZERO, |sum, rise| &sum + rise);
    constraint
}

/// Points and directions that span the integer hull of a polyhedron without lines.
fn generators(polyhedron: &Cone, cx: &Context) -> Result<[Vec<Vector>; 2]> {
    let rays: Vec<Vector> = polyhedron.directions().cloned().collect();
    if polyhedron.vertices().all(|vertex| vertex[0].is_one()) {
        return Ok([polyhedron.vertices().cloned().collect(), rays]);
    }
    let mut constraints = polyhedron.constraints.clone();
    constraints.extend((!rays.is_empty()).then(|| far_side(polyhedron)));
    Ok([spanning_points(constraints[0].len(), &constraints, cx)?, rays])
}

/// The hull of the integer points that satisfy constraints of this length.
pub(super) fn integer_hull(size: usize, constraints: &[Vector], cx: &Context) -> Result<Hull> {
    let polyhedron = Cone::over(size, constraints.iter().cloned().map(tightened), cx)?;
    let mut lines = Vec::new();
    let [points, rays] = if polyhedron.lines.is_empty() {
        generators(&polyhedron, cx)?
    } else {
        // The origin comes first, then what the constraints depend on, and the lines last.
        let mut basis = units(size);
        let mut rank = 1;
        for constraint in &polyhedron.constraints {
            rank += usize::from(isolate(&mut basis[rank..], constraint, cx)?);
        }
        lines = hermite_form(&basis.split_off(rank), cx)?;
        let quotient = Cone::over(rank, polyhedron.constraints.iter().map(|row| restricted(row, &basis)), cx)?;
        let lifted = |vector: &Vector| reduced_modulo(expanded(vector, &basis), &lines);
        generators(&quotient, cx)?.map(|vectors| vectors.iter().map(lifted).collect())
    };
    if points.is_empty() {
        return Ok(Hull::default());
    }

    let mut hull = Cone::new(size, cx)?;
    for direction in lines.iter().flat_map(|line| [line.clone(), negative(line)]).chain(rays) {
        hull.cut(direction)?;
    }
    if size > LEXICOGRAPHIC_DIMENSION {
        sort::distinct(points).into_iter().try_for_each(|point| hull.cut(point))?;
    } else {
        add_points(&mut hull, points, None, cx)?;
    }
    let extreme = sort::distinct(extreme_points(&hull, 2 * lines.len(), cx)?);
    let (rays, vertices) = extreme.into_iter().partition(|vector| vector[0].is_zero());
    // A facet of the cone that holds no point lies at infinity.
    let finite = hull.rays.iter().filter(|facet| facet.tight.iter().any(|&i| !hull.constraints[i][0].is_zero()));
    let mut facets: Vec<Vector> = finite.map(|facet| facet.vector.clone()).collect();
    let mut equations: Vec<Vector> = hull.lines.iter().map(|line| line.vector.clone()).collect();
    solve_equations(&mut equations, &mut facets, cx)?;
    equations.reverse();
    sort::by(&mut facets, |a, b| b[1..].cmp(&a[1..]));
    Ok(Hull { vertices, rays, lines, facets, equations })
}
