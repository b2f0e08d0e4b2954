//! Submodules of free modules.
