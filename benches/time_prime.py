"""Time the full F4 runs against msolve modulo one prime, and store the table."""

import argparse
import re
import sys
import tempfile
from pathlib import Path
from statistics import median

from benches import runners
from benches.process import measure
from benches.ratios import Ratio, figure
from benches.results import DEFAULT_FOLDER, PRIME_TABLE, ROOT
from benches.tables import markdown, ratio_cell
from scripts import singular
from scripts.check_basis import choose_root

PROBLEMS = (
    "paper/I6",
    "paper/I8",
    "rational/cyclic8",
    "rational/eco11",
    "rational/katsura10",
    "rational/noon8",
)
REPEATS = 3
CAP_SECONDS = 600


def msolve_input(path: Path) -> str:
    """The problem modulo a prime, with a root of the minimal polynomial put in."""
    problem = singular.read_problem(path)
    place = choose_root(problem)
    root = f"number {problem.generator} = {place.root};" if problem.generator else ""
    elements = singular.run(
        f"ring R = {place.prime}, ({problem.variables}), dp; short = 0; {root}"
        f"ideal I = {','.join(problem.elements)}; {singular.print_elements('I')}"
    )
    return f"{problem.variables}\n{place.prime}\n" + ",\n".join(elements) + "\n"


def row(nfgb: Path, name: str, scratch: Path) -> list[str]:
    problem, given = ROOT / "problems" / f"{name}.sing", scratch / "input.ms"
    output, log = scratch / "output", scratch / "log"
    given.write_text(msolve_input(problem))

    def run(*command: object) -> float:
        sample = measure([str(word) for word in command], output, log, CAP_SECONDS)
        if sample.exit_status != 0:
            sys.exit(f"{command[0]} failed on {name}: {log.read_text()}")
        return sample.wall

    def statistic(label: str) -> float:
        return float(re.findall(rf"^{label}: ([\d.]+)", log.read_text(), re.MULTILINE)[0])

    def learn(threads: int) -> float:
        run(nfgb, problem, "--verify", "modular", "--stats", "--threads", threads)
        return statistic("time learn") / statistic("full F4 runs")

    peer = median(run(runners.MSOLVE, "-g", 2, "-t", 1, "-f", given) for _ in range(REPEATS))
    elements = sum(not line.startswith("#") for line in output.read_text().splitlines() if line)
    one, two = (median(learn(threads) for _ in range(REPEATS)) for threads in (1, 2))
    if elements != statistic("elements"):
        sys.exit(f"msolve has {elements} elements for {name}, and nfgb has not")
    return [name.partition("/")[2], figure(peer), figure(one), ratio_cell(Ratio(peer / one)), figure(two)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m benches.time_prime", description=__doc__)
    parser.add_argument("nfgb", type=Path, help="the command")
    parser.add_argument("--results", type=Path, default=DEFAULT_FOLDER, help="default: build/bench")
    arguments = parser.parse_args()
    runners.peer("msolve")
    arguments.results.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=arguments.results) as scratch:
        rows = [row(arguments.nfgb, name, Path(scratch)) for name in PROBLEMS]
    table = markdown(["problem", "`msolve` s", "one thread s", "speed-up", "two threads s"], rows)
    print(table, end="")
    (arguments.results / PRIME_TABLE).write_text(table)


if __name__ == "__main__":
    main()
