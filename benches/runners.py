"""How each program is run on a problem, and how its answer is read."""

import os
import platform
import re
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from benches.results import ROOT
from benches.sets import Ours
from scripts import singular

MSOLVE = ROOT / "build" / "msolve" / "bin" / "msolve"
SINGULAR_SETUP = {
    "nfmodStd": 'LIB "nfmodstd.lib"; LIB "resources.lib"; int @cores = setcores(1);',
    "std": "option(redSB); option(redTail);",
}


@dataclass(frozen=True)
class Runner:
    name: str
    version: str
    command: Callable[[Path, Path], list[str]]
    """Given the problem and a scratch folder, a command that prints the basis."""
    tidy: Callable[[str], str] | None = None
    """For a peer: turns a line of its output into a polynomial, or into nothing."""
    own_time: Callable[[str], float] | None = None
    """For a runner that times one call: reads the seconds from its standard error."""


@cache
def first_line(*command: str) -> str:
    done = subprocess.run(
        command, cwd=ROOT, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False
    )
    return (done.stdout + done.stderr).strip().partition("\n")[0]


def hardware() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    gibibytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {gibibytes:.0f} GiB, {system}"
    )


def nfgb(binary: Path, ours: Ours) -> Runner:
    options = ["--verify", ours.level, "--threads", str(ours.threads), "--stats"]
    version = first_line(str(binary), "--version")
    return Runner(ours.name, version, lambda problem, _: [str(binary), str(problem), *options])


def singular_command(procedure: str, problem: Path, scratch: Path) -> list[str]:
    source = problem.read_text()
    _, name = singular.last_input(source)
    script = scratch / "input.sing"
    script.write_text(
        f"{SINGULAR_SETUP[procedure]}\n{source}\ndef @basis = {procedure}({name});\n"
        f"{singular.print_elements('@basis')}\nquit;\n"
    )
    return [*singular.COMMAND, str(script)]


def msolve_command(problem: Path, scratch: Path) -> list[str]:
    expanded = singular.read_problem(problem)
    if expanded.generator or not re.fullmatch(r"dp\(\d+\),C", expanded.order):
        raise ValueError(f"msolve does the same job only over Q with dp, unlike {problem}")
    path = scratch / "input.ms"
    path.write_text(f"{expanded.variables}\n0\n" + ",\n".join(expanded.elements) + "\n")
    return [str(MSOLVE), "-g", "2", "-t", "1", "-f", str(path)]


def peer(name: str) -> Runner:
    if name == "msolve":
        subprocess.run([ROOT / "scripts" / "setup.sh", "msolve"], check=True)
        version = f"msolve {first_line(str(MSOLVE), '-V')}"
        return Runner(name, version, msolve_command, lambda line: re.sub(r"^#.*|[][:, ]", "", line))
    return Runner(
        name,
        f"Singular {first_line('Singular', '--dump-versiontuple')}",
        lambda problem, scratch: singular_command(name, problem, scratch),
        lambda line: re.sub(r"^//.*", "", line),
    )
