"""The lines of the shell in the released manual, help and tests, with the present command."""

import os
import re
from collections.abc import Iterator
from difflib import unified_diff

from .release import Outcome, Release

PAGES = ("README.md", "docs/*.md")
TRANSCRIPTS = ("src/bin/eliminant/examples.txt", "tests/command/output.txt")


def entries(transcript: str) -> Iterator[tuple[str, str]]:
    """Each line after `$ `, with what it prints. A backslash continues a line."""
    for entry in ("\n" + transcript.replace("\\\n", "")).split("\n$ ")[1:]:
        line, _, printed = entry.partition("\n")
        yield line, printed.rstrip()


def examples(release: Release) -> Iterator[Outcome]:
    transcripts = [(release.source / file).read_text() for file in release.files(*TRANSCRIPTS)]
    for page in release.files(*PAGES):
        transcripts += re.findall(r"(?s)```console\n(.*?)```", (release.source / page).read_text())
    for transcript in transcripts:
        for line, expected in entries(transcript):
            now = release.run(line, "bash", "-c", line, PATH=f"{release.build}:{os.environ['PATH']}")
            changes = list(unified_diff(expected.splitlines(), now.output.rstrip().splitlines(), lineterm=""))
            # Only a line that prints a message is meant to fail.
            if now.passed == expected.startswith("eliminant: "):
                changes.append("the exit status has changed")
            yield Outcome(line, not changes, "\n".join(changes))
