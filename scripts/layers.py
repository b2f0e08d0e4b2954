"""Fails if a folder of src names an item of a later one, or if the modules inside a folder use each other in a circle.

Tests may do both. A method that one module adds to a type of another is not seen.

It also fails unless clippy.toml lists just the functions that read the forced algorithm from the context.

Usage: python3 -m scripts.layers
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"
ORDER = (
    "sort control arith coeff modular poly matrix resultant basis equivariant operator triangular "
    "roots algebraic decomposition local differential ode real geometry "
    "polyhedra elliptic words hamiltonian numeric stream applied text store capi"
)
LAYERS = ORDER.split()

Module = tuple[str, ...]


def code(path: Path) -> str:
    """A file without its comments and its tests."""
    if {"tests", "testing"} & {path.stem, path.parent.name}:
        return ""
    return re.sub(r"//.*", "", re.split(r"#\[cfg\(test\)\]\s*mod \w+ \{", path.read_text())[0])


def module_of(path: Path) -> Module:
    parts = path.relative_to(SOURCE).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib") else parts


def branches(tree: str) -> Iterator[str]:
    """The paths of a tree such as a::{b, c::{d, e}}."""
    while innermost := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        leaves = (innermost[1] + leaf.strip() for leaf in innermost[2].split(",") if leaf.strip())
        tree = tree[: innermost.start()] + ",".join(leaves) + tree[innermost.end() :]
    yield from (path.strip() for path in tree.split(","))


MODULES = {module_of(path): code(path) for path in sorted(SOURCE.rglob("*.rs")) if "bin" not in path.parts}


def absolute(module: Module, path: str) -> Module | None:
    """A path as it is written in a module, from the root; None if it leads into another crate."""
    steps = tuple(path.split(" as ")[0].removeprefix("$").split("::"))
    if steps[0] == "crate":
        return steps[1:]
    if steps[0] != "super":
        return module + steps if (*module, steps[0]) in MODULES else None
    ups = steps.count("super")
    return module[:-ups] + steps[ups:]


def imports(module: Module) -> dict[str, Module]:
    """The names that a module has from elsewhere, and so may pass on."""
    paths = (path for tree in re.findall(r"\buse ([^;]*);", MODULES[module]) for path in branches(tree))
    return {re.split("::| as ", path)[-1]: found for path in paths if (found := absolute(module, path))}


IMPORTS = {module: imports(module) for module in MODULES}


def home(path: Module) -> Module:
    """The module that defines an item, through any that pass it on."""
    length = max(length for length in range(len(path) + 1) if path[:length] in MODULES)
    module, name = path[:length], path[length : length + 1]
    passed_on = IMPORTS[module].get(name[0]) if name else None
    return home(passed_on) if passed_on and passed_on != path[: length + 1] else module


def uses(module: Module) -> set[Module]:
    written = re.findall(r"(?<![\w:])(?:crate|super)(?:::\w+)+(?!\w|::)", MODULES[module])
    paths = [*IMPORTS[module].values(), *filter(None, (absolute(module, path) for path in written))]
    return {home(path) for path in paths}


def backward_uses() -> Iterator[str]:
    for module in MODULES:
        if module and module[0] not in LAYERS:
            yield f"src/{module[0]} has no place in scripts/layers.py"
        elif module:
            later = LAYERS[LAYERS.index(module[0]) + 1 :]
            yield from (
                f"{'::'.join(module)} uses {'::'.join(used)}" for used in uses(module) if used and used[0] in later
            )


def circles(layer: str) -> Iterator[str]:
    """Among the files and folders directly inside a layer."""
    graph: dict[str, set[str]] = {}
    for module in MODULES:
        if len(module) > 1 and module[0] == layer:
            siblings = {used[1] for used in uses(module) if len(used) > 1 and used[0] == layer}
            graph.setdefault(module[1], set()).update(siblings - {module[1]})
    while True:
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            circle = error.args[1][::-1]
            yield f"a circle in src/{layer}: {' uses '.join(circle)}"
            graph[circle[0]].remove(circle[1])
        else:
            return


def readers_of_algorithm() -> Iterator[str]:
    """The functions that read the forced algorithm from the context, as `Type::name`."""
    for module, text in MODULES.items():
        for reading in re.finditer(r"\.algorithm\(\)", text if module[:1] != ("capi",) else ""):
            before = text[: reading.start()]
            yield "::".join([*re.findall(r"\nimpl (\w+)", before)[-1:], re.findall(r"\bfn (\w+)", before)[-1]])


def unguarded_readers() -> Iterator[str]:
    """Clippy keeps the crate from calling these functions, if it has them all."""
    methods = (SOURCE.parent / "clippy.toml").read_text().partition("disallowed-methods")[2]
    listed = set(re.findall(r'"eliminant::([\w:]+)"', methods))
    readers = set(readers_of_algorithm())
    yield from (f"{name} reads the forced algorithm: list it in clippy.toml" for name in readers - listed)
    yield from (f"{name} reads no forced algorithm: remove it from clippy.toml" for name in listed - readers)


def main() -> int:
    faults = sorted(
        {*backward_uses(), *(circle for layer in LAYERS for circle in circles(layer)), *unguarded_readers()}
    )
    for fault in faults:
        print(fault, file=sys.stderr)
    return int(bool(faults))


sys.exit(main())
