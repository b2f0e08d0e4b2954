//! Products and adjoints of differential operators, written with their functions on the left.
//!
//! For one derivation, A·B = Σ A⁽ⁱ⁾·δⁱ(B), where the products on the right commute and A⁽ⁱ⁾ is the i-th derivative
//! of A by the operator, over i!. So a product costs one commutative product for each derivative of B that A reaches.

use crate::arith::Int;
use crate::basis::Action;
use crate::coeff::Domain;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Fraction, Poly, Ring, with_base};
use rustc_hash::FxHashMap;

/// The memory for a polynomial, apart from its terms.
const POLY_BYTES: usize = 256;

pub(crate) fn sum(ring: &Ring, parts: &[Poly], cx: &Context) -> Result<Poly> {
    match parts {
        [] => Ok(ring.constant(0)),
        [part] => Ok(part.clone()),
        _ => {
            with_base!(ring, d => Ok(ring.wrap(Fraction::sum(parts.iter().map(|part| part.value(d).clone()).collect(), cx)?)))
        }
    }
}

/// The monomials in the first `count` symbols, with their coefficients.
pub(crate) fn split_terms(poly: &Poly, count: usize, cx: &Context) -> Result<Vec<(Vec<u64>, Poly)>> {
    let ring = poly.ring();
    with_base!(ring, d => {
        let parts = poly.value(d).num.split_leading(count);
        let den = poly.value(d).denominator();
        cx.check()?;
        parts.into_iter().map(|(head, part)| Ok((head, ring.quotient(part, den.clone().into_owned(), cx)?))).collect()
    })
}

/// The image under the derivation with these images of the symbols.
pub(super) fn derive(images: &[(usize, Poly)], poly: &Poly, cx: &Context) -> Result<Poly> {
    let ring = poly.ring();
    let of_numerator = |poly: &Poly| {
        let partial = |symbol: usize| with_base!(ring, d => ring.wrap(poly.value(d).num.derivative(symbol)));
        let terms = images.iter().map(|(symbol, image)| partial(*symbol).mul_by(image, AUTO, cx));
        sum(ring, &terms.collect::<Result<Vec<_>>>()?, cx)
    };
    if poly.is_integral() {
        return of_numerator(poly);
    }
    let den = poly.denominator();
    of_numerator(poly)?.sub(&poly.mul_by(&of_numerator(&den)?, AUTO, cx)?, cx)?.div_exact_by(&den, AUTO, cx)
}

/// Multiplies each term by a number that depends on its exponent of one variable, and lowers that exponent. The
/// number must be 0 where the exponent is too small.
fn lowered(poly: &Poly, var: usize, by: u64, factor: &mut dyn FnMut(u64) -> Int, cx: &Context) -> Result<Poly> {
    let ring = poly.ring();
    let step: Vec<u64> = (0..ring.symbols().len()).map(|symbol| if symbol == var { by } else { 0 }).collect();
    with_base!(ring, d => {
        let num = &poly.value(d).num;
        let den = poly.value(d).denominator().into_owned();
        let coeffs = num.exponents_of(var).zip(&num.coeffs).map(|(exponent, coeff)| d.mul(coeff, &d.embed_owned(factor(exponent))));
        ring.quotient(num.with_coeffs(d, coeffs).shift_down(&step), den, cx)
    })
}

/// The binomials C(k, i) for the exponents k of a variable in a polynomial, as i counts up.
struct Binomials {
    var: usize,
    i: u64,
    values: FxHashMap<u64, Int>,
}

impl Binomials {
    fn new(poly: &Poly, var: usize) -> Self {
        let values = with_base!(poly.ring(), d => poly.value(d).num.exponents_of(var).map(|k| (k, Int::ONE)).collect());
        Binomials { var, i: 0, values }
    }

    /// Goes to the next i, and tells whether some binomial is not zero.
    fn advance(&mut self) -> bool {
        self.values.retain(|&k, _| k > self.i);
        for (&k, value) in &mut self.values {
            *value = (&*value * &Int::from(k - self.i)).div_exact(&Int::from(self.i + 1));
        }
        self.i += 1;
        !self.values.is_empty()
    }

    /// The i-th derivative over i!, for a polynomial with no other exponents.
    fn derivative(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        cx.afford(poly.term_count() as f64 * self.values.values().map(Int::heap_bytes).max().unwrap_or(0) as f64)?;
        lowered(poly, self.var, self.i, &mut |k| self.values.get(&k).cloned().unwrap_or_default(), cx)
    }
}

pub(super) fn derivations(ore: &[(usize, Action)]) -> impl Iterator<Item = (usize, &[(usize, Poly)])> {
    ore.iter().filter_map(|(var, action)| match action {
        Action::Derivation(images) => Some((*var, &images[..])),
        Action::Shift(_) => None,
    })
}

pub(super) fn bytes(poly: &Poly) -> usize {
    POLY_BYTES + poly.bytes()
}

pub(crate) fn product(ore: &[(usize, Action)], a: &Poly, b: &Poly, cx: &Context) -> Result<Poly> {
    let mut pairs = vec![(a.clone(), b.clone())];
    let memory = cx.charge(0.0)?;
    for (var, images) in derivations(ore) {
        for place in 0..pairs.len() {
            let (a, mut b) = pairs[place].clone();
            let mut binomials = Binomials::new(&a, var);
            while binomials.advance() {
                b = derive(images, &b, cx)?;
                if b.is_zero() {
                    break;
                }
                let a = binomials.derivative(&a, cx)?;
                memory.grow(2 * (bytes(&a) + bytes(&b)))?;
                pairs.push((a, b.clone()));
            }
        }
    }
    let multiply =
        |(a, b): (Poly, Poly)| a.mul_by(&b, AUTO, cx).and_then(|part| memory.grow(bytes(&part)).map(|()| part));
    sum(a.ring(), &pairs.into_iter().map(multiply).collect::<Result<Vec<_>>>()?, cx)
}

/// The anti-automorphism that keeps functions and negates derivations: f·dᵏ becomes (-d)ᵏ·f.
pub(super) fn adjoint(ore: &[(usize, Action)], poly: &Poly, cx: &Context) -> Result<Poly> {
    let mut poly = poly.clone();
    for (var, images) in derivations(ore) {
        poly = lowered(&poly, var, 0, &mut |k| Int::from(if k % 2 == 0 { 1i64 } else { -1 }), cx)?;
        let mut binomials = Binomials::new(&poly, var);
        let mut parts = vec![poly.clone()];
        let memory = cx.charge(0.0)?;
        while !poly.is_zero() && binomials.advance() {
            poly = derive(images, &poly, cx)?;
            parts.push(binomials.derivative(&poly, cx)?);
            memory.grow(2 * bytes(&parts[parts.len() - 1]))?;
        }
        poly = sum(poly.ring(), &parts, cx)?;
    }
    Ok(poly)
}
