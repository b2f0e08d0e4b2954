//! The branches of a plane curve at a point, as Duval's rational Puiseux expansions.
//!
//! Each edge of the Newton polygon, with each root of its polynomial, gives the next term of some branches. Scaling x by a
//! power of that root keeps the coefficients in the least field. A simple root leaves a smooth curve, whose series follows
//! by Newton's iteration.

use super::{X, Y, plane_of, root_of, shifted, support, with_exponents};
use crate::arith::number_theory::gcd_words;
use crate::control::{AUTO, Context, Result, fail};
use crate::local::multiplicity::at_origin;
use crate::poly::sparse::{add_exponents, mul_exponents};
use crate::poly::{Order, Poly, Ring};

/// One branch of a curve, which may stand for its conjugates too.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PuiseuxBranch {
    /// The first coordinate, in a ring of one variable t over the least field of the branch: that of the point, plus a
    /// constant times t to the power `ramification`.
    pub x: Poly,
    /// The start of the series of the second coordinate.
    pub y: Poly,
    /// 0 if the branch is the vertical line.
    pub ramification: u64,
    /// `y` has all terms of degree below this.
    pub precision: u64,
    /// The number of branches that it stands for: the degree of its field.
    pub conjugates: u64,
}

/// Branches on the way. With the variables x and y of `curve`, the coordinates are `abscissa`, and `ordinate` plus
/// `scale` times y. The first and the last are single terms.
struct Expansion {
    curve: Poly,
    abscissa: Poly,
    ordinate: Poly,
    scale: Poly,
}

/// An edge of a Newton polygon: the terms x^i·y^j with the least run·i + rise·j, so that y is about x^(rise/run).
struct Edge {
    run: u64,
    rise: u64,
    level: u64,
    /// The least exponent of y on it.
    start: u64,
}

/// The edges that give branches through the origin, for a curve that neither x nor y divides.
fn newton_polygon(curve: &Poly) -> Result<Vec<Edge>> {
    let exponents = support(curve);
    let mut corner = *exponents.iter().filter(|[_, j]| *j == 0).min().expect("y does not divide it");
    let mut edges = Vec::new();
    while corner[X] > 0 {
        let [i, j] = corner;
        // The next corner is the farthest of those with the steepest descent.
        let descent = |a: &[u64; 2], b: &[u64; 2]| u128::from(i - a[X]) * u128::from(b[Y] - j);
        let candidates = exponents.iter().filter(|point| point[X] < i && point[Y] > j);
        corner = *candidates
            .max_by(|a, b| descent(a, b).cmp(&descent(b, a)).then(a[Y].cmp(&b[Y])))
            .expect("x does not divide it");
        let common = gcd_words(i - corner[X], corner[Y] - j);
        let run = (corner[Y] - j) / common;
        let rise = (i - corner[X]) / common;
        let weight = |[i, j]: [u64; 2]| add_exponents(mul_exponents(run, i)?, mul_exponents(rise, j)?);
        exponents.iter().try_for_each(|&point| weight(point).map(drop))?;
        edges.push(Edge { run, rise, level: weight(corner)?, start: j });
    }
    Ok(edges)
}

/// The series y(x) with y(0) = 0 on a curve that is smooth at the origin, and not vertical there.
fn smooth_series(curve: &Poly, precision: u64, cx: &Context) -> Result<Poly> {
    let ring = curve.ring();
    let product = |a: &Poly, b: &Poly, order: u64| a.mul_by(b, AUTO, cx)?.truncated(X, order, cx);
    let value_at = |coefficients: &[Poly], series: &Poly, order: u64| {
        let step = |value: Poly, next: &Poly| product(&value, series, order)?.add(&next.truncated(X, order, cx)?, cx);
        // The series has no constant term, so its higher powers are beyond the order.
        coefficients.iter().take(order as usize).rev().try_fold(ring.constant(0), step)
    };
    let values = curve.coefficients(Y, cx)?;
    let slopes = curve.derivative(Y, cx)?.coefficients(Y, cx)?;
    let mut series = ring.constant(0);
    let mut inverse = slopes[0].coefficient(X, 0, cx)?.reciprocal()?;
    let mut order = 1;
    while order < precision {
        // The inverse of the slope is needed to the order that the series has, which each step doubles.
        let error = product(&value_at(&slopes, &series, order)?, &inverse, order)?;
        inverse = product(&inverse, &error.neg().add_word(2, cx)?, order)?;
        order = order.saturating_mul(2).min(precision);
        series = series.sub(&product(&value_at(&values, &series, order)?, &inverse, order)?, cx)?;
    }
    Ok(series)
}

impl Expansion {
    /// The branches with one root of the polynomial of an edge. The root is a constant over their field.
    fn along(&self, edge: &Edge, root: &Poly, cx: &Context) -> Result<Expansion> {
        let Edge { run, rise, level, .. } = *edge;
        let ring = root.ring();
        // With u·run - v·rise = 1, x becomes root^v·x^run, and y becomes x^rise·(root^u + y).
        let inverse = crate::arith::Int::from(rise).inverse_mod(&run.into()).and_then(|inverse| inverse.to_u64());
        let v = (run - inverse.unwrap_or(0)) % run;
        let u = (mul_exponents(v, rise)? + 1) / run;
        let scaling = [(X, ring.symbol(X).mul_by(&root.pow(v, cx)?, AUTO, cx)?)];
        let scaled = |poly: &Poly| poly.to_ring(ring, cx)?.substitute(&scaling, cx);
        let ramified = |poly: &Poly| scaled(poly)?.substitute(&[(X, ring.monomial(&[run]))], cx);
        let shift = root.pow(u, cx)?;
        let scale = ramified(&self.scale)?.mul_by(&ring.monomial(&[rise]), AUTO, cx)?;
        Ok(Expansion {
            curve: shifted(
                &with_exponents(&scaled(&self.curve)?, &|i, j| [run * i + rise * j - level, j]),
                Y,
                &shift,
                cx,
            )?,
            abscissa: ramified(&self.abscissa)?,
            ordinate: ramified(&self.ordinate)?.add(&scale.mul_by(&shift, AUTO, cx)?, cx)?,
            scale,
        })
    }

    /// The coordinates of its one branch, or of that on which y is 0, and their precision.
    fn coordinates(&self, is_exact: bool, precision: u64, cx: &Context) -> Result<(Poly, Poly, u64)> {
        let known = self.scale.degree(X)?.unwrap_or(0);
        let precision = precision.max(known + 1);
        let series =
            if is_exact { self.curve.ring().constant(0) } else { smooth_series(&self.curve, precision - known, cx)? };
        Ok((self.abscissa.clone(), self.ordinate.add(&self.scale.mul_by(&series, AUTO, cx)?, cx)?, precision))
    }
}

/// For a square-free curve that x does not divide.
fn branches_at_origin(curve: Poly, precision: u64, taken: &Ring, cx: &Context) -> Result<Vec<(Poly, Poly, u64)>> {
    let plane = curve.ring().clone();
    let characteristic = plane.coefficients().characteristic().and_then(|prime| u64::try_from(prime).ok());
    let mut found = Vec::new();
    let mut pending =
        vec![Expansion { curve, abscissa: plane.symbol(X), ordinate: plane.constant(0), scale: plane.constant(1) }];
    while let Some(mut expansion) = pending.pop() {
        cx.report("branches", found.len(), 0)?;
        if support(&expansion.curve).contains(&[0, 1]) && !support(&expansion.curve).contains(&[0, 0]) {
            found.push(expansion.coordinates(false, precision, cx)?);
            continue;
        }
        if support(&expansion.curve).iter().all(|[_, j]| *j > 0) {
            found.push(expansion.coordinates(true, precision, cx)?);
            expansion.curve = with_exponents(&expansion.curve, &|i, j| [i, j - 1]);
        }
        for edge in newton_polygon(&expansion.curve)? {
            if let Some(prime) = characteristic.filter(|prime| edge.run.is_multiple_of(*prime)) {
                fail!(
                    Unsupported,
                    "a branch is wildly ramified in characteristic {prime}, where it has no Puiseux series"
                );
            }
            let weighted = with_exponents(&expansion.curve, &|i, j| [edge.run * i + edge.rise * j - edge.level, j]);
            let on_edge = with_exponents(&weighted.coefficient(X, 0, cx)?, &|_, j| [0, (j - edge.start) / edge.run]);
            for (factor, _) in on_edge.factor(cx)?.factors {
                pending.push(expansion.along(&edge, &root_of(&factor, taken, cx)?, cx)?);
            }
        }
    }
    Ok(found)
}

impl Poly {
    /// The branches of a plane curve through a point, in a variable t of this name; an empty list stands for the origin.
    /// Each series has at least its terms of degree below `precision`, and all that tell it from the others. A multiple
    /// component counts once.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let cusp = Ring::new(Coefficients::Rationals, &["x", "y"], Order::DegRevLex)?.parse("y^2 - x^3 - x^4", &cx)?;
    /// let branch = &cusp.puiseux_branches(&[], 6, "t", &cx)?[0];
    /// assert_eq!([branch.x.to_string(), branch.y.to_string()], ["t^2", "1/2*t^5 + t^3"]);
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn puiseux_branches(
        &self,
        point: &[Poly],
        precision: u64,
        name: &str,
        cx: &Context,
    ) -> Result<Vec<PuiseuxBranch>> {
        let plane = plane_of(self)?;
        if self.ring().vars() != 2 {
            fail!(BadArgument, "a plane curve needs two variables, but {}", self.ring().describe_variables());
        }
        let line = Ring::new(plane.coefficients().clone(), &[name], Order::DegRevLex)?;
        let taken = if plane.find(name).is_some() { plane.clone() } else { plane.adjoin_variables(&[name])? };
        let moved = at_origin(self.ring(), std::slice::from_ref(self), point, cx)?.1[0].to_ring(&plane, cx)?;
        let mut parts = moved.square_free(cx)?.factors.into_iter();
        let mut curve = parts.try_fold(plane.constant(1), |product, (part, _)| product.mul_by(&part, AUTO, cx))?;
        let mut found = Vec::new();
        if support(&curve).iter().all(|[i, _]| *i > 0) {
            found.push((plane.constant(0), plane.symbol(X), precision.max(2)));
            curve = with_exponents(&curve, &|i, j| [i - 1, j]);
        }
        found.extend(branches_at_origin(curve, add_exponents(precision, 0)?, &taken, cx)?);

        let branch = |(x, y, precision): (Poly, Poly, u64)| {
            let line = &line.over(x.ring().coefficients())?;
            let coordinate = |series: &Poly, var: usize| {
                let start = point.get(var).map_or(Ok(line.constant(0)), |start| start.to_ring(line, cx))?;
                series.map(line, &[line.symbol(0), line.constant(0)], cx)?.add(&start, cx)
            };
            let conjugates = (line.coefficients().degree() / plane.coefficients().degree()) as u64;
            let ramification = x.degree(X)?.unwrap_or(0);
            Ok(PuiseuxBranch { x: coordinate(&x, X)?, y: coordinate(&y, Y)?, ramification, precision, conjugates })
        };
        found.into_iter().map(branch).collect()
    }
}
