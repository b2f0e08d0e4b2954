//! Whether an elliptic curve is supersingular, by walks along 2-isogenies, after Sutherland, and Hashimoto and Nuida.
//!
//! Over GF(p²), every curve that is isogenous to a supersingular one has all its points of order 2. An ordinary curve
//! lies on a volcano, whose floor has not, and one of the three paths that never turn back goes straight down to it. So
//! both answers are proved.
//!
//! A volcano of height h and trace t has 4^h dividing (2p - t)(2p + t). These factors add up to 4p, so one of them is
//! not divisible by 8, and 4^h < 16p. That halves the length of the papers' walks.
//!
//! For p of n bits, a supersingular curve costs about 3n powers in GF(p). Most ordinary ones cost a few.

use super::field::{Element, QuadraticField};
use super::radicals::Radicals;
use crate::arith::Int;
use crate::arith::residues::kronecker;
use crate::coeff::{Domain, Field, Finite};
use crate::control::{Context, Result, excerpt, fail};
use crate::poly::{Base, BaseKind, Poly};

/// The thirteen rational invariants with complex multiplication, each with the discriminant of its field.
const RATIONAL_INVARIANTS: [(i64, i64); 13] = [
    (0, -3),
    (54_000, -3),
    (-12_288_000, -3),
    (1728, -4),
    (287_496, -4),
    (-3375, -7),
    (16_581_375, -7),
    (8000, -8),
    (-32_768, -11),
    (-884_736, -19),
    (-884_736_000, -43),
    (-147_197_952_000, -67),
    (-262_537_412_640_768_000, -163),
];

/// y² = x(x² + ax + b), about to be divided by its point (0, 0).
///
/// It is the Legendre form with λ = b and a = -(1 + λ), up to a scale. Leaving the scale free saves an inversion a
/// step.
struct Walker {
    a: Element,
    b: Element,
}

impl Walker {
    /// The quotient, with a point at the origin that does not lead back. `None` on the floor, which has no such point.
    fn step(&self, squares: &Radicals, cx: &Context) -> Result<Option<Walker>> {
        let field = &squares.field;
        // The quotient y² = x(x² - 2ax + a² - 4b) has points of order 2 at 0, which leads back, and at a ± 2√b.
        let Some(root) = squares.sqrt(&self.b, cx)? else { return Ok(None) };
        let origin = field.add_multiple(&self.a, 2, &root);
        let b = field.scale(&field.mul(&origin, &root), &Int::from(4u64));
        Ok(Some(Walker { a: field.add_multiple(&self.a, 6, &root), b }))
    }
}

/// The curve y² = x³ - 3jk·x - 2jk² with k = j - 1728, at each of its points of order 2, if GF(p²) has all three.
fn starts(j: &Element, k: &Element, squares: &Radicals, cx: &Context) -> Result<Option<Vec<Walker>>> {
    let field = &squares.field;
    // By Cardano the points are at w + jk/w, where w³ = jk(k + √(-1728k)).
    let Some(root) = squares.sqrt(&field.scale(k, &Int::from(-1728i64)), cx)? else { return Ok(None) };
    let jk = field.mul(j, k);
    let cube = field.mul(&jk, &field.add_multiple(k, 1, &root));
    let Some(w) = Radicals::cube(field).root(&cube, cx)? else { return Ok(None) };
    let partner = field.mul(&jk, &field.inverse(&w));
    let Some(root_of_minus_three) = squares.sqrt(&field.integer(-3), cx)? else {
        fail!(Internal, "-3 has no square root in GF(p^2)")
    };
    // With the cube roots (-1 ± √-3)/2 of unity, the other two are (-first ± gap)/2.
    let first = field.add_multiple(&w, 1, &partner);
    let gap = field.mul(&field.add_multiple(&w, -1, &partner), &root_of_minus_three);
    let minus_half = &field.p >> 1;
    let [second, third] = [1, -1].map(|sign| field.scale(&field.add_multiple(&first, sign, &gap), &minus_half));
    let three = Int::from(3u64);
    let centred = |x: Element| Walker {
        a: field.scale(&x, &three),
        b: field.scale(&field.add_multiple(&field.mul(&x, &x), -1, &jk), &three),
    };
    Ok(Some([first, second, third].map(centred).into()))
}

/// For p > 3.
fn walk(field: &QuadraticField, j: &Element, cx: &Context) -> Result<bool> {
    // By Deuring, a curve with complex multiplication is supersingular unless p splits. The walk needs this for 0 and
    // 1728.
    if let Some((_, discriminant)) = RATIONAL_INVARIANTS.iter().find(|(value, _)| *j == field.integer(*value)) {
        return Ok(kronecker(&Int::from(*discriminant), &field.p) != 1);
    }
    let k = field.add_multiple(j, -1, &field.integer(1728));
    let squares = Radicals::square(field);
    let Some(mut walkers) = starts(j, &k, &squares, cx)? else { return Ok(false) };
    let greatest_height = field.p.bits().div_ceil(2) + 2;
    for step in 0..greatest_height {
        cx.report("isogenies", step, greatest_height)?;
        for walker in &mut walkers {
            let Some(next) = walker.step(&squares, cx)? else { return Ok(false) };
            *walker = next;
        }
    }
    Ok(true)
}

/// For an element outside GF(p): the field that it generates and itself in it, if that field is GF(p²).
fn as_quadratic(field: &Finite, j: &Int) -> Option<(QuadraticField, Element)> {
    let p = field.characteristic();
    let square = field.mul(j, j);
    let digits = field.digits(j);
    // If j² = trace·j - norm, any coordinate but the constant one shows the trace.
    let place = digits.iter().rposition(|digit| !digit.is_zero())?;
    let half_trace = (&field.digits(&square)[place] * &(&digits[place] << 1).inverse_mod(&p)?).modulo(&p);
    let centred = field.sub(j, &field.embed(&half_trace));
    let d = field.representative(&field.mul(&centred, &centred))?;
    Some((QuadraticField { p, d }, Element { u: half_trace, v: Int::ONE }))
}

/// Whether the elliptic curves with this j-invariant, a constant of any finite field, are supersingular. It is proved.
///
/// ```
/// use eliminant::{Coefficients, Context, Order, Ring, is_supersingular};
///
/// let cx = Context::new();
/// let field = Ring::new(Coefficients::galois(&101.into(), 1, &cx)?, &["x"], Order::Lex)?;
/// assert!(is_supersingular(&field.constant(57), &cx)?);
/// assert!(!is_supersingular(&field.constant(58), &cx)?);
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn is_supersingular(j: &Poly, cx: &Context) -> Result<bool> {
    let ring = j.ring();
    ring.check_domain()?;
    let (p, extension) = match ring.base() {
        BaseKind::Word(field) => (field.characteristic(), None),
        BaseKind::Finite(field) => (field.characteristic(), Some((field, j.value(field)))),
        _ => fail!(BadArgument, "a j-invariant must lie in a finite field: give a prime modulus"),
    };
    let residue = j.as_integer();
    let algebraic = extension.filter(|(_, value)| value.den.is_none() && value.num.is_constant());
    if residue.is_none() && algebraic.is_none() {
        fail!(BadArgument, "a j-invariant must be a number, not {}", excerpt(&j.to_string()));
    }
    // In the characteristics 2 and 3, the only supersingular invariant is 0 = 1728.
    if p <= Int::from(3u64) {
        return Ok(j.is_zero());
    }
    let quadratic = match residue {
        Some(residue) => Some((QuadraticField::new(&p), Element::scalar(residue))),
        None => algebraic.and_then(|(field, value)| as_quadratic(field, &value.num.leading())),
    };
    // Every supersingular invariant lies in GF(p²).
    quadratic.map_or(Ok(false), |(field, j)| walk(&field, &j, cx))
}
