//! Incidence theorems, as lists such as `collinear(A, B, C)`, and their certificates, as equations of brackets.

use crate::control::{Context, ErrorKind, Result, fail};
use crate::geometry::BracketProof;
use crate::geometry::brackets::{Bracket, Checked, Equation, Incidence, Relation, Theorem};
use crate::text::lexer::{Kind, Lexer, Token};

/// A line of three points gives about 3n²/2 equations among n points.
const MAX_POINTS: usize = 64;
const MAX_INCIDENCES: usize = 1 << 12;

/// A theorem with the names of its points.
struct Named {
    theorem: Theorem,
    names: Vec<String>,
}

/// The names up to a closing bracket.
fn read_points(lexer: &mut Lexer, close: u8) -> Result<Vec<Token>> {
    let mut points = Vec::new();
    while points.is_empty() || lexer.accept(Kind::Comma)? {
        points.push(lexer.token);
        lexer.expect(Kind::Name, "the name of a point")?;
    }
    lexer.expect(Kind::Close(close), "a comma or a closing bracket").map(|()| points)
}

impl Named {
    fn read(text: &str, cx: &Context) -> Result<Named> {
        let (mut lexer, mut names, mut statements) = (Lexer::new(text)?, Vec::<String>::new(), Vec::new());
        while lexer.token.kind != Kind::End {
            cx.check()?;
            let head = lexer.token;
            let (relation, counts, phrase) = match lexer.spelling(head) {
                "collinear" => (Relation::Collinear, 3..=MAX_POINTS, "three points or more"),
                "concurrent" => (Relation::Concurrent, 6..=6, "three pairs of points"),
                "conic" => (Relation::Conic, 6..=6, "six points"),
                "concyclic" => (Relation::Conic, 4..=4, "four points"),
                _ => return lexer.expected("collinear, concurrent, conic or concyclic"),
            };
            lexer.advance()?;
            lexer.expect(Kind::Open(b')'), "'('")?;
            let mut points = Vec::new();
            for token in read_points(&mut lexer, b')')? {
                let name = lexer.name(token);
                let index = names.iter().position(|known| *known == name).unwrap_or(names.len());
                if points.contains(&index) {
                    return lexer.error(token, &format!("{name} occurs twice in one incidence"));
                }
                if index == MAX_POINTS {
                    return Err(lexer.locate(
                        token.start,
                        ErrorKind::Limit,
                        &format!("there are more than {MAX_POINTS} points"),
                    ));
                }
                names.extend((index == names.len()).then(|| name.into()));
                points.push(index);
            }
            if !counts.contains(&points.len()) {
                return lexer.error(head, &format!("'{}' takes {phrase}", lexer.spelling(head)));
            }
            statements.push((head, Incidence { relation, points }));
            _ = lexer.accept(Kind::Comma)? || lexer.accept(Kind::Semicolon)?;
        }
        let is_circle = |incidence: &Incidence| incidence.relation == Relation::Conic && incidence.points.len() == 4;
        let is_metric = statements.iter().any(|(_, incidence)| is_circle(incidence));
        if is_metric {
            for (_, incidence) in &mut statements {
                let circular = if is_circle(incidence) { 0..2 } else { 0..0 };
                incidence.points = incidence.points.iter().map(|point| point + 2).chain(circular).collect();
            }
            for letter in ["J", "I"] {
                let primed =
                    (0..).map(|primes| letter.to_string() + &"'".repeat(primes)).find(|name| !names.contains(name));
                names.insert(0, primed.unwrap_or_default());
            }
        }
        let Some((last, conclusion)) = statements.pop() else { fail!(Parse, "the input is empty") };
        if conclusion.relation == Relation::Collinear && conclusion.points.len() > 3 {
            return lexer.error(last, "the conclusion can put only three points on a line");
        }
        let mut hypotheses = Vec::new();
        for (head, Incidence { relation, points: p }) in statements {
            let (n, p) = (p.len(), &p);
            let triples = (0..n).flat_map(|k| (0..k).flat_map(move |j| (0..j).map(move |i| vec![p[i], p[j], p[k]])));
            let sets = if relation == Relation::Collinear { triples.collect() } else { vec![p.clone()] };
            hypotheses.extend(sets.into_iter().map(|points| Incidence { relation, points }));
            if hypotheses.len() > MAX_INCIDENCES {
                return Err(lexer.locate(
                    head.start,
                    ErrorKind::Limit,
                    &format!("there are more than {MAX_INCIDENCES} incidences"),
                ));
            }
        }
        Ok(Named { theorem: Theorem { points: names.len(), is_metric, hypotheses, conclusion }, names })
    }

    fn read_certificate(&self, text: &str, cx: &Context) -> Result<Vec<Equation>> {
        let (mut lexer, mut equations, _memory) = (Lexer::new(text)?, Vec::new(), cx.charge(16.0 * text.len() as f64)?);
        let side = |lexer: &mut Lexer| {
            let mut brackets = Vec::new();
            while brackets.is_empty()
                || lexer.accept(Kind::Times)?
                || (lexer.token.kind == Kind::Open(b']') && !lexer.token.starts_line)
            {
                let open = lexer.token;
                cx.check()?;
                lexer.expect(Kind::Open(b']'), "a bracket such as [A, B, C]")?;
                let tokens = read_points(lexer, b']')?;
                let index = |token: Token| match self.names.iter().position(|name| *name == lexer.name(token)) {
                    Some(index) => Ok(index),
                    None => lexer.error(token, &format!("the theorem has no point {}", lexer.name(token))),
                };
                let points = tokens.into_iter().map(index).collect::<Result<Vec<_>>>()?;
                brackets.push(Bracket::try_from(points).or_else(|_| lexer.error(open, "a bracket has three points"))?);
            }
            Ok(brackets)
        };
        // The command prints its verdict above the certificate.
        if matches!(lexer.spelling(lexer.token), "proved" | "unknown") {
            lexer.advance()?;
        }
        while lexer.token.kind != Kind::End {
            let left = side(&mut lexer)?;
            lexer.expect(Kind::Equals, "'='")?;
            equations.push([left, side(&mut lexer)?]);
        }
        Ok(equations)
    }

    fn list(&self, points: &[usize]) -> String {
        points.iter().map(|&point| self.names[point].as_str()).collect::<Vec<_>>().join(", ")
    }

    /// The points of a bracket or an incidence, without the circular ones.
    fn finite(&self, points: &[usize]) -> Vec<usize> {
        points.iter().copied().filter(|&point| !self.theorem.is_metric || point >= 2).collect()
    }

    fn print(&self, Checked { equations, reasons, brackets, realized }: Checked) -> BracketProof {
        let incidences =
            reasons.iter().map(|&k| ("by", &self.theorem.hypotheses[k])).chain([("so", &self.theorem.conclusion)]);
        let line = |(equation, (word, Incidence { relation, points })): (&Equation, (&str, &Incidence))| {
            let [left, right] =
                equation.each_ref().map(|side| side.iter().map(|b| format!("[{}]", self.list(b))).collect::<String>());
            let (points, name) = match (self.finite(points), relation) {
                (points, Relation::Collinear) => (points, "collinear"),
                (points, Relation::Concurrent) => (points, "concurrent"),
                (points, Relation::Conic) if points.len() == 4 => (points, "concyclic"),
                (points, Relation::Conic) => (points, "conic"),
            };
            format!("{left} = {right}  # {word} {name}({})\n", self.list(&points))
        };
        // With one circular point a bracket is a complex difference, and with both it is a constant.
        let sets: std::collections::BTreeSet<Vec<usize>> =
            brackets.iter().map(|bracket| self.finite(bracket)).collect();
        let words = |points: Vec<usize>| match points[..] {
            [a, b] => Some(format!("{} and {} are distinct", self.names[a], self.names[b])),
            [a, b, c] => Some(format!("{} and {} are not collinear", self.list(&[a, b]), self.names[c])),
            _ => None,
        };
        let certificate = equations.iter().zip(incidences).map(line).collect();
        BracketProof { certificate, conditions: sets.into_iter().filter_map(words).collect(), realized }
    }
}

/// Searches for a bracket proof of an incidence theorem. That there is none says nothing about the theorem.
///
/// The text lists `collinear(A, B, C)`, `concurrent(A, B, C, D, E, F)` for the lines AB, CD and EF, `conic` of six points
/// and `concyclic` of four. The last is the conclusion.
pub fn prove_incidence(theorem: &str, cx: &Context) -> Result<Option<BracketProof>> {
    let named = Named::read(theorem, cx)?;
    Ok(named.theorem.prove(cx)?.map(|checked| named.print(checked)))
}

/// Checks a certificate for an incidence theorem, by expanding its equations. A fault in it is an error that names it.
pub fn check_incidence(theorem: &str, certificate: &str, cx: &Context) -> Result<BracketProof> {
    let named = Named::read(theorem, cx)?;
    Ok(named.print(named.theorem.check(named.read_certificate(certificate, cx)?, cx)?))
}
