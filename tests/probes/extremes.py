"""Calls every C function on absurd but short input, and lists the calls that crash or ignore their limits.

Usage: python3 -m tests.probes.extremes LIBRARY, with an optimised library. The calls run in child processes, on a small
stack, under a limit on the address space.
"""

import argparse
import os
import re
import resource
import signal
import sys
import threading
import time

from tests.differential.library import Failure, Library
from tests.probes.absurd import CASES
from tests.probes.calls import MAKERS, Probe, algorithms, peak_memory, reset_peak_memory

ADDRESS_SPACE, STACK = 1 << 30, 600 << 10
# A call has ignored its limits if it passes them by these seconds of processor time, or by these bytes.
OVERTIME, OVERDRAFT = 0.6, 40 << 20
INTERNAL_ERROR = 7


def fault(probe: Probe, function: str, algorithm: str, options: argparse.Namespace) -> str:
    """Makes a call, and cancels it after so much processor time. A call that does not stop ends the process."""
    failures: list[Failure] = []

    def call() -> None:
        try:
            if probe.call(function, algorithm) and function not in MAKERS:
                probe.library.c.elim_release(probe.library.handles.pop())
        except Failure as failure:
            failures.append(failure)

    thread, timeout = threading.Thread(target=call), options.timeout
    probe.library.raw("context_resume")
    before, start = reset_peak_memory(), time.process_time()
    signal.setitimer(signal.ITIMER_PROF, timeout + OVERTIME)
    thread.start()
    while thread.is_alive() and time.process_time() - start < timeout:
        thread.join(0.01)
    probe.library.raw("context_cancel")
    thread.join()
    operands = 8 * sum(map(len, probe.case.texts.values()))  # the budget does not count them
    if (growth := peak_memory() - before) > (options.megabytes << 20 or ADDRESS_SPACE) + OVERDRAFT + operands:
        return f"took {growth >> 20} MB {failures}"
    return "".join(str(failure) for failure in failures if failure.status == INTERNAL_ERROR)


def run(probe: Probe, calls: list[tuple[str, str]], options: argparse.Namespace) -> tuple[int, int]:
    """Counts the calls that were made and their faults. After a fault, a new process makes the rest."""
    made = faults = 0
    while calls:
        read, write = os.pipe()
        if (child := os.fork()) == 0:
            os.dup2(write, 2)
            for i, (function, algorithm) in enumerate(calls):
                if probe.can_call(function):
                    os.write(write, f"\0{i} ".encode())
                    if cause := fault(probe, function, algorithm, options):
                        os._exit(bool(os.write(write, cause.encode())))
            os._exit(0)
        os.close(write)
        with os.fdopen(read) as pipe:
            reports = pipe.read().split("\0")[1:]
        status, made = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), made + len(reports)
        if status == 0:
            break
        index, _, cause = reports[-1].partition(" ")
        cause = "over its time" if status == -signal.SIGPROF else " ".join(cause.split())[:200] or f"signal {-status}"
        function, algorithm = calls[int(index)]
        print(f"{probe.case.name}: {function} by {algorithm}: {cause}", flush=True)
        makers = [call for call in calls[: int(index)] if call[0] in MAKERS and call[1] == "auto"]
        rest = [call for call in calls[int(index) + 1 :] if algorithm != "auto" or call[0] != function]
        calls, faults = makers + rest, faults + 1
    return made, faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library")
    parser.add_argument("--cases", default="", help="a pattern for their names")
    parser.add_argument("--functions", default="", help="a pattern for their names")
    parser.add_argument("--timeout", type=float, default=0.04, help="seconds of processor time for each call")
    parser.add_argument("--megabytes", type=int, default=8, help="the budget; 0 leaves just the limit of the process")
    options = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    threading.stack_size(STACK)
    library, calls, faults = Library(options.library), 0, 0
    library.raw("context_set_threads", 1)
    choices = algorithms(library)
    for case in (case for case in CASES if re.search(options.cases, case.name)):
        library.raw("context_set_memory_budget", 0)
        probe = Probe(library, case)
        library.raw("context_set_memory_budget", options.megabytes << 20)
        counts = run(probe, probe.plan(choices, options.functions), options)
        calls, faults = calls + counts[0], faults + counts[1]
        library.release()
    print(f"{calls} calls, {faults} faults")
    sys.exit(bool(faults))


main()
