//! Reading of constructions.
