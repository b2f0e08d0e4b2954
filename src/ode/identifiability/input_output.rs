//! Input-output equations, by the projections of Dong, Goodbrake, Harrington and Pogudin.
//!
//! The states are coordinates on the variety of the model. One at a time, a state is exchanged for a derivative of an
//! output whose minimal polynomial holds it; that polynomial is the *pivot* of the exchange. Any other minimal
//! polynomial moves to the new coordinates by a resultant with the pivot, of which a trajectory picks the right factor.
//! When no output depends on a state any more, their minimal polynomials are the equations. The cost is that of the
//! last resultants, whose size can be exponential in the number of states.

use super::model::Model;
use super::residues::{numbered, residue, value_at};
use super::resultant::{Determinant, MAX_MINORS_ORDER, degree_in, essential_resultant};
use super::trajectory::Trajectory;
use crate::coeff::Integers;
use crate::control::{Context, Result, fail};
use crate::ode::equations::primed;
use crate::ode::fractions::{add_product, field_of, product, quotient};
use crate::poly::{Coefficients, Order, POLY_BYTES, Poly, Ring, Sparse};
use crate::sort;

/// The weights of a random combination lie below this. Larger ones separate conjugates more surely, and cost digits.
const WEIGHT_RANGE: u64 = 1 << 20;
/// A derivative of up to so many terms moves to the present coordinates at once, which helps to choose the next state.
/// A longer one may never be needed.
const LOOK_AHEAD_TERMS: usize = 10_000;
/// A last resultant may be left as a determinant if the product of its operands' lengths passes this.
const LONG_RESULTANT: usize = 10_000;

/// A function of time that has a variable for each of its derivatives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Signal {
    Output(usize),
    /// By its place among the names of the model.
    Input(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Jet {
    pub signal: Signal,
    pub order: usize,
    pub var: usize,
}

impl Jet {
    /// The coefficient of t^k along a trajectory that has enough terms.
    pub fn term(self, trajectory: &Trajectory, k: usize) -> u64 {
        let coefficient = match self.signal {
            Signal::Output(output) => trajectory.output(output, k + self.order),
            Signal::Input(leaf) => trajectory.leaf(leaf, k + self.order),
        };
        (1..=self.order).fold(coefficient, |product, i| trajectory.f.times(product, (k + i) as u64))
    }
}

/// The minimal polynomial of the variable `leader`, in the coordinates after so many exchanges.
#[derive(Clone)]
struct Projection {
    poly: Poly,
    leader: usize,
    exchanges: usize,
}

/// The highest derivative of an output so far.
struct Leader {
    order: usize,
    /// In the states, the parameters and the derivatives of the inputs.
    value: Poly,
    projection: Projection,
}

/// What the projection of an output needs next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    /// Nothing, since it holds no state.
    Finish,
    /// To lose the states that have been exchanged.
    Update,
    /// To become a pivot.
    Exchange,
}

/// What an output satisfies, in the parameters and the jets.
pub(super) enum Relation {
    /// Its irreducible equation.
    Equation(Poly),
    /// A multiple of that equation.
    Determinant(Determinant),
}

/// An elimination that can go on after an error, such as the end of its turn.
pub(super) struct Elimination<'a> {
    pub trajectory: Trajectory<'a>,
    /// In the names of the model and then in the jets, with one more variable to spare.
    ring: Ring,
    /// The rational functions in the same symbols.
    field: Ring,
    rates: Vec<Poly>,
    pub jets: Vec<Jet>,
    /// The value of each variable at the start of the trajectory.
    point: Vec<u64>,
    leaders: Vec<Leader>,
    /// Each state that has left, with its pivot.
    pivots: Vec<(usize, Poly)>,
}

impl<'a> Elimination<'a> {
    /// Over the integers, with every parameter as a symbol.
    pub fn exact(trajectory: Trajectory<'a>, cx: &Context) -> Result<Elimination<'a>> {
        Elimination::new(trajectory, Coefficients::Integers, &[], cx)
    }

    /// Modulo the prime of the trajectory, with its values for the parameters among the unknowns that are fixed.
    pub fn specialised(trajectory: Trajectory<'a>, is_fixed: &[bool], cx: &Context) -> Result<Elimination<'a>> {
        let fixed = trajectory.model.parameters.clone().filter(|&leaf| is_fixed[leaf]);
        let values: Vec<(usize, u64)> = fixed.map(|leaf| (leaf, trajectory.leaf(leaf, 0))).collect();
        let residues = Coefficients::Modular(trajectory.f.modulus().into());
        Elimination::new(trajectory, residues, &values, cx)
    }

    fn new(
        mut trajectory: Trajectory<'a>,
        coefficients: Coefficients,
        values: &[(usize, u64)],
        cx: &Context,
    ) -> Result<Elimination<'a>> {
        let model = trajectory.model;
        let states = model.states();
        trajectory.extend(states + 2, cx)?;
        let count = model.names().len() + states * (model.inputs().len() + 1) + model.outputs.len() + 1;
        cx.afford(count as f64 * POLY_BYTES as f64)?;
        let names = numbered("v", count);
        let field = field_of(&coefficients, &names)?;
        let ring = Ring::new(coefficients, &names, Order::Lex)?;
        let values: Vec<(usize, Poly)> = values.iter().map(|&(var, value)| (var, residue(&ring, value))).collect();
        let moved = |side: &Poly| {
            let places: Vec<usize> = (0..model.names().len()).collect();
            let moved = |part: Sparse<Integers>| {
                ring.of_flattened(part.spread(&places, count), None, cx)?.substitute(&values, cx)
            };
            let [numerator, denominator] = side.flattened().map(moved);
            quotient(&numerator?.relabeled(&field), &denominator?.relabeled(&field), cx)
        };
        let rates = cx.map(0.0, &model.rates, moved)?;
        let outputs = cx.map(0.0, &model.outputs, moved)?;
        let point = (0..model.names().len()).map(|leaf| trajectory.leaf(leaf, 0)).collect();
        let jets = model.inputs().map(|var| Jet { signal: Signal::Input(var), order: 0, var }).collect();
        let mut elimination =
            Elimination { trajectory, ring, field, rates, jets, point, leaders: Vec::new(), pivots: Vec::new() };
        for (output, value) in outputs.into_iter().enumerate() {
            let leader = elimination.jet(Signal::Output(output), 0);
            let projection = elimination.projection(&value, leader, cx)?;
            elimination.leaders.push(Leader { order: 0, value, projection });
        }
        Ok(elimination)
    }

    /// The variable of a derivative.
    fn jet(&mut self, signal: Signal, order: usize) -> usize {
        if let Some(jet) = self.jets.iter().find(|jet| jet.signal == signal && jet.order == order) {
            return jet.var;
        }
        let jet = Jet { signal, order, var: self.point.len() };
        self.point.push(jet.term(&self.trajectory, 0));
        self.jets.push(jet);
        jet.var
    }

    /// Of a rational function, in the first coordinates.
    fn projection(&self, value: &Poly, leader: usize, cx: &Context) -> Result<Projection> {
        let [numerator, denominator] = [value.numerator(), value.denominator()].map(|part| part.relabeled(&self.ring));
        let poly = product(&denominator, &self.ring.symbol(leader), cx)?.sub(&numerator, cx)?;
        Ok(Projection { poly, leader, exchanges: 0 })
    }

    /// The derivative in time of a function of the states, the parameters and the inputs.
    fn lie_derivative(&mut self, value: &Poly, cx: &Context) -> Result<Poly> {
        let mut sum = self.field.constant(0);
        let occurring = sort::distinct(value.flattened().iter().flat_map(|part| part.occurring()).collect());
        for var in occurring {
            let rate = match self.jets.iter().find(|jet| jet.var == var) {
                Some(&Jet { signal, order, .. }) => {
                    let next = self.jet(signal, order + 1);
                    self.field.symbol(next)
                }
                None if var < self.rates.len() => self.rates[var].clone(),
                None => continue,
            };
            add_product(&mut sum, &value.derivative_by(&self.field.symbols()[var], cx)?, &rate, cx)?;
        }
        Ok(sum)
    }

    /// The irreducible factor that holds the leader and vanishes on the model.
    fn vanishing_factor(&self, poly: &Poly, leader: usize, point: &[u64], cx: &Context) -> Result<Poly> {
        let (_, primitive) = poly.content_in(leader, cx)?;
        if degree_in(&primitive, leader) == 1 {
            return Ok(primitive);
        }
        let mut factors = primitive.factor(cx)?.factors;
        if factors.len() > 1 {
            factors.retain(|(factor, _)| value_at(&self.trajectory.f, &factor.flattened()[0], point) == 0);
        }
        // The right factor vanishes at every point, so a single one that does is certain.
        match &factors[..] {
            [(factor, _)] => Ok(factor.clone()),
            _ => fail!(Undefined, "a random point of the model was singular; try another seed"),
        }
    }

    /// Moves a projection past the next exchange.
    fn advance(&self, projection: &mut Projection, point: &[u64], cx: &Context) -> Result<()> {
        cx.check()?;
        let (state, pivot) = &self.pivots[projection.exchanges];
        if degree_in(&projection.poly, *state) > 0 {
            let resultant = essential_resultant(&projection.poly, pivot, *state, projection.leader, cx)?;
            projection.poly = self.vanishing_factor(&resultant, projection.leader, point, cx)?;
        }
        projection.exchanges += 1;
        Ok(())
    }

    /// Moves a projection to the present coordinates.
    fn update(&self, projection: &mut Projection, point: &[u64], cx: &Context) -> Result<()> {
        while projection.exchanges < self.pivots.len() {
            self.advance(projection, point, cx)?;
        }
        Ok(())
    }

    /// A projection's next resultant, if that is long and leaves no state.
    fn last_resultant(
        &self,
        Projection { poly, leader, exchanges }: &Projection,
        cx: &Context,
    ) -> Result<Option<Determinant>> {
        let (state, pivot) = &self.pivots[*exchanges];
        let is_small = |degree: u64| (2..=MAX_MINORS_ORDER as u64).contains(&degree);
        let has_only_state =
            |poly| matches!(self.states_in(poly)[..], [(degree, only)] if only == *state && is_small(degree));
        let is_long = poly.term_count().saturating_mul(pivot.term_count()) > LONG_RESULTANT;
        let is_last = is_long && has_only_state(poly) && has_only_state(pivot);
        is_last.then(|| Determinant::new(poly, pivot, *state, *leader, cx)).transpose()
    }

    /// Updates the projection of an output, or stops before its last resultant if that is wanted.
    fn update_output(&mut self, output: usize, is_wanted: bool, cx: &Context) -> Result<Option<Determinant>> {
        let mut projection = self.leaders[output].projection.clone();
        while projection.exchanges < self.pivots.len() {
            if is_wanted && let Some(determinant) = self.last_resultant(&projection, cx)? {
                return Ok(Some(determinant));
            }
            self.advance(&mut projection, &self.point, cx)?;
            self.leaders[output].projection = projection.clone();
        }
        Ok(None)
    }

    /// The states in a polynomial, each after its degree.
    fn states_in(&self, poly: &Poly) -> Vec<(u64, usize)> {
        let degrees = poly.flattened()[0].degrees();
        degrees.into_iter().zip(0..self.rates.len()).filter(|&(degree, _)| degree > 0).collect()
    }

    /// Exchanges a state in the present projection of an output for that output's leader.
    fn exchange(&mut self, output: usize, cx: &Context) -> Result<()> {
        let pivot = self.leaders[output].projection.poly.clone();
        let order = self.leaders[output].order + 1;
        let value = self.lie_derivative(&self.leaders[output].value.clone(), cx)?;
        let leader = self.jet(Signal::Output(output), order);
        let mut projection = self.projection(&value, leader, cx)?;
        if projection.poly.term_count() <= LOOK_AHEAD_TERMS {
            self.update(&mut projection, &self.point, cx)?;
        }
        // Low degrees in the pivot, and then in the next derivative, keep the resultants small.
        let cost = |&(degree, state): &(u64, usize)| (degree, degree_in(&projection.poly, state));
        let (_, state) = self.states_in(&pivot).into_iter().min_by_key(cost).expect("the pivot holds a state");
        self.pivots.push((state, pivot));
        self.leaders[output] = Leader { order, value, projection };
        Ok(())
    }

    /// The next step for an output, after a guess at its cost.
    fn next_step(&self, output: usize) -> (u64, Step) {
        let Projection { poly, exchanges, .. } = &self.leaders[output].projection;
        let terms = poly.term_count() as u64;
        let states = self.states_in(poly);
        let has_left = |&(_, state): &(u64, usize)| self.pivots[*exchanges..].iter().any(|(left, _)| *left == state);
        match states.iter().min() {
            None => (0, Step::Finish),
            Some(_) if states.iter().any(has_left) => (terms, Step::Update),
            Some((degree, _)) => (degree.saturating_mul(terms), Step::Exchange),
        }
    }

    /// The first relation that can be had for one of the `wanted` outputs, with that output. Those that are also
    /// `lazy` may get a determinant. The cheapest step always comes first, so a long projection waits until nothing
    /// else is left.
    pub fn first_relation(&mut self, wanted: &[usize], lazy: &[usize], cx: &Context) -> Result<(usize, Relation)> {
        loop {
            cx.check()?;
            let steps = (0..self.leaders.len()).map(|output| (self.next_step(output), output));
            let useful = steps.filter(|((_, step), output)| *step != Step::Finish || wanted.contains(output));
            let ((_, step), output) = useful.min().expect("an output is wanted");
            match step {
                Step::Finish => return Ok((output, Relation::Equation(self.leaders[output].projection.poly.clone()))),
                Step::Exchange => self.exchange(output, cx)?,
                Step::Update => {
                    let is_lazy = wanted.contains(&output) && lazy.contains(&output);
                    if let Some(determinant) = self.update_output(output, is_lazy, cx)? {
                        return Ok((output, Relation::Determinant(determinant)));
                    }
                }
            }
        }
    }

    /// The equation of each output, in the parameters and the jets.
    pub fn equations(&mut self, cx: &Context) -> Result<Vec<Poly>> {
        let outputs = 0..self.leaders.len();
        outputs.clone().try_for_each(|output| self.first_relation(&[output], &[], cx).map(drop))?;
        Ok(outputs.map(|output| self.leaders[output].projection.poly.clone()).collect())
    }

    /// Where two leaders are irrational, the equations do not tell which of their conjugates belong together. The
    /// minimal polynomial of a random combination of those leaders does. Nothing if there is no such doubt.
    pub fn joint_equation(&mut self, cx: &Context) -> Result<Option<Poly>> {
        self.equations(cx)?;
        let is_irrational = |leader: &&Leader| degree_in(&leader.projection.poly, leader.projection.leader) > 1;
        let irrational: Vec<&Leader> = self.leaders.iter().filter(is_irrational).collect();
        if irrational.len() < 2 {
            return Ok(None);
        }
        let f = &self.trajectory.f;
        let mut rng = cx.rng();
        let mut combination = self.field.constant(0);
        let mut value = 0;
        for leader in irrational {
            let weight = 1 + rng.below(WEIGHT_RANGE);
            add_product(&mut combination, &self.field.constant(weight), &leader.value, cx)?;
            value = f.plus(value, f.times(weight, self.point[leader.projection.leader]));
        }
        let mut projection = self.projection(&combination, self.point.len(), cx)?;
        self.update(&mut projection, &[&self.point[..], &[value]].concat(), cx)?;
        Ok(Some(projection.poly))
    }

    /// The equations in the user's names, as polynomials in the jets whose coefficients are polynomials in the
    /// parameters.
    pub fn named_equations(&mut self, cx: &Context) -> Result<Vec<Poly>> {
        let model: &Model = self.trajectory.model;
        let equations = self.equations(cx)?;
        let mut jets = self.jets.clone();
        // The leaders come first, so that each equation starts with the highest power of its own.
        sort::by_key(&mut jets, |jet| match jet.signal {
            Signal::Output(output) => {
                (usize::from(jet.order < self.leaders[output].order), usize::MAX - jet.order, output)
            }
            Signal::Input(leaf) => (2, usize::MAX - jet.order, leaf),
        });
        let name = |jet: &Jet| match jet.signal {
            Signal::Output(output) => primed(&model.output_names[output], jet.order),
            Signal::Input(leaf) => primed(&model.names()[leaf], jet.order),
        };
        let variables: Vec<String> = jets.iter().map(name).collect();
        let parameters = &model.names()[model.parameters.clone()];
        let ring = Ring::with_parameters(Coefficients::Rationals, parameters, &variables, Order::Lex)?;
        let sources: Vec<usize> = jets.iter().map(|jet| jet.var).chain(model.parameters.clone()).collect();
        cx.map(0.0, &equations, |equation| Ok(ring.wrap(equation.flattened()[0].select(&sources).normalized())))
    }
}
