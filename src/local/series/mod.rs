//! Lazy power series in several variables, kept as homogeneous parts.
//!
//! Variables that are not variables of the series stay polynomial. So one type serves K[[X]] and K[[X]][Y], and
//! Weierstrass preparation and Hensel's lemma are one step: lifting a coprime factorisation in Y. From *On the
//! Complexity and Parallel Implementation of Hensel's Lemma and Weierstrass Preparation*, by Brandt and Moreno Maza.

mod dot;
mod lifting;
mod node;
mod relaxed;
mod rules;

pub use lifting::SeriesFactors;

use crate::control::{AUTO, Context, Result, fail};
use crate::poly::sparse::Builder;
use crate::poly::{Fraction, Poly, Ring, with_base};
use crate::sort;
use node::{Node, Parts};
use rules::Rule;
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::Arc;

/// A ring over a field, and those of its variables that count towards the degree, ascending.
#[derive(PartialEq)]
struct Grading {
    ring: Ring,
    vars: Vec<usize>,
}

impl Grading {
    /// The homogeneous parts that are not zero, ascending by degree.
    fn parts(&self, poly: &Poly, cx: &Context) -> Result<Vec<(u128, Poly)>> {
        with_base!(self.ring, d => {
            let value = poly.value(d);
            let mut parts = FxHashMap::default();
            cx.afford(2.0 * value.num.bytes() as f64)?;
            value.num.for_each_term(|exponents, c| {
                let degree: u128 = self.vars.iter().map(|&var| u128::from(exponents[var])).sum();
                parts.entry(degree).or_insert_with(|| Builder::new(d, exponents.len())).push(exponents, Clone::clone(c));
            });
            let den = value.denominator().into_owned();
            cx.map(0.0, sort::entries(parts), |(degree, part)| Ok((degree, self.ring.quotient(part.finish(), den.clone(), cx)?)))
        })
    }

    /// A polynomial of the ring, or of the same over Z.
    fn import(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        self.ring.check_same(&poly.ring().over_fractions()?)?;
        poly.to_ring(&self.ring, cx)
    }
}

/// A power series that computes its terms when they are asked for, and keeps them. Clones are cheap and share them.
///
/// Precision counts the total degree in the variables of the series; the ring's other variables stay polynomial.
///
/// ```
/// use eliminant::{Coefficients, Context, Order, Ring, Series};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Rationals, &["x"], Order::DegRevLex)?;
/// let fibonacci = Series::new(&ring.parse("1 - x - x^2", &cx)?, &[0], &cx)?.inverse(&cx)?;
/// assert_eq!(fibonacci.truncate(5, &cx)?.to_string(), "5*x^4 + 3*x^3 + 2*x^2 + x + 1");
/// assert_eq!(fibonacci.part(10, &cx)?.to_string(), "89*x^10");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone)]
pub struct Series {
    node: Arc<Node>,
    output: usize,
}

impl Series {
    /// A polynomial as a series in these variables; over Z, as one over Q.
    pub fn new(poly: &Poly, variables: &[usize], cx: &Context) -> Result<Series> {
        let ring = poly.ring().over_fractions()?;
        let mut vars = variables.to_vec();
        vars.iter().try_for_each(|&var| ring.check_variable(var))?;
        vars.sort_unstable();
        vars.dedup();
        let grading = Arc::new(Grading { ring, vars });
        let parts = grading.parts(&grading.import(poly, cx)?, cx)?;
        Ok(Series { node: Node::new(&grading, Rule::Polynomial(parts), Vec::new()), output: 0 })
    }

    /// The ring of its parts.
    pub fn ring(&self) -> &Ring {
        &self.node.grading.ring
    }

    /// The indices of the variables of the series, ascending.
    pub fn variables(&self) -> &[usize] {
        &self.node.grading.vars
    }

    /// How many parts have been computed so far.
    pub fn precision(&self) -> usize {
        self.node.known()
    }

    fn known_parts(&self, count: usize) -> Parts {
        self.node.state().outputs[self.output][..count].to_vec()
    }

    /// The terms of exactly this degree.
    pub fn part(&self, degree: usize, cx: &Context) -> Result<Poly> {
        self.node.extend(degree.saturating_add(1), cx)?;
        Ok(self.node.state().outputs[self.output][degree].clone())
    }

    /// The terms of degree below `precision`. Only the parts that are not yet known are computed.
    pub fn truncate(&self, precision: usize, cx: &Context) -> Result<Poly> {
        self.node.extend(precision, cx)?;
        with_base!(self.ring(), d => {
            let parts = self.known_parts(precision).into_iter().chain([self.ring().constant(0)]);
            Ok(self.ring().wrap(Fraction::sum(parts.map(|part| part.value(d).clone()).collect(), cx)?))
        })
    }

    fn derive(&self, rule: Rule, operands: Vec<Series>) -> Result<Series> {
        for operand in &operands {
            self.ring().check_same(operand.ring())?;
            if operand.variables() != self.variables() {
                fail!(BadArgument, "the operands are series in different variables");
            }
        }
        Ok(Series { node: Node::new(&self.node.grading, rule, operands), output: 0 })
    }

    /// The sum.
    pub fn add(&self, other: &Series) -> Result<Series> {
        self.derive(Rule::Sum, vec![self.clone(), other.clone()])
    }

    /// The difference.
    pub fn sub(&self, other: &Series) -> Result<Series> {
        self.derive(Rule::Difference, vec![self.clone(), other.clone()])
    }

    /// The product.
    pub fn mul(&self, other: &Series) -> Result<Series> {
        self.derive(Rule::Product, vec![self.clone(), other.clone()])
    }

    /// The inverse of a unit: a series whose part of degree 0 is a constant other than zero.
    pub fn inverse(&self, cx: &Context) -> Result<Series> {
        let first = self.part(0, cx)?;
        if first.is_zero() || !first.is_constant() {
            let cause = if first.is_zero() { "is zero" } else { "holds a variable" };
            fail!(Undefined, "the series is not a unit, so it has no inverse: its constant term {cause}");
        }
        self.derive(Rule::Inverse(self.ring().constant(1).div_exact_by(&first, AUTO, cx)?), vec![self.clone()])
    }

    /// Replaces the listed variables by series, all at once.
    ///
    /// A value for a variable of the series must have no constant term, unless this series was made from a polynomial.
    pub fn substitute(&self, values: &[(usize, Series)], cx: &Context) -> Result<Series> {
        let (vars, mut operands): (Vec<usize>, Vec<Series>) = values.iter().cloned().unzip();
        let is_polynomial = matches!(self.node.rule, Rule::Polynomial(_));
        for (i, (var, value)) in values.iter().enumerate() {
            self.ring().check_variable(*var)?;
            let name = &self.ring().variables()[*var];
            if vars[..i].contains(var) {
                fail!(BadArgument, "the variable {name} is substituted twice");
            }
            if !is_polynomial && self.variables().contains(var) && !value.part(0, cx)?.is_zero() {
                fail!(Undefined, "the value for {name} has a constant term, so the substitution is an infinite sum");
            }
        }
        let Rule::Polynomial(parts) = &self.node.rule else {
            operands.insert(0, self.clone());
            return self.derive(Rule::Substitution(vars, None), operands);
        };
        let groups = cx.map(0.0, parts, |(_, part)| rules::groups(part, &vars, &self.node.grading, cx))?.concat();
        self.derive(Rule::Substitution(vars, Some(groups)), operands)
    }
}

impl fmt::Debug for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Series").field("variables", &self.variables()).field("precision", &self.precision()).finish()
    }
}
