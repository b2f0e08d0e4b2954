//! Every case of a linear system with parameters. The basis of linear forms is their echelon form.

use super::comprehensive::Cover;
use super::system::{Cases, System};
use crate::control::{AUTO, Context, Result, fail};
use crate::decomposition::constructible::LocallyClosed;
use crate::decomposition::steps::{Steps, graded};
use crate::matrix::Matrix;
use crate::poly::{Order, POLY_BYTES, Poly, Ring};
use crate::sort;
use crate::triangular::ranked::leader;

/// Values of the symbols of a matrix at which it has one rank.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RankCase {
    /// In a ring whose variables are all those symbols.
    pub values: LocallyClosed,
    /// The rank there.
    pub rank: usize,
}

/// Values of the parameters of linear equations, and the solutions there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinearCase {
    /// In a ring whose variables are the parameters.
    pub values: LocallyClosed,
    /// The number of free variables; -1 if there is no solution.
    pub dimension: i64,
    /// The value of each variable, in which no denominator vanishes; a free one is its own. Empty if there is no solution.
    pub solution: Vec<Poly>,
}

impl Matrix {
    /// The rank at every value of the variables and the parameters, the greatest first.
    pub fn rank_cases(&self, cx: &Context) -> Result<Cases<RankCase>> {
        let steps = &Steps::without_guesses(cx);
        cx.afford((1.0 + self.rows() as f64) * (1.0 + self.columns() as f64) * POLY_BYTES as f64)?;
        // The shorter side needs fewer unknowns.
        let matrix = if self.columns() <= self.rows() { self.clone() } else { self.transpose() };
        let own = self.ring().over_fractions()?;
        let stem = own.fresh_name("x") + "_";
        let unknowns = (0..).map(|index| format!("{stem}{index}")).filter(|name| own.place_of(name).is_none());
        let unknowns = unknowns.take(matrix.columns()).collect();
        let ring = Ring::assemble(own.coefficients().clone(), unknowns, own.symbols().to_vec(), Order::DegRevLex)?;
        let column = Matrix::new(&ring, ring.vars(), 1, ring.generators_within(cx)?[..ring.vars()].to_vec())?;
        let forms = matrix.to_ring(&ring, cx)?.mul(&column, cx)?;
        let mut system = System::new(&ring, forms.entries(), &[], steps)?;
        system.equations.retain(|form| !form.is_zero());
        let mut cover = Cover::new(&system, steps)?;
        let mut strata = Vec::from_iter(cover.strata()?.into_iter().map(|(levels, basis)| (levels, basis.len())));
        sort::by_key(&mut strata, |(_, rank)| std::cmp::Reverse(*rank));
        let cases = cover.merged(strata)?.into_iter().map(|(values, rank)| RankCase { values, rank }).collect();
        Ok(Cases { cases, proved: steps.is_proved() })
    }
}

impl Ring {
    /// The solutions of equations that are linear in the variables, at every value of the parameters. The earliest
    /// variables are solved for.
    pub fn linear_cases(&self, equations: &[Poly], cx: &Context) -> Result<Cases<LinearCase>> {
        if let Some(place) = equations.iter().position(|equation| equation.total_degree() > Some(1)) {
            fail!(BadArgument, "equation {} is not linear; {}", place + 1, self.describe_variables());
        }
        equations.iter().try_for_each(|equation| self.check_same(equation.ring()))?;
        let steps = &Steps::without_guesses(cx);
        let own = self.over_fractions()?;
        let ring = graded(self)?;
        let system = System::new(&ring, &steps.moved(equations, &ring)?, &[], steps)?;
        let mut cover = Cover::new(&system, steps)?;
        let mut strata = Vec::new();
        for (levels, basis) in cover.strata()? {
            if basis.first().is_some_and(Poly::is_constant) {
                strata.push((levels, (-1, Vec::new())));
                continue;
            }
            // Each row has the next earlier variable as its leading one, so it needs only the values so far.
            let mut values = Vec::from_iter((0..ring.vars()).map(|var| (var, ring.symbol(var))));
            for row in &basis {
                let (var, _) = leader(row).expect("it is not constant");
                let rest = row.coefficient(var, 0, cx)?.substitute(&values, cx)?;
                values[var].1 = rest.neg().div_exact_by(&row.coefficient(var, 1, cx)?, AUTO, cx)?;
            }
            let solution = values.iter().map(|(_, value)| value.to_ring(&own, cx)).collect::<Result<_>>()?;
            strata.push((levels, ((ring.vars() - basis.len()) as i64, solution)));
        }
        let case = |(values, (dimension, solution))| LinearCase { values, dimension, solution };
        Ok(Cases { cases: cover.merged(strata)?.into_iter().map(case).collect(), proved: steps.is_proved() })
    }
}
