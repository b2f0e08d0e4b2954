//! The command as a user meets it, and the examples of its help and of the manual.

#![cfg(feature = "cli")]

mod command {
    mod examples;
    mod failures;
    mod options;
    mod output;
    mod saving;
    mod stopping;
    mod support;
}
