//! The embeddings of a number field in C: one for each root of the minimal polynomial of a primitive element.

use super::line;
use super::primitive::primitive_over;
use crate::basis::Univariate;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Coefficients, Poly, Ring};
use crate::roots::{ComplexBox, enclosures};

/// One embedding of a number field in the complex numbers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FieldEmbedding {
    /// Whether its image lies in R. Every imaginary part is then exactly zero.
    pub is_real: bool,
    /// Boxes that are proved to hold the generators of the field. They tell this embedding from every other.
    pub generators: Vec<ComplexBox>,
    /// The same for the numbers that were asked for.
    pub values: Vec<ComplexBox>,
}

impl Ring {
    /// The values of some constants in each embedding of the coefficients in C. The real embeddings come first, and
    /// each kind ascends by the generators. A box is exact if it is zero, and otherwise narrower than 10^-digits times
    /// its magnitude.
    ///
    /// ```
    /// use eliminant::{Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new("Q(a: a^3 - 2)".parse()?, &[""; 0], Order::Lex)?;
    /// let found = ring.embeddings(&[ring.parse("a^2", &cx)?], 15, &cx)?;
    /// assert_eq!((found.len(), found[0].is_real), (3, true));
    /// assert_eq!(found[0].values[0].re.to_decimal(6), "1.58740");
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn embeddings(&self, numbers: &[Poly], digits: u64, cx: &Context) -> Result<Vec<FieldEmbedding>> {
        if !self.has_characteristic_zero() {
            fail!(BadArgument, "{} has no embedding in the complex numbers", self.coefficients().name());
        }
        let (field, numbers) = self.numbers(numbers, cx)?;
        let generators = field.algebraic_generators();
        let line = line(&Coefficients::Rationals, "t")?;
        let primitive = primitive_over(&field, &generators, &line, cx)?;
        // Each number is a polynomial in the generators, and so in the primitive element.
        let unwound = field.unwound_to(&Coefficients::Rationals)?;
        let simple = super::line(&Coefficients::adjoin_irreducible(&primitive.minimal_polynomial, cx)?, "x")?;
        let images = cx.map(0.0, &primitive.expressions, |expression| expression.to_ring(&simple, cx))?;
        let slope = primitive.minimal_polynomial.derivative(0, cx)?.to_ring(&simple, cx)?;
        let numerator = |number: &Poly| {
            let number = number.to_ring(&unwound, cx)?;
            let mut value = simple.constant(0);
            for term in number.terms()? {
                let mut product =
                    simple.constant(term.numerator).div_exact_by(&simple.constant(term.denominator), AUTO, cx)?;
                for (image, &exponent) in images.iter().zip(&term.exponents[field.symbols().len()..]) {
                    product = product.mul_by(&image.pow(exponent, cx)?, AUTO, cx)?;
                }
                value = value.add(&product, cx)?;
            }
            // The enclosures are those of g(t)/f'(t).
            value.mul_by(&slope, AUTO, cx)?.to_ring(&line, cx)
        };
        let numerators = cx.map(0.0, generators.iter().chain(&numbers), numerator)?;
        let found = Univariate { form: Vec::new(), polynomial: primitive.minimal_polynomial, numerators, proved: true };
        let [real, complex] = enclosures(&found, digits, cx)?;
        let embedding = |is_real: bool, mut boxes: Vec<ComplexBox>| {
            let values = boxes.split_off(generators.len());
            FieldEmbedding { is_real, generators: boxes, values }
        };
        let real = real.into_iter().map(|boxes| embedding(true, boxes));
        Ok(real.chain(complex.into_iter().map(|boxes| embedding(false, boxes))).collect())
    }
}
