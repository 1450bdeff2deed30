"""msolve as a second opinion on real points. It has no number fields, so the generator is a variable."""

import json
import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

PROGRAM = Path(__file__).resolve().parent.parent / "build" / "msolve" / "bin" / "msolve"

Box = list[tuple[Fraction, Fraction]]
"""The least and the greatest value of each variable."""


@dataclass(frozen=True)
class Input:
    variables: list[str]
    text: str

    @staticmethod
    def statements(name: str) -> str:
        """Singular statements that print the lines for `from_lines`, and leave the ring as it was."""
        return f"""def @own = basering; short = 0;
            string @names = varstr(@own); string @input = string({name});
            if (npars(@own) > 0) {{
              @names = @names + "," + parstr(@own); @input = @input + "," + string(minpoly);
            }}
            execute("ring @flat = 0, (" + @names + "), dp; ideal @all = " + @input + ";");
            short = 0; @all = simplify(@all, 2); print(@names);
            for (int @m = 1; @m <= ncols(@all); @m++) {{ print(string(cleardenom(@all[@m]))); }}
            setring @own; kill @flat, @names, @input, @m, @own;"""

    @staticmethod
    def from_lines(lines: list[str]) -> "Input":
        return Input(lines[0].split(","), f"{lines[0]}\n0\n" + ",\n".join(lines[1:]) + "\n")


def command(path: Path) -> list[str]:
    return [str(PROGRAM), "-t", "1", "-f", str(path)]


def boxes(output: str) -> list[Box]:
    """The real points in what msolve has printed."""

    def number(text: str) -> Fraction:
        numerator, _, exponent = text.partition("/2^")
        return Fraction(int(numerator), 1 << int(exponent or 0))

    output = re.sub(r"\s", "", output)
    if not output.startswith(("[-1]", "[0,[1,")):
        raise ValueError(f"msolve found no finite set of points: {output[:100]}")
    side = r"\[([-\d/^]+),([-\d/^]+)\]"
    points = (found[0] for found in re.finditer(rf"\[(?:{side},?)+\]", output))
    return [[(number(low), number(high)) for low, high in re.findall(side, point)] for point in points]


def our_boxes(output: str, variables: list[str]) -> list[Box]:
    """The real points in what `nfgb --solve --format json` has printed."""

    def side(value: dict[str, str]) -> tuple[Fraction, Fraction]:
        centre, radius = Fraction(value["re"]), Fraction(value["radius"])
        return centre - radius, centre + radius

    points = json.loads(output)["points"]
    return [[side(point["values"][name]) for name in variables] for point in points if point["real"]]


def difference(ours: list[Box], theirs: list[Box]) -> str:
    """Nothing if they are equally many, and each box meets one of the other side."""

    def meet(a: Box, b: Box) -> bool:
        return all(max(p[0], q[0]) <= min(p[1], q[1]) for p, q in zip(a, b, strict=True))

    if len(ours) != len(theirs):
        return f"{len(ours)} real points, where msolve has {len(theirs)}"
    for name, some, others in (("nfgb", ours, theirs), ("msolve", theirs, ours)):
        for box in some:
            if not any(meet(box, other) for other in others):
                return f"only {name} has the point {[float(low) for low, _ in box]}"
    return ""
