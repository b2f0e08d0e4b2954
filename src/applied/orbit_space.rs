//! The orbit space of a compact group of orthogonal matrices, from its fundamental invariants π.
//!
//! The products of gradients ∇πᵢ·∇πⱼ are invariant, and so are polynomials G(z) in the invariants. By the theorem of
//! Procesi and Schwarz, the image of π is the part of the real variety of their relations on which G is positive
//! semidefinite. The rank of G is the dimension of the stratum. Where it is at most d, it is d and G is semidefinite just
//! if the first d sums of principal minors are positive. The cost is that of an elimination, and of the minimal primes of
//! the minors of each size. From a paper by Bayer on the strata of compact Lie group actions.

use super::rationals::{check_rational, matrix_of, sign};
use crate::basis::{Basis, Ideal};
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring};

/// The coordinates of the orbit space are this with the numbers from 1.
const STEM: &str = "z";

/// The points of an orbit space that lie on one irreducible variety, and at which the gradient matrix has one rank.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stratum {
    /// The rank, which is the dimension of the stratum unless that has no real point.
    pub rank: usize,
    /// These vanish. They are the Gröbner basis of a prime ideal over Q.
    pub equations: Vec<Poly>,
    /// These are positive. There are at most as many as the rank.
    pub positive: Vec<Poly>,
}

/// The image of real space under some invariants, in coordinates `z1`, `z2`, … that stand for them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OrbitSpace {
    /// The Gröbner basis of the relations among the invariants.
    pub relations: Vec<Poly>,
    /// The scalar products of the gradients of the invariants.
    pub gradient: Matrix,
    /// The orbit space is the set of the real zeros of the relations at which none of these is negative.
    pub inequalities: Vec<Poly>,
    /// Their union is the orbit space. They ascend by rank.
    pub strata: Vec<Stratum>,
    /// False if the result rests on a basis that is only probable.
    pub proved: bool,
}

/// The sums of the principal minors of each size from 1 on: the coefficients of det(t + G).
fn minor_sums(gradient: &Matrix, cx: &Context) -> Result<Vec<Poly>> {
    let negated = matrix_of(gradient.ring(), gradient.rows(), |i, j| Ok(gradient.entry(i, j)?.neg()), cx)?;
    let coefficients = negated.charpoly_by("t", AUTO, cx)?.coefficients(0, cx)?;
    coefficients.iter().rev().skip(1).map(|sum| sum.to_ring(gradient.ring(), cx)).collect()
}

/// Conditions on signs, each once and without positive factors that are numbers. Those that always hold are left out.
fn simplified(conditions: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
    let mut kept = Vec::new();
    for condition in conditions {
        let (content, primitive) = condition.content(cx)?;
        let scaled = if sign(&content)?.is_lt() { primitive.neg() } else { primitive };
        if !(scaled.is_constant() && sign(&scaled)?.is_ge() || kept.contains(&scaled)) {
            kept.push(scaled);
        }
    }
    Ok(kept)
}

/// `None` if one of the sums is a constant on this variety, and not a positive one.
fn stratum(prime: &Basis, sums: &[Poly], cx: &Context) -> Result<Option<Stratum>> {
    let reduced = prime.normal_forms(sums, cx)?;
    for sum in reduced.iter().filter(|sum| sum.is_constant()) {
        if sign(sum)?.is_le() {
            return Ok(None);
        }
    }
    Ok(Some(Stratum { rank: sums.len(), equations: prime.groebner().to_vec(), positive: simplified(&reduced, cx)? }))
}

/// The orbit space of a compact group of orthogonal matrices, and its strata.
///
/// The `invariants` are polynomials of `ring`, over Z or Q, that generate all invariants of the group. The group itself
/// is not needed. That the products of their gradients are polynomials in them is checked; that they miss no invariant
/// cannot be.
pub fn orbit_space(ring: &Ring, invariants: &[Poly], cx: &Context) -> Result<OrbitSpace> {
    check_rational(ring, "an orbit space")?;
    let count = invariants.len();
    if count == 0 {
        fail!(BadArgument, "an orbit space needs at least one invariant");
    }
    let jacobian = ring.jacobian(invariants, cx)?;
    let products = jacobian.mul(&jacobian.transpose(), cx)?;
    let space = Ideal::new(ring, &[])?;
    let entries = space.subalgebra_memberships(invariants, products.entries(), STEM, cx)?;
    if let Some(index) = entries.iter().position(|entry| !entry.member) {
        let [i, j] = [index / count + 1, index % count + 1];
        fail!(
            BadArgument,
            "the product of the gradients of invariants {i} and {j} is no polynomial in the invariants: \
             one is missing, or the group is not orthogonal"
        );
    }
    let relations = space.map_kernel(invariants, STEM, cx)?;
    let coordinates = relations.ring();
    let gradient = matrix_of(coordinates, count, |i, j| Ok(entries[i * count + j].expression.clone()), cx)?;
    let mut proved = relations.is_proved() && entries.iter().all(|entry| entry.proved);
    let mut sums = relations.normal_forms(&minor_sums(&gradient, cx)?, cx)?;
    // The sums beyond the generic rank vanish on the whole variety, and no other does.
    sums.retain(|sum| !sum.is_zero());
    let mut strata = Vec::new();
    for rank in 0..sums.len() {
        cx.report("strata", rank, sums.len())?;
        let mut equations = relations.normal_forms(&gradient.minors(rank + 1, cx)?, cx)?;
        equations.extend_from_slice(relations.groebner());
        let primes = Ideal::new(coordinates, &equations)?.minimal_primes(cx)?;
        proved &= primes.proved;
        for prime in &primes.components {
            strata.extend(stratum(prime, &sums[..rank], cx)?);
        }
    }
    strata.extend(stratum(&relations, &sums, cx)?);
    let inequalities = simplified(&sums, cx)?;
    Ok(OrbitSpace { relations: relations.groebner().to_vec(), gradient, inequalities, strata, proved })
}
