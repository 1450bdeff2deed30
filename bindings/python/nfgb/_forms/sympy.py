"""SymPy's expressions, `Poly`s and ring elements.

Expressions go to the library as text, so that it finds the field of their radicals. Polynomials over a number
field go as terms, and so do expressions with other algebraic numbers, once SymPy has a primitive element.
"""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy
from sympy.polys.polyerrors import BasePolynomialError
from sympy.polys.rings import PolyElement

from nfgb._forms.base import Builder, Form, separating_bits, singular_order, usable_names
from nfgb._numbers import Ratio, Term, complex_text, ratio, ratio_text
from nfgb._rings import Layout
from nfgb.errors import ArgumentError, UnsupportedError
from nfgb.fields import NumberField

# The words that have a meaning in the text that is written for the library.
RESERVED = ("I", "cos", "exp", "gen", "pi", "sin", "sqrt", "var")
SYMPY_ORDERS = {"lp": sympy.lex, "Dp": sympy.grlex, "dp": sympy.grevlex}

Wrap = Callable[[dict[Any, Any], Any], Any]
"""Makes a result from its terms and their domain. With no domain the coefficients are expressions."""


class NoRadical(Exception):
    """An expression has a part that the library's text cannot hold."""


def is_number_field(domain: Any) -> bool:
    return bool(domain.is_ZZ or domain.is_QQ or domain.is_AlgebraicField or domain.is_ZZ_I or domain.is_QQ_I)


def _is_rational_angle(angle: Any) -> bool:
    return bool((angle / sympy.pi).is_Rational)


def _text(expression: Any, names: Mapping[Any, str]) -> str:
    if expression.is_Rational:
        return f"({ratio_text(expression.p, expression.q)})"
    if expression in names:
        return names[expression]
    if expression.is_Add or expression.is_Mul:
        return "(" + "*+"[expression.is_Add].join(_text(part, names) for part in expression.args) + ")"
    if expression is sympy.I:
        return "I"
    if expression.is_Pow and expression.exp.is_Rational:
        base, exponent = expression.args
        if exponent.is_Integer and exponent.p >= 0:
            return f"({_text(base, names)}^{exponent})"
        return (
            f"(sqrt({_text(base, {})})^({exponent.p}))"
            if exponent.q == 2
            else f"({_text(base, {})}^({exponent}))"
        )
    if isinstance(expression, sympy.cos | sympy.sin) and _is_rational_angle(expression.args[0]):
        return str(expression)
    if isinstance(expression, sympy.exp) and _is_rational_angle(expression.args[0] / sympy.I):
        return str(expression)
    raise NoRadical


@functools.lru_cache(maxsize=256)
def _radical(name: str) -> Any:
    """The library names a radical in the spelling that it was given."""
    return sympy.sympify(name)


class RadicalForm(Form):
    def __init__(self, expressions: Sequence[Any], gens: Sequence[Any], order: str, wrap: Wrap) -> None:
        self.gens, self.variables, self.order, self._wrap = (
            tuple(gens),
            usable_names(gens, RESERVED),
            order,
            wrap,
        )
        names = dict(zip(gens, self.variables, strict=True))
        self.sources = [_text(expression, names) for expression in expressions]

    def builder(self, layout: Layout) -> Builder:
        radicals = [_radical(name) for name in layout.generators]
        basis = [sympy.Mul(*map(sympy.Pow, radicals, powers)) for powers in layout.powers()]

        def number(coefficient: Sequence[Ratio]) -> Any:
            parts = zip(coefficient, basis, strict=True)
            return sympy.Add(*(sympy.Rational(*c) * element for c, element in parts if c[0]))

        return lambda terms: self._wrap({monomial: number(c) for monomial, c in terms}, None)


class DomainForm(Form):
    def __init__(
        self, dicts: Sequence[Any], domain: Any, gens: Sequence[Any], order: str, wrap: Wrap
    ) -> None:
        self.gens, self.order, self._wrap, self._domain = tuple(gens), order, wrap, domain.get_field()
        coordinates: Callable[[Any], Sequence[Any]]
        if domain.is_AlgebraicField:
            self._minpoly, coordinates = domain.mod.to_list()[::-1], lambda c: c.to_list()[::-1]
        elif domain.is_ZZ_I or domain.is_QQ_I:
            self._minpoly, coordinates = [1, 0, 1], lambda c: (c.x, c.y)
        else:
            self._minpoly, coordinates = [], lambda c: (c,)
        self.variables = usable_names(gens)
        if self._minpoly:
            self.field = NumberField(self._minpoly, "a" * (1 + max(map(len, self.variables))))
        self.sources = [[(key, [*map(ratio, coordinates(c))]) for key, c in f.items()] for f in dicts]

    def builder(self, layout: Layout) -> Builder:
        domain, rational = self._domain, sympy.QQ.dtype

        def number(coefficient: Sequence[Ratio]) -> Any:
            parts = [rational(*c) for c in coefficient]
            if domain.is_AlgebraicField:
                return domain.new(parts[::-1])
            return domain(*parts) if domain.is_QQ_I else parts[0]

        def build(terms: list[Term]) -> Any:
            return self._wrap({monomial: number(c) for monomial, c in terms}, domain)

        return build

    def embedding(self) -> str | None:
        if self.field is None or len(self._minpoly) == 2:
            return None
        value = sympy.I if self._domain.is_QQ_I else self._domain.to_sympy(self._domain.new([1, 0]))
        digits = separating_bits([*map(ratio, self._minpoly)]) // 3
        re, im = (ratio(sympy.Rational(part)) for part in value.evalf(digits, maxn=4 * digits).as_real_imag())
        return f"{self.field.generators[0]}={complex_text(re, im)}"


def _as_expression(entry: Any) -> Any:
    if entry is sympy.true or entry is sympy.false:
        # An equation that SymPy has decided.
        return sympy.Integer(entry is sympy.false)
    if isinstance(entry, sympy.Equality):
        return _as_expression(entry.lhs) - _as_expression(entry.rhs)
    if isinstance(entry, sympy.Poly | PolyElement):
        return entry.as_expr()
    expression = sympy.sympify(entry, strict=True)
    if not isinstance(expression, sympy.Expr) or not expression.is_commutative:
        raise UnsupportedError(f"{entry} is not a commutative polynomial or an equation")
    return expression


def _domain_of(polynomial: Any) -> Any:
    return polynomial.domain if isinstance(polynomial, sympy.Poly) else polynomial.ring.domain


def _gens_of(polynomial: Any) -> tuple[Any, ...]:
    return tuple(polynomial.gens if isinstance(polynomial, sympy.Poly) else polynomial.ring.symbols)


def _from_expressions(expressions: Sequence[Any], gens: Sequence[Any], order: str, wrap: Wrap) -> Form:
    try:
        return RadicalForm(expressions, gens, order, wrap)
    except NoRadical:
        return _over_primitive_element(expressions, gens, order, wrap)


def _over_primitive_element(expressions: Sequence[Any], gens: Sequence[Any], order: str, wrap: Wrap) -> Form:
    if (
        others := set()
        .union(*(e.free_symbols for e in expressions))
        .difference(*(g.free_symbols for g in gens))
    ):
        raise UnsupportedError(f"parameters are not supported: {', '.join(sorted(map(str, others)))}")
    try:
        polys, found = sympy.parallel_poly_from_expr(expressions, *gens, extension=True)
    except BasePolynomialError as error:
        raise UnsupportedError(f"the input is not polynomial: {error}") from None
    if not is_number_field(found.domain):
        raise UnsupportedError(
            f"the coefficients are not exact algebraic numbers: their domain is {found.domain}"
        )
    return DomainForm([f.as_dict(native=True) for f in polys], found.domain, gens, order, wrap)


def _as_expressions(terms: dict[Any, Any], domain: Any) -> dict[Any, Any]:
    return terms if domain is None else {monomial: domain.to_sympy(c) for monomial, c in terms.items()}


def _expression_wrap(gens: Sequence[Any]) -> Wrap:
    @functools.cache
    def powers(monomial: Sequence[int]) -> list[Any]:
        return [variable**exponent for variable, exponent in zip(gens, monomial, strict=True) if exponent]

    def wrap(terms: dict[Any, Any], domain: Any) -> Any:
        return sympy.Add(*(sympy.Mul(c, *powers(m)) for m, c in _as_expressions(terms, domain).items()))

    return wrap


def _polynomial_wrap(model: Any, gens: Sequence[Any], order: str, as_expressions: bool = False) -> Wrap:
    """Results have the class of `model`."""

    def wrap(terms: dict[Any, Any], domain: Any) -> Any:
        if as_expressions:
            terms, domain = {m: sympy.EX(c) for m, c in _as_expressions(terms, domain).items()}, sympy.EX
        if isinstance(model, sympy.Poly):
            return sympy.Poly.new(sympy.polys.polyclasses.DMP.from_dict(terms, len(gens) - 1, domain), *gens)
        return model.ring.clone(symbols=tuple(gens), domain=domain, order=SYMPY_ORDERS.get(order)).from_dict(
            terms
        )

    return wrap


def sympy_form(entries: Sequence[Any], gens: Sequence[Any], order: Any) -> Form:
    polys = [entry for entry in entries if isinstance(entry, sympy.Poly | PolyElement)]
    if order is None and polys and isinstance(polys[0], PolyElement):
        order = polys[0].ring.order
    order, domains = singular_order(order), {_domain_of(f) for f in polys}
    for domain in domains:
        if not (is_number_field(domain) or domain.is_EX):
            raise UnsupportedError(f"the domain {domain} is not supported: it is not a number field")
    gens = tuple(sympy.Symbol(g) if isinstance(g, str) else _as_expression(g) for g in gens)
    # Unless it is told otherwise, Poly takes a radical for a variable.
    gens = gens or tuple(
        dict.fromkeys(g for f in polys for g in _gens_of(f) if not (g.is_number and g.is_algebraic))
    )
    if len(set(gens)) < len(gens):
        raise ArgumentError(f"a variable is repeated in {gens}")
    if polys and len(polys) == len(entries) and all(_gens_of(f) == gens for f in polys):
        domain = functools.reduce(lambda a, b: a.unify(b), domains)
        if is_number_field(domain):
            dicts = [_terms_over(f, domain) for f in polys]
            return DomainForm(dicts, domain, gens, order, _polynomial_wrap(polys[0], gens, order))
    expressions = [_as_expression(entry) for entry in entries]
    if not gens:
        symbols = set().union(*(expression.free_symbols for expression in expressions))
        if not symbols:
            raise ArgumentError("the input has no variable; name the variables after it")
        gens = sympy.Poly(sympy.Add(*symbols)).gens
    if not polys:
        return _from_expressions(expressions, gens, order, _expression_wrap(gens))
    if sympy.EX in domains:
        return _from_expressions(
            expressions, gens, order, _polynomial_wrap(polys[0], gens, order, as_expressions=True)
        )
    return _over_primitive_element(expressions, gens, order, _polynomial_wrap(polys[0], gens, order))


def _terms_over(polynomial: Any, domain: Any) -> Mapping[Any, Any]:
    terms = polynomial.as_dict(native=True) if isinstance(polynomial, sympy.Poly) else polynomial
    own = _domain_of(polynomial)
    return terms if own == domain else {key: domain.convert_from(c, own) for key, c in terms.items()}
