"""Fails if a released name or signature has changed or gone, or a new one is not recorded in .ci/released.

Usage: python3 -m scripts.released [--record | --reset] [c | cpp | julia | maple | parts | command]..

`parts`, the names in the records that C functions return, and `command` need `cargo build` first.
--record adds what is new. --reset also forgets what has changed, which breaks programs: it needs a new SONAME.
tests/released.rs does the same for the Rust API.
"""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from bindings.generator import header, maple, surface

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug"
HEADER = header.parse((ROOT / "include/eliminant.h").read_text())


def source(path: str) -> str:
    """A file of the bindings, with lists between commas on one line."""
    return re.sub(r",\n +", ", ", (ROOT / "bindings" / path).read_text())


def output(*command: str | Path) -> str:
    environment = os.environ | {"ELIMINANT_LIBRARY": str(BUILD / "libeliminant.so")}
    return subprocess.run(command, cwd=ROOT, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout


def c_items() -> Iterator[str]:
    yield from (f"{c.name} = {c.value}" for c in HEADER.constants if c.name != "ELIM_VERSION")
    yield from (f"{p.name}({', '.join(one.type for one in p.parameters)}) -> {p.returns}" for p in HEADER.prototypes)


def cpp_items() -> Iterator[str]:
    """Classes and functions. The members of the classes that are written by hand are left to their tests."""
    for path in (ROOT / "bindings/cpp/include/eliminant").glob("*.hpp"):
        text = source(str(path)).replace(", const Context &context", "").replace(" = Context::current()", "")
        text = re.sub(r"(?s)namespace detail \{.*?// namespace detail", "", text)
        yield from re.findall(r"(?m)^((?:class|struct|enum class) \w+) [:{]", text)
        for start, parameters in re.findall(r"(?m)^(?:inline|    explicit) ([^(\n]+)\((.*?)\)(?:;| {)", text):
            if ") : " not in parameters:
                yield start + "(" + re.sub(r"(?<=[ &])\w+(?=,| =|$)", "_", parameters) + ")"


def julia_items() -> Iterator[str]:
    """Exports, and the number of arguments and the keywords of each generated method."""
    functions = source("julia/src/functions.jl")
    yield from re.findall(r"\w+", " ".join(re.findall(r"(?m)^export (.*)", source("julia/src/Eliminant.jl"))))
    yield from re.findall(r"(?m)^@opaque (\w+)", functions)
    for name, positional, keywords in re.findall(r"(?m)^(\w+)\((.*); (.*)options\.\.\.\) =$", functions):
        method = name + "(" + re.sub(r"(?<![:\w{])\w+", "_", positional)
        yield from (f"{method}; {keyword})" for keyword in keywords.split(", ")[:-1])
        yield method + ")"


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


SURFACES: dict[str, Callable[[], Iterable[str]]] = {
    "c": c_items,
    "cpp": cpp_items,
    "julia": julia_items,
    "maple": maple_items,
    "parts": parts,
    "command": command_items,
}


def faults(name: str) -> Iterator[str]:
    path, present = ROOT / f".ci/released/{name}.txt", set(SURFACES[name]())
    recorded = set() if "--reset" in sys.argv else set(path.read_text().splitlines())
    if "--record" in sys.argv or "--reset" in sys.argv:
        recorded |= present
        path.write_text("".join(line + "\n" for line in sorted(recorded)))
    yield from (f"{name}: changed or gone: {line}" for line in sorted(recorded - present))
    for line in sorted(present - recorded):
        yield f"{name}: new, so run `python3 -m scripts.released --record {name}`: {line}"


def main() -> int:
    names = [argument for argument in sys.argv[1:] if argument not in ("--record", "--reset")]
    if not set(names) <= set(SURFACES):
        print(__doc__, file=sys.stderr)
        return 2
    found = [fault for name in names or SURFACES for fault in faults(name)]
    for fault in found:
        print(fault, file=sys.stderr)
    return int(bool(found))


sys.exit(main())
