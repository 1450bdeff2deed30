"""SymPy's expressions, `Poly`s and ring elements.

Expressions go to the library as text, so that it finds the field of their radicals. Polynomials over a number
field go as terms, and so do expressions with other algebraic numbers, once SymPy has a primitive element.
With parameters, only expressions that have radicals go as text.
"""

import contextlib
import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy
from sympy.polys.polyerrors import BasePolynomialError
from sympy.polys.polyutils import parallel_dict_from_expr
from sympy.polys.rings import PolyElement

from nfgb._forms import sympy_domains
from nfgb._forms.base import Builder, Form, separating_bits, singular_order, usable_names
from nfgb._forms.sympy_domains import has_parameters, is_algebraic, is_number_field
from nfgb._numbers import QuotientTerm, Ratio, Term, complex_text, ratio, ratio_text
from nfgb._rings import Layout
from nfgb.errors import ArgumentError, InputError, UnsupportedError
from nfgb.fields import NumberField

# The words that have a meaning in the text that is written for the library.
RESERVED = ("I", "cos", "exp", "gen", "pi", "sin", "sqrt", "var")
SYMPY_ORDERS = {"lp": sympy.lex, "Dp": sympy.grlex, "dp": sympy.grevlex}

Wrap = Callable[[dict[Any, Any], Any], Any]
"""Makes a result from its terms and their domain. With no domain the coefficients are expressions."""
Shape = Callable[[Sequence[Any], str], Wrap]
"""Gives the `Wrap` for some variables and an order."""


class NoRadical(Exception):
    """An expression has a part that the library's text cannot hold."""


def _is_rational_angle(angle: Any) -> bool:
    return bool((angle / sympy.pi).is_Rational)


def _text(expression: Any, names: Mapping[Any, str], parameters: Mapping[Any, str]) -> str:
    """`names` has all that may occur, and `parameters` those that may occur in a divisor."""
    if expression.is_Rational:
        return f"({ratio_text(expression.p, expression.q)})"
    if expression in names:
        return names[expression]
    if expression.is_Add or expression.is_Mul:
        return (
            "("
            + "*+"[expression.is_Add].join(_text(part, names, parameters) for part in expression.args)
            + ")"
        )
    if expression is sympy.I:
        return "I"
    if expression.is_Pow and expression.exp.is_Rational:
        base, exponent = expression.args
        if exponent.is_Integer and exponent.p >= 0:
            return f"({_text(base, names, parameters)}^{exponent})"
        if exponent.is_Integer:
            return f"(1/{_text(base, parameters, parameters)}^{-exponent})"
        radicand = _text(base, {}, {})
        return f"(sqrt({radicand})^({exponent.p}))" if exponent.q == 2 else f"({radicand}^({exponent}))"
    if isinstance(expression, sympy.cos | sympy.sin) and _is_rational_angle(expression.args[0]):
        return str(expression)
    if isinstance(expression, sympy.exp) and _is_rational_angle(expression.args[0] / sympy.I):
        return str(expression)
    raise NoRadical


@functools.lru_cache(maxsize=256)
def _radical(name: str) -> Any:
    """The library names a radical in the spelling that it was given."""
    return sympy.sympify(name)


class SympyForm(Form):
    def __init__(
        self, gens: Sequence[Any], parameters: Sequence[Any], order: str, shape: Shape, names: tuple[str, ...]
    ) -> None:
        self.gens, self.parameters, self.order, self._shape = tuple(gens), tuple(parameters), order, shape
        self.variables, self.parameter_names = names[: len(gens)], names[len(gens) :]


class RadicalForm(SympyForm):
    def __init__(
        self,
        expressions: Sequence[Any],
        gens: Sequence[Any],
        parameters: Sequence[Any],
        order: str,
        shape: Shape,
    ) -> None:
        super().__init__(gens, parameters, order, shape, usable_names([*gens, *parameters], RESERVED))
        divisors = dict(zip(parameters, self.parameter_names, strict=True))
        names = dict(zip(gens, self.variables, strict=True)) | divisors
        self.sources = [_text(expression, names, divisors) for expression in expressions]

    def builder(self, layout: Layout) -> Builder:
        wrap = self._shape(self.gens, self.order)
        if not self.parameters:
            return _radical_builder(layout, wrap)
        part = _radical_builder(layout, _expression_wrap(self.parameters, "lp"))
        return lambda terms: wrap({key: part(top) / part(bottom) for key, (top, bottom) in terms}, None)

    def denominator_builder(self, layout: Layout) -> Builder:
        return _radical_builder(layout, self._shape(self.parameters, "lp"))


def _radical_builder(layout: Layout, wrap: Wrap) -> Builder:
    radicals = [_radical(name) for name in layout.generators]
    basis = [sympy.Mul(*map(sympy.Pow, radicals, powers)) for powers in layout.powers()]

    def number(coefficient: Sequence[Ratio]) -> Any:
        parts = zip(coefficient, basis, strict=True)
        return sympy.Add(*(sympy.Rational(*c) * element for c, element in parts if c[0]))

    return lambda terms: wrap({monomial: number(c) for monomial, c in terms}, None)


class DomainForm(SympyForm):
    def __init__(
        self, dicts: Sequence[Any], domain: Any, gens: Sequence[Any], order: str, shape: Shape
    ) -> None:
        parameters = domain.symbols if domain.is_Composite else ()
        names = usable_names([*gens, *parameters])
        super().__init__(gens, parameters, order, shape, names)
        self._domain = domain.get_field()
        self._numbers = (domain.domain if parameters else domain).get_field()
        self._minpoly = sympy_domains.minpoly_of(self._numbers)
        if self._minpoly:
            self.field = NumberField(self._minpoly, "a" * (1 + max(map(len, names))))
        if parameters:
            self.sources = [
                [(key, sympy_domains.quotient_of(c, domain)) for key, c in f.items()] for f in dicts
            ]
        else:
            self.sources = [sympy_domains.terms_of(f, domain) for f in dicts]

    def _number_builder(self, wrap: Wrap) -> Builder:
        def build(terms: list[Term]) -> Any:
            return wrap({key: sympy_domains.number(c, self._numbers) for key, c in terms}, self._numbers)

        return build

    def builder(self, layout: Layout) -> Builder:
        wrap, domain = self._shape(self.gens, self.order), self._domain

        def build(terms: list[QuotientTerm]) -> Any:
            return wrap({key: sympy_domains.rational_function(c, domain) for key, c in terms}, domain)

        return build if self.parameters else self._number_builder(wrap)

    def denominator_builder(self, layout: Layout) -> Builder:
        return self._number_builder(self._shape(self.parameters, "lp"))

    def embedding(self) -> str | None:
        if self.field is None or len(self._minpoly) == 2:
            return None
        value = sympy.I if self._numbers.is_QQ_I else self._numbers.to_sympy(self._numbers.new([1, 0]))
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


def _sorted_symbols(symbols: set[Any]) -> tuple[Any, ...]:
    """As SymPy sorts generators."""
    return tuple(sympy.Poly(sympy.Add(*symbols)).gens) if symbols else ()


def _parameters_of(expressions: Sequence[Any], gens: Sequence[Any]) -> tuple[Any, ...]:
    symbols = set().union(*(expression.free_symbols for expression in expressions))
    symbols = symbols.difference(*(variable.free_symbols for variable in gens))
    # An indexed symbol counts its label as free too.
    labels = {symbol.base.label for symbol in symbols if symbol.is_Indexed}
    if others := [symbol for symbol in symbols if not (symbol.is_symbol and symbol.is_commutative)]:
        raise UnsupportedError(f"{others[0]} cannot be a parameter")
    return _sorted_symbols(symbols - labels)


def _variables_beside(polys: Sequence[Any], entries: Sequence[Any]) -> tuple[Any, ...]:
    """Those of the `polys`, if any. The other entries add each symbol that is in none of their domains."""
    # Unless it is told otherwise, Poly takes a radical for a variable.
    gens = tuple(dict.fromkeys(g for f in polys for g in _gens_of(f) if not is_algebraic(g)))
    if not gens or len(polys) == len(entries):
        return gens
    in_domains = (symbol for f in polys for symbol in getattr(_domain_of(f), "symbols", ()))
    known = {*in_domains, *_parameters_of([f.as_expr() for f in polys], gens)}
    others = _parameters_of([_as_expression(entry) for entry in entries], gens)
    return gens + tuple(symbol for symbol in others if symbol not in known)


def _may_have_radicals(expression: Any) -> bool:
    has_roots = any(not power.exp.is_Integer for power in expression.atoms(sympy.Pow))
    return has_roots or bool(expression.has(sympy.I, sympy.Function))


def _from_expressions(expressions: Sequence[Any], gens: Sequence[Any], order: str, shape: Shape) -> Form:
    parameters = _parameters_of(expressions, gens)
    if not parameters or any(map(_may_have_radicals, expressions)):
        with contextlib.suppress(NoRadical):
            return RadicalForm(expressions, gens, parameters, order, shape)
    return _over_primitive_element(expressions, gens, order, shape)


def _over_primitive_element(
    expressions: Sequence[Any], gens: Sequence[Any], order: str, shape: Shape
) -> Form:
    try:
        if parameters := _parameters_of(expressions, gens):
            dicts, domain = _over_rational_functions(expressions, gens, parameters)
        else:
            dicts, domain = _over_numbers(expressions, gens)
    except BasePolynomialError as error:
        raise UnsupportedError(f"the input is not polynomial: {error}") from None
    return DomainForm(dicts, domain, gens, order, shape)


def _over_numbers(expressions: Sequence[Any], gens: Sequence[Any]) -> tuple[list[Any], Any]:
    polys, found = sympy.parallel_poly_from_expr(expressions, *gens, extension=True)
    if not is_number_field(found.domain):
        raise UnsupportedError(
            f"the coefficients are not exact algebraic numbers: their domain is {found.domain}"
        )
    return [f.as_dict(native=True) for f in polys], found.domain


def _over_rational_functions(
    expressions: Sequence[Any], gens: Sequence[Any], parameters: Sequence[Any]
) -> tuple[list[Any], Any]:
    """SymPy's own conversion would cancel each quotient, and has only EX for algebraic numbers."""
    polys, _ = parallel_dict_from_expr(expressions, gens=gens)
    halves = [part for f in polys for c in f.values() for part in sympy.S(c).as_numer_denom()]
    dicts, numbers = _over_numbers(halves, parameters)
    domain = numbers.frac_field(*parameters)
    parts = map(domain.field.ring.from_dict, dicts)
    try:
        return [{key: domain.field.raw_new(next(parts), next(parts)) for key in f} for f in polys], domain
    except ZeroDivisionError:
        raise InputError("a denominator is zero") from None


def _as_expressions(terms: dict[Any, Any], domain: Any) -> dict[Any, Any]:
    return terms if domain is None else {monomial: domain.to_sympy(c) for monomial, c in terms.items()}


def _expression_wrap(gens: Sequence[Any], order: str) -> Wrap:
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
        if not (is_number_field(domain) or has_parameters(domain) or domain.is_EX):
            raise UnsupportedError(
                f"the domain {domain} is not supported: it is not a number field, with or without parameters"
            )
    gens = tuple(sympy.Symbol(g) if isinstance(g, str) else _as_expression(g) for g in gens)
    gens = gens or _variables_beside(polys, entries)
    if len(set(gens)) < len(gens):
        raise ArgumentError(f"a variable is repeated in {gens}")
    if polys and len(polys) == len(entries) and all(_gens_of(f) == gens for f in polys):
        domain = functools.reduce(lambda a, b: a.unify(b), domains)
        if is_number_field(domain) or has_parameters(domain):
            dicts = [_terms_over(f, domain) for f in polys]
            return DomainForm(dicts, domain, gens, order, functools.partial(_polynomial_wrap, polys[0]))
    expressions = [_as_expression(entry) for entry in entries]
    if not gens:
        symbols = set().union(*(expression.free_symbols for expression in expressions))
        if not symbols:
            raise ArgumentError("the input has no variable; name the variables after it")
        gens = _sorted_symbols(symbols)
    if not polys:
        return _from_expressions(expressions, gens, order, _expression_wrap)
    shape = functools.partial(_polynomial_wrap, polys[0], as_expressions=sympy.EX in domains)
    convert = _from_expressions if sympy.EX in domains else _over_primitive_element
    return convert(expressions, gens, order, shape)


def _terms_over(polynomial: Any, domain: Any) -> Mapping[Any, Any]:
    terms = polynomial.as_dict(native=True) if isinstance(polynomial, sympy.Poly) else polynomial
    own = _domain_of(polynomial)
    return terms if own == domain else {key: domain.convert_from(c, own) for key, c in terms.items()}
