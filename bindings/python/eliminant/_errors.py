"""An exception for each status of the library."""

from . import _constants as status


class Error(Exception):
    """A failure of the library. The message names its cause, and all values stay valid."""


class BadArgumentError(Error, ValueError):
    """An argument has the wrong kind, is out of range, or is of another ring."""


class ParseError(Error, ValueError):
    """Text or stored data could not be read."""


class UndefinedError(Error, ArithmeticError):
    """The result does not exist, as for a division by zero."""


class UnsupportedError(Error, NotImplementedError):
    """The operation, or the forced algorithm, does not cover this input."""


class LimitError(Error):
    """The timeout, the memory budget or a size limit was reached."""


class CancelledError(Error):
    """The call was cancelled."""


class InternalError(Error, RuntimeError):
    """A fault in the library."""


BY_STATUS: dict[int, type[Error]] = {
    status.BAD_ARGUMENT: BadArgumentError,
    status.PARSE_ERROR: ParseError,
    status.UNDEFINED: UndefinedError,
    status.UNSUPPORTED: UnsupportedError,
    status.LIMIT: LimitError,
    status.CANCELLED: CancelledError,
    status.INTERNAL_ERROR: InternalError,
}
