"""Seeded singularities over number fields, for the set `local`."""

from random import Random

MINPOLYS = ["a^2+1", "a^3-2", "a^4+a^3+a^2+a+1", "a^2-a-1"]
# The kind, the number of variables, and the range of the degrees.
FAMILIES = [
    ("milnor", 2, 8, 16),
    ("tjurina", 2, 10, 20),
    ("milnor", 3, 4, 8),
    ("tjurina", 3, 5, 10),
    ("milnor", 4, 3, 6),
    ("tjurina", 4, 3, 6),
    ("line", 3, 3, 6),
    ("curve", 3, 2, 6),
]


def polynomial(random: Random, names: str, least: int, most: int, powers: str) -> str:
    """Some mixed terms, and a high power of each variable in `powers`."""
    terms = [f"{name}^{random.randint(most - 1, most + 2)}" for name in powers]
    for _ in range(len(names) + 2):
        factors = random.sample(names, 2) + random.choices(names, k=random.randint(least, most) - 2)
        terms.append("*".join([f"({random.randint(1, 9)}+{random.randint(0, 3)}*a)", *factors]))
    return "+".join(terms)


def singularity(seed: int) -> tuple[str, str]:
    """Its name and its script. A `line` is singular along the z-axis; a `curve` lies on two surfaces."""
    random = Random(seed)
    kind, count, least, most = FAMILIES[seed % len(FAMILIES)]
    names = "xyzw"[:count]
    f, g = (polynomial(random, names, least, most, names) for _ in range(2))
    if kind == "line":
        first, second = (polynomial(random, names, 2, most - 2, powers) for powers in ("x", "yz"))
        f = f"x^2*({first})+y^2*({second})"
    generators = {"tjurina": "jacob(f), f", "curve": f"f, {g}"}.get(kind, "jacob(f)")
    ring = f"ring R = (0,a), ({','.join(names)}), ds; minpoly = {random.choice(MINPOLYS)};"
    return f"{kind}{count}-{seed}", f"{ring}\npoly f = {f};\nideal I = {generators};\n"
