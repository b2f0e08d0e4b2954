//! One run of the command: its input, its timed work, and whether its result is proved.

use crate::arguments::Input;
use crate::conduct::Conduct;
use crate::failure::refuse;
use crate::options::Options;
use crate::report::Report;
use crate::saved::{self, Saved};
use crate::source::Source;
use crate::{print, progress};
use eliminant::{Basis, Coefficients, Context, Poly, Reader, RealFormula, Result, Ring};
use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Instant;

pub struct Session {
    pub command: String,
    pub conduct: Conduct,
    pub options: Options,
    /// Without the forced algorithm, which is for the command's own work alone.
    pub context: Context,
    /// Those that the options give.
    pub coefficients: Option<Coefficients>,
    /// How many steps, saved inputs among them, have left the result only probable.
    probable_steps: Cell<usize>,
    /// Whether the input is a saved result that has no proof, and that `--certify` cannot give one now.
    has_unprovable_input: Cell<bool>,
    /// The polynomials that must not vanish for the result to hold.
    conditions: RefCell<Vec<Poly>>,
    /// The latest input, under the name of its file. A pipe can be read only once.
    source: RefCell<Option<(Option<PathBuf>, Rc<Source>)>>,
    /// The latest basis that was completed or loaded, with polynomials that generate its ideal.
    basis: RefCell<Option<(Basis, Vec<Poly>)>>,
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

impl Session {
    pub fn new(command: &str, conduct: Conduct, mut options: Options) -> Result<Session> {
        options.settle_order(command);
        options.save.as_deref().inspect(|path| saved::check_place(path));
        let mut context = Context::new();
        context.set_threads(options.threads.unwrap_or(0));
        context.set_memory_budget(options.max_memory);
        context.set_seed(options.seed);
        context.set_certify(options.certify);
        context.set_deadline(options.timeout.map(|timeout| Instant::now() + timeout));
        let coefficients = options.coefficients(&context)?;
        Ok(Session {
            command: command.into(),
            conduct,
            options,
            context,
            coefficients,
            probable_steps: Cell::new(0),
            has_unprovable_input: Cell::new(false),
            conditions: RefCell::default(),
            source: RefCell::default(),
            basis: RefCell::default(),
        })
    }

    pub fn source(&self, input: &Input) -> Result<Rc<Source>> {
        if let Some((_, source)) = self.source.borrow().as_ref().filter(|(file, _)| *file == input.file) {
            return Ok(source.clone());
        }
        let mut source = Source::read(input, &self.context)?;
        if let Source::Saved(saved) = &mut source {
            self.take_over(saved)?;
        }
        let source = Rc::new(source);
        self.source.replace(Some((input.file.clone(), source.clone())));
        Ok(source)
    }

    /// Makes the result depend on what a saved one did. Under `--certify`, a saved basis is proved first.
    pub fn take_over(&self, saved: &mut Saved) -> Result<()> {
        if let Some(basis) = saved.basis.as_ref().filter(|basis| self.options.certify && !basis.is_proved()) {
            let proved = basis.certify(&self.context)?;
            if proved.groebner() != basis.groebner() {
                return refuse("the saved basis was only probable, and is wrong: compute it again with --certify");
            }
            saved.basis = Some(proved);
            saved.proved = true;
        }
        self.note_proof(saved.proved);
        if !saved.proved && saved.basis.is_none() {
            self.has_unprovable_input.set(true);
        }
        self.assume(&saved.conditions);
        self.basis.replace(saved.basis.clone().map(|basis| (basis, saved.report.polys())));
        Ok(())
    }

    /// The text of the input; for a saved result, the one that its command printed.
    pub fn text(&self, input: &Input) -> Result<String> {
        let source = self.source(input)?;
        // A long text is handed over, and not kept beside its polynomials.
        self.source.take();
        Rc::try_unwrap(source).map_or_else(|shared| shared.to_text(&self.context), |own| own.into_text(&self.context))
    }

    /// The text of polynomials, matrices, operators or equations, after any warnings about how it will be read.
    pub fn algebraic_text(&self, input: &Input) -> Result<String> {
        let text = self.text(input)?;
        let mut reader = self.reader();
        // A name that is declared gets no warning, and with --vars all are.
        if reader.variables.is_none() && !self.conduct.constants.is_empty() {
            let mut declared = crate::arguments::names(&reader.parameters, &self.context)?;
            declared.retain(|name| !self.conduct.constants.contains(&name.as_str()));
            declared.extend(self.conduct.constants.iter().map(|name| name.to_string()));
            reader.parameters = declared.join(",");
        }
        reader.warnings(&text, &self.context)?.iter().for_each(|warning| warn(warning));
        Ok(text)
    }

    /// The text of a real formula, or of an objective with its constraints, after any warnings about it.
    pub fn formula_text(&self, input: &Input) -> Result<String> {
        let text = self.text(input)?;
        let parameters = self.options.params.as_deref().unwrap_or_default();
        RealFormula::warnings(&text, parameters, &self.context)?.iter().for_each(|warning| warn(warning));
        Ok(text)
    }

    /// The text of a model, a Hamiltonian, or differential or difference equations, after any warnings about it. The
    /// independent `variable` holds unless the options name others.
    pub fn equations_text(&self, input: &Input, variable: &str) -> Result<String> {
        let text = self.text(input)?;
        let mut reader = self.reader();
        reader.variables.get_or_insert_with(|| variable.into());
        reader.equation_warnings(&text, &self.context)?.iter().for_each(|warning| warn(warning));
        Ok(text)
    }

    /// The ring as far as the options give it.
    pub fn reader(&self) -> Reader {
        let (mut reader, options) = (Reader::default(), &self.options);
        reader.coefficients = self.coefficients.clone();
        reader.variables = options.vars.clone();
        reader.parameters = options.params.clone().unwrap_or_default();
        reader.order = options.order().unwrap_or_default();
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

    /// The ring of the options, with this variable if they name none.
    pub fn ring_with_default(&self, variable: &str) -> Result<Ring> {
        let mut reader = self.reader();
        reader.variables.get_or_insert_with(|| variable.into());
        Ok(reader.polys("", &self.context)?.0)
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
        self.probable_steps.set(self.probable_steps.get() + usize::from(!proved));
    }

    /// Records that the result holds where these polynomials do not vanish.
    pub fn assume(&self, conditions: &[Poly]) {
        self.conditions.borrow_mut().extend_from_slice(conditions);
    }

    pub fn has_conditions(&self) -> bool {
        !self.conditions.borrow().is_empty()
    }

    /// Records whether the result rests on a proved basis.
    pub fn noted(&self, basis: Basis) -> Basis {
        self.note_proof(basis.is_proved());
        self.kept(basis)
    }

    fn kept(&self, basis: Basis) -> Basis {
        self.basis.replace(Some((basis.clone(), basis.groebner().to_vec())));
        basis
    }

    /// The basis of some generators, if the input has brought it along.
    pub fn saved_basis(&self, ring: &Ring, generators: &[Poly]) -> Option<Basis> {
        let is_known = |(basis, known): &(Basis, Vec<Poly>)| basis.ring() == ring && known == generators;
        self.basis.take().filter(|known| self.options.algorithm.is_none() && is_known(known)).map(|(basis, _)| basis)
    }

    /// The basis of some generators. One that was saved is not computed again.
    pub fn complete(&self, ring: &Ring, generators: &[Poly], cx: &Context) -> Result<Basis> {
        let Some(basis) = self.saved_basis(ring, generators) else {
            return Ok(self.noted(Basis::new(ring, generators, cx)?));
        };
        // Its step has been counted.
        Ok(self.kept(basis))
    }

    /// Saves the result if that is asked for, and prints it even if saving fails.
    pub fn finish(&self, report: Report) -> Result<()> {
        let has_zero_ideal = self.basis.borrow().as_ref().is_some_and(|(basis, _)| basis.groebner().is_empty());
        if has_zero_ideal && !self.options.json && matches!(&report, Report::List(lines) if lines.is_empty()) {
            tell("this is the zero ideal, so there is no polynomial to print");
        }
        let is_basis = |known: &[Poly]| self.command == "janet" || known == report.polys();
        let basis = self.basis.take().filter(|(_, known)| self.options.save.is_some() && is_basis(known));
        // Proving a saved basis later proves the result, so a probable one is saved only if no other step is probable.
        let basis = basis.map(|(basis, _)| basis).filter(|basis| basis.is_proved() || self.probable_steps.get() == 1);
        let proved = self.probable_steps.get() == 0;
        // Freeing a long result would only delay the exit.
        let result = Box::leak(Box::new(Saved { report, proved, conditions: self.conditions.take(), basis }));
        let saving =
            self.options.save.as_deref().map_or(Ok(()), |path| result.save(&self.command, path, &self.context));
        self.print(result).and(saving)
    }

    fn print(&self, result: &Saved) -> Result<()> {
        if self.options.json {
            return print::json(result, &self.context);
        }
        print::text(&result.report, &self.context)?;
        if !result.conditions.is_empty() {
            let texts = result.conditions.iter().map(|condition| Ok(condition.to_text(&self.context)? + " <> 0"));
            tell(&format!("the result holds where {}", texts.collect::<Result<Vec<_>>>()?.join(" and ")));
        }
        if !result.proved {
            note(if self.has_unprovable_input.get() { "the saved result has no proof" } else { self.conduct.unproved });
        }
        Ok(())
    }
}
