//! The functions of the construction language.
//!
//! Every function but `point`, `x` and `y` commutes with motions.

use super::figure::Value::{Angle, Claim, Length, Number, Point};
use super::figure::{Figure, Role, Value};
use super::plane::{Circle, Line, Vector, turned};
use super::steps::listed;
use crate::control::{AUTO, Result, fail};

use crate::poly::Poly;

/// What each function takes, for messages.
const SIGNATURES: &[(&str, &str)] = &[
    ("point", "two numbers"),
    ("midpoint line bisector length", "two points"),
    ("centroid circumcenter orthocenter incenter translation", "three points"),
    ("divide rotation", "two points and a number"),
    ("on", "a line or a circle; or, as a claim, a point and one of those"),
    ("intersection", "two lines or circles"),
    ("other", "a line or a circle, a circle, and a point on both"),
    ("foot", "a point and a line"),
    ("reflection", "a point, and a point or a line"),
    ("center radius", "a circle"),
    ("parallel perpendicular", "a point and a line; or, as a claim, two lines"),
    ("polar power", "a point and a circle"),
    ("radical_axis", "two circles"),
    ("circle", "three points, or a centre and a point or a radius"),
    ("area collinear", "three points or more"),
    ("concyclic", "four points or more"),
    ("conic", "six points"),
    ("ratio", "four points"),
    ("angle", "three points or two lines"),
    ("x y", "a point"),
    ("sqrt", "a number"),
    ("concurrent", "three lines"),
    ("tangent", "a line or a circle, and a circle"),
    ("+ -", "numbers or angles"),
    ("*", "numbers, or a whole number and an angle"),
    ("/", "numbers"),
    ("^", "a number and a whole number up to 1000"),
    ("=", "two numbers, two points or two angles"),
    ("< <= > >=", "two numbers"),
    ("<>", "two numbers or two points"),
    ("between", "three points, of which the second lies between the others"),
    ("inside", "a point and a circle, or a point and the corners of a triangle"),
    ("convex", "three points or more"),
];

pub(super) fn all_points(values: &[Value]) -> Option<Vec<&Vector>> {
    values.iter().map(|value| if let Point(point) = value { Some(point) } else { None }).collect()
}

impl Figure<'_> {
    /// The claim that every `size` of the points have a property.
    fn for_all(&self, points: &[&Vector], size: usize, claim: impl Fn(&[&Vector]) -> Result<Poly>) -> Result<Value> {
        self.plane.0.afford(16.0 * (points.len() as f64).powi(size as i32))?;
        let mut subset: Vec<usize> = (0..size).collect();
        let mut claims = Vec::new();
        loop {
            claims.push(claim(&subset.iter().map(|&i| points[i]).collect::<Vec<_>>())?);
            if !crate::poly::factor::next_subset(&mut subset, points.len()) {
                return Ok(Claim(claims));
            }
        }
    }

    /// The functions of points alone.
    fn of_points(&mut self, name: &str, points: &[&Vector], names: &[&str]) -> Result<Option<Value>> {
        let plane = self.plane;
        let cx = self.plane.0;
        Ok(Some(match (name, points) {
            ("x", [a]) => Number(a[0].clone()),
            ("y", [a]) => Number(a[1].clone()),
            ("=", [a, b]) => Claim(plane.between(a, b)?.into()),
            ("midpoint", [a, b]) => Point(plane.dividing(a, b, &self.fraction(1, 2)?)?),
            ("reflection", [a, b]) => Point(plane.dividing(a, b, &self.field.constant(2))?),
            ("translation", [p, a, b]) => Point(plane.along(p, &self.field.constant(1), &plane.between(a, b)?)?),
            ("centroid", &[a, b, c]) => Point(self.centroid([a, b, c])?),
            ("circumcenter", &[a, b, c]) => Point(self.circumcenter([a, b, c], names)?),
            ("incenter", &[a, b, c]) => Point(self.incenter([a, b, c], names)?),
            ("orthocenter", &[a, b, c]) => {
                let area = self.triangle([a, b, c], names)?;
                let u = plane.between(a, b)?;
                let v = plane.between(a, c)?;
                Point(plane.along(
                    a,
                    &plane.dot(&u, &v)?.div_exact_by(&area, AUTO, cx)?,
                    &turned(&plane.between(c, b)?),
                )?)
            }
            ("line", [a, b]) => Value::Line(self.join(a, b, names)?),
            ("bisector", [a, b]) => {
                let direction = turned(&self.join(a, b, names)?.direction);
                Value::Line(Line { base: plane.dividing(a, b, &self.fraction(1, 2)?)?, direction })
            }
            ("circle", &[center, a]) => {
                let radius = self.separation(center, a, names)?;
                Value::Circle(Circle {
                    center: center.clone(),
                    square: plane.dot(&radius, &radius)?,
                    through: Some(a.clone()),
                })
            }
            ("circle", &[a, b, c]) => {
                let center = self.circumcenter([a, b, c], names)?;
                Value::Circle(Circle { square: plane.squared_distance(&center, a)?, center, through: Some(a.clone()) })
            }
            ("length", [a, b]) => Length(plane.squared_distance(a, b)?),
            ("area", [a, rest @ ..]) if rest.len() > 1 => {
                let add = |sum: Poly, side: &[&Vector]| sum.add(&plane.orientation([a, side[0], side[1]])?, cx);
                Number(rest.windows(2).try_fold(self.field.constant(0), add)?.mul_by(
                    &self.fraction(1, 2)?,
                    AUTO,
                    cx,
                )?)
            }
            ("ratio", [a, b, c, d]) => {
                let unit = self.separation(c, d, &names[2..])?;
                let direction = plane.primitive(&unit)?;
                Number(plane.dot(&plane.between(a, b)?, &direction)?.div_exact_by(
                    &plane.dot(&unit, &direction)?,
                    AUTO,
                    cx,
                )?)
            }
            ("angle", [a, b, c]) => {
                let from = self.join(b, a, &names[..2])?.direction;
                let to = self.join(b, c, &names[1..])?.direction;
                Angle([plane.dot(&from, &to)?, plane.cross(&from, &to)?])
            }
            ("collinear", [_, _, _, ..]) => self.for_all(points, 3, |p| plane.orientation([p[0], p[1], p[2]]))?,
            ("concyclic", [_, _, _, _, ..]) => {
                self.for_all(points, 4, |p| plane.circle_defect([p[0], p[1], p[2], p[3]]))?
            }
            ("conic", &[a, b, c, d, e, f]) => {
                let product = |triangles: [[&Vector; 3]; 4]| {
                    triangles
                        .into_iter()
                        .try_fold(self.field.constant(1), |product, t| product.mul_by(&plane.orientation(t)?, AUTO, cx))
                };
                let left = product([[a, c, e], [b, d, e], [a, b, f], [c, d, f]])?;
                Claim(vec![left.sub(&product([[a, b, e], [c, d, e], [a, c, f], [b, d, f]])?, cx)?])
            }
            _ => return Ok(None),
        }))
    }

    /// The functions of lines and circles. `own` names the result.
    fn of_curves(&mut self, name: &str, values: &[Value], names: &[&str], own: &str) -> Result<Option<Value>> {
        use Value::{Circle as C, Line as L};
        let plane = self.plane;
        let cx = self.plane.0;
        Ok(Some(match (name, values) {
            ("on", [L(l)]) => Point(plane.along(&l.base, &self.auxiliary(Role::Slider), &l.direction)?),
            ("on", [C(c)]) => Point(self.on_circle(c, [own, names[0]])?),
            ("on", [Point(p), L(l)]) => Claim(vec![plane.offset(p, l)?]),
            ("on", [Point(p), C(c)]) => Claim(vec![plane.power(p, c)?]),
            ("intersection", [L(l), L(m)]) => {
                let sine = plane.cross(&m.direction, &l.direction)?;
                self.require(std::slice::from_ref(&sine), format!("{} are not parallel", listed(names)))?;
                Point(plane.along(
                    &l.base,
                    &plane.offset(&l.base, m)?.neg().div_exact_by(&sine, AUTO, cx)?,
                    &l.direction,
                )?)
            }
            ("intersection", [L(l), C(c)] | [C(c), L(l)]) => Point(self.cut(l, c)?),
            ("intersection", [C(c), C(d)]) => {
                Point(self.radical_axis(c, d, names).and_then(|axis| self.cut(&axis, c))?)
            }
            ("other", [first @ (L(_) | C(_)), second @ (L(_) | C(_)), Point(p)]) => {
                let (base, direction) = match (first, second) {
                    (L(l), C(c)) | (C(c), L(l)) => (c.center.clone(), turned(&l.direction)),
                    (C(c), C(d)) => (c.center.clone(), plane.primitive(&self.centers(c, d, names)?)?),
                    _ => return Ok(None),
                };
                for (curve, text) in [first, second].into_iter().zip(names) {
                    let claim = self.of_curves("on", &[Point(p.clone()), curve.clone()], names, own)?;
                    if !matches!(claim, Some(Claim(claim)) if self.establish(claim[0].clone())?) {
                        fail!(Undefined, "the construction is impossible: {} does not lie on {text}", names[2]);
                    }
                }
                Point(plane.mirrored(p, &Line { base, direction })?)
            }
            ("foot", [Point(p), L(l)]) => Point(plane.foot(p, l)?),
            ("reflection", [Point(p), L(l)]) => Point(plane.mirrored(p, l)?),
            ("center", [C(c)]) => Point(c.center.clone()),
            ("radius", [C(c)]) => Length(c.square.clone()),
            ("power", [Point(p), C(c)]) => Number(plane.power(p, c)?),
            ("parallel", [Point(p), L(l)]) => L(Line { base: p.clone(), direction: l.direction.clone() }),
            ("perpendicular", [Point(p), L(l)]) => L(Line { base: p.clone(), direction: turned(&l.direction) }),
            ("polar", [Point(p), C(c)]) => {
                let v = self.separation(&c.center, p, &[names[0], &format!("the centre of {}", names[1])])?;
                L(self.across(&c.center, &v, &c.square)?)
            }
            ("radical_axis", [C(c), C(d)]) => L(self.radical_axis(c, d, names)?),
            ("circle", [Point(center), Length(square)]) => {
                C(Circle { center: center.clone(), square: square.clone(), through: None })
            }
            ("circle", [Point(center), Number(r)]) => {
                self.require_non_negative(r, names[1]);
                C(Circle { center: center.clone(), square: r.mul_by(r, AUTO, cx)?, through: None })
            }
            ("angle", [L(l), L(m)]) => {
                Angle([plane.dot(&l.direction, &m.direction)?, plane.cross(&l.direction, &m.direction)?])
            }
            ("parallel", [L(l), L(m)]) => Claim(vec![plane.cross(&l.direction, &m.direction)?]),
            ("perpendicular", [L(l), L(m)]) => Claim(vec![plane.dot(&l.direction, &m.direction)?]),
            ("concurrent", [L(l), L(m), L(n)]) => {
                let term = |m: &Line, n: &Line| {
                    plane.offset(&l.base, m)?.mul_by(&plane.cross(&l.direction, &n.direction)?, AUTO, cx)
                };
                Claim(vec![term(m, n)?.sub(&term(n, m)?, cx)?])
            }
            ("tangent", [L(l), C(c)] | [C(c), L(l)]) => {
                let reach = c.square.mul_by(&plane.dot(&l.direction, &l.direction)?, AUTO, cx)?;
                Claim(vec![plane.offset(&c.center, l)?.pow(2, cx)?.sub(&reach, cx)?])
            }
            ("tangent", [C(c), C(d)]) => {
                let product = c.square.mul_by(&d.square, AUTO, cx)?.mul_by(&self.field.constant(4), AUTO, cx)?;
                Claim(vec![plane.power(&c.center, d)?.sub(&c.square, cx)?.pow(2, cx)?.sub(&product, cx)?])
            }
            _ => return Ok(None),
        }))
    }

    /// Applies a function or an operator to values with these texts; `own` is the text of the result.
    pub(super) fn call(&mut self, name: &str, values: &[Value], names: &[&str], own: &str) -> Result<Value> {
        let Some((_, signature)) = SIGNATURES.iter().find(|(known, _)| known.split(' ').any(|known| known == name))
        else {
            let known = SIGNATURES
                .iter()
                .flat_map(|(known, _)| known.split(' '))
                .filter(|known| known.contains(char::is_alphabetic));
            fail!(BadArgument, "unknown function '{name}'; choose from {}", known.collect::<Vec<_>>().join(", "));
        };
        if let Some(points) = all_points(values)
            && let Some(value) = self.of_points(name, &points, names)?
        {
            return Ok(value);
        }
        if let Some(value) = self.of_curves(name, values, names, own)? {
            return Ok(value);
        }
        if let Some(value) = self.of_measures(name, values, names)? {
            return Ok(value);
        }
        if let Some(value) = self.of_order(name, values)? {
            return Ok(value);
        }
        let number = |(value, text): (&Value, &&str)| match value {
            Length(square) => self.length(square, text).map(Number),
            _ => Ok(value.clone()),
        };
        let values: Vec<Value> = values.iter().zip(names).map(number).collect::<Result<_>>()?;
        match self.of_numbers(name, &values, names)?.or(self.of_order(name, &values)?) {
            Some(value) => Ok(value),
            None => fail!(BadArgument, "'{name}' takes {signature}"),
        }
    }
}
