//! Rings that are derived from another, and the maps between rings.

use super::Poly;
use super::substitute::substitute;
use crate::control::{Context, Result, fail};
use crate::poly::{Base, Coefficients, Fraction, Order, Ring, Sparse, names, with_base};
use rustc_hash::FxHashSet;

fn canonical(names: &[impl AsRef<str>]) -> Result<Vec<String>> {
    names.iter().map(|name| names::canonical(name.as_ref())).collect()
}

impl Ring {
    /// The stem, with as many underscores as make it a name that the ring does not have.
    pub(crate) fn fresh_name(&self, stem: &str) -> String {
        let mut name = stem.to_string();
        while self.place_of(&name).is_some() {
            name.push('_');
        }
        name
    }

    fn has_sizeless_order(&self) -> bool {
        matches!(self.order(), Order::Lex | Order::DegLex | Order::DegRevLex)
    }

    /// The order with so many further variables, which compares the present monomials as before.
    fn order_with(&self, further: usize) -> Order {
        match self.has_sizeless_order() || further == 0 {
            true => self.order().clone(),
            false => Order::Block(vec![(self.order().clone(), self.vars()), (Order::DegRevLex, further)]),
        }
    }

    /// The place of a variable or a parameter among the [generators](Self::generators).
    pub fn symbol_index(&self, name: &str) -> Result<usize> {
        match self.find(name).or_else(|| self.find(&names::canonical(name).ok()?)) {
            Some(index) => Ok(index),
            None => self.index_of(name),
        }
    }

    /// One of the [generators](Self::generators), without making the others.
    pub fn generator(&self, index: usize) -> Result<Poly> {
        if index >= self.symbols().len() {
            fail!(BadArgument, "there is no generator with index {index}: the ring has {}", self.symbols().len());
        }
        Ok(self.symbol(index))
    }

    /// The ring with further variables after its own. [`Poly::to_ring`] takes polynomials there.
    pub fn adjoin_variables(&self, names: &[impl AsRef<str>]) -> Result<Ring> {
        let variables = [self.variables(), &canonical(names)?].concat();
        Ring::assemble(self.coefficients().clone(), variables, self.parameters().to_vec(), self.order_with(names.len()))
    }

    /// The ring in which these variables are the first parameters, with Q in the place of Z. An order with weights or
    /// blocks becomes degrevlex.
    pub fn with_variables_as_parameters(&self, names: &[impl AsRef<str>]) -> Result<Ring> {
        let names = canonical(names)?;
        let moved: FxHashSet<usize> = names.iter().map(|name| self.index_of(name)).collect::<Result<_>>()?;
        let variables = (0..self.vars()).filter(|var| !moved.contains(var)).map(|var| self.variables()[var].clone());
        let order = if self.has_sizeless_order() || names.is_empty() { self.order().clone() } else { Order::default() };
        let coefficients = self.over_fractions()?.coefficients().clone();
        Ring::assemble(coefficients, variables.collect(), [&names, self.parameters()].concat(), order)
    }

    /// The ring in which these parameters are the last variables.
    pub fn with_parameters_as_variables(&self, names: &[impl AsRef<str>]) -> Result<Ring> {
        let names = canonical(names)?;
        if let Some(name) = names.iter().find(|name| self.find(name).is_none_or(|index| index < self.vars())) {
            fail!(BadArgument, "{name} is not a parameter of the ring");
        }
        let moved: FxHashSet<&String> = names.iter().collect();
        let parameters = self.parameters().iter().filter(|name| !moved.contains(name)).cloned().collect();
        let variables = [self.variables(), &names].concat();
        Ring::assemble(self.coefficients().clone(), variables, parameters, self.order_with(names.len()))
    }

    /// The field of rational functions: the ring in which every variable is a parameter.
    pub fn fraction_field(&self) -> Result<Ring> {
        let coefficients = self.over_fractions()?.coefficients().clone();
        Ring::assemble(coefficients, Vec::new(), self.symbols().to_vec(), Order::default())
    }

    /// The ring with other names for some variables or parameters, all at once.
    fn renaming(&self, from: &[impl AsRef<str>], to: &[impl AsRef<str>]) -> Result<Ring> {
        if from.len() != to.len() {
            fail!(BadArgument, "there are {} new names for {} old ones", to.len(), from.len());
        }
        let mut variables = self.symbols().to_vec();
        for (index, new) in self.distinct_indices(from)?.into_iter().zip(canonical(to)?) {
            variables[index] = new;
        }
        let parameters = variables.split_off(self.vars());
        Ring::assemble(self.coefficients().clone(), variables, parameters, self.order().clone())
    }

    fn distinct_indices(&self, names: &[impl AsRef<str>]) -> Result<Vec<usize>> {
        let mut seen = FxHashSet::default();
        let index = |name: &str| match self.symbol_index(name)? {
            index if seen.insert(index) => Ok(index),
            _ => fail!(BadArgument, "the name {name} is given twice"),
        };
        names.iter().map(AsRef::as_ref).map(index).collect()
    }

    /// The polynomial num/den, unless that is none of this ring.
    pub(super) fn checked_quotient<D: Base>(&self, num: Sparse<D>, den: Sparse<D>, cx: &Context) -> Result<Poly> {
        if den.is_zero() {
            fail!(Undefined, "division by zero: the denominator vanishes under the substitution");
        }
        let value = Fraction::new(num, den, cx)?;
        if let Some(&var) = value.denominator().occurring().first().filter(|&&var| var < self.vars()) {
            fail!(Undefined, "the variable {} would be in a denominator", self.variables()[var]);
        }
        if value.den.is_some() && !self.has_field() {
            fail!(Undefined, "a coefficient is not an integer");
        }
        Ok(self.wrap(value))
    }
}

/// The numerator and a denominator of a fraction with some symbols replaced.
fn substituted<D: Base>(value: &Fraction<D>, images: &[(usize, &Fraction<D>)], cx: &Context) -> Result<[Sparse<D>; 2]> {
    let [num, num_divisor] = substitute(&value.num, images, cx)?;
    let [den, den_divisor] = substitute(&value.denominator(), images, cx)?;
    Ok([num.mul(&den_divisor, cx)?, den.mul(&num_divisor, cx)?])
}

impl Poly {
    /// The same polynomial in a ring with other names for some variables or parameters, all at once.
    pub fn rename(&self, from: &[impl AsRef<str>], to: &[impl AsRef<str>]) -> Result<Poly> {
        Ok(self.clone().relabeled(&self.ring.renaming(from, to)?))
    }

    /// Replaces the named variables and parameters by polynomials of its ring, all at once. A parameter that occurs in
    /// the denominator needs a value that is free of the variables.
    pub fn substitute_names(&self, names: &[impl AsRef<str>], values: &[Poly], cx: &Context) -> Result<Poly> {
        let ring = &self.ring;
        if names.len() != values.len() {
            fail!(BadArgument, "there are {} values for {} names", values.len(), names.len());
        }
        values.iter().try_for_each(|value| ring.check_same(&value.ring))?;
        let symbols = ring.distinct_indices(names)?;
        with_base!(ring, d => {
            let images: Vec<_> = symbols.into_iter().zip(values.iter().map(|value| value.value(d))).collect();
            let [num, den] = substituted(self.value(d), &images, cx)?;
            ring.checked_quotient(num, den, cx)
        })
    }

    /// The image in another ring, given those of the variables and then of the parameters. Numbers go there as under
    /// [`to_ring`](Self::to_ring).
    pub fn map(&self, target: &Ring, images: &[Poly], cx: &Context) -> Result<Poly> {
        let count = self.ring.symbols().len();
        if images.len() != count {
            fail!(BadArgument, "there are {} images for {count} variables and parameters", images.len());
        }
        images.iter().try_for_each(|image| target.check_same(&image.ring))?;
        let field = if target.has_field() { target.coefficients() } else { &Coefficients::Rationals };
        let source = Ring::assemble(field.clone(), Vec::new(), self.ring.symbols().to_vec(), Order::default())?;
        let source = self.to_ring(&source, cx)?;
        // Both sets of symbols stand side by side, and the first is substituted away.
        let all = count + target.symbols().len();
        let own: Vec<usize> = (0..count).collect();
        let new: Vec<usize> = (count..all).collect();
        cx.afford(images.iter().chain([self]).map(|poly| (poly.bytes() + poly.term_count() * all) as f64).sum())?;
        with_base!(target, d => {
            let spread = |poly: &Poly, places: &[usize]| poly.value(d).clone().spread(places, all);
            let images: Vec<_> = images.iter().map(|image| spread(image, &new)).collect();
            let [num, den] = substituted(&spread(&source, &own), &Vec::from_iter(images.iter().enumerate()), cx)?;
            target.checked_quotient(num.select(&new), den.select(&new), cx)
        })
    }
}
