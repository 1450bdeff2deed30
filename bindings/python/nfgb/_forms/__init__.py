"""The forms in which polynomials come and go: strings, term dictionaries, and the objects of SymPy and Sage.

A host's module is imported only when one of its objects has been given.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from nfgb._forms.base import Form
from nfgb._forms.plain import StringForm, TermForm
from nfgb.errors import ArgumentError
from nfgb.fields import NumberField


def host_of(value: object) -> str | None:
    packages = {kind.__module__.partition(".")[0] for kind in type(value).__mro__}
    return next((host for host in ("sympy", "sage") if host in packages), None)


def choose(
    entries: Sequence[Any],
    gens: Sequence[Any],
    order: Any,
    field: NumberField | None,
    parameters: tuple[str, ...],
) -> Form:
    """`entries` has all the polynomials of a call, with the components of its vectors."""
    if any(isinstance(entry, str) for entry in entries):
        if any(
            host_of(entry) and not hasattr(entry, "denominator") or hasattr(entry, "monomials")
            for entry in entries
        ):
            raise ArgumentError("strings cannot be mixed with the polynomials of SymPy or Sage")
        return StringForm(entries, gens, order, field, parameters)
    if any(isinstance(entry, Mapping) and host_of(entry) is None for entry in entries):
        return TermForm(entries, gens, order, field, parameters)
    host = next(filter(None, map(host_of, [*entries, *gens])), None)
    if host is None:
        return StringForm(entries, gens, order, field, parameters)
    if field is not None:
        raise ArgumentError("field is for strings and term dictionaries; these polynomials have their own")
    if parameters:
        own = "the symbols that are not variables" if host == "sympy" else "those of the base ring"
        raise ArgumentError(f"parameters is for strings and term dictionaries; here they are {own}")
    if host == "sympy":
        from nfgb._forms.sympy import sympy_form

        return sympy_form(entries, gens, order)
    from nfgb._forms.sage import SageForm

    return SageForm(entries, gens, order)
