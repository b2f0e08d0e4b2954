//! Lists and matrices of polynomials, and the ring that a text belongs to.

use super::entries::Entries;
use super::given::{Given, Known};
use super::list::{only, read_list};
use super::matrix::{holds_matrices, read_matrices};
use super::outline::Outline;
use super::polynomial::Parser;
use super::source::Source;
use super::{algebraic, doubts, inference, market};
use crate::control::{Context, ErrorKind, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Coefficients, Order, Poly, Ring, with_base};
use num_bigint::BigInt;
use rustc_hash::FxHashSet;

/// Reads text into a ring that is only partly given: what is left open follows from the text.
///
/// ```
/// use eliminant::{Context, Reader};
///
/// let (ring, polys) = Reader::default().polys("x10^2 = 1, 2x2 - 1/3", &Context::new())?;
/// assert_eq!(ring.variables(), ["x2", "x10"]);
/// assert_eq!(polys[1].to_string(), "2*x2 - 1/3");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// By default those of a ring line or an msolve header; else Z if every coefficient is an integer, and Q if not.
    /// Algebraic numbers in the text, such as `sqrt(2)`, extend that default, and a `RootOf` also a prime field.
    pub coefficients: Option<Coefficients>,
    /// Names between commas. By default those that the text declares, else those that occur, with x2 before x10.
    pub variables: Option<String>,
    /// Names between commas, besides those that the text declares.
    pub parameters: String,
    /// The monomial order. If it is the default, a ring line in the text may name another.
    pub order: Order,
    /// Whether the order holds against a ring line even if it is the default.
    pub order_is_given: bool,
    /// Whether, with the variables given, every other name that occurs is a parameter.
    pub others_are_parameters: bool,
}

impl Reader {
    pub(super) fn given(&self) -> Result<Given> {
        Ok(Given::new(self.variables.as_deref(), &self.parameters)?.with_generators_of(self.coefficients.as_ref()))
    }

    /// What is given comes first, then what the text declares, and then what occurs in it.
    pub(super) fn ring(&self, given: &Given, outline: &Outline, cx: &Context) -> Result<Ring> {
        // An empty file is more often a failed export than the zero ideal of a ring without variables.
        if self.variables.is_none() && outline.is_empty() {
            fail!(Parse, "the input is empty");
        }
        let declared = outline.declaration.as_ref();
        let taken: FxHashSet<&String> = given.known().names.iter().collect();
        let further = declared.iter().flat_map(|ring| &ring.parameters).filter(|name| !taken.contains(name));
        let is_generator = |name: &str| outline.field.is_some_and(|field| field.generator_names().contains(&name));
        let further = further.filter(|name| !is_generator(name));
        let mut parameters: Vec<String> = given.parameters().iter().chain(further).cloned().collect();
        let coefficients = outline.field.or(self.coefficients.as_ref()).or_else(|| declared?.coefficients.as_ref());
        let coefficients = coefficients.cloned();
        let generators: Vec<&str> = coefficients.iter().flat_map(Coefficients::generator_names).collect();
        if let Some(variables) = given.variables().filter(|_| self.others_are_parameters) {
            let named = variables.iter().chain(&parameters).map(String::as_str).chain(generators.iter().copied());
            let others = inference::variables(outline, &named.collect(), cx)?;
            parameters.extend(others);
        }
        let excluded: FxHashSet<&str> = parameters.iter().map(String::as_str).chain(generators).collect();
        let variables = match (given.variables(), declared.and_then(|ring| ring.variables.as_ref())) {
            (Some(names), _) => names.to_vec(),
            (None, Some(names)) => names.iter().filter(|name| !excluded.contains(name.as_str())).cloned().collect(),
            (None, None) => inference::variables(outline, &excluded, cx)?,
        };
        let is_order_open = !self.order_is_given && self.order == Order::default();
        let order = declared.and_then(|ring| ring.order.clone()).filter(|_| is_order_open);
        let order = order.unwrap_or_else(|| self.order.clone());
        Ring::assemble(coefficients.unwrap_or(Coefficients::Rationals), variables, parameters, order)
    }

    /// Moves to Z where the coefficients were left open and all are integers.
    pub(super) fn narrow(&self, outline: &Outline, ring: Ring, polys: Vec<Poly>) -> Result<(Ring, Vec<Poly>)> {
        let is_declared = outline.declaration.as_ref().is_some_and(|ring| ring.coefficients.is_some());
        let is_open =
            self.coefficients.is_none() && !is_declared && outline.field.is_none() && ring.parameters().is_empty();
        if !is_open || !polys.iter().all(Poly::is_integral) {
            return Ok((ring, polys));
        }
        let ring = Ring::assemble(Coefficients::Integers, ring.variables().to_vec(), Vec::new(), ring.order().clone())?;
        let polys = polys.into_iter().map(|poly| poly.relabeled(&ring)).collect();
        Ok((ring, polys))
    }

    fn list_of(&self, given: &Given, outline: &Outline, cx: &Context) -> Result<(Ring, Vec<Poly>)> {
        let ring = self.ring(given, outline, cx)?;
        let polys = ring.read(outline, read_list, cx)?;
        self.narrow(outline, ring, polys)
    }

    fn matrices_of(&self, given: &Given, outline: &Outline, cx: &Context) -> Result<Vec<Matrix>> {
        let ring = self.ring(given, outline, cx)?;
        let matrices = ring.read(outline, read_matrices, cx)?;
        let (ring, entries) =
            self.narrow(outline, ring, matrices.iter().flat_map(Matrix::entries).cloned().collect())?;
        let mut entries = entries.into_iter();
        let rebuilt =
            |m: &Matrix| Matrix::new(&ring, m.rows(), m.columns(), entries.by_ref().take(m.entries().len()).collect());
        matrices.iter().map(rebuilt).collect()
    }

    /// Reads any number of polynomials, and returns them with their ring.
    pub fn polys(&self, text: &str, cx: &Context) -> Result<(Ring, Vec<Poly>)> {
        let given = self.given()?;
        outlined(text, given.known(), cx, |outline| self.list_of(&given, &outline, cx))
    }

    /// Whether a text holds matrices, and not a list.
    pub fn holds_matrices(&self, text: &str, cx: &Context) -> Result<bool> {
        let given = self.given()?;
        let known = given.known_to_matrix();
        Ok(market::has_banner(text) || outlined(text, known, cx, |outline| holds_matrices(&outline))?)
    }

    /// Reads any number of matrices, one after another, into one ring. They may also be in the Matrix Market format.
    pub fn matrices(&self, text: &str, cx: &Context) -> Result<Vec<Matrix>> {
        if market::has_banner(text) {
            let file = market::File::new(text, cx)?;
            let (ring, values) = self.polys(&file.values, cx)?;
            return file.matrices(&ring, values, cx);
        }
        let given = self.given()?;
        let known = given.known_to_matrix();
        outlined(text, known, cx, |outline| self.matrices_of(&given, &outline, cx))
    }

    /// Reads vectors: the rows of one matrix such as `[[a, b], [c, d]]`, or a list of polynomials as one column.
    pub fn rows(&self, text: &str, cx: &Context) -> Result<Matrix> {
        if market::has_banner(text) {
            return only(self.matrices(text, cx)?, "matrix");
        }
        let given = self.given()?;
        outlined(text, given.known(), cx, |outline| {
            if holds_matrices(&outline)? {
                return only(self.matrices_of(&given, &outline, cx)?, "matrix");
            }
            let (ring, polys) = self.list_of(&given, &outline, cx)?;
            Matrix::new(&ring, polys.len(), 1, polys)
        })
    }

    /// Tells where a text can be read, but may well have been meant otherwise: `Pi` as a variable, `0,5` as two
    /// numbers, or the number of an equation as a factor. Each warning names its line, the reading, and what to write.
    ///
    /// Show them to the person who gave the text. One that cannot be read at all may give none.
    ///
    /// ```
    /// use eliminant::{Context, Reader};
    ///
    /// let warnings = Reader::default().warnings("x^2 - Pi", &Context::new())?;
    /// assert!(warnings[0].starts_with("line 1, column 7: Pi is read as a variable"));
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn warnings(&self, text: &str, cx: &Context) -> Result<Vec<String>> {
        if market::has_banner(text) {
            return Ok(Vec::new());
        }
        doubts::find(text, &self.given()?, self.coefficients.is_some(), cx)
    }
}

/// Calls a function with the outline of a text.
///
/// Algebraic numbers are looked for only in a text that cannot be read without them. So they change no other reading,
/// and cost it nothing. Only `I` over a number field would be read as a variable.
pub(super) fn outlined<T>(text: &str, known: Known, cx: &Context, read: impl Fn(Outline) -> Result<T>) -> Result<T> {
    let mut source = Source::new(text, known, cx)?;
    let is_translated =
        algebraic::may_have_imaginary_unit(text, known) && algebraic::translate(&mut source, known, cx)?;
    let result = Outline::new(&source, known, cx).and_then(&read);
    let is_unread =
        result.as_ref().is_err_and(|error| !matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Limit));
    if is_unread && !is_translated && algebraic::translate(&mut source, known, cx)? {
        return read(Outline::new(&source, known, cx)?);
    }
    result
}

impl Ring {
    /// Reads one polynomial, which may run over several lines.
    pub fn parse(&self, text: &str, cx: &Context) -> Result<Poly> {
        outlined(text, Known::ring(self), cx, |outline| {
            only(self.read(&outline.over_lines(), read_list, cx)?, "polynomial")
        })
    }

    /// Reads any number of polynomials, separated by commas or semicolons, or by lines where there are none.
    pub fn parse_list(&self, text: &str, cx: &Context) -> Result<Vec<Poly>> {
        outlined(text, Known::ring(self), cx, |outline| self.read(&outline, read_list, cx))
    }

    /// Reads a matrix such as `[[a, b], [c, d]]`.
    pub fn parse_matrix(&self, text: &str, cx: &Context) -> Result<Matrix> {
        if market::has_banner(text) {
            let file = market::File::new(text, cx)?;
            let values = self.parse_list(&file.values, cx)?;
            return only(file.matrices(self, values, cx)?, "matrix");
        }
        outlined(text, Known::ring(self), cx, |outline| only(self.read(&outline, read_matrices, cx)?, "matrix"))
    }

    pub(super) fn read<'a, T>(
        &self,
        outline: &Outline<'a>,
        shape: fn(&mut dyn Entries<'a>, &Outline<'a>) -> Result<T>,
        cx: &Context,
    ) -> Result<T> {
        let declared = outline.declaration.as_ref().and_then(|ring| ring.coefficients.as_ref());
        let own = self.coefficients();
        let has_size =
            |size: &BigInt| matches!(own.ground(), Coefficients::Modular(p) if p.pow(own.degree() as u32) == *size);
        match declared.filter(|declared| *declared != own.ground()) {
            Some(Coefficients::Modular(size)) if has_size(size) => {}
            Some(Coefficients::Modular(size)) if declared.is_some_and(|field| field.clone().checked().is_err()) => {
                fail!(BadArgument, "the file is over a field with {size} elements, but the ring is not");
            }
            Some(Coefficients::Modular(p) | Coefficients::Residues(p)) => {
                fail!(BadArgument, "the file is in characteristic {p}, but the ring is not");
            }
            _ => {}
        }
        with_base!(self, d => shape(&mut Parser::new(outline.start.clone(), self, d, cx)?, outline))
    }
}
