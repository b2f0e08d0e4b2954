//! Linear differential and difference systems: Janet bases, free data, and elimination.
//!
//! A derivative is principal if it is a derivative of the leader of an equation in the Janet basis, and parametric
//! otherwise. The parametric ones can be prescribed freely at a regular point, and determine the solution.

use super::space::{LinearForm, Space, Unknowns};
use crate::basis::{Free, Hilbert, ModuleOrder, SparseRow, Submodule};
use crate::control::{AUTO, Algorithm, Context, Result, fail};
use crate::poly::{Order, Poly, Ring};
use crate::sort;
use num_bigint::BigInt;
use rustc_hash::FxHashSet;
use std::sync::{Arc, OnceLock};

/// Linear equations in the derivatives, or in the shifts, of some functions. The coefficients are rational in the
/// variables and parameters. Clones are cheap.
///
/// The first call that needs the Janet basis computes it, with the algorithms of [`Submodule::new`].
///
/// ```
/// use eliminant::{Coefficients, Context, PdeSystem, Order, Ring, Unknowns};
///
/// let (cx, ring) = (Context::new(), Ring::new(Coefficients::Rationals, &["x", "y"], Order::DegRevLex)?);
/// let killing = "diff(u, x), diff(v, y), diff(u, y) + diff(v, x)";
/// let system = PdeSystem::differential(&ring, &Unknowns::named("u, v")?, killing, &cx)?;
/// assert_eq!(system.free_constants(&cx)?, Some(3.into()));
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PdeSystem {
    pub(crate) space: Arc<Space>,
    pub(super) rows: Arc<[SparseRow]>,
    basis: Arc<OnceLock<Submodule>>,
}

/// An equation or a derivative, with the variables by which it may be differentiated or shifted within its cone.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormCone {
    /// The vertex.
    pub form: LinearForm,
    /// Indices of the independent variables, ascending.
    pub multiplicative_variables: Vec<usize>,
}

impl PdeSystem {
    pub(crate) fn of(space: Arc<Space>, rows: Vec<SparseRow>) -> PdeSystem {
        PdeSystem { space, rows: rows.into(), basis: Arc::default() }
    }

    /// The ring of the independent variables and the parameters.
    pub fn ring(&self) -> &Ring {
        &self.space.ring
    }

    /// The names of the unknown functions.
    pub fn functions(&self) -> &[String] {
        &self.space.functions[..self.space.unknowns]
    }

    /// The equations as they were given.
    pub fn equations(&self) -> Vec<LinearForm> {
        self.rows.iter().map(|row| self.space.form(row.clone())).collect()
    }

    pub(super) fn basis(&self, algorithm: Algorithm, cx: &Context) -> Result<&Submodule> {
        if let Some(basis) = self.basis.get() {
            return Ok(basis);
        }
        let rows = [&self.rows[..], &self.space.equations_of_one(&self.rows, cx)?].concat();
        let basis = self.space.free.clone().submodule(&rows, true, algorithm, cx)?;
        Ok(self.basis.get_or_init(|| basis))
    }

    /// Whether the equations do not imply 1 = 0, which only explicit terms can bring about.
    pub fn is_consistent(&self, cx: &Context) -> Result<bool> {
        self.is_consistent_by(cx.algorithm(), cx)
    }

    pub(crate) fn is_consistent_by(&self, algorithm: Algorithm, cx: &Context) -> Result<bool> {
        Ok(!self.basis(algorithm, cx)?.basis.leads.contains(&(self.space.one(), vec![0; self.space.vars()])))
    }

    /// The basis of a consistent system.
    pub(super) fn solvable(&self, algorithm: Algorithm, cx: &Context) -> Result<&Submodule> {
        if !self.is_consistent_by(algorithm, cx)? {
            fail!(Undefined, "the system has no solution: it implies 1 = 0");
        }
        self.basis(algorithm, cx)
    }

    /// The minimal Janet basis: monic, reduced and ascending. It starts with 1 if the system is inconsistent.
    pub fn janet(&self, cx: &Context) -> Result<Vec<FormCone>> {
        let rows = self.basis(cx.algorithm(), cx)?.janet_rows(cx)?.into_iter();
        let rows = rows.filter(|(row, _)| row[0].0 != self.space.one() || row[0].1.is_constant());
        Ok(rows
            .map(|(row, multiplicative_variables)| FormCone { form: self.space.form(row), multiplicative_variables })
            .collect())
    }

    /// Each form in terms of parametric derivatives alone; zero just for consequences of the system.
    pub fn normal_forms(&self, forms: &[LinearForm], cx: &Context) -> Result<Vec<LinearForm>> {
        if forms.iter().any(|form| form.space != self.space) {
            fail!(BadArgument, "a form belongs to a system with other variables, functions or ranking");
        }
        let rows: Vec<SparseRow> = forms.iter().map(|form| form.row.clone()).collect();
        let rows = self.space.free.normal_forms(&self.basis(cx.algorithm(), cx)?.basis.rows, &rows, cx)?;
        Ok(rows.into_iter().map(|row| self.space.form(row)).collect())
    }

    /// Disjoint cones that hold all parametric derivatives of the unknowns, ascending. Each stands for a free
    /// function of its multiplicative variables, or for a free constant if it has none.
    pub fn parametric_derivatives(&self, cx: &Context) -> Result<Vec<FormCone>> {
        let cones = self.solvable(cx.algorithm(), cx)?.complement(self.space.unknowns, cx)?.into_iter();
        Ok(cones
            .map(|(vertex, multiplicative_variables)| FormCone {
                form: self.space.derivative(&vertex),
                multiplicative_variables,
            })
            .collect())
    }

    /// The series that counts the parametric derivatives of the unknowns by their order. Its dimension is the most
    /// arguments that a free function has, and its degree the number of those functions.
    pub fn hilbert(&self, cx: &Context) -> Result<Hilbert> {
        self.hilbert_by(cx.algorithm(), cx)
    }

    pub(crate) fn hilbert_by(&self, algorithm: Algorithm, cx: &Context) -> Result<Hilbert> {
        self.solvable(algorithm, cx)?.hilbert_of(self.space.unknowns, cx)
    }

    /// The number of parametric derivatives of the unknowns; `None` if there are infinitely many.
    pub fn free_constants(&self, cx: &Context) -> Result<Option<BigInt>> {
        self.hilbert_by(cx.algorithm(), cx).map(|hilbert| (hilbert.dimension <= 0).then_some(hilbert.degree))
    }

    /// The irreducible polynomials that were divided by, in a ring whose variables include the parameters. Wherever
    /// none vanishes, the Janet basis is equivalent to the system; in a difference system, nor may their shifts.
    pub fn denominators(&self, cx: &Context) -> Result<Vec<Poly>> {
        let pivots = &self.basis(cx.algorithm(), cx)?.basis.pivots;
        let symbols = self.ring().symbols().to_vec();
        let ring = Ring::assemble(self.ring().coefficients().clone(), symbols, Vec::new(), Order::default())?;
        let given = self.rows.iter().flatten().map(|entry| entry.1.denominator());
        let mut seen = FxHashSet::default();
        let mut products: Vec<Poly> = given.chain(pivots.iter().cloned()).filter(|p| seen.insert(p.clone())).collect();
        sort::by_key(&mut products, Poly::term_count);
        let mut factors: Vec<Poly> = Vec::new();
        for (done, product) in products.iter().enumerate() {
            cx.report("denominators", done, products.len())?;
            let mut rest = product.to_ring(&ring, cx)?;
            for factor in &factors {
                while let Some(quotient) = rest.try_div_by(factor, AUTO, cx)? {
                    rest = quotient;
                }
            }
            factors.extend(rest.factor(cx)?.factors.into_iter().map(|factor| factor.0));
        }
        sort::by_key(&mut factors, |factor| (factor.total_degree(), factor.term_count()));
        Ok(factors)
    }

    /// The system of all consequences that are free of the named unknowns, with an orderly ranking. If no unknown is
    /// left, the sources take their place. A difference scheme arises so from discretised conservation laws.
    pub fn eliminate(&self, functions: &[impl AsRef<str>], cx: &Context) -> Result<PdeSystem> {
        self.eliminate_by(functions, cx.algorithm(), cx)
    }

    pub(crate) fn eliminate_by(
        &self,
        functions: &[impl AsRef<str>],
        algorithm: Algorithm,
        cx: &Context,
    ) -> Result<PdeSystem> {
        let space = &self.space;
        let mut gone = vec![false; self.space.free.rank()];
        for name in functions.iter().map(AsRef::as_ref) {
            match self.functions().iter().position(|function| function == name) {
                Some(place) => gone[place] = true,
                None => fail!(BadArgument, "unknown function {name}; the unknowns are {}", self.functions().join(", ")),
            }
        }
        let kept = |range: std::ops::Range<usize>| range.filter(|&j| !gone[j]).map(|j| space.functions[j].clone());
        let mut lists: [Vec<String>; 2] =
            [kept(0..space.unknowns).collect(), kept(space.unknowns..space.one()).collect()];
        sort::by_key(&mut lists, Vec::is_empty);
        let [functions, sources] = lists;
        if functions.is_empty() {
            fail!(BadArgument, "every function would be eliminated");
        }
        let smaller =
            Space::new(space.kind, &space.ring, &Unknowns { functions, sources, ranking: ModuleOrder::default() }, cx)?;
        let count = gone.len() - smaller.free.rank();
        let mut order = (0..gone.len()).collect::<Vec<_>>();
        sort::by_key(&mut order, |&j| !gone[j]);
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &j)| places[j] = place);
        let mut rows = [&self.rows[..], &space.equations_of_one(&self.rows, cx)?].concat();
        for row in &mut rows {
            row.iter_mut().for_each(|entry| entry.0 = places[entry.0]);
            sort::by_key(row, |entry| entry.0);
        }
        let blocks = std::iter::repeat_n(0, count).chain(smaller.free.blocks.iter().map(|block| block + 1)).collect();
        let rows = Free { blocks, ..space.free.clone() }.eliminate(&rows, count, algorithm, cx)?;
        let mut rows = smaller.free.normal_forms(&smaller.equations_of_one(&rows, cx)?, &rows, cx)?;
        rows.retain(|row| !row.is_empty());
        Ok(PdeSystem::of(smaller, rows))
    }

    /// The conditions on the sources under which the system has solutions, as a system for them. If there are no
    /// sources, the equations get the right-hand sides f1, f2, .., or with a later letter if those names are taken.
    pub fn compatibility(&self, cx: &Context) -> Result<PdeSystem> {
        let space = &self.space;
        if space.unknowns < space.one() {
            return self.eliminate_by(self.functions(), cx.algorithm(), cx);
        }
        let count = self.rows.len();
        let taken = space.ring.symbols().iter().chain(&space.functions).collect::<FxHashSet<_>>();
        if count == 0 {
            fail!(BadArgument, "there are no equations, so no right-hand sides to put conditions on");
        }
        let stems = ('f'..='z').map(String::from).chain((2..).map(|length| "f".repeat(length)));
        let mut choices = stems.map(|stem| (1..=count).map(|i| format!("{stem}{i}")).collect::<Vec<_>>());
        let sources = choices.find(|names| !names.iter().any(|name| taken.contains(name))).unwrap_or_default();
        let unknowns = Unknowns { functions: space.functions.clone(), sources, ranking: ModuleOrder::default() };
        let mut rows = self.rows.to_vec();
        for (i, row) in rows.iter_mut().enumerate() {
            let explicit = row.pop_if(|entry| entry.0 == space.one()).map(|(j, entry)| (j + count, entry));
            row.extend([(space.one() + i, space.free.ring.constant(-1))].into_iter().chain(explicit));
        }
        PdeSystem::of(Space::new(space.kind, &space.ring, &unknowns, cx)?, rows).eliminate_by(
            self.functions(),
            cx.algorithm(),
            cx,
        )
    }
}
