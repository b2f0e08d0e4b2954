//! The nearest singularity of a power series, and of a path.
//!
//! If the ratios c(n)/c(n+1) of the coefficients converge, their limit is a singularity on the circle of convergence
//! (Fabry). They converge like 1/n, so those at n = 2, 4, 8, .. are extrapolated by Richardson's method. From *Locating
//! the Closest Singularity in a Polynomial Homotopy*, by Verschelde and Viswanathan. For a path, n coefficients cost
//! O(n²) operations for each monomial. The result is an estimate: other powers of n may occur in the ratios.

use super::system::{Rounded, System, Term, exact_terms, homogeneous, rounded};
use super::tracker::{Curve, Tracker};
use crate::coeff::Integers;
use crate::control::{Charge, Context, Result, fail};
use crate::numeric::hardware::{Complex, largest, one_digit, refuse_to_certify};
use crate::poly::{BaseKind, Poly, Ring};
use crate::roots::number::Float;
use crate::roots::{ComplexBox, Interval};

/// Fewer terms give too few ratios to estimate an error.
const MIN_TERMS: usize = 16;
const MAX_TERMS: usize = 1 << 12;
/// The last two ratios of a series with one nearest singularity differ by less than this part.
const SETTLED: f64 = 0.1;
/// Coefficients that fall to this part of the largest, at the radius that they suggest, are rounding errors.
const VANISHED: f64 = 1e-12;
/// The first coordinate is used whose last coefficient is at least this part of the largest.
const SIGNIFICANT: f64 = 1e-3;
/// The error of a prediction on the way to the point of expansion.
const TOLERANCE: f64 = 1e-7;
/// The names of the imaginary unit.
const IMAGINARY: [&str; 2] = ["i", "I"];

/// An estimate of the singularity that is nearest to the point of expansion. The numbers are exact decimals, and
/// enclose nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NearestSingularity {
    /// The extrapolated position.
    pub singularity: ComplexBox,
    /// How far the last step of the extrapolation moved it.
    pub error: Interval,
    /// The position by the last ratio alone.
    pub ratio: ComplexBox,
}

/// `ratio` gives c(n)/c(n+1), in a variable that is 0 at `center` and has the unit `scale`.
fn extrapolate(
    ratio: &dyn Fn(usize) -> Complex,
    terms: usize,
    center: Complex,
    scale: f64,
) -> Result<NearestSingularity> {
    let last = ratio(terms);
    // An early coefficient may happen to vanish, and then the table starts after it.
    let places = (1..=terms.ilog2()).rev().map(|level| ratio(1 << level));
    let mut table = Vec::from_iter(places.take_while(|ratio| ratio.size().is_normal()));
    let wobble = largest(&[last - ratio(terms - 1)]);
    if table.len() < 2 || wobble > SETTLED * last.size() {
        fail!(Undefined, "the ratios of the coefficients do not settle: no singularity is clearly the nearest");
    }
    let mut previous = last;
    for level in 1..table.len() {
        previous = table[0];
        let gain = 1.0 / f64::from((1 << level) - 1);
        table = table.windows(2).map(|pair| pair[0] + (pair[0] - pair[1]) * gain).collect();
    }
    let position = |ratio: Complex| center + ratio * scale;
    let rounding = f64::EPSILON * (center.size() + scale * last.size());
    let error = ((table[0] - previous).abs() * scale).max(rounding);
    if !largest(&[position(table[0]), position(last), Complex::real(error)]).is_finite() {
        fail!(Limit, "the singularity is beyond the range of hardware floats");
    }
    Ok(NearestSingularity {
        singularity: position(table[0]).rounded(rounding, 0),
        error: one_digit(error),
        ratio: position(last).rounded(rounding, 0),
    })
}

/// The nearest singularity of a function with rational Taylor coefficients at 0, from a polynomial of its first terms.
///
/// It uses those up to the degree 2^k + 1, for the greatest k that the polynomial has, which must be at least 4.
pub fn series_singularity(series: &Poly, var: usize, cx: &Context) -> Result<NearestSingularity> {
    refuse_to_certify("the nearest singularity", cx)?;
    let degree = series.degree(var)?.unwrap_or(0);
    if !matches!(series.ring().base(), BaseKind::Integers(_)) || degree <= MIN_TERMS as u64 {
        fail!(BadArgument, "the series needs rational coefficients and a degree above {MIN_TERMS}");
    }
    let terms = 1 << (degree - 1).ilog2().min(u32::BITS - 2);
    let numerator = &series.value(&Integers).num;
    if !series.denominator().is_constant() || numerator.occurring() != [var] {
        fail!(BadArgument, "the series must be in one variable, without parameters");
    }
    let _memory = cx.charge((numerator.len() * size_of::<u64>()) as f64)?;
    let exponents: Vec<u64> = numerator.exponents_of(var).collect();
    // Only a few coefficients are read, and their common denominator cancels. The terms descend.
    let coefficient = |n: usize| {
        let place = exponents.binary_search_by(|exponent| (n as u64).cmp(exponent));
        place.map_or(Float::zero(2), |place| Float::scaled(&numerator.coeffs[place], 0, 2 * i64::from(u64::BITS)))
    };
    let ratio = |n: usize| Complex::of_floats([&(&coefficient(n) / &coefficient(n + 1)), &Float::zero(2)], 0);
    extrapolate(&ratio, terms, Complex::ZERO, 1.0)
}

/// The homotopy whose parameter s is t - center, with t as the last variable. A variable `i` is the imaginary unit.
fn homotopy(
    ring: &Ring,
    equations: &[Poly],
    var: usize,
    center: Complex,
    memory: &Charge,
    cx: &Context,
) -> Result<System> {
    let imaginary = |k: usize| k != var && IMAGINARY.contains(&ring.variables()[k].as_str());
    let unknowns = Vec::from_iter((0..ring.vars()).filter(|&k| k != var && !imaginary(k)));
    if equations.len() != unknowns.len() || unknowns.is_empty() {
        let counts = format!("{} and {}", equations.len(), unknowns.len());
        fail!(BadArgument, "a path needs as many equations as unknowns, and at least one, not {counts}");
    }
    let rearranged = |term: &Term<Complex>| {
        let quarters: u64 = (0..ring.vars()).filter(|&k| imaginary(k)).map(|k| term.exponents[k]).sum();
        let coefficient = (0..quarters % 4).fold(term.coefficient, |c, _| c * Complex::I);
        Term { exponents: unknowns.iter().chain([&var]).map(|&k| term.exponents[k]).collect(), coefficient }
    };
    let mut exact = exact_terms(ring, equations, memory)?;
    let rows =
        Vec::from_iter(exact.iter_mut().map(|terms| homogeneous(&rounded(terms).iter().map(rearranged).collect())));
    let variables = unknowns.len() + 2;
    let linear = |k: usize, coefficient| Term {
        exponents: (0..variables).map(|own| u64::from(own == k)).collect(),
        coefficient,
    };
    let fixing = |t: Complex| -> Rounded { vec![linear(variables - 1, Complex::ONE), linear(0, -t)] };
    System::new(
        &[&rows[..], &[fixing(center)], &rows[..], &[fixing(center + Complex::ONE)]].concat(),
        variables,
        memory,
        cx,
    )
}

/// Follows the solution near `start` from the first value of the variable to the second, and expands it there.
pub(crate) fn path_singularity(
    ring: &Ring,
    equations: &[Poly],
    var: usize,
    start: &[Complex],
    [from, center]: [Complex; 2],
    terms: usize,
    cx: &Context,
) -> Result<NearestSingularity> {
    refuse_to_certify("the nearest singularity", cx)?;
    ring.check_variable(var)?;
    if !terms.is_power_of_two() || !(MIN_TERMS..=MAX_TERMS).contains(&terms) {
        fail!(BadArgument, "the number of terms must be a power of two from {MIN_TERMS} to {MAX_TERMS}, not {terms}");
    }
    let memory = cx.charge(0.0)?;
    let system = homotopy(ring, equations, var, center, &memory, cx)?;
    if start.len() != equations.len() {
        fail!(BadArgument, "the start has {} coordinates for {} unknowns", start.len(), equations.len());
    }
    let _series = cx.charge(Tracker::bytes(&system, terms + 1))?;
    let mut tracker = Tracker::new(&system, TOLERANCE, cx);
    let way = center - from;
    tracker.place(&[&[Complex::ONE], start, &[from]].concat(), -way);
    if !tracker.polish(0.5)? {
        fail!(Undefined, "Newton's method finds no regular solution near the start");
    }
    let has_arrived = tracker.follow(Curve::Line(way), if way == Complex::ZERO { 0.0 } else { 1.0 })?;
    tracker.s = Complex::ZERO;
    tracker.make_affine();
    if !(has_arrived && tracker.polish(0.5)?) {
        fail!(Undefined, "the path is singular or infinite before the point of expansion, or at it");
    }
    // The unit of the series follows the radius, so that its coefficients stay within the range of floats.
    let unknowns = |tracker: &Tracker, k: usize| tracker.coefficients(k)[1..=equations.len()].to_vec();
    let mut scale = 1.0;
    for level in 1..=terms.ilog2() {
        let n = 1 << level;
        tracker.expand(Curve::Line(Complex::real(scale)), n + 1)?;
        let size = |k: usize| largest(&unknowns(&tracker, k)).max(largest(&unknowns(&tracker, k + 1)));
        let growth = (size(n) / size(n / 2)).powf(2.0 / n as f64);
        let at_radius = |k: usize| size(k) / growth.powi(k as i32);
        if n == MIN_TERMS && (!growth.is_normal() || (1..n).any(|k| at_radius(n) < VANISHED * at_radius(k))) {
            fail!(Undefined, "the series of the path ends, or falls to its rounding errors: no singularity is seen");
        }
        if n < terms && growth.is_normal() {
            scale /= growth;
        }
    }
    let last = unknowns(&tracker, terms);
    let chosen = last.iter().position(|c| c.size() >= SIGNIFICANT * largest(&last)).unwrap_or(0);
    extrapolate(&|n| unknowns(&tracker, n)[chosen] / unknowns(&tracker, n + 1)[chosen], terms, center, scale)
}
