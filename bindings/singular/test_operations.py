"""The procedures beside nfStd, against Singular's own commands on seeded random input."""

import random

from checks import COFACTORS, EVERYWHERE, WITHOUT_QUOTIENT
from harness import GAUSSIAN, SLOW, SMALL, VERSION, Case, install, run

ORDERS = ("dp", "(c,dp)", "(C,lp)", "(Dp,c)", "(wp(2,1,3),C)")
QUOTIENT = "qring Q = std(ideal(x^2+a*y*z, z^2-y));"
LEVELS = ("modular", "exact", "proof")


def setUpModule() -> None:
    install()


def polynomial(source: random.Random) -> str:
    monomials = source.sample(["1", "x", "y", "z", "x*y", "y*z", "x*z", "y^2"], 2)
    return "+".join(f"({source.randint(1, 5)}+({source.randint(-2, 2)})*a)*{it}" for it in monomials)


def element(source: random.Random, kind: str) -> str:
    return polynomial(source) if kind == "ideal" else f"[{polynomial(source)},{polynomial(source)}]"


class Operations(Case):
    def compare(self, quotient: str, checks: tuple[str, ...]) -> None:
        source = random.Random(1)
        for index, order in enumerate(ORDERS):
            for kind in ("ideal", "module"):
                setting = f"""LIB "elim.lib"; {GAUSSIAN.format(order)}
                    {quotient}
                    {kind} I = {element(source, kind)}, 0, y*({element(source, kind)});
                    {kind} J = {element(source, kind)}, x*I[1]; ideal K = y, z^2; matrix T;
                    list o = "verify", "{LEVELS[index % 3]}", "threads", 1;"""
                with self.subTest(setting):
                    self.assert_true(setting, *checks)

    def test_random_ideals_and_modules(self) -> None:
        self.compare("", EVERYWHERE + COFACTORS + WITHOUT_QUOTIENT)

    def test_saturation_replaces_what_the_manual_says(self) -> None:
        theirs = {"4.3": "sat(I, x)[1]", "4.4": "sat(I, x)"}[VERSION]
        setting = f'LIB "elim.lib"; {GAUSSIAN.format("dp")} ideal I = x^2*(y-a), x*z;'
        self.assert_true(setting, f"same(nfSat(I, x), std({theirs}))")

    def test_in_a_quotient_ring(self) -> None:
        self.compare(QUOTIENT, EVERYWHERE + COFACTORS)

    def test_invariants(self) -> None:
        series = """proc agree(bigintmat ours, def theirs) {
            for (int k = 1; k <= ncols(ours); k++) { if (ours[1,k] != theirs[k]) { return(0); } }
            return(size(theirs) == ncols(ours)+1); }"""
        for setting in (
            f"{SMALL} ideal H = homog(ideal(x^2+a*y, x*y-1), z);",
            "module I = [x,a*y], [y,z], [z^2,x], [1,x^2], [0,z^3]; module H = [x,a*y], [y,z], [z^2,x^2];",
            "qring Q = std(x^2+a*y*z); ideal I = y^2-x, z^3-1; ideal H = y^3-x*z^2;",
        ):
            with self.subTest(setting):
                self.assert_true(
                    series + GAUSSIAN.format("dp") + setting,
                    "nfMult(I) == vdim(std(I))",
                    "same(nfKbase(I), kbase(std(I)))",
                    "nfMult(H) == mult(std(H))",
                    "agree(nfHilb(H, 1), hilb(std(H), 1))",
                    'agree(nfHilb(H, 2, "verify", "modular"), hilb(std(H), 2))',
                )

    def test_edge_cases(self) -> None:
        self.assert_true(
            GAUSSIAN.format("dp") + SMALL + "matrix T; module M = [x,y], [y,a];",
            "nfDim(1) == -1 && nfMult(1) == 0 && size(nfKbase(1)) == 0 && nfHilb(1, 1)[1,1] == 0",
            "nfMult(ideal(x^30000, y^30000, z^30000)) == bigint(30000)^3",
            "same(nfSyz(ideal(0, 0)), freemodule(2))",
            "nrows(nfSyz(x)) == 1 && size(nfSyz(x)) == 0",
            "size(nfLiftstd(0, T)) == 0",
            "nfLiftstd(ideal(x, a*x-1), T)[1] == 1",
            "T[1,1]*x+T[2,1]*(a*x-1) == 1",
            'string(nfReduce(ideal(x, 0, y), x)) == "0,0,y"',
            "nfIsStd(ideal(x^2-y, x*y-1)) == 0",
            "same(nfSat(I, 0), ideal(1)) && same(nfQuotient(I, 1), std(I))",
            'same(nfIntersect(x, y, ideal(z, x-a), "threads", 1), std(intersect(x, y, ideal(z, x-a))))',
            "same(nfIntersect(I, M), std(intersect(I, M)))",
            "nfReduce(x^2, M) == reduce(x^2, std(M))",
            "nfReduce([x,y,z], M) == z*gen(3)",
            "qring Q = std(x^2-y); nfIsStd(x*y) == 0 && nfIsStd(ideal(x*y, y^2))",
        )

    def test_each_result_has_its_guarantee(self) -> None:
        unary = [f"{name}(I" for name in ("nfSyz", "nfDim", "nfMult", "nfKbase")]
        binary = [
            f"nf{name}(I, x" for name in ("Reduce", "Member", "Eliminate", "Sat", "Quotient", "Intersect")
        ]
        for level in ("modular", "proof"):
            calls = [
                f'{call}, "verify", "{level}")' for call in [*unary, *binary, "nfHilb(I, 1", "nfLiftstd(I, T"]
            ]
            script = "".join(f'def r = {call}; attrib(r, "guarantee"); kill r;' for call in calls)
            self.assertEqual(run(f"{GAUSSIAN.format('dp')} {SMALL} matrix T; {script}"), [level] * len(calls))

    def test_the_latest_basis_is_reused_only_if_it_is_the_argument(self) -> None:
        # Only the kept basis can lend its proof to a call that asks for less.
        self.assert_true(
            GAUSSIAN.format("dp")
            + SMALL
            + 'ideal G = nfStd(I, "verify", "proof"); poly f = nfReduce(x^3, G);',
            'attrib(f, "guarantee") == "proof"',
            'G = nfStd(I, "verify", "modular"); f = nfReduce(x^3, G); attrib(f, "guarantee") == "exact"',
            "G[1] = z; nfMember(z, G)",
            "G = nfStd(x-a); ring S = (0,a), (x,y,z), dp; minpoly = a^2-2; nfReduce(x^2, x-a) == 2",
            "qring Q = std(y^2-1); nfReduce(y^2, x-a) == 1",
        )

    def test_a_second_call_resumes_from_the_checkpoint(self) -> None:
        for call in ("nfStd(I", "nfLiftstd(I, T", "nfReduce(x^5, I", "nfIntersect(I, x, y", "nfSyz(I"):
            with self.subTest(call):
                saving = f'{call}, "checkpoint", "saved")'
                self.assert_true(
                    f"{GAUSSIAN.format('dp')} {SMALL} matrix T; def first = {saving}; def second = {saving};",
                    'attrib(first, "primesReused") == 0',
                    'attrib(second, "primesReused") > 0',
                    "string(first) == string(second)",
                )

    def test_a_checkpoint_serves_with_and_without_the_latest_basis(self) -> None:
        saving = 'nfReduce(x^5, G, "checkpoint", "saved")'
        self.assert_true(
            f"{GAUSSIAN.format('dp')} {SMALL} ideal G = nfStd(I); poly f = {saving}; ideal other = nfStd(x);",
            f"f == {saving}",
            f"f == {saving}",
        )

    def test_refusals(self) -> None:
        for script, cause in (
            ("qring Q = std(x^2); nfEliminate(y, z);", "quotient ring"),
            ("nfEliminate(x, x+y);", "product of variables"),
            ("nfEliminate(x, intvec(4));", "no variable 4"),
            ("nfSat([x,y], [y,x]);", "by an ideal"),
            ("nfLiftstd(x, matrix(0));", "name of a matrix"),
            ("list L = matrix(0); nfLiftstd(x, L[1]);", "name of a matrix"),
            ('def G = nfStd(x-a, "checkpoint", "d"); nfStd(x+a, "checkpoint", "d");', "another problem"),
            ('nfStd(x, "checkpoint", 1);', "name of a folder"),
            ("nfKbase(x);", "dimension"),
            ("nfHilb(x, 3);", "1, the first"),
            ('nfReduce(x, "y");', "its type is string"),
            ("ring S = 0, (x,y), (dp(1),c,dp(1)); nfStd([x,y]);", "first or the last"),
            ("ring S = 0, (x,y), (am(1,1,2,1),dp); nfSyz(x);", "order am"),
            ("ring S = 0, x, (dp,L(100000000)); nfHilb(x^99999999, 1);", "degree 99999999"),
        ):
            self.assert_refused(GAUSSIAN.format("dp") + script, cause)

    def test_limits(self) -> None:
        for call in ("nfSyz(I", "nfLiftstd(I, T", "nfMember(1, I", "nfIntersect(I, I", "nfDim(I"):
            self.assert_refused(f'{SLOW} matrix T; {call}, "memory-limit", 1000);', "memory")
