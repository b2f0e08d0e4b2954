//! The number of roots in a disc, and clusters of roots, from the values of a polynomial alone.
//!
//! A Cauchy sum is the trapezoidal rule for the integral of p'/p around a circle. If no root lies within a factor θ of the
//! circle, q points give the number of roots inside up to d/(θ^q - 1), for the degree d. So a count costs O(log d) values,
//! once discs have shown the annulus to be free of roots. The [`search`] for clusters takes that on trust, at a cost of
//! O(d·log d) values in practice, and Rouché's theorem then proves its result. From *Accelerated Subdivision for
//! Clustering Roots of Polynomials Given by Evaluation Oracles*, by Imbach and Pan.

mod oracle;
mod search;

use super::complex::{Annular, Disc, Number, is_below, power_of_two, product_above, quotient_above, sum_above};
use super::rationals::ratio;
use crate::arith::{Int, binary_power};
use crate::control::{Context, Result, fail};
use crate::poly::Poly;
use crate::roots::number::{Dyadic, Float, bits_for};
use crate::roots::{ComplexBox, Interval};
use crate::sort;
use oracle::Oracle;
use search::{Candidate, Search};

/// A circle is first cut into 2 to this power of arcs, and these are halved down to the second.
const FIRST_ARC_LEVEL: u32 = 4;
const LAST_ARC_LEVEL: u32 = 14;
/// With more arcs for each root, it is cheaper to find the roots.
const ARCS_PER_ROOT: u64 = 32;
/// The precision of a count, beyond the bits that tell the points of the circle apart.
const COUNTING_BITS: i64 = 192;
/// The digits to which roots are found in turn, if they are too near to a circle for a Cauchy sum.
const NEAR_DIGITS: [u64; 2] = [20, 200];
/// Beyond this degree, finding all roots is no way to count some of them.
const MAX_NEAR_DEGREE: u64 = 1 << 16;
/// The memory of a root during the search, apart from its digits.
const ROOT_BYTES: f64 = 2000.0;
/// The bits by which a cluster is compressed beyond the wish and the degree. They leave room for the overestimates of
/// its proof, and grow with the effort.
const PROOF_BITS: i64 = 12;

/// Roots that lie close together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RootCluster {
    /// A square that holds these roots and no others. The squares of two clusters do not meet.
    pub enclosure: ComplexBox,
    /// The number of roots, each as often as its multiplicity.
    pub multiplicity: u64,
}

/// The binary logarithm of the radius at which a candidate is proved. For Rouché's theorem, m roots need a circle of
/// about 1.5·m times their own radius.
fn proof_size(candidate: &Candidate) -> i64 {
    candidate.size + i64::from(candidate.roots.ilog2()) + 3
}

/// Whether that circle is proved to hold the m roots. In p(c + t) = Σ aₖ·tᵏ + A(t)·tᵐ, the last term must dominate. A(t)
/// is a mean of values of the m-th Taylor coefficient on the disc, so an enclosure of those holds it.
fn is_proved(candidate: &Candidate, search: &Search) -> Result<bool> {
    let m = candidate.roots as usize;
    let precision = search.precision(&candidate.center, candidate.size, candidate.roots);
    let evaluator = search.oracle.evaluator::<Disc>(precision, search.cx)?;
    let center = Disc::point(&candidate.center, precision);
    let radius = power_of_two(proof_size(candidate));
    let lower = evaluator.taylor(&center, m)?;
    let rest = lower.iter().fold(Float::integer(0), |sum, a| quotient_above(&sum_above(&sum, &a.most()), &radius));
    Ok(is_below(&rest, &evaluator.taylor(&center.widened(&radius), m + 1)?[m].least()))
}

/// The clusters in the order of their real and then imaginary parts; `None` if two squares meet. The candidates ascend by
/// their real parts.
fn arranged(candidates: &[Candidate], cx: &Context) -> Result<Option<Vec<RootCluster>>> {
    // With one size for all, both ends of the squares ascend.
    let radius = Dyadic::power_of_two(candidates.iter().map(proof_size).max().unwrap_or(0));
    let mut clusters = cx.map(0.0, candidates, |candidate| {
        let [re, im] = candidate.center.each_ref().map(|part| Interval::between(&(part - &radius), &(part + &radius)));
        Ok(RootCluster { enclosure: ComplexBox { re, im }, multiplicity: candidate.roots })
    })?;
    // Real parts that cannot be told apart count as equal.
    for run in clusters.chunk_by_mut(|a, b| a.enclosure.re.meets(&b.enclosure.re)) {
        cx.check()?;
        sort::by(run, |a, b| a.enclosure.im.compare_end(0, &b.enclosure.im, 0));
        for (index, one) in run.iter().enumerate() {
            let mut level = run[index + 1..].iter().take_while(|other| other.enclosure.im.meets(&one.enclosure.im));
            if level.any(|other| other.enclosure.meets(&one.enclosure)) {
                return Ok(None);
            }
        }
    }
    Ok(Some(clusters))
}

/// Disjoint squares that each hold at least their number of roots hold just those, if the numbers add up to the degree.
fn clusters(oracle: &Oracle, digits: u64, cx: &Context) -> Result<Vec<RootCluster>> {
    let bits = bits_for(digits)?;
    if oracle.degree == 0 {
        return Ok(Vec::new());
    }
    let _memory = cx.charge(oracle.degree as f64 * (ROOT_BYTES + bits as f64))?;
    let margin = PROOF_BITS + 2 * i64::from(oracle.degree.ilog2());
    // The precision doubles until the proof succeeds, or the memory runs out.
    let mut effort = 1;
    loop {
        let search = Search { oracle, target: -bits - effort * margin, effort, cx };
        if let Some(candidates) = search.candidates()?
            && candidates.iter().map(|candidate| candidate.roots).sum::<u64>() == oracle.degree
            && !cx.map(0.0, &candidates, |candidate| is_proved(candidate, &search))?.contains(&false)
            && let Some(clusters) = arranged(&candidates, cx)?
        {
            return Ok(clusters);
        }
        effort *= 2;
    }
}

/// With exact parts.
struct Circle {
    center: ComplexBox,
    radius: Interval,
}

impl Circle {
    /// The centre and the radius.
    fn rounded(&self, precision: i64) -> [Disc; 2] {
        [
            Disc::around(&self.center, precision),
            Disc::fraction(&self.radius.ends[0], &self.radius.denominator, precision),
        ]
    }

    fn precision(&self) -> i64 {
        let top = |part: &Interval| part.ends[0].bits() as i64 - part.denominator.bits() as i64;
        (top(&self.center.re).max(top(&self.center.im)).max(0) - top(&self.radius)).max(0) + COUNTING_BITS
    }

    /// A level l such that no root lies within 2^-l times the radius of the circle; `None` if none was found.
    fn isolation(&self, oracle: &Oracle, cx: &Context) -> Result<Option<u32>> {
        let precision = self.precision();
        let evaluator = oracle.evaluator::<Annular>(precision, cx)?;
        let [center, radius] = self.rounded(precision);
        let mut arcs: Vec<(u64, u32)> = (0..1 << FIRST_ARC_LEVEL).map(|index| (index, FIRST_ARC_LEVEL)).collect();
        let last = (ARCS_PER_ROOT * oracle.degree).ilog2().min(LAST_ARC_LEVEL);
        let mut deepest = FIRST_ARC_LEVEL;
        while let Some((index, level)) = arcs.pop() {
            // An arc reaches π·2^-level radii from its middle, so a disc of 5·2^-level radii leaves that margin.
            let reach = product_above(&radius.most(), &Float::scaled(&Int::from(5u64), -i64::from(level), precision));
            let direction =
                binary_power(&Disc::root_of_unity(2 << level, precision), 2 * index + 1, |a, b| Ok(a.times(b)))?;
            let middle = center.plus(&radius.times(&direction));
            if evaluator.taylor(&Annular::from_disc(middle.widened(&reach)), 1)?[0].excludes_zero() {
                deepest = deepest.max(level);
            } else if level >= last {
                return Ok(None);
            } else {
                arcs.extend([(2 * index, level + 1), (2 * index + 1, level + 1)]);
            }
        }
        Ok(Some(deepest))
    }

    /// `None` if the circle is not shown to be far from all roots, or the sum is too rough.
    fn count_by_cauchy_sum(&self, oracle: &Oracle, cx: &Context) -> Result<Option<u64>> {
        let Some(level) = self.isolation(oracle, cx)? else { return Ok(None) };
        // For θ = 1 + 2^-level, the power θ^q is at least 2^bits, so the sum is within 1/4 of the count.
        let bits = (4 * oracle.degree).ilog2() + 1;
        let precision = self.precision();
        let [center, radius] = self.rounded(precision);
        let evaluator = oracle.evaluator::<Disc>(precision, cx)?;
        let Some(sums) = evaluator.cauchy_sums(&center, &radius, u64::from(bits) << level, 1)? else { return Ok(None) };
        let error = |count: u64| sums[0].minus(&Disc::integer(&Int::from(count), precision)).most();
        Ok(sums[0].center.nearest_natural().filter(|&count| is_below(&error(count), &power_of_two(-1))))
    }

    /// `None` if a cluster may meet the circle.
    fn count_by_clusters(&self, oracle: &Oracle, digits: u64, cx: &Context) -> Result<Option<u64>> {
        let precision = self.precision() + bits_for(digits)?;
        let [center, radius] = self.rounded(precision);
        let mut count = 0;
        for cluster in clusters(oracle, digits, cx)? {
            cx.check()?;
            let offset = Disc::around(&cluster.enclosure, precision).minus(&center);
            // |z - c|² - r², which is real.
            let power = offset.times(&offset.conjugate()).minus(&radius.times(&radius));
            if !power.least().is_positive() {
                return Ok(None);
            }
            count += if power.center.re.is_negative() { cluster.multiplicity } else { 0 };
        }
        Ok(Some(count))
    }
}

/// The number of roots inside a circle, with their multiplicities. It is proved.
///
/// The polynomial is given as for [`root_clusters`]. The `center` is a list of its real and its imaginary part, in which
/// missing ones are zero. They and the `radius` are rational constants of the same ring. No root may lie on the circle.
pub fn count_roots_in_disc(
    poly: &Poly,
    steps: &[Poly],
    var: usize,
    repeat: u64,
    center: &[Poly],
    radius: &Poly,
    cx: &Context,
) -> Result<u64> {
    center.iter().chain([radius]).try_for_each(|value| poly.ring().check_same(value.ring()))?;
    let oracle = Oracle::new(poly, steps, var, repeat, cx)?;
    if center.len() > 2 {
        fail!(BadArgument, "the centre has a real and an imaginary part, not {} parts", center.len());
    }
    let exact = |value: &Poly, role| ratio(value, role).map(|[above, below]| Interval::point(&above, &below));
    let part =
        |index: usize| center.get(index).map_or(Ok(Interval::zero()), |part| exact(part, "each part of the centre"));
    let circle = Circle { center: ComplexBox { re: part(0)?, im: part(1)? }, radius: exact(radius, "the radius")? };
    if circle.radius.ends[0] <= Int::ZERO {
        fail!(BadArgument, "the radius must be positive");
    }
    if oracle.degree == 0 {
        return Ok(0);
    }
    if let Some(count) = circle.count_by_cauchy_sum(&oracle, cx)? {
        return Ok(count);
    }
    if oracle.degree > MAX_NEAR_DEGREE {
        fail!(Limit, "roots may lie near the circle, and the degree {} is too high to find them all", oracle.degree);
    }
    // A small circle needs as many digits more as its radius has zeros. A digit has more than three bits.
    let zeros = circle.radius.denominator.bits().saturating_sub(circle.radius.ends[0].bits()) as u64 / 3;
    for digits in NEAR_DIGITS {
        if let Some(count) = circle.count_by_clusters(&oracle, digits + zeros, cx)? {
            return Ok(count);
        }
    }
    fail!(Undefined, "a root lies on the circle, or too near to it to tell its side: change the radius")
}

/// All complex roots, in clusters that each fit a disc of radius 10^-`digits`. The result is proved.
///
/// The polynomial is `poly`, in the variable `var` over Z or Q, if there are no `steps`. A step is a polynomial in `var` and
/// one other variable, which stands for the polynomial so far. The steps are applied in turn, and all of that `repeat`
/// times. So z with the step z·w² + 1 gives Mandelbrot's polynomials, which are not expanded.
///
/// The clusters ascend by their real parts, and then by their imaginary parts.
pub fn root_clusters(
    poly: &Poly,
    steps: &[Poly],
    var: usize,
    repeat: u64,
    digits: u64,
    cx: &Context,
) -> Result<Vec<RootCluster>> {
    clusters(&Oracle::new(poly, steps, var, repeat, cx)?, digits, cx)
}
