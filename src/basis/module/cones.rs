//! Janet bases, complements and Hilbert series of modules, from the leading ideal of each component.

use super::Submodule;
use super::free::Setting;
use super::rows::{ModuleMonomial, SparseRow};
use crate::basis::classical::engine::{Divisors, Reducers};
use crate::basis::groebner::Basis;
use crate::basis::hilbert::{Hilbert, numerator};
use crate::basis::involutive::Cone;
use crate::basis::monomials::leading::{self, Powers};
use crate::coeff::{Domain, Integers};
use crate::control::{Context, Result};
use crate::poly::{Coefficients, Order, Ring, Sparse};
use crate::sort;

/// The memory for a cone, apart from its exponents.
const CONE_BYTES: usize = 512;

/// A monomial with its multiplicative variables.
type Vertex = (ModuleMonomial, Vec<usize>);

impl Submodule {
    /// The leading monomials in each of the first components.
    fn leading(&self, components: usize) -> Vec<Vec<&[u64]>> {
        let mut ideals = vec![Vec::new(); components];
        self.basis.leads.iter().filter(|lead| lead.0 < components).for_each(|(j, lead)| ideals[*j].push(&lead[..]));
        ideals
    }

    /// The cones that `list` makes of the leading ideals in the first components, ascending.
    fn cones(
        &self,
        components: usize,
        list: fn(&Basis, &Context) -> Result<Vec<Cone>>,
        cx: &Context,
    ) -> Result<Vec<Vertex>> {
        let vars = self.ring().variables().to_vec();
        let ring = Ring::assemble(Coefficients::Rationals, vars, Vec::new(), Order::default())?;
        let memory = cx.charge(0.0)?;
        let mut vertices: Vec<Vertex> = Vec::new();
        for (j, leads) in self.leading(components).into_iter().enumerate() {
            let monomials: Vec<_> =
                leads.into_iter().map(|lead| ring.wrap(Sparse::term(&Integers, lead, Integers.one()))).collect();
            let cones = list(&Basis::proved(&ring, &monomials, cx)?, cx)?;
            memory.grow(cones.len() * (CONE_BYTES + 16 * ring.vars()))?;
            let vertex =
                |cone: Cone| ((j, cone.polynomial.value(&Integers).num.exponents(0)), cone.multiplicative_variables);
            vertices.extend(cones.into_iter().map(vertex));
        }
        sort::by(&mut vertices, |a, b| self.free.compare(&a.0, &b.0));
        Ok(vertices)
    }

    /// Janet cones of the monomials outside the leading module, in the first components.
    pub(crate) fn complement(&self, components: usize, cx: &Context) -> Result<Vec<Vertex>> {
        self.cones(components, Basis::complement, cx)
    }

    /// Each element is a multiple of an earlier one, with its tail reduced.
    pub(crate) fn janet_rows(&self, cx: &Context) -> Result<Vec<(SparseRow, Vec<usize>)>> {
        let vertices = self.cones(self.free.rank(), Basis::janet, cx)?;
        let memory = cx.charge(0.0)?;
        self.free.with_engine(Setting::plain(&[&self.basis.rows]), cx, |engine| {
            let reducers = Reducers::of(&engine.import_rows(&self.basis.rows)?, engine);
            let mut made = rustc_hash::FxHashMap::default();
            let mut rows = Vec::new();
            let total = vertices.len();
            for ((component, exponents), multiplicative) in vertices {
                cx.report("Janet basis", rows.len(), total)?;
                let table = engine.table_mut();
                let lead = table.intern(&exponents, component as u64)?;
                let mut source = reducers.divisor(lead, table);
                for (var, exponent) in leading::powers(exponents.into_iter()) {
                    source = made.get(&table.with_exponent(lead, var, exponent - 1)?).copied().or(source);
                }
                let source = source.expect("a vertex is in the leading module");
                let element = engine.reduce(source, lead, None, &reducers)?.expect("the leading term is kept");
                made.insert(lead, element);
                memory.grow(2 * engine.bytes(element))?;
                rows.push((engine.export_row(element, true, self.ring())?, multiplicative));
            }
            Ok(rows)
        })
    }

    /// The series of the first components alone.
    pub(crate) fn hilbert_of(&self, components: usize, cx: &Context) -> Result<Hilbert> {
        let vars = self.ring().vars();
        let mut sum = Sparse::zero(&Integers, 1);
        for leads in self.leading(components) {
            let ideal: Vec<Powers> = leads.into_iter().map(|lead| leading::powers(lead.iter().copied())).collect();
            sum = sum.add(&numerator(&ideal, &vec![1; vars], cx)?);
        }
        Hilbert::from_numerator(sum, vars, cx)
    }

    /// The Hilbert series of the quotient by the leading module, where variables have degree 1 and components 0.
    pub fn hilbert(&self, cx: &Context) -> Result<Hilbert> {
        self.hilbert_of(self.free.rank(), cx)
    }
}
