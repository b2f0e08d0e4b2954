"""Checks the transcripts of nested results, and that a faulty declaration is refused with its cause."""

import unittest
from typing import Any

from bindings.generator.operations import Operation, operation_of

from . import examples
from .command import Command

SIGNATURE = "(poly: Poly, monic: bool = false) -> parts: {constant: Poly, factors: [(factor: Poly, count: u64)]}"
RESULT = {"constant": "2", "factors": [{"factor": "x", "count": 1}, {"factor": "x + 1", "count": 2}]}
COMMAND = {"name": "split", "help": "Split", "options": {"monic": {"help": "Make the factors monic"}}}


def declare(**changes: Any) -> Operation:
    example = {"poly": "2*x*(x + 1)^2", "monic": True, "coefficients": "7", "result": RESULT}
    entry = {"doc": "", "signature": SIGNATURE, "call": "", "command": COMMAND, "example": example}
    return operation_of("poly_split", entry | changes, "test.toml", "Tests")


class Declarations(unittest.TestCase):
    def test_records_in_a_list_take_a_line_each(self) -> None:
        command = Command(declare(command=COMMAND | {"text": {"result": "{constant}\n{factors}"}}))
        expected = "echo '2*x*(x + 1)^2' | eliminant split --monic --mod 7\n2\nx\t1\nx + 1\t2"
        self.assertEqual(examples.transcript(command), expected)

    def test_a_recorded_shape_is_never_rewritten(self) -> None:
        commands = [Command(declare())]
        shape = "split {constant: string, factors: [{factor: string, count: number}]}\n"
        self.assertEqual(examples.shapes("", commands), shape)
        self.assertEqual(examples.shapes("split string\n", commands), "split string\n")

    def test_a_seed_makes_the_handles_before_the_call(self) -> None:
        expected = "ring_new|7||x|degrevlex|poly_parse|1|2*x*(x + 1)^2|poly_split|2|1"
        self.assertEqual(examples.written_call(declare()), expected)

    def test_faults_name_their_cause(self) -> None:
        faults: list[tuple[dict[str, Any], str]] = [
            ({"signature": "(poly: Polynomial) -> f: Poly"}, "cannot be Polynomial"),
            ({"signature": "(poly: Poly) f: Poly"}, "needs '->'"),
            ({"signature": "(poly: Poly, monic: bool"}, "before its end"),
            ({"signature": "(poly: Poly, monic: bool) -> root: Interval"}, "digits"),
            ({"example": {"result": RESULT}}, "lacks poly"),
            ({"command": COMMAND | {"fractions": "no"}}, "`fractions` must be"),
            ({"comand": {}}, "cannot be comand"),
        ]
        for changes, cause in faults:
            with self.assertRaisesRegex(ValueError, cause):
                declare(**changes)
