// Results arrive sorted and in lowest terms, so they are copied into Singular's structures with no arithmetic.
#include "import.h"

#include "field.h"

#include <coeffs/longrat.h>

#include <algorithm>
#include <climits>
#include <numeric>
#include <string>
#include <vector>

namespace nfgb_singular {
namespace {

void init_integer(mpz_ptr target, const nf_integer &value) {
    mpz_t view;
    const auto *limbs = reinterpret_cast<const mp_limb_t *>(value.limbs);
    mpz_init_set(target, mpz_roinit_n(view, limbs, value.sign * static_cast<mp_size_t>(value.len)));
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
poly import_monomial(const uint32_t *exponents, uint32_t component, ring r) {
    const uint32_t *largest = std::max_element(exponents, exponents + rVar(r));
    if (*largest > r->bitmask) {
        throw OutOfScope("the result has " + std::string(rRingVar(largest - exponents, r)) + "^" +
                         std::to_string(*largest) + ", but the ring holds exponents up to " + std::to_string(r->bitmask) +
                         ": add L(" + std::to_string(*largest) + ") to its order");
    }
    const poly term = p_Init(r);
    for (int v = 1; v <= rVar(r); v++) p_SetExp(term, v, exponents[v - 1], r);
    p_SetComp(term, component, r);
    p_Setm(term, r);
    return term;
}

// The terms of one element, as views into its basis.
class Terms {
public:
    Terms(const nf_basis *basis, size_t index, ring r, const Options &options) : r(r), field(extension(r)) {
        options.poll("handing the result to Singular");
        if (field) degree = coordinate_count(minimal_polynomial(field), field) - 1;
        size_t count = 0;
        check(nf_basis_term_count(basis, index, &count));
        components.resize(count);
        exponents.resize(count * rVar(r));
        coefficients.resize(count * degree);
        check(nf_basis_terms(basis, index, count, exponents.data(), coefficients.data()));
        check(nf_basis_components(basis, index, count, components.data()));
    }

    // Puts term `t` in `component` after `last`, or into `first` if there is none yet, and makes it the last.
    void append(size_t t, uint32_t component, poly &first, poly &last) const {
        const poly term = import_monomial(&exponents[t * rVar(r)], component, r);
        const nf_rational *coordinates = &coefficients[t * degree];
        pSetCoeff0(term, field ? import_algebraic(coordinates, degree, field) : import_rational(*coordinates, r->cf));
        (last ? pNext(last) : first) = term;
        // Singular's weighted degrees can overflow, and a polynomial out of order would corrupt what follows.
        if (last && p_LmCmp(last, term, r) != 1) throw OutOfScope("the ring cannot order the result's terms");
        last = term;
    }

    bool led_by_quotient() const {
        if (!r->qideal) return false;
        return std::any_of(r->qideal->m, r->qideal->m + IDELEMS(r->qideal), [&](poly relation) {
            for (int v = 1; relation && v <= rVar(r); v++) {
                if (p_GetExp(relation, v, r) > exponents[v - 1]) return false;
            }
            return relation != nullptr;
        });
    }

    std::vector<uint32_t> components;

private:
    ring r, field;
    size_t degree = 1;
    std::vector<uint32_t> exponents;
    std::vector<nf_rational> coefficients;
};

// The indices of the elements that Singular's `std` would give.
std::vector<size_t> shown(const nf_basis *basis, ring r, const Options &options) {
    std::vector<size_t> indices;
    for (size_t i = 0; i < nf_basis_len(basis); i++) {
        if (!r->qideal || !Terms(basis, i, r, options).led_by_quotient()) indices.push_back(i);
    }
    return indices;
}

Ideal import_elements(const nf_basis *basis, const std::vector<size_t> &indices, size_t rank, ring r,
                      const Options &options) {
    Ideal result(idInit(std::max<size_t>(indices.size(), 1), std::max<size_t>(rank, 1)), {r});
    for (size_t i = 0; i < indices.size(); i++) {
        const Terms terms(basis, indices[i], r, options);
        poly last = nullptr;
        for (size_t t = 0; t < terms.components.size(); t++) {
            if (terms.components[t] <= rank) terms.append(t, terms.components[t], result->m[i], last);
        }
    }
    return result;
}

}  // namespace

number import_bigint(const nf_integer &value) {
    mpz_t integer;
    init_integer(integer, value);
    const number result = n_InitMPZ(integer, coeffs_BIGINT);
    mpz_clear(integer);
    return result;
}

Ideal import_basis(const nf_basis *basis, ring r, const Options &options) {
    return import_elements(basis, shown(basis, r, options), nf_basis_rank(basis), r, options);
}

Ideal import_list(const nf_basis *list, size_t rank, ring r, const Options &options) {
    std::vector<size_t> all(nf_basis_len(list));
    std::iota(all.begin(), all.end(), 0);
    return import_elements(list, all, rank, r, options);
}

Ideal import_cofactors(const nf_basis *cofactors, const nf_basis *basis, size_t rows, ring r, const Options &options) {
    const std::vector<size_t> columns = shown(basis, r, options);
    if (rows * columns.size() > INT_MAX / sizeof(poly)) throw Error("the cofactors are too many for a matrix");
    const matrix entries = mpNew(rows, std::max<size_t>(columns.size(), 1));
    Ideal result(reinterpret_cast<ideal>(entries), {r});
    for (size_t column = 0; column < columns.size(); column++) {
        const Terms terms(cofactors, columns[column], r, options);
        std::vector<poly> last(rows, nullptr);
        for (size_t t = 0; t < terms.components.size(); t++) {
            const uint32_t row = terms.components[t];
            if (row <= rows) terms.append(t, 0, MATELEM(entries, row, column + 1), last[row - 1]);
        }
    }
    return result;
}

}  // namespace nfgb_singular
