"""Limits, interrupts, threads and fork. No test has a bound on its time: the long problem takes minutes."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import nfgb

LONG = nfgb.read(Path(__file__).resolve().parents[3] / "problems/rational-large/cyclic9.sing")


def test_limits():
    with pytest.raises(TimeoutError, match="time limit") as caught:
        nfgb.groebner(LONG, time_limit=0.1)
    assert isinstance(caught.value, nfgb.TimeLimitError)
    with pytest.raises(nfgb.TimeLimitError):
        nfgb.groebner(["(x+y+z+sqrt(2))^50"] * 1000, "x,y,z", time_limit=0.1)
    with pytest.raises(nfgb.MemoryLimitError):
        nfgb.groebner(LONG, memory_limit=2e6)


def test_ctrl_c_ends_the_call_and_its_thread():
    # The timer can fire only if the GIL is free.
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        nfgb.groebner(LONG)
    for thread in threading.enumerate()[1:]:
        thread.join()
    assert nfgb.groebner(["2*x"]) == ["x"]


def test_progress_is_reported_on_the_calling_thread_and_can_cancel(capsys):
    def observe(progress):
        assert threading.current_thread() is threading.main_thread()
        if progress.phase == "learn":
            raise LookupError

    with pytest.raises(LookupError):
        nfgb.groebner(LONG, progress=observe)
    with pytest.raises(nfgb.TimeLimitError):
        nfgb.groebner(LONG, progress=True, time_limit=1)
    drawn = capsys.readouterr().err
    assert " s  learn" in drawn and drawn.endswith("\r")


def test_threads_compute_at_once():
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda k: nfgb.groebner([f"x^2-{k}", "y-x"])[1], range(1, 40)))
    assert found == [f"y^2-{k}" for k in range(1, 40)]


def test_a_forked_child_computes():
    expected = nfgb.groebner(["x^2-y", "x*y-1"], threads=2)
    if (child := os.fork()) == 0:
        try:
            os._exit(7 if nfgb.groebner(["x^2-y", "x*y-1"], threads=2) == expected else 1)
        finally:
            os._exit(2)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7
