"""The images of a job: which primes it takes, where they are computed, and where they are kept."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from .._errors import BadArgumentError, ParseError
from .._options import current, options
from .._ring import Ring
from .._storing import load, save
from .._value import to_bytes

try:
    import distributed
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "eliminant.distributed needs Dask: install eliminant[distributed]", name=error.name
    ) from error

Folder = str | os.PathLike[str]
# A function, which takes the operands of the job and then these arguments.
Task = tuple[Callable[..., Any], tuple[Any, ...]]

# The vector kernels take primes up to this length. Those that are 1 modulo a high power of two have fast transforms.
PRIME_BITS = 50
PRIME_STEP = 2**24
# A job's first prime is among this many candidates, so that no input is unlucky for the primes of every job.
STARTS = 2**22
STAGE = "images"


class Whole:
    """Hides a collection from Dask, which would search it for futures and take a tuple for a task."""

    def __init__(self, content: Any) -> None:
        self.content = content


def identity(value: Any) -> Any:
    return value


def run(operands: Whole, work: Whole) -> Any:
    (function, arguments), settings = work.content
    with options(**settings):
        return function(*operands.content, *arguments)


class Job:
    """Its name and its operands decide its primes and its folder, so that a repeated job finds its earlier images."""

    def __init__(
        self, client: Any, name: str, operands: list[Any], store: Folder | None, settings: Mapping[str, Any]
    ) -> None:
        self.client = client
        self.progress = current().changed(settings).progress
        self.settings = {"threads": 1, **settings, "progress": False}
        self.digest = hashlib.sha256(to_bytes([name, *operands])).hexdigest()[:32]
        self.folder = None if store is None else Path(store) / f"{name}-{self.digest}"
        if self.folder:
            self.folder.mkdir(parents=True, exist_ok=True)
        # As the result of a task, the operands travel once to each worker, and outlive any of them.
        self.operands = client.submit(identity, Whole(operands), key=f"eliminant-operands-{self.digest}")

    def primes(self) -> Iterator[int]:
        start = 2**PRIME_BITS + 1 - PRIME_STEP * (1 + int(self.digest, 16) % STARTS)
        for candidate in range(start, 2 ** (PRIME_BITS - 1), -PRIME_STEP):
            try:
                # Fermat's test spares most composites the library's own.
                if pow(2, candidate - 1, candidate) == 1 and Ring(mod=candidate):
                    yield candidate
            except BadArgumentError:
                continue

    def stored(self, key: str) -> Any:
        """None if the image is not there, or is damaged."""
        if self.folder is None or not (self.folder / key).exists():
            return None
        try:
            return load(self.folder / key)
        except ParseError:
            return None

    def images(self, tasks: Mapping[str, Task]) -> dict[str, Any]:
        """The result of each task, under its key."""
        images = {key: image for key in tasks if (image := self.stored(key)) is not None}
        keys = {}
        try:
            for key, task in tasks.items():
                if key not in images:
                    keys[self.client.submit(run, self.operands, Whole((task, self.settings)), pure=False)] = key
            for future in distributed.as_completed(list(keys), loop=self.client.loop):
                key = keys[future]
                images[key] = future.result()
                if self.folder:
                    save(images[key], self.folder / key)
                # Once it is released, the loss of its worker does not make the cluster compute it again.
                del keys[future]
                future.release()
                if callable(self.progress):
                    self.progress(STAGE, len(images), len(tasks))
        finally:
            self.client.cancel(list(keys))
        return images
