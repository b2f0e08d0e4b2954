//! The functions of the construction language.
//!
//! Each division is by something that a requirement keeps from zero, so on every real figure that meets the
//! requirements the formulas give the true coordinates. Every function but `point`, `x` and `y` commutes with motions.

use super::figure::Value::{Angle, Claim, Length, Number, Point};
use super::figure::{Figure, Role, Value};
use super::plane::{Circle, Line, Vector, turned};
use crate::control::{Result, fail};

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
];
const MAX_EXPONENT: i64 = 1000;

/// Some names, in the same words for every order.
fn listed(names: &[&str]) -> String {
    let mut names = names.to_vec();
    names.sort_unstable();
    format!("{} and {}", names[..names.len() - 1].join(", "), names[names.len() - 1])
}

fn whole(number: &Poly) -> Option<i64> {
    number.as_integer()?.small().filter(|n| n.abs() <= MAX_EXPONENT)
}

fn all_points(values: &[Value]) -> Option<Vec<&Vector>> {
    values.iter().map(|value| if let Point(point) = value { Some(point) } else { None }).collect()
}

impl Figure<'_> {
    fn fraction(&self, num: i64, den: i64) -> Result<Poly> {
        self.field.constant(num).div_exact(&self.field.constant(den), self.plane.0)
    }

    /// The vector between two points that must differ.
    fn separation(&mut self, a: &Vector, b: &Vector, names: &[&str]) -> Result<Vector> {
        let vector = self.plane.between(a, b)?;
        self.require(&vector, format!("{} are distinct", listed(names))).map(|()| vector)
    }

    fn join(&mut self, a: &Vector, b: &Vector, names: &[&str]) -> Result<Line> {
        let direction = self.separation(a, b, names)?;
        Ok(Line { base: a.clone(), direction: self.plane.primitive(&direction)? })
    }

    /// Twice the area of a triangle that must not be flat.
    fn triangle(&mut self, corners: [&Vector; 3], names: &[&str]) -> Result<Poly> {
        let area = self.plane.orientation(corners)?;
        self.require(std::slice::from_ref(&area), format!("{} are not collinear", listed(names))).map(|()| area)
    }

    fn circumcenter(&mut self, [a, b, c]: [&Vector; 3], names: &[&str]) -> Result<Vector> {
        let (plane, cx, area) = (self.plane, self.plane.0, self.triangle([a, b, c], names)?);
        let (u, v) = (plane.between(a, b)?, plane.between(a, c)?);
        let zero = [self.field.constant(0), self.field.constant(0)];
        let w = plane.along(&plane.along(&zero, &plane.dot(&u, &u)?, &v)?, &plane.dot(&v, &v)?.neg(), &u)?;
        plane.along(a, &self.fraction(-1, 2)?.div_exact(&area, cx)?, &turned(&w))
    }

    fn centroid(&self, [a, b, c]: [&Vector; 3]) -> Result<Vector> {
        self.plane.dividing(a, &self.plane.dividing(b, c, &self.fraction(1, 2)?)?, &self.fraction(2, 3)?)
    }

    /// With the signs of the lengths open, it is an excentre as well.
    fn incenter(&mut self, [a, b, c]: [&Vector; 3], names: &[&str]) -> Result<Vector> {
        let (plane, cx) = (self.plane, self.plane.0);
        self.triangle([a, b, c], names)?;
        let [p, q, r] = [(b, c), (c, a), (a, b)].map(|(from, to)| self.root(&plane.squared_distance(from, to)?));
        let (q, r) = (q?, r?);
        let perimeter = p?.add(&q, cx)?.add(&r, cx)?;
        let point = plane.dividing(a, b, &q.div_exact(&perimeter, cx)?)?;
        plane.along(&point, &r.div_exact(&perimeter, cx)?, &plane.between(a, c)?)
    }

    fn centers(&mut self, c: &Circle, d: &Circle, names: &[&str]) -> Result<Vector> {
        let vector = self.plane.between(&c.center, &d.center)?;
        self.require(&vector, format!("{} are not concentric", listed(&names[..2]))).map(|()| vector)
    }

    /// The line across the vector v from a point, at `distance`/v² times that vector.
    fn across(&self, from: &Vector, v: &Vector, distance: &Poly) -> Result<Line> {
        let base = self.plane.along(from, &distance.div_exact(&self.plane.dot(v, v)?, self.plane.0)?, v)?;
        Ok(Line { base, direction: self.plane.primitive(&turned(v))? })
    }

    fn radical_axis(&mut self, c: &Circle, d: &Circle, names: &[&str]) -> Result<Line> {
        let (v, cx) = (self.centers(c, d, names)?, self.plane.0);
        let twice = self.plane.power(&c.center, d)?.add(&c.square, cx)?;
        self.across(&c.center, &v, &twice.mul(&self.fraction(1, 2)?, cx)?)
    }

    /// Either of the two common points.
    fn cut(&mut self, line: &Line, circle: &Circle) -> Result<Vector> {
        let point = self.plane.along(&line.base, &self.auxiliary(Role::Root), &line.direction)?;
        self.equation(self.plane.power(&point, circle)?);
        Ok(point)
    }

    fn on_circle(&mut self, circle: &Circle, names: [&str; 2]) -> Result<Vector> {
        let (plane, cx, t, [zero, one]) =
            (self.plane, self.plane.0, self.auxiliary(Role::Slider), [0, 1].map(|c| self.field.constant(c)));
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
        plane.along(&circle.center, &one.div_exact(&plane.dot(&half, &half)?, cx)?, &radius)
    }

    fn cosine(&mut self, degrees: i64) -> Result<Poly> {
        let degrees = 180 - (180 - degrees.rem_euclid(360)).abs();
        let twice = match degrees.min(180 - degrees) {
            0 => self.field.constant(2),
            30 => self.root(&self.field.constant(3))?,
            45 => self.root(&self.field.constant(2))?,
            60 => self.field.constant(1),
            90 => self.field.constant(0),
            _ => fail!(BadArgument, "a rotation must be by a multiple of 30 or 45 degrees"),
        };
        twice.mul(&self.fraction(if degrees > 90 { -1 } else { 1 }, 2)?, self.plane.0)
    }

    /// The claim that every `size` of the points have a property.
    fn for_all(&self, points: &[&Vector], size: usize, claim: impl Fn(&[&Vector]) -> Result<Poly>) -> Result<Value> {
        let (mut subset, mut claims): (Vec<usize>, _) = ((0..size).collect(), Vec::new());
        loop {
            claims.push(claim(&subset.iter().map(|&i| points[i]).collect::<Vec<_>>())?);
            if !crate::poly::factor::next_subset(&mut subset, points.len()) {
                return Ok(Claim(claims));
            }
        }
    }

    /// The functions of points alone.
    fn of_points(&mut self, name: &str, points: &[&Vector], names: &[&str]) -> Result<Option<Value>> {
        let (plane, cx) = (self.plane, self.plane.0);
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
                let (area, u, v) = (self.triangle([a, b, c], names)?, plane.between(a, b)?, plane.between(a, c)?);
                Point(plane.along(a, &plane.dot(&u, &v)?.div_exact(&area, cx)?, &turned(&plane.between(c, b)?))?)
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
                Number(rest.windows(2).try_fold(self.field.constant(0), add)?.mul(&self.fraction(1, 2)?, cx)?)
            }
            ("ratio", [a, b, c, d]) => {
                let unit = self.separation(c, d, &names[2..])?;
                let direction = plane.primitive(&unit)?;
                Number(plane.dot(&plane.between(a, b)?, &direction)?.div_exact(&plane.dot(&unit, &direction)?, cx)?)
            }
            ("angle", [a, b, c]) => {
                let (from, to) = (self.join(b, a, &names[..2])?.direction, self.join(b, c, &names[1..])?.direction);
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
                        .try_fold(self.field.constant(1), |product, t| product.mul(&plane.orientation(t)?, cx))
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
        let (plane, cx) = (self.plane, self.plane.0);
        Ok(Some(match (name, values) {
            ("on", [L(l)]) => Point(plane.along(&l.base, &self.auxiliary(Role::Slider), &l.direction)?),
            ("on", [C(c)]) => Point(self.on_circle(c, [own, names[0]])?),
            ("on", [Point(p), L(l)]) => Claim(vec![plane.offset(p, l)?]),
            ("on", [Point(p), C(c)]) => Claim(vec![plane.power(p, c)?]),
            ("intersection", [L(l), L(m)]) => {
                let sine = plane.cross(&m.direction, &l.direction)?;
                self.require(std::slice::from_ref(&sine), format!("{} are not parallel", listed(names)))?;
                Point(plane.along(&l.base, &plane.offset(&l.base, m)?.neg().div_exact(&sine, cx)?, &l.direction)?)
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
                C(Circle { center: center.clone(), square: r.mul(r, cx)?, through: None })
            }
            ("angle", [L(l), L(m)]) => {
                Angle([plane.dot(&l.direction, &m.direction)?, plane.cross(&l.direction, &m.direction)?])
            }
            ("parallel", [L(l), L(m)]) => Claim(vec![plane.cross(&l.direction, &m.direction)?]),
            ("perpendicular", [L(l), L(m)]) => Claim(vec![plane.dot(&l.direction, &m.direction)?]),
            ("concurrent", [L(l), L(m), L(n)]) => {
                let term =
                    |m: &Line, n: &Line| plane.offset(&l.base, m)?.mul(&plane.cross(&l.direction, &n.direction)?, cx);
                Claim(vec![term(m, n)?.sub(&term(n, m)?, cx)?])
            }
            ("tangent", [L(l), C(c)] | [C(c), L(l)]) => {
                let reach = c.square.mul(&plane.dot(&l.direction, &l.direction)?, cx)?;
                Claim(vec![plane.offset(&c.center, l)?.pow(2, cx)?.sub(&reach, cx)?])
            }
            ("tangent", [C(c), C(d)]) => {
                let product = c.square.mul(&d.square, cx)?.mul(&self.field.constant(4), cx)?;
                Claim(vec![plane.power(&c.center, d)?.sub(&c.square, cx)?.pow(2, cx)?.sub(&product, cx)?])
            }
            _ => return Ok(None),
        }))
    }

    /// The operations on lengths and angles that need no root.
    fn of_measures(&mut self, name: &str, values: &[Value], names: &[&str]) -> Result<Option<Value>> {
        let (plane, cx) = (self.plane, self.plane.0);
        let square = |value: &Value| match value {
            Length(square) => Some(Ok(square.clone())),
            Number(c) => c
                .denominator()
                .as_integer()
                .and(c.numerator().as_integer())
                .filter(|n| !n.is_negative())
                .map(|_| c.mul(c, cx)),
            _ => None,
        };
        let conjugate = |[c, s]: &Vector| [c.clone(), s.neg()];
        Ok(Some(match (name, values) {
            ("*", [Length(a), Length(b)]) if a == b => Number(a.clone()),
            ("*" | "/" | "=", [a @ Length(_), b] | [a, b @ Length(_)]) => {
                let (Some(a), Some(b)) = (square(a), square(b)) else { return Ok(None) };
                match self.of_numbers(name, &[Number(a?), Number(b?)], names)? {
                    Some(Number(square)) => Length(square),
                    claim => return Ok(claim),
                }
            }
            ("^", [Length(a), Number(n)]) => match whole(n).and_then(|n| u64::try_from(n).ok()) {
                Some(n) if n % 2 == 0 => Number(a.pow(n / 2, cx)?),
                Some(n) => Length(a.pow(n, cx)?),
                None => return Ok(None),
            },
            ("-", [Angle(a)]) => Angle(conjugate(a)),
            ("+", [Angle(a), Angle(b)]) => Angle(plane.times(a, b)?),
            ("-", [Angle(a), Angle(b)]) => Angle(plane.times(a, &conjugate(b))?),
            ("=", [Angle(a), Angle(b)]) => Claim(vec![plane.cross(a, b)?]),
            ("*", [Number(n), Angle(a)] | [Angle(a), Number(n)]) => {
                let Some(n) = whole(n) else { return Ok(None) };
                let (factor, one) =
                    (if n < 0 { conjugate(a) } else { a.clone() }, [1, 0].map(|c| self.field.constant(c)));
                Angle((0..n.abs()).try_fold(one, |power, _| plane.times(&power, &factor))?)
            }
            _ => return Ok(None),
        }))
    }

    fn of_numbers(&mut self, name: &str, values: &[Value], names: &[&str]) -> Result<Option<Value>> {
        let (plane, cx) = (self.plane, self.plane.0);
        Ok(Some(match (name, values) {
            ("-", [Number(a)]) => Number(a.neg()),
            ("+", [Number(a), Number(b)]) => Number(a.add(b, cx)?),
            ("-", [Number(a), Number(b)]) => Number(a.sub(b, cx)?),
            ("=", [Number(a), Number(b)]) => Claim(vec![a.sub(b, cx)?]),
            ("*", [Number(a), Number(b)]) => Number(a.mul(b, cx)?),
            ("/", [Number(a), Number(b)]) => {
                self.require(std::slice::from_ref(b), format!("{} is not zero", names[1]))?;
                Number(a.div_exact(b, cx)?)
            }
            ("^", [Number(a), Number(n)]) => match whole(n).and_then(|n| u64::try_from(n).ok()) {
                Some(n) => Number(a.pow(n, cx)?),
                None => return Ok(None),
            },
            ("sqrt", [Number(a)])
                if a.numerator().as_integer().is_some_and(|n| n.is_negative())
                    && a.denominator().as_integer().is_some() =>
            {
                fail!(Undefined, "the construction is impossible: {} is negative", names[0])
            }
            ("sqrt", [Number(a)]) => Length(a.clone()),
            ("point", [Number(x), Number(y)]) => Point([x.clone(), y.clone()]),
            ("divide", [Point(a), Point(b), Number(t)]) => Point(plane.dividing(a, b, t)?),
            ("rotation", [Point(p), Point(center), Number(degrees)]) => {
                let degrees = whole(degrees).unwrap_or(1);
                let turn = [self.cosine(degrees)?, self.cosine(degrees - 90)?];
                Point(plane.along(center, &self.field.constant(1), &plane.times(&turn, &plane.between(center, p)?)?)?)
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
        let number =
            |value: &Value| if let Length(square) = value { self.root(square).map(Number) } else { Ok(value.clone()) };
        let values: Vec<Value> = values.iter().map(number).collect::<Result<_>>()?;
        match self.of_numbers(name, &values, names)? {
            Some(value) => Ok(value),
            None => fail!(BadArgument, "'{name}' takes {signature}"),
        }
    }
}
