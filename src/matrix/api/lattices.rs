//! Hermite and Smith forms, and lattice reduction.

use super::Matrix;
use crate::arith::Int;
use crate::coeff::Integers;
use crate::control::{AUTO, Context, Result, fail};
use crate::matrix::hermite::Triangle;
use crate::matrix::padic::Lifting;
use crate::matrix::{Rows, lll};
use crate::poly::{BaseKind, Poly, Ring, with_base};

/// From this order on, the denominator of a solution is worth finding.
const SOLVED_ORDER: usize = 12;
/// Each solution takes one invariant factor out of the determinant. With more of them, it is the modulus of the rest.
const SOLUTIONS: usize = 4;
/// The length of the entries of a random right-hand side.
const SIDE_BITS: usize = 16;

fn integer_matrix(ring: &Ring, columns: usize, rows: Rows<Int>) -> Matrix {
    Matrix::of_numbers(ring, &Integers, [rows.len(), columns], rows.into_iter().flatten().collect())
}

/// The Hermite form of a regular square matrix with this absolute determinant.
///
/// As Pauderis and Storjohann saw, the vectors that clear the denominator of a solution of A·x = b form a lattice that
/// holds the rows of A, and usually has nearly their determinant. In its basis, little or nothing is left to do.
fn regular_hermite(rows: Rows<Int>, determinant: Int, solutions: usize, cx: &Context) -> Result<Triangle> {
    let order = rows.len();
    if order >= SOLVED_ORDER && solutions > 0 && determinant.small().is_none() {
        let entries = rows.concat();
        if let Some(lifting) = Lifting::new(&entries, order, SIDE_BITS, cx)? {
            let mut rng = cx.rng();
            let side: Vec<Int> = (0..order).map(|_| rng.below(1 << (SIDE_BITS - 1)).into()).collect();
            let (denominator, numerators) = lifting.solve(&side)?;
            let outer = Triangle::clearing(&numerators, &denominator, cx)?;
            let rest = determinant.div_exact(&outer.determinant());
            return regular_hermite(outer.coordinates(rows, cx)?, rest, solutions - 1, cx)?.in_basis(&outer, cx);
        }
    }
    let _memory = cx.charge((order * order) as f64 * (8 + determinant.heap_bytes()) as f64)?;
    let mut triangle = Triangle::scalar(order, &determinant);
    rows.into_iter().try_for_each(|row| triangle.insert(row, &determinant, cx))?;
    triangle.normalized(cx)
}

/// The rows of the Hermite form that are not zero, by Euclid's algorithm down each column.
fn polynomial_hermite(mut rows: Rows<Poly>, cx: &Context) -> Result<Rows<Poly>> {
    let mut memory = cx.charge(0.0)?;
    let mut rank = 0;
    for column in 0..rows.first().map_or(0, Vec::len) {
        let reduced = |row: &[Poly], pivot_row: &[Poly]| -> Result<Vec<Poly>> {
            let (quotient, _) = row[column].div_rem(&pivot_row[column], cx)?;
            row.iter().zip(pivot_row).map(|(own, other)| own.sub(&other.mul_by(&quotient, AUTO, cx)?, cx)).collect()
        };
        let is_live = |row: &Vec<Poly>| !row[column].is_zero();
        while let Some(lowest) =
            (rank..rows.len()).filter(|&i| is_live(&rows[i])).min_by_key(|&i| rows[i][column].total_degree())
        {
            memory.set(2 * rows.iter().flatten().map(Poly::bytes).sum::<usize>())?;
            rows.swap(rank, lowest);
            let inverse = rows[rank][column].leading_coefficient(cx)?.reciprocal()?;
            let monic = cx.map(0.0, &rows[rank], |entry| entry.mul_by(&inverse, AUTO, cx))?;
            let is_last = !rows[rank + 1..].iter().any(is_live);
            let others = if is_last { 0..rank } else { rank + 1..rows.len() };
            for row in rows[others].iter_mut().filter(|row| is_live(row)) {
                *row = reduced(row, &monic)?;
            }
            rows[rank] = monic;
            if is_last {
                rank += 1;
                break;
            }
        }
    }
    rows.truncate(rank);
    Ok(rows)
}

impl Matrix {
    /// The rows, if the entries are integers of a ring over Z or Q.
    fn integer_rows(&self, cx: &Context) -> Result<Option<Rows<Int>>> {
        let BaseKind::Integers(d) = self.ring.base() else { return Ok(None) };
        let Some(numbers) = self.numbers(d, cx)? else { return Ok(None) };
        cx.afford(
            24.0 * self.rows as f64 + numbers.iter().map(|entry| 24 + 3 * entry.heap_bytes()).sum::<usize>() as f64,
        )?;
        Ok(Some(numbers.chunks(self.columns.max(1)).map(<[Int]>::to_vec).collect()))
    }

    /// The rows of the Hermite form that are not zero, for the matrix with these rows.
    fn integer_hermite(&self, rows: &Rows<Int>, cx: &Context) -> Result<Rows<Int>> {
        let (independent, pivots) = self.rank_profile_by(AUTO, cx)?;
        let rank = pivots.len();
        if rank == 0 {
            return Ok(Vec::new());
        }
        let on_pivots = |i: usize| pivots.iter().map(|&j| rows[i][j].clone()).collect::<Vec<_>>();
        let square: Rows<Int> = independent.iter().map(|&i| on_pivots(i)).collect();
        let determinant =
            integer_matrix(&self.ring, rank, square.clone()).det_by(AUTO, cx)?.as_integer().unwrap_or_default();
        let _memory = cx.charge((4 * SOLUTIONS * rank * (8 * rank + determinant.heap_bytes())) as f64)?;
        let mut triangle = regular_hermite(square, determinant.abs(), SOLUTIONS, cx)?;
        for i in (0..self.rows).filter(|i| independent.binary_search(i).is_err()) {
            triangle.insert(on_pivots(i), &triangle.determinant(), cx)?;
        }
        let Triangle(triangle) = triangle.normalized(cx)?;
        if rank == self.columns {
            return Ok(triangle);
        }
        // The entries in the pivot columns determine a vector of the row space, by the reduced echelon form.
        let spanning = integer_matrix(&self.ring, self.columns, independent.iter().map(|&i| rows[i].clone()).collect());
        let echelon = spanning.echelon_by(AUTO, cx)?;
        let product = integer_matrix(&self.ring, rank, triangle).mul(&echelon.matrix, cx)?;
        let denominator = echelon.denominator.as_integer().unwrap_or(Int::ONE);
        let divided = |row: Vec<Int>| row.iter().map(|entry| entry.div_exact(&denominator)).collect();
        Ok(product.integer_rows(cx)?.into_iter().flatten().map(divided).collect())
    }

    /// The rows of the Hermite form that are not zero.
    fn hermite_rows(&self, cx: &Context) -> Result<Matrix> {
        if let Some(rows) = self.integer_rows(cx)?.filter(|_| !self.ring.has_field()) {
            return Ok(integer_matrix(&self.ring, self.columns, self.integer_hermite(&rows, cx)?));
        }
        self.afford_entries(cx)?;
        let ring = self.ring.over_fractions()?;
        let mut variable = None;
        for entry in self.entries() {
            let occurring = with_base!(ring, d => entry.value(d).num.occurring());
            if occurring.into_iter().any(|var| var < ring.vars() && *variable.get_or_insert(var) != var) {
                fail!(
                    Unsupported,
                    "normal forms need integers or polynomials in one variable; make the others parameters"
                );
            }
        }
        let row = |row: &[Poly]| row.iter().map(|entry| entry.clone().relabeled(&ring)).collect();
        let rows = polynomial_hermite(self.entries().chunks(self.columns.max(1)).map(row).collect(), cx)?;
        Ok(Matrix::of_polys(&ring, rows.len(), self.columns, rows.concat()))
    }

    /// With zero rows below, up to so many in all.
    fn padded(&self, rows: usize, cx: &Context) -> Result<Matrix> {
        if rows == self.rows {
            return Ok(self.clone());
        }
        Ok(Matrix::of_sorted_entries(&self.ring, [rows, self.columns], self.nonzero_entries(cx)?))
    }

    /// The Hermite form H = U·A, for a U that is invertible over the ring: an echelon form with the zero rows last.
    ///
    /// The entries are integers of a ring over Z; then the pivots are positive, and the entries above one lie from 0 up
    /// to it. Or they are polynomials in one variable, with Q in the place of Z; then the pivots are monic, and the
    /// entries above one have a lower degree. To get U, append the identity to A as further columns.
    pub fn hermite(&self, cx: &Context) -> Result<Matrix> {
        self.hermite_rows(cx)?.padded(self.rows, cx)
    }

    /// The Smith form U·A·V: diagonal, with each entry dividing the next. The entries are as for
    /// [`hermite`](Self::hermite).
    pub fn smith(&self, cx: &Context) -> Result<Matrix> {
        let mut form = self.hermite_rows(cx)?;
        let ring = form.ring.clone();
        let one = ring.constant(1);
        let mut diagonal = Vec::new();
        // Hermite forms of the rows and of the columns take turns. A pivot 1 is alone in its column, and so splits off.
        let mut others: Vec<Poly> = loop {
            let entries = form.nonzero_entries(cx)?;
            let (units, rest): (Vec<_>, Vec<_>) = entries.chunk_by(|a, b| a.0 == b.0).partition(|row| row[0].2 == one);
            diagonal.extend(units.iter().map(|_| one.clone()));
            if rest.iter().all(|row| row.len() == 1) {
                break rest.iter().map(|row| row[0].2.clone()).collect();
            }
            let columns = crate::sort::distinct(rest.iter().flat_map(|row| row.iter().map(|entry| entry.1)).collect());
            let mut transposed = Vec::new();
            for (i, row) in rest.iter().enumerate() {
                transposed
                    .extend(row.iter().map(|(_, j, entry)| (columns.partition_point(|k| k < j), i, entry.clone())));
            }
            form = Matrix::sparse(&ring, columns.len(), rest.len(), transposed, cx)?.hermite_rows(cx)?;
        };
        // Two diagonal entries may be replaced by their gcd and their lcm.
        for i in 0..others.len() {
            for j in i + 1..others.len() {
                let (gcd, _, rest) = others[i].gcd_cofactors_by(&others[j], AUTO, cx)?;
                others[j] = others[i].mul_by(&rest, AUTO, cx)?;
                others[i] = gcd;
            }
        }
        let entries = diagonal.into_iter().chain(others).enumerate().map(|(i, entry)| (i, i, entry));
        Ok(Matrix::of_sorted_entries(&ring, [self.rows, self.columns], entries.collect()))
    }

    /// An LLL-reduced basis of the lattice that the rows span, with δ = 0.99 and η = 0.51, which is proved. The entries
    /// are integers. Dependent rows leave zero rows, which come last.
    pub fn lll(&self, cx: &Context) -> Result<Matrix> {
        let Some(rows) = self.integer_rows(cx)? else {
            fail!(Unsupported, "lattice reduction needs a matrix of integers")
        };
        let basis = match lll::reduced(rows.clone(), cx)? {
            Some(basis) => Some(basis),
            None => lll::reduced(self.integer_hermite(&rows, cx)?, cx)?,
        };
        let Some(basis) = basis else { fail!(Internal, "the rows of a Hermite form are dependent") };
        integer_matrix(&self.ring, self.columns, basis).padded(self.rows, cx)
    }
}
