//! Weil algebras, and derivatives through them.
//!
//! A Weil algebra is Q[X]/I of finite dimension in which every variable is nilpotent. A smooth function extends to it
//! by its Taylor series, which ends; the coordinates of a value are then derivatives. From *Automatic Differentiation
//! with Higher Infinitesimals*, by Ishii.

mod elementary;
mod function;
mod jet;

pub use function::ElementaryFunction;
pub(crate) use function::Step;

use crate::arith::Int;
use crate::basis::Basis;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result, fail};
use crate::poly::{Coefficients, Order, Poly, Ring};
use crate::roots::Interval;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The table of products has the square of this many entries.
const MAX_DIMENSION: usize = 1 << 14;
/// The memory for a distinct product of two monomials, apart from its exponents.
const PRODUCT_BYTES: usize = 400;

/// Coordinates that are not zero, by their index, and their common denominator.
type Coordinates = (Vec<(usize, Int)>, Int);

/// A quotient of a polynomial ring over Q that has finite dimension and nilpotent variables. Clones are cheap.
///
/// ```
/// use eliminant::{Coefficients, Context, Order, Ring, WeilAlgebra};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Rationals, &["e"], Order::DegRevLex)?;
/// let algebra = WeilAlgebra::new(&ring, &ring.parse_list("e^4", &cx)?, &cx)?;
/// let value = algebra.evaluate(&"sin(pi/6 + e)".parse()?, &[], 6, &cx)?;
/// assert_eq!(value[3].to_decimal(6), "-0.144338");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WeilAlgebra(Arc<Data>);

#[derive(Debug)]
struct Data {
    ideal: Basis,
    /// The standard monomials, ascending.
    monomials: Vec<Vec<u64>>,
    /// For each variable, the highest power that is not zero, and its coordinates.
    powers: Vec<u64>,
    variables: Vec<Coordinates>,
    /// For each pair of monomials, the index of their product in `products`.
    table: Vec<u32>,
    products: Vec<Coordinates>,
}

impl WeilAlgebra {
    /// The quotient by the ideal of these generators, or an error that says why it is not a Weil algebra.
    pub fn new(ring: &Ring, generators: &[Poly], cx: &Context) -> Result<WeilAlgebra> {
        if !ring.coefficients().are_rational() || !ring.parameters().is_empty() {
            fail!(BadArgument, "a Weil algebra needs rational coefficients, without a modulus or parameters");
        }
        generators.iter().try_for_each(|generator| ring.check_same(generator.ring()))?;
        let ideal = Basis::proved(ring, generators, cx)?;
        let ring = ideal.ring();
        let hilbert = ideal.hilbert(cx)?;
        match hilbert.dimension {
            ..0 => fail!(Undefined, "the ideal gives no Weil algebra: it contains 1"),
            1.. => fail!(Undefined, "the ideal gives no Weil algebra: the quotient has infinite dimension"),
            0 if hilbert.degree > MAX_DIMENSION.into() => {
                fail!(
                    Limit,
                    "the quotient has dimension {}; the limit for a Weil algebra is {MAX_DIMENSION}",
                    hilbert.degree
                )
            }
            0 => {}
        }
        let monomials = cx.map(0.0, ideal.monomials(cx)?, |monomial| Ok(monomial.value(&Integers).num.exponents(0)))?;
        let dimension = monomials.len();
        let mut powers = Vec::new();
        for (x, name) in ring.generators_within(cx)?.iter().zip(ring.variables()) {
            // The exponents double, and then the greatest one that does not give zero is put together from them.
            let mut squares = vec![ideal.normal_form(x, cx)?];
            while let Some(last) = squares.last().filter(|last| !last.is_zero()) {
                if 1 << (squares.len() - 1) >= dimension {
                    fail!(Undefined, "the ideal gives no Weil algebra: {name} is not nilpotent");
                }
                squares.push(ideal.normal_form(&last.mul_by(last, AUTO, cx)?, cx)?);
            }
            let mut power = ring.constant(1);
            let mut exponent = 0;
            for (bit, square) in squares.iter().enumerate().rev() {
                let product = ideal.normal_form(&power.mul_by(square, AUTO, cx)?, cx)?;
                if !product.is_zero() {
                    (power, exponent) = (product, exponent + (1 << bit));
                }
            }
            powers.push(exponent);
        }
        let memory = cx.charge(4.0 * (dimension as f64).powi(2))?;
        let mut table = Vec::with_capacity(dimension * dimension);
        let mut distinct = vec![ring.constant(0)];
        let mut known = FxHashMap::<Vec<u64>, u32>::default();
        let mut product = vec![0; ring.vars()];
        for (a, b) in monomials.iter().flat_map(|a| monomials.iter().map(move |b| (a, b))) {
            cx.check()?;
            product.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum = a + b);
            let vanishes = product.iter().zip(&powers).any(|(exponent, highest)| exponent > highest);
            if !vanishes && !known.contains_key(&product) {
                memory.grow(PRODUCT_BYTES + 8 * product.len())?;
                known.insert(product.clone(), distinct.len() as u32);
                distinct.push(ring.monomial(&product));
            }
            table.push(if vanishes { 0 } else { known[&product] });
        }
        let indices: FxHashMap<&[u64], usize> = monomials.iter().map(Vec::as_slice).zip(0..).collect();
        let coordinates = |polys: &[Poly]| {
            cx.map(0.0, ideal.normal_forms(polys, cx)?, |poly| {
                let mut terms = Vec::new();
                poly.for_each_term(|exponents, c| terms.push((indices[exponents], c)));
                Ok((terms, poly.denominator().as_integer().unwrap_or(Int::ONE)))
            })
        };
        let products = coordinates(&distinct)?;
        let variables = coordinates(&ring.generators_within(cx)?)?;
        Ok(WeilAlgebra(Arc::new(Data { ideal, monomials, powers, variables, table, products })))
    }

    /// The ideal, whose normal forms are the elements.
    pub fn ideal(&self) -> &Basis {
        &self.0.ideal
    }

    /// The monomials that are a basis over Q, ascending from 1.
    pub fn monomials(&self, cx: &Context) -> Result<Vec<Poly>> {
        cx.map(0.0, &self.0.monomials, |exponents| Ok(self.ideal().ring().monomial(exponents)))
    }

    /// For each variable, the highest power that is not zero.
    pub fn highest_powers(&self) -> &[u64] {
        &self.0.powers
    }

    /// The tensor product, in the variables of this algebra and then of the other. A name that both have gets primes.
    pub fn tensor(&self, other: &WeilAlgebra, cx: &Context) -> Result<WeilAlgebra> {
        let rings = [self, other].map(|algebra| algebra.ideal().ring());
        let mut names = rings[0].variables().to_vec();
        let mut generators = Vec::new();
        let mut taken: FxHashSet<String> = rings.iter().flat_map(|ring| ring.variables()).cloned().collect();
        for name in rings[1].variables() {
            let mut fresh = name.clone();
            while rings[0].find(name).is_some() && !taken.insert(fresh.clone()) {
                fresh.insert(fresh.find(['[', '(']).unwrap_or(fresh.len()), '\'');
            }
            names.push(fresh);
        }
        let order = Order::Block(
            rings.iter().filter(|ring| ring.vars() > 0).map(|ring| (ring.order().clone(), ring.vars())).collect(),
        );
        let ring = Ring::assemble(Coefficients::Rationals, names, Vec::new(), order)?;
        for (algebra, offset) in [(self, 0), (other, rings[0].vars())] {
            for poly in algebra.ideal().groebner() {
                let moved = |old: &[u64], new: &mut [u64]| new[offset..][..old.len()].copy_from_slice(old);
                generators.push(ring.wrap(poly.value(&Integers).num.map_monomials(ring.vars(), moved)));
            }
        }
        WeilAlgebra::new(&ring, &generators, cx)
    }

    /// The coordinates, on the [`monomials`](Self::monomials), of a function's value at `point` plus the variables.
    ///
    /// The point has a constant for each variable, or is empty for the origin. Each interval is narrower than
    /// 10^-`digits` times its coordinate; one that holds zero is narrower than 10^-(4·`digits` + 100).
    pub fn evaluate(
        &self,
        function: &ElementaryFunction,
        point: &[ElementaryFunction],
        digits: u64,
        cx: &Context,
    ) -> Result<Vec<Interval>> {
        jet::lift(&self.0, function, point, digits, cx)
    }
}

impl ElementaryFunction {
    /// All partial derivatives at a point, up to an order in each of the named variables, with those orders.
    ///
    /// They come from the tensor product of the algebras Q\[x\]/(x^(order + 1)), as [`WeilAlgebra::evaluate`] gives them.
    pub fn derivatives(
        &self,
        variables: &[impl AsRef<str>],
        point: &[ElementaryFunction],
        orders: &[u64],
        digits: u64,
        cx: &Context,
    ) -> Result<Vec<(Vec<u64>, Interval)>> {
        let names = variables.iter().map(|name| name.as_ref().to_string()).collect();
        let ring = Ring::assemble(Coefficients::Rationals, names, Vec::new(), Order::Lex)?;
        if orders.len() != ring.vars() {
            fail!(BadArgument, "there are {} orders, but {}", orders.len(), ring.describe_variables());
        }
        let powers = cx.map(0.0, ring.generators_within(cx)?.iter().zip(orders), |(x, order)| {
            x.pow(order.saturating_add(1), cx)
        })?;
        let algebra = WeilAlgebra::new(&ring, &powers, cx)?;
        cx.map(
            0.0,
            algebra.0.monomials.iter().zip(algebra.evaluate(self, point, digits, cx)?),
            |(orders, mut value)| {
                let factorial =
                    orders.iter().flat_map(|&order| 1..=order).fold(Int::ONE, |product, k| &product * &Int::from(k));
                value.ends.iter_mut().for_each(|end| *end = &*end * &factorial);
                Ok((orders.clone(), value))
            },
        )
    }
}
