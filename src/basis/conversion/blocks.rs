//! Wiedemann's method by blocks: coordinates on a finite quotient in which multiplication by t has only m dense rows.
//!
//! For m random linear forms λ_i, the coordinates are the forms v ↦ λ_i(v·t^j) with j below about D/m. Their values on n
//! random elements give the recurrences that lead to the next j. With r products that are not standard this costs
//! (1 + m/n)·rD², all in products of matrices. The recurrences are proved by counting, so chance affects only the time.

use super::generator::recurrences;
use super::products::{Product, Products};
use crate::arith::Block;
use crate::arith::vector::LANES;
use crate::coeff::Substitute;
use crate::control::{Context, Result, Rng};

/// The number m of forms: trades passes over the dense rows against the cost of using the new coordinates.
const FORMS: usize = 2 * LANES;
/// With fewer dense rows than this, the new coordinates cost more than they save. Unit tests take them early.
pub(super) const MIN_DENSE_ROWS: usize = if cfg!(test) { 2 } else { 6 * FORMS };
/// Terms beyond those that generic forms need, for small fields.
const SPARE_TERMS: usize = 4;
/// The dense rows of one job: trades the zeros at their ends against unpacking the forms again.
const PANEL_ROWS: usize = 128;

/// Rows of a matrix that end at about the same column.
struct Panel<E> {
    entries: Vec<E>,
    width: usize,
}

pub(super) struct Coordinates<E> {
    /// For each form, its next power as minus a combination of all coordinates, from the highest powers down.
    relations: Vec<Vec<E>>,
    /// Those of each variable, and last those of 1.
    elements: Vec<Vec<E>>,
}

/// What the forms give on t^k times some elements, for each k.
struct Values<E> {
    /// A matrix on the random elements for each k, from the last.
    random: Vec<E>,
    /// For each variable, and last for 1, from k = 0.
    elements: Vec<Vec<E>>,
}

/// The values on `probes` random elements, for so many powers.
fn values<F: Substitute>(
    f: &F,
    table: &Products<F>,
    size: usize,
    [probes, count]: [usize; 2],
    rng: &mut Rng,
    cx: &Context,
) -> Result<Values<F::Elem>> {
    let (shifts, variables) = table.products.split_at(size);
    let panel = |rows: &[Vec<F::Elem>]| {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let padded = |row: &Vec<F::Elem>| row.clone().into_iter().chain(std::iter::repeat(f.zero())).take(width);
        Ok(Panel { entries: rows.iter().flat_map(padded).collect(), width })
    };
    let _memory = cx.charge(((table.rows.len() + probes + 2 * FORMS) * size * f.element_bytes()) as f64)?;
    let mut random = |count: usize| (0..count).map(|_| f.random(rng)).collect::<Vec<_>>();
    let mut panels = cx.map(0.0, table.rows.chunks(PANEL_ROWS), panel)?;
    panels.push(Panel { entries: random(probes * size), width: size });
    let nanos = (FORMS * panels.iter().map(|panel| panel.entries.len()).sum::<usize>()) as f64 * f.cost() / 8.0;
    // For each standard monomial, the value of each form.
    let mut forms = random(size * FORMS);
    let mut values =
        Values { random: vec![f.zero(); count * FORMS * probes], elements: vec![Vec::new(); variables.len() + 1] };
    for (k, term) in values.random.chunks_mut(FORMS * probes).rev().enumerate() {
        cx.report("powers", k, count)?;
        let product = |panel: &Panel<F::Elem>| {
            let height = panel.entries.len() / panel.width;
            let mut product = vec![f.zero(); height * FORMS];
            let block = Block { subtract: true, ..Block::whole(height, panel.width, FORMS) };
            f.mat_mul(&mut product, &panel.entries, &forms, block);
            Ok(product)
        };
        let reduced = cx.map(nanos, &panels, product)?.concat();
        let at = |product: Product| match product {
            Product::Standard(place) => &forms[place * FORMS..][..FORMS],
            Product::Reduced(row) => &reduced[row * FORMS..][..FORMS],
        };
        for (place, value) in reduced[table.rows.len() * FORMS..].iter().enumerate() {
            term[place % FORMS * probes + place / FORMS] = value.clone();
        }
        for (list, &element) in values.elements.iter_mut().zip(variables.iter().chain([&Product::Standard(0)])) {
            list.extend_from_slice(at(element));
        }
        forms = shifts.iter().map(|&shift| at(shift)).collect::<Vec<_>>().concat();
    }
    Ok(values)
}

impl<E: Clone> Coordinates<E> {
    /// For the products of t with the standard monomials, followed by the variables. Nothing if the forms do not tell all
    /// elements apart.
    pub fn new<F: Substitute<Elem = E>>(
        f: &F,
        table: &Products<F>,
        size: usize,
        rng: &mut Rng,
        cx: &Context,
    ) -> Result<Option<Self>> {
        // This many random elements balance the passes that they save against their own cost.
        let probes = (FORMS * table.rows.len() / 2).isqrt().next_multiple_of(LANES);
        let count = size.div_ceil(FORMS) + size.div_ceil(probes) + SPARE_TERMS;
        let _memory = cx.charge((3 * (count + 1) * FORMS * (FORMS + probes) * f.element_bytes()) as f64)?;
        let values = values(f, table, size, [probes, count], rng, cx)?;
        let mut found = recurrences(f, &values.random, [FORMS, probes], cx)?;
        // The true recurrences have lengths that add up to at most D, and are among those that hold so far. If the latter
        // are no shorter, and no others are as short, then the two spaces have one dimension and are equal.
        let length = found[FORMS - 1].length;
        let is_apart = found[FORMS].length > length;
        found.truncate(FORMS);
        if !is_apart || length > count || found.iter().map(|recurrence| recurrence.length).sum::<usize>() != size {
            return Ok(None);
        }
        let mut rows: Vec<Vec<E>> = found.into_iter().map(|recurrence| recurrence.coeffs).collect();
        rows.iter_mut().for_each(|row| row.resize((length + 1) * FORMS, f.zero()));
        // The leading rows of minimal recurrences are independent, so each form's next power can be solved for.
        for form in 0..FORMS {
            let Some(place) = (form..FORMS).find(|&row| !f.is_zero(&rows[row][form])) else { return Ok(None) };
            rows.swap(form, place);
            let mut pivot = std::mem::take(&mut rows[form]);
            let inverse = f.inv(&pivot[form]);
            f.scale(&mut pivot, &inverse);
            for row in rows.iter_mut().filter(|row| !row.is_empty()) {
                let factor = row[form].clone();
                f.sub_scaled(row, &pivot, &factor);
            }
            rows[form] = pivot;
        }
        let relations = rows.iter().map(|row| row[FORMS..].to_vec()).collect();
        let descending = |list: &Vec<E>| list[..length * FORMS].chunks(FORMS).rev().collect::<Vec<_>>().concat();
        Ok(Some(Coordinates { relations, elements: values.elements.iter().map(descending).collect() }))
    }

    /// For a random form λ: the λ(v·t^k) for k below `size` for each variable v, and last twice as many λ(t^k).
    pub fn sequences<F: Substitute<Elem = E>>(
        &self,
        f: &F,
        size: usize,
        rng: &mut Rng,
        cx: &Context,
    ) -> Result<Vec<Vec<E>>> {
        let width = self.relations[0].len();
        let last = self.elements.len() - 1;
        let mut sequences = vec![Vec::new(); self.elements.len()];
        // The form is a combination of the coordinates. Multiplying by t slides it along this list.
        let mut form: Vec<E> = (0..width).map(|_| f.random(rng)).collect();
        for k in 0..2 * size {
            cx.report("powers", k, 2 * size)?;
            for (sequence, element) in sequences.iter_mut().zip(&self.elements).skip(if k < size { 0 } else { last }) {
                sequence.push(f.dot(element, &form));
            }
            let highest: Vec<E> = form.drain(..FORMS).collect();
            form.resize(width, f.zero());
            self.relations
                .iter()
                .zip(&highest)
                .for_each(|(relation, factor)| f.sub_scaled(&mut form, relation, factor));
        }
        Ok(sequences)
    }
}
