//! Ideals of lattices.

use super::shadow::Shadow;
use super::steps::Steps;
use crate::arith::Int;
use crate::basis::Basis;
use crate::control::{Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};

fn integers() -> Result<Ring> {
    Ring::assemble(Coefficients::Integers, Vec::new(), Vec::new(), Order::DegRevLex)
}

/// The rank of the lattice that the differences of the exponents of some binomials span, if no multiple of another
/// vector lies in it. Where no variable is zero, their zeros are then irreducible, or none.
pub(super) fn rank_of_saturated_lattice(binomials: &[Poly], cx: &Context) -> Result<Option<usize>> {
    let ring = binomials[0].ring();
    let mut entries = Vec::new();
    for binomial in binomials {
        let [first, second] = with_base!(ring, d => [0, 1].map(|term| binomial.value(d).num.exponents(term)));
        entries.extend((0..ring.vars()).map(|var| &Int::from(first[var]) - &Int::from(second[var])));
    }
    let form = Matrix::from_integers(&integers()?, binomials.len(), ring.vars(), entries, cx)?.smith(cx)?;
    let divisors = form.nonzero_entries(cx)?;
    Ok(divisors.iter().all(|(_, _, divisor)| divisor.as_integer() == Some(Int::ONE)).then_some(divisors.len()))
}

impl Matrix {
    /// The toric ideal of an integer matrix: the relations among the monomials whose exponents are its columns. It lies
    /// in a ring over Q with the variables x1, x2, and so on, one for each column.
    ///
    /// It is the ideal of a reduced basis of the kernel, saturated by each variable in turn.
    pub fn toric_ideal(&self, cx: &Context) -> Result<Basis> {
        let matrix = self.clone();
        // It takes no guesses, so a head start would only repeat its work.
        Steps::basis_by(&[], cx, move |steps| matrix.toric_basis(steps))
    }

    fn toric_basis(&self, steps: &Steps) -> Result<Basis> {
        let cx = steps.cx;
        let integers = &integers()?;
        self.afford_entries(cx)?;
        if !self.ring().coefficients().are_rational() || self.entries().iter().any(|entry| entry.as_integer().is_none())
        {
            fail!(BadArgument, "a toric ideal needs a matrix of integers");
        }
        let rows = self.rows();
        let count = self.columns();
        cx.afford((count * size_of::<Poly>()) as f64 * (rows + count) as f64)?;
        let given = self.to_ring(integers, cx)?;
        let entry = |i: usize, j: usize| match j.checked_sub(rows) {
            None => given.entries()[j * count + i].clone(),
            Some(j) => integers.constant(u8::from(i == j)),
        };
        // The rows of the Hermite form of [A^T | I] that start with zeros end in a basis of the kernel.
        let form = Matrix::from_fn(integers, count, rows + count, entry).hermite(cx)?;
        let kernel = form.entries().chunks((rows + count).max(1)).filter(|row| row[..rows].iter().all(Poly::is_zero));
        let kernel = Vec::from_iter(kernel.flat_map(|row| row[rows..].to_vec()));
        let reduced = Matrix::new(integers, kernel.len() / count.max(1), count, kernel)?.lll(cx)?.to_words(cx)?;

        let names = (1..=count).map(|index| format!("x{index}")).collect();
        let ring = &Ring::assemble(Coefficients::Rationals, names, Vec::new(), Order::DegRevLex)?;
        let part =
            |vector: &[i64], sign: i64| ring.monomial(&Vec::from_iter(vector.iter().map(|e| (sign * e).max(0) as u64)));
        let binomials = reduced.chunks(count.max(1)).map(|vector| part(vector, 1).sub(&part(vector, -1), cx));
        let variables = ring.generators_within(cx)?;
        steps.saturation(ring, &binomials.collect::<Result<Vec<_>>>()?, &variables, &Shadow::exact(ring))
    }
}
