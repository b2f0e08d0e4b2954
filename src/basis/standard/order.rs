//! Monomial orders in which variables may be less than 1.

use crate::control::{Result, fail};
use crate::poly::Order;
use crate::poly::order::Rows;

/// A monomial order for a [standard basis](crate::Ideal::standard_basis). A polynomial whose largest monomial is 1 counts
/// as a unit, so a local order looks at the origin alone.
///
/// It is read from text: `negdegrevlex`, `negdeglex`, `neglex`, `negweighted(1,2,3)`, a mixed order such as
/// `block(degrevlex:2,negdegrevlex:1)`, a `matrix` of full rank with any signs, or any [`Order`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalOrder(pub(crate) Vec<LocalBlock>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LocalBlock {
    pub order: Order,
    /// Whether the lower degree wins; in the lexicographic order, the lower exponent.
    pub is_negated: bool,
    /// None for all variables.
    pub size: Option<usize>,
}

/// The order `negdegrevlex`.
impl Default for LocalOrder {
    fn default() -> Self {
        LocalOrder(vec![LocalBlock { order: Order::DegRevLex, is_negated: true, size: None }])
    }
}

/// That of the first weight of a variable.
fn column_sign(matrix: &[Vec<i64>], var: usize) -> i64 {
    matrix.iter().filter_map(|row| row.get(var)).find(|&&weight| weight != 0).map_or(1, |weight| weight.signum())
}

impl LocalBlock {
    fn rows(&self, vars: usize) -> Result<Vec<Vec<(usize, i64)>>> {
        if let Order::Matrix(matrix) = &self.order {
            // With each column made to start positive, it is checked as any other.
            let sign = |var: usize| column_sign(matrix, var);
            let flipped = |row: &Vec<i64>| row.iter().enumerate().map(|(var, w)| w.saturating_mul(sign(var))).collect();
            let mut rows = Order::Matrix(matrix.iter().map(flipped).collect()).rows(vars)?.rows;
            rows.iter_mut().flatten().for_each(|(var, weight)| *weight *= sign(*var));
            return Ok(rows);
        }
        let mut rows = self.order.rows(vars)?.rows;
        let negated = if self.order == Order::Lex { vars } else { 1 };
        if self.is_negated {
            rows.iter_mut().take(negated).flatten().for_each(|(_, weight)| *weight = -*weight);
        }
        Ok(rows)
    }
}

impl LocalOrder {
    /// Whether some variable is less than 1, so that this is no [`Order`].
    pub fn has_local_variable(&self) -> bool {
        let is_local = |block: &LocalBlock| match &block.order {
            Order::Matrix(matrix) => (0..matrix.first().map_or(0, Vec::len)).any(|var| column_sign(matrix, var) < 0),
            _ => block.is_negated,
        };
        self.0.iter().any(is_local)
    }

    /// The result serves only to compare monomials.
    pub(super) fn rows(&self, vars: usize) -> Result<Rows> {
        let total = self.0.iter().fold(0usize, |total, block| total.saturating_add(block.size.unwrap_or(vars)));
        if total != vars {
            fail!(BadArgument, "the blocks of the order cover {total} variables, but there are {vars}");
        }
        let mut order = Order::Lex.rows(vars)?;
        order.rows.clear();
        let mut start = 0;
        for block in &self.0 {
            let size = block.size.unwrap_or(vars);
            let shifted = |row: Vec<(usize, i64)>| row.into_iter().map(|(var, weight)| (start + var, weight)).collect();
            order.rows.extend(block.rows(size)?.into_iter().map(shifted));
            start += size;
        }
        Ok(order)
    }
}
