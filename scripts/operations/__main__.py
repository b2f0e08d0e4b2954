"""Writes the files that come straight from operations/. With --check, fails if a committed one differs instead.

With --arrange HEADER, only moves the declared functions to their places in that file.
"""

import sys
from pathlib import Path

from bindings.generator.operations import declared

from . import capi, command, examples

ROOT = Path(__file__).resolve().parent.parent.parent
SHAPES = "tests/command/json.txt"


def main() -> int:
    operations = declared()
    if sys.argv[1:2] == ["--arrange"]:
        header = Path(sys.argv[2])
        header.write_text(capi.arranged(header.read_text(), operations))
        return 0
    commands = [command.Command(operation) for operation in operations if operation.command]
    files = {
        "src/capi/declared.rs": capi.module(operations),
        "src/bin/eliminant/commands/declared.rs": command.module(commands, list(map(examples.transcript, commands))),
        "fuzz/targets/declared.txt": examples.fuzzer_hints(operations),
        "fuzz/seeds/declared.txt": examples.fuzzer_seeds(operations),
        SHAPES: examples.shapes((ROOT / SHAPES).read_text(), commands),
    }
    stale = [name for name, text in files.items() if not (ROOT / name).exists() or (ROOT / name).read_text() != text]
    for name in stale:
        if "--check" in sys.argv:
            print(f"{name} is stale: run scripts/generate", file=sys.stderr)
        else:
            (ROOT / name).write_text(files[name])
    return 1 if stale and "--check" in sys.argv else 0


sys.exit(main())
