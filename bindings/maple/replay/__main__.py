"""Replays the files that are named, or else the build, the quick start and the tests. It needs ELIMINANT_LIBRARY.

With --parts it also lists the parts of records that were read.
"""

import os
import sys
from pathlib import Path

from ...generator import header
from .commands import COMMANDS, package
from .evaluate import SESSION, read
from .external import Boundary
from .modular import MODULAR
from .values import NULL, MapleError, Name, referent, symbol


def main() -> None:
    folder = Path(__file__).resolve().parent.parent
    prototypes = header.parse((folder / "../../include/eliminant.h").read_text()).prototypes
    boundary = Boundary({p.name for p in prototypes if p.parameters and p.parameters[-1].type.endswith("**")})

    def save(name: Name, _: str) -> tuple[()]:
        assert not boundary.called, "the library is bound before the package is saved"
        referent(name).members["ModuleLoad"].value()
        return NULL

    commands = {"define_external": boundary.define_external, "LibraryTools": package(Create=lambda _: NULL, Save=save)}
    for spelling, value in (COMMANDS | MODULAR | commands).items():
        symbol(spelling).value = value
    sys.set_int_max_str_digits(0)
    sys.setrecursionlimit(10000)
    os.chdir(folder)
    scripts = [argument for argument in sys.argv[1:] if argument != "--parts"]
    for script in scripts or ["build.mpl", "quickstart.mpl", "test.mpl", "replay/handover.mpl", "replay/manual.mpl"]:
        try:
            read(Path(script))
        except MapleError as error:
            sys.exit(f"{script}: Error, {error}")
    assert SESSION.skipped == 0, "a script went on after an error"

    eliminant = referent(symbol("Eliminant"))
    untested = [spelling for spelling, name in eliminant.exports.items() if referent(name) not in SESSION.called]
    assert scripts or not untested, f"bindings/maple/test.mpl needs a call of {', '.join(untested)}"
    # Objects are collected last and in any order. Until then they, and the context, are all that is held.
    for module in SESSION.modules:
        if module.members.get("ModuleUnload") and "eliminant_key" in module.exports:
            module.members["ModuleUnload"].value()
    contexts = sum("context" in module.members and module.members["context"].value != 0 for module in SESSION.modules)
    assert boundary.references.total() == contexts, f"{boundary.references.total() - contexts} handles are leaked"
    for module in SESSION.modules:
        module.members["ModuleUnload"].value()
    assert boundary.references.total() == 0, "a context is leaked"
    if "--parts" in sys.argv:
        print("\n".join(f"part {part}" for part in sorted(boundary.parts)))
    print(f"replayed {len(eliminant.exports)} procedures over {len(boundary.called)} C functions, without a leak")


main()
