"""Prints a call of every function that takes a context, whose arguments arguments.c chooses by their types and names.

Each comes with the kind of result that the bindings expect of it, or 0.
"""

from pathlib import Path

from bindings.generator import header, surface

CHOOSERS = {
    "const elim_handle *": "handle",
    "elim_handle *const *": "handles",
    "elim_handle **": "handle_output",
    "const char *": "string",
}


def chooser(type_: str) -> str:
    return CHOOSERS.get(type_, "number" if "*" not in type_ else "array" if "const" in type_ else "output")


def main() -> None:
    api = surface.derive(header.parse((Path(__file__).parent / "../include/eliminant.h").read_text()))
    kinds = {function.symbol: function.returns for function in api.functions}
    for prototype in api.header.prototypes:
        if [parameter.type for parameter in prototype.parameters[:1]] == ["const elim_context *"]:
            kind = kinds.get(prototype.name)
            expected = f"ELIM_KIND_{kind.replace('polys', 'list').upper()}" if kind else "0"
            rest = "".join(f', {chooser(parameter.type)}("{parameter.name}")' for parameter in prototype.parameters[1:])
            print(f"CALL({prototype.name}, {expected}, (context{rest}))")


main()
