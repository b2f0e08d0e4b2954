//! The solutions of a system as the roots of one polynomial: Rouillier's rational univariate representation.
//!
//! Linear forms are tried in a fixed sequence, each as a new last variable t. If its minimal polynomial is square-free
//! and has the degree of the quotient, t separates the solutions. If it is not square-free, its square-free part joins
//! the equations, which keeps the solutions and leads to the radical.

use crate::basis::conversion::{Krylov, Staircase};
use crate::basis::f4::{F4, Image, Shape, Task};
use crate::basis::groebner::Basis;
use crate::basis::hilbert::Hilbert;
use crate::basis::homogenize::{homogenize, moved};
use crate::basis::ideal::{Dimension, Ideal};
use crate::basis::image::Reduction;
use crate::basis::lift::{Calculation, Modular};
use crate::basis::monitor::UNWATCHED;
use crate::coeff::{Integers, Substitute};
use crate::control::{AUTO, Context, Result, Rng, fail};
use crate::poly::dense::Dense;
use crate::poly::{Order, Poly, Ring, Sparse, with_base};
use std::sync::Arc;

/// The forms that are tried. Their coefficients grow, so that outside small fields the last ones hardly ever fail.
const FORMS: u32 = 40;
/// Up to this many variables, one form has the powers of two.
const BINARY_VARIABLES: usize = 20;
/// Up to this many solutions over Q, a proof is tried without being asked for.
const CHEAP_PROOF: u64 = 32;

pub(crate) enum Solutions {
    /// There are none (-1), or infinitely many.
    Dimension {
        dimension: i64,
        proved: bool,
    },
    Finite(Univariate),
    /// Finitely many, but the field is too small for a linear form that separates them, or none was found.
    Inseparable,
}

/// The solutions are x_i = g_i(t)/f'(t) at the roots of f, one for each.
pub(crate) struct Univariate {
    /// The coefficients of the variables in t.
    pub form: Vec<i64>,
    /// f: monic and square-free, in a ring with the one variable `t`.
    pub polynomial: Poly,
    /// The g_i, of lower degree.
    pub numerators: Vec<Poly>,
    pub proved: bool,
}

/// Gives f and the g_i if the last variable separates; the minimal polynomial alone if it is not square-free; zero if
/// another form is needed; and nothing if the quotient is not finite, or is zero.
struct LastVariable;

impl Calculation for LastVariable {
    fn run<F: Substitute>(&self, f4: &mut F4<F>, input: Image<F::Elem>) -> Result<Option<Image<F::Elem>>> {
        let vars = input.shape.vars;
        let ring = Dense::new(f4.f, f4.cx);
        let order = Order::DegRevLex.rows(vars)?;
        let Some(basis) = f4.run(input, &order, Task::Complete(None))? else { return Ok(None) };
        let staircase = Staircase::new(&basis.shape.leading(), vars, &order, usize::MAX, f4.cx)?;
        let mut coeffs = Vec::new();
        if let Some(staircase) = staircase.filter(|staircase| staircase.len() > 0) {
            let Some(krylov) = Krylov::new(f4, basis, &staircase)? else { return Ok(None) };
            let derivative = ring.derivative(&krylov.minimal);
            coeffs = match krylov.minimal.is_empty() || ring.gcd(krylov.minimal.clone(), derivative.clone())?.len() > 1
            {
                true => vec![krylov.minimal],
                false => krylov
                    .variables(ring, &derivative)?
                    .map_or(vec![Vec::new()], |g| [vec![krylov.minimal], g].concat()),
            };
        }
        // Denominators grow from the highest power down, which is the order in which they are cheapest to find.
        coeffs.iter_mut().for_each(|row| row.reverse());
        let monomials = (0..coeffs.first().map_or(0, Vec::len) as u64).map(|exponent| vec![exponent]).collect();
        let rows = coeffs.iter().map(|row| (0..row.len() as u32).rev().collect()).collect();
        Ok(Some(Image { shape: Arc::new(Shape { vars: 1, monomials, rows }), coeffs }))
    }
}

/// Equations with the solutions of the given ones, in their variables followed by some linear forms.
#[derive(Clone)]
struct System {
    ring: Ring,
    equations: Vec<Poly>,
}

fn form(attempt: u32, vars: usize) -> Vec<i64> {
    let mut rng = Rng::new(attempt.into());
    let coefficient = |var: usize| match attempt {
        0 => i64::from(var + 1 == vars),
        1 | 2 => ((vars - var) as i64).pow(attempt),
        // This one separates points whose coordinates differ by at most 1, with the least possible values.
        3 if vars <= BINARY_VARIABLES => 1 << (vars - 1 - var),
        _ => rng.below(1 << (attempt + 3)) as i64,
    };
    (0..vars).map(coefficient).collect()
}

fn ring_like(ring: &Ring, vars: usize) -> Result<Ring> {
    let names = (0..vars).map(|var| if vars == 1 { "t".into() } else { format!("t{var}") }).collect();
    Ring::assemble(ring.coefficients().clone(), names, Vec::new(), Order::DegRevLex)
}

/// A polynomial with the same zeros, each factor once.
fn square_free_part(poly: &Poly, cx: &Context) -> Result<Poly> {
    if poly.is_constant() || poly.ring().check_domain().is_err() {
        return Ok(poly.clone());
    }
    let factors = poly.square_free(cx)?.factors;
    factors.iter().try_fold(poly.ring().constant(1), |part, (factor, _)| part.mul_by(factor, AUTO, cx))
}

impl System {
    /// The dimension over Q, which takes one prime where a representation takes many. Nothing over other fields.
    ///
    /// An equation that gives a variable of its own in terms of the others changes no dimension, and goes first.
    fn dimension(&self, cx: &Context) -> Result<Option<Dimension>> {
        if !self.ring.coefficients().are_rational() {
            return Ok(None);
        }
        let occurring = |poly: &Poly| poly.value(&Integers).num.occurring();
        let mut equations = self.equations.clone();
        let mut counts = vec![0; self.ring.vars()];
        equations.iter().flat_map(occurring).for_each(|var| counts[var] += 1);
        let mut place = 0;
        while let Some(equation) = equations.get(place) {
            cx.check()?;
            let own = occurring(equation);
            let mut defines = false;
            for &var in own.iter().filter(|&&var| counts[var] == 1) {
                defines |= equation.degree(var)? == Some(1) && equation.coefficient(var, 1, cx)?.is_constant();
            }
            place += 1;
            if defines {
                own.iter().for_each(|&var| counts[var] -= 1);
                equations.remove(place - 1);
                place = 0;
            }
        }
        let mut found = Ideal::new(&self.ring, &equations)?.dimension_by(AUTO, cx)?;
        if found.dimension >= 0 {
            found.dimension -= (self.equations.len() - equations.len()) as i64;
        }
        Ok(Some(found))
    }

    /// Whether there are provably at most so many solutions over Q, because the homogenised equations have no more
    /// modulo a prime. In each degree they span no less over Q, and a row that chance has lost only adds to the count.
    fn has_at_most(&self, count: u128, cx: &Context) -> Result<bool> {
        let ring = &ring_like(&self.ring, self.ring.vars() + 1)?;
        let Some(reduction) = Reduction::new(ring, cx) else { return Ok(false) };
        // Solutions at infinity would be counted too. The highest forms show those at far less cost.
        let homogeneous = homogenize(&self.equations, ring)?;
        let at_infinity = [&homogeneous[..], &[ring.symbol(self.ring.vars())]].concat();
        let hilbert = Hilbert::of(&reduction.leading(ring, &at_infinity, ring.rows(), cx)?, ring.vars(), cx)?;
        if hilbert.dimension > 0 {
            return Ok(false);
        }
        let hilbert = Hilbert::of(&reduction.leading(ring, &homogeneous, ring.rows(), cx)?, ring.vars(), cx)?;
        Ok(hilbert.dimension == 1 && hilbert.degree == count.into())
    }

    fn with_form(&self, form: &[i64], cx: &Context) -> Result<System> {
        let ring = ring_like(&self.ring, self.ring.vars() + 1)?;
        let variables = ring.generators_within(cx)?;
        let mut equations = Vec::new();
        let mut equation = variables[self.ring.vars()].neg();
        for (variable, &coefficient) in variables.iter().zip(form) {
            equation = equation.add(&variable.mul_by(&ring.constant(coefficient), AUTO, cx)?, cx)?;
        }
        equations.extend(self.equations.iter().map(|poly| moved(poly, &ring, &|_| Some(0))).chain([equation]));
        Ok(System { ring, equations })
    }

    /// A multiple of a polynomial in t, with the last variable for t.
    fn in_last(&self, poly: &Poly) -> Poly {
        let vars = self.ring.vars();
        with_base!(self.ring, d => self.ring.wrap(Sparse::spread(poly.value(d).num.clone(), &[vars - 1], vars)))
    }

    /// Whether the roots of f give distinct solutions.
    fn confirms(&self, f: &Poly, numerators: &[Poly], cx: &Context) -> Result<bool> {
        let derivative = f.derivative(0, cx)?;
        let line = f.ring();
        let divides = |poly: Poly| Ok::<_, crate::Error>(poly.try_div_by(f, AUTO, cx)?.is_some());
        let last = derivative.mul_by(&line.symbol(0), AUTO, cx)?.sub(&numerators[numerators.len() - 1], cx)?;
        if !(f.gcd_by(&derivative, AUTO, cx)?.is_constant() && divides(last)?) {
            return Ok(false);
        }
        for equation in &self.equations {
            let degree = equation.total_degree().unwrap_or(0) as u64;
            let mut sum = line.constant(0);
            let mut terms = Vec::new();
            with_base!(line, d => equation.value(d).num.for_each_term(|exponents, coeff| {
                terms.push((exponents.to_vec(), line.wrap(Sparse::constant(d, 1, Clone::clone(coeff)))));
            }));
            for (exponents, coeff) in terms {
                let mut term = derivative.pow(degree - exponents.iter().sum::<u64>(), cx)?.mul_by(&coeff, AUTO, cx)?;
                for (g, &e) in numerators.iter().zip(&exponents).filter(|&(_, &e)| e > 0) {
                    term = term.mul_by(&g.pow(e, cx)?, AUTO, cx)?;
                }
                sum = sum.add(&term, cx)?;
            }
            if !divides(sum)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The solutions of polynomials over Z or a field, without parameters. With `sure` the answer is proved.
pub(crate) fn parametrize(ring: &Ring, generators: &[Poly], sure: bool, cx: &Context) -> Result<Solutions> {
    parametrize_within(ring, generators, sure, FORMS, cx)
}

/// The same with at most so many linear forms.
pub(crate) fn parametrize_within(
    ring: &Ring,
    generators: &[Poly],
    sure: bool,
    forms: u32,
    cx: &Context,
) -> Result<Solutions> {
    generators.iter().try_for_each(|generator| ring.check_same(generator.ring()))?;
    if !ring.parameters().is_empty() {
        fail!(Unsupported, "a system with parameters cannot be solved: give them values, or make them variables");
    }
    let vars = ring.vars();
    let field = ring.over_fractions()?;
    let line = ring_like(&field, 1)?;
    let lifted = ring.has_characteristic_zero();
    let start = ring_like(&field, vars)?;
    let equations = cx.map(0.0, generators, |poly| square_free_part(&moved(poly, &start, &|_| None), cx))?;
    let given = System { equations, ring: start };
    if !sure && let Some(Dimension { dimension: dimension @ (-1 | 1..), proved, .. }) = given.dimension(cx)? {
        return Ok(Solutions::Dimension { dimension, proved });
    }
    let basis = |system: &System| match sure {
        true => Basis::proved(&system.ring, &system.equations, cx),
        false => Basis::new_by(&system.ring, &system.equations, AUTO, cx),
    };
    let mut system = given.clone();
    let mut proved = true;
    for attempt in 0..forms {
        let form = form(attempt, vars);
        let mut trial = if attempt == 0 && vars > 0 { system.clone() } else { system.with_form(&form, cx)? };
        // Each turn but the last lowers the degree of the quotient, and a second leaves nothing to remove.
        for _ in 0..2 {
            let modular = Modular { rings: [&trial.ring, &line], exact: sure && !lifted, monitor: UNWATCHED, cx };
            let Some(answer) = modular.evaluate(&LastVariable, &trial.equations)? else { break };
            let Some((f, numerators)) = answer.polys.split_first() else {
                let basis = basis(&given)?;
                match basis.hilbert(cx)?.dimension {
                    0 => break,
                    dimension => return Ok(Solutions::Dimension { dimension, proved: basis.is_proved() }),
                }
            };
            if f.is_zero() {
                break;
            }
            let degree = f.total_degree().unwrap_or(0);
            let wants_proof = lifted && proved && (sure || degree <= CHEAP_PROOF.into());
            let is_counted = wants_proof && sure && !numerators.is_empty() && trial.has_at_most(degree, cx)?;
            let witness = (wants_proof && !is_counted).then(|| basis(&trial)).transpose()?.filter(Basis::is_proved);
            let confirmed = match &witness {
                Some(basis) if numerators.is_empty() => basis.normal_form(&trial.in_last(f), cx)?.is_zero(),
                Some(basis) => {
                    let hilbert = basis.hilbert(cx)?;
                    hilbert.dimension == 0 && hilbert.degree == degree.into() && trial.confirms(f, numerators, cx)?
                }
                None => !is_counted || trial.confirms(f, numerators, cx)?,
            };
            if !confirmed {
                break;
            }
            proved &= answer.proved || is_counted || witness.is_some();
            if !numerators.is_empty() {
                let polynomial = f.clone();
                let numerators = numerators[..vars].to_vec();
                return Ok(Solutions::Finite(Univariate { form, polynomial, numerators, proved }));
            }
            trial.equations.push(trial.in_last(&square_free_part(f, cx)?));
            system = trial.clone();
        }
    }
    Ok(Solutions::Inseparable)
}
