//! Tables of derivations, and operators whose products are taken in the order written.

use super::definitions;
use super::evaluate::{Evaluator, Notation};
use crate::control::{Context, Error, Result, fail};
use crate::matrix::Matrix;
use crate::operator::OperatorAlgebra;
use crate::poly::names::natural_order;
use crate::poly::{Coefficients, Poly, Ring};
use crate::sort;
use crate::text::given::{Given, Known};
use crate::text::grammar::Operand;
use crate::text::lexer::{Lexer, Token};
use crate::text::list::{only, read_list};
use crate::text::matrix::{holds_matrices, read_matrices};
use crate::text::names::split;
use crate::text::outline::Outline;
use crate::text::read::{Reader, outlined};
use crate::text::source::Source;
use rustc_hash::FxHashSet;

impl Notation for OperatorAlgebra {
    fn ring(&self) -> &Ring {
        OperatorAlgebra::ring(self)
    }

    fn name(&self, token: Token, lexer: &mut Lexer, _: &Context) -> Result<Operand<Poly>> {
        let name = lexer.name(token);
        match self.ring().find(&name) {
            _ if lexer.is_call(token) => {
                lexer.error(token, &format!("{name}(..) is not an operator: if it is a product, write {name}*(..)"))
            }
            Some(symbol) => Ok(Operand::Value(self.ring().symbol(symbol))),
            None if let Some(index) = self.ring().find_generator(&name) => {
                Ok(Operand::Value(self.ring().algebraic_generator(index)))
            }
            None => lexer.error(token, &format!("unknown variable {name}; {}", self.ring().describe_variables())),
        }
    }

    fn product(&self, a: &Poly, b: &Poly, cx: &Context) -> Result<Option<Poly>> {
        self.mul(a, b, cx).map(Some)
    }

    fn refusal(&self) -> &'static str {
        "divides by a variable; only a parameter may be in a denominator"
    }
}

/// The symbol that `dx`, `Dx` or `d_x` would differentiate by.
fn differentiated(name: &str) -> Option<&str> {
    name.strip_prefix(['d', 'D']).map(|rest| rest.strip_prefix('_').unwrap_or(rest))
}

/// The two names in `d(f)`.
fn entry_names(left: &str) -> Result<[String; 2]> {
    let names = split(left.replacen('(', " ", 1).strip_suffix(')').unwrap_or("?"));
    match names.ok().and_then(|names| names.try_into().ok()) {
        Some(names) => Ok(names),
        None => fail!(Parse, "'{left}' does not start an entry of a table, such as dx(s) = c"),
    }
}

impl OperatorAlgebra {
    /// The algebra with a table such as `dx(s) = c, dx(c) = -s`; derivatives that are not listed are zero.
    ///
    /// A variable `dx`, `Dx` or `d_x` has dx(x) = 1 without being told, if the ring has x. So an empty table gives the
    /// Weyl algebra of a ring in x, y, dx, dy, and its rational form if x and y are parameters.
    pub fn with_table(ring: &Ring, table: &str, cx: &Context) -> Result<OperatorAlgebra> {
        let (ring, mut entries) = (&ring.over_fractions()?, Vec::new());
        for [left, right] in definitions(table)? {
            let [operator, function] = entry_names(left)?;
            let Some(symbol) = ring.find(&function) else {
                fail!(BadArgument, "unknown function {function} in the table; {}", ring.describe_variables());
            };
            let located = |error: Error| Error::new(error.kind(), format!("in the value of {left}: {error}"));
            entries.push((ring.index_of(&operator)?, symbol, ring.parse(right, cx).map_err(located)?));
        }
        let (listed, one) =
            (entries.iter().map(|entry| (entry.0, entry.1)).collect::<FxHashSet<_>>(), ring.constant(1));
        for (operator, name) in ring.variables().iter().enumerate() {
            let symbol = differentiated(name).and_then(|name| ring.find(name));
            let symbol = symbol.filter(|&symbol| !listed.contains(&(operator, symbol)));
            entries.extend(symbol.map(|symbol| (operator, symbol, one.clone())));
        }
        OperatorAlgebra::new(ring, &entries, cx)
    }

    /// Reads one operator. Factors are multiplied in the order written, so `dx*x` is `x*dx + 1`.
    pub fn parse(&self, text: &str, cx: &Context) -> Result<Poly> {
        outlined(text, Known::ring(self.ring()), cx, |outline| {
            let outline = outline.over_lines();
            match &read_list(&mut Evaluator::new(&outline, self, cx)?, &outline)?[..] {
                [operator] => Ok(operator.clone()),
                list => fail!(Parse, "expected the end of the text after one operator, but it holds {}", list.len()),
            }
        })
    }

    /// Reads one matrix of operators such as `[[dx, dy]]`, or a list of operators as one column.
    pub fn parse_matrix(&self, text: &str, cx: &Context) -> Result<Matrix> {
        only(self.parse_matrices(text, cx)?, "matrix")
    }

    /// Reads matrices of operators such as `[[dx, dy]]`, one after another. A list of operators is one column.
    pub fn parse_matrices(&self, text: &str, cx: &Context) -> Result<Vec<Matrix>> {
        outlined(text, Known::ring(self.ring()), cx, |outline| {
            let mut evaluator = Evaluator::new(&outline, self, cx)?;
            if holds_matrices(&outline)? {
                return read_matrices(&mut evaluator, &outline);
            }
            let column = read_list(&mut evaluator, &outline)?;
            Ok(vec![Matrix::new(self.ring(), column.len(), 1, column)?])
        })
    }
}

/// The names in a table and a text that are not parameters: the functions, and then the operators.
fn occurring(table: &str, text: &str, given: &Given, cx: &Context) -> Result<Vec<String>> {
    let names_in = |text: &str| {
        let source = Source::new(text, given.known(), cx)?;
        let outline = Outline::new(&source, given.known(), cx)?;
        Ok::<_, crate::Error>((outline.is_empty(), outline.names.into_keys().map(String::from).collect()))
    };
    let (is_empty, mut names): (bool, Vec<String>) = names_in(text)?;
    if is_empty {
        fail!(Parse, "the input is empty");
    }
    let mut operators = FxHashSet::default();
    for [left, right] in definitions(table)? {
        let [operator, function] = entry_names(left)?;
        names.extend([operator.clone(), function]);
        names.extend(names_in(right)?.1);
        operators.insert(operator);
    }
    let parameters: FxHashSet<&String> = given.known().names.iter().collect();
    names.retain(|name| !parameters.contains(name));
    sort::by(&mut names, |a, b| natural_order(a, b));
    names.dedup();
    let is_operator =
        |name: &String| operators.contains(name) || differentiated(name).is_some_and(|rest| !rest.is_empty());
    let (operators, functions): (Vec<String>, Vec<String>) = names.into_iter().partition(is_operator);
    Ok([functions, operators].concat())
}

impl Reader {
    /// Reads as [`OperatorAlgebra::parse_matrices`] does, into the algebra with this table. Unless they are given,
    /// the variables are the names in the table and the text: the functions, and then the operators.
    pub fn operators(&self, table: &str, text: &str, cx: &Context) -> Result<(OperatorAlgebra, Vec<Matrix>)> {
        let given = self.given()?;
        let parameters = given.parameters().to_vec();
        let variables = match given.variables() {
            Some(names) => names.to_vec(),
            None => occurring(table, text, &given, cx)?,
        };
        let coefficients = self.coefficients.clone().unwrap_or(Coefficients::Rationals);
        let algebra = OperatorAlgebra::with_table(
            &Ring::assemble(coefficients, variables, parameters, self.order.clone())?,
            table,
            cx,
        )?;
        algebra.parse_matrices(text, cx).map(|matrices| (algebra, matrices))
    }
}
