"""Times digits of real numbers beside PARI, and path tracking beside PHCpack and the exact solver.

Run it after cargo build --release, with gp and phc on the path. Each figure is the processor time of a whole process on
one thread, with its start and its printing. PHCpack's black box solver starts from mixed volumes, and proves nothing.
"""

import argparse
import re
import resource
import signal
import subprocess
import tempfile
from fnmatch import fnmatch
from pathlib import Path

NUMBERS = ["pi", "exp(sqrt(2))", "log(1 + sqrt(2))", "sin(sqrt(2))", "atan(sqrt(2))"]


def cyclic(n: int) -> list[str]:
    sums = [" + ".join("*".join(f"x{(i + j) % n}" for j in range(k)) for i in range(n)) for k in range(1, n)]
    return [*sums, "*".join(f"x{i}" for i in range(n)) + " - 1"]


def katsura(n: int) -> list[str]:
    sums = [" + ".join(f"x{abs(k)}*x{abs(m - k)}" for k in range(m - n, n + 1)) + f" - x{m}" for m in range(n)]
    return [*sums, " + ".join(f"2*x{i}" for i in range(1, n + 1)) + " + x0 - 1"]


def noon(n: int) -> list[str]:
    return [" + ".join(f"10*x{i}*x{j}^2" for j in range(n) if j != i) + f" - 11*x{i} + 10" for i in range(n)]


SYSTEMS = {
    f"{family.__name__}{size}": family(size)
    for family, sizes in [(katsura, (8, 10, 12)), (noon, (5, 7)), (cyclic, (6, 7))]
    for size in sizes
}


def timed(command: list[str], text: str, limit: int) -> tuple[str, str]:
    """The seconds and the output; a dash after the limit."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        ["prlimit", f"--cpu={limit}", *command], input=text, capture_output=True, text=True, check=False
    )
    if done.returncode == -signal.SIGKILL:
        return "-", ""
    done.check_returncode()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return f"{after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime:.2f}", done.stdout


def race_number(binary: str, number: str, digits: int, limit: int) -> None:
    ours, own = timed([binary, "real-digits", "--digits", str(digits)], number, limit)
    script = f"default(realprecision, {digits}); print({number.replace('pi', 'Pi')})"
    pari, other = timed(["gp", "-q", "-s", "1G", "-D", "nbthreads=1"], script, limit)
    verdict = "WRONG" if own and other and own[: digits - 2] != other[: digits - 2] else ""
    print(f"{number}\t{ours}\tPARI {pari}\t{verdict}", flush=True)


def race_system(binary: str, name: str, limit: int) -> None:
    system = SYSTEMS[name]
    ours, own = timed([binary, "homotopy-solve", "--threads", "1"], ",".join(system), limit)
    exact, _ = timed([binary, "solve", "--complex", "--threads", "1"], ",".join(system), limit)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "system")
        report = Path(folder, "report")
        source.write_text(f"{len(system)}\n" + "".join(f"{equation};\n" for equation in system))
        phc, _ = timed(["phc", "-b", str(source), str(report)], "", limit)
        regular = re.findall(r"Number of regular solutions *: (\d+)", report.read_text()) if phc != "-" else []
    count = sum(line.startswith("[") for line in own.splitlines())
    summary = own.splitlines()[-1:]
    print(
        f"{name}\t{ours} ({count})\tsolve {exact}\tPHCpack {phc} {regular[-1:]}\t{summary}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="of the systems, or `digits`")
    parser.add_argument("--binary", default="target/release/eliminant")
    parser.add_argument("--digits", type=int, default=1_000_000)
    parser.add_argument("--limit", type=int, default=60, help="the processor seconds of one run")
    options = parser.parse_args()
    for name in ["digits", *SYSTEMS]:
        if not any(fnmatch(name, pattern) for pattern in options.patterns):
            continue
        if name == "digits":
            for number in NUMBERS:
                race_number(options.binary, number, options.digits, options.limit)
        else:
            race_system(options.binary, name, options.limit)


if __name__ == "__main__":
    main()
