//! The functions modulo one prime, by sparse interpolation of their denominators and then of their numerators.
//!
//! A denominator Q is known only up to a factor on each line, but Q(point)/Q(centre) for a fixed centre is a polynomial
//! in the point, and one line gives its value. With t terms and total degree d, that takes O(t·d) points of the black box.
//! A numerator is a function times Q, and takes O(t).

use super::BlackBox;
use super::lines::{Lines, Nodes, Profile};
use crate::arith::Fp;
use crate::coeff::Domain;
use crate::control::{Context, Result, Rng};
use crate::poly::Sparse;
use crate::poly::images::{Images, Probe, Problem, Support, lane, set_lane};
use crate::poly::sparse::Builder;
use crate::sort;
use rustc_hash::FxHashMap;

type Numerators = super::Numerators<Fp>;

/// From the values of the inputs to those of the outputs, unless the point is unlucky.
type Evaluate<'a> = &'a (dyn Fn(&[u64]) -> Result<Option<Vec<u64>>> + Sync);

/// Polynomials in the parameters, given by their values where those of some inputs are these.
struct Values<'a> {
    count: usize,
    nanos: usize,
    at: Evaluate<'a>,
}

impl Problem<Fp> for Values<'_> {
    fn outputs(&self) -> usize {
        self.count
    }

    fn work(&self) -> f64 {
        4.0 * self.nanos as f64
    }

    fn images(&self, _: &Fp, values: Vec<u64>, width: usize, cx: &Context) -> Result<Images<Fp>> {
        let points = cx.map((width * self.nanos) as f64, 0..width, |i| (self.at)(&lane(&values, width, i)))?;
        let (mut images, lucky) = (vec![0; self.count * width], points.iter().map(Option::is_some).collect());
        points
            .into_iter()
            .enumerate()
            .for_each(|(i, point)| set_lane(&mut images, width, i, point.into_iter().flatten()));
        Ok((images, lucky))
    }
}

struct Interpolation<'a> {
    black_box: &'a BlackBox<'a>,
    /// Bounds for each parameter.
    degrees: Vec<u64>,
    rng: &'a mut Rng,
}

impl Interpolation<'_> {
    /// The inputs are the parameters and then `more`.
    fn run(
        &mut self,
        problem: &Values,
        more: &[Sparse<Fp>],
        shapes: Option<Vec<Sparse<Fp>>>,
    ) -> Result<Option<Vec<Sparse<Fp>>>> {
        if problem.count == 0 {
            return Ok(Some(Vec::new()));
        }
        let (f, count) = (self.black_box.f, self.degrees.len());
        let parameters: Vec<_> = (0..count).map(|i| Sparse::power_of(f, count, i, 1)).collect();
        let inputs: Vec<_> = parameters.iter().chain(more).collect();
        let (support, coeffs) = (
            &Support::new(&inputs, &Vec::from_iter(0..count), self.black_box.cx)?,
            &inputs.iter().flat_map(|input| &input.coeffs).copied().collect::<Vec<_>>(),
        );
        let probe = Probe { f, support, coeffs, problem, cx: self.black_box.cx };
        match shapes {
            Some(shapes) => probe.on_shapes(&shapes, self.rng),
            None => Ok(probe
                .ben_or_tiwari(std::slice::from_ref(&(0..problem.count)), &self.degrees, self.rng)?
                .map(|found| found.1)),
        }
    }

    fn denominators(&mut self, lines: &Lines, known: Option<&Numerators>) -> Result<Option<Vec<Sparse<Fp>>>> {
        let [centre, direction] = [(); 2].map(|()| self.black_box.random_point(self.rng));
        let Some(profiles) = lines.survey([&centre, &direction], self.rng)? else { return Ok(None) };
        // Of the rows with one denominator, that with the lowest degree needs the shortest lines.
        let mut rows = Vec::from_iter((0..profiles.len()).filter(|&row| profiles[row].denominator.len() > 1));
        sort::by_key(&mut rows, |&row| profiles[row].degree);
        let (mut places, mut chosen) = (FxHashMap::default(), Vec::new());
        for row in rows {
            places.entry(&profiles[row].denominator).or_insert_with(|| {
                chosen.push((row, profiles[row].denominator.len() - 1));
                chosen.len() - 1
            });
        }
        let count = chosen.iter().map(|&(row, degree)| profiles[row].degree + degree + 1).max().unwrap_or(1);
        let nodes: Nodes = lines.nodes(Vec::new(), count, self.rng)?;
        let at = &|point: &[u64]| lines.ratios(&centre, point, &nodes, &chosen);
        let shapes = known.map(|known| chosen.iter().map(|&(row, _)| known[row][0].clone()).collect());
        let problem = Values { count: chosen.len(), nanos: count * self.black_box.nanos, at };
        let Some(found) = self.run(&problem, &[], shapes)? else { return Ok(None) };
        let one = Sparse::constant(self.black_box.f, self.degrees.len(), 1);
        let of = |profile: &Profile| {
            places.get(&profile.denominator).map_or(&one, |&place| &found[place]).clone().normalized()
        };
        Ok(Some(profiles.iter().map(of).collect()))
    }
}

/// The polynomial in one parameter with these coefficients, lowest first.
fn univariate(f: &Fp, count: usize, var: usize, coeffs: &[u64]) -> Sparse<Fp> {
    let mut builder = Builder::new(f, count);
    coeffs.iter().enumerate().rev().for_each(|(e, &coeff)| builder.push_factors(&[(var, e as u64)], coeff));
    builder.finish()
}

/// The image, which has the terms of one that is `known` modulo another prime; nothing on bad luck.
pub(super) fn interpolate(
    black_box: &BlackBox,
    known: Option<&Numerators>,
    rng: &mut Rng,
) -> Result<Option<Numerators>> {
    let (f, lines, point) = (black_box.f, Lines::new(black_box, rng), black_box.random_point(rng));
    let (count, mut axes) = (point.len(), Vec::new());
    for var in 0..count {
        let (mut start, mut direction) = (point.clone(), vec![0; count]);
        (start[var], direction[var]) = (0, 1);
        let Some(profiles) = lines.survey([&start, &direction], rng)? else { return Ok(None) };
        axes.push(profiles);
    }
    let degrees: Vec<u64> = axes.iter().map(|axis| axis.iter().map(|p| p.degree as u64).max().unwrap_or(0)).collect();
    let active: Vec<usize> = (0..count).filter(|&var| degrees[var] > 0).collect();
    let mut shapes = known.map(|known| known.iter().flat_map(|row| row[1..].to_vec()).collect::<Vec<_>>());
    let mut interpolation = Interpolation { black_box, degrees, rng };
    let denominators = if active.len() > 1 {
        let Some(found) = interpolation.denominators(&lines, known)? else { return Ok(None) };
        found
    } else {
        // One parameter is its own line, and its polynomials are taken to be dense.
        let var = active.first().copied().unwrap_or(0);
        let rows = axes[var].iter().zip(black_box.lengths.iter().copied());
        let _memory = black_box.cx.charge(rows.clone().map(|(p, len)| 64.0 * (len * (p.degree + 4)) as f64).sum())?;
        let dense = |(p, len): (&Profile, usize)| vec![univariate(f, count, var, &vec![1; p.degree + 1]); len - 1];
        shapes.get_or_insert_with(|| rows.flat_map(dense).collect());
        axes[var].iter().map(|profile| univariate(f, count, var, &profile.denominator)).collect()
    };
    let at = &|inputs: &[u64]| {
        let scaled = |(row, &scale): (Vec<u64>, &u64)| row.into_iter().skip(1).map(move |c| f.times(c, scale));
        Ok((black_box.at)(&inputs[..count])?
            .map(|rows| rows.into_iter().zip(&inputs[count..]).flat_map(scaled).collect()))
    };
    let problem =
        Values { count: black_box.lengths.iter().copied().map(|len| len - 1).sum(), nanos: black_box.nanos, at };
    let Some(tails) = interpolation.run(&problem, &denominators, shapes)? else { return Ok(None) };
    let mut tails = tails.into_iter();
    let row = |(first, len): (Sparse<Fp>, usize)| [first].into_iter().chain(tails.by_ref().take(len - 1)).collect();
    let image: Numerators = denominators.into_iter().zip(black_box.lengths.iter().copied()).map(row).collect();
    Ok(agrees(&image, black_box, rng)?.then_some(image))
}

/// Whether it gives the values at a new point.
fn agrees(image: &Numerators, black_box: &BlackBox, rng: &mut Rng) -> Result<bool> {
    let (f, point) = (black_box.f, black_box.random_point(rng));
    let Some(expected) = black_box.afresh.map_or_else(|| (black_box.at)(&point), |afresh| afresh(&point, rng))? else {
        return Ok(false);
    };
    let values: Vec<(usize, u64)> = point.into_iter().enumerate().collect();
    let rows = black_box.cx.map(0.0, image.iter().zip(expected), |(row, expected)| {
        let found: Vec<u64> = row.iter().map(|poly| poly.evaluate(&values).leading()).collect();
        Ok(!f.is_zero(&found[0]) && found.iter().zip(expected).all(|(&value, coeff)| value == f.times(coeff, found[0])))
    })?;
    Ok(!rows.contains(&false))
}
