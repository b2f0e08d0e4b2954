//! Finitely presented modules: kernels, images, quotients, annihilators, Hom and Ext.
//!
//! A matrix presents the module that has a generator for each of its columns and a relation for each of its rows. A map
//! has the image of each generator as a row. Everything comes from one operation: the vectors that a matrix takes into a
//! submodule, which cost one computation of syzygies.

use super::ModuleOrder;
use super::free::Free;
use super::rows::SparseRow;
use crate::basis::groebner::Basis;
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::Matrix;
use crate::poly::{Poly, Ring};
use crate::sort;
use std::sync::Arc;

/// An estimate for an entry of a row, without its terms.
const ENTRY_BYTES: f64 = 64.0;

/// A module, by generators that are vectors and all relations among them. It is zero only if it has no generator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subquotient {
    /// One a row.
    pub generators: Matrix,
    /// One a row, with a column for each generator.
    pub relations: Matrix,
}

/// The rows of a matrix over a field.
#[derive(Clone)]
struct Vectors {
    rows: Vec<SparseRow>,
    columns: usize,
}

impl Vectors {
    fn of(matrix: &Matrix, ring: &Ring, cx: &Context) -> Result<Vectors> {
        ring.check_same(&matrix.ring().over_fractions()?)?;
        cx.afford(ENTRY_BYTES * (matrix.rows() as f64 + matrix.columns() as f64))?;
        Ok(Vectors { rows: matrix.sparse_rows(ring, cx)?, columns: matrix.columns() })
    }

    /// As [`of`](Self::of), for the relations of a module with so many generators. A matrix without rows fits any.
    fn relations(matrix: &Matrix, columns: usize, what: &str, ring: &Ring, cx: &Context) -> Result<Vectors> {
        if matrix.rows() > 0 && matrix.columns() != columns {
            fail!(BadArgument, "{what} must have {columns} columns, but there are {}", matrix.columns());
        }
        Ok(Vectors { columns, ..Vectors::of(matrix, ring, cx)? })
    }

    fn identity(size: usize, ring: &Ring) -> Vectors {
        Vectors { rows: (0..size).map(|index| vec![(index, ring.constant(1))]).collect(), columns: size }
    }

    fn entries(&self) -> f64 {
        self.rows.iter().map(|row| 1.0 + row.len() as f64).sum()
    }

    /// The relations of the direct sum of so many copies.
    fn repeated(&self, copies: usize, cx: &Context) -> Result<Vectors> {
        cx.afford(ENTRY_BYTES * copies as f64 * (self.entries() + self.columns as f64))?;
        let shifted = |copy: usize, row: &SparseRow| {
            row.iter().map(|(j, entry)| (copy * self.columns + j, entry.clone())).collect()
        };
        let rows = (0..copies).flat_map(|copy| self.rows.iter().map(move |row| shifted(copy, row)));
        Ok(Vectors { rows: rows.collect(), columns: copies * self.columns })
    }

    /// The map X -> self·X on matrices with so many columns, each written as one vector, row after row.
    fn dual(&self, width: usize, cx: &Context) -> Result<Vectors> {
        cx.afford(ENTRY_BYTES * width as f64 * (self.entries() + self.columns as f64))?;
        let mut rows = vec![Vec::new(); self.columns * width];
        for (i, row) in self.rows.iter().enumerate() {
            for (j, entry) in row {
                (0..width).for_each(|column| rows[j * width + column].push((i * width + column, entry.clone())));
            }
        }
        Ok(Vectors { rows, columns: self.rows.len() * width })
    }

    /// Generators of the vectors v for which v·self lies in the span of `relations`.
    fn preimage(&self, relations: &Vectors, ring: &Ring, cx: &Context) -> Result<Vectors> {
        let count = self.rows.len();
        if self.rows.iter().all(Vec::is_empty) {
            return Ok(Vectors::identity(count, ring));
        }
        // Each row carries a tag, and the combinations that vanish outside the tags are wanted.
        let order = ModuleOrder::Blocks(vec![self.columns, count]);
        let free = Free::new(ring, &Arc::default(), self.columns + count, &order, cx)?;
        let tagged =
            self.rows.iter().zip(self.columns..).map(|(row, tag)| [&row[..], &[(tag, ring.constant(1))]].concat());
        let rows = Vec::from_iter(tagged.chain(relations.rows.iter().filter(|row| !row.is_empty()).cloned()));
        Ok(Vectors { rows: free.eliminate(&rows, self.columns, AUTO, cx)?, columns: count })
    }

    /// Whether each of some rows lies in the span.
    fn spans(&self, rows: &[SparseRow], ring: &Ring, cx: &Context) -> Result<Vec<bool>> {
        let free = Free::new(ring, &Arc::default(), self.columns, &ModuleOrder::default(), cx)?;
        let basis = free.complete(&self.rows, AUTO, cx)?;
        Ok(free.normal_forms(&basis.rows, rows, cx)?.iter().map(Vec::is_empty).collect())
    }

    /// The module that these vectors generate modulo others.
    fn modulo(mut self, others: &Vectors, ring: &Ring, cx: &Context) -> Result<Subquotient> {
        let mut are_zero = others.spans(&self.rows, ring, cx)?.into_iter();
        self.rows.retain(|_| are_zero.next() == Some(false));
        let mut relations = self.preimage(others, ring, cx)?;
        // A relation with a constant entry gives that generator by the others.
        let mut is_needed = vec![true; self.rows.len()];
        let unit = |row: &SparseRow| row.iter().find(|(_, entry)| entry.is_constant()).cloned();
        while let Some((place, (column, pivot))) =
            relations.rows.iter().enumerate().find_map(|(i, row)| Some((i, unit(row)?)))
        {
            let solved = relations.rows.remove(place);
            for row in &mut relations.rows {
                if let Some((_, entry)) = row.iter().find(|(j, _)| *j == column) {
                    *row = add_multiple(row, &entry.neg().div_exact_by(&pivot, AUTO, cx)?, &solved, cx)?;
                }
            }
            is_needed[column] = false;
        }
        if is_needed.contains(&false) {
            self.rows =
                self.rows.into_iter().zip(is_needed).filter(|(_, is_needed)| *is_needed).map(|(row, _)| row).collect();
            relations = self.preimage(others, ring, cx)?;
        }
        let matrix = |vectors: &Vectors| Matrix::from_sparse_rows(ring, &vectors.rows, vectors.columns, cx);
        Ok(Subquotient { generators: matrix(&self)?, relations: matrix(&relations)? })
    }

    /// The polynomials whose products with all of some vectors lie in the span.
    fn quotient(&self, divisors: &[SparseRow], ring: &Ring, cx: &Context) -> Result<Basis> {
        let mut ideal = Vectors::identity(1, ring);
        for divisor in divisors {
            // The ideal so far shrinks to those of its members that take this vector into the span too.
            let scaled = |row: &SparseRow| add_multiple(&Vec::new(), &row[0].1, divisor, cx);
            let multiples = Vectors { rows: cx.map(0.0, &ideal.rows, scaled)?, columns: self.columns };
            let combined = |factors: &SparseRow| {
                factors.iter().try_fold(Vec::new(), |sum, (i, c)| add_multiple(&sum, c, &ideal.rows[*i], cx))
            };
            let members = cx.map(0.0, &multiples.preimage(self, ring, cx)?.rows, combined)?;
            let basis =
                Basis::proved(ring, &Vec::from_iter(members.into_iter().flatten().map(|(_, entry)| entry)), cx)?;
            ideal.rows = basis.groebner().iter().map(|poly| vec![(0, poly.clone())]).collect();
        }
        Basis::restored(ring, ring, ideal.rows.into_iter().flatten().map(|(_, entry)| entry).collect(), cx)
    }
}

/// row + factor·other.
fn add_multiple(row: &SparseRow, factor: &Poly, other: &SparseRow, cx: &Context) -> Result<SparseRow> {
    let mut sum = row.clone();
    for (column, entry) in other {
        let product = entry.mul_by(factor, AUTO, cx)?;
        match row.binary_search_by_key(column, |(j, _)| *j) {
            Ok(place) => sum[place].1 = sum[place].1.add(&product, cx)?,
            Err(_) => sum.push((*column, product)),
        }
    }
    sum.retain(|(_, entry)| !entry.is_zero());
    sort::by_key(&mut sum, |(column, _)| *column);
    Ok(sum)
}

/// All results here are proved. They are over a field, with Q in the place of Z.
impl Matrix {
    /// The kernel of this map between the modules that `source` and `target` present, by vectors of the source.
    pub fn module_kernel(&self, source: &Matrix, target: &Matrix, cx: &Context) -> Result<Subquotient> {
        let ring = &self.ring().over_fractions()?;
        let source = Vectors::relations(source, self.rows(), "the relations of the source", ring, cx)?;
        let target = Vectors::relations(target, self.columns(), "the relations of the target", ring, cx)?;
        let preimage = Vectors::of(self, ring, cx)?.preimage(&target, ring, cx)?;
        if let Some(place) = preimage.spans(&source.rows, ring, cx)?.iter().position(|is_kept| !is_kept) {
            fail!(BadArgument, "the matrix is no map: it does not take relation {} of the source to zero", place + 1);
        }
        preimage.modulo(&source, ring, cx)
    }

    /// The image of this map in the module that `target` presents.
    pub fn module_image(&self, target: &Matrix, cx: &Context) -> Result<Subquotient> {
        let ring = &self.ring().over_fractions()?;
        let target = Vectors::relations(target, self.columns(), "the relations of the target", ring, cx)?;
        Vectors::of(self, ring, cx)?.modulo(&target, ring, cx)
    }

    /// The ideal of the polynomials whose products with all rows of `other` lie in the span of these rows.
    pub fn module_quotient(&self, other: &Matrix, cx: &Context) -> Result<Basis> {
        let ring = &self.ring().over_fractions()?;
        let own = Vectors::relations(self, other.columns(), "the first matrix", ring, cx)?;
        own.quotient(&Vectors::of(other, ring, cx)?.rows, ring, cx)
    }

    /// The annihilator of the module that this matrix presents.
    pub fn annihilator(&self, cx: &Context) -> Result<Basis> {
        let ring = &self.ring().over_fractions()?;
        Vectors::of(self, ring, cx)?.quotient(&Vectors::identity(self.columns(), ring).rows, ring, cx)
    }

    /// The maps from the module that this matrix presents to the one that `target` does. Each generator is the matrix of
    /// a map, row after row.
    pub fn hom(&self, target: &Matrix, cx: &Context) -> Result<Subquotient> {
        self.ext(0, target, cx)
    }

    /// Ext^index(M, N), for the modules M and N that this matrix and `target` present.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new(Coefficients::Rationals, &["x", "y"], Order::DegRevLex)?;
    /// let [origin, free] = ["[[x], [y]]", "[[0]]"].map(|text| ring.parse_matrix(text, &cx).unwrap());
    /// assert_eq!(origin.ext(1, &free, &cx)?.generators.rows(), 0);
    /// assert_eq!(origin.ext(2, &free, &cx)?.relations.to_string(), "[[y], [x]]");
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn ext(&self, index: usize, target: &Matrix, cx: &Context) -> Result<Subquotient> {
        let ring = &self.ring().over_fractions()?;
        let target = Vectors::of(target, ring, cx)?;
        let width = target.columns;
        // The maps of a free resolution of M that leave and enter its module of this index.
        let mut leaving = Vectors { rows: vec![Vec::new(); Vectors::of(self, ring, cx)?.columns], columns: 0 };
        let mut entering = Vectors::of(self, ring, cx)?;
        entering.rows.retain(|row| !row.is_empty());
        // By Hilbert's theorem all Ext vanish beyond the number of variables.
        for _ in 0..index.min(ring.vars() + 1) {
            let syzygies = entering.preimage(&Vectors { rows: Vec::new(), columns: entering.columns }, ring, cx)?;
            leaving = std::mem::replace(&mut entering, syzygies);
        }
        let cycles = entering.dual(width, cx)?.preimage(&target.repeated(entering.rows.len(), cx)?, ring, cx)?;
        let mut boundaries = target.repeated(entering.columns, cx)?;
        boundaries.rows.extend(leaving.dual(width, cx)?.rows);
        cycles.modulo(&boundaries, ring, cx)
    }
}
