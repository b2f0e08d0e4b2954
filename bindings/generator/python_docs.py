"""The docstrings for Python: the comments of the C header in Python's words, and examples that run as tests."""

import json
import re
import textwrap
from collections.abc import Callable
from typing import Any

from .julia_docs import FAILURES, VARIABLES, Rules, algorithms, failure, reword
from .operations import ENCLOSURES, Argument, Operation, Type, source
from .surface import Api, Function, fit

WIDTH = 120
# Docstrings leave room for the margin of a constructor, which is indented once it is written.
PROSE_WIDTH = WIDTH - 4

VALUES: Rules = [
    (r"elim_ring_new", "Ring"),
    (r"an integer constant of any ring over Z or Q", "an integer"),
    (r"integer constants of any ring over Z or Q", "integers"),
    (r"`count` (?=integer)", ""),
    (r"rational constant", "rational number"),
    (r"if the context certifies", "with `certify=True`"),
    (r", between commas", ", in a list or between commas"),
]
RING_KEYWORDS = {"coefficients": "over", "parameters": "params", "variables": "variables", "order": "order"}


def literal(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]" if value else "()"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)


def indented(code: str) -> str:
    return textwrap.indent(code, "    ")


def quoted(text: str, indent: str, example: str = "") -> str:
    """A docstring, from a text with a paragraph a line."""
    wrapper = textwrap.TextWrapper(PROSE_WIDTH - 3, indent, indent, break_long_words=False, break_on_hyphens=False)
    paragraphs = [wrapper.fill(paragraph) for paragraph in ('"""' + text.replace("\\", "\\\\")).split("\n")]
    paragraphs += [textwrap.indent(example.strip().replace("\\", "\\\\"), indent)] if example else []
    body = "\n\n".join(paragraphs)
    return body + (f'\n{indent}"""' if "\n" in body or body.endswith('"') else '"""')


def docstring(api: Api, function: Function, name: Callable[[Function], str], example: str, indent: str) -> str:
    text = api.explain(function, name, failure)
    text = reword(text, VARIABLES * ("variable" in function.parts.values()) + VALUES + FAILURES)
    text = re.sub(r"Algorithms([^:.]*): ([\w, -]+)\.", algorithms, text)
    return quoted(text.replace("Throws", "Raises").replace("throw", "raise"), indent, example)


def shown(type_: Type, value: Any) -> str:
    """The `repr` of the result of an example."""
    if type_.item:
        return f"[{', '.join(shown(type_.item, item) for item in value)}]"
    if type_.parts:
        return f"Record({', '.join(f'{part.name}={shown(part.type, value[part.name])}' for part in type_.parts)})"
    if type_.name in ("Matrix", "Basis"):
        return f"{type_.name}({source(value)})"
    if type_.name == "Ring":
        return "Ring(...)"
    return str(value) if type_.name in ("Poly", "Variable", "BigInt", *ENCLOSURES) else repr(value)


def passed(argument: Argument, value: Any) -> str:
    texts = {"BigInt": str(value).replace("^", "**"), "Matrix": literal(source(value)), "Ring": "R"}
    text = texts.get(argument.type) or literal(value)
    return text if argument.default is None else f"{argument.name}={text}"


def needs_ring(operation: Operation) -> bool:
    """Whether neither its operands nor a default variable give the ring that it takes."""
    has_source_of_ring = operation.of_type("Poly", "[Poly]", "Matrix") or "variable" in operation.command
    return operation.arguments[0].type == "Ring" and not has_source_of_ring


def declared_example(operation: Operation, name: str, is_method: bool = False) -> str:
    """The example of a declaration as a doctest."""
    given = [argument for argument in operation.arguments if argument.name in operation.example]
    given += [argument for argument in operation.of_type("Ring") if argument is not operation.arguments[0]]
    given.sort(key=operation.arguments.index)
    given.sort(key=lambda argument: argument.default is not None)
    arguments = [passed(argument, operation.example.get(argument.name)) for argument in given]
    lines = []
    if is_method:
        coefficients, parameters, variables, order = operation.example_ring()
        settings = [f'over="{coefficients}"'] * (coefficients != "Q") + [f'params="{parameters}"'] * bool(parameters)
        settings += [f'order="{order}"'] * ("order" in operation.example)
        lines.append(f">>> R = el.Ring({', '.join([literal(variables), *settings])})")
        forms = {"Poly": "R({})", "Matrix": "el.Matrix({}, ring=R)"}
        receiver = (
            forms[operation.arguments[0].type].format(arguments.pop(0)) if operation.arguments[0].type in forms else "R"
        )
    elif needs_ring(operation):
        # Nothing tells the ring, so it is the first argument.
        arguments.insert(0, literal(operation.example_ring()[2]))
        receiver = "el"
    else:
        keys = [key for key in RING_KEYWORDS if key in operation.example]
        arguments += [f"{RING_KEYWORDS[key]}={literal(operation.example[key])}" for key in keys]
        receiver = "el"
    lines.append(fit(f">>> {receiver}.{name}(", arguments, ")", "...     ", PROSE_WIDTH - 8))
    result = shown(operation.result, operation.example["result"])
    return "\n".join([*lines, *textwrap.wrap(result, PROSE_WIDTH - 8, break_long_words=False, break_on_hyphens=False)])
