#include "solve.h"

#include "call.h"
#include "field.h"
#include "list.h"

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace nfgb_singular {
namespace {

long integer(leftv argument, const std::string &name) {
    if (argument->Typ() != INT_CMD) throw Error("the option \"" + name + "\" takes an int");
    return reinterpret_cast<long>(argument->Data());
}

void set_basis(List &list, size_t index, const Owned<nf_basis> &basis, const Call &call) {
    setFlag(&list.set(index, IDEAL_CMD, import_basis(basis.get(), call.r, call.options).release()), FLAG_STD);
}

// Singular reads an exponent only after a point, and with a sign.
std::string readable(std::string decimal) {
    const size_t exponent = decimal.find('e');
    if (exponent == std::string::npos) return decimal;
    if (decimal[exponent + 1] != '-') decimal.insert(exponent + 1, "+");
    return decimal.find('.') == std::string::npos ? decimal.insert(exponent, ".0") : decimal;
}

List value_of(const nf_points *found, size_t index, size_t position) {
    List value(4);
    for (const nf_value_part part : {NF_VALUE_RE, NF_VALUE_IM, NF_VALUE_RADIUS, NF_VALUE_EXACT}) {
        const Owned<char> text = make<char>(nf_points_value, found, index, position, part);
        value.set(part - NF_VALUE_RE, STRING_CMD, omStrDup(readable(text.get()).c_str()));
    }
    return value;
}

}  // namespace

void components(leftv result, leftv arguments) {
    const Span span(arguments);
    const bool with_primaries = integer(arguments->next, "primary") != 0;
    Call call(result, arguments->next->next, span.rank);
    const auto found = call.compute<nf_components>(nf_components_new, call.preimage(span, span.rank).get(), with_primaries);
    List all(nf_components_len(found.get()));
    for (size_t i = 0; i < nf_components_len(found.get()); i++) {
        List one(3 + with_primaries);
        set_basis(one, 0, make<nf_basis>(nf_components_basis, found.get(), i), call);
        one.set_int(1, nf_components_degree(found.get(), i));
        one.set_int(2, nf_components_multiplicity(found.get(), i));
        if (with_primaries) set_basis(one, 3, make<nf_basis>(nf_components_primary, found.get(), i), call);
        all.set_list(i, one);
    }
    call.give(LIST_CMD, all.release());
}

void factors(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next, span.rank);
    const auto found = call.compute<nf_components>(nf_factor, call.generators(span, span.rank).get());
    const size_t count = nf_components_len(found.get());
    // As in `factorize`, a constant has the factor 1.
    List both(2);
    const ideal polynomials = idInit(std::max<size_t>(count, 1), 1);
    intvec *multiplicities = new intvec(std::max<size_t>(count, 1));
    both.set(0, IDEAL_CMD, polynomials);
    both.set(1, INTVEC_CMD, multiplicities);
    for (size_t i = 0; i < count; i++) {
        const Ideal factor = import_list(make<nf_basis>(nf_components_basis, found.get(), i).get(), 0, call.r, call.options);
        std::swap(polynomials->m[i], factor->m[0]);
        (*multiplicities)[i] = nf_components_multiplicity(found.get(), i);
    }
    if (count == 0) {
        polynomials->m[0] = p_One(call.r);
        (*multiplicities)[0] = 1;
    }
    call.give(LIST_CMD, both.release());
}

void parametrisation(leftv result, leftv arguments) {
    const Span span(arguments);
    Call call(result, arguments->next, span.rank);
    const auto found = call.compute<nf_parametrisation>(nf_parametrisation_new, call.preimage(span, span.rank).get());
    std::vector<int64_t> coefficients(rVar(call.r));
    check(nf_parametrisation_form(found.get(), coefficients.size(), coefficients.data()));
    List pieces(nf_parametrisation_len(found.get())), both(2);
    for (size_t i = 0; i < nf_parametrisation_len(found.get()); i++) {
        const auto polynomials = make<nf_basis>(nf_parametrisation_polynomials, found.get(), i);
        List one(3);
        one.set(0, IDEAL_CMD, import_list(polynomials.get(), 0, call.r, call.options).release());
        one.set_int(1, nf_parametrisation_degree(found.get(), i));
        one.set_int(2, nf_parametrisation_multiplicity(found.get(), i));
        pieces.set_list(i, one);
    }
    poly form = nullptr;
    for (int v = 1; v <= rVar(call.r); v++) {
        const poly term = p_ISet(coefficients[v - 1], call.r);
        if (!term) continue;
        p_SetExp(term, v, 1, call.r);
        p_Setm(term, call.r);
        form = p_Add_q(form, term, call.r);
    }
    both.set(0, POLY_CMD, form);
    both.set_list(1, pieces);
    call.give(LIST_CMD, both.release());
}

void points(leftv result, leftv arguments) {
    const Span span(arguments);
    const leftv embedding = arguments->next->next->next;
    const long only_real = integer(arguments->next, "real"), digits = integer(arguments->next->next, "digits");
    if (embedding->Typ() != STRING_CMD) throw Error("the option \"embedding\" takes a string, such as \"a=1.41\"");
    Call call(result, embedding->next, span.rank);
    std::string chosen = static_cast<const char *>(embedding->Data());
    const ring field = extension(call.r);
    if (!chosen.empty()) {
        const size_t name = chosen.find_first_not_of(' '), equals = chosen.find('=');
        const size_t end = equals == std::string::npos ? name : chosen.find_last_not_of(' ', equals - 1) + 1;
        if (!field || name >= end || chosen.substr(name, end - name) != rRingVar(0, field)) {
            throw Error("the embedding must give a value to the ring's parameter, as in \"a=1.41\"");
        }
        chosen.replace(name, end - name, generator_name(field));
    }
    const auto found = call.compute<nf_points>(nf_solve, call.preimage(span, span.rank).get(), only_real != 0,
                                               std::clamp<long>(digits, 0, UINT32_MAX), chosen.empty() ? nullptr : chosen.c_str());
    const size_t count = rVar(call.r) + (field != nullptr);
    List all(nf_points_len(found.get()));
    for (size_t i = 0; i < nf_points_len(found.get()); i++) {
        call.options.poll("handing the result to Singular");
        List one(3), values(count);
        for (size_t position = 0; position < count; position++) {
            List value = value_of(found.get(), i, position);
            values.set_list(position, value);
        }
        one.set_int(0, nf_points_multiplicity(found.get(), i));
        one.set_int(1, nf_points_is_real(found.get(), i));
        one.set_list(2, values);
        all.set_list(i, one);
    }
    call.give(LIST_CMD, all.release());
}

}  // namespace nfgb_singular
