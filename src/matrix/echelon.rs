//! The reduced row echelon form, on which solving, inverses, nullspaces and ranks rest: a chooser.
//!
//! The modular route takes its pivots from one image, which can only miss some. It solves on them, and then checks that
//! the solution has echelon shape and accounts for every other row, which proves the rank and the profile.

use super::bareiss::{Elimination, Pivoting};
use super::bounds::{MinorBounds, Outputs};
use super::determinant::{DIRECT_SIZE, LIFTING_SIZE, Method, bareiss_cost};
use super::field::FieldLu;
use super::images::Cramer;
use super::padic::Lifting;
use super::{Rows, View, lifted, owned, scalars};
use crate::arith::Int;
use crate::coeff::{Field, Homomorphism, identified, identified_ref};
use crate::control::{Context, Result, Rng, fail};
use crate::poly::arithmetic::{Arithmetic, Polynomials, Scalars};
use crate::poly::images::{ImageField, Reconstruction, Support, coefficients_in, with_field};
use crate::poly::{Base, Sparse, with_finite_field};
use crate::sort;

/// Images tried before elimination takes over.
const ATTEMPTS: u32 = 6;
/// In a field of this size, a random point seldom lowers the rank.
const PROFILE_FIELD_SIZE: f64 = 1e4;

/// A denominator, and the numerators for each right-hand side.
type Solution<V> = (V, Rows<V>);

/// Column j without a pivot is Σ combinations[j][i]·(pivot column i) / denominator, with j counting only those columns.
pub(super) struct Reduced<V> {
    pub pivots: Vec<usize>,
    pub denominator: V,
    pub combinations: Rows<V>,
}

impl<V> Reduced<V> {
    fn map<T>(self, map: impl Fn(V) -> T) -> Reduced<T> {
        let combinations = self.combinations.into_iter().map(|column| column.into_iter().map(&map).collect()).collect();
        Reduced { pivots: self.pivots, denominator: map(self.denominator), combinations }
    }

    /// The columns without a pivot, out of so many.
    pub(super) fn free(&self, columns: usize) -> Vec<usize> {
        (0..columns).filter(|j| self.pivots.binary_search(j).is_err()).collect()
    }
}

fn by_elimination<A: Arithmetic>(
    ring: &A,
    rows: Rows<A::Value>,
    pivoting: Pivoting,
    wanted: bool,
) -> Result<Reduced<A::Value>> {
    let columns = rows[0].len();
    let mut elimination = Elimination::new(rows, columns);
    elimination.run(ring, if pivoting == Pivoting::Full { Pivoting::Column } else { pivoting }, columns)?;
    let (pivots, free) = elimination.column_order.split_at(elimination.rank);
    let mut combinations: Vec<_> =
        free.iter().zip(if wanted { elimination.combinations(ring)? } else { Vec::new() }).collect();
    sort::by_key(&mut combinations, |(column, _)| **column);
    let combinations = combinations.into_iter().map(|(_, combination)| combination).collect();
    Ok(Reduced { pivots: pivots.to_vec(), denominator: elimination.divisor(ring, elimination.rank), combinations })
}

fn over_field<F: Field>(f: &F, rows: &Rows<F::Elem>, wanted: bool, cx: &Context) -> Result<Reduced<F::Elem>> {
    let lu = FieldLu::new(f, rows.concat(), rows.len(), rows[0].len(), cx)?;
    let (free, reduced) = if wanted { (rows[0].len() - lu.pivots.len(), lu.reduced()?) } else { (0, Vec::new()) };
    let combinations = (0..free).map(|j| crate::poly::images::lane(&reduced, free, j)).collect();
    Ok(Reduced { pivots: lu.pivots, denominator: f.one(), combinations })
}

/// The rows in the order of their pivots, then the others; and the pivot columns; both at a random point.
fn profile<D: Base, F: Field>(
    map: &Homomorphism<D, F>,
    rows: &View<D>,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<[Vec<usize>; 2]>> {
    let f = &map.target;
    let entries = rows.concat();
    let vars: Vec<usize> = (0..rows[0][0].vars()).collect();
    let support = Support::new(&entries, &vars, cx)?;
    let monomials = support.monomials_at(f, &vars.iter().map(|_| f.random(rng)).collect::<Vec<_>>());
    let Some(coeffs) = coefficients_in(map, &entries) else { return Ok(None) };
    let values = support.spans.iter().map(|span| f.dot(&monomials[span.clone()], &coeffs[span.clone()])).collect();
    FieldLu::new(f, values, rows.len(), rows[0].len(), cx).map(|lu| Some([lu.row_order, lu.pivots]))
}

/// Solves by lifting, one right-hand side after another. `system` is a regular square with the sides beside it.
fn by_lifting<D: Base>(d: &D, system: &Rows<D::Elem>, cx: &Context) -> Result<Option<Solution<Int>>> {
    let size = system.len();
    let width = system[0].len();
    let Some(entries) = lifted(d, system) else { return Ok(None) };
    let square: Vec<Int> = entries.chunks(width).flat_map(|row| &row[..size]).cloned().collect();
    let Some(lifting) = Lifting::new(&square, size, entries.iter().map(Int::bits).max().unwrap_or(0), cx)? else {
        return Ok(None);
    };
    let solutions = cx.map(1e6, size..width, |j| lifting.solve(&crate::poly::images::lane(&entries, width, j)))?;
    let common = solutions.iter().fold(Int::ONE, |common, (denominator, _)| common.lcm(denominator));
    let rescaled = |(denominator, values): &(Int, Vec<Int>)| {
        values.iter().map(|value| value * &common.div_exact(denominator)).collect()
    };
    let combinations = solutions.iter().map(rescaled).collect();
    Ok(Some((common, combinations)))
}

/// The denominator and the combinations for a regular square with right-hand sides; `None` if elimination is cheaper.
fn solve_regular<D: Base>(
    system: &View<D>,
    forced: Option<Method>,
    direct: f64,
    cx: &Context,
) -> Result<Option<Solution<Sparse<D>>>> {
    let (size, sides, model) = (system.len(), system[0].len() - system.len(), system[0][0]);
    if forced.map_or(size >= LIFTING_SIZE / 2 && 10 * sides <= size, |method| method == Method::Padic)
        && !model.domain.is_field()
        && let Some(numbers) = scalars(system, cx)?
        && let Some((denominator, combinations)) = by_lifting(&model.domain, &numbers, cx)?
    {
        let reduced = Reduced { pivots: Vec::new(), denominator, combinations }
            .map(|value| model.constant_like(model.domain.embed_owned(value)));
        return Ok(Some((reduced.denominator, reduced.combinations)));
    }
    let (entries, problem, bounds) =
        (system.concat(), Cramer { size, sides }, MinorBounds { size, outputs: Outputs::Cramer });
    let mut images = Reconstruction::new(&entries, &problem, &bounds, cx)?;
    match forced {
        Some(Method::Sparse) => _ = images.go_sparse(f64::MAX, cx)?,
        None => images.consider_sparse(direct, cx)?,
        _ => {}
    }
    if forced.is_none() && (images.cost() > direct || images.volume() > 1e9) {
        return Ok(None);
    }
    let (mut outputs, mut combinations) = (images.run(cx)?.into_iter(), vec![Vec::new(); sides]);
    let denominator = outputs.next().unwrap_or_else(|| model.one_like());
    outputs.enumerate().for_each(|(i, numerator)| combinations[i % sides].push(numerator));
    Ok(Some((denominator, combinations)))
}

/// An estimate of the nanoseconds that [`reduce`] takes for a matrix of polynomials.
pub(super) fn dense_cost<D: Base>(rows: &View<D>, cx: &Context) -> Result<f64> {
    let columns = rows[0].len();
    let size = rows.len().min(columns);
    let entries = rows[..size].concat();
    let problem = Cramer { size, sides: columns - size };
    let bounds = MinorBounds { size, outputs: Outputs::Cramer };
    let images = Reconstruction::new(&entries, &problem, &bounds, cx)?.cost();
    Ok(images.min(2.0 * bareiss_cost(&entries, size, columns)))
}

/// For a matrix of at least one entry. Unless they are `wanted`, the combinations may be left out.
pub(super) fn reduce<D: Base>(
    rows: &View<D>,
    wanted: bool,
    forced: Option<Method>,
    cx: &Context,
) -> Result<Reduced<Sparse<D>>> {
    let (model, columns, numbers) = (rows[0][0], rows[0].len(), scalars(rows, cx)?);
    let (d, ring, pivoting) = (&model.domain, Polynomials(model, cx), forced.and_then(Method::pivoting));
    match (forced, &numbers) {
        (Some(Method::Minors | Method::Pencil), _) => fail!(Unsupported, "this algorithm gives determinants only"),
        (Some(Method::Padic), None) => fail!(Unsupported, "p-adic lifting needs a matrix of numbers"),
        (_, Some(numbers)) if pivoting.is_none() => {
            if let Some(reduced) = with_finite_field!(&d.kind(), f => identified::<_, Reduced<D::Elem>>(over_field(f, identified_ref(numbers), wanted, cx)?))
            {
                return Ok(reduced.map(|value| model.constant_like(value)));
            }
        }
        _ => {}
    }
    let small = forced.is_none() && numbers.is_some() && rows.len().min(columns) <= DIRECT_SIZE;
    let (mut rng, direct) =
        (cx.rng(), if numbers.is_some() { f64::MAX } else { 2.0 * bareiss_cost(&rows.concat(), rows.len(), columns) });
    for attempt in (0..ATTEMPTS).take_while(|_| pivoting.is_none() && !small && !d.has_zero_divisors()) {
        let field = ImageField::choose(d, PROFILE_FIELD_SIZE, attempt, &mut rng, cx)?;
        let Some([order, pivots]) = with_field!(&field, map => profile(map, rows, &mut rng, cx)?) else { continue };
        let mut reduced = Reduced { pivots, denominator: model.one_like(), combinations: Vec::new() };
        let (rank, free) = (reduced.pivots.len(), reduced.free(columns));
        if free.is_empty() || (!wanted && rank == rows.len() && free[0] == rank) {
            return Ok(reduced);
        }
        let arranged = |&i: &usize| reduced.pivots.iter().chain(&free).map(|&j| rows[i][j]).collect::<Vec<_>>();
        let arranged: Vec<_> = order.iter().map(arranged).collect();
        let solution = if rank == 0 {
            Some((model.one_like(), vec![Vec::new(); free.len()]))
        } else {
            solve_regular(&arranged[..rank], forced, direct, cx)?
        };
        let Some(solution) = solution else { break };
        (reduced.denominator, reduced.combinations) = solution;
        let minus = reduced.denominator.clone().neg();
        let holds = |(k, combination): (usize, &Vec<Sparse<D>>)| {
            let mut holds =
                combination.iter().zip(&reduced.pivots).all(|(entry, &pivot)| pivot < free[k] || entry.is_zero());
            for row in arranged[rank..].iter() {
                let pairs: Vec<_> = row.iter().copied().zip(combination).chain([(row[rank + k], &minus)]).collect();
                holds = holds && ring.dot(&pairs)?.is_zero();
            }
            Ok(holds)
        };
        let work = (free.len() * rank * (rows.len() - rank)) as f64 * ring.cost(model, &minus);
        if !cx.map(work, reduced.combinations.iter().enumerate(), holds)?.contains(&false) {
            return Ok(reduced);
        }
    }
    let pivoting = pivoting.unwrap_or(Pivoting::Column);
    match numbers {
        Some(numbers) => {
            Ok(by_elimination(&Scalars(d, cx), numbers, pivoting, wanted)?.map(|value| model.constant_like(value)))
        }
        None => by_elimination(&ring, owned(rows), pivoting, wanted),
    }
}
