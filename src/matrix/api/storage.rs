//! The three ways in which a matrix holds its entries.
//!
//! A matrix keeps the form that it was made in, and gains another when an operation first asks for that.

use super::Matrix;
use crate::arith::{Fp, Int};
use crate::coeff::{identified, identified_ref};
use crate::control::{Context, Result};
use crate::poly::small::{Plain, with_plain};
use crate::poly::{Poly, Ring};
use once_cell::race::OnceBox;
use std::any::TypeId;
use std::sync::Arc;

/// What an entry takes that shares its value, and what a number takes as a polynomial of its own.
const SHARED_BYTES: f64 = 16.0;
const NUMBER_BYTES: f64 = 256.0;

/// Row after row.
enum Numbers {
    Integers(Vec<Int>),
    Residues(Vec<u64>),
}

enum Form {
    /// Row after row.
    Polys(Vec<Poly>),
    Numbers(Numbers),
    /// The entries that are not zero, each with its row and column and in their order; and zero.
    Sparse(Vec<(usize, usize, Poly)>, Poly),
}

pub(super) struct Storage {
    stored: Form,
    polys: OnceBox<Vec<Poly>>,
    /// Nothing, once an entry has turned out to be no number.
    numbers: OnceBox<Option<Numbers>>,
}

impl Numbers {
    fn new<D: Plain>(entries: Vec<D::Elem>) -> Numbers {
        match TypeId::of::<D>() == TypeId::of::<Fp>() {
            true => Numbers::Residues(identified(entries)),
            false => Numbers::Integers(identified(entries)),
        }
    }

    #[inline]
    fn over<D: Plain>(&self) -> &[D::Elem] {
        match self {
            Numbers::Residues(entries) => identified_ref::<_, Vec<D::Elem>>(entries),
            Numbers::Integers(entries) => identified_ref::<_, Vec<D::Elem>>(entries),
        }
    }

    fn is_zero_at(&self, place: usize) -> bool {
        match self {
            Numbers::Integers(entries) => entries[place].is_zero(),
            Numbers::Residues(entries) => entries[place] == 0,
        }
    }

    fn poly(&self, ring: &Ring, place: usize) -> Poly {
        match self {
            Numbers::Integers(entries) => ring.integer(&entries[place]),
            Numbers::Residues(entries) => ring.integer(&entries[place].into()),
        }
    }
}

impl Matrix {
    fn with_form(ring: &Ring, rows: usize, columns: usize, stored: Form) -> Matrix {
        let storage = Arc::new(Storage { stored, polys: OnceBox::new(), numbers: OnceBox::new() });
        Matrix { ring: ring.clone(), rows, columns, storage }
    }

    pub(super) fn of_polys(ring: &Ring, rows: usize, columns: usize, entries: Vec<Poly>) -> Matrix {
        Matrix::with_form(ring, rows, columns, Form::Polys(entries))
    }

    /// From numbers of the ring's base, row after row.
    pub(crate) fn of_numbers<D: Plain>(
        ring: &Ring,
        _: &D,
        [rows, columns]: [usize; 2],
        entries: Vec<D::Elem>,
    ) -> Matrix {
        Matrix::with_form(ring, rows, columns, Form::Numbers(Numbers::new::<D>(entries)))
    }

    /// From entries that are not zero, in the order of their rows and columns.
    pub(crate) fn of_sorted_entries(
        ring: &Ring,
        [rows, columns]: [usize; 2],
        entries: Vec<(usize, usize, Poly)>,
    ) -> Matrix {
        Matrix::with_form(ring, rows, columns, Form::Sparse(entries, ring.constant(0)))
    }

    /// The entries that are not zero, if it was made from those alone.
    pub(crate) fn stored_sparsely(&self) -> Option<&[(usize, usize, Poly)]> {
        if let Form::Sparse(entries, _) = &self.storage.stored { Some(entries) } else { None }
    }

    pub(crate) fn is_stored_as_numbers(&self) -> bool {
        matches!(self.storage.stored, Form::Numbers(_))
    }

    /// The entries, row by row.
    ///
    /// A matrix that was made from words or from its non-zero entries makes them now, outside any memory budget. For a
    /// large one prefer [`to_words`](Self::to_words) or [`nonzero_entries`](Self::nonzero_entries).
    pub fn entries(&self) -> &[Poly] {
        let Storage { stored, polys, .. } = &*self.storage;
        let len = self.rows * self.columns;
        match stored {
            Form::Polys(entries) => entries,
            Form::Numbers(numbers) => {
                polys.get_or_init(|| Box::new((0..len).map(|k| numbers.poly(&self.ring, k)).collect()))
            }
            Form::Sparse(entries, zero) => polys.get_or_init(|| {
                let mut all = vec![zero.clone(); len];
                entries.iter().for_each(|(i, j, entry)| all[i * self.columns + j] = entry.clone());
                Box::new(all)
            }),
        }
    }

    /// Fails unless there is room for the [`entries`](Self::entries).
    pub(crate) fn afford_entries(&self, cx: &Context) -> Result<()> {
        let each = match self.storage.stored {
            _ if self.storage.polys.get().is_some() => return Ok(()),
            Form::Polys(_) => return Ok(()),
            Form::Numbers(_) => NUMBER_BYTES,
            Form::Sparse(..) => SHARED_BYTES,
        };
        cx.afford(each * self.rows as f64 * self.columns as f64)
    }

    pub(super) fn at(&self, row: usize, column: usize) -> &Poly {
        match &self.storage.stored {
            Form::Sparse(entries, zero) => {
                let found = entries.binary_search_by_key(&(row, column), |&(i, j, _)| (i, j));
                found.map_or(zero, |place| &entries[place].2)
            }
            _ => &self.entries()[row * self.columns + column],
        }
    }

    /// One entry, without making the others.
    pub(crate) fn copy_of_entry(&self, row: usize, column: usize) -> Result<Poly> {
        self.check_place(row, column)?;
        Ok(match &self.storage.stored {
            Form::Numbers(numbers) => numbers.poly(&self.ring, row * self.columns + column),
            _ => self.at(row, column).clone(),
        })
    }

    /// The entries as numbers of the base, row after row, if they are known to be such or are few enough to look at.
    #[inline]
    pub(crate) fn numbers_at_hand<D: Plain>(&self, d: &D, most: usize) -> Option<&[D::Elem]> {
        let Storage { stored, numbers, .. } = &*self.storage;
        if let Form::Numbers(numbers) = stored {
            return Some(numbers.over::<D>());
        }
        let converted = || (self.rows * self.columns <= most).then(|| numbers.get_or_init(|| self.converted(d).into()));
        numbers.get().or_else(converted)?.as_ref().map(Numbers::over::<D>)
    }

    #[cold]
    fn converted<D: Plain>(&self, d: &D) -> Option<Numbers> {
        let Some(entries) = self.stored_sparsely() else {
            return self.entries().iter().map(|entry| entry.as_number(d)).collect::<Option<_>>().map(Numbers::new::<D>);
        };
        let mut all = vec![d.zero(); self.rows * self.columns];
        for (i, j, entry) in entries {
            all[i * self.columns + j] = entry.as_number(d)?;
        }
        Some(Numbers::new::<D>(all))
    }

    /// The entries as numbers of the base, row after row, if they are such.
    pub(crate) fn numbers<D: Plain>(&self, d: &D, cx: &Context) -> Result<Option<&[D::Elem]>> {
        if !self.is_stored_as_numbers() && self.storage.numbers.get().is_none() {
            let bytes = |entry: &Poly| entry.as_number(d).map(|number| d.heap_bytes(&number));
            let long: Option<usize> = match self.stored_sparsely() {
                Some(entries) => entries.iter().map(|(.., entry)| bytes(entry)).sum(),
                None => self.entries().iter().map(bytes).sum(),
            };
            let Some(long) = long else { return Ok(None) };
            cx.afford(8.0 * self.rows as f64 * self.columns as f64 + long as f64)?;
        }
        Ok(self.numbers_at_hand(d, usize::MAX))
    }

    /// Visits the entries that are not zero, with their row and column, row by row.
    pub(crate) fn visit_nonzero(&self, visit: &mut dyn FnMut(usize, usize, &Poly) -> Result<()>) -> Result<()> {
        let mut visit_place = |place: usize, entry: &Poly| match entry.is_zero() {
            true => Ok(()),
            false => visit(place / self.columns, place % self.columns, entry),
        };
        match &self.storage.stored {
            Form::Polys(entries) => entries.iter().enumerate().try_for_each(|(place, entry)| visit_place(place, entry)),
            Form::Numbers(numbers) => (0..self.rows * self.columns)
                .filter(|&place| !numbers.is_zero_at(place))
                .try_for_each(|place| visit_place(place, &numbers.poly(&self.ring, place))),
            Form::Sparse(entries, _) => entries.iter().try_for_each(|(i, j, entry)| visit(*i, *j, entry)),
        }
    }

    pub(crate) fn nonzero_count(&self) -> usize {
        match &self.storage.stored {
            Form::Polys(entries) => entries.iter().filter(|entry| !entry.is_zero()).count(),
            Form::Numbers(Numbers::Integers(entries)) => entries.iter().filter(|entry| !entry.is_zero()).count(),
            Form::Numbers(Numbers::Residues(entries)) => entries.iter().filter(|&&entry| entry != 0).count(),
            Form::Sparse(entries, _) => entries.len(),
        }
    }

    /// The transpose.
    pub fn transpose(&self) -> Matrix {
        let Matrix { ring, rows, columns, .. } = self;
        let shape = [*columns, *rows];
        if let Some(entries) = self.stored_sparsely() {
            let mut swapped: Vec<_> = entries.iter().map(|(i, j, entry)| (*j, *i, entry.clone())).collect();
            crate::sort::by_word(&mut swapped, |&(i, j, _)| (i * rows + j) as u64);
            return Matrix::of_sorted_entries(ring, shape, swapped);
        }
        let of_numbers = with_plain!(ring, d => self.numbers_at_hand(d, 0).map(|numbers| {
            let entries = (0..numbers.len()).map(|k| numbers[k % rows * columns + k / rows].to_owned());
            Matrix::of_numbers(ring, d, shape, entries.collect())
        }));
        of_numbers.unwrap_or_else(|| Matrix::from_fn(ring, *columns, *rows, |i, j| self.at(j, i).clone()))
    }
}
