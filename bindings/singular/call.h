// One call of a procedure: its arguments, its computations and its result. Each function throws Error.
//
// Invariant: in a quotient ring R/Q, nfgb works in R, and a submodule stands for its preimage, which contains Q times
// every unit vector.
#ifndef NFGB_SINGULAR_CALL_H
#define NFGB_SINGULAR_CALL_H

#include "import.h"
#include "options.h"

#include <string>
#include <vector>

namespace nfgb_singular {

// A view of the generators of an ideal or a module, zeros included. A poly or a vector is one generator.
struct Span {
    explicit Span(leftv argument);
    Span(ideal value, bool is_module);

    static bool fits(leftv argument);

    std::vector<poly> generators;
    // 0 for polynomials.
    size_t rank = 0;
};

class Call {
public:
    // The options are `pairs` from index `first` on. `vectors` says whether any input or the result is a module.
    Call(leftv result, leftv pairs, bool vectors, int first = 0);

    // The generators as they are, in the free module of `rank`. A polynomial goes to the first component.
    Owned<nf_ideal> generators(const Span &span, size_t rank) const;
    // Adds each polynomial times each unit vector.
    void add_multiples(nf_ideal *target, const std::vector<poly> &polynomials, size_t rank) const;
    // The generators, and after them the relations of the ring.
    Owned<nf_ideal> preimage(const Span &span, size_t rank) const;

    // Runs `function(options)`, one of nfgb's computations.
    template <class Function> void run(Function function) {
        options.next(is_last);
        options.run(function);
    }

    // Runs a computation whose last parameters are `options` and `out`, and notes its result.
    template <class Result = nf_basis, class Function, class... Inputs>
    Owned<Result> compute(Function function, Inputs... inputs) {
        Result *out = nullptr;
        run([&](const nf_options *settings) { return function(inputs..., settings, &out); });
        Owned<Result> owned(out);
        note(out);
        return owned;
    }

    // The same for a computation that another will follow, so that no error claims that `modular` had the answer.
    template <class Result = nf_basis, class Function, class... Inputs>
    Owned<Result> prepare(Function function, Inputs... inputs) {
        is_last = false;
        Owned<Result> owned = compute<Result>(function, inputs...);
        is_last = true;
        return owned;
    }

    // The call's guarantee is the weakest that was noted, and its reused primes are their sum.
    void note(const nf_basis *basis);
    void note(const nf_invariants *invariants);
    void note(const nf_points *points);
    void note(const nf_components *components);
    void note(const nf_parametrisation *parametrisation);

    // Hands `data` to Singular, with the attributes.
    void give(int type, void *data) const;
    void give_int(long value) const { give(INT_CMD, reinterpret_cast<void *>(value)); }
    void give_basis(const nf_basis *basis) const;

    // Equal for calls whose bases of this rank can be exchanged.
    std::string key(size_t rank) const;

    const ring r = currRing;
    Options options;

private:
    void note(nf_verification level, Owned<nf_statistics> statistics);

    const leftv result;
    const bool vectors;
    const Owned<nf_ring> polynomial_ring;
    nf_verification guarantee = NF_VERIFY_PROOF;
    uint64_t primes_reused = 0;
    // Invariants have no statistics.
    bool counted = false;
    bool is_last = true;
};

}  // namespace nfgb_singular

#endif
