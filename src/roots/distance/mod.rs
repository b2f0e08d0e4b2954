//! The distance from a real matrix A to those with a real double eigenvalue, in the Frobenius norm.
//!
//! Taking σ·u·v' from A - t, for a singular value σ whose vectors are orthogonal, makes t a double eigenvalue. Then
//! z = σ² is a root of the discriminant in t of Φ = det((A - t)(A - t)' - z). The roots are tried in ascending order:
//! floats propose t, u and v, from which an exact perturbation is built and measured. From *Distance Evaluation to the
//! Set of Matrices with Multiple Eigenvalues*, by Kalinina and Uteshev.

mod vectors;

use super::interval::{Interval, fraction};
use super::number::Rounding::{Down, Up};
use super::number::{Ball, Dyadic, Float, Unary, bits_for};
use super::real::RealRoot;
use crate::arith::Int;
use crate::coeff::{Domain, Integers};
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Coefficients, Order, Poly, Ring};

/// The indices of the variables of Φ.
const T: usize = 0;
const Z: usize = 1;

/// A small perturbation that gives a matrix a real double eigenvalue.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DoubleEigenvalue {
    /// Holds the Frobenius norm of the perturbation, and the square root of a root of the distance equation.
    pub distance: Interval,
    /// An eigenvalue that is at least double after the perturbation. It is exact unless the distance is zero.
    pub eigenvalue: Interval,
    /// What is added to the matrix, over Q.
    pub perturbation: Matrix,
    /// Whether it is proved that no perturbation below `distance` does the same. That needs all eigenvalues to be real,
    /// or none. Otherwise a matrix with a triple eigenvalue may be nearer, which the distance equation does not see.
    pub minimal: bool,
}

struct Problem<'a> {
    /// Q[t, z].
    ring: Ring,
    n: usize,
    /// The matrix is `entries`/`denominator`.
    entries: Vec<Int>,
    denominator: Int,
    /// The square-free part of Φ.
    curve: Poly,
    cx: &'a Context,
}

impl<'a> Problem<'a> {
    fn new(matrix: &Matrix, cx: &'a Context) -> Result<Self> {
        let n = matrix.rows();
        let ring = Ring::new(Coefficients::Rationals, &["t", "z"], Order::Lex)?;
        if n != matrix.columns() || n < 2 {
            fail!(
                BadArgument,
                "a double eigenvalue needs a square matrix of at least two rows, not {n} by {}",
                matrix.columns()
            );
        }
        matrix.afford_entries(cx)?;
        let Ok(numbers) = matrix.entries().iter().map(Interval::from_constant).collect::<Result<Vec<_>>>() else {
            fail!(BadArgument, "the distance to a double eigenvalue needs a matrix of rational numbers");
        };
        let denominator = numbers.iter().fold(Int::ONE, |common, number| common.lcm(&number.denominator));
        let entries = numbers.iter().map(|x| &x.ends[0] * &denominator.div_exact(&x.denominator)).collect();
        let mut problem = Problem { curve: ring.constant(1), ring, n, entries, denominator, cx };
        let pencil = problem.minus(&problem.ring.generators()[T])?;
        let determinant = pencil.mul(&pencil.transpose(), cx)?.charpoly_by("z", AUTO, cx)?;
        problem.curve = determinant.gcd_cofactors_by(&determinant.derivative(T, cx)?, AUTO, cx)?.1.content(cx)?.1;
        Ok(problem)
    }

    /// A - t.
    fn minus(&self, t: &Poly) -> Result<Matrix> {
        let entry = |(index, entry): (usize, &Int)| {
            let entry = fraction(&self.ring, entry, &self.denominator, self.cx)?;
            if index % (self.n + 1) == 0 { entry.sub(t, self.cx) } else { Ok(entry) }
        };
        Matrix::new(&self.ring, self.n, self.n, self.entries.iter().enumerate().map(entry).collect::<Result<_>>()?)
    }

    fn equation(&self) -> Result<Poly> {
        let discriminant = self.curve.discriminant_by(T, AUTO, self.cx)?.content(self.cx)?.1;
        let zeros = discriminant.value(&Integers).num.extremes()[0][Z].min(self.n as u64);
        discriminant.div_exact_by(&self.ring.generators()[Z].pow(zeros, self.cx)?, AUTO, self.cx)
    }

    fn number(&self, value: &Dyadic) -> Result<Poly> {
        Interval::between(value, value).ends(&self.ring, self.cx).map(|[value, _]| value)
    }

    /// Approximations to those real t at which the curve may have a multiple point at the height z.
    fn abscissas(&self, z: &Float, bits: i64) -> Result<Vec<Float>> {
        let cx = self.cx;
        let digits = (z.precision() / 3) as u64;
        let section = self.curve.substitute(&[(Z, self.number(&z.to_dyadic())?)], cx)?;
        let slope = section.derivative(T, cx)?;
        let mut found = Vec::new();
        let window = [Down, Up].map(|way| z.apply(Unary::Copy, bits, way).to_dyadic());
        let margin = Dyadic::power_of_two(window[0].top() - bits);
        let low = self.number(&(&window[0] - &margin))?;
        let high = self.number(&(&window[1] + &margin))?;
        // A multiple root is a root of odd multiplicity of the first or the second derivative, and that stays real.
        for root in slope
            .real_roots_by(digits, AUTO, cx)?
            .into_iter()
            .chain(slope.derivative(T, cx)?.real_roots_by(digits, AUTO, cx)?)
        {
            let t = root.interval().middle(z.precision());
            let heights = self.curve.substitute(&[(T, self.number(&t.to_dyadic())?)], cx)?;
            if !heights.real_roots_between_by(Some(&low), Some(&high), 1, AUTO, cx)?.is_empty() {
                found.push(t);
            }
        }
        Ok(found)
    }

    /// The least perturbation, as numerators over one denominator, after which u and v are left and right
    /// eigenvectors for t. As v is made orthogonal to u, that eigenvalue is not simple.
    fn perturbation(&self, t: &Dyadic, [u, v]: [Vec<Int>; 2]) -> Option<(Vec<Int>, Int)> {
        let n = self.n;
        let t = Interval::between(t, t);
        let dot = |a: &[Int], b: &[Int]| Integers.dot(a, b);
        let uu = dot(&u, &u);
        let uv = dot(&u, &v);
        let v: Vec<Int> = v.iter().zip(&u).map(|(v, u)| &(v * &uu) - &(u * &uv)).collect();
        let mut m: Vec<Int> = self.entries.iter().map(|entry| entry * &t.denominator).collect();
        m.iter_mut().step_by(n + 1).for_each(|entry| *entry = &*entry - &(&t.ends[0] * &self.denominator));
        let mv: Vec<Int> = m.chunks(n).map(|row| dot(row, &v)).collect();
        let um: Vec<Int> = (0..n).map(|j| dot(&m[j..].iter().step_by(n).cloned().collect::<Vec<_>>(), &u)).collect();
        let vv = dot(&v, &v);
        let umv = dot(&u, &mv);
        let entry =
            |(i, j): (usize, usize)| &(&(&(&u[i] * &umv) - &(&mv[i] * &uu)) * &v[j]) - &(&(&u[i] * &um[j]) * &vv);
        let denominator = &(&uu * &vv) * &(&self.denominator * &t.denominator);
        (!denominator.is_zero()).then(|| ((0..n * n).map(|k| entry((k / n, k % n))).collect(), denominator))
    }

    /// The eigenvalue and the perturbation, if its squared norm comes within `bits` bits of the root.
    fn attain(&self, root: &RealRoot, bits: i64, fold: i64) -> Result<Option<(Dyadic, Vec<Int>, Int)>> {
        let scale = self.entries.iter().map(Int::bits).max().unwrap_or(0) as i64 - self.denominator.bits() as i64;
        let spread = (2 * scale - root.interval().middle(64).top().unwrap_or(0)).max(0);
        let accuracy = bits + spread + 32;
        let precision = fold * accuracy;
        let tolerance = bits + 16;
        let z = root.refine((precision / 3) as u64, self.cx)?.interval().middle(precision);
        for t in self.abscissas(&z, tolerance)? {
            let t = t.to_dyadic().floor(scale - accuracy);
            let denominator = Float::scaled(&self.denominator, 0, precision);
            let mut m: Vec<Vec<Float>> = Vec::new();
            for (i, row) in self.entries.chunks(self.n).enumerate() {
                m.push(row.iter().map(|entry| &Float::scaled(entry, 0, precision) / &denominator).collect());
                m[i][i].decrease(&Float::exact(&t));
            }
            let Some(pair) = vectors::singular_pair(&m, &z, tolerance, self.cx)? else { continue };
            let integers = pair.map(|vector| {
                let unit = vector.iter().filter_map(Float::top).max().unwrap_or(0) - accuracy;
                vector.iter().map(|entry| entry.to_dyadic().in_units(unit)).collect()
            });
            let Some((numerators, denominator)) = self.perturbation(&t, integers) else { continue };
            let norm =
                Ball::fraction(&Integers.dot(&numerators, &numerators), &(&denominator * &denominator), precision);
            if (&norm.middle - &z).top() < z.top().map(|top| top - bits) {
                return Ok(Some((t, numerators, denominator)));
            }
        }
        Ok(None)
    }

    /// Whether no perturbation of squared norm up to z gives a real double eigenvalue. None moves an eigenvalue to a t
    /// where the singular values of A - t exceed √z. So it is enough that this holds for all t, or at points that
    /// separate n real eigenvalues.
    fn excludes(&self, z: &Dyadic, characteristic: &Poly) -> Result<bool> {
        let cx = self.cx;
        let z = self.number(z)?;
        let crossings = self.curve.substitute(&[(Z, z.clone())], cx)?.real_roots_by(1, AUTO, cx)?;
        let mut signs = vec![self.n % 2 == 1];
        for pair in crossings.windows(2) {
            let [_, low] = pair[0].interval().ends(&self.ring, cx)?;
            let [high, _] = pair[1].interval().ends(&self.ring, cx)?;
            let t = [(T, low.add(&high, cx)?.div_exact_by(&self.ring.constant(2), AUTO, cx)?)];
            if self.curve.substitute(&t, cx)?.real_roots_between_by(None, Some(&z), 1, AUTO, cx)?.is_empty() {
                signs.push(Interval::from_constant(&characteristic.substitute(&t, cx)?)?.ends[0].is_negative());
            }
        }
        signs.push(false);
        signs.dedup();
        Ok(crossings.is_empty() || signs.len() > self.n)
    }
}

impl Matrix {
    /// The distance equation of a square rational matrix: a primitive polynomial in `z`, among whose roots are the
    /// squared norms of the perturbations of rank one that are critical for giving a double eigenvalue.
    pub fn distance_equation(&self, cx: &Context) -> Result<Poly> {
        Problem::new(self, cx)?.equation()?.to_ring(&Ring::new(Coefficients::Integers, &["z"], Order::default())?, cx)
    }

    /// The least root of the [`distance_equation`](Self::distance_equation) that a real perturbation attains, as a
    /// distance to `digits` significant digits, and an exact perturbation of that norm.
    pub fn nearest_double_eigenvalue(&self, digits: u64, cx: &Context) -> Result<DoubleEigenvalue> {
        let bits = bits_for(digits)?;
        let problem = Problem::new(self, cx)?;
        let ring = self.ring().over_fractions()?;
        let n = problem.n;
        let characteristic = problem.minus(&problem.ring.constant(0))?.charpoly_by("t", AUTO, cx)?;
        let eigenvalues = characteristic.real_roots_by(digits, AUTO, cx)?;
        if let Some(root) = eigenvalues.iter().find(|root| root.multiplicity() > 1) {
            let perturbation = Matrix::new(&ring, n, n, vec![ring.constant(0); n * n])?;
            return Ok(DoubleEigenvalue {
                distance: Interval::zero(),
                eigenvalue: root.interval(),
                perturbation,
                minimal: true,
            });
        }
        let roots =
            problem.equation()?.real_roots_between_by(Some(&problem.ring.constant(0)), None, digits + 2, AUTO, cx)?;
        for root in roots.iter().filter(|root| !root.interval().contains_zero()) {
            // A root of multiplicity k may stand for a point of order k + 1, which costs that factor in precision.
            let fold = (root.multiplicity() as i64 + 1).min(2 * n as i64);
            let Some((t, numerators, denominator)) = problem.attain(root, bits, fold)? else { continue };
            let z = root.interval().middle(bits + 32);
            // Twice the tolerance of `attain` covers both the root and the norm.
            let z = Ball::new(z.clone(), z.top().unwrap_or(0) - bits + 1);
            let entries = cx.map(0.0, &numerators, |numerator| fraction(&ring, numerator, &denominator, cx))?;
            return Ok(DoubleEigenvalue {
                distance: Interval::around(&z.apply(Unary::Sqrt)),
                eigenvalue: Interval::between(&t, &t),
                perturbation: Matrix::new(&ring, n, n, entries)?,
                minimal: [0, n].contains(&eigenvalues.len()) && problem.excludes(&z.ends()[0], &characteristic)?,
            });
        }
        fail!(Internal, "no root of the distance equation was attained")
    }
}
