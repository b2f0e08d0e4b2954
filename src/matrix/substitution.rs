//! Forward and back substitution with the factors of a matrix, eight rows at a time. Costs n² products.

use super::field::FieldLu;
use crate::arith::Fp;
use crate::arith::vector::LANES;
use crate::arith::vector::panels::Panel;
use crate::control::Result;

/// A regular square matrix, prepared for one right-hand side after another.
pub(super) struct Substitution {
    row_order: Vec<usize>,
    /// Each replaces eight entries: from those up to them going down, and from those from them on going up.
    lower: Vec<Panel>,
    upper: Vec<Panel>,
    pub determinant: u64,
}

impl FieldLu<'_, Fp> {
    /// For a regular square matrix.
    pub(super) fn into_substitution(self) -> Result<Substitution> {
        let (f, n, minus) = (self.f, self.columns, self.f.neg(&1));
        // Within a panel, the rows that an entry depends on are substituted into its own.
        let panel = |first: usize, up: bool| {
            let (end, triangle) = (n.min(first + LANES), if up { &self.upper } else { &self.lower });
            let (span, mut rows) = (if up { first..n } else { 0..end }, vec![Vec::new(); end - first]);
            for i in (first..end).map(|i| if up { first + end - 1 - i } else { i }) {
                let mut row = triangle[i * n..][span.clone()].to_vec();
                row[first - span.start..end - span.start].fill(0);
                row[i - span.start] = minus;
                (first..end)
                    .zip(&rows)
                    .for_each(|(k, known)| f.sub_scaled(&mut row, known, &f.neg(&triangle[i * n + k])));
                f.scale(&mut row, &if up { f.neg(&self.inverses[i]) } else { minus });
                rows[i - first] = row;
            }
            Ok(Panel::new(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>()))
        };
        let panels = |up: bool| self.cx.map(0.0, (0..n).step_by(LANES), |first| panel(first, up));
        let (lower, upper, determinant) = (panels(false)?, panels(true)?, self.determinant());
        Ok(Substitution { lower, upper, determinant, row_order: self.row_order })
    }
}

impl Substitution {
    pub(super) fn solve(&self, f: &Fp, right: &[u64]) -> Vec<u64> {
        let mut x: Vec<u64> = self.row_order.iter().map(|&i| right[i]).collect();
        let down = self.lower.iter().enumerate().map(|(i, panel)| (i * LANES, 0, panel));
        for (first, start, panel) in
            down.chain(self.upper.iter().enumerate().rev().map(|(i, p)| (i * LANES, i * LANES, p)))
        {
            let lanes = panel.times(f, &x[start..]);
            x[first..].iter_mut().zip(lanes).for_each(|(entry, value)| *entry = value);
        }
        x
    }
}
