//! Deprit's Lie transform, whose generator W = Σ εⁿ⁻¹·Wₙ moves a point x by dx/dε = {x, W} from the new variables to the
//! old ones.
//!
//! A function g of the new variables is constant along that flow. In the old variables it is therefore Σ εⁿ·gₙ, with
//! g₀ = g and n·gₙ = Σₖ {Wₖ, gₙ₋ₖ}. To write f = Σ εⁿ·fₙ in the new variables, we take such expansions off it, one for
//! each order. This gives the result of Deprit's triangle, but an order that vanishes, as every other one of a Birkhoff
//! form does, costs nothing. To order n it takes at most n³/6 brackets, and n²/2 the other way.

use super::series::Series;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::Ring;

/// Only trivial input could get this far.
const MAX_DEGREE: u64 = 500;

pub(super) fn check_degree(degree: u64) -> Result<usize> {
    if degree > MAX_DEGREE {
        fail!(Limit, "the degree of the normal form is {degree}; the limit is {MAX_DEGREE}");
    }
    Ok(degree as usize)
}

/// The number of degrees of freedom, for a ring whose variables are the coordinates and then the momenta.
pub(super) fn freedoms(ring: &Ring) -> Result<usize> {
    if !ring.has_characteristic_zero() {
        fail!(Unsupported, "a normal form needs rational or algebraic coefficients, not residues");
    }
    if ring.vars() == 0 || ring.vars() % 2 == 1 {
        fail!(
            BadArgument,
            "the variables must be the coordinates and then as many momenta, but there are {} of them",
            ring.vars()
        );
    }
    Ok(ring.vars() / 2)
}

/// The partial derivatives of a function: by the coordinates, and then by the momenta.
type Gradient = Vec<Series>;

#[derive(Clone, Debug)]
pub(super) struct PhaseSpace {
    /// That of the coefficients.
    pub ring: Ring,
    /// The coordinates, and then the momenta or variables that determine them.
    pub variables: Vec<String>,
    /// In the second case, the derivatives of those variables by each momentum.
    pub chart: Option<Vec<Vec<Series>>>,
}

impl PhaseSpace {
    pub(super) fn freedoms(&self) -> usize {
        self.variables.len() / 2
    }

    pub(super) fn gradient(&self, f: &Series, cx: &Context) -> Result<Gradient> {
        let n = self.freedoms();
        let partial = |(index, name): (usize, &String)| f.derivative(name, (index < n).then_some(index), cx);
        let mut gradient: Gradient = self.variables.iter().enumerate().map(partial).collect::<Result<_>>()?;
        if let Some(chart) = &self.chart {
            let plain = gradient.split_off(n);
            for row in chart {
                gradient.push(Series::dot(&row.iter().zip(&plain).map(|(a, b)| [a, b]).collect::<Vec<_>>(), cx)?);
            }
        }
        Ok(gradient)
    }
}

/// Splits a function R into the part K that stays, and V with {V, H₀} = R - K.
pub(super) type Homological<'a> = &'a dyn Fn(&Series) -> Result<[Series; 2]>;

/// The gradients of g₀, g₁, …, so far, for a function g of the new variables.
type Expansion = Vec<Gradient>;

#[derive(Clone, Debug)]
pub(super) struct LieTransform {
    pub space: PhaseSpace,
    /// W₁, W₂, ….
    pub generator: Vec<Series>,
    /// For each of them (-∂W/∂p, ∂W/∂q), whose scalar product with the gradient of g is {W, g}.
    fields: Vec<Gradient>,
}

impl LieTransform {
    /// The transform that normalises H₀, H₁, …, and the orders of the new Hamiltonian.
    pub(super) fn normalizing(
        space: PhaseSpace,
        hamiltonian: &[Series],
        solve: Homological,
        cx: &Context,
    ) -> Result<(LieTransform, Vec<Series>)> {
        let memory = cx.charge(0.0)?;
        let mut table = vec![vec![space.gradient(&hamiltonian[0], cx)?]];
        let mut transform = LieTransform { space, generator: Vec::new(), fields: Vec::new() };
        let mut normal_form = vec![hamiltonian[0].clone()];
        for (n, given) in hamiltonian.iter().enumerate().skip(1) {
            cx.report("orders", n - 1, hamiltonian.len() - 1)?;
            // Wₙ is not known yet, so the expansion of H₀ lacks {Wₙ, H₀}/n. That is what removes R - K.
            let mut terms = transform.next_terms(&table, cx)?;
            let remainder = less(given, &terms, cx)?;
            let [kept, solution] = solve(&remainder)?;
            terms[0] = Series::sum(&[&terms[0], &remainder, &kept.neg()], cx)?;
            memory.grow(transform.push(solution.map(&|c| c.scale(n as i64, cx), cx)?, cx)?)?;
            if n + 1 < hamiltonian.len() {
                memory.grow(transform.extend(&mut table, &terms, &kept, cx)?)?;
            }
            normal_form.push(kept);
        }
        Ok((transform, normal_form))
    }

    /// Appends an order of the generator, and tells the memory that this takes.
    fn push(&mut self, generator: Series, cx: &Context) -> Result<usize> {
        let gradient = self.space.gradient(&generator, cx)?;
        let (by_coordinates, by_momenta) = gradient.split_at(self.space.freedoms());
        let bytes = generator.bytes() + gradient.iter().map(Series::bytes).sum::<usize>();
        self.fields.push(by_momenta.iter().map(Series::neg).chain(by_coordinates.iter().cloned()).collect());
        self.generator.push(generator);
        Ok(bytes)
    }

    /// The next order of an expansion, as far as the generator is known.
    fn next_term(&self, expansion: &Expansion, cx: &Context) -> Result<Series> {
        let brackets = self.fields.iter().zip(expansion.iter().rev());
        let pairs = brackets.flat_map(|(field, gradient)| field.iter().zip(gradient).map(|(a, b)| [a, b]));
        let order = self.space.ring.constant(expansion.len());
        Series::dot(&pairs.collect::<Vec<_>>(), cx)?.map(&|c| c.div_exact_by(&order, AUTO, cx), cx)
    }

    fn next_terms(&self, table: &[Expansion], cx: &Context) -> Result<Vec<Series>> {
        table.iter().map(|expansion| self.next_term(expansion, cx)).collect()
    }

    /// Appends a term to each expansion, starts that of `first`, and tells the memory that this takes.
    fn extend(&self, table: &mut Vec<Expansion>, terms: &[Series], first: &Series, cx: &Context) -> Result<usize> {
        let mut bytes = 0;
        let mut terms: Vec<&Series> = terms.iter().collect();
        if !first.is_zero() {
            table.push(Vec::new());
            terms.push(first);
        }
        for (expansion, term) in table.iter_mut().zip(terms) {
            let gradient = self.space.gradient(term, cx)?;
            bytes += size_of_val(&gradient[..]) + gradient.iter().map(Series::bytes).sum::<usize>();
            expansion.push(gradient);
        }
        Ok(bytes)
    }

    /// The orders of a function of the old variables in the new ones; for `inverse`, the other way.
    pub(super) fn apply(&self, f: &Series, inverse: bool, cx: &Context) -> Result<Vec<Series>> {
        let memory = cx.charge(0.0)?;
        let zero = Series::default();
        let mut table = vec![vec![self.space.gradient(f, cx)?]];
        let mut orders = vec![f.clone()];
        for n in 1..=self.generator.len() {
            let terms = self.next_terms(&table, cx)?;
            let order = if inverse { terms[0].clone() } else { less(&zero, &terms, cx)? };
            if n < self.generator.len() {
                memory.grow(self.extend(&mut table, &terms, if inverse { &zero } else { &order }, cx)?)?;
            }
            orders.push(order);
        }
        Ok(orders)
    }
}

/// A series less the sum of others.
fn less(series: &Series, others: &[Series], cx: &Context) -> Result<Series> {
    Series::sum(&[series, &Series::sum(&others.iter().collect::<Vec<_>>(), cx)?.neg()], cx)
}
