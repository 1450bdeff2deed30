"""The build backend (PEP 517): has cargo build the library and the command, and packs them with the package.

It needs only cargo, and obeys cargo's settings, such as CARGO_BUILD_TARGET. A wheel's tag is read off
its binaries, so it never promises an older system than they run on.
"""

import base64
import hashlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
VERSION = re.findall(r'^version = "(.*)"', (ROOT / "Cargo.toml").read_text("utf-8"), re.MULTILINE)[0]
NAME = f"nfgb-{VERSION}"
LICENCES = ("COPYING", "COPYING.LESSER")
SOURCES = (*LICENCES, "Cargo.lock", "Cargo.toml", "README.md", "build.rs", "pyproject.toml")
SOURCE_FOLDERS = ("bindings/python", "docs", "src")
OLDEST_MACOS = "11.0"


def _metadata() -> bytes:
    header = (HERE / "METADATA").read_text("utf-8").replace("@VERSION@", VERSION)
    return header.encode() + b"\n" + (ROOT / "docs" / "python.md").read_bytes()


def _files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)


def _binaries() -> tuple[Path, Path]:
    """The library and the command."""
    cargo = os.environ.get("CARGO") or shutil.which("cargo") or shutil.which(Path.home() / ".cargo/bin/cargo")
    if not cargo or not shutil.which("m4"):
        raise SystemExit(
            "Building nfgb from source needs Rust's cargo, a C compiler and m4. A wheel needs none."
        )
    command = [str(cargo), "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    settings = {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS} if "apple" in _target() else {}
    run = subprocess.run(
        command, cwd=ROOT, env=settings | dict(os.environ), stdout=subprocess.PIPE, check=True
    )
    made = [Path(name) for line in run.stdout.splitlines() for name in json.loads(line).get("filenames", [])]
    library = next(path for path in made if path.name in ("libnfgb.so", "libnfgb.dylib"))
    return library, next(path for path in made if path.name == "nfgb")


def _target() -> str:
    native = f"{os.uname().machine}-{'apple' if os.uname().sysname == 'Darwin' else 'linux'}"
    return os.environ.get("CARGO_BUILD_TARGET", native)


def _platform(binaries: list[bytes]) -> str:
    machine = _target().partition("-")[0]
    if "apple" in _target():
        major = os.environ.get("MACOSX_DEPLOYMENT_TARGET", OLDEST_MACOS).partition(".")[0]
        return f"macosx_{max(int(major), 11)}_0_{machine.replace('aarch64', 'arm64')}"
    needed = [int(minor) for binary in binaries for minor in re.findall(rb"\0GLIBC_2\.(\d+)", binary)]
    return f"manylinux_2_{max(needed)}_{machine}" if needed else f"linux_{machine}"


def _record(files: dict[str, bytes], own_name: str) -> bytes:
    lines = []
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        lines.append(f"{name},sha256={digest},{len(content)}\n")
    return "".join([*lines, f"{own_name},,\n"]).encode()


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    library, command = _binaries()
    binaries = {
        f"nfgb/{library.name}": library.read_bytes(),
        f"{NAME}.data/scripts/nfgb": command.read_bytes(),
    }
    tag, info = f"py3-none-{_platform(list(binaries.values()))}", f"{NAME}.dist-info"
    files = {
        path.relative_to(HERE).as_posix(): path.read_bytes() for path in _files_in(HERE / "nfgb")
    } | binaries
    files |= {f"{info}/licenses/{name}": (ROOT / name).read_bytes() for name in LICENCES}
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: nfgb\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    )
    files[f"{info}/RECORD"] = _record(files, f"{info}/RECORD")
    with zipfile.ZipFile(Path(wheel_directory, f"{NAME}-{tag}.whl"), "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name in binaries else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return f"{NAME}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    paths = [
        *(ROOT / name for name in SOURCES),
        *(it for name in SOURCE_FOLDERS for it in _files_in(ROOT / name)),
    ]
    files = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in paths} | {
        "PKG-INFO": _metadata()
    }
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(f"{NAME}/{name}")
            entry.size, entry.mtime = len(content), int((ROOT / "Cargo.toml").stat().st_mtime)
            archive.addfile(entry, io.BytesIO(content))
    return f"{NAME}.tar.gz"


if __name__ == "__main__":
    os.makedirs(sys.argv[1], exist_ok=True)
    print(build_wheel(sys.argv[1]), build_sdist(sys.argv[1]), sep="\n")
