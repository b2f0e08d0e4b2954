//! Minimal polynomials and primitive elements, from the first linear relation among the powers of a number.

use super::line;
use crate::control::{AUTO, Context, Result, Rng, excerpt, fail};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring, Sparse, with_base};
use rustc_hash::FxHashMap;

/// Combinations that are tried. Their weights grow, and then few of them lie in a smaller field.
const ATTEMPTS: u32 = 200;
/// Combinations of the numbers themselves may all lie in smaller fields if the ground field is tiny. From this attempt
/// on, their products join in.
const LINEAR_ATTEMPTS: u32 = 8;
/// The weights stop growing at this length.
const MAX_WEIGHT_BITS: u32 = 30;

/// One number that generates the same field as some others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrimitiveElement {
    /// The number, in the ring of the others.
    pub element: Poly,
    /// Monic, in a ring over Q or the prime field that has one variable.
    pub minimal_polynomial: Poly,
    /// Each of the others as a polynomial in the element, in that ring.
    pub expressions: Vec<Poly>,
}

/// The coordinates of constants over a subfield, each as a column of constants of `line`.
fn coordinates(numbers: &[Poly], line: &Ring, cx: &Context) -> Result<Matrix> {
    let unwound = numbers[0].ring().unwound_to(line.coefficients())?;
    let mut rows: FxHashMap<Vec<u64>, usize> = FxHashMap::default();
    let mut entries = Vec::new();
    for (column, number) in numbers.iter().enumerate() {
        let number = number.to_ring(&unwound, cx)?;
        with_base!(line, d => {
            let value = number.value(d);
            let denominator = Sparse::constant(d, 1, value.denominator().leading());
            for (term, coeff) in value.num.coeffs.iter().enumerate() {
                let next = rows.len();
                let row = *rows.entry(value.num.exponents(term)).or_insert(next);
                entries.resize(rows.len() * numbers.len(), line.constant(0));
                let numerator = Sparse::constant(d, 1, Clone::clone(coeff));
                entries[row * numbers.len() + column] = line.quotient(numerator, denominator.clone(), cx)?;
            }
        });
    }
    Matrix::new(line, rows.len(), numbers.len(), entries)
}

/// The minimal polynomial of a constant over the coefficients of `line`, and each of the `others` as a polynomial in it.
/// Nothing if one of them is none.
fn relations(element: &Poly, others: &[Poly], line: &Ring, cx: &Context) -> Result<Option<PrimitiveElement>> {
    let bound = element.ring().coefficients().degree() / line.coefficients().degree();
    let mut columns = vec![element.ring().constant(1)];
    let memory = cx.charge(0.0)?;
    for _ in 0..bound {
        columns.push(columns[columns.len() - 1].mul_by(element, AUTO, cx)?);
        memory.grow(8 * columns[columns.len() - 1].bytes())?;
    }
    columns.extend_from_slice(others);
    let echelon = coordinates(&columns, line, cx)?.echelon_by(AUTO, cx)?;
    // The powers before the first dependent one are pivots. Any further pivot lies outside their span.
    let degree = echelon.pivots.len();
    if echelon.pivots[degree - 1] >= degree {
        return Ok(None);
    }
    let variable = line.symbol(0);
    let combination = |column: usize| {
        let horner = |sum: Poly, row| sum.mul_by(&variable, AUTO, cx)?.add(echelon.matrix.entry(row, column)?, cx);
        (0..degree).rev().try_fold(line.constant(0), horner)?.div_exact_by(&echelon.denominator, AUTO, cx)
    };
    Ok(Some(PrimitiveElement {
        element: element.clone(),
        minimal_polynomial: variable.pow(degree as u64, cx)?.sub(&combination(degree)?, cx)?,
        expressions: cx.map(0.0, bound + 1..columns.len(), combination)?,
    }))
}

/// A generator, over the coefficients of `line`, of the field that some constants of `ring` generate.
pub(super) fn primitive_over(ring: &Ring, numbers: &[Poly], line: &Ring, cx: &Context) -> Result<PrimitiveElement> {
    // The weights are fixed, so that the answer does not depend on the seed.
    let mut rng = Rng::new(0);
    for attempt in 0..ATTEMPTS {
        let mut element = ring.constant(0);
        for (index, number) in (0..).zip(numbers) {
            let mut weight = ring.constant(match attempt {
                0 => 1,
                1 => index + 1,
                _ => rng.below(1 << attempt.min(MAX_WEIGHT_BITS)),
            });
            if attempt >= LINEAR_ATTEMPTS {
                weight = weight.add(&element.pow(rng.below(3), cx)?, cx)?;
            }
            element = element.add(&weight.mul_by(number, AUTO, cx)?, cx)?;
        }
        if let Some(found) = relations(&element, numbers, line, cx)? {
            return Ok(found);
        }
    }
    fail!(Limit, "no primitive element was found in {ATTEMPTS} attempts")
}

/// The same, by the first of the numbers that is one by itself, if any is.
pub(super) fn primitive_among(ring: &Ring, numbers: &[Poly], line: &Ring, cx: &Context) -> Result<PrimitiveElement> {
    /// So many are tried alone.
    const CANDIDATES: usize = 4;
    let mut alone = numbers.iter().take(CANDIDATES).map(|number| relations(number, numbers, line, cx));
    alone.find_map(Result::transpose).unwrap_or_else(|| primitive_over(ring, numbers, line, cx))
}

impl Ring {
    /// The constants of this ring in the same over a field, or an error that names one that is none.
    pub(super) fn numbers(&self, polys: &[Poly], cx: &Context) -> Result<(Ring, Vec<Poly>)> {
        let field = self.over_fractions()?;
        let number = |poly: &Poly| {
            self.check_same(poly.ring())?;
            if !with_base!(self, d => poly.value(d).num.is_constant() && poly.value(d).denominator().is_constant()) {
                fail!(BadArgument, "{} is not a number", excerpt(&poly.to_text(cx)?));
            }
            poly.to_ring(&field, cx)
        };
        let numbers = cx.map(0.0, polys, number)?;
        Ok((field, numbers))
    }

    /// One number that generates the same field as these constants do, over Q or the prime field. `variable` stands for
    /// it in the polynomials of the result.
    ///
    /// ```
    /// use eliminant::{Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new("Q(a: a^2 - 2)(b: b^2 - 3)".parse()?, &[""; 0], Order::Lex)?;
    /// let found = ring.primitive_element(&ring.algebraic_generators(), "t", &cx)?;
    /// assert_eq!(found.element.to_string(), "a + b");
    /// assert_eq!(found.minimal_polynomial.to_string(), "t^4 - 10*t^2 + 1");
    /// assert_eq!(found.expressions[0].to_string(), "1/2*t^3 - 9/2*t");
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn primitive_element(&self, numbers: &[Poly], variable: &str, cx: &Context) -> Result<PrimitiveElement> {
        let (field, numbers) = self.numbers(numbers, cx)?;
        primitive_over(&field, &numbers, &line(field.coefficients().ground(), variable)?, cx)
    }
}

impl Poly {
    /// The monic polynomial of least degree over Q or the prime field that has this constant as a root. It lies in a
    /// ring with just the named variable.
    pub fn minimal_polynomial(&self, variable: &str, cx: &Context) -> Result<Poly> {
        Ok(self.ring().primitive_element(std::slice::from_ref(self), variable, cx)?.minimal_polynomial)
    }
}
