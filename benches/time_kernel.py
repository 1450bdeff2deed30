"""Run the compiled kernel benchmark, print its table, and store it in the results folder."""

import argparse
import subprocess
from pathlib import Path

from benches.results import DEFAULT_FOLDER, KERNEL_TABLE


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m benches.time_kernel", description=__doc__)
    parser.add_argument("program", type=Path, help="built from benches/kernel/bench.rs")
    parser.add_argument("--results", type=Path, default=DEFAULT_FOLDER, help="default: build/bench")
    arguments = parser.parse_args()
    table = subprocess.check_output([arguments.program], text=True)
    print(table, end="")
    arguments.results.mkdir(parents=True, exist_ok=True)
    (arguments.results / KERNEL_TABLE).write_text(table)


if __name__ == "__main__":
    main()
