"""`LIB "usenfgb.lib";` before a script that knows nothing of nfgb.

Only nfgb gives a result the attribute "guarantee", so that tells who computed it.
"""

import itertools
import re
import unittest

from harness import GAUSSIAN, ROOT, SAME, SLOW, SMALL, install, run, transcript

LINE = 'LIB "usenfgb.lib";\n'
LIBRARIES = 'LIB "nfmodsyz.lib"; int @cores = setcores(1);\n'
RING = GAUSSIAN.format("dp") + SMALL
RATIONAL = "ring R = 0, (x,y,z), {}; ideal I = 3*x^2+y*z-1, y^2-x*z+1/3, 2*z^2+x-y;"
NAMES = ("nfmodStd", "modStd", "nfmodSyz", "groebner")
FFMODSTD = 'LIB "ffmodstd.lib"; int @cores = setcores(1);\n'
PARAMETERS = "ring R = (0,s,t), (x,y), dp; ideal I = (s+1)*x^2+t*y/3, 2*x*y-s/(t-1)*x+1/2;"


def setUpModule() -> None:
    install()


def who_ran(call: str) -> str:
    """Statements that print the guarantee of the call's result, or else "Singular"."""
    return f"""def @G = {call};
        if (attrib(@G, "guarantee") == "") {{ "Singular"; }} else {{ attrib(@G, "guarantee"); }}
        kill @G;\n"""


class Loading(unittest.TestCase):
    def test_in_any_place_among_singulars_libraries_and_with_no_noise(self) -> None:
        calls = "".join(who_ran(f"{name}(I)") for name in NAMES)
        # Singular's own code must still be found, for a bound on the terms.
        calls += f"ring S = 0, (x,y), ds; noether = y^9; {who_ran('modStd(ideal(x+y^2, x^2))')}"
        lines = [f'LIB "{name}.lib";\n' for name in ("modstd", "nfmodstd", "nfmodsyz")]
        orders = [[], *([line] for line in lines), lines]
        scripts = [[*order[:k], LINE, *order[k:]] for order in orders for k in range(len(order) + 1)]
        scripts += [[LINE, *reversed(lines), *lines], [lines[2], LINE, *lines]]
        scripts += [[LINE, 'LIB "assprimeszerodim.lib";\n']]
        for script in scripts:
            with self.subTest(script):
                self.assertEqual(transcript("".join(script) + RING + calls), ["exact"] * 4 + ["Singular"])

    def test_the_rest_of_each_library_is_there(self) -> None:
        use = f"{RATIONAL.format('dp')} string(modIntersect(ideal(x), ideal(y))); defined(chinrempoly) != 0;"
        for script in (LINE + LIBRARIES, LIBRARIES + LINE):
            self.assertEqual(transcript(script + use), ["xy", "1"])

    def test_ffmodstd_in_any_place_and_with_the_rest_of_its_library(self) -> None:
        use = f"{PARAMETERS} {who_ran('ffmodStd(I)')} {who_ran('modStd(I)')} ring S = 0, x, dp;"
        rest = "polyInterpolation(list(1,2,3), list(1,4,9))[1]; modberlekampMassey(list(1,2,4,8));"
        expected = transcript(f"{FFMODSTD} ring S = 0, x, dp; {rest}")
        self.assertEqual(expected, ["x2", "x-2"])
        for script in (LINE + FFMODSTD, FFMODSTD + LINE, LINE + 'LIB "modstd.lib";' + FFMODSTD):
            with self.subTest(script):
                self.assertEqual(transcript(script + use + rest), ["exact", "exact", *expected])
        self.assertEqual(transcript(LINE + use), ["exact"] * 2)

    def test_it_takes_no_name_and_changes_no_setting(self) -> None:
        settings = 'option(); system("getenv", "SINGULARPATH");'
        script = f"{RING} ideal radical = groebner(I); int content = 2; size(radical); {settings}"
        self.assertEqual(transcript(LINE + script), transcript(script))
        self.assertEqual(transcript(LINE + LIBRARIES + settings), transcript(LIBRARIES + settings))

    def test_the_scripts_names_do_not_hide_the_librarys(self) -> None:
        source = (ROOT / "bindings/singular/usenfgb.lib").read_text()
        names = set(re.findall(r"\b(?:static proc|def|list|int|intvec|string) (\w+)[ ,;()]", source))
        names -= {"nfgbOptions", "mod_init"}
        calls = who_ran("groebner(var(1))") + who_ran("modStd(ideal(var(1)), 1)")
        for order, runner in (("dp", "proof"), ("ds; noether = var(1)^9", "Singular")):
            variables = f"ring R = 0, ({','.join(sorted(names))}), {order};"
            values = f"ring R = 0, x, {order};" + "".join(f"ideal {name} = x;" for name in sorted(names))
            for ring in (variables, values):
                with self.subTest(ring):
                    self.assertEqual(transcript(ring + LINE + calls), [runner] * 2)

    def test_twice_and_beside_the_other_library(self) -> None:
        script = f"{RING} {who_ran('modStd(I)')} {who_ran('nfStd(I)')}"
        self.assertEqual(transcript(f'{LINE} LIB "nfgb.lib"; {LIBRARIES} {script}'), ["exact"] * 2)
        self.assertEqual(
            run(f'LIB "nfgb.lib"; {LINE} {LIBRARIES} {LINE} {script}', prelude=""), ["exact"] * 2
        )


class Answers(unittest.TestCase):
    def assert_unchanged(self, script: str, call: str, runner: str, libraries: str = LIBRARIES) -> None:
        """The added line changes who computes the result, and nothing that is printed of it."""
        with self.subTest(script=script, call=call):
            shown = f'def @H = {call}; typeof(@H); @H; attrib(@H, "isSB");'
            expected = run(f"{script} {shown}", prelude=libraries)
            self.assertNotIn("?", "".join(expected))
            self.assertEqual(run(f"{script} {shown} {who_ran(call)}", LINE + libraries), [*expected, runner])

    def test_the_modular_procedures_print_what_singulars_print(self) -> None:
        for script, call in ((RING, "modStd(I)"), (RATIONAL.format("dp"), "modStd(I)")):
            self.assert_unchanged(script, call, "exact")
        for call in ("nfmodStd(I)", "nfmodSyz(ideal(x^2+a*y, a*x*y-x+a))"):
            with self.subTest(call):
                script = f"{RING} def G = {call};"
                [theirs] = run(f"{script} string(G);", prelude=LIBRARIES)
                script += f"{'module' if 'Syz' in call else 'ideal'} H = {theirs}; same(G, H);"
                self.assertEqual(run(script + who_ran(call), LINE + LIBRARIES + SAME), ["1", "exact"])

    def test_groebner_prints_singulars_reduced_basis(self) -> None:
        reduced = "option(redSB); option(redTail);"
        for ring in (RING, RATIONAL.format("dp"), RATIONAL.format("dp") + "option(nointStrategy);"):
            self.assert_unchanged(ring + reduced, "groebner(I)", "exact")
        for argument in ("2*x-3", "[2*x,3]", "matrix(ideal(2*x+1, y))"):
            self.assert_unchanged(RATIONAL.format("dp") + reduced, f"groebner({argument})", "exact")
        for homogeneous in ("0", "2", "module([x,2*y], [3*y,z])"):
            self.assert_unchanged(RATIONAL.format("dp") + reduced, f"groebner({homogeneous})", "proof")
        quotient = f"{RATIONAL.format('dp')} qring Q = std(x^2-2); {reduced}"
        self.assert_unchanged(quotient, "groebner(ideal(3*y^2-x^3))", "exact")

    def test_ffmodstd_prints_what_singulars_prints(self) -> None:
        self.assert_unchanged(PARAMETERS, "ffmodStd(I)", "exact", FFMODSTD)
        one = "ring R = (0,t), (x,y), dp; ideal I = (t+1)*x^2+t*y/3, 0, 2*x*y-1/(t-1)*x+1/2;"
        for script, call in ((one, "ffmodStd(I, 5)"), (PARAMETERS, "ffmodStd(2*x-s)")):
            script += f"string({call});"
            self.assertEqual(run(script + who_ran(call), LINE), [*run(script, FFMODSTD), "exact"])
        script = f"{PARAMETERS} ffmodStd(0); ffmodStd(s); ffmodStd(matrix(ideal(2*x, s*y+1)));"
        self.assertEqual(run(script, LINE), ["_[1]=0", "_[1]=1", "_[1]=(s)*y+1", "_[2]=x"])

    def test_groebner_and_modstd_with_parameters(self) -> None:
        for setting in ("", "option(nointStrategy);", "qring Q = std(x^2-s); ideal I = t*y^2-x^3;"):
            script = f"{PARAMETERS} {setting} option(redSB); option(redTail);"
            self.assert_unchanged(script, "groebner(I)", "exact")
        self.assertEqual(run(f"{PARAMETERS} same(modStd(I), std(I));", LINE + SAME), ["1"])

    def test_primary_decomposition_which_makes_variables_parameters(self) -> None:
        script = """LIB "primdec.lib"; ring R = 0, (x,y,z), dp;
            ideal I = (x*y-z^2)*(y*z-1)^2, (x^2-z)*(y*z-1);
            proc components(list L) {
              for (int k = 1; k <= size(L); k++) { string(std(L[k][1]), ";", std(L[k][2])); } }
            components(primdecGTZ(I)); string(std(radical(I)));"""
        self.assertCountEqual(run(script, LINE + SAME), run(script, SAME))
        # Only nfgb heeds this limit, so the error shows that it was called.
        lines = run(f'nfgbOptions = list("memory-limit", 1); {script}', LINE)
        self.assertRegex(lines[0], r"\? nfgb: .*memory")

    def test_groebner_keeps_the_weights_of_a_module(self) -> None:
        script = 'ring R = 0, (x,y), dp; module M = [x,y^2], [y,x^2]; attrib(M, "isHomog", intvec(4,3));'
        script += 'def G = groebner(M); attrib(G, "isHomog");'
        self.assertEqual(transcript(LINE + script), transcript(script))

    def test_optional_arguments(self) -> None:
        levels = {
            "modStd(I, 0)": "modular",
            "modStd(I, 1)": "exact",
            "modStd(I, 0, 1, 2, 3)": "modular",
            "nfmodStd(I, 0)": "modular",
            "nfmodStd(I, 1)": "exact",
            "nfmodSyz(I, 0)": "modular",
            'groebner(I, "hilb", "slimgb", 0)': "exact",
            'groebner(I, "fglm", "par2var")': "exact",
        }
        for ring in (RING, RATIONAL.format("lp")):
            self.assertEqual(transcript(LINE + ring + "".join(map(who_ran, levels))), list(levels.values()))

    def test_the_users_options(self) -> None:
        script = f'{LINE} nfgbOptions = list("verify", "proof"); {RING}'
        script += "".join(who_ran(f"{name}(I, 0)") for name in NAMES)
        script += "kill R;" + PARAMETERS + who_ran("ffmodStd(I)")
        self.assertEqual(transcript(script), ["proof"] * 5)

    def test_other_libraries_and_forked_workers(self) -> None:
        script = """LIB "primdec.lib"; LIB "parallel.lib"; ring R = (0,a), (x,y), dp; minpoly = a^2+1;
            size(primdecGTZ(ideal(x^2+1, y^2-y))); string(radical(ideal((x-a)^2)));
            string(parallelWaitAll("groebner", list(list(ideal(x+1, y))))[1]);"""
        self.assertEqual(run(script, prelude=LINE), run(script, prelude=""))

    def test_outside_the_scope_singular_runs(self) -> None:
        ideal = "ideal(x^2-y, x*y-1)"
        for ring in (
            "ring R = 7, (x,y), dp;",
            "ring R = (7,t), (x,y), dp;",
            "ring R = (0,t), (x,y), ds;",
            "ring R = integer, (x,y), dp;",
            "ring R = real, (x,y), dp;",
            "ring R = 0, (x,y), ds;",
            "ring R = (0,b), (x,y), dp; minpoly = b^2-1;",
            "ring S = 0, (x,y), dp; def R = nc_algebra(1,1); setring R;",
            "ring R = 0, (x,y), dp; degBound = 2;",
        ):
            self.assert_unchanged(ring, f"groebner({ideal})", "Singular")
        self.assert_unchanged("ring R = 7, (x,y), lp;", f'groebner({ideal}, "fglm")', "Singular")
        self.assert_unchanged("ring R = 0, (x,y), (dp(1),c,dp(1));", "groebner([x,y])", "Singular")
        for name, exactness in itertools.product(("modStd", "nfmodStd"), ("", ", 0")):
            local, call = "ring R = 0, (x,y), ds;", f"{name}(ideal(x+y^2, x^2){exactness})"
            for bound in ("degBound = 9;", "noether = y^9;"):
                self.assert_unchanged(local + bound, call, "Singular")
            printed = run(f"{local} string({call}); {who_ran(call)}", LINE + LIBRARIES)
            self.assertEqual(printed, ["y4,x+y2", "modular" if exactness else "proof"])
        self.assert_unchanged("ring R = 7, (x,y), dp;", "nfmodSyz(ideal(0))", "Singular")
        for ring in ("ring R = (7,t), x, dp;", "ring R = (0,t), x, ds;"):
            self.assert_unchanged(ring, "ffmodStd(ideal(t))", "Singular", FFMODSTD)

    def test_singular_refuses_what_it_would_refuse(self) -> None:
        for script, message in (
            (f'{RING} modStd(I, "fast");', "wrong optional parameter"),
            ("ring R = 0, x, dp; ffmodStd(x);", "not rational function field"),
            (f'{PARAMETERS} ffmodStd(I, "fast");', "is not supported"),
            (f"{RING} nfmodSyz(x);", "either ideal or module"),
            ("ring R = (0,t), x, dp; nfmodStd(ideal(x));", "minpoly must be non-zero"),
            ("ring R = (0,t), x, dp; nfmodSyz(ideal(x));", "minpoly must be non-zero"),
        ):
            with self.subTest(script):
                self.assertIn(message, transcript(LINE + script)[0])

    def test_a_limit_is_an_error_and_no_reason_to_turn_to_singular(self) -> None:
        lines = transcript(f'{LINE} nfgbOptions = list("memory-limit", 1000); {SLOW} groebner(I);')
        self.assertRegex(lines[0], r"\? nfgb: .*memory")
