"""Rings with transcendental parameters, against Singular's own commands."""

import random

from checks import COFACTORS, EVERYWHERE, WITHOUT_QUOTIENT
from harness import Case, install, run

RING = "ring R = (0,s,t), (x,y,z), {};"
PLAIN = RING.format("dp")
SMALL = "ideal I = (s+1)*x^2+t*y/3, 2*x*y-s/(t-1)*x+1/2, z-s*x;"
# Only a ring list can put parameters over a field other than Q.
OVER = """ring K = {}; list L = ringlist(basering);
    L[1] = list(L[1], list("t"), list(list("lp", 1)), ideal(0)); def R = ring(L); setring R;"""
GAUSSIAN = OVER.format("(0,a), (x,y), dp; minpoly = a^2+1")
CYCLIC = """ring R = (0,s,t), x(1..8), dp; LIB "polylib.lib"; ideal I = cyclic(8);
    I[1] = I[1]+s*x(1); I[2] = I[2]+t*x(2)+1;"""
COEFFICIENTS = ("1", "-2", "s", "(t+1)", "(2*s-t)/3", "1/t", "s/(1-t)")


def setUpModule() -> None:
    install()


def element(source: random.Random, kind: str) -> str:
    if kind == "module":
        return f"[{element(source, 'ideal')},{source.choice(COEFFICIENTS)}*{source.choice('xyz')}]"
    monomials = source.sample(["1", "x", "y", "z", "x*y", "y*z", "x*z", "y^2"], 2)
    return "+".join(f"({source.choice(COEFFICIENTS)})*{it}" for it in monomials)


class Answers(Case):
    def test_bases(self) -> None:
        for order in ("dp", "lp", "wp(2,3,5)", "(dp(2),lp(1))"):
            with self.subTest(order):
                self.assert_true(
                    f"{RING.format(order)} {SMALL} ideal G = nfStd(I);",
                    "same(G, std(I))",
                    "same(G, slimgb(I))",
                    'attrib(G, "isSB") && attrib(G, "guarantee") == "exact"',
                )

    def compare(self, kind: str, checks: tuple[str, ...], without_quotient: tuple[str, ...] = ()) -> None:
        source = random.Random(1)
        for order, level, quotient in (
            ("dp", "exact", ""),
            ("(c,lp)", "modular", ""),
            ("(Dp,c)", "proof", ""),
            # With denser relations, Singular 4.4's `quotient` takes minutes.
            ("dp", "exact", "qring Q = std(ideal(x^2, t*z-s));"),
        ):
            setting = f"""LIB "elim.lib"; {RING.format(order)} {quotient}
                {kind} I = {element(source, kind)}, 0, y*({element(source, kind)});
                {kind} J = {element(source, kind)}, x*I[1]; ideal K = y, z^2; matrix T;
                number a = s/t; list o = "verify", "{level}", "threads", 1;"""
            with self.subTest(setting):
                self.assert_true(setting, *checks, *(() if quotient else without_quotient))

    def test_random_ideals_and_modules(self) -> None:
        for kind in ("ideal", "module"):
            self.compare(kind, EVERYWHERE, WITHOUT_QUOTIENT)

    def test_cofactors_of_ideals(self) -> None:
        self.compare("ideal", COFACTORS)

    def test_cofactors_of_modules(self) -> None:
        self.compare("module", COFACTORS)

    def test_invariants(self) -> None:
        self.assert_true(
            f"{PLAIN} {SMALL} ideal H = homog(ideal(s*x^2+y, x*y-t), z);",
            "nfMult(I) == vdim(std(I))",
            "same(nfKbase(I), kbase(std(I)))",
            "nfMult(H) == mult(std(H))",
            "nfHilb(H, 1)[1,3] == hilb(std(H), 1)[3]",
        )

    def test_fractions_have_singulars_form(self) -> None:
        big = "number(2)^64"
        values = ["1/2", "-3", "s/2", "-1/s", "2/(4*s+6)", "s/(t-s)", "(s/2+1/3)/(t/5-1)", "(s^2-t^2)/(s+t)"]
        values += [f"({big}*s+1)/({big}-t)", f"1/{big}", "number(2)^60*s/(t-number(2)^61)", "s^300/t^200"]
        checks = []
        for value in values:
            checks += [
                f"n = {value}; m = leadcoef(nfStd(x+n)[1]-x); m == n && string(m) == string(n)",
                "numerator(m) == numerator(n) && denominator(m) == denominator(n)",
                "m-n == 0 && m/n == 1",
            ]
        self.assert_true(f"{PLAIN} number m, n;", *checks)

    def test_edge_cases(self) -> None:
        for source in (
            f"{PLAIN} ideal I = 0;",
            f"{PLAIN} ideal I = x, s-t;",
            f"{PLAIN} ideal I = 2*x^2-y, x*y-1/3;",
            f"{PLAIN} module I = [0,0,s*x], 0, [t,0,y];",
            "ring R = (0,@p(1),v1), (t1,y), lp; ideal I = @p(1)*t1^2-y, v1*t1*y-1;",
            f"""{PLAIN} list L = ringlist(R); L[1][3] = list(list("dp", intvec(1,1)));
                def S = ring(L); setring S; ideal I = (s-t^2)*x-s-t^3;""",
        ):
            with self.subTest(source):
                self.assert_true(source, "same(nfStd(I), std(I))")

    def test_over_a_number_field(self) -> None:
        # Singular has no one form for these fractions, so they need not print alike.
        self.assert_true(
            f"{GAUSSIAN} ideal I = (2*a*t+1)*x^2+t*y/3, 2*x*y-a/(t-a)*x+1/2; ideal G = nfStd(I);",
            "matrix(G) == matrix(simplify(std(I), 1))",
            "nfReduce(x^3, G) == reduce(x^3, std(I))",
            "nfStd((t^2+1)*x-(t-a))[1] == x-1/(t+a)",
            "nfDenominators((t^2+1)*x-(t-a))[1] == t+a",
        )

    def test_denominators(self) -> None:
        self.assert_true(
            f'{PLAIN} {SMALL} list D = nfDenominators(I, "verify", "modular"); ideal G;',
            'size(D) == 4 && typeof(D[1]) == "number" && D[1]*D[2]*D[3]*D[4] == s*t*(t-1)*(s+1)',
            'attrib(D, "guarantee") == "modular"',
            # Only the kept basis can lend its proof to a call that asks for less.
            'G = nfStd(I, "verify", "proof"); D = nfDenominators(G); attrib(D, "guarantee") == "proof"',
            "size(nfDenominators(2*x-s)) == 0 && size(nfDenominators(0)) == 0",
            'string(nfDenominators([(2*s-4*t)*x, 1])) == "(s-2t)"',
        )

    def test_the_latest_basis_stays_with_its_parameters(self) -> None:
        self.assert_true(
            "ring R = 0, x, dp; ideal G = nfStd(x^2-2);",
            "ring S = (0,s), x, dp; nfReduce(s*x^2, x^2-2) == 2*s",
            "ring T = (0,t,s), x, dp; nfReduce(s*x^2, x^2-2) == 2*s",
            "ring U = 0, x, dp; nfReduce(x^2, x^2-2) == 2",
        )

    def test_a_second_call_resumes_from_the_checkpoint(self) -> None:
        saving = 'nfStd(I, "checkpoint", "saved")'
        self.assert_true(
            f"{PLAIN} {SMALL} def first = {saving}; def second = {saving};",
            'attrib(first, "primesReused") == 0',
            'attrib(second, "primesReused") > 0',
            "same(second, std(I))",
        )


class Refusals(Case):
    def test_operations(self) -> None:
        for name in ("nfSolve", "nfRadical", "nfComponents", "nfParametrisation", "nfFactor"):
            self.assert_refused(f"ring R = (0,t), x, dp; {name}(x^2-t);", "not supported with parameters")
        self.assert_refused("ring R = 0, x, dp; nfDenominators(x);", "needs a ring with transcendental")

    def test_rings(self) -> None:
        self.assert_refused(RING.format("ds") + "nfStd(x);", "parameters.*local or mixed order")
        self.assert_refused(OVER.format("(0,s), x, dp") + "nfStd(x);", "one field of rational functions")

    def test_an_exponent_that_a_parameter_cannot_hold(self) -> None:
        script = "ring R = (0,p(1..8)), (y,x), lp; nfStd(ideal(x-p(2)^30000, y-x^3));"
        self.assert_refused(script, r"p\(2\)\^90000.*in a parameter")

    def test_limits(self) -> None:
        self.assert_refused(f'{CYCLIC} nfStd(I, "timeout", 1, "threads", 1);', "time limit")

    def test_limits_reach_the_interpolation(self) -> None:
        # With the exponent 40 the answer has a coefficient of over a million terms.
        script = """ring R = (0,p,q,r,s,t), (x,y), dp;
            size(nfStd(ideal(x-p-q-r-s-t-1, y-x^{}), "memory-limit", 2000000, "threads", 1));"""
        self.assertEqual(run(script.format(2)), ["2"])
        self.assert_refused(script.format(40), "memory")


class Guest(Case):
    def test_ctrl_c_returns_to_the_prompt(self) -> None:
        self.assert_interrupted(f'{CYCLIC} nfStd(I, "threads", 2);')

    def test_calls_leave_no_memory_behind(self) -> None:
        # The loop has no expression with a parameter, since Singular itself leaks in those.
        script = f"""{PLAIN} {SMALL} ideal G; module M; matrix T; list D; int k; bigint before; bigint after;
            list o = "threads", 1; vector v = [s*x,1];
            proc calls {{ for (k = 0; k < 30; k++) {{
              G = nfStd(I, o); D = nfDenominators(G, o); G = nfReduce(I, G, o);
              M = nfLiftstd(v, T, o); }} }}
            calls(); before = memory(0); calls(); after = memory(0); after - before < 200;"""
        self.assertEqual(run(script), ["1"])
