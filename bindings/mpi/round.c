/*
 * Rank 0 computes shares like any other, and serves the workers from its progress callback. So it holds the
 * images of one message at a time, and drops its own shares as soon as the others' are enough.
 */

#include "round.h"
#include "timeout.h"

#include <stdlib.h>

struct round {
    /* That of the current stage: the images of the basis, or one of its tests. */
    nf_plan *plan;
    uint64_t stage;
    /* Their callback serves nobody. */
    nf_options *options;
    nf_lift *lift;
    nf_lift_state state;
    nf_basis *basis;
    uint64_t next_share, shares;
    /* How many shares each rank has in hand. */
    uint64_t *held;
    struct tally *tally;
};

static uint64_t hand_out(struct round *round, int rank, uint64_t count) {
    round->held[rank] = count;
    round->next_share += count;
    return round->next_share - count;
}

/* Takes the images over. Returns how many of their primes were new. */
static size_t add(struct round *round, nf_images *images, uint64_t shares) {
    size_t primes;
    check(nf_lift_add(round->lift, images, round->options, &primes));
    nf_images_free(images);
    round->shares += shares;
    return primes;
}

static void try_to_finish(struct round *round) {
    check(nf_lift_finish(round->lift, round->options, &round->state, &round->basis));
}

static bool is_stage_over(const struct round *round) {
    return round->state != NF_LIFT_NEEDS_IMAGES || nf_lift_stage(round->lift) != round->stage;
}

/* Returns the rank from which a message is waiting, or 0. */
static int sender(enum tag tag) {
    int is_waiting = 0;
    MPI_Status status;
    /* A probe may look first and only then take in what has arrived. */
    for (int look = 0; look < 2 && !is_waiting; look++)
        MPI_Iprobe(MPI_ANY_SOURCE, tag, MPI_COMM_WORLD, &is_waiting, &status);
    return is_waiting ? status.MPI_SOURCE : 0;
}

static struct bytes receive_request(int rank, uint64_t *wanted) {
    uint64_t numbers[REQUEST_SIZE];
    MPI_Recv(numbers, REQUEST_SIZE, MPI_UINT64_T, rank, REQUEST, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    *wanted = numbers[SHARES_WANTED];
    return receive_images(rank, numbers[IMAGES_LENGTH]);
}

/* Returns whether the request came with images. */
static bool answer(struct round *round, int rank) {
    uint64_t wanted, shares = round->held[rank];
    struct bytes bytes = receive_request(rank, &wanted);
    uint64_t first = hand_out(round, rank, wanted);
    MPI_Send(&first, 1, MPI_UINT64_T, rank, SHARES, MPI_COMM_WORLD);
    if (bytes.length > 0) {
        nf_images *images;
        nf_status status = nf_images_from_bytes(round->plan, bytes.data, bytes.length, round->options, &images);
        if (status != NF_OK) {
            int code = status == NF_ERROR_MEMORY_LIMIT ? EXHAUSTED : FAILED;
            fail(code, "the images from rank %d: %s", rank, nf_last_error());
        }
        size_t primes = add(round, images, shares);
        *(round->stage == 0 ? &round->tally->primes_received : &round->tally->test_primes_received) += primes;
        round->tally->bytes_received += bytes.length;
    }
    free(bytes.data);
    return bytes.length > 0;
}

/* Answers what is waiting, but not for ever: the lift may be complete. */
static int serve(const nf_progress *progress, void *data) {
    note_phase(progress, NULL);
    struct round *round = data;
    double start = MPI_Wtime();
    bool has_grown = false;
    for (int left = rank_count() - 1, rank; left > 0 && (rank = sender(REQUEST)); left--)
        has_grown |= answer(round, rank);
    if (has_grown) try_to_finish(round);
    round->tally->share_seconds -= MPI_Wtime() - start;
    return is_stage_over(round);
}

static void compute(struct round *round, const struct arguments *arguments) {
    nf_options *serving = options_from(arguments);
    check(nf_options_set_progress(serving, serve, round));
    for (uint64_t count = arguments->threads; !is_stage_over(round);) {
        double start = MPI_Wtime();
        nf_images *images;
        nf_status status = nf_images_new(round->plan, hand_out(round, 0, count), count, serving, &images);
        double seconds = MPI_Wtime() - start;
        round->tally->share_seconds += seconds;
        /* Whatever became of these shares, they are not needed. */
        if (is_stage_over(round)) break;
        check(status);
        add(round, images, count);
        try_to_finish(round);
        /* Rank 0 sends no message. It takes more only while that stays a small part of the lift. */
        if (32 * count <= round->shares) count = next_count(count, seconds);
    }
    nf_options_free(serving);
}

static void stop_workers(void) {
    int workers = rank_count() - 1;
    MPI_Request *orders = resized(NULL, workers * sizeof *orders);
    for (int rank = 1; rank <= workers; rank++)
        MPI_Isend(NULL, 0, MPI_UINT64_T, rank, STOP, MPI_COMM_WORLD, &orders[rank - 1]);
    double start = MPI_Wtime();
    for (int left = workers, rank; left > 0;) {
        uint64_t wanted;
        if ((rank = sender(REQUEST))) {
            free(receive_request(rank, &wanted).data);
        } else if ((rank = sender(STOPPED))) {
            MPI_Recv(NULL, 0, MPI_UINT64_T, rank, STOPPED, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
            await(&orders[rank - 1]);
            left--;
        } else {
            doze(start);
        }
    }
    free(orders);
}

static void broadcast_plan(struct round *round) {
    struct bytes bytes;
    check(nf_plan_to_bytes(round->plan, round->options, &bytes.length, &bytes.data));
    broadcast(bytes);
    nf_bytes_free(bytes.data);
    round->tally->plan_bytes += bytes.length;
}

static void lead_stage(struct round *round, const struct arguments *arguments) {
    check(nf_lift_plan(round->lift, &round->plan));
    round->stage = nf_lift_stage(round->lift);
    round->next_share = nf_lift_next_share(round->lift);
    round->shares = 0;
    round->held = resized(NULL, rank_count() * sizeof *round->held);
    for (int rank = 0; rank < rank_count(); rank++) round->held[rank] = 0;
    if (rank_count() > 1) broadcast_plan(round);
    compute(round, arguments);
    stop_workers();
    round->tally->shares += round->shares;
    free(round->held);
    nf_plan_free(round->plan);
}

nf_basis *lead_round(const nf_plan *plan, const struct arguments *arguments, struct tally *tally) {
    struct round round = {.options = options_from(arguments), .tally = tally};
    check(nf_lift_new(plan, round.options, &round.lift));
    if (rank_count() > 1) check(nf_lift_spread_tests(round.lift));
    /* A checkpoint may have all the images. */
    try_to_finish(&round);
    while (round.state == NF_LIFT_NEEDS_IMAGES) lead_stage(&round, arguments);
    nf_lift_free(round.lift);
    nf_options_free(round.options);
    return round.basis;
}
