"""Parameters in strings, term dictionaries and problem files. Expected values can be checked by hand."""

import pickle

import pytest

import nfgb


@pytest.mark.parametrize("gens", [(), ("x", "y")])
@pytest.mark.parametrize("parameters", ["s,t", ["s", "t"]])
def test_strings(gens, parameters):
    basis = nfgb.groebner(["t*x-1", "(s+1)*y-x"], *gens, parameters=parameters)
    assert basis == ["y-1/(s*t+t)", "x-1/(t)"]
    assert (basis.gens, basis.parameters, sorted(basis.denominators)) == (
        ("x", "y"),
        ("s", "t"),
        ["s+1", "t"],
    )
    assert nfgb.contains(basis, "x-1/t") and not nfgb.contains(basis, "x-1/s")


def test_a_name_is_a_parameter_only_on_request():
    basis = nfgb.groebner(["t*x-1"])
    assert (basis, basis.parameters, basis.denominators) == (["t*x-1"], (), [])
    with pytest.raises(nfgb.ParseError, match="unknown variable `t`.*keyword parameters"):
        nfgb.groebner(["t*x-1"], "x")
    with pytest.raises(nfgb.ArgumentError, match="name the variables"):
        nfgb.groebner(["t-1"], parameters="t")
    assert nfgb.groebner(nfgb.groebner(["x-t"], "x", parameters="t"), "t", "x") == ["t-x"]


@pytest.mark.parametrize(("root", "field"), [("a", "a^2-2"), ("sqrt(2)", None), ("b^2", "a^2-2, b^2-a")])
def test_number_fields(root, field):
    basis = nfgb.groebner([f"(t^2-2)*x-t-{root}"], "x", parameters="t", field=field)
    assert nfgb.normal_forms(basis, f"(t-{root})*x") == ["1"] and len(basis.denominators) == 1
    assert nfgb.contains(basis.denominators, f"t-{root}", field=field)


def test_a_later_argument_brings_its_coefficients_too():
    basis = nfgb.groebner(["x-t"], "x", parameters="t")
    assert nfgb.intersect([["t*x-t"], basis]) == nfgb.intersect([basis, ["t*x-t"]]) == ["x^2+(-t-1)*x+(t)"]
    basis = nfgb.groebner(["x-a"], "x", field="a^2-2")
    assert nfgb.intersect([["a*x+2"], basis]) == nfgb.intersect([basis, ["a*x+2"]]) == ["x^2-2"]


def test_limits_reach_the_interpolation():
    # The answer has a coefficient of over a million terms, which the input does not show.
    polys, keywords = ["x-p-q-r-s-t-1", "y-x^40"], {"parameters": "p,q,r,s,t"}
    with pytest.raises(nfgb.TimeLimitError):
        nfgb.groebner(polys, "x", "y", time_limit=0.05, **keywords)
    with pytest.raises(nfgb.MemoryLimitError):
        nfgb.groebner(polys, "x", "y", memory_limit=2_000_000, **keywords)


def test_term_dictionaries():
    one, t = {(0,): 1}, {(1,): 1}
    basis = nfgb.groebner([{(1,): ({(2,): 2}, t), (0,): -3}], parameters="t")
    assert basis == [{(1,): (one, one), (0,): ({(0,): -3}, {(1,): 2})}] == nfgb.groebner(basis)
    assert basis.denominators == [t] and r"x_{1}+\frac{-3}{2 t}" in basis._repr_latex_()
    (f,) = nfgb.groebner([{(1,): t, (0,): (0, 1)}], parameters="t", field="a^2+1")
    assert f[(0,)] == ({(0,): (0, 1)}, {(1,): (1, 0)})
    vectors = nfgb.groebner([[{(0,): 1}, {(1,): t}], [{}, 0]], parameters="t")
    assert vectors == [({(0,): (one, t)}, {(1,): (one, one)})]


def test_problems_and_copies(tmp_path):
    problem = nfgb.Problem("ring R = (0,t), x, dp; ideal J = (t+1)*x-1;")
    basis = nfgb.groebner(problem, checkpoint=tmp_path / "saved")
    copy = pickle.loads(pickle.dumps(basis))
    assert (copy, copy.parameters, copy.denominators) == (["x-1/(t+1)"], ("t",), ["t+1"])
    assert nfgb.normal_forms(problem, "x*(t^2-1)") == nfgb.normal_forms(copy, "x*(t^2-1)", order="dp")
    basis.write(tmp_path / "basis", "singular")
    assert nfgb.groebner(nfgb.read(tmp_path / "basis")) == basis
    with pytest.raises(nfgb.ArgumentError, match="its parameters"):
        nfgb.groebner(problem, parameters="s")


@pytest.mark.parametrize(
    "function", [nfgb.solve, nfgb.radical, nfgb.components, nfgb.factor, nfgb.parametrisation, nfgb.Plan]
)
def test_what_needs_numbers_is_refused(function):
    with pytest.raises(nfgb.UnsupportedError, match="parameters"):
        function(["x^2-t"], "x", parameters="t")


@pytest.mark.parametrize(
    ("kind", "words", "poly", "keywords"),
    [
        (nfgb.InputError, "`x`", "x", {"parameters": "x"}),
        (nfgb.ArgumentError, "one parameter", "x", {"parameters": ["s,t"]}),
        (nfgb.UnsupportedError, "parameters", "x", {"order": "ds"}),
        (nfgb.InputError, "zero", "x/(t-t)", {}),
        (nfgb.InputError, "zero", {(1,): (1, {})}, {}),
        (nfgb.ArgumentError, "3 parts", {(1,): ({}, {}, {})}, {}),
        (nfgb.ArgumentError, "in a coefficient, each term needs 1", {(1,): {(1, 1): 1}}, {}),
    ],
)
def test_bad_input_is_named(kind, words, poly, keywords):
    with pytest.raises(kind, match=words):
        nfgb.groebner([poly], "x", **{"parameters": "t"} | keywords)
