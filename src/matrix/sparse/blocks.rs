//! The block triangular form of a pattern of entries, after Dulmage and Mendelsohn.
//!
//! A largest matching of rows to columns puts entries on the diagonal. Each column then points to the others in its
//! row, and the strongly connected components of that graph are the diagonal blocks.

use crate::control::{Context, Result};

/// What a row or a column takes in the searches.
const LINE_BYTES: f64 = 96.0;

/// The row that is matched to each column.
pub(crate) fn matching(pattern: &[Vec<usize>], columns: usize, cx: &Context) -> Result<Vec<Option<usize>>> {
    let mut row_of = vec![None; columns];
    let mut visited_by = vec![usize::MAX; columns];
    // A column that is matched stays so, and need not be looked at again as a free one.
    let mut looked_ahead = vec![0; pattern.len()];
    let mut pace = cx.pace();
    // The search whose marks count. Those of a failed one stay valid until the matching changes.
    let mut search = 0;
    for start in 0..pattern.len() {
        // An alternating path: each row, with the number of its entries that have been tried.
        let mut path = vec![(start, 0)];
        while let Some((row, tried)) = path.last_mut() {
            pace.step(8)?;
            let entries = &pattern[*row];
            let ahead = &mut looked_ahead[*row];
            *ahead += entries[*ahead..].iter().take_while(|&&column| row_of[column].is_some()).count();
            if let Some(&free) = entries.get(*ahead) {
                row_of[free] = Some(*row);
                path.pop();
                path.iter().for_each(|&(row, tried)| row_of[pattern[row][tried - 1]] = Some(row));
                search += 1;
                break;
            }
            *tried += entries[*tried..].iter().take_while(|&&column| visited_by[column] == search).count();
            let Some(&column) = entries.get(*tried) else {
                path.pop();
                continue;
            };
            *tried += 1;
            visited_by[column] = search;
            path.extend(row_of[column].map(|next| (next, 0)));
        }
    }
    Ok(row_of)
}

/// Square blocks with entries on their diagonals. A row has no entry in the columns of an earlier block.
pub(in crate::matrix) struct Blocks {
    /// For each block, its pairs of a row and a column.
    pub diagonal: Vec<Vec<(usize, usize)>>,
}

impl Blocks {
    /// Only the entries in the first `columns` columns count.
    pub(in crate::matrix) fn new(pattern: &[Vec<usize>], columns: usize, cx: &Context) -> Result<Blocks> {
        let _memory = cx.charge(LINE_BYTES * (pattern.len() as f64 + columns as f64))?;
        let within = |row: &Vec<usize>| row[..row.partition_point(|&column| column < columns)].to_vec();
        let pattern: Vec<Vec<usize>> = pattern.iter().map(within).collect();
        let row_of = matching(&pattern, columns, cx)?;

        // Tarjan's search finds a component after all those that it points to.
        const UNSEEN: usize = 0;
        const FINISHED: usize = usize::MAX;
        let mut lowest = vec![UNSEEN; columns];
        let mut open = Vec::new();
        let mut diagonal = Vec::new();
        let mut pace = cx.pace();
        for start in (0..columns).rev() {
            // Each column of the path, with its depth among the open ones and the entries of its row that are left.
            let mut path = Vec::new();
            let mut next = Some(start);
            loop {
                pace.step(8)?;
                if let Some((column, row)) = next.filter(|&j| lowest[j] == UNSEEN).and_then(|j| Some((j, row_of[j]?))) {
                    open.push((row, column));
                    lowest[column] = open.len();
                    path.push((column, open.len(), &pattern[row][..]));
                }
                let Some((column, depth, left)) = path.last_mut() else { break };
                next = left.first().copied();
                match next {
                    Some(other) if lowest[other] == UNSEEN && row_of[other].is_some() => {}
                    Some(other) => {
                        *left = &left[1..];
                        lowest[*column] =
                            lowest[*column].min(if row_of[other].is_some() { lowest[other] } else { FINISHED });
                    }
                    None => {
                        if lowest[*column] == *depth {
                            let mut block = open.split_off(*depth - 1);
                            block.iter().for_each(|&(_, column)| lowest[column] = FINISHED);
                            crate::sort::by_word(&mut block, |&(_, column)| column as u64);
                            diagonal.push(block);
                        }
                        path.pop();
                    }
                }
            }
        }
        diagonal.reverse();
        Ok(Blocks { diagonal })
    }

    /// The most pivots that any values of the entries allow.
    pub(in crate::matrix) fn structural_rank(&self) -> usize {
        self.diagonal.iter().map(Vec::len).sum()
    }

    /// The rows or the columns of the blocks, and then the others of so many.
    pub(in crate::matrix) fn order(&self, side: fn(&(usize, usize)) -> usize, count: usize) -> Vec<usize> {
        completed(self.diagonal.iter().flatten().map(side).collect(), count)
    }
}

/// Distinct indices, followed by the others below `count`.
pub(in crate::matrix) fn completed(mut order: Vec<usize>, count: usize) -> Vec<usize> {
    let mut is_taken = vec![false; count];
    order.iter().for_each(|&index| is_taken[index] = true);
    order.extend((0..count).filter(|&index| !is_taken[index]));
    order
}

/// Whether a permutation is odd.
pub(in crate::matrix) fn is_odd(mut order: Vec<usize>) -> bool {
    let mut is_odd = false;
    for place in 0..order.len() {
        while let target = order[place]
            && target != place
        {
            order.swap(place, target);
            is_odd = !is_odd;
        }
    }
    is_odd
}
