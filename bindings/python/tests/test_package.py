"""The installed package, its manual, and its agreement with the C header."""

import doctest
import inspect
import re
import subprocess
import sys
import typing
from pathlib import Path

import pytest

import nfgb
from nfgb import _library

ROOT = Path(__file__).resolve().parents[3]


def test_the_package_and_the_command_come_from_the_wheel():
    assert "site-packages" in nfgb.__file__
    printed = subprocess.check_output([Path(sys.executable).with_name("nfgb"), "--version"], text=True)
    assert printed == f"nfgb {nfgb.__version__}\n"


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/sympy.md", "docs/sage.md"])
def test_the_manual(page):
    failed, tried = doctest.testfile(str(ROOT / page), module_relative=False, optionflags=doctest.ELLIPSIS)
    assert tried and not failed


@pytest.mark.parametrize("module", [nfgb, nfgb.fields, nfgb.operations, nfgb.solving, nfgb.steps])
def test_the_docstrings(module):
    failed, tried = doctest.testmod(module)
    assert tried and not failed


def test_everything_public_has_a_docstring_and_hints():
    for value in (getattr(nfgb, name) for name in nfgb.__all__):
        assert value.__doc__, value
        if inspect.isfunction(value):
            assert typing.get_type_hints(value).keys() == {*inspect.signature(value).parameters, "return"}


def test_no_host_is_imported_unasked():
    script = "import nfgb, sys; nfgb.solve(['x-I'])._repr_latex_(); print({'sympy', 'sage'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_the_signatures_are_the_headers():
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "include/nfgb.h").read_text(), flags=re.DOTALL)
    letters = {"void": "v", "size_t": "z", "uint32_t": "u", "uint64_t": "q", "double": "d"}

    def letter(declaration):
        is_pointer = "*" in declaration or "callback" in declaration
        return "p" if is_pointer else letters.get(declaration.split()[0], "i")

    declared = {}
    for result, name, parameters in re.findall(r"^(\w[\w ]*[ *])nf_(\w+)\(([^)]*)\);", header, re.MULTILINE):
        arguments = "" if parameters == "void" else "".join(map(letter, parameters.split(",")))
        declared[name] = letter(result).replace("p", "s") + arguments
    ours = {name: signature for signature, names in _library.SIGNATURES.items() for name in names.split()}
    assert ours == {name: declared[name] for name in ours}
    source = "".join(path.read_text() for path in Path(nfgb.__file__).parent.rglob("*.py"))
    assert set(re.findall(r"library\.nf_(\w+)", source)) <= ours.keys()
