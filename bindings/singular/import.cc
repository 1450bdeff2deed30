// Results arrive sorted and in lowest terms, so they are copied into Singular's structures with no arithmetic.
#include "import.h"

#include "field.h"

#include <coeffs/longrat.h>

#include <algorithm>
#include <climits>
#include <numeric>
#include <string>
#include <utility>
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

number import_fraction(const nf_basis *parts, size_t index, ring r, const Options &options);

// A term with no coefficient yet. p_SetExp would spill a large exponent into its neighbour.
poly import_monomial(const uint32_t *exponents, uint32_t component, ring r) {
    const uint32_t *largest = std::max_element(exponents, exponents + rVar(r));
    if (*largest > r->bitmask) {
        const std::string exponent = std::to_string(*largest);
        // The order that the user writes has no say in the ring of the parameters.
        const std::string advice = r == parameter_ring(currRing) ? " in a parameter" : ": add L(" + exponent + ") to its order";
        throw OutOfScope("the result has " + std::string(rRingVar(largest - exponents, r)) + "^" + exponent +
                         ", but the ring holds exponents up to " + std::to_string(r->bitmask) + advice);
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
    Terms(const nf_basis *basis, size_t index, ring r, const Options &options)
        : r(r), field(extension(r)), options(options) {
        options.poll("handing the result to Singular");
        if (field) degree = coordinate_count(minimal_polynomial(field), field) - 1;
        size_t count = 0;
        check(nf_basis_term_count(basis, index, &count));
        components.resize(count);
        exponents.resize(count * rVar(r));
        check(nf_basis_components(basis, index, count, components.data()));
        if (parameter_ring(r)) {
            nf_basis *made = nullptr;
            options.run([&](const nf_options *limits) {
                return nf_basis_fractions(basis, index, count, exponents.data(), limits, &made);
            });
            parts.reset(made);
        } else {
            coefficients.resize(count * degree);
            check(nf_basis_terms(basis, index, count, exponents.data(), coefficients.data()));
        }
    }

    // Puts term `t` in `component` after `last`, or into `first` if there is none yet, and makes it the last.
    void append(size_t t, uint32_t component, poly &first, poly &last) const {
        const poly term = link(t, component, last ? pNext(last) : first);
        // Singular's weighted degrees can overflow, and a polynomial out of order would corrupt what follows.
        if (last && p_LmCmp(last, term, r) != 1) throw OutOfScope("the ring cannot order the result's terms");
        last = term;
    }

    // Puts the polynomial into `target`, for a ring whose order may not be nfgb's.
    void sort_into(poly &target) const {
        poly *end = &target;
        for (size_t t = 0; t < components.size(); t++) end = &pNext(link(t, 0, *end));
        target = p_SortMerge(target, r);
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
    // The term is in `place` before its coefficient is made, so that an error there leaves it with an owner.
    poly link(size_t t, uint32_t component, poly &place) const {
        place = import_monomial(&exponents[t * rVar(r)], component, r);
        pSetCoeff0(place, coefficient(t));
        return place;
    }

    number coefficient(size_t t) const {
        if (parts) return import_fraction(parts.get(), 2 * t, r, options);
        const nf_rational *coordinates = &coefficients[t * degree];
        return field ? import_algebraic(coordinates, degree, field) : import_rational(*coordinates, r->cf);
    }

    ring r, field;
    const Options &options;
    size_t degree = 1;
    std::vector<uint32_t> exponents;
    // With parameters `parts` has the numerators and denominators, in place of `coefficients`.
    std::vector<nf_rational> coefficients;
    Owned<nf_basis> parts;
};

// The quotient of the elements `index` and `index + 1`. Over Q, nfgb's lowest terms are Singular's: integer coefficients
// with no common factor, and a denominator with a positive lead.
number import_fraction(const nf_basis *parts, size_t index, ring r, const Options &options) {
    const ring parameters = parameter_ring(r);
    const Ideal both(idInit(2, 1), {parameters});
    poly &numerator = both->m[0], &denominator = both->m[1];
    Terms(parts, index, parameters, options).sort_into(numerator);
    Terms(parts, index + 1, parameters, options).sort_into(denominator);
    // A ring made from a list can order its parameters otherwise than by lp.
    if (!n_GreaterZero(pGetCoeff(denominator), parameters->cf)) {
        numerator = p_Neg(numerator, parameters);
        denominator = p_Neg(denominator, parameters);
    }
    const number result = ntInit(std::exchange(numerator, nullptr), r->cf);
    const fraction value = reinterpret_cast<fraction>(result);
    if (!p_IsOne(denominator, parameters)) DEN(value) = std::exchange(denominator, nullptr);
    // Singular takes no gcd at the complexity 0, and compares such fractions part by part. Over Q(a) it has no one
    // form for them, so that would be wrong.
    value->complexity = DEN(value) && extension(parameters);
    return result;
}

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

number import_parameter_polynomial(const nf_basis *list, size_t index, ring r, const Options &options) {
    const Ideal polynomial(idInit(1, 1), {parameter_ring(r)});
    Terms(list, index, parameter_ring(r), options).sort_into(polynomial->m[0]);
    return ntInit(std::exchange(polynomial->m[0], nullptr), r->cf);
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
