"""Strings and term dictionaries, which need no host."""

import operator
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from nfgb._forms.base import Builder, Form, singular_order
from nfgb._numbers import Term, coordinates, ratio, ratio_text
from nfgb._rings import Layout
from nfgb.errors import ArgumentError
from nfgb.fields import NumberField


class StringForm(Form):
    def __init__(self, entries: Sequence[Any], gens: Sequence[Any], order: Any, field: NumberField | None):
        self.gens = self.variables = tuple(map(str, gens))
        self.order, self.field = singular_order(order), field
        self.sources = [entry if isinstance(entry, str) else ratio_text(*ratio(entry)) for entry in entries]


def _monomial(key: Any) -> tuple[int, ...]:
    try:
        return tuple(map(operator.index, key))
    except TypeError:
        raise ArgumentError(f"the key of a term is a tuple of exponents, not {key!r}") from None


class TermForm(Form):
    """A polynomial maps exponents to a number, or over a number field to its coordinates."""

    def __init__(self, entries: Sequence[Any], gens: Sequence[Any], order: Any, field: NumberField | None):
        keys = (key for entry in entries if isinstance(entry, Mapping) for key in entry)
        names = gens or [f"x{number}" for number in range(1, len(_monomial(next(keys, [0]))) + 1)]
        self.gens = self.variables = tuple(map(str, names))
        self.order, self.field = singular_order(order), field
        constant = (0,) * len(names)
        mappings = (
            entry if isinstance(entry, Mapping) else {constant: entry} if entry != 0 else {}
            for entry in entries
        )
        self.sources = [[(_monomial(key), coordinates(c)) for key, c in f.items()] for f in mappings]

    def builder(self, layout: Layout) -> Builder:
        def build(terms: list[Term]) -> dict[Sequence[int], Any]:
            if layout.generators:
                return {monomial: tuple(Fraction(*c) for c in coefficient) for monomial, coefficient in terms}
            return {monomial: Fraction(*coefficient[0]) for monomial, coefficient in terms}

        return build
