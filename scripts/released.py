"""Fails if a released name or signature has changed or gone, or if .ci/released does not list the present ones.

Usage: python3 -m scripts.released [--record] [SURFACE]..
       python3 -m scripts.released --release

The surfaces are c, cpp, cpp-members, julia, maple, python and rust; and after `cargo build`, julia-methods, parts and
command. --record lists what is new, and forgets what was withdrawn before its release.
It never touches a released line.
--release freezes the lists of the commit that is checked out.
"""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from bindings.generator import header, maple, surface
from scripts.surfaces import cpp, python, rust
from scripts.surfaces.ledger import Ledger

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug"
LEDGER = Ledger(ROOT / ".ci/released")
CPP_HEADERS = sorted((ROOT / "bindings/cpp/include/eliminant").glob("*.hpp"))
HEADER = header.parse((ROOT / "include/eliminant.h").read_text())


def source(path: str) -> str:
    """A file of the bindings, with lists between commas on one line."""
    return re.sub(r",\n +", ", ", (ROOT / "bindings" / path).read_text())


def output(*command: str | Path, given: str = "", **variables: str) -> str:
    environment = os.environ | {"ELIMINANT_LIBRARY": str(BUILD / "libeliminant.so")} | variables
    return subprocess.check_output(command, cwd=ROOT, env=environment, input=given, text=True)


def c_items() -> Iterator[str]:
    yield from (f"{c.name} = {c.value}" for c in HEADER.constants if c.name != "ELIM_VERSION")
    yield from (f"{p.name}({', '.join(one.type for one in p.parameters)}) -> {p.returns}" for p in HEADER.prototypes)


def cpp_items() -> Iterator[str]:
    """Classes and functions."""
    for path in CPP_HEADERS:
        text = source(str(path)).replace(", const Context &context", "").replace(" = Context::current()", "")
        text = re.sub(r"(?s)namespace detail \{.*?// namespace detail", "", text)
        yield from re.findall(r"(?m)^((?:class|struct|enum class) \w+) [:{]", text)
        for start, parameters in re.findall(r"(?m)^(?:inline|    explicit) ([^(\n]+)\((.*?)\)(?:;| {)", text):
            if ") : " not in parameters:
                yield start + "(" + re.sub(r"(?<=[ &])\w+(?=,| =|$)", "_", parameters) + ")"


def cpp_members() -> Iterator[str]:
    return cpp.items("\n".join(path.read_text() for path in CPP_HEADERS if path.name != "functions.hpp"))


def julia_items() -> Iterator[str]:
    """Exports, and the number of arguments and the keywords of each generated method."""
    functions = source("julia/src/functions.jl")
    yield from re.findall(r"\w+", " ".join(re.findall(r"(?m)^export (.*)", source("julia/src/Eliminant.jl"))))
    yield from re.findall(r"(?m)^@opaque (\w+)", functions)
    for name, positional, keywords in re.findall(r"(?m)^(\w+)\((.*); (.*)options\.\.\.\) =$", functions):
        method = name + "(" + re.sub(r"(?<![:\w{])\w+", "_", positional)
        yield from (f"{method}; {keyword})" for keyword in keywords.split(", ")[:-1])
        yield method + ")"


def julia_methods() -> list[str]:
    """Julia itself tells which methods there are, and which of the released calls they still take."""
    command = ["scripts/julia", "--startup-file=no", "--compile=min", "scripts/surfaces/methods.jl"]
    released = "\n".join(LEDGER.released("julia-methods"))
    places = {"JULIA_DEPOT_PATH": f"{BUILD}/bindings/depot:", "JULIA_LOAD_PATH": f"{ROOT}/bindings/julia:@stdlib"}
    return output(*command, given=released, **places).splitlines()


def maple_items() -> Iterator[str]:
    """Procedures with the number of their arguments, and their options."""
    api, commands = surface.derive(HEADER), source("maple/src/commands.mpl")
    names = maple.names_of(api, maple.assigned(commands))
    for name, parameters in re.findall(
        r"(?m)^([A-Z]\w+) := proc\((.*)\)\n +description", source("maple/Eliminant.mpl")
    ):
        yield name + "(" + re.sub(r"\w+", "_", parameters) + ")"
    for function in api.functions:
        yield from (f"{names[function.symbol]}: {one.name} = {one.literal('[]')}" for one in function.optional())


def parts() -> list[str]:
    """The replay of the Maple tests calls every function, and reads every part of each result."""
    return re.findall(r"(?m)^part (.*)", output(sys.executable, "-B", "-m", "bindings.maple.replay", "--parts"))


def command_items() -> Iterator[str]:
    """Subcommands and their own options, and the options of all."""
    options = re.compile(r"(?m)^ +(?:-\w, )?(--[\w-]+(?: <)?)")
    overview = output(BUILD / "eliminant", "--help")
    common = options.findall(overview)
    yield from (option.replace("<", "VALUE") for option in common)
    for name in set(re.findall(r"(?m)^  ([a-z][\w-]*)(?:  |$)", overview)) - {"help"}:
        yield name
        own = set(options.findall(output(BUILD / "eliminant", name, "--help"))) - set(common)
        yield from (f"{name} {option.replace('<', 'VALUE')}" for option in own)


def rust_items() -> Iterator[str]:
    output("cargo", "doc", "--quiet", "--locked", "--lib", "--no-deps")
    return rust.items(BUILD.parent / "doc/eliminant")


SURFACES: dict[str, Callable[[], Iterable[str]]] = {
    "c": c_items,
    "cpp": cpp_items,
    "cpp-members": cpp_members,
    "julia": julia_items,
    "julia-methods": julia_methods,
    "maple": maple_items,
    "python": lambda: python.items(ROOT / "bindings/python/eliminant"),
    "parts": parts,
    "command": command_items,
    "rust": rust_items,
}


def faults(name: str, recording: bool) -> Iterator[str]:
    present = set(SURFACES[name]())
    yield from LEDGER.breaks(name, present)
    differences = list(LEDGER.differences(name, present))
    if recording:
        LEDGER.record(name, present)
        print(*(line + "\n" for line in differences), sep="", end="")
    elif differences:
        yield from differences
        yield f"{name}: if that is meant, run `python3 -m scripts.released --record {name}`"


def main() -> int:
    recording, releasing = "--record" in sys.argv, sys.argv[1:] == ["--release"]
    names = [argument for argument in sys.argv[1:] if argument != "--record" and not releasing]
    if not set(names) <= set(SURFACES):
        print(__doc__, file=sys.stderr)
        return 2
    found = list(LEDGER.alterations())
    if releasing and output("git", "status", "--porcelain"):
        found.append("a release is a commit: commit or remove the changes first")
    elif releasing:
        output("cargo", "build", "--locked")
    found = found or [fault for name in names or SURFACES for fault in faults(name, recording)]
    if releasing and not found:
        LEDGER.release(output("git", "rev-parse", "HEAD").strip(), list(SURFACES))
    for fault in found:
        print(fault, file=sys.stderr)
    return int(bool(found))


sys.exit(main())
