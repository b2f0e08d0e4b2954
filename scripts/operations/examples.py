"""The example of a declaration as the command shows it, and what the fuzzer learns from it."""

import re
import shlex
from typing import Any

from bindings.generator.operations import HANDLES, Argument, Operation, Part, Type, source

from .command import Command, printed
from .rust import NOTICE

RING_OPTIONS = {"coefficients": "--over", "parameters": "--params", "variables": "--vars", "order": "--order"}
PARSING_CALLS = {"Poly": "poly_parse", "[Poly]": "poly_parse_list", "Matrix": "matrix_parse"}
REAL = "{decimal: string, lower: string, upper: string}"
SHAPES = dict.fromkeys(["i64", "u64", "usize", "Index"], "number")
SHAPES |= {"bool": "flag", "Matrix": "[[string]]", "Basis": "[string]", "Interval": REAL}
SHAPES |= {"ComplexBox": f"{{decimal: string, re: {REAL}, im: {REAL}}}"}


def filled(command: Command, template: str, type_: Type, value: Any) -> str:
    parts = {part.name: inline(command, part.type, value[part.name], part.name) for part in printed(type_)}
    return re.sub(r"\{(\w+)\}", lambda match: parts[match[1]], template)


def named(command: Command, part: Part, value: Any) -> str:
    return f"{part.name.replace('_', ' ')}: {inline(command, part.type, value[part.name], part.name)}"


def inline(command: Command, type_: Type, value: Any, label: str, is_item: bool = False) -> str:
    """A result as part of a line."""
    if type_.item:
        return source([inline(command, type_.item, item, label, is_item=True) for item in value])
    if type_.parts:
        template = command.template(type_, label, is_item)
        if template:
            return filled(command, template, type_, value)
        return ", ".join(named(command, part, value) for part in printed(type_))
    return str(value).lower() if isinstance(value, bool) else source(value)


def lines(command: Command, type_: Type, value: Any, label: str, is_item: bool = False) -> list[str]:
    """A result on lines of its own."""
    if type_.name == "Basis":
        return list(value)
    if type_.item and not is_item:
        return [line for item in value for line in lines(command, type_.item, item, label, is_item=True)]
    if not type_.parts:
        return [inline(command, type_, value, label)]
    template = command.template(type_, label, is_item)
    if not template:
        return [named(command, part, value) for part in printed(type_)]
    alone = {f"{{{part.name}}}": part for part in type_.parts}
    found = []
    for line in template.splitlines():
        part = alone.get(line)
        found += (
            lines(command, part.type, value[part.name], part.name) if part else [filled(command, line, type_, value)]
        )
    return found


def option(command: Command, argument: Argument) -> list[str]:
    """Nothing if the example leaves it to its default."""
    value = command.operation.example.get(argument.name)
    if value is None or value is False:
        return []
    if value is True:
        return [command.flag(argument)]
    text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    return [text] if command.is_positional(argument) else [command.flag(argument), text]


def transcript(command: Command) -> str:
    """The line of the shell, and what it prints."""
    example = command.operation.example
    words = ["eliminant", command.name()]
    for argument in command.options():
        words += option(command, argument)
    if command.takes_params():
        words += ["--params", example["params"]]
    if command.reader() == "InVariable" and "," in command.operation.example_ring()[2]:
        words += ["--var", example["var"]]
    if command.reader() == "Last" and (count := len(example[command.lists()[1].name])) != 1:
        words += ["--last", str(count)]
    for key, flag in RING_OPTIONS.items():
        if key == "coefficients" and example.get(key, "").startswith("Q("):
            words += [word for one in re.findall(r"\((\w+: [^)]*)\)", example[key]) for word in ("--algebraic", one)]
        elif key in example:
            words += ["--mod" if example[key].isdigit() else flag, example[key]]
    operands = [example[one.name] for one in command.operands()]
    texts = [
        ", ".join(map(source, value)) if one.type == "[Poly]" else source(value)
        for one, value in zip(command.operands(), operands, strict=True)
    ]
    texts += [example["source"]] if command.reads_text() else []
    separator = ";  " if "--last" in words else ", "
    line = " ".join(word if re.fullmatch(r"[\w^,/.+-]+", word) else shlex.quote(word) for word in words)
    if texts:
        text = separator.join(texts)
        quote = '"' if "'" in text else "'"
        line = f"echo {quote}{text}{quote} | {line}"
    result = lines(command, command.operation.result, example["result"], "result", bool(command.setting("each")))
    return "\n".join([line, *result])


def shape(type_: Type, value: Any) -> str:
    """As in tests/command/json.txt."""
    if type_.item:
        return f"[{shape(type_.item, value[0]) if value else ''}]"
    if type_.parts:
        return "{" + ", ".join(f"{part.name}: {shape(part.type, value[part.name])}" for part in printed(type_)) + "}"
    return SHAPES.get(type_.name, "string")


def shapes(recorded: str, commands: list[Command]) -> str:
    """Adds the shape of the JSON of each new command. One that is recorded stays, so that a change of it is noticed."""
    known = {line.split()[0] for line in recorded.splitlines()}
    for command in commands:
        if command.name() not in known:
            result = shape(command.operation.result, command.operation.example["result"])
            recorded += f"{command.name()} {f'[{result}]' if command.setting('each') else result}\n"
    return recorded


def fuzzer_hints(operations: list[Operation]) -> str:
    """The type of each argument that is a handle, and a phrase for each string."""
    hints = [f"# {NOTICE}"]
    for operation in operations:
        hints += [f"{operation.name}.{one.name} {one.type}" for one in operation.of_type(*HANDLES)]
        hints += [f"{operation.name}.{one.name} {operation.example_value(one)}" for one in operation.of_type("String")]
    return "\n".join(hints) + "\n"


def written_call(operation: Operation) -> str:
    """The example as the fuzzer `calls` reads it: the calls that make its handles, and then its own."""
    description = operation.example_ring()
    variables = description[2].split(",")
    # The fuzzer has a ring of its own as result 0, so the number of a result is the count of the calls up to it.
    calls = [["ring_new", *description]] if operation.of_type("Ring", "Poly", "[Poly]", "Matrix") else []

    def made(*call: str) -> str:
        calls.append(list(call))
        return str(len(calls))

    def field(argument: Argument) -> str:
        value = operation.example_value(argument)
        match argument.type:
            case "Ring":
                return "1"
            case "Poly" | "[Poly]" | "Matrix":
                return made(PARSING_CALLS[argument.type], "1", source(value))
            case "BigInt":
                return made("poly_parse", made("ring_new", "Z", "", "", ""), str(value))
            case "Variable":
                return str(variables.index(value))
            case "[Variable]":
                return ",".join(str(variables.index(name)) for name in value) + f"|{len(value)}"
            case "String":
                return str(value).replace("\n", "⏎")
        return str(int(value))

    own = [operation.name, *map(field, operation.arguments)]
    return "|".join(word for call in [*calls, own] for word in call)


def fuzzer_seeds(operations: list[Operation]) -> str:
    """A call of each operation that reads a text."""
    calls = [written_call(operation) for operation in operations if operation.of_type("String")]
    return "\n".join([f"# {NOTICE}", *calls]) + "\n"
