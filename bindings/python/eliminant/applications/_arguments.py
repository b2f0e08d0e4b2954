"""Checks of the numbers that callers give, whose errors name the argument."""

from __future__ import annotations

import operator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._errors import BadArgumentError, LimitError

Floats: TypeAlias = NDArray[np.float64]
# A few powers of a number up to this size, or down to its inverse, still fit a float.
MAX_MAGNITUDE = 1e30


def whole_number(value: Any, name: str, least: int | None, limit: int | None = None) -> int:
    """An integer below `least` is meaningless, and one beyond `limit` in size is too costly."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise BadArgumentError(f"{name} must be an integer, not a {type(value).__name__}")
    number = operator.index(value)
    if least is not None and number < least:
        raise BadArgumentError(f"{name} must be at least {least}")
    if limit is not None and abs(number) > limit:
        raise LimitError(f"{name} is limited to {limit}")
    return number


def reals(values: ArrayLike, name: str, length: int | None = None) -> Floats:
    """An array of finite floats, whose last axis has a length if one is given."""
    try:
        if isinstance(values, str | bool) or np.iscomplexobj(values):
            raise TypeError
        array = np.array(values, float)
    except (TypeError, ValueError):
        raise BadArgumentError(f"{name} must be a real number or an array of such") from None
    except OverflowError:
        raise LimitError(f"{name} is limited to the range of floats") from None
    if not np.isfinite(array).all():
        raise BadArgumentError(f"{name} must be finite")
    if length is not None and array.shape[-1:] != (length,):
        raise BadArgumentError(f"{name} must have {length} entries, but has the shape {array.shape}")
    return array


def real(value: Any, name: str) -> float:
    array = reals(value, name)
    if array.ndim:
        raise BadArgumentError(f"{name} must be one number")
    if abs(array) > MAX_MAGNITUDE:
        raise LimitError(f"{name} is limited to {MAX_MAGNITUDE:g} in size")
    return float(array)


def non_negative(value: Any, name: str) -> float:
    number = real(value, name)
    if number < 0:
        raise BadArgumentError(f"{name} must not be negative")
    return number


def positive(value: Any, name: str) -> float:
    number = real(value, name)
    if number <= 0:
        raise BadArgumentError(f"{name} must be positive")
    if number < 1 / MAX_MAGNITUDE:
        raise LimitError(f"{name} must be at least {1 / MAX_MAGNITUDE:g}")
    return number
