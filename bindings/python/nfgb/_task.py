"""A computation as the user asked for it: sets of generators in some form, and keywords.

The constructor converts on the calling thread. `run` then makes the ring and the ideals, and computes, on the
call's own thread. Results are converted on the calling thread again.
"""

import functools
import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from nfgb import _forms
from nfgb._call import Call
from nfgb._elements import denominators_of, elements_of
from nfgb._forms.plain import StringForm
from nfgb._library import Handle, bounded, create, library
from nfgb._rings import Generator, Layout, new_ideal, new_ring, with_parameters, with_radicals
from nfgb.errors import ArgumentError, InputError, ParseError
from nfgb.fields import NumberField, split_names
from nfgb.options import Keywords
from nfgb.problems import Problem, open_problem
from nfgb.results import Basis, Polynomials, Result

T = TypeVar("T")
P = TypeVar("P", bound=Polynomials)
VECTOR_TEXT = re.compile(r"^\s*\[|\bgen\s*\(")


def _is_vector(generator: object) -> bool:
    is_sages = _forms.host_of(generator) == "sage" and hasattr(generator, "dot_product")
    return isinstance(generator, list | tuple) or is_sages


def _sage_ring(polys: Any) -> Any:
    """Of an ideal or a polynomial sequence, which may be empty."""
    return polys.ring() if _forms.host_of(polys) == "sage" and hasattr(polys, "groebner_basis") else None


def as_set(polys: Any) -> list[Any]:
    """One polynomial may stand for a set."""
    if isinstance(polys, Problem):
        raise ArgumentError("a Problem can only be the first argument")
    if _sage_ring(polys) is not None and not isinstance(polys, list):
        return list(polys.gens())
    if _forms.host_of(polys) == "sympy" and (hasattr(polys, "exprs") or getattr(polys, "is_Matrix", False)):
        return list(polys)
    if _forms.host_of(polys) == "sage" and hasattr(polys, "nrows"):
        raise ArgumentError("a matrix is not a set of generators; give its rows() or its list()")
    is_one = isinstance(polys, str | bytes | Mapping) or hasattr(polys, "coefficients")
    return list(polys) if not is_one and isinstance(polys, Iterable) else [polys]


def _flat_gens(gens: Sequence[Any]) -> list[Any]:
    if len(gens) == 1 and isinstance(gens[0], str):
        return list(split_names(gens[0]))
    return list(gens[0] if len(gens) == 1 and isinstance(gens[0], list | tuple) else gens)


def _parameter_names(given: Any, earlier: Sequence[Polynomials], gens: Sequence[Any]) -> tuple[str, ...]:
    """Earlier results bring their own, unless they are a host's or have become variables."""
    if given is None:
        variables = gens or (earlier[0].gens if earlier else ())
        names = dict.fromkeys(name for polys in earlier for name in polys.parameters)
        return tuple(name for name in names if isinstance(name, str) and name not in variables)
    return split_names(given if isinstance(given, Iterable) else [given])


def _rank(generators: list[Any], given: int | None, is_first: bool) -> int:
    lengths = {len(generator) for generator in generators if _is_vector(generator)}
    if len(lengths) > 1 or 0 in lengths:
        raise ArgumentError(f"vectors need one length, which is not 0, but theirs are {sorted(lengths)}")
    has_text = any(isinstance(generator, str) and VECTOR_TEXT.search(generator) for generator in generators)
    if has_text and given is None and not lengths:
        raise ArgumentError("a vector in a string needs the keyword rank")
    if lengths and is_first and given not in (None, *lengths):
        raise ArgumentError(f"the rank is {given}, but the vectors have {max(lengths)} components")
    return lengths.pop() if lengths else bounded("rank", given or 0) if has_text or is_first else 0


class Task:
    def __init__(self, sets: Sequence[Any], gens: Sequence[Any], keywords: Keywords, same_rank: bool = False):
        """With `same_rank`, later sets lie in the free module of the first, even if they do not show it."""
        if unknown := keywords.keys() - Keywords.__annotations__.keys():
            raise TypeError(f"unexpected keyword {min(unknown)!r}")
        self.call, self._threads = Call(keywords), keywords.get("threads") or 0
        first, gens = sets[0], _flat_gens(gens)
        order, field, rank = keywords.get("order"), keywords.get("field"), keywords.get("rank")
        self._problem = first if isinstance(first, Problem) else None
        earlier = [] if self._problem else [polys for polys in sets if isinstance(polys, Polynomials)]
        parameters = _parameter_names(keywords.get("parameters"), earlier, gens)
        if not gens:
            # Otherwise the generator of a later set's field would pass for a variable.
            field = field or next((polys.field for polys in earlier if polys.field), None)
        if self._problem and (gens or parameters or order is not None or field is not None):
            raise ArgumentError("a Problem has its own variables, order and field, with its parameters")
        if isinstance(first, Polynomials) and first.order is None and order is None:
            raise ArgumentError(
                "the result of a Problem does not know its ring; give the keywords order and field"
            )
        if isinstance(first, Polynomials):
            is_same_ring = not gens or tuple(gens) == first.gens
            gens, rank = gens or list(first.gens), first.rank if rank is None else rank
            order, field = first.order if order is None and is_same_ring else order, field or first.field
        elif _forms.host_of(first) == "sympy" and hasattr(first, "exprs"):
            is_same_ring = not gens or tuple(gens) == first.gens
            gens, order = gens or list(first.gens), first.order if order is None and is_same_ring else order
        elif not gens and (ring := _sage_ring(first)) is not None:
            gens = list(ring.gens())
        lists = [[] if index == 0 and self._problem else as_set(polys) for index, polys in enumerate(sets)]
        entries = [entry for polys in lists for f in polys for entry in (f if _is_vector(f) else [f])]
        self.field = NumberField(field) if isinstance(field, str) else field
        self.form = _forms.choose(entries, gens, order, self.field, parameters)
        if self._problem and not isinstance(self.form, StringForm):
            raise ArgumentError("what goes with a Problem must be strings")
        sources = iter(self.form.sources)
        self._sets: list[list[Generator]] = [
            [tuple(next(sources) for _ in f) if _is_vector(f) else next(sources) for f in polys]
            for polys in lists
        ]
        self._ranks = [_rank(lists[0], rank, is_first=True)]
        self._ranks += [_rank(polys, self._ranks[0] or rank, same_rank) for polys in lists[1:]]
        self._warnings: list[str] = []

    def run(self, work: Callable[..., T]) -> T:
        """`work` gets one ideal for each set."""
        try:
            result = self.call.run(lambda: work(*self._open()))
        except ParseError as error:
            if self._problem or "unknown variable" not in str(error):
                raise
            raise ParseError(f"{error}; if it is a parameter, name it in the keyword parameters") from None
        self.call.lift_limits()
        for note in self._warnings:
            warnings.warn(note, stacklevel=3)
        self.gens = self.form.gens or self.layout.variables
        self._build = self.form.builder(self.layout)
        return result

    def _open(self) -> list[Handle]:
        call, form, ideals = self.call, self.form, []
        generators = [generator for polys in self._sets for generator in polys]
        if self._problem:
            ideal, self._warnings = open_problem(call, self._problem)
            ring, ideals = create("ring", library.nf_ideal_ring, ideal), [ideal]
        else:
            variables = form.variables or self._find_variables()
            ring = with_parameters(new_ring(call, form.field, variables, form.order), form.parameter_names)
            ring = with_radicals(call, ring, generators)
        self.layout = Layout.of(ring)
        remaining = list(zip(self._ranks, self._sets, strict=True))[len(ideals) :]
        return ideals + [new_ideal(call, ring, rank, polys) for rank, polys in remaining]

    def _find_variables(self) -> list[str]:
        """As the command does for a bare list."""
        texts = list(map(str, self.form.sources))
        if not texts or any(map(VECTOR_TEXT.search, texts)):
            raise ArgumentError("the input does not show its variables; name them after it")
        try:
            ideal, notes = open_problem(self.call, Problem(",\n".join(texts) + ","))
        except (ParseError, InputError) as error:
            raise type(error)(
                f"{error} (the variables were not named, and each polynomial is a line)"
            ) from None
        found = Layout.of(create("ring", library.nf_ideal_ring, ideal)).variables
        if "imaginary unit" in str(notes) and any(re.fullmatch("[A-Z]", name) for name in found):
            self._warnings.append("I is the imaginary unit here; if it is a variable, name the variables")
        constants = (*(self.field.generators if self.field else ()), *self.form.parameter_names)
        if not (variables := [name for name in found if name not in constants]) and self.form.parameter_names:
            raise ArgumentError("the input has only parameters; name the variables after it")
        return variables

    def locator(self, variables: Iterable[Any]) -> Callable[[], list[int]]:
        """What gives, once the ring is open, the positions of variables that are given as such or by name."""
        gens = self.form.gens
        by_label = {str(own): name for own, name in zip(gens, self.form.variables, strict=True)}
        by_value = dict(zip(gens, self.form.variables, strict=True))
        names = [
            (str(it), by_value.get(it) or by_label.get(str(it)) if gens else str(it)) for it in variables
        ]

        def locate() -> list[int]:
            if unknown := [label for label, name in names if name not in self.layout.variables]:
                raise ArgumentError(f"{unknown[0]} is not one of the variables")
            return [self.layout.variables.index(str(name)) for _, name in names]

        return locate

    def _result(self, kind: type[P], handle: Handle) -> P:
        form, layout = self.form, self.layout
        order = None if self._problem else form.order
        elements = elements_of(self.call, handle, layout, self._build)
        result = kind(elements, handle, layout, self.gens, order, self.field)
        if layout.parameters:
            build = form.denominator_builder(layout.of_parameters())
            result.parameters = form.parameters or layout.parameters
            result._find_denominators = functools.partial(
                denominators_of, handle, layout, build, self._threads
            )
        return result

    def basis(self, handle: Handle) -> Basis:
        return self._result(Basis, handle)

    def polynomials(self, handle: Handle) -> Polynomials:
        return self._result(Polynomials, handle)

    def result(self, elements: Iterable[T], handle: Handle) -> Result[T]:
        return Result(elements, handle, self.layout)
