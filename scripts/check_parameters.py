"""Compare bases and operations over fields with parameters with Singular's, on random cases.

Each result must be Singular's at random values of the parameters, modulo a prime. Over Q(t) a basis must
also be the very text that Singular prints, where it finds that in time.
"""

import subprocess
import sys
from dataclasses import dataclass
from random import Random

from scripts import singular
from scripts.random_campaign import MismatchError, campaign_parser, judge_cases
from scripts.random_ideals import (
    FIELDS,
    ORDERS,
    VARIABLES,
    Polynomials,
    minimal_polynomial,
    order,
    univariate,
)
from scripts.specialise import Point

OUR_SECONDS, SINGULARS_SECONDS, TEXT_SECONDS = 3, 2, 0.1
MOST_SKIPPED = 0.05
EXHAUSTED = 3


@dataclass(frozen=True)
class WithParameters(Polynomials):
    parameters: str
    share: float
    """Of the coefficients that have one."""

    def in_parameters(self) -> str:
        def term() -> str:
            factors = self.random.choices(self.parameters, k=self.random.choice([1, 1, 1, 2]))
            return "*".join([Polynomials.coefficient(self), *factors])

        others = [self.random.choice([term(), Polynomials.coefficient(self)])] * self.random.randint(0, 1)
        return f"({'+'.join([term(), *others])})"

    def coefficient(self) -> str:
        if self.random.random() > self.share:
            return super().coefficient()
        if self.random.random() < 0.8:
            return self.in_parameters()
        divisor = f"{self.random.choice(self.parameters)}+{self.random.randint(0, 2)}"
        return f"({self.in_parameters()}/({divisor}))"


@dataclass(frozen=True)
class Case:
    script: str
    """A problem in Singular's language, with the ring `R` and the ideal or module `I`."""
    kind: str
    flags: list[str]
    expected: str
    """The same question in Singular's language."""


def random_case(seed: int) -> Case:
    random = Random(seed)
    rank, n = random.choice([0, 0, 0, 0, 2]), random.choices([1, 2, 3, 4], [1, 6, 5, 1])[0]
    n, parameters = min(n, 2) if rank else n, "stpq"[: random.choices([1, 2, 3, 4], [8, 6, 2, 1])[0]]
    # Few fields, since each needs a search for a root.
    minpoly = minimal_polynomial(Random(seed % 61), random.choice(["Q"] * 6 + FIELDS))
    degree, is_homogeneous = max(len(minpoly) - 1, 0), random.random() < 0.25
    source = WithParameters(
        random, VARIABLES[:n], degree, is_homogeneous, parameters, random.choice([0.2, 0.5])
    )

    def element(most: int = 3) -> str:
        entries = [source.draw(random.randint(1, most), random.randint(2, 3)) for _ in range(max(rank, 1))]
        return f"[{','.join(entries)}]" if rank else entries[0]

    most = 3 if n < 3 and not rank else 2
    generators = [element(most) for _ in range(random.randint(max(1, n - 1), n) + (random.random() < 0.1))]
    blocks = order(random, random.choice(ORDERS), n)
    blocks = random.choice(["c,{}", "{},C"]).format(blocks) if rank else blocks
    field, kind = ",".join(("a" if minpoly else "") + parameters), "module" if rank else "ideal"
    lines = [f"ring R = (0,{field}), ({','.join(source.variables)}), ({blocks});"]
    lines += [f"minpoly = {univariate(minpoly)};"] if minpoly else []
    lines.append(f"{kind} I = {', '.join(generators)};\n")
    dividend, divisor = element(), source.draw(1, 2)
    member = f"({divisor})*({generators[0]})-({generators[-1]})"
    questions = [
        ([f"--reduce={dividend}", f"--reduce={member}"], f"reduce({kind}({dividend}, {member}), std(I))"),
        (["--eliminate=x"], "eliminate(I, x)"),
        ([f"--saturate={divisor}"], f"quotient(I, ideal(({divisor})^12))"),
        ([f"--intersect={element(1)}"], ""),
    ]
    flags, expected = random.choice(questions) if random.random() < 0.4 else ([], "I")
    expected = expected or f"intersect(I, {kind}({flags[0].partition('=')[2]}))"
    return Case("\n".join(lines), kind, flags, expected)


def singulars_text(case: Case, session: singular.Session) -> list[str] | None:
    script = f"""{case.script} option(redSB); option(redTail);
    {case.kind} G = simplify(std(I), 1 + 2); {singular.print_elements("G")}"""
    return session.run(script, TEXT_SECONDS)


def judge(command: list[str], seed: int, session: singular.Session) -> str:
    case = random_case(seed)
    done = subprocess.run(
        [*command, *case.flags], input=case.script, capture_output=True, text=True, check=False
    )
    if done.returncode == EXHAUSTED:
        return "skipped at nfgb's time limit"
    if done.returncode:
        raise MismatchError(f"status {done.returncode}: {done.stderr}")
    lines, point = done.stdout.split(), Point.of(case.script, Random(seed))
    comparison = point.comparison(case.kind, lines, case.expected, not case.expected.startswith("reduce"))
    faults = session.run(f"option(noredefine); {comparison} kill R;", SINGULARS_SECONDS)
    if faults is None:
        return "skipped at Singular's time limit"
    if faults:
        raise MismatchError(f"different at {point.values} modulo {point.prime}")
    if case.flags or "minpoly" in case.script or (text := singulars_text(case, session)) is None:
        return "agreed at a point"
    if sorted(text) != sorted(lines or ["0"]):
        raise MismatchError(f"Singular prints {text}, and nfgb {lines}")
    return "agreed in every byte"


def describe(seed: int) -> str:
    case = random_case(seed)
    return f"{case.script}// {case.flags}"


def main() -> int:
    arguments = campaign_parser("check_parameters", __doc__, 5000).parse_args()
    return judge_cases(arguments, judge, describe, OUR_SECONDS, MOST_SKIPPED)


if __name__ == "__main__":
    sys.exit(main())
