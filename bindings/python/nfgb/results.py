"""Results: read-only sequences of plain data, which can be compared, pickled and displayed.

A result also keeps its handle, for what only the library can do. A copy has none.
"""

import ctypes
import functools
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar, overload

from nfgb import _latex
from nfgb._call import Call
from nfgb._library import Handle, check, create, get_text, get_value, library
from nfgb._rings import Layout
from nfgb.errors import ArgumentError
from nfgb.fields import NumberField
from nfgb.options import LEVELS, PHASES, Level, Options, Unpack

T = TypeVar("T")
FORMATS = ("lines", "singular", "json")


@dataclass(frozen=True)
class Statistics:
    """The counts and times of one computation. `str` gives all that the library knows."""

    seed: int
    threads: int
    primes_used: int
    primes_dropped: int
    primes_reused: int
    plans_reused: int
    records_skipped: int
    seconds: dict[str, float]
    """For each phase."""
    text: str

    def __str__(self) -> str:
        return self.text


def _statistics_of(result: Handle) -> Statistics:
    found = create("statistics", getattr(library, f"nf_{result.kind}_statistics"), result)
    counts = [get_value(ctypes.c_uint64, library.nf_statistics_value, found, k) for k in range(1, 8)]
    phases = enumerate(PHASES, 1)
    seconds = {
        name: get_value(ctypes.c_double, library.nf_statistics_seconds, found, k) for k, name in phases
    }
    fields: list[Any] = [*counts, seconds, get_text(library.nf_statistics_to_string, found)]
    return Statistics(*fields)


def guarantee_of(result: Handle) -> Level:
    return LEVELS[result.ask("guarantee") - 1]


class Result(Sequence[T], Generic[T]):
    """A sequence that equals any list or result with the same elements."""

    guarantee: Level
    """What is known of it: at least what `verify` asked for."""
    statistics: Statistics

    def __init__(self, elements: Iterable[T], handle: Handle, layout: Layout) -> None:
        self._elements, self._layout = list(elements), layout
        self.guarantee, self.statistics = guarantee_of(handle), _statistics_of(handle)
        self._handle: Handle | None = handle

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: int | slice) -> T | list[T]:
        return self._elements[index]

    def __len__(self) -> int:
        return len(self._elements)

    def __eq__(self, other: object) -> bool:
        return self._elements == list(other) if isinstance(other, Result | list) else NotImplemented

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._elements!r}, guarantee={self.guarantee!r})"

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_handle": None}

    def _repr_latex_(self) -> str | None:
        return _latex.column(_latex.of(element, self._layout) for element in self)

    def _own_handle(self, purpose: str) -> Handle:
        if self._handle is None:
            raise ArgumentError(f"a copied or unpickled result cannot be {purpose}; compute it again")
        return self._handle


class Polynomials(Result[Any]):
    """Polynomials, or vectors of them, in the form of the input. As input, it brings its ring along."""

    gens: tuple[Any, ...]
    """The variables, greatest first."""
    order: str | None
    """In Singular's spelling. None for the result of a `Problem`."""
    field: NumberField | None
    """The keyword of that name."""
    rank: int
    """That of the free module, or 0 for polynomials."""
    parameters: tuple[Any, ...] = ()
    """Those of the coefficient field, if it has any."""
    _find_denominators: Callable[[], list[Any]] | None = None

    def __init__(
        self,
        elements: Iterable[Any],
        handle: Handle,
        layout: Layout,
        gens: tuple[Any, ...],
        order: str | None,
        field: NumberField | None,
    ) -> None:
        super().__init__(elements, handle, layout)
        self.gens, self.order, self.field, self.rank = gens, order, field, handle.ask("rank")

    @functools.cached_property
    def denominators(self) -> list[Any]:
        """Polynomials in the parameters: where none of them is zero, every coefficient has a value.

        They are pairwise coprime, but need not be irreducible. The first use computes them.
        """
        return self._find_denominators() if self._find_denominators else []

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"denominators": self.denominators, "_find_denominators": None}

    def write(
        self,
        path: str | os.PathLike[str],
        format: Literal["lines", "singular", "json"] = "lines",
        **options: Unpack[Options],
    ) -> None:
        """Writes a file as the command does: one element a line, a Singular script, or JSON."""
        if format not in FORMATS:
            raise ArgumentError(f"format must be one of {', '.join(map(repr, FORMATS))}, not {format!r}")
        handle, call = self._own_handle("written"), Call(options)

        def write_file() -> None:
            with open(path, "wb") as file:
                check(library.nf_basis_write(handle, FORMATS.index(format) + 1, file.fileno(), call.options))

        call.run(write_file)


class Basis(Polynomials):
    """A reduced Gröbner basis: monic, and ascending by leading monomial. That of the zero ideal is empty."""
