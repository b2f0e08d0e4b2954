//! Involutive divisions and cone decompositions.
