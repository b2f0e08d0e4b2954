//! From terms to formulas on polynomials.
//!
//! A number becomes a fraction of polynomials. A radical, a choice and the like become a further variable with a
//! definition, which is quantified at each atom that uses it.

use super::algebra::{constant, degrees, renumbered, total_degree, vanishing_at, variable};
use super::formula::{Formula, Mode, Signs, Store};
use super::point::{Coordinate, roots_above};
use super::terms::{Operation, Term, Terms};
use crate::coeff::Integers;
use crate::control::{Context, Result, fail};
use crate::poly::{Fraction, MAX_SYMBOLS};
use crate::sort;
use rustc_hash::{FxHashMap, FxHashSet};

/// In a script, a value with more terms or a higher degree than this gets a variable, so that no chain of `let`s is
/// multiplied out.
const MOST_TERMS: usize = 2000;
const HIGHEST_DEGREE: u64 = 64;

/// What a quotient by zero is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ByZero {
    /// Nothing: an atom with it is false.
    Undefined,
    /// Some function of the dividend, as in SMT-LIB. Under a quantifier it is whatever suits each atom, which makes the
    /// formula weaker.
    Arbitrary,
    /// Zero, which makes the formula stronger.
    Zero,
}

#[derive(Clone)]
struct Number {
    value: Fraction<Integers>,
    /// Further variables that each atom must bind, and what holds of them and of the divisors.
    locals: Vec<usize>,
    guard: Formula,
    /// Whether it depends on a quantified variable.
    is_bound: bool,
}

/// The formula and that of its negation. They are opposite unless a quotient by zero suits each atom.
#[derive(Clone, Copy)]
struct Truth {
    cases: [Formula; 2],
    is_bound: bool,
}

#[derive(Clone)]
struct Quotient {
    dividend: Fraction<Integers>,
    is_by_zero: Formula,
    value: Fraction<Integers>,
}

pub(crate) struct Lowered<'a> {
    pub store: Store<'a>,
    pub formula: Formula,
    /// The variable of the store for each variable of the terms that occurs.
    pub places: FxHashMap<usize, usize>,
    /// For each variable of the store that stands for one of the terms.
    pub names: Vec<String>,
    /// Whether it has a quotient under a quantifier, and so is only stronger or weaker.
    pub is_approximate: bool,
}

struct Lowering<'a, 't> {
    lowered: Lowered<'a>,
    terms: &'t Terms,
    by_zero: ByZero,
    bound: FxHashSet<usize>,
    numbers: FxHashMap<Term, Number>,
    truths: FxHashMap<Term, Truth>,
    /// The next further variable. It may pass those of the store, which is then too small.
    next: usize,
    /// The definitions of further variables that are free in the result.
    definitions: Vec<Formula>,
    /// The quotients among them.
    quotients: Vec<Quotient>,
    cx: &'t Context,
}

/// The variables in `wanted` get a place even if they do not occur. The result's memory is charged to `owner`, which
/// may outlast the limits of `cx`.
pub(crate) fn lower<'a>(
    terms: &Terms,
    root: Term,
    wanted: &[usize],
    by_zero: ByZero,
    owner: &'a Context,
    cx: &Context,
) -> Result<Lowered<'a>> {
    let parts = terms.reachable(&[root]);
    let mut occurring = wanted.to_vec();
    let mut bound = FxHashSet::default();
    for &part in &parts {
        match terms.get(part).0 {
            Operation::Variable(var) => occurring.push(*var),
            Operation::Quantified(_, variables) => bound.extend(variables),
            _ => {}
        }
    }
    let occurring = sort::distinct(occurring);
    // How many further variables are needed shows only on the way.
    let mut spare = 1;
    'sized: loop {
        if occurring.len() + spare > MAX_SYMBOLS {
            fail!(Limit, "the formula needs more than {MAX_SYMBOLS} variables");
        }
        let lowered = Lowered {
            store: Store::new(occurring.len() + spare, owner)?,
            formula: Formula::TRUE,
            places: occurring.iter().copied().zip(0..).collect(),
            names: occurring.iter().map(|&var| terms.names[var].clone()).collect(),
            is_approximate: false,
        };
        let mut lowering = Lowering {
            lowered,
            terms,
            by_zero,
            bound: bound.clone(),
            numbers: FxHashMap::default(),
            truths: FxHashMap::default(),
            next: occurring.len(),
            definitions: Vec::new(),
            quotients: Vec::new(),
            cx,
        };
        let memory = cx.charge(0.0)?;
        for &part in &parts {
            lowering.lowered.store.check(cx)?;
            lowering.lower(part)?;
            memory
                .grow(lowering.numbers.get(&part).map_or(0, |number| number.value.bytes() + 8 * number.locals.len()))?;
            if lowering.next > lowering.lowered.store.vars {
                spare *= 4;
                continue 'sized;
            }
        }
        lowering.definitions.push(lowering.truths[&root].cases[0]);
        lowering.lowered.formula = lowering.lowered.store.and(lowering.definitions);
        return Ok(lowering.lowered);
    }
}

/// The formula that singles out a number as the value of a variable.
pub(crate) fn pin(store: &mut Store, var: usize, number: &Coordinate, cx: &Context) -> Result<Formula> {
    let [low, high] = number.bounds().map(|end| vanishing_at(store.vars, var, &end));
    let Coordinate::Root(root) = number else { return store.condition(low, Signs::ZERO, cx) };
    let equation = store.condition(renumbered(&root.poly, store.vars, &|_| var), Signs::ZERO, cx)?;
    let above = store.condition(low, Signs::POSITIVE, cx)?;
    let below = store.condition(high, Signs::NEGATIVE, cx)?;
    Ok(store.and([equation, above, below]))
}

impl<'a> Lowering<'a, '_> {
    fn store(&mut self) -> &mut Store<'a> {
        &mut self.lowered.store
    }

    fn fresh(&mut self) -> usize {
        self.next += 1;
        self.next.min(self.lowered.store.vars) - 1
    }

    fn symbol(&self, var: usize) -> Fraction<Integers> {
        variable(self.lowered.store.vars, var).into()
    }

    /// That the first less the second has one of these signs, where no denominator vanishes.
    fn relation(&mut self, [a, b]: [&Fraction<Integers>; 2], signs: Signs) -> Result<Formula> {
        let cx = self.cx;
        let difference = a.add(b, true, cx)?;
        let denominator = difference.denominator();
        let parts = [&difference.num, &*denominator];
        self.store().product_condition(&parts[..if signs.is_order() { 2 } else { 1 }], signs, cx)
    }

    fn sign_condition(&mut self, value: &Fraction<Integers>, signs: Signs) -> Result<Formula> {
        self.relation([value, &value.num.zero_like().into()], signs)
    }

    /// A value that depends on what these numbers do.
    fn derived(&mut self, value: Fraction<Integers>, from: &[Number]) -> Number {
        let guard = self.store().and(from.iter().map(|number| number.guard).collect::<Vec<_>>());
        let locals = sort::distinct(from.iter().flat_map(|number| &number.locals).copied().collect());
        Number { value, locals, guard, is_bound: from.iter().any(|number| number.is_bound) }
    }

    /// Adds the definition of a further variable to the number that it is.
    fn define(&mut self, mut number: Number, var: usize, definition: Formula) -> Number {
        if number.is_bound || self.by_zero == ByZero::Undefined {
            number.locals.push(var);
            number.guard = self.store().and([number.guard, definition]);
        } else {
            self.definitions.push(definition);
        }
        number
    }

    fn lower(&mut self, term: Term) -> Result<()> {
        let cx = self.cx;
        let (operation, arguments) = self.terms.get(term);
        let numbers: Vec<Number> =
            arguments.iter().filter_map(|argument| self.numbers.get(argument).cloned()).collect();
        let truths: Vec<Truth> = arguments.iter().filter_map(|argument| self.truths.get(argument).copied()).collect();
        let side = |side: usize| truths.iter().map(|truth| truth.cases[side]).collect::<Vec<_>>();
        let cases = match operation {
            Operation::Relation(signs) => self.atom(&numbers, *signs)?,
            Operation::Not => [truths[0].cases[1], truths[0].cases[0]],
            Operation::Junction(mode) => {
                [self.store().junction(*mode, side(0)), self.store().junction(mode.dual(), side(1))]
            }
            Operation::Equivalence => [0, 1].map(|differs| {
                let both =
                    [0, 1].map(|side| self.store().and([truths[0].cases[side], truths[1].cases[side ^ differs]]));
                self.store().or(both)
            }),
            Operation::Quantified(mode, bound) => {
                let bound: Vec<usize> = bound.iter().filter_map(|var| self.lowered.places.get(var).copied()).collect();
                [(0, *mode), (1, mode.dual())]
                    .map(|(side, mode)| self.store().quantified(mode, &bound, truths[0].cases[side]))
            }
            _ => {
                let mut number = self.number(operation, &numbers, &truths)?;
                let poly = &number.value.num;
                if self.by_zero != ByZero::Undefined && (poly.len() > MOST_TERMS || total_degree(poly) > HIGHEST_DEGREE)
                {
                    let var = self.fresh();
                    let value = std::mem::replace(&mut number.value, self.symbol(var));
                    let definition = self.relation([&number.value, &value], Signs::ZERO)?;
                    number = self.define(number, var, definition);
                }
                self.numbers.insert(term, number);
                return cx.check();
            }
        };
        let is_bound = numbers.iter().any(|number| number.is_bound) || truths.iter().any(|truth| truth.is_bound);
        self.truths.insert(term, Truth { cases, is_bound });
        Ok(())
    }

    fn atom(&mut self, sides: &[Number], signs: Signs) -> Result<[Formula; 2]> {
        let cx = self.cx;
        let Number { locals, guard, .. } = self.derived(sides[0].value.clone(), sides);
        let holds = self.relation([&sides[0].value, &sides[1].value], signs)?;
        let fails = self.store().not(holds);
        let mut bodies = [holds, fails].map(|case| self.store().and([guard, case]));
        let mut bound = Vec::new();
        let nested = self.store().bound_variables(guard);
        for var in locals {
            // A condition inside the definitions may bind the same variable, which would capture this one.
            let own = if nested.contains(&var) { self.fresh() } else { var };
            if own != var {
                let renaming = self.symbol(var).num.sub(&self.symbol(own).num);
                for body in &mut bodies {
                    *body = self.store().at_linear_root(*body, var, &renaming, cx)?;
                }
            }
            bound.push(own);
        }
        let [holds, fails] = bodies.map(|body| self.store().quantified(Mode::Any, &bound, body));
        Ok([holds, if self.by_zero == ByZero::Undefined { self.store().not(holds) } else { fails }])
    }

    fn number(&mut self, operation: &Operation, numbers: &[Number], truths: &[Truth]) -> Result<Number> {
        let cx = self.cx;
        let vars = self.lowered.store.vars;
        let values = || numbers.iter().map(|number| number.value.clone());
        let value = match operation {
            Operation::Number(value) => {
                Fraction::coprime(constant(vars, value.num.clone()), constant(vars, value.den.clone()))
            }
            Operation::Variable(var) => {
                let number = self.derived(self.symbol(self.lowered.places[var]), &[]);
                return Ok(Number { is_bound: self.bound.contains(var), ..number });
            }
            Operation::Sum => Fraction::sum(values().collect(), cx)?,
            Operation::Negative => numbers[0].value.clone().neg(),
            Operation::Product => values()
                .try_fold(constant(vars, 1i64).into(), |product: Fraction<_>, factor| product.mul(&factor, cx))?,
            Operation::Power(exponent) => numbers[0].value.pow(*exponent, cx)?,
            Operation::Quotient => return self.quotient(numbers),
            _ => return self.defined(operation, numbers, truths),
        };
        Ok(self.derived(value, numbers))
    }

    fn quotient(&mut self, numbers: &[Number]) -> Result<Number> {
        let cx = self.cx;
        let [dividend, divisor] = [&numbers[0].value, &numbers[1].value];
        let is_nonzero = self.sign_condition(divisor, Signs::NONZERO)?;
        if self.by_zero == ByZero::Undefined || (divisor.num.is_constant() && !divisor.num.is_zero()) {
            // A quotient that is nowhere defined has the guard false, so its value does not matter.
            let value = if divisor.num.is_zero() { divisor.clone() } else { dividend.mul(&divisor.inverse()?, cx)? };
            let mut number = self.derived(value, numbers);
            number.guard = self.store().and([number.guard, is_nonzero]);
            return Ok(number);
        }
        let var = self.fresh();
        let number = self.derived(self.symbol(var), numbers);
        let is_zero = self.store().not(is_nonzero);
        let divides = self.relation([&number.value.mul(divisor, cx)?, dividend], Signs::ZERO)?;
        let mut at_zero = vec![is_zero];
        self.lowered.is_approximate |= number.is_bound;
        if self.by_zero == ByZero::Zero {
            at_zero.push(self.sign_condition(&number.value, Signs::ZERO)?);
        } else if !number.is_bound {
            // Equal dividends have equal quotients by zero.
            for Quotient { dividend: other, is_by_zero, value } in self.quotients.clone() {
                self.store().check(cx)?;
                let is_regular = self.store().not(is_by_zero);
                let differs = self.relation([dividend, &other], Signs::NONZERO)?;
                let agrees = self.relation([&number.value, &value], Signs::ZERO)?;
                at_zero.push(self.store().or([is_regular, differs, agrees]));
            }
            self.quotients.push(Quotient {
                dividend: dividend.clone(),
                is_by_zero: is_zero,
                value: number.value.clone(),
            });
        }
        let cases = [self.store().and([is_nonzero, divides]), self.store().and(at_zero)];
        let definition = self.store().or(cases);
        Ok(self.define(number, var, definition))
    }

    /// The operations whose value is a further variable.
    fn defined(&mut self, operation: &Operation, numbers: &[Number], truths: &[Truth]) -> Result<Number> {
        let cx = self.cx;
        let var = self.fresh();
        let mut number = self.derived(self.symbol(var), numbers);
        number.is_bound |= truths.iter().any(|truth| truth.is_bound);
        let own = number.value.clone();
        let argument = &numbers[0].value;
        let mut conditions = Vec::new();
        let mut cases = Vec::new();
        match *operation {
            Operation::Radical(degree) => {
                conditions.push(self.relation([&own.pow(degree, cx)?, argument], Signs::ZERO)?);
                cases.push(self.sign_condition(&own, if degree % 2 == 0 { Signs::NONNEGATIVE } else { Signs::ANY })?);
            }
            Operation::Root(place) => {
                let [(only, _)] = degrees(&argument.num)[..] else {
                    fail!(BadArgument, "root takes a polynomial in one variable")
                };
                let roots = roots_above(&mut [], &argument.num.select(&[only]), cx)?.roots;
                let Some(root) = roots.get(place) else {
                    fail!(
                        Undefined,
                        "root {} is asked for, but the polynomial has {} real roots",
                        place + 1,
                        roots.len()
                    );
                };
                if numbers[0].guard != Formula::TRUE {
                    fail!(BadArgument, "root takes a polynomial with rational coefficients");
                }
                cases.push(pin(self.store(), var, root, cx)?);
            }
            Operation::Absolute => {
                conditions.push(self.sign_condition(&own, Signs::NONNEGATIVE)?);
                for value in [argument.clone(), argument.clone().neg()] {
                    cases.push(self.relation([&own, &value], Signs::ZERO)?);
                }
            }
            Operation::Extreme { is_largest } => {
                for other in numbers {
                    conditions.push(self.relation([&own, &other.value], Signs::NONPOSITIVE.mirrored_if(is_largest))?);
                    cases.push(self.relation([&own, &other.value], Signs::ZERO)?);
                }
            }
            _ => {
                for (condition, value) in truths[0].cases.into_iter().zip(numbers) {
                    let is_equal = self.relation([&own, &value.value], Signs::ZERO)?;
                    cases.push(self.store().and([condition, is_equal]));
                }
            }
        }
        conditions.push(self.store().or(cases));
        let definition = self.store().and(conditions);
        Ok(self.define(number, var, definition))
    }
}
