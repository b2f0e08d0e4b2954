//! Builds extensions. It is here that a minimal polynomial is shown to be irreducible.

use super::Poly;
use crate::arith::Int;
use crate::coeff::{Algebraic, Domain, Embedding, Field, Finite, Homomorphism, Integers, NumberField};
use crate::control::{Context, Result, Rng, excerpt, fail};
use crate::poly::coefficients::{ExtensionField, Generator, MAX_MODULUS_BITS, Presentation};
use crate::poly::dense::Dense;
use crate::poly::images::{embedding, first_irreducible};
use crate::poly::{BaseKind, Coefficients, Extension, Order, Ring, with_base};
use num_bigint::BigInt;
use std::sync::Arc;

/// A product in a field of this degree takes some milliseconds, and passes no checkpoint.
const MAX_FIELD_DEGREE: usize = 1 << 10;
/// A product in a tower passes through twice as many coordinates for each generator.
const MAX_GENERATORS: usize = 64;
/// Every root of the size of a finite field is tried, which takes a second at this length.
const MAX_SIZE_BITS: usize = 1 << 15;
/// The name of the generator of a finite field that is given by its size.
const GALOIS_GENERATOR: &str = "a";

pub(crate) fn check_field_degree(degree: u128) -> Result<()> {
    if degree > MAX_FIELD_DEGREE as u128 {
        fail!(Limit, "the field would have degree {degree}; the limit is {MAX_FIELD_DEGREE}");
    }
    Ok(())
}

impl Coefficients {
    /// The coefficients of a polynomial's ring, with one of its roots. The root is named as the one variable that occurs.
    ///
    /// The polynomial must be irreducible; if not, the error names a factor. It need not be monic.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let line = Ring::new(Coefficients::Rationals, &["i"], Order::Lex)?;
    /// let ring = Ring::new(Coefficients::adjoin(&line.parse("i^2 + 1", &cx)?, &cx)?, &["x"], Order::Lex)?;
    /// assert_eq!(ring.parse("(x + i)^2", &cx)?.to_string(), "x^2 + 2*i*x - 1");
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn adjoin(minimal: &Poly, cx: &Context) -> Result<Coefficients> {
        let minimal = minimal.on_its_line(cx)?;
        let below = minimal.ring.coefficients();
        check_field_degree(minimal.total_degree().unwrap_or(0) * below.degree() as u128)?;
        let factors = minimal.factor(cx)?.factors;
        if factors.len() > 1 || factors[0].1 > 1 {
            let [whole, factor] = [&minimal, &factors[0].0].map(|poly| excerpt(&poly.to_string()));
            fail!(
                BadArgument,
                "the minimal polynomial {whole} is reducible over {}: it has the factor {factor}",
                below.name()
            );
        }
        Coefficients::adjoin_irreducible(&factors[0].0, cx)
    }

    /// For an irreducible polynomial in a ring over a field that has one variable and no parameter.
    pub(crate) fn adjoin_irreducible(minimal: &Poly, cx: &Context) -> Result<Coefficients> {
        let ring = &minimal.ring;
        let below = ring.coefficients();
        let degree = minimal.total_degree().unwrap_or(0);
        check_field_degree(degree * below.degree() as u128)?;
        let mut generators = below.generators().to_vec();
        if generators.len() == MAX_GENERATORS {
            fail!(Limit, "a field can have at most {MAX_GENERATORS} generators");
        }
        let minimal = minimal.content(cx)?.1.numerator();
        let (flat, _) = with_base!(ring, d => below.flattened(&minimal.value(d).num));
        let relation = flat.select(&(1..=generators.len()).chain([0]).collect::<Vec<_>>());
        let name = ring.variables()[0].clone();
        generators.push(Generator { name, degree: degree as usize, relation, text: minimal.to_string() });

        let field = match ring.base() {
            BaseKind::Integers(d) => {
                let coeffs = minimal.value(d).num.to_dense(0, cx)?;
                let monic = coeffs.iter().map(|c| Algebraic::new(vec![c.clone()], coeffs[coeffs.len() - 1].clone()));
                ExtensionField::Algebraic(NumberField::rationals().adjoin(&monic.collect::<Vec<_>>()))
            }
            BaseKind::Algebraic(field) => {
                let monic = minimal.value(field).num.clone().normalized();
                ExtensionField::Algebraic(field.adjoin(&monic.to_dense(0, cx)?))
            }
            BaseKind::Word(f) => {
                let coeffs = minimal.value(f).num.to_dense(0, cx)?.into_iter().map(Int::from).collect();
                finite_extension(&Finite::residues(f.characteristic()), Vec::new(), coeffs, &generators, cx)?
            }
            BaseKind::Finite(field) => {
                let values = (0..generators.len() - 1).map(|index| below.generator(field, index)).collect();
                finite_extension(field, values, minimal.value(field).num.to_dense(0, cx)?, &generators, cx)?
            }
        };
        let presentation = Presentation { below: below.clone(), generators, field };
        Ok(Coefficients::Extension(Extension(Arc::new(presentation))))
    }

    /// That of the last generator: monic, in a ring over the field below that has the generator as a variable.
    pub(crate) fn last_minimal_polynomial(&self, ring: &Ring, cx: &Context) -> Result<Poly> {
        let Some(generator) = self.generators().last() else { fail!(Internal, "the field has no generator") };
        let names: Vec<String> = self.generator_names().into_iter().map(String::from).collect();
        let relation = ring.renamed(&generator.relation, &names, cx)?;
        relation.monic(cx)
    }

    /// The field with this many elements.
    pub(crate) fn of_size(size: &Int, cx: &Context) -> Result<Coefficients> {
        if size.bits() > MAX_SIZE_BITS {
            fail!(Limit, "the size of the field has {} bits; the limit is {MAX_SIZE_BITS}", size.bits());
        }
        // The highest root that is an integer is the prime, if any is.
        for degree in (1..size.bits()).rev().filter(|_| !size.is_negative()) {
            cx.check()?;
            let root = size.root(degree as u64);
            if root.pow(degree as u64) == *size && (root.bits() > MAX_MODULUS_BITS || root.is_prime()) {
                return Coefficients::galois(&(&root).into(), degree, cx);
            }
        }
        fail!(
            BadArgument,
            "there is no field with {} elements: that is no power of a prime",
            excerpt(&size.to_string())
        )
    }

    /// GF(p^degree), with the generator `a`; for degree 1, the prime field.
    ///
    /// Its minimal polynomial is the monic irreducible one whose largest coefficient in `0..p` is least, and among those
    /// the first in lexicographic order from the top.
    pub fn galois(prime: &BigInt, degree: usize, cx: &Context) -> Result<Coefficients> {
        let line = Ring::new(Coefficients::Modular(prime.clone()), &[GALOIS_GENERATOR], Order::Lex)?;
        check_field_degree(degree as u128)?;
        match degree {
            0 => fail!(BadArgument, "the degree of a finite field must be positive"),
            1 => return Ok(line.coefficients().clone()),
            _ => {}
        }
        let coeffs = first_irreducible(&prime.into(), degree, cx)?;
        let minimal = crate::poly::Sparse::zero(&Integers, 1).undense(0, coeffs);
        Coefficients::adjoin_irreducible(&with_base!(line, d => line.wrap(minimal.embed(d))), cx)
    }
}

/// The field with a root of a monic irreducible polynomial. `values` are the earlier generators in the field below.
fn finite_extension(
    below: &Finite,
    mut values: Vec<Int>,
    minimal: Vec<Int>,
    generators: &[Generator],
    cx: &Context,
) -> Result<ExtensionField> {
    let degree = minimal.len() - 1;
    let prime = below.characteristic();
    let field;
    if degree == 1 {
        field = below.clone();
        values.push(below.neg(&minimal[0]));
    } else if below.degree() == 1 {
        field = Finite::extension_of(&prime, &minimal);
        values = values.iter().map(|residue| field.embed(residue)).collect();
        values.push(field.with_digits(&[Int::ZERO, Int::ONE]));
        return Ok(ExtensionField::Finite { field, values, basis: None });
    } else {
        // Arithmetic is quicker over the prime field than in a tower, so the tower is found inside one simple extension.
        let inclusion = Homomorphism::along(below, embedding(below, degree, cx)?);
        let moved = |elements: &[Int]| inclusion.images(elements).unwrap_or_default();
        field = inclusion.target.clone();
        values = moved(&values);
        // Equal towers must agree on the root, whatever the seed.
        let roots = Dense::new(&field, cx).roots(&moved(&minimal), &mut Rng::new(0))?;
        values.extend(roots.into_iter().min());
    }
    let mut products = vec![field.one()];
    for (value, generator) in values.iter().zip(generators) {
        let powers = field.powers(value, generator.degree);
        products = powers.iter().flat_map(|power| products.iter().map(|lower| field.mul(lower, power))).collect();
    }
    debug_assert_eq!(field.digits(&Int::ONE).len(), products.len());
    let Some(basis) = Embedding::new(&field, field.clone(), products) else {
        fail!(Internal, "the powers of the generators of a finite field are dependent")
    };
    Ok(ExtensionField::Finite { field, values, basis: Some(basis) })
}

impl Poly {
    /// A polynomial in one variable and no parameter, in a ring over a field that has only that variable.
    pub(crate) fn on_its_line(&self, cx: &Context) -> Result<Poly> {
        let ring = &self.ring;
        let field = ring.over_fractions()?.coefficients().clone();
        let occurring = with_base!(ring, d => [self.value(d).num.occurring(), self.value(d).denominator().occurring()]);
        match occurring.concat()[..] {
            [var] if var < ring.vars() => {
                self.to_ring(&Ring::assemble(field, vec![ring.variables()[var].clone()], Vec::new(), Order::Lex)?, cx)
            }
            _ => {
                let text = excerpt(&self.to_string());
                fail!(BadArgument, "{text} is not a polynomial in exactly one variable, with numbers as coefficients")
            }
        }
    }
}

impl Ring {
    /// The algebraic generators of the coefficients, as constants.
    pub fn algebraic_generators(&self) -> Vec<Poly> {
        (0..self.coefficients().generators().len()).map(|index| self.algebraic_generator(index)).collect()
    }

    pub(crate) fn algebraic_generator(&self, index: usize) -> Poly {
        with_base!(self, d => self.wrap(self.sparse_zero(d).constant_like(self.coefficients().generator(d, index))))
    }
}
