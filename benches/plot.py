"""An SVG plot of one set: a row for each problem, and a mark for each time on a logarithmic axis."""

import math
from xml.sax.saxutils import escape

from benches.ratios import fastest_peer, measured_problems, speed_up
from benches.results import CAPPED, Record, Results
from benches.sets import RaceSet, short_name

WIDTH = 820
LEFT, RIGHT, TOP, ROW = 80, 630, 84, 28
# The peer's first. They stay apart for colour-blind readers, as do the shapes.
COLOURS = ("#d55e00", "#0072b2", "#009e73")
SHAPES = ("M-5-5h10v10h-10z", "M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0", "M0-6l6 6l-6 6l-6-6z")
ARROW = "M-4-6l10 6l-10 6z"


def text(x: float, y: float, words: str, anchor: str = "start", colour: str = "#222") -> str:
    return f'<text x="{x:.1f}" y="{y + 4}" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.1f} {y1}L{x2:.1f} {y2}" stroke="{colour}"/>'


def mark(x: float, y: float, shape: str, colour: str) -> str:
    return f'<path transform="translate({x:.1f} {y})" d="{shape}" fill="{colour}"/>'


def plot(results: Results, race_set: RaceSet, peer_label: str) -> str:
    """The SVG document, or nothing if the set has no times."""
    rows: dict[str, list[Record | None]] = {}
    for problem in measured_problems(results, race_set):
        records = [fastest_peer(results, race_set, problem)]
        records += [results.get((problem, ours.name)) for ours in race_set.ours]
        rows[problem] = [r if r and (r.finished or r.outcome == CAPPED) else None for r in records]
    timed = [record for records in rows.values() for record in records if record]
    if not timed:
        return ""
    low = math.floor(math.log10(min(record.wall for record in timed)))
    high = math.floor(math.log10(max(record.wall for record in timed))) + 1
    bottom = TOP + ROW * len(rows)

    def place(seconds: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(seconds) - low) / (high - low)

    parts = [text(20, 22, "Time of the whole process on one core; further left is faster")]
    legend = list(
        zip([peer_label, *(f"nfgb {o.level}" for o in race_set.ours)], SHAPES, COLOURS, strict=False)
    )
    if any(record.outcome == CAPPED for record in timed):
        legend.append(("stopped at the cap", ARROW, "#666"))
    for index, (label, shape, colour) in enumerate(legend):
        parts += [mark(26 + 155 * index, 52, shape, colour), text(38 + 155 * index, 52, label)]
    for power in range(low, high + 1):
        x = place(10.0**power)
        label = f"{10**power} s" if power >= 0 else f"{10.0 ** (power + 3):g} ms"
        parts += [line(x, TOP, x, bottom, "#e2e2e2"), text(x, bottom + 16, label, "middle", "#666")]
    columns = [WIDTH - 20 - 80 * index for index in reversed(range(len(race_set.ours)))]
    parts.append(text(WIDTH - 20, 52, "speed-up", "end"))
    for column, ours, colour in zip(columns, race_set.ours, COLOURS[1:], strict=False):
        parts.append(text(column, TOP - 10, ours.level, "end", colour))
    for index, (problem, records) in enumerate(rows.items()):
        y = TOP + ROW * (index + 0.5)
        places = [place(record.wall) for record in records if record] or [LEFT]
        parts += [text(20, y, short_name(problem)), line(min(places), y, max(places), y, "#999")]
        for record, shape, colour in zip(records, SHAPES, COLOURS, strict=False):
            if record:
                parts.append(mark(place(record.wall), y, shape if record.finished else ARROW, colour))
        for column, record, colour in zip(columns, records[1:], COLOURS[1:], strict=False):
            if ratio := speed_up(records[0], record):
                parts.append(text(column, y, f"{ratio}×", "end", colour))
    height = bottom + 38
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13">'
    )
    return "\n".join([opening, f'<rect width="{WIDTH}" height="{height}" fill="#fff"/>', *parts, "</svg>\n"])
