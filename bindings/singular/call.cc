#include "call.h"

#include "export.h"

#include <algorithm>

namespace nfgb_singular {

Span::Span(ideal value, bool is_module) : generators(value->m, value->m + IDELEMS(value)) {
    // A module's own rank can be out of date.
    if (is_module) rank = std::max({1L, value->rank, id_RankFreeModule(value, currRing)});
}

Span::Span(leftv argument) {
    if (!fits(argument)) {
        throw Error(std::string("the input must be an ideal or a module, and its type is ") +
                    Tok2Cmdname(argument->Typ()));
    }
    const int type = argument->Typ();
    if (type == IDEAL_CMD || type == MODUL_CMD) {
        *this = Span(static_cast<ideal>(argument->Data()), type == MODUL_CMD);
    } else {
        generators = {static_cast<poly>(argument->Data())};
        if (type == VECTOR_CMD) rank = std::max(1L, p_MaxComp(generators[0], currRing));
    }
}

bool Span::fits(leftv argument) {
    const int type = argument->Typ();
    return type == IDEAL_CMD || type == MODUL_CMD || type == POLY_CMD || type == VECTOR_CMD;
}

Call::Call(leftv result, leftv pairs, bool vectors, int first)
    : options(static_cast<lists>(pairs->Data()), first),
      result(result),
      vectors(vectors),
      polynomial_ring(export_ring(r, vectors, options)) {}

Owned<nf_ideal> Call::generators(const Span &span, size_t rank) const {
    auto target = make<nf_ideal>(nf_module_new, polynomial_ring.get(), rank);
    for (const poly generator : span.generators) export_element(target.get(), generator, rank > 0, r, options);
    return target;
}

void Call::add_multiples(nf_ideal *target, const std::vector<poly> &polynomials, size_t rank) const {
    for (const poly polynomial : polynomials) {
        for (size_t k = rank > 0; polynomial && k <= rank; k++) export_element(target, polynomial, k, r, options);
    }
}

Owned<nf_ideal> Call::preimage(const Span &span, size_t rank) const {
    auto target = generators(span, rank);
    if (r->qideal) add_multiples(target.get(), Span(r->qideal, false).generators, rank);
    return target;
}

void Call::note(nf_verification level, Owned<nf_statistics> statistics) {
    guarantee = std::min(guarantee, level);
    uint64_t reused = 0;
    check(nf_statistics_value(statistics.get(), NF_STATISTIC_PRIMES_REUSED, &reused));
    primes_reused += reused;
    counted = true;
}

void Call::note(const nf_basis *basis) {
    note(nf_basis_guarantee(basis), make<nf_statistics>(nf_basis_statistics, basis));
}

void Call::note(const nf_points *points) {
    note(nf_points_guarantee(points), make<nf_statistics>(nf_points_statistics, points));
}

void Call::note(const nf_components *components) {
    note(nf_components_guarantee(components), make<nf_statistics>(nf_components_statistics, components));
}

void Call::note(const nf_parametrisation *found) {
    note(nf_parametrisation_guarantee(found), make<nf_statistics>(nf_parametrisation_statistics, found));
}

void Call::note(const nf_invariants *invariants) {
    guarantee = std::min(guarantee, nf_invariants_guarantee(invariants));
}

void Call::give(int type, void *data) const {
    result->rtyp = type;
    result->data = data;
    atSet(result, omStrDup("guarantee"), omStrDup(level_name(guarantee)), STRING_CMD);
    if (counted) atSet(result, omStrDup("primesReused"), reinterpret_cast<void *>(primes_reused), INT_CMD);
}

void Call::give_basis(const nf_basis *basis) const {
    give(nf_basis_rank(basis) ? MODUL_CMD : IDEAL_CMD, import_basis(basis, r, options).release());
    setFlag(result, FLAG_STD);
}

std::string Call::key(size_t rank) const { return std::to_string(rank) + ring_key(r, vectors); }

}  // namespace nfgb_singular
