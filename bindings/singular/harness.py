"""Runs the version of Singular that NFGB_SINGULAR names, with the module from a staged installation."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from itertools import zip_longest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROBLEMS = ROOT / "problems"
LIBRARY = Path(os.environ.get("NFGB_LIBDIR", ROOT / "target" / "release")) / "libnfgb.so.0"


def find(*query: str) -> str:
    """What `scripts/singular.sh` prints: nothing for a version that is not here."""
    done = subprocess.run(
        [ROOT / "scripts" / "singular.sh", *query], stdout=subprocess.PIPE, text=True, check=False
    )
    return done.stdout.strip()


VERSION = os.environ["NFGB_SINGULAR"]
SINGULAR = [find("path", VERSION), "--quiet", "--no-rc", "--no-tty"]
PATIENCE = 600
# `same` compares Singular's own structures, so a number in the wrong form fails it even if it prints well.
SAME = """
option(redSB); option(redTail);
proc same(def ours, def theirs) {
  if (typeof(ours) == "poly") { return(same(ideal(ours), ideal(theirs))); }
  theirs = simplify(theirs, 3);
  if (size(theirs) > 1) { theirs = theirs[sortvec(theirs)]; }
  if (typeof(ours) != typeof(theirs) || ncols(ours) != ncols(theirs)) { return(0); }
  for (int @k = 1; @k <= ncols(ours); @k++) { if (ours[@k] != theirs[@k]) { return(0); } }
  return(string(ours) == string(theirs));
}
"""
PRELUDE = f'LIB "nfgb.lib"; {SAME}'
GAUSSIAN = "ring R = (0,a), (x,y,z), {}; minpoly = a^2+1;"
SMALL = "ideal I = x^2+a*y*z-1, y^2-x*z+a/3, z^2+2*x-y;"
SLOW = (PROBLEMS / "large" / "cyclic8-d5.sing").read_text()


def staged(version: str) -> str:
    """The folder of a module for that version, which lasts as long as the file of tests."""
    stage = tempfile.mkdtemp()
    unittest.addModuleCleanup(shutil.rmtree, stage)
    make = ["make", "--silent", "-C", str(Path(__file__).parent), f"NFGB_LIBDIR={LIBRARY.parent}"]
    make += [f"OUT={ROOT}/build/singular-{version}", f"PKG_CONFIG={find('pkg-config', version)}"]
    subprocess.run([*make, "install", f"DESTDIR={stage}", "PREFIX=/opt", "LIBDIR=/opt/lib"], check=True)
    Path(stage, "opt/lib", LIBRARY.name).symlink_to(LIBRARY)
    return f"{stage}/opt/lib/singular"


def install() -> None:
    os.environ["SINGULARPATH"] = staged(VERSION)


def run(script: str, prelude: str = PRELUDE) -> list[str]:
    """The lines that a script prints, but for warnings."""
    return [line for line in transcript(prelude + script) if not line.startswith("// **")]


def transcript(script: str) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            SINGULAR,
            input=f"{script}\nquit;\n",
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            check=True,
            cwd=folder,
        )
    return (done.stdout + done.stderr).splitlines()


class Case(unittest.TestCase):
    def assert_true(self, setting: str, *checks: str) -> None:
        lines = run(setting + "".join(f"\n{check};" for check in checks))
        self.assertEqual([pair for pair in zip_longest(checks, lines) if pair[1] != "1"], [])

    def assert_interrupted(self, script: str) -> None:
        """Ctrl-C ends the script's last call, which is long and has two threads."""
        pipe = subprocess.PIPE
        with subprocess.Popen(SINGULAR, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT, text=True) as host:
            try:
                assert host.stdin
                host.stdin.write(f"{PRELUDE}{script}\n")
                host.stdin.flush()
                # Singular has one thread, so a second shows that the computation has begun.
                deadline = time.monotonic() + PATIENCE
                while len(os.listdir(f"/proc/{host.pid}/task")) < 2:
                    self.assertIsNone(host.poll())
                    self.assertLess(time.monotonic(), deadline)
                    time.sleep(0.01)
                host.send_signal(signal.SIGINT)
                output, _ = host.communicate("ring A = 0, t, dp; nfStd(2*t-1); quit;\n", PATIENCE)
            finally:
                host.kill()
        self.assertIn("? nfgb: interrupted", output)
        self.assertNotIn("abort", output)
        self.assertEqual(output.splitlines()[-1], "_[1]=t-1/2")

    def assert_refused(self, script: str, cause: str) -> None:
        with self.subTest(script):
            lines = run(f"{script}\nring After = 0, t, dp; nfStd(ideal(2*t-1));")
            self.assertRegex(lines[0], rf"\? nfgb: .*{cause}")
            self.assertEqual(lines[-1], "_[1]=t-1/2")
