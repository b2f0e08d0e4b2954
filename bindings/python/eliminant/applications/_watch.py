"""The timeout and the memory budget of `eliminant.options`, for searches that run in Python."""

from __future__ import annotations

import os
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

from .._errors import LimitError
from .._options import current

# The memory in bytes that is assumed where the system does not tell it.
FALLBACK_MEMORY = 8 << 30
# Where a container sees its limit, with either version of control groups.
GROUP_LIMITS = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]


@cache
def default_budget() -> int:
    """Half of the memory of the machine, or of the container."""
    limits = []
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in GROUP_LIMITS:
        with suppress(ValueError, OSError):
            limits.append(int(Path(path).read_text()))
    return min(limits, default=FALLBACK_MEMORY) // 2


class Watch:
    """The limits of one call, from the moment at which it starts."""

    def __init__(self) -> None:
        settings = current()
        self.timeout = settings.timeout
        self.start = time.monotonic()
        self.budget = settings.memory or default_budget()

    def check(self) -> None:
        if self.timeout and time.monotonic() - self.start > self.timeout:
            raise LimitError(f"the timeout of {self.timeout:g} s was reached")

    def reserve(self, size: int, purpose: str) -> None:
        """Refuses to go on if `size` bytes, all that the call then holds, exceed the budget."""
        if size > self.budget:
            need = f"{size:,}" if size.bit_length() <= 64 else f"over 2^{size.bit_length() - 1}"
            raise LimitError(f"the memory budget of {self.budget:,} bytes is too small: {need} go to {purpose}")
