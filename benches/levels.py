"""What the levels `exact` and `proof` cost, as ratios to `modular` in the same run."""

from benches.cells import MISSING, markdown, peak, seconds
from benches.ratios import Ratio, mean, measured_problems, speed_up
from benches.results import Record, Results
from benches.sets import COMPARED_SECONDS, RaceSet, is_hard_proof

# A problem gets a row of its own if `exact` or `proof` takes more than this many times as long.
SHOWN_ABOVE = (3.0, 10.0)


def level_costs(results: Results, race_set: RaceSet) -> str:
    least, most = COMPARED_SECONDS
    compared: list[list[Ratio]] = []
    rows = []
    for problem in measured_problems(results, race_set):
        records: list[Record] = [it for ours in race_set.ours if (it := results.get((problem, ours.name)))]
        if len(records) < len(race_set.ours):
            continue
        modular, *others = records
        ratios = [ratio for record in others if (ratio := speed_up(record, modular))]
        is_faulty = len(ratios) < len(others)
        is_compared = not is_faulty and least <= modular.wall <= most
        if is_compared:
            compared.append(ratios)
        is_dear = is_compared and any(it.value > limit for it, limit in zip(ratios, SHOWN_ABOVE, strict=True))
        if is_faulty or is_dear or is_hard_proof(problem):
            cells = [str(speed_up(record, modular) or MISSING) for record in others]
            rows.append([problem, seconds(modular), *cells, seconds(others[-1]), peak(others[-1])])
    levels = [f"`{ours.level}`" for ours in race_set.ours[1:]]
    columns = [list(column) for column in zip(*compared, strict=True)]
    summary = [
        ["geometric mean", *(str(mean(column)) for column in columns)],
        ["median", *(str(sorted(it, key=lambda ratio: ratio.value)[len(it) // 2]) for it in columns)],
        ["greatest", *(str(max(column, key=lambda ratio: ratio.value)) for column in columns)],
        ["problems over 3", *(str(sum(ratio.value > 3 for ratio in column)) for column in columns)],
    ]
    tables = [
        markdown([f"over `modular`, on {len(compared)} problems", *levels], summary if compared else []),
        markdown(["problem", "`modular` s", *levels, f"{levels[-1]} s", "MB"], rows),
    ]
    return "\n".join(filter(None, tables))
