"""Small random ideals, each a function of its seed alone.

Every minimal polynomial is irreducible and every order is global by construction, so nothing may be refused.
"""

import itertools
import math
from dataclasses import dataclass
from fractions import Fraction
from random import Random

VARIABLES = "xyzuvw"
FIELDS = ["Q", "degree 1", "monic", "non-monic", "non-integral", "cyclotomic", "multiquadratic"]
ORDERS = ["dp", "Dp", "lp", "rp", "wp", "Wp", "M", "a", "blocks"]
SHAPES = ["sparse", "dense", "binomial", "common factor", "through a point", "redundant"]

# The exponents of polynomials that are irreducible modulo 2, and so in every lift to the integers.
IRREDUCIBLE_MOD_2 = [(2, 1, 0), (3, 1, 0), (4, 1, 0), (5, 2, 0), (6, 1, 0), (7, 1, 0), (8, 4, 3, 1, 0)]
# Coefficients, constant first: of orders 3, 4, 5, 7, 8, 9, 12, 15 and 16.
CYCLOTOMIC = [
    [1, 1, 1],
    [1, 0, 1],
    [1, 1, 1, 1, 1],
    [1, 1, 1, 1, 1, 1, 1],
    [1, 0, 0, 0, 1],
    [1, 0, 0, 1, 0, 0, 1],
    [1, 0, -1, 0, 1],
    [1, -1, 0, 1, -1, 1, 0, -1, 1],
    [1, 0, 0, 0, 0, 0, 0, 0, 1],
]


@dataclass(frozen=True)
class Case:
    script: str
    """A problem in Singular's language, with the ring `R` and the ideal `I`."""
    variables: str
    traits: dict[str, str]


def univariate(coefficients: list[Fraction]) -> str:
    terms = [f"{value}*a^{k}" if k else str(value) for k, value in enumerate(coefficients) if value]
    return "+".join(terms).replace("+-", "-") or "0"


def minimal_polynomial(random: Random, kind: str) -> list[Fraction]:
    """The coefficients, constant first; none for Q."""
    if kind == "Q":
        return []
    if kind == "degree 1":
        return [Fraction(random.choice([-7, -2, 1, 3, 5])), Fraction(random.randint(1, 4))]
    if kind == "cyclotomic":
        return list(map(Fraction, random.choice(CYCLOTOMIC)))
    if kind == "multiquadratic":
        p, q = random.sample([-1, 2, 3, 5, -7, 11], 2)
        return list(map(Fraction, [(p - q) ** 2, 0, -2 * (p + q), 0, 1]))
    odd = random.choice(IRREDUCIBLE_MOD_2)
    lower = [Fraction((k in odd) + random.choice([0, 0, 0, -2, 2, -6])) for k in range(odd[0])]
    if kind == "monic":
        return [*lower, Fraction(1)]
    if kind == "non-monic":
        return [*lower, Fraction(random.choice([-3, 3, 5, 9, 15]))]
    scale = Fraction(random.choice([1, 5]), random.choice([2, 3, 6]))
    return [value * scale**k for k, value in enumerate([*lower, Fraction(1)])]


def order(random: Random, kind: str, n: int) -> str:
    def weights(least: int) -> str:
        return ",".join(str(random.randint(least, 4)) for _ in range(n))

    if kind in ("wp", "Wp"):
        return f"{kind}({weights(1)})"
    if kind == "a":
        return f"a({weights(0)}),{order(random, random.choice(ORDERS[:4]), n)}"
    if kind == "M":
        # Triangular up to the order of the columns, so regular; and each column starts positive.
        rows = [[0] * n for _ in range(n)]
        for row, column in enumerate(random.sample(range(n), n)):
            first = random.choice([0, row])
            rows[row][column] = random.choice([-2, -1, 1, 2])
            for between in range(first + 1, row):
                rows[between][column] = random.randint(-2, 2)
            rows[first][column] = random.randint(1, 3)
        return f"M({','.join(str(entry) for row in rows for entry in row)})"
    if kind == "blocks":
        cuts = [0, *sorted(random.sample(range(1, n), min(n - 1, random.randint(1, 2)))), n]
        sizes = [end - start for start, end in itertools.pairwise(cuts)]
        kinds = [random.choice(ORDERS[:7]) for _ in sizes]
        # Singular 4.3.1 joins lp to an lp or a single variable before it, and miscounts the variables.
        if any(kinds[k + 1] == "lp" and (kinds[k] == "lp" or sizes[k] == 1) for k in range(len(kinds) - 1)):
            return order(random, kind, n)
        return ",".join(order(random, block, size) for block, size in zip(kinds, sizes, strict=True))
    return f"{kind}({n})"


@dataclass(frozen=True)
class Polynomials:
    """Draws polynomials in one ring."""

    random: Random
    variables: str
    field_degree: int
    """0 over Q, which has no generator."""
    is_homogeneous: bool

    def number(self) -> Fraction:
        height = self.random.choices([3, 20, 2**70], [150, 99, 1])[0]
        numerator = self.random.choice([-1, 1]) * self.random.randint(1, height)
        return Fraction(numerator, self.random.choice([1, 1, 1, 1, 2, 3, 7]))

    def coefficient(self) -> str:
        coordinates = [Fraction(0)] * (self.field_degree + 1)
        for _ in range(self.random.randint(1, 2)):
            coordinates[self.random.choice([0, self.random.randint(0, self.field_degree)])] = self.number()
        return f"({univariate(coordinates)})"

    def draw(self, degree: int, terms: int | None, variables: list[str] | None = None) -> str:
        """All terms if `terms` is None. Given `variables` stand in for the ring's, with no constant term."""
        least = degree if self.is_homogeneous else int(variables is not None)
        factors = variables or list(self.variables)
        monomials = [
            monomial
            for total in range(least, degree + 1)
            for monomial in itertools.combinations_with_replacement(factors, total)
        ]
        if terms is not None:
            monomials = self.random.sample(monomials, min(terms, len(monomials)))
        return "+".join("*".join([self.coefficient(), *monomial]) for monomial in monomials)


def generators(source: Polynomials, shape: str) -> list[str]:
    random, n = source.random, len(source.variables)
    count = 0 if random.random() < 0.02 else random.randint(1, n + 1)
    # The Bézout number bounds the work, which grows with the field, the variables and the density too.
    room = {"binomial": 200, "sparse": 24, "dense": 8, "through a point": 10}.get(shape, 12)
    room //= 1 if source.field_degree < 4 and n < 5 else 2
    degrees = [random.randint(2, max(3, 7 - n)) for _ in range(count)]
    while math.prod(sorted(degrees)[-n:]) > room:
        index = random.randrange(count)
        degrees[index] = max(1, degrees[index] - 1)
    if shape == "dense":
        return [source.draw(degree, None) for degree in degrees]
    if shape == "binomial":
        return [source.draw(degree, 2) for degree in degrees]
    if shape == "through a point":
        # A homogeneous ideal gets a line instead.
        end = f"*{source.variables[-1]}" if source.is_homogeneous else ""
        moved = source.variables[:-1] if source.is_homogeneous else source.variables
        shifted = [f"({name}-{source.coefficient()}{end})" for name in moved]
        return [source.draw(degree, random.randint(2, 3), shifted or None) for degree in degrees]
    sparse = [source.draw(degree, random.randint(2, 4)) for degree in degrees]
    if shape == "common factor":
        factor = source.draw(1, 2)
        return [f"({factor})^{random.randint(0, 2)}*({cofactor})" for cofactor in sparse]
    if shape == "redundant" and sparse:
        first, second = random.choice(sparse), random.choice(sparse)
        multiple = f"({source.draw(1, 2)})*({first})"
        sparse += ["0", second, multiple if source.is_homogeneous else f"{multiple}-({second})"]
        random.shuffle(sparse)
    return sparse


def random_case(seed: int) -> Case:
    random = Random(seed)
    field, kind, shape = random.choice(FIELDS), random.choice(ORDERS), random.choice(SHAPES)
    variables = VARIABLES[: random.choices(range(1, 7), [1, 5, 8, 6, 3, 2])[0]]
    minpoly = minimal_polynomial(random, field)
    source = Polynomials(random, variables, max(len(minpoly) - 1, 0), random.random() < 0.35)
    ring = f"{'(0,a)' if minpoly else '0'}, ({','.join(variables)}), ({order(random, kind, len(variables))})"
    lines = [f"ring R = {ring};", *([f"minpoly = {univariate(minpoly)};"] if minpoly else [])]
    lines.append("ideal I = " + (",\n  ".join(generators(source, shape)) or "0") + ";\n")
    traits = {
        "field": field,
        "field degree": str(max(source.field_degree, 1)),
        "variables": str(len(variables)),
        "order": kind,
        "shape": shape,
        "drawn homogeneous": "yes" if source.is_homogeneous else "no",
    }
    return Case("\n".join(lines), variables, traits)
