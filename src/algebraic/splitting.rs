//! Splitting fields, as towers: a root of a smallest factor is adjoined until all factors are linear.

use super::line;
use crate::control::{AUTO, Context, Result};
use crate::poly::{Coefficients, Poly, Ring};

/// The least field that holds all the roots of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SplittingField {
    /// The polynomial's ring, over that field.
    pub ring: Ring,
    /// Over the coefficients of the polynomial.
    pub degree: usize,
    /// The distinct roots, as constants of `ring`, with their multiplicities.
    pub roots: Vec<(Poly, u64)>,
}

impl Poly {
    /// The splitting field of a polynomial in one variable. Its new generators are named `a`, `b` and so on, as far as
    /// the ring does not have those names.
    ///
    /// ```
    /// use eliminant::{Coefficients, Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let field = Ring::new(Coefficients::Rationals, &["x"], Order::Lex)?.parse("x^3 - 2", &cx)?.splitting_field(&cx)?;
    /// assert_eq!(field.ring.coefficients().to_string(), "Q(a: a^3 - 2)(b: b^2 + a*b + a^2)");
    /// assert_eq!((field.degree, field.roots.len()), (6, 3));
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn splitting_field(&self, cx: &Context) -> Result<SplittingField> {
        let poly = self.on_its_line(cx)?;
        let mut ring = self.ring().over_fractions()?;
        let mut current = poly.ring().clone();
        let mut roots = Vec::new();
        let mut pending = vec![(poly, 1)];
        loop {
            let mut irreducibles = Vec::new();
            for (poly, multiplicity) in pending {
                for (factor, count) in poly.to_ring(&current, cx)?.factor(cx)?.factors {
                    let monic = factor.monic(cx)?;
                    match monic.total_degree() {
                        Some(1) => roots.push((monic.coefficient(0, 0, cx)?.neg(), count * multiplicity)),
                        _ => irreducibles.push((monic, count * multiplicity)),
                    }
                }
            }
            crate::sort::by_key(&mut irreducibles, |(factor, _)| factor.total_degree());
            let Some((smallest, multiplicity)) = irreducibles.first_mut() else { break };
            let renamed = line(current.coefficients(), &ring.unused_name())?;
            let field = Coefficients::adjoin_irreducible(&smallest.clone().relabeled(&renamed), cx)?;
            ring = ring.over(&field)?;
            current = current.over(&field)?;
            // The new root is known, which lowers the degree of what has to be factored.
            let root = current.algebraic_generator(field.generators().len() - 1);
            *smallest = smallest.to_ring(&current, cx)?.div_exact_by(&current.symbol(0).sub(&root, cx)?, AUTO, cx)?;
            roots.push((root, *multiplicity));
            pending = irreducibles;
        }
        let roots = cx.map(0.0, roots, |(root, multiplicity)| Ok((root.to_ring(&ring, cx)?, multiplicity)))?;
        let degree = ring.coefficients().degree() / self.ring().coefficients().degree();
        Ok(SplittingField { ring, degree, roots })
    }
}
