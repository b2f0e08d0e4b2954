"""Times integer hulls beside Normaliz, on polygons and polytopes of growing size, and checks that the vertices agree.

Usage: python3 benches/hull.py COMMAND [PATTERN ..], where COMMAND is a release build of eliminant.

Ours is the best of five times that --time reports, with reading. That of Normaliz is its processor time on one thread,
less the time that it takes for one point. It is the best of its default, projection and dual algorithms.
"""

import re
import resource
import subprocess
import sys
import tempfile
from fnmatch import fnmatch
from pathlib import Path

# Rows a_1, .., a_d, b stand for a·x <= b.
Rows = list[list[int]]
Vertices = list[list[int]]

SHAPES: dict[str, Rows] = {
    "triangle": [[2, 5, 64], [-7, -5, -20], [3, -6, -7]],
    "hexagon": [[13, 2, 61], [5, 11, 52], [-7, 9, 47], [-12, -1, 55], [-4, -13, 58], [9, -8, 49]],
    "tetrahedron": [[7, 11, 5, 40], [-9, 2, 4, 33], [3, -10, 1, 38], [-1, 3, -12, 45]],
    "bipyramid": [[9, 2, 7, 47], [-6, 7, 7, 47], [-3, -9, 7, 47], [9, 2, -8, 47], [-6, 7, -8, 47], [-3, -9, -8, 47]],
    "simplex-4d": [[7, 5, 3, 4, 23], [-9, 2, 1, 1, 19], [1, -8, 2, 1, 21], [2, 1, -7, 1, 17], [1, 2, 1, -9, 25]],
}
# The factors of the right-hand sides.
SCALES = (1, 2, 5, 10, 100, 10**6 + 1, 10**30 + 1)
PEER_SECONDS = 3
SHORT_SECONDS = 0.05
SHORT_RUNS = 15


def ours(command: str, rows: Rows) -> tuple[float, Vertices]:
    text = ", ".join(" + ".join(f"({a})*x{i}" for i, a in enumerate(row[:-1])) + f" <= {row[-1]}" for row in rows)
    arguments = [command, "integer-hull", "--time", "--threads", "1"]
    runs = [subprocess.run(arguments, input=text, text=True, capture_output=True, check=True) for _ in range(5)]
    vertices = [[int(x) for x in line.strip("[]").split(",")] for line in runs[0].stdout.splitlines()]
    return min(float(run.stderr.removeprefix("time: ")) for run in runs), vertices


def normaliz(rows: Rows, options: list[str]) -> tuple[float, Vertices] | None:
    """Nothing if it takes too long, or fails."""
    lines = [" ".join(map(str, [*(-a for a in row[:-1]), row[-1]])) for row in rows]
    header = [f"amb_space {len(rows[0]) - 1}", f"inhom_inequalities {len(rows)}"]
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder, "p")
        project.with_suffix(".in").write_text("\n".join([*header, *lines, "IntegerHull", ""]))
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        limits = ["prlimit", f"--cpu={PEER_SECONDS}", f"--as={2**31}", "--core=0"]
        if subprocess.run(
            [*limits, "normaliz", "-x=1", *options, str(project)], capture_output=True, check=False
        ).returncode:
            return None
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        table = re.search(r"vertices of polyhedron:\n(.*?)\n\n", Path(folder, "p.IntHull.out").read_text(), re.DOTALL)
    vertices = sorted([int(x) for x in line.split()[:-1]] for line in table[1].splitlines()) if table else []
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, vertices


def best_of_normaliz(rows: Rows, options: list[str]) -> tuple[float, Vertices] | None:
    """Short runs are repeated, since noise would swamp them."""
    first = normaliz(rows, options)
    if first is None or first[0] > SHORT_SECONDS:
        return first
    return min(run for _ in range(SHORT_RUNS) if (run := normaliz(rows, options)))


def main(command: str, patterns: list[str]) -> None:
    start_up = min(run[0] for _ in range(3 * SHORT_RUNS) if (run := normaliz([[1, 0], [-1, 0]], [])))
    print(f"Normaliz starts in {1000 * start_up:.1f} ms\nshape\tscale\tvertices\tours (ms)\tNormaliz (ms)\tratio")
    for name, shape in SHAPES.items():
        if not any(fnmatch(name, pattern) for pattern in patterns):
            continue
        # A method that has run out of time is not tried on larger input.
        methods = [[], ["--Projection"], ["--DualMode"]]
        for scale in SCALES:
            rows = [[*row[:-1], scale * row[-1]] for row in shape]
            seconds, vertices = ours(command, rows)
            runs = [(method, run) for method in methods if (run := best_of_normaliz(rows, method))]
            methods = [method for method, _ in runs]
            if any(theirs != vertices for _, (_, theirs) in runs):
                sys.exit(f"the vertices of {name} at the scale {scale} differ")
            peer = min((time - start_up for _, (time, _) in runs), default=None)
            comparison = f"{1000 * peer:.1f}\t{seconds / peer:.3f}" if peer and peer > 0 else "-\t-"
            print(f"{name}\t{scale:.0e}\t{len(vertices)}\t{1000 * seconds:.3f}\t{comparison}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:] or ["*"])
