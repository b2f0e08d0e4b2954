//! Reading of elementary functions.
