//! Fermat curves.

use crate::control::{Result, fail};

/// Keeps the order 6n² of the group within 63 bits.
const MAX_DEGREE: u64 = 1_000_000_000;

/// The curve x^n + y^n + 1 = 0 with its group (Z/n)² ⋊ S₃, in characteristic 0 or prime to 6n.
///
/// ```
/// use eliminant::{BigInt, Context, FermatCurve, FermatRing};
///
/// let (curve, cx) = (FermatCurve::new(6)?, Context::new());
/// let v = [curve.parse_irreducible("0,1,triv")?];
/// assert_eq!(curve.coefficients(FermatRing::Ideal, &v, 5, &cx)?, [[0, 0, 0, 8, 20].map(BigInt::from)]);
/// assert_eq!(curve.hilbert_series(FermatRing::Canonical, &v, &cx)?[0].numerator.to_string(), "t^3");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FermatCurve {
    n: u64,
}

impl FermatCurve {
    /// The curve of degree n >= 4.
    pub fn new(n: u64) -> Result<FermatCurve> {
        if n < 4 {
            fail!(BadArgument, "n must be at least 4: the Fermat curve of degree {n} has no canonical embedding");
        }
        if n > MAX_DEGREE {
            fail!(Limit, "n = {n} is too large: the limit is {MAX_DEGREE}");
        }
        Ok(FermatCurve { n })
    }

    /// n.
    pub fn degree(&self) -> u64 {
        self.n
    }

    /// (n - 1)(n - 2)/2.
    pub fn genus(&self) -> u64 {
        (self.n - 1) * (self.n - 2) / 2
    }

    /// 6n².
    pub fn group_order(&self) -> u64 {
        6 * self.n * self.n
    }
}
