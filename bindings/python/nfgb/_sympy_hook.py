"""Puts nfgb behind SymPy's `groebner`, through which its solvers compute every basis."""

from collections.abc import Sequence
from typing import Any

from sympy.polys import groebnertools, polytools

from nfgb.errors import TooLargeError, UnsupportedError
from nfgb.operations import groebner
from nfgb.options import Options

_own_groebner = groebnertools.groebner


def install(options: Options) -> None:
    def replacement(seq: Sequence[Any], ring: Any, method: str | None = None) -> Any:
        if method not in (None, "buchberger", "f5b") or not any(seq):
            return _own_groebner(seq, ring, method)
        try:
            basis = groebner(seq, order=ring.order, **options)[::-1]
        except (UnsupportedError, TooLargeError):
            return _own_groebner(seq, ring, method)
        return basis if ring.domain.is_Field else [g.clear_denoms()[1].set_ring(ring) for g in basis]

    groebnertools.groebner = polytools._groebner = replacement


def remove() -> None:
    groebnertools.groebner = polytools._groebner = _own_groebner
