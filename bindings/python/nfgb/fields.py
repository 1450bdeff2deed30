"""Number fields as plain data. The library checks one in each call that uses it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from nfgb._numbers import coordinates
from nfgb.errors import ArgumentError

Coefficients = tuple[tuple[Fraction, ...], ...]


def split_names(names: Any) -> tuple[str, ...]:
    """Splits "x,y" or "x y", but not inside the brackets of an index."""
    if isinstance(names, str):
        return tuple(re.findall(r"(?:[^,\s(\[]|[(\[][^)\]]*[)\]]?)+", names))
    return tuple(map(str, names))


@dataclass(frozen=True, init=False)
class NumberField:
    """Q(a), or a tower Q(a)(b)..., by minimal polynomials.

    >>> NumberField("a^2-2, b^2-a").generators
    ('a', 'b')
    >>> NumberField([[-2, 0, 1], [[0, -1], 0, 1]], "a,b").generators
    ('a', 'b')

    As a list, a polynomial has its constant first, and a coefficient is a number or its coordinates in
    the field of the earlier generators. With one generator the outer list may be left out.
    """

    minpolys: str | tuple[Coefficients, ...]
    generators: tuple[str, ...]

    def __init__(self, minpolys: str | Sequence[Any], generators: str | Sequence[str] | None = None) -> None:
        if not isinstance(minpolys, str) and all(isinstance(f, str) for f in minpolys):
            minpolys = ",".join(minpolys)
        if generators is None:
            found = re.findall(r"[^\W\d]\w*\b(?!\()", str(minpolys))
            generators = list(dict.fromkeys(found)) if isinstance(minpolys, str) else "a"
        names = split_names(generators)
        object.__setattr__(self, "generators", names)
        object.__setattr__(
            self, "minpolys", minpolys if isinstance(minpolys, str) else _tower(minpolys, names)
        )

    @classmethod
    def cyclotomic(cls, n: int, generator: str = "z") -> "NumberField":
        """The field in which `generator` is a primitive `n`-th root of unity."""
        return cls(f"cyclotomic({n})", [generator])


def _tower(minpolys: Sequence[Any], names: tuple[str, ...]) -> tuple[Coefficients, ...]:
    """Each coefficient gets all its coordinates, and no polynomial ends in a zero."""
    if len(names) == 1 and not isinstance(minpolys[0], list | tuple):
        minpolys = [minpolys]
    if len(minpolys) != len(names):
        raise ArgumentError("a field needs one minimal polynomial for each generator")
    tower: list[Coefficients] = []
    for name, minpoly in zip(names, minpolys, strict=True):
        below = math.prod(len(f) - 1 for f in tower)
        coefficients = [[Fraction(*pair) for pair in coordinates(c)] for c in minpoly]
        while coefficients and not any(coefficients[-1]):
            coefficients.pop()
        if len(coefficients) < 2:
            raise ArgumentError(f"the minimal polynomial of {name} is a constant")
        if any(len(c) > below for c in coefficients):
            raise ArgumentError(
                f"a coefficient in the minimal polynomial of {name} has over {below} coordinates"
            )
        tower.append(tuple((*c, *[Fraction(0)] * (below - len(c))) for c in coefficients))
    return tuple(tower)
