"""The tables from which Python's extension module calls the C functions."""

import re

from .header import Prototype
from .surface import NOTICE, Api

# The letters of bindings/python/native/calls.c.
INPUTS = {"const elim_handle *": "h", "const char *": "t", "int64_t": "w"}
INPUTS |= dict.fromkeys(["const int64_t *", "int64_t *", "const uint8_t *", "uint8_t *", "char *"], "a")
OUTPUTS = {"elim_handle **": "H", "int64_t *": "W", "int32_t *": "F"}
# The module calls these itself, or has no use for them.
OWN = re.compile(r"elim_(context_\w+|\w+_into|list_\w+|record_\w+|integer_\w+|text_new|kind|print|reconstruct)")


def entry(prototype: Prototype) -> str:
    types = [parameter.type for parameter in prototype.parameters[1:]]
    output = OUTPUTS[types.pop()] if types[-1] in OUTPUTS else "N"
    letters = "".join(INPUTS[type_] for type_ in types)
    slots = ", ".join(f"{letter}({place})" for place, letter in enumerate(letters))
    return f'FUNCTION({prototype.name.removeprefix("elim_")}, "{letters}", {output}, {slots})'


def files(api: Api) -> dict[str, str]:
    prototypes = {one.name: one for one in api.header.prototypes}
    entries = [
        entry(prototype)
        for name, prototype in sorted(prototypes.items())
        if [one.type for one in prototype.parameters[:1]] == ["const elim_context *"] and not OWN.fullmatch(name)
    ]
    kinds = api.header.kinds().items()
    rings = [f"RING_OF({kind.name}, elim_{name}_ring)" for name, kind in kinds if f"elim_{name}_ring" in prototypes]
    return {
        "python/native/functions.inc": "\n".join([f"// {NOTICE}", *entries, ""]),
        "python/native/rings.inc": "\n".join([f"// {NOTICE}", *rings, ""]),
    }
