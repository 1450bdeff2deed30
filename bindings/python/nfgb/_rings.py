"""Rings and ideals in the library, made from text or terms, and the terms of its results."""

import ctypes
import math
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from nfgb._call import Call
from nfgb._library import Handle, check, create, encoded, get_text, get_value, library
from nfgb._numbers import WORDS, Lent, QuotientTerm, Term, address, copy_integers, ratio, zeros
from nfgb.errors import ArgumentError, Error, TooLargeError
from nfgb.fields import NumberField

T = TypeVar("T")
Source = str | list[Term] | list[QuotientTerm]
"""A polynomial, or a whole vector as text."""
Generator = Source | tuple[Source, ...]
"""A tuple has the components of a vector."""


@dataclass(frozen=True)
class Layout:
    """The names in a ring. The radicals that the library found are among the generators."""

    generators: tuple[str, ...]
    degrees: tuple[int, ...]
    variables: tuple[str, ...]
    parameters: tuple[str, ...] = ()

    @classmethod
    def of(cls, ring: Handle) -> "Layout":
        count = ring.ask("generator_count")
        names = [get_text(library.nf_ring_name, ring, k) for k in range(count + ring.ask("variable_count"))]
        degrees = tuple(ring.ask("generator_degree", k) for k in range(count))
        below = _parameter_ring(ring)
        parameters = () if below is None else cls.of(below).variables
        return cls(tuple(names[:count]), degrees, tuple(names[count:]), parameters)

    def of_parameters(self) -> "Layout":
        """That of the numerators and denominators."""
        return Layout(self.generators, self.degrees, self.parameters)

    def powers(self) -> list[tuple[int, ...]]:
        """The exponents of the generators for each coordinate."""
        powers: list[tuple[int, ...]] = [()]
        for degree in self.degrees:
            powers = [(*lower, exponent) for exponent in range(degree) for lower in powers]
        return powers


def _parameter_ring(ring: Handle) -> Handle | None:
    return create("ring", library.nf_ring_parameter_ring, ring) if ring.ask("parameter_count") else None


def _texts(texts: Sequence[str]) -> "ctypes.Array[ctypes.c_char_p]":
    return (ctypes.c_char_p * len(texts))(*map(encoded, texts))


def new_ring(call: Call, field: NumberField | None, variables: Sequence[str], order: str) -> Handle:
    names = encoded(",".join(field.generators)) if field else None
    rest = (names, encoded(",".join(variables)), encoded(order))
    if field is None or isinstance(field.minpolys, str):
        minpolys = encoded(str(field.minpolys)) if field else None
        ring = call.compute("ring", library.nf_ring_new_with, minpolys, *rest)
    else:
        numbers = [ratio(c) for f in field.minpolys for coefficient in f for c in coefficient]
        degrees = array("Q", [len(f) - 1 for f in field.minpolys])
        tower = (Lent(numbers), len(numbers), address(degrees), len(degrees))
        ring = call.compute("ring", library.nf_ring_new_tower_binary_with, *tower, *rest)
    if ring.ask("variable_count") != len(variables):
        raise ArgumentError(f"each of {list(variables)} must name one variable")
    return ring


def with_parameters(ring: Handle, names: Sequence[str]) -> Handle:
    if not names:
        return ring
    ring = create("ring", library.nf_ring_with_parameters, ring, encoded(",".join(names)))
    if ring.ask("parameter_count") != len(names):
        raise ArgumentError(f"each of {list(names)} must name one parameter")
    return ring


def with_radicals(call: Call, ring: Handle, generators: Sequence[Generator]) -> Handle:
    texts = [text for generator in generators if (text := _text_of(generator)) is not None]
    if not texts:
        return ring
    return call.compute("ring", library.nf_ring_with_radicals, ring, _texts(texts), len(texts))


def _text_of(generator: Generator) -> str | None:
    if isinstance(generator, tuple) and isinstance(generator[0], str):
        return "[" + ",".join(f"({component})" for component in generator) + "]"
    return generator if isinstance(generator, str) else None


def new_ideal(call: Call, ring: Handle, rank: int, generators: Sequence[Generator]) -> Handle:
    ideal = create("ideal", library.nf_module_new, ring, rank)
    texts = [text for generator in generators if (text := _text_of(generator)) is not None]
    if texts:
        check(library.nf_ideal_add_all(ideal, _texts(texts), len(texts), call.options))
        return ideal
    variables, below = ring.ask("variable_count"), _parameter_ring(ring)
    for number, generator in enumerate(generators, 1):
        try:
            if below is None:
                _add_terms(call, ideal, variables, generator)
            else:
                _add_quotients(call, ideal, variables, below, generator)
        except Error as error:
            raise type(error)(f"generator {number}: {error}") from None
    return ideal


def _columns(generator: Generator, variables: int) -> tuple["array[int]", "array[int]", list[Any]]:
    """The exponents, components and coefficients of all its terms."""
    parts = enumerate(generator, 1) if isinstance(generator, tuple) else [(0, generator)]
    placed = [(component, term) for component, part in parts if isinstance(part, list) for term in part]
    components, terms = array("I", [component for component, _ in placed]), [term for _, term in placed]
    if any(len(monomial) != variables or min(monomial) < 0 for monomial, _ in terms):
        raise ArgumentError(f"each term needs {variables} exponents, and none may be negative")
    try:
        exponents = array("I", [exponent for monomial, _ in terms for exponent in monomial])
    except OverflowError:
        raise TooLargeError("an exponent is above 2^31 - 1") from None
    return exponents, components, [coefficient for _, coefficient in terms]


def _add_terms(call: Call, ideal: Handle, variables: int, generator: Generator) -> None:
    exponents, components, coefficients = _columns(generator, variables)
    width = max([1, *map(len, coefficients)])
    numbers = Lent(
        c for coefficient in coefficients for c in (*coefficient, *[(0, 1)] * (width - len(coefficient)))
    )
    arrays = (address(exponents), address(components), numbers)
    check(library.nf_ideal_add_vector_terms_with(ideal, len(coefficients), *arrays, width, call.options))


def _add_quotients(call: Call, ideal: Handle, variables: int, below: Handle, generator: Generator) -> None:
    exponents, components, quotients = _columns(generator, variables)
    parts, parameters = create("ideal", library.nf_module_new, below, 0), below.ask("variable_count")
    try:
        for quotient in quotients:
            for part in quotient:
                _add_terms(call, parts, parameters, part)
    except Error as error:
        raise type(error)(f"in a coefficient, {error}") from None
    arrays = (address(exponents), address(components))
    check(library.nf_ideal_add_fractions(ideal, len(quotients), *arrays, parts, call.options))


def term_count(basis: Handle, index: int) -> int:
    return int(get_value(ctypes.c_size_t, library.nf_basis_term_count, basis, index))


def copy_terms(basis: Handle, index: int, layout: Layout) -> list[Term]:
    count, n, d = term_count(basis, index), len(layout.variables), math.prod(layout.degrees)
    exponents, views = zeros("I", count * n), zeros("q", count * d * 2 * WORDS)
    check(library.nf_basis_terms(basis, index, count, address(exponents), address(views)))
    integers = copy_integers(views)
    numbers = list(zip(integers[::2], integers[1::2], strict=True))
    return [(tuple(exponents[t * n : (t + 1) * n]), numbers[t * d : (t + 1) * d]) for t in range(count)]


def find_quotients(call: Call, basis: Handle, index: int, layout: Layout) -> tuple["array[int]", Handle]:
    """The exponents of an element, and its numerators and denominators. This computes, so it can be slow."""
    count = term_count(basis, index)
    exponents = zeros("I", count * len(layout.variables))
    return exponents, call.compute(
        "basis", library.nf_basis_fractions, basis, index, count, address(exponents)
    )


def copy_quotients(exponents: "array[int]", parts: Handle, layout: Layout) -> list[QuotientTerm]:
    n, below = len(layout.variables), layout.of_parameters()
    copies = [copy_terms(parts, index, below) for index in range(parts.ask("len"))]
    quotients = zip(copies[::2], copies[1::2], strict=True)
    return [(tuple(exponents[t * n : (t + 1) * n]), quotient) for t, quotient in enumerate(quotients)]


def split_components(basis: Handle, index: int, terms: list[T]) -> list[list[T]]:
    components = zeros("I", len(terms))
    check(library.nf_basis_components(basis, index, len(terms), address(components)))
    parts: list[list[T]] = [[] for _ in range(basis.ask("rank"))]
    for component, term in zip(components, terms, strict=True):
        parts[component - 1].append(term)
    return parts
