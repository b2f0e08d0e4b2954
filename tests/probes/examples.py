"""Checks that the C function of each declaration in operations/ gives the result of its example.

Usage: python3 -m tests.probes.examples LIBRARY
"""

import sys
from ctypes import c_int64
from typing import Any

from bindings.generator.operations import ENCLOSURES, Argument, Operation, Type, declared, source
from tests.differential.library import Failure, Library


def passed(library: Library, ring: Any, argument: Argument, value: Any, variables: list[str]) -> list[Any]:
    """What C takes for one argument."""
    match argument.type:
        case "Ring":
            return [ring]
        case "Poly":
            return [library.call("poly_parse", ring, str(value))]
        case "[Poly]":
            return [[library.call("poly_parse", ring, str(item)) for item in value]]
        case "Matrix":
            return [library.call("matrix_parse", ring, source(value))]
        case "BigInt":
            return [library.call("poly_parse", library.call("ring_new", "Z", "", "", ""), str(value))]
        case "Variable":
            return [variables.index(value)]
        case "[Variable]":
            return [(c_int64 * len(value))(*map(variables.index, value)), len(value)]
    return [value]


def read(library: Library, handle: Any, type_: Type, variables: list[str]) -> Any:
    """A result in the form that an example gives it."""
    if type_.item:
        items = (library.call("list_get", handle, i) for i in range(library.number("list_length", handle)))
        return [read(library, item, type_.item, variables) for item in items]
    if type_.parts:
        handles = {part: library.call("record_get", handle, part.name) for part in type_.parts}
        return {part.name: read(library, inner, part.type, variables) for part, inner in handles.items()}
    if type_.name in ENCLOSURES:
        return library.text(library.call("record_get", handle, "decimal"))
    if type_.name == "Basis":
        return library.value(library.call("basis_groebner", handle), str)
    if type_.name == "Variable":
        return variables[library.value(handle, str)]
    return library.value(handle, str) if type_.name == "bool" else library.text(handle)


def spelt(value: Any) -> str:
    """Equal for a number and its text, for a matrix and its rows, and for records in any order."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name}: {spelt(value[name])}" for name in sorted(value)) + "}"
    return source(list(map(spelt, value)) if isinstance(value, list) else value)


def outcome(library: Library, operation: Operation) -> str:
    description = operation.example_ring()
    variables = description[2].split(",")
    try:
        ring = library.call("ring_new", *description)
        arguments = []
        for argument in operation.arguments:
            arguments += passed(library, ring, argument, operation.example_value(argument), variables)
        return spelt(read(library, library.call(operation.name, *arguments), operation.result, variables))
    except Failure as failure:
        return str(failure)


def main() -> int:
    library = Library(sys.argv[1])
    faults = 0
    for operation in declared():
        found = outcome(library, operation)
        expected = spelt(operation.example["result"])
        if found != expected:
            print(f"operations/{operation.file}, {operation.name}: expected {expected}, found {found}", file=sys.stderr)
            faults += 1
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
