"""The set `python`: SymPy's and Sage's own functions, with and without the opt-in call."""

import dataclasses
import json
import subprocess
import sys
from pathlib import Path

from benches.cells import markdown, ratio_cell
from benches.ratios import Ratio, figure
from benches.results import ROOT
from benches.sets import short_name
from benches.solving import Bench, DisagreementError
from scripts import singular

PYTHON = ROOT / "build/python/bin/python"
# For starting the host and building the input.
SPARE_SECONDS = 5


def time_call(host: str, side: str, problem: str, bench: Bench) -> tuple[float, str] | None:
    """The seconds and the digest, or None at the cap."""
    command = [str(PYTHON), "-P", str(ROOT / "benches/in_python.py"), host, side, str(bench.repeat)]
    limit = (bench.peer_cap if side == "own" else bench.our_cap) + bench.repeat + SPARE_SECONDS
    try:
        seconds, digest = subprocess.check_output(command, input=problem, text=True, timeout=limit).split()
    except subprocess.TimeoutExpired:
        return None
    return float(seconds), digest


def calls(bench: Bench, problems: dict[str, Path]) -> str:
    subprocess.run([ROOT / "bindings/python/install.sh"], check=True)
    rows = []
    for host in ("sympy", "sage") if (ROOT / "build/python/installed").exists() else ():
        for name, path in problems.items():
            problem = json.dumps(dataclasses.asdict(singular.read_problem(path)))
            own, ours = (time_call(host, side, problem, bench) for side in ("own", "nfgb"))
            if ours is None or (own is not None and own[1] != ours[1]):
                raise DisagreementError(f"nfgb did not give {host}'s basis of {name}")
            theirs = figure(1000 * own[0]) if own else f"> {figure(1000 * bench.peer_cap)}"
            ratio = Ratio(own[0] / ours[0], "") if own else Ratio(bench.peer_cap / ours[0], ">")
            mine = figure(1000 * ours[0]) + ("" if own else " (unchecked)")
            rows.append([short_name(name), host, theirs, mine, ratio_cell(ratio)])
            print(*rows[-1], file=sys.stderr, flush=True)
    return markdown(["problem", "host", "its own ms", "on nfgb, ms", "speed-up"], rows) if rows else ""
