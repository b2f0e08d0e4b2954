//! The intersection multiplicity: the dimension of the local ring at a point, modulo an ideal.
//!
//! [`fulton`] is tried first, and Macaulay's matrices while they are small. Lazard's standard basis always answers.

mod fulton;

use crate::arith::Int;
use crate::basis::{Ideal, LocalOrder};
use crate::coeff::Domain;
use crate::control::{AUTO, Algorithm, Context, Result, algorithms, fail};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring, with_base};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::time::Duration;

/// The memory for a term, apart from its exponents.
const TERM_BYTES: f64 = 200.0;
/// The memory for an entry of a Macaulay matrix.
const ENTRY_BYTES: f64 = 100.0;

/// `None` if the point is not isolated.
type Multiplicity = Option<Int>;

/// The bytes that Fulton's rewriting may handle before its swell counts as giving up.
const REWRITING_BUDGET: f64 = 4e6;
/// The most columns of a Macaulay matrix, unless that algorithm is forced.
const COLUMNS: usize = 400;
/// Longer integers get fewer columns in proportion, since proving a rank takes minors of them.
const SHORT_BITS: usize = 12;
/// What a standard basis may take before any matrix with parameters is tried.
const HEAD_START: Duration = Duration::from_millis(100);

algorithms! {
    /// The ways to a multiplicity.
    Method for "multiplicities" { Fulton = "fulton", Macaulay = "macaulay", Lazard = "lazard" }
}

/// The dimensions modulo rising powers of the maximal ideal. By Nakayama's lemma, the first that repeats is the
/// multiplicity. `None` if the matrices pass the limit.
fn macaulay(ring: &Ring, polys: &[Poly], limit: usize, cx: &Context) -> Result<Option<Multiplicity>> {
    let vars = ring.vars();
    let zero = ring.constant(0);
    let terms: usize = polys.iter().map(Poly::term_count).sum();
    let _memory = cx.charge(terms as f64 * (TERM_BYTES + 16.0 * ring.symbols().len() as f64))?;
    let supports = Vec::from_iter(polys.iter().map(Poly::terms_in_variables));
    let degree = polys.iter().filter_map(Poly::total_degree).max().unwrap_or(0) as f64;
    let mut monomials = vec![vec![0; vars]];
    let mut highest = 0;
    let mut dimension = 1;
    loop {
        let lower = monomials.len();
        for index in std::mem::replace(&mut highest, lower)..lower {
            for var in monomials[index].iter().rposition(|&e| e > 0).unwrap_or(0)..vars {
                monomials.push(monomials[index].iter().enumerate().map(|(i, e)| e + u64::from(i == var)).collect());
            }
            if monomials.len() > limit {
                return Ok(None);
            }
            cx.afford(monomials.len() as f64 * (ENTRY_BYTES * (lower * polys.len()) as f64 + 8.0 * vars as f64))?;
        }
        let columns: FxHashMap<&[u64], usize> = monomials.iter().map(Vec::as_slice).zip(0..).collect();
        let mut entries = Vec::new();
        for (shift, support) in
            monomials[..lower].iter().flat_map(|shift| supports.iter().map(move |terms| (shift, terms)))
        {
            cx.check()?;
            let start = entries.len();
            entries.resize(start + columns.len(), zero.clone());
            for (exponents, coefficient) in support {
                let product: Vec<u64> = exponents.iter().zip(shift).map(|(a, b)| a + b).collect();
                columns.get(&product[..]).inspect(|&&column| entries[start + column] = coefficient.clone());
            }
        }
        let next = columns.len() - Matrix::new(ring, lower * polys.len(), columns.len(), entries)?.rank_by(AUTO, cx)?;
        if next == std::mem::replace(&mut dimension, next) {
            return Ok(Some(Some(Int::from(next as u64))));
        }
        if next as f64 > degree.powi(vars as i32) {
            return Ok(Some(None));
        }
    }
}

fn lazard(ring: &Ring, polys: &[Poly], cx: &Context) -> Result<Multiplicity> {
    let standard = Ideal::new(ring, polys)?.standard_basis_by(&LocalOrder::default(), AUTO, &cx.certifying())?;
    Ok((standard.dimension <= 0).then(|| Int::from(&standard.degree)))
}

/// The ring over a field, and in it the primitive parts of the polynomials that are not zero, with their origin at a point.
pub(super) fn at_origin(given: &Ring, polys: &[Poly], point: &[Poly], cx: &Context) -> Result<(Ring, Vec<Poly>)> {
    let ring = given.over_fractions()?;
    let vars = given.vars();
    let others = polys.iter().chain(point).filter(|poly| *poly.ring() != ring);
    others.into_iter().try_for_each(|poly| given.check_same(poly.ring()))?;
    if !point.is_empty() && point.len() != vars {
        fail!(BadArgument, "the point has {} coordinates, but {}", point.len(), given.describe_variables());
    }
    if !point.iter().all(Poly::is_constant) {
        fail!(BadArgument, "the coordinates of the point must be constants");
    }
    let generators = ring.generators_within(cx)?;
    let mut shifts = Vec::new();
    for (var, coordinate) in point.iter().enumerate().filter(|(_, coordinate)| !coordinate.is_zero()) {
        shifts.push((var, generators[var].add(&coordinate.to_ring(&ring, cx)?, cx)?));
    }
    let moved = |poly: &Poly| Ok(poly.to_ring(&ring, cx)?.substitute(&shifts, cx)?.content(cx)?.1);
    let polys = cx.map(0.0, polys.iter().filter(|poly| !poly.is_zero()), moved)?;
    Ok((ring, polys))
}

impl Ring {
    /// The intersection multiplicity of any number of polynomials at a point, which has a constant for each variable:
    /// 0 if it is not a common zero, and `None` if it is not an isolated one. An empty list stands for the origin.
    ///
    /// The result is proved. Algorithms: `fulton`, which may give up, `macaulay`, `lazard`.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Rationals, &["x", "y"], Order::DegRevLex)?;
    /// let curves = ring.parse_list("y^2 - x^3, y", &cx)?;
    /// assert_eq!(ring.intersection_multiplicity(&curves, &[], &cx)?, Some(3.into()));
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn intersection_multiplicity(&self, polys: &[Poly], point: &[Poly], cx: &Context) -> Result<Option<BigInt>> {
        self.intersection_multiplicity_by(polys, point, cx.algorithm(), cx)
    }

    pub(super) fn intersection_multiplicity_by(
        &self,
        polys: &[Poly],
        point: &[Poly],
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<Option<BigInt>> {
        let method = Method::forced(algorithm)?;
        let (ring, polys) = at_origin(self, polys, point, cx)?;
        let vars = ring.vars();
        let origin = vec![ring.constant(0); vars];
        if !cx.map(0.0, &polys, |poly| poly.evaluate(&origin, cx))?.iter().all(Poly::is_zero) {
            return Ok(Some(0.into()));
        }
        if polys.len() < vars || vars == 0 {
            return Ok((vars == 0).then(|| 1.into()));
        }
        let tries = |own| method.is_none_or(|method| method == own);
        let mut found = None;
        if tries(Method::Fulton) && polys.len() == vars {
            found = fulton::fulton(&polys, if method.is_some() { f64::INFINITY } else { REWRITING_BUDGET }, cx)?;
        }
        if found.is_none() && method == Some(Method::Macaulay) {
            found = macaulay(&ring, &polys, usize::MAX, cx)?;
        }
        let multiplicity = match found {
            Some(multiplicity) => multiplicity,
            None if method.is_none() => {
                let bits =
                    |poly: &Poly| with_base!(ring, d => if d.grows() { poly.value(d).num.max_bits() } else { 0 });
                let columns = COLUMNS * SHORT_BITS / polys.iter().map(bits).fold(SHORT_BITS, usize::max);
                // With parameters, ranks cost far more than a small standard basis does.
                let has_parameters = !ring.parameters().is_empty();
                match has_parameters.then(|| cx.within(HEAD_START, |cx| lazard(&ring, &polys, cx))).transpose()? {
                    Some(Some(multiplicity)) => multiplicity,
                    _ => cx.contest(&|cx| macaulay(&ring, &polys, columns, cx), &|cx| lazard(&ring, &polys, cx))?,
                }
            }
            None if tries(Method::Lazard) => lazard(&ring, &polys, cx)?,
            None if polys.len() > vars => {
                fail!(Unsupported, "Fulton's algorithm needs as many polynomials as variables")
            }
            None => {
                fail!(Unsupported, "Fulton's algorithm gives up on this system: no pivot is a local unit or a divisor")
            }
        };
        Ok(multiplicity.map(|multiplicity| (&multiplicity).into()))
    }
}
