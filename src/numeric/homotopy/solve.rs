//! The isolated solutions of a square system, from the homotopy of its total degree.
//!
//! A path starts at each solution of x_k^d_k = 1, where d_k is the degree of equation k. With a random factor on those
//! equations, every isolated solution ends a path. Paths that are lost, or that share a regular end and so must have
//! jumped, are followed again with shorter steps. The cost is the product of the degrees, times that of one path.

use super::certify::{Certified, Certifier};
use super::endgame::{AGREEMENT, End, track};
use super::scaling::balance;
use super::system::{Rounded, System, Term, degree, exact_terms, homogeneous, rounded};
use super::tracker::{ORDER, Tracker};
use crate::control::{Charge, Context, Result, fail};
use crate::numeric::hardware::{Complex, greatest, largest};
use crate::poly::{Poly, Ring};
use crate::roots::number::bits_for;
use crate::roots::{ComplexBox, Interval, SolveOptions};
use crate::sort;

const MAX_PATHS: u64 = 1 << 24;
/// The certificate gains digits linearly, so the time grows with their square and more.
const MAX_DIGITS: u64 = 10_000;
/// Solutions are told apart by boxes of at least so many bits.
const LEAST_BITS: i64 = 64;
/// The error of a prediction, in the first round and in those that repeat doubtful paths.
const TOLERANCES: [f64; 3] = [1e-3, 1e-5, 1e-8];
/// Progress is reported after so many paths.
const BATCH: usize = 1024;
/// A path takes about so many nanoseconds for each operation of a Newton step.
const NANOS_PER_WORK: f64 = 500.0;
/// The memory of a coordinate of an end, apart from its digits.
const COORDINATE_BYTES: usize = 400;

/// A finite end of paths without a proof: a multiple solution, a point on a curve of solutions, or solutions that are
/// too ill-conditioned for hardware floats.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SingularEnd {
    /// An estimate. Its parts are exact decimals, and enclose nothing.
    pub point: Vec<ComplexBox>,
    /// How many paths end there. For an isolated solution that is its multiplicity.
    pub paths: u64,
}

/// What became of each path.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HomotopySolutions {
    /// Each is proved to hold a solution of its own: the real ones first, in ascending order. A real or imaginary part has
    /// the digits that were asked for, unless it holds zero.
    pub solutions: Vec<Vec<ComplexBox>>,
    /// How many of those are real, which is proved either way.
    pub real: u64,
    /// The other finite ends.
    pub singular: Vec<SingularEnd>,
    /// The product of the degrees.
    pub paths: u64,
    /// The paths that seem to go to infinity.
    pub diverged: u64,
    /// The paths whose end is not known.
    pub failed: u64,
    /// Whether `solutions` is proved to hold every solution: each path gave one, or the exact solver was used.
    pub proved: bool,
}

enum Outcome {
    Regular(Certified),
    Other(End),
}

struct Solver<'a> {
    homotopy: System,
    degrees: Vec<u64>,
    certifier: Certifier<'a>,
    memory: &'a Charge<'a>,
    cx: &'a Context,
}

impl Solver<'_> {
    fn outcome(&self, path: usize, tolerance: f64) -> Result<Outcome> {
        let _memory = self.cx.charge(Tracker::bytes(&self.homotopy, ORDER))?;
        let mut rest = path as u64;
        let mut start = vec![Complex::ONE];
        for &degree in &self.degrees {
            start.push(Complex::turn((rest % degree) as f64 / degree as f64));
            rest /= degree;
        }
        let end = track(&mut Tracker::new(&self.homotopy, tolerance, self.cx), &start)?;
        let End::Finite(point, _) = &end else { return Ok(Outcome::Other(end)) };
        self.memory.grow(point.len() * (COORDINATE_BYTES + 2 * self.certifier.bits as usize))?;
        Ok(self.certifier.certify(point)?.map_or(Outcome::Other(end), Outcome::Regular))
    }

    /// The outcome of each path. No two are the same regular solution.
    fn outcomes(&self, paths: usize) -> Result<Vec<Outcome>> {
        let mut outcomes = Vec::new();
        let mut open = Vec::from_iter(0..paths);
        for tolerance in TOLERANCES {
            for (index, batch) in open.chunks(BATCH).enumerate() {
                self.cx.report("paths", index * BATCH, open.len())?;
                let nanos = NANOS_PER_WORK * (batch.len() * self.homotopy.work()) as f64;
                let found = self.cx.map(nanos, batch, |&path| self.outcome(path, tolerance))?;
                // The list grows with the first round, so that a cancel never waits for millions of places.
                outcomes.resize_with(outcomes.len().max(paths.min((index + 1) * BATCH)), || Outcome::Other(End::Lost));
                batch.iter().zip(found).for_each(|(&path, outcome)| outcomes[path] = outcome);
            }
            let regular = Vec::from_iter(outcomes.iter().enumerate().filter_map(|(path, outcome)| match outcome {
                Outcome::Regular(certified) => Some((path, certified)),
                Outcome::Other(_) => None,
            }));
            let meet = |a: usize, b: usize| {
                let mut sides = regular[a].1.sides.iter().flatten().zip(regular[b].1.sides.iter().flatten());
                sides.all(|(a, b)| a[0] <= b[1] && b[0] <= a[1])
            };
            let centers = Vec::from_iter(regular.iter().map(|(_, certified)| &certified.center[..]));
            let shared = groups(&centers, &meet, self.cx)?.into_iter().filter(|group| group.len() > 1);
            let shared = Vec::from_iter(shared.map(|group| Vec::from_iter(group.into_iter().map(|k| regular[k].0))));
            shared.iter().flat_map(|group| &group[1..]).for_each(|&path| outcomes[path] = Outcome::Other(End::Lost));
            open = (0..paths).filter(|&path| matches!(outcomes[path], Outcome::Other(End::Lost))).collect();
            open.extend(shared.iter().map(|group| group[0]));
        }
        Ok(outcomes)
    }
}

/// Puts each point with the first that is the same. Only points within [`AGREEMENT`] of their size are compared.
fn groups(points: &[&[Complex]], same: &dyn Fn(usize, usize) -> bool, cx: &Context) -> Result<Vec<Vec<usize>>> {
    // A projection with unrelated weights keeps symmetric solutions apart.
    let project = |point: &&[Complex]| {
        let parts =
            point.iter().zip(2..).map(|(&x, k)| (x * Complex::turn(f64::from(k).ln())).re / f64::from(k).sqrt());
        parts.sum::<f64>()
    };
    let keys = Vec::from_iter(points.iter().map(project));
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut pace = cx.pace();
    for place in sort::places_by(keys.len(), &mut |a, b| keys[a].total_cmp(&keys[b])) {
        let window = AGREEMENT * points[place].len() as f64 * largest(points[place]).max(1.0);
        let mut home = None;
        for (index, group) in
            groups.iter().enumerate().rev().take_while(|(_, group)| keys[place] - keys[group[0]] <= window)
        {
            pace.step(COORDINATE_BYTES)?;
            if same(group[0], place) {
                home = Some(index);
                break;
            }
        }
        match home {
            Some(index) => groups[index].push(place),
            None => groups.push(vec![place]),
        }
    }
    Ok(groups)
}

/// The real points first, and then lexicographically, by leading bits that equal coordinates share.
fn sort_key(point: &[ComplexBox], is_real: bool) -> (bool, Vec<i64>) {
    const DROPPED_BITS: u32 = 16;
    let key = |part: &Interval| {
        let value = if part.contains_zero() { 0.0 } else { part.to_f64() };
        let size = ((value.abs().to_bits() + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS) as i64;
        if value < 0.0 { -size } else { size }
    };
    (!is_real, point.iter().flat_map(|x| [key(&x.re), key(&x.im)]).collect())
}

fn singular_ends(ends: &[(Vec<Complex>, f64)], units: &[i64], cx: &Context) -> Result<Vec<SingularEnd>> {
    /// The estimates of errors are rough, so a digit more is dropped.
    const DISTRUST: f64 = 10.0;
    let distance = |a: usize, b: usize| greatest(ends[a].0.iter().zip(&ends[b].0).map(|(&a, &b)| (a - b).size()));
    let same = |a: usize, b: usize| distance(a, b) <= AGREEMENT * largest(&ends[a].0).max(1.0);
    let end = |group: Vec<usize>| {
        let error = greatest(group.iter().map(|&k| ends[k].1.max(distance(k, group[0])))).max(f64::EPSILON);
        let point = ends[group[0]].0.iter().zip(units).map(|(x, &unit)| x.rounded(DISTRUST * error, unit)).collect();
        SingularEnd { point, paths: group.len() as u64 }
    };
    let points = Vec::from_iter(ends.iter().map(|(point, _)| &point[..]));
    let mut found = cx.map(0.0, groups(&points, &same, cx)?, |group| Ok(end(group)))?;
    sort::by_cached_key(&mut found, |end| sort_key(&end.point, end.point.iter().all(|x| x.im.contains_zero())));
    Ok(found)
}

/// γ·(x_k^degree - x_0^degree), in the homogeneous coordinates.
fn start_equation(k: usize, degree: u64, variables: usize, gamma: Complex) -> Rounded {
    let power = |variable: usize, coefficient| {
        let mut exponents = vec![0; variables];
        exponents[variable] = degree;
        Term { exponents, coefficient }
    };
    vec![power(1 + k, gamma), power(0, -gamma)]
}

/// Every solution from the exact solver, with whether it is real.
fn exact_solutions(ring: &Ring, equations: &[Poly], digits: u64, cx: &Context) -> Result<Vec<(Vec<ComplexBox>, bool)>> {
    let found = ring.solve(equations, &SolveOptions { digits, complex: true }, cx)?;
    if found.dimension > 0 {
        fail!(Undefined, "the solutions form a set of dimension {}, so no list holds them all", found.dimension);
    }
    let on_axis = |point: Vec<Interval>| point.into_iter().map(|re| ComplexBox { re, im: Interval::zero() }).collect();
    let real = found.real.into_iter().map(|point| (on_axis(point), true));
    Ok(real.chain(found.complex.into_iter().map(|point| (point, false))).collect())
}

/// Solves as many rational equations as the ring has variables, by following paths in floating point.
///
/// Each solution in the result has a proof. That there are no others is proved if every path gave one. If not, and the
/// context [certifies](Context::set_certify), the solutions are those of [`Ring::solve`], with the singular ones.
///
/// ```
/// use eliminant::{Coefficients, Context, Order, Ring, homotopy_solve};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Integers, &["x", "y"], Order::DegRevLex)?;
/// let found = homotopy_solve(&ring, &ring.parse_list("x^2 + y^2 - 1, y - x^2", &cx)?, 15, &cx)?;
/// assert!(found.proved && found.solutions.len() == 4);
/// assert_eq!(found.solutions[0][1].to_decimal(6), "0.618034");
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn homotopy_solve(ring: &Ring, equations: &[Poly], digits: u64, cx: &Context) -> Result<HomotopySolutions> {
    if digits > MAX_DIGITS {
        fail!(Limit, "{digits} digits are too many; the limit is {MAX_DIGITS}");
    }
    let bits = bits_for(digits)?.max(LEAST_BITS);
    let n = ring.vars();
    if equations.len() != n || n == 0 {
        fail!(
            BadArgument,
            "a homotopy needs as many equations as variables, and at least one, not {} and {n}",
            equations.len()
        );
    }
    let memory = cx.charge(0.0)?;
    let mut exact = exact_terms(ring, equations, &memory)?;
    let units = balance(&mut exact, n, cx)?;
    let target = Vec::from_iter(exact.iter_mut().map(rounded));
    let degrees = Vec::from_iter(target.iter().map(degree));
    let paths = degrees.iter().fold(1u64, |product, &degree| product.saturating_mul(degree));
    if paths > MAX_PATHS {
        fail!(Limit, "the product of the degrees is beyond the limit of {MAX_PATHS} paths");
    }
    memory.grow(2 * paths as usize * size_of::<Outcome>())?;
    let mut rng = cx.repeatable_rng();
    let start = (0..n).map(|k| start_equation(k, degrees[k], n + 1, Complex::random_unit(&mut rng)));
    let homotopy = System::new(&Vec::from_iter(target.iter().map(homogeneous).chain(start)), n + 1, &memory, cx)?;
    let system = System::new(&target, n, &memory, cx)?;
    let certifier = Certifier { system: &system, equations: &exact, bits, cx };
    let solver = Solver { homotopy, degrees, certifier, memory: &memory, cx };
    let mut found = HomotopySolutions {
        solutions: Vec::new(),
        real: 0,
        singular: Vec::new(),
        paths,
        diverged: 0,
        failed: 0,
        proved: false,
    };
    let mut regular = Vec::new();
    let mut singular = Vec::new();
    for outcome in solver.outcomes(paths as usize)? {
        cx.check()?;
        match outcome {
            Outcome::Regular(Certified { sides, is_real, .. }) => {
                let unscaled = sides.into_iter().zip(&units).map(|(parts, &unit)| {
                    let [re, im] = parts.map(|[low, high]| Interval::between(&low.shifted(unit), &high.shifted(unit)));
                    ComplexBox { re, im }
                });
                regular.push((Vec::from_iter(unscaled), is_real));
            }
            Outcome::Other(End::Finite(point, error)) => singular.push((point, error)),
            Outcome::Other(End::Diverged) => found.diverged += 1,
            Outcome::Other(End::Lost) => found.failed += 1,
        }
    }
    // By Bézout's theorem, so many regular solutions leave room for no other component.
    found.proved = regular.len() as u64 == paths;
    if cx.certifies() && !found.proved {
        regular = exact_solutions(ring, equations, digits, cx)?;
        found.proved = true;
    } else {
        found.singular = singular_ends(&singular, &units, cx)?;
    }
    found.real = regular.iter().filter(|(_, is_real)| *is_real).count() as u64;
    let mut keyed = cx.map(0.0, regular, |(point, is_real)| Ok((sort_key(&point, is_real), point)))?;
    sort::by(&mut keyed, |a, b| a.0.cmp(&b.0));
    found.solutions = keyed.into_iter().map(|(_, point)| point).collect();
    Ok(found)
}
