# Finding the shared library, and binding its functions when the package is loaded.

"""
The functions and constants of `eliminant.h`, under their C names.
"""
module C

import Libdl

const ADDRESSES = Pair{Symbol,Base.RefValue{Ptr{Cvoid}}}[]

macro declare(prototype)
    call, returns = prototype.args
    name, parameters = call.args[1], call.args[2:end]
    names, types = [p.args[1] for p in parameters], [p.args[2] for p in parameters]
    address = Symbol(name, :_address)
    esc(quote
        const $address = Ref(C_NULL)
        push!(ADDRESSES, $(QuoteNode(name)) => $address)
        $name($(names...)) = ccall($address[], $returns, ($(types...),), $(names...))
    end)
end

include("declarations.jl")

function bind(path)
    library = Libdl.dlopen(path)
    for (name, address) in ADDRESSES
        address[] = something(Libdl.dlsym(library, name; throw_error = false), C_NULL)
        address[] == C_NULL && error("$path has no $name: it is older than this package, or not Eliminant's library")
    end
end

end

# The library as cargo names it, and the name under which it is installed.
const BUILT_NAME = Sys.iswindows() ? "eliminant.dll" : Sys.isapple() ? "libeliminant.dylib" : "libeliminant.so"
const SONAME = Sys.iswindows() ? BUILT_NAME : Sys.isapple() ? "libeliminant.0.dylib" : "libeliminant.so.0"

const ADVICE = """
    Eliminant cannot find $SONAME. Do one of these, and load the package again:
      - set ELIMINANT_LIBRARY to the path of $BUILT_NAME;
      - install the library from its source with `scripts/install ~/.local`;
      - install Rust, a C compiler, make and m4, and `Pkg.develop` the folder bindings/julia of the source."""

"""
    find_library()

The path of the shared library: `ELIMINANT_LIBRARY`, else an installed copy, else one built from the source that this
package is part of.
"""
function find_library(package = dirname(@__DIR__); prefixes = [joinpath(homedir(), ".local"), "/usr/local"])
    given = get(ENV, "ELIMINANT_LIBRARY", "")
    if !isempty(given)
        isfile(given) || error("ELIMINANT_LIBRARY is $given, which is not a file")
        return abspath(given)
    end
    # An installed package lies in PREFIX/share/eliminant/julia.
    for prefix in [joinpath(package, "..", "..", ".."); prefixes], folder in ["lib", "lib64", "bin"]
        path = normpath(prefix, folder, SONAME)
        isfile(path) && return path
    end
    isempty(prefixes) || isempty(Libdl.find_library(SONAME)) || return SONAME
    build_library(normpath(package, "..", ".."))
end

function build_library(source)
    isfile(joinpath(source, "include", "eliminant.h")) || error(ADVICE)
    target = abspath(get(ENV, "CARGO_TARGET_DIR", joinpath(source, "target")))
    path, manifest = joinpath(target, "release", BUILT_NAME), joinpath(source, "Cargo.toml")
    if Sys.which("cargo") === nothing
        return isfile(path) ? path : error(ADVICE)
    end
    isfile(path) || @info "Building Eliminant's library, which takes several minutes once"
    quiet = isfile(path) ? ["--quiet"] : String[]
    cargo = `cargo build $quiet --release --locked --lib --manifest-path $manifest --target-dir $target`
    success(pipeline(cargo; stdout = stderr, stderr = stderr)) || error("The build failed.\n" * ADVICE)
    path
end

"""
    Eliminant.version()

The version of the loaded library.
"""
version() = VersionNumber(reverse(digits(C.elim_version(); base = 1000, pad = 3))...)
