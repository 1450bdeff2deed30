"""Sage's polynomials over Q, number fields, `QQbar` and `AA`, and over rational functions on those.

A relative field is a tower, with the same generators. Algebraic numbers are moved into one absolute field.
"""

from collections.abc import Callable, Sequence
from typing import Any

from sage.rings.abc import AlgebraicField_common
from sage.rings.complex_mpfr import ComplexField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField as SageNumberField
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.structure.sequence import Sequence as SageSequence

from nfgb._forms.base import Builder, Form, over_one_denominator, separating_bits, usable_names
from nfgb._numbers import QuotientTerm, Ratio, Term, complex_text, ratio
from nfgb._rings import Layout
from nfgb.errors import ArgumentError, UnsupportedError
from nfgb.fields import NumberField

PLAIN_ORDERS = {"lex": "lp", "invlex": "rp", "deglex": "Dp", "degrevlex": "dp"}
PLAIN_ORDERS |= {"neglex": "ls", "negdeglex": "Ds", "negdegrevlex": "ds"}
WEIGHTED_ORDERS = {"wdeglex": "Wp", "wdegrevlex": "wp", "negwdeglex": "Ws", "negwdegrevlex": "ws"}
SAGE_ORDERS = {"grevlex": "degrevlex", "grlex": "deglex"} | {ours: own for own, ours in PLAIN_ORDERS.items()}


def _block(block: Any, size: int) -> str:
    name = block.name()
    if name in PLAIN_ORDERS:
        return f"{PLAIN_ORDERS[name]}({size})"
    if name in WEIGHTED_ORDERS:
        return f"{WEIGHTED_ORDERS[name]}({','.join(map(str, block.weights()))})"
    if name == "matrix":
        entries = block.matrix().list()
    elif name == "degneglex":
        entries = [1] * size + [-(row == column) for row in range(size - 1) for column in range(size)]
    else:
        raise UnsupportedError(f"the order {name} is not supported for a ring of Sage's; give a TermOrder")
    return f"M({','.join(map(str, entries))})"


def _order_of(ring: Any) -> str:
    if not isinstance(ring, MPolynomialRing_base):
        return "dp"
    order = ring.term_order()
    if order.is_block_order():
        return f"({','.join(_block(block, len(block)) for block in order.blocks())})"
    return PLAIN_ORDERS.get(order.name()) or _block(order, ring.ngens())


def _is_polynomial_ring(ring: Any) -> bool:
    return isinstance(ring, MPolynomialRing_base) or isinstance(getattr(ring, "gen", int)(), Polynomial)


def _parameter_ring(field: Any) -> Any:
    """The ring of the numerators and denominators, or None."""
    is_fractions = isinstance(field, FractionField_generic) and field.ring().ngens() > 0
    return field.ring() if is_fractions and _is_polynomial_ring(field.ring()) else None


def _terms_of(polynomial: Any) -> dict[Sequence[int], Any]:
    is_univariate = isinstance(polynomial, Polynomial)
    return {(int(key),) if is_univariate else tuple(key): c for key, c in polynomial.dict().items()}


def _terms_in(ring: Any, entry: Any) -> dict[Sequence[int], Any]:
    """Variables go by name. Between two of its generic rings, Sage converts them by position."""
    own, names = parent(entry), ring.variable_names()
    if own is ring or not isinstance(own, MPolynomialRing_base) or set(own.variable_names()) != set(names):
        return _terms_of(ring(entry))
    positions, field = [own.variable_names().index(name) for name in names], ring.base_ring()
    return {tuple(key[k] for k in positions): field(c) for key, c in _terms_of(entry).items()}


def _polynomial(ring: Any, terms: dict[Sequence[int], Any]) -> Any:
    return ring(terms if isinstance(ring, MPolynomialRing_base) else {key[0]: c for key, c in terms.items()})


def _ring_of(entries: Sequence[Any], gens: Sequence[Any], order: Any) -> Any:
    elements = [*entries, *(variable for variable in gens if not isinstance(variable, str))]
    ring = parent(elements[0])
    if any(parent(element) is not ring for element in elements):
        ring = SageSequence(elements).universe()
    if not _is_polynomial_ring(ring):
        raise UnsupportedError(f"the input must lie in one polynomial ring, not in {ring}")
    if ring.ngens() == 0:
        raise UnsupportedError("a ring needs a variable")
    names = tuple(map(str, gens)) or ring.variable_names()
    if names == ring.variable_names() and (order is None or str(order) == _order_of(ring) or len(names) == 1):
        return ring
    if sorted(names) != sorted(ring.variable_names()):
        raise ArgumentError(
            f"the variables must be those of the ring, {', '.join(ring.variable_names())}, in any order"
        )
    if order is None:
        order = ring.term_order()
    order = SAGE_ORDERS.get(order, order) if isinstance(order, str) else order
    try:
        return PolynomialRing(ring.base_ring(), len(names), names, order=order)
    except ValueError as error:
        raise ArgumentError(
            f"for Sage's polynomials the order must be one that Sage knows: {error}"
        ) from None


def _tower_of(field: Any) -> list[Any]:
    """The fields above Q, ascending."""
    return [] if field is QQ else [*_tower_of(field.base_ring()), field]


def _coordinates(element: Any, height: int) -> list[Any]:
    return (
        [element] if height == 0 else [c for part in element.list() for c in _coordinates(part, height - 1)]
    )


def _converter(tower: list[Any]) -> Callable[[Sequence[Ratio]], Any]:
    """From coordinates to an element. Sage is far slower at making one from a list."""
    if not tower:
        return lambda coefficient: QQ(coefficient[0])
    field, rational_polynomial = tower[-1], tower[0].polynomial_ring()
    basis = [field.one()]
    for step in tower if len(tower) > 1 else []:
        basis = [field(step.gen()) ** k * lower for k in range(step.relative_degree()) for lower in basis]

    def convert(coefficient: Sequence[Ratio]) -> Any:
        tops, bottom = over_one_denominator(coefficient)
        if len(tower) == 1:
            return field(rational_polynomial(tops) / Integer(bottom))
        parts = (element * Integer(top) for element, top in zip(basis, tops, strict=True) if top)
        return sum(parts, field.zero()) * ~Integer(bottom)

    return convert


class SageForm(Form):
    def __init__(self, entries: Sequence[Any], gens: Sequence[Any], order: Any) -> None:
        self.ring = ring = _ring_of(entries, gens, order)
        self.gens, self.order = ring.gens(), _order_of(ring)
        self._below = below = _parameter_ring(ring.base_ring())
        polys = dicts = [_terms_in(ring, entry) for entry in entries]
        field, self._morphism = ring.base_ring(), None
        if below is not None:
            self.parameters, field = below.gens(), QQ if below.base_ring() is ZZ else below.base_ring()
            quotients = (c for f in polys for c in f.values())
            dicts = [_terms_of(part) for c in quotients for part in (c.numerator(), c.denominator())]
        if isinstance(field, AlgebraicField_common):
            (field, dicts), self.is_over_subfield = self._into_one_field(field, dicts), True
        elif not isinstance(field, SageNumberField):
            raise UnsupportedError(
                f"coefficients in {ring.base_ring()} are not supported: that is neither a number field"
                " nor the fraction field of one polynomial ring over a number field"
            )
        self._tower = tower = _tower_of(field)
        generators = [step.variable_name() for step in tower]
        names = usable_names([*generators, *ring.variable_names(), *self.parameters])
        end = len(tower) + ring.ngens()
        self.variables, self.parameter_names = names[len(tower) : end], names[end:]
        if tower:
            steps = enumerate(step.relative_polynomial() for step in tower)
            self.field = NumberField(
                [[_coordinates(c, k) for c in f.list()] for k, f in steps], names[: len(tower)]
            )
        parts = (self._terms(f) for f in dicts)
        if below is None:
            self.sources = list(parts)
        else:
            self.sources = [[(key, (next(parts), next(parts))) for key in f] for f in polys]

    def _into_one_field(self, algebraics: Any, dicts: list[Any]) -> tuple[Any, list[Any]]:
        from sage.rings.qqbar import number_field_elements_from_algebraics

        numbers = [c for f in dicts for c in f.values()] or [algebraics.one()]
        field, elements, self._morphism = number_field_elements_from_algebraics(
            numbers, same_field=True, minimal=True
        )
        remaining = iter(elements)
        return field, [{key: field(next(remaining)) for key in f} for f in dicts]

    def _terms(self, terms: dict[Sequence[int], Any]) -> list[Term]:
        return [(key, [*map(ratio, _coordinates(c, len(self._tower)))]) for key, c in terms.items()]

    def _builder_in(self, ring: Any) -> Builder:
        convert, morphism = _converter(self._tower), self._morphism

        def build(terms: list[Term]) -> Any:
            if morphism is None:
                return _polynomial(ring, {key: convert(c) for key, c in terms})
            return _polynomial(ring, {key: morphism(convert(c)) for key, c in terms})

        return build

    def builder(self, layout: Layout) -> Builder:
        if self._below is None:
            return self._builder_in(self.ring)
        part, field = self._builder_in(self._below), self.ring.base_ring()
        kind = type(field.one())

        def quotient(top: Any, bottom: Any) -> Any:
            if bottom.is_constant() and bottom.is_unit():
                top, bottom = top * bottom.constant_coefficient().inverse_of_unit(), self._below.one()
            # They are coprime, and Sage's gcd over a number field is slow or missing.
            return kind(field, top, bottom, coerce=False, reduce=False)

        def build(terms: list[QuotientTerm]) -> Any:
            return _polynomial(self.ring, {key: quotient(*map(part, c)) for key, c in terms})

        return build

    def denominator_builder(self, layout: Layout) -> Builder:
        return self._builder_in(self._below)

    def embedding(self) -> str | None:
        if self.field is None or len(self._tower) != 1:
            return None
        field = self._tower[0]
        morphism = field.coerce_embedding() if self._morphism is None else self._morphism
        if morphism is None:
            return None
        bits = separating_bits([ratio(c) for c in field.polynomial().list()])
        try:
            value = ComplexField(bits)(morphism(field.gen()))
        except (TypeError, ValueError):
            # The field is embedded in another one, which has no complex values.
            return None
        re, im = (ratio(part.exact_rational()) for part in (value.real(), value.imag()))
        return f"{self.field.generators[0]}={complex_text(re, im)}"
