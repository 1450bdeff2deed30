"""How each program is run on a problem, and how its answer is read."""

import os
import platform
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from benches.results import ROOT
from benches.sets import SINGULAR_VERSIONS, Ours
from scripts import msolve, singular
from scripts.operations import LIBRARIES, Operation

GROBX_PYTHON = ROOT / "build" / "grobx" / "bin" / "python"
# Only the call is timed, so that starting Python does not count against grobx.
GROBX_PROGRAM = """
import grobx, sys, time
text = open(sys.argv[1]).read()
start = time.perf_counter()
basis = grobx.groebner(text, threads=1).basis
print(f"microseconds: {1e6 * (time.perf_counter() - start):.0f}", file=sys.stderr)
print(basis)
"""
MSOLVE_FORMAT_COMMANDS: dict[str, Callable[[Path], list[str]]] = {
    "msolve": lambda path: [*msolve.command(path), "-g", "2"],
    "grobx": lambda path: [str(GROBX_PYTHON), "-c", GROBX_PROGRAM, str(path)],
}
# Singular sends its standard error to its output, so the log needs another descriptor.
KEEP_LOG = ["sh", "-c", 'exec "$@" 3>&2', "sh"]
SINGULAR_SETUP = {
    "nfmodStd": 'LIB "nfmodstd.lib"; LIB "resources.lib"; int @cores = setcores(1);',
    "ffmodStd": 'LIB "ffmodstd.lib"; LIB "resources.lib"; int @cores = setcores(1);',
    "std": "option(redSB); option(redTail);",
    "slimgb": "option(redSB); option(redTail);",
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
    allowance: float = 0
    """Seconds past a cap for what `own_time` leaves out, so that a stopped call has had its time."""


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


def singular_command(program: str, procedure: str, problem: Path, scratch: Path) -> list[str]:
    source = problem.read_text()
    _, name = singular.last_input(source)
    script = scratch / "input.sing"
    script.write_text(
        f"{SINGULAR_SETUP[procedure]}\n{source}\ndef @basis = {procedure}({name});\n"
        f"{singular.print_elements('@basis')}\nquit;\n"
    )
    return [program, *singular.COMMAND[1:], str(script)]


def operation_command(program: str, problem: Path, scratch: Path) -> list[str]:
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
    return [*KEEP_LOG, program, *singular.COMMAND[1:], str(script)]


def timed(statement: str) -> str:
    """Singular statements that log the time of one, for `call_seconds`. They run under `KEEP_LOG`."""
    return f"""system("--ticks-per-sec", 1000000); int @start = rtimer;
        {statement}
        int @spent = rtimer - @start;
        write(":a /dev/fd/3", "microseconds: " + string(@spent));"""


def call_seconds(log: str) -> float:
    (microseconds,) = re.findall(r"^microseconds: (\d+)$", log, re.MULTILINE)
    return int(microseconds) / 1e6


def write_for_msolve(problem: singular.Problem, characteristic: int, scratch: Path) -> Path:
    if problem.generator or not re.fullmatch(r"dp\(\d+\),C", problem.order):
        raise ValueError("msolve and grobx do the same job only over Q with dp")
    path = scratch / "input.ms"
    path.write_text(f"{problem.variables}\n{characteristic}\n" + ",\n".join(problem.elements) + "\n")
    return path


def msolve_format_command(name: str, problem: Path, scratch: Path) -> list[str]:
    return MSOLVE_FORMAT_COMMANDS[name](write_for_msolve(singular.read_problem(problem), 0, scratch))


def tidy_msolve(line: str) -> str:
    return re.sub(r"^#.*|[][:, ]", "", line).lstrip("\n")


def set_up(*what: str) -> bool:
    return subprocess.run([ROOT / "scripts" / "setup.sh", *what], check=False).returncode == 0


def singular_peer(name: str) -> Runner | None:
    procedure, version = name.split("-")
    set_up("host", f"singular-{version}")
    program = first_line("scripts/singular.sh", "path", version)
    if not Path(program).is_file():
        return None
    is_operation = procedure == "Singular"
    return Runner(
        name,
        f"Singular {first_line(program, '--dump-versiontuple')}",
        partial(operation_command, program)
        if is_operation
        else partial(singular_command, program, procedure),
        lambda line: re.sub(r"^//.*\n?", "", line),
        call_seconds if is_operation else None,
        allowance=3 if is_operation else 0,
    )


@cache
def peer(name: str) -> Runner | None:
    """Gets the peer if need be. One that cannot be had is skipped with a message."""
    if name not in MSOLVE_FORMAT_COMMANDS:
        return singular_peer(name)
    if not set_up(name):
        print(f"SKIPPED: the peer {name}, which cannot be had", file=sys.stderr)
        return None
    command = partial(msolve_format_command, name)
    if name == "msolve":
        return Runner(name, f"msolve {first_line(str(msolve.PROGRAM), '-V')}", command, tidy_msolve)
    version = first_line(str(GROBX_PYTHON), "-c", "import grobx; print(grobx.__version__)")
    return Runner(name, f"grobx {version}", command, tidy_msolve, call_seconds, allowance=0.1)


def singular_programs() -> list[str]:
    """The path of each version of Singular that can be had."""
    present = [version for version in SINGULAR_VERSIONS if peer(f"std-{version}")]
    return [first_line("scripts/singular.sh", "path", version) for version in present]
