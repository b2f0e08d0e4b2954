//! Reading of circuits.
