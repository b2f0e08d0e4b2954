"""The subcommand of each declaration that has one: its options, how it reads its input, and its report."""

from dataclasses import dataclass
from typing import Any

from bindings.generator.operations import CONDUCT_KEYS, ENCLOSURES, INTEGERS, Argument, Operation, Part, Type
from bindings.generator.surface import camel

from . import rust

IMPORTS = """use crate::arguments::{self, InVariable, Input, Last};
use crate::conduct::{Conduct, Fractions};
use crate::failure::{exactly, in_option, refuse};
use crate::numbers::Numbers;
use crate::report::{Report, parts};
use crate::session::Session;
use clap::Subcommand;
use eliminant::*;
"""

COUNTS = ("one", "two", "three", "four", "five", "six")
# What the help shows for the value of an option, where that is not its name.
VALUE_NAMES = dict.fromkeys([*INTEGERS, "BigInt"], "N") | {"[Variable]": "x,y"}
# How the text of an option becomes an argument.
PARSERS = {
    "Poly": 'in_option("{flag}", ring.parse(&{name}, &session.context))?',
    "[Poly]": 'arguments::values("{flag}", Some(&{name}), &ring, &session.context)?',
    "BigInt": 'in_option("{flag}", arguments::integer(&{name}, &session.context))?',
    "Variable": 'in_option("{flag}", ring.index_of(&{name}))?',
    "[Variable]": 'arguments::indices("{flag}", &{name}.join(","), &ring, &session.context)?',
}


@dataclass(frozen=True)
class Command:
    operation: Operation

    def setting(self, key: str, default: Any = None) -> Any:
        return self.operation.command.get(key, default)

    def name(self) -> str:
        return str(self.setting("name", self.operation.name.replace("_", "-")))

    def fail(self, cause: str) -> SystemExit:
        return SystemExit(f"operations/{self.operation.file}, {self.operation.name}: {cause}")

    def option(self, argument: Argument) -> dict[str, Any]:
        return dict(self.setting("options", {}).get(argument.name, {}))

    def is_positional(self, argument: Argument) -> bool:
        return bool(self.option(argument).get("positional"))

    def flag(self, argument: Argument) -> str:
        """How the command line names an argument. For a positional one, that is the value which the help shows."""
        if self.is_positional(argument):
            return str(self.option(argument).get("value", argument.name.upper()))
        return "--" + str(self.option(argument).get("name", argument.name.replace("_", "-")))

    def default(self, argument: Argument) -> Any:
        return self.option(argument).get("default", argument.default)

    def operands(self) -> list[Argument]:
        """The arguments that the input holds."""
        return [one for one in self.operation.of_type("Poly", "[Poly]", "Matrix") if not self.option(one)]

    def reads_text(self) -> bool:
        """A string called `source` is the whole input."""
        return any(one.name == "source" for one in self.operation.of_type("String"))

    def takes_params(self) -> bool:
        """A string called `params` is the common option of that name."""
        return any(one.name == "params" for one in self.operation.of_type("String"))

    def lists(self) -> list[Argument]:
        return [one for one in self.operands() if one.type == "[Poly]"]

    def reads_matrices(self) -> bool:
        return any(one.type == "Matrix" for one in self.operands())

    def reader(self) -> str | None:
        """The shared arguments of the command line that name the input."""
        if len(self.lists()) > 1:
            return "Last"
        variables = [one.name for one in self.operation.of_type("Variable") if not self.option(one)]
        if self.operands() and not self.reads_matrices() and "var" in variables:
            return "InVariable"
        return "Input" if self.operands() or self.reads_text() else None

    def options(self) -> list[Argument]:
        shared = {"ring", "source", "params", *(one.name for one in self.operands())} | (
            {"var"} if self.reader() == "InVariable" else set()
        )
        return [one for one in self.operation.arguments if one.name not in shared]

    def field(self, argument: Argument) -> str:
        option = self.option(argument)
        if "help" not in option:
            raise self.fail(f"the command needs options.{argument.name}.help")
        # An argument that had the id of a common option would be taken for it.
        settings = [f'id = "own-{argument.name}"', f'long = "{self.flag(argument)[2:]}"']
        if self.is_positional(argument):
            if argument.type == "bool" or self.reader():
                raise self.fail(f"{argument.name} can be positional only if it has a value, and no file is read")
            # Unlike other words that start with a hyphen, a negative number cannot be meant as an option.
            settings[1:] = [f"value_name = {rust.literal(self.flag(argument))}", "allow_negative_numbers = true"]
            if argument.type in INTEGERS:
                # An expression may start with a hyphen too. The parser refuses an unknown option in its place.
                settings[2:] = ["allow_hyphen_values = true", f"value_parser = arguments::word::<{argument.type}>"]
        elif argument.type != "bool":
            value = option.get("value", VALUE_NAMES.get(argument.type, self.flag(argument)[2:].upper()))
            settings.append(f"value_name = {rust.literal(value)}")
        if argument.type != "bool" and self.default(argument) is not None:
            settings.append(f"default_value = {rust.literal(str(self.default(argument)))}")
        if self.default(argument) == "":
            settings.append("hide_default_value = true")
        if argument.type in ("i64", "BigInt", "Poly", "[Poly]") and not self.is_positional(argument):
            settings.append("allow_hyphen_values = true")
        if argument.type == "[Variable]":
            settings.append("required = true, value_parser = arguments::list")
        type_ = {"[Variable]": "Vec<String>"}.get(
            argument.type, "String" if argument.type in PARSERS else argument.type
        )
        return f"{rust.comment(option['help'])}#[arg({', '.join(settings)})]\n{argument.name}: {type_},\n"

    def variant(self) -> str:
        if not self.setting("help"):
            raise self.fail("the command needs help")
        algorithms = ", ".join(self.operation.algorithms)
        notes = f', after_help = "Algorithms: {algorithms}"' if algorithms else ""
        fields = "".join(map(self.field, self.options()))
        if self.reader():
            fields += f"#[command(flatten)]\ninput: {self.reader()},\n"
        head = f'{rust.comment(self.setting("help"))}#[command(name = "{self.name()}"{notes})]'
        return f"{head}\n{camel(self.operation.name)} {{\n{fields}}},\n"

    def splitting(self) -> list[str]:
        """Statements that give each operand its share of `items`."""
        operands = self.operands()
        names = [one.name for one in operands]
        if self.reads_matrices() and any(one.type != "Matrix" for one in operands):
            raise self.fail("the input holds matrices or polynomials; make the polynomials options")
        if len(operands) > 1 and self.setting("each") or len(self.lists()) > 1 and len(operands) > 2:
            raise self.fail("the input cannot be shared among these operands; make some of them options")
        if self.setting("each"):
            return []
        if len(self.lists()) > 1:
            return [f"let ({names[0]}, {names[1]}) = input.split(&ring, items, &session.context)?;"]
        if self.lists() and len(operands) == 1:
            return [f"let {names[0]} = items;"]
        if self.lists():
            place = operands.index(self.lists()[0])
            pattern = ", ".join(f"{name} @ .." if name == names[place] else name for name in names)
            needed = f"{COUNTS[len(names) - 2]} polynomial{'s' * (len(names) > 2)}"
            refusal = f'refuse(format!("expected at least {needed}, but the input has {{}}", items.len()))'
            copies = [f"let {name} = {name}.{'to_vec' if name == names[place] else 'clone'}();" for name in names]
            return [f"let [{pattern}] = &items[..] else {{ return {refusal} }};", *copies]
        nouns = ("matrix", "matrices") if self.reads_matrices() else ("polynomial", "polynomials")
        expected = self.setting("expects", f"{COUNTS[len(names) - 1]} {nouns[len(names) > 1]}")
        return [f"let [{', '.join(names)}] = exactly(items, {rust.literal(expected)})?;"]

    def reading(self, needs_ring: bool) -> list[str]:
        ring = "ring" if needs_ring or self.reader() == "Last" else "_"
        if not self.operands():
            declared = 'let ring = session.declared_ring("the variables")?;'
            if self.setting("variable"):
                declared = f"let ring = session.ring_with_default({rust.literal(self.setting('variable'))})?;"
            if self.setting("over"):
                declared += "\nlet ring = session.over_field(ring)?;"
            reading = {
                None: "text(&input)",
                "formula": "formula_text(&input)",
                "equations": f"equations_text(&input, {rust.literal(self.setting('variable', ''))})",
            }[self.setting("warnings")]
            text = [f"let source = session.{reading}?;"] * self.reads_text()
            if self.takes_params():
                return ["let params = session.options.only_parameters();", *text]
            return [declared if needs_ring else "session.options.refuse_ring();", *text]
        if self.reads_matrices():
            carrier = [f"let ring = {self.operands()[0].name}.ring().clone();"] * needs_ring
            if carrier and self.setting("each"):
                raise self.fail("`each` matrix cannot go with arguments or results that need the ring")
            return ["let items = session.matrices(&input)?;", *self.splitting(), *carrier]
        path = "input" if self.reader() == "Input" else "input.input"
        polys = f"session.{'polys_over_field' if self.setting('over') else 'polys'}(&{path})?"
        if self.reader() == "InVariable":
            return [f"let ({ring}, items, var) = input.locate({polys}, session)?;", *self.splitting()]
        roles = self.setting("roles")
        check = [f"session.declared_ring({rust.literal(roles)})?;"] if roles else []
        return [*check, f"let ({ring}, items) = {polys};", *self.splitting()]

    def template(self, type_: Type, label: str, is_item: bool) -> str | None:
        """The text of a record, unless it prints as named lines. In a list it takes one line, with tabs."""
        tabbed = "\t".join(f"{{{part.name}}}" for part in printed(type_)) if is_item else None
        return self.setting("text", {}).get(label) or tabbed

    def report(self, type_: Type, value: str, label: str = "result", is_item: bool = False) -> str:
        if type_.item and rust.is_plain(type_.item):
            return f"Report::{'vector' if is_item else 'from'}({value})"
        if type_.item:
            items = rust.mapped(value, self.report(type_.item, "item", label, is_item=True))
            return f"Report::{'vector' if is_item else 'List'}({items})"
        if type_.parts:
            reports = (
                f"{one.name}: {self.report(one.type, f'{value}.{one.field}', one.name)}" for one in printed(type_)
            )
            parts = "parts!(" + ",\n                    ".join(reports) + ")"
            template = self.template(type_, label, is_item)
            record = f"Report::Template({rust.literal(template)}, {parts})" if template else f"Report::Record({parts})"
            proofs = "".join(f"session.note_proof({value}.{one.field});" for one in type_.parts if one.name == "proved")
            return f"{{ {proofs} {record} }}" if proofs else record
        return {
            "Basis": f"Report::from(session.noted({value}).groebner().to_vec())",
            "Ring": f"Report::from({value}.to_string())",
            "Variable": f"Report::from(ring.variables()[{value}].clone())",
            "Interval": f"numbers.real(&{value})?",
            "ComplexBox": f"numbers.complex(&{value})?",
        }.get(type_.name, f"Report::from({value})")

    def arm(self) -> str:
        operation = self.operation
        numbers = "let numbers = Numbers::new(digits, cx)?;\n" * operation.result.holds(*ENCLOSURES)
        each = bool(self.setting("each"))
        work = rust.computation(operation, numbers, self.report(operation.result, "result", is_item=each))
        if each:
            work = f"items.into_iter().map(|{self.operands()[0].name}| {{\n{work}\n}}).collect()"
        parsing = [
            f"let {one.name} = {PARSERS[one.type].format(name=one.name, flag=self.flag(one))};"
            for one in self.options()
            if one.type in PARSERS
        ]
        statements = [
            *["session.options.refuse_integers();"] * (self.setting("over") == "field"),
            *self.reading(needs_ring=rust.mentions(" ".join([work.replace("ring:", ""), *parsing]), "ring")),
            *parsing,
            f"session.{'choose' if operation.algorithms else 'compute'}({rust.closure(work)})",
        ]
        fields = [one.name for one in self.options()] + ["input"] * bool(self.reader())
        return f"Command::{camel(operation.name)} {{ {', '.join(fields)} }} => {{\n" + "\n".join(statements) + "\n}\n"

    def conduct(self) -> str:
        parts = []
        if self.setting("fractions"):
            parts.append(f"fractions: Fractions::{self.setting('fractions').title()}")
        if self.setting("constants"):
            parts.append(f"constants: &[{', '.join(map(rust.literal, self.setting('constants')))}]")
        if self.setting("unproved"):
            parts.append(f"unproved: {rust.literal(self.setting('unproved'))}")
        if not parts:
            return "Conduct::USUAL"
        is_complete = len(parts) == len(CONDUCT_KEYS)
        return f"Conduct {{ {', '.join(parts if is_complete else [*parts, '..Conduct::USUAL'])} }}"

    def placement(self, example: str) -> str:
        before = f'Some("{self.setting("before")}")' if self.setting("before") else "None"
        subject = rust.literal(self.operation.subject)
        place = f"subject: {subject}, before: {before}"
        rest = f"example: {rust.literal(example)}, conduct: {self.conduct()}"
        return f'Entry {{ name: "{self.name()}", {place}, {rest} }},'


def printed(record: Type) -> list[Part]:
    """A part `proved` goes to the `proved` of the whole output."""
    return [part for part in record.parts if part.name != "proved"]


def module(commands: list[Command], examples: list[str]) -> str:
    entries = "\n".join(command.placement(example) for command, example in zip(commands, examples, strict=True))
    return rust.formatted(f"""use super::Entry;
{IMPORTS}
pub const ENTRIES: &[Entry] = &[
{entries}
];

#[derive(Subcommand)]
pub enum Command {{
{"".join(command.variant() for command in commands)}}}

impl Command {{
pub fn run(self, session: &Session) -> Result<Report> {{
match self {{
{"".join(command.arm() for command in commands)}}}
}}
}}
""")
