"""One call of a C function: its arguments convert by their roles, and its result by its kind."""

from __future__ import annotations

import operator
from array import array
from collections.abc import Iterator, Mapping
from typing import Any

from . import _native
from ._errors import BadArgumentError
from ._options import Settings, current
from ._records import Record, record_of
from ._scope import Scope, is_collection, leaves, names_of, settled, split, text_of
from ._value import CLASSES, Derived

# The roles that say nothing about the ring.
PLAIN = frozenset(["text", "names", "integer", "flag", "variable", "variables", "integers", "indices", "integer_list"])
# An origin keeps its arguments alive, so a long history is forgotten.
MAX_HISTORY = 64
WORD = range(-(2**63), 2**63)


def word(value: Any) -> int:
    try:
        integer = operator.index(value)
    except TypeError:
        raise BadArgumentError(f"expected an integer, and not {value!r}") from None
    if integer not in WORD:
        raise BadArgumentError("an integer argument must fit 64 bits")
    return integer


def nested_words(value: Any) -> Any:
    return [nested_words(item) for item in value] if is_collection(value) else word(value)


def number(value: Any) -> Any:
    """A constant over Z or Q, whatever the ring of the call."""
    return Scope([("poly", value)], {}, over_field=False).poly(value)


def lowered(scope: Scope, role: str, value: Any, operands: list[Any], settings: Settings | None) -> Iterator[Any]:
    """What an argument gives to C."""
    ring = scope.ring
    if role in ("poly", "polys", "matrix", "values"):
        yield getattr(scope, role)(value)
    elif role == "variable":
        yield ring._only_variable(operands) if value is None else ring._index(value)
    elif role in ("variables", "integers", "indices"):
        items = ring._indices(value) if role == "variables" else map(word, value if is_collection(value) else [value])
        words = array("q", items)
        yield from (words, len(words))
    elif role == "ring":
        if not isinstance(value, CLASSES["Ring"] | None):
            raise BadArgumentError(f"expected a ring, and not a {type(value).__name__}")
        yield ring if value is None else value
    elif role == "basis" and not isinstance(value, CLASSES["Basis"]):
        yield _native.call("basis_new", settings, ring, ring, scope.polys(value))
    elif role == "laurent":
        yield CLASSES["Laurent"](value, ring=ring)
    elif role in CONVERTERS:
        yield CONVERTERS[role](value)
    elif isinstance(value, _native.Handle):
        yield value
    else:
        raise BadArgumentError(f"expected a {role}, and not a {type(value).__name__}")


CONVERTERS: dict[str, Any] = {
    "text": text_of,
    "names": names_of,
    "integer": word,
    "flag": bool,
    "number": number,
    "integer_list": nested_words,
}


def finished(value: Any, scope: Scope, parts: Mapping[str, str], role: str | None) -> Any:
    """A result in which dictionaries have become records, and parts with a role variables or fractions."""
    if isinstance(value, dict):
        return record_of({name: finished(part, scope, parts, parts.get(name)) for name, part in value.items()})
    if isinstance(value, list):
        return [finished(item, scope, parts, role) for item in value]
    if role == "variable" and isinstance(value, int):
        return scope.ring.gens[value]
    return value._number() if role == "number" and isinstance(value, CLASSES["Poly"]) else value


def derived(value: Any) -> Iterator[Derived]:
    if isinstance(value, Derived):
        yield value
    elif isinstance(value, list | dict | Record):
        for item in value if isinstance(value, list) else dict(value).values():
            yield from derived(item)


def repeat(name: str, arguments: list[Any], settings: Settings, ring: Any, position: int) -> Derived:
    """A value from the call that made it. Pickles name this function, so it keeps its name and its place."""
    return list(derived(remembered(name, arguments, settings, ring)))[position]


def remembered(name: str, arguments: list[Any], settings: Settings | None, ring: Any) -> Any:
    """The result of a call, in which each value that could not be pickled otherwise knows that call."""
    result = _native.call(name, settings, ring, *arguments)
    for position, value in enumerate(derived(result)):
        history = 1 + max((vars(one).get("_history", 0) for one in derived(arguments)), default=0)
        vars(value)["_history"] = history
        if history <= MAX_HISTORY:
            given = settings or current()
            kept = Settings(seed=given.seed, certify=given.certify, algorithm=given.algorithm)
            value._origin = (repeat, (name, arguments, kept, ring, position))
    return result


def call(
    name: str,
    options: Mapping[str, Any],
    *arguments: tuple[str, Any],
    parts: Mapping[str, str] | None = None,
    over_field: bool = False,
    variable: str | None = None,
) -> Any:
    """Each argument is its role and its value. `parts` has the roles of the result's parts, or of the `result`.

    `variable` is that of the ring, unless the options name others.
    """
    keywords, others = split(options) if options else ({}, None)
    if variable and not keywords.keys() & {"ring", "variables"}:
        keywords = {**keywords, "variables": variable}
    settings = current().changed(others) if others else None
    given = [(role, value if role in PLAIN else prepared(role, value)) for role, value in arguments]
    operands = [(role, value) for role, value in given if role not in PLAIN and role != "number" and value is not None]
    scope = Scope(operands, keywords, over_field)
    passed: list[Any] = []
    for role, value in given:
        # What has been lowered so far tells which variables occur.
        passed.extend(list(lowered(scope, role, value, list(leaves(passed)) if value is None else [], settings)))
    result = remembered(name, passed, settings, scope.ring)
    return finished(result, scope, parts or {}, parts and parts.get("result") or None)


def prepared(role: str, value: Any) -> Any:
    return CLASSES["Ring"](value) if role == "ring" and isinstance(value, str) else settled(value)
