//! The field of a text. If it is open, numbers are adjoined to it; if not, they are looked for in it.

use super::radicals::{Generator, Radical, Root, least_power};
use crate::algebraic::{line, unused_name};
use crate::control::{AUTO, Context, Result, excerpt, fail};
use crate::poly::{Coefficients, Poly, Ring};
use crate::roots::ComplexBox;
use crate::sort;
use crate::text::lexer::{Kind, Lexer};
use rustc_hash::FxHashMap;

/// The roots of one number differ in their third digit at the latest. More digits tell close generators apart.
const EMBEDDING_DIGITS: u64 = 30;
/// The variable of every minimal polynomial, as Maple names it.
const BOUND_NAME: &str = "_Z";

/// A `RootOf` that has been met.
struct NamedRoot {
    /// Monic, as it is printed.
    polynomial: String,
    /// Such as `index=2`, or empty.
    selector: String,
    value: String,
}

pub(super) struct Tower<'a> {
    pub field: Coefficients,
    /// The radicals whose own names were taken, with the names that they got.
    pub renamed: Vec<(String, String)>,
    is_open: bool,
    is_taken: &'a dyn Fn(&str) -> bool,
    /// Values are texts in the generators, which stay true as the field grows.
    radicals: FxHashMap<Root, String>,
    roots: Vec<NamedRoot>,
    /// The value of each `RootOf` by its two parts, since long texts repeat a few of them.
    spellings: FxHashMap<[String; 2], String>,
    cx: &'a Context,
}

impl<'a> Tower<'a> {
    pub(super) fn new(field: Coefficients, is_open: bool, is_taken: &'a dyn Fn(&str) -> bool, cx: &'a Context) -> Self {
        let radicals = FxHashMap::default();
        let spellings = FxHashMap::default();
        Tower { field, renamed: Vec::new(), is_open, is_taken, radicals, roots: Vec::new(), spellings, cx }
    }

    fn is_generator(&self, name: &str) -> bool {
        self.field.generator_names().contains(&name)
    }

    fn unused_name(&self) -> String {
        unused_name(&|name| (self.is_taken)(name) || self.is_generator(name))
    }

    /// Adjoins a root whose least power in the field has this exponent and value, and returns its name.
    fn adjoin_root(&mut self, root: &Root, degree: u64, power: &str) -> Result<String> {
        let mut name = root.name();
        if (self.is_taken)(&name) {
            let spelling = if root.radicand.is_negative() { "sqrt(-1)".into() } else { name };
            name = self.unused_name();
            self.renamed.push((spelling, name.clone()));
        }
        let minimal = line(&self.field, &name)?.parse(&format!("{name}^{degree} - ({power})"), self.cx)?;
        self.field = Coefficients::adjoin_irreducible(&minimal, self.cx)?;
        self.radicals.insert(root.clone(), name.clone());
        Ok(name)
    }

    /// Makes an open Q the field of all roots of a text. The real ones come first, so that I is never among them.
    pub(super) fn adjoin_radicals(&mut self, roots: &[&Root]) -> Result<()> {
        if !self.is_open || self.field != Coefficients::Rationals {
            return Ok(());
        }
        let mut real: Vec<Root> = roots.iter().map(|root| root.real_part()).filter(|root| root.index > 1).collect();
        // The field is then the same in whatever order they are written, and a root comes before its powers.
        sort::by(&mut real, |a, b| b.index.cmp(&a.index).then_with(|| a.radicand.cmp(&b.radicand)));
        real.dedup();
        let mut generators = Vec::new();
        for root in real {
            let (degree, power) = least_power(&root, &generators, self.cx)?;
            if degree == 1 {
                let value = line(&self.field, BOUND_NAME)?.parse(&power, self.cx)?;
                self.radicals.insert(root, value.to_string());
            } else {
                let name = self.adjoin_root(&root, degree, &power)?;
                generators.push(Generator { root, degree, name });
            }
        }
        let imaginary: Vec<&Root> = roots.iter().copied().filter(|root| root.radicand.is_negative()).collect();
        if !imaginary.is_empty() {
            let unit = self.adjoin_root(&Root::imaginary_unit(), 2, "-1")?;
            for root in imaginary {
                if let Some(magnitude) = self.radicals.get(&root.real_part()) {
                    self.radicals.insert(root.clone(), format!("{unit}*({magnitude})"));
                }
            }
        }
        Ok(())
    }

    pub(super) fn radical(&mut self, radical: &Radical) -> Result<String> {
        let Radical { numerator, denominator, root } = radical;
        let factor = if denominator.is_one() { numerator.to_string() } else { format!("{numerator}/{denominator}") };
        if root.index == 1 {
            return Ok(factor);
        }
        if !self.radicals.contains_key(root) {
            let value = self.find_radical(root)?;
            self.radicals.insert(root.clone(), value);
        }
        Ok(format!("{factor}*({})", self.radicals[root]))
    }

    fn refuse_as_absent<T>(&self) -> Result<T> {
        fail!(Parse, "this number is not in {}: adjoin it, or declare it as a variable", self.field.name())
    }

    /// A root in a field that is given. It is positive, or above the real axis, in the embedding that
    /// [`preferred_values`] takes, so that all radicals of all texts agree in sign.
    fn find_radical(&self, root: &Root) -> Result<String> {
        if self.field.characteristic().is_some() {
            fail!(Parse, "no root is the positive one in {}: name it by its minimal polynomial", self.field.name());
        }
        if self.field.generators().is_empty() {
            return self.refuse_as_absent();
        }
        let line = line(&self.field, BOUND_NAME)?;
        let binomial = line.parse(&format!("{BOUND_NAME}^{} - ({})", root.index, root.radicand), self.cx)?;
        if self.is_generator(&root.name()) && self.vanishes_at(&binomial, &root.name())? {
            return Ok(root.name());
        }
        let mut candidates = Vec::new();
        for (factor, _) in binomial.factor(self.cx)?.factors {
            if factor.total_degree() == Some(1) {
                candidates.push(factor.linear_root(0, self.cx)?);
            }
        }
        if candidates.is_empty() {
            return self.refuse_as_absent();
        }
        let is_meant = |value: &ComplexBox| {
            let [along, across] =
                if root.radicand.is_negative() { [&value.im, &value.re] } else { [&value.re, &value.im] };
            across.contains_zero() && along.negated().precedes(along)
        };
        match preferred_values(&line, &candidates, self.cx)?.iter().position(is_meant) {
            Some(place) => Ok(candidates[place].to_string()),
            None => self.refuse_as_absent(),
        }
    }

    fn vanishes_at(&self, poly: &Poly, generator: &str) -> Result<bool> {
        let value = poly.ring().parse(generator, self.cx)?;
        Ok(poly.evaluate(&[value], self.cx)?.is_zero())
    }

    /// A polynomial whose one name that is no generator becomes [`BOUND_NAME`].
    fn read_bound(&self, text: &str) -> Result<Poly> {
        let mut lexer = Lexer::new(text)?;
        let mut bound = None;
        let mut renamed = String::new();
        let mut copied = 0;
        while lexer.token.kind != Kind::End {
            let token = lexer.advance()?;
            if token.kind != Kind::Name || self.is_generator(&lexer.name(token)) {
                continue;
            }
            let name = lexer.name(token);
            if *bound.get_or_insert_with(|| name.clone()) != name {
                fail!(Unsupported, "its polynomial has a second name, {}, so it is no number", excerpt(&name));
            }
            renamed.extend([&text[copied..token.start], BOUND_NAME]);
            copied = token.end;
        }
        let field = line(&self.field, BOUND_NAME)?.over_fractions()?;
        let poly = field.parse(&(renamed + &text[copied..]), self.cx)?;
        if poly.total_degree().unwrap_or(0) == 0 {
            fail!(Parse, "its polynomial is constant");
        }
        poly.monic(self.cx)
    }

    /// The value of `RootOf(polynomial, options)`.
    pub(super) fn root_of(&mut self, polynomial: &str, options: &str) -> Result<String> {
        let spelling = [polynomial, options].map(|part| part.trim().to_string());
        if let Some(value) = self.spellings.get(&spelling) {
            return Ok(value.clone());
        }
        let poly = self.read_bound(polynomial)?;
        let printed = poly.to_string();
        let selector = selector(polynomial, options);
        let value = match self.roots.iter().find(|root| root.polynomial == printed && root.selector == selector) {
            Some(root) => root.value.clone(),
            None => {
                let value = self.new_root(poly, &selector)?;
                self.roots.push(NamedRoot { polynomial: printed, selector, value: value.clone() });
                value
            }
        };
        self.spellings.insert(spelling, value.clone());
        Ok(value)
    }

    fn new_root(&mut self, mut poly: Poly, selector: &str) -> Result<String> {
        let cx = self.cx;
        let printed = poly.to_string();
        if poly.total_degree() == Some(1) {
            return Ok(poly.linear_root(0, cx)?.to_string());
        }
        if !self.is_open {
            return self.find_root(&poly, selector);
        }
        // Roots with other indices are other roots. If the rest are conjugate, it does not matter which this one is.
        let is_index = |selector: &str| selector.strip_prefix("index=").is_some_and(|n| n.parse::<u32>().is_ok());
        for other in self.roots.iter().filter(|root| root.polynomial == printed) {
            if is_index(selector) && is_index(&other.selector) {
                let linear = poly.ring().parse(&format!("{BOUND_NAME} - ({})", other.value), cx)?;
                poly = poly.div_exact_by(&linear, AUTO, cx)?;
            }
        }
        match poly.total_degree() {
            Some(0) => fail!(Parse, "its polynomial has fewer roots than the text has indices"),
            Some(1) => return Ok(poly.linear_root(0, cx)?.to_string()),
            degree => crate::poly::check_field_degree(degree.unwrap_or(0) * self.field.degree() as u128)?,
        }
        let factors = poly.factor(cx)?.factors;
        if factors.len() > 1 || factors[0].1 > 1 {
            let factor = excerpt(&factors[0].0.to_string());
            fail!(BadArgument, "its polynomial is reducible over {}: it has the factor {factor}", self.field.name());
        }
        let name = self.unused_name();
        let minimal = line(&self.field, &name)?.parse(&poly.to_string().replace(BOUND_NAME, &name), cx)?;
        self.field = Coefficients::adjoin_irreducible(&minimal, cx)?;
        Ok(name)
    }

    /// In a field that is given, only the generator with this minimal polynomial is certain to be meant.
    fn find_root(&self, poly: &Poly, selector: &str) -> Result<String> {
        let mut field = &self.field;
        while let (Some(generator), Some(below)) = (field.generators().last(), field.below()) {
            let is_minimal = poly.total_degree() == Some(generator.degree as u128)
                && poly.to_ring(&line(below, BOUND_NAME)?, self.cx).is_ok()
                && self.vanishes_at(poly, &generator.name)?;
            if is_minimal {
                let is_second = self.roots.iter().any(|root| root.value == generator.name);
                if is_second || (selector.starts_with("index=") && selector != "index=1") {
                    fail!(Parse, "it is not clear which root this is: write it in terms of {}", generator.name);
                }
                return Ok(generator.name.clone());
            }
            field = below;
        }
        fail!(Parse, "no generator of {} has this minimal polynomial: adjoin a root of it", self.field.name())
    }
}

/// What tells a root from the others, without the name of the variable that may stand before it.
fn selector(polynomial: &str, options: &str) -> String {
    let options: String = options.split_whitespace().collect();
    let (first, rest) = options.split_once(',').unwrap_or((&options, ""));
    let is_variable = crate::poly::names::canonical(first).is_ok() && polynomial.contains(first);
    if is_variable { rest.into() } else { options }
}

/// The values of constants in one embedding of their field. Each generator in turn is real if it can be, and then has
/// the greatest real part, and then the greatest imaginary part. So `a: a^2 - 2` is √2, and `i: i^2 + 1` is I.
fn preferred_values(ring: &Ring, numbers: &[Poly], cx: &Context) -> Result<Vec<ComplexBox>> {
    let mut embeddings = ring.embeddings(numbers, EMBEDDING_DIGITS, cx)?;
    for index in 0..ring.coefficients().generators().len() {
        if embeddings.iter().any(|embedding| embedding.generators[index].im.contains_zero()) {
            embeddings.retain(|embedding| embedding.generators[index].im.contains_zero());
        }
        for is_imaginary in [false, true] {
            let part = |value: &ComplexBox| if is_imaginary { value.im.clone() } else { value.re.clone() };
            let parts: Vec<_> = embeddings.iter().map(|embedding| part(&embedding.generators[index])).collect();
            embeddings.retain(|embedding| {
                let own = part(&embedding.generators[index]);
                parts.iter().all(|other| own.meets(other) || !own.precedes(other))
            });
        }
    }
    Ok(embeddings.pop().map(|embedding| embedding.values).unwrap_or_default())
}
