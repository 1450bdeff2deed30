"""Reading expanded polynomials over Q(a) modulo a prime, with a root put in for a.

The time is linear in the length of the text, and anything but an expanded polynomial is an error.
"""

import re

Terms = list[tuple[str, int]]
"""Monomials, as text, with their nonzero residues, in the order of the text."""

# Python converts decimal in quadratic time, so long numbers go a piece at a time.
PIECE = 400

NAME = r"[A-Za-z_@]\w*(?:\([0-9]+\))*"
POWER = rf"{NAME}(?:\^[0-9]+)?"
NUMBER = r"([0-9]+)(?:/([0-9]+))?"
TERM = re.compile(
    rf"([+-]?)(?:(?:\(([^)]+)\)|{NUMBER})(?:\*(?=[A-Za-z_@])|(?=[+-]|$)))?({POWER}(?:\*{POWER})*)?"
)
FIELD_TERM = re.compile(rf"([+-]?)(?:{NUMBER}\*?)?(?:({NAME})(?:\^([0-9]+))?)?")
FIRST_POWER = re.compile(r"\^1(?![0-9])")


class MalformedError(Exception):
    """The text is not an expanded polynomial."""


def split_terms(pattern: re.Pattern[str], text: str) -> list[re.Match[str]]:
    """Matches of a term's pattern, whose first group is its sign, that cover the text."""
    matches = []
    position = 0
    while position < len(text):
        match = pattern.match(text, position)
        if match is None or match.end() == match.end(1) or (position > 0 and not match[1]):
            raise MalformedError(f"no term at {text[position : position + 40]!r}")
        matches.append(match)
        position = match.end()
    return matches


class Reducer:
    """The map to F_p. It raises ZeroDivisionError where p divides a denominator."""

    def __init__(self, prime: int, generator: str, root: int, degree: int) -> None:
        self.prime = prime
        self.generator = generator
        self.powers = [pow(root, k, prime) for k in range(degree)]
        self.shift = pow(10, PIECE, prime)
        self.inverses: dict[str, int] = {}

    def integer(self, digits: str) -> int:
        head = len(digits) % PIECE or PIECE
        value = int(digits[:head]) % self.prime
        for start in range(head, len(digits), PIECE):
            value = (value * self.shift + int(digits[start : start + PIECE])) % self.prime
        return value

    def fraction(self, sign: str, numerator: str | None, denominator: str | None) -> int:
        value = self.integer(numerator or "1")
        if denominator:
            if denominator not in self.inverses:
                residue = self.integer(denominator)
                if residue == 0:
                    raise ZeroDivisionError(f"{self.prime} divides a denominator")
                self.inverses[denominator] = pow(residue, -1, self.prime)
            value *= self.inverses[denominator]
        return (-value if sign == "-" else value) % self.prime

    def univariate(self, text: str) -> list[tuple[int, int]]:
        """The exponents and residues of a polynomial in the generator."""
        terms = []
        for match in split_terms(FIELD_TERM, text):
            sign, numerator, denominator, name, exponent = match.groups()
            if name not in (None, self.generator):
                raise MalformedError(f"{name} stands in a coefficient")
            terms.append((int(exponent or 1) if name else 0, self.fraction(sign, numerator, denominator)))
        return terms

    def field_element(self, text: str) -> int:
        terms = self.univariate(text)
        if any(exponent >= len(self.powers) for exponent, _ in terms):
            raise MalformedError("a coefficient is not reduced modulo the minimal polynomial")
        return sum(self.powers[exponent] * value for exponent, value in terms) % self.prime

    def polynomial(self, text: str) -> Terms:
        # Denominators repeat within a polynomial; across a basis they would only fill memory.
        self.inverses.clear()
        terms = []
        for match in split_terms(TERM, text):
            sign, algebraic, numerator, denominator, monomial = match.groups()
            value = self.fraction(sign, numerator, denominator)
            if algebraic:
                value = value * self.field_element(algebraic) % self.prime
            if value:
                terms.append((FIRST_POWER.sub("", monomial) if monomial else "1", value))
        return terms

    def element(self, text: str) -> Terms:
        """A polynomial, or a vector in either of Singular's spellings."""
        if not text.startswith("["):
            return self.polynomial(text)
        return [
            (f"{monomial}*gen({index})".removeprefix("1*"), value)
            for index, entry in enumerate(text[1:].removesuffix("]").split(","), start=1)
            for monomial, value in self.polynomial(entry)
        ]
