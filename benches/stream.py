"""Races `--stream` against FORM on results that are far larger than the memory budget, on one thread.

Usage: python3 -m benches.stream COMMAND [WORKLOAD].. [--megabytes 16] [--runs 1]. Both read a text and write the sorted
result to a file in the folder for temporary files. FORM keeps its default buffers, which are larger than our budget.
Times are the processor's, with the system's part. The answers are compared by their values at a point modulo a prime.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from random import Random

NAMES = "a,b,c,d,e,f,g,h"
PRIME = 2**61 - 1


def random_terms(count: int, seed: int) -> str:
    """With coefficients of six digits, and exponents below 256."""
    rng = Random(seed)
    return "\n+".join(
        "{}*a^{}*b^{}*c^{}*d^{}*e^{}".format(rng.getrandbits(20), *rng.randbytes(5)) for _ in range(count)
    )


# The text of each workload, and what replaces the variable a.
WORKLOADS: dict[str, Callable[[], tuple[str, str]]] = {
    "power": lambda: ("(a+b+c+d+e+f+g+h)^26", ""),
    "product": lambda: (f"({random_terms(2000, 1)})*({random_terms(2000, 2)})", ""),
    "substitute": lambda: ("(a+b^2+c^3+d+e)^34", "f+g-2"),
    "sort": lambda: (random_terms(4_600_000, 3), ""),
}


def measure(command: list[str], folder: Path) -> tuple[float, float, float]:
    """The processor's seconds, and the peaks in MB of the resident size and of its part that no file backs."""
    child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    peaks = {"VmHWM": 0, "RssAnon": 0}
    while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
        for name, size in re.findall(r"(VmHWM|RssAnon):\s*(\d+)", Path(f"/proc/{child.pid}/status").read_text()):
            peaks[name] = max(peaks[name], int(size))
        time.sleep(0.01)
    if ended[1]:
        sys.exit(f"{command[0]} failed")
    return ended[2].ru_utime + ended[2].ru_stime, peaks["VmHWM"] / 1024, peaks["RssAnon"] / 1024


def value(command: str, path: Path) -> str:
    point = ",".join(f"{name}={Random(name).randrange(PRIME)}" for name in NAMES.split(","))
    options = ["--stream", "--threads", "1", "--vars", NAMES, "--mod", str(PRIME), "--set", point]
    return subprocess.check_output([command, "substitute", *options, path], text=True)


def race(name: str, options: argparse.Namespace, folder: Path) -> None:
    text, replacement = WORKLOADS[name]()
    (folder / "input").write_text(text + "\n")
    del text
    rule = f".sort\nid a = {replacement};\n" if replacement else ""
    (folder / "race.frm").write_text(
        f"#-\nOff statistics;\nFormat nospaces;\nSymbols {NAMES};\nLocal F =\n#include input\n;\n{rule}.sort\n"
        '#write <theirs> "%E", F\n.end\n'
    )
    operation = ["substitute", "--set", f"a={replacement}"] if replacement else ["expand"]
    limits = ["--stream", "--threads", "1", "--max-memory", f"{options.megabytes}M"]
    commands = [[options.command, *operation, *limits, "--output", "ours", "input"], ["form", "-q", "race.frm"]]
    ours, theirs = (min(measure(command, folder) for _ in range(options.runs)) for command in commands)
    # FORM breaks lines anywhere, even inside a number.
    (folder / "theirs").write_bytes((folder / "theirs").read_bytes().translate(None, b"\\\n "))
    agrees = value(options.command, folder / "ours") == value(options.command, folder / "theirs")
    print(
        f"{name}: {(folder / 'ours').stat().st_size / 2**20:.0f} MB of text; ours {ours[0]:.1f} s, {ours[1]:.0f} MB "
        f"resident, {ours[2]:.0f} MB anonymous; FORM {theirs[0]:.1f} s, {theirs[1]:.0f} MB resident; "
        f"ratio {ours[0] / theirs[0]:.2f}{'' if agrees else '; WRONG'}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=os.path.abspath)
    parser.add_argument("workloads", nargs="*", default=list(WORKLOADS))
    parser.add_argument("--megabytes", type=int, default=16)
    parser.add_argument("--runs", type=int, default=1)
    options = parser.parse_args()
    for name in options.workloads:
        with tempfile.TemporaryDirectory() as folder:
            race(name, options, Path(folder))


main()
