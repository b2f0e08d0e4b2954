"""Prints a call of every function that takes a context, whose arguments arguments.c chooses by their types and names.

Each comes with the kind of result that the bindings expect of it, or 0, and with the arguments of its example if it is
declared in operations/.
"""

import json
from pathlib import Path

from bindings.generator import header, operations, surface

CHOOSERS = {
    "const elim_handle *": "handle",
    "elim_handle *const *": "handles",
    "elim_handle **": "handle_output",
    "const char *": "string",
    "const uint8_t *": "stored_bytes",
    "elim_black_box": "black_box",
}
READERS = {
    "Poly": "elim_poly_parse",
    "BigInt": "elim_poly_parse",
    "[Poly]": "elim_poly_parse_list",
    "Matrix": "elim_matrix_parse",
}


def chooser(type_: str) -> str:
    return CHOOSERS.get(type_, "number" if "*" not in type_ else "array" if "const" in type_ else "output")


def example(operation: operations.Operation) -> str:
    """Statements that offer the arguments of the example."""
    description = operation.example_ring()
    statements = [f"example_ring({', '.join(map(json.dumps, description))})"]
    for argument in operation.arguments:
        value = operation.example_value(argument)
        if argument.type in READERS:
            text = ", ".join(map(str, value)) if argument.type == "[Poly]" else operations.source(value)
            statements.append(f"example_handle({READERS[argument.type]}, {json.dumps(text)})")
        elif argument.type == "String":
            statements.append(f'example_value("{argument.name}", {json.dumps(value)}, 0)')
        elif argument.type in (*operations.INTEGERS, "Variable"):
            number = description[2].split(",").index(value) if argument.type == "Variable" else value
            statements.append(f'example_value("{argument.name}", NULL, {number})')
    return "(" + ", ".join(statements) + ")"


def main() -> None:
    api = surface.derive(header.parse((Path(__file__).parent / "../include/eliminant.h").read_text()))
    kinds = {function.symbol: function.returns for function in api.functions}
    examples = {f"elim_{operation.name}": example(operation) for operation in operations.declared()}
    for prototype in api.header.prototypes:
        if [parameter.type for parameter in prototype.parameters[:1]] == ["const elim_context *"]:
            kind = kinds.get(prototype.name)
            expected = f"ELIM_KIND_{kind.replace('polys', 'list').upper()}" if kind else "0"
            rest = "".join(f', {chooser(parameter.type)}("{parameter.name}")' for parameter in prototype.parameters[1:])
            print(f"CALL({prototype.name}, {expected}, (context{rest}), {examples.get(prototype.name, '(void)0')})")


main()
