//! The input of a command: a text, or a result that was saved.

use crate::arguments::Input;
use crate::failure::refuse;
use crate::saved::Saved;
use crate::session::note;
use eliminant::{Context, Result, Stored, read_text};
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

/// What tells the binary form from text.
const MARK_BYTES: u64 = 8;

pub enum Source {
    Text(String),
    Saved(Box<Saved>),
}

/// An msolve file with one variable and one polynomial looks like three polynomials. Its name settles that, and so
/// does a last comma, which is how the reader is told.
fn as_msolve(text: String) -> String {
    let mut lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let has_header = lines.nth(1).is_some_and(|second| second.bytes().all(|byte| byte.is_ascii_digit()));
    if has_header && lines.next().is_some() && !text.contains([',', ';']) { text + "\n," } else { text }
}

fn open(path: &Path) -> Result<File> {
    let name = path.to_string_lossy();
    match File::open(path) {
        Ok(_) if path.is_dir() => refuse(format!("cannot read {name}: it is a folder")),
        Ok(file) => Ok(file),
        Err(error) if error.kind() == io::ErrorKind::NotFound && name.contains(['^', '*', '+', ',', '=']) => refuse(
            format!("cannot read {name}: there is no such file; to give text, write echo '{name}' | eliminant .."),
        ),
        Err(error) => refuse(format!("cannot read {name}: {error}")),
    }
}

/// The input, before any of it is read.
pub fn stream(input: &Input) -> Result<Box<dyn Read>> {
    Ok(match input.file.as_deref().filter(|path| path.as_os_str() != "-") {
        Some(path) => Box::new(open(path)?),
        None => {
            if io::stdin().is_terminal() {
                note("type the input, and end it with Ctrl-D");
            }
            Box::new(io::stdin().lock())
        }
    })
}

/// The first bytes of the input, and the rest of it.
fn begin(input: &Input) -> Result<(Vec<u8>, Box<dyn Read>)> {
    let mut stream = stream(input)?;
    let mut start = Vec::new();
    match stream.by_ref().take(MARK_BYTES).read_to_end(&mut start) {
        // A terminal that has ended its input once would wait for more.
        Ok(count) if (count as u64) < MARK_BYTES => Ok((start, Box::new(io::empty()))),
        Ok(_) => Ok((start, stream)),
        Err(error) => refuse(format!("cannot read the input: {error}")),
    }
}

impl Source {
    pub fn read(input: &Input, cx: &Context) -> Result<Source> {
        let (start, rest) = begin(input)?;
        let whole = start.as_slice().chain(rest);
        if Stored::recognizes(&start) {
            return Ok(Source::Saved(Box::new(Saved::new(Stored::read(whole, cx)?, cx)?)));
        }
        let extension = input.file.as_deref().and_then(Path::extension);
        let is_msolve = extension.is_some_and(|extension| extension.eq_ignore_ascii_case("ms"));
        read_text(whole, cx).map(|text| Source::Text(if is_msolve { as_msolve(text) } else { text }))
    }

    /// For a saved result, the text that its command printed.
    pub fn to_text(&self, cx: &Context) -> Result<String> {
        match self {
            Source::Text(text) => Ok(text.clone()),
            Source::Saved(saved) => crate::print::to_text(&saved.report, cx),
        }
    }

    pub fn into_text(self, cx: &Context) -> Result<String> {
        if let Source::Text(text) = self { Ok(text) } else { self.to_text(cx) }
    }

    /// For an input that must be in the binary form.
    pub fn saved(input: &Input, cx: &Context) -> Result<Saved> {
        let (start, rest) = begin(input)?;
        Saved::new(Stored::read(start.as_slice().chain(rest), cx)?, cx)
    }
}
