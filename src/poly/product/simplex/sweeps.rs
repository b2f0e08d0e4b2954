//! From coefficients to the values at 0, 1, 2, .. in each variable, through Newton's basis, and back.

use super::shape::{Fibres, Shape, Slab};
use crate::arith::Fp;
use crate::arith::vector::fibres::{self, Triangle};
use crate::arith::vector::{LANES, Lanes};
use crate::control::{Context, Result};

/// Fills column k from the one before it.
type NextColumn<'a> = &'a dyn Fn(usize, &[u64], &mut [u64]);

/// The points of each variable, which must be distinct modulo the prime.
pub(super) fn order(caps: &[usize]) -> usize {
    (caps.iter().copied().max().unwrap_or(0) + 1).next_multiple_of(LANES)
}

/// The two matrices that lead to the values, and the two that lead back.
pub(super) fn matrices(f: &Fp, order: usize) -> [[Triangle; 2]; 2] {
    let triangle = |lower: bool, first: Vec<u64>, next: NextColumn| {
        let mut entries = first;
        entries.resize(order * order, 0);
        for k in 1..order {
            let (known, column) = entries[(k - 1) * order..].split_at_mut(order);
            next(k, known, &mut column[..order]);
        }
        Triangle { order, lower, entries }
    };
    let points: Vec<u64> = (0..order as u64).collect();
    // With N_i = x(x - 1)..(x - i + 1), x·N_i is N_(i+1) + i·N_i.
    let to_newton = triangle(false, vec![1], &|k, known, column| {
        column.copy_from_slice(known);
        f.mul_each(column, &points);
        column[1..=k].iter_mut().zip(known).for_each(|(entry, &below)| *entry = f.plus(*entry, below));
    });
    let from_newton = triangle(false, vec![1], &|k, known, column| {
        column[1..=k].copy_from_slice(&known[..k]);
        f.sub_scaled(&mut column[..k], known, &(k as u64 - 1));
    });
    let to_values = triangle(true, vec![1; order], &|k, known, column| {
        column[k..].copy_from_slice(&known[k..]);
        f.mul_each(&mut column[k..], &points[1..]);
    });
    // The divided difference of order i has the weight (-1)^(i-k) / (k!·(i - k)!) at the point k.
    let mut inverses: Vec<u64> = to_values.entries.iter().step_by(order + 1).copied().collect();
    f.invert_all(&mut inverses);
    let signed: Vec<u64> = inverses.iter().zip(0..).map(|(c, i)| if i % 2 == 1 { f.neg(c) } else { *c }).collect();
    let from_values = triangle(true, signed.clone(), &|k, _, column| {
        column[k..].copy_from_slice(&signed[..order - k]);
        f.scale(&mut column[k..], &inverses[k]);
    });
    [[to_newton, to_values], [from_values, from_newton]]
}

/// The transforms on one shape, for any prime.
pub(super) struct Sweeps<'a> {
    outer: Fibres,
    slabs: Vec<Slab>,
    /// Nanoseconds for one matrix in all variables.
    work: f64,
    cx: &'a Context,
}

impl<'a> Sweeps<'a> {
    pub fn new(shape: &Shape, work: f64, cx: &'a Context) -> Result<Self> {
        let slabs = || cx.map(work / 8.0, 0..=shape.caps[0], |exponent| Ok(shape.slab(exponent)));
        let (outer, slabs) = cx.join(work / 8.0, || Ok(shape.fibres(0, shape.total, 0)), slabs)?;
        Ok(Sweeps { outer, slabs, work, cx })
    }

    fn across(&self, f: &Fp, matrix: &Triangle, data: &mut [Lanes], fibres: &Fibres) -> Result<()> {
        let mut rest = &fibres.places[..];
        for lengths in fibres.lengths.chunks(1 + (1 << 19) / matrix.order.pow(2)) {
            self.cx.check()?;
            let places = rest.split_off(..lengths.iter().map(|&len| usize::from(len)).sum()).unwrap_or_default();
            fibres::across(f, matrix, data, places, lengths);
        }
        Ok(())
    }

    /// Applies two matrices in all variables, each slab while it is in cache.
    pub fn apply(&self, f: &Fp, matrices: &[Triangle; 2], data: &mut [Lanes]) -> Result<()> {
        self.across(f, &matrices[0], data, &self.outer)?;
        let mut rest = &mut *data;
        let parts = self.slabs.iter().filter_map(|slab| Some((slab, rest.split_off_mut(..slab.vectors)?)));
        self.cx.map(self.work, parts, |(slab, data)| {
            if data.as_flattened().iter().all(|&c| c == 0) {
                return Ok(());
            }
            for matrix in matrices {
                slab.fibres.iter().try_for_each(|fibres| self.across(f, matrix, data, fibres))?;
                fibres::along(f, matrix, data, &slab.runs);
            }
            Ok(())
        })?;
        self.across(f, &matrices[1], data, &self.outer)
    }
}
