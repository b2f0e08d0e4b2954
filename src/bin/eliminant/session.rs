//! One run of the command: its input, its timed work, and whether its result is proved.

use crate::arguments::Input;
use crate::failure::refuse;
use crate::options::Options;
use crate::report::Report;
use crate::{print, progress};
use eliminant::{Basis, Coefficients, Context, Matrix, Poly, Reader, Result, Ring, read_text};
use std::cell::Cell;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::time::Instant;

pub struct Session {
    pub options: Options,
    /// Without the forced algorithm, which is for the command's own work alone.
    pub context: Context,
    /// Those that the options give.
    pub coefficients: Option<Coefficients>,
    /// False once random steps have left the result only probable.
    proved: Cell<bool>,
}

/// A remark for a person; scripts see none.
pub fn note(remark: &str) {
    if io::stderr().is_terminal() {
        tell(remark);
    }
}

/// A remark without which the output would mislead, so that scripts see it too.
pub fn tell(remark: &str) {
    let _ = writeln!(io::stderr(), "note: {remark}");
}

/// What a script must not miss either, since the result may not be what was meant.
pub fn warn(warning: &str) {
    let _ = writeln!(io::stderr(), "warning: {warning}");
}

/// An msolve file with one variable and one polynomial looks like three polynomials. Its name settles that, and so
/// does a last comma, which is how the reader is told.
fn as_msolve(text: String) -> String {
    let mut lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let has_header = lines.nth(1).is_some_and(|second| second.bytes().all(|byte| byte.is_ascii_digit()));
    if has_header && lines.next().is_some() && !text.contains([',', ';']) { text + "\n," } else { text }
}

impl Session {
    pub fn new(options: Options) -> Result<Session> {
        let mut context = Context::new();
        context.set_threads(options.threads.unwrap_or(0));
        context.set_memory_budget(options.max_memory);
        context.set_seed(options.seed);
        context.set_certify(options.certify);
        context.set_deadline(options.timeout.map(|timeout| Instant::now() + timeout));
        let coefficients = options.coefficients(&context)?;
        Ok(Session { options, context, coefficients, proved: Cell::new(true) })
    }

    pub fn text(&self, input: &Input) -> Result<String> {
        let Some(path) = input.file.as_deref().filter(|path| path.as_os_str() != "-") else {
            if io::stdin().is_terminal() {
                note("type the input, and end it with Ctrl-D");
            }
            return read_text(io::stdin().lock(), &self.context);
        };
        let name = path.to_string_lossy();
        match File::open(path) {
            Ok(_) if path.is_dir() => refuse(format!("cannot read {name}: it is a folder")),
            Ok(file) if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ms")) => {
                read_text(file, &self.context).map(as_msolve)
            }
            Ok(file) => read_text(file, &self.context),
            Err(error) if error.kind() == io::ErrorKind::NotFound && name.contains(['^', '*', '+', ',', '=']) => {
                refuse(format!(
                    "cannot read {name}: there is no such file; to give text, write echo '{name}' | eliminant .."
                ))
            }
            Err(error) => refuse(format!("cannot read {name}: {error}")),
        }
    }

    /// The text of polynomials, matrices, operators or equations, after any warnings about how it will be read.
    pub fn algebraic_text(&self, input: &Input) -> Result<String> {
        let text = self.text(input)?;
        self.reader().warnings(&text, &self.context)?.iter().for_each(|warning| warn(warning));
        Ok(text)
    }

    /// The ring as far as the options give it.
    pub fn reader(&self) -> Reader {
        let (mut reader, options) = (Reader::default(), &self.options);
        reader.coefficients = self.coefficients.clone();
        reader.variables = options.vars.clone();
        reader.parameters = options.params.clone().unwrap_or_default();
        reader.order = options.order.clone().unwrap_or_default();
        reader.order_is_given = options.order.is_some();
        reader
    }

    /// The ring that the options alone give; `what` says which variables `--vars` must name.
    pub fn declared_ring(&self, what: &str) -> Result<Ring> {
        if self.options.vars.is_none() {
            crate::failure::misuse(format!("name {what}, as in --vars x,y"));
        }
        Ok(self.reader().polys("", &self.context)?.0)
    }

    pub fn polys(&self, input: &Input) -> Result<(Ring, Vec<Poly>)> {
        self.reader().polys(&self.algebraic_text(input)?, &self.context)
    }

    /// As [`polys`](Self::polys), but over Q where the options leave the choice between Z and Q open.
    pub fn polys_over_field(&self, input: &Input) -> Result<(Ring, Vec<Poly>)> {
        let (ring, polys) = self.polys(input)?;
        if *ring.coefficients() != Coefficients::Integers || self.options.over.is_some() {
            return Ok((ring, polys));
        }
        let ring = Ring::new(Coefficients::Rationals, ring.variables(), ring.order().clone())?;
        let polys = polys.iter().map(|poly| poly.to_ring(&ring, &self.context)).collect::<Result<_>>()?;
        Ok((ring, polys))
    }

    pub fn matrices(&self, input: &Input) -> Result<Vec<Matrix>> {
        self.reader().matrices(&self.algebraic_text(input)?, &self.context)
    }

    /// Does all the work between parsing and printing, timed and with progress on a terminal, by the algorithm that
    /// `--algorithm` names.
    pub fn choose<T>(&self, work: impl FnOnce(&Context) -> Result<T>) -> Result<T> {
        let mut context = self.context.clone();
        context.set_algorithm(self.options.algorithm.as_deref());
        let (result, elapsed) = progress::show(&context, || {
            let start = Instant::now();
            (work(&context), start.elapsed())
        });
        if self.options.time && result.is_ok() {
            let _ = writeln!(io::stderr(), "time: {:.6}", elapsed.as_secs_f64());
        }
        result
    }

    /// As [`choose`](Self::choose), for work that has no choice of algorithms.
    pub fn compute<T>(&self, work: impl FnOnce(&Context) -> Result<T>) -> Result<T> {
        self.refuse_algorithm()?;
        self.choose(work)
    }

    pub fn refuse_algorithm(&self) -> Result<()> {
        match self.options.algorithm.as_deref() {
            None | Some("auto") => Ok(()),
            Some(name) => refuse(format!("unknown algorithm '{name}' for this operation; it has only auto")),
        }
    }

    pub fn note_proof(&self, proved: bool) {
        self.proved.set(self.proved.get() && proved);
    }

    /// Records whether the result rests on a proved basis.
    pub fn noted(&self, basis: Basis) -> Basis {
        self.note_proof(basis.is_proved());
        basis
    }

    pub fn complete(&self, ring: &Ring, generators: &[Poly], cx: &Context) -> Result<Basis> {
        Basis::new(ring, generators, cx).map(|basis| self.noted(basis))
    }

    pub fn print(&self, report: &Report) -> Result<()> {
        if self.options.json {
            return print::json(report, self.proved.get(), &self.context);
        }
        print::text(report, &self.context)?;
        if !self.proved.get() {
            note("random steps leave a tiny chance of error; --certify proves the result");
        }
        Ok(())
    }
}
