//! Integer points that span the integer hull of a polytope, in any dimension.
//!
//! A polytope that few hyperplanes of the lattice meet is cut into those slices, down to polygons. In a wider one the
//! hull grows from inside, as in Hartmann's method: each facet cuts off a cap, which is searched in turn. A thin cap is
//! sliced, which settles the facet. A wide one gives up the points of a thin cap at its top. By the flatness theorem a
//! body without integer points is thin, and as in Lenstra's algorithm a reduced basis finds the direction. For a fixed
//! dimension the cost is thus polynomial in the length of the input, whatever the volume.

use super::cone::Cone;
use super::convex::{add_points, extreme_points};
use super::polygon::{interval, polygon_vertices};
use super::vectors::{Vector, bytes, dot, expanded, isolate, negative, restricted, tightened, units};
use crate::arith::Int;
use crate::control::{Context, Result};
use crate::matrix::lll;
use crate::sort;

/// In the dimensions from 3 on, so many slices cost about as much as the search of the caps that they settle. The last
/// entry serves for all higher dimensions.
const MOST_SLICES: [i64; 4] = [48, 24, 16, 8];
/// The width to which a wide cap is cut down. Less is often empty, and more only gives points that are not extreme.
const AIMED_SLICES: i64 = 4;
/// The bits to which vertices are rounded, beyond those of the normals, which bound the length of a thin direction.
const GUARD_BITS: usize = 10;

/// The hyperplanes on which a primitive form takes the values from `first` to `last`.
struct Slicing {
    form: Vector,
    first: Int,
    last: Int,
}

/// Integer points of a cap. Unless they span the hull of all that it has, one of them is the farthest out.
struct Found {
    points: Vec<Vector>,
    is_complete: bool,
}

impl Slicing {
    /// For at least one vertex.
    fn along(form: Vector, vertices: &[&Vector]) -> Slicing {
        let values = || vertices.iter().map(|vertex| (dot(&form, vertex), &vertex[0]));
        let first = values().map(|(num, den)| num.div_ceil(den)).min().expect("there is a vertex");
        let last = values().map(|(num, den)| num.div_floor(den)).max().expect("there is a vertex");
        Slicing { form, first, last }
    }

    /// One with nearly the fewest hyperplanes. A form is short if it has nearly the same value on all vertices.
    fn thinnest(constraints: &[Vector], vertices: &[&Vector], cx: &Context) -> Result<Slicing> {
        let size = vertices[0].len();
        let precision = GUARD_BITS + constraints.iter().map(|row| Int::most_bits(&row[1..])).max().unwrap_or(0);
        let _memory = cx.charge((bytes(vertices[0]) + size * precision / 8) as f64 * vertices.len() as f64)?;
        // The unit vectors record the form, and weigh about as much as the error of rounding.
        let mut rows = units(size - 1);
        for (axis, row) in rows.iter_mut().enumerate() {
            cx.check()?;
            let rounded = |vertex: &Vector| (&vertex[axis + 1] << precision).div_floor(&vertex[0]);
            let origin = rounded(vertices[0]);
            row.extend(vertices[1..].iter().map(|vertex| &rounded(vertex) - &origin));
        }
        let reduced = lll::reduced(rows, cx)?.expect("the unit vectors are independent");
        let forms = reduced.into_iter().map(|row| [Int::ZERO].into_iter().chain(row).take(size).collect());
        Ok(forms.map(|form| Slicing::along(form, vertices)).min_by_key(Slicing::count).expect("there is an axis"))
    }

    fn count(&self) -> Int {
        &(&self.last - &self.first) + &Int::ONE
    }

    fn is_thin(&self) -> bool {
        let dimension = self.form.len() - 1;
        self.count() <= Int::from(MOST_SLICES[(dimension - 3).min(MOST_SLICES.len() - 1)])
    }

    /// Points that span the hull of each slice.
    fn points(&self, constraints: &[Vector], cx: &Context) -> Result<Vec<Vector>> {
        let mut points = Vec::new();
        if self.first > self.last {
            return Ok(points);
        }
        let mut basis = units(self.form.len());
        isolate(&mut basis[1..], &self.form, cx)?;
        let memory = cx.charge(0.0)?;
        let mut sliced: Vec<Vector> = constraints.iter().map(|row| restricted(row, &basis)).collect();
        let rates: Vec<Int> = sliced.iter_mut().map(|row| row.remove(1)).collect();
        let across = basis.remove(1);
        let mut level = Int::ZERO;
        let mut step = self.first.clone();
        loop {
            cx.check()?;
            level = &level + &step;
            let constants = sliced.iter_mut().map(|row| &mut row[0]).zip(&rates);
            for (entry, rate) in constants.chain(basis[0].iter_mut().zip(&across)) {
                *entry = &*entry + &(&step * rate);
            }
            let found = spanning_points(basis.len(), &sliced, cx)?;
            points.extend(found.iter().map(|point| expanded(point, &basis)));
            memory.grow(found.len() * points.last().map_or(0, |point| bytes(point)))?;
            if level == self.last {
                return Ok(points);
            }
            step = Int::ONE;
        }
    }
}

/// Searches the part of a polytope where a primitive form is at least `lowest`.
fn search_cap(polytope: &Cone, mut form: Vector, lowest: &Int, cx: &Context) -> Result<Found> {
    let summit = polytope.summit(&form)?;
    let vertex = &polytope.rays[summit].vector;
    let top = dot(&form, vertex).div_floor(&vertex[0]);
    let full_depth = &top - lowest;
    if full_depth.is_negative() {
        return Ok(Found { points: Vec::new(), is_complete: true });
    }
    let mut depth = full_depth.clone();
    // A cap that is at most three times as deep as an empty one is thin too, whatever its count says.
    let mut is_growing = false;
    loop {
        form[0] = &depth - &top;
        let (vertices, mut constraints) = polytope.rays_within(summit, &form)?;
        constraints.push(form.clone());
        let slicing = Slicing::thinnest(&constraints, &vertices.iter().collect::<Vec<_>>(), cx)?;
        if !(slicing.is_thin() || is_growing || depth.is_zero()) {
            // A cap holds a copy of each deeper one, to the scale of their depths.
            depth = (&depth * &Int::from(AIMED_SLICES)).div_floor(&slicing.count());
            continue;
        }
        let points = slicing.points(&constraints, cx)?;
        if !points.is_empty() || depth == full_depth {
            return Ok(Found { points, is_complete: depth == full_depth });
        }
        is_growing = true;
        depth = (&(&depth << 1) + &Int::ONE).min(full_depth.clone());
    }
}

/// Searches the integer points of a polytope that violate an inequality.
fn search_beyond(polytope: &Cone, inequality: &[Int], cx: &Context) -> Result<Found> {
    if inequality[1..].iter().all(Int::is_zero) {
        // The hull has a point, so this is 1 >= 0.
        return Ok(Found { points: Vec::new(), is_complete: true });
    }
    let mut form = negative(inequality);
    form[0] = &form[0] - &Int::ONE;
    form = tightened(form);
    let lowest = -&std::mem::take(&mut form[0]);
    search_cap(polytope, form, &lowest, cx)
}

/// The vertices of the integer hull of a wide polytope. The first points come from the top of the given slicing.
fn grow_hull(polytope: &Cone, slicing: Slicing, cx: &Context) -> Result<Vec<Vector>> {
    let mut hull = Cone::new(slicing.form.len(), cx)?;
    let start = search_cap(polytope, slicing.form, &slicing.first, cx)?;
    if start.is_complete {
        return Ok(start.points);
    }
    add_points(&mut hull, start.points, None, cx)?;
    // What violates a combination of inequalities violates one of them, so new facets inherit being settled.
    while let Some(line) = hull.lines.iter_mut().find(|line| !line.is_settled) {
        let below = search_beyond(polytope, &line.vector, cx)?;
        let above = search_beyond(polytope, &negative(&line.vector), cx)?;
        line.is_settled = below.is_complete && above.is_complete;
        add_points(&mut hull, [below.points, above.points].concat(), None, cx)?;
    }
    // Cuts move facets about, so the passes go on until one finds nothing to do.
    while hull.rays.iter().any(|facet| !facet.is_settled) {
        let mut place = 0;
        while let Some(facet) = hull.rays.get_mut(place) {
            if !facet.is_settled {
                let found = search_beyond(polytope, &facet.vector, cx)?;
                facet.is_settled = found.is_complete;
                add_points(&mut hull, found.points, Some(place), cx)?;
            }
            place += 1;
        }
    }
    extreme_points(&hull, 0, cx)
}

/// Integer points of a polytope, among which are the vertices of its integer hull. Its vectors have this length, and
/// the normals of the constraints leave no direction free. The recursion is as deep as the dimension.
pub(super) fn spanning_points(size: usize, constraints: &[Vector], cx: &Context) -> Result<Vec<Vector>> {
    match size - 1 {
        0 => Ok(Vec::from_iter(constraints.iter().all(|row| !row[0].is_negative()).then(|| vec![Int::ONE]))),
        1 => {
            let ends = interval(constraints.iter().map(|row| [row[0].clone(), row[1].clone()]));
            Ok(ends.into_iter().flatten().map(|x| vec![Int::ONE, x]).collect())
        }
        2 => polygon_vertices(constraints, cx),
        _ => {
            let polytope = Cone::over(size, constraints.iter().cloned().map(tightened), cx)?;
            let vertices: Vec<&Vector> = polytope.vertices().collect();
            if vertices.iter().all(|vertex| vertex[0].is_one()) {
                return Ok(vertices.into_iter().cloned().collect());
            }
            let touched = sort::distinct(polytope.rays.iter().flat_map(|ray| &ray.tight).copied().collect());
            let needed: Vec<Vector> = touched.into_iter().map(|i| polytope.constraints[i].clone()).collect();
            let slicing = Slicing::thinnest(&needed, &vertices, cx)?;
            if slicing.is_thin() { slicing.points(&needed, cx) } else { grow_hull(&polytope, slicing, cx) }
        }
    }
}
