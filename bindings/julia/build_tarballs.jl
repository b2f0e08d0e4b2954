# The recipe for Eliminant_jll. With BinaryBuilder installed, run it from a clean checkout: `julia build_tarballs.jl`.

using BinaryBuilder

root = normpath(@__DIR__, "..", "..")
version = VersionNumber(match(r"(?m)^version = \"(.*)\"", read(joinpath(root, "Cargo.toml"), String))[1])
sources = [GitSource(root, readchomp(`git -C $root rev-parse HEAD`); unpack_target = "source")]

# GMP and MPFR are built in, and stay private: Julia's own GMP has allocators that fail on the library's threads.
script = raw"""
cd "$(dirname "$(find "${WORKSPACE}/srcdir" -maxdepth 3 -name cbindgen.toml)")"
export CC_FOR_BUILD=${HOSTCC} ELIMINANT_INSTALL_NAME=@rpath/libeliminant.dylib
cargo build --release --locked --features gmp-mpfr-sys/force-cross
built=target/${rust_target}/release
install -Dvm 755 ${built}/*eliminant.${dlext} "${libdir}/libeliminant.${dlext}"
install -Dvm 755 ${built}/eliminant${exeext} "${bindir}/eliminant${exeext}"
install -Dvm 644 include/eliminant.h "${includedir}/eliminant.h"
install_license LICENSE-MIT LICENSE-APACHE "${CARGO_HOME}"/registry/src/*/gmp-mpfr-sys-*/gmp-*-c/COPYING{.LESSERv3,v3}
"""

platforms = [
    Platform("x86_64", "linux"; libc = "glibc"),
    Platform("aarch64", "linux"; libc = "glibc"),
    Platform("x86_64", "macos"),
    Platform("aarch64", "macos"),
    Platform("x86_64", "windows"),
]
products = [LibraryProduct("libeliminant", :libeliminant), ExecutableProduct("eliminant", :eliminant)]

build_tarballs(ARGS, "Eliminant", version, sources, script, platforms, products, Dependency[];
    compilers = [:c, :rust], julia_compat = "1.6")
