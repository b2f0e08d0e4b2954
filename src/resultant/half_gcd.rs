//! The speculative scheme over a field: one half-gcd finds all the quotients, and only wanted remainders are formed.
//!
//! The quotients give every degree and leading coefficient, so all principal coefficients. They are kept, and a later
//! index costs a few steps back from the gcd, or one product of their matrices. Costs O(M(n) log n).

use super::Request;
use super::scales::Scales;
use crate::coeff::Field;
use crate::control::Result;
use crate::poly::dense::{Coeffs, Dense, Transition};

/// Which remainder a subresultant is a multiple of, by what, and its principal coefficient.
type Multiple<E> = (usize, E, E);

pub(super) struct Quotients<F: Field> {
    operands: [Coeffs<F>; 2],
    /// Entry i is the quotient of r_i by r_(i+1).
    quotients: Vec<Coeffs<F>>,
    gcd: Coeffs<F>,
    /// For each index whose subresultant is not zero.
    multiples: Vec<Option<Multiple<F::Elem>>>,
    /// The factor for the index just below the gcd's degree, where the remainder is zero but its cofactors are not.
    closing: F::Elem,
}

fn transition<F: Field>(ring: Dense<F>, quotients: &[Coeffs<F>]) -> Result<Transition<F>> {
    if quotients.len() > 32 {
        let (first, second) = quotients.split_at(quotients.len() / 2);
        let (first, second) =
            ring.cx.join(500.0 * quotients.len() as f64, || transition(ring, first), || transition(ring, second))?;
        return ring.compose(&second, &first);
    }
    let mut matrix = ring.identity();
    quotients.iter().try_for_each(|q| ring.advance(&mut matrix, q)).map(|()| matrix)
}

impl<F: Field> Quotients<F> {
    pub(super) fn new(ring: Dense<F>, operands: [Coeffs<F>; 2]) -> Result<Self> {
        let (f, mut quotients, m) = (ring.domain, Vec::new(), operands[0].len() - 1);
        ring.cx.afford(200.0 * m as f64)?;
        let ([gcd, _], _) = ring.cx.in_pool(2e3 * m as f64, || {
            ring.half_gcd(operands.clone(), usize::MAX, false, &mut |q| quotients.push(q))
        })?;
        let mut inverses: Coeffs<F> = quotients.iter().map(|q| q[q.len() - 1].clone()).collect();
        f.invert_all(&mut inverses);
        let (mut scales, mut degree, mut leading) = (Scales::new(f, m, 1), m, operands[0][m].clone());
        let mut multiples = vec![None; operands[1].len()];
        for (i, (q, inverse)) in quotients.iter().zip(&inverses).enumerate() {
            (degree, leading) = (degree + 1 - q.len(), f.mul(&leading, inverse));
            let emit = |k: usize, c: &[F::Elem]| {
                multiples[k] = Some((i + 1, c[0].clone(), if k == degree { f.mul(&c[0], &leading) } else { f.zero() }))
            };
            scales.next(f, degree, std::slice::from_ref(&leading), |_| true, emit);
        }
        let closing = scales.following(f).swap_remove(0);
        Ok(Quotients { operands, quotients, gcd, multiples, closing })
    }

    /// The coefficients of the u and then of the v with u·a + v·b = S_k, as many as their degrees allow.
    pub(super) fn cofactors(&self, ring: Dense<F>, k: usize) -> Result<Coeffs<F>> {
        let (f, mut values) = (ring.domain, Vec::new());
        let (steps, factor) = match &self.multiples[k] {
            Some((i, factor, _)) => (i - 1, factor.clone()),
            None if k + 2 == self.gcd.len() => (self.quotients.len(), self.closing.clone()),
            None => (0, f.zero()),
        };
        let [.., u, v] = transition(ring, &self.quotients[..steps])?;
        for (cofactor, other) in [u, v].into_iter().zip(self.operands.iter().rev()) {
            let end = values.len() + other.len() - 1 - k;
            values.extend(ring.scaled(cofactor, &factor));
            values.resize(end, f.zero());
        }
        Ok(values)
    }

    /// The wanted coefficients, in the order of [`Request::coefficients`].
    pub(super) fn coefficients(&self, ring: Dense<F>, request: &Request) -> Result<Coeffs<F>> {
        let f = ring.domain;
        ring.cx.afford(8.0 * request.len() as f64)?;
        // The pair is (r_at, r_(at+1)); indices ascend, so it only moves back.
        let (mut at, mut pair, mut values) =
            (self.quotients.len(), [self.gcd.clone(), Vec::new()], Vec::with_capacity(request.len()));
        for &k in &request.indices {
            let end = values.len() + request.powers(k).count();
            match &self.multiples[k] {
                Some((.., principal)) if request.principal => values.push(principal.clone()),
                Some((i, factor, _)) => {
                    if (at - i) * k > 2000 * self.operands[0].len() {
                        (at, pair) = (
                            *i,
                            ring.apply(
                                &transition(ring, &self.quotients[..*i])?,
                                [&self.operands[0], &self.operands[1]],
                            )?,
                        );
                    }
                    while at > *i {
                        ring.cx.check()?;
                        let ([current, later], minus): (_, Coeffs<F>) =
                            (&mut pair, self.quotients[at - 1].iter().map(|c| f.neg(c)).collect());
                        ring.sub_product(later, &minus, current)?;
                        pair.swap(0, 1);
                        at -= 1;
                    }
                    values.extend(ring.scaled(pair[0].clone(), factor));
                }
                None => {}
            }
            values.resize(end, f.zero());
        }
        Ok(values)
    }
}
