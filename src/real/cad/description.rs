//! From a region to formulas, after Brown: where the signs of the polynomials do not tell cells of different values
//! apart, derivatives are added. By Thom's lemma that ends.

use super::decomposition::{Cell, Cells, Decomposition, closure};
use super::minimize::{Cover, shortest_cover};
use super::region::{Region, Value};
use super::table::{Derived, Id, Table};
use crate::control::{Context, Result, fail};
use crate::real::algebra::renumbered;
use crate::real::formula::{Formula, Mode, Signs, Store};
use crate::sort;
use rustc_hash::FxHashSet;

/// The most polynomials that are differentiated before the cells are looked at again.
const MOST_DIFFERENTIATED: usize = 3;

/// Each value of a region that is `wanted`, ascending, with a formula for where it is taken. `variables` are those of the
/// region's levels. A partial description is found sooner, but tends to be longer.
pub(crate) fn describe(
    store: &mut Store,
    table: &mut Table,
    (region, variables): (&Region, &[usize]),
    wanted: &dyn Fn(Value) -> bool,
    is_partial: bool,
    cx: &Context,
) -> Result<Vec<(Value, Formula)>> {
    let mut polys = Vec::new();
    region.polys(&mut polys);
    'refined: loop {
        let levels = closure(table, &polys, variables.len(), cx)?;
        let cells = Decomposition { table, levels: &levels, is_partial, cx }.cells(region)?;
        polys = levels.concat();
        let mut seen = FxHashSet::default();
        let distinct: Vec<&Cell> = cells.cells.iter().filter(|cell| seen.insert((&cell.signs, cell.value))).collect();
        let costs: Vec<usize> = polys.iter().map(|&id| cost(table, id)).collect();
        let mut described = Vec::new();
        for value in sort::distinct(distinct.iter().map(|cell| cell.value).filter(|&value| wanted(value)).collect()) {
            let (inside, outside): (Vec<&Cell>, Vec<&Cell>) = distinct.iter().partition(|cell| cell.value == value);
            match shortest_cover(&inside, &outside, &costs, cx)? {
                Ok(cover) => described.push((value, cover)),
                Err(conflicts) => {
                    let added = separators(table, &polys, &cells, &conflicts, cx)?;
                    polys.extend(added);
                    continue 'refined;
                }
            }
        }
        let mut formulas = Vec::new();
        for (value, Cover { is_negated, cubes }) in described {
            let mut disjuncts = Vec::new();
            for cube in cubes {
                let mut atoms = Vec::new();
                for (place, signs) in cube {
                    let poly = renumbered(&table[polys[place]].poly, store.vars, &|level| variables[level]);
                    atoms.push(store.condition(poly, signs, cx)?);
                }
                disjuncts.push(store.junction(Mode::All, atoms));
            }
            let union = store.junction(Mode::Any, disjuncts);
            formulas.push((value, store.not_if(is_negated, union)));
        }
        return Ok(formulas);
    }
}

/// About the length of an atom in print.
fn cost(table: &Table, id: Id) -> usize {
    let mut length = 8;
    crate::real::algebra::for_each_term(&table[id].poly, |factors, coefficient| {
        length +=
            2 + coefficient.bits() / 3 + factors.iter().map(|factor| if factor.1 > 1 { 4 } else { 2 }).sum::<usize>();
    });
    length
}

/// New polynomials that help to tell apart pairs of cells with the same signs.
fn separators(
    table: &mut Table,
    polys: &[Id],
    cells: &Cells,
    conflicts: &[[&Cell; 2]],
    cx: &Context,
) -> Result<Vec<Id>> {
    let mut added = Vec::new();
    let mut differentiated = Vec::new();
    for pair in conflicts {
        // Both lie above one stack, in which each polynomial with a root between them has its derivative's there too.
        let [first, last] = if pair[0].path < pair[1].path { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
        let level = first.path.iter().zip(&last.path).take_while(|(a, b)| a == b).count();
        let start = cells.cells.partition_point(|cell| cell.path < first.path);
        let between = cells.cells[start..].iter().take_while(|cell| cell.path <= last.path);
        let mut vanishing = Vec::new();
        for cell in between.filter(|cell| cell.path[level] % 2 == 1) {
            let zeros =
                polys.iter().zip(&cell.signs).filter(|&(&id, &sign)| sign == Signs::ZERO && table[id].level == level);
            vanishing.extend(zeros.map(|(&id, _)| id));
        }
        let mut vanishing = sort::distinct(vanishing);
        if vanishing.iter().any(|id| differentiated.contains(id)) {
            continue;
        }
        sort::by_key(&mut vanishing, |&id| table.weight(id));
        for id in vanishing {
            let mut factors = table.derive(&[Derived::Derivative(id)], cx)?;
            factors.retain(|&factor| !polys.contains(&factor) && table[factor].level == level);
            if !factors.is_empty() {
                added.extend(factors);
                differentiated.push(id);
                break;
            }
        }
        if differentiated.len() == MOST_DIFFERENTIATED {
            break;
        }
    }
    if added.is_empty() {
        // The cells are parted by a root of a residue alone.
        for residue in &cells.residues {
            added.extend(table.intern_factors(residue, cx)?.into_iter().filter(|factor| !polys.contains(factor)));
        }
    }
    if added.is_empty() {
        fail!(Internal, "two cells cannot be told apart by signs");
    }
    Ok(added)
}
