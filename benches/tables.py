"""The Markdown table of each set. Losses, caps and wrong answers are shown like any other result."""

import re
from collections.abc import Callable

from benches.ratios import Ratio, fastest_peer, figure, mean, measured_problems, speed_up
from benches.results import CAPPED, EQUAL, Record, Results
from benches.sets import CALLS, LEVELS, Ours, RaceSet, short_name

MISSING = "–"
# Below this many seconds on one thread, a second thread is not expected to help.
THREADED_SECONDS = 1.0
KERNEL_LINE = re.compile(r"^kernel: (.+)", re.MULTILINE)
PHASE_LINE = re.compile(r"^time +(\S.*?):? +([0-9.]+) s\b", re.MULTILINE)


def markdown(header: list[str], rows: list[list[str]]) -> str:
    """A table, or nothing if it has no rows."""
    rule = ["---"] + ["---:"] * (len(header) - 1)
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, rule, *rows]) if rows else ""


def seconds(record: Record | None) -> str:
    if record is None:
        return MISSING
    if record.outcome == CAPPED:
        return f"> {figure(record.wall)}"
    if not record.finished:
        return f"**{record.outcome}**"
    return figure(record.wall) + ("" if record.outcome == EQUAL else " (unchecked)")


def amount(record: Record | None, value: Callable[[Record], float]) -> str:
    return figure(value(record)) if record and record.finished else MISSING


def peak(record: Record | None) -> str:
    return amount(record, lambda record: record.peak_bytes / 1e6)


def output(*records: Record | None) -> str:
    finished = next((record for record in records if record and record.finished), None)
    return amount(finished, lambda record: record.output_bytes / 1e6)


def ratio_cell(ratio: Ratio | None) -> str:
    if ratio is None:
        return MISSING
    return f"**{ratio} (slower)**" if ratio.value < 1 and ratio.bound != ">" else str(ratio)


def mean_cell(ratios: list[Ratio | None]) -> str:
    known = [ratio for ratio in ratios if ratio]
    partial = f" ({len(known)} of {len(ratios)})" if 0 < len(known) < len(ratios) else ""
    return ratio_cell(mean(known)) + partial


def against_peers(results: Results, race_set: RaceSet) -> str:
    header = ["problem", *(f"`{name}` s" for name in race_set.peers), "peer MB"]
    for ours in race_set.ours:
        header += [f"`{ours.level}` s", "MB", "speed-up"]
    rows = []
    ratios: dict[Ours, list[Ratio | None]] = {ours: [] for ours in race_set.ours}
    for problem in measured_problems(results, race_set):
        peer = fastest_peer(results, race_set, problem)
        row = [short_name(problem), *(seconds(results.get((problem, name))) for name in race_set.peers)]
        row.append(peak(peer))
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
        header += [f"`{ours.level}` s", "CPU s", "MB"]
    rows = []
    for problem in measured_problems(results, race_set):
        records = [results.get((problem, ours.name)) for ours in race_set.ours]
        row = [short_name(problem), output(*records)]
        for record in records:
            row += [seconds(record), amount(record, lambda record: record.cpu), peak(record)]
        rows.append(row)
    return markdown(header, rows)


def by_degree(results: Results, race_set: RaceSet) -> str:
    (ours,) = race_set.ours
    rows = []
    for problem in measured_problems(results, race_set):
        record = results[problem, ours.name]
        per_byte = amount(record, lambda record: 1e9 * record.wall / record.output_bytes)
        rows.append([short_name(problem), seconds(record), peak(record), output(record), per_byte])
    return markdown(["problem", f"`{ours.level}` s", "MB", "output MB", "ns a byte"], rows)


def by_threads(results: Results, race_set: RaceSet) -> str:
    rows = []
    ratios = []
    for problem in measured_problems(results, race_set):
        for level in LEVELS:
            one, two = (results.get((problem, Ours(level, threads).name)) for threads in (1, 2))
            if one and two and one.wall > THREADED_SECONDS:
                ratios.append(speed_up(one, two))
                rows.append(
                    [short_name(problem), f"`{level}`", seconds(one), seconds(two), ratio_cell(ratios[-1])]
                )
    if rows:
        rows.append(["geometric mean", "", "", "", mean_cell(ratios)])
    return markdown(["problem", "level", "one thread s", "two threads s", "speed-up"], rows)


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
        rows.append([short_name(record.problem), f"`{level}`", seconds(record), *shares])
    return markdown(["problem", "level", "s", *phases, "the rest"], rows)


def table(results: Results, race_set: RaceSet) -> str:
    special = {"degree": by_degree, "threads": by_threads, "phases": by_phase, "hosts": in_hosts}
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
