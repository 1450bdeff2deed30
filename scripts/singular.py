"""Running Singular, and having it read a problem file.

Singular does all the reading, so nothing here shares a fault with nfgb's own reader.
"""

import functools
import os
import re
import select
import subprocess
from dataclasses import dataclass
from pathlib import Path

COMMAND = ["Singular", "--quiet", "--no-rc", "--no-tty", "--no-warn"]


class SingularError(Exception):
    """Singular is missing, ran out of time or reported an error."""


class SingularTimeoutError(SingularError):
    """Singular ran out of time."""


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


@functools.cache
def inverse_lex() -> str:
    """Singular 4.4 renamed `rp` and `rs` to `ip` and `is`, and each version rejects the other's names."""
    printed = subprocess.check_output(
        [COMMAND[0], "--dump-versiontuple"], stdin=subprocess.DEVNULL, text=True
    )
    major, minor = map(int, printed.split(".")[:2])
    return "ip" if (major, minor) >= (4, 4) else "rp"


def respelled(script: str) -> str:
    """The script with the orders of its rings under the names that this Singular knows."""

    def respell(ring: re.Match[str]) -> str:
        return re.sub(r"\b[ri]([ps])\b", inverse_lex()[0] + r"\1", ring[0])

    return re.sub(r"\bring\s+[@\w]+\s*=[^;]*", respell, script)


def run(script: str, timeout: float | None = None) -> list[str]:
    """The lines that a script prints."""
    try:
        done = subprocess.run(
            COMMAND,
            input=f'{respelled(script)}\nprint("finished"); quit;\n',
            capture_output=True,
            text=True,
            timeout=timeout,
            check=False,
        )
    except FileNotFoundError as error:
        raise SingularError("Singular is not installed") from error
    except subprocess.TimeoutExpired as error:
        raise SingularTimeoutError(f"Singular needs more than {timeout} s") from error
    return printed_lines(done.stdout)


def printed_lines(output: str) -> list[str]:
    lines = [line for line in output.splitlines() if not line.startswith("//")]
    # Singular carries on after an error and exits with 0.
    complaints = [line for line in lines if line.lstrip().startswith("?")]
    if complaints or lines[-1:] != ["finished"]:
        raise SingularError(f"Singular failed: {' '.join(complaints or lines[-3:])[:400]}")
    return lines[:-1]


def cpu_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


class Session:
    """One process for many short scripts, since starting Singular costs more than they do."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.communicate()
            self.process = None

    def run(self, script: str, cpu_cap: float) -> list[str] | None:
        """The lines that a script prints, or None past the cap; the next then gets a new process."""
        if self.process is None:
            self.process = subprocess.Popen(COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        commands, replies = self.process.stdin, self.process.stdout
        assert commands is not None and replies is not None
        deadline, output = cpu_seconds(self.process.pid) + cpu_cap, bytearray()
        commands.write(f'{respelled(script)}\nprint("finished");\n'.encode())
        commands.flush()
        while not output.endswith(b"finished\n"):
            while not select.select([replies], [], [], cpu_cap / 5)[0]:
                if cpu_seconds(self.process.pid) > deadline:
                    self.stop()
                    return None
            piece = os.read(replies.fileno(), 1 << 16)
            if not piece:
                self.stop()
                break
            output += piece
        return printed_lines(output.decode())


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
