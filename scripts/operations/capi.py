"""The C function of each declaration, and its place in the header."""

import re

from bindings.generator.operations import ENCLOSURES, HANDLES, Argument, Operation, Type

from . import rust

IMPORTS = """use super::call::compute;
use super::handle::{IntoHandle, Object, get, get_integer, get_list, peek, record};
use super::spares::{small_call, written};
use super::status::ELIM_OK;
use super::raw::{self, Out};
use super::roots::Numbers;
use super::state::ContextHandle;
use crate::*;
use std::ffi::c_char;
"""

# How an argument of each type is read.
READERS = {
    "Poly": 'get::<Poly>({0}, "{0}")?',
    "[Poly]": 'get_list::<Poly>({0}, "{0}")?',
    "Matrix": 'get::<Matrix>({0}, "{0}")?',
    "Ring": 'get::<Ring>({0}, "{0}")?',
    "BigInt": 'get_integer({0}, "{0}")?',
    "Variable": 'raw::natural::<usize>({0}, "{0}")?',
    "[Variable]": 'unsafe {{ raw::naturals::<usize>({0}, count, "{0}") }}?',
    "u64": 'raw::natural::<u64>({0}, "{0}")?',
    "usize": 'raw::natural::<usize>({0}, "{0}")?',
    "bool": "{0} != 0",
    "String": 'unsafe {{ raw::text({0}, "{0}") }}?',
}
PARAMETERS = dict.fromkeys(HANDLES, "Option<&Object>")
PARAMETERS |= {"[Variable]": "*const i64, count: i64", "String": "*const c_char"}
RUST_TYPES = {"Index": "usize", "Variable": "usize"}


def reading(argument: Argument) -> str:
    if argument.type not in READERS:
        return ""
    reader = READERS[argument.type].format(argument.name)
    return "// SAFETY: the caller's promise.\n" * reader.startswith("unsafe") + f"let {argument.name} = {reader};\n"


def handle(type_: Type, value: str) -> str:
    """The conversion of a value. It names each plain type, so the compiler checks the signature against the call."""
    if type_.item and rust.is_plain(type_.item):
        return f"Vec::<{RUST_TYPES.get(type_.item.name, type_.item.name)}>::into_handle({value})"
    if type_.item:
        return rust.mapped(value, handle(type_.item, "item")) + ".into_handle()"
    if type_.parts:
        parts = (f"{part.name}: {handle(part.type, f'{value}.{part.field}')}" for part in type_.parts)
        return "record!(" + ",\n                ".join(parts) + ").into_handle()"
    if type_.name in ENCLOSURES:
        return f"numbers.{'real' if type_.name == 'Interval' else 'complex'}(&{value})?.into_handle()"
    return f"{RUST_TYPES.get(type_.name, type_.name)}::into_handle({value})"


def numbers(operation: Operation) -> str:
    if not operation.result.holds(*ENCLOSURES):
        return ""
    carriers = operation.of_type("Ring", "Poly", "Matrix")
    if not carriers:
        # The ends of the intervals are then constants of Q without variables.
        rationals = "Ring::new(crate::Coefficients::Rationals, &[] as &[&str], crate::Order::default())?"
        return f"let rationals = {rationals};\nlet numbers = Numbers {{ ring: &rationals, digits, cx }};\n"
    carrier = carriers[0]
    ring = "&ring" if carrier.type == "Ring" else f"{carrier.name}.ring()"
    return f"let numbers = Numbers {{ ring: {ring}, digits, cx }};\n"


def small_call(operation: Operation) -> str:
    """The try of the direct route, which borrows the operands and needs no frame."""
    if not operation.direct:
        return ""
    operands = operation.of_type("Poly", "Matrix")
    readings = [f"let {one.name} = peek::<{one.type}>({one.name})?;" for one in operands]
    readings += [f"let {one.name} = usize::try_from({one.name}).ok()?;" for one in operation.of_type("Variable")]
    if operation.result.name == "Poly":
        context, result = "cx", f"written(cx, {operands[0].name}.ring(), |target| {operation.direct})"
    else:
        context, result = "_", f"let result = {operation.direct}?;\nSome({handle(operation.result, 'result')})"
    closure = f"let directly = |{context}: &Context| {{\n" + "\n".join([*readings, result]) + "\n};\n"
    return f"{closure}if small_call(context, {operation.output}, directly) {{\nreturn ELIM_OK;\n}}\n"


def function(operation: Operation) -> str:
    parameters = "".join(f"{one.name}: {PARAMETERS.get(one.type, 'i64')}, " for one in operation.arguments)
    readings = "".join(map(reading, operation.arguments))
    job = rust.closure(rust.computation(operation, numbers(operation), handle(operation.result, "result")))
    return f"""{rust.comment(operation.doc)}#[unsafe(no_mangle)]
pub {"unsafe " * ("unsafe {" in readings)}extern "C" fn elim_{operation.name}(
    context: Option<&ContextHandle>, {parameters}{operation.output}: Out<*mut Object>) -> i32 {{
    {small_call(operation)}compute(context, {operation.output}, || {{
{readings}Ok(move {job})
    }})
}}
"""


def module(operations: list[Operation]) -> str:
    return rust.formatted("\n".join([IMPORTS, *map(function, operations)]))


def arranged(header: str, operations: list[Operation]) -> str:
    """Moves each declared function behind the one that it `follows`: by default, the one above it in its file."""
    blocks = header.split("\n\n")

    def position(name: str) -> int:
        for place, block in enumerate(blocks):
            if re.search(rf"(?m)^\w+ elim_{name}\(", block):
                return place
        raise SystemExit(f"an operation follows elim_{name}, which does not exist")

    latest: dict[str, str] = {}
    for operation in operations:
        if leader := operation.follows or latest.get(operation.file):
            block = blocks.pop(position(operation.name))
            blocks.insert(position(leader) + 1, block)
        latest[operation.file] = operation.name
    return "\n\n".join(blocks)
