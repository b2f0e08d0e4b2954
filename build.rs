//! Gives the shared library its versioned name, and keeps it loaded once a host has opened it.

use std::env;

/// The number changes only if a released function changes or goes.
const SONAME: &str = "libeliminant.so.0";

/// The stack of the command's main thread on Windows, which would have only 1 MB.
const MAIN_STACK_BYTES: usize = 8 << 20;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux") => name_for_linux(),
        Ok("macos") => name_for_macos(),
        Ok("windows") => println!("cargo::rustc-link-arg-bins=-Wl,--stack,{MAIN_STACK_BYTES}"),
        _ => {}
    }
}

/// Programs find the library on their run path, and not where it was built.
fn name_for_macos() {
    // Cargo would pass this on to the shared libraries of crates that depend on this one, so a build has to ask for it.
    println!("cargo::rerun-if-env-changed=ELIMINANT_INSTALL_NAME");
    if let Ok(name) = env::var("ELIMINANT_INSTALL_NAME") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,{name}");
    }
}

fn name_for_linux() {
    // Cargo would pass `rustc-link-arg-cdylib` on to the shared libraries of crates that depend on this one, so the name
    // goes to all our targets. Not every linker can take a name back. For the command it therefore becomes the value of
    // the option before it: a folder to search while linking, which leaves no trace.
    println!("cargo::rustc-link-arg-bins=-Wl,-rpath-link");
    println!("cargo::rustc-link-arg=-Wl,-soname={SONAME}");
    // Unloading would lose the write-once tables, and pull the code from under the threads of a context left open.
    println!("cargo::rustc-link-arg=-Wl,-z,nodelete");

    // A program linked in the build directory looks there for the versioned name.
    #[cfg(unix)]
    if let Some(directory) =
        env::var_os("OUT_DIR").map(std::path::PathBuf::from).as_ref().and_then(|out| out.ancestors().nth(3))
    {
        let _ = std::os::unix::fs::symlink("libeliminant.so", directory.join(SONAME));
    }
}
