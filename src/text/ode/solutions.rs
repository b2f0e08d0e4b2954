//! From a text of equations to their solutions.
//!
//! Each function takes a ring, whose variables are the independent ones and whose coefficients are those of the
//! results.

use super::equations::with_equations;
use crate::control::{Context, Result};
use crate::ode::{self, FormalSolutions, Hyperexponential, RationalSolutions, RegularSolution, TaylorPolynomial};
use crate::poly::Ring;

/// The Taylor polynomials with so many terms of the solution of an initial value problem, at an ordinary point.
///
/// The ring's one variable is the independent one. The equations are rational, and linear in the highest derivatives.
/// Names that are not differentiated are parameters.
///
/// ```
/// use eliminant::{Coefficients, Context, Order, Ring, ode_series};
///
/// let ring = Ring::new(Coefficients::Rationals, &["t"], Order::Lex)?;
/// let tangent = ode_series(&ring, "y' = 1 + y^2, y(0) = 0", 4, &Context::new())?;
/// assert_eq!(tangent[0].polynomial.to_string(), "1/3*t^3 + t");
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn ode_series(ring: &Ring, problem: &str, terms: usize, cx: &Context) -> Result<Vec<TaylorPolynomial>> {
    with_equations(problem, cx, |equations| ode::series::taylor_polynomials(ring, equations, terms, cx))
}

/// A basis of the solutions x^λ·(power series and powers of log x) of a homogeneous linear differential system.
///
/// The ring's one variable is x. Each solution has so many powers of x, from its own exponent on.
pub fn regular_solutions(ring: &Ring, system: &str, terms: usize, cx: &Context) -> Result<Vec<RegularSolution>> {
    with_equations(system, cx, |equations| ode::linear::regular_solutions(ring, equations, terms, cx))
}

/// The formal solutions at the origin of one homogeneous linear differential equation, with their exponential parts.
///
/// A coefficient may end in a tail such as `O(x^5)`. Each series has so many terms, or as many as hold for all tails.
pub fn formal_solutions(ring: &Ring, equation: &str, terms: usize, cx: &Context) -> Result<FormalSolutions> {
    with_equations(equation, cx, |equations| ode::linear::formal_solutions(ring, equations, terms, cx))
}

/// The rational solutions of a linear differential, difference or q-difference system, in the ring's variables.
///
/// Each variable has either derivatives, such as `y'` and `diff(y, x)`, or shifts, such as `y(x + 1)` and `y(q*x)`.
pub fn rational_solutions(ring: &Ring, system: &str, cx: &Context) -> Result<RationalSolutions> {
    with_equations(system, cx, |equations| ode::linear::rational_solutions(ring, equations, false, cx))
}

/// Those of the [`rational_solutions`] that are polynomials in the ring's variables.
pub fn polynomial_solutions(ring: &Ring, system: &str, cx: &Context) -> Result<RationalSolutions> {
    with_equations(system, cx, |equations| ode::linear::rational_solutions(ring, equations, true, cx))
}

/// The normal forms and the integral of a function of the ring's one variable whose logarithmic derivative is rational.
///
/// It is written as a product of rational functions, their constant powers, and `exp` of a rational function or of
/// its integral: `sqrt(x)*exp(1/x)`, or `exp(int(1/(x^2 + 1)))`.
pub fn hyperexponential(ring: &Ring, function: &str, cx: &Context) -> Result<Hyperexponential> {
    with_equations(function, cx, |equations| ode::hyperexponential::normal_forms(ring, equations, cx))
}
