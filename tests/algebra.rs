//! Polynomials, matrices and subresultants through the public API, against definitions, identities and known values.

mod algebra {
    mod factors;
    mod gyrostat;
    mod lattices;
    mod laurent;
    mod matrices;
    mod polynomials;
    mod rational;
    mod small;
    mod sparse;
    mod subresultants;
    mod support;
}
