"""The docstrings for Julia: the comments of the C header, reworded for Julia's names, values and positions."""

import re
from collections.abc import Callable

from .surface import Api, Function, camel

# Each rule is a pattern and its replacement. They apply in order.
Rules = list[tuple[str, str]]

# The header counts the places of a list from 0.
POSITIONS: Rules = [
    (r"item k of the list `values`", "`values[k + 1]`, for k from 0"),
    (r"from index 0 up to the polynomial itself", "with member k at position k + 1, and the polynomial itself last"),
    (r"the indices of the first", "the positions of the first"),
    (r"with the index d modulo m", "at position `mod(d, m) + 1`"),
]
# For results whose indices of variables become the variables.
VARIABLES: Rules = [
    (r"The indices of the", "The"),
    (r"the ind(?:ex|ices) of ", ""),
    (r"the variables' indices", "the variables"),
    (r"of indices", "of variables"),
]
VALUES: Rules = [
    (r"The other strings", "The keywords"),
    (r"an integer constant of any ring over Z or Q", "an integer"),
    (r"integer constants of any ring over Z or Q", "integers"),
    (r"`count` (?=integer)", ""),
    (r"rational constant", "rational number"),
    (r"if the context certifies", "with `certify = true`"),
    (r", between commas", ", in a vector or between commas"),
    (r"\brecord(s?)\b", r"named tuple\1"),
    (r"(?<!Reads a )(?<!or a )(?<!large to )\blist(s?)\b(?! the `)", r"vector\1"),
    (r"(?<!given as )\btext(s?)\b", r"string\1"),
    (r"truth values", "Booleans"),
    (r"\b([ZQ])\b(?!/)", r"`\1\1`"),
]
FAILURES: Rules = [
    (r"\. (an? `\w+Error`)", r". Throws \1"),
    (r"; (an? `\w+Error`)", r"; throws \1"),
    (r"give(s?) (an? `\w+Error`)", r"throw\1 \2"),
]


def reword(text: str, rules: Rules) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text)
    return text


def failure(status: str) -> str:
    name = camel(status.removesuffix("_ERROR")) + "Error"
    return f"{'an' if name[0] in 'AEIOU' else 'a'} `{name}`"


def algorithms(match: re.Match[str]) -> str:
    choices = ", ".join(f'"{name}"' for name in match[2].split(", "))
    return f"Choices for `algorithm`{match[1]}: {choices}."


def markdown(text: str) -> str:
    """Sets strings as code, and keeps the signs of formulas from being read as emphasis."""
    pieces = re.split(r'(`[^`]*`|"[^"]*")', text)
    return "".join(
        (f"`{piece}`" if piece[0] == '"' else piece) if i % 2 else re.sub(r"([*_$])", r"\\\1", piece)
        for i, piece in enumerate(pieces)
    )


def remarks(function: Function) -> str:
    """What the conversion of the result adds."""
    text = ""
    for role, remark in (("index", "Positions in {} count from 1."), ("number", "Numbers in {} are `Rational`.")):
        parts = [
            "the result" if part == "result" else f"`{part}`" for part, own in function.parts.items() if own == role
        ]
        if parts:
            text += " " + remark.format(" and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]])))
    return text


def description(api: Api, function: Function, reference: Callable[[Function], str]) -> str:
    """In Markdown, with a paragraph a line. `reference` names another function."""
    text = api.explain(function, reference, failure).replace("elim_ring_new", "polynomial_ring")
    text = reword(text, POSITIONS + VARIABLES * ("variable" in function.parts.values()) + VALUES + FAILURES)
    text = re.sub(r"Algorithms([^:.]*): ([\w, -]+)\.", algorithms, text)
    return markdown(text + remarks(function))
