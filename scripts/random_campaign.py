"""Compare nfgb with Singular on seeded random ideals.

The answer must be the text of Singular's monic reduced basis over the number field. Where Singular needs
too long for that, they are compared modulo a random prime; where that or nfgb is slow as well, the ideal
is skipped. Exit status: 0 if nothing differs and at most 1% is skipped, else 1.
"""

import argparse
import itertools
import re
import resource
import signal
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path

from scripts import check_basis, singular
from scripts.random_ideals import Case, random_case

LEVELS = ["modular", "exact", "proof"]
# In CPU seconds, so that a busy machine gives the same verdicts.
SINGULAR_CAP = 0.25
NFGB_CAP_WHERE_SINGULAR_FINISHED = 30
NFGB_CAP_OTHERWISE = 2
# In seconds on the clock.
MODULAR_TIMEOUT = 10
NFGB_TIMEOUT = 900
MOST_SKIPPED = 0.01

REDUCED_BASIS = f"""option(redSB); option(redTail);
ideal @g = simplify(std(I), 3);
if (size(@g) > 1) {{ @g = @g[sortvec(@g)]; }}
{singular.print_elements("@g")}
kill R;"""


class MismatchError(Exception):
    """nfgb failed, or its answer is not Singular's."""


def solve(case: Case, command: list[str], cpu_cap: int) -> list[str] | None:
    """The answer of nfgb, or None past the cap."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as process:
        resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (cpu_cap, cpu_cap + 1))
        answer, errors = process.communicate(case.script)
    if process.returncode == -signal.SIGXCPU:
        return None
    if process.returncode != 0 or errors:
        raise MismatchError(f"exit status {process.returncode}: {errors.strip()}")
    return answer.splitlines()


def compare(case: Case, command: list[str], session: singular.Session) -> tuple[str, list[str] | None]:
    """How the answer was found to be right, and the answer; None if the ideal is skipped."""
    printed = session.run(case.script + REDUCED_BASIS, SINGULAR_CAP)
    if printed is None:
        answer = solve(case, command, NFGB_CAP_OTHERWISE)
        if answer is None or not agrees_modulo_a_prime(case, answer):
            return "skipped", None
        return "modulo a prime", answer
    answer = solve(case, command, NFGB_CAP_WHERE_SINGULAR_FINISHED)
    if answer is None:
        raise MismatchError(f"no answer in {NFGB_CAP_WHERE_SINGULAR_FINISHED} s, where Singular has one")
    expected = [line for line in printed if line != "0"]
    for ours, theirs in itertools.zip_longest(answer, expected, fillvalue="nothing"):
        if ours != theirs:
            raise MismatchError(f"{ours[:200]}, where Singular has {theirs[:200]}")
    return "over the field", answer


def agrees_modulo_a_prime(case: Case, answer: list[str]) -> bool:
    """False if Singular gives no verdict in time; a difference is an error."""
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(case.script)
        file.flush()
        try:
            reference = check_basis.compute_reference(Path(file.name), MODULAR_TIMEOUT)
        except singular.SingularTimeoutError:
            return False
    if fault := check_basis.difference(reference, answer, normalise=False):
        raise MismatchError(f"modulo {reference.prime}: {fault}")
    return True


def dimension(basis: list[str], variables: str) -> int:
    """The size of the largest set of variables that holds no leading monomial."""
    supports = [set(re.split("[+-]", element)[0]) & set(variables) for element in basis]
    for size in range(len(variables), -1, -1):
        for free in itertools.combinations(variables, size):
            if not any(support.issubset(free) for support in supports):
                return size
    return -1


def campaign_parser(module: str, description: str | None, count: int) -> argparse.ArgumentParser:
    """The flags that every check on random cases takes."""
    parser = argparse.ArgumentParser(prog=f"python3 -m scripts.{module}", description=description)
    parser.add_argument("--nfgb", default="target/release/nfgb", metavar="PATH", help="the command to test")
    parser.add_argument("--count", type=int, default=count, help="the number of random cases")
    parser.add_argument("--seed", type=int, default=0, help="of the first case; the others count on")
    return parser


def judge_cases(
    arguments: argparse.Namespace,
    judge: Callable[[list[str], int, singular.Session], str],
    describe: Callable[[int], str],
    seconds: int,
    most_skipped: float,
) -> int:
    """Has `judge` give a verdict on the case of each seed, at the levels in turn. Returns the exit status."""
    verdicts = Counter[str]()
    with singular.Session() as session:
        for seed in range(arguments.seed, arguments.seed + arguments.count):
            level = LEVELS[seed % len(LEVELS)]
            flags = f"--seed {seed} --threads {1 + (seed % 5 == 0)} --timeout {seconds} --verify {level}"
            try:
                verdict = judge([arguments.nfgb, *flags.split()], seed, session)
            except (MismatchError, singular.SingularError) as fault:
                print(f"FAILED: {str(fault)[:2000]}\n// nfgb {flags}\n{describe(seed)}", flush=True)
                session.stop()
                verdict = "failed"
            if verdict.startswith("skipped"):
                print(f"// {verdict}: nfgb {flags}\n{describe(seed)}", flush=True)
            verdicts[verdict] += 1
    print(", ".join(f"{name}: {count}" for name, count in sorted(verdicts.items())))
    agreed = sum(count for name, count in verdicts.items() if name.startswith("agreed"))
    return int(verdicts["failed"] > 0 or agreed < (1 - most_skipped) * verdicts.total())


def main() -> int:
    parser = campaign_parser("random_campaign", __doc__, 20_000)
    parser.add_argument("--levels", nargs="+", choices=LEVELS, default=LEVELS, help="taken in turn")
    arguments = parser.parse_args()
    if arguments.count < 1 or arguments.seed < 0:
        parser.error("--count must be positive, and --seed not negative")

    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    with singular.Session() as session:
        for seed in range(arguments.seed, arguments.seed + arguments.count):
            case, level = random_case(seed), arguments.levels[seed % len(arguments.levels)]
            flags = (
                f"--verify {level} --seed {seed} --threads {1 + (seed % 10 == 0)} --timeout {NFGB_TIMEOUT}"
            )
            try:
                verdict, answer = compare(case, [arguments.nfgb, *flags.split()], session)
            except (MismatchError, singular.SingularError) as fault:
                print(f"FAILED with {flags}: {fault}\n{case.script}", flush=True)
                verdict, answer = "failed", None
            counts["compared"][verdict] += 1
            if answer is not None:
                found = {"level": level, "dimension": str(dimension(answer, case.variables))}
                for trait, value in (found | case.traits).items():
                    counts[trait][value] += 1

    for trait, values in counts.items():
        print(f"{trait}: {', '.join(f'{value}: {count}' for value, count in sorted(values.items()))}")
    failed, skipped = counts["compared"]["failed"], counts["compared"]["skipped"]
    print(f"{arguments.count} ideals: {failed} failed, {skipped} skipped")
    return int(failed > 0 or skipped > MOST_SKIPPED * arguments.count)


if __name__ == "__main__":
    sys.exit(main())
