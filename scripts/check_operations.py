"""Compare every operation of the command with Singular's own, on random input and the paper's problems.

The text must be Singular's over the number field, at every level. Where Singular needs too long for that, as
on the paper's problems, they are compared modulo a random prime; where that is too long as well, the case is
skipped. Exit status: 0 if nothing differs and at most 2% is skipped, else 1.
"""

import itertools
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random

from scripts import check_basis, singular
from scripts.operations import LIBRARIES, Operation
from scripts.random_campaign import (
    LEVELS,
    MODULAR_TIMEOUT,
    NFGB_TIMEOUT,
    SINGULAR_CAP,
    MismatchError,
    campaign_parser,
)
from scripts.random_ideals import FIELDS, ORDERS, Polynomials, minimal_polynomial, order, univariate

NAMES = ["basis", "syzygies", "reduce", "is-basis", "eliminate", "saturate", "quotient", "intersect", "info"]
PAPER = Path(__file__).resolve().parent.parent / "problems" / "paper"
MOST_SKIPPED = 0.02

Case = tuple[str, Operation]
"""A problem, and what to do with it."""


def elements(source: Polynomials, rank: int, count: int, degree: int) -> list[str]:
    """Polynomials, or vectors of which the first has the full rank. Now and then one is zero."""
    random = source.random

    def element(is_first: bool) -> str:
        own_degree = random.choice([1, degree, degree])
        entries = [source.draw(own_degree, random.randint(1, 3)) for _ in range(max(rank, 1))]
        if not is_first:
            entries = [entry if random.random() < (0.7 if rank else 0.95) else "0" for entry in entries]
        return f"[{','.join(entries)}]" if rank else entries[0]

    return [element(index == 0) for index in range(count)]


def random_case(seed: int, session: singular.Session) -> Case:
    random, name = Random(seed), NAMES[seed % len(NAMES)]
    rank = random.choice([1, 2, 2, 3]) if name == "basis" or random.random() < 0.5 else 0
    variables = "xyzu"[: random.randint(2, 3 if rank else 4)]
    minpoly = minimal_polynomial(random, random.choice(FIELDS))
    source = Polynomials(random, variables, max(len(minpoly) - 1, 0), random.random() < 0.3)
    blocks = [order(random, random.choice(ORDERS), len(variables))]
    blocks.insert(random.randint(0, 1), random.choice("cC"))
    ring = f"ring R = {'(0,a)' if minpoly else '0'}, ({','.join(variables)}), ({','.join(blocks)});\n"
    ring += f"minpoly = {univariate(minpoly)};\n" if minpoly else ""

    # Only an overdetermined module has syzygies.
    spare = random.randint(0, 2 if name == "syzygies" else 1)
    generators = elements(source, rank, max(rank, 2) + spare, 1 if rank == 3 else 2)
    factor, argument = source.draw(1, 2), []
    if name in ("saturate", "quotient"):
        # A common factor keeps the answer from being the input.
        generators[0] = f"({factor})^{random.randint(1, 2)}*({generators[0]})"
        argument = [factor, *elements(source, 0, random.choice([0, 0, 1]), 1)]
        if name == "quotient" and rank and random.random() < 0.4:
            argument = elements(source, rank, random.randint(1, 2), 1)
    elif name == "intersect":
        argument = elements(source, rank, random.randint(1, 2), 1)
    elif name == "eliminate":
        argument = random.sample(variables, random.choice([1, 1, len(variables) - 1]))
    elif name == "reduce":
        argument = [*elements(source, rank, 2, 4), f"({factor})*({generators[0]})-({generators[-1]})"]
    elif name in ("info", "is-basis") and random.random() < 0.5:
        units = [f"*gen({index + 1})" for index in range(rank)] or [""]
        # Through the origin, so that the powers leave more than the unit ideal.
        generators = [f"{random.choice(variables)}*({generator})" for generator in generators]
        generators += [f"{x}^{random.randint(2, 4)}{unit}" for x in variables for unit in units]

    def problem() -> str:
        return f"{ring}{'module' if rank else 'ideal'} I = {', '.join(generators)};\n"

    if name == "is-basis" and random.random() < 0.7 and (basis := ask(session, problem(), Operation())):
        generators = near_basis(source, basis)
    return problem(), Operation(name, ",".join(argument))


def near_basis(source: Polynomials, basis: list[str]) -> list[str]:
    """A basis that is neither monic nor reduced, which may then lose an element or have one disturbed."""
    random = source.random
    near = [f"{source.coefficient()}*({element})" for element in basis]
    change, index = random.choice(["extend", "drop", "disturb"]), random.randrange(len(near))
    if change == "drop" and len(near) > 2:
        del near[index]
    elif change == "disturb":
        near[index] += "+gen(1)" if "[" in basis[0] or "gen" in basis[0] else "+1"
    else:
        near.append(f"({source.draw(1, 2)})*({basis[index]})+({basis[0]})")
    random.shuffle(near)
    return near


def paper_cases() -> Iterator[Case]:
    for name, operations in {
        "I1": ["syzygies", "saturate z", "quotient x,y", "intersect x-a,y*z", "eliminate x"],
        "I2": ["saturate x", "quotient y", "intersect x,y-a"],
        "I3a": ["quotient v-z", "saturate w"],
    }.items():
        source = (PAPER / f"{name}.sing").read_text()
        for operation in ["info", "is-basis", "reduce (x+a*y-z)^6,x*y-1,0", *operations]:
            yield source, Operation(*operation.split())
    for blocks in ("(c,dp)", "(dp,C)"):
        source = (PAPER / "I1.sing").read_text().replace("dp;", f"{blocks};")
        yield f"{source}module M = [f1,x*z], [f3,y-a], [x*y,z], [0,f3];\n", Operation()


def ask(session: singular.Session, problem: str, operation: Operation) -> list[str] | None:
    """Singular's answer over the number field, or None if it takes too long."""
    if session.process is None:
        session.run(LIBRARIES, NFGB_TIMEOUT)
    printed = session.run(f"{problem}{operation.statements('I')}\nkill R;", SINGULAR_CAP)
    return None if printed is None else operation.expected(printed)


def solve(command: list[str], problem: str) -> list[str]:
    done = subprocess.run(command, input=problem, capture_output=True, text=True, check=False)
    if done.returncode != 0 or done.stderr:
        raise MismatchError(f"exit status {done.returncode}: {done.stderr.strip()}")
    return [line for line in done.stdout.splitlines() if not line.startswith("guarantee: ")]


def compare(case: Case, commands: list[list[str]], expected: list[str] | None) -> list[str] | None:
    """The answer, on which all the commands agree; None if the case is skipped."""
    problem, operation = case
    reference = None
    if expected is None:
        with tempfile.NamedTemporaryFile("w") as file:
            file.write(f"// nfgb {' '.join(operation.flags())}\n{problem}")
            file.flush()
            try:
                reference = check_basis.compute_reference(Path(file.name), MODULAR_TIMEOUT)
            except singular.SingularTimeoutError:
                return None
        if operation.name in ("info", "is-basis"):
            expected = reference.basis
    for command in commands:
        answer = solve([*command, *operation.flags()], problem)
        if expected is None and reference is not None:
            if fault := check_basis.difference(reference, answer, normalise=False):
                raise MismatchError(f"{' '.join(command)}: modulo {reference.prime}: {fault}")
            expected = answer
        for ours, theirs in itertools.zip_longest(answer, expected or [], fillvalue="nothing"):
            if ours != theirs:
                raise MismatchError(f"{' '.join(command)}: {ours[:200]}, where Singular has {theirs[:200]}")
    return expected


def main() -> int:
    parser = campaign_parser("check_operations", __doc__, 270)
    parser.add_argument("--no-paper", action="store_true", help="leave out the paper's problems")
    arguments = parser.parse_args()
    verdicts, answers = Counter[str](), Counter[str]()

    def judge(case: Case, seed: int, levels: list[str], expected: list[str] | None) -> None:
        problem, operation = case
        flags = f"--seed {seed} --threads {1 + (seed % 10 == 0)} --timeout {NFGB_TIMEOUT} --verify".split()
        try:
            answer = compare(case, [[arguments.nfgb, *flags, level] for level in levels], expected)
        except (MismatchError, singular.SingularError) as fault:
            print(f"FAILED: {fault}\n// nfgb {' '.join(operation.flags())}\n{problem}", flush=True)
            verdicts["failed"] += 1
            return
        way = "modulo a prime" if expected is None else "over the field"
        verdicts["skipped" if answer is None else f"equal {way}"] += 1
        if answer is not None:
            is_trivial = answer in ([], ["1"]) or answer[0] == "dimension: -1"
            kind = answer[0] if operation.name == "is-basis" else "trivial" if is_trivial else "proper"
            answers[f"{operation.name} {kind}"] += 1

    with singular.Session() as session:
        for seed in range(arguments.seed, arguments.seed + arguments.count):
            case = random_case(seed, session)
            judge(case, seed, LEVELS, ask(session, *case))
    for index, case in enumerate([] if arguments.no_paper else paper_cases()):
        judge(case, index, [LEVELS[index % len(LEVELS)]], None)

    for counts in (answers, verdicts):
        print(", ".join(f"{name}: {count}" for name, count in sorted(counts.items())))
    return int(verdicts["failed"] > 0 or verdicts["skipped"] > MOST_SKIPPED * verdicts.total())


if __name__ == "__main__":
    sys.exit(main())
