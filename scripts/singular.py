"""Running Singular, and having it read a problem file.

Singular does all the reading, so nothing here shares a fault with nfgb's own reader.
"""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

COMMAND = ["Singular", "--quiet", "--no-rc", "--no-tty", "--no-warn"]


class SingularError(Exception):
    """Singular is missing, ran out of time or reported an error."""


@dataclass(frozen=True)
class Problem:
    """A problem with its generators expanded in Singular's long syntax."""

    kind: str
    variables: str
    order: str
    generator: str
    """The name of the field's generator; empty over Q, like the minimal polynomial."""
    minpoly: str
    elements: list[str]


def run(script: str, timeout: float | None = None) -> list[str]:
    """The lines that a script prints."""
    try:
        done = subprocess.run(
            COMMAND,
            input=f'{script}\nprint("finished"); quit;\n',
            capture_output=True,
            text=True,
            timeout=timeout,
            check=False,
        )
    except FileNotFoundError as error:
        raise SingularError("Singular is not installed") from error
    except subprocess.TimeoutExpired as error:
        raise SingularError(f"Singular needs more than {timeout} s") from error
    lines = [line for line in done.stdout.splitlines() if not line.startswith("//")]
    # Singular carries on after an error and exits with 0.
    complaints = [line for line in lines if line.lstrip().startswith("?")]
    if complaints or lines[-1:] != ["finished"]:
        raise SingularError(f"Singular failed: {' '.join(complaints or lines[-3:])[:400]}")
    return lines[:-1]


def last_input(source: str) -> tuple[str, str]:
    """The kind (`ideal` or `module`) and the name of a script's input."""
    declarations = re.findall(r"\b(ideal|module)\s+(\w+)\s*=", re.sub(r"//.*", "", source))
    if not declarations:
        raise SingularError("the problem declares no ideal or module")
    kind, name = declarations[-1]
    return kind, name


def print_elements(name: str) -> str:
    """Statements that print an ideal or a module, one element a line."""
    return f"short = 0; for (int @k = 1; @k <= ncols({name}); @k++) {{ print(string({name}[@k])); }}"


def read_problem(path: Path) -> Problem:
    source = path.read_text()
    kind, name = last_input(source)
    variables, order, generator, minpoly, *elements = run(
        f"""{source}
        short = 0; print(varstr(basering)); print(ordstr(basering));
        print(parstr(basering)); print(string(minpoly));
        {print_elements(name)}"""
    )
    return Problem(kind, variables, order, generator, minpoly if generator else "", elements)
