/* Rank 0's part in a round: the lift of one plan and its tests, until it gives a basis or needs another plan. */

#ifndef ROUND_H
#define ROUND_H

#include "job.h"

/* Sums over the rounds, for --stats. */
struct tally {
    uint64_t shares, plan_bytes, primes_received, test_primes_received, bytes_received;
    /* The time that rank 0 spent on shares of its own. */
    double share_seconds;
};

/* Returns the basis, or NULL if the plan has failed. All workers are waiting for a broadcast again. */
nf_basis *lead_round(const nf_plan *plan, const struct arguments *arguments, struct tally *tally);

#endif
