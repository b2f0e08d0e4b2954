//! GF(p²) as GF(p)(√d), for an odd prime of any size.
//!
//! [`Finite`](crate::coeff::Finite) has these fields too, but hides the two coordinates. With them in view, norms and
//! square roots come down to GF(p), where a power is one call of GMP.

use crate::arith::Int;
use crate::arith::residues::{kronecker, power_mod};
use crate::control::{Context, Result};

/// Modulo a longer prime, one power by GMP would keep a cancel waiting.
const UNINTERRUPTED_BITS: usize = 4096;
/// The bits of an exponent that share one product.
const WINDOW_BITS: usize = 4;

/// u + v√d, with u and v in `0..p`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Element {
    pub u: Int,
    pub v: Int,
}

impl Element {
    pub(super) const ONE: Element = Element::scalar(Int::ONE);

    /// An element of GF(p).
    pub(super) const fn scalar(u: Int) -> Element {
        Element { u, v: Int::ZERO }
    }
}

#[derive(Clone)]
pub(super) struct QuadraticField {
    pub p: Int,
    /// No square modulo p.
    pub d: Int,
}

impl QuadraticField {
    /// With the least d.
    pub(super) fn new(p: &Int) -> QuadraticField {
        let mut d = Int::from(2u64);
        while kronecker(&d, p) == 1 {
            d = &d + &Int::ONE;
        }
        QuadraticField { p: p.clone(), d }
    }

    pub(super) fn element(&self, u: &Int, v: &Int) -> Element {
        Element { u: u.modulo(&self.p), v: v.modulo(&self.p) }
    }

    pub(super) fn integer(&self, value: i64) -> Element {
        Element::scalar(Int::from(value).modulo(&self.p))
    }

    /// a + multiple·b.
    pub(super) fn add_multiple(&self, a: &Element, multiple: i64, b: &Element) -> Element {
        let multiple = Int::from(multiple);
        self.element(&(&a.u + &(&multiple * &b.u)), &(&a.v + &(&multiple * &b.v)))
    }

    pub(super) fn scale(&self, a: &Element, factor: &Int) -> Element {
        self.element(&(&a.u * factor), &(&a.v * factor))
    }

    pub(super) fn mul(&self, a: &Element, b: &Element) -> Element {
        if b.v.is_zero() {
            return self.scale(a, &b.u);
        }
        self.element(&(&(&a.u * &b.u) + &(&(&a.v * &b.v) * &self.d)), &(&(&a.u * &b.v) + &(&a.v * &b.u)))
    }

    pub(super) fn norm(&self, a: &Element) -> Int {
        (&(&a.u * &a.u) - &(&(&a.v * &a.v) * &self.d)).modulo(&self.p)
    }

    /// In GF(p). That of zero is zero.
    pub(super) fn scalar_inverse(&self, a: &Int) -> Int {
        a.inverse_mod(&self.p).unwrap_or_default()
    }

    /// That of zero is zero.
    pub(super) fn inverse(&self, a: &Element) -> Element {
        let conjugate = Element { u: a.u.clone(), v: -&a.v };
        self.scale(&conjugate, &self.scalar_inverse(&self.norm(a)))
    }

    pub(super) fn pow(&self, base: &Element, exponent: &Int, cx: &Context) -> Result<Element> {
        cx.check()?;
        if base.v.is_zero() && self.p.bits() <= UNINTERRUPTED_BITS {
            return Ok(Element::scalar(power_mod(&base.u, exponent, &self.p)));
        }
        // A short exponent does not repay a table.
        let window = if exponent.bits() > 1 << WINDOW_BITS { WINDOW_BITS } else { 1 };
        let mut table = vec![Element::ONE, base.clone()];
        while table.len() < 1 << window {
            table.push(self.mul(&table[table.len() - 1], base));
        }
        let mut power = Element::ONE;
        for start in (0..exponent.bits()).step_by(window).rev() {
            cx.check()?;
            for _ in 0..window {
                power = self.mul(&power, &power);
            }
            power = self.mul(&power, &table[Int::bit_field(&exponent.magnitude(), start, window) as usize]);
        }
        Ok(power)
    }
}
