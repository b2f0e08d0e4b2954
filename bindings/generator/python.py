"""The methods and functions of the Python package, with their types."""

import keyword
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import operations, python_docs, python_native
from .surface import CORE_KINDS, NOTICE, Api, Argument, Function, escape, fit

CONVENTIONS: dict[str, Any] = tomllib.loads(Path(__file__).with_name("python.toml").read_text())
DECLARED = {operation.name: operation for operation in operations.declared()}
RESERVED = frozenset([*keyword.kwlist, "self", "options"])
RING_KEYWORDS = frozenset(["ring", "variables", "params", "mod", "over", "algebraic", "order"])

# The roles in which a value tells the ring of its call, beside the kinds of handles.
DECLARED_ROLES = {"Poly": "poly", "[Poly]": "polys", "Matrix": "matrix"}
ANNOTATIONS = {
    "poly": "PolyLike",
    "polys": "PolysLike",
    "matrix": "MatrixLike",
    "basis": "Basis | PolysLike",
    "laurent": "Laurent | PolyLike",
    "values": "Iterable[Any]",
    "ring": "Ring | str",
    "number": "Number",
    "text": "Text",
    "names": "Text",
    "integer": "int",
    "flag": "bool",
    "variable": "Variable",
    "variables": "Variables",
    "integers": "Iterable[int]",
    "indices": "Iterable[int]",
    "integer_list": "Iterable[Iterable[int]]",
}
RESULTS = {"poly": "Poly", "polys": "list[Poly]", "matrix": "Matrix", "ring": "Ring", "integer": "int", "truth": "bool"}
DECLARED_RESULTS = dict.fromkeys([*operations.INTEGERS, "BigInt", "Index"], "int")
DECLARED_RESULTS |= {"Variable": "Poly", "String": "str", "record": "Record"}
DECLARED_RESULTS |= {"Interval": "RealNumber", "ComplexBox": "ComplexNumber"}
# The module of each name that annotations use, unless it is among the generated classes.
HOMES = dict.fromkeys(["PolyLike", "PolysLike", "MatrixLike", "Number", "Text", "Variable", "Variables"], "_types")
HOMES |= dict.fromkeys(["Record", "RealNumber", "ComplexNumber"], "_records")
HOMES |= {kind.capitalize(): f"_{kind}" for kind in CONVENTIONS["extended"]}
HOMES |= {"Options": "_options", "RingOptions": "_options"}


def declared_result(type_: operations.Type) -> str:
    return f"list[{declared_result(type_.item)}]" if type_.item else DECLARED_RESULTS.get(type_.name, type_.name)


@dataclass(frozen=True)
class Wrapper:
    """A C function as a method of its first argument, or as a function of the package."""

    api: Api
    function: Function
    name: str
    is_method: bool

    def key(self) -> str:
        return self.function.symbol.removeprefix("elim_")

    def role(self, argument: Argument) -> str:
        """As `Function` has it, but a value gets its shape, so that texts and numbers can stand for it."""
        if own := CONVENTIONS["roles"].get(f"{self.key()}.{argument.name}"):
            return str(own)
        if argument.role != "value":
            return argument.role
        if operation := DECLARED.get(self.key()):
            return next(DECLARED_ROLES[one.type] for one in operation.arguments if one.name == argument.name)
        if argument.name in self.api.header.kinds():
            return argument.name
        if argument.name in ("a", "b") and self.function.arguments[0].name == "a":
            return self.function.receiver or "poly"
        return "polys" if argument.name in CONVENTIONS["lists"] else "poly"

    def default_variable(self) -> str | None:
        """That of an operation on a text, whose ring comes from the keywords alone."""
        operation = DECLARED.get(self.key())
        return operation.command.get("variable") if operation and not self.is_method else None

    def infers_ring(self) -> bool:
        if self.default_variable():
            return True
        roles = [self.role(argument) for argument in self.function.arguments]
        return not self.is_method and roles[0] == "ring" and bool({"poly", "polys", "matrix", "values"} & set(roles))

    def listed(self) -> list[Argument]:
        """The arguments in the signature."""
        return list(self.function.arguments[self.is_method or self.infers_ring() :])

    def options(self) -> str:
        """A function that reads polynomials from anything also takes the keywords of a ring."""
        roles = {self.role(argument) for argument in self.listed()}
        is_free = not RING_KEYWORDS & {argument.name for argument in self.listed()}
        reads = not self.is_method and roles & {"poly", "polys", "matrix", "basis", "values"}
        return "RingOptions" if (reads or self.default_variable()) and is_free else "Options"

    def parameters(self) -> list[str]:
        required = [argument for argument in self.listed() if argument.default is None]
        optional = [argument for argument in self.listed() if argument.default is not None]
        parameters = ["self"] * self.is_method
        for argument in required + optional:
            role = self.role(argument)
            annotation = ANNOTATIONS.get(role) or self.api.opaque_kinds()[role]
            if argument in optional:
                annotation += " = " + python_docs.literal(argument.default)
            elif role == "variable" and argument is required[-1]:
                annotation += " | None = None"
            parameters.append(f"{escape(argument.name, RESERVED)}: {annotation}")
        return [*parameters, f"**options: Unpack[{self.options()}]"]

    def result(self) -> str:
        function = self.function
        if operation := DECLARED.get(self.key()):
            return declared_result(operation.result)
        if function.output != "value":
            return {"integer": "int", "flag": "bool"}[function.output]
        if function.parts.get("result") == "number":
            return "Fraction"
        if function.returns:
            return RESULTS.get(function.returns) or self.api.opaque_kinds()[function.returns]
        return "Any"

    def body(self, indent: str) -> str:
        values = [escape(argument.name, RESERVED) for argument in self.function.arguments]
        if self.is_method or self.infers_ring():
            values[0] = "self" if self.is_method else "None"
        pairs = [f'("{self.role(one)}", {value})' for one, value in zip(self.function.arguments, values, strict=True)]
        settings = [f"parts={self.function.parts}".replace("'", '"')] * bool(self.function.parts)
        operation = DECLARED.get(self.key())
        settings += ["over_field=True"] * bool(operation and "over" in operation.command and not self.is_method)
        settings += [f'variable="{self.default_variable()}"'] * bool(self.default_variable())
        arguments = [f'"{self.key()}"', "options", *pairs, *settings]
        return fit(f"{indent}return call(", arguments, ")", indent + "    ", python_docs.PROSE_WIDTH)

    def definition(self, example: str = "") -> str:
        margin = "    " * self.is_method
        indent = margin + "    "
        parameters = self.parameters()
        head = f"{margin}def {self.name}({', '.join(parameters)}) -> {self.result()}:"
        if self.function.constructs:
            head = head.replace(f"def {self.name}(", "def __new__(cls, ")
        if len(head) > python_docs.PROSE_WIDTH:
            start, inside, end = re.split(r"(?<=\w)\(|\)(?= ->)", head, maxsplit=2)
            head = (
                f"{start}(\n"
                + fit(indent, inside.split(", "), "", indent, python_docs.PROSE_WIDTH)
                + f"\n{margin}){end}"
            )
        doc = python_docs.docstring(self.api, self.function, lambda other: name_of(self.api, other), example, indent)
        return f"{head}\n{doc}\n{self.body(indent)}\n"


def command_of(function: Function) -> tuple[str, str] | None:
    """The name of the command that this function is, and its example."""
    key = function.symbol.removeprefix("elim_")
    operation = DECLARED.get(key)
    if operation and operation.command:
        name = operation.command.get("name", key).replace("-", "_")
        return name, python_docs.declared_example(operation, name)
    commands = CONVENTIONS["commands"].items()
    return next(((name, entry["example"]) for name, entry in commands if entry["function"] == key), None)


def name_of(api: Api, function: Function) -> str:
    if function.constructs:
        return api.opaque_kinds()[function.constructs]
    command = command_of(function)
    own = CONVENTIONS["names"].get(function.symbol.removeprefix("elim_"), function.name)
    return command[0] if command and not function.receiver else escape(own, RESERVED)


def wrapped(api: Api) -> list[Function]:
    return [one for one in api.functions if one.symbol.removeprefix("elim_") not in CONVENTIONS["by_hand"]]


def operator(api: Api, function: Function) -> str:
    type_ = api.opaque_kinds()[function.receiver or ""]
    other, passed = ("", "") if function.name == "neg" else (f", other: {type_}", "other")
    return f"    def __{function.name}__(self{other}) -> {type_}:\n        return self.{function.name}({passed})\n"


def class_of(api: Api, kind: str) -> str:
    constant = api.header.kinds()[kind]
    is_extended = kind in CONVENTIONS["extended"]
    base = "Value" if kind in CORE_KINDS else "Derived"
    name = (
        f"{kind.capitalize()}Methods({base})"
        if is_extended
        else f"{api.opaque_kinds()[kind]}({base}, kind={constant.value})"
    )
    members = [f"{python_docs.quoted(constant.doc, '    ')}\n", *["    __slots__ = ()\n"] * (kind in CORE_KINDS)]
    for function in wrapped(api):
        if function.constructs == kind:
            constructor = Wrapper(api, function, function.name, is_method=False).definition()
            members.append(python_docs.indented(constructor))
        elif function.receiver == kind:
            operation = DECLARED.get(function.symbol.removeprefix("elim_"))
            method = name_of(api, function)
            example = python_docs.declared_example(operation, method, is_method=True) if operation else ""
            members.append(Wrapper(api, function, method, is_method=True).definition(example))
            members += [operator(api, function)] if function.operator() and not is_extended else []
    return f"class {name}:\n" + "\n".join(members)


def module(summary: str, definitions: list[str], homes: dict[str, str], imports: str, exports: list[str]) -> str:
    code = "\n\n".join(definitions)
    signatures = re.sub(r'(?s)""".*?"""', "", code)
    used = sorted((home, name) for name, home in homes.items() if re.search(rf"\b{name}\b", signatures))
    lines = [
        "    from collections.abc import Iterable",
        *["    from fractions import Fraction"] * ("Fraction" in signatures),
        "",
    ]
    for home in dict.fromkeys(home for home, _ in used):
        lines.append(f"    from .{home} import {', '.join(name for own, name in used if own == home)}")
    listed = fit("__all__ = [\n    ", [f'"{name}"' for name in sorted(exports)], "\n]\n", "    ")
    head = f'"""{summary}\n\n{NOTICE}\n"""\n\n# mypy: disable-error-code="no-any-return"\n'
    head += f"from __future__ import annotations\n\nfrom typing import TYPE_CHECKING, Any, Unpack\n\n{imports}\n\n"
    return head + "if TYPE_CHECKING:\n" + "\n".join(lines) + f"\n\n{listed}\n\n{code}"


def functions_of(api: Api) -> dict[str, str]:
    """Those that belong to no value, and those that have a command."""
    definitions = {}
    for function in wrapped(api):
        operation = DECLARED.get(function.symbol.removeprefix("elim_"))
        if command := command_of(function):
            name, example = command
        elif not function.receiver and not function.constructs:
            name = name_of(api, function)
            example = python_docs.declared_example(operation, name) if operation else ""
        else:
            continue
        if name in definitions:
            raise SystemExit(f"Python's name of {function.symbol} is taken: give it another in conventions.toml")
        definitions[name] = Wrapper(api, function, name, is_method=False).definition(example)
    return definitions


def files(api: Api, _: Path) -> dict[str, str]:
    plain = {kind: name for kind, name in api.opaque_kinds().items() if kind not in CONVENTIONS["extended"]}
    classes = [class_of(api, kind) for kind in [*CONVENTIONS["extended"], *plain]]
    functions = functions_of(api)
    homes = HOMES | dict.fromkeys(plain.values(), "_classes")
    kinds = "".join(f"{kind.upper()} = {api.header.kinds()[kind].value}\n" for kind in CONVENTIONS["extended"])
    statuses = "".join(
        f"{one.name.removeprefix('ELIM_')} = {one.value}\n"
        for one in api.header.constants
        if not one.name.startswith("ELIM_KIND_")
    )
    imports = "from ._calls import call"
    return python_native.files(api) | {
        "python/eliminant/_constants.py": f'"""Statuses and kinds.\n\n{NOTICE}\n"""\n\n{statuses}\n{kinds}',
        "python/eliminant/_classes.py": module(
            "The methods of each kind of value.",
            classes,
            HOMES,
            f"{imports}\nfrom ._value import Derived, Value",
            [*plain.values()],
        ),
        "python/eliminant/_functions.py": module(
            "The functions that are one call of the library.", [*functions.values()], homes, imports, [*functions]
        ),
    }
