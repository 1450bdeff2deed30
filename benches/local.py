"""The set `local`: standard bases against the faster of `std` and `nfmodStd`, on one core."""

import sys
from pathlib import Path

from benches import runners
from benches.cells import markdown, ratio_cell
from benches.sets import short_name
from benches.singularities import FAMILIES, singularity
from benches.solving import Bench, DisagreementError, cells, speed_up
from scripts import singular

SEEDS = range(2 * len(FAMILIES))
CHECK_SECONDS = 10


def has_singulars_leads(problem: Path, basis: list[str]) -> bool | None:
    """Modulo a prime at which the minimal polynomial has a root. None if Singular is too slow."""
    read = singular.read_problem(problem)
    script = f"""int p = 500000000; int root = -1;
    while (root < 0) {{
        p = prime(p - 1); ring A = p, {read.generator}, dp;
        ideal g = std(ideal(factorize({read.minpoly}, 1)[1]));
        if (deg(g[1]) == 1) {{ root = (int(leadcoef(reduce(var(1), g))) + p) mod p; }}
        kill A;
    }}
    ring P = p, ({read.variables}), ({read.order}); number {read.generator} = root;
    ideal L = std(lead(std(ideal({", ".join(read.elements)}))));
    ideal M = std(lead(ideal({", ".join(basis)})));
    size(reduce(L, M)) + size(reduce(M, L));"""
    try:
        return singular.run(script, CHECK_SECONDS) == ["0"]
    except singular.SingularTimeoutError:
        return None


def standard_bases(bench: Bench, problems: dict[str, Path]) -> str:
    programs = runners.singular_programs()
    problems, rows = dict(problems), []
    for name, script in map(singularity, SEEDS):
        path = problems[f"local/{name}"] = bench.scratch / f"{name}.sing"
        path.write_text(script)
    for name, problem in problems.items() if programs else ():
        theirs = bench.time_bases(problem, programs, ("std", "nfmodStd"))
        ours, output = bench.time([str(bench.nfgb), str(problem), "--threads", "1"], bench.peer_cap)
        is_right = has_singulars_leads(problem, output.splitlines()) if output else None
        if is_right is False:
            raise DisagreementError(f"the leads of {name} differ from Singular's")
        ratio = ratio_cell(speed_up(theirs, ours)) if output else "not finished"
        note = " (unchecked)" if output and is_right is None else ""
        rows.append([short_name(name) + note, *cells(theirs), *cells(ours), ratio])
        print(*rows[-1], file=sys.stderr, flush=True)
    return markdown(["problem", "Singular s", "MB", "`exact` s", "MB", "speed-up"], rows) if rows else ""
