"""The raw declarations for Julia, the types of the opaque kinds, and a method for each regular C function."""

import re
from pathlib import Path

from .header import Prototype
from .julia_docs import description
from .surface import NOTICE, Api, Argument, Function, escape, fit, wrap

RESERVED = """baremodule begin break catch const continue do else elseif end export false finally for function global if
import in isa let local macro module native options quote return struct true try using where while"""
KEYWORDS = frozenset(RESERVED.split())

SCALARS = {"int32_t": "Int32", "int64_t": "Int64", "double": "Float64", "char": "UInt8", "void": "Cvoid"}
SCALARS |= {"uint8_t": "UInt8", "elim_black_box": "Ptr{Cvoid}"}
RECEIVERS = {"ring": "Ring", "poly": "Poly", "matrix": "Matrix{Poly}"}


def c_type(type_: str) -> str:
    if type_ == "const char *":
        return "Cstring"
    base = type_.replace("const", "").replace("*", "").strip()
    return "Ptr{" * type_.count("*") + SCALARS.get(base, "Cvoid") + "}" * type_.count("*")


def declaration(prototype: Prototype) -> str:
    parameters = [f"{escape(p.name, KEYWORDS)}::{c_type(p.type)}" for p in prototype.parameters]
    return fit(f"@declare {prototype.name}(", parameters, f")::{c_type(prototype.returns)}", "    ")


def name_of(api: Api, function: Function) -> str:
    return api.opaque_kinds()[function.constructs] if function.constructs else escape(function.name, KEYWORDS)


def receiver_type(api: Api, function: Function) -> str | None:
    return RECEIVERS.get(function.receiver or "") or api.opaque_kinds().get(function.receiver or "")


def positional(api: Api, function: Function, infer_ring: bool) -> str:
    def declare(argument: Argument) -> str:
        type_ = "Ring" if argument.role == "ring" else None
        if argument is function.arguments[0] and function.receiver:
            type_ = receiver_type(api, function)
        return escape(argument.name, KEYWORDS) + (f"::{type_}" if type_ else "")

    return ", ".join(map(declare, function.required()[infer_ring:]))


def method(api: Api, function: Function, infer_ring: bool) -> str:
    keywords = [f"{escape(argument.name, KEYWORDS)} = {argument.literal('[]')}" for argument in function.optional()]
    passed = [f":{argument.role} => {escape(argument.name, KEYWORDS)}" for argument in function.arguments]
    if infer_ring:
        passed[0] = ":ring => nothing"
    settings = [f"output = :{function.output}"] * (function.output != "value")
    if function.parts:
        settings.append("parts = (" + " ".join(f"{part} = :{role}," for part, role in function.parts.items()) + ")")
    start = f"{name_of(api, function)}({positional(api, function, infer_ring)}; "
    head = fit(start, [*keywords, "options..."], ") =\n", "        ")
    return head + fit("    native(", [f"C.{function.symbol}", "options", *passed, *settings], ")\n", "        ")


def reference(api: Api, function: Function) -> str:
    """The name of a function, with the type that tells its method where it has several."""
    name, type_ = name_of(api, function), receiver_type(api, function)
    if type_ and sum(name_of(api, other) == name for other in api.functions) > 1:
        return f"{name}(::{type_}{', ...' * (len(function.required()) > 1)})"
    return name


def definition(api: Api, function: Function) -> str:
    name, forms = name_of(api, function), [False, True] if function.infers_ring() else [False]
    keywords = ", ".join(f"{argument.name} = {argument.literal('[]')}" for argument in function.optional())
    doc = "".join(
        f"    {name}({positional(api, function, infer)}{'; ' * bool(keywords)}{keywords})\n" for infer in forms
    )
    doc += "\n" + wrap(description(api, function, lambda other: reference(api, other)))
    doc = doc.replace("\\", "\\\\").replace("$", "\\$").replace('"""', '\\"""')
    methods = "".join(method(api, function, infer) for infer in forms)
    # The transpose of a view or of a structured matrix stays Julia's own.
    if function.receiver == "matrix" and name != "transpose":
        methods += f"@any_matrix {name}\n"
    return f'"""\n{doc}\n"""\n' + methods + operator(api, function)


def operator(api: Api, function: Function) -> str:
    type_ = api.opaque_kinds().get(function.receiver or "")
    second, names = (f", b::{type_}", "a, b") if len(function.arguments) == 2 else ("", "a")
    return (
        f"Base.:({function.operator()})(a::{type_}{second}) = {function.name}({names})\n" if function.operator() else ""
    )


def check_names(api: Api, sources: Path) -> None:
    """A wrapper must not become a method of a private function of the hand-written code."""
    code = "".join(path.read_text() for path in sources.glob("*.jl") if path.name != "functions.jl")
    private = set(re.findall(r"(?m)^(?:function )?(\w+)\(", re.sub(r'(?s)""".*?"""', "", code)))
    private -= set(re.findall(r"\w+", " ".join(re.findall(r"(?m)^export (.*)", code))))
    for function in api.functions:
        if function.name in private:
            raise SystemExit(f"Julia's name of {function.symbol} is taken: give it another in conventions.toml")


def files(api: Api, bindings: Path) -> dict[str, str]:
    check_names(api, bindings / "julia/src")
    constants = [f"const {constant.name} = Int32({constant.value})" for constant in api.header.constants]
    raw = [f"# {NOTICE}", "", *constants, "", *map(declaration, api.header.prototypes), ""]
    kinds = api.header.kinds()
    types = [
        f'"""\n{wrap(kinds[kind].doc)}\n"""\n@opaque {name} C.{kinds[kind].name}\n'
        for kind, name in api.opaque_kinds().items()
    ]
    names = sorted({f":{name_of(api, function)}" for function in api.functions if not function.constructs})
    pieces = [
        f"# {NOTICE}\n",
        *types,
        fit("publish(", names, ")\n", "    "),
        *(definition(api, function) for function in api.functions),
    ]
    return {"julia/src/declarations.jl": "\n".join(raw), "julia/src/functions.jl": "\n".join(pieces)}
