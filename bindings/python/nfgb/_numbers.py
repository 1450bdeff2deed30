"""Python's integers to and from the limbs of the C ABI.

An `nf_integer` is three little-endian words: the address of its limbs, their number, and the sign in the low
half of the last. No number passes through `str` or `int(str)`, which refuse long ones.
"""

import ctypes
import operator
from array import array
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from nfgb.errors import UnsupportedError

Ratio = tuple[int, int]
"""A numerator and a denominator."""
Term = tuple[Sequence[int], Sequence[Ratio]]
"""The exponents, and the coordinates of the coefficient. The field's first generator runs fastest."""
Quotient = tuple[list[Term], list[Term]]
"""A numerator and a denominator, which are polynomials in the parameters."""
QuotientTerm = tuple[Sequence[int], Quotient]
"""What a term is in a ring with parameters."""

WORDS = 3
SIGN_BIT = 1 << 31


class Lent:
    """Fractions as an array of `nf_rational`, which lasts as long as this does."""

    def __init__(self, fractions: Iterable[Ratio]) -> None:
        integers = [integer for fraction in fractions for integer in fraction]
        lengths = [(integer.bit_length() + 63) // 64 for integer in integers]
        parts = (abs(integer).to_bytes(8 * n, "little") for integer, n in zip(integers, lengths, strict=True))
        self._limbs = array("Q", b"".join(parts))
        self._views = array("q")
        start = address(self._limbs)
        for integer, length in zip(integers, lengths, strict=True):
            self._views.extend((start, length, (integer > 0) - (integer < 0)))
            start += 8 * length
        self._as_parameter_ = ctypes.c_void_p(address(self._views))


def address(words: "array[int]") -> int:
    return words.buffer_info()[0]


def zeros(code: str, count: int) -> "array[int]":
    return array(code, [0]) * count


def copy_integers(views: "array[int]") -> list[int]:
    """The values of an array of `nf_integer`. Those that share their limbs are converted once."""
    known: dict[tuple[int, int], int] = {}
    integers = []
    for start, length, sign in zip(views[::WORDS], views[1::WORDS], views[2::WORDS], strict=True):
        magnitude = known.get((start, length)) if length else 0
        if magnitude is None:
            magnitude = known[start, length] = int.from_bytes(ctypes.string_at(start, 8 * length), "little")
        integers.append(-magnitude if sign & SIGN_BIT else magnitude)
    return integers


def ratio(value: Any) -> Ratio:
    """An integer or a fraction of Python, SymPy, Sage, gmpy2 or FLINT."""
    try:
        top, bottom = value.numerator, value.denominator
        if callable(top):
            top, bottom = top(), bottom()
        return operator.index(top), operator.index(bottom)
    except (AttributeError, TypeError):
        raise UnsupportedError(f"{value!r} is not an integer or a fraction") from None


def coordinates(coefficient: Any) -> list[Ratio]:
    return [ratio(c) for c in coefficient] if isinstance(coefficient, list | tuple) else [ratio(coefficient)]


def ratio_text(top: int, bottom: int) -> str:
    return f"{Decimal(top):f}" if bottom == 1 else f"{Decimal(top):f}/{Decimal(bottom):f}"


def read_fraction(text: str) -> Fraction:
    """A decimal, or a quotient of two."""
    top, _, bottom = text.partition("/")
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom or 1))


def complex_text(re: Ratio, im: Ratio) -> str:
    return f"{ratio_text(*re)}{'-' if im[0] < 0 else '+'}{ratio_text(abs(im[0]), im[1])}*I"
