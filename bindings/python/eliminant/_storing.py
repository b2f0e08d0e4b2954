"""Values in files."""

import os
from typing import Any, Unpack

from . import _native
from ._calls import finished
from ._options import Options, current
from ._scope import Scope, settled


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
