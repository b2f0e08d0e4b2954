//! Formal power series solutions of a regular differential chain.
//!
//! A proper derivative of an element is linear in its leader, with the separant as the coefficient. So at a point where
//! no initial or separant vanishes, the value of each principal derivative follows from lower ones. That costs one
//! prolongation and one evaluation for each coefficient.

use super::chain::Chain;
use super::decomposition::Goal;
use super::jets::{Jet, Jets};
use super::naming::Naming;
use super::polynomial::{JetPoly, descending, occurring};
use super::quotient::Quotient;
use super::splitting::Case;
use super::system::DifferentialSystem;
use crate::control::{Charge, Context, Result, fail};
use crate::poly::{Order, Poly};
use rustc_hash::FxHashMap;

/// The Taylor polynomials of the solutions of one component.
///
/// The initial values that were not given are parameters of their ring: `y_0` for y, `y_t0` for y', `u_xy0` for u_xy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ComponentSeries {
    /// One for each unknown, expanded in the variables and not in their distances from the point.
    pub series: Vec<Poly>,
    /// What must be zero, in the initial values.
    pub equations: Vec<Poly>,
    /// What must not be zero.
    pub inequations: Vec<Poly>,
}

/// The values of derivatives at a point. One that has none here stands for its own value.
pub(super) struct Expansion<'a> {
    chain: &'a Chain,
    jets: &'a Jets,
    values: FxHashMap<Jet, Quotient>,
    memory: Charge<'a>,
    cx: &'a Context,
}

impl<'a> Expansion<'a> {
    /// With a value for each variable and perhaps for some derivatives.
    pub(super) fn new(
        chain: &'a Chain,
        values: FxHashMap<Jet, Quotient>,
        jets: &'a Jets,
        cx: &'a Context,
    ) -> Result<Self> {
        Ok(Expansion { chain, jets, values, memory: cx.charge(0.0)?, cx })
    }

    /// Whether an equation of degree 1 gives the value of a derivative, which has none yet.
    fn is_due(&self, jet: Jet) -> bool {
        !self.values.contains_key(&jet)
            && self.chain.divisor(jet, self.jets).is_some_and(|element| element.leader != jet || element.degree == 1)
    }

    /// The value of a polynomial, where no initial or separant that it needs vanishes.
    pub(super) fn value(&mut self, poly: &JetPoly) -> Result<Quotient> {
        let mut stack = poly.jets().to_vec();
        while let Some(&jet) = stack.last() {
            self.cx.report("Taylor coefficients", self.values.len(), 0)?;
            let Some(element) = self.chain.divisor(jet, self.jets).filter(|_| self.is_due(jet)) else {
                stack.pop();
                continue;
            };
            let equation = element.prolongation(jet, self.jets, self.cx)?;
            let height = stack.len();
            stack.extend(equation.jets()[1..].iter().filter(|&&lower| self.is_due(lower)));
            if stack.len() == height {
                let linear = Quotient::value(&equation, |lower| self.values.get(&lower), self.cx)?.num;
                let value = Quotient::new(linear.coefficient(jet, 0).neg(), linear.coefficient(jet, 1), self.cx)?;
                self.memory.grow(value.num.bytes() + value.den.bytes() + equation.bytes())?;
                self.values.insert(jet, value);
            }
        }
        Quotient::value(poly, |jet| self.values.get(&jet), self.cx)
    }

    /// The Taylor polynomial of a function, with the terms of a total degree below the precision.
    pub(super) fn taylor(&mut self, function: Jet, precision: u64) -> Result<Quotient> {
        let (jets, cx) = (self.jets, self.cx);
        // Each derivative comes with its power of the distance over its factorial, and the last variable that it took.
        let mut level = vec![(function, Quotient::from(JetPoly::one()), 0)];
        let mut terms = Vec::new();
        for degree in 0..precision {
            let mut next = Vec::new();
            for (jet, monomial, last) in level {
                let term = self.value(&JetPoly::of(jet))?.mul(&monomial, cx)?;
                self.memory.grow(term.num.bytes() + (1 + jets.vars()) * monomial.num.bytes())?;
                terms.push(term);
                for var in (last..jets.vars()).filter(|_| degree + 1 < precision) {
                    let Quotient { num, den } = &self.values[&jets.coordinate(var)];
                    let distance = JetPoly::of(jets.coordinate(var)).mul(den, cx)?.sub(num);
                    let divisor = den.mul(&JetPoly::constant(jets.order_in(jet, var) + 1), cx)?;
                    next.push((
                        jets.raised(jet, var, 1)?,
                        monomial.mul(&Quotient::new(distance, divisor, cx)?, cx)?,
                        var,
                    ));
                }
            }
            level = next;
        }
        Quotient::sum(terms, cx)
    }
}

impl DifferentialSystem {
    /// The values that some equations give, and 0 for each other variable.
    fn point(&self, initial: &[JetPoly], cx: &Context) -> Result<FxHashMap<Jet, Quotient>> {
        let jets = &self.jets;
        let mut values = FxHashMap::default();
        for (place, equation) in initial.iter().enumerate() {
            let named = equation.jets().partition_point(|&jet| jet >= jets.last_variable());
            if named != 1 || equation.degree() != 1 {
                fail!(
                    BadArgument,
                    "initial value {} must give a derivative or a variable a constant, as in y' = 1",
                    place + 1
                );
            }
            let jet = equation.jets()[0];
            if values.insert(jet, Quotient::new(equation.coefficient(jet, 0).neg(), equation.initial(), cx)?).is_some()
            {
                fail!(BadArgument, "{} has two initial values", jets.name(jet));
            }
        }
        for variable in jets.variables() {
            values.entry(variable).or_insert_with(|| JetPoly::zero().into());
        }
        Ok(values)
    }

    /// `None` if the values do not lie on the component, or are singular for it.
    fn expand(
        &self,
        case: &Case,
        point: &FxHashMap<Jet, Quotient>,
        precision: u64,
        cx: &Context,
    ) -> Result<Option<ComponentSeries>> {
        let jets = &self.jets;
        let mut expansion = Expansion::new(&case.chain, point.clone(), jets, cx)?;
        let mut inequations = Vec::new();
        // From the lowest up, so that nothing is divided by before it has been looked at.
        let divisors = case.chain.polys().flat_map(|poly| [poly.initial(), poly.separant()]);
        for divisor in divisors.chain(self.inequations.iter().cloned()) {
            let value = expansion.value(&divisor)?.num;
            if value.is_zero() {
                return Ok(None);
            }
            for factor in value.factors(cx)? {
                if !inequations.contains(&factor) {
                    inequations.push(factor);
                }
            }
        }
        let mut equations = Vec::new();
        let leaders = case.chain.elements.iter().map(|element| element.leader);
        for jet in descending(leaders.chain(point.keys().copied())).into_iter().rev() {
            let Some(element) = case.chain.divisor(jet, jets) else { continue };
            let value = expansion.value(&*element.prolongation(jet, jets, cx)?)?.num.normalized();
            match value.is_below(Jet::DECLARED) {
                true if value.is_zero() => {}
                true => return Ok(None),
                false if value.factors(cx)?.iter().all(|factor| inequations.contains(factor)) => return Ok(None),
                false => equations.push(value),
            }
        }
        let series =
            jets.unknowns.iter().map(|&unknown| expansion.taylor(unknown, precision)).collect::<Result<Vec<_>>>()?;
        let parts = series.iter().flat_map(|series| [&series.num, &series.den]);
        let mut parameters = occurring(parts.chain(&equations).chain(&inequations));
        parameters.retain(|&jet| jet >= Jet::DECLARED);
        parameters.extend(jets.parameters());
        let name = |jet| match jet >= Jet::DECLARED {
            true if jets.order(jet) == 0 => jets.name(jet) + "_0",
            true => jets.indexed_name(jet) + "0",
            false => jets.name(jet),
        };
        let naming = Naming::new(&jets.variables(), &parameters, Order::DegLex, name)?;
        let series = series.iter().map(|series| naming.fraction(series, cx)).collect::<Result<_>>()?;
        Ok(Some(ComponentSeries {
            series,
            equations: naming.polys(&equations),
            inequations: naming.polys(&inequations),
        }))
    }

    /// See [`series`](Self::series); each equation gives one value.
    pub(crate) fn series_from(
        &self,
        initial: &[JetPoly],
        precision: u64,
        cx: &Context,
    ) -> Result<Vec<ComponentSeries>> {
        self.check_rational("a power series")?;
        if precision == 0 {
            fail!(BadArgument, "the precision must be at least 1");
        }
        self.jets.raised(self.jets.unknowns[0], 0, precision - 1)?;
        let point = self.point(initial, cx)?;
        let mut found = Vec::new();
        for case in self.cases(Goal::Regular, cx)? {
            found.extend(self.expand(&case, &point, precision, cx)?);
        }
        Ok(found)
    }
}
