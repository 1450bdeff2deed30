"""SymPy's objects, against SymPy's own answers."""

import importlib
import pickle
import random

import pytest
import sympy
from sympy import QQ, QQ_I, ZZ, ZZ_I, CRootOf, Eq, I, Poly, Rational, cos, exp, pi, sin, sqrt
from sympy.abc import s, t, x, y, z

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
    [
        *(x - 0.5, x - pi, 1 / x, sqrt(x), sin(x), x > 1, Poly(x, modulus=5), x - sympy.oo),
        *(x - 0.5 * t, x - sqrt(t), x - sin(t), t / (x + t), I / (x + t), x**t, Poly(x - 0.5 * t, x)),
        *(Poly(x, x, domain=domain) for domain in (sympy.GF(5)[t], ZZ[sqrt(2)], QQ[s][t])),
    ],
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
    assert sympy.groebner([2 * x + 1], modulus=5) == [x - 2]
    assert sympy.groebner([sqrt(t) * x - t], x).exprs == [x - sqrt(t)]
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


def has_the_same_values(ours, own):
    """At one point, since SymPy has no normal form for quotients with algebraic numbers."""
    point = {s: Rational(17, 5), t: Rational(-23, 7)}
    return all(is_zero((f.as_expr() - g.as_expr()).subs(point)) for f, g in zip(ours, own, strict=True))


def test_free_symbols_are_parameters():
    polys = [x**2 / (t + 1) - s * y, (2 * t - 4) * x * y - x / 3 + 1 / s]
    own = sympy.groebner(polys, x, y, order="grevlex", field=True)
    ours = nfgb.groebner(polys, x, y)
    assert [Poly(f, x, y, domain=own.domain) for f in ours] == own.polys[::-1] and nfgb.groebner(ours) == ours
    assert ours.parameters == (s, t) and set(ours.denominators) == {s, t + 1, t - 2}
    assert pickle.loads(pickle.dumps(nfgb.groebner(polys, x, y))).denominators == ours.denominators
    assert sympy.cancel(nfgb.normal_forms(polys, x**3, x, y)[0] - own.reduce(x**3)[1]) == 0
    assert nfgb.syzygies([t * x, y], x, y) == [(-y / t, x)] and nfgb.invariants(polys, x, y).degree == 3
    assert nfgb.eliminate([x - t * y, y**2 - s], y, x, y) == [x**2 - s * t**2]
    twin, c = sympy.Symbol("x", positive=True), sympy.IndexedBase("c")
    assert nfgb.groebner([twin * x - c[1]], x) == [x - c[1] / twin]
    with pytest.raises(nfgb.UnsupportedError, match="parameters"):
        nfgb.solve(polys, x, y)
    with pytest.raises(nfgb.ArgumentError, match="not variables"):
        nfgb.groebner(polys, parameters=t)


def test_an_expression_beside_a_poly_adds_variables():
    polys = [sympy.Poly(x**2 - 1, x), y - x]
    ours = nfgb.groebner(polys, order="lex")
    assert {f.as_expr() for f in ours} == set(sympy.groebner(polys).exprs) and ours.parameters == ()
    ours = nfgb.groebner([sympy.Poly(t * x - 1, x), y - t])
    assert (ours.gens, ours.parameters) == ((x, y), (t,))


def test_cofactors_with_parameters():
    assert nfgb.liftstd([t * x - 1], x) == ([x - 1 / t], [(1 / t,)])


@pytest.mark.parametrize("number", NUMBERS)
def test_parameters_with_algebraic_numbers(number):
    ours = nfgb.groebner([(s - number) * x - y, y**2 / s - number * x], x, y, order="lex")
    assert has_the_same_values(ours, [y**2 - s * number * y / (s - number), x - y / (s - number)])
    (denominator,) = ours.denominators
    assert denominator.has(s) and is_zero(denominator.subs(s, number.evalf(40)).evalf(40))


def test_polys_keep_their_parameters():
    assert nfgb.groebner([Poly(t * x - 1, x)]) == [Poly(x - 1 / t, x, domain=ZZ.frac_field(t))]
    assert nfgb.groebner([Poly(t * x - 1, x, t)], x).denominators == [Poly(t, t, domain=QQ)]
    mixed = nfgb.groebner([Poly(x / s - 1, x, y), Poly(t * y - x, x, y), Poly(0, x, y)])
    assert [f.as_expr() for f in mixed] == [y - s / t, x - s]
    assert nfgb.contains([Poly(x - t, x), Poly(x - sqrt(2), x, extension=True)], Poly(1, x))
    field = QQ.algebraic_field(sqrt(2)).frac_field(t)
    (f,) = nfgb.groebner([Poly((t**2 - 2) * x - t - sqrt(2), x, domain=field)])
    assert f.domain == field and f.as_expr() == x - 1 / (t - sqrt(2))


@pytest.mark.parametrize("numbers", [ZZ, QQ, ZZ_I, QQ_I])
@pytest.mark.parametrize("kind", ["poly_ring", "frac_field"])
def test_the_opt_in_call_keeps_sympys_results_with_parameters(numbers, kind, calls):
    c = (1 + I if numbers in (ZZ_I, QQ_I) else sympy.S(-3)) / (2 if numbers.is_Field else 1)
    for parameters, order, polys in (
        ((t,), "lex", [(2 * t + 4) * x - 6 * c * y, (c - t) * y**2 + 2, 0]),
        ((t, s), "grevlex", [(c * s - 2 * t) * x - 2 * y + c * s, c * y**2 - 2 * t]),
        ((t,), "grlex", [c * t * x - 1, x - t]),
    ):
        domain = getattr(numbers, kind)(*parameters)
        nfgb.restore_sympy()
        own, before = sympy.groebner(polys, x, y, order=order, domain=domain), len(calls)
        nfgb.accelerate_sympy()
        ours = sympy.groebner(polys, x, y, order=order, domain=domain)
        assert (ours.polys, ours.domain, ours.exprs, len(calls)) == (own.polys, domain, own.exprs, before + 1)


def test_the_opt_in_call_with_radicals_and_parameters(calls):
    polys = [(sqrt(2) * t + 1) * x - y, y**2 - s]
    hooked = [
        sympy.groebner(polys, x, y, domain=d) for d in ("EX", QQ.algebraic_field(sqrt(2)).frac_field(s, t))
    ]
    nfgb.restore_sympy()
    own = sympy.groebner(polys, x, y)
    assert all(has_the_same_values(basis, own) for basis in hooked) and len(calls) == 2
    assert hooked[0].domain == own.domain
