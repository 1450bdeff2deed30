/* The time limit and cancellation strike in each phase, and the memory limit in each that sets a new peak.
 * The same handles then give the right basis. valgrind finds the leaks.
 *
 * On one thread the test owns the clock. Every reading advances it past the time between two callbacks, so
 * each poll is a callback, and a run with a fixed seed repeats itself exactly. */

#define _GNU_SOURCE
#include "check.h"
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { TICKS_PER_SECOND = 64, MOST_POLLS = 100000, SPREAD = 12 };

static int owns_clock;

int clock_gettime(clockid_t clock, struct timespec *now) {
    static long ticks;
    if (!owns_clock) return syscall(SYS_clock_gettime, clock, now);
    ticks++;
    *now = (struct timespec){ticks / TICKS_PER_SECOND, ticks % TICKS_PER_SECOND * (1000000000 / TICKS_PER_SECOND)};
    return 0;
}

typedef struct {
    size_t count, cancel_at;
    nf_progress polls[MOST_POLLS];
} history;

static history whole, current;
static nf_ideal *ideal;

static int record(const nf_progress *progress, void *data) {
    (void)data;
    CHECK(current.count < MOST_POLLS);
    current.polls[current.count] = *progress;
    return current.count++ == current.cancel_at;
}

static nf_status basis_of_ideal(const nf_options *options) {
    nf_basis *basis;
    nf_status status = nf_modstd(ideal, options, &basis);
    CHECK((status == NF_OK) == (basis != NULL));
    if (basis) {
        /* From Singular. The other elements hold the long numbers. */
        CHECK(nf_basis_len(basis) == 3 && nf_basis_guarantee(basis) >= NF_VERIFY_EXACT);
        CHECK(element_is(basis, 1, "x*y+(1/79792266297612001*a)*x+1"));
    }
    nf_basis_free(basis);
    return status;
}

static nf_status points_of_ideal(const nf_options *options) {
    nf_points *points;
    nf_status status = nf_solve(ideal, 0, 30, NULL, options, &points);
    CHECK(nf_points_len(points) == (status == NF_OK ? 6 : 0));
    nf_points_free(points);
    return status;
}

static nf_status (*compute)(const nf_options *) = basis_of_ideal;

static nf_status attempt(const nf_options *options, size_t cancel_at) {
    current.count = 0;
    current.cancel_at = cancel_at;
    return compute(options);
}

static const char *const WORDS[] = {
    [NF_PHASE_LEARN] = "while learning the trace",   [NF_PHASE_PRIMES] = "while choosing primes",
    [NF_PHASE_REPLAY] = "while replaying the trace", [NF_PHASE_LIFT] = "while lifting",
    [NF_PHASE_MODULAR_TEST] = "in the modular test", [NF_PHASE_EXACT_TEST] = "in the exact test",
    [NF_PHASE_FACTORING] = "while factoring",        [NF_PHASE_ENCLOSING] = "while enclosing",
};

/* Returns the phases that there were. */
static unsigned time_and_cancellation_strike_in_each_phase(nf_options *options) {
    OK(attempt(options, SIZE_MAX));
    whole = current;
    unsigned struck = 0;
    for (size_t poll = 0; poll < whole.count; poll++) {
        nf_phase phase = whole.polls[poll].phase;
        int is_last = poll + 1 == whole.count || whole.polls[poll + 1].phase != phase;
        if (struck >> phase & 1 && !is_last && poll % (whole.count / SPREAD + 1)) continue;
        struck |= 1u << phase;

        FAILS(attempt(options, poll), NF_ERROR_CANCELLED, "cancelled");
        CHECK(current.count == poll + 1 && current.polls[poll].phase == phase);
        OK(nf_options_set_time_limit(options, whole.polls[poll].seconds));
        FAILS(attempt(options, SIZE_MAX), NF_ERROR_TIME_LIMIT, "time limit");
        CHECK(current.count == poll);
        CHECK(!strstr(nf_last_error(), "had an answer") == !whole.polls[poll].has_modular_answer);
        CHECK(whole.polls[poll].has_modular_answer == (phase == NF_PHASE_EXACT_TEST));
        /* Solving sets up a second run, whose start is in no phase. */
        CHECK(poll == 0 || strstr(nf_last_error(), WORDS[phase]) ||
              (compute == points_of_ideal && strstr(nf_last_error(), "while preparing")));
        OK(nf_options_set_time_limit(options, 0));
    }
    for (nf_phase phase = NF_PHASE_LEARN; phase <= NF_PHASE_EXACT_TEST; phase++) CHECK(struck >> phase & 1);
    OK(attempt(options, SIZE_MAX));
    return struck;
}

/* Raises the limit until the call fits. Returns the phases that were refused memory: those that set a new peak. */
static unsigned memory_strikes(nf_options *options) {
    unsigned struck = 0;
    for (size_t bytes = 64;; bytes += bytes / 4) {
        OK(nf_options_set_memory_limit(options, bytes));
        nf_status status = attempt(options, SIZE_MAX);
        if (status == NF_OK) return struck;
        FAILS(status, NF_ERROR_MEMORY_LIMIT, "memory");
        struck |= 1u << current.polls[current.count - 1].phase;
    }
}

static void pose(const char *first_generator) {
    nf_ideal_free(ideal);
    ideal = zero_ideal("a^2+1", "x,y", NULL);
    OK(nf_ideal_add(ideal, first_generator));
    OK(nf_ideal_add(ideal, "a*x*y-x/7^20+a"));
}

int main(void) {
    nf_options *options = on_threads(1);
    OK(nf_options_set_seed(options, 1));
    OK(nf_options_set_progress(options, record, NULL));

    owns_clock = 1;
    pose("x^2+3^40*a*y");
    time_and_cancellation_strike_in_each_phase(options);
    /* A third equation puts substitution in the place of Newton's test. */
    OK(nf_ideal_add(ideal, "x^3+3^40*a*x*y"));
    compute = points_of_ideal;
    unsigned struck = time_and_cancellation_strike_in_each_phase(options);
    CHECK(struck >> NF_PHASE_FACTORING & 1 && struck >> NF_PHASE_ENCLOSING & 1 && memory_strikes(options));
    OK(nf_options_set_memory_limit(options, 0));
    compute = basis_of_ideal;
    /* With longer numbers, later phases need more memory than the first. */
    pose("x^2+3^3000*a*y");
    CHECK(memory_strikes(options) > 1u << NF_PHASE_LEARN);
    owns_clock = 0;

    OK(nf_options_set_threads(options, 2));
    CHECK(memory_strikes(options));
    nf_options_free(options);
    nf_ideal_free(ideal);
    return 0;
}
