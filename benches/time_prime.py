"""Time our full F4 run against msolve and grobx modulo one prime, and store the table."""

import argparse
import re
import sys
import tempfile
from collections.abc import Callable
from math import inf
from pathlib import Path
from statistics import median

from benches import runners
from benches.cells import markdown, ratio_cell
from benches.process import measure
from benches.ratios import Ratio, figure
from benches.results import DEFAULT_FOLDER, PRIME_TABLE, ROOT
from benches.sets import natural_key
from scripts import singular
from scripts.check_basis import random_prime

FOLDER = ROOT / "problems" / "rational-large"
# A peer is stopped once it is slower than an earlier one.
PEERS = ("grobx", "msolve")
CAP_SECONDS = 3600
# For these the Hilbert series of the leads are compared, and not the lengths of the elements.
TOO_LONG_TO_LIFT = ("cyclic9",)


def row(nfgb: Path, peers: list[runners.Runner], problem: Path, repeats: int, scratch: Path) -> list[str]:
    output, log = scratch / "output", scratch / "log"
    system = singular.read_problem(problem)
    given = runners.write_for_msolve(system, random_prime(), scratch)
    is_lifted = problem.stem not in TOO_LONG_TO_LIFT
    sizes, series = {}, {}

    def run(command: list[str], cap: float) -> float:
        """Infinite for a run that was stopped."""
        sample = measure(command, output, log, cap)
        if sample.exit_status:
            sys.exit(f"{command[0]} failed on {problem.stem}: {log.read_text()}")
        return inf if sample.exit_status is None else sample.wall

    def count_terms(name: str, tidy: Callable[[str], str]) -> None:
        with output.open() as lines:
            elements = filter(None, (tidy(line).strip() for line in lines))
            sizes[name] = sorted(1 + len(re.findall(r"(?<=.)[+-]", element)) for element in elements)

    def count_leads(name: str) -> None:
        with output.open() as lines:
            elements = filter(None, (runners.tidy_msolve(line).strip() for line in lines))
            leads = ",".join(re.split(r"(?<=.)[+-]", element, maxsplit=1)[0] for element in elements)
        script = scratch / "leads.sing"
        script.write_text(f"ring R = 0, ({system.variables}), dp; ideal I = {leads};")
        run([str(nfgb), str(script), "--info", "--verify", "modular"], CAP_SECONDS)
        series[name] = output.read_text()

    def time_peers() -> list[float]:
        times: list[float] = []
        for peer in peers:
            wall = run(runners.MSOLVE_FORMAT_COMMANDS[peer.name](given), min([CAP_SECONDS, *times]))
            times.append(peer.own_time(log.read_text()) if peer.own_time and wall < inf else wall)
            if wall < inf and is_lifted:
                count_terms(peer.name, runners.tidy_msolve)
            elif wall < inf:
                count_leads(peer.name)
        return times

    def time_ours() -> float:
        command = [str(nfgb), str(problem), "--verify", "modular", "--stats", "--threads", "1"]
        if run(command if is_lifted else [*command, "--info"], CAP_SECONDS) == inf:
            sys.exit(f"nfgb did not finish {problem.stem} in {CAP_SECONDS} s")
        if is_lifted:
            count_terms("nfgb", str)
        else:
            series["nfgb"] = output.read_text()
        return float(re.findall(r"^time learn: ([\d.]+)", log.read_text(), re.MULTILINE)[0])

    rounds = [[*time_peers(), time_ours()] for _ in range(repeats)]
    *theirs, ours = map(median, zip(*rounds, strict=True))
    differing = [name for name, lengths in sizes.items() if not same_shape(lengths, sizes["nfgb"])]
    differing += [name for name, text in series.items() if text != series["nfgb"]]
    if differing:
        sys.exit(f"the bases of {problem.stem} from nfgb and {differing[0]} differ in shape")
    best = min([CAP_SECONDS, *theirs])
    cells = [figure(time) if time < inf else f"> {figure(best)}" for time in theirs]
    return [problem.stem, *cells, figure(ours), ratio_cell(Ratio(best / ours, "" if best in theirs else ">"))]


def same_shape(modular: list[int], rational: list[int]) -> bool:
    """Compares the lengths of the elements. Among millions of coefficients, a prime may divide a few."""
    return len(modular) == len(rational) and 0 <= sum(rational) - sum(modular) <= 3


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m benches.time_prime", description=__doc__)
    names = sorted((path.stem for path in FOLDER.glob("*.sing")), key=natural_key)
    parser.add_argument("nfgb", type=Path, help="the command")
    parser.add_argument("--problem", nargs="+", choices=names, default=names)
    parser.add_argument("--repeats", type=int, default=1, choices=range(1, 100, 2), metavar="ODD")
    parser.add_argument("--results", type=Path, default=DEFAULT_FOLDER, help="default: build/bench")
    arguments = parser.parse_args()
    peers = [peer for name in PEERS if (peer := runners.peer(name))]
    arguments.results.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=arguments.results) as scratch:
        rows = [
            row(arguments.nfgb, peers, FOLDER / f"{name}.sing", arguments.repeats, Path(scratch))
            for name in arguments.problem
        ]
    table = markdown(["problem", *(f"`{peer.name}` s" for peer in peers), "nfgb s", "speed-up"], rows)
    print(table, end="")
    (arguments.results / PRIME_TABLE).write_text(table)


if __name__ == "__main__":
    main()
