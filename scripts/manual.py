"""Checks the pages of the manual without building anything.

`links` fails if a link or an anchor leads nowhere, or if a page is missing from the table of contents, docs/README.md.
`listings` fails if a page shows a program that is in no file that the tests run.

Usage: python3 -m scripts.manual (links | listings)..
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
CONTENTS = DOCS / "README.md"
PAGES = sorted(DOCS.glob("*.md"))

BLOCK = re.compile(r"(?ms)^ *```(?P<language>\S*)\n(?P<code>.*?)^ *```$")
# Code is matched too, and so passed over: `f[1](x)` is no link. Only a link has a target.
CODE_OR_LINK = re.compile(r"(?s)```.*?```|``.*?``|`[^`]*`|\]\((?P<target>[^)\s]+)\)")

# The files that the tests compile or run. Blocks marked `console` and `pycon` are run from the pages themselves.
TESTED = {
    "c": ["examples/*.c", "ctests/*.c"],
    "cpp": ["bindings/cpp/examples/quickstart.cpp", "bindings/cpp/tests/*.cpp"],
    "julia": ["bindings/julia/examples/*.jl", "bindings/julia/test/*.jl"],
    "maple": ["bindings/maple/*.mpl", "bindings/maple/replay/*.mpl"],
    "python": ["bindings/python/tests/*.py"],
    "rust": ["src/**/*.rs", "tests/**/*.rs"],
}


def is_external(target: str) -> bool:
    return re.match(r"[a-z]+:", target) is not None


def anchors(page: Path) -> set[str]:
    """Those that GitHub and mdBook give to the headings. A repeated one gets a number."""
    headings = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", page.read_text()))
    counts = Counter(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)
    return {f"{name}-{n}" if n else name for name, count in counts.items() for n in range(count)}


def contents() -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """The parts of the manual, each with the title and the file of its pages."""
    for section in CONTENTS.read_text().split("\n## ")[1:]:
        yield section.partition("\n")[0], re.findall(r"(?m)^\| \[(.+?)\]\((.+?)\) \|", section)


def broken_links() -> Iterator[str]:
    for page in [ROOT / "README.md", *PAGES]:
        for target in CODE_OR_LINK.findall(page.read_text()):
            if not target or is_external(target):
                continue
            name, _, anchor = target.partition("#")
            file = page.parent / name if name else page
            if not file.exists():
                yield f"{page.relative_to(ROOT)}: {target} leads to no file"
            elif anchor and (file.suffix != ".md" or anchor not in anchors(file)):
                yield f"{page.relative_to(ROOT)}: {target} leads to no heading"
    listed = Counter(name for _, pages in contents() for _, name in pages)
    for page in PAGES:
        if page != CONTENTS and listed[page.name] != 1:
            yield f"docs/README.md must have exactly one row that starts with a link to {page.name}"


def unindented(code: str) -> str:
    return "".join(f"\n{line.strip()}" for line in code.splitlines()) + "\n"


def untested_listings() -> Iterator[str]:
    files = {
        language: [unindented(file.read_text()) for pattern in patterns for file in ROOT.glob(pattern)]
        for language, patterns in TESTED.items()
    }
    doctests = re.findall(r'include_str!\("\.\./docs/(.+?)"\)', (ROOT / "src/lib.rs").read_text())
    for page in [ROOT / "README.md", *PAGES]:
        for language, code in BLOCK.findall(page.read_text()):
            if language not in TESTED or (language == "rust" and page.name in doctests):
                continue
            if not any(unindented(code) in file for file in files[language]):
                places = " or ".join(TESTED[language])
                yield f"{page.relative_to(ROOT)}: the block that starts {code.splitlines()[0]!r} is not in {places}"


def main() -> int:
    checks = {"links": broken_links, "listings": untested_listings}
    names = sys.argv[1:]
    if not names or not set(names) <= set(checks):
        print(__doc__, file=sys.stderr)
        return 2
    faults = [fault for name in names for fault in checks[name]()]
    for fault in faults:
        print(fault, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
