//! Warnings about text that has a reading, but may well have been meant otherwise.
//!
//! Each kind is reported once, where it first occurs. The readers do not look for them, and so pay nothing for them.

use super::algebraic;
use super::dialect::Spelling;
use super::dialect::latex::GREEK;
use super::dialect::singular;
use super::given::Given;
use super::inference::{self, ShortForm, is_run_of_unknowns, short_form};
use super::lexer::{Kind, Lexer, TOKEN_WORK, Token};
use super::matrix::holds_matrices;
use super::outline::Outline;
use super::script::Content;
use super::source::Source;
use crate::control::{Context, ErrorKind, Result, excerpt};
use crate::poly::Coefficients;
use crate::sort;
use rustc_hash::FxHashSet;

const DECLARE: &str = "declare the variables if that is meant";
pub(super) const PRODUCT_REMEDY: &str = "if it is short for a product or a power, write '*' and '^'";
const IMAGINARY_UNIT: &str = "the imaginary unit";

/// Names that are numbers in Maple, Mathematica, SymPy, Sage or PARI.
const CONSTANTS: [(&str, &str); 12] = [
    ("gen(1)", "the first basis vector of a module"),
    ("I", IMAGINARY_UNIT),
    ("ⅈ", IMAGINARY_UNIT),
    ("Pi", "the number π"),
    ("pi", "the number π"),
    ("π", "the number π"),
    ("Infinity", "infinity"),
    ("infinity", "infinity"),
    ("oo", "infinity"),
    ("Catalan", "Catalan's constant"),
    ("EulerGamma", "Euler's constant"),
    ("GoldenRatio", "the golden ratio"),
];

/// The names that may have been meant as numbers in a text with these variables, each with that meaning.
pub(super) fn constants<'a>(
    mut variables: impl Iterator<Item = &'a str>,
) -> impl Iterator<Item = (&'static str, &'static str)> {
    // Among other capitals, E is one more of them.
    let is_capital = |name: &str| name.len() == 1 && name.starts_with(char::is_uppercase) && !matches!(name, "E" | "I");
    let euler = (!variables.any(is_capital)).then_some(("E", "the number e"));
    CONSTANTS.into_iter().chain(euler)
}

pub(super) fn find(text: &str, given: &Given, has_coefficients: bool, cx: &Context) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    let mut search = || {
        let mut source = Source::new(text, given.known(), cx)?;
        // If this fails, the reader says why.
        let is_translated = algebraic::translate(&mut source, given.known(), cx).is_ok();
        warnings.append(&mut source.warnings);
        if !is_translated {
            return Ok(());
        }
        let outline = Outline::new(&source, given.known(), cx)?;
        let declared = outline.declaration.as_ref();
        if declared.is_some_and(|ring| ring.variables.is_some() && ring.coefficients == Some(Coefficients::Integers)) {
            warnings.push("the ring is over Z, but what needs a field, such as a basis, is computed over Q".into());
        }
        if !has_coefficients && declared.is_none() {
            warnings.extend(characteristic_in_comment(&source.text));
        }
        let mut doubts = among_tokens(&outline, cx)?;
        doubts.extend(outside_the_list(&outline));
        doubts.extend(second_list(&outline)?);
        doubts.extend(sign_after_space(&outline, cx)?);
        if given.variables().is_none() && declared.is_none_or(|ring| ring.variables.is_none()) {
            doubts.extend(among_names(&outline, given, cx)?);
        }
        sort::by_key(&mut doubts, |doubt| doubt.token.start);
        warnings.extend(
            doubts.iter().map(|doubt| format!("{}: {}", outline.start.describe(doubt.token.start), doubt.words)),
        );
        Ok(())
    };
    match search() as Result<()> {
        // The reader reports what is wrong with the text.
        Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Limit) => Err(error),
        _ => Ok(warnings),
    }
}

struct Doubt {
    token: Token,
    words: String,
}

/// The first polynomial that a script defines and then leaves out of its ideal.
fn outside_the_list(outline: &Outline) -> Option<Doubt> {
    let has_list = outline.parts.iter().any(|part| matches!(part.content, Content::Items | Content::List));
    let unused = &outline.parts[*outline.unused.first().filter(|_| has_list)?];
    let words = "this is in no ideal or list, but is read as one more polynomial; remove it if that is not meant";
    Some(Doubt { token: unused.body.token, words: words.into() })
}

/// The second ideal of a script, which commands such as `intersect` do expect.
fn second_list(outline: &Outline) -> Result<Option<Doubt>> {
    let second = outline.parts.iter().filter(|part| part.content == Content::List).nth(1);
    let words =
        "this is a second ideal or list, and is read as going on with the first; remove one if that is not meant";
    let second = if second.is_some() && holds_matrices(outline)? { None } else { second };
    Ok(second.map(|part| Doubt { token: part.body.token, words: words.into() }))
}

/// The prime that Singular or msolve prints in a comment above its polynomials.
fn characteristic_in_comment(text: &str) -> Option<String> {
    let is_comment = |line: &&str| line.starts_with("//") || line.starts_with('#');
    text.lines().map(str::trim).take_while(is_comment).zip(1..).find_map(|(comment, line)| {
        let (key, value) = comment.split_once(':')?;
        let prime = value.trim().trim_start_matches("ZZ/").split(' ').next()?;
        let names_prime =
            (key.contains("characteristic") || key.contains("coefficients")) && prime.parse::<u64>().ok()? > 1;
        names_prime.then(|| format!("line {line}: this comment is not read; give the modulus {prime} if it is meant"))
    })
}

/// The `-2` of MATLAB's `[1 -2; 3 -4]`, where no comma parts the entries.
fn sign_after_space(outline: &Outline, cx: &Context) -> Result<Option<Doubt>> {
    let Some(part) = outline.parts.first() else { return Ok(None) };
    let mut lexer = part.body.clone();
    if !lexer.is_at("[") || lexer.rest().contains(',') || !lexer.rest().trim_end().trim_end_matches(';').contains(';') {
        return Ok(None);
    }
    let mut pace = cx.pace();
    while lexer.token.kind != Kind::End {
        pace.step(TOKEN_WORK)?;
        let token = lexer.advance()?;
        let is_apart = token.kind.ends_operand() && lexer.token.kind == Kind::Minus && token.end < lexer.token.start;
        if is_apart && !lexer.slice(lexer.token.end..lexer.token.start + lexer.rest().len()).starts_with(' ') {
            let words = "this is read as a subtraction; write ',' before it if it starts the next entry";
            return Ok(Some(Doubt { token: lexer.token, words: words.into() }));
        }
    }
    Ok(None)
}

/// Whether a name stands among words, or after the `--` of a comment.
fn is_prose(name: &str, token: Token, start: &Lexer) -> bool {
    /// Shorter names in a row are a product, as Mathematica prints one.
    const MIN_LETTERS: usize = 4;
    let before = start.slice(0..token.start);
    let after = start.slice(token.end..start.token.start + start.rest().len());
    let is_word = name.len() >= MIN_LETTERS
        && name.chars().all(char::is_alphabetic)
        && !GREEK.split(' ').any(|letter| letter == name);
    let is_spaced = after.strip_prefix(' ').is_some_and(|after| after.starts_with(char::is_alphabetic))
        || before.strip_suffix(' ').is_some_and(|before| before.ends_with(char::is_alphabetic));
    before.ends_with("-- ") || (is_word && is_spaced)
}

/// Names that become variables just because they occur.
fn among_names(outline: &Outline, given: &Given, cx: &Context) -> Result<Vec<Doubt>> {
    let generators = outline.field.into_iter().flat_map(Coefficients::generator_names);
    let parameters: FxHashSet<&str> = given.known().names.iter().map(String::as_str).chain(generators).collect();
    let inferred = inference::variables(outline, &parameters, cx)?;
    let variables = || inferred.iter().filter_map(|name| Some((name.as_str(), *outline.names.get(name.as_str())?)));
    let first = |wanted: &dyn Fn(&str) -> bool| {
        variables().filter(|(name, _)| wanted(name)).min_by_key(|(_, token)| token.start)
    };
    let mut doubts = Vec::new();
    let mut add = |token: Token, words: String| doubts.push(Doubt { token, words });

    for (constant, meaning) in constants(variables().map(|(name, _)| name)) {
        if let Some((_, token)) = first(&|name| name == constant) {
            let remedy = if meaning == IMAGINARY_UNIT { ", or write sqrt(-1) for the number" } else { "" };
            add(token, format!("{constant} is read as a variable, and not as {meaning}; {DECLARE}{remedy}"));
        }
    }
    if let Some(stem) = singular::listing(&outline.start)
        && let Some((name, token)) = first(&|name| name.strip_prefix(stem).is_some_and(|index| index.starts_with("[1")))
    {
        let remedy = "if these are the lines of Singular's listing, declare the variables, or write _ for";
        add(token, format!("{name} is read as a variable; {remedy} {stem}"));
    }
    if let Some((name, token)) = label_as_variable(outline, cx)? {
        add(token, format!("{} is read as a variable, and not as what it labels above; {DECLARE}", excerpt(name)));
    }
    if outline.spelling != Spelling::Whole {
        let prose = variables().filter(|&(name, token)| is_prose(name, token, &outline.start));
        if let Some((name, token)) = prose.min_by_key(|(_, token)| token.start) {
            add(token, format!("{} is read as a variable; start a comment with '#', or {DECLARE}", excerpt(name)));
        }
        let is_listing = outline.start.rest().starts_with("_[");
        let may_be_short = match short_form(outline, |name| parameters.contains(name), cx)? {
            ShortForm::Yes => true,
            ShortForm::Possible => is_listing,
            ShortForm::No => false,
        };
        // A label such as o3 has had its own warning.
        let is_long =
            |name: &str| name.chars().nth(1).is_some() && !outline.start.rest().starts_with(&format!("{name} ="));
        let is_doubtful = |name: &str| (may_be_short && is_long(name)) || is_run_of_unknowns(name);
        if let Some((name, token)) = first(&is_doubtful) {
            let remedy = format!("{PRODUCT_REMEDY}, or declare the variables");
            add(token, format!("{} is read as one variable; {remedy}", excerpt(name)));
        }
    }
    Ok(doubts)
}

/// The first `f` of `f := x + 1; g := f^2` that stands in a later polynomial.
fn label_as_variable<'a>(outline: &Outline<'a>, cx: &Context) -> Result<Option<(&'a str, Token)>> {
    if !outline.start.rest().contains('=') {
        return Ok(None);
    }
    let mut pace = cx.pace();
    let mut lexer = outline.start.clone();
    let mut is_declared = false;
    while lexer.token.kind != Kind::End {
        pace.step(TOKEN_WORK)?;
        let token = lexer.advance()?;
        let name = lexer.spelling(token);
        let is_label = lexer.token.kind == Kind::Assign || (is_declared && lexer.token.kind == Kind::Equals);
        if is_label && let Some(&used) = outline.names.get(name).filter(|used| used.start > token.start) {
            return Ok(Some((name, used)));
        }
        is_declared = matches!(name, "poly" | "ideal");
    }
    Ok(None)
}

/// Decimal commas, and tabs between the cells of a table.
fn among_tokens(outline: &Outline, cx: &Context) -> Result<Vec<Doubt>> {
    let text = outline.start.rest();
    let is_digit = |c: char| c.is_ascii_digit();
    let has_comma =
        text.match_indices(',').any(|(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit));
    if !has_comma && !text.contains('\t') {
        return Ok(Vec::new());
    }
    let mut pace = cx.pace();
    let mut comma = None;
    let mut tab = None;
    // Where commas are decimal, semicolons or lines part the polynomials.
    let has_other_separators = text.trim_end().trim_end_matches(';').contains(';') || text.contains(", ");
    for part in &outline.parts {
        let mut lexer = part.body.clone();
        let mut before = Token { kind: Kind::Comma, ..lexer.token };
        let mut depth = 0usize;
        while lexer.token.kind != Kind::End {
            pace.step(TOKEN_WORK)?;
            let token = lexer.advance()?;
            let next = lexer.token;
            depth = token.kind.depth_after(depth);
            if comma.is_none() && token.kind == Kind::Number && next.kind == Kind::Comma && next.start == token.end {
                let in_list = depth == 0 && matches!(part.content, Content::Items | Content::List);
                comma = decimal_comma(&lexer, before, token, in_list, has_other_separators)?;
            }
            let is_product = token.kind.ends_operand() && next.kind.starts_operand() && !next.starts_line;
            if tab.is_none() && is_product && lexer.slice(token.end..next.start).contains('\t') {
                let words = "the tab before this is read as a product; write ',' if it separates two polynomials";
                tab = Some(Doubt { token: next, words: words.into() });
            }
            before = token;
        }
    }
    Ok(comma.into_iter().chain(tab).collect())
}

/// Looks at a number with a comma directly after it. `x-1,2*y` is a list as people type it, but `x - 1,5` is not.
fn decimal_comma(
    lexer: &Lexer,
    before: Token,
    whole: Token,
    in_list: bool,
    has_other_separators: bool,
) -> Result<Option<Doubt>> {
    let mut ahead = lexer.clone();
    let comma = ahead.advance()?;
    let fraction = ahead.advance()?;
    let after = ahead.token;
    if fraction.kind != Kind::Number || fraction.start != comma.end || before.kind == Kind::Power {
        return Ok(None);
    }
    let digits = lexer.spelling(fraction);
    let has_leading_zero = digits.starts_with('0') && digits[1..].starts_with(|c: char| c.is_ascii_digit());
    let in_term = matches!(before.kind, Kind::Plus | Kind::Minus | Kind::Times | Kind::Divide | Kind::Equals);
    let is_spaced = in_term && before.end < whole.start;
    let ends_entry = after.kind == Kind::End || after.kind.separates() || after.starts_line;
    let in_row_of_numbers =
        after.kind == Kind::Comma && ahead.rest()[1..].starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let is_likely_in_list = match lexer.spelling(whole) {
        _ if in_row_of_numbers || before.kind == Kind::Comma && before.end == whole.start && whole.start > 0 => false,
        "0" if before.kind != Kind::Equals => true,
        _ => has_other_separators || (in_term && ends_entry) || (!in_term && !ends_entry),
    };
    if !(has_leading_zero || is_spaced || (in_list && is_likely_in_list)) {
        return Ok(None);
    }
    let spelling = excerpt(lexer.slice(whole.start..fraction.end));
    let remedy = "write a decimal with a point and no grouping, or a space after the comma of a list";
    Ok(Some(Doubt { token: comma, words: format!("the comma in {spelling} is read as the end of an entry; {remedy}") }))
}
