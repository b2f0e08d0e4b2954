"""Values in files."""

import os
from collections.abc import Mapping
from typing import Any, Unpack

from . import _native
from ._calls import finished
from ._errors import UnsupportedError
from ._options import Options, RingOptions, current
from ._scope import Scope, coefficients_of, names_of, settled, split
from ._types import PolyLike


def save(value: Any, path: str | os.PathLike[str], **options: Unpack[Options]) -> int:
    """Writes a value to a file in the binary form, which every platform and every later release reads.

    It takes rings, polynomials, matrices, bases, chains, integers of one word, texts, and lists of those. Whatever
    happens, the file is then either the former one or the whole new one. The result is its size in bytes.

    >>> _ = el.save(el.groebner("x^2 + y^2 - 1, x - y"), folder / "basis")
    >>> el.load(folder / "basis")
    Basis([x - y, y^2 - 1/2])
    """
    return int(_native.call("save", current().changed(options), None, settled(value), os.fsencode(path)))


def load(path: str | os.PathLike[str], **options: Unpack[Options]) -> Any:
    """Reads a file that `save`, another binding or the command's `--save` has written.

    The command saves a record of its `result`, and of its `basis` where it has one.
    Raises a `ParseError` if it is cut short, altered, or from a newer release.
    """
    value = _native.call("load", current().changed(options), None, os.fsencode(path))
    return finished(value, Scope([], {}, over_field=False), {}, None)


def expand_file(
    input_path: str | os.PathLike[str],
    output_path: str | os.PathLike[str],
    values: Mapping[Any, PolyLike] | None = None,
    **options: Unpack[RingOptions],
) -> int:
    """Expands the polynomial in a text file, replaces variables by `values`, and writes the sorted terms to a file.

    It works through the disk, so both files may be larger than the memory budget. Whatever happens, the second is then
    either the former one or the whole new one. The result is the number of terms. A full disk raises a `LimitError`.

    >>> _ = (folder / "in.txt").write_text("(x + y)*(x - y)")
    >>> el.expand_file(folder / "in.txt", folder / "out.txt", {"y": "t + 1"})
    4
    >>> (folder / "out.txt").read_text().strip()
    'x^2 - t^2 - 2*t - 1'
    """
    keywords, others = split(options)
    if (ring := keywords.get("ring")) is not None:
        keywords = {"over": ring.coefficients, "params": ring.params, "variables": ring.variables, "order": ring.order}
    if keywords.get("params"):
        raise UnsupportedError("a stream has no parameters: take them as variables")
    paths = map(os.fsencode, (input_path, output_path))
    substitutions = ", ".join(f"{name} = {value}" for name, value in (values or {}).items())
    ring_texts = coefficients_of(keywords), names_of(keywords.get("variables") or ""), keywords.get("order") or ""
    return int(_native.call("expand_file", current().changed(others), None, *paths, substitutions, *ring_texts))
