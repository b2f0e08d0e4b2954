//! Sparse rows of public polynomials, and their way into an engine and back.

use crate::basis::classical::engine::{Divisors, Element, Engine, Grading};
use crate::basis::classical::{Numerators, Reducer, Vector};
use crate::basis::monomials::{Monomial, Monomials};
use crate::control::{Context, Result};
use crate::matrix::Matrix;
use crate::poly::arithmetic::Arithmetic;
use crate::poly::sparse::{Builder, exponent_too_large};
use crate::poly::{Fraction, Poly, Ring, Sparse};
use crate::sort;
use rustc_hash::FxHashMap;

/// A degree at which no reduction uses up the homogenising variable.
const AMPLE: i128 = 1 << 62;

/// The non-zero entries of a vector, by ascending component.
pub(crate) type SparseRow = Vec<(usize, Poly)>;

/// A monomial of a free module: its component and its exponents.
pub(crate) type ModuleMonomial = (usize, Vec<u64>);

/// A matrix with more places than this stores only its entries, if it has at most one in so many.
const SPARSE_AREA: f64 = 1e5;
const SPARSITY: f64 = 8.0;

impl Matrix {
    /// The rows, moved to a ring that differs from this one at most in having Q for Z.
    pub(crate) fn sparse_rows(&self, ring: &Ring, cx: &Context) -> Result<Vec<SparseRow>> {
        if self.ring() != ring {
            ring.check_same(&self.ring().over_fractions()?)?;
        }
        cx.afford(24.0 * self.rows() as f64).and(self.afford_entries(cx))?;
        let row = |i: usize| {
            let entries = self.entries()[i * self.columns()..][..self.columns()].iter().enumerate();
            cx.check()?;
            entries.filter(|(_, entry)| !entry.is_zero()).map(|(j, entry)| Ok((j, entry.to_ring(ring, cx)?))).collect()
        };
        (0..self.rows()).map(row).collect()
    }

    pub(crate) fn from_sparse_rows(ring: &Ring, rows: &[SparseRow], columns: usize, cx: &Context) -> Result<Matrix> {
        let area = rows.len() as f64 * columns as f64;
        if area > SPARSE_AREA && SPARSITY * rows.iter().map(Vec::len).sum::<usize>() as f64 <= area {
            let placed =
                |(i, row): (usize, &SparseRow)| Vec::from_iter(row.iter().map(|(j, entry)| (i, *j, entry.clone())));
            return Matrix::sparse(ring, rows.len(), columns, rows.iter().enumerate().flat_map(placed).collect(), cx);
        }
        cx.afford(2.0 * size_of::<Poly>() as f64 * area)?;
        let zero = ring.constant(0);
        let mut entries = Vec::with_capacity(rows.len() * columns);
        for (i, row) in rows.iter().enumerate() {
            cx.check()?;
            entries.resize((i + 1) * columns, zero.clone());
            row.iter().for_each(|(j, entry)| entries[i * columns + j] = entry.clone());
        }
        Matrix::new(ring, rows.len(), columns, entries)
    }
}

/// Sends a monomial to another, or drops its term. It sends no two to the same.
pub(super) type Rearrangement<'a> = &'a dyn Fn(Monomial, &mut Monomials) -> Result<Option<Monomial>>;

/// The monomial times the power of the last variable that gives it this degree.
fn padded(m: Monomial, degree: i128, grading: &Grading, table: &mut Monomials) -> Result<Monomial> {
    let missing = i64::try_from(degree - grading.degree(m, table)).ok().and_then(|missing| missing.try_into().ok());
    missing.map_or_else(exponent_too_large, |missing| table.with_exponent(m, table.vars() - 1, missing))
}

/// An engine for the submodules of a free module. Variables of its table beyond the ring's are 1 in what it exports.
pub(super) trait ModuleEngine: Engine {
    /// The primitive part of a row, unless it is zero.
    fn import_row(&mut self, row: &[(usize, Poly)]) -> Result<Option<Element>>;
    /// Monic, or as it is kept.
    fn export_row(&self, element: Element, monic: bool, ring: &Ring) -> Result<SparseRow>;
    /// The grading is for homogenised divisors, which then reduce as if the last variable were 1.
    fn row_normal_form(
        &mut self,
        row: &[(usize, Poly)],
        ring: &Ring,
        divisors: &dyn Divisors,
        grading: Option<&Grading>,
    ) -> Result<SparseRow>;
    fn element_normal_form(&mut self, element: Element, ring: &Ring, divisors: &dyn Divisors) -> Result<SparseRow>;
    /// A new element with the same coefficients, unless no term is left.
    fn rearranged(&mut self, element: Element, map: Rearrangement) -> Result<Option<Element>>;
    /// A new element with the further term 1·tag. It is not sorted, so it serves only to reduce and be reduced.
    fn tagged(&mut self, element: Element, tag: Monomial) -> Result<Element>;
    /// From now on, keeps what elements are divided by.
    fn note_pivots(&mut self);
    fn pivots(&self, ring: &Ring) -> Vec<Poly>;

    fn import_rows(&mut self, rows: &[SparseRow]) -> Result<Vec<Element>> {
        rows.iter().filter_map(|row| self.import_row(row).transpose()).collect()
    }

    /// Replaces each element by one whose terms have its top degree, through the last variable of the table.
    fn homogenize(&mut self, elements: &mut [Element], grading: &Grading) -> Result<()>;
}

/// The terms of a row times its denominator, and that denominator.
type Cleared<N> = (Vec<Monomial>, Vec<<N as Arithmetic>::Value>, Sparse<<N as Numerators>::Base>);

impl<N: Numerators> Reducer<'_, N> {
    fn cleared(&mut self, row: &[(usize, Poly)]) -> Result<Cleared<N>> {
        let n = self.numerators;
        let mut terms = Vec::new();
        let values: Vec<_> = row.iter().map(|entry| entry.1.value(n.base())).collect();
        let (den, numerators) = Fraction::common_denominator(&values, n.context())?;
        for ((component, poly), num) in row.iter().zip(&numerators) {
            self.append_terms(num, poly.ring().vars(), *component as u64, &mut terms)?;
        }
        let (monomials, coeffs) = self.descending(terms);
        Ok((monomials, coeffs, den))
    }

    fn coefficient(&self, value: &N::Value, ring: &Ring) -> Sparse<N::Base> {
        let n = self.numerators;
        let symbols = ring.symbols().len();
        let mut builder = Builder::new(n.base(), symbols);
        n.push(&mut builder, &vec![0; symbols - n.parameters()], value);
        builder.finish()
    }

    fn row(&self, monomials: &[Monomial], coeffs: &[N::Value], den: Sparse<N::Base>, ring: &Ring) -> Result<SparseRow> {
        let n = self.numerators;
        let table = self.table();
        let symbols = ring.symbols().len();
        let vars = ring.vars();
        let mut entries = FxHashMap::default();
        let mut exponents = vec![0; symbols - n.parameters()];
        n.context().afford((2 * n.total_bytes(coeffs) + coeffs.len() * (16 + symbols)) as f64)?;
        for (&m, coeff) in monomials.iter().zip(coeffs) {
            table.unpack(m, &mut exponents[..vars]);
            let entry = entries.entry(table.component(m) as usize).or_insert_with(|| Builder::new(n.base(), symbols));
            n.push(entry, &exponents, coeff);
        }
        n.context().check()?;
        sort::entries(entries)
            .into_iter()
            .map(|(j, entry)| Ok((j, ring.quotient(entry.finish(), den.clone(), n.context())?)))
            .collect()
    }

    fn reduced(
        &mut self,
        vector: &Vector<N::Value>,
        den: &Sparse<N::Base>,
        ring: &Ring,
        divisors: &dyn Divisors,
    ) -> Result<SparseRow> {
        let rest = self.remainder(vector, divisors.divisor(vector.monomials[0], self.table()), divisors)?;
        let den = self.coefficient(&rest.scale, ring).mul(den, self.numerators.context())?;
        self.row(&rest.monomials, &rest.coeffs, den, ring)
    }
}

impl<N: Numerators> ModuleEngine for Reducer<'_, N> {
    fn import_row(&mut self, row: &[(usize, Poly)]) -> Result<Option<Element>> {
        if row.is_empty() {
            return Ok(None);
        }
        let (monomials, coeffs, _) = self.cleared(row)?;
        self.adopt(monomials, coeffs)
    }

    fn export_row(&self, element: Element, monic: bool, ring: &Ring) -> Result<SparseRow> {
        let Vector { monomials, coeffs } = &**self.vector(element);
        let one = self.numerators.one();
        self.row(monomials, coeffs, self.coefficient(if monic { &coeffs[0] } else { &one }, ring), ring)
    }

    fn row_normal_form(
        &mut self,
        row: &[(usize, Poly)],
        ring: &Ring,
        divisors: &dyn Divisors,
        grading: Option<&Grading>,
    ) -> Result<SparseRow> {
        if row.is_empty() {
            return Ok(SparseRow::new());
        }
        let (mut monomials, coeffs, den) = self.cleared(row)?;
        if let Some(grading) = grading {
            for m in &mut monomials {
                *m = padded(*m, AMPLE, grading, self.table_mut())?;
            }
        }
        self.reduced(&Vector { monomials, coeffs: coeffs.into() }, &den, ring, divisors)
    }

    fn element_normal_form(&mut self, element: Element, ring: &Ring, divisors: &dyn Divisors) -> Result<SparseRow> {
        let vector = self.vector(element).clone();
        let one = ring.sparse_zero(self.numerators.base()).one_like();
        self.reduced(&vector, &one, ring, divisors)
    }

    fn rearranged(&mut self, element: Element, map: Rearrangement) -> Result<Option<Element>> {
        let vector = self.vector(element).clone();
        let mut terms = Vec::new();
        self.numerators.context().check()?;
        for (&m, coeff) in vector.monomials.iter().zip(&*vector.coeffs) {
            terms.extend(map(m, self.table_mut())?.map(|m| (m, coeff.clone())));
        }
        let (monomials, coeffs) = self.descending(terms);
        (!coeffs.is_empty()).then(|| self.keep(Vector { monomials, coeffs: coeffs.into() })).transpose()
    }

    fn tagged(&mut self, element: Element, tag: Monomial) -> Result<Element> {
        let vector = self.vector(element);
        let coeffs = vector.coeffs.iter().cloned().chain([self.numerators.one()]).collect();
        self.keep(Vector { monomials: [&vector.monomials[..], &[tag]].concat(), coeffs })
    }

    fn homogenize(&mut self, elements: &mut [Element], grading: &Grading) -> Result<()> {
        for element in elements {
            let top = grading.top(self, *element);
            let pad = |m: Monomial, table: &mut Monomials| padded(m, top, grading, table).map(Some);
            let padded = self.rearranged(*element, &pad)?.expect("no term is dropped");
            self.discard(std::mem::replace(element, padded));
        }
        Ok(())
    }

    fn note_pivots(&mut self) {
        self.pivots = Some(Vec::new());
    }

    fn pivots(&self, ring: &Ring) -> Vec<Poly> {
        let pivots = self.pivots.iter().flatten().map(|pivot| self.coefficient(pivot, ring));
        pivots.filter(|pivot| !pivot.is_constant()).map(|pivot| ring.wrap(pivot)).collect()
    }
}
