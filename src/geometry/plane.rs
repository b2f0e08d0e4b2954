//! Vectors, lines and circles whose coordinates are rational functions.

use crate::control::{AUTO, Context, Result};
use crate::poly::{Poly, with_base};

pub(super) type Vector = [Poly; 2];

/// The direction is never zero on a figure that meets its conditions.
#[derive(Clone)]
pub(super) struct Line {
    pub base: Vector,
    pub direction: Vector,
}

#[derive(Clone)]
pub(super) struct Circle {
    pub center: Vector,
    /// Of the radius.
    pub square: Poly,
    /// One of its points, if any is known.
    pub through: Option<Vector>,
}

/// The arithmetic.
#[derive(Clone, Copy)]
pub(super) struct Plane<'a>(pub &'a Context);

/// A quarter turn to the left.
pub(super) fn turned([x, y]: &Vector) -> Vector {
    [y.neg(), x.clone()]
}

impl Plane<'_> {
    /// The vector from a to b.
    pub(super) fn between(self, a: &Vector, b: &Vector) -> Result<Vector> {
        Ok([b[0].sub(&a[0], self.0)?, b[1].sub(&a[1], self.0)?])
    }

    /// a + t·v.
    pub(super) fn along(self, a: &Vector, t: &Poly, v: &Vector) -> Result<Vector> {
        let coordinate = |i: usize| a[i].add(&t.mul_by(&v[i], AUTO, self.0)?, self.0);
        Ok([coordinate(0)?, coordinate(1)?])
    }

    /// a + t·(b - a).
    pub(super) fn dividing(self, a: &Vector, b: &Vector, t: &Poly) -> Result<Vector> {
        self.along(a, t, &self.between(a, b)?)
    }

    pub(super) fn dot(self, u: &Vector, v: &Vector) -> Result<Poly> {
        u[0].mul_by(&v[0], AUTO, self.0)?.add(&u[1].mul_by(&v[1], AUTO, self.0)?, self.0)
    }

    pub(super) fn cross(self, u: &Vector, v: &Vector) -> Result<Poly> {
        self.dot(&turned(u), v)
    }

    /// The product as complex numbers.
    pub(super) fn times(self, u: &Vector, v: &Vector) -> Result<Vector> {
        Ok([self.dot(u, &[v[0].clone(), v[1].neg()])?, self.dot(u, &[v[1].clone(), v[0].clone()])?])
    }

    pub(super) fn squared_distance(self, a: &Vector, b: &Vector) -> Result<Poly> {
        let v = self.between(a, b)?;
        self.dot(&v, &v)
    }

    /// Twice the signed area.
    pub(super) fn orientation(self, [a, b, c]: [&Vector; 3]) -> Result<Poly> {
        self.cross(&self.between(a, b)?, &self.between(a, c)?)
    }

    /// Zero just if four points lie on a circle or a line: the chord ab is seen under one angle from c and from d.
    pub(super) fn circle_defect(self, [a, b, c, d]: [&Vector; 4]) -> Result<Poly> {
        let angle = |vertex: &Vector| {
            let u = self.between(vertex, a)?;
            let v = self.between(vertex, b)?;
            Ok([self.dot(&u, &v)?, self.cross(&u, &v)?])
        };
        self.cross(&angle(c)?, &angle(d)?)
    }

    /// The multiple of a vector whose coordinates are coprime polynomials. Where the vector is defined and not zero, the
    /// factor is so too.
    pub(super) fn primitive(self, v: &Vector) -> Result<Vector> {
        let ring = v[0].ring();
        let cx = self.0;
        with_base!(ring, d => {
            let [x, y] = v.each_ref().map(|coordinate| coordinate.value(d));
            let [_, a, b] = x.num.gcd_cofactors(&y.num, cx)?;
            let [_, s, t] = x.denominator().gcd_cofactors(&y.denominator(), cx)?;
            Ok([ring.wrap(a.mul(&t, cx)?), ring.wrap(b.mul(&s, cx)?)])
        })
    }

    /// Zero just for the points of the line.
    pub(super) fn offset(self, point: &Vector, line: &Line) -> Result<Poly> {
        self.cross(&line.direction, &self.between(&line.base, point)?)
    }

    pub(super) fn power(self, point: &Vector, circle: &Circle) -> Result<Poly> {
        self.squared_distance(&circle.center, point)?.sub(&circle.square, self.0)
    }

    pub(super) fn foot(self, point: &Vector, Line { base, direction }: &Line) -> Result<Vector> {
        let t = self.dot(&self.between(base, point)?, direction)?.div_exact_by(
            &self.dot(direction, direction)?,
            AUTO,
            self.0,
        )?;
        self.along(base, &t, direction)
    }

    pub(super) fn mirrored(self, point: &Vector, line: &Line) -> Result<Vector> {
        self.dividing(point, &self.foot(point, line)?, &point[0].ring().constant(2))
    }
}
