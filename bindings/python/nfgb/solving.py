"""Ideals of dimension zero: points, radical, components and parametrisation; and factorisation."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from nfgb._library import Handle, bounded, check, create, encoded, library
from nfgb._numbers import Ratio, address, complex_text, ratio, zeros
from nfgb._task import Task
from nfgb.errors import ArgumentError, UnsupportedError
from nfgb.operations import basis_by
from nfgb.options import Keywords, Unpack
from nfgb.points import Points
from nfgb.results import Basis, Result


def _parts(value: Any) -> tuple[Ratio, Ratio]:
    try:
        return ratio(value), (0, 1)
    except UnsupportedError:
        number = complex(value)
        return ratio(Fraction(number.real)), ratio(Fraction(number.imag))


def _embedding_text(embedding: Any, task: Task) -> str | None:
    if embedding is None or isinstance(embedding, str):
        return embedding or task.form.embedding()
    if not isinstance(embedding, Mapping):
        if task.form.field is None or len(task.form.field.generators) != 1:
            raise ArgumentError("one number can be the embedding only of a field with one generator")
        embedding = {task.form.field.generators[0]: embedding}
    texts = {name: v if isinstance(v, str) else complex_text(*_parts(v)) for name, v in embedding.items()}
    return ",".join(f"{name}={text}" for name, text in texts.items())


def solve(
    polys: Any,
    *gens: Any,
    real: bool = False,
    digits: int = 16,
    embedding: Any = None,
    **keywords: Unpack[Keywords],
) -> Points:
    """The complex points of an ideal of dimension zero, or the `real` ones, to so many `digits`.

    `real` needs real radicals and a real embedding.

    Radicals have their principal values, and an embedded field of SymPy or Sage has its own. For any other
    field the points of all embeddings are given, unless `embedding` has a number near each generator, as in
    `{"a": 1.41}`.

    >>> solve(["x^2 = sqrt(2)", "x*y = 1"], real=True, digits=5)[1]
    {x: 1.1892, y: 0.84090}
    """
    task = Task([polys], gens, keywords)
    text = _embedding_text(embedding, task)
    query = (bool(real), bounded("digits", digits, 32), None if text is None else encoded(text))
    found = task.run(lambda ideal: task.call.compute("points", library.nf_solve, ideal, *query))
    return Points(found, task.gens, task.layout)


def radical(polys: Any, *gens: Any, **keywords: Unpack[Keywords]) -> Basis:
    """The reduced basis of the radical of an ideal of dimension zero."""
    return basis_by(library.nf_radical, [polys], gens, keywords)


class Component(NamedTuple):
    """A prime over the field, with the number of its points and the multiplicity of each."""

    basis: Basis
    degree: int
    multiplicity: int
    primary: Basis | None


def _basis(task: Task, function: Any, found: Handle, index: int) -> Basis:
    return task.basis(create("basis", function, found, index))


def components(
    polys: Any, *gens: Any, primary: bool = False, **keywords: Unpack[Keywords]
) -> Result[Component]:
    """The primes over the field of an ideal of dimension zero, ascending by degree; and on request their
    `primary` components."""
    return components_of(_over_its_own_field(Task([polys], gens, keywords)), primary)


def _over_its_own_field(task: Task) -> Task:
    if task.form.is_over_subfield:
        raise UnsupportedError(
            "primes and factors over QQbar or AA are not supported; use solve, or a number field"
        )
    return task


def components_of(task: Task, primary: bool) -> Result[Component]:
    function = library.nf_components_new
    found = task.run(lambda ideal: task.call.compute("components", function, ideal, bool(primary)))

    def component(index: int) -> Component:
        prime = _basis(task, library.nf_components_basis, found, index)
        above = _basis(task, library.nf_components_primary, found, index) if primary else None
        return Component(prime, found.ask("degree", index), found.ask("multiplicity", index), above)

    return task.result(map(component, range(found.ask("len"))), found)


def factor(poly: Any, *gens: Any, **keywords: Unpack[Keywords]) -> Result[tuple[Any, int]]:
    """The monic irreducible factors over the field of a polynomial in one variable, with multiplicities.

    >>> list(factor("x^2 + 1", "x", field="a^2+1"))
    [('x+(-a)', 1), ('x+(a)', 1)]
    """
    task = _over_its_own_field(Task([poly], gens, keywords))
    found = task.run(lambda ideal: task.call.compute("components", library.nf_factor, ideal))
    primes = (_basis(task, library.nf_components_basis, found, index) for index in range(found.ask("len")))
    return task.result(((prime[0], found.ask("multiplicity", k)) for k, prime in enumerate(primes)), found)


class Piece(NamedTuple):
    """At each root t of the irreducible `polynomial` f, each variable is g(t)/f'(t) for its g among the
    `numerators`. They are written in the last variable, which stands for t."""

    polynomial: Any
    numerators: tuple[Any, ...]
    degree: int
    multiplicity: int


def parametrisation(polys: Any, *gens: Any, **keywords: Unpack[Keywords]) -> tuple[list[int], Result[Piece]]:
    """The rational univariate representation: the coefficients of a linear form t that separates the
    points, and one `Piece` for each prime."""
    task = Task([polys], gens, keywords)
    found = task.run(
        lambda ideal: task.call.compute("parametrisation", library.nf_parametrisation_new, ideal)
    )
    form = zeros("q", len(task.gens))
    check(library.nf_parametrisation_form(found, len(form), address(form)))

    def piece(index: int) -> Piece:
        first, *rest = task.polynomials(create("basis", library.nf_parametrisation_polynomials, found, index))
        return Piece(first, tuple(rest), found.ask("degree", index), found.ask("multiplicity", index))

    return list(form), task.result(map(piece, range(found.ask("len"))), found)
