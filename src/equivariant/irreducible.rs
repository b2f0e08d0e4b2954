//! The irreducible representations of the group (Z/n)² ⋊ S₃.
//!
//! A weight is a triple (u, v, w) of residues with sum 0, and stands for the character σ(α, β) ↦ ζ^(uα + vβ). S₃
//! permutes its entries. An irreducible is an orbit of weights with an irreducible ρ of their stabiliser.

use super::FermatCurve;
use crate::control::{Context, Result, fail};
use std::fmt;

/// An irreducible representation of the stabiliser of a weight in S₃.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rho {
    /// The trivial one.
    Triv,
    /// The sign, where a transposition fixes the weight.
    Sgn,
    /// The standard one, of dimension 2, where all of S₃ fixes the weight.
    Stan,
}

impl Rho {
    const ALL: [Rho; 3] = [Rho::Triv, Rho::Sgn, Rho::Stan];

    /// The character at the identity, a transposition and a 3-cycle.
    pub(super) fn character(self) -> [i64; 3] {
        [[1, 1, 1], [1, -1, 1], [2, 0, -1]][self as usize]
    }
}

impl fmt::Display for Rho {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["triv", "sgn", "stan"][*self as usize])
    }
}

/// An irreducible representation of the group of a [`FermatCurve`]. It prints as its label, such as `0,1,triv`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Irreducible {
    /// (κ, λ, -κ-λ): the repeated entry first if there is one, else ascending.
    pub(super) weight: [u64; 3],
    pub(super) rho: Rho,
    pub(super) n: u64,
}

impl Irreducible {
    fn normalised(n: u64, kappa: u64, lambda: u64, rho: Rho) -> Irreducible {
        let mut weight = [kappa, lambda, (2 * n - kappa - lambda) % n];
        weight.sort_unstable();
        if weight[1] == weight[2] {
            weight.reverse();
        }
        Irreducible { weight, rho, n }
    }

    /// The order of the stabiliser of the weight in S₃.
    pub(super) fn stabiliser(&self) -> u64 {
        match self.weight {
            [u, v, w] if u == v && v == w => 6,
            [u, v, _] if u == v => 2,
            _ => 1,
        }
    }

    fn exists(&self) -> bool {
        self.stabiliser() >= [1, 2, 6][self.rho as usize]
    }

    /// (κ, λ, ρ), where κ = λ is the repeated entry of the weight, or κ < λ are its two smallest.
    pub fn label(&self) -> (u64, u64, Rho) {
        (self.weight[0], self.weight[1], self.rho)
    }

    /// 1, 2, 3 or 6.
    pub fn dimension(&self) -> u64 {
        6 / self.stabiliser() * self.rho.character()[0] as u64
    }

    /// The dual representation, which has the negated weight.
    pub fn dual(&self) -> Irreducible {
        let [kappa, lambda, _] = self.weight.map(|entry| (self.n - entry) % self.n);
        Irreducible::normalised(self.n, kappa, lambda, self.rho)
    }

    /// The inner product with ρ over the stabiliser. A representation holds this irreducible (x·a + y·b + z·c) / order
    /// times, where a, b and c are the traces of 1, ts and s on its weight space; this is ([x, y, z], order).
    pub(super) fn projection(&self) -> ([i64; 3], i64) {
        let [one, transposition, cycle] = self.rho.character();
        let order = self.stabiliser() as i64;
        ([one, order / 2 * transposition, order / 3 * cycle], order)
    }
}

impl fmt::Display for Irreducible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{}", self.weight[0], self.weight[1], self.rho)
    }
}

impl FermatCurve {
    /// The number of irreducibles, which is also that of the conjugacy classes.
    pub(super) fn class_count(&self) -> u64 {
        let n = self.degree();
        let fixed = if n.is_multiple_of(3) { 3 } else { 1 };
        3 * fixed + 2 * (n - fixed) + (n * n - 3 * n + 2 * fixed) / 6
    }

    /// All irreducibles, about n²/6 of them, in the order of their labels.
    pub fn irreducibles(&self, cx: &Context) -> Result<Vec<Irreducible>> {
        let n = self.degree();
        let count = self.class_count();
        // A list that leaves no room for one result about each member is of no use, and slow to make.
        cx.afford(count as f64 * (size_of::<Irreducible>() as f64 + super::COEFFICIENT_BYTES))?;
        let mut all = Vec::with_capacity(count as usize);
        for kappa in 0..n {
            cx.report("irreducibles", all.len(), count as usize)?;
            for lambda in kappa..n {
                let weight = [kappa, lambda, (2 * n - kappa - lambda) % n];
                if kappa == lambda || lambda < weight[2] {
                    all.extend(
                        Rho::ALL.map(|rho| Irreducible { weight, rho, n }).into_iter().filter(Irreducible::exists),
                    );
                }
            }
        }
        Ok(all)
    }

    /// The irreducible with the weight (κ, λ, -κ-λ), or any other of its orbit, and this ρ.
    pub fn irreducible(&self, kappa: i64, lambda: i64, rho: Rho) -> Result<Irreducible> {
        let n = self.degree();
        let [u, v] = [kappa, lambda].map(|entry| entry.rem_euclid(n as i64) as u64);
        let irreducible = Irreducible::normalised(n, u, v, rho);
        if !irreducible.exists() {
            let [u, v, w] = irreducible.weight;
            let needed = if rho == Rho::Sgn { "two" } else { "three" };
            fail!(
                BadArgument,
                "there is no irreducible {kappa},{lambda},{rho} for n = {n}: \
                 {rho} needs {needed} equal entries in the weight ({u}, {v}, {w})"
            );
        }
        Ok(irreducible)
    }

    /// The irreducible with a label such as `0,1,triv`.
    pub fn parse_irreducible(&self, label: &str) -> Result<Irreducible> {
        let parts: Vec<&str> = label.trim().trim_matches(['(', ')']).split(',').map(str::trim).collect();
        if let [kappa, lambda, rho] = parts[..]
            && let (Ok(kappa), Ok(lambda)) = (kappa.parse(), lambda.parse())
            && let Some(rho) = Rho::ALL.into_iter().find(|known| known.to_string() == rho)
        {
            return self.irreducible(kappa, lambda, rho);
        }
        fail!(BadArgument, "'{label}' is not the label of an irreducible: use one like 0,1,triv or 1,1,sgn or 0,0,stan")
    }

    pub(super) fn check_own(&self, irreducibles: &[Irreducible]) -> Result<()> {
        match irreducibles.iter().find(|v| v.n != self.degree()) {
            Some(v) => fail!(BadArgument, "the irreducible {v} is one for n = {}, not n = {}", v.n, self.degree()),
            None => Ok(()),
        }
    }
}
