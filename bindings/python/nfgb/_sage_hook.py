"""Puts nfgb behind `groebner_basis` and `variety` of Sage's ideals.

An ideal keeps a method that it has once looked up, so the replacements work as Sage's own after `remove`.
"""

import functools
from typing import Any, cast

from sage.misc.cachefunc import cached_method
from sage.rings.abc import AlgebraicField_common
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence

from nfgb._task import Task
from nfgb.errors import InputError, TooLargeError, UnsupportedError
from nfgb.operations import groebner
from nfgb.options import Keywords, Options
from nfgb.solving import components_of

_own_cached_basis = MPolynomialIdeal.__dict__["groebner_basis"]
_own_basis = MPolynomialIdeal.groebner_basis.f
_options: Options | None = None


def _is_in_scope(ideal: Any) -> bool:
    """Sage's standard bases for other orders, and its bases of zero, depend on its algorithm."""
    return any(ideal.gens()) and all((variable + 1).lm() == variable for variable in ideal.ring().gens())


def _basis(ideal: Any) -> list[Any] | None:
    """Descending, or None if it is for Sage to compute."""
    if _options is None or not _is_in_scope(ideal):
        return None
    try:
        return groebner(ideal, **_options)[::-1]
    except (UnsupportedError, TooLargeError):
        return None


def groebner_basis(
    self: Any,
    algorithm: str = "",
    deg_bound: Any = None,
    mult_bound: Any = None,
    prot: Any = False,
    *args: Any,
    **kwds: Any,
) -> Any:
    is_plain = not (algorithm or prot or args or kwds) and deg_bound is None and mult_bound is None
    if is_plain and (basis := _basis(self)) is not None:
        return PolynomialSequence(self.ring(), basis, immutable=True)
    return _own_basis(self, algorithm, deg_bound, mult_bound, prot, *args, **kwds)


groebner_basis.__doc__ = _own_basis.__doc__


def _primes(ideal: Any, options: Options, only_points: bool) -> list[Any]:
    """In `lex` a prime is a triangular set. They are scaled and sorted as Sage's own are."""
    keywords = cast(Keywords, {"order": "lex", **options})
    found = (
        c.basis
        for c in components_of(Task([ideal], (), keywords), primary=False)
        if c.degree == 1 or not only_points
    )
    primes = [basis.gens[0].parent().ideal([f * f.denominator() for f in basis]) for basis in found]
    return sorted(primes, key=lambda prime: prime.gens())


def _own_variety(ideal: Any, ring: Any, **kwds: Any) -> Any:
    return super(MPolynomialIdeal, ideal).variety(ring, **kwds)


@functools.wraps(MPolynomialIdeal.variety.f)
def variety(self: Any, ring: Any = None, **kwds: Any) -> Any:
    is_plain = kwds.get("algorithm", "triangular_decomposition") == "triangular_decomposition"
    if _options is None or not is_plain or not _is_in_scope(self):
        return _own_variety(self, ring, **kwds)
    try:
        primes = _primes(
            self, _options, ring is None and not isinstance(self.base_ring(), AlgebraicField_common)
        )
    except (UnsupportedError, TooLargeError, InputError):
        return _own_variety(self, ring, **kwds)
    # Sage takes the roots in `ring` itself, so that the points have its form.
    decomposed = self.ring().ideal(self.gens())
    decomposed.dimension, decomposed.triangular_decomposition = lambda: 0, lambda *_: primes
    return _own_variety(decomposed, ring, **kwds)


def install(options: Options) -> None:
    global _options
    _options = options
    MPolynomialIdeal.groebner_basis = cached_method(groebner_basis, do_pickle=True)
    MPolynomialIdeal.variety = variety


def remove() -> None:
    global _options
    _options = None
    MPolynomialIdeal.groebner_basis = _own_cached_basis
    if "variety" in MPolynomialIdeal.__dict__:
        del MPolynomialIdeal.variety
