"""Strings and term dictionaries, which need no host."""

import operator
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from nfgb._forms.base import Builder, Form, singular_order
from nfgb._numbers import Quotient, QuotientTerm, Term, coordinates, ratio, ratio_text
from nfgb._rings import Layout
from nfgb.errors import ArgumentError
from nfgb.fields import NumberField


class StringForm(Form):
    def __init__(
        self,
        entries: Sequence[Any],
        gens: Sequence[Any],
        order: Any,
        field: NumberField | None,
        parameters: tuple[str, ...],
    ):
        self.parameters = self.parameter_names = parameters
        self.gens = self.variables = tuple(map(str, gens))
        self.order, self.field = singular_order(order), field
        self.sources = [entry if isinstance(entry, str) else ratio_text(*ratio(entry)) for entry in entries]


def _monomial(key: Any) -> tuple[int, ...]:
    try:
        return tuple(map(operator.index, key))
    except TypeError:
        raise ArgumentError(f"the key of a term is a tuple of exponents, not {key!r}") from None


def _terms(entry: Any, variables: int) -> list[tuple[Sequence[int], Any]]:
    if isinstance(entry, Mapping):
        return [(_monomial(key), c) for key, c in entry.items()]
    return [((0,) * variables, entry)] if entry != 0 else []


def _number_terms(entry: Any, variables: int) -> list[Term]:
    return [(monomial, coordinates(c)) for monomial, c in _terms(entry, variables)]


def _quotient(coefficient: Any, parameters: int) -> Quotient:
    """A dictionary among its parts tells a quotient from the coordinates of a number."""
    is_quotient = isinstance(coefficient, list | tuple) and any(isinstance(c, Mapping) for c in coefficient)
    if is_quotient and len(coefficient) != 2:
        raise ArgumentError(f"a quotient is a numerator and a denominator, not {len(coefficient)} parts")
    top, bottom = coefficient if is_quotient else (coefficient, 1)
    return _number_terms(top, parameters), _number_terms(bottom, parameters)


class TermForm(Form):
    """A polynomial maps exponents to a number, or over a number field to its coordinates.

    With parameters a coefficient may also be such a polynomial in them, or a pair of those for a quotient.
    """

    def __init__(
        self,
        entries: Sequence[Any],
        gens: Sequence[Any],
        order: Any,
        field: NumberField | None,
        parameters: tuple[str, ...],
    ):
        keys = (key for entry in entries if isinstance(entry, Mapping) for key in entry)
        names = gens or [f"x{number}" for number in range(1, len(_monomial(next(keys, [0]))) + 1)]
        self.gens = self.variables = tuple(map(str, names))
        self.parameters = self.parameter_names = parameters
        self.order, self.field = singular_order(order), field
        n, k = len(names), len(parameters)
        if parameters:
            self.sources = [[(key, _quotient(c, k)) for key, c in _terms(entry, n)] for entry in entries]
        else:
            self.sources = [_number_terms(entry, n) for entry in entries]

    def builder(self, layout: Layout) -> Builder:
        def build(terms: list[Term]) -> dict[Sequence[int], Any]:
            if layout.generators:
                return {monomial: tuple(Fraction(*c) for c in coefficient) for monomial, coefficient in terms}
            return {monomial: Fraction(*coefficient[0]) for monomial, coefficient in terms}

        def build_quotients(terms: list[QuotientTerm]) -> dict[Sequence[int], Any]:
            return {monomial: (build(top), build(bottom)) for monomial, (top, bottom) in terms}

        return build_quotients if layout.parameters else build
