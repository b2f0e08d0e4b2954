"""Reads the constants and prototypes of the C header, with their comments."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Constant:
    name: str
    value: int
    doc: str


@dataclass(frozen=True)
class Parameter:
    name: str
    type: str


@dataclass(frozen=True)
class Prototype:
    name: str
    returns: str
    parameters: tuple[Parameter, ...]
    doc: str


@dataclass(frozen=True)
class Header:
    constants: tuple[Constant, ...]
    prototypes: tuple[Prototype, ...]

    def kinds(self) -> dict[str, Constant]:
        """The kinds of handles, by their names in lower case and in the order of their values."""
        kinds = sorted((c for c in self.constants if c.name.startswith("ELIM_KIND_")), key=lambda c: c.value)
        return {kind.name.removeprefix("ELIM_KIND_").lower(): kind for kind in kinds}


COMMENT = r"^((?://.*\n)*)"


def prose(comment: str) -> str:
    """The text of a comment, with a paragraph a line."""
    paragraphs = re.sub(r"(?m)^// ?", "", comment).split("\n\n")
    return "\n".join(" ".join(paragraph.split()) for paragraph in paragraphs).strip()


def parameter(declaration: str) -> Parameter:
    type_, name = re.split(r"(?<=[ *])(?=\w+$)", " ".join(declaration.split()))
    return Parameter(name, type_.strip())


def parse(text: str) -> Header:
    constants = re.findall(COMMENT + r"#define (ELIM_\w+) (-?\d+)$", text, re.MULTILINE)
    prototypes = re.findall(COMMENT + r"(\w[\w *]*?) ?(elim_\w+)\(([^()]*)\);", text, re.MULTILINE)
    return Header(
        tuple(Constant(name, int(value), prose(doc)) for doc, name, value in constants),
        tuple(
            Prototype(name, returns, tuple(parameter(p) for p in parameters.split(",") if p != "void"), prose(doc))
            for doc, returns, name, parameters in prototypes
        ),
    )
