"""Compare components, radicals and factors with Singular's, and real points with msolve's, on random input.

A case that a peer does not finish is skipped.
Exit status: 0 if nothing differs and at most 15% is skipped, else 1.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from scripts import msolve, singular
from scripts.random_campaign import LEVELS, MismatchError, campaign_parser
from scripts.random_ideals import FIELDS, ORDERS, Polynomials, minimal_polynomial, order, univariate

SHAPES = ["dense", "products", "symmetric", "fat point", "overdetermined", "one polynomial"]
PEER_SECONDS = 3
OUR_SECONDS = 60
MOST_SKIPPED = 0.15
LIBRARIES = 'LIB "primdec.lib"; option(redSB); option(redTail);'
# Prints a basis as nfgb does, with commas between the elements.
SHOW = """proc @show(ideal G) {
    short = 0; G = simplify(std(G), 3); if (size(G) > 1) { G = G[sortvec(G)]; } return(string(G));
}"""
# Singular decomposes in dp, since it is not reliable in every order.
DECOMPOSE = """def @R = basering; list @L = ringlist(@R);
    @L[3] = list(list("dp", 1:nvars(@R))); def @S = ring(@L); setring @S;
    ideal J = std(imap(@R, I)); print(dim(J)); list P;
    if (dim(J) == 0) { P = primdecGTZ(J); }
    int @n = size(P); setring @R;
    if (@n > 0) {
      list P = imap(@S, P); ideal whole = 1;
      for (int @k = 1; @k <= @n; @k++) {
        int @d = vdim(std(P[@k][2])); whole = intersect(whole, P[@k][2]);
        print(string(@d, ";", vdim(std(P[@k][1])) div @d, ";", @show(P[@k][2]), ";", @show(P[@k][1])));
        kill @d;
      }
      print(@show(whole)); kill @k;
    }
    kill @R, @S, @L, @n;"""


def generators(source: Polynomials, shape: str) -> list[str]:
    random, n = source.random, len(source.variables)
    most = 2 if n > 2 or source.field_degree > 3 else 3

    def product(count: int, power: int) -> str:
        factors = (source.draw(random.choice([1, 1, most - 1]), 3) for _ in range(count))
        return "*".join(f"({factor})^{random.randint(1, power)}" for factor in factors)

    if shape == "one polynomial":
        return [product(random.randint(1, 4), 3) + "*(" + source.draw(random.randint(2, 6), None) + ")"]
    if shape == "dense":
        return [source.draw(random.randint(most - 1, most), None) for _ in range(n)]
    if shape == "products":
        return [product(random.randint(1, 2), 2 if index < 2 else 1) for index in range(n)]
    if shape == "symmetric":
        squares = [f"{name}^{random.choice([2, 2, most])}" for name in source.variables]
        return [f"{source.draw(1, None, squares)}+{source.coefficient()}" for _ in range(n)]
    if shape == "fat point":
        shifted = [f"({name}-{source.coefficient()})" for name in source.variables]
        return [f"{it}^{most}+{random.choice(shifted)}*({source.draw(1, 2, shifted)})" for it in shifted]
    common = [source.draw(1, None) for _ in range(n)]
    return [f"({random.choice(common) if k == n else common[k]})*({source.draw(1, 3)})" for k in range(n + 1)]


def random_problem(seed: int) -> str:
    random, shape = Random(seed), SHAPES[seed % len(SHAPES)]
    variables = "x" if shape == "one polynomial" else "xyz"[: random.choice([2, 2, 3])]
    minpoly = minimal_polynomial(random, random.choice(["Q", "Q", *FIELDS]))
    while len(minpoly) > 5:
        minpoly = minimal_polynomial(random, random.choice(FIELDS))
    source = Polynomials(random, variables, max(len(minpoly) - 1, 0), False)
    blocks = order(
        random, random.choice(["dp", "lp", *ORDERS[: 9 if len(variables) > 1 else 4]]), len(variables)
    )
    ring = f"ring R = {'(0,a)' if minpoly else '0'}, ({','.join(variables)}), ({blocks});\n"
    ring += f"minpoly = {univariate(minpoly)};\n" if minpoly else ""
    return f"{ring}ideal I = {', '.join(generators(source, shape))};\n"


def run(command: list[str], problem: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=problem, capture_output=True, text=True, check=False)


def answer(command: list[str], problem: str) -> str:
    done = run(command, problem)
    if done.returncode != 0 or done.stderr:
        raise MismatchError(f"{' '.join(command)}: exit status {done.returncode}: {done.stderr.strip()}")
    return done.stdout


def components_in(output: str) -> list[str]:
    """Each as `degree;multiplicity;prime`, and `;primary` if it has that."""
    parts = re.split(r"// degree (\d+), multiplicity (\d+)\n", output)[1:]
    bases = (";".join(",".join(basis.split()) for basis in text.split("// primary")) for text in parts[2::3])
    return sorted(map(";".join, zip(parts[::3], parts[1::3], bases, strict=True)))


def expect(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise MismatchError(f"{what}: {str(ours)[:300]}, where Singular has {str(theirs)[:300]}")


def compare_components(nfgb: list[str], problem: str, components: list[str], radical: str) -> None:
    expect("components", components_in(answer([*nfgb, "--components", "--primary"], problem)), components)
    expect("radical", ",".join(answer([*nfgb, "--radical"], problem).split()), radical)
    if ", (x), " in problem:
        factors = ((prime, power) for _, power, prime, _ in (it.split(";") for it in components))
        expected = sorted(prime if power == "1" else f"({prime})^{power}" for prime, power in factors)
        expect("factors", sorted(answer([*nfgb, "--factor"], problem).split()), expected)


def compare_points(nfgb: list[str], problem: str, components: list[str], flat: msolve.Input | None) -> bool:
    """False if msolve has no answer."""
    everywhere = answer([*nfgb, "--solve", "--format", "json"], problem)
    found, expected = json.loads(everywhere), Counter[int]()
    for degree, multiplicity, *_ in (it.split(";") for it in components):
        expected[int(multiplicity)] += int(degree) * (len(found["minpoly"] or [0, 1]) - 1)
    expect("multiplicities", Counter(point["multiplicity"] for point in found["points"]), expected)
    if flat is None:
        return True
    with tempfile.NamedTemporaryFile("w") as file:
        Path(file.name).write_text(flat.text)
        try:
            printed = subprocess.check_output(
                msolve.command(Path(file.name)), stderr=subprocess.DEVNULL, text=True, timeout=PEER_SECONDS
            )
            theirs = msolve.boxes(printed)
        except (subprocess.SubprocessError, ValueError):
            return False
    for output in (everywhere, answer([*nfgb, "--solve", "--real", "--format", "json"], problem)):
        if fault := msolve.difference(msolve.our_boxes(output, flat.variables), theirs):
            raise MismatchError(fault)
    return True


def judge(nfgb: list[str], problem: str, session: singular.Session, with_msolve: bool) -> str:
    if session.process is None:
        session.run(LIBRARIES + SHOW, OUR_SECONDS)
    printed = session.run(f"{problem}{DECOMPOSE}", PEER_SECONDS)
    if printed is None:
        return "skipped for Singular"
    # msolve gets Singular's radical, since it can lose a point of an ideal that has a fat one.
    statements = msolve.Input.statements("whole" if printed[1:] else "I")
    flat = msolve.Input.from_lines(session.run(f"{statements} kill R;", OUR_SECONDS) or [])
    dimension, *components = printed
    if int(dimension) > 0:
        refusal = run([*nfgb, "--solve"], problem)
        expect("refusal", (refusal.returncode, f"dimension {dimension}," in refusal.stderr), (2, True))
        return "positive dimension"
    radical, components = components[-1] if components else "1", sorted(components[:-1])
    compare_components(nfgb, problem, components, radical)
    if not compare_points(nfgb, problem, components, flat if with_msolve else None):
        return "skipped for msolve"
    is_radical = all(it.split(";")[1] == "1" for it in components)
    return "no point" if not components else "radical" if is_radical else "not radical"


def main() -> int:
    parser = campaign_parser("check_solving", __doc__, 72)
    parser.add_argument("--no-msolve", action="store_true", help="leave out the real points")
    arguments = parser.parse_args()
    verdicts = Counter[str]()
    with singular.Session() as session:
        for seed in range(arguments.seed, arguments.seed + arguments.count):
            level, problem = LEVELS[seed // len(SHAPES) % len(LEVELS)], random_problem(seed)
            flags = f"--seed {seed} --threads {1 + (seed % 5 == 0)} --timeout {OUR_SECONDS} --verify {level}"
            try:
                verdict = judge([arguments.nfgb, *flags.split()], problem, session, not arguments.no_msolve)
            except (MismatchError, singular.SingularError) as fault:
                print(f"FAILED: {fault}\n// nfgb {flags}\n{problem}", flush=True)
                session.stop()
                verdict = "failed"
            verdicts[verdict] += 1
    print(", ".join(f"{name}: {count}" for name, count in sorted(verdicts.items())))
    skipped = sum(count for name, count in verdicts.items() if name.startswith("skipped"))
    return int(verdicts["failed"] > 0 or skipped > MOST_SKIPPED * verdicts.total())


if __name__ == "__main__":
    sys.exit(main())
