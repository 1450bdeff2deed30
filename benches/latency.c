/* How soon a call ends once its host wants it to, and how the memory limit compares with the memory used.
 *
 *     latency FILE THREADS MOMENTS
 *
 * FILE is laid out as those in problems/ are. Each phase is cancelled at MOMENTS moments. A delay runs from
 * the moment, which the callback notices only when it is next called, to the return of nf_modstd. */

#define _GNU_SOURCE
#include <nfgb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { PHASES = NF_PHASE_EXACT_TEST + 1, MOST_CALLS = 1 << 20 };
static const char *const names[PHASES] = {"", "learn", "primes", "replay", "lift", "modular test", "exact test"};

static void check(nf_status status) {
    if (status == NF_OK) return;
    fprintf(stderr, "%s\n", nf_last_error());
    exit(EXIT_FAILURE);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

/* The generators are the `poly` statements or, if there is none, the entries of the `ideal` statement. */
static nf_ideal *read_problem(FILE *file) {
    char *statement = NULL, *variables = NULL, *order = NULL, *minpoly = NULL, *generator = NULL, word[16];
    nf_ideal *ideal = NULL;
    size_t room, polys = 0;
    while (getdelim(&statement, &room, ';', file) > 0) {
        char *value = strchr(strtok(statement, ";"), '=');
        if (!value++ || sscanf(statement, " %15[a-z]", word) != 1) continue;
        if (!strcmp(word, "ring")) {
            if (sscanf(value, " (0,%m[^)]), (%m[^)]), %m[^;]", &generator, &variables, &order) != 3) {
                sscanf(value, " 0, (%m[^)]), %m[^;]", &variables, &order);
            }
        } else if (!strcmp(word, "minpoly")) {
            minpoly = strdup(value);
        } else if (!strcmp(word, "poly") || (!strcmp(word, "ideal") && !polys)) {
            if (!ideal) {
                nf_ring *ring;
                check(nf_ring_new(minpoly, generator, variables, order, &ring));
                check(nf_ideal_new(ring, &ideal));
                nf_ring_free(ring);
            }
            for (char *entry = strtok(value, ","); entry; entry = strtok(NULL, ",")) {
                check(nf_ideal_add(ideal, entry));
                polys++;
            }
        }
    }
    return ideal;
}

static struct {
    double start, moment, last_call;
    /* That of the last callback before the moment. A gap is booked to the phase in which it began. */
    nf_phase phase;
    size_t calls;
} run;
static double longest_gap[PHASES], worst_delay[PHASES];
static size_t cancelled[PHASES];
static nf_progress whole_run[MOST_CALLS];

static void raise_to(double *record, double value) {
    if (value > *record) *record = value;
}

static int watch(const nf_progress *progress, void *log) {
    double time = now() - run.start;
    raise_to(&longest_gap[run.phase], time - run.last_call);
    run.last_call = time;
    if (time >= run.moment) return 1;
    run.phase = progress->phase;
    if (log && run.calls < MOST_CALLS) whole_run[run.calls++] = *progress;
    return 0;
}

static double compute(const nf_ideal *ideal, nf_options *options, double moment, void *log) {
    nf_basis *basis;
    check(nf_options_set_progress(options, watch, log));
    run.start = now(), run.moment = moment, run.last_call = 0, run.phase = NF_PHASE_LEARN;
    nf_status status = nf_modstd(ideal, options, &basis);
    double time = now() - run.start;
    if (status == NF_ERROR_CANCELLED) {
        cancelled[run.phase]++;
        raise_to(&worst_delay[run.phase], time - moment);
    } else {
        check(status);
        raise_to(&longest_gap[run.phase], time - run.last_call);
    }
    nf_basis_free(basis);
    return time;
}

static void measure_delays(const nf_ideal *ideal, nf_options *options, size_t moments) {
    printf("a whole run: %.3f s\n", compute(ideal, options, 1e300, whole_run));
    for (nf_phase phase = NF_PHASE_LEARN; phase < PHASES; phase++) {
        size_t count = 0, seen = 0, aimed = 0;
        for (size_t i = 0; i < run.calls; i++) count += whole_run[i].phase == phase;
        for (size_t i = 0; i < run.calls; i++) {
            if (whole_run[i].phase != phase || 2 * ++seen * moments <= (2 * aimed + 1) * count) continue;
            aimed++;
            compute(ideal, options, whole_run[i].seconds, NULL);
        }
    }
    printf("%-14s %10s %16s %16s\n", "phase", "cancelled", "worst delay, ms", "longest gap, ms");
    for (nf_phase phase = NF_PHASE_LEARN; phase < PHASES; phase++) {
        printf("%-14s %10zu %16.1f %16.1f\n", names[phase], cancelled[phase], 1e3 * worst_delay[phase],
               1e3 * longest_gap[phase]);
    }
}

/* A child computes, since a process has only one peak. Returns that peak in bytes. */
static double peak_under(const nf_ideal *ideal, nf_options *options, size_t limit) {
    check(nf_options_set_memory_limit(options, limit));
    nf_basis *basis;
    pid_t child = fork();
    if (child == 0) _exit(nf_modstd(ideal, options, &basis));
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) != child || !WIFEXITED(status)) exit(EXIT_FAILURE);
    double peak = usage.ru_maxrss * 1024.0;
    printf("%14.1f %14.1f  %s\n", limit / 1e6, peak / 1e6, nf_status_name(WEXITSTATUS(status)));
    return peak;
}

int main(int count, char **arguments) {
    FILE *file = count == 4 ? fopen(arguments[1], "r") : NULL;
    if (!file) return fputs("usage: latency FILE THREADS MOMENTS\n", stderr), EXIT_FAILURE;
    nf_ideal *ideal = read_problem(file);
    nf_options *options;
    check(nf_options_new(&options));
    check(nf_options_set_threads(options, strtoul(arguments[2], NULL, 10)));
    check(nf_options_set_seed(options, 1));

    /* Memory comes first, while the parent is small. A limit of 0 is none, and one byte shows the baseline. */
    printf("%s\n%14s %14s\n", arguments[1], "limit, MB", "peak RSS, MB");
    double peak = peak_under(ideal, options, 0);
    peak_under(ideal, options, 1);
    for (int part = 8; part > 1; part /= 2) peak_under(ideal, options, peak / part);
    check(nf_options_set_memory_limit(options, 0));
    measure_delays(ideal, options, strtoul(arguments[3], NULL, 10));
    return EXIT_SUCCESS;
}
