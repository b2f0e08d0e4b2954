"""Builds the site from docs/ with mdBook, and checks the links of the result. scripts/site calls this.

The pages are written to be read in the repository, so mdBook gets copies. In those, a link that leaves docs/ leads to a
page that shows the file or lists the folder, and so the site needs no other host.

Usage: python3 -m scripts.book MDBOOK RUSTDOC_FOLDER SITE_FOLDER
"""

import html
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from .manual import CODE_OR_LINK, CONTENTS, DOCS, PAGES, ROOT, contents, is_external

# Curly quotes would change primes, and the playground cannot run our crate.
SETTINGS = """\
[book]
title = "Eliminant"
language = "en"

[build]
create-missing = false

[output.html]
no-section-label = true
smart-punctuation = false
playground.runnable = false
additional-css = ["tables.css"]
"""

# mdBook's narrow column would hide the last columns of wide tables, and the ends of long lines of code.
TABLES = """\
:root { --content-max-width: 1000px; }
table { margin-inline: 0; }
table td, table thead th { padding: 3px 8px; }
table thead th:not([style]) { text-align: start; }
"""

RUST_REFERENCE = """\
# Rust reference

[The reference of the crate](api/eliminant/index.html) describes every public type and function, and has its own search.
[The page on Rust](rust.md) is the place to start.
"""

SOURCE_PAGE = """\
<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
<h1>{title}</h1>
<pre>{body}</pre>
</html>
"""


def source_page(path: Path, folder: Path) -> str:
    """Writes a page for a file or a folder of the repository, and for all inside it. Gives its place in the site."""
    title = path.relative_to(ROOT).as_posix()
    if path.is_dir():
        entries = [entry for entry in sorted(path.iterdir()) if entry.name != "__pycache__"]
        for entry in entries:
            source_page(entry, folder)
        body = "\n".join(f'<a href="{path.name}/{entry.name}.html">{entry.name}</a>' for entry in entries)
    else:
        body = html.escape(path.read_text(errors="replace"))
    place = f"source/{title}.html"
    (folder / place).parent.mkdir(parents=True, exist_ok=True)
    (folder / place).write_text(SOURCE_PAGE.format(title=title, body=body))
    return place


def write_chapters(folder: Path) -> None:
    def relinked(match: re.Match[str]) -> str:
        target = match["target"] or ""
        if target.startswith("../"):
            return f"]({source_page((DOCS / target.partition('#')[0]).resolve(), folder)})"
        return match[0].replace(CONTENTS.name, "index.md") if target.startswith(CONTENTS.name) else match[0]

    shutil.copytree(DOCS, folder, ignore=shutil.ignore_patterns("*.md"))
    for page in PAGES:
        name = "index.md" if page == CONTENTS else page.name
        (folder / name).write_text(CODE_OR_LINK.sub(relinked, page.read_text()))
    (folder / "rustdoc.md").write_text(RUST_REFERENCE)

    summary = "# Summary\n\n[Contents](index.md)\n"
    for part, pages in contents():
        summary += f"\n# {part}\n\n" + "".join(f"- [{title}]({name})\n" for title, name in pages)
    (folder / "SUMMARY.md").write_text(summary + "\n---\n\n[Rust reference](rustdoc.md)\n")


@cache
def identifiers(page: Path) -> set[str]:
    return set(re.findall(r'\sid="([^"]*)"', page.read_text()))


def broken_links(site: Path) -> Iterator[str]:
    """In what mdBook and this script have written. Rustdoc checks its own."""
    for page in [*site.glob("*.html"), *site.glob("source/**/*.html")]:
        for target in re.findall(r'<(?:a|img|link|script)\b[^>]*?\s(?:href|src)="([^"]*)"', page.read_text()):
            if is_external(target):
                continue
            name, _, anchor = unquote(target).partition("#")
            file = page.parent / name if name else page
            if not file.is_file() or (anchor and anchor not in identifiers(file)):
                yield f"{page.relative_to(site)}: {target} leads nowhere"


def main() -> int:
    if len(sys.argv) != 4:
        print(__doc__, file=sys.stderr)
        return 2
    mdbook, rustdoc, site = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]).resolve()
    with tempfile.TemporaryDirectory() as book:
        (Path(book) / "book.toml").write_text(SETTINGS)
        (Path(book) / "tables.css").write_text(TABLES)
        write_chapters(Path(book) / "src")
        subprocess.run([mdbook, "build", book, "--dest-dir", site], check=True)
    shutil.copytree(rustdoc, site / "api")
    faults = sorted(broken_links(site))
    for fault in faults:
        print(fault, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
