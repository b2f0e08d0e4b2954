"""Writes the generated files of the bindings. With --check, fails if a committed one differs instead."""

import sys
from pathlib import Path

from . import cpp, header, julia, maple, python, surface


def main() -> int:
    bindings = Path(__file__).resolve().parent.parent
    api = surface.derive(header.parse((bindings.parent / "include/eliminant.h").read_text()))
    faults = list(api.faults)
    for language in (cpp, julia, maple, python):
        for name, text in language.files(api, bindings).items():
            path = bindings / name
            if path.exists() and path.read_text() == text:
                continue
            if "--check" in sys.argv:
                faults.append(f"bindings/{name} is stale: run scripts/header")
            else:
                path.write_text(text)
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults and "--check" in sys.argv else 0


sys.exit(main())
