//! Output in two dimensions, as Macaulay2 prints it, with exponents on the line above and indices on the line below.
//!
//! ```text
//!              2   1
//! o3 = ideal (x  - -y , x*y)
//!                  2 1
//! ```

use super::macaulay2::ring_line;
use super::{LINE_WORK, Spelling, TRANSLATION_BYTES};
use crate::control::{Context, Error, ErrorKind, Result};
use crate::text::given::Known;

/// A row of at least so many dashes is where a long output was wrapped.
const MIN_RULE: usize = 20;

/// A text in one dimension, with the lines of the original.
pub(in crate::text) struct Flat {
    pub text: String,
    pub spelling: Spelling,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Row<'a> {
    Blank,
    /// `i3 : ..`, with what was typed.
    Prompt(&'a str),
    /// `o3 = ..`, with the length of its label.
    Output(usize),
    /// `o3 : Ideal of R`, with the type.
    Type(&'a str),
    Rule,
    /// Exponents, indices, numerators or denominators.
    Digits,
    Other,
}

fn classify(line: &str) -> Row<'_> {
    let trimmed = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if trimmed.is_empty() {
        return Row::Blank;
    }
    if let Some(numbered) = trimmed.strip_prefix(['i', 'o'])
        && numbered.starts_with(|c: char| c.is_ascii_digit())
    {
        let rest = numbered.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_sign = |sign: &str| rest.strip_prefix(sign).filter(|after| after.is_empty() || after.starts_with(' '));
        match (trimmed.starts_with('o'), is_sign(" ="), is_sign(" :")) {
            (true, Some(after), _) => return Row::Output(line.trim_end().len() - after.len()),
            (true, _, Some(kind)) => return Row::Type(kind),
            (false, _, Some(typed)) => return Row::Prompt(typed),
            _ => {}
        }
    }
    if trimmed.len() >= MIN_RULE && trimmed.bytes().all(|byte| byte == b'-') {
        return Row::Rule;
    }
    let is_indented = line.trim_start_matches('\u{feff}').starts_with(' ');
    let has_digits_only = trimmed.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ' || byte == b',');
    if is_indented && has_digits_only && !trimmed.ends_with(',') { Row::Digits } else { Row::Other }
}

/// The characters of a line, by column.
fn columns(line: &str) -> Vec<char> {
    line.trim_start_matches('\u{feff}').trim_end().chars().collect()
}

/// Takes the run of digits that starts in a column out of a row, and leaves spaces.
fn take_run(row: &mut [char], column: usize) -> String {
    let run = row.iter_mut().skip(column).take_while(|c| **c != ' ');
    run.map(|c| std::mem::replace(c, ' ')).collect()
}

/// One row with the digits above and below it in their places; `None` if some have no place.
fn merge(above: &str, middle: &str, below: &str) -> Option<String> {
    let [mut above, middle, mut below] = [above, middle, below].map(columns);
    let at = |row: &[char], column: usize| row.get(column).copied().unwrap_or(' ');
    let mut merged = String::new();
    let mut column = 0;
    while column < middle.len() {
        let bar = middle[column..].iter().take_while(|&&c| c == '-').count();
        let first_in = |row: &[char]| (column..column + bar).find(|&place| at(row, place) != ' ');
        if let Some((top, bottom)) = first_in(&above).zip(first_in(&below)) {
            merged += &format!("({}/{})", take_run(&mut above, top), take_run(&mut below, bottom));
            column += bar;
            continue;
        }
        let character = middle[column];
        merged.extend(&middle[column..column + bar.max(1)]);
        column += bar.max(1);
        if character.is_alphanumeric() || matches!(character, ')' | '\'') {
            let is_free = |run: &String| (column..column + run.len()).all(|place| at(&middle, place) == ' ');
            if at(&middle, column) != ' ' || at(&above, column - 1) != ' ' || at(&below, column - 1) != ' ' {
                continue;
            }
            let index = Some(take_run(&mut below, column)).filter(is_free)?;
            let exponent = Some(take_run(&mut above, column)).filter(is_free)?;
            match index.as_str() {
                "" => {}
                _ if index.contains(',') => merged += &format!("[{index}]"),
                _ => merged += &format!("_{index}"),
            }
            if !exponent.is_empty() {
                merged += &format!("^{exponent}");
            }
        }
    }
    above.iter().chain(&below).all(|&c| c == ' ').then_some(merged)
}

/// `| x2-y xy-1 |`, a row after another, as `matrix{{..}}`. Its entries have no spaces and no `*`.
fn matrix_of_bars(text: &str) -> String {
    let entry = |entry: &str| {
        let mut written = String::new();
        let mut in_index = false;
        for character in entry.chars() {
            if in_index && character.is_alphabetic() {
                written.push('*');
            }
            in_index = character == '_' || (in_index && character.is_ascii_digit());
            written.push(character);
        }
        written
    };
    let row = |row: &str| format!("{{{}}}", row.split_whitespace().map(entry).collect::<Vec<_>>().join(", "));
    // The degree of a row, as in {2}, stands outside its bars.
    format!("matrix{{{}}}", text.split('|').skip(1).step_by(2).map(row).collect::<Vec<_>>().join(", "))
}

fn unreadable(line: usize) -> Error {
    let cause = "this layout of Macaulay2's output cannot be read: print the value with toString";
    Error::new(ErrorKind::Parse, format!("line {}: {cause}", line + 1))
}

struct Page<'a> {
    lines: Vec<&'a str>,
    rows: Vec<Row<'a>>,
}

impl Page<'_> {
    fn digits(&self, line: Option<usize>) -> &str {
        line.filter(|&line| self.rows.get(line) == Some(&Row::Digits)).map_or("", |line| self.lines[line])
    }

    /// A line with the digits around it, which become blank.
    fn absorb(&mut self, line: usize, label: usize) -> Option<String> {
        let middle = " ".repeat(self.lines[line][..label].trim_start_matches('\u{feff}').chars().count())
            + &self.lines[line][label..];
        let above = self.digits(line.checked_sub(1));
        let below = self.digits(Some(line + 1));
        // The row below may hold the exponents of the next line instead.
        let (merged, takes_below) = match merge(above, &middle, below) {
            Some(merged) => (merged, !below.is_empty()),
            None => (merge(above, &middle, "")?, false),
        };
        if !above.is_empty() {
            self.rows[line - 1] = Row::Blank;
        }
        if takes_below {
            self.rows[line + 1] = Row::Blank;
        }
        Some(merged)
    }

    /// The value that starts at a label, and the line after it.
    fn output(&mut self, first: usize, label: usize) -> Result<(String, usize)> {
        let is_within = |row: &Row| matches!(row, Row::Digits | Row::Rule | Row::Other);
        let end = first + 1 + self.rows[first + 1..].iter().take_while(|row| is_within(row)).count();
        let mut value = self.absorb(first, label).ok_or_else(|| unreadable(first))?;
        let mut continues = value.trim().is_empty();
        let mut is_wrapped = false;
        for line in first + 1..end {
            match self.rows[line] {
                Row::Rule => {
                    continues = true;
                    is_wrapped = true;
                }
                Row::Other if std::mem::take(&mut continues) || self.lines[line].contains('|') => {
                    value += " ";
                    value += self.absorb(line, 0).ok_or_else(|| unreadable(line))?.trim();
                }
                Row::Other => return Err(unreadable(line)),
                _ => {}
            }
        }
        // The pieces of several rows that were wrapped would be mixed up.
        if is_wrapped && value.matches('|').count() > 2 {
            return Err(unreadable(first));
        }
        Ok((value, end))
    }

    /// The outputs of a session, each on the line of its label; or what was typed, if nothing was printed.
    fn session(mut self, cx: &Context) -> Result<Flat> {
        let mut written = vec![String::new(); self.lines.len()];
        let mut spelling = Spelling::Open;
        let mut last_output = None;
        let mut line = 0;
        while line < self.lines.len() {
            cx.check()?;
            match self.rows[line] {
                Row::Output(label) => {
                    let (mut value, end) = self.output(line, label)?;
                    if value.contains('|') {
                        value = matrix_of_bars(&value);
                        spelling = Spelling::MayBeShort;
                    }
                    written[line] = value + ";";
                    last_output = Some(line);
                    line = end - 1;
                }
                Row::Type(kind) => {
                    // The ranks in the type of a matrix are exponents too.
                    if line > 0 && self.rows[line - 1] == Row::Digits {
                        self.rows[line - 1] = Row::Blank;
                    }
                    if let Some(output) = last_output.take().filter(|_| kind.trim_end().ends_with("Ring")) {
                        written[output].clear();
                    }
                }
                Row::Prompt(_) => last_output = None,
                Row::Other | Row::Rule => written[line] = self.lines[line].into(),
                Row::Blank | Row::Digits => {}
            }
            line += 1;
        }
        if let Some(line) = self.rows.iter().position(|row| *row == Row::Digits) {
            return Err(unreadable(line));
        }
        let is_printed =
            self.rows.iter().zip(&written).any(|(row, text)| matches!(row, Row::Output(_)) && !text.is_empty());
        for (row, text) in self.rows.iter().zip(&mut written) {
            if let Row::Prompt(typed) = row
                && (!is_printed || ring_line(typed.trim_end().trim_end_matches(';')).is_some())
            {
                *text = typed.to_string();
            }
        }
        Ok(Flat { text: written.join("\n"), spelling })
    }

    /// Whether a row of digits fits the next line as its exponents.
    fn is_raised(&self, line: usize) -> bool {
        self.rows[line] == Row::Digits
            && matches!(self.rows.get(line + 1), Some(Row::Other | Row::Output(_)))
            && merge(self.lines[line], self.lines[line + 1], "").is_some()
    }
}

/// The text with exponents, indices and fractions in their lines, if a label or the layout shows that they are.
pub(in crate::text) fn flatten(
    text: &str,
    known: Known,
    warnings: &mut Vec<String>,
    cx: &Context,
) -> Result<Option<Flat>> {
    let mut pace = cx.pace();
    let mut is_plain = true;
    for line in text.split('\n') {
        pace.step(LINE_WORK)?;
        is_plain &= matches!(classify(line), Row::Blank | Row::Other);
    }
    if is_plain {
        return Ok(None);
    }
    let lines = text.matches('\n').count() + 1;
    let _memory =
        cx.charge(TRANSLATION_BYTES * text.len() as f64 + (lines * size_of::<(&str, Row, String)>()) as f64)?;
    let lines: Vec<&str> = text.split('\n').collect();
    let mut page = Page { rows: lines.iter().map(|line| classify(line)).collect(), lines };
    let outputs = || {
        page.rows
            .iter()
            .enumerate()
            .filter_map(|(line, row)| Some((line, if let Row::Output(label) = row { *label } else { None? })))
    };
    let label_of =
        |(line, label): (usize, usize)| page.lines[line][..label].trim_matches(|c: char| !c.is_alphanumeric());
    if let Some(first) = outputs().next().filter(|&first| !known.has(label_of(first))) {
        let has_layout = |(line, label): (usize, usize)| {
            let value = page.lines[line][label..].trim();
            value.is_empty()
                || value.contains("--")
                || value.contains('|')
                || !page.digits(line.checked_sub(1)).is_empty()
                || !page.digits(Some(line + 1)).is_empty()
        };
        if known.is_complete
            || page.rows.iter().any(|row| matches!(row, Row::Type(_) | Row::Prompt(_) | Row::Rule))
            || outputs().any(has_layout)
        {
            return page.session(cx).map(Some);
        }
        // A list or an ideal after the label can be no equation, and is read as a statement of a script.
        if !page.lines[first.0][first.1..].trim_start().starts_with(['{', 'i', 'm']) {
            let label = label_of(first);
            warnings.push(format!(
                "line {}: {label} is read as a variable; remove '{label} =' if it is Macaulay2's label",
                first.0 + 1
            ));
        }
    } else if page.rows.iter().any(|row| matches!(row, Row::Prompt(typed) if !typed.trim().is_empty())) {
        return page.session(cx).map(Some);
    }
    let raised: Vec<usize> = (0..page.lines.len()).filter(|&line| page.is_raised(line)).collect();
    let Some(&first) = raised.first() else { return Ok(None) };
    // Several numbers in a row are no polynomial, so they can only be exponents.
    if raised.iter().all(|&line| page.lines[line].split_whitespace().count() == 1) {
        warnings.push(format!(
            "line {}: this number is read as a polynomial; if it is an exponent for the line below, write it with '^'",
            first + 1
        ));
        return Ok(None);
    }
    let mut written: Vec<String> = page.lines.iter().map(|line| line.to_string()).collect();
    for (line, merged) in written.iter_mut().enumerate() {
        cx.check()?;
        if page.rows[line] == Row::Other {
            *merged = page.absorb(line, 0).ok_or_else(|| unreadable(line))?;
        }
    }
    written.iter_mut().zip(&page.rows).filter(|(_, row)| **row == Row::Blank).for_each(|(line, _)| line.clear());
    Ok(Some(Flat { text: written.join("\n"), spelling: Spelling::Open }))
}
