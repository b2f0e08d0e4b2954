//! The distance from a stable real matrix A to the unstable ones, in the Frobenius norm.
//!
//! Stability is lost at a singular matrix, or at one with an invariant plane on which the trace is zero. The first lies
//! at the least singular value. For the second, let w be the unit bivector of a plane and M the map that A induces on
//! bivectors. The least perturbation for that plane has the squared norm F = |M·w|² - (w·M·w)²/2, which is the minimum
//! over u of |(M - u)·w|² + u².
//!
//! Up to three rows every bivector is that of a plane, so the critical values z of F are roots of the discriminant in u
//! of Φ = det((M - u)'(M - u) + u² - z). With more rows Φ still bounds F from below, and where that is not enough the
//! critical planes are solved for, in n(n + 1)/2 unknowns. From a paper by Kalinina and Uteshev on the real stability
//! radius, which eliminates by a chain of resultants.

use super::rationals::{constants, fraction, least, matrix_of, ring_over_q, sign, square_root};
use crate::arith::Int;
use crate::basis::Ideal;
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::roots::number::bits_for;
use crate::roots::{Interval, RealRoot, SolveOptions};

/// The variables of Φ.
const U: usize = 0;
const Z: usize = 1;
/// Up to this many rows, every bivector is that of a plane.
const DECOMPOSABLE_ROWS: usize = 3;
/// How often a matrix with infinitely many critical planes is moved before that is given up.
const NUDGES: u64 = 3;
/// The entries of a nudge are multiples of its unit, below this.
const NUDGE_STEPS: u64 = 101;

/// How far a stable matrix is from losing its stability.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StabilityRadius {
    /// The least Frobenius norm of a real perturbation that leaves an eigenvalue whose real part is not negative.
    pub radius: Interval,
    /// The distance to the singular matrices, which is the least singular value. The radius is at most this.
    pub singular: Interval,
    /// False if the radius rests on solutions that are only probable, which needs more than three rows.
    pub proved: bool,
}

/// The distance equation for the matrices with two eigenvalues whose sum is zero.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StabilityEquation {
    /// Primitive, in `z`. Every critical value of the squared distance is a root.
    pub polynomial: Poly,
    /// False if it rests on a basis that is only probable, which needs more than three rows.
    pub proved: bool,
}

/// The same square matrix over Q[u, z].
fn read(matrix: &Matrix, cx: &Context) -> Result<Matrix> {
    let n = matrix.rows();
    if n != matrix.columns() || n == 0 {
        fail!(BadArgument, "stability needs a square matrix of at least one row, not {n} by {}", matrix.columns());
    }
    matrix.afford_entries(cx)?;
    let ring = ring_over_q(&["u", "z"])?;
    Matrix::new(&ring, n, n, constants(&ring, matrix.entries(), "each entry of the matrix", cx)?)
}

/// Σ factor·matrix.
fn combination(terms: &[(i64, &Matrix)], cx: &Context) -> Result<Matrix> {
    let first = terms[0].1;
    let entry = |i, j| {
        let parts = terms.iter().map(|(factor, matrix)| matrix.entry(i, j)?.scale(*factor, cx));
        first.ring().sum(&parts.collect::<Result<Vec<_>>>()?, cx)
    };
    matrix_of(first.ring(), first.rows(), entry, cx)
}

/// Routh's test: the parts of the characteristic polynomial of either parity leave a remainder of each degree, and all
/// have positive leading coefficients.
fn is_stable(a: &Matrix, cx: &Context) -> Result<bool> {
    let characteristic = a.charpoly_by("u", AUTO, cx)?;
    let mirrored = characteristic.substitute(&[(U, a.ring().generators()[U].neg())], cx)?;
    let mut pair = [characteristic.add(&mirrored, cx)?, characteristic.sub(&mirrored, cx)?];
    pair.rotate_left(a.rows() % 2);
    for degree in (0..a.rows() as u64).rev() {
        if sign(&pair[1].coefficient(U, degree, cx)?)?.is_le() {
            return Ok(false);
        }
        pair = [pair[1].clone(), pair[0].div_rem(&pair[1], cx)?.1];
    }
    Ok(true)
}

/// The least eigenvalue of B'·B.
fn least_squared_singular_value(b: &Matrix, digits: u64, cx: &Context) -> Result<Interval> {
    let roots = b.transpose().mul(b, cx)?.charpoly_by("z", AUTO, cx)?.real_roots_by(digits, AUTO, cx)?;
    let Some(least) = roots.first() else { fail!(Internal, "a symmetric matrix has no real eigenvalue") };
    Ok(least.interval())
}

/// The map v∧w ↦ A·v∧w + v∧A·w. Its eigenvalues are the sums of two eigenvalues of A.
fn compound(a: &Matrix, cx: &Context) -> Result<Matrix> {
    let pairs: Vec<[usize; 2]> = (0..a.rows()).flat_map(|j| (0..j).map(move |i| [i, j])).collect();
    let entry = |row: usize, column: usize| {
        let [i, j] = pairs[row];
        let [k, l] = pairs[column];
        let mut sum = a.ring().constant(0);
        for (is_kept, from, to, sign) in [(j == l, k, i, 1), (i == k, l, j, 1), (j == k, l, i, -1), (i == l, k, j, -1)]
        {
            if is_kept {
                sum = sum.add(&a.entry(to, from)?.scale(sign, cx)?, cx)?;
            }
        }
        Ok(sum)
    };
    matrix_of(a.ring(), pairs.len(), entry, cx)
}

/// The square-free part of Φ.
struct Curve(Poly);

impl Curve {
    fn new(a: &Matrix, cx: &Context) -> Result<Curve> {
        let variables = a.ring().generators();
        let m = compound(a, cx)?;
        let shift = |i, j| if i == j { m.entry(i, j)?.sub(&variables[U], cx) } else { m.entry(i, j).cloned() };
        let pencil = matrix_of(a.ring(), m.rows(), shift, cx)?;
        let height = variables[Z].sub(&variables[U].pow(2, cx)?, cx)?;
        let phi = pencil.transpose().mul(&pencil, cx)?.charpoly_by("z", AUTO, cx)?.substitute(&[(Z, height)], cx)?;
        Ok(Curve(phi.gcd_cofactors_by(&phi.derivative(U, cx)?, AUTO, cx)?.1))
    }

    fn discriminant(&self, cx: &Context) -> Result<Poly> {
        self.0.discriminant_by(U, AUTO, cx)
    }

    /// Whether F is at most z at some bivector. The matrix of Φ is positive definite for large u, so it is just when
    /// that matrix becomes singular on the way.
    fn reaches(&self, z: &Poly, cx: &Context) -> Result<bool> {
        Ok(!self.0.substitute(&[(Z, z.clone())], cx)?.real_roots_by(1, AUTO, cx)?.is_empty())
    }

    /// The least value of F on all bivectors: the first root of the discriminant past which the curve has real points.
    fn minimum(&self, digits: u64, cx: &Context) -> Result<Interval> {
        let roots: Vec<Interval> =
            self.discriminant(cx)?.real_roots_by(digits, AUTO, cx)?.iter().map(RealRoot::interval).collect();
        for root in roots {
            let [_, upper] = root.ends(self.0.ring(), cx)?;
            if self.reaches(&upper, cx)? {
                return Ok(root);
            }
        }
        fail!(Internal, "no root of the distance equation was attained")
    }
}

/// The equations of the critical planes, in the entries of the orthogonal projection P on a plane and the value z of F.
///
/// Here F = tr(A'·A·P) - tr(A'·P·A·P) + tr(A·P)²/2. It is stationary where its gradient commutes with P.
fn critical_planes(a: &Matrix, cx: &Context) -> Result<(Ring, Vec<Poly>)> {
    let n = a.rows();
    let place = |i: usize, j: usize| i.max(j) * (i.max(j) + 1) / 2 + i.min(j);
    let names: Vec<String> = (0..place(n, 0)).map(|index| format!("p{index}")).chain(["z".into()]).collect();
    let ring = ring_over_q(&names)?;
    let variables = ring.generators_within(cx)?;
    let a = a.to_ring(&ring, cx)?;
    let transposed = a.transpose();
    let p = matrix_of(&ring, n, |i, j| Ok(variables[place(i, j)].clone()), cx)?;
    let trace_with_p = |matrix: &Matrix| ring.dot(matrix.entries(), p.entries(), cx);

    let gram = transposed.mul(&a, cx)?;
    let inner = transposed.mul(&p, cx)?.mul(&a, cx)?;
    let outer = a.mul(&p, cx)?.mul(&transposed, cx)?;
    let trace = trace_with_p(&a)?;
    let shear = matrix_of(&ring, n, |i, j| a.entry(i, j)?.add(a.entry(j, i)?, cx)?.mul_by(&trace, AUTO, cx), cx)?;
    let twice_value = trace_with_p(&combination(&[(2, &gram), (-2, &inner)], cx)?)?.add(&trace.pow(2, cx)?, cx)?;
    let twice_gradient = combination(&[(2, &gram), (-2, &inner), (-2, &outer), (1, &shear)], cx)?;

    let square = p.mul(&p, cx)?;
    let product = twice_gradient.mul(&p, cx)?;
    let diagonal: Vec<Poly> = (0..n).map(|i| variables[place(i, i)].clone()).collect();
    let mut equations =
        vec![ring.sum(&diagonal, cx)?.add_word(-2, cx)?, twice_value.sub(&variables[place(n, 0)].scale(2, cx)?, cx)?];
    for i in 0..n {
        for j in 0..=i {
            equations.push(square.entry(i, j)?.sub(p.entry(i, j)?, cx)?);
            if j < i {
                equations.push(product.entry(i, j)?.sub(product.entry(j, i)?, cx)?);
            }
        }
    }
    Ok((ring, equations))
}

/// The distance to the nearest critical plane, and whether it is proved; `None` if there are infinitely many.
fn nearest_plane(a: &Matrix, digits: u64, cx: &Context) -> Result<Option<(Interval, bool)>> {
    let (ring, equations) = critical_planes(a, cx)?;
    let found = ring.solve(&equations, &SolveOptions { digits, complex: false }, cx)?;
    let bits = bits_for(digits)?;
    let square = found.real.iter().filter_map(|point| point.last().cloned()).reduce(|a, b| least(&a, &b));
    Ok(square.map(|square| (square_root(&square, bits), found.proved)))
}

/// As [`nearest_plane`], for any matrix. A distance moves no further than the matrix does. So a matrix whose symmetry
/// gives it infinitely many critical planes is moved by less than the digits show, and the interval is widened.
fn plane_distance(a: &Matrix, curve: &Curve, digits: u64, cx: &Context) -> Result<(Interval, bool)> {
    if let Some(found) = nearest_plane(a, digits, cx)? {
        return Ok(found);
    }
    let ring = a.ring();
    let n = a.rows() as u64;
    // No two eigenvalues of a stable matrix add up to zero, so this lower bound is positive.
    let floor = square_root(&curve.minimum(1, cx)?, bits_for(1)?);
    let size = floor.ends[0].bits() as i64 - floor.denominator.bits() as i64 - bits_for(digits)?;
    let power = fraction(ring, &Int::ONE, &(&Int::ONE << size.unsigned_abs() as usize), cx)?;
    let margin = if size < 0 { power } else { ring.constant(1).div_exact_by(&power, AUTO, cx)? };
    let unit = margin.div_exact_by(&ring.constant((n * NUDGE_STEPS).next_power_of_two()), AUTO, cx)?;
    for attempt in 0..NUDGES {
        // Cubes modulo a prime share no symmetry with a matrix that someone would write down.
        let steps = |i: usize, j: usize| ((i as u64 * n + j as u64 + attempt + 2) % NUDGE_STEPS).pow(3) % NUDGE_STEPS;
        let moved = matrix_of(ring, a.rows(), |i, j| a.entry(i, j)?.add(&unit.scale(steps(i, j) as i64, cx)?, cx), cx)?;
        if let Some((distance, proved)) = nearest_plane(&moved, digits, cx)? {
            let margin = Interval::from_constant(&margin)?;
            let [low, high] = distance.ends.each_ref().map(|end| end * &margin.denominator);
            let width = &margin.ends[0] * &distance.denominator;
            let denominator = &distance.denominator * &margin.denominator;
            return Ok((Interval { ends: [&low - &width, &high + &width], denominator }, proved));
        }
    }
    fail!(Unsupported, "the matrix and those near it have infinitely many critical perturbations")
}

/// The distance equation of a square rational matrix, for the matrices with a real invariant plane on which the trace
/// is zero. These have two eigenvalues ±λ or ±iβ.
pub fn stability_equation(matrix: &Matrix, cx: &Context) -> Result<StabilityEquation> {
    let a = read(matrix, cx)?;
    let (polynomial, proved) = match a.rows() {
        1 => fail!(BadArgument, "a pair of eigenvalues needs a matrix of at least two rows"),
        ..=DECOMPOSABLE_ROWS => (Curve::new(&a, cx)?.discriminant(cx)?, true),
        _ => {
            let (ring, equations) = critical_planes(&a, cx)?;
            let projection: Vec<usize> = (0..ring.vars() - 1).collect();
            let values = Ideal::new(&ring, &equations)?.eliminate_by(&projection, AUTO, cx)?;
            // By Sard's theorem the critical values are finitely many, even where the critical planes are not.
            let [polynomial] = values.groebner() else { fail!(Internal, "the critical values have no equation") };
            (polynomial.clone(), values.is_proved())
        }
    };
    let line = Ring::new(Coefficients::Integers, &["z"], Order::default())?;
    Ok(StabilityEquation { polynomial: polynomial.content(cx)?.1.to_ring(&line, cx)?, proved })
}

/// The real stability radius of a rational matrix whose eigenvalues all have negative real parts, in the Frobenius norm
/// and to `digits` significant digits.
pub fn stability_radius(matrix: &Matrix, digits: u64, cx: &Context) -> Result<StabilityRadius> {
    let bits = bits_for(digits)?;
    let a = read(matrix, cx)?;
    if !is_stable(&a, cx)? {
        fail!(Undefined, "the matrix is not stable: it has an eigenvalue whose real part is not negative");
    }
    let squared = least_squared_singular_value(&a, digits, cx)?;
    let singular = square_root(&squared, bits);
    let transposed = a.transpose();
    let (other, proved) = if a.mul(&transposed, cx)?.entries() == transposed.mul(&a, cx)?.entries() {
        // For a normal matrix, such as a symmetric or an orthogonal one, F is at least 2α² for the largest real part α.
        // A complex pair attains that, and a real eigenvalue α makes the singular matrices nearer.
        let mut square = least_squared_singular_value(&combination(&[(1, &a), (1, &transposed)], cx)?, digits, cx)?;
        square.denominator = &square.denominator << 1;
        (square_root(&square, bits), true)
    } else {
        let curve = Curve::new(&a, cx)?;
        if !curve.reaches(&squared.ends(a.ring(), cx)?[1], cx)? {
            (singular.clone(), true)
        } else if a.rows() <= DECOMPOSABLE_ROWS {
            (square_root(&curve.minimum(digits, cx)?, bits), true)
        } else {
            plane_distance(&a, &curve, digits, cx)?
        }
    };
    Ok(StabilityRadius { radius: least(&singular, &other), singular, proved })
}
