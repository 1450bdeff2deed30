// nfgb's handles and statuses in C++ terms. No exception may pass the entry points in module.cc.
#ifndef NFGB_SINGULAR_HANDLES_H
#define NFGB_SINGULAR_HANDLES_H

#include <nfgb.h>

#include <memory>
#include <stdexcept>

namespace nfgb_singular {

// Its message becomes a Singular error.
using Error = std::runtime_error;

// A ring, an input or a result that nfgb does not handle, though Singular's own code may.
struct OutOfScope : Error {
    using Error::Error;
};

struct Free {
    void operator()(nf_ring *handle) const { nf_ring_free(handle); }
    void operator()(nf_ideal *handle) const { nf_ideal_free(handle); }
    void operator()(nf_options *handle) const { nf_options_free(handle); }
    void operator()(nf_basis *handle) const { nf_basis_free(handle); }
    void operator()(nf_invariants *handle) const { nf_invariants_free(handle); }
    void operator()(nf_points *handle) const { nf_points_free(handle); }
    void operator()(nf_components *handle) const { nf_components_free(handle); }
    void operator()(nf_parametrisation *handle) const { nf_parametrisation_free(handle); }
    void operator()(char *text) const { nf_string_free(text); }
    void operator()(nf_statistics *handle) const { nf_statistics_free(handle); }
};

template <class Handle> using Owned = std::unique_ptr<Handle, Free>;

inline void check(nf_status status) {
    switch (status) {
        case NF_OK:
            return;
        // The only text that nfgb reads here is an order, and Singular has internal ones.
        case NF_ERROR_SYNTAX:
        case NF_ERROR_INPUT:
        case NF_ERROR_UNSUPPORTED:
        case NF_ERROR_TOO_LARGE:
            throw OutOfScope(nf_last_error());
        default:
            throw Error(nf_last_error());
    }
}

// Calls a function whose last parameter is `out`.
template <class Handle, class Function, class... Arguments>
Owned<Handle> make(Function function, Arguments... arguments) {
    Handle *handle = nullptr;
    check(function(arguments..., &handle));
    return Owned<Handle>(handle);
}

}  // namespace nfgb_singular

#endif
