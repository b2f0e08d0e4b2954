//! Factors and solutions of a polynomial with series as coefficients, lifted from the origin.

use super::Series;
use super::rules::Rule;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::Poly;

/// A polynomial with series as coefficients, as a product.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SeriesFactors {
    /// Monic in the variable.
    pub factors: Vec<Series>,
    /// The rest, which is a unit as a series in all the variables.
    pub unit: Series,
}

/// The inverse of a polynomial in `var` modulo another, if there is one.
fn inverse_modulo(poly: &Poly, modulus: &Poly, var: usize, cx: &Context) -> Result<Option<Poly>> {
    // Reducing first spares a sparse polynomial of high degree its dense cofactor.
    let (_, remainder) = poly.div_rem(modulus, cx)?;
    let (gcd, u, _) = remainder.extended_gcd(modulus, var, cx)?;
    gcd.is_constant().then(|| u.div_exact_by(&gcd, AUTO, cx)).transpose()
}

impl Series {
    fn check_only_in(&self, poly: &Poly, var: usize) -> Result<()> {
        let names = self.ring().variables();
        match (0..names.len()).find(|&other| other != var && poly.degree(other).is_ok_and(|degree| degree > Some(0))) {
            Some(other) => fail!(
                BadArgument,
                "expected a polynomial in {} alone at the origin, but {} occurs",
                names[var],
                names[other]
            ),
            None => Ok(()),
        }
    }

    /// The polynomial in `var` that is left at the origin.
    fn at_origin(&self, var: usize, cx: &Context) -> Result<Poly> {
        self.ring().check_variable(var)?;
        let name = &self.ring().variables()[var];
        if self.variables().contains(&var) {
            fail!(BadArgument, "{name} is a variable of the series, but must stay polynomial");
        }
        let first = self.part(0, cx)?;
        if first.is_zero() {
            fail!(Undefined, "the polynomial vanishes for every {name} where the variables of the series are zero");
        }
        self.check_only_in(&first, var).map(|()| first)
    }

    /// The factor that starts with a monic divisor of the first part, coprime to its cofactor, and the other factor.
    fn split(&self, left: Poly, var: usize, cx: &Context) -> Result<[Series; 2]> {
        let right = self.part(0, cx)?.div_exact_by(&left, AUTO, cx)?;
        let Some(inverse) = inverse_modulo(&right, &left, var, cx)? else {
            fail!(Internal, "the factors to lift are not coprime");
        };
        let first = self.derive(Rule::Split { left, right, inverse }, vec![self.clone()])?;
        Ok([first.clone(), Series { output: 1, ..first }])
    }

    /// Weierstrass preparation in a variable that is not one of the series: one factor y^d + .., whose lower
    /// coefficients vanish at the origin, and a unit.
    pub fn weierstrass(&self, var: usize, cx: &Context) -> Result<SeriesFactors> {
        let first = self.at_origin(var, cx)?;
        let mut order = u64::MAX;
        first.for_each_term(|exponents, _| order = order.min(exponents[var]));
        let [factor, unit] = self.split(self.ring().symbol(var).pow(order, cx)?, var, cx)?;
        Ok(SeriesFactors { factors: vec![factor], unit })
    }

    /// Hensel's factorisation in a variable that is not one of the series: a monic factor for each distinct
    /// irreducible factor at the origin, in the order of [`Poly::factor`]. The unit is 1 for a monic polynomial.
    pub fn hensel_factors(&self, var: usize, cx: &Context) -> Result<SeriesFactors> {
        let first = self.at_origin(var, cx)?;
        let powers = cx.map(0.0, first.factor(cx)?.factors, |(factor, count)| factor.monic(cx)?.pow(count, cx))?;
        let [whole, unit] = self.split(first.monic(cx)?, var, cx)?;
        let mut pending = vec![(whole, &powers[..])];
        let mut factors = Vec::new();
        while let Some((series, powers)) = pending.pop() {
            let (left, right) = powers.split_at(powers.len() / 2);
            if left.is_empty() {
                factors.extend((!right.is_empty()).then_some(series));
                continue;
            }
            let product =
                left.iter().try_fold(self.ring().constant(1), |product, power| product.mul_by(power, AUTO, cx))?;
            let [first, second] = series.split(product, var, cx)?;
            pending.extend([(second, right), (first, left)]);
        }
        Ok(SeriesFactors { factors, unit })
    }

    /// The series for `var` that makes this one vanish, and starts with a simple root at the origin.
    ///
    /// `start` is that root, or a polynomial in `var` of which it is any root, such as its minimal polynomial. In the
    /// solution `var` then stands for the root.
    pub fn solve_implicit(&self, var: usize, start: &Poly, cx: &Context) -> Result<Series> {
        let first = self.at_origin(var, cx)?;
        let start = self.node.grading.import(start, cx)?;
        self.check_only_in(&start, var)?;
        let modulus = if start.is_constant() { self.ring().symbol(var).sub(&start, cx)? } else { start.monic(cx)? };
        if !first.div_rem(&modulus, cx)?.1.is_zero() {
            fail!(Undefined, "the start is not a root of the equation at the origin");
        }
        let Some(inverse) = inverse_modulo(&first.derivative(var, cx)?, &modulus, var, cx)? else {
            fail!(Undefined, "the start is a multiple root at the origin, so it does not determine a power series");
        };
        self.derive(Rule::Implicit { var, modulus, inverse }, vec![self.clone()])
    }
}
