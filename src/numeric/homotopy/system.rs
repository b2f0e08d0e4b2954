//! Polynomials with complex coefficients, laid out for evaluation.
//!
//! Each monomial of the polynomials and their derivatives is the product of two earlier ones. So one product for each
//! monomial and one for each term give all values and the Jacobian matrix, on numbers, balls or power series.

use crate::control::{Charge, Context, Result, fail};
use crate::numeric::hardware::Complex;
use crate::poly::{BaseKind, Poly, Ring};
use crate::roots::number::{Dyadic, Float};
use rustc_hash::FxHashMap;

/// One elimination in more variables would keep a cancel waiting.
const MAX_VARIABLES: usize = 256;
/// Powers of a higher degree leave the range of hardware floats anywhere off the unit circle.
const MAX_DEGREE: u128 = 1 << 16;
/// The memory of a monomial or a term, apart from its exponents.
const ENTRY_BYTES: usize = 96;

#[derive(Clone)]
pub(super) struct Term<C> {
    pub exponents: Vec<u64>,
    pub coefficient: C,
}

/// A polynomial with exact real coefficients, and one with rounded complex ones.
pub(super) type Exact = Vec<Term<Dyadic>>;
pub(super) type Rounded = Vec<Term<Complex>>;

/// The terms of the numerators of some rational polynomials.
pub(super) fn exact_terms(ring: &Ring, equations: &[Poly], memory: &Charge) -> Result<Vec<Exact>> {
    if !matches!(ring.base(), BaseKind::Integers(_)) || !ring.parameters().is_empty() {
        fail!(BadArgument, "paths are tracked for rational coefficients only, without parameters");
    }
    if ring.vars() > MAX_VARIABLES {
        fail!(Limit, "{} variables are too many to track paths; the limit is {MAX_VARIABLES}", ring.vars());
    }
    let terms = |(index, equation): (usize, &Poly)| {
        ring.check_same(equation.ring())?;
        match equation.total_degree() {
            None => fail!(BadArgument, "equation {} is zero, so no solution is isolated", index + 1),
            Some(degree) if degree > MAX_DEGREE => {
                fail!(Limit, "the degree {degree} is beyond the limit of {MAX_DEGREE}")
            }
            Some(_) => {}
        }
        // The exact terms, the rounded ones and the homogeneous ones.
        memory.grow(equation.bytes() + 3 * equation.term_count() * (ENTRY_BYTES + 8 * ring.vars()))?;
        let mut terms = Exact::new();
        equation
            .for_each_term(|exponents, c| terms.push(Term { exponents: exponents.to_vec(), coefficient: c.into() }));
        Ok(terms)
    };
    equations.iter().enumerate().map(terms).collect()
}

/// With each coefficient to a few units in the last place, after the largest has been scaled to about 1.
pub(super) fn rounded(terms: &mut Exact) -> Rounded {
    let top = terms.iter().map(|term| term.coefficient.top()).max().unwrap_or(0);
    let round = |term: &mut Term<Dyadic>| {
        term.coefficient = term.coefficient.shifted(-top);
        let coefficient = Complex::of_floats([&Float::exact(&term.coefficient), &Float::zero(2)], 0);
        Term { exponents: term.exponents.clone(), coefficient }
    };
    terms.iter_mut().map(round).collect()
}

pub(super) fn degree(terms: &Rounded) -> u64 {
    terms.iter().map(|term| term.exponents.iter().sum()).max().unwrap_or(0)
}

/// With a further variable in front.
pub(super) fn homogeneous(terms: &Rounded) -> Rounded {
    let degree = degree(terms);
    let fill = |term: &Term<Complex>| {
        let missing = degree - term.exponents.iter().sum::<u64>();
        Term { exponents: [&[missing], &term.exponents[..]].concat(), coefficient: term.coefficient }
    };
    terms.iter().map(fill).collect()
}

/// A term of a derivative.
pub(super) struct Slope {
    pub variable: usize,
    pub monomial: usize,
    pub coefficient: Complex,
}

/// Monomials are numbered: first 1, then the variables, then the products.
pub(super) struct System {
    pub variables: usize,
    /// The two factors of each product.
    pub products: Vec<[usize; 2]>,
    /// The values need only so many of the products.
    pub value_products: usize,
    /// The monomials and the coefficients of each polynomial, in the order of its terms.
    pub rows: Vec<Vec<(usize, Complex)>>,
    pub slopes: Vec<Vec<Slope>>,
}

struct Table {
    places: FxHashMap<Vec<u64>, usize>,
    products: Vec<[usize; 2]>,
}

impl Table {
    /// Halving the variables, and then an exponent, keeps the depth logarithmic.
    fn place(&mut self, exponents: &[u64], memory: &Charge) -> Result<usize> {
        if let Some(&place) = self.places.get(exponents) {
            return Ok(place);
        }
        let support = Vec::from_iter((0..exponents.len()).filter(|&variable| exponents[variable] > 0));
        let mut left = exponents.to_vec();
        match support[..] {
            [] => return Ok(0),
            [only] if exponents[only] == 1 => return Ok(1 + only),
            [only] => left[only] /= 2,
            _ => left[support[support.len() / 2]..].fill(0),
        }
        let right = Vec::from_iter(exponents.iter().zip(&left).map(|(whole, part)| whole - part));
        let factors = [self.place(&left, memory)?, self.place(&right, memory)?];
        memory.grow(ENTRY_BYTES + 8 * exponents.len())?;
        self.products.push(factors);
        let place = exponents.len() + self.products.len();
        self.places.insert(exponents.to_vec(), place);
        Ok(place)
    }
}

impl System {
    pub(super) fn new(polynomials: &[Rounded], variables: usize, memory: &Charge, cx: &Context) -> Result<System> {
        let mut table = Table { places: FxHashMap::default(), products: Vec::new() };
        let mut pace = cx.pace();
        let mut rows = Vec::new();
        for terms in polynomials {
            let entry = |term: &Term<Complex>| {
                pace.step(ENTRY_BYTES + variables)?;
                Ok((table.place(&term.exponents, memory)?, term.coefficient))
            };
            rows.push(terms.iter().map(entry).collect::<Result<_>>()?);
        }
        let value_products = table.products.len();
        let mut slopes = Vec::new();
        for terms in polynomials {
            let mut row = Vec::new();
            for term in terms {
                for (variable, &exponent) in term.exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
                    pace.step(ENTRY_BYTES + variables)?;
                    memory.grow(size_of::<Slope>())?;
                    let mut lower = term.exponents.clone();
                    lower[variable] -= 1;
                    let coefficient = term.coefficient * exponent as f64;
                    row.push(Slope { variable, monomial: table.place(&lower, memory)?, coefficient });
                }
            }
            slopes.push(row);
        }
        Ok(System { variables, products: table.products, value_products, rows, slopes })
    }

    /// The value of every monomial at a point.
    pub(super) fn monomials(&self, point: &[Complex], values: &mut Vec<Complex>) {
        values.clear();
        values.push(Complex::ONE);
        values.extend_from_slice(point);
        for &[a, b] in &self.products {
            values.push(values[a] * values[b]);
        }
    }

    /// About the operations of a Newton step.
    pub(super) fn work(&self) -> usize {
        self.products.len() + self.slopes.iter().map(Vec::len).sum::<usize>() + self.variables.pow(3) / 3
    }
}
