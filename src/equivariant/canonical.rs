//! The canonical ring of a Fermat curve, by two routes that each take constant time a coefficient.

use super::rational::Poles;
use super::{FermatCurve, Irreducible, Ramification, Rho};
use crate::arith::Int;
use crate::control::{Context, Result, algorithms};

algorithms! {
    /// How the multiplicities in the canonical ring are found.
    Route for "the series of a Fermat curve" { Weights = "weights", ChevalleyWeil = "chevalley-weil" }
}

/// A weight space of H⁰(Ω^m) is one monomial times the forms of some degree q in X^n, Y^n and Z^n modulo their sum,
/// that is Sym^q(stan) ⊗ sgn^m.
fn multiplicity(irreducible: &Irreducible, m: i128) -> i128 {
    let n = i128::from(irreducible.n);
    let monomial: i128 = irreducible.weight.iter().map(|&entry| (i128::from(entry) - m).rem_euclid(n)).sum();
    let q = (m * (n - 3) - monomial) / n;
    if q < 0 {
        return 0;
    }
    let traces = [q + 1, if q % 2 == 0 { 1 - m % 2 * 2 } else { 0 }, [1, -1, 0][(q % 3) as usize]];
    let (factors, order) = irreducible.projection();
    traces.iter().zip(factors).map(|(trace, factor)| trace * i128::from(factor)).sum::<i128>() / i128::from(order)
}

impl FermatCurve {
    /// For each irreducible, the ramification of the curve over its quotient: the line, with branch points of index
    /// 2n, 3 and 2.
    pub fn ramification(&self, irreducibles: &[Irreducible], cx: &Context) -> Result<Vec<Ramification>> {
        self.check_own(irreducibles)?;
        cx.afford(irreducibles.len() as f64 * 2.0 * self.degree() as f64 * super::COEFFICIENT_BYTES)?;
        irreducibles.iter().map(|irreducible| cx.check().map(|()| self.monodromy(irreducible))).collect()
    }

    fn monodromy(&self, irreducible: &Irreducible) -> Ramification {
        let n = self.degree() as usize;
        let dimension = irreducible.dimension();
        let [kappa, lambda, mu] = irreducible.weight.map(|k| k as usize);
        let sign = usize::from(irreducible.rho == Rho::Sgn);
        // The monodromies are σ(1, 1)t, σ(-1, -1)s² and t. The first has the eigenvalues ±ζ_2n^k on two weights that t
        // swaps, and one eigenvalue on a weight that it fixes.
        let (swapped, fixed) = match dimension {
            1 => (vec![], Some(4 * kappa)),
            2 => (vec![kappa], None),
            3 => (vec![kappa], Some(2 * n - 2 * kappa)),
            _ => (vec![kappa, lambda, mu], None),
        };
        let mut cusp = vec![0; 2 * n];
        let exponents = swapped.iter().flat_map(|&k| [k, k + n]).chain(fixed.map(|k| (k + sign * n) % (2 * n)));
        exponents.for_each(|k| cusp[k] += 1);
        let mut triple = vec![(dimension + 1) / 3; 3];
        let mut double = vec![dimension / 2; 2];
        if dimension < 3 {
            triple[3 * kappa / n] = 2 - dimension;
        }
        double[sign] += dimension % 2;
        let trivial = irreducible.label() == (0, 0, Rho::Triv);
        Ramification { quotient_genus: 0, dimension, trivial, branch_points: vec![cusp, triple, double] }
    }

    /// A denominator of every series of the canonical ring.
    pub(super) fn canonical_poles(&self) -> Poles {
        Poles::of_binomials(&[3, 2 * self.degree() as usize])
    }

    /// The multiplicities in the degrees `0..terms` of the canonical ring.
    pub(super) fn canonical(
        &self,
        irreducible: &Irreducible,
        terms: usize,
        route: Route,
        cx: &Context,
    ) -> Result<Vec<Int>> {
        let mut pace = cx.pace();
        match route {
            Route::Weights => {
                (0..terms).map(|m| pace.step(64).map(|()| multiplicity(irreducible, m as i128).into())).collect()
            }
            Route::ChevalleyWeil => self.ramification(&[*irreducible], cx)?[0].multiplicities(terms, cx),
        }
    }
}
