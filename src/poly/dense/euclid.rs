//! The Euclidean algorithm over a field, classical and by half-gcd.
//!
//! The quotients whose degrees add up to at most k depend only on the leading 2k + 1 coefficients, so they are found
//! by two recursions of half the size. Costs O(M(n) log n).

use super::{Coeffs, Dense};
use crate::arith::vector::LANES;
use crate::coeff::Field;
use crate::control::Result;

/// The matrix that takes a pair of remainders to a later pair, row by row.
pub(crate) type Transition<F> = [Coeffs<F>; 4];
type Pair<F> = [Coeffs<F>; 2];

impl<F: Field> Dense<'_, F> {
    /// The drop in degree below which classical steps beat the recursion. Cheaper products put that off.
    fn classical_drop(self, with_matrix: bool) -> usize {
        let drop = match self.domain.cost() {
            ..0.5 => 350,
            ..5.0 => 150,
            _ => 24,
        };
        if with_matrix { drop } else { 3 * drop }
    }

    pub(crate) fn identity(self) -> Transition<F> {
        [vec![self.domain.one()], Vec::new(), Vec::new(), vec![self.domain.one()]]
    }

    pub(crate) fn apply(self, m: &Transition<F>, [a, b]: [&[F::Elem]; 2]) -> Result<Pair<F>> {
        let sums: [&[_]; 2] = [&[(0, 4), (1, 5)], &[(2, 4), (3, 5)]];
        let mut rows = self.domain.convolve(&[&m[0], &m[1], &m[2], &m[3], a, b], &sums, self.cx)?;
        Ok([0, 1].map(|i| self.trimmed(std::mem::take(&mut rows[i]))))
    }

    /// The transition that does `first` and then `second`.
    pub(crate) fn compose(self, second: &Transition<F>, first: &Transition<F>) -> Result<Transition<F>> {
        let operands: Vec<&[F::Elem]> = second.iter().chain(first).map(Vec::as_slice).collect();
        let sums: [&[_]; 4] = [&[(0, 4), (1, 6)], &[(0, 5), (1, 7)], &[(2, 4), (3, 6)], &[(2, 5), (3, 7)]];
        let mut entries = self.domain.convolve(&operands, &sums, self.cx)?;
        Ok([0, 1, 2, 3].map(|i| self.trimmed(std::mem::take(&mut entries[i]))))
    }

    /// target -= q·source, in place for a short q.
    pub(crate) fn sub_product(self, target: &mut Coeffs<F>, q: &[F::Elem], source: &[F::Elem]) -> Result<()> {
        if !self.is_short(4 * q.len(), source.len()) {
            *target = self.sub(std::mem::take(target), &self.mul(q, source)?);
        } else if !source.is_empty() && !q.is_empty() {
            target.resize(target.len().max(q.len() + source.len() - 1), self.domain.zero());
            let mut pace = self.cx.pace();
            for (i, pair) in q.chunks(2).enumerate() {
                pace.step(source.len() / LANES)?;
                match pair {
                    [low, high] => self.domain.sub_linear(&mut target[2 * i..], source, [low, high]),
                    _ => self.domain.sub_scaled(&mut target[2 * i..], source, &pair[0]),
                }
            }
            target.truncate(self.stripped(target).len());
        }
        Ok(())
    }

    /// Follows a transition by the step with quotient q.
    pub(crate) fn advance(self, m: &mut Transition<F>, q: &[F::Elem]) -> Result<()> {
        let (upper, lower) = m.split_at_mut(2);
        upper.iter_mut().zip(&*lower).try_for_each(|(target, source)| self.sub_product(target, q, source))?;
        upper.swap_with_slice(lower);
        Ok(())
    }

    /// Takes Euclidean steps on (a, b), with deg a >= deg b, while the divisor's degree is at least deg a - `drop`.
    /// Returns the last two remainders, and their transition if it is `wanted`; `record` sees each quotient.
    pub(crate) fn half_gcd(
        self,
        [mut a, mut b]: Pair<F>,
        drop: usize,
        wanted: bool,
        record: &mut dyn FnMut(Coeffs<F>),
    ) -> Result<(Pair<F>, Transition<F>)> {
        let floor = a.len().saturating_sub(drop).max(1);
        if b.len() < floor {
            return Ok(([a, b], self.identity()));
        }
        let drop = a.len() - floor;
        let unread = a.len().saturating_sub(2 * drop + 1);
        if unread > 0 && drop >= 8 {
            let ([c, d], m) = self.half_gcd([a.split_off(unread), b.split_off(unread)], drop, true, record)?;
            let [low_c, low_d] = self.apply(&m, [&a, &b])?;
            return Ok(([self.add_shifted(low_c, &c, unread), self.add_shifted(low_d, &d, unread)], m));
        }
        let classical = drop < self.classical_drop(wanted);
        let mut m = self.identity();
        if !classical {
            ([a, b], m) = self.half_gcd([a, b], drop / 2, wanted, record)?;
        }
        while b.len() >= floor {
            let q = self.reduce(&mut a, &b)?;
            std::mem::swap(&mut a, &mut b);
            if wanted {
                self.advance(&mut m, &q)?;
            }
            record(q);
            if !classical {
                let drop = a.len() - floor;
                let (pair, rest) = self.half_gcd([a, b], drop, wanted, record)?;
                return Ok((pair, if wanted { self.compose(&rest, &m)? } else { m }));
            }
        }
        self.cx.check()?;
        Ok(([a, b], m))
    }

    /// Monic, or zero for two zeros.
    pub(crate) fn gcd(self, a: Coeffs<F>, b: Coeffs<F>) -> Result<Coeffs<F>> {
        let pair = if a.len() >= b.len() { [a, b] } else { [b, a] };
        let ([gcd, _], _) =
            self.cx.in_pool(2e3 * pair[1].len() as f64, || self.half_gcd(pair, usize::MAX, false, &mut drop))?;
        Ok(self.normalized(gcd))
    }

    /// The monic gcd g, and u and v of least degree with u·a + v·b = g. All three are zero for two zeros.
    pub(crate) fn extended_gcd(self, a: Coeffs<F>, b: Coeffs<F>) -> Result<[Coeffs<F>; 3]> {
        if a.len() < b.len() {
            return self.extended_gcd(b, a).map(|[g, v, u]| [g, u, v]);
        }
        let ([gcd, _], [u, v, ..]) = self.half_gcd([a, b], usize::MAX, true, &mut drop)?;
        let inverse = gcd.last().map_or_else(|| self.domain.zero(), |leading| self.domain.inv(leading));
        Ok([gcd, u, v].map(|poly| self.scaled(poly, &inverse)))
    }

    /// The inverse of a modulo m, if they are coprime.
    pub(crate) fn inverse_mod(self, a: Coeffs<F>, m: &[F::Elem]) -> Result<Option<Coeffs<F>>> {
        let [gcd, _, inverse] = self.extended_gcd(m.to_vec(), self.rem(a, m)?)?;
        Ok((gcd.len() == 1).then_some(inverse))
    }

    /// The monic polynomial of least degree that annihilates the sequence, if the sequence is longer than twice its
    /// degree by at least `spare` terms. It is the Berlekamp–Massey polynomial, found as a Padé approximant.
    pub(crate) fn minimal_polynomial(self, sequence: &[F::Elem], spare: usize) -> Result<Option<Coeffs<F>>> {
        let (f, len) = (self.domain, sequence.len());
        let series = self.trimmed(sequence.iter().rev().cloned().collect());
        let power = self.add_shifted(Vec::new(), &[f.one()], len);
        let ([_, remainder], [.., recurrence]) = self.half_gcd([power, series], len / 2, true, &mut drop)?;
        let found = remainder.len() < recurrence.len() && 2 * (recurrence.len() - 1) + spare <= len;
        Ok(found.then(|| self.normalized(recurrence)))
    }
}
