"""The progress bar: one line on standard error, which terminals and Jupyter both redraw."""

import sys

from nfgb.options import Progress

WIDTH = 24
SECONDS_BETWEEN_DRAWINGS = 0.1


class Bar:
    def __init__(self) -> None:
        self._length = 0
        self._drawn_at = -SECONDS_BETWEEN_DRAWINGS

    def __call__(self, progress: Progress) -> None:
        if progress.seconds - self._drawn_at < SECONDS_BETWEEN_DRAWINGS:
            return
        self._drawn_at = progress.seconds
        line = f"nfgb {progress.seconds:6.1f} s  {progress.phase:<12}"
        if progress.total:
            share = min(progress.done / progress.total, 1)
            line += f" [{'#' * int(WIDTH * share):<{WIDTH}}] {share:4.0%}"
        elif progress.done:
            line += f" {progress.done}"
        self._draw(line)

    def clear(self) -> None:
        if self._length:
            self._draw("", end="\r")

    def _draw(self, line: str, end: str = "") -> None:
        print(f"\r{line:<{self._length}}", end=end, file=sys.stderr, flush=True)
        self._length = len(line)
