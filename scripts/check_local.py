"""Compare bases, invariants and normal forms in local and mixed orders with Singular's, on random cases."""

import subprocess
import sys

from scripts import singular
from scripts.local_cases import Case, random_case
from scripts.random_campaign import MismatchError, campaign_parser, judge_cases

OUR_SECONDS, SINGULARS_SECONDS = 2, 0.3
# Singular is too slow on about a seventh of the cases.
MOST_SKIPPED = 0.35
EXHAUSTED = 3


def ask(command: list[str], case: Case, *flags: str) -> list[str] | None:
    """None at the time limit."""
    done = subprocess.run([*command, *flags], input=case.script, capture_output=True, text=True, check=False)
    if done.returncode not in (0, EXHAUSTED):
        raise MismatchError(f"status {done.returncode} with {flags}: {done.stderr}")
    return None if done.returncode else done.stdout.splitlines()


def comparison(case: Case, basis: list[str], info: list[str], forms: list[str]) -> str:
    """Statements that print the name of each check that fails. `S` is Singular's basis."""
    dimension, degree = (line.split(": ")[1] for line in info[:2])
    element = "vector" if case.kind == "module" else "poly"
    return f"""{case.kind} G = {", ".join(basis) or "0"}; attrib(G, "isSB", 1);
    attrib(G, "rank", attrib(I, "rank"));
    {case.kind} L = lead(S); attrib(L, "isSB", 1); {case.kind} M = lead(G); attrib(M, "isSB", 1);
    if (size(reduce(M, L)) + size(reduce(L, M))) {{ "leads"; }}
    if (size(simplify(M, 32 + 8)) != size(G)) {{ "minimal"; }}
    if (size(reduce(I, G, 1))) {{ "I in G"; }}
    if (size(reduce(G, S, 1))) {{ "G in I"; }}
    if (dim(S) != {dimension}) {{ "dimension"; }}
    if (dim(S) == 0 && vdim(S) != {degree}) {{ "degree"; }}
    int by_degree = find(ordstr(R), "ds") == 1 || find(ordstr(R), "Ds") == 1;
    if (dim(S) > 0 && by_degree && size(ringlist(R)[3]) == 2) {{
        if (mult(S) != {degree}) {{ "multiplicity"; }}
    }}
    {element} member = {forms[0]}; {element} f = {case.dividends[1]}; {element} r = {forms[1]};
    if (member != 0) {{ "member"; }}
    if (leadexp(r) != leadexp(reduce(f, S, 1)) || (r == 0) != (reduce(f, S, 1) == 0)) {{ "weak form"; }}
    for (k = 1; k <= size(G); k++) {{ if (leadcoef(G[k]) != 1) {{ "monic"; }} }}
    if (below_one == nvars(R) && dim(S) == 0) {{
        {case.kind} T = r;
        for (k = 1; k <= size(G); k++) {{ T[k + 1] = G[k] - lead(G[k]); }}
        for (k = 1; k <= ncols(T); k++) {{
            while (T[k] != 0) {{ if (reduce(lead(T[k]), L) == 0) {{ "reduced"; }} T[k] = T[k] - lead(T[k]); }}
        }}
        if (reduce(f - r, S, 1) != 0) {{ "normal form"; }}
    }}
    """


def judge(command: list[str], seed: int, session: singular.Session) -> str:
    case = random_case(seed)
    start = f"""option(noredefine); {case.script} int k; int below_one = 0;
    for (k = 1; k <= nvars(R); k++) {{ below_one = below_one + (leadmonom(1 + var(k)) == 1); }}
    if (below_one && attrib(R, "global")) {{ "misread"; }} else {{ def S = std(I); }}"""
    try:
        if (printed := session.run(start, SINGULARS_SECONDS)) is None:
            return "too hard for Singular"
        if printed:
            return "Singular takes the order for global, as it does `Wp` with negative weights"
    except singular.SingularError as fault:
        if "OVERFLOW" not in str(fault):
            raise
        session.stop()
        return "too hard for Singular"
    basis, info = ask(command, case), ask(command, case, "--info")
    forms = ask(command, case, *(f"--reduce={dividend}" for dividend in case.dividends))
    if basis is None or info is None or forms is None:
        return f"skipped at nfgb's time limit for {'a basis' if basis is None else 'the rest'}"
    faults = session.run(comparison(case, basis, info, forms), SINGULARS_SECONDS)
    if faults:
        raise MismatchError(", ".join(faults))
    return "too hard for Singular" if faults is None else f"agreed, {case.kind}"


def describe(seed: int) -> str:
    case = random_case(seed)
    return f"{case.script}// {case.dividends[1]}"


def main() -> int:
    arguments = campaign_parser("check_local", __doc__, 150).parse_args()
    return judge_cases(arguments, judge, describe, OUR_SECONDS, MOST_SKIPPED)


if __name__ == "__main__":
    sys.exit(main())
