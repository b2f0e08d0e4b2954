//! The solutions of a system, from a rational univariate representation of its radical.

mod boxes;
mod finite;

use super::interval::{ComplexBox, Interval};
use super::number::bits_for;
use crate::basis::{Solutions, Univariate as Parametrized};
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{BaseKind, Order, Poly, Ring, with_base};
use crate::sort;

/// What [`Ring::solve`] is asked for. The default is the real solutions, to 15 digits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The significant digits of each coordinate.
    pub digits: u64,
    /// Whether to find the solutions that are not real, too.
    pub complex: bool,
}

impl Default for SolveOptions {
    fn default() -> Self {
        SolveOptions { digits: 15, complex: false }
    }
}

/// Each solution once, as x_i = g_i(t)/f'(t) at a root t of f.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnivariateRepresentation {
    /// t, as a linear form in the variables.
    pub form: Poly,
    /// f: monic and square-free, in a new ring. Its variable is `t`, with primes if that name is taken.
    pub polynomial: Poly,
    /// f'.
    pub denominator: Poly,
    /// The g_i, of lower degree than f.
    pub numerators: Vec<Poly>,
}

/// The distinct solutions of a system. Each list is in ascending lexicographic order, as far as its digits tell.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolutionSet {
    /// Of the solutions over the algebraic closure; -1 if there are none. The other parts are empty unless it is 0.
    pub dimension: i64,
    /// Missing also if the field is too small for a linear form that separates the solutions.
    pub representation: Option<UnivariateRepresentation>,
    /// Over Q, a box for each real solution. No two boxes meet.
    pub real: Vec<Vec<Interval>>,
    /// Over Q and on request, a box for each solution that is not real.
    pub complex: Vec<Vec<ComplexBox>>,
    /// For each real solution and then each complex one, the significant digits to print it with. They are those that
    /// were asked for, doubled as often as it takes to tell it from every other solution.
    pub digits: Vec<u64>,
    /// Over a finite field or a number field, the solutions in that field.
    pub points: Vec<Vec<Poly>>,
    /// Whether the dimension and the representation are proved. The boxes and points always follow from them by proof.
    pub proved: bool,
}

impl UnivariateRepresentation {
    fn new(ring: &Ring, found: Parametrized, cx: &Context) -> Result<Self> {
        let mut name = "t".to_string();
        let mut form = ring.constant(0);
        while ring.find(&name).is_some() {
            name.push('\'');
        }
        let line = Ring::assemble(ring.coefficients().clone(), vec![name], Vec::new(), Order::default())?;
        let renamed = |poly: &Poly| with_base!(line, d => line.wrap(poly.value(d).clone()));
        for (variable, coefficient) in ring.generators_within(cx)?.iter().zip(found.form) {
            form = form.add(&variable.mul_by(&ring.constant(coefficient), AUTO, cx)?, cx)?;
        }
        let polynomial = renamed(&found.polynomial);
        let numerators = found.numerators.iter().map(renamed).collect();
        Ok(UnivariateRepresentation { form, denominator: polynomial.derivative(0, cx)?, polynomial, numerators })
    }
}

/// Disjoint boxes for the real solutions of a representation over Q, and for the others.
pub(crate) fn enclosures(found: &Parametrized, digits: u64, cx: &Context) -> Result<[Vec<Vec<ComplexBox>>; 2]> {
    Ok(boxes::enclose(found, digits, true, cx)?.map(|list| list.into_iter().map(|solution| solution.point).collect()))
}

impl Ring {
    /// Solves polynomial equations over Q, a number field or a finite field. The ideal need not be radical.
    ///
    /// A coordinate is exact if it is zero, and otherwise its box is narrower than 10^-digits times its magnitude.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring, SolveOptions};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Integers, &["x", "y"], Order::DegRevLex)?;
    /// let solutions = ring.solve(&ring.parse_list("x^2 + y^2 - 1, y - x^2", &cx)?, &SolveOptions::default(), &cx)?;
    /// assert_eq!((solutions.dimension, solutions.real.len()), (0, 2));
    /// assert_eq!(solutions.real[0][1].to_decimal(6), "0.618034");
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn solve(&self, equations: &[Poly], options: &SolveOptions, cx: &Context) -> Result<SolutionSet> {
        // Digits out of range are refused before the work.
        bits_for(options.digits)?;
        let field = self.over_fractions()?;
        let is_rational = matches!(self.base(), BaseKind::Integers(_));
        if options.complex && !is_rational {
            let own = if self.has_characteristic_zero() { "algebraic numbers" } else { "residues" };
            fail!(BadArgument, "complex solutions need rational coefficients, not {own}");
        }
        let mut solutions = SolutionSet::default();
        let (found, points) = finite::parametrize_or_search(self, equations, cx)?;
        match found {
            Solutions::Dimension { dimension, proved } => (solutions.dimension, solutions.proved) = (dimension, proved),
            Solutions::Inseparable => (solutions.points, solutions.proved) = (points, true),
            Solutions::Finite(found) => {
                if is_rational {
                    let [real, complex] = boxes::enclose(&found, options.digits, options.complex, cx)?;
                    solutions.digits = real.iter().chain(&complex).map(|solution| solution.digits).collect();
                    solutions.real =
                        real.into_iter().map(|one| one.point.into_iter().map(|x| x.re).collect()).collect();
                    solutions.complex = complex.into_iter().map(|solution| solution.point).collect();
                } else {
                    solutions.points = finite::points(self, &found, cx)?;
                }
                solutions.proved = found.proved;
                solutions.representation = Some(UnivariateRepresentation::new(&field, found, cx)?);
            }
        }
        sort::by_cached_key(&mut solutions.points, |point| point.iter().map(Poly::sort_key).collect::<Vec<_>>());
        Ok(solutions)
    }
}
