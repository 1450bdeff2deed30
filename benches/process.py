"""Measuring one whole process: wall time, CPU time and peak memory, under a cap."""

import contextlib
import os
import select
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

# Nobody reads this pipe, so one byte written to it wakes every measurement, now and later.
STOP_READER, STOP_WRITER = os.pipe()


class StoppedError(Exception):
    """The benchmark is ending early."""


@dataclass(frozen=True)
class Sample:
    wall: float
    cpu: float
    peak_bytes: int
    """The peak resident memory of the largest process; 0 for a capped run, like the CPU time."""
    exit_status: int | None
    """None for a capped run."""


def stop_all() -> None:
    os.write(STOP_WRITER, b".")


def measure(command: list[str], output: Path, log: Path, cap: float) -> Sample:
    """Runs a command on the calling thread's cores, with its standard output and error in files."""
    memory = log.with_suffix(".memory")
    # A direct child would inherit this interpreter's peak memory; GNU time's is tiny.
    wrapped = ["time", "--format=%M", f"--output={memory}", *command]
    with output.open("wb") as stdout, log.open("wb") as stderr:
        start = time.perf_counter()
        child = subprocess.Popen(
            wrapped, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr, start_new_session=True
        )
    exited = os.pidfd_open(child.pid)
    try:
        ready, _, _ = select.select([exited, STOP_READER], [], [], cap)
        wall = time.perf_counter() - start
    finally:
        os.close(exited)
        # Singular forks, so the whole group must go.
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if STOP_READER in ready:
        raise StoppedError
    if not ready:
        return Sample(cap, 0, 0, None)
    kibibytes = int(memory.read_text().split()[-1])
    return Sample(wall, usage.ru_utime + usage.ru_stime, kibibytes * 1024, child.returncode)
