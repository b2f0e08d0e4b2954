"""Draws docs/race.svg from the table of the race in docs/performance.md.

Usage: python3 -m benches.chart [--check]. With --check it only fails if the picture is stale.
"""

import math
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

DOCS = Path(__file__).parent.parent / "docs"
ROW = re.compile(r"^\| ([\w-]+) \| [\d.]+ \| (\w+) [\d.]+ \| \**([\d.]+)\** \| ([\d.]+) \|$", re.MULTILINE)
WIDTH, LEFT, RIGHT, TOP, STEP = 760, 230, 60, 64, 20
# The axis is logarithmic, in times faster than the peer.
SLOWEST, FASTEST = 0.5, 1000
HELD, MISSED, RULE, INK = "#2b6cb0", "#c53030", "#d0d5dd", "#1a202c"


@dataclass(frozen=True)
class Result:
    workload: str
    peer: str
    ratio: float
    target: float


def results() -> list[Result]:
    section = (DOCS / "performance.md").read_text().split("## The race")[1].split("\n## ")[0]
    return [Result(name, peer, float(ratio), float(target)) for name, peer, ratio, target in ROW.findall(section)]


def position(speedup: float) -> float:
    share = math.log(min(max(speedup, SLOWEST), FASTEST) / SLOWEST) / math.log(FASTEST / SLOWEST)
    return round(LEFT + share * (WIDTH - LEFT - RIGHT), 1)


def label(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{text}</text>'


def upright(x: float, top: float, bottom: float, colour: str) -> str:
    return f'<path d="M{x:g} {top:g}V{bottom:g}" stroke="{colour}"/>'


def bar(result: Result, top: int) -> list[str]:
    speedup, colour = 1 / result.ratio, HELD if result.ratio <= result.target else MISSED
    left, right = sorted([position(1), position(speedup)])
    goal = position(1 / result.target)
    return [
        label(LEFT - 8, top + 14, f"{result.workload}, {result.peer}", "end"),
        f'<rect x="{left:g}" y="{top + 3}" width="{right - left:g}" height="{STEP - 6}" fill="{colour}"/>',
        upright(goal, top + 1, top + STEP - 1, INK),
        label(max(right, goal) + 5, top + 14, f"{speedup:.{int(speedup < 10)}f}"),
    ]


def picture(rows: list[Result]) -> str:
    bottom, mean = TOP + STEP * len(rows), 1 / geometric_mean(row.ratio for row in rows)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 12}" font-family="sans-serif" '
        f'font-size="12" fill="{INK}">',
        '<rect width="100%" height="100%" fill="white"/>',
        label(12, 22, f"Times faster than the fastest peer; {mean:.1f} in geometric mean. A tick marks the target."),
    ]
    for speedup in (1, 3, 10, 30, 100, 300, 1000):
        parts += [
            upright(position(speedup), TOP - 6, bottom, RULE),
            label(position(speedup), TOP - 12, str(speedup), "middle"),
        ]
    for i, row in enumerate(rows):
        parts += bar(row, TOP + STEP * i)
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    path, drawn = DOCS / "race.svg", picture(results())
    if sys.argv[1:] != ["--check"]:
        path.write_text(drawn)
    elif path.read_text() != drawn:
        sys.exit("docs/race.svg is stale: run python3 -m benches.chart")


main()
