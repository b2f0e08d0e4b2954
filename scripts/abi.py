"""Fails if a recorded function, signature or constant of the ABI has changed or gone, or a new one is not recorded.

Usage: python3 -m scripts.abi [--record | --reset]

--record adds what is new to .ci/abi.txt.
--reset also forgets what has changed: once released, that needs a new SONAME.
"""

import sys
from pathlib import Path

from bindings.generator import header

ROOT = Path(__file__).resolve().parent.parent
BASELINE = ROOT / ".ci/abi.txt"


def main() -> int:
    parsed = header.parse((ROOT / "include/eliminant.h").read_text())
    present = {f"{c.name} = {c.value}" for c in parsed.constants if c.name != "ELIM_VERSION"}
    present |= {f"{p.name}({', '.join(one.type for one in p.parameters)}) -> {p.returns}" for p in parsed.prototypes}
    recorded = set() if "--reset" in sys.argv else set(BASELINE.read_text().splitlines())
    if "--record" in sys.argv or "--reset" in sys.argv:
        recorded |= present
        BASELINE.write_text("".join(line + "\n" for line in sorted(recorded)))
    for line in sorted(recorded - present):
        print(f"changed or gone: {line}", file=sys.stderr)
    for line in sorted(present - recorded):
        print(f"new, so run `python3 -m scripts.abi --record`: {line}", file=sys.stderr)
    return int(recorded != present)


sys.exit(main())
