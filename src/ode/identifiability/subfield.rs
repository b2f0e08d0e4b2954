//! Membership in a field of rational functions of the parameters, at a random point modulo a prime.
//!
//! A member is algebraic over the generators, so its gradient is a combination of theirs; and it has one value on the
//! points where they have theirs. As for the [fibre](super::fibre), a transcendence basis is fixed to make those points
//! finitely many. A field costs one run of F4, and a test one normal form.

use super::residues::{Image, image_of, residue, residue_ring, value_at};
use crate::arith::Fp;
use crate::basis::Basis;
use crate::coeff::{Integers, RowSpace};
use crate::control::{AUTO, Context, Result, fail};
use crate::ode::fractions::product;
use crate::poly::{Order, Poly, Ring, Sparse};

/// A value for each parameter.
pub(super) struct Point {
    pub f: Fp,
    pub values: Vec<u64>,
}

/// A quotient of polynomials in the parameters, which need not be in lowest terms.
#[derive(Clone)]
pub(super) struct Function {
    pub parts: [Sparse<Integers>; 2],
    value: u64,
    /// Up to a factor.
    gradient: Vec<u64>,
}

impl Function {
    pub fn new(parts: [Sparse<Integers>; 2], Point { f, values }: &Point, cx: &Context) -> Result<Function> {
        let [above, below] = [0, 1].map(|part| value_at(f, &parts[part], values));
        if below == 0 {
            fail!(Undefined, "a random point of the model was singular; try another seed");
        }
        let value = f.times(above, f.inv(&below));
        let gradient = cx.map(0.0, 0..values.len(), |var| {
            let [above, below] = [0, 1].map(|part| value_at(f, &parts[part].derivative(var), values));
            Ok(f.minus(above, f.times(value, below)))
        })?;
        Ok(Function { parts, value, gradient })
    }
}

/// The span of the gradients of some functions.
pub(super) struct Tangents<'a> {
    f: &'a Fp,
    span: RowSpace<'a, Fp>,
}

impl<'a> Tangents<'a> {
    pub fn new(f: &'a Fp) -> Tangents<'a> {
        Tangents { f, span: RowSpace::new(f) }
    }

    pub fn rank(&self) -> usize {
        self.span.rank()
    }

    pub fn contains(&self, function: &Function) -> bool {
        self.span.contains(&function.gradient)
    }

    /// Tells whether the function is algebraically independent of those before it.
    pub fn insert(&mut self, function: &Function) -> bool {
        let rank = self.rank();
        self.span.insert(function.gradient.clone());
        self.rank() > rank
    }
}

pub(super) struct Subfield<'a> {
    pub tangents: Tangents<'a>,
    /// Of each parameter.
    images: Vec<Image>,
    basis: Basis,
}

/// The numerator of the function less its value at the point, and its denominator.
fn level_set(function: &Function, f: &Fp, images: &[Image], ring: &Ring, cx: &Context) -> Result<[Poly; 2]> {
    let [above, below] = [0, 1].map(|part| image_of(f, &function.parts[part], images, ring));
    Ok([above.sub(&product(&below, &residue(ring, function.value), cx)?, cx)?, below])
}

impl<'a> Subfield<'a> {
    pub fn new(generators: &[Function], Point { f, values }: &'a Point, cx: &Context) -> Result<Subfield<'a>> {
        let mut tangents = Tangents::new(f);
        for generator in generators {
            cx.check()?;
            tangents.insert(generator);
        }
        let mut denominators = Vec::new();
        for denominator in generators.iter().map(|generator| &generator.parts[1]).filter(|part| !part.is_constant()) {
            denominators.extend((!denominators.contains(&denominator)).then_some(denominator));
        }
        // The first variables are the inverses of the denominators.
        let ring = residue_ring(f, denominators.len() + values.len(), Order::DegRevLex)?;
        let image = |(parameter, &value): (usize, &u64)| match tangents.span.with_pivot(parameter) {
            Some(_) => Image::Variable(denominators.len() + parameter),
            None => Image::Residue(value),
        };
        let images: Vec<Image> = values.iter().enumerate().map(image).collect();
        let mut equations =
            cx.map(0.0, generators, |generator| level_set(generator, f, &images, &ring, cx).map(|[zero, _]| zero))?;
        for (var, denominator) in denominators.iter().enumerate() {
            equations
                .push(product(&image_of(f, denominator, &images, &ring), &ring.symbol(var), cx)?.add_word(-1, cx)?);
        }
        Ok(Subfield { tangents, images, basis: Basis::new_by(&ring, &equations, AUTO, cx)? })
    }

    pub fn contains(&self, function: &Function, cx: &Context) -> Result<bool> {
        if !self.tangents.contains(function) {
            return Ok(false);
        }
        let [zero, _] = level_set(function, self.tangents.f, &self.images, self.basis.ring(), cx)?;
        Ok(self.basis.normal_form(&zero, cx)?.is_zero())
    }

    pub fn contains_all(&self, functions: &[Function], cx: &Context) -> Result<bool> {
        functions.iter().try_fold(true, |so_far, function| Ok(so_far && self.contains(function, cx)?))
    }
}
