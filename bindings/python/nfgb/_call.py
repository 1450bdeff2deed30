"""One call of the library: its options, its deadline, and the thread that lets Ctrl-C stop it.

Python runs signal handlers on the main thread alone, and ctypes drops an exception that a callback raises.
So the library works on a new thread while the caller waits. That thread touches no object of SymPy or Sage,
and keeps the handles that it uses alive. Nothing outlasts a call, so a forked child can compute.
"""

import ctypes
import os
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

from nfgb._bar import Bar
from nfgb._library import Handle, bounded, check, create, library
from nfgb.errors import ArgumentError
from nfgb.options import LEVELS, PHASES, Options, Progress

T = TypeVar("T")
SECONDS_BETWEEN_REPORTS = 0.02


class _Report(ctypes.Structure):
    _fields_ = (
        ("phase", ctypes.c_int),
        ("done", ctypes.c_uint64),
        ("total", ctypes.c_uint64),
        ("seconds", ctypes.c_double),
        ("has_modular_answer", ctypes.c_int),
    )


_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(_Report), ctypes.c_void_p)


class _Watch:
    """What the two threads share."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.is_cancelled = False
        self.latest: Progress | None = None

    def hear(self, pointer: Any, _data: object) -> bool:
        report = pointer.contents
        phase = PHASES[report.phase - 1] if report.phase <= len(PHASES) else "working"
        seconds = time.monotonic() - self.start
        self.latest = Progress(phase, report.done, report.total, seconds, bool(report.has_modular_answer))
        return self.is_cancelled


class Call:
    def __init__(self, options: Options) -> None:
        self._watch = _Watch()
        self._callback = _Callback(self._watch.hear)
        self._options = handle = create("options", library.nf_options_new)
        self._time_limit = float(options.get("time_limit") or 0)
        if not self._time_limit >= 0:
            raise ArgumentError(f"time_limit must not be {self._time_limit}")
        progress = options.get("progress")
        self._observer = progress if callable(progress) else Bar() if progress else None
        level = options.get("verify", "exact")
        if level not in LEVELS:
            raise ArgumentError(f"verify must be one of {', '.join(map(repr, LEVELS))}, not {level!r}")
        check(library.nf_options_set_verification(handle, LEVELS.index(level) + 1))
        check(library.nf_options_set_threads(handle, bounded("threads", options.get("threads") or 0)))
        memory_limit = int(options.get("memory_limit") or 0)
        check(library.nf_options_set_memory_limit(handle, bounded("memory_limit", memory_limit)))
        if (seed := options.get("seed")) is not None:
            check(library.nf_options_set_seed(handle, bounded("seed", seed)))
        if (folder := options.get("checkpoint")) is not None:
            if b"\0" in os.fsencode(folder):
                raise ArgumentError("the name of the checkpoint folder has a NUL character")
            check(library.nf_options_set_checkpoint(handle, os.fsencode(folder)))

    @property
    def options(self) -> Handle:
        """With the time that is left."""
        if self._time_limit:
            left = self._time_limit - (time.monotonic() - self._watch.start)
            check(library.nf_options_set_time_limit(self._options, max(left, 1e-9)))
        return self._options

    def compute(self, kind: str, function: Any, *arguments: object) -> Handle:
        return create(kind, function, *arguments, self.options)

    def compute_first(self, kind: str, function: Any, *arguments: object) -> Handle:
        """For a computation that another will follow. The checkpoint folder belongs to this one."""
        check(library.nf_options_set_intermediate(self._options, 1))
        result = self.compute(kind, function, *arguments)
        check(library.nf_options_set_intermediate(self._options, 0))
        check(library.nf_options_set_checkpoint(self._options, None))
        return result

    def lift_limits(self) -> None:
        """The result is there, and only Ctrl-C ends its conversion."""
        self._time_limit = 0
        check(library.nf_options_set_time_limit(self._options, 0))
        check(library.nf_options_set_memory_limit(self._options, 0))

    def run(self, job: Callable[[], T]) -> T:
        if self._observer is None and threading.current_thread() is not threading.main_thread():
            return job()
        check(library.nf_options_set_progress(self._options, self._callback, None))
        results: list[T] = []
        failures: list[BaseException] = []
        running = threading.Lock()
        running.acquire()

        def work() -> None:
            try:
                results.append(job())
            except BaseException as failure:
                failures.append(failure)
            finally:
                running.release()

        thread = threading.Thread(target=work, name="nfgb", daemon=False)
        try:
            if not _start(thread):
                check(library.nf_options_set_progress(self._options, None, None))
                return job()
            while not running.acquire(timeout=SECONDS_BETWEEN_REPORTS):
                self._report()
            self._report()
        except BaseException:
            self._watch.is_cancelled = True
            if thread.ident is not None and not results and not failures:
                running.acquire()
            raise
        finally:
            if isinstance(self._observer, Bar):
                self._observer.clear()
        if failures:
            raise failures.pop()
        return results.pop()

    def _report(self) -> None:
        latest, self._watch.latest = self._watch.latest, None
        if latest is not None and self._observer is not None:
            self._observer(latest)


def _start(thread: threading.Thread) -> bool:
    """The system may refuse, and Python does so while it shuts down."""
    try:
        thread.start()
    except RuntimeError:
        return False
    return True
