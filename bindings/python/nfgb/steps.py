"""The modular loop in steps, so that other processes or machines can compute its images.

>>> lift = Lift(Plan(["x^2 - 2*y", "x*y - 3"], "x", "y"))
>>> while (basis := lift.finish()) is None:
...     _ = lift.add(lift.plan.images(lift.next_share, 2))
>>> list(basis)
['y^2-3/2*x', 'x*y-3', 'x^2-2*y']

The limits among a plan's keywords hold for each step.
"""

import ctypes
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from nfgb._call import Call
from nfgb._library import Handle, bounded, check, create, get_value, library
from nfgb._task import Task, as_set
from nfgb.options import Keywords, Unpack
from nfgb.problems import Problem
from nfgb.results import Basis, Polynomials

T = TypeVar("T")
DONE, NEEDS_PLAN = 1, 3


def _bytes_of(call: Call, function: Any, handle: Handle) -> bytes:
    length = ctypes.c_size_t()
    data = create("bytes", function, handle, call.options, ctypes.byref(length))
    # string_at takes no length above 2 GiB.
    return bytes((ctypes.c_char * length.value).from_address(data.address))


class Plan:
    """The trace that the computation modulo each further prime follows. It can be pickled.

    It takes the arguments of `groebner`. With `data` from `to_bytes`, nothing is learnt again.
    """

    def __init__(
        self, polys: Any, *gens: Any, data: bytes | None = None, **keywords: Unpack[Keywords]
    ) -> None:
        is_reusable = isinstance(polys, Problem | Polynomials) or hasattr(polys, "groebner_basis")
        self._input, self._keywords = (polys if is_reusable else as_set(polys), gens), keywords
        self._task = task = Task([self._input[0]], gens, keywords)
        source = () if data is None else (bytes(data), len(data))
        function = library.nf_plan_new if data is None else library.nf_plan_from_bytes
        self._handle = task.run(lambda ideal: task.call.compute("plan", function, ideal, *source))

    def _with(self, handle: Handle) -> "Plan":
        plan = object.__new__(Plan)
        plan.__dict__ = self.__dict__ | {"_handle": handle}
        return plan

    def _step(self, work: Callable[[Call], T]) -> T:
        call = Call(self._keywords)
        return call.run(lambda: work(call))

    def to_bytes(self) -> bytes:
        """Bytes that any machine can read. They name the input, but do not hold it."""
        return self._step(lambda call: _bytes_of(call, library.nf_plan_to_bytes, self._handle))

    def images(self, first_share: int, count: int = 1) -> bytes:
        """The images for `count` shares from `first_share` on. A share is a few primes for one thread."""
        shares = bounded("first_share", first_share), bounded("count", count)

        def work(call: Call) -> bytes:
            images = call.compute("images", library.nf_images_new, self._handle, *shares)
            return _bytes_of(call, library.nf_images_to_bytes, images)

        return self._step(work)

    def __reduce__(self) -> tuple[Any, ...]:
        portable = {
            name: value for name, value in self._keywords.items() if name not in ("checkpoint", "progress")
        }
        return _unpickle, (*self._input, self.to_bytes(), portable)


def _unpickle(polys: Any, gens: tuple[Any, ...], data: bytes, keywords: Keywords) -> Plan:
    return Plan(polys, *gens, data=data, **keywords)


class Lift:
    """Collects images until they give the basis, and then those of its final tests."""

    def __init__(self, plan: Plan) -> None:
        self._lock = threading.Lock()
        plan._step(lambda call: self._begin(call, plan))

    def _begin(self, call: Call, plan: Plan) -> None:
        handle = call.compute("lift", library.nf_lift_new, plan._handle)
        check(library.nf_lift_spread_tests(handle))
        self._handle, self._first_plan, self._plan, self._stage = handle, plan, plan, 0

    @property
    def plan(self) -> Plan:
        """The plan whose images are wanted now. `finish` may replace it."""
        return self._plan

    @property
    def next_share(self) -> int:
        """The least share of that plan from which on none has been added."""
        with self._lock:
            return self._handle.ask("next_share")

    def add(self, images: bytes) -> int:
        """Adds images of the current plan, in any order. Gives the number of their primes that were new."""
        data = bytes(images)

        def work(call: Call) -> int:
            with self._lock:
                read = call.compute(
                    "images", library.nf_images_from_bytes, self._plan._handle, data, len(data)
                )
                return int(get_value(ctypes.c_size_t, library.nf_lift_add, self._handle, read, call.options))

        return self._plan._step(work)

    def finish(self) -> Basis | None:
        """The basis, or None if more images are needed. That is found quickly."""
        basis, state = Handle("basis"), ctypes.c_int()

        def work(call: Call) -> None:
            with self._lock:
                check(library.nf_lift_finish(self._handle, call.options, ctypes.byref(state), basis.out))
                first = self._first_plan
                if state.value == NEEDS_PLAN:
                    self._begin(call, first._with(call.compute("plan", library.nf_plan_next, first._handle)))
                elif self._handle.ask("stage") != self._stage:
                    self._plan = first._with(create("plan", library.nf_lift_plan, self._handle))
                    self._stage = self._handle.ask("stage")

        self._plan._step(work)
        return self._plan._task.basis(basis) if state.value == DONE else None
