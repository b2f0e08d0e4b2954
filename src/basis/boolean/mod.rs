//! Ideals of the Boolean ring F_2[x]/(x² + x), and circuits as systems in it.
//!
//! [`f4`] is quick on systems with structure, in any number of variables. In few variables, finding all [`zeros`] and
//! interpolating those [`points`] has a cost that is known beforehand, and F4 first gets a share of it.

mod circuit;
mod echelon;
mod f4;
mod matrix;
mod points;
mod ring;
mod zeros;

pub use circuit::{Circuit, CircuitPolynomials, Gate};

use super::bits::ones;
use super::hilbert;
use super::monomials::Monomial;
use super::monomials::leading::Powers;
use crate::arith::Int;
use crate::control::{Algorithm, Context, Result, algorithms, fail};
use crate::poly::{Coefficients, Poly, Ring};
use f4::Completion;
use num_bigint::BigInt;
use ring::{BooleanRing, ONE, Terms};
use zeros::{MAX_VARIABLES, Search};

algorithms! {
    /// The ways to solve a Boolean system.
    Method for "a Boolean system" { F4 = "f4", Points = "points" }
}

/// What F4 may spend first, as a part of the cost of the other way: trades a quarter more time against missing it.
const SHARE: f64 = 0.25;
/// The matrix of more points would need over 16 GB.
const MAX_POINTS: usize = 1 << 18;
/// An estimate for a solution, besides a byte for each variable.
const SOLUTION_BYTES: usize = 48;

/// A value for each variable or qubit. As text, a digit for each, as in `0110`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bits(pub Vec<bool>);

/// Polynomial equations whose unknowns are 0 or 1, as an ideal of the ring over F_2 in which x² = x.
///
/// No step is random. Algorithms: `f4`, `points`.
///
/// ```
/// use eliminant::{BooleanIdeal, Coefficients, Context, Order, Ring};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Modular(2.into()), &["x", "y", "z"], Order::DegRevLex)?;
/// let ideal = BooleanIdeal::new(&ring, &[ring.parse("x*y + x + 1", &cx)?])?;
/// assert_eq!(ideal.groebner(&cx)?, ring.parse_list("y, x + 1", &cx)?);
/// assert_eq!(ideal.count_solutions(&cx)?, 2.into());
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BooleanIdeal {
    ring: Ring,
    generators: Vec<Poly>,
}

/// The variables that occur, ascending.
fn occurring(polys: &[Terms], boolean: &BooleanRing) -> Vec<usize> {
    let mut union = boolean.set(ONE).to_vec();
    polys.iter().flatten().for_each(|&m| union.iter_mut().zip(boolean.set(m)).for_each(|(all, word)| *all |= word));
    ones(union).collect()
}

/// What has been found first.
enum Route<'a> {
    Basis(Vec<Terms>),
    /// With the completion as far as it came.
    Search(Search, Completion<'a>),
}

fn choose<'a, 't: 'a>(
    polys: &'a [Terms],
    variables: &[usize],
    method: Option<Method>,
    boolean: &mut BooleanRing<'t>,
) -> Result<Route<'a>> {
    let mut completion = Completion::new(polys, boolean)?;
    let search = if method == Some(Method::F4) { None } else { Search::new(polys, variables, boolean)? };
    let allowance = match (method, &search) {
        (Some(Method::Points), None) => {
            fail!(Unsupported, "the algorithm 'points' takes {MAX_VARIABLES} variables, not {}", variables.len())
        }
        (Some(Method::Points), _) => -1.0,
        (_, search) => search.as_ref().map_or(f64::INFINITY, |search| SHARE * search.cost()),
    };
    let basis = if allowance < 0.0 { None } else { completion.run(allowance, boolean)? };
    Ok(basis.map_or_else(|| Route::Search(search.expect("F4 stops only for a search"), completion), Route::Basis))
}

/// The reduced basis, ascending, with each leading monomial first.
fn complete(polys: &[Terms], method: Option<Method>, boolean: &mut BooleanRing) -> Result<Vec<Terms>> {
    let variables = occurring(polys, boolean);
    let (search, mut completion) = match choose(polys, &variables, method, boolean)? {
        Route::Basis(basis) => return Ok(basis),
        Route::Search(search, completion) => (search, completion),
    };
    let zeros = search.run(MAX_POINTS + 1, true, boolean.cx)?;
    let few = zeros.points.len() <= MAX_POINTS;
    let allowance = if few { SHARE * (search.cost() + points::cost(zeros.count)) } else { f64::INFINITY };
    if method.is_none()
        && let Some(basis) = completion.run(allowance, boolean)?
    {
        return Ok(basis);
    }
    if !few {
        fail!(Limit, "the algorithm 'points' takes up to {MAX_POINTS} solutions, and there are more");
    }
    drop(completion);
    points::basis(&zeros.points, &variables, boolean)
}

/// The number of zeros in so many variables, among which are all that occur.
fn count(polys: &[Terms], vars: usize, method: Option<Method>, boolean: &mut BooleanRing) -> Result<Int> {
    let variables = occurring(polys, boolean);
    let basis = match choose(polys, &variables, method, boolean)? {
        Route::Basis(basis) => basis,
        Route::Search(search, _) => {
            return Ok(&Int::from(search.run(0, false, boolean.cx)?.count) << (vars - variables.len()));
        }
    };
    // A standard monomial of degree k adds (t/(1-t))^k to the Hilbert series of the leading ideal, and 1 at t = 1/2.
    let leads: Vec<Powers> =
        basis.iter().map(|terms| boolean.variables(terms[0]).map(|var| (var, 1)).collect()).collect();
    let numerator = hilbert::numerator(&leads, &vec![1; boolean.ring.vars()], boolean.cx)?;
    let terms = numerator.exponents_of(0).zip(&numerator.coeffs);
    Ok(terms.fold(Int::ZERO, |sum, (e, coeff)| &sum + &(coeff << (vars - e as usize))))
}

/// A part of the search for solutions.
struct Branch {
    /// Those of the first variables.
    values: Vec<bool>,
    /// The system that they leave.
    polys: Vec<Terms>,
    /// Whether that is known to be a basis.
    settled: bool,
}

/// The non-zero polynomials that remain once a variable has a value.
fn assign(polys: &[Terms], var: usize, value: bool, boolean: &mut BooleanRing) -> Result<Vec<Terms>> {
    let variable = boolean.monomial([var])?;
    let mut assigned = Vec::new();
    let mut pace = boolean.cx.pace();
    for terms in polys {
        pace.step(8 * terms.len())?;
        let mut rest = Terms::new();
        for &m in terms {
            match (boolean.has(m, var), value) {
                (false, _) => rest.push(m),
                (true, true) => rest.push(boolean.without(m, variable)?),
                (true, false) => {}
            }
        }
        boolean.cancel(&mut rest);
        assigned.extend((!rest.is_empty()).then_some(rest));
    }
    Ok(assigned)
}

impl BooleanIdeal {
    /// The ideal of polynomials of a ring over F_2 without parameters. Nothing is computed.
    pub fn new(ring: &Ring, generators: &[Poly]) -> Result<BooleanIdeal> {
        if *ring.coefficients() != Coefficients::Modular(2.into()) || !ring.parameters().is_empty() {
            fail!(BadArgument, "a Boolean system needs a ring modulo 2 without parameters");
        }
        generators.iter().try_for_each(|generator| ring.check_same(generator.ring()))?;
        Ok(BooleanIdeal { ring: ring.clone(), generators: generators.to_vec() })
    }

    fn with_ring<T>(
        &self,
        algorithm: Algorithm,
        cx: &Context,
        work: impl FnOnce(Vec<Terms>, Option<Method>, &mut BooleanRing) -> Result<T>,
    ) -> Result<T> {
        cx.check()?;
        let method = Method::forced(algorithm)?;
        let mut boolean = BooleanRing::new(&self.ring, cx)?;
        work(boolean.import(&self.generators)?, method, &mut boolean)
    }

    /// The reduced Gröbner basis in the order of the ring, ascending, without the equations x² + x.
    pub fn groebner(&self, cx: &Context) -> Result<Vec<Poly>> {
        self.with_ring(cx.algorithm(), cx, |polys, method, boolean| {
            complete(&polys, method, boolean).and_then(|basis| boolean.export(&basis))
        })
    }

    /// The normal form of each polynomial, which is zero just if that vanishes at all solutions.
    pub fn normal_forms(&self, polys: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        polys.iter().try_for_each(|poly| self.ring.check_same(poly.ring()))?;
        self.with_ring(cx.algorithm(), cx, |generators, method, boolean| {
            let lists = [boolean.import(polys)?, complete(&generators, method, boolean)?];
            let [polys, basis] =
                lists.each_ref().map(|list| list.iter().map(Vec::as_slice).collect::<Vec<&[Monomial]>>());
            matrix::normal_forms(&polys, &basis, boolean).and_then(|forms| boolean.export(&forms))
        })
    }

    /// The number of solutions in all variables of the ring. In few variables this needs no basis.
    pub fn count_solutions(&self, cx: &Context) -> Result<BigInt> {
        self.with_ring(cx.algorithm(), cx, |polys, method, boolean| {
            Ok((&count(&polys, self.ring.vars(), method, boolean)?).into())
        })
    }

    /// The first solutions, `limit` at the most, in the order of binary numbers whose highest digit is the first variable.
    pub fn solutions(&self, limit: usize, cx: &Context) -> Result<Vec<Bits>> {
        let vars = self.ring.vars();
        self.with_ring(cx.algorithm(), cx, |polys, method, boolean| {
            let mut stack = vec![Branch { values: Vec::new(), polys, settled: false }];
            let mut solutions = Vec::new();
            let memory = cx.charge(0.0)?;
            let mut waiting = cx.charge(0.0)?;
            while let Some(Branch { values, mut polys, settled }) = stack.pop().filter(|_| solutions.len() < limit) {
                cx.report("Boolean solutions", solutions.len(), 0)?;
                let var = values.len();
                let rest = Vec::from_iter(values.len()..vars);
                if !settled {
                    let unsettled = std::mem::take(&mut polys);
                    match choose(&unsettled, &rest, method, boolean)? {
                        Route::Search(search, _) => {
                            let points = search.run(limit - solutions.len(), true, cx)?.points;
                            memory.grow(points.len() * (SOLUTION_BYTES + vars))?;
                            let digits = |point: u64| (0..vars - var).rev().map(move |place| point >> place & 1 == 1);
                            solutions.extend(cx.map(0.0, points, |point| {
                                Ok(Bits(values.iter().copied().chain(digits(point)).collect()))
                            })?);
                            continue;
                        }
                        Route::Basis(basis) => polys = basis,
                    }
                }
                if polys.first().is_some_and(|terms| terms[0] == ONE) {
                    continue;
                }
                if var == vars {
                    memory.grow(SOLUTION_BYTES + vars)?;
                    solutions.push(Bits(values));
                    continue;
                }
                // A basis stays one where the variable is free, or has a fixed value and so occurs just once.
                let variable = boolean.monomial([var])?;
                let holding = |terms: &&Terms| terms.iter().any(|&m| boolean.has(m, var));
                let (branches, settled) = match polys.iter().find(holding).map(Vec::as_slice) {
                    None => (&[true, false][..], true),
                    Some(&[m]) if m == variable => (&[false][..], true),
                    Some(&[m, ONE]) if m == variable => (&[true][..], true),
                    Some(_) => (&[true, false][..], false),
                };
                for &value in branches {
                    let values = [&values[..], &[value]].concat();
                    stack.push(Branch { values, polys: assign(&polys, var, value, boolean)?, settled });
                }
                waiting.set(
                    stack.iter().flat_map(|branch| &branch.polys).map(|terms| 24 + 4 * terms.len()).sum::<usize>()
                        + stack.len() * vars,
                )?;
            }
            Ok(solutions)
        })
    }
}
