//! The cofactors of a subresultant: the determinantal u and v with u·a + v·b = S_k.
//!
//! They are minors of the same rows, so the same bounds prove them from images, where they are a multiple of the
//! cofactors of a Euclidean remainder. The steps of the classical chain are linear, so they too carry them along.

use super::half_gcd::Quotients;
use super::modular::{isobaric_degree, operands, weight};
use super::scales::Scales;
use crate::arith::Fp;
use crate::coeff::Field;
use crate::control::{Context, Result};
use crate::poly::arithmetic::{Arithmetic, Polynomials};
use crate::poly::dense::Dense;
use crate::poly::images::euclid::Event;
use crate::poly::images::{Bounds, Images, Lockstep, Problem, complete_lanes, euclid, hadamard_bits, lane};
use crate::poly::{Base, Sparse};

/// The inputs are the coefficients of a, then those of b; the outputs are those of u, then those of v.
pub(super) struct Cofactors {
    pub degrees: [usize; 2],
    pub index: usize,
    /// Whether every image must take the half-gcd.
    pub half_gcd: bool,
}

impl Cofactors {
    /// The numbers of coefficients of u and v, which are those of the rows of a and of b.
    pub(super) fn lengths(&self) -> [usize; 2] {
        [self.degrees[1] - self.index, self.degrees[0] - self.index]
    }

    fn lockstep(&self, f: &Fp, values: &[u64], width: usize, cx: &Context) -> Result<Lockstep<u64>> {
        let ((pair, mut regular), k) = (operands(values, self.degrees[0], width), self.index);
        let (mut scales, mut factors, mut quotients) = (Scales::new(f, self.degrees[0], width), None, Vec::new());
        let mut visit = |event: Event<u64>| {
            if let Event::Quotient(quotient) = event {
                quotients.push(quotient.to_vec());
            }
            let Event::Remainder(remainder) = event else { return true };
            let degree = remainder.len() / width - 1;
            scales.next(f, degree, &remainder[degree * width..], |j| j == k, |_, c| factors = Some(c.to_vec()));
            degree > k
        };
        let last = euclid::remainders(f, pair, &mut regular, usize::MAX, &mut visit, cx)?;
        let Some(factors) = factors.or_else(|| (last.len() == (k + 2) * width).then(|| scales.following(f))) else {
            return Ok((vec![0; self.outputs() * width], regular));
        };
        // The last row of the product of the steps, from the last step back: (u, v) becomes (v, u - q·v).
        let (mut u, mut v) = (Vec::new(), factors);
        for quotient in quotients.iter().rev() {
            cx.check()?;
            u.resize(quotient.len() + v.len() - width, 0);
            quotient.chunks(width).enumerate().for_each(|(i, q)| f.sub_mul_lanes(&mut u[i * width..], &v, q));
            std::mem::swap(&mut u, &mut v);
        }
        u.resize(self.lengths()[0] * width, 0);
        u.append(&mut v);
        u.resize(self.outputs() * width, 0);
        Ok((u, regular))
    }
}

impl Problem<Fp> for Cofactors {
    fn outputs(&self) -> usize {
        self.lengths().iter().sum()
    }

    fn work(&self) -> f64 {
        let ([m, n], k) = (self.degrees.map(|degree| degree as f64), self.index as f64);
        1.3 * (m * n - k * k + (m - k) * (n - k)).min(1e4 * m) + 40.0 * m
    }

    fn images(&self, f: &Fp, values: Vec<u64>, width: usize, cx: &Context) -> Result<Images<Fp>> {
        let together = !self.half_gcd && width > 1 && self.degrees[1] < euclid::LOCKSTEP_DEGREE;
        let (together, ring) = (together.then(|| self.lockstep(f, &values, width, cx)).transpose()?, Dense::new(f, cx));
        complete_lanes(together, [self.outputs(), width], |i| {
            let (pair, lucky) = operands(&lane(&values, width, i), self.degrees[0], 1);
            lucky[0].then(|| Quotients::new(ring, pair)?.cofactors(ring, self.index)).transpose()
        })
    }
}

impl Bounds for Cofactors {
    /// The terms of u_j are those of the determinant polynomial without one factor a_i·y^(i+j).
    fn degree(&self, inputs: &[f64]) -> f64 {
        let ([r, s], base) = (self.lengths(), weight(self.degrees, self.index));
        let operands = inputs.split_at(self.degrees[0] + 1).into();
        let bound = |counts, len: usize| isobaric_degree(operands, counts, [base, base + (len - 1) as f64]);
        bound([r - 1, s], r).max(bound([r, s - 1], s))
    }

    fn orders(&self, outputs: usize) -> Vec<usize> {
        vec![outputs - 1; outputs]
    }

    fn bits(&self, inputs: &[f64]) -> Vec<f64> {
        let ([r, s], (a, b)) = (self.lengths().map(|len| len as f64), inputs.split_at(self.degrees[0] + 1));
        let [a, b] = [a, b].map(|row| hadamard_bits(row.iter().copied()));
        vec![r * a + s * b - a.min(b); self.outputs()]
    }
}

/// By the classical chain, for deg a >= deg b > k.
pub(super) fn by_descent<D: Base>(
    a: &Sparse<D>,
    b: &Sparse<D>,
    var: usize,
    k: u64,
    cx: &Context,
) -> Result<[Sparse<D>; 2]> {
    let ring = Polynomials(a, cx);
    // Each member of the chain is held with its cofactor of a.
    let (mut upper, mut lower) = ([a.clone(), a.one_like()], [b.clone(), a.zero_like()]);
    let (mut divisor, mut principal, mut regular) =
        (a.one_like(), b.initial(var).pow(a.degree(var) - b.degree(var), cx)?, lower.clone());
    let [subresultant, u] = loop {
        let (d, gap) = (lower[0].degree(var), upper[0].degree(var) - lower[0].degree(var));
        cx.report("cofactors", (b.degree(var) - d) as usize, (b.degree(var) - k) as usize)?;
        let parts =
            ring.pseudo_divide(&upper[0].dense_coefficients(var, cx)?, &lower[0].dense_coefficients(var, cx)?, true)?;
        let [quotient, remainder] = parts.map(|coefficients| a.assemble(var, coefficients));
        let u = ring.dot(&[(&lower[0].initial(var).pow(gap + 1, cx)?, &upper[1]), (&quotient.neg(), &lower[1])])?;
        divisor = ring.signed(divisor, gap % 2 == 0);
        let next = [remainder.div_exact(&divisor, cx)?, u.div_exact(&divisor, cx)?];
        let e = next[0].degree(var);
        if k == d - 1 {
            break next;
        }
        if next[0].is_zero() || k > e {
            break [a.zero_like(), a.zero_like()];
        }
        let (above, below) = (next[0].initial(var).pow(d - e - 1, cx)?, principal.pow(d - e - 1, cx)?);
        let similar =
            [next[0].mul(&above, cx)?.div_exact(&below, cx)?, next[1].mul(&above, cx)?.div_exact(&below, cx)?];
        if k == e {
            break similar;
        }
        divisor = below.mul(&principal, cx)?.mul(&regular[0].initial(var), cx)?;
        principal = similar[0].initial(var);
        (upper, lower) = (std::mem::replace(&mut regular, similar), next);
    };
    let v = subresultant.sub(&u.mul(a, cx)?).div_exact(b, cx)?;
    Ok([u, v])
}
