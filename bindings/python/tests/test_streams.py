"""Expansion from one file to another."""

import pytest

import eliminant as el


def test_a_file_holds_what_the_polynomial_prints(tmp_path):
    text = "(a + b/2 + c + d + e + f)^16"
    ring = el.Ring("f, e, d, c, b, a", order="lex")
    a, b = ring("a"), ring("b")
    expected = ring(text).substitute({a: b - 1})
    (tmp_path / "in").write_text(text)
    terms = el.expand_file(tmp_path / "in", tmp_path / "out", {a: b - 1}, ring=ring, memory=2**18)
    assert terms == len(expected.terms())
    assert (tmp_path / "out").read_text() == f"{expected}\n"


def test_a_failure_leaves_no_file(tmp_path):
    source = tmp_path / "in"
    source.write_text("(a + b + c + d + e + f + g + h)^60")
    with pytest.raises(el.LimitError, match="time limit"):
        el.expand_file(source, tmp_path / "out", memory=2**20, timeout=0.2)
    with pytest.raises(el.BadArgumentError, match="cannot read"):
        el.expand_file(tmp_path / "missing", tmp_path / "out")
    with pytest.raises(el.BadArgumentError, match="not a regular file"):
        el.expand_file(source, tmp_path)
    with pytest.raises(el.UnsupportedError, match="no parameters"):
        el.expand_file(source, tmp_path / "out", params="a")
    assert list(tmp_path.iterdir()) == [source]
