//! The normal modes of a quadratic Hamiltonian: a linear canonical change to H₂ = Σ λⱼ·xⱼ·yⱼ.
//!
//! The eigenvalues ±λⱼ are adjoined to the coefficients where those lack them. Eigenvectors for λ and for -λ are made dual
//! under the symplectic form, in the manner of Gram and Schmidt, so an eigenvalue may be repeated. The cost is that of the
//! splitting field, whose degree can reach 2ⁿ·n! for n coupled modes.

use crate::control::{AUTO, Context, Result, excerpt, fail};
use crate::matrix::Matrix;
use crate::poly::{Coefficients, Poly, Ring};
use crate::sort;

/// One degree of freedom of the linearised system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NormalMode {
    /// Its share of the quadratic part of the Hamiltonian. For an oscillator that is the frequency times the action.
    pub energy: Poly,
    /// The square of its eigenvalues: negative for an oscillator, and positive for a saddle.
    pub square: Poly,
}

/// The eigenvalue λ of a mode, with eigenvectors u for λ and v for -λ whose symplectic product is 1.
struct Pair {
    eigenvalue: Poly,
    u: Vec<Poly>,
    v: Vec<Poly>,
}

/// The variables x and y have the names of the coordinates and the momenta.
#[derive(Clone, Debug)]
pub(super) struct Modes {
    /// The Hamiltonian's ring, over a field that holds the eigenvalues.
    pub ring: Ring,
    pub eigenvalues: Vec<Poly>,
    /// Each given variable in the x and y.
    pub given: Vec<Poly>,
    /// Each x and y in the given variables.
    pub diagonal: Vec<Poly>,
}

/// The ring over a field that has all roots of a characteristic polynomial, whose variable comes first, and those roots.
fn eigenvalues(mut characteristic: Poly, ring: &Ring, cx: &Context) -> Result<(Ring, Vec<Poly>)> {
    loop {
        let line = characteristic.ring().clone();
        let factors = characteristic.factor(cx)?.factors;
        let Some((factor, _)) = factors.iter().find(|(factor, _)| factor.total_degree() > Some(1)) else {
            let ring = ring.over(line.coefficients())?;
            let root = |(factor, _): &(Poly, u64)| factor.linear_root(0, cx)?.to_ring(&ring, cx);
            return Ok((ring.clone(), factors.iter().map(root).collect::<Result<_>>()?));
        };
        characteristic = characteristic.to_ring(&line.over(&extension(factor, cx)?)?, cx)?;
    }
}

/// A larger field in which an irreducible polynomial splits, as t² + 2ω² does with a root of -2.
fn extension(factor: &Poly, cx: &Context) -> Result<Coefficients> {
    let flat = factor.ring().with_parameters_as_variables(factor.ring().parameters())?;
    let split = factor.numerator().to_ring(&flat, cx)?.absolute_factors(cx)?;
    let mut larger = split.factors.iter().filter(|part| part.minimal_polynomial.is_some());
    match larger.find(|part| part.polynomial.degree(0) != Ok(Some(0))) {
        Some(part) => Ok(part.polynomial.ring().coefficients().clone()),
        None => fail!(
            Unsupported,
            "the eigenvalues are roots of {} in {}, and no rational functions; make the frequencies the parameters",
            excerpt(&factor.to_string()),
            flat.variables()[0]
        ),
    }
}

/// The symplectic product of two vectors, each of coordinates and then momenta.
fn symplectic(a: &[Poly], b: &[Poly], cx: &Context) -> Result<Poly> {
    let n = a.len() / 2;
    let ring = a[0].ring();
    ring.dot(&a[..n], &b[n..], cx)?.sub(&ring.dot(&a[n..], &b[..n], cx)?, cx)
}

/// Takes a multiple of another vector off a vector.
fn reduce(vector: &mut [Poly], factor: &Poly, other: &[Poly], cx: &Context) -> Result<()> {
    for (entry, term) in vector.iter_mut().zip(other) {
        *entry = entry.sub(&factor.mul_by(term, AUTO, cx)?, cx)?;
    }
    Ok(())
}

fn eigenvectors(matrix: &Matrix, eigenvalue: &Poly, cx: &Context) -> Result<Vec<Vec<Poly>>> {
    let size = matrix.rows();
    let mut entries = matrix.entries().to_vec();
    for entry in entries.iter_mut().step_by(size + 1) {
        *entry = entry.sub(eigenvalue, cx)?;
    }
    let kernel = Matrix::new(matrix.ring(), size, size, entries)?.nullspace_by(AUTO, cx)?.transpose();
    Ok(kernel.entries().chunks(size).map(<[Poly]>::to_vec).collect())
}

/// The modes of one pair of eigenvalues.
fn pairs(matrix: &Matrix, eigenvalue: &Poly, cx: &Context) -> Result<Vec<Pair>> {
    let mut rising = eigenvectors(matrix, eigenvalue, cx)?;
    let mut falling = eigenvectors(matrix, &eigenvalue.neg(), cx)?;
    let mut pairs = Vec::new();
    while let Some(u) = rising.pop() {
        let products = falling.iter().map(|v| symplectic(&u, v, cx)).collect::<Result<Vec<_>>>()?;
        // Only a Jordan block has an eigenvector without a partner. The caller then finds too few modes.
        let Some(index) = products.iter().rposition(|product| !product.is_zero()) else { break };
        let scaled = |entry: &Poly| entry.div_exact_by(&products[index], AUTO, cx);
        let v = falling.remove(index).iter().map(scaled).collect::<Result<Vec<_>>>()?;
        for other in &mut rising {
            let component = symplectic(other, &v, cx)?;
            reduce(other, &component, &u, cx)?;
        }
        for other in &mut falling {
            let component = symplectic(&u, other, cx)?;
            reduce(other, &component, &v, cx)?;
        }
        pairs.push(Pair { eigenvalue: eigenvalue.clone(), u, v });
    }
    Ok(pairs)
}

/// The matrix of the linear equations of motion.
fn linearization(quadratic: &Poly, cx: &Context) -> Result<Matrix> {
    let ring = quadratic.ring();
    let n = ring.vars() / 2;
    let velocity =
        |var| if var < n { quadratic.derivative(var + n, cx) } else { quadratic.neg().derivative(var - n, cx) };
    ring.jacobian(&(0..2 * n).map(velocity).collect::<Result<Vec<_>>>()?, cx)
}

impl Modes {
    /// For a quadratic form over a field. The modes are in the order of the first degree of freedom that they move.
    pub(super) fn new(quadratic: &Poly, cx: &Context) -> Result<Modes> {
        let n = quadratic.ring().vars() / 2;
        let matrix = linearization(quadratic, cx)?;
        if matrix.rank_by(AUTO, cx)? < 2 * n {
            let names = quadratic.ring().describe_variables();
            fail!(Unsupported, "the equilibrium is degenerate: the linearised system has the eigenvalue 0 ({names})");
        }
        let characteristic = matrix.charpoly_by(&quadratic.ring().unused_name(), AUTO, cx)?;
        let (ring, roots) = eigenvalues(characteristic, quadratic.ring(), cx)?;
        let matrix = matrix.to_ring(&ring, cx)?;
        let mut modes = Vec::new();
        for (index, root) in roots.iter().enumerate() {
            if !roots[..index].contains(&root.neg()) {
                modes.extend(pairs(&matrix, root, cx)?);
            }
        }
        if modes.len() < n {
            fail!(Unsupported, "the linearised system has a Jordan block, so it does not split into normal modes");
        }
        sort::by_key(&mut modes, |mode| (0..n).position(|j| !mode.u[j].is_zero() || !mode.u[n + j].is_zero()));

        // The point is z = Σ x·u + y·v, and so x = ω(z, v) and y = ω(u, z).
        let variables: Vec<Poly> = (0..2 * n).map(|var| ring.symbol(var)).collect();
        let vectors: Vec<_> = modes.iter().map(|mode| &mode.u).chain(modes.iter().map(|mode| &mode.v)).collect();
        let row = |var: usize| ring.dot(&vectors.iter().map(|w| w[var].clone()).collect::<Vec<_>>(), &variables, cx);
        let given = (0..2 * n).map(row).collect::<Result<_>>()?;
        let x = modes.iter().map(|mode| symplectic(&variables, &mode.v, cx));
        let y = modes.iter().map(|mode| symplectic(&mode.u, &variables, cx));
        let diagonal = x.chain(y).collect::<Result<_>>()?;
        Ok(Modes { eigenvalues: modes.iter().map(|mode| mode.eigenvalue.clone()).collect(), ring, given, diagonal })
    }

    /// A polynomial of the given variables in the x and y.
    pub(super) fn diagonalized(&self, poly: &Poly, cx: &Context) -> Result<Poly> {
        poly.to_ring(&self.ring, cx)?.evaluate(&self.given, cx)
    }

    /// The other way, for a polynomial that is then in `ring`.
    pub(super) fn restored(&self, poly: &Poly, ring: &Ring, cx: &Context) -> Result<Poly> {
        poly.evaluate(&self.diagonal, cx)?.to_ring(ring, cx)
    }

    pub(super) fn describe(&self, cx: &Context) -> Result<Vec<NormalMode>> {
        let (x, y) = self.diagonal.split_at(self.eigenvalues.len());
        let mode = |(j, eigenvalue): (usize, &Poly)| {
            let energy = x[j].mul_by(&y[j], AUTO, cx)?.mul_by(eigenvalue, AUTO, cx)?;
            Ok(NormalMode { energy, square: eigenvalue.pow(2, cx)? })
        };
        self.eigenvalues.iter().enumerate().map(mode).collect()
    }
}
