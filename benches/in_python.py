"""Times one call from inside SymPy or Sage, conversion included. It runs beside the installed wheel.

    python in_python.py HOST SIDE SECONDS <PROBLEM.json

HOST is `sympy` or `sage`. Both SIDEs, `own` and `nfgb`, call the host's own function: the second after the
opt-in call. It prints the median seconds of as many calls as fit into SECONDS, and a digest of the basis.
"""

import hashlib
import importlib
import json
import re
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any


def in_sympy(problem: dict[str, Any]) -> Callable[[], Any]:
    import sympy

    a, *gens = sympy.symbols([problem["generator"], *problem["variables"].split(",")])
    names = {str(symbol): symbol for symbol in (a, *gens)}
    field = sympy.QQ.alg_field_from_poly(sympy.Poly(sympy.sympify(problem["minpoly"], names), a))

    ring, *_ = sympy.ring(gens, field, "grevlex")

    def convert(text: str) -> Any:
        terms = sympy.Poly(sympy.sympify(text, names), *gens).as_dict()
        coefficients = {
            key: field(sympy.Poly(c, a, domain=sympy.QQ).rep.to_list()) for key, c in terms.items()
        }
        return ring.from_dict(coefficients)

    polys = [convert(text) for text in problem["elements"]]
    # `sympy.groebner` would first build the polynomials again, which on these fields can take seconds.
    return lambda: [sorted(g.items()) for g in sympy.polys.groebnertools.groebner(polys, ring)]


def in_sage(problem: dict[str, Any]) -> Callable[[], Any]:
    import passagemath_singular as sage

    def evaluate(text: str, names: dict[str, Any]) -> Any:
        return eval(re.sub(r"(?<![\w^])(\d+)", r"QQ(\1)", text).replace("^", "**"), {"QQ": sage.QQ} | names)

    name = problem["generator"]
    field = sage.NumberField(evaluate(problem["minpoly"], {name: sage.polygen(sage.QQ)}), name)
    ring = sage.PolynomialRing(field, problem["variables"], order="degrevlex")
    polys = [evaluate(text, ring.gens_dict() | {name: field.gen()}) for text in problem["elements"]]
    return lambda: ring.ideal(polys).groebner_basis()


def main(host: str, side: str, seconds: str) -> None:
    compute = {"sympy": in_sympy, "sage": in_sage}[host](json.load(sys.stdin))
    if side == "nfgb":
        getattr(importlib.import_module("nfgb"), f"accelerate_{host}")(threads=1)
    times: list[float] = []
    while sum(times) < float(seconds) or not times:
        start = time.perf_counter()
        basis = compute()
        times.append(time.perf_counter() - start)
    print(statistics.median(times), hashlib.sha256(repr(list(basis)).encode()).hexdigest())


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    main(*sys.argv[1:])
