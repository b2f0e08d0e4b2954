//! The differential approximation of a difference scheme, after Gerdt and Blinkov.
//!
//! Taylor's formula turns a scheme into a series in the steps. Its first group holds the terms whose monomials in the
//! steps no other one divides, the second likewise of the rest, and so on. The coefficient of a derivative is a moment
//! Σ c·s^α/α! of the stencil. Along an axis with r distinct offsets the moments obey a recurrence of order r, so
//! beyond the order g·r none can be in the first g groups: the truncation is exact.

use super::jets::Jets;
use super::product::{split_terms, sum};
use super::space::{SystemKind, cleared};
use super::system::PdeSystem;
use crate::basis::{ModuleMonomial, SparseRow};
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::sparse::add_exponents;
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};
use crate::sort;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// The memory for a moment, or for one of its terms.
const TERM_BYTES: f64 = 512.0;

/// How the indices of a difference system stand for coordinates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grid {
    /// The name of the coordinate along each index; the first is the time.
    pub coordinates: Vec<String>,
    /// The name of the step along each index. Several may share one.
    pub steps: Vec<String>,
    /// The shifts to expand about, as constants of the system's ring. If empty: the earliest time level of each
    /// equation, and the middle of its stencil in the other directions.
    pub center: Vec<Poly>,
}

/// The first terms of the differential equation that the solutions of a difference equation satisfy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Approximation {
    jets: Jets,
    groups: Vec<Poly>,
}

/// Points with their heights, in an order that puts divisors first.
#[derive(Default)]
struct Heights(Vec<(Vec<u64>, usize)>);

impl Heights {
    /// The length of the longest chain of proper divisors.
    fn of(&self, point: &[u64]) -> usize {
        let below = self.0.iter().filter(|(other, _)| other != point && other.iter().zip(point).all(|(a, b)| a <= b));
        below.map(|(_, height)| height + 1).max().unwrap_or(0)
    }
}

/// Offsets from the center, each with its coefficient.
type Stencil = Vec<(Vec<Poly>, Poly)>;

/// The non-zero moments that may fall into the first groups.
fn moments(stencil: &Stencil, groups: usize, cx: &Context) -> Result<Vec<(Vec<u64>, Poly)>> {
    let ring = stencil[0].1.ring();
    let n = stencil[0].0.len();
    let distinct = |i: usize| stencil.iter().map(|point| &point.0[i]).collect::<FxHashSet<_>>().len();
    let bounds: Vec<u64> = (0..n).map(|i| (distinct(i) as u64).saturating_mul(groups as u64)).collect();
    let weights: Vec<Poly> = stencil.iter().map(|point| point.1.clone()).collect();
    // Each α comes with its terms c·s^α/α!, and in lexicographic order, which puts divisors first.
    let mut waiting = BTreeMap::new();
    let mut heights = Heights::default();
    let mut found = Vec::new();
    waiting.insert(vec![0; n], weights);
    while let Some((orders, terms)) = waiting.pop_first() {
        let height = heights.of(&orders);
        if height >= groups || terms.iter().all(Poly::is_zero) {
            continue;
        }
        cx.afford(TERM_BYTES * (found.len() + waiting.len() * stencil.len()) as f64)?;
        for i in (orders.iter().rposition(|&order| order > 0).unwrap_or(0)..n).filter(|&i| orders[i] + 1 < bounds[i]) {
            let mut next = orders.clone();
            next[i] += 1;
            let step = |(term, point): (&Poly, &(Vec<Poly>, Poly))| {
                term.mul_by(&point.0[i], AUTO, cx)?.div_exact_by(&ring.constant(next[i]), AUTO, cx)
            };
            let terms = terms.iter().zip(stencil).map(step).collect::<Result<_>>()?;
            waiting.insert(next, terms);
        }
        let moment = sum(ring, &terms, cx)?;
        if !moment.is_zero() {
            heights.0.push((orders.clone(), height));
            found.push((orders, moment));
        }
    }
    Ok(found)
}

impl PdeSystem {
    /// The hyperbolic form of each equation of a difference system with constant coefficients, to so many groups.
    /// The coefficient of the highest derivative in the first group is made 1.
    pub fn approximation(&self, grid: &Grid, groups: usize, cx: &Context) -> Result<Vec<Approximation>> {
        let space = &self.space;
        let n = self.space.vars();
        if space.kind != SystemKind::Difference || *space.ring.coefficients() != Coefficients::Rationals {
            fail!(Unsupported, "a differential approximation needs a difference system in characteristic 0");
        }
        if grid.coordinates.len() != n || grid.steps.len() != n {
            fail!(
                BadArgument,
                "the grid has {} coordinates and {} steps for {n} indices",
                grid.coordinates.len(),
                grid.steps.len()
            );
        }
        if grid.coordinates.iter().collect::<FxHashSet<_>>().len() != n {
            fail!(BadArgument, "the grid names a coordinate twice");
        }
        let is_taken = |name: &&String| space.ring.variables().contains(name) || space.functions.contains(name);
        if let Some(name) = grid.steps.iter().find(is_taken) {
            fail!(BadArgument, "the step {name} must be a parameter");
        }
        if groups == 0 {
            fail!(BadArgument, "an approximation has at least one group");
        }
        self.check_point(&grid.center, "center")?;
        self.rows.iter().filter(|row| !row.is_empty()).map(|row| self.expand(row, grid, groups, cx)).collect()
    }

    /// The terms of the numerator by function and by monomial in the steps, which follow the shifts in the ring.
    fn stencils(
        &self,
        row: &SparseRow,
        center: &[Poly],
        ring: &Ring,
        cx: &Context,
    ) -> Result<Vec<(ModuleMonomial, Stencil)>> {
        let n = self.space.vars();
        let mut terms = Vec::new();
        for (j, entry) in cleared(row, cx)? {
            let symbols = with_base!(entry.ring(), d => entry.value(d).num.occurring());
            if let Some(&index) = symbols.iter().find(|symbol| (n..2 * n).contains(symbol)) {
                fail!(
                    Unsupported,
                    "a coefficient of the scheme depends on the index {}",
                    self.ring().variables()[index - n]
                );
            }
            terms.extend(split_terms(&entry.to_ring(ring, cx)?, ring.vars(), cx)?.into_iter().map(|term| (j, term)));
        }
        let middle = |i: usize| {
            let shifts = || terms.iter().filter(|term| term.0 != self.space.one()).map(|(_, term)| term.0[i]);
            let low = shifts().min().unwrap_or(0);
            let high = shifts().max().unwrap_or(0);
            ring.constant(low + if i == 0 { low } else { high }).div_exact_by(&ring.constant(2), AUTO, cx)
        };
        let center = (0..n).map(|i| center.get(i).map_or_else(|| middle(i), |given| given.to_ring(ring, cx)));
        let center = center.collect::<Result<Vec<Poly>>>()?;
        let mut stencils = FxHashMap::<ModuleMonomial, Stencil>::default();
        for (j, (exponents, coeff)) in terms {
            let offset = |i: usize| match j == self.space.one() {
                true => Ok(ring.constant(0)),
                false => ring.constant(exponents[i]).sub(&center[i], cx),
            };
            stencils
                .entry((j, exponents[n..].to_vec()))
                .or_default()
                .push(((0..n).map(offset).collect::<Result<_>>()?, coeff));
        }
        Ok(sort::entries(stencils))
    }

    fn expand(&self, row: &SparseRow, grid: &Grid, count: usize, cx: &Context) -> Result<Approximation> {
        let space = &self.space;
        let n = self.space.vars();
        let steps = sort::distinct(grid.steps.clone());
        let ring = &space.ring_in([space.free.ring.variables(), &steps].concat())?;
        let mut by_steps: FxHashMap<Vec<u64>, Vec<(ModuleMonomial, Poly)>> = FxHashMap::default();
        for ((function, powers), stencil) in self.stencils(row, &grid.center, ring, cx)? {
            for (orders, moment) in moments(&stencil, count, cx)? {
                let mut powers = powers.clone();
                for (own, &order) in grid.steps.iter().zip(&orders) {
                    let power = &mut powers[steps.partition_point(|step| step < own)];
                    *power = add_exponents(*power, order)?;
                }
                by_steps.entry(powers).or_default().push(((function, orders), moment));
            }
        }
        let mut heights = Heights::default();
        let mut terms = Vec::new();
        for (powers, own) in sort::entries(by_steps) {
            let height = heights.of(&powers);
            let power = ring.monomial(&[&vec![0; n], &powers[..]].concat());
            for (place, moment) in own.into_iter().filter(|_| height < count) {
                terms.push((height, place, moment.mul_by(&power, AUTO, cx)?));
            }
            heights.0.push((powers, height));
        }
        let new_steps = steps.iter().filter(|step| space.ring.find(step).is_none());
        let parameters = space.ring.parameters().iter().chain(new_steps).cloned().collect();
        let mut jets = Jets {
            ring: Ring::assemble(Coefficients::Rationals, Vec::new(), parameters, Order::default())?,
            places: (0..space.one()).map(|function| (function, vec![0; n])).collect(),
            functions: space.functions.clone(),
            coordinates: grid.coordinates.clone(),
        };
        jets.extend(terms.iter().map(|term| term.1.clone()).filter(|place| place.0 != space.one()), cx)?;
        let variables = jets.ring.generators_within(cx)?;
        let mut groups = Vec::<Vec<Poly>>::new();
        for (height, place, coeff) in terms {
            let coeff = coeff.to_ring(&jets.ring, cx)?;
            groups.resize(groups.len().max(height + 1), Vec::new());
            groups[height].push(if place.0 == space.one() {
                coeff
            } else {
                coeff.mul_by(&variables[jets.index(&place)], AUTO, cx)?
            });
        }
        let groups = groups.iter().map(|terms| sum(&jets.ring, terms, cx)).collect::<Result<Vec<_>>>()?;
        let scale = groups[0].leading_coefficient(cx)?;
        Ok(Approximation {
            groups: groups.iter().map(|group| group.div_exact_by(&scale, AUTO, cx)).collect::<Result<_>>()?,
            jets,
        })
    }
}

impl Approximation {
    /// The ring of the groups. Its variables are the functions and derivatives such as `u_txx`.
    pub fn ring(&self) -> &Ring {
        &self.jets.ring
    }

    /// The groups, whose sum is the approximation. They are fewer than were asked for if the series ends.
    pub fn groups(&self) -> &[Poly] {
        &self.groups
    }

    /// The parabolic form of the first two groups. Each definition names a function, such as a flux, and gives it as
    /// a polynomial of [`ring`](Self::ring) in the others. Then the whole first group is solved for its highest
    /// derivative by time, which is removed from the second.
    pub fn parabolic(&self, definitions: &[(&str, Poly)], cx: &Context) -> Result<Approximation> {
        let mut jets = self.jets.clone();
        let mut defined = Vec::new();
        let mut groups: Vec<Poly> = self.groups.iter().take(2).cloned().collect();
        for (name, value) in definitions {
            let Some(function) = jets.functions.iter().position(|function| function == name) else {
                fail!(BadArgument, "unknown function {name}; the functions are {}", jets.functions.join(", "));
            };
            self.ring().check_same(value.ring())?;
            if defined.contains(&function) {
                fail!(BadArgument, "the function {name} is defined twice");
            }
            defined.push(function);
            if let Some(place) = self.jets.occurring(value).iter().find(|place| defined.contains(&place.0)) {
                fail!(
                    BadArgument,
                    "the definition of {name} holds {}, which is itself defined",
                    jets.functions[place.0]
                );
            }
            let leader = (function, vec![0; jets.coordinates.len()]);
            groups = groups.iter().map(|group| jets.rewrite(group, &leader, value, cx)).collect::<Result<_>>()?;
        }
        let first = groups[0].to_ring(&jets.ring, cx)?;
        let is_by_time = |(_, orders): &ModuleMonomial| orders[0] > 0 && orders[1..].iter().all(|&order| order == 0);
        let Some(leader) = jets.occurring(&first).into_iter().next().filter(is_by_time) else {
            fail!(Unsupported, "the highest derivative in the first group is not one by {} alone", jets.coordinates[0]);
        };
        let var = jets.index(&leader);
        let parts = first.coefficients(jets.index(&leader), cx)?;
        if parts.len() != 2 || !parts[1].is_constant() {
            fail!(Unsupported, "the first group cannot be solved for {}", jets.ring.variables()[var]);
        }
        if let Some(second) = groups.get_mut(1) {
            *second = jets.rewrite(second, &leader, &parts[0].neg().div_exact_by(&parts[1], AUTO, cx)?, cx)?;
        }
        Ok(Approximation {
            groups: groups.iter().map(|group| group.to_ring(&jets.ring, cx)).collect::<Result<_>>()?,
            jets,
        })
    }
}
