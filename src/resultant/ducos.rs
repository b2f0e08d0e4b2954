//! The chain from the top down, by pseudo-remainders: classically, by Ducos's formula, and by that formula in place.
//!
//! Ducos's formula reaches the next subresultant without the pseudo-remainder, whose coefficients are larger. All three
//! cost O(n²) coefficient products, and Lazard's trick crosses a gap in the degrees by squaring and dividing.

use crate::control::Result;
use crate::poly::arithmetic::Arithmetic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Classical,
    /// Keeps every reduced power of y.
    Ducos,
    /// Keeps one, and sums as it goes.
    Lean,
}

/// A descent that can be resumed: `regular` has degree d and is similar to S_d, and `next` is S_(d-1).
pub(super) struct Descent<V> {
    regular: Vec<V>,
    next: Vec<V>,
    /// The principal coefficient s_d.
    principal: V,
    /// Whether `next` has been reported, so that its successor is still to be computed.
    reported: Option<Vec<V>>,
}

/// Builds a list of coefficients, on several threads if they are as costly as `sample`.
fn build<A: Arithmetic>(
    ring: &A,
    len: usize,
    sample: &A::Value,
    entry: impl Fn(usize) -> Result<A::Value> + Sync,
) -> Result<Vec<A::Value>> {
    ring.context().afford(2.0 * (len * ring.bytes(sample)) as f64)?;
    ring.context().map(3.0 * len as f64 * ring.cost(sample, sample), 0..len, entry)
}

/// c^count / s^(count-1), for count >= 1; every partial power is in the ring too.
fn lazard<A: Arithmetic>(ring: &A, c: &A::Value, s: &A::Value, count: usize) -> Result<A::Value> {
    (0..count.ilog2()).rev().try_fold(c.clone(), |power, bit| {
        let square = ring.div_exact(ring.mul(&power, &power)?, s)?;
        if count >> bit & 1 == 1 { ring.div_exact(ring.mul(&square, c)?, s) } else { Ok(square) }
    })
}

impl<V: Clone + Send + Sync> Descent<V> {
    pub(super) fn new<A: Arithmetic<Value = V>>(ring: &A, a: &[V], b: &[V]) -> Result<Self> {
        let (gap, [_, remainder]) = (a.len() - b.len(), ring.pseudo_divide(a, b, false)?);
        let next = remainder.into_iter().map(|c| ring.signed(c, gap % 2 == 0)).collect();
        Ok(Descent { regular: b.to_vec(), next, principal: ring.pow(&b[b.len() - 1], gap as u64)?, reported: None })
    }

    /// The indices from here up have been reported.
    pub(super) fn reached(&self) -> usize {
        if self.reported.is_some() { self.next.len().saturating_sub(1) } else { self.regular.len() - 1 }
    }

    /// Reports the next non-zero subresultants, one or two; those that it passes over are zero.
    pub(super) fn advance<A: Arithmetic<Value = V>>(
        &mut self,
        ring: &A,
        step: Step,
        report: &mut dyn FnMut(usize, &[V]) -> Result<()>,
    ) -> Result<()> {
        if let Some(similar) = &self.reported {
            let lower = if similar.is_empty() { &self.next } else { similar };
            let mut next = if step == Step::Classical { self.classical(ring)? } else { self.ducos(ring, lower, step)? };
            ring.trim(&mut next);
            let previous = std::mem::replace(&mut self.next, next);
            self.regular = self.reported.take().filter(|similar| !similar.is_empty()).unwrap_or(previous);
            self.principal = self.regular[self.regular.len() - 1].clone();
        }
        let (d, mut similar) = (self.regular.len() - 1, Vec::new());
        if let Some(c) = self.next.last() {
            report(d - 1, &self.next)?;
            if self.next.len() < d {
                let factor = lazard(ring, c, &self.principal, d - self.next.len())?;
                similar = build(ring, self.next.len(), &factor, |i| {
                    ring.div_exact(ring.mul(&factor, &self.next[i])?, &self.principal)
                })?;
                report(similar.len() - 1, &similar)?;
            }
        }
        self.reported = Some(similar);
        Ok(())
    }

    fn classical<A: Arithmetic<Value = V>>(&self, ring: &A) -> Result<Vec<V>> {
        let (a, gap) = (&self.regular, self.regular.len() - self.next.len());
        let [_, remainder] = ring.pseudo_divide(a, &self.next, false)?;
        let divisor = ring.signed(ring.mul(&ring.pow(&self.principal, gap as u64)?, &a[a.len() - 1])?, gap % 2 == 0);
        build(ring, remainder.len(), &divisor, |i| ring.div_exact(remainder[i].clone(), &divisor))
    }

    /// With H_j = s_e·y^j reduced modulo B, and D = Σ a_j·H_j / lc(A), the next is ±(c·(y·H_(d-1) + D) - h·B)/s_d,
    /// where h is the coefficient of y^e in y·H_(d-1). `lower` is S_e.
    fn ducos<A: Arithmetic<Value = V>>(&self, ring: &A, lower: &[V], step: Step) -> Result<Vec<V>> {
        let (a, b, zero) = (&self.regular, &self.next, ring.zero());
        let (d, e) = (a.len() - 1, b.len() - 1);
        let (c, s) = (&b[e], &lower[e]);
        let mut powers = vec![build(ring, e, &zero, |i| Ok(ring.neg(&lower[i])))?];
        // The lean scheme folds each power into this sum as soon as the next is known.
        let (mut sum, mut folded) = (Vec::new(), 0);
        for _ in e + 1..d {
            let h = &powers[powers.len() - 1];
            let shifted = |i: usize| if i == 0 { &zero } else { &h[i - 1] };
            let next =
                build(ring, e, c, |i| Ok(ring.sub(shifted(i), &ring.div_exact(ring.mul(&h[e - 1], &b[i])?, c)?)))?;
            if step == Step::Lean {
                sum =
                    build(
                        ring,
                        e,
                        c,
                        |i| Ok(ring.add(sum.get(i).unwrap_or(&zero), &ring.mul(&a[e + folded], &h[i])?)),
                    )?;
                (powers, folded) = (Vec::new(), folded + 1);
            }
            powers.push(next);
        }
        let h = &powers[powers.len() - 1];
        let (top, divisor) = (ring.neg(&h[e - 1]), ring.signed(self.principal.clone(), (d - e) % 2 == 0));
        let reduced = |i: usize| {
            let pairs: Vec<_> = a[e + folded..].iter().zip(powers.iter().map(|h| &h[i])).chain([(&a[i], s)]).collect();
            let total = ring.dot(&pairs)?;
            ring.div_exact(sum.get(i).map(|known| ring.add(known, &total)).unwrap_or(total), &a[d])
        };
        let finish = |i: usize, reduced: &V| {
            ring.div_exact(
                ring.dot(&[(c, &ring.add(reduced, if i == 0 { &zero } else { &h[i - 1] })), (&top, &b[i])])?,
                &divisor,
            )
        };
        if step == Step::Lean {
            return build(ring, e, s, |i| finish(i, &reduced(i)?));
        }
        let all = build(ring, e, s, reduced)?;
        build(ring, e, s, |i| finish(i, &all[i]))
    }
}
