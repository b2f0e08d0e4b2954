//! The symbols of a differential ring, and the ranking of their derivatives.
//!
//! A derivative is packed into one integer that compares as the ranking does. From the top it holds the block of its
//! function, the weights by which the order of derivations compares, and the function. The weights are linear in the
//! orders, so differentiating adds a constant, and no table of derivatives is kept.

use crate::basis::ModuleOrder;
use crate::control::{Result, Rng, excerpt, fail};
use crate::poly::{Coefficients, Order, Ring};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

const SYMBOL_BITS: u32 = 16;
const WEIGHT_BITS: u32 = 96;
const BLOCK_SHIFT: u32 = SYMBOL_BITS + WEIGHT_BITS;
/// Leaves a bit above the blocks for markers, and a few blocks for the coefficients.
const MAX_SYMBOLS: usize = 30_000;
/// With more independent variables, a weight would have fewer than six bits.
pub(super) const MAX_VARIABLES: usize = 16;
/// Orders up to 4095 suffice, and keep the names of derivatives short.
const MAX_WEIGHT_BITS: u32 = 12;
/// Beyond this order, primes are harder to count than the letters of `y_ttttt`.
const MAX_PRIMES: u64 = 4;

/// A parameter, an independent variable, or a derivative of a function. A greater one ranks higher.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Jet(u128);

impl Jet {
    /// The least derivative of an elementary function. Only parameters and independent variables rank below it.
    pub(crate) const ELEMENTARY: Jet = Jet(1 << BLOCK_SHIFT);
    /// The least derivative of an arbitrary coefficient, or of any function that the user declared.
    pub(crate) const DECLARED: Jet = Jet(2 << BLOCK_SHIFT);
    /// The least derivative of an unknown.
    pub(crate) const UNKNOWN: Jet = Jet(3 << BLOCK_SHIFT);
    /// The least marker: an indeterminate above all derivatives, with which a polynomial stands for a vector.
    pub(crate) const MARKER: Jet = Jet(1 << (u128::BITS - 1));

    pub(crate) fn marker(number: usize) -> Jet {
        Jet(Jet::MARKER.0 | number as u128)
    }

    /// The number of a marker.
    pub(crate) fn number(self) -> usize {
        self.0 as usize
    }

    /// A word that looks unrelated to those of other jets.
    pub(crate) fn scrambled(self) -> u64 {
        Rng::new(FxBuildHasher.hash_one(self)).word()
    }

    /// The place of its function, variable or parameter among the symbols.
    pub(crate) fn symbol(self) -> usize {
        usize::from(self.0 as u16)
    }
}

/// A declared function, with the indices of the variables that it depends on.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub name: String,
    pub arguments: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Symbol {
    name: String,
    jet: Jet,
    arguments: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Jets {
    /// Of the independent variables and the parameters, over Q.
    pub ring: Ring,
    /// The symbols of the ring backwards, then the declared functions backwards, then the elementary ones.
    symbols: Vec<Symbol>,
    places: FxHashMap<String, usize>,
    /// The unknowns, the first declared first.
    pub unknowns: Vec<Jet>,
    /// What a derivative by each variable adds to a jet.
    steps: Vec<u128>,
    bits: u32,
}

/// The block of each of so many unknowns, counted from the highest.
fn blocks(ranking: &ModuleOrder, count: usize) -> Result<Vec<usize>> {
    Ok(match ranking {
        ModuleOrder::PositionOverTerm => (0..count).collect(),
        ModuleOrder::Blocks(sizes) => {
            if sizes.contains(&0) || sizes.iter().try_fold(0usize, |sum, &size| sum.checked_add(size)) != Some(count) {
                fail!(BadArgument, "the blocks of the ranking must have positive sizes that add up to {count}");
            }
            sizes.iter().enumerate().flat_map(|(block, &size)| std::iter::repeat_n(block, size)).collect()
        }
        _ => vec![0; count],
    })
}

impl Jets {
    pub(crate) fn new(
        ring: &Ring,
        unknowns: &[Function],
        arbitrary: &[Function],
        ranking: &ModuleOrder,
    ) -> Result<Jets> {
        let n = ring.vars();
        if !ring.coefficients().are_rational() {
            fail!(
                Unsupported,
                "differential polynomials need rational coefficients, without a modulus or an extension"
            );
        }
        if n == 0 || unknowns.is_empty() {
            fail!(BadArgument, "a system needs at least one independent variable and one unknown function");
        }
        if n > MAX_VARIABLES {
            fail!(Limit, "there are {n} independent variables; the limit is {MAX_VARIABLES}");
        }
        let bits = MAX_WEIGHT_BITS.min(WEIGHT_BITS / n as u32);
        // Whether a derivative by a variable counts in a weight. The first weight is compared first.
        let counts: fn(usize, usize, usize) -> bool = match ring.order() {
            Order::Lex => |weight, var, _| weight == var,
            Order::DegLex => |weight, var, _| weight == 0 || weight == var + 1,
            Order::DegRevLex => |weight, var, n| var + weight < n,
            _ => fail!(Unsupported, "derivatives are ranked by lex, deglex or degrevlex"),
        };
        let unit = |weight: usize| 1u128 << (SYMBOL_BITS + bits * (n - 1 - weight) as u32);
        let steps = (0..n).map(|var| (0..n).filter(|&weight| counts(weight, var, n)).map(unit).sum()).collect();
        let ring = ring.over(&Coefficients::Rationals)?;
        let mut jets = Jets {
            ring: ring.clone(),
            symbols: Vec::new(),
            places: FxHashMap::default(),
            unknowns: Vec::new(),
            steps,
            bits,
        };
        for name in ring.symbols().iter().rev() {
            jets.declare(name, Jet(0), Vec::new())?;
        }
        for function in arbitrary.iter().rev() {
            jets.declare(&function.name, Jet::DECLARED, function.arguments.clone())?;
        }
        let blocks = blocks(ranking, unknowns.len())?;
        for (function, block) in unknowns.iter().zip(&blocks).rev() {
            let height = (blocks[blocks.len() - 1] - block) as u128;
            let jet = jets.declare(
                &function.name,
                Jet(Jet::UNKNOWN.0 + (height << BLOCK_SHIFT)),
                function.arguments.clone(),
            )?;
            jets.unknowns.push(jet);
        }
        jets.unknowns.reverse();
        Ok(jets)
    }

    /// Adds a symbol above the others of the block that starts at `block`.
    pub(crate) fn declare(&mut self, name: &str, block: Jet, arguments: Vec<usize>) -> Result<Jet> {
        let place = self.symbols.len();
        if place == MAX_SYMBOLS {
            fail!(Limit, "there are more than {MAX_SYMBOLS} variables, parameters and functions");
        }
        if self.places.insert(name.to_owned(), place).is_some() {
            fail!(BadArgument, "the name {} is declared twice", excerpt(name));
        }
        let jet = Jet(block.0 | place as u128);
        self.symbols.push(Symbol { name: name.to_owned(), jet, arguments });
        Ok(jet)
    }

    /// The same symbols in one variable, under the orderly ranking in which these derivatives of the unknowns are
    /// level.
    pub(crate) fn levelled(&self, orders: &[u64]) -> Jets {
        let highest = orders.iter().copied().max().unwrap_or(0);
        let mut jets = self.clone();
        for (jet, order) in jets.unknowns.iter_mut().zip(orders) {
            *jet = Jet(Jet::UNKNOWN.0 + u128::from(highest - order) * self.steps[0] + jet.symbol() as u128);
            jets.symbols[jet.symbol()].jet = *jet;
        }
        jets
    }

    pub(crate) fn vars(&self) -> usize {
        self.steps.len()
    }

    pub(crate) fn find(&self, name: &str) -> Option<Jet> {
        self.places.get(name).map(|&place| self.symbols[place].jet)
    }

    /// A symbol of the ring, by its index there: the variables come first.
    pub(crate) fn coordinate(&self, index: usize) -> Jet {
        self.symbols[self.ring.symbols().len() - 1 - index].jet
    }

    pub(crate) fn variables(&self) -> Vec<Jet> {
        (0..self.vars()).map(|var| self.coordinate(var)).collect()
    }

    pub(crate) fn parameters(&self) -> Vec<Jet> {
        (self.vars()..self.ring.symbols().len()).map(|index| self.coordinate(index)).collect()
    }

    /// The least independent variable. Only parameters rank below it.
    pub(crate) fn last_variable(&self) -> Jet {
        self.coordinate(self.vars() - 1)
    }

    /// The place of a derivative's function among the unknowns.
    pub(crate) fn unknown(&self, jet: Jet) -> usize {
        self.unknowns[0].symbol() - jet.symbol()
    }

    /// Whether it is differentiated by a variable on which its function does not depend.
    pub(crate) fn is_void(&self, jet: Jet) -> bool {
        (0..self.vars()).any(|var| self.order_in(jet, var) > 0 && !self.arguments(jet).contains(&var))
    }

    /// The functions that the user declared, the first unknown first.
    pub(crate) fn declared(&self) -> impl Iterator<Item = Jet> {
        self.symbols.iter().rev().map(|symbol| symbol.jet).filter(|&jet| jet >= Jet::DECLARED)
    }

    /// The function of which this is a derivative.
    pub(crate) fn function(&self, jet: Jet) -> Jet {
        self.symbols[jet.symbol()].jet
    }

    pub(crate) fn arguments(&self, jet: Jet) -> &[usize] {
        &self.symbols[jet.symbol()].arguments
    }

    fn weight(&self, packed: u128, weight: usize) -> u64 {
        (packed >> (SYMBOL_BITS + self.bits * (self.vars() - 1 - weight) as u32)) as u64 & ((1 << self.bits) - 1)
    }

    /// How often the function is differentiated by one variable.
    pub(crate) fn order_in(&self, jet: Jet, var: usize) -> u64 {
        let n = self.vars();
        let weight = |weight| self.weight(jet.0 - self.function(jet).0, weight);
        match self.ring.order() {
            Order::Lex => weight(var),
            Order::DegLex if var + 1 < n => weight(var + 1),
            Order::DegLex => weight(0) - (1..n).map(weight).sum::<u64>(),
            _ if var == 0 => weight(n - 1),
            _ => weight(n - 1 - var) - weight(n - var),
        }
    }

    pub(crate) fn orders(&self, jet: Jet) -> Vec<u64> {
        (0..self.vars()).map(|var| self.order_in(jet, var)).collect()
    }

    pub(crate) fn order(&self, jet: Jet) -> u64 {
        (0..self.vars()).map(|var| self.order_in(jet, var)).sum()
    }

    /// The derivative by one variable, so many times.
    pub(crate) fn raised(&self, jet: Jet, var: usize, times: u64) -> Result<Jet> {
        let limit = (1 << self.bits) - 1;
        // No weight exceeds the total order, apart from the first of a levelled ranking.
        if times > limit - self.order(jet).max(self.weight(jet.0, 0)) {
            fail!(Limit, "a derivative has an order above {limit}, the limit for this number of variables");
        }
        Ok(Jet(jet.0 + u128::from(times) * self.steps[var]))
    }

    /// The derivative of which this is the derivative by a variable that occurs in it.
    pub(crate) fn lowered(&self, jet: Jet, var: usize) -> Jet {
        Jet(jet.0 - self.steps[var])
    }

    pub(crate) fn derivative(&self, jet: Jet, orders: &[u64]) -> Result<Jet> {
        orders.iter().enumerate().try_fold(jet, |jet, (var, &times)| self.raised(jet, var, times))
    }

    /// Whether `jet` is `base` or one of its derivatives.
    pub(crate) fn divides(&self, base: Jet, jet: Jet) -> bool {
        base.symbol() == jet.symbol()
            && base <= jet
            && (0..self.vars()).all(|var| self.order_in(base, var) <= self.order_in(jet, var))
    }

    /// The least common derivative of two derivatives of one function.
    pub(crate) fn common(&self, a: Jet, b: Jet) -> Result<Jet> {
        (0..self.vars())
            .try_fold(a, |jet, var| self.raised(jet, var, self.order_in(b, var).saturating_sub(self.order_in(a, var))))
    }

    /// As in `u_xxy`.
    pub(crate) fn indexed_name(&self, jet: Jet) -> String {
        let variables = self.ring.variables().iter().enumerate();
        let index: String = variables.map(|(var, name)| name.repeat(self.order_in(jet, var) as usize)).collect();
        format!("{}{}{index}", self.symbols[jet.symbol()].name, if index.is_empty() { "" } else { "_" })
    }

    /// As in `u_xxy`, or with one variable, `y''`.
    pub(crate) fn name(&self, jet: Jet) -> String {
        match self.order(jet) {
            order @ ..=MAX_PRIMES if self.vars() == 1 => {
                self.symbols[jet.symbol()].name.clone() + &"'".repeat(order as usize)
            }
            _ => self.indexed_name(jet),
        }
    }
}
