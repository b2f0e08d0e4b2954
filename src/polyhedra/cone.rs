//! Motzkin's double description: the generators of a cone, kept up to date as constraints are added.
//!
//! It serves twice. The rays of a polyhedron's cone are its vertices, and if points are taken as constraints, the rays
//! are the facets of their hull. The rays on one side of a constraint are connected, so a walk from one of them finds the
//! rest, and the cost of a cut follows the part that changes. The test of adjacency is combinatorial.

use super::vectors::{Vector, bytes, combination, dot, negative, units};
use crate::arith::Int;
use crate::control::{Charge, Context, Result};
use crate::sort;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Default)]
pub(super) struct Generator {
    pub vector: Vector,
    /// The constraints that vanish on a ray, ascending.
    pub tight: Vec<usize>,
    /// A property that a combination has if both its parents do. The search marks the facets that hide no more points.
    pub is_settled: bool,
    /// Constraints that it violates, and that wait to be added.
    pub waiting: Vec<Vector>,
}

pub(super) struct Cone<'a> {
    /// Those that changed it when they were added.
    pub constraints: Vec<Vector>,
    /// A basis of the largest subspace in it.
    pub lines: Vec<Generator>,
    /// The extreme rays, modulo the lines.
    pub rays: Vec<Generator>,
    /// For each constraint, the rays on which it vanishes.
    incident: Vec<Vec<usize>>,
    size: usize,
    memory: Charge<'a>,
    /// The part of the memory that belongs to the constraints.
    constraint_bytes: usize,
    cx: &'a Context,
}

/// Rays by their places, each with the value of a constraint.
type Values = Vec<(usize, Int)>;

/// The common items of two ascending lists.
fn intersect(a: &[usize], b: &[usize], common: &mut Vec<usize>) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    common.clear();
    common.extend(short.iter().filter(|item| long.binary_search(item).is_ok()));
}

impl Generator {
    fn bytes(&self) -> usize {
        size_of::<Generator>() + bytes(&self.vector) + 2 * size_of::<usize>() * self.tight.capacity()
    }
}

impl<'a> Cone<'a> {
    /// The whole space of vectors of this length.
    pub(super) fn new(size: usize, cx: &'a Context) -> Result<Self> {
        let lines = units(size).into_iter().map(|vector| Generator { vector, ..Generator::default() }).collect();
        let memory = cx.charge(0.0)?;
        Ok(Cone {
            constraints: Vec::new(),
            lines,
            rays: Vec::new(),
            incident: Vec::new(),
            size,
            memory,
            constraint_bytes: 0,
            cx,
        })
    }

    /// The cone over a polyhedron. Without the first constraint, it would hold negative multiples of points.
    pub(super) fn over(size: usize, constraints: impl IntoIterator<Item = Vector>, cx: &'a Context) -> Result<Self> {
        let mut cone = Cone::new(size, cx)?;
        cone.cut(cone.lines[0].vector.clone())?;
        for constraint in constraints {
            cone.cut(constraint)?;
        }
        Ok(cone)
    }

    /// For the cone over a polyhedron, a point on each of its least faces.
    pub(super) fn vertices(&self) -> impl Iterator<Item = &Vector> {
        self.rays.iter().map(|ray| &ray.vector).filter(|vector| !vector[0].is_zero())
    }

    /// For the cone over a polyhedron, the extreme directions in which it is unbounded.
    pub(super) fn directions(&self) -> impl Iterator<Item = &Vector> {
        self.rays.iter().map(|ray| &ray.vector).filter(|vector| vector[0].is_zero())
    }

    /// The rays on which a constraint vanishes.
    pub(super) fn rays_on(&self, constraint: usize) -> &[usize] {
        &self.incident[constraint]
    }

    /// Adds a constraint, unless the cone satisfies it already.
    pub(super) fn cut(&mut self, constraint: Vector) -> Result<()> {
        self.cx.check()?;
        if let Some(place) = self.lines.iter().position(|line| !dot(&line.vector, &constraint).is_zero()) {
            self.halve_line(place, &constraint)?;
            return self.record(constraint);
        }
        let mut pace = self.cx.pace();
        let work = bytes(&constraint);
        for place in 0..self.rays.len() {
            pace.step(work)?;
            if dot(&self.rays[place].vector, &constraint).is_negative() {
                return self.cut_off(place, constraint).map(drop);
            }
        }
        Ok(())
    }

    /// Adds a constraint that vanishes on the lines and that this ray violates. Returns all rays that do.
    pub(super) fn cut_off(&mut self, violated: usize, constraint: Vector) -> Result<Vec<Generator>> {
        self.cx.check()?;
        let index = self.constraints.len();
        let (near, touched) = self.walk(violated, &constraint)?;
        let crossings = self.crossings(&near)?;
        self.incident.push(near.iter().filter(|(_, value)| value.is_zero()).map(|&(place, _)| place).collect());
        self.incident[index].iter().for_each(|&place| self.rays[place].tight.push(index));

        // The new rays fill the holes that the old ones leave, and the last rays fill any others.
        let mut holes: Vec<usize> =
            near.iter().filter(|(_, value)| value.is_negative()).map(|&(place, _)| place).collect();
        let removed = holes.iter().map(|&place| std::mem::take(&mut self.rays[place])).collect();
        touched.into_iter().for_each(|index| self.incident[index].retain(|&place| !self.rays[place].vector.is_empty()));
        for ray in crossings {
            let place = holes.pop().unwrap_or(self.rays.len());
            ray.tight.iter().for_each(|&index| self.incident[index].push(place));
            self.rays.resize_with(self.rays.len().max(place + 1), Generator::default);
            self.rays[place] = ray;
        }
        let mut pace = self.cx.pace();
        for hole in sort::distinct(holes).into_iter().rev() {
            self.rays.swap_remove(hole);
            for &index in self.rays.get(hole).iter().flat_map(|moved| &moved.tight) {
                pace.step(self.incident[index].len())?;
                self.incident[index]
                    .iter_mut()
                    .filter(|place| **place == self.rays.len())
                    .for_each(|place| *place = hole);
            }
        }
        self.record(constraint)?;
        Ok(removed)
    }

    /// For the cone over a polytope in two or more variables, a vertex at which a form is greatest, by climbing.
    pub(super) fn summit(&self, form: &[Int]) -> Result<usize> {
        let mut pace = self.cx.pace();
        let work = bytes(form);
        let mut best = 0;
        let mut height = dot(form, &self.rays[0].vector);
        let mut pending = self.rays[0].tight.clone();
        // Adjacent vertices share a constraint, and none needs a second search.
        let mut searched = FxHashSet::default();
        while let Some(index) = pending.pop() {
            for &place in if searched.insert(index) { &self.incident[index][..] } else { &[] } {
                pace.step(work)?;
                let ray = &self.rays[place];
                let value = dot(form, &ray.vector);
                if &value * &self.rays[best].vector[0] > &height * &ray.vector[0] {
                    (best, height) = (place, value);
                    pending.clone_from(&ray.tight);
                }
            }
        }
        Ok(best)
    }

    /// The rays that a cone without lines would have after a cut that leaves this ray. The constraints that vanish on
    /// them come second, without the new one.
    pub(super) fn rays_within(&self, kept: usize, constraint: &[Int]) -> Result<(Vec<Vector>, Vec<Vector>)> {
        let (near, touched) = self.walk(kept, constraint)?;
        let crossings = self.crossings(&near)?.into_iter().map(|ray| ray.vector);
        let inside =
            near.iter().filter(|(_, value)| !value.is_negative()).map(|&(place, _)| self.rays[place].vector.clone());
        Ok((
            inside.chain(crossings).collect(),
            touched.into_iter().map(|index| self.constraints[index].clone()).collect(),
        ))
    }

    fn record(&mut self, constraint: Vector) -> Result<()> {
        self.constraint_bytes += bytes(&constraint) + size_of::<Vec<usize>>();
        self.constraints.push(constraint);
        // A sum over all rays would cost more than the cut itself.
        let typical = self.rays.last().map_or(0, Generator::bytes);
        self.memory.set(self.constraint_bytes + typical * (self.rays.len() + self.lines.len()))
    }

    /// Adjacent rays share so many constraints at least.
    fn shared_by_neighbours(&self) -> usize {
        (self.size - self.lines.len()).saturating_sub(2)
    }

    /// The rays that violate a constraint, or that satisfy it, as the first does, together with all that may be adjacent
    /// to them. Second come the constraints that vanish on the former.
    fn walk(&self, first: usize, constraint: &[Int]) -> Result<(Values, Vec<usize>)> {
        let shared = self.shared_by_neighbours();
        let valued = |place: usize| (place, dot(&self.rays[place].vector, constraint));
        let mut near = vec![valued(first)];
        if shared == 0 {
            near.extend((0..self.rays.len()).filter(|&place| place != first).map(valued));
        }
        let side = near[0].1.is_negative();
        let mut pace = self.cx.pace();
        let work = bytes(constraint);
        let mut touched = Vec::new();
        let mut is_touched = FxHashSet::default();
        let mut meetings: FxHashMap<usize, usize> = FxHashMap::default();
        let mut visited = 0;
        while let Some((place, value)) = near.get(visited) {
            visited += 1;
            let tight = if value.is_negative() == side { &self.rays[*place].tight[..] } else { &[] };
            for &index in tight.iter().filter(|&&index| is_touched.insert(index)) {
                touched.push(index);
                for &other in &self.incident[index] {
                    pace.step(work)?;
                    let count = meetings.entry(other).or_insert(0);
                    *count += 1;
                    if *count == shared && other != first {
                        near.push(valued(other));
                    }
                }
            }
        }
        Ok((near, touched))
    }

    /// Half of a line becomes a ray, and all other generators slide along it to the constraint's boundary.
    fn halve_line(&mut self, place: usize, constraint: &[Int]) -> Result<()> {
        let index = self.constraints.len();
        let mut pivot = self.lines.remove(place);
        if dot(&pivot.vector, constraint).is_negative() {
            pivot.vector = negative(&pivot.vector);
        }
        let height = dot(&pivot.vector, constraint);
        let mut pace = self.cx.pace();
        for other in self.lines.iter_mut().chain(&mut self.rays) {
            pace.step(bytes(&other.vector).pow(2))?;
            let value = dot(&other.vector, constraint);
            if !value.is_zero() {
                other.vector = combination(&height, &other.vector, &value, &pivot.vector);
                other.is_settled &= pivot.is_settled;
            }
        }
        self.rays.iter_mut().for_each(|ray| ray.tight.push(index));
        pivot.tight = (0..index).collect();
        self.incident.iter_mut().for_each(|rays| rays.push(self.rays.len()));
        self.incident.push((0..self.rays.len()).collect());
        self.rays.push(pivot);
        Ok(())
    }

    /// The rays where the boundary of a new constraint crosses a face of dimension two, from the result of a walk.
    fn crossings(&self, near: &Values) -> Result<Vec<Generator>> {
        let outside: Vec<&(usize, Int)> = near.iter().filter(|(_, value)| value.is_negative()).collect();
        let memory = self.cx.charge(0.0)?;
        let mut pace = self.cx.pace();
        let mut crossings = Vec::new();
        let mut common = Vec::new();
        for (i, above) in near.iter().filter(|(_, value)| *value > Int::ZERO) {
            let inner = &self.rays[*i];
            for (j, below) in &outside {
                let outer = &self.rays[*j];
                pace.step(inner.tight.len() + 1)?;
                intersect(&inner.tight, &outer.tight, &mut common);
                if common.len() < self.shared_by_neighbours() {
                    continue;
                }
                // They are adjacent unless a third ray lies on their least common face.
                let fewest = common.iter().map(|&index| &self.incident[index]).min_by_key(|rays| rays.len());
                let is_on_face = |k: usize| common.iter().all(|index| self.rays[k].tight.binary_search(index).is_ok());
                pace.step(fewest.map_or(0, Vec::len) * self.size)?;
                if fewest.into_iter().flatten().any(|k| k != i && k != j && is_on_face(*k)) {
                    continue;
                }
                let crossing = Generator {
                    vector: combination(above, &outer.vector, below, &inner.vector),
                    tight: common.iter().copied().chain([self.constraints.len()]).collect(),
                    is_settled: inner.is_settled && outer.is_settled,
                    waiting: Vec::new(),
                };
                pace.step(bytes(&crossing.vector).pow(2))?;
                memory.grow(crossing.bytes())?;
                crossings.push(crossing);
            }
        }
        Ok(crossings)
    }
}
