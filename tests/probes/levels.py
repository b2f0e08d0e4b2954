"""Checks that every result is the same text at every vector level, on any number of threads, and with any seed.

Usage: python3 -m tests.probes.levels LIBRARY [--quick]. A first process keeps the calls that end in time, and one more
process for each setting repeats them. A level that the processor lacks falls back to the next.
"""

import argparse
import hashlib
import json
import os
import re
import subprocess
import sys
import time
from ctypes import c_double
from typing import Any

from tests.differential.library import LIMIT, Failure, Library
from tests.probes.calls import MAKERS, Probe, algorithms
from tests.probes.large import CASES, QUICK

SETTINGS = [("ifma", 1), ("ifma", 3), ("avx2", 2), ("portable", 5)]
# What shows the value of a handle that prints as its kind alone.
OPENERS: dict[str, tuple[str | int, ...]] = {
    "<a basis>": ("basis_groebner",),
    "<a module>": ("module_groebner",),
    "<a power series>": ("series_truncate", 12),
}


def shown(library: Library, handle: Any) -> str:
    text: str = library.text(handle)
    if text in OPENERS:
        function, *arguments = OPENERS[text]
        return shown(library, library.call(function, handle, *arguments))
    if "<a " in text and text[0] in "[{":
        is_list = text[0] == "["
        keys = (
            range(library.number("list_length", handle))
            if is_list
            else library.value(library.call("record_names", handle), str)
        )
        return ",".join(shown(library, library.call("list_get" if is_list else "record_get", handle, k)) for k in keys)
    return text


def results(options: argparse.Namespace, wanted: list[str] | None) -> dict[str, tuple[str, bool]]:
    """For each call, a digest of its result or its refusal, and whether another thread took part."""
    library, found = Library(options.library), {}
    library.raw("context_set_threads", options.threads)
    choices = algorithms(library)
    for case in (case for case in (QUICK if options.quick else CASES) if re.search(options.cases, case.name)):
        library.raw("context_set_timeout", c_double(0))
        probe = Probe(library, case)
        for function, algorithm in probe.plan(choices, ""):
            name = f"{case.name}: {function} by {algorithm}"
            if not probe.can_call(function) or (wanted is not None and name not in wanted):
                continue
            is_needed = wanted is not None or (function in MAKERS and algorithm == "auto")
            library.raw("context_set_timeout", c_double(300 if is_needed else options.timeout))
            elsewhere = time.process_time() - time.thread_time()
            try:
                handle = probe.call(function, algorithm)
                text = shown(library, handle) if handle else ""
            except Failure as failure:
                if failure.status == LIMIT and wanted is None:
                    continue
                text = str(failure)
            shared = time.process_time() - time.thread_time() - elsewhere > 3e-4
            found[name] = (f"{text[:100]}.. {hashlib.sha256(text.encode()).hexdigest()[:16]}", shared)
        library.release()
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--cases", default="", help="a pattern for their names")
    parser.add_argument("--timeout", type=float, default=0.5, help="seconds for a call in the first process")
    parser.add_argument("--threads", type=int, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.threads:
        json.dump(results(options, json.load(sys.stdin)), sys.stdout)
        return
    runs: list[dict[str, tuple[str, bool]]] = []
    for level, threads in SETTINGS:
        command = [sys.executable, "-B", "-m", "tests.probes.levels", *sys.argv[1:], f"--threads={threads}"]
        wanted = json.dumps(list(runs[0]) if runs else None).encode()
        runs.append(
            json.loads(subprocess.check_output(command, input=wanted, env=os.environ | {"ELIMINANT_VECTOR": level}))
        )
    different = [name for name in runs[0] if len({run[name][0] for run in runs}) > 1]
    for name in different:
        print(name, *(f"  {setting}: {run[name][0]}" for setting, run in zip(SETTINGS, runs, strict=True)), sep="\n")
    shared = [name for name in runs[0] if any(run[name][1] for run in runs[1:])]
    functions = {name.rsplit(": ", 1)[1].split()[0] for name in shared}
    print(f"{len(runs[0])} calls, {len(different)} different")
    print(f"{len(shared)} calls of {len(functions)} functions used threads")
    sys.exit(bool(different) or not shared)


main()
