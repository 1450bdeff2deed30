/* Rank 0: reads the problem, makes the plans, and prints the basis. No other rank touches a file. */

#include "round.h"
#include "timeout.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Ends the reading of a stream that has no end. */
enum { MAX_INPUT_BYTES = 1 << 30 };

static struct bytes read_file(const char *path, const char *name) {
    FILE *file = path ? fopen(path, "rb") : stdin;
    if (!file) fail(REFUSED, "%s: %s", name, strerror(errno));
    struct bytes text = {0};
    for (size_t room = 8 << 10; !feof(file); room = room < MAX_INPUT_BYTES ? 2 * room : room + 1) {
        text.data = resized(text.data, room);
        text.length += fread(text.data + text.length, 1, room - text.length, file);
        if (ferror(file)) fail(REFUSED, "%s: %s", name, strerror(errno));
        if (text.length > MAX_INPUT_BYTES) fail(REFUSED, "%s: the input is larger than 1 GiB", name);
    }
    if (path) fclose(file);
    return text;
}

/* Only a problem that rank 0 accepts goes to the others, so that a fault in it is reported once. */
static nf_ideal *share_problem(const struct arguments *arguments, const nf_options *options) {
    const char *path = arguments->file, *name = path ? path : "standard input";
    struct bytes text = read_file(path, name);
    nf_ideal *ideal;
    char *warnings;
    nf_status status =
        nf_ideal_read_named((const char *)text.data, text.length, arguments->ideal, options, &warnings, &ideal);
    if (status != NF_OK) fail(exit_status(status), "%s: %s", name, nf_last_error());
    for (char *line = strtok(warnings, "\n"); line; line = strtok(NULL, "\n"))
        fprintf(stderr, "nfgb-mpi: warning: %s: %s\n", name, line);
    nf_string_free(warnings);
    broadcast(text);
    free(text.data);
    return ideal;
}

static void tell_reuse(const nf_statistics *statistics) {
    uint64_t plans, primes, skipped;
    check(nf_statistics_value(statistics, NF_STATISTIC_PLANS_REUSED, &plans));
    check(nf_statistics_value(statistics, NF_STATISTIC_PRIMES_REUSED, &primes));
    check(nf_statistics_value(statistics, NF_STATISTIC_RECORDS_SKIPPED, &skipped));
    if (plans + primes + skipped == 0) return;
    fprintf(stderr,
            "nfgb-mpi: checkpoint: plans reused %" PRIu64 ", primes reused %" PRIu64 ", records skipped %" PRIu64 "\n",
            plans, primes, skipped);
}

static void tell_statistics(const nf_basis *basis, const nf_statistics *statistics, const struct tally *tally) {
    static const char *const LEVELS[] = {
        [NF_VERIFY_MODULAR] = "modular", [NF_VERIFY_EXACT] = "exact", [NF_VERIFY_PROOF] = "proof"};
    char *text;
    check(nf_statistics_to_string(statistics, &text));
    fprintf(stderr, "guarantee: %s\nelements: %zu\n", LEVELS[nf_basis_guarantee(basis)], nf_basis_len(basis));
    fprintf(stderr, "ranks: %d\nshares used: %" PRIu64 "\n", rank_count(), tally->shares);
    fprintf(stderr, "plan bytes sent: %" PRIu64 "\n", tally->plan_bytes);
    fprintf(stderr, "primes received: %" PRIu64 "\n", tally->primes_received);
    fprintf(stderr, "test primes received: %" PRIu64 "\n", tally->test_primes_received);
    fprintf(stderr, "image bytes received: %" PRIu64 "\n", tally->bytes_received);
    fprintf(stderr, "%stime shares: %.6f s\n", text, tally->share_seconds);
    nf_string_free(text);
}

void lead(const struct arguments *arguments) {
    double start = MPI_Wtime();
    set_timeout(arguments->timeout);
    /* A file that passes `ulimit -f` is then a write error like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    nf_options *options = options_from(arguments);
    nf_ideal *ideal = share_problem(arguments, options);
    nf_plan *plan;
    nf_basis *basis = NULL;
    struct tally tally = {0};
    nf_status planned = nf_plan_new(ideal, options, &plan);
    /* With parameters, or an order that is not global, there is no plan to share, so this rank computes alone. */
    check(planned == NF_ERROR_UNSUPPORTED ? nf_modstd(ideal, options, &basis) : planned);
    while (!basis && !(basis = lead_round(plan, arguments, &tally))) {
        nf_plan *failed = plan;
        check(nf_plan_next(failed, options, &plan));
        nf_plan_free(failed);
    }
    broadcast((struct bytes){0});

    /* Part of a basis looks like a basis, so no limit cuts the printing short. */
    set_timeout(0);
    check(nf_options_set_memory_limit(options, 0));
    nf_statistics *statistics;
    check(nf_basis_statistics(basis, &statistics));
    tell_reuse(statistics);
    double computed = MPI_Wtime();
    check(nf_basis_write(basis, arguments->format, STDOUT_FILENO, options));
    if (arguments->stats) {
        tell_statistics(basis, statistics, &tally);
        fprintf(stderr, "time print: %.6f s\ntime total: %.6f s\n", MPI_Wtime() - computed, MPI_Wtime() - start);
    }
    /* Nothing is freed: millions of integers, one by one, would only delay the exit. */
}
