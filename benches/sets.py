"""What is raced: each set names its problems, our runs and the peers."""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase

LEVELS = ("exact", "modular")
CALLS = ("nf_modstd", "nfStd")
QUICK = ("I1", "I2", "I3a")
SINGULAR_VERSIONS = ("4.4", "4.3")
# In a suite, a problem counts only if we or the fastest peer need more seconds than this.
MEASURABLE_SECONDS = 0.1

# Rival peers first get this many seconds each, so that a quick one spares a slow one its full cap.
HEAT_SECONDS = (0.3, 3.0)

# The levels are compared where `modular` takes so long, and where a proof is far harder than its basis.
COMPARED_SECONDS = (0.05, 10.0)
HARD_PROOFS = ("research/jacobian-*", "paper/I8", "dp/Krider", "dp/Hairer_2")
# The public reports that ask for a basis.
REPORTS = ("exact-test-40-variables", "real-solutions", "triangular-lex-memory", "two-curves-degree-22")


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


def versions_of(peer: str) -> list[str]:
    """The names of a peer's runners. Neither version of Singular is always the faster."""
    if peer in ("msolve", "grobx"):
        return [peer]
    return [f"{peer}-{version}" for version in SINGULAR_VERSIONS]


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
    is_suite: bool = False
    """Hundreds of problems: the cap stops us too, and the table is a summary."""
    lead: float | None = None
    """A peer is also stopped once it has taken this many times as long as we did."""
    compares_levels: bool = False
    """The other levels are run only where the first takes `COMPARED_SECONDS`, or on the `HARD_PROOFS`."""

    def holds(self, problem: str) -> bool:
        return any(fnmatchcase(problem, pattern) for pattern in self.patterns)

    @property
    def rivals(self) -> list[str]:
        """The names of all the peers' runners."""
        return [name for peer in self.peers for name in versions_of(peer)]


def suite(
    name: str, folder: str, ours: tuple[Ours, ...], peers: tuple[str, ...], lead: float | None = None
) -> RaceSet:
    return RaceSet(name, (f"{folder}/*",), ours, peers, cap=30, is_suite=True, lead=lead)


EXACT, MODULAR = (Ours("exact"),), (Ours("modular"),)
ONE_THREAD = EXACT + MODULAR
TWO_THREADS = tuple(Ours(level, 2) for level in LEVELS)
IN_HOSTS = tuple(Ours(level, 1, call) for level in LEVELS for call in CALLS)

SETS = {
    race_set.name: race_set
    for race_set in (
        RaceSet("paper", ("paper/*",), ONE_THREAD, ("nfmodStd",), cap=1800),
        RaceSet("phases", ("paper/*",), EXACT),
        RaceSet("research", ("research/*",), ONE_THREAD, ("std", "nfmodStd"), cap=120),
        RaceSet("rational", ("rational/*",), MODULAR, ("grobx", "msolve"), cap=1800),
        RaceSet("large", ("large/*",), ONE_THREAD),
        RaceSet("threads", ("large/*", "rational/*", "research/*"), ONE_THREAD + TWO_THREADS),
        RaceSet("operations", ("operations/*",), ONE_THREAD, ("Singular",), cap=120),
        RaceSet("hosts", ("paper/I3b", "paper/I5"), IN_HOSTS),
        suite("symbolicdata", "dp", MODULAR, ("grobx", "msolve", "std")),
        suite("symbolicdata-dp", "dp", EXACT, ("std",), lead=10),
        suite("symbolicdata-lp", "lp", EXACT, ("std",), lead=10),
        suite("symbolicdata-fields", "fields", EXACT, ("std", "nfmodStd"), lead=100),
        RaceSet(
            "levels",
            tuple(f"{folder}/*" for folder in ("paper", "large", "rational", "research", "dp", "lp"))
            + tuple(f"reports/{name}" for name in REPORTS),
            (Ours("modular"), Ours("exact"), Ours("proof")),
            cap=60,
            compares_levels=True,
        ),
    )
}

# These have tables of their own: see `solving.py`.
SOLVED = ("paper/I3a", "paper/I3b", "paper/I7", "dp/Robot-Fabrice24", "reports/two-curves-degree-22")
POINTS = (*SOLVED, "rational/katsura9", "rational/eco11", "rational/cyclic7", "dp/Verschelde.noon6")
COMPONENTS = (
    *SOLVED[:4],
    "large/katsura4-d[48]",
    "dp/Cyclic_[67]",
    "dp/Katsura_[67]",
    "dp/Verschelde.noon[45]",
)
IN_PYTHON = ("paper/I1", "paper/I2", "paper/I3a", "paper/I7", "tricky/worked-example")
# Each makes a table of its own, and keeps no records.
TABULATED_SETS = {
    "points": RaceSet("points", POINTS, (), cap=120),
    "components": RaceSet("components", COMPONENTS, (), cap=30),
    "local": RaceSet("local", ("local/*",), (), cap=15),
    "parameters": RaceSet("parameters", ("parameters/*", "symbolicdata-parameters/*"), (), cap=20),
    "python": RaceSet("python", IN_PYTHON, (), cap=30),
}


def is_hard_proof(problem: str) -> bool:
    return any(fnmatchcase(problem, pattern) for pattern in HARD_PROOFS)


def natural_key(problem: str) -> list[str]:
    """Sorts katsura9 before katsura10."""
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", problem)]


def short_name(problem: str) -> str:
    return problem.partition("/")[2]
