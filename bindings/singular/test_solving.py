"""Points, components and factors, against Singular's own commands."""

from harness import GAUSSIAN, Case, install, run

SETTING = f"""LIB "primdec.lib"; {GAUSSIAN.format("dp")}
    ideal I = (x^2+1)^2*(x^2-y), y^2-a*z, z*(z-x); int k, m, hits;"""


def setUpModule() -> None:
    install()


class Solving(Case):
    def test_components_are_those_of_primdec(self) -> None:
        script = """list ours = nfComponents(I, "verify", "proof", "primary", 1); list theirs = primdecGTZ(I);
            for (k = 1; k <= size(ours); k++) { for (m = 1; m <= size(theirs); m++) {
                hits = hits + (same(ours[k][1], std(theirs[m][2])) && same(ours[k][4], std(theirs[m][1]))
                    && ours[k][2] == vdim(ours[k][1]) && ours[k][2]*ours[k][3] == vdim(ours[k][4]));
            } }
            hits > 2 && hits == size(theirs) && hits == size(ours);
            same(nfRadical(I), std(radical(I)));
            size(nfComponents(I)[1]); size(nfComponents(1));"""
        self.assertEqual(run(SETTING + script), ["1", "1", "3", "0"])

    def test_the_parametrisation_gives_the_points(self) -> None:
        script = """list found = nfParametrisation(I); list parts = nfComponents(I); ideal piece;
            for (k = 1; k <= size(parts); k++) {
                piece = found[2][k][1];
                ideal g = subst(piece, z, found[1]); poly slope = subst(diff(piece[1], z), z, found[1]);
                ideal relations = g[1], x*slope-g[2], y*slope-g[3], z*slope-g[4];
                hits = hits + (size(reduce(relations, parts[k][1])) == 0 && deg(piece[1]) == parts[k][2]);
                kill g, slope, relations;
            }
            hits == size(found[2]) && hits > 2;"""
        self.assertEqual(run(SETTING + script), ["1"])

    def test_factors_are_those_of_factorize(self) -> None:
        script = """poly f = (y^8-1)*((y-a)^2)/3; list ours = nfFactor(f); poly g = 1;
            for (k = 1; k <= size(ours[1]); k++) { g = g*ours[1][k]^ours[2][k]; }
            g == 3*f; size(ours[1]) == size(factorize(f, 1));"""
        self.assertEqual(run(SETTING + script), ["1", "1"])

    def test_points_are_numbers_of_a_complex_ring(self) -> None:
        script = """ring R = (0,a), (x,y), dp; minpoly = a^2-2;
            def S = nfSolve(ideal((x^2+a)^3, 3*y-1), "digits", 5, "embedding", "a=1", "verify", "proof");
            attrib(S, "guarantee"); setring S;
            size(SOL); attrib(S, "multiplicities")[1]; attrib(S, "real")[1]; attrib(S, "exact")[1][3];
            SOL[1][1]; impart(SOL[1][2]); RADIUS[1][1];
            setring R; def T = nfSolve(ideal(x^2+1, y), "real", 1); setring T; size(SOL);
            setring S; size(SOL);"""
        self.assertEqual(run(script), ["proof", "2", "3", "0", "1/3", "1.4142", "1.1892", "0.0001", "0", "2"])

    def test_refusals(self) -> None:
        ring = GAUSSIAN.format("dp")
        self.assert_refused(f"{ring} nfSolve(ideal(x, y));", "dimension 1")
        self.assert_refused(f'{ring} nfSolve(maxideal(1), "digits", 0);', "digits")
        self.assert_refused(f"{ring} nfRadical(freemodule(2));", "ideal")
        self.assert_refused(f"{ring} nfFactor(x*y);", "one variable")
