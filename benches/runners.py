"""How each program is run on a problem, and how its answer is read."""

import os
import platform
import re
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from benches.results import ROOT
from benches.sets import Ours
from scripts import singular
from scripts.operations import LIBRARIES, Operation

MSOLVE = ROOT / "build" / "msolve" / "bin" / "msolve"
# Singular sends its standard error to its output, so the log needs another descriptor.
KEEP_LOG = ["sh", "-c", 'exec "$@" 3>&2', "sh"]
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

    def command(problem: Path, _: Path) -> list[str]:
        return [str(binary), str(problem), *options, *Operation.named_in(problem.read_text()).flags()]

    return Runner(ours.name, version, command)


def singular_command(procedure: str, problem: Path, scratch: Path) -> list[str]:
    source = problem.read_text()
    _, name = singular.last_input(source)
    script = scratch / "input.sing"
    script.write_text(
        f"{SINGULAR_SETUP[procedure]}\n{source}\ndef @basis = {procedure}({name});\n"
        f"{singular.print_elements('@basis')}\nquit;\n"
    )
    return [*singular.COMMAND, str(script)]


def operation_command(problem: Path, scratch: Path) -> list[str]:
    """Singular's own command for the problem's operation, which logs the time of that command alone."""
    source = problem.read_text()
    operation, (_, name) = Operation.named_in(source), singular.last_input(source)
    modular = {"basis": f"nfmodStd({name})", "syzygies": f"nfmodSyz({name})"}
    setup, call = SINGULAR_SETUP["std"], modular.get(operation.name, operation.call(name))
    if operation.name == "reduce":
        setup += f'{name} = nfmodStd({name}); attrib({name}, "isSB", 1); def @given = {operation.operand()};'
        call = f"reduce(@given, {name})"
    script = scratch / "input.sing"
    script.write_text(
        f"""LIB "nfmodsyz.lib"; {SINGULAR_SETUP["nfmodStd"]} {LIBRARIES} {source} {setup}
        {timed(f"def @answer = {call};")}
        {singular.print_elements("@answer")}
        quit;
        """
    )
    return [*KEEP_LOG, *singular.COMMAND, str(script)]


def timed(statement: str) -> str:
    """Singular statements that log the time of one, for `call_seconds`. They run under `KEEP_LOG`."""
    return f"""system("--ticks-per-sec", 1000000); int @start = rtimer;
        {statement}
        int @spent = rtimer - @start;
        write(":a /dev/fd/3", "microseconds: " + string(@spent));"""


def call_seconds(log: str) -> float:
    (microseconds,) = re.findall(r"^microseconds: (\d+)$", log, re.MULTILINE)
    return int(microseconds) / 1e6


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
        operation_command if name == "Singular" else partial(singular_command, name),
        lambda line: re.sub(r"^//.*", "", line),
        call_seconds if name == "Singular" else None,
    )
