"""Check a reduced Gröbner basis over Q(a) against Singular modulo a random prime.

The prime is one at which the minimal polynomial has a root. With that root put in for a, the answer
must be Singular's reduced basis term by term: monic, and ascending by leading monomial.
If the problem names an operation, the answer must be that operation's.
Exit status: 0 equal, 1 different, 2 no verdict.
"""

import argparse
import hashlib
import json
import math
import random
import re
import sys
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from scripts import singular
from scripts.operations import LIBRARIES, Operation
from scripts.residues import MalformedError, Reducer, Terms

# Singular factorises only modulo primes below 2^29.
PRIMES = range(2**28 + 1, 2**29, 2)
PRIMES_PER_SEARCH = 16
SEARCHES = 500
# Singular's default bound on exponents shrinks as the variables grow in number.
LARGEST_EXPONENT = 2**20 - 1


@dataclass(frozen=True)
class Reference:
    """Singular's reduced basis modulo a prime."""

    prime: int
    generator: str
    root: int
    degree: int
    basis: list[str]

    def reducer(self) -> Reducer:
        return Reducer(self.prime, self.generator, self.root, self.degree)


def random_prime() -> int:
    while True:
        n = random.choice(PRIMES)
        if all(n % k for k in range(3, math.isqrt(n) + 1, 2)):
            return n


def choose_root(problem: singular.Problem) -> Reference:
    """A random prime with a root of the minimal polynomial, and no basis yet."""
    if not problem.generator:
        return Reference(random_prime(), "", 0, 1, [])
    for _ in range(SEARCHES):
        script = "int k; int found;"
        for prime in {random_prime() for _ in range(PRIMES_PER_SEARCH)}:
            terms = Reducer(prime, problem.generator, 0, 0).univariate(problem.minpoly.strip("()"))
            minpoly = "+".join(f"{value}*t^{exponent}" for exponent, value in terms)
            script += f"""
            if (!found) {{
              ring r{prime} = {prime}, t, dp; ideal f = simplify(factorize({minpoly}, 1), 1);
              for (k = 1; k <= ncols(f); k++) {{
                if (deg(f[k]) == 1) {{ found = 1; print("{prime} " + string(t - f[k])); }}
              }}
            }}"""
        if roots := singular.run(script):
            prime, root = map(int, random.choice(roots).split())
            return Reference(prime, problem.generator, root, max(exponent for exponent, _ in terms), [])
    raise singular.SingularError("found no prime at which the minimal polynomial has a root")


def compute_reference(path: Path, timeout: float | None) -> Reference:
    problem, operation = singular.read_problem(path), Operation.named_in(path.read_text())
    place = choose_root(problem)
    # The input's coefficients, unlike an answer's, need not be reduced.
    reducer = replace(place, degree=16 * place.degree).reducer()
    elements = ",\n".join(
        "+".join(f"{value}*{monomial}" for monomial, value in reducer.element(text)) or "0"
        for text in problem.elements
    )
    order = re.sub(r",L\(\d+\)", "", problem.order)
    # Buchberger's algorithm is hopeless for lex, so a finite set of points goes through FGLM.
    lex = problem.kind == "ideal" and re.fullmatch(r"lp\(\d+\),C", order) is not None
    lex = lex and operation == Operation()
    generator = f"number {place.generator} = {place.root};" if place.generator else ""
    printed = singular.run(
        f"""{LIBRARIES if operation.name == "saturate" else ""}
        ring @r = {place.prime}, ({problem.variables}), ({order},L({LARGEST_EXPONENT}));
        option(redSB); option(redTail);
        {problem.kind} @input = {elements};
        if ({int(lex)}) {{
          ring @graded = {place.prime}, ({problem.variables}), (dp,C,L({LARGEST_EXPONENT}));
          option(redSB); option(redTail);
          ideal @g = std(fetch(@r, @input)); int @finite = dim(@g) == 0;
          setring @r;
          if (@finite) {{ @input = fglm(@graded, @g); }}
        }}
        {generator} {operation.statements("@input")}""",
        timeout,
    )
    return replace(place, basis=operation.expected(printed))


def load_reference(path: Path, cache: Path | None, timeout: float | None) -> Reference:
    if cache is None:
        return compute_reference(path, timeout)
    entry = cache / f"{path.stem}-{hashlib.sha256(path.read_bytes()).hexdigest()[:16]}.json"
    if entry.exists():
        return Reference(**json.loads(entry.read_text()))
    reference = compute_reference(path, timeout)
    cache.mkdir(parents=True, exist_ok=True)
    partial = entry.with_suffix(f".{reference.prime}")
    partial.write_text(json.dumps(asdict(reference)))
    partial.replace(entry)
    return reference


def normalised(basis: list[Terms], prime: int) -> list[Terms]:
    """The nonzero elements, monic, in an order that depends on the set alone."""
    monic = []
    for terms in filter(None, basis):
        scale = pow(terms[0][1], -1, prime)
        monic.append([(monomial, value * scale % prime) for monomial, value in terms])
    return sorted(monic)


def difference(reference: Reference, answer: Iterable[str], normalise: bool) -> str | None:
    """The first way in which the answer departs from the reference."""
    reducer = reference.reducer()
    expected = [reducer.element(line) for line in reference.basis]
    try:
        found = [reducer.element(line.rstrip("\n")) for line in answer]
    except MalformedError as error:
        return str(error)
    if normalise:
        expected, found = normalised(expected, reference.prime), normalised(found, reference.prime)
    if len(found) != len(expected):
        return f"{len(found)} elements, where Singular has {len(expected)}"
    for index, (ours, theirs) in enumerate(zip(found, expected, strict=True), start=1):
        for term, wanted in zip(ours, theirs, strict=False):
            if term != wanted:
                return f"element {index} has the term {term}, where Singular has {wanted}"
        if len(ours) != len(theirs):
            return f"element {index} has {len(ours)} terms, where Singular has {len(theirs)}"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m scripts.check_basis", description=__doc__)
    parser.add_argument("problem", type=Path, help="a Singular script")
    parser.add_argument("answer", type=Path, help="one element a line, in Singular's long syntax")
    parser.add_argument("--normalise", action="store_true", help="accept any scaling and order of elements")
    parser.add_argument("--cache", type=Path, help="a folder that keeps Singular's bases between checks")
    parser.add_argument("--timeout", type=float, help="seconds that Singular may take")
    arguments = parser.parse_args()
    try:
        reference = load_reference(arguments.problem, arguments.cache, arguments.timeout)
        with arguments.answer.open(errors="replace") as answer:
            fault = difference(reference, answer, arguments.normalise)
    except (singular.SingularError, MalformedError, ZeroDivisionError, OSError) as error:
        print(f"no verdict: {error}")
        return 2
    if fault:
        print(f"different modulo {reference.prime}: {fault}")
        return 1
    print(f"equal modulo {reference.prime}: {len(reference.basis)} elements")
    return 0


if __name__ == "__main__":
    sys.exit(main())
