"""Checks that every operation stops soon after a cancel, and fails cleanly under a small memory budget.

Usage: python3 -m tests.probes.stops LIBRARY [--quick]. Each function of the header must have a job in busy.py that
keeps it busy, or a reason in bounded.py to need none. All times are processor times, so other work on the machine does
not count. Without --quick the library must be optimised.
"""

import argparse
import ctypes
import os
import re
import resource
import signal
import sys
import tempfile
import threading
import time
from contextlib import chdir, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from tests.differential.library import LIMIT, LIST, MATRIX, POLY, UNSUPPORTED, Failure, Library
from tests.probes.bounded import BOUNDED
from tests.probes.busy import FILES, JOBS
from tests.probes.calls import DECLARED, algorithms, peak_memory, reset_peak_memory
from tests.probes.examples import outcome, spelt
from tests.probes.jobs import OPERATIONS, Job, Operands, perform

OK, BAD_ARGUMENT, CANCELLED = 0, 1, 6
# The budget, and by how much the peak may pass it.
BUDGET, OVERDRAFT = 4 << 20, 16 << 20
# Keeps a call that ignores its budget from exhausting the machine.
ADDRESS_SPACE = 3 << 30
# The seconds that the operands of a job may take to make.
PREPARATION = 60
# The least sleep of the thread that waits for the moment to cancel.
POLL = 0.001


@dataclass(frozen=True)
class Plan:
    """Seconds of processor time."""

    # When the call under the budget is cancelled, and then each of those without one.
    budgeted: float
    moments: tuple[float, ...]
    # A job is too easy if it ends within this time.
    busy: float
    # From a cancel to the return, and to the end of a process whose call does not return.
    delay: float
    patience: float


FULL = Plan(budgeted=1, moments=(0.003, 0.03, 0.1, 0.3), busy=0.1, delay=0.1, patience=2)
QUICK = Plan(budgeted=0.01, moments=(0.01,), busy=0.01, delay=30, patience=30)


@dataclass(frozen=True)
class Run:
    status: int
    message: str
    seconds: float
    # The time since the cancel, or 0 if the call ended first.
    delay: float


def run_until(library: Library, function: str, inputs: list[Any], moment: float, patience: float) -> Run:
    """Makes a call, which another thread cancels once it has had so much time."""
    has_ended = threading.Event()
    cancelled_at: list[float] = []
    start = time.process_time()

    def cancel() -> None:
        while (left := start + moment - time.process_time()) > 0:
            if has_ended.wait(max(left / 2, POLL)):
                return
        library.raw("context_cancel")
        cancelled_at.append(time.process_time())

    thread = threading.Thread(target=cancel)
    signal.setitimer(signal.ITIMER_PROF, moment + patience)
    thread.start()
    status, message, result = OK, "", None
    try:
        result = perform(library, function, inputs)
    except Failure as failure:
        status, message = failure.status, str(failure)
    end = time.process_time()
    signal.setitimer(signal.ITIMER_PROF, 0)
    has_ended.set()
    thread.join()
    library.raw("context_resume")
    if result:
        library.c.elim_release(library.handles.pop())
    return Run(status, message, end - start, max(end - min(cancelled_at, default=end), 0))


def mapped_files() -> int:
    """The resident bytes that files back, such as the library's code."""
    return int(Path("/proc/self/status").read_text().split("RssFile:")[1].split()[0]) << 10


def declared_memory(library: Library) -> str:
    """The refusal of a fixed call under a budget of one byte, which counts any memory that is still declared."""
    ring = library.call("ring_new", "Z", "", "x", "")
    base = library.call("poly_parse", ring, "x + 1")
    library.raw("context_set_memory_budget", 1)
    try:
        library.call("poly_pow", base, 100)
    except Failure as failure:
        return str(failure)
    finally:
        library.raw("context_set_memory_budget", 0)
    raise AssertionError("a power was computed within one byte")


def contents(library: Library, handles: list[ctypes.c_void_p]) -> list[bytes]:
    """The binary form of each handle that has one and keeps no work."""
    forms = []
    for handle in handles:
        with suppress(Failure):
            if library.number("kind", handle, output=ctypes.c_int32) in (POLY, MATRIX, LIST):
                buffer = ctypes.create_string_buffer(library.number("to_bytes", handle, None, 0))
                library.number("to_bytes", handle, buffer, len(buffer))
                forms.append(buffer.raw)
    return forms


def examine(library: Library, job: Job, algorithm: str, plan: Plan, is_verbose: bool) -> list[str]:
    """The faults of one job. All its calls share their operands, so each also shows that those still work."""
    operands = Operands(library, job.ring)
    inputs = operands.inputs(job.function, job.arguments)
    forms = contents(library, operands.handles)
    declared = declared_memory(library)
    library.raw("context_set_algorithm", algorithm)

    # Freed memory that the allocator had kept would hide as much of the peak.
    ctypes.CDLL(None).malloc_trim(0)
    library.raw("context_set_memory_budget", BUDGET)
    before = reset_peak_memory() - mapped_files()
    budgeted = run_until(library, job.function, inputs, plan.budgeted, plan.patience)
    peak = peak_memory() - mapped_files() - before
    library.raw("context_set_memory_budget", 0)
    runs = [budgeted]
    for moment in plan.moments:
        runs.append(run_until(library, job.function, inputs, moment, plan.patience))
    library.raw("context_set_algorithm", "auto")

    faults = []
    # A long call owns a copy of its texts, and the budget does not count operands.
    if peak > BUDGET + OVERDRAFT + sum(len(value) for value in inputs if isinstance(value, str)):
        faults.append(f"took {peak >> 20} MB under a budget of {BUDGET >> 20} MB")
    delay = max(run.delay for run in runs)
    if delay > plan.delay:
        faults.append(f"returned {delay * 1000:.0f} ms after a cancel")
    for run in runs:
        is_refusal = run.status == LIMIT and run is budgeted
        # A forced algorithm need not suit the job.
        is_unsuited = algorithm != "auto" and run.status in (BAD_ARGUMENT, UNSUPPORTED, LIMIT)
        if run.status not in (OK, CANCELLED) and not is_refusal and not is_unsuited:
            faults.append(run.message)
    # A handle may keep the work of earlier calls, so their times add up.
    spent = sum(run.seconds for run in runs)
    ended = next((run for run in runs if run.status == OK and not run.delay), None)
    if algorithm == "auto" and ended and ended.seconds < plan.busy and spent < len(runs) * plan.busy:
        faults.append(f"is not kept busy: it ended after {max(run.seconds for run in runs) * 1000:.0f} ms")
    if declared_memory(library) != declared:
        faults.append("left memory declared")
    if contents(library, operands.handles) != forms:
        faults.append("changed an operand")
    for operation in DECLARED:
        if operation.name == job.function and outcome(library, operation) != spelt(operation.example["result"]):
            faults.append("then failed on its example")
    if is_verbose:
        delays = " ".join(f"{run.delay * 1000:3.0f}" for run in runs)
        print(f"  {peak >> 20:3} MB, {delays} ms, {time.process_time():.2f} s in all: {label(job, algorithm)}")
    return list(dict.fromkeys(faults))


def label(job: Job, algorithm: str) -> str:
    return f"{job.function}, {job.title}" + ("" if algorithm == "auto" else f", by {algorithm}")


def passes(library: Library, job: Job, algorithm: str, plan: Plan, is_verbose: bool) -> bool:
    """Examines a job in a process of its own, since it may crash or never return."""
    sys.stdout.flush()
    if (child := os.fork()) == 0:
        signal.setitimer(signal.ITIMER_PROF, PREPARATION)
        try:
            faults = examine(library, job, algorithm, plan, is_verbose)
        except Exception as error:
            faults = [f"could not be examined: {error}"]
        for fault in faults:
            print(f"{label(job, algorithm)}: {fault}")
        sys.stdout.flush()
        os._exit(bool(faults))
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status < 0:
        cause = "did not return" if status == -signal.SIGPROF else f"ended with signal {-status}"
        print(f"{label(job, algorithm)}: {cause}")
    return status == 0


def gaps() -> list[str]:
    """Where the two tables do not match the header."""
    busy = {job.function for job in JOBS}
    bounded = {function for functions in BOUNDED.values() for function in functions.split()}
    return [
        *(f"{name} needs a job in busy.py or a reason in bounded.py" for name in OPERATIONS.keys() - busy - bounded),
        *(f"{name} is in bounded.py, but has a job" for name in bounded & busy),
        *(f"{name} is in bounded.py, but not in the header" for name in bounded - OPERATIONS.keys()),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=os.path.abspath)
    parser.add_argument("--quick", action="store_true", help="cancel early, and allow for an unoptimised library")
    parser.add_argument("--jobs", default="", help='a pattern for their names, such as "poly_gcd, dense"')
    parser.add_argument("--algorithms", action="store_true", help="also force each algorithm")
    parser.add_argument("--threads", type=int, default=1, help="with more, the delay is the sum over all of them")
    parser.add_argument("--budgeted", type=float, help="the seconds for which a call runs under the budget")
    parser.add_argument("--moments", type=float, nargs="+", help="the seconds after which the others are cancelled")
    parser.add_argument("--verbose", action="store_true", help="print the peak and the delays of each job")
    options = parser.parse_args()
    plan = QUICK if options.quick else FULL
    plan = replace(plan, budgeted=options.budgeted or plan.budgeted, moments=tuple(options.moments or plan.moments))
    resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    library = Library(options.library)
    library.raw("context_set_threads", options.threads)
    library.raw("context_set_timeout", ctypes.c_double(0))
    library.raw("context_set_seed", 1)
    choices = algorithms(library) if options.algorithms else {}
    cases = [(job, algorithm) for job in JOBS for algorithm in choices.get(job.function, ["auto"])]
    cases = [case for case in cases if re.search(options.jobs, label(*case))]
    missing = sorted(gaps())
    for gap in missing:
        print(gap)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text)
        failed = sum(not passes(library, job, algorithm, plan, options.verbose) for job, algorithm in cases)
    print(f"{len(OPERATIONS)} operations, {len(cases)} jobs, {failed} failed")
    return int(bool(failed or missing or not cases))


sys.exit(main())
