//! Isolation of all complex roots by Weyl's subdivision, in exact arithmetic. It is slow, but it always ends.
//!
//! A square is dropped if the constant term of the Taylor series at its centre outweighs all others on it. In the end
//! the squares that are left lie within two of their sides of a simple root, so they fall into one group for each root,
//! and converge to it. A square costs n² products, and a level has O(n³) squares at worst.

use super::secular::{Isolation, prove};
use crate::arith::Int;
use crate::control::{Context, Result};
use crate::roots::number::{Dyadic, scaled};
use crate::roots::univariate::Univariate;

/// A Gaussian integer. Lengths are in half sides of the squares.
type Gaussian = [Int; 2];

/// Squares this near to each other belong to one group.
const NEAR: i64 = 8;

/// Whether the polynomial may vanish within 3/2 of the centre, which is more than half a diagonal.
fn may_vanish(coeffs: &[Int], [x, y]: &Gaussian, cx: &Context) -> Result<bool> {
    let mut series: Vec<Gaussian> = coeffs.iter().map(|c| [c.clone(), Int::ZERO]).collect();
    let mut pace = cx.pace();
    for done in 0..series.len() {
        for k in (done..series.len() - 1).rev() {
            let [a, b] = &series[k + 1];
            let [re, im] = &series[k];
            pace.step(16 + a.heap_bytes() * (1 + x.heap_bytes() / 8))?;
            series[k] = [re + &(&(a * x) - &(b * y)), im + &(&(a * y) + &(b * x))];
        }
    }
    let widened = |sum: Int, [re, im]: &Gaussian| {
        let sum = &sum + &(&re.abs() + &im.abs());
        &sum + &scaled(&(&sum + &Int::ONE), -1)
    };
    Ok(series[0][0].abs().max(series[0][1].abs()) <= series[1..].iter().rev().fold(Int::ZERO, widened))
}

/// One square of each group, if there are just so many.
fn representatives<'a>(squares: &'a [Gaussian], count: usize, cx: &Context) -> Result<Option<Vec<&'a Gaussian>>> {
    let mut chosen: Vec<&Gaussian> = Vec::new();
    for square in squares {
        cx.check()?;
        if !chosen.iter().any(|other| other.iter().zip(square).all(|(a, b)| (a - b).abs() <= Int::from(NEAR))) {
            chosen.push(square);
        }
    }
    Ok((chosen.len() == count).then_some(chosen))
}

/// The roots of a square-free polynomial of positive degree.
pub(super) fn isolate(poly: &Univariate, cx: &Context) -> Result<Vec<Isolation>> {
    let n = poly.degree();
    let leading = poly.coeffs[poly.degree()].bits();
    // Half a side is 2^level, and at first that is Fujiwara's bound.
    let radii = (0..n).map(|i| (poly.coeffs[i].bits() + 1).saturating_sub(leading).div_ceil(n - i));
    let mut level = radii.max().unwrap_or(0) as i64 + 1;
    let mut squares = vec![Gaussian::default()];
    loop {
        level -= 1;
        cx.report("squares", squares.len(), 0)?;
        let lowest = level.min(0) * n as i64;
        let reach = squares[0].iter().map(Int::bits).max().unwrap_or(0) as f64;
        let bits = poly.majorant(0.0) as f64 + n as f64 * (level.abs() as f64 + reach + 2.0);
        let _memory = cx.charge(n as f64 * bits + squares.len() as f64 * (256.0 + reach))?;
        let coeffs: Vec<Int> = poly.coeffs.iter().zip(0..).map(|(c, i)| scaled(c, i * level - lowest)).collect();
        let quarters = squares.iter().flat_map(|[x, y]| {
            [[-1i64, -1], [-1, 1], [1, -1], [1, 1]].map(|[a, b]| [&(x + x) + &Int::from(a), &(y + y) + &Int::from(b)])
        });
        let test = |centre: Gaussian| Ok(may_vanish(&coeffs, &centre, cx)?.then_some(centre));
        squares = cx.map((squares.len() * n * n) as f64 * bits, quarters, test)?.into_iter().flatten().collect();
        if let Some(centres) = representatives(&squares, n, cx)? {
            let points = centres.into_iter().map(|centre| centre.clone().map(|part| Dyadic::new(part, level)));
            if let Some(discs) = prove(poly, points.collect(), cx)? {
                return Ok(discs);
            }
        }
    }
}
