//! Sparse Hensel lifting over a field, one variable at a time, after Monagan and Tuncer.
//!
//! Variable 0 is the main one, and every factor's leading coefficient is given. To add a variable, the factors
//! are lifted in it at a progression of points in those before, and interpolated on the monomials that they already have.

use crate::coeff::Field;
use crate::control::{Context, Result, Rng};
use crate::poly::Sparse;
use crate::poly::dense::{Coeffs, Dense};
use crate::poly::images::{self, Images, Probe, Problem, Support};

/// The inputs are the polynomial's coefficients in the main and the new variable, then for each factor its
/// coefficients in the main variable, and those of its leading coefficient in the new one.
struct Stage<'a, F: Field> {
    /// The numbers of coefficients of the polynomial in the two variables.
    lengths: [usize; 2],
    factors: Vec<usize>,
    centre: &'a F::Elem,
}

impl<F: Field> Stage<'_, F> {
    fn image(&self, ring: Dense<F>, values: &[F::Elem]) -> Result<Option<Coeffs<F>>> {
        let ([m, len], f) = (self.lengths, ring.domain);
        let (series, mut rest) = (ring.expand_at(&values[..m * len], len, self.centre)?, &values[m * len..]);
        let mut next = |count: usize| rest.split_off(..count).unwrap_or_default();
        let (factors, leading): (Vec<_>, Vec<_>) =
            self.factors.iter().map(|&count| (ring.normalized(next(count).to_vec()), next(len))).unzip();
        if series[0].len() < m {
            return Ok(None);
        }
        let Some(lifted) = ring.lift_factors(series, &factors)? else { return Ok(None) };
        let back = f.neg(self.centre);
        let mut outputs = Vec::new();
        for (factor, leading) in lifted.iter().zip(leading) {
            let leading = ring.taylor_shift(ring.stripped(leading), self.centre)?;
            for power in 0..factor[0].len() {
                let (end, product) =
                    (outputs.len() + len, ring.mul_low(&ring.series_coefficient(factor, power), &leading, len)?);
                outputs.extend(ring.taylor_shift(ring.stripped(&product), &back)?);
                outputs.resize(end, f.zero());
            }
        }
        Ok(Some(outputs))
    }
}

impl<F: Field> Problem<F> for Stage<'_, F> {
    fn outputs(&self) -> usize {
        self.factors.iter().sum::<usize>() * self.lengths[1]
    }

    fn work(&self) -> f64 {
        (self.lengths[0] * self.lengths[1]) as f64 * (300.0 + 40.0 * self.lengths[1] as f64)
    }

    fn images(&self, f: &F, values: Vec<F::Elem>, width: usize, cx: &Context) -> Result<Images<F>> {
        let mut outputs = vec![f.zero(); self.outputs() * width];
        let lanes = cx.map(self.work() * f.cost() * width as f64, 0..width, |i| {
            self.image(Dense::new(f, cx), &images::lane(&values, width, i))
        })?;
        let lucky = lanes.iter().map(Option::is_some).collect();
        lanes
            .into_iter()
            .enumerate()
            .for_each(|(i, image)| images::set_lane(&mut outputs, width, i, image.unwrap_or_default()));
        Ok((outputs, lucky))
    }
}

/// The coefficients in variables 0 and `var`, for each power of the first in turn.
pub(super) fn in_two_variables<F: Field>(
    poly: &Sparse<F>,
    var: usize,
    len: usize,
    cx: &Context,
) -> Result<Vec<Sparse<F>>> {
    cx.afford((poly.degree(0) as f64 + 1.0) * len as f64 * size_of::<Sparse<F>>() as f64)?;
    let mut table = Vec::new();
    for row in poly.dense_coefficients(0, cx)? {
        let end = table.len() + len;
        table.extend(row.dense_coefficients(var, cx)?);
        table.resize(end, poly.zero_like());
    }
    Ok(table)
}

/// Lifts some monic factors of the image at `point`, whose first coordinate is not used, to the multiples of true factors
/// that have these `leading` coefficients; `None` on bad luck. Images that belong to no true factor give nonsense or `None`.
pub(super) fn lift<F: Field>(
    poly: &Sparse<F>,
    point: &[F::Elem],
    factors: &[Coeffs<F>],
    leading: Vec<Sparse<F>>,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<Sparse<F>>>> {
    let (f, vars, degrees) = (&poly.domain, poly.vars(), poly.degrees());
    let _memory = cx.charge((vars * poly.bytes()) as f64)?;
    // A stage is the polynomial and the leading coefficients, with the later variables at the point.
    let mut stages = vec![[vec![poly.clone()], leading].concat()];
    for var in (1..vars).rev() {
        stages.push(stages[stages.len() - 1].iter().map(|part| part.evaluate(&[(var, point[var].clone())])).collect());
    }
    let first = factors.iter().zip(stages.pop().into_iter().flatten().skip(1));
    let mut lifted: Vec<Sparse<F>> =
        first.map(|(factor, leading)| poly.undense(0, factor.clone()).scale(&leading.leading())).collect();
    for (var, stage) in (1..vars).zip(stages.iter().rev()) {
        cx.report("lifting factors", var - 1, vars - 1)?;
        let (len, earlier): (_, Vec<usize>) = (degrees[var] as usize + 1, (1..var).collect());
        let table = in_two_variables(&stage[0], var, len, cx)?;
        let rows: Vec<Vec<Sparse<F>>> =
            lifted.iter().map(|factor| factor.dense_coefficients(0, cx)).collect::<Result<_>>()?;
        if table.len() != len * (degrees[0] as usize + 1)
            || rows.iter().zip(factors).any(|(rows, factor)| rows.len() != factor.len())
        {
            return Ok(None);
        }
        let problem = Stage {
            lengths: [table.len() / len, len],
            factors: rows.iter().map(Vec::len).collect(),
            centre: &point[var],
        };
        let leading: Vec<_> =
            stage[1..].iter().map(|part| in_two_variables(part, var, len, cx)).collect::<Result<_>>()?;
        let inputs: Vec<&Sparse<F>> = table
            .iter()
            .chain(rows.iter().zip(&leading).flat_map(|(rows, leading)| rows.iter().chain(leading)))
            .collect();
        let (support, coeffs): (_, Vec<_>) =
            (Support::new(&inputs, &earlier, cx)?, inputs.iter().flat_map(|input| input.coeffs.clone()).collect());
        let found = if var == 1 {
            let values: Vec<_> = inputs.iter().map(|input| input.leading()).collect();
            problem
                .image(Dense::new(f, cx), &values)?
                .map(|values| values.into_iter().map(|c| Sparse::constant(f, 0, c)).collect())
        } else {
            let shapes: Vec<_> =
                rows.iter().flatten().flat_map(|row| std::iter::repeat_n(row.select(&earlier), len)).collect();
            Probe { f, support: &support, coeffs: &coeffs, problem: &problem, cx }.on_shapes(&shapes, rng)?
        };
        let Some(mut found) = found.map(|found| found.into_iter().map(|part| part.spread(&earlier, vars))) else {
            return Ok(None);
        };
        let mut row = || poly.assemble(var, found.by_ref().take(len).collect());
        lifted = rows.iter().map(|rows| poly.assemble(0, rows.iter().map(|_| row()).collect())).collect();
    }
    Ok(Some(lifted))
}
