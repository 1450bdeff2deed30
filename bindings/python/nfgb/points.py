"""Solutions, each in an enclosure that has no other."""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from nfgb import _latex
from nfgb._call import Call
from nfgb._library import Handle, bounded, get_text, library
from nfgb._numbers import read_fraction
from nfgb._rings import Layout
from nfgb.options import Options, Unpack
from nfgb.results import Result


@dataclass(frozen=True, repr=False)
class Enclosure:
    """A number within `radius` of `real + imag*i`. `complex` and `float` round that centre."""

    real: Fraction
    imag: Fraction
    radius: Fraction
    text: str
    exact: Fraction | None
    """The number itself, if it is rational."""

    def __repr__(self) -> str:
        return self.text

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)

    def _sympy_(self) -> Any:
        return sys.modules["sympy"].sympify(self.text)

    def __float__(self) -> float:
        if self.imag:
            raise TypeError(f"{self} is not real")
        return float(self.real)


def _enclosure(points: Handle, index: int, position: int) -> Enclosure:
    re, im, radius, exact = (
        get_text(library.nf_points_value, points, index, position, k) for k in (1, 2, 3, 4)
    )
    if exact:
        return Enclosure(read_fraction(exact), Fraction(0), Fraction(0), exact, read_fraction(exact))
    imaginary = "" if im == "0" else f"{im}*I" if im.startswith("-") or re == "0" else f"+{im}*I"
    text = imaginary if re == "0" and imaginary else re + imaginary
    return Enclosure(read_fraction(re), read_fraction(im), read_fraction(radius), text, None)


@dataclass(frozen=True, repr=False)
class Point(Mapping[Any, Enclosure]):
    """A solution: maps each variable, given as itself or by its name, to its `Enclosure`."""

    gens: tuple[Any, ...]
    coordinates: tuple[Enclosure, ...]
    multiplicity: int
    is_real: bool
    """Whether all its values are, those of the field's generators included."""
    embedding: dict[str, Enclosure]
    """The values of the field's generators."""

    def __getitem__(self, variable: Any) -> Enclosure:
        if not isinstance(variable, str) and variable in self.gens:
            return self.coordinates[self.gens.index(variable)]
        return (self.embedding | dict(zip(map(str, self.gens), self.coordinates, strict=True)))[str(variable)]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.gens)

    def __len__(self) -> int:
        return len(self.gens)

    def __repr__(self) -> str:
        values = ", ".join(f"{variable}: {value}" for variable, value in self.items())
        return f"{{{values}}}" + (f" of multiplicity {self.multiplicity}" if self.multiplicity > 1 else "")

    def _latex_(self) -> str:
        return r",\quad ".join(
            f"{_latex.of(variable)} = {_latex.of_decimal(v.text)}" for variable, v in self.items()
        )

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"


class Points(Result[Point]):
    """At "exact" every point is proved to be a solution, and at "proof" none is missing."""

    def __init__(self, handle: Handle, gens: tuple[Any, ...], layout: Layout) -> None:
        self.gens, self._layout = gens, layout
        super().__init__((self._point(handle, k) for k in range(handle.ask("len"))), handle, layout)

    def _point(self, handle: Handle, index: int) -> Point:
        generators = self._layout.generators
        values = [_enclosure(handle, index, position) for position in range(len(generators) + len(self.gens))]
        kind = handle.ask("multiplicity", index), bool(handle.ask("is_real", index))
        return Point(
            self.gens, tuple(values[len(generators) :]), *kind, dict(zip(generators, values, strict=False))
        )

    def refine(self, digits: int, **options: Unpack[Options]) -> "Points":
        """The same points in the same order, to so many digits. The ideal is not solved again."""
        handle, call, digits = self._own_handle("refined"), Call(options), bounded("digits", digits, 32)
        refined = call.run(lambda: call.compute("points", library.nf_points_refine, handle, digits))
        return Points(refined, self.gens, self._layout)
