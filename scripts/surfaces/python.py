"""The public names of the Python package, with their arguments and defaults, read from its source."""

import ast
from collections.abc import Iterator
from pathlib import Path

# What a class of ours has beside its public methods: its constructor, its operators, and the protocols that it keeps.
SPECIAL = ("__", "_repr_latex_", "_sympy_")


def signature(name: str, function: ast.FunctionDef) -> Iterator[str]:
    """A line for the required arguments, and one for each optional one, so that more of those may be added."""
    positional = [one.arg for one in function.args.posonlyargs + function.args.args if one.arg not in ("self", "cls")]
    count = len(positional) - len(function.args.defaults)
    yield f"{name}({', '.join(positional[:count])})"
    for place, default in enumerate(function.args.defaults, count):
        yield f"{name}: {positional[place]} = {ast.unparse(default)}, at {place}"
    for keyword, value in zip(function.args.kwonlyargs, function.args.kw_defaults, strict=True):
        yield f"{name}: {keyword.arg} = {ast.unparse(value) if value else 'required'}"


def members(name: str, definition: ast.ClassDef) -> Iterator[str]:
    for member in definition.body:
        if isinstance(member, ast.FunctionDef) and (member.name[0] != "_" or member.name.startswith(SPECIAL)):
            yield from signature(f"{name}.{member.name}", member)
        elif isinstance(member, ast.AnnAssign) and not (attribute := ast.unparse(member.target)).startswith("_"):
            yield f"{name}.{attribute}"


def exports(tree: ast.Module, folder: Path) -> Iterator[str]:
    for statement in tree.body:
        if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) == "__all__":
            yield from ast.literal_eval(statement.value)
        elif isinstance(statement, ast.ImportFrom):
            yield from (alias.name for alias in statement.names if alias.asname == alias.name)
            if statement.names[0].name == "*":
                yield from exports(ast.parse((folder / f"{statement.module}.py").read_text()), folder)


def module_items(prefix: str, entry: Path, sources: list[Path]) -> Iterator[str]:
    public = {*exports(ast.parse(entry.read_text()), entry.parent), "Options", "RingKeywords"}
    for definition in (statement for source in sources for statement in ast.parse(source.read_text()).body):
        if isinstance(definition, ast.FunctionDef) and definition.name in public:
            yield from signature(prefix + definition.name, definition)
        elif isinstance(definition, ast.ClassDef) and (name := definition.name.removesuffix("Methods")) in public:
            yield prefix + name
            yield from members(prefix + name, definition)


def items(package: Path) -> Iterator[str]:
    yield from module_items("", package / "__init__.py", sorted(package.glob("_*.py")))
    for path in sorted(package.glob("[a-z]*.py")):
        yield from module_items(f"{path.stem}.", path, [path])
    for path in sorted(package.glob("*/__init__.py")):
        yield from module_items(f"{path.parent.name}.", path, sorted(path.parent.glob("*.py")))
