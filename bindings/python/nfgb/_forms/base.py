"""What every form provides, and the names of orders."""

import math
import re
from collections.abc import Callable, Collection, Sequence
from typing import Any

from nfgb._numbers import Ratio
from nfgb._rings import Layout, Source
from nfgb.errors import UnsupportedError
from nfgb.fields import NumberField

ORDERS = {"grevlex": "dp", "degrevlex": "dp", "grlex": "Dp", "deglex": "Dp", "lex": "lp"}

Builder = Callable[[list[Any]], Any]
"""It takes `Term`s, or in a ring with parameters `QuotientTerm`s."""


class Form:
    """The input of one call, as the library takes it, and the way back."""

    gens: tuple[Any, ...] = ()
    """The variables as the user knows them. If there are none, the library finds them."""
    variables: tuple[str, ...] = ()
    parameters: tuple[Any, ...] = ()
    """As the user knows them."""
    parameter_names: tuple[str, ...] = ()
    order: str = "dp"
    field: NumberField | None = None
    is_over_subfield = False
    """Whether `field` is only a part of the host's field."""
    sources: list[Source]
    """One for each entry: all text, or all terms."""

    def builder(self, layout: Layout) -> Builder | None:
        """What makes a polynomial of this form from its terms. None stands for the library's own text."""
        return None

    def denominator_builder(self, layout: Layout) -> Builder | None:
        """The same for a polynomial in the parameters, which are the variables of `layout`."""
        return self.builder(layout)

    def embedding(self) -> str | None:
        """The complex values of the field's generators, if the host has fixed them."""
        return None


def singular_order(order: Any) -> str:
    # SymPy's plain orders have an alias.
    name = "dp" if order is None else getattr(order, "alias", order)
    if not isinstance(name, str) or name in ("ilex", "igrlex", "igrevlex"):
        raise UnsupportedError(f"the order {order} is not supported; write it as Singular does")
    return ORDERS.get(name, name)


def usable_names(labels: Sequence[object], reserved: Collection[str] = ("gen", "var")) -> tuple[str, ...]:
    """The user's own, if the library can take them all."""
    names = tuple(map(str, labels))
    are_plain = all(re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) for name in names)
    if are_plain and len(set(names).difference(reserved)) == len(names):
        return names
    return tuple(f"v{number}" for number in range(1, len(names) + 1))


def over_one_denominator(coefficient: Sequence[Ratio]) -> tuple[list[int], int]:
    common = math.lcm(*{bottom for _, bottom in coefficient})
    return [top if bottom == common else top * (common // bottom) for top, bottom in coefficient], common


def separating_bits(minpoly: Sequence[Ratio]) -> int:
    """A relative precision at which a root is nearer to its value than any other is, by Mahler's bound."""
    integers, _ = over_one_denominator(minpoly)
    return 64 + 2 * len(integers) * (max(integers, key=abs).bit_length() + len(integers).bit_length())
