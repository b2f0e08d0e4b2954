//! Real algebraic numbers as values. Each becomes a coordinate of a point, and a result is a further one.

use super::algebra::{Polynomial, renumbered, variable};
use super::model::Model;
use super::point::{Coordinate, Root};
use crate::arith::Rational;
use crate::coeff::Integers;
use crate::control::{Context, Result, fail};
use crate::poly::{BaseKind, Poly, Sparse};
use crate::roots::RealRoot;
use crate::roots::real::RootLocation;
use std::cmp::Ordering;
use std::sync::Arc;

/// The digits of a result, which [`RealRoot::refine`] extends.
const DIGITS: u64 = 15;

/// The point with these coordinates, and room for one more.
fn model_of(roots: &[&RealRoot]) -> Model {
    let mut model = Model::new(roots.len() + 1);
    for (var, root) in roots.iter().enumerate() {
        let coordinate = match &root.place {
            RootLocation::Rational((num, den)) => Coordinate::Rational(Rational::new(num.clone(), den.clone())),
            RootLocation::Bracketed(poly, bracket) => Coordinate::Root(Root {
                poly: Arc::new(Sparse::zero(&Integers, 1).undense(0, poly.coeffs.clone())),
                low: bracket.low.clone(),
                high: bracket.high.clone(),
                is_minimal: false,
            }),
        };
        model.append([(var, 0)].into_iter(), vec![coordinate]);
    }
    model
}

pub(super) fn compare(a: &RealRoot, b: &RealRoot, cx: &Context) -> Result<Ordering> {
    model_of(&[a, b]).sign(&variable(3, 0).sub(&variable(3, 1)), cx)
}

/// The numerator and the denominator of a function of as many variables as there are coordinates.
fn fraction(function: &Poly, point: &[RealRoot], cx: &Context) -> Result<[Polynomial; 2]> {
    let ring = function.ring();
    if !matches!(ring.base(), BaseKind::Integers(_)) {
        fail!(BadArgument, "a value at a real point needs rational coefficients");
    }
    let count = ring.symbols().len();
    if count != point.len() {
        fail!(
            BadArgument,
            "the ring has {count} variables and parameters, but the point has {} coordinates",
            point.len()
        );
    }
    let value = function.value(&Integers);
    // It is renumbered here, and again in the model.
    cx.afford(2.0 * value.bytes() as f64)?;
    Ok([&value.num, &*value.denominator()].map(|part| renumbered(part, count + 1, &|var| var)))
}

fn nonzero(sign: Ordering) -> Result<Ordering> {
    if sign.is_eq() { fail!(Undefined, "the denominator vanishes at the point") } else { Ok(sign) }
}

impl RealRoot {
    /// The exact order of two real algebraic numbers.
    pub fn compare(&self, other: &RealRoot, cx: &Context) -> Result<Ordering> {
        compare(self, other, cx)
    }
}

impl Poly {
    /// The sign, -1, 0 or 1, at a point with a real algebraic number for each variable, and then for each parameter.
    pub fn sign_at(&self, point: &[RealRoot], cx: &Context) -> Result<i32> {
        let [numerator, denominator] = fraction(self, point, cx)?;
        let mut model = model_of(&point.iter().collect::<Vec<_>>());
        Ok(nonzero(model.sign(&denominator, cx)?)? as i32 * model.sign(&numerator, cx)? as i32)
    }

    /// The value at such a point. This is the arithmetic of real algebraic numbers: a sum is the value of x + y, and a
    /// quotient that of x/y with the parameter y.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, RealValue, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Rationals, &["x", "y"], Order::Lex)?;
    /// let point = [RealValue::parse("sqrt(2)", 5, &cx)?.root, RealValue::parse("sqrt(8)", 5, &cx)?.root];
    /// assert_eq!(ring.parse("x*y", &cx)?.value_at(&point, &cx)?.interval().to_decimal(5), "4");
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn value_at(&self, point: &[RealRoot], cx: &Context) -> Result<RealRoot> {
        let [numerator, denominator] = fraction(self, point, cx)?;
        let mut model = model_of(&point.iter().collect::<Vec<_>>());
        nonzero(model.sign(&denominator, cx)?)?;
        let var = point.len();
        model.solve(var, &variable(var + 1, var).mul(&denominator, cx)?.sub(&numerator), cx)?;
        Ok(model.value(var, DIGITS, cx)?.root)
    }
}
