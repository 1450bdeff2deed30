"""One call timed from inside its host: `nf_modstd` in a C program, and `nfStd` in Singular."""

import subprocess
import threading
from pathlib import Path

from benches.results import ROOT
from benches.runners import KEEP_LOG, Runner, call_seconds, first_line, timed
from benches.sets import Ours
from scripts import singular

MODULE = ROOT / "build" / "singular" / "module"
BUILDING = threading.Lock()


def c_command(library: Path, ours: Ours, problem: Path, scratch: Path) -> list[str]:
    program = scratch / "timed_call"
    compiler = ["cc", "-O2", "-Wall", "-Wextra", "-Werror", f"-I{ROOT}/include", "-o", str(program)]
    linking = [f"-L{library}", "-lnfgb", f"-Wl,-rpath,{library}"]
    subprocess.run([*compiler, str(ROOT / "benches" / "timed_call.c"), *linking], check=True)
    read = singular.read_problem(problem)
    ring = [read.minpoly, read.generator, read.variables, f"({read.order})"]
    return [str(program), ours.level, str(ours.threads), *ring, *read.elements]


def singular_command(library: Path, ours: Ours, problem: Path, scratch: Path) -> list[str]:
    with BUILDING:
        subprocess.run([ROOT / "scripts" / "setup.sh", "host", "singular-module"], check=True)
        make = ["make", "--silent", "-C", str(ROOT / "bindings" / "singular")]
        subprocess.run([*make, "all", f"NFGB_LIBDIR={library}"], check=True)
    source = problem.read_text()
    _, name = singular.last_input(source)
    call = f'ideal @basis = nfStd({name}, "verify", "{ours.level}", "threads", {ours.threads});'
    script = scratch / "input.sing"
    script.write_text(
        f"""LIB "nfgb.lib"; {source}
        {timed(call)}
        {singular.print_elements("@basis")}
        quit;
        """
    )
    return [*KEEP_LOG, "env", f"SINGULARPATH={MODULE}", *singular.COMMAND, str(script)]


def runner(binary: Path, ours: Ours) -> Runner:
    """The library is the one beside the command `binary`."""
    command = singular_command if ours.caller == "nfStd" else c_command
    return Runner(
        ours.name,
        first_line(str(binary), "--version"),
        lambda problem, scratch: command(binary.parent, ours, problem, scratch),
        own_time=call_seconds,
    )
