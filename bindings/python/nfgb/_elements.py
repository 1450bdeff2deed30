"""The elements of a list in the library, in the form of the input."""

from typing import Any

from nfgb._call import Call
from nfgb._forms.base import Builder
from nfgb._library import Handle, get_text, library
from nfgb._rings import Layout, copy_quotients, copy_terms, find_quotients, split_components


def elements_of(call: Call, handle: Handle, layout: Layout, build: Builder | None) -> list[Any]:
    indices = range(handle.ask("len"))
    if build is None:
        to_string = library.nf_basis_to_string_with
        return call.run(lambda: [get_text(to_string, handle, index, call.options) for index in indices])
    if layout.parameters:
        found = call.run(lambda: [find_quotients(call, handle, index, layout) for index in indices])

    def element(index: int) -> Any:
        terms: list[Any] = (
            copy_quotients(*found[index], layout) if layout.parameters else copy_terms(handle, index, layout)
        )
        is_vector = handle.ask("rank") > 0
        return tuple(map(build, split_components(handle, index, terms))) if is_vector else build(terms)

    return list(map(element, indices))


def denominators_of(handle: Handle, layout: Layout, build: Builder | None, threads: int) -> list[Any]:
    call = Call({"threads": threads})
    found = call.run(lambda: call.compute("basis", library.nf_basis_denominators, handle))
    return elements_of(call, found, layout.of_parameters(), build)
