//! An ideal modulo one random prime, which tells its leading monomials without the cost of its coefficients.

use super::conversion::Groebner;
use super::f4::{F4, Image, Mode};
use super::lift::Calculation;
use super::monitor::UNWATCHED;
use super::monomials::leading::Powers;
use crate::arith::Fp;
use crate::coeff::{Field, Integers};
use crate::control::{Context, Result};
use crate::modular::RandomPrimes;
use crate::poly::order::Rows;
use crate::poly::{BaseKind, Coefficients, Order, Poly, Ring};

/// In a smaller field, random values are too often special.
const MIN_MODULUS: u64 = 1 << 14;
/// From this length on, one random choice may decide a result.
const LARGE_BITS: usize = 30;

/// A large prime field that a ring maps to: its own, or over Q a random one.
pub(crate) struct Reduction {
    pub field: Fp,
}

impl Reduction {
    pub fn new(ring: &Ring, cx: &Context) -> Option<Reduction> {
        match ring.base() {
            BaseKind::Integers(_) => Some(Reduction { field: RandomPrimes::new(cx).draw().0 }),
            BaseKind::Word(f) if f.modulus() >= MIN_MODULUS => Some(Reduction { field: *f }),
            _ => None,
        }
    }

    /// The ring of the images, in which the parameters are the last variables.
    pub fn ring(&self, ring: &Ring) -> Result<Ring> {
        let coefficients = Coefficients::Modular(self.field.modulus().into());
        Ring::assemble(coefficients, ring.symbols().to_vec(), Vec::new(), Order::DegRevLex)
    }

    /// The images of the numerators in that ring.
    pub fn polys(&self, target: &Ring, polys: &[Poly]) -> Vec<Poly> {
        let image = |poly: &Poly| match poly.ring().base() {
            BaseKind::Integers(_) => poly.value(&Integers).num.embed(&self.field),
            _ => poly.value(&self.field).num.clone(),
        };
        polys.iter().map(|poly| target.wrap(image(poly))).collect()
    }

    /// Whether a chance of one in the size of the field may be neglected.
    pub fn is_large(&self) -> bool {
        self.field.modulus_bits() >= LARGE_BITS
    }

    /// A ring without parameters, and the images of the numerators in it at random values of those.
    pub fn specialized(&self, ring: &Ring, generators: &[Poly], cx: &Context) -> Result<(Ring, Vec<Poly>)> {
        let f = &self.field;
        let mut rng = cx.rng();
        let vars = ring.vars();
        let values: Vec<(usize, u64)> =
            (vars..ring.symbols().len()).map(|name| (name, f.random_unit(&mut rng))).collect();
        let target = self.ring(ring)?;
        let images = self.polys(&target, generators);
        if values.is_empty() {
            return Ok((target, images));
        }
        let plain = Ring::assemble(target.coefficients().clone(), ring.variables().to_vec(), vec![], Order::DegRevLex)?;
        let kept = Vec::from_iter(0..vars);
        let images =
            images.iter().map(|image| plain.wrap(image.value(f).num.evaluate(&values).select(&kept))).collect();
        Ok((plain, images))
    }

    /// The minimal leading monomials of an ideal in this order, at random values of any parameters.
    pub fn leading(&self, ring: &Ring, generators: &[Poly], order: &Rows, cx: &Context) -> Result<Vec<Powers>> {
        let f = &self.field;
        let vars = ring.vars();
        let (_, images) = self.specialized(ring, generators, cx)?;
        let mut f4 = F4::new(f, Mode::Random, cx.rng().word(), UNWATCHED, cx);
        let basis = Groebner { order, forced: None }.run(&mut f4, Image::of(f, &images, vars, cx)?)?;
        Ok(basis.expect("only a replay leaves its trace").shape.leading())
    }
}
