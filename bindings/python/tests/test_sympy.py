"""SymPy's objects, against SymPy's own answers."""

import importlib
import pickle
import random

import pytest
import sympy
from sympy import QQ, CRootOf, Eq, I, Poly, Rational, cos, exp, pi, sin, sqrt
from sympy.abc import t, x, y, z

import nfgb

NUMBERS = [
    Rational(2, 3),
    I,
    sqrt(2) + sqrt(6) / sqrt(3) + sqrt(3),
    2 ** Rational(-2, 3),
    1 / (1 + sqrt(1 + sqrt(2))),
    exp(2 * pi * I / 5),
    cos(pi / 7),
    sympy.GoldenRatio,
    CRootOf(t**3 - t - 1, 1),
]


@pytest.fixture
def calls(monkeypatch):
    """Turns the opt-in call on, and lists the bases that nfgb has given."""
    from nfgb import _sympy_hook

    given = []

    def spy(*arguments, **keywords):
        given.append(nfgb.groebner(*arguments, **keywords))
        return given[-1]

    monkeypatch.setattr(_sympy_hook, "groebner", spy)
    nfgb.accelerate_sympy()
    yield given
    nfgb.restore_sympy()


def is_zero(expression):
    return all(abs(c.evalf(30)) < 1e-20 for c in Poly(expression, x, y).coeffs())


@pytest.mark.parametrize("number", NUMBERS)
def test_expressions_and_polys_give_sympys_basis(number):
    polys = [x**2 + number * y, 2 * x * y - x + number]
    own = sympy.groebner(polys, x, y, order="grevlex", extension=True, field=True).polys[::-1]
    ours = nfgb.groebner(polys, x, y)
    assert all(is_zero(f - g.as_expr()) for f, g in zip(ours, own, strict=True))
    assert nfgb.groebner(sympy.parallel_poly_from_expr(polys, x, y, extension=True)[0]) == own
    assert pickle.loads(pickle.dumps(ours)) == ours and sympy.latex(ours[0]) in ours._repr_latex_()
    for system in [x - number], [Poly(x - number, x, extension=True)]:
        (point,) = nfgb.solve(system)
        assert complex(point[x]) == pytest.approx(complex(number))


def test_variables_of_any_kind():
    clash, twin = sympy.Symbol("I"), sympy.Symbol("x", positive=True)
    assert nfgb.groebner([clash * I - 1]) == [clash + I]
    assert nfgb.eliminate([x - twin, twin**2 - 2], twin, x, twin) == [x**2 - 2]
    assert nfgb.groebner([Eq(sin(t) ** 2 + cos(t) ** 2, 1), cos(t)], sin(t), cos(t)) == [
        cos(t),
        sin(t) ** 2 - 1,
    ]
    assert nfgb.groebner([y - z, x - y], order="lex").gens == (x, y, z)
    assert nfgb.groebner([Poly(2 * x - y, x, y)], y, x) == [Poly(y - 2 * x, y, x, domain=QQ)]
    assert nfgb.groebner([Poly(x - sqrt(2), x)])[0].domain == sympy.EX
    assert nfgb.syzygies([x, y]) == [(-y, x)] and nfgb.factor(x**2 - 1, x) == [(x - 1, 1), (x + 1, 1)]
    assert nfgb.groebner(sympy.groebner([x**2 - y, y - 1]), x, y) == [y - 1, x**2 - 1]
    assert nfgb.groebner([10**5000 * x - 1]) == [x - Rational(1, 10**5000)]


@pytest.mark.parametrize(
    "poly",
    [x - 0.5, x - pi, x - t, 1 / x, sqrt(x), sin(x), x > 1, Poly(x, modulus=5), Poly(x - t, x), x - sympy.oo],
)
def test_what_is_no_polynomial_over_a_number_field_is_refused(poly):
    with pytest.raises(nfgb.UnsupportedError):
        nfgb.groebner([poly], x)


@pytest.mark.parametrize("order", ["lex", "grlex", "grevlex"])
def test_the_opt_in_call_keeps_sympys_results(order, calls):
    rng, monomials = random.Random(order), sorted(sympy.itermonomials([x, y, z], 2), key=str)
    for number, domain in (1, {}), (Rational(1, 2), {}), (I, {}), (I / 2, {}), (sqrt(2), {"extension": True}):
        polys = [sum(rng.choice([-3, 2, number]) * m for m in rng.sample(monomials, 3)) for _ in range(2)]
        nfgb.restore_sympy()
        own, before = sympy.groebner(polys, x, y, z, order=order, **domain), len(calls)
        nfgb.accelerate_sympy()
        ours = sympy.groebner(polys, x, y, z, order=order, **domain)
        assert (ours, ours.domain, ours.exprs, len(calls)) == (own, own.domain, own.exprs, before + 1)


def test_the_opt_in_call_leaves_the_rest_to_sympy(calls):
    assert sympy.groebner([t * x - 1], x).exprs == [t * x - 1] and sympy.groebner([2 * x + 1], modulus=5) == [
        x - 2
    ]
    assert sympy.groebner([x - sum(map(sqrt, sympy.primerange(18)))], x)
    assert sympy.groebner([2 * x - 1.0]).exprs == [1.0 * x - 0.5] and not calls
    assert sympy.groebner([sqrt(2) * x - 1], x).exprs == [x - sqrt(2) / 2] and len(calls) == 1


@pytest.mark.parametrize(
    ("module", "word"),
    [
        ("polys.tests.test_groebnertools", ""),
        ("polys.tests.test_polytools", "roebner"),
        ("solvers.tests.test_polysys", ""),
    ],
)
def test_sympys_own_tests_pass(module, word, calls):
    for name, test in vars(importlib.import_module(f"sympy.{module}")).items():
        if name.startswith("test_") and word in name:
            test()
    assert calls


def test_sympys_objects_keep_their_meaning():
    own = sympy.groebner([x**2 - y, y**2 - x * y - 1], y, x, order="lex")
    assert nfgb.is_groebner(own) and nfgb.normal_forms(own, [y**2]) == [own.reduce(y**2)[1]]
    assert nfgb.contains([Poly(x - sqrt(2))], Poly(x**2 - 2))
    assert nfgb.groebner(sympy.Matrix([2 * x, y])) == nfgb.groebner([Eq(x, x), x, y]) == [y, x]
    _, u, v = sympy.ring("u,v", QQ, "lex")
    assert (
        nfgb.groebner([u - v**2], order="grevlex")[0].LM == (0, 2) and nfgb.solve([u - 1, v])[0][u].exact == 1
    )
    assert abs((x**2 - 2).subs(nfgb.solve([x**2 - 2], digits=40)[0])) < 1e-38
    with pytest.raises(nfgb.ArgumentError, match="mixed"):
        nfgb.contains([x**2 - y], "x^2-y")
