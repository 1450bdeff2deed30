"""Bases, and the operations on ideals and modules. All take the arguments of `groebner`."""

import ctypes
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from nfgb._library import Handle, check, get_value, library
from nfgb._numbers import WORDS, address, copy_integers, zeros
from nfgb._rings import term_count
from nfgb._task import Task, as_set
from nfgb.errors import ArgumentError, TooLargeError
from nfgb.fields import split_names
from nfgb.options import Keywords, Level, Unpack
from nfgb.results import Basis, Polynomials, guarantee_of


def basis_by(function: Any, sets: Sequence[Any], gens: Sequence[Any], keywords: Keywords) -> Basis:
    task = Task(sets, gens, keywords)
    return task.basis(task.run(lambda *ideals: task.call.compute("basis", function, *ideals)))


def groebner(polys: Any, *gens: Any, **keywords: Unpack[Keywords]) -> Basis:
    """The reduced Gröbner basis of the ideal of `polys`, in their own form.

    `polys` are strings, term dictionaries, SymPy's expressions, equations or `Poly`s, Sage's polynomials or
    ideal, an earlier result, or a `Problem`. For a module each generator is a list of polynomials.
    `gens` are the variables, greatest first. If there are none, those of the input are taken, by name.
    `Keywords` describes `order`, `field`, `parameters`, `verify`, `threads`, the limits and `progress`.

    >>> groebner(["x^2 + I*y", "I*x*y - x + I"], "x", "y")
    Basis(['y^2+(I)*x+(I)*y', 'x*y+(I)*x+1', 'x^2+(I)*y'], guarantee='exact')
    >>> groebner(["t*x - 1"], "x", parameters="t").denominators
    ['t']
    """
    return basis_by(library.nf_modstd, [polys], gens, keywords)


def liftstd(polys: Any, *gens: Any, **keywords: Unpack[Keywords]) -> tuple[Basis, Polynomials]:
    """The reduced basis G, and vectors T with G[j] = sum(T[j][i] * polys[i]). Every level proves that."""
    task, basis, cofactors = Task([polys], gens, keywords), Handle("basis"), Handle("basis")
    task.run(lambda ideal: check(library.nf_liftstd(ideal, task.call.options, basis.out, cofactors.out)))
    return task.basis(basis), task.polynomials(cofactors)


def cofactors(polys: Any, others: Any, *gens: Any, **keywords: Unpack[Keywords]) -> tuple[Basis, Polynomials]:
    """Like `liftstd` for the reduced basis of `others`, which must lie in the ideal of `polys`."""
    task = Task([polys, others], gens, keywords, same_rank=True)

    def work(ideal: Handle, other: Handle) -> tuple[Handle, Handle]:
        basis = task.call.compute_first("basis", library.nf_modstd, other)
        return basis, task.call.compute("basis", library.nf_cofactors, ideal, basis)

    basis, found = task.run(work)
    return task.basis(basis), task.polynomials(found)


def syzygies(polys: Any, *gens: Any, **keywords: Unpack[Keywords]) -> Basis:
    """The reduced basis of the relations among `polys`. Its rank is their number, zeros included."""
    return basis_by(library.nf_syzygies, [polys], gens, keywords)


def _remainders(task: Task) -> Handle:
    def work(ideal: Handle, dividends: Handle) -> Handle:
        basis = task.call.compute_first("basis", library.nf_modstd, ideal)
        return task.call.compute("basis", library.nf_normal_forms, basis, dividends)

    return task.run(work)


def normal_forms(polys: Any, dividends: Any, *gens: Any, **keywords: Unpack[Keywords]) -> Polynomials:
    """The normal form of each dividend by the reduced basis of `polys`, which each call computes."""
    task = Task([polys, dividends], gens, keywords, same_rank=True)
    return task.polynomials(_remainders(task))


def contains(polys: Any, element: Any, *gens: Any, **keywords: Unpack[Keywords]) -> bool:
    """Whether the ideal or module has `element`. At "exact" False is proved, and at "proof" True is too."""
    return term_count(_remainders(Task([polys, [element]], gens, keywords, same_rank=True)), 0) == 0


def is_groebner(polys: Any, *gens: Any, **keywords: Unpack[Keywords]) -> bool:
    """Whether `polys` are a Gröbner basis, reduced or not. Either answer is proved, at every level."""
    task = Task([polys], gens, keywords)
    function = library.nf_is_groebner_basis
    return bool(task.run(lambda ideal: get_value(ctypes.c_int, function, ideal, task.call.options)))


def eliminate(polys: Any, variables: Any, *gens: Any, **keywords: Unpack[Keywords]) -> Basis:
    """The reduced basis, in the same ring, of the elements that are free of `variables`."""
    task = Task([polys], gens, keywords)
    locate = task.locator(split_names(variables) if isinstance(variables, str) else as_set(variables))

    def work(ideal: Handle) -> Handle:
        indices = array("Q", locate())
        return task.call.compute("basis", library.nf_eliminate, ideal, address(indices), len(indices))

    return task.basis(task.run(work))


def saturate(polys: Any, by: Any, *gens: Any, **keywords: Unpack[Keywords]) -> Basis:
    """The reduced basis of the elements that a power of the ideal `by` multiplies into that of `polys`."""
    return basis_by(library.nf_saturate, [polys, by], gens, keywords)


def quotient(polys: Any, by: Any, *gens: Any, **keywords: Unpack[Keywords]) -> Basis:
    """The reduced basis of the elements that the ideal or module `by` multiplies into that of `polys`."""
    return basis_by(library.nf_quotient, [polys, by], gens, keywords)


def intersect(ideals: Sequence[Any], *gens: Any, **keywords: Unpack[Keywords]) -> Basis:
    """The reduced basis of the intersection of `ideals`, each of which is a set of generators."""
    if isinstance(ideals, str) or not ideals:
        raise ArgumentError("intersect takes a list of one or more ideals")
    task = Task(list(ideals), gens, keywords, same_rank=True)

    def work(first: Handle, *others: Handle) -> Handle:
        pointers = array("Q", [other.address for other in others])
        return task.call.compute("basis", library.nf_intersect_all, first, address(pointers), len(others))

    return task.basis(task.run(work))


@dataclass(frozen=True)
class Invariants:
    """Facts about the quotient by an ideal or a module."""

    dimension: int
    """The Krull dimension, or -1 if the quotient is zero. For a mixed order, that of the leads."""
    degree: int
    """For a finite quotient, its dimension over the field."""
    hilbert_first: dict[int, int] | None
    """The Hilbert series of the leading monomials times (1-t)^n, by powers of t."""
    hilbert_second: dict[int, int] | None
    """The series times (1-t)^dimension, or None if that has too many terms."""
    guarantee: Level


def _hilbert_numerator(found: Handle, which: int) -> dict[int, int] | None:
    try:
        count = get_value(ctypes.c_size_t, library.nf_invariants_hilbert_term_count, found, which)
    except TooLargeError:
        return None
    powers, views = zeros("Q", count), zeros("q", count * WORDS)
    check(library.nf_invariants_hilbert_terms(found, which, count, address(powers), address(views)))
    return dict(zip(powers, copy_integers(views), strict=True))


def invariants(polys: Any, *gens: Any, **keywords: Unpack[Keywords]) -> Invariants:
    """The dimension, degree and Hilbert series of the quotient. At "modular" no coefficient is lifted."""
    task = Task([polys], gens, keywords)
    found = task.run(lambda ideal: task.call.compute("invariants", library.nf_invariants_new, ideal))
    dimension, degree = get_value(ctypes.c_int64, library.nf_invariants_dimension, found), zeros("q", WORDS)
    check(library.nf_invariants_degree(found, address(degree)))
    numerators = _hilbert_numerator(found, 1), _hilbert_numerator(found, 2)
    return Invariants(dimension, copy_integers(degree)[0], *numerators, guarantee_of(found))


def monomial_basis(polys: Any, *gens: Any, **keywords: Unpack[Keywords]) -> Polynomials:
    """The monomials that no leading monomial divides, ascending: a basis of a finite quotient."""
    task = Task([polys], gens, keywords)

    def work(ideal: Handle) -> Handle:
        found = task.call.compute_first("invariants", library.nf_invariants_new, ideal)
        return task.call.compute("basis", library.nf_invariants_monomial_basis, found)

    return task.polynomials(task.run(work))
