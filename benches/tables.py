"""The table of each set."""

import re

from benches.cells import MISSING, markdown, mean_cell, output, peak, ratio_cell, seconds
from benches.levels import level_costs
from benches.ratios import Ratio, fastest, fastest_peer, measured_problems, speed_up
from benches.results import Record, Results
from benches.sets import CALLS, LEVELS, Ours, RaceSet, short_name, versions_of
from benches.suites import summary

# Below this many seconds on one thread, a second thread is not expected to help.
THREADED_SECONDS = 1.0
KERNEL_LINE = re.compile(r"^kernel: (.+)", re.MULTILINE)
PHASE_LINE = re.compile(r"^time +(\S.*?):? +([0-9.]+) s\b", re.MULTILINE)


def against_peers(results: Results, race_set: RaceSet) -> str:
    header = ["problem", *(f"`{name}` s" for name in race_set.peers), "peer MB"]
    for ours in race_set.ours:
        header += [f"`{ours.level}` s", "MB", "speed-up"]
    rows = []
    ratios: dict[Ours, list[Ratio | None]] = {ours: [] for ours in race_set.ours}
    for problem in measured_problems(results, race_set):
        peer = fastest_peer(results, race_set, problem)
        times = [seconds(fastest(results, problem, versions_of(name))) for name in race_set.peers]
        row = [short_name(problem), *times, peak(peer)]
        for ours in race_set.ours:
            record = results.get((problem, ours.name))
            ratios[ours].append(speed_up(peer, record))
            row += [seconds(record), peak(record), ratio_cell(ratios[ours][-1])]
        rows.append(row)
    if rows:
        means = [cell for ours in race_set.ours for cell in ("", "", mean_cell(ratios[ours]))]
        rows.append(["geometric mean", *[""] * (len(race_set.peers) + 1), *means])
    return markdown(header, rows)


def alone(results: Results, race_set: RaceSet) -> str:
    header = ["problem", "output MB"]
    for ours in race_set.ours:
        header += [f"`{ours.level}` s", "MB"]
    rows = []
    for problem in measured_problems(results, race_set):
        records = [results.get((problem, ours.name)) for ours in race_set.ours]
        row = [short_name(problem), output(*records)]
        for record in records:
            row += [seconds(record), peak(record)]
        rows.append(row)
    return markdown(header, rows)


def by_threads(results: Results, race_set: RaceSet) -> str:
    rows = []
    ratios = []
    for problem in measured_problems(results, race_set):
        for level in LEVELS:
            one, two = (results.get((problem, Ours(level, threads).name)) for threads in (1, 2))
            if one and two and one.wall > THREADED_SECONDS:
                ratios.append(speed_up(one, two))
                rows.append([short_name(problem), f"`{level}`", ratio_cell(ratios[-1])])
    if rows:
        rows.append(["geometric mean", "", mean_cell(ratios)])
    return markdown(["problem", "level", "speed-up"], rows)


def in_hosts(results: Results, race_set: RaceSet) -> str:
    rows = []
    for problem in measured_problems(results, race_set):
        for level in LEVELS:
            call, hosted = (results.get((problem, Ours(level, 1, name).name)) for name in CALLS)
            if call or hosted:
                ratio = str(speed_up(hosted, call) or MISSING)
                rows.append([short_name(problem), f"`{level}`", seconds(call), seconds(hosted), ratio])
    return markdown(["problem", "level", *(f"`{name}` s" for name in CALLS), "ratio"], rows)


def phase_times(record: Record) -> dict[str, float]:
    times = {name: float(value) for name, value in PHASE_LINE.findall(record.log) if name != "total"}
    if not times:
        raise ValueError(f"the statistics of {record.problem} name no phase:\n{record.log}")
    return times


def by_phase(results: Results, race_set: RaceSet) -> str:
    runs = [
        (ours.level, record, phase_times(record))
        for ours in race_set.ours
        for problem in measured_problems(results, race_set)
        if (record := results.get((problem, ours.name))) and record.finished
    ]
    phases = list(dict.fromkeys(name for _, _, times in runs for name in times))
    rows = []
    for level, record, times in runs:
        parts = [times.get(name, 0) for name in phases]
        parts.append(max(0, record.wall - sum(parts)))
        shares = [f"{part / sum(parts):.0%}" for part in parts]
        rows.append([short_name(record.problem), f"`{level}`", *shares])
    return markdown(["problem", "level", *phases, "the rest"], rows)


def table(results: Results, race_set: RaceSet) -> str:
    if race_set.is_suite:
        return summary(results, race_set)
    special = {"threads": by_threads, "phases": by_phase, "hosts": in_hosts, "levels": level_costs}
    return special.get(race_set.name, against_peers if race_set.peers else alone)(results, race_set)


def conditions(results: Results) -> str:
    """The hardware and the versions behind the results."""
    records = results.values()
    days = sorted(record.date[:10] for record in records)
    facts = {
        "Hardware": {record.hardware for record in records},
        "Vector kernel": {name for record in records for name in KERNEL_LINE.findall(record.log)},
        "Versions": {record.version for record in records},
        "Most runs at once, each on its own core": {str(max(record.races_at_once for record in records))},
        "Measured": {" to ".join(dict.fromkeys([days[0], days[-1]]))},
    }
    return "".join(f"- {name}: {'; '.join(sorted(values))}.\n" for name, values in facts.items() if values)
