"""Small random ideals and modules in local and mixed orders, each a function of its seed alone."""

from dataclasses import dataclass
from random import Random

from scripts.random_ideals import FIELDS, VARIABLES, Polynomials, minimal_polynomial, order, univariate

ORDERS = ["ds", "Ds", "ls", "rs", "ws", "Ws", "negative weights", "M", "local blocks", "mixed blocks"]
SHAPES = ["sparse", "isolated", "with units", "zeros elsewhere", "not isolated", "not at the origin"]


@dataclass(frozen=True)
class Case:
    script: str
    """A problem in Singular's language, with the ring `R` and the ideal or module `I`."""
    kind: str
    dividends: list[str]
    """The first is a member."""


def local_order(random: Random, kind: str, n: int) -> str:
    def weights(choices: list[int]) -> str:
        return ",".join(str(random.choice(choices)) for _ in range(n))

    if kind in ("ws", "Ws"):
        return f"{kind}({weights([1, 2, 3])})"
    if kind == "negative weights" and random.random() < 0.5:
        return f"{random.choice(['wp', 'Wp'])}({weights([-2, -1, -1, 0, 1])})"
    if kind == "negative weights":
        return f"a({weights([-3, -2, -1, -1, 0, 1])}),{random.choice(['dp', 'ds', 'ls'])}({n})"
    if kind == "M":
        # Turning the signs of some columns keeps a matrix regular.
        entries, signs = (
            order(random, "M", n)[2:-1].split(","),
            [random.choice([-1, -1, 1]) for _ in range(n)],
        )
        turned = [str(int(entry) * signs[k % n]) for k, entry in enumerate(entries)]
        if 1 not in signs:
            return f"M({','.join(turned)})"
        # Singular 4.3.1 gives wrong bases for some mixed matrices, but not for the same rows as weights.
        return "".join(f"a({','.join(turned[k : k + n])})," for k in range(0, n * n, n)) + f"lp({n})"
    if kind.endswith("blocks") and n > 1:
        cut = random.randint(1, n - 1)
        kinds = [
            random.choice(ORDERS[:6]),
            random.choice(ORDERS[:6] if kind == "local blocks" else ["dp", "Dp"]),
        ]
        random.shuffle(kinds)
        return f"{local_order(random, kinds[0], cut)},{local_order(random, kinds[1], n - cut)}"
    return f"{'ds' if kind.endswith('blocks') else kind}({n})"


def polynomials(source: Polynomials, shape: str, count: int) -> list[str]:
    random, names = source.random, list(source.variables)

    def vanishing(degree: int) -> str:
        return source.draw(degree, random.randint(1, 3), names)

    found = [vanishing(random.randint(2, 6 - len(names) // 2)) for _ in range(count)]
    if shape == "isolated":
        return [
            f"{names[k % len(names)]}^{random.randint(2, 4)}+{random.choice(names)}*({f})"
            for k, f in enumerate(found)
        ]
    if shape == "with units":
        return [f"(1+{vanishing(1)})*({f})" for f in found]
    if shape == "zeros elsewhere":
        return [f"({names[k % len(names)]}-2)*({f})" for k, f in enumerate(found)]
    if shape == "not isolated":
        return [f"{names[0]}*({f})" for f in found]
    return [f"1+{found[0]}", *found[1:]] if shape == "not at the origin" else found


def random_case(seed: int) -> Case:
    random = Random(seed)
    rank, n = random.choice([0, 0, 0, 2]), random.choices([1, 2, 3, 4], [1, 8, 5, 1])[0]
    n = min(n, 2) if rank else n
    minpoly = minimal_polynomial(random, random.choice(["Q", *FIELDS]))
    source = Polynomials(random, VARIABLES[:n], max(len(minpoly) - 1, 0), is_homogeneous=False)
    blocks, shape = local_order(random, random.choice(ORDERS), n), random.choice(SHAPES)
    count = random.randint(max(1, n - 1), n + 1) + rank // 2
    generators, dividend = polynomials(source, shape, count), source.draw(4, 3)
    if rank:
        blocks = random.choice(["c,{}", "C,{}", "{},c", "{},C"]).format(blocks)
        seconds = polynomials(source, random.choice(SHAPES[:2]), count)[::-1]
        generators = [f"[{f},{g}]" for f, g in zip(generators, seconds, strict=True)]
        dividend = f"[{dividend},{source.draw(3, 2)}]"
    member = "+".join(f"({source.draw(1, 2)})*({f})" for f in generators)
    kind = "module" if rank else "ideal"
    lines = [f"ring R = {'(0,a)' if minpoly else '0'}, ({','.join(source.variables)}), ({blocks});"]
    lines += [f"minpoly = {univariate(minpoly)};"] if minpoly else []
    return Case("\n".join([*lines, f"{kind} I = {', '.join(generators)};\n"]), kind, [member, dividend])
