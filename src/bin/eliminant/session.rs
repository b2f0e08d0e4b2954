//! One run of the command: its input, its timed work, and its output.

use crate::options::{Input, Options};
use crate::report::{Report, parts};
use crate::watch;
use eliminant::{Basis, Coefficients, Context, Error, ErrorKind, Matrix, Poly, Reader, Result, Ring, read_text};
use std::io::{self, IsTerminal, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

pub struct Session {
    pub options: Options,
    /// Without the forced algorithm, which is for the command's own work alone.
    pub context: Context,
    /// Whether random steps leave the result only probable.
    probable: AtomicBool,
}

/// The error for input that a command refuses.
pub fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::new(ErrorKind::BadArgument, cause))
}

/// Exactly `N` items; `what` describes them, as in "two polynomials".
pub fn exactly<T, const N: usize>(items: Vec<T>, what: &str) -> Result<[T; N]> {
    items.try_into().or_else(|items: Vec<T>| refuse(format!("expected {what}, but the input has {}", items.len())))
}

impl Session {
    pub fn new(options: Options) -> Session {
        let mut context = Context::new();
        context.set_threads(options.threads.unwrap_or(0));
        context.set_memory_budget(options.max_memory);
        context.set_seed(options.seed);
        context.set_certify(options.certify);
        context.set_deadline(options.timeout.map(|timeout| Instant::now() + timeout));
        options.timeout.inspect(|&timeout| watch::exit_after(timeout));
        Session { options, context, probable: AtomicBool::new(false) }
    }

    /// Passes the decoded input to `read`.
    pub fn with_text<T>(&self, input: &Input, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let (path, mut bytes) = (input.file.as_deref().filter(|path| path.as_os_str() != "-"), Vec::new());
        let outcome = match path {
            Some(path) => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
            None => io::stdin().read_to_end(&mut bytes),
        };
        match outcome {
            Ok(_) => read(&read_text(&bytes[..], &self.context)?),
            Err(error) => refuse(format!(
                "cannot read {}: {error}",
                path.map_or("standard input".into(), |p| p.to_string_lossy())
            )),
        }
    }

    /// The ring as far as the options give it.
    pub fn reader(&self) -> Reader {
        let (mut reader, options) = (Reader::default(), &self.options);
        reader.coefficients = options.modulus.clone().or(options.over.clone());
        reader.variables = options.vars.clone();
        reader.parameters = options.params.clone().unwrap_or_default();
        reader.order = options.order.clone();
        reader
    }

    pub fn polys(&self, input: &Input) -> Result<(Ring, Vec<Poly>)> {
        self.with_text(input, |text| self.reader().polys(text, &self.context))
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
        self.with_text(input, |text| self.reader().matrices(text, &self.context))
    }

    /// Does all the work between parsing and printing: timed, with progress on a terminal and the forced algorithm.
    pub fn compute<T>(&self, work: impl FnOnce(&Context) -> Result<T>) -> Result<T> {
        let mut context = self.context.clone();
        context.set_algorithm(self.options.algorithm.as_deref());
        let (result, elapsed) = watch::with_progress(&context, || {
            let start = Instant::now();
            (work(&context), start.elapsed())
        });
        if self.options.time && result.is_ok() {
            let _ = writeln!(io::stderr(), "time: {:.6}", elapsed.as_secs_f64());
        }
        result
    }

    /// Records whether the result rests on a proved basis.
    pub fn noted(&self, basis: Basis) -> Basis {
        self.note_proof(basis.is_proved());
        basis
    }

    pub fn note_proof(&self, proved: bool) {
        self.probable.fetch_or(!proved, Relaxed);
    }

    pub fn complete(&self, ring: &Ring, generators: &[Poly], cx: &Context) -> Result<Basis> {
        Basis::new(ring, generators, cx).map(|basis| self.noted(basis))
    }

    /// The lines of a basis. JSON also says whether it is proved.
    pub fn basis_report(&self, lines: impl Into<Report>) -> Report {
        Report::Template("{basis}", parts! { basis: lines.into(), proved: !self.probable.load(Relaxed) })
    }

    /// A reader that closes the pipe ends the printing quietly.
    pub fn print(&self, report: &Report) -> Result<()> {
        let (mut out, cx) = (io::BufWriter::new(io::stdout().lock()), &self.context);
        let failure = |error: io::Error| match error.kind() {
            io::ErrorKind::BrokenPipe => Error::new(ErrorKind::Cancelled, "the pipe is closed"),
            _ => Error::new(ErrorKind::BadArgument, format!("cannot write the result: {error}")),
        };
        let mut emit = |line: String| writeln!(out, "{line}").map_err(failure);
        let printed = if self.options.json { emit(report.json(cx)?.to_string()) } else { report.lines(cx, &mut emit) };
        let printed = printed.and_then(|()| out.flush().map_err(failure));
        if printed.is_ok() && self.probable.load(Relaxed) && io::stderr().is_terminal() {
            let _ =
                writeln!(io::stderr(), "note: random steps leave a tiny chance of error; --certify proves the result");
        }
        match printed {
            Err(error) if error.kind() == ErrorKind::Cancelled => Ok(()),
            outcome => outcome,
        }
    }
}
