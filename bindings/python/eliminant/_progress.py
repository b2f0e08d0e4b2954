"""Shows the progress of a long call on a terminal or in a notebook, and leaves no trace of it."""

import shutil
import sys
import time
from collections.abc import Callable
from typing import Any

from ._options import Progress, Settings

# In seconds. Work that ends sooner shows no progress.
QUIET = 0.7
REFRESH = 0.1


class Watcher:
    """What the extension module tells about a call, between its time slices and at its end."""

    def __init__(self, update: Progress, close: Callable[[], object] = lambda: None) -> None:
        self.update = update
        self.close = close


class Line:
    """One line of text, which `show` replaces."""

    def __init__(self, show: Callable[[str], None]) -> None:
        self.show = show
        self.start = time.monotonic()
        self.due = self.start + QUIET
        self.is_shown = False

    def update(self, stage: str, done: int, total: int) -> None:
        now = time.monotonic()
        if now >= self.due:
            count = f" {done}/{total}" if total else f" {done}" if done else ""
            self.show(f"{stage or 'computing'}{count}, {now - self.start:.0f} s")
            self.due = now + REFRESH
            self.is_shown = True

    def close(self) -> None:
        if self.is_shown:
            self.show("")


def terminal() -> Callable[[str], None]:
    shown = 0

    def show(text: str) -> None:
        nonlocal shown
        # A line that wraps could not be overwritten. Spaces erase on every console, as escape sequences do not.
        text = text[: shutil.get_terminal_size().columns - 1]
        print(f"\r{text:<{shown}}\r", end="", file=sys.stderr, flush=True)
        shown = len(text)

    return show


def notebook() -> Callable[[str], None]:
    area: Any = None

    def show(text: str) -> None:
        nonlocal area
        content = {"text/plain": text}
        if area is None:
            area = sys.modules["IPython"].display.display(content, raw=True, display_id=True)
        else:
            area.update(content, raw=True)

    return show


def is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def watch(settings: Settings) -> Watcher | None:
    wanted = settings.progress
    if callable(wanted):
        return Watcher(wanted)
    if wanted is False:
        return None
    if is_in_notebook():
        line = Line(notebook())
    elif sys.stderr is not None and (wanted or sys.stderr.isatty()):
        line = Line(terminal())
    else:
        return None
    return Watcher(line.update, line.close)
