"""The raw results: one JSON file for each problem and runner, so that runs can be added piecemeal."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import median

from benches.process import Sample

ROOT = Path(__file__).resolve().parent.parent
DEFAULT_FOLDER = ROOT / "build" / "bench"
KERNEL_TABLE = "kernel.md"
MPI_TABLE = "mpi.md"
PRIME_TABLE = "prime.md"
READING_TABLE = "reading.md"
LATENCY_TABLE = "latency.md"
STORED_TABLES = (
    KERNEL_TABLE,
    MPI_TABLE,
    PRIME_TABLE,
    READING_TABLE,
    LATENCY_TABLE,
    "points.md",
    "components.md",
    "python.md",
    "local.md",
    "parameters.md",
)

EQUAL = "equal"
UNCHECKED = "unchecked"
CAPPED = "capped"
WRONG = "wrong"
FAILED = "failed"


@dataclass(frozen=True)
class Record:
    problem: str
    runner: str
    outcome: str
    detail: str
    """The checker's verdict, or why there is none."""
    samples: list[Sample]
    output_bytes: int
    log: str
    """Standard error of the run of median time; for nfgb, its statistics."""
    version: str
    hardware: str
    races_at_once: int
    date: str

    @property
    def finished(self) -> bool:
        """Whether there is an answer, not known to be wrong."""
        return self.outcome in (EQUAL, UNCHECKED)

    @property
    def wall(self) -> float:
        return median(sample.wall for sample in self.samples)

    @property
    def peak_bytes(self) -> int:
        return max(sample.peak_bytes for sample in self.samples)


Results = dict[tuple[str, str], Record]
"""Records by problem and runner."""


def save(record: Record, folder: Path) -> None:
    path = folder / "results" / record.problem / f"{record.runner}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    partial.write_text(json.dumps(asdict(record), indent=1) + "\n")
    partial.replace(path)


def load(folder: Path) -> Results:
    results = {}
    for path in folder.glob("results/*/*/*.json"):
        fields = json.loads(path.read_text())
        record = Record(**{**fields, "samples": [Sample(**sample) for sample in fields["samples"]]})
        results[record.problem, record.runner] = record
    return results
