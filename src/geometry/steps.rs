//! The steps of a construction that need a condition or a new symbol.
//!
//! Each division is by something that a requirement keeps from zero, so on every real figure that meets the
//! requirements the formulas give the true coordinates.

use super::figure::{Figure, Role};
use super::plane::{Circle, Line, Vector, turned};
use crate::control::{AUTO, Result};
use crate::poly::Poly;
use crate::sort;

/// Some names, in the same words for every order.
pub(super) fn listed(names: &[&str]) -> String {
    let mut names = names.to_vec();
    sort::ascending(&mut names);
    format!("{} and {}", names[..names.len() - 1].join(", "), names[names.len() - 1])
}

impl Figure<'_> {
    pub(super) fn fraction(&self, num: i64, den: i64) -> Result<Poly> {
        self.field.constant(num).div_exact_by(&self.field.constant(den), AUTO, self.plane.0)
    }

    /// The vector between two points that must differ.
    pub(super) fn separation(&mut self, a: &Vector, b: &Vector, names: &[&str]) -> Result<Vector> {
        let vector = self.plane.between(a, b)?;
        self.require(&vector, format!("{} are distinct", listed(names))).map(|()| vector)
    }

    pub(super) fn join(&mut self, a: &Vector, b: &Vector, names: &[&str]) -> Result<Line> {
        let direction = self.separation(a, b, names)?;
        Ok(Line { base: a.clone(), direction: self.plane.primitive(&direction)? })
    }

    /// Twice the area of a triangle that must not be flat.
    pub(super) fn triangle(&mut self, corners: [&Vector; 3], names: &[&str]) -> Result<Poly> {
        let area = self.plane.orientation(corners)?;
        self.require(std::slice::from_ref(&area), format!("{} are not collinear", listed(names))).map(|()| area)
    }

    pub(super) fn circumcenter(&mut self, [a, b, c]: [&Vector; 3], names: &[&str]) -> Result<Vector> {
        let plane = self.plane;
        let cx = self.plane.0;
        let area = self.triangle([a, b, c], names)?;
        let u = plane.between(a, b)?;
        let v = plane.between(a, c)?;
        let zero = [self.field.constant(0), self.field.constant(0)];
        let w = plane.along(&plane.along(&zero, &plane.dot(&u, &u)?, &v)?, &plane.dot(&v, &v)?.neg(), &u)?;
        plane.along(a, &self.fraction(-1, 2)?.div_exact_by(&area, AUTO, cx)?, &turned(&w))
    }

    pub(super) fn centroid(&self, [a, b, c]: [&Vector; 3]) -> Result<Vector> {
        self.plane.dividing(a, &self.plane.dividing(b, c, &self.fraction(1, 2)?)?, &self.fraction(2, 3)?)
    }

    /// With the signs of the lengths open, it is an excentre as well.
    pub(super) fn incenter(&mut self, [a, b, c]: [&Vector; 3], names: &[&str]) -> Result<Vector> {
        let plane = self.plane;
        let cx = self.plane.0;
        self.triangle([a, b, c], names)?;
        let [p, q, r] = [(1, 2), (2, 0), (0, 1)].map(|(from, to)| {
            let square = plane.squared_distance([a, b, c][from], [a, b, c][to])?;
            self.length(&square, &format!("length({}, {})", names[from], names[to]))
        });
        let q = q?;
        let r = r?;
        let perimeter = p?.add(&q, cx)?.add(&r, cx)?;
        let point = plane.dividing(a, b, &q.div_exact_by(&perimeter, AUTO, cx)?)?;
        plane.along(&point, &r.div_exact_by(&perimeter, AUTO, cx)?, &plane.between(a, c)?)
    }

    pub(super) fn centers(&mut self, c: &Circle, d: &Circle, names: &[&str]) -> Result<Vector> {
        let vector = self.plane.between(&c.center, &d.center)?;
        self.require(&vector, format!("{} are not concentric", listed(&names[..2]))).map(|()| vector)
    }

    /// The line across the vector v from a point, at `distance`/v² times that vector.
    pub(super) fn across(&self, from: &Vector, v: &Vector, distance: &Poly) -> Result<Line> {
        let base = self.plane.along(from, &distance.div_exact_by(&self.plane.dot(v, v)?, AUTO, self.plane.0)?, v)?;
        Ok(Line { base, direction: self.plane.primitive(&turned(v))? })
    }

    pub(super) fn radical_axis(&mut self, c: &Circle, d: &Circle, names: &[&str]) -> Result<Line> {
        let v = self.centers(c, d, names)?;
        let cx = self.plane.0;
        let twice = self.plane.power(&c.center, d)?.add(&c.square, cx)?;
        self.across(&c.center, &v, &twice.mul_by(&self.fraction(1, 2)?, AUTO, cx)?)
    }

    /// Either of the two common points.
    pub(super) fn cut(&mut self, line: &Line, circle: &Circle) -> Result<Vector> {
        let point = self.plane.along(&line.base, &self.auxiliary(Role::Root), &line.direction)?;
        self.equation(self.plane.power(&point, circle)?);
        Ok(point)
    }

    pub(super) fn on_circle(&mut self, circle: &Circle, names: [&str; 2]) -> Result<Vector> {
        let plane = self.plane;
        let cx = self.plane.0;
        let t = self.auxiliary(Role::Slider);
        let [zero, one] = [0, 1].map(|c| self.field.constant(c));
        let Some(through) = &circle.through else {
            return self.cut(&Line { base: [t, zero.clone()], direction: [zero, one] }, circle);
        };
        // The rotation by (t + i)²/(t² + 1) reaches every point but the given one.
        let name = self.points.iter().find(|(_, point)| point == through).map(|(name, _)| name.clone());
        let excluded = name.unwrap_or_else(|| format!("the point that defines {}", names[1]));
        self.require(&[], format!("{} are distinct", listed(&[names[0], &excluded])))?;
        let half = [t, one.clone()];
        self.require(&half, String::new())?;
        let radius = plane.times(&plane.times(&half, &half)?, &plane.between(&circle.center, through)?)?;
        plane.along(&circle.center, &one.div_exact_by(&plane.dot(&half, &half)?, AUTO, cx)?, &radius)
    }
}
