"""What is raced: each set names its problems, our runs and the peers."""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase

LEVELS = ("exact", "modular")
CALLS = ("nf_modstd", "nfStd")
QUICK = ("I1", "I2", "I3a")


@dataclass(frozen=True)
class Ours:
    """One way of running nfgb."""

    level: str
    threads: int = 1
    caller: str = "nfgb"
    """The command, or one of `CALLS`."""

    @property
    def name(self) -> str:
        return f"{self.caller}-{self.level}-{self.threads}"


@dataclass(frozen=True)
class RaceSet:
    name: str
    patterns: tuple[str, ...]
    """The problems, as `folder/name` with wildcards."""
    ours: tuple[Ours, ...]
    peers: tuple[str, ...] = ()
    """Only the fastest counts, so each is stopped once it is slower than another."""
    cap: float = 0
    """Seconds after which a peer is stopped."""

    def holds(self, problem: str) -> bool:
        return any(fnmatchcase(problem, pattern) for pattern in self.patterns)


ONE_THREAD = tuple(Ours(level) for level in LEVELS)
TWO_THREADS = tuple(Ours(level, 2) for level in LEVELS)
IN_HOSTS = tuple(Ours(level, 1, call) for level in LEVELS for call in CALLS)

SETS = {
    race_set.name: race_set
    for race_set in (
        RaceSet("paper", ("paper/*",), ONE_THREAD, ("nfmodStd",), cap=1800),
        RaceSet("research", ("paper/*", "research/*"), ONE_THREAD, ("nfmodStd", "std"), cap=120),
        RaceSet("rational", ("rational/*",), (Ours("modular"),), ("msolve",), cap=1800),
        RaceSet("large", ("large/*", "research/*"), TWO_THREADS),
        RaceSet("degree", ("large/katsura4-d*",), (Ours("modular"),)),
        RaceSet("threads", ("paper/*", "rational/*", "large/*", "research/*"), ONE_THREAD + TWO_THREADS),
        RaceSet("phases", ("paper/*",), ONE_THREAD),
        RaceSet("operations", ("operations/*",), ONE_THREAD, ("Singular",), cap=120),
        RaceSet("hosts", ("paper/I3b", "paper/I5"), IN_HOSTS),
    )
}


def natural_key(problem: str) -> list[str]:
    """Sorts katsura9 before katsura10."""
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", problem)]


def short_name(problem: str) -> str:
    return problem.partition("/")[2]
