/*
 * What the ranks share: how they fail, wait and talk.
 *
 * Rank 0 broadcasts the problem, and then a plan for each stage; no bytes end the job. In a stage each worker
 * sends a REQUEST with its last images, and gets SHARES in reply. STOP may come at any time, and the worker's
 * last message is STOPPED. Invariants: only the main thread calls MPI; every failure aborts all ranks.
 */

#ifndef JOB_H
#define JOB_H

#include "arguments.h"

#include <mpi.h>

enum tag { REQUEST, IMAGES, SHARES, STOP, STOPPED };

/* A REQUEST holds these numbers. The reply is the first of the shares. */
enum { SHARES_WANTED, IMAGES_LENGTH, REQUEST_SIZE };

struct bytes {
    uint8_t *data;
    size_t length;
};

int this_rank(void);
int rank_count(void);

/* Says why, and ends every rank with this exit status. */
_Noreturn void fail(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));
int exit_status(nf_status status);
/* Fails unless a call of the library succeeded. */
void check(nf_status status);
void *resized(void *memory, size_t length);

nf_options *options_from(const struct arguments *arguments);
/* How many shares to take next, after `count` took `seconds`. */
uint64_t next_count(uint64_t count, double seconds);

/* Sleeps between two polls of a wait that began at `start`. MPI's own waits would keep a CPU busy. */
void doze(double start);
void await(MPI_Request *request);

void broadcast(struct bytes bytes);
/* The caller frees what these two return. */
struct bytes receive_broadcast(void);
struct bytes receive_images(int rank, size_t length);
void send_images(struct bytes bytes);

/* The whole part of rank 0, and of any other. */
void lead(const struct arguments *arguments);
void work(const struct arguments *arguments);

#endif
