//! The lazy chain: it computes what is asked for, and keeps what it has computed.

use super::Request;
use super::engine::Engine;
use crate::control::{Algorithm, Context, Result, fail};
use crate::poly::{Base, Poly, Ring, Sparse, with_base};
use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

/// The subresultants S_k(a, b) in one variable, for 0 <= k < min(deg a, deg b).
///
/// Clones share one cache, and any thread may ask. Algorithms, which may differ from call to call: `classical`, `ducos`,
/// `lean-ducos`, `half-gcd`, `modular`, `sparse`, `bezout`, `minors`.
#[derive(Clone)]
pub struct Chain(Arc<Shared>);

struct Shared {
    operands: [Poly; 2],
    var: usize,
    degrees: [usize; 2],
    /// For each index: the subresultant and its principal coefficient, as far as they are known.
    known: Mutex<Vec<[Option<Poly>; 2]>>,
    /// An [`Engine`] over the ring's base, from the first computation on.
    engine: Mutex<Option<Box<dyn Any + Send>>>,
}

impl std::fmt::Debug for Chain {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Chain").field("operands", &self.0.operands).field("var", &self.0.var).finish_non_exhaustive()
    }
}

impl Poly {
    /// The subresultant chain with another polynomial in a variable. It is empty if either is free of the variable.
    /// Nothing is computed yet.
    pub fn subresultants(&self, other: &Poly, var: usize, cx: &Context) -> Result<Chain> {
        self.ring().check_same(other.ring())?;
        let degrees = [self.degree(var)?, other.degree(var)?].map(|degree| degree.unwrap_or(0) as usize);
        cx.afford(64.0 * degrees[0].min(degrees[1]) as f64)?;
        let known = Mutex::new(vec![[None, None]; degrees[0].min(degrees[1])]);
        Ok(Chain(Arc::new(Shared {
            operands: [self.clone(), other.clone()],
            var,
            degrees,
            known,
            engine: Mutex::new(None),
        })))
    }
}

impl Chain {
    /// The number of indices: the smaller degree.
    pub fn len(&self) -> usize {
        self.0.degrees[0].min(self.0.degrees[1])
    }

    /// Whether there is no index.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// One subresultant.
    pub fn get(&self, index: usize, cx: &Context) -> Result<Poly> {
        self.get_by(index, cx.algorithm(), cx)
    }

    pub(crate) fn get_by(&self, index: usize, algorithm: Algorithm, cx: &Context) -> Result<Poly> {
        Ok(self.select_by(&[index], algorithm, cx)?.swap_remove(0))
    }

    /// The subresultants with these indices. Asking for several at once shares their work.
    pub fn select(&self, indices: &[usize], cx: &Context) -> Result<Vec<Poly>> {
        self.select_by(indices, cx.algorithm(), cx)
    }

    pub(crate) fn select_by(&self, indices: &[usize], algorithm: Algorithm, cx: &Context) -> Result<Vec<Poly>> {
        self.fetch(indices, false, true, algorithm, cx)
    }

    /// S_0, S_1, and so on.
    pub fn all(&self, cx: &Context) -> Result<Vec<Poly>> {
        self.all_by(cx.algorithm(), cx)
    }

    pub(crate) fn all_by(&self, algorithm: Algorithm, cx: &Context) -> Result<Vec<Poly>> {
        self.select_by(&(0..self.len()).collect::<Vec<_>>(), algorithm, cx)
    }

    /// For each index k, the coefficient of the k-th power of the variable in S_k.
    pub fn principal_coefficients(&self, indices: &[usize], cx: &Context) -> Result<Vec<Poly>> {
        self.fetch(indices, true, true, cx.algorithm(), cx)
    }

    /// The u and v with u·a + v·b = S_k that the determinant gives: deg u < deg b - k and deg v < deg a - k.
    pub fn cofactors(&self, index: usize, cx: &Context) -> Result<(Poly, Poly)> {
        self.cofactors_by(index, cx.algorithm(), cx)
    }

    pub(crate) fn cofactors_by(&self, index: usize, algorithm: Algorithm, cx: &Context) -> Result<(Poly, Poly)> {
        self.check_index(index)?;
        let (operands, swapped) = (&self.0.operands, self.is_swapped());
        with_base!(self.ring(), d => {
            let parts = self.started(d, &mut *self.engine(cx)?)?.cofactors(index, algorithm, cx)?;
            let part = |i: usize| self.finish(index, parts[i ^ usize::from(swapped)].mul(&operands[i].value(d).denominator(), cx)?, cx);
            Ok((part(0)?, part(1)?))
        })
    }

    /// The operands and the variable.
    pub fn definition(&self) -> (&[Poly; 2], usize) {
        (&self.0.operands, self.0.var)
    }

    /// What has been computed: subresultant k under 2k, and its principal coefficient under 2k + 1.
    pub(crate) fn known_parts(&self) -> Vec<(usize, Poly)> {
        self.known().iter().flatten().enumerate().filter_map(|(place, part)| Some((place, part.clone()?))).collect()
    }

    /// Takes the [`known_parts`](Self::known_parts) of an equal chain.
    pub(crate) fn restore(&self, parts: Vec<(usize, Poly)>) -> Result<()> {
        parts.into_iter().try_for_each(|(place, part)| {
            self.check_index(place / 2).map(|()| self.known()[place / 2][place % 2] = Some(part))
        })
    }

    fn ring(&self) -> &Ring {
        self.0.operands[0].ring()
    }

    fn is_swapped(&self) -> bool {
        self.0.degrees[0] < self.0.degrees[1]
    }

    fn check_index(&self, index: usize) -> Result<()> {
        if index >= self.len() {
            fail!(
                BadArgument,
                "the index {index} is out of range: it must be below {}, the smaller degree",
                self.len()
            );
        }
        Ok(())
    }

    /// From the numerators, larger degree first, to the operands: a sign for the swapped rows, and their denominators.
    fn finish<D: Base>(&self, k: usize, num: Sparse<D>, cx: &Context) -> Result<Poly> {
        let ([m, n], [a, b]) = (
            self.0.degrees.map(|degree| (degree - k) as u64),
            self.0.operands.each_ref().map(|poly| poly.value(&num.domain)),
        );
        let den = a.denominator().pow(n, cx)?.mul(&b.denominator().pow(m, cx)?, cx)?;
        self.ring().quotient(if self.is_swapped() && m % 2 == 1 && n % 2 == 1 { num.neg() } else { num }, den, cx)
    }

    fn known(&self) -> MutexGuard<'_, Vec<[Option<Poly>; 2]>> {
        self.0.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for another thread's computation, without ceasing to honour the context.
    fn engine(&self, cx: &Context) -> Result<MutexGuard<'_, Option<Box<dyn Any + Send>>>> {
        loop {
            match self.0.engine.try_lock() {
                Ok(engine) => return Ok(engine),
                // A scheme takes its state out while it works, so an interrupted one leaves nothing half done.
                Err(TryLockError::Poisoned(engine)) => return Ok(engine.into_inner()),
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_micros(200)),
            }
            cx.check()?;
        }
    }

    pub(super) fn fetch(
        &self,
        indices: &[usize],
        principal: bool,
        speculate: bool,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<Vec<Poly>> {
        indices.iter().try_for_each(|&index| self.check_index(index))?;
        let missing = || {
            let known = self.known();
            let mut indices: Vec<usize> = indices
                .iter()
                .copied()
                .filter(|&k| known[k][0].is_none() && !(principal && known[k][1].is_some()))
                .collect();
            indices.sort_unstable();
            indices.dedup();
            (!indices.is_empty()).then_some(Request { indices, principal })
        };
        if missing().is_some() {
            let mut engine = self.engine(cx)?;
            if let Some(request) = missing() {
                with_base!(self.ring(), d => self.compute(d, &mut engine, &request, speculate, algorithm, cx)?);
            }
        }
        let entry = |k: usize| self.known()[k].clone();
        cx.map(0.0, indices, |&k| match entry(k) {
            [_, Some(coefficient)] if principal => Ok(coefficient),
            [Some(whole), _] => {
                if principal {
                    whole.coefficient(self.0.var, k as u64, cx)
                } else {
                    Ok(whole)
                }
            }
            _ => fail!(Internal, "subresultant {k} was not computed"),
        })
    }

    fn started<'a, D: Base>(&self, d: &D, slot: &'a mut Option<Box<dyn Any + Send>>) -> Result<&'a mut Engine<D>> {
        let operands =
            || [self.is_swapped(), !self.is_swapped()].map(|i| self.0.operands[usize::from(i)].value(d).num.clone());
        match slot.get_or_insert_with(|| Box::new(Engine::new(operands(), self.0.var))).downcast_mut() {
            Some(engine) => Ok(engine),
            None => fail!(Internal, "the chain changed its ring"),
        }
    }

    fn compute<D: Base>(
        &self,
        d: &D,
        slot: &mut Option<Box<dyn Any + Send>>,
        request: &Request,
        speculate: bool,
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<()> {
        let (var, model, memory) = (self.0.var, self.ring().sparse_zero(d), cx.charge(0.0)?);
        let mut sink = |k: usize, principal: bool, coefficients: Vec<Sparse<D>>| {
            let num = model.assemble(var, coefficients);
            memory.grow(num.bytes())?;
            let poly = self.finish(k, num, cx)?;
            self.known()[k][usize::from(principal)] = Some(poly);
            Ok(())
        };
        self.started(d, slot)?.compute(request, speculate, &mut sink, algorithm, cx)
    }
}
