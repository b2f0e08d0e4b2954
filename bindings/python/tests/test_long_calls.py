"""Long calls leave the interpreter free, can be stopped, and show their progress."""

import _thread
import io
import sys
import threading
import types
from concurrent.futures import ThreadPoolExecutor

import pytest

import eliminant as el
from eliminant import _progress


def endless(**options):
    """It would take minutes, in little memory. The timeout only ends a test that has failed."""
    return el.fermat_coefficients(2048, "symmetric", 100, "0,0,triv", **{"timeout": 60} | options)


class Stop(Exception):
    pass


def test_ctrl_c_stops_a_call_while_other_threads_run():
    has_begun = threading.Event()
    threading.Thread(target=lambda: has_begun.wait() and _thread.interrupt_main(), daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        endless(progress=lambda *_: has_begun.set())
    assert el.gcd("x^2 - 1", "x - 1") == el.Poly("x - 1")


def test_ctrl_c_stops_an_operator():
    f = el.Poly("(a + b + c + d + e + f + g + 3^400)^9")
    timer = threading.Timer(0.05, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt), el.options(progress=False, threads=1):
        timer.start()
        f * f
    assert f - f == 0


def test_a_timeout_and_a_callback_stop_a_call():
    with pytest.raises(el.LimitError, match="time"):
        endless(timeout=0.05)
    reports = []

    def watch(*report):
        # The library can be used from here.
        reports.append((el.Poly("x") + 1, *report))
        if len(reports) == 3:
            raise Stop

    with pytest.raises(Stop):
        endless(progress=watch)
    assert [list(map(type, report)) for report in reports] == [[el.Poly, str, int, int]] * 3


def test_threads_share_values_but_not_options():
    f = el.Poly("(x + y + z + 1)^12")
    with el.options(memory=1), ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda k: el.gcd(f * (f + k), f * (f - k), threads=1), range(1, 9))) == [f] * 8


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_terminal_shows_a_line_and_erases_it(monkeypatch):
    monkeypatch.setattr(_progress, "QUIET", 0)
    for stream, options, is_shown in [
        (Terminal(), {}, True),
        (Terminal(), {"progress": False}, False),
        (io.StringIO(), {}, False),
    ]:
        monkeypatch.setattr(sys, "stderr", stream)
        with pytest.raises(el.LimitError):
            endless(timeout=0.5, **options)
        lines = [line for line in stream.getvalue().split("\r") if line]
        assert (len(lines) > 1 and " s" in lines[0] and lines[-1].isspace()) if is_shown else not lines


def test_a_notebook_gets_one_area_that_is_updated(monkeypatch):
    shown = []

    def display(content, **keywords):
        shown.append((content["text/plain"], keywords.get("display_id", False)))
        return types.SimpleNamespace(update=display)

    ipython = types.SimpleNamespace(
        get_ipython=lambda: types.SimpleNamespace(kernel=1), display=types.SimpleNamespace(display=display)
    )
    monkeypatch.setitem(sys.modules, "IPython", ipython)
    monkeypatch.setattr(_progress, "QUIET", 0)
    with pytest.raises(el.LimitError):
        endless(timeout=0.5)
    assert [is_new for _, is_new in shown] == [True] + [False] * (len(shown) - 1) and shown[0][0] and not shown[-1][0]
