//! Tables of derivations, and operators whose products are taken in the order written.

use super::definitions;
use super::evaluate::{Evaluator, Notation, is_called};
use crate::control::{Context, Error, Result, fail};
use crate::matrix::Matrix;
use crate::operator::OperatorAlgebra;
use crate::poly::{Coefficients, Poly, Ring};
use crate::text::decode::join_continued_lines;
use crate::text::lexer::{Kind, Lexer, Token};
use crate::text::names::{natural_order, split};
use crate::text::outline::{Outline, skip_label};
use crate::text::read::Reader;
use rustc_hash::FxHashSet;

impl Notation for OperatorAlgebra {
    fn ring(&self) -> &Ring {
        OperatorAlgebra::ring(self)
    }

    fn name(&self, token: Token, lexer: &mut Lexer, _: &Context) -> Result<Option<Poly>> {
        let name = lexer.name(token);
        match self.ring().find(&name) {
            _ if is_called(token, lexer) => {
                lexer.error(token, &format!("{name}(..) is not an operator: if it is a product, write {name}*(..)"))
            }
            Some(symbol) => Ok(Some(self.ring().symbol(symbol))),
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

/// Whether the text holds matrices, with their rows in brackets, and not a list.
fn holds_matrices(text: &str) -> Result<bool> {
    let mut lexer = Lexer::new(text)?;
    skip_label(&mut lexer)?;
    let is_open = |kind: Kind| matches!(kind, Kind::Open(b']' | b'}'));
    Ok(["Matrix", "matrix"].contains(&lexer.spelling(lexer.token))
        || (is_open(lexer.token.kind) && is_open(lexer.second()?)))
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
        let (text, cx) = (join_continued_lines(text), &cx.unforced());
        let mut evaluator = Evaluator::new(&text, &text, self, cx)?;
        let operator = evaluator.expression(false)?;
        evaluator.lexer.accept(Kind::Semicolon)?;
        evaluator.lexer.expect(Kind::End, "the end of the operator").map(|()| operator)
    }

    /// Reads one matrix of operators such as `[[dx, dy]]`, or a list of operators as one column.
    pub fn parse_matrix(&self, text: &str, cx: &Context) -> Result<Matrix> {
        match <[Matrix; 1]>::try_from(self.parse_matrices(text, cx)?) {
            Ok([matrix]) => Ok(matrix),
            Err(matrices) => fail!(Parse, "expected one matrix, but the text holds {}", matrices.len()),
        }
    }

    /// Reads matrices of operators such as `[[dx, dy]]`, one after another. A list of operators is one column.
    pub fn parse_matrices(&self, text: &str, cx: &Context) -> Result<Vec<Matrix>> {
        let (text, cx, mut matrices) = (join_continued_lines(text), &cx.unforced(), Vec::new());
        let mut evaluator = Evaluator::new(&text, &text, self, cx)?;
        if !holds_matrices(&text)? {
            let column = evaluator.list()?;
            return Ok(vec![Matrix::new(self.ring(), column.len(), 1, column)?]);
        }
        while evaluator.lexer.token.kind != Kind::End {
            skip_label(&mut evaluator.lexer)?;
            matrices.push(self.matrix(&mut evaluator)?);
            if let Kind::Comma | Kind::Semicolon | Kind::Colon = evaluator.lexer.token.kind {
                evaluator.lexer.advance()?;
            }
        }
        Ok(matrices)
    }

    fn matrix(&self, evaluator: &mut Evaluator) -> Result<Matrix> {
        let called = ["Matrix", "matrix"].contains(&evaluator.lexer.spelling(evaluator.lexer.token));
        if called {
            evaluator.lexer.advance()?;
            evaluator.lexer.expect(Kind::Open(b')'), "'('")?;
        }
        let start = evaluator.lexer.token;
        let rows = bracketed(evaluator, &|evaluator| bracketed(evaluator, &|evaluator| evaluator.expression(false)))?;
        let columns = rows.first().map_or(0, Vec::len);
        if let Some(i) = rows.iter().position(|row| row.len() != columns) {
            let cause =
                format!("the matrix is ragged: row {} has {} entries, but row 1 has {columns}", i + 1, rows[i].len());
            return evaluator.lexer.error(start, &cause);
        }
        if called {
            evaluator.lexer.expect(Kind::Close(b')'), "')'")?;
        }
        Matrix::new(self.ring(), rows.len(), columns, rows.concat())
    }
}

fn bracketed<T>(evaluator: &mut Evaluator, item: &dyn Fn(&mut Evaluator) -> Result<T>) -> Result<Vec<T>> {
    let (Kind::Open(close @ (b']' | b'}')), mut items) = (evaluator.lexer.token.kind, Vec::new()) else {
        return evaluator.lexer.expected("a matrix such as [[a, b], [c, d]]");
    };
    evaluator.lexer.advance()?;
    while !evaluator.lexer.accept(Kind::Close(close))? {
        if !items.is_empty() {
            evaluator.lexer.expect(Kind::Comma, "an operator, a comma or a closing bracket")?;
        }
        items.push(item(evaluator)?);
    }
    Ok(items)
}

impl Reader {
    /// Reads vectors: the rows of one matrix such as `[[a, b], [c, d]]`, or a list of polynomials as one column.
    pub fn rows(&self, text: &str, cx: &Context) -> Result<Matrix> {
        if !holds_matrices(text)? {
            return self.polys(text, cx).and_then(|(ring, polys)| Matrix::new(&ring, polys.len(), 1, polys));
        }
        match <[Matrix; 1]>::try_from(self.matrices(text, cx)?) {
            Ok([matrix]) => Ok(matrix),
            Err(matrices) => fail!(Parse, "expected one matrix, but the text holds {}", matrices.len()),
        }
    }

    /// Reads as [`OperatorAlgebra::parse_matrices`] does, into the algebra with this table. Unless they are given,
    /// the variables are the names in the table and the text: the functions, and then the operators.
    pub fn operators(&self, table: &str, text: &str, cx: &Context) -> Result<(OperatorAlgebra, Vec<Matrix>)> {
        let parameters = split(&self.parameters)?;
        let variables = match &self.variables {
            Some(list) => split(list)?,
            None => {
                let (joined, mut names, mut operators) = (join_continued_lines(text), Vec::new(), Vec::new());
                let mut texts = vec![&*joined];
                if Lexer::new(&joined)?.token.kind == Kind::End {
                    fail!(Parse, "the input is empty");
                }
                for [left, right] in definitions(table)? {
                    let [operator, function] = entry_names(left)?;
                    names.extend([operator.clone(), function]);
                    operators.push(operator);
                    texts.push(right);
                }
                for text in texts {
                    names.extend(Outline::new(text, cx)?.names.into_keys().map(String::from));
                }
                let [excluded, operators] = [&parameters, &operators].map(FxHashSet::from_iter);
                names.retain(|name| !excluded.contains(name));
                names.sort_by(|a, b| natural_order(a, b));
                names.dedup();
                names.sort_by_cached_key(|name| {
                    operators.contains(name) || differentiated(name).is_some_and(|rest| !rest.is_empty())
                });
                names
            }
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
