"""Times each workload with a second thread, or with a proof, beside the plain run on one thread.

Usage, with the Python of the peers: settings.py threads|certify [PATTERN..] [--binary B]. No other process may run. The
two runs take turns, the best time of each counts, and they must print the same.
"""

import argparse
import hashlib
import re
import subprocess
import sys
import tempfile
from fnmatch import fnmatch
from random import Random

from systems import SYSTEMS
from workloads import WORKLOADS, Workload


def run(command: list[str]) -> tuple[float, bytes]:
    """The seconds that the command reports, and a digest of its output."""
    done = subprocess.run(command, capture_output=True, check=True)
    return float(re.findall(rb"time: ([\d.]+)", done.stderr)[0]), hashlib.sha256(done.stdout).digest()


def compare(name: str, work: Workload, options: argparse.Namespace) -> bool:
    with tempfile.NamedTemporaryFile("w", suffix=".txt") as source:
        source.write(work.text())
        source.flush()
        plain = work.command_line(options.binary, 1, source.name)
        is_threaded = options.setting == "threads"
        other = work.command_line(options.binary, 2, source.name) if is_threaded else [*plain, "--certify"]
        rounds = [(run(plain), run(other)) for _ in range(options.runs)]
    before, after = (min(seconds for seconds, _ in runs) for runs in zip(*rounds, strict=True))
    agrees = len({digest for runs in rounds for _, digest in runs}) == 1
    verdict = f"{before / after:.2f} times as fast" if is_threaded else f"{after / before:.1f} times as long"
    print(f"{name:26} {before:.3f} s, then {after:.3f} s: {verdict if agrees else 'DIFFERENT'}", flush=True)
    return agrees


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("setting", choices=["threads", "certify"])
    parser.add_argument("patterns", nargs="*", default=["*"], help="workload names; * is a wildcard")
    parser.add_argument("--binary", default="target/release/eliminant")
    parser.add_argument("--runs", type=int, default=3, help="the best of this many counts")
    options = parser.parse_intermixed_args()
    builders = WORKLOADS | SYSTEMS
    names = [name for name in builders if any(fnmatch(name, pattern) for pattern in options.patterns)]
    agreements = [compare(name, builders[name](Random(0)), options) for name in names]
    sys.exit(not (names and all(agreements)))


if __name__ == "__main__":
    main()
