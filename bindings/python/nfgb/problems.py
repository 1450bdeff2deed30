"""Problem files, as input for any computation."""

import os
from dataclasses import dataclass
from pathlib import Path

from nfgb._call import Call
from nfgb._library import Handle, encoded, library, text_of


@dataclass(frozen=True, repr=False)
class Problem:
    """A Singular script, a file of msolve's or a bare list of polynomials. Results are strings.

    It stands for the ideal or module whose basis it asks for, or for the one that it calls `name`.
    """

    text: str | bytes
    name: str | None = None

    def __repr__(self) -> str:
        return f"<nfgb.Problem of {len(self.text)} characters>"


def read(path: str | os.PathLike[str], name: str | None = None) -> Problem:
    """The `Problem` in a file. Its text is checked by the computation that takes it."""
    return Problem(Path(path).read_bytes(), name)


def open_problem(call: Call, problem: Problem) -> tuple[Handle, list[str]]:
    """The ideal, and the reader's warnings."""
    text = problem.text if isinstance(problem.text, bytes) else problem.text.encode(errors="surrogatepass")
    name, notes = None if problem.name is None else encoded(problem.name), Handle("string")

    def read_named(options: Handle, out: object) -> int:
        return int(library.nf_ideal_read_named(text, len(text), name, options, notes.out, out))

    return call.compute("ideal", read_named), text_of(notes).splitlines()
