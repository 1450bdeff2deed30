"""Race nfgb against its peers: whole processes, output to a file, every answer checked.

Results add up in the results folder, where a new measurement replaces the old one.
Exit status 1 means that nfgb failed or gave a wrong answer.
"""

import argparse
import os
import signal
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from queue import SimpleQueue

from benches import (
    hosts,
    local,
    parameters,
    process,
    python_hosts,
    report,
    results,
    runners,
    solving,
    variants,
)
from benches.referee import Referee
from benches.results import CAPPED, FAILED, ROOT, WRONG, Record, Results
from benches.sets import (
    CALLS,
    COMPARED_SECONDS,
    HEAT_SECONDS,
    LEVELS,
    MEASURABLE_SECONDS,
    QUICK,
    SETS,
    TABULATED_SETS,
    Ours,
    RaceSet,
    is_hard_proof,
    natural_key,
    short_name,
)

TABULATORS = {
    "points": solving.points,
    "components": solving.components,
    "python": python_hosts.calls,
    "local": local.standard_bases,
    "parameters": parameters.bases,
}


def names(text: str) -> list[str]:
    return text.split(",")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m benches.race", description=__doc__)
    add = parser.add_argument
    add(
        "--set",
        type=names,
        default="paper,hosts,operations,points,components,python,local,parameters",
        help=f"all, or some of {','.join(SETS | TABULATED_SETS)} (default: %(default)s)",
    )
    add("--problem", type=names, default=["*"], help="names or folder/name, with wildcards: I1,'large/kat*'")
    add("--quick", dest="problem", action="store_const", const=QUICK, help=f"only {', '.join(QUICK)}")
    add("--every", type=int, default=1, metavar="N", help="only every Nth problem of a folder, by name")
    add("--level", choices=LEVELS, help="only this level")
    add("--only", choices=("peers", "ours"), help="only this side")
    add("--peers-first", action="store_true", help="all the peers' runs before any of ours")
    add("--resume", action="store_true", help="keep the measurements that are already there")
    add("--jobs", type=int, default=1, help="one-thread runs at once, each on a core of its own")
    add("--cap", type=float, help="seconds for a peer (default: 30 to 1800, by the set)")
    add("--our-cap", type=float, default=600, help="seconds for nfgb, outside the suites (default: 600)")
    add("--repeat", type=float, default=3, help="seconds for the repeats of a short run (default: 3)")
    add("--check-cap", type=float, default=900, help="seconds for checking an answer (default: 900)")
    add("--nfgb", type=Path, default=ROOT / "target/release/nfgb", help="the command, beside its library")
    add("--research", type=Path, help="the folder of research problems")
    add("--reports", type=Path, help="the folder of problems from public reports")
    add("--symbolicdata", type=Path, help="the folder of systems over Q for the sets of that name")
    add("--parameters", type=Path, help="a folder in place of problems/parameters")
    add("--symbolicdata-parameters", type=Path, help="the folder of systems with their parameters named")
    add("--results", type=Path, default=results.DEFAULT_FOLDER, help="default: build/bench")
    arguments = parser.parse_args()
    if arguments.set == ["all"]:
        arguments.set = list(SETS | TABULATED_SETS)
    if unknown := set(arguments.set) - set(SETS | TABULATED_SETS):
        parser.error(f"no set is called {unknown.pop()}")
    if arguments.every < 1:
        parser.error("--every must be positive")
    if not 1 <= arguments.jobs <= len(os.sched_getaffinity(0)):
        parser.error("--jobs must lie between 1 and the number of cores")
    for folder in (
        arguments.research,
        arguments.reports,
        arguments.symbolicdata,
        arguments.parameters,
        arguments.symbolicdata_parameters,
    ):
        if folder and not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    if arguments.only != "peers" and not arguments.nfgb.is_file():
        parser.error(f"{arguments.nfgb} is missing: run make build")
    return arguments


def find_problems(arguments: argparse.Namespace, sets: list[RaceSet]) -> dict[str, Path]:
    folders = {
        name: ROOT / "problems" / name
        for name in ("paper", "rational", "large", "operations", "tricky", "local")
    }
    optional = {
        "research": arguments.research,
        "reports": arguments.reports,
        "parameters": arguments.parameters or ROOT / "problems" / "parameters",
        "symbolicdata-parameters": arguments.symbolicdata_parameters,
    }
    optional |= dict.fromkeys(variants.VARIANTS, arguments.symbolicdata)
    for name, folder in optional.items():
        if folder:
            folders[name] = folder.resolve()
        elif any(pattern.startswith(f"{name}/") for race_set in sets for pattern in race_set.patterns):
            print(f"SKIPPED: the problems {name}/*, since no folder of them was given", file=sys.stderr)

    def is_wanted(problem: str) -> bool:
        spellings = (problem, short_name(problem))
        is_named = any(fnmatchcase(name, pattern) for name in spellings for pattern in arguments.problem)
        return is_named and any(race_set.holds(problem) for race_set in sets)

    written = arguments.results.resolve() / "problems"
    paths = {
        f"{name}/{path.stem}": variants.write_variant(path, name, written)
        if name in variants.VARIANTS
        else path
        for name, folder in folders.items()
        for path in sorted(folder.glob("*.sing"))[:: arguments.every]
        if is_wanted(f"{name}/{path.stem}")
    }
    return {problem: paths[problem] for problem in sorted(paths, key=natural_key)}


def cap_for_peers(race_set: RaceSet, ours: Record | None) -> float:
    if race_set.lead is None or ours is None or not ours.finished:
        return race_set.cap
    return min(race_set.cap, max(HEAT_SECONDS[0], race_set.lead * ours.wall))


@dataclass
class Meeting:
    """One invocation's races. A measurement that several sets share is made once."""

    referee: Referee
    known: Results
    sets: list[RaceSet]
    peers: dict[str, runners.Runner]
    ours: dict[Ours, runners.Runner]
    our_cap: float
    entered: dict[str, list[RaceSet]] = field(default_factory=dict)
    """The sets in which each problem is raced."""

    def time(self, problem: str, runner: runners.Runner, cap: float) -> Record:
        record = self.known.get((problem, runner.name))
        if record is None or (record.outcome == CAPPED and record.wall < cap):
            record = self.known[problem, runner.name] = self.referee.time(problem, runner, cap)
        return record

    def rivals(self, race_set: RaceSet) -> list[runners.Runner]:
        return [self.peers[name] for name in race_set.rivals if name in self.peers]

    def is_too_quick(self, problem: str, race_set: RaceSet) -> bool:
        """Whether the problem would not count in this suite, which spares it the repeats and the checks."""
        finishes = partial(self.referee.finishes, problem, cap=MEASURABLE_SECONDS)
        ours = [self.ours[each] for each in race_set.ours if each in self.ours]
        return bool(ours) and all(map(finishes, ours)) and any(map(finishes, self.rivals(race_set)))

    def sets_for(self, problem: str) -> list[RaceSet]:
        if problem not in self.entered:
            holding = (each for each in self.sets if each.holds(problem))
            self.entered[problem] = [s for s in holding if not (s.is_suite and self.is_too_quick(problem, s))]
        return self.entered[problem]

    def time_peers(self, problem: str) -> None:
        for race_set in self.sets_for(problem):
            rivals = self.rivals(race_set)
            best = cap_for_peers(race_set, self.known.get((problem, race_set.ours[0].name)))
            for limit in (*HEAT_SECONDS, best) if len(rivals) > 1 else (best,):
                for rival in rivals:
                    record = self.time(problem, rival, min(limit, best))
                    if record.finished:
                        best = min(best, record.wall)

    def time_levels(self, problem: str, race_set: RaceSet) -> None:
        (least, most), runners = COMPARED_SECONDS, [self.ours[it] for it in race_set.ours if it in self.ours]
        if not runners or (not is_hard_proof(problem) and self.referee.finishes(problem, runners[0], least)):
            return
        if self.time(problem, runners[0], most).finished:
            for runner in runners[1:]:
                self.time(problem, runner, race_set.cap)

    def time_ours(self, problem: str, threaded: bool) -> None:
        for race_set in self.sets_for(problem):
            if race_set.compares_levels:
                if not threaded:
                    self.time_levels(problem, race_set)
                continue
            for ours in race_set.ours:
                if ours in self.ours and (ours.threads > 1) == threaded:
                    self.time(problem, self.ours[ours], race_set.cap if race_set.is_suite else self.our_cap)

    def time_both(self, problem: str) -> None:
        self.time_ours(problem, threaded=False)
        self.time_peers(problem)


def run_on_cores(task: Callable[[str], None], problems: list[str], places: list[set[int]]) -> None:
    """Does the task for each problem, with one thread pinned to each set of cores."""
    free: SimpleQueue[set[int]] = SimpleQueue()
    for cores in places:
        free.put(cores)
    with ThreadPoolExecutor(len(places), initializer=lambda: os.sched_setaffinity(0, free.get())) as pool:
        try:
            for future in as_completed([pool.submit(task, problem) for problem in problems]):
                future.result()
        except BaseException:
            process.stop_all()
            pool.shutdown(cancel_futures=True)
            raise


def main() -> int:
    arguments = parse_arguments()
    sets = [race_set for name, race_set in (SETS | TABULATED_SETS).items() if name in arguments.set]
    if arguments.cap is not None:
        sets = [replace(race_set, cap=arguments.cap) for race_set in sets]
    problems = find_problems(arguments, sets)
    if not problems:
        sys.exit("no problem of the chosen sets matches")
    folder = arguments.results.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    tabulated_sets = [each for each in sets if each.name in TABULATED_SETS]
    sets = [each for each in sets if each.name in SETS]
    meeting = Meeting(
        referee=Referee(problems, folder, arguments.check_cap, arguments.repeat, arguments.jobs),
        known=results.load(folder) if arguments.resume else {},
        sets=sets,
        peers={
            name: runner
            for each in sets
            for name in each.rivals
            if arguments.only != "ours" and (runner := runners.peer(name))
        },
        ours={
            ours: (hosts.runner if ours.caller in CALLS else runners.nfgb)(arguments.nfgb.resolve(), ours)
            for each in sets
            for ours in each.ours
            if arguments.only != "peers" and arguments.level in (None, ours.level)
        },
        our_cap=arguments.our_cap,
    )

    cores = sorted(os.sched_getaffinity(0))
    single_cores = [{core} for core in cores[-arguments.jobs :]]
    if arguments.peers_first:
        run_on_cores(meeting.time_peers, list(problems), single_cores)
    run_on_cores(meeting.time_both, list(problems), single_cores)
    meeting.referee.races_at_once = 1
    run_on_cores(partial(meeting.time_ours, threaded=True), list(problems), [set(cores)])

    page = report.page({key: r for key, r in results.load(folder).items() if r.problem in problems}, sets)
    os.sched_setaffinity(0, single_cores[-1])
    for each in tabulated_sets if arguments.only is None else ():
        bench = solving.Bench(arguments.nfgb.resolve(), folder, each.cap, arguments.our_cap, arguments.repeat)
        if table := solving.race(each, problems, bench, TABULATORS[each.name]):
            page += "\n" + report.headed({each.name: table})
    (folder / "report.md").write_text(page)
    print(page)
    measured = (meeting.known.get((p, ours.name)) for p in problems for ours in meeting.ours)
    return int(any(record and record.outcome in (WRONG, FAILED) for record in measured))


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
    except solving.DisagreementError as fault:
        sys.exit(str(fault))
