"""A job is one call of a C function, described by the names that the header gives to its arguments."""

from ctypes import Array, byref, c_int64, c_void_p
from dataclasses import dataclass
from typing import Any

from bindings.generator.header import Parameter
from bindings.generator.operations import source
from tests.differential.library import Library
from tests.probes.calls import DECLARED, HEADER

HANDLE = "const elim_handle *"
# The parameters after the context, for each function that is given one and is not about it.
OPERATIONS = {
    prototype.name.removeprefix("elim_"): prototype.parameters[1:]
    for prototype in HEADER.prototypes
    if any(parameter.name == "context" for parameter in prototype.parameters)
    and not prototype.name.startswith("elim_context_")
}
DEFAULTS = {(op.name, one.name): one.default for op in DECLARED for one in op.arguments if one.default is not None}


class Call:
    """An operand that another function gives, from these arguments by name."""

    def __init__(self, function: str, **arguments: Any) -> None:
        self.function = function
        self.arguments = arguments


def ring(variables: str, field: str = "Q", parameters: str = "", order: str = "") -> Call:
    return Call("ring_new", coefficients=field, parameters=parameters, variables=variables, order=order)


def listed(text: str) -> Call:
    return Call("poly_parse_list", source=text)


def rows(entries: Any) -> Call:
    """A matrix, from its text or the list of its rows."""
    return Call("matrix_parse", source=source(entries))


def part(record: Call, name: str) -> Call:
    return Call("record_get", record=record, name=name)


def first(items: Call) -> Call:
    return Call("list_get", list=items)


@dataclass(frozen=True)
class Job:
    function: str
    title: str
    ring: Call
    # Those that are missing are the ring, the declaration's default, or else empty or 0. A text in the place of a
    # handle is a polynomial of the ring.
    arguments: dict[str, Any]


def jobs(functions: str, title: str, base: Call | None = None, /, **arguments: Any) -> list[Job]:
    """One job for each of some functions, which take from the arguments those that they have."""
    names = {parameter.name for function in functions.split() for parameter in OPERATIONS[function]}
    if unknown := arguments.keys() - names:
        raise ValueError(f"none of {functions} has the argument {min(unknown)}")
    return [Job(function, title, base or ring("x"), arguments) for function in functions.split()]


class Operands:
    """Makes the arguments of calls, and keeps the handles among them."""

    def __init__(self, library: Library, base: Call) -> None:
        self.library = library
        self.handles: list[c_void_p] = []
        self.ring = self.handle(base)

    def handle(self, value: Any) -> Any:
        match value:
            case Call():
                return self.library.call(value.function, *self.inputs(value.function, value.arguments))
            case str():
                return self.library.call("poly_parse", self.ring, value)
            case int():
                return self.library.call("integer_new", value)
        return self.library.argument([self.handle(item) for item in value])

    def argument(self, parameter: Parameter, value: Any, before: Any) -> Any:
        if parameter.type == HANDLE:
            is_ring = value is None and parameter.name == "ring"
            self.handles.append(self.ring if is_ring else self.handle([] if value is None else value))
            return self.handles[-1]
        if parameter.type == "const int64_t *":
            return (c_int64 * len(value or ()))(*value or ())
        if parameter.type == "int64_t" and value is None:
            return len(before) if isinstance(before, Array) else 0
        return value or "" if parameter.type == "const char *" else value

    def inputs(self, function: str, given: dict[str, Any]) -> list[Any]:
        """All arguments but the context and the output."""
        values: list[Any] = []
        for parameter in OPERATIONS[function][:-1]:
            value = given.get(parameter.name, DEFAULTS.get((function, parameter.name)))
            values.append(self.argument(parameter, value, values[-1] if values else None))
        return values


def perform(library: Library, function: str, inputs: list[Any]) -> c_void_p | None:
    """Makes a call, and gives its handle if it has one."""
    if OPERATIONS[function][-1].type == "elim_handle **":
        return library.call(function, *inputs)
    library.raw(function, *inputs, byref(c_int64()))
    return None
