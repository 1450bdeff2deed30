"""nfStd, and what all procedures share. `make test` here builds the module first."""

import os
import re
import signal
import subprocess
import tempfile
import unittest
from unittest import mock

from harness import (
    GAUSSIAN,
    PRELUDE,
    PROBLEMS,
    ROOT,
    SLOW,
    SMALL,
    VERSION,
    Case,
    find,
    install,
    run,
    staged,
)

# `overQ` runs the exact modStd with the generator as one more variable. On I6 that beats nfmodStd.
REFERENCES = """
LIB "nfmodstd.lib"; int @cores = setcores(1);
proc overQ(ideal I) {
  def R = basering; string relation = string(minpoly);
  execute("ring S = 0, (" + varstr(R) + "," + parstr(R) + "), dp; ideal J = imap(R, I), " + relation + ";");
  J = modStd(J, 1); setring R;
  return(std(imap(S, J)));
}
"""
ORDERS = """
    dp Dp lp rp wp(2,3,5) Wp(5,1,2) ws(-1,-2,-3) M(1,2,3,0,0,-1,0,-1,0) (c,dp) (lp,c) (dp(1),C,dp(2))
    (dp(2),lp(1)) (lp(1),a(1,4),Dp) (a(0,0,1),a(1,1),rp) (aa(1,2,3),dp) (am(3,1,2,1,1),dp) (dp,L(100000))
    (a(1,1,1),ls) (a(1,1,1),rs) (a(1,1,2),ds) (a(1,1,2),Ds) (a(1,1,1),ws(2,2,1)) (a(1,1,1),Ws(2,2,1))
    (a(1,1,1),wp(1,-1,2)) (a(1,1,1),lp(1),ls(2)) (a(1,1,1),M(-1,0,0,0,1,0,0,0,1))
"""


def input_name(source: str) -> str:
    return str(re.findall(r"\b(?:ideal|module)\s+(\w+)\s*=", source)[-1])


def setUpModule() -> None:
    install()


class Answers(unittest.TestCase):
    def assert_same(self, source: str, reference: str = "std") -> None:
        name = input_name(source)
        script = f'{source}\ndef @G = nfStd({name}); same(@G, {reference}({name})); attrib(@G, "isSB");'
        self.assertEqual(run(script), ["1", "1"])

    def test_the_comparison_can_fail(self) -> None:
        script = GAUSSIAN.format("dp") + "same(x+a, x-a); same(2*x, x); same(ideal(x,y), ideal(x,y));"
        self.assertEqual(run(script), ["0", "0", "0"])

    def test_the_papers_problems(self) -> None:
        for problem, reference in (
            ("tricky/worked-example", "nfmodStd"),
            ("paper/I3a", "nfmodStd"),
            ("paper/I6", "overQ"),
            ("paper/I7", "nfmodStd"),
        ):
            with self.subTest(problem):
                self.assert_same(REFERENCES + (PROBLEMS / f"{problem}.sing").read_text(), reference)

    def test_every_kind_of_global_order(self) -> None:
        # Singular 4.4 renamed two orders.
        orders = ORDERS if VERSION == "4.3" else ORDERS.replace("rp", "ip").replace("rs", "is")
        for order in orders.split():
            with self.subTest(order):
                self.assert_same(GAUSSIAN.format(order) + SMALL)

    def test_singulars_functions_take_a_standard_basis_for_a_local_or_mixed_order(self) -> None:
        script = """ideal I = x^2+a*y^3, y^2+x*z^2, z^3*(1+x); ideal G = nfStd(I); ideal S = std(I);
            vdim(G) == vdim(S); mult(G) == mult(S); string(kbase(G)) == string(kbase(S));
            size(reduce(I, G)) + size(reduce(G, S)) == 0; nfMember(I, G) && nfMult(I) == vdim(S);"""
        inverse = "rs" if VERSION == "4.3" else "is"
        for order in (
            "ds",
            "Ds",
            "ls",
            inverse,
            "ws(3,2,2)",
            "(Ws(1,2),ds)",
            "(a(-1,-2),ds)",
            "(ds(2),dp(1))",
        ):
            with self.subTest(order):
                self.assertEqual(run(GAUSSIAN.format(order) + script), ["1"] * 5)

    def test_modules(self) -> None:
        for problem in ("module-position-first", "module-term-first"):
            self.assert_same((PROBLEMS / "tricky" / f"{problem}.sing").read_text())
        for module in ("0", "[x]", "[0,0,x], 0, [0,0,y]", "freemodule(2)"):
            self.assert_same(f"{GAUSSIAN.format('dp')} module M = {module};")
        script = 'module M = [x,y]; attrib(M, "rank", 4); nrows(nfStd(M)); typeof(nfStd(matrix(M)));'
        script += "nfStd([2x,1]);"
        self.assertEqual(run(GAUSSIAN.format("(c,dp)") + script), ["4", "module", "_[1]=[x,1/2]"])

    def test_edge_cases(self) -> None:
        for source in (
            "ring R = 0, x, dp; ideal I = 0;",
            "ring R = 0, (x,y), dp; ideal I = 0, x, 0, x+1;",
            "ring R = QQ, (@x,y(1)(2),v1), lp; ideal I = @x^2-v1, 3*y(1)(2)*@x-1;",
            "ring R = (0,@t(1)), (a,y), dp; minpoly = 3*@t(1)^3-1/2; ideal I = @t(1)^7*a^2-y, a*y/@t(1)-1;",
            "ring R = (0,v), (x,y), dp; minpoly = 2*v-3; ideal I = x^2-v*y, x*y-1;",
            "ring R = 0, (x,y), dp; ideal I = (2/3*x+1/6)*(3/2*y+3), (x/4+y/6)*6;",
        ):
            with self.subTest(source):
                self.assert_same(source)

    def test_numbers_at_the_edges_of_their_forms(self) -> None:
        values = [
            f"({sign}(number(2)^{bits}+({step})))^({power})"
            for bits in (28, 31, 60, 61, 62, 63, 64, 128)
            for step in (-1, 0, 1)
            for sign in ("", "-")
            for power in (1, -1)
        ]
        for ring, unit in (("ring R = 0, x, dp;", "1"), (GAUSSIAN.format("dp"), "(a+1)")):
            checks = "".join(f"f = x+{unit}*{value}; nfStd(f)[1] == f;\n" for value in values)
            self.assertEqual(run(f"{ring} poly f; {checks}"), ["1"] * len(values))

    def test_quotient_rings(self) -> None:
        for order in ("dp", "lp"):
            for generators in ("x^3*y-z, y^2-a*x", "0", "x^2+a*y*z", "x, z-1", "x-1, y"):
                with self.subTest(order=order, generators=generators):
                    quotient = "qring Q = std(ideal(x^2+a*y*z, z^3-y));"
                    self.assert_same(f"{GAUSSIAN.format(order)} {quotient} ideal I = {generators};")

    def test_options(self) -> None:
        script = f"""{GAUSSIAN.format("dp")} {SMALL}
            ideal G = nfStd(I); attrib(G, "guarantee");
            G = nfStd(I, "threads", 2, "verify", "modular", "seed", bigint(2)^64-1); attrib(G, "guarantee");
            G = nfStd(I, "verify", "proof"); attrib(G, "guarantee"); same(G, std(I));
            same(nfStd(I, list("timeout", 500, "memory-limit", bigint(10)^9)), std(I));"""
        self.assertEqual(run(script), ["exact", "modular", "proof", "1", "1"])

    def test_the_exactness_of_modstd(self) -> None:
        levels = {"0": "modular", "1": "exact", "0, 1, 1, 1": "modular", '0, "threads", 1': "modular"}
        levels['1, "verify", "proof"'] = "proof"
        for name, reference in (("nfStd", "std(I)"), ("nfSyz", "std(syz(I))")):
            for arguments, level in levels.items():
                script = f'def G = {name}(I, {arguments}); same(G, {reference}); attrib(G, "guarantee");'
                self.assertEqual(run(GAUSSIAN.format("dp") + SMALL + script), ["1", level])


class Refusals(Case):
    def test_rings(self) -> None:
        for ring, cause in (
            ("ring R = 7, x, dp;", "characteristic is 7"),
            ("ring R = (7,a), x, dp; minpoly = a^2+1;", "characteristic is 7"),
            ("ring R = (9,a), x, dp;", "characteristic is 3"),
            ("ring R = (7,s,t), x, dp;", "characteristic is 7"),
            ("ring R = real, x, dp;", "must be Q or Q"),
            ("ring R = (complex,20,i), x, dp;", "must be Q or Q"),
            ("ring R = integer, x, dp;", "ZZ"),
            ("ring R = (0,b), x, dp; minpoly = b^2-1;", "reducible.*b[-+]1"),
            ("ring S = 0, (x,y), dp; def R = nc_algebra(1,1); setring R;", "not commutative"),
            (
                'LIB "freegb.lib"; ring S = 0, (x,y), dp; def R = freeAlgebra(S,3); setring R;',
                "not commutative",
            ),
        ):
            self.assert_refused(f"{ring} nfStd(ideal(var(1)));", cause)
        self.assert_refused("ring R = 0, x, ds; nfSyz(ideal(x));", "syzygies.*local")

    def test_arguments(self) -> None:
        for arguments, cause in (
            ('"x"', "must be an ideal"),
            ("I, x", "pairs"),
            ("I, 1, 1, 1, 1, 1", "pairs"),
            ('I, "threads"', "no value"),
            ('I, "threads", -1', "from 0"),
            ('I, "seed", bigint(2)^64', "from 0"),
            ('I, "verify", 2', "level"),
            ('I, "verify", "fast"', "level"),
            ('I, "colour", 1', 'unknown option "colour"'),
        ):
            self.assert_refused(f"ring R = 0, x, dp; ideal I = x; nfStd({arguments});", cause)
        self.assert_refused("nfStd(1);", "must be an ideal")

    def test_limits(self) -> None:
        self.assert_refused(f'{SLOW} nfStd({input_name(SLOW)}, "timeout", 1, "threads", 1);', "time limit")
        self.assert_refused(f'{SLOW} nfStd({input_name(SLOW)}, "memory-limit", 1000);', "memory")

    def test_limits_cover_the_conversion(self) -> None:
        script = f'{GAUSSIAN.format("dp")} nfStd((x+y+z+a)^20, "memory-limit", 10000);'
        self.assert_refused(script, "memory while (making the field|reading the input)")

    def test_the_time_limit_covers_the_conversion(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            clock = f"{folder}/clock.so"
            build = ["cc", "-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", "-o", clock]
            subprocess.run([*build, ROOT / "bindings/singular/test_clock.c"], check=True)
            with mock.patch.dict(os.environ, LD_PRELOAD=clock):
                script = GAUSSIAN.format("dp") + 'nfStd(x, "timeout", 30);'
                self.assert_refused(script, "the time limit of 30 s has passed while making the field")

    def test_an_exponent_that_nfgb_cannot_hold(self) -> None:
        script = "ring R = 0, x, (lp,L(2147483647)); poly f = x^1073741824; nfStd(f*f-1);"
        self.assert_refused(script, "2147483648")

    def test_exponents_that_the_ring_cannot_hold(self) -> None:
        script = "ring R = 0, (w,x,y,z), {}; string(nfStd(ideal(x-y^300, y-z^300)));"
        self.assert_refused(script.format("lp"), r"z\^90000.*L\(90000\)")
        self.assertEqual(run(script.format("(lp,L(90000))")), ["y-z300,x-z90000"])


class Guest(Case):
    def test_ctrl_c_returns_to_the_prompt(self) -> None:
        self.assert_interrupted(f'{SLOW}\nnfStd({input_name(SLOW)}, "threads", 2);')

    def test_ctrl_c_ends_the_conversion(self) -> None:
        # The signal is blocked, so it waits. A conversion that did not look would refuse the field.
        script = f"""{PRELUDE} ring R = (0,b), x, dp; minpoly = b^2-1;
            int sent = system("sh", "kill -INT " + string(system("pid"))); nfStd(x); nfStd(x); quit;"""
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            errors = [line for line in run(script, prelude="") if "nfgb: " in line]
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)
        self.assertRegex("".join(errors), "nfgb: interrupted.*nfgb: .*reducible")

    def test_a_module_for_another_version_says_to_rebuild(self) -> None:
        for other in set(find("versions").split()) - {VERSION}:
            if not find("pkg-config", other):
                subprocess.run([ROOT / "scripts/skip.sh", f"a module for Singular {other}"], check=True)
                continue
            advice = rf"built for Singular {other}\.\d+, and this is {VERSION}\.\d+: rebuild"
            with mock.patch.dict(os.environ, SINGULARPATH=staged(other)):
                lines = run('LIB "nfgb.lib";\n"calling";\nring R = 0, x, dp; nfStd(x);', prelude="")
                self.assertRegex(lines[0], advice)
                self.assertRegex(lines[lines.index("calling") + 1], advice)
                self.assertRegex(run('LIB "usenfgb.lib";', prelude="")[0], advice)

    def test_forked_workers_after_the_parent(self) -> None:
        script = f"""LIB "parallel.lib"; {GAUSSIAN.format("dp")} {SMALL}
            same(nfStd(I, "threads", 2), std(I));
            list bases = parallelWaitAll("nfStd", list(list(I, "threads", 2), list(I^2, "threads", 2)));
            same(bases[1], std(I)); same(bases[2], std(I^2));"""
        self.assertEqual(run(script), ["1", "1", "1"])

    def test_calls_leave_no_memory_behind(self) -> None:
        script = f"""{GAUSSIAN.format("dp")} {SMALL} ideal G; matrix T; bigintmat H; int k;
            bigint before; bigint after;
            proc calls {{ for (k = 0; k < 50; k++) {{ G = nfStd(I, "threads", 1); }}
              for (k = 0; k < 20; k++) {{ G = nfLiftstd(I, T); G = nfReduce(I, x); H = nfHilb(G, 1); }} }}
            calls(); before = memory(0); calls(); after = memory(0); after - before < 400;"""
        self.assertEqual(run(script), ["1"])


class Manual(unittest.TestCase):
    def test_help_and_example(self) -> None:
        for library in ("nfgb.lib", "usenfgb.lib"):
            source = (ROOT / "bindings/singular" / library).read_text()
            names = re.findall(r"^proc (\w+)", source, re.MULTILINE)
            self.assertTrue(names)
            # One process each: Singular 4.3.1 crashes after repeated `help` on any user's library.
            for name in names:
                text = "\n".join(run(f"help {name};\nexample {name};", prelude=f'LIB "{library}";'))
                self.assertIn(f"USAGE:   {name}(", text)
                self.assertRegex(text, rf"(?si)EXAMPLE:\n.*{name.removeprefix('nfgb')}\(")
                self.assertNotIn("   ? ", text)
        self.assertLessEqual({"G[2]=xy+(a)*x+1", "exact", "modular"}, set(run("example nfStd;")))

    def test_the_page_prints_what_it_shows(self) -> None:
        examples = re.findall(
            r"```singular\n(.*?)```", (ROOT / "docs" / "singular.md").read_text(), re.DOTALL
        )
        self.assertTrue(examples)
        for example in examples:
            with self.subTest(example):
                self.assertEqual(run(example, prelude=""), re.findall(r"//-> (.*)", example))
