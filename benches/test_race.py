"""The benchmark must not flatter: caps are bounds, and a wrong answer earns no speed-up."""

import sys
import tempfile
import unittest
from pathlib import Path

from benches import report, results, tables
from benches.process import Sample, measure
from benches.results import CAPPED, EQUAL, WRONG, Record, Results
from benches.sets import SETS


def invented(*runs: tuple[str, str, str, list[float]]) -> Results:
    records = {}
    for name, runner, outcome, walls in runs:
        samples = [Sample(wall, wall, 10**6, 0) for wall in walls]
        problem = f"paper/{name}"
        records[problem, runner] = Record(
            problem, runner, outcome, "", samples, 1, "", "v", "h", 1, "2000-01-01"
        )
    return records


def speed_ups(records: Results, set_name: str) -> list[str]:
    """The column of speed-ups at `exact`, with the mean last."""
    header, _, *rows = (line.split(" | ") for line in tables.table(records, SETS[set_name]).splitlines())
    return [row[header.index("speed-up")] for row in rows]


class Tables(unittest.TestCase):
    def test_a_capped_peer_makes_the_ratio_and_the_mean_lower_bounds(self) -> None:
        records = invented(
            ("A", "nfmodStd", EQUAL, [8]),
            ("A", "nfgb-exact-1", EQUAL, [1, 9, 2]),
            ("B", "nfmodStd", CAPPED, [100]),
            ("B", "nfgb-exact-1", EQUAL, [1]),
        )
        self.assertEqual(speed_ups(records, "paper"), ["4.00", "> 100", "> 20.0"])

    def test_a_wrong_answer_earns_nothing_and_a_loss_is_marked(self) -> None:
        records = invented(
            ("A", "nfmodStd", EQUAL, [8]),
            ("A", "nfgb-exact-1", WRONG, [1]),
            ("B", "nfmodStd", EQUAL, [1]),
            ("B", "nfgb-exact-1", EQUAL, [2]),
        )
        self.assertEqual(
            speed_ups(records, "paper"), ["–", "**0.500 (slower)**", "**0.500 (slower)** (1 of 2)"]
        )

    def test_the_faster_peer_counts(self) -> None:
        records = invented(
            ("A", "nfmodStd", CAPPED, [3]), ("A", "std", EQUAL, [3]), ("A", "nfgb-exact-1", EQUAL, [1])
        )
        self.assertEqual(speed_ups(records, "research"), ["3.00", "3.00"])

    def test_only_the_marked_region_is_rewritten(self) -> None:
        filled = report.fill_region("a\n<!-- begin x -->\nold\n<!-- end x -->\nb", "x", "new\n")
        self.assertEqual(filled, "a\n<!-- begin x -->\n\nnew\n\n<!-- end x -->\nb")
        self.assertRaises(ValueError, report.fill_region, filled, "y", "new\n")


class Measuring(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def sample(self, command: list[str], cap: float) -> Sample:
        return measure(command, self.folder / "output", self.folder / "log", cap)

    def test_the_cap_stops_a_run(self) -> None:
        self.assertEqual(self.sample(["sleep", "600"], 0.05), Sample(0.05, 0, 0, None))

    def test_memory_and_status_are_those_of_the_command(self) -> None:
        large = self.sample([sys.executable, "-c", "block = b'x' * 10**8; raise SystemExit(3)"], 600)
        self.assertEqual(large.exit_status, 3)
        self.assertGreater(large.peak_bytes, 10**8)
        self.assertLess(self.sample(["true"], 600).peak_bytes, 8 * 10**6)

    def test_results_survive_storage(self) -> None:
        records = invented(("A", "std", EQUAL, [1, 2]))
        results.save(records["paper/A", "std"], self.folder)
        self.assertEqual(results.load(self.folder), records)
