//! Factors over the algebraic closure.
//!
//! The absolute factors of an irreducible polynomial are conjugate, so their number divides each of its degrees. A
//! smooth point lies on just one of them, which is therefore defined over the field of that point. The polynomial is
//! factored there, and one factor is then written over the field that its own coefficients generate.

use super::line;
use super::primitive::primitive_among;
use crate::arith::number_theory::gcd_words;
use crate::coeff::{Domain, Field};
use crate::control::{AUTO, Context, Result, Rng, fail};
use crate::poly::dense::Dense;
use crate::poly::images::first_reduction;
use crate::poly::{Base, Coefficients, Poly, Ring, Sparse, with_base, with_finite_field};

/// The lines on which a smooth point over a prime field is sought. Each has one with a chance of about a half or more.
const LINES_MODULO_A_PRIME: usize = 12;
/// The lines that are compared for a point of the least degree.
const LINES_COMPARED: usize = 4;
/// Few lines are tangent or lower the degree, and each attempt takes its line from a longer range.
const MAX_LINES: u64 = 200;

/// An absolutely irreducible factor, which may stand for its conjugates too.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AbsoluteFactor {
    /// In the given ring; or else monic, in that ring with one more generator.
    pub polynomial: Poly,
    /// Of the factor, and of each conjugate.
    pub multiplicity: u64,
    /// That of the further generator over the given coefficients. Each of its roots gives another factor.
    pub minimal_polynomial: Option<Poly>,
}

/// A polynomial as a constant times powers of factors and of their conjugates.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AbsoluteFactorization {
    /// In the given ring.
    pub constant: Poly,
    /// One for each factor of [`Poly::factor`], in that order.
    pub factors: Vec<AbsoluteFactor>,
}

/// The values of all variables but the main one.
fn line_through<D: Domain>(poly: &Sparse<D>, main: usize, mut value: impl FnMut() -> D::Elem) -> Sparse<D> {
    poly.evaluate(&(0..poly.vars()).filter(|&var| var != main).map(|var| (var, value())).collect::<Vec<_>>())
}

/// Whether an image of the same degree is irreducible and has a smooth point, which proves both absolutely irreducible.
fn has_absolutely_irreducible_image<D: Base>(poly: &Sparse<D>, main: usize, cx: &Context) -> Result<bool> {
    let reduction = first_reduction(&poly.domain, 0, cx)?;
    let Some(image) = poly.mapped(&reduction).filter(|image| image.len() == poly.len()) else { return Ok(false) };
    if !matches!(image.factors(cx)?[..], [(_, 1)]) {
        return Ok(false);
    }
    let f = &reduction.target;
    let ring = Dense::new(f, cx);
    let mut rng = cx.rng();
    for _ in 0..LINES_MODULO_A_PRIME {
        let values = line_through(&image, main, || f.random(&mut rng)).to_dense(main, cx)?;
        let slope = ring.derivative(&values);
        if !values.is_empty() && ring.roots(&values, &mut rng)?.iter().any(|root| ring.evaluate(&slope, root) != 0) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// In characteristic zero, the minimal polynomial of the main coordinate of a smooth point whose others are integers.
fn smooth_point<D: Base>(poly: &Sparse<D>, main: usize, cx: &Context) -> Result<Sparse<D>> {
    // The lines are fixed, so that the answer does not depend on the seed. The first is an axis.
    let mut rng = Rng::new(0);
    let mut points = Vec::new();
    for range in 0..MAX_LINES {
        let values = line_through(poly, main, || poly.domain.embed(&rng.below(2 * range + 1).into()));
        if !values.is_zero() {
            let simple = values.factors(cx)?.into_iter().filter(|(_, multiplicity)| *multiplicity == 1);
            points.extend(simple.map(|(factor, _)| factor).min_by_key(|factor| factor.degree(main)));
        }
        if points.len() == LINES_COMPARED {
            break;
        }
    }
    let least = points.into_iter().min_by_key(|factor| factor.degree(main));
    least.map_or_else(
        || fail!(Limit, "no smooth point was found on {MAX_LINES} lines"),
        |least| Ok(least.select(&[main])),
    )
}

/// An irreducible polynomial in `line` over whose field an irreducible one splits into its absolute factors. Nothing if
/// it is absolutely irreducible.
fn splitting_polynomial(poly: &Poly, line: &Ring, cx: &Context) -> Result<Option<Poly>> {
    let degrees = with_base!(line, d => poly.value(d).num.degrees());
    let total = u64::try_from(poly.total_degree().unwrap_or(0)).unwrap_or(0);
    let conjugates = degrees.iter().copied().fold(total, gcd_words);
    let occurring: Vec<usize> = (0..degrees.len()).filter(|&var| degrees[var] > 0).collect();
    let Some(&main) = occurring.iter().min_by_key(|&&var| degrees[var]).filter(|_| conjugates > 1) else {
        return Ok(None);
    };
    if occurring.len() == 1 {
        return Ok(Some(with_base!(line, d => line.wrap(poly.value(d).num.select(&[main])))));
    }
    // A finite field has one extension of each degree, which holds all those of the degrees that divide it.
    let finite = with_finite_field!(line.base(), f => {
        crate::poly::check_field_degree(u128::from(conjugates) * line.coefficients().degree() as u128)?;
        let irreducible = Dense::new(f, cx).random_irreducible(conjugates as usize, &mut Rng::new(0))?;
        line.wrap(line.sparse_zero(f).undense(0, irreducible))
    });
    if finite.is_some() {
        return Ok(finite);
    }
    with_base!(line, d => {
        let poly = &poly.value(d).num;
        if has_absolutely_irreducible_image(poly, main, cx)? {
            return Ok(None);
        }
        Ok(Some(line.wrap(smooth_point(poly, main, cx)?)))
    })
}

/// For an irreducible polynomial over a field: one monic absolute factor, and the minimal polynomial of the generator of
/// its coefficients. Nothing if it is absolutely irreducible.
fn absolute_factor(poly: &Poly, cx: &Context) -> Result<Option<[Poly; 2]>> {
    let ring = poly.ring();
    let line = line(ring.coefficients(), &ring.unused_name())?;
    let Some(splitting) = splitting_polynomial(poly, &line, cx)? else { return Ok(None) };
    let large = ring.over(&Coefficients::adjoin_irreducible(&splitting, cx)?)?;
    let generator = large.coefficients().generators().len() - 1;
    if let [var] = with_base!(ring, d => poly.value(d).num.occurring())[..] {
        return Ok(Some([large.symbol(var).sub(&large.algebraic_generator(generator), cx)?, splitting]));
    }
    // Factors come by their degree, and an absolute one has the least.
    let factor = poly.to_ring(&large, cx)?.factor(cx)?.factors.swap_remove(0).0;
    if factor.total_degree() == poly.total_degree() {
        return Ok(None);
    }
    let (monomials, numbers): (Vec<Vec<u64>>, Vec<Poly>) = with_base!(large, d => {
        let factor = &factor.value(d).num;
        let term = |term: usize| (factor.exponents(term), large.wrap(factor.constant_like(Clone::clone(&factor.coeffs[term]))));
        (0..factor.len()).map(term).unzip()
    });
    // The shortest coefficient that is not in the given field is the likeliest to give a short minimal polynomial.
    let mut candidates: Vec<usize> = (0..numbers.len()).collect();
    crate::sort::by_cached_key(&mut candidates, |&i| (numbers[i].to_ring(ring, cx).is_ok(), numbers[i].bytes()));
    let sorted: Vec<Poly> = candidates.iter().map(|&i| numbers[i].clone()).collect();
    let primitive = primitive_among(&large, &sorted, &line, cx)?;
    let small = ring.over(&Coefficients::adjoin_irreducible(&primitive.minimal_polynomial, cx)?)?;
    let mut factor = small.constant(0);
    for (&index, expression) in candidates.iter().zip(&primitive.expressions) {
        factor =
            factor.add(&expression.to_ring(&small, cx)?.mul_by(&small.monomial(&monomials[index]), AUTO, cx)?, cx)?;
    }
    Ok(Some([factor, primitive.minimal_polynomial.content(cx)?.1]))
}

impl Poly {
    /// The factors over the algebraic closure of the coefficients. Conjugate factors are given by one of them, with a
    /// new generator that is named `a`, or the next letter that the ring does not have. No parameter may occur in them.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Integers, &["x", "y"], Order::DegRevLex)?;
    /// let found = ring.parse("x^2 + y^2", &cx)?.absolute_factors(&cx)?.factors;
    /// assert_eq!(found[0].polynomial.to_string(), "x + a*y");
    /// assert_eq!(found[0].minimal_polynomial.as_ref().unwrap().to_string(), "a^2 + 1");
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn absolute_factors(&self, cx: &Context) -> Result<AbsoluteFactorization> {
        let ring = self.ring();
        let field = ring.over_fractions()?;
        let found = self.factor(cx)?;
        let mut constant = found.constant;
        let mut factors = Vec::new();
        for (polynomial, multiplicity) in found.factors {
            let last = with_base!(ring, d => polynomial.value(d).num.occurring().pop());
            if let Some(parameter) = last.filter(|&symbol| symbol >= ring.vars() && polynomial.total_degree() > Some(1))
            {
                let name = &ring.symbols()[parameter];
                fail!(Unsupported, "absolute factors need numbers as coefficients, but the parameter {name} occurs");
            }
            factors.push(match absolute_factor(&polynomial.to_ring(&field, cx)?, cx)? {
                None => AbsoluteFactor { polynomial, multiplicity, minimal_polynomial: None },
                Some([conjugate, minimal]) => {
                    // The conjugates are monic, so the leading coefficient joins the constant.
                    constant =
                        constant.mul_by(&polynomial.leading_coefficient(cx)?.pow(multiplicity, cx)?, AUTO, cx)?;
                    AbsoluteFactor { polynomial: conjugate, multiplicity, minimal_polynomial: Some(minimal) }
                }
            });
        }
        Ok(AbsoluteFactorization { constant, factors })
    }
}
