"""The shared library through ctypes: signatures, handles and statuses.

ctypes releases the GIL in every call. It also wraps integers and cuts strings silently, so whatever a user
gives passes through `bounded` or `encoded` first.
"""

import ctypes
import operator
import os
import sys
from pathlib import Path
from typing import Any, SupportsIndex

from nfgb.errors import BY_STATUS, ArgumentError, Error

FILE_NAME = "libnfgb.dylib" if sys.platform == "darwin" else "libnfgb.so"
TYPES: dict[str, Any] = {
    "v": None,
    "p": ctypes.c_void_p,
    "s": ctypes.c_char_p,
    "i": ctypes.c_int,
    "u": ctypes.c_uint32,
    "q": ctypes.c_uint64,
    "z": ctypes.c_size_t,
    "d": ctypes.c_double,
}
# The result and then the arguments, in the letters above, of the functions nf_NAME.
SIGNATURES = {
    "s": "last_error version",
    "vp": """basis_free bytes_free components_free ideal_free images_free invariants_free lift_free
        options_free parametrisation_free plan_free points_free ring_free statistics_free string_free""",
    "zp": """basis_len basis_rank components_len parametrisation_len points_len ring_generator_count
        ring_parameter_count ring_variable_count""",
    "zpz": """components_degree components_multiplicity parametrisation_degree parametrisation_multiplicity
        points_multiplicity ring_generator_degree""",
    "qp": "lift_next_share lift_stage",
    "ip": """basis_guarantee components_guarantee invariants_guarantee lift_spread_tests options_new
        parametrisation_guarantee points_guarantee""",
    "ipd": "options_set_time_limit",
    "ipi": "options_set_intermediate options_set_verification",
    "ipq": "options_set_seed",
    "ipz": "options_set_memory_limit options_set_threads points_is_real",
    "ipp": """basis_statistics components_statistics ideal_ring invariants_degree invariants_dimension
        lift_plan options_set_checkpoint parametrisation_statistics points_statistics ring_parameter_ring
        statistics_to_string""",
    "ipip": "invariants_hilbert_term_count statistics_seconds statistics_value",
    "ipzp": """basis_term_count components_basis components_primary module_new parametrisation_form
        parametrisation_polynomials ring_name""",
    "ippp": """basis_denominators factor invariants_monomial_basis invariants_new is_groebner_basis lift_new
        modstd options_set_progress parametrisation_new plan_new plan_next radical ring_with_parameters
        syzygies""",
    "ipiip": "basis_write",
    "ipipp": "components_new",
    "ipupp": "points_refine",
    "ipzpp": "basis_to_string_with",
    "ipzzp": "basis_components",
    "ippzp": "ideal_add_all",
    "ipppp": """cofactors images_to_bytes lift_add lift_finish liftstd normal_forms plan_to_bytes quotient
        saturate""",
    "ipizpp": "invariants_hilbert_terms",
    "ipqqpp": "images_new",
    "ipzzip": "points_value",
    "ipzzpp": "basis_terms",
    "ippzpp": "eliminate images_from_bytes intersect_all plan_from_bytes ring_with_radicals",
    "ipiuppp": "solve",
    "ipzpppp": "ideal_add_fractions ideal_read_named",
    "ipzzppp": "basis_fractions",
    "ipppppp": "ring_new_with",
    "ipzpppzp": "ideal_add_vector_terms_with",
    "ipzpzppppp": "ring_new_tower_binary_with",
}


def _load() -> ctypes.CDLL:
    path = os.environ.get("NFGB_LIBRARY") or str(Path(__file__).with_name(FILE_NAME))
    try:
        loaded = ctypes.CDLL(path)
        for signature, names in SIGNATURES.items():
            for name in names.split():
                function = getattr(loaded, f"nf_{name}")
                function.restype, *function.argtypes = (TYPES[letter] for letter in signature)
    except (OSError, AttributeError) as error:
        advice = f"install the package with pip, or set NFGB_LIBRARY to a {FILE_NAME} of the same version"
        raise ImportError(f"nfgb cannot use its library ({error}); {advice}") from None
    return loaded


library = _load()


class Handle:
    """Owns an `nf_KIND`, which is NULL until a function has filled in `out`."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self._as_parameter_ = ctypes.c_void_p()
        self._free = getattr(library, f"nf_{kind}_free")
        self.out = ctypes.byref(self._as_parameter_)

    def __del__(self) -> None:
        self._free(self._as_parameter_)

    @property
    def address(self) -> int:
        return self._as_parameter_.value or 0

    def ask(self, name: str, *arguments: object) -> int:
        """Calls `nf_KIND_NAME`, which returns a number."""
        return int(getattr(library, f"nf_{self.kind}_{name}")(self, *arguments))


def check(status: int) -> None:
    """Must run on the thread that got the status."""
    if status:
        raise BY_STATUS.get(status, Error)(library.nf_last_error().decode(errors="replace"))


def create(kind: str, function: Any, *arguments: object) -> Handle:
    handle = Handle(kind)
    check(function(*arguments, handle.out))
    return handle


def get_value(kind: Any, function: Any, *arguments: object) -> Any:
    value = kind()
    check(function(*arguments, ctypes.byref(value)))
    return value.value


def text_of(string: Handle) -> str:
    return ctypes.string_at(string.address).decode()


def get_text(function: Any, *arguments: object) -> str:
    return text_of(create("string", function, *arguments))


def encoded(text: str) -> bytes:
    if "\0" in text:
        raise ArgumentError(f"a text has a NUL character at index {text.index(chr(0))}")
    return text.encode(errors="surrogatepass")


def bounded(name: str, value: SupportsIndex, bits: int = 64) -> int:
    number = operator.index(value)
    if not 0 <= number < 1 << bits:
        raise ArgumentError(f"{name} must be from 0 to 2^{bits} - 1")
    return number
