/* The operations on ideals, on examples that can be worked by hand. */

#include "check.h"

/* The ideal of two generators in Q(i)[x,y]. Each has a ring of its own, and those rings are equal. */
static nf_ideal *pair(const char *first, const char *second) {
    nf_ideal *ideal = zero_ideal("a^2+1", "x,y", NULL);
    OK(nf_ideal_add(ideal, first));
    OK(nf_ideal_add(ideal, second));
    return ideal;
}

static void derived_ideals(const nf_options *options) {
    nf_ideal *ideal = pair("x^2*y", "x*y^2"), *x = pair("x", "0"), *cube = pair("x^3", "0");
    nf_basis *result;
    OK(nf_saturate(ideal, x, options, &result));
    CHECK(consume(result, "y"));
    OK(nf_quotient(ideal, x, options, &result));
    CHECK(consume(result, "y^2;x*y"));
    OK(nf_intersect(ideal, cube, options, &result));
    CHECK(consume(result, "x^3*y"));
    OK(nf_syzygies(ideal, options, &result));
    CHECK(nf_basis_rank(result) == 2 && nf_basis_guarantee(result) >= NF_VERIFY_EXACT);
    CHECK(consume(result, "x*gen(2)-y*gen(1)"));
    nf_ideal_free(ideal);

    ideal = pair("x^2-y", "x-a");
    size_t variables[] = {0, 2};
    OK(nf_eliminate(ideal, variables, 1, options, &result));
    CHECK(consume(result, "y+1"));
    OK(nf_eliminate(ideal, NULL, 0, options, &result));
    CHECK(consume(result, "y+1;x+(-a)"));
    FAILS(nf_eliminate(ideal, variables, 2, options, &result), NF_ERROR_ARGUMENT, "range");
    FAILS(nf_eliminate(ideal, NULL, 1, options, &result), NF_ERROR_ARGUMENT, "variables");
    nf_ideal_free(ideal), nf_ideal_free(x), nf_ideal_free(cube);
}

static void normal_forms_are_a_list(nf_verification basis_level, nf_verification level, nf_verification known) {
    nf_ideal *ideal = example(), *dividends = pair("x^2", "x^3+a*x*y");
    nf_options *options = on_threads(1);
    nf_basis *basis, *remainders, *refused;
    OK(nf_options_set_verification(options, basis_level));
    OK(nf_modstd(ideal, options, &basis));
    OK(nf_options_set_verification(options, level));
    OK(nf_normal_forms(basis, dividends, options, &remainders));
    CHECK(nf_basis_guarantee(remainders) == known);
    size_t terms = 9;
    OK(nf_basis_term_count(remainders, 1, &terms));
    CHECK(terms == 0);
    OK(nf_basis_terms(remainders, 1, 0, NULL, NULL));
    FAILS(nf_normal_forms(remainders, dividends, NULL, &refused), NF_ERROR_ARGUMENT, "list");
    FAILS(nf_cofactors(ideal, remainders, NULL, &refused), NF_ERROR_ARGUMENT, "list");
    CHECK(consume(remainders, "(-a)*y;0"));
    nf_ideal_free(ideal), nf_ideal_free(dividends), nf_options_free(options), nf_basis_free(basis);
}

static void a_basis_becomes_an_ideal_that_can_grow(void) {
    nf_ideal *ideal = example(), *generated;
    nf_basis *basis;
    int is_basis = 9;
    OK(nf_is_groebner_basis(ideal, NULL, &is_basis));
    CHECK(is_basis == 0);
    OK(nf_modstd(ideal, NULL, &basis));
    OK(nf_basis_to_ideal(basis, &generated));
    OK(nf_is_groebner_basis(generated, NULL, &is_basis));
    CHECK(is_basis == 1);
    OK(nf_ideal_add(generated, "x"));
    CHECK(consume(basis, "y^2+(a)*x+(a)*y;x*y+(a)*x+1;x^2+(a)*y"));
    OK(nf_modstd(generated, NULL, &basis));
    CHECK(consume(basis, "1"));
    nf_ideal_free(ideal), nf_ideal_free(generated);
}

static void cofactors_complete_the_proof(void) {
    nf_ideal *ideal = pair("2*x+2", "a*y"), *smaller = pair("x+1", "0");
    nf_basis *basis, *cofactors;
    OK(nf_ideal_add(ideal, "0"));
    OK(nf_liftstd(ideal, NULL, &basis, &cofactors));
    CHECK(nf_basis_guarantee(basis) == NF_VERIFY_PROOF && nf_basis_rank(cofactors) == 3);
    CHECK(consume(cofactors, "(-a)*gen(2);1/2*gen(1)"));
    OK(nf_cofactors(ideal, basis, NULL, &cofactors));
    CHECK(consume(cofactors, "(-a)*gen(2);1/2*gen(1)"));
    FAILS(nf_cofactors(smaller, basis, NULL, &cofactors), NF_ERROR_INPUT, "element 1");
    CHECK(consume(basis, "y;x+1"));

    nf_options *options = on_threads(1);
    OK(nf_options_set_verification(options, NF_VERIFY_MODULAR));
    OK(nf_liftstd(ideal, options, &basis, &cofactors));
    CHECK(nf_basis_guarantee(basis) == NF_VERIFY_MODULAR && nf_basis_guarantee(cofactors) == NF_VERIFY_PROOF);
    nf_basis_free(basis), nf_basis_free(cofactors);
    FAILS(nf_liftstd(ideal, NULL, &basis, NULL), NF_ERROR_ARGUMENT, "NULL");
    FAILS(nf_liftstd(ideal, NULL, NULL, &cofactors), NF_ERROR_ARGUMENT, "basis");
    CHECK(!basis && !cofactors);
    nf_ideal_free(ideal), nf_ideal_free(smaller), nf_options_free(options);
}

static int stop(const nf_progress *progress, void *data) {
    (void)progress, (void)data;
    return 1;
}

static void each_of_two_handles_fails(nf_ideal *ideal, nf_basis *basis, nf_ideal *other, nf_options *options,
                                      nf_status status, const char *words) {
    nf_basis *out;
    FAILS(nf_saturate(ideal, other, options, &out), status, words);
    FAILS(nf_quotient(ideal, other, options, &out), status, words);
    FAILS(nf_intersect(ideal, other, options, &out), status, words);
    FAILS(nf_normal_forms(basis, other, options, &out), status, words);
    FAILS(nf_cofactors(other, basis, options, &out), status, words);
    CHECK(!out);
}

static void each_of_one_handle_fails(nf_ideal *ideal, nf_options *options, nf_status status, const char *words) {
    nf_basis *out, *second;
    nf_invariants *invariants;
    size_t first = 0;
    int truth;
    FAILS(nf_syzygies(ideal, options, &out), status, words);
    FAILS(nf_eliminate(ideal, &first, 1, options, &out), status, words);
    FAILS(nf_liftstd(ideal, options, &out, &second), status, words);
    FAILS(nf_is_groebner_basis(ideal, options, &truth), status, words);
    FAILS(nf_invariants_new(ideal, options, &invariants), status, words);
    CHECK(!out && !second && !invariants && !truth);
}

static void misuse_and_limits_get_a_status(void) {
    nf_ideal *ideal = example(), *out;
    nf_basis *basis;
    OK(nf_modstd(ideal, NULL, &basis));
    const char *rings[][3] = {{"a^2+2", "x,y", "dp"}, {"a^2+1", "y,x", "dp"}, {"a^2+1", "x,y", "lp"}};
    for (size_t k = 0; k < COUNT(rings); k++) {
        nf_ideal *stranger = zero_ideal(rings[k][0], rings[k][1], rings[k][2]);
        each_of_two_handles_fails(ideal, basis, stranger, NULL, NF_ERROR_RING_MISMATCH, "rings");
        nf_ideal_free(stranger);
    }
    nf_ideal *respelled = zero_ideal("2*a^2+2", "x, y", "(dp(2),C)");
    nf_basis *none;
    OK(nf_normal_forms(basis, respelled, NULL, &none));
    CHECK(consume(none, ""));
    nf_ideal_free(respelled);
    each_of_two_handles_fails(ideal, basis, NULL, NULL, NF_ERROR_ARGUMENT, "NULL");
    each_of_two_handles_fails(NULL, NULL, ideal, NULL, NF_ERROR_ARGUMENT, "NULL");
    each_of_one_handle_fails(NULL, NULL, NF_ERROR_ARGUMENT, "NULL");
    FAILS(nf_basis_to_ideal(NULL, &out), NF_ERROR_ARGUMENT, "NULL");

    nf_options *options = on_threads(2);
    OK(nf_options_set_memory_limit(options, 1));
    each_of_two_handles_fails(ideal, basis, ideal, options, NF_ERROR_MEMORY_LIMIT, "memory");
    each_of_one_handle_fails(ideal, options, NF_ERROR_MEMORY_LIMIT, "memory");
    OK(nf_options_set_progress(options, stop, NULL));
    each_of_two_handles_fails(ideal, basis, ideal, options, NF_ERROR_CANCELLED, "cancelled");
    each_of_one_handle_fails(ideal, options, NF_ERROR_CANCELLED, "cancelled");
    nf_ideal_free(ideal), nf_basis_free(basis), nf_options_free(options);
}

static void a_time_limit_ends_hard_operations(void) {
    nf_ideal *hard = hard_ideal();
    nf_options *options = on_threads(1);
    nf_basis *out, *second;
    nf_invariants *invariants;
    size_t first = 0;
    OK(nf_options_set_time_limit(options, 0.02));
    FAILS(nf_syzygies(hard, options, &out), NF_ERROR_TIME_LIMIT, "time");
    FAILS(nf_eliminate(hard, &first, 1, options, &out), NF_ERROR_TIME_LIMIT, "time");
    FAILS(nf_intersect(hard, hard, options, &out), NF_ERROR_TIME_LIMIT, "time");
    FAILS(nf_liftstd(hard, options, &out, &second), NF_ERROR_TIME_LIMIT, "time");
    FAILS(nf_invariants_new(hard, options, &invariants), NF_ERROR_TIME_LIMIT, "time");
    nf_ideal_free(hard), nf_options_free(options);
}

int main(void) {
    nf_options *options = on_threads(1);
    OK(nf_options_set_verification(options, NF_VERIFY_PROOF));
    derived_ideals(NULL);
    derived_ideals(options);
    nf_options_free(options);
    normal_forms_are_a_list(NF_VERIFY_MODULAR, NF_VERIFY_PROOF, NF_VERIFY_MODULAR);
    normal_forms_are_a_list(NF_VERIFY_PROOF, NF_VERIFY_MODULAR, NF_VERIFY_MODULAR);
    normal_forms_are_a_list(NF_VERIFY_EXACT, NF_VERIFY_EXACT, NF_VERIFY_EXACT);
    normal_forms_are_a_list(NF_VERIFY_PROOF, NF_VERIFY_EXACT, NF_VERIFY_PROOF);
    a_basis_becomes_an_ideal_that_can_grow();
    cofactors_complete_the_proof();
    misuse_and_limits_get_a_status();
    a_time_limit_ends_hard_operations();
}
