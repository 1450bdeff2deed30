"""The elements of SymPy's domains: numbers, and polynomials or rational functions in parameters."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy
from sympy.polys.domains import FractionField, PolynomialRing

from nfgb._numbers import Quotient, Ratio, Term, ratio


def is_number_field(domain: Any) -> bool:
    return bool(domain.is_ZZ or domain.is_QQ or domain.is_AlgebraicField or _is_gaussian(domain))


def _is_gaussian(domain: Any) -> bool:
    return bool(domain.is_ZZ_I or domain.is_QQ_I)


def is_algebraic(expression: Any) -> bool:
    return bool(expression.is_number and expression.is_algebraic)


def has_parameters(domain: Any) -> bool:
    """As ZZ[t] and QQ<a>(s,t) have, and ZZ[sqrt(2)] has not."""
    is_composite = isinstance(domain, PolynomialRing | FractionField)
    return is_composite and is_number_field(domain.domain) and not any(map(is_algebraic, domain.symbols))


def minpoly_of(numbers: Any) -> list[Any]:
    """Constant first. It is empty for the rationals."""
    if numbers.is_AlgebraicField:
        return list(numbers.mod.to_list()[::-1])
    return [1, 0, 1] if _is_gaussian(numbers) else []


def terms_of(polynomial: Mapping[Any, Any], numbers: Any) -> list[Term]:
    if numbers.is_AlgebraicField:
        return [(key, [*map(ratio, c.to_list()[::-1])]) for key, c in polynomial.items()]
    if _is_gaussian(numbers):
        return [(key, [ratio(c.x), ratio(c.y)]) for key, c in polynomial.items()]
    return [(key, [ratio(c)]) for key, c in polynomial.items()]


def quotient_of(element: Any, domain: Any) -> Quotient:
    top, bottom = (element.numer, element.denom) if domain.is_Field else (element, domain.one)
    return terms_of(top, domain.domain), terms_of(bottom, domain.domain)


def number(coefficient: Sequence[Ratio], field: Any) -> Any:
    parts = [sympy.QQ.dtype(*c) for c in coefficient]
    if field.is_AlgebraicField:
        return field.new(parts[::-1])
    return field(*parts) if field.is_QQ_I else parts[0]


def rational_function(quotient: Quotient, domain: Any) -> Any:
    """SymPy compares numerators and denominators, so they are scaled as its `cancel` does, with no gcd of
    polynomials. Over an algebraic field it has no rule, and the denominator is monic."""
    ring, numbers = domain.field.ring, domain.domain
    field = numbers.get_field()
    if numbers.is_AlgebraicField:
        top, bottom = (ring.from_dict({key: number(c, field) for key, c in part}) for part in quotient)
        inverse = field.one / bottom.LC
        return domain.field.raw_new(top.mul_ground(inverse), bottom.mul_ground(inverse))
    integers = field.get_ring()
    integral = ring.clone(domain=integers)
    top, bottom = (
        integral.from_dict({key: integers(*(n for n, _ in c)) for key, c in part}) for part in quotient
    )
    if integers.is_ZZ_I:
        common = integers.gcd(top.content(), bottom.content())
        top, bottom = top.quo_ground(common), bottom.quo_ground(common)
    unit = bottom.canonical_unit()
    return domain.field.raw_new(top.mul_ground(unit).set_ring(ring), bottom.mul_ground(unit).set_ring(ring))
