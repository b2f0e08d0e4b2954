"""The commands of Maple that the package and its tests use, in the forms that they use."""

import os
import re
from collections import ChainMap
from fractions import Fraction
from typing import Any

from .evaluate import SESSION, evaluate, holds, member_name
from .syntax import parse
from .values import (
    HARDWARE,
    IMAGINARY_UNIT,
    NULL,
    ONE,
    Compound,
    MapleError,
    Module,
    Name,
    Ratio,
    Rtable,
    Table,
    arithmetic,
    atoms,
    build,
    gather,
    is_a,
    ratio,
    referent,
    replace,
    simplest,
    symbol,
    text,
    truth,
)


def is_name(value: Any) -> bool:
    return isinstance(value, Name) or is_a(value, "index")


def is_root_of(value: Any) -> bool:
    return is_a(value, "call") and value.parts[0] is symbol("RootOf")


def is_rational_function(value: Any, numbers: str = "rational") -> bool:
    def is_atom(part: Any) -> bool:
        is_number = is_root_of(part) or is_a(part, "radical") or part == IMAGINARY_UNIT
        return is_name(part) or (is_number and numbers == "radalgnum")

    algebraic = isinstance(value, int | Fraction | Ratio) or is_atom(value)
    return algebraic and all(map(is_atom, atoms(ratio(value).top | ratio(value).bottom)))


def has_type(value: Any, type_: Any) -> bool:
    if is_a(type_, "set"):
        return any(has_type(value, one) for one in type_.parts)
    if is_a(type_, "list"):
        return (
            is_a(value, "list")
            and len(value.parts) == len(type_.parts)
            and all(map(has_type, value.parts, type_.parts))
        )
    head, *inner = type_.parts if is_a(type_, "call") else [type_]
    match head.spelling:
        case "list" | "set" | "Matrix" | "Vector" as kind:
            return is_a(value, kind) and all(has_type(item, one) for one in inner for item in value.parts)
        case "module":
            return isinstance(referent(value), Module) and all(n.spelling in referent(value).exports for n in inner)
        case "ratpoly":
            return is_rational_function(value, inner[0].spelling)
        case "polynom":
            is_polynomial = is_rational_function(value) and ratio(value).bottom == ONE
            return is_polynomial and (inner[0].spelling == "rational" or all(c % 1 == 0 for _, c in ratio(value).top))
    return {
        "equation": is_a(value, "="),
        "function": is_a(value, "call"),
        "integer": isinstance(value, int),
        "name": is_name(value),
        "radical": is_a(value, "radical"),
        "RootOf": is_root_of(value),
        "string": isinstance(value, str),
        "symbol": isinstance(value, Name),
        "truefalse": value in (truth(True), truth(False)),
    }[head.spelling]


def indets(value: Any, type_: Any) -> Compound:
    found: list[Any] = []

    def note(part: Any) -> Any:
        if is_a(part, "call"):
            found.extend(indets(build("list", part.parts[1:]), type_).parts)
        if has_type(part, type_):
            found.append(part)
        return part if is_name(part) or is_a(part, "call") else None

    replace(value, note)
    return build("set", found)


def has(value: Any, wanted: Compound) -> Name:
    parts: list[Any] = []
    replace(value, parts.append)
    return truth(any(part in (wanted.parts if is_a(wanted, "list", "set") else [wanted]) for part in parts))


def operands(value: Any) -> tuple[Any, ...]:
    if not isinstance(value, Compound):
        raise NotImplementedError(f"the operands of {text(value)}")
    return value.parts[is_a(value, "call", "index") :]


def op(*arguments: Any) -> Any:
    *position, value = arguments
    if position == [0]:
        return value.parts[0]
    if position and position[0] > len(operands(value)):
        raise MapleError("improper op or subscript selector")
    return operands(value)[position[0] - 1] if position else gather(operands(value))


def member(item: Any, container: Compound, position: Name | None = None) -> Name:
    if position and item in container.parts:
        position.value = container.parts.index(item) + 1
    return truth(item in container.parts)


def plain(value: Any) -> str:
    return value if isinstance(value, str) else value.spelling if isinstance(value, Name) else text(value)


def convert(value: Any, form: Name) -> Any:
    return {"string": plain(value), "symbol": symbol(plain(value)), "local": Name(plain(value), True)}[form.spelling]


def sprintf(template: str, *values: Any) -> str:
    rest = list(values)
    return re.sub("%([asd])", lambda match: (text if match[1] == "a" else plain)(rest.pop(0)), template)


def array(bounds: Compound, *rest: Compound) -> Rtable:
    *initial, datatype = rest
    cells = (HARDWARE[datatype.parts[1].parts[1]] * bounds.parts[1])(*(initial[0].parts if initial else ()))
    return Rtable("Array", (bounds.parts[1],), cells)


def matrix(*arguments: Any) -> Rtable:
    if len(arguments) == 1:
        rows = arguments[0].parts
        return Rtable("Matrix", (len(rows), len(rows[0].parts)), [cell for row in rows for cell in row.parts])
    height, width, entry = arguments
    return Rtable("Matrix", (height, width), [entry(i + 1, j + 1) for i in range(height) for j in range(width)])


def record(*fields: Compound) -> Module:
    return Module(
        {name.spelling: Name(name.spelling, True, value) for name, value in (field.parts for field in fields)}
    )


def from_byte_array(buffer: Rtable) -> str:
    assert all(buffer.cells), "a Maple string cannot hold a NUL"
    return bytes(buffer.cells).decode()


def interface(setting: Compound) -> int:
    assert setting.parts[0] is symbol("errorbreak")
    before, SESSION.errorbreak = SESSION.errorbreak, setting.parts[1]
    return before


def bind(package_name: Name) -> Compound:
    SESSION.bound |= referent(package_name).exports
    return build("list", referent(package_name).exports.values())


def unprotect(target: Any) -> tuple[()]:
    (member_name(*target.parts) if is_a(target, "member") else target).is_protected = False
    return NULL


def filtered(keep: bool) -> Any:
    return lambda test, items, *rest: build(
        items.kind, (i for i in items.parts if holds(referent(test)(i, *rest)) == keep)
    )


def package(**members: Any) -> Module:
    return Module({spelling: Name(spelling, True, value) for spelling, value in members.items()})


def append_to_file(name: str, text: str) -> int:
    with open(name, "a") as file:
        return file.write(text)


def remove_file(name: str) -> tuple[()]:
    os.remove(name)
    return NULL


COMMANDS = {
    "NULL": NULL,
    "Array": array,
    "Matrix": matrix,
    "Record": record,
    "Vector": lambda items: Rtable("Vector", (len(items.parts),), list(items.parts)),
    "abs": abs,
    "cat": lambda *pieces: "".join(map(plain, pieces)),
    "convert": convert,
    "denom": lambda value: simplest(ratio(value).bottom, ONE),
    "entries": lambda table, _: gather(referent(table).entries.values()),
    "evalb": lambda value: truth(holds(value)),
    "evalf": float,
    "fclose": lambda _: NULL,
    "fprintf": append_to_file,
    "fremove": remove_file,
    "getenv": lambda name: os.environ.get(name, NULL),
    "has": has,
    "indets": indets,
    "indices": lambda table, _: gather(referent(table).entries),
    "interface": interface,
    "iquo": lambda a, b: a // b,
    "irem": lambda a, b: a % b,
    "length": len,
    "lhs": lambda equation: op(1, equation),
    "map": lambda function, items, *rest: build(items.kind, [referent(function)(i, *rest) for i in items.parts]),
    "member": member,
    "nops": lambda value: len(operands(value)),
    "normal": lambda value: value,
    "numelems": lambda table: len(referent(table).entries),
    "op": op,
    "ormap": lambda test, items, *rest: truth(any(holds(referent(test)(i, *rest)) for i in items.parts)),
    "parse": lambda source: evaluate(parse(source)[0][1], ChainMap(), quoted=True),
    "printf": lambda *arguments: print(sprintf(*arguments), end="") or NULL,
    "remove": filtered(False),
    "rhs": lambda equation: op(2, equation),
    "root": lambda value, index: arithmetic("^", value, Fraction(1, index)),
    "searchtext": lambda pattern, subject: subject.lower().find(pattern.lower()) + 1,
    "select": filtered(True),
    "sprintf": sprintf,
    "sqrt": lambda value: arithmetic("^", value, Fraction(1, 2)),
    "subs": lambda pairs, value: replace(value, dict(pair.parts for pair in pairs.parts).get),
    "table": Table,
    "type": lambda value, type_: truth(has_type(value, type_)),
    "unprotect": unprotect,
    "upperbound": lambda rtable, axis: rtable.sizes[axis - 1],
    "with": bind,
    "FileTools": package(Exists=lambda path: truth(os.path.exists(path))),
    "StringTools": package(
        FormatMessage=lambda *message: str(MapleError(*message)),
        FromByteArray=from_byte_array,
        Join=lambda pieces, between: between.join(pieces.parts),
        RegMatch=lambda pattern, subject: truth(re.search(pattern, subject)),
        RegSubs=lambda rule, subject: re.sub(rule.parts[0], rule.parts[1], subject),
        Split=lambda subject, between: build("list", subject.split(between)),
    ),
}
