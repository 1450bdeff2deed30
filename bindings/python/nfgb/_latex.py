"""LaTeX for Jupyter. The objects of SymPy and Sage are typeset by their hosts."""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from nfgb._numbers import coordinates, ratio_text
from nfgb._rings import Layout

# A browser takes minutes to typeset far more, so a longer result is shown as text.
MOST_CHARACTERS = 50_000


def column(rows: Iterable[str]) -> str | None:
    kept, length = [], 0
    for row in rows:
        kept.append(row)
        length += len(row)
        if length > MOST_CHARACTERS:
            return None
    return r"$\left[\begin{array}{l}" + r"\\ ".join(kept) + r"\end{array}\right]$"


def of(value: Any, layout: Layout | None = None) -> str:
    if isinstance(value, str):
        return of_text(value)
    if hasattr(value, "_latex_"):
        return str(value._latex_())
    if isinstance(value, Sequence):
        return r"\left(" + r",\ ".join(of(part, layout) for part in value if part is not None) + r"\right)"
    if type(value) is dict and layout is not None:
        return of_text(_terms_text(value, layout))
    if isinstance(value, int) or "sympy" not in sys.modules:
        return str(value)
    return str(sys.modules["sympy"].latex(value.as_expr()))


def of_text(text: str) -> str:
    """For the library's own printing."""
    text = re.sub(r"\^(\d+)", r"^{\1}", text)
    text = re.sub(r"\^\((\d+/\d+)\)", r"^{\1}", text)
    text = re.sub(r"(?<![\w{])(\d+)/(\d+)", r"\\frac{\1}{\2}", text)
    text = re.sub(r"(?<![\w\\])([A-Za-z]+)_?(\d+)\b", r"\1_{\2}", text)
    text = re.sub(r"\b(cos|sin|exp|pi)\b", r"\\\1 ", text)
    pieces, closings = [], []
    for piece in re.split(r"(\bsqrt\(|[()])", text):
        if piece.endswith("("):
            pieces.append("(" if piece == "(" else r"\sqrt{")
            closings.append(")" if piece == "(" else "}")
        else:
            pieces.append(closings.pop() if piece == ")" and closings else piece)
    return "".join(pieces).replace("*", " ")


def _power_product(names: Sequence[str], exponents: Sequence[int]) -> list[str]:
    return [name if e == 1 else f"{name}^{e}" for name, e in zip(names, exponents, strict=True) if e]


def _terms_text(terms: Mapping[Sequence[int], Any], layout: Layout) -> str:
    if layout.parameters:
        return _quotients_text(terms, layout)
    summands, powers = [], layout.powers()
    for monomial, coefficient in terms.items():
        for power, (top, bottom) in zip(powers, coordinates(coefficient), strict=True):
            factors = _power_product([*layout.generators, *layout.variables], [*power, *monomial])
            number = [] if factors and abs(top) == bottom else [ratio_text(abs(top), bottom)]
            summands += ["+-"[top < 0] + "*".join(number + factors)] if top else []
    return "".join(summands).removeprefix("+") or "0"


def _quotients_text(terms: Mapping[Sequence[int], Any], layout: Layout) -> str:
    summands = []
    for monomial, quotient in terms.items():
        top, bottom = (_terms_text(part, layout.of_parameters()) for part in quotient)
        factors = _power_product(layout.variables, monomial)
        coefficient = f"({top})" if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"
        summands.append("*".join(factors if factors and top == bottom else [coefficient, *factors]))
    return "+".join(summands) or "0"


def of_decimal(text: str) -> str:
    return re.sub(r"e\+?(-?\d+)", r"\\cdot 10^{\1}", text).replace("*I", r"\,i")
