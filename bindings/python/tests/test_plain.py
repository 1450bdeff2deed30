"""Strings and term dictionaries. Expected values are the paper's, or can be checked by hand."""

import copy
import json
import pickle
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest

import nfgb

PROBLEMS = Path(__file__).resolve().parents[3] / "problems"
EXAMPLE = ["x^2+a*y", "a*x*y-x+a"]
ITS_BASIS = ["y^2+(a)*x+(a)*y", "x*y+(a)*x+1", "x^2+(a)*y"]


@pytest.mark.parametrize(
    "field", ["a^2+1", nfgb.NumberField([2, 0, Fraction(2)], "a"), nfgb.NumberField.cyclotomic(4, "a")]
)
@pytest.mark.parametrize("gens", [(), ("x", "y"), ("x, y",), (["x", "y"],)])
def test_the_papers_example(field, gens):
    basis = nfgb.groebner(EXAMPLE, *gens, field=field, verify="proof")
    assert (basis, basis.gens, basis.order, basis.guarantee) == (ITS_BASIS, ("x", "y"), "dp", "proof")
    assert nfgb.is_groebner(basis) and nfgb.contains(basis, "y*(x^2+a*y)") and not nfgb.contains(basis, "x")


def test_long_numbers_pass_both_ways():
    big = 7**20000
    assert nfgb.groebner([{(1,): -3, (0,): big}]) == [{(1,): 1, (0,): Fraction(-big, 3)}]
    assert nfgb.solve([{(1,): -3, (0,): big}])[0]["x1"].exact == Fraction(big, 3)
    root = nfgb.solve(["x^2-2"], digits=6000)[1]["x"]
    assert (root.real - root.radius) ** 2 < 2 < (root.real + root.radius) ** 2 < 2 + Fraction(1, 10**5990)


def test_coordinates_in_a_tower_run_through_the_first_generator_fastest():
    tower = nfgb.NumberField([[-2, 0, 1], [[0, -1], 0, 1]], "a,b")
    # The inverse of b is ab/2.
    assert nfgb.groebner([{(1,): (0, 0, 1), (0,): -1}], field=tower)[0][(0,)] == (0, 0, 0, Fraction(-1, 2))


def test_operations():
    assert nfgb.eliminate(["x-t^2", "y-t^3"], "t") == ["x^3-y^2"]
    assert nfgb.saturate(["x^2*y", "x^3"], "y") == ["x^2"]
    assert nfgb.quotient(["x^2*y"], ["x"]) == ["x*y"]
    assert nfgb.intersect([["x"], ["y"], ["x-sqrt(2)"]]) == ["x^2*y+(-sqrt(2))*x*y"]
    assert nfgb.normal_forms(["x^2-2"], ["x^3", "x^2-2", 5]) == ["2*x", "0", "5"]
    assert nfgb.monomial_basis(["x^2", "y^2"]) == ["1", "y", "x", "x*y"]
    assert nfgb.invariants(["x^2", "x*y"]) == nfgb.Invariants(
        1, 1, {0: 1, 2: -2, 3: 1}, {0: 1, 1: 1, 2: -1}, "proof"
    )
    assert nfgb.liftstd(["2*x", "y-x"]) == (["y", "x"], ["gen(2)+1/2*gen(1)", "1/2*gen(1)"])
    assert nfgb.cofactors(["x"], ["2*x*y"]) == (["x*y"], ["y*gen(1)"])
    assert nfgb.groebner([], "x") == nfgb.groebner([0], "x") == [] and not nfgb.is_groebner(["x^2-y", "x*y"])


def test_modules():
    one, x, y = {(0, 0): 1}, {(1, 0): 1}, {(0, 1): 1}
    assert nfgb.groebner([[x, one], [x, {}]]) == [({}, one), (x, {})]
    assert nfgb.groebner([["x", 1], ["x", 0]], "x") == nfgb.groebner(["[x,1]", "[x,0]"], "x", rank=2)
    assert nfgb.contains([[x, y]], [{(2, 0): 1}, {(1, 1): 1}]) and nfgb.contains([[x, y]], 0)
    assert nfgb.quotient([[x, {}], [{}, x]], [[one, one]]) == [x]


def test_solving():
    polys = ["x^2*(x^2-2)", "y-x"]
    assert [(p.multiplicity, p["y"].exact, p.is_real) for p in nfgb.solve(polys)][1] == (2, 0, True)
    assert nfgb.radical(polys) == ["x-y", "y^3-2*y"]
    found = nfgb.components(polys, primary=True)
    assert found == [(["y", "x"], 1, 2, ["x-y", "y^2"]), (["x-y", "y^2-2"], 2, 1, ["x-y", "y^2-2"])]
    assert nfgb.parametrisation(["x^2-2"]) == ([1], [("x^2-2", ("4",), 2, 1)])
    assert len(nfgb.solve(["x^2-a"], field="a^2-2")) == 4 and nfgb.solve(["x", "x-1"]) == []
    for embedding in -1.4, {"a": Fraction(-3, 2)}, "a=-1":
        points = nfgb.solve(["x^2-a"], field="a^2-2", embedding=embedding)
        assert sorted(complex(p["x"]).imag for p in points) == pytest.approx([-(2**0.25), 2**0.25])
        assert float(points[0]["a"]) == pytest.approx(-(2**0.5))


def test_results_are_plain_data(tmp_path):
    basis, points = nfgb.groebner(EXAMPLE, field="a^2+1", seed=5), nfgb.solve(["x^2+sqrt(2)"], digits=5)
    for result in (
        basis,
        points,
        nfgb.components(["x^2-1"]),
        nfgb.invariants(["x"]),
        nfgb.InputError("x").args,
    ):
        assert pickle.loads(pickle.dumps(result)) == copy.deepcopy(result) == result
    assert pickle.loads(pickle.dumps(basis)).statistics.seed == 5 and basis.statistics.primes_used > 0
    with pytest.raises(nfgb.ArgumentError, match="unpickled"):
        copy.copy(points).refine(9)
    basis.write(tmp_path / "basis", "json")
    assert len(json.loads((tmp_path / "basis").read_text())["basis"]) == 3
    basis.write(tmp_path / "basis", "singular")
    assert nfgb.groebner(nfgb.read(tmp_path / "basis")) == ITS_BASIS


def test_latex():
    frame = r"$\left[\begin{array}{l}%s\end{array}\right]$"
    assert nfgb.groebner(["sqrt(2)*x1^10-1"])._repr_latex_() == frame % r"x_{1}^{10}+(-\frac{1}{2} \sqrt{2})"
    assert nfgb.groebner([{(2,): 1, (0,): (0, -3)}], "x", field="a^2+1")._repr_latex_() == frame % "x^{2}-3 a"
    assert nfgb.solve(["x-I*10^30"], digits=2)[0]._repr_latex_() == r"$x = 1.0\cdot 10^{30}\,i$"
    assert nfgb.factor("x^2")._repr_latex_() == frame % r"\left(x,\ 2\right)"


def test_problem_files():
    problem = nfgb.read(PROBLEMS / "tricky/worked-example.sing")
    assert nfgb.groebner(problem) == ITS_BASIS and nfgb.normal_forms(problem, "x^2") == ["(-a)*y"]
    assert nfgb.groebner(nfgb.Problem("ring R = 0, x, dp; ideal A = 2*x; ideal B = x-1;", "A")) == ["x"]
    with pytest.warns(UserWarning, match="the variables are x > y"):
        assert nfgb.groebner(nfgb.Problem("x = y")) == ["x-y"]


def test_other_processes_compute_images():
    problem = nfgb.read(PROBLEMS / "paper/I3a.sing")
    lift = nfgb.Lift(nfgb.Plan(problem))
    with ProcessPoolExecutor(2) as pool:
        while (basis := lift.finish()) is None:
            for images in list(pool.map(lift.plan.images, range(lift.next_share, lift.next_share + 8))):
                lift.add(images)
    assert basis == nfgb.groebner(problem) and basis.guarantee == "exact"
    with pytest.raises(nfgb.StoredDataError):
        nfgb.Plan(["x"], data=lift.plan.to_bytes())


def test_a_checkpoint_is_reused(tmp_path):
    runs = [nfgb.groebner(EXAMPLE, field="a^2+1", checkpoint=tmp_path / "saved") for _ in range(2)]
    assert runs[0].statistics.primes_reused == 0 < runs[1].statistics.primes_reused and runs[1] == ITS_BASIS


@pytest.mark.parametrize(
    ("kind", "words", "polys", "keywords"),
    [
        (nfgb.ParseError, "column 3", ["x", "x+*y"], {}),
        (nfgb.ArgumentError, "NUL", ["x\0+1"], {}),
        (nfgb.ArgumentError, "UTF-8", ["x\udc80"], {}),
        (nfgb.UnsupportedError, "0.5 is not an integer", [{(1, 0): 0.5}], {}),
        (nfgb.UnsupportedError, "not an integer", ["x", None], {}),
        (nfgb.ArgumentError, "generator 2: each term needs 2", [{(1, 0): 1}, {(1,): 1}], {}),
        (nfgb.ArgumentError, "negative", [{(-1, 0): 1}], {}),
        (nfgb.ArgumentError, "tuple of exponents", [{(1.5, 0): 1}], {}),
        (nfgb.TooLargeError, "exponent", [{(2**32 + 1, 0): 1}], {}),
        (nfgb.TooLargeError, "exponent", [{(2**31, 0): 1}], {}),
        (nfgb.ArgumentError, "one length", [["x"], ["x", "y"]], {}),
        (nfgb.ArgumentError, "rank", ["[x,y]"], {}),
        (nfgb.ParseError, "unknown order", ["x"], {"order": "up"}),
        (nfgb.ArgumentError, "verify", ["x"], {"verify": True}),
        (nfgb.ArgumentError, "threads", ["x"], {"threads": -1}),
        (nfgb.ArgumentError, "seed", ["x"], {"seed": 2**64}),
        (nfgb.ArgumentError, "time_limit", ["x"], {"time_limit": float("nan")}),
        (TypeError, "'ordering'", ["x"], {"ordering": "lex"}),
    ],
)
def test_bad_input_is_named(kind, words, polys, keywords):
    with pytest.raises(kind, match=words):
        nfgb.groebner(polys, "x", "y", **keywords)


def test_a_capital_i_beside_other_capitals_is_noted():
    with pytest.warns(UserWarning, match="imaginary unit"):
        nfgb.groebner(["S*I-R"])


def test_local_orders():
    assert nfgb.groebner(["x-x^2", "y^2*(1+y)"], order="ds") == ["y^2", "x"]
    assert nfgb.invariants(["x^2-x^3", "y^3+I*x*y"], order="ds").degree == 6
    assert nfgb.contains(["x*y-x^2*y"], "x*y", order="ls")
    with pytest.raises(nfgb.UnsupportedError, match="elimination"):
        nfgb.eliminate(["x-y"], "x", order="ds")
