//! The Lie–Deprit normal form of a Poisson series H₀(p) + ε·H₁(q, p) + ….
//!
//! With the frequencies ω = ∂H₀/∂p, the homological equation is solved for each wave alone, by a division by k·ω. The
//! waves with k·ω = 0 stay, and so do those that the caller calls resonant. All coefficients are rational functions. The
//! cost is that of the brackets in `lie`.

use super::expand::{argument, harmonic, orders, poisson_series};
use super::lie::{LieTransform, PhaseSpace, check_degree, freedoms};
use super::series::{Series, combination};
use crate::control::{AUTO, Context, Result, excerpt, fail};
use crate::local::weil::ElementaryFunction;
use crate::matrix::Matrix;
use crate::poly::{Order, Poly, Ring};

/// A coefficient times the cosine or the sine of an argument. Both are rational functions: constants of a ring in which
/// every name is a parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PoissonTerm {
    /// It holds one power of the small parameter.
    pub coefficient: Poly,
    /// `cos` or `sin`.
    pub wave: String,
    /// A sum of integer multiples of the coordinates.
    pub argument: Poly,
}

/// The result of [`lie_deprit`]. Terms ascend by the power of the small parameter ε.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DepritForm {
    /// The Hamiltonian in the new variables, which have the names of the old ones.
    pub normal_form: Vec<PoissonTerm>,
    /// W, to one degree less. The flow dx/dε = {x, W} leads from the new variables at 0 to the old ones at ε.
    pub generator: Vec<PoissonTerm>,
    transform: LieTransform,
    small: Poly,
}

impl DepritForm {
    /// Each old variable as a series in the new ones; for `inverse`, each new variable in the old ones.
    pub fn transformation(&self, inverse: bool, cx: &Context) -> Result<Vec<Vec<PoissonTerm>>> {
        let space = &self.transform.space;
        let image = |index| {
            let orders = self.transform.apply(&space.ring.symbol(index).into(), inverse, cx)?;
            terms(&orders, &self.small, space, cx)
        };
        (0..space.variables.len()).map(image).collect()
    }
}

fn terms(orders: &[Series], small: &Poly, space: &PhaseSpace, cx: &Context) -> Result<Vec<PoissonTerm>> {
    let _memory = cx.charge(orders.iter().map(|order| 2.0 * order.bytes() as f64).sum())?;
    let mut terms = Vec::new();
    for (n, order) in orders.iter().enumerate() {
        let power = small.pow(n as u64, cx)?;
        for (wave, c) in order.terms() {
            terms.push(PoissonTerm {
                coefficient: c.mul_by(&power, AUTO, cx)?,
                wave: if wave.is_sine { "sin" } else { "cos" }.into(),
                argument: argument(&wave.harmonic, space, cx)?,
            });
        }
    }
    Ok(terms)
}

/// The rational functions of the ring's variables, which come first, its parameters, and the further names.
fn field_of(ring: &Ring, hamiltonian: &ElementaryFunction, small: &str) -> Result<Ring> {
    let names = hamiltonian.variables();
    if !names.iter().any(|name| name == small) {
        fail!(BadArgument, "the small parameter {} does not occur in the Hamiltonian", excerpt(small));
    }
    if ring.index_of(small).is_ok() || ring.find_generator(small).is_some() {
        fail!(BadArgument, "the small parameter {small} must be neither a variable nor an algebraic number");
    }
    let further = names.into_iter().filter(|name| ring.place_of(name).is_none());
    let symbols: Vec<String> = ring.symbols().iter().cloned().chain(further).collect();
    let field = Ring::new(ring.coefficients().clone(), &symbols, Order::default())?.fraction_field()?;
    if let Some(name) = hamiltonian.doubts.iter().find(|name| field.place_of(name).is_some()) {
        fail!(Parse, "a number with a power of ten may instead hold the name {name}: write '*' or a power of 10");
    }
    Ok(field)
}

/// The derivatives of the last variables by each momentum: the inverse of the Jacobian matrix, by columns.
fn chart(momenta: &[Poly], space: &PhaseSpace, small: &str, cx: &Context) -> Result<Vec<Vec<Series>>> {
    let n = space.freedoms();
    if momenta.len() != n {
        fail!(BadArgument, "there are {} momenta for {n} coordinates", momenta.len());
    }
    let (coordinates, variables) = space.variables.split_at(n);
    let _memory = cx.charge(n as f64 * n as f64 * crate::poly::POLY_BYTES as f64)?;
    let mut entries = Vec::new();
    for momentum in momenta {
        let momentum = momentum.to_ring(&space.ring, cx)?;
        for name in coordinates.iter().map(String::as_str).chain([small]) {
            if !momentum.derivative_by(name, cx)?.is_zero() {
                fail!(BadArgument, "the momentum {} must not depend on {name}", excerpt(&momentum.to_string()));
            }
        }
        for name in variables {
            entries.push(momentum.derivative_by(name, cx)?);
        }
    }
    let jacobian = Matrix::new(&space.ring, n, n, entries)?;
    if jacobian.rank_by(AUTO, cx)? < n {
        fail!(BadArgument, "the momenta are not independent functions of {}", excerpt(&variables.join(", ")));
    }
    let (inverse, denominator) = jacobian.inverse_by(AUTO, cx)?;
    let entry = |row, column| inverse.entry(row, column)?.div_exact_by(&denominator, AUTO, cx).map(Series::from);
    (0..n).map(|column| (0..n).map(|row| entry(row, column)).collect()).collect()
}

/// ∂H₀/∂p, if the orders are of the kind whose homological equation we solve.
fn frequencies(orders: &[Series], space: &PhaseSpace, cx: &Context) -> Result<Vec<Poly>> {
    let mut gradient = space.gradient(&orders[0], cx)?;
    let frequencies = gradient.split_off(space.freedoms());
    for ((name, slope), frequency) in space.variables.iter().zip(&gradient).zip(&frequencies) {
        if !slope.is_zero() {
            fail!(Unsupported, "the unperturbed Hamiltonian depends on the coordinate {name}; use action and angle");
        }
        for order in orders.iter().filter(|_| !frequency.is_zero()) {
            if !order.derivative(name, None, cx)?.is_zero() {
                fail!(Unsupported, "the angle {name} has a frequency, so it may occur only inside sin and cos");
            }
        }
    }
    Ok(frequencies.iter().map(|frequency| frequency.mean(&space.ring)).collect())
}

/// Rows whose products with a harmonic all vanish just if it is a rational combination of the resonances.
fn orthogonal_rows(resonances: &[Poly], space: &PhaseSpace, cx: &Context) -> Result<Vec<Vec<Poly>>> {
    let n = space.freedoms();
    let mut entries = Vec::new();
    for form in resonances {
        let harmonic = harmonic(&form.to_ring(&space.ring, cx)?, space, cx)?;
        entries.extend(harmonic.into_iter().map(|k| space.ring.constant(k)));
    }
    let kernel = Matrix::new(&space.ring, resonances.len(), n, entries)?.nullspace_by(AUTO, cx)?.transpose();
    kernel.afford_entries(cx)?;
    Ok(kernel.entries().chunks(n).map(<[Poly]>::to_vec).collect())
}

/// Removes the fast angles from a Hamiltonian, up to a `degree` in the parameter called `small`.
///
/// The variables of `ring` are the coordinates and then the momenta, and every other name of the Hamiltonian is a
/// parameter. It is made of rational functions, and of sines and cosines of integer combinations of the coordinates.
/// Where the small parameter is zero, it depends on no coordinate.
///
/// If `momenta` is not empty, it gives them as functions of the last variables, such as r²/2. Rational combinations of
/// the `resonances`, which are linear forms in the coordinates, stay in the normal form.
///
/// ```
/// use eliminant::{Coefficients, Context, Order, Ring, lie_deprit};
///
/// let ring = Ring::new(Coefficients::Rationals, &["q", "p"], Order::DegRevLex)?;
/// let rotor = lie_deprit(&ring, &"p^2/2 + e*cos(q)".parse()?, "e", 2, &[], &[], &Context::new())?;
/// assert_eq!(rotor.normal_form.len(), 2);
/// assert_eq!(rotor.generator[0].wave, "sin");
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn lie_deprit(
    ring: &Ring,
    hamiltonian: &ElementaryFunction,
    small: &str,
    degree: u64,
    momenta: &[Poly],
    resonances: &[Poly],
    cx: &Context,
) -> Result<DepritForm> {
    momenta.iter().chain(resonances).try_for_each(|poly| ring.check_same(poly.ring()))?;
    freedoms(ring)?;
    let degree = check_degree(degree)?;
    let field = field_of(ring, hamiltonian, small)?;
    let mut space = PhaseSpace { ring: field.clone(), variables: ring.variables().to_vec(), chart: None };
    if !momenta.is_empty() {
        space.chart = Some(chart(momenta, &space, small, cx)?);
    }
    let small = field.symbol(field.symbol_index(small)?);
    let orders = orders(poisson_series(hamiltonian, &space, cx)?, &small, degree, cx)?;
    let frequencies = frequencies(&orders, &space, cx)?;
    let orthogonal = orthogonal_rows(resonances, &space, cx)?;

    let solve = |remainder: &Series| {
        let mut kept = Vec::new();
        let mut solution = Vec::new();
        for (wave, c) in remainder.terms() {
            let divisor = combination(&wave.harmonic, &frequencies, &field, cx)?;
            let mut is_resonant = true;
            for row in &orthogonal {
                is_resonant = is_resonant && combination(&wave.harmonic, row, &field, cx)?.is_zero();
            }
            if is_resonant || divisor.is_zero() {
                kept.push((wave.clone(), c.clone()));
            } else {
                let quotient = c.div_exact_by(&divisor, AUTO, cx)?;
                solution.push((wave.conjugate(), if wave.is_sine { quotient.neg() } else { quotient }));
            }
        }
        Ok([Series::of_terms(kept, cx)?, Series::of_terms(solution, cx)?])
    };
    let (transform, normal_form) = LieTransform::normalizing(space, &orders, &solve, cx)?;
    Ok(DepritForm {
        normal_form: terms(&normal_form, &small, &transform.space, cx)?,
        generator: terms(&transform.generator, &small, &transform.space, cx)?,
        transform,
        small,
    })
}
