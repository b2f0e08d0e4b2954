//! Multiplicities, power series and Weil algebras.
