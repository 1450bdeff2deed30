// Only limbs cross to nfgb, since it has a GMP of its own.
#include "export.h"

#include "field.h"

#include <coeffs/longrat.h>

#include <algorithm>
#include <cctype>
#include <deque>
#include <string>
#include <vector>

namespace nfgb_singular {
namespace {

// On macOS the two are distinct types of one size.
static_assert(sizeof(mp_limb_t) == sizeof(uint64_t) && GMP_NAIL_BITS == 0, "GMP's limbs must be nfgb's");

constexpr uint64_t ONE_LIMB = 1;
constexpr nf_integer ONE = {&ONE_LIMB, 1, 1};
constexpr nf_rational ZERO = {{nullptr, 0, 0}, ONE};

// Views of Singular's rationals, which last as long as both those and this.
class Views {
public:
    nf_rational rational(number value) {
        if (SR_HDL(value) & SR_INT) {
            const long small = SR_TO_INT(value);
            return {{&immediates.emplace_back(std::labs(small)), 1, (small > 0) - (small < 0)}, ONE};
        }
        return {integer(value->z), value->s == 3 ? ONE : integer(value->n)};
    }

    void spread(poly element, ring field, nf_rational *coordinates) {
        for (; element; pIter(element)) coordinates[p_GetExp(element, 1, field)] = rational(pGetCoeff(element));
    }

private:
    static nf_integer integer(mpz_srcptr value) {
        return {reinterpret_cast<const uint64_t *>(mpz_limbs_read(value)), mpz_size(value), mpz_sgn(value)};
    }

    // Singular keeps a small integer in the pointer itself, where there is no limb to point at.
    std::deque<uint64_t> immediates;
};

void check_ring(ring r) {
    if (rIsNCRing(r)) throw OutOfScope("the ring is not commutative");
    if (rChar(r) != 0) throw OutOfScope("the characteristic is " + std::to_string(rChar(r)) + ", and must be 0");
    const ring base = over_number_field(r), field = extension(base);
    if (!nCoeff_is_Q(field ? field->cf : base->cf) || (field && rVar(field) != 1)) {
        throw OutOfScope(std::string("the coefficients are ") + nCoeffName(r->cf) +
                         ", and must be Q or Q(a), or one field of rational functions over either");
    }
}

template <class Weight> std::string weight_list(const Weight *weights, int count) {
    std::string text;
    for (int i = 0; i < count; i++) text += (i ? "," : "(") + std::to_string(weights[i]);
    return text + ")";
}

// Weights before a local block can make the whole order global. Checkpoints of such rings know it in this spelling.
std::string local_block_text(rRingOrder_t kind, const int *weights, int size) {
    std::string text;
    if (kind != ringorder_ls && kind != ringorder_rs) {
        std::vector<long> degree(size, -1);
        for (int i = 0; weights && i < size; i++) degree[i] *= weights[i];
        text = "a" + weight_list(degree.data(), size) + ",";
    }
    for (int i = 0; kind != ringorder_Ds && kind != ringorder_Ws && i < size; i++) {
        std::vector<int> row(kind == ringorder_ls ? i + 1 : size - i, 0);
        row.back() = -1;
        text += "a" + weight_list(row.data(), row.size()) + ",";
    }
    return text + "lp" + weight_list(&size, 1);
}

// Singular's own ordstr would add the bound on exponents, and its internal names for weight vectors.
std::string block_text(ring r, int block) {
    const std::string name = rSimpleOrdStr(r->order[block]);
    const int size = r->block1[block] - r->block0[block] + 1;
    const int *weights = r->wvhdl ? r->wvhdl[block] : nullptr;
    switch (r->order[block]) {
        case ringorder_ls:
        case ringorder_rs:
        case ringorder_ds:
        case ringorder_Ds:
        case ringorder_ws:
        case ringorder_Ws:
            if (rHasGlobalOrdering(r)) return local_block_text(r->order[block], weights, size);
            break;
        case ringorder_a:
        case ringorder_aa:
        case ringorder_am:
            return "a" + weight_list(weights, size);
        case ringorder_a64:
            return "a" + weight_list(reinterpret_cast<const int64 *>(weights), size);
        case ringorder_M:
            return name + weight_list(weights, size * size);
        default:
            break;
    }
    return name + (weights ? weight_list(weights, size) : weight_list(&size, 1));
}

// Polynomials have no components, so for them a block c or C may stand where nfgb allows none.
std::string order_text(ring r, bool vectors) {
    std::string text;
    for (int block = 0; r->order[block] != ringorder_no; block++) {
        const bool components = r->order[block] == ringorder_c || r->order[block] == ringorder_C;
        if (components && !vectors) continue;
        if (components && block > 0 && r->order[block + 1] != ringorder_no) {
            throw OutOfScope("for modules, c or C must be the first or the last block of the order");
        }
        if (vectors && r->order[block] == ringorder_am) throw OutOfScope("the order am is not supported for modules");
        text += (text.empty() ? "(" : ",") + (components ? rSimpleOrdStr(r->order[block]) : block_text(r, block));
    }
    return text + ")";
}

std::string polynomial_text(poly polynomial, ring r) {
    char *printed = p_String(polynomial, r);
    const std::string text = printed;
    omFree(printed);
    return text;
}

// Singular allows names that nfgb does not, and the binary route needs none of them.
std::string numbered_names(const std::string &stem, int count) {
    std::string names = stem + "1";
    for (int k = 2; k <= count; k++) names += "," + stem + std::to_string(k);
    return names;
}

// `field` is NULL for Q.
Owned<nf_ring> ring_over(ring field, const std::string &variables, const std::string &order, const Options &options) {
    nf_ring *made = nullptr;
    if (!field) {
        options.run([&](const nf_options *limits) {
            return nf_ring_new_with(nullptr, nullptr, variables.c_str(), order.c_str(), limits, &made);
        });
        return Owned<nf_ring>(made);
    }

    Views views;
    std::vector<nf_rational> minpoly(coordinate_count(minimal_polynomial(field), field), ZERO);
    views.spread(minimal_polynomial(field), field, minpoly.data());
    options.run([&](const nf_options *limits) {
        return nf_ring_new_binary_with(minpoly.data(), minpoly.size(), generator_name(field).c_str(), variables.c_str(),
                                       order.c_str(), limits, &made);
    });
    return Owned<nf_ring>(made);
}

struct Monomials {
    Monomials(poly polynomial, uint32_t component, ring r) {
        for (poly term = polynomial; term; pIter(term)) {
            for (int v = 1; v <= rVar(r); v++) {
                const unsigned long exponent = p_GetExp(term, v, r);
                if (exponent > INT32_MAX) throw OutOfScope("the exponent " + std::to_string(exponent) + " is 2^31 or more");
                exponents.push_back(exponent);
            }
            components.push_back(p_GetComp(term, r) ? p_GetComp(term, r) : component);
        }
    }

    std::vector<uint32_t> exponents, components;
};

// `r` has no transcendental parameter.
void export_terms(nf_ideal *target, poly polynomial, uint32_t component, ring r, const Options &options) {
    const ring field = extension(r);
    const Monomials monomials(polynomial, component, r);
    const size_t terms = monomials.components.size();
    // Coefficients are not always reduced modulo the minimal polynomial.
    size_t width = 1;
    for (poly term = polynomial; field && term; pIter(term)) {
        width = std::max(width, coordinate_count(reinterpret_cast<poly>(pGetCoeff(term)), field));
    }
    Views views;
    std::vector<nf_rational> coefficients(terms * width, ZERO);
    nf_rational *coordinates = coefficients.data();
    for (poly term = polynomial; term; pIter(term), coordinates += width) {
        if (field) {
            views.spread(reinterpret_cast<poly>(pGetCoeff(term)), field, coordinates);
        } else {
            *coordinates = views.rational(pGetCoeff(term));
        }
    }
    options.run([&](const nf_options *limits) {
        return nf_ideal_add_vector_terms_with(target, terms, monomials.exponents.data(), monomials.components.data(),
                                              coefficients.data(), width, limits);
    });
}

// Singular's fractions need not be in lowest terms, and nfgb takes them as they are.
void export_fractions(nf_ideal *target, poly polynomial, uint32_t component, ring r, const Options &options) {
    const ring parameters = parameter_ring(r);
    const Monomials monomials(polynomial, component, r);
    const auto ring_of_parts = make<nf_ring>(nf_ring_parameter_ring, make<nf_ring>(nf_ideal_ring, target).get());
    const auto parts = make<nf_ideal>(nf_module_new, ring_of_parts.get(), 0);
    const auto free_polynomial = [&](poly owned) { p_Delete(&owned, parameters); };
    const std::unique_ptr<spolyrec, decltype(free_polynomial)> one(p_One(parameters), free_polynomial);
    for (poly term = polynomial; term; pIter(term)) {
        const fraction value = reinterpret_cast<fraction>(pGetCoeff(term));
        export_terms(parts.get(), value ? NUM(value) : nullptr, 0, parameters, options);
        export_terms(parts.get(), value && DEN(value) ? DEN(value) : one.get(), 0, parameters, options);
    }
    options.run([&](const nf_options *limits) {
        return nf_ideal_add_fractions(target, monomials.components.size(), monomials.exponents.data(),
                                      monomials.components.data(), parts.get(), limits);
    });
}

}  // namespace

Owned<nf_ring> export_ring(ring r, bool vectors, const Options &options) {
    check_ring(r);
    auto made = ring_over(extension(over_number_field(r)), numbered_names("v", rVar(r)), order_text(r, vectors), options);
    const ring parameters = parameter_ring(r);
    if (!parameters) return made;
    return make<nf_ring>(nf_ring_with_parameters, made.get(), numbered_names("t", rVar(parameters)).c_str());
}

std::string ring_key(ring r, bool vectors) {
    std::string key = order_text(r, vectors) + std::to_string(r->bitmask);
    for (int v = 0; v < rVar(r); v++) key += std::string(",") + rRingVar(v, r);
    if (const ring parameters = parameter_ring(r)) {
        for (int v = 0; v < rVar(parameters); v++) key += std::string("|") + rRingVar(v, parameters);
    }
    if (const ring field = extension(over_number_field(r))) {
        key += std::string(";") + rRingVar(0, field) + ":" + polynomial_text(minimal_polynomial(field), field);
    }
    for (int i = 0; r->qideal && i < IDELEMS(r->qideal); i++) key += "/" + polynomial_text(r->qideal->m[i], r);
    return key;
}

void export_element(nf_ideal *target, poly polynomial, uint32_t component, ring r, const Options &options) {
    if (parameter_ring(r)) {
        export_fractions(target, polynomial, component, r, options);
    } else {
        export_terms(target, polynomial, component, r, options);
    }
}

}  // namespace nfgb_singular
