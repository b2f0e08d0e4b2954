"""The examples in docstrings and in the manual, and that no command or docstring is missing."""

import doctest
import importlib
import inspect
import pkgutil
import re
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

import eliminant as el

MODULES = ["eliminant", *(found.name for found in pkgutil.walk_packages(el.__path__, "eliminant."))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
ROOT = Path(__file__).parents[3]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SESSIONS = {str(page.relative_to(ROOT)): re.findall(r"(?s)```pycon\n(.*?)```", page.read_text()) for page in PAGES}
# `show` is `load`, and the other belongs to the shell.
SHELL_ONLY = {"show", "completions", "help"}


def names(folder):
    return {"el": el, "Fraction": Fraction, "folder": folder}


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name, tmp_path):
    module = importlib.import_module(name)
    assert doctest.testmod(module, extraglobs=names(tmp_path), optionflags=FLAGS).failed == 0


@pytest.mark.parametrize("page", [page for page, sessions in SESSIONS.items() if sessions])
def test_manual(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest("\n".join(SESSIONS[page]), {}, page, page, 0)
    results = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert results.attempted > 0 and results.failed == 0


def test_every_command_is_a_function_with_an_example(command):
    overview = subprocess.check_output([command, "--help"], text=True)
    commands = set(re.findall(r"(?m)^  ([a-z][\w-]*)(?:  |$)", overview)) - SHELL_ONLY
    assert len(commands) > 100
    for name in commands:
        assert ">>>" in getattr(el, name.replace("-", "_")).__doc__, name


def test_everything_public_has_a_docstring():
    for name, value in vars(el).items():
        if not name.startswith("_") and not inspect.ismodule(value):
            assert value.__doc__, name
            if inspect.isclass(value) and not issubclass(value, Exception):
                members = inspect.getmembers(value, inspect.isfunction)
                assert [member for member, method in members if member[0] != "_" and not method.__doc__] == [], name
