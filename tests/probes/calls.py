"""Calls of every C function and algorithm on the operands of one case, with arguments chosen by the header's names."""

import dataclasses
import re
from collections.abc import Sequence
from ctypes import byref, c_int64
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bindings.generator import header, operations
from bindings.generator.header import Parameter
from tests.differential.library import Failure, Library

# The functions whose results others take, with the name of that argument.
MAKERS = {f"{name}_new": name for name in ("basis", "module", "chain", "algebra", "series", "weil", "laurent")}
MAKERS |= {"pde_differential": "pde", "constructible_new": "constructible"}
HEADER = header.parse((Path(__file__).parent / "../../include/eliminant.h").read_text())
# These take long arrays, files or functions, or replace their output. The C tests have them.
LEFT_OUT = (
    r"elim_(context.*|list_new|poly_(from_)?terms|.*_into|save|load|(to|from)_bytes|reconstruct|matrix_(from_)?limbs"
    r"|expand_file)"
)
FUNCTIONS = {
    prototype.name.removeprefix("elim_"): prototype.parameters[1:]
    for prototype in HEADER.prototypes
    if [parameter.type for parameter in prototype.parameters[:1]] == ["const elim_context *"]
    and not re.fullmatch(LEFT_OUT, prototype.name)
}
LINES = (Path(__file__).parent / "../../fuzz/targets/phrases.txt").read_text().splitlines()
# The first phrase for each name of an argument.
PHRASES = {label: text.replace("\\n", "\n") for label, _, text in (line.partition(" ") for line in reversed(LINES))}
DECLARED = operations.declared()
PHRASES |= {f"{op.name}.{one.name}": op.example_value(one) for op in DECLARED for one in op.of_type("String")}
# The operand for each type of a declared argument whose name suggests none.
STAND_INS = {"Poly": "poly", "[Poly]": "polys", "Matrix": "matrix", "BigInt": "exponent"}
TYPES = {(op.name, one.name): one.type for op in DECLARED for one in op.of_type(*STAND_INS)}


@dataclass(frozen=True)
class Case:
    name: str
    p: str = "x^2 - 2*x"
    q: str = "y^2 + x*y"
    # A list and a matrix; by default they are made of p and q.
    polys: str = ""
    matrix: str = ""
    # The rows and columns of a matrix without entries.
    shape: tuple[int, ...] = ()
    # For points and exponents.
    value: str = "3"
    number: int = 2
    texts: dict[str, str] = dataclasses.field(default_factory=dict)
    # A pattern for the functions, or their arguments, that the case is about.
    only: str = ""
    parameters: str = ""
    variables: str = "x,y"
    order: str = "degrevlex"
    field: str = "Q"

    def text(self, function: str, name: str) -> str:
        keys = (f"{function.split('_')[0]}.{name}", name, f"{function}.{name}")
        return next((texts[key] for texts in (self.texts, PHRASES) for key in keys if key in texts), "")

    def suits(self, function: str, parameters: Sequence[Parameter]) -> bool:
        return bool(re.search(self.only, " ".join([function, *(f"{p.type} {p.name}" for p in parameters)])))


PLAIN = [Case("plain"), Case("plain mod 2", field="2"), Case("plain in x", q="x - 5", variables="x", matrix="[[1]]")]


class Probe:
    """The operands of one case, and the calls on them."""

    def __init__(self, library: Library, case: Case) -> None:
        self.library, self.case = library, case
        ring = library.call("ring_new", case.field, case.parameters, case.variables, case.order)
        p, q = (library.call("poly_parse", ring, text) for text in (case.p, case.q))
        one, small = (library.call("poly_parse", ring, text) for text in ("1", "101"))
        polys = library.call("poly_parse_list", ring, case.polys) if case.polys else library.argument([p, q])
        value, empty = library.call("poly_parse", ring, case.value), library.argument([])
        self.values: dict[str, Any] = {
            **dict.fromkeys(["a", "poly", "conclusion", "handle"], p),
            **dict.fromkeys(["b", "modulus", "shift", "start"], q),
            **dict.fromkeys(["points", "values", "moduli"], library.argument([value, small])),
            **dict.fromkeys(["inequations", "center", "branch_points"], empty),
            "point": library.argument([value] * len(case.variables.split(","))),
            "exponent": value,
            "lower": one,
            "upper": small,
            "ring": ring,
            "polys": polys,
            "matrix": library.call("matrix_parse", ring, case.matrix or f"[[{case.p}, 1], [2, {case.q}]]"),
        }
        if case.shape:
            self.values["matrix"] = library.call("matrix_new", ring, *case.shape, empty)

    def handle(self, function: str, name: str) -> Any:
        if declared := TYPES.get((function, name)):
            if declared == "[Poly]" and name in ("point", "inequations", "relations"):
                return self.values["inequations"]
            is_second_poly = declared == "Poly" and name in ("b", "modulus", "shift")
            return self.values[name if is_second_poly else STAND_INS[declared]]
        family = function.split("_")[0]
        if name in ("a", "b") and family in ("matrix", "series", "weil", "laurent", "constructible"):
            name = family
        elif name in ("a", "b", "generators", "rows") and family in ("matrix", "module", "algebra"):
            name = "poly" if function == "algebra_mul" else "matrix"
        if name in MAKERS.values():
            return self.values[name]
        return self.values.get(name, self.values["polys"])

    def argument(self, function: str, parameter: Parameter) -> Any:
        name, case = parameter.name, self.case
        match parameter.type:
            case "const elim_handle *":
                return self.handle(function, name)
            case "const char *":
                return case.text(function, name)
            case "const int64_t *":
                return (c_int64 * 4)(*([0] * 4 if name.startswith("var") else [case.number] * 4))
            case "int64_t":
                fixed = {"var": 0, "count": 1, "row_count": 2, "column_count": 2, "capacity": 0}
                return fixed.get(name, case.number)
            case "char *":
                return None
        return byref(c_int64())

    def arguments(self, function: str) -> list[Any]:
        arguments = [self.argument(function, parameter) for parameter in FUNCTIONS[function]]
        names = [parameter.name for parameter in FUNCTIONS[function]]
        if {"weights", "orders", "blocks"} & set(names) and "count" in names:
            count = len(self.case.variables.split(","))
            arguments[names.index("count")] = count
            arguments[names.index("count") - 1] = (c_int64 * count)(*[self.case.number] * count)
        return arguments

    def call(self, function: str, algorithm: str) -> Any:
        """The handle that a call gives, if any. That of a maker is kept for the functions that take it."""
        self.library.raw("context_set_algorithm", algorithm)
        *arguments, output = self.arguments(function)
        try:
            if FUNCTIONS[function][-1].type != "elim_handle **":
                return self.library.raw(function, *arguments, output)
            result = self.library.call(function, *arguments)
        finally:
            self.library.raw("context_set_algorithm", "auto")
        if function in MAKERS:
            self.values[MAKERS[function]] = result
        return result

    def can_call(self, function: str) -> bool:
        try:
            return bool(self.arguments(function))
        except KeyError:
            return False

    def plan(self, choices: dict[str, list[str]], pattern: str) -> list[tuple[str, str]]:
        """The suitable functions that match, each with each algorithm, after the makers of their operands."""
        wanted = [f for f in choices if re.search(pattern, f) and self.case.suits(f, FUNCTIONS[f])]
        needed = [f for f, made in MAKERS.items() if f not in wanted and any(made in other for other in wanted)]
        return [(f, "auto") for f in needed] + [(f, algorithm) for f in wanted for algorithm in choices[f]]


def algorithms(library: Library) -> dict[str, list[str]]:
    """Those of each function, which lists them when it is given another."""
    names: dict[str, list[str]] = {function: ["auto"] for function in [*MAKERS, *FUNCTIONS]}
    for case in PLAIN:
        probe = Probe(library, case)
        for function in filter(probe.can_call, names):
            for algorithm in ("?", "auto"):
                try:
                    probe.call(function, algorithm)
                except Failure as failure:
                    if choice := re.search("choose from (.*)", str(failure)):
                        names[function] = choice[1].split(", ")
    return names


def names(count: int, between: str = ",", form: str = "x{}") -> str:
    return between.join(form.format(i) for i in range(count))


def peak_memory() -> int:
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) << 10


def reset_peak_memory() -> int:
    """Returns the present size."""
    Path("/proc/self/clear_refs").write_text("5")
    return peak_memory()
