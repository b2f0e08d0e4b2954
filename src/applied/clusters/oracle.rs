//! A polynomial that is evaluated and not expanded: its terms, and steps that are applied to it again and again.
//!
//! One value costs O(log gap) products for each term of the start, and of each step that is taken.

use crate::applied::complex::{Disc, Invertible, Number, afford_numbers};
use crate::applied::rationals::check_rational;
use crate::arith::{Int, binary_power};
use crate::control::{Context, Pace, Result, fail};
use crate::poly::Poly;
use crate::sort;
use std::cell::RefCell;
use std::cmp::Reverse;
use std::ops::Range;

/// A value has about this many times the bits of the point, and MPFR's exponents must hold that.
const MAX_DEGREE: u64 = 1 << 40;

/// coefficient·z^`own`·w^`previous`, where w is the value so far.
struct Term {
    previous: u64,
    own: u64,
    numerator: Int,
    denominator: Int,
}

/// Terms, in descending order of `previous` and then of `own`.
struct Step(Vec<Term>);

pub(super) struct Oracle {
    /// Free of w.
    start: Step,
    steps: Vec<Step>,
    /// The steps to take, as indices modulo their number.
    schedule: Range<u64>,
    /// Exact, and not a mere bound.
    pub degree: u64,
}

impl Step {
    fn new(poly: &Poly, var: usize, previous: Option<usize>, cx: &Context) -> Result<Step> {
        let mut terms = cx.map(0.0, &poly.terms()?, |term| {
            Ok(Term {
                previous: previous.map_or(0, |previous| term.exponents[previous]),
                own: term.exponents[var],
                numerator: Int::from(&term.numerator),
                denominator: Int::from(&term.denominator),
            })
        })?;
        sort::by_key(&mut terms, |term| Reverse((term.previous, term.own)));
        Ok(Step(terms))
    }

    /// The degree of the result for a w of this degree; `None` if leading terms might cancel.
    fn degree(&self, of_previous: u64) -> Result<Option<u64>> {
        let degrees = self.0.iter().map(|term| term.previous.saturating_mul(of_previous).saturating_add(term.own));
        let Some(degree) = degrees.clone().max() else { return Ok(None) };
        if degree > MAX_DEGREE {
            fail!(Limit, "the degree of the polynomial exceeds 2^{}", MAX_DEGREE.ilog2());
        }
        Ok((degrees.filter(|&other| other == degree).count() == 1).then_some(degree))
    }
}

/// The one variable besides `var` that occurs, if there is one.
fn other_variable(polys: &[Poly], var: usize) -> Result<Option<usize>> {
    let mut found = None;
    for poly in polys {
        let names = poly.ring().variables();
        for other in (0..names.len()).filter(|&other| other != var) {
            if poly.degree(other)? > Some(0)
                && let Some(first) = found.replace(other).filter(|&first| first != other)
            {
                let [var, first, other] = [var, first, other].map(|var| &names[var]);
                fail!(BadArgument, "only one variable besides {var} may occur, but both {first} and {other} do");
            }
        }
    }
    Ok(found)
}

impl Oracle {
    pub(super) fn new(poly: &Poly, steps: &[Poly], var: usize, repeat: u64, cx: &Context) -> Result<Oracle> {
        let ring = poly.ring();
        check_rational(ring, "counting roots")?;
        steps.iter().try_for_each(|step| ring.check_same(step.ring()))?;
        // This refuses a variable that the ring lacks.
        poly.degree(var)?;
        if let Some(other) = other_variable(std::slice::from_ref(poly), var)? {
            let [var, other] = [var, other].map(|var| &ring.variables()[var]);
            fail!(BadArgument, "the first polynomial must be one in {var} alone, but {other} occurs");
        }
        let previous = other_variable(steps, var)?;
        let Some(count) = repeat.checked_mul(steps.len() as u64) else { fail!(Limit, "there are too many steps") };
        let programs = cx.map(0.0, steps, |step| Step::new(step, var, previous, cx))?;
        let place = |index: u64| (index % steps.len() as u64) as usize;
        let mut start = poly.clone();
        let mut expanded = 0;
        let mut degree = start.degree(var)?;
        for index in 0..count {
            cx.check()?;
            // A constant is cheap to expand, and its powers would escape the limit on the degree.
            let known = degree.filter(|&degree| degree > 0);
            degree = known.map(|degree| programs[place(index)].degree(degree)).transpose()?.flatten();
            // Only the expansion tells the degree here. That is rare after the first steps, where it is cheap.
            if degree.is_none() {
                for index in expanded..=index {
                    let values = Vec::from_iter(previous.map(|previous| (previous, start)));
                    start = steps[place(index)].substitute(&values, cx)?;
                }
                expanded = index + 1;
                degree = start.degree(var)?;
            }
        }
        let Some(degree) = degree else { fail!(Undefined, "every number is a root of the zero polynomial") };
        let start = Step::new(&start, var, None, cx)?;
        start.degree(0)?;
        Ok(Oracle { start, steps: programs, schedule: expanded..count, degree })
    }

    /// Roughly the number of products in one value.
    pub(super) fn products(&self) -> f64 {
        let terms: usize = self.steps.iter().map(|step| step.0.len()).sum();
        let rounds = (self.schedule.end - self.schedule.start) as f64 / self.steps.len().max(1) as f64;
        self.start.0.len() as f64 + terms as f64 * rounds + (self.degree as f64).log2()
    }

    /// Rounds the coefficients once, for many points.
    pub(super) fn evaluator<'a, T: Number>(&'a self, precision: i64, cx: &'a Context) -> Result<Evaluator<'a, T>> {
        let all = || std::iter::once(&self.start).chain(&self.steps);
        afford_numbers(all().map(|step| step.0.len()).sum(), precision, cx)?;
        let mut pace = cx.pace();
        let mut rounded = |term: &Term| {
            pace.step(product_work(precision))?;
            Ok(T::from_disc(Disc::fraction(&term.numerator, &term.denominator, precision)))
        };
        let coefficients = all().map(|step| step.0.iter().map(&mut rounded).collect()).collect::<Result<_>>()?;
        Ok(Evaluator {
            oracle: self,
            coefficients,
            one: T::integer(&Int::ONE, precision),
            precision,
            pace: pace.into(),
            cx,
        })
    }
}

/// Of two complex numbers, in the units of a pace.
fn product_work(precision: i64) -> usize {
    /// Allocations outweigh the arithmetic at low precision.
    const OVERHEAD: usize = 500;
    OVERHEAD + precision as usize
}

pub(super) struct Evaluator<'a, T> {
    oracle: &'a Oracle,
    /// Those of the start, and then those of each step.
    coefficients: Vec<Vec<T>>,
    one: T,
    precision: i64,
    pace: RefCell<Pace<'a>>,
    cx: &'a Context,
}

/// The first coefficients of a power series. Those beyond its end are zero.
type Series<T> = Vec<T>;

fn sum<T: Number>(mut a: Series<T>, b: &[T]) -> Series<T> {
    a.iter_mut().zip(b).for_each(|(a, b)| *a = a.plus(b));
    a.extend_from_slice(&b[a.len().min(b.len())..]);
    a
}

impl<T: Number> Evaluator<'_, T> {
    /// Of series that are not empty.
    fn product(&self, a: &[T], b: &[T], count: usize) -> Result<Series<T>> {
        let coefficient = |k: usize| {
            let first = (k + 1).saturating_sub(b.len());
            let last = k.min(a.len() - 1);
            self.pace.borrow_mut().step((last + 1 - first) * product_work(self.precision))?;
            Ok((first..last).fold(a[last].times(&b[k - last]), |sum, i| sum.plus(&a[i].times(&b[k - i]))))
        };
        (0..count.min(a.len() + b.len() - 1)).map(coefficient).collect()
    }

    /// Σ value·base^exponent, by Horner's rule. The exponents descend.
    fn horner(&self, terms: &[(u64, Series<T>)], base: &[T], count: usize) -> Result<Series<T>> {
        let mut total = Series::new();
        for (index, (exponent, value)) in terms.iter().enumerate() {
            total = sum(total, value);
            let gap = exponent - terms.get(index + 1).map_or(0, |next| next.0);
            if gap > 0 {
                total =
                    self.product(&total, &binary_power(&base.to_vec(), gap, |a, b| self.product(a, b, count))?, count)?;
            }
        }
        Ok(total)
    }

    fn apply(&self, step: &Step, coefficients: &[T], z: &[T], w: &[T], count: usize) -> Result<Series<T>> {
        let mut coefficients = coefficients.iter();
        let mut rows = Vec::new();
        for row in step.0.chunk_by(|a, b| a.previous == b.previous) {
            let terms: Vec<_> =
                row.iter().zip(&mut coefficients).map(|(term, c)| (term.own, vec![c.clone()])).collect();
            rows.push((row[0].previous, self.horner(&terms, z, count)?));
        }
        self.horner(&rows, w, count)
    }

    /// The first `count` coefficients of p(point + t).
    pub(super) fn taylor(&self, point: &T, count: usize) -> Result<Series<T>> {
        /// So many series are alive at once, besides one for each power of w in a step.
        const SERIES: usize = 8;
        let Oracle { start, steps, schedule, .. } = self.oracle;
        if count > 2 {
            let rows = steps.iter().map(|step| step.0.len()).max().unwrap_or(0);
            afford_numbers(count.saturating_mul(SERIES + rows), self.precision, self.cx)?;
        }
        let z = [point.clone(), self.one.clone()];
        let mut value = self.apply(start, &self.coefficients[0], &z, &[], count)?;
        for index in schedule.clone() {
            self.pace.borrow_mut().step(product_work(self.precision))?;
            let place = (index % steps.len() as u64) as usize;
            value = self.apply(&steps[place], &self.coefficients[place + 1], &z, &value, count)?;
        }
        value.resize_with(count, || T::integer(&Int::ZERO, self.precision));
        Ok(value)
    }
}

impl<T: Invertible> Evaluator<'_, T> {
    /// The first `count` Cauchy sums on at least q points of a circle: the means of ζʰ⁺¹·r·p'/p at c + r·ζ, over the
    /// q-th roots of unity ζ. A root c + r·α adds αʰ/(1 - α^q) to each, so they are near the power sums of the α inside
    /// the circle. `None` if p may vanish at one of the points.
    pub(super) fn cauchy_sums(&self, center: &T, radius: &T, q: u64, count: usize) -> Result<Option<Vec<T>>> {
        /// Beyond this precision a sine costs more than twice the points do, and would keep a cancel waiting.
        const SINE_BITS: i64 = 2048;
        let q = if self.precision > SINE_BITS { q.next_power_of_two() } else { q }.max(4);
        let turn = T::from_disc(Disc::root_of_unity(q, self.precision));
        let weight = T::from_disc(Disc::fraction(&Int::ONE, &Int::from(q), self.precision)).times(radius);
        let mut sums = Series::new();
        let mut direction = self.one.clone();
        for _ in 0..q {
            let series = self.taylor(&center.plus(&radius.times(&direction)), 2)?;
            let Some(inverse) = series[0].inverse() else { return Ok(None) };
            let mut terms = vec![series[1].times(&inverse).times(&direction)];
            for h in 1..count {
                terms.push(terms[h - 1].times(&direction));
            }
            sums = sum(sums, &terms);
            direction = direction.times(&turn);
        }
        Ok(Some(sums.iter().map(|sum| sum.times(&weight)).collect()))
    }
}
