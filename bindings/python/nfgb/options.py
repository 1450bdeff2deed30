"""The keywords that every computation takes."""

import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

from nfgb.fields import NumberField

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
else:
    # Only annotations use it.
    from typing import Optional as Unpack  # noqa: F401

Level = Literal["modular", "exact", "proof"]
LEVELS: tuple[Level, ...] = ("modular", "exact", "proof")
PHASES = (
    *("learn", "primes", "replay", "lift", "modular test", "exact test"),
    *("field", "input", "output", "factoring", "enclosing"),
)


@dataclass(frozen=True)
class Progress:
    """How far a computation has come in its `phase`. `total` is 0 if it is not known."""

    phase: str
    done: int
    total: int
    seconds: float
    has_modular_answer: bool
    """Whether only the final test is left."""


class Options(TypedDict, total=False):
    """How to compute. None of these changes a basis."""

    verify: Level
    """The least guarantee that the result must have. The default is "exact"."""
    threads: int
    """The default, 0, is one for each CPU that the process may use."""
    seed: int | None
    """Repeats a run."""
    time_limit: float | None
    """Seconds for the whole call, up to the conversion of its result."""
    memory_limit: int | None
    """Bytes for each of its steps. The default is four fifths of what is free."""
    checkpoint: str | os.PathLike[str] | None
    """A folder in which work is saved, and from which the same call resumes."""
    progress: bool | Callable[[Progress], object] | None
    """True draws a bar. A function is called on the calling thread, and cancels by raising an exception."""


class Keywords(Options, total=False):
    """What to compute in, and how."""

    order: Any
    """ "grevlex", "grlex", "lex", or any order as Singular, SymPy or Sage writes it. The default is
    "grevlex", or that of a Sage ring or an earlier result."""
    field: NumberField | str | None
    """For strings and term dictionaries: a `NumberField`, or its minimal polynomials, as in "a^2+1"."""
    parameters: str | Sequence[str] | None
    """For strings and term dictionaries: names that are transcendental over the field, as in "s,t"."""
    rank: int | None
    """That of the free module, if no generator shows it."""
