//! Where the sparse products put their terms: one output for each window, and a queue that joins them in order.

use super::keys::{Key, Terms, View};
use crate::coeff::Domain;
use crate::control::{Charge, Context, Result};
use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Undeclared memory that one output may hold.
const CHARGE_STEP: usize = 1 << 16;

/// Receives terms by descending key, subtracts known terms from them, and charges for what is left.
pub(super) struct Output<'a, K, D: Domain> {
    pub domain: &'a D,
    /// The terms still to subtract.
    pub subtrahend: View<'a, K, D::Elem>,
    terms: Terms<K, D::Elem>,
    memory: &'a Charge<'a>,
    undeclared: usize,
}

impl<'a, K: Key, D: Domain> Output<'a, K, D> {
    /// `terms` is empty.
    pub(super) fn new(
        domain: &'a D,
        subtrahend: View<'a, K, D::Elem>,
        terms: Terms<K, D::Elem>,
        memory: &'a Charge<'a>,
    ) -> Self {
        Output { domain, subtrahend, terms, memory, undeclared: 0 }
    }

    /// Stores a term that the subtrahend has already been taken from.
    #[inline(always)]
    pub(super) fn store(&mut self, key: K, coeff: D::Elem) -> Result<()> {
        if !self.domain.is_zero(&coeff) {
            self.undeclared += 8 + 8 * key.words().len() + self.domain.heap_bytes(&coeff);
            self.terms.push(key, coeff);
            if self.undeclared >= CHARGE_STEP {
                self.memory.grow(std::mem::take(&mut self.undeclared))?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn push(&mut self, key: K, mut coeff: D::Elem) -> Result<()> {
        while let Some(next) = self.subtrahend.keys.first().filter(|&next| *next >= key) {
            let known = &self.subtrahend.coeffs[0];
            self.subtrahend = self.subtrahend.slice(1..self.subtrahend.len());
            match *next == key {
                true if coeff == *known => return Ok(()),
                true => coeff = self.domain.sub(&coeff, known),
                false => self.store(next.clone(), self.domain.neg(known))?,
            }
        }
        self.store(key, coeff)
    }

    pub(super) fn finish(mut self) -> Result<Terms<K, D::Elem>> {
        for (key, known) in self.subtrahend.keys.iter().zip(self.subtrahend.coeffs) {
            self.store(key.clone(), self.domain.neg(known))?;
        }
        Ok(self.terms)
    }
}

/// Joins the terms of consecutive windows as soon as their turn comes, and lends their memory to later ones. Fresh pages
/// cost more than a sparse product's arithmetic, and so only the result touches any.
pub(super) struct Queue<K, E> {
    total: usize,
    state: Mutex<State<K, E>>,
}

struct State<K, E> {
    /// The first `joined` windows; absent while a thread is adding to them.
    whole: Option<Terms<K, E>>,
    joined: usize,
    /// The windows after those, as far as they are finished.
    waiting: VecDeque<Option<Terms<K, E>>>,
    spare: Vec<Terms<K, E>>,
}

impl<K, E> Queue<K, E> {
    pub(super) fn new(total: usize) -> Self {
        let state = State { whole: Some(Terms::default()), joined: 0, waiting: VecDeque::new(), spare: Vec::new() };
        Queue { total, state: Mutex::new(state) }
    }

    fn state(&self) -> MutexGuard<'_, State<K, E>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Room for the terms of a window.
    pub(super) fn lend(&self) -> Terms<K, E> {
        self.state().spare.pop().unwrap_or_default()
    }

    pub(super) fn put(&self, window: usize, terms: Terms<K, E>, cx: &Context) {
        let mut state = self.state();
        let (place, len) = (window - state.joined, state.waiting.len());
        state.waiting.resize_with(len.max(place + 1), || None);
        state.waiting[place] = Some(terms);
        let Some(mut whole) = state.whole.take() else { return };
        while let Some(mut terms) = state.waiting.pop_front_if(|terms| terms.is_some()).flatten() {
            state.joined += 1;
            let (joined, len) = (state.joined, whole.keys.len() + terms.keys.len());
            drop(state);
            if len > whole.keys.capacity() {
                // The windows hold equally many products, so those so far foretell the rest. Untouched room is free.
                let expected = if joined == self.total { len } else { len * self.total / joined * 3 / 2 };
                if cx.afford((expected * (size_of::<K>() + size_of::<E>())) as f64).is_ok() {
                    whole.make_room(expected);
                }
            }
            whole.append(&mut terms);
            state = self.state();
            state.spare.push(terms);
        }
        state.whole = Some(whole);
    }

    /// All the terms, once every window has been put.
    pub(super) fn finish(self) -> Terms<K, E> {
        let mut whole = self.state().whole.take().unwrap_or_default();
        whole.keys.shrink_to_fit();
        whole.coeffs.shrink_to_fit();
        whole
    }
}
