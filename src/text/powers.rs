//! The text of every power that occurs in a long polynomial, so that a monomial is written without a branch.

use crate::poly::sparse::Layout;

/// The most bytes of a power. All are copied, and those beyond its text are dropped again.
const WIDTH: usize = 16;
/// With more variables, most exponents are zero, and only the others are worth a visit.
const MAX_VARIABLES: usize = 32;
/// Shorter polynomials are not searched for their degrees.
const MIN_TERMS: usize = 64;

#[derive(Clone, Copy, Default)]
struct Power {
    text: [u8; WIDTH],
    length: usize,
}

pub(super) struct Powers {
    layout: Layout,
    /// For each variable, from the exponent 0 on. Each begins with a `*`, and the first is empty.
    texts: Vec<Vec<Power>>,
    /// The present monomial, and its text.
    exponents: Vec<u64>,
    line: Vec<u8>,
}

impl Powers {
    /// Nothing, unless the names are short and the monomials outnumber their powers.
    pub fn new(layout: Layout, monomials: &[u64], names: &[String]) -> Option<Powers> {
        let terms = monomials.len() / layout.words().max(1);
        if layout.vars() > MAX_VARIABLES || terms < MIN_TERMS {
            return None;
        }
        let [_, degrees] = layout.extremes(monomials);
        if degrees.iter().any(|&degree| degree > (terms / layout.vars()) as u64) {
            return None;
        }
        let mut texts = Vec::new();
        for (name, &degree) in names.iter().zip(&degrees) {
            let mut powers = vec![Power::default()];
            let mut text = Vec::new();
            for exponent in 1..=degree {
                text.clear();
                text.push(b'*');
                text.extend_from_slice(name.as_bytes());
                if exponent > 1 {
                    text.push(b'^');
                    super::digits::write_word(exponent, &mut text);
                }
                let mut power = Power { length: text.len(), ..Power::default() };
                power.text.get_mut(..text.len())?.copy_from_slice(&text);
                powers.push(power);
            }
            texts.push(powers);
        }
        Some(Powers { layout, texts, exponents: vec![0; layout.vars()], line: vec![0; WIDTH * layout.vars()] })
    }

    /// The most bytes that [`write`](Self::write) adds.
    pub fn room(&self) -> usize {
        self.line.len()
    }

    /// Writes one of the monomials, after its coefficient.
    #[inline]
    pub fn write(&mut self, monomial: &[u64], out: &mut Vec<u8>) {
        let line = &mut self.line[..];
        let mut length = 0;
        self.layout.unpack(monomial, &mut self.exponents);
        for (powers, &exponent) in self.texts.iter().zip(&self.exponents) {
            let power = &powers[exponent as usize];
            line[length..][..WIDTH].copy_from_slice(&power.text);
            length += power.length;
        }
        out.extend_from_slice(&line[..length]);
    }
}

#[cfg(test)]
mod tests {
    use super::{Layout, Powers};

    #[test]
    fn powers_are_written_out_unless_one_is_too_long() {
        let layout = Layout::new(2, 11);
        let mut monomials = Vec::new();
        (0..144).for_each(|i| layout.pack(&[i / 12, i % 12], &mut monomials));
        let mut powers = Powers::new(layout, &monomials, &["x".into(), "twelve_bytes".into()]).unwrap();
        for (place, expected) in [(0, ""), (12, "*x"), (2, "*twelve_bytes^2"), (131, "*x^10*twelve_bytes^11")] {
            let mut text = Vec::new();
            powers.write(&monomials[place..=place], &mut text);
            assert_eq!(text, expected.as_bytes());
        }
        assert!(Powers::new(layout, &monomials, &["x".into(), "thirteen_long".into()]).is_none());
    }
}
