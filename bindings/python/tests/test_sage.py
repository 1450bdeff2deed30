"""Sage's objects, against Sage's own answers."""

import pickle

import passagemath_singular as sage
import pytest
from passagemath_singular import AA, GF, QQ, ZZ, PolynomialRing, QQbar, TermOrder

import nfgb

t = sage.polygen(QQ)
ROOT_TWO = sage.NumberField(t**2 - 2, "a")
TOWER = ROOT_TWO.extension(sage.polygen(ROOT_TWO) ** 2 - ROOT_TWO.gen(), "b")
NUMBERS = [
    QQ(2) / 3,
    sage.NumberField(3 * t**3 - t + QQ(1) / 2, "a").gen(),
    sage.QuadraticField(-7).gen(),
    sage.CyclotomicField(5).gen(),
    TOWER.gen() + ROOT_TWO.gen(),
    TOWER.extension(t**2 + 1, "c").gen() / 2 + TOWER.gen(),
    QQbar(-2).sqrt() + 1,
    AA(3).sqrt(),
]
ORDERS = [
    *("lex", "invlex", "deglex", "degrevlex", "degneglex"),
    TermOrder("wdeglex", (1, 3, 2)),
    TermOrder("wdegrevlex", (2, 1, 3)),
    TermOrder("lex", 1) + TermOrder("degneglex", 2),
    TermOrder(sage.matrix([[1, 2], [0, -1]])) + TermOrder("deglex", 1),
    TermOrder(sage.matrix([[1, 1, 0], [0, -1, 2], [0, 1, 0]])),
]


@pytest.fixture
def accelerated(monkeypatch):
    """Gives a function's results without the opt-in call and with it, and how often nfgb answered."""
    from nfgb import _sage_hook

    answers = []
    for name in "groebner", "components_of":
        function = getattr(_sage_hook, name)
        monkeypatch.setattr(
            _sage_hook, name, lambda *a, f=function, **k: answers.append(f(*a, **k)) or answers[-1]
        )

    def compare(work):
        own = work()
        nfgb.accelerate_sage()
        try:
            return own, work(), len(answers)
        finally:
            nfgb.restore_sage()

    return compare


@pytest.mark.parametrize("number", NUMBERS)
def test_every_kind_of_field(number, accelerated):
    ring = PolynomialRing(number.parent(), "x,y")
    x, y = ring.gens()
    polys = [x**2 + number * y, 2 * x * y - x + number]
    ours = nfgb.groebner(ring.ideal(polys))
    own, hooked, answers = accelerated(lambda: ring.ideal(polys).groebner_basis())
    assert ours[::-1] == list(own) == list(hooked) and all(f.parent() is ring for f in ours) and answers == 1
    assert type(hooked) is type(own) and hooked.is_immutable()
    assert pickle.loads(pickle.dumps(ours)) == ours and sage.latex(ours[0]) in ours._repr_latex_()
    # Over a relative field Sage's own `variety` fails.
    nfgb.accelerate_sage()
    points = ring.ideal((x - number) * (x - 1) ** 2, y - x**2).variety()
    nfgb.restore_sage()
    assert len(points) == 2 and {x: number, y: number**2} in points and {x: 1, y: 1} in points
    assert all(point[x].parent() is number.parent() for point in points)


@pytest.mark.parametrize("order", ORDERS)
def test_every_global_order(order):
    ring = PolynomialRing(QQ, "x,y,z", order=order)
    x, y, z = ring.gens()
    ideal = ring.ideal(x**2 * y - z**2 + y, y**2 * z - x + 2, x * z - y**2 + z)
    basis = nfgb.groebner(ideal)
    assert basis[::-1] == list(ideal.groebner_basis()) and nfgb.groebner(basis)[0].parent() is ring


def test_points_follow_the_fields_embedding():
    for number in (
        sage.NumberField(t**3 - 2, "a", embedding=sage.CC(0, 1)).gen(),
        QQbar(-2).sqrt() + 1,
        NUMBERS[3],
    ):
        x, y = PolynomialRing(number.parent(), "x,y").gens()
        (point,) = nfgb.solve([x - number, y])
        assert complex(point[x]) == pytest.approx(complex(number))
    x, y = PolynomialRing(TOWER, "x,y").gens()
    assert len(nfgb.solve([x - TOWER.gen(), y])) == 4 and len(nfgb.solve([x, y], real=True)) == 2


def test_other_shapes_of_input():
    ring = PolynomialRing(QQ, "x,y")
    x, y = ring.gens()
    assert nfgb.groebner([x - y**2], order="lex")[0].lm() == x and nfgb.groebner([x - y], y, x)[0].lm() == y
    assert (
        nfgb.groebner([sage.vector([x, 1]), [x, 0]]) == [(0, 1), (x, 0)]
        and nfgb.groebner(ring.ideal(0)) == []
    )
    assert nfgb.saturate(ring.ideal(x * y), ring.ideal(y), threads=ZZ(1)) == [x] == nfgb.eliminate([x, y], y)
    u = sage.polygen(TOWER)
    assert sorted(nfgb.factor((u**4 - 2) ** 2)) == sorted(((u**4 - 2) ** 2).factor())
    for other in PolynomialRing(GF(7), "x,y"), PolynomialRing(ZZ, "x,y"):
        with pytest.raises(nfgb.UnsupportedError):
            nfgb.groebner(other.gens())


@pytest.mark.parametrize("target", [None, AA, QQbar, sage.RR])
def test_variety_in_other_rings(target, accelerated):
    x, y = PolynomialRing(QQ, "x,y").gens()
    own, hooked, answers = accelerated(
        lambda: sage.ideal(x * y - 1, (x - 2) ** 2 + (y - 1) ** 2 - 1).variety(target)
    )
    assert own == hooked and own and answers == 1


def test_the_opt_in_call_leaves_the_rest_to_sage(accelerated):
    def work():
        found = []
        for field, order in (GF(7), "lex"), (ZZ, "lex"), (QQ, "neglex"), (GF(7)["s"].fraction_field(), "lex"):
            x, y = PolynomialRing(field, "x,y", order=order).gens()
            found.append(sage.ideal(2 * x + x**2, x * y).groebner_basis())
        x, y = PolynomialRing(QQ, "x,y").gens()
        return found, sage.ideal(x * y - 1, x**2 - y).groebner_basis("toy:buchberger")

    own, hooked, answers = accelerated(work)
    assert own == hooked and answers == 0


def test_what_asks_for_the_basis_works(accelerated):
    x, y = PolynomialRing(QQ, "x,y").gens()

    def work():
        curve = sage.ideal(x * y - x, x**2 * y - x**2)
        with pytest.raises(ValueError, match="dimension of the ideal is 1"):
            curve.variety()
        copied = pickle.loads(pickle.dumps(curve))
        return (
            curve.reduce(x * y),
            copied.groebner_basis(),
            sage.ideal(0 * x).groebner_basis(),
            sage.ideal(x, x + 1).variety(),
        )

    own, hooked, answers = accelerated(work)
    assert own == hooked and answers > 0


def test_what_would_change_the_problem_is_refused():
    with pytest.raises(nfgb.UnsupportedError, match="QQbar"):
        nfgb.factor(sage.polygen(QQbar) ** 2 - 2)
    x, y = PolynomialRing(QQ, "x,y").gens()
    for gens, order in (("y,z",), None), ((x,), None), ((), "wp(1,2)"):
        with pytest.raises(nfgb.ArgumentError):
            nfgb.groebner([x - y], *gens, order=order)


@pytest.mark.parametrize("order", ["neglex", "negdeglex", "negdegrevlex", TermOrder("negwdegrevlex", (3, 2))])
def test_local_orders(order):
    x, y = PolynomialRing(ROOT_TWO, "x,y", order=order).gens()
    ideal = sage.ideal(x**2 + ROOT_TWO.gen() * y**3 + x**3, x * y**2 + y**5)
    assert {f.lm() for f in nfgb.groebner(ideal)} == {f.lm() for f in ideal.groebner_basis()}


@pytest.mark.parametrize(
    ("numbers", "names"),
    [
        *((numbers, names) for numbers in (QQ, ZZ, ROOT_TWO) for names in ("t", "s,t")),
        *((numbers, "t") for numbers in (TOWER, QQbar)),
    ],
)
def test_fraction_fields(numbers, names, accelerated):
    below = PolynomialRing(numbers, names)
    ring = PolynomialRing(below.fraction_field(), "x,y")
    (x, y), s, t, a = ring.gens(), below.gens()[0], below.gens()[-1], numbers.gen()
    polys = [(2 * t + 4 * a) * x - 3 * y, y**2 * s / 5 - x / t + s]
    ours = nfgb.groebner(ring.ideal(polys))
    own, hooked, answers = accelerated(lambda: ring.ideal(polys).groebner_basis())
    assert ours[::-1] == list(own) == list(hooked) and all(f.parent() is ring for f in ours) and answers == 1
    assert ours.parameters == below.gens() and all(d.parent() is below for d in ours.denominators)
    assert sage.prod(ours.denominators) == sage.prod({s, t, t + 2 * a})
    assert pickle.loads(pickle.dumps(ours)) == ours == nfgb.groebner(ours)


@pytest.mark.parametrize(
    "field",
    [QQ, QQbar, TOWER, *(PolynomialRing(k, "t").fraction_field() for k in (QQ, ZZ, sage.QuadraticField(2)))],
)
def test_reordered_variables_keep_their_names(field):
    x, y, z = PolynomialRing(field, "x,y,z").gens()
    (f,) = basis = nfgb.groebner([x - 2 * y**2 + 4 * z**3], z, x, y)
    assert f.parent().variable_names() == ("z", "x", "y")
    expected = {(3, 0, 0): 4, (0, 1, 0): 1, (0, 0, 2): -2}
    assert {tuple(key): 4 * c for key, c in f.dict().items()} == expected
    assert nfgb.contains(basis, x - 2 * y**2 + 4 * z**3) and not nfgb.contains(basis, z - 2 * x**2 + 4 * y**3)


def test_other_shapes_of_input_with_parameters(accelerated):
    field = QQ["t"].fraction_field()
    (x, y), t, u = PolynomialRing(field, "x,y").gens(), field.gen(), sage.polygen(field, "u")
    assert nfgb.groebner([t * u**2 - t**3, u**2 - t * u]) == [u - t]
    assert nfgb.syzygies([t * x, y]) == [(-y / t, x)] and nfgb.groebner(x.parent().ideal(0)) == []
    assert set(nfgb.groebner([2 * t * x - 1, 2 * y - t])) == {x - 1 / (2 * t), y - t / 2}
    own, hooked, _ = accelerated(lambda: sage.ideal(t * x - 1, y - x).variety())
    assert own == hooked == [{x: 1 / t, y: 1 / t}]
    for other in QQ["t"], field["s"].fraction_field(), GF(7)["t"].fraction_field():
        with pytest.raises(nfgb.UnsupportedError, match="fraction field"):
            nfgb.groebner(PolynomialRing(other, "x,y").gens())
