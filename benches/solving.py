"""The sets `points` and `components`: solving, against msolve and Singular's `minAssGTZ`, on one core."""

import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from statistics import median

from benches import runners
from benches.cells import markdown, mean_cell, ratio_cell
from benches.process import Sample, measure
from benches.ratios import Ratio, figure
from benches.sets import HEAT_SECONDS, RaceSet, short_name
from scripts import check_solving, msolve, singular

# Components count where Singular needs more seconds than this.
SLOW_SECONDS = 1.0


class DisagreementError(Exception):
    """A program has failed, or two answers differ."""


@dataclass(frozen=True)
class Bench:
    nfgb: Path
    scratch: Path
    peer_cap: float
    our_cap: float
    repeat: float
    """Seconds for the repeats of a short run."""

    def time(self, command: list[str], cap: float) -> tuple[Sample, str]:
        """The run with the median time, and the output."""
        output, log, samples = self.scratch / "output", self.scratch / "log", list[Sample]()
        while not samples or sum(sample.wall for sample in samples) < self.repeat:
            samples.append(measure(command, output, log, cap))
            if samples[-1].exit_status is None:
                return samples[-1], ""
            if samples[-1].exit_status:
                raise DisagreementError(f"{' '.join(command)} failed: {log.read_text()}")
        return replace(samples[0], wall=median(sample.wall for sample in samples)), output.read_text()

    def time_bases(self, problem: Path, programs: list[str], commands: tuple[str, ...]) -> Sample:
        """The fastest of Singular's commands in any version. Short tries spare a slow one its cap."""
        output, log = self.scratch / "output", self.scratch / "log"
        for cap in (*(heat for heat in HEAT_SECONDS if heat < self.peer_cap), self.peer_cap):
            best = Sample(cap, 0, 0, None)
            for command, program in product(commands, programs):
                sample = measure(
                    runners.singular_command(program, command, problem, self.scratch), output, log, best.wall
                )
                if sample.exit_status == 0 and "?" not in output.read_text():
                    best = sample
            if best.exit_status == 0:
                break
        return best

    def time_ours(self, problem: Path, flags: str) -> tuple[Sample, str]:
        sample, output = self.time(
            [str(self.nfgb), str(problem), "--threads", "1", *flags.split()], self.our_cap
        )
        if sample.exit_status is None:
            raise DisagreementError(f"nfgb did not finish {problem.stem} in {self.our_cap} s")
        return sample, output


Tabulate = Callable[[Bench, dict[str, Path]], str]


def speed_up(theirs: Sample, ours: Sample) -> Ratio:
    return Ratio(theirs.wall / ours.wall, ">" if theirs.exit_status is None else "")


def cells(sample: Sample) -> list[str]:
    if sample.exit_status is None:
        return [f"> {figure(sample.wall)}", "–"]
    return [figure(sample.wall), figure(sample.peak_bytes / 1e6)]


def points(bench: Bench, problems: dict[str, Path]) -> str:
    if not runners.peer("msolve"):
        return ""
    rows, ratios = [], dict[str, list[Ratio | None]]()
    for name, problem in problems.items():
        source, given = problem.read_text(), bench.scratch / "input.ms"
        flat = msolve.Input.from_lines(
            singular.run(source + msolve.Input.statements(singular.last_input(source)[1]))
        )
        given.write_text(flat.text)
        theirs, printed = bench.time(msolve.command(given), bench.peer_cap)
        ours = []
        for level in ("modular", "exact"):
            sample, output = bench.time_ours(problem, f"--solve --real --format json --verify {level}")
            found = msolve.our_boxes(output, flat.variables)
            if printed and (fault := msolve.difference(found, msolve.boxes(printed))):
                raise DisagreementError(f"{name} at {level}: {fault}")
            ours.append(sample)
        ratio, count = speed_up(theirs, ours[0]), f"{len(found)}{'' if printed else ' (unchecked)'}"
        ratios.setdefault("number fields" if "minpoly" in source else "Q", []).append(ratio)
        cost = figure(ours[1].wall / ours[0].wall)
        rows.append([short_name(name), count, *cells(theirs), *cells(ours[0]), ratio_cell(ratio), cost])
        print(*rows[-1], file=sys.stderr, flush=True)
    rows += [[f"geometric mean over {field}", *[""] * 5, mean_cell(own), ""] for field, own in ratios.items()]
    header = ["problem", "real points", "`msolve` s", "MB", "`modular` s", "MB", "speed-up"]
    return markdown([*header, "`exact` over `modular`"], rows)


def time_singular(bench: Bench, problem: Path, programs: list[str]) -> tuple[Sample, list[str]]:
    """The faster version's call, and its primes."""
    source, script = problem.read_text(), bench.scratch / "input.sing"
    call = runners.timed(f"list @primes = minAssGTZ({singular.last_input(source)[1]});")
    script.write_text(
        f"""LIB "primdec.lib"; {check_solving.SHOW} {source} {call} option(redSB); option(redTail);
        for (int @k = 1; @k <= size(@primes); @k++) {{ print(@show(@primes[@k])); }}
        print("finished"); quit;"""
    )
    best, primes = Sample(bench.peer_cap, 0, 0, None), list[str]()
    for program in programs:
        command = [*runners.KEEP_LOG, program, *singular.COMMAND[1:], str(script)]
        output, log = bench.scratch / "output", bench.scratch / "log"
        sample = measure(command, output, log, best.wall + 1)
        if (
            "microseconds" in log.read_text()
            and (seconds := runners.call_seconds(log.read_text())) < best.wall
        ):
            best = replace(sample, wall=seconds, exit_status=0)
            primes = singular.printed_lines(output.read_text()) if sample.exit_status == 0 else primes
    return best, sorted(primes)


def components(bench: Bench, problems: dict[str, Path]) -> str:
    programs = runners.singular_programs()
    rows, ratios = [], list[Ratio | None]()
    for name, problem in problems.items() if programs else ():
        theirs, primes = time_singular(bench, problem, programs)
        if theirs.wall <= SLOW_SECONDS:
            print(f"{name}: Singular needs only {figure(theirs.wall)} s", file=sys.stderr)
            continue
        ours, output = bench.time_ours(problem, "--components")
        found = sorted(component.split(";")[2] for component in check_solving.components_in(output))
        if primes and found != primes:
            raise DisagreementError(f"the primes of {name} differ from Singular's")
        ratios.append(speed_up(theirs, ours))
        count = f"{len(found)}{'' if primes else ' (unchecked)'}"
        rows.append([short_name(name), count, cells(theirs)[0], *cells(ours), ratio_cell(ratios[-1])])
        print(*rows[-1], file=sys.stderr, flush=True)
    rows += [["geometric mean", *[""] * 4, mean_cell(ratios)]] if rows else []
    return markdown(["problem", "primes", "`minAssGTZ` s", "`exact` s", "MB", "speed-up"], rows)


def race(race_set: RaceSet, problems: dict[str, Path], bench: Bench, tabulate: Tabulate) -> str:
    """Stores the set's table in the scratch folder, and returns it."""
    own = {name: path for name, path in problems.items() if race_set.holds(name)}
    with tempfile.TemporaryDirectory(dir=bench.scratch) as scratch:
        inner = replace(bench, scratch=Path(scratch))
        table = tabulate(inner, own)
    if table:
        (bench.scratch / f"{race_set.name}.md").write_text(table)
    return table
