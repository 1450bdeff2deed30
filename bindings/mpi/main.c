/* nfgb-mpi: the reduced basis that nfgb prints, with the primes spread over the ranks of an MPI job. */

#include "job.h"

#include <sched.h>
#include <stdlib.h>

/* More would only ask for shares that no thread is there to compute. */
enum { MOST_THREADS = 1024 };

/* This rank's part of its CPUs, which the ranks on its node that are bound like it have too. */
static uint64_t own_cpus(void) {
    cpu_set_t own;
    CPU_ZERO(&own);
    sched_getaffinity(0, sizeof own, &own);
    MPI_Comm node;
    int neighbours, alike = 0;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &neighbours);
    cpu_set_t *sets = resized(NULL, neighbours * sizeof own);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, sets, sizeof own, MPI_BYTE, node);
    for (int rank = 0; rank < neighbours; rank++) alike += CPU_EQUAL(&own, &sets[rank]);
    free(sets);
    MPI_Comm_free(&node);
    return CPU_COUNT(&own) > alike ? CPU_COUNT(&own) / alike : 1;
}

int main(int count, char **words) {
    int support, status;
    MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &support);
    struct arguments arguments;
    if (read_arguments(count, words, this_rank() == 0, &arguments, &status)) {
        uint64_t cpus = own_cpus();
        if (arguments.threads == 0) arguments.threads = cpus;
        if (arguments.threads > MOST_THREADS) arguments.threads = MOST_THREADS;
        if (support < MPI_THREAD_FUNNELED) arguments.threads = 1;
        if (this_rank() == 0) lead(&arguments);
        else work(&arguments);
    }
    MPI_Finalize();
    return status;
}
