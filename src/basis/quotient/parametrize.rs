//! The solutions of a system as the roots of one polynomial: Rouillier's rational univariate representation.
//!
//! Linear forms are tried in a fixed sequence, each as a new last variable t. If its minimal polynomial is square-free
//! and has the degree of the quotient, t separates the solutions. If it is not square-free, its square-free part joins
//! the equations, which keeps the solutions and leads to the radical.

use crate::basis::conversion::{Krylov, Staircase};
use crate::basis::f4::{F4, Image, Shape, Task};
use crate::basis::groebner::Basis;
use crate::basis::homogenize::moved;
use crate::basis::lift::{Calculation, Modular};
use crate::basis::monitor::UNWATCHED;
use crate::coeff::Substitute;
use crate::control::{AUTO, Context, Result, Rng, fail};
use crate::poly::dense::Dense;
use crate::poly::{Order, Poly, Ring, Sparse, with_base};
use std::sync::Arc;

/// The forms that are tried. Their coefficients grow, so that outside small fields the last ones hardly ever fail.
const FORMS: u32 = 40;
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
        _ => rng.below(1 << (attempt + 3)) as i64,
    };
    (0..vars).map(coefficient).collect()
}

fn ring_like(ring: &Ring, vars: usize) -> Result<Ring> {
    let names = (0..vars).map(|var| if vars == 1 { "t".into() } else { format!("t{var}") }).collect();
    Ring::assemble(ring.coefficients().clone(), names, Vec::new(), Order::DegRevLex)
}

impl System {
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

    /// Whether the roots of f give distinct solutions, and as many as the proved basis allows.
    fn confirms(&self, basis: &Basis, f: &Poly, numerators: &[Poly], cx: &Context) -> Result<bool> {
        let hilbert = basis.hilbert(cx)?;
        let derivative = f.derivative(0, cx)?;
        let line = f.ring();
        let divides = |poly: Poly| Ok::<_, crate::Error>(poly.try_div_by(f, AUTO, cx)?.is_some());
        let last = derivative.mul_by(&line.symbol(0), AUTO, cx)?.sub(&numerators[numerators.len() - 1], cx)?;
        let counted = hilbert.dimension == 0 && hilbert.degree == f.total_degree().unwrap_or(0).into();
        if !(counted && f.gcd_by(&derivative, AUTO, cx)?.is_constant() && divides(last)?) {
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
    generators.iter().try_for_each(|generator| ring.check_same(generator.ring()))?;
    if !ring.parameters().is_empty() {
        fail!(Unsupported, "a system with parameters cannot be solved: give them values, or make them variables");
    }
    let vars = ring.vars();
    let field = ring.over_fractions()?;
    let line = ring_like(&field, 1)?;
    let lifted = ring.has_characteristic_zero();
    let start = ring_like(&field, vars)?;
    let given =
        System { equations: generators.iter().map(|poly| moved(poly, &start, &|_| None)).collect(), ring: start };
    let basis = |system: &System| match sure {
        true => Basis::proved(&system.ring, &system.equations, cx),
        false => Basis::new_by(&system.ring, &system.equations, AUTO, cx),
    };
    let mut system = given.clone();
    let mut proved = true;
    for attempt in 0..FORMS {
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
            let small = f.total_degree().is_some_and(|degree| degree <= CHEAP_PROOF.into());
            let witness =
                (lifted && proved && (sure || small)).then(|| basis(&trial)).transpose()?.filter(Basis::is_proved);
            let confirmed = match &witness {
                Some(basis) if numerators.is_empty() => basis.normal_form(&trial.in_last(f), cx)?.is_zero(),
                Some(basis) => trial.confirms(basis, f, numerators, cx)?,
                None => true,
            };
            if !confirmed {
                break;
            }
            proved &= answer.proved || witness.is_some();
            if !numerators.is_empty() {
                let polynomial = f.clone();
                let numerators = numerators[..vars].to_vec();
                return Ok(Solutions::Finite(Univariate { form, polynomial, numerators, proved }));
            }
            let factors = f.square_free(cx)?.factors;
            let part = factors.iter().try_fold(line.constant(1), |part, (factor, _)| part.mul_by(factor, AUTO, cx))?;
            trial.equations.push(trial.in_last(&part));
            system = trial.clone();
        }
    }
    Ok(Solutions::Inseparable)
}
