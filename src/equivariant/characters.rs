//! The conjugacy classes and the character table of a Fermat curve's group.

use super::cyclotomic::{mul_cyclotomic, totient};
use super::rational::{polynomial, univariate_ring};
use super::{FermatCurve, Irreducible};
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{Context, Result};
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::poly::dense::Dense;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::fmt;

/// The memory for a value of a character, apart from its terms.
const VALUE_BYTES: usize = 256;

/// An element of S₃, by what it substitutes for (x, y).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symmetry {
    /// (x, y).
    Identity,
    /// (y/x, 1/x).
    S,
    /// (1/y, x/y).
    S2,
    /// (1/x, y/x).
    T,
    /// (y, x).
    Ts,
    /// (x/y, 1/y).
    St,
}

/// The automorphism σ(α, β)·h, where σ(α, β) substitutes (ζ^α x, ζ^β y).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Automorphism {
    /// α, taken modulo n.
    pub alpha: u64,
    /// β, taken modulo n.
    pub beta: u64,
    /// h.
    pub symmetry: Symmetry,
}

/// As in `sigma(1,2)` or `sigma(1,0)*ts`.
impl fmt::Display for Automorphism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let h = ["", "*s", "*s^2", "*t", "*ts", "*st"][self.symmetry as usize];
        write!(f, "sigma({},{}){h}", self.alpha, self.beta)
    }
}

/// A conjugacy class of a Fermat curve's group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConjugacyClass {
    /// One of its elements.
    pub representative: Automorphism,
    /// The number of its elements.
    pub size: u64,
}

fn permutations([u, v, w]: [u64; 3]) -> [[u64; 3]; 6] {
    [[u, v, w], [u, w, v], [v, u, w], [v, w, u], [w, u, v], [w, v, u]]
}

fn distinct<T: Ord>(items: [T; 6]) -> Vec<T> {
    let mut items = Vec::from(items);
    items.sort_unstable();
    items.dedup();
    items
}

/// The character as c·Σ ζ^k: the factor c = χ_ρ(h), and an exponent k for each weight that h fixes.
fn character(irreducible: &Irreducible, element: &Automorphism) -> (i64, Vec<u64>) {
    let (class, fixes): (usize, fn(&[u64; 3]) -> bool) = match element.symmetry {
        Symmetry::Identity => (0, |_| true),
        Symmetry::Ts => (1, |[u, v, _]| u == v),
        Symmetry::T => (1, |[u, _, w]| u == w),
        Symmetry::St => (1, |[_, v, w]| v == w),
        Symmetry::S | Symmetry::S2 => (2, |[u, v, w]| u == v && v == w),
    };
    let n = irreducible.n;
    let weights = distinct(permutations(irreducible.weight));
    let exponent = |[u, v, _]: [u64; 3]| (u * (element.alpha % n) + v * (element.beta % n)) % n;
    let mut exponents: Vec<u64> = weights.into_iter().filter(fixes).map(exponent).collect();
    exponents.sort_unstable();
    (irreducible.rho.character()[class], exponents)
}

impl FermatCurve {
    /// The conjugacy classes, that of the identity first.
    pub fn conjugacy_classes(&self, cx: &Context) -> Result<Vec<ConjugacyClass>> {
        let n = self.degree();
        let count = self.class_count() as usize;
        cx.afford(count as f64 * (size_of::<ConjugacyClass>() as f64 + super::COEFFICIENT_BYTES))?;
        let class = |alpha, beta, symmetry, size| ConjugacyClass {
            representative: Automorphism { alpha, beta, symmetry },
            size,
        };
        let mut classes = Vec::with_capacity(count);
        // σ(α, β) scales the projective coordinates by (α, β, 0), up to a common shift, and S₃ permutes those.
        for alpha in 0..n {
            cx.report("conjugacy classes", classes.len(), count)?;
            for beta in alpha..n {
                let conjugates = permutations([alpha, beta, 0]).map(|[a, b, c]| ((n + a - c) % n, (n + b - c) % n));
                if conjugates.iter().all(|&other| (alpha, beta) <= other) {
                    classes.push(class(alpha, beta, Symmetry::Identity, distinct(conjugates).len() as u64));
                }
            }
        }
        // Beside a transposition only α + β matters, and beside a 3-cycle only its residue modulo gcd(3, n).
        classes.extend((0..n).map(|sum| class(sum, 0, Symmetry::Ts, 3 * n)));
        let residues = if n.is_multiple_of(3) { 3 } else { 1 };
        classes.extend((0..residues).map(|sum| class(sum, 0, Symmetry::S, 2 * n * n / residues)));
        Ok(classes)
    }

    /// The characters, with a row for each irreducible and a column for each automorphism.
    ///
    /// A value is the polynomial in z = ζ of degree below φ(n), so equal values are equal polynomials.
    pub fn characters(&self, irreducibles: &[Irreducible], elements: &[Automorphism], cx: &Context) -> Result<Matrix> {
        self.check_own(irreducibles)?;
        let n = self.degree() as usize;
        let ring = univariate_ring("z")?;
        let dense = Dense::new(&Integers, cx);
        let size = irreducibles.len() as f64 * elements.len() as f64;
        let memory = cx.charge(size * super::COEFFICIENT_BYTES + 64.0 * n as f64)?;
        let mut pace = cx.pace();
        let mut minimal = vec![Int::ZERO; totient(n) + 1];
        minimal[0] = Int::ONE;
        mul_cyclotomic(&mut minimal, n, 1, &mut pace)?;
        let mut known = FxHashMap::<_, Poly>::default();
        let mut entries = Vec::with_capacity(size as usize);
        for (row, irreducible) in irreducibles.iter().enumerate() {
            cx.report("characters", row, irreducibles.len())?;
            for element in elements {
                pace.step(64)?;
                entries.push(match known.entry(character(irreducible, element)) {
                    Entry::Occupied(entry) => entry.get().clone(),
                    Entry::Vacant(entry) => {
                        let (factor, exponents) = entry.key();
                        let mut sum = vec![Int::ZERO; n];
                        exponents.iter().for_each(|&k| sum[k as usize] = &sum[k as usize] + &Int::from(*factor));
                        let value = polynomial(&ring, dense.rem(dense.trimmed(sum), &minimal)?, cx)?;
                        memory.grow(VALUE_BYTES + 16 * value.term_count())?;
                        pace.step(n)?;
                        entry.insert(value).clone()
                    }
                });
            }
        }
        Matrix::new(&ring, irreducibles.len(), elements.len(), entries)
    }
}
