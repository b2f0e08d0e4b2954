//! Polynomials in x over power series in y: Hensel lifting, and which lifted factors belong to the same true factor.

use super::classes;
use crate::coeff::{Field, RowSpace};
use crate::control::{Result, Rng};
use crate::poly::dense::{Coeffs, Dense};

/// One polynomial in x for each power of y.
pub(super) type Series<F> = Vec<Coeffs<F>>;

impl<F: Field> Dense<'_, F> {
    /// From rows of `len` coefficients in y, one for each power of x, to a series in y - `centre`.
    pub(super) fn expand_at(self, rows: &[F::Elem], len: usize, centre: &F::Elem) -> Result<Series<F>> {
        let shifted: Vec<_> = rows.chunks(len).map(|row| self.taylor_shift(row, centre)).collect::<Result<_>>()?;
        Ok((0..len)
            .map(|k| self.trimmed(shifted.iter().map(|row| row.get(k).cloned().unwrap_or_default()).collect()))
            .collect())
    }

    /// The coefficient of one power of x.
    pub(super) fn series_coefficient(self, series: &Series<F>, power: usize) -> Coeffs<F> {
        series.iter().map(|poly| poly.get(power).cloned().unwrap_or_default()).collect()
    }

    /// Lifts monic factors of the series at y = 0, as far as the series goes; `None` unless each is coprime to its
    /// cofactor there. Each power of y is one linear step, so it costs O(d²) products in x for each factor.
    pub(super) fn lift_factors(self, mut rest: Series<F>, factors: &[Coeffs<F>]) -> Result<Option<Vec<Series<F>>>> {
        let mut lifted = Vec::new();
        for factor in factors {
            let Some(cofactor) = self.divide(rest[0].clone(), factor)? else { return Ok(None) };
            let Some(inverse) = self.inverse_mod(cofactor.clone(), factor)? else { return Ok(None) };
            let (mut g, mut h) = (vec![factor.clone()], vec![cofactor]);
            for (k, mut error) in rest.into_iter().enumerate().skip(1) {
                self.cx.check()?;
                for (a, b) in (1..k).map(|i| (&g[i], &h[k - i])) {
                    if a.len() <= b.len() {
                        self.sub_product(&mut error, a, b)
                    } else {
                        self.sub_product(&mut error, b, a)
                    }?;
                }
                g.push(self.rem(self.mul(&self.rem(error.clone(), factor)?, &inverse)?, factor)?);
                self.sub_product(&mut error, &g[k], &h[0])?;
                h.push(self.reduce(&mut error, factor)?);
            }
            lifted.push(g);
            rest = h;
        }
        Ok(Some(lifted))
    }

    /// A partition of all the lifted factors g of a polynomial A of degree `degree` in y, which refines the true one.
    ///
    /// For a true factor, the sum of A·g'/g has at most that degree. Its higher coefficients, at some values of x, give
    /// linear equations; factors on which all their solutions agree cannot be parted.
    pub(super) fn group_factors(
        self,
        poly: &Series<F>,
        degree: usize,
        lifted: &[Series<F>],
        rng: &mut Rng,
    ) -> Result<Vec<Vec<usize>>> {
        let (f, len, mut equations) = (self.domain, poly.len(), RowSpace::new(self.domain));
        let slopes: Vec<Series<F>> =
            lifted.iter().map(|g| g.iter().map(|poly| self.derivative(poly)).collect()).collect();
        for _ in 0..lifted.len() + 2 {
            let x = f.random(rng);
            let at = |series: &Series<F>| series.iter().map(|poly| self.evaluate(poly, &x)).collect::<Coeffs<F>>();
            let whole = at(poly);
            if f.is_zero(&whole[0]) {
                continue;
            }
            let ratio = |(g, slope)| {
                self.mul_low(&self.mul_low(&whole, &at(slope), len)?, &self.inverse_series(&at(g), len)?, len)
            };
            let ratios: Vec<Coeffs<F>> = lifted.iter().zip(&slopes).map(ratio).collect::<Result<_>>()?;
            (degree + 1..len).for_each(|k| equations.insert(ratios.iter().map(|ratio| ratio[k].clone()).collect()));
        }
        let equation = |i: usize| equations.with_pivot(i);
        let free: Vec<usize> = (0..lifted.len()).filter(|&i| equation(i).is_none()).collect();
        let coordinate = |i: usize, j: usize| {
            equation(i).map_or_else(|| if i == j { f.one() } else { f.zero() }, |row| f.neg(&row[j]))
        };
        Ok(classes(
            &(0..lifted.len()).map(|i| free.iter().map(|&j| coordinate(i, j)).collect::<Vec<_>>()).collect::<Vec<_>>(),
        ))
    }
}
