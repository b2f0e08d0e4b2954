//! Expressions whose text or whose expansion is larger than memory.
//!
//! `window` holds the part of the text that is in memory. `scan` finds its names, and the signs at which it can be cut.
//! `pieces` adds up what lies between the cuts, `meaning` evaluates a piece that is too large for the usual reader, and
//! `print` writes the terms as they leave the last merge.

mod meaning;
mod pieces;
mod print;
mod scan;
mod window;

use super::names;
use super::read::Reader;
use crate::control::{Context, Draft, Error, ErrorKind, Result, excerpt, fail};
use crate::poly::{Coefficients, Poly, Ring};
use crate::stream::{Scratch, Shares, TapeReader, TapeWriter, Workspace};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use window::{Window, without_position};

/// Expands one polynomial through the disk, so that neither its text nor its expansion has to fit into memory.
///
/// It keeps within the memory budget of the context, or 1 GB if there is none. The coefficients are Z, Q or Z/n.
///
/// ```
/// use eliminant::{Context, Expansion};
///
/// let mut cx = Context::new();
/// cx.set_memory_budget(Some(16 << 20));
/// let mut expansion = Expansion::default();
/// expansion.substitutions = "y = t + 1".into();
/// let mut text = Vec::new();
/// assert_eq!(expansion.write("(x + y)*(x - y)".as_bytes(), &mut text, &cx)?, 4);
/// assert_eq!(text, b"x^2 - t^2 - 2*t - 1\n");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Expansion {
    /// The coefficients, the variables and the order. Given variables save a pass over the input, and a copy of it.
    pub reader: Reader,
    /// Variables and the polynomials that replace them, all at once, as in `x = y + 1, y = 2`.
    pub substitutions: String,
    /// The folder of the scratch file. By default that of the output file, or else the one for temporary files.
    pub scratch: Option<PathBuf>,
}

impl Expansion {
    /// Writes the expanded polynomial as one line, and returns its number of terms.
    ///
    /// Nothing is written before the whole input has been read. The scratch file has no name, and ends with the call.
    pub fn write(&self, mut input: impl Read, mut output: impl Write, cx: &Context) -> Result<u64> {
        self.run(&mut input, &mut output, "the result", None, cx)
    }

    /// As [`write`](Self::write), to a file. Whatever happens, that is then either the former one or the whole new one.
    pub fn save(&self, mut input: impl Read, path: impl AsRef<Path>, cx: &Context) -> Result<u64> {
        self.save_erased(&mut input, path.as_ref(), cx)
    }

    fn save_erased(&self, input: &mut dyn Read, path: &Path, cx: &Context) -> Result<u64> {
        let name = path.display().to_string();
        let mut draft = Draft::new(path).map_err(|error| print::failure(&name, &error))?;
        let folder = draft.folder().map(PathBuf::from);
        let terms = self.run(input, &mut draft, &name, folder, cx)?;
        draft.publish().map_err(|error| print::failure(&name, &error)).map(|()| terms)
    }

    fn run(
        &self,
        input: &mut dyn Read,
        output: &mut dyn Write,
        output_name: &str,
        output_folder: Option<PathBuf>,
        cx: &Context,
    ) -> Result<u64> {
        if !self.reader.parameters.trim().is_empty() || self.reader.others_are_parameters {
            fail!(Unsupported, "a stream has no parameters: take them as variables");
        }
        self.reader.coefficients.iter().try_for_each(check_coefficients)?;
        let settings = self.settings()?;
        let shares = Shares::new(cx)?;
        let folder = self.scratch.clone().or(output_folder).unwrap_or_else(std::env::temp_dir);
        let scratch = Scratch::new(&folder, shares.buffer, cx)?;

        let mut copy = None;
        let mut found = Vec::new();
        if self.reader.variables.is_none() {
            // The order of the terms depends on all names, and a pipe can be read only once.
            let mut tape = TapeWriter::new(&scratch)?;
            let mut copying = |count: usize, bytes: &mut Vec<u8>| {
                let start = bytes.len();
                read(input, count, bytes).and_then(|()| tape.write(&bytes[start..]))
            };
            found = scan::names(&mut Window::new(&mut copying, shares, cx)?, cx)?;
            copy = Some(TapeReader::new(tape.finish()?)?);
        }
        let ring = self.ring(&found, &settings, cx)?;
        let values = in_substitutions(values(&ring, &settings, cx))?;

        let space = Workspace::new(ring, &scratch, shares, cx);
        let mut source = |count: usize, bytes: &mut Vec<u8>| match &mut copy {
            Some(tape) => tape.read(tape.unread().min(count as u64) as usize, bytes),
            None => read(input, count, bytes),
        };
        let mut sum = pieces::read(&mut Window::new(&mut source, shares, cx)?, &space)?;
        if !values.is_empty() {
            sum = sum.substitute(values)?;
        }
        let is_integral = self.reader.coefficients == Some(Coefficients::Integers);
        print::write(sum, is_integral, output, output_name, &space)
    }

    /// The name and the value of each substitution.
    fn settings(&self) -> Result<Vec<(&str, &str)>> {
        let items = names::pieces(&self.substitutions, |c| c == ',').filter(|item| !item.trim().is_empty());
        let settings = items.map(|item| match item.split_once('=') {
            Some((name, value)) if !value.contains('=') => Ok((name.trim(), value)),
            _ => fail!(BadArgument, "'{}' is no substitution such as x = y + 1", excerpt(item.trim())),
        });
        settings.collect()
    }

    /// The ring that the usual reader gives to these names, with those of the values after them; over Q and not Z.
    fn ring(&self, found: &[String], settings: &[(&str, &str)], cx: &Context) -> Result<Ring> {
        let mut reader = self.reader.clone();
        if reader.coefficients == Some(Coefficients::Integers) {
            reader.coefficients = None;
        }
        // The power keeps the names from being read in the short form of Singular.
        let sample = found.iter().fold(String::from("0^1"), |sample, name| sample + " + " + name);
        let mut ring = reader.polys(&sample, cx).map_err(without_position)?.0;
        check_coefficients(ring.coefficients())?;
        if !ring.has_field() {
            ring = ring.over_fractions()?;
        }
        if reader.variables.is_none() {
            reader.order = Default::default();
            for (_, value) in settings {
                if ring.parse(value, cx).is_err() {
                    let own = in_substitutions(reader.polys(value, cx))?.0;
                    let new: Vec<_> = own.variables().iter().filter(|name| ring.find(name).is_none()).collect();
                    ring = ring.adjoin_variables(&new)?;
                }
            }
        }
        Ok(ring)
    }
}

fn check_coefficients(coefficients: &Coefficients) -> Result<()> {
    if let Coefficients::Extension(_) = coefficients {
        fail!(Unsupported, "a stream has no algebraic numbers: its coefficients are Z, Q or Z/n");
    }
    Ok(())
}

fn values(ring: &Ring, settings: &[(&str, &str)], cx: &Context) -> Result<Vec<(usize, Poly)>> {
    let value = |&(name, text)| Ok((ring.index_of(name)?, ring.parse(text, cx)?));
    let values = settings.iter().map(value).collect::<Result<Vec<_>>>()?;
    // This refuses a variable that is given twice, before the long work.
    ring.constant(0).substitute(&values, cx).map(|_| values)
}

fn in_substitutions<T>(result: Result<T>) -> Result<T> {
    result.map_err(|error| match error.kind() {
        ErrorKind::Cancelled => error,
        kind => Error::new(kind, format!("in the substitutions: {error}")),
    })
}

/// Appends so many bytes, or all that are left.
fn read(input: &mut dyn Read, count: usize, bytes: &mut Vec<u8>) -> Result<()> {
    let outcome = input.take(count as u64).read_to_end(bytes);
    outcome.map(drop).or_else(|error| fail!(BadArgument, "cannot read the input: {error}"))
}
