// Only limbs cross to nfgb, since it has a GMP of its own. Results arrive sorted and in lowest terms,
// so they are copied into Singular's structures with no arithmetic.
#include "convert.h"

#include <coeffs/longrat.h>

#include <algorithm>
#include <cctype>
#include <climits>
#include <deque>
#include <string>
#include <type_traits>
#include <vector>

namespace nfgb_singular {
namespace {

static_assert(std::is_same_v<mp_limb_t, uint64_t> && GMP_NAIL_BITS == 0, "GMP's limbs must be nfgb's");

constexpr uint64_t ONE_LIMB = 1;
constexpr nf_integer ONE = {&ONE_LIMB, 1, 1};
constexpr nf_rational ZERO = {{nullptr, 0, 0}, ONE};

// The ring whose polynomials are the coefficients of `r`; NULL over Q.
ring extension(ring r) { return nCoeff_is_algExt(r->cf) ? r->cf->extRing : nullptr; }

poly minimal_polynomial(ring field) { return field->qideal->m[0]; }

size_t coordinate_count(poly element, ring field) {
    long degree = 0;
    for (; element; pIter(element)) degree = std::max(degree, p_GetExp(element, 1, field));
    return degree + 1;
}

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
    static nf_integer integer(mpz_srcptr value) { return {mpz_limbs_read(value), mpz_size(value), mpz_sgn(value)}; }

    // Singular keeps a small integer in the pointer itself, where there is no limb to point at.
    std::deque<uint64_t> immediates;
};

void check_ring(ring r) {
    if (rIsNCRing(r)) throw Error("the ring is not commutative");
    if (rChar(r) != 0) throw Error("the characteristic is " + std::to_string(rChar(r)) + ", and must be 0");
    if (nCoeff_is_transExt(r->cf)) throw Error("the parameters are transcendental: there is no minpoly");
    const ring field = extension(r);
    if (!nCoeff_is_Q(field ? field->cf : r->cf) || (field && rVar(field) != 1)) {
        throw Error(std::string("the coefficients are ") + nCoeffName(r->cf) + ", and must be Q or Q(a)");
    }
    if (!rHasGlobalOrdering(r)) throw Error("the order is local or mixed, and must be global");
}

template <class Weight> std::string weight_list(const Weight *weights, int count) {
    std::string text;
    for (int i = 0; i < count; i++) text += (i ? "," : "(") + std::to_string(weights[i]);
    return text + ")";
}

// nfgb has no names for local blocks, yet weights before one can make the whole order global.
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
            return local_block_text(r->order[block], weights, size);
        case ringorder_a:
        case ringorder_aa:
        case ringorder_am:
            return "a" + weight_list(weights, size);
        case ringorder_a64:
            return "a" + weight_list(reinterpret_cast<const int64 *>(weights), size);
        case ringorder_M:
            return name + weight_list(weights, size * size);
        default:
            return name + (weights ? weight_list(weights, size) : weight_list(&size, 1));
    }
}

std::string order_text(ring r) {
    std::string text;
    for (int block = 0; r->order[block] != ringorder_no; block++) {
        // Ideals have no components, and Singular allows these blocks in places where nfgb does not.
        if (r->order[block] == ringorder_c || r->order[block] == ringorder_C) continue;
        text += (text.empty() ? "(" : ",") + block_text(r, block);
    }
    return text + ")";
}

void export_polynomial(nf_ideal *target, poly polynomial, ring r) {
    const ring field = extension(r);
    const size_t terms = pLength(polynomial);
    // Coefficients are not always reduced modulo the minimal polynomial.
    size_t width = 1;
    for (poly term = polynomial; field && term; pIter(term)) {
        width = std::max(width, coordinate_count(reinterpret_cast<poly>(pGetCoeff(term)), field));
    }
    Views views;
    std::vector<uint32_t> exponents;
    std::vector<nf_rational> coefficients(terms * width, ZERO);
    nf_rational *coordinates = coefficients.data();
    for (poly term = polynomial; term; pIter(term), coordinates += width) {
        for (int v = 1; v <= rVar(r); v++) {
            const unsigned long exponent = p_GetExp(term, v, r);
            if (exponent > INT32_MAX) throw Error("the exponent " + std::to_string(exponent) + " is 2^31 or more");
            exponents.push_back(exponent);
        }
        if (field) {
            views.spread(reinterpret_cast<poly>(pGetCoeff(term)), field, coordinates);
        } else {
            *coordinates = views.rational(pGetCoeff(term));
        }
    }
    check(nf_ideal_add_terms(target, terms, exponents.data(), coefficients.data(), width));
}

void init_integer(mpz_ptr target, const nf_integer &value) {
    mpz_t view;
    mpz_init_set(target, mpz_roinit_n(view, value.limbs, value.sign * static_cast<mp_size_t>(value.len)));
}

// `value` is not zero.
number import_rational(const nf_rational &value, coeffs rationals) {
    const auto &[numerator, denominator] = value;
    const bool integral = denominator.len == 1 && denominator.limbs[0] == 1;
    // Singular compares wrongly unless every integer that can be immediate is, which n_Init sees to.
    if (integral && numerator.len == 1 && numerator.limbs[0] <= LONG_MAX) {
        return n_Init(numerator.sign * static_cast<long>(numerator.limbs[0]), rationals);
    }
    const number result = ALLOC_RNUMBER();
#ifdef LDEBUG
    result->debug = 123456;
#endif
    init_integer(result->z, numerator);
    if (!integral) init_integer(result->n, denominator);
    result->s = integral ? 3 : 1;  // 1 marks a fraction in lowest terms.
    return result;
}

number import_algebraic(const nf_rational *coordinates, size_t degree, ring field) {
    poly element = nullptr;
    for (size_t k = 0; k < degree; k++) {
        if (coordinates[k].numerator.sign == 0) continue;
        const poly term = p_Init(field);
        p_SetExp(term, 1, k, field);
        p_Setm(term, field);
        pSetCoeff0(term, import_rational(coordinates[k], field->cf));
        pNext(term) = element;
        element = term;
    }
    return reinterpret_cast<number>(element);
}

// A term with no coefficient yet. p_SetExp would spill a large exponent into its neighbour.
poly import_monomial(const uint32_t *exponents, ring r) {
    const uint32_t *largest = std::max_element(exponents, exponents + rVar(r));
    if (*largest > r->bitmask) {
        throw Error("the result has " + std::string(rRingVar(largest - exponents, r)) + "^" +
                    std::to_string(*largest) + ", but the ring holds exponents up to " + std::to_string(r->bitmask) +
                    ": add L(" + std::to_string(*largest) + ") to its order");
    }
    const poly term = p_Init(r);
    for (int v = 1; v <= rVar(r); v++) p_SetExp(term, v, exponents[v - 1], r);
    p_Setm(term, r);
    return term;
}

bool led_by_quotient(const uint32_t *exponents, ring r) {
    if (!r->qideal) return false;
    return std::any_of(r->qideal->m, r->qideal->m + IDELEMS(r->qideal), [&](poly relation) {
        for (int v = 1; relation && v <= rVar(r); v++) {
            if (p_GetExp(relation, v, r) > exponents[v - 1]) return false;
        }
        return relation != nullptr;
    });
}

// Builds the element in `*slot`, which is a whole polynomial whenever this throws.
void import_element(poly *slot, const nf_basis *basis, size_t index, ring r) {
    const ring field = extension(r);
    const size_t degree = field ? coordinate_count(minimal_polynomial(field), field) - 1 : 1;
    size_t terms = 0;
    check(nf_basis_term_count(basis, index, &terms));
    std::vector<uint32_t> exponents(terms * rVar(r));
    std::vector<nf_rational> coefficients(terms * degree);
    check(nf_basis_terms(basis, index, terms, exponents.data(), coefficients.data()));
    if (led_by_quotient(exponents.data(), r)) return;

    poly previous = nullptr;
    for (size_t t = 0; t < terms; t++) {
        const poly term = import_monomial(&exponents[t * rVar(r)], r);
        const nf_rational *coordinates = &coefficients[t * degree];
        pSetCoeff0(term, field ? import_algebraic(coordinates, degree, field) : import_rational(*coordinates, r->cf));
        (previous ? pNext(previous) : *slot) = term;
        // Singular's weighted degrees can overflow, and a polynomial out of order would corrupt what follows.
        if (previous && p_LmCmp(previous, term, r) != 1) throw Error("the ring cannot order the result's terms");
        previous = term;
    }
}

}  // namespace

Owned<nf_ring> export_ring(ring r) {
    check_ring(r);
    // Singular allows names that nfgb does not, and the binary route needs none of them.
    std::string variables = "v1";
    for (int v = 2; v <= rVar(r); v++) variables += ",v" + std::to_string(v);
    const std::string order = order_text(r);
    const ring field = extension(r);
    if (!field) return make<nf_ring>(nf_ring_new, nullptr, nullptr, variables.c_str(), order.c_str());

    Views views;
    std::vector<nf_rational> minpoly(coordinate_count(minimal_polynomial(field), field), ZERO);
    views.spread(minimal_polynomial(field), field, minpoly.data());
    // The generator's name does show, in the factor of a reducible minimal polynomial.
    const std::string name = rRingVar(0, field);
    const bool plain = std::all_of(name.begin(), name.end(), [](unsigned char c) { return std::isalpha(c); });
    return make<nf_ring>(nf_ring_new_binary, minpoly.data(), minpoly.size(), plain ? name.c_str() : "a",
                         variables.c_str(), order.c_str());
}

void export_generators(nf_ideal *target, ideal generators, ring r) {
    if (!generators) return;
    for (int i = 0; i < IDELEMS(generators); i++) {
        if (generators->m[i]) export_polynomial(target, generators->m[i], r);
    }
}

ideal import_basis(const nf_basis *basis, ring r) {
    const size_t length = nf_basis_len(basis);
    ideal result = idInit(std::max<size_t>(length, 1), 1);
    try {
        for (size_t i = 0; i < length; i++) import_element(&result->m[i], basis, i, r);
    } catch (...) {
        id_Delete(&result, r);
        throw;
    }
    idSkipZeroes(result);
    return result;
}

}  // namespace nfgb_singular
