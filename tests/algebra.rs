//! Polynomials, matrices and subresultants through the public API, against definitions, identities and known values.

mod algebra {
    mod factors;
    mod gyrostat;
    mod laurent;
    mod matrices;
    mod polynomials;
    mod subresultants;
    mod support;
}
