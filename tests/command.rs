//! The command as a user meets it, and the examples of its help and of the manual.

// They need bash, and the limits and pipes of Linux.
#![cfg(all(feature = "cli", target_os = "linux"))]

mod command {
    mod examples;
    mod failures;
    mod options;
    mod output;
    mod saving;
    mod stopping;
    mod streams;
    mod support;
}
