//! A simplex of exponents, cut by a box, as an array of vectors, and its fibres in each variable.

use crate::arith::vector::LANES;

/// The exponents up to a bound each and a bound on their sum, in ascending order. Each run of the last variable is
/// lengthened to whole vectors, which leaves the set closed downwards.
pub(super) struct Shape {
    pub caps: Vec<usize>,
    pub total: usize,
    /// For each variable and each r: the vectors from that variable on, summed over all bounds on the sum below r.
    sums: Vec<Vec<f64>>,
}

/// The first vector under a path of exponents, and the bound on the sum of the others.
type Node = (usize, usize);

/// The fibres of one variable, one after another.
#[derive(Default)]
pub(super) struct Fibres {
    pub places: Vec<u32>,
    pub lengths: Vec<u16>,
}

/// Consecutive vectors, with the fibres of some variables and the runs of the last that lie within them.
pub(super) struct Slab {
    pub vectors: usize,
    pub fibres: Vec<Fibres>,
    pub runs: Vec<u16>,
}

impl Shape {
    pub fn new(caps: Vec<usize>, total: usize) -> Shape {
        let mut shape = Shape { sums: vec![vec![0.0; total + 2]; caps.len()], caps, total };
        for var in (0..shape.caps.len()).rev() {
            for bound in 0..=total {
                let count = shape.caps[var].min(bound) + 1;
                let size = match shape.sums.get(var + 1) {
                    Some(sums) => sums[bound + 1] - sums[bound + 1 - count],
                    None => count.div_ceil(LANES) as f64,
                };
                shape.sums[var][bound + 1] = shape.sums[var][bound] + size;
            }
        }
        shape
    }

    /// The vectors of the whole; more than any memory holds where floats no longer count them exactly.
    pub fn size(&self) -> usize {
        if self.sums[0][self.total + 1] < 1e15 { self.vectors(0, self.total) } else { 1 << 50 }
    }

    fn vectors(&self, var: usize, bound: usize) -> usize {
        (self.sums[var][bound + 1] - self.sums[var][bound]) as usize
    }

    /// The vectors before those with this exponent of a variable that is not the last.
    fn offset(&self, var: usize, bound: usize, exponent: usize) -> usize {
        (self.sums[var + 1][bound + 1] - self.sums[var + 1][bound + 1 - exponent]) as usize
    }

    pub fn place(&self, exponents: impl Iterator<Item = usize>) -> usize {
        let (mut place, mut bound) = (0, self.total);
        for (var, exponent) in exponents.enumerate() {
            place += if var + 1 < self.caps.len() { LANES * self.offset(var, bound, exponent) } else { exponent };
            bound -= exponent;
        }
        place
    }

    /// Visits the choices of exponents from `path.len()` up to `end`, with their first vector and what is left of the sum.
    pub fn walk(&self, path: &mut Vec<usize>, end: usize, node: Node, visit: &mut dyn FnMut(&[usize], Node)) {
        let (var, (start, bound)) = (path.len(), node);
        if var == end {
            return visit(path, node);
        }
        for exponent in 0..=self.caps[var].min(bound) {
            path.push(exponent);
            self.walk(path, end, (start + self.offset(var, bound, exponent), bound - exponent), visit);
            path.pop();
        }
    }

    /// Lists the fibres through parts that begin at `starts`, whose sums are bounded by `bound`, `bound - 1`, and so on.
    fn align(&self, var: usize, starts: &[usize], bound: usize, fibres: &mut Fibres) {
        if var + 1 == self.caps.len() {
            for vector in 0..self.vectors(var, bound) {
                let starts = &starts[..starts.len().min(bound + 1 - LANES * vector)];
                fibres.places.extend(starts.iter().map(|start| (start + vector) as u32));
                fibres.lengths.push(starts.len() as u16);
            }
            return;
        }
        let mut inner = Vec::with_capacity(starts.len());
        for exponent in 0..=self.caps[var].min(bound) {
            inner.clear();
            let parts = starts.iter().zip((exponent..=bound).rev());
            inner.extend(parts.map(|(start, bound)| start + self.offset(var, bound, exponent)));
            self.align(var + 1, &inner, bound - exponent, fibres);
        }
    }

    /// The fibres of `var` in a part from the variable `first` on.
    pub fn fibres(&self, first: usize, bound: usize, var: usize) -> Fibres {
        let mut fibres = Fibres::default();
        self.walk(&mut vec![0; first], var, (0, bound), &mut |_, (start, bound)| {
            let starts: Vec<_> = (0..=self.caps[var].min(bound)).map(|e| start + self.offset(var, bound, e)).collect();
            self.align(var + 1, &starts, bound, &mut fibres);
        });
        fibres
    }

    /// The part with one exponent of the first variable.
    pub fn slab(&self, exponent: usize) -> Slab {
        let (last, bound, mut runs) = (self.caps.len() - 1, self.total - exponent, Vec::new());
        self.walk(&mut vec![0], last, (0, bound), &mut |_, (_, bound)| runs.push(self.vectors(last, bound) as u16));
        Slab {
            vectors: self.vectors(1, bound),
            fibres: (1..last).map(|var| self.fibres(1, bound, var)).collect(),
            runs,
        }
    }
}
