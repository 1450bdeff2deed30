"""The opt-in calls that make SymPy's and Sage's own functions run on nfgb. Each imports its host."""

from nfgb._call import Call
from nfgb.options import Options, Unpack


def _checked(options: Options) -> Options:
    if others := options.keys() - (Options.__annotations__.keys() - {"checkpoint"}):
        raise TypeError(f"unexpected keyword {min(others)!r}")
    Call(options)
    return options


def accelerate_sympy(**options: Unpack[Options]) -> None:
    """Makes SymPy's `groebner`, and so its solvers, use nfgb with these options.

    Anything outside nfgb's scope still goes to SymPy's code.
    """
    from nfgb import _sympy_hook

    _sympy_hook.install(_checked(options))


def restore_sympy() -> None:
    """Undoes `accelerate_sympy`."""
    from nfgb import _sympy_hook

    _sympy_hook.remove()


def accelerate_sage(**options: Unpack[Options]) -> None:
    """Makes `groebner_basis` and `variety` of Sage's ideals use nfgb with these options.

    Anything outside nfgb's scope, and a call that names an algorithm, still goes to Sage's code.
    """
    from nfgb import _sage_hook

    _sage_hook.install(_checked(options))


def restore_sage() -> None:
    """Undoes `accelerate_sage`."""
    from nfgb import _sage_hook

    _sage_hook.remove()
