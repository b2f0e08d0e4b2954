"""The limit and the argument that several quantum problems share."""

import numbers

from ..._errors import BadArgumentError

# The rows of a dense symmetric eigenproblem. This many take 130 MB and some seconds, in which Ctrl-C has to wait.
MAX_DENSE = 4000


def parity_offset(parity: object) -> int:
    """0 for even functions and 1 for odd ones."""
    if isinstance(parity, bool) or not isinstance(parity, numbers.Integral) or parity not in (1, -1):
        raise BadArgumentError("parity must be 1 or -1")
    return 0 if parity == 1 else 1
