//! Chinese remaindering over a product tree of image primes.
//!
//! With Q the product of the primes q and y the residues weighted by the inverse of Q/q, the integer of least magnitude
//! is Σ y·Q/q - t·Q, where t is the integer nearest to Σ y/q. Fixed point gives t, since the caller leaves a margin below
//! Q/2. Costs O(M(k) log k) for k primes.

use super::{Fp, Int};
use crate::control::{Context, Result};

/// Primes combined by one table of cofactors: trades its quadratic work against the allocations of the tree.
const LEAF_PRIMES: usize = 40;

pub(crate) struct Crt {
    fields: Vec<Fp>,
    weights: Vec<u64>,
    /// 2^100/q for each prime, rounded down.
    reciprocals: Vec<u64>,
    root: Node,
}

struct Node {
    count: usize,
    product: Int,
    kind: Kind,
}

enum Kind {
    /// For each limb position, that limb of every cofactor and then of minus the product.
    Leaf(Vec<u64>),
    Branch(Box<[Node; 2]>),
}

impl Node {
    fn new(fields: &[Fp], cx: &Context) -> Result<Node> {
        cx.check()?;
        let count = fields.len();
        if count > LEAF_PRIMES {
            let children = [Node::new(&fields[..count / 2], cx)?, Node::new(&fields[count / 2..], cx)?];
            let product = &children[0].product * &children[1].product;
            return Ok(Node { count, product, kind: Kind::Branch(Box::new(children)) });
        }
        let product = fields.iter().fold(Int::ONE, |product, field| &product * &field.modulus().into());
        let limbs = (product.bits() + 8).div_ceil(64);
        let mut table = vec![0; limbs * (count + 1)];
        let cofactors = fields.iter().map(|field| product.div_exact(&field.modulus().into()));
        for (i, value) in cofactors.chain([&(&Int::ONE << (64 * limbs)) - &product]).enumerate() {
            value.magnitude().iter().enumerate().for_each(|(j, &limb)| table[j * (count + 1) + i] = limb);
        }
        Ok(Node { count, product, kind: Kind::Leaf(table) })
    }

    /// Appends the inverse of Q/q for each prime, given the product of the primes outside this node.
    fn weights(&self, fields: &[Fp], outside: &Int, weights: &mut Vec<u64>) {
        let outside = outside.modulo(&self.product);
        match &self.kind {
            Kind::Branch(children) => {
                let [left, right] = &**children;
                left.weights(&fields[..left.count], &(&outside * &right.product), weights);
                right.weights(&fields[left.count..], &(&outside * &left.product), weights);
            }
            Kind::Leaf(_) => weights.extend(fields.iter().map(|f| {
                let others = fields.iter().filter(|other| other.modulus() != f.modulus());
                f.inv(&others.fold(f.embed(&outside), |value, other| f.times(value, other.modulus())))
            })),
        }
    }

    /// Σ y·product/q - t·product.
    fn sum(&self, weighted: &[u64], t: u64) -> Int {
        match &self.kind {
            Kind::Branch(children) => {
                let [left, right] = &**children;
                let (low, high) = weighted.split_at(left.count);
                let lower = if t == 0 { left.sum(low, 0) } else { &left.sum(low, 0) - &(&left.product * &t.into()) };
                &(&lower * &right.product) + &(&right.sum(high, 0) * &left.product)
            }
            Kind::Leaf(table) => {
                let (mut limbs, mut carry, mut len) = ([0; LEAF_PRIMES], 0u128, 0);
                for row in table.chunks_exact(self.count + 1) {
                    carry += u128::from(t) * u128::from(row[self.count]);
                    carry += row.iter().zip(weighted).map(|(&c, &y)| u128::from(c) * u128::from(y)).sum::<u128>();
                    (limbs[len], carry, len) = (carry as u64, carry >> 64, len + 1);
                }
                Int::from_twos_complement(&mut limbs[..len])
            }
        }
    }
}

impl Crt {
    /// For distinct image primes, at least one.
    pub(crate) fn new(fields: &[Fp], cx: &Context) -> Result<Crt> {
        let (root, mut weights) = (Node::new(fields, cx)?, Vec::with_capacity(fields.len()));
        root.weights(fields, &Int::ONE, &mut weights);
        let reciprocals = fields.iter().map(|field| ((1 << 100) / u128::from(field.modulus())) as u64).collect();
        Ok(Crt { fields: fields.to_vec(), weights, reciprocals, root })
    }

    pub(crate) fn modulus(&self) -> &Int {
        &self.root.product
    }

    /// What the residues modulo prime `i` are multiplied by before [`combine_weighted`](Self::combine_weighted).
    pub(super) fn weight(&self, i: usize) -> u64 {
        self.weights[i]
    }

    /// The integer t of the module's formula.
    #[inline]
    fn overflow(&self, weighted: &[u64]) -> u64 {
        let sum = weighted.iter().zip(&self.reciprocals).map(|(&y, &r)| u128::from(y) * u128::from(r)).sum::<u128>();
        ((sum + (1 << 99)) >> 100) as u64
    }

    #[inline]
    pub(super) fn combine_weighted(&self, weighted: &[u64]) -> Int {
        self.root.sum(weighted, self.overflow(weighted))
    }

    /// Nanoseconds for one integer from this many primes.
    pub(crate) fn cost(primes: usize) -> f64 {
        let k = primes as f64;
        25.0 + if primes <= LEAF_PRIMES { 0.45 * k * k + 2.0 * k } else { 3.5 * k.powf(1.5) }
    }

    /// The `len` integers of least magnitude whose residues modulo prime `i` are `residue(i, 0..len)`.
    pub(crate) fn combine(
        &self,
        len: usize,
        residue: impl Fn(usize, usize) -> u64 + Sync,
        cx: &Context,
    ) -> Result<Vec<Int>> {
        let (count, cost) = (self.fields.len(), Crt::cost(self.fields.len()));
        cx.afford(len as f64 * (8.0 + 6.25 * count as f64))?;
        let (mut values, chunk) = (vec![Int::ZERO; len], (1e5 / cost) as usize + 1);
        cx.map(cost * len as f64, values.chunks_mut(chunk).enumerate(), |(block, values)| {
            let mut weighted = vec![0; count];
            for (j, value) in (block * chunk..).zip(values) {
                for (i, y) in weighted.iter_mut().enumerate() {
                    *y = self.fields[i].times(residue(i, j), self.weights[i]);
                }
                *value = self.combine_weighted(&weighted);
            }
            Ok(())
        })?;
        Ok(values)
    }
}
