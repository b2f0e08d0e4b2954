"""SymPy's own tests, from the installed SymPy, with our functions in the place of its own."""

import importlib
import inspect
from collections import Counter

import pytest
import sympy

import eliminant.sympy as ours

MODULES = [
    "sympy.polys.tests.test_polytools",
    "sympy.polys.tests.test_subresultants_qq_zz",
    "sympy.solvers.tests.test_polysys",
    "sympy.solvers.tests.test_solveset",
    "sympy.matrices.expressions.tests.test_determinant",
    "sympy.matrices.tests.test_matrices",
]
calls = Counter()


def cases():
    for name in MODULES:
        module = importlib.import_module(name)
        used = {name for name in ours.__all__ if getattr(module, name, None) is getattr(sympy, name)}
        for key, test in vars(module).items():
            if key.startswith("test_") and inspect.isfunction(test):
                marks = {mark.name for mark in getattr(test, "pytestmark", [])}
                if used & set(test.__code__.co_names) and not marks & {"xfail", "slow", "tooslow", "skip"}:
                    yield pytest.param(module, used, test, id=key)


def counted(function, key):
    def call(*arguments, **keywords):
        calls[key] += 1
        return function(*arguments, **keywords)

    return call


@pytest.mark.parametrize(("module", "used", "test"), list(cases()))
def test_of_sympy(module, used, test, monkeypatch):
    for name in used:
        monkeypatch.setattr(module, name, counted(getattr(ours, name), (name, "all")))
        monkeypatch.setattr(sympy, name, counted(getattr(sympy, name), (name, "declined")))
    test()


def test_each_function_has_answered_some_of_those_calls_itself():
    if not calls:
        pytest.skip("SymPy's tests have not run")
    for name in ours.__all__:
        print(f"{name}: {calls[name, 'all'] - calls[name, 'declined']} of {calls[name, 'all']}")
    assert [name for name in ours.__all__ if calls[name, "all"] == calls[name, "declined"]] == []


@pytest.mark.parametrize("name", ours.__all__)
def test_signatures(name):
    def shape(function):
        return [(one.name, one.kind, one.default) for one in inspect.signature(function).parameters.values()]

    assert shape(getattr(ours, name)) == shape(getattr(sympy, name))
