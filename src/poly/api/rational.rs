//! Rational functions, which are the constants of a ring with parameters.

use super::Poly;
use crate::arith::Fp;
use crate::coeff::{Field, Homomorphism};
use crate::control::{AUTO, Context, Result, Rng, fail};
use crate::poly::black_box::{self, BlackBox, Image, Source};
use crate::poly::{Base, Fraction, Order, POLY_BYTES, Ring, Sparse, with_base};

/// What an evaluation is taken to cost, which decides when threads share them.
const EVALUATION_NANOS: usize = 10_000;

/// A rational function as a number times powers of irreducible polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FractionFactorization {
    /// Free of the variables and of the parameters.
    pub constant: Poly,
    /// Those of the numerator, and then those of the denominator, whose exponents are negative.
    pub factors: Vec<(Poly, i64)>,
}

type Evaluate<'a> = &'a (dyn Fn(u64, &[u64]) -> Result<Option<Vec<u64>>> + Sync);

/// A caller's functions. Their shape is the list of those that are not zero.
struct Callback<'a> {
    evaluate: Evaluate<'a>,
    vars: usize,
    count: usize,
    cx: &'a Context,
}

impl<D: Base> Source<D, Vec<usize>> for Callback<'_> {
    fn image(
        &self,
        map: &Homomorphism<D, Fp>,
        known: Option<&Image<Vec<usize>>>,
        rng: &mut Rng,
    ) -> Result<Option<Image<Vec<usize>>>> {
        let Callback { evaluate, vars, count, cx } = *self;
        let f = &map.target;
        let values = |point: &[u64]| match cx.check().and_then(|()| evaluate(f.modulus(), point))? {
            Some(values) if values.len() != count || values.iter().any(|&value| value >= f.modulus()) => {
                fail!(BadArgument, "the black box must give {count} residues from 0 to p - 1")
            }
            values => Ok(values),
        };
        let Some(first) = values(&(0..vars).map(|_| f.random_unit(rng)).collect::<Vec<_>>())? else { return Ok(None) };
        let nonzero: Vec<usize> = (0..count).filter(|&i| first[i] != 0).collect();
        let at = &|point: &[u64]| {
            Ok(values(point)?.map(|all| black_box::separately(nonzero.iter().map(|&i| all[i]).collect())))
        };
        let lengths = vec![2; nonzero.len()];
        BlackBox { f, vars, lengths, nanos: EVALUATION_NANOS, at, afresh: None, cx }.image(nonzero.clone(), known, rng)
    }
}

impl Ring {
    /// Recovers `count` rational functions of the parameters from their values modulo primes. The cost follows their
    /// numbers of terms. The result is probable, so a context that certifies is refused.
    ///
    /// `evaluate(p, point)` gives the values at a point, which has one residue for each parameter; or `None` if it meets
    /// a division by zero. The ring is over Q, where p has 50 bits, or modulo a prime from 2^29 to 2^63.
    pub fn reconstruct(
        &self,
        count: usize,
        evaluate: impl Fn(u64, &[u64]) -> Result<Option<Vec<u64>>> + Sync,
        cx: &Context,
    ) -> Result<Vec<Poly>> {
        self.reconstruct_erased(Callback { evaluate: &evaluate, vars: self.parameters().len(), count, cx })
    }

    fn reconstruct_erased(&self, callback: Callback) -> Result<Vec<Poly>> {
        let Callback { count, cx, .. } = callback;
        if !self.has_field() || !self.coefficients().generators().is_empty() || !black_box::suits(self.base()) {
            fail!(Unsupported, "reconstruction needs a ring over Q, or modulo a prime from 2^29 to 2^63");
        }
        cx.refuse_to_certify("what is reconstructed from a black box")?;
        let _memory = cx.charge(count as f64 * 4.0 * POLY_BYTES as f64)?;
        let places: Vec<usize> = (self.vars()..self.symbols().len()).collect();
        let mut functions = vec![self.constant(0); count];
        with_base!(self, d => {
            let Some((nonzero, rows)) = black_box::reconstruct(d, &callback, cx)? else {
                fail!(Undefined, "the values of the black box are not those of rational functions");
            };
            for (index, row) in nonzero.into_iter().zip(rows) {
                functions[index] = self.wrap(Fraction::of_row(row).spread(&places, self.symbols().len()));
            }
        });
        Ok(functions)
    }

    /// The ring in which every parameter is a variable, in the order in which terms are stored.
    fn without_parameters(&self) -> Result<Ring> {
        Ring::assemble(self.coefficients().clone(), self.symbols().to_vec(), Vec::new(), Order::Lex)
    }
}

/// The derivative of n/d. With g = gcd(d, d'), it is (n'·(d/g) - n·(d'/g))/(d·(d/g)).
fn quotient_rule<D: Base>(value: &Fraction<D>, symbol: usize, cx: &Context) -> Result<Fraction<D>> {
    let den: &Sparse<D> = &value.denominator();
    let [_, radical, slope] = den.gcd_cofactors(&den.derivative(symbol), cx)?;
    let num = value.num.derivative(symbol).mul(&radical, cx)?.sub(&value.num.mul(&slope, cx)?);
    Fraction::new(num, den.mul(&radical, cx)?, cx)
}

impl Poly {
    /// The inverse of a constant of a ring over a field.
    pub(crate) fn reciprocal(&self) -> Result<Poly> {
        with_base!(self.ring, d => Ok(self.ring.wrap(self.value(d).inverse()?)))
    }

    /// The partial derivative by the variable or the parameter of this name.
    pub fn derivative_by(&self, name: &str, cx: &Context) -> Result<Poly> {
        let symbol = self.ring.symbol_index(name)?;
        if symbol < self.ring.vars() {
            return self.derivative(symbol, cx);
        }
        let _memory = cx.charge(4.0 * self.bytes() as f64)?;
        with_base!(self.ring, d => Ok(self.ring.wrap(quotient_rule(self.value(d), symbol, cx)?)))
    }

    /// The factors of the numerator and of the denominator, as polynomials in the variables and the parameters.
    pub fn factor_fraction(&self, cx: &Context) -> Result<FractionFactorization> {
        let ring = &self.ring;
        let flat = ring.without_parameters()?;
        let [num, den] = [self.numerator(), self.denominator()].map(|part| part.relabeled(&flat).factor(cx));
        let [num, den] = [num?, den?];
        let signed = |factors: Vec<(Poly, u64)>, sign: i64| {
            factors.into_iter().map(move |(factor, exponent)| (factor.relabeled(ring), sign * exponent as i64))
        };
        Ok(FractionFactorization {
            constant: num.constant.div_exact_by(&den.constant, AUTO, cx)?.relabeled(ring),
            factors: signed(num.factors, 1).chain(signed(den.factors, -1)).collect(),
        })
    }
}
