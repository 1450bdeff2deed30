"""The set `parameters`: bases over function fields against `slimgb` and `ffmodStd`, on one core."""

import sys
from dataclasses import dataclass
from pathlib import Path

from benches import runners
from benches.cells import MISSING, markdown, mean_cell, ratio_cell
from benches.process import Sample
from benches.ratios import figure
from benches.sets import short_name
from benches.solving import SLOW_SECONDS, Bench, DisagreementError, cells, speed_up
from scripts import singular, specialise

CHECK_SECONDS = 20
# Where Singular is quick, we may take this multiple of its time, and so many seconds more.
QUICK_FACTOR, QUICK_MARGIN = 2, 0.05


@dataclass(frozen=True)
class Race:
    name: str
    parameters: int
    theirs: Sample | None
    """None over a number field, where Singular has no such ring."""
    modular: Sample
    exact: Sample | None
    """None if `modular` did not finish."""

    @property
    def is_quick(self) -> bool:
        return self.theirs is not None and self.theirs.wall <= SLOW_SECONDS

    @property
    def is_late(self) -> bool:
        return self.theirs is not None and self.modular.wall > QUICK_FACTOR * self.theirs.wall + QUICK_MARGIN

    @property
    def cost_of_exact(self) -> float:
        return self.exact.wall / self.modular.wall if self.exact else 0

    def row(self) -> list[str]:
        ratio = speed_up(self.theirs, self.modular) if self.theirs and self.exact else None
        cost = (
            ("" if self.exact.exit_status == 0 else "> ") + figure(self.cost_of_exact)
            if self.exact
            else MISSING
        )
        theirs = cells(self.theirs)[0] if self.theirs else "no such ring"
        return [self.name, str(self.parameters), theirs, *cells(self.modular), ratio_cell(ratio), cost]


def run(bench: Bench, name: str, problem: Path, programs: list[str]) -> Race:
    source, command = problem.read_text(), [str(bench.nfgb), str(problem), "--threads", "1"]
    names, minpoly = specialise.field_of(source)
    theirs = None if minpoly else bench.time_bases(problem, programs, ("slimgb", "ffmodStd"))
    modular, output = bench.time([*command, "--verify", "modular"], bench.peer_cap)
    exact, same = bench.time(command, bench.peer_cap) if output else (None, "")
    try:
        if same not in ("", output) or (
            output and not specialise.is_right(source, output.split(), CHECK_SECONDS)
        ):
            raise DisagreementError(f"the basis of {name} differs from Singular's")
    except singular.SingularTimeoutError:
        name += " (unchecked)"
    race = Race(name, len(names) - bool(minpoly), theirs, modular, exact)
    print(*race.row(), file=sys.stderr, flush=True)
    return race


def bases(bench: Bench, problems: dict[str, Path]) -> str:
    programs = runners.singular_programs()
    races = [
        run(bench, short_name(name), problem, programs) for name, problem in problems.items() if programs
    ]
    slow = [speed_up(it.theirs, it.modular) for it in races if it.theirs and it.exact and not it.is_quick]
    quick = [race for race in races if race.is_quick]
    few = max((race.cost_of_exact for race in races if race.parameters <= 2), default=0)
    summary = [
        [
            f"speed-up where Singular needs over a second and we finish, geometric mean of {len(slow)}",
            mean_cell([*slow]),
        ],
        [
            f"speed-up on the other {len(quick)}, geometric mean",
            mean_cell([speed_up(it.theirs, it.modular) for it in quick if it.theirs]),
        ],
        [
            f"of those, over {QUICK_FACTOR} times Singular's time plus {QUICK_MARGIN:g} s",
            str(sum(it.is_late for it in quick)),
        ],
        ["`exact` over `modular` with one or two parameters, greatest", figure(few) if few else MISSING],
    ]
    header = [
        "problem",
        "parameters",
        "Singular s",
        "`modular` s",
        "MB",
        "speed-up",
        "`exact` over `modular`",
    ]
    shown = [race.row() for race in races if not race.is_quick or race.is_late or race.cost_of_exact > 5]
    return markdown(["at `modular`", ""], summary) + "\n" + markdown(header, shown) if races else ""
