//! The norm of a polynomial over an extension: one resultant for each generator, from the last down.

use crate::control::{AUTO, Context, Result};
use crate::poly::Poly;

impl Poly {
    /// The product of its conjugates, a polynomial over Q or the prime field. Without generators it is its own norm.
    ///
    /// ```
    /// use eliminant::{Context, Order, Ring};
    ///
    /// let cx = Context::new();
    /// let ring = Ring::new("Q(a: a^2 - 2)".parse()?, &["x"], Order::Lex)?;
    /// assert_eq!(ring.parse("x + a + 1", &cx)?.norm(&cx)?.to_string(), "x^2 + 2*x - 1");
    /// # Ok::<(), eliminant::Error>(())
    /// ```
    pub fn norm(&self, cx: &Context) -> Result<Poly> {
        let ring = self.ring();
        let Some(below) = ring.coefficients().below() else { return Ok(self.clone()) };
        let unwound = ring.unwound_to(below)?;
        let generator = unwound.vars() - 1;
        let minimal = ring.coefficients().last_minimal_polynomial(&unwound, cx)?;
        // For a monic polynomial the resultant is the product of the values at its roots.
        let relative_norm = |part: Poly| {
            let resultant = minimal.resultant_by(&part.to_ring(&unwound, cx)?, generator, AUTO, cx)?;
            resultant.to_ring(&ring.over(below)?, cx)
        };
        relative_norm(self.numerator())?.div_exact_by(&relative_norm(self.denominator())?, AUTO, cx)?.norm(cx)
    }
}
