//! Lists and matrices of polynomials, and the ring that a text belongs to.

use super::decode::join_continued_lines;
use super::expression::{Lines, Parser};
use super::lexer::{Kind, Lexer, Token};
use super::outline::{Outline, skip_label};
use super::sum::PART_BYTES;
use super::{inference, names};
use crate::control::{Context, ErrorKind, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Base, Coefficients, Order, Poly, Ring, with_base};
use num_bigint::BigInt;
use rustc_hash::FxHashSet;

/// What an entry takes that shares its value, with its copies on the way.
const ENTRY_BYTES: usize = 64;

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
    /// By default those of an msolve header; else Z if every coefficient is an integer, and Q if not.
    pub coefficients: Option<Coefficients>,
    /// Names between commas. By default those of an msolve header, else those that occur, with x2 before x10.
    pub variables: Option<String>,
    /// Names between commas.
    pub parameters: String,
    /// The monomial order.
    pub order: Order,
}

fn characteristic(outline: &Outline) -> Option<Coefficients> {
    let p = &outline.header.as_ref()?.characteristic;
    Some(if p.is_zero() { Coefficients::Rationals } else { Coefficients::Modular(BigInt::from(p)) })
}

impl Reader {
    fn ring(&self, outline: &Outline) -> Result<Ring> {
        // An empty file is more often a failed export than the zero ideal of a ring without variables.
        if self.variables.is_none() && outline.body.token.kind == Kind::End {
            fail!(Parse, "the input is empty");
        }
        let parameters = names::split(&self.parameters)?;
        let excluded: FxHashSet<&str> = parameters.iter().map(String::as_str).collect();
        let variables = match (&self.variables, &outline.header) {
            (Some(list), _) => names::split(list)?,
            (None, Some(header)) => {
                header.variables.iter().filter(|name| !excluded.contains(name.as_str())).cloned().collect()
            }
            (None, None) => inference::variables(outline, &excluded)?,
        };
        let coefficients =
            self.coefficients.clone().or_else(|| characteristic(outline)).unwrap_or(Coefficients::Rationals);
        Ring::assemble(coefficients, variables, parameters, self.order.clone())
    }

    /// Moves to Z where the coefficients were left open and all are integers.
    fn narrow(&self, ring: Ring, polys: Vec<Poly>) -> Result<(Ring, Vec<Poly>)> {
        let open = self.coefficients.is_none()
            && *ring.coefficients() == Coefficients::Rationals
            && ring.parameters().is_empty();
        if !open || !polys.iter().all(Poly::is_integral) {
            return Ok((ring, polys));
        }
        let ring = Ring::assemble(Coefficients::Integers, ring.variables().to_vec(), Vec::new(), self.order.clone())?;
        let polys = polys.into_iter().map(|poly| poly.relabeled(&ring)).collect();
        Ok((ring, polys))
    }

    /// Reads any number of polynomials, and returns them with their ring.
    pub fn polys(&self, text: &str, cx: &Context) -> Result<(Ring, Vec<Poly>)> {
        let text = join_continued_lines(text);
        let outline = Outline::new(&text, cx)?;
        let ring = self.ring(&outline)?;
        let polys = ring.read_list(outline, cx)?;
        self.narrow(ring, polys)
    }

    /// Reads any number of matrices, one after another, into one ring.
    pub fn matrices(&self, text: &str, cx: &Context) -> Result<Vec<Matrix>> {
        let text = join_continued_lines(text);
        let outline = Outline::new(&text, cx)?;
        let ring = self.ring(&outline)?;
        let matrices = ring.read_matrices(outline, cx)?;
        let (ring, entries) = self.narrow(ring, matrices.iter().flat_map(Matrix::entries).cloned().collect())?;
        let mut entries = entries.into_iter();
        let rebuilt =
            |m: &Matrix| Matrix::new(&ring, m.rows(), m.columns(), entries.by_ref().take(m.entries().len()).collect());
        matrices.iter().map(rebuilt).collect()
    }
}

fn only<T>(mut items: Vec<T>, what: &str) -> Result<T> {
    if items.len() != 1 {
        fail!(Parse, "expected one {what}, but the text holds {}", items.len());
    }
    Ok(items.swap_remove(0))
}

/// The first factor before `end` that only a space parts from the one before, as the entries of MATLAB's `[a b; c d]`.
fn factor_after_space(mut lexer: Lexer, end: Token) -> Result<Option<Token>> {
    while lexer.token.start < end.start {
        let (token, next) = (lexer.advance()?, lexer.token);
        if token.kind.ends_operand() && next.kind.starts_operand() && (token.end + 1..end.start).contains(&next.start) {
            return Ok(Some(next));
        }
    }
    Ok(None)
}

impl Ring {
    /// Reads one polynomial, which may run over several lines.
    pub fn parse(&self, text: &str, cx: &Context) -> Result<Poly> {
        let text = join_continued_lines(text);
        only(self.read_list(Outline { separated: true, ..Outline::new(&text, cx)? }, cx)?, "polynomial")
    }

    /// Reads any number of polynomials, separated by commas or semicolons, or by lines where there are none.
    pub fn parse_list(&self, text: &str, cx: &Context) -> Result<Vec<Poly>> {
        self.read_list(Outline::new(&join_continued_lines(text), cx)?, cx)
    }

    /// Reads a matrix such as `[[a, b], [c, d]]`.
    pub fn parse_matrix(&self, text: &str, cx: &Context) -> Result<Matrix> {
        only(self.read_matrices(Outline::new(&join_continued_lines(text), cx)?, cx)?, "matrix")
    }

    fn read_list(&self, outline: Outline, cx: &Context) -> Result<Vec<Poly>> {
        if let Some(Coefficients::Modular(p)) = characteristic(&outline).filter(|stated| stated != self.coefficients())
        {
            fail!(BadArgument, "the file is in characteristic {p}, but the ring is not");
        }
        let lines = if outline.separated || outline.header.is_some() { Lines::Continue } else { Lines::Separate };
        with_base!(self, d => self.list(Parser::new(outline.body, self, d, cx)?, outline.enclosed, lines))
    }

    fn entry<D: Base>(&self, parser: &mut Parser<D>, lines: Lines) -> Result<Poly> {
        if let Some(poly) = self.small_entry(parser)? {
            return parser.declare(ENTRY_BYTES).map(|()| poly);
        }
        let (start, poly) = (parser.lexer.token.start, self.wrap(parser.polynomial(lines)?));
        if !self.has_field() && !poly.is_integral() {
            return Err(parser.lexer.locate(start, ErrorKind::Undefined, "a coefficient is not an integer"));
        }
        parser.declare(PART_BYTES + poly.bytes()).map(|()| poly)
    }

    /// An entry that is just an integer of up to three digits. Equal ones share a value, which is far larger than they.
    fn small_entry<D: Base>(&self, parser: &mut Parser<D>) -> Result<Option<Poly>> {
        if !matches!(parser.lexer.token.kind, Kind::Number | Kind::Minus) {
            return Ok(None);
        }
        let mut ahead = parser.lexer.clone();
        let (sign, number) = (if ahead.accept(Kind::Minus)? { -1 } else { 1 }, ahead.advance()?);
        let ends = matches!(ahead.token.kind, Kind::Comma | Kind::Semicolon | Kind::Close(_));
        let value = Some(ahead.spelling(number)).filter(|digits| ends && digits.len() <= 3);
        let Some(value) = value.and_then(|digits| digits.parse::<i64>().ok()).map(|value| sign * value) else {
            return Ok(None);
        };
        parser.lexer = ahead;
        parser.pace.step(64)?;
        Ok(Some(parser.integers.entry(value).or_insert_with(|| self.integer(&value.into())).clone()))
    }

    fn list<D: Base>(&self, mut parser: Parser<D>, enclosed: bool, lines: Lines) -> Result<Vec<Poly>> {
        if enclosed {
            parser.lexer.advance()?;
        }
        let mut polys = Vec::new();
        while !matches!(parser.lexer.token.kind, Kind::End | Kind::Close(_)) {
            skip_label(&mut parser.lexer)?;
            polys.push(self.entry(&mut parser, lines)?);
            match parser.lexer.token.kind {
                Kind::Comma | Kind::Semicolon => _ = parser.lexer.advance()?,
                Kind::Colon => {
                    let (colon, next) = (parser.lexer.advance()?, parser.lexer.token);
                    if next.kind != Kind::End && !next.starts_line && !skip_label(&mut parser.lexer)? {
                        return parser.lexer.error(colon, "a ':' may only end a line: write a label as 'f :='");
                    }
                }
                Kind::End | Kind::Close(_) => {}
                _ if lines == Lines::Separate && parser.lexer.token.starts_line => {}
                _ => return parser.lexer.expected("an operator or a comma"),
            }
        }
        Ok(polys)
    }

    fn read_matrices(&self, outline: Outline, cx: &Context) -> Result<Vec<Matrix>> {
        with_base!(self, d => {
            let (mut parser, mut matrices) = (Parser::new(outline.body, self, d, cx)?, Vec::new());
            while parser.lexer.token.kind != Kind::End {
                skip_label(&mut parser.lexer)?;
                matrices.push(self.matrix(&mut parser)?);
                if let Kind::Comma | Kind::Semicolon | Kind::Colon = parser.lexer.token.kind {
                    parser.lexer.advance()?;
                }
            }
            Ok(matrices)
        })
    }

    /// Rows in brackets, or PARI's `[a, b; c, d]`, perhaps inside `Matrix(..)`.
    fn matrix<D: Base>(&self, parser: &mut Parser<D>) -> Result<Matrix> {
        let called = ["Matrix", "matrix", "Mat"].contains(&parser.lexer.spelling(parser.lexer.token));
        if called {
            parser.lexer.advance()?;
            parser.lexer.expect(Kind::Open(b')'), "'('")?;
        }
        let Kind::Open(close @ (b']' | b'}')) = parser.lexer.token.kind else {
            return parser.lexer.expected("a matrix such as [[a, b], [c, d]]");
        };
        parser.lexer.advance()?;
        let bracketed = matches!(parser.lexer.token.kind, Kind::Open(b']' | b'}'));
        let (mut entries, mut rows, mut columns) = (Vec::new(), 0, 0);
        while !parser.lexer.accept(Kind::Close(close))? {
            let (start, before) = (parser.lexer.token, entries.len());
            let row = parser.lexer.clone();
            let end = match start.kind {
                _ if !bracketed => Kind::Semicolon,
                Kind::Open(end) => parser.lexer.advance().map(|_| Kind::Close(end))?,
                _ => return parser.lexer.expected("a row in brackets"),
            };
            while !parser.lexer.accept(end)? && (bracketed || parser.lexer.token.kind != Kind::Close(close)) {
                entries.push(self.entry(parser, Lines::Continue)?);
                if !parser.lexer.accept(Kind::Comma)? && ![end, Kind::Close(close)].contains(&parser.lexer.token.kind) {
                    return parser.lexer.expected("an operator, a comma or the end of the row");
                }
            }
            let length = entries.len() - before;
            if !bracketed
                && length == 1
                && let Some(factor) = factor_after_space(row, parser.lexer.token)?
            {
                let cause = "this may be a factor or the next entry: write '*' or ',' before it";
                return parser.lexer.error(factor, cause);
            }
            if rows > 0 && length != columns {
                let cause =
                    format!("the matrix is ragged: row {} has {length} entries, but row 1 has {columns}", rows + 1);
                return parser.lexer.error(start, &cause);
            }
            (rows, columns) = (rows + 1, length);
            if bracketed && !parser.lexer.accept(Kind::Comma)? {
                parser.lexer.accept(Kind::Semicolon)?;
            }
        }
        if called {
            parser.lexer.expect(Kind::Close(b')'), "')'")?;
        }
        Matrix::new(self, rows, columns, entries)
    }
}
