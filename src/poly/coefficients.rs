//! What a ring's coefficients are, as users name them, and their coordinates in the generators that users named.

use super::sparse::Builder;
use super::{Base, BaseKind, Sparse};
use crate::arith::{Fp, Int};
use crate::coeff::{Algebraic, Embedding, Field, Finite, Integers, NumberField, identified, identified_ref};
use crate::control::{Result, excerpt, fail};
use num_bigint::BigInt;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// Testing a longer modulus for primality would take many seconds, without a checkpoint.
pub(super) const MAX_MODULUS_BITS: usize = 1 << 13;

/// The numbers that a ring's coefficients are, or are rational functions over.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coefficients {
    /// Z.
    Integers,
    /// Q.
    Rationals,
    /// The field with this prime number of elements.
    Modular(BigInt),
    /// Z/n, for any n from 2 on. A ring takes a prime as [`Modular`](Self::Modular).
    Residues(BigInt),
    /// A number field or a finite field with named generators, from [`Coefficients::adjoin`].
    Extension(Extension),
}

/// Q or a prime field with algebraic generators. Two are equal if their names and minimal polynomials are.
#[derive(Clone)]
pub struct Extension(pub(super) Arc<Presentation>);

/// A root of an irreducible polynomial over the generators before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Generator {
    pub name: String,
    pub degree: usize,
    /// A multiple of the minimal polynomial, in the generators up to this one.
    pub relation: Sparse<Integers>,
    /// The minimal polynomial as it is printed.
    pub text: String,
}

pub(super) struct Presentation {
    /// The field without the last generator.
    pub below: Coefficients,
    pub generators: Vec<Generator>,
    pub field: ExtensionField,
}

pub(super) enum ExtensionField {
    Algebraic(NumberField),
    Finite {
        field: Finite,
        /// The generators as elements.
        values: Vec<Int>,
        /// Takes the field's own basis to the products of powers of the generators, unless they are the same.
        basis: Option<Embedding>,
    },
}

impl PartialEq for Extension {
    fn eq(&self, other: &Extension) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.below.ground() == other.0.below.ground() && self.0.generators == other.0.generators)
    }
}

impl Eq for Extension {}

impl Hash for Extension {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0.below.ground(), &self.0.generators).hash(state);
    }
}

impl fmt::Debug for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entry(self.0.below.ground()).entries(self.0.generators.iter().map(|g| &g.text)).finish()
    }
}

impl Coefficients {
    /// The names of the algebraic generators, in the order in which they were adjoined.
    pub fn generator_names(&self) -> Vec<&str> {
        self.generators().iter().map(|generator| generator.name.as_str()).collect()
    }

    pub(crate) fn generators(&self) -> &[Generator] {
        if let Coefficients::Extension(extension) = self { &extension.0.generators } else { &[] }
    }

    /// These coefficients without their generators.
    pub(crate) fn ground(&self) -> &Coefficients {
        self.below().map_or(self, Coefficients::ground)
    }

    /// These coefficients without their last generator, if they have one.
    pub(crate) fn below(&self) -> Option<&Coefficients> {
        if let Coefficients::Extension(extension) = self { Some(&extension.0.below) } else { None }
    }

    /// The dimension over the [`ground`](Self::ground).
    pub(crate) fn degree(&self) -> usize {
        self.generators().iter().map(|generator| generator.degree).product()
    }

    /// Nothing for zero.
    pub(crate) fn characteristic(&self) -> Option<&BigInt> {
        match self.ground() {
            Coefficients::Modular(modulus) | Coefficients::Residues(modulus) => Some(modulus),
            _ => None,
        }
    }

    /// A phrase for messages.
    pub(crate) fn name(&self) -> String {
        let field = if let Coefficients::Modular(_) = self { "F_" } else { "" };
        excerpt(&format!("{field}{self}"))
    }

    /// Whether they are Z or Q.
    pub(crate) fn are_rational(&self) -> bool {
        matches!(self, Coefficients::Integers | Coefficients::Rationals)
    }

    /// The same in their one spelling, and their domain.
    pub(crate) fn checked(self) -> Result<(Coefficients, BaseKind)> {
        let modulus = match &self {
            Coefficients::Integers | Coefficients::Rationals => return Ok((self, BaseKind::Integers(Integers))),
            Coefficients::Modular(modulus) | Coefficients::Residues(modulus) => modulus,
            Coefficients::Extension(extension) => {
                let base = match &extension.0.field {
                    ExtensionField::Algebraic(field) => field.kind(),
                    ExtensionField::Finite { field, .. } => field.kind(),
                };
                return Ok((self, base));
            }
        };
        let n = Int::from(modulus);
        if n.bits() > MAX_MODULUS_BITS {
            fail!(Limit, "the modulus has {} bits; the limit is {MAX_MODULUS_BITS}", n.bits());
        }
        if n.is_prime() {
            let word = n.to_u64().filter(|p| p >> 63 == 0);
            let base = word.map_or_else(|| Finite::residues(n).kind(), |p| Fp::new(p).kind());
            return Ok((Coefficients::Modular(modulus.clone()), base));
        }
        match self {
            Coefficients::Modular(_) => fail!(BadArgument, "the modulus {n} is not prime"),
            _ if n <= Int::ONE => fail!(BadArgument, "the modulus {n} is less than 2"),
            _ => Ok((self, Finite::with_zero_divisors(n).kind())),
        }
    }

    /// One of the generators, in the domain of these coefficients.
    pub(crate) fn generator<D: Base>(&self, _: &D, index: usize) -> D::Elem {
        let Coefficients::Extension(extension) = self else { unreachable!("only an extension has generators") };
        match &extension.0.field {
            ExtensionField::Algebraic(field) => identified(field.generator(index)),
            ExtensionField::Finite { values, .. } => identified(values[index].clone()),
        }
    }

    /// A polynomial with the generators as further variables, over a positive denominator. Residues lie in `0..p`.
    pub(crate) fn flattened<D: Base>(&self, poly: &Sparse<D>) -> (Sparse<Integers>, Int) {
        let Coefficients::Extension(extension) = self else {
            let representatives = poly.coeffs.iter().map(|c| poly.domain.representative(c).unwrap_or_default());
            return (poly.with_coeffs(&Integers, representatives), Int::ONE);
        };
        let degrees: Vec<usize> = self.generators().iter().map(|generator| generator.degree).collect();
        match &extension.0.field {
            ExtensionField::Algebraic(field) => {
                let poly: &Sparse<NumberField> = identified_ref(poly);
                let common = Algebraic::common_denominator(&poly.coeffs);
                let coordinates = |c: &Algebraic| {
                    let factor = common.div_exact(c.denominator());
                    field.coordinates(c).iter().map(|coordinate| coordinate * &factor).collect()
                };
                // The scales of the generators may have cancelled some of the denominator.
                let flat = with_coordinates(poly, &degrees, &coordinates);
                let excess = crate::coeff::Domain::content(&Integers, [&common].into_iter().chain(&flat.coeffs));
                (flat.unscale(&excess), common.div_exact(&excess))
            }
            ExtensionField::Finite { field, basis, .. } => {
                let coordinates = |c: &Int| match basis {
                    Some(basis) => field.digits(&basis.preimage(field, c).unwrap_or_default()),
                    None => field.digits(c),
                };
                (with_coordinates(identified_ref::<_, Sparse<Finite>>(poly), &degrees, &coordinates), Int::ONE)
            }
        }
    }

    /// The image of a polynomial over Z whose last variables are the generators, with any exponents.
    pub(crate) fn gathered<D: Base>(&self, d: &D, flat: &Sparse<Integers>) -> Sparse<D> {
        let generators: Vec<D::Elem> = (0..self.generators().len()).map(|index| self.generator(d, index)).collect();
        at_generators(d, flat, generators)
    }
}

/// Each coefficient spread over further variables of these degrees. The first of them varies fastest in its coordinates.
pub(crate) fn with_coordinates<D: Base>(
    poly: &Sparse<D>,
    degrees: &[usize],
    coordinates: &dyn Fn(&D::Elem) -> Vec<Int>,
) -> Sparse<Integers> {
    let mut builder = Builder::new(&Integers, poly.vars() + degrees.len());
    let mut monomial = Vec::new();
    poly.for_each_term(|exponents, coeff| {
        for (mut index, coordinate) in coordinates(coeff).into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            monomial.clear();
            monomial.extend_from_slice(exponents);
            for degree in degrees {
                monomial.push((index % degree) as u64);
                index /= degree;
            }
            builder.push(&monomial, coordinate);
        }
    });
    builder.finish()
}

/// The image of a polynomial over Z with these values for its last variables, which it no longer has.
pub(crate) fn at_generators<D: Base>(d: &D, flat: &Sparse<Integers>, generators: Vec<D::Elem>) -> Sparse<D> {
    if generators.is_empty() {
        return flat.embed(d);
    }
    let vars = flat.vars() - generators.len();
    let values: Vec<(usize, D::Elem)> = (vars..).zip(generators).collect();
    flat.embed(d).evaluate(&values).select(&(0..vars).collect::<Vec<_>>())
}
