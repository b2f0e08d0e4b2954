//! Matrix Market files: a banner, a line of sizes, and then the entries, with their places or column after column.
//!
//! A decimal stands for its exact value, and a value may be any expression without a space, such as `(d-4)/s`.

use super::decode::with_line_feeds;
use crate::control::{Context, Error, ErrorKind, Result, excerpt};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring};

const BANNER: &str = "%%matrixmarket";
/// What a line takes until its matrix is made.
const ENTRY_BYTES: usize = 96;

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

/// One matrix of a file, whose values are still text.
pub(super) struct Listing {
    shape: [usize; 2],
    symmetry: Symmetry,
    /// The row and the column of each value, from 0.
    places: Vec<[usize; 2]>,
}

pub(super) struct File {
    listings: Vec<Listing>,
    /// The values of all matrices as a list, each on the line that it came from.
    pub values: String,
}

fn without_mark(line: &str) -> &str {
    line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

pub(super) fn has_banner(text: &str) -> bool {
    without_mark(text).get(..BANNER.len()).is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

/// A matrix whose lines are being read.
struct Open {
    listing: Listing,
    is_array: bool,
    is_pattern: bool,
    /// The number of values, once the line of sizes has given it.
    expected: Option<usize>,
}

impl Open {
    fn new(banner: &str) -> std::result::Result<Open, String> {
        let banner = banner.to_lowercase();
        let words: Vec<&str> = banner.split_whitespace().collect();
        let [_, "matrix", format @ ("coordinate" | "array"), field, ref symmetry @ ..] = words[..] else {
            return Err("expected a banner such as %%MatrixMarket matrix coordinate integer general".into());
        };
        if field == "complex" {
            return Err("complex entries are not read: write each as one word in an algebraic number".into());
        }
        let symmetry = match symmetry {
            [] | ["general"] => Symmetry::General,
            ["symmetric" | "hermitian"] => Symmetry::Symmetric,
            ["skew-symmetric"] => Symmetry::Skew,
            _ => return Err("the symmetry must be general, symmetric or skew-symmetric".into()),
        };
        let listing = Listing { shape: [0; 2], symmetry, places: Vec::new() };
        Ok(Open { listing, is_array: format == "array", is_pattern: field == "pattern", expected: None })
    }

    fn read_sizes(&mut self, line: &str) -> std::result::Result<(), String> {
        let sizes: Option<Vec<usize>> = line.split_whitespace().map(|word| word.parse().ok()).collect();
        let (rows, columns, count) = match (sizes.as_deref(), self.is_array) {
            (Some(&[rows, columns, count]), false) => (rows, columns, count),
            (Some(&[rows, columns]), true) => (rows, columns, rows.saturating_mul(columns)),
            (_, true) => return Err("expected the numbers of rows and of columns".into()),
            (_, false) => return Err("expected the numbers of rows, of columns and of entries".into()),
        };
        self.expected = Some(match self.listing.symmetry {
            Symmetry::Symmetric | Symmetry::Skew if rows != columns => {
                return Err("a symmetric matrix must be square".into());
            }
            Symmetry::Symmetric if self.is_array => count.midpoint(rows),
            Symmetry::Skew if self.is_array => (count - rows) / 2,
            _ => count,
        });
        self.listing.shape = [rows, columns];
        Ok(())
    }

    /// The next place of an array, which lists only the lower triangle of a symmetric matrix.
    fn next_place(&self) -> [usize; 2] {
        let top = |column: usize| match self.listing.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => column,
            Symmetry::Skew => column + 1,
        };
        match self.listing.places.last() {
            None => [top(0), 0],
            Some(&[row, column]) if row + 1 < self.listing.shape[0] => [row + 1, column],
            Some(&[_, column]) => [top(column + 1), column + 1],
        }
    }

    /// Records the place of an entry, and returns its value.
    fn read_entry<'a>(&mut self, line: &'a str) -> std::result::Result<&'a str, String> {
        if Some(self.listing.places.len()) == self.expected {
            return Err(format!(
                "there are more entries than the {} that the sizes announce",
                self.listing.places.len()
            ));
        }
        let mut words = line.split_whitespace();
        let mut index = |(noun, count): (&str, usize)| match words.next().and_then(|word| word.parse().ok()) {
            Some(index) if (1..=count).contains(&index) => Ok(index - 1),
            _ => Err(format!("expected a {noun} from 1 to {count}")),
        };
        let [rows, columns] = self.listing.shape;
        let place =
            if self.is_array { self.next_place() } else { [index(("row", rows))?, index(("column", columns))?] };
        self.listing.places.push(place);
        match (words.next(), words.next(), self.is_pattern) {
            (None, _, true) => Ok("1"),
            (Some(value), None, false) if !value.contains([',', ';', '=', '#', ':']) => Ok(value),
            (_, _, true) => Err("a pattern has no values".into()),
            _ => Err("expected one value, without spaces".into()),
        }
    }

    fn close(self) -> std::result::Result<Listing, String> {
        match self.expected {
            Some(count) if count == self.listing.places.len() => Ok(self.listing),
            Some(count) => {
                Err(format!("the sizes announce {count} entries, but there are {}", self.listing.places.len()))
            }
            None => Err("the line of sizes is missing".into()),
        }
    }
}

impl File {
    /// For a text that [has a banner](has_banner). Several matrices may follow one another.
    pub(super) fn new(text: &str, cx: &Context) -> Result<File> {
        let memory = cx.charge(2.0 * text.len() as f64)?;
        let mut pace = cx.pace();
        let mut file = File { listings: Vec::new(), values: String::new() };
        let mut open: Option<Open> = None;
        for (line, number) in with_line_feeds(text).lines().zip(1..) {
            pace.step(ENTRY_BYTES + line.len())?;
            let line = without_mark(line).trim_end();
            let located =
                |cause: String| Error::new(ErrorKind::Parse, format!("line {number}, at '{}': {cause}", excerpt(line)));
            match &mut open {
                _ if has_banner(line) => {
                    let finished = open.replace(Open::new(line).map_err(located)?);
                    file.listings.extend(finished.map(Open::close).transpose().map_err(located)?);
                }
                Some(open) if !line.is_empty() && !line.starts_with('%') => match open.expected {
                    None => open.read_sizes(line).map_err(located)?,
                    Some(_) => {
                        memory.grow(ENTRY_BYTES)?;
                        // The sign keeps a name from being taken for the header of another format.
                        let value = open.read_entry(line).map_err(located)?;
                        file.values.extend([if value.starts_with(['+', '-']) { "" } else { "+" }, value, ","]);
                    }
                },
                _ => {}
            }
            file.values.push('\n');
        }
        let last = open.map(Open::close).transpose();
        file.listings.extend(last.map_err(|cause| Error::new(ErrorKind::Parse, format!("at the end: {cause}")))?);
        // A further value keeps the list from being empty.
        file.values.push('0');
        Ok(file)
    }

    /// The matrices, given what [`values`](Self::values) stands for.
    pub(super) fn matrices(self, ring: &Ring, values: Vec<Poly>, cx: &Context) -> Result<Vec<Matrix>> {
        if values.len() != 1 + self.listings.iter().map(|listing| listing.places.len()).sum::<usize>() {
            return Err(Error::new(ErrorKind::Parse, "the brackets of a value are not closed on its line"));
        }
        let mut values = values.into_iter();
        let matrix = |Listing { shape: [rows, columns], symmetry, places }| {
            let mut entries = Vec::new();
            for ([i, j], value) in places.into_iter().zip(&mut values) {
                if i != j && symmetry != Symmetry::General {
                    entries.push((j, i, if symmetry == Symmetry::Skew { value.neg() } else { value.clone() }));
                }
                entries.push((i, j, value));
            }
            Matrix::sparse(ring, rows, columns, entries, cx)
        };
        self.listings.into_iter().map(matrix).collect()
    }
}
