//! Boxes around the solutions x_i = g_i(t)/f'(t), by evaluation on enclosures of the roots of f.
//!
//! A root is narrowed until the quotients have their digits. A coordinate that stays near zero is tested exactly: it
//! is zero at the roots of gcd(f, g_i).

use crate::arith::Int;
use crate::basis::Univariate as Parametrized;
use crate::coeff::Integers;
use crate::control::{Context, Result};
use crate::poly::Poly;
use crate::poly::dense::Dense;
use crate::roots::complex::{Disc, crowded};
use crate::roots::interval::{ComplexBox, Interval};
use crate::roots::number::{Ball, ComplexBall, Float, MAX_DIGITS, bits_for};
use crate::roots::real::{Isolated, Ratio, RootLocation, common_factor};
use crate::roots::univariate::{Univariate, dense};
use crate::sort;
use once_cell::race::OnceBox;
use rustc_hash::FxHashMap;

/// The precision at which the roots of the eliminant are first isolated.
const FIRST_BITS: i64 = 100;

type Point = Vec<ComplexBox>;

/// A solution, and the digits to print it with.
#[derive(Clone)]
pub(super) struct Enclosure {
    pub point: Point,
    pub digits: u64,
}

/// A root of f, and how closely its solution is wanted.
struct Task {
    site: Site,
    bits: i64,
    digits: u64,
    point: Option<Point>,
}

/// A root of f: real, or above the real axis.
enum Site {
    Real(RootLocation),
    Complex(Disc),
}

/// A numerator g_i: the polynomial over an integer, and the factor of f at whose roots it does not vanish, if that is
/// not all of f.
struct Numerator {
    poly: Univariate,
    denominator: Int,
    support: OnceBox<Option<Univariate>>,
}

struct Quotients<'a> {
    /// f without its rational roots.
    rest: &'a Univariate,
    /// f', over its leading coefficient.
    slope: Numerator,
    numerators: Vec<Numerator>,
    cx: &'a Context,
}

impl Numerator {
    fn new(poly: &Poly, cx: &Context) -> Result<Numerator> {
        let coeffs = dense(&poly.value(&Integers).num, cx)?;
        let denominator = poly.denominator().as_integer();
        Ok(Numerator {
            poly: Univariate::new(coeffs),
            denominator: denominator.unwrap_or(Int::ONE),
            support: OnceBox::new(),
        })
    }
}

impl Site {
    fn refine(&mut self, bits: i64, cx: &Context) -> Result<()> {
        match self {
            Site::Real(place) => place.refine(bits, cx),
            Site::Complex(disc) => disc.refine(bits, cx),
        }
    }

    /// The values of a polynomial around a root that is not rational.
    fn range(&self, poly: &Univariate, cx: &Context) -> Result<ComplexBall> {
        match self {
            Site::Real(RootLocation::Bracketed(_, bracket)) => {
                Ok([poly.range(&bracket.low, &bracket.high, cx)?, Ball::integer(&Int::ZERO, 2)].into())
            }
            Site::Real(RootLocation::Rational(_)) => unreachable!("rational roots are substituted exactly"),
            Site::Complex(disc) => disc.range(poly, cx),
        }
    }
}

/// The bits by which a complex ball falls short of a relative accuracy; `None` if it holds zero.
fn shortfall(ComplexBall { re, im }: &ComplexBall, bits: i64) -> Option<i64> {
    let error = re.error().max(im.error());
    let size = re.middle.log2().max(im.middle.log2());
    (size > error + 2.0).then(|| (error - size).max(-1e15) as i64 + bits + 1)
}

impl Quotients<'_> {
    fn exact(&self, (a, b): &Ratio) -> Result<Point> {
        let value = |g: &Numerator| g.poly.homogeneous_value(a, b, self.slope.poly.degree(), self.cx);
        let slope = value(&self.slope)?;
        let coordinate = |g: &Numerator| {
            let above = &value(g)? * &self.slope.denominator;
            let below = &slope * &g.denominator;
            let common = above.gcd(&below);
            Ok(ComplexBox {
                re: Interval::point(&above.div_exact(&common), &below.div_exact(&common)),
                im: Interval::zero(),
            })
        };
        self.numerators.iter().map(coordinate).collect()
    }

    /// Whether the numerator is proved to vanish at the root.
    fn vanishes(&self, g: &Numerator, site: &Site) -> Result<bool> {
        let support = g.support.get_or_try_init(|| {
            let common = common_factor(self.rest, &g.poly, self.cx)?;
            let ring = Dense::new(&Integers, self.cx);
            let cofactor = if common.degree() > 0 {
                ring.divide(self.rest.coeffs.clone(), &ring.normalized(common.coeffs))?
            } else {
                None
            };
            Ok::<_, crate::Error>(Box::new(cofactor.map(Univariate::new)))
        })?;
        let Some(support) = support else { return Ok(false) };
        Ok(shortfall(&site.range(support, self.cx)?, 0).is_some())
    }

    /// The accuracy of the root that should give `bits` bits of coordinates that are not tiny.
    fn estimate(&self, site: &Site, bits: i64) -> Result<i64> {
        let Site::Real(RootLocation::Bracketed(_, bracket)) = site else { return Ok(bits + 32) };
        let point = &bracket.low;
        let slope = &self.slope.poly;
        let radius = point.log2() + 0.001;
        let top = slope.majorant(point.log2());
        let value = slope.signed_value(point, top - 256, top - 64 * slope.coeffs.len() as i64, self.cx)?;
        let steepest = self
            .numerators
            .iter()
            .chain([&self.slope])
            .map(|g| g.poly.slope(radius) - g.denominator.bits() as i64)
            .max();
        let size = value.as_ref().and_then(Float::top).map(|top| top - self.slope.denominator.bits() as i64);
        Ok(steepest.zip(size).map_or(0, |(steepest, size)| steepest + point.top() - size).max(0) + bits + 32)
    }

    fn enclose(&self, site: &mut Site, bits: i64) -> Result<Point> {
        if let Site::Real(RootLocation::Rational(ratio)) = site {
            return self.exact(ratio);
        }
        let cx = self.cx;
        let precision = bits + 16;
        let mut point = vec![None; self.numerators.len()];
        let mut accuracy = self.estimate(site, bits)?;
        loop {
            site.refine(accuracy, cx)?;
            let slope = site.range(&self.slope.poly, cx)?;
            let mut missing = shortfall(&slope, bits + 4).unwrap_or(accuracy / 2);
            if let Some(inverse) = slope.shortened(precision).inverse().filter(|_| missing <= 0) {
                for (g, coordinate) in self.numerators.iter().zip(&mut point).filter(|(_, known)| known.is_none()) {
                    let value = site.range(&g.poly, cx)?;
                    match shortfall(&value, bits + 4) {
                        Some(..=0) => {
                            let factor = Ball::fraction(&self.slope.denominator, &g.denominator, precision);
                            let quotient = &value.shortened(precision).scaled(&factor) * &inverse;
                            let [re, im] = [&quotient.re, &quotient.im].map(Interval::around);
                            *coordinate = Some(ComplexBox { re, im });
                        }
                        Some(more) => missing = missing.max(more),
                        None if self.vanishes(g, site)? => {
                            *coordinate = Some(ComplexBox { re: Interval::zero(), im: Interval::zero() })
                        }
                        None => missing = missing.max(accuracy / 2),
                    }
                }
                if point.iter().all(Option::is_some) {
                    return Ok(point.into_iter().flatten().collect());
                }
            }
            accuracy += missing.max(0) + 32;
        }
    }
}

/// Sorts by one part after another. Parts whose intervals are linked by overlaps count as equal.
fn sorted(enclosures: Vec<Enclosure>, cx: &Context) -> Result<Vec<Enclosure>> {
    let points: Vec<&Point> = enclosures.iter().map(|enclosure| &enclosure.point).collect();
    let mut ranks = vec![Vec::new(); points.len()];
    let mut order = (0..points.len()).collect::<Vec<_>>();
    for index in 0..2 * points.first().map_or(0, |point| point.len()) {
        cx.check()?;
        let part = |i: usize| if index % 2 == 0 { &points[i][index / 2].re } else { &points[i][index / 2].im };
        sort::by(&mut order, |&a, &b| part(a).compare_end(0, part(b), 0));
        for (rank, run) in order.chunk_by(|&a, &b| part(a).meets(part(b))).enumerate() {
            run.iter().for_each(|&i| ranks[i].push(rank));
        }
    }
    let mut ranked: Vec<_> = ranks.into_iter().zip(enclosures).collect();
    sort::by(&mut ranked, |a, b| a.0.cmp(&b.0));
    Ok(ranked.into_iter().map(|(_, enclosure)| enclosure).collect())
}

/// Which solutions would print as another one does, though their boxes are apart. The first `real` ones are real.
fn alike(enclosures: &[Enclosure], real: usize, cx: &Context) -> Result<Vec<bool>> {
    let mut first_with = FxHashMap::default();
    let mut alike = vec![false; enclosures.len()];
    for (index, Enclosure { point, digits }) in enclosures.iter().enumerate() {
        cx.check()?;
        let shown = |x: &ComplexBox| if index < real { [x.re.shown(*digits), x.im.shown(1)] } else { x.shown(*digits) };
        let first = *first_with.entry(point.iter().map(shown).collect::<Vec<_>>()).or_insert(index);
        if first != index {
            alike[first] = true;
            alike[index] = true;
        }
    }
    Ok(alike)
}

/// Disjoint boxes for the real solutions, and for the others if `complex` holds. No two print alike.
pub(super) fn enclose(found: &Parametrized, digits: u64, complex: bool, cx: &Context) -> Result<[Vec<Enclosure>; 2]> {
    let bits = bits_for(digits)?;
    let bytes = found.numerators.iter().chain([&found.polynomial]).map(|poly| poly.value(&Integers).num.bytes());
    let _memory = cx.charge(4.0 * bytes.sum::<usize>() as f64)?;
    // The numerator of a monic polynomial is primitive.
    let f = dense(&found.polynomial.value(&Integers).num, cx)?;
    let poly = Univariate::new(Dense::new(&Integers, cx).derivative(&f));
    let denominator = f[f.len() - 1].clone();
    let isolated = Isolated::new(f, FIRST_BITS, false, None, cx)?;
    let slope = Numerator { poly, denominator, support: OnceBox::new() };
    let numerators = cx.map(0.0, &found.numerators, |g| Numerator::new(g, cx))?;
    let quotients = Quotients { rest: &isolated.rest, slope, numerators, cx };
    let real = isolated.places.len();
    let discs = if complex { Disc::all(&isolated, None, cx)? } else { Vec::new() };
    let sites = isolated.places.iter().cloned().map(Site::Real).chain(discs.into_iter().map(Site::Complex));
    let mut tasks: Vec<Task> = sites.map(|site| Task { site, bits, digits, point: None }).collect();
    loop {
        cx.report("boxes", 0, 0)?;
        let work = 200.0 * (tasks.len() * isolated.rest.coeffs.len() * (found.numerators.len() + 10)) as f64;
        let mut enclosures = cx.map(work, &mut tasks, |task| {
            let point = match &task.point {
                Some(point) => point.clone(),
                None => task.point.insert(quotients.enclose(&mut task.site, task.bits)?).clone(),
            };
            Ok(Enclosure { point, digits: task.digits })
        })?;
        let conjugate =
            |upper: &Enclosure| Enclosure { point: upper.point.iter().map(ComplexBox::conjugate).collect(), ..*upper };
        let conjugates: Vec<Enclosure> = enclosures[real..].iter().map(conjugate).collect();
        enclosures.extend(conjugates);
        if enclosures.len() > 1 {
            let clash = |a: &Enclosure, b: &Enclosure| a.point.iter().zip(&b.point).all(|(a, b)| a.meets(b));
            let clashes = crowded(&enclosures, |one| &one.point[one.point.len() - 1].re, clash, cx)?;
            if clashes.contains(&true) {
                for (task, _) in tasks.iter_mut().zip(clashes).filter(|(_, clashes)| *clashes) {
                    task.bits *= 2;
                    task.point = None;
                }
                continue;
            }
            // A conjugate prints like another solution only if its own partner does, so the tasks are enough.
            let alike = alike(&enclosures, real, cx)?;
            let wanting = tasks.iter_mut().zip(alike).filter(|(task, alike)| *alike && task.digits < MAX_DIGITS);
            let mut is_settled = true;
            for (task, _) in wanting {
                task.digits = (2 * task.digits).min(MAX_DIGITS);
                task.bits = task.bits.max(bits_for(task.digits)?);
                task.point = None;
                is_settled = false;
            }
            if !is_settled {
                continue;
            }
        }
        let others = enclosures.split_off(real);
        return Ok([sorted(enclosures, cx)?, sorted(others, cx)?]);
    }
}
