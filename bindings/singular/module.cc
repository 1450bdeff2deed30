// The dynamic module behind nfgb.lib and usenfgb.lib: one entry point for each procedure. Only they call them.
#include "call.h"
#include "field.h"
#include "list.h"
#include "signals.h"
#include "solve.h"
#include "stand_ins.h"
#include "version.h"

#include <coeffs/bigintmat.h>

#include <algorithm>
#include <string>
#include <utility>

namespace nfgb_singular {
namespace {

constexpr uint64_t MAX_HILBERT_DEGREE = 1 << 24;

// nfgb reduces only by a basis that it has made, so the latest is kept for when it comes back as an argument.
class LatestBasis {
public:
    const nf_basis *keep(const Call &call, Owned<nf_basis> newest) {
        key = call.key(nf_basis_rank(newest.get()));
        basis = std::move(newest);
        return basis.get();
    }

    // NULL unless `span` equals it term by term, and it is known well enough.
    const nf_basis *find(const Call &call, const Span &span, size_t rank) const {
        if (!basis || nf_basis_guarantee(basis.get()) < call.options.level || key != call.key(rank)) return nullptr;
        try {
            const Ideal known = import_basis(basis.get(), call.r, call.options);
            const auto equal = [&](poly ours, poly theirs) { return p_EqualPolys(ours, theirs, call.r); };
            const auto &given = span.generators;
            if (std::equal(known->m, known->m + IDELEMS(known), given.begin(), given.end(), equal)) return basis.get();
        } catch (const OutOfScope &) {
            // A basis that the ring cannot hold is not the argument.
        }
        return nullptr;
    }

private:
    std::string key;
    Owned<nf_basis> basis;
} latest;

void give_and_keep(const Call &call, Owned<nf_basis> basis) {
    call.give_basis(basis.get());
    latest.keep(call, std::move(basis));
}

void standard_basis(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next, span.rank);
    give_and_keep(call, call.compute(nf_modstd, call.preimage(span, span.rank).get()));
}

void denominators(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next, span.rank);
    if (!parameter_ring(call.r)) throw Error("nfDenominators needs a ring with transcendental parameters");
    const nf_basis *basis = latest.find(call, span, span.rank);
    if (basis) {
        call.note(basis);
    } else {
        basis = latest.keep(call, call.compute(nf_modstd, call.preimage(span, span.rank).get()));
    }
    nf_basis *made = nullptr;
    call.options.run([&](const nf_options *limits) { return nf_basis_denominators(basis, limits, &made); });
    const Owned<nf_basis> found(made);
    List numbers(nf_basis_len(made));
    for (size_t i = 0; i < nf_basis_len(made); i++) {
        numbers.set(i, NUMBER_CMD, import_parameter_polynomial(made, i, call.r, call.options));
    }
    call.give(LIST_CMD, numbers.release());
}

// The caller's matrix. A procedure cannot assign to its own `alias` parameter, so that is done here.
idhdl aliased_matrix(leftv argument) {
    const idhdl alias = argument->rtyp == ALIAS_CMD ? static_cast<idhdl>(argument->data) : nullptr;
    const idhdl target = alias ? reinterpret_cast<idhdl>(IDDATA(alias)) : nullptr;
    if (!target || IDTYP(target) != MATRIX_CMD) throw Error("the second argument must be the name of a matrix");
    return target;
}

void lift_standard_basis(leftv result, leftv arguments) {
    const Span span(arguments);
    const idhdl target = aliased_matrix(arguments->next);
    Call call(result, arguments->next->next, span.rank);
    const auto input = call.preimage(span, span.rank);
    nf_basis *made = nullptr, *vectors = nullptr;
    call.run([&](const nf_options *options) { return nf_liftstd(input.get(), options, &made, &vectors); });
    Owned<nf_basis> basis(made), cofactors(vectors);
    call.note(made);
    Ideal entries = import_cofactors(vectors, made, span.generators.size(), call.r, call.options);
    give_and_keep(call, std::move(basis));
    entries.reset(std::exchange(IDIDEAL(target), entries.release()));
}

void syzygies(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next, true);
    const auto input = call.preimage(span, span.rank);
    auto basis = call.r->qideal ? call.prepare(nf_syzygies, input.get()) : call.compute(nf_syzygies, input.get());
    if (call.r->qideal) {
        // Without the components that belong to the ring's relations, they generate but need not be a basis.
        const size_t rank = span.generators.size();
        const Ideal cut = import_list(basis.get(), rank, call.r, call.options);
        basis = call.compute(nf_modstd, call.preimage(Span(cut.get(), true), rank).get());
    }
    give_and_keep(call, std::move(basis));
}

// As in Singular's `reduce`, an ideal acts on each component of a vector.
Owned<nf_basis> normal_forms(Call &call, const Span &dividends, const Span &by, bool may_reuse) {
    const size_t rank = std::max(dividends.rank, by.rank);
    const bool spread = rank > 1 && by.rank == 0;
    const nf_basis *basis = spread || !may_reuse ? nullptr : latest.find(call, by, rank);
    if (basis) {
        call.options.skip();
    } else {
        const auto input = call.preimage(by, rank);
        if (spread) call.add_multiples(input.get(), by.generators, rank);
        basis = latest.keep(call, call.prepare(nf_modstd, input.get()));
    }
    return call.compute(nf_normal_forms, basis, call.generators(dividends, rank).get());
}

void reduce(leftv result, leftv arguments) {
    const Span dividends(arguments), by(arguments->next);
    const size_t rank = std::max(dividends.rank, by.rank);
    Call call(result, arguments->next->next, rank);
    // A weak normal form depends on the basis, and the basis of a standard basis may be another one.
    Ideal forms = import_list(normal_forms(call, dividends, by, rHasGlobalOrdering(call.r)).get(), rank, call.r, call.options);
    if (arguments->Typ() == POLY_CMD || arguments->Typ() == VECTOR_CMD) {
        call.give(rank ? VECTOR_CMD : POLY_CMD, std::exchange(forms->m[0], nullptr));
    } else {
        call.give(rank ? MODUL_CMD : IDEAL_CMD, forms.release());
    }
}

void is_member(leftv result, leftv arguments) {
    const Span elements(arguments), span(arguments->next);
    Call call(result, arguments->next->next, elements.rank || span.rank);
    const auto forms = normal_forms(call, elements, span, true);
    size_t terms = 0;
    for (size_t i = 0; i < nf_basis_len(forms.get()) && terms == 0; i++) {
        check(nf_basis_term_count(forms.get(), i, &terms));
    }
    call.give_int(terms == 0);
}

void is_standard_basis(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next, span.rank);
    const auto input = call.preimage(span, span.rank);
    int answer = 0;
    call.run([&](const nf_options *options) { return nf_is_groebner_basis(input.get(), options, &answer); });
    call.give_int(answer);
}

std::vector<size_t> variable_indices(leftv argument, ring r) {
    std::vector<size_t> indices;
    if (argument->Typ() == INTVEC_CMD) {
        const intvec &numbers = *static_cast<intvec *>(argument->Data());
        for (int i = 0; i < numbers.length(); i++) {
            if (numbers[i] < 1 || numbers[i] > rVar(r)) throw Error("there is no variable " + std::to_string(numbers[i]));
            indices.push_back(numbers[i] - 1);
        }
        return indices;
    }
    const poly product = argument->Typ() == POLY_CMD ? static_cast<poly>(argument->Data()) : nullptr;
    if (!product || pNext(product)) throw Error("what to eliminate must be a product of variables, or an intvec");
    for (int v = 1; v <= rVar(r); v++) {
        if (p_GetExp(product, v, r)) indices.push_back(v - 1);
    }
    return indices;
}

void eliminate(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next->next, span.rank);
    if (call.r->qideal) throw Error("nfEliminate does not work in a quotient ring: add the relations in the ring above");
    const auto indices = variable_indices(arguments->next, call.r);
    const auto input = call.generators(span, span.rank);
    give_and_keep(call, call.compute(nf_eliminate, input.get(), indices.data(), indices.size()));
}

template <auto divide> void colon(leftv result, leftv arguments) {
    const Span span(arguments), by(arguments->next);
    const size_t rank = std::max(span.rank, by.rank);
    Call call(result, arguments->next->next, rank);
    const auto input = call.preimage(span, rank), divisor = call.generators(by, by.rank ? rank : 0);
    give_and_keep(call, call.compute(divide, input.get(), divisor.get()));
}

// Further ideals or modules stand before the options.
void intersect(leftv result, leftv arguments) {
    std::vector<Span> spans = {Span(arguments), Span(arguments->next)};
    const lists rest = static_cast<lists>(arguments->next->next->Data());
    int first_option = 0;
    while (first_option <= rest->nr && Span::fits(&rest->m[first_option])) spans.emplace_back(&rest->m[first_option++]);
    size_t rank = 0;
    for (const Span &span : spans) rank = std::max(rank, span.rank);
    Call call(result, arguments->next->next, rank, first_option);
    Owned<nf_basis> basis;
    for (size_t i = 1; i < spans.size(); i++) {
        const auto so_far = basis ? make<nf_ideal>(nf_basis_to_ideal, basis.get()) : call.preimage(spans[0], rank);
        const auto other = call.preimage(spans[i], rank);
        basis = i + 1 < spans.size() ? call.prepare(nf_intersect, so_far.get(), other.get())
                                     : call.compute(nf_intersect, so_far.get(), other.get());
    }
    give_and_keep(call, std::move(basis));
}

Owned<nf_invariants> invariants(Call &call, const Span &span) {
    return call.compute<nf_invariants>(nf_invariants_new, call.preimage(span, span.rank).get());
}

void dimension(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next, span.rank);
    int64_t value = 0;
    check(nf_invariants_dimension(invariants(call, span).get(), &value));
    call.give_int(value);
}

void degree(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next, span.rank);
    const auto known = invariants(call, span);
    nf_integer value;
    check(nf_invariants_degree(known.get(), &value));
    call.give(BIGINT_CMD, import_bigint(value));
}

void hilbert_numerator(leftv result, leftv arguments) {
    const Span span(arguments);
    const long choice = arguments->next->Typ() == INT_CMD ? reinterpret_cast<long>(arguments->next->Data()) : 0;
    if (choice != 1 && choice != 2) throw Error("the Hilbert series must be 1, the first, or 2, the second");
    const nf_hilbert which = choice == 1 ? NF_HILBERT_FIRST : NF_HILBERT_SECOND;
    Call call(result, arguments->next->next, span.rank);
    const auto known = invariants(call, span);
    size_t terms = 0;
    check(nf_invariants_hilbert_term_count(known.get(), which, &terms));
    std::vector<uint64_t> powers(terms);
    std::vector<nf_integer> coefficients(terms);
    check(nf_invariants_hilbert_terms(known.get(), which, terms, powers.data(), coefficients.data()));
    const uint64_t top = terms ? powers.back() : 0;
    if (top > MAX_HILBERT_DEGREE) throw Error("the Hilbert numerator has degree " + std::to_string(top) + ", past 2^24");
    bigintmat *row = new bigintmat(1, top + 1, coeffs_BIGINT);
    for (size_t k = 0; k < terms; k++) row->rawset(powers[k], import_bigint(coefficients[k]), coeffs_BIGINT);
    call.give(BIGINTMAT_CMD, row);
}

void monomial_basis(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next, span.rank);
    const auto known = call.prepare<nf_invariants>(nf_invariants_new, call.preimage(span, span.rank).get());
    int64_t value = 0;
    check(nf_invariants_dimension(known.get(), &value));
    // nfgb's own message would name a variable, and it does not know Singular's names.
    if (value > 0) throw Error("the monomial basis is infinite: the dimension is " + std::to_string(value));
    const auto monomials = call.compute(nf_invariants_monomial_basis, known.get());
    call.give(span.rank ? MODUL_CMD : IDEAL_CMD, import_list(monomials.get(), span.rank, call.r, call.options).release());
}

void radical(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next, span.rank);
    give_and_keep(call, call.compute(nf_radical, call.preimage(span, span.rank).get()));
}

// Gives the int 0 for what is outside nfgb's scope, so that usenfgb.lib can turn to Singular's own code.
template <void (*procedure)(leftv, leftv)> void attempt(leftv result, leftv arguments) {
    try {
        procedure(result, arguments);
    } catch (const OutOfScope &) {
        result->rtyp = INT_CMD;
        result->data = nullptr;
    }
}

void stand_in(leftv result, leftv) {
    install_stand_ins();
    result->rtyp = NONE;
}

void original_library(leftv result, leftv arguments) {
    if (arguments->Typ() != STRING_CMD) throw Error("the name of a library must be a string");
    result->data = omStrDup(original_path(static_cast<char *>(arguments->Data())).c_str());
    result->rtyp = STRING_CMD;
}

// A procedure takes `inputs` arguments, and then a list of options.
template <void (*procedure)(leftv, leftv), int inputs> BOOLEAN entry_point(leftv result, leftv arguments) {
    const HeldSignals held;
    try {
        leftv last = arguments;
        for (int i = 0; last && i < inputs; i++) last = last->next;
        if (!last || last->next || last->Typ() != LIST_CMD) throw Error("the number of arguments is wrong");
        procedure(result, arguments);
        return FALSE;
    } catch (const std::bad_alloc &) {
        WerrorS("nfgb: out of memory");
    } catch (const std::exception &error) {
        WerrorS(("nfgb: " + std::string(error.what())).c_str());
    }
    return TRUE;
}

constexpr std::pair<const char *, BOOLEAN (*)(leftv, leftv)> ENTRY_POINTS[] = {
    {"standardBasis", entry_point<standard_basis, 1>},
    {"denominatorsOf", entry_point<denominators, 1>},
    {"liftStandardBasis", entry_point<lift_standard_basis, 2>},
    {"syzygies", entry_point<syzygies, 1>},
    {"normalForms", entry_point<reduce, 2>},
    {"isMember", entry_point<is_member, 2>},
    {"isStandardBasis", entry_point<is_standard_basis, 1>},
    {"eliminationOf", entry_point<eliminate, 2>},
    {"saturationOf", entry_point<colon<nf_saturate>, 2>},
    {"quotientOf", entry_point<colon<nf_quotient>, 2>},
    {"intersectionOf", entry_point<intersect, 2>},
    {"dimensionOf", entry_point<dimension, 1>},
    {"degreeOf", entry_point<degree, 1>},
    {"hilbertNumerator", entry_point<hilbert_numerator, 2>},
    {"monomialBasis", entry_point<monomial_basis, 1>},
    {"radicalOf", entry_point<radical, 1>},
    {"componentsOf", entry_point<components, 2>},
    {"factorsOf", entry_point<factors, 1>},
    {"parametrisationOf", entry_point<parametrisation, 1>},
    {"pointsOf", entry_point<points, 4>},
    {"tryStandardBasis", entry_point<attempt<standard_basis>, 1>},
    {"trySyzygies", entry_point<attempt<syzygies>, 1>},
    {"installStandIns", entry_point<stand_in, 0>},
    {"originalPath", entry_point<original_library, 1>},
};

}  // namespace
}  // namespace nfgb_singular

extern "C" int mod_init(SModulFunctions *functions) {
    using namespace nfgb_singular;
    const bool suits = suits_this_singular();
    for (const auto &[name, function] : ENTRY_POINTS) {
        functions->iiAddCproc(currPack->libname, name, FALSE, suits ? function : ask_to_rebuild);
    }
    if (!suits) ask_to_rebuild(nullptr, nullptr);
    return MAX_TOK;
}
