//! Roots and solutions.
//!
//! A real number is a record of its `decimal`, and the rational constants `lower` and `upper` that enclose it.

use super::call::compute;
use super::handle::{Object, Record, get, get_list, kind, record};
use super::raw::{Out, array, natural};
use super::state::ContextHandle;
use crate::control::{Context, Result, fail};
use crate::{ComplexBox, ComplexRoot, Interval, Matrix, Poly, RealRoot, Ring, SolveOptions, UnivariateRepresentation};

/// A real root of a polynomial.
pub const ELIM_KIND_ROOT: i32 = 15;

kind!(RealRoot, ELIM_KIND_ROOT, "a real root", |root, cx| Ok(root.refine(15, cx)?.interval().to_decimal(15)));

/// How the numbers of one result are given to the caller.
pub(super) struct Numbers<'a> {
    pub ring: &'a Ring,
    pub digits: u64,
    pub cx: &'a Context,
}

impl Numbers<'_> {
    pub(super) fn real(&self, interval: &Interval) -> Result<Record> {
        let [lower, upper] = interval.ends(self.ring, self.cx)?;
        Ok(record! { decimal: interval.to_decimal(self.digits), lower: lower, upper: upper })
    }

    pub(super) fn reals(&self, intervals: &[Interval]) -> Result<Vec<Record>> {
        self.cx.map(0.0, intervals, |interval| self.real(interval))
    }

    fn root(&self, root: RealRoot) -> Result<Record> {
        Ok(joined(self.real(&root.interval())?, record! { multiplicity: root.multiplicity(), root: root }))
    }

    pub(super) fn complex(&self, number: &ComplexBox) -> Result<Record> {
        Ok(record! { decimal: number.to_decimal(self.digits), re: self.real(&number.re)?, im: self.real(&number.im)? })
    }

    fn disc(&self, root: ComplexRoot) -> Result<Record> {
        let exact = |value: &Interval| value.ends(self.ring, self.cx).map(|[value, _]| value);
        Ok(record! {
            decimal: root.enclosure.to_decimal(self.digits),
            re: exact(&root.center.re)?,
            im: exact(&root.center.im)?,
            radius: exact(&root.radius)?,
            multiplicity: root.multiplicity,
        })
    }
}

fn joined(first: Record, second: Record) -> Record {
    Record(first.0.iter().chain(second.0.iter()).cloned().collect())
}

/// A call on one polynomial and a number of digits.
fn with_digits(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    digits: i64,
    out: Out<*mut Object>,
    job: fn(&Poly, &Numbers) -> Result<Vec<Record>>,
) -> i32 {
    compute(context, out, || {
        let (poly, digits) = (get::<Poly>(poly, "poly")?, natural::<u64>(digits, "digits")?);
        Ok(move |cx: &Context| job(&poly, &Numbers { ring: poly.ring(), digits, cx }))
    })
}

/// The distinct real roots of a polynomial in one variable, ascending, to this many significant digits. Each is a
/// record of its `decimal`, the rational ends `lower` and `upper`, which are equal just if it is rational, its
/// `multiplicity`, and the `root` itself. Algorithms: radii, bounds.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_real_roots(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    digits: i64,
    roots: Out<*mut Object>,
) -> i32 {
    with_digits(context, poly, digits, roots, |poly, numbers| {
        numbers.cx.map(0.0, poly.real_roots(numbers.digits, numbers.cx)?, |root| numbers.root(root))
    })
}

/// The real roots in the closed interval between two rational constants, as `elim_poly_real_roots` gives them.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_real_roots_between(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    lower: Option<&Object>,
    upper: Option<&Object>,
    digits: i64,
    roots: Out<*mut Object>,
) -> i32 {
    compute(context, roots, || {
        let (poly, digits) = (get::<Poly>(poly, "poly")?, natural(digits, "digits")?);
        let (lower, upper) = (get::<Poly>(lower, "lower")?, get::<Poly>(upper, "upper")?);
        Ok(move |cx: &Context| {
            let numbers = Numbers { ring: poly.ring(), digits, cx };
            cx.map(0.0, poly.real_roots_between(Some(&lower), Some(&upper), digits, cx)?, |root| numbers.root(root))
        })
    })
}

/// The number of distinct real roots in the closed interval between two rational constants.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_count_real_roots(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    lower: Option<&Object>,
    upper: Option<&Object>,
    count: Out<*mut Object>,
) -> i32 {
    compute(context, count, || {
        let (poly, lower, upper) =
            (get::<Poly>(poly, "poly")?, get::<Poly>(lower, "lower")?, get::<Poly>(upper, "upper")?);
        Ok(move |cx: &Context| poly.real_roots_between(Some(&lower), Some(&upper), 1, cx).map(|roots| roots.len()))
    })
}

/// A real root to more digits, as a record like those of `elim_poly_real_roots`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_root_refine(
    context: Option<&ContextHandle>,
    root: Option<&Object>,
    digits: i64,
    refined: Out<*mut Object>,
) -> i32 {
    compute(context, refined, || {
        let (root, digits) = (get::<RealRoot>(root, "root")?, natural::<u64>(digits, "digits")?);
        Ok(move |cx: &Context| Numbers { ring: root.ring(), digits, cx }.root(root.refine(digits, cx)?))
    })
}

/// The sign, -1, 0 or 1, of a polynomial in one variable at a real root.
#[unsafe(no_mangle)]
pub extern "C" fn elim_root_sign_of(
    context: Option<&ContextHandle>,
    root: Option<&Object>,
    poly: Option<&Object>,
    sign: Out<*mut Object>,
) -> i32 {
    compute(context, sign, || {
        let (root, poly) = (get::<RealRoot>(root, "root")?, get::<Poly>(poly, "poly")?);
        Ok(move |cx: &Context| root.sign_of(&poly, cx).map(i64::from))
    })
}

/// The sign, -1, 0 or 1, of a polynomial at a point. `roots` is a list with a real root for each variable, and then for
/// each parameter.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_sign_at(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    roots: Option<&Object>,
    sign: Out<*mut Object>,
) -> i32 {
    compute(context, sign, || {
        let (poly, roots) = (get::<Poly>(poly, "poly")?, get_list::<RealRoot>(roots, "roots")?);
        Ok(move |cx: &Context| poly.sign_at(&roots, cx).map(i64::from))
    })
}

/// The exact value of a polynomial at a point, which is given as for `elim_poly_sign_at`. It is a record like those of
/// `elim_poly_real_roots`, so real algebraic numbers can be added, multiplied and divided.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_value_at(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    roots: Option<&Object>,
    digits: i64,
    value: Out<*mut Object>,
) -> i32 {
    compute(context, value, || {
        let (poly, roots) = (get::<Poly>(poly, "poly")?, get_list::<RealRoot>(roots, "roots")?);
        let digits = natural::<u64>(digits, "digits")?;
        Ok(move |cx: &Context| {
            let root = poly.value_at(&roots, cx)?.refine(digits, cx)?;
            Numbers { ring: &root.ring().clone(), digits, cx }.root(root)
        })
    })
}

/// The distinct complex roots of a polynomial in one variable, in disjoint discs, the real ones first. Each is a record
/// of its `decimal`, the rational `re` and `im` of the centre, the `radius` and the `multiplicity`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_complex_roots(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    digits: i64,
    roots: Out<*mut Object>,
) -> i32 {
    with_digits(context, poly, digits, roots, |poly, numbers| {
        numbers.cx.map(0.0, poly.complex_roots(numbers.digits, numbers.cx)?, |root| numbers.disc(root))
    })
}

/// The magnitudes of all complex roots, ascending, to at most 8 digits. Each is a record of `decimal`, `lower` and
/// `upper`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_root_radii(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    digits: i64,
    radii: Out<*mut Object>,
) -> i32 {
    with_digits(context, poly, digits, radii, |poly, numbers| {
        numbers.reals(&poly.root_radii(numbers.digits, numbers.cx)?)
    })
}

/// A rational constant that no real root exceeds. Algorithms: lagrange, lagrange-sum, weighted, kioustelidis,
/// stefanescu.
#[unsafe(no_mangle)]
pub extern "C" fn elim_poly_positive_root_bound(
    context: Option<&ContextHandle>,
    poly: Option<&Object>,
    bound: Out<*mut Object>,
) -> i32 {
    compute(context, bound, || {
        let poly = get::<Poly>(poly, "poly")?;
        Ok(move |cx: &Context| poly.positive_root_bound(cx))
    })
}

/// The solutions of a list of equations over Q or modulo a prime. The record has the `dimension`, which is -1 if there
/// are none, and whether the result is `proved`, as it is if the context certifies. In dimension 0 it lists the `real`
/// solutions, each coordinate a record of `decimal`, `lower` and `upper`; if `nonreal` is not 0, the `complex` ones,
/// each coordinate a record of `decimal`, `re` and `im`; and modulo a prime, the `points`. Unless the field is too
/// small for it, the `representation` has the linear `form`, and the `polynomial`, `numerators` and `denominator` in
/// it. Solutions that would have the same decimals get more digits.
#[unsafe(no_mangle)]
pub extern "C" fn elim_solve_system(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    equations: Option<&Object>,
    digits: i64,
    nonreal: i64,
    solutions: Out<*mut Object>,
) -> i32 {
    compute(context, solutions, || {
        let (ring, equations) = (get::<Ring>(ring, "ring")?, get_list::<Poly>(equations, "equations")?);
        let options = SolveOptions { digits: natural(digits, "digits")?, complex: nonreal != 0 };
        Ok(move |cx: &Context| {
            let found = ring.solve(&equations, &options, cx)?;
            let numbers = |digits: &u64| Numbers { ring: &ring, digits: *digits, cx };
            let (real_digits, complex_digits) = found.digits.split_at(found.real.len());
            let real = found.real.iter().zip(real_digits);
            let real = cx.map(0.0, real, |(point, digits)| numbers(digits).reals(point))?;
            let complex = found.complex.iter().zip(complex_digits);
            let complex = cx.map(0.0, complex, |(point, digits)| cx.map(0.0, point, |x| numbers(digits).complex(x)))?;
            let parts = record! {
                dimension: found.dimension,
                proved: found.proved,
                real: real,
                complex: complex,
                points: found.points,
            };
            let Some(UnivariateRepresentation { form, polynomial, denominator, numerators }) = found.representation
            else {
                return Ok(parts);
            };
            let inner =
                record! { form: form, polynomial: polynomial, numerators: numerators, denominator: denominator };
            Ok(joined(parts, record! { representation: inner }))
        })
    })
}

/// The multihomogeneous Bezout number of as many equations as variables. `blocks` has a label for each variable, and
/// equal labels make a block. The record has the `number`, and the count of `orientations` if the equations form a
/// graph on the blocks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn elim_multihomogeneous_bezout(
    context: Option<&ContextHandle>,
    ring: Option<&Object>,
    equations: Option<&Object>,
    blocks: *const i64,
    count: i64,
    bound: Out<*mut Object>,
) -> i32 {
    compute(context, bound, || {
        let (ring, equations) = (get::<Ring>(ring, "ring")?, get_list::<Poly>(equations, "equations")?);
        // SAFETY: the caller gives `count` labels.
        let labels = unsafe { array(blocks, natural(count, "count")?, "blocks") }?;
        if labels.len() != ring.vars() {
            fail!(BadArgument, "there are {} block labels for {} variables", labels.len(), ring.vars());
        }
        let mut vars: Vec<usize> = (0..labels.len()).collect();
        vars.sort_by_key(|&var| labels[var]);
        let blocks: Vec<Vec<usize>> = vars.chunk_by(|&a, &b| labels[a] == labels[b]).map(<[usize]>::to_vec).collect();
        Ok(move |cx: &Context| {
            let found = ring.multihomogeneous_bezout(&equations, &blocks, cx)?;
            Ok(match found.orientations {
                Some(count) => record! { number: found.number, orientations: count },
                None => record! { number: found.number },
            })
        })
    })
}

/// The distance equation of a square rational matrix, in a new ring with the variable z. Its roots include the
/// squared norms of the critical perturbations of rank one that give a double eigenvalue.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_distance_equation(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    equation: Out<*mut Object>,
) -> i32 {
    compute(context, equation, || {
        let matrix = get::<Matrix>(matrix, "matrix")?;
        Ok(move |cx: &Context| matrix.distance_equation(cx))
    })
}

/// A small exact perturbation that gives a matrix a real double eigenvalue. The record has the `perturbation`; its
/// norm, the `distance`, and the `eigenvalue`, as records of `decimal`, `lower` and `upper`; and whether it is proved
/// to be `minimal`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_matrix_nearest_double_eigenvalue(
    context: Option<&ContextHandle>,
    matrix: Option<&Object>,
    digits: i64,
    nearest: Out<*mut Object>,
) -> i32 {
    compute(context, nearest, || {
        let (matrix, digits) = (get::<Matrix>(matrix, "matrix")?, natural::<u64>(digits, "digits")?);
        Ok(move |cx: &Context| {
            let (found, numbers) =
                (matrix.nearest_double_eigenvalue(digits, cx)?, Numbers { ring: matrix.ring(), digits, cx });
            let (distance, eigenvalue) = (numbers.real(&found.distance)?, numbers.real(&found.eigenvalue)?);
            let (perturbation, minimal) = (found.perturbation, found.minimal);
            Ok(record! { distance: distance, eigenvalue: eigenvalue, perturbation: perturbation, minimal: minimal })
        })
    })
}
