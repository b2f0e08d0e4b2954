//! Fast arithmetic in one variable.
//!
//! Polynomials in that variable alone over a finite field take the dense algorithms. Other coefficients, and other
//! variables where they make sense, take the general ones.

use super::Poly;
use crate::arith::Int;
use crate::coeff::{Domain, Field, Integers};
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::dense::{Coeffs, Dense, Modulus, Tree};
use crate::poly::{Base, BaseKind, Fraction, Ring, with_base, with_finite_field};
use num_bigint::BigInt;

/// Returns `$body` if the ring is over a finite field and `$polys` hold no symbol but `$var`.
macro_rules! return_if_dense {
    ($ring:expr, $var:expr, $polys:expr, $f:ident => $body:expr) => {
        if $polys.into_iter().all(|poly: &Poly| poly.is_only_in($var)) {
            if let Some(result) = with_finite_field!($ring.base(), $f => $body) {
                return result;
            }
        }
    };
}

impl Ring {
    fn undense<D: Base>(&self, d: &D, var: usize, dense: Coeffs<D>) -> Poly {
        self.wrap(self.sparse_zero(d).undense(var, dense))
    }

    fn check_all(&self, var: usize, polys: &[&[Poly]]) -> Result<()> {
        self.check_variable(var)?;
        polys.iter().copied().flatten().try_for_each(|poly| self.check_same(&poly.ring))
    }

    /// The polynomial of least degree in a variable that takes these values at these distinct constant points. The
    /// values may hold the other variables. Over Z the result must have integer coefficients.
    pub fn interpolate(&self, var: usize, points: &[Poly], values: &[Poly], cx: &Context) -> Result<Poly> {
        self.check_all(var, &[points, values])?;
        if points.len() != values.len() {
            fail!(BadArgument, "there are {} values for {} points", values.len(), points.len());
        }
        if !points.iter().all(Poly::is_constant)
            || values.iter().any(|value| value.degree(var).is_ok_and(|degree| degree > Some(0)))
        {
            fail!(BadArgument, "the points must be constants, and the values free of the variable");
        }
        if points.iter().collect::<rustc_hash::FxHashSet<_>>().len() < points.len() {
            fail!(Undefined, "a point of the interpolation is repeated");
        }
        if points.is_empty() {
            return Ok(self.constant(0));
        }
        return_if_dense!(self, var, points.iter().chain(values), f => {
            let (nodes, mut weighted) = (numbers(f, points), numbers(f, values));
            let tree = Tree::new(Dense::new(f, cx), &nodes)?;
            f.mul_each(&mut weighted, &tree.weights()?);
            Ok(self.undense(f, var, tree.combine(&weighted)?))
        });
        let field = self.over_fractions()?;
        let [points, values] =
            [points, values].map(|list| list.iter().map(|poly| poly.to_ring(&field, cx)).collect::<Result<Vec<_>>>());
        let (points, x) = (points?, field.symbol(var));
        let linear: Vec<Poly> = points.iter().map(|point| x.sub(point, cx)).collect::<Result<_>>()?;
        let slopes =
            fraction_sum(&linear, &vec![field.constant(1); linear.len()], cx)?[0].evaluate_many(var, &points, cx)?;
        let weighted: Vec<Poly> = values?
            .iter()
            .zip(&slopes)
            .map(|(value, slope)| value.div_exact_by(slope, AUTO, cx))
            .collect::<Result<_>>()?;
        fraction_sum(&linear, &weighted, cx)?[0].to_ring(self, cx)
    }
}

/// The numerator and denominator of Σ numerators[i]/denominators[i], in a balanced tree.
fn fraction_sum(denominators: &[Poly], numerators: &[Poly], cx: &Context) -> Result<[Poly; 2]> {
    let half = denominators.len() / 2;
    if half == 0 {
        return Ok([numerators[0].clone(), denominators[0].clone()]);
    }
    let ([a, b], [c, d]) = (
        fraction_sum(&denominators[..half], &numerators[..half], cx)?,
        fraction_sum(&denominators[half..], &numerators[half..], cx)?,
    );
    Ok([a.mul_by(&d, AUTO, cx)?.add(&c.mul_by(&b, AUTO, cx)?, cx)?, b.mul_by(&d, AUTO, cx)?])
}

fn numbers<D: Base>(d: &D, constants: &[Poly]) -> Coeffs<D> {
    constants.iter().map(|constant| constant.value(d).num.leading()).collect()
}

impl Poly {
    pub(super) fn is_only_in(&self, var: usize) -> bool {
        self.is_integral()
            && with_base!(self.ring, d => self.value(d).num.occurring().iter().all(|&other| other == var))
    }

    fn dense<D: Base>(&self, d: &D, var: usize, cx: &Context) -> Result<Coeffs<D>> {
        self.value(d).num.to_dense(var, cx)
    }

    /// The values of a polynomial in `var` alone over Z or Q.
    fn at_numbers(&self, var: usize, points: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        let (d, Fraction { num: model, .. }) = (&Integers, self.value(&Integers));
        let (dense, own, memory) = (self.dense(d, var, cx)?, self.value(d).denominator().leading(), cx.charge(0.0)?);
        let (degree, bits) = (dense.len().saturating_sub(1) as u64, model.max_bits() as f64);
        cx.map(30.0 * points.len() as f64 * dense.len() as f64, points, |point| {
            let [p, q] = [point.value(d).num.leading(), point.value(d).denominator().leading()];
            let bits = bits + degree as f64 * p.log2().max(q.log2());
            if bits > Int::MAX_BITS {
                fail!(Limit, "the result is too large: an integer would have about {bits:.1e} bits");
            }
            let _scratch = cx.charge(2.0 * bits)?;
            memory.grow((bits / 8.0) as usize)?;
            let [num, den] = [Dense::new(d, cx).homogeneous_value(&dense, [&p, &q])?, &own * &q.pow(degree)];
            self.ring.quotient(model.constant_like(num), model.constant_like(den), cx)
        })
    }

    /// The values with a variable replaced by each of the points.
    pub fn evaluate_many(&self, var: usize, points: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        self.ring.check_all(var, &[points])?;
        let dense = points.iter().all(Poly::is_constant) && self.degree(var)? < Some(64 * self.term_count() as u64);
        if dense
            && matches!(self.ring.base(), BaseKind::Integers(_))
            && self.ring.parameters().is_empty()
            && self.numerator().is_only_in(var)
        {
            return self.at_numbers(var, points, cx);
        }
        if dense && points.len() > 8 {
            return_if_dense!(self.ring, var, points.iter().chain([self]), f => {
                let values = Tree::new(Dense::new(f, cx), &numbers(f, points))?.evaluate(&self.dense(f, var, cx)?)?;
                Ok(values.into_iter().map(|value| self.ring.undense(f, var, vec![value])).collect())
            });
        }
        cx.map(100.0 * (points.len() * self.term_count()) as f64, points, |point| {
            self.substitute(&[(var, point.clone())], cx)
        })
    }

    /// The polynomial with a variable x replaced by x + `shift`.
    pub fn taylor_shift(&self, var: usize, shift: &Poly, cx: &Context) -> Result<Poly> {
        let ring = &self.ring;
        ring.check_all(var, &[std::slice::from_ref(shift)])?;
        if !shift.is_constant() || !shift.is_only_in(var) || !self.numerator().is_only_in(var) {
            return self.substitute(&[(var, ring.symbol(var).add(shift, cx)?)], cx);
        }
        with_base!(ring, d => {
            let (dense, amount) = (self.dense(d, var, cx)?, shift.value(d).num.leading());
            let growth = if !d.grows() { 0.0 } else { dense.len() as f64 * (1.0 + shift.value(d).num.max_bits() as f64) / 16.0 };
            cx.afford(dense.len() as f64 * growth)?;
            let num = self.value(d).num.undense(var, Dense::new(d, cx).taylor_shift(&dense, &amount)?);
            Ok(ring.wrap(Fraction { num, den: self.value(d).den.clone() }))
        })
    }

    /// A power, reduced by [`div_rem`](Self::div_rem) modulo a polynomial. Over Z its leading coefficient must be ±1.
    pub fn pow_mod(&self, exponent: &BigInt, modulus: &Poly, cx: &Context) -> Result<Poly> {
        let ring = &self.ring;
        let exponent = Int::from(exponent);
        let base = self.div_rem(modulus, cx)?.1;
        if exponent.is_negative() {
            fail!(BadArgument, "the exponent of a modular power must not be negative");
        }
        if !ring.has_field() && modulus.leading_coefficient(cx)?.as_integer().is_none_or(|c| c.bits() > 1) {
            fail!(Undefined, "over the integers the modulus must have the leading coefficient 1 or -1");
        }
        if let Some(var) = (0..ring.vars()).find(|&var| modulus.degree(var).is_ok_and(|degree| degree > Some(0))) {
            return_if_dense!(ring, var, [&base, modulus], f => {
                let modulus = Modulus::new(Dense::new(f, cx), modulus.dense(f, var, cx)?)?;
                Ok(ring.undense(f, var, modulus.pow(&base.dense(f, var, cx)?, &exponent)?))
            });
        }
        let reduced = |a: &Poly, b: &Poly| Ok(a.mul_by(b, AUTO, cx)?.div_rem(modulus, cx)?.1);
        (0..exponent.bits()).rev().try_fold(ring.constant(1).div_rem(modulus, cx)?.1, |power, bit| {
            let square = reduced(&power, &power)?;
            if Int::bit_field(&exponent.magnitude(), bit, 1) == 1 { reduced(&square, &base) } else { Ok(square) }
        })
    }

    /// The extended gcd of two polynomials in `var` alone over a finite field; `None` for any others.
    pub(crate) fn dense_extended_gcd(&self, other: &Poly, var: usize, cx: &Context) -> Result<Option<[Poly; 3]>> {
        return_if_dense!(self.ring, var, [self, other], f => {
            let parts = Dense::new(f, cx).extended_gcd(self.dense(f, var, cx)?, other.dense(f, var, cx)?)?;
            Ok(Some(parts.map(|part| self.ring.undense(f, var, part))))
        });
        Ok(None)
    }
}
