/* The binary route, in and out. */

#include "check.h"

static const uint64_t SMALL[] = {0, 1, 2, 3, 4};
/* 2^64 + 3, with a leading zero limb. */
static const uint64_t BIG[] = {3, 1, 0};

static nf_integer integer(int value) {
    return (nf_integer){value ? &SMALL[abs(value)] : NULL, value != 0, (value > 0) - (value < 0)};
}

static nf_rational fraction(int numerator, int denominator) {
    return (nf_rational){integer(numerator), integer(denominator)};
}

static int same(nf_integer a, nf_integer b) {
    return a.sign == b.sign && a.len == b.len && (a.len == 0 || memcmp(a.limbs, b.limbs, 8 * a.len) == 0);
}

/* Q(a)[x,y] with a^2/2 + 1/2 = 0. */
static nf_ideal *gaussian_ideal(void) {
    nf_rational minpoly[] = {fraction(2, 4), fraction(0, 1), fraction(-1, -2)};
    nf_ring *ring;
    nf_ideal *ideal;
    OK(nf_ring_new_binary(minpoly, COUNT(minpoly), "a", "x,y", NULL, &ring));
    CHECK(nf_ring_field_degree(ring) == 2 && nf_ring_variable_count(ring) == 2);
    OK(nf_ideal_new(ring, &ideal));
    nf_ring_free(ring);
    return ideal;
}

static void terms_may_be_unordered_repeated_and_unreduced(void) {
    nf_ideal *ideal = gaussian_ideal();
    nf_rational zero = fraction(0, 3), one = fraction(1, 1), half = fraction(2, 4);
    uint32_t first_exponents[] = {0, 1, 2, 0, 7, 7, 2, 0};
    nf_rational first[] = {zero, one, half, zero, zero, zero, half, zero};
    OK(nf_ideal_add_terms(ideal, 4, first_exponents, first, 2));
    uint32_t second_exponents[] = {1, 1, 1, 0, 0, 0};
    nf_rational second[] = {zero, one, zero, zero, zero, one, zero, one, zero};
    OK(nf_ideal_add_terms(ideal, 3, second_exponents, second, 3));
    OK(nf_ideal_add_terms(ideal, 0, NULL, NULL, 2));
    check_example(ideal, NULL);
    nf_ideal_free(ideal);
}

/* (1+a) x y^70000 - c is monic as x y^70000 - c/2 + (c/2) a. */
static void long_numbers_come_back_as_limbs(void) {
    nf_ideal *ideal = gaussian_ideal();
    nf_basis *basis;
    uint32_t given_exponents[] = {1, 70000, 0, 0}, exponents[4];
    nf_rational given[] = {fraction(1, 1), fraction(1, 1), {{BIG, 3, -1}, integer(1)}, fraction(0, 1)};
    OK(nf_ideal_add_terms(ideal, 2, given_exponents, given, 2));
    OK(nf_modstd(ideal, NULL, &basis));
    nf_ideal_free(ideal);

    size_t terms;
    nf_rational found[4];
    nf_rational expected[] = {
        fraction(1, 1), fraction(0, 1), {{BIG, 2, -1}, integer(2)}, {{BIG, 2, 1}, integer(2)}};
    OK(nf_basis_term_count(basis, 0, &terms));
    CHECK(terms == 2);
    OK(nf_basis_terms(basis, 0, terms, exponents, found));
    CHECK(memcmp(exponents, given_exponents, sizeof exponents) == 0);
    for (size_t i = 0; i < COUNT(found); i++) {
        CHECK(same(found[i].numerator, expected[i].numerator));
        CHECK(same(found[i].denominator, expected[i].denominator));
    }

    const uint64_t *lent = found[2].numerator.limbs;
    OK(nf_basis_terms(basis, 0, terms, exponents, found));
    CHECK(found[2].numerator.limbs == lent);

    FAILS(nf_basis_terms(basis, 0, 1, exponents, found), NF_ERROR_ARGUMENT, "room for 1");
    FAILS(nf_basis_terms(basis, 1, 2, exponents, found), NF_ERROR_ARGUMENT, "out of range");
    FAILS(nf_basis_terms(basis, 0, 2, NULL, found), NF_ERROR_ARGUMENT, "exponents");
    FAILS(nf_basis_terms(basis, 0, 2, exponents, NULL), NF_ERROR_ARGUMENT, "coefficients");
    FAILS(nf_basis_term_count(basis, 1, &terms), NF_ERROR_ARGUMENT, "out of range");
    CHECK(terms == 0);
    nf_basis_free(basis);
}

static void bad_terms_change_nothing(void) {
    nf_ideal *ideal = example(), *rational = zero_ideal(NULL, "x,y", NULL);
    uint32_t x[] = {1, 0}, huge[] = {UINT32_C(1) << 31, 0};
    nf_rational one = fraction(1, 1), second_is_bad[] = {one, fraction(1, 0)};
    nf_rational unsigned_one = {{SMALL + 1, 1, 0}, integer(1)}, wild_sign = {{SMALL + 1, 1, 2}, integer(1)};
    nf_rational no_limbs = {{NULL, 1, 1}, integer(1)}, endless = {{SMALL, SIZE_MAX, 1}, integer(1)};
    FAILS(nf_ideal_add_terms(ideal, 1, x, second_is_bad, 2), NF_ERROR_INPUT, "coefficients[1]");
    FAILS(nf_ideal_add_terms(ideal, 1, x, &unsigned_one, 1), NF_ERROR_ARGUMENT, "sign");
    FAILS(nf_ideal_add_terms(ideal, 1, x, &wild_sign, 1), NF_ERROR_ARGUMENT, "sign");
    FAILS(nf_ideal_add_terms(ideal, 1, x, &no_limbs, 1), NF_ERROR_ARGUMENT, "limbs");
    FAILS(nf_ideal_add_terms(ideal, 1, x, &endless, 1), NF_ERROR_TOO_LARGE, "number");
    FAILS(nf_ideal_add_terms(ideal, 1, huge, &one, 1), NF_ERROR_TOO_LARGE, "exponent");
    FAILS(nf_ideal_add_terms(ideal, 1, NULL, &one, 1), NF_ERROR_ARGUMENT, "exponents");
    FAILS(nf_ideal_add_terms(ideal, 1, x, NULL, 1), NF_ERROR_ARGUMENT, "coefficients");
    FAILS(nf_ideal_add_terms(ideal, 1, x, &one, 0), NF_ERROR_ARGUMENT, "coordinates");
    FAILS(nf_ideal_add_terms(ideal, SIZE_MAX, x, &one, 1), NF_ERROR_ARGUMENT, "longer");
    FAILS(nf_ideal_add_terms(NULL, 1, x, &one, 1), NF_ERROR_ARGUMENT, "ideal");
    FAILS(nf_ideal_add_terms(rational, 1, x, second_is_bad, 2), NF_ERROR_ARGUMENT, "coordinates");
    check_example(ideal, NULL);
    nf_ideal_free(ideal);
    nf_ideal_free(rational);
}

static void bad_minimal_polynomials_are_refused(void) {
    nf_ring *ring;
    nf_rational one = fraction(1, 1), linear[] = {one, one}, broken[] = {one, fraction(1, 0)};
    nf_rational reducible[] = {fraction(-1, 1), fraction(0, 1), one};
    FAILS(nf_ring_new_binary(reducible, 3, "a", "x", NULL, &ring), NF_ERROR_INPUT, "reducible");
    FAILS(nf_ring_new_binary(broken, 2, "a", "x", NULL, &ring), NF_ERROR_INPUT, "minpoly[1]");
    FAILS(nf_ring_new_binary(linear, 1, "a", "x", NULL, &ring), NF_ERROR_INPUT, "constant");
    FAILS(nf_ring_new_binary(linear, 2, "a", "a", NULL, &ring), NF_ERROR_INPUT, "twice");
    FAILS(nf_ring_new_binary(NULL, 2, "a", "x", NULL, &ring), NF_ERROR_ARGUMENT, "minpoly");
    FAILS(nf_ring_new_binary(linear, 2, NULL, "x", NULL, &ring), NF_ERROR_ARGUMENT, "generator");
    CHECK(nf_ring_new_binary(linear, 2, "a+1", "x", NULL, &ring) == NF_ERROR_SYNTAX && ring == NULL);
}

int main(void) {
    terms_may_be_unordered_repeated_and_unreduced();
    long_numbers_come_back_as_limbs();
    bad_terms_change_nothing();
    bad_minimal_polynomials_are_refused();
    return 0;
}
