"""Reads the declarations in operations/. docs/operations.md describes them."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parent.parent.parent / "operations"

INTEGERS = ("i64", "u64", "usize")
# The types that reach C as a handle.
HANDLES = ("Poly", "[Poly]", "Matrix", "Ring", "BigInt")
ARGUMENT_TYPES = (*HANDLES, *INTEGERS, "Variable", "[Variable]", "bool", "String")
# Enclosures, which are written with the argument `digits`.
ENCLOSURES = ("Interval", "ComplexBox")
RESULT_TYPES = ("Poly", "Matrix", "Ring", "Basis", "BigInt", *INTEGERS, "Index", "Variable", "bool", "String")

OPERATION_KEYS = {"doc", "signature", "call", "direct", "algorithms", "example", "command", "bindings", "follows"}
COMMAND_KEYS = {"name", "help", "options", "text", "each", "over", "expects", "before", "variable", "roles", "warnings"}
CONDUCT_KEYS = {"fractions", "constants", "unproved"}
OPTION_KEYS = {"help", "name", "value", "default", "positional"}
EXAMPLE_KEYS = {"result", "coefficients", "parameters", "variables", "order", "maple"}
BINDING_KEYS = {"name", "maple", "integral"}
# The generated code and the example have their own use for these names.
RESERVED = {"context", "count", "cx", "input", "items", "numbers", "session", *EXAMPLE_KEYS}

# The words of conventions.toml for these types.
ROLES = {"BigInt": "number", "bool": "flag", "Variable": "variable", "[Variable]": "variables"}
PART_ROLES = {"Index": "index", "Variable": "variable"}
RETURNS = {"Poly": "poly", "[Poly]": "polys", "Matrix": "matrix", "Ring": "ring", "Basis": "basis", "bool": "truth"}
RETURNS |= dict.fromkeys(INTEGERS, "integer")


@dataclass(frozen=True)
class Part:
    name: str
    # The name or position under which Rust has it.
    field: str
    type: "Type"


@dataclass(frozen=True)
class Type:
    """A list has an item, and a record has parts."""

    name: str
    item: "Type | None" = None
    parts: tuple[Part, ...] = ()

    def leaves(self, label: str = "result") -> Iterator[tuple[str, str]]:
        """The plain types inside, each after the name of the nearest part."""
        if self.item:
            yield from self.item.leaves(label)
        elif self.parts:
            for part in self.parts:
                yield from part.type.leaves(part.name)
        else:
            yield label, self.name

    def holds(self, *names: str) -> bool:
        return any(name in names for _, name in self.leaves())


@dataclass(frozen=True)
class Argument:
    name: str
    type: str
    default: Any


@dataclass(frozen=True)
class Operation:
    # That of the C function, without `elim_`.
    name: str
    file: str
    subject: str
    doc: str
    arguments: tuple[Argument, ...]
    output: str
    result: Type
    call: str
    direct: str | None
    algorithms: list[str]
    example: dict[str, Any]
    command: dict[str, Any]
    bindings: dict[str, Any]
    follows: str | None

    def of_type(self, *types: str) -> list[Argument]:
        return [argument for argument in self.arguments if argument.type in types]

    def example_value(self, argument: Argument) -> Any:
        return self.example.get(argument.name, argument.default)

    def example_ring(self) -> list[str]:
        """The arguments of `elim_ring_new`. By default the variables are the names that occur."""
        parameters = self.example.get("parameters", "")
        values = [self.example_value(one) for one in self.of_type("Poly", "[Poly]", "Matrix", "Variable", "[Variable]")]
        generators = re.findall(r"(\w+):", self.example.get("coefficients", ""))
        names = set(re.findall(r"[A-Za-z]\w*", str(values))) - {*parameters.split(","), *generators}
        variables = self.example.get("variables", ",".join(sorted(names)))
        is_integral = "/" not in str(values) and not parameters and "over" not in self.command
        coefficients = self.example.get("coefficients", "Z" if is_integral else "Q")
        return [coefficients, parameters, variables, self.example.get("order", "degrevlex")]


class Signature:
    """Reads `(name: TYPE = DEFAULT, ..) -> name: TYPE`."""

    def __init__(self, text: str) -> None:
        self.tokens: list[str] = re.findall(r'->|-?\w+|"[^"]*"|\S', text)

    def take(self, expected: str = "") -> str:
        token = self.tokens.pop(0) if self.tokens else "its end"
        if expected and token != expected:
            raise ValueError(f"the signature needs '{expected}' before {token}")
        return token

    def skip(self, token: str) -> bool:
        return self.tokens[:1] == [token] and bool(self.take())

    def labels(self, closing: str) -> Iterator[str]:
        """The name of each item up to a bracket. The caller reads what follows the colon."""
        while not self.skip(closing):
            name = self.take()
            self.take(":")
            yield name
            self.skip(",")

    def type(self) -> Type:
        token = self.take()
        if token == "[":
            item = self.type()
            self.take("]")
            return Type(f"[{item.name}]", item=item)
        if token == "{":
            return Type("record", parts=tuple(Part(name, name, self.type()) for name in self.labels("}")))
        if token == "(":
            labels = enumerate(self.labels(")"))
            return Type("record", parts=tuple(Part(name, str(place), self.type()) for place, name in labels))
        return Type(token)

    def argument(self, name: str) -> Argument:
        type_ = self.type()
        default = None
        if self.skip("="):
            text = self.take()
            default = tomllib.loads(f"value = {text}{self.take(']') if text == '[' else ''}")["value"]
        return Argument(name, type_.name, default)

    def read(self) -> tuple[tuple[Argument, ...], str, Type]:
        self.take("(")
        arguments = tuple(self.argument(name) for name in self.labels(")"))
        self.take("->")
        output = self.take()
        self.take(":")
        result = self.type()
        if self.tokens:
            raise ValueError(f"the signature must end before {self.take()}")
        return arguments, output, result


def check_among(given: Any, known: Any, what: str) -> None:
    if unknown := sorted(set(given) - set(known)):
        raise ValueError(f"{what} cannot be {unknown[0]}; choose from {', '.join(sorted(known))}")


def check(operation: Operation) -> None:
    names = [argument.name for argument in operation.arguments]
    options = operation.command.get("options", {})
    check_among((argument.type for argument in operation.arguments), ARGUMENT_TYPES, "the type of an argument")
    check_among((name for _, name in operation.result.leaves()), RESULT_TYPES + ENCLOSURES, "the type of a result")
    check_among(operation.command, COMMAND_KEYS | CONDUCT_KEYS, "a key of the command")
    check_among(options, names, "an option")
    check_among((key for option in options.values() for key in option), OPTION_KEYS, "a key of an option")
    check_among(operation.example, EXAMPLE_KEYS | set(names), "a key of the example")
    check_among(operation.bindings, BINDING_KEYS, "a key of the bindings")
    if taken := sorted(RESERVED.intersection(names)):
        raise ValueError(f"an argument cannot be called {taken[0]}")
    if operation.command.get("over") not in (None, "Q", "field"):
        raise ValueError('`over` must be "Q" or "field"')
    if operation.command.get("fractions") not in (None, "system", "refused"):
        raise ValueError('`fractions` must be "system" or "refused"')
    if operation.command.get("warnings") not in (None, "formula", "equations"):
        raise ValueError('`warnings` must be "formula" or "equations"')
    if operation.output in names:
        raise ValueError(f"the result and an argument are both called {operation.output}")
    if any(argument.name != "ring" for argument in operation.of_type("Ring")):
        raise ValueError("a Ring must be called ring")
    if len(operation.of_type("[Variable]")) > 1:
        raise ValueError("only one argument can be a list of variables")
    if operation.of_type("[Poly]") and not operation.of_type("Poly", "Matrix", "Ring"):
        raise ValueError("a list may be empty, so the first argument must be `ring: Ring`")
    if operation.result.holds(*ENCLOSURES) and "digits" not in names:
        raise ValueError("a real or complex result needs an argument `digits: u64 = 15`")
    for argument in operation.arguments:
        if argument.type != "Ring" and operation.example_value(argument) is None:
            raise ValueError(f"the example lacks {argument.name}")
    if "result" not in operation.example:
        raise ValueError("the example lacks result")


def operation_of(name: str, entry: dict[str, Any], file: str, subject: str) -> Operation:
    check_among(entry, OPERATION_KEYS, "a key")
    arguments, output, result = Signature(entry["signature"]).read()
    algorithms = entry.get("algorithms", [])
    operation = Operation(
        name=name,
        file=file,
        subject=subject,
        doc=entry["doc"].strip().replace("{algorithms}", ", ".join(algorithms)),
        arguments=arguments,
        output=output,
        result=result,
        call=entry["call"].strip(),
        direct=entry.get("direct"),
        algorithms=algorithms,
        example=entry["example"],
        command=entry.get("command", {}),
        bindings=entry.get("bindings", {}),
        follows=entry.get("follows"),
    )
    check(operation)
    return operation


def declared() -> list[Operation]:
    operations = []
    for path in sorted(FOLDER.glob("*.toml")):
        place = f"operations/{path.name}"
        try:
            entries = tomllib.loads(path.read_text())
            subject = entries.pop("subject")
            for name, entry in entries.items():
                place = f"operations/{path.name}, {name}"
                operations.append(operation_of(name, entry, path.name, subject))
        except KeyError as error:
            raise SystemExit(f"{place}: {error} is missing") from None
        except ValueError as error:
            raise SystemExit(f"{place}: {error}") from None
    return operations


def add_conventions(operation: Operation, conventions: dict[str, Any]) -> None:
    """Adds to the contents of conventions.toml what a declaration tells beyond its prototype."""
    leaves = operation.result.leaves()
    parts = {label: PART_ROLES[name] for label, name in leaves if name in PART_ROLES}
    if operation.result.holds(*ENCLOSURES):
        parts |= {"lower": "number", "upper": "number"}
    entry: dict[str, Any] = {
        "roles": {one.name: ROLES[one.type] for one in operation.of_type(*ROLES)},
        "defaults": {one.name: one.default for one in operation.arguments},
        "parts": parts,
    }
    if "name" in operation.bindings:
        entry["name"] = operation.bindings["name"]
    conventions["functions"][operation.name] = entry
    if operation.result.name in RETURNS:
        conventions["returns"].setdefault(RETURNS[operation.result.name], []).append(operation.name)
    if "maple" in operation.bindings:
        conventions["maple"]["names"][operation.name] = operation.bindings["maple"]
    if operation.bindings.get("integral"):
        conventions["maple"]["integral"].append(operation.name)


def source(value: Any) -> str:
    """A value of an example as the library reads it. A matrix is the list of its rows."""
    return "[" + ", ".join(map(source, value)) + "]" if isinstance(value, list) else str(value)
