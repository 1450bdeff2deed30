"""nfgb-mpi under the real launcher, against the command that NFGB names. `make test` builds both programs."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "build" / "mpi" / "bin"
LONG = ROOT / "problems" / "large" / "katsura5-d3-lex.sing"
TRICKY = ROOT / "problems" / "tricky"
EXAMPLE = TRICKY / "worked-example.sing"
# The basis is 1 at once, and its proof needs a number of over 10^9 bits.
SQUARES = ",".join(f"x({i + 1})-x({i})^2" for i in range(20))
LONG_PROOF = f"ring R = 0, (x(0..20)), dp; ideal I = x(0)-3^1000, {SQUARES}, x(20)^2-1;".encode()
HANG_SECONDS = 120

Run = subprocess.CompletedProcess[bytes]


def run(*words: str | Path, given: bytes = b"") -> Run:
    limited = ["timeout", "--kill-after=5", str(HANG_SECONDS), *words]
    result = subprocess.run(limited, input=given, capture_output=True, check=False)
    if result.returncode in (124, -9):
        raise AssertionError(f"{words} hangs")
    return result


@cache
def basis(problem: Path, *flags: str) -> bytes:
    result = run(os.environ["NFGB"], problem, *flags)
    result.check_returncode()
    return result.stdout


def mpi(ranks: int, *words: str | Path, given: bytes = b"") -> Run:
    return run(ROOT / "scripts" / "mpirun.sh", str(ranks), PROGRAMS / "nfgb-mpi", *words, given=given)


def faulty(fault: str, ranks: int, *words: str | Path) -> Run:
    """The build in which only the workers give images, and messages are cut into tiny pieces."""
    launcher = ROOT / "scripts" / "mpirun.sh"
    return run("env", f"FAULT={fault}", launcher, str(ranks), PROGRAMS / "faulty", LONG, "--stats", *words)


def count(result: Run, name: str) -> int:
    (value,) = re.findall(rf"^{name}: (\d+)$", result.stderr.decode(), re.MULTILINE)
    return int(value)


class MpiTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def assert_prints(self, result: Run, expected: bytes) -> None:
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertTrue(result.stdout == expected, "the output differs from the command's")

    def assert_fails(self, result: Run, status: int, words: str) -> None:
        self.assertEqual((result.returncode, result.stdout), (status, b""), result.stderr)
        self.assertIn(words, result.stderr.decode())

    def test_the_ideal_is_chosen_and_warnings_are_shown(self) -> None:
        script = b"ring R = 0, (x,y), dp; ideal I = x - 1 / 2; ideal J = y; std(I); std(J);"
        self.assert_fails(mpi(2, given=script), 2, "--ideal NAME")
        result = mpi(2, "--ideal", "I", given=script)
        self.assert_prints(result, b"x-1/2\n")
        self.assertIn("warning: standard input: line 1", result.stderr.decode())

    def test_any_number_of_ranks_prints_the_commands_bytes(self) -> None:
        for ranks, threads in [(1, 1), (2, 1), (4, 1), (2, 2)]:
            with self.subTest(ranks=ranks, threads=threads):
                result = mpi(ranks, LONG, "--threads", str(threads), "--stats", "--seed", "7")
                self.assert_prints(result, basis(LONG))
                figures = [count(result, name) for name in ("ranks", "threads", "seed")]
                self.assertEqual(figures, [ranks, threads, 7])

    def test_modules_trivial_ideals_formats_and_standard_input(self) -> None:
        for name in ("zero-ideal", "constant-generator", "module-term-first"):
            with self.subTest(name):
                result = mpi(2, TRICKY / f"{name}.sing")
                self.assert_prints(result, basis(TRICKY / f"{name}.sing"))
                self.assertEqual(result.stderr, b"")
        result = mpi(2, "--format=singular", "--verify", "proof", "--stats", given=EXAMPLE.read_bytes())
        self.assert_prints(result, basis(EXAMPLE, "--format=singular"))
        self.assertIn(b"guarantee: proof\n", result.stderr)

    def test_a_local_order_is_left_to_the_first_rank(self) -> None:
        self.assert_prints(mpi(2, given=b"ring R = 0, (x,y), ds; ideal I = x+y^2, x^2;"), b"y^4\nx+y^2\n")

    def test_parameters_are_left_to_the_first_rank(self) -> None:
        problem = ROOT / "problems" / "parameters" / "katsura4-gaussian-parameter.sing"
        result = mpi(2, problem, "--stats")
        self.assert_prints(result, basis(problem))
        self.assertEqual(count(result, "plan bytes sent"), 0)

    def test_the_workers_alone_give_the_basis_through_split_messages(self) -> None:
        for ranks in (2, 4):
            result = faulty("none", ranks)
            self.assert_prints(result, basis(LONG))
            self.assertGreaterEqual(count(result, "primes received"), count(result, "primes used"))
            self.assertEqual(count(result, "test primes received"), count(result, "primes in the exact test"))
            self.assertGreater(count(result, "test primes received"), 0)

    def test_the_workers_run_the_tests_of_a_proof_and_the_command_finds_them_done(self) -> None:
        result = faulty("none", 3, "--verify", "proof", "--checkpoint", self.folder)
        self.assert_prints(result, basis(LONG))
        self.assertIn(b"guarantee: proof\n", result.stderr)
        result = run(os.environ["NFGB"], LONG, "--verify", "proof", "--stats", "--checkpoint", self.folder)
        self.assert_resumed(result)
        self.assertEqual(count(result, "primes in the exact test"), 0)

    def test_a_worker_is_stopped_in_the_middle_of_its_shares(self) -> None:
        self.assert_prints(faulty("endless-worker", 3), basis(LONG))

    def test_a_failed_plan_is_replaced(self) -> None:
        self.assert_prints(faulty("unlucky-plan", 3, "--checkpoint", self.folder), basis(LONG))
        attempts = sorted(path.name.split("-")[1] for path in self.folder.glob("*.plan"))
        self.assertEqual(attempts, ["00", "01"])

    def test_a_failure_on_a_worker_ends_the_job(self) -> None:
        self.assert_fails(faulty("kill-worker", 2), 137, "rank 1")
        self.assert_fails(faulty("exhaust-worker", 2), 3, "nfgb-mpi: rank 1: ")
        self.assert_fails(faulty("damage", 2), 1, "nfgb-mpi: the images from rank 1: ")
        self.assert_fails(faulty("freeze-worker", 2, "--timeout", "1"), 3, "the time limit has passed")

    def test_ranks_divide_the_quota_of_their_control_group(self) -> None:
        for name, text in {
            "job/cpu.max": "1250000 100000",
            "job/step/cpu.max": "max 100000",
            "tiny/cpu.max": "50000 100000",
            "cpu/old/cpu.cfs_quota_us": "400000",
            "cpu/old/cpu.cfs_period_us": "50000",
            "cpu/cpu.cfs_quota_us": "-1",
            "cpu/cpu.cfs_period_us": "100000",
        }.items():
            path = self.folder / "sys" / "fs" / "cgroup" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text + "\n")
        memberships = self.folder / "proc" / "self" / "cgroup"
        memberships.parent.mkdir(parents=True)
        launcher = ROOT / "scripts" / "mpirun.sh"
        for groups, cpus in [
            ("0::/", 32),
            ("0::/job/step", 6),
            ("0::/tiny", 1),
            ("3:cpu,cpuacct:/old\n0::/", 4),
        ]:
            with self.subTest(groups):
                memberships.write_text(groups + "\n")
                result = run("env", "-C", self.folder, launcher, "2", PROGRAMS / "cpus")
                self.assert_prints(result, f"{cpus}\n{cpus}\n".encode())

    def test_the_timeout_names_the_phase(self) -> None:
        product = "(x+y+z+w+1)^17*(x-y+2*z-w+3)^16"
        problem = f"ring R = 0, (x,y,z,w), dp; ideal I = {product};".encode()
        self.assert_fails(
            mpi(2, "--timeout", "0.2", given=problem), 3, "has passed while reading the input\n"
        )
        result = mpi(2, "--timeout", "3", "--verify", "proof", given=LONG_PROOF)
        self.assert_fails(result, 3, "; the level `modular` had an answer\n")

    def test_bad_input_gets_the_commands_status(self) -> None:
        self.assert_fails(mpi(2, self.folder / "missing"), 2, "missing: No such file")
        self.assert_fails(mpi(2, ROOT / "problems" / "refused" / "unknown-variable.sing"), 2, ", column ")
        self.assert_fails(mpi(2, EXAMPLE, "--threads", "-1"), 2, "invalid value '-1' for --threads")
        self.assert_fails(mpi(2, EXAMPLE, "--colour"), 2, "--colour")
        self.assert_fails(mpi(2, LONG, "--memory-limit", "20K"), 3, "memory")

    def test_the_command_and_mpi_resume_a_job_whose_rank_0_was_killed(self) -> None:
        first, second = self.folder / "first", self.folder / "second"
        self.assert_fails(faulty("kill-leader", 2, "--checkpoint", first), 137, "rank 0")
        shutil.copytree(first, second)
        self.assert_resumed(run(os.environ["NFGB"], LONG, "--stats", "--checkpoint", first))
        self.assert_resumed(mpi(4, LONG, "--stats", "--checkpoint", second))

    def test_mpi_resumes_what_the_command_began(self) -> None:
        run(os.environ["NFGB"], LONG, "--verify", "modular", "--checkpoint", self.folder).check_returncode()
        for path in sorted(self.folder.glob("*.images"), key=lambda path: path.stat().st_size)[1:]:
            path.unlink()
        result = mpi(2, LONG, "--stats", "--checkpoint", self.folder)
        self.assert_resumed(result)
        self.assertGreater(count(result, "shares used"), 0)

        result = mpi(2, LONG, "--stats", "--checkpoint", self.folder)
        self.assert_resumed(result)
        self.assertEqual((count(result, "shares used"), count(result, "primes in the exact test")), (0, 0))

        saved = {path: path.read_bytes() for path in self.folder.iterdir()}
        self.assert_fails(mpi(2, EXAMPLE, "--checkpoint", self.folder), 2, "belongs to another problem")
        self.assertTrue(saved == {path: path.read_bytes() for path in self.folder.iterdir()})

    def assert_resumed(self, result: Run) -> None:
        self.assert_prints(result, basis(LONG))
        self.assertEqual((count(result, "traces learnt"), count(result, "records skipped")), (0, 0))
        self.assertRegex(result.stderr.decode(), "checkpoint: plans reused 1, primes reused [1-9]")
