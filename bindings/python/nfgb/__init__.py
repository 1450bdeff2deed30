"""Reduced Gröbner bases, and certified solutions, over Q and number fields. Bases may have parameters.

>>> import nfgb
>>> list(nfgb.groebner(["x^2 - sqrt(2)*y", "x*y - 1"], "x", "y", order="lex"))
['y^3+(-1/2*sqrt(2))', 'x+(-sqrt(2))*y^2']

The functions also take and return the objects of SymPy and Sage; see `groebner`. The names in `__all__` are
public, and the modules that define them are not.
"""

from nfgb._library import library as _shared
from nfgb.errors import (
    ArgumentError,
    Error,
    InputError,
    InternalError,
    MemoryLimitError,
    OperatingSystemError,
    ParseError,
    StoredDataError,
    TimeLimitError,
    TooLargeError,
    UnsupportedError,
)
from nfgb.fields import NumberField
from nfgb.hosts import accelerate_sage, accelerate_sympy, restore_sage, restore_sympy
from nfgb.operations import (
    Invariants,
    cofactors,
    contains,
    eliminate,
    groebner,
    intersect,
    invariants,
    is_groebner,
    liftstd,
    monomial_basis,
    normal_forms,
    quotient,
    saturate,
    syzygies,
)
from nfgb.options import Keywords, Options, Progress
from nfgb.points import Enclosure, Point, Points
from nfgb.problems import Problem, read
from nfgb.results import Basis, Polynomials, Result, Statistics
from nfgb.solving import Component, Piece, components, factor, parametrisation, radical, solve
from nfgb.steps import Lift, Plan

__version__: str = _shared.nf_version().decode()
__all__ = [
    "ArgumentError",
    "Basis",
    "Component",
    "Enclosure",
    "Error",
    "InputError",
    "InternalError",
    "Invariants",
    "Keywords",
    "Lift",
    "MemoryLimitError",
    "NumberField",
    "OperatingSystemError",
    "Options",
    "ParseError",
    "Piece",
    "Plan",
    "Point",
    "Points",
    "Polynomials",
    "Problem",
    "Progress",
    "Result",
    "Statistics",
    "StoredDataError",
    "TimeLimitError",
    "TooLargeError",
    "UnsupportedError",
    "accelerate_sage",
    "accelerate_sympy",
    "cofactors",
    "components",
    "contains",
    "eliminate",
    "factor",
    "groebner",
    "intersect",
    "invariants",
    "is_groebner",
    "liftstd",
    "monomial_basis",
    "normal_forms",
    "parametrisation",
    "quotient",
    "radical",
    "read",
    "restore_sage",
    "restore_sympy",
    "saturate",
    "solve",
    "syzygies",
]
