"""Puts nfgb behind SymPy's `groebner`, through which its solvers compute every basis."""

import math
from collections.abc import Sequence
from typing import Any

import sympy
from sympy.polys import groebnertools, polytools

from nfgb.errors import ArgumentError, InputError, TooLargeError, UnsupportedError
from nfgb.operations import groebner
from nfgb.options import Options

_own_groebner = groebnertools.groebner


# SymPy's domain of expressions needs no field, and finding a larger one can take seconds.
GREATEST_DEGREE_OF_RADICALS = 64


def _has_large_field(seq: Sequence[Any], ring: Any) -> bool:
    """By a bound that takes the radicals for independent."""
    if not ring.domain.is_EX:
        return False
    parts = set().union(*(c.ex.atoms(sympy.Pow, sympy.Function) for f in seq for c in f.values()))
    roots = {(part.base, part.exp.q) for part in parts if part.is_Pow and part.exp.is_Rational}
    turns = (part.args[0].as_coeff_Mul()[0] for part in parts if part.is_Function)
    degrees = [*(degree for _, degree in roots), *(turn.q for turn in turns if turn.is_Rational)]
    return bool(math.prod(degrees) > GREATEST_DEGREE_OF_RADICALS)


def install(options: Options) -> None:
    def replacement(seq: Sequence[Any], ring: Any, method: str | None = None) -> Any:
        if method not in (None, "buchberger", "f5b") or not any(seq) or _has_large_field(seq, ring):
            return _own_groebner(seq, ring, method)
        try:
            basis = groebner(seq, *ring.symbols, order=ring.order, **options)[::-1]
        except (UnsupportedError, TooLargeError, InputError, ArgumentError):
            return _own_groebner(seq, ring, method)
        return basis if ring.domain.is_Field else [g.clear_denoms()[1].set_ring(ring) for g in basis]

    groebnertools.groebner = polytools._groebner = replacement


def remove() -> None:
    groebnertools.groebner = polytools._groebner = _own_groebner
