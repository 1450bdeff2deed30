"""Check an answer with parameters at random values of those, against Singular modulo a random prime.

The problem is read by Singular, with the parameters and the field's generator as numbers. The answer's
coefficients are evaluated here, in linear time. Exit status: 0 equal, 1 different, 2 no verdict.
"""

import argparse
import random
import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from scripts import singular
from scripts.check_basis import choose_root
from scripts.residues import MalformedError, Reducer

RING = re.compile(r"ring\s+\w+\s*=\s*\(0\s*,([^)]*)\)\s*,([^;]*);(?:\s*minpoly\s*=([^;]*);)?")
COMMENT = re.compile(r"//.*")
INNERMOST = re.compile(r"(?<![\w])\(([^()]*)\)")
FACTOR = re.compile(r"([+-]?)([^+-]+)")


def field_of(source: str) -> tuple[list[str], str]:
    """The names in a script's coefficient field, and the minimal polynomial of the first, if it has one."""
    ring = RING.search(COMMENT.sub("", source))
    if ring is None:
        raise MalformedError("the ring has no parameters")
    return [name.strip() for name in ring[1].split(",")], (ring[3] or "").strip()


@cache
def place_of(generator: str, minpoly: str) -> tuple[int, int]:
    """A prime, and a root of the minimal polynomial."""
    if minpoly:
        minpoly = singular.run(f"ring r = 0, {generator}, dp; short = 0; print({minpoly});")[0]
    place = choose_root(singular.Problem("ideal", "", "", generator if minpoly else "", minpoly, []))
    return place.prime, place.root


@dataclass(frozen=True)
class Point:
    """A script over F_p, in which the names of the coefficient field have values."""

    script: str
    prime: int
    values: dict[str, int]

    @staticmethod
    def of(source: str, generator: random.Random) -> "Point":
        source, (names, minpoly) = COMMENT.sub("", source), field_of(source)
        prime, root = place_of(names[0], minpoly)
        values = {name: generator.randrange(1, prime) for name in names} | (
            {names[0]: root} if minpoly else {}
        )
        numbers = "".join(f"number {name} = {value}; " for name, value in values.items())
        ring = rf"ring R = {prime}, \2; option(redSB); option(redTail); {numbers}"
        return Point(RING.sub(ring, source, count=1), prime, values)

    def evaluate(self, line: str) -> str:
        """A printed element with a residue for each bracket and each long integer."""
        reducer = Reducer(self.prime, "", 0, 0)

        @cache
        def power(factor: str) -> int:
            name, _, exponent = factor.partition("^")
            return pow(self.values[name], int(exponent or 1), self.prime)

        def of_bracket(match: re.Match[str]) -> str:
            total = 0
            for sign, term in FACTOR.findall(match[1]):
                value = -1 if sign == "-" else 1
                for factor in term.split("*"):
                    residue = reducer.integer(factor) if factor[0].isdigit() else power(factor)
                    value = value * residue % self.prime
                total += value
            return str(total % self.prime)

        count = 1
        while count:
            line, count = INNERMOST.subn(of_bracket, line)
        return re.sub(r"(?<![\w^])[0-9]{10,}", lambda match: str(reducer.integer(match[0])), line)

    def comparison(self, kind: str, lines: Iterable[str], expected: str, is_basis: bool = True) -> str:
        """Statements that print `different` unless the lines are that list, or its reduced basis."""
        wanted = f"simplify(std({expected}), 1 + 2)" if is_basis else expected
        return f"""{self.script}
        {kind} @ours = {", ".join(map(self.evaluate, lines)) or "0"}; {kind} @theirs = {wanted};
        int @k; int @j; int @found = 0;
        for (@k = 1; @k <= ncols(@ours); @k++) {{ for (@j = 1; @j <= ncols(@theirs); @j++) {{
            @found = @found + (@ours[@k] == @theirs[@j] && ({int(is_basis)} || @k == @j));
        }} }}
        if (@found != ncols(@ours) || @found != ncols(@theirs)) {{ "different"; }}"""


def is_right(source: str, lines: Iterable[str], timeout: float | None) -> bool:
    """Whether the lines are the reduced basis of a problem's input, at one random point."""
    kind, name = singular.last_input(source)
    point = Point.of(source, random.Random())
    if kind == "ideal" and re.search(r"\blp\s*;", point.script):
        # Buchberger's algorithm is hopeless for lex, so a finite set of points goes through FGLM.
        change = f"""ring @graded = {point.prime}, (VARIABLES), dp; option(redSB);
        ideal @g = std(fetch(R, {name})); int @finite = dim(@g) == 0;
        setring R; if (@finite) {{ {name} = fglm(@graded, @g); }}"""
        variables = singular.run(f"{point.script} print(varstr(R));", timeout)[-1]
        point = Point(point.script + change.replace("VARIABLES", variables), point.prime, point.values)
    return not singular.run(point.comparison(kind, lines, name), timeout)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m scripts.specialise", description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("answer", type=Path, help="one element a line")
    parser.add_argument("--timeout", type=float, help="seconds for Singular")
    arguments = parser.parse_args()
    try:
        # An answer can have gigabytes, so only one line is held.
        with arguments.answer.open() as answer:
            lines = filter(None, map(str.strip, answer))
            is_equal = is_right(arguments.problem.read_text(), lines, arguments.timeout)
    except (singular.SingularError, MalformedError) as fault:
        print(f"no verdict: {fault}")
        return 2
    print("equal" if is_equal else "different")
    return int(not is_equal)


if __name__ == "__main__":
    sys.exit(main())
