/* Options, limits, progress and statistics. */

#include "check.h"
#include <math.h>
#include <pthread.h>

typedef struct {
    pthread_t caller;
    int calls_left;
    double seconds;
} countdown;

static int count_down(const nf_progress *progress, void *data) {
    countdown *state = data;
    CHECK(pthread_equal(pthread_self(), state->caller));
    CHECK(progress->phase >= NF_PHASE_LEARN && progress->phase <= NF_PHASE_EXACT_TEST);
    CHECK(progress->seconds >= state->seconds && state->calls_left > 0);
    state->seconds = progress->seconds;
    return --state->calls_left == 0;
}

static void each_limit_has_its_status(size_t threads) {
    nf_ideal *hard = hard_ideal(), *easy = example();
    nf_options *options = on_threads(threads);
    nf_basis *basis;

    OK(nf_options_set_time_limit(options, 0.05));
    FAILS(nf_modstd(hard, options, &basis), NF_ERROR_TIME_LIMIT, "time limit");
    OK(nf_options_set_time_limit(options, 0));

    OK(nf_options_set_memory_limit(options, 100000));
    FAILS(nf_modstd(hard, options, &basis), NF_ERROR_MEMORY_LIMIT, "memory");
    OK(nf_options_set_memory_limit(options, 0));

    countdown state = {pthread_self(), 4, 0};
    OK(nf_options_set_progress(options, count_down, &state));
    FAILS(nf_modstd(hard, options, &basis), NF_ERROR_CANCELLED, "cancelled");
    CHECK(state.calls_left == 0 && basis == NULL);
    OK(nf_options_set_progress(options, NULL, NULL));

    check_example(easy, options);
    nf_options_free(options);
    nf_ideal_free(hard);
    nf_ideal_free(easy);
}

static void odd_values(void) {
    nf_ideal *ideal = example();
    nf_options *options = on_threads(SIZE_MAX);
    FAILS(nf_options_set_verification(options, 0), NF_ERROR_ARGUMENT, "level");
    FAILS(nf_options_set_verification(options, 99), NF_ERROR_ARGUMENT, "level");
    FAILS(nf_options_set_time_limit(options, -1), NF_ERROR_ARGUMENT, "time limit");
    FAILS(nf_options_set_time_limit(options, NAN), NF_ERROR_ARGUMENT, "time limit");
    OK(nf_options_set_threads(options, 3));
    OK(nf_options_set_time_limit(options, INFINITY));
    OK(nf_options_set_memory_limit(options, SIZE_MAX));
    check_example(ideal, options);
    nf_options_free(options);
    nf_ideal_free(ideal);
}

static nf_statistics *statistics_at(nf_verification level, const nf_options *options) {
    nf_ideal *ideal = example();
    nf_basis *basis;
    nf_statistics *statistics;
    OK(nf_modstd(ideal, options, &basis));
    CHECK(nf_basis_guarantee(basis) >= level);
    OK(nf_basis_statistics(basis, &statistics));
    nf_basis_free(basis);
    nf_ideal_free(ideal);
    return statistics;
}

static uint64_t value(const nf_statistics *statistics, nf_statistic statistic) {
    uint64_t result;
    OK(nf_statistics_value(statistics, statistic, &result));
    return result;
}

static void statistics_describe_the_run(void) {
    nf_options *options = on_threads(1);
    OK(nf_options_set_seed(options, UINT64_MAX));
    OK(nf_options_set_verification(options, NF_VERIFY_MODULAR));
    nf_statistics *modular = statistics_at(NF_VERIFY_MODULAR, options);
    nf_statistics *first = statistics_at(NF_VERIFY_EXACT, NULL), *second = statistics_at(NF_VERIFY_EXACT, NULL);

    CHECK(value(modular, NF_STATISTIC_SEED) == UINT64_MAX && value(modular, NF_STATISTIC_THREADS) == 1);
    CHECK(value(modular, NF_STATISTIC_PRIMES_USED) > 0 && value(modular, NF_STATISTIC_PRIMES_DROPPED) == 0);
    CHECK(value(first, NF_STATISTIC_SEED) != value(second, NF_STATISTIC_SEED));

    double seconds;
    uint64_t unknown;
    char *text;
    OK(nf_statistics_seconds(modular, NF_PHASE_EXACT_TEST, &seconds));
    CHECK(seconds == 0);
    OK(nf_statistics_seconds(first, NF_PHASE_EXACT_TEST, &seconds));
    CHECK(seconds > 0);
    FAILS(nf_statistics_seconds(first, 0, &seconds), NF_ERROR_ARGUMENT, "phase");
    FAILS(nf_statistics_value(first, -1, &unknown), NF_ERROR_ARGUMENT, "statistic");
    OK(nf_statistics_to_string(first, &text));
    CHECK(strstr(text, "kernel: ") && strstr(text, "splitting type "));

    nf_string_free(text);
    nf_statistics_free(modular);
    nf_statistics_free(first);
    nf_statistics_free(second);
    nf_options_free(options);
}

int main(void) {
    each_limit_has_its_status(1);
    each_limit_has_its_status(2);
    odd_values();
    statistics_describe_the_run();
    return 0;
}
