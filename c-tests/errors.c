/* Bad arguments and bad text get a status and a message, and change nothing. */

#include "check.h"

/* A failed call must also clear `*out`. */
#define CLEARS(out, call, status, words) (out = (void *)&out, FAILS(call, status, words), CHECK(out == NULL))
#define NAMED(status, number) CHECK(status == number && strcmp(nf_status_name(number), #status) == 0)

static void statuses_keep_their_numbers(void) {
    NAMED(NF_OK, 0);
    NAMED(NF_ERROR_ARGUMENT, 1);
    NAMED(NF_ERROR_SYNTAX, 2);
    NAMED(NF_ERROR_INPUT, 3);
    NAMED(NF_ERROR_UNSUPPORTED, 4);
    NAMED(NF_ERROR_TOO_LARGE, 5);
    NAMED(NF_ERROR_RING_MISMATCH, 6);
    NAMED(NF_ERROR_TIME_LIMIT, 7);
    NAMED(NF_ERROR_MEMORY_LIMIT, 8);
    NAMED(NF_ERROR_CANCELLED, 9);
    NAMED(NF_ERROR_SYSTEM, 10);
    NAMED(NF_ERROR_INTERNAL, 11);
    CHECK(strcmp(nf_status_name(-1), "unknown") == 0);
}

static void null_handles(void) {
    nf_ideal *ideal;
    nf_basis *basis;
    nf_statistics *statistics;
    char *text;
    size_t count;
    uint64_t value;
    double seconds;
    CLEARS(ideal, nf_ideal_new(NULL, &ideal), NF_ERROR_ARGUMENT, "`ring` is NULL");
    CLEARS(basis, nf_modstd(NULL, NULL, &basis), NF_ERROR_ARGUMENT, "`ideal` is NULL");
    CLEARS(text, nf_basis_to_string(NULL, 0, &text), NF_ERROR_ARGUMENT, "`basis` is NULL");
    CLEARS(statistics, nf_basis_statistics(NULL, &statistics), NF_ERROR_ARGUMENT, "`basis` is NULL");
    CLEARS(text, nf_statistics_to_string(NULL, &text), NF_ERROR_ARGUMENT, "`statistics` is NULL");
    FAILS(nf_ideal_add(NULL, "x"), NF_ERROR_ARGUMENT, "ideal");
    FAILS(nf_basis_term_count(NULL, 0, &count), NF_ERROR_ARGUMENT, "basis");
    FAILS(nf_basis_terms(NULL, 0, 0, NULL, NULL), NF_ERROR_ARGUMENT, "basis");
    FAILS(nf_statistics_value(NULL, NF_STATISTIC_SEED, &value), NF_ERROR_ARGUMENT, "statistics");
    FAILS(nf_statistics_seconds(NULL, NF_PHASE_LIFT, &seconds), NF_ERROR_ARGUMENT, "statistics");
    FAILS(nf_options_new(NULL), NF_ERROR_ARGUMENT, "out");
    FAILS(nf_options_set_threads(NULL, 1), NF_ERROR_ARGUMENT, "options");
    FAILS(nf_options_set_seed(NULL, 1), NF_ERROR_ARGUMENT, "options");
    FAILS(nf_options_set_verification(NULL, NF_VERIFY_EXACT), NF_ERROR_ARGUMENT, "options");
    FAILS(nf_options_set_time_limit(NULL, 1), NF_ERROR_ARGUMENT, "options");
    FAILS(nf_options_set_memory_limit(NULL, 1), NF_ERROR_ARGUMENT, "options");
    FAILS(nf_options_set_progress(NULL, NULL, NULL), NF_ERROR_ARGUMENT, "options");
    CHECK(nf_ring_field_degree(NULL) == 0 && nf_ring_variable_count(NULL) == 0);
    CHECK(nf_basis_len(NULL) == 0 && nf_basis_guarantee(NULL) == 0);
    nf_ring_free(NULL);
    nf_ideal_free(NULL);
    nf_basis_free(NULL);
    nf_options_free(NULL);
    nf_statistics_free(NULL);
    nf_string_free(NULL);
}

static void bad_rings(void) {
    nf_ring *ring;
    FAILS(nf_ring_new(NULL, NULL, "x", NULL, NULL), NF_ERROR_ARGUMENT, "out");
    CLEARS(ring, nf_ring_new(NULL, NULL, NULL, NULL, &ring), NF_ERROR_ARGUMENT, "variables");
    CLEARS(ring, nf_ring_new("a^2+1", NULL, "x", NULL, &ring), NF_ERROR_ARGUMENT, "both");
    CLEARS(ring, nf_ring_new(NULL, "a", "x", NULL, &ring), NF_ERROR_ARGUMENT, "both");
    CLEARS(ring, nf_ring_new(NULL, NULL, "x,\xff", NULL, &ring), NF_ERROR_ARGUMENT, "UTF-8");
    CLEARS(ring, nf_ring_new(NULL, NULL, "x,x", NULL, &ring), NF_ERROR_INPUT, "twice");
    CLEARS(ring, nf_ring_new("a^2-1", "a", "x", NULL, &ring), NF_ERROR_INPUT, "reducible");
    CLEARS(ring, nf_ring_new(NULL, NULL, "x,y", "(dp(1),c,dp(1))", &ring), NF_ERROR_UNSUPPORTED, "first or its last");
}

static void bad_generators_and_indices(void) {
    nf_ideal *ideal = example();
    nf_basis *basis;
    char *text;
    FAILS(nf_ideal_add(ideal, NULL), NF_ERROR_ARGUMENT, "polynomial");
    FAILS(nf_ideal_add(ideal, "x+\xc3"), NF_ERROR_ARGUMENT, "UTF-8");
    FAILS(nf_ideal_add(ideal, "x+\n  )"), NF_ERROR_SYNTAX, "line 2, column 3");
    FAILS(nf_ideal_add(ideal, "x/(a^2+1)"), NF_ERROR_INPUT, "zero");
    FAILS(nf_ideal_add(ideal, "[x,y]"), NF_ERROR_INPUT, "vector");
    FAILS(nf_ideal_add(ideal, "x^4294967296"), NF_ERROR_TOO_LARGE, "exponent");
    FAILS(nf_modstd(ideal, NULL, NULL), NF_ERROR_ARGUMENT, "out");
    check_example(ideal, NULL);
    CHECK(strstr(nf_last_error(), "out"));

    OK(nf_modstd(ideal, NULL, &basis));
    CLEARS(text, nf_basis_to_string(basis, 3, &text), NF_ERROR_ARGUMENT, "out of range");
    CLEARS(text, nf_basis_to_string(basis, SIZE_MAX, &text), NF_ERROR_ARGUMENT, "out of range");
    FAILS(nf_basis_to_string(basis, 0, NULL), NF_ERROR_ARGUMENT, "`out`");
    nf_basis_free(basis);
    nf_ideal_free(ideal);
}

int main(void) {
    CHECK(strcmp(nf_last_error(), "") == 0);
    statuses_keep_their_numbers();
    null_handles();
    bad_rings();
    bad_generators_and_indices();
    return 0;
}
