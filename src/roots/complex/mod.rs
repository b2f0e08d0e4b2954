//! Complex roots in disjoint discs.
//!
//! The real roots come from their own isolation, and [`secular`] finds the others, or failing that [`subdivision`].
//! Newton's method narrows them: the disc of radius n·|p/p'| around any point holds a root.

mod secular;
mod subdivision;
mod wide;

pub(crate) use wide::Wide;

use super::interval::{ComplexBox, Interval};
use super::number::{Ball, ComplexBall, Dyadic, Float, bits_for};
use super::real::{Isolated, RootLocation, isolate_parts, merge};
use super::univariate::Univariate;
use crate::control::{AUTO, Algorithm, Context, Result, algorithms, fail};
use crate::poly::Poly;
use crate::sort;
use std::sync::Arc;

algorithms! {
    /// The ways to isolate the roots that are not real.
    Method for "complex roots" { Secular = "secular", Subdivision = "subdivision" }
}

/// The real and the imaginary part.
pub(crate) type Point = [Dyadic; 2];

/// A disc in the complex plane that holds one distinct root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ComplexRoot {
    /// The centre, whose parts are exact. It is real just if the root is.
    pub center: ComplexBox,
    /// The radius, which is exact; zero for a rational root.
    pub radius: Interval,
    /// The square around the disc, or the interval if the root is real. The squares of two roots do not meet.
    pub enclosure: ComplexBox,
    /// How often it is a root.
    pub multiplicity: u64,
}

/// The size of a point's magnitude, to the precision of a float.
fn size([re, im]: &Point) -> f64 {
    let small = re.log2().min(im.log2());
    let large = re.log2().max(im.log2());
    if large.is_finite() { large + (2.0 * (small - large)).exp2().ln_1p() / 4f64.ln() } else { large }
}

/// The value up to 2^error, and if `count` is 2, the derivative up to 2^error·n/|point|.
fn evaluate(poly: &Univariate, point: &Point, count: usize, error: i64, cx: &Context) -> Result<Vec<[Float; 2]>> {
    let precision = poly.precision(size(point), error, cx)?;
    let [re, im] = point.each_ref().map(Float::exact);
    let zero = || [Float::zero(precision), Float::zero(precision)];
    let mut series = (0..count).map(|_| zero()).collect::<Vec<_>>();
    let [mut first, mut second] = zero();
    let mut terms = poly.terms().rev().peekable();
    let mut pace = cx.pace();
    for degree in (0..=poly.degree()).rev() {
        for k in (0..count).rev() {
            let (lower, [[a, b], ..]) = series.split_at_mut(k) else { continue };
            first.set_product(a, &im);
            second.set_product(b, &im);
            a.multiply(&re);
            a.decrease(&second);
            b.multiply(&re);
            b.increase(&first);
            if let Some([c, d]) = lower.last() {
                a.increase(c);
                b.increase(d);
            }
        }
        if let Some((_, coefficient)) = terms.next_if(|term| term.0 == degree) {
            series[0][0].increase(coefficient);
        }
        pace.step(32 + precision as usize / 8)?;
    }
    Ok(series)
}

/// A root above the real axis, within 2^radius of the centre.
#[derive(Clone)]
pub(crate) struct Disc {
    poly: Arc<Univariate>,
    center: Point,
    radius: i64,
    /// A point, and the size of a radius around it that holds no other root.
    home: (Point, i64),
}

impl Disc {
    /// The roots above the real axis.
    pub(crate) fn all(part: &Isolated, method: Option<Method>, cx: &Context) -> Result<Vec<Disc>> {
        let middle = |place: &RootLocation| match place {
            RootLocation::Bracketed(_, bracket) => Some([bracket.low.middle(&bracket.high), Dyadic::default()]),
            RootLocation::Rational(_) => None,
        };
        let poly = &part.rest;
        let real = part.places.iter().filter_map(middle).collect::<Vec<_>>();
        let pairs = (poly.degree() - real.len()) / 2;
        if pairs == 0 {
            return Ok(Vec::new());
        }
        let found = if method == Some(Method::Subdivision) { None } else { secular::isolate(poly, real, cx)? };
        let found = found.map_or_else(|| subdivision::isolate(poly, cx), Ok)?;
        let above = found.into_iter().filter(|([_, im], radius, _)| *im > Dyadic::power_of_two(*radius));
        let disc = |(center, radius, room): (Point, _, _)| Disc {
            poly: poly.clone(),
            home: (center.clone(), room),
            center,
            radius,
        };
        let discs: Vec<Disc> = above.map(disc).collect();
        if discs.len() != pairs {
            fail!(Internal, "the counts of the real and the complex roots disagree");
        }
        Ok(discs)
    }

    pub(crate) fn accuracy(&self) -> i64 {
        size(&self.center) as i64 - 2 - self.radius
    }

    /// Narrows it to this relative accuracy.
    pub(crate) fn refine(&mut self, bits: i64, cx: &Context) -> Result<()> {
        if self.accuracy() >= bits {
            return Ok(());
        }
        let poly = self.poly.clone();
        let scale = size(&self.center).floor() as i64;
        let log = self.poly.log_len();
        // The bits that cancellation takes from the derivative, found by trial.
        let mut lost = 0;
        let mut aim = self.accuracy().max(32);
        for _ in 0..128 {
            let wanted = (2 * aim).min(bits) + 2 * log + 16;
            let error = poly.majorant(size(&self.center)) - lost - wanted;
            let series = evaluate(&poly, &self.center, 2, error, cx)?;
            let [value, slope] = [0, 1].map(|k| series[k][0].top().max(series[k][1].top()));
            let value = value.unwrap_or(error);
            let slope = slope.unwrap_or(error - scale);
            if slope + scale < error + wanted - 4 {
                lost += if slope + scale > error + log + 8 { error + wanted - slope - scale } else { wanted + lost };
                continue;
            }
            let radius = value.max(error) - slope + log + 4;
            let moved = size(&[0, 1].map(|part| &self.center[part] - &self.home.0[part]));
            if moved.max(radius as f64) + 2.0 > self.home.1 as f64 {
                break;
            }
            if scale - 2 - radius > bits {
                self.radius = radius;
                return Ok(());
            }
            let [[a, b], [c, d]] = [0, 1].map(|k| series[k].each_ref().map(|part| part.rounded(wanted + 8)));
            let norm = &(&c * &c) + &(&d * &d);
            let step = [&(&a * &c) + &(&b * &d), &(&b * &c) - &(&a * &d)].map(|part| (&part / &norm).to_dyadic());
            self.center = [0, 1].map(|part| (&self.center[part] - &step[part]).floor(scale - wanted));
            aim = (2 * aim).min(bits);
        }
        fail!(Internal, "Newton's method left the disc of a complex root")
    }

    /// Holds the values that a polynomial takes on the disc.
    pub(crate) fn range(&self, other: &Univariate, cx: &Context) -> Result<ComplexBall> {
        let reach = size(&self.center) + (self.radius as f64 - size(&self.center) + 1.0).exp2();
        let error = other.slope(reach) + self.radius;
        Ok(evaluate(other, &self.center, 1, error, cx)?.swap_remove(0).map(|part| Ball::new(part, error + 1)).into())
    }

    fn enclosure(&self) -> ComplexBox {
        let radius = Dyadic::power_of_two(self.radius);
        let [re, im] = self.center.each_ref().map(|part| Interval::between(&(part - &radius), &(part + &radius)));
        ComplexBox { re, im }
    }

    fn describe(&self, multiplicity: u64) -> ComplexRoot {
        let exact = |value: &Dyadic| Interval::between(value, value);
        let center = ComplexBox { re: exact(&self.center[0]), im: exact(&self.center[1]) };
        let radius = exact(&Dyadic::power_of_two(self.radius));
        ComplexRoot { center, radius, enclosure: self.enclosure(), multiplicity }
    }
}

impl ComplexBox {
    pub(crate) fn conjugate(&self) -> ComplexBox {
        ComplexBox { re: self.re.clone(), im: self.im.negated() }
    }

    pub(crate) fn meets(&self, other: &ComplexBox) -> bool {
        self.re.meets(&other.re) && self.im.meets(&other.im)
    }
}

/// The items, sorted by the lower ends of their keys, that clash with another one whose key meets theirs.
pub(crate) fn crowded<T>(
    items: &[T],
    key: impl Fn(&T) -> &Interval,
    clash: impl Fn(&T, &T) -> bool,
    cx: &Context,
) -> Result<Vec<bool>> {
    let mut order = (0..items.len()).collect::<Vec<_>>();
    let mut crowded = vec![false; items.len()];
    sort::by(&mut order, |&a, &b| key(&items[a]).compare_end(0, key(&items[b]), 0));
    for (position, &i) in order.iter().enumerate() {
        cx.check()?;
        for &j in order[position + 1..].iter().take_while(|&&j| !key(&items[i]).precedes(key(&items[j]))) {
            if clash(&items[i], &items[j]) {
                (crowded[i], crowded[j]) = (true, true);
            }
        }
    }
    Ok(crowded)
}

fn real_root(interval: Interval, multiplicity: u64) -> ComplexRoot {
    let [low, high] = &interval.ends;
    let twice = &interval.denominator << 1;
    let center = ComplexBox { re: Interval::point(&(low + high), &twice), im: Interval::zero() };
    let radius = Interval::point(&(high - low), &twice);
    ComplexRoot { center, radius, enclosure: ComplexBox { re: interval, im: Interval::zero() }, multiplicity }
}

impl Poly {
    /// The distinct complex roots of a polynomial over Q in one variable, in disjoint discs.
    ///
    /// The real roots come first, ascending; then conjugate pairs by their real parts, the lower root first. Each
    /// radius is below 10^-`digits` times the magnitude of the root. Algorithms: `secular`, and `subdivision`, which is
    /// far slower and takes over if that does not converge.
    pub fn complex_roots(&self, digits: u64, cx: &Context) -> Result<Vec<ComplexRoot>> {
        self.complex_roots_by(digits, cx.algorithm(), cx)
    }

    pub(crate) fn complex_roots_by(&self, digits: u64, algorithm: Algorithm, cx: &Context) -> Result<Vec<ComplexRoot>> {
        let bits = bits_for(digits)?;
        let method = Method::forced(algorithm)?;
        let mut discs = Vec::new();
        let parts = isolate_parts(self, "complex roots", bits, AUTO, cx)?;
        for (part, multiplicity) in &parts {
            discs.extend(Disc::all(part, method, cx)?.into_iter().map(|disc| (disc, *multiplicity, bits)));
        }
        loop {
            let work = discs.iter().map(|(disc, _, bits)| 10.0 * disc.poly.degree() as f64 * *bits as f64).sum();
            let boxes =
                cx.map(work, &mut discs, |(disc, _, bits)| disc.refine(*bits, cx).map(|()| disc.enclosure()))?;
            let crowded = crowded(&boxes, |square| &square.re, ComplexBox::meets, cx)?;
            if !crowded.contains(&true) {
                break;
            }
            discs.iter_mut().zip(crowded).filter(|(_, crowded)| *crowded).for_each(|(disc, _)| disc.2 *= 2);
        }
        // A disc is far smaller than its height, so real discs below half the least height meet no other.
        let height = discs.iter().map(|(disc, ..)| disc.center[1].top() - 3).min();
        let mut roots = Vec::new();
        for (mut place, multiplicity) in merge(&parts, cx)? {
            if let (RootLocation::Bracketed(_, bracket), Some(height)) = (&place, height) {
                place.refine(bracket.low.top().max(bracket.high.top()) - height, cx)?;
            }
            roots.push(real_root(place.interval(), multiplicity));
        }
        sort::by(&mut discs, |a, b| a.0.center[0].cmp(&b.0.center[0]));
        // Real parts that cannot be told apart count as equal.
        for run in discs.chunk_by_mut(|a, b| a.0.enclosure().re.meets(&b.0.enclosure().re)) {
            sort::by(run, |a, b| a.0.center[1].cmp(&b.0.center[1]));
        }
        for upper in discs.iter().map(|(disc, multiplicity, _)| disc.describe(*multiplicity)) {
            let center = upper.center.conjugate();
            let enclosure = upper.enclosure.conjugate();
            roots.extend([ComplexRoot { center, enclosure, ..upper.clone() }, upper]);
        }
        Ok(roots)
    }
}
